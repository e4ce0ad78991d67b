"""The size of an angle's arcs, and the room that its text needs."""

from cmath import phase, rect
from collections.abc import Iterator
from math import pi, sin

from msgspec.structs import replace

from pipeline.model.sketch import Caption
from pipeline.scene.captions import MARK_TEXT_SCALE, text_box
from pipeline.scene.geometry import ANGLE_TOLERANCE
from pipeline.scene.mark_classes import ClassifiedMark
from pipeline.scene.mark_index import MarkIndex
from pipeline.scene.mark_ink import OVERLAP_TOLERANCE, angular_overlap
from pipeline.scene.scene import DrawPlan
from pipeline.scene.theme import Theme

# In units of the mark size: an arrowhead on an arc, and the step from an arc to its neighbour's.
_HEAD = 0.75
_STEP = 0.7
# In radians. A stroke that is nearer than this to an arm does not part the angle.
_PARTING = 0.02


def angle_plan(mark: ClassifiedMark, base: DrawPlan, index: MarkIndex, theme: Theme) -> DrawPlan | None:
    """The plan for an angle's arcs, clear of those at its vertex."""
    (a, vertex, c), marking, size = mark.points, mark.marking, theme.mark_size
    arm = min(abs(a - vertex), abs(c - vertex))
    if marking.between_lines:
        base, arm = _on_drawn_side(mark, base, index, size)
    if mark.square:
        return replace(base, square=True, radius=min(size, max(0.4 * arm, 0.5 * size)))
    sweep = abs(mark.span[1])
    # A stroke that only seems to part an angle in space is in another plane.
    is_parted = marking.caption is not None and not marking.foreshortening and _is_parted(mark, index, 4 * size)
    is_plain_number = marking.form == "number" and not (is_parted or mark.groups or sweep > 0.95 * pi)
    if marking.form == "text" or is_plain_number:
        return replace(base, radius=0.4 * size, count=0, variant=0)
    words = marking.style.words
    is_bearing = marking.caption is not None and marking.caption.is_bearing
    tail = "arrows" in words or marking.form == "dimension" or (is_parted and "arrow" not in words and not is_bearing)
    if tail or is_bearing or "arrow" in words:
        base = replace(base, arrow=_HEAD * size, tail=tail)
    band = (base.count - 1) * base.gap
    # A narrow angle needs a longer radius for its arc to be seen at all, and so does one with arrowheads.
    length = 1.5 * size + 1.3 * base.arrow * (1 + base.tail)
    least = (2.5 - sweep / 4 if sweep <= pi else 2) * size + 0.6 * base.arrow
    radius = min(max(length / max(sweep, 0.01), least), 5.5 * size, 0.45 * arm - band)
    # Reach out to where the arms are far enough apart for the text.
    fits, depth = room_for_text(marking.caption, mark.span, theme)
    radius = max(radius, min(fits - band, 0.6 * arm - depth), size)
    if (
        marking.implied
        and not marking.caption
        and (room := index.clearance(mark, radius + band + 1) - band - 1) < radius
    ):
        if room < 1.4 * size and marking.role != "claim" and not mark.groups:
            return None
        radius = max(room, 1.4 * size)
    for inner, outer in sorted(_rings_beside(mark, arm, index, theme)):
        if radius < outer + _STEP * size and inner < radius + band + _STEP * size:
            radius = outer + _STEP * size
    if marking.implied and not marking.caption and radius + band > 0.8 * arm:
        return None
    radius = min(radius, max(0.9 * arm, size))
    if radius * sweep < base.arrow * (1.5 + base.tail) and not words & {"arrow", "arrows"}:
        base = replace(base, arrow=0, tail=False)
    if marking.between_lines:
        first, second = (radius + 1.5 * size if drawn < radius + size else 0 for drawn in _drawn_arms(mark, index))
        base = replace(base, arms=(first, second))
    return replace(base, radius=radius)


def room_for_text(caption: Caption | None, span: tuple[float, float], theme: Theme) -> tuple[float, float]:
    """The radius beyond which an angle's text fits between its arms, and how much further the text reaches."""
    size = MARK_TEXT_SCALE * theme.font_size
    box = caption and text_box(caption.text, size, theme)
    if not box or abs(span[1]) < ANGLE_TOLERANCE:
        return 0, 0

    def reach(direction: float) -> float:
        along = rect(1, direction)
        return (abs(along.real) * box.width + abs(along.imag) * box.height) / 2 + 0.17 * size

    start, sweep = span
    middle = max(reach(start + pi / 2), reach(start + sweep + pi / 2)) / max(sin(min(abs(sweep), pi) / 2), 0.01)
    return middle - reach(start + sweep / 2), 2 * reach(start + sweep / 2)


def _is_parted(mark: ClassifiedMark, index: MarkIndex, reach: float) -> bool:
    """Whether a stroke runs from the vertex into the angle, so that its text could be taken for that of a part."""
    start, sweep = mark.span
    middle = rect(1, start + sweep / 2)
    headings = index.headings_from(mark.points[1], reach, mark.frame)
    return any(abs(phase(heading / middle)) < abs(sweep) / 2 - _PARTING for heading in headings)


def _drawn_arms(mark: ClassifiedMark, index: MarkIndex) -> list[float]:
    start, sweep = mark.span
    return [index.drawn_from(mark.points[1], rect(1, way), mark.frame)[0] for way in (start, start + sweep)]


def _on_drawn_side(mark: ClassifiedMark, base: DrawPlan, index: MarkIndex, size: float) -> tuple[DrawPlan, float]:
    """Turns an angle between lines to that of its two places which has more of its arms drawn, and says how much."""
    choices = []
    for sign in (-1, 1):
        mark.turn_to(sign)
        arms = _drawn_arms(mark, index)
        choices.append((round(sum(min(arm, 10 * size) for arm in arms), 3), sign, min(arms)))
    _, sign, arm = max(choices)
    mark.turn_to(sign)
    return replace(base, signs=(sign, 1)), max(arm, 10 * size)


def _rings_beside(mark: ClassifiedMark, arm: float, index: MarkIndex, theme: Theme) -> Iterator[tuple[float, float]]:
    """The radii that are taken by the marks, and their text, which this angle overlaps or would run into."""
    for other, plan in index.angles_at(mark.points[1]):
        shared = angular_overlap(mark.span, other.span)
        outer = plan.radius * (1.42 if plan.square else 1) + max(plan.count - 1, 0) * plan.gap
        if shared > OVERLAP_TOLERANCE:
            fits, depth = room_for_text(other.marking.caption, other.span, theme)
            # Where there is no room for text between the arcs, it will stand beside its angle.
            reach = max(outer, fits) + depth
            if depth and reach < 0.6 * arm:
                yield 0, reach
            else:
                # Arcs that run side by side need a second step, or they would read as one mark with more arcs.
                yield plan.radius - _STEP * theme.mark_size, outer + _STEP * theme.mark_size
        elif shared > -OVERLAP_TOLERANCE and plan.count:
            # Neighbours are set off from each other, or they would read as one.
            yield plan.radius, outer
