"""The polynomials in the inputs off whose zeros the solutions of a program neither appear, vanish nor meet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from pipeline.algebra.calculus import substitute
from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, Formula, Some, atoms
from pipeline.algebra.ring import Polynomial, coefficients, degree, polynomial_in
from pipeline.algebra.terms import Term, topological_order
from pipeline.parameter_space.resultants import (
    EliminantFactors,
    IteratedResultant,
    NotAlgebraic,
    has_one_solution,
    union,
)
from pipeline.parameter_space.sign_changes import SignChanges, odd_part, squares
from pipeline.solve.program import Stage
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Row, Step, TriangularSet


class BorderPolynomials:
    """The border polynomials of a program in some of its inputs, the others being `held`.

    If `with_sections`, the solutions also stay alike along each cell of lower dimension, while they are finitely many.
    Otherwise far less is needed. A branch is analytic inside a cell, so an equation holds all over it or almost
    nowhere, and of an inequality only the changes of sign matter. Raises `OverBudget` or `NotAlgebraic`.
    """

    def __init__(
        self, solution: Solution, inputs: Sequence[Term], held: Mapping[Term, Term], with_sections: bool, work: float
    ) -> None:
        stages = solution.program.stages
        self._solution, self._stages, self._with_sections = solution, stages, with_sections
        self._steps = steps = [stage.step for stage in stages]
        self._tested = [atom.value for stage in stages for c in stage.constraints for atom in atoms(c.formula)]
        self._tested += [self._gap(pair) for step in steps for pair in step.deflated]
        self._rows = [row for step in steps for row in step.rows]
        self._terms = [*self._tested, *(c for row in self._rows for c in row.coefficients)]
        separators = [
            triangular_set.separator
            for step in steps
            for triangular_set in step.triangular_sets
            if triangular_set.separator
        ]
        self.resultants = IteratedResultant(inputs, held, steps, [*self._terms, *separators], work)

    def polynomials(self) -> list[Polynomial]:
        """The irreducible border polynomials, each once."""
        parts = [*self._of_symbols(), *(self._of_lines() if self._with_sections else ())]
        for stage in self._stages:
            parts += [*self._of_step(stage.step), *self._of_constraints(stage)]
        return list(union(parts).factors.values())

    def polynomials_of(self, terms: Iterable[Term]) -> list[Polynomial]:
        """The polynomials off whose zeros further terms in the same symbols keep their signs."""
        return list(union(map(self._zeros, terms)).factors.values())

    def region(self) -> Formula[Polynomial]:
        """What the constraints say of the inputs outright. There is no solution outside it."""
        solved = {row.unknown for step in self._steps if not self._is_regular(step) for row in step.rows}
        for step in self._steps:
            if any(not c.variables.isdisjoint(solved) for row in step.rows for c in row.coefficients):
                solved.update(step.unknowns)

        def relaxed(formula: Formula[Term]) -> Formula[Polynomial]:
            if not isinstance(formula, Atom):
                parts = [relaxed(part) for part in formula.parts]
                if isinstance(formula, All):
                    return Some(()) if Some(()) in parts else All(tuple(part for part in parts if part != All(())))
                return All(()) if All(()) in parts else Some(tuple(parts))
            if not formula.value.variables.isdisjoint(solved) or formula.value.op == "sign_of":
                return All(())
            if not self._with_sections and (formula.relation == "=" or squares(formula.value)):
                return All(())
            sign = self.resultants.in_inputs(
                self.resultants.ring.budget.times(*self.resultants.quotient(formula.value))
            )
            if sign is not None and sign.is_constant():
                constant = int(sum(sign.coeffs()))
                return All(()) if (constant > 0) - (constant < 0) in ALLOWED_SIGNS[formula.relation] else Some(())
            return All(()) if sign is None else Atom(sign if self._with_sections else odd_part(sign), formula.relation)

        return relaxed(All(tuple(c.formula for stage in self._stages for c in stage.constraints)))

    def _is_regular(self, step: Step) -> bool:
        """Whether substituting the step's solution is right on every cell that is asked about."""
        if not has_one_solution(step):
            return False
        if not self._with_sections or step.input:
            return True
        # The triangular set does not show a factor such as t in t(x - 1) = 0, at whose zeros x may be anything.
        block = self._solution.block_of(step)
        if block is None or (given := block.polynomials) is None:
            return False
        slopes = (equation.derivative(unknown) for equation in given.equations for unknown in given.unknowns)
        return not any(symbol.variables for slope in slopes for symbol in given.ring.used(slope))

    def _gap(self, pair: tuple[str, str]) -> Term:
        first, second = (self._solution.system.points[name] for name in pair)
        return (first - second).norm2

    def _zeros(self, term: Term, rows: Sequence[Row] = ()) -> EliminantFactors:
        return self.resultants.zeros(self.resultants.quotient(term)[0], rows)

    def _of_symbols(self) -> Iterator[EliminantFactors]:
        """Where a symbol is not analytic. The measure of a `sign_of` is vouched for by its boundary."""
        boundaries = [term.args[1] for term in self._tested if term.op == "sign_of"]
        for node in topological_order([*self._terms, *boundaries], lambda term: term.op == "sign_of"):
            if node.op in ("sqrt", "abs") and node.variables:
                yield from map(self.resultants.zeros, self.resultants.quotient(node.args[0]))
            elif node.op == "div" and self._with_sections:
                yield self._zeros(node.args[1])

    def _of_lines(self) -> Iterator[EliminantFactors]:
        """Where a line's free offset is zero. Only there do opposite directions give the same line."""
        offsets = (unknown.terms[-1] for unknown in self._solution.system.unknowns if unknown.kind == "line")
        return (self._zeros(offset) for offset in offsets if offset in self.resultants.inputs)

    def _of_step(self, step: Step) -> Iterator[EliminantFactors]:
        if step.equations and not step.triangular_sets:
            raise NotAlgebraic
        if has_one_solution(step) and not self._with_sections:
            return
        for triangular_set in step.triangular_sets:
            for position, row in enumerate(triangular_set.rows):
                yield from self._of_row(row, () if has_one_solution(step) else triangular_set.rows[:position])
        if self._with_sections:
            yield from (self._meeting(*pair) for pair in combinations(step.triangular_sets, 2))
            yield from (self._vanishing(self._gap(pair)) for pair in step.deflated)

    def _of_row(self, row: Row, before: Sequence[Row]) -> Iterator[EliminantFactors]:
        resultants = self.resultants
        initial = self._zeros(row.coefficients[-1], before)
        yield initial
        if self._with_sections and initial.factors and len(resultants.inputs) > 1:
            yield self._zeros(row.coefficients[0], before)
        if row.unknown not in resultants.ring.index:
            return
        polynomial = resultants.row(row)
        index = resultants.ring.index[row.unknown]
        yield resultants.zeros(resultants.quotient(polynomial_in(row.unknown, row.coefficients))[1], before)
        if degree(polynomial, index) > 1:
            slope = polynomial.derivative(index)
            yield self._discriminant(polynomial, slope, index, before)
            if (skew := _skew(coefficients(polynomial, index))) is not None:
                yield resultants.zeros(skew, before)

    def _discriminant(self, row: Polynomial, slope: Polynomial, index: int, before: Sequence[Row]) -> EliminantFactors:
        """Where roots of a row meet.

        On a branch with a root that is always repeated, the slope's other values tell where more roots meet.
        """
        discriminant = self.resultants.resultant(row, slope, index) / coefficients(row, index)[-1]
        found = self.resultants.zeros(self.resultants.reduced(discriminant), before)
        if found.identically and degree(row, index) > 2:
            whole = Row(
                self.resultants.ring.symbols[index], tuple(map(self.resultants.ring.term, coefficients(row, index)))
            )
            while found.identically and degree(slope, index) > 0:
                more = self.resultants.zeros(slope, [*before, whole])
                found = EliminantFactors(found.factors | more.factors, more.identically)
                slope = slope.derivative(index)
        return found

    def _meeting(self, first: TriangularSet, second: TriangularSet) -> EliminantFactors:
        """Where a root of one triangular set is a root of the other too."""
        separated = {second.rows[0].unknown: second.separator} if second.separator else {}
        rows = (substitute(polynomial_in(row.unknown, row.coefficients), separated) for row in second.rows)
        return union(self._zeros(row, first.rows) for row in rows)

    def _of_constraints(self, stage: Stage) -> Iterator[EliminantFactors]:
        own = {equation.term for equation in stage.step.equations}
        for atom in (atom for constraint in stage.constraints for atom in atoms(constraint.formula)):
            term = atom.value.args[1] if atom.value.op == "sign_of" else atom.value
            if self._with_sections:
                if term not in own or stage.step.boundaries:
                    yield self._vanishing(term)
            elif atom.value.op == "sign_of":
                yield from map(self.resultants.zeros, self.resultants.quotient(term))
            elif atom.relation not in ("=", "!=") and not squares(term):
                yield from SignChanges(self.resultants, stage).of(atom)

    def _vanishing(self, term: Term) -> EliminantFactors:
        """A sum of squares vanishes just where each square does, and those are of lower degree."""
        return union(self._zeros(part) for part in squares(term) or [term])


def _skew(a: Sequence[Polynomial]) -> Polynomial | None:
    """p₂ of a cubic or p₄ of a quartic, whose sign says which of the real formulas gives a root."""
    if len(a) == 4:
        return 9 * a[3] * a[2] * a[1] - 27 * a[3] ** 2 * a[0] - 2 * a[2] ** 3
    if len(a) == 5:
        return 4 * a[4] * a[3] * a[2] - 8 * a[4] ** 2 * a[1] - a[3] ** 3
    return None
