"""The part of the quick check that needs a tower: enumerating branches at random rational parameters."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from pipeline.algebra.budget import Budget
from pipeline.algebra.logic import Atom
from pipeline.algebra.terms import Term
from pipeline.model.relations import Claim
from pipeline.reason.branch import Branch
from pipeline.reason.construction import planned
from pipeline.reason.enumeration import BranchEnumerator
from pipeline.reason.implications import equational_part
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.quantities import FALSE, GIVING_UP
from pipeline.reason.truth import truth_of


def vanish_in_tower(perturbed: PerturbedFigure, terms: Sequence[Term], work: float) -> list[bool] | None:
    """Whether each term is exactly zero on the drawn branch. None if that is too much work."""
    degrees = {
        triangular_set.degree for step in perturbed.solution.plan.steps for triangular_set in step.triangular_sets
    }

    solved = [equation.term for step in perturbed.solution.plan.steps for equation in step.equations]

    def vanishing(branch: Branch) -> list[bool] | None:
        found = [truth_of(Atom(term, "="), branch) != FALSE for term in terms]
        # A step solves only numerators. The branch may then be wider than the figures, and its "no" says nothing.
        return found if all(found) or all(truth_of(Atom(term, "="), branch) != FALSE for term in solved) else None

    # With symbols for its parameters, the enumerator can trade a cubic for one of them, which is far cheaper. An
    # equation of a higher degree more often splits into quadratics, but may be traded too.
    attempts = [] if 3 in degrees else [True]
    if degrees - {1, 2}:
        attempts.append(False)
    for sampled in attempts:
        with suppress(*GIVING_UP):
            for branch in BranchEnumerator(planned(perturbed), Budget(work), sampled, only_drawn=True).branches():
                for _, found in branch.cases(vanishing, only_drawn=True):
                    return found
    return None


def fails_on_every_branch(perturbed: PerturbedFigure, claim: Claim, work: float) -> bool:
    """Whether the claim's equations fail at one choice of parameters, for all roots and signs, allowed or not."""
    truth = partial(truth_of, equational_part(claim))
    with suppress(*GIVING_UP):
        branches = BranchEnumerator(planned(perturbed), Budget(work), sampled=True, reads_signs=False).branches()
        return all(found == FALSE for branch in branches for _, found in branch.cases(truth, only_drawn=False))
    return False
