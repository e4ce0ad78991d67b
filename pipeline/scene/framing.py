"""Which part of the plane a figure shows. Nothing here depends on the spec's units."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from statistics import median

import numpy as np
from msgspec import Struct

from pipeline.model.panels import Range
from pipeline.model.sketch import Shape, Sketch
from pipeline.scene.composite_ink import UNMOVED, composite_ink
from pipeline.scene.cut_circles import HUGE_RATIO, with_circles
from pipeline.scene.geometry import Box, as_points, dot, line_intersection, unit
from pipeline.scene.page_frame import exists, subsample
from pipeline.scene.path import bounds
from pipeline.scene.shape_ink import arc_through

# A frame this many times the size of the usual one has a point on its way to infinity.
_OUTLIER_RATIO = 4.0
# A box this small against its distance from the origin is one point and rounding error.
_POINTLIKE = 1e-13
# A point this near to a line, against the length that defines the line, is on it.
_ON_LINE = 1e-9


class Framing(Struct, frozen=True):
    """The part of the plane that a figure needs, over all its frames.

    `content` holds all that must be seen. `clipped` are the circles too large for it. `frames` are the first and enough
    others to reach every side of the content; `between` are the rest that it holds.
    """

    content: Box
    clipped: frozenset[int]
    frames: tuple[Sketch[float], ...]
    between: tuple[Sketch[float], ...] = ()


def framing_of(frames: Sequence[Sketch[float]], across: Range | None = None) -> Framing:
    """The framing that holds all the frames, except those in which a point runs off towards infinity.

    Graphs are shown for the x that are `across`, if that is given.
    """
    # Looking for a curve's features is slow, so it is done in a few frames only.
    searched = subsample(range(len(frames)), 5)
    contents = [_content_box(sketch, across, with_curves=number in searched) for number, sketch in enumerate(frames)]
    sizes = [box.diagonal for number, (box, _) in enumerate(contents) if box and number in searched]
    limit = _OUTLIER_RATIO * median(sizes) if any(sizes) else np.inf
    kept = {n: box for n, (box, _) in enumerate(contents) if box and (n == 0 or box.diagonal <= limit)}
    if not kept:
        return Framing(Box(-1, -1, 1, 1), frozenset(), (frames[0],))
    content = Box.union(kept.values())
    if content.extent <= _POINTLIKE * abs(content.centre):
        content = content.grown(abs(content.centre) or 1)
    clipped = frozenset().union(*(circles for _, circles in contents))
    if len(frames) == 1:
        return Framing(content, clipped, (frames[0],))
    outermost = [pick(kept, key=lambda n: kept[n][side]) for side, pick in enumerate((min, min, max, max))]
    held = sorted({0, *outermost, *subsample(list(kept), 12)})
    return Framing(content, clipped, tuple(frames[n] for n in held), tuple(frames[n] for n in kept if n not in held))


def bounded_box(framing: Framing) -> Box | None:
    """The box of all that has ends of its own, and so cannot be cut off at a window."""
    places: list[complex] = []
    for sketch in framing.frames:
        for number, shape in enumerate(sketch.shapes):
            if shape.kind == "circle" and exists(shape) and number not in framing.clipped:
                places += Box.about(as_points(shape.values)[0], shape.values[2]).corners
            elif not shape.locus and _is_framed(shape, ()):
                places += _extreme_points(shape)
    return Box.around(places) if places else None


def _content_box(sketch: Sketch[float], across: Range | None, *, with_curves: bool) -> tuple[Box | None, set[int]]:
    """The box that one frame needs, and the circles that are too large for it."""
    lines = [s for s in sketch.shapes if s.kind in ("line", "ray") and not s.hidden]
    shapes = {number: shape for number, shape in enumerate(sketch.shapes) if _is_framed(shape, lines)}
    places = [p for shape in shapes.values() for p in _extreme_points(shape)]
    places += [as_points(m.values)[1] for m in sketch.markings if m.kind == "angle" and exists(m)]
    box = Box.around(places) if places else None
    box, clipped = with_circles(box, shapes, places)
    substantial = len(set(places)) > 2 or any(shape.kind == "circle" for shape in shapes.values())

    if with_curves and (plotted := [shape for shape in shapes.values() if shape.plot]):
        from pipeline.scene.plots import with_plots

        box = with_plots(box, plotted, across)
    near = box
    for shape in shapes.values() if with_curves else ():
        if shape.plot:
            continue
        if shape.kind == "region":
            box = _union(box, _region_box(shape, near))
        elif shape.kind == "curve" and not shape.locus:
            from pipeline.scene.features import crosses_edge, feature_box
            from pipeline.scene.implicit import polynomials

            curve = polynomials(shape)[0]
            features = feature_box(curve, near)
            if features is None:
                continue
            huge = near and substantial and features.diagonal > 2 * HUGE_RATIO * near.diagonal > 0
            if near and huge and crosses_edge(curve, nearby := near.grown(0.4 * near.extent)):
                features = nearby
            box = _union(box, features)
    return _with_lines(box, list(shapes.values()), sketch), clipped


def _is_framed(shape: Shape[float], lines: Sequence[Shape[float]]) -> bool:
    """Whether the page must hold it. A hidden point counts only where a line or ray is drawn through it."""
    if not shape.hidden or shape.caption or not exists(shape):
        return exists(shape)
    point = as_points(shape.values)[0]
    ends = (as_points(line.values) for line in lines if exists(line))
    return shape.kind == "point" and any(abs(((point - a) / (b - a)).imag) < _ON_LINE for a, b in ends)


def _extreme_points(shape: Shape[float]) -> Sequence[complex]:
    if shape.trace:
        return shape.trace.landmarks
    if shape.projected:
        return as_points(shape.values)
    if shape.kind == "arc":
        return bounds(arc_through(*as_points(shape.values))).corners
    if shape.kind == "composite":
        area = composite_ink(shape, UNMOVED).area
        return UNMOVED.box_to_world(bounds(area)).corners if area else ()
    if shape.kind == "ray":
        return as_points(shape.values)[:1]
    return as_points(shape.values) if shape.kind in ("point", "segment", "polygon") else ()


def _with_lines(box: Box | None, shapes: Sequence[Shape[float]], sketch: Sketch[float]) -> Box | None:
    """The box, widened to show a piece of each line and ray, and the corners of right angles."""
    lines = [(shape, as_points(shape.values)) for shape in shapes if shape.kind in ("line", "ray")]
    if box is None and any(panel.axes for panel in sketch.panels):
        box = _intercepts_box([ends for _, ends in lines])
    if lines and box and not box.extent:
        # A lone point stays in the middle, with the lines' nearest parts around it.
        centre = box.centre
        feet = Box.around([centre, *(a + unit(b - a) * dot(centre - a, unit(b - a)) for _, (a, b) in lines)])
        length = max(abs(b - a) for _, (a, b) in lines)
        box = feet.squared(1) if feet.extent > _ON_LINE * length else box.grown(length / 2)
    elif lines and box is None:
        box = Box.around(p for _, ends in lines for p in ends)
    if box is None:
        return None
    wanted = []
    for shape, (a, b) in lines:
        heading = unit(b - a)
        if shape.kind == "ray":
            wanted.append(a + 0.25 * box.extent * heading)
        elif not shape.implied and not box.grown(0.02 * box.extent).chord(a, heading):
            wanted.append(a + heading * dot(box.centre - a, heading))
    for marking in sketch.markings:
        corner = (
            line_intersection(*as_points(marking.values))
            if marking.kind == "right_angle" and exists(marking) and not marking.incidental
            else None
        )
        if corner is not None and box.grown(box.extent / 2).contains(corner):
            wanted.append(corner)
    return Box.around([*box.corners, *wanted])


def _intercepts_box(lines: Sequence[Sequence[complex]]) -> Box | None:
    """The box of the origin and of where the lines cross the axes; None if that is the origin alone."""
    places = [p for a, b in lines for axis in (1, 1j) if (p := line_intersection(a, b, 0j, axis)) is not None]
    return Box.around([0j, *places]) if any(abs(place) > _ON_LINE for place in places) else None


def _region_box(shape: Shape[float], near: Box | None) -> Box | None:
    """All of a bounded region; of an unbounded one, the features of its edge."""
    from pipeline.scene.features import box_of_cells, feature_box, intersections
    from pipeline.scene.implicit import depth_in_region, polynomials

    parts = polynomials(shape)
    boxes = [box for part in parts if (box := feature_box(part, near))]
    if not boxes or shape.formula is None:
        return None
    box = Box.union(boxes)
    origin = box.centre
    size = box.extent or (near.extent if near else 0) or abs(box.centre) or 1
    local = [part.rescaled_about(origin, size) for part in parts]
    corners = [p for f, g in combinations(local, 2) for p in intersections(f, g)]
    search = Box.around([*corners, *((p - origin) / size for p in box.corners)])
    search = search.squared(0.8).grown(0.3 * search.extent or 1)
    xs = np.linspace(search.xmin, search.xmax, 300)
    ys = np.linspace(search.ymin, search.ymax, 300)
    search = box_of_cells(depth_in_region(shape.formula, local, xs, ys) > 0, xs, ys) or search
    return Box.around(origin + size * corner for corner in search.corners)


def _union(box: Box | None, other: Box | None) -> Box | None:
    return Box.union((box, other)) if box and other else box or other
