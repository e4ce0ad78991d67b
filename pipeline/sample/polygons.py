"""How far a figure's polygons are from those that a book would draw. A ring is [vertex, lane], complex."""

from cmath import rect
from collections.abc import Iterator
from itertools import accumulate, groupby, permutations
from math import log, pi, radians
from typing import Any

import numpy as np

from pipeline.model.objects import Line, Point, Polygon, segment_between
from pipeline.model.system import System
from pipeline.sample.batch_eval import Batch
from pipeline.sample.penalty_sum import EXACT, PenaltySum
from pipeline.sample.random_stream import RandomStream
from pipeline.solve.solution import Solution

_MOST_POLYGONS = 30
# At the left, at the right and at the apex: the acute triangle that is furthest from right and from isosceles.
_SCALENE = (74.0, 46.0, 60.0)
_ISOSCELES = np.radians([69.0, 69.0, 42.0])
# Beyond this cost, points with consecutive letters are probably not meant as a polygon, and are hardly pushed.
_UNSHAPELY = 6
_SHARPEST = radians(35)


class PolygonCost:
    """The penalty for the shapes of a figure's polygons, and for how they stand to each other.

    The seed picks the triangle that the main one should resemble, so that seeds give different figures.
    """

    def __init__(self, solution: Solution, seed: int) -> None:
        system = solution.system
        distinct: dict[object, Polygon] = {}
        for stroke in system.strokes:
            if isinstance(stroke, Polygon):
                distinct.setdefault(frozenset(stroke.vertices), stroke)
        self.stated = list(distinct.values())[:_MOST_POLYGONS]
        self.lettered = None if self.stated else _lettered(solution)
        self.images = list(_primed(self.stated[0], system)) if self.stated else []
        # From each vertex to its image. A reader sees these, and often they are drawn.
        pairs = (zip(self.stated[0].vertices, image.vertices, strict=True) for image in self.images)
        self.connectors: list[Line] = [segment_between(a, b) for each in pairs for a, b in each]
        self.detached = [polygon for polygon in self.stated[1:] if _is_detached(polygon, self.stated[0], solution)]
        base_points = {vertex for polygon in self.detached for vertex in polygon.vertices[:2]}
        self.base_points = {name for name, point in system.points.items() if point in base_points}
        self.outlines = list(dict.fromkeys(self.stated + self.images))
        noise = 2 * RandomStream(seed).normal(3) if seed else np.zeros(3)
        self.ideal = np.radians(list(permutations(_SCALENE))[seed % 6] + noise)
        rated = [self.lettered] if self.lettered else self.outlines
        self.vertices = [vertex for polygon in rated for vertex in polygon.vertices]
        ends = accumulate(len(polygon.vertices) for polygon in rated)
        self._rings = {p: slice(end - len(p.vertices), end) for p, end in zip(rated, ends, strict=True)}
        rows = [range(ring.start, ring.stop) for ring in self._rings.values()]
        self._before = np.array([each[k - 1] for each in rows for k in range(len(each))], int)
        self._after = self._before.argsort()

    @property
    def model(self) -> dict[Point, complex]:
        """The vertices of the main polygon, each with its place in a regular one."""
        vertices = next((polygon.vertices for polygon in self._rings), ())
        return {vertex: rect(1, 2 * pi * number / len(vertices)) for number, vertex in enumerate(vertices)}

    def is_clockwise(self, batch: Batch) -> bool:
        """Whether the main polygon is so in the batch's first lane."""
        ring = batch.places(self.stated[0].vertices if self.stated else ())[:, 0]
        return bool(len(ring) and (ring.conj() * rolled(ring, -1)).imag.sum() < 0)

    def rate(self, penalties: PenaltySum, places: Any) -> None:
        """Adds the penalties. `places` are those of the `vertices` on the page, in units of the figure's extent."""
        if not self.vertices:
            return
        sides = places.take(self._after, axis=0) - places
        bends = sides * sides.take(self._before, axis=0).conj()
        turns = np.arctan2(bends.imag.copy(), bends.real.copy())
        if self.lettered:
            own = PenaltySum(places.shape[1])
            self._rate_main(own, sides, turns)
            _rate_polygon(own, turns)
            penalty = np.where((abs(np.sin(turns)) < EXACT).any(axis=0), _UNSHAPELY, own.totals()[0])
            penalties.add(np.fmin(penalty, _UNSHAPELY + 0.1 * (penalty - _UNSHAPELY)))
            return
        main = self._rings[self.stated[0]]
        self._rate_main(penalties, sides[main], turns[main])
        for polygon in self.stated:
            _rate_polygon(penalties, turns[self._rings[polygon]])
        for ring in map(self._rings.__getitem__, self.detached):
            penalties.add(_side_by_side(places[main], places[ring], turns[ring]))
        for ring in map(self._rings.__getitem__, self.images):
            penalties.add(_overlap(places[main], places[ring]), flaw=True)

    def _rate_main(self, penalties: PenaltySum, sides: Any, turns: Any) -> None:
        """Rates the main polygon, which should run counterclockwise, be of a fair size, and have no chance property."""
        (count, lanes) = sides.shape
        lengths = abs(sides)
        # Single precision makes a tie of sides that are equally level, as on a kite.
        base = (sides.real / lengths).astype(np.float32).argmax(axis=0)
        # From here on the base is side 0.
        order = (np.arange(count)[:, None] + base) * lanes + np.arange(lanes)
        logs = np.log(lengths.take(order, mode="wrap"))
        angles = pi - abs(turns.take(order, mode="wrap"))
        ratios = logs - rolled(logs, 1)
        excess = angles - pi / 2
        longest = np.maximum.reduce(logs)
        penalties.add(9 * ~_is_counterclockwise(turns))
        penalties.short_of(angles, _SHARPEST, 4 / _SHARPEST**2)
        ring = sides.cumsum(axis=0).view(float)
        share = np.log((np.maximum.reduce(ring) - np.minimum.reduce(ring)).reshape(-1, 2).max(axis=1))[None]
        penalties.short_of(share, log(0.75), 8)
        penalties.short_of(share, log(0.3), 10, flaw=True)
        penalties.near(ratios, 0.08, 3, flaw=True)
        # Each of these keeps only the values on its own side of a right angle.
        penalties.near(np.maximum(excess, 0), 0.55, 2.5)
        penalties.near(np.minimum(excess, 0), 0.27, 2.5)
        is_right = np.minimum.reduce(abs(excess)) < EXACT
        width = 0.13 if count == 3 else 0.25
        penalties.near(ratios * np.where(is_right, width / 0.6, 1), width, 2)
        if count == 3:
            is_isosceles = np.minimum.reduce(abs(ratios)) < EXACT
            misses = angles - np.where(is_isosceles, _ISOSCELES[:, None], self.ideal[:, None])
            penalties.add(5 * np.add.reduce(misses * misses) + 14 * (np.maximum.reduce(excess) > EXACT))
            return
        # Other things being equal, it stands on an early side.
        penalties.add(8 * (longest - logs[0]) ** 2 + 0.7 * base)
        if count == 4:
            sides = sides.take(order, mode="wrap")
            is_parallelogram = abs(sides[0] + sides[2]) < EXACT
            left, right = (self.ideal[:2] + radians(84)) / 2
            slanted = (angles[0] - left + 0.25) ** 2 + np.maximum(ratios[1] + 0.4, 0) ** 2
            penalties.add(
                3 * np.where(is_parallelogram, slanted, (angles[0] - left) ** 2 + (angles[1] - right) ** 2 / 2)
            )
            penalties.near(np.angle(-sides[:2] / sides[2:]), 0.4, 2)
            penalties.near(logs[:2] - logs[2:], 0.25, 2)
        elif not self.lettered:
            # A plain pentagon is a regular one that is a little out of true.
            penalties.add(count * 4 * (logs.var(axis=0) + angles.var(axis=0)))


def rolled(rows: Any, shift: int) -> Any:
    """As `numpy.roll` on the first axis, at a fifth of its cost."""
    return np.concatenate([rows[-shift:], rows[:-shift]])


def _lettered(solution: Solution) -> Polygon | None:
    """The polygon that free points such as A, B, C, D are read as, whether or not one is drawn."""
    points = solution.system.points
    free = {*solution.system.gauge.anchors, *(given.owner for given in solution.program.inputs)}
    letters = [name for name in points if name in free and len(name) == 1]
    if any(fact.predicate == "opposite_sides" and fact.is_hypothesis for fact in solution.system.problem.facts):
        # The author has said how they lie, and it may be in a zigzag.
        return None
    runs = ([name for _, name in run] for _, run in groupby(enumerate(letters), lambda pair: ord(pair[1]) - pair[0]))
    return next((Polygon(tuple(points[name] for name in run)) for run in runs if len(run) > 2), None)


def _is_detached(polygon: Polygon, main: Polygon, solution: Solution) -> bool:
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
    """The polygons such as A'B'C' that are read as images of this one, whether or not a condition speaks of them."""
    names = {point: name for name, point in system.points.items()}
    for primes in ("'", "''"):
        image = [system.points.get(names.get(vertex, "") + primes) for vertex in polygon.vertices]
        if all(image) and not any(isinstance(s, Polygon) and s.vertices == tuple(image) for s in system.strokes):
            yield Polygon(tuple(filter(None, image)))


def _is_counterclockwise(turns: Any) -> Any:
    """Whether the turns add up to a whole turn or more. Those of a figure of eight add up to rounding error."""
    return np.add.reduce(turns) > pi


def _rate_polygon(penalties: PenaltySum, turns: Any) -> None:
    penalties.short_of(-abs(turns), _SHARPEST - pi, 2 / _SHARPEST**2)
    penalties.near(turns, 4 / len(turns), 2)
    if len(turns) > 3:
        # A polygon that is dented or crosses itself looks like a mistake.
        is_dented = (np.minimum.reduce(turns) < -EXACT) & (np.maximum.reduce(turns) > EXACT)
        is_crossed = abs(abs(turns.sum(axis=0)) - 2 * pi) > 1
        penalties.add(3 * is_dented + 6 * is_crossed, flaw=True)


def _overlap(first: Any, second: Any) -> Any:
    """A penalty that grows as two polygons come too close for their labels, by their best separating axis."""
    sides = np.concatenate([rolled(ring, -1) - ring for ring in (first, second)])
    ours, theirs = ((ring[:, None] * np.conj(sides) / abs(sides)).imag for ring in (first, second))
    gaps = np.maximum(ours.min(axis=0) - theirs.max(axis=0), theirs.min(axis=0) - ours.max(axis=0))
    return 12 * (0.14 - gaps.max(axis=0)).clip(0, 0.3)


def _side_by_side(first: Any, second: Any, turns: Any) -> Any:
    """A penalty unless two polygons are on one level and the same way up. `turns` are the second's."""
    ours, theirs = first[1] - first[0], second[1] - second[0]
    along = np.conj(ours) / abs(ours)
    tilt = abs(np.angle(theirs * along))
    step = (second[:2] - first[0]) * along
    # Square roots are steep near zero, and so lead the search all the way there.
    level = 3 * tilt + 16 * np.sqrt(abs(step.imag)).sum(axis=0)
    return 2 * _overlap(first, second) + level + 4 * (step[0].real < 0) + 4 * ~_is_counterclockwise(turns)
