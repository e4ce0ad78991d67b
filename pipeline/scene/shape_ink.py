"""The ink of a shape, from its plan and one frame's values."""

from __future__ import annotations

from cmath import isfinite, phase
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import acos, pi, tau

from msgspec.structs import replace

from pipeline.model.sketch import Shape, Trace
from pipeline.scene.arrowheads import with_arrows
from pipeline.scene.composite_ink import composite_ink
from pipeline.scene.geometry import (
    LOOSE_PAGE_TOLERANCE,
    PAGE_TOLERANCE,
    Box,
    Edge,
    PageMap,
    Points,
    circumcentre,
    cross,
    dot,
    sides,
    unit,
)
from pipeline.scene.page_frame import PageFrame, exists
from pipeline.scene.path import ArcCommand, Path, arc_path, circle, flatten, polygon, polyline, segments
from pipeline.scene.scene import Drawable, DrawPlan, Ink

# In points. Renderers work in single precision, where a centre farther off than this would bend an arc visibly.
HUGE_RADIUS = 2e3
# An arc whose radius is so many times its length is drawn straight.
FLAT_ARC_RATIO = 1e3


def shape_ink(drawable: Drawable, frame: PageFrame, plans: dict[int, DrawPlan]) -> Ink:
    """The ink of a shape in this frame. `plans` holds every shape's plan, since one stroke may hide another."""
    shape = frame.sketch.shapes[drawable.origin.number]
    plan = drawable.plan
    if not exists(shape) or (shape.hidden and not shape.caption):
        return Ink()
    if shape.kind == "point":
        return Ink(solid=circle(frame.points(shape)[0], plan.radius))
    if shape.projected:
        from pipeline.scene.projected_ink import projected_ink

        ink, plan = projected_ink(shape, plan, frame), replace(plan, arrow=0)
    elif shape.locus:
        from pipeline.scene.locus_ink import locus_ink

        ink = locus_ink(shape.trace or Trace(), frame.page_map, frame.window, drawable.pen.width, plan.radius)
    elif shape.plot:
        from pipeline.scene.plots import plot_ink

        ink = plot_ink(shape, frame.page_map, frame.window, drawable.pen.width, plan.radius)
    elif shape.kind in ("curve", "region"):
        ink = _traced(shape, frame.page_map, frame.window, drawable.pen.width)
    elif shape.kind == "composite":
        ink = composite_ink(shape, frame.page_map)
    elif shape.kind in ("circle", "arc"):
        ink = _round_ink(shape, plan, frame)
    else:
        ink = _straight_ink(shape, plan, frame, plans)
    if shape.hidden:
        return Ink(guide=ink.area if shape.shaded else ink.stroke)
    if plan.hatch:
        from pipeline.scene.hatching import hatching

        return Ink(hatching(ink.area, plan.hatch, frame.window.centre), guide=ink.area)
    ink = replace(ink, stroke=() if shape.shaded else ink.stroke, area=ink.area if drawable.pen.fill else ())
    return with_arrows(ink, plan, frame.dots) if plan.arrow else ink


def edges(shape: Shape[float], plan: DrawPlan, frame: PageFrame) -> list[Edge]:
    """The straight pieces of a segment, ray, line or polygon, before any is hidden by another."""
    if shape.projected:
        return [(frame.page_map.to_page(a), frame.page_map.to_page(b)) for a, b in shape.projected.edges]
    points = frame.points(shape)
    if plan.erased_by:
        erased = [frame.points(frame.sketch.shapes[number]) for number in plan.erased_by]
        covers = [(a, b) for a, b in erased if isfinite(a - b)]
        return [
            piece for edge in edges(shape, replace(plan, erased_by=()), frame) for piece in _uncovered(edge, covers)
        ]
    if shape.kind == "polygon":
        return sides(points)
    if shape.kind == "segment":
        return [(points[0], points[1])]
    key = shape.kind, shape.values, plan
    if (found := frame.line_edges.get(key)) is None:
        found = frame.line_edges[key] = _line_edges(shape, plan, frame)
    return found


def _line_edges(shape: Shape[float], plan: DrawPlan, frame: PageFrame) -> list[Edge]:
    """The stretch of a line or ray that is drawn, unless none is."""
    a, b = frame.points(shape)
    heading = unit(b - a)
    chord = frame.window.chord(a, heading)
    if chord is None:
        return []
    low, high = chord
    reached = [dot(p - a, heading) for p in map(frame.at, plan.through) if isfinite(p)]
    if reached:
        low = max(low - plan.overshoot, min(reached) - plan.overshoot)
        high = min(high + plan.overshoot, max(reached) + plan.overshoot)
    for number in plan.touches:
        if exists(touched := frame.sketch.shapes[number]):
            contact = dot(frame.points(touched)[0] - a, heading)
            run = plan.run if chord[0] <= contact <= chord[1] else 0
            contact = min(max(contact, chord[0]), chord[1])
            low, high = (low, max(high, contact + run)) if 2 * contact > low + high else (min(low, contact - run), high)
    if shape.kind == "ray":
        low = max(chord[0], 0)
    return [(a + low * heading, a + high * heading)] if low < high else []


def _straight_ink(shape: Shape[float], plan: DrawPlan, frame: PageFrame, plans: dict[int, DrawPlan]) -> Ink:
    shapes = frame.sketch.shapes
    covers = [edge for n in plan.covered_by if exists(shapes[n]) for edge in edges(shapes[n], plans[n], frame)]
    whole = edges(shape, plan, frame)
    pieces = [piece for edge in whole for piece in _uncovered(edge, covers)]
    area = polygon(*frame.points(shape)) if shape.kind == "polygon" else ()
    if area and pieces == whole and not plan.erased_by:
        return Ink(area, area)
    return Ink(segments(pieces), area)


def _uncovered(edge: Edge, covers: Sequence[Edge]) -> list[Edge]:
    a, b = edge
    if not covers:
        return [edge] if abs(b - a) > LOOSE_PAGE_TOLERANCE else []
    heading, length = unit(b - a), abs(b - a)
    hidden = []
    for c, d in covers:
        p, q = (c - a) / heading, (d - a) / heading
        if abs(p.imag) + abs(q.imag) < LOOSE_PAGE_TOLERANCE:
            hidden.append((p.real, q.real) if p.real < q.real else (q.real, p.real))
    pieces, reached = [], 0.0
    for start, end in [*sorted(hidden), (length, length)]:
        if min(start, length) - reached > LOOSE_PAGE_TOLERANCE:
            pieces.append((a + reached * heading, b if start >= length else a + start * heading))
        reached = max(reached, end)
    return pieces


def arc_through(a: complex, b: complex, c: complex) -> Path:
    """The arc from a through b to c, or a polyline if they are all but collinear."""
    centre = circumcentre(a, b, c)
    if centre is None or abs(a - centre) > FLAT_ARC_RATIO * (abs(b - a) + abs(c - b)):
        return polyline(a, b, c)
    sweep = phase((c - centre) / (a - centre)) % tau
    return arc_path(
        ArcCommand(centre, abs(a - centre), phase(a - centre), sweep if cross(b - a, c - b) > 0 else sweep - tau)
    )


def _round_ink(shape: Shape[float], plan: DrawPlan, frame: PageFrame) -> Ink:
    if any(exists(frame.sketch.shapes[number]) for number in plan.covered_by):
        return Ink()
    if shape.kind == "arc":
        path = arc_through(*frame.points(shape))
        return Ink(path, path)
    centre = frame.points(shape)[0]
    radius = shape.values[2] * frame.page_map.scale
    window = frame.window
    if not plan.clipped or all(map(window.contains, Box.about(centre, radius).corners)):
        whole = circle(centre, radius)
        return Ink(whole, whole)
    arcs = _arcs_within(centre, radius, window)
    low, high = window.corners
    corners = (low, high, complex(low.real, high.imag), complex(high.real, low.imag))
    rim = [p for arc in arcs for p in flatten(arc_path(arc))[0]] + [p for p in corners if abs(p - centre) < radius]
    middle = sum(rim) / max(1, len(rim))
    area = polygon(*sorted(rim, key=lambda p: phase(p - middle))) if rim else ()
    # An arc that only crosses a corner of the window would be a stray stroke.
    turns = [phase(p - centre) for p in frame.dots.points if abs(abs(p - centre) - radius) < LOOSE_PAGE_TOLERANCE]
    arcs = [arc for arc in arcs if any((turn - arc.start) % tau < arc.sweep for turn in turns)] or arcs
    paths = (arc_path(arc) if radius < HUGE_RADIUS else (*polyline(arc.at(0)), *arc.cubics(1)) for arc in arcs)
    return Ink(tuple(step for path in paths for step in path), area)


def _arcs_within(centre: complex, radius: float, window: Box) -> list[ArcCommand]:
    walls = [(0.0, x - centre.real) for x in (window.xmin, window.xmax)]
    walls += [(pi / 2, y - centre.imag) for y in (window.ymin, window.ymax)]
    cuts = sorted((turn + s * acos(d / radius)) % tau for turn, d in walls if abs(d) < radius for s in (1, -1))
    arcs = [
        ArcCommand(centre, radius, start, end - start) for start, end in pairwise([*cuts, *(c + tau for c in cuts[:1])])
    ]
    return [arc for arc in arcs if window.contains(arc.at(0.5))]


@lru_cache(maxsize=64)
def _traced(shape: Shape[float], page_map: PageMap, window: Box, width: float) -> Ink:
    from pipeline.scene import spline
    from pipeline.scene.contours import trace_curve, trace_region
    from pipeline.scene.implicit import polynomials

    def on_page(runs: Sequence[Points]) -> list[Points]:
        return [(run - page_map.origin).conj() * page_map.scale for run in runs]

    def fitted(runs: Sequence[Points]) -> Path:
        return tuple(step for run in runs for step in spline.fit(run))

    parts = polynomials(shape)
    view = page_map.box_to_world(window)
    if shape.formula is not None:
        outline = fitted(on_page(trace_region(shape.formula, parts, view)))
        return Ink(outline, outline)
    world_runs, isolated = trace_curve(parts[0], view)
    runs = on_page(world_runs)
    return Ink(
        stroke=fitted(runs),
        area=fitted([run for run in runs if abs(run[0] - run[-1]) < PAGE_TOLERANCE]),
        solid=tuple(step for p in isolated for step in circle(page_map.to_page(p), 1.2 * width)),
        samples=tuple(tuple(run.tolist()) for run in runs),
    )
