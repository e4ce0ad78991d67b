"""Penalties for crowding, and for chance relations that a reader would take to be meant.

Arrays have a row for each object and a column for each lane. Places are complex, in units of the figure's extent.
They are in double precision: in single, processors round logarithms and complex products differently enough to change
the order of candidates.
"""

import math
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
from msgspec import Struct

from pipeline.sample.penalty_sum import EXACT, PenaltySum

# Two named things in one place.
_DOUBLED = 25
# What parallels cost whose ends are out of line by the whole extent.
_RAGGED = 40
_MOST_TRIPLES = 10
# Among so few, the eye notices equal distances even where no segment is drawn.
_FEW_POINTS = 4


class CircleBatch(Struct, frozen=True):
    """Circles, as [circle, lane]."""

    centres: Any
    radii: Any


class LineBatch(Struct, frozen=True):
    """Lines, as [line, lane]. A segment runs from its start over its span."""

    starts: Any
    spans: Any


@cache
def _pairs(count: int) -> Any:
    """All pairs of so many things, as [first or second, pair]."""
    return np.array(list(combinations(range(count), 2)), int).reshape(-1, 2).T


@cache
def _pair_numbers(count: int) -> Any:
    """The number of each pair, as [one, other]."""
    table = np.zeros((count, count), int)
    first, second = _pairs(count)
    table[first, second] = table[second, first] = np.arange(len(first))
    return table


@cache
def _pairs_with_each(count: int) -> Any:
    """The numbers of the pairs that each thing is in, as [other, one]."""
    return _pair_numbers(count)[~np.eye(count, dtype=bool)].reshape(count, -1).T.copy()


@cache
def _triangles(count: int) -> Any:
    """Triangles as [side, triangle], each side by the number of its pair. The first two start at one vertex."""
    a, b, c = np.array(list(combinations(range(count), 3)), int).reshape(-1, 3).T
    return _pair_numbers(count)[[a, a, b], [b, c, c]]


def _shared(weight: float, count: int) -> float:
    """The weight for each of so many relations.

    In a busy figure some coincidences cannot be helped, and matter less.
    """
    return weight / math.sqrt(max(count, 4))


def _always(misses: Any, allowed: Any) -> Any:
    """Which of the quantities vanish by the spec, as they do in most of the allowed lanes that have them."""
    sample = misses[..., allowed]
    return (abs(sample) < EXACT).sum(axis=-1) > np.isfinite(sample).sum(axis=-1) / 2


def _meeting(misses: Any, allowed: Any) -> Any:
    """For misses [point, stroke, lane], which pairs of strokes have a point in common by the spec."""
    incident = _always(misses, allowed)
    first, second = _pairs(incident.shape[1])
    return (incident[:, first] & incident[:, second]).any(axis=0)


class PointCoincidences:
    """Penalties among points.

    Points need room for their labels and should spread over the figure. Three should not look collinear by chance, nor
    one look like a midpoint. Which are collinear by the spec is learnt from the first lanes rated.
    The first `named` have names.
    """

    def __init__(self, named: int) -> None:
        self._named = named
        self._is_line: Any = None

    def rate_gaps(self, penalties: PenaltySum, points: Any) -> None:
        """Rates the distances among two or more points."""
        count = len(points)
        first, second = points.take(_pairs(count), axis=0)
        gaps = abs(second - first)
        if np.count_nonzero(is_doubled := gaps < EXACT):
            gaps = gaps + is_doubled
            penalties.add(_DOUBLED * is_doubled[_pairs(count)[1] < self._named].sum(axis=0), flaw=True)
        logs = np.log(gaps)
        penalties.near(gaps, 0.03, 25)
        penalties.near(gaps, 0.07, 6, flaw=True)
        penalties.short_of(logs, math.log(min(0.2, 0.5 / math.sqrt(count))), 1.2)
        nearest = np.minimum.reduce(logs.take(_pairs_with_each(count), axis=0))
        penalties.short_of(nearest, math.log(min(0.5, 1.05 / math.sqrt(count))), 6 / count)

    def rate_triples(self, penalties: PenaltySum, points: Any, allowed: Any) -> None:
        """Rates the triangles of three or more points. `allowed` are some lanes that meet the spec."""
        count, triangles = len(points), _triangles(min(len(points), _MOST_TRIPLES))
        first, second = points.take(_pairs(min(count, _MOST_TRIPLES)), axis=0)
        steps = second - first
        sides = abs(steps).take(triangles, axis=0)
        longest = np.maximum(np.maximum.reduce(sides), EXACT)
        heights = (steps.conj().take(triangles[0], axis=0) * steps.take(triangles[1], axis=0)).imag / longest
        penalties.near(heights, max(0.06, 0.5 / count), _shared(3, len(heights)))
        if self._is_line is None:
            self._is_line = _always(heights, allowed)
        if len(lines := self._is_line.nonzero()[0]):
            off_middle = np.minimum.reduce(sides.take(lines, axis=1)) / longest.take(lines, axis=0) - 0.5
            penalties.near(off_middle, 0.09, _shared(2, len(lines)))
            penalties.near(off_middle, 0.04, 1.5, flaw=True)
            penalties.short_of(off_middle, -0.15, _shared(4, len(lines)) / 0.35**2)
        if count <= _FEW_POINTS:
            bent = sides[:, ~self._is_line]
            ratios = np.fmin(abs(np.log(bent / bent[[2, 0, 1]])), 1).reshape(-1, sides.shape[-1])
            penalties.near(ratios, 0.3, _shared(3, len(ratios)))


class CircleCoincidences:
    """Penalties for circles that are small, nearly touch, cross, or nearly pass through a point.

    The first `named` of the circles have names.
    """

    def __init__(self, count: int, named: int) -> None:
        self._are_named = _pairs(count)[1] < named
        self._meet: Any = None

    def rate(self, penalties: PenaltySum, points: Any, circles: CircleBatch, allowed: Any) -> None:
        logs = np.log(circles.radii)
        penalties.short_of(logs, math.log(0.1), 3)
        penalties.short_of(logs, math.log(0.04), 6, flaw=True)
        distances = abs(points[:, None] - circles.centres)
        off = distances - circles.radii
        rows = off.reshape(-1, off.shape[-1])
        penalties.near((distances / circles.radii).reshape(rows.shape), 0.33, 4, flaw=True)
        penalties.near(rows, 0.03, 2, flaw=True)
        penalties.near(rows, 0.05, _shared(5, len(rows)))
        penalties.near(rows, 0.2, _shared(2, len(rows)))
        if len(circles.radii) > 1:
            if self._meet is None:
                self._meet = _meeting(off, allowed)
            self._rate_pairs(penalties, circles)

    def _rate_pairs(self, penalties: PenaltySum, circles: CircleBatch) -> None:
        pairs = _pairs(len(circles.radii))
        (a, b) = circles.centres.take(pairs, axis=0)
        (r, s) = circles.radii.take(pairs, axis=0)
        apart = abs(a - b)
        excess = abs(r - s)
        share = _shared(1, len(a))
        outer = apart - r - s
        inner = apart - excess
        for rows, weight in ((outer, 3), (inner, 3), (apart, 2)):
            penalties.near(rows, 0.06, weight * share)
        penalties.near(np.concatenate([outer, inner]), 0.035, 2.5, flaw=True)
        penalties.near(np.log(r / s), 0.15, 1.5 * share)
        # Circles that cross draw the eye to points that the figure is not about, unless it names one of them.
        if not self._meet.all():
            crossing = (outer < -EXACT) & (inner > EXACT) & ~self._meet[:, None]
            penalties.add(9 * share * crossing[~self._are_named].sum(axis=0))
            penalties.add(9 * share * crossing[self._are_named].sum(axis=0), flaw=True)
        if self._are_named.any():
            # Named circles that are meant to cross should do so plainly, neither nearly swallowing the other.
            clearance = np.where(inner > EXACT, inner / np.minimum(r, s), 1)
            penalties.short_of(clearance[self._meet & self._are_named], 1, 4 * share)
            penalties.add(_DOUBLED * (apart + excess < 10 * EXACT)[self._are_named].sum(axis=0), flaw=True)


class LineCoincidences:
    """Penalties for lines that nearly pass through a point, touch a circle, or are parallel, square or equal.

    The first `named` of the lines have names. Those that are `bounded` are segments. The `prominent` ones are the
    claims' and the sides of the main polygon, which the eye compares wherever they are. Unless the figure `has_base`
    in such a polygon, it compares them with the edges of the page.
    """

    def __init__(self, bounded: list[bool], named: int, prominent: list[bool], has_base: bool, is_turned: bool) -> None:
        self._has_base = has_base
        self._pairs = _pairs(len(bounded))
        self._prominent = np.array(prominent, bool)
        # A figure that is not turned has to come near to level to get there.
        self._against_page = self._prominent | is_turned
        self._prominent_pairs = self._prominent[self._pairs].all(axis=0).nonzero()[0]
        is_bounded = np.array(bounded, bool)
        ends = is_bounded[self._pairs]
        self._overhang = np.where(is_bounded, 0.03, np.inf)[:, None]
        self._segment_pairs = self._pairs[:, ends.all(axis=0)]
        self._named_pairs = ((self._pairs[1] < named) & ~ends.any(axis=0)).nonzero()[0]
        self._meeting_pairs: Any = None
        self._is_bounded = is_bounded
        self._loose_ends: Any = None

    def rate(self, penalties: PenaltySum, points: Any, lines: LineBatch, circles: CircleBatch, allowed: Any) -> None:
        lengths = abs(lines.spans)
        middles = lines.starts + lines.spans * 0.5
        headings = lines.spans * (1 / lengths)
        headings[lengths <= EXACT] = 1
        backwards = headings.conj()
        lanes = lengths.shape[1]
        local = (points[:, None] - middles) * backwards
        # Once they are worked out, single precision serves as well and is faster.
        along, across = local.real.astype(np.float32), local.imag.astype(np.float32)
        is_beside = abs(along) < (lengths * 0.5 + self._overhang).astype(np.float32)
        rows = (across * is_beside).reshape(-1, lanes)
        penalties.near(rows, 0.05, _shared(6, len(rows)))
        penalties.near(rows, 0.035, 2.5, flaw=True)
        if len(circles.radii):
            distances = abs(((circles.centres[:, None] - middles) * backwards).imag)
            share = _shared(3, distances.size // lanes)
            clearances = (distances - circles.radii[:, None]).reshape(-1, lanes)
            penalties.near(clearances, 0.04, share)
            penalties.near(clearances, 0.025, 1.5, flaw=True)
            penalties.near(distances.reshape(-1, lanes), 0.2, share)
        if not self._has_base:
            penalties.near((headings[self._against_page] ** 2).imag, 0.2, 2, flaw=True)
        if len(lengths) < 2:
            return
        first, second = self._pairs
        turns = backwards.take(first, axis=0) * headings.take(second, axis=0)
        share = _shared(1, len(first))
        penalties.near(turns.imag, 0.2, 2 * share)
        penalties.near(turns.real, 0.15, 1.5 * share)
        penalties.near(np.subtract(*lengths.take(self._segment_pairs, axis=0)), 0.04, share)
        if self._meeting_pairs is None:
            self._meeting_pairs = _meeting(across, allowed).nonzero()[0]
        # Lines that meet in a point at a small angle make a sliver, and hide where the point is.
        meeting, prominent = turns.take(self._meeting_pairs, axis=0), turns.take(self._prominent_pairs, axis=0)
        penalties.near(meeting.imag, 0.45, _shared(5, len(meeting)))
        penalties.near(meeting.imag, 0.16, 3, flaw=True)
        penalties.near(meeting.real, 0.13, 2, flaw=True)
        penalties.near(prominent.real, 0.2, 9, flaw=True)
        if not (self._has_base or len(circles.radii)):
            self._rate_loose_ends(penalties, lines, headings, allowed)
        if not self._has_base:
            penalties.near(meeting.real, 0.6, _shared(10, len(meeting) ** 2))
        penalties.near(prominent.imag, 0.1, 3, flaw=True)
        if len(named := self._named_pairs):
            offsets = ((middles[second[named]] - middles[first[named]]) * backwards[first[named]]).imag
            penalties.add(_DOUBLED * (abs(turns.imag[named]) + abs(offsets) < 10 * EXACT).sum(axis=0), flaw=True)

    def _rate_loose_ends(self, penalties: PenaltySum, lines: LineBatch, headings: Any, allowed: Any) -> None:
        """Parallel segments should stop level with each other, where no other line meets their ends."""
        ends, outwards = (
            np.concatenate([lines.starts, lines.starts + lines.spans]),
            np.concatenate([-headings, headings]),
        )
        if self._loose_ends is None:
            is_parallel = _always((outwards[:, None] * headings.conj()).imag, allowed)
            is_on = _always(((ends[:, None] - lines.starts) * headings.conj()).imag, allowed)
            is_loose = np.tile(self._is_bounded, 2) & ~(is_on & ~is_parallel).any(axis=1)
            is_pair = np.tile(is_parallel & ~is_on, 2) & is_loose & is_loose[:, None]
            self._loose_ends = np.triu(is_pair).nonzero()
        first, second = self._loose_ends
        if len(first):
            backwards = outwards[first].conj()
            overhangs = abs(((ends[first] - ends[second]) * backwards).real) * ((outwards[second] * backwards).real > 0)
            penalties.add(_RAGGED * overhangs.mean(axis=0))
