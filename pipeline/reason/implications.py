"""The logical shape of a claim: its implications, its equations and its inequalities.

An implication has an equation for a hypothesis, so in general position it is true for want of a case.
"""

from pipeline.algebra.logic import All, Atom, Some, all_of, atoms, conjuncts, negation, some_of
from pipeline.model.relations import TRUE, Claim


def implication(claim: Claim) -> tuple[Claim, Claim]:
    """A hypothesis and a conclusion. The hypothesis is TRUE unless it has an equation, as in `AB = AC implies …`."""
    parts = claim.parts if isinstance(claim, Some) else (claim,)
    denied = [part for part in parts if _is_thin(negation(part))]
    return negation(some_of(*denied)) if denied else TRUE, some_of(*(part for part in parts if part not in denied))


def _is_thin(claim: Claim) -> bool:
    """Whether it takes an equation to meet it."""
    if isinstance(claim, Atom):
        return claim.relation == "="
    return bool(claim.parts) and (all if isinstance(claim, Some) else any)(map(_is_thin, claim.parts))


def independent_parts(claim: Claim) -> list[Claim]:
    """The implications in a conjunction, and the rest of it."""
    own = [part for part in conjuncts(claim) if is_implication(part)]
    rest = [part for part in conjuncts(claim) if part not in own]
    return [*own, all_of(*rest)] if rest or not own else own


def is_implication(claim: Claim) -> bool:
    hypothesis, conclusion = implication(claim)
    return hypothesis != TRUE and conclusion != Some(())


def equational_part(claim: Claim) -> Claim:
    """The claim with all else granted."""
    if isinstance(claim, Atom):
        return claim if claim.relation == "=" else TRUE
    return (all_of if isinstance(claim, All) else some_of)(*map(equational_part, claim.parts))


def has_order(claim: Claim) -> bool:
    """Whether it has an inequality other than `!=`."""
    return any(atom.relation not in ("=", "!=") for atom in atoms(claim))
