"""How far a figure's polygons are from those that a book would draw. A ring is [vertex, lane], complex."""

from collections.abc import Callable, Iterator
from itertools import groupby, permutations
from typing import Any

import numpy as np

from pipeline.model.objects import Polygon
from pipeline.model.system import System
from pipeline.sample.accidents import EXACT, above, near, rolled
from pipeline.solve.solution import Solution

_MOST_POLYGONS = 30
# At the left, at the right and at the apex: the acute triangle that is furthest from right and from isosceles.
_SCALENE = (74.0, 46.0, 60.0)
_ISOSCELES = np.radians([69.0, 69.0, 42.0])
# Beyond this cost, points with consecutive letters are probably not meant as a polygon, and are hardly pushed.
_UNSHAPELY = 6


class Polygons:
    """The seed picks the triangle that the main one should resemble, so that seeds give different figures."""

    def __init__(self, solution: Solution, seed: int) -> None:
        system = solution.system
        distinct: dict[object, Polygon] = {}
        for stroke in system.strokes:
            if isinstance(stroke, Polygon):
                distinct.setdefault(frozenset(stroke.vertices), stroke)
        self.stated = list(distinct.values())[:_MOST_POLYGONS]
        self.lettered = None if self.stated else _lettered(solution)
        self.images = list(_primed(self.stated[0], system)) if self.stated else []
        self.loose = [polygon for polygon in self.stated[1:] if _is_loose(polygon, self.stated[0], solution)]
        feet = {vertex for polygon in self.loose for vertex in polygon.vertices[:2]}
        self.feet = {name for name, point in system.points.items() if point in feet}
        self.seen = self.stated + self.images
        noise = np.random.default_rng(seed).normal(0, 2, 3) if seed else np.zeros(3)
        self.ideal = np.radians(list(permutations(_SCALENE))[seed % 6] + noise)

    def penalty(self, ring_of: Callable[[Polygon], Any]) -> Any:
        """`ring_of` gives places on the page, in units of the figure's extent."""
        if self.lettered:
            ring = ring_of(self.lettered)
            is_flat = (abs(np.sin(_sides_and_turns(ring)[1])) < EXACT).any(axis=0)
            penalty = np.where(is_flat, _UNSHAPELY, self._main(ring) + _polygon(ring))
            return np.fmin(penalty, _UNSHAPELY + 0.1 * (penalty - _UNSHAPELY))
        if not self.stated:
            return 0
        main = ring_of(self.stated[0])
        total = self._main(main) + sum(_polygon(ring_of(polygon)) for polygon in self.stated)
        total += sum(_side_by_side(main, ring_of(polygon)) for polygon in self.loose)
        return total + sum(_overlap(main, ring_of(image)) for image in self.images)

    def _main(self, ring: Any) -> Any:
        """It runs counterclockwise, is of a fair size, and has no property that the spec does not give it."""
        sides, turns = _sides_and_turns(ring)
        # From here on the base is side 0.
        order = (np.arange(len(ring))[:, None] + (sides.real / abs(sides)).argmax(axis=0)) % len(ring)
        sides, turns = (np.take_along_axis(rows, order, axis=0) for rows in (sides, turns))
        angles, lengths = np.pi - abs(turns), abs(sides)
        ratios, excess = np.log(lengths / rolled(lengths, 1)), angles - np.pi / 2
        is_right = (abs(excess) < EXACT).any(axis=0)
        penalty = 9 * (turns.sum(axis=0) < 0) + 4 * (above(1 - angles / np.radians(35), 0) ** 2).sum(axis=0)
        penalty += 2.5 * near(excess, np.where(excess > 0, 0.55, 0.27)).sum(axis=0)
        penalty += 2 * near(ratios, np.where(is_right, 0.6, 0.13 if len(ring) == 3 else 0.25)).sum(axis=0)
        penalty += 3 * above(np.log(0.4 / lengths.max(axis=0)), 0) ** 2
        if len(ring) == 3:
            ideal = np.where((abs(ratios) < EXACT).any(axis=0), _ISOSCELES[:, None], self.ideal[:, None])
            return penalty + 5 * ((angles - ideal) ** 2).sum(axis=0) + 8 * (excess > EXACT).any(axis=0)
        if len(ring) == 4:
            is_parallelogram = abs(sides[0] + sides[2]) < EXACT
            left, right = (self.ideal[:2] + np.radians(84)) / 2
            slanted = (angles[0] - left + 0.25) ** 2 + above(ratios[1], -0.4) ** 2
            penalty += 3 * np.where(is_parallelogram, slanted, (angles[0] - left) ** 2 + (angles[1] - right) ** 2 / 2)
            opposite = np.log(-sides[:2] / sides[2:])
            penalty += 2 * (near(opposite.imag, 0.4) + near(opposite.real, 0.25)).sum(axis=0)
        return penalty + 3 * np.log(lengths.max(axis=0) / lengths[0]) ** 2


def _lettered(solution: Solution) -> Polygon | None:
    """Free points A, B, C, D are read as a polygon, whether or not one is drawn."""
    points = solution.system.points
    free = {*solution.system.gauge.anchors, *(given.owner for given in solution.program.inputs)}
    letters = [name for name in points if name in free and len(name) == 1]
    runs = ([name for _, name in run] for _, run in groupby(enumerate(letters), lambda pair: ord(pair[1]) - pair[0]))
    return next((Polygon(tuple(points[name] for name in run)) for run in runs if len(run) > 2), None)


def _is_loose(polygon: Polygon, main: Polygon, solution: Solution) -> bool:
    """Whether the polygon is apart from the main one, and only its shape is tied to anything else."""
    inputs = {given.variable for given in solution.program.inputs}
    ties = (c.variables for c in solution.system.constraints)
    own = frozenset().union(*(vertex.variables for vertex in polygon.vertices))
    both = own.union(*(vertex.variables for vertex in main.vertices))
    return (
        set(polygon.vertices).isdisjoint(main.vertices)
        and {polygon.vertices[0].x, polygon.vertices[0].y} <= inputs
        and all(variables <= both for variables in ties if variables & own)
    )


def _primed(polygon: Polygon, system: System) -> Iterator[Polygon]:
    """A'B'C' is read as an image of ABC, whether or not a condition speaks of it."""
    names = {point: name for name, point in system.points.items()}
    for primes in ("'", "''"):
        image = [system.points.get(names.get(vertex, "") + primes) for vertex in polygon.vertices]
        if all(image) and not any(isinstance(s, Polygon) and s.vertices == tuple(image) for s in system.strokes):
            yield Polygon(tuple(filter(None, image)))


def _sides_and_turns(ring: Any) -> tuple[Any, Any]:
    sides = rolled(ring, -1) - ring
    return sides, np.angle(sides / rolled(sides, 1))


def _polygon(ring: Any) -> Any:
    turns = _sides_and_turns(ring)[1]
    penalty = 2 * (above(1 - (np.pi - abs(turns)) / np.radians(35), 0) ** 2 + near(turns, 4 / len(ring))).sum(axis=0)
    if len(ring) > 3:
        # A polygon that is dented or crosses itself looks like a mistake.
        penalty += 3 * (abs(np.sign(turns).sum(axis=0)) < len(ring)) + 6 * (abs(abs(turns.sum(axis=0)) - 2 * np.pi) > 1)
    return penalty


def _overlap(first: Any, second: Any) -> Any:
    """Grows as two polygons come too close for their labels. Of their sides' normals, one parts them best."""
    sides = np.concatenate([_sides_and_turns(ring)[0] for ring in (first, second)])
    ours, theirs = ((ring[:, None] * np.conj(sides) / abs(sides)).imag for ring in (first, second))
    gaps = np.maximum(ours.min(axis=0) - theirs.max(axis=0), theirs.min(axis=0) - ours.max(axis=0))
    return 12 * np.minimum(above(0.14 - gaps.max(axis=0), 0), 0.3)


def _side_by_side(first: Any, second: Any) -> Any:
    """Two polygons are easiest to compare when they stand on one level, the same way up."""
    (ours, _), (theirs, turns) = _sides_and_turns(first), _sides_and_turns(second)
    along = np.conj(ours[0]) / abs(ours[0])
    tilt, step = abs(np.angle(theirs[0] * along)), (second[:2] - first[0]) * along
    # Square roots are steep near zero, and so lead the search all the way there.
    level = 3 * tilt + 16 * np.sqrt(abs(step.imag)).sum(axis=0)
    return 2 * _overlap(first, second) + level + 4 * (step[0].real < 0) + 4 * (turns.sum(axis=0) < 0)
