"""The sizes of circles, sectors and round solids, and the formulas among them."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from itertools import product

from pipeline.algebra.terms import Term
from pipeline.deduce.mensuration.formulas import Measure, Reason, ShapeFact, Size, in_degrees, times
from pipeline.deduce.mensuration.polygons import Polygons
from pipeline.deduce.objects import NotDeducible
from pipeline.maths import tree
from pipeline.maths.tree import PI, Expr
from pipeline.model.objects import (
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Outline,
    Point,
    Polygon,
    Sector,
    Value,
    unnamed,
)

THIRD = tree.rational(Fraction(1, 3))
_RADIUS = Reason("{} is a radius", "{}是半径")
_TOGETHER = Reason("the sum of the parts, as in the figure", "如图，各部分面积之和")
_LESS = Reason("the whole less what is taken out, as in the figure", "如图，整体面积减去挖去的部分")
_SEGMENT = Reason("a segment is made of a sector and a triangle", "弓形面积由扇形与三角形求得")
# Each arc of an outline may bulge in or out, and all the ways are tried.
_MOST_ARCS = 6
_FULL_TURN = in_degrees(360)
# For each kind of size: its power of length, and the letters for it.
_KINDS = {
    "radius": (1, "r"),
    "diameter": (1, "d"),
    "height": (1, "h"),
    "slant_height": (1, "l"),
    "length": (1, "ls"),
    "perimeter": (1, "Pp"),
    "circumference": (1, "Cp"),
    "area": (2, "SA"),
    "lateral_area": (2, "L"),
    "surface_area": (2, "STA"),
    "volume": (3, "V"),
}


class RoundShapes:
    """Makes the sizes of objects, and enters those of circles. `names` are an object's for a reader and in a spec."""

    def __init__(self, polygons: Polygons, names: Callable[[Value], tuple[str, str]]) -> None:
        self.polygons, self.figure, self.names = polygons, polygons.figure, names
        self.radii: dict[tuple[Point, Term], Size] = {}

    def size(self, kind: str, shape: Value, term: Term, subject: str = "", source: str = "", noun: str = "") -> Size:
        """The size that the word `kind` gives of an object, which a reader and the language may call otherwise."""
        (subject, owner), (power, letters) = (subject, source) if source else self.names(shape), _KINDS[kind]
        return self.figure.size(kind, owner, Measure(term, f"{kind}({owner})", power, subject, letters, noun=noun))

    def radius(self, shape: Value) -> Size:
        """That of a circle, a sphere or the base of a round solid: the same for all with one centre and one term."""
        centre, term = shape.center, shape.radius  # type: ignore[union-attr]
        if (key := (unnamed(centre), term)) not in self.radii:
            if isinstance(shape, Arc) and not self.figure.problem.name_of(Circle(centre, term)):
                with suppress(NotDeducible):
                    return self.figure.length(*self.figure.points((centre, shape.start)))
            self.radii[key] = self.size("radius", shape, term)
        return self.radii[key]

    def through(self, shape: Value, point: int) -> None:
        """Enter that a point is on a circle or a sphere."""
        ends = self.figure.point(shape.center), point  # type: ignore[union-attr]
        self.figure.equate(
            self.figure.length(*ends), radius := self.radius(shape), self.polygons.because(_RADIUS, ends)
        )
        for left, right in list(self.figure.formulas):
            if right == radius and isinstance(left, Size) and left.points[:1] and left.points != ends:
                self.figure.equate(left, self.figure.length(*ends), self.polygons.because(Reason("radii", "半径相等")))

    def diameter(self, shape: Value, term: Term) -> Size:
        diameter = self.size("diameter", shape, term)
        self.figure.scale(diameter, 2, self.radius(shape), Reason("a diameter is twice the radius", "直径是半径的两倍"))
        return diameter

    def of_circle(self, kind: str, circle: Value, term: Term) -> Size:
        """The area, or else the circumference."""
        radius, size = self.radius(circle), self.size("area" if kind == "area" else "circumference", circle, term)
        if kind == "area":
            self.figure.add(size, times(PI, radius**2), Reason("area of a circle", "圆的面积公式"))
        else:
            self.figure.add(size, times(2, PI, radius), Reason("circumference of a circle", "圆的周长公式"))
        return size

    def _share(self, arc: Arc) -> Expr:
        """The part of its circle that an arc is."""
        if arc.extent == "half":
            return tree.rational(Fraction(1, 2))
        if not arc.extent:
            raise NotDeducible
        corner = self.figure.angle(*self.figure.points((arc.start, arc.center, arc.stop)))
        return (corner if arc.extent == "minor" else _FULL_TURN - corner) / _FULL_TURN

    def _arc_length(self, arc: Arc) -> Expr:
        return times(self._share(arc), 2, PI, self.radius(arc))

    def of_arc(self, kind: str, shape: Arc | Outline, term: Term) -> Size:
        """The length of an arc, the perimeter of an outline, or the area of a sector, a segment or a semicircle."""
        figure, size = self.figure, self.size(kind, shape, term)
        if kind == "length" and isinstance(shape, Arc):
            figure.add(size, self._arc_length(shape), Reason("length of an arc", "弧长公式"))
        elif kind == "perimeter" and isinstance(shape, Sector):
            around = self._arc_length(shape.arc) + times(2, self.radius(shape.arc))
            figure.add(size, around, Reason("an arc and two radii", "弧长加两条半径"))
        elif kind == "perimeter" and isinstance(shape, Outline):
            edges = (
                self._arc_length(each)
                if isinstance(each, Arc)
                else figure.length(*figure.points((each.origin, each.end)))
                for each in shape.edges
            )
            figure.add(size, tree.sum_of(edges), Reason("the perimeter is the sum of the edges", "周长等于各边之和"))
        elif kind == "area" and isinstance(shape, Arc | Sector | CircularSegment):
            reason = Reason("area of a sector", "扇形的面积公式") if isinstance(shape, Sector) else _SEGMENT
            is_half = (shape if isinstance(shape, Arc) else shape.arc).extent == "half"
            figure.add(size, self._area(shape), Reason("area of a semicircle", "半圆的面积") if is_half else reason)
        return size

    def of_region(self, shape: Combination | Outline, term: Term) -> Size:
        """The area of shapes that are put together or taken from one another, where the figure has none overlap."""
        size = self.size("area", shape, term)
        if isinstance(shape, Combination):
            first, *others = map(self._area, shape.parts)
            self.figure.add(size, first + tree.sum_of(others), _TOGETHER)
            self.figure.add(size, tree.sum_of([first, *(-each for each in others)]), _LESS)
            return size
        ring = self.figure.points(edge.start if isinstance(edge, Arc) else edge.origin for edge in shape.edges)
        inner = [self.figure.area(ring)] if ring[2:] else []
        bulges = [self._area(edge) for edge in shape.edges if isinstance(edge, Arc)]
        for parts in product(*((each, -each) for each in bulges)) if len(bulges) <= _MOST_ARCS else ():
            is_sum = all(part == each for part, each in zip(parts, bulges, strict=True))
            self.figure.add(size, tree.sum_of([*inner, *parts]), _TOGETHER if is_sum else _LESS)
        return size

    def _area(self, shape: Value) -> Expr:
        """That of a polygon, a circle or a sector, or between an arc and its chord."""
        if isinstance(shape, Polygon):
            return self.figure.area(self.figure.points(shape.vertices))
        if type(shape) is Circle:
            return times(PI, self.radius(shape) ** 2)
        if not isinstance(shape, Arc | Sector | CircularSegment):
            raise NotDeducible
        arc = shape if isinstance(shape, Arc) else shape.arc
        sector = times(self._share(arc), PI, self.radius(arc) ** 2)
        if arc.extent == "half" or isinstance(shape, Sector):
            return sector
        corner = self.figure.area(self.figure.points((arc.center, arc.start, arc.stop)))
        return sector - corner if arc.extent == "minor" else sector + corner

    def around(self, shape: Value, ends: tuple[int, ...], reason: Reason, facts: tuple[ShapeFact, ...] = ()) -> None:
        """Enter that a segment is as long as a diameter."""
        whole, radius = self.figure.length(*ends), self.radius(shape)
        self.figure.add(radius, whole / 2, reason, 0.3, facts)
        self.figure.add(whole, times(2, radius), reason, 0.3, facts)
