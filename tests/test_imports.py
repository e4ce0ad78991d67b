"""`figwright` is the public API, and every name that the manual has ever shown can still be imported."""

import pkgutil
import re
from collections import Counter

import pytest

import figwright
import pipeline
from tests.commands.run import ROOT, run_python

# Programs are written against these. Add to the list, and never take from it.
DOCUMENTED = """
import pipeline
import figwright
import pipeline.integrations.magic
import pipeline.integrations.markdown
import pipeline.integrations.sphinx
import pipeline.reason.exact_values
from figwright import Figure, SpecError, load, parse, solve, to_sympy
from figwright.magic import load_ipython_extension
from figwright.sphinx import setup
from pipeline import Figure, SpecError, load, parse, solve, to_sympy
from pipeline.algebra.towers.constructible import Constructibles
from pipeline.integrations.magic import load_ipython_extension
from pipeline.integrations.markdown import FigwrightExtension
from pipeline.integrations.sphinx import setup
from pipeline.model.context import Context
from pipeline.model.objects import Circle
from pipeline.model.relations import Claim, zero
from pipeline.model.vocabulary.table import word
from pipeline.solve import plan
"""


@pytest.mark.parametrize("statement", DOCUMENTED.strip().splitlines())
def test_a_documented_import_works(statement):
    exec(statement, {})
    assert callable(pipeline.solve)


@pytest.mark.parametrize(
    "name",
    [
        "pipeline.algebra.towers.constructible.Constructibles",
        "pipeline.model.relations.Claim",
        "pipeline.reason.exact_values",
        "pipeline.model.context.Context.need",
        "pipeline.model.context.Context.show",
    ],
)
def test_a_documented_dotted_name_resolves(name):
    assert pkgutil.resolve_name(name) is not None


def test_both_packages_give_the_same_objects():
    assert figwright.__all__ == pipeline.__all__
    assert [getattr(figwright, name) for name in pipeline.__all__] == [
        getattr(pipeline, name) for name in pipeline.__all__
    ]
    assert figwright.solve is pipeline.solve
    with pytest.raises(AttributeError, match="'figwright' has no attribute 'Figur'"):
        _ = figwright.Figur


def test_importing_figwright_loads_no_more_than_pipeline_does():
    listing = "import sys, {}; print(*sys.modules)"
    loaded, loaded_by_pipeline = (set(run_python("-c", listing.format(n)).split()) for n in ("figwright", "pipeline"))
    assert loaded - loaded_by_pipeline == {"figwright"}
    assert loaded.isdisjoint({"numpy", "flint", "lark"})


def test_the_package_runs_as_the_command():
    assert run_python("-m", "figwright", "--help").startswith("Usage: figwright ")


def test_no_public_class_name_is_defined_twice():
    texts = (path.read_text("utf-8") for path in (ROOT / "pipeline").rglob("*.py"))
    counts = Counter(name for text in texts for name in re.findall(r"^class ([A-Z]\w*)", text, re.MULTILINE))
    assert counts["Problem"] == 1
    assert [name for name, count in counts.items() if count > 1] == []
