"""Label placement: the costs of all candidate places, one assignment for all labels, then leaders and halos."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np
from msgspec.structs import replace

from pipeline.scene.anchors import anchors
from pipeline.scene.captions import label_requests
from pipeline.scene.label_assignment import FORBIDDEN, Candidates, assign_places
from pipeline.scene.label_candidates import LabelRequest
from pipeline.scene.label_costs import LabelCostField
from pipeline.scene.leaders import OccupiedSpace
from pipeline.scene.outer_texts import anchored_near, is_outer, outer_centre
from pipeline.scene.page_frame import PageFrame
from pipeline.scene.path import inside_path
from pipeline.scene.scene import Drawable, Origin, PlacedLabel
from pipeline.scene.theme import Theme

# A label goes to the end of a leader rather than stay in a place that costs more than this.
_LEADER_ABOVE = 32.0
# In type sizes. Any nearer, a −1 that steps aside reads as −10 with the 0 beside it.
_NUMBER_GAP = 0.5
# In halves of its width or height: how far a number may step aside.
_NUMBER_STEPS = np.array([0, 0.7, -0.7, 1.3, -1.3])
# In type sizes. More ink than this under a label is a stroke through it, and that much would cost over `_CLEAR_BELOW`.
_CROSSING_INK, _CLEAR_BELOW = 0.12, 6.0


def place_labels(
    frames: Sequence[PageFrame], inked: Sequence[Sequence[Drawable]], theme: Theme, numbers: Sequence[PlacedLabel]
) -> list[PlacedLabel]:
    """The labels of a scene, each in its place.

    In the first frame no label overlaps another or covers a point; the other frames are kept clear if they can be.
    `numbers` are those on the axes. They stay by their ticks, or are left out.
    """
    requests = label_requests(frames, inked, theme)
    wanted: list[LabelRequest] = []
    outer: list[LabelRequest] = []
    for request in requests:
        (outer if is_outer(request) else wanted).append(request)
    cost_fields = [LabelCostField(frame, drawables, theme) for frame, drawables in zip(frames, inked, strict=True)]
    options = _candidates(wanted, cost_fields, numbers) if wanted else []
    choices = assign_places(options, 0.4 * theme.font_size)
    occupied = OccupiedSpace(cost_fields[0])
    placed: dict[int, PlacedLabel] = {}
    clear = 0
    for k, (request, option, choice) in enumerate(zip(wanted, options, choices, strict=True)):
        if choice is not None and (cost := option.costs.item(choice)) < _cost_limit(request):
            label = _anchored(request, choice)
            if request.leaders is not None and request.leaders[choice]:
                label = replace(label, leader=True, inset=_inset(request))
            elif request.drawable.kind == "point" and request.drawable.name:
                label = replace(
                    label, leader=cost_fields[request.first_frame].needs_leader(label, request.gaps.item(choice))
                )
            placed[k] = label
            occupied.add(label)
            clear += cost < _CLEAR_BELOW and len(frames) == 1
    for k, request in enumerate(wanted):
        if k not in placed:
            label = _anchored(request, int(request.costs.argmin()))
            inset = _inset(request)
            centre = occupied.free_place(label.anchor + inset * label.heading, request.label.half)
            placed[k] = replace(label, offset=(centre - label.anchor) / label.heading, leader=True, inset=inset)
            occupied.add(placed[k])
    labels = [placed[k] for k in range(len(wanted))]
    for request in sorted(outer, key=lambda request: request.drawable.kind == "note"):
        centre = outer_centre(request, cost_fields, occupied, labels)
        labels.append(anchored_near(request.label, request.drawable, frames[request.first_frame], centre))
        occupied.add(labels[-1])
    labels = _with_call_outs(labels, requests, cost_fields[0])
    labels += _placed_numbers(numbers, cost_fields[0], occupied)
    return _with_halos(labels, clear, cost_fields[0])


def _placed_numbers(
    numbers: Sequence[PlacedLabel], cost_field: LabelCostField, occupied: OccupiedSpace
) -> Iterator[PlacedLabel]:
    """The numbers on the axes that have room. Where a stroke runs through one, it steps aside along its axis."""
    for number in numbers:
        is_level = abs(number.offset.imag) > abs(number.offset.real)
        aside = (number.half.real if is_level else 1j * number.half.imag) * _NUMBER_STEPS
        spots = number.centre + aside
        is_clear = cost_field.ink.within(spots, number.half) <= _CROSSING_INK * cost_field.size
        is_free = occupied.clearance(spots, number.half) > 0.1 * number.size
        if is_level and not is_clear[0]:
            others = np.array([(n.centre, n.half) for n in numbers if n is not number], complex).reshape(-1, 2)
            steps = spots[1:, None] - others[:, 0]
            reach = number.half + others[:, 1] + _NUMBER_GAP * number.size
            is_free[1:] &= ~((abs(steps.real) < reach.real) & (abs(steps.imag) < reach.imag)).any(axis=1)
        if is_free[0] or (is_free & is_clear).any():
            label = replace(number, offset=number.offset + complex(aside[(is_free & is_clear).argmax()]))
            occupied.add(label)
            yield label


def _with_halos(labels: list[PlacedLabel], clear: int, cost_field: LabelCostField) -> list[PlacedLabel]:
    """The labels, with a halo on each that is on hatching or has a stroke through it. `clear` of them have none."""
    hatched = [drawable for drawable in cost_field.drawables.values() if drawable.plan.hatch]
    if clear == len(labels) and not hatched:
        return labels
    centres, halves = np.array([[label.centre for label in labels], [label.half for label in labels]], complex)
    crossed = cost_field.ink.within(centres, halves) > _CROSSING_INK * cost_field.size
    for drawable in hatched:
        crossed |= inside_path(centres, drawable.ink.guide)
    return [replace(label, halo=True) if halo else label for label, halo in zip(labels, crossed.tolist(), strict=True)]


def _cost_limit(request: LabelRequest) -> float:
    return np.inf if request.caption.side else _LEADER_ABOVE


def _inset(request: LabelRequest) -> float:
    """How far from the anchor a leader starts: that of an angle starts within its arc."""
    return max(0.75 * request.drawable.plan.radius, 0.8 * request.label.size) if request.drawable.kind == "angle" else 0


def _with_call_outs(
    labels: list[PlacedLabel], requests: Sequence[LabelRequest], cost_field: LabelCostField
) -> list[PlacedLabel]:
    """The labels, with each call-out held by what it points to."""
    targets = {request.label.origin: request.caption.points_to for request in requests if request.caption.points_to}
    if not targets:
        return labels
    frame = cost_field.frame
    origins = {shape.caption.name: Origin("shape", n) for n, shape in enumerate(frame.sketch.shapes) if shape.caption}
    return [
        replace(anchored_near(label, cost_field.drawables[origins[target]], frame, label.centre), leader=True)
        if (target := targets.get(label.origin))
        else label
        for label in labels
    ]


def _anchored(request: LabelRequest, choice: int) -> PlacedLabel:
    k = choice * len(request.fractions) // len(request.offsets)
    (anchor, heading), along = request.anchors[k], request.fractions[k]
    return replace(request.label, anchor=anchor, heading=heading, offset=request.offsets.item(choice), along=along)


def _candidates(
    wanted: Sequence[LabelRequest], cost_fields: Sequence[LabelCostField], numbers: Sequence[PlacedLabel]
) -> list[Candidates]:
    """Each request's places, with their costs averaged over the frames."""
    sizes = [len(request.offsets) for request in wanted]
    shares = [len(each.offsets) // len(each.fractions) for each in wanted for _ in each.fractions]
    offsets = np.concatenate([request.offsets for request in wanted])
    halves = np.array([request.label.half for request in wanted]).repeat(sizes)
    prefers_outside = np.array(list(map(_prefers_outside, wanted))).repeat(sizes)
    frame_centres, frame_costs, weights = [], [], []
    for number, field in enumerate(cost_fields):
        found = [
            each.anchors
            if each.first_frame == number
            else anchors(field.drawables[each.drawable.origin], field.frame, each.fractions)
            for each in wanted
        ]
        pairs = [
            pair for each, own in zip(wanted, found, strict=True) for pair in own or [(0, 1)] * len(each.fractions)
        ]
        anchored_at, headings = np.array(pairs, complex).T.repeat(shares, axis=1)
        centres = anchored_at + offsets * headings
        costs = field.ink_cost(centres, halves) + prefers_outside * field.inward_cost(anchored_at, centres)
        ambiguity_cost = field.ambiguity_cost(wanted, anchored_at, centres, halves)
        frame_centres.append(centres)
        frame_costs.append(costs + (np.minimum(ambiguity_cost, 12) if number else ambiguity_cost))
        weights.append([(1 if number else 2) * bool(own) for own in found])
    centres, costs = frame_centres[0], frame_costs[0]
    if len(cost_fields) > 1:
        centres = np.choose(np.repeat([request.first_frame for request in wanted], sizes), frame_centres)
        shown = np.repeat(weights, sizes, axis=1)
        total = (shown * frame_costs).sum(axis=0)
        costs = np.where(total > FORBIDDEN, FORBIDDEN, total / shown.sum(axis=0))
    costs = np.minimum(costs, FORBIDDEN)
    for fixed in numbers:
        apart = centres - fixed.centre
        reach = halves + fixed.half + 0.15 * fixed.size * (1 + 1j)
        costs += 4 * ((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag))
    costs = (costs + np.concatenate([request.costs for request in wanted])).round(5)
    return [
        Candidates(centres[start:end], costs[start:end], each.label.half)
        for each, (start, end) in zip(wanted, pairwise([0, *accumulate(sizes)]), strict=True)
    ]


def _prefers_outside(request: LabelRequest) -> bool:
    is_inner = request.drawable.kind in ("angle", "right_angle", "polygon", "region", "composite")
    return not is_inner and request.caption.side != "inside"
