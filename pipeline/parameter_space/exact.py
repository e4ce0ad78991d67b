"""Signs of terms at a point with algebraic coordinates.

A ball decides every sign but zero. An algebraic number of degree D and height h is zero or at least 2^(−Dh) in size
(Liouville's inequality; Waldschmidt, "Diophantine Approximation on Linear Algebraic Groups", chapter 3), so a ball
that is smaller still decides that too.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import arb, ctx, fmpz
from msgspec import Struct, field

from pipeline.algebra.arithmetic import BALLS, ball_sign, run
from pipeline.algebra.budget import Budget, product_cost
from pipeline.algebra.cad.numbers import RealAlgebraic
from pipeline.algebra.ring import polynomial_in
from pipeline.algebra.terms import POLYNOMIAL_OPS, ZERO, Term, topological_order
from pipeline.parameter_space.resultants import cosine_order
from pipeline.solve.steps import Row

MOST_BITS = 1 << 17

# What a variable is: a constant term, an algebraic number, or a root of a row. None for any other real number.
Definition = Term | RealAlgebraic | Row | None


class NeedsPrecision(Exception):
    """The balls are too wide. The work must be done again at `bits`."""

    def __init__(self, bits: int = 0) -> None:
        self.bits = max(bits, 2 * ctx.prec)


class ZeroTesting(Struct):
    """How zeros are decided.

    With `proving`, each zero is proved; `assumed` tells that some zero was only seen to many digits.
    """

    budget: Budget
    proving: bool
    assumed: bool = False


class _PolynomialBounds(NamedTuple):
    """Bounds for a polynomial in symbols: the sum of its coefficients' sizes, their denominator, and its degrees."""

    length: Fraction
    denominator: int
    degrees: dict[Term, int]


class _HeightBound(NamedTuple):
    """A bound in bits on the logarithmic height, and the generators, with their degrees, of a field that holds it."""

    height: float
    field: dict[Term, int]


class AlgebraicPoint(Struct):
    """Values for some variables, at flint's current precision. Its methods raise `NeedsPrecision`."""

    zero_testing: ZeroTesting
    balls: dict[Term, arb] = field(default_factory=dict)
    definitions: dict[Term, Definition] = field(default_factory=dict)
    _heights: dict[Term, _HeightBound] = field(default_factory=dict)

    def extended(self, variable: Term, ball: arb, definition: Definition) -> AlgebraicPoint:
        """The point with one more variable."""
        self.zero_testing.budget.spend(5 + len(self.balls) / 50)
        return AlgebraicPoint(
            self.zero_testing,
            self.balls | {variable: ball},
            self.definitions | {variable: definition},
            dict(self._heights),
        )

    def ball(self, term: Term) -> arb:
        balls = self.balls
        if term not in balls:
            for guarded, code in _code(term):
                if guarded is not None and guarded not in balls and self.sign(guarded.args[-1]) == 0:
                    balls[guarded] = arb(0) if guarded.op == "sqrt" else arb.nan()
                missing = [node for node in code if node not in balls]
                self.zero_testing.budget.spend(len(missing) * (2 + product_cost(ctx.prec)))
                run(missing, balls, BALLS)
        return balls[term]

    def ball_sign(self, term: Term) -> int:
        """The sign as far as the term's ball tells, with no zero confirmed."""
        return ball_sign(self.ball(term))

    def sign(self, term: Term) -> int:
        """The term's sign, as `ball_sign` gives it: 2 where the term has no value."""
        ball = self.ball(term)
        sign = ball_sign(ball)
        if sign or ball.is_zero():
            return sign
        if term.op == "sign_of":
            # Where its boundary is zero, a measure is a whole number of half turns.
            if self.sign(term.args[1]) or ball.rad() > 1:
                raise NeedsPrecision
        else:
            self._confirm_zero(ball, lambda: self._joint_bound([term]))
        self.balls[term] = arb(0)
        return 0

    def equals(self, other: AlgebraicPoint, variable: Term) -> bool:
        """Whether two roots of one step agree in a variable."""
        gap = self.balls[variable] - other.balls[variable]

        def number() -> _HeightBound:
            ours, theirs = self._joint_bound([variable]), other._joint_bound([variable])
            # The step's unknowns stand for other numbers at the other root, and so count twice.
            again = math.prod(d for g, d in theirs.field.items() if self.balls.get(g) is not other.balls.get(g))
            return _HeightBound(ours.height + theirs.height + 1, theirs.field | ours.field | {ZERO: again})

        if gap.contains(0) and not gap.is_zero():
            self._confirm_zero(gap, number)
        return gap.contains(0)

    def _confirm_zero(self, ball: arb, number: Callable[[], _HeightBound]) -> None:
        mantissa, exponent = ball.abs_upper().man_exp()
        reached = -int(exponent) - mantissa.bit_length()
        if reached < ctx.prec // 3:
            raise NeedsPrecision
        wanted = _separation(number()) if self.zero_testing.proving else 0
        if wanted > MOST_BITS / 2:
            self.zero_testing.assumed = True
        elif reached <= wanted:
            raise NeedsPrecision(int(wanted) + ctx.prec - reached + 64)

    def roots(self, row: Row) -> list[tuple[tuple[int, ...], AlgebraicPoint]]:
        """Each distinct real root, with the slots that hold it. A row that vanishes altogether gives none."""
        signs = [self.sign(c) for c in row.coefficients]
        if 2 in signs or not any(signs[1:]):
            return []
        given = [self.ball(c) for c in row.coefficients]
        self.zero_testing.budget.spend(row.degree**3 * (3 + 10 * product_cost(ctx.prec)))
        found = [-given[0] / given[1]] if row.degree == 1 else BALLS.roots(given)
        slots: dict[int, list[int]] = {}
        for slot, root in enumerate(found):
            if root.is_finite():
                first = next(i for i, other in enumerate(found) if other.is_finite() and other.overlaps(root))
                slots.setdefault(first, []).append(slot)
        points = [(tuple(same), self.extended(row.unknown, found[first], row)) for first, same in slots.items()]
        for same, point in points:
            if len(same) > 1:
                point._confirm_repeated(row, len(same))
        return points

    def _confirm_repeated(self, row: Row, multiplicity: int) -> None:
        """Show that the ball, which is that of a derivative's root, holds a root of the lower derivatives too."""
        derivatives = [row.coefficients]
        for _ in range(multiplicity - 1):
            derivatives.append(tuple(k * c for k, c in enumerate(derivatives[-1]))[1:])
        self.definitions[row.unknown] = Row(row.unknown, derivatives.pop())
        if any(self.sign(polynomial_in(row.unknown, coefficients)) for coefficients in derivatives):
            raise NeedsPrecision

    def _joint_bound(self, terms: Sequence[Term]) -> _HeightBound:
        """The bound for the terms and 1 as one point of projective space."""
        bounds: dict[Term, _PolynomialBounds] = {}

        def is_symbol(node: Term) -> bool:
            if node.op not in POLYNOMIAL_OPS and node.op != "named":
                bounds[node] = _PolynomialBounds(Fraction(1), 1, {node: 1})
            return node in bounds

        for node in topological_order(terms, is_symbol):
            bounds[node] = _combined(node, [bounds[arg] for arg in node.args])
        self.zero_testing.budget.spend(8 * len(bounds))
        whole = _PolynomialBounds(Fraction(1), 1, {})
        for term in terms:
            whole = _added(whole, bounds[term])
        height = math.log2(math.ceil(whole.length * whole.denominator))
        generators = dict[Term, int]()
        for symbol, power in whole.degrees.items():
            if symbol not in self._heights:
                self._heights[symbol] = self._symbol_bound(symbol)
            height += power * self._heights[symbol].height
            generators |= self._heights[symbol].field
        return _HeightBound(height, generators)

    def _symbol_bound(self, symbol: Term) -> _HeightBound:
        definition = self.definitions[symbol] if symbol.op == "var" else None
        if isinstance(definition, Term):
            return self._joint_bound([definition])
        if isinstance(definition, RealAlgebraic):
            minimal = definition.minimal_polynomial()
            length = sum(abs(int(a)) for a in minimal.coeffs())
            return _HeightBound(math.log2(length) / minimal.degree(), {symbol: minimal.degree()})
        if isinstance(definition, Row):
            height, generators = self._joint_bound(definition.coefficients)
            return _HeightBound(height + (definition.degree > 1), generators | {symbol: definition.degree})
        if symbol.op in ("abs", "div"):
            return self._joint_bound(symbol.args)
        if symbol.op == "sqrt":
            height, generators = self._joint_bound(symbol.args)
            return _HeightBound(height / 2, generators | {symbol: 2})
        if symbol.op == "cos" and symbol.args[0].op == "const":
            return _HeightBound(1, {symbol: 1})
        return _HeightBound(math.inf, {})


@lru_cache(maxsize=4096)
def _code(term: Term) -> list[tuple[Term | None, list[Term]]]:
    """What computes the term, cut before each root or quotient, since it matters whether its last argument is zero."""
    runs: list[tuple[Term | None, list[Term]]] = [(None, [])]
    for node in topological_order([term], lambda part: part.op == "var"):
        if node.op in ("sqrt", "div"):
            runs.append((node, []))
        runs[-1][1].append(node)
    return runs


def _separation(number: _HeightBound) -> float:
    """Bits within which only zero lies. All cosines belong to one cyclotomic field."""
    orders = [cosine_order(generator.args[0].value) for generator in number.field if generator.op == "cos"]
    cyclotomic = int(fmpz(math.lcm(*orders)).euler_phi()) // 2 if orders else 1
    return number.height * min(math.prod(number.field.values()) * cyclotomic, 1 << 60) + 1


def _combined(node: Term, parts: list[_PolynomialBounds]) -> _PolynomialBounds:
    if node.op == "const":
        return _PolynomialBounds(abs(node.value), node.value.denominator, {})
    a, b = parts[0], parts[-1]
    if node.op != "mul":
        return a if node.op == "named" else _added(a, b)
    degrees = a.degrees | {symbol: power + a.degrees.get(symbol, 0) for symbol, power in b.degrees.items()}
    return _PolynomialBounds(a.length * b.length, a.denominator * b.denominator, degrees)


def _added(a: _PolynomialBounds, b: _PolynomialBounds) -> _PolynomialBounds:
    degrees = a.degrees | {symbol: max(power, a.degrees.get(symbol, 0)) for symbol, power in b.degrees.items()}
    return _PolynomialBounds(a.length + b.length, math.lcm(a.denominator, b.denominator), degrees)
