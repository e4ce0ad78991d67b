import re
from xml.etree.ElementTree import fromstring

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.algebra.root_conditions import formula_definitions, root_formula
from pipeline.documents.conditions import condition_in
from pipeline.documents.folding import displayed
from pipeline.documents.latex import authored
from pipeline.documents.mathematics import line_formula, name_formula
from pipeline.documents.mathml import typeset
from pipeline.documents.phrasebook import Phrasebook
from pipeline.model.wording import plain
from pipeline.reason import phrases

ENGLISH = Phrasebook("en")


def as_read(node):
    """What a reader takes the formula to mean, with juxtaposition for products."""
    match node:
        case ["row", *parts]:
            return " ".join(map(as_read, parts))
        case ["fraction", above, below]:
            return f"(({as_read(above)})/({as_read(below)}))"
        case ["root", body, index]:
            return f"(({as_read(body)})**(1/{as_read(index) if index else 2}))"
        case ["fenced", _, _, body]:
            return f"({as_read(body)})"
        case ["script", base, below, above]:
            name = as_read(base) + (f"_{as_read(below)}" if below else "")
            return f"({name}**({as_read(above)}))" if above else name
    return {"−": "-", "·": "*", "σ": "sigma", "τ": "tau"}.get(node[1], node[1])


FORMULAS = [root_formula(degree, slot) for degree in (2, 3, 4) for slot in range(degree)]
FORMULAS += [meaning for name, meaning in formula_definitions(4) if name not in ("tau", "sigma")]


@pytest.mark.parametrize("line", [*FORMULAS, "-1/2*(u + 1)^2*v/w/3", "2*3^2 - u/v^2"])
def test_a_typeset_formula_means_what_its_line_does(line):
    from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

    rules = (*standard_transformations, implicit_multiplication)
    read = parse_expr(as_read(line_formula(line, stacked=True)), transformations=rules)
    assert sympy.expand(read - sympy.sympify(re.sub(r"([a-z])(\d)", r"\1_\2", line))) == 0


def test_names():
    assert name_formula("C.x") == ["script", ["variable", "x"], ["variable", "C"], None]
    assert name_formula("omega1'") == ["script", ["variable", "ω"], ["number", "1"], ["sign", "′"]]


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text("ab1_'.()^*/-+ √<>&$\\{}", max_size=14))
def test_any_text_gives_well_formed_markup(text):
    fromstring(f"<p>{typeset([line_formula(text, stacked=True)])}{typeset(authored(f'${text}$'))}</p>")


def test_a_long_polynomial_says_how_much_is_left_out():
    line = "2*(" + " + ".join(f"x^{k}" for k in range(30, 0, -1)) + f") - {10**40} = 0"
    shown = "".join(fromstring(f"<p>{typeset(displayed(line, ENGLISH))}</p>").itertext())
    assert shown == "2(x30+x29+x28+x27+x26+x25+x24+x23+⟨21 more terms⟩+x1)−⟨41 digits⟩=0"


def test_a_long_condition_is_cut_between_its_parts():
    text = displayed(" or ".join(f"x + {k}*y > 0" for k in range(100, 200)), ENGLISH)
    assert text[-1] == f" … ({100 - sum(isinstance(run, list) for run in text)} more conditions)"


@pytest.mark.parametrize(
    ("condition", "chinese"),
    [
        (phrases._collinear("A", "B1", "a").nonzero, "A、B1、a不共线"),
        (phrases._coincident("A", "a").nonzero, "A与a不重合"),
        (phrases._coincident("A", "a").zero, "A与a重合"),
        (phrases._related("AB1", "parallel", "Aa").nonzero, "AB1不平行于Aa"),
        (
            "the line AB1 and the circle about A through a are not tangent at B1",
            "直线AB1与以A为圆心且过a的圆不在B1处相切",
        ),
        ("the two lines that fix a point are not parallel", "确定某点的两条直线不平行"),
        ("the figure is not a repeated solution of the equations on line 7", "图形不是(2)中方程的重解"),
        ("a is not a repeated root of the equation on line 7", "a不是(2)中方程的重根"),
        ("the curve of line 7 is smooth at A", "(2)中的曲线在A处光滑"),
        ("the two curves that fix A are smooth and not tangent at A", "确定A的两条曲线在该点光滑且不相切"),
        ("AB1 is not vertical", "AB1不垂直于横轴"),
    ],
)
def test_the_provers_conditions_in_chinese(condition, chinese):
    assert plain(condition_in(Phrasebook("zh"), condition, ["A", "B1", "a"], {7: "(2)"})) == chinese


def test_both_languages_take_the_same_values():
    chinese = Phrasebook("zh").words
    assert {key: text.count("{") for key, text in ENGLISH.words.items()} == {
        k: t.count("{") for k, t in chinese.items()
    }
