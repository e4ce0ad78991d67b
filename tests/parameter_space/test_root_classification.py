from fractions import Fraction
from itertools import groupby, product

import pytest
import sympy
from flint import arb

import pipeline
from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import Budget
from pipeline.algebra.terms import as_term, cos, sqrt, variable
from pipeline.maths.text import ascii_text
from pipeline.parameter_space.exact import AlgebraicPoint, NeedsPrecision, ZeroTesting
from pipeline.parameter_space.families import Families
from pipeline.parameter_space.infeasibility import has_no_solution
from pipeline.parameter_space.qepcad_problem import qepcad_problem
from pipeline.parameter_space.resultants import IteratedResultant
from pipeline.parameter_space.root_classification import classify_roots
from pipeline.solve.certification import all_configurations
from pipeline.solve.notation import Notation
from pipeline.support.resources import bundled
from tests.algebra.cell_conditions import holds_at
from tests.algebra.qepcad_oracle import ask_qepcad
from tests.parameter_space.cell_specs import (
    CUBIC,
    EXTERNAL_TANGENCY,
    LADDER,
    TRIANGLE,
    TWO_CIRCLES,
    classification_of,
    random_spec,
    solution_of,
)

HALVES = [Fraction(i, 2) for i in range(-7, 11)]


def counts(text):
    classification = classification_of(text)
    assert classification.coverage == "complete"
    return [cell.solutions for cell in classification.cells]


def test_the_papers_first_example_has_its_condition():
    classification = classification_of(EXTERNAL_TANGENCY)
    assert classification.exists.text() == "1 < u and u^3 + 2*u^2 + 11*u - 16 <= 0"
    assert [way[-1][1][0] for way, _ in classification.representations] == [0, 1]
    assert [cell.solutions for cell in classification.cells] == [0, 0, 2, 1, 0]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TWO_CIRCLES, [0, 1, 2, 1, 0, 1, 2, 1, 0]),
        (LADDER, [0, 1, 2]),
        # At d = 0 the circles are the same.
        ("param d = 1\nX = intersect(circle((0, 0), 2), circle((d, 0), 2))", [0, 1, 2, None, 2, 1, 0]),
        ("param d = 1\nX = intersect(circle((0, 0), 2), circle((d^2 - 2, 0), 2))\nd > 0", [0, 2, None, 2, 1, 0]),
        # Two triangular sets that share their root at u = 0.
        ("param u = 1\npoint P\nP.y = 0\nP.x^2 = u^2", [2, 1, 2]),
        # The initial vanishes, and the root is at infinity.
        ("param u = 1\npoint P\nP.y = 0\nu*P.x = 1", [1, 0, 1]),
        ("param u = 1\nP = (u, 0)\nu > sqrt(2)", [0, 1]),
        ("param u = 1\npoint P\nP.y = 0\nP.x^5 - 5*P.x = u", [1, 2, 3, 2, 1]),
    ],
)
def test_counts_along_one_param(text, expected):
    assert [count for count, _ in groupby(counts(text))] == expected


def test_a_factor_that_the_triangular_set_does_not_show_may_free_the_unknown():
    text = "param t = 2\npoint P\nP.y = 0\nt*(P.x - 1) = 0\nP.x < 0"
    assert counts(text) == [0, None, 0]
    assert not has_no_solution(solution_of(text).system, {})


def test_triangular_sets_that_hold_in_one_region_are_not_trusted_in_another():
    # Where t < 1 the roots are 0 and 2. Where t > 1 they are 2t - 2 and 2, which meet at t = 2.
    text = "param t = 0.4\npoint P\nP.y = 0\n(abs(t - 1) + t - 1 - P.x)*(P.x - 2) = 0"
    cells = classification_of(text).cells
    for t, expected in ((0, 2), (1, 2), (Fraction(3, 2), 2), (2, 1), (3, 2)):
        assert [cell.solutions for cell in cells if holds_at(cell.condition, {"t": t})] == [expected]


def test_a_proviso_leaves_out_what_always_holds():
    def provisos(initial):
        solution = solution_of(f"param t = 2\npoint P\nP.y = 0\n{initial}*P.x = 1")
        found = [
            Notation(solution.system).proviso(form) for step in solution.plan.steps for form in step.triangular_sets
        ]
        return [each and ascii_text(each) for each in found]

    assert [bool(proviso) for proviso in provisos("(t^2 + 1)")] == [False] * len(provisos("(t^3 + t)"))
    assert "t != 0" in provisos("(t^3 + t)")


def test_a_boundary_very_near_another_is_told_from_it():
    cells = classification_of("param u = 1\npoint P\nP.y = 0\nP.x^2 = u\nP.x >= 1/10^40").cells
    assert [(cell.bounds["u"][0], cell.solutions) for cell in cells] == [(None, 0), (1e-80, 1), (1e-80, 1)]


def test_each_root_of_a_cubic_is_real_just_where_its_condition_says():
    classification, x = classification_of(CUBIC), sympy.Symbol("x")
    assert classification.coverage == "complete"
    for p, q in product(range(-4, 3), range(-3, 4)):
        roots = sympy.real_roots(x**3 + p * x + q)
        (cell,) = (cell for cell in classification.cells if holds_at(cell.condition, {"p": p, "q": q}))
        assert cell.solutions == len(set(roots))
        assert sum(holds_at(delta, {"p": p, "q": q}) for _, delta in classification.representations) == len(roots)


def test_a_resultant_that_vanishes_on_a_conjugate_branch_keeps_the_other_branchs_zeros():
    u = variable("u")
    # This is 0 but for -3 < u < 1, so its norm is 0 everywhere.
    term = sqrt((u - 1) ** 2 * (u + 3) ** 2) + (1 - u) * (u + 3)
    resultants = IteratedResultant([u], {}, [], [term], 1e6)
    zeros = resultants.zeros(resultants.quotient(term)[0])
    assert zeros.identically
    assert set(zeros.factors) == {"x0 - 1", "x0 + 3"}


def exact_sign(term):
    bits = 128
    while True:
        try:
            with precision(bits):
                zero_testing = ZeroTesting(Budget(), proving=True)
                return AlgebraicPoint(zero_testing).sign(term), zero_testing.assumed
        except NeedsPrecision as need:
            bits = need.bits


def test_a_zero_is_proved_and_a_tiny_number_is_not_taken_for_one():
    two, three, tiny = as_term(2), as_term(3), Fraction(1, 10**300)
    nested = sqrt(two) + sqrt(three) - sqrt(5 + 2 * sqrt(as_term(6)))
    assert exact_sign(nested) == (0, False)
    assert exact_sign(nested - tiny) == (-1, False)
    assert exact_sign(cos(20) * cos(40) * cos(80) - Fraction(1, 8)) == (0, False)
    assert exact_sign(cos(20) * cos(40) * cos(80) - Fraction(1, 8) + tiny) == (1, False)


def test_a_zero_of_a_number_of_unknown_kind_is_only_assumed():
    x = variable("x")
    with precision(256):
        point = AlgebraicPoint(ZeroTesting(Budget(), proving=True)).extended(x, arb(2).sqrt(), None)
        assert point.sign(x * x - 2) == 0
        assert point.zero_testing.assumed


@pytest.mark.parametrize(
    ("name", "condition"),
    [("morley", "C.y != 0"), ("thebault", "C.y != 0 and 0 < D.t and D.t < 1"), ("feuerbach", "C.y != 0")],
)
def test_the_hard_theorems_have_one_figure_for_every_triangle(name, condition):
    classification = classification_of((bundled("specs") / "theorems" / f"{name}.geom").read_text("utf-8"))
    assert classification.coverage != "local"
    assert classification.exists.text() == condition
    assert {cell.solutions for cell in classification.cells} - {0} == {1}


def test_an_angle_gets_the_interval_around_its_value():
    solution = solution_of(
        "param a = 20deg\nA = (0, 0)\nB = rotate((2, 0), A, a)\nX = intersect(line(A, B), circle((2, 0), 1))"
    )
    classification = classify_roots(Families(solution), {solution.system.params[0].variable: 20.0}, 2)
    assert (classification.coverage, classification.cells[0].bounds) == ("local", {"a": (-30, 30)})


def test_an_angle_under_two_cosines_gets_only_its_own_value():
    text = "param t = 0.5\nP = (cos(60deg*cos(t*1deg)), 1)\nX = intersect(circle(P, 1), circle((0, 0), 1))"
    classification = classification_of(text)
    assert (classification.coverage, classification.cells[0].bounds) == ("local", {"t": (0.5, 0.5)})


@pytest.mark.parametrize(("statement", "expected"), [("draw", 1), ("X =", 2)])
def test_roots_count_once_unless_a_named_object_tells_them_apart(statement, expected):
    text = f"{statement} intersect(circle((0, 0), 1), circle((1, 0), 1))"
    assert counts(text) == [expected]
    assert len(all_configurations(solution_of(text), {}, 9)) == expected


def test_every_style_of_a_condition_says_the_same():
    for text in (EXTERNAL_TANGENCY, CUBIC, "param E = 1\nP = (E, 0)\nE^3 - 3*E + 1 < 0"):
        cells = classification_of(text).cells
        assert len(cells) > 1
        for cell in cells:
            assert sympy.sympify(cell.condition.sympy_text()) == cell.condition.sympy()
    algebra = pipeline.to_sympy(pipeline.parse(TWO_CIRCLES))
    (d,) = algebra.parameters
    assert algebra.exists.as_set() == sympy.Interval(-5, -1) | sympy.Interval(1, 5)
    assert [bool(delta.subs(d, 5)) for _, delta in algebra.representations] == [True, True]


ANGLE_SUM = "A = (0, 0)\nB = (2, 0)\nparam u = 1\nC = (u, 1)\nangle(B, A, C) + 2*angle(A, B, C) {} 135deg"
GLIDER = "A = (0, 0)\nB = (2, 1)\npoint P\non(P, line(A, B))\ndist(P, (0, 1)) <= 1"
RANDOM = [random_spec(seed, ["u"]) for seed in (1, 2, 3, 5, 6, 8)] + [random_spec(seed, ["u", "v"]) for seed in (3, 4)]


@pytest.mark.parametrize(
    "text",
    [EXTERNAL_TANGENCY, TWO_CIRCLES, LADDER, TRIANGLE, GLIDER, *map(ANGLE_SUM.format, ("<", ">=")), *RANDOM],
)
def test_conditions_agree_with_qepcad_on_and_off_the_boundaries(text):
    classification, theirs = classification_of(text), ask_qepcad(qepcad_problem(solution_of(text)))
    assert classification.coverage == "complete"
    samples = [[Fraction(x).limit_denominator(10**6) for x in cell.sample.values()] for cell in classification.cells]
    for point in [*samples, *product(HALVES[:: len(classification.names)], repeat=len(classification.names))]:
        assert holds_at(classification.exists, dict(zip(classification.names, point, strict=True))) == theirs.holds(
            *point
        ), point
