"""The marks that an equation between lengths or angles calls for."""

from pipeline.algebra.terms import ZERO, Term
from pipeline.model.context import Context
from pipeline.model.naming import stated_angle, stated_length
from pipeline.model.objects import Angle, Point, Segment, Value


def mark_equality(context: Context, left: Value, right: Value) -> None:
    """A segment stands for its length."""
    match left, right:
        case Segment() as first, Segment() as second:
            context.mark("length", (first.origin, first.end), (second.origin, second.end))
        case (Segment() as segment, Term() as length) | (Term() as length, Segment() as segment):
            if text := stated_length(length):
                context.mark("length", (segment.origin, segment.end), text=text)
        case Angle() as one, Angle() as other:
            _mark_angles(context, *((one, other) if one.parts else (other, one)))


def _mark_angles(context: Context, angle: Angle, other: Angle) -> None:
    corner, twin = single_corner(angle), single_corner(other)
    if corner is None:
        return
    if twin is not None:
        context.mark("angle", corner, twin)
    elif not other.parts and other.offset.op == "const" and other.offset.value == 90:
        a, vertex, c = corner
        context.mark("right_angle", (vertex, a, vertex, c))
    elif not other.parts and not angle.directed:
        context.mark("angle", corner, text=stated_angle(other.offset))


def single_corner(angle: Angle) -> tuple[Point, Point, Point] | None:
    """The three points of an angle that is one corner of the figure and nothing more."""
    if len(angle.parts) == 1 and angle.parts[0][0] == 1 and angle.offset is ZERO:
        return angle.parts[0][1].points
    return None
