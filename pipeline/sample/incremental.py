"""The search that keeps a figure still as its spec grows.

The core of the spec is searched by itself. Each later object is then fitted to the figure so far, which is chosen
afresh only if the object would be unreadable in it. So no choice depends on what comes after it.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.terms import Term, as_term
from pipeline.sample.aesthetic_cost import AestheticCost
from pipeline.sample.batch_eval import Batch
from pipeline.sample.increments import Increment, restricted
from pipeline.sample.placing import Placement, Placer
from pipeline.sample.search import Instance, Search
from pipeline.solve.program import SignTests
from pipeline.solve.solution import Solution

# An object is unreadable if it adds this much to the whole penalty, or to the flaws. A new figure must take away half
# as much to be worth it.
_UNREADABLE = np.array([10, 0.5])
# A figure that has been chosen afresh so often is too busy to be flawless.
_MOST_SEARCHES = 4


class _Figure(NamedTuple):
    """The values so far in gauge coordinates, their map to the page, and the placer that chose that."""

    values: dict[Term, float]
    shift: complex
    factor: complex
    placer: Placer


class _FixedPlacer(Placer):
    """Leaves every candidate where the figure so far is."""

    def __init__(self, solution: Solution, figure: _Figure) -> None:
        super().__init__(solution)
        self._figure = figure

    def placement(self, batch: Batch) -> Placement:
        return Placement(np.full(batch.lanes, self._figure.shift), np.full(batch.lanes, self._figure.factor))


class _AdditionSearch(Search):
    """A search for the new unknowns alone. The others are given as params."""

    def __init__(self, solution: Solution, params: Mapping[Term, Term], seed: int, figure: _Figure) -> None:
        super().__init__(solution, {v: as_term(Fraction(x)) for v, x in figure.values.items()} | dict(params), seed)
        self.rater.placer = _FixedPlacer(solution, figure)


class IncrementalSearch(Search):
    """A `Search` by `increments`, each of which holds all the statements of the one before."""

    def __init__(
        self, solution: Solution, params: Mapping[Term, Term], seed: int, increments: Sequence[Increment]
    ) -> None:
        super().__init__(solution, params, seed)
        self.increments = increments

    @np.errstate(all="ignore")
    def best(self) -> Instance | None:
        before = self.increments[0]
        if not (figure := self._afresh(before)):
            return self.at_examples()
        cost, searches = None, 0
        for increment in self.increments[1:]:
            kept = self._extended(figure, before, increment)
            kept_cost = self._penalties(increment, kept) if kept else _UNREADABLE * np.inf
            is_unreadable = searches < _MOST_SEARCHES and (kept_cost > _UNREADABLE).any()
            if kept and is_unreadable:
                cost = self._penalties(before, figure) if cost is None else cost
                is_unreadable = (kept_cost > cost + _UNREADABLE).any()
            if not kept or is_unreadable:
                searches += 1
                fresh = self._afresh(increment)
                if fresh and ((fresh_cost := self._penalties(increment, fresh)) < kept_cost - _UNREADABLE / 2).any():
                    kept, kept_cost = fresh, fresh_cost
            if not kept:
                return super().best()
            figure, cost, before = kept, kept_cost, increment
        return self._instance(self._placed(figure.values, figure.shift, figure.factor)) or super().best()

    def _afresh(self, increment: Increment) -> _Figure | None:
        search = Search(restricted(self.solution, increment), self.params, self.seed)
        found = search.best_candidate()
        return found and _Figure(*found, search.rater.placer)

    def _extended(self, figure: _Figure, before: Increment, increment: Increment) -> _Figure | None:
        """The figure with the new objects, if their conditions can be met in it."""
        figure = self._stood_up(figure, increment.statements - before.statements)
        if increment.steps == before.steps:
            tests, batch = SignTests(self.system), self._batch(figure)
            added = increment.constraints - before.constraints
            checks = (tests.of(self.system.constraints[number].formula) for number in added)
            return figure if all(batch.meets(check).all() for check in checks) else None
        solution = restricted(self.solution, increment, before)
        found = _AdditionSearch(solution, self.params, self.seed, figure).best_candidate()
        return found and figure._replace(values=figure.values | found[0])

    def _stood_up(self, figure: _Figure, statements: frozenset[int]) -> _Figure:
        """The figure turned, if the new statements are the first to make one side of its triangle a base."""
        if not figure.placer.prefer_base(statements):
            return figure
        placement = figure.placer.placement(self._batch(figure))
        return figure._replace(shift=complex(placement.shift[0]), factor=complex(placement.factor[0]))

    def _batch(self, figure: _Figure) -> Batch:
        return Batch(Batch.of(figure.values).values | self._param_values, np.zeros(1))

    def _penalties(self, increment: Increment, figure: _Figure) -> Any:
        """The figure's whole penalty, and that for its flaws."""
        looks = AestheticCost(replace(self.solution, system=increment.system), self.seed)
        return looks.penalties(self._batch(figure), np.array([figure.factor]))[:, 0]
