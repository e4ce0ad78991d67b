"""Figures that are found whatever the order of the points, also where they are singular solutions."""

import random

import pytest

from tests.geometry import angle, circumcentre, close, drawing, figure, side

EXTERIOR = (
    "counterclockwise(P, Q, R);between(S, P, R);between(P, R, T);between(Q, P, U);between(Q, R, V);"
    "∠UPR = 100°;∠VRT = 75°"
)
CHORD = (
    "circle k;between(A, O, E);between(O, E, B);between(C, E, D);A, B, C, D on k;∠EDB = 30°;k.radius = 6;"
    "O = center(k);diameter(A, B, k);perpendicular(OE, CE)"
).replace("A, B, C, D on k", ";".join(f"on({name}, k)" for name in "ADBC"))


def declared(names, seed):
    return f"point {', '.join(random.Random(seed).sample(names, len(names)))};"


@pytest.mark.parametrize("seed", range(4))
def test_two_exterior_angles_in_any_order(seed):
    f = figure(declared("PQRSTUV", seed) + EXTERIOR)
    assert angle(f.P, f.Q, f.R) == close(25)
    assert side(f.P, f.Q, f.R) > 0


@pytest.mark.parametrize("seed", range(4))
def test_a_chord_across_a_diameter_in_any_order(seed):
    f = figure(declared("OECBDA", seed) + CHORD)
    assert abs(f.O - f.E) == close(3)


def test_a_figure_that_inequalities_leave_no_room():
    f = figure("quadrilateral ABCD;∠ABC <= 90°;∠BCD <= 90°;∠CDA <= 90°;∠DAB <= 90°")
    assert [angle(f.A, f.B, f.C), angle(f.B, f.C, f.D), angle(f.C, f.D, f.A)] == close([90] * 3)


def test_the_equality_case_of_an_inequality():
    """A triangle's area is at most half the product of two sides."""
    f = figure("triangle ABC;AB = 3;AC = 4;area(ABC) = 6")
    assert abs(f.B - f.C) == close(5)


def test_a_claim_about_one_special_figure_is_not_called_proved_of_all():
    """P may be on the y axis, or anywhere from x = 1 on."""
    (claim,) = drawing("point P;P.x >= 0;P.x * (P.x - 1) >= 0;prove P.x = 0").claims
    assert claim.verdict in ("partial", "refuted", "unknown")


def test_a_tangent_and_a_secant():
    f = figure("circle k;point A, C, D on k;point B;between(B, D, A);tangent(BC, k);BD = 20;BC = 31")
    assert abs(f.B - f.A) == close(31**2 / 20)


def test_where_two_circles_touch():
    f = figure("circle a, b;tangent_externally(a, b);T = intersect(a, b)")
    assert [abs(f.T - f.a[0]), abs(f.T - f.b[0])] == close([f.a[1], f.b[1]])


def test_the_points_of_contact_of_the_excircles():
    f = figure(
        "triangle ABC;X = intersect(excircle(A, B, C), BC);Y = intersect(excircle(B, C, A), CA);"
        "Z = intersect(excircle(C, A, B), AB);circumcenter(X, Y, Z) on circumcircle(ABC)"
    )
    centre = circumcentre(f.A, f.B, f.C)
    assert abs(circumcentre(f.X, f.Y, f.Z) - centre) == close(abs(f.A - centre))
    assert abs(f.B - f.X) == close((abs(f.B - f.C) + abs(f.C - f.A) - abs(f.A - f.B)) / 2)


@pytest.mark.parametrize("seed", range(3))
def test_a_figure_that_is_planned_at_one_solution_may_be_its_mirror_image(seed):
    text = "circle with centre O; A, B and C lie on the circle; TA and TB are tangents to the circle"
    f = figure(f"{text}; opposite_sides(C, T, AB); ∠ATB = 52°", seed)
    assert f.A.real < f.B.real
    assert min(abs(f.C - f.A), abs(f.C - f.B)) > abs(f.A - f.O)
