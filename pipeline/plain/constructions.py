"""Measures, and the points, lines and circles that follow from others."""

from collections.abc import Sequence
from functools import reduce
from math import prod
from typing import TypeVar

from flint import acb, arb

from pipeline.plain.objects import (
    PlainAngle,
    PlainArc,
    PlainCircle,
    PlainLine,
    PlainOutline,
    PlainPolygon,
    PlainSegment,
)

QUARTER_TURN = acb(0, 1)
_Vertex = TypeVar("_Vertex")


def square_root(number: arb) -> arb:
    """NaN only if the number is sure to be negative."""
    return (number.nonnegative_part() if number.contains(0) else number).sqrt()


def power(base: arb, exponent: int) -> arb:
    # FLINT goes by logarithms, which fail for a ball that holds zero.
    return prod([base] * exponent, start=arb(1)) if base.contains(0) and exponent >= 0 else base**exponent


def greatest(*numbers: arb) -> arb:
    return reduce(arb.max, numbers)


def remainder(number: arb, divisor: arb) -> arb:
    """What is left over. A quotient that may be whole is taken to be so."""
    quotient = number / divisor
    return number - divisor * (quotient.upper() if quotient.contains_integer() else quotient).floor()


def unit(vector: acb) -> acb:
    return vector / abs(vector)


def mean(*points: acb) -> acb:
    return sum(points, acb(0)) / len(points)


def sides(ring: Sequence[acb]) -> list[tuple[acb, acb]]:
    """Each vertex with the next."""
    return list(zip(ring, (*ring[1:], ring[0]), strict=True))


def corners(ring: Sequence[_Vertex]) -> list[tuple[_Vertex, _Vertex, _Vertex]]:
    """Each vertex between its neighbours."""
    return [(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring))]


def signed_area(*ring: acb) -> arb:
    first = ring[0]
    return sum((((a - first).conjugate() * (b - first)).imag for a, b in sides(ring)[1:-1]), arb(0)) / 2


def perimeter(*ring: acb) -> arb:
    return sum((abs(b - a) for a, b in sides(ring)), arb(0))


def spread(points: Sequence[acb]) -> tuple[int, int, int]:
    """The positions of two points that are about the farthest apart, and of the one farthest from their line."""
    rough = [complex(point - points[0].mid()) for point in points]
    positions = range(len(points))
    a = max(positions, key=lambda i: abs(rough[i]))
    b = max(positions, key=lambda i: abs(rough[i] - rough[a]))
    along = (rough[b] - rough[a]) / (abs(rough[b] - rough[a]) or 1)
    return a, b, max(positions, key=lambda i: abs(((rough[i] - rough[a]) * along.conjugate()).imag))


def angle(a: acb, vertex: acb, c: acb) -> PlainAngle:
    # By the diagonals of a rhombus, which are as accurate at 0° and 180° as anywhere.
    u, v = unit(a - vertex), unit(c - vertex)
    return PlainAngle(arb.atan2(abs(u - v), abs(u + v)) * 360 / arb.pi())


def angles(*ring: acb) -> list[PlainAngle]:
    return [angle(*corner) for corner in corners(ring)]


def directed_angle(first: PlainLine, second: PlainLine) -> PlainAngle:
    ratio = second.direction / first.direction
    degrees = (-ratio if ratio.real.mid() < 0 else ratio).arg() * 180 / arb.pi()
    return PlainAngle(degrees + 180 if degrees < 0 else degrees, True, degrees.contains(0))


def turned(angle: PlainAngle) -> acb:
    """The point of the unit circle at the angle."""
    return acb(angle.size / 180).exp_pi_i()


def line(a: acb, b: acb) -> PlainLine:
    return PlainLine(a, b - a)


def segment(a: acb, b: acb) -> PlainSegment:
    return PlainSegment(a, b - a)


def perpendicular_line(point: acb, other: PlainLine) -> PlainLine:
    return PlainLine(point, other.direction * QUARTER_TURN)


def perpendicular_bisector(a: acb, b: acb) -> PlainLine:
    return perpendicular_line(mean(a, b), line(a, b))


def altitude(vertex: acb, b: acb, c: acb) -> PlainLine:
    return perpendicular_line(vertex, line(b, c))


def angle_bisector(a: acb, vertex: acb, c: acb) -> PlainLine:
    # It runs along one diagonal of a rhombus and across the other. Either may have no length.
    u, v = unit(a - vertex), unit(c - vertex)
    return PlainLine(vertex, u + v if abs(u + v) > 1 else (u - v) * QUARTER_TURN)


def external_bisector(a: acb, vertex: acb, c: acb) -> PlainLine:
    return perpendicular_line(vertex, angle_bisector(a, vertex, c))


def foot(point: acb, line: PlainLine) -> acb:
    return line.at(line.place(point).real)


def height(point: acb, line: PlainLine) -> arb:
    """The point's distance from the whole line, positive on its left."""
    return line.place(point).imag * abs(line.direction)


def meet(first: PlainLine, second: PlainLine) -> acb:
    """The common point of two whole lines."""
    return second.at(-first.place(second.origin).imag / (second.direction / first.direction).imag)


def circumcircle(a: acb, b: acb, c: acb) -> PlainCircle:
    center = meet(perpendicular_bisector(a, b), perpendicular_bisector(a, c))
    return PlainCircle(center, abs(a - center))


def incircle(a: acb, b: acb, c: acb) -> PlainCircle:
    return _touching(meet(angle_bisector(a, b, c), angle_bisector(b, c, a)), line(b, c))


def excircle(a: acb, b: acb, c: acb) -> PlainCircle:
    """The one opposite the first vertex."""
    return _touching(meet(external_bisector(a, b, c), external_bisector(b, c, a)), line(b, c))


def _touching(center: acb, side: PlainLine) -> PlainCircle:
    return PlainCircle(center, abs(height(center, side)))


def arc(start: acb, through: acb, stop: acb) -> PlainArc:
    circle = circumcircle(start, through, stop)
    return PlainArc(circle.center, circle.radius, (start, stop), through)


def minor_arc(circle: PlainCircle, start: acb, stop: acb) -> PlainArc:
    return PlainArc(circle.center, circle.radius, (start, stop), towards(circle, mean(start, stop)))


def towards(circle: PlainCircle, point: acb) -> acb:
    """The point of the whole circle that is nearest to the given one."""
    return circle.center + unit(point - circle.center) * circle.radius


def arc_midpoint(arc: PlainArc) -> acb:
    return towards(arc, arc.center + arc.through - foot(arc.through, line(*arc.ends)))


def sense_of(arc: PlainArc) -> arb:
    """1 if the arc runs counterclockwise, and -1 if clockwise."""
    area = signed_area(arc.ends[0], arc.through, arc.ends[1])
    return area / abs(area)


def edges_of(shape: PlainPolygon | PlainOutline | PlainArc) -> tuple[PlainSegment | PlainArc, ...]:
    """What bounds a closed shape. An arc is closed by its chord."""
    if isinstance(shape, PlainPolygon):
        return tuple(segment(*ends) for ends in sides(shape.vertices))
    return (shape, segment(shape.ends[1], shape.ends[0])) if isinstance(shape, PlainArc) else shape.edges


def radical_axis(first: PlainCircle, second: PlainCircle) -> PlainLine:
    """Where the tangents to both are equally long."""
    centers = line(first.center, second.center)
    r, s = (circle.radius / abs(centers.direction) for circle in (first, second))
    return perpendicular_line(centers.at((1 + (r - s) * (r + s)) / 2), centers)


def inverse(point: acb, mirror: PlainCircle) -> acb:
    return mirror.center + mirror.radius * mirror.radius / (point - mirror.center).conjugate()
