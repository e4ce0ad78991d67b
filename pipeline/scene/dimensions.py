"""Where dimension lines and braces go, which show how far a length reaches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, Points, common_length, dot, unit
from pipeline.scene.page_frame import PageFrame

# In units of the type size: close by the segment, clear of it, and beyond the labels of the points on it.
_CLOSE, _CLEAR, _BEYOND_LABELS = 0.65, 1.0, 1.75
_BRACE_GAP = 0.3
_BETWEEN_BANDS = 0.45
_MOST_STACKED = 4


class Band(NamedTuple):
    """The line of a written length, and how far its text reaches from that, as a vector; 0 if it may go either side."""

    start: complex
    end: complex
    depth: complex


class DimensionedSegment:
    """A segment with what lies beside it, measured along it and, as the imaginary part, across it.

    `depth` is how far its own text will reach from its line, and `size` is that of the type.
    """

    def __init__(
        self, a: complex, b: complex, frame: PageFrame, bands: Sequence[Band], depth: float, size: float
    ) -> None:
        self.start, self.heading, self.length = a, unit(b - a), abs(b - a)
        self.frame, self.depth, self.size = frame, depth, size
        # How far across each band that runs beside the segment reaches.
        self.taken = []
        for band in bands:
            p, q = ((end - a) / self.heading for end in band[:2])
            if abs(p.imag - q.imag) < LOOSE_PAGE_TOLERANCE and common_length(p.real, q.real, self.length) > 1:
                self.taken.append(sorted((p.imag, p.imag + (band.depth / self.heading).imag)))

    def beside(self, points: Points, slack: float) -> Points:
        """Those that are level with the segment, or beyond an end by less than the slack."""
        local = (points - self.start) / self.heading
        return np.asarray(local[(local.real > -slack) & (local.real < self.length + slack)])

    def stacked(self, side: int, distance: float) -> float:
        """The least distance from this one on at which the line and its text are clear of the other bands."""
        room = _BETWEEN_BANDS * self.size
        for low, high in sorted(sorted((side * low, side * high)) for low, high in self.taken):
            if high > LOOSE_PAGE_TOLERANCE and low - room < distance + self.depth and distance < high + room:
                distance = high + room
        return distance

    def is_walled_in(self, offset: float, ink: Points) -> bool:
        """Whether ink runs all along where the text of a line at this offset could go."""
        local = self.beside(ink, 0)
        beyond = (local.imag - offset) * np.sign(offset)
        blocked = np.unique(local.real[(beyond > 0) & (beyond < self.depth)] // self.size)
        return len(blocked) * self.size >= self.length

    def middle(self, offset: float) -> complex:
        return self.start + self.heading * complex(self.length / 2, offset)

    @property
    def has_text_on_it(self) -> bool:
        return any(abs(low) + abs(high) < LOOSE_PAGE_TOLERANCE for low, high in self.taken)


def near_offset(span: DimensionedSegment, ink: Points, wanted: complex, stays_near: bool = False) -> float:
    """The signed distance to a dimension line that a length needs: as near as there is room, inside or outside.

    `ink` are sample points of the strokes, and `wanted` is the direction that was asked for, or 0.
    """
    size, local, dots = span.size, span.beside(ink, 0), span.beside(span.frame.dots.array, span.size / 2)

    def cost(offset: float) -> float:
        total = 0.12 * (abs(local.imag - offset) < 0.35 * size).sum() + 4 * (abs(dots.imag - offset) < size / 2).sum()
        total += 20 * (span.has_text_on_it and abs(offset) < size) + 0.8 * abs(offset) / size
        total += 1.5 * span.frame.is_in_polygon(span.middle(offset)) + _against(span, offset, wanted)
        # Outside the figure, the points on the segment want that room for their labels.
        is_outside = not (local.imag * np.sign(offset) > size).any()
        return round(float(total + (2.5 * (abs(offset) < size) - 2) * is_outside), 6)

    distances = [_CLOSE, *(_BEYOND_LABELS + 1.35 * level for level in range(1 if stays_near else _MOST_STACKED - 1))]
    return min((side * span.stacked(side, distance * size) for distance in distances for side in (1, -1)), key=cost)


def outer_offset(span: DimensionedSegment, ink: Points, wanted: complex, is_brace: bool) -> float:
    """The signed distance to a dimension line or brace that was asked for: outside the shape, beyond shorter ones.

    A dimension line also goes beyond the strokes in its way, since extension lines lead to it.
    """
    size, across = span.size, span.beside(ink, -0.5).imag
    has_labels = span.has_text_on_it or (abs(span.beside(span.frame.dots.array, -1).imag) < 1).any()
    gap = size * (_BRACE_GAP if is_brace else _CLEAR)
    outwards = span.middle(0) - (ink.mean() if len(ink) else span.frame.window.centre)
    choices = []
    for side in (1, -1):
        distance = span.stacked(side, size * _BEYOND_LABELS if has_labels else gap)
        while not is_brace and len(blocking := _within(side * across, distance - 0.9 * gap, distance + span.depth)):
            distance = span.stacked(side, blocking.max() + gap)
        cost = distance / size + 12 * (side * across > distance).any() + _against(span, side, wanted)
        cost += 12 * span.frame.is_in_polygon(span.middle(side * distance))
        # Where both sides are alike, it goes away from the middle of the figure, or else below or to the right.
        cost -= 0.2 * np.sign(round(dot(outwards, side * 1j * span.heading), 1))
        cost -= 0.05 * dot(0.5 + 1j, side * 1j * span.heading)
        choices.append((round(float(cost), 6), side * float(distance)))
    return min(choices)[1]


def _within(values: np.ndarray, low: float, high: float) -> np.ndarray:
    return np.asarray(values[(values > low) & (values < high)])


def _against(span: DimensionedSegment, offset: float, wanted: complex) -> float:
    """The cost of lying on the other side than the one that was asked for."""
    return 100.0 * (dot(wanted, offset * 1j * span.heading) < -LOOSE_PAGE_TOLERANCE)
