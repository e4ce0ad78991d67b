"""Room for a label that has none beside its object: among those placed so far, at the end of a leader."""

import numpy as np

from pipeline.scene.geometry import Points, Reals
from pipeline.scene.label_costs import LabelCostField, neighbourhood
from pipeline.scene.scene import PlacedLabel
from pipeline.scene.spatial import BoxIndex, gaps

_DIRECTIONS = np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)
_RADII = np.array([0.9, 1.3, 1.7, 2.1])
_LEADER_SHARES = np.array([[0.3], [0.5], [0.7]])
# Only so near is it worth seeing that a leader crosses no label.
_NEAR_RINGS = 3


class OccupiedSpace:
    """The labels placed so far, indexed to find room for another."""

    def __init__(self, cost_field: LabelCostField) -> None:
        self._cost_field = cost_field
        self._size = cost_field.size
        self._labels: list[PlacedLabel] = []
        # Most figures never look for room, so labels enter the index only when one does.
        self._indexed = 0
        self._index = BoxIndex(3 * cost_field.size)
        self._reached: dict[tuple[int, int], int] = {}

    def add(self, label: PlacedLabel) -> None:
        self._labels.append(label)

    def clearance(self, centres: Points, half: complex) -> Reals:
        """How far a box at each centre is from the nearest label or dot, up to the size of the type."""
        for number in range(self._indexed, len(self._labels)):
            self._index.add(number, self._labels[number].box)
        self._indexed = len(self._labels)
        near = [self._labels[k] for k in self._index.near(*neighbourhood(centres, abs(half) + self._size))]
        others, halves = np.array([[label.centre for label in near], [label.half for label in near]], complex)
        to_labels = np.minimum.reduce(gaps(centres, half, others, halves), initial=self._size)
        to_dots = self._cost_field.nearest_dot(centres, half, self._size) - self._cost_field.dot_radius
        return np.minimum(to_labels, to_dots)

    def free_place(self, anchor: complex, half: complex) -> complex:
        """The centre of a free place near the anchor.

        It searches wider and wider rings, starting where the last search from the same spot ended.
        """
        size = self._size
        spot = round(anchor.real / (3 * size)), round(anchor.imag / (3 * size))
        while True:
            ring = self._reached.setdefault(spot, 0)
            radii = abs(half) + size * (_RADII + 1.6 * ring) * 1.08**ring
            centres = anchor + (radii[:, None] * _DIRECTIONS).ravel()
            room = self.clearance(centres, half) / size
            if (is_free := room > 0.15).any():
                break
            self._reached[spot] += 1
        centres, room = centres[is_free], room[is_free]
        costs = self._cost_field.ink_cost(centres, half) + 2 * abs(centres - anchor) / size + 8 * (1 - room)
        if ring < _NEAR_RINGS:
            on_leaders = anchor + _LEADER_SHARES * (centres - anchor)
            costs += 10 * (self.clearance(on_leaders.ravel(), 0j) < 0).reshape(on_leaders.shape).sum(axis=0)
        return complex(centres[costs.round(5).argmin()])
