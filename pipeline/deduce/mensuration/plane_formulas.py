"""The formulas of segments, triangles and polygons, for a figure that has all its points."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, product

from pipeline.deduce.diagram import is_close
from pipeline.deduce.mensuration.formulas import Reason, ShapeFact, Size, in_degrees, rule_reason, times
from pipeline.deduce.mensuration.perpendiculars import statement_count
from pipeline.deduce.mensuration.polygons import EQUILATERAL_ANGLE, Polygons
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.statements import Points, rotations, sides_of
from pipeline.maths import tree
from pipeline.maths.tree import Expr
from pipeline.spec.tree import Pair

HALF = tree.rational(Fraction(1, 2))
# What each statement that a formula rests on adds to its cost.
_PER_FACT = 0.1
_PYTHAGORAS = rule_reason("pythagoras")
_COSINE_RULE = rule_reason("cosine_rule")
_SINE_RULE = rule_reason("sine_rule")
_ANGLE_SUM = Reason("angle sum of {}", "{}的内角和")
_SAME_ANGLE = Reason("the same angle", "同一个角")
_ON = rule_reason("segments")
_DISTANCE = Reason("distance between two points", "两点间的距离公式")
_COORDINATES = Reason("from the coordinates", "由坐标")
_RIGHT_TRAPEZIUM = Reason("Pythagoras' theorem in the right trapezium {}", "在直角梯形{:ring}中用勾股定理")
_PERIMETER = Reason("the perimeter is the sum of the sides", "周长等于各边之和")
_HALF_PERIMETER = Reason("half the perimeter", "半周长")
_HERON = Reason("Heron's formula", "海伦公式")
_EQUILATERAL = Reason("area of an equilateral triangle", "等边三角形的面积")
_SQUARE = Reason("area of a square", "正方形的面积")
_WEDGES = Reason("a regular polygon is made of equal triangles", "正多边形由全等的三角形组成")
_PARTS = rule_reason("area_parts")


class PlaneFormulas:
    """Enters the formulas for the areas and angles that have been named, and for all the lengths."""

    def __init__(self, polygons: Polygons) -> None:
        self.polygons, self.figure, self.length = polygons, polygons.figure, polygons.figure.length

    def enter(self) -> None:
        figure = self.figure
        for ring in [size.points for size in figure.mentioned("area") if len(size.points) > 3]:
            with suppress(NotDeducible):
                self._parts(ring)
        for a, b, c in [
            t for size in figure.mentioned("area") if len(size.points) == 3 for t in rotations(size.points)
        ]:
            with suppress(NotDeducible):
                if figure.are_equal((a, b), (a, c)) and not figure.are_equal((a, b), (b, c)):
                    figure.midpoint(b, c)
        self._coordinates()
        self.known = self.polygons.known
        self._lengths()
        for size in figure.mentioned("perimeter"):
            self._perimeter(size)
        for size in figure.mentioned("area"):
            with suppress(NotDeducible):
                {3: self._triangle, 4: self._quadrilateral}.get(len(size.points), lambda _: None)(size)
        self._angles()

    def _add(self, left: Expr, right: Expr, reason: Reason, cost: float, *facts: ShapeFact | None) -> None:
        """Enter a formula, if each of its facts is known."""
        if len(known := list(filter(None, facts))) == len(facts):
            self.figure.add(left, right, reason, cost + _PER_FACT * sum(map(statement_count, known)), known)

    def _lengths(self) -> None:
        figure, length = self.figure, self.length
        for fact in self.known.right_angles():
            a, v, c = fact.points
            self._add(length(a, c) ** 2, length(a, v) ** 2 + length(v, c) ** 2, _PYTHAGORAS.of(fact.points), 1, fact)
        for a, m, b in figure.triples():
            reason, order = _ON.of((m,), (a, b)), [ShapeFact("between", (a, m, b))]
            figure.add(length(a, b), length(a, m) + length(m, b), reason, 0.34, order)
            figure.add(length(a, m), length(a, b) - length(m, b), reason, 0.34, order)
            figure.add(length(m, b), length(a, b) - length(a, m), reason, 0.34, order)
        for ring in [each.points for each in figure.orders.values() if each.kind == "convex" and len(each.points) == 4]:
            for a, b, c, d in rotations(ring):
                widths = sorted((length(a, d), length(b, c)), key=lambda size: -figure.values[size])
                if not is_close(*map(figure.values.__getitem__, widths)):
                    square = length(a, b) ** 2 + (widths[0] - widths[1]) ** 2
                    corners = self.known.right(d, a, b), self.known.right(a, b, c)
                    self._add(length(c, d) ** 2, square, _RIGHT_TRAPEZIUM.of(ring), 1.2, *corners)

    def _coordinates(self) -> None:
        problem, placed, along = self.figure.problem, {}, dict[Points, int]()
        for point, site in enumerate(self.figure.sites):
            node = problem.definitions.get(site.name)
            word, numbers = problem.applications.get(node.id, (None, ())) if node else (None, ())
            if isinstance(node, Pair):
                numbers = (problem.values[node.x.id], problem.values[node.y.id])
            is_placed = isinstance(node, Pair) or (word and word.predicate == "point")
            if is_placed and all(getattr(each, "op", "") == "const" for each in numbers):
                placed[point] = [each.value for each in numbers]  # type: ignore[union-attr]
        for a, b in combinations(placed, 2):
            steps = [(tree.rational(q), tree.rational(p)) for p, q in zip(placed[a], placed[b], strict=True)]
            squares = [(q if p == tree.ZERO else q - p) ** 2 for q, p in steps if p != q]
            # In the plane, slanting lengths would lead to Heron's formula with surds for a triangle's area.
            if len(squares) > 1 and problem.is_spatial:
                self.figure.add(self.length(a, b), tree.Radical(tree.sum_of(squares)), _DISTANCE, 0.8)
            elif len(squares) == 1:
                ((axis, gap),) = [
                    (n, q - p) for n, (p, q) in enumerate(zip(placed[a], placed[b], strict=True)) if p != q
                ]
                self.figure.add(self.length(a, b), tree.rational(abs(gap)), _COORDINATES, 0.1)
                along[a, b] = axis
        for first, second in combinations(along, 2):
            if along[first] != along[second] and {*first} & {*second}:
                self.figure.state(ShapeFact("perpendicular", first + second, _COORDINATES))

    def _perimeter(self, perimeter: Size) -> None:
        figure, ring = self.figure, perimeter.points
        classes: dict[int, list[Points]] = {}
        for ends in sides_of(ring):
            classes.setdefault(figure.length_class(ends), []).append(ends)
        figure.add(
            perimeter,
            tree.sum_of(times(len(each), figure.first_named(each)) for each in classes.values()),
            _PERIMETER,
            0.6,
        )

    def _parts(self, ring: Points) -> None:
        """The area of a convex polygon from those of triangles."""
        figure, area = self.figure, self.figure.area
        if frozenset(ring) in self.polygons.regular and len(ring) > 4:
            figure.add(area(ring), times(len(ring), area((self.polygons.centre(ring), *ring[1:3]))), _WEDGES)
        elif len(ring) == 4 and figure.is_convex(ring) and frozenset(ring) not in self.polygons.rectangles:
            for a, b, c, d in rotations(ring)[:2]:
                figure.add(area(ring), area((a, b, c)) + area((a, c, d)), _PARTS.of((a, c), ring), 1.2)

    def _heights(self, tops: Points, base: Points) -> Iterator[tuple[Size, ShapeFact | None]]:
        """The perpendiculars to a line from these points, each with the fact that it is one."""
        for top, below in product(tops, sorted(self.figure.line(base))):
            if top != below:
                yield self.length(top, below), self.known.perpendicular(self.length(top, below).points, base)

    def _triangle(self, area: Size) -> None:
        figure, length, ring = self.figure, self.length, area.points
        sides = tuple(length(*ends) for ends in sides_of(ring))
        angles = figure.mentioned("angle")
        for a, b, c in rotations(ring):
            self._add(
                area, times(HALF, length(a, b), length(b, c)), rule_reason("area_right"), 0.9, self.known.right(a, b, c)
            )
            for height, fact in self._heights((a,), (b, c)):
                self._add(area, times(HALF, length(b, c), height), rule_reason("area_height"), 1, fact)
            if (corner := figure.angle(a, b, c)) in angles:
                product_ = times(HALF, length(a, b), length(b, c), tree.applied("sin", corner))
                figure.add(area, product_, rule_reason("area_sine"), 1.3)
        if all(is_close(figure.values[side], figure.values[sides[0]]) for side in sides):
            alike = () if figure.are_equal(*sides_of(ring)) else sides
            formula = times(tree.Radical(tree.rational(3)) / 4, figure.first_named(sides_of(ring)) ** 2)
            figure.add(area, formula, _EQUILATERAL, 0.9, alike=alike)
        half = figure.perimeter(ring, is_halved=True)
        figure.add(half, tree.sum_of(sides) / 2, _HALF_PERIMETER)
        figure.add(area, tree.Radical(times(half, *(half - side for side in sides))), _HERON, 1.7)

    def _quadrilateral(self, area: Size) -> None:
        figure, length, known, ring = self.figure, self.length, self.known, area.points
        convex = () if figure.is_convex(ring) else (ShapeFact("convex", ring),)
        if frozenset(ring) in self.polygons.regular:
            figure.add(area, figure.first_named(sides_of(ring)) ** 2, _SQUARE, 0.7)
        elif frozenset(ring) in self.polygons.rectangles:
            sides = (figure.first_named(sides_of(ring)[start::2]) for start in (0, 1))
            figure.add(area, times(*sides), rule_reason("area_rectangle"), 0.7)
        for a, b, c, d in rotations(ring):
            crossing = known.perpendicular((a, c), (b, d))
            self._add(
                area, times(HALF, length(a, c), length(b, d)), rule_reason("area_diagonals"), 1, crossing, *convex
            )
            ours, theirs = known.parallel((a, b), (d, c)), known.parallel((a, d), (b, c))
            if not ours and (right := known.right(d, a, b)):
                widths = length(a, d) + length(b, c)
                corners = right, known.right(a, b, c), *convex
                self._add(area, times(HALF, widths, length(a, b)), rule_reason("area_trapezium"), 1.2, *corners)
            for height, fact in self._heights(tuple(sorted(figure.line((c, d)))), (a, b)) if ours else ():
                if theirs:
                    self._add(area, times(length(a, b), height), rule_reason("area_parallelogram"), 1, fact)
                else:
                    mean = times(HALF, length(a, b) + length(c, d), height)
                    self._add(area, mean, rule_reason("area_trapezium"), 1, ours, fact, *convex)
            if ours and theirs and (corner := figure.angle(d, a, b)) in figure.mentioned("angle"):
                sine = times(length(a, b), length(a, d), tree.applied("sin", corner))
                figure.add(area, sine, Reason("area of a parallelogram", "平行四边形的面积"), 1.2)

    def _angles(self) -> None:
        """Other names for the angles that were named; the triangles that those are in; and their other angles."""
        figure = self.figure
        for size in figure.mentioned("angle"):
            a, v, c = size.points
            for (p, ours), (q, theirs) in product(self._along(v, a), self._along(v, c)):
                figure.equate(size, figure.angle(p, v, q), _SAME_ANGLE, (*ours, *theirs))
        named = figure.mentioned("angle")
        for ring in [each.points for each in figure.orders.values() if each.kind == "convex" and len(each.points) > 4]:
            if any(set(size.points) <= set(ring) for size in named):
                total = tree.sum_of(figure.angle(*turned[:3]) for turned in rotations(ring))
                figure.add(total, times(tree.rational(len(ring)) - 2, in_degrees(180)), _ANGLE_SUM.of(ring))
        for triangle in dict.fromkeys(tuple(sorted(size.points)) for size in named):
            self._trigonometry(triangle)

    def _along(self, vertex: int, end: int) -> Iterator[tuple[int, tuple[ShapeFact, ...]]]:
        """The points of a ray, each with the order that puts it there."""
        yield end, ()
        for point in sorted(self.figure.line((vertex, end)) - {vertex, end}):
            order = self.figure.in_order((vertex, end, point))
            if order[1] != vertex:
                yield point, (ShapeFact("between", tuple(order)),)

    def _trigonometry(self, triangle: Points) -> None:
        figure, length = self.figure, self.length
        corners = [figure.angle(*turned) for turned in rotations(triangle)]
        figure.add(tree.sum_of(corners), in_degrees(180), rule_reason("angle_sum").of(triangle))
        sides = tuple(length(*ends) for ends in sides_of(triangle))
        for a, v, c in rotations(triangle):
            corner = figure.angle(a, v, c)
            if all(is_close(figure.values[side], figure.values[sides[0]]) for side in sides):
                figure.add(corner, in_degrees(60), EQUILATERAL_ANGLE, alike=sides)
            arms = times(2, length(v, a), length(v, c), tree.applied("cos", corner))
            figure.add(length(a, c) ** 2, length(v, a) ** 2 + length(v, c) ** 2 - arms, _COSINE_RULE.of(triangle), 2)
            ours, theirs = (tree.applied("sin", each) for each in (corner, figure.angle(v, c, a)))
            figure.add(length(a, c) / ours, length(a, v) / theirs, _SINE_RULE.of(triangle), 1.8)
            if not (right := self.known.right(a, v, c)):
                continue
            for p, q in ((a, c), (c, a)):
                opposite, adjacent, longest = length(v, q), length(p, v), length(p, q)
                ratios = {"tan": opposite / adjacent, "sin": opposite / longest, "cos": adjacent / longest}
                for name, ratio in ratios.items():
                    self._add(
                        tree.applied(name, figure.angle(v, p, q)), ratio, rule_reason(name).of(triangle), 1, right
                    )
