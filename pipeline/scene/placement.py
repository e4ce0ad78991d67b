"""Chooses one box for each label, all together, so that none overlap and the total cost is low.

A greedy start is improved by moving one label at a time, and then two: one takes its best place and the neighbour
that it displaces moves on. Only neighbours are ever compared, so the work grows about linearly with the labels.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from math import floor

import numpy as np
from msgspec import Struct

from pipeline.scene.geometry import Box, Points, Reals

FORBIDDEN = 1e4


class Options(Struct, frozen=True):
    """The places that a label may take, and what each costs before other labels are considered."""

    centres: Points
    costs: Reals
    half: complex


class Neighbourhood:
    """Numbered boxes, found again by position."""

    def __init__(self, cell: float) -> None:
        self.cell = cell
        self.cells: dict[tuple[int, int], list[int]] = defaultdict(list)

    def add(self, number: int, box: Box) -> None:
        for key in self._keys(box):
            self.cells[key].append(number)

    def near(self, box: Box) -> list[int]:
        """Every box that meets this one, and some more."""
        return sorted({number for key in self._keys(box) for number in self.cells.get(key, ())})

    def _keys(self, box: Box) -> Iterator[tuple[int, int]]:
        left, top, right, bottom = (floor(side / self.cell) for side in box)
        return product(range(left, right + 1), range(top, bottom + 1))


def gaps(centres: Points, half: complex, others: Points, other_halves: Points | complex) -> Reals:
    """The distance from each box (a row) to each other box (a column); negative where they overlap."""
    apart, reach = centres[:, None] - others, other_halves + half
    x, y = abs(apart.real) - reach.real, abs(apart.imag) - reach.imag
    return np.asarray(np.hypot(x.clip(0), y.clip(0)) + np.maximum(x, y).clip(max=0))


def choose(labels: Sequence[Options], spacing: float) -> list[int | None]:
    """The place of each label, or None for one that has no room. Labels like to keep `spacing` apart."""
    search = _Search(labels, spacing)
    order = sorted(range(len(labels)), key=lambda i: int((labels[i].costs < labels[i].costs.min() + 3).sum()))
    for i in order:
        search.move(i, int(search.costs(i).argmin()))
    unsettled = set(order)
    for _ in range(4):
        moved = [i for i in order if i in unsettled and search.improve(i)]
        unsettled = {int(j) for i in moved for j in search.neighbours[i]}
    chosen: list[int | None] = [None] * len(labels)
    for i in reversed(order):
        if search.costs(i)[search.choices[i]] < FORBIDDEN / 2:
            chosen[i] = search.choices[i]
        else:
            search.centres[i] = _NOWHERE
    return chosen


_NOWHERE = 1e12 + 0j


class _Search:
    def __init__(self, labels: Sequence[Options], spacing: float) -> None:
        self.labels, self.spacing = labels, spacing
        self.halves = np.array([label.half for label in labels], complex)
        self.centres = np.full(len(labels), _NOWHERE)
        self.choices = [0] * len(labels)
        reaches = [
            Box(z.real.min() - h.real, z.imag.min() - h.imag, z.real.max() + h.real, z.imag.max() + h.imag)
            for z, h in ((label.centres, label.half) for label in labels)
        ]
        index = Neighbourhood(12 * spacing)
        for i, reach in enumerate(reaches):
            index.add(i, reach)
        self.neighbours = [
            np.array([j for j in index.near(reach) if j != i and reach.meets(reaches[j])], int)
            for i, reach in enumerate(box.grown(spacing) for box in reaches)
        ]

    def move(self, i: int, choice: int) -> None:
        self.choices[i], self.centres[i] = choice, self.labels[i].centres[choice]

    def clashes(self, i: int) -> Reals:
        """What each place of label i (a row) costs on account of each neighbour (a column)."""
        near = self.neighbours[i]
        gap = gaps(self.labels[i].centres, self.labels[i].half, self.centres[near], self.halves[near]) / self.spacing
        return np.asarray(FORBIDDEN * (gap < 0.2) + 5 * (1 - gap.clip(0, 1)) ** 2)

    def costs(self, i: int) -> Reals:
        return np.asarray((self.labels[i].costs + self.clashes(i).sum(axis=1)).round(5))

    def improve(self, i: int) -> bool:
        label, old = self.labels[i], self.choices[i]
        clashes = self.clashes(i)
        costs = (label.costs + clashes.sum(axis=1)).round(5)
        if costs.min() < costs[old]:
            self.move(i, int(costs.argmin()))
            return True
        if not clashes.size:
            return False
        hopes = (costs - clashes.max(axis=1)).round(5)
        tried = set()
        for choice in np.argsort(hopes, kind="stable")[:8].tolist():
            column = int(clashes[choice].argmax())
            if hopes[choice] > costs[old] - 0.5 or column in tried:
                continue
            tried.add(column)
            j = int(self.neighbours[i][column])
            before = costs[old] + self.costs(j)[self.choices[j]] - clashes[old, column]
            self.move(i, choice)
            displaced = self.costs(j)
            if hopes[choice] + displaced.min() < before - 1e-3:
                self.move(j, int(displaced.argmin()))
                return True
            self.move(i, old)
        return False
