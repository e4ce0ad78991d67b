"""A block of equations that must be solved together, and its triangular sets at a witness."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice

import numpy as np
from flint import acb
from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.arithmetic import COMPLEX_BALLS, CompiledTerms, balls_overlap, evaluate, evaluate_all
from pipeline.algebra.budget import TERM_PRODUCT, Budget, OverBudget
from pipeline.algebra.calculus import NotPolynomial
from pipeline.algebra.newton import NewtonSystem, distinct
from pipeline.algebra.ring import RingFull
from pipeline.algebra.terms import Term
from pipeline.algebra.triangular import Chain, Decomposer
from pipeline.solve.closed_forms import ClosedForms, NoClosedForm, has_rational_roots, quadrics_of
from pipeline.solve.polynomials import BlockPolynomials
from pipeline.solve.steps import HIGHEST_RADICAL_DEGREE, Equation, Row, TriangularSet, roots_of

_WORK = 1_500_000 * TERM_PRODUCT
# Factoring slows down with each generator of the ring, used or not.
_SPARE_GENERATORS = (2, 8, 64)
_MOST_OVERRUNS = 2
_MOST_ELIMINATED = 5
_HIGHEST_DEGREE = 24
# Past these numbers of monomials, Newton's method on the equations is quicker and rounds better than their elimination.
_LONGEST, _LONGEST_IN_RADICALS = 400, 4000
# What a search for roots costs for each unknown, in the units of elimination.
_SEARCH_WORK = 3000
_STARTS = 32
_MOST_SEARCHED = 40

Values = dict[Term, acb]
Root = tuple[TriangularSet | None, tuple[acb, ...]]


class TriangularDecomposition(Struct, frozen=True, dict=True):
    """Triangular sets that hold every isolated solution of a block, under conditions.

    Those are that `vanishing` vanish, that `assumed_nonzero` do not, that there are `count` different complex roots,
    and that the `idle` sets add none to them.
    If it is `underdetermined`, infinitely many complex solutions were set aside.
    """

    triangular_sets: tuple[TriangularSet, ...]
    vanishing: tuple[Term, ...]
    assumed_nonzero: tuple[Term, ...]
    underdetermined: bool = False
    count: int = 0
    idle: tuple[TriangularSet, ...] = ()

    @cached_property
    def routine(self) -> CompiledTerms:
        reads = (term for each in (*self.triangular_sets, *self.idle) for term in each.reads)
        return CompiledTerms([*self.vanishing, *self.assumed_nonzero, *reads])


class Block:
    """A square system of equations, solved in closed form, by elimination or, if it `is_hard`, by search.

    `nonzero` are terms that the constraints keep from zero.
    """

    def __init__(self, unknowns: Sequence[Term], equations: Sequence[Equation], nonzero: Sequence[Term], size: float):
        self.unknowns, self.equations, self.size = tuple(unknowns), tuple(equations), size
        self._decompositions: list[TriangularDecomposition] = []
        self._nonzero = nonzero
        self._spares = iter(_SPARE_GENERATORS)
        self._quadrics = quadrics_of([equation.term for equation in equations], self.unknowns)
        self.is_hard = not self._quadrics and (
            self.polynomials is None or sum(d > 1 for d in self.polynomials.degrees) > _MOST_ELIMINATED
        )

    @cached_property
    def polynomials(self) -> BlockPolynomials | None:
        return self._expanded(next(self._spares))

    @property
    def boundaries(self) -> tuple[Term, ...]:
        """Terms at whose zeros alone a root that was added by squaring can turn into a true one."""
        source = self._quadrics or self.polynomials
        return tuple(source.boundaries) if source else ()

    def drop_reducible_forms(self, triangular_sets: Sequence[TriangularSet]) -> bool:
        """Give up closed forms if one of these sets has a row that elimination would factor, and say whether it did."""
        if not (self._quadrics and any(has_rational_roots(each.rows[0]) for each in triangular_sets)):
            return False
        self._quadrics, self._decompositions = None, []
        return True

    def _expanded(self, spare: int) -> BlockPolynomials | None:
        with suppress(OverBudget, NotPolynomial):
            return BlockPolynomials([e.term for e in self.equations], self.unknowns, self._nonzero, _WORK, spare)
        return None

    @property
    def met_a_family(self) -> bool:
        """Whether infinitely many solutions were set aside at some witness."""
        return any(decomposition.underdetermined for decomposition in self._decompositions)

    @cached_property
    def newton(self) -> NewtonSystem:
        return NewtonSystem([equation.term for equation in self.equations], self.unknowns)

    def roots_at(
        self, witnesses: Sequence[Values], starts: Sequence[Sequence[complex]], budget: Budget
    ) -> list[list[Root]]:
        """The complex solutions at each witness, with their triangular sets. A hard block's are found by search.

        Raises `OverBudget` if that is more work than the budget has left.
        """
        found = [self.decomposition_at(values, budget) for values in witnesses]
        if all(found):
            return [each[1] for each in found if each]
        budget.spend(_SEARCH_WORK * len(self.unknowns))
        real = self._searched(witnesses, starts, imaginary=0)
        return real if any(real) else self._searched(witnesses, starts, imaginary=1)

    def decomposition_at(
        self, values: Values, budget: Budget | None = None
    ) -> tuple[TriangularDecomposition, list[Root]] | None:
        """A decomposition that holds at the witness, and its roots there; None if the block is too hard."""
        for known in self._decompositions:
            known.routine.run(values, COMPLEX_BALLS)
            vanish = all(values[term].contains(0) for term in known.vanishing)
            if vanish and not any(values[term].contains(0) for term in known.assumed_nonzero):
                roots = self._roots((*known.triangular_sets, *known.idle), values)
                if len(roots) == known.count and not any(source in known.idle for source, _ in roots):
                    return known, roots
        found = None if self.is_hard else self._in_closed_form(values) or self._eliminated(values, budget or Budget())
        if found is None:
            self.is_hard = self.is_hard or not self._decompositions
            return None
        evaluate_all((term for each in found.triangular_sets for term in each.reads), values, COMPLEX_BALLS)
        roots = self._roots(found.triangular_sets, values)
        used = tuple(each for each in found.triangular_sets if any(each is source for source, _ in roots))
        idle = tuple(each for each in found.triangular_sets if each not in used)
        self._decompositions.append(replace(found, triangular_sets=used, count=len(roots), idle=idle))
        return self._decompositions[-1], roots

    def _in_closed_form(self, values: Values) -> TriangularDecomposition | None:
        if self._quadrics:
            forms = ClosedForms(self._quadrics, lambda term: evaluate(term, values, COMPLEX_BALLS))
            with suppress(NoClosedForm):
                sets = forms.triangular_sets()
                return TriangularDecomposition(tuple(sets), tuple(forms.vanishing), tuple(forms.assumed_nonzero))
        return None

    def _eliminated(self, values: Values, budget: Budget) -> TriangularDecomposition | None:
        if not (best := self._least_degree(values, budget)):
            return None
        decomposer, sets = best
        return TriangularDecomposition(
            tuple(self._triangular_set(decomposer, rows) for rows in sets),
            tuple(map(decomposer.ring.term, decomposer.vanishing)),
            tuple(map(decomposer.ring.term, decomposer.assumed_nonzero)),
            decomposer.underdetermined,
        )

    def _least_degree(self, values: Values, budget: Budget) -> tuple[Decomposer, list[Chain]] | None:
        """The decomposition of least degree, trying each unknown as the leading one unless square roots will do."""
        if (polynomials := self.polynomials) is None:
            return None
        best, lowest, overruns = None, _HIGHEST_DEGREE + 1, 0
        for first in (None, *(polynomials.unknowns if len(self.unknowns) > 1 else ())):
            work = _WORK if first is None else _WORK / 3
            own = polynomials.ring.budget = Budget(min(work, budget.limit - budget.spent))
            decomposer = Decomposer(polynomials.ring, lambda term: evaluate(term, values, COMPLEX_BALLS))
            try:
                sets = decomposer.decompose(polynomials.equations, polynomials.unknowns, polynomials.nonzero, first)
            except OverBudget as reason:
                if isinstance(reason, RingFull) and (spare := next(self._spares, None)):
                    self.polynomials = self._expanded(spare)
                    return self._least_degree(values, budget)
                budget.spend(work)
                if (overruns := overruns + 1) == _MOST_OVERRUNS:
                    break
                continue
            budget.spend(own.spent)
            top = max((row.degree for rows in sets for row in rows), default=0)
            length = sum(len(row.polynomial) for rows in sets for row in rows)
            if top < lowest and length <= (_LONGEST if top > HIGHEST_RADICAL_DEGREE else _LONGEST_IN_RADICALS):
                best, lowest = (decomposer, sets), top
            # Another order can halve the degree, where a symmetry pairs the solutions, but seldom does more.
            if top <= 2 or top > 2 * HIGHEST_RADICAL_DEGREE or decomposer.separators:
                break
        return best

    def _triangular_set(self, decomposer: Decomposer, rows: Chain) -> TriangularSet:
        ring = decomposer.ring
        unknowns = [ring.symbols[row.variable] for row in rows]
        separator = decomposer.separators.get(rows[0].variable)
        return TriangularSet(
            tuple(Row(u, ring.coefficient_terms(row.polynomial, u)) for u, row in zip(unknowns, rows, strict=True)),
            None if separator is None else ring.term(separator),
        )

    def _roots(self, triangular_sets: Sequence[TriangularSet], values: Values) -> list[Root]:
        found: list[Root] = []
        for source, root in roots_of(triangular_sets, self.unknowns, values, COMPLEX_BALLS):
            if all(z.is_finite() for z in root) and not any(balls_overlap(root, other) for _, other in found):
                found.append((source, root))
        return found

    def _searched(
        self, witnesses: Sequence[Values], warm: Sequence[Sequence[complex]], imaginary: float
    ) -> list[list[Root]]:
        newton, size = self.newton, self.size
        noise = np.random.default_rng(0).normal(size=(2, len(self.unknowns), len(warm) + _STARTS)) * size
        starts = np.hstack([np.array(warm, complex).reshape(-1, len(self.unknowns)).T, noise[0, :, :_STARTS]])
        starts += imaginary * 0.3j * noise[1]
        known = {
            term: np.repeat([complex(evaluate(term, values, COMPLEX_BALLS)) for values in witnesses], starts.shape[1])
            for term in newton.reads
        }
        ends = np.hsplit(newton.iterate(known, np.tile(starts, len(witnesses)), 40, size), len(witnesses))
        most = max(_MOST_SEARCHED // len(witnesses), 4)
        found: list[list[Root]] = []
        for values, places in zip(witnesses, ends, strict=True):
            tried = distinct(places, size)[: 3 * most]
            roots = (newton.certify(values, list(map(complex, place)), size, real=False) for place in tried)
            found.append([(None, tuple(root)) for root in islice(filter(None, roots), most)])
        return found
