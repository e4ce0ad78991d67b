"""Words for incidence and direction."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

from pipeline import plain
from pipeline.algebra.determinant import determinant
from pipeline.algebra.logic import all_of, negation, some_of
from pipeline.algebra.terms import ZERO, Term, total
from pipeline.model.context import Context
from pipeline.model.objects import (
    ANYWHERE,
    Arc,
    Circle,
    Curve,
    Graph,
    Line,
    Outline,
    Point,
    Polygon,
    Ray,
    Segment,
    Stroke,
    joining,
    terms_in,
    turn,
    unnamed,
    variables_in,
)
from pipeline.model.relations import TRUE, Claim, always_zero, nonzero, not_negative, zero
from pipeline.model.substitution import Substitution
from pipeline.model.vocabulary.table import means, word

# Beyond so many, one Gram determinant says the same in a higher degree.
_MOST_MINORS = 60


def value_at(point: Point, shape: Line | Circle | Curve | Graph) -> Term:
    """The left side of the shape's equation."""
    if isinstance(shape, Line):
        return shape.side(point)
    return shape.power(point) if isinstance(shape, Circle) else shape.at(point)


def within_ends(point: Point, shape: Stroke) -> Claim:
    """The condition that a point of the whole line or circle is on the segment, ray or arc, or in a graph's domain."""
    match shape:
        case Segment(origin, direction, end):
            return not_negative((point - origin).dot(direction), (end - point).dot(direction))
        case Ray(origin, direction):
            return not_negative((point - origin).dot(direction))
        case Arc(start=start, through=through, stop=stop):
            return not_negative(turn(start, stop, point) * turn(start, stop, through))
        case Graph():
            return Substitution({ANYWHERE.x: shape.place(point).x})(shape.domain)
    return TRUE


def lies_on(point: Point, shape: Stroke) -> Claim:
    if isinstance(shape, Polygon):
        return some_of(*(_on_side(point, side) for side in shape.sides))
    if isinstance(shape, Outline):
        return some_of(*(lies_on(point, e) if isinstance(e, Arc) else _on_side(point, e) for e in shape.edges))
    return all_of(zero(value_at(point, shape)), within_ends(point, shape))


def _on_side(point: Point, side: Segment) -> Claim:
    """As `lies_on`, but right for a side of no length too."""
    return all_of(zero(side.side(point)), not_negative((point - side.origin).dot(side.end - point)))


def is_known_on(context: Context, point: Point, shape: Line | Circle | Curve | Graph) -> bool:
    """Whether the spec states that the point is on the shape, or it is so by the way both were made."""
    if isinstance(shape, Graph) and shape.at(unnamed(point)) is ZERO:
        # The function may have no value at the place that `always_zero` tries.
        return True
    return shape in context.incidences[point] or always_zero(value_at(point, shape))


def two_points(line: Line) -> tuple[Point, Point]:
    return line.origin, line.end or line.origin + line.direction


@word("on", "{0} [lies|lie] on {1:full}", "{0}在{1:full}上", "{0} ∈ {1:full}", chinese_name="位于")
@means(plain.on)
def on(context: Context, point: Point, shape: Stroke) -> Claim:
    if context.use == "imposed":
        context.incidences[point].add(shape)
    context.show(point, shape)
    if context.use == "imposed" and type(shape) is Circle and (line := _tangent_through(context, point, shape)):
        # The line meets the circle twice over, and only at the foot of the radius.
        return zero((point - shape.center).dot(line.direction))
    return lies_on(point, shape)


def _tangent_through(context: Context, point: Point, circle: Circle) -> Line | None:
    """The one tangent that the point is known to be on, unless that is made with the point."""
    lines = (each for each in context.incidences[point] if isinstance(each, Line))
    found = [line for line in lines if context.are_tangent(line, circle) and not point.variables <= variables_in(line)]
    return found[0] if len(found) == 1 else None


@word("collinear", "{all} are collinear", "{all}共线", chinese_name="共线")
@means(plain.collinear)
def collinear(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    first, second, *rest = context.earliest_first((a, b, c, *more))
    context.show(joining(first, second), a, b, c, *more)
    claim = zero(*(turn(first, second, point) for point in rest))
    if not more or context.in_general_position(first, second):
        return claim
    return context.with_consequences(claim, _dependent([(point - first).coordinates for point in rest]))


@word("concyclic cyclic", "{all} are concyclic", "{all}共圆", chinese_name="共圆")
@means(plain.concyclic)
def concyclic(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    """Just one circle passes through them all, so at least three of them differ."""
    first, second, third, *rest = context.earliest_first((a, b, c, *more))
    u, v = second - first, third - first
    area, towards = u.cross(v), (v * u.norm2 - u * v.norm2).normal * -1
    radius = towards / (2 * area)
    context.show(Circle(first + radius, radius.length), a, b, c, *more)
    on_it = zero(*(area * (p - first).norm2 - towards.dot(p - first) for p in rest))
    if context.in_general_position(first, second, third):
        return all_of(nonzero(area), on_it)
    offsets = [point - first for point in (second, third, *rest)]
    claim = all_of(negation(_dependent([offset.coordinates for offset in offsets])), on_it)
    if len(rest) < 2:
        return claim
    lifted = [(*offset.coordinates, offset.norm2) for offset in offsets]
    return context.with_consequences(claim, _dependent(lifted, settled=2))


@word("concurrent", "{all:full} are concurrent", "{all:full}共点", chinese_name="共点")
@means(plain.concurrent)
def concurrent(context: Context, a: Line, b: Line, c: Line, *more: Line) -> Claim:
    """They have just one point in common, though some of them may be the same line."""
    lines = (a, b, c, *more)
    first, second, *rest = sorted(lines, key=lambda line: context.rank(terms_in(line)))
    # Each of the others crosses the first at origin + direction * reach / slant.
    crossings = [(line.side(first.origin), first.direction.cross(line.direction)) for line in (second, *rest)]
    (reach, slant), point = crossings[0], first.crossing(second)
    for line in lines:
        context.show(line, Segment(line.origin, point - line.origin, point), point)
    through = zero(*(far * slant - steep * reach for far, steep in crossings[1:]))
    # The mean by these weights is the common point, whichever lines coincide.
    along = total(far * steep for far, steep in crossings) / total(steep * steep for _, steep in crossings)
    ends = (within_ends(first.origin + first.direction * along, line) for line in lines)
    claim = all_of(some_of(*(nonzero(steep) for _, steep in crossings)), through, *ends)
    return context.with_consequences(claim, _dependent(crossings[1:])) if more else claim


def _dependent(vectors: Sequence[Sequence[Term]], settled: int = 0) -> Claim:
    """The condition that the vectors do not span their space. The minors with all the first `settled` are left out."""
    size = len(vectors[0])
    if comb(len(vectors), size) > _MOST_MINORS:
        gram = [[total(v[i] * v[j] for v in vectors) for j in range(size)] for i in range(size)]
        return zero(determinant(gram))
    chosen = (rows for rows in combinations(range(len(vectors)), size) if not settled or rows[settled - 1] >= settled)
    return zero(*(determinant([vectors[row] for row in rows]) for rows in chosen))


@word("parallel", "{all} are parallel", "{all}互相平行", "{all: ∥ }", chinese_name="互相平行")
@means(plain.parallel)
def parallel(context: Context, first: Line, second: Line, *more: Line) -> Claim:
    context.show(first, second, *more)
    context.mark("parallel", *map(two_points, (first, second, *more)))
    return zero(*(first.direction.cross(line.direction) for line in (second, *more)))


@word("perpendicular", "{0} [is|are] perpendicular to {1}", "{0}垂直于{1}", "{0} ⊥ {1}", chinese_name="垂直")
@means(plain.perpendicular)
def perpendicular(context: Context, first: Line, second: Line) -> Claim:
    context.show(first, second)
    context.mark("right_angle", two_points(first) + two_points(second))
    return zero(first.direction.dot(second.direction))
