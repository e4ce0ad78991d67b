"""Verdicts on a spec's claims, and the exact check of the conditions that the plan took for redundant.

Every build imports this module, so the rest of the package is imported only where it is needed.
"""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from pipeline.model.cases import has_sides, has_unnamed_anchor
from pipeline.model.relations import TRUE
from pipeline.model.system import Theorem
from pipeline.realize.realize import Realization
from pipeline.reason.verdicts import Finding, Gap, Verdict
from pipeline.solve.configuration import Configuration
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.verify.checks import is_clearly_false, is_counterexample, seems_true

if TYPE_CHECKING:
    from pipeline.reason.perturbation import PerturbedFigure
    from pipeline.reason.provisos import Proviso

# In the units of `Budget`: a proof; a quick check that has seen something wrong; any other quick check.
PROOF_WORK = 15_000_000
_SUSPECT_WORK = 2_000_000
_QUICK_WORK = 300_000


class Judgement(Struct, frozen=True):
    """The verdict on one claim, with what goes with it.

    `problem` is what a build should say about the claim; an error keeps the figure from being written.
    `conditions` are those of non-degeneracy. A refuted claim can hold only if one of `only_if` does.
    """

    theorem: Theorem
    verdict: Verdict
    problem: Diagnostic | None = None
    conditions: tuple["Proviso", ...] = ()
    counterexample: Configuration | None = None
    only_if: tuple["Proviso", ...] = ()
    gap: Gap = "budget"

    @property
    def is_settled(self) -> bool:
        return self.verdict in ("proved", "refuted")

    def as_json(self) -> dict[str, Any]:
        from pipeline.reason.reasons import reason

        conditions = _with_specs(self.conditions)
        return {
            "line": self.theorem.span.use.line,
            "text": self.theorem.text,
            "verdict": self.verdict,
            "conditions": list(conditions),
            "condition_specs": list(conditions.values()),
            "counterexample": self.counterexample and self.counterexample.as_json(),
            **({"only_if": _in_english(self.only_if)} if self.only_if else {}),
            **({} if self.is_settled else {"reason": reason(self.verdict, self.gap)}),
        }


def judge_claims(realization: Realization, prove: bool) -> list[Judgement]:
    """A judgement of each claim: by an attempt at a proof with `prove`, and otherwise by the quick check.

    Raises `SpecError` if a condition that seemed to follow from the others does not.
    """
    checker = ClaimChecker(realization)
    checker.check_redundant_conditions()
    return [checker.judgement(theorem, prove) for theorem in realization.solution.system.theorems]


class ClaimChecker:
    """Judges the claims of one figure, and checks its redundant conditions."""

    def __init__(self, realization: Realization) -> None:
        self.realization, self.solution = realization, realization.solution

    @cached_property
    def perturbed(self) -> "PerturbedFigure":
        from pipeline.reason.perturbation import PerturbedFigure

        return PerturbedFigure(self.realization)

    def check_redundant_conditions(self) -> None:
        """Raises `SpecError` if an equation that the plan left out does not follow exactly from the others."""
        equations = self.solution.plan.redundant
        if not equations or self.solution.system.is_transcendental:
            return
        from pipeline.reason.quick import vanish_perturbed

        progress.report("checking the redundant conditions")
        found = vanish_perturbed(self.perturbed, [equation.term for equation in equations], _QUICK_WORK) or []
        for equation, vanishes in zip(equations, found, strict=False):
            if not vanishes:
                message = "this condition very nearly follows from the others, but not exactly"
                raise SpecError(
                    Diagnostic(message, equation.constraint.span, "leave it out, or use exact numbers in it")
                )

    def judgement(self, theorem: Theorem, prove: bool) -> Judgement:
        """The verdict on one claim: by an attempt at a proof with `prove`, and otherwise by the quick check."""
        progress.report("proving the claim" if prove else "checking the claim", theorem.span)
        system = self.solution.system
        if system.problem.guides is not None:
            # The stated values allow no figure that was found, and this one has them only as guides.
            return Judgement(theorem, "unknown", gap="not to scale")
        if system.is_transcendental or not system.is_algebraic([theorem.whole]):
            found = self._chased(theorem) or self._sampled(theorem)
        else:
            found = self._proved(theorem) if prove else self._checked(theorem)
        if found.verdict in ("proved", "partial") and any(each.kind == "held" for each in system.constraints):
            # That was shown only at the values at which the free objects of a locus are held.
            found = Finding("probable", gap="held")
        found = self._with_second_opinion(theorem, self._over_ranges(theorem, self._for_some_contact(theorem, found)))
        if found.verdict == "unknown" and self._fails_as_drawn(theorem):
            found = replace(found, counterexample=self.realization.instance.configuration, gap="false as drawn")
        if self.solution.system.loci.known:
            from pipeline.reason.loci import within_loci

            found = within_loci(self.perturbed, theorem, found)
        problem = _problem(theorem, found)
        if problem and theorem.is_question:
            problem = replace(problem, severity="warning")
        return Judgement(
            theorem, found.verdict, problem, found.conditions, found.counterexample, found.only_if, found.gap
        )

    def _for_some_contact(self, theorem: Theorem, found: Finding) -> Finding:
        if not any(unknown.is_existential for unknown in self.solution.system.unknowns):
            return found
        from pipeline.reason.contacts import for_some_contact

        return for_some_contact(self.solution.system, theorem, found)

    def _fails_as_drawn(self, theorem: Theorem) -> bool:
        if self.perturbed.holds_as_drawn(theorem.whole):
            return False
        # An implication is true where the objects of its premise degenerate, though its proof passes over those.
        is_degenerate = not self.perturbed.holds_as_drawn(theorem.exists)
        return not (is_degenerate and seems_true(theorem, self.realization.instance.configuration))

    def _over_ranges(self, theorem: Theorem, found: Finding) -> Finding:
        """The finding for a claim that is still open, with a counterexample if it fails at other values of params."""
        is_open = found.verdict in ("probable", "unknown", "partial") and not found.counterexample
        if not is_open or not self.solution.system.params or found.gap == "held":
            return found
        from pipeline.reason.scattered import failure_at_other_params

        if (figure := failure_at_other_params(self.perturbed, theorem.whole)) is None:
            return found
        again = self._attempt(theorem, _SUSPECT_WORK) if found.gap == "quick" else found
        again = self._for_some_contact(theorem, again)
        return again if again.counterexample else Finding("unknown", counterexample=figure, gap="false somewhere")

    def _with_second_opinion(self, theorem: Theorem, found: Finding) -> Finding:
        """The finding, or `unknown` if the plain meanings of the words tell against it."""
        drawn, figure = self.realization.instance.configuration, found.counterexample
        if figure and not is_counterexample(figure, theorem):
            found = Finding("unknown", gap="disputed")
        elif figure:
            found = replace(found, counterexample=replace(figure, balls={}))
        if found.verdict != "refuted" and found.gap != "false as drawn" and is_clearly_false(theorem, drawn):
            return Finding("unknown", counterexample=drawn, gap="false as drawn")
        return found

    def _proved(self, theorem: Theorem) -> Finding:
        from pipeline.reason.quick import is_probable

        chased = self._chased(theorem)
        if chased and chased.verdict != "refuted" and not chased.conditions:
            return chased
        # Algebra may need fewer conditions, or say when a false claim could hold.
        found = chased if chased and self.perturbed.has_awkward_angle else self._attempt(theorem, PROOF_WORK)
        if chased and found.verdict not in ("proved", "refuted") and not found.counterexample:
            return chased
        claim = theorem.whole
        is_open = found.verdict == "unknown" and not found.counterexample
        return (
            Finding("probable", gap=found.gap)
            if is_open and is_probable(self.perturbed, claim, _SUSPECT_WORK)
            else found
        )

    def _checked(self, theorem: Theorem) -> Finding:
        from pipeline.reason.quick import is_probable, needs_cases

        claim = theorem.whole
        if claim == TRUE and not has_unnamed_anchor(self.solution.system):
            return Finding("proved")
        if self.perturbed.has_awkward_angle and (chased := self._chased(theorem)):
            return chased
        if needs_cases(claim) or not self.solution.program.inputs:
            found = self._attempt(theorem, _QUICK_WORK)
            if found.verdict != "unknown" or (needs_cases(claim) and not found.counterexample):
                return found
        passed = is_probable(self.perturbed, claim, _QUICK_WORK)
        if passed is None:
            return Finding("unknown", gap="quick")
        return Finding("probable", gap="quick") if passed else self._attempt(theorem, _SUSPECT_WORK)

    def _sampled(self, theorem: Theorem) -> Finding:
        """What balls say of a claim that algebra cannot reach."""
        from pipeline.reason.scattered import failure_elsewhere

        holds = self.perturbed.holds_as_drawn(theorem.whole) and self.perturbed.satisfies(theorem.whole)
        if holds and (figure := failure_elsewhere(self.perturbed, theorem.whole)):
            return Finding("unknown", counterexample=figure, gap="false somewhere")
        return Finding("probable" if holds else "unknown", gap="transcendental")

    def _chased(self, theorem: Theorem) -> Finding | None:
        from pipeline.reason.chasing import chased

        found = chased(self.perturbed, theorem)
        return found and self._without_implied(found)

    def _attempt(self, theorem: Theorem, work: float) -> Finding:
        from pipeline.reason.case_analysis import prove_by_cases

        is_thorough = work == PROOF_WORK
        found = self._without_implied(prove_by_cases(self.perturbed, theorem, work, is_thorough))
        return replace(found, gap="quick") if found.gap == "budget" and not is_thorough else found

    def _without_implied(self, found: Finding) -> Finding:
        """The finding without the conditions that a free point differs from another, which the language assumes."""
        system = self.solution.system
        if has_sides(system.stated):
            # On another side of an `or` the point may have no choice.
            return found

        def is_implied(condition: "Proviso") -> bool:
            names = [each for each in condition.objects if isinstance(each, str) and each in system.points]
            return condition.predicate == "coincide" and len(names) == 2 and self.perturbed.can_move_apart(*names)

        return replace(found, conditions=tuple(each for each in found.conditions if not is_implied(each)))


def _in_english(conditions: tuple["Proviso", ...]) -> list[str]:
    if not conditions:
        return []
    from pipeline.reason.proviso_wording import in_english

    return in_english(conditions)


def _with_specs(conditions: tuple["Proviso", ...]) -> dict[str, str | None]:
    """Each condition in English, with the same in the language. Those that read alike are given once."""
    if not conditions:
        return {}
    from pipeline.reason.proviso_specs import as_condition

    return {_in_english((each,))[0]: as_condition(each) for each in conditions}


def _problem(theorem: Theorem, found: Finding) -> Diagnostic | None:
    seeing = "`figwright prove SPEC -o FOLDER` draws a counterexample"
    if found.verdict == "refuted":
        hint = f"it can hold only if {' or '.join(_in_english(found.only_if))}; {seeing}" if found.only_if else seeing
        return Diagnostic("this claim is false", theorem.span, hint)
    if found.gap == "false as drawn":
        hint = "if it holds in some configurations, add a condition or a `near` that picks one"
        return Diagnostic("this claim is false in the figure that was found", theorem.span, hint)
    if found.counterexample:
        message = "this claim holds as drawn, but not in every figure that the spec allows"
        return Diagnostic(message, theorem.span, seeing, severity="warning")
    if found.gap == "locus":
        message = "this claim may be false: it is so on the curve of the locus, perhaps on a part that is not reached"
        return Diagnostic(message, theorem.span, "state which part is meant with an inequality", severity="warning")
    return None
