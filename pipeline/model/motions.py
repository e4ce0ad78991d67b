"""Similarities applied to the values of unknowns, and which conditions and objects such a motion keeps.

That is judged in floats at arbitrary places. It only guides the search for a figure, whose result is certified.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import cos, sin
from random import Random
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import astuple

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.logic import atoms
from pipeline.algebra.terms import Term, variables_of
from pipeline.model.declarations import Unknown
from pipeline.model.objects import ANYWHERE, Circle, Curve, Geometry, Line, Point, Region
from pipeline.model.problem import Problem
from pipeline.model.relations import Claim

# The arbitrary places are of size 1. Values that differ by this share, or are this small, do so by rounding.
_ROUNDING = 1e-7


class TrialMotion(NamedTuple):
    """The similarity z -> shift + factor * z."""

    shift: complex
    factor: complex


SLIDE, TURN, ZOOM = TrialMotion(0.731 + 0.419j, 1), TrialMotion(0, 0.6 + 0.8j), TrialMotion(0, 1.37)


def moved(
    unknowns: Iterable[Unknown],
    values: Mapping[Term, Any],
    shift: Any,
    factor: Any,
    powers: Mapping[str, int] | None = None,
) -> dict[Term, Any]:
    """The values of the unknowns after z -> shift + factor * z. A number grows to its entry of `powers`."""
    found: dict[Term, Any] = {}
    for unknown in unknowns:
        old = [values[term] for term in unknown.terms]
        if unknown.kind == "number":
            new = [old[0] * abs(factor) ** (powers or {}).get(unknown.name, 0)]
        elif unknown.kind == "line":
            heading = (old[0] + 1j * old[1]) * factor / abs(factor)
            new = [heading.real, heading.imag, old[2] * abs(factor) + (heading.conjugate() * shift).imag]
        else:
            place = shift + factor * (old[0] + 1j * old[1])
            new = [place.real, place.imag, *(radius * abs(factor) for radius in old[2:])]
        found.update(zip(unknown.terms, new, strict=True))
    return found


def skeleton_of(value: object) -> Iterator[Point | Circle]:
    """The points and circles that an object is made of. A curve or an unknown line has none."""
    if isinstance(value, Point | Circle):
        yield value
    elif isinstance(value, Line):
        yield from filter(None, (value.origin, value.end) if value.offset is None else ())
    elif isinstance(value, Struct | tuple) and not isinstance(value, Curve | Region):
        for part in astuple(value) if isinstance(value, Struct) else value:
            yield from skeleton_of(part)


class MotionTest:
    """Moves some of a problem's unknowns from two arbitrary places, and compares before and after."""

    def __init__(self, problem: Problem) -> None:
        random = Random(0)
        self._places: list[dict[Term, float]] = []
        for _ in range(2):
            values = {param.variable: evaluate(param.start, {}, FLOATS) for param in problem.params}
            values |= {term: evaluate(value, {}, FLOATS) for term, value in problem.known_numbers.items()}
            values |= {term: random.uniform(0.2, 2) for term in ANYWHERE.coordinates}
            for unknown in problem.unknowns:
                numbers = [random.uniform(0.2, 2) for _ in unknown.terms]
                if unknown.kind == "line":
                    numbers[:2] = cos(numbers[0]), sin(numbers[0])
                values.update(zip(unknown.terms, numbers, strict=True))
            self._places.append(values)

    def _compared(self, terms: Sequence[Term], unknowns: Sequence[Unknown], motion: TrialMotion) -> Iterator[Any]:
        """For each place, the terms' values before and after."""
        variables = variables_of(terms)
        for before in self._places:
            after = {variable: before[variable] for variable in variables} | moved(unknowns, before, *motion)
            yield [[evaluate(term, values, FLOATS) for term in terms] for values in (before, after)]

    def keeps(self, claim: Claim, unknowns: Sequence[Unknown], motion: TrialMotion) -> bool:
        """Whether each term of the condition only grows by a factor. Equations may also turn as a vector does."""
        tests = list(atoms(claim))
        (old, new), (other_old, other_new) = self._compared([test.value for test in tests], unknowns, motion)
        rows = list(zip(old, new, other_old, other_new, strict=True))
        changed = [k for k, row in enumerate(rows) if not _grows(*row)]
        if not changed:
            return True
        norms = [sum(rows[k][column] ** 2 for k in changed) for column in range(4)]
        return all(tests[k].relation in ("=", "!=") for k in changed) and _grows(*norms)

    def carries(self, figure: Geometry, unknowns: Sequence[Unknown], motion: TrialMotion) -> bool:
        """Whether the object goes along with the motion."""
        if isinstance(figure, Curve | Region):
            return False
        parts = list(skeleton_of(figure))
        terms = [term for part in parts for term in (part if isinstance(part, Point) else part.center).coordinates]
        radii = [part.radius for part in parts if isinstance(part, Circle)]
        for old, new in self._compared([*terms, *radii], unknowns, motion):
            count = len(terms)
            wanted = [motion.shift + motion.factor * z for z in map(complex, old[:count:2], old[1:count:2])]
            wanted += [abs(motion.factor) * radius for radius in old[count:]]
            found = [*map(complex, new[:count:2], new[1:count:2]), *new[count:]]
            # An object that does not exist at this place shows nothing.
            if any(abs(a - b) > _ROUNDING * (1 + abs(a)) for a, b in zip(wanted, found, strict=True)):
                return False
        return True


def _grows(old: float, new: float, other_old: float, other_new: float) -> bool:
    """Whether a value has grown by one positive factor at both places. NaN, where it has no value, shows nothing."""
    if abs(old) + abs(new) + abs(other_old) + abs(other_new) < _ROUNDING:
        return True
    first, second = new * other_old, other_new * old
    return not (old * new < 0 or abs(first - second) > _ROUNDING * abs(first))
