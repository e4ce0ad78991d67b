"""The number systems that terms are evaluated in, and the one interpreter that serves them all.

An operation with no result, such as a division by zero, gives NaN and never raises.
"""

import math
import sys
from collections.abc import Container, Iterable, Iterator, MutableMapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Protocol, TypeVar

import numpy as np
from flint import acb, arb, ctx, fmpq

from pipeline.algebra.piecewise import arguments_of, piece_of
from pipeline.algebra.roots_in_floats import Lanes as Lanes
from pipeline.algebra.roots_in_floats import batch_roots, float_roots, quadratic_roots
from pipeline.algebra.terms import Term, topological_order

N = TypeVar("N")

_LARGEST_LOGARITHM = math.log(sys.float_info.max)


class Arithmetic(Protocol[N]):
    """What a number system adds to the operators + - * of its numbers. Angles are in degrees."""

    def const(self, value: Fraction, /) -> N:
        """The rational number."""

    def div(self, a: N, b: N, /) -> N:
        """The quotient a / b."""

    def sqrt(self, a: N, /) -> N:
        """The square root that is not negative."""

    def abs(self, a: N, /) -> N:
        """The absolute value."""

    def pi(self) -> N:
        """The number π."""

    def cos(self, a: N, /) -> N:
        """The cosine of so many degrees."""

    def atan2(self, y: N, x: N, /) -> N:
        """The direction of (x, |y|), from 0 to 180."""

    def exp(self, a: N, /) -> N:
        """The exponential function."""

    def log(self, a: N, /) -> N:
        """The natural logarithm."""

    def pow(self, a: N, b: N, /) -> N:
        """|a| to the power b, with the sign of a."""

    def roots(self, coefficients: Sequence[N], /) -> list[N]:
        """The roots of a polynomial, given lowest degree first. Real ones are in the slots of `algebra.roots`."""


def run(code: Iterable[Term], values: MutableMapping[Term, Any], arithmetic: Arithmetic[Any]) -> None:
    """Compute each term of `code` in turn into `values`, which must hold whatever the code reads."""
    for term in code:
        op, args = term.op, term.args
        if op == "mul":
            values[term] = values[args[0]] * values[args[1]]
        elif op == "add":
            values[term] = values[args[0]] + values[args[1]]
        elif op == "sub":
            values[term] = values[args[0]] - values[args[1]]
        elif op == "const":
            values[term] = arithmetic.const(term.value)
        elif op == "named" or op == "sign_of" or op == "tuple":
            values[term] = values[args[0]]
        elif op == "div":
            values[term] = arithmetic.div(values[args[0]], values[args[1]])
        elif op == "piecewise":
            values[term] = _piecewise(term, values, arithmetic)
        else:
            values[term] = getattr(arithmetic, op)(*[values[arg] for arg in args])


def _piecewise(term: Term, values: MutableMapping[Term, Any], arithmetic: Arithmetic[Any]) -> Any:
    """The value of a `piecewise` term, in floats, lanes or real balls."""
    arguments = arguments_of(term)
    if arithmetic is BATCHES:
        lanes = (1,), *(np.shape(values[each]) for each in arguments)
        table = np.array([np.broadcast_to(values[each], np.broadcast_shapes(*lanes)) for each in arguments])
        return np.array(
            [_piecewise(term, dict(zip(arguments, lane, strict=True)), FLOATS) for lane in table.T.tolist()]
        )
    own = {each: values[each] for each in arguments}
    piece = piece_of(term, lambda each: float(own[each]))
    if arithmetic is FLOATS:
        return evaluate(piece.value, own, FLOATS) if piece else math.nan
    if piece is None or not (gap := evaluate(piece.gap, own, BALLS)).contains(0):
        return arb.nan()
    return evaluate(piece.value, own, BALLS) + arb(0, BALLS.sqrt(gap).upper())


def evaluate(term: Term, values: MutableMapping[Term, N], arithmetic: Arithmetic[N]) -> N:
    """The term's value. `values` holds its variables, and keeps all that is computed on the way.

    >>> from pipeline.algebra.terms import sqrt, variable
    >>> x = variable("x")
    >>> evaluate(sqrt(x * x + 9), {x: 4.0}, FLOATS)
    5.0
    >>> evaluate(1 / (x - 4), {x: 4.0}, FLOATS)
    nan
    """
    if term not in values:
        run(topological_order([term], values.__contains__) if term.args else (term,), values, arithmetic)
    return values[term]


def evaluate_all(terms: Iterable[Term], values: MutableMapping[Term, N], arithmetic: Arithmetic[N]) -> None:
    """Compute all the terms into `values`, in one pass."""
    run(topological_order(terms, values.__contains__), values, arithmetic)


class CompiledTerms:
    """Terms with their order of evaluation kept, for many tables of values that mostly hold the same terms."""

    def __init__(self, terms: Iterable[Term]) -> None:
        self._terms = tuple(terms)
        self._reads: Sequence[Term] | None = None
        self._code: list[Term] = []

    def code_for(self, values: Container[Term]) -> list[Term]:
        """The terms that must be computed, in order, given those in `values`."""
        if all(map(values.__contains__, self._terms)):
            return []
        if self._reads is None or not all(map(values.__contains__, self._reads)):
            self._code = topological_order(self._terms, values.__contains__)
            self._reads = list({*self._terms, *(arg for term in self._code for arg in term.args)} - set(self._code))
        return self._code

    def run(self, values: MutableMapping[Term, N], arithmetic: Arithmetic[N]) -> None:
        run(self.code_for(values), values, arithmetic)


def _rounded(value: Fraction) -> float:
    try:
        return value.numerator / value.denominator
    except OverflowError:
        return math.inf if value > 0 else -math.inf


class FloatArithmetic:
    """Double-precision floats."""

    const = staticmethod(_rounded)
    roots = staticmethod(float_roots)

    def div(self, a: float, b: float) -> float:
        return a / b if b else math.nan

    def sqrt(self, a: float) -> float:
        return math.sqrt(a) if a >= 0 else math.nan

    def abs(self, a: float) -> float:
        return abs(a)

    def pi(self) -> float:
        return math.pi

    def cos(self, a: float) -> float:
        return math.cos(math.radians(a)) if math.isfinite(a) else math.nan

    def atan2(self, y: float, x: float) -> float:
        return math.degrees(math.atan2(abs(y), x))

    def exp(self, a: float) -> float:
        return math.inf if a > _LARGEST_LOGARITHM else math.exp(a)

    def log(self, a: float) -> float:
        return math.log(a) if a > 0 else math.nan

    def pow(self, a: float, b: float) -> float:
        try:
            return math.copysign(math.pow(abs(a), b), a)
        except OverflowError:
            return math.copysign(math.inf, a)
        except ValueError:
            return math.nan


class BatchArithmetic:
    """Many evaluations side by side. A value is an array of lanes, or one number for all of them.

    Run it under `numpy.errstate(all="ignore")`.
    """

    def const(self, value: Fraction) -> Any:
        return np.float64(_rounded(value))

    def div(self, a: Lanes, b: Lanes) -> Lanes:
        return a / b

    def sqrt(self, a: Lanes) -> Lanes:
        return np.sqrt(a)

    def abs(self, a: Lanes) -> Lanes:
        return np.abs(a)

    def pi(self) -> Any:
        return np.float64(math.pi)

    def cos(self, a: Lanes) -> Lanes:
        return np.cos(a * (math.pi / 180))

    def atan2(self, y: Lanes, x: Lanes) -> Lanes:
        return np.degrees(np.arctan2(np.abs(y), x.real))

    def exp(self, a: Lanes) -> Lanes:
        return np.exp(a)

    def log(self, a: Lanes) -> Lanes:
        return np.log(a)

    def pow(self, a: Lanes, b: Lanes) -> Lanes:
        sign = np.where(a.real < 0, -1, 1)
        return sign * (sign * a) ** b

    def roots(self, coefficients: Sequence[Lanes]) -> list[Lanes]:
        if len(coefficients) == 3:
            return quadratic_roots(coefficients)
        return batch_roots(np.broadcast_arrays(*map(np.atleast_1d, coefficients)))


class BallArithmetic:
    """Real balls at flint's current precision: the true value is always inside."""

    def roots(self, coefficients: Sequence[arb]) -> list[arb]:
        from pipeline.algebra.roots_in_balls import ball_roots

        return ball_roots(coefficients)

    def const(self, value: Fraction) -> arb:
        numerator, denominator = value.as_integer_ratio()
        return arb(numerator if denominator == 1 else fmpq(numerator, denominator))

    def div(self, a: arb, b: arb) -> arb:
        return a / b

    def sqrt(self, a: arb) -> arb:
        return a.nonnegative_part().sqrt() if a.contains(0) else a.sqrt()

    def abs(self, a: arb) -> arb:
        return abs(a)

    def pi(self) -> arb:
        return arb.pi()

    def cos(self, a: arb) -> arb:
        return (a / 180).cos_pi()

    def atan2(self, y: arb, x: arb) -> arb:
        # Left of the origin, go by the mirror image: a ball across the branch cut would be 360° wide.
        return 180 - self.atan2(y, -x) if x < 0 else arb.atan2(abs(y), x) * 180 / arb.pi()

    def exp(self, a: arb) -> arb:
        return a.exp()

    def log(self, a: arb) -> arb:
        return a.log()

    def pow(self, a: arb, b: arb) -> arb:
        if a.contains(0):
            return arb(0, 1) * abs(a).upper() ** b if b > 0 else arb.nan()
        return a**b if a > 0 else -((-a) ** b)


class ComplexBallArithmetic:
    """Complex balls. On real values it agrees with `BallArithmetic`; `sqrt` and `abs` go on analytically from there."""

    def roots(self, coefficients: Sequence[acb]) -> list[acb]:
        from pipeline.algebra.roots_in_balls import complex_roots

        return complex_roots(coefficients)

    def const(self, value: Fraction) -> acb:
        numerator, denominator = value.as_integer_ratio()
        return acb(numerator if denominator == 1 else fmpq(numerator, denominator))

    def div(self, a: acb, b: acb) -> acb:
        return a / b

    def sqrt(self, a: acb) -> acb:
        if a.contains(0):
            return acb(0)
        return (acb(a.real) if is_real(a) else a).sqrt()

    def abs(self, a: acb) -> acb:
        return -a if a.real < 0 else a

    def pi(self) -> acb:
        return acb.pi()

    def cos(self, a: acb) -> acb:
        return (a / 180).cos_pi()

    def atan2(self, y: acb, x: acb) -> acb:
        if y.imag.is_zero() and x.imag.is_zero():
            return acb(BALLS.atan2(y.real, x.real))
        if not (is_real(y) and is_real(x)):
            return acb(arb.nan())
        # The analytic function, on a ball around real values: twice the arctangent of the half angle's tangent.
        y = self.abs(y)
        half = (y / ((x * x + y * y).sqrt() + self.abs(x))).atan() * 360 / acb.pi()
        return 180 - half if x.real < 0 else half

    def exp(self, a: acb) -> acb:
        return a.exp()

    def log(self, a: acb) -> acb:
        return a.log()

    def pow(self, a: acb, b: acb) -> acb:
        if a.contains(0):
            return acb(0 if b.real > 0 else arb.nan())
        return -((-a) ** b) if a.real < 0 else a**b


_ZERO = arb(0)
FLOATS = FloatArithmetic()
BATCHES = BatchArithmetic()
BALLS = BallArithmetic()
COMPLEX_BALLS = ComplexBallArithmetic()


def is_real(value: acb) -> bool:
    """Whether the ball is finite and holds a real number."""
    return value.is_finite() and value.imag.contains(_ZERO)


def ball_sign(value: arb) -> int:
    """The ball's sign: 1 or -1 if that is certain, 0 if it holds zero, and for NaN 2, which no relation allows."""
    if value > _ZERO:
        return 1
    if value < _ZERO:
        return -1
    return 0 if value.is_finite() else 2


def balls_overlap(first: Sequence[Any], second: Sequence[Any]) -> bool:
    """Whether two lists of balls, real or complex, may stand for the same numbers."""
    return all(a.overlaps(b) for a, b in zip(first, second, strict=True))


@contextmanager
def precision(bits: int) -> Iterator[None]:
    before, ctx.prec = ctx.prec, bits
    try:
        yield
    finally:
        ctx.prec = before
