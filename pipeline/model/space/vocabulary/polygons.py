"""Words for polygons and their shapes. Each kind of polygon is flat."""

from collections.abc import Sequence
from itertools import combinations

from msgspec.structs import replace

from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import ZERO, Term, as_term, cos, sin
from pipeline.model.context import Refused
from pipeline.model.figure_keys import figure_key
from pipeline.model.objects import Point, Polygon
from pipeline.model.relations import Claim, apart, coincide, nonzero, positive, zero
from pipeline.model.space.conditions import (
    in_affine_chart,
    is_flat_ring,
    is_similar_to,
    is_triangle,
    multiple,
    note_flat,
    turns_one_way,
)
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import SpacePoint
from pipeline.model.space.vocabulary.table import like, reuse
from pipeline.model.vocabulary import order, polygons, shapes
from pipeline.model.vocabulary.table import means
from pipeline.plain import UNDECIDED, equal, every, less, some
from pipeline.plain import space as plain

reuse(shapes.triangle, lambda *ring: plain.Polygon3(ring), plain.is_triangle)
reuse(shapes.polygon, lambda *ring: plain.Polygon3(ring))
reuse(shapes.congruent_segments, lambda first, second: equal(abs(first.direction), abs(second.direction)))


def note_convex(context: SpatialContext, *ring: Point) -> None:
    """Record that the condition being read, if it is imposed, makes the points a convex polygon."""
    context.note_general_position(*ring)
    note_flat(context, *ring)
    if context.use == "imposed":
        context.convex.add(figure_key(Polygon(ring)))


def _shaped(context: SpatialContext, ring: Sequence[Point], *claims: Claim) -> Claim:
    context.show(Polygon(tuple(ring)))
    note_convex(context, *ring)
    return all_of(*claims)


@like(order.convex)
@means(plain.convex)
def convex(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    ring = (a, b, c, *more)
    return _shaped(context, ring, is_flat_ring(context, ring), turns_one_way(ring))


@like(polygons.concave)
@means(lambda *ring: plain.coplanar(*ring) & ~plain.convex(*ring) & UNDECIDED)
def concave(context: SpatialContext, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Claim:
    ring = (a, b, c, d, *more)
    context.show(Polygon(ring))
    return all_of(is_flat_ring(context, ring), is_concave(context, ring))


def is_concave(context: SpatialContext, ring: Sequence[Point]) -> Claim:
    """The condition that coplanar points go round a concave polygon."""
    return polygons.concave(replace(context, mentions=[]), *(in_affine_chart(ring, vertex) for vertex in ring))


def is_regular(context: SpatialContext, ring: Sequence[Point]) -> Claim:
    turns = [as_term(360 * number) / len(ring) for number in range(len(ring))]
    claim = is_similar_to(context, ring, [SpacePoint(cos(turn), sin(turn), ZERO) for turn in turns])
    note_convex(context, *ring)
    return claim


@like(shapes.regular)
@means(plain.regular)
def regular(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    return _shaped(context, (a, b, c, *more), is_regular(context, (a, b, c, *more)))


@like(shapes.equilateral)
@means(plain.regular)
def equilateral(context: SpatialContext, a: Point, b: Point, c: Point) -> Claim:
    shapes.mark_equal_sides(context, a, b, c)
    return regular(context, a, b, c)


@like(shapes.square)
@means(plain.regular)
def square(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    return regular(context, a, b, c, d)


@like(shapes.isosceles)
@means(lambda apex, b, c: plain.is_triangle(apex, b, c) & plain.is_equidistant(apex, (b, c)))
def isosceles(context: SpatialContext, apex: Point, b: Point, c: Point) -> Claim:
    context.mark("length", (apex, b), (apex, c))
    return _shaped(context, (apex, b, c), zero((b - apex).norm2 - (c - apex).norm2), is_triangle(context, apex, b, c))


@like(polygons.scalene)
@means(lambda *ring: plain.is_triangle(*ring) & every(~equal(*pair) for pair in combinations(plain.lengths(*ring), 2)))
def scalene(context: SpatialContext, a: Point, b: Point, c: Point) -> Claim:
    unequal = (nonzero(s.direction.norm2 - t.direction.norm2) for s, t in combinations(Polygon((a, b, c)).sides, 2))
    return _shaped(context, (a, b, c), is_triangle(context, a, b, c), *unequal)


reuse(order.acute, lambda *ring: plain.is_triangle(*ring) & every(less(each, 90) for each in plain.angles(*ring)))


@like(order.obtuse)
@means(lambda *ring: plain.is_triangle(*ring) & some(less(90, each) for each in plain.angles(*ring)))
def obtuse(context: SpatialContext, a: Point, b: Point, c: Point) -> Claim:
    wide = some_of(*(positive(-cosine) for cosine in order.corner_products(a, b, c)))
    return _shaped(context, (a, b, c), is_triangle(context, a, b, c), wide)


def is_parallelogram(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    claim = all_of(coincide(a + c, b + d), is_triangle(context, *context.earliest_first((a, b, c, d))[:3]))
    note_convex(context, a, b, c, d)
    return claim


@like(shapes.parallelogram)
@means(plain.parallelogram)
def parallelogram(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    return _shaped(context, (a, b, c, d), is_parallelogram(context, a, b, c, d))


@like(shapes.rectangle)
@means(plain.rectangle)
def rectangle(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    u, v = shapes.first_corner(context, a, b, c, d)
    return all_of(zero(u.dot(v)), parallelogram(context, a, b, c, d))


@like(shapes.rhombus)
@means(lambda *ring: plain.convex(*ring) & equal(*plain.lengths(*ring)))
def rhombus(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    u, v = shapes.first_corner(context, a, b, c, d)
    shapes.mark_equal_sides(context, a, b, c, d)
    return all_of(zero(u.norm2 - v.norm2), parallelogram(context, a, b, c, d))


@like(shapes.trapezoid)
@means(plain.trapezoid)
def trapezoid(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    spanning = is_triangle(context, a, b, c)
    level, ratio = multiple(context, c - d, b - a)
    context.mark("parallel", (a, b), (d, c))
    return _shaped(context, (a, b, c, d), spanning, level, positive(ratio), nonzero(ratio - 1))


@like(shapes.isosceles_trapezoid)
@means(lambda a, b, c, d: plain.trapezoid(a, b, c, d) & equal(abs(d - a), abs(c - b)))
def isosceles_trapezoid(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    context.mark("length", (a, d), (b, c))
    return all_of(trapezoid(context, a, b, c, d), zero((b - a).dot(c + d - a - b)))


@like(shapes.kite)
@means(lambda a, b, c, d: plain.convex(a, b, c, d) & plain.is_equidistant(a, (b, d)) & plain.is_equidistant(c, (b, d)))
def kite(context: SpatialContext, a: Point, b: Point, c: Point, d: Point) -> Claim:
    context.mark("length", (a, b), (a, d))
    context.mark("length", (c, b), (c, d))
    axis = c - a
    mirrored = coincide((b + d - a * 2) * axis.norm2, axis * (2 * axis.dot(b - a)))
    within = positive(axis.dot(b - a), axis.dot(c - b))
    return _shaped(context, (a, b, c, d), is_triangle(context, a, b, c), mirrored, within)


def _squares(first: Polygon, second: Polygon) -> list[tuple[Term, Term]]:
    """The squares of corresponding distances."""
    if len(first.vertices) != len(second.vertices):
        raise Refused("the two polygons have different numbers of vertices")
    pairs = combinations(zip(first.vertices, second.vertices, strict=True), 2)
    return [((a - b).norm2, (c - d).norm2) for (a, c), (b, d) in pairs]


def _have_sides(*both: Polygon) -> Claim:
    return all_of(*(apart(side.origin, side.end) for polygon in both for side in polygon.sides))


@like(shapes.similar)
@means(lambda first, second: equal(*plain.in_proportion(first.vertices, second.vertices)))
def similar(_: SpatialContext, first: Polygon, second: Polygon) -> Claim:
    (ours, theirs), *others = _squares(first, second)
    return all_of(_have_sides(first, second), zero(*(p * theirs - q * ours for p, q in others)))


@like(shapes.congruent_polygons)
@means(
    lambda first, second: every(
        equal(each, 1 + 0 * each) for each in plain.in_proportion(first.vertices, second.vertices)
    )
)
def congruent(_: SpatialContext, first: Polygon, second: Polygon) -> Claim:
    return all_of(_have_sides(first), zero(*(p - q for p, q in _squares(first, second))))
