"""A readable proof for each claim of a figure, and a worked solution for each question.

`reading` turns the problem into hypotheses about numbered points. `search` closes them under the `rules` that the
figure shows, `tracing` picks the inferences that the goal needs, the `checker` replays those, `steps` groups them and
`wording` says them. `area` proves by elimination instead, with a checker of its own.
"""

from collections.abc import Callable, Sequence
from itertools import chain, repeat
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from pipeline.deduce.diagram import Diagram
from pipeline.deduce.final_answers import final_answer
from pipeline.deduce.notation import StatementNotation
from pipeline.deduce.proofs import Goal, ReadableProof
from pipeline.deduce.reading import read
from pipeline.deduce.rules import PYTHAGORAS, RULES
from pipeline.deduce.search import ProofSearch, deduced
from pipeline.deduce.solution_wording import SolutionWriter
from pipeline.deduce.statements import Polynomial, SizeEquation
from pipeline.deduce.wording import Answer, Writer
from pipeline.maths.sentences import plain
from pipeline.maths.tree import Expr, FunctionCall, subformulas
from pipeline.model.declarations import Question
from pipeline.model.objects import Angle, Combination, Outline, Point
from pipeline.realize.realize import Realization
from pipeline.support import progress

# How many closures a build spends on auxiliary points for a claim, and for a question, whose closures also calculate.
_ATTEMPTS, _QUESTION_ATTEMPTS = 40, 12
# No proof by the area method has fewer characters, and each of its own is this much harder to read.
_BRIEF, _UNFAMILIAR = 400, 1.2
# A longer one is worth a short search for auxiliary points, which may do better.
_LENGTHY, _FEW_ATTEMPTS = 1300, 8


class Explanation(Struct, frozen=True):
    """What is said of one goal: its proof, if a readable one was found.

    A worked solution comes to the `value`, in the `unit`. `answer` is that as a key has it, from the equals sign on.
    `exact` is the value in the spec's own unit. `places` are the terms of the points that the spec itself brings.
    """

    goal: Goal
    proof: ReadableProof | None = None
    value: float | None = None
    unit: str | None = None
    answer: Answer = ()
    is_angle: bool = False
    places: Sequence[Point] = ()
    exact: Expr | None = None

    @property
    def reads_directions(self) -> bool:
        """Whether it takes from the figure which way the sides of a rectilinear polygon run."""
        return False

    def writer(self, lang: str) -> Writer:
        assert self.proof
        return (SolutionWriter if self.goal.is_question else Writer)(self.proof, lang, self.answer)

    def as_json(self, lang: str = "en") -> dict[str, Any]:
        goal, proof = self.goal, self.proof
        found: dict[str, Any] = {"line": goal.line, "text": goal.text, "method": proof and proof.method}
        if goal.is_question:
            found |= {"values": [] if self.value is None else [self.value], "unit": self.unit}
        if not proof:
            return found | {"auxiliary": [], "assumes": [], "steps": []}
        writer = self.writer(lang)
        notation, written = writer.notation, writer.steps()
        steps = [
            {"statement": notation.condition(step.statement), "lines": step.lines, "from": step.earlier}
            for step in proof.steps
        ]
        if len(written) > len(steps):
            cited = {number for step in proof.steps for number in step.earlier}
            steps.append({"statement": "", "lines": [], "from": [n for n in range(len(steps)) if n not in cited]})
        steps[-1]["statement"] = goal.source
        if isinstance(last := proof.steps[-1].statement, SizeEquation) and goal.is_question:
            # A quotient has the dimension of that of any two of its terms.
            asked = last.left / Polynomial(goal.divisor.terms[:1]) if goal.divisor else last.left
            value = notation.right_side(SizeEquation(asked, _result(proof)), self.is_angle)
            steps[-1]["statement"] = f"{goal.source} = {value}"
        return found | {
            "auxiliary": list(map(notation.definition, proof.auxiliary)),
            "assumes": list(map(notation.condition, proof.assumes)),
            "steps": [
                step | {"reason": plain(words.reason), "text": plain(words.prose)}
                for step, words in zip(steps, written, strict=True)
            ],
        }


class Explainer:
    """Explains the goals of one figure, by their numbers in the spec's order."""

    def __init__(self, realization: Realization, seed: int = 0) -> None:
        self.realization, self.seed, self.problem = realization, seed, realization.solution.system.problem
        self.setting, self._places = read(realization.instance.configuration)
        self._exhausted: dict[int, ProofSearch] = {}

    def explanations(self, only_questions: bool = False) -> list[Explanation]:
        """One for each goal, or each question, within a fixed amount of work."""
        found = []
        for number in (n for n, goal in enumerate(self.setting.goals) if goal.is_question or not only_questions):
            explanation = self.directly(number)
            if not explanation.proof:
                attempts = _QUESTION_ATTEMPTS if explanation.goal.is_question else _ATTEMPTS
                explanation = self.with_auxiliary_points(number, _after(attempts))
            found.append(self.tidied(explanation))
        return found

    def directly(self, number: int) -> Explanation:
        """By deduction with no auxiliary points but those that the spec's own words bring, or by the area method."""
        goal = self.setting.goals[number]
        # Stated values that contradict each other leave nothing true to say.
        if self.problem.guides is not None:
            return Explanation(goal)
        progress.report("looking for a readable proof")
        proof, search = deduced(self.setting, goal)
        proof = self._shorter(proof, goal, search) if search else proof
        if search and not proof:
            self._exhausted[number] = search
        return self._or_by_formulas(number, self._explanation(number, proof))

    def _or_by_formulas(self, number: int, found: Explanation) -> Explanation:
        """A solution by the formulas of mensuration, if it is shorter than the one that was deduced, or says more."""
        if not found.goal.is_question or (found.proof and len(found.proof.steps) == 1 and is_elementary(found.proof)):
            return found
        from pipeline.deduce.mensuration.solution import calculated

        labels = {site.name: site.label for site in self.setting.sites}
        return calculated(self.realization, found, self.place(number), labels) or found

    def _shorter(self, proof: ReadableProof | None, goal: Goal, search: ProofSearch) -> ReadableProof | None:
        """The deduction or a proof by the area method, whichever is less to read. A pupil's solution is kept."""
        if proof and (goal.is_question or _reading_length(proof) < _BRIEF):
            return proof
        if proof and search.closure.banned:
            from pipeline.deduce.auxiliary import with_a_diameter

            proof = min([proof, *with_a_diameter(search, goal)], key=_reading_length)
        from pipeline.deduce.area.elimination import area_proof

        # The method's lemmas are the theorems on areas, and its dot products are Pythagoras' theorem.
        banned = (RULES[name] for name in search.closure.banned)
        is_circular = any(rule.is_about_areas or rule in PYTHAGORAS for rule in banned)
        by_areas = None if is_circular else area_proof(self.setting, goal)
        if by_areas and not proof and _reading_length(by_areas) > _LENGTHY:
            from pipeline.deduce.auxiliary import with_auxiliary_points

            proof = with_auxiliary_points(search, goal, _after(_FEW_ATTEMPTS))
        if proof and by_areas and _reading_length(proof) <= _reading_length(by_areas) * _UNFAMILIAR:
            return proof
        return by_areas or proof

    def with_auxiliary_points(self, number: int, is_over: Callable[[], bool]) -> Explanation:
        """By a search for more points, after `directly` has failed."""
        from pipeline.deduce.auxiliary import with_auxiliary_points

        progress.report("looking for auxiliary points")
        search, goal = self._exhausted.get(number), self.setting.goals[number]
        return self._explanation(number, with_auxiliary_points(search, goal, is_over) if search else None)

    def tidied(self, explanation: Explanation) -> Explanation:
        """Without the assumptions that the spec can be shown to imply."""
        from pipeline.deduce.implied import without_implied

        progress.report("checking what the proof reads off the figure")
        proof = explanation.proof
        return replace(explanation, proof=proof and without_implied(proof, self.problem.spec, self.seed))

    def may_have_other_values(self, explanation: Explanation) -> bool:
        """Whether a solution may read anything off the figure: an order, a direction, a plane or an overlap."""
        has_overlaps = any(isinstance(each, Combination | Outline) for each in self.problem.values.values())
        is_unlisted = has_overlaps or self.problem.is_spatial or explanation.reads_directions
        return bool(explanation.proof and (explanation.proof.assumes or is_unlisted))

    def place(self, number: int) -> int:
        """The number of a goal among the claims, or among the questions."""
        goals = self.setting.goals
        return sum(each.is_question == goals[number].is_question for each in goals[:number])

    def _explanation(self, number: int, proof: ReadableProof | None) -> Explanation:
        goal = self.setting.goals[number]
        if not proof or not goal.is_question:
            return Explanation(goal, proof, places=self._places)
        answered = _answered(proof, self.problem.questions[self.place(number)], self.problem.unit)
        return replace(answered, places=self._places)


def exact_answer(figure: Realization, question: int) -> Expr | None:
    """The value that a worked solution gives the question with that number, if it is in surds and π."""
    explainer = Explainer(figure)
    numbers = [number for number, goal in enumerate(explainer.setting.goals) if goal.is_question]
    exact = explainer.directly(numbers[question]).exact
    return None if not exact or any(isinstance(part, FunctionCall) for part in subformulas(exact)) else exact


def _after(attempts: int) -> Callable[[], bool]:
    """A test that a search is over, which says so once it has been asked that often."""
    return chain(repeat(False, attempts), repeat(True)).__next__


def _reading_length(proof: ReadableProof) -> int:
    """The number of characters in its English prose. What it assumes is not counted, since most of that may yet go."""
    writer = Writer(replace(proof, assumes=()))
    return sum(len(plain(sentence)) for sentence in (*writer.opening(), *(step.prose for step in writer.steps())))


def _result(proof: ReadableProof) -> Polynomial:
    """The constant that a solution comes to. With a divisor, its last step has that multiple of it."""
    equation, divisor = proof.steps[-1].statement, proof.goal.divisor
    assert isinstance(equation, SizeEquation)
    if divisor is None or not equation.right.terms:
        return equation.right
    return Polynomial(equation.right.terms[:1]) / Polynomial(divisor.terms[:1])


def _answered(proof: ReadableProof, question: Question, spec_unit: str | None) -> Explanation:
    result, is_angle = _result(proof), isinstance(question.value, Angle)
    exact = StatementNotation(proof.setting).sides(SizeEquation(result, result))[1]
    value, unit, answer = final_answer(exact, Diagram([0], {}).value(result), question, spec_unit)
    return Explanation(proof.goal, proof, value, unit, answer, is_angle, exact=exact)


def is_elementary(proof: ReadableProof) -> bool:
    """Whether a deduction rests on a theorem, and has no area, trigonometry or irrational number in it."""
    links = [link for step in proof.steps for link in step.links]
    equations = [link.statement for link in links if isinstance(link.statement, SizeEquation)]
    kinds = {q.kind for each in equations for _, m in each.left.terms + each.right.terms for q, _ in m}
    return kinds <= {"length", "angle", "number"} and any(link.rule for link in links)
