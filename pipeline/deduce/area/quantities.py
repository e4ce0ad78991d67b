"""Signed areas, directed segments and dot products, each under one name, and equations restated in them."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from pipeline.deduce.closure import PointSets
from pipeline.deduce.diagram import TOLERANCE, Diagram
from pipeline.deduce.proofs import Hypothesis
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Polynomial,
    Relation,
    SizeEquation,
    equal,
    polynomial,
    relation,
    rotations,
)

NOTHING = Polynomial()


class SignedQuantities:
    """Makes the quantities of one figure. Areas and segments are named in the sense that is positive there.

    `lines` and `ties` are what is known by construction: collinear points, and pairs of parallel or perpendicular
    lines. Each tie that makes a quantity vanish is noted in `cited`.
    """

    def __init__(self, diagram: Diagram) -> None:
        self.diagram, self.lines = diagram, PointSets(2)
        self.ties: list[tuple[Points, Points, Hypothesis]] = []
        self.cited: dict[Hypothesis, None] = {}
        self._senses: list[Points] = []

    def line(self, a: int, b: int) -> set[int]:
        return next((each for each in self.lines.sets if a in each and b in each), {a, b})

    def is_tied(self, kind: str, first: Points, second: Points) -> bool:
        """Whether the two lines are known to be parallel, or else perpendicular. A line is parallel to itself."""
        if not self.diagram.shows(kind, first + second):
            return False
        paths: list[tuple[set[int], tuple[Hypothesis, ...]]] = [(self.line(*first), ())]
        for line, path in paths:
            if line.issuperset(second):
                self.cited.update(dict.fromkeys(path))
                return True
            for *ends, hypothesis in self.ties:
                for here, there in (ends, ends[::-1]):
                    if line.issuperset(here) and not any(seen.issuperset(there) for seen, _ in paths):
                        paths.append((self.line(*there), (*path, hypothesis)))
        return False

    def area(self, *ring: int) -> Polynomial:
        """The signed area of a polygon, just as it is named."""
        forward, backward = (min(rotations(each)) for each in (ring, ring[::-1]))
        quantity = MeasuredQuantity("signed_area", forward)
        is_forward = forward < backward if self.vanishes(quantity) else self._value(quantity) > 0
        return polynomial(quantity) if is_forward else polynomial(MeasuredQuantity("signed_area", backward)) * -1

    def cross(self, a: int, b: int, c: int, d: int) -> Polynomial:
        """Half the cross product of AB and CD. That is the area of ACBD, or of a triangle if it comes to that."""
        if a == b or c == d or self.is_tied("parallel", (a, b), (c, d)):
            return NOTHING
        for sign, ours, theirs in ((1, (a, b), (c, d)), (-1, (c, d), (a, b))):
            line = self.line(*ours)
            if theirs[0] in line:
                return self.area(*ours, theirs[1]) * sign
            if theirs[1] in line:
                return self.area(*ours, theirs[0]) * -sign
        return self.area(a, c, b, d)

    def dot(self, a: int, b: int, c: int, d: int) -> Polynomial:
        """The dot product of AB and CD."""
        if a == b or c == d or self.is_tied("perpendicular", (a, b), (c, d)):
            return NOTHING
        common = {a, b} & {c, d}
        first, second = (tuple(sorted(ends, key=lambda p: (p not in common, p))) for ends in ((a, b), (c, d)))
        sign = 1 if (first[0] == a) == (second[0] == c) else -1
        return polynomial(MeasuredQuantity("dot", min(first + second, second + first))) * sign

    def directed(self, a: int, b: int) -> Polynomial:
        """The signed length of AB. Parallel lines run the way of the first segment that was asked for."""
        if a == b:
            return NOTHING
        sense = next((each for each in self._senses if self.diagram.shows("parallel", (*each, a, b))), None)
        if not sense:
            self._senses.append(sense := (a, b))
        if self._value(MeasuredQuantity("dot", (*sense, a, b))) > 0:
            return polynomial(MeasuredQuantity("directed", (a, b)))
        return polynomial(MeasuredQuantity("directed", (b, a))) * -1

    def _value(self, quantity: MeasuredQuantity) -> float:
        z = [self.diagram.places[point] for point in quantity.points]
        if quantity.kind == "dot":
            return ((z[1] - z[0]).conjugate() * (z[3] - z[2])).real
        return sum(((z[i - 1] - z[0]).conjugate() * (z[i] - z[0])).imag for i in range(len(z)))

    def vanishes(self, quantity: MeasuredQuantity) -> bool:
        """Whether it is zero in the figure, so that nothing may be divided by it."""
        size = max(self.diagram.lengths[a][b] for a, b in combinations(quantity.points, 2))
        return quantity.kind != "directed" and abs(self._value(quantity)) <= TOLERANCE * size**2

    def signed(self, equation: SizeEquation, is_known: bool) -> tuple[SizeEquation, tuple[Relation, ...]] | None:
        """An equation of lengths and areas in signed ones, with the conditions of order that fix their signs.

        Each term must have as many lengths in each direction. With `is_known`, the figure's word for that is not taken.
        """
        if not _is_metric(equation):
            return None
        classes: list[list[Points]] = []
        for ends in (q.points for q in equation.quantities if q.kind == "length"):
            is_along = self.is_tied if is_known else lambda kind, a, b: self.diagram.shows(kind, a + b)
            alike = next((each for each in classes if is_along("parallel", each[0], ends)), None)
            alike.append(ends) if alike else classes.append([ends])
        terms = (equation.left - equation.right).terms
        for each in classes:
            keys = {MeasuredQuantity("length", ends).key for ends in each}
            if len({sum(power for q, power in monomial if q.key in keys) for _, monomial in terms}) > 1:
                return None
        values = {}
        for q in equation.quantities:
            signed = self.directed(*q.points) if q.kind == "length" else self.area(*q.points)
            values[q.key] = polynomial(signed.quantities[0])
        rings = [each.quantities[0].points for key, each in values.items() if key.kind == "area"]
        segments = [[self.directed(*ends).quantities[0].points for ends in each] for each in classes]
        sides = [*(side for each in segments for side in self._along(each)), *self._turning(rings)]
        return equal(equation.left.replaced(values), equation.right.replaced(values)), tuple(sides)

    def _along(self, segments: Sequence[Points]) -> Iterator[Relation]:
        """What makes parallel segments all run one way."""
        lines: dict[Points, set[int]] = {}
        for ends in segments:
            first = next((each for each in lines if self.diagram.shows("collinear", each + ends)), ends)
            lines.setdefault(first, set()).update(ends)
        a, b = segments[0]
        for (c, d), points in lines.items():
            row = self.diagram.in_order(sorted(points))
            yield from (Relation("between", row[i : i + 3]) for i in range(len(row) - 2))
            if (c, d) != (a, b):
                yield relation("same_side", b, d, a, c)

    def _turning(self, rings: Sequence[Points]) -> Iterator[Relation]:
        """What makes polygons all turn one way."""
        yield from (Relation("convex", ring) for ring in rings if len(ring) > 3)
        yield from (Relation("same_turn", rings[0][:3] + ring[:3]) for ring in rings[1:])

    def squared(self, equation: SizeEquation) -> SizeEquation | None:
        """An equation of squares of lengths, or the square of one between two products of lengths, in dot products."""
        sides = [equation.left, equation.right]
        if not _is_metric(equation) or any(q.kind != "length" for q in equation.quantities):
            return None
        if any(power % 2 for side in sides for _, monomial in side.terms for _, power in monomial):
            if any(len(side.terms) != 1 for side in sides):
                return None
            sides = [side**2 for side in sides]
        left, right = (
            Polynomial(
                tuple(
                    (factor, tuple((self.dot(*q.points, *q.points).quantities[0], n // 2) for q, n in monomial))
                    for factor, monomial in side.terms
                )
            )
            for side in sides
        )
        return equal(left, right)


def _is_metric(equation: SizeEquation) -> bool:
    """Whether it is about lengths and the areas of triangles and quadrilaterals, with rational numbers."""
    factors = [q for _, monomial in equation.left.terms + equation.right.terms for q, _ in monomial]
    return bool(factors) and all(q.kind in ("length", "area") and len(q.points) < 5 for q in factors)
