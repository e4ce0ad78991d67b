"""Curves by their definitions, and the properties of conics."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import flint
from flint import acb, arb

from pipeline.plain.constructions import QUARTER_TURN, foot, inverse, line, meet, perpendicular_line
from pipeline.plain.objects import PlainCircle, PlainCurve, PlainGraph, PlainLine, SuchThat
from pipeline.plain.truth import SEEMS_TRUE, TRUE, UNDECIDED, Truth, equal, every, positive

# Slopes that a curve's axes and asymptotes are unlikely to have. Three lines meet a conic in more than five points.
_PROBES = (acb(17, 5), acb(-3, 19), acb(-13, 11))
_X, _Y, _DIAGONAL = acb(1), acb(0, 1), acb(1, 1)
# Each doubles the digits of a root, which FLINT gives only well enough to part it from the others.
_NEWTON_STEPS = 6


def points_of(curve: PlainCurve, *near: acb) -> list[acb]:
    """Where the curve crosses a few lines through each of the points; by default, about its middle."""
    bases = near or (acb(0), *([conic_center(curve)] if curve.degree == 2 else []))
    found = []
    for probe in (PlainLine(base.mid(), direction) for base in bases if base.is_finite() for direction in _PROBES):
        # FLINT refuses roots that it cannot part.
        with suppress(ValueError):
            found += [
                probe.at(root) for root in _real_roots(flint.acb_poly(curve.along(probe.origin, probe.direction)))
            ]
    return found


def points_of_graph(graph: PlainGraph, low: arb | int = -5, high: arb | int = 5) -> list[acb]:
    """A few of its points, for arguments between two numbers and just beyond them."""
    arguments = ((low + (high - low) * arb(step) / 29).mid() for step in range(-1, 31, 3))
    return [graph.at(each) for each in arguments if graph.has_value(each) is TRUE and graph.at(each).is_finite()]


def _real_roots(polynomial: flint.acb_poly) -> list[arb]:
    """Those across which the polynomial is sure to change its sign."""
    coefficients = polynomial.coeffs()
    if len(coefficients) < 2 or coefficients[-1].contains(0) or not all(c.is_finite() for c in coefficients):
        return []
    slope, found = polynomial.derivative(), []
    for root in flint.acb_poly([c.mid() for c in coefficients]).roots():
        place = root.real.mid()
        for _ in range(_NEWTON_STEPS):
            place = (place - (polynomial(place) / slope(place)).real).mid()
        reach = (4 * abs(polynomial(place) / slope(place))).upper()
        if (polynomial(place - reach) * polynomial(place + reach)).real <= 0:
            found.append(place + reach * arb(0, 1))
    return found


def traced_by(test: Callable[[acb], Truth], *near: acb) -> SuchThat:
    """The curve whose points pass the test. Those tried are on lines through the points `near` it."""

    def passes(curve: PlainCurve) -> Truth:
        points = points_of(curve, *near)
        return SEEMS_TRUE & every(map(test, points)) if points else UNDECIDED

    return SuchThat(passes)


def ellipse(first: acb, second: acb, semi_axis: arb) -> SuchThat:
    return traced_by(lambda point: equal(abs(point - first) + abs(point - second), 2 * semi_axis), first)


def hyperbola(first: acb, second: acb, semi_axis: arb) -> SuchThat:
    return traced_by(lambda point: equal(abs(abs(point - first) - abs(point - second)), 2 * semi_axis), first)


def parabola(focus: acb, directrix: PlainLine) -> SuchThat:
    return traced_by(lambda point: equal(abs(point - focus), abs(point - foot(point, directrix))), focus)


def _determinant(form: Callable[[acb], arb]) -> arb:
    """The determinant of a quadratic form, which is positive if the form keeps one sign."""
    mixed = (form(_DIAGONAL) - form(_X) - form(_Y)) / 2
    return form(_X) * form(_Y) - mixed * mixed


def roundness(conic: PlainCurve) -> arb:
    """Positive for an ellipse, zero for a parabola and negative for a hyperbola."""
    return _determinant(lambda direction: conic.along(acb(0), direction)[2])


def conic_center(conic: PlainCurve) -> acb:
    """Where the diameters meet that halve the level chords and the upright ones."""
    at_origin = conic.gradient(acb(0))
    normals = (conic.gradient(step) - at_origin for step in (_X, _Y))
    offsets = zip(normals, (at_origin.real, at_origin.imag), strict=True)
    return meet(*(PlainLine(-offset / normal.conjugate(), normal * QUARTER_TURN) for normal, offset in offsets))


def ellipse_area(ellipse: PlainCurve) -> arb:
    return arb.pi() * abs(ellipse.value(conic_center(ellipse))) / roundness(ellipse).sqrt()


def chord_discriminant(conic: PlainCurve, point: acb, direction: acb) -> arb:
    """Positive if the line through the point meets the conic twice, and negative if it misses."""
    along = conic.along(point, direction)
    return along[1] * along[1] - 4 * along[2] * along[0]


def inside_conic(point: acb, conic: PlainCurve) -> Truth:
    """Whether every line through the point cuts the conic."""
    return positive(_cutting(point, conic)) & positive(chord_discriminant(conic, point, _X))


def outside_conic(point: acb, conic: PlainCurve) -> Truth:
    """Whether some lines through the point cut the conic and some miss it."""
    return positive(-_cutting(point, conic))


def _cutting(point: acb, conic: PlainCurve) -> arb:
    return _determinant(lambda direction: chord_discriminant(conic, point, direction))


def normal(shape: PlainLine | PlainCircle | PlainCurve | PlainGraph, point: acb) -> acb:
    """The direction across the shape at one of its points. It is zero at a singular point, and at a centre."""
    if isinstance(shape, PlainLine):
        return shape.direction * QUARTER_TURN
    return point - shape.center if isinstance(shape, PlainCircle) else shape.gradient(point)


def polar(pole: acb, shape: PlainCircle | PlainCurve) -> PlainLine:
    if isinstance(shape, PlainCircle):
        return perpendicular_line(inverse(pole, shape), line(shape.center, pole))
    # It holds the harmonic conjugate of the pole on each chord, such as that along the gradient.
    gradient = shape.gradient(pole)
    return PlainLine(pole - 2 * shape.value(pole) / gradient.conjugate(), gradient * QUARTER_TURN)
