"""Pushes a term down the triangular sets by resultants, to polynomials in the inputs off whose zeros it keeps its sign.

A resultant is the product of a polynomial's values on all branches. Where it vanishes identically, because of one
branch, the lowest coefficient of the characteristic polynomial that does not is the product over the others.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import comb, gcd, lcm, prod
from typing import NamedTuple

from flint import fmpz_mpoly_ctx, fmpz_poly

from pipeline.algebra.calculus import substitute
from pipeline.algebra.ring import Budget, Polynomial, Ring, coefficients, degree, irreducible_factors, polynomial_in
from pipeline.algebra.terms import Term, cos, schedule, variable
from pipeline.solve.steps import Form, Row, Step

_SHIFT = variable("(shift)")
_HIGHEST_ORDER = 1440


class NotAlgebraic(Exception):
    """A term holds π, or the cosine of a variable, or an unknown that has no triangular set."""


class Zeros(NamedTuple):
    """Irreducible polynomials in the inputs, by their text. With `identically`, the term may be 0 on a whole branch."""

    factors: dict[str, Polynomial]
    identically: bool = False


def union(parts: Iterable[Zeros]) -> Zeros:
    found = list(parts)
    return Zeros({text: p for part in found for text, p in part.factors.items()}, any(p.identically for p in found))


def is_rational(step: Step) -> bool:
    return len(step.forms) == 1 and step.forms[0].count == 1


class Pushdown:
    """`held` replaces variables, or other terms, before anything else is done. `terms` are all that will be asked about.

    The unknowns of a step with one solution are substituted; all other symbols are eliminated, the latest first.
    """

    def __init__(
        self,
        inputs: Sequence[Term],
        held: Mapping[Term, Term],
        steps: Sequence[Step],
        terms: Sequence[Term],
        work: float,
    ) -> None:
        self.inputs, self._known = list(inputs), dict(held)
        self._forms: dict[Term, tuple[Form, ...]] = {}
        self._level: dict[Term, int] = {}
        rows: list[Row] = []
        for level, step in enumerate(steps, 1):
            if is_rational(step):
                for row in step.forms[0].rows:
                    self._known[row.unknown] = self.resolved(-row.coefficients[0] / row.coefficients[1])
                continue
            rows += [row for form in step.forms for row in form.rows]
            for row in (row for form in step.forms for row in form.rows):
                self._forms[row.unknown], self._level[row.unknown] = step.forms, level
        nodes = schedule(self.resolved(t) for t in (*terms, *(c for row in rows for c in row.coefficients)))
        angles = [node.args[0].value for node in nodes if node.op == "cos" and node.args[0].op == "const"]
        self._angle = Fraction(gcd(*(a.numerator for a in angles)), lcm(*(a.denominator for a in angles)))
        others = [node for node in nodes if node.op in ("sqrt", "abs", "cos", "pi", "atan2", "sign_of", "var")]
        symbols = [*inputs, _SHIFT, *([cos(self._angle)] if angles else []), *self._forms, *others]
        self.ring = Ring(list(dict.fromkeys(symbols)), budget=Budget(work))
        self._outer = fmpz_mpoly_ctx.get(("x", max(1, len(inputs))), "lex")
        self._pushed: dict[str, Zeros] = {}

    def resolved(self, term: Term) -> Term:
        return substitute(term, self._known)

    def quotient(self, term: Term) -> tuple[Polynomial, Polynomial]:
        return self.ring.quotient(self.resolved(term))

    def in_inputs(self, polynomial: Polynomial) -> Polynomial | None:
        """With one generator for each input, if it holds no other symbol."""
        count = len(self.inputs)
        if any(power > 0 for power in polynomial.degrees()[count:]):
            return None
        return self._outer.from_dict({powers[: count or 1]: a for powers, a in polynomial.terms()})

    def factors(self, polynomial: Polynomial) -> list[Polynomial]:
        self.ring.budget.spend(200 + len(polynomial) * (30 + 3 * int(polynomial.total_degree())) * _limbs(polynomial))
        return irreducible_factors(polynomial)

    def zeros(self, polynomial: Polynomial, rows: Sequence[Row] = ()) -> Zeros:
        """On every branch; or, given the first `rows` of a form, on that form's. Raises `OverBudget`."""
        if polynomial.is_zero():
            return Zeros({}, True)
        return union(self._on_rows(factor, rows) for factor in self.factors(polynomial))

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """A positive multiple of the value in which no square root is raised to a power."""
        for symbol in sorted(self.ring.used(polynomial), key=self._rank, reverse=True):
            index = self.ring.index[symbol]
            if symbol.op in ("sqrt", "abs") and degree(polynomial, index) > 1:
                above, below = self._radicand(symbol)
                parts, root, times = (
                    coefficients(polynomial, index),
                    self.ring.generator(symbol),
                    self.ring.budget.times,
                )
                top = (len(parts) - 1) // 2
                top += top % 2
                scaled = (times(c, above ** (k // 2) * below ** (top - k // 2)) for k, c in enumerate(parts))
                polynomial = sum((c * root ** (k % 2) for k, c in enumerate(scaled)), polynomial * 0)
        return polynomial

    def resultant(self, first: Polynomial, second: Polynomial, index: int) -> Polynomial:
        m, n = degree(first, index), degree(second, index)
        used = [(a, b) for a, b in zip(first.degrees(), second.degrees(), strict=True) if a > 0 or b > 0]
        dense = prod(n * int(a) + m * int(b) + 1 for a, b in used) // (2 * m * n + 1)
        sparse = comb(len(first) + n - 1, n) * comb(len(second) + m - 1, m)
        limbs = _limbs(first) * n + _limbs(second) * m
        self.ring.budget.spend(min(sparse, dense * (len(first) + len(second))) * limbs // 40 + 100)
        return first.resultant(second, index)

    def _on_rows(self, factor: Polynomial, rows: Sequence[Row]) -> Zeros:
        for position in reversed(range(len(rows))):
            row = rows[position]
            if degree(factor, self.ring.index[row.unknown]) > 0:
                defining = self.quotient(polynomial_in(row.unknown, row.coefficients))[0]
                return self._eliminated(factor, row.unknown, defining, rows[:position])
        text = str(factor)
        if text not in self._pushed:
            self._pushed[text] = self._from_top(factor)
        return self._pushed[text]

    def _from_top(self, factor: Polynomial) -> Zeros:
        if (outer := self.in_inputs(factor)) is not None:
            return Zeros({str(outer): outer})
        top = max((symbol for symbol in self.ring.used(factor) if symbol not in self.inputs), key=self._rank)
        if top in self._forms:
            used = set(self.ring.used(factor))
            forms = [form for form in self._forms[top] if used & {row.unknown for row in form.rows}]
            return union(self._on_rows(factor, form.rows) for form in forms)
        return self._eliminated(factor, top, self._definition(top), ())

    def _eliminated(self, factor: Polynomial, symbol: Term, defining: Polynomial, rows: Sequence[Row]) -> Zeros:
        index = self.ring.index[symbol]
        if degree(defining, index) < 1:
            return Zeros({})
        found = self.zeros(self.resultant(factor, defining, index), rows)
        if found.identically and degree(defining, index) > 1:
            shifted = self.resultant(factor - self.ring.generator(_SHIFT), defining, index)
            for coefficient in coefficients(shifted, self.ring.index[_SHIFT])[1:]:
                more = self.zeros(coefficient, rows)
                found = union([found, more])
                if not more.identically:
                    break
        return found

    def _rank(self, symbol: Term) -> tuple[int, int]:
        """A symbol is defined by those of lower rank."""
        level = max((self._level.get(v, 0) for v in symbol.variables), default=-1)
        return level, 0 if symbol.op == "var" else self.ring.index[symbol]

    def _radicand(self, root: Term) -> tuple[Polynomial, Polynomial]:
        above, below = self.ring.quotient(root.args[0])
        return (above, below) if root.op == "sqrt" else (above * above, below * below)

    def _definition(self, symbol: Term) -> Polynomial:
        x = self.ring.generator(symbol)
        if symbol.op in ("sqrt", "abs"):
            above, below = self._radicand(symbol)
            return x * x * below - above
        if symbol.op != "cos" or symbol.args[0].op != "const" or cosine_order(self._angle) > _HIGHEST_ORDER:
            raise NotAlgebraic
        # All cosines are polynomials in that of one angle, so that they have its conjugates and no more.
        if symbol.args[0].value == self._angle:
            return _at(fmpz_poly.cos_minpoly(cosine_order(self._angle)), 2 * x)
        multiple = fmpz_poly.chebyshev_t(int(symbol.args[0].value / self._angle))
        return x - _at(multiple, self.ring.generator(cos(self._angle)))


def cosine_order(degrees: Fraction) -> int:
    """The least number of such angles that make whole turns."""
    return (degrees / 360).denominator


def _at(polynomial: fmpz_poly, value: Polynomial) -> Polynomial:
    return sum((a * value**k for k, a in enumerate(polynomial.coeffs())), value * 0)


def _limbs(polynomial: Polynomial) -> int:
    return 1 + max((a.bit_length() for a in polynomial.coeffs()), default=0) // 256
