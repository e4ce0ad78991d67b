"""Work is counted, never timed, so that every machine reaches the same answer."""

from __future__ import annotations

import math

from flint import fmpz_mpoly

DEFAULT_WORK = 1_500_000


class OverBudget(Exception):
    """The next step would cost more than is left."""


class Budget:
    """Work that may still be done. A unit is roughly a microsecond of a current processor."""

    def __init__(self, work: float = math.inf) -> None:
        self.limit = work
        self.spent = 0

    def require(self, work: float) -> None:
        if self.spent + work > self.limit:
            raise OverBudget

    def spend(self, work: float) -> None:
        """Called before the work is done. Work that is refused is not charged."""
        if self.spent + work > self.limit:
            raise OverBudget
        self.spent += int(work)


def product_cost(bits: int) -> float:
    """Of multiplying two numbers of this length."""
    limbs = bits // 64 + 1
    return 0.02 + limbs * math.isqrt(limbs) / 250


class Size:
    """What the cost of working with a polynomial depends on."""

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.degrees = [max(int(degree), 0) for degree in polynomial.degrees()]
        self.total_degree = int(polynomial.total_degree())
        self.terms = len(polynomial)
        self.bits = max((a.bit_length() for a in polynomial.coeffs()), default=0)


def factoring_cost(terms: int, degree: int, bits: int) -> float:
    return 40 + terms * (3 + degree * (1 + bits / 400) / 4)


def resultant_cost(f: Size, g: Size, variable: int) -> float:
    """Of a resultant and its factorization, from bounds on the size of the answer."""
    m, n = f.degrees[variable], g.degrees[variable]
    degrees = [n * a + m * b for a, b in zip(f.degrees[:variable], g.degrees[:variable], strict=True) if a or b]
    total = min(n * f.total_degree + m * g.total_degree - m * n, sum(degrees))
    terms = min(
        math.prod(degree + 1 for degree in degrees),
        math.comb(total + len(degrees), total),
        math.comb(f.terms + n - 1, n) * math.comb(g.terms + m - 1, m),
    )
    bits = n * f.bits + m * g.bits + m + n
    terms = min(terms, 1 << 60)
    eliminating = m * n * (terms / (1 << len(degrees))) ** 2 * product_cost(bits // 2) / 4
    return eliminating + factoring_cost(terms, max(degrees, default=0), bits)
