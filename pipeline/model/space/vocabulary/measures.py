"""Words for distances, angles, areas and volumes, and for sections and nets."""

from fractions import Fraction

from flint import arb

from pipeline.algebra.terms import PI, ZERO, Term, sqrt, total
from pipeline.model.context import Refused
from pipeline.model.objects import Angle, Corner, Line, Point, Polygon, segment_between
from pipeline.model.relations import nonzero, zero
from pipeline.model.space.conditions import Flat, are_coplanar, plane_of, shown_plane
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import (
    Cone,
    Cylinder,
    Frustum,
    Hemisphere,
    Net,
    Polyhedron,
    Revolved,
    Section,
    Solid,
    SpaceCircle,
    Sphere,
    plane_through,
    wedge,
)
from pipeline.model.space.sizes import area_of, perimeter_of, section_size, surface_of, volume_of
from pipeline.model.space.vocabulary import points
from pipeline.model.space.vocabulary.table import like, reuse, spatial
from pipeline.model.vocabulary import circles, numbers, turns
from pipeline.model.vocabulary import points as plane_points
from pipeline.model.vocabulary.table import means
from pipeline.plain import space as plain

reuse(numbers.distance, lambda a, b: abs(a - b))
reuse(numbers.length, lambda segment: abs(segment.direction))


@like(numbers.distance_to_line)
@means(plain.distance, exists=plain.are_flat)
def distance_to(context: SpatialContext, point: Point, shape: Line | Flat) -> Term:
    """A segment counts as its whole line, and a polygon as its plane."""
    if isinstance(shape, Line):
        plane_points.foot(context, point, shape)
        return sqrt(shape.direction.independence(point - shape.origin)) / shape.direction.length
    points.foot(context, point, shape)
    plane = plane_of(context, shape)
    return abs(plane.side(point)) / sqrt(plane.norm2)


@like(numbers.distance_from_line)
@means(lambda shape, point: plain.distance(point, shape), exists=plain.are_flat)
def distance_from(context: SpatialContext, shape: Line | Flat, point: Point) -> Term:
    return distance_to(context, point, shape)


@spatial(
    "dist distance",
    "the distance between {0:full} and {1:full}",
    "{0:full}与{1:full}的距离",
    chinese_name="距离",
    dimension=1,
)
@means(
    lambda first, second: plain.distance(second.origin, plain.Plane3(first.origin, first.direction ^ second.direction)),
    exists=lambda first, second: ~plain.are_parallel(first, second),
)
def distance_of_lines(context: SpatialContext, first: Line, second: Line) -> Term:
    """The lines must not be parallel. For those that are, take the distance from a point of one."""
    normal = wedge(first.direction, second.direction)
    context.need(nonzero(normal.norm2), "for parallel lines, take the distance from a point of one")
    return abs(normal.dot(second.origin - first.origin)) / normal.length


@spatial(
    "dist distance",
    "the distance between {0:full} and {1:full}",
    "{0:full}与{1:full}的距离",
    chinese_name="距离",
    dimension=1,
)
@means(
    lambda first, second: plain.distance(
        (first if isinstance(first, plain.Line3) else plain.plane_of(first)).origin, second
    ),
    exists=lambda first, second: plain.are_flat(first, second) & plain.are_parallel(first, second),
)
def distance_of_parallels(context: SpatialContext, first: Line | Flat, second: Flat) -> Term:
    """They must be parallel."""
    other, plane = first if isinstance(first, Line) else plane_of(context, first), plane_of(context, second)
    tilt = (
        [plane.normal.dot(other.direction)]
        if isinstance(other, Line)
        else wedge(plane.normal, other.normal).coordinates
    )
    context.need(zero(*tilt), "they must be parallel")
    return abs(plane.side(other.origin)) / sqrt(plane.norm2)


def _angle(dot: Term, cross: Term, at: tuple[Point, Point, Point] | None = None) -> Angle:
    return Angle(((Fraction(1), Corner(dot, cross, points=at)),))


@like(numbers.angle)
@means(plain.angle, exists=lambda a, vertex, c: plain.distinct(a, vertex) & plain.distinct(c, vertex))
def angle(context: SpatialContext, a: Point, vertex: Point, c: Point) -> Angle:
    """From 0° to 180°."""
    for end in (a, c):
        context.need_apart(vertex, end, "an angle needs arms of some length")
        context.show(segment_between(vertex, end))
    u, v = a - vertex, c - vertex
    return _angle(u.dot(v), wedge(u, v).length, (a, vertex, c))


@like(turns.angle_of_lines)
@means(plain.inclination, exists=plain.are_flat)
def inclination(context: SpatialContext, first: Line | Flat, second: Line | Flat) -> Angle:
    """From 0° to 90°, between lines (which may be skew), planes, or one of each."""
    u, v = (each.direction if isinstance(each, Line) else shown_plane(context, each).normal for each in (first, second))
    for line, other in ((first, second), (second, first)):
        if isinstance(line, Line) and not isinstance(other, Line) and line.end is not None:
            # From an end in the plane, the angle is that of a right triangle.
            far = [end for end in (line.origin, line.end) if end not in plane_of(context, other).points]
            if len(far) == 1:
                points.foot(context, far[0], other)
    along, across = abs(u.dot(v)), wedge(u, v).length
    return _angle(along, across) if isinstance(first, Line) == isinstance(second, Line) else _angle(across, along)


@spatial(
    "dihedral",
    "the dihedral angle at {1} between {0} and {2}",
    "以{1}为棱、两面分别过{0}与{2}的二面角",
    chinese_name="二面角",
)
@means(plain.dihedral, exists=lambda c, edge, d: plain.distinct(c, edge.foot(c)) & plain.distinct(d, edge.foot(d)))
def dihedral(context: SpatialContext, c: Point, edge: Line, d: Point) -> Angle:
    """From 0° to 180°, between the half-planes from the line to the two points."""
    u, v = (wedge(edge.direction, point - edge.origin) for point in (c, d))
    for point, normal in ((c, u), (d, v)):
        if edge.end is None or not context.in_general_position(edge.origin, edge.end, point):
            context.need(nonzero(normal.norm2), "neither point may be on the edge")
    return _angle(u.dot(v), abs(u.dot(d - edge.origin)) * edge.direction.length)


@spatial(
    "dihedral",
    "the dihedral angle {joined} // the dihedral angle of {all}",
    "二面角{joined} // {all}所成的二面角",
    chinese_name="二面角",
)
@means(
    lambda c, a, b, d: plain.dihedral(c, plain.line(a, b), d),
    exists=lambda c, a, b, d: plain.is_triangle(a, b, c) & plain.is_triangle(a, b, d),
)
def dihedral_of_points(context: SpatialContext, c: Point, a: Point, b: Point, d: Point) -> Angle:
    """The edge joins the middle two."""
    return dihedral(context, c, segment_between(a, b), d)


@like(numbers.radius)
@means(lambda shape: shape.radius)
def radius(_: SpatialContext, shape: SpaceCircle | Sphere | Revolved) -> Term:
    return shape.radius


@like(circles.diameter_of)
@means(lambda shape: 2 * shape.radius)
def diameter(_: SpatialContext, shape: SpaceCircle | Sphere | Revolved) -> Term:
    return 2 * shape.radius


def _height_of(solid: plain.Revolved3 | plain.Polyhedron3) -> arb:
    if isinstance(solid, plain.Revolved3):
        return solid.height
    return plain.distance(solid.vertices[-1], solid.faces[0])


@spatial("height", "the height[|s] of {0}", "{0}的高", chinese_name="高", dimension=1)
@means(_height_of)
def height(context: SpatialContext, solid: Polyhedron | Revolved) -> Term:
    """That of a prism, a pyramid, a frustum or a round solid."""
    if isinstance(solid, Revolved):
        return solid.axis.length
    peak, base = solid.vertices[solid.peak], _with_base(solid).ring(solid.level)
    if solid.bases == 1:
        # A line in the base shows where the height ends.
        below = plane_through(*base).foot(peak)
        beside = segment_between(*base[1:3]).foot(below)
        context.show(segment_between(below, beside))
        context.mark("right_angle", (below, peak, below, beside))
    return distance_to(context, peak, plane_through(*base))


def _with_base(solid: Polyhedron) -> Polyhedron:
    if not solid.bases:
        raise Refused("this solid has no base", "declare it as a prism, a pyramid or a frustum")
    return solid


@spatial("slant_height slant", "the slant height[|s] of {0}", "{0}的母线长", chinese_name="母线长", dimension=1)
@means(lambda solid: plain.curved_area(solid) / (arb.pi() * (solid.radius + solid.top_radius)))
def slant_height(_: SpatialContext, solid: Cylinder | Cone | Frustum) -> Term:
    return solid.slant


@spatial("slant_height slant", "the slant height[|s] of {0}", "{0}的斜高", chinese_name="斜高", dimension=1)
@means(lambda solid: plain.distance(solid.faces[-1].vertices[-1], solid.faces[-1].sides[1]))
def slant_height_of_polyhedron(context: SpatialContext, solid: Polyhedron) -> Term:
    """The height of the side faces of a pyramid or a frustum, which must be the same for all."""
    sides = map(_with_base(solid).ring, solid.faces[solid.bases :])
    first, *others = ((b - a).independence(c - a) / (b - a).norm2 for a, b, c, *_ in sides)
    context.need(zero(*(first - other for other in others)), "the side faces must all have the same height")
    return sqrt(first)


@like(numbers.perimeter)
@like(numbers.circumference)
@means(
    lambda shape: (
        2 * arb.pi() * shape.radius if isinstance(shape, plain.Circle3) else sum(plain.lengths(*shape.vertices))
    )
)
def perimeter(_: SpatialContext, shape: Polygon | SpaceCircle) -> Term:
    return perimeter_of(shape.vertices) if isinstance(shape, Polygon) else 2 * PI * shape.radius


@like(numbers.area)
@means(lambda shape: arb.pi() * shape.radius**2 if isinstance(shape, plain.Circle3) else plain.area(*shape.vertices))
def area(context: SpatialContext, shape: Polygon | SpaceCircle) -> Term:
    """A polygon must be flat."""
    if isinstance(shape, SpaceCircle):
        return PI * shape.radius**2
    context.need(are_coplanar(context, *shape.vertices), "a polygon must be flat to have an area")
    return area_of(shape.vertices)


@like(numbers.area_of_points)
@means(plain.area, exists=plain.coplanar)
def area_of_points(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Term:
    if frozenset((a, b, c, *more)) in context.solids:
        raise Refused("these are the vertices of a solid", "write `surface_area` or `volume`")
    context.show(polygon := Polygon((a, b, c, *more)))
    return area(context, polygon)


@spatial("volume", "the volume[|s] of {0}", "{0}的体积", chinese_name="体积", dimension=3)
@means(plain.volume)
def volume(_: SpatialContext, solid: Solid) -> Term:
    match solid:
        case Polyhedron():
            return volume_of(solid)
        case Sphere() | Hemisphere():
            return PI * solid.radius**3 * Fraction(4 if isinstance(solid, Sphere) else 2, 3)
    base, top = solid.radius, solid.top_radius
    return PI * ((base * base + base * top + top * top) * solid.axis.length / 3)


def _curved(solid: Revolved) -> Term:
    """The area of the curved surface, over π."""
    return 2 * solid.radius**2 if isinstance(solid, Hemisphere) else (solid.radius + solid.top_radius) * solid.slant


@spatial("surface_area", "the surface area[|s] of {0}", "{0}的表面积", chinese_name="表面积", dimension=2)
@means(plain.surface_area)
def surface_area(_: SpatialContext, solid: Solid) -> Term:
    """With the bases."""
    if isinstance(solid, Polyhedron):
        return surface_of(solid)
    if isinstance(solid, Sphere):
        return 4 * PI * solid.radius**2
    return PI * total([_curved(solid), solid.radius**2, solid.top_radius**2])


@spatial("lateral_area curved_area", "the lateral area[|s] of {0}", "{0}的侧面积", chinese_name="侧面积", dimension=2)
@means(lambda solid: plain.curved_area(solid) if isinstance(solid, plain.Revolved3) else arb.nan())
def lateral_area(_: SpatialContext, solid: Polyhedron | Revolved) -> Term:
    """Without the bases."""
    return PI * _curved(solid) if isinstance(solid, Revolved) else surface_of(solid, _with_base(solid).bases)


@spatial("section", "the section[|s] of {0} by {1:full}", "{1:full}截{0}所得的截面", chinese_name="截面")
def section(
    context: SpatialContext, solid: Polyhedron | Cylinder | Cone | Frustum | Hemisphere, shape: Flat
) -> Section:
    """A polyhedron must be convex. The area and perimeter of its section can be asked for, but not stated."""
    if isinstance(solid, Polyhedron) and not solid.is_convex:
        raise Refused("only a convex solid can be cut", "if it is one, declare its base as a convex polygon first")
    return Section(solid, plane_of(context, shape))


@like(numbers.area)
def area_of_section(context: SpatialContext, cut: Section) -> Term:
    """That of a round solid is known where the plane is parallel to the base, or holds the axis."""
    return _size_of_section(context, "area", cut)


@like(numbers.perimeter)
def perimeter_of_section(context: SpatialContext, cut: Section) -> Term:
    return _size_of_section(context, "perimeter", cut)


def _size_of_section(context: SpatialContext, size: str, cut: Section) -> Term:
    solid, plane = cut.solid, cut.plane
    if isinstance(solid, Polyhedron):
        return section_size(size, solid, plane)
    assert isinstance(solid, Revolved)
    # Just one of these two is zero, and gives its weight to the other case.
    tilt, off_axis = plane.normal.independence(solid.axis), plane.side(solid.center) ** 2 + plane.side(solid.tip) ** 2
    context.need(
        zero(tilt * off_axis), "a round solid's section has a size only parallel to its base or through its axis"
    )
    level = -plane.side(solid.center) * plane.normal.dot(solid.axis) / (plane.norm2 * solid.axis.norm2)
    if isinstance(solid, Hemisphere):
        width = solid.radius * sqrt(1 - level * level)
        axial = PI * solid.radius**2 / 2 if size == "area" else (PI + 2) * solid.radius
    else:
        width, widths = solid.radius + (solid.top_radius - solid.radius) * level, solid.radius + solid.top_radius
        axial = widths * solid.axis.length if size == "area" else 2 * (widths + solid.slant)
    # This is 1 where the plane meets the solid, and has no value where it does not.
    within = 1 + sqrt(level * (1 - level)) - sqrt(abs(level * (1 - level)))
    parallel = PI * (width * width if size == "area" else 2 * width) * within
    return (axial * tilt + parallel * off_axis) / (tilt + off_axis)


@spatial("net", "a net of {0}", "{0}的展开图", chinese_name="展开图")
def net(_: SpatialContext, solid: Polyhedron | Cylinder | Cone | Frustum) -> Net:
    """An unfolding with no overlap. It is drawn in place of the solid."""
    return Net(solid, ZERO)


@spatial("net", "a net of {0}, folded by {1}", "{0}的折起{1}的展开图", chinese_name="展开图")
def folded_net(_: SpatialContext, solid: Polyhedron, fold: Term) -> Net:
    """Flat at 0, and closed at 1."""
    return Net(solid, fold)
