"""Words for arcs."""

from typing import Literal

from pipeline import plain
from pipeline.algebra.logic import all_of
from pipeline.algebra.terms import Term, as_term
from pipeline.model.angles import compare_angles, direction
from pipeline.model.context import Context, Refused
from pipeline.model.empty_side import empty_side, inner_side, side_holding
from pipeline.model.objects import (
    ORIGIN,
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Extent,
    Line,
    Outline,
    Point,
    Polygon,
    Sector,
    Segment,
    segment_between,
    turn,
)
from pipeline.model.outlines import arc_middle, central_angle, edge_length, edges_of, ends_of, sign, signed_area
from pipeline.model.relations import always_zero, coincide, nonzero
from pipeline.model.vocabulary.circles import circle_on_diameter, circle_through, circle_through_three
from pipeline.model.vocabulary.incidence import is_known_on, lies_on
from pipeline.model.vocabulary.table import means, word

Body = Polygon | Circle | Outline


@word(
    "arc",
    "the arc[|s] {joined} // the arc from {0} through {1} to {2}",
    "弧{joined} // 从{0}经{1}到{2}的弧",
    chinese_name="弧",
)
@means(plain.arc, exists=plain.is_triangle)
def arc(context: Context, start: Point, through: Point, stop: Point) -> Arc:
    context.need_triangle(start, through, stop)
    return context.through(arc_through(start, through, stop), start, through, stop)


def arc_through(start: Point, through: Point, stop: Point) -> Arc:
    circle = circle_through_three(start, through, stop)
    return Arc(circle.center, circle.radius, start, through, stop)


@word("arc minor_arc", "the minor arc of {0} from {1} to {2}", "{0}上从{1}到{2}的劣弧", chinese_name="劣弧")
@means(plain.shorter_arc, exists=plain.is_chord)
def minor_arc(context: Context, circle: Circle, start: Point, stop: Point) -> Arc:
    """If the spec has said that they are the ends of a diameter, it is their `semicircle`."""
    need_on(context, circle, start, stop)
    if is_known_diameter(context, circle, start, stop):
        return _half(context, circle, start, stop, _usual_side(context, start, stop))
    return arc_between(context, circle, start, stop, "minor")


@word("major_arc", "the major arc of {0} from {1} to {2}", "{0}上从{1}到{2}的优弧", chinese_name="优弧")
@means(plain.major_arc, exists=plain.has_major_arc)
def major_arc(context: Context, circle: Circle, start: Point, stop: Point) -> Arc:
    need_on(context, circle, start, stop)
    return arc_between(context, circle, start, stop, "major")


def need_on(context: Context, circle: Circle, *points: Point) -> None:
    """Require that the ends of an arc or a chord are on its circle."""
    for end in points:
        if not is_known_on(context, end, circle):
            context.need(lies_on(end, circle), "the ends must be on the circle")


def is_known_diameter(context: Context, circle: Circle, start: Point, stop: Point) -> bool:
    """Whether the spec has put the centre in line with two points of the circle."""
    paths = (each for each in context.incidences.get(circle.center, ()) if isinstance(each, Line))
    is_stated = any({path.origin, path.end} == {start, stop} for path in paths)
    return is_stated or always_zero((start + stop - circle.center * 2).norm2)


def arc_between(context: Context, circle: Circle, start: Point, stop: Point, extent: Literal["minor", "major"]) -> Arc:
    """One of the two arcs between points that are on the circle."""
    reason = "the ends must be neither the same nor opposite; for half a circle, write `semicircle`"
    context.need(nonzero(turn(circle.center, start, stop)), reason)
    outwards = (start + stop - circle.center * 2) * (1 if extent == "minor" else -1)
    middle = circle.center + outwards * (circle.radius / outwards.length)
    return context.through(Arc(circle.center, circle.radius, start, middle, stop, extent), start, stop)


@word("arc", "the arc about {0} from {1} through {2}", "以{0}为圆心、从{1}起转过{2}的弧", chinese_name="弧")
@means(plain.swept_arc, exists=plain.can_sweep)
def swept_arc(context: Context, center: Point, start: Point, angle: Angle) -> Arc:
    """Counterclockwise, through an angle between 0° and 360°."""
    if angle.directed:
        raise Refused("a directed angle is known only modulo 180°", "give an `angle(A, B, C)` or a number of degrees")
    circle = circle_through(context, center, start)
    is_positive = compare_angles(context, angle, ">", Angle())
    is_under_a_turn = compare_angles(context, angle, "<", Angle(offset=as_term(360)))
    context.need(all_of(is_positive, is_under_a_turn), "the angle must be between 0° and 360°")
    stop = center + (start - center).times(direction(context, angle))
    chord = stop - start
    extent: Extent | None = None
    if not angle.parts and angle.offset.op == "const":
        extent = "half" if angle.offset.value == 180 else "minor" if angle.offset.value < 180 else "major"
    middle = center - chord.normal * (circle.radius / chord.length)
    return context.through(Arc(center, circle.radius, start, middle, stop, extent), start)


@word("semicircle", "the semicircle[|s] on {joined}", "以{joined}为直径的半圆", chinese_name="半圆")
@means(plain.any_semicircle, exists=plain.distinct)
def semicircle(context: Context, start: Point, stop: Point) -> Arc:
    """It lies on [the side that is empty](language.md#arcs-and-composite-shapes)."""
    return _half(context, circle_on_diameter(context, start, stop), start, stop, _usual_side(context, start, stop))


@word("semicircle", "the semicircle[|s] on {0}", "以{0}为直径的半圆", chinese_name="半圆")
@means(lambda diameter: plain.any_semicircle(*diameter.ends))
def semicircle_on_segment(context: Context, diameter: Segment) -> Arc:
    return semicircle(context, diameter.origin, diameter.end)


@word(
    "semicircle_outside", "the semicircle[|s] on {0} outside {1}", "以{0}为直径、在{1}外侧的半圆", chinese_name="半圆"
)
@means(lambda diameter, shape: plain.semicircle_beside(diameter, shape, -1), exists=plain.has_inner_side)
def semicircle_outside(context: Context, diameter: Segment, shape: Body) -> Arc:
    """Written `semicircle(C, D) outside ABCD`. It bulges out of a polygon's side, or else away from the middle."""
    ends = ends_of(diameter)
    return _beside(context, circle_on_diameter(context, *ends), *ends, shape, -1)


@word("semicircle_inside", "the semicircle[|s] on {0} inside {1}", "以{0}为直径、在{1}内侧的半圆", chinese_name="半圆")
@means(lambda diameter, shape: plain.semicircle_beside(diameter, shape, 1), exists=plain.has_inner_side)
def semicircle_inside(context: Context, diameter: Segment, shape: Body) -> Arc:
    """Written `semicircle(C, D) inside ABCD`. It is the other half of the circle."""
    ends = ends_of(diameter)
    return _beside(context, circle_on_diameter(context, *ends), *ends, shape, 1)


@word(
    "arc_outside",
    "the half of {0} from {1} to {2} that is outside {3}",
    "{0}上从{1}到{2}、在{3}外侧的半圆",
    chinese_name="半圆",
)
@means(lambda _, a, b, shape: plain.semicircle_beside(plain.segment(a, b), shape, -1), exists=plain.has_half_beside)
def arc_outside(context: Context, circle: Circle, start: Point, stop: Point, shape: Body) -> Arc:
    """Written `arc(k, C, D) outside ABCD`, for the ends of a diameter."""
    return _beside(context, _with_diameter(context, circle, start, stop), start, stop, shape, -1)


@word(
    "arc_inside",
    "the half of {0} from {1} to {2} that is inside {3}",
    "{0}上从{1}到{2}、在{3}内侧的半圆",
    chinese_name="半圆",
)
@means(lambda _, a, b, shape: plain.semicircle_beside(plain.segment(a, b), shape, 1), exists=plain.has_half_beside)
def arc_inside(context: Context, circle: Circle, start: Point, stop: Point, shape: Body) -> Arc:
    """Written `arc(k, C, D) inside ABCD`, for the ends of a diameter."""
    return _beside(context, _with_diameter(context, circle, start, stop), start, stop, shape, 1)


def _with_diameter(context: Context, circle: Circle, start: Point, stop: Point) -> Circle:
    need_on(context, circle, start, stop)
    if not is_known_diameter(context, circle, start, stop):
        reason = "only half a circle can be put inside or outside; for the longer arc, write `major_arc`"
        context.need(coincide(start + stop, circle.center * 2), reason)
    return circle


def _usual_side(context: Context, start: Point, stop: Point) -> Term:
    """The empty side. A nameless semicircle is the same one wherever the spec speaks of it."""
    known = None if context.naming else context.semicircle_sides.get((start, stop))
    return known or empty_side(context, start, stop)


def _beside(context: Context, circle: Circle, start: Point, stop: Point, shape: Body, way: int) -> Arc:
    if isinstance(shape, Polygon) and (side := side_holding(context, shape, start, stop)):
        context.need(nonzero(signed_area(shape)), "the polygon must have an inside")
        return _half(context, circle, start, stop, way * inner_side(shape, side, stop - start))
    offset = turn(start, stop, _middle(shape))
    context.need(nonzero(offset), "the middle of the shape must not be in line with the diameter")
    return _half(context, circle, start, stop, way * sign(offset))


def _middle(shape: Body) -> Point:
    """A circle's centre, or the mean of the corners and of a point of each arc."""
    if type(shape) is Circle:
        return shape.center
    edges = edges_of(shape)
    places = [ends_of(edge)[0] for edge in edges if isinstance(edge, Segment | Arc)]
    places += [arc_middle(edge) for edge in edges if isinstance(edge, Arc)]
    return sum(places, ORIGIN) / len(places)


def _half(context: Context, circle: Circle, start: Point, stop: Point, side: Term) -> Arc:
    """The half of the circle to the left of the way from `start` to `stop` if `side` is 1, and to the right if -1."""
    context.semicircle_sides.setdefault((start, stop), side)
    context.semicircle_sides.setdefault((stop, start), -side)
    middle = (start + stop + (stop - start).normal * side) / 2
    return context.through(Arc(circle.center, circle.radius, start, middle, stop, "half"), start, stop)


@word("length arc_length", "the length[|s] of {0}", "{0}的长", chinese_name="长", dimension=1)
@means(plain.edge_length)
def arc_length(_: Context, arc: Arc) -> Term:
    return edge_length(arc)


@word("angle central_angle", "the central angle[|s] of {0}", "{0}的圆心角", chinese_name="圆心角")
@means(plain.central_angle)
def angle_of_arc(context: Context, shape: Arc | Sector | CircularSegment) -> Angle:
    """From 0° to 360°."""
    arc = shape if isinstance(shape, Arc) else shape.arc
    if arc.extent != "half" and arc is not shape:
        context.show(segment_between(arc.center, arc.start), segment_between(arc.center, arc.stop))
    return central_angle(arc)
