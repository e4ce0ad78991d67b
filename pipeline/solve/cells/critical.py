"""The polynomials in the inputs off whose zeros the solutions of a program neither appear, vanish nor meet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, product

from pipeline.algebra.calculus import substitute
from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, Formula, Some, atoms
from pipeline.algebra.ring import Polynomial, coefficients, degree, polynomial_in, pseudo_divide
from pipeline.algebra.terms import Term, schedule, split_factor
from pipeline.model.system import System
from pipeline.solve.cells.pushing import NotAlgebraic, Pushdown, Zeros, is_rational, union
from pipeline.solve.program import Stage
from pipeline.solve.steps import Form, Row, Step


class Critical:
    """With `sections`, the solutions also stay alike along each cell of lower dimension, while they are finitely many.

    Without, far less is needed. A branch is analytic inside a cell, so an equation holds all over it or almost nowhere,
    and of an inequality only the changes of sign matter. Raises `OverBudget` or `NotAlgebraic`.
    """

    def __init__(
        self,
        system: System,
        stages: Sequence[Stage],
        inputs: Sequence[Term],
        held: Mapping[Term, Term],
        sections: bool,
        work: float,
    ) -> None:
        self._system, self._stages, self._sections = system, stages, sections
        self._steps = steps = [stage.step for stage in stages]
        self._tested = [atom.value for stage in stages for c in stage.constraints for atom in atoms(c.formula)]
        self._tested += [self._gap(pair) for step in steps for pair in step.parted]
        self._rows = [row for step in steps for form in step.forms for row in form.rows]
        self._terms = [*self._tested, *(c for row in self._rows for c in row.coefficients)]
        separators = [form.separator for step in steps for form in step.forms if form.separator]
        self.down = Pushdown(inputs, held, steps, [*self._terms, *separators], work)

    def polynomials(self) -> list[Polynomial]:
        parts = [*self._of_symbols()]
        for stage in self._stages:
            parts += [*self._of_step(stage.step), *self._of_constraints(stage)]
        return list(union(parts).factors.values())

    def polynomials_of(self, terms: Iterable[Term]) -> list[Polynomial]:
        """For further terms in the same symbols."""
        return list(union(map(self._zeros, terms)).factors.values())

    def region(self) -> Formula[Polynomial]:
        """What the constraints say of the inputs outright. There is no solution outside it."""
        solved = {row.unknown for step in self._steps if not self._is_regular(step) for row in _rows_of(step)}
        for step in self._steps:
            if any(not c.variables.isdisjoint(solved) for row in _rows_of(step) for c in row.coefficients):
                solved.update(step.unknowns)

        def relaxed(formula: Formula[Term]) -> Formula[Polynomial]:
            if not isinstance(formula, Atom):
                parts = [relaxed(part) for part in formula.parts]
                if isinstance(formula, All):
                    return Some(()) if Some(()) in parts else All(tuple(part for part in parts if part != All(())))
                return All(()) if All(()) in parts else Some(tuple(parts))
            if not formula.value.variables.isdisjoint(solved) or formula.value.op == "sign_of":
                return All(())
            if not self._sections and (formula.relation == "=" or squares(formula.value)):
                return All(())
            sign = self.down.in_inputs(self.down.ring.budget.times(*self.down.quotient(formula.value)))
            if sign is not None and sign.is_constant():
                constant = int(sum(sign.coeffs()))
                return All(()) if (constant > 0) - (constant < 0) in ALLOWED_SIGNS[formula.relation] else Some(())
            return All(()) if sign is None else Atom(sign if self._sections else _odd_part(sign), formula.relation)

        return relaxed(All(tuple(c.formula for stage in self._stages for c in stage.constraints)))

    def _is_regular(self, step: Step) -> bool:
        """Whether substituting the step's solution is right on every cell that is asked about."""
        if not is_rational(step):
            return False
        return not self._sections or bool(step.input) or all(not r.coefficients[1].variables for r in _rows_of(step))

    def _gap(self, pair: tuple[str, str]) -> Term:
        return (self._system.points[pair[0]] - self._system.points[pair[1]]).norm2

    def _zeros(self, term: Term, rows: Sequence[Row] = ()) -> Zeros:
        return self.down.zeros(self.down.quotient(term)[0], rows)

    def _of_symbols(self) -> Iterator[Zeros]:
        """Where a symbol is not analytic. The measure of a `sign_of` is vouched for by its boundary."""
        boundaries = [term.args[1] for term in self._tested if term.op == "sign_of"]
        for node in schedule([*self._terms, *boundaries], lambda term: term.op == "sign_of"):
            if node.op in ("sqrt", "abs") and node.variables:
                yield from map(self.down.zeros, self.down.quotient(node.args[0]))
            elif node.op == "div" and self._sections:
                yield self._zeros(node.args[1])

    def _of_step(self, step: Step) -> Iterator[Zeros]:
        if step.equations and not step.forms:
            raise NotAlgebraic
        if is_rational(step) and not self._sections:
            return
        for form in step.forms:
            for position, row in enumerate(form.rows):
                yield from self._of_row(row, () if is_rational(step) else form.rows[:position])
        if self._sections:
            yield from (self._meeting(*pair) for pair in combinations(step.forms, 2))
            yield from (self._vanishing(self._gap(pair)) for pair in step.parted)

    def _of_row(self, row: Row, before: Sequence[Row]) -> Iterator[Zeros]:
        down = self.down
        initial = self._zeros(row.coefficients[-1], before)
        yield initial
        if self._sections and initial.factors and len(down.inputs) > 1:
            yield self._zeros(row.coefficients[0], before)
        if row.unknown not in down.ring.index:
            return
        above, index = down.row(row), down.ring.index[row.unknown]
        yield down.zeros(down.quotient(polynomial_in(row.unknown, row.coefficients))[1], before)
        if degree(above, index) > 1:
            slope = above.derivative(index)
            yield self._discriminant(above, slope, index, before)
            if (skew := _skew(coefficients(above, index))) is not None:
                yield down.zeros(skew, before)

    def _discriminant(self, row: Polynomial, slope: Polynomial, index: int, before: Sequence[Row]) -> Zeros:
        """On a branch with a root that is always repeated, the slope's other values tell where more roots meet."""
        discriminant = self.down.resultant(row, slope, index) / coefficients(row, index)[-1]
        found = self.down.zeros(self.down.reduced(discriminant), before)
        if found.identically and degree(row, index) > 2:
            whole = Row(self.down.ring.symbols[index], tuple(map(self.down.ring.term, coefficients(row, index))))
            while found.identically and degree(slope, index) > 0:
                more = self.down.zeros(slope, [*before, whole])
                found, slope = Zeros(found.factors | more.factors, more.identically), slope.derivative(index)
        return found

    def _meeting(self, first: Form, second: Form) -> Zeros:
        """Where a root of one form is a root of the other too."""
        spelled = {second.rows[0].unknown: second.separator} if second.separator else {}
        rows = (substitute(polynomial_in(row.unknown, row.coefficients), spelled) for row in second.rows)
        return union(self._zeros(row, first.rows) for row in rows)

    def _of_constraints(self, stage: Stage) -> Iterator[Zeros]:
        own = {equation.term for equation in stage.step.equations}
        for atom in (atom for constraint in stage.constraints for atom in atoms(constraint.formula)):
            term = atom.value.args[1] if atom.value.op == "sign_of" else atom.value
            if self._sections:
                if term not in own or stage.step.boundaries:
                    yield self._vanishing(term)
            elif atom.value.op == "sign_of":
                yield from map(self.down.zeros, self.down.quotient(term))
            elif atom.relation not in ("=", "!=") and not squares(term):
                yield from _Changes(self.down, stage).of(atom)

    def _vanishing(self, term: Term) -> Zeros:
        """A sum of squares vanishes just where each square does, and those are of lower degree."""
        return union(self._zeros(part) for part in squares(term) or [term])


class _Changes:
    """Where an inequality of a stage can change its sign at a root that the stage's other constraints allow."""

    def __init__(self, down: Pushdown, stage: Stage) -> None:
        self._down, self._stage = down, stage
        self._unknowns = [down.ring.index[u] for u in stage.step.unknowns if u in down.ring.index]
        self._facts = [c.formula for c in stage.constraints if isinstance(c.formula, Atom)]

    def of(self, atom: Atom[Term]) -> Iterator[Zeros]:
        above, below = self._down.quotient(atom.value)
        above, multiplier = self._shortened(above)
        yield self._down.zeros(multiplier)
        for factor in self._down.factors(_odd_part(above)) + self._down.factors(_odd_part(below)):
            yield self._instead(factor, atom) or self._down.zeros(factor)

    @cached_property
    def _equations(self) -> list[Polynomial]:
        return [self._polynomial(fact.value) for fact in self._facts if fact.relation == "="]

    def _polynomial(self, term: Term) -> Polynomial:
        return self._down.reduced(self._down.quotient(term)[0])

    def _count(self, polynomial: Polynomial) -> int:
        return sum(degree(polynomial, index) > 0 for index in self._unknowns)

    def _shortened(self, polynomial: Polynomial) -> tuple[Polynomial, Polynomial]:
        """A multiple of the value in fewer unknowns, if an equation gives one, and the multiplier's factors."""
        if self._count(polynomial) > 1:
            for equation, index in product(self._equations, self._unknowns):
                if 1 < degree(equation, index) <= degree(polynomial, index):
                    initial = coefficients(equation, index)[-1]
                    rest = self._down.reduced(pseudo_divide(polynomial, equation, index, self._down.ring.budget)[1])
                    if self._count(rest) < self._count(polynomial) and not self._count(initial) and not rest.is_zero():
                        return rest, initial
        return polynomial, self._down.ring.one

    def _instead(self, factor: Polynomial, atom: Atom[Term]) -> Zeros | None:
        """Fewer zeros, if the factor fixes an unknown at a value that another constraint all but forbids."""
        down = self._down
        fixed = [i for i in self._unknowns if degree(factor, i) == 1 and coefficients(factor, i)[1].is_constant()]
        if not fixed or self._count(factor) > 1 or len(self._unknowns) < 2:
            return None
        for fact in self._facts:
            if fact is atom or fact.relation == "!=" or fact.value.op == "sign_of":
                continue
            above, below = down.quotient(fact.value)
            if degree(above, fixed[0]) < 1:
                continue
            if fact.relation == "=":
                if found := self._where_squares_vanish(down.reduced(down.resultant(above, factor, fixed[0]))):
                    return found
            elif below.is_constant():
                # With a positive slope, the resultant is a positive multiple of the value at the root.
                rising = factor * coefficients(factor, fixed[0])[1]
                value = down.resultant(above, rising, fixed[0]) * below
                if (sign := self._plain_sign(value)) and sign not in ALLOWED_SIGNS[fact.relation]:
                    return down.zeros(value)
        return None

    def _plain_sign(self, polynomial: Polynomial) -> int:
        """That of all its terms, if they are products of roots and squares; otherwise 0."""
        symbols, signs = self._down.ring.symbols, {a > 0 for a in polynomial.coeffs()}
        odd = {symbols[i].op for powers in polynomial.monoms() for i, power in enumerate(powers) if power % 2}
        return (1 if True in signs else -1) if len(signs) == 1 and odd <= {"sqrt", "abs"} else 0

    def _where_squares_vanish(self, equation: Polynomial) -> Zeros | None:
        """If the equation is one of the stage's sums of squares, the hypersurfaces on which all of them vanish."""
        down = self._down
        factors = [] if equation.is_zero() else down.factors(equation)
        main = [factor for factor in factors if self._count(factor)]
        for fact in self._facts:
            roots = squares(fact.value)
            if len(roots) > 1 and len(main) == 1 and main[0] in down.factors(self._polynomial(fact.value)):
                parts = [down.zeros(down.quotient(root)[0]) for root in roots]
                if not any(part.identically for part in parts):
                    common = {t: p for t, p in parts[0].factors.items() if all(t in part.factors for part in parts)}
                    return union([Zeros(common), *(down.zeros(f) for f in factors if f not in main)])
        return None


def _rows_of(step: Step) -> list[Row]:
    return [row for form in step.forms for row in form.rows]


def squares(term: Term) -> list[Term]:
    """Terms whose squares, with positive weights, add up to this one; none if it is not written so."""
    factor, rest = split_factor(term)
    if factor > 0 and rest.op == "mul" and rest.args[0] is rest.args[1]:
        return [rest.args[0]]
    if factor > 0 and rest.op == "add":
        first, second = map(squares, rest.args)
        return first + second if first and second else []
    return []


def _odd_part(polynomial: Polynomial) -> Polynomial:
    """Of the same sign wherever the polynomial is not zero."""
    if polynomial.is_zero():
        return polynomial + 1
    content, factors = polynomial.factor_squarefree()
    found = polynomial.context().constant(1 if content > 0 else -1)
    for factor, power in factors:
        found *= factor if power % 2 else 1
    return found


def _skew(a: Sequence[Polynomial]) -> Polynomial | None:
    """p₂ of a cubic or p₄ of a quartic, whose sign says which of the real formulas gives a root."""
    if len(a) == 4:
        return 9 * a[3] * a[2] * a[1] - 27 * a[3] ** 2 * a[0] - 2 * a[2] ** 3
    if len(a) == 5:
        return 4 * a[4] * a[3] * a[2] - 8 * a[4] ** 2 * a[1] - a[3] ** 3
    return None
