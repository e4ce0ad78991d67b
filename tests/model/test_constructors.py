"""Each word that makes an object, against floating-point geometry at seeded places."""

import cmath
import math
import random

import pytest

from tests.geometry import (
    angle,
    circumcentre,
    close,
    figure,
    meet,
    mirrored,
    off,
    on_curve,
    side,
    solutions,
    to_line,
)


@pytest.fixture(params=range(3))
def given(request):
    """Solves statements about five points in general position."""
    rng = random.Random(request.param)
    places = "".join(f"{n} = ({rng.uniform(-5, 5):.3f}, {rng.uniform(-5, 5):.3f});" for n in "ABCDE")
    return lambda text: figure(places + text)


def test_numbers(given):
    f = given(
        "d = dist(A, B); h = dist(C, line(A, B)); s = area(triangle(A, B, C)); q = area(A, B, C, D);"
        "p = perimeter(triangle(A, B, C)); t = angle(A, B, C); u = directed_angle(line(A, B), line(A, C));"
        "c = cos(angle(A, B, C)/2); n = tan(2*angle(A, B, C) - 10deg); w = sqrt(abs(A.x*B.y))^3/2^-1;"
        "z = area(circle(A, 2))"
    )
    assert (f.d, f.h, f.s) == close((abs(f.A - f.B), to_line(f.C, f.A, f.B), abs(side(f.A, f.B, f.C)) / 2))
    assert f.q == close(abs(side(f.A, f.B, f.C) + side(f.A, f.C, f.D)) / 2)
    assert f.p == close(abs(f.A - f.B) + abs(f.B - f.C) + abs(f.C - f.A))
    assert f.t == close(angle(f.A, f.B, f.C))
    assert f.u == close(math.degrees(cmath.phase((f.C - f.A) / (f.B - f.A))) % 180)
    assert (f.c, f.n) == close((math.cos(math.radians(f.t / 2)), math.tan(math.radians(2 * f.t - 10))))
    assert (f.w, f.z) == close((2 * abs(f.A.real * f.B.imag) ** 1.5, 4 * math.pi))


def test_points(given):
    f = given(
        "M = midpoint(A, B); F = foot(C, line(A, B)); G = centroid(A, B, C); O = circumcentre(A, B, C);"
        "H = orthocenter(triangle(A, B, C)); I = incenter(A, B, C); J = excenter(A, B, C);"
        "X = intersect(line(A, B), line(C, D)); S = 2*A - B/2"
    )
    a, b, c = abs(f.B - f.C), abs(f.C - f.A), abs(f.A - f.B)
    assert (f.M, f.F, f.G) == close(((f.A + f.B) / 2, (f.C + mirrored(f.C, f.A, f.B)) / 2, (f.A + f.B + f.C) / 3))
    assert (f.O, f.H) == close((circumcentre(f.A, f.B, f.C), f.A + f.B + f.C - 2 * circumcentre(f.A, f.B, f.C)))
    assert (f.I, f.J) == close(tuple((s * a * f.A + b * f.B + c * f.C) / (s * a + b + c) for s in (1, -1)))
    assert (f.X, f.S) == close((meet(f.A, f.B, f.C, f.D), 2 * f.A - f.B / 2))


def test_lines(given):
    f = given(
        "l = line(A, B); p = parallel_line(C, l); q = perpendicular_line(C, l); m = perpendicular_bisector(A, B);"
        "b = angle_bisector(A, B, C); e = external_bisector(A, B, C); k = circle(A, 2); w = polar(B, k);"
        "r = radical_axis(k, circle(C, D))"
    )
    along, inwards = f.B - f.A, (f.A - f.B) / abs(f.A - f.B) + (f.C - f.B) / abs(f.C - f.B)
    share = (abs(f.C - f.A) ** 2 + 4 - abs(f.C - f.D) ** 2) / (2 * abs(f.C - f.A) ** 2)
    expected = [
        (f.l, f.A, along),
        (f.p, f.C, along),
        (f.q, f.C, 1j * along),
        (f.m, (f.A + f.B) / 2, 1j * along),
        (f.b, f.B, inwards),
        (f.e, f.B, 1j * inwards),
        (f.w, f.A + 4 / along.conjugate(), 1j * along),
        (f.r, f.A + share * (f.C - f.A), 1j * (f.C - f.A)),
    ]
    assert [off(line, p + t * direction) for line, p, direction in expected for t in (0, 1)] == close([0] * 16)


def test_circles(given):
    f = given("k = circle(A, B, C); w = incircle(A, B, C); e = excircle(A, B, C); a = arc(A, B, C); c = circle(A, B)")
    assert [abs(p - f.k[0]) for p in (f.A, f.B, f.C)] == close([f.k[1]] * 3)
    assert (f.a, f.c) == (close(f.k), close((f.A, abs(f.A - f.B))))
    for centre, radius in (f.w, f.e):
        assert [to_line(centre, *ends) for ends in ((f.A, f.B), (f.B, f.C), (f.C, f.A))] == close([radius] * 3)
    assert side(f.B, f.C, f.w[0]) * side(f.B, f.C, f.A) > 0 > side(f.B, f.C, f.e[0]) * side(f.B, f.C, f.A)


def test_points_of_conics_have_their_focal_properties(given):
    f = given(
        "point P, Q, R; on(P, ellipse(A, B, 9)); on(Q, hyperbola(A, B, dist(A, B)/3)); on(R, parabola(A, line(B, C)));"
        "c = conic(A, B, C, D, E); e = ellipse(A, B, C); h = hyperbola(A, B, C); s = area(ellipse(A, B, 9))"
    )
    assert abs(f.P - f.A) + abs(f.P - f.B) == close(18)
    assert abs(abs(f.Q - f.A) - abs(f.Q - f.B)) == close(2 * abs(f.A - f.B) / 3)
    assert abs(f.R - f.A) == close(to_line(f.R, f.B, f.C))
    assert [on_curve(f.c, p) for p in (f.A, f.B, f.C, f.D, f.E)] == close([0] * 5)
    assert [on_curve(curve, p) for curve in (f.e, f.h) for p in (f.C, f.A + f.B - f.C)] == close([0] * 4)
    assert f.s == close(math.pi * 9 * math.sqrt(81 - abs(f.A - f.B) ** 2 / 4))


MAPS = {
    "reflect({}, D)": lambda f, p: 2 * f.D - p,
    "reflect({}, line(D, E))": lambda f, p: mirrored(p, f.D, f.E),
    "rotate({}, D, 37deg)": lambda f, p: f.D + (p - f.D) * cmath.rect(1, math.radians(37)),
    "rotate({}, D, angle(A, D, E))": lambda f, p: f.D + (p - f.D) * cmath.rect(1, math.radians(angle(f.A, f.D, f.E))),
    "translate({}, D, E)": lambda f, p: p + f.E - f.D,
    "dilate({}, D, -3/2)": lambda f, p: f.D - 1.5 * (p - f.D),
    "invert({}, circle(D, 3))": lambda f, p: f.D + 9 / (p - f.D).conjugate(),
}


@pytest.mark.parametrize("call", MAPS)
def test_a_map_takes_points_of_an_object_to_points_of_its_image(given, call):
    objects = {"P": "A", "l": "line(A, B)", "k": "circle(A, B, C)", "e": "ellipse(B, C, A)"}
    f = given(";".join(f"{name} = {call.format(source)}" for name, source in objects.items()))
    a, b, c, far = (MAPS[call](f, p) for p in (f.A, f.B, f.C, f.B + f.C - f.A))
    assert f.P == close(a)
    assert [abs(abs(p - f.l[0]) - f.l[1]) if len(f.l) == 2 else off(f.l, p) for p in (a, b)] == close([0, 0])
    assert [abs(p - f.k[0]) for p in (a, b, c)] == close([f.k[1]] * 3)
    assert [on_curve(f.e, p) for p in (a, far)] == close([0, 0])


def test_inversion_through_the_centre_gives_a_line(given):
    f = given("l = invert(circle(A, B, C), circle(A, 2)); m = invert(line(A, B), circle(A, 2))")
    assert [off(f.l, f.A + 4 / (p - f.A).conjugate()) for p in (f.B, f.C)] == close([0, 0])
    assert [off(f.m, f.A), off(f.m, f.B)] == close([0, 0])


def test_a_point_off_a_circle_has_two_tangents_and_one_on_it_has_one():
    found = solutions("k = circle((1, 2), 2); P = (6, 3); t = tangent_line(P, k)")
    assert [(off(f.t, f.P), off(f.t, 1 + 2j)) for f in found] == [close((0, 2))] * 2
    (f,) = solutions("k = circle((1, 2), 2); point P; t = tangent_line(P, k); dist(P, k.center) = 2")
    assert (off(f.t, f.P), off(f.t, 1 + 2j)) == close((0, 2))


def test_the_tangent_at_a_point_of_a_cubic_is_the_one_that_touches_there():
    (f,) = solutions("c = curve(y = x^3); point P; t = tangent_line(P, c); on(P, c); P.x = 2")
    assert [off(f.t, 2 + 8j), off(f.t, 3 + 20j)] == close([0, 0])


def test_a_straight_angle_has_a_bisector():
    f = figure("b = angle_bisector((-1, 0), (0, 0), (3, 0))")
    assert [off(f.b, 0), off(f.b, 1j)] == close([0, 0])
