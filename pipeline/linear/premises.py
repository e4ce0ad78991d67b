"""What facts say of incidence, order, angles and lengths, with the points as numbers."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from msgspec import Struct, field
from msgspec.structs import astuple

from pipeline.linear.forms import LinearCondition, LinearForm, unknown

Pair = tuple[int, int]
Triple = tuple[int, int, int]
# From one point to another; or the number of a direction that no two points give.
Direction = Pair | int


class Length(Struct, frozen=True):
    """An unknown: the distance between two points."""

    ends: Pair


class Opening(Struct, frozen=True):
    """An unknown: the angle between two directions, from 0° to 180°."""

    first: Direction
    second: Direction


class Rotation(Struct, frozen=True):
    """An unknown: the counterclockwise angle from one direction to another, modulo 360°.

    A condition that holds one is an equation modulo 180°, or the denial of one.
    """

    first: Direction
    second: Direction


def length(a: int, b: int) -> LinearForm:
    return unknown(Length((a, b)))


def opening(first: Direction, second: Direction) -> LinearForm:
    return unknown(Opening(first, second))


def angle_at(a: int, vertex: int, c: int) -> LinearForm:
    return opening((vertex, a), (vertex, c))


class Carrier(NamedTuple):
    """A line: some of its points, and its direction if no two of them give that."""

    points: tuple[int, ...]
    direction: int | None = None

    @property
    def along(self) -> Direction:
        return (self.points[0], self.points[1]) if self.direction is None else self.direction


class CircleKey(NamedTuple):
    """A circle, by its centre and what its radius is called. The radius is positive."""

    centre: int
    radius: Hashable


class Premises(Struct):
    """Statements about points, all of which hold.

    A condition that speaks of the direction between two points says nothing unless they are `joined`, or on a carrier,
    and are known to differ.
    """

    conditions: list[LinearCondition] = field(default_factory=list)
    joined: list[Pair] = field(default_factory=list)
    same: list[Pair] = field(default_factory=list)
    distinct: list[Pair] = field(default_factory=list)
    carriers: list[Carrier] = field(default_factory=list)
    # The middle point is on the closed segment between the others.
    ordered: list[Triple] = field(default_factory=list)
    # The last point is on the closed ray from the first through the second.
    on_ray: list[Triple] = field(default_factory=list)
    same_direction: list[tuple[Pair, Pair]] = field(default_factory=list)
    parallel: list[tuple[Carrier, Carrier]] = field(default_factory=list)
    perpendicular: list[tuple[Carrier, Carrier]] = field(default_factory=list)
    # In each group no triple is collinear, and all turn the same way.
    alike: list[list[Triple]] = field(default_factory=list)
    counterclockwise: list[Triple] = field(default_factory=list)
    # The first point is inside the polygon of the others, which may not be convex.
    inside: list[tuple[int, ...]] = field(default_factory=list)
    on_circle: list[tuple[int, CircleKey]] = field(default_factory=list)
    tangent: list[tuple[Carrier, CircleKey]] = field(default_factory=list)
    # Two segments with one midpoint, which are not on one line.
    diagonals: list[tuple[Pair, Pair]] = field(default_factory=list)


def together(parts: Iterable[Premises]) -> Premises:
    """All that the parts say."""
    whole = Premises()
    for part in parts:
        for ours, theirs in zip(astuple(whole), astuple(part), strict=True):
            ours += theirs
    return whole
