"""Taylor models: functions of a step's progress, from 0 to 1, as polynomials with ball coefficients.

At each progress the true value lies in the ball that the polynomial gives there. The midpoints are the Taylor series,
so they carry the derivatives of every operation, and what the series leaves out widens the constant term.
"""

from __future__ import annotations

from math import factorial
from typing import Any

from flint import acb, acb_poly, acb_series, arb, arb_poly, arb_series

from pipeline.algebra.arithmetic import BallArithmetic

# A real or a complex ball.
Ball = Any

TERMS = 8
_PROGRESS = arb(0.5, 0.5)
EITHER_SIGN = arb(0, 1)


class TaylorModel:
    """A polynomial with ball coefficients that encloses a function. Its operators take a plain ball as a constant."""

    __slots__ = ("polynomial",)

    def __init__(self, polynomial: Any) -> None:
        self.polynomial = polynomial

    @classmethod
    def of(cls, *coefficients: Ball) -> TaylorModel:
        return cls((acb_poly if any(type(c) is acb for c in coefficients) else arb_poly)(list(coefficients)))

    def __add__(self, other: TaylorModel | Ball) -> TaylorModel:
        return TaylorModel(self.polynomial + (other.polynomial if type(other) is TaylorModel else other))

    __radd__ = __add__

    def __sub__(self, other: TaylorModel | Ball) -> TaylorModel:
        return TaylorModel(self.polynomial - (other.polynomial if type(other) is TaylorModel else other))

    def __rsub__(self, other: Ball) -> TaylorModel:
        return TaylorModel(other - self.polynomial)

    def __mul__(self, other: TaylorModel | Ball) -> TaylorModel:
        if type(other) is not TaylorModel:
            return TaylorModel(self.polynomial * other)
        product = self.polynomial * other.polynomial
        if product.length() <= TERMS:
            return TaylorModel(product)
        return TaylorModel(product.truncate(TERMS) + product.right_shift(TERMS)(_PROGRESS) * EITHER_SIGN)

    __rmul__ = __mul__

    @property
    def range(self) -> Ball:
        """A ball that holds every value."""
        return self.polynomial(_PROGRESS)

    @property
    def bound(self) -> arb:
        """An upper bound on the absolute value."""
        bound: arb = abs(self.polynomial(_PROGRESS)).upper()
        return bound

    @property
    def series(self) -> list[Ball]:
        return [coefficient.mid() for coefficient in self.polynomial.coeffs()]

    def approximation(self, terms: int = TERMS) -> TaylorModel:
        """The first terms of the series, as an exact polynomial."""
        return TaylorModel(type(self.polynomial)([c.mid() for c in self.polynomial.truncate(terms).coeffs()]))

    def widened(self, radius: arb) -> TaylorModel:
        error = EITHER_SIGN * radius
        return self + (acb(error, error) if type(self.polynomial) is acb_poly else error)


UNKNOWN = TaylorModel.of(arb.nan())


class TaylorArithmetic(BallArithmetic):
    """The arithmetic of models, for one step. A result is `UNKNOWN` where a divisor or radicand may vanish on it.

    `divisors` lists those that were divided by, and `error_ratio` says how near any came to failing, from 0 to 1.
    """

    def __init__(self) -> None:
        self.divisors: list[TaylorModel] = []
        self.error_ratio = 0.0
        self._inverses: dict[TaylorModel, TaylorModel] = {}

    def div(self, a: Any, b: Any) -> Any:
        if type(b) is not TaylorModel:
            return a * (1 / b)
        if b not in self._inverses:
            self.divisors.append(b)
            self._inverses[b] = self._inverse(b)
        return self._inverses[b] * a

    def _inverse(self, model: TaylorModel) -> TaylorModel:
        if not abs(model.polynomial[0]) > 0:
            return UNKNOWN
        guess = _from_series(1 / _as_series(model))
        error = (1 - model * guess).bound
        self.error_ratio = max(self.error_ratio, float(error))
        return guess.widened(guess.bound * error / (1 - error)) if error < 1 else UNKNOWN

    def sqrt(self, a: Any) -> Any:
        """The square root of a real model."""
        if not a.range > 0:
            return UNKNOWN
        guess = _from_series(_as_series(a).sqrt())
        return guess.widened((a - guess * guess).bound / guess.range.lower()) if guess.range > 0 else UNKNOWN

    def abs(self, a: Any) -> Any:
        """The absolute value of a real model."""
        if a.range > 0:
            return a
        return a * -1 if a.range < 0 else UNKNOWN

    def cos(self, a: Any) -> Any:
        radians = a * (arb.pi() / 180)
        start = radians.polynomial[0].mid()
        change = radians - start
        (sine, cosine) = start.sin_cos()
        result = TaylorModel.of(0 * start)
        for order in reversed(range(TERMS)):
            result = result * change + (cosine, -sine, -cosine, sine)[order % 4] / factorial(order)
        reach = change.bound
        return result.widened(reach**TERMS / factorial(TERMS) * (reach + abs(start.imag)).exp())

    def atan2(self, y: Any, x: Any) -> Any:
        """The direction of real models: that at the start, and the arctangent of the turn from there."""
        y, x = self.abs(as_model(y)), as_model(x)
        y0, x0 = y.polynomial[0].mid(), x.polynomial[0].mid()
        ahead = x * x0 + y * y0
        if not ahead.range > 0:
            return UNKNOWN
        series = [arb((0, 1, 0, -1)[order % 4]) / (order or 1) for order in range(TERMS)]
        return (_summed(series, self.div(y * x0 - x * y0, ahead)) + arb.atan2(y0, x0)) * (180 / arb.pi())

    def exp(self, a: Any) -> Any:
        start = a.polynomial[0].mid()
        return _summed([arb(1) / factorial(order) for order in range(TERMS)], a - start) * start.exp()

    def log(self, a: Any) -> Any:
        start = a.polynomial[0].mid()
        series = [arb(0), *(arb((-1) ** (order + 1)) / order for order in range(1, TERMS))]
        return _summed(series, a * (1 / start) - 1) + start.log()

    def pow(self, a: Any, b: Any) -> Any:
        """The signed power of a real model."""
        base = as_model(a)
        return self.exp(self.log(self.abs(base)) * b) * (1 if base.range > 0 else -1)


def _summed(series: list[arb], model: TaylorModel) -> TaylorModel:
    """A power series of the model, from its first coefficients. Each of the others must be at most 1 / `TERMS`."""
    reach = model.bound
    if not reach < 1:
        return UNKNOWN
    result = TaylorModel.of(arb(0))
    for coefficient in reversed(series):
        result = result * model + coefficient
    return result.widened(reach**TERMS / (TERMS * (1 - reach)))


def as_model(value: TaylorModel | Ball) -> TaylorModel:
    return value if type(value) is TaylorModel else TaylorModel.of(value)


def _as_series(model: TaylorModel) -> Any:
    return (acb_series if type(model.polynomial) is acb_poly else arb_series)(model.series, prec=TERMS)


def _from_series(series: Any) -> TaylorModel:
    return TaylorModel.of(*(coefficient.mid() for coefficient in series.coeffs()))
