"""What a proof can say: relations among numbered points, and equations among their lengths, angles and areas.

>>> equal(length(0, 1) * 2, length(2, 1)).key == equal(length(1, 2) / 2, length(1, 0)).key
True
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar

from msgspec import Struct

from pipeline.maths.tree import Expr

T = TypeVar("T")
Ordered = TypeVar("Ordered", int, str)
Points = tuple[int, ...]
Renaming = Sequence[int] | Mapping[int, int]
QuantityKind = Literal[
    "length", "angle", "sin", "cos", "tan", "area", "radius", "number", "constant", "signed_area", "directed", "dot",
]  # fmt: skip
# Those of the area method: a polygon's area, a segment's length along its line, and the dot product of two vectors.
SIGNED: tuple[QuantityKind, ...] = ("signed_area", "directed", "dot")
TRIGONOMETRIC: tuple[QuantityKind, ...] = ("sin", "cos", "tan")


class MeasuredQuantity(NamedTuple):
    """A size in the figure, a number of the spec, or an irrational constant.

    An angle is plain, from 0° to 180°, with its vertex in the middle. A number or a radius has the `name` by which a
    spec speaks of it. A constant has its `value`, and its `exact` form once that has been worked out.
    """

    kind: QuantityKind
    points: Points = ()
    name: str = ""
    value: float = 0.0
    exact: Expr | None = None

    @property
    def key(self) -> MeasuredQuantity:
        """The same for each way to name it by these points."""
        points = self.points
        if self.kind == "area":
            return MeasuredQuantity("area", least_rotation(points))
        is_backward = points and points[0] > points[-1] and self.kind not in SIGNED
        return MeasuredQuantity(self.kind, points[::-1]) if is_backward else self


def rotations(ring: Sequence[T]) -> list[tuple[T, ...]]:
    """A polygon's vertices, from each in turn."""
    return [(*ring[i:], *ring[:i]) for i in range(len(ring))]


def least_rotation(ring: Sequence[Ordered]) -> tuple[Ordered, ...]:
    """A polygon's vertices from the least, and then the lesser way round."""
    return min(rotations(ring) + rotations(ring[::-1]))


def sides_of(ring: Points) -> list[Points]:
    """The ends of each side of a polygon."""
    return list(pairwise(ring + ring[:1]))


Monomial = tuple[tuple[MeasuredQuantity, int], ...]


class Polynomial(Struct, frozen=True):
    """A sum of rational multiples of monomials, in the order written. Exponents may be negative."""

    terms: tuple[tuple[Fraction, Monomial], ...] = ()

    def __add__(self, other: Operand) -> Polynomial:
        return _collected((*self.terms, *polynomial(other).terms))

    def __sub__(self, other: Operand) -> Polynomial:
        return self + polynomial(other) * -1

    def __mul__(self, other: Operand) -> Polynomial:
        return _collected((c * d, _product(m, n)) for c, m in self.terms for d, n in polynomial(other).terms)

    def __truediv__(self, other: Operand) -> Polynomial:
        """The quotient by a single term."""
        ((factor, monomial),) = polynomial(other).terms
        return self * Polynomial(((1 / factor, tuple((q, -power) for q, power in monomial)),))

    def __pow__(self, exponent: int) -> Polynomial:
        return self * self ** (exponent - 1) if exponent else polynomial(1)

    @property
    def quantities(self) -> list[MeasuredQuantity]:
        """All but the constants, in order."""
        return list({q.key: q for _, monomial in self.terms for q, _ in monomial if q.kind != "constant"}.values())

    @property
    def content(self) -> Polynomial:
        """The greatest common factor of the terms. It is positive, and has their common denominator."""
        if not self.terms:
            return polynomial(1)
        factors, powers = [c for c, _ in self.terms], [{q.key: n for q, n in m} for _, m in self.terms]
        least = [(q, min(each.get(q.key, 0) for each in powers)) for q in self.quantities]
        number = Fraction(math.gcd(*(c.numerator for c in factors)), math.lcm(*(c.denominator for c in factors)))
        return Polynomial(((number, tuple(each for each in least if each[1])),))

    @property
    def primitive(self) -> Polynomial:
        """The polynomial divided by its content."""
        return self / self.content

    def replaced(self, values: Mapping[MeasuredQuantity, Polynomial]) -> Polynomial:
        """The polynomial with each of these quantities replaced. A divisor can only become a single term."""
        total = Polynomial()
        for factor, monomial in self.terms:
            term = polynomial(factor)
            for quantity, power in monomial:
                base = values.get(quantity.key, polynomial(quantity)) ** abs(power)
                term = term * base if power > 0 else term / base
            total += term
        return total

    def renamed(self, to: Renaming) -> Polynomial:
        def moved(q: MeasuredQuantity) -> MeasuredQuantity:
            return MeasuredQuantity(q.kind, tuple([to[p] for p in q.points])) if q.points else q

        return Polynomial(tuple([(c, tuple([(moved(q), power) for q, power in m])) for c, m in self.terms]))


Operand = Polynomial | MeasuredQuantity | Fraction | int


def polynomial(value: Operand) -> Polynomial:
    if isinstance(value, Polynomial):
        return value
    if isinstance(value, MeasuredQuantity):
        return Polynomial(((Fraction(1), ((value, 1),)),))
    return Polynomial(((Fraction(value), ()),) if value else ())


def _product(first: Monomial, second: Monomial) -> Monomial:
    if not (first and second):
        return first or second
    powers: dict[MeasuredQuantity, tuple[MeasuredQuantity, int]] = {}
    for quantity, power in first + second:
        written, before = powers.get(quantity.key, (quantity, 0))
        powers[quantity.key] = written, before + power
    return tuple(each for each in powers.values() if each[1])


def _monomial_key(monomial: Monomial) -> Hashable:
    return frozenset([(quantity.key, power) for quantity, power in _product(monomial[:1], monomial[1:])])


def _collected(terms: Iterable[tuple[Fraction, Monomial]]) -> Polynomial:
    found: dict[Hashable, tuple[Fraction, Monomial]] = {}
    for factor, monomial in terms:
        before = found.get(key := _monomial_key(monomial))
        found[key] = (before[0] + factor, before[1]) if before else (factor, monomial)
    return Polynomial(tuple(term for term in found.values() if term[0]))


class SizeEquation(Struct, frozen=True):
    """Two equal polynomials. Angles count in degrees."""

    left: Polynomial
    right: Polynomial

    @property
    def quantities(self) -> list[MeasuredQuantity]:
        return Polynomial(self.left.terms + self.right.terms).quantities

    @property
    def points(self) -> Points:
        return tuple(dict.fromkeys(point for quantity in self.quantities for point in quantity.points))

    @property
    def key(self) -> Hashable:
        """The same for each multiple of the equation, whichever side its terms are on."""
        terms = (self.left - self.right).terms
        largest = max((abs(factor) for factor, _ in terms), default=1)
        scaled = [(factor / largest, _monomial_key(monomial)) for factor, monomial in terms]
        return frozenset((frozenset(scaled), frozenset((-factor, monomial) for factor, monomial in scaled)))

    @property
    def valued(self) -> MeasuredQuantity | None:
        """The one quantity on the left, if the equation gives its value."""
        match self.left.terms:
            case ((1, ((quantity, 1),)),) if quantity.kind != "constant" and not self.right.quantities:
                return quantity
        return None

    def renamed(self, to: Renaming) -> SizeEquation:
        return SizeEquation(self.left.renamed(to), self.right.renamed(to))


RelationKind = Literal[
    "collinear", "concyclic", "parallel", "perpendicular", "similar", "congruent",
    # The first point is this of the others.
    "midpoint", "centroid", "orthocenter", "incenter", "excenter",
    "parallelogram", "rectangle", "rhombus", "square", "kite", "equilateral", "isosceles_trapezoid",
    # Conditions of order, which are read off the figure.
    "triangle", "between", "same_side", "opposite_sides", "within", "inside", "convex", "acute", "obtuse",
    "same_turn", "opposite_turn", "counterclockwise", "shorter",
]  # fmt: skip


class Relation(Struct, frozen=True):
    """A predicate of points.

    Two lines or two triangles are given by their points in a row. `same_side` has two points and then a line's two;
    `within` a point and then the angle that it lies in; `inside` a point and a triangle; `shorter` two segments.
    """

    kind: RelationKind
    points: Points

    @property
    def key(self) -> Hashable:
        """The same for the usual ways to say it."""
        kind, p = self.kind, self.points
        match kind:
            case "collinear" | "concyclic" | "triangle" | "equilateral":
                return kind, frozenset(p)
            case "parallel" | "perpendicular":
                return kind, frozenset((frozenset(p[:2]), frozenset(p[2:])))
            case "same_side" | "opposite_sides":
                return kind, frozenset(p[:2]), frozenset(p[2:])
            case "similar" | "congruent":
                return kind, frozenset(frozenset(zip(a, b, strict=True)) for a, b in ((p[:3], p[3:]), (p[3:], p[:3])))
            case "midpoint" | "centroid" | "orthocenter" | "incenter" | "inside":
                return kind, p[0], frozenset(p[1:])
            case "excenter":
                return kind, p[:2], frozenset(p[2:])
            case "parallelogram" | "rectangle" | "rhombus" | "square" | "convex":
                return kind, least_rotation(p)
            case "between" | "acute" | "obtuse":
                return kind, min(p, p[::-1])
            case "within":
                return kind, p[0], min(p[1:], p[:0:-1])
        return kind, p

    def renamed(self, to: Renaming) -> Relation:
        return Relation(self.kind, tuple([to[point] for point in self.points]))


class Bound(Struct, frozen=True):
    """That a quantity is above, or below, a number. It is read off the figure to choose between two roots."""

    quantity: MeasuredQuantity
    is_above: bool
    limit: Fraction

    @property
    def key(self) -> Hashable:
        return self

    @property
    def points(self) -> Points:
        return self.quantity.points


Statement = Relation | SizeEquation
SideCondition = Relation | Bound


def equal(left: Operand, right: Operand) -> SizeEquation:
    return SizeEquation(polynomial(left), polynomial(right))


def length(a: int, b: int) -> Polynomial:
    return polynomial(MeasuredQuantity("length", (a, b)))


def angle(a: int, vertex: int, c: int) -> Polynomial:
    return polynomial(MeasuredQuantity("angle", (a, vertex, c)))


def area(*ring: int) -> Polynomial:
    return polynomial(MeasuredQuantity("area", ring))


def relation(kind: RelationKind, *points: int) -> Relation:
    return Relation(kind, points)
