"""Polygons whose sides are all parallel or perpendicular: their missing sides, and their areas from rectangles."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from pipeline.deduce.diagram import TOLERANCE
from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import GIVEN, Reason, ShapeFact, Size, rule_reason, times
from pipeline.deduce.mensuration.perpendiculars import Perpendiculars
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.proofs import AuxiliaryPoint
from pipeline.deduce.statements import Points, least_rotation, rotations, sides_of
from pipeline.maths import tree
from pipeline.maths.tree import Expr
from pipeline.model.objects import joining

_ACROSS = Reason("opposite sides of {} have the same total", "{}中相对的边总长相等")
_ALONG = Reason("from the sides parallel to it", "由与它平行的边")
_TWICE = Reason("opposite sides have the same total, so each counts twice", "相对的边总长相等，各算两次")
_ADDED = Reason("the shape is made of these rectangles", "图形由这些矩形拼成")
_TAKEN = Reason("the whole less the rectangles cut out", "整体减去挖去的矩形")


class _Corner(NamedTuple):
    """A point. `levels` has, for each axis, the position in the ring of a vertex with the same coordinate."""

    point: int
    levels: tuple[int, int]


def enter_rectilinear(figure: MeasuredFigure, known: Perpendiculars, ring: Points) -> None:
    """Enter the formulas of a plane polygon, if it is known to be rectilinear."""
    corners = (turned[:3] for turned in rotations(ring))
    grounds = [known.right(a, b, c) for a, b, c in corners if c not in figure.line((a, b))]
    # The last corner follows from the others.
    if len(grounds) > 3 and grounds.count(None) < 2:
        facts = (each for fact in grounds if fact for each in fact.with_grounds())
        lines = sorted({each.reason.line or 0 for each in facts if each.reason})
        _Rectilinear(figure, ring, [ShapeFact("rectilinear", ring, GIVEN.of(line=line)) for line in lines]).enter()


class _Rectilinear:
    """One such polygon, on axes along its sides. Which way each side runs is read off the figure."""

    def __init__(self, figure: MeasuredFigure, ring: Points, facts: Sequence[ShapeFact]) -> None:
        self.figure, self.ring, self.facts = figure, ring, facts
        self.sides = [figure.length(*ends) for ends in sides_of(ring)]
        places = [complex(*figure.places[point][:2]) for point in ring]
        # In units of the perimeter, so that the tolerance needs no scale.
        unit = (places[1] - places[0]) / figure.values[self.sides[0]] * sum(figure.values[e] for e in self.sides)
        self.coordinates = np.array([((z / unit).real, (z / unit).imag) for z in places])
        self.vertices = [_Corner(point, (n, n)) for n, point in enumerate(ring)]
        self.ways = [self._way(a, b) for a, b, *_ in rotations(self.vertices)]

    def _place(self, corner: _Corner) -> complex:
        return complex(*self.coordinates[corner.levels, (0, 1)])

    def _way(self, start: _Corner, end: _Corner) -> tuple[int, int]:
        """The axis along which a segment runs, and 1 or −1 for its sense."""
        step = self._place(end) - self._place(start)
        axis = int(abs(step.imag) > abs(step.real))
        return axis, 1 if (step.real, step.imag)[axis] > 0 else -1

    def enter(self) -> None:
        figure, count = self.figure, len(self.ring)
        for n, (side, (axis, sense)) in enumerate(zip(self.sides, self.ways, strict=True)):
            self._add_length(side, self._travel(n + 1, n + count, axis, -sense), _ACROSS.of(self.ring))
        if count > 4:
            for senses in product((1, -1), repeat=2):
                half = (
                    side for side, (axis, sense) in zip(self.sides, self.ways, strict=True) if sense == senses[axis]
                )
                # Dearer than finding two missing sides, so it serves where the sides cannot all be found.
                figure.add(figure.perimeter(self.ring), times(2, tree.sum_of(half)), _TWICE, 2, self.facts)
        for area in figure.mentioned("area"):
            if least_rotation(area.points) == least_rotation(self.ring):
                self._area(area)

    def _travel(self, start: int, end: int, axis: int, sense: int) -> Expr | None:
        """How far the sides from one vertex to a later one go along an axis, in that sense."""
        numbers = [n % len(self.ring) for n in range(start, end)]
        forth, back = ([self.sides[n] for n in numbers if self.ways[n] == (axis, way)] for way in (sense, -sense))
        return _difference(forth, back) if forth else None

    def _add_length(self, length: Size, formula: Expr | None, reason: Reason) -> None:
        if formula:
            self.figure.add(length, formula, reason, 0.2 if isinstance(formula, Size) else 0.5, self.facts)

    def _length(self, start: _Corner, end: _Corner) -> Size:
        """The length of a segment along an axis, with its formulas by the sides on either way round."""
        length, (axis, sense) = self.figure.length(start.point, end.point), self._way(start, end)
        if length not in self.sides:
            for a, b, way in ((start, end, sense), (end, start, -sense)):
                first, last = a.levels[axis], b.levels[axis]
                self._add_length(length, self._travel(first, last + len(self.ring) * (last < first), axis, way), _ALONG)
        return length

    def _turn(self, a: _Corner, b: _Corner, c: _Corner) -> int:
        """1 for a turn to the left, −1 for one to the right, and 0 for none."""
        (axis, ours), (other, theirs) = self._way(a, b), self._way(b, c)
        return (other - axis) * ours * theirs

    def _without_straight(self, ring: Sequence[_Corner]) -> list[_Corner]:
        """The corners at which the outline turns through a right angle."""
        for a, b, c, *others in rotations(ring) if len(ring) > 4 else ():
            if not self._turn(a, b, c):
                return self._without_straight([a, c, *others])
        return list(ring)

    def _area(self, area: Size) -> None:
        """Cut rectangles off, and fill notches in, until one rectangle is left."""
        ring = self._without_straight(self.vertices)
        sense = 1 if sum(self._turn(*turned[:3]) for turned in rotations(ring)) > 0 else -1
        added, taken = list[Size](), list[Size]()
        while len(ring) > 4:
            is_notch, rectangle, ring = self._cut(ring, sense)
            (taken if is_notch else added).append(rectangle)
        added.insert(0, self._rectangle(ring))
        self.figure.add(area, _difference(added, taken), _TAKEN if taken else _ADDED, 0.6, self.facts)

    def _ends(self, ring: Sequence[_Corner], sense: int) -> Iterator[tuple[bool, bool, tuple[_Corner, ...]]]:
        """The ring from each end of an arm or a notch, after whether its two flanks differ and whether it is a notch.

        The first side is the longer flank, the second the end itself, and the third the other flank.
        """
        for way, turned in [(step, each) for step in (1, -1) for each in rotations(ring[::step])]:
            a, b, c, d, *others = map(self._place, turned)
            turn, excess = self._turn(*turned[:3]), abs(b - a) - abs(d - c)
            if (
                turn == self._turn(*turned[1:4])
                and excess > -TOLERANCE
                and not any(_is_within(z, b, d) for z in others)
            ):
                yield excess > TOLERANCE, turn * way != sense, turned

    def _cut(self, ring: Sequence[_Corner], sense: int) -> tuple[bool, Size, list[_Corner]]:
        """Whether the next rectangle is a notch, its area, and the outline without it."""
        figure = self.figure
        for is_uneven, is_notch, (a, b, c, d, *others) in sorted(self._ends(ring, sense), key=lambda each: each[:2]):
            with suppress(NotDeducible):
                if is_uneven:
                    foot = joining(figure.terms[a.point], figure.terms[b.point]).foot(figure.terms[d.point])
                    point = figure.point(foot, AuxiliaryPoint("foot", (d.point, a.point, b.point)))
                    x, y = (b, d) if self._way(a, b)[0] else (d, b)
                    start = _Corner(point, (x.levels[0], y.levels[1]))
                    rest, area = [a, start, d, *others], self._rectangle([start, b, c, d])
                else:
                    rest, area = [a, d, *others], self._rectangle([a, b, c, d], is_by_equal_sides=True)
                is_reversed = self._turn(a, b, c) * (-1 if is_notch else 1) != sense
                return is_notch, area, self._without_straight(rest[::-1] if is_reversed else rest)
        raise NotDeducible

    def _rectangle(self, corners: Sequence[_Corner], is_by_equal_sides: bool = False) -> Size:
        """Its area. One that `is_by_equal_sides` is a rectangle only because its first and third sides are equal."""
        figure, ring = self.figure, tuple(each.point for each in corners)
        lengths = [self._length(a, b) for a, b, *_ in rotations(corners)]
        alike = tuple(lengths[::2]) if is_by_equal_sides else ()
        area = figure.area(least_rotation(ring))
        for sides in product(lengths[::2], lengths[1::2]):
            figure.add(area, times(*sides), rule_reason("area_rectangle"), 0.7, self.facts, alike)
        return area


def _difference(added: Sequence[Size], taken: Sequence[Size]) -> Expr:
    return tree.sum_of([*added, *(-each for each in taken)])


def _is_within(place: complex, corner: complex, opposite: complex) -> bool:
    """Whether it is strictly inside the upright rectangle with that diagonal."""
    reach, half = place - (corner + opposite) / 2, (opposite - corner) / 2
    return abs(reach.real) < abs(half.real) - TOLERANCE and abs(reach.imag) < abs(half.imag) - TOLERANCE
