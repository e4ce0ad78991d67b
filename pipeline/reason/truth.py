"""A claim as a condition on the signs of a branch's elements."""

from fractions import Fraction

from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, all_of, some_of
from pipeline.algebra.terms import ONE, Term, topological_order
from pipeline.linear.forms import form_of, to_fraction
from pipeline.model.relations import Claim
from pipeline.reason.branch import Branch
from pipeline.reason.quantities import FALSE, TRUE, SignedQuantity, TowerCondition, Unsupported


def truth_of(claim: Claim, branch: Branch, stated: bool = False) -> TowerCondition:
    """The claim in general position, where an element that is not identically zero is not zero.

    Use it inside `Branch.cases`. If it is `stated` by the spec, quantities that it allows to be zero are `closed`.
    """
    if not isinstance(claim, Atom):
        is_all = isinstance(claim, All)
        parts = []
        for part in claim.parts:
            parts.append(truth_of(part, branch, stated))
            if parts[-1] == (FALSE if is_all else TRUE):
                break
        return all_of(*parts) if is_all else some_of(*parts)
    signs = ALLOWED_SIGNS[claim.relation]
    try:
        if claim.value.op == "sign_of":
            if _cannot_wind(claim.value, branch):
                return TRUE if 1 in signs else FALSE
            return Atom(_measured(claim.value, branch, stated and 0 in signs), claim.relation)
        element = branch.value(claim.value)
    except ZeroDivisionError:
        return FALSE
    if not element or claim.relation in ("=", "!="):
        return TRUE if (1 if element else 0) in signs else FALSE
    return Atom(SignedQuantity(element, stated and 0 in signs), ">" if 1 in signs else "<")


def _measured(term: Term, branch: Branch, closed: bool) -> SignedQuantity:
    measure, boundary = term.args
    outer = topological_order([measure], lambda t: t.op == "atan2")
    if any(node.op == "var" for node in outer):
        raise Unsupported
    corners = [arg for node in outer for arg in node.args if arg.op == "atan2"] or [measure]
    arms = {arm: branch.value(arm) for corner in corners for arm in corner.args}
    return SignedQuantity(branch.value(boundary), closed, measure, tuple(arms.items()))


def _cannot_wind(test: Term, branch: Branch) -> bool:
    """Whether it tests that angles with a sine of zero come to 0°, and they can come to no other such angle."""
    if (found := _winding_range(test)) is None:
        return False
    low, high, sines = found
    return low >= -180 and high <= 180 and any(map(branch.value, sines))


def _winding_range(test: Term) -> tuple[Fraction, Fraction, list[Term]] | None:
    """For a test that 90° - |m| is positive: the bounds of m, and the sines of its angles. None for other terms.

    A bound is reached only where all those sines are zero.
    """
    measure, boundary = test.args
    outer = form_of(measure)
    match list(outer.coefficients.items()):
        case [(Term(op="abs", args=(angle,)), factor)] if boundary is ONE and outer.constant == 90 and factor < 0:
            inner = form_of(angle) * -factor
        case _:
            return None
    corners = [key for key in inner.coefficients if isinstance(key, Term) and key.op == "atan2"]
    if len(corners) < len(inner.coefficients):
        return None
    reaches = [180 * coefficient for coefficient in inner.coefficients.values()]
    low, high = (inner.constant + sum(each for each in reaches if each * side > 0) for side in (-1, 1))
    return to_fraction(low), to_fraction(high), [corner.args[0] for corner in corners]
