"""The ink of an outline's inside, or of a combination of closed shapes."""

from __future__ import annotations

from cmath import phase
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from pipeline.model.sketch import Shape
from pipeline.scene.geometry import PageMap, as_points
from pipeline.scene.path import CLOSE, ArcCommand, Path, PathCommand
from pipeline.scene.scene import Ink

if TYPE_CHECKING:
    from pipeline.model.overlay import FloatEdge


# Places nearer than this share of the shape are one: above the error of a frame in motion, and far below what is seen.
SAME_ON_PAGE = 1e-7
UNMOVED = PageMap(0j, 1)


@lru_cache(maxsize=256)
def composite_ink(shape: Shape[float], page_map: PageMap) -> Ink:
    """The area within the boundary, and the parts of that which are the shape's own to stroke."""
    from pipeline.model.overlay import Overlay

    assert shape.formula is not None
    points = list(map(page_map.to_page, as_points(shape.values)))
    area: list[PathCommand | ArcCommand] = []
    stroke: list[PathCommand | ArcCommand] = []
    for loop in Overlay(points, shape.rings, shape.formula, SAME_ON_PAGE).loops():
        closed = *_path([piece.shape for piece in loop]), CLOSE
        own = [piece.shape for piece in loop if shape.stroked.issuperset(piece.edges)]
        area += closed
        stroke += closed if len(own) == len(loop) else _path(own)
    return Ink(tuple(stroke), tuple(area), guide=tuple(area))


def _path(edges: Sequence[FloatEdge]) -> Path:
    steps: list[PathCommand | ArcCommand] = []
    for place, edge in enumerate(edges):
        if not place or edges[place - 1].stop != edge.start:
            steps.append(PathCommand("M", (edge.start,)))
        if edge.sweep:
            steps.append(ArcCommand(edge.centre, edge.radius, phase(edge.start - edge.centre), edge.sweep))
        else:
            steps.append(PathCommand("L", (edge.stop,)))
    return tuple(steps)
