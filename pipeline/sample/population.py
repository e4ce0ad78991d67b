"""The candidates that a search keeps, and how they are chosen from many."""

from typing import Any, Self

import numpy as np
from msgspec import Struct
from msgspec.structs import astuple

from pipeline.algebra.arithmetic import Lanes

NOT_ALLOWED = 1e9
FALSE_CLAIM = 1e6
_KEPT, _COMPARED = 16, 8


class Population(Struct, frozen=True):
    """Candidates of a search, with a column of each array for each.

    `values` has a row for each variable, and `placing` the shift and the factor of a `Placement`. `flaws` is the part
    of the `penalty` that is for flaws.
    """

    values: Lanes
    placing: Any
    penalty: Lanes
    flaws: Lanes

    @property
    def has_figure(self) -> bool:
        return bool(self.penalty[0] < NOT_ALLOWED)

    def left_to_gain(self, freedom: int) -> float:
        """An estimate of how far the best penalty is above the least that is near it, with so many free inputs.

        About a quadratic minimum, the kth best of evenly spread candidates is above it in proportion to k^(2/freedom).
        """
        rank = min(len(self.penalty), _COMPARED)
        return float(self.penalty[rank - 1] - self.penalty[0]) / (rank ** (2 / freedom) - 1 or 1)

    def best_with(self, earlier: Self | None) -> "Population":
        """The best of these and the earlier candidates, best first, and only one of any that are as good."""
        arrays = astuple(self)
        if earlier:
            arrays = tuple(np.concatenate(pair, axis=-1) for pair in zip(astuple(earlier), arrays, strict=True))
        _, _, penalty, _ = arrays
        # Rounding makes ties of mirror images and copies, so that a processor's last bits decide nothing.
        scores = np.log1p(penalty).astype(np.float32) if np.minimum.reduce(penalty) < NOT_ALLOWED else penalty
        ranked = scores.argsort(kind="stable")
        scores = scores.take(ranked)
        best = ranked[np.concatenate([[True], scores[1:] != scores[:-1]])][:_KEPT]
        return Population(*[array.take(best, axis=-1) for array in arrays])
