"""Numbers of the figure as constants of a statement. Each is a guess until the checker has accepted it."""

import math
from fractions import Fraction

from flint import fmpz

from pipeline.deduce.statements import MeasuredQuantity, Polynomial, SizeEquation, Statement, polynomial
from pipeline.maths import tree
from pipeline.maths.tree import Expr

# The relative error of a size in the figure, and how often a guess may be wrong: a wrong one costs the proof.
_ERROR, _CHANCE = 2e-12, 1e-4


def short_fraction(value: float, scale: float = 0) -> Fraction | None:
    """The short fraction that the value is, if any. `scale` is the size of the numbers that it is a difference of."""
    error = _ERROR * max(abs(value), scale)
    if not math.isfinite(value) or abs(value) <= error:
        return Fraction(0) if math.isfinite(value) else None
    if abs(value - round(value)) <= error:
        return Fraction(round(value))
    found = Fraction(value).limit_denominator(max(1, int((_CHANCE / error) ** 0.5)))
    return found if abs(found - value) <= error else None


def constant(value: float, exact: Expr | None = None) -> Polynomial:
    return polynomial(MeasuredQuantity("constant", value=value, exact=exact))


def root_of(square: Fraction) -> Polynomial:
    """The square root, as a rational multiple of that of a whole number with no square factor."""
    factors = fmpz(square.numerator * square.denominator).factor()
    outside = math.prod(int(prime) ** (power // 2) for prime, power in factors)
    inside = math.prod(int(prime) for prime, power in factors if power % 2)
    radical = constant(math.sqrt(inside), tree.Radical(tree.rational(inside))) if inside > 1 else polynomial(1)
    return radical * Fraction(outside, square.denominator)


def guessed(value: float, scale: float = 0) -> Polynomial:
    """A fraction or the square root of one; or else a constant whose exact form is still to be worked out."""
    if (fraction := short_fraction(value, scale)) is not None:
        return polynomial(fraction)
    if square := short_fraction(value * value, abs(value) * scale):
        return root_of(square) * (1 if value > 0 else -1)
    return constant(value)


def is_open(quantity: MeasuredQuantity) -> bool:
    """Whether it is a constant with no exact form yet."""
    return quantity.kind == "constant" and quantity.exact is None


def has_open(statement: Statement) -> bool:
    terms = statement.left.terms + statement.right.terms if isinstance(statement, SizeEquation) else ()
    return any(is_open(quantity) for _, monomial in terms for quantity, _ in monomial)
