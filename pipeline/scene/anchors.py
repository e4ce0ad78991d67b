"""Where a label is anchored to its object. See `PlacedLabel` for the rule."""

from cmath import rect

import numpy as np

from pipeline.model.sketch import Marking
from pipeline.scene.geometry import cross, line_intersection, unit
from pipeline.scene.mark_ink import marked_span, radius_ends
from pipeline.scene.page_frame import PageFrame, exists
from pipeline.scene.path import Path, bounds, inside_path, polygon, resample
from pipeline.scene.scene import Drawable, DrawPlan
from pipeline.scene.shape_ink import edges

# A place on an object, and the way that it runs there.
Anchor = tuple[complex, complex]


def anchors(drawable: Drawable, frame: PageFrame, fractions: list[float]) -> list[Anchor]:
    """An anchor and heading for each value of `along`, or none at all if the object is not there to be labelled."""
    item = frame.item(drawable.origin)
    if not exists(item):
        return []
    if drawable.kind == "point":
        return [(frame.points(item)[0], 1 + 0j)] * len(fractions)
    if rim := rim_of(drawable, frame):
        return _along(rim, fractions)
    if drawable.kind in ("circle", "arc", "curve", "region", "composite"):
        return [(_middle(area), 1 + 0j)] * len(fractions) if (area := area_of(drawable, frame)) else []
    points = frame.points(item)
    if isinstance(item, Marking) and item.kind in ("radius", "diameter"):
        points = radius_ends(item, drawable.plan, frame)
    if isinstance(item, Marking) and item.foreshortening and drawable.plan.aside:
        # Slanting extension lines carry a dimension line along.
        _, along, across = item.foreshortening
        points = [point + drawable.plan.aside * (1j * along - across).conjugate() for point in points]
    if drawable.kind in ("ray", "line"):
        ends = edges(frame.sketch.shapes[drawable.origin.number], drawable.plan, frame)
        return [anchor for a, b in ends for anchor in _between(a, b, fractions)]
    if drawable.kind in ("segment", "length", "parallel", "radius", "diameter"):
        return _between(points[0], points[1], fractions)
    if isinstance(item, Marking) and item.kind == "angle":
        start, sweep = marked_span(item, points, drawable.plan.signs[0])
        return [(points[1], rect(1, start + sweep / 2))] * len(fractions)
    if drawable.kind == "right_angle":
        return _corner(points, drawable.plan) * len(fractions)
    middle = sum(points) / len(points) if points else frame.window.centre
    if drawable.kind == "north":
        middle -= 1j * drawable.plan.radius
    elif drawable.kind == "polygon" and not _is_convex(points):
        middle = _middle(polygon(*points))
    return [(middle, 1 + 0j)] * len(fractions)


def rim_of(drawable: Drawable, frame: PageFrame) -> Path:
    """The curved stroke that the drawable's label stands beside; empty if there is none."""
    if drawable.kind not in ("circle", "arc", "curve") or frame.sketch.shapes[drawable.origin.number].shaded:
        return ()
    return drawable.ink.stroke or drawable.ink.guide


def area_of(drawable: Drawable, frame: PageFrame) -> Path:
    """The outline of a shape's inside, whether or not that is filled."""
    if drawable.kind == "polygon":
        return polygon(*frame.points(frame.item(drawable.origin)))
    return drawable.ink.area or drawable.ink.guide or drawable.ink.stroke


def _is_convex(ring: list[complex]) -> bool:
    return len({cross(ring[k - 1] - ring[k - 2], ring[k] - ring[k - 1]) > 0 for k in range(len(ring))}) == 1


def _corner(points: list[complex], plan: DrawPlan) -> list[Anchor]:
    corner = line_intersection(*points)
    between = plan.signs[0] * unit(points[1] - points[0]) + plan.signs[1] * unit(points[3] - points[2])
    return [] if corner is None else [(corner, unit(between))]


def _between(a: complex, b: complex, fractions: list[float]) -> list[Anchor]:
    heading = unit(b - a)
    return [(a + t * (b - a), heading) for t in fractions]


def _along(path: Path, fractions: list[float]) -> list[Anchor]:
    points = resample(path, 0.5)
    if len(points) < 2:
        return [(complex(points[0]), 1 + 0j)] * len(fractions)
    steps = [int(t * (len(points) - 2)) for t in fractions]
    return [(complex(points[k]), unit(complex(points[k + 1] - points[k]))) for k in steps]


def _middle(area: Path) -> complex:
    """The point of a coarse grid that is deep inside the area."""
    box = bounds(area)
    rim = resample(area, 4)
    grid = np.add.outer(np.linspace(box.xmin, box.xmax, 21), 1j * np.linspace(box.ymin, box.ymax, 21)).ravel()
    within = inside_path(grid, area)
    depths = within * abs(grid[:, None] - rim).min(axis=1)
    # Along a strip many are about as deep.
    deep = grid[depths > 0.9 * depths.max()] if depths.any() else grid
    return complex(deep[abs(deep - deep.mean()).round(4).argmin()])
