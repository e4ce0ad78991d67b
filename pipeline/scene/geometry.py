"""Plane geometry on complex numbers, and the map from a spec's coordinates to the page."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import hypot, inf
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Reals = NDArray[np.float64]
Edge = tuple[complex, complex]

# Page distance, in points, under which two places are the same: far above rounding error, far below what is seen.
PAGE_TOLERANCE = 1e-3
# The same, for a place that is worked out from others and so carries their errors too.
LOOSE_PAGE_TOLERANCE = 10 * PAGE_TOLERANCE
# Page distance under which a piece of a path has no direction that can be trusted.
ZERO_LENGTH = 1e-9
# Round layouts put points exactly on the rim of a disc; this much more radius makes them all count as inside.
RIM_SLACK = 1e-4
# Lines whose sine is smaller are parallel: where they meet is rounding error.
PARALLEL_SINE = 1e-9
# In radians. An angle this near to a right or a straight one is that, but for rounding.
ANGLE_TOLERANCE = 1e-7
# Unit vectors, or powers of them, that differ by less point the same way.
DIRECTION_TOLERANCE = 1e-4
# Finer than that, since lines that differ by it stay together across the whole page.
_LINE_DIRECTION_GRAIN = 1e-5
_SIDES = {"above": -1j, "below": 1j, "left": -1 + 0j, "right": 1 + 0j}


class Box(NamedTuple):
    """A rectangle with level and upright sides."""

    xmin: float
    ymin: float
    xmax: float
    ymax: float

    @staticmethod
    def around(points: Iterable[complex]) -> Box:
        """The least box that holds the points, of which there is at least one."""
        first, *others = map(complex, points)
        xmin = xmax = first.real
        ymin = ymax = first.imag
        for point in others:
            x, y = point.real, point.imag
            if x < xmin:
                xmin = x
            elif x > xmax:
                xmax = x
            if y < ymin:
                ymin = y
            elif y > ymax:
                ymax = y
        return Box(xmin, ymin, xmax, ymax)

    @staticmethod
    def about(centre: complex, reach: float) -> Box:
        """The square that reaches this far from its centre each way."""
        return Box(centre.real - reach, centre.imag - reach, centre.real + reach, centre.imag + reach)

    @staticmethod
    def centred(centre: complex, half: complex) -> Box:
        """The box with a corner at `centre + half`."""
        return Box(centre.real - half.real, centre.imag - half.imag, centre.real + half.real, centre.imag + half.imag)

    @staticmethod
    def union(boxes: Iterable[Box]) -> Box:
        xmins, ymins, xmaxes, ymaxes = zip(*boxes, strict=True)
        return Box(min(xmins), min(ymins), max(xmaxes), max(ymaxes))

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.xmin, self.ymin), complex(self.xmax, self.ymax)

    @property
    def width(self) -> float:
        return self.xmax - self.xmin

    @property
    def height(self) -> float:
        return self.ymax - self.ymin

    @property
    def extent(self) -> float:
        """The longer side."""
        return max(self.xmax - self.xmin, self.ymax - self.ymin)

    @property
    def diagonal(self) -> float:
        return hypot(self.width, self.height)

    @property
    def centre(self) -> complex:
        return complex(self.xmin + self.xmax, self.ymin + self.ymax) / 2

    @property
    def half(self) -> complex:
        """From the centre to the corner of greatest x and y."""
        return complex(self.xmax - self.xmin, self.ymax - self.ymin) / 2

    def grown(self, by: float) -> Box:
        return Box(self.xmin - by, self.ymin - by, self.xmax + by, self.ymax + by)

    def squared(self, aspect: float) -> Box:
        """Grown about its centre until the short side is at least `aspect` times the long one."""
        least = aspect * self.extent
        half = complex(max(self.width, least), max(self.height, least)) / 2
        return Box.around((self.centre - half, self.centre + half))

    def moved(self, by: complex) -> Box:
        return Box(self.xmin + by.real, self.ymin + by.imag, self.xmax + by.real, self.ymax + by.imag)

    def contains(self, p: complex) -> bool:
        return self.xmin <= p.real <= self.xmax and self.ymin <= p.imag <= self.ymax

    def meets(self, other: Box) -> bool:
        """Whether the two overlap. Touching is not enough."""
        return self.xmin < other.xmax and other.xmin < self.xmax and self.ymin < other.ymax and other.ymin < self.ymax

    def nearest(self, p: complex) -> complex:
        """The point of the box that is nearest to `p`."""
        return complex(min(max(p.real, self.xmin), self.xmax), min(max(p.imag, self.ymin), self.ymax))

    def chord(self, start: complex, direction: complex) -> tuple[float, float] | None:
        """The range of t for which `start + t * direction` is in the box."""
        low, high = -inf, inf
        for at, step, least, most in (
            (start.real, direction.real, self.xmin, self.xmax),
            (start.imag, direction.imag, self.ymin, self.ymax),
        ):
            if step != 0:
                near, far = (least, most) if step > 0 else (most, least)
                enter, leave = (near - at) / step, (far - at) / step
                low, high = max(low, enter), min(high, leave)
            elif not least <= at <= most:
                return None
        return (low, high) if low < high else None


class PageMap(Struct, frozen=True):
    """The map from the spec's plane to the page.

    The page is measured in points, y downwards. `origin` is the place in the spec's plane that lands on (0, 0).
    A unit of y is `stretch` times as long as one of x.
    """

    origin: complex
    scale: float
    stretch: float = 1

    def to_page(self, world: complex) -> complex:
        page = (world - self.origin).conjugate() * self.scale
        return page if self.stretch == 1 else complex(page.real, page.imag * self.stretch)

    def to_world(self, page: complex) -> complex:
        even = page if self.stretch == 1 else complex(page.real, page.imag / self.stretch)
        return self.origin + even.conjugate() / self.scale

    @property
    def even(self) -> PageMap:
        """The map from the plane that has been stretched already."""
        return PageMap(complex(self.origin.real, self.origin.imag * self.stretch), self.scale)

    def box_to_page(self, box: Box) -> Box:
        return Box.around(map(self.to_page, box.corners))

    def box_to_world(self, box: Box) -> Box:
        return Box.around(map(self.to_world, box.corners))


def as_points(values: Sequence[float]) -> list[complex]:
    """x, y, x, y, … as points. An odd value at the end, such as a radius, is left out."""
    pairs = iter(values)
    return list(map(complex, pairs, pairs))


def grid_key(p: complex, grain: float = LOOSE_PAGE_TOLERANCE) -> tuple[int, int]:
    """A key that is equal for places that differ by rounding error only."""
    # The odd shift keeps round numbers, which are common, away from the edges of the cells.
    return round(p.real / grain + 0.137), round(p.imag / grain + 0.137)


def line_key(a: complex, b: complex) -> tuple[tuple[int, int], tuple[int, int]]:
    """A key that is equal for any two pairs of points on one line."""
    heading = unit(b - a)
    return grid_key(1j * heading * cross(heading, a)), grid_key(heading**2, _LINE_DIRECTION_GRAIN)


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


def unit(z: complex) -> complex:
    """The direction of z, or 1 if z is zero."""
    return z / abs(z) if z else 1 + 0j


def direction_of(side: str | None) -> complex:
    """The way on the page that a side such as `below left` means; 0 if it is none."""
    return sum([_SIDES.get(word, 0j) for word in side.split()], 0j) if side else 0j


def line_intersection(a: complex, b: complex, c: complex, d: complex) -> complex | None:
    """Where the lines ab and cd meet. None if they are parallel, or either is a single point."""
    first, second = unit(b - a), unit(d - c)
    sine = cross(first, second)
    if a == b or c == d or abs(sine) < PARALLEL_SINE:
        return None
    return a + first * cross(c - a, second) / sine


def circumcentre(a: complex, b: complex, c: complex) -> complex | None:
    return line_intersection((a + b) / 2, (a + b) / 2 + 1j * (b - a), (b + c) / 2, (b + c) / 2 + 1j * (c - b))


def common_length(p: float, q: float, length: float) -> float:
    """How much of the stretch from 0 to the length is between p and q; negative if none is."""
    return min(max(p, q), length) - max(min(p, q), 0)


def sides(vertices: Sequence[complex]) -> list[Edge]:
    return list(zip(vertices, [*vertices[1:], *vertices[:1]], strict=True))


def inside(points: Points, polygon: Sequence[complex]) -> NDArray[np.bool_]:
    """Which points the polygon holds, by the even-odd rule."""
    return np.asarray(np.zeros(points.shape, bool) ^ _crossed_oddly(points.real.copy(), points.imag.copy(), polygon))


def contains_point(polygon: Sequence[complex], point: complex) -> bool:
    return bool(_crossed_oddly(point.real, point.imag, polygon))


def _crossed_oddly(x: Any, y: Any, polygon: Sequence[complex]) -> Any:
    odd = False
    for a, b in sides(polygon):
        if a.imag != b.imag:
            wall = a.real + (y - a.imag) * ((b.real - a.real) / (b.imag - a.imag))
            odd = odd ^ (((a.imag > y) != (b.imag > y)) & (x < wall))
    return odd
