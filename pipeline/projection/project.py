"""From a spatial sketch to the plane one that shows it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import nan
from operator import add
from typing import Any, Literal, NamedTuple

import numpy as np
from msgspec.structs import asdict, replace

from pipeline.model.sketch import Projected, Shape, ShapeKind, Sketch, Style
from pipeline.model.space.sketch import SpatialShape, SpatialSketch
from pipeline.projection.camera import Camera
from pipeline.projection.curves import ParametricCurve
from pipeline.projection.marks import corner_of, projected_marking, with_radii
from pipeline.projection.plan import ViewPlan
from pipeline.projection.shading import TONES, Ring, toned_faces, toned_round
from pipeline.projection.vectors import ON_SURFACE, hull_of
from pipeline.projection.visibility import ViewedCurves, cut_strokes, has_strokes, shadows
from pipeline.projection.wireframes import SOLID_KINDS, Wireframe, wireframes

BODIES = (*SOLID_KINDS, "net")
_PLANE_KINDS: dict[str, ShapeKind] = {"segment": "segment", "line": "line", "ray": "ray", "circle": "arc", "arc": "arc"}
_NOT_BEHIND = frozenset({"filled", "hatched", "arrow", "arrows"})
# How far into a corner of its patch the name of a plane stands, in units of the figure's size on the page.
NAME_INSET = 0.06


class Layer(NamedTuple):
    """A plane shape for a part of a spatial one: its `hidden` strokes, the faces of one `tone`, or its `name`."""

    owner: int
    part: Literal["hidden", "tone", "name"]
    tone: int = 0


def completed(sketch: SpatialSketch[float], plan: ViewPlan) -> SpatialSketch[float]:
    """The sketch with its `offsets`, and with the shapes that the picture adds after its own: radii, and then axes."""

    def moved(items: Sequence[Any], first: int) -> tuple[Any, ...]:
        return tuple(
            replace(item, values=tuple(map(add, item.values, plan.offsets[n]))) if n in plan.offsets else item
            for n, item in enumerate(items, first)
        )

    sketch = replace(sketch, shapes=moved(sketch.shapes, 0), markings=moved(sketch.markings, len(sketch.shapes)))
    sketch = with_radii(sketch, plan)
    return replace(sketch, shapes=sketch.shapes + plan.axes)


def layers_of(shapes: Sequence[SpatialShape[Any]]) -> Iterator[Layer]:
    """What follows the one plane shape of each spatial shape. It is the same in every frame."""
    for number, shape in enumerate(shapes):
        if has_strokes(shape):
            yield Layer(number, "hidden")
        if is_toned(shape):
            yield from (Layer(number, "tone", tone) for tone in range(len(TONES)))
        if _is_named_in_corner(shape):
            yield Layer(number, "name")


def is_toned(shape: SpatialShape[Any]) -> bool:
    is_tinted = "hatched" not in shape.style.words if shape.shaded else "filled" in shape.style.words
    return shape.kind in BODIES and is_tinted and not shape.hidden


def _is_named_in_corner(shape: SpatialShape[Any]) -> bool:
    return shape.kind == "plane" and shape.caption is not None and not (shape.caption.side or shape.caption.is_live)


def wireframes_of(sketch: SpatialSketch[float], plan: ViewPlan) -> list[Wireframe]:
    squares = (np.reshape(m.values, (4, 3)) / plan.size for m in sketch.markings if m.kind == "right_angle")
    corners = [corner for points in squares if (corner := corner_of(points)) is not None]
    return wireframes(sketch.shapes, plan, np.reshape(corners, (-1, 3)))


def project(sketch: SpatialSketch[float], plan: ViewPlan) -> Sketch[float]:
    """The plane sketch that shows a spatial one.

    Each shape and marking keeps its number, and a shape has the strokes that are seen. Its `layers_of` come last.
    """
    sketch = completed(sketch, plan)
    picture = _Picture(sketch, plan)
    shapes = [*map(picture.shape, range(len(sketch.shapes))), *map(picture.layer, layers_of(sketch.shapes))]
    markings = (projected_marking(each, number, plan, picture.camera) for number, each in enumerate(sketch.markings))
    kept = {name: value for name, value in asdict(sketch).items() if name in Sketch.__struct_fields__}
    panels = tuple(replace(panel, axes=None, grid=None) for panel in sketch.panels)
    return replace(Sketch(**kept), shapes=tuple(shapes), markings=tuple(markings), panels=panels)


class _Picture:
    """One frame in one view."""

    def __init__(self, sketch: SpatialSketch[float], plan: ViewPlan) -> None:
        self.shapes, self.plan, self.camera = sketch.shapes, plan, plan.camera_for(sketch.view)
        self.wireframes = wireframes_of(sketch, plan)
        self.strokes = cut_strokes(self.shapes, self.wireframes, self.camera)
        self._toned: dict[int, list[list[Ring]]] = {}

    def shape(self, number: int) -> Shape[float]:
        shape, wireframe, strokes = self.shapes[number], self.wireframes[number], self.strokes[number]
        fields = {name: value for name, value in asdict(shape).items() if name in Shape.__struct_fields__}
        plain = replace(Shape[float](**fields), erases=False)
        if shape.kind == "point":
            values = self._values(self.camera.places(wireframe.corners))
            return replace(plain, values=values, hidden=shape.hidden or number in self.plan.undotted)
        outline = _outline(shape, wireframe, strokes, self.camera)
        areas = [self.camera.places(ring) for ring in wireframe.areas] or [outline] * (shape.kind in BODIES)
        projected = Projected(
            self._runs(strokes.whole if shape.hidden else strokes.seen),
            tuple(self._scaled(area) for area in areas if area and not is_toned(shape)),
            self._runs([curve for curve in strokes.whole if curve.is_straight]),
        )
        caption = None if _is_named_in_corner(shape) else shape.caption
        if caption and shape.kind in BODIES and not caption.side:
            caption = replace(caption, side="below")
        kind = _PLANE_KINDS.get(shape.kind, "polygon")
        return replace(plain, kind=kind, values=self._values(outline), caption=caption, projected=projected)

    def layer(self, layer: Layer) -> Shape[float]:
        shape = self.shapes[layer.owner]
        is_edge = shape.is_edge or shape.kind not in ("circle", "arc")
        plain = Shape[float]("arc", (), role=shape.role, stage=shape.stage, panel=shape.panel, is_edge=is_edge)
        if layer.part == "hidden":
            style = Style(shape.style.words - _NOT_BEHIND | {"dashed"}, shape.style.colour)
            projected = Projected(self._runs(self.strokes[layer.owner].hidden), is_behind=True)
            return replace(plain, style=style, implied=shape.implied, projected=projected)
        if layer.part == "tone":
            areas = tuple(map(self._scaled, self._tones(layer.owner)[layer.tone]))
            return replace(
                plain, style=shape.style, shaded=True, projected=Projected((), areas, tone=TONES[layer.tone])
            )
        assert shape.caption
        corner = self.plan.name_corners.get(layer.owner, 0)
        corners = [name_place(self.camera.places(ring), corner) for ring in self.wireframes[layer.owner].areas]
        caption = replace(shape.caption, side="at")
        return replace(plain, kind="point", values=self._values(corners), caption=caption, hidden=True)

    def _tones(self, number: int) -> list[list[Ring]]:
        """The faces of each tone. Solids of one colour are one body, and any others are seen through it."""
        if number not in self._toned:
            shape, wireframe = self.shapes[number], self.wireframes[number]
            alike = [
                (other, each)
                for other, each in zip(self.shapes, self.wireframes, strict=True)
                if is_toned(other) and (other.style.colour, other.panel) == (shape.style.colour, shape.panel)
            ]
            if wireframe.round:
                outline = tuple(_outline(shape, wireframe, self.strokes[number], self.camera))
                others = [each for _, each in alike if each is not wireframe]
                self._toned[number] = toned_round(wireframe, outline, others, self.camera)
            else:
                over = [shadow for pair in alike for shadow in shadows(*pair, self.camera)]
                self._toned[number] = toned_faces(wireframe, shape.kind == "net", over, self.camera)
        return self._toned[number]

    def _scaled(self, places: Sequence[complex]) -> Ring:
        return tuple([self.plan.size * place for place in places])

    def _runs(self, curves: Sequence[ParametricCurve]) -> tuple[Ring, ...]:
        runs = (curve.on_page(self.camera) for curve in curves)
        return tuple(self._scaled(run) for run in runs if len(run) > 2 or abs(run[1] - run[0]) > ON_SURFACE)

    def _values(self, places: Sequence[complex]) -> tuple[float, ...]:
        return tuple(part for place in self._scaled(places) for part in (place.real, place.imag)) or (nan,) * 4


def _outline(shape: SpatialShape[float], wireframe: Wireframe, strokes: ViewedCurves, camera: Camera) -> list[complex]:
    """The places that stand for a shape on the page: its ends, or a polygon round it."""
    if not strokes.whole:
        return []
    if shape.kind in BODIES:
        curved = (curve.samples() for curve in strokes.whole if wireframe.round or not curve.is_straight)
        return hull_of(camera.places(np.concatenate([wireframe.corners, *curved])))
    return camera.places(wireframe.areas[0] if wireframe.areas else strokes.whole[0].ends)


def name_place(ring: Sequence[complex], k: int) -> complex:
    """A place inside corner k of a patch."""
    first, second = ((ring[j] - ring[k]) / (abs(ring[j] - ring[k]) or 1) for j in (k - 1, (k + 1) % len(ring)))
    return ring[k] + (first + second) * NAME_INSET / max(abs((first.conjugate() * second).imag), 0.4)
