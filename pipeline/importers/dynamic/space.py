"""Commands for the points, lines, planes, circles and round solids of space. Those of the plane serve for the rest."""

from msgspec.structs import replace

from pipeline.importers.dynamic.builder import DraftBuilder, Objects, Procedures, Targets
from pipeline.importers.dynamic.commands import NEAREST_ON_CIRCLE, expression, fit
from pipeline.importers.dynamic.directions import direction, point_of, whole
from pipeline.importers.dynamic.intersections import of_paths
from pipeline.importers.dynamic.values import (
    COMPOUNDS,
    NOTHING,
    ORIGIN,
    ImportedObject,
    compound,
    formatted,
    vector,
)

TABLE = Procedures()
GROUND = ImportedObject("plane", "plane((0, 0, 0), (1, 0, 0), (0, 1, 0))")
UP = vector(ORIGIN, ImportedObject("point", "(0, 0, 1)"))

# The commands, their parameters, the result and the expression.
_FORMS = [
    ("Plane", "point point point", "plane", "plane({0}, {1}, {2})"),
    ("Plane", "point plane", "plane", "parallel_plane({0}, {1})"),
    ("Plane", "point polygon", "plane", "parallel_plane({0}, {1})"),
    ("Plane", "point line", "plane", "plane({0}, {1})"),
    ("Plane", "point vector vector", "plane", "plane({0}, {0} + {1}, {0} + {2})"),
    ("Plane", "polygon", "plane", "plane({0})"),
    ("Plane", "circle", "plane", "plane({0})"),
    ("OrthogonalPlane", "point line", "plane", "perpendicular_plane({0}, {1})"),
    ("PlaneBisector", "point point", "plane", "bisecting_plane({0}, {1})"),
    ("PlaneBisector", "segment", "plane", "bisecting_plane({0.start}, {0.end})"),
    ("OrthogonalLine", "point plane", "line", "perpendicular_line({0}, {1})"),
    ("OrthogonalLine", "point polygon", "line", "perpendicular_line({0}, {1})"),
    ("OrthogonalLine", "point line space", "line", "perpendicular_line({0}, {1})"),
    (
        "OrthogonalLine",
        "point line plane",
        "line",
        "intersect(perpendicular_plane({0}, {1}), parallel_plane({0}, {2}))",
    ),
    ("Intersect IntersectPath", "plane plane", "line", "intersect({0}, {1})"),
    ("Intersect IntersectPath IntersectConic", "plane sphere", "circle", "intersect({0}, {1})"),
    ("Intersect IntersectPath IntersectConic", "sphere plane", "circle", "intersect({0}, {1})"),
    ("Intersect IntersectPath IntersectConic", "sphere sphere", "circle", "intersect({0}, {1})"),
    ("Intersect IntersectPath IntersectConic", "plane solid", "section", "section({1}, {0})"),
    ("Intersect IntersectPath IntersectConic", "solid plane", "section", "section({0}, {1})"),
    ("Intersect", "line plane", "point", "intersect({0}, {1})"),
    ("Intersect", "plane line", "point", "intersect({1}, {0})"),
    ("ClosestPoint", "plane point", "point", "foot({1}, {0})"),
    ("Circle", "line point", "circle", "circle(foot({1}, {0}), dist({1}, {0}), {0})"),
    ("Sphere", "point point", "sphere", "sphere({0}, {1})"),
    ("Sphere", "point number", "sphere", "sphere({0}, {1})"),
    ("Distance", "point plane", "number", "dist({0}, {1})"),
    ("Distance", "plane point", "number", "dist({1}, {0})"),
    ("Distance", "plane plane", "number", "dist({0}, {1})"),
    ("Volume", "any", "number", "volume({0})"),
    ("Bottom", "solid", "circle", "{0}.base"),
    ("Top", "solid", "circle", "{0}.top"),
    ("Midpoint", "sphere", "point", "{0}.center"),
    ("Height", "solid", "number", "height({0})"),
    ("AreCoplanar", "point point point point", "condition", "coplanar({0}, {1}, {2}, {3})"),
]


def _enter(commands: str, parameters: str, kind: str, template: str) -> None:
    TABLE.of(commands, parameters)(lambda _builder, _targets, *arguments: formatted(kind, template, *arguments))


for _form in _FORMS:
    _enter(*_form)


def cross(first: ImportedObject, second: ImportedObject) -> ImportedObject:
    """The cross product of two vectors."""
    parts = (f"{{0}}.{i}*{{1}}.{j} - {{0}}.{j}*{{1}}.{i}" for i, j in ("yz", "zx", "xy"))
    return vector(ORIGIN, formatted("point", f"({', '.join(parts)})", first, second))


def normal_of(builder: DraftBuilder, value: ImportedObject) -> ImportedObject | None:
    """The vector that stands for a direction: that along a line, or across a plane."""
    if value.kind in ("plane", "polygon", "circle"):
        plane = value if value.kind == "plane" else formatted("plane", "plane({})", value)
        if value is GROUND:
            return UP
        normal = builder.known(plane).stored.plane or (0, 0, 1)
        sign = (1, -1)[builder.choices.pick(2)]
        foot = formatted("point", "foot((0, 0, 0), {})", plane)
        # A step along the axis that is nearest to the normal leaves the plane.
        axis = max(range(3), key=lambda i: abs(normal[i]))
        step = ", ".join(str((i == axis) * sign * (1 if normal[axis] > 0 else -1)) for i in range(3))
        off = formatted("point", f"({{}} + ({step}))", foot)
        return vector(formatted("point", "foot({}, {})", off, plane), off)
    return direction(builder, value) if fit([value], "line") else None


def _across(builder: DraftBuilder, point: ImportedObject, way: Objects) -> ImportedObject | None:
    """The line through the point in a direction, which is upwards if none is given."""
    normal = normal_of(builder, way[0]) if way else UP
    return normal and formatted("line", "line({0}, {0} + {1})", point, normal)


@TABLE.of("Direction OrthogonalVector", "plane")
def _normal(builder: DraftBuilder, _: Targets, plane: ImportedObject) -> ImportedObject | None:
    return normal_of(builder, plane)


@TABLE.of("Plane", "line line")
def _of_lines(builder: DraftBuilder, _: Targets, first: ImportedObject, second: ImportedObject) -> ImportedObject:
    if builder.is_true(expression("AreParallel", [first, second])):
        return formatted("plane", "plane({}, {})", point_of(first), whole(second))
    return builder.value("Plane", point_of(first), direction(builder, first), direction(builder, second))


@TABLE.of("OrthogonalLine", "point line")
def _perpendicular(
    builder: DraftBuilder, _: Targets, point: ImportedObject, line: ImportedObject
) -> ImportedObject | None:
    is_level = builder.known(line).stored.line and builder.known(point).stored.place is not None
    return builder.value("OrthogonalLine", point, line, GROUND) if is_level else None


@TABLE.of("LineBisector", "point point", "point point plane", "segment", "segment plane")
def _bisector(builder: DraftBuilder, _: Targets, *arguments: ImportedObject) -> ImportedObject:
    a, b, *plane = (*arguments[0].parts, *arguments[1:]) if arguments[0].kind == "segment" else arguments
    return builder.value(
        "OrthogonalLine", expression("Midpoint", [a, b]), expression("Line", [a, b]), *plane or [GROUND]
    )


@TABLE.of("Circle", "point number", "point number any", "point point", "point point any")
def _circle(
    builder: DraftBuilder, _: Targets, centre: ImportedObject, size: ImportedObject, *way: ImportedObject
) -> ImportedObject | None:
    if way and way[0].kind == "point":
        return None
    radius = expression("Distance", [centre, size]) if size.kind == "point" else size
    axis = way[0] if way and way[0].kind == "plane" and way[0] is not GROUND else _across(builder, centre, way)
    if axis and axis.kind == "plane":
        axis = formatted("plane", "parallel_plane({}, {})", centre, axis)
    return axis and formatted("circle", "circle({}, {}, {})", centre, radius, axis)


def _image(builder: DraftBuilder, template: str, shape: ImportedObject, *others: ImportedObject) -> ImportedObject:
    parts = [_image(builder, template, each, *others) for each in shape.parts]
    if shape.kind in COMPOUNDS:
        return compound(shape.kind, parts)
    return (
        vector(*parts)
        if shape.kind == "vector"
        else replace(formatted(shape.kind, template, shape, *others), parts=tuple(parts))
    )


@TABLE.of("Rotate", "any angle", "any angle point", "any angle point any", "any angle line")
def _rotated(
    builder: DraftBuilder, _: Targets, shape: ImportedObject, angle: ImportedObject, *about: ImportedObject
) -> ImportedObject | None:
    pivot, *way = about or [ORIGIN]
    axis = _across(builder, pivot, way) if pivot.kind == "point" else _across(builder, point_of(pivot), [pivot])
    return axis and _image(builder, "rotate({}, {}, {})", shape, axis, angle)


@TABLE.of("Mirror", "any plane")
def _reflected(builder: DraftBuilder, _: Targets, shape: ImportedObject, mirror: ImportedObject) -> ImportedObject:
    return _image(builder, "reflect({}, {})", shape, mirror)


@TABLE.of("ClosestPoint", "circle point", "sphere point")
def _projected(_: DraftBuilder, __: Targets, shape: ImportedObject, point: ImportedObject) -> ImportedObject:
    point = formatted("point", "foot({}, plane({}))", point, shape) if shape.kind == "circle" else point
    return formatted("point", NEAREST_ON_CIRCLE, shape, point)


@TABLE.of("Point", "line", "circle", "polygon", "sphere", "plane")
@TABLE.of("PointIn", "sphere", "plane")
def _on_path(builder: DraftBuilder, targets: Targets, shape: ImportedObject) -> ImportedObject:
    """The nearest point to a hidden free one, which lands exactly where it was stored, as a solved one may not."""
    shape = shape if shape.kind == "segment" else builder.with_name("k", shape)
    return builder.value("ClosestPoint", shape, builder.free_point(builder.helper("P", targets[0].stored)))


@TABLE.of("Point PointIn", "solid")
def _on_surface(builder: DraftBuilder, targets: Targets, surface: ImportedObject) -> ImportedObject:
    return builder.free_point(targets[0], surface)


@TABLE.of("PointIn", "polygon", "circle")
def _in_flat(builder: DraftBuilder, targets: Targets, shape: ImportedObject) -> ImportedObject:
    return _on_path(builder, targets, formatted("plane", "plane({})", shape))


@TABLE.of(
    "Intersect",
    *(
        f"{pair}{which}"
        for pair in ("line sphere", "sphere line", "plane circle", "circle plane")
        for which in ("", " any")
    ),
)
def _meetings(builder: DraftBuilder, targets: Targets, *arguments: ImportedObject) -> Objects:
    return of_paths(builder, targets, *arguments)


@TABLE.of("Intersect", "line polygon", "polygon line")
def _through_face(builder: DraftBuilder, _: Targets, *given: ImportedObject) -> ImportedObject | None:
    polygon, line = sorted(given, key=lambda each: each.kind != "polygon")
    plane = formatted("plane", "plane({})", polygon)
    is_parallel = builder.is_true(formatted("condition", "parallel({}, {})", line, plane))
    return None if is_parallel else formatted("point", "intersect({}, {})", line, plane)


def _enter_round_solid(command: str, ends: tuple[str, ...]) -> None:
    @TABLE.of(command, "point point number", "circle number")
    def solid(builder: DraftBuilder, targets: Targets, *given: ImportedObject) -> Objects | None:
        """The solid, its round ends, and its curved surface, which is the solid again."""
        if given[0].kind == "circle":
            base, height = given
            way = normal_of(builder, base) or UP
            centre = formatted("point", "{}.center", base)
            tip = formatted("point", "({0} + {1}*({2}/dist({1.start}, {1.end})))", centre, way, height)
            given = centre, tip, formatted("number", "{}.radius", base)
        body = builder.bind(targets[0], formatted("solid", f"{command.lower()}({{}}, {{}}, {{}})", *given))
        rims = (formatted("circle", f"{{}}.{end}", body) for end in ends)
        return [body, *(next(rims, NOTHING) if each.kind == "conic" else body for each in targets[1:])]


_enter_round_solid("Cone", ("base",))
_enter_round_solid("Cylinder", ("base", "top"))
