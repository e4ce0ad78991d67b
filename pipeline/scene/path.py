"""Outlines as data, and the one protocol through which every format, and measuring too, reads them."""

from __future__ import annotations

from cmath import rect
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, pairwise
from math import ceil, floor, pi, sqrt, tan, tau
from typing import Protocol

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from pipeline.scene.geometry import Box, Edge, Points, inside

# Keeps rounding error from adding one to a count that should come out whole.
COUNT_SLACK = 1e-6


class PathCommand(Struct, frozen=True, cache_hash=True, gc=False):
    """One command of a path, other than an arc.

    `verb` is M, L, Q, C or Z, as in SVG. The last of `points` is where the step ends.
    """

    verb: str
    points: tuple[complex, ...] = ()


class ArcCommand(Struct, frozen=True, gc=False):
    """A circular arc that starts at the path's current point. Angles are in radians, clockwise on the page."""

    centre: complex
    radius: float
    start: float
    sweep: float

    def at(self, fraction: float) -> complex:
        return self.centre + rect(self.radius, self.start + fraction * self.sweep)

    def cubics(self, count: int) -> list[PathCommand]:
        """The arc as so many Bézier curves of equal sweep."""
        arm, centre = 4j / 3 * tan(self.sweep / count / 4), self.centre
        knots = [self.at(k / count) for k in range(count + 1)]
        return [PathCommand("C", (a + arm * (a - centre), b - arm * (b - centre), b)) for a, b in pairwise(knots)]

    @property
    def extreme_angles(self) -> list[float]:
        """The angles between its ends at which it runs level or upright."""
        low, high = sorted((self.start, self.start + self.sweep))
        return [k * pi / 2 for k in range(floor(2 * low / pi) + 1, ceil(2 * high / pi))]


Path = tuple[PathCommand | ArcCommand, ...]
CLOSE = PathCommand("Z")
_MOST_IN_A_RUN = 20_000
_MOST_SAMPLES = 500_000


class PathSink(Protocol):
    """What receives the commands of a path from `replay`. Each command ends at the new current point."""

    def move(self, to: complex) -> None:
        """Starts a new subpath at `to`."""

    def line(self, to: complex) -> None:
        """Adds a straight line to `to`."""

    def curve(self, first: complex, second: complex, to: complex) -> None:
        """Adds a cubic Bézier curve with these two control points. A quadratic one arrives as a cubic."""

    def arc(self, arc: ArcCommand) -> None:
        """Adds a circular arc, which starts at the current point."""

    def close(self) -> None:
        """Joins the current point to the start of the subpath."""


def replay(path: Path, sink: PathSink) -> None:
    """Sends the path's commands to the sink, in order."""
    here = 0j
    for step in path:
        if isinstance(step, ArcCommand):
            sink.arc(step)
            here = step.at(1)
        elif step.verb == "Z":
            sink.close()
        else:
            first = step.points[0]
            to = step.points[-1]
            if step.verb == "M":
                sink.move(to)
            elif step.verb == "L":
                sink.line(to)
            elif step.verb == "Q":
                sink.curve((here + 2 * first) / 3, (to + 2 * first) / 3, to)
            else:
                sink.curve(*step.points)
            here = to


def polyline(*points: complex) -> Path:
    return tuple([PathCommand("L" if i else "M", (p,)) for i, p in enumerate(points)])


def segments(edges: Iterable[Edge]) -> Path:
    """The path with a subpath for each edge."""
    return tuple([step for a, b in edges for step in (PathCommand("M", (a,)), PathCommand("L", (b,)))])


def polygon(*points: complex) -> Path:
    return (*polyline(*points), CLOSE)


def rectangle(box: Box) -> Path:
    low, high = box.corners
    return polygon(low, complex(box.xmax, box.ymin), high, complex(box.xmin, box.ymax))


def arc_path(arc: ArcCommand) -> Path:
    return PathCommand("M", (arc.at(0),)), arc


def circle(centre: complex, radius: float) -> Path:
    return PathCommand("M", (centre + radius,)), ArcCommand(centre, radius, 0, tau), CLOSE


def as_circle(path: Path) -> ArcCommand | None:
    """The circle that is all of the path, if there is one."""
    return path[1] if len(path) == 3 and isinstance(path[1], ArcCommand) and path[1].sweep == tau else None


def moved(path: Path, by: complex, scale: float = 1) -> Path:
    """The path scaled about the origin, then moved."""
    steps: list[PathCommand | ArcCommand] = []
    for step in path:
        if isinstance(step, ArcCommand):
            step = ArcCommand(step.centre * scale + by, step.radius * scale, step.start, step.sweep)
        elif len(step.points) == 1:
            step = PathCommand(step.verb, (step.points[0] * scale + by,))
        elif step.points:
            step = PathCommand(step.verb, tuple([p * scale + by for p in step.points]))
        steps.append(step)
    return tuple(steps)


class _Flattener:
    """A `PathSink` that makes polylines, with a vertex at each extreme of an arc."""

    def __init__(self) -> None:
        self.runs: list[list[complex]] = []

    def move(self, to: complex) -> None:
        self.runs.append([to])

    def line(self, to: complex) -> None:
        self.runs[-1].append(to)

    def curve(self, first: complex, second: complex, to: complex) -> None:
        start = self.runs[-1][-1]
        bend = max(abs(start - 2 * first + second), abs(first - 2 * second + to))
        count = min(64, 1 + int(5 * sqrt(bend)))
        for t in (i / count for i in range(1, count + 1)):
            self.line((1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3 * to)

    def arc(self, arc: ArcCommand) -> None:
        count = max(1, ceil(abs(arc.sweep) * sqrt(arc.radius) * 2))
        centre, radius, start, sweep = arc.centre, arc.radius, arc.start, arc.sweep
        angles = [start + i / count * sweep for i in range(1, count + 1)] + arc.extreme_angles
        self.runs[-1] += [centre + rect(radius, angle) for angle in sorted(angles, reverse=sweep < 0)]

    def close(self) -> None:
        self.line(self.runs[-1][0])


def flatten(path: Path) -> list[list[complex]]:
    """A polyline for each subpath, within a few hundredths of a point of it."""
    flattener = _Flattener()
    replay(path, flattener)
    return flattener.runs


def inside_path(points: Points, path: Path) -> NDArray[np.bool_]:
    """Which points the path encloses, by the even-odd rule."""
    within = np.zeros(points.shape, bool)
    for run in flatten(path):
        within ^= inside(points, run)
    return within


def bounds(path: Path) -> Box:
    """The box around a path that is not empty: around the curves themselves, not their control points."""
    if whole := as_circle(path):
        return Box.about(whole.centre, whole.radius)
    points: list[complex] = []
    for step in path:
        if isinstance(step, ArcCommand):
            points += [step.at(1), *(step.centre + rect(step.radius, angle) for angle in step.extreme_angles)]
        elif len(step.points) > 1:
            return Box.around(chain.from_iterable(flatten(path)))
        else:
            points += step.points
    return Box.around(points)


def resample(path: Path, spacing: float) -> Points:
    """Points spread evenly along the path, about `spacing` apart."""
    return resample_all([path], spacing)[0]


def resample_all(paths: Sequence[Path], spacing: float) -> tuple[Points, list[int], float]:
    """The samples of all the paths, how many each has, and their spacing, which is wider if there is very much ink."""
    runs = [(number, run) for number, path in enumerate(paths) for run in flatten(path)]
    totals = [0] * len(paths)
    if not runs:
        return np.empty(0, complex), totals, spacing
    points = np.array([point for _, run in runs for point in run], complex)
    travelled = np.zeros(len(points))
    abs(points[1:] - points[:-1]).cumsum(out=travelled[1:])
    marks = travelled.tolist()
    ends = list(accumulate(len(run) for _, run in runs))
    stretches = [(marks[end - len(run)], marks[end - 1]) for (_, run), end in zip(runs, ends, strict=True)]
    spacing = max(spacing, sum(min(end - start, _MOST_IN_A_RUN * spacing) for start, end in stretches) / _MOST_SAMPLES)
    counts, lines, made = [], [], 0
    for (number, _), (start, end) in zip(runs, stretches, strict=True):
        count = min(_MOST_IN_A_RUN, ceil((end - start) / spacing - COUNT_SLACK) + 1)
        counts.append(count)
        step = (end - start) / max(count - 1, 1)
        lines.append((start - made * step, step))
        totals[number] += count
        made += count
    starts, steps = np.array(lines).T.repeat(counts, axis=1)
    return np.interp(starts + steps * np.arange(made), travelled, points), totals, spacing
