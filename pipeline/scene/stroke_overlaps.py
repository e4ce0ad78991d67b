"""Which stroke is left out where two lie on one line or circle."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations

import numpy as np

from pipeline.model.sketch import Shape
from pipeline.scene.geometry import PAGE_TOLERANCE, ZERO_LENGTH, Edge, grid_key, line_key, sides, unit
from pipeline.scene.page_frame import PageFrame, exists

STRAIGHT = ("line", "ray", "polygon", "segment")
_CARRIED = (*STRAIGHT, "circle")
_SEE_THROUGH = frozenset({"dashed", "dotted", "faint", "thin"})
# Of more strokes on one line, each is hidden by only so many: those that cover most of it.
_MOST_COVERS = 16

Rank = tuple[int, ...]


def covering_shapes(frames: Sequence[PageFrame], ranks: Sequence[Rank]) -> dict[int, tuple[int, ...]]:
    """For each shape, those of higher rank that lie on its line or circle in every frame."""
    shapes = frames[0].sketch.shapes
    carriers = [_Carriers(frame) for frame in frames]
    found: dict[int, tuple[int, ...]] = {}
    for under, over in sorted({pair for each in carriers for pair in each.pairs(ranks)}):
        if _is_hidden_by(shapes[under], shapes[over]) and not any(each.keeps_apart(under, over) for each in carriers):
            found[under] = (*found.get(under, ()), over)
    return found


def _is_hidden_by(low: Shape[float], high: Shape[float]) -> bool:
    is_see_through = bool(high.style.words & _SEE_THROUGH)
    return (
        (high.stage <= low.stage or is_see_through)
        and low.style.words.isdisjoint(("arrow", "arrows"))
        and not (low.kind == "circle" and (low.caption or "filled" in low.style.words))
        # A polygon keeps its joined outline unless that would show through.
        and (low.kind != "polygon" or low.implied or is_see_through)
    )


def erasing_shapes(frame: PageFrame) -> dict[int, tuple[int, ...]]:
    """For each polygon, the hidden segments on the lines of its sides; for an implied stroke, those within it."""
    shapes = frame.sketch.shapes
    erasers = defaultdict(list)
    for number, shape in enumerate(shapes):
        if shape.erases and exists(shape):
            erasers[line_key(*frame.points(shape))].append(number)
    found = {}
    for number, shape in enumerate(shapes if erasers else ()):
        if not exists(shape):
            continue
        points = frame.points(shape)
        if shape.kind == "polygon":
            found[number] = tuple(eraser for side in sides(points) for eraser in erasers.get(line_key(*side), ()))
        elif shape.kind in ("line", "segment") and shape.implied and not shape.projected:
            on_line = erasers.get(line_key(*points), ())
            found[number] = tuple(n for n in on_line if _is_within(frame.points(frame.sketch.shapes[n]), *points))
    return found


def _is_within(places: Sequence[complex], a: complex, b: complex) -> bool:
    return all(abs(place - a) + abs(place - b) < abs(b - a) + PAGE_TOLERANCE for place in places)


class _Carriers:
    """The lines and circles of one frame, each with the shapes that lie on it. On a line they have their edges."""

    def __init__(self, frame: PageFrame) -> None:
        self._frame = frame
        self._members: dict[Hashable, list[tuple[int, Edge]]] = defaultdict(list)
        self._keys: dict[int, set[Hashable]] = defaultdict(set)
        for number, shape in enumerate(frame.sketch.shapes):
            if shape.kind in _CARRIED and exists(shape) and not (shape.shaded or shape.hidden or shape.projected):
                for key, edge in _pieces(shape, frame):
                    self._members[key].append((number, edge))
                    self._keys[number].add(key)

    def pairs(self, ranks: Sequence[Rank]) -> Iterator[tuple[int, int]]:
        """Each shape with each of higher rank on the same line or circle."""
        for members in self._members.values():
            if len(members) > 1:
                members.sort(key=lambda member: ranks[member[0]])
                numbers = [number for number, _ in members]
                found = combinations(numbers, 2) if len(members) <= _MOST_COVERS else self._most_covering(members)
                yield from [(under, over) for under, over in found if under != over]

    def _most_covering(self, members: Sequence[tuple[int, Edge]]) -> Iterator[tuple[int, int]]:
        """Each member with the later ones that cover most of it."""
        shapes, (a, b) = self._frame.sketch.shapes, members[0][1]
        lows, highs = np.sort((np.array([edge for _, edge in members]) / unit(b - a)).real).T
        reaches = self._frame.window.diagonal * np.array([shapes[n].kind in ("line", "ray") for n, _ in members])
        lows, highs = lows - reaches, highs + reaches
        for k, (under, _) in enumerate(members, 1):
            hidden = np.minimum(highs[k:], highs[k - 1]) - np.maximum(lows[k:], lows[k - 1])
            overlapping = (hidden > 0).nonzero()[0]
            chosen = overlapping[(-hidden[overlapping].round(3)).argsort(kind="stable")[:_MOST_COVERS]]
            yield from ((under, members[k + j][0]) for j in chosen.tolist())

    def keeps_apart(self, first: int, second: int) -> bool:
        shapes = self._frame.sketch.shapes
        return self._keys[first].isdisjoint(self._keys[second]) and exists(shapes[first]) and exists(shapes[second])


def _pieces(shape: Shape[float], frame: PageFrame) -> list[tuple[Hashable, Edge]]:
    """The key of each line that the shape lies on, with its edge there. A circle is all one edge of length 1."""
    points = frame.points(shape)
    if shape.kind == "circle":
        radius = shape.values[2] * frame.page_map.scale
        return [((grid_key(points[0], PAGE_TOLERANCE), grid_key(radius, PAGE_TOLERANCE), "circle"), (0, 1))]
    edges = sides(points) if shape.kind == "polygon" else [(points[0], points[1])]
    return [(line_key(a, b), (a, b)) for a, b in edges if abs(b - a) > ZERO_LENGTH]
