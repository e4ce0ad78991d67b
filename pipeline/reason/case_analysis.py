"""The proofs that a theorem takes: one for each implication in it, by one construction after another."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.logic import Atom, Some, atoms
from pipeline.model.cases import has_side_with_anchors_together, has_unnamed_anchor, with_anchors_together
from pipeline.model.system import System, Theorem
from pipeline.reason.construction import Construction, by_half_angles, one_by_one, planned
from pipeline.reason.hypotheses import strict_terms
from pipeline.reason.implications import implication, independent_parts, is_implication
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.prover import Proof
from pipeline.reason.provisos import CentreOf, Proviso, are_distinct
from pipeline.reason.reference import Reference
from pipeline.reason.restating import is_as_stated, restated, without_idle_objects
from pipeline.reason.sampled import fails_on_every_branch
from pipeline.reason.subfamilies import assuming, figure_of
from pipeline.reason.verdicts import Finding, Verdict

_SAMPLED_WORK = 2_000_000
# Of the work of one proof: what a construction gets to show its worth in, and what all get together.
_TRIAL_SHARE, _TOTAL_SHARE = 0.15, 1.5
_WORST_FIRST: tuple[Verdict, ...] = ("refuted", "unknown", "partial", "proved")
OBJECTS_EXIST = Proviso("exist")


def prove_by_cases(perturbed: PerturbedFigure, theorem: Theorem, work: float, is_thorough: bool) -> Finding:
    """The finding for a theorem. The verdict is never `probable`.

    Each proof that it takes has `work` to spend. Unless it `is_thorough`, only the likeliest construction is tried.
    """
    analysis = _CaseAnalysis(work, is_thorough)
    is_stated = is_as_stated(perturbed.system, theorem)
    is_whole = is_stated and not any(map(is_implication, independent_parts(theorem.formula)))
    reference = perturbed if is_whole else restated(perturbed, theorem)
    if reference is None:
        return Finding("unknown", gap="unsupported")
    found = analysis.finding(reference, _theorem_in(reference.system, theorem), perturbed if is_whole else None)
    is_in_doubt = found.verdict == "unknown" and is_stated and not perturbed.holds_as_drawn(theorem.whole)
    if (
        is_in_doubt
        and not planned(perturbed).has_sides
        and fails_on_every_branch(perturbed, theorem.whole, _SAMPLED_WORK)
    ):
        return Finding("refuted", counterexample=perturbed.instance.configuration)
    return found


def _theorem_in(system: System, theorem: Theorem) -> Theorem:
    return next(each for each in system.theorems if each.span == theorem.span)


class _CaseAnalysis(Struct, frozen=True):
    work: float
    is_thorough: bool

    def finding(self, reference: Reference, theorem: Theorem, movable: PerturbedFigure | None) -> Finding:
        """The finding in all the figures of the reference's system. If it is `movable`, its gauge may be changed."""
        parts = [replace(theorem, formula=part) for part in independent_parts(theorem.formula)]
        if len(parts) == 1 and not is_implication(theorem.formula):
            found, reference = self._by_any_construction(reference, theorem, movable)
        else:
            found = _worst([self._of_part(reference, part) for part in parts])
        return self._with_anchors_together(reference, theorem, found) if found.verdict == "proved" else found

    def _of_part(self, reference: Reference, theorem: Theorem) -> Finding:
        if not is_implication(theorem.formula):
            return self._by_any_construction(reference, theorem, None)[0]
        hypothesis, conclusion = implication(theorem.formula)
        own = replace(theorem, formula=conclusion)
        if figure := figure_of(assuming(reference.system, hypothesis, own), reference, self.is_thorough):
            return _worst([self._of_part(figure, replace(own, formula=part)) for part in independent_parts(conclusion)])
        # The hypothesis is then one more wall of the claim, which may be shown to have no figure.
        found = self._by_any_construction(reference, theorem, None)[0]
        return found if found.verdict == "proved" or found.counterexample else Finding("unknown", gap="no figure")

    def _by_any_construction(
        self, reference: Reference, theorem: Theorem, movable: PerturbedFigure | None
    ) -> tuple[Finding, Reference]:
        """The best finding, and the reference in whose system it was made."""
        constructions = self._constructions(reference, theorem, movable)
        if not self.is_thorough:
            proof = self._proof(next(constructions), theorem, reference, self.work, self.work)
            return self._refined(proof, proof.finding()), proof.reference
        # One is often far quicker than the others. Each has a short trial, and goes on if it gets to the drawn figure.
        left, tried = self.work * _TOTAL_SHARE, list[tuple[Proof, Finding]]()
        for construction in constructions:
            proof = self._proof(construction, theorem, reference, min(left, self.work), self.work * _TRIAL_SHARE)
            tried.append((proof, found := proof.finding()))
            left -= proof.enumerator.budget.spent
            if found.verdict in ("proved", "refuted") or (found.counterexample and found.verdict == "partial"):
                return self._refined(proof, found), proof.reference
        proof, found = max(tried, key=lambda each: (each[1].verdict == "partial", each[1].counterexample is not None))
        if found.verdict == "unknown" and proof.is_cut_short:
            proof = self._proof(proof.construction, theorem, reference, min(left, self.work), self.work)
            found = proof.finding()
        return self._refined(proof, found), proof.reference

    def _proof(
        self, construction: Construction, theorem: Theorem, reference: Reference, work: float, trial: float
    ) -> Proof:
        if self.is_thorough and not construction.turns:
            from pipeline.reason.chasing import turn_signs

            construction = replace(construction, turns=turn_signs(construction.system))
        own = theorem if construction.reference is reference else _theorem_in(construction.system, theorem)
        return Proof(construction, own, work, trial)

    def _constructions(
        self, reference: Reference, theorem: Theorem, movable: PerturbedFigure | None
    ) -> Iterator[Construction]:
        plans = [planned(reference)] if isinstance(reference, PerturbedFigure) and reference.has_room else []
        is_easy = not self.is_thorough or all(
            step.triangular_sets for plan in plans for step in plan.steps if step.equations
        )
        # To square roots away raises degrees and brings false solutions; half angles may do without them.
        is_first = is_easy and not (self.is_thorough and any(plan.solves_under_roots for plan in plans))
        yield from plans if is_first else ()
        natural = one_by_one((movable and restated(movable, theorem)) or reference)
        if by_angles := by_half_angles(natural) if self.is_thorough else None:
            yield by_angles
        yield from plans if is_easy and not is_first else ()
        if not plans or [(s.unknowns, s.equations) for s in natural.steps] != [
            (s.unknowns, s.equations) for s in plans[0].steps
        ]:
            yield natural
        yield from () if is_easy else plans

    def _refined(self, proof: Proof, found: Finding) -> Finding:
        construction, theorem = proof.construction, proof.theorem
        if (
            self.is_thorough
            and not found.counterexample
            and (proof.has_conditions_of_steps or found.verdict != "proved")
        ):
            found = self._without_idle_objects(construction, theorem, found)
        if found.verdict in ("proved", "partial") and not _has_its_objects(proof):
            return replace(found, conditions=(*found.conditions, OBJECTS_EXIST))
        return found

    def _without_idle_objects(self, construction: Construction, theorem: Theorem, found: Finding) -> Finding:
        """The finding from fewer hypotheses, if that is better. A point that is only named then adds no condition."""
        if (fewer := without_idle_objects(construction, theorem)) is None:
            return found
        other = Proof(fewer, theorem, self.work / 3, self.work * _TRIAL_SHARE).finding()
        # What a condition cuts away may be small among these figures, and yet a whole family among the spec's.
        is_safe = not other.conditions or (found.verdict == "proved" and len(other.conditions) < len(found.conditions))
        return other if other.verdict == "proved" and is_safe else found

    def _with_anchors_together(self, reference: Reference, theorem: Theorem, found: Finding) -> Finding:
        """The finding for a claim that is proved where the gauge's anchors differ, if the language does not say so."""
        system, anchors = reference.system, reference.system.gauge.anchors
        if not has_unnamed_anchor(system) or system.loci.known:
            return found
        if (together := with_anchors_together(system)) is None:
            return found
        own = _theorem_in(together, theorem)
        has_equation = any(atom.relation == "=" for atom in atoms(theorem.formula))
        is_strict = not has_equation and (own.formula == Some(()) or bool(strict_terms(own.formula)))
        motions = system.gauge.dimension() - together.gauge.dimension()
        all_count = is_strict or has_side_with_anchors_together(system)
        blank = Reference(together, dimension=0 if all_count else max(reference.dimension + motions, 0))
        there = Proof(one_by_one(blank), own, self.work).finding()
        if there.verdict == "proved":
            there = self._with_anchors_together(blank, own, there)
        if there.verdict == "proved" and not there.conditions:
            return found
        if there.verdict == "refuted" and is_strict:
            return there
        ends = tuple(name if name in system.points else CentreOf(name) for name in anchors)
        conditions = (*found.conditions, are_distinct(*ends))
        if there.verdict == "proved":
            return Finding("proved", conditions)
        return Finding(
            "partial", conditions, there.counterexample, gap="false family" if there.counterexample else "open family"
        )


def _has_its_objects(proof: Proof) -> bool:
    """Whether the unknowns that the claim brings in are seen to exist in every figure of the rest.

    That is so of a second point on a circle, which is rational in what came before and cannot run off to infinity.
    """
    construction, span = proof.construction, proof.theorem.span
    for unknown in (each for each in construction.system.unknowns if each.span == span):
        own = [each for each in construction.system.constraints if not each.variables.isdisjoint(unknown.terms)]
        step = next((step for step in construction.steps if set(step.unknowns) == set(unknown.terms)), None)
        is_plain = len(own) == 2 and all(
            isinstance(each.formula, Atom) and each.formula.relation == "=" for each in own
        )
        if step is None or not is_plain or construction.excess_of(step):
            return False
        if any(cause and cause.step is step for case in proof.true for _, cause in case.branch.merges):
            return False
    return True


def _worst(findings: Sequence[Finding]) -> Finding:
    """What can be said of all together."""
    worst = min(findings, key=lambda each: _WORST_FIRST.index(each.verdict))
    conditions = tuple(dict.fromkeys(condition for each in findings for condition in each.conditions))
    return Finding(
        worst.verdict,
        conditions if worst.verdict in ("proved", "partial") else (),
        next((each.counterexample for each in (worst, *findings) if each.counterexample), None),
        worst.only_if if len(findings) == 1 else (),
        gap=worst.gap,
    )
