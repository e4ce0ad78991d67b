"""Conditions on an arrangement's angles and lengths, in unknowns that are each there once, for the solver.

Two classes of directions make a *corner*. Its opening is one unknown, and its rotation is that or its negative, by the
corner's turn. CircleKey any cycle of directions the rotations add up to a multiple of 360°.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, pairwise

from msgspec import Struct

from pipeline.algebra.logic import All, Atom, all_of, negation, some_of
from pipeline.linear.arrangement import Arrangement, pair_of
from pipeline.linear.forms import LinearCondition, LinearForm, Rational, combination, compared, quotient, unknown
from pipeline.linear.premises import Length, Opening, Rotation
from pipeline.linear.solver import LinearSolver
from pipeline.linear.theorems import angle_conditions, are_parallel, length_conditions


class _Corner(Struct):
    """Two classes of directions, with the class and sign of the turn from the first to the second."""

    first: Hashable
    second: Hashable
    turn: Hashable
    sign: int


class Encoding:
    """The arrangement's premises and theorems as a `solver`, and the means to put a `goal` to that."""

    def __init__(self, arrangement: Arrangement, goal: LinearCondition) -> None:
        self.arrangement = arrangement
        arrangement.relate_corners()
        self._strict, self._flat, self._positive = arrangement.turn_classes()
        # The openings' unknowns are numbered, which is quicker to hash.
        self._corners: list[_Corner] = []
        self._numbers: dict[tuple[Hashable, Hashable], int] = {}
        self._lengths: dict[Length, None] = {}
        self._unknowns: dict[Hashable, LinearForm | None] = {}
        self._forms: dict[LinearForm, LinearForm | None] = {}
        stated = (
            *arrangement.premises.conditions,
            *angle_conditions(arrangement),
            *length_conditions(arrangement, goal),
        )
        conditions = [self.condition(each) for each in stated]
        self.goal = self.condition(goal)
        for vertex in arrangement.vertices:
            for a, b in combinations(arrangement.neighbours(vertex), 2):
                self._unknown(Opening((vertex, a), (vertex, b)))
        conditions += [*self._cycles(), *self._central_angles()]
        cases = self._turn_cases()
        self.solver = LinearSolver(
            [*conditions, *self._ranges(), *dict.fromkeys(cases.values())], cases, arrangement.budget
        )

    def form(self, form: LinearForm) -> LinearForm | None:
        """The form in the solver's unknowns; None if it speaks of a direction that may not exist."""
        if form not in self._forms:
            self.arrangement.budget.spend(10 + 5 * len(form.coefficients))
            parts = [(c, found) for key, c in form.coefficients.items() if (found := self._unknown(key))]
            self._forms[form] = combination(parts, form.constant) if len(parts) == len(form.coefficients) else None
        return self._forms[form]

    def condition(self, condition: LinearCondition) -> LinearCondition:
        """The condition in the solver's unknowns. A part that cannot be said in them is taken for true."""
        if not isinstance(condition, Atom):
            return (all_of if isinstance(condition, All) else some_of)(*map(self.condition, condition.parts))
        if (form := self.form(condition.value)) is None:
            return All(())
        if Rotation not in map(type, condition.value.coefficients):
            return Atom(form, condition.relation)
        multiple = self._is_multiple(form, 180)
        return multiple if condition.relation == "=" else negation(multiple)

    def _unknown(self, key: Hashable) -> LinearForm | None:
        if key not in self._unknowns:
            self._unknowns[key] = self._encoded(key)
        return self._unknowns[key]

    def _encoded(self, key: Hashable) -> LinearForm | None:
        if isinstance(key, Length):
            ends = pair_of(*self.arrangement.points(key.ends))
            if ends[0] == ends[1]:
                return LinearForm()
            self._lengths[Length(ends)] = None
            return unknown(Length(ends))
        if not isinstance(key, (Opening, Rotation)):
            return unknown(key)
        first, second = map(self.arrangement.direction, (key.first, key.second))
        if first is None or second is None:
            return None
        is_reversed = first[1] != second[1]
        if first[0] == second[0]:
            return LinearForm(constant=180 * is_reversed)
        if isinstance(key, Rotation):
            return self._rotation(first[0], second[0]) + 180 * is_reversed
        number = self._number(first[0], second[0])
        return LinearForm({number: -1}, 180) if is_reversed else unknown(number)

    def _number(self, first: Hashable, second: Hashable) -> int:
        """The number of the corner of two classes of directions."""
        if (first, second) not in self._numbers:
            self._numbers[first, second] = self._numbers[second, first] = len(self._corners)
            self._corners.append(_Corner(first, second, *self.arrangement.cross((first, 1), (second, 1))))
        return self._numbers[first, second]

    def _rotation(self, first: Hashable, second: Hashable) -> LinearForm:
        """The rotation, from -180° to 180°: in terms of the opening or, if the turn is open, of its own unknown.

        That is the rotation in the sense that is positive for the turn's class, and has the number -1 - n.
        """
        corner = self._corners[number := self._number(first, second)]
        sign = corner.sign if corner.first == first else -corner.sign
        if corner.turn == self._positive[0]:
            return LinearForm({number: sign * self._positive[1]})
        return unknown(number) if corner.turn in self._flat else LinearForm({-1 - number: sign})

    def _is_multiple(self, form: LinearForm, modulus: int) -> LinearCondition:
        """The condition that a form in openings and rotations is a multiple of the modulus."""
        low = high = form.constant
        is_open = False
        for number, coefficient in form.coefficients.items():
            assert isinstance(number, int)
            ends = (coefficient * 180, coefficient * (-180 if number < 0 else 0))
            low, high = low + min(ends), high + max(ends)
            is_open |= self._corners[max(number, -1 - number)].turn in self._strict
        least, most = -_floor(quotient(-low, modulus)), _floor(quotient(high, modulus))
        values = (k * modulus for k in sorted(range(least, most + 1), key=abs))
        return some_of(*(compared(form, "=", value) for value in values if not (is_open and value in (low, high))))

    def _cycles(self) -> Iterator[LinearCondition]:
        """The sums round all cycles of three corners, and round a shortest one for each corner that closes another."""
        links: dict[Hashable, dict[Hashable, None]] = {}
        for corner in sorted(self._corners, key=lambda corner: corner.turn not in self._flat):
            first, second = corner.first, corner.second
            ours, theirs = links.setdefault(first, {}), links.setdefault(second, {})
            paths = [[first, third, second] for third in ours if third in theirs] or _shortest(links, first, second)
            for path in paths:
                self.arrangement.budget.spend(40 * len(path))
                yield self._is_multiple(
                    combination((1, self._rotation(*each)) for each in pairwise([*path, first])), 360
                )
            ours[second] = theirs[first] = None

    def _central_angles(self) -> Iterator[LinearCondition]:
        """An angle at the centre is twice the inscribed one. Unlike a condition on rotations, that is modulo 360°."""
        for (centre, _), members in self.arrangement.circles.items():
            for a, b in combinations(members, 2):
                for point in members:
                    twice = unknown(Rotation((point, a), (point, b))) * 2
                    if form := self.form(twice - unknown(Rotation((centre, a), (centre, b)))):
                        yield self._is_multiple(form, 360)

    def _ranges(self) -> Iterator[LinearCondition]:
        for number, corner in enumerate(self._corners):
            turn, angle = corner.turn, unknown(number)
            yield _is_proper(angle) if turn in self._strict else all_of(Atom(angle, ">="), compared(angle, "<=", 180))
            if turn in self._flat:
                yield are_parallel(angle)
        for each in self._lengths:
            yield Atom(unknown(each), ">" if each.ends in self.arrangement.distinct else ">=")

    def _turn_cases(self) -> dict[Hashable, LinearCondition]:
        """For the unknown of each rotation whose turn is open, the cases of that turn's class."""
        classes: dict[Hashable, list[int]] = {}
        for number, corner in enumerate(self._corners):
            if corner.turn != self._positive[0] and corner.turn not in self._flat:
                classes.setdefault(corner.turn, []).append(number)
        cases: dict[Hashable, LinearCondition] = {}
        for turn, numbers in classes.items():
            proper = [_is_proper(unknown(number)) for number in numbers if turn not in self._strict]
            sides = [all_of(*_signed(numbers, sign), *proper) for sign in (1, -1)]
            if proper:
                sides.append(all_of(*(are_parallel(unknown(number)) for number in numbers), *_signed(numbers, 1)))
            cases |= dict.fromkeys((-1 - number for number in numbers), some_of(*sides))
        return cases


def _floor(number: Rational) -> int:
    return int(number.numerator // number.denominator)


def _shortest(links: dict[Hashable, dict[Hashable, None]], start: Hashable, end: Hashable) -> list[list[Hashable]]:
    """A shortest path, if there is one."""
    paths, queue = {start: [start]}, [start]
    for here in queue:
        for there in (there for there in links[here] if there not in paths):
            paths[there] = [*paths[here], there]
            queue.append(there)
    return [paths[end]] if end in paths else []


def _is_proper(angle: LinearForm) -> LinearCondition:
    return All((Atom(angle, ">"), compared(angle, "<", 180)))


def _signed(numbers: Sequence[int], sign: int) -> Iterator[LinearCondition]:
    return (Atom(LinearForm({-1 - number: 1, number: -sign}), "=") for number in numbers)
