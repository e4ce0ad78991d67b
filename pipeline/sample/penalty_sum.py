"""Adds up penalties for many candidates at once. Arrays have a row for each quantity and a column for each lane.

A NumPy call costs more than its arithmetic here, so the rows are gathered first and weighed all together.
"""

from itertools import accumulate, chain
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes

# Closer than this a relation is exact, so the spec implies it and it misleads nobody. A root near a tangency has
# only half its digits, so it cannot be much less. With much more, the search would hit on it by chance, and stay.
EXACT = 1e-7
# What a candidate costs whose penalty is not a number.
UNRATED = 1e3

# Rows, a limit and a weight. Each quantity costs the weight times the square of what it lacks to reach the limit.
_Group = tuple[Any, float, float]


class PenaltySum:
    """A sum of penalties for each lane.

    A `flaw` is what makes a figure unreadable or misleading, and not only less pleasing.
    """

    def __init__(self, lanes: int) -> None:
        # Each of these is indexed by `flaw`.
        self._plain = np.zeros((2, lanes))
        self._near: tuple[list[_Group], list[_Group]] = [], []
        self._short: tuple[list[_Group], list[_Group]] = [], []

    def add(self, penalty: Any, flaw: bool = False) -> None:
        self._plain[int(flaw)] += penalty

    def near(self, rows: Any, width: float, weight: float, flaw: bool = False) -> None:
        """Adds up to `weight` for each quantity that is nearly zero, and so looks it; nothing if it is exactly so."""
        self._near[flaw].append((rows, width, weight / width**2))

    def short_of(self, rows: Any, limit: float, weight: float, flaw: bool = False) -> None:
        """Adds `weight` times the square of what each quantity lacks to reach the limit."""
        self._short[flaw].append((rows, limit, weight))

    def totals(self) -> Lanes:
        """The whole penalty, and the part of it that is for flaws, as two rows."""
        totals = self._plain.copy()
        # In this order the near rows are together, and so are the flaws.
        kinds = self._short[False], self._near[False], self._near[True], self._short[True]
        if any(kinds):
            groups, limits, weights = zip(*chain(*kinds), strict=True)
            counts = list(map(len, groups))
            first_near, first_flaw, last_near, _ = (sum(counts[:end]) for end in accumulate(map(len, kinds)))
            # Single precision is faster. Only plain sums and products follow, which every processor rounds alike.
            table = np.concatenate(groups, dtype=np.float32)
            limit, weight = np.array([limits, weights], np.float32).repeat(counts, axis=1)
            sizes = table[first_near:last_near]
            is_inexact = np.abs(sizes, out=sizes) > EXACT
            np.subtract(limit[:, None], table, out=table)
            table.clip(0, np.inf, out=table)
            sizes *= is_inexact
            table *= table
            table *= weight[:, None]
            totals += np.add.reduce(table[:first_flaw]), np.add.reduce(table[first_flaw:])
        totals[0] += totals[1]
        return np.where(np.isfinite(totals), totals, UNRATED)
