"""Geometry of space in balls, for the plain meanings of its words. A plane spec does not import it.

Its classes end in 3, to tell them from those of the model.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from flint import arb

from pipeline.plain.constructions import corners, square_root
from pipeline.plain.objects import PlainAngle, PlainSpatial
from pipeline.plain.truth import TRUE, UNDECIDED, Truth, at_most, equal, every, less, positive, some, zero


class Vector3(PlainSpatial, frozen=True):
    """A point or a vector. `@` is the scalar product, and `^` the vector product."""

    x: arb
    y: arb
    z: arb

    def __add__(self, other: Vector3) -> Vector3:
        return Vector3(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: Vector3) -> Vector3:
        return self + -other

    def __neg__(self) -> Vector3:
        return self * -1

    def __mul__(self, factor: arb | int) -> Vector3:
        return Vector3(self.x * factor, self.y * factor, self.z * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: arb | int) -> Vector3:
        return self * (1 / arb(divisor))

    def __matmul__(self, other: Vector3) -> arb:
        return self.x * other.x + self.y * other.y + self.z * other.z

    def __xor__(self, other: Vector3) -> Vector3:
        a, b = self, other
        return Vector3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x)

    def __abs__(self) -> arb:
        return square_root(self @ self)

    @property
    def unit(self) -> Vector3:
        return self / abs(self)

    @property
    def vanishes(self) -> Truth:
        return zero(self.x) & zero(self.y) & zero(self.z)

    def is_same(self, other: Any) -> Truth:
        gap: Vector3 = self - other
        return gap.vanishes


class Line3(PlainSpatial, frozen=True):
    """A line, a ray or a segment, which has so many `ends`: first its origin, and then origin + direction."""

    origin: Vector3
    direction: Vector3
    ends: int = 0

    def at(self, share: arb | int) -> Vector3:
        return self.origin + self.direction * share

    def share(self, point: Vector3) -> arb:
        return (point - self.origin) @ self.direction / (self.direction @ self.direction)

    def foot(self, point: Vector3) -> Vector3:
        return self.at(self.share(point))

    def holds(self, point: Vector3) -> Truth:
        limits = [at_most(0, self.share(point)), at_most(self.share(point), 1)]
        return self.foot(point).is_same(point) & every(limits[: self.ends])

    def is_same(self, other: Any) -> Truth:
        return every(a.holds(b.at(share)) for a, b in ((self, other), (other, self)) for share in (0, 1))


class Plane3(PlainSpatial, frozen=True):
    """A plane."""

    origin: Vector3
    normal: Vector3

    def height(self, point: Vector3) -> arb:
        return (point - self.origin) @ self.normal.unit

    def foot(self, point: Vector3) -> Vector3:
        return point - self.normal.unit * self.height(point)

    def holds(self, point: Vector3) -> Truth:
        return zero(self.height(point))

    def is_same(self, other: Any) -> Truth:
        return self.holds(other.origin) & parallel(self.normal, other.normal)


class Polygon3(PlainSpatial, frozen=True):
    """A polygon."""

    vertices: tuple[Vector3, ...]

    @property
    def sides(self) -> list[Line3]:
        return [segment(self.vertices[i - 1], vertex) for i, vertex in enumerate(self.vertices)]

    def holds(self, point: Vector3) -> Truth:
        return some(side.holds(point) for side in self.sides)

    def is_same(self, other: Any) -> Truth:
        return every(a.is_same(b) for a, b in zip(self.vertices, other.vertices, strict=True))


class Sphere3(PlainSpatial, frozen=True):
    """A sphere."""

    center: Vector3
    radius: arb

    def holds(self, point: Vector3) -> Truth:
        return equal(abs(point - self.center), self.radius)

    def is_same(self, other: Any) -> Truth:
        return self.center.is_same(other.center) & equal(self.radius, other.radius)


class Circle3(Sphere3, frozen=True):
    """A circle."""

    normal: Vector3

    def holds(self, point: Vector3) -> Truth:
        return super().holds(point) & plane_of(self).holds(point)

    def is_same(self, other: Any) -> Truth:
        return super().is_same(other) & parallel(self.normal, other.normal)


class Revolved3(PlainSpatial, frozen=True):
    """A cylinder, a cone or a frustum; or, if it `is_hemisphere`, a hemisphere."""

    center: Vector3
    apex: Vector3
    radius: arb
    top_radius: arb
    is_hemisphere: bool = False

    @property
    def axis(self) -> Line3:
        return segment(self.center, self.apex)

    @property
    def height(self) -> arb:
        return abs(self.apex - self.center)

    @property
    def base(self) -> Circle3:
        return Circle3(self.center, self.radius, self.axis.direction)

    @property
    def top(self) -> Circle3:
        return Circle3(self.apex, self.top_radius, self.axis.direction)

    def width(self, share: arb) -> arb:
        """The radius so far up the axis."""
        if self.is_hemisphere:
            return self.radius * square_root(1 - share * share)
        return self.radius * (1 - share) + self.top_radius * share

    def depth(self, point: Vector3) -> arb:
        """Positive on the inner side of the curved surface."""
        if self.is_hemisphere:
            return self.radius - abs(point - self.center)
        return self.width(self.axis.share(point)) - abs(point - self.axis.foot(point))

    def holds(self, point: Vector3) -> Truth:
        return zero(self.depth(point)) & at_most(0, self.axis.share(point), 1)

    def is_same(self, other: Any) -> Truth:
        return self.base.is_same(other.base) & self.top.is_same(other.top)


class Polyhedron3(PlainSpatial, frozen=True):
    """A polyhedron. A convex hull has no `faces`."""

    vertices: tuple[Vector3, ...]
    faces: tuple[Polygon3, ...] = ()

    def is_same(self, other: Any) -> Truth:
        return UNDECIDED


def segment(a: Vector3, b: Vector3) -> Line3:
    return Line3(a, b - a, 2)


def line(a: Vector3, b: Vector3) -> Line3:
    return Line3(a, b - a)


def mean(*points: Vector3) -> Vector3:
    return sum(points[1:], points[0]) / len(points)


def distinct(a: Vector3, b: Vector3) -> Truth:
    return ~a.is_same(b)


def parallel(u: Vector3, v: Vector3) -> Truth:
    return (u ^ v).vanishes


def collinear(*points: Vector3) -> Truth:
    return every(parallel(b - a, c - a) for a, b, c in combinations(points, 3))


def is_triangle(a: Vector3, b: Vector3, c: Vector3) -> Truth:
    return ~collinear(a, b, c)


def coplanar(*points: Vector3) -> Truth:
    """Tested against the largest triangle at the first point, since all fours would be too many for a large face."""
    normals = ((b - points[0]) ^ (c - points[0]) for b, c in combinations(points[1:], 2))
    normal = max(normals, key=lambda each: float((each @ each).mid()))
    return every(zero((point - points[0]) @ normal) for point in points[1:])


def plane_of(shape: Plane3 | Polygon3 | Circle3) -> Plane3:
    """The plane that a shape lies in."""
    if isinstance(shape, Polygon3):
        a, b, c = shape.vertices[:3]
        return Plane3(a, (b - a) ^ (c - b))
    return shape if isinstance(shape, Plane3) else Plane3(shape.center, shape.normal)


def are_flat(*shapes: object) -> Truth:
    """Whether each polygon among the shapes has a plane."""
    rings = (shape.vertices for shape in shapes if isinstance(shape, Polygon3))
    return every(is_triangle(*ring[:3]) & coplanar(*ring) for ring in rings)


def between_vectors(u: Vector3, v: Vector3) -> PlainAngle:
    # By the diagonals of a rhombus, which are as accurate at 0° and 180° as anywhere.
    return PlainAngle(arb.atan2(abs(u.unit - v.unit), abs(u.unit + v.unit)) * 360 / arb.pi())


def angle(a: Vector3, vertex: Vector3, c: Vector3) -> PlainAngle:
    return between_vectors(a - vertex, c - vertex)


def way(shape: Line3 | Plane3 | Polygon3) -> Vector3:
    """A line's direction, or a plane's normal."""
    return shape.direction if isinstance(shape, Line3) else plane_of(shape).normal


def inclination(first: Line3 | Plane3 | Polygon3, second: Line3 | Plane3 | Polygon3) -> PlainAngle:
    """The angle between lines or planes, from 0° to 90°."""
    from_right = abs(between_vectors(way(first), way(second)).degrees - 90)
    return PlainAngle(from_right if isinstance(first, Line3) != isinstance(second, Line3) else 90 - from_right)


def are_parallel(first: Any, *others: Any) -> Truth:
    return every(zero(inclination(first, other).degrees) for other in others)


def are_perpendicular(first: Any, second: Any) -> Truth:
    return zero(inclination(first, second).degrees - 90)


def foot(point: Vector3, shape: Line3 | Plane3 | Polygon3) -> Vector3:
    return (shape if isinstance(shape, Line3) else plane_of(shape)).foot(point)


def distance(point: Vector3, shape: Line3 | Plane3 | Polygon3) -> arb:
    return abs(point - foot(point, shape))


def dihedral(c: Vector3, edge: Line3, d: Vector3) -> PlainAngle:
    return between_vectors(c - edge.foot(c), d - edge.foot(d))


def lengths(*ring: Vector3) -> list[arb]:
    return [abs(side.direction) for side in Polygon3(ring).sides]


def angles(*ring: Vector3) -> list[arb]:
    return [angle(*corner).degrees for corner in corners(ring)]


def convex(*ring: Vector3) -> Truth:
    """Flat, with a proper angle at each vertex, and angles that add up as only a convex polygon's do."""
    proper = every(is_triangle(*corner) for corner in corners(ring))
    return proper & coplanar(*ring) & zero(sum(angles(*ring), arb()) - 180 * (len(ring) - 2))


def regular(*ring: Vector3) -> Truth:
    return convex(*ring) & equal(*lengths(*ring)) & equal(*angles(*ring))


def parallelogram(a: Vector3, b: Vector3, c: Vector3, d: Vector3) -> Truth:
    return convex(a, b, c, d) & parallel(b - a, c - d) & parallel(d - a, c - b)


def rectangle(*ring: Vector3) -> Truth:
    return convex(*ring) & equal(*angles(*ring))


def trapezoid(a: Vector3, b: Vector3, c: Vector3, d: Vector3) -> Truth:
    return convex(a, b, c, d) & parallel(b - a, c - d) & ~parallel(d - a, c - b)


def in_proportion(ours: Sequence[Vector3], theirs: Sequence[Vector3]) -> list[arb]:
    """The ratio of each distance among the points to that among their partners."""
    return [abs(ours[i] - ours[j]) / abs(theirs[i] - theirs[j]) for i, j in combinations(range(len(ours)), 2)]


def area(*ring: Vector3) -> arb:
    return (
        abs(mean(*(side.origin ^ side.at(1) for side in Polygon3(tuple(p - ring[0] for p in ring)).sides)))
        * len(ring)
        / 2
    )


def is_equidistant(point: Vector3, others: Iterable[Vector3]) -> Truth:
    return equal(*(abs(point - other) for other in others))


def is_base(*ring: Vector3) -> Truth:
    """Whether the points go round a flat polygon whose sides do not cross. Only a convex one is known to."""
    return are_flat(Polygon3(ring)) & (convex(*ring) | UNDECIDED)


def is_prism(points: Sequence[Vector3], is_right: bool) -> Truth:
    base, top = points[: len(points) // 2], points[len(points) // 2 :]
    edges, floor = [b - a for a, b in zip(base, top, strict=True)], plane_of(Polygon3(tuple(base)))
    upright = parallel(edges[0], floor.normal) if is_right else TRUE
    return is_base(*base) & ~floor.holds(top[0]) & every(map(edges[0].is_same, edges)) & upright


def is_pyramid(apex: Vector3, *base: Vector3) -> Truth:
    return is_base(*base) & ~plane_of(Polygon3(base)).holds(apex)


def is_frustum(*points: Vector3) -> Truth:
    base, top = Polygon3(points[: len(points) // 2]), Polygon3(points[len(points) // 2 :])
    ratios = in_proportion(top.vertices, base.vertices)
    sides = zip(base.sides, top.sides, strict=True)
    alike = every(ours.direction.unit.is_same(theirs.direction.unit) for ours, theirs in sides)
    return is_pyramid(top.vertices[0], *base.vertices) & alike & equal(*ratios) & ~zero(ratios[0] - 1)


def is_platonic(points: Sequence[Vector3], degree: int) -> Truth:
    """Whether the points are on a sphere about their mean, each with so many nearest neighbours at one distance."""
    gaps = (sorted((abs(p - q) for q in points if q is not p), key=lambda gap: float(gap.mid())) for p in points)
    edges = [gap for own in gaps for gap in own[:degree]]
    return is_equidistant(mean(*points), points) & equal(*edges) & positive(edges[0])


def volume(solid: Sphere3 | Revolved3 | Polyhedron3) -> arb:
    if isinstance(solid, Sphere3):
        return solid.radius**3 * arb.pi() * 4 / 3
    if isinstance(solid, Revolved3):
        # Simpson's rule is exact for these.
        bottom, middle, top = (solid.width(arb(share) / 2) for share in range(3))
        return (bottom * bottom + 4 * middle * middle + top * top) * arb.pi() * solid.height / 6
    fans = ((face.vertices[0], side) for face in solid.faces for side in face.sides)
    inner = solid.vertices[0]
    return (
        abs(sum(((a - inner) @ ((s.origin - inner) ^ s.direction) for a, s in fans), arb())) / 6
        if solid.faces
        else arb.nan()
    )


def curved_area(solid: Revolved3) -> arb:
    if solid.is_hemisphere:
        return 2 * arb.pi() * solid.radius * solid.height
    # The length of a generator times the way of its middle, by Pappus's theorem.
    gap = solid.radius - solid.top_radius
    return square_root(solid.height * solid.height + gap * gap) * 2 * arb.pi() * solid.width(arb(1) / 2)


def surface_area(solid: Sphere3 | Revolved3 | Polyhedron3) -> arb:
    if isinstance(solid, Sphere3):
        return 3 * volume(solid) / solid.radius
    if isinstance(solid, Revolved3):
        return curved_area(solid) + arb.pi() * (solid.radius * solid.radius + solid.top_radius * solid.top_radius)
    return sum((area(*face.vertices) for face in solid.faces), arb()) if solid.faces else arb.nan()


def depths(point: Vector3, solid: Sphere3 | Revolved3 | Polyhedron3) -> list[arb]:
    """Numbers that are all positive just inside a convex solid."""
    if isinstance(solid, Sphere3):
        return [solid.radius - abs(point - solid.center)]
    if isinstance(solid, Revolved3):
        return [solid.axis.share(point), 1 - solid.axis.share(point), solid.depth(point)]
    return [plane_of(face).height(point) / plane_of(face).height(mean(*solid.vertices)) for face in solid.faces]


def inside_polygon(point: Vector3, ring: Polygon3) -> Truth:
    """For a convex polygon: the sides are then seen under a full turn. For any other it may be undecided."""
    seen = sum((angle(side.origin, point, side.at(1)).degrees for side in ring.sides), arb())
    within = plane_of(ring).holds(point) & ~ring.holds(point)
    return within & (zero(seen - 360) | (~convex(*ring.vertices) & UNDECIDED))


def touches(first: Any, second: Any) -> Truth:
    """Whether a sphere touches a line, a plane or another sphere, or a circle touches a line in its plane."""
    first, second = (first, second) if isinstance(first, Sphere3) else (second, first)
    if isinstance(second, Sphere3):
        return spheres_touch(first, second, 1) | spheres_touch(first, second, -1)
    contact = foot(first.center, second)
    is_within = second.holds(contact) if isinstance(second, Line3) else TRUE
    is_level = are_parallel(second, plane_of(first)) if isinstance(first, Circle3) else TRUE
    found: Truth = first.holds(contact) & is_within & is_level
    return found


def spheres_touch(first: Sphere3, second: Sphere3, sign: int) -> Truth:
    gap = abs(first.center - second.center)
    return positive(gap) & equal(gap, abs(first.radius + sign * second.radius))


def image(shape: Any, move: Any, ratio: arb | int = 1) -> Any:
    """The shape under a similarity, which is given by what it does to points."""

    def turned(origin: Vector3, vector: Vector3) -> Any:
        return move(origin + vector) - move(origin)

    match shape:
        case Vector3():
            return move(shape)
        case Line3(origin, direction, ends):
            return Line3(move(origin), turned(origin, direction), ends)
        case Plane3(origin, normal):
            return Plane3(move(origin), turned(origin, normal))
        case Polygon3(vertices):
            return Polygon3(tuple(map(move, vertices)))
        case Circle3(center, radius, normal):
            return Circle3(move(center), radius * ratio, turned(center, normal))
        case Sphere3(center, radius):
            return Sphere3(move(center), radius * ratio)
        case Revolved3(center, apex, radius, top_radius, is_hemisphere):
            return Revolved3(move(center), move(apex), radius * ratio, top_radius * ratio, is_hemisphere)
        case Polyhedron3(vertices, faces):
            return Polyhedron3(tuple(map(move, vertices)), tuple(image(face, move) for face in faces))
    return shape


def rotated(point: Vector3, axis: Line3, turn: PlainAngle) -> Vector3:
    spoke = point - axis.foot(point)
    sine, cosine = (turn.size / 180).sin_cos_pi()
    return axis.foot(point) + spoke * cosine + (axis.direction.unit ^ spoke) * sine


def between(a: Vector3, point: Vector3, b: Vector3) -> Truth:
    return line(a, b).holds(point) & less(0, line(a, b).share(point), 1) & distinct(a, b)


def holds_all(shapes: Iterable[Any], point: Vector3) -> Truth:
    """Whether the point is on each shape, where a polygon stands for its plane."""
    return every((plane_of(shape) if isinstance(shape, Polygon3) else shape).holds(point) for shape in shapes)
