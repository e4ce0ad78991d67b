"""Words that make lines and planes."""

from pipeline.model.objects import Line, Point, Polygon, joining, segment_between
from pipeline.model.relations import nonzero, zero
from pipeline.model.space.conditions import Flat, plane_of
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import Plane, SpaceCircle, Sphere, wedge
from pipeline.model.space.vocabulary.points import foot
from pipeline.model.space.vocabulary.table import like, reuse, spatial
from pipeline.model.vocabulary import lines, points, turns
from pipeline.model.vocabulary.incidence import two_points
from pipeline.model.vocabulary.table import means
from pipeline.plain import SuchThat, Truth
from pipeline.plain import space as plain

reuse(lines.line, plain.line, plain.distinct)
reuse(lines.segment, plain.segment, plain.distinct)
reuse(turns.vector, plain.segment, plain.distinct)
reuse(lines.ray, lambda a, b: plain.Line3(a, b - a, 1), plain.distinct)
reuse(lines.parallel_line, lambda point, other: plain.Line3(point, other.direction))
reuse(lines.median, lambda a, side: plain.segment(a, plain.mean(side.origin, side.at(1))))
reuse(lines.median_of_triangle, lambda a, b, c: plain.segment(a, plain.mean(b, c)))


def _is_off(point: plain.Vector3, line: plain.Line3) -> Truth:
    return plain.distinct(point, line.foot(point))


@like(lines.perpendicular_line)
@like(lines.altitude)
@means(lambda point, line: plain.line(point, line.foot(point)), exists=_is_off)
def perpendicular_to_line(context: SpatialContext, point: Point, line: Line) -> Line:
    """The one that meets the line, which must not hold the point."""
    context.need(nonzero(line.direction.independence(point - line.origin)), "the point must not be on the line")
    return Line(point, points.foot(context, point, line) - point)


@like(lines.altitude_of_triangle)
@means(lambda a, b, c: plain.line(a, plain.line(b, c).foot(a)), exists=plain.is_triangle)
def altitude_of_triangle(context: SpatialContext, vertex: Point, b: Point, c: Point) -> Line:
    return perpendicular_to_line(context, vertex, lines.line(context, b, c))


@like(lines.perpendicular_line)
@like(lines.altitude)
@means(lambda point, shape: plain.Line3(point, plain.way(shape)), exists=plain.are_flat)
def normal_line(context: SpatialContext, point: Point, shape: Flat) -> Line:
    foot(context, point, shape)
    return Line(point, plane_of(context, shape).normal)


@like(lines.angle_bisector)
@means(lambda a, vertex, c: plain.Line3(vertex, (a - vertex).unit + (c - vertex).unit), exists=plain.is_triangle)
def angle_bisector(context: SpatialContext, a: Point, vertex: Point, c: Point) -> Line:
    context.need_triangle(a, vertex, c)
    u, v = a - vertex, c - vertex
    inwards = (u * v.length + v * u.length) / (u.length + v.length)
    context.show(segment_between(vertex, a), segment_between(vertex, c))
    context.mark("angle", (a, vertex, vertex + inwards), (vertex + inwards, vertex, c))
    return Line(vertex, inwards)


@spatial(
    "intersect intersection",
    "the line[|s] in which {0:full} [meets|meet] {1:full}",
    "{0:full}与{1:full}的交线",
    chinese_name="交线",
)
@means(
    lambda *shapes: SuchThat(lambda line: plain.holds_all(shapes, line.origin) & plain.holds_all(shapes, line.at(1))),
    exists=lambda first, second: plain.are_flat(first, second) & ~plain.are_parallel(first, second),
)
def common_line(context: SpatialContext, first: Flat, second: Flat) -> Line:
    p, q = plane_of(context, first), plane_of(context, second)
    direction = wedge(p.normal, q.normal)
    context.need(nonzero(direction.norm2), "parallel planes do not meet")
    if len(shared := [point for point in p.points[:3] if point in q.points[:3]]) > 1:
        return joining(*shared[:2])
    return Line(shared[0] if shared else q.crossing(Line(p.origin, wedge(direction, p.normal))), direction)


@spatial(
    "plane", "the plane[|s] {joined} // the plane through {all}", "平面{joined} // 过{all}的平面", chinese_name="平面"
)
@means(lambda *ring: plain.plane_of(plain.Polygon3(ring)), exists=lambda *ring: plain.are_flat(plain.Polygon3(ring)))
def plane(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Plane:
    """The first three points must not be collinear, and any others must be in their plane."""
    return plane_of(context, Polygon((a, b, c, *more)))


@spatial("plane", "the plane through {0} and {1:full}", "过{0}和{1:full}的平面", chinese_name="平面")
@means(lambda point, line: plain.Plane3(point, (line.origin - point) ^ line.direction), exists=_is_off)
def plane_of_point_and_line(context: SpatialContext, point: Point, line: Line) -> Plane:
    return plane(context, *two_points(line), point)


@spatial("plane", "the plane through {0:full} and {1}", "过{0:full}和{1}的平面", chinese_name="平面")
@means(
    lambda line, point: plain.Plane3(point, (line.origin - point) ^ line.direction),
    exists=lambda line, point: _is_off(point, line),
)
def plane_of_line_and_point(context: SpatialContext, line: Line, point: Point) -> Plane:
    return plane(context, *two_points(line), point)


@spatial("plane", "the plane[|s] of {0}", "{0}所在的平面", chinese_name="平面")
@means(plain.plane_of)
def plane_of_circle(_: SpatialContext, circle: SpaceCircle) -> Plane:
    return circle.plane


@spatial(
    "parallel_plane", "the plane through {0} parallel to {1:full}", "过{0}且平行于{1:full}的平面", chinese_name="平面"
)
@means(lambda point, shape: plain.Plane3(point, plain.way(shape)), exists=plain.are_flat)
def parallel_plane(context: SpatialContext, point: Point, shape: Flat) -> Plane:
    return Plane(point, plane_of(context, shape).normal)


@spatial(
    "perpendicular_plane", "the plane through {0} perpendicular to {1}", "过{0}且垂直于{1}的平面", chinese_name="平面"
)
@means(lambda point, line: plain.Plane3(point, line.direction))
def perpendicular_plane(_: SpatialContext, point: Point, line: Line) -> Plane:
    return Plane(point, line.direction)


@spatial(
    "bisecting_plane",
    "the plane[|s] that [bisects|bisect] {joined} at right angles",
    "{joined}的垂直平分面",
    chinese_name="垂直平分面",
)
@means(lambda a, b: plain.Plane3(plain.mean(a, b), a - b), exists=plain.distinct)
def bisecting_plane(context: SpatialContext, a: Point, b: Point) -> Plane:
    """The points as far from the one as from the other."""
    context.need_apart(a, b, "the points must differ")
    return Plane((a + b) / 2, b - a)


@spatial("tangent_plane", "the plane[|s] tangent to {1} at {0}", "{1}在{0}处的切平面", chinese_name="切平面")
@means(lambda point, ball: plain.Plane3(point, ball.center - point), exists=lambda point, ball: ball.holds(point))
def tangent_plane(context: SpatialContext, point: Point, sphere: Sphere) -> Plane:
    """The point must be on the sphere."""
    if sphere not in context.incidences[point]:
        context.need(zero(sphere.power(point)), "the point must be on the sphere")
    return Plane(point, point - sphere.center)
