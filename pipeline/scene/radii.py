"""Which radius or diameter of a circle a mark or a text stands on."""

from cmath import phase
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, PAGE_TOLERANCE, RIM_SLACK, Box, Points, Reals, unit
from pipeline.scene.mark_classes import ClassifiedMark
from pipeline.scene.mark_index import MarkIndex
from pipeline.scene.page_frame import PageFrame, exists, subsample
from pipeline.scene.path import resample
from pipeline.scene.scene import DrawPlan, Origin, Vertex

# From the most usual to the least: level, then rising to the right, and so on round.
_HEADINGS: Points = np.exp(-2j * np.pi * np.arange(24) / 24)
# In points. Samples of a drawn circle lie this near to the true one.
_ON_CIRCLE = 0.15
_MOST_TRIED = 12


def radius_plan(
    mark: ClassifiedMark, base: DrawPlan, index: MarkIndex, frames: Sequence[PageFrame], dot_radius: float
) -> DrawPlan | None:
    """The plan for a radius or diameter: one that is drawn already, or else a new one where there is room.

    None if nothing of the circle is drawn, or its centre is off the page.
    """
    frame, (centre,) = mark.frame, mark.points
    radius, is_diameter = mark.marking.values[2] * frame.page_map.scale, mark.marking.kind == "diameter"
    if radius < PAGE_TOLERANCE or not frame.window.contains(centre):
        return None
    ink = index.stroke_ink.near(Box.about(centre, radius + 1))
    rim = ink[abs(abs(ink - centre) - radius) < _ON_CIRCLE]
    radii: Points = np.multiply(radius, _HEADINGS)
    has_rim = _count_near(rim, np.add(centre, radii), 3) >= min(5, radius)
    if not has_rim.any():
        return None
    has_dot = bool(frame.dots.near(centre, PAGE_TOLERANCE))
    points = (shape for shape in frame.sketch.shapes if shape.kind == "point" and shape.name and exists(shape))
    if not (is_diameter or has_dot or any(abs(frame.points(each)[0] - centre) < PAGE_TOLERANCE for each in points)):
        base = replace(base, centre_dot=dot_radius)
    # A text by a diameter with a dot in its middle would be read as the radius.
    if not (is_diameter and has_dot) and (end := _drawn_end(mark, radius, index, frames)):
        return replace(base, through=(end,))
    marks = resample(index.mark_ink(Box.about(centre, radius + 3 * base.radius)), 1)
    others = np.concatenate([ink[abs(abs(ink - centre) - radius) > 1], marks])
    costs = _crowding(centre, radii, others, frame.dots.array, base.radius)
    if is_diameter:
        costs, has_rim = costs + np.roll(costs, 12), has_rim & np.roll(has_rim, 12) if has_rim.sum() > 12 else has_rim
    else:
        # In line with another stroke from the centre, it would read as part of that.
        costs = costs + 0.3 * _count_near(others, centre - 2 * base.radius * _HEADINGS, 2) ** 2
    costs = costs + 1e4 * ~has_rim + 0.15 * np.arange(24) + 0.5 * (np.arange(24) % 2 + (np.arange(24) % 12 == 6))
    best = complex(_HEADINGS[costs.round(6).argmin()])
    local = (others - centre) / best
    crossings = local.real[(abs(local.imag) < 0.6) & (local.real > 2 * base.radius) & (local.real < radius)]
    if len(crossings) and not is_diameter:
        # Its text goes beyond the inner circles, and its head shows which one it belongs to.
        base = replace(base, along=round(min(0.5 + float(crossings.max()) / radius / 2, 0.85), 2))
    has_heads = is_diameter or mark.marking.form == "dimension" or bool(len(crossings))
    return replace(base, heading=phase(best), arrow=base.radius * has_heads, tail=is_diameter)


def _drawn_end(mark: ClassifiedMark, radius: float, index: MarkIndex, frames: Sequence[PageFrame]) -> Vertex | None:
    """The end of a radius or diameter that is drawn, and that has no text yet and no point in between."""
    frame, (centre,) = mark.frame, mark.points
    names, places = frame.vertices
    start = -radius if mark.marking.kind == "diameter" else 0
    for number in (abs(abs(places.array - centre) - radius) < LOOSE_PAGE_TOLERANCE).nonzero()[0][:_MOST_TRIED].tolist():
        end, heading = places.points[number], unit(places.points[number] - centre)
        stretches = index.drawn_along(centre, heading, frame)
        is_drawn = any(low < start + 0.1 and high > radius - 0.1 for low, high in stretches)
        ends = centre + start * heading, end
        is_free = not frame.has_point_between(*ends) and not index.written_over(*ends)
        if is_drawn and is_free and all(_stays_on(each, mark.number, names[number]) for each in subsample(frames, 4)):
            return names[int(number)]
    return None


def _stays_on(frame: PageFrame, number: int, vertex: Vertex) -> bool:
    circle = frame.item(Origin("marking", number))
    miss = abs(frame.at(vertex) - frame.points(circle)[0]) - circle.values[2] * frame.page_map.scale
    return not abs(miss) > LOOSE_PAGE_TOLERANCE


def _crowding(centre: complex, radii: Points, ink: Points, dots: Points, size: float) -> np.ndarray:
    """For each radius, how much lies along it and where its text will stand."""
    along = (centre + radii[:, None] * np.linspace(0.3, 1, 6)).ravel()
    costs = 0.08 * _count_near(ink, along, 1.5 * size) + 3 * _count_near(dots, along, 1.5 * size)
    return np.asarray(costs.reshape(len(radii), -1).sum(axis=1) + 0.05 * _count_near(ink, centre + radii / 2, 3 * size))


def _count_near(points: Points, centres: Points, radius: float) -> Reals:
    """For each centre, how many of the points are in the disc about it."""
    if len(points) > len(centres):
        points = points[abs(points - centres[0]) < abs(centres - centres[0]).max() + radius + 1]
    return np.asarray(np.add.reduce(abs(points[:, None] - centres) < radius + RIM_SLACK, dtype=float))
