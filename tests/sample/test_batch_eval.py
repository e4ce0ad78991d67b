"""The search's short cuts, each against the plain way."""

from itertools import pairwise

import numpy as np
import pytest

from pipeline.sample.penalty_sum import PenaltySum
from pipeline.solve import program
from tests.layout_checks import drawing_of, points_of


def turn(a, b, c):
    return ((b - a).conjugate() * (c - a)).imag


def test_a_penalty_sum_adds_up_its_penalties():
    nearly, short = np.random.default_rng(0).uniform(-1, 1, (2, 6, 5))
    nearly[0] = 1e-7
    penalties = PenaltySum(5)
    penalties.add(np.arange(5))
    penalties.short_of(short, 0.2, 3)
    penalties.near(nearly, 0.5, 2, flaw=True)
    penalties.near(nearly[:0], 0.1, 9)
    flaws = [sum(2 * max(1 - abs(x) / 0.5, 0) ** 2 for x in nearly[1:, lane]) for lane in range(5)]
    whole = [lane + flaws[lane] + sum(3 * max(0.2 - x, 0) ** 2 for x in short[:, lane]) for lane in range(5)]
    assert penalties.totals() == pytest.approx(np.array([whole, flaws]), rel=1e-5)


def test_hundreds_of_points_that_each_mostly_miss_their_region_are_all_placed():
    lines = ["triangle A, B, C", *(f"point P{k}\ninside(P{k}, ABC)" for k in range(150))]
    found = points_of(drawing_of("\n".join(lines)))
    a, b, c = (found.pop(name) for name in "ABC")
    assert len(found) == 150
    assert all(turn(p, q, point) * turn(a, b, c) > 0 for point in found.values() for p, q in pairwise([a, b, c, a]))


def test_a_long_chain_of_choices_keeps_to_its_conditions(monkeypatch):
    monkeypatch.setattr(program, "_LONG", 0)
    lines = ["O = (0, 0)", "P0 = (1, 0)"]
    for k in range(1, 120):
        lines += [f"point P{k}", f"dist(P{k - 1}, P{k}) = 1", f"angle(O, P{k - 1}, P{k}) = 90°"]
        lines += [f"counterclockwise(O, P{k - 1}, P{k})"]
    found = points_of(drawing_of("\n".join(lines)))
    expected = np.cumprod([1, *(1 + 1j / k**0.5 for k in range(1, 120))])
    assert [found[f"P{k}"] for k in range(120)] == pytest.approx(expected)
