"""Keeps a row of separate solids level on the page, in a view from the side."""

from collections.abc import Sequence
from math import cos, tan

import numpy as np

from pipeline.model.sketch import Marking
from pipeline.model.space.sketch import SpatialShape, SpatialSketch
from pipeline.projection.plan import ViewPlan
from pipeline.projection.wireframes import SOLID_KINDS, UNBOUNDED_KINDS, Wireframe
from pipeline.support.intervals import merged

# Which threes of the values of a kind are points. Of any other, all are.
_POINTS = dict.fromkeys(("circle", "sphere", "radius", "diameter"), range(1))
_POINTS |= dict.fromkeys(("cylinder", "cone", "frustum"), range(2))
# From further aside than this cosine, a row is seen end on.
_LEAST_COSINE = 0.7


def row_offsets(
    sketch: SpatialSketch[float], wireframes: Sequence[Wireframe], plan: ViewPlan
) -> dict[int, tuple[float, ...]]:
    """What to add to the values of the shapes, and then of the markings, by their numbers.

    The row runs along x, and each solid is moved along y with all that is on it. Nothing is moved in a figure with
    coordinates or named points, whose places mean something.
    """
    is_placed = any(s.kind in UNBOUNDED_KINDS or (s.kind == "point" and s.name) for s in sketch.shapes)
    if is_placed or sketch.has_coordinates or plan.camera.shear or cos(plan.camera.azimuth) < _LEAST_COSINE:
        return {}
    reaches = [each.reach for s, each in zip(sketch.shapes, wireframes, strict=True) if s.kind in SOLID_KINDS]
    points = np.concatenate([np.zeros((0, 3)), *reaches])
    spans = merged((each.reach[:, 0].min(), each.reach[:, 0].max()) for each in wireframes if len(each.reach))
    groups = [group for low, high in spans if len(group := points[(points[:, 0] >= low) & (points[:, 0] <= high)])]
    if len(groups) < 2:
        return {}
    middles = np.array([(group.min(axis=0) + group.max(axis=0)) / 2 for group in groups]) - plan.camera.centre
    moves = (middles[:, 0] * tan(plan.camera.azimuth) - middles[:, 1]) * plan.size
    offsets = {}
    items: list[SpatialShape[float] | Marking[float]] = [*sketch.shapes, *sketch.markings]
    for number, item in enumerate(items):
        if item.values and item.kind != "net":
            kind = getattr(item, "solid_kind", None) or item.kind
            first, x = 2 * (item.kind == "section"), item.values[6 * (item.kind == "section")] / plan.size
            own = [0] * bool(first) + [first + k for k in _POINTS.get(kind, range(len(item.values) // 3 - first))]
            nearest = np.argmin([max(group[:, 0].min() - x, x - group[:, 0].max()) for group in groups])
            offset = np.zeros(len(item.values))
            offset[3 * np.array(own) + 1] = moves[nearest]
            offsets[number] = tuple(offset.tolist())
    return offsets
