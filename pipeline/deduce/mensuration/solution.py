"""The worked solution of one question by formulas, as an `Explanation`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from flint import arb
from msgspec.structs import replace

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.calculus import substitute
from pipeline.algebra.terms import Term, transcendental_parts
from pipeline.deduce.assumptions import assumptions_of
from pipeline.deduce.constants import constant
from pipeline.deduce.diagram import MOST_POINTS
from pipeline.deduce.explain import Explanation, is_elementary
from pipeline.deduce.final_answers import final_answer
from pipeline.deduce.mensuration.checker import CalculationChecker
from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import FormulaStep, Size, sizes_in
from pipeline.deduce.mensuration.planning import FormulaPlanner, is_roundabout
from pipeline.deduce.mensuration.reading import FormulaReader
from pipeline.deduce.mensuration.wording import Calculation, CalculationWriter
from pipeline.deduce.notation import StatementNotation
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.proofs import Goal, Hypothesis, Link, ProofStep, ReadableProof, Setting, unnamed_among
from pipeline.deduce.statements import Bound, MeasuredQuantity, Relation, SideCondition, equal, polynomial
from pipeline.deduce.wording import Writer
from pipeline.maths import tree
from pipeline.maths.text import ascii_text
from pipeline.model.objects import Angle, Point
from pipeline.realize.realize import Realization
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.reference import BITS
from pipeline.reason.written_values import as_fraction

_POWERS = {"length": 1, "perimeter": 1, "semiperimeter": 1, "area": 2}


class CalculatedSolution(Explanation, frozen=True):
    """An explanation whose words are those of its `calculation`. Its proof says only which size has which value."""

    calculation: Calculation | None = None

    def writer(self, lang: str) -> Writer:
        assert self.proof and self.calculation
        return CalculationWriter(self.proof, self.calculation, lang, self.answer)

    @property
    def reads_directions(self) -> bool:
        assert self.calculation
        steps = (each for step in self.calculation.numbered for each in (step, *self.calculation.cited(step)))
        return any(
            f.kind == "rectilinear" for step in (*steps, *self.calculation.conclusion) for f in step.formula.facts
        )

    def as_json(self, lang: str = "en") -> dict[str, Any]:
        assert self.proof and self.calculation
        found, notation = super().as_json(lang), StatementNotation(self.proof.setting, self.proof.auxiliary)
        for data, step in zip(found["steps"], self.calculation.numbered, strict=True):
            left = self.goal.source if data is found["steps"][-1] else _source(step.size, notation, self.calculation)
            if not _can_be_stated(step.size, self.calculation):
                left = ascii_text(_by_parts(step, notation, self.calculation))
            data["statement"] = f"{left} = {_value_source(step, notation, self.calculation)}"
        return found


def calculated(
    realization: Realization, deduced: Explanation, number: int, labels: Mapping[str, str]
) -> Explanation | None:
    """The solution of the question with that number, if it passes the checker and is better than the `deduced` one.

    `labels` are what points are shown by, by their names.
    """
    system, goal, rival = realization.solution.system, deduced.goal, deduced.proof
    most = len(rival.steps) - is_elementary(rival) if rival else None
    problem, question = system.problem, system.problem.questions[number]
    if sum(isinstance(value, Point) for value in problem.objects.values()) > MOST_POINTS:
        return None
    # What holds in a figure that has been moved at random is no coincidence. Params keep their values.
    moved = PerturbedFigure(realization, 0 if problem.params else 1)

    @cache
    def ball(term: Term) -> arb:
        with suppress(KeyError):
            return moved.ball(system.gauge.fixed(substitute(term, problem.known_numbers)))
        return arb.nan()

    with suppress(NotDeducible):
        reader = FormulaReader(problem, lambda term: float(ball(term)))
        wanted, figure = reader.read(question), reader.figure
        plan = FormulaPlanner(figure).plan(wanted)
        if not plan or (most and sum(not use.formula.is_cited_for(use.size) for use in plan.uses) > most):
            return None
        if rival and is_roundabout(plan, is_elementary(rival)):
            return None
        from pipeline.deduce.mensuration.solving import FormulaSolver

        solver = FormulaSolver(figure, plan)
        steps = solver.steps()
        with precision(BITS):
            if not CalculationChecker(figure.terms, figure.measures, ball).accepts(steps, plan.parameter):
                return None
        calculation = _numbered(steps, figure, plan.parameter)
        if most and len(calculation.numbered) > most:
            return None
        bounds = [
            Relation("obtuse" if is_above else "acute", size.points)
            if size.kind == "angle"
            else Bound(_quantity(size, figure), is_above, limit)
            for size, is_above, limit in solver.bounds
        ]
        figure.sites = [replace(site, label=labels.get(site.name, "")) for site in figure.sites]
        proof = _outline(calculation, steps, bounds, figure, goal)
        value, unit, answer = final_answer(steps[-1].value, figure.values[wanted], question, problem.unit)
        is_angle = isinstance(question.value, Angle)
        return CalculatedSolution(
            goal, proof, value, unit, answer, is_angle, figure.terms, steps[-1].value, calculation
        )
    return None


def _numbered(steps: Sequence[FormulaStep], figure: MeasuredFigure, parameter: Size | None) -> Calculation:
    last, conclusion = steps[-1], list[FormulaStep]()
    while last.formula.left == last.size and isinstance(last.formula.right, Size) and last.cites:
        conclusion.insert(0, last)
        (last,) = last.cites
    earlier = steps[: next(place for place, each in enumerate(steps) if each is last)]
    numbered = [each for each in earlier if each.size == parameter or not each.formula.is_cited_for(each.size)]
    return Calculation((*numbered, last), tuple(conclusion), figure.measures, parameter)


def _quantity(size: Size, figure: MeasuredFigure) -> MeasuredQuantity:
    if size.kind in ("length", "angle", "area") and size.points:
        return MeasuredQuantity(size.kind, size.points)  # type: ignore[arg-type]
    return MeasuredQuantity("number", name=figure.measures[size].source if size.owner else size.kind)


def _outline(
    calculation: Calculation,
    steps: Sequence[FormulaStep],
    bounds: Sequence[SideCondition],
    figure: MeasuredFigure,
    goal: Goal,
) -> ReadableProof:
    """The calculation as a proof: its points, what it assumes, and for each step the sizes and lines that it cites."""

    def link(step: FormulaStep, is_cited: bool) -> Link:
        statement, formula = equal(_quantity(step.size, figure), constant(figure.values[step.size])), step.formula
        if is_cited and (number := calculation.number_of(step)) is not None:
            return Link(statement, None, (), (number,), ())
        reasons = [formula.reason, *(each.reason for fact in formula.facts for each in fact.with_grounds())]
        given = tuple(Hypothesis(statement, each.line) for each in reasons if each and each.line)
        return Link(statement, None, tuple(sorted(formula.points)), (), given)

    def links(step: FormulaStep) -> Iterator[Link]:
        yield from (link(each, True) for each in calculation.cited(step))
        yield from (link(each, False) for each in calculation.conclusion if step is calculation.numbered[-1])
        yield link(step, False)

    problem, sites = figure.problem, tuple(figure.sites)
    orders = tuple(figure.orders.values())
    setting = Setting(sites, {}, (), (goal,), orders, taken=frozenset(problem.objects), unit=problem.unit)
    facts = (each for step in steps for fact in step.formula.facts for each in fact.with_grounds())
    read = [Relation(each.kind, each.points) for each in facts if not each.reason]  # type: ignore[arg-type]
    auxiliary = unnamed_among(sites, (point for step in steps for point in step.formula.points))
    outline = tuple(ProofStep(tuple(links(step))) for step in calculation.numbered)
    return ReadableProof(setting, goal, outline, auxiliary, assumptions_of(setting, [*read, *bounds]), "deduction")


def _source(size: Size, notation: StatementNotation, calculation: Calculation) -> str:
    if size.owner:
        return calculation.measures[size].source
    if "perimeter" in size.kind:
        ring = ", ".join(notation.names[point] for point in size.points)
        return f"perimeter(polygon({ring}))" + "/2" * (size.kind == "semiperimeter")
    return notation.expression(polynomial(MeasuredQuantity(size.kind, size.points)), False)  # type: ignore[arg-type]


def _can_be_stated(size: Size, calculation: Calculation) -> bool:
    """False for the size of a combination or a hull, which the language lets one ask for but not claim."""
    terms = [calculation.measures[size].term] if size.owner else []
    return all(part.op != "piecewise" for part in transcendental_parts(terms))


def _by_parts(step: FormulaStep, notation: StatementNotation, calculation: Calculation) -> tree.Expr:
    """The right side of a step's formula in the language, down to sizes that can be stated. Angles are numbers."""
    cited = {each.size: each for each in step.cites}

    def rule(part: tree.Expr) -> tree.Expr:
        if not isinstance(part, Size):
            return part.amount if isinstance(part, tree.InDegrees) else part
        if part.kind == "angle":
            return cited[part].value
        if part in cited and not _can_be_stated(part, calculation):
            return _by_parts(cited[part], notation, calculation)
        return tree.Symbols((_source(part, notation, calculation),))

    return tree.rewritten(step.formula.right, rule)


def _value_source(step: FormulaStep, notation: StatementNotation, calculation: Calculation) -> str:
    """The value in the language. If the spec has a unit, the parameter counts in it and the value is given it."""
    unit = notation.setting.unit

    def with_unit(text: str, size: Size) -> str:
        power = calculation.measures[size].power if size.owner else _POWERS.get(size.kind, 0)
        return f"({text}) {unit}{['', '²', '³'][power - 1]}" if unit and power in (1, 2, 3) else text

    def rule(part: tree.Expr) -> tree.Expr:
        if isinstance(part, Size):
            source = _source(part, notation, calculation)
            return tree.Symbols((f"({source}/(1 {unit}))" if with_unit("", part) else source,))
        return tree.Power(part.radicand, tree.ONE / 3) if isinstance(part, tree.Radical) and part.index == 3 else part

    value = polynomial(MeasuredQuantity("constant", exact=tree.rewritten(step.value, rule)))
    text = notation.expression(value, calculation.is_angle(step.size))
    is_plain = as_fraction(step.value) is not None and not sizes_in(step.value)
    return text if is_plain else with_unit(text, step.size)
