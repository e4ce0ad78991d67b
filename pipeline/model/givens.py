"""What a chain of equations, or a size that an object is made with, puts in the picture."""

from collections.abc import Sequence
from itertools import pairwise, product

from pipeline.algebra.terms import ONE, Term
from pipeline.model.context import Context
from pipeline.model.equalities import mark_equal_angles, write_value
from pipeline.model.measurand import Measurand, Variety
from pipeline.model.measuring import Measurands, radius_of
from pipeline.model.objects import Angle, Arc, Circle, Geometry, Point, Sector, Segment, Value, segment_between
from pipeline.model.requests import ShowValue
from pipeline.model.stated_values import stated_text
from pipeline.model.vocabulary.circles import circle_of_radius
from pipeline.model.vocabulary.composites import annulus, swept_sector
from pipeline.model.vocabulary.points import distance_along
from pipeline.spec import tree


def mark_equal(context: Context, measurands: Measurands, chain: Sequence[tuple[tree.Expression, Value]]) -> None:
    """Mark the sides of a chain of equations as equal, and write those that are plain values on the others."""
    measured = [measurands.of(node) for node, _ in chain]
    for ((_, left), ours), ((_, right), theirs) in pairwise(zip(chain, measured, strict=True)):
        if ours and theirs and ours.kind == theirs.kind == "length":
            context.mark("length", ours.points, theirs.points)
        elif isinstance(left, Angle) and isinstance(right, Angle):
            mark_equal_angles(context, left, right, is_written=bool(ours or theirs))
            arcs = (each.figure for each in (ours, theirs) if each and left.parts and right.parts)
            for arc in (each for each in arcs if isinstance(each, Arc)):
                # Their marks stand at the centre.
                context.show(segment_between(arc.center, arc.start), segment_between(arc.center, arc.stop))
    # What measures a part of the figure is no plain value.
    others = [side for side, measurand in zip(chain, measured, strict=True) if measurand is None]
    for measurand, (node, value) in product(filter(None, measured), others):
        if isinstance(value, Term | Angle) and is_plain(node, measurands):
            write_value(context, measurand, value, stated_text(node, value, measurands.definitions, context.letters))


def write_arguments(context: Context, measurands: Measurands, call: tree.Call, made: Value) -> None:
    """Write the radius, angle or length that a word makes its object with."""
    word, arguments = measurands.applications[call.id]
    if word.meaning in (circle_of_radius, annulus):
        centre, *radii = arguments
        for radius, node in zip(radii, call.arguments[1:], strict=True):
            assert isinstance(centre, Point) and isinstance(radius, Term)
            _write_radius(context, measurands, Circle(centre, radius), call.arguments[0], node)
    elif word.meaning is swept_sector and is_plain(call.arguments[-1], measurands):
        assert isinstance(made, Sector)
        arc = made.arc
        variety: Variety = "reflex" if arc.extent == "major" else "plain"
        measurand = Measurand("angle", (arc.start, arc.center, arc.stop), sense=ONE, variety=variety)
        text = stated_text(call.arguments[-1], arguments[-1], measurands.definitions, context.letters)
        context.show(ShowValue(measurand, "given", context.span, text))
    elif word.meaning is distance_along and is_plain(call.arguments[1], measurands):
        segment, length = arguments
        assert isinstance(segment, Segment) and isinstance(length, Term) and isinstance(made, Point)
        if not (length.op == "const" and length.value <= 0):
            text = stated_text(call.arguments[1], length, measurands.definitions, context.letters)
            write_value(context, Measurand("length", (segment.origin, made)), length, text)


def _write_radius(
    context: Context, measurands: Measurands, circle: Circle, centre: tree.Expression, radius: tree.Expression
) -> None:
    """A bare number is left out where the centre is only coordinates, or has them and the circle is only drawn."""
    has_unit = any(isinstance(part, tree.Quantity) for part in tree.parts_of(radius))
    is_stated = isinstance(centre, tree.Name) and context.use != "drawn"
    is_placed = not is_stated and context.rank(circle.center.coordinates) < 0
    if (has_unit or not is_placed or context.is_in_numbers(circle.radius)) and is_plain(radius, measurands):
        text = stated_text(radius, circle.radius, measurands.definitions, context.letters)
        write_value(context, radius_of(circle), circle.radius, text)


def is_plain(node: tree.Expression, measurands: Measurands) -> bool:
    """Whether the expression does not speak of the figure."""
    pending, seen = [node], set()
    while pending:
        for part in tree.parts_of(pending.pop()):
            if isinstance(measurands.values.get(part.id), Geometry):
                return False
            if isinstance(part, tree.Name) and part.text in measurands.definitions and part.text not in seen:
                seen.add(part.text)
                pending.append(measurands.definitions[part.text])
    return True
