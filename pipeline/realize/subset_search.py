"""A brief search for figures that meet only some of a spec's lines, for many sets of lines at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.logic import Atom, Some
from pipeline.model.system import System
from pipeline.realize.least_squares import MET, STRICT, LeastSquares
from pipeline.realize.refutation import Lines, is_implicit

# Each set has so many starts, or its share of the total if that is more.
_LEAST_STARTS, _STARTS = 3, 24
# So many of the places that were last reached are kept as starts.
_KEPT = 96
# At each step, by what share of the figure's size the inequalities are asked to hold.
_MARGINS = (*[0.1] * 3, *(0.1 * 0.5**step for step in range(1, 10)))


class SubsetSearch(LeastSquares):
    """Least squares in which each lane heeds its own set of lines. A step costs little more than for one set.

    A search starts where earlier ones ended, since a figure that nearly meets one set is often close to another's.
    """

    def __init__(self, system: System) -> None:
        super().__init__(system)
        self._random = np.random.default_rng(0)
        self._reached = np.empty((0, len(self.variables)))
        # Each formula with its line, or with None if it always counts.
        self._stated = [(c.formula, None if is_implicit(c, system) else c.span.use.line) for c in system.constraints]
        self._false = {line for formula, line in self._stated if formula == Some(())}

    def met(self, sets: Sequence[Lines]) -> list[Lines]:
        """The sets for which a figure is found. That none is found for a set says little."""
        sets = [lines for lines in sets if self._false.isdisjoint([*lines, None])]
        is_first, found = not len(self._reached), self._search(sets)
        # The first search has only random starts, and misses many.
        return found + self._search([lines for lines in sets if lines not in found]) if is_first and found else found

    @np.errstate(all="ignore")
    def _search(self, sets: Sequence[Lines]) -> list[Lines]:
        if not sets:
            return []
        counts = np.array([[line is None or line in lines for _, line in self._stated] for lines in sets])
        each = max(_LEAST_STARTS, _STARTS // len(sets))
        places, owners = self._starts(counts, each), np.repeat(np.arange(len(sets)), each)
        is_met = np.zeros(len(sets), bool)
        for margin in _MARGINS:
            distances, normals = self._distances(places)
            misses = self._misses(self._excess(distances, margin))
            is_used = self._used_of(counts[owners], misses)
            holds = self._holds(distances, is_used, MET, np.where(self._is_strict, STRICT, -MET))
            is_met[owners[holds]] = True
            self._keep(places[holds])
            if is_met.all():
                break
            is_near = self._holds(distances, is_used, margin / 8, margin / 2)[:, None]
            moves = self._moves(normals, np.where(is_used & (self._is_equation | ~is_near), misses, 0), is_used)
            goes_on = ~is_met[owners]
            places, owners = (places - self._sizes(places) * moves)[goes_on], owners[goes_on]
        else:
            self._keep(places)
        return [lines for lines, found in zip(sets, is_met, strict=True) if found]

    def _keep(self, places: Lanes) -> None:
        self._reached = np.concatenate([places, self._reached])[:_KEPT]

    def _starts(self, counts: Any, each: int) -> Lanes:
        """So many for each set: the kept places that miss it by least and, for a third or more, random ones."""
        columns = dict(self._scattered(self._random, len(counts) * each))
        starts = np.array([columns[variable] for variable in self.variables]).T.reshape(len(counts), each, -1)
        if reused := min(len(self._reached), 2 * each // 3):
            misses = self._misses(self._excess(self._distances(self._reached)[0], 0))
            misses, kept = np.tile(misses, (len(counts), 1)), len(self._reached)
            costs = (misses**2 * self._used_of(np.repeat(counts, kept, axis=0), misses)).sum(axis=1)
            starts[:, :reused] = self._reached[np.argsort(costs.reshape(-1, kept), kind="stable")[:, :reused]]
        return starts.reshape(-1, len(self.variables))

    def _used_of(self, counts: Any, misses: Lanes) -> Any:
        """Which atoms count in each lane, given which constraints do."""
        is_used = np.zeros(misses.shape, bool)
        is_used[:, len(self._rows) :] = True
        squares = misses**2
        for (formula, _), own in zip(self._stated, counts.T, strict=True):
            if isinstance(formula, Atom):
                is_used[:, self._rows[formula]] |= own
            elif formula.parts:
                for row, lanes in self._nearest_sides(formula, squares)[1]:
                    is_used[:, row] |= lanes & own
        return is_used
