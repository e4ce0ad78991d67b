"""Limits on work, and what arithmetic costs. Work is counted, never timed, so every machine reaches the same answer."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flint import fmpz_mpoly

# The work of one product of two terms, within a product of polynomials. As a power of two it adds up exactly.
TERM_PRODUCT = 1 / 64


class OverBudget(Exception):
    """The next step would cost more than is left."""


class Budget:
    """Work that may still be done. A unit is roughly a microsecond of a current processor.

    Work is charged before it is done, since FLINT cannot be stopped. Work that is refused is not charged.
    """

    def __init__(self, work: float = math.inf) -> None:
        self.limit = work
        self.spent = 0.0

    def require(self, work: float) -> None:
        """Raise `OverBudget` unless this much is left."""
        if self.spent + work > self.limit:
            raise OverBudget

    def spend(self, work: float) -> None:
        """Charge the whole units of the work, or raise `OverBudget`."""
        if self.spent + work > self.limit:
            raise OverBudget
        self.spent += int(work)

    def spend_products(self, count: int) -> None:
        """Charge as much as so many products of two terms cost, or raise `OverBudget`."""
        if count > (self.limit - self.spent) / TERM_PRODUCT:
            raise OverBudget
        self.spent += count * TERM_PRODUCT

    def times(self, a: fmpz_mpoly, b: fmpz_mpoly) -> fmpz_mpoly:
        """The product, charged to this budget."""
        self.spend_products(len(a) * len(b))
        return a * b

    @contextmanager
    def limited(self, work: float) -> Iterator[None]:
        """Allow no more than this to be spent inside the block."""
        limit = self.limit
        self.limit = min(limit, self.spent + work)
        try:
            yield
        finally:
            self.limit = limit


class PolynomialSize:
    """The measures of a polynomial that the cost of working with it depends on."""

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.degrees = [max(int(degree), 0) for degree in polynomial.degrees()]
        self.total_degree = int(polynomial.total_degree())
        self.terms = len(polynomial)
        self.bits = _coefficient_bits(polynomial)


def _coefficient_bits(polynomial: fmpz_mpoly) -> int:
    return max((a.bit_length() for a in polynomial.coeffs()), default=0)


def coefficient_weight(polynomial: fmpz_mpoly) -> int:
    """How many times dearer its long coefficients make work with the polynomial."""
    return 1 + _coefficient_bits(polynomial) // 256


def product_cost(bits: int) -> float:
    """The work of multiplying two numbers of this length."""
    limbs = bits // 64 + 1
    return 0.02 + limbs * math.isqrt(limbs) / 250


def factoring_cost(terms: int, degree: int, bits: int) -> float:
    """The work of factoring a polynomial of this size."""
    # Large polynomials in several variables are soon shown irreducible, beside their many terms.
    spread = 4 if terms <= degree + 1 else 20
    return 40 + terms * (3 + degree * (1 + bits / 400) / spread)
