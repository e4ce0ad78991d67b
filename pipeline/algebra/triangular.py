"""Triangular decomposition of a few polynomials, in the manner of Wang's elimination method.

The generators other than the unknowns stay symbols, though they are not independent. A *witness*, which gives them
high-precision values, decides which coefficients vanish. Each decision is recorded, so the caller can tell where else
the same decomposition holds.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, count
from math import prod

from flint import acb
from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.determinant import determinant
from pipeline.algebra.resultants import RING_RATE, resultant
from pipeline.algebra.ring import (
    Polynomial,
    Ring,
    by_monomial,
    coefficients,
    degree,
    irreducible_factors,
    pseudo_divide,
)
from pipeline.algebra.roots import complex_roots
from pipeline.algebra.terms import Term, named, variable

_MOST_FOR_DETERMINANTS = 4
_LONGEST_ENTRY = 14
_FACTORING_COST = 40
_BRANCH_COST = 100


class ChainPolynomial(Struct, frozen=True):
    """A polynomial and its main variable."""

    variable: int
    polynomial: Polynomial

    @property
    def degree(self) -> int:
        return degree(self.polynomial, self.variable)


Chain = tuple[ChainPolynomial, ...]


class _PolynomialSystem(Struct, frozen=True):
    """The zeros of `equations` at which no polynomial of `nonzero` vanishes.

    The unknowns of `order` are eliminated last, its first entry last of all. `current` is being eliminated.
    """

    equations: tuple[Polynomial, ...]
    unknowns: tuple[int, ...]
    nonzero: tuple[Polynomial, ...]
    order: tuple[int, ...] = ()
    current: int | None = None


class Decomposer(Struct):
    """A triangular decomposition at one witness, with the decisions that it took.

    `vanishing` and `assumed_nonzero` collect the polynomials in the symbols alone that were taken as zero and as not
    zero. `separators` gives each unknown that was added as a linear form in the others.

    >>> x, y = variable("x"), variable("y")
    >>> ring = Ring([x, y])
    >>> equations = [ring.polynomial(x * x + y * y - 4), ring.polynomial(x * y - 1)]
    >>> (chain,) = Decomposer(ring, value_of=acb).decompose(equations, [0, 1], nonzero=[], first=0)
    >>> [row.polynomial for row in chain]
    [v0^4 - 4*v0^2 + 1, v0*v1 - 1]
    """

    ring: Ring
    value_of: Callable[[Term], acb]
    vanishing: list[Polynomial] = field(default_factory=list)
    assumed_nonzero: list[Polynomial] = field(default_factory=list)
    separators: dict[int, Polynomial] = field(default_factory=dict)
    underdetermined: bool = False
    _seen_nonzero: list[Polynomial] = field(default_factory=list)

    def decompose(
        self, equations: Sequence[Polynomial], unknowns: Sequence[int], nonzero: Sequence[Polynomial], first: int | None
    ) -> list[Chain]:
        """Triangular sets whose zeros hold every isolated zero of the equations at which no `nonzero` vanishes.

        Only zeros at which a set's initials do not vanish count. Each row is irreducible over the rationals, the
        symbols and the rows before it. The unknown `first` leads each set where it can. Raises `OverBudget`.
        """
        factors = tuple(factor for polynomial in nonzero for factor in irreducible_factors(polynomial))
        problem = _PolynomialSystem(tuple(equations), tuple(unknowns), factors, () if first is None else (first,))
        found: list[Chain] = []
        for rows in self._solve(problem):
            found += [part for part in self._split_over_rows(rows, factors) if part not in found]
        return found

    def _value(self, polynomial: Polynomial) -> acb:
        used = [(i, self.value_of(self.ring.symbols[i])) for i, top in enumerate(polynomial.degrees()) if top > 0]
        self.ring.budget.spend_products(_FACTORING_COST * len(polynomial))
        result = acb(0)
        for exponents, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
            product = acb(coefficient)
            for i, value in used:
                if exponents[i]:
                    product *= value if exponents[i] == 1 else value ** exponents[i]
            result += product
        return result

    def _vanishes(self, polynomial: Polynomial) -> bool:
        if polynomial.is_constant():
            return polynomial.is_zero()
        if polynomial not in self.vanishing and polynomial not in self._seen_nonzero:
            (self.vanishing if self._value(polynomial).contains(0) else self._seen_nonzero).append(polynomial)
        return polynomial in self.vanishing

    def _assume_nonzero(self, polynomial: Polynomial) -> None:
        self.assumed_nonzero += [
            factor for factor in irreducible_factors(polynomial) if factor not in self.assumed_nonzero
        ]

    def _cleaned(self, polynomial: Polynomial, unknowns: Sequence[int]) -> Polynomial:
        """The polynomial without the monomials whose coefficients vanish."""
        for exponents, coefficient in by_monomial(polynomial, unknowns).items():
            if self._vanishes(coefficient):
                for unknown, power in zip(unknowns, exponents, strict=True):
                    coefficient *= self.ring.context.gen(unknown) ** power
                polynomial -= coefficient
        return polynomial

    def _solve(self, problem: _PolynomialSystem, fresh: Sequence[Polynomial] | None = None) -> Iterator[Chain]:
        """The system's triangular sets. `fresh` equations are yet to be cleaned and factored; at the start all are."""
        if fresh is None:
            problem, fresh = replace(problem, equations=()), problem.equations
        if not fresh:
            yield from self._eliminate(problem)
            return
        equation, *others = sorted(fresh, key=len)
        equation = self._cleaned(equation, problem.unknowns)
        if equation.is_zero():
            yield from self._solve(problem, others)
            return
        self.ring.budget.spend_products(_FACTORING_COST * (len(equation) + _BRANCH_COST))
        factors = irreducible_factors(equation)
        self.assumed_nonzero += [
            f for f in factors if not _depends_on(f, problem.unknowns) and f not in self.assumed_nonzero
        ]
        factors = [f for f in factors if _depends_on(f, problem.unknowns) and f not in problem.nonzero]
        if any(factor in problem.equations for factor in factors):
            yield from self._solve(problem, others)
            return
        for i, factor in enumerate(factors):
            branch = replace(problem, equations=(*problem.equations, factor), nonzero=(*problem.nonzero, *factors[:i]))
            yield from self._solve(branch, others)

    def _eliminate(self, problem: _PolynomialSystem) -> Iterator[Chain]:
        if not all(any(_depends_on(e, [unknown]) for e in problem.equations) for unknown in problem.unknowns):
            self.underdetermined = True
        elif not problem.unknowns:
            yield ()
        elif problem.current is None and (lowered := self._lower_degree(problem)):
            kept, replacement = lowered
            yield from self._solve(replace(problem, equations=kept), [replacement])
        elif problem.current is None and (linear := self._linear_part(problem)):
            yield from self._solve_along(problem, *linear)
        else:
            yield from self._pivot(problem)

    def _lower_degree(self, problem: _PolynomialSystem) -> tuple[tuple[Polynomial, ...], Polynomial] | None:
        """Cancel the highest terms of two equations, as two circles give their radical axis."""
        tops = [_top_form(equation, problem.unknowns) for equation in problem.equations]
        for (i, a), (j, b) in combinations(enumerate(tops), 2):
            lead = next(iter(a))
            if (
                a.keys() == b.keys()
                and sum(lead) > 1
                and all(self._vanishes(a[m] * b[lead] - b[m] * a[lead]) for m in a)
            ):
                keep, drop = (
                    (i, j)
                    if (len(a[lead]), len(problem.equations[i])) <= (len(b[lead]), len(problem.equations[j]))
                    else (j, i)
                )
                self._assume_nonzero(tops[keep][lead])
                difference = problem.equations[i] * b[lead] - problem.equations[j] * a[lead]
                return problem.equations[:drop] + problem.equations[drop + 1 :], difference
        return None

    def _linear_part(self, problem: _PolynomialSystem) -> tuple[tuple[Polynomial, ...], list[Polynomial]] | None:
        """Linear equations that leave a point or a line. For a line, also its direction."""
        size = len(problem.unknowns)
        if not 1 < size <= _MOST_FOR_DETERMINANTS:
            return None
        linear = [e for e in problem.equations if sum(next(iter(_top_form(e, problem.unknowns)))) == 1]
        for chosen in combinations(linear, size):
            if not self._vanishes(self._determinant(_matrix(chosen, problem.unknowns))):
                return chosen, []
        for chosen in combinations(linear, size - 1):
            matrix = _matrix(chosen, problem.unknowns)
            minors = [(-1) ** i * self._determinant([row[:i] + row[i + 1 :] for row in matrix]) for i in range(size)]
            if not all(map(self._vanishes, minors)):
                return chosen, minors
        return None

    def _solve_along(
        self, problem: _PolynomialSystem, linear: tuple[Polynomial, ...], direction: list[Polynomial]
    ) -> Iterator[Chain]:
        """Solve linear equations by Cramer's rule, measuring along their line if they leave one.

        Unlike a coordinate, that measure tells the solutions apart whichever way the line runs.
        """
        gens, unknowns = self.ring.context.gen, problem.unknowns
        left: tuple[int, ...] = ()
        equations = list(linear)
        if direction:
            constant_along = [
                u for u, d in zip(unknowns, direction, strict=True) if d.is_constant() and not d.is_zero()
            ]
            constant_along = constant_along or [
                u
                for u, d in zip(unknowns, direction, strict=True)
                if sum(not m.is_zero() for m in direction) == 1 and not d.is_zero()
            ]
            if constant_along:
                unknowns = tuple(u for u in unknowns if u != constant_along[0])
                left = (constant_along[0],)
            else:
                left = (self._separator(unknowns, direction),)
                equations.append(self.separators[left[0]] - gens(left[0]))
        matrix = _matrix(equations, unknowns)
        constants = [e.subs(dict.fromkeys(unknowns, 0)) for e in equations]
        denominator = self._determinant(matrix)
        if self._vanishes(denominator):
            # An isotropic line, which has one real point at most.
            yield from self._pivot(problem)
            return
        self._assume_nonzero(denominator)
        rows = []
        for i, unknown in enumerate(unknowns):
            numerator = self._determinant(
                [[*row[:i], c, *row[i + 1 :]] for row, c in zip(matrix, constants, strict=True)]
            )
            common = denominator.gcd(numerator)
            rows.append(
                ChainPolynomial(
                    unknown, self._shortened((denominator * gens(unknown) + numerator) / common, (unknown, *left))
                )
            )
        rest = [self._substituted(e, rows) for e in problem.equations if e not in linear]
        if (nonzero := self._nonzero_after(problem, rows)) is not None:
            for lower in self._solve(_PolynomialSystem((), left, nonzero), rest):
                yield (*lower, *rows)

    def _separator(self, unknowns: Sequence[int], direction: list[Polynomial]) -> int:
        common = direction[0]
        for entry in direction:
            common = common.gcd(entry)
        form = sum(
            (d / common * self.ring.context.gen(u) for u, d in zip(unknowns, direction, strict=True)), common * 0
        )
        known = next((index for index, other in self.separators.items() if other == form), None)
        if known is None:
            owner = self.ring.symbols[unknowns[0]].symbol.owner
            candidates = (variable(owner, f"s{i or ''}") for i in count())
            symbol = next(v for v in candidates if v not in self.ring.index)
            self.ring.generator(symbol)
            known = self.ring.index[symbol]
            self.separators[known] = form
        return known

    def _shortened(self, polynomial: Polynomial, unknowns: Sequence[int]) -> Polynomial:
        """The polynomial with a new symbol for each long coefficient, so that this is not multiplied out again."""
        result = polynomial * 0
        for exponents, coefficient in by_monomial(polynomial, unknowns).items():
            if len(coefficient) > _LONGEST_ENTRY:
                self.ring.budget.spend_products(_FACTORING_COST * len(coefficient))
                coefficient = self.ring.generator(named(self.ring.term(coefficient)))
            for unknown, power in zip(unknowns, exponents, strict=True):
                coefficient *= self.ring.context.gen(unknown) ** power
            result += coefficient
        return result

    def _substituted(self, polynomial: Polynomial, rows: Sequence[ChainPolynomial]) -> Polynomial:
        for row in rows:
            polynomial = pseudo_divide(polynomial, row.polynomial, row.variable, self.ring.budget)[1]
        return polynomial

    def _nonzero_after(
        self, problem: _PolynomialSystem, rows: Sequence[ChainPolynomial]
    ) -> tuple[Polynomial, ...] | None:
        """The inequations that are free of the rows' variables; None if the rows contradict one of the others."""
        variables = [row.variable for row in rows]
        for polynomial in problem.nonzero:
            if _depends_on(polynomial, variables) and self._substituted(polynomial, rows).is_zero():
                return None
        return tuple(polynomial for polynomial in problem.nonzero if not _depends_on(polynomial, variables))

    def _determinant(self, matrix: Sequence[Sequence[Polynomial]]) -> Polynomial:
        return determinant(matrix, self.ring.budget.times)

    def _pivot(self, problem: _PolynomialSystem) -> Iterator[Chain]:
        """Reduce the other equations by the simplest one, where its initial does not vanish and then where it does."""
        pivot = _simplest(problem)
        *tail, initial = coefficients(pivot.polynomial, pivot.variable)
        others = tuple(e for e in problem.equations if e != pivot.polynomial)
        free = tuple(e for e in others if not _depends_on(e, [pivot.variable]))
        factors = irreducible_factors(initial)
        self.assumed_nonzero += [
            f for f in factors if not _depends_on(f, problem.unknowns) and f not in self.assumed_nonzero
        ]
        may_vanish = [f for f in factors if _depends_on(f, problem.unknowns) and f not in problem.nonzero]
        with_initial = replace(problem, nonzero=(*problem.nonzero, *may_vanish))
        if len(free) < len(others):
            remainders = [self._substituted(e, [pivot]) for e in others if e not in free]
            yield from self._solve(
                replace(with_initial, equations=(*free, pivot.polynomial), current=pivot.variable), remainders
            )
        elif (nonzero := self._nonzero_after(with_initial, [pivot])) is not None:
            left = tuple(u for u in problem.unknowns if u != pivot.variable)
            if not left and (simple := self._without_repeats(pivot)) is not None:
                yield from self._solve(replace(problem, equations=()), [simple])
            else:
                yield from (
                    (*lower, pivot) for lower in self._eliminate(_PolynomialSystem(free, left, nonzero, problem.order))
                )
        shorter = pivot.polynomial - initial * self.ring.context.gen(pivot.variable) ** len(tail)
        for i, factor in enumerate(may_vanish):
            branch = _PolynomialSystem(others, problem.unknowns, (*problem.nonzero, *may_vanish[:i]), problem.order)
            yield from self._solve(branch, [factor, shorter])

    def _without_repeats(self, row: ChainPolynomial) -> Polynomial | None:
        """The square-free part of a polynomial in one unknown, if it has a repeated root, as at a tangency."""
        if row.degree == 1:
            return None
        values = [self._value(c) for c in coefficients(row.polynomial, row.variable)]
        if len(complex_roots(values)) == row.degree:
            return None
        a = row.polynomial
        b = row.polynomial.derivative(row.variable)
        while degree(b, row.variable) > 0:
            a, b = b, self._cleaned(self._substituted(a, [ChainPolynomial(row.variable, b)]), [row.variable])
        return pseudo_divide(row.polynomial, a, row.variable, self.ring.budget)[0] if b.is_zero() else None

    def _split_over_rows(self, rows: Chain, nonzero: tuple[Polynomial, ...]) -> Iterator[Chain]:
        """Factor each row over the rows before it, by Trager's method of norms."""
        gens = self.ring.context.gen
        order = tuple(row.variable for row in rows)
        nonlinear = [i for i, row in enumerate(rows) if row.degree > 1]
        for position in nonlinear[1:]:
            main = rows[position].variable
            shift = sum(((2 * i + 3) * gens(rows[i].variable) for i in nonlinear if i < position), self.ring.one * 0)
            norm = _shifted(rows[position].polynomial, main, -shift)
            for lower in reversed(rows[:position]):
                if degree(norm, lower.variable) > 0:
                    norm = resultant(norm, lower.polynomial, lower.variable, self.ring.budget, RING_RATE)
            parts = [f for f in irreducible_factors(norm) if degree(f, main) > 0] if not norm.is_zero() else []
            if len(parts) > 1:
                for part in parts:
                    equations = (*(row.polynomial for row in rows), _shifted(part, main, shift))
                    for finer in self._solve(_PolynomialSystem(equations, order, nonzero, order)):
                        yield from (
                            [finer]
                            if _solution_count(finer) >= _solution_count(rows)
                            else self._split_over_rows(finer, nonzero)
                        )
                return
        yield rows


def _solution_count(rows: Chain) -> int:
    return prod(row.degree for row in rows)


def _shifted(polynomial: Polynomial, variable: int, shift: Polynomial) -> Polynomial:
    gens = list(polynomial.context().gens())
    gens[variable] += shift
    return polynomial.compose(*gens)


def _depends_on(polynomial: Polynomial, variables: Sequence[int]) -> bool:
    # Far quicker than its degrees, which python-flint gives for every generator.
    return not all(polynomial.derivative(variable).is_zero() for variable in variables)


def _top_form(polynomial: Polynomial, unknowns: Sequence[int]) -> dict[tuple[int, ...], Polynomial]:
    monomials = by_monomial(polynomial, unknowns)
    top = max(map(sum, monomials))
    return {exponents: c for exponents, c in monomials.items() if sum(exponents) == top}


def _matrix(linear: Sequence[Polynomial], unknowns: Sequence[int]) -> list[list[Polynomial]]:
    return [[equation.derivative(unknown) for unknown in unknowns] for equation in linear]


def _simplest(problem: _PolynomialSystem) -> ChainPolynomial:
    """The equation and unknown that are cheapest to eliminate by."""
    ordered = [unknown for unknown in problem.order if unknown in problem.unknowns]
    allowed = [unknown for unknown in problem.unknowns if unknown not in ordered] or ordered[-1:]
    rows = [
        ChainPolynomial(unknown, equation)
        for unknown in (allowed[::-1] if problem.current is None else [problem.current])
        for equation in problem.equations
        if _depends_on(equation, [unknown])
    ]

    def cost(row: ChainPolynomial) -> tuple[int, bool, int, int, int]:
        initial = coefficients(row.polynomial, row.variable)[-1]
        sharing = sum(other.variable == row.variable for other in rows)
        return row.degree, _depends_on(initial, problem.unknowns), initial.total_degree(), sharing, len(row.polynomial)

    return min(rows, key=cost)
