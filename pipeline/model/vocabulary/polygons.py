"""Words for polygons of any number of sides, and for the circles that belong to them."""

from collections.abc import Sequence
from itertools import combinations

from pipeline import plain
from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import ONE, ZERO, Term, cos, sin
from pipeline.model.context import Context, Refused
from pipeline.model.objects import ORIGIN, Circle, Line, Point, Polygon, Segment, joining, segment_between, turn
from pipeline.model.relations import Claim, coincide, nonzero, positive, zero
from pipeline.model.vocabulary.circles import circumcircle, incircle
from pipeline.model.vocabulary.incidence import lies_on
from pipeline.model.vocabulary.order import convex
from pipeline.model.vocabulary.points import intersect
from pipeline.model.vocabulary.shapes import regular, triangle
from pipeline.model.vocabulary.table import means, shape_word, word

MOST_SIDES = 360


@shape_word("scalene", "a scalene triangle", "scalene triangles", "不等边三角形")
@means(plain.scalene)
def scalene(context: Context, a: Point, b: Point, c: Point) -> Claim:
    shape = Polygon((a, b, c))
    context.show(shape)
    context.note_general_position(a, b, c)
    unequal = (nonzero(s.direction.norm2 - t.direction.norm2) for s, t in combinations(shape.sides, 2))
    return all_of(nonzero(turn(a, b, c)), *unequal)


@shape_word("concave", "a concave {polygon}", "", "凹{polygon}", subject="{joined}", chinese_name="凹")
@means(plain.concave)
def concave(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Claim:
    """Its sides do not cross, and it has a reflex angle."""
    ring = (a, b, c, d, *more)
    shape = Polygon(ring)
    context.show(shape)
    first, *others = turns = [turn(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring))]
    pairs = combinations(enumerate(shape.sides), 2)
    simple = (_disjoint(s, t) for (i, s), (j, t) in pairs if 1 < j - i < len(ring) - 1)
    return all_of(*map(nonzero, turns), some_of(*(positive(-first * other) for other in others)), *simple)


def _disjoint(first: Segment, second: Segment) -> Claim:
    ends = second.origin, second.end
    return some_of(
        positive(first.side(second.origin) * first.side(second.end)),
        positive(second.side(first.origin) * second.side(first.end)),
        positive(*(first.direction.dot(end - first.end) for end in ends)),
        positive(*(first.direction.dot(first.origin - end) for end in ends)),
    )


@shape_word("tangential", "a tangential {polygon}", "", "圆外切{polygon}", subject="{joined}", chinese_name="有内切圆")
@means(plain.tangential)
def tangential(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Claim:
    """Convex, with a circle that touches every side."""
    ring = (a, b, c, d, *more)
    return all_of(convex(context, *ring), _touches_all_sides(context, ring))


def _touches_all_sides(context: Context, ring: Sequence[Point]) -> Claim:
    """That a convex polygon has an incircle."""
    if len(ring) == 4:
        # Pitot's theorem, and its converse.
        first, second, third, fourth = (side.norm for side in Polygon(tuple(ring)).sides)
        return zero(first + third - second - fourth)
    # Three sides give the circle. Each further side is the mirror image of the last in the line to its centre.
    ring = _from_earliest(context, ring)
    centre, claims = _bisectors_meet(*ring[:4]), []
    for i in (0, *range(3, len(ring) - 1)):
        before, after, spoke = (point - ring[i] for point in (ring[i - 1], ring[i + 1], centre))
        halves = before.times(after).cross(spoke.times(spoke))
        claims.append(all_of(zero(halves), positive(before.cross(spoke) * spoke.cross(after))))
    return all_of(*claims)


def _from_earliest(context: Context, ring: Sequence[Point]) -> Sequence[Point]:
    """The same ring, from the four vertices in a row that are known soonest."""
    turned = [(*ring[i:], *ring[:i]) for i in range(len(ring))]
    return min(turned, key=lambda each: context.rank(term for point in each[:4] for term in point.coordinates))


def _bisectors_meet(before: Point, a: Point, b: Point, after: Point) -> Point:
    """Where the bisectors of a convex polygon's angles at a and b meet."""
    along = (b - a) / (b - a).length
    first, second = along + (before - a) / (before - a).length, (after - b) / (after - b).length - along
    return a + first * ((b - a).cross(second) / first.cross(second))


@word("incircle", "the incircle[|s] of {joined}", "{figure}的内切圆", chinese_name="内切圆")
@means(plain.polygon_incircle, exists=plain.tangential)
def polygon_incircle(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Circle:
    """The polygon must be `tangential`."""
    ring = (a, b, c, d, *more)
    context.need(tangential(context, *ring), "the polygon must be convex, with a circle that touches every side")
    ring = tuple(_from_earliest(context, ring))
    centre, side = _bisectors_meet(*ring[:4]), joining(*ring[1:3])
    circle = Circle(centre, abs(side.side(centre)) / side.norm)
    for each in Polygon(ring).sides:
        context.imply("tangent", each.whole, circle)
    return circle


@word("incenter", "the incentre[|s] of {joined}", "{figure}的内心", chinese_name="内心")
@means(lambda *ring: plain.polygon_incircle(*ring).center, exists=plain.tangential)
def polygon_incenter(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Point:
    return polygon_incircle(context, a, b, c, d, *more).center


@word(
    "circumcircle",
    "the circumcircle[|s] of {joined} // the circle through {all}",
    "{figure}的外接圆 // 过{all}的圆",
    chinese_name="外接圆",
)
@means(lambda *ring: plain.circumcircle(*ring[:3]), exists=plain.has_circumcircle)
def polygon_circumcircle(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Circle:
    """The points must be `concyclic`."""
    circle = circumcircle(context, a, b, c)
    context.need(all_of(*(lies_on(point, circle) for point in (d, *more))), "all the vertices must be on one circle")
    return context.through(circle, d, *more)


@word("circumcenter", "the circumcentre[|s] of {joined}", "{figure}的外心", chinese_name="外心")
@means(lambda *ring: plain.circumcircle(*ring[:3]).center, exists=plain.has_circumcircle)
def polygon_circumcenter(context: Context, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Point:
    return polygon_circumcircle(context, a, b, c, d, *more).center


@word("inradius", "the [inradius|inradii] of {joined}", "{figure}的内切圆半径", chinese_name="内切圆半径", dimension=1)
@means(lambda *ring: plain.polygon_incircle(*ring).radius, exists=plain.tangential)
def inradius(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Term:
    return (polygon_incircle if more else incircle)(context, a, b, c, *more).radius


@word(
    "circumradius",
    "the [circumradius|circumradii] of {joined}",
    "{figure}的外接圆半径",
    chinese_name="外接圆半径",
    dimension=1,
)
@means(lambda *ring: plain.circumcircle(*ring[:3]).radius, exists=plain.has_circumcircle)
def circumradius(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Term:
    return (polygon_circumcircle if more else circumcircle)(context, a, b, c, *more).radius


@word("center", "the centre[|s] of {joined}", "{figure}的中心", chinese_name="中心")
@means(plain.mean, exists=plain.has_middle)
def polygon_center(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Point:
    """With an even number of vertices it must be symmetric about a point, and with an odd number `regular`."""
    ring = (a, b, c, *more)
    half, is_odd = divmod(len(ring), 2)
    if is_odd:
        context.need(
            regular(context, *ring), "a polygon with an odd number of sides has a centre only if it is regular"
        )
        centre = sum(ring, ORIGIN) / len(ring)
        for vertex in ring[1:]:
            context.imply("congruent", segment_between(centre, a), segment_between(centre, vertex))
        return centre
    centre = (a + ring[half]) / 2
    opposite = [segment_between(*pair) for pair in zip(ring[:half], ring[half:], strict=True)]
    halved = (coincide(each.origin + each.end, centre * 2) for each in opposite[1:])
    context.need(all_of(*halved), "only a polygon that is symmetric about a point has a centre; see `centroid`")
    for each in opposite:
        context.imply("on", centre, each)
        context.imply("congruent", segment_between(each.origin, centre), segment_between(centre, each.end))
    return centre


@word("triangle", "the triangle formed by {all}", "{all}围成的三角形", chinese_name="三角形")
@means(plain.triangle_of_lines, exists=plain.form_a_triangle)
def triangle_of_lines(context: Context, first: Line, second: Line, third: Line) -> Polygon:
    """Each vertex is opposite the line in the same place."""
    pairs = ((second, third), (third, first), (first, second))
    return triangle(context, *(intersect(context, one.whole, other.whole) for one, other in pairs))


@word(
    "regular_polygon",
    "the regular polygon with {2} sides, centre {0} and a vertex at {1}",
    "以{0}为中心、{1}为顶点的正{2}边形",
    chinese_name="正多边形",
)
@means(plain.regular_about, exists=lambda center, vertex, _: plain.distinct(center, vertex))
def regular_about(context: Context, center: Point, vertex: Point, count: Term) -> Polygon:
    """Its vertices run counterclockwise."""
    context.need_apart(center, vertex, "a radius must be positive")
    return Polygon(tuple(center + (vertex - center).times(unit) for unit in _roots_of_unity(count)))


@word("regular_polygon", "the regular polygon with {1} sides on {0}", "以{0}为边的正{1}边形", chinese_name="正多边形")
@means(plain.regular_on)
def regular_on(_: Context, side: Segment, count: Term) -> Polygon:
    """It starts with that side, and lies to the left of it."""
    first, second, *others = _roots_of_unity(count)
    step = side.direction.times((second - first).conjugate) / (second - first).norm2
    return Polygon((side.origin, side.end, *(side.origin + (unit - first).times(step) for unit in others)))


@word("regular_polygon", "a regular polygon with {0} sides", "正{0}边形", chinese_name="正多边形")
@means(lambda count: plain.regular_on(plain.UNIT_SEGMENT, count))
def regular_polygon(context: Context, count: Term) -> Polygon:
    """Its first side runs from (0, 0) to (1, 0)."""
    context.uses_coordinates = True
    return regular_on(context, segment_between(ORIGIN, Point(ONE, ZERO)), count)


def _roots_of_unity(count: Term) -> list[Point]:
    if count.op != "const" or count.value.denominator != 1 or not 3 <= count.value <= MOST_SIDES:
        raise Refused(f"the number of sides must be a fixed whole number from 3 to {MOST_SIDES}")
    return [Point(cos(360 * i / count), sin(360 * i / count)) for i in range(count.value.numerator)]
