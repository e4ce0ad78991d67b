"""One frame of a sketch as it falls on the page."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cached_property
from math import isfinite
from typing import TypeVar

from msgspec import Struct

from pipeline.model.sketch import Marking, Shape, Sketch
from pipeline.scene.composite_ink import composite_ink
from pipeline.scene.geometry import (
    LOOSE_PAGE_TOLERANCE,
    PAGE_TOLERANCE,
    Box,
    Edge,
    PageMap,
    as_points,
    contains_point,
    grid_key,
    line_intersection,
    unit,
)
from pipeline.scene.path import flatten
from pipeline.scene.scene import Origin, Vertex
from pipeline.scene.spatial import PointSet, SegmentSet

T = TypeVar("T")
SketchItem = Shape[float] | Marking[float]

_VERTEX_KINDS = ("point", "segment", "polygon", "arc", "ray")


def exists(item: SketchItem) -> bool:
    """Whether the item has values that can be drawn."""
    kind, values = item.kind, item.values
    if kind in ("line", "ray"):
        return values[:2] != values[2:] and isfinite(sum(values))
    return isfinite(sum(values)) and not (kind == "circle" and values[2] < 0)


def is_bare_guide(shape: SketchItem) -> bool:
    """Whether it is only there to hold a text or to erase, and is no part of the figure."""
    return isinstance(shape, Shape) and shape.hidden and not (shape.name or shape.implied)


def subsample(items: Sequence[T], most: int) -> list[T]:
    """At most `most` of the items, evenly spaced, starting with the first."""
    return list(items) if len(items) <= most else [items[i * (len(items) - 1) // (most - 1)] for i in range(most)]


class PageFrame(Struct, frozen=True, dict=True):
    """A sketch in floats with its map to the page, and the page geometry that is looked up in it.

    It keeps the `points` of each item, and the edges of each line under a plan, since many parts ask for them.
    """

    sketch: Sketch[float]
    page_map: PageMap
    window: Box
    line_edges: dict[Hashable, list[Edge]] = {}
    _points: dict[tuple[float, ...], list[complex]] = {}

    def item(self, origin: Origin) -> SketchItem:
        return (self.sketch.shapes if origin.table == "shape" else self.sketch.markings)[origin.number]

    def points(self, item: SketchItem) -> list[complex]:
        """The item's points on the page. The list is shared, and must not be changed."""
        if (found := self._points.get(item.values)) is None:
            found = self._points[item.values] = list(map(self.page_map.to_page, as_points(item.values)))
        return found

    def at(self, vertex: Vertex) -> complex:
        return self.points(self.sketch.shapes[vertex.shape])[vertex.corner]

    @cached_property
    def vertices(self) -> tuple[list[Vertex], PointSet]:
        """The points, then the ends and corners of other shapes, and their places: NaN where one does not exist."""
        shapes = self.sketch.shapes
        order = [(_VERTEX_KINDS.index(shape.kind), n) for n, shape in enumerate(shapes) if shape.kind in _VERTEX_KINDS]
        names, places = [], []
        for _, number in sorted(order):
            if not is_bare_guide(shape := shapes[number]):
                for corner, place in enumerate(self.points(shape)[: 1 if shape.kind == "ray" else None]):
                    names.append(Vertex(number, corner))
                    places.append(place)
        return names, PointSet(places)

    @cached_property
    def dots(self) -> PointSet:
        """Where the points are that have a dot or a letter."""
        shapes = [s for s in self.sketch.shapes if s.kind == "point" and (not s.hidden or (s.name and s.caption))]
        return PointSet([self.points(s)[0] for s in shapes if exists(s)])

    @cached_property
    def stops(self) -> PointSet:
        """The dots, and the hidden points that can be seen since a stroke ends there."""
        shapes = self.sketch.shapes
        hidden = [self.points(s)[0] for s in shapes if s.hidden and s.kind == "point" and s.name and exists(s)]
        if not hidden:
            return self.dots
        strokes = (s for s in shapes if s.kind in _VERTEX_KINDS[1:] and not s.hidden and exists(s))
        ends = {grid_key(point) for shape in strokes for point in self.points(shape)}
        return PointSet(self.dots.points + [point for point in hidden if grid_key(point) in ends])

    @cached_property
    def circles(self) -> tuple[list[int], PointSet]:
        """The numbers of the circles that are not hidden, and their centres with their radii."""
        shapes = {n: shape for n, shape in enumerate(self.sketch.shapes) if shape.kind == "circle" and not shape.hidden}
        radii = [shape.values[2] * self.page_map.scale for shape in shapes.values()]
        return list(shapes), PointSet([self.points(shape)[0] for shape in shapes.values()], radii)

    @cached_property
    def right_angles(self) -> tuple[list[complex], SegmentSet]:
        """For each arm of a marked right angle that is in view, its corner, and two points of its line."""
        corners, arms = [], []
        for each in self.sketch.markings:
            if each.kind == "right_angle" and not each.incidental and exists(each):
                a, b, c, d = self.points(each)
                if (corner := line_intersection(a, b, c, d)) is not None and self.window.contains(corner):
                    corners += [corner, corner]
                    arms += [(a, b), (c, d)]
        return corners, SegmentSet(arms)

    def has_point_between(self, a: complex, b: complex) -> bool:
        return any(1 < t < abs(b - a) - 1 for t in self.stops.on_line(a, unit(b - a), LOOSE_PAGE_TOLERANCE).values())

    @cached_property
    def polygons(self) -> list[list[complex]]:
        """The drawn polygons, and those that follow the drawn outlines."""
        shapes = [s for s in self.sketch.shapes if s.kind in ("polygon", "composite") and exists(s) and not s.hidden]
        curved = (composite_ink(s, self.page_map).area for s in shapes if len(s.rings) == 1)
        return [self.points(s) for s in shapes if not s.rings] + [run for area in curved for run in flatten(area)]

    def is_in_polygon(self, point: complex) -> bool:
        return any(contains_point(self.polygons[k], point) for k in self._polygon_bounds.near(point, PAGE_TOLERANCE))

    @cached_property
    def _polygon_bounds(self) -> PointSet:
        boxes = list(map(Box.around, self.polygons))
        return PointSet([box.centre for box in boxes], [box.diagonal / 2 for box in boxes])


def frames_showing(frames: Sequence[PageFrame], origin: Origin) -> list[PageFrame]:
    """The frames on which the object exists."""
    return [frame for frame in frames if exists(frame.item(origin))]
