"""The strokes of a figure in one view, each cut into the parts that are seen and those that are hidden."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from pipeline.model.sketch import Style
from pipeline.model.space.polyhedra import Floats
from pipeline.model.space.sketch import SpatialShape
from pipeline.projection.camera import Camera
from pipeline.projection.curves import ParametricCurve, without
from pipeline.projection.occlusion import facing, in_shadows, shadows_of, under_earlier
from pipeline.projection.vectors import length
from pipeline.projection.wireframes import SOLID_KINDS, Wireframe
from pipeline.support.intervals import Interval, merged

# A shorter part of a stroke, in units of the figure's size or in radians, is rounding error or too short to see.
SHORTEST_PART = 3e-4


class ViewedCurves(NamedTuple):
    """The curves of a shape in one view: `whole`, and in parts. What another stroke covers is in neither part."""

    whole: Sequence[ParametricCurve]
    seen: list[ParametricCurve]
    hidden: list[ParametricCurve]


def has_strokes(shape: SpatialShape[float]) -> bool:
    return not (shape.hidden or shape.shaded or shape.kind == "point")


def is_opaque(shape: SpatialShape[float]) -> bool:
    """Whether it hides other shapes, and not only its own far side."""
    return has_strokes(shape) and shape.style.words.isdisjoint(("faint", "dashed", "dotted"))


def rank_of(shape: SpatialShape[float]) -> int:
    """Of two strokes in one place, that of lower rank is drawn, or else the earlier."""
    if shape.erases:
        return 0
    has_faces = shape.kind in (*SOLID_KINDS, "polygon", "net")
    if not shape.implied and shape.style != Style():
        return 2 if has_faces else 1
    if not shape.implied and has_faces:
        return 3
    return (
        4 if shape.role == "claim" else 5 + (shape.kind == "plane") + 2 * shape.implied + 2 * (shape.role == "helper")
    )


def shadows(shape: SpatialShape[float], wireframe: Wireframe, camera: Camera) -> list[Floats]:
    """The convex pieces of the space that its flat faces hide."""
    near = (ring for ring in wireframe.faces if facing(ring, shape.kind != "polyhedron", camera) is not None)
    return [shadow for ring in near for shadow in shadows_of(ring, camera)]


def cut_strokes(
    shapes: Sequence[SpatialShape[float]], wireframes: Sequence[Wireframe], camera: Camera
) -> list[ViewedCurves]:
    """The strokes of each shape. Only those of one panel hide or cover each other."""
    found = [
        ViewedCurves([*each.curves, *(each.round.outline(camera) if each.round else ())], [], []) for each in wireframes
    ]
    for panel in {shape.panel for shape in shapes}:
        drawn = [n for n, shape in enumerate(shapes) if shape.panel == panel and (has_strokes(shape) or shape.erases)]
        owners = [n for n in sorted(drawn, key=lambda n: rank_of(shapes[n])) for _ in found[n].whole]
        curves = [curve for n in dict.fromkeys(owners) for curve in found[n].whole]
        behind = in_shadows(
            curves, [s for n in drawn if is_opaque(shapes[n]) for s in shadows(shapes[n], wireframes[n], camera)]
        )
        for number in drawn:
            solid, hides_all = wireframes[number].round, is_opaque(shapes[number])
            if solid or (wireframes[number].faces and not hides_all):
                own = [] if solid else shadows(shapes[number], wireframes[number], camera)
                for k, curve in enumerate(curves):
                    if hides_all or owners[k] == number:
                        behind[k] += solid.hidden_parts(curve, camera) if solid else in_shadows([curve], own)[0]
        for owner, curve, hidden, covered in zip(owners, curves, behind, under_earlier(curves), strict=True):
            if not shapes[owner].erases:
                left = without([(curve.start, curve.end)], merged(covered))
                seen = without(left, _tidied(hidden, curve))
                found[owner].seen.extend(curve.parts(seen))
                found[owner].hidden.extend(curve.parts(without(left, seen)))
    return found


def _tidied(intervals: Sequence[Interval], curve: ParametricCurve) -> list[Interval]:
    """The union of the intervals, with neither slivers nor slits."""
    least = SHORTEST_PART / (max(length(curve.rows[1]), 10 * SHORTEST_PART) if curve.is_straight else 1)
    beyond = [(curve.start - least / 4, curve.start), (curve.end, curve.end + least / 4)]
    return [(start, end) for start, end in merged([*intervals, *beyond], least) if end - start > 2 * least]
