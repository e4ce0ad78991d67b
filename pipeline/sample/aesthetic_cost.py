"""How badly an illustrator would rate each candidate. Only the spec's geometry counts, never its styling."""

from collections.abc import Hashable
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.model.objects import ORIGIN, Circle, Curve, Graph, Line, Point, Polygon, Segment, unnamed
from pipeline.model.sketch import CROWD
from pipeline.sample.batch_eval import Batch
from pipeline.sample.coincidences import CircleBatch, CircleCoincidences, LineBatch, LineCoincidences, PointCoincidences
from pipeline.sample.conics import axes_of
from pipeline.sample.penalty_sum import UNRATED, PenaltySum
from pipeline.sample.polygons import PolygonCost
from pipeline.solve.solution import Solution

_MOST_POINTS = 40
_MOST_STROKES = 30
# The ways from a circle's centre to where it meets the box around it.
COMPASS = np.array([1, -1, 1j, -1j])
_SAMPLED_LANES = 15
# Of more than a few lanes, so many are rated for coincidences. With fewer, more figures keep a flaw.
_FEW_LANES, _CONTENDERS = 128, 96
# What a circle costs that runs off the page, for each factor of e in how far it goes.
_CUT = 0.8


class AestheticCost:
    """The penalty for how a figure looks, for a batch of candidates at a time.

    It learns from the first batch what the spec implies, so that batch must have allowed lanes.
    """

    def __init__(self, solution: Solution, seed: int) -> None:
        system = solution.system
        named = {value for value in system.objects.values() if isinstance(value, Line | Circle)}
        paths = [animation.along for animation in system.animations if animation.along]
        strokes = sorted(dict.fromkeys([*system.strokes, *paths]), key=lambda stroke: stroke not in named)
        claimed = [each for each in system.claimed if isinstance(each, Line) and each in system.strokes]
        self.polygons = PolygonCost(solution, seed)
        self._size = None if system.gauge.zoom.op == "var" else system.size
        self._conics = [s for s in strokes if isinstance(s, Curve) and s.degree == 2][:_MOST_STROKES]
        self._graphs = []
        if graphs := [s for s in strokes if isinstance(s, Graph)][:_MOST_STROKES]:
            from pipeline.sample.graphs import GraphCost

            self._graphs = [GraphCost(graph, system) for graph in graphs]
        circles = [s for s in strokes if isinstance(s, Circle)][:_MOST_STROKES]
        outlines = self.polygons.outlines + [path for path in paths if isinstance(path, Polygon)]
        lines = _distinct(
            [s for s in strokes if s in named and isinstance(s, Line)]
            + [side for polygon in outlines for side in polygon.sides]
            + claimed
            + [s for s in strokes if isinstance(s, Line)]
            + self.polygons.connectors
        )[:_MOST_STROKES]
        points = list(dict.fromkeys(system.points.values()))[:_MOST_POINTS]
        self._named_points, places = len(points), set(map(unnamed, points))
        points += [dot for dot in system.dots if points and unnamed(dot) not in places][: _MOST_POINTS - len(points)]
        prominent = {_ends(line) for line in (*claimed, *(outlines[0].sides if outlines else ()))}
        ends = [end for line in lines if isinstance(line, Segment) for end in (line.origin, line.end)]
        # Where coordinates tie the figure to axes, their origin is a place of its own even if it has no name.
        self._has_bare_origin = not system.gauge.anchors and ORIGIN not in map(unnamed, points)
        self._radii = [circle.radius for circle in circles]
        # Those that the picture will cut to arcs if they are large: in a crowd, all that come after a polygon.
        is_crowd = self._named_points >= CROWD and bool(self.polygons.stated)
        later = system.strokes[system.strokes.index(self.polygons.stated[0]) :] if is_crowd else ()
        self._cut = np.array(
            [
                number
                for number, circle in enumerate(circles)
                if circle in later and (circle not in named or len(circles) > 1)
            ],
            int,
        )
        self._free_lines = [number for number, line in enumerate(lines) if line.offset is not None]
        self._among_points = PointCoincidences(self._named_points)
        self._among_circles = CircleCoincidences(len(circles), sum(circle in named for circle in circles))
        self._among_lines = LineCoincidences(
            [isinstance(s, Segment) for s in lines],
            sum(line in named for line in lines),
            [_ends(line) in prominent for line in lines],
            has_base=bool(outlines),
            is_turned=system.gauge.spin.op == "var",
        )
        self._rows: dict[Point, int] = {}
        self._points = self._enter(points)
        self._extremes = self._enter(list(dict.fromkeys(points + ends)))
        self._centres = self._enter([c.center for c in circles])
        self._vertices = self._enter(self.polygons.vertices)
        self._starts = self._enter([s.origin for s in lines])
        self._spans = self._enter([s.direction for s in lines])

    def _enter(self, points: list[Point]) -> Any:
        """The points' rows in the one table of places that is read from a batch."""
        return np.array([self._rows.setdefault(point, len(self._rows)) for point in points], int)

    def penalties(self, batch: Batch, factor: Any, handicap: Lanes | None = None) -> Lanes:
        """Each lane's whole penalty, and the part of it that is for flaws, as two rows.

        `factor` turns and scales its gauge coordinates as they will be on the page. `handicap` is what the lanes cost
        for other reasons. Given that, those that are far behind by it and by their shape are left `UNRATED`.
        """
        shape = PenaltySum(batch.lanes)
        places = batch.places(self._rows) * factor
        points = places[: len(self._points)]
        if len(dots := points[self._named_points :]):
            # A nameless point need not exist.
            np.copyto(dots, points[0], where=~np.isfinite(dots))
        radii = batch.table(self._radii) * abs(factor)
        if len(outline := self._outline(shape, batch, factor, places, radii)) < 2:
            return shape.totals()
        shrink = 1 / self._rate_page(shape, outline, points)
        places, radii = places * shrink, radii * shrink
        if self._has_bare_origin:
            shape.near(abs(places[: len(points)]), 0.3, 8)
        self.polygons.rate(shape, places.take(self._vertices, axis=0))
        if len(points) > 1:
            self._among_points.rate_gaps(shape, places[: len(points)])
        if handicap is None or batch.lanes <= _FEW_LANES:
            self._rate_coincidences(shape, places, radii, batch.violation)
            return shape.totals()
        totals = shape.totals()
        # Single precision makes ties of copies, so that a processor's last bits decide nothing.
        lanes = (totals[0] + handicap).astype(np.float32).argsort(kind="stable")[:_CONTENDERS]
        rest = PenaltySum(len(lanes))
        self._rate_coincidences(rest, places.take(lanes, axis=1), radii.take(lanes, axis=1), batch.violation[lanes])
        found = totals.take(lanes, axis=1) + rest.totals()
        totals += UNRATED
        totals[:, lanes] = found
        return totals

    def _outline(self, penalties: PenaltySum, batch: Batch, factor: Any, places: Any, radii: Any) -> Any:
        """The places that the picture must reach. Rates the curves on the way."""
        corners = [places[: len(self._extremes)]]
        if len(radii):
            rims = places.take(self._centres, axis=0) + radii * COMPASS[:, None, None]
            if len(self._cut):
                rims[:, self._cut] = _cut_to(penalties, corners[0], rims[:, self._cut])
            corners.append(rims.reshape(-1, batch.lanes))
        corners += (_rate_conic(penalties, conic, batch, factor, places[: len(self._points)]) for conic in self._conics)
        corners += (graph.rate(penalties, batch) for graph in self._graphs)
        outline = np.concatenate(corners)
        if self._free_lines and len(outline):
            # The picture must reach each line, so one that is far off makes all else small.
            starts = places[self._starts[self._free_lines]]
            units = places[self._spans[self._free_lines]]
            outline = np.concatenate([outline, starts + units * ((outline.mean(axis=0) - starts) / units).real])
        return outline

    def _rate_coincidences(self, penalties: PenaltySum, places: Any, radii: Any, violation: Lanes) -> None:
        points, circles = places[: len(self._points)], CircleBatch(places.take(self._centres, axis=0), radii)
        allowed = (violation == 0).nonzero()[0][:_SAMPLED_LANES]
        if len(points) > 2:
            self._among_points.rate_triples(penalties, points, allowed)
        if len(radii):
            self._among_circles.rate(penalties, points, circles, allowed)
        if len(self._starts):
            lines = LineBatch(places.take(self._starts, axis=0), places.take(self._spans, axis=0))
            self._among_lines.rate(penalties, points, lines, circles, allowed)

    def _rate_page(self, penalties: PenaltySum, outline: Any, points: Any) -> Any:
        """Rates the shape and size of the box around the outline, and returns its longer side."""
        low, high = (end.reduce(outline.view(float)).view(complex) for end in (np.minimum, np.maximum))
        diagonal = high - low
        extent = np.maximum(diagonal.real, diagonal.imag)
        if len(points) + 3 * len(self._radii) > 3:
            # With no polygon or circle to give it a shape, a figure takes the shape of the page.
            weight = 2 if self.polygons.stated or self._radii else 12
            misfit = np.log(np.maximum(diagonal.imag / diagonal.real, 0.05) / 0.72) ** 2
            penalties.add(weight * np.maximum(misfit - 0.03, 0))
        if self._size:
            # Free objects keep to the scale that the spec's numbers set.
            misfit = -abs(np.log(extent / self._size))[None]
            penalties.short_of(misfit, -1.4, 0.5)
            penalties.short_of(misfit, -0.7, 0.1)
        if len(points) > 2:
            # Points that cluster at one side leave the rest of the figure empty.
            off_centre = np.add.reduce(points) * (1 / len(points)) - (low + high) * 0.5
            penalties.short_of((-abs(off_centre) / extent)[None], -0.06, 40)
        return extent


def _cut_to(penalties: PenaltySum, places: Any, rims: Any) -> Any:
    """The rims' points, drawn in to just beyond the box around the places. A whole circle is still preferred."""
    low, high = (end.reduce(places.view(float)) for end in (np.minimum, np.maximum))
    extent = (high - low).reshape(-1, 2).max(axis=1)
    margin = 0.2 * extent.repeat(2)
    near = np.ascontiguousarray(rims).view(float).clip(low - margin, high + margin).view(complex)
    penalties.add(_CUT * np.log1p(abs(rims - near).max(axis=0) / extent).sum(axis=0))
    return near


def _distinct(lines: list[Line]) -> list[Line]:
    found: dict[Hashable, Line] = {}
    for line in lines:
        found.setdefault(_ends(line), line)
    return list(found.values())


def _ends(line: Line) -> Hashable:
    return frozenset((line.origin, line.end)) if line.end else (line.origin, line.direction)


def _rate_conic(penalties: PenaltySum, conic: Curve, batch: Batch, factor: Any, points: Any) -> Any:
    """Rates a conic's shape, and returns the places that the picture must reach to show it."""
    axes = axes_of(conic, batch.value)
    is_ellipse = ~axes.is_parabola & (axes.minor > 0)
    flatness = np.log(abs(axes.minor / axes.major)) / 2 - np.log(0.62)
    penalties.add(np.where(axes.is_parabola, 0, 8 * np.fmin(flatness**2, 4) + 4 * ~is_ellipse))
    if not len(points):
        return points
    # Far from its vertices a hyperbola is hardly seen to bend.
    reach = abs(points - factor * axes.centre) / (abs(factor) * np.sqrt(axes.major))
    penalties.short_of(np.where(axes.is_parabola | is_ellipse, 0, -np.fmin(reach, 4)), -2, 2)
    tips = axes.heading * np.array([np.sqrt(axes.major), 1j * np.sqrt(abs(axes.minor))])
    # A parabola is shown wider than its latus rectum, wherever the points on it are.
    middle = np.where(axes.is_parabola, points.mean(axis=0), factor * axes.centre)
    tips = factor * np.where(axes.is_parabola, 1j * axes.heading * axes.latus, tips)
    return np.concatenate([middle + tips, middle - tips])
