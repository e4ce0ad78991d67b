"""The scene beside the construction: what was decided for the page, tied to objects that follow a drag."""

from collections.abc import Iterable, Sequence
from math import isclose, isnan
from typing import TypeVar

from pipeline.algebra.logic import map_values
from pipeline.algebra.terms import ONE, ZERO, Term
from pipeline.export.geogebra.construction import GeoGebraConstruction
from pipeline.export.geogebra.items import Definition, Item, Measure, Unwritable, colour
from pipeline.export.geogebra.view import pixels_per_unit
from pipeline.importers.draft import decimal
from pipeline.model.declarations import Unknown
from pipeline.model.default_drawing import default_sketch
from pipeline.model.objects import ANYWHERE, ORIGIN, Circle, Curve, Geometry, Point, Polygon, Ray, Region, joining
from pipeline.model.similarities import spiral
from pipeline.model.sketch import Marking, Shape
from pipeline.model.stroke_names import strokes_to_name
from pipeline.model.vocabulary.arcs import arc_through
from pipeline.scene.geometry import as_points
from pipeline.scene.page_frame import PageFrame
from pipeline.scene.pictures import panel_sketch, stretched
from pipeline.scene.scene import Origin, Pen, Scene, Vertex
from pipeline.solve.configuration import Configuration

SketchItem = Shape[Term] | Marking[Term]
LiveItem = TypeVar("LiveItem", Shape[Term], Marking[Term])

# GeoGebra's layers. A higher one is drawn later, and is the first to be dragged.
FILLS, COVERED, MARKS, POINTS, TEXTS = 0, 1, 5, 6, 7
STROKE_LAYERS = {"helper": 2, "given": 3, "claim": 4}
# Its thickness, in half pixels, for each point of a pen's width.
_THICKNESS_PER_POINT = 4.4
# Its line types.
_SOLID, _DASHED, _DOTTED = "0", "15", "20"
_STEMS = {"point": "P", "conic": "c", "conicpart": "c", "angle": "angle", "polygon": "area", "functionnvar": "area"}
# Values that differ by less are one, computed in two ways.
_ROUNDING = 1e-6


class SceneTerms:
    """A scene, with the terms of each of its shapes and marks in the coordinates that GeoGebra has.

    `sketch` has their values, and `readings` what each live caption shows.
    """

    def __init__(self, construction: GeoGebraConstruction, configuration: Configuration, scene: Scene) -> None:
        self.construction, self.configuration, self.scene = construction, configuration, scene
        self.sketch = sketch = configuration.sketch
        self.pixels_per_unit = pixels_per_unit(scene)
        problem, unmoved = construction.problem, spiral(ORIGIN, ORIGIN, Point(ONE, ZERO))
        live, self.readings = default_sketch(problem.requests, unmoved, ONE, strokes_to_name(problem))
        self._shapes = _live_items(sketch.shapes, live.shapes, construction.measure)
        self._markings = _live_items(sketch.markings, live.markings, construction.measure)
        self._frames = [
            PageFrame(stretched(panel_sketch(sketch, number), page_map.stretch), page_map.even, window)
            for number, (page_map, window) in enumerate(scene.views)
        ]
        # The object that stands for a shape or a mark, where it can carry the label.
        self.items: dict[Origin, Item] = {}

    def shape(self, number: int) -> Shape[Term]:
        if (found := self._shapes[number]) is None:
            raise Unwritable
        return found

    def live(self, origin: Origin) -> SketchItem:
        if (found := (self._shapes if origin.table == "shape" else self._markings)[origin.number]) is None:
            raise Unwritable
        return found

    def frame(self, origin: Origin) -> PageFrame:
        return self._frames[self._drawn(origin).panel]

    def to_world(self, origin: Origin, place: complex) -> complex:
        """A place on the page in the spec's coordinates, as the panel of this shape or mark has them."""
        return self.scene.views[self._drawn(origin).panel].page_map.to_world(place)

    def zoom(self, origin: Origin) -> float:
        """How many pixels stand for a point of the page."""
        return self.pixels_per_unit / self.frame(origin).page_map.scale

    def corners(self, origin: Origin) -> list[Point]:
        return points_of(self.live(origin))

    def corner_texts(self, origin: Origin) -> list[str]:
        return [self._corner_text(origin, corner) for corner in range(len(self.live(origin).values) // 2)]

    def live_vertices(self, vertices: Iterable[Vertex]) -> list[Vertex]:
        return [vertex for vertex in vertices if self._shapes[vertex.shape]]

    def vertex_text(self, vertex: Vertex) -> str:
        return self._corner_text(Origin("shape", vertex.shape), vertex.corner)

    def add(self, kind: str, definition: Definition, pen: Pen, layer: int) -> Item:
        """A new object that is drawn with the pen."""
        item = self.construction.listing.add(_STEMS.get(kind, "s"), kind, definition)
        show(item, pen, layer)
        # An equation or a place in plain numbers could be dragged off, and a fill or a mark would catch the mouse.
        if item.expression or layer in (FILLS, MARKS):
            item.details["selectionAllowed"] = {"val": "false"}
        return item

    def _corner_text(self, origin: Origin, corner: int) -> str:
        """A point of a shape or a mark. One that needs a word's own number stays put, with all that it follows from."""
        construction, point = self.construction, self.corners(origin)[corner]
        try:
            return construction.formulas.point(point)
        except Unwritable:
            culprit = next((each for each in construction.problem.unknowns if _is_hidden_in(each, point)), None)
            if culprit is None:
                raise
            construction.hold(point.variables, culprit.span.text)
            return place_text(as_points(self._drawn(origin).values)[corner])

    def _drawn(self, origin: Origin) -> Shape[float] | Marking[float]:
        return (self.sketch.shapes if origin.table == "shape" else self.sketch.markings)[origin.number]


def points_of(item: SketchItem) -> list[Point]:
    """The item's values, two by two."""
    return list(map(Point, item.values[::2], item.values[1::2]))


def geometry_of(shape: Shape[Term]) -> Geometry:
    """The object that a shape stands for, unless it is a point, a composite or a locus."""
    if shape.plot:
        return shape.plot
    points = points_of(shape)
    match shape.kind:
        case "line" | "segment":
            return joining(*points)
        case "ray":
            return Ray(points[0], points[1] - points[0], points[1])
        case "polygon":
            return Polygon(tuple(points))
        case "circle":
            return Circle(points[0], shape.values[2])
        case "arc":
            return arc_through(*points)
    values = iter(shape.values)
    curves = [Curve(tuple((monomial, next(values)) for monomial in each)) for each in shape.monomials]
    return curves[0] if shape.formula is None else Region(map_values(shape.formula, lambda k: curves[k].at(ANYWHERE)))


def _is_hidden_in(unknown: Unknown, point: Point) -> bool:
    return unknown.is_auxiliary and unknown.kind == "number" and not point.variables.isdisjoint(unknown.variables)


def show(item: Item, pen: Pen, layer: int) -> None:
    """Have the object drawn with the pen. In the layer of fills it has no outline."""
    is_filled = pen.fill is not None and (layer == FILLS or item.kind == "angle")
    paint = pen.fill if pen.fill and layer == FILLS else pen.paint
    item.details["show"] = {"object": "true", "label": "false"}
    item.details["objColor"] = colour(paint.day) | {"alpha": number_text(pen.fill_opacity * is_filled)}
    item.details["layer"] = {"val": str(layer)}
    if item.kind not in ("point", "text"):
        thickness = 0 if layer == FILLS else max(1, round(_THICKNESS_PER_POINT * pen.width))
        dashes = _SOLID if not pen.dash else _DOTTED if pen.dash[0] < pen.width else _DASHED
        item.details["lineStyle"] = {"thickness": str(thickness), "type": dashes}


def number_text(value: float) -> str:
    """A number that only places ink, to six figures."""
    return decimal(float(f"{value:.6g}"))


def place_text(place: complex) -> str:
    return f"({number_text(place.real)}, {number_text(place.imag)})"


def between(start: str, stop: str, share: float, left: float = 0) -> str:
    """The point that is a share of the way from one point to another, moved so far to the left of that way."""
    ends = {0.0: start, 1.0: stop, 0.5: f"Midpoint[{start}, {stop}]"}
    on_line = ends.get(round(share, 5)) or f"{start} + ({number_text(share)}) * ({stop} - {start})"
    return f"{on_line} + ({number_text(left)}) * UnitOrthogonalVector[Vector[{start}, {stop}]]" if left else on_line


def _live_items(
    drawn: Sequence[Shape[float] | Marking[float]], live: Sequence[LiveItem], measure: Measure
) -> list[LiveItem | None]:
    """For each item that is drawn, the live one that it is.

    Both lists come from the same requests, but with its gauge fixed a figure may have fewer distinct items.
    """
    if [each.kind for each in drawn] == [each.kind for each in live]:
        return list(live)

    def is_same(item: Shape[float] | Marking[float], other: LiveItem) -> bool:
        ours, theirs = ((each.kind, each.role, each.style, len(each.values)) for each in (item, other))
        if ours != theirs:
            return False
        # The second point of a free line is anywhere on it.
        count = 2 if item.kind in ("line", "ray") else None
        pairs = zip(item.values[:count], map(measure, other.values), strict=False)
        return all(isnan(a - b) or isclose(a, b, rel_tol=_ROUNDING, abs_tol=_ROUNDING) for a, b in pairs)

    unused = list(live)
    found: list[LiveItem | None] = []
    for item in drawn:
        place = next((k for k, other in enumerate(unused) if is_same(item, other)), None)
        found.append(None if place is None else unused.pop(place))
    return found
