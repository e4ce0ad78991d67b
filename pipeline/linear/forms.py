"""Linear forms with rational coefficients, in unknowns of any kind."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction

from flint import fmpq

from pipeline.algebra.logic import Atom, Formula, Relation
from pipeline.algebra.terms import Term, as_term, split_factor, total

# Nearly all coefficients are whole, and Python's integers are several times quicker than fractions of any kind.
Rational = int | fmpq
_MOST_PARTS = 200


class LinearForm:
    """A constant plus a multiple of each unknown. Forms compare by identity.

    >>> (unknown("x") * 2 + 1 - unknown("x")).coefficients
    {'x': 1}
    """

    __slots__ = ("coefficients", "constant")

    def __init__(self, coefficients: Mapping[Hashable, Rational] | None = None, constant: Rational = 0) -> None:
        self.coefficients, self.constant = coefficients or {}, constant

    def __add__(self, other: "LinearForm | Rational") -> "LinearForm":
        if isinstance(other, LinearForm):
            return combination([(1, self), (1, other)])
        return LinearForm(self.coefficients, self.constant + other)

    def __sub__(self, other: "LinearForm | Rational") -> "LinearForm":
        if isinstance(other, LinearForm):
            return combination([(1, self), (-1, other)])
        return LinearForm(self.coefficients, self.constant - other)

    def __mul__(self, factor: Rational) -> "LinearForm":
        return combination([(factor, self)])


LinearCondition = Formula[LinearForm]


def quotient(dividend: Rational, divisor: Rational) -> Rational:
    """The exact quotient, as an `int` if it is whole. `/` would make a float of two of those.

    >>> quotient(-6, 3), quotient(1, -2), quotient(fmpq(3, 2), fmpq(1, 2))
    (-2, -1/2, 3)
    """
    if isinstance(dividend, int) and isinstance(divisor, int) and not dividend % divisor:
        return dividend // divisor
    found = fmpq(dividend) / divisor
    return int(found.p) if found.q == 1 else found


def from_fraction(number: Fraction) -> Rational:
    return quotient(number.numerator, number.denominator)


def to_fraction(number: Rational) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def unknown(key: Hashable) -> LinearForm:
    return LinearForm({key: 1})


def combination(parts: Iterable[tuple[Rational, LinearForm]], constant: Rational = 0) -> LinearForm:
    """The constant plus the sum of the forms, each times its factor."""
    found: dict[Hashable, Rational] = {}
    for factor, form in parts:
        constant += factor * form.constant
        for key, coefficient in form.coefficients.items():
            found[key] = found.get(key, 0) + factor * coefficient
    return LinearForm(found if all(found.values()) else {key: c for key, c in found.items() if c}, constant)


def compared(left: LinearForm, relation: Relation, right: LinearForm | Rational) -> LinearCondition:
    return Atom(left - right, relation)


def form_of(term: Term) -> LinearForm:
    """The term as a linear form. Each part that is not linear, such as a product or √2, is an unknown of its own."""
    parts: list[tuple[Rational, LinearForm]] = []
    pending = [(Fraction(1), term)]
    # A sum that uses its own parts again would take exponential time to flatten.
    opened: set[Term] = set()
    while pending:
        outer, term = pending.pop()
        factor, rest = split_factor(term)
        factor *= outer
        if rest.op == "const":
            parts.append((1, LinearForm(constant=from_fraction(factor * rest.value))))
        elif rest.op in ("add", "sub") and (rest not in opened or len(parts) < _MOST_PARTS):
            opened.add(rest)
            pending += [(factor, rest.args[0]), (factor if rest.op == "add" else -factor, rest.args[1])]
        else:
            parts.append((from_fraction(factor), unknown(rest)))
    return combination(parts)


def is_number(key: Hashable) -> bool:
    """Whether the unknown stands for one number, such as √2 or π."""
    return isinstance(key, Term) and not key.variables


def constant_term(form: LinearForm) -> Term | None:
    """The form as a term, if all its unknowns are numbers."""
    parts = [key * to_fraction(c) for key, c in form.coefficients.items() if isinstance(key, Term) and is_number(key)]
    return total(parts) + as_term(to_fraction(form.constant)) if len(parts) == len(form.coefficients) else None
