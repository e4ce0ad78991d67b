"""Words that make points."""

from pipeline import plain
from pipeline.algebra.logic import all_of
from pipeline.algebra.terms import Term
from pipeline.model.angles import angle_between
from pipeline.model.context import Context
from pipeline.model.objects import (
    ORIGIN,
    Arc,
    Circle,
    Line,
    Point,
    Polygon,
    Segment,
    Stroke,
    joining,
    segment_between,
    terms_in,
)
from pipeline.model.outlines import arc_middle
from pipeline.model.relations import nonzero
from pipeline.model.requests import MarkRequest, Mention
from pipeline.model.vocabulary.incidence import lies_on, two_points, within_ends
from pipeline.model.vocabulary.table import means, word


@word("midpoint", "the midpoint[|s] of {joined}", "{joined}的中点", chinese_name="中点")
@means(plain.mean)
def midpoint(context: Context, a: Point, b: Point) -> Point:
    middle = (a + b) / 2
    context.show(segment_between(a, b))
    context.mark("length", (a, middle), (middle, b))
    context.imply("on", middle, segment_between(a, b))
    context.imply("congruent", segment_between(a, middle), segment_between(middle, b))
    return middle


@word("midpoint", "the midpoint[|s] of {0}", "{0}的中点", chinese_name="中点")
@means(lambda segment: plain.mean(*segment.ends))
def midpoint_of_segment(context: Context, segment: Segment) -> Point:
    return midpoint(context, segment.origin, segment.end)


@word("midpoint", "the midpoint[|s] of {0}", "{0}的中点", chinese_name="中点")
@means(plain.arc_midpoint)
def midpoint_of_arc(context: Context, arc: Arc) -> Point:
    middle = arc_middle(arc)
    context.imply("on", middle, arc)
    context.imply("congruent", segment_between(arc.start, middle), segment_between(middle, arc.stop))
    return middle


@word("fraction_along", "the point {1} of the way along {0}", "从起点算起位于{0}的{1}处的点", chinese_name="分点")
@means(lambda segment, share: segment.at(share))
def fraction_along(context: Context, segment: Segment, share: Term) -> Point:
    """A share under 0 or over 1 goes beyond an end."""
    point = segment.origin + segment.direction * share
    is_within = share.op == "const" and 0 <= share.value <= 1
    if not is_within:
        context.show(segment_between(segment.origin, point))
    context.imply("on", point, segment if is_within else segment.whole)
    return point


@word("distance_along", "the point at a distance of {1} along {0}", "从起点算起沿{0}相距{1}的点", chinese_name="分点")
@means(lambda segment, length: segment.origin + plain.unit(segment.direction) * length)
def distance_along(context: Context, segment: Segment, length: Term) -> Point:
    """It may be beyond the end."""
    return fraction_along(context, segment, length / segment.norm)


@word("divide", "the point that divides {0} in the ratio {1}", "把{0}分成{1}两段的点", chinese_name="分点")
@means(
    lambda segment, ratio: (segment.ends[0] + segment.ends[1] * ratio) / (1 + ratio),
    exists=lambda _, ratio: ~plain.zero(1 + ratio),
)
def divide(context: Context, segment: Segment, ratio: Term) -> Point:
    """A negative ratio divides it externally."""
    context.need(nonzero(1 + ratio), "no point divides a segment in the ratio -1")
    return fraction_along(context, segment, ratio / (1 + ratio))


@word(
    "foot projection",
    "the [foot|feet] of the perpendicular[|s] from {0} to {1}",
    "{0}在{1}上的射影",
    chinese_name="射影",
)
@means(plain.foot)
def foot(context: Context, point: Point, line: Line) -> Point:
    below = line.foot(point)
    context.show(point, segment_between(point, below))
    context.mark("right_angle", (below, point, line.origin, line.origin + line.direction))
    context.imply("on", below, line.whole)
    context.imply("perpendicular", joining(point, below), line)
    return below


def _to_two_vertices(centre: Point, *vertices: Point) -> list[Mention]:
    return [segment_between(centre, vertex) for vertex in vertices[1:]] if len(vertices) == 3 else []


def _radii(centre: Point, *vertices: Point) -> list[Mention]:
    return [segment_between(centre, vertex) for vertex in vertices]


def _two_altitudes(_: Point, a: Point, b: Point, c: Point) -> list[Mention]:
    heights = [(vertex, side.foot(vertex), side) for vertex, side in ((b, joining(a, c)), (c, joining(b, a)))]
    strokes = [each for v, foot, side in heights for each in (segment_between(v, foot), joining(v, foot), side)]
    return [*strokes, *(MarkRequest("right_angle", ((foot, v, *two_points(side)),)) for v, foot, side in heights)]


@word("centroid", "the centroid[|s] of {joined}", "{figure}的重心", chinese_name="重心", strokes=_to_two_vertices)
@means(plain.mean)
def centroid(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Point:
    """The mean of the points."""
    context.show(Polygon((a, b, c, *more)))
    return sum((a, b, c, *more), ORIGIN) / (3 + len(more))


@word("circumcenter", "the circumcentre[|s] of {joined}", "{figure}的外心", chinese_name="外心", strokes=_radii)
@means(lambda *vertices: plain.circumcircle(*vertices).center, exists=plain.is_triangle)
def circumcenter(context: Context, a: Point, b: Point, c: Point) -> Point:
    context.need_triangle(a, b, c)
    context.show(Polygon((a, b, c)))
    center = equidistant_point(a, b, c)
    for other in (b, c):
        context.imply("congruent", segment_between(center, a), segment_between(center, other))
    return center


def equidistant_point(a: Point, b: Point, c: Point) -> Point:
    u, v = b - a, c - a
    return a + (u * v.norm2 - v * u.norm2).normal / (2 * u.cross(v))


@word("orthocenter", "the orthocentre[|s] of {joined}", "{figure}的垂心", chinese_name="垂心", strokes=_two_altitudes)
@means(lambda a, b, c: plain.meet(plain.altitude(a, b, c), plain.altitude(b, c, a)), exists=plain.is_triangle)
def orthocenter(context: Context, a: Point, b: Point, c: Point) -> Point:
    context.need_triangle(a, b, c)
    context.show(Polygon((a, b, c)))
    u, v = b - a, c - a
    center = a + (u - v).normal * (u.dot(v) / u.cross(v))
    for vertex, p, q in ((a, b, c), (b, a, c), (c, a, b)):
        context.imply("perpendicular", joining(vertex, center), joining(p, q))
    return center


@word("incenter", "the incentre[|s] of {joined}", "{figure}的内心", chinese_name="内心", strokes=_to_two_vertices)
@means(lambda *vertices: plain.incircle(*vertices).center, exists=plain.is_triangle)
def incenter(context: Context, a: Point, b: Point, c: Point) -> Point:
    return _tritangent_center(context, a, b, c, 1)


@word(
    "excenter",
    "the excentre[|s] of {joined} opposite {0}",
    "{figure}中{0}所对的旁心",
    chinese_name="旁心",
    strokes=_to_two_vertices,
)
@means(lambda *vertices: plain.excircle(*vertices).center, exists=plain.is_triangle)
def excenter(context: Context, a: Point, b: Point, c: Point) -> Point:
    return _tritangent_center(context, a, b, c, -1)


def _tritangent_center(context: Context, a: Point, b: Point, c: Point, sign: int) -> Point:
    context.need_triangle(a, b, c)
    context.show(Polygon((a, b, c)))
    u, v = b - a, c - a
    center = a + (u * v.length + v * u.length) / (u.length + v.length + sign * (b - c).length)
    for vertex, p, q in ((a, b, c), (b, a, c), (c, a, b)):
        imply_bisector(context, p, vertex, q, joining(vertex, center))
    return center


def imply_bisector(context: Context, a: Point, vertex: Point, c: Point, line: Line) -> None:
    """Declare that the line halves the angle, or the angle beside it."""
    context.imply("=", angle_between(joining(vertex, a), line), angle_between(line, joining(vertex, c)))


@word(
    "intersect intersection meet second_intersection",
    "the intersection[|s] of {0} [and|with] {1}",
    "{0}与{1}的交点",
    chinese_name="交点",
)
@means(plain.common_point, exists=plain.may_meet)
def intersect(context: Context, first: Stroke, second: Stroke) -> Point:
    if isinstance(first, Line) and isinstance(second, Line):
        context.need(nonzero(first.direction.cross(second.direction)), "parallel lines do not meet")
        point: Point | None = first.crossing(second)
    else:
        point = _contact(first, second) if context.are_tangent(first, second) else None
    if point:
        context.need(all_of(within_ends(point, first), within_ends(point, second)), "they must meet between their ends")
    else:
        point = context.new_point([*terms_in(first), *terms_in(second)])
        context.impose(all_of(lies_on(point, first), lies_on(point, second)))
    context.incidences[point] |= {first, second}
    for shape in (first, second):
        context.imply("on", point, shape)
    return point


def _contact(first: Stroke, second: Stroke) -> Point | None:
    """Where a circle touches a line or a circle. As a common point it is a double root, so it has a formula."""
    match first, second:
        case (Line() as line, Circle() as circle) | (Circle() as circle, Line() as line):
            return line.foot(circle.center)
        case Circle() as a, Circle() as b:
            return radical_foot(a, b)
    return None


def radical_foot(first: Circle, second: Circle) -> Point:
    """Where the radical axis of two circles crosses the line of their centres."""
    between = second.center - first.center
    return first.center + between * ((second.power(first.center) + first.radius**2) / (2 * between.norm2))
