"""Polygons, polylines, arcs of a given circle, and the vertices of shapes."""

from fractions import Fraction
from itertools import pairwise

from pipeline.importers.dynamic.builder import DraftBuilder, Objects, Procedures, Targets
from pipeline.importers.dynamic.commands import NEAREST_ON_CIRCLE, expression, fit, sector_on, sides_of
from pipeline.importers.dynamic.values import (
    NOTHING,
    ImportedObject,
    Undefined,
    Untranslatable,
    compound,
    derived,
    formatted,
    in_degrees,
)

TABLE = Procedures()
_MOST_SIDES = 100


def polygon_of(vertices: Objects) -> ImportedObject:
    return derived("polygon", f"polygon({', '.join(each.text for each in vertices)})", *vertices, parts=tuple(vertices))


def _points(arguments: Objects) -> Objects | None:
    """The points, given one by one or as a list."""
    points = arguments[0].parts if fit(arguments, "list") else arguments
    return points if all(each.kind == "point" for each in points) else None


def with_sides(targets: Targets, vertices: Objects, corners: Objects = ()) -> Objects:
    """A polygon's outputs: itself, then for each target the next side or the next of the new `corners`."""
    points, sides = iter(corners), iter(sides_of(vertices))
    return [polygon_of(vertices), *(next(points if each.kind == "point" else sides, NOTHING) for each in targets[1:])]


@TABLE.of("Polygon", "point point number", "point point number any")
def _regular(
    builder: DraftBuilder,
    targets: Targets,
    first: ImportedObject,
    second: ImportedObject,
    sides: ImportedObject,
    *axis: ImportedObject,
) -> Objects:
    count = int(builder.number(sides))
    if not 3 <= count <= _MOST_SIDES:
        raise Untranslatable(f"a regular polygon must have from 3 to {_MOST_SIDES} sides")
    builder.keeps(f"its {count} sides", sides)
    named = [target for target in targets if target.kind == "point"]
    turn = in_degrees(ImportedObject("number", f"{Fraction(360, count) - 180}"))
    vertices = [first, second]
    for i in range(count - 2):
        target = named[i] if i < len(named) and named[i].name and named[i].stored.exists else builder.helper("P")
        vertices += builder.run("Rotate", [vertices[-2], turn, vertices[-1], *axis], [target])
    return with_sides(targets, vertices, vertices[2:])


@TABLE.of("Polygon", "...")
def _polygon(_: DraftBuilder, targets: Targets, *arguments: ImportedObject) -> Objects | None:
    vertices = _points(arguments)
    return with_sides(targets, vertices) if vertices and len(vertices) > 2 else None


@TABLE.of("PolyLine", "...")
def _polyline(_: DraftBuilder, __: Targets, *arguments: ImportedObject) -> ImportedObject | None:
    vertices = _points([each for each in arguments if each.kind != "condition"])
    if not vertices or len(vertices) < 2:
        return None
    return compound("polyline", (expression("Segment", ends) for ends in pairwise(vertices)))


@TABLE.of("Vertex", "polygon", "segment", "ray", "polyline")
def _vertices(_: DraftBuilder, __: Targets, shape: ImportedObject) -> Objects:
    return [shape.parts[0].start, *(side.end for side in shape.parts)] if shape.kind == "polyline" else shape.parts


@TABLE.of("Vertex", "polygon number", "segment number", "polyline number")
def _vertex(builder: DraftBuilder, _: Targets, shape: ImportedObject, index: ImportedObject) -> ImportedObject:
    vertices, number = builder.run("Vertex", [shape], []), int(builder.number(index))
    if not 1 <= number <= len(vertices):
        raise Undefined(f"`{shape}` has no vertex {number}")
    return builder.held(vertices[number - 1], "its vertex", index)


@TABLE.of("Arc", "circle point point", "circle angle angle")
def _arc(_: DraftBuilder, __: Targets, circle: ImportedObject, *ends: ImportedObject) -> ImportedObject:
    at_angle = "rotate({0}.center + ({0}.radius, 0), {0}.center, {1})"
    points = (formatted("point", NEAREST_ON_CIRCLE if end.kind == "point" else at_angle, circle, end) for end in ends)
    return expression("CircleArc", [formatted("point", "{}.center", circle), *points])


@TABLE.of("Sector", "circle point point", "circle angle angle")
def _sector(builder: DraftBuilder, _: Targets, *arguments: ImportedObject) -> ImportedObject:
    return sector_on(builder.value("Arc", *arguments))
