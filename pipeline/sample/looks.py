"""How badly an illustrator would rate each candidate. Only the spec's geometry counts, never its styling."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.model.objects import Circle, Curve, Line, Point, Polygon, Segment
from pipeline.sample.accidents import Circles, Lines, above, among_circles, among_lines, among_points
from pipeline.sample.conics import axes_of
from pipeline.sample.placing import Placement, Places
from pipeline.sample.polygons import Polygons
from pipeline.solve.solution import Solution

_MOST_POINTS, _MOST_STROKES = 40, 30


class Looks:
    def __init__(self, solution: Solution, seed: int) -> None:
        system = solution.system
        named = {value for value in system.objects.values() if isinstance(value, Line | Circle)}
        paths = [animation.along for animation in system.animations if animation.along]
        strokes = sorted(dict.fromkeys([*system.strokes, *paths]), key=lambda stroke: stroke not in named)
        self.points = list(dict.fromkeys(system.points.values()))[:_MOST_POINTS]
        self.polygons = Polygons(solution, seed)
        self.conics = [s for s in strokes if isinstance(s, Curve) and s.degree == 2][:_MOST_STROKES]
        self.circles = [s for s in strokes if isinstance(s, Circle)][:_MOST_STROKES]
        outlines = self.polygons.seen + [path for path in paths if isinstance(path, Polygon)]
        self.size = None if system.gauge.zoom.op == "var" else system.size
        lines = [s for s in strokes if s in named and isinstance(s, Line)]
        lines += [side for polygon in outlines for side in polygon.sides]
        lines += [s for s in strokes if isinstance(s, Line)]
        distinct: dict[frozenset[Point], Line] = {}
        for line in lines:
            distinct.setdefault(frozenset((line.origin, line.end or line.direction)), line)
        self.lines = list(distinct.values())[:_MOST_STROKES]
        ends = (end for line in self.lines if isinstance(line, Segment) for end in (line.origin, line.end))
        self.ends = [end for end in dict.fromkeys(ends) if end not in self.points]
        self.free_lines = [line for line in self.lines if line.offset is not None]
        self.named_circles, self.named_lines = (sum(s in named for s in each) for each in (self.circles, self.lines))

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
            tips = axes.heading * np.array([np.sqrt(axes.major), 1j * np.sqrt(abs(axes.minor))])
            if len(points):
                # A parabola is shown wider than its latus rectum, wherever the points on it are.
                middle = np.where(axes.is_parabola, points.mean(axis=0), placement(axes.centre))
                tips = placement.factor * np.where(axes.is_parabola, 1j * axes.heading * axes.latus, tips)
                corners += [middle + tips, middle - tips]
        outline = np.concatenate(corners)
        if self.free_lines and len(outline):
            # The picture must reach each line, so one that is far off makes all else small.
            starts, middle = placed([line.origin for line in self.free_lines]), outline.mean(axis=0)
            units = placed([line.origin + line.direction for line in self.free_lines]) - starts
            outline = np.concatenate([outline, starts + units * ((middle - starts) / units).real])
        if len(outline) < 2:
            return total
        width, height = np.ptp(outline.real, axis=0), np.ptp(outline.imag, axis=0)
        extent = np.maximum(width, height)
        if len(self.points) + 3 * len(self.circles) > 3:
            # With no polygon or circle to give it a shape, a figure takes the shape of the page.
            weight = 2 if self.polygons.stated or self.circles else 12
            total += weight * above(np.log(np.maximum(height / width, 0.05) / 0.72) ** 2, 0.03)
        if self.size:
            # Free objects keep to the scale that the spec's numbers set.
            total += 0.5 * above(abs(np.log(extent / self.size)), 1.4) ** 2
        if len(points) > 2:
            # Points that huddle at one side leave the rest of the figure empty.
            middle = outline.real.min(axis=0) + width / 2 + 1j * (outline.imag.min(axis=0) + height / 2)
            total += 40 * above(abs(points.mean(axis=0) - middle) / extent, 0.06) ** 2
        corner = outline[0]

        def single(places: Any) -> Any:
            return ((places - corner) / extent).astype(np.complex64)

        points, circles = single(points), Circles(single(centres), np.float32(radii / extent), self.named_circles)
        total += among_points(points)
        if self.circles:
            total += among_circles(points, circles)
        if self.lines:
            starts = single(placed([line.origin for line in self.lines]))
            spans = np.array([at(line.direction) for line in self.lines]) * (placement.factor / extent)
            bounded = np.array([isinstance(line, Segment) for line in self.lines])[:, None]
            total += among_lines(points, Lines(starts, spans.astype(np.complex64), bounded, self.named_lines), circles)
        total += self.polygons.penalty(lambda polygon: placed(polygon.vertices) / extent)
        return np.asarray(np.where(np.isfinite(total), total, 1e3))
