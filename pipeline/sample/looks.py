"""How badly an illustrator would rate each candidate. Only the spec's geometry counts, never its styling."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.model.objects import Circle, Curve, Line, Point, Polygon, Segment
from pipeline.model.system import System
from pipeline.sample.accidents import EXACT, Circles, Lines, above, among_circles, among_lines, among_points, near
from pipeline.sample.conics import axes_of
from pipeline.sample.placing import Placement, Places

_MOST_POINTS, _MOST_STROKES = 40, 30
# At the left, at the right and at the apex: the acute triangle that is furthest from right and from isosceles.
_SCALENE = (74.0, 46.0, 60.0)
_ISOSCELES = np.radians([69.0, 69.0, 42.0])


class Looks:
    """The seed picks the triangle that the first one should resemble, so that seeds give different figures."""

    def __init__(self, system: System, seed: int) -> None:
        named = {value for value in system.objects.values() if isinstance(value, Line | Circle)}
        strokes = sorted(system.strokes, key=lambda stroke: stroke not in named)
        self.points = list(dict.fromkeys(system.points.values()))[:_MOST_POINTS]
        self.polygons = list({frozenset(s.vertices): s for s in strokes[::-1] if isinstance(s, Polygon)}.values())
        self.polygons = sorted(self.polygons, key=strokes.index)[:_MOST_STROKES]
        self.images = list(_primed(self.polygons[0], system)) if self.polygons else []
        self.conics = [s for s in strokes if isinstance(s, Curve) and s.degree == 2][:_MOST_STROKES]
        self.circles = [s for s in strokes if isinstance(s, Circle)][:_MOST_STROKES]
        lines = [s for s in strokes if s in named and isinstance(s, Line)]
        lines += [side for polygon in self.polygons + self.images for side in polygon.sides]
        lines += [s for s in strokes if isinstance(s, Line)]
        distinct: dict[frozenset[Point], Line] = {}
        for line in lines:
            distinct.setdefault(frozenset((line.origin, line.end or line.direction)), line)
        self.lines = list(distinct.values())[:_MOST_STROKES]
        ends = (end for line in self.lines if isinstance(line, Segment) for end in (line.origin, line.end))
        self.ends = [end for end in dict.fromkeys(ends) if end not in self.points]
        self.named_circles, self.named_lines = (sum(s in named for s in each) for each in (self.circles, self.lines))
        random = np.random.default_rng(seed)
        self.ideal = np.radians(random.permutation(_SCALENE) + random.normal(0, 2, 3) if seed else _SCALENE)

    def penalty(self, at: Places, value: Callable[[Term], Any], placement: Placement, lanes: int) -> Lanes:
        """`at` and `value` are in gauge coordinates, which `placement` takes to the page."""

        def placed(points: list[Point] | tuple[Point, ...]) -> Any:
            return placement(np.array([at(point) for point in points]).reshape(-1, lanes))

        points, centres = placed(self.points), placed([circle.center for circle in self.circles])
        radii = abs(placement.factor) * np.array([value(circle.radius) for circle in self.circles]).reshape(-1, lanes)
        total = np.zeros(lanes)
        corners = [points, placed(self.ends), *(centres + radii * z for z in (1, -1, 1j, -1j))]
        for conic in self.conics:
            axes = axes_of(conic, value)
            is_ellipse = ~axes.is_parabola & (axes.minor > 0)
            flatness = np.log(abs(axes.minor / axes.major)) / 2 - np.log(0.62)
            total += np.where(axes.is_parabola, 0, 8 * np.fmin(flatness**2, 4) + 4 * ~is_ellipse)
            tips = axes.heading * np.array([np.sqrt(axes.major), 1j * np.sqrt(axes.minor)])
            if len(points):
                corners += [np.where(is_ellipse, placement(axes.centre + sign * tips), points[0]) for sign in (1, -1)]
        outline = np.concatenate(corners)
        if len(outline) < 2:
            return total
        width, height = np.ptp(outline.real, axis=0), np.ptp(outline.imag, axis=0)
        extent = np.maximum(width, height)
        total += 2 * above(np.log(np.maximum(height / width, 0.05) / 0.72) ** 2, 0.03)
        points, circles = points / extent, Circles(centres / extent, radii / extent, self.named_circles)
        total += among_points(points)
        if self.circles:
            total += among_circles(points, circles)
        if self.lines:
            starts = placed([line.origin for line in self.lines]) / extent
            spans = np.array([at(line.direction) for line in self.lines]) * (placement.factor / extent)
            bounded = np.array([isinstance(line, Segment) for line in self.lines])[:, None]
            total += among_lines(points, Lines(starts, spans, bounded, self.named_lines), circles)
        if self.polygons:
            first, *others = (placed(polygon.vertices) / extent for polygon in self.polygons)
            total += self._main_polygon(first) + sum(map(_polygon, [first, *others]))
            for polygon, ring in zip(self.polygons[1:], others, strict=True):
                if len(ring) == len(first) and set(polygon.vertices).isdisjoint(self.polygons[0].vertices):
                    total += _side_by_side(first, ring)
            for image in self.images:
                total += _overlap(first, placed(image.vertices) / extent)
        return np.asarray(np.where(np.isfinite(total), total, 1e3))

    def _main_polygon(self, ring: Any) -> Any:
        """It runs counterclockwise, is of a fair size, and has no property that the spec does not give it."""
        sides, turns = _sides_and_turns(ring)
        angles, lengths = np.pi - abs(turns), abs(sides)
        ratios = np.log(lengths / np.roll(lengths, 1, axis=0))
        excess = angles - np.pi / 2
        penalty = 9 * (turns.sum(axis=0) < 0) + 4 * (above(1 - angles / np.radians(35), 0) ** 2).sum(axis=0)
        penalty += 2.5 * near(excess, np.where(excess > 0, 0.55, 0.27)).sum(axis=0)
        is_right = (abs(excess) < EXACT).any(axis=0)
        penalty += 2 * near(ratios, np.where(is_right, 0.6, 0.13 if len(ring) == 3 else 0.25)).sum(axis=0)
        penalty += 3 * above(np.log(0.4 / lengths.max(axis=0)), 0) ** 2
        if len(ring) == 3:
            is_apex = ring.imag == ring.imag.max(axis=0)
            is_left = ring.real < (ring.real * ~is_apex).sum(axis=0) / 2
            ideal = np.where((abs(ratios) < EXACT).any(axis=0), _ISOSCELES[:, None], self.ideal[:, None])
            wanted = np.where(is_apex, ideal[2], np.where(is_left, ideal[0], ideal[1]))
            return penalty + 5 * ((angles - wanted) ** 2).sum(axis=0) + 3 * (excess > EXACT).any(axis=0)
        if len(ring) == 4:
            penalty += 3 * (angles[0] - (self.ideal[0] + np.pi / 3) / 2) ** 2 + 3 * above(ratios[1], -0.35) ** 2
        return penalty + 3 * np.log(lengths.max(axis=0) / lengths[0]) ** 2


def _primed(polygon: Polygon, system: System) -> Iterator[Polygon]:
    """A'B'C' is read as an image of ABC, whether or not a condition speaks of it."""
    names = {point: name for name, point in system.points.items()}
    for primes in ("'", "''"):
        image = [system.points.get(names.get(vertex, "") + primes) for vertex in polygon.vertices]
        if all(image) and not any(isinstance(s, Polygon) and s.vertices == tuple(image) for s in system.strokes):
            yield Polygon(tuple(filter(None, image)))


def _sides_and_turns(ring: Any) -> tuple[Any, Any]:
    sides = np.roll(ring, -1, axis=0) - ring
    return sides, np.angle(sides / np.roll(sides, 1, axis=0))


def _polygon(ring: Any) -> Any:
    turns = _sides_and_turns(ring)[1]
    penalty = 2 * (above(1 - (np.pi - abs(turns)) / np.radians(35), 0) ** 2 + near(turns, 0.5)).sum(axis=0)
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
    """A similar polygon is easiest to compare when it stands the same way up, to the right of the first."""
    shapes = [abs(_sides_and_turns(ring)[0]) for ring in (first, second)]
    is_similar = np.ptp(np.log(shapes[0] / shapes[1]), axis=0) < 100 * EXACT
    tilts = abs(np.angle(_sides_and_turns(second)[0] / _sides_and_turns(first)[0])).mean(axis=0)
    step = second.mean(axis=0) - first.mean(axis=0)
    return _overlap(first, second) / 3 + is_similar * (5 * np.sqrt(tilts) + 2 * np.angle(step) ** 2) + ~is_similar * 4
