"""Real-valued expressions as a shared graph.

Equal terms are the same object, so they compare and hash by identity and common subexpressions are found for free.
The constructors fold constants and put commutative operands in an order that depends on structure alone, which keeps
every result the same from one process to the next.

>>> x, y = variable("x"), variable("y")
>>> (x + y) * 2 is 2 * (y + x)
True
>>> sqrt((x - y) ** 2) is abs(y - x)
True
>>> cos(60)
1/2
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from threading import Lock
from typing import Any, Literal, NamedTuple, TypeVar, cast
from weakref import ref
from zlib import crc32

from flint import fmpz

Op = Literal[
    "const", "var", "add", "sub", "mul", "div", "sqrt", "abs", "pi", "cos", "atan2", "exp", "log", "pow", "named",
    "sign_of", "piecewise", "tuple",
]  # fmt: skip
POLYNOMIAL_OPS = frozenset({"const", "add", "sub", "mul"})
_RATIONAL_OPS = POLYNOMIAL_OPS | {"var", "div", "named"}

Operation = TypeVar("Operation", bound=Callable[..., object])

_NO_VALUE = Fraction(0)
_FACTORING_BITS = 80
# A power of two numbers that would be longer is left as it is.
_LONGEST_POWER_BITS = 20_000
_FEWEST_SWEPT = 65_536


def _memoized(operation: Operation) -> Operation:
    """Geometry repeats itself: each word that speaks of AB subtracts the same coordinates."""
    return cast(Operation, lru_cache(maxsize=16_384)(operation))


class Symbol(NamedTuple):
    """The name of a variable or a named term: the object that it belongs to and which part of it, as in `C.x`."""

    owner: str = ""
    part: str = ""

    def __str__(self) -> str:
        return f"{self.owner}.{self.part}" if self.part else self.owner


_NO_SYMBOL = Symbol()


class Term:
    """A node of the graph. `value` belongs to a constant, `symbol` to a variable or a named term.

    One that `is_scaled` is a constant, or the product of a constant and another term. One that
    `is_transcendental` has an operation in it that is not algebraic, other than inside a `sign_of`.
    """

    __slots__ = ("__weakref__", "args", "is_scaled", "is_transcendental", "key", "op", "symbol", "value", "variables")

    op: Op
    args: tuple[Term, ...]
    value: Fraction
    symbol: Symbol
    key: int
    is_scaled: bool
    is_transcendental: bool
    variables: frozenset[Term]

    @property
    def label(self) -> str:
        """The symbol as text, to print or to sort by."""
        return str(self.symbol)

    @_memoized
    def __add__(self, other: Operand) -> Term:
        return _sum(self, as_term(other))

    def __radd__(self, other: Operand) -> Term:
        return self + other

    @_memoized
    def __sub__(self, other: Operand) -> Term:
        return _difference(self, as_term(other))

    def __rsub__(self, other: Operand) -> Term:
        return as_term(other) - self

    @_memoized
    def __mul__(self, other: Operand) -> Term:
        return _product(self, as_term(other))

    def __rmul__(self, other: Operand) -> Term:
        return self * other

    @_memoized
    def __truediv__(self, other: Operand) -> Term:
        return _quotient(self, as_term(other))

    def __rtruediv__(self, other: Operand) -> Term:
        return as_term(other) / self

    @_memoized
    def __neg__(self) -> Term:
        return _product(_MINUS_ONE, self)

    def __pow__(self, exponent: int) -> Term:
        if exponent < 0:
            return 1 / self**-exponent
        if exponent < 2:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    @_memoized
    def __abs__(self) -> Term:
        factor, rest = _parts(self)
        size = -factor if _is_negative(factor) else factor
        return _scaled(size, rest if rest is ONE or rest.op in ("sqrt", "abs") else node("abs", (rest,)))

    def __repr__(self) -> str:
        return str(self.value) if self.op == "const" else self.label or f"<{self.op}>"


Operand = Term | Fraction | int


class _InternTable(dict[tuple[object, ...], Term]):
    """The terms, by structure. Those that nothing else holds are dropped in bulk, at far less cost than one by one."""

    room = _FEWEST_SWEPT

    def sweep(self) -> None:
        entries = [(identity, ref(term)) for identity, term in self.items()]
        self.clear()
        self.update((identity, term) for identity, entry in entries if (term := entry()))
        self.room = max(2 * len(self), _FEWEST_SWEPT)


_interned = _InternTable()
_interning = Lock()
_NO_VARIABLES = frozenset[Term]()


def node(op: Op, args: tuple[Term, ...], symbol: Symbol = _NO_SYMBOL, value: Fraction = _NO_VALUE) -> Term:
    """The term of exactly this structure, with nothing simplified."""
    # A living term keeps its arguments alive, and so their ids theirs.
    if args:
        identity: tuple[object, ...] = (op, symbol, id(args[0]), id(args[-1]))
    else:
        identity = value.as_integer_ratio() if op == "const" else (op, symbol)
    if known := _interned.get(identity):
        return known
    term = Term()
    term.op, term.args, term.symbol, term.value = op, args, symbol, value
    if not args:
        term.key = hash(identity if op == "const" else (_checksum(op, symbol),))
        term.is_scaled, term.is_transcendental = op == "const", False
        term.variables = frozenset((term,)) if op == "var" else _NO_VARIABLES
    else:
        first, last = args[0], args[-1]
        head = _checksum(op, symbol)
        term.key = hash((head, first.key) if len(args) == 1 else (head, first.key, last.key))
        term.is_scaled = op == "mul" and first.op == "const"
        if op in _RATIONAL_OPS:
            term.is_transcendental = first.is_transcendental or last.is_transcendental
        else:
            term.is_transcendental = _is_transcendental(op, first)
        ours, theirs = first.variables, last.variables
        if theirs <= ours:
            term.variables = ours
        else:
            term.variables = theirs if ours <= theirs else ours | theirs
    with _interning:
        if len(_interned) > _interned.room:
            _interned.sweep()
        return _interned.setdefault(identity, term)


def _is_transcendental(op: Op, first: Term) -> bool:
    if op in ("sqrt", "abs"):
        return first.is_transcendental
    return op != "sign_of" and not (op == "cos" and first.op == "const")


@_memoized
def _checksum(op: Op, symbol: Symbol) -> int:
    """Unlike `hash`, the same in every process."""
    return crc32(f"{op}{symbol}".encode())


def as_term(value: Operand) -> Term:
    if isinstance(value, Term):
        return value
    return _integer(value) if isinstance(value, int) else node("const", (), value=value)


@_memoized
def _integer(number: int) -> Term:
    return node("const", (), value=Fraction(number))


ZERO = as_term(0)
ONE = as_term(1)
PI = node("pi", ())
_MINUS_ONE = as_term(-1)


def variable(owner: str, part: str = "") -> Term:
    return node("var", (), Symbol(owner, part))


def named(term: Term, symbol: Symbol = _NO_SYMBOL) -> Term:
    """The same value under a name. Polynomials keep it as one symbol instead of expanding it."""
    return term if term.op in ("const", "var", "named") else node("named", (term,), symbol)


def split_factor(term: Term) -> tuple[Fraction, Term]:
    """The term as a rational number times the rest."""
    factor, rest = _parts(term)
    return factor.value, rest


def _parts(term: Term) -> tuple[Term, ...]:
    """The `split_factor` of the term, with the number as a term.

    Fractions are slow, and operations on terms are remembered.
    """
    return (term.args or (term, ONE)) if term.is_scaled else (ONE, term)


def _is_negative(number: Term) -> bool:
    return number is not ONE and (number is _MINUS_ONE or number.value.numerator < 0)


def _scaled(factor: Term, rest: Term) -> Term:
    if factor is ONE:
        return rest
    return factor if rest is ONE or factor is ZERO else node("mul", (factor, rest))


def _sum(a: Term, b: Term) -> Term:
    if a is ZERO or b is ZERO:
        return b if a is ZERO else a
    (p, x), (q, y) = _parts(a), _parts(b)
    if x is y:
        return as_term(p.value + q.value) if x is ONE else _scaled(p + q, x)
    if _is_negative(p):
        return -_sum(-a, -b) if _is_negative(q) else _subtracted(b, -a)
    if _is_negative(q):
        return _subtracted(a, -b)
    return node("add", (a, b) if a.key <= b.key else (b, a))


def _subtracted(a: Term, b: Term) -> Term:
    # One orientation for a - b and b - a, so that dist(A, B) and dist(B, A) are one term.
    return node("sub", (a, b)) if a.key <= b.key else node("mul", (_MINUS_ONE, node("sub", (b, a))))


def _difference(a: Term, b: Term) -> Term:
    if a is b:
        return ZERO
    return _sum(a, -b) if a.is_scaled or b.is_scaled else _subtracted(a, b)


def _product(a: Term, b: Term) -> Term:
    if a.is_scaled or b.is_scaled:
        if a is ONE or b is ONE:
            return b if a is ONE else a
        (p, x), (q, y) = _parts(a), _parts(b)
        if x is ONE and y is ONE:
            return as_term(p.value * q.value)
        if x is ONE:
            x, y = y, x
        rest = x if y is ONE else x * y
        return p * q * rest if rest.is_scaled else _scaled(p * q, rest)
    if a is b and a.op == "sqrt":
        return a.args[0]
    if a is b and a.op == "abs":
        a = b = a.args[0]
    return node("mul", (a, b) if a.key <= b.key else (b, a))


def _quotient(a: Term, b: Term) -> Term:
    if b is ZERO:
        return node("div", (ONE, ZERO))
    (p, x), (q, y) = _parts(a), _parts(b)
    if x is ONE and y is ONE:
        return as_term(p.value / q.value)
    if x is y:
        return p / q
    return _scaled(p / q, x if y is ONE else node("div", (x, y)))


@_memoized
def sqrt(term: Term) -> Term:
    """The root that is not negative."""
    if term.op == "const" and term.value >= 0:
        outside, inside = _split_square(term.value.numerator * term.value.denominator)
        root = ONE if inside == 1 else node("sqrt", (as_term(inside),))
        return root * Fraction(outside, term.value.denominator)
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


def exp(term: Term) -> Term:
    """The exponential function."""
    return ONE if term is ZERO else node("exp", (term,))


def log(term: Term) -> Term:
    """The natural logarithm. That of a power of a rational number is a multiple of its base's.

    >>> log(as_term(Fraction(1, 8))) / log(as_term(4))
    -3/2
    """
    if term.op == "exp":
        return term.args[0]
    if term.op != "const" or term.value <= 0:
        return node("log", (term,))
    if term.value <= 1:
        return ZERO if term is ONE else -log(1 / term)
    for degree in range(min(term.value.numerator.bit_length(), _FACTORING_BITS), 1, -1):
        if base := _rational_root(term.value, degree):
            return degree * log(as_term(base))
    return node("log", (term,))


def signed_power(base: Term, exponent: Term) -> Term:
    """The power of the base's absolute value, with the base's sign. So an odd root of a negative number is real.

    >>> signed_power(as_term(-8), as_term(Fraction(1, 3)))
    -2
    """
    if base.op == "exp":
        return exp(base.args[0] * exponent)
    if base is ONE or exponent is ONE:
        return base
    if base.op == exponent.op == "const":
        power, degree = exponent.value.as_integer_ratio()
        if base is ZERO and power > 0:
            return ZERO
        bits = max(part.bit_length() for part in base.value.as_integer_ratio())
        if base is not ZERO and bits * max(abs(power), degree) <= _LONGEST_POWER_BITS:
            sign = 1 if base.value > 0 else -1
            if root := _rational_root(abs(base.value), degree):
                return as_term(sign * root**power)
            if degree == 2:
                return sign * sqrt(as_term(abs(base.value) ** power))
    return node("pow", (base, exponent))


def _rational_root(number: Fraction, degree: int) -> Fraction | None:
    root = Fraction(*(int(fmpz(part).root(degree)) for part in number.as_integer_ratio()))
    return root if root**degree == number else None


def sign_of(measure: Term, boundary: Term) -> Term:
    """The `measure`, which is not algebraic, marked as one of which only the sign matters.

    The caller promises that the truth of the conditions that it stands in can change only where the algebraic
    `boundary` is zero.
    """
    return node("sign_of", (measure, boundary))


def rebuilt(term: Term, args: tuple[Term, ...]) -> Term:
    """The term's operation on other arguments."""
    if args == term.args:
        return term
    if term.op in ("piecewise", "tuple"):
        return node(term.op, args, term.symbol)
    return named(args[0], term.symbol) if term.op == "named" else _CONSTRUCTORS[term.op](*args)


_CONSTRUCTORS: dict[str, Callable[..., Term]] = {
    "add": _sum,
    "sub": _difference,
    "mul": _product,
    "div": _quotient,
    "sqrt": sqrt,
    "abs": abs,
    "cos": cos,
    "atan2": atan2,
    "exp": exp,
    "log": log,
    "pow": signed_power,
    "sign_of": sign_of,
}


def topological_order(terms: Iterable[Term], known: Callable[[Term], bool] | None = None) -> list[Term]:
    """The terms and all they are made of, each after its arguments. It does not look into those that are `known`.

    >>> x = variable("x")
    >>> topological_order([sqrt(x)])
    [x, <sqrt>]
    """
    order: list[Term] = []
    seen: set[Term] = set()
    # Under a None lies a term whose arguments are all in order.
    stack: list[Any] = list(terms)[::-1]
    while stack:
        term = stack.pop()
        if term is None:
            order.append(stack.pop())
        elif term not in seen:
            seen.add(term)
            if known is None or not known(term):
                if term.args:
                    stack += (term, None, *term.args)
                else:
                    order.append(term)
    return order


def variables_of(terms: Iterable[Term]) -> frozenset[Term]:
    """The variables that occur in any of the terms."""
    return frozenset().union(*(term.variables for term in terms))


def is_rational(terms: Iterable[Term]) -> bool:
    """Whether they are quotients of polynomials in their variables, so that what holds in one region holds in all."""
    return all(term.op in _RATIONAL_OPS or not term.variables for term in topological_order(terms))


def transcendental_parts(terms: Iterable[Term]) -> list[Term]:
    """The operations in the terms that are not algebraic, apart from those of which only a sign matters."""
    nodes = topological_order(terms, lambda term: not term.is_transcendental)
    return [term for term in nodes if term.op not in _RATIONAL_OPS and term.op not in ("sqrt", "abs")]


def total(terms: Iterable[Term]) -> Term:
    return sum(terms, ZERO)
