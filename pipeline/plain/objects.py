"""The objects that plain meanings take and give. A number is a real ball, and a point a complex one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint
from flint import acb, arb
from msgspec import Struct

from pipeline.plain.truth import Truth


class PlainSpatial(Struct, frozen=True):
    """An object of space. The kinds are in `plain.space`."""

    def is_same(self, other: Any) -> Truth:
        raise NotImplementedError


class PlainLine(Struct, frozen=True):
    origin: acb
    direction: acb

    def at(self, share: arb | int) -> acb:
        return self.origin + self.direction * share

    def place(self, point: acb) -> acb:
        """How far the point is along the line, and to its left, in lengths of `direction`."""
        return (point - self.origin) / self.direction


class PlainSegment(PlainLine, frozen=True):
    """The line's points from 0 to 1."""

    @property
    def ends(self) -> tuple[acb, acb]:
        return self.origin, self.at(1)


class PlainRay(PlainLine, frozen=True):
    """The line's points from 0 on."""


class PlainCircle(Struct, frozen=True):
    center: acb
    radius: arb


class PlainArc(PlainCircle, frozen=True):
    """One that `is_half` was made as a semicircle, and stands for half a disc where an inside is wanted."""

    ends: tuple[acb, acb]
    through: acb
    is_half: bool = False


class PlainPolygon(Struct, frozen=True):
    vertices: tuple[acb, ...]


class PlainOutline(Struct, frozen=True):
    """A closed chain. That of a sector or a circular segment starts with its `arc`."""

    edges: tuple[PlainSegment | PlainArc, ...]

    @property
    def arc(self) -> PlainArc:
        return next(edge for edge in self.edges if isinstance(edge, PlainArc))

    @property
    def center(self) -> acb:
        return self.arc.center

    @property
    def radius(self) -> arb:
        return self.arc.radius


class PlainCombination(Struct, frozen=True):
    """Shapes joined by `and` or `or`, or the first `minus` the others."""

    operator: str
    parts: tuple[Any, ...]


class PlainCurve(Struct, frozen=True):
    """The zeros of the sum of c xⁱ yʲ, for its `monomials` (i, j, c)."""

    monomials: tuple[tuple[int, int, arb], ...]

    @property
    def degree(self) -> int:
        return max(i + j for i, j, _ in self.monomials)

    def along(self, origin: acb, direction: acb) -> flint.arb_poly:
        """The polynomial's value at origin + t * direction, as one in t."""
        x, y = flint.arb_poly([origin.real, direction.real]), flint.arb_poly([origin.imag, direction.imag])
        return sum((x**i * y**j * c for i, j, c in self.monomials), flint.arb_poly())

    def value(self, point: acb) -> arb:
        return self.along(point, acb(0))[0]

    def gradient(self, point: acb) -> acb:
        return acb(self.along(point, acb(1))[1], self.along(point, acb(0, 1))[1])


class PlainGraph(Struct, frozen=True):
    """The points `at` each number at which a function `has_value`."""

    origin: acb
    across: acb
    up: acb
    height: Callable[[arb], arb]
    slope: Callable[[arb], arb]
    has_value: Callable[[arb], Truth]

    def at(self, argument: arb) -> acb:
        return self.origin + self.across * argument + self.up * self.height(argument)

    def place(self, point: acb) -> acb:
        """The point in the graph's own coordinates."""
        return acb(((point - self.origin) / self.across).real, ((point - self.origin) / self.up).real)

    def gradient(self, point: acb) -> acb:
        return self.up - self.across * self.slope(self.place(point).real)


class PlainRegion(Struct, frozen=True):
    contains: Callable[[acb], Truth]


class PlainAngle(Struct, frozen=True):
    """An angle in degrees. A `directed` one is equal to any that differs by half turns.

    One that is `at_jump` has a part that may be just over 0° or just under 180°, so its `size` is not known.
    """

    degrees: arb
    directed: bool = False
    at_jump: bool = False

    @property
    def size(self) -> arb:
        return arb.nan() if self.at_jump else self.degrees

    def __add__(self, other: PlainAngle) -> PlainAngle:
        return PlainAngle(self.degrees + other.degrees, self.directed or other.directed, self.at_jump or other.at_jump)

    def __neg__(self) -> PlainAngle:
        return self * arb(-1)

    def __sub__(self, other: PlainAngle) -> PlainAngle:
        return self + -other

    def __mul__(self, factor: arb) -> PlainAngle:
        return PlainAngle(self.degrees * factor, self.directed, self.at_jump)

    __rmul__ = __mul__

    def __truediv__(self, divisor: arb) -> PlainAngle:
        return self * (1 / divisor)


class SuchThat(Struct, frozen=True):
    """What a plain meaning gives where it tests an object instead of constructing it.

    For a word that makes an object, the figure's own must pass the `test`. For a condition, one of the nameless points
    that its statement brought in must. A `region` stands instead, if the word's algebra gave one.
    """

    test: Callable[[Any], Truth]
    region: PlainRegion | None = None
