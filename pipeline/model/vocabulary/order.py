"""Words for order, all strict, and for the size of an angle."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from pipeline import plain
from pipeline.algebra.logic import all_of, negation, some_of
from pipeline.algebra.terms import Term, as_term
from pipeline.model.angles import compare_angles
from pipeline.model.context import Context
from pipeline.model.equalities import mark_equal_angles
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Curve,
    Line,
    Outline,
    Point,
    Polygon,
    Ray,
    Region,
    Sector,
    Segment,
    segment_between,
    turn,
)
from pipeline.model.outlines import arc_middle, encloses
from pipeline.model.relations import Claim, nonzero, positive, zero
from pipeline.model.similarities import region_at
from pipeline.model.vocabulary.curves import conic_determinants
from pipeline.model.vocabulary.incidence import is_known_on, lies_on
from pipeline.model.vocabulary.table import means, shape_word, word

Area = Circle | Polygon | Outline | Combination | Curve | Region


@word("between", "{1} lies between {0} and {2}", "{1}在{0}与{2}之间", chinese_name="之间")
@means(plain.between)
def between(context: Context, a: Point, point: Point, b: Point) -> Claim:
    context.show(segment_between(a, b))
    if context.use == "imposed":
        context.incidences[point].add(segment_between(a, b))
    for pair in combinations((a, point, b), 2):
        context.note_general_position(*pair)
    return all_of(zero(turn(a, b, point)), positive((point - a).dot(b - a), (b - point).dot(b - a)))


@word("in_order", "{rest} lie in this order on {0:full}", "{rest}依次在{0:full}上", chinese_name="依次排列")
@means(plain.in_order)
def in_order(context: Context, path: Line | Circle, a: Point, b: Point, *more: Point) -> Claim:
    """Written `point A, B, C on k in order`. A segment, ray or arc is read from its start, and any other either way."""
    points = (a, b, *more)
    placed = [lies_on(point, path) for point in points if not is_known_on(context, point, path)]
    context.show(path, *points)
    if isinstance(path, Line):
        steps = [(q - p).dot(path.direction) for p, q in pairwise(points)]
        if isinstance(path, Segment | Ray):
            return all_of(*placed, positive(*steps))
    elif isinstance(path, Arc):
        # Seen from the middle of the rest of the circle, the arc is swept in one direction.
        eye, sense = path.center * 2 - arc_middle(path), turn(path.start, path.through, path.stop)
        return all_of(*placed, positive(*(turn(eye, p, q) * sense for p, q in pairwise(points))))
    else:
        context.note_general_position(*points)
        steps = [turn(a, p, q) for p, q in pairwise(points[1:])] or [(b - a).norm2]
    return all_of(*placed, positive(*(steps[0] * step for step in steps[1:])) if steps[1:] else nonzero(steps[0]))


@word("inside", "{0} [lies|lie] inside {1:full}", "{0}在{1}的内部", chinese_name="内部")
@means(plain.inside)
def inside(context: Context, point: Point, shape: Area) -> Claim:
    """A semicircle stands for half a disc, and any other arc for its whole circle."""
    match shape:
        case Region():
            return region_at(shape, point)
        case Combination(operator, parts):
            first, *others = parts
            tests = ((outside if operator == "minus" else inside)(context, point, part) for part in others)
            return (some_of if operator == "or" else all_of)(inside(context, point, first), *tests)
        case Outline(edges) | Polygon(sides=edges) if not _has_depths(shape):
            return all_of(encloses(edges, point), negation(lies_on(point, shape)))
    return positive(*_depths(point, shape))


@word("outside", "{0} [lies|lie] outside {1:full}", "{0}在{1}的外部", chinese_name="外部")
@means(plain.outside)
def outside(context: Context, point: Point, shape: Area) -> Claim:
    match shape:
        case Region():
            return negation(region_at(shape, point))
        case Combination(operator, parts):
            first, *others = parts
            tests = ((inside if operator == "minus" else outside)(context, point, part) for part in others)
            return (all_of if operator == "or" else some_of)(outside(context, point, first), *tests)
        case Outline(edges) | Polygon(sides=edges) if not _has_depths(shape):
            return negation(some_of(encloses(edges, point), lies_on(point, shape)))
        case Polygon(vertices):
            context.need_triangle(*vertices)
    return some_of(*(positive(-depth) for depth in _depths(point, shape)))


def _has_depths(shape: Polygon | Outline) -> bool:
    if isinstance(shape, Polygon):
        return len(shape.vertices) == 3
    return isinstance(shape, CircularSegment) or (isinstance(shape, Sector) and shape.arc.extent == "minor")


def _depths(point: Point, shape: Circle | Polygon | Outline | Curve) -> list[Term]:
    """Terms that are all positive inside a circle or a piece of one, a triangle, or a conic (where its foci are)."""
    match shape:
        case Sector(arc=arc):
            sense = turn(arc.center, arc.start, arc.stop)
            wedge = turn(arc.center, arc.start, point) * sense, turn(arc.center, point, arc.stop) * sense
            return [-arc.power(point), *wedge]
        case CircularSegment(arc=arc) | (Arc(extent="half") as arc):
            return [-arc.power(point), turn(arc.start, arc.stop, point) * turn(arc.start, arc.stop, arc.through)]
    assert not isinstance(shape, Outline)
    if isinstance(shape, Circle):
        return [-shape.power(point)]
    if isinstance(shape, Polygon):
        return [side.side(point) * turn(*shape.vertices) for side in shape.sides]
    return [shape.at(point) * conic_determinants(shape, "an inside")[1]]


@word("inside", "{0} [lies|lie] inside {1}", "{0}内含于{1}", chinese_name="内含于")
@means(lambda inner, outer: plain.less(abs(inner.center - outer.center) + inner.radius, outer.radius))
def circle_inside(_: Context, inner: Circle, outer: Circle) -> Claim:
    gap = outer.radius - inner.radius
    return positive(gap, gap * gap - (inner.center - outer.center).norm2)


@word("outside", "{0} [lies|lie] outside {1}", "{0}与{1}外离", chinese_name="外离")
@means(lambda first, second: plain.less(first.radius + second.radius, abs(first.center - second.center)))
def circle_outside(_: Context, first: Circle, second: Circle) -> Claim:
    return positive((first.center - second.center).norm2 - (first.radius + second.radius) ** 2)


@word("same_side", "{0} lies on the same side of {2} as {1}", "{0}与{1}在{2}的同侧", chinese_name="同侧")
@means(plain.same_side)
def same_side(_: Context, p: Point, q: Point, line: Line) -> Claim:
    return positive(line.side(p) * line.side(q))


@word("opposite_sides", "{0} and {1} are on opposite sides of {2}", "{0}与{1}在{2}的异侧", chinese_name="异侧")
@means(plain.opposite_sides)
def opposite_sides(_: Context, p: Point, q: Point, line: Line) -> Claim:
    return positive(-line.side(p) * line.side(q))


@word(
    "counterclockwise anticlockwise",
    "{all} are in counterclockwise order",
    "{all}按逆时针方向排列",
    chinese_name="按逆时针方向排列",
)
@means(lambda *ring: plain.positive(plain.signed_area(*ring)))
def counterclockwise(context: Context, a: Point, b: Point, c: Point) -> Claim:
    context.note_general_position(a, b, c)
    return positive(turn(a, b, c))


@word("clockwise", "{all} are in clockwise order", "{all}按顺时针方向排列", chinese_name="按顺时针方向排列")
@means(lambda *ring: plain.positive(-plain.signed_area(*ring)))
def clockwise(context: Context, a: Point, b: Point, c: Point) -> Claim:
    context.note_general_position(a, b, c)
    return positive(-turn(a, b, c))


def corner_products(a: Point, b: Point, c: Point) -> list[Term]:
    """The scalar product of the sides at each vertex, which is positive where the angle is acute."""
    return [(b - a).dot(c - a), (a - b).dot(c - b), (a - c).dot(b - c)]


@shape_word("acute", "an acute triangle", "acute triangles", "锐角三角形")
@means(lambda *ring: plain.is_triangle(*ring) & plain.every(map(plain.is_acute, plain.angles(*ring))))
def acute(context: Context, a: Point, b: Point, c: Point) -> Claim:
    context.show(Polygon((a, b, c)))
    context.note_general_position(a, b, c)
    return positive(*corner_products(a, b, c))


@shape_word("obtuse", "an obtuse triangle", "obtuse triangles", "钝角三角形")
@means(lambda *ring: plain.is_triangle(*ring) & plain.some(map(plain.is_obtuse, plain.angles(*ring))))
def obtuse(context: Context, a: Point, b: Point, c: Point) -> Claim:
    context.show(Polygon((a, b, c)))
    context.note_general_position(a, b, c)
    return all_of(nonzero(turn(a, b, c)), some_of(*(positive(-cosine) for cosine in corner_products(a, b, c))))


def _strictly_from(context: Context, angle: Angle, low: int) -> Claim:
    above = compare_angles(context, angle, ">", Angle(offset=as_term(low)))
    return all_of(above, compare_angles(context, angle, "<", Angle(offset=as_term(low + 90))))


@word("acute", "{0} [is|are] acute", "{0}是锐角", chinese_name="锐角")
@means(plain.is_acute)
def acute_angle(context: Context, angle: Angle) -> Claim:
    return _strictly_from(context, angle, 0)


@word("obtuse", "{0} [is|are] obtuse", "{0}是钝角", chinese_name="钝角")
@means(plain.is_obtuse)
def obtuse_angle(context: Context, angle: Angle) -> Claim:
    return _strictly_from(context, angle, 90)


@word("right", "{0} [is a|are] right angle[|s]", "{0}是直角", chinese_name="直角")
@means(plain.is_right)
def right_angle(context: Context, angle: Angle) -> Claim:
    quarter_turn = Angle(offset=as_term(90))
    mark_equal_angles(context, angle, quarter_turn)
    return compare_angles(context, angle, "=", quarter_turn)


@shape_word("convex", "a triangle", "triangles", "三角形", subject="{joined}", chinese_name="凸")
@means(plain.is_triangle)
def convex_triangle(context: Context, a: Point, b: Point, c: Point) -> Claim:
    context.show(Polygon((a, b, c)))
    context.note_general_position(a, b, c)
    return nonzero(turn(a, b, c))


@shape_word("convex", "a convex {polygon}", "", "凸{polygon}", subject="{joined}", chinese_name="凸")
@means(plain.convex)
def convex(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Claim:
    ring = (a, b, c, d, *more)
    context.show(Polygon(ring))
    context.note_general_position(*ring)
    return convexity(ring)


def convexity(ring: Sequence[Point]) -> Claim:
    """The condition that the points go round a convex polygon."""
    a, b, c = ring[:3]
    if len(ring) == 3:
        return nonzero(turn(a, b, c))
    turns = [turn(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring)) if i != 2]
    # A star also turns one way at each vertex; seen from one vertex, its others are out of order.
    fan = [turn(a, p, q) for p, q in pairwise(ring[2:-1])] + [turn(a, b, p) for p in ring[3:-1]]
    return positive(*(turn(a, b, c) * other for other in turns + fan))
