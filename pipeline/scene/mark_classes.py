"""Which marks say something new and true, and which of them stand for equal things."""

from __future__ import annotations

import re
from cmath import rect
from collections.abc import Container, Hashable, Sequence
from math import degrees, nan, pi

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.model.sketch import QUESTION_MARK, Marking
from pipeline.scene.geometry import (
    ANGLE_TOLERANCE,
    DIRECTION_TOLERANCE,
    dot,
    grid_key,
    line_intersection,
    line_key,
    unit,
)
from pipeline.scene.mark_ink import marked_span, radius_ends
from pipeline.scene.page_frame import PageFrame, exists, frames_showing, subsample
from pipeline.scene.scene import Drawable, DrawPlan, Origin
from pipeline.scene.typeset import plain_text
from pipeline.support.diagnostics import Diagnostic

KINDS = ("angle", "right_angle", "north", "length", "radius", "diameter", "parallel", "note")
LENGTH_KINDS = ("length", "radius", "diameter")
_ROLES = ("claim", "given", "helper")
# Beyond these, ticks that nobody asked for confuse more than they tell.
_MOST_TICK_CLASSES = 4
_MOST_DOTS_FOR_HELPER_TICKS = 12
_MOST_RADII = 24
# Measures that differ by a smaller share are equal. Any less, and rounding would part things that the spec makes
# equal; much more, and things that only look equal would be marked so.
_EQUAL_MEASURES = 1e-5
# A text that says how many degrees its angle has, and no more than that and a name.
_SIZE = re.compile(r"(?:.*= ?)?(\d+(?:[.,]\d+)?) ?[°∘]")
# In degrees. An angle that is further than this from its text looks wrong to the eye.
_VISIBLY_OFF = 10


class ClassifiedMark(Struct, eq=False):
    """A marking, with its points in the first frame that shows it.

    `square` is an angle that is always right. `measures` are its length, opening or direction in a few frames.
    An angle has its `span`. It `is_implied` unless its arcs or ticks were asked for, whatever its text was.
    """

    number: int
    marking: Marking[float]
    frame: PageFrame
    points: list[complex]
    square: bool
    measures: list[complex]
    is_implied: bool
    span: tuple[float, float] = (0, 0)
    groups: set[int] = field(default_factory=set)

    @property
    def is_written(self) -> bool:
        """Whether it is there for a text, or to show how far a length reaches."""
        return self.marking.caption is not None or self.marking.form in ("dimension", "brace")

    @property
    def is_value(self) -> bool:
        """Whether its text, if it has one, is its size and not the author's own."""
        return self.marking.implied or _is_worked_out(self.marking)

    def turn_to(self, sign: int) -> None:
        """Puts an angle on one side of its vertex, or if it is between lines on the other."""
        self.span = marked_span(self.marking, self.points, sign)

    def ends(self, plan: DrawPlan) -> list[complex]:
        """Those of a length, a radius or a diameter."""
        return self.points if self.marking.kind == "length" else radius_ends(self.marking, plan, self.frame)

    def equals(self, other: ClassifiedMark) -> bool:
        """Whether the two have equal measures in every frame sampled that shows both."""
        return not any(_differ(a, b) for a, b in zip(self.measures, other.measures, strict=True))


def mark_classes(*panels: Sequence[PageFrame]) -> list[list[ClassifiedMark]]:
    """Each thing once, in classes of equal things; of each kind, those that deserve the simplest styles first."""
    classes = _without_clutter([part for members in _merged(panels) for part in _truly_equal(members)])
    return sorted(classes, key=lambda members: (KINDS.index(members[0].marking.kind), _priority(members)))


def mark_warnings(frames: Sequence[PageFrame], drawables: Sequence[Drawable]) -> list[Diagnostic]:
    """A warning for each value that is not in the picture, and for each mark that was asked for and is false."""
    frame, placed = frames[0], {drawable.origin for drawable in drawables}
    clipped = {frame.item(drawable.origin).values for drawable in drawables if drawable.plan.clipped}
    warnings = [*frame.sketch.warnings, *_untrue_groups(frames), *_unwritten_radii(frame, placed)]
    for number, marking in enumerate(frame.sketch.markings):
        if not exists(marking):
            if marking.caption and not frames_showing(frames, Origin("marking", number)):
                message = "this is not in the picture, since what it measures does not exist"
                warnings.append(Diagnostic(message, marking.span, severity="warning"))
        elif marking.kind == "right_angle" and not marking.implied:
            a, b, c, d = frame.points(marking)
            cosine = marking.foreshortening.measure if marking.foreshortening else dot(unit(b - a), unit(d - c))
            if abs(cosine) > _EQUAL_MEASURES:
                message, hint = "these are marked as perpendicular but are not", "state that they are"
                warnings.append(Diagnostic(message, marking.span, hint, severity="warning"))
        elif marking.kind == "angle" and not marking.implied and frame.sketch.to_scale:
            written, drawn = _written_degrees(marking), degrees(abs(_measure(marking, frame)))
            if written is not None and abs(written - drawn) > _VISIBLY_OFF:
                message = f"the text says {written:g}°, but the angle is drawn as {drawn:.0f}°"
                hint = "state its size as a condition, which also writes it; or add the line `not to scale`"
                warnings.append(Diagnostic(message, marking.span, hint, severity="warning"))
        elif marking.values in clipped and Origin("marking", number) not in placed:
            message = f"this {marking.kind} is not in the picture, since the centre is off the page"
            warnings.append(Diagnostic(message, marking.span, "give the circle a `label`", severity="warning"))
    return list(dict.fromkeys(warnings))


def _unwritten_radii(frame: PageFrame, placed: Container[Origin]) -> list[Diagnostic]:
    """A warning at the first value that is left out because there are too many different radii."""
    radii = [(n, each) for n, each in enumerate(frame.sketch.markings) if _is_stated_radius(each) and exists(each)]
    if len(texts := {_text_of(each) for _, each in radii}) <= _MOST_RADII:
        return []
    texts -= {_text_of(each) for number, each in radii if Origin("marking", number) in placed}
    message = f"this radius is not written: of the different radii that are stated, only {_MOST_RADII} are"
    hint = "write `label k.radius` for each that is wanted, or `hide values`"
    return [Diagnostic(message, each.span, hint, severity="warning") for _, each in radii if _text_of(each) in texts][
        :1
    ]


def _is_stated_radius(marking: Marking[float]) -> bool:
    return marking.kind == "radius" and marking.implied and marking.caption is not None


def _text_of(marking: Marking[float]) -> str | None:
    return marking.caption.text if marking.caption else None


def _untrue_groups(frames: Sequence[PageFrame]) -> list[Diagnostic]:
    groups: dict[int, list[Marking[float]]] = {}
    for marking in frames[0].sketch.markings:
        if not marking.implied and marking.group is not None and exists(marking):
            groups.setdefault(marking.group, []).append(marking)
    warnings = []
    for first, *others in groups.values():
        measure = _measure(first, frames[0])
        if any(_differ(measure, _measure(other, frames[0])) for other in others):
            relation = "parallel" if first.kind == "parallel" else "equal"
            hint = f"state that they are {relation}, or mark them on separate lines"
            warnings.append(
                Diagnostic(f"these share a mark but are not {relation}", first.span, hint, severity="warning")
            )
    return warnings


def _differ(a: complex, b: complex) -> bool:
    """Whether two measures are unequal. One that is NaN differs from none."""
    return abs(a - b) > _EQUAL_MEASURES * (1 + abs(a))


def _priority(members: Sequence[ClassifiedMark]) -> int:
    """-1 for a class that was asked for, and otherwise the place of its role."""
    return min(_ROLES.index(mark.marking.role) if mark.is_implied else -1 for mark in members)


def _truly_equal(members: Sequence[ClassifiedMark]) -> list[list[ClassifiedMark]]:
    """A class split into parts that are equal as drawn.

    Equal directed angles, say, may be drawn as supplementary ones. What was asked for stays together.
    """
    parts: list[list[ClassifiedMark]] = []
    for mark in members:
        found = next((part for part in parts if not mark.is_implied or mark.equals(part[0])), None)
        if found is None:
            parts.append([mark])
        else:
            found.append(mark)
    return parts


def _without_clutter(classes: Sequence[list[ClassifiedMark]]) -> list[list[ClassifiedMark]]:
    """Leaves out implied ticks that would mislead or crowd."""
    kept: list[list[ClassifiedMark]] = []
    ticked: dict[int, list[list[ClassifiedMark]]] = {priority: [] for priority in range(-1, len(_ROLES))}
    interrupted = set()
    for members in classes:
        if members[0].marking.kind != "length" or (
            len(members) == 1 and (members[0].is_implied or members[0].is_written)
        ):
            kept.append(members)
            continue
        # A tick is read as belonging to the stretch between the two nearest points.
        is_interrupted = {mark: mark.marking.implied and mark.frame.has_point_between(*mark.points) for mark in members}
        clear = [mark for mark in members if not is_interrupted[mark]]
        kept += [[mark] for mark in members if is_interrupted[mark]]
        if len(clear) < len(members):
            interrupted.add(_priority(members))
        if clear:
            ticked[_priority(clear)].append(clear)
    count = 0
    chevrons = sum(members[0].marking.kind == "parallel" and len(members) > 1 for members in classes)
    helper = _ROLES.index("helper")
    for priority, alike in ticked.items():
        # Ticks on some midpoints only would suggest that the others are none.
        is_misleading = priority == helper and (
            helper in interrupted or any(len(members[0].frame.dots) > _MOST_DOTS_FOR_HELPER_TICKS for members in alike)
        )
        wanted = sum(len(members) > 1 for members in alike)
        # Chevrons share the strokes with ticks, and matter more than those of a definition.
        room = _MOST_TICK_CLASSES - max(chevrons - 1, 0) * (priority == helper)
        if priority >= 0 and (is_misleading or count + wanted > room):
            kept += [[mark] for members in alike for mark in members]
        else:
            kept += alike
            count += wanted
    return kept


def _merged(panels: Sequence[Sequence[PageFrame]]) -> list[list[ClassifiedMark]]:
    """The distinct marks in classes. Groups that share a thing are one class."""
    marks = [mark for frames in panels for mark in _with_few_radii(_distinct(frames))]
    parents: dict[tuple[str, int], tuple[str, int]] = {}

    def root(kind: str, group: int) -> tuple[str, int]:
        key = "length" if kind in LENGTH_KINDS else kind, group
        while parents.setdefault(key, key) != key:
            key = parents[key]
        return key

    for mark in marks:
        for group in mark.groups:
            parents[root(mark.marking.kind, group)] = root(mark.marking.kind, min(mark.groups))
    classes: dict[Hashable, list[ClassifiedMark]] = {}
    for mark in marks:
        alone = not mark.groups or mark.square
        classes.setdefault(mark.number if alone else root(mark.marking.kind, min(mark.groups)), []).append(mark)
    return list(classes.values())


def _with_few_radii(marks: list[ClassifiedMark]) -> list[ClassifiedMark]:
    """The marks; but in a pattern of many circles, each stated radius is written on the first that has it."""
    radii = [mark for mark in marks if _is_stated_radius(mark.marking)]
    if len(radii) <= _MOST_RADII:
        return marks
    firsts: dict[str | None, ClassifiedMark] = {}
    for mark in radii:
        firsts.setdefault(_text_of(mark.marking), mark)
    left_out = set(radii).difference(list(firsts.values())[:_MOST_RADII])
    return [mark for mark in marks if mark not in left_out]


def _distinct(frames: Sequence[PageFrame]) -> list[ClassifiedMark]:
    """One mark for each thing that is marked, but the text of a length is apart from its ticks.

    Of several marks on one thing, one with a caption is kept, and the author's own before one that is stated. Two
    stated values that differ are both kept. No value or claim is kept that would give an answer away.
    """
    markings = frames[0].sketch.markings
    kept: dict[Hashable, ClassifiedMark] = {}
    answers = _answers(frames[0])
    numbers = [number for number in range(len(markings)) if number not in answers]
    right = [markings[number] for number in numbers if _is_right(markings[number], frames[0])]
    has_unknown = any(each.caption and not _shows_size(each) for each in right)
    # In a motion an angle may be right that is not in the first frame, since it does not exist there.
    asked = numbers if right or len(frames) > 1 else ()
    squares = {
        _identity(each, frames[0]) for n in asked if (each := markings[n]).kind == "right_angle" and exists(each)
    }
    sampled = subsample(frames, 4)
    for number in sorted(numbers, key=lambda n: _precedence(markings[n])):
        seen = subsample(frames_showing(frames, Origin("marking", number)), 4)
        if not seen:
            continue
        marking = markings[number]
        views = [frame.sketch.markings[number] for frame in seen]
        measures = [_measure(frame.sketch.markings[number], frame) for frame in sampled]
        is_implied = marking.implied or marking.caption is not None
        new = ClassifiedMark(number, marking, seen[0], seen[0].points(views[0]), False, measures, is_implied)
        if marking.kind == "angle":
            new.turn_to(1)
            new.square = all(map(_is_right, views, seen)) and _may_be_square(new, squares, has_unknown)
        place = number if marking.kind == "note" else tuple(map(_identity, views, seen))
        key = marking.kind, place, marking.kind == "length" and new.is_written
        mark = kept.setdefault(key, new)
        ours, theirs = marking.caption, mark.marking.caption
        if ours and theirs and mark.marking.implied and ours.text not in (theirs.text, QUESTION_MARK):
            mark = kept.setdefault((key, ours.text), new)
        if not new.is_implied and mark is not new:
            mark.is_implied, form = False, "usual" if mark.marking.form == "number" else mark.marking.form
            mark.marking = replace(mark.marking, style=mark.marking.style.merged(marking.style), form=form)
        if marking.group is not None:
            mark.groups.add(marking.group)
    return sorted(kept.values(), key=lambda mark: (mark.is_implied, mark.number))


def _precedence(marking: Marking[float]) -> tuple[bool, bool, bool]:
    """The sort key of marks on one thing, of which the first is kept."""
    caption = marking.caption
    return caption is None, bool(caption and caption.text == QUESTION_MARK), marking.implied


def _answers(frame: PageFrame) -> set[int]:
    """The numbers of the markings that show the size of what is asked for, though no condition states it."""
    markings = frame.sketch.markings
    asked = [each for each in markings if each.is_asked and exists(each)]
    if not asked:
        return set()
    places = {(each.kind, _identity(each, frame)) for each in asked}
    places |= {("right_angle", _crossing(frame.points(each))) for each in asked if _is_right(each, frame)}
    return {
        number
        for number, each in enumerate(markings)
        if (_is_worked_out(each) or (each.role == "claim" and (each.caption or each.kind == "right_angle")))
        and not each.is_asked
        and exists(each)
        and (each.kind, _identity(each, frame)) in places
    }


def _is_right(marking: Marking[float], frame: PageFrame) -> bool:
    return marking.kind == "angle" and abs(_measure(marking, frame) - pi / 2) < ANGLE_TOLERANCE


def _is_worked_out(marking: Marking[float]) -> bool:
    return marking.caption is not None and (marking.caption.exact is not None or marking.caption.is_live)


def _written_degrees(marking: Marking[float]) -> float | None:
    """The size that an angle's text gives it in so many words, if it does."""
    found = marking.caption and not _is_worked_out(marking) and _SIZE.fullmatch(plain_text(marking.caption.text))
    return float(found[1].replace(",", ".")) if found else None


def _shows_size(marking: Marking[float]) -> bool:
    """Whether the text of a right angle says that it is one."""
    return _is_worked_out(marking) or _written_degrees(marking) == 90


def _crossing(angle: Sequence[complex]) -> Hashable:
    """For the points of an angle that is right, the identity of a square between its lines."""
    a, vertex, c = angle
    return _square_key(vertex, a - vertex, c - vertex)


def _square_key(corner: complex, *ways: complex) -> Hashable:
    return grid_key(corner), frozenset(grid_key(unit(way) ** 4, DIRECTION_TOLERANCE) for way in ways)


def _may_be_square(mark: ClassifiedMark, squares: Container[Hashable], has_unknown: bool) -> bool:
    """Whether a right angle may be shown to be one, if none of the `squares` shows it anyway.

    That would give away the size of an angle that is called x; so would a square on its equal, if the figure
    `has_unknown` right angles.
    """
    marking, caption = mark.marking, mark.marking.caption
    if (caption and caption.is_bearing) or marking.form == "text" or marking.style.words & {"arrow", "arrows"}:
        return False
    is_known = _shows_size(marking) if caption else not (has_unknown and marking.implied)
    return is_known or _crossing(mark.points) in squares


def _measure(marking: Marking[float], frame: PageFrame) -> complex:
    if not exists(marking) or marking.kind in ("north", "note"):
        return nan
    if marking.foreshortening:
        return marking.foreshortening.measure * (frame.page_map.scale if marking.kind == "length" else 1)
    if marking.kind in ("radius", "diameter"):
        return marking.values[2] * frame.page_map.scale * (1 + (marking.kind == "diameter"))
    points = frame.points(marking)
    if marking.kind == "angle":
        return abs(marked_span(marking, points)[1])
    return abs(points[1] - points[0]) if marking.kind == "length" else unit(points[1] - points[0]) ** 2


def _identity(marking: Marking[float], frame: PageFrame) -> Hashable:
    kind, points = marking.kind, frame.points(marking)
    if kind == "angle":
        start, sweep = marked_span(marking, points)
        arms = frozenset(grid_key(rect(1, direction), DIRECTION_TOLERANCE) for direction in (start, start + sweep))
        return grid_key(points[1]), arms, abs(sweep) > pi + ANGLE_TOLERANCE
    if kind == "right_angle":
        corner = line_intersection(*points) or 0j
        return _square_key(corner, points[1] - points[0], points[3] - points[2])
    if kind == "parallel":
        return line_key(*points)
    return frozenset(map(grid_key, points)), grid_key(_measure(marking, frame)) if len(marking.values) == 3 else None
