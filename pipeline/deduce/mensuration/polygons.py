"""What the named polygons are, and the points that a calculation in one needs."""

import math
import re
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, permutations

from pipeline.deduce.diagram import is_close
from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import CONSTRUCTION, GIVEN, Reason, ShapeFact, in_degrees, rule_reason, times
from pipeline.deduce.mensuration.perpendiculars import Perpendiculars
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.proofs import AuxiliaryPoint
from pipeline.deduce.statements import Points, Relation, rotations, sides_of
from pipeline.maths import tree
from pipeline.model.objects import joining

_OPPOSITE = Reason("opposite sides of {}", "{}的对边")
_CORNER = rule_reason("rectangle_angle")
_SQUARE_CORNER = Reason("angle of a square", "正方形的角是直角")
_SIDES = Reason("the sides of {} are equal", "{}的各边相等")
_DIAGONALS = Reason("the diagonals of {} are equal", "{}的对角线相等")
_BISECTING = rule_reason("parallelogram_diagonals")
_RHOMBUS = Reason("diagonals of rhombus {:ring}", "菱形{:ring}的对角线互相垂直")
_SQUARE = Reason("diagonals of square {:ring}", "正方形{:ring}的对角线互相垂直")
_SQUARE_DIAGONAL = Reason("diagonal of a square", "正方形的对角线")
_KITE = Reason("diagonals of kite {}", "筝形{:ring}的对角线互相垂直")
_REGULAR_ANGLE = Reason("angle of a regular polygon", "正多边形的内角")
EQUILATERAL_ANGLE = Reason("angle of an equilateral triangle", "等边三角形的内角")
_CENTRAL_ANGLE = Reason("angle at the centre of a regular polygon", "正多边形的中心角")
_CENTRE = Reason("{} is the centre of {}", "{}是{}的中心")
_HEXAGON = Reason("a regular hexagon is six equilateral triangles", "正六边形由六个等边三角形组成")
_CENTROID = rule_reason("centroid")
_MEDIAN = Reason("median of isosceles triangle {:ring}", "等腰△{:ring}三线合一")
_ALTITUDE = rule_reason("isosceles_altitude")
_MIDLINE = rule_reason("midline")
_OVERHANG = rule_reason("isosceles_trapezoid")


class Polygons:
    """Enters polygons in a figure. `line` is that of the spec which is being read."""

    def __init__(self, figure: MeasuredFigure) -> None:
        self.figure, self.line = figure, 0
        self.faces: list[Points] = []
        self.regular: set[frozenset[int]] = set()
        self.rectangles: set[frozenset[int]] = set()
        self._parallelograms: list[Points] = []
        self._centroids: list[tuple[int, Points]] = []
        self._aligned: dict[Points, str] = {}
        self._closure: Perpendiculars | None = None

    @property
    def known(self) -> Perpendiculars:
        """What is known of directions by now."""
        if not self._closure or self._closure.changes != self.figure.changes:
            self._settle()
            self._closure = Perpendiculars(self.figure, self.faces)
        return self._closure

    def because(self, reason: Reason, *groups: Points) -> Reason:
        return reason.of(*(groups or reason.groups), line=self.line)

    def shape(self, word: str, ring: Points) -> None:
        """Enter the convex polygon that a word of the language states."""
        figure, count = self.figure, len(ring)
        self.faces.append(ring)
        figure.order(Relation("convex", ring))
        is_regular = word in ("regular", "square", "equilateral")
        if is_regular or word == "rhombus":
            figure.equate_segments(sides_of(ring), self.because(_SIDES, ring))
        if is_regular:
            self._regular(ring)
        if count != 4:
            return
        a, b, c, d = ring
        if is_regular or word in ("rectangle", "rhombus", "parallelogram"):
            self.parallelogram(ring, self.because(_OPPOSITE, ring))
        if is_regular or word == "rectangle":
            self.rectangles.add(frozenset(ring))
            figure.equate_segments([(a, c), (b, d)], self.because(_DIAGONALS, ring))
            for turned in rotations(ring):
                figure.state(ShapeFact("right", turned[:3], self.because(_SQUARE_CORNER if is_regular else _CORNER)))
        if is_regular or word in ("rhombus", "kite"):
            reason = _SQUARE if is_regular else _KITE if word == "kite" else _RHOMBUS
            figure.state(ShapeFact("perpendicular", (a, c, b, d), self.because(reason, ring)))
        if word == "rhombus":
            self.centre(ring)
        if word in ("trapezoid", "isosceles"):
            figure.state(
                ShapeFact("parallel", (a, b, d, c), self.because(Reason("{} is a trapezium", "{}是梯形"), ring))
            )
        if word == "isosceles":
            self._isosceles_trapezium(ring)

    def align(self, ends: Points, coordinate: str) -> None:
        """Enter that two points share a coordinate, and how their segment meets the others that are along an axis."""
        for other, theirs in self._aligned.items():
            if len(common := {*ends} & {*other}) == 1 and len({*ends}) == len({*other}) == 2:
                a, c = sorted({*ends} ^ {*other})
                if theirs == coordinate:
                    self.figure.lines.add((a, *common, c))
                else:
                    self.figure.state(ShapeFact("right", (a, *common, c), self.because(GIVEN)))
        self._aligned[ends] = coordinate

    def parallelogram(self, ring: Points, reason: Reason) -> None:
        self._parallelograms.append(ring)
        self.figure.order(Relation("convex", ring))
        for a, b, c, d in rotations(ring)[:2]:
            self.figure.state(ShapeFact("parallel", (a, b, d, c), reason))
            self.figure.equate_segments([(a, b), (d, c)], reason)

    def _regular(self, ring: Points) -> None:
        figure, count = self.figure, len(ring)
        self.regular.add(frozenset(ring))
        for a, b, c in (turned[:3] for turned in rotations(ring)):
            if count == 3:
                figure.add(figure.angle(a, b, c), in_degrees(60), self.because(EQUILATERAL_ANGLE), 0.3)
            elif count == 4:
                diagonal = times(tree.Radical(tree.rational(2)), figure.first_named(sides_of(ring)))
                figure.add(figure.length(a, c), diagonal, self.because(_SQUARE_DIAGONAL), 0.9)
            else:
                share = times(tree.rational(count) - 2, in_degrees(180)) / count
                figure.add(figure.angle(a, b, c), share, self.because(_REGULAR_ANGLE))
        if count > 4:
            self.centre(ring)

    def centre(self, ring: Points) -> int:
        """The centre of a regular polygon or a parallelogram. It is added if need be, as is the middle of a side."""
        figure, count = self.figure, len(ring)
        names = [figure.sites[point].name for point in ring]
        if not all(names):
            raise NotDeducible
        source = ("" if all(re.fullmatch(r"[A-Z]\d*'*", name) for name in names) else ", ").join(names)
        first, *others = (figure.terms[point] for point in ring)
        centre = figure.point(sum(others, first) / count, AuxiliaryPoint("centre", source=source))
        is_centre = _CENTRE.of((centre,), ring)
        for pair in zip(ring, ring[count // 2 :], strict=False) if count % 2 == 0 else ():
            figure.halve(centre, pair, _BISECTING.of(ring) if count == 4 else is_centre)
        if frozenset(ring) not in self.regular:
            return centre
        figure.equate_segments([(centre, point) for point in ring], is_centre)
        figure.midpoint(*ring[1:3])
        if count == 3:
            self._centroids.append((centre, ring))
        elif count == 6:
            figure.equate_segments([(centre, ring[0]), ring[:2]], _HEXAGON)
        elif count > 4:
            figure.add(
                figure.angle(ring[1], centre, figure.midpoint(*ring[1:3])), in_degrees(180) / count, _CENTRAL_ANGLE
            )
        return centre

    def centroid(self, centre: int, ring: Points) -> None:
        self._centroids.append((centre, ring))
        self.figure.midpoint(*ring[1:])

    def foot(self, top: int, ends: Points) -> int:
        """The foot of the perpendicular to a line, which is added if need be: as a midpoint, if it is plainly one."""
        figure = self.figure
        term = joining(*(figure.terms[end] for end in ends)).foot(figure.terms[top])
        if (below := figure.at(place := figure.place(term))) is None:
            is_middle = is_close(*(math.dist(place, figure.places[end]) for end in ends))
            if is_middle and any(figure.are_equal((p, ends[0]), (p, ends[1])) for p in range(len(figure.terms))):
                return figure.midpoint(*ends)
            below = figure.point(term, AuxiliaryPoint("foot", (top, *ends)))
            figure.lines.add((*ends, below))
            figure.state(ShapeFact("perpendicular", (top, below, *ends), CONSTRUCTION))
        return below

    def _isosceles_trapezium(self, ring: Points) -> None:
        figure, reason = self.figure, self.because(_OVERHANG, ring)
        is_turned = figure.values[figure.length(*ring[:2])] < figure.values[figure.length(*ring[2:])]
        a, b, c, d = rotations(ring)[2 * is_turned]
        figure.equate_segments([(a, d), (b, c)], reason)
        below = self.foot(d, (a, b))
        overhang = (figure.length(a, b) - figure.length(c, d)) / 2
        figure.add(figure.length(a, below), overhang, reason, facts=[ShapeFact("between", (a, below, b))])

    def _settle(self) -> None:
        """Enter what follows for the points that are there by now."""
        figure = self.figure
        for ring in self._parallelograms:
            diagonals = ring[::2], ring[1::2]
            halving = {m for m, ends in figure.midpoints if ends in map(frozenset, diagonals)}
            for centre in halving | (figure.line(diagonals[0]) & figure.line(diagonals[1])):
                for ends in diagonals:
                    figure.halve(centre, ends, _BISECTING.of(ring))
        for fact in [each for each in figure.facts.values() if each.kind in ("perpendicular", "right")]:
            for first, second in permutations((figure.line(fact.points[:2]), figure.line(fact.points[-2:]))):
                for below in first & second:
                    for top, (a, b) in ((p, ends) for p in first - second for ends in combinations(second - first, 2)):
                        if figure.are_equal((top, a), (top, b)):
                            figure.halve(below, (a, b), _ALTITUDE.of((top, a, b)))
        halved = [(middle, tuple(sorted(ends))) for middle, ends in figure.midpoints]
        for middle, (a, b) in halved:
            for top in (p for p in range(len(figure.terms)) if p != middle and figure.are_equal((p, a), (p, b))):
                figure.state(ShapeFact("perpendicular", (top, middle, a, b), _MEDIAN.of((top, a, b))))
            for centre, ring in self._centroids:
                if len(rest := set(ring) - {a, b}) == 1:
                    self._median(rest.pop(), centre, middle)
        for (m, ours), (n, theirs) in combinations(halved, 2):
            if len(corner := set(ours) & set(theirs)) == 1 and m != n:
                base = tuple(sorted(set(ours) ^ set(theirs)))
                if figure.normal(triangle := (*corner, *base)) is not None:
                    figure.state(ShapeFact("parallel", (m, n, *base), _MIDLINE.of(triangle)))
                    figure.scale(figure.length(*base), 2, figure.length(m, n), _MIDLINE.of(triangle), 0.3)

    def _median(self, vertex: int, centre: int, middle: int) -> None:
        figure = self.figure
        with suppress(NotDeducible):
            whole = figure.length(vertex, middle)
            figure.order(Relation("between", (vertex, centre, middle)))
            figure.scale(whole, 3, figure.length(centre, middle), _CENTROID, 0.3)
            figure.add(figure.length(vertex, centre), times(tree.rational(Fraction(2, 3)), whole), _CENTROID, 0.3)
