"""Decisions about shapes: their pens, how far lines run, and which stroke gives way where two coincide."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pipeline.model.sketch import Shape
from pipeline.scene.geometry import SAME, crossing, sides, unit
from pipeline.scene.scene import Drawable, Origin, Pen, Plan, Vertex
from pipeline.scene.sheet import Sheet, exists, showing, spread
from pipeline.scene.theme import Theme

_STRAIGHT = ("line", "ray", "polygon", "segment")
_ROLES = ("helper", "given", "claim")
_SEE_THROUGH = frozenset({"dashed", "dotted", "faint", "thin"})


def plan_shapes(sheets: Sequence[Sheet], theme: Theme, clipped: frozenset[int]) -> list[Drawable]:
    """One drawable for each shape, in painting order, as yet without ink."""
    shapes = sheets[0].sketch.shapes
    reaches = {
        number: _reach(number, spread(seen, 4), 0 if shape.implied else 1.5 * theme.font_size)
        for number, shape in enumerate(shapes)
        if shape.kind in ("line", "ray") and (seen := showing(sheets, Origin("shape", number)))
    }
    ranks = [_rank(shape, number, reaches.get(number, ()), sheets[0]) for number, shape in enumerate(shapes)]
    covers = _covers(spread(sheets, 4), ranks)
    drawables = []
    # A named point's dot goes over a nameless one in the same place.
    layers = [len(_ROLES) if s.kind == "point" and not s.implied else _ROLES.index(s.role) for s in shapes]
    for number in sorted(range(len(shapes)), key=lambda n: (layers[n], ranks[n])):
        shape, origin = shapes[number], Origin("shape", number)
        pen, words = _pen(shape, theme), shape.style.words
        plan = Plan(covered_by=covers.get(number, ()), clipped=number in clipped)
        if shape.kind == "point":
            plan = Plan(radius=theme.point_radius * (1.4 if "thick" in words else 0.7 if "thin" in words else 1))
        elif "arrow" in words:
            plan = replace(plan, arrow=0.7 * theme.mark_size + 3 * pen.width)
        if shape.locus:
            plan = replace(plan, radius=1.15 * theme.point_radius)
        if number in reaches:
            # A line that stopped dead at a bare point of contact would not be seen to touch.
            runs_on = not shape.implied or Vertex(number) in reaches[number]
            plan = replace(plan, through=reaches[number], overshoot=1.5 * theme.font_size * runs_on)
        drawables.append(Drawable(shape.kind, origin, pen, plan, shape.role, shape.stage, shape.name))
    return drawables


def _pen(shape: Shape[float], theme: Theme) -> Pen:
    words = shape.style.words
    width = {"given": theme.given_width, "helper": theme.helper_width, "claim": theme.claim_width}[shape.role]
    width = theme.claim_width if shape.locus else width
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
        paint = theme.paint(shape.style.colour or ("curve" if shape.kind in ("circle", "arc", "curve") else "ink"))
    opacity = theme.fill_opacity
    if "faint" in words:
        paint, opacity = paint.mixed(theme.paint("paper"), 0.6), opacity / 2
    dash: tuple[float, ...] = ()
    if "dotted" in words:
        width *= 1.3
        dash = (0.01, 2.4 * max(width, theme.given_width))
    elif "dashed" in words:
        dash = (0.55 * theme.mark_size + width / 2, 0.3 * theme.mark_size + 1.2 * width)
    if shape.shaded or "filled" in words or shape.kind == "region":
        fill = theme.paint(shape.style.colour or ("claim" if shape.role == "claim" else "shade"))
        return Pen(paint, width, dash, fill, opacity)
    return Pen(paint, width, dash)


def _reach(number: int, sheets: Sequence[Sheet], overshoot: float) -> tuple[Vertex, ...]:
    """The points that a line runs between, or none if they do not hold all that happens on it."""
    names, shape = sheets[0].vertices[0], sheets[0].sketch.shapes[number]
    contacts = _contacts(shape, sheets[0])
    # A tangent or a perpendicular bisector starts from where it touches or crosses, which need have no name.
    own = [Vertex(number)] if shape.kind == "line" and any(abs(t) < SAME for t in contacts) else []
    names = names + own
    lying, ever = np.ones(len(names), bool), np.zeros(len(names), bool)
    positions = []
    for sheet in sheets:
        a, b = sheet.points(sheet.sketch.shapes[number])
        local = (np.append(sheet.vertices[1], [a] * len(own)) - a) / unit(b - a)
        lying &= ~(abs(local.imag) > SAME)
        ever |= np.isfinite(local)
        positions.append(local.real)
    sheet = sheets[0]
    if shape.kind == "ray":
        lying &= ~(np.array(positions) < -SAME).all(axis=0)
    chosen: dict[tuple[float, ...], Vertex] = {}
    for k in np.flatnonzero(lying & ever):
        chosen.setdefault(tuple(round(float(along[k]), 2) for along in positions), names[k])
    known = [key[0] for key in chosen if np.isfinite(key[0])]
    if len(known) < 2:
        return ()
    if not shape.implied and max(known) - min(known) < 0.25 * sheet.window.extent:
        return ()
    low, high = min(known) - overshoot / 2 - 0.1, max(known) + overshoot / 2 + 0.1
    return tuple(chosen.values()) if all(low <= t <= high for t in contacts) else ()


def _contacts(line: Shape[float], sheet: Sheet) -> list[float]:
    """How far along the line it touches a circle or carries a right angle."""
    a, b = sheet.points(line)
    places = []
    for shape in sheet.sketch.shapes:
        if shape.kind == "circle":
            centre = (sheet.points(shape)[0] - a) / unit(b - a)
            if abs(abs(centre.imag) - shape.values[2] * sheet.page_map.scale) < SAME:
                places.append(centre.real)
    for marking in sheet.sketch.markings:
        if marking.kind == "right_angle" and exists(marking):
            ends = sheet.points(marking)
            on_line = [abs(((p - a) / unit(b - a)).imag) < SAME for p in ends]
            if (all(on_line[:2]) or all(on_line[2:])) and (corner := crossing(*ends)) is not None:
                places.append(((corner - a) / unit(b - a)).real)
    return [t for t in places if sheet.window.holds(a + t * unit(b - a))]


def _rank(shape: Shape[float], number: int, through: Sequence[Vertex], sheet: Sheet) -> tuple[int, ...]:
    """Of two strokes in one place, the one of higher rank is drawn."""
    kind = _STRAIGHT.index(shape.kind) if shape.kind in _STRAIGHT else 0
    if not shape.implied:
        styled = bool(shape.style.words or shape.style.colour)
        return 3 if styled else 1, kind, _ROLES.index(shape.role), number
    if shape.role == "claim" and shape.kind == "circle":
        return 2, kind, -number
    if shape.role == "claim" and shape.kind in ("segment", "line"):
        # A claim stands out from the plain strokes, but does not repaint the sides of the figure that it is about.
        ends = [sheet.at(vertex) for vertex in through] or sheet.points(shape)
        return -1 if _spans_a_side(ends, sheet) else 2, kind, -number
    return 0, _ROLES.index(shape.role), kind, -number


def _spans_a_side(points: Sequence[complex], sheet: Sheet) -> bool:
    """Whether collinear points reach just from end to end of a side of a given polygon."""
    first = max(points, key=lambda p: abs(p - points[0]))
    last = max(points, key=lambda p: abs(p - first))
    return any(
        abs(a - first) + abs(b - last) < SAME or abs(b - first) + abs(a - last) < SAME
        for shape in sheet.sketch.shapes
        if shape.kind == "polygon" and shape.role == "given" and not shape.shaded
        for a, b in sides(sheet.points(shape))
    )


def _covers(sheets: Sequence[Sheet], ranks: Sequence[tuple[int, ...]]) -> dict[int, tuple[int, ...]]:
    """For each shape, those of higher rank that lie on its line or circle in every frame."""
    shapes = sheets[0].sketch.shapes
    coinciding = [_coinciding(sheet) for sheet in sheets]
    covers = defaultdict(list)
    for under, over in sorted(set().union(*coinciding)):
        low, high = shapes[under], shapes[over]
        see_through = bool(high.style.words & _SEE_THROUGH)
        if (
            ranks[over] > ranks[under]
            and (high.stage <= low.stage or see_through)
            and "arrow" not in low.style.words
            and not (low.kind == "circle" and (low.caption or "filled" in low.style.words))
            # A polygon keeps its joined outline unless that would show through.
            and (low.kind != "polygon" or low.implied or see_through)
            and all(
                (under, over) in pairs or not (exists(sheet.sketch.shapes[under]) and exists(sheet.sketch.shapes[over]))
                for sheet, pairs in zip(sheets, coinciding, strict=True)
            )
        ):
            covers[under].append(over)
    return {number: tuple(found) for number, found in covers.items()}


def _coinciding(sheet: Sheet) -> set[tuple[int, int]]:
    drawn = [(n, shape) for n, shape in enumerate(sheet.sketch.shapes) if exists(shape) and not shape.shaded]
    pieces = [
        (number, a, b)
        for number, shape in drawn
        if shape.kind in _STRAIGHT
        for a, b in sides(sheet.points(shape))[: None if shape.kind == "polygon" else 1]
        if abs(b - a) > 1e-9
    ]
    starts, ends = (np.array([piece[k] for piece in pieces], complex) for k in (1, 2))
    headings = (ends - starts) / abs(ends - starts)
    found = set()
    for number, a, b in pieces:
        aligned = (abs((headings / unit(b - a)).imag) < 1e-6) & (abs(((a - starts) / headings).imag) < SAME)
        found |= {(number, pieces[k][0]) for k in np.flatnonzero(aligned)}
    circles = [(number, shape.values) for number, shape in drawn if shape.kind == "circle"]
    table = np.array([values for _, values in circles])
    for number, values in circles:
        same = abs(table - values).max(axis=1) * sheet.page_map.scale < SAME
        found |= {(number, circles[k][0]) for k in np.flatnonzero(same)}
    return found
