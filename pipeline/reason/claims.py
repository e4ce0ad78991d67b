"""Verdicts on a spec's claims, and the exact check of the conditions that the plan took for redundant."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from pipeline import progress
from pipeline.algebra.logic import atoms
from pipeline.model.relations import TRUE, Claim
from pipeline.model.system import Theorem
from pipeline.reason.nearby import Nearby
from pipeline.reason.prover import Proof
from pipeline.reason.quick import equations_of, fails_on_every_branch, seems_regional, vanish_nearby
from pipeline.reason.verdicts import Finding, Verdict
from pipeline.sample.realize import Realization
from pipeline.solve.configuration import Configuration
from pipeline.spec.problems import Problem, SpecError

# In the units of `Budget`: a proof; a quick check that has seen something wrong; any other quick check.
PROOF_WORK = 15_000_000
_INQUIRY_WORK = 2_000_000
_QUICK_WORK = 300_000


@dataclass(frozen=True)
class Judgement:
    """`problem` is what a build should say about the claim; an error keeps the figure from being written.

    `conditions` are those of non-degeneracy. A refuted claim can hold only if one of `only_if` does.
    """

    theorem: Theorem
    verdict: Verdict
    problem: Problem | None = None
    conditions: tuple[str, ...] = ()
    counterexample: Configuration | None = None
    only_if: tuple[str, ...] = ()

    def as_json(self) -> dict[str, Any]:
        return {
            "line": self.theorem.span.line,
            "text": self.theorem.text,
            "verdict": self.verdict,
            "conditions": list(self.conditions),
            "counterexample": self.counterexample and self.counterexample.as_json(),
            **({"only_if": list(self.only_if)} if self.only_if else {}),
        }


def judge_claims(realization: Realization, prove: bool) -> list[Judgement]:
    """With `prove`, try to prove each claim; otherwise make the quick check.

    Raises `SpecError` if a condition that seemed to follow from the others does not.
    """
    judge = Judge(realization)
    judge.check_redundant_conditions()
    return [judge.judgement(theorem, prove) for theorem in realization.solution.system.theorems]


class Judge:
    def __init__(self, realization: Realization) -> None:
        self.realization, self.solution = realization, realization.solution

    @cached_property
    def nearby(self) -> Nearby:
        return Nearby(self.realization)

    def check_redundant_conditions(self) -> None:
        equations = self.solution.plan.redundant
        if not equations:
            return
        progress.report("checking the redundant conditions")
        found = vanish_nearby(self.nearby, [equation.term for equation in equations], _QUICK_WORK) or []
        for equation, vanishes in zip(equations, found, strict=False):
            if not vanishes:
                message = "this condition very nearly follows from the others, but not exactly"
                raise SpecError(Problem(message, equation.constraint.span, "leave it out, or use exact numbers in it"))

    def judgement(self, theorem: Theorem, prove: bool) -> Judgement:
        progress.report("proving the claim" if prove else "checking the claim", theorem.span)
        claim = theorem.formula
        found = self._proved(claim) if prove else self._checked(claim)
        is_drawn_false = found.verdict == "unknown" and not self.nearby.holds_as_drawn(claim)
        if is_drawn_false:
            found = replace(found, counterexample=self.realization.instance.configuration)
        problem = _problem(theorem, found, is_drawn_false)
        if problem and theorem.is_question:
            problem = replace(problem, severity="warning")
        return Judgement(theorem, found.verdict, problem, found.conditions, found.counterexample, found.only_if)

    def _proved(self, claim: Claim) -> Finding:
        found = self._attempt(claim, PROOF_WORK)
        is_open = found.verdict == "unknown" and not found.counterexample
        return Finding("probable") if is_open and self._is_probable(claim, _INQUIRY_WORK) else found

    def _checked(self, claim: Claim) -> Finding:
        if equations_of(claim) == TRUE or not self.solution.program.inputs:
            found = self._attempt(claim, _QUICK_WORK)
            if found.verdict != "unknown" or (equations_of(claim) == TRUE and not found.counterexample):
                return found
        is_probable = self._is_probable(claim, _QUICK_WORK)
        if is_probable is None:
            return Finding("unknown")
        return Finding("probable") if is_probable else self._attempt(claim, _INQUIRY_WORK)

    def _attempt(self, claim: Claim, work: float) -> Finding:
        found = Proof(self.nearby, claim, work).finding()
        is_in_doubt = found.verdict == "unknown" and not self.nearby.holds_as_drawn(claim)
        if is_in_doubt and fails_on_every_branch(self.nearby, claim, _INQUIRY_WORK):
            return Finding("refuted", counterexample=self.realization.instance.configuration)
        return found

    def _is_probable(self, claim: Claim, work: float) -> bool | None:
        """None if nothing speaks against the claim, and the exact test is too much work."""
        nearby = self.nearby
        if equations_of(claim) == TRUE or not nearby.satisfies(claim) or not nearby.holds_as_drawn(claim):
            return False
        if seems_regional(nearby, claim):
            return False
        equations = [a.value for a in atoms(claim) if a.relation == "=" and nearby.ball(a.value).contains(0)]
        found = vanish_nearby(nearby, equations, work) if equations else [False]
        return None if found is None else all(found)


def _problem(theorem: Theorem, found: Finding, is_drawn_false: bool) -> Problem | None:
    seeing = "`figwright prove SPEC -o FOLDER` draws a counterexample"
    if found.verdict == "refuted":
        hint = f"it can hold only if {' or '.join(found.only_if)}; {seeing}" if found.only_if else seeing
        return Problem("this claim is false", theorem.span, hint)
    if is_drawn_false:
        hint = "if it holds in some configurations, add a condition or a `near` that picks one"
        return Problem("this claim is false in the figure that was found", theorem.span, hint)
    if found.counterexample:
        message = "this claim holds as drawn, but not in every figure that the spec allows"
        return Problem(message, theorem.span, seeing, severity="warning")
    return None
