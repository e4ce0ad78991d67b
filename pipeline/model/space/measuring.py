"""Which part of a spatial figure a value is the size of, and the sizes that a solid is made with."""

from pipeline.algebra.terms import Term, as_term
from pipeline.model.equalities import write_value
from pipeline.model.givens import is_plain
from pipeline.model.measurand import Measurand
from pipeline.model.measuring import Measurands
from pipeline.model.objects import Geometry, Line, Point, Polygon, Segment, SpatialObject, Value, segment_between
from pipeline.model.relations import always_zero, greater
from pipeline.model.space.conditions import share_of
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import (
    X_AXIS,
    Hemisphere,
    Plane,
    Polyhedron,
    Revolved,
    SpaceCircle,
    Sphere,
    mean,
    plane_through,
)
from pipeline.model.stated_values import stated_text
from pipeline.model.substitution import Substitution
from pipeline.spec import tree

# As shares: of an edge, what keeps a foot at its very end from dividing by zero; of a face's height, the least arm.
_HAIR, _SHORTEST_ARM = as_term(1) / 10**6, as_term(1) / 3


def of_word(word: str, arguments: tuple[Value, ...]) -> Measurand | None:
    """What a call measures; None if it is no one length, angle or area of the figure."""
    match word, tuple(_as_plane(each) if word in ("dist", "angle") else each for each in arguments):
        case ("dist", (Point() as a, Point() as b)) | ("length", (Segment(origin=a, end=b),)):
            return Measurand("length", (a, b))
        case "dist", (Point() as point, Line() | Plane() as other) | (Line() | Plane() as other, Point() as point):
            return Measurand("length", (point, other.foot(point)))
        case "radius" | "diameter" | "height" | "slant_height", (SpatialObject() as solid,):
            return of_attribute(solid, word)
        case "area" | "perimeter", (first, *others) if isinstance(first, Geometry):
            corners = tuple(each for each in arguments if isinstance(each, Point))
            return Measurand("area" if word == "area" else "perimeter", figure=Polygon(corners) if others else first)
        case "angle", (Line() as line, Plane() as plane) | (Plane() as plane, Line() as line):
            return _inclination(line, plane)
        case "dihedral", (Point() as c, Line() as edge, Point() as d):
            return _dihedral(c, edge, d)
        case "dihedral", (Point() as c, Point() as a, Point() as b, Point() as d):
            return _dihedral(c, segment_between(a, b), d)
    return None


def _as_plane(value: Value) -> Value:
    return plane_through(*value.vertices) if isinstance(value, Polygon) else value


def _inclination(line: Line, plane: Plane) -> Measurand | None:
    """The angle that a line makes with its projection, where one of its points is known to be in the plane."""
    for vertex, far in ((line.origin, line.end), (line.end, line.origin)):
        if vertex is not None and far is not None and vertex in plane.points:
            return Measurand("angle", (far, vertex, plane.foot(far)))
    return None


def _dihedral(c: Point, edge: Line, d: Point) -> Measurand:
    """The plane angle at the foot of the point that has more unknowns of its own, which is an apex if either is."""
    c, d = sorted((c, d), key=lambda point: len(point.variables), reverse=True)
    vertex, at = edge.foot(c), share_of(c, edge)
    # The other arm stops where it would leave the triangle of d and the edge.
    before, after, ahead = abs(at) + _HAIR, abs(1 - at) + _HAIR, share_of(d, edge) - at
    share = greater(_SHORTEST_ARM, 1 / (1 + greater(ahead / before, -ahead / after)))
    return Measurand("angle", (c, vertex, vertex + (d - edge.foot(d)) * share))


def of_attribute(shape: SpatialObject, name: str) -> Measurand | None:
    """What the `radius`, `diameter`, `height` or `slant_height` of a shape is the size of."""
    match shape, name:
        case Sphere() | SpaceCircle() | Revolved(), "radius" | "diameter":
            rim = shape.base if isinstance(shape, Revolved) else shape
            return Measurand("radius" if name == "radius" else "diameter", figure=rim)
        case Revolved(), "height":
            return Measurand("length", (shape.center, shape.tip))
        case Revolved(), "slant_height" if not shape.axis.x.variables and shape.axis.x is shape.axis.y is X_AXIS.y:
            return Measurand("length", (shape.center + X_AXIS * shape.radius, shape.tip + X_AXIS * shape.top_radius))
        case Polyhedron(), "slant_height":
            # On the second side face, which is on the right, from the middle of its top.
            a, b, *top = shape.ring(shape.faces[shape.bases + 1])
            return Measurand("length", (mean(top), segment_between(a, b).foot(mean(top))))
        case Polyhedron(), "height":
            peak = shape.vertices[shape.peak]
            return Measurand("length", (peak, plane_through(*shape.ring(shape.level)).foot(peak)))
    return None


def end_to_end(lengths: list[Measurand | None]) -> Measurand | None:
    """The whole of the lengths, if in some order each goes straight on from the last."""
    whole, *others = lengths
    while whole and others:
        joined = ((_joined(whole, other), number) for number, other in enumerate(others))
        whole, number = next((each for each in joined if each[0]), (None, 0))
        del others[number]
    return whole


def _joined(first: Measurand | None, second: Measurand | None) -> Measurand | None:
    """The whole of two lengths, if one goes straight on from an end of the other."""
    if not (first and second and len(shared := set(first.points) & set(second.points)) == 1):
        return None
    (joint,) = shared
    start, stop = (next(end for end in each.points if end != joint) for each in (first, second))
    u, v = joint - start, stop - joint
    # The unknowns of solids that stand on each other are sizes.
    bend = Substitution({size: abs(size) for size in u.variables | v.variables})(u.dot(v) - u.length * v.length)
    return Measurand("length", (start, stop), variety="overall") if always_zero(bend) else None


def write_sizes(context: SpatialContext, measurands: Measurands, call: tree.Call, made: Value) -> None:
    """Write the radii, heights and edges that a word makes its object with."""
    word, arguments = measurands.applications[call.id]
    if word.predicate not in ("circle", "sphere", "cylinder", "cone", "frustum", "hemisphere", "cube", "cuboid"):
        return
    sizes = [(node, each) for node, each in zip(call.arguments, arguments, strict=False) if isinstance(each, Term)]
    for (node, size), measurand in zip(sizes, _sized_parts(made, arguments), strict=False):
        if measurand and is_plain(node, measurands):
            write_value(context, measurand, size, stated_text(node, size, measurands.definitions, context.letters))


def _sized_parts(made: Value, arguments: tuple[Value, ...]) -> list[Measurand | None]:
    """What the numbers among the arguments are the sizes of, in their order."""
    if isinstance(made, Polyhedron):
        return [Measurand("length", made.ring(ends)) for ends in ((0, 1), (1, 2), (2, 6))]
    if not isinstance(made, SpatialObject):
        return []
    radii = [] if isinstance(arguments[0], SpaceCircle) else [of_attribute(made, "radius")]
    if isinstance(made, Revolved) and not isinstance(made, Hemisphere):
        has_two = sum(isinstance(each, Term) for each in arguments) == 2 + isinstance(arguments[0], Term)
        return [*radii, *[of_attribute(made.top, "radius")] * has_two, of_attribute(made, "height")]
    return radii
