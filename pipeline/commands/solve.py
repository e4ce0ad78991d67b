"""`figwright solve`: the algebra of one spec."""

from pathlib import Path
from typing import Annotated

import typer

from pipeline.catalog.messages import tell
from pipeline.commands.common import DEFAULT_TIMEOUT, AsJson, Seed, Timeout, Values, reporting, value_pairs
from pipeline.options import Options
from pipeline.spec.problems import Problem


def solve(
    spec: Annotated[Path, typer.Argument(exists=True, dir_okay=False)],
    as_json: AsJson = False,
    seed: Seed = 0,
    values: Values = None,
    timeout: Timeout = DEFAULT_TIMEOUT,
) -> None:
    """Print a spec's algebra: its system, triangular sets and real solutions."""
    from pipeline.catalog.guard import guarded

    options = Options(seed, value_pairs(values))
    with reporting(spec):
        text, warnings = guarded(_describe, spec, options, as_json, timeout=timeout or None)
    tell(warnings)
    print(text, end="")


def _describe(path: Path, options: Options, as_json: bool) -> tuple[str, tuple[Problem, ...]]:
    """What to print, and the warnings."""
    from pipeline.drawing import Drawing
    from pipeline.importers import load
    from pipeline.render.data import to_json
    from pipeline.solve import report

    spec = load(path)
    drawing = Drawing.of(spec, options)
    found = drawing.realization.solution, drawing.realization.instance.configuration, drawing.solutions
    text = to_json(report.as_json(*found)) + "\n" if as_json else report.as_text(*found)
    return text, (*spec.warnings, *drawing.realization.warnings)
