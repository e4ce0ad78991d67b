"""An index of the strokes and of the marks placed so far, for placing the next mark."""

from cmath import phase, rect
from collections.abc import Hashable, Sequence
from functools import cached_property
from math import inf

from pipeline.scene.geometry import (
    LOOSE_PAGE_TOLERANCE,
    PAGE_TOLERANCE,
    ZERO_LENGTH,
    Box,
    Points,
    common_length,
    line_key,
    unit,
)
from pipeline.scene.ink_length import Piece, Straight, pieces_of
from pipeline.scene.mark_classes import LENGTH_KINDS, ClassifiedMark
from pipeline.scene.page_frame import PageFrame, exists
from pipeline.scene.path import Path, resample_all
from pipeline.scene.scene import Drawable, DrawPlan
from pipeline.scene.shape_ink import edges
from pipeline.scene.spatial import BoxIndex, PointIndex, PointSet, SegmentSet
from pipeline.scene.stroke_overlaps import STRAIGHT
from pipeline.support.intervals import Interval, merged

# In points. A stroke that starts this near to a place starts there.
_NO_GAP = 0.1
# A place with more marks about it is crowded whichever they are.
_MOST_MARKS = 40


class MarkIndex:
    """The strokes and the marks so far, found by place, vertex or line.

    Ink is given as pieces, or as samples, one to each point of its length. `size` is that of a mark.
    """

    def __init__(self, shapes: Sequence[Drawable], size: float) -> None:
        self.placed: list[tuple[ClassifiedMark, DrawPlan]] = []
        self._shapes = shapes
        self.size = size
        self._inks: list[Path] = []
        self._by_ink = BoxIndex(6 * size)
        self._by_corner = BoxIndex(size)
        self._by_line: dict[Hashable, list[int]] = {}
        self._edges: dict[int, SegmentSet] = {}

    def add(self, mark: ClassifiedMark, plan: DrawPlan, ink: Path, box: Box) -> None:
        self._by_ink.add(len(self.placed), box)
        if mark.marking.kind == "angle":
            self._by_corner.add(len(self.placed), Box.about(mark.points[1], 0))
        elif mark.marking.kind in LENGTH_KINDS:
            self._by_line.setdefault(line_key(*mark.ends(plan)), []).append(len(self.placed))
        self.placed.append((mark, plan))
        self._inks.append(ink)

    def pop(self) -> tuple[ClassifiedMark, DrawPlan]:
        """Removes the last mark, and returns it with its plan."""
        self._inks.pop()
        return self.placed.pop()

    def _lengths_along(self, a: complex, b: complex) -> list[tuple[ClassifiedMark, DrawPlan]]:
        """The lengths on the line ab, and perhaps some others."""
        return [self.placed[k] for k in self._by_line.get(line_key(a, b), ()) if k < len(self.placed)]

    def lengths_over(self, a: complex, b: complex) -> list[tuple[ClassifiedMark, DrawPlan]]:
        """The lengths and radii that have a stretch in common with the segment."""
        return [
            (mark, plan)
            for mark, plan in self._lengths_along(a, b)
            if mark.marking.kind in LENGTH_KINDS and _segments_overlap(a, b, *mark.ends(plan))
        ]

    def written_over(self, a: complex, b: complex) -> bool:
        """Whether a text stands beside a stretch of the segment."""
        return any(mark.marking.caption and not plan.aside for mark, plan in self.lengths_over(a, b))

    def angles_at(self, vertex: complex) -> list[tuple[ClassifiedMark, DrawPlan]]:
        near = (
            self.placed[k]
            for k in self._by_corner.near(Box.about(vertex, LOOSE_PAGE_TOLERANCE))
            if k < len(self.placed)
        )
        return [
            pair
            for pair in near
            if pair[0].marking.kind == "angle" and abs(pair[0].points[1] - vertex) < LOOSE_PAGE_TOLERANCE
        ]

    def mark_ink(self, box: Box) -> Path:
        """The ink of the marks that reach into the box, and of some more."""
        return sum([self._inks[k] for k in self._by_ink.near(box)[:_MOST_MARKS] if k < len(self.placed)], ())

    def stroke_pieces(self, centre: complex, reach: float) -> list[Piece]:
        """The pieces of the strokes that come so near to a place, and some more."""
        pieces, discs = self._pieces
        return [
            piece
            for k in discs.near(centre, reach)
            if not isinstance(piece := pieces[k], Straight)
            or abs(((centre - piece.centre) / piece.heading).imag) < reach
        ]

    @cached_property
    def _pieces(self) -> tuple[list[Piece], PointSet]:
        strokes = [drawable.ink.stroke for drawable in self._shapes if drawable.ink.stroke and not drawable.plan.hatch]
        pieces = [piece for stroke in strokes for piece in pieces_of(stroke)]
        return pieces, PointSet([piece.centre for piece in pieces], [piece.radius for piece in pieces])

    @cached_property
    def stroke_ink(self) -> PointIndex:
        strokes = [drawable.ink.stroke for drawable in self._shapes if not drawable.plan.hatch]
        return PointIndex(resample_all(strokes, 1)[0], 3 * self.size)

    @cached_property
    def bounded_ink(self) -> Points:
        """Samples of the strokes that have ends of their own."""
        bounded = (d for d in self._shapes if d.kind not in ("line", "ray") and not d.plan.clipped)
        return resample_all([d.ink.guide if d.plan.hatch else d.ink.stroke + d.ink.area for d in bounded], 1)[0]

    def _edges_in(self, frame: PageFrame) -> SegmentSet:
        """The straight strokes."""
        if id(frame) not in self._edges:
            shapes = [(frame.sketch.shapes[d.origin.number], d.plan) for d in self._shapes if d.kind in STRAIGHT]
            shown = [(shape, plan) for shape, plan in shapes if exists(shape) and not shape.hidden]
            self._edges[id(frame)] = SegmentSet([edge for shape, plan in shown for edge in edges(shape, plan, frame)])
        return self._edges[id(frame)]

    def headings_from(self, vertex: complex, reach: float, frame: PageFrame) -> list[complex]:
        """The ways in which straight strokes run from a place, for at least so far."""
        return [
            unit(end - vertex)
            for a, b in self._edges_in(frame).near(vertex, PAGE_TOLERANCE)
            if abs(a - vertex) + abs(b - vertex) - abs(b - a) < ZERO_LENGTH
            for end in (a, b)
            if abs(end - vertex) > reach
        ]

    def clearance(self, mark: ClassifiedMark, most: float) -> float:
        """How far it is from an angle's vertex, along its bisector, to a straight stroke that passes the vertex by.

        Any distance over the `most` may be given as infinite.
        """
        (start, sweep), vertex = mark.span, mark.points[1]
        bisector = rect(1, start + sweep / 2)
        ends = [
            ((a - vertex) / bisector, (b - vertex) / bisector) for a, b in self._edges_in(mark.frame).near(vertex, most)
        ]
        places = [a.real - a.imag * (b - a).real / (b - a).imag for a, b in ends if a.imag * b.imag < 0]
        return min([place for place in places if place > LOOSE_PAGE_TOLERANCE], default=inf)

    def drawn_from(self, start: complex, heading: complex, frame: PageFrame) -> tuple[float, float]:
        """How far a line is drawn from a place without a gap, forwards and backwards."""
        forwards = backwards = 0.0
        for low, high in self.drawn_along(start, heading, frame):
            if low < _NO_GAP and high > -_NO_GAP:
                forwards, backwards = max(forwards, high), max(backwards, -low)
        return forwards, backwards

    def drawn_along(self, start: complex, heading: complex, frame: PageFrame) -> list[Interval]:
        """The stretches of a line that are drawn, joined up, as distances from `start`."""
        lying = self._edges_in(frame).on_line(start, heading, LOOSE_PAGE_TOLERANCE).values()
        return merged([(a, b) if a < b else (b, a) for a, b in lying], LOOSE_PAGE_TOLERANCE)


def _segments_overlap(a: complex, b: complex, c: complex, d: complex) -> bool:
    """Whether two segments have a stretch in common."""
    p, q = ((end - a) * rect(1, -phase(b - a)) for end in (c, d))
    return abs(p.imag) + abs(q.imag) < LOOSE_PAGE_TOLERANCE and common_length(p.real, q.real, abs(b - a)) > 1
