"""Words for angles that may exceed 180°, or that have no vertex of their own; and for arrows."""

from fractions import Fraction

from pipeline import plain
from pipeline.algebra.terms import Term, as_term
from pipeline.model.context import Context
from pipeline.model.figure_keys import figure_key
from pipeline.model.objects import Angle, Corner, Geometry, Line, Point, Polygon, Vector, segment_between
from pipeline.model.outlines import neighbours, twice_signed_area
from pipeline.model.relations import nonzero
from pipeline.model.vocabulary.maps import translate
from pipeline.model.vocabulary.numbers import angle
from pipeline.model.vocabulary.table import means, word

_CONVEX = ("convex", "regular", "parallelogram", "rectangle", "rhombus", "square", "trapezoid")


@word(
    "reflex",
    "the reflex angle {joined} // the reflex angle at {1} between {0} and {2}",
    "优角{joined} // {0}与{2}在{1}处所张的优角",
    chinese_name="优角",
)
@means(plain.reflex_angle, exists=plain.has_arms)
def reflex(context: Context, a: Point, vertex: Point, c: Point) -> Angle:
    """360° less the angle."""
    return Angle(offset=as_term(360)) - angle(context, a, vertex, c)


@word("interior", "the interior angle[|s] of {0} at {1}", "{0}在{1}处的内角", chinese_name="内角")
@means(plain.interior_angle, exists=plain.has_interior_angle)
def interior(context: Context, polygon: Polygon, vertex: Point) -> Angle:
    """It may be reflex. The point is one of the vertices."""
    before, after = neighbours(polygon, vertex)
    area = twice_signed_area(polygon.vertices)
    context.need(nonzero(area), "a polygon needs an area to have an inside")
    ordinary = angle(context, after, vertex, before)
    if len(polygon.vertices) == 3 or _is_stated_convex(context, polygon):
        return ordinary
    u, v = after - vertex, before - vertex
    return _full_angle(u.dot(v) * abs(area), u.cross(v) * area, ordinary.parts[0][1])


@word("bearing", "the bearing[|s] of {1} from {0}", "从{0}看{1}的方位角", chinese_name="方位角")
@means(plain.bearing, exists=plain.distinct)
def bearing(context: Context, start: Point, end: Point) -> Angle:
    """Clockwise from north, which is up, and under 360°. It fixes the figure's direction."""
    context.uses_coordinates = True
    context.need_apart(start, end, "a bearing needs two distinct points")
    context.show(segment_between(start, end))
    way = end - start
    return _full_angle(way.y, way.x)


@word("angle", "the angle[|s] between {0} and {1}", "{0}与{1}的夹角", "∠({0}, {1})", chinese_name="夹角")
@means(plain.angle_of_lines)
def angle_of_lines(context: Context, first: Line, second: Line) -> Angle:
    """From 0° to 90°."""
    context.show(first, second)
    u, v = first.direction, second.direction
    return Angle(((Fraction(1), Corner(abs(u.dot(v)), abs(u.cross(v)))),))


@word(
    "vector",
    "the vector[|s] {joined} // the vector from {0} to {1}",
    "向量{joined} // 从{0}到{1}的向量",
    chinese_name="向量",
)
@means(plain.segment, exists=plain.distinct)
def vector(context: Context, a: Point, b: Point) -> Vector:
    """A segment that is drawn as an arrow, with its name."""
    context.need_apart(a, b, "a vector needs two distinct points")
    return context.through(Vector(a, b - a, b), a, b)


@word("translate", "the image[|s] of {0} under translation by {1}", "{0}沿{1}平移所得的像", chinese_name="平移")
@means(lambda figure, arrow: plain.shifted(figure, arrow.direction))
def translate_along(context: Context, figure: Geometry, arrow: Vector) -> Geometry:
    return translate(context, figure, arrow.origin, arrow.end)


def _is_stated_convex(context: Context, polygon: Polygon) -> bool:
    stated = (fact.objects for fact in context.facts if fact.predicate in _CONVEX and fact.is_hypothesis)
    rings = (Polygon(tuple(each for each in objects if isinstance(each, Point))) for objects in stated)
    return figure_key(polygon) in map(figure_key, rings)


def _full_angle(dot: Term, cross: Term, unsigned: Corner | None = None) -> Angle:
    return Angle(((Fraction(1), Corner(dot, cross, full=True, unsigned=unsigned)),))
