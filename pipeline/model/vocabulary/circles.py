"""Words for circles."""

from pipeline import plain
from pipeline.algebra.logic import all_of
from pipeline.algebra.terms import ZERO, Term
from pipeline.model.context import Context
from pipeline.model.objects import Circle, Point, Segment, joining, segment_between, turn
from pipeline.model.relations import Claim, coincide, compare
from pipeline.model.requests import Extensions
from pipeline.model.vocabulary.incidence import lies_on, within_ends
from pipeline.model.vocabulary.points import equidistant_point, excenter, incenter
from pipeline.model.vocabulary.table import means, word


@word("circle", "the circle with centre {0} and radius {1}", "以{0}为圆心、{1}为半径的圆", chinese_name="圆")
@means(plain.PlainCircle, exists=lambda _, radius: plain.positive(radius))
def circle_of_radius(context: Context, center: Point, radius: Term) -> Circle:
    context.need(compare(radius, ">", ZERO), "a radius must be positive")
    return Circle(center, radius)


@word("circle", "the circle with centre {0} through {1}", "以{0}为圆心且过{1}的圆", chinese_name="圆")
@means(lambda center, point: plain.PlainCircle(center, abs(point - center)), exists=plain.distinct)
def circle_through(context: Context, center: Point, point: Point) -> Circle:
    context.need_apart(center, point, "a radius must be positive")
    return context.through(Circle(center, (point - center).length), point)


@word(
    "circle circumcircle",
    "the circumcircle[|s] of {joined} // the circle through {all}",
    "{figure}的外接圆 // 过{all}的圆",
    chinese_name="外接圆",
)
@means(plain.circumcircle, exists=plain.is_triangle)
def circumcircle(context: Context, a: Point, b: Point, c: Point) -> Circle:
    context.need_triangle(a, b, c)
    return context.through(circle_through_three(a, b, c), a, b, c)


def circle_through_three(a: Point, b: Point, c: Point) -> Circle:
    center = equidistant_point(a, b, c)
    return Circle(center, (a - center).length)


def _touching_sides(context: Context, circle: Circle, a: Point, b: Point, c: Point) -> Circle:
    for side in (joining(a, b), joining(b, c), joining(a, c)):
        context.imply("tangent", side, circle)
    return circle


@word("incircle", "the incircle[|s] of {joined}", "{figure}的内切圆", chinese_name="内切圆")
@means(plain.incircle, exists=plain.is_triangle)
def incircle(context: Context, a: Point, b: Point, c: Point) -> Circle:
    perimeter = (a - b).length + (a - c).length + (b - c).length
    return _touching_sides(context, Circle(incenter(context, a, b, c), abs(turn(a, b, c)) / perimeter), a, b, c)


@word("excircle", "the excircle[|s] of {joined} opposite {0}", "{figure}中{0}所对的旁切圆", chinese_name="旁切圆")
@means(plain.excircle, exists=plain.is_triangle)
def excircle(context: Context, a: Point, b: Point, c: Point) -> Circle:
    excess = (a - b).length + (a - c).length - (b - c).length
    circle = Circle(excenter(context, a, b, c), abs(turn(a, b, c)) / excess)
    produced = joining(a, b), joining(a, c)
    context.show(*produced, Extensions(circle, produced))
    return _touching_sides(context, circle, a, b, c)


@word("diameter", "{0} and {1} are the ends of a diameter of {2}", "{0}与{1}是{2}的一条直径的两端", chinese_name="直径")
@means(plain.diameter)
def diameter(context: Context, a: Point, b: Point, circle: Circle) -> Claim:
    if context.use == "imposed":
        for end in (a, b):
            context.incidences[end].add(circle)
        context.incidences[circle.center].add(segment_between(a, b))
        context.through(circle, a, b)
    context.show(segment_between(a, b), circle.center)
    first, second = context.earliest_first((a, b))
    return all_of(lies_on(first, circle), coincide(a + b, circle.center * 2), within_ends(second, circle))


@word("diameter", "{0} is a diameter of {1}", "{0}是{1}的直径", chinese_name="直径")
@means(lambda segment, circle: plain.diameter(segment.origin, segment.at(1), circle))
def segment_is_diameter(context: Context, segment: Segment, circle: Circle) -> Claim:
    return diameter(context, segment.origin, segment.end, circle)


@word("diameter", "the diameter[|s] of {0}", "{0}的直径", chinese_name="直径", dimension=1)
@means(lambda circle: 2 * circle.radius)
def diameter_of(_: Context, circle: Circle) -> Term:
    return 2 * circle.radius


@word("circle_on_diameter", "the circle[|s] on the diameter[|s] {joined}", "以{joined}为直径的圆", chinese_name="圆")
@means(lambda a, b: plain.circle_about(plain.mean(a, b), a), exists=plain.distinct)
def circle_on_diameter(context: Context, a: Point, b: Point) -> Circle:
    context.need_apart(a, b, "a diameter needs two distinct points")
    return context.through(Circle((a + b) / 2, (b - a).length / 2), a, b)
