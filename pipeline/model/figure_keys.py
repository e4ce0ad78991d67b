"""Keys that are equal for the different ways to name one figure."""

from collections.abc import Hashable
from functools import lru_cache
from itertools import pairwise

from pipeline.model.objects import KEYS_KEPT, Arc, Geometry, Line, Point, Polygon, Ray, Segment, Vector, unnamed


def ends_key(*points: Point) -> frozenset[Point]:
    return frozenset(map(unnamed, points))


def segment_key(a: Point, b: Point) -> Hashable:
    """The `figure_key` of the segment between two points."""
    return "segment", ends_key(a, b)


def line_key(a: Point, b: Point) -> Hashable:
    """The `figure_key` of the line through two points."""
    return "line", ends_key(a, b)


def side_keys(polygon: Polygon) -> list[frozenset[Point]]:
    """The `ends_key` of each side."""
    return [ends_key(*ends) for ends in pairwise((*polygon.vertices, polygon.vertices[0]))]


@lru_cache(maxsize=KEYS_KEPT)
def figure_key(figure: Geometry) -> Hashable:
    """A key that is equal for figures that are the same but for the order of their points."""
    match figure:
        case Point():
            return unnamed(figure)
        case Vector():
            return "vector", unnamed(figure.origin), unnamed(figure.end)
        case Segment():
            return segment_key(figure.origin, figure.end)
        case Line() if figure.end is not None and not isinstance(figure, Ray):
            return line_key(figure.origin, figure.end)
        case Arc():
            return "arc", ends_key(figure.start, figure.stop), unnamed(figure.through)
        case Polygon():
            return "polygon", frozenset(side_keys(figure))
    return figure
