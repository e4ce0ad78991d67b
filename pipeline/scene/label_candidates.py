"""The candidate places for a label, where it would plainly belong to its object, and the base cost of each."""

from __future__ import annotations

from cmath import rect
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import pi, sin

import numpy as np
from msgspec import Struct
from msgspec.structs import replace
from numpy.typing import NDArray

from pipeline.model.sketch import Caption
from pipeline.scene.anchors import Anchor, anchors, area_of, rim_of
from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, PARALLEL_SINE, Points, Reals, direction_of, unit
from pipeline.scene.mark_ink import OVERLAP_TOLERANCE, angular_overlap, marked_span
from pipeline.scene.page_frame import PageFrame
from pipeline.scene.path import Path, bounds, flatten, inside_path
from pipeline.scene.scene import Drawable, PlacedLabel
from pipeline.scene.spatial import gaps
from pipeline.scene.stroke_overlaps import STRAIGHT

COMPASS = np.exp(2j * np.pi * np.arange(24) / 24)
_NO_GAPS = np.empty(0)
# In type sizes, from the middle of an area.
_IN_AREA = np.concatenate([[0], np.outer([0.7, 1.4, 2.2, 3.2, 4.4], COMPASS[::2]).ravel()])

# Beside a stroke there are four places at each fraction: on either side, near and far, in type sizes.
_MEASURED = ("segment", "length", "parallel", "radius", "diameter")
_ALONG_LINE, _ALONG_CURVE = [0.03 + 0.94 * k / 24 for k in range(25)], [0.02 + 0.96 * k / 35 for k in range(36)]
_NORMALS, _STANDOFFS, _SIDE_COSTS = np.array([1j, -1j] * 2), np.array([1, 1, 2, 2]) / 4, np.array([0, 0, 1.5, 1.5])

# In an angle there are twelve places, each further out in type sizes, at each share of its sweep off the bisector.
# Then come those beside its two arms, at each slant from the perpendicular.
_TURNS, _SLANTS = (0, -1 / 8, 1 / 8, -1 / 4, 1 / 4), (0, 0.5, -0.5)
_PLACES_BY_TURN = np.array([12] * len(_TURNS) + [1] * 2 * len(_SLANTS))
_FURTHER = np.array([0.3 * step for step in range(12)] * len(_TURNS) + [0] * 2 * len(_SLANTS))
_IS_BESIDE_ANGLE = (_PLACES_BY_TURN == 1).repeat(_PLACES_BY_TURN)
_ANGLE_COSTS = np.repeat([6 * abs(turn) for turn in _TURNS] + [12, 12, 13, 13, 13, 13], _PLACES_BY_TURN)
_ANGLE_COSTS += 8 * np.maximum(_FURTHER - 1.2, 0)
# The text of an angle that a stroke parts stays in its middle, on that stroke if need be, or it would name a part.
_PARTED_COSTS = np.repeat([234 * abs(turn) for turn in _TURNS] + [18] * 2 * len(_SLANTS), _PLACES_BY_TURN)


class LabelRequest(Struct, frozen=True):
    """A label that is wanted, with its candidate places.

    Place k puts the label `offsets[k]` from its anchor, and costs `costs[k]`. The places are shared out evenly, in
    order, among the `anchors`. Those are at the `fractions` in the `first_frame` that shows the object.
    The places about a point leave these `gaps` to it. Those beside an angle need `leaders`.
    """

    label: PlacedLabel
    drawable: Drawable
    caption: Caption
    first_frame: int
    fractions: list[float]
    anchors: list[Anchor]
    offsets: Points
    costs: Reals
    gaps: Reals
    leaders: NDArray[np.bool_] | None = None


def clear_of(directions: Points, half: complex, gap: Reals | float) -> Points:
    """Centres in the given directions at which a box is `gap` from the origin. Letters do not fill their corners."""
    rounding = 0.35 * min(half.real, half.imag)
    width = half.real - rounding
    height = half.imag - rounding
    reach = gap + rounding
    x = np.maximum(abs(directions.real), PARALLEL_SINE)
    y = np.maximum(abs(directions.imag), PARALLEL_SINE)
    flat = np.minimum((width + reach) / x, (height + reach) / y)
    corner = width * x + height * y + np.sqrt(np.maximum(reach**2 - (width * y - height * x) ** 2, 0))
    return np.asarray(directions * np.where((flat * x <= width) | (flat * y <= height), flat, corner))


def request_for(
    label: PlacedLabel,
    drawable: Drawable,
    caption: Caption,
    first_frame: int,
    frame: PageFrame,
    others: Sequence[Drawable],
) -> LabelRequest | None:
    """The request for a label, with the places that suit its kind of object; None if that is not there in this frame.

    `others` are the frame's drawables.
    """
    size, kind, plan = label.size, drawable.kind, drawable.plan
    half = label.half
    fractions = _fractions_of(drawable, frame)
    if not (anchored := anchors(drawable, frame, fractions)):
        return None
    own_gaps, leaders = _NO_GAPS, None
    side = -1j if kind == "north" else direction_of(caption.side)
    if kind in ("point", "north"):
        # A wide text at a corner, such as `above right`, goes along its own diagonal, or it would be nearly centred.
        stretch = half.real / half.imag if side and side.real and side.imag and half.real > 2 * half.imag > 0 else 1
        side = side and complex(side.real * stretch, side.imag)
        offsets, costs, own_gaps = _about_point(half, plan.radius * (kind == "point"), size, stretch)
        if caption.side == "at":
            offsets, costs, own_gaps = np.append(offsets, 0), np.append(costs + 100, 0), np.append(own_gaps, 0)
    elif kind in ("angle", "right_angle"):
        offsets, costs = _in_angle(drawable, frame, anchored[0][1], half, size)
        leaders = _IS_BESIDE_ANGLE
        costs += 30 * (~leaders & (abs(offsets) > _angle_limit(drawable, frame, others)))
    elif len(fractions) == 1:
        offsets, costs = _in_area(area_of(drawable, frame), anchored[0][0], half, size)
        if caption.dimension and not caption.side and _is_parted_whole(drawable, frame, others):
            caption, side = replace(caption, side="below"), direction_of("below")
    else:
        offsets, costs = _beside_stroke(drawable, frame, fractions, anchored, half, size)
    if side:
        headings = np.array([heading for _, heading in anchored])
        # Beside a dimension line, it is that line which is on the side.
        away = (offsets - 1j * plan.aside) * headings.repeat(len(offsets) // len(fractions))
        turns = abs(np.angle(away / unit(side)))
        costs = costs + (8 if kind == "north" else 60) * (turns - turns.min())
    return LabelRequest(label, drawable, caption, first_frame, fractions, anchored, offsets, costs, own_gaps, leaders)


def _fractions_of(drawable: Drawable, frame: PageFrame) -> list[float]:
    """Where along its object a label may be anchored. That of a point, an angle or an area has one anchor."""
    kind, plan = drawable.kind, drawable.plan
    if kind in _MEASURED:
        middle = plan.along if kind == "radius" or plan.aside else 0.5
        # A dimension line shows how far its length reaches, so its text may go nearer to the ends.
        most = 10 if plan.aside and not plan.brace else 7
        return [middle + 0.08 * step * min(middle, 1 - middle) for step in range(-most, most + 1)]
    if kind in ("line", "ray"):
        return _ALONG_LINE
    return _ALONG_CURVE if rim_of(drawable, frame) else [0.5]


@lru_cache(maxsize=1024)
def _about_point(half: complex, radius: float, size: float, stretch: float) -> tuple[Points, Reals, Reals]:
    directions = COMPASS.real * stretch + 1j * COMPASS.imag
    extra = np.repeat([0, 0.17, 0.4, 0.7], len(COMPASS))
    offsets = clear_of(np.tile(directions / abs(directions), 4), half, radius + (0.2 + extra) * size)
    costs = 7 * extra + 6 * extra**2 + 0.12 * abs((offsets / abs(offsets)) ** 4 - 1) + 0.15 * offsets.imag / size
    return offsets, costs, gaps(offsets, half, *np.zeros((2, 1), complex))[0]


def _in_area(area: Path, middle: complex, half: complex, size: float) -> tuple[Points, Reals]:
    """Places about the middle of a shape. One that is not wholly inside it costs more."""
    offsets = _IN_AREA * size
    if not area:
        return offsets, abs(offsets) / size
    corners = middle + offsets[:, None] + [half, -half, half.conjugate(), -half.conjugate()]
    return offsets, (abs(offsets) + abs(offsets.real)) / size + 3 * (~inside_path(corners, area)).sum(axis=1)


def _is_parted_whole(drawable: Drawable, frame: PageFrame, others: Sequence[Drawable]) -> bool:
    """Whether the shape is the whole figure and a stroke runs through it. An area inside would be that of a part."""
    area = area_of(drawable, frame)
    shapes = [each for each in others if each.origin.table == "shape" and each.ink.stroke and not each.plan.hatch]
    if not area or not all(
        map(bounds(area).grown(1).contains, (p for each in shapes for p in bounds(each.ink.stroke).corners))
    ):
        return False
    runs = (run for each in shapes if each.kind in STRAIGHT for run in flatten(each.ink.stroke))
    both_sides = [[(a + b) / 2 + 1j * unit(b - a) * side for side in (1, -1)] for run in runs for a, b in pairwise(run)]
    probes = np.array(both_sides, complex).reshape(-1, 2)
    return bool(inside_path(probes, area).all(axis=1).any())


def _span(drawable: Drawable, frame: PageFrame) -> tuple[float, float]:
    marking = frame.sketch.markings[drawable.origin.number]
    return marked_span(marking, frame.points(marking), drawable.plan.signs[0])


def _in_angle(
    drawable: Drawable, frame: PageFrame, heading: complex, half: complex, size: float
) -> tuple[Points, Reals]:
    """Places on the bisector, beyond the arc and as far out as the arms require; failing that, beside the angle."""
    plan = drawable.plan
    if drawable.kind == "right_angle" or plan.square:
        sweep = pi / 2
        outer = 1.42 * plan.radius
    else:
        sweep = abs(_span(drawable, frame)[1])
        outer = plan.radius + max(plan.count - 1 + bool(plan.variant or plan.arrow), 0) * plan.gap
    arms = [rect(1, -sweep / 2), rect(1, sweep / 2)] * len(_SLANTS)
    turns = [turn * sweep for turn in _TURNS] + [
        side * (sweep + pi) / 2 + slant for slant in _SLANTS for side in (-1, 1)
    ]
    directions = np.array([heading * rect(1, turn) for turn in turns]).repeat(_PLACES_BY_TURN)
    clearances = np.where(_IS_BESIDE_ANGLE, 0.8 * size, outer + (0.17 + _FURTHER) * size)
    offsets = clear_of(directions, half, clearances) / heading
    offsets[-len(arms) :] += [outer * arm for arm in arms]
    # Text that has to go far along a wide angle no longer seems to belong to it.
    costs = _ANGLE_COSTS + _FURTHER * (1.2 + 3 * sin(min(sweep, pi) / 2))
    return offsets, costs + _PARTED_COSTS if plan.tail else costs


def _angle_limit(drawable: Drawable, frame: PageFrame, others: Sequence[Drawable]) -> float:
    """How far from the vertex an angle's text may be.

    Beyond the next arc out, or the ends of its arms, an angle's text would be taken for something else's.
    """
    if drawable.kind != "angle":
        return np.inf
    a, vertex, c = frame.points(frame.item(drawable.origin))
    arm = (
        np.inf if frame.sketch.markings[drawable.origin.number].between_lines else min(abs(a - vertex), abs(c - vertex))
    )
    limits = [max(0.9 * arm, 2 * drawable.plan.radius)]
    for other in others:
        if other.kind == "angle" and other.plan.radius > drawable.plan.radius and other.ink.stroke:
            points = frame.points(frame.item(other.origin))
            if (
                abs(points[1] - vertex) < LOOSE_PAGE_TOLERANCE
                and angular_overlap(_span(drawable, frame), _span(other, frame)) > OVERLAP_TOLERANCE
            ):
                limits.append(other.plan.radius)
    return min(limits)


def _beside_stroke(
    drawable: Drawable, frame: PageFrame, fractions: list[float], anchored: list[Anchor], half: complex, size: float
) -> tuple[Points, Reals]:
    """The offsets and costs of places on both sides of each anchor.

    A length is written at its middle, a line's name near an end, a curve's wherever there is room.
    """
    kind, plan, along = drawable.kind, drawable.plan, np.array(fractions)
    places, headings = np.array(anchored).T
    if kind in _MEASURED:
        # Off its middle, the text of a diameter would be read as that of a radius.
        along_costs = (60 if plan.brace or kind == "diameter" else 14) * abs(along - fractions[len(fractions) // 2])
    elif kind in ("line", "ray"):
        along_costs = 5 * np.minimum(along + 0.05 + (kind == "ray"), 1 - along)
    else:
        along_costs = 8 * abs(along - 0.5) * (kind == "arc")
        along_costs += 0.5 * abs(np.angle((places - places.mean()) / (1 - 1j))) / pi
    ticks = plan.clearance or (plan.radius / 2 if plan.count else 0)
    distances = (abs(headings.imag) * half.real + abs(headings.real) * half.imag + ticks)[:, None] + size * _STANDOFFS
    side_costs = _SIDE_COSTS + 0.8 * (_NORMALS.imag > 0) if kind == "circle" else _SIDE_COSTS
    if plan.aside:
        side_costs = side_costs + (40 if plan.brace else 6) * (_NORMALS.imag * plan.aside < 0)
    costs = along_costs[:, None] + side_costs
    if kind == "curve" and half.real > 3 * size:
        # A long text, such as an equation, is not to widen the page.
        across = (places[:, None] + headings[:, None] * _NORMALS * distances).real - frame.window.centre.real
        costs += 1.5 * (abs(across) + half.real - frame.window.width / 2).clip(0) / size
    return (_NORMALS * distances + 1j * plan.aside).ravel(), costs.ravel()
