"""The ink of the shapes and marks that show those of a spatial figure."""

from __future__ import annotations

from cmath import rect
from collections.abc import Callable, Sequence
from math import ceil, pi

from msgspec.structs import replace

from pipeline.model.sketch import Marking, Shape, Sketch
from pipeline.scene.arrowheads import with_arrows
from pipeline.scene.composite_ink import UNMOVED
from pipeline.scene.geometry import PAGE_TOLERANCE, Box, line_intersection
from pipeline.scene.mark_ink import mark_ink
from pipeline.scene.page_frame import PageFrame
from pipeline.scene.path import ArcCommand, Path, PathCommand, circle, polygon, polyline
from pipeline.scene.scene import Drawable, DrawPlan, Ink, Origin
from pipeline.scene.shape_ink import arc_through


def projected_ink(shape: Shape[float], plan: DrawPlan, frame: PageFrame) -> Ink:
    """The strokes and the area of a projected shape. A straight one has its arrowheads, even at a hidden end."""
    assert shape.projected
    runs, rings = ([list(map(frame.page_map.to_page, run)) for run in each] for each in shape.projected[:2])
    heads: Path = ()
    if plan.arrow and shape.kind in ("segment", "line", "ray"):
        ends = frame.points(shape)
        whole = with_arrows(Ink(polyline(*ends)), plan, frame.dots)
        stops = [step.points[0] for step in whole.stroke if isinstance(step, PathCommand)]
        heads = whole.solid
        runs = [
            [
                min(stops, key=lambda stop: abs(stop - p)) if min(abs(p - e) for e in ends) < PAGE_TOLERANCE else p
                for p in run
            ]
            for run in runs
        ]
    ink = Ink(
        tuple(step for run in runs for step in run_path(run)), tuple(s for r in rings for s in polygon(*r)), heads
    )
    return with_arrows(ink, plan, frame.dots) if shape.kind == "arc" else ink


def run_path(run: Sequence[complex]) -> Path:
    if len(run) == 2:
        return polyline(*run)
    if len(run) > 3:
        return PathCommand("M", (run[0],)), *(PathCommand("C", tuple(run[k : k + 3])) for k in range(1, len(run), 3))
    a, b, c = run
    return circle((a + b) / 2, abs(b - a) / 2) if abs(a - c) < PAGE_TOLERANCE else arc_through(a, b, c)


def foreshortened_ink(drawable: Drawable, marking: Marking[float], frame: PageFrame) -> Ink:
    """The ink of a mark as it is drawn in its own plane, and then seen aslant. Its `guide` is its area, face on."""
    assert marking.foreshortening
    measure, along, across = marking.foreshortening
    points = frame.points(marking)
    origin = points[marking.kind == "angle"]
    face_on = [0j, complex(abs(points[1] - points[0]))]
    if marking.kind == "angle":
        face_on = [1, 0, rect(1, measure.real)]
    elif marking.kind == "right_angle":
        corner = line_intersection(*points)
        if corner is None:
            return Ink()
        origin, face_on = corner, [0, 1, 0, 1j]
    values = tuple(part for place in face_on for part in (place.real, place.imag))
    plain = PageFrame(Sketch((), (replace(marking, values=values, foreshortening=None),)), UNMOVED, Box(-1, -1, 1, 1))
    ink = mark_ink(replace(drawable, origin=Origin("marking", 0)), plain)

    def seen(place: complex) -> complex:
        return origin + (place.real * along - place.imag * across).conjugate()

    stroke, area, solid = (_mapped(path, seen) for path in (ink.stroke, ink.area, ink.solid))
    return Ink(stroke, area, solid, guide=ink.moved(origin).area)


def _mapped(path: Path, image: Callable[[complex], complex]) -> Path:
    """The image of a path under an affine map. Arcs become Bézier curves."""
    steps = [each for step in path for each in (_cubics(step) if isinstance(step, ArcCommand) else [step])]
    return tuple(PathCommand(step.verb, tuple(map(image, step.points))) for step in steps)


def _cubics(arc: ArcCommand) -> list[PathCommand]:
    return arc.cubics(max(2, ceil(abs(arc.sweep) / (pi / 2) - PAGE_TOLERANCE)))
