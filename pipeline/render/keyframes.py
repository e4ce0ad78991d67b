"""One stroke, fill or label through a whole timeline, cut down to the few poses that SVG needs to interpolate it."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import ceil, pi

import numpy as np
from msgspec import Struct

from pipeline.scene.path import ArcCommand, Path, as_circle, replay

# In points: how far interpolation may stray from a frame.
_TOLERANCE = 0.12
_SMALLEST_JUMP = 3
_ARC_PIECE = 0.7 * pi

CIRCLE, PLACE = "circle", "place"


class Pose(Struct, frozen=True):
    """The numbers that draw one thing at one time.

    Poses of one `kind` can be interpolated. It is `CIRCLE`, `PLACE` with a label's text, or the verbs of a path.
    """

    kind: str
    numbers: tuple[float, ...]


class KeyframeRun(Struct, frozen=True):
    """The keyframes of a run of shots whose poses are of one kind. The first and the last shot are among them."""

    shots: list[int]
    poses: list[Pose]


def pose_of(path: Path) -> Pose | None:
    if not path:
        return None
    if whole := as_circle(path):
        return Pose(CIRCLE, (whole.centre.real, whole.centre.imag, whole.radius))
    outline = _Outline()
    replay(path, outline)
    return Pose(outline.verbs, tuple(value for point in outline.points for value in (point.real, point.imag)))


class _Outline:
    """A `PathSink` that turns arcs into cubics, whose numbers can all be interpolated."""

    def __init__(self) -> None:
        self.verbs = ""
        self.points = list[complex]()

    def _add(self, verb: str, *points: complex) -> None:
        self.verbs += verb
        self.points += points

    def move(self, to: complex) -> None:
        self._add("M", to)

    def line(self, to: complex) -> None:
        self._add("L", to)

    def curve(self, first: complex, second: complex, to: complex) -> None:
        self._add("C", first, second, to)

    def arc(self, arc: ArcCommand) -> None:
        # Even counts change less often as an arc grows, and each change starts a new element.
        pieces = 2 * max(1, ceil(abs(arc.sweep) * max(1, (arc.radius / 100) ** (1 / 6)) / (1.5 * _ARC_PIECE)))
        for cubic in arc.cubics(pieces):
            self.curve(*cubic.points)

    def close(self) -> None:
        self._add("Z")


def runs_of(poses: Sequence[Pose | None], smooth: bool) -> Iterator[KeyframeRun]:
    """The runs of poses that can be interpolated, each cut down to its keyframes.

    `poses` has one entry a shot, None where nothing is drawn. If `smooth`, the shots are evenly spaced.
    """
    for kind, group in groupby(enumerate(poses), lambda shown: shown[1] and shown[1].kind):
        if kind is None:
            continue
        shots, alike = zip(*group, strict=True)
        table = np.array([pose.numbers for pose in alike])
        starts = [0, *(_jumps(table) if smooth else []), len(table)]
        for start, end in pairwise(starts):
            kept = [start + i for i in _needed_rows(table[start:end])] if smooth else range(start, end)
            yield KeyframeRun([shots[i] for i in kept], [alike[i] for i in kept])


def _jumps(table: np.ndarray) -> list[int]:
    """The rows that must not be slid into, as where a point comes back from infinity or a mark changes sides."""
    moves = np.diff(table, axis=0)
    if len(moves) < 2:
        return []
    lengths = abs(moves).max(axis=1)
    around = np.pad(moves, ((1, 1), (0, 0)), mode="reflect")
    irregularity = np.minimum(abs(moves - around[:-2]).max(axis=1), abs(moves - around[2:]).max(axis=1))
    return [int(i) + 1 for i in np.flatnonzero((lengths > _SMALLEST_JUMP) & (irregularity > 0.8 * lengths))]


def _needed_rows(table: np.ndarray) -> list[int]:
    """Rows from which the others follow by linear interpolation, each as far from the last as may be."""
    kept = [0]
    for end in range(2, len(table)):
        line = np.linspace(table[kept[-1]], table[end], end - kept[-1] + 1)
        if abs(line - table[kept[-1] : end + 1]).max() > _TOLERANCE:
            kept.append(end - 1)
    return list(dict.fromkeys([*kept, len(table) - 1]))
