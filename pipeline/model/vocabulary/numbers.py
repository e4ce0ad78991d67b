"""Words for numbers and angles."""

from fractions import Fraction
from functools import reduce

from pipeline import plain
from pipeline.algebra import terms
from pipeline.algebra.terms import PI, Term, total
from pipeline.model.angles import angle_between, direction
from pipeline.model.context import Context, Refused
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Corner,
    Curve,
    Line,
    Outline,
    Point,
    Polygon,
    Sector,
    Segment,
    segment_between,
)
from pipeline.model.outlines import cut_off_by, edge_length, outline_area, twice_signed_area
from pipeline.model.relations import greater, nonzero, not_negative, positive
from pipeline.model.requests import AreaMention
from pipeline.model.vocabulary.curves import conic_determinants
from pipeline.model.vocabulary.points import foot
from pipeline.model.vocabulary.table import means, word


@word("sqrt", "the square root of {0}", "{0}的算术平方根", "√{0}")
@means(plain.square_root, exists=lambda number: plain.at_most(0, number))
def square_root(context: Context, number: Term) -> Term:
    context.need(not_negative(number), "a square root needs a number that is not negative")
    return terms.sqrt(number)


@word("abs", "the absolute value of {0}", "{0}的绝对值", "|{0}|")
@means(abs)
def absolute_value(_: Context, number: Term) -> Term:
    return abs(number)


@word("max", "the greatest of {all}", "{all}中的最大值", "max({all})")
@means(plain.greatest)
def maximum(_: Context, first: Term, second: Term, *more: Term) -> Term:
    return reduce(greater, (second, *more), first)


@word("min", "the least of {all}", "{all}中的最小值", "min({all})")
@means(lambda *numbers: -plain.greatest(*(-number for number in numbers)))
def minimum(context: Context, first: Term, second: Term, *more: Term) -> Term:
    return -maximum(context, -first, -second, *(-number for number in more))


@word("mod", "the remainder of {0} on division by {1}", "{0}除以{1}的余数", "mod({all})")
@means(plain.remainder)
def remainder(_: Context, number: Term, divisor: Term) -> Term:
    """Both are fixed rational numbers. It has the sign of the divisor."""
    if number.op != "const" or divisor.op != "const" or not divisor.value:
        raise Refused("`mod` needs two fixed rational numbers, of which the second is not 0")
    return terms.as_term(number.value % divisor.value)


@word("dist distance", "the distance from {0} to {1}", "{0}到{1}的距离", "{joined}", chinese_name="距离", dimension=1)
@means(lambda a, b: abs(a - b))
def distance(context: Context, a: Point, b: Point) -> Term:
    context.show(a, b, segment_between(a, b))
    return (b - a).length


@word("dist distance", "the distance[|s] from {0} to {1}", "{0}到{1}的距离", chinese_name="距离", dimension=1)
@means(lambda point, line: abs(point - plain.foot(point, line)))
def distance_to_line(context: Context, point: Point, line: Line) -> Term:
    """A segment or ray counts as its whole line, as for the height of a triangle."""
    foot(context, point, line)
    return abs(line.side(point)) / line.norm


@word("dist distance", "the distance[|s] from {1} to {0}", "{1}到{0}的距离", chinese_name="距离", dimension=1)
@means(lambda line, point: abs(point - plain.foot(point, line)))
def distance_from_line(context: Context, line: Line, point: Point) -> Term:
    return distance_to_line(context, point, line)


@word("length", "the length[|s] of {0}", "{0}的长", chinese_name="长", dimension=1)
@means(lambda segment: abs(segment.direction))
def length(context: Context, segment: Segment) -> Term:
    return distance(context, segment.origin, segment.end)


@word("radius", "the [radius|radii] of {0}", "{0}的半径", chinese_name="半径", dimension=1)
@means(lambda shape: shape.radius)
def radius(_: Context, shape: Circle | Sector | CircularSegment) -> Term:
    return (shape if isinstance(shape, Circle) else shape.arc).radius


@word("perimeter", "the perimeter[|s] of {0}", "{0}的周长", chinese_name="周长", dimension=1)
@means(plain.length_around)
def perimeter(_: Context, shape: Polygon | Circle | Outline | Combination) -> Term:
    """That of a semicircle includes its diameter."""
    shape = _closed(shape) if isinstance(shape, Arc) else shape
    if isinstance(shape, Combination):
        from pipeline.model.combined_sizes import combined_size

        return combined_size(shape, dimension=1)
    if isinstance(shape, Outline):
        return total(map(edge_length, shape.edges))
    if isinstance(shape, Polygon):
        return total(side.direction.length for side in shape.sides)
    return 2 * PI * shape.radius


@word("circumference", "the circumference[|s] of {0}", "{0}的周长", chinese_name="周长", dimension=1)
@means(plain.length_around)
def circumference(context: Context, circle: Circle) -> Term:
    if isinstance(circle, Arc):
        raise Refused("an arc has no circumference", "write `length(…)`")
    return perimeter(context, circle)


@word("area", "the area[|s] of {0}", "{0}的面积", chinese_name="面积", dimension=2)
@means(plain.area, exists=plain.has_area)
def area(context: Context, shape: Polygon | Circle | Outline | Combination | Curve) -> Term:
    shape = _closed(shape) if isinstance(shape, Arc) else shape
    if isinstance(shape, Combination):
        from pipeline.model.combined_sizes import combined_size

        return combined_size(shape, dimension=2)
    if isinstance(shape, Outline):
        return outline_area(shape)
    if isinstance(shape, Polygon):
        context.show(AreaMention(shape))
        return abs(twice_signed_area(shape.vertices)) / 2
    if isinstance(shape, Circle):
        return PI * shape.radius**2
    quadratic, full = conic_determinants(shape, "an area")
    context.need(positive(quadratic), "of the conics only an ellipse has an area")
    return PI * abs(full) / (quadratic * terms.sqrt(quadratic))


@word("area", "the area[|s] of {joined}", "{figure}的面积", chinese_name="面积", dimension=2)
@means(lambda *ring: abs(plain.signed_area(*ring)))
def area_of_points(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Term:
    polygon = Polygon((a, b, c, *more))
    context.show(polygon)
    return area(context, polygon)


def _closed(arc: Arc) -> Outline:
    if arc.extent != "half":
        raise Refused(
            "an arc encloses nothing", "ask for its `length`, or close it with `sector` or `circular_segment`"
        )
    return cut_off_by(arc)


@word("angle", "the angle at {1} between {0} and {2}", "{0}与{2}在{1}处所张的角", "∠{joined}", chinese_name="角")
@means(plain.angle, exists=plain.has_arms)
def angle(context: Context, a: Point, vertex: Point, c: Point) -> Angle:
    """From 0° to 180°."""
    for end in (a, c):
        context.need_apart(vertex, end, "an angle needs arms of some length")
        context.show(segment_between(vertex, end))
    u, v = a - vertex, c - vertex
    return Angle(((Fraction(1), Corner(u.dot(v), abs(u.cross(v)), points=(a, vertex, c))),))


@word(
    "directed_angle", "the directed angle from {0} to {1}", "从{0}到{1}的有向角", "∡({0}, {1})", chinese_name="有向角"
)
@means(plain.directed_angle)
def directed_angle(_: Context, first: Line, second: Line) -> Angle:
    """Counterclockwise, and modulo 180°."""
    return angle_between(first, second)


@word("cos", "the cosine of {0}", "{0}的余弦", "cos {0}", dimension=0)
@means(lambda angle: plain.turned(angle).real, exists=plain.has_size)
def cosine(context: Context, angle: Angle) -> Term:
    return direction(context, angle).x


@word("sin", "the sine of {0}", "{0}的正弦", "sin {0}", dimension=0)
@means(lambda angle: plain.turned(angle).imag, exists=plain.has_size)
def sine(context: Context, angle: Angle) -> Term:
    return direction(context, angle).y


@word("tan", "the tangent of {0}", "{0}的正切", "tan {0}", dimension=0)
@means(lambda angle: (angle.size / 180).tan_pi(), exists=plain.has_tangent)
def tangent(context: Context, angle: Angle) -> Term:
    unit = direction(context, angle)
    context.need(nonzero(unit.x), "a right angle has no tangent")
    return unit.y / unit.x
