"""Iterated resultants: from a term, through the triangular sets, to polynomials in the inputs that hold its zeros.

A resultant is the product of a polynomial's values on all branches. Where it vanishes identically, because of one
branch, the lowest coefficient of the characteristic polynomial that does not is the product over the others.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import fmpz_mpoly_ctx, fmpz_poly

from pipeline.algebra.budget import Budget, coefficient_weight
from pipeline.algebra.calculus import substitute
from pipeline.algebra.half_angle import rational_gcd
from pipeline.algebra.resultants import RING_RATE, resultant
from pipeline.algebra.ring import (
    Polynomial,
    Ring,
    by_monomial,
    coefficients,
    degree,
    irreducible_factors,
    polynomial_in,
)
from pipeline.algebra.terms import POLYNOMIAL_OPS, Term, cos, topological_order, variable
from pipeline.solve.steps import Row, Step

_SHIFT = variable("(shift)")
HIGHEST_COSINE_ORDER = 1440
# With more terms and more variables, the time of Hensel lifting grows as the square of the terms, to minutes.
_LONG, _FEW_VARIABLES = 500, 4


class NotAlgebraic(Exception):
    """A term holds π, or the cosine of a variable, or an unknown that has no triangular set."""


class EliminantFactors(NamedTuple):
    """Irreducible polynomials in the inputs, by their text. With `identically`, the term may be 0 on a whole branch."""

    factors: dict[str, Polynomial]
    identically: bool = False


def union(parts: Iterable[EliminantFactors]) -> EliminantFactors:
    found = list(parts)
    return EliminantFactors(
        {text: p for part in found for text, p in part.factors.items()}, any(p.identically for p in found)
    )


def has_one_solution(step: Step) -> bool:
    """Whether the step has one triangular set, which is linear."""
    return len(step.triangular_sets) == 1 and step.triangular_sets[0].count == 1


class _SubstitutingRing(Ring):
    def define(self, term: Term, value: Term) -> None:
        """From now on the term is expanded as its value is."""
        self._quotients[term] = self.quotient(value)

    def _combined(self, node: Term) -> tuple[Polynomial, Polynomial]:
        # Substitution makes quotients so long that cancelling them can cost far more than multiplying them did.
        parts = [self._quotients[arg] for arg in node.args]
        if node.op == "div" or any(not denominator.is_constant() for _, denominator in parts):
            self.budget.spend_products(_lifting_cost(polynomial for part in parts for polynomial in part))
        return super()._combined(node)


def _lifting_cost(polynomials: Iterable[Polynomial]) -> int:
    """What factors and common divisors cost in products, beyond what they do in a few variables."""
    many = (p for p in polynomials if len(p) > _LONG and sum(power > 0 for power in p.degrees()) > _FEW_VARIABLES)
    return sum(len(polynomial) ** 2 // 4 for polynomial in many)


class IteratedResultant:
    """An eliminator of all symbols but the `inputs` from the terms of a program.

    `held` gives values to variables, or to cosines of them. `terms` hold all the symbols that will be asked about.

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
        self.inputs = list(inputs)
        rows = [(level, step, row) for level, step in enumerate(steps, 1) for row in step.rows]
        self._level = {row.unknown: level for level, _, row in rows}
        self._triangular_sets = {
            row.unknown: step.triangular_sets for _, step, row in rows if not has_one_solution(step)
        }
        nodes = topological_order([*held.values(), *terms])
        cosines = (node for node in nodes if node.op == "cos" and not node.variables.isdisjoint(held))
        known = {**held, **{node: substitute(node, held) for node in cosines}}
        nodes = topological_order([*known.values(), *terms], known.__contains__)
        angles = [node.args[0].value for node in nodes if node.op == "cos" and node.args[0].op == "const"]
        self._angle = rational_gcd(angles)
        others = [node for node in nodes if node.op not in (*POLYNOMIAL_OPS, "var", "div", "named")]
        symbols = [*inputs, _SHIFT, *([cos(self._angle)] if angles else []), *self._triangular_sets, *others]
        self.ring = _SubstitutingRing(list(dict.fromkeys(symbols)), budget=Budget(work))
        for term, value in known.items():
            self.ring.define(term, value)
        for _, step, row in rows:
            if has_one_solution(step):
                self.ring.define(row.unknown, -row.coefficients[0] / row.coefficients[1])
        self._outer = fmpz_mpoly_ctx.get(("x", max(1, len(inputs))), "lex")
        self._rows: dict[Row, Polynomial] = {}
        self._conjugates: dict[tuple[object, ...], list[tuple[Polynomial, EliminantFactors]]] = {}
        self._eliminants: dict[str, EliminantFactors] = {}

    def quotient(self, term: Term) -> tuple[Polynomial, Polynomial]:
        return self.ring.quotient(term)

    def in_inputs(self, polynomial: Polynomial) -> Polynomial | None:
        """The polynomial with one generator for each input, if it holds no other symbol."""
        count = len(self.inputs)
        if any(power > 0 for power in polynomial.degrees()[count:]):
            return None
        return self._outer.from_dict({powers[: count or 1]: a for powers, a in polynomial.terms()})

    def factors(self, polynomial: Polynomial) -> list[Polynomial]:
        self.ring.budget.spend_products(
            3000 + len(polynomial) * (300 + 6 * int(polynomial.total_degree())) * coefficient_weight(polynomial)
        )
        self.ring.budget.spend_products(_lifting_cost([polynomial]))
        return irreducible_factors(polynomial)

    def zeros(self, polynomial: Polynomial, rows: Sequence[Row] = ()) -> EliminantFactors:
        """Polynomials in the inputs, one of which is zero wherever this one is on some branch.

        Given the first `rows` of a triangular set, only that set's branches count. Raises `OverBudget`.
        """
        if polynomial.is_constant():
            return EliminantFactors({}, polynomial.is_zero())
        symbols = [symbol for symbol in self.ring.used(polynomial) if symbol not in self.inputs]
        if not all(symbol.op == "sqrt" and self._is_simple(symbol) for symbol in symbols):
            return union(self._on_rows(factor, rows) for factor in self.factors(polynomial))
        # The triangular sets of a step often differ only in the signs of square roots, and conjugates have the same
        # norm.
        alike = self._conjugates.setdefault((len(polynomial), *polynomial.degrees()), [])
        for other, known in alike:
            if self._are_conjugate(polynomial, other, symbols):
                return known
        found = union(self._on_rows(factor, ()) for factor in self.factors(polynomial))
        alike.append((polynomial, found))
        return found

    def _is_simple(self, root: Term) -> bool:
        return all(symbol in self.inputs for part in self._radicand(root) for symbol in self.ring.used(part))

    def _are_conjugate(self, first: Polynomial, second: Polynomial, roots: Sequence[Term]) -> bool:
        self.ring.budget.spend_products(5 * len(first))
        if first in (second, -second):
            return True
        if not roots or abs(first.leading_coefficient()) != abs(second.leading_coefficient()):
            return False
        flipped = self._flipped(first, roots[0])
        return any(self._are_conjugate(each, second, roots[1:]) for each in (first, flipped))

    def _flipped(self, polynomial: Polynomial, root: Term) -> Polynomial:
        x = -self.ring.generator(root)
        return sum((c * x**k for k, c in enumerate(coefficients(polynomial, self.ring.index[root]))), x * 0)

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial with no square root raised to a power, and so times denominators of radicands."""
        times = self.ring.budget.times
        while raised := [root for root in self._roots_in(polynomial) if degree(polynomial, self.ring.index[root]) > 1]:
            numerator, denominator = self._radicand(raised[0])
            x = self.ring.generator(raised[0])
            parts = coefficients(polynomial, self.ring.index[raised[0]])
            top = (len(parts) - 1) // 2
            scaled = (
                times(c, numerator ** (k // 2) * denominator ** (top - k // 2) * x ** (k % 2))
                for k, c in enumerate(parts)
            )
            polynomial = sum(scaled, polynomial * 0)
        return polynomial

    def row(self, row: Row) -> Polynomial:
        """The row's polynomial, with no root in its initial if that can be had.

        Resultants with it then have no needless factor in roots.
        """
        if row not in self._rows:
            whole = self.quotient(polynomial_in(row.unknown, row.coefficients))[0]
            self._rows[row] = self._rationalised(whole, self.ring.index[row.unknown]) or whole
        return self._rows[row]

    def _rationalised(self, polynomial: Polynomial, index: int) -> Polynomial | None:
        top = degree(polynomial, index)
        polynomial = self.reduced(polynomial)
        while top > 0 and degree(polynomial, index) == top:
            polynomial = self._primitive(polynomial)
            initial = coefficients(polynomial, index)[-1]
            roots = self._roots_in(initial)
            if not roots:
                return polynomial if self.in_inputs(initial) is not None else None
            polynomial = self.reduced(self.ring.budget.times(polynomial, self._flipped(initial, roots[0])))
        return None

    def _primitive(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial without its factors in the inputs alone."""
        self.ring.budget.spend_products(100 * len(polynomial))
        others = [self.ring.index[symbol] for symbol in self.ring.used(polynomial) if symbol not in self.inputs]
        return polynomial / reduce(Polynomial.gcd, sorted(by_monomial(polynomial, others).values(), key=len))

    def _roots_in(self, polynomial: Polynomial) -> list[Term]:
        """The square roots and absolute values in the polynomial, the outermost first."""
        roots = [symbol for symbol in self.ring.used(polynomial) if symbol.op in ("sqrt", "abs")]
        return sorted(roots, key=self._rank, reverse=True)

    def resultant(self, first: Polynomial, second: Polynomial, index: int) -> Polynomial:
        return resultant(first, second, index, self.ring.budget, RING_RATE)

    def _on_rows(self, factor: Polynomial, rows: Sequence[Row]) -> EliminantFactors:
        for position in reversed(range(len(rows))):
            row = rows[position]
            if degree(factor, self.ring.index[row.unknown]) > 0:
                return self._eliminated(factor, row.unknown, self.row(row), rows[:position])
        text = str(factor)
        if text not in self._eliminants:
            self._eliminants[text] = self._from_top(factor)
        return self._eliminants[text]

    def _from_top(self, factor: Polynomial) -> EliminantFactors:
        if (outer := self.in_inputs(factor)) is not None:
            return EliminantFactors({str(outer): outer})
        top = max((symbol for symbol in self.ring.used(factor) if symbol not in self.inputs), key=self._rank)
        if top in self._triangular_sets:
            used = set(self.ring.used(factor))
            triangular_sets = [
                triangular_set
                for triangular_set in self._triangular_sets[top]
                if used & {row.unknown for row in triangular_set.rows}
            ]
            return union(self._on_rows(factor, triangular_set.rows) for triangular_set in triangular_sets)
        return self._eliminated(factor, top, self._definition(top), ())

    def _eliminated(
        self, factor: Polynomial, symbol: Term, defining: Polynomial, rows: Sequence[Row]
    ) -> EliminantFactors:
        index = self.ring.index[symbol]
        if degree(defining, index) < 1:
            return EliminantFactors({})
        found = self.zeros(self.reduced(self.resultant(factor, defining, index)), rows)
        if found.identically and degree(defining, index) > 1:
            shifted = self.reduced(self.resultant(factor - self.ring.generator(_SHIFT), defining, index))
            for coefficient in coefficients(shifted, self.ring.index[_SHIFT])[1:]:
                more = self.zeros(coefficient, rows)
                found = union([found, more])
                if not more.identically:
                    break
        return found

    def _rank(self, symbol: Term) -> tuple[int, int]:
        """A key by which each symbol comes after those that define it."""
        level = max((self._level.get(v, 0) for v in symbol.variables), default=-1)
        return level, 0 if symbol.op == "var" else self.ring.index[symbol]

    def _radicand(self, root: Term) -> tuple[Polynomial, Polynomial]:
        numerator, denominator = self.ring.quotient(root.args[0])
        return (numerator, denominator) if root.op == "sqrt" else (numerator * numerator, denominator * denominator)

    def _definition(self, symbol: Term) -> Polynomial:
        x = self.ring.generator(symbol)
        if symbol.op in ("sqrt", "abs"):
            numerator, denominator = self._radicand(symbol)
            return x * x * denominator - numerator
        if symbol.op != "cos" or symbol.args[0].op != "const" or cosine_order(self._angle) > HIGHEST_COSINE_ORDER:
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
