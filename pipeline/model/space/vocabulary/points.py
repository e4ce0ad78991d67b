"""Words that make points."""

from pipeline.algebra.logic import all_of
from pipeline.algebra.terms import Term
from pipeline.model.context import Refused
from pipeline.model.objects import Line, Point, Polygon, segment_between, terms_in
from pipeline.model.relations import coincide, nonzero
from pipeline.model.space.conditions import (
    Flat,
    are_coplanar,
    is_known_in,
    lies_on,
    note_flat,
    plane_of,
    share_of,
    shown_plane,
    within_ends,
)
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import Plane, Revolved, SpaceCircle, SpacePoint, Sphere, mean, normal_of, wedge
from pipeline.model.space.vocabulary.polygons import regular
from pipeline.model.space.vocabulary.table import like, reuse, spatial
from pipeline.model.vocabulary import analytic, points, polygons
from pipeline.model.vocabulary.incidence import two_points
from pipeline.model.vocabulary.table import means
from pipeline.plain import SuchThat, Truth, corners, equal
from pipeline.plain import space as plain

Curved = SpaceCircle | Sphere | Revolved

reuse(points.midpoint, plain.mean)
reuse(points.midpoint_of_segment, lambda segment: plain.mean(segment.origin, segment.at(1)))
reuse(points.fraction_along, lambda segment, share: segment.at(share))
reuse(points.distance_along, lambda segment, length: segment.origin + segment.direction.unit * length)
reuse(points.divide, lambda segment, ratio: (segment.origin + segment.at(1) * ratio) / (1 + ratio))
reuse(points.foot, plain.foot)


@spatial("point", "the point ({0}, {1}, {2})", "点({0}, {1}, {2})", "({all})", chinese_name="点")
@means(plain.Vector3)
def point_at(context: SpatialContext, x: Term, y: Term, z: Term) -> Point:
    """Also written `(x, y, z)`."""
    context.uses_coordinates = True
    return SpacePoint(x, y, z)


@spatial(
    "foot projection",
    "the [foot|feet] of the perpendicular[|s] from {0} to {1:full}",
    "{0}在{1:full}上的射影",
    chinese_name="射影",
)
@means(plain.foot, exists=plain.are_flat)
def foot(context: SpatialContext, point: Point, shape: Flat) -> Point:
    plane = shown_plane(context, shape)
    below = plane.foot(point)
    context.show(point, segment_between(point, below))
    mark_upright(context, below, point, plane)
    if plane.points:
        note_flat(context, below, *plane.points)
    return below


def mark_upright(context: SpatialContext, below: Point, above: Point, plane: Plane) -> None:
    """Mark the right angle that a normal makes with a plane, towards the first edge if the plane has one."""
    if plane.points:
        way = next(iter(plane.spans)) if below not in plane.points[1:] else plane.points[0] - below
        context.mark("right_angle", (below, above, below, below + way))


@like(points.centroid)
@means(plain.mean)
def centroid(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Point:
    """The mean of the points."""
    context.show(*([] if more else [Polygon((a, b, c))]))
    return mean((a, b, c, *more))


@like(polygons.polygon_center)
@means(plain.mean)
def center(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Point:
    """That of a declared solid is the mean of its vertices. A polygon must have a centre, as in the plane."""
    ring, half = (a, b, c, *more), (len(more) + 3) // 2
    if frozenset(ring) in context.solids:
        return mean(ring)
    if len(ring) % 2:
        context.need(
            regular(context, *ring), "a polygon with an odd number of sides has a centre only if it is regular"
        )
        return mean(ring)
    opposite = (coincide(ring[i] + ring[i + half], a + ring[half]) for i in range(1, half))
    context.need(all_of(*opposite), "the polygon must be symmetric about a point")
    return (a + ring[half]) / 2


@like(analytic.center)
@means(lambda shape: shape.center)
def center_of_round(_: SpatialContext, shape: Curved) -> Point:
    """That of a round solid is the centre of its base."""
    return shape.center


def equidistant_point(a: Point, b: Point, c: Point) -> Point:
    """The circumcentre."""
    u, v, normal = b - a, c - a, normal_of(a, b, c)
    return a + wedge(v * u.norm2 - u * v.norm2, normal) / (2 * normal.norm2)


def _in_triangle(context: SpatialContext, point: Point, *ring: Point) -> Point:
    context.need_triangle(*ring)
    context.show(Polygon(ring))
    note_flat(context, point, *ring)
    return point


@like(points.circumcenter)
@means(
    lambda *ring: SuchThat(lambda point: plain.is_equidistant(point, ring) & plain.coplanar(point, *ring)),
    exists=plain.is_triangle,
)
def circumcenter(context: SpatialContext, a: Point, b: Point, c: Point) -> Point:
    return _in_triangle(context, equidistant_point(a, b, c), a, b, c)


def _is_orthocenter(point: plain.Vector3, *ring: plain.Vector3) -> Truth:
    products = ((point - a) @ (b - c) for a, b, c in corners(ring))
    return equal(0 * point.x, *products) & plain.coplanar(point, *ring)


@like(points.orthocenter)
@means(lambda *ring: SuchThat(lambda point: _is_orthocenter(point, *ring)), exists=plain.is_triangle)
def orthocenter(context: SpatialContext, a: Point, b: Point, c: Point) -> Point:
    return _in_triangle(context, a + b + c - equidistant_point(a, b, c) * 2, a, b, c)


def _is_incenter(point: plain.Vector3, *ring: plain.Vector3) -> Truth:
    shape = plain.Polygon3(ring)
    return equal(*(plain.distance(point, side) for side in shape.sides)) & plain.inside_polygon(point, shape)


@like(points.incenter)
@means(lambda *ring: SuchThat(lambda point: _is_incenter(point, *ring)), exists=plain.is_triangle)
def incenter(context: SpatialContext, a: Point, b: Point, c: Point) -> Point:
    u, v = b - a, c - a
    return _in_triangle(context, a + (u * v.length + v * u.length) / (u.length + v.length + (b - c).length), a, b, c)


def _common_point(*shapes: object) -> SuchThat:
    return SuchThat(lambda point: plain.holds_all(shapes, point))


@like(points.intersect)
@means(_common_point, exists=lambda first, second: ~plain.are_parallel(first, second))
def intersect_lines(context: SpatialContext, first: Line, second: Line) -> Point:
    """The lines are required to meet."""
    normal, gap = wedge(first.direction, second.direction), second.origin - first.origin
    ends = (*two_points(first), *two_points(second))
    if frozenset(ends) in context.solids:
        raise Refused("these lines are skew, since they are opposite edges of a tetrahedron")
    context.need(nonzero(normal.norm2), "parallel lines do not meet")
    context.need(are_coplanar(context, *ends), "skew lines do not meet")
    ours, theirs = (wedge(gap, line.direction).dot(normal) / normal.norm2 for line in (second, first))
    context.need(all_of(within_ends(ours, first), within_ends(theirs, second)), "they must meet between their ends")
    return first.origin + first.direction * ours


@like(points.intersect)
@means(_common_point, exists=lambda line, shape: plain.are_flat(shape) & ~plain.are_parallel(line, shape))
def pierce(context: SpatialContext, line: Line, shape: Flat) -> Point:
    """A polygon stands for its plane."""
    plane = plane_of(context, shape)
    context.need(nonzero(plane.normal.dot(line.direction)), "a line does not cross a plane that is parallel to it")
    known = (end for end in two_points(line) if is_known_in(context, end, plane))
    point = next(known, None) or plane.crossing(line)
    context.need(within_ends(share_of(point, line), line), "they must meet between its ends")
    return point


@like(points.intersect)
@means(_common_point, exists=lambda shape, line: plain.are_flat(shape) & ~plain.are_parallel(line, shape))
def pierced(context: SpatialContext, shape: Flat, line: Line) -> Point:
    return pierce(context, line, shape)


@spatial("intersect intersection", "the common point of {all:full}", "{all:full}的交点", chinese_name="交点")
@means(_common_point, exists=plain.are_flat)
def intersect_planes(context: SpatialContext, first: Flat, second: Flat, third: Flat) -> Point:
    p, q, r = (plane_of(context, shape) for shape in (first, second, third))
    slant = wedge(p.normal, q.normal).dot(r.normal)
    context.need(nonzero(slant), "the three planes must have just one point in common")
    shift = wedge(r.normal, p.normal) * q.side(p.origin) + wedge(p.normal, q.normal) * r.side(p.origin)
    return p.origin - shift / slant


def _unknown_point(context: SpatialContext, *shapes: Line | Flat | Curved) -> Point:
    carriers = [plane_of(context, shape) if isinstance(shape, Polygon) else shape for shape in shapes]
    if context.use == "negated":
        raise Refused("this point must be chosen among several, which cannot be done under a `not`", "name it first")
    after = [term for shape in carriers for term in terms_in(shape)]
    name = context.naming
    point = SpacePoint(
        *(context.declare(name, "point", "xyz") if name else context.auxiliary("P", "point", "xyz", after))
    )
    use, context.use = context.use, "imposed" if context.use in ("claimed", "drawn") else context.use
    context.impose(all_of(*(lies_on(context, point, shape) for shape in carriers)))
    context.use = use
    return point


@like(points.intersect)
@means(_common_point)
def intersect_curved(context: SpatialContext, first: Line | SpaceCircle, second: Curved) -> Point:
    """With a round solid, a point of its curved surface."""
    return _unknown_point(context, first, second)


@like(points.intersect)
@means(_common_point)
def intersect_curved_first(context: SpatialContext, first: Curved, second: Line | SpaceCircle) -> Point:
    return _unknown_point(context, second, first)


@like(points.intersect)
@means(_common_point, exists=plain.are_flat)
def intersect_circle(context: SpatialContext, circle: SpaceCircle, shape: Flat) -> Point:
    return _unknown_point(context, shape, circle)


@like(points.intersect)
@means(_common_point, exists=plain.are_flat)
def intersect_circle_second(context: SpatialContext, shape: Flat, circle: SpaceCircle) -> Point:
    return _unknown_point(context, shape, circle)


@spatial("intersect intersection", "the common point[|s] of {all:full}", "{all:full}的交点", chinese_name="交点")
@means(_common_point, exists=plain.are_flat)
def intersect_surfaces(
    context: SpatialContext, first: Flat | Sphere, second: Flat | Sphere, third: Flat | Sphere
) -> Point:
    return _unknown_point(context, first, second, third)
