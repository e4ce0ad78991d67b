"""Words that make lines."""

from pipeline import plain
from pipeline.algebra.logic import all_of
from pipeline.algebra.terms import Term
from pipeline.model.context import Context, Refused
from pipeline.model.objects import (
    ORIGIN,
    Circle,
    Curve,
    Graph,
    Line,
    Point,
    Ray,
    Segment,
    joining,
    segment_between,
    terms_in,
)
from pipeline.model.relations import always_zero, nonzero, positive, zero
from pipeline.model.vocabulary.arcs import need_on
from pipeline.model.vocabulary.incidence import is_known_on, lies_on, within_ends
from pipeline.model.vocabulary.points import foot, imply_bisector, midpoint, radical_foot
from pipeline.model.vocabulary.table import means, word


@word(
    "line",
    "the line[|s] {joined} // the line through {all}",
    "直线{joined} // 过{all}的直线",
    "{joined}",
    chinese_name="直线",
)
@means(plain.line, exists=plain.distinct)
def line(context: Context, a: Point, b: Point) -> Line:
    context.need_apart(a, b, "a line needs two distinct points")
    return context.through(joining(a, b), a, b)


@word(
    "segment chord side diagonal",
    "the segment[|s] {joined} // the segment from {0} to {1}",
    "线段{joined} // 连接{0}与{1}的线段",
    "{joined}",
    chinese_name="线段",
)
@means(plain.segment, exists=plain.distinct)
def segment(context: Context, a: Point, b: Point) -> Segment:
    context.need_apart(a, b, "a segment needs two distinct points")
    return context.through(segment_between(a, b), a, b)


@word("chord", "the chord of {0} from {1} to {2}", "{0}中连接{1}与{2}的弦", chinese_name="弦")
@means(lambda _, a, b: plain.segment(a, b), exists=plain.is_chord)
def chord(context: Context, circle: Circle, a: Point, b: Point) -> Segment:
    need_on(context, circle, a, b)
    return segment(context, a, b)


@word(
    "ray",
    "the ray[|s] {joined} // the ray from {0} through {1}",
    "射线{joined} // 从{0}出发经过{1}的射线",
    chinese_name="射线",
)
@means(lambda a, b: plain.PlainRay(a, b - a), exists=plain.distinct)
def ray(context: Context, a: Point, b: Point) -> Ray:
    context.need_apart(a, b, "a ray needs two distinct points")
    return context.through(Ray(a, b - a, b), a, b)


@word("parallel_line", "the parallel[|s] to {1} through {0}", "过{0}且平行于{1}的直线", chinese_name="平行线")
@means(lambda point, other: plain.PlainLine(point, other.direction))
def parallel_line(context: Context, point: Point, other: Line) -> Line:
    context.mark("parallel", (point, point + other.direction), (other.origin, other.origin + other.direction))
    parallel = Line(point, other.direction)
    context.imply("parallel", parallel, other)
    return context.through(parallel, point)


@word("perpendicular_line", "the perpendicular[|s] to {1} through {0}", "过{0}且垂直于{1}的直线", chinese_name="垂线")
@means(plain.perpendicular_line)
def perpendicular_line(context: Context, point: Point, other: Line) -> Line:
    normal = other.direction.normal
    context.mark("right_angle", (point, point + normal, other.origin, other.origin + other.direction))
    return _perpendicular(context, point, other)


def _perpendicular(context: Context, point: Point, other: Line) -> Line:
    perpendicular = Line(point, other.direction.normal)
    context.imply("perpendicular", perpendicular, other)
    return context.through(perpendicular, point)


@word(
    "perpendicular_bisector",
    "the perpendicular bisector[|s] of {joined}",
    "{joined}的垂直平分线",
    chinese_name="垂直平分线",
)
@means(plain.perpendicular_bisector, exists=plain.distinct)
def perpendicular_bisector(context: Context, a: Point, b: Point) -> Line:
    context.show(segment_between(a, b))
    return perpendicular_line(context, (a + b) / 2, line(context, a, b))


@word("perpendicular_bisector", "the perpendicular bisector[|s] of {0}", "{0}的垂直平分线", chinese_name="垂直平分线")
@means(lambda segment: plain.perpendicular_bisector(*segment.ends))
def bisector_of_segment(context: Context, segment: Segment) -> Line:
    return perpendicular_bisector(context, segment.origin, segment.end)


@word("altitude", "the altitude[|s] from {0} to {1}", "从{0}到{1}的高所在的直线", chinese_name="高线")
@means(plain.perpendicular_line, exists=lambda vertex, side: ~plain.zero(plain.height(vertex, side)))
def altitude(context: Context, vertex: Point, side: Line) -> Line:
    """The whole line, so that the altitudes of an obtuse triangle meet too."""
    context.need(nonzero(side.side(vertex)), "the vertex must not be on the opposite side")
    foot(context, vertex, side)
    return _perpendicular(context, vertex, side)


@word("altitude", "the altitude[|s] of {joined} from {0}", "{figure}中过{0}的高所在的直线", chinese_name="高线")
@means(plain.altitude, exists=plain.is_triangle)
def altitude_of_triangle(context: Context, vertex: Point, b: Point, c: Point) -> Line:
    return altitude(context, vertex, line(context, b, c))


@word("median", "the median[|s] from {0} to {1}", "从{0}到{1}的中线", chinese_name="中线")
@means(lambda a, side: plain.segment(a, plain.mean(*side.ends)), exists=lambda a, side: ~plain.halves(a, *side.ends))
def median(context: Context, vertex: Point, side: Segment) -> Segment:
    return segment(context, vertex, midpoint(context, side.origin, side.end))


@word("median", "the median[|s] of {joined} from {0}", "{figure}中过{0}的中线", chinese_name="中线")
@means(lambda a, b, c: plain.segment(a, plain.mean(b, c)), exists=lambda *points: ~plain.halves(*points))
def median_of_triangle(context: Context, vertex: Point, b: Point, c: Point) -> Segment:
    return median(context, vertex, segment_between(b, c))


@word("angle_bisector bisector", "the bisector[|s] of {angle}", "{angle}的平分线", chinese_name="平分线")
@means(plain.angle_bisector, exists=plain.has_arms)
def angle_bisector(context: Context, a: Point, vertex: Point, c: Point) -> Line:
    inwards = _bisecting(context, a, vertex, c)
    context.mark("angle", (a, vertex, vertex + inwards), (vertex + inwards, vertex, c))
    imply_bisector(context, a, vertex, c, Line(vertex, inwards))
    return context.through(Line(vertex, inwards), vertex)


@word("external_bisector", "the external bisector[|s] of {angle}", "{angle}的外角平分线", chinese_name="外角平分线")
@means(plain.external_bisector, exists=plain.has_arms)
def external_bisector(context: Context, a: Point, vertex: Point, c: Point) -> Line:
    bisector = Line(vertex, _bisecting(context, a, vertex, c).normal)
    imply_bisector(context, a, vertex, c, bisector)
    return context.through(bisector, vertex)


def _bisecting(context: Context, a: Point, vertex: Point, c: Point) -> Point:
    for end in (a, c):
        context.need_apart(vertex, end, "an angle needs arms of some length")
        context.show(segment_between(vertex, end))
    u, v = a - vertex, c - vertex
    inwards = (u * v.length + v * u.length) / (u.length + v.length)
    if always_zero(inwards.norm2):
        return u.normal
    context.need(positive(inwards.norm2), "the angle must be less than 180°")
    return inwards


@word("tangent_line tangents", "the tangent[|s] to {1} through {0}", "{1}的过{0}的切线", chinese_name="切线")
@means(plain.tangent_through)
def tangent_line(context: Context, point: Point, shape: Circle | Curve | Graph) -> Line:
    """The point may be on the shape or off it."""
    contact = point
    if not is_known_on(context, point, shape):
        contact = Point(*context.auxiliary("T", "point", "xy", [point.x, point.y, *terms_in(shape)]))
        context.impose(all_of(lies_on(contact, shape), zero(_polar_at(point, shape, contact))))
    context.need(within_ends(contact, shape), "a tangent must touch between the ends")
    if isinstance(shape, Circle):
        tangent = Line(contact, (contact - shape.center).normal)
    else:
        context.need(positive(shape.gradient(contact).norm2), "a curve has no tangent at a singular point")
        tangent = Line(contact, shape.gradient(contact).normal)
    context.imply("tangent", tangent, shape)
    return context.through(tangent, point)


@word(
    "external_tangent external_tangents",
    "the external common tangent[|s] of {0} and {1}",
    "{0}与{1}的外公切线",
    chinese_name="外公切线",
)
@means(lambda first, second: plain.common_tangent(first, second, plain.same_side))
def external_tangent(context: Context, first: Circle, second: Circle) -> Line:
    """Both circles are on one side of it."""
    return _common_tangent(context, first, second, 1)


@word(
    "internal_tangent internal_tangents",
    "the internal common tangent[|s] of {0} and {1}",
    "{0}与{1}的内公切线",
    chinese_name="内公切线",
)
@means(lambda first, second: plain.common_tangent(first, second, plain.opposite_sides))
def internal_tangent(context: Context, first: Circle, second: Circle) -> Line:
    """It passes between the circles."""
    return _common_tangent(context, first, second, -1)


def _common_tangent(context: Context, first: Circle, second: Circle, sign: int) -> Line:
    context.need_apart(first.center, second.center, "concentric circles have no common tangent")
    contact = Point(*context.auxiliary("T", "point", "xy", [*terms_in(first), *terms_in(second)]))
    spoke = contact - first.center
    # The radii to the two contacts are parallel, so along them the centres differ by as much as the radii do.
    gap = spoke.dot(second.center - first.center) - first.radius * (first.radius - sign * second.radius)
    context.impose(all_of(lies_on(contact, first), zero(gap)))
    other = second.center + spoke * (sign * second.radius / first.radius)
    context.need(within_ends(other, second), "a tangent must touch the arc between its ends")
    tangent = Line(contact, spoke.normal)
    for circle in (first, second):
        context.imply("tangent", tangent, circle)
    return tangent


def _polar_at(pole: Point, shape: Circle | Curve | Graph, point: Point) -> Term:
    if isinstance(shape, Circle):
        return (point - shape.center).dot(pole - shape.center) - shape.radius**2
    return shape.polar(pole, point)


@word("polar", "the polar[|s] of {0} with respect to {1}", "{0}关于{1}的极线", chinese_name="极线")
@means(plain.polar, exists=lambda pole, shape: ~plain.zero(plain.normal(shape, pole)))
def polar(context: Context, pole: Point, shape: Circle | Curve) -> Line:
    if isinstance(shape, Curve) and shape.degree != 2:
        raise Refused("only a circle or a conic has a polar line")
    base, normal = (shape.center, pole - shape.center) if isinstance(shape, Circle) else (ORIGIN, shape.gradient(pole))
    context.need(positive(normal.norm2), "the centre has no polar")
    return Line(base - normal * (_polar_at(pole, shape, base) / normal.norm2), normal.normal)


@word("radical_axis", "the radical axis of {0} and {1}", "{0}与{1}的根轴", chinese_name="根轴")
@means(plain.radical_axis, exists=lambda first, second: plain.distinct(first.center, second.center))
def radical_axis(context: Context, first: Circle, second: Circle) -> Line:
    context.need_apart(first.center, second.center, "concentric circles have no radical axis")
    return _perpendicular(context, radical_foot(first, second), joining(first.center, second.center))
