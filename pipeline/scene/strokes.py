"""Decisions about shapes: their pens, how far lines run, and which stroke is drawn where two coincide."""

from __future__ import annotations

from cmath import isfinite
from collections import defaultdict
from collections.abc import Sequence
from math import inf
from operator import itemgetter

from msgspec import Struct
from msgspec.structs import astuple, replace

from pipeline.model.sketch import Shape
from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, PAGE_TOLERANCE, dot, grid_key, sides, unit
from pipeline.scene.page_frame import PageFrame, exists, frames_showing, subsample
from pipeline.scene.scene import Drawable, DrawPlan, Origin, Pen, Vertex
from pipeline.scene.spatial import PointSet
from pipeline.scene.stroke_overlaps import STRAIGHT, Rank, covering_shapes, erasing_shapes
from pipeline.scene.theme import Theme
from pipeline.scene.vertices import plain_vertices

# Of more points on a line, only the outermost are kept.
_MOST_THROUGH = 64
# The share of its width that a stroke keeps behind a solid.
_BEHIND = 0.7
_ROLES = ("helper", "given", "claim")
# How far a tangent goes past its contact, in font sizes. Any less, and it reads as a hook on the circle.
_TANGENT_RUN = 3.2


class _Reach(Struct, frozen=True):
    """The points that a line runs between, and the circles that it touches at or beyond the outermost.

    It `starts_bare` at a right angle or a contact where there is no dot.
    """

    through: tuple[Vertex, ...] = ()
    touches: tuple[int, ...] = ()
    starts_bare: bool = False


def plan_shapes(frames: Sequence[PageFrame], theme: Theme, clipped: frozenset[int]) -> list[Drawable]:
    """One drawable for each shape, in painting order, as yet without ink."""
    shapes = frames[0].sketch.shapes
    reaches = {
        number: _reach(number, subsample(seen, 4), 0 if shape.implied else 1.5 * theme.font_size)
        for number, shape in enumerate(shapes)
        if shape.kind in ("line", "ray")
        and not shape.projected
        and (seen := frames_showing(frames, Origin("shape", number)))
    }
    ranks = [
        _rank(shape, number, reaches.get(number, _Reach()).through, frames[0]) for number, shape in enumerate(shapes)
    ]
    covering = covering_shapes(subsample(frames, 4), ranks)
    erasing = erasing_shapes(frames[0])
    undotted = set() if theme.vertex_dots else plain_vertices(subsample(frames, 4))
    drawables = []
    # A named point's dot goes over a nameless one in the same place.
    layers = [len(_ROLES) if s.kind == "point" and not s.implied else _ROLES.index(s.role) for s in shapes]
    for _, _, number in sorted(zip(layers, ranks, range(len(shapes)), strict=True)):
        shape = shapes[number]
        origin = Origin("shape", number)
        pen = _pen(shape, theme)
        words = shape.style.words
        plan = DrawPlan(
            covered_by=covering.get(number, ()), erased_by=erasing.get(number, ()), clipped=number in clipped
        )
        if shape.kind == "point":
            plan = DrawPlan(radius=0 if shape.hidden or number in undotted else _dot_radius(words, theme))
        elif "hatched" in words and shape.shaded:
            plan = replace(plan, hatch=0.8 * theme.mark_size)
        elif "arrow" in words or "arrows" in words:
            is_open = "arrows" in words or shape.kind in ("line", "curve")
            plan = replace(plan, arrow=0.7 * theme.mark_size + 3 * pen.width, tail=is_open)
        if shape.locus or shape.plot:
            plan = replace(plan, radius=1.15 * theme.point_radius)
        if number in reaches:
            through, touches, starts_bare = astuple(reaches[number])
            # A line that stopped dead at a bare crossing would not be seen to cross.
            runs_on = not shape.implied or (starts_bare and not touches)
            run = _TANGENT_RUN * theme.font_size
            plan = replace(plan, through=through, overshoot=1.5 * theme.font_size * runs_on, touches=touches, run=run)
        drawables.append(
            Drawable(shape.kind, origin, pen, plan, shape.role, shape.stage, shape.name, panel=shape.panel)
        )
    return drawables


def _dot_radius(words: frozenset[str], theme: Theme) -> float:
    if "open" in words or "closed" in words or "hole" in words:
        return (1.2 if "hole" in words else 1.8) * theme.point_radius
    if "thick" in words:
        return 1.4 * theme.point_radius
    return 0.7 * theme.point_radius if "thin" in words else theme.point_radius


def _pen(shape: Shape[float], theme: Theme) -> Pen:
    words = shape.style.words
    width = theme.given_width if shape.role == "given" else theme.helper_width
    width = theme.claim_width if shape.locus or shape.role == "claim" else width
    if "thick" in words:
        width = 1.9 * max(width, theme.given_width)
    elif "thin" in words:
        width = 0.5 * min(width, theme.given_width)
    if shape.role == "claim" or (shape.role == "helper" and shape.kind != "point"):
        paint = theme.paint(shape.style.colour or shape.role)
    elif shape.locus:
        # A locus is what its figure is about.
        paint = theme.paint(shape.style.colour or "claim")
    else:
        is_curve = shape.kind in ("circle", "arc", "curve") and not shape.is_edge
        paint = theme.paint(shape.style.colour or ("curve" if is_curve else "ink"))
    opacity = theme.fill_opacity
    if shape.projected:
        opacity = min(opacity * shape.projected.tone, 1)
        width = max(_BEHIND * width, min(width, theme.helper_width)) if shape.projected.is_behind else width
    if "faint" in words:
        paint = paint.mixed(theme.paint("paper"), 0.6)
        opacity = opacity / 2
    if "hatched" in words and shape.shaded:
        paint = theme.paint(shape.style.colour or "shade")
        return Pen(paint.mixed(theme.paint("paper"), 0.65 if "faint" in words else 0.25), width / 2)
    width *= 1.3 if "dotted" in words else 1
    dash = dashes(words, width, theme)
    if shape.shaded or "filled" in words or shape.kind == "region":
        fill = theme.paint(shape.style.colour or ("claim" if shape.role == "claim" else "shade"))
        return Pen(paint, width, dash, fill, opacity)
    return Pen(paint, width, dash)


def dashes(words: frozenset[str], width: float, theme: Theme) -> tuple[float, ...]:
    """The pattern of a stroke with these style words."""
    if "dotted" in words:
        return 0.01, 2.4 * max(width, theme.given_width)
    return (0.55 * theme.mark_size + width / 2, 0.3 * theme.mark_size + 1.2 * width) if "dashed" in words else ()


def _reach(number: int, frames: Sequence[PageFrame], overshoot: float) -> _Reach:
    """How far a line runs. It has no points to run between if they do not hold all that happens on it."""
    frame = frames[0]
    shape = frame.sketch.shapes[number]
    if not shape.implied and any(panel.axes for panel in frame.sketch.panels):
        # On axes, a line is a graph.
        return _Reach()
    a, b = frame.points(shape)
    heading, (square_corners, arms) = unit(b - a), frame.right_angles
    corners = [dot(square_corners[k] - a, heading) for k in arms.on_line(a, heading, PAGE_TOLERANCE)]
    contacts, lying = _contacts(number, frames), _vertices_on(number, frames)
    # A tangent or a perpendicular bisector starts from where it touches or crosses, which need have no name.
    starts_there = shape.kind == "line" and any(abs(t) < PAGE_TOLERANCE for t in (*contacts.values(), *corners))
    if starts_there:
        lying.setdefault((0.0,) * len(frames), Vertex(number))
    if shape.implied and shape.role == "helper" and (beside := _beside(shape, frame)):
        lying = {key: vertex for key, vertex in lying.items() if not any(low < key[0] < high for low, high in beside)}
        corners = [t for t in corners if not any(low < t < high for low, high in beside)]
    if len(lying) > _MOST_THROUGH:
        seen = [[key for key in lying if isfinite(key[k])] for k in range(len(frames))]
        ends = {pick(keys, key=itemgetter(k)) for k, keys in enumerate(seen) if keys for pick in (min, max)}
        lying = {key: vertex for key, vertex in lying.items() if key in ends}
    known = [key[0] for key in lying if isfinite(key[0])]
    if len(known) < 2:
        return _Reach()
    low, high, slack = min(known), max(known), overshoot / 2 + 0.1
    if not shape.implied and high - low < 0.25 * frame.window.extent:
        return _Reach()
    if not all(low - slack <= t <= high + slack for t in corners):
        return _Reach()
    touches = [circle for circle, t in contacts.items() if not low + 1 < t < high - 1]
    return _Reach(tuple(lying.values()), tuple(touches), starts_there and not frame.stops.near(a, PAGE_TOLERANCE))


def _vertices_on(number: int, frames: Sequence[PageFrame]) -> dict[tuple[float, ...], Vertex]:
    """The vertices that stay on a line or ray, by how far along it they are in each frame. One stands for its like."""
    names = frames[0].vertices[0]
    least = -PAGE_TOLERANCE if frames[0].sketch.shapes[number].kind == "ray" else -inf
    found: dict[tuple[float, ...], Vertex] = {}
    for k, along in _staying_on(number, frames, [frame.vertices[1] for frame in frames]).items():
        if max(along) >= least:
            found.setdefault(tuple([t if t == inf else round(100 * t) / 100 for t in along]), names[k])
    return found


def _contacts(number: int, frames: Sequence[PageFrame]) -> dict[int, float]:
    """The circles that a line touches in all the frames, and how far along it that is in the first."""
    if not (numbers := frames[0].circles[0]):
        return {}
    least = -PAGE_TOLERANCE if frames[0].sketch.shapes[number].kind == "ray" else -inf
    touching = _staying_on(number, frames, [frame.circles[1] for frame in frames])
    return {numbers[k]: along[0] for k, along in touching.items() if least < along[0] < inf}


def _staying_on(number: int, frames: Sequence[PageFrame], sets: Sequence[PointSet]) -> dict[int, tuple[float, ...]]:
    """Which of the points, of which each frame has a set, are on a line whenever they exist, and how far along it.

    That is infinite where one does not exist.
    """
    found = []
    for frame, points in zip(frames, sets, strict=True):
        a, b = frame.points(frame.sketch.shapes[number])
        found.append(points.on_line(a, unit(b - a), PAGE_TOLERANCE))
    if len(found) == 1:
        return {k: (along,) for k, along in found[0].items()}
    return {
        k: tuple(own.get(k, inf) for own in found)
        for k in sorted(set().union(*found))
        if all(k in own or not isfinite(points.points[k]) for own, points in zip(found, sets, strict=True))
    }


def _beside(line: Shape[float], frame: PageFrame) -> list[tuple[float, float]]:
    """For the line of a polygon's side, the stretches along which other polygons only stand on it."""
    if len(frame.polygons) < 2:
        return []
    a, b = frame.points(line)
    names, places = frame.vertices
    corners = defaultdict(list)
    for k, along in places.on_line(a, unit(b - a), PAGE_TOLERANCE).items():
        if (shape := frame.sketch.shapes[names[k].shape]).kind == "polygon" and exists(shape):
            corners[names[k].shape].append(along)
    # The places of vertices that are compared with these have been rounded.
    slack = LOOSE_PAGE_TOLERANCE
    spans = [(min(ends) - slack, max(ends) + slack) for ends in corners.values() if len(ends) > 1]
    if not any(low < 0 and abs(b - a) < high for low, high in spans):
        return []
    return [(low, high) for low, high in spans if high < 0 or abs(b - a) < low]


def _rank(shape: Shape[float], number: int, through: Sequence[Vertex], frame: PageFrame) -> Rank:
    """The shape's rank. Of two strokes in one place, the one of higher rank is drawn."""
    kind = STRAIGHT.index(shape.kind) if shape.kind in STRAIGHT else 0
    if not shape.implied:
        styled = bool(shape.style.words or shape.style.colour)
        return 3 if styled else 1, kind, _ROLES.index(shape.role), number
    if shape.role == "claim" and shape.kind == "circle":
        return 2, kind, -number
    if shape.role == "claim" and shape.kind in ("segment", "line"):
        # A claim stands out from the plain strokes, but does not repaint the sides of the figure that it is about.
        ends = [frame.at(vertex) for vertex in through] or frame.points(shape)
        return -1 if _spans_a_side(ends, frame) and not _is_compared(ends, frame) else 2, kind, -number
    return 0, _ROLES.index(shape.role), kind, -number


def _is_compared(ends: Sequence[complex], frame: PageFrame) -> bool:
    """Whether a claim says that this segment is as long as one that is no side, and so stands out."""
    lengths = [
        each for each in frame.sketch.markings if each.kind == "length" and each.role == "claim" and exists(each)
    ]
    places = set(map(grid_key, ends))
    groups = {each.group for each in lengths if set(map(grid_key, frame.points(each))) == places} - {None}
    return any(each.group in groups and not _spans_a_side(frame.points(each), frame) for each in lengths)


def _spans_a_side(points: Sequence[complex], frame: PageFrame) -> bool:
    """Whether collinear points reach just from end to end of a side of a given polygon."""
    first = max(points, key=lambda p: abs(p - points[0]))
    last = max(points, key=lambda p: abs(p - first))
    return any(
        abs(a - first) + abs(b - last) < PAGE_TOLERANCE or abs(b - first) + abs(a - last) < PAGE_TOLERANCE
        for shape in frame.sketch.shapes
        if shape.kind == "polygon" and shape.role == "given" and not shape.shaded
        for a, b in sides(frame.points(shape))
    )
