"""How much ink lies in a box, answered in constant time from a summed-area table."""

from math import sqrt

import numpy as np

from pipeline.scene.geometry import Box, Points, Reals

_MOST_CELLS = 2_000_000
_AT_ONCE = 4096
# A place is kept just inside the last cell, so that the next one exists to interpolate with.
_LAST_CELL = 1.001
# Ink is counted in whole parts of this size, since running sums of integers are several times as fast, and exact.
_QUANTUM = 2.0**-30


class SummedAreaTable:
    """Running sums of weighted points on a grid, interpolated between its cells."""

    def __init__(self, points: Points, weights: Reals, region: Box, cell: float) -> None:
        """Each point carries its weight of ink. Ink outside the region is ignored."""
        self._cell = max(cell, sqrt(region.width * region.height / _MOST_CELLS), region.extent / _MOST_CELLS)
        x = (points.real - region.xmin) * (1 / self._cell) + 0.5
        y = (points.imag - region.ymin) * (1 / self._cell) + 0.5
        kept = (x > 1) & (x < region.width / self._cell + 2) & (y > 1) & (y < region.height / self._cell + 2)
        if not kept.all():
            x, y, weights = x[kept], y[kept], weights[kept]
        i, j = x.astype(int), y.astype(int)
        # The table need only reach as far as the ink.
        left, top, right, bottom = (int(i.min()), int(j.min()), int(i.max()), int(j.max())) if len(i) else (0, 0, 0, 0)
        self._columns, self._rows = columns, rows = right - left + 4, bottom - top + 4
        self._corner = complex(region.xmin, region.ymin) + self._cell * complex(left - 1, top - 1)
        # Sharing ink among four cells makes the answers vary smoothly, so rounding noise cannot move a label.
        weights = weights * (1 / _QUANTUM)
        far, lower = weights * (x - i), y - j
        cells = j * columns + i - ((top - 1) * columns + left - 1)
        table = np.zeros(rows * columns, np.int64)
        for step, share in enumerate((weights - far, far)):
            below = share * lower
            np.add.at(table[step:], cells, (share - below).astype(np.int64))
            np.add.at(table[step + columns :], cells, below.astype(np.int64))
        # Sums are much faster along the last axis, so the table is turned between the two.
        across = table.reshape(rows, columns)
        down = across.cumsum(axis=1, out=across).T.copy()
        self._table = down.cumsum(axis=1, out=down).ravel()

    def within(self, centres: Points, halves: Points | complex) -> Reals:
        """The ink in each box that reaches `half` from its centre. The two are broadcast together."""
        centres, halves = (centres - self._corner) * (1 / self._cell), halves * (1 / self._cell)
        corners = np.array([centres - halves, centres + halves])
        flat = corners.reshape(2, -1)
        parts = [self._between(flat[:, start : start + _AT_ONCE]) for start in range(0, flat.shape[1] or 1, _AT_ONCE)]
        return np.concatenate(parts).reshape(corners.shape[1:])

    def _between(self, corners: Points) -> Reals:
        x = np.minimum(np.maximum(corners.real, 0), self._columns - _LAST_CELL)
        y = np.minimum(np.maximum(corners.imag, 0), self._rows - _LAST_CELL)
        i, j = x.astype(int), y.astype(int)
        # From here on the first two axes choose the side in x and in y.
        u = (x - i)[:, None]
        v = y - j
        k = (i * self._rows)[:, None] + j
        table = self._table
        near = table.take(k)
        far = table[self._rows :].take(k)
        near = near + (table[1:].take(k) - near) * v
        far = far + (table[self._rows + 1 :].take(k) - far) * v
        sums = near + (far - near) * u
        return np.asarray(np.maximum(sums[1, 1] + sums[0, 0] - sums[0, 1] - sums[1, 0], 0) * _QUANTUM)
