"""Words for incidence, direction, order and contact."""

from itertools import combinations

from pipeline.algebra.logic import all_of, negation, some_of
from pipeline.algebra.terms import Term
from pipeline.model.context import Refused
from pipeline.model.figure_keys import figure_key
from pipeline.model.objects import Line, Point, Polygon, Segment, joining, segment_between
from pipeline.model.relations import Claim, apart, coincide, nonzero, not_negative, positive, zero
from pipeline.model.space.conditions import (
    Flat,
    are_coplanar,
    are_parallel,
    in_affine_chart,
    is_known_in,
    is_normal,
    lies_on,
    multiple,
    note_flat,
    plane_of,
    share_of,
    shown_plane,
    within_ends,
)
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import (
    Hemisphere,
    Plane,
    Polyhedron,
    Revolved,
    Solid,
    SpaceCircle,
    Sphere,
    normal_of,
    twice_area,
    wedge,
)
from pipeline.model.space.sizes import signed_volume
from pipeline.model.space.vocabulary.points import mark_upright
from pipeline.model.space.vocabulary.table import like, reuse, spatial
from pipeline.model.vocabulary import circles, contact, incidence, order
from pipeline.model.vocabulary.incidence import two_points
from pipeline.model.vocabulary.table import means
from pipeline.plain import Truth, every, less, some
from pipeline.plain import positive as is_positive
from pipeline.plain import space as plain


@like(incidence.on)
@means(lambda point, shape: shape.holds(point))
def on(
    context: SpatialContext, point: Point, shape: Line | Segment | Plane | Polygon | SpaceCircle | Sphere | Revolved
) -> Claim:
    """A polygon's sides, and the curved surface of a round solid."""
    claim = lies_on(context, point, shape)
    if context.use == "imposed":
        context.incidences[point].add(shape)
    if isinstance(shape, Plane):
        shown_plane(context, shape)
        note_flat(context, point, *shape.points)
    else:
        context.show(shape)
    context.show(point)
    return claim


@spatial("on inside", "{0:full} [lies|lie] in {1:full}", "{0:full}在{1:full}内", chinese_name="位于")
@means(lambda line, level: level.holds(line.origin) & level.holds(line.at(1)))
def line_in_plane(context: SpatialContext, line: Line, plane: Plane) -> Claim:
    context.show(line)
    return zero(plane.side(line.origin), plane.normal.dot(line.direction))


@like(incidence.collinear)
@means(plain.collinear)
def collinear(context: SpatialContext, a: Point, b: Point, c: Point, *more: Point) -> Claim:
    first, second, *rest = ordered = context.earliest_first((a, b, c, *more))
    context.show(joining(first, second), a, b, c, *more)
    if context.in_general_position(first, second):
        return all_of(*(multiple(context, point - first, second - first)[0] for point in rest))
    return zero(*(term for p, q in combinations(ordered[1:], 2) for term in normal_of(first, p, q).coordinates))


@spatial("coplanar", "{all} are coplanar", "{all}共面", chinese_name="共面")
@means(plain.coplanar)
def coplanar(context: SpatialContext, a: Point, b: Point, c: Point, d: Point, *more: Point) -> Claim:
    claim = are_coplanar(context, a, b, c, d, *more)
    context.show(a, b, c, d, *more)
    note_flat(context, a, b, c, d, *more)
    return claim


def _twist(first: Line, second: Line) -> Term:
    return wedge(first.direction, second.direction).dot(second.origin - first.origin)


def _share_a_plane(first: plain.Line3, second: plain.Line3) -> Truth:
    return plain.coplanar(first.origin, first.at(1), second.origin, second.at(1))


@spatial("coplanar", "{all:full} are coplanar", "{all:full}共面", chinese_name="共面")
@means(_share_a_plane)
def coplanar_lines(_: SpatialContext, first: Line, second: Line) -> Claim:
    return zero(_twist(first, second))


@spatial("skew", "{all:full} are skew", "{all:full}是异面直线", chinese_name="异面直线")
@means(lambda first, second: ~_share_a_plane(first, second))
def skew(_: SpatialContext, first: Line, second: Line) -> Claim:
    return nonzero(_twist(first, second))


@like(incidence.parallel)
@means(plain.are_parallel)
def parallel_lines(context: SpatialContext, first: Line, second: Line, *more: Line) -> Claim:
    context.show(first, second, *more)
    context.mark("parallel", *map(two_points, (first, second, *more)))
    return all_of(*(are_parallel(context, first.direction, line.direction) for line in (second, *more)))


@spatial("parallel", "{0} [is|are] parallel to {1:full}", "{0}平行于{1:full}", "{0} ∥ {1}", chinese_name="平行")
@means(plain.are_parallel, exists=plain.are_flat)
def parallel_to_plane(context: SpatialContext, first: Line | Flat, second: Line | Flat) -> Claim:
    """A line in the plane counts, and so does the plane itself."""
    first, second = (second, first) if isinstance(second, Line) else (first, second)
    assert not isinstance(second, Line)
    plane = shown_plane(context, second)
    if isinstance(first, Line):
        return zero(plane.normal.dot(first.direction))
    early, late = sorted((shown_plane(context, first), plane), key=lambda each: context.rank(each.terms))
    return is_normal(context, early.normal, late) if late.spans else is_normal(context, late.normal, early)


reuse(incidence.perpendicular, plain.are_perpendicular)


@spatial(
    "perpendicular", "{0} [is|are] perpendicular to {1:full}", "{0}垂直于{1:full}", "{0} ⊥ {1}", chinese_name="垂直"
)
@means(plain.are_perpendicular, exists=plain.are_flat)
def perpendicular_to_plane(context: SpatialContext, first: Line | Flat, second: Line | Flat) -> Claim:
    first, second = (second, first) if isinstance(second, Line) else (first, second)
    assert not isinstance(second, Line)
    plane = shown_plane(context, second)
    if not isinstance(first, Line):
        return zero(plane.normal.dot(shown_plane(context, first).normal))
    for below, above in (two_points(first), two_points(first)[::-1]):
        if is_known_in(context, below, plane):
            mark_upright(context, below, above, plane)
    return is_normal(context, first.direction, plane)


@like(order.between)
@means(plain.between)
def between(context: SpatialContext, a: Point, point: Point, b: Point) -> Claim:
    context.show(segment_between(a, b))
    claim, share = multiple(context, point - a, b - a)
    if context.use != "imposed":
        return all_of(claim, positive((point - a).dot(b - point)))
    context.incidences[point].add(segment_between(a, b))
    for end in (a, b):
        context.note_general_position(point, end)
    return all_of(claim, apart(a, b), positive(share, 1 - share))


def _heights(p: plain.Vector3, q: plain.Vector3, shape: plain.Plane3 | plain.Polygon3) -> Truth:
    return is_positive(plain.plane_of(shape).height(p) * plain.plane_of(shape).height(q))


@spatial("same_side", "{0} lies on the same side of {2:full} as {1}", "{0}与{1}在{2:full}的同侧", chinese_name="同侧")
@means(_heights, exists=plain.are_flat)
def same_side(context: SpatialContext, p: Point, q: Point, shape: Flat) -> Claim:
    plane = plane_of(context, shape)
    return positive(plane.side(p) * plane.side(q))


@spatial(
    "opposite_sides", "{0} and {1} are on opposite sides of {2:full}", "{0}与{1}在{2:full}的异侧", chinese_name="异侧"
)
@means(lambda p, q, shape: _heights(p, plain.foot(q, shape) * 2 - q, shape), exists=plain.are_flat)
def opposite_sides(context: SpatialContext, p: Point, q: Point, shape: Flat) -> Claim:
    plane = plane_of(context, shape)
    return positive(-plane.side(p) * plane.side(q))


def _depths(point: Point, solid: Solid) -> list[Term]:
    """Terms that are all positive just inside a convex solid."""
    if isinstance(solid, Sphere):
        return [-solid.power(point)]
    if isinstance(solid, Revolved):
        level = solid.level(point)
        return [-solid.power(point), level, *([] if isinstance(solid, Hemisphere) else [1 - level])]
    return [twice_area(ring).dot(ring[0] - point) * signed_volume(solid) for ring in convex_faces(solid)]


def convex_faces(solid: Polyhedron) -> list[tuple[Point, ...]]:
    """The faces of a polyhedron that is known to be convex."""
    if not solid.faces:
        raise Refused("the faces of a convex hull are not known until it is solved", "declare it as a prism or pyramid")
    if not solid.is_convex:
        raise Refused("this needs a convex solid", "if it is one, declare its base as a convex polygon first")
    return [solid.ring(face) for face in solid.faces]


@like(order.inside)
@means(lambda point, solid: every(map(is_positive, plain.depths(point, solid))))
def inside(_: SpatialContext, point: Point, solid: Solid) -> Claim:
    """A polyhedron must be convex."""
    return positive(*_depths(point, solid))


@like(order.outside)
@means(lambda point, solid: some(is_positive(-depth) for depth in plain.depths(point, solid)))
def outside(_: SpatialContext, point: Point, solid: Solid) -> Claim:
    return negation(not_negative(*_depths(point, solid)))


@like(order.inside)
@means(plain.inside_polygon, exists=plain.are_flat)
def inside_polygon(context: SpatialContext, point: Point, polygon: Polygon) -> Claim:
    """In its plane, and within its sides."""
    plane, ring = plane_of(context, polygon), polygon.vertices
    if len(ring) == 3 or figure_key(polygon) in context.convex:
        within = positive(*(normal_of(side.origin, side.end, point).dot(plane.normal) for side in polygon.sides))
    else:
        chart = Polygon(tuple(in_affine_chart(ring, vertex) for vertex in ring))
        within = order.inside(context, in_affine_chart(ring, point), chart)
    note_flat(context, point, *ring)
    return all_of(zero(plane.side(point)), within)


@like(order.inside)
@means(lambda point, k: plain.plane_of(k).holds(point) & less(abs(point - k.center), k.radius))
def inside_circle(_: SpatialContext, point: Point, circle: SpaceCircle) -> Claim:
    """In its plane, and nearer to its centre than it is."""
    return all_of(zero(circle.plane.side(point)), positive(-circle.sphere.power(point)))


@like(order.inside)
@means(lambda point, level: level.holds(point))
def in_plane(context: SpatialContext, point: Point, plane: Plane) -> Claim:
    return on(context, point, plane)


@like(order.outside)
@means(lambda point, level: ~level.holds(point))
def off_plane(_: SpatialContext, point: Point, plane: Plane) -> Claim:
    return nonzero(plane.side(point))


@like(order.circle_inside)
@means(lambda inner, outer: less(abs(inner.center - outer.center) + inner.radius, outer.radius))
def sphere_inside(_: SpatialContext, inner: Sphere, outer: Sphere) -> Claim:
    gap = outer.radius - inner.radius
    return positive(gap, gap * gap - (inner.center - outer.center).norm2)


@like(order.circle_outside)
@means(lambda first, second: less(first.radius + second.radius, abs(first.center - second.center)))
def sphere_outside(_: SpatialContext, first: Sphere, second: Sphere) -> Claim:
    return positive((first.center - second.center).norm2 - (first.radius + second.radius) ** 2)


@like(contact.tangent_externally)
@means(lambda first, second: plain.spheres_touch(first, second, 1))
def tangent_externally(_: SpatialContext, first: Sphere, second: Sphere) -> Claim:
    return zero((first.center - second.center).norm2 - (first.radius + second.radius) ** 2)


@like(contact.tangent_internally)
@means(lambda first, second: plain.spheres_touch(first, second, -1))
def tangent_internally(_: SpatialContext, first: Sphere, second: Sphere) -> Claim:
    """Either may be inside the other."""
    gap = (first.center - second.center).norm2 - (first.radius - second.radius) ** 2
    return all_of(zero(gap), apart(first.center, second.center))


@like(contact.tangent)
@means(plain.touches, exists=plain.are_flat)
def tangent(context: SpatialContext, other: Line | Flat | Sphere, sphere: Sphere) -> Claim:
    """A polygon stands for its plane."""
    if isinstance(other, Sphere):
        return some_of(tangent_externally(context, other, sphere), tangent_internally(context, other, sphere))
    if isinstance(other, Line):
        gap = other.direction.independence(sphere.center - other.origin) - sphere.radius**2 * other.direction.norm2
        return all_of(zero(gap), within_ends(share_of(sphere.center, other), other))
    plane = plane_of(context, other)
    return zero(plane.side(sphere.center) ** 2 - sphere.radius**2 * plane.norm2)


@like(contact.tangent)
@means(plain.touches, exists=plain.are_flat)
def sphere_is_tangent(context: SpatialContext, sphere: Sphere, other: Line | Flat) -> Claim:
    return tangent(context, other, sphere)


@like(contact.tangent)
@means(plain.touches)
def tangent_to_circle(context: SpatialContext, line: Line, circle: SpaceCircle) -> Claim:
    """The line lies in the circle's plane."""
    return all_of(line_in_plane(context, line, circle.plane), tangent(context, line, circle.sphere))


def _is_diameter(a: plain.Vector3, b: plain.Vector3, shape: plain.Sphere3) -> Truth:
    return shape.holds(a) & shape.holds(b) & plain.mean(a, b).is_same(shape.center)


@like(circles.diameter)
@means(_is_diameter)
def diameter(context: SpatialContext, a: Point, b: Point, shape: SpaceCircle | Sphere) -> Claim:
    context.show(segment_between(a, b), shape.center)
    first = context.earliest_first((a, b))[0]
    return all_of(lies_on(context, first, shape), coincide(a + b, shape.center * 2))


@like(circles.segment_is_diameter)
@means(lambda segment, shape: _is_diameter(segment.origin, segment.at(1), shape))
def segment_is_diameter(context: SpatialContext, segment: Segment, shape: SpaceCircle | Sphere) -> Claim:
    return diameter(context, segment.origin, segment.end, shape)
