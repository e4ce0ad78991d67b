"""Linear equations without their constants, reduced exactly in a prime field.

Every equation that is entered or asked about is true of the figure, so its constant is implied by the rest.
The checker does not take that on trust.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from random import Random
from typing import Literal, NamedTuple

from pipeline.deduce.statements import MeasuredQuantity, Points, SizeEquation, Statement

PRIME = 2**61 - 1
# The square of the root of a whole number, in floats, is off by less than this share.
_WHOLE = 1e-12
# What is linear in each: directions and angles; logarithms of sizes; sizes; squares of lengths.
TableName = Literal["angles", "ratios", "sums", "squares"]
TABLES: tuple[TableName, ...] = ("angles", "ratios", "sums", "squares")
Vector = dict[Hashable, int]


class LinearTable:
    """The span of some vectors. `sample` is a random solution, so a vector is in the span if it vanishes there.

    >>> table = LinearTable()
    >>> table.add({"a": 1, "b": -2}), table.add({"b": 1, "c": -1}), table.spans({"a": 1, "c": -2})
    (True, True, True)
    """

    def __init__(self) -> None:
        random = Random(0)
        self.sample: dict[Hashable, int] = defaultdict(lambda: random.randrange(1, PRIME))
        self._rows: dict[Hashable, Vector] = {}
        self._users: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)

    def spans(self, vector: Vector) -> bool:
        return not residue(vector, self.sample)

    def reduced(self, vector: Vector) -> Vector:
        """The vector in the variables that are still free."""
        found: Vector = {}
        for variable, factor in vector.items():
            row = self._rows.get(variable)
            for free, share in ((variable, 1),) if row is None else row.items():
                found[free] = (found.get(free, 0) + factor * share) % PRIME
        return {variable: factor for variable, factor in found.items() if factor}

    def rank_of(self, variables: Iterable[Hashable]) -> int:
        """How many of the variables are independent."""
        rows = LinearTable()
        return sum(rows.add(self.reduced({variable: 1})) for variable in dict.fromkeys(variables))

    def add(self, vector: Vector) -> bool:
        """Enter the vector, and return whether it was new."""
        sample, users = self.sample, self._users
        if not (excess := residue(vector, sample)):
            return False
        row = self.reduced(vector)
        pivot = min(row, key=lambda variable: len(users[variable]))
        scale = -pow(row.pop(pivot), -1, PRIME)
        row = {variable: factor * scale % PRIME for variable, factor in row.items()}
        self._rows[pivot] = {pivot: 1}
        for user in (*users.pop(pivot), pivot):
            theirs = self._rows[user]
            share = theirs.pop(pivot)
            sample[user] = (sample[user] + share * excess * scale) % PRIME
            for variable, factor in row.items():
                if total := (theirs.get(variable, 0) + share * factor) % PRIME:
                    theirs[variable], users[variable][user] = total, None
                else:
                    del theirs[variable], users[variable][user]
        return True


def residue(vector: Vector, sample: Mapping[Hashable, int]) -> int:
    return sum([factor * sample[variable] for variable, factor in vector.items()]) % PRIME


def ray_of(row: Vector) -> Hashable:
    """The same for all multiples of a row of residues."""
    if len(row) < 2:
        return frozenset(row)
    scale = pow(row[min(row, key=hash)], -1, PRIME)
    return frozenset([(key, factor * scale % PRIME) for key, factor in row.items()])


def multiple(row: Vector, other: Vector) -> Fraction:
    """The short fraction by which the row is a multiple of the other."""
    key = next(iter(other))
    (a, b), (c, d) = (PRIME, row[key] * pow(other[key], -1, PRIME) % PRIME), (0, 1)
    while b * b * 2 > PRIME:
        (a, b), (c, d) = (b, a % b), (d, c - a // b * d)
    return Fraction(b, d)


class TableView(NamedTuple):
    """A statement as a linear form in one table: whole multiples of quantities, or of the directions of lines."""

    table: TableName
    terms: tuple[tuple[int, MeasuredQuantity | Points], ...]


def views_of(statement: Statement) -> tuple[TableView, ...]:
    """Each linear form of the statement. Each says all of it, except for collinear points, which need them all."""
    if isinstance(statement, SizeEquation):
        return tuple(_views(statement))
    p = statement.points
    if statement.kind in ("parallel", "perpendicular"):
        return (TableView("angles", ((1, p[:2]), (-1, p[2:]))),)
    if statement.kind == "collinear":
        others = [(p[i], p[j]) for j in range(2, len(p)) for i in range(j)]
        return tuple(TableView("angles", ((1, p[:2]), (-1, other))) for other in others)
    return ()


def _whole(table: TableName, terms: Iterable[tuple[Fraction, MeasuredQuantity]]) -> TableView:
    listed = list(terms)
    scale = math.lcm(*(factor.denominator for factor, _ in listed))
    return TableView(table, tuple((int(factor * scale), quantity) for factor, quantity in listed))


def _views(equation: SizeEquation) -> Iterable[TableView]:
    terms = (equation.left - equation.right).terms
    varying = [(factor, monomial) for factor, monomial in terms if any(q.kind != "constant" for q, _ in monomial)]
    kinds = {quantity.kind for quantity in equation.quantities}
    powers = {monomial[0][1] if len(monomial) == 1 else 0 for _, monomial in varying}
    linear = [(factor, monomial[0][0]) for factor, monomial in varying]
    is_value = powers == {1} and len(varying) == 1
    if varying and not kinds & {"angle", "number"} and (is_value or (len(terms) == 2)):
        signed = zip((1, -1), [monomial for _, monomial in (varying if is_value else terms)], strict=False)
        yield TableView("ratios", tuple((s * power, q) for s, m in signed for q, power in m if q.kind != "constant"))
    if powers == {1} and kinds <= {"angle", "number"}:
        yield _whole("angles", linear)
    if powers == {1} and kinds <= {"length", "area", "radius", "number"}:
        yield _whole("sums", linear)
    if kinds == {"length"} and (powers == {2} or is_value):
        yield _whole("squares", linear)
    elif kinds == {"length"} and len(terms) == len(varying) == 2:
        yield from _proportional(varying)


def _proportional(terms: list[tuple[Fraction, tuple[tuple[MeasuredQuantity, int], ...]]]) -> Iterable[TableView]:
    """The squared form of an equation between two lengths, each times a rational number or its square root."""
    squared = []
    for sign, (factor, monomial) in zip((1, -1), terms, strict=True):
        lengths = [(q, power) for q, power in monomial if q.kind == "length"]
        root = math.prod(q.value ** (2 * power) for q, power in monomial if q.kind == "constant")
        if len(lengths) != 1 or lengths[0][1] != 1 or abs(root - round(root)) > _WHOLE * root:
            return
        squared.append((sign * factor**2 * round(root), lengths[0][0]))
    yield _whole("squares", squared)
