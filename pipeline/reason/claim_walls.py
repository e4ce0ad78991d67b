"""The walls of a claim that is true on a branch in general position: where its strict parts may be zero.

An equation or a weak inequality passes to the limit, and so has none.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, atoms
from pipeline.algebra.terms import Term
from pipeline.algebra.towers.field import Element
from pipeline.model.relations import Claim, bases_of_squares, is_nondegeneracy
from pipeline.reason.branch import Branch
from pipeline.reason.hypotheses import sign_carrier
from pipeline.reason.quantities import Unsupported
from pipeline.reason.walls import Wall, WallKind


def enter_claim_walls(branch: Branch, claim: Claim, kind: WallKind) -> None:
    """Enter them in the branch's subfamily. The branch must have read the claim."""
    here = branch.fork()
    if (groups := _groups(branch, claim)) is None:
        raise Unsupported
    for terms in groups:
        values: dict[Term, Element] = {}
        for term in terms:
            with suppress(ZeroDivisionError, Unsupported):
                element, *others = branch.values(term)
                values |= {term: element} if element and not others else {}
        branch.subfamily.walls.append(
            Wall(kind, here, (*values.values(), *_summands(branch, values)), terms=tuple(values))
        )


def _summands(branch: Branch, terms: Iterable[Term]) -> Iterator[Element]:
    """The values of x and y for each term x² + y². They are zero with it, and have far simpler factors."""
    for term in terms:
        yield from filter(None, map(branch.known, bases_of_squares(term)))


def _groups(branch: Branch, claim: Claim) -> list[tuple[Term, ...]] | None:
    """Sets of terms, none of which may be all zero; None for a part of the claim that does not make it true."""
    if isinstance(claim, Atom):
        term = sign_carrier(claim.value)
        if term.op == "const":
            return []
        if (element := branch.known(term)) is None:
            return None
        if 0 in ALLOWED_SIGNS[claim.relation]:
            return None if claim.relation == "=" and element else []
        # Angles whose sine is zero all along stay one multiple of 180°.
        return [(term,)] if element else None if term is claim.value else []
    parts = [_groups(branch, part) for part in claim.parts]
    found = [groups for groups in parts if groups is not None]
    if isinstance(claim, All):
        return [group for groups in found for group in groups] if len(found) == len(parts) else None
    if found and is_nondegeneracy(claim) and all(isinstance(part, Atom) for part in claim.parts):
        return [tuple(atom.value for atom in atoms(claim))]
    certain = [
        groups
        for groups, part in zip(parts, claim.parts, strict=True)
        if groups is not None and _is_certain(branch, part)
    ]
    return min(certain, key=len) if certain else [group for groups in found for group in groups] if found else None


def _is_certain(branch: Branch, claim: Claim) -> bool:
    """Whether a part that may make the claim true does so all over the branch."""
    if isinstance(claim, Atom):
        is_algebraic = claim.value.op != "sign_of"
        return is_algebraic and (claim.relation in ("=", "!=") or branch.is_known_zero(claim.value))
    return isinstance(claim, All) and all(_is_certain(branch, part) for part in claim.parts)
