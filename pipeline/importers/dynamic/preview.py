"""A draft's objects in floats, worked out by the model as the draft grows.

Nothing is planned or searched: each free object is where the file stored it, and each unknown is found by Newton's
method from a given start. So a reader can tell at once whether the model takes a translation, and where it lands.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np
from msgspec.structs import astuple

from pipeline.algebra.arithmetic import FLOATS, evaluate, run
from pipeline.algebra.calculus import DegreeTooHigh
from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, all_of, conjuncts
from pipeline.algebra.piecewise import piecewise_parts
from pipeline.algebra.terms import Term, topological_order, variable
from pipeline.importers.draft import truncate
from pipeline.importers.dynamic.stored import (
    LARGEST_NUMBER,
    UNKNOWN,
    Stored,
    stored_conic,
    stored_line,
    stored_position,
)
from pipeline.importers.dynamic.values import Undefined, Untranslatable
from pipeline.maths.tree import Expr
from pipeline.model.angles import measure
from pipeline.model.context import IsSpatial, Refused, Unavailable
from pipeline.model.elaborator import elaborator_type
from pipeline.model.graph_labels import equation_of
from pipeline.model.objects import Angle, Circle, Condition, Curve, Geometry, Line, Point, Sector, Value, terms_in
from pipeline.model.relations import Claim, terms_of
from pipeline.model.space.objects import Plane, SpacePoint, Sphere
from pipeline.model.styling import requests_of
from pipeline.spec import tree
from pipeline.spec.numbering import with_ids
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from pipeline.support.source import Span

# A value is zero if it is this share of its summands, as GeoGebra has it.
_ZERO = 1e-8
# What must not be zero may be as small as this share, which is still more than rounding leaves.
_ROUNDING = 1e-14
# Summands are looked for only so deep, since the bound that they give grows with each level.
_SUMMAND_DEPTH = 4
_NEWTON_STEPS = 40
# For a difference quotient in doubles, as a share of the variable.
_NUDGE = 1e-7
# Starts for an unknown that a word brings in, such as the cotangent of half an angle.
_AUXILIARY_STARTS = (0.5, -0.5, 2.0, -2.0, 8.0, -8.0, 0.1, 50.0)


class DraftPreview:
    """The named objects so far. Each method raises `Untranslatable` if the model refuses a text.

    It raises `Undefined` if an object does not exist as the figure stands. Of what needs the equation of a locus,
    nothing is known.
    """

    def __init__(self, start: Span, is_spatial: bool) -> None:
        reader = elaborator_type(is_spatial)
        self.is_spatial = is_spatial
        self._context = reader.context_type(start)
        self._evaluator = reader.evaluator_type(self._context, {})
        # No variable is used twice, so these never go stale.
        self._values: dict[Term, float] = {}
        self._ids = count()

    def checkpoint(self) -> Callable[[], None]:
        """A function that forgets the names that are given from now on."""
        names, poisoned = len(self._evaluator.names), set(self._evaluator.poisoned)

        def restore() -> None:
            truncate(self._evaluator.names, names)
            self._evaluator.poisoned = set(poisoned)

        return restore

    def stored(self, text: str) -> Stored:
        """The numbers of an expression."""
        try:
            return self._numbers(self._value(self._expression(text)))
        except Unavailable:
            return UNKNOWN

    def define(self, name: str, text: str) -> Stored:
        """Name an expression, and return its numbers."""
        node = self._expression(text)
        try:
            value = self._value(node)
        except Unavailable:
            self._evaluator.poisoned.add(name)
            return UNKNOWN
        if isinstance(value, Geometry) and piecewise_parts(terms_in(value)):
            raise Untranslatable("it depends on the size of a solid or a section")
        numbers = self._numbers(value)
        self._evaluator.names[name], self._evaluator.definitions[name] = value, node
        return numbers

    def equation(self, graph: str) -> Expr | None:
        """The equation of a graph, if it has one that does not speak of the figure."""
        return equation_of(self._expression(graph), self._evaluator.definitions)

    def param(self, name: str, number: float, is_angle: bool) -> None:
        term = variable(f"{name}#{next(self._ids)}")
        self._values[term] = math.degrees(number) if is_angle else number
        self._evaluator.names[name] = Angle(offset=term) if is_angle else term

    def places(self, name: str, conditions: Sequence[str], starts: Sequence[Stored]) -> Iterator[Stored]:
        """Declare a point, and yield where it meets the conditions from each start. It stays at the last of these."""
        axes = "xyz" if self.is_spatial else "xy"
        terms = self._context.declare(f"{name}#{next(self._ids)}", "point", axes)
        point = self._evaluator.names[name] = SpacePoint(*terms) if self.is_spatial else Point(*terms)
        claims, unknowns = [], len(self._context.unknowns)
        try:
            for text in conditions:
                condition, needs = self._evaluated(self._expression(text))
                assert isinstance(condition, Condition)
                claims += [condition.formula, needs]
        except Unavailable:
            claims = []
        others = [term for unknown in self._context.unknowns[unknowns:] for term in unknown.terms]
        claim = all_of(*claims)
        for start in starts:
            given = list(start.coordinates or ())[: len(axes)]
            if others:
                # Such as the parameter along a line, which should give way before the point does.
                self._values.update(zip(terms, given, strict=True))
                self._settle(others, claim, [_AUXILIARY_STARTS[0]] * len(others), terms)
            if self._settle([*terms, *others], claim, given + [self._values[each] for each in others]):
                yield self._numbers(point)

    def check(self, statement: str) -> None:
        """Raise `Untranslatable` unless the model takes a statement of appearance."""
        node, context = self._statement(statement), self._context
        if isinstance(node, tree.Draw | tree.Label | tree.Mark | tree.FreeText):
            with suppress(Unavailable), self._refusals():
                context.mentions = []
                requests_of(node, self._evaluator)

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except SpecError as wrong:
            raise Untranslatable(wrong.problems[0].message) from None
        except (Refused, DegreeTooHigh, IsSpatial, ZeroDivisionError):
            raise Untranslatable("it has no counterpart here") from None

    def _statement(self, text: str) -> tree.Statement:
        statement = parse(text).statements[0]
        if isinstance(statement, tree.Unreadable):
            raise Untranslatable(statement.problem.message)
        return with_ids(in_space(statement) if self.is_spatial else statement, self._ids)

    def _expression(self, text: str) -> tree.Expression:
        statement = self._statement(f"prove {text}")
        assert isinstance(statement, tree.Prove)
        return statement.condition

    def _evaluated(self, node: tree.Expression) -> tuple[Value, Claim]:
        """The value, and what it needs in order to exist."""
        context = self._context
        context.facts, context.mentions, context.domain = [], [], []
        with self._refusals():
            value = self._evaluator.value(node)
        return value, all_of(*(fact.formula for fact in context.facts))

    def _value(self, node: tree.Expression) -> Value:
        first = len(self._context.unknowns)
        value, needs = self._evaluated(node)
        unknowns = self._context.unknowns[first:]
        for unknown in unknowns:
            later = {term for each in unknowns for term in each.terms if term not in self._values} - {*unknown.terms}
            own = all_of(
                *(part for part in conjuncts(needs) if all(later.isdisjoint(t.variables) for t in terms_of(part)))
            )
            any(self._settle(unknown.terms, own, [x] * len(unknown.terms)) for x in _AUXILIARY_STARTS)
        for fact in self._context.facts:
            if not self._holds(fact.formula, is_lenient=True):
                raise Undefined(f"it does not exist as the figure stands{f': {fact.reason}' if fact.reason else ''}")
        return value

    def _settle(
        self, variables: Sequence[Term], claim: Claim, start: Sequence[float], moved: Sequence[Term] = ()
    ) -> bool:
        """Move the variables from the start to where the claim holds, by least steps. False if that fails.

        Variables that have `moved` keep their values, but what depends on them is worked out again.
        """
        values, moving = self._values, frozenset([*variables, *moved])
        code = topological_order(terms_of(claim), lambda term: moving.isdisjoint(term.variables) or term in moving)
        for fixed in (arg for term in code for arg in term.args if moving.isdisjoint(arg.variables)):
            self._number(fixed)
        equations = [each.value for each in conjuncts(claim) if isinstance(each, Atom) and each.relation == "="]

        def residuals(place: Any) -> Any:
            values.update(zip(variables, place.tolist(), strict=True))
            run(code, values, FLOATS)
            return np.array([self._number(each) for each in equations])

        here = np.array(start, float)
        with np.errstate(all="ignore"):
            for _ in range(_NEWTON_STEPS):
                misses, nudge = residuals(here), _NUDGE * max(1, *abs(here))
                if all(abs(self._number(each)) <= _ROUNDING * self._size(each) for each in equations):
                    break
                slopes = np.array([residuals(here + way) - misses for way in np.eye(len(here)) * nudge]).T / nudge
                if not np.isfinite(slopes).all():
                    return False
                step = np.linalg.lstsq(slopes, misses, rcond=_ZERO)[0]
                here -= step
                if abs(step).max() < _NUDGE * nudge:
                    break
            residuals(here)
        return self._holds(claim, is_lenient=True)

    def _number(self, term: Term) -> float:
        return evaluate(term, self._values, FLOATS)

    def _size(self, term: Term, depth: int = _SUMMAND_DEPTH) -> float:
        """The size of the term if nothing in it cancelled."""
        if not depth or term.op not in ("add", "sub", "mul"):
            return abs(self._number(term))
        first, second = (self._size(arg, depth - 1) for arg in term.args)
        return first * second if term.op == "mul" else first + second

    def _holds(self, claim: Claim, is_lenient: bool = False) -> bool:
        """Whether the claim is true. If it `is_lenient`, a value that is almost zero may be taken either way."""
        if not isinstance(claim, Atom):
            return (all if isinstance(claim, All) else any)(self._holds(part, is_lenient) for part in claim.parts)
        value, size, allowed = self._number(claim.value), self._size(claim.value), ALLOWED_SIGNS[claim.relation]
        zero = _ROUNDING * size if is_lenient and 0 not in allowed else _ZERO * max(size, 1)
        return math.isfinite(value) and (value > zero) - (value < -zero) in allowed

    def _floats(self, *terms: Term) -> list[float]:
        numbers = list(map(self._number, terms))
        if not all(abs(each) < LARGEST_NUMBER for each in numbers):
            raise Undefined("it does not exist as the figure stands")
        return numbers

    def _numbers(self, value: Value) -> Stored:
        match value:
            case Term():
                return Stored(number=self._floats(value)[0])
            case Angle():
                return Stored(number=math.radians(self._floats(measure(value))[0]))
            case Condition(formula):
                return Stored(truth=self._holds(formula))
            case Point():
                place = self._floats(*value.coordinates)
                return stored_position(*place) if self.is_spatial else Stored(complex(*place))
            case Line(origin, direction):
                start, way = self._numbers(origin).place, self._numbers(direction).place
                if start is not None and way:
                    return stored_line(-way.imag, way.real, (way * start.conjugate()).imag)
            case Sector():
                return self._numbers(value.arc)
            case Circle(center, radius) if not self.is_spatial:
                x, y, r = self._floats(center.x, center.y, radius)
                return stored_conic(1, 0, 1, -2 * x, -2 * y, x * x + y * y - r * r)
            case Curve(coefficients) if coefficients and value.degree == 2:
                return stored_conic(*self._floats(*value.conic_coefficients))
            case Plane(origin, normal):
                return Stored(plane=tuple(self._floats(*normal.coordinates, -normal.dot(origin))))
            case Sphere(center, radius):
                return Stored(position=self._numbers(center).position, number=self._number(radius))
        return UNKNOWN


def in_space(part: Any) -> Any:
    """The syntax tree with a third coordinate of 0 for each pair."""
    if type(part) is tuple:
        return tuple(map(in_space, part))
    if not isinstance(part, tree.Node):
        return part
    span, *others, _ = astuple(part)
    if isinstance(part, tree.Pair):
        return tree.Call(span, tree.Name(span, "point"), (*map(in_space, others), tree.Number(span, Fraction(0))))
    return type(part)(span, *map(in_space, others))
