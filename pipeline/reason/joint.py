"""Verdicts on many claims of one figure at once: the construction is followed once, and each is read on each branch."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from pipeline.algebra.budget import Budget
from pipeline.model.system import Theorem
from pipeline.reason.construction import Construction, one_by_one, planned
from pipeline.reason.decomposition import Decomposition
from pipeline.reason.enumeration import BranchEnumerator
from pipeline.reason.excess import ExcessBounds
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.prover import Proof
from pipeline.reason.quantities import GIVING_UP, TRUE
from pipeline.reason.quick import is_probable
from pipeline.reason.truth import truth_of
from pipeline.reason.verdicts import Verdict
from pipeline.reason.wall_factors import WallFactors
from pipeline.reason.walls import Lineage, Subfamily
from pipeline.sample.search import search_for
from pipeline.solve.program import SignTests

_LANES = 256
# Rounding may break a true claim in a few figures that are nearly degenerate.
_NEARLY_ALL = 0.98
# Of the work: what one claim may take by itself, and what all that are no identities may take together.
_ONE_SHARE, _REST_SHARE = 0.1, 0.25


def joint_verdicts(perturbed: PerturbedFigure, theorems: Sequence[Theorem], work: float) -> list[Verdict | None]:
    """For each claim that the drawn figure shows: its verdict, or None if a figure nearby breaks it.

    The first are tried first. Those that the `work` does not reach are `probable` or `unknown`. No conditions of
    non-degeneracy are worked out, and a figure in which the gauge's anchors coincide counts as degenerate.
    """
    system = perturbed.system
    found: dict[Theorem, Verdict] = {each: "unknown" for each in theorems if perturbed.satisfies(each.whole)}
    if system.is_transcendental or any(each.kind == "held" for each in system.constraints):
        return ["probable" if each in found else None for each in theorems]
    algebraic = [each for each in found if system.is_algebraic([each.whole])]
    construction = planned(perturbed) if perturbed.has_room else one_by_one(perturbed)
    found |= _identities(construction, algebraic, Budget(work))
    left, open_ones = work * _REST_SHARE, [each for each in algebraic if found[each] != "proved"]
    failing = _failing_somewhere(perturbed, open_ones)
    for each in open_ones:
        if left > 0 and (each not in failing or found[each] == "unknown"):
            # The spec's conditions of order may rule out the branches on which it fails.
            proof = Proof(construction, each, work * _ONE_SHARE)
            verdict = proof.finding().verdict
            found[each] = found[each] if verdict == "unknown" else verdict
            left -= proof.enumerator.budget.spent
        if found[each] == "unknown" and is_probable(perturbed, each.whole, 0):
            found[each] = "probable"
    # The search may have kept to one case of the spec, and then so does a proof.
    best: Verdict = "proved" if system.constraints == system.stated else "partial"
    return [None if (v := found.get(each)) == "refuted" else best if v == "proved" else v for each in theorems]


def _identities(construction: Construction, theorems: Sequence[Theorem], budget: Budget) -> dict[Theorem, Verdict]:
    """`proved` for each claim that is an identity on every branch, and `partial` if it is one on the drawn branch."""
    enumerator, root = BranchEnumerator(construction, budget), Subfamily()
    decomposition = Decomposition(WallFactors(enumerator), ExcessBounds(construction, budget))
    reference, everywhere, found = construction.reference, set(theorems), dict[Theorem, Verdict]()
    with suppress(*GIVING_UP):
        for whole in decomposition.branches(root, enumerator.branches(Lineage(root, reference.dimension))):
            for theorem in theorems:
                is_wanted = theorem in everywhere or whole.drawn is not None
                for part, truth in whole.cases(partial(truth_of, theorem.whole), False) if is_wanted else ():
                    if truth != TRUE:
                        everywhere.discard(theorem)
                        break
                    if part.drawn is not None:
                        found[theorem] = "partial"
        if decomposition.is_complete:
            found |= {each: "proved" for each in found if each in everywhere}
    return found


def _failing_somewhere(perturbed: PerturbedFigure, theorems: Sequence[Theorem]) -> set[Theorem]:
    """Those that scattered figures seem to break, in floats."""
    if not (theorems and perturbed.solution.program.inputs):
        return set()
    params = {param.variable: param.start for param in perturbed.system.params}
    batch, tests = search_for(perturbed.solution, params, 0).scattered(_LANES), SignTests(perturbed.system)
    with np.errstate(all="ignore"):
        return {each for each in theorems if batch.lanes and np.mean(batch.meets(tests.of(each.whole))) < _NEARLY_ALL}
