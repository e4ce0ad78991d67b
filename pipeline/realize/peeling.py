"""Finds an order in which a spec's objects can be constructed one by one, without solving anything.

An object with no more equations than freedoms can come last, whatever the others do. Taking such objects away one after
another, or *peeling* them, leaves steps of ruler and compass if the equations allow that. The order only steers the
plan, so a mistake here costs time and nothing else.
"""

from collections import Counter
from collections.abc import Sequence, Set
from typing import Any

import numpy as np

from pipeline.algebra.calculus import is_affine
from pipeline.algebra.jacobian import Jacobian, Subspace
from pipeline.algebra.terms import Term
from pipeline.model.declarations import Unknown
from pipeline.sample.random_stream import RandomStream

# A ratio this near to a whole number is taken for a degree of homogeneity.
_WHOLE = 1e-7


def peeling_order(unknowns: Sequence[Unknown], equations: Sequence[Term]) -> list[Unknown] | None:
    """An order with fewer surplus equations than the given one, and as like it as may be; None if none is found."""
    if not equations:
        return None
    graph = _ConstraintGraph(unknowns, equations)
    left, order = list(range(len(unknowns))), list[int]()
    before = graph.total_surplus(left)
    while left and before:
        placed = set(left)
        order.insert(0, min(reversed(left), key=lambda number: graph.surplus(number, placed)))
        left.remove(order[0])
    return [unknowns[number] for number in order] if graph.total_surplus(order) < before else None


class _ConstraintGraph:
    """Which objects each equation speaks of, leaving out the equations that plainly follow from others."""

    @np.errstate(all="ignore")
    def __init__(self, unknowns: Sequence[Unknown], equations: Sequence[Term]) -> None:
        self._freedoms = [len(unknown.terms) for unknown in unknowns]
        owners = {variable: number for number, unknown in enumerate(unknowns) for variable in unknown.terms}
        affine = list(filter(is_affine, equations))
        terms = [*affine, *(term for term in equations if term not in affine)]
        jacobian = Jacobian(terms, list(owners), {})
        places = RandomStream(0).normal(len(terms) - len(affine) + 1, len(owners))
        values, slopes = jacobian.at(places)
        starts = np.cumsum([0, *self._freedoms]).tolist()
        points = {n: slice(starts[n], starts[n + 1]) for n, unknown in enumerate(unknowns) if unknown.kind == "point"}
        # For each object, its equations: the objects in each, and the points towards which it may slide there.
        self._equations: list[list[tuple[set[int], list[int]]]] = [[] for _ in unknowns]
        for row in _independent(jacobian, len(affine), places, values, slopes[0]):
            members = {owners[variable] for variable in terms[row].variables}
            at = {number: places[0, points[number]] for number in members if number in points}
            for number in members:
                apexes = _apexes(number, at, slopes[0, row, points[number]] / values[0, row]) if number in at else []
                self._equations[number].append((members, apexes))

    def surplus(self, number: int, placed: Set[int]) -> int:
        """How many equations an object cannot meet by itself, if it is the last of those `placed`."""
        own = [apexes for members, apexes in self._equations[number] if members <= placed]
        # Two lines through one point meet only there.
        through_one = max(Counter(apex for apexes in own for apex in apexes).values(), default=0)
        return max(len(own), through_one + 1, self._freedoms[number]) - self._freedoms[number]

    def total_surplus(self, order: Sequence[int]) -> int:
        return sum(self.surplus(number, set(order[: place + 1])) for place, number in enumerate(order))


def _independent(jacobian: Jacobian, affine: int, places: Any, values: Any, slopes: Any) -> list[int]:
    """The rows that are no linear combinations of earlier ones, where the first so many, which are `affine`, hold."""
    scales = np.linalg.norm(values, axis=0)
    if affine:
        values, _ = jacobian.at(places - np.linalg.lstsq(slopes[:affine], values[:, :affine].T)[0].T)
    gradients, functions = Subspace(places.shape[1]), Subspace(len(places))
    return [
        row
        for row, slope in enumerate(slopes)
        if (
            gradients.add(slope / np.linalg.norm(slope))
            if row < affine
            else functions.add(values[:, row] / scales[row])
        )
    ]


def _apexes(number: int, places: dict[int, Any], log_slope: Any) -> list[int]:
    """The points about which an equation is homogeneous in this one, so that its zeros are lines from there."""
    degrees = {other: float(log_slope @ (places[number] - place)) for other, place in places.items()}
    return [other for other, degree in degrees.items() if degree > 0.5 and abs(degree - np.round(degree)) < _WHOLE]
