"""The values that expressions of the language have. A number is a plain `Term`."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

from msgspec import Struct
from msgspec.structs import astuple

from pipeline.algebra.calculus import CONIC_MONOMIALS, Monomial, derivative, substitute
from pipeline.algebra.logic import Formula, atoms
from pipeline.algebra.terms import ONE, ZERO, Operand, Term, sqrt, total, variable
from pipeline.support.source import Span

if TYPE_CHECKING:
    from pipeline.model.similarities import Similarity

# How many results the functions keep that tell whether two objects are one. A figure asks for each many times.
KEYS_KEPT = 1024


class Point(Struct, frozen=True):
    """A point, a vector or a complex number."""

    x: Term
    y: Term

    def __add__(self, other: Point) -> Point:
        return Point(self.x + other.x, self.y + other.y)

    def __sub__(self, other: Point) -> Point:
        return Point(self.x - other.x, self.y - other.y)

    def __mul__(self, factor: Operand) -> Point:
        return Point(self.x * factor, self.y * factor)

    def __truediv__(self, divisor: Operand) -> Point:
        return Point(self.x / divisor, self.y / divisor)

    def dot(self, other: Point) -> Term:
        return self.x * other.x + self.y * other.y

    def cross(self, other: Point) -> Term:
        return self.x * other.y - self.y * other.x

    def independence(self, other: Point) -> Term:
        """A term that is zero just where the two vectors are parallel."""
        return self.cross(other)

    def times(self, other: Point) -> Point:
        """The complex product."""
        return Point(self.x * other.x - self.y * other.y, self.x * other.y + self.y * other.x)

    @property
    def conjugate(self) -> Point:
        return Point(self.x, -self.y)

    @property
    def normal(self) -> Point:
        """The vector turned a quarter counterclockwise."""
        return Point(-self.y, self.x)

    @property
    def norm2(self) -> Term:
        return self.dot(self)

    @property
    def length(self) -> Term:
        return sqrt(self.norm2)

    @property
    def coordinates(self) -> tuple[Term, ...]:
        return self.x, self.y

    @property
    def variables(self) -> frozenset[Term]:
        return self.x.variables | self.y.variables


ORIGIN, RIGHT, UP = Point(ZERO, ZERO), Point(ONE, ZERO), Point(ZERO, ONE)
# What `x` and `y` mean inside `curve` and `region`. No name in a spec can give these labels.
ANYWHERE = Point(variable("(x)"), variable("(y)"))


def is_in_coordinates(term: Term) -> bool:
    """Whether the term speaks of the x or the y of `ANYWHERE`."""
    return ANYWHERE.x in term.variables or ANYWHERE.y in term.variables


@lru_cache(maxsize=KEYS_KEPT)
def unnamed(point: Point) -> Point:
    """The point as it was before it got a name."""
    return type(point)(*[term.args[0] if term.op == "named" else term for term in point.coordinates])


def turn(a: Point, b: Point, c: Point) -> Term:
    """Twice the signed area: positive where a, b, c run counterclockwise."""
    return (b - a).cross(c - a)


class Line(Struct, frozen=True):
    """A whole line. `end` is origin + direction, where the line was given by two points.

    An unknown line has a unit `direction` and an `offset` from (0, 0), in which its equation is linear.
    """

    origin: Point
    direction: Point
    end: Point | None = None
    offset: Term | None = None

    @property
    def norm(self) -> Term:
        """The length of `direction`."""
        return self.direction.length if self.offset is None else ONE

    @property
    def whole(self) -> Line:
        """The line that a segment or a ray is part of."""
        return Line(self.origin, self.direction, self.end, self.offset)

    def side(self, point: Point) -> Term:
        """The point's signed distance, positive on the left, times `norm`."""
        if self.offset is not None:
            return self.direction.cross(point) - self.offset
        return self.direction.cross(point - self.origin)

    def crossing(self, other: Line) -> Point:
        """The common point of two lines of the plane that are not parallel."""
        return self.origin + self.direction * (other.side(self.origin) / self.direction.cross(other.direction))

    def foot(self, point: Point) -> Point:
        if type(point) is not Point:
            return self.origin + self.direction * ((point - self.origin).dot(self.direction) / self.direction.norm2)
        return point - self.direction.normal * (self.side(point) / self.norm**2)


class Segment(Line, frozen=True):
    """The part of a line from `origin` to `end`."""

    end: Point


class Vector(Segment, frozen=True):
    """A segment that is drawn as an arrow."""


class Ray(Line, frozen=True):
    """The part of a line from `origin` onwards."""


def joining(a: Point, b: Point) -> Line:
    return Line(a, b - a, b)


def segment_between(a: Point, b: Point) -> Segment:
    return Segment(a, b - a, b)


class Circle(Struct, frozen=True):
    center: Point
    radius: Term

    def power(self, point: Point) -> Term:
        """The power of the point, which is negative inside. The square takes away the root that a radius often is."""
        return (point - self.center).norm2 - self.radius * self.radius


Extent = Literal["minor", "half", "major"]


class Arc(Circle, frozen=True):
    """The part of a circle from `start` by way of `through` to `stop`.

    One that has an `extent` is that in every figure, and `through` is its middle.
    """

    start: Point
    through: Point
    stop: Point
    extent: Extent | None = None


class Polygon(Struct, frozen=True):
    vertices: tuple[Point, ...]

    @property
    def sides(self) -> list[Segment]:
        ahead = self.vertices[1:] + self.vertices[:1]
        return [segment_between(a, b) for a, b in zip(self.vertices, ahead, strict=True)]


Edge = Segment | Arc


class Outline(Struct, frozen=True):
    """A closed shape. Each of its edges starts where the one before it ends."""

    edges: tuple[Edge, ...]


class _OnArc(Outline, frozen=True):
    @property
    def arc(self) -> Arc:
        assert isinstance(self.edges[0], Arc)
        return self.edges[0]


class Sector(_OnArc, frozen=True):
    """An arc and its two radii."""


class CircularSegment(_OnArc, frozen=True):
    """An arc and its chord."""


Operator = Literal["minus", "and", "or"]


class Combination(Struct, frozen=True):
    """The part of the plane that closed shapes give together. `minus` takes all the others from the first."""

    operator: Operator
    parts: tuple[Closed, ...]


Closed = Circle | Polygon | Outline | Combination


class Curve(Struct, frozen=True):
    """The zeros of a polynomial in x and y."""

    coefficients: tuple[tuple[Monomial, Term], ...]

    @property
    def degree(self) -> int:
        return max(i + j for (i, j), _ in self.coefficients)

    @property
    def conic_coefficients(self) -> list[Term]:
        """The coefficients of x², xy, y², x, y and 1."""
        found = dict(self.coefficients)
        return [found.get(monomial, ZERO) for monomial in CONIC_MONOMIALS]

    def at(self, point: Point) -> Term:
        return total(c * point.x**i * point.y**j for (i, j), c in self.coefficients)

    def gradient(self, point: Point) -> Point:
        x, y = point.x, point.y
        return Point(
            total(i * c * x ** (i - 1) * y**j for (i, j), c in self.coefficients if i),
            total(j * c * x**i * y ** (j - 1) for (i, j), c in self.coefficients if j),
        )

    def polar(self, pole: Point, point: Point) -> Term:
        """The first polar of `pole`, at the point: on the curve, it is zero where the tangent passes through `pole`."""
        top = self.degree
        lower = total((top - i - j) * c * point.x**i * point.y**j for (i, j), c in self.coefficients)
        return pole.dot(self.gradient(point)) + lower


# A statement, and which of its loci is meant.
LocusKey = tuple[Span, int]


class Locus(Curve, frozen=True):
    """What a point traces, or a line or circle envelops, while the object named `mover` moves.

    With a `condition`, the mover goes wherever that holds. There are `coefficients` only once another statement has
    needed them: they come from solving the rest of the spec.
    """

    tracer: Point | Line | Circle
    mover: str
    condition: Formula[Term] | None
    key: LocusKey


class Graph(Struct, frozen=True):
    """The graph of a function: the points `origin + across * x + up * height`, for each x in the `domain`.

    The height and the domain are in the x of `ANYWHERE`. The domain keeps within the `limits`, if there are any.
    `across` and `up` are perpendicular and equally long. Only a map makes them other than the axes' own.
    `dots` are the x at which an inequality such as `x <= 2` ends it.
    """

    height: Term
    domain: Formula[Term]
    limits: tuple[Term, ...] = ()
    origin: Point = ORIGIN
    across: Point = RIGHT
    up: Point = UP
    dots: tuple[Term, ...] = ()

    @property
    def is_upright(self) -> bool:
        """Whether it is still the graph of a function of x."""
        return self.across.y is ZERO

    def place(self, point: Point) -> Point:
        """The point in the graph's own coordinates."""
        offset = point - self.origin
        return Point(offset.dot(self.across), offset.dot(self.up)) / self.across.norm2

    def point_at(self, argument: Term) -> Point:
        return self.origin + self.across * argument + self.up * substitute(self.height, {ANYWHERE.x: argument})

    def at(self, point: Point) -> Term:
        """How far the point is above the graph, in its own coordinates."""
        place = self.place(point)
        return place.y - substitute(self.height, {ANYWHERE.x: place.x})

    def gradient(self, point: Point) -> Point:
        slope = substitute(derivative(self.height, ANYWHERE.x), {ANYWHERE.x: self.place(point).x})
        return self.up - self.across * slope

    def polar(self, pole: Point, point: Point) -> Term:
        """On the graph, it is zero where the tangent passes through `pole`."""
        return (pole - point).dot(self.gradient(point))


class Region(Struct, frozen=True):
    """The points `ANYWHERE` at which the formula holds."""

    formula: Formula[Term]


class Condition(Struct, frozen=True):
    """The value of an expression that is true or false."""

    formula: Formula[Term]


class Corner(Struct, frozen=True):
    """An angle as the direction of (dot, cross): from 0° to 180°, modulo 180° if `directed`, under 360° if `full`.

    Which `points` it was given by does not make it another corner. A full one has none, but may have the
    `unsigned` corner between its arms, whose terms are simpler.
    """

    dot: Term
    cross: Term
    directed: bool = False
    points: tuple[Point, Point, Point] | None = None
    full: bool = False
    unsigned: Corner | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Corner) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[Term, Term, bool, bool]:
        return self.dot, self.cross, self.directed, self.full


class Angle(Struct, frozen=True):
    """Rational multiples of corners, plus `offset` degrees."""

    parts: tuple[tuple[Fraction, Corner], ...] = ()
    offset: Term = ZERO

    @property
    def directed(self) -> bool:
        return any(corner.directed for _, corner in self.parts)

    def __add__(self, other: Angle) -> Angle:
        multiples: dict[Corner, Fraction] = {}
        for multiple, corner in self.parts + other.parts:
            multiples[corner] = multiples.get(corner, 0) + multiple
        return Angle(tuple((k, corner) for corner, k in multiples.items() if k), self.offset + other.offset)

    def __sub__(self, other: Angle) -> Angle:
        return self + other * Fraction(-1)

    def __mul__(self, factor: Fraction) -> Angle:
        return Angle(tuple((k * factor, corner) for k, corner in self.parts if factor), self.offset * factor)


class SpatialObject(Struct, frozen=True):
    """A plane, a circle in space or a solid. The kinds are in `space.objects`, which a plane spec does not import."""

    @property
    def terms(self) -> tuple[Term, ...]:
        """Those that determine it, in the order that a `SpatialShape` has them."""
        raise NotImplementedError

    @property
    def lengths(self) -> tuple[Term, ...]:
        """Those of its terms that grow in proportion with the figure."""
        return self.terms

    @property
    def attributes(self) -> dict[str, Value]:
        return {}

    def mapped(self, image: Similarity) -> SpatialObject:
        raise NotImplementedError


Stroke = Line | Circle | Polygon | Outline | Curve | Graph
StrokeOrCombination = Stroke | Combination
Geometry = Point | Stroke | Combination | Region | SpatialObject
Value = Term | Angle | Condition | Geometry


def identity_of(value: Value) -> Value:
    """The value as it was before it got a name, which is the same for each way to refer to one object."""
    if type(value) is Circle:
        return Circle(unnamed(value.center), value.radius)
    return unnamed(value) if isinstance(value, Point) else value


def variables_in(value: object) -> frozenset[Term]:
    """The variables of all the terms in an object, a formula or a request, or in a tuple of those."""
    if isinstance(value, (Term, Point)):
        return value.variables
    parts = astuple(value) if isinstance(value, Struct) else value if isinstance(value, tuple) else ()
    return frozenset().union(*[variables_in(part) for part in parts if part is not None])


def other_variables(figure: Graph | Region) -> list[Term]:
    """The variables in a function or a region's formula, but for x and y."""
    found = variables_in((figure.height, figure.domain) if isinstance(figure, Graph) else figure.formula)
    return sorted(found - ANYWHERE.variables, key=lambda variable: variable.label)


def terms_in(value: Value) -> list[Term]:
    """The terms that determine a value."""
    match value:
        case Term():
            return [value]
        case Point():
            return list(value.coordinates)
        case SpatialObject():
            return list(value.terms)
        case Line(origin, direction):
            return [*origin.coordinates, *direction.coordinates]
        case Circle(center, radius):
            return [*center.coordinates, radius]
        case Polygon(vertices):
            return [term for vertex in vertices for term in vertex.coordinates]
        case Outline(edges):
            places = (
                (e.start, e.through, e.stop, e.center) if isinstance(e, Arc) else (e.origin, e.end) for e in edges
            )
            radii = [edge.radius for edge in edges if isinstance(edge, Arc)]
            return [term for points in places for point in points for term in point.coordinates] + radii
        case Combination(_, shapes):
            return [term for shape in shapes for term in terms_in(shape)]
        case Curve(coefficients):
            return [c for _, c in coefficients]
        case Graph(origin=origin, across=across, up=up):
            return [*terms_in(origin), *terms_in(across), *terms_in(up), *value.limits, *other_variables(value)]
        case Angle(parts, offset):
            return [offset, *(term for _, corner in parts for term in (corner.dot, corner.cross))]
    return [atom.value for atom in atoms(value.formula)]
