"""A `Problem` as a `MeasuredFigure` with all its formulas, and what a question asks as one of its sizes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise
from typing import TYPE_CHECKING, TypeVar

from pipeline.algebra.terms import Term
from pipeline.deduce.mensuration.bearings import Bearings
from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import (
    GIVEN,
    Measure,
    Reason,
    ShapeFact,
    Size,
    in_degrees,
    rule_reason,
    sizes_in,
    times,
)
from pipeline.deduce.mensuration.plane_formulas import HALF, PlaneFormulas
from pipeline.deduce.mensuration.polygons import Polygons
from pipeline.deduce.mensuration.rectilinear import enter_rectilinear
from pipeline.deduce.mensuration.round_shapes import RoundShapes
from pipeline.deduce.objects import NotDeducible, expressions_of
from pipeline.deduce.proofs import AuxiliaryPoint
from pipeline.deduce.statements import TRIGONOMETRIC, Points, Relation, least_rotation
from pipeline.maths import tree as maths
from pipeline.maths.tree import Expr
from pipeline.model import facts
from pipeline.model.angles import measure
from pipeline.model.declarations import Question
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Line,
    Outline,
    Point,
    Polygon,
    Sector,
    Segment,
    Value,
    identity_of,
)
from pipeline.model.problem import Problem
from pipeline.model.wording.phrases import conjuncts
from pipeline.spec import tree
from pipeline.spec.printing import expression_text
from pipeline.spec.units import METRES

if TYPE_CHECKING:
    from pipeline.deduce.mensuration.solids import Solids

_SHAPES = ("parallelogram", "rectangle", "rhombus", "square", "kite", "equilateral", "regular", "trapezoid", "convex")
_POLYHEDRA = ("cube", "cuboid", "parallelepiped", "prism", "pyramid", "frustum", "hedron")
_ROUND = ("circle", "sphere", "cylinder", "cone", "frustum", "hemisphere")
_OF_SOLIDS = ("volume", "surface_area", "lateral_area", "slant_height")
_ASKED = Reason("", "")
T = TypeVar("T")


def _for_each(items: Iterable[T], enter: Callable[[T], None]) -> None:
    for item in items:
        with suppress(NotDeducible):
            enter(item)


class FormulaReader:
    """Reads what the formulas can use, and passes over the rest. `number` gives the value of a term of the problem."""

    def __init__(self, problem: Problem, number: Callable[[Term], float]) -> None:
        self.problem, self.figure = problem, MeasuredFigure(problem, number)
        self.polygons = Polygons(self.figure)
        self.shapes, self.bearings = RoundShapes(self.polygons, self._names), Bearings(self.polygons)
        self._nodes = {node.id: node for each in problem.statements for node in expressions_of(each)}
        self._sources: dict[Value, tree.Expression] = {}
        for node in self._nodes.values():
            if node.id in problem.values:
                self._sources.setdefault(identity_of(problem.values[node.id]), node)

    @cached_property
    def solids(self) -> Solids:
        from pipeline.deduce.mensuration.solids import Solids

        if not self.problem.is_spatial:
            raise NotDeducible
        return Solids(self.shapes)

    def read(self, question: Question) -> Size:
        """The size that is asked for. Raises `NotDeducible`."""
        figure = self.figure
        for value in self.problem.objects.values():
            with suppress(NotDeducible):
                figure.point(value)
        # A size is spelt as the question has it, or else as the givens do.
        for node in (*tree.parts_of(self._nodes[question.node]), *self._nodes.values()):
            match self.problem.applications.get(node.id):
                case word, (Point(), *_) as points if word.predicate in ("dist", "angle"):
                    with suppress(NotDeducible):
                        self._of_points(word.predicate, figure.points(points))
        # Each pass needs what the ones before it enter. Sizes of solids wait for the solids, and those for their edges.
        _for_each(self._made(), self._construction)
        _for_each(self.problem.facts, self._incidence)
        _for_each(self._required(), self._condition)
        _for_each((each for each in self._required() if self._is_of_points(each)), self._equation)
        self._equal_givens()
        _for_each(self._required(), self._alignment)
        _for_each(self._required(), self._polyhedron)
        _for_each(self._made(), self._object)
        _for_each(self.problem.facts, self._on_round)
        _for_each(self._required(), self._equation)
        wanted = self._wanted(question)
        for param in (each for each in self.problem.params if each.start.op == "const"):
            if (size := Size("number", owner=param.name)) in figure.measures:
                figure.add(size, maths.rational(param.start.value), GIVEN.of(line=param.span.use.line), 0.05)
        if self.problem.is_spatial:
            self.solids.finish()
        PlaneFormulas(self.polygons).enter()
        if not self.problem.is_spatial:
            self._rectilinear()
        return wanted

    def _required(self) -> Iterator[tree.Expression]:
        for statement in self.problem.statements:
            self.polygons.line = statement.span.use.line
            yield from conjuncts(statement.condition) if isinstance(statement, tree.Require) else ()

    def _made(self) -> Iterator[tree.Expression]:
        """The calls, from the inside out, of all that is stated or asked. What makes an object holds wherever it is."""
        for statement in (each for each in self.problem.statements if not isinstance(each, tree.Prove)):
            self.polygons.line = statement.span.use.line
            yield from (node for node in reversed([*expressions_of(statement)]) if node.id in self.problem.applications)

    def _names(self, value: Value) -> tuple[str, str]:
        if name := self.problem.name_of(value):
            return name, name
        if node := self._sources.get(identity_of(value)):
            return " ".join(node.span.use.text.split()), expression_text(node)
        raise NotDeducible

    def _call(self, node: tree.Expression) -> tuple[str, tuple[Value, ...]]:
        word, arguments = self.problem.applications.get(node.id, (None, ()))
        return word.predicate if word else "", arguments

    def _ring(self, *values: Value) -> Points:
        """The points that are given one by one, or by a line, a polygon or a plane."""
        first, *others = values
        if others or isinstance(first, Point):
            return self.figure.points(values)
        if isinstance(first, Line):
            return self.figure.points((first.origin, first.end) if first.end else (first,))
        if not (points := first.vertices if isinstance(first, Polygon) else getattr(first, "points", ())):
            raise NotDeducible
        return self.figure.points(points)

    def _construction(self, node: tree.Expression) -> None:
        figure, (word, arguments), value = self.figure, self._call(node), self.problem.values.get(node.id)
        if not isinstance(value, Point):
            return
        made = AuxiliaryPoint("expression", source=expression_text(node))
        if word == "midpoint":
            ends = self._ring(*arguments)
            figure.halve(figure.point(value, AuxiliaryPoint("midpoint", ends)), ends)
        elif word == "foot":
            top, ring, below = figure.point(arguments[0]), self._ring(arguments[1]), figure.point(value, made)
            if top != below:
                given = self.polygons.because(GIVEN)
                figure.state(ShapeFact("normal" if ring[2:] else "perpendicular", (top, below, *ring), given))
                if not ring[2:]:
                    figure.lines.add((*ring, below))
        elif word == "centroid" and len(arguments) == 3:
            self.polygons.centroid(figure.point(value, made), self._ring(*arguments))
        elif word == "center" and len(arguments) == 4:
            figure.halve(figure.point(value, made), self._ring(*arguments[::2]))

    def _incidence(self, fact: facts.Fact) -> None:
        figure = self.figure
        if fact.predicate == "on" and fact.is_hypothesis and isinstance(line := fact.objects[1], Line):
            point, (a, b) = figure.point(fact.objects[0]), self._ring(line)
            if a != point != b and figure.normal((a, b, point)) is None:
                figure.lines.add((a, b, point))
                if isinstance(line, Segment) and figure.in_order((a, b, point))[1] == point:
                    figure.order(Relation("between", (a, point, b)))

    def _on_round(self, fact: facts.Fact) -> None:
        """Enter that a point is on a circle or a sphere."""
        if fact.predicate == "on" and fact.is_hypothesis and hasattr(shape := fact.objects[1], "radius"):
            self.polygons.line, point = fact.span.use.line, self.figure.point(fact.objects[0])
            if self.problem.is_spatial:
                self.solids.on(shape, point, self._sources)
            else:
                self.shapes.through(shape, point)

    def _condition(self, node: tree.Expression) -> None:
        figure, (word, arguments), given = self.figure, self._call(node), self.polygons.because(GIVEN)
        match word, arguments:
            case "between", _:
                figure.order(Relation("between", self._ring(*arguments)))
            case "collinear", _ if len(set(points := self._ring(*arguments))) == len(points):
                figure.lines.add(points)
            case "isosceles", (_, _, _):
                a, b, c = self._ring(*arguments)
                figure.equate_segments([(a, b), (a, c)], given)
            case _ if word in (*_SHAPES, "isosceles"):
                self.polygons.shape(word, self._ring(*arguments))
            case "perpendicular" | "parallel", (first, second):
                ours, theirs = sorted((self._ring(first), self._ring(second)), key=len)
                if len(ours) == 2 and (len(theirs) == 2 or word == "perpendicular"):
                    figure.state(ShapeFact("normal" if theirs[2:] else word, ours + theirs, given))
            case "right", (Angle(),) if isinstance(node, tree.Call):
                self._equate(self.formula(node.arguments[0]), in_degrees(90))
            case "congruent", (Segment(), Segment()):
                figure.equate_segments(map(self._ring, arguments), given)
            case "diameter", (*ends, shape):
                self.shapes.around(shape, self._ring(*ends), self.polygons.because(_diameter(self._ring(*ends))))

    def _alignment(self, node: tree.Expression) -> None:
        """Enter that two points of the plane have the same x, or the same y."""
        match node:
            case tree.Comparison(operands=(tree.Attribute() as a, tree.Attribute() as b), relations=("=",)):
                if a.name.text == b.name.text in ("x", "y") and not self.problem.is_spatial:
                    ends = self.figure.points(self.problem.values[each.target.id] for each in (a, b))
                    self.polygons.align(ends, a.name.text)

    def _rectilinear(self) -> None:
        """Enter the formulas of each polygon, drawn or measured, that no word makes convex and that is rectilinear."""
        figure, known = self.figure, self.polygons.known
        rings = [size.points for kind in ("area", "perimeter") for size in figure.mentioned(kind)]
        drawn = (each for each in self.problem.values.values() if isinstance(each, Polygon))
        _for_each(drawn, lambda polygon: rings.append(self._ring(polygon)))
        others = (ring for ring in dict.fromkeys(map(least_rotation, rings)) if not figure.is_convex(ring))
        _for_each(others, lambda ring: enter_rectilinear(figure, known, ring))

    def _polyhedron(self, node: tree.Expression) -> None:
        word, arguments = self._call(node)
        if word.endswith(_POLYHEDRA):
            self.solids.declare(word, self._ring(*arguments))

    def _is_of_points(self, node: tree.Expression) -> bool:
        """Whether it has no sizes but lengths and angles that are given by points."""
        return all(
            not isinstance(part, tree.Attribute)
            and word in ("", "dist", "angle")
            and all(isinstance(each, Point) for each in arguments)
            for part in tree.parts_of(node)
            for word, arguments in [self._call(part)]
        )

    def _equation(self, node: tree.Expression) -> None:
        if not isinstance(node, tree.Comparison):
            return
        for sign, (left, right) in zip(node.relations, pairwise(node.operands), strict=True):
            if sign == "=" and isinstance(left, tree.Ratio) and isinstance(right, tree.Ratio):
                (a, *ours), (b, *theirs) = ([self.formula(term) for term in side.terms] for side in (left, right))
                for p, q in zip(ours, theirs, strict=True):
                    self._equate(a / p, b / q)
            elif sign == "=" and self._call(left)[0] == "bearing":
                self.bearings.enter(self._ring(*self._call(left)[1]), self.formula(right))
            elif sign == "=":
                self._equate(self.formula(left), self.formula(right))

    def _equate(self, left: Expr, right: Expr) -> None:
        figure, given = self.figure, self.polygons.because(GIVEN)
        if isinstance(right, maths.InDegrees) and isinstance(right.amount, Size):
            right = right.amount
        if isinstance(left, Size) and isinstance(right, Size):
            return figure.equate(left, right, given, cost=0.05)
        if isinstance(right, Size) or not sizes_in(left):
            left, right = right, left
        if isinstance(left, Size) and left.kind == "angle" and right == in_degrees(90):
            figure.state(ShapeFact("right", left.points, given))
        return figure.add(left, right, given, 0.05)

    def _equal_givens(self) -> None:
        """Enter that lengths with the same given value are equal."""
        figure = self.figure
        given = [f for f in figure.formulas.values() if isinstance(f.left, Size) and f.left.kind == "length"]
        for ours, theirs in combinations((each for each in given if len(each.sizes) == 1), 2):
            if ours.right == theirs.right:
                figure.equate(ours.sizes[0], theirs.sizes[0], ours.reason, cost=0.3)

    def _object(self, node: tree.Expression) -> None:
        """Enter how a circle or a solid is made."""
        (word, arguments), value = self._call(node), self.problem.values[node.id]
        assert isinstance(node, tree.Call)
        figure, shapes, polygons = self.figure, self.shapes, self.polygons
        numbers = [each for each in node.arguments if isinstance(self.problem.values.get(each.id), Term)]
        points = [each for each in arguments if isinstance(each, Point)]
        if isinstance(value, Circle):
            ring = figure.points(points) if word != "circle" else ()
            if word == "circle" and numbers:
                self._equate(shapes.radius(value), self.formula(numbers[0]))
            elif word in ("circle_on_diameter", "semicircle"):
                shapes.around(value, ring[:2], polygons.because(_diameter(ring[:2])))
            elif word == "circumcircle" and frozenset(ring) in polygons.rectangles:
                shapes.around(value, ring[::2], polygons.because(_diameter(ring[::2])))
            elif word == "incircle" and len(ring) == 4 and frozenset(ring) in polygons.regular:
                shapes.around(
                    value, ring[:2], polygons.because(Reason("the circle touches all four sides", "圆与四边相切"))
                )
        elif not hasattr(value, "radius") and not (word in ("cube", "cuboid") and numbers):
            return
        elif word == "intersect":
            self.solids.cut(value, arguments)
        elif word == "insphere":
            self.solids.inscribe(value, arguments[0])
        elif word in ("sphere", "circumsphere") and not numbers and len(points) != 2:
            self.solids.circumscribe(value, self._solid(arguments))
        elif word in (*_ROUND, "cube", "cuboid"):
            self.solids.made(word, value, arguments, [(self.formula(each), expression_text(each)) for each in numbers])
            self.solids.enter(value)
            if word in ("sphere", "hemisphere") and len(points) == 2:
                shapes.through(value, figure.point(points[1]))
            elif word in ("cone", "cylinder") and len(points) == 3:
                self.solids.on_rim(value, figure.point(points[2]))

    def _solid(self, arguments: Sequence[Value]) -> Value:
        """The solid that is given, or the one that has these vertices."""
        return arguments[0] if len(arguments) == 1 else self.solids.with_vertices(self._ring(*arguments))

    def _wanted(self, question: Question) -> Size:
        node = self._nodes[question.node]
        self.polygons.line = question.span.use.line
        if isinstance(formula := self.formula(node), Size):
            return formula
        self.figure.add(size := self._as_written(node, question.dimension or 0), formula, _ASKED)
        return size

    def _as_written(self, node: tree.Expression, power: int = 0) -> Size:
        value, source = self.problem.values[node.id], expression_text(node)
        assert isinstance(value, Term | Angle)
        term = measure(value) if isinstance(value, Angle) else value
        shown = " ".join(node.span.use.text.split()).replace(" - ", " − ")
        kind, shown = ("number", node.text) if isinstance(node, tree.Name) else ("expression", shown)
        return self.figure.size(kind, source, Measure(term, source, power, shown, is_angle=isinstance(value, Angle)))

    def formula(self, node: tree.Expression) -> Expr:
        """A number, or an angle in degrees."""
        value = self.problem.values.get(node.id)
        if not isinstance(value, Term | Angle) or (isinstance(value, Angle) and value.directed):
            raise NotDeducible
        match node:
            case tree.Number(value=number):
                return maths.rational(number)
            case tree.Degrees(amount=inner):
                return maths.InDegrees(self.formula(inner))
            case tree.Quantity(amount=inner, unit=unit, power=power) if self.problem.unit:
                factor = Fraction(METRES[unit] / METRES[self.problem.unit]) ** power
                if isinstance(inner, tree.Number):
                    return maths.rational(inner.value * factor)
                return times(maths.rational(factor), self.formula(inner))
            case tree.Negate(operand=inner):
                return -self.formula(inner)
            case tree.BinaryOperation(operator="^", right=tree.Number(value=exponent)) if exponent in (2, 3):
                return self.formula(node.left) ** int(exponent)
            case tree.BinaryOperation(operator=operator) if operator != "^":
                left, right = self.formula(node.left), self.formula(node.right)
                return {"+": left + right, "-": left - right, "*": left * right, "/": left / right}[operator]
            case tree.Ratio(terms=(first, second)):
                return self.formula(first) / self.formula(second)
            case tree.Name(text=name) if name in self.problem.definitions:
                return self.formula(self.problem.definitions[name])
            case tree.Name():
                return maths.PI if isinstance(value, Term) and value.op == "pi" else self._as_written(node)
            case tree.Attribute(target=target, name=tree.Name(text="radius" | "height" as word)):
                return self._measure(node, word, (self.problem.values[target.id],))
            case tree.Call(arguments=(argument,)) if (function := self._call(node)[0]) in ("sqrt", *TRIGONOMETRIC):
                amount = self.formula(argument)
                return maths.Radical(amount) if function == "sqrt" else maths.applied(function, amount)
        return self._measure(node, *self._call(node))

    def _of_points(self, word: str, points: Points) -> Size:
        return self.figure.length(*points) if word == "dist" else self.figure.angle(*points)

    def _measure(self, node: tree.Expression, word: str, arguments: Sequence[Value]) -> Size:
        figure, shapes, term = self.figure, self.shapes, self.problem.values[node.id]
        match word, arguments:
            case ("dist", (Point(), Point())) | ("angle", (Point(), Point(), Point())):
                return self._of_points(word, self._ring(*arguments))
            case "length", (Line() as line,):
                return figure.length(*self._ring(line))
            case "dist", (Point() as point, other) | (other, Point() as point):
                top, ring = figure.point(point), self._ring(other)
                return self.solids.reach(top, ring) if ring[2:] else self._to_line(node, top, ring)
            case "angle" | "dihedral", (_, _, *_) if self.problem.is_spatial:
                return self._inclination(node, word, [self._ring(each) for each in arguments])
            case "area" | "perimeter", (Point() | Polygon(), *_):
                return (figure.area if word == "area" else figure.perimeter)(self._ring(*arguments))
        if not isinstance(term, Term) or len(arguments) != 1:
            raise NotDeducible
        (shape,) = arguments
        if word in _OF_SOLIDS:
            return self.solids.size(word, shape, term)
        if word == "height":
            self.solids.enter(shape)
            return self.solids.height(shape)
        if word == "area" and (isinstance(shape, Combination) or type(shape) is Outline):
            return shapes.of_region(shape, term)
        if word in ("area", "perimeter", "length") and isinstance(shape, Arc | Outline):
            return shapes.of_arc(word, shape, term)
        if isinstance(shape, Sector | CircularSegment):
            shape = shape.arc
        if not hasattr(shape, "radius"):
            raise NotDeducible
        if word in ("area", "perimeter", "circumference"):
            return shapes.of_circle(word, shape, term)
        if word in ("radius", "diameter"):
            return shapes.radius(shape) if word == "radius" else shapes.diameter(shape, term)
        raise NotDeducible

    def _to_line(self, node: tree.Expression, top: int, ends: Points) -> Size:
        figure = self.figure
        if figure.normal((top, *ends)) is None:
            raise NotDeducible
        triangle = figure.area((top, *ends))
        below = self.polygons.foot(top, ends)
        if (made := figure.sites[below].construction) and made.points[:1] == (top,) and made.word == "foot":
            return figure.length(top, below)
        size = self._as_written(node, 1)
        by_height = rule_reason("area_height")
        figure.add(triangle, times(HALF, figure.length(*ends), size), by_height)
        if fact := self.polygons.known.perpendicular((top, below), ends):
            reason = Reason("a distance is measured along a perpendicular", "距离即垂线段的长")
            figure.equate(size, figure.length(top, below), reason, [fact])
        return size

    def _inclination(self, node: tree.Expression, word: str, parts: list[Points]) -> Size:
        from pipeline.deduce.mensuration import inclinations

        size, figure = self._as_written(node), self.figure
        first, second = sorted(parts[:2], key=len)
        if word == "dihedral":
            edge = tuple(point for part in parts[1:-1] for point in part)
            inclinations.between_planes(self.solids, size, edge, parts[0], parts[-1])
        elif not second[2:]:
            inclinations.between_lines(self.solids, size, first, second)
        elif not first[2:]:
            inclinations.between_line_and_plane(self.solids, size, first, second)
        elif len(common := sorted(figure.plane(first) & figure.plane(second))) > 1 and figure.plane(
            first
        ) != figure.plane(second):
            inclinations.between_planes(self.solids, size, tuple(common[:2]), first, second)
        return size


def _diameter(ends: Points) -> Reason:
    return Reason("{} is a diameter", "{}是直径", (ends,))
