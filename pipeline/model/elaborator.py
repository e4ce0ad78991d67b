"""From a `Spec` to its `Problem`: reads each statement once, in order."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import combinations, count
from typing import TYPE_CHECKING

from msgspec.structs import astuple, replace

from pipeline.algebra.calculus import DegreeTooHigh
from pipeline.algebra.piecewise import piecewise_parts
from pipeline.algebra.terms import Symbol, named
from pipeline.model.collector import FigureCollector
from pipeline.model.contacts import rim_points
from pipeline.model.context import Context, IsSpatial, Refused, Unavailable
from pipeline.model.declarations import Animation, Contribution, Hint, KnownLocus, Param, Question
from pipeline.model.directions import only_ranks, with_coordinates
from pipeline.model.errors import error, located
from pipeline.model.evaluator import Evaluator
from pipeline.model.facts import Fact
from pipeline.model.hints import hint_of
from pipeline.model.joined_names import JoinedNames
from pipeline.model.kinds import noun_of
from pipeline.model.naming import name_as_latex
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    Condition,
    Geometry,
    Line,
    Locus,
    LocusKey,
    Point,
    Polygon,
    Stroke,
    StrokeOrCombination,
    Value,
    terms_in,
)
from pipeline.model.operators import relate
from pipeline.model.outlines import strokes_of
from pipeline.model.params import animation_of, imposed_path, param_of
from pipeline.model.plotted_polygons import as_plotted
from pipeline.model.problem import Problem
from pipeline.model.questions import question_of
from pipeline.model.relations import TRUE, apart, positive, terms_of, zero
from pipeline.model.requests import AngleShare, MarkRequest, NextStep, ShowMentioned, ShowNamed, ShowStyled, ShowValue
from pipeline.model.sketch import Style
from pipeline.model.stated_relations import is_exercise, relations_in
from pipeline.model.statement_names import declared_by, first_uses, named_incidences
from pipeline.model.vertex_names import corners_of, is_spelt_out, names_corners, spelt_vertices
from pipeline.model.vocabulary.shapes import triangle
from pipeline.spec import tree
from pipeline.spec.limits import MAX_ERRORS
from pipeline.spec.numbering import with_ids
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Span

if TYPE_CHECKING:
    from pipeline.model.layout_statements import LayoutReader


class CheckedSpec(tree.Spec, frozen=True, dict=True):
    """A spec that keeps its problem, so that checking it and then solving it evaluate it once. A copy starts afresh."""

    @cached_property
    def problem(self) -> Problem:
        return _problem_of(self, {})


def checked(spec: tree.Spec) -> CheckedSpec:
    """The same spec, once it is known to have no error. Raises `SpecError` with all that it has."""
    found = CheckedSpec(*astuple(spec))
    elaborate(found)
    return found


def elaborate(spec: tree.Spec, known: Mapping[LocusKey, KnownLocus] | None = None) -> Problem:
    """The problem that a spec states. Raises `SpecError` with all its errors.

    Statements that need the equation of a locus are deferred unless it is `known`.
    """
    if isinstance(spec, CheckedSpec) and not known:
        return spec.problem
    return _problem_of(spec, known or {})


def _problem_of(spec: tree.Spec, known: Mapping[LocusKey, KnownLocus]) -> Problem:
    with suppress(IsSpatial):
        return Elaborator(spec, known).problem()
    return elaborator_type(is_spatial=True)(spec, known).problem()


def elaborator_type(is_spatial: bool) -> "type[Elaborator]":
    if not is_spatial:
        return Elaborator
    from pipeline.model.space.elaborator import SpatialElaborator

    return SpatialElaborator


def with_expression(problem: Problem, node: tree.Expression) -> tuple[Problem, tree.Expression]:
    """The problem with one more expression worked out, and that expression with its ids. Raises `SpecError`.

    It adds no condition and draws nothing, so its value may be undefined in a figure.
    """
    reader = elaborator_type(problem.is_spatial)
    context = reader.context_type(node.span, problem.known, use="drawn", unknowns=list(problem.unknowns))
    evaluator = reader.evaluator_type(context, {})
    evaluator.context.unit = problem.unit
    evaluator.names.update(problem.objects)
    node = with_ids(node, count(max(problem.values, default=0) + 1))
    evaluator.value(node)
    values, applications = problem.values | evaluator.found, problem.applications | evaluator.applications
    return replace(problem, values=values, applications=applications), node


class Elaborator:
    """Reads the statements of a plane spec. Raises `IsSpatial` at the first sign that it is none."""

    context_type: type[Context] = Context
    evaluator_type: type[Evaluator] = Evaluator
    names_type: type[JoinedNames] = JoinedNames
    piecewise_refusal = (
        "the size of a combination can be named, labelled or found, but nothing can be stated of it",
        "state it by its parts, as in `area(p) - area(k) = 12`",
    )

    def __init__(self, spec: tree.Spec, known: Mapping[LocusKey, KnownLocus]) -> None:
        self.spec = spec
        self.declared: dict[str, Span] = {}
        for statement in spec.statements:
            for name in declared_by(statement):
                self.declared.setdefault(name.text, name.span)
        # In an exercise, x, y and a letter that a `find` asks for need no declaration.
        targets = [each.target for each in spec.statements if isinstance(each, tree.Find)]
        letters = {each.text for each in targets if isinstance(each, tree.Name) and len(each.text) == 1}
        letters.update("xy" if targets else "")
        self._asked = {letter for letter in letters if letter.islower() and letter != "π"} - self.declared.keys()
        self._is_exercise = is_exercise(spec.statements)
        self.context = self.context_type(Span(spec.source, 0, 0, 1, 1), known)
        self.evaluator = self.evaluator_type(self.context, self.declared)
        self.letters = self.context.letters = dict(spec.letters)
        self.deferred: set[int] = set()
        self.choices: set[int] = set()
        self.collector = FigureCollector(self.evaluator)
        self.contributions: list[Contribution] = []
        self.params: list[Param] = []
        self.hints: dict[str, Hint] = {}
        self.animations: list[Animation] = []
        self.questions: list[Question] = []
        self.not_to_scale: Span | None = None
        self._layout: LayoutReader | None = None
        self._stated_on = self.context.stated_on
        for pair in named_incidences(spec):
            for text in pair:
                self._stated_on.setdefault(text, []).append(pair)

    def problem(self) -> Problem:
        context, evaluator = self.context, self.evaluator
        joined, ids = self.names_type(context, evaluator.poisoned), count()
        statements, errors = [], list[Diagnostic]()
        for statement in (part for each in self._statements() for part in self._written_out(joined.spelt_out(each))):
            statements.append(statement := with_ids(statement, ids))
            used_coordinates = context.uses_coordinates
            errors += self._try(statement)
            if type(statement) is tree.Require and only_ranks(statement.condition):
                context.rankings.add(statement.span)
                context.uses_coordinates = used_coordinates
            elif type(statement) is tree.Define and (
                vertices := spelt_vertices(statement, evaluator.names, self.declared, evaluator.named_values)
            ):
                self.declared |= {name.text: name.span for name in vertices.names}
                statements.append(with_ids(vertices, ids))
                errors += self._try(statements[-1])
        if errors:
            # A line that is repeated is blamed once.
            distinct = {(e.span and (e.span.source.path, e.span.start), e.message): e for e in reversed(errors)}
            errors = list(reversed(distinct.values()))[: MAX_ERRORS + 1]
            raise SpecError(*errors, *filter(None, [self.spec.encoding_guess]))
        if not (self.collector.strokes or self._layout):
            self.collector.show_case_angles()
        self.collector.requests += list(rim_points(context, self.collector.requests))
        if self._layout:
            self.collector.requests = self._layout.finished(
                self.collector.requests, statements, self.not_to_scale is None
            )
        if any(application.word.predicate == "graph" for application in evaluator.applications.values()):
            from pipeline.model.graph_axes import with_axes_for_graphs

            self.collector.requests = with_axes_for_graphs(self.collector.requests, statements, evaluator.found)
        return Problem(
            spec=replace(self.spec, statements=tuple(statements)),
            objects=evaluator.names,
            declared=self.declared,
            values=evaluator.found,
            applications=evaluator.applications,
            choices=frozenset(self.choices),
            facts=tuple(context.facts),
            params=tuple(self.params),
            unknowns=tuple(context.unknowns),
            uses_coordinates=context.uses_coordinates or bool(context.rankings),
            rankings=frozenset(() if context.uses_coordinates else context.rankings),
            unit=context.unit,
            definitions=evaluator.definitions,
            strokes=tuple(dict.fromkeys(part for stroke in self.collector.strokes for part in strokes_of(stroke))),
            presumed=tuple(context.presumed),
            dots=tuple(self.collector.dots),
            claimed=tuple(self.collector.claimed),
            contributions=tuple(self.contributions),
            requests=tuple(self.collector.requests),
            hints=tuple(self.hints.values()),
            animations=tuple(self.animations),
            loci=tuple(context.loci),
            known=context.known,
            awaited=tuple(dict.fromkeys(context.awaited)),
            deferred=frozenset(self.deferred),
            questions=tuple(self.questions),
            not_to_scale=self.not_to_scale,
        )

    def _statements(self) -> Iterator[tree.Statement]:
        for statement in self.spec.statements:
            if self._asked and (unknowns := first_uses(statement, self._asked)):
                self.declared |= {name.text: name.span for name in unknowns}
                self._asked -= self.declared.keys()
                yield tree.Declare(statement.span, "number", unknowns)
            yield from self._layout.on_number_line(statement) if self._layout else [statement]

    def _written_out(self, statement: tree.Statement) -> list[tree.Statement]:
        """The statements that one is short for."""
        if type(statement) is tree.Require and statement.form == "noun":
            return [as_plotted(statement, self.evaluator.names)]
        return with_coordinates(statement, is_spatial=False)

    def _try(self, statement: tree.Statement) -> tuple[Diagnostic, ...]:
        """Read a statement, and return its errors."""
        context = self.context
        context.span, context.mentions, context.reading = statement.span, [], statement
        context.statement = context.node = statement.id
        unknowns, facts = len(context.unknowns), len(context.facts)
        self.collector.latest, self.evaluator.used = [], set()
        names = tuple([name.text for name in declared_by(statement)])
        try:
            try:
                self._read(statement)
                if names or len(context.facts) > facts:
                    self._check_solvable(context.facts[facts:], names)
            except (Refused, DegreeTooHigh) as refusal:
                raise located(refusal, statement.span) from None
        except (SpecError, Unavailable) as wrong:
            self.evaluator.poisoned.update(names)
            if isinstance(wrong, SpecError):
                return wrong.problems
            self.deferred.add(statement.id)
            del context.unknowns[unknowns:], context.facts[facts:]
        if len(context.unknowns) > unknowns:
            self.choices.add(statement.id)
        uses, figures = frozenset(self.evaluator.used), tuple(self.collector.latest)
        is_value = type(statement) is tree.Require and ShowValue in map(type, context.mentions)
        kinds = type(statement) is tree.Define, isinstance(statement, tree.Appearance), is_value
        self.contributions.append(Contribution(statement.id, statement.span, names, uses, figures, *kinds))
        return ()

    def _check_solvable(self, facts: list[Fact], names: tuple[str, ...]) -> None:
        """Refuse a statement that makes the figure depend on the size of a combination."""
        made = [value for name in names if isinstance(value := self.evaluator.names[name], Geometry)]
        terms = [term for value in made for term in terms_in(value)]
        terms += [term for fact in facts if fact.formula is not TRUE for term in terms_of(fact.formula)]
        if (doubtful := [term for term in terms if term.is_transcendental]) and piecewise_parts(doubtful):
            raise Refused(*self.piecewise_refusal)

    def _read(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Require():
                self._require(statement)
            case tree.Define():
                self._define(statement)
            case tree.Label() | tree.Draw() | tree.Mark() | tree.FreeText():
                from pipeline.model.styling import requests_of

                self.collector.requests += requests_of(statement, self.evaluator)
            case tree.Declare():
                self._declare(statement)
            case tree.DeclareParam():
                self._param(statement)
            case tree.Prove():
                self._prove(statement)
            case tree.Find():
                self.questions.append(question_of(statement, self.evaluator))
                self.collector.show_mentions("given")
            case tree.Scale(ratio=None):
                self.not_to_scale = statement.span
            case tree.Space():
                raise IsSpatial
            case tree.Near():
                self._near(statement)
            case tree.Animate():
                self._animate(statement)
            case tree.Text(_, kind, text):
                self.collector.requests += [NextStep(text)] if kind == "step" else []
            case tree.Unreadable():
                self.evaluator.poisoned.update(statement.names)
                raise SpecError(statement.problem)
            case _:
                from pipeline.model.layout_statements import LayoutReader

                self._layout = self._layout or LayoutReader(self.evaluator, self.params)
                self.collector.requests += self._layout.requests(statement)

    def _require(self, statement: tree.Require) -> None:
        self.evaluator.state(statement.condition, "given")
        if self.collector.only_orders(statement):
            self.context.mentions.clear()
        self.collector.show_mentions("given")
        if self._is_exercise:
            self.collector.requests += relations_in(statement.condition, self.evaluator.measurands, self.letters)

    def _prove(self, statement: tree.Prove) -> None:
        self.evaluator.state(statement.condition, "asked" if statement.is_question else "claimed")
        if statement.is_question:
            # A mark states a fact.
            marks = MarkRequest | AngleShare | ShowValue
            self.context.mentions = [each for each in self.context.mentions if not isinstance(each, marks)]
        self.collector.show_mentions("claim")

    def _check_new(self, name: tree.Name) -> None:
        if name.text in self.evaluator.names:
            related = ((self.declared[name.text], "it was first declared here"),)
            raise SpecError(Diagnostic(f"`{name.text}` is declared twice", name.span, related=related))

    def _bind(self, name: str, value: Value) -> None:
        names = self.evaluator.names
        names[name] = value
        self.evaluator.named_values.add(value)
        for point, shape in self._stated_on.get(name, []):
            if point in names and shape in names:
                self.context.incidences[names[point]].add(names[shape])
        if isinstance(value, StrokeOrCombination) and (not isinstance(value, Locus) or value.coefficients):
            self.collector.speak_of(value)
        letter = self.letters.get(name, name)
        if isinstance(value, Geometry) and letter:
            self.collector.requests.append(ShowNamed(name, value, letter))

    def _declare(self, statement: tree.Declare) -> None:
        for name in statement.names:
            self._check_new(name)
            self._bind(name.text, self._unknown(name.text, statement.kind))
        if statement.kind == "triangle":
            vertices = [self.evaluator.of_kind(name, Point) for name in statement.names]
            if len(vertices) != 3:
                raise error("a triangle has three vertices", statement.span, "write `triangle A, B, C`")
            shape = triangle(self.context, *vertices)
            self.collector.requests.append(ShowStyled(None, shape, Style()))
            self.collector.speak_of(shape)

    def _unknown(self, name: str, kind: str) -> Value:
        context = self.context
        if kind == "number":
            return context.declare(name, "number", [""])[0]
        if kind == "circle":
            x, y, radius = context.declare(name, "circle", ["x", "y", "radius"])
            context.impose(positive(radius), "a radius must be positive")
            return Circle(Point(x, y), radius)
        if kind == "line":
            cos, sin, offset = context.declare(name, "line", ["cos", "sin", "offset"])
            context.impose(zero(cos * cos + sin * sin - 1), "the direction of a line")
            return Line(Point(-sin, cos) * offset, Point(cos, sin), offset=offset)
        if kind not in ("point", "triangle"):
            raise IsSpatial
        return Point(*context.declare(name, "point", "xy"))

    def _param(self, statement: tree.DeclareParam) -> None:
        self._check_new(statement.name)
        self.params.append(param := param_of(statement, self.evaluator))
        self._bind(param.name, Angle(offset=param.variable) if param.is_angle else param.variable)

    def _define(self, statement: tree.Define) -> None:
        context, values = self.context, []
        for name in statement.names:
            self._check_new(name)
            unknowns = len(context.unknowns)
            value = self.evaluator.value(statement.value, naming=name.text)
            if isinstance(value, Condition):
                raise error("a condition cannot be given a name", statement.value.span, "state it on a line by itself")
            if names_corners(statement, self.evaluator.found):
                self._name_corners(statement, value)
                return
            if len(statement.names) > 1 and len(context.unknowns) == unknowns:
                message = f"this is only one {noun_of(value)}, so it takes one name"
                raise error(message, statement.value.span)
            values.append(_with_name(name.text, value))
            context.incidences[values[-1]] |= context.incidences[value]
            self._bind(name.text, values[-1])
            self.evaluator.definitions[name.text] = statement.value
        for pair in combinations(values, 2):
            self._keep_distinct(*pair)
        if self.letters.get(statement.names[0].text, "") is not None:
            self._caption_measure(statement)
            self.collector.show_mentions("helper", tuple(name.text for name in statement.names))

    def _name_corners(self, statement: tree.Define, shape: Value) -> None:
        corners = corners_of(shape)
        if len(corners) != len(statement.names):
            noun = "vertices" if isinstance(shape, Polygon) else "ends"
            message = f"this has {len(corners)} {noun}, so it takes one name or {len(corners)}"
            raise error(message, statement.value.span)
        for name, corner in zip(statement.names, corners, strict=True):
            self._check_new(name)
            point = _named_point(name.text, corner)
            self.context.incidences[point] |= self.context.incidences[corner]
            self._bind(name.text, point)
        if self.letters.get(statement.names[0].text, "") is not None and not is_spelt_out(statement):
            assert isinstance(shape, Stroke)
            self.collector.show_mentions("helper")
            self.collector.requests.append(ShowStyled(None, shape, Style()))
            self.collector.speak_of(shape)

    def _keep_distinct(self, first: Value, second: Value) -> None:
        if isinstance(first, Point) and isinstance(second, Point):
            claim, reason = apart(first, second), "the points must be distinct"
        else:
            claim, reason = relate(self.context, first, "!=", second), "they must be distinct"
        self.context.facts.append(self.context.fact("!=", (first, second), "implied", claim, reason))

    def _caption_measure(self, statement: tree.Define) -> None:
        """Write the name of a length or an angle where it is measured."""
        name, measurand = statement.names[0].text, self.evaluator.measurands.of(statement.value)
        if measurand and (measurand.kind == "length" or measurand.kind == "angle") and measurand.variety != "lines":
            text = f"${name_as_latex(self.letters.get(name) or name)}$"
            self.context.show(ShowValue(measurand, "name", statement.span, text))

    def _near(self, statement: tree.Near) -> None:
        self.hints[statement.name.text] = hint_of(statement, self.evaluator)

    def _animate(self, statement: tree.Animate) -> None:
        self.evaluator.lookup(statement.name)
        if any(animation.name == statement.name.text for animation in self.animations):
            raise error(f"`{statement.name.text}` is animated twice", statement.name.span)
        path = self._path(statement.name, statement.along) if statement.along else None
        self.animations.append(animation_of(statement, path, self.params, self.evaluator))

    def _path(self, mover: tree.Name, along: tree.Expression) -> Stroke:
        path = imposed_path(mover, along, self.evaluator)
        if path not in self.evaluator.named_values:
            self.collector.requests.append(ShowMentioned((path,), "given"))
        return path


def _with_name(name: str, value: Value) -> Value:
    """The value with named coordinates, so that polynomials speak of `M.x`, not of all that went into it."""
    if isinstance(value, Point):
        return _named_point(name, value)
    if isinstance(value, Circle) and not isinstance(value, Arc):
        return Circle(_named_point(name, value.center), value.radius)
    return value


def _named_point(name: str, point: Point) -> Point:
    return type(point)(*[named(term, Symbol(name, axis)) for term, axis in zip(point.coordinates, "xyz", strict=False)])
