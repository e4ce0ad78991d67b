"""Blocks of lines and circles, against plane geometry in complex floats."""

import cmath
from fractions import Fraction
from random import Random

import pytest
from flint import acb

from pipeline.algebra.arithmetic import COMPLEX_BALLS, evaluate, precision
from pipeline.algebra.terms import ONE, as_term, sqrt, variable
from pipeline.maths.text import ascii_text
from pipeline.solve.closed_forms import ClosedForms, NoClosedForm, has_rational_roots, quadrics_of
from pipeline.solve.notation import Notation
from pipeline.solve.steps import Row, roots_of
from tests.geometry import drawing

x, y, z, a, b = map(variable, "xyzab")


def roots(equations, unknowns, known=None):
    values = {term: acb(value) for term, value in (known or {}).items()}
    with precision(200):
        forms = ClosedForms(quadrics_of(equations, unknowns), lambda term: evaluate(term, values, COMPLEX_BALLS))
        sets = forms.triangular_sets()
        for term in (term for each in sets for term in each.reads):
            evaluate(term, values, COMPLEX_BALLS)
        return [tuple(map(complex, root)) for _, root in roots_of(sets, unknowns, values, COMPLEX_BALLS)]


def through(point, other, is_circle):
    """A line through two points, or the circle that has them as a diameter."""
    (p, q), (u, v) = point, other
    return (x - p) * (x - u) + (y - q) * (y - v) if is_circle else (x - p) * (v - q) - (y - q) * (u - p)


@pytest.mark.parametrize("seed", range(40))
def test_two_curves_through_a_planted_point_meet_there_and_only_on_both(seed):
    random = Random(seed)
    # Few values, so that lines are often level and circles often touch.
    planted, *others = random.sample([(i, j) for i in range(-2, 3) for j in range(-2, 3)], 3)
    kinds = [random.random() < 0.6, random.random() < 0.6]
    (p, q), (u, v) = ((other[0] - planted[0], other[1] - planted[1]) for other in others)
    equations = [through((a, b), other, kind) for other, kind in zip(others, kinds, strict=True)]
    known = dict(zip((a, b), planted, strict=True))
    if not any(kinds) and p * v == q * u:
        with pytest.raises(NoClosedForm):
            roots(equations, (x, y), known)
        return
    found = roots(equations, (x, y), known)
    touch = (p * v == q * u) if all(kinds) else (p * u + q * v == 0)
    assert len(found) == (2 if any(kinds) and not touch else 1)
    assert any(cmath.isclose(r + 1j * s, complex(*planted), abs_tol=1e-12) for r, s in found)
    for root in found:
        for other, kind in zip(others, kinds, strict=True):
            product = (root[0] + 1j * root[1] - complex(*planted)) * (
                root[0] - 1j * root[1] - complex(*other).conjugate()
            )
            assert abs(product.real if kind else product.imag) < 1e-12


def test_three_spheres_meet_in_two_mirrored_points():
    spheres = [(x - p) ** 2 + (y - q) ** 2 + z * z - r for p, q, r in ((0, 0, 14), (4, 0, 22), (0, 5, 19))]
    assert sorted(roots(spheres, (x, y, z)), key=lambda root: root[2].real) == [(1, 2, -3), (1, 2, 3)]


def test_a_root_or_an_absolute_value_is_removed_and_leaves_its_boundary():
    assert sorted(root.real for (root,) in roots([abs(x - 1) - a], (x,), {a: 2})) == [-1, 3]
    assert roots([sqrt(x + 5) - a], (x,), {a: 3}) == [(4,)]
    assert x + 5 in quadrics_of([sqrt(x + 5) - a], (x,)).boundaries


def test_other_curves_are_left_to_elimination():
    assert quadrics_of([x**3 - a], (x,)) is None
    assert quadrics_of([a / x - 1], (x,)) is None
    with pytest.raises(NoClosedForm):
        roots([x * x + 2 * y * y - 3, x * x + y * y - 2], (x, y))


def test_a_quadratic_that_factors_is_told_from_one_that_does_not():
    assert has_rational_roots(Row(x, (a * b / 3, -a - b / 3, ONE)))
    assert not has_rational_roots(Row(x, (a * b, a + 2 * b, ONE)))
    assert not has_rational_roots(Row(x, (as_term(Fraction(-1, 2)), a * 0, ONE)))


def test_rational_roots_have_a_set_each():
    solution = drawing("param u = 2; P = intersect(line((0, 0), (1, 2)), circle((u, 0), u))").realization.solution
    counts = [each.count for step in solution.plan.steps for each in step.triangular_sets]
    assert counts == [1, 1]


def test_a_row_is_printed_without_its_common_factor():
    notation = Notation(drawing("point A").system)
    assert ascii_text(notation.row(Row(x, (-a * a / 2, a * 2)))) == "4*x - a = 0"
