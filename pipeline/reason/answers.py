"""The answers to a spec's `find` statements."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import combinations, islice
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.budget import OverBudget
from pipeline.algebra.terms import Term, as_term, transcendental_parts
from pipeline.linear.deduction import LinearRelations
from pipeline.maths.latex import label_latex
from pipeline.maths.text import unicode_text
from pipeline.maths.tree import Expr, rational
from pipeline.model.build import lower
from pipeline.model.cases import is_foreign_choice, without_statements
from pipeline.model.declarations import Question
from pipeline.model.objects import Angle, Point, segment_between
from pipeline.model.problem import Problem
from pipeline.model.system import System
from pipeline.model.vocabulary.numbers import distance
from pipeline.parameter_space.families import Families
from pipeline.parameter_space.listing import figure_count, figures_at
from pipeline.realize.least_squares import MOST_VARIABLES, FloatValues, LeastSquares
from pipeline.realize.real_witness import solution_at
from pipeline.realize.realize import Realization, realize
from pipeline.reason.exact_values import degrees_expr
from pipeline.reason.perturbation import SLIGHTEST_MOVE, PerturbedFigure
from pipeline.reason.questions import asked_term, asked_value, is_new, not_fixed
from pipeline.reason.written_values import approximately, as_fraction, exact_value, unit_factor, written_value
from pipeline.sample.batch_eval import Batch
from pipeline.sample.search import Search, search_for
from pipeline.solve.certification import Imprecise
from pipeline.spec import tree
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError

_MOST_FIGURES, _ROUNDS, _MOST_PLANNED = 256, 2, 8
# How many random figures are tried. Sizes of combinations are worked out one figure at a time, so they get fewer.
_SCATTERED, _MOST_OVERLAYS = 4096, 128
# Certified values this near are one. Least squares reach a double root only to the square root of their precision.
_SAME_VALUE, _SAME_GUESS = 1e-11, 1e-4
# Named points nearer than this share of the figure's size are in one place.
_TOGETHER = 1e-6
# In the units of `Budget`: what elimination may spend on a value before a worked solution is tried.
_BRIEF_WORK = 50_000
# A value whose square is a fraction with no larger denominator seems short enough for one to give it exactly.
_PLAIN_DENOMINATOR = 10**4

# The exact value that a worked solution gives the question with that number, in the spec's unit, if there is one.
WorkedValue = Callable[[Realization, int], Expr | None]


class Answer(Struct, frozen=True):
    """The values that a question may have, in increasing order and in its `unit`.

    Each has its `exact` form or None, and is `written` as an answer key has it. Unless the list `is_complete`, there
    may be a value that was not found.
    """

    question: Question
    values: tuple[float, ...]
    exact: tuple[Expr | None, ...]
    written: tuple[Expr, ...]
    unit: str | None
    is_complete: bool

    def as_json(self) -> dict[str, Any]:
        return {
            "line": self.question.span.use.line,
            "text": self.question.text,
            "values": list(self.values),
            "exact": [each and label_latex(each) for each in self.exact],
            "unit": self.unit,
            "written": list(map(unicode_text, self.written)),
            "complete": self.is_complete,
        }


def answers_of(realization: Realization, seed: int, worked: WorkedValue | None = None) -> list[Answer]:
    """An answer to each question, with the params at their values. Raises `SpecError` if one has none."""
    system = realization.solution.system
    progress.report("working out the answers")
    if system.problem.guides is not None:
        return [Answer(each, (), (), (), None, False) for each in system.problem.questions]
    finders, found, problems = dict[frozenset[int], _AnswerFinder](), [], list[Diagnostic]()
    for place, question in enumerate(system.questions):
        try:
            if (foreign := _foreign_choices(system.problem, question)) not in finders:
                finders[foreign] = _AnswerFinder(_as_given(realization, foreign, seed), seed, worked)
            finder = finders[foreign]
            # A loop asks several questions in one place.
            earlier = sum(each.span == question.span for each in system.questions[:place])
            numbers = [n for n, each in enumerate(finder.system.questions) if each.span == question.span]
            found.append(replace(finder.answer(numbers[earlier]), question=question))
        except SpecError as error:
            problems += error.problems
    if problems:
        raise SpecError(*problems)
    return found


def _foreign_choices(problem: Problem, question: Question) -> frozenset[int]:
    """The ids of the claims, drawings and other questions that bring in unknowns, which need not exist."""
    return frozenset(
        each.id
        for each in problem.statements
        if is_foreign_choice(problem, each)
        or (isinstance(each, tree.Find) and each.id in problem.choices and each.span != question.span)
    )


def _as_given(drawn: Realization, foreign: frozenset[int], seed: int) -> Realization:
    """A figure of the spec without those statements, and with its params fixed at their values."""
    system = without_statements(drawn.solution.system, foreign)
    if system.params:
        known = {**system.problem.known_numbers, **{param.variable: param.start for param in system.params}}
        system = lower(replace(system.problem, params=(), animations=(), known_numbers=known))
    return drawn if system is drawn.solution.system else realize(system, seed)


class _AnswerFinder:
    def __init__(self, drawn: Realization, seed: int, worked: WorkedValue | None) -> None:
        self._worked = worked
        self.drawn, self.seed, self.system = drawn, seed, drawn.solution.system
        self._by_linear_relations: dict[int, dict[Term, float]] = {}
        self._planned: dict[int, Realization | None] = {}

    def answer(self, number: int) -> Answer:
        question = self.system.questions[number]
        figures, is_complete = self._figures(number)
        unit, power = question.unit or self.system.problem.unit, question.dimension
        factor = unit_factor(question, self.system.problem.unit)
        is_angle = isinstance(question.value, Angle)
        values, exact, written = [], [], []
        for value, figure in sorted(figures.items(), key=lambda pair: pair[0]):
            values.append(float(Fraction(value) * factor))
            exact.append(self._exact(figure, number, value, factor))
            expr, is_exact = written_value(
                values[-1],
                exact[-1],
                is_angle,
                (unit, power) if unit and power else None,
                question.rounding,
                question.is_bearing,
            )
            written.append(expr if is_exact else approximately(expr))
        symbol = "°" if is_angle else unit + {1: "", 2: "²", 3: "³"}.get(power, f"^{power}") if unit and power else None
        return Answer(question, tuple(values), tuple(exact), tuple(written), symbol, is_complete)

    def _figures(self, number: int) -> tuple[dict[float, Realization], bool]:
        """A figure for each value that is found, and whether there can be no other."""
        figures = {self._checked(self.drawn, number): self.drawn}
        if self._has_all_values(number, figures):
            return figures, True
        proper = [each for each in self._listed if not _is_flat(each) or _is_flat(self.drawn)]
        for figure in proper:
            if is_new(asked_value(figure, number), figures, _SAME_VALUE):
                figures[self._checked(figure, number)] = figure
        if self._has_all_values(number, figures) or (len(proper) == len(self._listed) and self._is_all_listed):
            return figures, True
        # A figure that is far from the drawn one may lie beside a jump, as a point of a short arc does.
        for others, reach in ((self._reached, 1), (self._far_from_drawn, SLIGHTEST_MOVE)):
            for figure in others(number, figures):
                if is_new(value := self._checked(figure, number, reach), figures, _SAME_VALUE):
                    figures[value] = figure
                if self._has_all_values(number, figures):
                    return figures, True
        return figures, False

    def _exact(self, figure: Realization, number: int, value: float, factor: Fraction) -> Expr | None:
        """The value times the factor. A plain one that is hard to eliminate is often quick to work out."""
        asked = figure.solution.system.questions[number].value
        near = [each for each, x in self._possible(number).items() if not is_new(x, [value], _SAME_VALUE)]
        if len(near) == 1 and near[0].op == "const" and near[0].value.denominator <= _PLAIN_DENOMINATOR:
            return degrees_expr(near[0].value) if isinstance(asked, Angle) else rational(near[0].value * factor)
        asked = asked * as_term(factor) if isinstance(asked, Term) else asked
        square = Fraction(value * value).limit_denominator(_PLAIN_DENOMINATOR)
        if self._worked and math.isclose(square, value * value, rel_tol=_SAME_VALUE):
            if found := exact_value(figure, asked, _BRIEF_WORK):
                return found
            found = self._worked(figure, number)
            if (fraction := as_fraction(found)) is not None:
                return rational(fraction * factor)
            if found and factor == 1:
                return found
        return exact_value(figure, asked)

    def _checked(self, figure: Realization, number: int, reach: float = 1) -> float:
        """The value in a figure. Raises `SpecError` unless it is the same in those near it, within the `reach`."""
        system, perturbed = figure.solution.system, PerturbedFigure(figure, reach)
        term, question = asked_term(system, number), system.questions[number]
        if not math.isfinite(value := perturbed.value(term)):
            raise SpecError(
                Diagnostic(f"`{question.text}` does not exist in a figure that the givens allow", question.span)
            )
        is_zero = perturbed.ball(term).contains(0)
        if (system.gauge.zoom.variables & term.variables and not is_zero) or not perturbed.is_constant(term):
            raise SpecError(not_fixed(figure, self.drawn, number))
        return 0.0 if is_zero else value

    def _has_all_values(self, number: int, known: Collection[float]) -> bool:
        if not asked_term(self.system, number).variables:
            return True
        possible = self._possible(number)
        return bool(possible) and not any(is_new(each, known, _SAME_VALUE) for each in possible.values())

    def _possible(self, number: int) -> dict[Term, float]:
        """The few constants, one of which linear relations make the answer in every figure; or else none."""
        if number not in self._by_linear_relations and asked_term(self.system, number).variables:
            problem = self.system.problem
            question = problem.questions[number]
            word, arguments = problem.applications.get(question.node, (None, ()))
            is_distance = word and word.meaning is distance
            ends = [each for each in arguments if isinstance(each, Point)] if is_distance else None
            found = LinearRelations(problem).values(segment_between(*ends) if ends else question.value)
            self._by_linear_relations[number] = {each: evaluate(each, {}, FLOATS) for each in found[0]} if found else {}
        return self._by_linear_relations.get(number, {})

    @cached_property
    def _families(self) -> Families:
        return Families(self.drawn.solution, keeps_choices=True)

    @cached_property
    def _listed(self) -> list[Realization]:
        """The figures that have the drawn one's parameters."""
        with suppress(Imprecise, OverBudget):
            found = figures_at(self._families, self.drawn.instance.inputs, _MOST_FIGURES)
            return [Realization(solution, instance) for solution, instance in found]
        return []

    @cached_property
    def _is_all_listed(self) -> bool:
        if self.drawn.solution.program.inputs or self.system.is_held or self.system.is_transcendental:
            return False
        count = figure_count(self._families, self.drawn.instance.inputs, len(self._listed))
        return count.is_certain and count.number == len(self._listed)

    @cached_property
    def _whole(self) -> System:
        return self.system if self.system.constraints == self.system.stated else lower(self.system.problem)

    @cached_property
    def _places(self) -> list[FloatValues]:
        """What least squares reach, but for figures in which named points coincide, or all line up, and need not."""
        if len(self._whole.variables) > MOST_VARIABLES:
            return []
        solver, together = (
            LeastSquares(self._whole),
            _together(self.system, dict(self.drawn.instance.configuration.values)),
        )
        places = (place for seed in range(_ROUNDS) for place in solver.solutions(seed))
        return [place for place in places if _together(self._whole, dict(place)) <= together]

    def _reached(self, number: int, known: dict[float, Realization]) -> Iterator[Realization]:
        """Certified figures at those places whose values seem not to be `known` yet."""
        unmoved = {variable: float(value.value) for variable, value in self._whole.gauge.identity.items()}
        for index, place in enumerate(self._places):
            if is_new(evaluate(asked_term(self._whole, number), place | unmoved, FLOATS), known, _SAME_GUESS):
                if index not in self._planned and len(self._planned) < _MOST_PLANNED:
                    solution = solution_at(self._whole, place)
                    instance = solution and search_for(solution, {}, self.seed).at_examples()
                    self._planned[index] = Realization(solution, instance) if solution and instance else None
                yield from filter(None, [self._planned.get(index)])

    @cached_property
    def _scatter(self) -> tuple[Search, Batch]:
        search = search_for(self.drawn.solution, {}, 0)
        return search, search.scattered(_SCATTERED)

    def _far_from_drawn(self, number: int, known: dict[float, Realization]) -> Iterator[Realization]:
        """Certified figures from all over the drawn family, whose values seem not to be `known` yet.

        A value may be constant round the drawn figure and differ elsewhere, as PA + PB does for P on the line AB.
        """
        if not self.drawn.solution.program.inputs:
            return
        (search, batch), term = self._scatter, asked_term(self.system, number)
        most = _MOST_OVERLAYS if any(part.op == "piecewise" for part in transcendental_parts([term])) else None
        first = Batch({each: batch.value(each)[:most] for each in term.variables}, batch.violation[:most])
        with np.errstate(all="ignore"):
            values = first.value(term).tolist() if first.lanes else []
        lanes = (lane for lane, x in enumerate(values) if math.isfinite(x) and is_new(x, known, _SAME_GUESS))
        together = _together(self.system, dict(self.drawn.instance.configuration.values))
        for lane in islice(lanes, _MOST_PLANNED):
            instance = search.instance_in(batch, lane)
            if instance and _together(self.system, dict(instance.configuration.values)) <= together:
                yield replace(self.drawn, instance=instance)


def _together(system: System, values: FloatValues) -> set[frozenset[str]]:
    """The pairs of named points that are in one place, and the set of all if they are in one line."""
    places = {name: [evaluate(t, values, FLOATS) for t in point.coordinates] for name, point in system.points.items()}
    size = max((math.hypot(*place) for place in places.values()), default=0)
    gaps = {frozenset((a, b)): math.dist(places[a], places[b]) for a, b in combinations(places, 2)}
    pairs = {pair for pair, gap in gaps.items() if gap <= _TOGETHER * size}
    if len(places) < 4:
        return pairs
    # The others are on the segment between the two that are furthest apart.
    ends = max(gaps, key=gaps.__getitem__)
    detours = (sum(math.dist(place, places[end]) for end in ends) - gaps[ends] for place in places.values())
    return pairs | {frozenset(places)} if max(detours) <= _TOGETHER * size else pairs


def _is_flat(figure: Realization) -> bool:
    """Whether it has more than three named points, all in one line."""
    groups = _together(figure.solution.system, dict(figure.instance.configuration.values))
    return any(len(group) > 2 for group in groups)
