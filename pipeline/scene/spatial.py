"""Finds what is near a place without looking at everything, so that a large figure takes time in proportion."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import product
from math import floor
from typing import Any

import numpy as np

from pipeline.scene.geometry import Box, Edge, Points, Reals

# Up to these numbers it is quicker to look at all.
_FEW_BOXES = 16
_FEW_POINTS = 3000
# Up to this number a loop is quicker than NumPy.
_FEW_FOR_NUMPY = 64


class BoxIndex:
    """A grid hash of numbered boxes. A number may be added more than once."""

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._few: list[tuple[int, Box]] = []
        self._cells: dict[tuple[int, int], list[int]] = defaultdict(list)

    def add(self, number: int, box: Box) -> None:
        self._few.append((number, box))
        if self._cells or len(self._few) > _FEW_BOXES:
            for waiting, place in self._few:
                for key in self._keys(place):
                    self._cells[key].append(waiting)
            self._few.clear()

    def near(self, *boxes: Box) -> list[int]:
        """The number of every box that meets or touches one of these, and perhaps of some more."""
        if self._cells:
            keys = {key for box in boxes for key in self._keys(box)}
            return sorted({number for key in keys for number in self._cells.get(key, ())})
        if not self._few:
            return []
        left, top, right, bottom = boxes[0] if len(boxes) == 1 else Box.union(boxes)
        return sorted(
            {n for n, (x0, y0, x1, y1) in self._few if x0 <= right and left <= x1 and y0 <= bottom and top <= y1}
        )

    def _keys(self, box: Box) -> Iterable[tuple[int, int]]:
        left, top, right, bottom = [floor(side / self._cell) for side in box]
        return product(range(left, right + 1), range(top, bottom + 1))


class PointSet:
    """Points, or circles if they have `radii`, found by their numbers. One that is NaN is near nothing."""

    def __init__(self, points: list[complex], radii: list[float] | None = None) -> None:
        self.points = points
        self.radii = radii or [0.0] * len(points)

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def array(self) -> Points:
        return np.array(self.points, complex)

    @cached_property
    def _radii(self) -> Reals:
        return np.array(self.radii)

    def near(self, centre: complex, reach: float) -> list[int]:
        """Those that are less than so far from the centre. A circle counts with its inside."""
        if len(self.points) > _FEW_FOR_NUMPY:
            return list((abs(self.array - centre) - self._radii < reach).nonzero()[0].tolist())
        radii = self.radii
        return [k for k, point in enumerate(self.points) if abs(point - centre) - radii[k] < reach]

    def on_line(self, start: complex, heading: complex, tolerance: float) -> dict[int, float]:
        """Those that the line passes through, or touches if they are circles, each with how far along it that is."""
        back, radii = heading.conjugate(), self.radii
        if len(self.points) > _FEW_FOR_NUMPY:
            places = (self.array - start) * back
            numbers = (abs(abs(places.imag) - self._radii) < tolerance).nonzero()[0]
            return dict(zip(numbers.tolist(), places.real[numbers].tolist(), strict=True))
        return {
            k: place.real
            for k, point in enumerate(self.points)
            if -tolerance < abs((place := (point - start) * back).imag) - radii[k] < tolerance
        }


class SegmentSet:
    """Segments, found by their place or their line."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.edges = edges
        self._starts = PointSet([start for start, _ in edges])

    @cached_property
    def _discs(self) -> PointSet:
        return PointSet([(a + b) / 2 for a, b in self.edges], [abs(b - a) / 2 for a, b in self.edges])

    def near(self, centre: complex, reach: float) -> list[Edge]:
        """Those that come so near to the centre, and some more."""
        return [self.edges[k] for k in self._discs.near(centre, reach)]

    def on_line(self, start: complex, heading: complex, tolerance: float) -> dict[int, tuple[float, float]]:
        """Those that lie on the line, each with how far along it its ends are."""
        back = heading.conjugate()
        return {
            k: (first, last.real)
            for k, first in self._starts.on_line(start, heading, tolerance).items()
            if abs((last := (self.edges[k][1] - start) * back).imag) < tolerance
        }


class PointIndex:
    """Fixed points, found by position. Many are kept sorted by x within rows of the given height."""

    def __init__(self, points: Points, row: float) -> None:
        self.points = points
        self._row = row
        if len(points) > _FEW_POINTS:
            # NumPy orders complex numbers by their real parts first.
            keys = np.floor(points.imag / row) + 1j * points.real
            self._order = keys.argsort(kind="stable")
            self._keys = keys[self._order]

    def numbers_in(self, box: Box) -> Any:
        """An index of every point in the box, and of some more."""
        if len(self.points) <= _FEW_POINTS:
            return slice(None)
        rows = np.arange(floor(box.ymin / self._row), floor(box.ymax / self._row) + 1)
        starts = self._keys.searchsorted(rows + 1j * box.xmin).tolist()
        ends = self._keys.searchsorted(rows + 1j * box.xmax, "right").tolist()
        return np.concatenate([self._order[start:end] for start, end in zip(starts, ends, strict=True)])

    def near(self, box: Box) -> Points:
        """Every point in the box, and some more."""
        return np.asarray(self.points[self.numbers_in(box)])


def gaps(centres: Points, half: Points | complex, others: Points, other_halves: Points) -> Reals:
    """The distance of each other box (a row) from each box (a column); negative where they overlap."""
    apart, reach = centres - others[:, None], half + other_halves[:, None]
    x, y = abs(apart.real) - reach.real, abs(apart.imag) - reach.imag
    return np.asarray(np.where(np.minimum(x, y) > 0, np.sqrt(x * x + y * y), np.maximum(x, y)))


def bounding_box(points: Points) -> Box:
    x, y = points.real, points.imag
    return Box(np.minimum.reduce(x), np.minimum.reduce(y), np.maximum.reduce(x), np.maximum.reduce(y))
