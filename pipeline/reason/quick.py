"""Exact tests at random values of the parameters. They can make a claim probable, and never prove one."""

from collections.abc import Sequence

from pipeline.algebra.logic import atoms, conjuncts
from pipeline.algebra.terms import Term
from pipeline.model.relations import TRUE, Claim
from pipeline.reason.conjugates import where_zero
from pipeline.reason.implications import equational_part, has_order, is_implication
from pipeline.reason.perturbation import PerturbedFigure


def needs_cases(claim: Claim) -> bool:
    """Whether a test of equations at random parameters would miss the point of the claim."""
    return equational_part(claim) == TRUE or any(map(is_implication, conjuncts(claim)))


def is_probable(perturbed: PerturbedFigure, claim: Claim, work: float) -> bool | None:
    """Whether the claim passes an exact test at random parameters.

    None if nothing speaks against the claim, and the test is too much work.
    """
    if needs_cases(claim):
        return False
    # Identities that are defined as drawn hold there and all round, so most claims need no certified figure.
    if not has_order(claim) and (zeros := perturbed.seeming_zeros(claim)) and (where := where_zero(perturbed, zeros)):
        return where == "every branch" or perturbed.holds_as_drawn(claim)
    if not perturbed.satisfies(claim) or not perturbed.holds_as_drawn(claim):
        return False
    if has_order(claim):
        from pipeline.reason.scattered import seems_regional

        if seems_regional(perturbed, claim):
            return False
    equations = [a.value for a in atoms(claim) if a.relation == "=" and perturbed.ball(a.value).contains(0)]
    found = vanish_perturbed(perturbed, equations, work) if equations else [False]
    return None if found is None else all(found)


def vanish_perturbed(perturbed: PerturbedFigure, terms: Sequence[Term], work: float) -> list[bool] | None:
    """Whether each term is exactly zero on the drawn branch, at random parameters. None if that is too much work."""
    if where_zero(perturbed, terms):
        return [True] * len(terms)
    from pipeline.reason.sampled import vanish_in_tower

    return vanish_in_tower(perturbed, terms, work)
