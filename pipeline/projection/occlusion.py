"""Which parts of strokes are behind flat faces, and which lie under other strokes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from pipeline.model.space.polyhedra import Floats
from pipeline.projection.camera import Camera
from pipeline.projection.curves import ParametricCurve
from pipeline.projection.vectors import ON_SURFACE, convex_parts, heights, normal_of, plane_through
from pipeline.support.intervals import Interval

# So many segments are tested at a time, to bound the memory.
_BATCH = 256
# Shadows are widened by this, so that no line slips between those of two neighbours.
SHADOW_OVERLAP = 1e-9


def facing(ring: Floats, is_two_sided: bool, camera: Camera) -> Floats | None:
    """The normal on the side of a face that the reader sees. None if it is seen edge on, or is a solid's far side."""
    normal = normal_of(ring)
    slope = normal @ camera.towards_eye(ring[0])
    return normal * np.sign(slope) if (abs(slope) if is_two_sided else slope) > ON_SURFACE else None


def shadows_of(ring: Floats, camera: Camera) -> Iterator[Floats]:
    """The space that a flat polygon hides, as convex pieces. Each is the inner side of some planes, its own first."""
    normal = normal_of(ring)
    side = np.sign(normal @ camera.towards_eye(ring[0]))
    behind = plane_through(ring[0], -side * normal) - [0, 0, 0, ON_SURFACE]
    for part in convex_parts(ring, normal):
        rays, ways = camera.towards_eye(part), np.concatenate([part[1:], part[:1]]) - part
        inwards = rays[:, [1, 2, 0]] * ways[:, [2, 0, 1]] - rays[:, [2, 0, 1]] * ways[:, [1, 2, 0]]
        sizes = np.sqrt((inwards**2).sum(axis=1))
        inwards = side * inwards / np.maximum(sizes, SHADOW_OVERLAP)[:, None]
        walls = np.column_stack([inwards, SHADOW_OVERLAP - (inwards * part).sum(axis=1)])
        yield np.vstack([behind, walls[sizes > SHADOW_OVERLAP]])


def in_shadows(curves: Sequence[ParametricCurve], shadows: Sequence[Floats]) -> list[list[Interval]]:
    """For each curve, the intervals that lie in any of the shadows. They may overlap."""
    found: list[list[Interval]] = [[] for _ in curves]
    if not shadows:
        return found
    planes, firsts = np.concatenate(shadows), np.cumsum([0, *map(len, shadows[:-1])])

    def is_shaded(points: Floats) -> NDArray[np.bool_]:
        return np.asarray(np.logical_and.reduceat(heights(points, planes) >= 0, firsts, axis=1).any(axis=1))

    for number, curve in enumerate(curves):
        if not curve.is_straight:
            found[number] = curve.where(is_shaded, curve.plane_crossings(planes))
    for numbers, rows in _batches(curves):
        levels, rates = rows[:, 0] @ planes.T, rows[:, 1] @ planes.T
        with np.errstate(all="ignore"):
            crossings = -levels / rates
        is_out, ends_out = levels < 0, levels + rates < 0
        low = np.maximum.reduceat(np.where(is_out, np.where(ends_out, 1, crossings), 0), firsts, axis=1)
        high = np.minimum.reduceat(np.where(ends_out & ~is_out, crossings, 1), firsts, axis=1)
        for row, shadow in np.argwhere(low < high).tolist():
            found[numbers[row]].append((float(low[row, shadow]), float(high[row, shadow])))
    return found


def _batches(curves: Sequence[ParametricCurve]) -> Iterator[tuple[list[int], Floats]]:
    """The numbers and the rows of the segments."""
    straight = [number for number, curve in enumerate(curves) if curve.is_straight]
    for start in range(0, len(straight), _BATCH):
        numbers = straight[start : start + _BATCH]
        yield numbers, np.array([curves[number].rows for number in numbers])


def under_earlier(curves: Sequence[ParametricCurve]) -> list[list[Interval]]:
    """For each curve, the intervals along which an earlier one runs in space. They may overlap."""
    found: list[list[Interval]] = [[] for _ in curves]
    straight = [number for number, curve in enumerate(curves) if curve.is_straight]
    others = np.array([curves[number].rows[:, :3] for number in straight]).reshape(-1, 2, 3)
    for numbers, rows in _batches(curves):
        starts, ways = rows[:, 0, :3], rows[:, 1, :3]
        squares = np.maximum((ways**2).sum(axis=1), ON_SURFACE**2)[:, None]
        is_on, shares = np.array(straight) < np.array(numbers)[:, None], []
        for ends in (others[:, 0], others.sum(axis=1)):
            offsets = ends - starts[:, None]
            shares.append(np.einsum("ijk,ik->ij", offsets, ways) / squares)
            is_on &= np.einsum("ijk,ijk->ij", offsets, offsets) - shares[-1] ** 2 * squares < ON_SURFACE**2
        for row, other in np.argwhere(is_on).tolist():
            low, high = sorted(float(share[row, other]) for share in shares)
            found[numbers[row]].append((low, high))
    whole: list[Floats] = []
    for number, curve in enumerate(curves):
        if not curve.is_straight:
            # This is the same for every way round one conic.
            form = curve.rows.T @ np.diag([-1, 1, 1]) @ curve.rows
            form /= np.linalg.norm(form)
            if any(abs(form - other).max() < ON_SURFACE for other in whole):
                found[number].append((curve.start, curve.end))
            elif curve.is_closed:
                whole.append(form)
    return found
