"""Whether linear conditions, joined by `and` and `or`, can all be met.

Equations that always hold are eliminated. A point is then found for the inequalities, and the work splits on a
disjunction that the point breaks. A case whose refutation did not use its own assumption ends the split at once.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from msgspec import Struct

from pipeline.algebra.budget import Budget
from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, Some, all_of, atoms, conjuncts, is_true, some_of
from pipeline.linear.forms import LinearCondition, LinearForm, Rational, combination, is_number, quotient, unknown
from pipeline.linear.simplex import Simplex, sign_of

# Beyond so many nested cases Python's own stack would end the search.
_MOST_DEPTH = 400
# A size beyond that of any clause.
_LAST = 2**30


class _Clause(Struct):
    """A disjunction, the bits of the cases that it holds in, and the disjunctions to split on before it."""

    formula: Some[LinearForm]
    reasons: int
    after: Sequence["_Clause"] = ()
    size: int = 0


class LinearSolver:
    """Looks for a point that meets the `conditions`.

    `cases` gives, for some unknowns, the disjunction that ties each to the rest. It is among the conditions, and is
    split on before any other that holds the unknown.
    """

    def __init__(
        self, conditions: Iterable[LinearCondition], cases: Mapping[Hashable, LinearCondition], budget: Budget
    ) -> None:
        self.budget, self._simplex = budget, Simplex(budget)
        self._solved: dict[Hashable, LinearForm] = {}
        self._simplified_forms: dict[LinearForm, LinearForm] = {}
        parts = [part for condition in conditions for part in conjuncts(condition) if not self._eliminates(part)]
        simple = {id(part): self._simplified(part) for part in parts}
        own = {id(case): simple.get(id(case)) for case in cases.values()}
        clauses = {number: _Clause(each, 0) for number, each in own.items() if isinstance(each, Some)}
        self._cases = {key: clauses[id(case)] for key, case in cases.items() if id(case) in clauses}
        self._clauses: list[_Clause] = []
        rest = all_of(*(each for number, each in simple.items() if number not in clauses))
        self._is_refuted = self._assume(rest, 0, self._clauses) is not None
        self._clauses += [_Clause(clause.formula, 0, (clause,), _LAST) for clause in clauses.values()]

    def reduced(self, form: LinearForm) -> LinearForm:
        """The form without the unknowns that equations have eliminated."""
        self.budget.spend(5 + 4 * len(form.coefficients))
        if self._solved.keys().isdisjoint(form.coefficients):
            return form
        parts = ((c, self._solved.get(key) or unknown(key)) for key, c in form.coefficients.items())
        return combination(parts, form.constant)

    def is_satisfiable(self, condition: LinearCondition) -> bool:
        """Whether a point meets this condition too. If so, `value` reads that point. Raises `OverBudget`."""
        mark, clauses = self._simplex.mark(), list[_Clause]()
        if self._is_refuted:
            return False
        try:
            if self._assume(self._simplified(condition), 0, clauses) is not None:
                return False
            return self._conflict([*clauses, *self._clauses], ()) is None
        finally:
            self._simplex.undo(mark)

    def value(self, reduced: LinearForm) -> Rational:
        """The value of a reduced form at the point that was last found."""
        return self._simplex.value(reduced)

    def _eliminates(self, condition: LinearCondition) -> bool:
        """Solve an equation for one unknown. False if the condition is none, or says more than that."""
        if not isinstance(condition, Atom) or condition.relation != "=":
            return False
        equation = self.reduced(condition.value)
        # Numbers such as √2 stay, so that values come out in terms of them.
        pivot = next((key for key in reversed(list(equation.coefficients)) if not is_number(key)), None)
        if pivot is None:
            return not (equation.coefficients or equation.constant)
        scale = quotient(-1, equation.coefficients[pivot])
        self._solved[pivot] = combination([(1, unknown(pivot)), (scale, equation)])
        for key, form in self._solved.items():
            if pivot in form.coefficients:
                self._solved[key] = self.reduced(form)
        return True

    def _simplified(self, condition: LinearCondition) -> LinearCondition:
        if not isinstance(condition, Atom):
            return (all_of if isinstance(condition, All) else some_of)(*map(self._simplified, condition.parts))
        if (form := self._simplified_forms.get(condition.value)) is None:
            form = self._simplified_forms[condition.value] = self.reduced(condition.value)
        if not form.coefficients:
            return All(()) if sign_of(form.constant) in ALLOWED_SIGNS[condition.relation] else Some(())
        return (
            Some((Atom(form, "<"), Atom(form, ">"))) if condition.relation == "!=" else Atom(form, condition.relation)
        )

    def _assume(self, condition: LinearCondition, reasons: int, clauses: list[_Clause]) -> int | None:
        """Enter the condition's bounds, and add its disjunctions to `clauses`. Returns a conflict, if one is plain."""
        for part in conjuncts(condition):
            if isinstance(part, Some):
                if not part.parts:
                    return reasons
                keys = dict.fromkeys(key for atom in atoms(part) for key in atom.value.coefficients)
                after = {id(case): case for key in keys if (case := self._cases.get(key))}
                clauses.append(_Clause(part, reasons, list(after.values()), len(keys)))
                continue
            assert isinstance(part, Atom)
            signs = ALLOWED_SIGNS[part.relation]
            self.budget.spend(20)
            for side in (1, -1):
                if -side in signs:
                    continue
                if (conflict := self._simplex.bound(part.value, side, 0 not in signs, reasons)) is not None:
                    return conflict
        return None

    def _conflict(self, clauses: list[_Clause], path: tuple[int, ...]) -> int | None:
        """The bits of the cases that a refutation rests on; None if a point meets all the clauses.

        `path` has the ids of the disjunctions that were split on.
        """
        if (conflict := self._simplex.check()) is not None:
            return conflict
        if (clause := self._next_split(clauses, set(path))) is None:
            return None
        self.budget.require(0 if len(path) < _MOST_DEPTH else float("inf"))
        bit, reasons = 1 << len(path), clause.reasons
        for case in clause.formula.parts:
            mark, more = self._simplex.mark(), list[_Clause]()
            conflict = self._assume(case, bit, more)
            if conflict is None:
                conflict = self._conflict([*more, *clauses], (*path, id(clause.formula)))
            self._simplex.undo(mark)
            if conflict is None or not conflict & bit:
                return conflict
            reasons |= conflict & ~bit
        return reasons

    def _next_split(self, clauses: list[_Clause], done: set[int]) -> _Clause | None:
        """The broken clause that waits for the fewest others; or the first of those."""

        def waiting(clause: _Clause) -> list[_Clause]:
            return [case for case in clause.after if id(case.formula) not in done]

        self.budget.spend(2 * len(clauses))
        undecided = (clause for clause in clauses if id(clause.formula) not in done)
        for clause in sorted(undecided, key=lambda clause: (len(waiting(clause)), clause.size)):
            if not is_true(clause.formula, self._simplex.sign):
                return next(iter(waiting(clause)), clause)
        return None
