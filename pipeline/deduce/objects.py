"""A problem's points by number, its lines and circles as sets of them, and its expressions as polynomials."""

import math
from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term
from pipeline.deduce.constants import constant, root_of
from pipeline.deduce.diagram import TOGETHER
from pipeline.deduce.notation import formula_of
from pipeline.deduce.proofs import AuxiliaryPoint, Hypothesis, Site
from pipeline.deduce.rules import Ground
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Polynomial,
    Relation,
    Statement,
    angle,
    area,
    length,
    polynomial,
    relation,
    sides_of,
)
from pipeline.maths import tree as maths
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Line,
    Outline,
    Point,
    Polygon,
    Sector,
    Value,
    identity_of,
    unnamed,
)
from pipeline.model.problem import Problem
from pipeline.spec import tree
from pipeline.spec.printing import expression_text
from pipeline.spec.units import METRES

_PI = constant(math.pi, maths.PI)
_HIGHEST_POWER = 4


class NotDeducible(Exception):
    """The spec says something that a proof has no words for. Passing over a hypothesis only leaves less to use."""


def expressions_of(statement: tree.Statement) -> Iterator[tree.Expression]:
    """The expressions that a statement imposes, defines, claims or asks for, with all their parts."""
    match statement:
        case (
            tree.Define(value=root) | tree.Require(condition=root) | tree.Prove(condition=root) | tree.Find(target=root)
        ):
            yield from tree.parts_of(root)


class Objects:
    """Numbers the points, and gathers the `hypotheses` about those that have to be added. `line` is being read."""

    def __init__(self, problem: Problem, values: Mapping[Term, float]) -> None:
        self.problem, self._values = problem, {term: value for term, value in values.items() if term.op == "var"}
        self.sites: list[Site] = []
        self.terms: list[Point] = []
        self.hypotheses: list[Hypothesis] = []
        self.numbers: dict[str, float] = {}
        self.line = 0
        # The points of each line and circle, with the line of the spec that puts them there.
        self.on_lines: dict[Hashable, dict[int, int]] = {}
        self.on_circles: dict[Value, dict[int, int]] = {}
        self.radii: dict[Value, list[tuple[Polynomial, int | None]]] = {}
        self._indices: dict[Point, int] = {}
        self._sources: dict[Value, tree.Expression] = {}
        for node in (node for statement in problem.statements for node in expressions_of(statement)):
            if isinstance(value := problem.values.get(node.id), Point | Circle | Line):
                self._sources.setdefault(identity_of(value), node)
        places = [self.place(value) for value in problem.objects.values() if isinstance(value, Point)]
        self._size = max((abs(place - places[0]) for place in places), default=0)

    def size(self, term: Term) -> float:
        if not term.variables <= self._values.keys():
            raise NotDeducible
        return evaluate(term, self._values, FLOATS)

    def place(self, point: Point) -> complex:
        return complex(self.size(point.x), self.size(point.y))

    def whole(self, circle: Circle) -> Value:
        """The same for a circle and its arcs."""
        return identity_of(Circle(circle.center, circle.radius))

    def text(self, value: Value) -> str:
        """The object's name, or the expression for it."""
        if name := self.problem.name_of(value):
            return name
        if node := self._sources.get(identity_of(value)):
            return expression_text(node)
        raise NotDeducible

    def identify(self, first: Point, second: Point) -> None:
        """Take two points that the spec equates for one, if only one of them has a number so far."""
        for ours, theirs in ((first, second), (second, first)):
            if unnamed(ours) in self._indices:
                self._indices.setdefault(unnamed(theirs), self._indices[unnamed(ours)])

    def point(self, point: Point, construction: AuxiliaryPoint | None = None) -> int:
        """The point's number. One that the spec only has in passing is added, unless another is in its place."""
        if (key := unnamed(point)) not in self._indices:
            place, name = self.place(point), self.problem.name_of(point) or ""
            if not all(abs(place - site.place) > TOGETHER * self._size for site in self.sites) or math.isnan(
                abs(place)
            ):
                raise NotDeducible
            if not name and not construction:
                construction = self._construction(point)
            self._indices[key] = len(self.sites)
            self.terms.append(point)
            self.sites.append(Site(place, name, construction=None if name else construction))
        return self._indices[key]

    def _construction(self, point: Point) -> AuxiliaryPoint:
        """How the spec makes a point that it does not name."""
        text = self.text(point)
        word, arguments = self.problem.applications.get(self._sources[identity_of(point)].id, (None, ()))
        match word and word.predicate, arguments:
            case "center", (Circle() as circle,):
                return AuxiliaryPoint("centre", source=self.text(circle))
            case "midpoint", (Point(), Point()):
                return AuxiliaryPoint("midpoint", self.points(*arguments))
            case "circumcenter", (Point(), Point(), Point()):
                return AuxiliaryPoint("circumcentre", self.points(*arguments))
        return AuxiliaryPoint("expression", source=text)

    def points(self, *values: Value) -> Points:
        """The numbers of points, and of the vertices of polygons."""
        found: list[int] = []
        for value in values:
            if not isinstance(value, Point | Polygon):
                raise NotDeducible
            found += map(self.point, value.vertices if isinstance(value, Polygon) else [value])
        return tuple(found)

    def centre(self, circle: Circle) -> int:
        if unnamed(circle.center) in self._indices or identity_of(circle.center) in self._sources:
            return self.point(circle.center)
        return self.point(circle.center, AuxiliaryPoint("centre", source=self.text(circle)))

    def members(self, shape: Line | Circle) -> dict[int, int]:
        """The points known to be on the whole line or circle."""
        if isinstance(shape, Circle):
            return self.on_circles.setdefault(self.whole(shape), {})
        ends = frozenset((unnamed(shape.origin), unnamed(shape.end))) if shape.end else None
        if (key := ends or (unnamed(shape.origin), shape.direction)) not in self.on_lines:
            self.on_lines[key] = dict.fromkeys(self.points(shape.origin, shape.end), self.line) if shape.end else {}
        return self.on_lines[key]

    def ends(self, line: Value) -> Points:
        """Two points of a line."""
        if not isinstance(line, Line) or len(found := tuple(self.members(line))) < 2:
            raise NotDeducible
        return self.points(line.origin, line.end) if line.end else found[:2]

    def state(self, *statements: Statement, ground: Ground = "given", sides: tuple[Relation, ...] = ()) -> None:
        for each in statements:
            self.hypotheses.append(Hypothesis(each, self.line, ground, sides))
            # That a midpoint is on its line needs no step of its own.
            if isinstance(each, Relation) and each.kind == "midpoint":
                self.hypotheses.append(Hypothesis(Relation("collinear", each.points), self.line, ground))

    def foot(self, point: Point, line: Line) -> int:
        """The foot of the perpendicular, which is added if need be."""
        top, (a, b) = self.point(point), self.ends(line)
        below = self.point(line.foot(point), AuxiliaryPoint("foot", (top, a, b)))
        self.members(line).setdefault(below, self.line)
        self.state(relation("perpendicular", top, below, a, b), ground="construction")
        return below

    def meeting(self, first: Value, second: Value) -> int:
        """The point where two lines cross, which is added if need be."""
        ends = self.ends(first) + self.ends(second)
        assert isinstance(first, Line) and isinstance(second, Line)
        lines = [
            {*self.members(line)}.union(*(m for m in self.on_lines.values() if len(m.keys() & self.members(line)) > 1))
            for line in (first, second)
        ]
        if common := lines[0] & lines[1]:
            return min(common)
        along = second.side(first.origin) / first.direction.cross(second.direction)
        found = self.point(first.origin + first.direction * along, AuxiliaryPoint("meet", ends))
        for line in (first, second):
            self.members(line).setdefault(found, self.line)
        return found

    def radius(self, circle: Circle) -> Polynomial:
        """The radius: as a length of the figure if the circle has no name and the spec has such a length."""
        if not self.problem.name_of(self.whole(circle)) and (on := self.members(circle)):
            return length(self.centre(circle), next(iter(on)))
        name = f"radius({self.text(self.whole(circle))})"
        self.numbers[name] = self.size(circle.radius)
        found = polynomial(MeasuredQuantity("radius", name=name))
        if (found, None) not in (known := self.radii.setdefault(self.whole(circle), [])):
            known.append((found, None))
        return found

    def formula(self, node: tree.Expression) -> Polynomial:
        """A number, or an angle in degrees."""
        value = self.problem.values.get(node.id)
        amount = value.offset if isinstance(value, Angle) and not value.parts else value
        if not isinstance(value, Term | Angle) or (isinstance(value, Angle) and value.directed):
            raise NotDeducible
        # A length between fixed points is a constant too, but the proof is to say why.
        if (
            isinstance(amount, Term)
            and amount.op == "const"
            and not any(
                isinstance(each, tree.Name) and each.text in self.problem.objects for each in tree.parts_of(node)
            )
        ):
            return polynomial(amount.value)
        match node:
            case tree.Degrees(amount=inner):
                return self.formula(inner)
            case tree.Quantity(amount=inner, unit=unit, power=power) if self.problem.unit:
                return self.formula(inner) * Fraction(METRES[unit] / METRES[self.problem.unit]) ** power
            case tree.Negate(operand=inner):
                return self.formula(inner) * -1
            case tree.BinaryOperation():
                return self._arithmetic(node.operator, self.formula(node.left), self.formula(node.right))
            case tree.Ratio(terms=(first, second)):
                return self._arithmetic("/", self.formula(first), self.formula(second))
            case tree.Name(text=name) if name in self.problem.definitions:
                return self.formula(self.problem.definitions[name])
            case tree.Name(text=name) if isinstance(amount, Term) and amount.op in ("var", "pi"):
                self.numbers[name] = self.size(amount)
                return (
                    _PI
                    if amount.op == "pi"
                    else polynomial(MeasuredQuantity("number" if amount is value else "angle", name=name))
                )
            case tree.Attribute(target=target, name=tree.Name(text="radius")) if isinstance(
                circle := self.problem.values[target.id], Circle
            ):
                return self.radius(circle)
            case tree.Call() if node.id in self.problem.applications:
                return self._measure(node)
        raise NotDeducible

    def _arithmetic(self, operator: str, left: Polynomial, right: Polynomial) -> Polynomial:
        match operator, right.terms:
            case "+" | "-", _:
                return left + right * (1 if operator == "+" else -1)
            case "*", _:
                return left * right
            case "/", (_,):
                return left / right
            case "^", ((power, ()),) if power in range(_HIGHEST_POWER + 1):
                return left ** int(power)
        raise NotDeducible

    def _measure(self, node: tree.Call) -> Polynomial:
        word, arguments = self.problem.applications[node.id]
        match word.predicate, arguments:
            case "dist", (Point(), Point()):
                return length(*self.points(*arguments))
            case "dist", (Point() as point, Line() as line) | (Line() as line, Point() as point):
                return length(self.point(point), self.foot(point, line))
            case "angle", (Point(), Point(), Point()):
                return angle(*self.points(*arguments))
            case "reflex", (Point(), Point(), Point()):
                return polynomial(360) - angle(*self.points(*arguments))
            case "angle", (Arc() | Sector() | CircularSegment() as shape,):
                return self._central_angle(shape if isinstance(shape, Arc) else shape.arc)
            case "radius" | "diameter", (Circle() | Sector() | CircularSegment() as shape,):
                circle = shape if isinstance(shape, Circle) else shape.arc
                return self.radius(circle) * (1 if word.predicate == "radius" else 2)
            case "length", (Line() | Arc() as edge,):
                return self._length(edge)
            case "perimeter" | "circumference", (shape,):
                return self._perimeter(shape)
            case "area", _:
                return self._area(arguments)
            case "sqrt" | "sin" | "cos" | "tan", _:
                return self._function(word.predicate, self.formula(node.arguments[0]), self.problem.values[node.id])
        raise NotDeducible

    def _central_angle(self, arc: Arc) -> Polynomial:
        if arc.extent == "half":
            return polynomial(180)
        if not arc.extent:
            raise NotDeducible
        corner = angle(self.point(arc.start), self.centre(arc), self.point(arc.stop))
        return corner if arc.extent == "minor" else polynomial(360) - corner

    def _length(self, edge: Line | Arc) -> Polynomial:
        if isinstance(edge, Arc):
            return _PI * self.radius(edge) * self._central_angle(edge) / 180
        return length(*self.ends(edge))

    def _perimeter(self, shape: Value) -> Polynomial:
        if isinstance(shape, Polygon):
            return sum((length(*ends) for ends in sides_of(self.points(shape))), Polynomial())
        if isinstance(shape, Outline):
            return sum(map(self._length, shape.edges), Polynomial())
        if type(shape) is Circle:
            return _PI * self.radius(shape) * 2
        raise NotDeducible

    def _area(self, arguments: tuple[Value, ...]) -> Polynomial:
        shape = arguments[0]
        if isinstance(shape, Sector) or (isinstance(shape, Arc) and shape.extent == "half"):
            arc = shape.arc if isinstance(shape, Sector) else shape
            return _PI * self.radius(arc) ** 2 * self._central_angle(arc) / 360
        return _PI * self.radius(shape) ** 2 if type(shape) is Circle else area(*self.points(*arguments))

    def _function(self, name: str, argument: Polynomial, value: Value) -> Polynomial:
        match argument.terms:
            case ((1, ((MeasuredQuantity(kind="angle", points=points), 1),)),) if points and name in (
                "sin",
                "cos",
                "tan",
            ):
                return polynomial(MeasuredQuantity(name, points))  # type: ignore[arg-type]
            case ((number, ()),) if name == "sqrt" and number.numerator * number.denominator < 2**64:
                return root_of(number)
        if argument.quantities or not isinstance(value, Term):
            raise NotDeducible
        amount = formula_of(argument, lambda _: maths.ONE)
        exact = maths.Radical(amount) if name == "sqrt" else maths.applied(name, maths.InDegrees(amount))
        return constant(self.size(value), exact)
