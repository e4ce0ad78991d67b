"""Words that make circles and arcs."""

from pipeline.algebra.terms import ZERO, Term
from pipeline.model.context import Context
from pipeline.model.objects import Arc, Circle, Point, segment_between, turn
from pipeline.model.relations import apart, compare
from pipeline.model.vocabulary.points import circumcenter, excenter, incenter
from pipeline.model.vocabulary.table import word


@word("circle", "the circle with centre {0} and radius {1}", "以{0}为圆心、{1}为半径的圆")
def circle_of_radius(context: Context, center: Point, radius: Term) -> Circle:
    context.need(compare(radius, ">", ZERO), "a radius must be positive")
    return Circle(center, radius)


@word("circle", "the circle with centre {0} through {1}", "以{0}为圆心且过{1}的圆")
def circle_through(context: Context, center: Point, point: Point) -> Circle:
    context.need(apart(center, point), "a radius must be positive")
    return Circle(center, (point - center).length)


@word(
    "circle circumcircle",
    "the circumcircle[|s] of {joined} // the circle through {all}",
    "{figure}的外接圆 // 过{all}的圆",
)
def circumcircle(context: Context, a: Point, b: Point, c: Point) -> Circle:
    center = circumcenter(context, a, b, c)
    return Circle(center, (a - center).length)


@word("incircle", "the incircle[|s] of {joined}", "{figure}的内切圆")
def incircle(context: Context, a: Point, b: Point, c: Point) -> Circle:
    perimeter = (a - b).length + (a - c).length + (b - c).length
    return Circle(incenter(context, a, b, c), abs(turn(a, b, c)) / perimeter)


@word("excircle", "the excircle[|s] of {joined} opposite {0}", "{figure}中{0}所对的旁切圆")
def excircle(context: Context, a: Point, b: Point, c: Point) -> Circle:
    excess = (a - b).length + (a - c).length - (b - c).length
    for end in (b, c):
        # The two sides are produced to where the circle touches them, half the perimeter from their vertex.
        context.show(segment_between(end, a + (end - a) * ((excess / 2 + (b - c).length) / (end - a).length)))
    return Circle(excenter(context, a, b, c), abs(turn(a, b, c)) / excess)


@word("arc", "the arc[|s] {joined} // the arc from {0} through {1} to {2}", "弧{joined} // 从{0}经{1}到{2}的弧")
def arc(context: Context, start: Point, through: Point, stop: Point) -> Arc:
    circle = circumcircle(context, start, through, stop)
    return Arc(circle.center, circle.radius, start, through, stop)
