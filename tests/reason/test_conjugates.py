"""The test modulo a prime, on numbers whose values are known by school algebra."""

import pytest

from pipeline.algebra.logic import atoms
from pipeline.reason.conjugates import where_zero
from pipeline.reason.perturbation import PerturbedFigure
from tests.reason.judging import TRIANGLE, figure, judged

# Far below what balls of 256 bits can see beside 1.
TINY = "1/10^120"
ROOTS = "param t = 2; number x, y; x^2 = t + 1; y^2 = t + 1; x > 0; y > 0;"
INCENTRE = TRIANGLE + "I = incenter(A, B, C);"


def where(text):
    found = figure(text)
    (theorem,) = found.solution.system.theorems
    return where_zero(PerturbedFigure(found), [atom.value for atom in atoms(theorem.formula) if atom.relation == "="])


@pytest.mark.parametrize(
    ("givens", "left", "right", "branches"),
    [
        (ROOTS, "x^2", "y^2", "every branch"),
        (ROOTS, "x", "y", "drawn branch"),
        ("param t = 2; number x; x^3 = 3*x + 1; x > 0;", "x^4*t", "(3*x^2 + x)*t", "every branch"),
        ("number x; x^3 = 3*x + 1; x > 0;", "x", "2*cos(20°)", "drawn branch"),
        ("param t = 2;", "sqrt(t + 17) + 1", "sqrt(t + 18 + 2*sqrt(t + 17))", "drawn branch"),
        ("param t = 2;", "t*cos(74°)", "t*(2*cos(37°)^2 - 1)", "every branch"),
        (INCENTRE, "dist(I, line(A, B))", "dist(I, line(A, C))", "drawn branch"),
    ],
)
def test_an_identity_is_found_and_a_near_miss_is_not(givens, left, right, branches):
    assert where(f"{givens} prove {left} = {right}") == branches
    assert where(f"{givens} prove {left} = ({right})*(1 + {TINY})") is None


def test_what_is_exact_on_another_branch_and_nearly_so_on_the_drawn_one_is_not_zero():
    givens = f"param t = 2; number x; x^2 = t + 1; x > 0; prove t^2 = t^2 + (x {{}} sqrt(t + 1))*{TINY}"
    assert where(givens.format("+")) is None
    assert judged(givens.format("+"), prove=False).verdict not in ("probable", "proved")
    assert judged(givens.format("-"), prove=False).verdict == "probable"
