"""Real-valued expressions as a shared graph.

Equal terms are the same object, so they compare and hash by identity and common subexpressions are found for free.
The constructors fold constants and put commutative operands in an order that depends on structure alone, which keeps
every result the same from one process to the next.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Literal
from weakref import WeakValueDictionary
from zlib import crc32

from flint import fmpz

Op = Literal["const", "var", "add", "sub", "mul", "div", "sqrt", "abs", "pi", "cos", "atan2", "named", "sign_of"]
POLYNOMIAL_OPS = frozenset({"const", "add", "sub", "mul"})

_NO_VALUE = Fraction(0)
_FACTORING_BITS = 80
_interned: WeakValueDictionary[tuple[object, ...], Term] = WeakValueDictionary()


class Term:
    """A node of the graph. `value` belongs to a constant, `label` to a variable or a named term."""

    __slots__ = ("__weakref__", "args", "key", "label", "op", "value", "variables")

    op: Op
    args: tuple[Term, ...]
    value: Fraction
    label: str
    key: int
    variables: frozenset[Term]

    def __add__(self, other: Operand) -> Term:
        return _sum(self, as_term(other))

    def __radd__(self, other: Operand) -> Term:
        return _sum(self, as_term(other))

    def __sub__(self, other: Operand) -> Term:
        return _difference(self, as_term(other))

    def __rsub__(self, other: Operand) -> Term:
        return _difference(as_term(other), self)

    def __mul__(self, other: Operand) -> Term:
        return _product(self, as_term(other))

    def __rmul__(self, other: Operand) -> Term:
        return _product(self, as_term(other))

    def __truediv__(self, other: Operand) -> Term:
        return _quotient(self, as_term(other))

    def __rtruediv__(self, other: Operand) -> Term:
        return _quotient(as_term(other), self)

    def __neg__(self) -> Term:
        factor, rest = split_factor(self)
        return _scaled(-factor, rest)

    def __pow__(self, exponent: int) -> Term:
        if exponent < 0:
            return 1 / self**-exponent
        if exponent < 2:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __abs__(self) -> Term:
        factor, rest = split_factor(self)
        if rest is ONE or rest.op in ("sqrt", "abs"):
            return _scaled(abs(factor), rest)
        return _scaled(abs(factor), node("abs", (rest,)))

    def __repr__(self) -> str:
        return str(self.value) if self.op == "const" else self.label or f"<{self.op}>"


Operand = Term | Fraction | int


def node(op: Op, args: tuple[Term, ...], label: str = "", value: Fraction = _NO_VALUE) -> Term:
    """The term of exactly this structure, with nothing simplified."""
    identity = (value.numerator, value.denominator) if op == "const" else (op, args, label)
    term = _interned.get(identity)
    if term is None:
        term = _interned[identity] = Term()
        term.op, term.args, term.label, term.value = op, args, label, value
        term.key = hash(identity if op == "const" else (crc32((op + label).encode()), *[arg.key for arg in args]))
        term.variables = frozenset((term,)) if op == "var" else _union(args)
    return term


def _union(args: tuple[Term, ...]) -> frozenset[Term]:
    if not args:
        return frozenset()
    first, last = args[0].variables, args[-1].variables
    return first if last <= first else last if first <= last else first | last


def as_term(value: Operand) -> Term:
    if isinstance(value, Term):
        return value
    return node("const", (), value=value if isinstance(value, Fraction) else Fraction(value))


ZERO, ONE, PI = as_term(0), as_term(1), node("pi", ())


def variable(label: str) -> Term:
    return node("var", (), label)


def named(label: str, term: Term) -> Term:
    """The same value under a name. Polynomials keep it as one symbol instead of expanding it."""
    return term if term.op in ("const", "var", "named") else node("named", (term,), label)


def split_factor(term: Term) -> tuple[Fraction, Term]:
    """The term as a rational number times the rest."""
    if term.op == "const":
        return term.value, ONE
    if term.op == "mul" and term.args[0].op == "const":
        return term.args[0].value, term.args[1]
    return ONE.value, term


def _scaled(factor: Fraction, rest: Term) -> Term:
    if factor is ONE.value:
        return rest
    number = as_term(factor)
    return number if rest is ONE or number is ZERO else rest if number is ONE else node("mul", (number, rest))


def _times(p: Fraction, q: Fraction) -> Fraction:
    # Fractions are slow, and most terms have no factor.
    return q if p is ONE.value else p if q is ONE.value else p * q


def _sum(a: Term, b: Term) -> Term:
    if a is ZERO or b is ZERO:
        return b if a is ZERO else a
    (p, x), (q, y) = split_factor(a), split_factor(b)
    if x is y:
        return _scaled(p + q, x)
    if p.numerator < 0:
        return -_sum(-a, -b) if q.numerator < 0 else _subtracted(b, -a)
    if q.numerator < 0:
        return _subtracted(a, -b)
    return node("add", (a, b) if a.key <= b.key else (b, a))


def _subtracted(a: Term, b: Term) -> Term:
    # One orientation for a - b and b - a, so that dist(A, B) and dist(B, A) are one term.
    return node("sub", (a, b)) if a.key <= b.key else -node("sub", (b, a))


def _difference(a: Term, b: Term) -> Term:
    if a is not b and split_factor(a)[1] is a and split_factor(b)[1] is b:
        return _subtracted(a, b)
    return _sum(a, -b)


def _product(a: Term, b: Term) -> Term:
    if a is ONE or b is ONE:
        return b if a is ONE else a
    (p, x), (q, y) = split_factor(a), split_factor(b)
    if x is ONE or y is ONE:
        return _scaled(_times(p, q), y if x is ONE else x)
    if x is y and x.op == "sqrt":
        return p * q * x.args[0]
    if x is y and x.op == "abs":
        x = y = x.args[0]
    return _scaled(_times(p, q), node("mul", (x, y) if x.key <= y.key else (y, x)))


def _quotient(a: Term, b: Term) -> Term:
    if b is ZERO:
        return node("div", (ONE, ZERO))
    (p, x), (q, y) = split_factor(a), split_factor(b)
    return _scaled(p / q, ONE if x is y else x if y is ONE else node("div", (x, y)))


def sqrt(term: Term) -> Term:
    """The root that is not negative."""
    if term.op == "const" and term.value >= 0:
        outside, inside = _split_square(term.value.numerator * term.value.denominator)
        root = ONE if inside == 1 else node("sqrt", (as_term(inside),))
        return _scaled(Fraction(outside, term.value.denominator), root)
    factor, rest = split_factor(term)
    if factor > 0 and factor != 1:
        return sqrt(as_term(factor)) * sqrt(rest)
    if term.op == "mul" and term.args[0] is term.args[1]:
        return abs(term.args[0])
    return node("sqrt", (term,))


def _split_square(number: int) -> tuple[int, int]:
    """`number` as outside² · inside, with as much taken outside as is cheap to find."""
    root = int(fmpz(number).isqrt())
    if root * root == number:
        return root, 1
    if number.bit_length() > _FACTORING_BITS:
        return 1, number
    outside = 1
    for prime, power in fmpz(number).factor():
        outside *= int(prime) ** (power // 2)
    return outside, number // outside**2


def cos(degrees: Operand) -> Term:
    """The cosine. Of a rational number of degrees it is an algebraic number."""
    angle = as_term(degrees)
    if angle.op != "const":
        return node("cos", (angle,))
    reduced = abs((angle.value + 180) % 360 - 180)
    if reduced > 90:
        return -cos(180 - reduced)
    if reduced in (0, 30, 45, 60, 90):
        return sqrt(as_term({0: 4, 30: 3, 45: 2, 60: 1, 90: 0}[int(reduced)])) / 2
    return node("cos", (as_term(reduced),))


def sin(degrees: Operand) -> Term:
    return cos(90 - degrees)


def atan2(y: Term, x: Term) -> Term:
    """The direction of (x, y) in degrees, for y >= 0: from 0 to 180."""
    return node("atan2", (y, x))


def sign_of(measure: Term, boundary: Term) -> Term:
    """`measure`, which is not algebraic, with the promise that only its sign matters to the conditions it stands in,
    and that their truth can change only where the algebraic `boundary` is zero."""
    return node("sign_of", (measure, boundary))


def rebuilt(term: Term, args: tuple[Term, ...]) -> Term:
    """The term's operation on other arguments."""
    if args == term.args:
        return term
    return named(term.label, *args) if term.op == "named" else _CONSTRUCTORS[term.op](*args)


_CONSTRUCTORS: dict[str, Callable[..., Term]] = {
    "add": _sum,
    "sub": _difference,
    "mul": _product,
    "div": _quotient,
    "sqrt": sqrt,
    "abs": abs,
    "cos": cos,
    "atan2": atan2,
    "sign_of": sign_of,
}


def schedule(terms: Iterable[Term], known: Callable[[Term], bool] = lambda _: False) -> list[Term]:
    """The terms and all they are made of, each after its arguments. It does not look into those that are `known`."""
    order: list[Term] = []
    seen: set[Term] = set()
    stack = [(term, False) for term in reversed(list(terms))]
    while stack:
        term, ready = stack.pop()
        if ready:
            order.append(term)
        elif term not in seen:
            seen.add(term)
            if not known(term):
                stack.append((term, True))
                for arg in term.args:
                    stack.append((arg, False))
    return order


def total(terms: Iterable[Term]) -> Term:
    return sum(terms, ZERO)
