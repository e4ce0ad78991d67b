"""Sign conditions on terms, simplified as they are made."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from flint import arb

from pipeline.algebra.arithmetic import BALLS, ball_sign, evaluate, precision
from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, Formula, Relation, Some, all_of, atoms, negation, some_of
from pipeline.algebra.terms import ONE, ZERO, Term, split_factor
from pipeline.model.objects import Point

Claim = Formula[Term]
TRUE: Claim = All(())
FALSE: Claim = Some(())

# Kept, so that a long construction is not evaluated again from its start for each question.
_at_arbitrary_place: WeakKeyDictionary[Term, arb] = WeakKeyDictionary()
# A term is taken for an identity if its ball holds zero and is this narrow. Wider, a term that is merely tiny could
# pass; narrower, rounding at this precision would hide the identities of long constructions.
_IDENTITY_BITS, _IDENTITY_RADIUS = 300, 1e-60


def signed(term: Term, relation: Relation) -> Claim:
    """`term relation 0`, decided at once where the term is a rational number."""
    if term.op == "const":
        return TRUE if (term.value > 0) - (term.value < 0) in ALLOWED_SIGNS[relation] else FALSE
    return Atom(term, relation)


def _all_signed(terms: tuple[Term, ...], relation: Relation) -> Claim:
    return signed(terms[0], relation) if len(terms) == 1 else all_of(*[signed(term, relation) for term in terms])


def zero(*terms: Term) -> Claim:
    return _all_signed(terms, "=")


def nonzero(term: Term) -> Claim:
    return signed(term, "!=")


def positive(*terms: Term) -> Claim:
    return _all_signed(terms, ">")


def not_negative(*terms: Term) -> Claim:
    return _all_signed(terms, ">=")


def coincide(a: Point, b: Point) -> Claim:
    return zero(*(a - b).coordinates)


def apart(a: Point, b: Point) -> Claim:
    return signed((a - b).norm2, ">")


def compare(left: Term, relation: Relation, right: Term) -> Claim:
    """The condition `left relation right`, by their squares where both sides are plainly not negative."""
    squares = _square(left), _square(right)
    if squares[0] is None or squares[1] is None:
        return signed(left - right, relation)
    difference = squares[0] - squares[1]
    if relation == "=" and ZERO in squares and (parts := bases_of_squares(split_factor(difference)[1])):
        # As one equation, a distance of 0 has complex solutions that would mislead the plan.
        return zero(*parts)
    return signed(difference, relation)


def greater(a: Term, b: Term) -> Term:
    """The greater of two numbers."""
    return (a + b + abs(a - b)) / 2


def bases_of_squares(term: Term) -> list[Term]:
    """The x and y of x² + y², and none for any other term."""
    is_sum = term.op == "add" and all(part.op == "mul" and part.args[0] is part.args[1] for part in term.args)
    return [part.args[0] for part in term.args] if is_sum else []


def _square(term: Term, depth: int = 5) -> Term | None:
    """The square of a short product or quotient of square roots and positive numbers."""
    factor, rest = split_factor(term)
    if factor < 0:
        return None
    if rest.op in ("mul", "div") and depth:
        a, b = (_square(arg, depth - 1) for arg in rest.args)
        inner = None if a is None or b is None else a * b if rest.op == "mul" else a / b
    else:
        inner = rest * rest if rest is ONE or rest.op == "sqrt" else None
    return None if inner is None else inner * factor**2


def odd_number_of(claims: Sequence[Claim]) -> Claim:
    # Halving keeps the formula quadratic in size.
    if len(claims) == 1:
        return claims[0]
    first, second = odd_number_of(claims[: len(claims) // 2]), odd_number_of(claims[len(claims) // 2 :])
    return some_of(all_of(first, negation(second)), all_of(negation(first), second))


def is_nondegeneracy(claim: Claim) -> bool:
    """Whether it only says that something is not zero, and so holds in general position if it holds anywhere."""
    return all(atom.relation == "!=" for atom in atoms(claim))


def terms_of(claim: Claim) -> list[Term]:
    return [claim.value] if isinstance(claim, Atom) else [term for part in claim.parts for term in terms_of(part)]


def always_zero(term: Term) -> bool:
    """Whether the term vanishes whatever its variables are, judged to 60 digits at one arbitrary place."""
    with precision(_IDENTITY_BITS):
        for unknown in term.variables:
            if unknown not in _at_arbitrary_place:
                _at_arbitrary_place[unknown] = BALLS.cos(BALLS.const(ONE.value * (unknown.key % 10**9) / 1009))
        value = evaluate(term, _at_arbitrary_place, BALLS)
        return ball_sign(value) == 0 and bool(value.rad() < _IDENTITY_RADIUS)
