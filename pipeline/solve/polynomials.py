"""The equations of a block as polynomials in its unknowns, with all that is known kept as symbols."""

from collections.abc import Collection, Sequence
from functools import cached_property, reduce
from operator import mul

from pipeline.algebra.budget import Budget
from pipeline.algebra.calculus import NotPolynomial, substitute
from pipeline.algebra.ring import Polynomial, Ring, coefficients, degree, irreducible_factors, is_symbol
from pipeline.algebra.terms import Term, named, topological_order, transcendental_parts

_LONGEST_EXPANSION = 80


class BlockPolynomials:
    """A block's equations as products of irreducible polynomials.

    Divisions by the unknowns are cleared and their roots squared away, which may add solutions but loses none.
    `nonzero` holds the divisors and the given terms that must not vanish. An added solution can turn into a true one
    only where a term of `boundaries` is zero. Raises `OverBudget` or `NotPolynomial`.
    """

    def __init__(
        self, equations: Sequence[Term], unknowns: Sequence[Term], nonzero: Sequence[Term], work: float, spare: int = 0
    ) -> None:
        if any(not part.variables.isdisjoint(unknowns) for part in transcendental_parts(equations)):
            raise NotPolynomial
        equations = [_with_long_parts_named(equation, unknowns) for equation in equations]
        simple = [term for term in nonzero if _is_short_polynomial(term, unknowns)]
        known: list[Term] = []

        def is_known_symbol(term: Term) -> bool:
            if is_symbol(term) and term.variables.isdisjoint(unknowns):
                known.append(term)
                return True
            return False

        inner = topological_order([*equations, *simple], is_known_symbol)
        self._roots = [term for term in inner if term.op in ("sqrt", "abs")]
        self.ring = Ring([*unknowns, *self._roots, *known], spare, Budget(work))
        self.unknowns = list(range(len(unknowns)))
        self.boundaries: list[Term] = []
        self.factors = [self._free_of_roots(self.ring.polynomial(equation)) for equation in equations]
        divisors = [self.ring.quotient(equation)[1] for equation in equations]
        self.nonzero = [p for p in (*divisors, *map(self.ring.polynomial, simple)) if not p.is_constant()]

    @property
    def equations(self) -> list[Polynomial]:
        return [reduce(mul, factors, self.ring.one) for factors in self.factors]

    @cached_property
    def degrees(self) -> list[int]:
        """The degree of each equation in the unknowns."""
        size = len(self.unknowns)
        return [sum(max((sum(m[:size]) for m in f.monoms()), default=0) for f in factors) for factors in self.factors]

    def _free_of_roots(self, polynomial: Polynomial) -> list[Polynomial]:
        if polynomial.is_zero():
            return [polynomial]
        factors = irreducible_factors(polynomial)
        # Outer roots first: their radicands may hold inner ones.
        for root in reversed(self._roots):
            squared: list[Polynomial] = []
            for factor in factors:
                squared += (f for f in self._squared_away(factor, root) if f not in squared)
            factors = squared
        return factors

    def _squared_away(self, polynomial: Polynomial, root: Term) -> list[Polynomial]:
        ring, times = self.ring, self.ring.budget.times
        if degree(polynomial, ring.index[root]) <= 0:
            return [polynomial]
        above, below = ring.quotient(root.args[0] if root.op == "sqrt" else root.args[0] * root.args[0])
        parts = coefficients(polynomial, ring.index[root])
        top = (len(parts) - 1) // 2
        even, odd = ring.one * 0, ring.one * 0
        for power, part in enumerate(parts):
            reduced = times(part, times(above ** (power // 2), below ** (top - power // 2)))
            even, odd = (even, odd + reduced) if power % 2 else (even + reduced, odd)
        if not (odd.is_zero() or even.is_zero()):
            self.boundaries += [ring.term(odd), root.args[0]]
        if odd.is_zero():
            results = [even]
        elif root.op == "abs":
            # The two factors of a difference of squares, which would be slow to find again.
            inside, divisor = ring.quotient(root.args[0])
            results = [times(even, divisor) + sign * times(odd, inside) for sign in (1, -1)]
        else:
            results = [times(times(even, even), below) - times(times(odd, odd), above)]
        if any(result.is_zero() for result in results):
            return [ring.one * 0]
        return sorted((factor for result in results for factor in irreducible_factors(result)), key=len)


def _expanded_lengths(term: Term, unknowns: Collection[Term]) -> dict[Term, int]:
    """A bound on the number of monomials of each part, once the long parts that are known have been named."""
    lengths: dict[Term, int] = {}
    for node in topological_order([term], lambda t: is_symbol(t) and t.variables.isdisjoint(unknowns)):
        parts = [lengths.get(arg, 1) for arg in node.args]
        parts = [
            1 if n > _LONGEST_EXPANSION and a.variables.isdisjoint(unknowns) else n
            for n, a in zip(parts, node.args, strict=True)
        ]
        lengths[node] = sum(parts) if node.op in ("add", "sub") else reduce(mul, parts, 1)
    return lengths


def _with_long_parts_named(term: Term, unknowns: Collection[Term]) -> Term:
    lengths = _expanded_lengths(term, unknowns)
    long = [t for t, length in lengths.items() if length > _LONGEST_EXPANSION and t.variables.isdisjoint(unknowns)]
    return substitute(term, {part: named(part) for part in long}) if long else term


def _is_short_polynomial(term: Term, unknowns: Collection[Term]) -> bool:
    lengths = _expanded_lengths(term, unknowns)
    return max(lengths.values(), default=1) <= _LONGEST_EXPANSION and not any(
        is_symbol(part) and part.op not in ("var", "named") for part in lengths
    )
