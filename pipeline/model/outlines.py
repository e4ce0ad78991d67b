"""Arcs and the closed shapes that they bound: their edges, their sizes, and which points they hold."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from msgspec.structs import replace

from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import PI, Term, as_term, total
from pipeline.model.angles import measure
from pipeline.model.context import Refused
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Closed,
    Combination,
    Corner,
    Edge,
    Outline,
    Point,
    Polygon,
    Sector,
    Segment,
    Stroke,
    segment_between,
    turn,
    unnamed,
)
from pipeline.model.relations import Claim, not_negative, odd_number_of, positive, zero


def ends_of(edge: Edge) -> tuple[Point, Point]:
    return (edge.start, edge.stop) if isinstance(edge, Arc) else (edge.origin, edge.end)


def backwards(edge: Edge) -> Edge:
    """The same edge, from its end to its start."""
    if isinstance(edge, Arc):
        return replace(edge, start=edge.stop, stop=edge.start)
    return segment_between(edge.end, edge.origin)


def neighbours(polygon: Polygon, vertex: Point) -> tuple[Point, Point]:
    """The vertices before and after one."""
    ring = list(map(unnamed, polygon.vertices))
    if unnamed(vertex) not in ring:
        raise Refused("this point is no vertex of the polygon")
    place = ring.index(unnamed(vertex))
    return polygon.vertices[place - 1], polygon.vertices[(place + 1) % len(ring)]


def sector_of(arc: Arc) -> Sector:
    return Sector((arc, segment_between(arc.stop, arc.center), segment_between(arc.center, arc.start)))


def cut_off_by(arc: Arc) -> CircularSegment:
    """The shape between an arc and its chord."""
    return CircularSegment((arc, segment_between(arc.stop, arc.start)))


def edges_of(shape: Polygon | Circle | Outline) -> Sequence[Segment | Circle]:
    """What bounds a closed shape, in order. An arc is closed by its chord."""
    match shape:
        case Polygon():
            return shape.sides
        case Arc():
            return cut_off_by(shape).edges
        case Circle():
            return (shape,)
    return shape.edges


def simple_parts(shape: Closed) -> Iterator[Polygon | Circle | Outline]:
    """The shapes that a combination is made of in the end, each as often as it is used."""
    if isinstance(shape, Combination):
        for part in shape.parts:
            yield from simple_parts(part)
    else:
        yield shape


def strokes_of(stroke: Stroke) -> Sequence[Stroke]:
    """The stroke, or the edges of an outline. One with many corners is also the polygon of those."""
    if not isinstance(stroke, Outline):
        return (stroke,)
    corners = tuple(ends_of(edge)[0] for edge in stroke.edges)
    return (*stroke.edges, Polygon(corners)) if type(stroke) is Outline and len(corners) > 3 else stroke.edges


def arc_middle(arc: Arc) -> Point:
    chord, height = arc.stop - arc.start, turn(arc.start, arc.stop, arc.through)
    if arc.extent:
        return arc.through
    return arc.center + chord.normal * (arc.radius * height / (chord.length * abs(height)))


def sign(term: Term) -> Term:
    """1 or -1. It does not exist where the term is zero."""
    return term / abs(term)


def central_angle(arc: Arc) -> Angle:
    """The angle that an arc subtends at its centre, between 0° and 360°."""
    if arc.extent == "half":
        return Angle(offset=as_term(180))
    vertex = arc.center if arc.extent else arc.through
    u, v = arc.start - vertex, arc.stop - vertex
    corner = Corner(u.dot(v), abs(u.cross(v)), points=(arc.start, vertex, arc.stop) if arc.extent else None)
    if arc.extent == "minor":
        return Angle(((Fraction(1), corner),))
    # The rest of the circle subtends twice the angle that is inscribed in the arc.
    return Angle(((Fraction(-1 if arc.extent else -2), corner),), as_term(360))


def _radians(arc: Arc) -> Term:
    return PI * measure(central_angle(arc)) / 180


def edge_length(edge: Edge) -> Term:
    return edge.radius * _radians(edge) if isinstance(edge, Arc) else edge.direction.length


def _sense(arc: Arc) -> Term:
    """1 if the arc runs counterclockwise, and otherwise -1."""
    return sign(turn(arc.start, arc.through, arc.stop))


def _segment_area(arc: Arc) -> Term:
    whole = arc.radius**2 * _radians(arc) / 2
    if arc.extent == "half":
        return whole
    triangle = turn(arc.center, arc.start, arc.stop) / 2
    return whole - {"minor": abs(triangle), "major": -abs(triangle), None: triangle * _sense(arc)}[arc.extent]


def twice_signed_area(corners: Sequence[Point]) -> Term:
    """Twice the area of the polygon with these corners, positive where they run counterclockwise."""
    return total(turn(corners[0], *side) for side in pairwise(corners[1:]))


def signed_area(outline: Outline | Polygon) -> Term:
    """The area, positive where the edges run counterclockwise."""
    if isinstance(outline, Polygon):
        return twice_signed_area(outline.vertices) / 2
    edges = outline.edges
    first = ends_of(edges[0])[0]
    straight = total(turn(first, *ends_of(edge)) for edge in edges) / 2
    return straight + total(_sense(edge) * _segment_area(edge) for edge in edges if isinstance(edge, Arc))


def outline_area(outline: Outline) -> Term:
    if isinstance(outline, Sector):
        return outline.arc.radius**2 * _radians(outline.arc) / 2
    return _segment_area(outline.arc) if isinstance(outline, CircularSegment) else abs(signed_area(outline))


def encloses(edges: Sequence[Edge], point: Point) -> Claim:
    """The condition that a ray from the point to the right crosses the closed edges an odd number of times.

    It does not tell of a point on an edge.
    """
    crossings = []
    for edge in edges:
        chord = segment_between(*ends_of(edge))
        rise, fall, left = chord.end.y - point.y, chord.origin.y - point.y, chord.side(point)
        upwards = all_of(not_negative(-fall), positive(rise, left))
        crossings.append(some_of(upwards, all_of(not_negative(-rise), positive(fall, -left))))
        if isinstance(edge, Arc):
            crossings.append(all_of(positive(-edge.power(point)), _beyond_chord(chord, edge.through, point)))
    return odd_number_of(crossings)


def _beyond_chord(chord: Segment, through: Point, point: Point) -> Claim:
    """That the point is on the arc's side. On the chord it counts as moved right, then up, as for the ray."""
    way, left, along = chord.side(through), chord.side(point), chord.direction
    when_moved = some_of(positive(-along.y * way), all_of(zero(along.y), positive(along.x * way)))
    return some_of(positive(left * way), all_of(zero(left), when_moved))
