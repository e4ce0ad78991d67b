"""The objects of space. Its lines, segments, rays and polygons are the plane's classes, made of `SpacePoint`s."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING, Literal, NoReturn, Self

from msgspec.structs import replace

from pipeline.algebra.terms import ONE, ZERO, Operand, Term, sqrt
from pipeline.model.context import Refused
from pipeline.model.kinds import KIND_NAMES
from pipeline.model.objects import Line, Point, SpatialObject, Value, segment_between
from pipeline.model.space.sketch import Faces

if TYPE_CHECKING:
    from collections.abc import Sequence

    from pipeline.model.similarities import Similarity


class SpacePoint(Point, frozen=True):
    """A point or a vector of space. What only the plane has, such as a quarter turn, raises `Refused`."""

    z: Term

    def __add__(self, other: Point) -> SpacePoint:
        x, y, z = other.coordinates
        return SpacePoint(self.x + x, self.y + y, self.z + z)

    def __sub__(self, other: Point) -> SpacePoint:
        x, y, z = other.coordinates
        return SpacePoint(self.x - x, self.y - y, self.z - z)

    def __mul__(self, factor: Operand) -> SpacePoint:
        return SpacePoint(self.x * factor, self.y * factor, self.z * factor)

    def __truediv__(self, divisor: Operand) -> SpacePoint:
        return SpacePoint(self.x / divisor, self.y / divisor, self.z / divisor)

    def dot(self, other: Point) -> Term:
        x, y, z = other.coordinates
        return self.x * x + self.y * y + self.z * z

    def independence(self, other: Point) -> Term:
        return wedge(self, other).norm2

    def cross(self, other: Point) -> Term:
        _only_in_plane()

    def times(self, other: Point) -> Point:
        _only_in_plane()

    @property
    def conjugate(self) -> Point:
        _only_in_plane()

    @property
    def normal(self) -> Point:
        _only_in_plane()

    @property
    def coordinates(self) -> tuple[Term, ...]:
        return self.x, self.y, self.z

    @property
    def variables(self) -> frozenset[Term]:
        return self.x.variables | self.y.variables | self.z.variables


def _only_in_plane() -> NoReturn:
    raise Refused("this has no meaning in space, which has no clockwise and no left of a line")


SPACE_ORIGIN = SpacePoint(ZERO, ZERO, ZERO)
X_AXIS, Y_AXIS, Z_AXIS = SpacePoint(ONE, ZERO, ZERO), SpacePoint(ZERO, ONE, ZERO), SpacePoint(ZERO, ZERO, ONE)


def wedge(u: Point, v: Point) -> SpacePoint:
    """The vector product."""
    (a, b, c), (x, y, z) = u.coordinates, v.coordinates
    return SpacePoint(b * z - c * y, c * x - a * z, a * y - b * x)


def normal_of(a: Point, b: Point, c: Point) -> SpacePoint:
    """The normal of a triangle, as long as twice its area."""
    return wedge(b - a, c - a)


def twice_area(ring: Sequence[Point]) -> Point:
    """The normal of a flat polygon, as long as twice its area."""
    return sum((normal_of(ring[0], p, q) for p, q in pairwise(ring[1:])), SPACE_ORIGIN)


def mean(points: Sequence[Point]) -> Point:
    return sum(points, SPACE_ORIGIN) / len(points)


def flat(*parts: Point | Term) -> tuple[Term, ...]:
    """The coordinates of the points, with the numbers among them."""
    return tuple(term for part in parts for term in (part.coordinates if isinstance(part, Point) else [part]))


class Plane(SpatialObject, frozen=True):
    """A plane. If it was made through `points`, the first three of them span it.

    An unknown plane has a unit `normal` and an `offset` from the origin, in which its equation is linear.
    """

    origin: Point
    normal: Point
    points: tuple[Point, ...] = ()
    offset: Term | None = None

    @property
    def norm2(self) -> Term:
        """The squared length of `normal`."""
        return self.normal.norm2 if self.offset is None else ONE

    @property
    def spans(self) -> tuple[Point, ...]:
        """Two independent vectors in it, or none if none are at hand."""
        return tuple(point - self.points[0] for point in self.points[1:3])

    def side(self, point: Point) -> Term:
        """The point's signed distance, times the length of `normal`."""
        return self.normal.dot(point - self.origin) if self.offset is None else self.normal.dot(point) - self.offset

    def foot(self, point: Point) -> Point:
        return point - self.normal * (self.side(point) / self.norm2)

    def crossing(self, line: Line) -> Point:
        return line.origin - line.direction * (self.side(line.origin) / self.normal.dot(line.direction))

    @property
    def terms(self) -> tuple[Term, ...]:
        return flat(self.origin, self.normal, *self.points)

    @property
    def lengths(self) -> tuple[Term, ...]:
        return self.origin.coordinates

    def mapped(self, image: Similarity) -> Plane:
        return Plane(image(self.origin), image.forward(self.normal), tuple(map(image, self.points)))


def plane_through(*points: Point) -> Plane:
    return Plane(points[0], normal_of(*points[:3]), points)


class Sphere(SpatialObject, frozen=True):
    center: Point
    radius: Term

    def power(self, point: Point) -> Term:
        """The power of the point, which is negative inside."""
        return (point - self.center).norm2 - self.radius * self.radius

    @property
    def terms(self) -> tuple[Term, ...]:
        return flat(self.center, self.radius)

    @property
    def attributes(self) -> dict[str, Value]:
        return {"center": self.center, "radius": self.radius}

    def mapped(self, image: Similarity) -> Sphere:
        return Sphere(image(self.center), self.radius * image.ratio)


class SpaceCircle(SpatialObject, frozen=True):
    center: Point
    radius: Term
    plane: Plane

    @property
    def sphere(self) -> Sphere:
        """That of which it is a great circle."""
        return Sphere(self.center, self.radius)

    @property
    def terms(self) -> tuple[Term, ...]:
        return flat(self.center, self.plane.normal, self.radius)

    @property
    def lengths(self) -> tuple[Term, ...]:
        return self.sphere.terms

    @property
    def attributes(self) -> dict[str, Value]:
        return self.sphere.attributes

    def mapped(self, image: Similarity) -> SpaceCircle:
        return SpaceCircle(image(self.center), self.radius * image.ratio, self.plane.mapped(image))


class Revolved(SpatialObject, frozen=True):
    """A solid of revolution. It stands on a disc about `center`, and its axis runs from there to `tip`."""

    center: Point
    tip: Point
    radius: Term
    top_radius: Term

    @property
    def axis(self) -> Point:
        return self.tip - self.center

    @property
    def base(self) -> SpaceCircle:
        """Its normal points outwards, as that of `top` does."""
        return SpaceCircle(self.center, self.radius, Plane(self.center, self.axis * -1))

    @property
    def top(self) -> SpaceCircle:
        return SpaceCircle(self.tip, self.top_radius, Plane(self.tip, self.axis))

    @property
    def slant(self) -> Term:
        return sqrt(self.axis.norm2 + (self.radius - self.top_radius) ** 2)

    def level(self, point: Point) -> Term:
        """How far up the axis the point is, from 0 at the base to 1 at the tip."""
        return (point - self.center).dot(self.axis) / self.axis.norm2

    def power(self, point: Point) -> Term:
        """Zero on the curved surface and its continuation, and negative between that and the axis."""
        level = self.level(point)
        reach = self.radius + (self.top_radius - self.radius) * level
        return (point - self.center).norm2 - level * level * self.axis.norm2 - reach * reach

    @property
    def terms(self) -> tuple[Term, ...]:
        return flat(self.center, self.tip, self.radius, self.top_radius)

    @property
    def attributes(self) -> dict[str, Value]:
        own: dict[str, Value] = {"center": self.center, "radius": self.radius, "height": self.axis.length}
        own |= {"base": self.base, "axis": segment_between(self.center, self.tip)}
        return own | ({"apex": self.tip} if self.top_radius is ZERO else {"top": self.top})

    def mapped(self, image: Similarity) -> Self:
        return type(self)(image(self.center), image(self.tip), self.radius * image.ratio, self.top_radius * image.ratio)


class Cylinder(Revolved, frozen=True):
    pass


class Cone(Revolved, frozen=True):
    pass


class Frustum(Revolved, frozen=True):
    """That of a cone. The frustum of a pyramid is a `Polyhedron`."""


class Hemisphere(Revolved, frozen=True):
    """Half a ball, with its pole at the `tip`."""

    def power(self, point: Point) -> Term:
        return self.base.sphere.power(point)

    @property
    def terms(self) -> tuple[Term, ...]:
        return flat(self.center, self.tip)


class Polyhedron(SpatialObject, frozen=True):
    """A solid with flat `faces`, which all run the same way round; with none, the convex hull of its `vertices`.

    It is drawn with the ring of vertices `level` horizontal and the vertex `peak` above that. A prism, pyramid or
    frustum has so many `bases`, which are its first faces. One that `is_convex` is known to be so.
    """

    vertices: tuple[Point, ...]
    faces: Faces = ()
    level: tuple[int, ...] = ()
    peak: int = 0
    bases: Literal[0, 1, 2] = 0
    is_convex: bool = True

    def ring(self, face: Sequence[int]) -> tuple[Point, ...]:
        return tuple(self.vertices[number] for number in face)

    @property
    def terms(self) -> tuple[Term, ...]:
        return flat(*self.vertices)

    def mapped(self, image: Similarity) -> Polyhedron:
        return replace(self, vertices=tuple(map(image, self.vertices)))


Solid = Polyhedron | Sphere | Cylinder | Cone | Frustum | Hemisphere


class Section(SpatialObject, frozen=True):
    """The part of a plane that is within a convex solid."""

    solid: Solid
    plane: Plane

    @property
    def terms(self) -> tuple[Term, ...]:
        return (*flat(self.plane.origin, self.plane.normal), *self.solid.terms)

    @property
    def lengths(self) -> tuple[Term, ...]:
        return (*self.plane.lengths, *self.solid.lengths)

    def mapped(self, image: Similarity) -> Section:
        return Section(image(self.solid), image(self.plane))


class Net(SpatialObject, frozen=True):
    """The surface of a solid, cut open. It is flat where `fold` is 0, and closed where that is 1."""

    solid: Solid
    fold: Term

    @property
    def terms(self) -> tuple[Term, ...]:
        return (self.fold, *self.solid.terms)

    @property
    def lengths(self) -> tuple[Term, ...]:
        return self.solid.lengths

    def mapped(self, image: Similarity) -> Net:
        return Net(image(self.solid), self.fold)


KIND_NAMES.update({SpacePoint: "point", SpaceCircle: "circle", Plane: "plane", Section: "section", Net: "net"})
KIND_NAMES.update({Polyhedron: "polyhedron", Revolved: "round solid", Sphere: "sphere", Hemisphere: "hemisphere"})
KIND_NAMES.update({Cylinder: "cylinder", Cone: "cone", Frustum: "frustum"})


def identifying_terms(value: Value) -> list[Term]:
    """For a whole line, a plane or a circle: terms that do not depend on how its direction is given. Else none."""
    if isinstance(value, SpaceCircle):
        return [*value.lengths, *identifying_terms(value.plane)]
    if not (type(value) is Line or isinstance(value, Plane)):
        return []
    way = value.direction if isinstance(value, Line) else value.normal
    return [*(a * b / way.norm2 for a in way.coordinates for b in way.coordinates), *flat(value.foot(SPACE_ORIGIN))]
