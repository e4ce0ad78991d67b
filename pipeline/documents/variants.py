"""Different instances of one spec, each with round numbers and its own answers.

Floats only rank the numbers. Each variant is then solved and checked as a spec of its own, so its answers are exact.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pipeline.documents.arrangements import hints_towards, is_arranged_like
from pipeline.documents.candidates import UNTIDY, Predictor, Table, repetition, sampled, untidiness
from pipeline.documents.exercise_plans import ExercisePlan, exercise_plans
from pipeline.documents.expressions import with_statements
from pipeline.documents.givens import with_givens
from pipeline.documents.measures import Measurer, is_same, measure_key, measures_of
from pipeline.documents.texts import numbers_in, with_given_values, with_number
from pipeline.drawing import Drawing
from pipeline.model.build import build_system
from pipeline.model.elaborator import elaborate
from pipeline.realize.realize import Realization, find_figure, whole_system
from pipeline.spec import tree
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError

# How many candidates may turn out to have no figure, besides one for each exercise.
_MOST_FAILURES = 6
# With no predictor, so many candidates are solved to be ranked, besides two for each exercise.
_MOST_SOLVED = 10
_LABEL_PLACES = 3


class Variant(Struct, frozen=True):
    """One instance of the spec, with the author's `caption` if that can be had with its numbers.

    Its questions are `made_up` unless the author asked them.
    """

    drawing: Drawing
    caption: str
    is_made_up: bool


def variants(drawing: Drawing, count: int) -> list[Variant]:
    """Up to so many variants, of which no two have the same data. Raises `SpecError` if a text cannot be varied."""
    best: list[Variant] = []
    for plan in exercise_plans(drawing):
        # On a mixed sheet the author's own question stands, though it has no variants.
        if best and plan.is_made_up and drawing.options.is_mixed:
            break
        found = [each for each, _ in zip(_VariantMaker(plan, drawing, count), range(count), strict=False)]
        best = max(best, found, key=len)
        if len(best) == count:
            break
    return best


def _with_hints(spec: tree.Spec, statements: Sequence[tree.Statement], hints: Sequence[tree.Near]) -> tree.Spec:
    """The spec of these statements, with the hints, if there are any, in place of their own."""
    return with_statements(
        spec, [*(each for each in statements if not (hints and isinstance(each, tree.Near))), *hints]
    )


class _VariantMaker:
    def __init__(self, plan: ExercisePlan, drawing: Drawing, count: int) -> None:
        self.plan, self.count = plan, count
        self.options = replace(drawing.options, values=(), prove=False, explain=None)
        self.caption = "" if plan.is_made_up else drawing.system.sketch.caption
        self.asked = [each.target for each in plan.asked]
        problem = elaborate(plan.spec)
        self.labels = {
            number: measures
            for number, each in enumerate(s for s in problem.spec.statements if not isinstance(s, tree.DeclareParam))
            if isinstance(each, tree.Label | tree.Mark) and (measures := measures_of(each, problem))
        }
        keys = set(map(measure_key, self.asked))
        labelled = (node for nodes in self.labels.values() for node in nodes if measure_key(node) not in keys)
        self.measures = [*self.asked, *filter(plan.measurer.is_fixed, labelled)]
        self._solved: dict[tuple[float, ...], Drawing | None] = {}

    def __iter__(self) -> Iterator[Variant]:
        values, measures, costs = self._candidates()
        answers = measures[: len(self.asked)]
        taken, failures = 0, 0
        while taken < self.count and failures <= _MOST_FAILURES + self.count and np.isfinite(costs).any():
            progress.report(f"making exercise {taken + 1}")
            lane = int(costs.round(6).argmin())
            costs[lane] = np.inf
            if variant := self._variant(values[:, lane].tolist()):
                taken += 1
                costs += repetition(values, answers, values[:, [lane]], answers[:, [lane]])
                yield variant
            else:
                failures += 1

    def _candidates(self) -> tuple[Table, Table, Table]:
        """Values of the givens, the measures that they give, and their costs."""
        plan, seed, asked = self.plan, self.options.seed, len(self.asked)
        predictor = Predictor.of(plan.spec, plan.givens, self.measures, seed) if plan.givens else None
        varied = predictor.relevant(asked) if predictor and asked else [True] * len(plan.givens)
        if plan.is_made_up and any(varied):
            # These values were read off a figure, and are not yet round.
            varied = [each or given.value % given.step > 0 for each, given in zip(varied, plan.givens, strict=True)]
        values, costs = sampled(plan.givens, varied, predictor.lanes if predictor else 64 * self.count, seed)
        if predictor:
            measures, of_figures = predictor.at(values)
            costs += of_figures
        else:
            values, measures, costs = self._solved_one_by_one(values, costs)
        return values, measures, costs + self._answer_costs(values, measures)

    def _solved_one_by_one(self, values: Table, costs: Table) -> tuple[Table, Table, Table]:
        """The cheapest candidates that have figures. Where givens depend on each other, only enlargements do."""
        kept, found, failures = [0], [list(map(self.plan.measurer.drawn, self.measures))], 0
        pending = [lane for lane in np.argsort(costs.round(6), kind="stable").tolist() if lane]
        while pending and len(kept) <= _MOST_SOLVED + 2 * self.count and failures < 2 * _MOST_FAILURES:
            lane = pending.pop(0)
            if drawing := self._drawing(values[:, lane].tolist()):
                kept.append(lane)
                found.append(list(map(Measurer(drawing.realization).drawn, self.measures)))
                tidy = {tuple(np.round(each, 6)) for each in found[1:] if not untidiness(np.array(each)).any()}
                if len(tidy) > self.count:
                    break
            elif (failures := failures + 1) == 3 > len(kept):
                pending.sort()
        measures = np.array(found).reshape(len(kept), -1).T
        if self.asked and np.allclose(measures[: len(self.asked)], measures[: len(self.asked), :1]):
            kept, measures = kept[:1], measures[:, :1]
        return values[:, kept], measures, costs[kept]

    def _answer_costs(self, values: Table, measures: Table) -> Table:
        costs = np.zeros(values.shape[1])
        has_angles = any(given.kind == "angle" for given in self.plan.givens)
        roundings = [each.rounding for each in self.plan.asked]
        for number, (row, untidy) in enumerate(zip(measures, untidiness(measures), strict=True)):
            is_asked = number < len(roundings)
            is_angle = self.plan.measurer.is_angle(self.measures[number])
            # An exercise for a calculator stays one, and does not get 30° and 45° every time.
            needs_calculator = untidy[0] == UNTIDY and has_angles != is_angle
            if not (is_asked and (roundings[number] or needs_calculator)):
                costs += untidy
            costs += np.where(np.sign(row.round(6)) == np.sign(row[0].round(6)), 0, 3 if row[0] < 0 else 12)
            if is_asked:
                # No answer is to stand on the page by chance.
                printed = np.isclose(np.vstack([values, measures[len(roundings) :]]), row)
                costs += 3 * (printed & ~printed[:, :1]).any(axis=0)
        return np.nan_to_num(costs, nan=np.inf)

    def _drawing(self, values: Sequence[float]) -> Drawing | None:
        key = tuple(values)
        if key not in self._solved:
            self._solved[key] = self._solve(with_givens(self.plan.spec, self.plan.givens, values))
        return self._solved[key]

    def _solve(self, spec: tree.Spec) -> Drawing | None:
        # Where a search finds nothing, other numbers are cheaper than the reason why.
        with suppress(SpecError):
            system = build_system(spec)
            figure = find_figure(whole_system(system, self.options.seed), self.options.seed)
            if isinstance(figure, Realization):
                is_to_scale = not system.problem.not_to_scale
                return Drawing(figure, self.options) if is_to_scale else Drawing.of_system(system, self.options)
        return None

    def _variant(self, values: Sequence[float]) -> Variant | None:
        if not (drawing := self._drawing(values)):
            return None
        spec, model, hints = with_givens(self.plan.spec, self.plan.givens, values), self.plan.measurer.figure, []
        if not is_arranged_like(drawing.realization, model):
            hints = hints_towards(model, drawing.realization)
            if hinted := self._solve(_with_hints(spec, spec.statements, hints)):
                drawing = hinted
            else:
                hints = []
        measurer = Measurer(drawing.realization)
        answers = list(map(measurer.drawn, self.asked))
        statements = [
            each
            for number, statement in enumerate(spec.statements)
            for each in self._with_true_text(statement, self.labels.get(number, []), values, measurer, answers)
        ]
        if statements != list(spec.statements):
            drawing = self._solve(_with_hints(spec, statements, hints))
            again = drawing and Measurer(drawing.realization)
            if not again or not all(is_same(again.drawn(node), measurer.drawn(node)) for node in self.measures):
                return None
        with suppress(SpecError):
            if drawing and drawing.frames and all(answer.values for answer in drawing.answers):
                caption = with_given_values(self.caption, self.plan.givens, values) or ""
                return Variant(drawing, caption, self.plan.is_made_up)
        return None

    def _with_true_text(
        self,
        statement: tree.Statement,
        sizes: Sequence[tree.Expression],
        values: Sequence[float],
        measurer: Measurer,
        answers: Sequence[float],
    ) -> Iterator[tree.Statement]:
        """The statement with its text true of these values, unless it would show an answer."""
        if not isinstance(statement, tree.Label | tree.Mark | tree.FreeText):
            yield statement
            return
        numbers = numbers_in(statement.text or "")
        is_value = isinstance(statement, tree.Label) and statement.text is None
        if isinstance(statement, tree.FreeText) or not sizes:
            yield self._with_values(statement, values) if numbers else statement
        elif not (numbers or is_value) or (statement.text in list("123456789") and measurer.is_angle(sizes[0])):
            yield statement
        else:
            label = statement if isinstance(statement, tree.Label) else tree.Label(statement.span, "label", ())
            targets = statement.targets if isinstance(statement, tree.Label) else statement.objects
            for node, size in zip(targets if len(targets) == len(sizes) else sizes, sizes, strict=True):
                own = replace(
                    label, targets=(node,), text=None, verb="label" if label.verb == "measure" else label.verb
                )
                value, before = measurer.drawn(size), self.plan.measurer.drawn(size)
                if measure_key(size) in map(measure_key, self.asked):
                    yield own
                elif not measurer.is_fixed(size) or self._is_an_answer(size, value, answers):
                    continue
                elif len(numbers) == 1 and is_same(numbers[0], before) and is_same(value, round(value, _LABEL_PLACES)):
                    yield replace(own, text=with_number(statement.text or "", value))
                else:
                    yield own

    def _is_an_answer(self, size: tree.Expression, value: float, answers: Sequence[float]) -> bool:
        """Whether it equals one, here and in the author's figure, and is not among the data."""
        before = self.plan.measurer
        return not (self.plan.is_made_up or before.is_stated(size)) and any(
            is_same(value, answer) and is_same(before.drawn(size), before.drawn(node))
            for node, answer in zip(self.asked, answers, strict=True)
        )

    def _with_values(
        self, statement: tree.Label | tree.Mark | tree.FreeText, values: Sequence[float]
    ) -> tree.Statement:
        if all(given.value == value for given, value in zip(self.plan.givens, values, strict=True)):
            return statement
        if (text := with_given_values(statement.text or "", self.plan.givens, values)) is None:
            message = "this text has a number that is not one of the givens, so it could be false in an exercise"
            raise SpecError(Diagnostic(message, statement.span, "write the number with `label` on what it measures"))
        return replace(statement, text=text)
