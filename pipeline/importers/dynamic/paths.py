"""Points on paths: free, at a path parameter, or nearest to another point. Also distances from paths."""

import math

from msgspec.structs import replace

from pipeline.importers.dynamic.builder import DraftBuilder, Objects, Procedures, Targets
from pipeline.importers.dynamic.commands import NEAREST_ON_CIRCLE, expression
from pipeline.importers.dynamic.conics import frame_of
from pipeline.importers.dynamic.directions import direction, point_of, whole
from pipeline.importers.dynamic.intersections import pieces_of
from pipeline.importers.dynamic.stored import UNKNOWN
from pipeline.importers.dynamic.values import LINES, ImportedObject, Undefined, Untranslatable, constant, formatted

TABLE = Procedures()
# GeoGebra's way of spreading the numbers between -1 and 1 over all numbers.
_SPREAD = "({0}/(1 - abs({0})))"


@TABLE.of("Point", "vector")
def _on_vector(builder: DraftBuilder, targets: Targets, way: ImportedObject) -> ImportedObject:
    return builder.free_point(targets[0], expression("Segment", way.parts))


@TABLE.of("Point", "path")
def _on_path(builder: DraftBuilder, targets: Targets, path: ImportedObject) -> ImportedObject:
    stored = targets[0].stored
    if path.kind in ("polyline", "piecewise"):
        found = [
            (place, each)
            for each in path.parts
            for place in builder.solutions([f"on({{}}, {each})"], *([[stored]] if stored.coordinates else []))
        ]
        if not found:
            raise Undefined("no such point is near where the file stored it")
        path = min(found, key=lambda each: each[0].gap(stored))[1]
    return builder.free_point(targets[0], path)


@TABLE.of("PointIn", "polygon", "sector", "conic", "region")
def _in_region(builder: DraftBuilder, targets: Targets, region: ImportedObject) -> ImportedObject:
    return builder.free_point(targets[0], region, condition="not outside({}, {})")


@TABLE.of("Point", "path number", "vector number")
def _at_parameter(
    builder: DraftBuilder, targets: Targets, path: ImportedObject, share: ImportedObject
) -> ImportedObject | None:
    """The point at a path parameter, which runs from 0 to 1."""
    if not 0 <= (number := builder.number(share)) <= 1:
        share = builder.held(constant(float(number > 1)), "to the end of its path", share)
    match path.kind:
        case "segment" | "vector":
            return formatted("point", "dilate({0.end}, {0.start}, {1})", path, share)
        case "line" | "ray":
            steps = formatted(
                "number", _SPREAD, share if path.kind == "ray" else formatted("number", "(2*{} - 1)", share)
            )
            return formatted("point", "({} + {}*{})", point_of(path), direction(builder, path), steps)
        case "arc":
            ends = path.parts[:: (1, -1)[builder.choices.pick(2)]]
            sign = (
                ""
                if builder.is_true(
                    formatted("condition", "counterclockwise({}, midpoint({}), {})", ends[0], path, ends[1])
                )
                else "-"
            )
            return formatted(
                "point",
                f"rotate({{0}}, {{1}}.center, ({sign}{{2}}*length({{1}})/{{1}}.radius*180/pi)°)",
                ends[0],
                path,
                share,
            )
        case "circle" | "conic":
            return _on_conic(builder, path, share)
        case "polygon" | "polyline":
            sides = pieces_of(path)
            index = min(math.floor(builder.number(share) * len(sides)), len(sides) - 1)
            along = formatted("number", f"({len(sides)}*{{}} - {index})", share)
            return builder.held(
                formatted("point", "dilate({0.end}, {0.start}, {1})", sides[index], along), "to its side", share
            )
    if targets[0].stored == UNKNOWN:
        return None
    builder.keeps("its place on its path", share)
    return builder.run("Point", [path], targets)[0]


def _on_conic(builder: DraftBuilder, conic: ImportedObject, share: ImportedObject) -> ImportedObject:
    if conic.kind == "circle":
        return formatted("point", "rotate({0}.center - ({0}.radius, 0), {0}.center, (360*{1})°)", conic, share)
    frame = frame_of(builder, conic)
    # The file does not say which way GeoGebra has the axes.
    along, across = (("", "-")[builder.choices.pick(2)] for _ in range(2))
    if frame.shape == "ellipse":
        return frame.at(along + "{0}*cos((360*{2} - 180)°)", across + "{1}*sin((360*{2} - 180)°)", share)
    if frame.shape == "parabola":
        spread = formatted("number", _SPREAD, formatted("number", "(2*{} - 1)", share))
        return frame.at("{0}*{2}^2", across + "2*{0}*{2}", spread)
    is_second = builder.number(share) > 1 / 2
    spread = formatted("number", _SPREAD, formatted("number", f"(4*{{}} - {3 if is_second else 1})", share))
    point = frame.at(
        along + "-" * is_second + "{0}*(exp({2}) + exp(-{2}))/2", across + "{1}*(exp({2}) - exp(-{2}))/2", spread
    )
    return builder.held(point, "to its branch", share)


def _candidates(builder: DraftBuilder, piece: ImportedObject, point: ImportedObject) -> Objects:
    """The points of the piece among which the nearest is, as the figure stands."""
    if piece.kind in LINES:
        foot = replace(formatted("point", "foot({}, {})", point, piece), command="foot", arguments=(piece,))
    elif piece.kind in ("circle", "arc"):
        foot = formatted("point", NEAREST_ON_CIRCLE, piece, point)
    elif piece.kind == "conic":
        piece, point = builder.unseen(piece), builder.with_name("P", point)
        normal = f"perpendicular(line({{0}}, {point}), polar({{0}}, {piece}))"
        if builder.is_true(formatted("condition", "on({}, {})", point, piece)):
            return [point]
        conditions = [f"on({{0}}, {piece})", normal]
        if not (places := builder.solutions(conditions)):
            raise Untranslatable("its nearest point is not found")
        place = min(places, key=lambda each: abs((each.place or 0) - builder.place(point)))
        nearest = builder.stated_point(place, conditions, piece)
        builder.hide(expression("Line", [nearest, point]))
        builder.hide(expression("Polar", [nearest, piece]))
        return [replace(nearest, sources=nearest.sources | point.sources)]
    else:
        raise Untranslatable(f"the nearest point of a {piece.kind} has no counterpart here")
    if piece.kind in ("line", "circle") or builder.is_true(formatted("condition", "on({}, {})", foot, piece)):
        return [foot]
    ends = [point_of(piece)] if piece.kind == "ray" else piece.parts
    return [replace(end, sources=piece.sources | point.sources) for end in ends]


@TABLE.of("ClosestPoint", "path point")
def _closest(builder: DraftBuilder, _: Targets, path: ImportedObject, point: ImportedObject) -> ImportedObject:
    """It stays with the side, or the end, that is nearest as the figure stands."""
    found = [each for piece in pieces_of(path) for each in _candidates(builder, piece, point)]
    if not found:
        raise Undefined("its path is empty")
    if len(found) == 1:
        return found[0]
    return min(found, key=lambda each: math.dist(builder.position(each), builder.position(point)))


@TABLE.of("Distance", "point path", "path point")
def _distance(builder: DraftBuilder, _: Targets, *given: ImportedObject) -> ImportedObject:
    point, path = sorted(given, key=lambda each: each.kind != "point")
    if path.kind == "circle" and not builder.is_spatial:
        return formatted("number", "abs(dist({0}, {1}.center) - {1}.radius)", point, path)
    nearest = builder.value("ClosestPoint", path, point)
    return formatted("number", "dist({}, {})", point, nearest.arguments[0] if nearest.command == "foot" else nearest)


@TABLE.of("Distance", "line line")
def _between_lines(builder: DraftBuilder, _: Targets, first: ImportedObject, second: ImportedObject) -> ImportedObject:
    if builder.is_true(expression("AreParallel", [first, second])):
        return formatted("number", "dist({}, {})", point_of(first), second)
    if builder.is_spatial:
        return formatted("number", "dist({}, {})", whole(first), whole(second))
    return replace(constant(0), sources=first.sources | second.sources)
