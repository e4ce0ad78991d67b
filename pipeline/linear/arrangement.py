"""What premises settle of a figure's combinatorics: which points differ, are collinear, or turn the same way."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations, filterfalse, pairwise, permutations
from math import perm
from typing import cast

from pipeline.algebra.budget import Budget
from pipeline.linear.premises import Carrier, CircleKey, Direction, Pair, Premises, Triple

# The class of signs that holds the triples which are known to run counterclockwise.
POSITIVE = "+"


class Contradiction(Exception):
    """No figure meets the premises."""


class SignedPartition:
    """Classes of things that are equal up to sign: a union-find that keeps the signs."""

    def __init__(self) -> None:
        # The member that names a class has no parent.
        self.parents: dict[Hashable, tuple[Hashable, int]] = {}

    def find(self, member: Hashable, sign: int = 1) -> tuple[Hashable, int]:
        """The class of the member times the sign, and the sign that it has in that."""
        parents = self.parents
        root, own = parents.get(member) or (member, 1)
        if root in parents:
            while above := parents.get(root):
                root, own = above[0], own * above[1]
            parents[member] = root, own
        return root, own * sign

    def join(self, first: tuple[Hashable, int], second: tuple[Hashable, int]) -> bool:
        """Make two signed members equal. False if each is already the negative of the other."""
        (a, ours), (b, theirs) = self.find(*first), self.find(*second)
        if a != b:
            self.parents[b] = a, ours * theirs
        return a != b or ours == theirs


class Arrangement:
    """The closure of premises under rules of incidence and order. Raises `Contradiction` if that shows one.

    Points that are the same go by one of their numbers, which `point` gives. An *edge* is a pair of distinct points
    whose direction counts. A *turn* is the sign of a signed area or a cross product, and may be zero.
    """

    def __init__(self, premises: Premises, budget: Budget) -> None:
        self.premises, self.budget = premises, budget
        self._directions, self._turns, points = SignedPartition(), SignedPartition(), SignedPartition()
        for a, b in premises.same:
            points.join((a, 1), (b, 1))
        self._merged = {a: cast(int, points.find(a)[0]) for pair in premises.same for a in pair}
        self.distinct: set[Pair] = set()
        self.edges: dict[Pair, None] = {}
        self._neighbours: dict[int, list[int]] = {}
        self.between: dict[Triple, None] = {}
        self._strict: set[Hashable] = {POSITIVE}
        self._flat: set[Hashable] = set()
        # The triples that are known not to be collinear.
        self._proper: set[Triple] = set()
        # For two points that are in line with a vertex, the points whose turns with them have been related.
        self._related: dict[Triple, set[int]] = {}
        self.circles: dict[CircleKey, list[int]] = {}
        self.carriers: list[tuple[set[int], set[tuple[int, int]]]] = []
        self._read()
        state = None
        parts = self.distinct, self.edges, self._directions.parents, self._turns.parents
        while state != (state := list(map(len, parts))):
            self._merge_carriers()
            self._order_points()
            self._turns_along_lines()
            self._turns_along_segments()
            self._turns_in_convex_shapes()
            self._separate_points()

    def point(self, number: int) -> int:
        return self._merged.get(number, number)

    def points(self, numbers: Iterable[int]) -> tuple[int, ...]:
        return tuple(map(self.point, numbers) if self._merged else numbers)

    def direction(self, direction: Direction) -> tuple[Hashable, int] | None:
        """The direction's class and its sense in that; None for a pair of points that is no edge."""
        if isinstance(direction, int):
            return self._directions.find(direction)
        a, b = self.points(direction)
        return self._ray(a, b) if pair_of(a, b) in self.edges else None

    def carrier_of(self, line: Carrier) -> set[int]:
        """The points that are known to be on the line."""
        own = set(self.points(line.points))
        return next(
            (points for points, free in self.carriers if self._is_one((own, self._free(line)), (points, free))), own
        )

    def triangles(self) -> Iterator[Triple]:
        """The triples that three edges join, but for those that are `in_order`. They may still be collinear."""
        for a, b in self.edges:
            self.budget.spend(len(self._neighbours[a]))
            apexes = (c for c in sorted(self._neighbours[a]) if c > b and (b, c) in self.edges)
            yield from ((a, b, c) for c in apexes if not self.in_order(a, b, c))

    def in_order(self, a: int, b: int, c: int) -> bool:
        """Whether one of three points, by rising number, is known to be strictly between the others."""
        return (a, b, c) in self.between or (b, a, c) in self.between or (a, c, b) in self.between

    @property
    def vertices(self) -> list[int]:
        return sorted(set().union(*self.distinct))

    def neighbours(self, vertex: int) -> list[int]:
        return self._neighbours.get(vertex, [])

    def cross(self, first: tuple[Hashable, int], second: tuple[Hashable, int]) -> tuple[Hashable, int]:
        """The class and sign of the turn from one direction to another, of two different classes."""
        (a, ours), (b, theirs) = first, second
        is_reversed = repr(a) > repr(b)
        return self._turns.find(
            ("cross", b, a) if is_reversed else ("cross", a, b), ours * theirs * (-1) ** is_reversed
        )

    def relate_corners(self) -> None:
        """Enter the turns between the directions at each vertex. Directions must not be joined after this."""
        for vertex in self.vertices:
            for (a, first), (b, second) in combinations(self._rays(vertex), 2):
                if first[0] != second[0]:
                    self._equate(self.cross(first, second), self.turn(vertex, a, b))

    def turn_classes(self) -> tuple[set[Hashable], set[Hashable], tuple[Hashable, int]]:
        """The classes of turns that are not zero, those that are zero, and the class and sign of a positive one."""
        strict, flat = ({self._turns.find(member)[0] for member in each} for each in (self._strict, self._flat))
        if strict & flat:
            raise Contradiction
        return strict, flat, self._turns.find(POSITIVE)

    def _read(self) -> None:
        premises = self.premises
        for a, b in premises.distinct:
            self._separate(self.point(a), self.point(b))
        for group in premises.alike:
            turns = [self.turn(*self.points(triple)) for triple in group]
            self._strict.add(turns[0][0])
            for turn in turns[1:]:
                self._equate(turns[0], turn)
        for triple in premises.counterclockwise:
            self._equate((POSITIVE, 1), self.turn(*self.points(triple)))
        for point, circle in premises.on_circle:
            centre, point = self.points((circle.centre, point))
            members = self.circles.setdefault(CircleKey(centre, circle.radius), [])
            members += [] if point in members else [point]
            self._connect(centre, point)
        lines = [*premises.carriers, *map(Carrier, (*premises.ordered, *premises.on_ray))]
        self.carriers = [(set(self.points(line.points)), self._free(line)) for line in lines]

    def _free(self, line: Carrier) -> set[tuple[int, int]]:
        """What identifies a line that is given by a point and a direction."""
        return set() if line.direction is None else {(self.point(line.points[0]), line.direction)}

    def _separate(self, a: int, b: int) -> None:
        if a == b:
            raise Contradiction
        self.distinct.add(pair_of(a, b))

    def _connect(self, a: int, b: int) -> None:
        if (edge := pair_of(a, b)) not in self.edges:
            self._separate(a, b)
            self.edges[edge] = None
            self._neighbours.setdefault(a, []).append(b)
            self._neighbours.setdefault(b, []).append(a)

    def _differ(self, a: int, b: int) -> bool:
        return pair_of(a, b) in self.distinct

    def _ray(self, a: int, b: int) -> tuple[Hashable, int]:
        return self._directions.find((a, b)) if a < b else self._directions.find((b, a), -1)

    def _rays(self, vertex: int) -> list[tuple[int, tuple[Hashable, int]]]:
        """Each neighbour, with the class and sense of the direction to it."""
        return [(point, self._ray(vertex, point)) for point in self.neighbours(vertex)]

    def turn(self, a: int, b: int, c: int) -> tuple[Hashable, int]:
        """The class and sign of the turn of three points."""
        sign = 1
        if a > b:
            a, b, sign = b, a, -sign
        if b > c:
            b, c, sign = c, b, -sign
        if a > b:
            a, b, sign = b, a, -sign
        if b in (a, c):
            self._flat.add((a, b, c))
        return self._turns.find((a, b, c), sign)

    def _equate(self, first: tuple[Hashable, int], second: tuple[Hashable, int]) -> None:
        if not self._turns.join(first, second):
            self._flat.add(first[0])

    def _align(self, first: Pair, second: Pair) -> None:
        self._connect(*first)
        self._connect(*second)
        if not self._directions.join(self._ray(*first), self._ray(*second)):
            raise Contradiction

    def _is_one(self, first: tuple[set[int], set[Pair]], second: tuple[set[int], set[Pair]]) -> bool:
        return bool(first[1] & second[1]) or any(self._differ(*pair) for pair in combinations(first[0] & second[0], 2))

    def _merge_carriers(self) -> None:
        merged: list[tuple[set[int], set[Pair]]] = []
        for line in self.carriers:
            self.budget.spend(len(merged))
            while other := next((other for other in merged if self._is_one(line, other)), None):
                merged.remove(other)
                line = line[0] | other[0], line[1] | other[1]
            merged.append(line)
        self.carriers = merged
        pairs = (pair for points, _ in merged for pair in combinations(sorted(points), 2))
        for a, b in (*map(self.points, self.premises.joined), *pairs):
            if self._differ(a, b):
                self._connect(a, b)
        for points, _ in merged:
            self.budget.spend(len(points) ** 3 // 2)
            self._flat.update(combinations(sorted(points), 3))

    def _order_points(self) -> None:
        for first, second in self.premises.same_direction:
            a, b, c, d = self.points((*first, *second))
            self._align((a, b), (c, d))
        for a, middle, b in map(self.points, self.premises.ordered):
            for part in ((a, middle), (middle, b)):
                if self._differ(*part):
                    self._align(part, (a, b))
        for origin, through, point in map(self.points, self.premises.on_ray):
            if self._differ(origin, point) and self._differ(origin, through):
                self._align((origin, point), (origin, through))
        for vertex in self.vertices:
            self.budget.spend(len(self.neighbours(vertex)) ** 2)
            for (a, (ours, sense)), (b, theirs) in combinations(self._rays(vertex), 2):
                if (ours, -sense) == theirs:
                    self._align((a, vertex), (a, b))
                    self.between[min(a, b), vertex, max(a, b)] = None

    def _turns_along_lines(self) -> None:
        """A point is on the same side of all the edges of a line, and so are all the points of a parallel."""
        vertices = self.vertices
        for vertex in vertices:
            firsts: dict[Hashable, tuple[int, int]] = {}
            for b, (direction, sense) in self._rays(vertex):
                a, first_sense = firsts.setdefault(direction, (b, sense))
                if a != b and len(related := self._related.setdefault((vertex, a, b), set())) < len(vertices):
                    self.budget.spend(6 * (len(vertices) - len(related)))
                    for point in filterfalse(related.__contains__, vertices):
                        root, sign = self.turn(vertex, b, point)
                        self._equate(self.turn(vertex, a, point), (root, sign * sense * first_sense))
                    related.update(vertices)
        for lines in self.premises.parallel:
            for base, (first, *others) in permutations(map(self.carrier_of, lines), 2):
                for edge in (pair for pair in combinations(sorted(base), 2) if self._differ(*pair)):
                    self.budget.spend(6 * len(others))
                    for point in others:
                        self._equate(self.turn(*edge, first), self.turn(*edge, point))

    def _turns_along_segments(self) -> None:
        """The signed area over an edge is linear along a segment."""
        ends = {end for a, _, b in self.between for end in (a, b)}
        self.budget.spend(len(self.edges) * (3 * len(ends) + len(self.between)))
        for p, q in self.edges if ends else ():
            turns = {end: self.turn(p, q, end) for end in ends}
            for a, middle, b in self.between:
                if turns[a] == turns[b]:
                    self._equate(turns[a], self.turn(p, q, middle))

    def _turns_in_convex_shapes(self) -> None:
        strict = self.turn_classes()[0]
        for point, *ring in map(self.points, self.premises.inside):
            self.budget.spend(len(ring) ** 3 // 2)
            turns = {self.turn(*triple) for triple in combinations(ring, 3)}
            if len(turns) == 1 and (way := turns.pop())[0] in strict:
                for side in pairwise([*ring, ring[0]]):
                    self._equate(way, self.turn(*side, point))
        for members in self.circles.values():
            self.budget.spend(4 * perm(len(members), 4))
            for a, b, c, d in permutations(members, 4):
                if (turn := self.turn(a, b, c))[0] in strict and turn == self.turn(a, c, d):
                    self._equate(turn, self.turn(a, b, d))
                    self._equate(turn, self.turn(b, c, d))

    def _separate_points(self) -> None:
        strict = self.turn_classes()[0]
        for member in [*strict, *self._turns.parents]:
            if isinstance(member, tuple) and member not in self._proper and self._turns.find(member)[0] in strict:
                self._proper.add(member)
                a, b, c = member
                self.distinct.update(((a, b), (b, c), (a, c)))
        for points, _ in self.carriers:
            self.budget.spend(len(self._proper))
            for triangle in self._proper:
                if len(apexes := set(triangle) - points) == 1:
                    (apex,) = apexes
                    self.distinct.update(pair_of(point, apex) for point in points)


def pair_of(a: int, b: int) -> Pair:
    return (a, b) if a < b else (b, a)
