"""Chooses one box for each label, all together, so that none overlap and the total cost is low.

A greedy start is improved by moving one label at a time, and then two: one takes its best place and the neighbour
that it displaces moves on. Only neighbours are ever compared, so the work grows about linearly with the labels.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from pipeline.scene.geometry import Box, Points, Reals
from pipeline.scene.spatial import BoxIndex, bounding_box, gaps

FORBIDDEN = 1e4
_MOST_DISPLACEABLE = 12
# An exchange must save more than this, so that rounding cannot make two labels swap for ever.
_LEAST_GAIN = 1e-3


class Candidates(Struct, frozen=True):
    """The places that a label may take, and what each costs before other labels are considered."""

    centres: Points
    costs: Reals
    half: complex


def assign_places(labels: Sequence[Candidates], spacing: float) -> list[int | None]:
    """The place of each label, or None for one that has no room. Labels like to keep `spacing` apart."""
    search = _LocalSearch(labels, spacing)
    if search.are_cheapest_clear():
        return list(search.cheapest)
    # Those with the fewest good places go first.
    order = sorted(range(len(labels)), key=lambda i: np.count_nonzero(labels[i].costs < search.least[i] + 3))
    for i in order:
        search.start(i)
    unsettled = set(order)
    for _ in range(4):
        moved = [i for i in order if i in unsettled and search.improve(i)]
        unsettled = {j for i in moved for j in search.affected_by(i)}
    for i in reversed(order):
        search.drop_if_forbidden(i)
    return search.choices


class _LocalSearch:
    """An assignment of places to labels, and the moves that improve it.

    Only the labels that have a place are looked at, and they cannot pile up as those that want one can.
    """

    def __init__(self, labels: Sequence[Candidates], spacing: float) -> None:
        self.labels = labels
        self.spacing = spacing
        self.cheapest = [int(label.costs.argmin()) for label in labels]
        self.least = [label.costs.item(k) for label, k in zip(labels, self.cheapest, strict=True)]
        self.choices: list[int | None] = [None] * len(labels)
        self.boxes: dict[int, Box] = {}
        self.index = BoxIndex(8 * spacing)
        self.reaches: dict[int, Box] = {}

    def are_cheapest_clear(self) -> bool:
        """Whether the cheapest places are all allowed and apart, as in most figures they are."""
        index, boxes = BoxIndex(8 * self.spacing), list[Box]()
        for i, choice in enumerate(self.cheapest):
            boxes.append(self._box(i, choice))
            room = boxes[i].grown(self.spacing)
            if self.least[i] >= FORBIDDEN / 2 or any(room.meets(boxes[j]) for j in index.near(room)):
                return False
            index.add(i, boxes[i])
        return True

    def start(self, i: int) -> None:
        if self._is_clear(i, self.cheapest[i]):
            self.move(i, self.cheapest[i])
            return
        neighbours, conflicts = self.conflicts(i)
        costs = self._costs(i, conflicts)
        # One that displaces another may yet be kept, if that other can move on.
        if costs.min() < FORBIDDEN / 2 or (self.least[i] < FORBIDDEN / 2 and len(neighbours) < _MOST_DISPLACEABLE):
            self.move(i, int(costs.argmin()))

    def move(self, i: int, choice: int) -> None:
        self.choices[i] = choice
        self.boxes[i] = self._box(i, choice)
        self.index.add(i, self.boxes[i])

    def drop_if_forbidden(self, i: int) -> None:
        choice = self.choices[i]
        if choice is not None and not self._is_clear(i, choice) and self.costs(i)[choice] >= FORBIDDEN / 2:
            self.choices[i] = None
            del self.boxes[i]

    def affected_by(self, i: int) -> list[int]:
        reach = self._reach(i)
        return [j for j in self._meeting(i, reach.grown(reach.extent / 2)) if self._reach(j).meets(reach)]

    def _box(self, i: int, choice: int) -> Box:
        return Box.centred(self.labels[i].centres.item(choice), self.labels[i].half)

    def _reach(self, i: int) -> Box:
        if i not in self.reaches:
            (low, high) = bounding_box(self.labels[i].centres).corners
            half = self.labels[i].half
            self.reaches[i] = Box.around([low - half, high + half]).grown(self.spacing)
        return self.reaches[i]

    def _meeting(self, i: int, box: Box) -> list[int]:
        return [j for j in self.index.near(box) if j != i and j in self.boxes and box.meets(self.boxes[j])]

    def _is_clear(self, i: int, choice: int) -> bool:
        """Whether the place is allowed, and costs nothing on account of other labels."""
        is_allowed = self.labels[i].costs[choice] < FORBIDDEN / 2
        return is_allowed and not self._meeting(i, self._box(i, choice).grown(self.spacing))

    def conflicts(self, i: int) -> tuple[list[int], Reals]:
        """The neighbours of label i, and what each of its places (a column) costs on account of each (a row)."""
        near = self._meeting(i, self._reach(i))
        centres, halves = np.array([(self.boxes[j].centre, self.boxes[j].half) for j in near], complex).reshape(-1, 2).T
        gap = gaps(self.labels[i].centres, self.labels[i].half, centres, halves) / self.spacing
        return near, FORBIDDEN * (gap < 0.2) + 5 * (1 - gap.clip(0, 1)) ** 2

    def costs(self, i: int) -> Reals:
        return self._costs(i, self.conflicts(i)[1])

    def _costs(self, i: int, conflicts: Reals) -> Reals:
        return np.asarray((self.labels[i].costs + np.add.reduce(conflicts)).round(5))

    def improve(self, i: int) -> bool:
        """Moves label i, and perhaps one that it displaces, if that lowers the cost. Returns whether it did."""
        old = self.choices[i]
        if old is None or (old == self.cheapest[i] and self._is_clear(i, old)):
            return False
        neighbours, conflicts = self.conflicts(i)
        costs = self._costs(i, conflicts)
        if costs.min() < costs[old]:
            self.move(i, int(costs.argmin()))
            return True
        if not neighbours:
            return False
        lower_bounds = (costs - conflicts.max(axis=0)).round(5)
        tried = set()
        for choice in np.argsort(lower_bounds, kind="stable")[:8].tolist():
            row = int(conflicts[:, choice].argmax())
            if lower_bounds[choice] > costs[old] - 0.5 or row in tried:
                continue
            tried.add(row)
            j = neighbours[row]
            before = costs[old] + self.costs(j)[self.choices[j]] - conflicts[row, old]
            self.move(i, choice)
            displaced = self.costs(j)
            if lower_bounds[choice] + displaced.min() < before - _LEAST_GAIN:
                self.move(j, int(displaced.argmin()))
                return True
            self.move(i, old)
        return False
