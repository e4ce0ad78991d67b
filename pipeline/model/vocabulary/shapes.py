"""Words for polygons and their shapes, in either orientation."""

from pipeline import plain
from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import as_term, cos
from pipeline.model.context import Context, Refused
from pipeline.model.equalities import mark_equal_angles
from pipeline.model.objects import Angle, Circle, Point, Polygon, Segment, turn
from pipeline.model.operators import relate
from pipeline.model.relations import Claim, apart, coincide, nonzero, positive, zero
from pipeline.model.vocabulary.table import means, shape_word, word


@word("triangle", "the triangle[|s] {joined} // {joined}", "{figure}", "△{joined}", chinese_name="三角形")
@means(lambda *vertices: plain.PlainPolygon(vertices), exists=plain.is_triangle)
def triangle(context: Context, a: Point, b: Point, c: Point) -> Polygon:
    # A claim may speak of a triangle that is flat, such as to say that its area is 0.
    if context.use != "claimed":
        context.need_triangle(a, b, c)
    return Polygon((a, b, c))


@word(
    "polygon quadrilateral pentagon hexagon",
    "the {polygon} {joined} // {joined}",
    "{figure}",
    "{joined}",
    chinese_name="多边形",
)
@means(lambda *vertices: plain.PlainPolygon(vertices))
def polygon(_: Context, a: Point, b: Point, c: Point, *more: Point) -> Polygon:
    return Polygon((a, b, c, *more))


def mark_equal_sides(context: Context, *ring: Point) -> None:
    context.mark("length", *((side.origin, side.end) for side in Polygon(ring).sides))


@shape_word("equilateral", "an equilateral triangle", "equilateral triangles", "等边三角形")
@means(plain.regular)
def equilateral(context: Context, a: Point, b: Point, c: Point) -> Claim:
    context.show(Polygon((a, b, c)))
    mark_equal_sides(context, a, b, c)
    return _regular(context, a, b, c)


@shape_word(
    "isosceles", "an isosceles triangle with apex {0}", "", "以{0}为顶点的等腰三角形", chinese_name="等腰三角形"
)
@means(lambda apex, b, c: plain.is_triangle(apex, b, c) & plain.equal(abs(b - apex), abs(c - apex)))
def isosceles(context: Context, apex: Point, b: Point, c: Point) -> Claim:
    context.show(Polygon((apex, b, c)))
    context.note_general_position(apex, b, c)
    context.mark("length", (apex, b), (apex, c))
    return all_of(zero((b - apex).norm2 - (c - apex).norm2), nonzero(turn(apex, b, c)))


def _parallelogram(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    context.show(Polygon((a, b, c, d)))
    context.note_general_position(a, b, c, d)
    return all_of(coincide(a + c, b + d), nonzero(turn(*context.earliest_first((a, b, c, d))[:3])))


def first_corner(context: Context, *ring: Point) -> tuple[Point, Point]:
    """The two sides at the vertex that is known soonest together with its neighbours."""
    corners = [(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring))]
    before, vertex, after = min(corners, key=lambda corner: sorted(context.rank(p.coordinates) for p in corner)[::-1])
    return before - vertex, after - vertex


@shape_word("parallelogram", "a parallelogram", "parallelograms", "平行四边形")
@means(lambda a, b, c, d: plain.has_bases(a, b, c, d) & plain.has_bases(b, c, d, a))
def parallelogram(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    context.mark("parallel", (a, b), (d, c))
    context.mark("parallel", (a, d), (b, c))
    return _parallelogram(context, a, b, c, d)


@shape_word("rectangle", "a rectangle", "rectangles", "矩形")
@means(lambda *ring: plain.convex(*ring) & plain.every(map(plain.is_right, plain.angles(*ring))))
def rectangle(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    u, v = first_corner(context, a, b, c, d)
    context.mark("right_angle", (b, a, b, c))
    return all_of(zero(u.dot(v)), _parallelogram(context, a, b, c, d))


@shape_word("rhombus", "a rhombus", "rhombuses", "菱形")
@means(lambda *ring: plain.convex(*ring) & plain.equal_sides(*ring))
def rhombus(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    u, v = first_corner(context, a, b, c, d)
    context.show(Polygon((a, b, c, d)))
    mark_equal_sides(context, a, b, c, d)
    return all_of(zero(u.norm2 - v.norm2), _parallelogram(context, a, b, c, d))


@shape_word("trapezoid trapezium", "a trapezium", "trapezia", "梯形")
@means(plain.trapezoid)
def trapezoid(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    """The side from the first vertex to the second is parallel to the opposite one. The other two are not parallel."""
    base, top = b - a, c - d
    context.show(Polygon((a, b, c, d)))
    context.note_general_position(a, b, c, d)
    context.mark("parallel", (a, b), (d, c))
    return all_of(zero(base.cross(top)), positive(base.dot(top)), nonzero(turn(a, b, c)), nonzero(base.dot(base - top)))


@shape_word("isosceles", "an isosceles trapezium", "", "等腰梯形")
@means(lambda a, b, c, d: plain.trapezoid(a, b, c, d) & plain.equal(abs(d - a), abs(c - b)))
def isosceles_trapezoid(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    """Its parallel sides are those of `trapezoid`."""
    context.mark("length", (a, d), (b, c))
    return all_of(trapezoid(context, a, b, c, d), zero((b - a).dot(c + d - a - b)))


@shape_word("kite", "a kite", "kites", "筝形")
@means(lambda a, b, c, d: plain.convex(a, b, c, d) & plain.equal(d, plain.reflected(b, plain.line(a, c))))
def kite(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    """Convex, and symmetric in the diagonal from the first vertex to the third."""
    context.show(Polygon((a, b, c, d)))
    context.note_general_position(a, b, c, d)
    context.mark("length", (a, b), (a, d))
    context.mark("length", (c, b), (c, d))
    axis = c - a
    mirrored = zero(axis.dot(d - b), axis.cross(b + d - a * 2))
    return all_of(mirrored, nonzero(turn(a, b, c)), positive(axis.dot(b - a), axis.dot(c - b)))


@shape_word("square", "a square", "squares", "正方形")
@means(plain.regular)
def square(context: Context, a: Point, b: Point, c: Point, d: Point) -> Claim:
    return regular(context, a, b, c, d)


@shape_word("regular", "a regular {polygon}", "", "正{polygon}", subject="{joined}", chinese_name="正多边形")
@means(plain.regular)
def regular(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    context.show(Polygon((a, b, c, *more)))
    return _regular(context, a, b, c, *more)


def _regular(context: Context, *ring: Point) -> Claim:
    """The condition for a regular polygon.

    The two earliest vertices give the third up to a mirror image, and those three give the rest.
    """
    context.note_general_position(*ring)
    order = sorted(range(len(ring)), key=lambda position: context.rank(ring[position].coordinates))
    first, second, third = (ring[position] for position in order[:3])
    side = second - first

    def ideal(position: int) -> Point:
        """From `first` to a vertex, in a regular polygon of radius 1."""
        degrees = as_term(360 * (position - order[0])) / len(ring)
        return Point(cos(degrees) - 1, cos(90 - degrees))

    base, diagonal = ideal(order[1]), ideal(order[2])
    ratio = diagonal.times(base.conjugate) / base.norm2
    across, along = side.cross(third - first), side.dot(third - first)
    claims = [
        apart(first, second),
        zero(along - ratio.x * side.norm2, (across - ratio.y * side.norm2) * (across + ratio.y * side.norm2)),
    ]
    area = base.cross(diagonal)
    for position in order[3:]:
        u, v = ideal(position).cross(diagonal) / area, base.cross(ideal(position)) / area
        claims.append(coincide(ring[position], first + side * u + (third - first) * v))
    return all_of(*claims)


@word("similar", "{all} are similar", "{0}与{1}相似", "{0} ∼ {1}", chinese_name="相似")
@means(plain.similar)
def similar(context: Context, first: Polygon, second: Polygon) -> Claim:
    """Vertices correspond in the order given. A mirror image counts. Each side must have some length."""
    if len(first.vertices) != len(second.vertices):
        raise Refused("the two polygons have different numbers of vertices")
    (a, b, *ours), (c, d, *theirs) = first.vertices, second.vertices
    # Each further vertex, as a complex multiple of the first side; the denominators are cleared.
    ratios = [
        ((p - a).times((b - a).conjugate) * (d - c).norm2, (q - c).times((d - c).conjugate) * (b - a).norm2)
        for p, q in zip(ours, theirs, strict=True)
    ]
    either_way = some_of(*(zero(*(p.y - sign * q.y for p, q in ratios)) for sign in (1, -1)))
    sides = (apart(s.origin, s.end) for s in first.sides[1:] if not context.in_general_position(s.origin, s.end))
    return all_of(apart(a, b), apart(c, d), *sides, zero(*(p.x - q.x for p, q in ratios)), either_way)


@word("congruent", "{all} are congruent", "{0}与{1}全等", "{0} ≅ {1}", chinese_name="全等")
@means(lambda first, second: plain.similar(first, second) & plain.equal(*map(plain.length_around, (first, second))))
def congruent_polygons(context: Context, first: Polygon, second: Polygon) -> Claim:
    alike = similar(context, first, second)
    for ours, theirs in zip(first.sides, second.sides, strict=True):
        if {ours.origin, ours.end} != {theirs.origin, theirs.end}:
            context.mark("length", (ours.origin, ours.end), (theirs.origin, theirs.end))
    return all_of(zero(first.sides[0].direction.norm2 - second.sides[0].direction.norm2), alike)


@word("congruent", "{all:full} are equal", "{0}与{1}等长", "{0} ≅ {1}", chinese_name="等长")
@means(lambda first, second: plain.equal(abs(first.direction), abs(second.direction)))
def congruent_segments(context: Context, first: Segment, second: Segment) -> Claim:
    context.mark("length", (first.origin, first.end), (second.origin, second.end))
    return zero(first.direction.norm2 - second.direction.norm2)


@word("congruent", "{all} have equal radii", "{0}与{1}是等圆", "{0} ≅ {1}", chinese_name="等圆")
@means(lambda first, second: plain.equal(first.radius, second.radius))
def congruent_circles(context: Context, first: Circle, second: Circle) -> Claim:
    return relate(context, first.radius, "=", second.radius)


@word("congruent", "{0} is equal to {1}", "{0}等于{1}", "{0} = {1}", chinese_name="等于")
@means(plain.same)
def congruent_angles(context: Context, first: Angle, second: Angle) -> Claim:
    mark_equal_angles(context, first, second)
    return relate(context, first, "=", second)
