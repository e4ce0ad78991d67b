"""How much ink lies in a box, answered in constant time from a summed-area table."""

import numpy as np

from pipeline.scene.geometry import Box, Points, Reals

_MOST_CELLS = 900


class Clutter:
    def __init__(self, points: Points, weights: Reals, region: Box, cell: float) -> None:
        """Each point carries its weight of ink. Ink outside the region is ignored."""
        self.corner = region.corners[0]
        self.cell = max(cell, region.extent / _MOST_CELLS)
        columns, rows = int(region.width / self.cell) + 3, int(region.height / self.cell) + 3
        local = (points - self.corner) / self.cell + (0.5 + 0.5j)
        kept = (local.real > 1) & (local.real < columns - 1) & (local.imag > 1) & (local.imag < rows - 1)
        local, weights = local[kept], weights[kept]
        x, y = local.real.astype(int), local.imag.astype(int)
        u, v = local.real - x, local.imag - y
        # Sharing ink among four cells makes the answers vary smoothly, so rounding noise cannot move a label.
        cells = np.concatenate([x * rows + y + step for step in (0, 1, rows, rows + 1)])
        shares = np.concatenate([weights * a * b for a in (1 - u, u) for b in (1 - v, v)])
        self.table = np.bincount(cells, shares, columns * rows).reshape(columns, rows).cumsum(axis=0).cumsum(axis=1)

    def within(self, centres: Points, halves: Points) -> Reals:
        """The ink in each box that reaches `half` from its centre."""
        low, high = (centres - halves - self.corner) / self.cell, (centres + halves - self.corner) / self.cell
        total = self._up_to(high.real, high.imag) + self._up_to(low.real, low.imag)
        return np.maximum(total - self._up_to(low.real, high.imag) - self._up_to(high.real, low.imag), 0)

    def _up_to(self, x: Reals, y: Reals) -> Reals:
        columns, rows = self.table.shape
        x, y = x.clip(0, columns - 1.001), y.clip(0, rows - 1.001)
        i, j = x.astype(int), y.astype(int)
        u, v, flat, k = x - i, y - j, self.table.ravel(), i * rows + j
        left, right = flat[k] * (1 - v) + flat[k + 1] * v, flat[k + rows] * (1 - v) + flat[k + rows + 1] * v
        return np.asarray(left * (1 - u) + right * u)
