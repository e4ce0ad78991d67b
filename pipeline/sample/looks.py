"""How badly an illustrator would rate each candidate. Only the spec's geometry counts, never its styling."""

from collections.abc import Callable
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.model.objects import Circle, Line, Point, Polygon, Segment
from pipeline.model.system import System

_MOST_POINTS, _MOST_STROKES, _MOST_TRIPLES = 40, 30, 10
# Closer than this a relation is exact, so the spec implies it and it misleads nobody.
_EXACT = 1e-8


class Looks:
    """The seed picks the triangle that the first one should resemble, so that seeds give different figures."""

    def __init__(self, system: System, seed: int) -> None:
        self.points = list(dict.fromkeys(system.points.values()))[:_MOST_POINTS]
        self.polygons = [stroke for stroke in system.strokes if isinstance(stroke, Polygon)][:_MOST_STROKES]
        self.circles = [stroke for stroke in system.strokes if isinstance(stroke, Circle)][:_MOST_STROKES]
        lines: list[Line] = [side for polygon in self.polygons for side in polygon.sides]
        lines += [stroke for stroke in system.strokes if isinstance(stroke, Line)]
        self.lines = list({frozenset((line.origin, line.end or line.direction)): line for line in lines}.values())
        del self.lines[_MOST_STROKES:]
        random = np.random.default_rng(seed)
        angles = (
            np.array([64.0, 46.0, 70.0])
            if seed == 0
            else random.permutation([46.0, 60.0, 74.0]) + random.normal(0, 3, 3)
        )
        self.ideal = np.radians(angles)[:, None]

    def penalty(self, at: Callable[[Point], Any], length: Callable[[Term], Any], lanes: int) -> Lanes:
        """`at` gives a point's places on the page, as complex numbers, and `length` a length there."""
        points = np.array([at(point) for point in self.points]).reshape(-1, lanes)
        centres = np.array([at(circle.center) for circle in self.circles]).reshape(-1, lanes)
        radii = np.array([length(circle.radius) for circle in self.circles]).reshape(-1, lanes)
        corners = np.concatenate([points, *(centres + radii * z for z in (1, -1, 1j, -1j))])
        if len(corners) < 2:
            return np.zeros(lanes)
        width, height = np.ptp(corners.real, axis=0), np.ptp(corners.imag, axis=0)
        extent = np.maximum(width, height)
        total = _spacing(points / extent) + _circles(points / extent, centres / extent, radii / extent)
        total += 2 * _above(np.log(np.maximum(height / width, 0.05) / 0.75) ** 2, 0.1)
        for i, polygon in enumerate(self.polygons):
            total += self._polygon(np.array([at(vertex) for vertex in polygon.vertices]), i == 0)
        if self.lines:
            starts = np.array([at(line.origin) for line in self.lines]) / extent
            spans = np.array([at(line.origin + line.direction) for line in self.lines]) / extent - starts
            bounded = np.array([isinstance(line, Segment) for line in self.lines])[:, None]
            total += _lines(points / extent, starts, spans, bounded, centres / extent, radii / extent)
        return np.asarray(np.where(np.isfinite(total), total, 1e3))

    def _polygon(self, ring: Any, is_first: bool) -> Any:
        sides = np.roll(ring, -1, axis=0) - ring
        turns = np.angle(sides / np.roll(sides, 1, axis=0))
        angles = np.pi - abs(turns)
        penalty = (6 if is_first else 2) * (_below(angles / np.radians(35), 1) ** 2).sum(axis=0)
        penalty += 2 * _near(turns, 0.3).sum(axis=0)
        if len(ring) > 3:
            # A polygon that is dented or crosses itself looks like a mistake.
            penalty += 3 * (abs(np.sign(turns).sum(axis=0)) < len(ring)) + 6 * (
                abs(abs(turns.sum(axis=0)) - 2 * np.pi) > 1
            )
        if is_first:
            penalty += 4 * (turns.sum(axis=0) < 0) + 1.2 * _near(angles - np.pi / 2, 0.14).sum(axis=0)
            penalty += 1.2 * sum(_near(np.log(abs(a / b)), 0.07) for a, b in pairwise([*sides, sides[0]]))
        if is_first and len(ring) == 3:
            penalty += 1.5 * ((angles - self.ideal) ** 2).sum(axis=0)
        return penalty


def _below(value: Any, limit: float) -> Any:
    return np.maximum(limit - value, 0)


def _above(value: Any, limit: float) -> Any:
    return np.maximum(value - limit, 0)


def _near(value: Any, width: float) -> Any:
    """Up to 1 where a quantity is nearly zero, which suggests that it is; 0 where it is exactly so."""
    size = abs(value)
    return np.where(size > _EXACT, np.maximum(1 - size / width, 0) ** 2, 0)


def _pairs(rows: Any) -> tuple[Any, Any]:
    first, second = np.triu_indices(len(rows), 1)
    return rows[first], rows[second]


def _spacing(points: Any) -> Any:
    """Points need room for their labels, and three should not look collinear by chance."""
    first, second = _pairs(points)
    gaps = abs(first - second)
    room = min(0.2, 0.5 / np.sqrt(max(len(points), 1)))
    crowding = np.where(gaps > _EXACT, _above(np.log(room / gaps), 0) ** 2, 12)
    total = 1.5 * crowding.sum(axis=0) + 30 * _near(gaps, 0.03).sum(axis=0)
    triples = np.array(list(combinations(range(min(len(points), _MOST_TRIPLES)), 3)), int).reshape(-1, 3)
    a, b, c = (points[triples[:, i]] for i in range(3))
    heights = (np.conj(b - a) * (c - a)).imag / np.maximum(np.maximum(abs(b - a), abs(c - a)), abs(c - b) + _EXACT)
    return total + _shared(_near(heights, 0.06), 3)


def _shared(penalties: Any, weight: float) -> Any:
    """In a busy figure some coincidences cannot be helped, and each matters less."""
    rows = penalties.reshape(-1, penalties.shape[-1])
    return weight * rows.sum(axis=0) / np.sqrt(max(len(rows), 4))


def _circles(points: Any, centres: Any, radii: Any) -> Any:
    total = 3 * (_above(np.log(0.09 / radii), 0) ** 2).sum(axis=0)
    total += _shared(_near(abs(points[:, None] - centres) - radii, 0.05), 5)
    (a, b), (r, s) = _pairs(centres), _pairs(radii)
    for value, width, weight in ((abs(a - b) - r - s, 0.05, 3), (abs(a - b) - abs(r - s), 0.05, 3), (a - b, 0.05, 2)):
        total += _shared(_near(value, width), weight)
    return total + _shared(_near(np.log(r / s), 0.15), 1.5)


def _lines(points: Any, starts: Any, spans: Any, bounded: Any, centres: Any, radii: Any) -> Any:
    lengths = abs(spans)
    units = np.where(lengths > _EXACT, spans / lengths, 1)
    local = (points[:, None] - starts) * np.conj(units)
    beside = ~bounded | ((local.real > -0.03) & (local.real < lengths + 0.03))
    total = _shared(_near(local.imag, 0.05) * beside, 6)
    (u, v), (a, b) = _pairs(units), _pairs(np.where(bounded, lengths, 0))
    total += _shared(_near((u * np.conj(v)).imag, 0.2), 2) + _shared(_near((u * np.conj(v)).real, 0.12), 1.5)
    total += _shared(_near(a - b, 0.04) * (a * b > 0), 1)
    return total + _shared(_near(abs(((centres[:, None] - starts) * np.conj(units)).imag) - radii[:, None], 0.04), 3)
