"""How badly an illustrator would rate each candidate of a spatial figure, once it stands upright."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import ZERO
from pipeline.model.objects import Geometry, Line, Point, Polygon, Segment
from pipeline.model.relations import terms_of
from pipeline.model.space.objects import Hemisphere, Plane, Polyhedron, Revolved, SpaceCircle, Sphere
from pipeline.model.system import System
from pipeline.sample.batch_eval import Batch
from pipeline.sample.penalty_sum import PenaltySum
from pipeline.sample.space.standing import dots, lengths, places_of, turned, units, upward, wedges

_MOST_POINTS, _MOST_FIGURES, _MOST_CORNERS = 30, 12, 48
# Where the usual oblique view puts a step along x, y and z.
_OBLIQUE = np.array([1, 0.354 + 0.354j, 1j])[:, None]
# Heights as multiples of the base's width, by the number of bases. They are those of textbook drawings.
_HEIGHTS = {1: 0.95, 2: 0.9}
_CUBOID_DEPTH, _CUBOID_HEIGHT, _ROUND_HEIGHT, _TAPER = 0.75, 0.6, 1.15, 0.55
_SHEAR = 0.06
# Shapes that differ by less, as a share, are alike by the spec.
_ALIKE = 1e-9


def _misfit(value: Any, wanted: Any) -> Any:
    return np.fmin(np.log(value / wanted) ** 2, 9)


class SpatialCost:
    """The penalty for how a spatial figure looks. `figures` are in gauge coordinates."""

    def __init__(self, system: System, figures: Sequence[Geometry]) -> None:
        def of_kind(*kinds: type) -> list[Any]:
            return [each for each in figures if isinstance(each, kinds)][:_MOST_FIGURES]

        self._size = None if system.gauge.zoom.op == "var" else system.size
        self._polyhedra: list[Polyhedron] = of_kind(Polyhedron)
        self._round: list[Revolved] = of_kind(Revolved)
        self._balls: list[Sphere | SpaceCircle | Revolved] = of_kind(Sphere, SpaceCircle, Revolved)
        self._planes: list[Plane] = of_kind(Plane)
        self._lines: list[Line] = [each for each in of_kind(Line) if each.end is None]
        self._segments: list[Segment] = of_kind(Segment)
        self._points = list(dict.fromkeys(system.points.values()))[:_MOST_POINTS]
        corners = [vertex for solid in self._polyhedra for vertex in solid.vertices]
        self._outline = list(dict.fromkeys([*self._points, *corners]))[: 2 * _MOST_POINTS]
        rings = [solid.ring(face) for solid in self._polyhedra for face in solid.faces]
        rings += [each.vertices for each in of_kind(Polygon)]
        self._corners = [(ring[i - 2], ring[i - 1], ring[i]) for ring in rings for i in range(len(ring))][
            :_MOST_CORNERS
        ]
        self._bodies = _bodies(system, of_kind(Polyhedron, Revolved, Sphere))

    def penalties(self, batch: Batch, frame: Any) -> Lanes:
        """As `AestheticCost.penalties`, in a `frame` of `Standing`."""

        def at(*points: Point) -> Any:
            return turned(frame, places_of(points, batch))

        penalties = PenaltySum(batch.lanes)
        boxes = [at(*self._outline), *(self._box(each, at, batch) for each in self._balls)]
        if len(outline := np.concatenate(boxes)) < 2:
            self._rate_flats(penalties, at, np.zeros((3, 1)), 1)
            return penalties.totals()
        low, high = outline.min(axis=0), outline.max(axis=0)
        extent = (high - low).max(axis=0)
        if self._size:
            penalties.short_of(-abs(np.log(extent / self._size))[None], -0.9, 3)
        if not (self._polyhedra or self._round) and len(outline) > 3:
            penalties.add(3 * _misfit((high - low) / extent + 0.02, np.array([[1], [0.8], [0.75]])).sum(axis=0))
        self._rate_points(penalties, at(*self._points) / extent, at, extent)
        self._rate_corners(penalties, at)
        for solid in self._polyhedra:
            self._rate_polyhedron(penalties, solid, at)
        for each in self._round:
            self._rate_round(penalties, each, at, batch)
        for ball in self._balls:
            penalties.short_of(batch.table([ball.radius]) / extent, 0.2, 150)
        self._rate_flats(penalties, at, (low + high) / 2, extent)
        self._rate_bodies(penalties, at, batch, extent)
        return penalties.totals()

    def _box(self, solid: Polyhedron | Sphere | SpaceCircle | Revolved, at: Any, batch: Batch) -> Any:
        """Points whose box is about that of the solid."""
        if isinstance(solid, Polyhedron):
            return at(*solid.vertices[:_MOST_POINTS])
        reach = batch.value(solid.radius) * np.array([[1], [1], [isinstance(solid, Sphere)]])
        centres = at(solid.center, *([solid.tip] if isinstance(solid, Revolved) else []))
        return np.concatenate([centres - reach, centres + reach])

    def _rate_points(self, penalties: PenaltySum, points: Any, at: Any, extent: Any) -> None:
        if len(points) < 2:
            return
        first, second = np.triu_indices(len(points), 1)
        gaps = points[first] - points[second]
        penalties.near(lengths(gaps), 0.35, 12)
        penalties.near(abs((gaps * _OBLIQUE).sum(axis=1)), 0.16, 5)
        for segment in self._segments:
            # A point of a segment should not seem to be its midpoint, nor one beside it to be on it.
            start, end = at(segment.origin, segment.end) / extent
            penalties.near(lengths(points - (start + end) / 2), 0.1, 4)
            penalties.near(lengths(wedges(points - start, units(end - start))), 0.1, 4)

    def _rate_corners(self, penalties: PenaltySum, at: Any) -> None:
        if self._corners:
            before, vertex, after = (at(*column) for column in zip(*self._corners, strict=True))
            u, v = before - vertex, after - vertex
            cosines = dots(units(u), units(v))
            penalties.short_of(-abs(cosines), -0.72, 40)
            penalties.near(cosines, 0.15, 0.3)
            penalties.near(np.log(lengths(u) / lengths(v)), 0.12, 0.3)

    def _rate_polyhedron(self, penalties: PenaltySum, solid: Polyhedron, at: Any) -> None:
        if not solid.bases:
            return
        vertices, count = at(*solid.vertices), len(solid.level)
        base, top = vertices[:count], vertices[count:]
        up = units(wedges(base[1] - base[0], base[2] - base[0]))
        along = units(base[1] - base[0])
        width, depth = (np.ptp(dots(base, way), axis=0) for way in (along, wedges(up, along)))
        rise = top.mean(axis=0) - base.mean(axis=0)
        height = abs(dots(rise, up))
        is_box = solid.bases == 2 and count == 4
        is_square = abs(np.log(depth / width)) < _ALIKE
        wanted = np.where(is_square, 1.25, _CUBOID_HEIGHT) if is_box else _HEIGHTS[solid.bases]
        if solid.bases == 2:
            taper = lengths(top[1] - top[0]) / lengths(base[1] - base[0])
            is_frustum = abs(taper - 1) > _ALIKE
            wanted = np.where(is_frustum, _TAPER, wanted)
            penalties.add(np.where(is_frustum, 20 * _misfit(taper, _TAPER), 0))
        penalties.add(10 * _misfit(height / np.fmax(width, depth), wanted) + 10 * _misfit(depth / width, _CUBOID_DEPTH))
        # A base that is sheared to the left would undo the slant of the oblique view.
        shear = dots(base.mean(axis=0) - (base[0] + base[1]) / 2, along) / width
        penalties.add(25 * (shear - _SHEAR) ** 2)
        # What may lean should be seen to, a little and sideways. A pyramid's apex stays over its base.
        lean = (rise - up * dots(rise, up)) / height
        is_leaning, slant = lengths(lean) > _ALIKE, 0.4 if solid.bases == 2 else 0.15
        penalties.add(is_leaning * 20 * np.fmin(lengths(lean - along * slant) ** 2, 4))
        # It stands upright, with its first edge in front and from left to right.
        penalties.add(30 * np.hypot(*up[:2]) + 30 * (rise[2] < 0) + 6 * abs(along[1]) + 3 * (along[0] < 0))

    def _rate_round(self, penalties: PenaltySum, solid: Revolved, at: Any, batch: Batch) -> None:
        (axis,), radius = at(solid.axis), batch.value(solid.radius)
        penalties.add(30 * np.hypot(*units(axis)[:2]) + 30 * (axis[2] < 0))
        if isinstance(solid, Hemisphere):
            return
        is_frustum = solid.top_radius not in (ZERO, solid.radius)
        penalties.add(10 * _misfit(lengths(axis) / (2 * radius), _TAPER if is_frustum else _ROUND_HEIGHT))
        if is_frustum:
            penalties.add(10 * _misfit(batch.value(solid.top_radius) / radius, _TAPER))

    def _rate_flats(self, penalties: PenaltySum, at: Any, middle: Any, extent: Any) -> None:
        """Planes and whole lines should pass through the figure, and be plainly not parallel unless they are."""
        flats: list[Plane | Line] = [*self._planes, *self._lines]
        if not flats:
            return
        ways = units(at(*(upward(each) if isinstance(each, Plane) else each.direction for each in flats)))
        offsets = (at(*(each.origin for each in flats)) - middle) / extent
        is_plane = np.array([isinstance(each, Plane) for each in flats])[:, None]
        penalties.short_of(-np.where(is_plane, abs(dots(offsets, ways)), lengths(wedges(offsets, ways))), -0.4, 30)
        # A plane is seen open, and a line at some length.
        facing = abs(dots(ways, np.array([[0.32], [-0.89], [0.32]])))
        penalties.short_of(np.where(is_plane, facing, 1 - facing), 0.3, 60)
        for i, j in combinations(range(len(flats)), 2):
            sine, cosine = lengths(wedges(ways[i], ways[j])), dots(ways[i], ways[j])
            penalties.near(
                np.array([sine, cosine] if is_plane[i] == is_plane[j] else [cosine, sine]) * [[1], [2]], 0.7, 6
            )
            apart = offsets[i] - offsets[j]
            if not (is_plane[i] or is_plane[j]):
                penalties.near(np.nan_to_num(dots(apart, units(wedges(ways[i], ways[j]))))[None], 0.5, 15)
            gap = dots(apart, ways[i]) if is_plane[i] else lengths(wedges(apart, ways[i]))
            penalties.near(
                np.where((sine if is_plane[i] == is_plane[j] else abs(cosine)) < _ALIKE, gap, 0)[None], 0.6, 15
            )

    def _rate_bodies(self, penalties: PenaltySum, at: Any, batch: Batch, extent: Any) -> None:
        """Solids that have nothing to do with each other stand in a row."""
        boxes = [np.concatenate([self._box(solid, at, batch) for solid in body]) / extent for body in self._bodies]
        for before, after in pairwise(boxes):
            gap = after[:, 0].min(axis=0) - before[:, 0].max(axis=0)
            floor, depth = (
                after[:, 2].min(axis=0) - before[:, 2].min(axis=0),
                after[:, 1].mean(axis=0) - before[:, 1].mean(axis=0),
            )
            penalties.add(60 * abs(gap - 0.18) + 20 * abs(floor) + 10 * abs(depth))


def _bodies(system: System, solids: Sequence[Polyhedron | Revolved | Sphere]) -> list[list[Any]]:
    """The solids in groups that no unknown or condition ties together."""
    links = [{v for term in terms_of(fact.formula) for v in term.variables} for fact in system.problem.facts]
    unfixed = (each for each in system.problem.figures if isinstance(each, Polyhedron | Revolved | Sphere))
    own = [{v for term in each.terms for v in term.variables} for each, _ in zip(unfixed, solids, strict=False)]
    if len(solids) < 2 or system.problem.uses_coordinates:
        return []
    groups: list[set[Any]] = []
    for link in (*own, *links):
        touching = [group for group in groups if not group.isdisjoint(link)]
        groups = [*(group for group in groups if group not in touching), set(link).union(*touching)]
    found: dict[int, list[Any]] = {}
    for solid, variables in zip(solids, own, strict=True):
        found.setdefault(next(i for i, group in enumerate(groups) if variables <= group), []).append(solid)
    return list(found.values())
