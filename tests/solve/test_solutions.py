"""All real solutions, against counts and values that are known independently."""

import math
import random
from itertools import combinations

import numpy as np
import pytest
import sympy

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.newton import NewtonSystem
from pipeline.algebra.terms import variable
from tests.geometry import angle, close, drawing, encloses, figure, off, solutions, to_line

TRIANGLE = "triangle A, B, C;"
THREE_CIRCLES = "a = circle((0, 0), 1); b = circle((7, 0), 2); c = circle((3, 6), 3/2);"
TOUCHING = "circle k; tangent(k, {0}(A, B)); tangent(k, {0}(B, C)); tangent(k, {0}(A, C))"


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (THREE_CIRCLES + "circle k; tangent(k, a); tangent(k, b); tangent(k, c)", 8),
        (THREE_CIRCLES + "line l; tangent(l, a); tangent(l, b)", 4),
        (TRIANGLE + TOUCHING.format("line"), 4),
        (TRIANGLE + TOUCHING.format("segment"), 1),
        (TRIANGLE + "point I; dist(I, line(A, B)) = dist(I, line(B, C)) = dist(I, line(A, C))", 4),
        ("X = intersect(ellipse((-2, 0), (2, 0), 3), ellipse((0, -2), (0, 2), 3))", 4),
        ("X, Y = intersect(circle((0, 0), 2), line((0, 1), (1, 1)))", 2),
        ("point P; P = (1, 2) or P = (3, 4)", 2),
        ("A = (0, 0); B = (0, 3); line l; on(A, l); on(B, l)", 1),
        ("circle k; point P; s, t = tangent_line(P, k)", 2),
        ("param t = 0; X = intersect(circle((0, 0), 2), line((1, 0), (1 + t, 1)))", 2),
        ("param d = 5; X = intersect(circle((0, 0), 2), circle((d, 0), 3))", 1),
        ("param a = 0; number x; a*x^2 + x = 1; P = (x, 0)", 1),
    ],
)
def test_each_solution_is_listed_once(text, count):
    assert len(solutions(text)) == count


@pytest.mark.parametrize("seed", range(12))
def test_two_random_conics_meet_where_sympy_says(seed):
    rng, (x, y) = random.Random(seed), sympy.symbols("x y")
    first, second = (
        rng.choice((1, 2)) * x**2 + sum(rng.randint(-3, 3) * m for m in (x * y, y**2, x, y)) - rng.randint(1, 6)
        for _ in range(2)
    )
    sheared = [conic.subs(x, x + y / 17) for conic in (first, second)]
    expected = len(set(sympy.Poly(sympy.resultant(*sheared, y), x).real_roots()))
    text = f"point P; P = (9, 9) or (on(P, curve({first} = 0)) and on(P, curve({second} = 0)))".replace("**", "^")
    found = [f.P for f in solutions(text) if f.P != 9 + 9j]
    assert len(found) == expected
    assert all(abs(conic.subs({x: p.real, y: p.imag})) < 1e-9 for p in found for conic in (first, second))


def test_a_quintic_is_solved_by_isolation():
    found = drawing("number t; t^5 - 4*t + 2 = 0; P = (t, 0)")
    expected = [float(root) for root in sympy.Poly([1, 0, 0, 0, -4, 2], sympy.Symbol("t")).real_roots()]
    assert sorted(each.as_json()["numbers"]["t"] for each in found.solutions) == close(expected)
    assert not found.realization.solution.plan.steps[-1].by_radicals


def test_a_prism_framework_has_two_positions():
    found = solutions(
        "A = (0, 0); B = (8, 0); point C, D, E, F; dist(A, C) = 7 and dist(B, C) = 9 and C.y > 0;"
        "dist(D, E) = 3; dist(E, F) = 4; dist(F, D) = 2; dist(A, D) = 3; dist(B, E) = 4; dist(C, F) = 4"
    )
    assert [[abs(f.D - f.E), abs(f.E - f.F), abs(f.F - f.D), abs(f.C - f.F)] for f in found] == [
        close([3, 4, 2, 4])
    ] * 2


def test_malfattis_nine_unknowns_at_once():
    sides = {"a": ("AB", "AC"), "b": ("AB", "BC"), "c": ("AC", "BC")}
    f = figure(
        "A = (0, 0); B = (5, 0); C = (1, 4); circle a, b, c;"
        + "".join(f"tangent({k}, segment({p}, {q}));" for k in sides for p, q in sides[k])
        + "".join(f"inside({k}.center, triangle(A, B, C));" for k in sides)
        + "".join(f"tangent_externally({k}, {c});" for k, c in combinations(sides, 2))
    )
    assert [abs(p - q) - r - s for (p, r), (q, s) in combinations((f.a, f.b, f.c), 2)] == close([0] * 3)
    assert to_line(f.c[0], f.B, f.C) == close(f.c[1])
    assert all(encloses([f.A, f.B, f.C], centre) for centre, _ in (f.a, f.b, f.c))


def test_a_point_at_1_2_3_from_three_corners_of_a_square_sees_135_degrees():
    f = figure(
        "point A, B, C, D, P; square(A, B, C, D); dist(P, A) = 1; dist(P, B) = 2; dist(P, C) = 3;"
        "inside(P, polygon(A, B, C, D))"
    )
    assert angle(f.A, f.P, f.B) == close(135)


def test_a_triangle_from_its_altitudes():
    f = figure(TRIANGLE + "dist(A, line(B, C)) = 5; dist(B, line(A, C)) = 6; dist(C, line(A, B)) = 7")
    assert [to_line(f.A, f.B, f.C), to_line(f.B, f.A, f.C), to_line(f.C, f.A, f.B)] == close([5, 6, 7])


@pytest.mark.parametrize("unit", ["0.000001", "1", "1000000"])
def test_units_do_not_matter(unit):
    lengths = f"dist(A, B) = 3*{unit}; dist(B, C) = 4*{unit}; dist(A, C) = 5*{unit};"
    assert figure(TRIANGLE + lengths + TOUCHING.format("segment")).k[1] / float(unit) == close(1)


def test_large_coefficients_can_be_factored():
    found = solutions("number x; (x - 10^12)*(x + 10^12 + 1) = 0; P = (x, 0)")
    assert sorted(f.x for f in found) == [-(10**12) - 1, 10**12]


def test_constants_are_exact():
    (f,) = solutions("A = (cos(20deg), 0); l = line((0, 0), (1, sqrt(2))); 8*A.x^3 - 6*A.x = 1")
    assert (f.A, off(f.l, math.sqrt(2) + 2j)) == close((math.cos(math.radians(20)), 0))


def test_an_angle_can_be_a_param():
    f = figure("param a = 25deg in [0deg, 50deg];" + TRIANGLE + "angle(B, A, C) = a; angle(A, B, C) = 2*a")
    assert (f.a, angle(f.A, f.C, f.B)) == close((25, 105))


def test_a_search_for_roots_passes_over_a_curve_of_solutions():
    x, y = variable("x"), variable("y")
    newton = NewtonSystem([(x - y) * (x - 3), (x - y) * (y + 1)], [x, y])
    known = {term: evaluate(term, {}, FLOATS) for term in newton.reads}
    ends = np.array([[3.0, 1.0, 2.0], [-1.0, 1.0, 2.0]])
    assert newton.simple_roots(known, ends).tolist() == [[3], [-1]]
    assert newton.simple_roots(known, ends[:, :0]).shape == (2, 0)
