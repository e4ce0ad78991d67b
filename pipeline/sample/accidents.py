"""Penalties for crowding, and for chance relations that a reader would take to be meant.

Arrays have a row for each object and a column for each lane. Places are complex, in units of the figure's extent,
and in single precision, which halves the time.
"""

import math
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np
from msgspec import Struct

# Closer than this a relation is exact, so the spec implies it and it misleads nobody.
EXACT = 1e-5
# Two named things in one place.
_DOUBLED = 25
_MOST_TRIPLES = 10
# Among so few, the eye notices equal distances even where no segment is drawn.
_FEW_POINTS = 4


class Circles(Struct, frozen=True):
    """The first `named` have names."""

    centres: Any
    radii: Any
    named: int


class Lines(Struct, frozen=True):
    """The first `named` have names. A `bounded` one runs from its start over its span."""

    starts: Any
    spans: Any
    bounded: Any
    named: int


def above(value: Any, limit: float) -> Any:
    return np.maximum(value - limit, 0)


def rolled(rows: Any, shift: int) -> Any:
    """As `numpy.roll` on the first axis, at a fifth of its cost."""
    return np.concatenate([rows[-shift:], rows[:-shift]])


def near(value: Any, width: Any) -> Any:
    """Up to 1 where a quantity is nearly zero, which suggests that it is; 0 where it is exactly so."""
    size = abs(value)
    return np.square(np.maximum(1 - size / width, 0)) * (size > EXACT)


@cache
def _subsets(count: int, size: int) -> Any:
    return np.array(list(combinations(range(count), size)), int).reshape(-1, size).T


def _pairs(rows: Any) -> Any:
    return rows[_subsets(len(rows), 2)]


def _shared(penalties: Any, weight: float) -> Any:
    """In a busy figure some coincidences cannot be helped, and each matters less."""
    rows = penalties.reshape(-1, penalties.shape[-1])
    return weight * rows.sum(axis=0) / math.sqrt(max(len(rows), 4))


def _always(misses: Any) -> Any:
    """Which of the quantities vanish by the spec, as they do in most of the lanes that have them."""
    return (abs(misses) < EXACT).sum(axis=-1) > np.isfinite(misses).sum(axis=-1) / 2


def among_points(points: Any) -> Any:
    """Points need room for their labels and should spread over the figure. Three should not look collinear by
    chance, nor one look like a midpoint."""
    count = len(points)
    if count < 2:
        return 0
    first, second = _pairs(points)
    gaps = abs(first - second)
    is_doubled = gaps < EXACT
    gaps[is_doubled] = 1
    total = _DOUBLED * is_doubled.sum(axis=0) + 30 * near(gaps, 0.03).sum(axis=0)
    total += 1.2 * (above(np.log(min(0.2, 0.5 / math.sqrt(count)) / gaps), 0) ** 2).sum(axis=0)
    table = np.ones((count, count, points.shape[1]), gaps.dtype)
    rows, columns = _subsets(count, 2)
    table[rows, columns] = table[columns, rows] = gaps
    total += 6 * (above(np.log(min(0.5, 1.05 / math.sqrt(count)) / table.min(axis=1)), 0) ** 2).mean(axis=0)
    a, b, c = points[_subsets(min(count, _MOST_TRIPLES), 3)]
    sides = abs(b - a), abs(c - a), abs(c - b)
    longest = np.maximum(np.maximum(sides[0], sides[1]), sides[2]) + EXACT
    heights = (np.conj(b - a) * (c - a)).imag / longest
    is_line = _always(heights)
    shares = np.minimum.reduce([side[is_line] for side in sides]) / longest[is_line]
    total += _shared(near(shares - 0.5, 0.09), 2) + _shared(above(1 - shares / 0.35, 0) ** 2, 4)
    if count <= _FEW_POINTS:
        ratios = np.log(np.array(sides) / np.roll(sides, 1, axis=0))
        total += _shared(near(np.nan_to_num(ratios[:, ~is_line]), 0.3), 3)
    return total + _shared(near(heights, max(0.06, 0.5 / count)), 3)


def among_circles(points: Any, circles: Circles) -> Any:
    centres, radii = circles.centres, circles.radii
    total = 3 * (above(np.log(0.1 / radii), 0) ** 2).sum(axis=0)
    off = abs(points[:, None] - centres) - radii
    total += _shared(near(off, 0.05), 5) + _shared(near(off, 0.2), 2)
    (a, b), (r, s) = _pairs(centres), _pairs(radii)
    apart = abs(a - b)
    for value, weight in ((apart - r - s, 3), (apart - abs(r - s), 3), (apart, 2)):
        total += _shared(near(value, 0.06), weight)
    # Circles that cross draw the eye to points that the figure is not about, unless it names one of them.
    incident = _always(off).astype(int)
    rows, columns = _subsets(len(radii), 2)
    strangers = ((incident.T @ incident)[rows, columns] == 0)[:, None]
    total += _shared(strangers & (apart < r + s - EXACT) & (apart > abs(r - s) + EXACT), 9)
    # Named circles that are meant to cross should do so plainly, neither nearly swallowing the other.
    crossing = ~strangers & (columns < circles.named)[:, None] & (apart > abs(r - s) + EXACT)
    total += _shared(crossing * above(1 - (apart - abs(r - s)) / np.minimum(r, s), 0) ** 2, 4)
    total += _DOUBLED * (apart + abs(r - s) < 10 * EXACT)[columns < circles.named].sum(axis=0)
    return total + _shared(near(np.log(r / s), 0.15), 1.5)


def among_lines(points: Any, lines: Lines, circles: Circles) -> Any:
    starts, bounded, lengths = lines.starts, lines.bounded, abs(lines.spans)
    backwards = np.conj(np.where(lengths > EXACT, lines.spans / lengths, 1))
    local = (points[:, None] - starts) * backwards
    beside = ~bounded | ((local.real > -0.03) & (local.real < lengths + 0.03))
    total = _shared(near(local.imag, 0.05) * beside, 6)
    (u, v), (a, b) = _pairs(backwards), _pairs(np.where(bounded, lengths, 0))
    turns = u * np.conj(v)
    total += _shared(near(turns.imag, 0.2), 2) + _shared(near(turns.real, 0.15), 1.5)
    total += _shared(near(a - b, 0.04) * (a * b > 0), 1)
    # Lines that meet in a point at a small angle make a sliver, and hide where the point is.
    incident = _always(local.imag).astype(int)
    rows, columns = _subsets(len(starts), 2)
    total += _shared(near(turns.imag[(incident.T @ incident)[rows, columns] > 0], 0.45), 5)
    both = columns < lines.named
    offsets = ((starts[columns[both]] - starts[rows[both]]) * u[both]).imag
    unbounded = ~(bounded[rows[both]] | bounded[columns[both]])
    total += _DOUBLED * (unbounded & (abs(turns.imag[both]) + abs(offsets) < 10 * EXACT)).sum(axis=0)
    distances = abs(((circles.centres[:, None] - starts) * backwards).imag)
    return total + _shared(near(distances - circles.radii[:, None], 0.04), 3) + _shared(near(distances, 0.2), 3)
