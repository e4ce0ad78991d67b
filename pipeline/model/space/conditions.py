"""The conditions that the words of space are made of."""

from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.determinant import determinant
from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import Term, total
from pipeline.model.objects import Line, Point, Polygon, Ray, Segment, Value, unnamed
from pipeline.model.relations import TRUE, Claim, apart, coincide, nonzero, not_negative, positive, zero
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.objects import (
    Hemisphere,
    Plane,
    Revolved,
    SpaceCircle,
    Sphere,
    flat,
    normal_of,
    plane_through,
    wedge,
)

# What a plane may be given as, and what a point may lie on.
Flat = Plane | Polygon
Carrier = Line | Plane | Polygon | SpaceCircle | Sphere | Revolved

# Vertices of a model shape are independent if they span more than this. Those of the regular solids span over 0.1.
_INDEPENDENT = 1e-9
# The minors of more vectors are too many: one Gram determinant says the same in a higher degree.
_MOST_OFFSETS = 6


def multiple(context: SpatialContext, vector: Point, unit: Point) -> tuple[Claim, Term]:
    """The condition that a vector is a multiple of another that is not zero, and the factor.

    Imposed, the factor is an unknown. The three equations are then independent, as those of a vector product are not.
    """
    if context.use != "imposed" or not vector.variables:
        return zero(*wedge(vector, unit).coordinates), vector.dot(unit) / unit.norm2
    # Before the latest point, so that this follows from the factor.
    earlier = (
        each for each in vector.variables | unit.variables if context.rank([each]) < context.rank(vector.coordinates)
    )
    (factor,) = context.auxiliary("t", "number", [""], [*unit.coordinates, *earlier])
    return coincide(vector, unit * factor), factor


def are_parallel(context: SpatialContext, first: Point, second: Point) -> Claim:
    """The condition that two vectors, neither of which is zero, are parallel."""
    return multiple(context, *context.earliest_first((first, second))[::-1])[0]


def is_normal(context: SpatialContext, vector: Point, plane: Plane) -> Claim:
    """The condition that a vector, which is not zero, is perpendicular to the plane."""
    if plane.spans:
        return zero(*(vector.dot(span) for span in plane.spans))
    return are_parallel(context, vector, plane.normal)


def is_triangle(context: SpatialContext, a: Point, b: Point, c: Point) -> Claim:
    """The condition that three points are not collinear."""
    return TRUE if context.in_general_position(a, b, c) else nonzero(normal_of(a, b, c).norm2)


def note_flat(context: SpatialContext, *points: Point) -> None:
    """Record that the condition being read, if it is imposed, keeps the points in one plane."""
    if context.use == "imposed":
        context.coplanar.append(frozenset(map(unnamed, points)))


def are_known_coplanar(context: SpatialContext, *points: Point) -> bool:
    wanted = frozenset(map(unnamed, points))
    return len(wanted) < 4 or any(wanted <= known for known in context.coplanar)


def are_coplanar(context: SpatialContext, *points: Point) -> Claim:
    """The condition that some plane holds the points, which may coincide."""
    if are_known_coplanar(context, *points):
        return TRUE
    first, second, third, *rest = context.earliest_first(points)
    plane = plane_through(first, second, third)
    claim = zero(*map(plane.side, rest))
    if len(rest) == 1 or context.in_general_position(first, second, third):
        return claim
    offsets = [(point - first).coordinates for point in (second, third, *rest)]
    if len(offsets) <= _MOST_OFFSETS:
        minors = [determinant(rows) for rows in combinations(offsets, 3) if rows[:2] != tuple(offsets[:2])]
    else:
        minors = [determinant([[total(v[i] * v[j] for v in offsets) for j in range(3)] for i in range(3)])]
    return context.with_consequences(claim, zero(*minors))


def is_flat_ring(context: SpatialContext, ring: Sequence[Point]) -> Claim:
    """The condition that the first three points span a plane that holds the rest."""
    spanning = is_triangle(context, *ring[:3])
    level = TRUE if are_known_coplanar(context, *ring) else zero(*map(plane_through(*ring).side, ring[3:]))
    context.note_general_position(*ring[:3])
    note_flat(context, *ring)
    return all_of(spanning, level)


def plane_of(context: SpatialContext, shape: Flat | SpaceCircle) -> Plane:
    """The plane that a shape lies in. A polygon is required to have one."""
    if not isinstance(shape, Polygon):
        return shape if isinstance(shape, Plane) else shape.plane
    context.need(is_flat_ring(context, shape.vertices), "the points must be in one plane, the first three not in line")
    return plane_through(*shape.vertices)


def shown_plane(context: SpatialContext, shape: Flat) -> Plane:
    """As `plane_of`. A nameless plane is drawn as the polygon that gives it, unless that is within a solid's face."""
    plane = plane_of(context, shape)
    if isinstance(shape, Plane) and plane.points and shape not in context.names.values():
        faces = (solid.ring(face) for solid in context.solids.values() for face in solid.faces)
        if not any(set(plane.points) <= set(face) for face in faces):
            context.show(Polygon(plane.points))
    return plane


def is_known_in(context: SpatialContext, point: Point, plane: Plane) -> bool:
    """Whether the point is in the plane by the way that was made, or as a vertex of the same face."""
    return point == plane.origin or (bool(plane.points) and are_known_coplanar(context, point, *plane.points[:3]))


def turns_one_way(ring: Sequence[Point]) -> Claim:
    """The condition that coplanar points go round a convex polygon, given that the first three are not in line."""
    a, b, c = ring[:3]
    turns = [normal_of(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring)) if i != 2]
    # A star also turns one way at each vertex; seen from one vertex, its others are out of order.
    fan = [normal_of(a, p, q) for p, q in pairwise(ring[2:-1])] + [normal_of(a, b, p) for p in ring[3:-1]]
    return positive(*(normal_of(a, b, c).dot(other) for other in turns + fan)) if ring[3:] else TRUE


def in_affine_chart(ring: Sequence[Point], point: Point) -> Point:
    """The point's image under an affine map of the ring's plane onto the xy plane, which keeps all order."""
    a, b, c = ring[:3]
    normal = normal_of(a, b, c)
    return Point(normal_of(a, point, c).dot(normal), normal_of(a, b, point).dot(normal))


def within_ends(share: Term, line: Line) -> Claim:
    """The condition that the point so far along a line is on its segment or ray."""
    if isinstance(line, Segment):
        return not_negative(share, 1 - share)
    return not_negative(share) if isinstance(line, Ray) else TRUE


def share_of(point: Point, line: Line) -> Term:
    return (point - line.origin).dot(line.direction) / line.direction.norm2


def lies_on(context: SpatialContext, point: Point, shape: Carrier) -> Claim:
    """The condition for `on`: a polygon's sides, and a round solid's curved surface."""
    match shape:
        case Line():
            claim, share = multiple(context, point - shape.origin, shape.direction)
            return all_of(claim, within_ends(share, shape))
        case Polygon():
            spokes = ((point - side.origin, side.end - point) for side in shape.sides)
            return some_of(*(all_of(zero(*wedge(u, v).coordinates), not_negative(u.dot(v))) for u, v in spokes))
        case Plane():
            return zero(shape.side(point))
        case SpaceCircle():
            return zero(shape.plane.side(point), shape.sphere.power(point))
        case Sphere():
            return zero(shape.power(point))
    below_top = TRUE if isinstance(shape, Hemisphere) else not_negative(1 - shape.level(point))
    return all_of(zero(shape.power(point)), not_negative(shape.level(point)), below_top)


def are_same(first: Value, second: Value) -> Claim | None:
    """The condition that two lines, planes or spheres are one; None for other objects."""
    match first, second:
        case Line() as a, Line() as b:
            return zero(*flat(wedge(a.direction, b.direction), wedge(a.direction, b.origin - a.origin)))
        case Plane() as p, Plane() as q:
            return zero(*flat(wedge(p.normal, q.normal), p.side(q.origin)))
        case Sphere() as s, Sphere() as t:
            return all_of(coincide(s.center, t.center), zero(s.radius - t.radius))
    return None


def is_similar_to(context: SpatialContext, points: Sequence[Point], model: Sequence[Point]) -> Claim:
    """The condition that the points have the shape of a model with constant coordinates, or of its mirror image.

    The earliest independent points have the model's scalar products, and the rest are affine combinations of those.
    """
    first, *others = sorted(range(len(points)), key=lambda number: context.rank(points[number].coordinates))
    places = np.array([[evaluate(term, {}, FLOATS) for term in (p - model[first]).coordinates] for p in model])
    basis: list[int] = []
    for number in others:
        if len(basis) < 3 and np.linalg.svd(places[[*basis, number]], compute_uv=False)[-1] > _INDEPENDENT:
            basis.append(number)
    ours, theirs = ([each[number] - each[first] for number in basis] for each in (points, model))
    products = (
        ours[i].dot(ours[j]) - ours[0].norm2 * (theirs[i].dot(theirs[j]) / theirs[0].norm2)
        for j in range(1, len(basis))
        for i in range(j + 1)
    )
    claims = [apart(points[first], points[basis[0]]), zero(*products)]
    u, v, w = (*theirs, wedge(*theirs[:2]))[:3]
    duals = [normal / wedge(u, v).dot(w) for normal in (wedge(v, w), wedge(w, u), wedge(u, v))]
    for number in (number for number in others if number not in basis):
        steps = (way * dual.dot(model[number] - model[first]) for way, dual in zip(ours, duals, strict=False))
        claims.append(coincide(points[number], sum(steps, points[first])))
    return all_of(*claims)
