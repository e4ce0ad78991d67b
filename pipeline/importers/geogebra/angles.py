"""GeoGebra's angles, which run counterclockwise up to 360°. Each stays on the side of 180° that it was stored on."""

import math

from msgspec.structs import replace

from pipeline.importers.dynamic.builder import DraftBuilder, Objects, Procedures, Targets
from pipeline.importers.dynamic.commands import expression
from pipeline.importers.dynamic.conics import frame_of
from pipeline.importers.dynamic.directions import direction, point_of, whole
from pipeline.importers.dynamic.stored import AGREEMENT
from pipeline.importers.dynamic.values import (
    ORIGIN,
    ImportedObject,
    Target,
    constant,
    fixed_point,
    formatted,
    in_degrees,
    vector,
)
from pipeline.importers.geogebra.arithmetic import operation

TABLE = Procedures()
# An angle this near a straight or a full one, in proportion, is that one but for rounding.
_TURN_TOLERANCE = AGREEMENT**2
_RIGHT = vector(ORIGIN, fixed_point(1 + 0j))


def _angle(builder: DraftBuilder, target: Target, *corner: ImportedObject) -> ImportedObject:
    """The angle from the first point round the second to the third."""
    if target.reflex is not None:
        is_reflex = target.reflex
    elif builder.is_spatial and any(builder.known(each).stored.place is None for each in corner):
        is_reflex = (target.stored.number or 0) > math.pi
    else:
        a, vertex, c = map(builder.place, corner)
        turn = (c - vertex) * (a - vertex).conjugate()
        is_reflex = turn.imag < -_TURN_TOLERANCE * abs(turn)
    # Space has no reflex angles, only so many degrees.
    wide = "(360 - acos(cos(angle({}, {}, {})))*180/pi)°" if builder.is_spatial else "reflex({}, {}, {})"
    return builder.known(replace(formatted("angle", wide if is_reflex else "angle({}, {}, {})", *corner), parts=corner))


def _between(builder: DraftBuilder, target: Target, vertex: ImportedObject, *ways: ImportedObject) -> ImportedObject:
    first, second = (
        way.end if way.start.text == vertex.text else expression("Translate", [vertex, way]) for way in ways
    )
    return _angle(builder, target, first, vertex, second)


@TABLE.of("Angle", "point point point")
def _of_points(builder: DraftBuilder, targets: Targets, *corner: ImportedObject) -> ImportedObject:
    return _angle(builder, targets[0], *corner)


@TABLE.of("Angle", "point point point any")
def _seen_along(builder: DraftBuilder, targets: Targets, *given: ImportedObject) -> ImportedObject:
    return _angle(builder, replace(targets[0], reflex=(targets[0].stored.number or 0) > math.pi), *given[:3])


@TABLE.of("Angle", "point point angle")
def _of_size(
    builder: DraftBuilder, targets: Targets, start: ImportedObject, vertex: ImportedObject, size: ImportedObject
) -> ImportedObject:
    return _angle(builder, targets[0], start, vertex, builder.value("Rotate", start, size, vertex))


@TABLE.of("Angle", "vector vector")
def _of_vectors(builder: DraftBuilder, targets: Targets, *ways: ImportedObject) -> ImportedObject:
    return _between(builder, targets[0], ways[0].start, *ways)


@TABLE.of("Angle", "line line")
def _of_lines(builder: DraftBuilder, targets: Targets, first: ImportedObject, second: ImportedObject) -> ImportedObject:
    """It is drawn where the lines meet, if they do."""
    vertex = point_of(first)
    is_elsewhere = targets[0].label and vertex.text != point_of(second).text and not builder.is_spatial
    if is_elsewhere and not builder.is_true(expression("AreParallel", [first, second])):
        vertex = formatted("point", "intersect({}, {})", whole(first), whole(second))
    return _between(builder, targets[0], vertex, direction(builder, first), direction(builder, second))


@TABLE.of("Angle", "line plane", "plane line", "plane plane")
def _with_plane(builder: DraftBuilder, targets: Targets, *flats: ImportedObject) -> ImportedObject:
    angle = formatted("angle", "angle({}, {})", *flats)
    return builder.known(builder.matched(targets, [angle, formatted("angle", "(180° - {})", angle)])[0])


@TABLE.of("Angle", "vector")
def _heading(builder: DraftBuilder, targets: Targets, way: ImportedObject) -> ImportedObject:
    return _between(builder, targets[0], way.start, _RIGHT, way)


def _at_vertices(builder: DraftBuilder, targets: Targets, ring: Objects, step: int) -> Objects:
    """The angle at each vertex, from the one that is a step ahead to the one that is a step behind."""
    corners = ([ring[(i + way) % len(ring)] for way in (step, 0, -step)] for i in range(len(ring)))
    return [_angle(builder, target, *corner) for target, corner in zip(targets, corners, strict=False)]


@TABLE.of("Angle", "polygon")
def _of_polygon(builder: DraftBuilder, targets: Targets, polygon: ImportedObject) -> Objects:
    return _at_vertices(builder, targets, polygon.parts, 1)


@TABLE.of("InteriorAngles", "polygon")
def _interior(builder: DraftBuilder, targets: Targets, polygon: ImportedObject) -> Objects:
    is_clockwise = not builder.is_spatial and builder.number(formatted("number", "signed_area({})", polygon)) < 0
    return _at_vertices(builder, targets, polygon.parts, -1 if is_clockwise else 1)


@TABLE.of("Angle", "conic")
def _of_conic(builder: DraftBuilder, targets: Targets, conic: ImportedObject) -> ImportedObject:
    frame = frame_of(builder, conic)
    way = frame.at(("1", "-1")[builder.choices.pick(2)])
    return _between(builder, targets[0], frame.centre, _RIGHT, vector(frame.centre, way))


@TABLE.of("Angle", "angle")
def _of_number(builder: DraftBuilder, targets: Targets, size: ImportedObject) -> ImportedObject:
    return within_turn(builder, size, targets[0].reflex)


def within_turn(builder: DraftBuilder, angle: ImportedObject, reflex: bool | None) -> ImportedObject:
    """The angle less its whole turns as it stands, and taken the other way round if it is to be `reflex` or not."""
    angle = builder.known(angle)
    size = builder.number(angle)
    if not 0 <= size <= math.tau * (1 + _TURN_TOLERANCE):
        angle = operation(builder, "-", angle, in_degrees(constant(360 * math.floor(size / math.tau))))
    if reflex is not None and reflex != (builder.number(angle) > math.pi):
        return operation(builder, "-", in_degrees(constant(360)), angle)
    return angle
