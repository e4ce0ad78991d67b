"""Segments and arcs of conics in space: where they cross planes and quadrics, and what they are on the page."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import ceil, pi, tan, tau

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from pipeline.model.space.polyhedra import Floats
from pipeline.projection.camera import Camera
from pipeline.projection.vectors import ON_SURFACE, cross, length, square_to, unit
from pipeline.support.intervals import Interval, merged

# A coefficient under this share of the largest is rounding error.
_ZERO_SHARE = 1e-12
# A double root is found only to the square root of the precision, and may be this far off the real line.
_NEARLY_REAL = 1e-4
# How far a Bézier curve may be from its conic: a hundredth of a point in a figure of the usual size.
_BEZIER_ERROR = 3e-5
_MOST_HALVINGS = 10
# In radians, between the vertices of a polygon that stands for a conic.
SAMPLE_STEP = pi / 48


class ParametricCurve(Struct, frozen=True, eq=False):
    """The points (1, t)·rows, or (1, cos t, sin t)·rows, in homogeneous coordinates, for t from `start` to `end`.

    So any conic is the image of a circle, and stays one in perspective.
    """

    rows: Floats
    start: float
    end: float

    @property
    def is_straight(self) -> bool:
        return len(self.rows) == 2

    @property
    def is_closed(self) -> bool:
        return self.end - self.start > tau - ON_SURFACE

    def part(self, start: float, end: float) -> ParametricCurve:
        return ParametricCurve(self.rows, start, end)

    def at(self, parameters: Sequence[float] | Floats) -> Floats:
        t = np.asarray(parameters, float)[:, None]
        rows = self.rows
        points = rows[0] + (t * rows[1] if self.is_straight else np.cos(t) * rows[1] + np.sin(t) * rows[2])
        return np.asarray(points[:, :3] / points[:, 3:])

    @property
    def ends(self) -> Floats:
        return self.at([self.start, self.end])

    def samples(self) -> Floats:
        """The vertices of a polyline that follows it."""
        count = 1 if self.is_straight else ceil((self.end - self.start) / SAMPLE_STEP - ON_SURFACE)
        return self.at(np.linspace(self.start, self.end, max(count, 1) + 1))

    def plane_crossings(self, planes: Floats) -> list[float]:
        """The parameters at which it crosses any of the planes."""
        with np.errstate(all="ignore"):
            if self.is_straight:
                level, rate = self.rows @ planes.T
                return self._within(-level / rate)
            level, x, y = self.rows @ planes.T
            middle, half = np.arctan2(y, x), np.arccos(-level / np.hypot(x, y))
            return self._within(np.concatenate([middle - half, middle + half]))

    def quadric_crossings(self, quadric: Floats) -> list[float]:
        """The parameters at which it meets the surface X·quadric·X = 0, or all but touches it."""
        form = self.rows @ quadric @ self.rows.T
        if self.is_straight:
            roots = _roots(np.array([form[1, 1], 2 * form[0, 1], form[0, 0]]))
            return self._within(roots.real[abs(roots.imag) < _NEARLY_REAL])
        # A polynomial in z = exp(it).
        once, twice = form[0, 1] - 1j * form[0, 2], (form[1, 1] - form[2, 2]) / 4 - 0.5j * form[1, 2]
        constant = form[0, 0] + (form[1, 1] + form[2, 2]) / 2
        roots = _roots(np.array([twice, once, constant, once.conjugate(), twice.conjugate()]))
        return self._within(np.angle(roots[abs(abs(roots) - 1) < _NEARLY_REAL]))

    def _within(self, parameters: Floats) -> list[float]:
        if not self.is_straight:
            parameters = self.start + (parameters - self.start) % tau
        return list(parameters[(parameters > self.start) & (parameters < self.end)].tolist())

    def where(self, holds: Callable[[Floats], NDArray[np.bool_]], cuts: Iterable[float]) -> list[Interval]:
        """The intervals of points that pass a test, whose result can change only at the cuts."""
        bounds = np.array(sorted({self.start, *cuts, self.end}))
        with np.errstate(all="ignore"):
            passing = holds(self.at((bounds[:-1] + bounds[1:]) / 2)).tolist()
        return merged(interval for interval, passes in zip(pairwise(bounds.tolist()), passing, strict=True) if passes)

    def parts(self, intervals: Sequence[Interval]) -> list[ParametricCurve]:
        """The curve on each interval. Those at both ends of a closed curve are joined."""
        if self.is_closed and len(intervals) > 1 and (intervals[0][0], intervals[-1][1]) == (self.start, self.end):
            intervals = [*intervals[1:-1], (intervals[-1][0], intervals[0][1] + tau)]
        return [self.part(*interval) for interval in intervals]

    def on_page(self, camera: Camera) -> tuple[complex, ...]:
        """Its image, as a run of `Projected.stroke`."""
        if self.is_straight:
            return tuple(camera.places(self.ends))
        x, y, weights = camera.matrix @ self.rows.T
        centre, u, v = (x + 1j * y).tolist()
        if abs(weights[1:]).max() + min(abs(u - 1j * v), abs(u + 1j * v)) < _ZERO_SHARE * abs(u):
            return tuple(camera.places(self.at([self.start, (self.start + self.end) / 2, self.end])))

        def jet(t: float) -> tuple[complex, complex]:
            c, s = np.cos(t), np.sin(t)
            weight = weights @ (1, c, s)
            place = (centre + u * c + v * s) / weight
            return complex(place), complex((v * c - u * s - place * (weights @ (0, -s, c))) / weight)

        def cubics(start: float, end: float, halvings: int) -> list[complex]:
            (a, leaving), (b, arriving), arm = jet(start), jet(end), 4 / 3 * tan((end - start) / 4)
            first, second, middle = a + arm * leaving, b - arm * arriving, (start + end) / 2
            if not halvings or abs((a + b + 3 * (first + second)) / 8 - jet(middle)[0]) < _BEZIER_ERROR:
                return [first, second, b]
            return cubics(start, middle, halvings - 1) + cubics(middle, end, halvings - 1)

        knots = np.linspace(self.start, self.end, 5 + 4 * self.is_closed).tolist()
        return jet(self.start)[0], *(point for pair in pairwise(knots) for point in cubics(*pair, _MOST_HALVINGS))


def _roots(coefficients: Floats) -> NDArray[np.complex128]:
    sizes = abs(coefficients)
    return np.asarray(np.roots(np.where(sizes > _ZERO_SHARE * sizes.max(), coefficients, 0)), complex)


def without(intervals: Sequence[Interval], removed: Sequence[Interval]) -> list[Interval]:
    """What is left of the intervals. The removed ones are in order and apart."""
    bounds = [-np.inf, *(bound for interval in removed for bound in interval), np.inf]
    gaps = list(zip(bounds[::2], bounds[1::2], strict=True))
    common = ((max(start, low), min(end, high)) for start, end in intervals for low, high in gaps)
    return [(start, end) for start, end in common if end - start > ON_SURFACE]


def segment(a: Floats, b: Floats) -> ParametricCurve:
    rows = np.zeros((2, 4))
    rows[0, :3], rows[0, 3], rows[1, :3] = a, 1, b - a
    return ParametricCurve(rows, 0, 1)


def sides(ring: Floats) -> list[ParametricCurve]:
    return [segment(ring[k - 1], ring[k]) for k in (*range(1, len(ring)), 0)] if len(ring) else []


def ellipse(centre: Floats, first: Floats, second: Floats, start: float = 0, end: float = tau) -> ParametricCurve:
    return ParametricCurve(np.column_stack([[centre, first, second], [1, 0, 0]]), start, end)


def circle(centre: Floats, normal: Floats, radius: float) -> ParametricCurve:
    first = radius * square_to(normal, np.array([1.0, 0, 0]))
    return ellipse(centre, first, cross(unit(normal), first))


def arc_through(a: Floats, b: Floats, c: Floats) -> ParametricCurve:
    """The arc from a through b to c; a segment if they are collinear."""
    u, v = b - a, c - a
    normal = cross(u, v)
    if length(normal) <= ON_SURFACE * length(u) * length(v):
        return segment(a, c)
    centre = a + cross(v * (u @ u) - u * (v @ v), normal) / (2 * normal @ normal)
    first, second = a - centre, cross(unit(normal), a - centre)
    return ellipse(centre, first, second, 0, float(np.arctan2((c - centre) @ second, (c - centre) @ first) % tau))
