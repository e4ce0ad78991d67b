"""The points of one figure, its sizes, and the formulas that are known to hold among them."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from pipeline.algebra.terms import Term
from pipeline.deduce.closure import PointSets
from pipeline.deduce.diagram import MOST_POINTS, TOGETHER, TOLERANCE
from pipeline.deduce.mensuration.formulas import (
    Formula,
    Measure,
    Reason,
    ShapeFact,
    Size,
    evaluated,
    rule_reason,
    times,
)
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.proofs import AuxiliaryPoint, Site
from pipeline.deduce.statements import MeasuredQuantity, Points, Relation
from pipeline.maths.tree import Expr
from pipeline.model.objects import Point, Value
from pipeline.model.problem import Problem

Vector = NDArray[np.float64]
MIDPOINT = rule_reason("halves")


class MeasuredFigure:
    """Numbered points, with what the spec says of them. `number` gives a term's value.

    `lines` and `equal_lengths` hold only what follows from the spec; which points share a plane is measured.
    `changes` counts the points and facts, so that what is derived from them can tell when it is stale.
    """

    def __init__(self, problem: Problem, number: Callable[[Term], float]) -> None:
        self.problem, self.number = problem, number
        self.terms: list[Point] = []
        self.places: list[Vector] = []
        self.sites: list[Site] = []
        self.values: dict[Size, float] = {}
        self.measures: dict[Size, Measure] = {}
        self.formulas: dict[tuple[Expr, Expr], Formula] = {}
        self.facts: dict[Hashable, ShapeFact] = {}
        self.orders: dict[Hashable, Relation] = {}
        self.midpoints: dict[tuple[int, frozenset[int]], None] = {}
        self.lines, self.equal_lengths = PointSets(2), PointSets(1)
        self._spelt: dict[Hashable, Size] = {}
        named = [self.place(value) for value in problem.objects.values() if isinstance(value, Point)]
        self._extent = max((float(np.linalg.norm(place - named[0])) for place in named), default=0)

    @property
    def changes(self) -> int:
        return len(self.terms) + len(self.facts) + len(self.midpoints)

    def place(self, point: Point) -> Vector:
        return np.array([*map(self.number, point.coordinates), 0.0][:3])

    def at(self, place: Vector) -> int | None:
        """The point that is there."""
        near = (n for n, each in enumerate(self.places) if math.dist(each, place) <= TOGETHER * self._extent)
        return next(near, None)

    def point(self, point: Value, construction: AuxiliaryPoint | None = None) -> int:
        """The point's number. One with no name is added if it has a construction.

        It is taken for a point in the same place only if that was constructed too: an unknown may be there by chance.
        """
        if not isinstance(point, Point):
            raise NotDeducible
        if point in self.terms:
            return self.terms.index(point)
        place, name = self.place(point), self.problem.name_of(point) or ""
        if (there := self.at(place)) is not None:
            theirs = self.sites[there].name
            if theirs == name or (not name and (not theirs or theirs in self.problem.definitions)):
                return there
            raise NotDeducible
        if not (name or construction) or len(self.terms) >= MOST_POINTS or not np.isfinite(place).all():
            raise NotDeducible
        self.terms.append(point)
        self.places.append(place)
        self.sites.append(Site(complex(*place[:2]), name, construction=None if name else construction))
        return len(self.terms) - 1

    def points(self, values: Iterable[Value]) -> Points:
        return tuple(map(self.point, values))

    def line(self, ends: Sequence[int]) -> frozenset[int]:
        """All the points that are known to be on the line through two."""
        return frozenset(next((each for each in self.lines.sets if each.issuperset(ends)), ends))

    def normal(self, ring: Sequence[int]) -> Vector | None:
        """A unit normal to the plane of the first three points, unless they are in line."""
        (a, b, c), (x, y, z) = (self.places[each] - self.places[ring[0]] for each in ring[1:3])
        across = np.array([b * z - c * y, c * x - a * z, a * y - b * x])
        size = math.hypot(*across)
        return across / size if size > TOGETHER * math.hypot(a, b, c) * math.hypot(x, y, z) else None

    def plane(self, ring: Sequence[int]) -> frozenset[int]:
        """All the points in the plane of the first three; none if they are in line."""
        if (normal := self.normal(ring)) is None:
            return frozenset()
        heights = (np.array(self.places) - self.places[ring[0]]) @ normal
        return frozenset(np.flatnonzero(abs(heights) <= TOLERANCE * self._extent).tolist())

    def in_order(self, line: Iterable[int]) -> list[int]:
        """Collinear points, from one end to the other."""
        a, b, *_ = points = sorted(line)
        return sorted(points, key=lambda each: float(self.places[each] @ (self.places[b] - self.places[a])))

    def triples(self) -> Iterator[Points]:
        """Each three points of a known line, in their order."""
        for line in self.lines.sets:
            yield from combinations(self.in_order(line), 3)

    def length(self, a: int, b: int) -> Size:
        return self._size("length", (a, b))

    def angle(self, a: int, vertex: int, c: int) -> Size:
        return self._size("angle", (a, vertex, c))

    def area(self, ring: Points) -> Size:
        return self._size("area", ring)

    def perimeter(self, ring: Points, is_halved: bool = False) -> Size:
        return self._size("semiperimeter" if is_halved else "perimeter", ring)

    def _size(self, kind: str, points: Points) -> Size:
        """The size, with its points in the order in which it was first named."""
        key = kind, MeasuredQuantity("length" if kind in ("length", "angle") else "area", points).key
        if key not in self._spelt:
            if len(set(points)) < len(points) or (kind == "angle" and self.normal(points) is None):
                raise NotDeducible
            self._spelt[key] = size = Size(kind, points)
            self.values[size] = self._measured(kind, points)
        return self._spelt[key]

    def _measured(self, kind: str, points: Points) -> float:
        z = [self.places[point] for point in points]
        if kind == "length":
            return math.dist(*z)
        if kind == "angle":
            u, v = z[0] - z[1], z[2] - z[1]
            return math.degrees(math.atan2(np.linalg.norm(np.cross(u, v)), u @ v))
        if kind == "area":
            return float(np.linalg.norm(np.cross(z[1:-1] - z[0], z[2:] - z[0]).sum(axis=0))) / 2
        return sum(map(math.dist, z, z[1:] + z[:1])) / (1 + (kind == "semiperimeter"))

    def first_named(self, segments: Iterable[Points]) -> Size:
        """Of equal segments, the length of one that the spec speaks of, if there is any."""
        sizes = {self.length(*ends) for ends in segments}
        return next(size for size in self._spelt.values() if size in sizes)

    def mentioned(self, kind: str) -> list[Size]:
        """The sizes of that kind, among points, that have been named so far."""
        return [size for size in self._spelt.values() if size.kind == kind]

    def size(self, kind: str, owner: str, measure: Measure) -> Size:
        """A size of an object, or a number."""
        if (size := Size(kind, owner=owner)) not in self.measures:
            self.values[size], self.measures[size] = self.number(measure.term), measure
        return size

    def add(
        self,
        left: Expr,
        right: Expr,
        reason: Reason,
        cost: float = 1,
        facts: Iterable[ShapeFact] = (),
        alike: tuple[Size, ...] = (),
    ) -> None:
        """Enter a formula, if the figure bears it out."""
        known = self.formulas.get((left, right))
        if left == right or (known and known.cost <= cost):
            return
        with suppress(ArithmeticError):
            ours, theirs = evaluated(left, self.values), evaluated(right, self.values)
            if abs(ours - theirs) <= TOLERANCE * max(abs(ours), abs(theirs)):
                self.formulas[left, right] = Formula(left, right, reason, cost, tuple(facts), alike)

    def equate(
        self, first: Size, second: Size, reason: Reason, facts: Sequence[ShapeFact] = (), cost: float = 0.1
    ) -> None:
        """Enter that two sizes are equal, so that either can be cited for the other."""
        self.add(first, second, reason, cost, facts)
        self.add(second, first, reason, cost, facts)
        if first.kind == second.kind == "length" and first.points and second.points:
            self.equal_lengths.add((self._segment(first.points), self._segment(second.points)))

    def equate_segments(self, segments: Iterable[Points], reason: Reason) -> None:
        for first, second in combinations([self.length(*ends) for ends in segments], 2):
            self.equate(first, second, reason)

    def scale(self, whole: Size, factor: int, part: Size, reason: Reason, cost: float = 0.2) -> None:
        """Enter that one size is so many times another."""
        self.add(whole, times(factor, part), reason, cost)
        self.add(part, whole / factor, reason, cost)

    def _segment(self, ends: Sequence[int]) -> int:
        return min(ends) * MOST_POINTS + max(ends)

    def length_class(self, ends: Sequence[int]) -> int:
        """The same for segments that are known to be equal."""
        key = self._segment(ends)
        return min(next((each for each in self.equal_lengths.sets if key in each), [key]))

    def are_equal(self, *segments: Sequence[int]) -> bool:
        return len(set(map(self.length_class, segments))) == 1

    def state(self, fact: ShapeFact) -> None:
        self.facts.setdefault((fact.kind, fact.points), fact)

    def order(self, relation: Relation) -> None:
        """Enter a condition of order that the spec implies."""
        if len(set(relation.points)) == len(relation.points):
            self.orders[relation.key] = relation
            if relation.kind == "between":
                self.lines.add(relation.points)

    def is_convex(self, ring: Points) -> bool:
        return len(ring) == 3 or Relation("convex", ring).key in self.orders

    def halve(self, middle: int, ends: Points, reason: Reason | None = None) -> None:
        """Enter that a point is the midpoint of two others."""
        if (middle, frozenset(ends)) not in self.midpoints:
            self.midpoints[middle, frozenset(ends)], reason = None, reason or MIDPOINT.of((middle,), ends)
            self.order(Relation("between", (ends[0], middle, ends[1])))
            for end in ends:
                self.scale(self.length(*ends), 2, self.length(end, middle), reason)
            self.equate(self.length(ends[0], middle), self.length(middle, ends[1]), reason, cost=0.2)

    def midpoint(self, a: int, b: int) -> int:
        """The midpoint, which is added if need be."""
        middle = self.point((self.terms[a] + self.terms[b]) / 2, AuxiliaryPoint("midpoint", (a, b)))
        self.halve(middle, (a, b))
        return middle
