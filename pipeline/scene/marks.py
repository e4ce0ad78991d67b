"""Decisions about marks: a style for each class, and for each mark a size and a place that is free."""

from __future__ import annotations

from cmath import rect
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import copysign

from msgspec.structs import replace

from pipeline.model.sketch import CROWD, QUESTION_MARK
from pipeline.scene.angle_marks import angle_plan, room_for_text
from pipeline.scene.captions import MARK_TEXT_SCALE, text_box
from pipeline.scene.dimensions import Band, DimensionedSegment, near_offset, outer_offset
from pipeline.scene.geometry import (
    DIRECTION_TOLERANCE,
    LOOSE_PAGE_TOLERANCE,
    PAGE_TOLERANCE,
    Box,
    direction_of,
    dot,
    line_intersection,
    unit,
)
from pipeline.scene.mark_classes import KINDS, LENGTH_KINDS, ClassifiedMark, mark_classes
from pipeline.scene.mark_index import MarkIndex
from pipeline.scene.mark_ink import BRACE_RADIUS, OVERLAP_TOLERANCE, angular_overlap, mark_ink
from pipeline.scene.mark_places import free_quadrant, free_spot
from pipeline.scene.page_frame import PageFrame, exists
from pipeline.scene.path import bounds, polyline
from pipeline.scene.radii import radius_plan
from pipeline.scene.scene import Drawable, DrawPlan, Origin, Pen
from pipeline.scene.spatial import BoxIndex
from pipeline.scene.strokes import dashes
from pipeline.scene.theme import Theme

# Beyond this many classes of one kind, marks that nobody asked for confuse more than they tell.
_MOST_CLASSES = 6
# In a crowd, a stroke of fewer mark sizes than this has its ticks and no chevrons.
_ROOM_FOR_BOTH = 20
# A length's text is at its middle, so a crossing within this share of that is where the text would be.
_NEAR_MIDDLE = 0.15
# A square that nobody asked for is left out where it would cost more, as it does with an arm that is not drawn.
_CROWDED_QUADRANT = 8


def plan_marks(
    frames: Sequence[Sequence[PageFrame]], shapes: Sequence[Sequence[Drawable]], theme: Theme
) -> list[list[Drawable]]:
    """For each panel, a drawable for each mark that is kept, with its ink of the first frame.

    `shapes` have theirs too. A class has one style in all the panels that it is in.
    """
    planners = [_MarkPlanner(*each, theme) for each in zip(frames, shapes, strict=True)]
    for members in sorted(mark_classes(*frames), key=_placing_order):
        panels = sorted({mark.marking.panel for mark in members})
        style = max(planners[panel].styles_used[_style_kind(members)] for panel in panels)
        for panel in panels:
            planners[panel].add_class(members, panel, style)
    return [planner.drawables for planner in planners]


def _style_kind(members: Sequence[ClassifiedMark]) -> str:
    """The kind among whose classes this one needs a style of its own."""
    kind = members[0].marking.kind
    return "length" if kind in LENGTH_KINDS else kind


def _placing_order(members: Sequence[ClassifiedMark]) -> tuple[int, bool, float]:
    """The sort key of a class.

    Written angles go from narrow to wide, so that each finds those inside it placed; written lengths likewise.
    """
    first = members[0]
    kind = first.marking.kind
    if kind in ("angle", "length") and all(mark.is_written for mark in members):
        size = abs(first.span[1] if kind == "angle" else first.points[1] - first.points[0])
        return KINDS.index(kind), first.marking.form in ("dimension", "brace"), round(size, 6)
    return KINDS.index(kind), False, 0


def _needs_no_style(members: Sequence[ClassifiedMark]) -> bool:
    """Whether a class is told by its texts, or is a single thing that nobody asked to have marked."""
    first, captions = members[0], [mark.marking.caption for mark in members]
    if first.square or first.marking.kind == "right_angle":
        return True
    if len(members) > 1:
        texts = {caption and caption.text for caption in captions}
        are_values = all(mark.marking.caption and mark.is_value for mark in members)
        return first.marking.kind == "angle" and (are_values or (len(texts) == 1 and None not in texts))
    if first.marking.kind == "angle":
        return first.is_written or "arrow" in first.marking.style.words
    return first.is_written or first.marking.implied or not first.groups


class _MarkPlanner:
    """Places marks one class at a time, each clear of those before."""

    def __init__(self, frames: Sequence[PageFrame], shapes: Sequence[Drawable], theme: Theme) -> None:
        self.frames, self.theme = frames, theme
        self.size = theme.mark_size
        self.drawables: list[Drawable] = []
        self.styles_used: Counter[str] = Counter()
        self.index = MarkIndex(shapes, self.size)
        self.bands: list[Band] = []

    def add_class(self, members: Sequence[ClassifiedMark], panel: int, style: int) -> None:
        kind, lone = members[0].marking.kind, len(members) == 1
        counted, is_whole = _style_kind(members), all(mark.marking.panel == panel for mark in members)
        implied = all(mark.is_implied for mark in members)
        plain = _needs_no_style(members)
        if implied and kind != "right_angle" and not members[0].square:
            is_unmatched = lone and bool(members[0].groups)
            if is_unmatched or (not plain and style >= _MOST_CLASSES):
                members, plain = [mark for mark in members if mark.is_written], True
        members = [mark for mark in members if mark.marking.panel == panel]
        gap = 0.22 * self.size + 1.1 * self.theme.mark_width
        count = int(counted != "length") if plain else style % 3 + 1
        base = DrawPlan(radius=self.size, count=count, gap=gap, variant=0 if plain else style // 3)
        before = len(self.drawables)
        place: dict[str, Callable[[ClassifiedMark, DrawPlan], DrawPlan | None]] = {
            "angle": self._angle,
            "right_angle": self._right_angle,
            "length": self._length,
            "radius": self._radius,
            "diameter": self._radius,
            "parallel": self._parallel,
            "north": self._north,
            "note": lambda _, plan: plan,
        }
        for mark in sorted(members, key=lambda mark: round(abs(mark.span[1]), 6) if kind == "angle" else 0):
            if plan := place[mark.marking.kind](mark, base):
                self._add(mark, plan)
        added = len(self.drawables) - before
        if implied and is_whole and not lone and not plain and added == 1:
            # One tick alone is equal to nothing.
            mark, plan = self.index.pop()
            self.drawables.pop()
            if mark.is_written:
                self._add(mark, replace(plan, count=min(plan.count, 1), variant=0))
        elif added and not plain:
            self.styles_used[counted] = style + 1

    def _add(self, mark: ClassifiedMark, plan: DrawPlan) -> None:
        marking = mark.marking
        origin = Origin("marking", mark.number)
        drawable = Drawable(marking.kind, origin, self._pen(mark, plan), plan, marking.role, marking.stage)
        ink = mark_ink(drawable, mark.frame)
        self.drawables.append(replace(drawable, ink=ink) if mark.frame is self.frames[0] else drawable)
        if marking.kind == "note":
            return
        path = ink.stroke + ink.solid
        if marking.kind == "length" and mark.is_written:
            a, b = mark.points
            normal = 1j * unit(b - a)
            depth = copysign(self._depth(mark, plan.brace), plan.aside) if plan.aside else 0
            self.bands.append(Band(a + plan.aside * normal, b + plan.aside * normal, depth * normal))
            # The middle is kept free for the text.
            reach = unit(b - a) * self._extent(mark, unit(b - a)) / 2
            path += () if plan.aside else polyline((a + b) / 2 - reach, (a + b) / 2 + reach)
        self.index.add(mark, plan, path, bounds(path) if path else Box.about(mark.points[0], 0))

    def _pen(self, mark: ClassifiedMark, plan: DrawPlan) -> Pen:
        marking, theme = mark.marking, self.theme
        kind, words = marking.kind, marking.style.words
        is_stroke = kind in ("radius", "diameter", "north")
        usual = "claim" if marking.role == "claim" else "ink" if is_stroke else "mark"
        paint = theme.paint(marking.style.colour or usual)
        paint = paint.mixed(theme.paint("paper"), 0.6) if "faint" in words else paint
        width = theme.mark_width * (1 if kind in ("angle", "right_angle", "north") else 1.25)
        width = 0.8 * theme.mark_width if plan.aside and not plan.brace else width
        width *= 2 if "thick" in words else 0.6 if "thin" in words else 1
        pen = Pen(paint, width, dashes(words, width, theme) if kind != "length" or plan.aside else ())
        if kind in ("angle", "right_angle") and (
            "filled" in words or (theme.filled_angles and not (plan.arrow or self._covers_tint(mark)))
        ):
            return replace(pen, fill=paint, fill_opacity=theme.fill_opacity * (2.2 if "filled" in words else 0.7))
        return pen

    def _covers_tint(self, mark: ClassifiedMark) -> bool:
        """Whether an angle overlaps one that is placed. Two tints there would read as a third angle."""
        placed = self.index.angles_at(mark.points[1]) if mark.marking.kind == "angle" else []
        return any(angular_overlap(mark.span, other.span) > OVERLAP_TOLERANCE for other, _ in placed)

    def _angle(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan | None:
        return angle_plan(mark, base, self.index, self.theme)

    def _radius(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan | None:
        if mark.marking.implied and self._is_written_already(mark):
            return None
        plan = radius_plan(mark, base, self.index, self.frames, self.theme.point_radius)
        return plan and replace(plan, clearance=self.size / 2 * bool(plan.count))

    def _is_written_already(self, mark: ClassifiedMark) -> bool:
        """Whether a length that is such a radius or diameter has the same text, or one of the author's."""
        (centre,), radius = mark.points, mark.marking.values[2] * mark.frame.page_map.scale
        wanted = [radius * (mark.marking.kind == "diameter"), radius, radius * (1 + (mark.marking.kind == "diameter"))]
        for other, _ in self.index.placed:
            theirs, ours = other.marking.caption, mark.marking.caption
            if (
                other.marking.kind == "length"
                and theirs
                and ours
                and (ours.text in (theirs.text, QUESTION_MARK) or not other.marking.implied)
            ):
                a, b = other.points
                found = [*sorted((abs(a - centre), abs(b - centre))), abs(b - a)]
                if all(abs(x - y) < LOOSE_PAGE_TOLERANCE for x, y in zip(found, wanted, strict=True)):
                    return True
        return False

    def _north(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan:
        """The plan for a north line, which reaches beyond the arcs at its foot and their texts."""
        reaches = [
            plan.radius + room_for_text(other.marking.caption, other.span, self.theme)[1] / 2
            for other, plan in self.index.angles_at(mark.points[0])
        ]
        return replace(base, radius=max([5 * self.size, *reaches]) + 2.5 * self.size, arrow=self.size)

    def _right_angle(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan | None:
        """The plan for a square, unless an angle is drawn as that square already."""
        corner = line_intersection(*mark.points)
        if corner is None:
            return None
        p, q, r, s = mark.points
        first, second = unit(q - p), unit(s - r)
        for other, plan in self.index.angles_at(corner):
            ways = [rect(1, other.span[0]), rect(1, sum(other.span))]
            if plan.square and all(
                min(abs((way / line) ** 4 - 1) for way in ways) < DIRECTION_TOLERANCE for line in (first, second)
            ):
                return None
        cost, best, arm = free_quadrant(mark, corner, self.index)
        if mark.marking.implied and cost > _CROWDED_QUADRANT:
            return None
        return replace(base, signs=best, radius=min(self.size, max(0.5 * arm, 0.6 * self.size)) if arm else self.size)

    def _length(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan | None:
        a, b = mark.points
        if mark.is_written:
            return self._written_length(mark, replace(base, count=0))
        if not base.count:
            return None
        if mark.marking.implied:
            stacked = any(plan.count for _, plan in self.index.lengths_over(a, b))
            is_drawn = self.index.drawn_from((a + b) / 2, unit(b - a), mark.frame)[0] > 0
            if stacked or not is_drawn or abs(b - a) < 1.2 * self.size + base.count * base.gap:
                return None
        return replace(base, along=free_spot(a, b, self._room(base), mark.frame, self.index))

    def _written_length(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan:
        """The plan for a length's text. It has a dimension line unless its ends, and no others, can be seen."""
        (a, b), frame, form = mark.points, mark.frame, mark.marking.form
        if form == "usual" and (crossing := self._crossing(mark)) is not None:
            # At the crossing the text could be either's, and away from it, with no line, that of a part.
            base = replace(base, along=crossing / 2 if round(crossing, 6) > 0.5 else (1 + crossing) / 2)
        elif form == "usual" and not (
            frame.has_point_between(a, b) or self._runs_on(a, b, frame) or self._runs_on(b, a, frame)
        ):
            has_ticks = any(plan.count for _, plan in self.index.lengths_over(a, b))
            return replace(base, clearance=self.size / 2 * has_ticks)
        span = DimensionedSegment(a, b, frame, self.bands, self._depth(mark, form == "brace"), self.theme.font_size)
        wanted = direction_of(mark.marking.caption.side if mark.marking.caption else None)
        if form == "usual":
            # Among the edges of a solid, a line that stood far off or had no extension lines could be that of any.
            is_spatial = mark.marking.foreshortening is not None
            aside = near_offset(span, self.index.stroke_ink.points, wanted, stays_near=is_spatial)
            if not (is_spatial and span.is_walled_in(aside, self.index.stroke_ink.points)):
                return replace(base, aside=aside, overshoot=0.3 * self.size * (is_spatial and abs(aside) > span.size))
        aside = outer_offset(span, self.index.bounded_ink, wanted, form == "brace")
        if form == "brace":
            return replace(base, aside=aside, brace=True, clearance=2 * BRACE_RADIUS * self.size)
        return replace(base, aside=aside, overshoot=0.45 * self.size)

    @cached_property
    def _written_lengths(self) -> tuple[list[list[complex]], BoxIndex]:
        """The ends of the plane lengths that have a text beside them, and their boxes."""
        frame, index = self.frames[0], BoxIndex(8 * self.size)
        lengths = (each for each in frame.sketch.markings if each.kind == "length" and each.form == "usual")
        ends = [frame.points(each) for each in lengths if each.caption and not each.foreshortening and exists(each)]
        for number, pair in enumerate(ends):
            index.add(number, Box.around(pair))
        return ends, index

    def _crossing(self, mark: ClassifiedMark) -> float | None:
        """How far along it a written length is crossed by another, if that is near the middles of both."""
        a, b = mark.points
        ends, index = self._written_lengths
        for c, d in (ends[number] for number in index.near(Box.around([a, b]))):
            if (point := line_intersection(a, b, c, d)) is not None:
                shares = ((point - a) / (b - a)).real, ((point - c) / (d - c)).real
                if all(abs(share - 0.5) < _NEAR_MIDDLE for share in shares):
                    return shares[0]
        return None

    def _runs_on(self, start: complex, end: complex, frame: PageFrame) -> bool:
        """Whether a stroke runs through the end of a length with nothing there to show it."""
        heading = unit(end - start)
        if frame.dots.near(end, PAGE_TOLERANCE) or self.index.drawn_from(end, heading, frame)[0] < 1:
            return False
        near = (self.index.stroke_ink.near(Box.about(end, self.size)) - end) / heading
        return not ((abs(near) < self.size) & (abs(near.imag) > 0.5)).any()

    def _depth(self, mark: ClassifiedMark, is_brace: bool) -> float:
        """How far a length's text, and a brace, reach from their line."""
        return self._extent(mark, 1j * unit(mark.points[1] - mark.points[0])) + 2 * BRACE_RADIUS * self.size * is_brace

    def _extent(self, mark: ClassifiedMark, way: complex) -> float:
        """How much room a mark's text takes in a direction."""
        caption, size = mark.marking.caption, MARK_TEXT_SCALE * self.theme.font_size
        box = caption and text_box(caption.text, size, self.theme)
        return size / 4 + (abs(way.real) * box.width + abs(way.imag) * box.height if box else 0)

    def _parallel(self, mark: ClassifiedMark, base: DrawPlan) -> DrawPlan | None:
        """The plan for a chevron, on the drawn part of its line and pointing the same way as its parallels."""
        a, b = mark.points
        heading = unit(b - a)
        spans = self.index.drawn_along(a, heading, mark.frame)
        own = [(max(low, 0), min(high, abs(b - a))) for low, high in spans]
        usable = [s for s in own if s[1] - s[0] > 5 * self.size] or [s for s in spans if s[1] - s[0] > 2 * self.size]
        if abs(b - a) < PAGE_TOLERANCE or (mark.marking.implied and not usable):
            return None
        low, high = max(usable, key=lambda span: round(span[1] - span[0], 6), default=(0, abs(b - a)))
        ends = a + low * heading, a + high * heading
        is_short = high - low < _ROOM_FOR_BOTH * self.size and len(mark.frame.dots) > CROWD
        if mark.marking.implied and is_short and any(plan.count for _, plan in self.index.lengths_over(*ends)):
            return None
        spot = free_spot(*ends, self._room(base), mark.frame, self.index, is_chevron=True)
        forwards = 1 if dot(heading, rect(1, -0.3)) > 0 else -1
        return replace(base, along=(low + spot * (high - low)) / abs(b - a), signs=(forwards, 1))

    def _room(self, plan: DrawPlan) -> float:
        """How far from their middle ticks or chevrons want their stroke to be free."""
        return 0.6 * self.size + plan.count * plan.gap / 2
