"""The texts that stand outside the figure, and are placed after all others: captions of shapes, notes, call-outs."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pipeline.scene.anchors import anchors, area_of
from pipeline.scene.geometry import ZERO_LENGTH, Box, Points, direction_of, unit
from pipeline.scene.label_candidates import COMPASS, LabelRequest, clear_of
from pipeline.scene.label_costs import LabelCostField
from pipeline.scene.leaders import OccupiedSpace
from pipeline.scene.page_frame import PageFrame
from pipeline.scene.path import flatten
from pipeline.scene.scene import Drawable, PlacedLabel

# In units of the type size: the gap between a shape and its caption, the lengths that a leader may have, and the
# height of a tall letter or a bracket.
_GAP = 0.55
_LEADERS = np.array([1.8, 2.6, 3.6, 5, 7, 9.5, 13])
_TALLEST = 0.76
_STEPS = np.arange(48) / 4


def is_outer(request: LabelRequest) -> bool:
    caption, kind = request.caption, request.drawable.kind
    has_inside = kind in ("polygon", "region", "composite", "circle", "note")
    return caption.points_to == caption.name or (has_inside and bool(direction_of(caption.side)))


def outer_centre(
    request: LabelRequest,
    cost_fields: Sequence[LabelCostField],
    occupied: OccupiedSpace,
    labels: Sequence[PlacedLabel],
) -> complex:
    """Where the text goes, clear of the `labels` that are placed."""
    field = cost_fields[request.first_frame]
    if request.caption.points_to == request.caption.name:
        return _called_out(request, field, occupied)
    size, half, way = field.size, request.label.half, unit(direction_of(request.caption.side))
    is_symbol = request.caption.text.startswith("$") and half.real < 0.6 * size
    is_name = is_symbol and request.caption.name == request.drawable.name
    if request.drawable.kind == "note":
        inks = (drawable.ink for each in cost_fields for drawable in each.drawables.values())
        outline = [point for ink in inks for run in flatten(ink.stroke + ink.area + ink.solid) for point in run]
        # In the other frames of a motion the labels are elsewhere.
        outline = list(Box.around(outline or [field.frame.window.centre]).grown(size * (len(cost_fields) > 1)).corners)
        near = labels
    else:
        outline = [point for run in flatten(area_of(request.drawable, field.frame)) for point in run]
        within = Box.around(outline).grown(1)
        near = [label for label in labels if within.contains(label.anchor) and not label.leader]
    box = Box.around(outline)
    if way.real and way.imag and request.drawable.kind == "note":
        upright = 1j * np.sign(way.imag)
        level = max((corner / upright).real for corner in Box.union([box, *(each.box for each in near)]).corners)
        start, way = box.centre.real + np.sign(way.real) * max(box.half.real - half.real, 0) + upright * level, upright
    elif way.real and way.imag:
        start = max(outline, key=lambda point: round((point / way).real, 3))
    else:
        # A caption stands beyond the labels of its shape. A name is to stay close.
        corners = [corner for label in near for corner in label.box.corners if not is_name]
        start = box.centre + way * max(((point - box.centre) / way).real for point in [*box.corners, *corners])
    centres = start + clear_of(np.array([way]), half, size * _GAP * (0.5 if is_name else 1))
    if way == 1j and not is_name:
        # Captions in a row share a baseline, whatever the height of their letters.
        centres += 1j * max(_TALLEST * request.label.size - half.imag - request.label.glyphs[0].at.imag, 0)
    centres = centres + way * size * _STEPS
    is_free = occupied.clearance(centres, half) > 0.25 * size
    if not is_free.any():
        return occupied.free_place(complex(centres[-1]), half)
    is_by_ink = field.ink.within(centres, half + 0.15 * size * (1 + 1j)) > 0
    costs = is_by_ink * field.ink_cost(centres, half) + 2 * _STEPS
    return complex(centres[np.where(is_free, costs.round(5), np.inf).argmin()])


def anchored_near(label: PlacedLabel, drawable: Drawable, frame: PageFrame, centre: complex) -> PlacedLabel:
    """The label with this centre, held by the nearest place of the drawable."""
    fractions = _fractions(drawable)
    found = zip(fractions, anchors(drawable, frame, fractions), strict=False)
    nearest = min(found, key=lambda place: round(abs(place[1][0] - centre), 3), default=None)
    if nearest is None:
        return label
    along, (anchor, heading) = nearest
    offset = (centre - anchor) / heading
    return replace(label, origin=drawable.origin, anchor=anchor, heading=heading, offset=offset, along=along)


def _fractions(drawable: Drawable) -> list[float]:
    if drawable.kind in ("circle", "arc", "curve", "line", "ray"):
        return [(k + 0.5) / 24 for k in range(24)]
    return [0.5, 0.35, 0.65] if drawable.kind == "segment" else [0.5]


def _called_out(request: LabelRequest, field: LabelCostField, occupied: OccupiedSpace) -> complex:
    """A place outside the shapes, from which a short leader crosses little."""
    size, half = field.size, request.label.half
    places = np.array([anchor for anchor, _ in anchors(request.drawable, field.frame, _fractions(request.drawable))])
    middles = places[:: max(1, len(places) // 8)]
    offsets = clear_of(np.tile(COMPASS, len(_LEADERS)), half, size * _LEADERS.repeat(len(COMPASS)))
    centres = (middles[:, None] + offsets).ravel()
    starts = places[abs(places[:, None] - centres).round(3).argmin(axis=0)]
    ends = centres.real + (starts - centres).real.clip(-half.real, half.real)
    ends = ends + 1j * (centres.imag + (starts - centres).imag.clip(-half.imag, half.imag))
    lengths = abs(ends - starts) / size
    costs = field.ink_cost(centres, half) + 0.7 * lengths + 10 * (_LEADERS[0] - lengths).clip(0)
    costs += field.inward_cost(starts, centres) + 5 * _is_enclosed(centres, field)
    # Where other ink is near its end, a leader might point to that.
    costs += 6 * field.ink.within(starts, 0.4 * size * (1 + 1j)) / size
    on_leaders = starts + np.linspace(0.25, 0.9, 8)[:, None] * (ends - starts)
    crossed = field.ink.within(on_leaders.ravel(), 0.25 * size * (1 + 1j)).reshape(on_leaders.shape)
    costs += 0.8 * crossed.sum(axis=0) / size
    costs += 4 * (occupied.clearance(on_leaders.ravel(), 0j) < 0.1 * size).reshape(on_leaders.shape).sum(axis=0)
    # A slanting leader is not taken for a stroke of the figure.
    costs += 0.5 * abs((((ends - starts) / (lengths * size + ZERO_LENGTH)) ** 4).real + 1)
    if way := direction_of(request.caption.side):
        costs += 20 * abs(np.angle((centres - starts) / way))
    is_free = occupied.clearance(centres, half) > 0.3 * size
    if not is_free.any():
        return occupied.free_place(complex(places[0]), half)
    return complex(centres[np.where(is_free, costs.round(5), np.inf).argmin()])


def _is_enclosed(points: Points, field: LabelCostField) -> np.ndarray:
    _, circles = field.frame.circles
    in_circle = (abs(points[:, None] - circles.array) < circles.radii).any(axis=1)
    return np.asarray(in_circle | field.in_polygons(points))
