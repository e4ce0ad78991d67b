"""One figure in floats: what suggests theorems to try, and what conditions of order are read from."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import TypeVar

import numpy as np

from pipeline.deduce.statements import Bound, MeasuredQuantity, Points, Polynomial, Relation, SizeEquation, Statement

# Sizes that differ by a smaller share are taken for equal. Too large a value only offers theorems that will not apply;
# too small a one misses those that do, in a figure whose construction lost digits.
TOLERANCE = 1e-8
# Points nearer than this share of the figure's size are in one place.
TOGETHER = 1e-6

# The instances of rules grow as the fourth power of this, and faster in a regular figure.
MOST_POINTS = 32

T = TypeVar("T")


def runs(items: Iterable[T], size: Callable[[T], float], least: int = 2) -> list[list[T]]:
    """The groups of at least so many items whose sizes, of the order of 1, are equal. Each keeps the items' order."""
    listed = list(items)
    found: list[list[int]] = []
    last = -math.inf
    for value, index in sorted(zip(map(size, listed), range(len(listed)), strict=True)):
        if value - last > TOLERANCE:
            found.append([])
        found[-1].append(index)
        last = value
    return [[listed[index] for index in sorted(run)] for run in found if len(run) >= least]


def is_close(first: float, second: float) -> bool:
    return abs(first - second) <= TOLERANCE * max(abs(first), abs(second))


def circumcentre(a: complex, b: complex, c: complex) -> complex:
    b, c = b - a, c - a
    return a + (abs(b) ** 2 * c - abs(c) ** 2 * b) / (b.conjugate() * c - b * c.conjugate())


def foot(point: complex, a: complex, b: complex) -> complex:
    return a + (b - a) * ((point - a) / (b - a)).real


def crossing(a: complex, b: complex, c: complex, d: complex) -> complex | None:
    """Where the lines AB and CD meet, unless they are parallel."""
    slant = (b - a) / (d - c)
    return None if abs(slant.imag) <= TOGETHER * abs(slant) else a + (b - a) * ((c - a) / (d - c)).imag / slant.imag


class Diagram:
    """Distinct points as complex numbers, and the values of the spec's numbers and radii.

    `angles[a][v][c]` is the plain angle at v in degrees. `turns[a][v][c]` is 1 if it runs counterclockwise from a
    to c, -1 if clockwise, and 0 if the points are collinear.
    """

    def __init__(self, places: Sequence[complex], numbers: Mapping[str, float]) -> None:
        self.places, self.numbers, self.points = list(places), numbers, range(len(places))
        z = np.array(self.places, dtype=complex)
        arms = z[:, None] - z[None, :]
        signed = np.angle(arms.T[None, :, :] * arms.conj()[:, :, None])
        self.lengths: list[list[float]] = np.abs(arms).tolist()
        self.angles: list[list[list[float]]] = np.degrees(np.abs(signed)).tolist()
        flat = np.abs(np.sin(signed)) < TOLERANCE
        flat = flat | flat.transpose(1, 0, 2) | flat.transpose(0, 2, 1)
        self.turns: list[list[list[int]]] = np.where(flat, 0, np.sign(signed)).astype(int).tolist()

    @cached_property
    def lines(self) -> list[Points]:
        """Each line through two or more points, with its points in order."""
        found, seen = [], set[Points]()
        for a, b in combinations(self.points, 2):
            if (a, b) not in seen:
                line = [c for c in self.points if not self.turns[a][b][c]]
                seen.update(combinations(line, 2))
                found.append(self.in_order(line))
        return found

    def in_order(self, line: Sequence[int]) -> Points:
        """Collinear points, from one end to the other."""
        z = self.places
        return tuple(sorted(line, key=lambda c: ((z[c] - z[line[0]]) / (z[line[1]] - z[line[0]])).real))

    @cached_property
    def circles(self) -> list[Points]:
        """The points of each circle that has four or more."""
        found, seen = [], set[Points]()
        for a, b in combinations(self.points, 2):
            seeing = {
                c: math.radians(self.angles[a][c][b] * turn % 180)
                for c in self.points[b + 1 :]
                if (turn := self.turns[a][c][b]) and (a, b, c) not in seen
            }
            for run in runs(seeing, seeing.__getitem__):
                found.append((a, b, *run))
                seen.update(combinations(found[-1], 3))
        return found

    def slope(self, line: Sequence[int]) -> float:
        """The line's direction modulo π. It is counted from an odd one, so that no likely line is at the seam."""
        step = self.places[line[-1]] - self.places[line[0]]
        return (math.atan2(step.imag, step.real) + 0.123456) % math.pi

    def size(self, quantity: MeasuredQuantity, at: Points | None = None) -> float:
        """Its value in the figure. With `at`, it is a rule's quantity, for those points."""
        kind, p = quantity.kind, [at[point] for point in quantity.points] if at else quantity.points
        if kind == "length":
            return self.lengths[p[0]][p[1]]
        if kind == "area":
            z = [self.places[point] - self.places[p[0]] for point in p]
            return abs(sum((z[i - 1].conjugate() * z[i]).imag for i in range(len(z)))) / 2
        if not p:
            return quantity.value if kind == "constant" else self.numbers[quantity.name]
        degrees = self.angles[p[0]][p[1]][p[2]]
        return degrees if kind == "angle" else float(getattr(math, kind)(math.radians(degrees)))

    def term_values(self, formula: Polynomial, at: Points | None = None) -> list[float]:
        return [float(c) * math.prod([self.size(q, at) ** power for q, power in m]) for c, m in formula.terms]

    def value(self, formula: Polynomial) -> float:
        return sum(self.term_values(formula))

    def is_proper(self, subject: Statement | Polynomial) -> bool:
        """Whether each length in it has two ends, and each angle or triangle three points off one line."""
        points = [] if isinstance(subject, Relation) else [quantity.points for quantity in subject.quantities]
        return all(len(set(p)) == len(p) and (len(p) != 3 or self.shows("triangle", p)) for p in points)

    def is_true(self, statement: Statement | Bound) -> bool:
        """Whether the figure shows it. A named shape or centre is taken on trust."""
        if isinstance(statement, Bound):
            return (self.size(statement.quantity) > statement.limit) == statement.is_above
        if isinstance(statement, Relation):
            return self.shows(statement.kind, statement.points)
        return self.is_balanced(statement)

    def is_balanced(self, equation: SizeEquation, at: Points | None = None) -> bool:
        try:
            left, right = self.term_values(equation.left, at), self.term_values(equation.right, at)
        except (ZeroDivisionError, OverflowError):
            return False
        return abs(sum(left) - sum(right)) <= TOLERANCE * max(sum(map(abs, left + right)), not (left and right))

    def shows(self, kind: str, p: Sequence[int]) -> bool:
        """Whether the figure shows the relation of that kind."""
        turns, angles, lengths, z = self.turns, self.angles, self.lengths, self.places
        match kind:
            case "triangle":
                return turns[p[0]][p[1]][p[2]] != 0
            case "same_side" | "opposite_sides":
                return turns[p[2]][p[3]][p[0]] * turns[p[2]][p[3]][p[1]] == (1 if kind == "same_side" else -1)
            case "between":
                return not turns[p[0]][p[1]][p[2]] and len(set(p)) == 3 and angles[p[0]][p[1]][p[2]] > 90
            case "collinear":
                return p[0] != p[1] and not any(turns[p[0]][p[1]][c] for c in p[2:])
            case "within":
                return turns[p[1]][p[2]][p[0]] == turns[p[0]][p[2]][p[3]] == turns[p[1]][p[2]][p[3]] != 0
            case "inside":
                return turns[p[1]][p[0]][p[2]] == turns[p[2]][p[0]][p[3]] == turns[p[3]][p[0]][p[1]] != 0
            case "convex":
                return {turns[a][b][c] for a, b, c in combinations(p, 3)} in ({1}, {-1})
            case "acute" | "obtuse":
                return (angles[p[0]][p[1]][p[2]] - 90) * (1 if kind == "obtuse" else -1) > 90 * TOLERANCE
            case "same_turn" | "opposite_turn":
                return turns[p[0]][p[1]][p[2]] * turns[p[3]][p[4]][p[5]] == (1 if kind == "same_turn" else -1)
            case "counterclockwise":
                return turns[p[0]][p[1]][p[2]] < 0
            case "shorter":
                return lengths[p[0]][p[1]] < lengths[p[2]][p[3]] * (1 - TOLERANCE)
            case "parallel" | "perpendicular":
                if p[0] == p[1] or p[2] == p[3]:
                    return False
                slant = (z[p[1]] - z[p[0]]) / (z[p[3]] - z[p[2]])
                return abs(slant.imag if kind == "parallel" else slant.real) <= TOLERANCE * abs(slant)
            case "concyclic":
                return len(set(p)) < 4 or any(set(p) <= set(circle) for circle in self.circles)
            case "midpoint":
                return self.shows("between", (p[1], p[0], p[2])) and is_close(lengths[p[0]][p[1]], lengths[p[0]][p[2]])
            case "similar" | "congruent":
                ours, theirs = ([lengths[t[i - 1]][t[i]] for i in range(3)] for t in (p[:3], p[3:]))
                scale = theirs[0] / ours[0] if kind == "similar" and ours[0] else 1
                return all(a > 0 and is_close(a * scale, b) for a, b in zip(ours, theirs, strict=True))
        return len(set(p)) == len(p)
