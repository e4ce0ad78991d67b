"""How a spatial figure is stood up: its base level, with the first edge in front and from left to right."""

from collections.abc import Iterable, Mapping, Sequence
from math import atan2, cos, hypot, sin, tan
from typing import Any

import numpy as np

from pipeline.model.objects import Geometry, Line, Point, Polygon
from pipeline.model.space.objects import (
    SPACE_ORIGIN,
    Plane,
    Polyhedron,
    Revolved,
    SpaceCircle,
    Sphere,
    normal_of,
    wedge,
)
from pipeline.sample.batch_eval import Batch

_MOST_POINTS = 40
# A vector that is shorter than this share of the others has no direction.
_NO_DIRECTION = 1e-9
# Half-angle tangents are rounded to so many places, so that a quarter turn is exactly one.
_PLACES = 14
# A turn too small to be seen, as its axis times its sine. A plan that takes an apex's x for its height needs one, and
# with it nothing becomes exactly true that the spec does not imply.
_SLIGHT_TURN = np.array([[0.7e-4], [1.1e-4], [1.3e-4]])


def places_of(points: Iterable[Point], batch: Batch) -> Any:
    """The points as [point, coordinate, lane]."""
    return batch.table([term for point in points for term in point.coordinates]).reshape(-1, 3, batch.lanes)


def dots(u: Any, v: Any) -> Any:
    return (u * v).sum(axis=-2)


def lengths(vectors: Any) -> Any:
    return np.sqrt(dots(vectors, vectors))


def units(vectors: Any) -> Any:
    return vectors / lengths(vectors)[..., None, :]


def wedges(u: Any, v: Any) -> Any:
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return u[..., ahead, :] * v[..., behind, :] - u[..., behind, :] * v[..., ahead, :]


def upward(figure: Geometry) -> Point | None:
    """The direction, or its opposite, that is vertical where the figure stands as it usually does."""
    match figure:
        case Polyhedron():
            return normal_of(*(figure.ring(figure.level) or figure.vertices)[:3])
        case Revolved():
            return figure.axis
        case Polygon(vertices):
            return normal_of(*vertices[:3])
        case Plane() | SpaceCircle():
            return figure.normal if isinstance(figure, Plane) else figure.plane.normal
    return None


def _side_lain_on(solid: Polyhedron, named: Mapping[str, Point]) -> Sequence[Point]:
    """The side face of a prism that has the first four of its letters, as books name the face on the ground; or none.

    It starts with an edge of a base, which therefore faces the reader.
    """
    letters = sorted(name for name, point in named.items() if point in solid.vertices)
    if solid.bases != 2 or len(letters) != len(solid.vertices) or any(len(letter) > 1 for letter in letters):
        return ()
    first = [named[letter] for letter in letters[:4]]
    ring = next((ring for ring in map(solid.ring, solid.faces[2:]) if set(ring) == set(first)), ())
    starts = (ring, ring[1::-1] + ring[:1:-1], ring[2:] + ring[:2], ring[::-1])
    return min(starts, key=lambda start: [*map(first.index, start)])


class Standing:
    """Finds the turn that stands each candidate up: on its first solid, or else on its first flat shape or points."""

    def __init__(self, figures: Sequence[Geometry], named: Mapping[str, Point]) -> None:
        points = list(named.values())[:_MOST_POINTS]
        centres = [each.center for each in figures if isinstance(each, Sphere)]
        solids = [each for each in figures if isinstance(each, Polyhedron | Revolved)]
        others = [point for point in points if point not in centres]
        self.base = next(iter(solids), None) or next(filter(upward, figures), None) or Polygon(tuple(others[:3]))
        ring: Sequence[Point] = ()
        match self.base:
            case Polyhedron() as solid if ring := _side_lain_on(solid, named):
                points = list(solid.vertices)
            case Polyhedron() as solid:
                ring = solid.ring(solid.level) or solid.vertices[:3]
                points = [solid.vertices[solid.peak]] if solid.level else list(solid.vertices[:_MOST_POINTS])
            case Polygon(vertices):
                ring = vertices
        self._ring = ring
        self._up = normal_of(*ring[:3]) if ring[2:] else None if isinstance(self.base, Polygon) else upward(self.base)
        centre = self.base.origin if isinstance(self.base, Plane) else getattr(self.base, "center", SPACE_ORIGIN)
        self._foot = ring[0] if ring else centre
        self._body = [self.base.tip] if isinstance(self.base, Revolved) else [*points, *centres] or [self._foot]
        # A round solid has the next solid on its right, or else the first point that is off its axis on its left.
        beside = [(each.vertices[0] if isinstance(each, Polyhedron) else each.center) for each in solids[1:2]]
        ways = [*(point - self._foot for point in beside), *(self._foot - point for point in others[:8])]
        self._ways = [ring[1] - ring[0]] if ring[1:] else ways
        lines = [each.direction for each in figures if isinstance(each, Line) and each.end is None]
        if self._up is None and lines:
            # With nothing to stand on, the first two lines are level.
            self._up, self._ways = wedge(lines[0], lines[-1] if len(lines) < 3 else lines[1]), lines[:1]

    def frame(self, batch: Batch) -> tuple[Any, Any]:
        """The unit vectors that become x, y and z, as [axis, coordinate, lane], and where the base reads clockwise."""
        axes = np.eye(3)[:, :, None] + np.zeros(batch.lanes)
        up, is_under = axes[2], np.zeros(batch.lanes, bool)
        if self._up is not None:
            normal, foot, *body = places_of([self._up, self._foot, *self._body], batch)
            offset = sum(body) / len(body) - foot
            up = np.where(lengths(normal) > 0, units(normal), up)
            is_under = dots(up, offset) < -_NO_DIRECTION * lengths(offset)
            up = np.where(is_under, -up, up)
        # The first of these that is not vertical goes to the right.
        right = axes[1]
        for way in [*places_of(self._ways, batch), *axes[:2]][::-1]:
            level = way - up * dots(way, up)
            right = np.where(lengths(level) > _NO_DIRECTION * lengths(way), units(level), right)
        is_clockwise = is_under & (len(self._ring) > 2)
        right = np.where(is_clockwise, -right, right)
        return np.array([right, wedges(up, right), up]), is_clockwise

    def stood_up(self, places: Any, batch: Batch) -> Any:
        """The places [point, coordinate, lane] after the least turn that levels the base, then after that of `frame`.

        So there are twice the lanes. The turns are about the point of the solid that differs least among the lanes,
        which coordinates may hold.
        """
        own = places_of([self._foot, *(self.base.vertices if isinstance(self.base, Polyhedron) else self._body)], batch)
        pivot = own[np.ptp(own, axis=2).sum(axis=1).astype(np.float32).argmin()]
        frame, offsets = self.frame(batch)[0], places - pivot
        levelled = _rotated(offsets, wedges(frame[2], np.eye(3)[2, :, None]), frame[2, 2])
        both = np.concatenate([levelled, turned(frame, offsets)], axis=2)
        return np.tile(pivot, 2) + _rotated(both, _SLIGHT_TURN, np.sqrt(1 - dots(_SLIGHT_TURN, _SLIGHT_TURN)))


def _rotated(vectors: Any, axis: Any, cosine: Any) -> Any:
    """The vectors turned by Rodrigues' formula, about an axis that is as long as the sine of the turn."""
    across = wedges(axis, vectors)
    return vectors + across + wedges(axis, across) / (1 + cosine)


def turned(frame: Any, places: Any) -> Any:
    """The places [point, coordinate, lane] in the coordinates of a frame."""
    return np.einsum("acl,pcl->pal", frame, places)


def half_tangents(frame: Any) -> tuple[float, ...]:
    """The `roll`, `tilt` and `spin` of a `SpatialGauge` for one lane's frame, [axis, coordinate]."""
    right, back, (x, y, z) = frame
    roll, tilt = atan2(y, z) if hypot(y, z) > _NO_DIRECTION else 0.0, atan2(-x, hypot(y, z))
    # This vector is along x after the roll and the tilt.
    first = np.array([cos(tilt), sin(tilt) * sin(roll), sin(tilt) * cos(roll)])
    return tuple(round(tan(angle / 2), _PLACES) for angle in (roll, tilt, atan2(back @ first, right @ first)))
