"""The map from space to the page."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import cos, nan, sin
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from pipeline.model.space.polyhedra import Floats
from pipeline.projection.vectors import Vector


class Camera(Struct, frozen=True, dict=True):
    """A reader who looks at the `centre` from this azimuth and elevation, in radians.

    In an oblique view a unit of depth moves a point by `shear` on the page. In perspective, `nearness` is one over the
    distance to the eye. Places on the page are complex numbers with y upwards.
    """

    azimuth: float = 0
    elevation: float = 0
    shear: complex = 0j
    nearness: float = 0
    centre: Vector = (0, 0, 0)

    @cached_property
    def _alone(self) -> CameraBatch:
        return batch_of([self])

    @property
    def axes(self) -> Floats:
        """The unit vectors to the right, upwards, and out of the page."""
        return np.asarray(self._alone.axes[0])

    @cached_property
    def eye(self) -> Floats:
        """The eye in homogeneous coordinates. For a parallel view it is the direction towards the reader."""
        return np.append(self._alone.towards[0] + self.nearness * np.array(self.centre), self.nearness)

    @cached_property
    def matrix(self) -> Floats:
        """The three rows that take homogeneous coordinates in space to those on the page."""
        return np.asarray(self._alone.matrices[0])

    def places(self, points: Floats) -> list[complex]:
        images = (points @ self.matrix[:, :3].T + self.matrix[:, 3]).tolist()
        return [complex(x, y) / weight if weight else complex(nan, nan) for x, y, weight in images]

    def image(self, point: Floats, vector: Floats) -> complex:
        """What a short vector at the point becomes on the page, for each unit of its length."""
        (x, y, weight), (dx, dy, change) = self.matrix @ np.append(point, 1), self.matrix[:, :3] @ vector
        return complex((complex(dx, dy) - complex(x, y) * change / weight) / weight)

    def towards_eye(self, points: Floats) -> Floats:
        """The way to the eye from a point, or from each of some."""
        return np.asarray(self.eye[:3] - self.eye[3] * points)


class CameraBatch(NamedTuple):
    """For each of some cameras, its `axes`, the way from its centre `towards` the eye, and its matrix."""

    axes: Floats
    towards: Floats
    matrices: Floats


def batch_of(cameras: Sequence[Camera]) -> CameraBatch:
    """The arrays of all the cameras at once, since hundreds are tried for one figure."""
    angles = [(cos(each.azimuth), sin(each.azimuth), cos(each.elevation), sin(each.elevation)) for each in cameras]
    axes = np.array([(x, y, 0, -y * high, x * high, flat, y * flat, -x * flat, high) for x, y, flat, high in angles])
    right, up, out = np.split(axes, 3, axis=1)
    across, along, nearness = np.array([(c.shear.real, c.shear.imag, c.nearness) for c in cameras]).T[:, :, None]
    rows = np.stack([right - across * out, up - along * out, -nearness * out], axis=1)
    at_centre = rows @ np.array([each.centre for each in cameras], float)[:, :, None]
    matrices = np.concatenate([rows, [[0], [0], [1]] - at_centre], axis=2)
    matrices[:, :2] += at_centre[:, :2] * matrices[:, 2:]
    return CameraBatch(axes.reshape(-1, 3, 3), across * right + along * up + out, matrices)
