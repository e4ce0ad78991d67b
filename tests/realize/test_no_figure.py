import math
import subprocess
import sys
from itertools import combinations

import pytest

import pipeline
from pipeline.model.build import build_system
from pipeline.realize import real_witness
from pipeline.realize.ranges import allowed_range
from pipeline.realize.realize import realize
from pipeline.realize.refutation import Refuter
from pipeline.realize.subset_search import SubsetSearch
from tests.parameter_space.cell_specs import EXTERNAL_TANGENCY, LADDER, TRIANGLE, TWO_CIRCLES


def parsed(text):
    return pipeline.parse(text.replace(";", "\n"))


def problem_of(text):
    with pytest.raises(pipeline.SpecError) as raised:
        realize(build_system(parsed(text)))
    return raised.value.problems[0]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("triangle A, B, C;H = orthocenter(A, B, C);angle(A, C, B) > 90deg;inside(H, triangle(A, B, C))", {3, 4}),
        ("triangle A, B, C;dist(A, B) = 1;dist(B, C) = 2;dist(A, C) = 4", {2, 3, 4}),
        ("triangle A, B, C;angle(A, B, C) + angle(B, A, C) > 190deg", {2}),
        ("circle k;point P, Q;on(P, k);on(Q, k);dist(P, Q) > 2*k.radius", {3, 4, 5}),
        ("line l, m;parallel(l, m);perpendicular(l, m)", {2, 3}),
        # The first three conflict too, and need each other.
        ("point P;P.x > P.y;P.y > 0;P.x < 0;P.x > 1", {4, 5}),
        ("point P;P.x > P.y^2;P.y > 1;P.x < 1;P.x^2 > 4;P.x > 0", {2, 3, 4}),
        # The definition is no condition, but the conflict rests on it.
        ("point A, B;M = midpoint(AB);AM = 2;point C;BC = 1;AB = 5", {3, 6}),
        # The angles conflict at any scale, and only the parallelogram keeps A and B apart.
        ("point A, B, C, D;AB = 7;parallelogram(A, B, C, D);∠CAD = 45°;∠DCA = 30°;∠ADB = 60°", {3, 4, 5, 6}),
    ],
)
def test_a_smallest_conflict_is_named(text, lines):
    problem = problem_of(text)
    assert problem.message.startswith("impossible:")
    assert {problem.span.line, *(span.line for span, _ in problem.related)} == lines


@pytest.mark.parametrize(
    "text",
    [
        # Only where the gauge's two points coincide.
        "point A, B;dist(A, B) <= 0",
        # Only at the one point that the circle's parameter misses.
        "point P;on(P, circle((0, 0), 1));P.x <= -1",
        # Only where the two lines are the same.
        "point P, Q;P.y = P.x*Q.x;P.y = P.x;P.x > 0;Q.y = 0",
        "point P;P.x^2 + P.y^2 = 0",
        # Only at one scale.
        "point A, B, C;AB = 2;AC = 3*AB",
    ],
)
def test_what_has_only_special_solutions_is_not_called_impossible(text):
    refuter = Refuter(build_system(parsed(text)))
    assert not refuter.is_always_conflict(refuter.lines)


@pytest.mark.parametrize(
    "text",
    [
        "triangle ABC;∠ABC = 100°;∠BCA = 81°",
        "triangle ABC;AB = 3;BC = 4;∠ABC = 90°;AC = 6",
        "number x;triangle ABC;∠ABC = x°;∠BCA = 2x°;∠CAB = 3x°;AB = AC",
    ],
)
def test_a_quick_proof_ends_the_search(text, monkeypatch):
    monkeypatch.setattr(real_witness, "_planned_in_other_orders", lambda _: pytest.fail("the search went on"))
    assert problem_of(text).message.startswith("impossible:")


def test_a_brief_search_meets_just_the_sets_of_lines_that_have_a_figure():
    system = build_system(parsed("point A, B, C;AB = 3;BC = 4;AC = 6 or AC = 7;∠ABC = 90°;AB < 1"))
    sets = [frozenset(each) for size in (2, 3, 4) for each in combinations(range(2, 7), size)]
    possible = {each for each in sets if not any(each >= conflict for conflict in ({2, 6}, {2, 3, 4, 5}, {3, 4, 6}))}
    assert set(SubsetSearch(system).met(sets)) == possible


def test_without_a_proof_it_says_only_that_none_was_found():
    message = problem_of("point P;P.x > pi;P.x < 3").message
    assert "no configuration was found" in message
    assert "impossible" not in message


def test_a_bad_value_is_told_the_good_ones():
    problem = problem_of("param a = 5;triangle A, B, C;dist(A, B) = 1;dist(B, C) = 2;dist(A, C) = a")
    assert problem.message.startswith("impossible for a = 5")
    assert problem.hint == "there is a figure where 1 < a and a < 3; try --set a=2"


def test_a_single_irrational_point_is_found():
    figure = pipeline.solve(parsed("point P;(P.x^2 - 2)^2 + (P.y^3 - P.x)^2 <= 0;P.x > 0"))
    assert figure.configuration["points"]["P"] == pytest.approx([2 ** (1 / 2), 2 ** (1 / 6)], rel=1e-15)


def test_a_curve_is_found():
    x, y = pipeline.solve(parsed("point P;(P.x^2 + P.y^2 - 3)^2 <= 0;P.x > 1.7")).configuration["points"]["P"]
    assert x > 1.7
    assert x * x + y * y == pytest.approx(3, rel=1e-15)


def test_a_figure_that_the_search_finds_needs_no_cells():
    script = "import pipeline, sys; pipeline.solve(pipeline.parse('triangle A, B, C')); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "pipeline.sample.search" in modules
    assert "pipeline.parameter_space" not in modules


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (EXTERNAL_TANGENCY, "u", (1, 1.1078127177489363)),
        (LADDER, "L", (math.sqrt(8), math.inf)),
        (TWO_CIRCLES, "d", (1, 5)),
        (TRIANGLE, "a", (0, 2)),
        ("param u = 1 in [-1, 3];P = (1/u, 0)", "u", (0, 3)),
        ("param a = 20deg;triangle A, B, C;angle(A, B, C) = a;angle(B, A, C) = 2*a", "a", (0, 60)),
        ("param a = 20deg;A = (0, 0);B = rotate((2, 0), A, a)", "a", (-math.inf, math.inf)),
        ("param u = 1;P = (u, 0);u < pi", "u", None),
    ],
)
def test_a_params_range(text, name, expected):
    assert allowed_range(realize(build_system(parsed(text))), name) == expected
