"""The explanations of one spec under a time limit. What was found before the limit is kept."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from pipeline.commands.spec_request import FIRST_CALL_SECONDS, SHORTEST_CALL_SECONDS, SpecRequest
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.workers.guard import Crashed, Guard, TimedOut

if TYPE_CHECKING:
    from pipeline.deduce.explain import Explainer, Explanation
    from pipeline.reason.answers import Answer
    from pipeline.reason.claims import ClaimChecker

# Values that algebra and a worked solution find agree to this, if they are the same.
_SAME_VALUE = 1e-6
# The search for auxiliary points leaves this share of its time for writing the proof, or for a verdict.
_RESERVE = 0.2
_WORDS = {
    "none": ("No readable proof was found.", "未找到可读的证明。"),
    "unsolved": ("No worked solution was found.", "未找到可读的解法。"),
    "verdict": ("The algebraic verdict is: {}.", "代数判定：{}。"),
    "answer": ("By algebra it is {}.", "代数计算的结果为{}。"),
    "others": ("In other figures of the spec it is {}.", "在满足条件的其他图形中，结果为{}。"),
    "fails": (
        "The claim is false in some figures of the spec that are arranged otherwise.",
        "在满足条件但位置关系不同的某些图形中，结论不成立。",
    ),
    "or": (" or ", "或"),
}


class ExplainRequest(SpecRequest, frozen=True):
    """One spec to be explained, in prose or `in_columns`."""

    in_columns: bool = False


class GoalOutcome(Struct, frozen=True):
    """One claim or question: its JSON, and its text."""

    data: dict[str, Any]
    heading: str
    lines: list[str]


def explain_all(
    request: ExplainRequest, guard: Guard | None, timeout: float | None
) -> tuple[list[GoalOutcome], list[Diagnostic]]:
    """An outcome for each goal, and what went wrong. Raises `SpecError` if the spec is wrong or has no figure.

    Each stage is done for all goals before the next, from the cheapest.
    """
    goals = _SpecGoals(request)
    if guard and timeout:
        outcomes, problems = guard.call_method(_SpecGoals.unexplained, goals, timeout=max(timeout, FIRST_CALL_SECONDS))
    else:
        outcomes, problems = goals.unexplained()
    deadline = time.monotonic() + (timeout or math.inf)
    stage: Callable[[_SpecGoals, int, float], GoalOutcome | None]
    for stage in (_SpecGoals.directly, _SpecGoals.checked, _SpecGoals.searched, _SpecGoals.finished, _SpecGoals.scoped):
        for number in range(len(outcomes)):
            left = max(deadline - time.monotonic(), SHORTEST_CALL_SECONDS)
            share = left / max(1, sum(not each.data["method"] for each in outcomes[number:]))
            try:
                found = (
                    guard.call_method(stage, goals, number, share, timeout=left)
                    if guard and timeout
                    else stage(goals, number, share)
                )
            except (TimedOut, Crashed) as error:
                if not all(each.data["method"] for each in outcomes):
                    problems.append(replace(error.problems[0], severity="warning"))
                return outcomes, problems
            except SpecError as error:
                problems += [each for each in error.problems if each not in problems]
            else:
                outcomes[number] = found or outcomes[number]
    return outcomes, problems


class _SpecGoals(Struct, frozen=True, dict=True):
    """The goals of one spec. The worker keeps this from one stage to the next. A stage with no news returns None."""

    request: ExplainRequest

    def unexplained(self) -> tuple[list[GoalOutcome], list[Diagnostic]]:
        from pipeline.deduce.explain import Explanation

        explainer = self._explainer
        outcomes = [self._outcome(number, Explanation(goal)) for number, goal in enumerate(explainer.setting.goals)]
        return outcomes, [*explainer.problem.spec.warnings, *explainer.realization.warnings]

    def directly(self, number: int, _: float) -> GoalOutcome:
        return self._outcome(number, self._explainer.directly(number))

    def checked(self, number: int, _: float) -> GoalOutcome | None:
        """The quick verdict, or the answer by algebra, so that no time is spent on what is false or not fixed."""
        if self._found[number].proof:
            return None
        self._hopeless.add(number)
        outcome = self._by_algebra(number, prove=False)
        if outcome.data.get("verdict") != "refuted":
            self._hopeless.remove(number)
        return outcome

    def searched(self, number: int, seconds: float) -> GoalOutcome | None:
        if self._found[number].proof or number in self._hopeless:
            return None
        end = time.monotonic() + seconds * (1 - _RESERVE)
        found = self._explainer.with_auxiliary_points(number, lambda: time.monotonic() > end)
        return self._outcome(number, found) if found.proof else None

    def finished(self, number: int, _: float) -> GoalOutcome | None:
        """A proof with fewer assumptions, and a question's other values; with no proof, the full verdict."""
        found = self._found[number]
        if not found.proof:
            return None if number in self._hopeless or found.goal.is_question else self._by_algebra(number, prove=True)
        outcome = self._outcome(number, found := self._explainer.tidied(found))
        if found.value is None or not self._explainer.may_have_other_values(found):
            return outcome
        try:
            answer = self._answer(number)
        except SpecError:
            return outcome
        others = [
            place
            for place, value in enumerate(answer.values)
            if not math.isclose(value, found.value, rel_tol=_SAME_VALUE)
        ]
        lines = [self._word("others").format(self._written(answer, others))] if others else []
        values = [answer.values[place] for place in others]
        data = outcome.data | {"values": sorted([found.value, *values]), "other_values": values}
        return replace(outcome, data=data, lines=outcome.lines + lines)

    def scoped(self, number: int, _: float) -> GoalOutcome | None:
        """For a claim whose proof reads something off the figure: whether another figure is seen to break it."""
        from pipeline.reason.scattered import scattered_failure

        found = self._found[number]
        if found.goal.is_question or not (found.proof and found.proof.assumes):
            return None
        checker, outcome = self._checker, self._outcome(number, found)
        theorem = checker.solution.system.theorems[self._explainer.place(number)]
        if checker.solution.program.inputs:
            fails = bool(scattered_failure(checker.perturbed, theorem.whole))
        else:
            fails = bool(checker.judgement(theorem, prove=False).counterexample)
        lines = outcome.lines + [self._word("fails")] * fails
        return replace(outcome, data=outcome.data | {"fails_elsewhere": fails}, lines=lines)

    def _by_algebra(self, number: int, prove: bool) -> GoalOutcome:
        outcome = self._outcome(number, self._found[number])
        if self._found[number].goal.is_question:
            answer = self._answer(number)
            data: dict[str, Any] = {"values": list(answer.values), "unit": answer.unit}
            said = self._word("answer").format(self._written(answer, list(range(len(answer.values)))))
            return replace(outcome, data=outcome.data | data, lines=outcome.lines + [said] * bool(answer.values))
        theorem = self._checker.solution.system.theorems[self._explainer.place(number)]
        verdict = self._checker.judgement(theorem, prove).verdict
        lines = [*outcome.lines, self._word("verdict").format(verdict)]
        return replace(outcome, data=outcome.data | {"verdict": verdict}, lines=lines)

    def _answer(self, number: int) -> Answer:
        return self._answers[self._explainer.place(number)]

    def _written(self, answer: Answer, places: list[int]) -> str:
        from pipeline.maths.text import unicode_text

        return self._word("or").join(unicode_text(answer.written[place]) for place in places)

    def _word(self, key: str) -> str:
        return _WORDS[key][self.request.options.lang == "zh"]

    def _outcome(self, number: int, found: Explanation) -> GoalOutcome:
        from pipeline.deduce.layout import as_lines

        self._found[number], goal, lang = found, found.goal, self.request.options.lang
        heading = f"{self.request.job.source}:{goal.line}: {'find' if goal.is_question else 'prove'} {goal.text}"
        if found.proof:
            return GoalOutcome(found.as_json(lang), heading, as_lines(found.writer(lang), self.request.in_columns))
        data = found.as_json() | ({} if goal.is_question else {"verdict": "unknown"})
        return GoalOutcome(data, heading, [self._word("unsolved" if goal.is_question else "none")])

    @cached_property
    def _found(self) -> dict[int, Explanation]:
        return {}

    @cached_property
    def _hopeless(self) -> set[int]:
        return set()

    @cached_property
    def _explainer(self) -> Explainer:
        from pipeline.deduce.explain import Explainer
        from pipeline.realize.realize import realize

        request, seed = self.request, self.request.options.seed
        system = request.system()
        if system.problem.not_to_scale:
            from pipeline.drawing import Drawing

            return Explainer(Drawing.of_system(system, request.options).realization, seed)
        return Explainer(realize(system, seed), seed)

    @cached_property
    def _checker(self) -> ClaimChecker:
        from pipeline.reason.claims import ClaimChecker

        return ClaimChecker(self._explainer.realization)

    @cached_property
    def _answers(self) -> list[Answer]:
        from pipeline.deduce.explain import exact_answer
        from pipeline.reason.answers import answers_of

        return answers_of(self._explainer.realization, self.request.options.seed, exact_answer)
