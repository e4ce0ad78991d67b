"""Triangular sets for the steps of ruler and compass, written down with no elimination.

These are the blocks whose equations are linear, but for quadrics with the same highest terms: lines and circles, or
planes and spheres. Their coefficients stay terms, which is far cheaper than to expand and factor them.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product
from math import isqrt, prod
from typing import Any

from flint import acb
from msgspec import Struct, field

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import DegreeTooHigh, Expansion, NotPolynomial, expanded_in, substitute
from pipeline.algebra.determinant import determinant
from pipeline.algebra.ring import is_symbol, symbols_of
from pipeline.algebra.terms import ONE, ZERO, Term, split_factor, topological_order, total, variable
from pipeline.solve.steps import Row, TriangularSet

_MOST_UNKNOWNS = 3
_ROOT = variable("(root)")


class NoClosedForm(Exception):
    """The block is of another kind, or is degenerate at the witness."""


class Quadrics(Struct, frozen=True):
    """For each equation of a block, polynomials of degree 2 at most whose zeros together hold its own.

    A zero that an equation lacks can turn into a true one only where a term of `boundaries` is zero.
    """

    unknowns: tuple[Term, ...]
    branches: tuple[tuple[Expansion, ...], ...]
    boundaries: tuple[Term, ...]


def quadrics_of(equations: Sequence[Term], unknowns: tuple[Term, ...]) -> Quadrics | None:
    """The equations as quadrics, if they are that once one root or absolute value in each is removed."""
    if len(unknowns) > _MOST_UNKNOWNS:
        return None
    branches, boundaries = [], list[Term]()
    try:
        for equation in equations:
            factors = _factors(equation, unknowns)
            sides = [side for factor in factors for side in _without_root(factor, unknowns, boundaries)]
            branches.append(tuple(_polynomial(side, unknowns, 2) for side in sides))
    except (NotPolynomial, DegreeTooHigh):
        return None
    return Quadrics(unknowns, tuple(branches), tuple(boundaries))


def _factors(term: Term, unknowns: tuple[Term, ...]) -> list[Term]:
    """The factors of a term that is written as a product of parts in the unknowns, as an `or` of equations is."""
    _, rest = split_factor(term)
    if rest.op != "mul" or any(part.variables.isdisjoint(unknowns) for part in rest.args):
        return [term]
    return list(dict.fromkeys(factor for part in rest.args for factor in _factors(part, unknowns)))


def _without_root(term: Term, unknowns: tuple[Term, ...], boundaries: list[Term]) -> list[Term]:
    """Terms without its first root or absolute value, whose zeros hold its own. It adds to `boundaries`."""
    inner = topological_order([term], lambda part: part.variables.isdisjoint(unknowns))
    if not (root := next((part for part in inner if part.op in ("sqrt", "abs")), None)):
        return [term]
    parts = _polynomial(substitute(term, {root: _ROOT}), (_ROOT,), 1)
    even, odd, (inside,) = parts.get((0,), ZERO), parts.get((1,), ZERO), root.args
    if even is ZERO or odd is ZERO:
        raise NotPolynomial(root.op)
    boundaries += [odd, inside]
    return [even + odd * inside, even - odd * inside] if root.op == "abs" else [even * even - odd * odd * inside]


def _polynomial(term: Term, unknowns: tuple[Term, ...], highest: int) -> Expansion:
    numerator, denominator = expanded_in(term, unknowns, highest)
    if any(map(any, denominator)):
        raise NotPolynomial
    return numerator


class ClosedForms(Struct):
    """Solves quadrics at one witness. `vanishing` and `assumed_nonzero` collect what that took to be zero and not."""

    quadrics: Quadrics
    value_of: Callable[[Term], acb]
    vanishing: dict[Term, None] = field(default_factory=dict)
    assumed_nonzero: dict[Term, None] = field(default_factory=dict)

    def triangular_sets(self) -> list[TriangularSet]:
        """One set for each choice of the equations' branches. Raises `NoClosedForm`."""
        branches = [[self._cleaned(each) for each in sides] for sides in self.quadrics.branches]
        return list(dict.fromkeys(map(self._solved, product(*branches))))

    def _vanishes(self, term: Term) -> bool:
        if term.op == "const":
            return term is ZERO
        if not (value := self.value_of(term)).is_finite():
            raise NoClosedForm
        if value.contains(0):
            self.vanishing[term] = None
        return term in self.vanishing

    def _nonzero(self, term: Term) -> Term:
        if self._vanishes(term):
            raise NoClosedForm
        self.assumed_nonzero.update({} if term.op == "const" else {term: None})
        return term

    def _cleaned(self, polynomial: Expansion) -> Expansion:
        return {monomial: c for monomial, c in polynomial.items() if not self._vanishes(c)}

    def _solved(self, equations: Sequence[Expansion]) -> TriangularSet:
        unknowns = self.quadrics.unknowns
        linear = [each for each in equations if not _top(each)]
        if len(linear) == len(equations):
            return TriangularSet(self._by_cramer(_matrix(linear, len(unknowns)), unknowns))
        quadric, *others = filter(_top, equations)
        line = [*linear, *(self._difference(quadric, other) for other in others)]
        return self._on_line(quadric, _matrix(line, len(unknowns)))

    def _on_line(self, quadric: Expansion, matrix: list[list[Term]]) -> TriangularSet:
        """Where the quadric meets the line that the linear equations of the matrix leave."""
        unknowns = self.quadrics.unknowns
        minors = ([row[:i] + row[i + 1 : -1] for row in matrix] for i in range(len(unknowns)))
        direction = [(-1) ** i * determinant(minor) if matrix else ONE for i, minor in enumerate(minors)]
        direction = [ZERO if self._vanishes(each) else each for each in direction]
        moving = [i for i, each in enumerate(direction) if each is not ZERO]
        axis = next((i for i in moving if len(moving) == 1 or direction[i].op == "const"), None)
        if axis is None:
            # Unlike a coordinate, this measure along the line tells the solutions apart whichever way the line runs.
            leading, measured = variable(unknowns[0].symbol.owner, "s"), unknowns
            separator = total(d * unknown for d, unknown in zip(direction, unknowns, strict=True))
            matrix = [*([*row[:-1], ZERO, row[-1]] for row in matrix), [*direction, -ONE, ZERO]]
        else:
            leading, measured, separator = unknowns[axis], unknowns[:axis] + unknowns[axis + 1 :], None
            matrix = [[*row[:axis], *row[axis + 1 : -1], row[axis], row[-1]] for row in matrix]
        denominator, numerators = self._numerators(matrix)
        rows = [
            Row(u, (slope * leading + at_zero, denominator))
            for u, (slope, at_zero) in zip(measured, numerators, strict=True)
        ]
        if axis is not None:
            numerators.insert(axis, [-denominator, ZERO])
        return TriangularSet((self._leading_row(leading, _along(quadric, numerators, -denominator)), *rows), separator)

    def _difference(self, first: Expansion, second: Expansion) -> Expansion:
        """The linear equation that two quadrics leave, as two circles give their radical axis."""
        if _top(first) != _top(second):
            raise NoClosedForm
        a, b = self._nonzero(first[_top(first)[0]]), second[_top(first)[0]]
        difference = self._cleaned({m: first.get(m, ZERO) * b - second.get(m, ZERO) * a for m in first | second})
        if _top(difference):
            raise NoClosedForm
        return difference

    def _by_cramer(self, matrix: list[list[Term]], unknowns: Sequence[Term]) -> tuple[Row, ...]:
        denominator, numerators = self._numerators(matrix)
        return tuple(Row(u, (numerator, denominator)) for u, (numerator,) in zip(unknowns, numerators, strict=True))

    def _numerators(self, matrix: list[list[Term]]) -> tuple[Term, list[list[Term]]]:
        """Cramer's rule: the determinant of the square part, and for each unknown one with each further column."""
        size = len(matrix)
        if not size:
            return ONE, []
        denominator = self._nonzero(determinant([row[:size] for row in matrix]))
        return denominator, [
            [
                determinant([[*row[:i], row[j], *row[i + 1 : size]] for row in matrix])
                for j in range(size, len(matrix[0]))
            ]
            for i in range(size)
        ]

    def _leading_row(self, unknown: Term, coefficients: tuple[Term, Term, Term]) -> Row:
        """The quadratic, or at a tangency its derivative."""
        c, b, a = coefficients
        self._nonzero(a)
        return Row(unknown, (b, 2 * a) if self._vanishes(b * b - 4 * a * c) else coefficients)


def _top(polynomial: Expansion) -> list[tuple[int, ...]]:
    return [monomial for monomial in polynomial if sum(monomial) == 2]


def _matrix(linear: Sequence[Expansion], size: int) -> list[list[Term]]:
    """A row for each equation: the coefficients of the unknowns, and then the constant."""
    monomials = [tuple(int(i == j) for j in range(size)) for i in range(size + 1)]
    return [[equation.get(monomial, ZERO) for monomial in monomials] for equation in linear]


def _along(quadric: Expansion, line: Sequence[Sequence[Term]], denominator: Term) -> tuple[Term, Term, Term]:
    """The quadric as a polynomial in s, lowest power first, where each unknown is (slope·s + constant)/denominator."""
    c, b, a = ZERO, ZERO, ZERO
    for monomial, coefficient in quadric.items():
        factors = [line[i] for i, power in enumerate(monomial) for _ in range(power)]
        (p, q), (u, v) = [*factors, (ZERO, denominator), (ZERO, denominator)][:2]
        c, b, a = c + coefficient * (q * v), b + coefficient * (p * v + q * u), a + coefficient * (p * u)
    return c, b, a


def has_rational_roots(row: Row) -> bool:
    """Whether a row is a quadratic that factors over its symbols, judged by giving each of those a large integer."""
    if row.degree != 2:
        return False
    c, b, a = row.coefficients
    discriminant = b * b - 4 * a * c
    exact: dict[Term, Any] = {}
    for leaf in symbols_of([discriminant], lambda term: is_symbol(term) or term.op == "const"):
        exact[leaf] = leaf.value if leaf.op == "const" else Fraction(leaf.key)
    # Only sums and products are left, which ask nothing of the arithmetic.
    number: int = prod(Fraction(evaluate(discriminant, exact, FLOATS)).as_integer_ratio())
    return number >= 0 and isqrt(number) ** 2 == number
