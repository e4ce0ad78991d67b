"""Words for a polygon or a circle that lies inside or outside another. They may touch."""

from collections.abc import Sequence

from pipeline import plain
from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import Term
from pipeline.model.context import Context
from pipeline.model.objects import ORIGIN, Circle, Point, Polygon, Segment, turn, unnamed
from pipeline.model.outlines import signed_area
from pipeline.model.relations import Claim, not_negative, positive
from pipeline.model.vocabulary.incidence import is_known_on
from pipeline.model.vocabulary.order import convexity, inside, outside
from pipeline.model.vocabulary.table import means, word


@word("outside", "{0} [lies|lie] outside {1}", "{0}在{1}的外侧", chinese_name="外侧")
@means(plain.polygon_outside, exists=lambda polygon, _: plain.convex(*polygon.vertices))
def polygon_outside(context: Context, polygon: Polygon, shape: Polygon | Circle) -> Claim:
    """The first is convex. On a side or a chord of the second, it lies beyond that; otherwise they do not overlap."""
    _need_convex(context, polygon)
    if isinstance(shape, Polygon):
        if (alike := _on_one_side(polygon, shape)) is not None:
            return positive(-alike)
        return all_of(_misses_sides(polygon, shape), outside(context, _middle(polygon), shape))
    for side in polygon.sides:
        if is_known_on(context, side.origin, shape) and is_known_on(context, side.end, shape):
            return positive(-side.side(shape.center) * signed_area(polygon))
    return circle_outside_polygon(context, shape, polygon)


@word("inside", "{0} [lies|lie] inside {1}", "{0}在{1}的内侧", chinese_name="内侧")
@means(plain.polygon_inside, exists=lambda polygon, _: plain.convex(*polygon.vertices))
def polygon_inside(context: Context, polygon: Polygon, shape: Polygon | Circle) -> Claim:
    """The first is convex. On a side of the second, it lies to the inner side of that; otherwise wholly within."""
    _need_convex(context, polygon)
    if isinstance(shape, Circle):
        return not_negative(*(-shape.power(p) for p in polygon.vertices if not is_known_on(context, p, shape)))
    if (alike := _on_one_side(polygon, shape)) is not None:
        return positive(alike)
    return all_of(_misses_sides(polygon, shape), inside(context, _middle(polygon), shape))


@word("outside", "{0} [lies|lie] outside {1}", "{0}在{1}的外部", chinese_name="外部")
@means(lambda circle, polygon: plain.clears(circle, polygon) & plain.outside(circle.center, polygon))
def circle_outside_polygon(context: Context, circle: Circle, polygon: Polygon) -> Claim:
    return all_of(_clears(context, circle, polygon.sides), outside(context, circle.center, polygon))


@word("inside", "{0} [lies|lie] inside {1}", "{0}在{1}的内部", chinese_name="内部")
@means(lambda circle, polygon: plain.clears(circle, polygon) & plain.inside(circle.center, polygon))
def circle_inside_polygon(context: Context, circle: Circle, polygon: Polygon) -> Claim:
    return all_of(_clears(context, circle, polygon.sides), inside(context, circle.center, polygon))


def _need_convex(context: Context, polygon: Polygon) -> None:
    context.need(convexity(polygon.vertices), "only a convex polygon can be put inside or outside another shape")


def _middle(polygon: Polygon) -> Point:
    return sum(polygon.vertices, ORIGIN) / len(polygon.vertices)


def _on_one_side(polygon: Polygon, other: Polygon) -> Term | None:
    """A term that is positive if both lie to one side of a side that they share; None if they share none."""
    for ours in polygon.sides:
        for theirs in other.sides:
            ends = unnamed(ours.origin), unnamed(ours.end)
            if (unnamed(theirs.origin), unnamed(theirs.end)) in (ends, ends[::-1]):
                return turn(*polygon.vertices[:3]) * signed_area(other) * (1 if unnamed(theirs.end) == ends[1] else -1)
    return None


def _misses_sides(convex: Polygon, other: Polygon) -> Claim:
    """That no side of the other enters the convex polygon: the line of that side, or of one of its own, parts them."""
    sense, parted = turn(*convex.vertices[:3]), []
    for side in other.sides:
        beyond = (not_negative(*(-own.side(end) * sense for end in (side.origin, side.end))) for own in convex.sides)
        beside = (not_negative(*(way * side.side(vertex) for vertex in convex.vertices)) for way in (1, -1))
        parted.append(some_of(*beyond, all_of(positive(side.direction.norm2), some_of(*beside))))
    return all_of(*parted)


def _clears(context: Context, circle: Circle, sides: Sequence[Segment]) -> Claim:
    """That no side enters the circle."""
    claims = []
    for side in (side for side in sides if not context.are_tangent(side, circle)):
        ahead, behind = ((circle.center - end).dot(side.direction) for end in (side.origin, side.end))
        is_far = not_negative(side.side(circle.center) ** 2 - circle.radius**2 * side.direction.norm2)
        ends_are_out = not_negative(circle.power(side.origin), circle.power(side.end))
        claims.append(all_of(ends_are_out, some_of(is_far, not_negative(-ahead), not_negative(behind))))
    return all_of(*claims)
