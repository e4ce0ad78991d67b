"""A `Problem` and one figure of it as a `Setting`: hypotheses and goals about numbered points."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import combinations, pairwise, product

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term
from pipeline.deduce.conditions import SHAPES, ConditionReader, regular
from pipeline.deduce.diagram import MOST_POINTS, Diagram
from pipeline.deduce.objects import NotDeducible, expressions_of
from pipeline.deduce.proofs import AuxiliaryPoint, Goal, Hypothesis, Setting
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Polynomial,
    Relation,
    RelationKind,
    SizeEquation,
    Statement,
    angle,
    equal,
    length,
    relation,
    rotations,
)
from pipeline.model.facts import Fact
from pipeline.model.objects import Angle, Circle, Line, Point, Polygon, Segment, Value, segment_between
from pipeline.model.problem import Problem, figures_in
from pipeline.model.requests import ShowStyled
from pipeline.model.vocabulary.points import radical_foot
from pipeline.model.wording.phrases import conjuncts
from pipeline.solve.configuration import Configuration
from pipeline.spec import tree
from pipeline.spec.printing import expression_text

_CONVEX = (*SHAPES, "convex", "regular", "trapezoid", "isosceles")
# The words whose definitions are read here, in better terms than the facts that they imply.
_DEFINED = ("midpoint", "circumcenter", "orthocenter", "reflect")
# The words whose objects need nothing but general position.
_TOTAL = (
    "line", "segment", "ray", "vector", "parallel_line", "perpendicular_line", "perpendicular_bisector", "altitude",
    "median", "angle_bisector", "external_bisector", "tangent_line", "circle", "circumcircle", "incircle", "excircle",
    "circle_on_diameter", "foot", "midpoint", "intersect", "centroid", "circumcenter", "orthocenter", "incenter",
    "excenter", "divide", "fraction_along", "reflect", "rotate", "translate", "dilate", "invert",
)  # fmt: skip


def setting_of(figure: Configuration) -> Setting:
    """What deduction can use of a figure's problem. Its places are in the gauge's coordinates."""
    return read(figure)[0]


def read(figure: Configuration) -> tuple[Setting, list[Point]]:
    """The setting, and the terms of its points. That of a figure in space has only goals, which cannot be said."""
    system = figure.system
    if system.problem.is_spatial:
        return _bare(system.problem), []
    fixed = {**system.gauge.values, **system.problem.known_numbers}
    values = {variable: evaluate(value, {}, FLOATS) for variable, value in fixed.items()}
    reader = _Reader(system.problem, {**values, **figure.values})
    return reader.setting(), reader.terms


def _bare(problem: Problem) -> Setting:
    asked = (each for each in problem.statements if isinstance(each, tree.Prove | tree.Find))
    return Setting((), {}, (), tuple(map(_unread, asked)))


def _unread(statement: tree.Prove | tree.Find) -> Goal:
    node = statement.condition if isinstance(statement, tree.Prove) else statement.target
    text = " ".join(node.span.use.text.split())
    return Goal(statement.span.use.line, text, expression_text(node), isinstance(statement, tree.Find))


class _Reader(ConditionReader):
    def __init__(self, problem: Problem, values: Mapping[Term, float]) -> None:
        super().__init__(problem, values)
        self.orders: list[Relation] = []

    def setting(self) -> Setting:
        problem = self.problem
        if sum(isinstance(value, Point) for value in problem.objects.values()) > MOST_POINTS:
            return _bare(problem)
        facts = [fact for fact in problem.facts if fact.is_hypothesis and self._is_trusted(fact.node)]
        for value in problem.objects.values():
            with suppress(NotDeducible):
                self.points(value) if isinstance(value, Point) else None
        for fact in facts:
            if (
                fact.predicate == "="
                and isinstance(a := fact.objects[0], Point)
                and isinstance(b := fact.objects[1], Point)
            ):
                self.identify(a, b)
        # What is said of a line waits for two points of it, and a later definition may add one.
        for _ in range(2):
            for enter in (self._incidence, self._contact, self._implied):
                for fact in facts:
                    self.line = fact.span.use.line
                    with suppress(NotDeducible):
                        enter(fact)
            for statement in problem.statements:
                self.line = statement.span.use.line
                self._statement(statement)
        goals = tuple(self._goal(each) for each in problem.statements if isinstance(each, tree.Prove | tree.Find))
        self._lines_and_circles()
        # Nothing is deduced in so large a figure, and its diagram would grow as the cube.
        if len(self.sites) > MOST_POINTS:
            return _bare(problem)
        diagram = Diagram([site.place for site in self.sites], self.numbers)
        labels = self._labels()
        params = [p for p in problem.params if p.name in self.numbers and p.start.op == "const"]
        return Setting(
            tuple(replace(site, label=labels.get(site.name, "")) for site in self.sites),
            self.numbers,
            tuple(each for each in dict.fromkeys(self.hypotheses) if _is_usable(each.statement, diagram)),
            goals,
            tuple(each for each in dict.fromkeys(self.orders) if diagram.is_true(each)),
            self._drawn(),
            frozenset(problem.objects),
            tuple(
                Hypothesis(
                    equal(MeasuredQuantity("angle" if p.is_angle else "number", name=p.name), p.start.value),
                    p.span.use.line,
                )
                for p in params
            ),
            problem.unit,
        )

    @cached_property
    def _unstated(self) -> set[int]:
        """The expressions in claims, questions and alternatives. What their words need may not be so."""
        roots = [
            part
            for each in self.problem.statements
            if isinstance(each, tree.Require)
            for part in conjuncts(each.condition)
            if isinstance(part, tree.Logic)
        ]
        asked = (each for each in self.problem.statements if isinstance(each, tree.Prove | tree.Find))
        return {node.id for root in roots for node in tree.parts_of(root)} | {
            node.id for each in asked for node in expressions_of(each)
        }

    def _is_trusted(self, node: int) -> bool:
        """Whether what the expression implies is true of every figure in which it has a meaning at all."""
        if node not in self._unstated:
            return True
        word, arguments = self.problem.applications.get(node, (None, ()))
        return bool(word and word.predicate in _TOTAL and len(arguments) <= 3)

    def _labels(self) -> dict[str, str]:
        """The names that points are shown by, where each is plain and none is used twice."""
        found = {site.name: site.name for site in self.sites if site.name}
        for each in self.problem.statements:
            if isinstance(each, tree.Label) and (
                match := re.fullmatch(r"\$?([^\W\d_])(?:_\{?(\d+)\}?)?('*)\$?", each.text or "")
            ):
                found |= {
                    t.text: "".join(filter(None, match.groups()))
                    for t in each.targets
                    if isinstance(t, tree.Name) and t.text in found
                }
        return found if len(set(found.values())) == len(found) else {}

    def _drawn(self) -> tuple[Points, ...]:
        named = {site.name: number for number, site in enumerate(self.sites) if site.name}
        found = [tuple(members)[:2] for members in self.on_lines.values() if len(members) > 1]
        asked = [each for each in self.problem.requests if isinstance(each, ShowStyled)]
        for stroke in (*self.problem.strokes, *figures_in(asked)):
            for side in stroke.sides if isinstance(stroke, Polygon) else [stroke]:
                if isinstance(side, Line) and side.end:
                    ends = [named.get(self.problem.name_of(end) or "") for end in (side.origin, side.end)]
                    found += [(a, b) for a, b in pairwise(ends) if a is not None and b is not None and a != b]
        return tuple(dict.fromkeys(found))

    def _incidence(self, fact: Fact) -> None:
        match fact.predicate, fact.objects:
            case "on", (Point() as point, Line() | Circle() as shape) if not self._is_mirror_foot(fact):
                number = self.point(point)
                self.members(shape).setdefault(number, self.line)
                if isinstance(shape, Segment) and fact.node not in self._unstated:
                    self.orders.append(relation("between", self.point(shape.origin), number, self.point(shape.end)))

    def _is_mirror_foot(self, fact: Fact) -> bool:
        """Whether it is about the point half-way to a mirror image, which a proof does better without."""
        application = self.problem.applications.get(fact.node)
        return bool(application and application.word.predicate == "reflect" and fact.role == "implied")

    def _contact(self, fact: Fact) -> None:
        if not fact.predicate.startswith("tangent"):
            return
        match fact.objects:
            case (Line() as line, Circle() as circle) | (Circle() as circle, Line() as line):
                centre, (a, b) = self.centre(circle), self.ends(line)
                on_line = {a, b}.union(*(each for each in self.on_lines.values() if {a, b} <= each.keys()))
                if (touch := min(on_line & self.members(circle).keys(), default=None)) is None:
                    touch = self.point(line.foot(circle.center), AuxiliaryPoint("foot", (centre, a, b)))
                    for shape in (line, circle):
                        self.members(shape).setdefault(touch, self.line)
                self.state(relation("perpendicular", centre, touch, a, b), ground="tangent")
            case Circle() as first, Circle() as second:
                if (touch := min(self.members(first).keys() & self.members(second), default=None)) is None:
                    both = f"{self.text(first)}, {self.text(second)}"
                    touch = self.point(radical_foot(first, second), AuxiliaryPoint("contact", source=both))
                    for circle in (first, second):
                        self.members(circle)[touch] = self.line
                self.state(relation("collinear", self.centre(first), touch, self.centre(second)), ground="contact")

    def _implied(self, fact: Fact) -> None:
        application = self.problem.applications.get(fact.node)
        is_defined = (
            application and application.word.predicate in _DEFINED and not isinstance(application.arguments[0], Circle)
        )
        if fact.role != "implied" or is_defined:
            return
        match fact.predicate, fact.objects:
            case "parallel" | "perpendicular" as kind, (first, second):
                self.state(Relation(kind, self.ends(first) + self.ends(second)))
            case "congruent", (Segment() as first, Segment() as second):
                self.state(equal(length(*self.ends(first)), length(*self.ends(second))))

    def _statement(self, statement: tree.Statement) -> None:
        for node in expressions_of(statement):
            if isinstance(node, tree.Call) and node.id in self.problem.applications and self._is_trusted(node.id):
                with suppress(NotDeducible):
                    self._definition(node)
        if isinstance(statement, tree.Declare) and statement.kind == "triangle":
            with suppress(NotDeducible):
                self.orders.append(
                    Relation("triangle", self.points(*(self.problem.objects[n.text] for n in statement.names)))
                )
        for node in conjuncts(statement.condition) if isinstance(statement, tree.Require) else ():
            with suppress(NotDeducible):
                self.orders += self._orders(node)
            with suppress(NotDeducible):
                application = self.problem.applications.get(node.id)
                is_regular = application and application.word.predicate == "regular"
                for statements, sides in self.readings(node, is_goal=False):
                    self.state(*statements, ground="regular" if is_regular else "given", sides=sides)

    def _orders(self, node: tree.Expression) -> list[Relation]:
        if node.id not in self.problem.applications:
            return []
        word, arguments = self.problem.applications[node.id]
        match word.predicate, arguments:
            case "same_side" | "opposite_sides" as kind, (p, q, line):
                return [Relation(kind, self.points(p, q) + self.ends(line))]
            case "between" | "counterclockwise" as kind, _:
                return [Relation(kind, self.points(*arguments))]
            case "clockwise", _:
                return [Relation("counterclockwise", self.points(*arguments)[::-1])]
            case "inside", (Point(), Polygon(vertices=(_, _, _))):
                return [Relation("inside", self.points(*arguments))]
            case "acute", (_, _, _):
                return [Relation(k, t) for t in rotations(self.points(*arguments)) for k in ("acute", "triangle")]
        return [Relation("convex", self.points(*arguments))] if word.predicate in _CONVEX else []

    def _definition(self, node: tree.Call) -> None:
        """State what is true of the object that a word makes."""
        (word, arguments), value = self.problem.applications[node.id], self.problem.values[node.id]
        match word.predicate, arguments, value:
            case "reflect" | "rotate" | "translate" | "dilate" | "invert", (figure, *_), _:
                self._map(node, figure, value)
            case "centroid", (Point() as a, Point() as b, Point() as c), Point():
                self.state(*self.defining(node, self.point(value)))
                for p, q in ((b, c), (c, a), (a, b)):
                    with suppress(NotDeducible):
                        ends = self.points(p, q)
                        middle = self.point((p + q) / 2, AuxiliaryPoint("midpoint", ends))
                        self.state(relation("midpoint", middle, *ends), ground="construction")
            case "circumcenter", _, Point():
                ring = self.members(Circle(value, (_point(arguments[0]) - value).length))
                ring |= dict.fromkeys(self.points(*arguments), self.line) | ring
            case "fraction_along" | "divide" | "distance_along", (Segment() as segment, _), Point():
                (start, end), cut, amount = self.ends(segment), self.point(value), self.formula(node.arguments[1])
                unit = {"fraction_along": length(start, end), "divide": length(cut, end)}.get(word.predicate, 1)
                if not amount.quantities:
                    self.state(equal(length(start, cut), amount * unit))
            case "intersect", (Line() as first, Line() as second), Point():
                arms = product(self.members(first), [self.point(value)], self.members(second))
                self.orders += [Relation("triangle", three) for three in arms]
            case _, _, Point() if word.predicate != "foot":
                self.state(*self.defining(node, self.point(value)))
            case "incircle" | "excircle", (Point(), Point(), Point()), Circle():
                kind: RelationKind = "incenter" if word.predicate == "incircle" else "excenter"
                self.state(relation(kind, self.centre(value), *self.points(*arguments)))
            case "circle", (Point(), Term()), Circle():
                self.radii.setdefault(self.whole(value), []).append((self.formula(node.arguments[1]), self.line))
            case "circle_on_diameter" | "semicircle", (Point() as a, Point() as b, *_), Circle():
                ends = self.points(a, b)
                self.state(relation("midpoint", self.point(value.center, AuxiliaryPoint("midpoint", ends)), *ends))
            case _, _, Line():
                self._line(word.predicate, arguments, value)
            case "regular_polygon", _, Polygon():
                self.state(*regular(self.points(value)), ground="regular")

    def _line(self, word: str, arguments: Sequence[Value], line: Line) -> None:
        on = list(self.members(line))
        match word, arguments:
            case "perpendicular_bisector", _:
                a, b = self.ends(arguments[0]) if len(arguments) == 1 else self.points(*arguments)
                self.state(*(equal(length(p, a), length(p, b)) for p in on))
                if len(on) < 2:
                    self._halve(line.origin, a, b, line)
            case "angle_bisector" | "external_bisector", (Point(), Point(), Point()):
                a, v, c = self.points(*arguments)
                for p in on:
                    halves = angle(a, v, p), angle(p, v, c)
                    self.state(equal(*halves) if word == "angle_bisector" else equal(halves[0] + halves[1], 180))
            case "median", _ if line.end:
                base = arguments[1] if len(arguments) == 2 else segment_between(*map(_point, arguments[1:]))
                ends = self.ends(base)
                self.state(relation("midpoint", self.point(line.end, AuxiliaryPoint("midpoint", ends)), *ends))

    def _halve(self, middle: Point, a: int, b: int, line: Line) -> None:
        """Add the midpoint of two points, which is on the line."""
        point = self.point(middle, AuxiliaryPoint("midpoint", (a, b)))
        self.members(line).setdefault(point, self.line)
        self.state(relation("midpoint", point, a, b), ground="construction")

    def _map(self, node: tree.Call, figure: Value, image: Value) -> None:
        word, (_, *how) = self.problem.applications[node.id]
        if isinstance(figure, Line) and isinstance(image, Line) and image.end:
            ends, mirror = self.ends(figure), self.points(how[0]) if isinstance(how[0], Point) else self.ends(how[0])
            made = [AuxiliaryPoint("opposite" if len(mirror) == 1 else "mirror", (end, *mirror)) for end in ends]
            is_reflection = word.predicate == "reflect"
            images = [
                self.point(p, m if is_reflection else None)
                for p, m in zip((image.origin, image.end), made, strict=True)
            ]
            pairs = list(zip(ends, images, strict=True))
        else:
            pairs = list(zip(self.points(figure), self.points(image), strict=True))
        if word.predicate in ("reflect", "rotate", "translate"):
            self.state(*(equal(length(p, q), length(r, s)) for (p, r), (q, s) in combinations(pairs, 2)))
        for p, q in pairs:
            match word.predicate, how:
                case "reflect", [Point() as centre]:
                    self.state(relation("midpoint", self.point(centre), p, q))
                case "reflect", [Line() as axis]:
                    self.state(*(equal(length(x, p), length(x, q)) for x in self.members(axis)))
                    if len(self.members(axis)) < 2 and isinstance(figure, Point):
                        self._halve((figure + _point(image)) / 2, p, q, axis)
                    self.state(relation("perpendicular", p, q, *self.ends(axis)))
                case "translate", [Point() as start, Point() as end]:
                    a, b = self.points(start, end)
                    self.state(relation("parallel", a, b, p, q), relation("parallel", a, p, b, q))
                    self.state(equal(length(a, b), length(p, q)), equal(length(a, p), length(b, q)))
                case "rotate", [Point() as centre, Angle()]:
                    o = self.point(centre)
                    self.state(equal(length(o, p), length(o, q)))
                    degrees = abs((self.rational(node.arguments[2]) + 180) % 360 - 180)
                    self.state(relation("midpoint", o, p, q) if degrees == 180 else equal(angle(p, o, q), degrees))
                case "dilate", [Point() as centre, Term()]:
                    o = self.point(centre)
                    self.state(relation("collinear", o, p, q))
                    self.state(equal(length(o, q), length(o, p) * abs(self.rational(node.arguments[2]))))
                case "invert", [Circle() as circle]:
                    o = self.centre(circle)
                    self.state(
                        relation("collinear", o, p, q), equal(length(o, p) * length(o, q), self.radius(circle) ** 2)
                    )

    def _goal(self, statement: tree.Prove | tree.Find) -> Goal:
        self.line = statement.span.use.line
        goal = _unread(statement)
        with suppress(NotDeducible):
            if isinstance(statement, tree.Find):
                wanted, divisor = self._asked(statement.target)
                return replace(goal, wanted=wanted, divisor=divisor)
            readings = [
                reading for part in conjuncts(statement.condition) for reading in self.readings(part, is_goal=True)
            ]
            statements = tuple(each for said, _ in readings for each in said)
            return replace(goal, statements=statements, sides=tuple(side for _, sides in readings for side in sides))
        return goal

    def _asked(self, node: tree.Expression) -> tuple[Polynomial, Polynomial | None]:
        """The formula; or its two parts, if it is a quotient by a sum, which no polynomial is."""
        match node:
            case tree.Name(text=name) if name in self.problem.definitions:
                return self._asked(self.problem.definitions[name])
            case tree.Ratio(terms=(over, under)) | tree.BinaryOperation(operator="/", left=over, right=under):
                wanted, divisor = self.formula(over), self.formula(under)
                if len(divisor.terms) > 1:
                    return wanted, divisor
        return self.formula(node), None

    def _lines_and_circles(self) -> None:
        for members in self.on_lines.values():
            if len(members) > 2:
                self.hypotheses.append(Hypothesis(Relation("collinear", tuple(members)), max(members.values())))
        rings: list[tuple[int | None, dict[int, int]]] = []
        for circle, members in self.on_circles.items():
            assert isinstance(circle, Circle)
            centre = None
            with suppress(NotDeducible):
                centre = self.centre(circle) if members else None
            for (radius, line), p in product(self.radii.get(circle, ()), members):
                if centre is not None:
                    self.hypotheses.append(Hypothesis(equal(length(centre, p), radius), line or members[p], "radii"))
            # Two expressions for one circle: about the same centre, and through the same point.
            same = [each for each in rings if each[0] == centre is not None and each[1].keys() & members]
            rings = [each for each in rings if each not in same]
            rings.append((centre, {p: line for _, ring in (*same, (centre, members)) for p, line in ring.items()}))
        for centre, ring in rings:
            on = tuple(ring)
            self.hypotheses += [Hypothesis(relation("concyclic", *on[:3], p), ring[p]) for p in on[3:]]
            for p, q in combinations(on, 2):
                if centre is not None:
                    radii = equal(length(centre, p), length(centre, q))
                    self.hypotheses.append(Hypothesis(radii, max(ring[p], ring[q]), "radii"))


def _point(value: Value) -> Point:
    if not isinstance(value, Point):
        raise NotDeducible
    return value


def _is_usable(statement: Statement, diagram: Diagram) -> bool:
    if isinstance(statement, SizeEquation):
        return diagram.is_proper(statement) and diagram.is_true(statement)
    if statement.kind in ("similar", "congruent") and not diagram.shows("triangle", statement.points):
        return False
    is_set = statement.kind in ("collinear", "concyclic")
    return (not is_set or len(set(statement.points)) == len(statement.points)) and diagram.is_true(statement)
