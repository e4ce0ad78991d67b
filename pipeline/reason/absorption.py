"""Reads the spec's conditions on a branch, and sets aside the parts that they rule out."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from pipeline.algebra.budget import OverBudget
from pipeline.algebra.logic import Atom, Some, atoms, conjuncts
from pipeline.algebra.terms import Term
from pipeline.algebra.towers.field import Element
from pipeline.model.relations import Claim
from pipeline.reason.branch import Branch
from pipeline.reason.construction import Construction, factors_of
from pipeline.reason.quantities import FALSE, TRUE, SignedQuantity, Unsupported
from pipeline.reason.regions import Empty, search
from pipeline.reason.truth import truth_of
from pipeline.reason.walls import Wall, WallKind


class Absorber:
    """Gives the branches of a construction the spec's conditions. With `only_drawn` it keeps to the drawn part."""

    def __init__(self, construction: Construction, only_drawn: bool) -> None:
        self.system, self.only_drawn = construction.system, only_drawn
        self._equations = {equation.term for step in construction.steps for equation in step.equations}
        self._solved = {factor for term in self._equations for factor in factors_of(term)}

    def allowed_parts(self, branch: Branch, work: float = 0) -> Iterator[Branch]:
        """The branch, with all that the spec says of its variables so far among its `conditions`.

        It is split where that takes a sign, and parts are left out that `work` suffices to show empty.
        """
        for part, possible in branch.cases(self._absorb, self.only_drawn):
            if not possible:
                rely_on_signs(part)
            elif not (work and part.drawn is None and _is_empty(part, work)):
                yield part

    def with_hypotheses(self, branch: Branch) -> list[Branch]:
        """The `allowed_parts` of a copy, but for special figures too.

        A condition that a coincidence could meet in another way is left out.
        """
        cases = branch.detached().cases(partial(self._absorb, is_generic=False), self.only_drawn)
        return [part for part, possible in cases if possible]

    def _absorb(self, branch: Branch, is_generic: bool = True) -> bool:
        known = set(branch.variables)
        due = [
            (n, c) for n, c in enumerate(self.system.constraints) if n not in branch.absorbed and c.variables <= known
        ]
        # An equation that fails has a wall, which is needless if an inequality rules the branch out anyway.
        for number, constraint in sorted(due, key=lambda each: _has_equation(each[1].formula)):
            # A condition that cannot be read is left out, which only makes the branch larger.
            with suppress(Unsupported):
                if not self._impose(branch, constraint.formula, is_generic):
                    return False
            branch.absorbed |= {number}
        return True

    def _impose(self, branch: Branch, formula: Claim, is_generic: bool) -> bool:
        if (
            isinstance(formula, Atom)
            and formula.relation == "="
            and formula.value in self._equations
            and formula.value not in branch.doubted
        ):
            return True
        condition = truth_of(formula, branch, stated=True)
        if condition != TRUE:
            missed = list(self._missed_equations(branch, formula))
            if missed and not is_generic:
                return True
            if branch.lineage and missed:
                # What another side of an `or` says is no reason for this one to fail, so the wall is on a copy.
                before = branch.fork()
                kind: WallKind = "side" if isinstance(formula, Some) else "check"
                branch.subfamily.walls += [
                    Wall(kind, before, (element,), terms=(term,))
                    for term, element in missed
                    if kind == "side" or term not in branch.lineage.met
                ]
            branch.conditions += conjuncts(condition)
        if condition != FALSE and isinstance(formula, Atom) and formula.relation in ("<", ">", "!="):
            if isinstance(condition, Atom):
                branch.nonzero += [condition.value] if condition.value.measure is None else []
            elif formula.value.op != "sign_of":
                branch.nonzero.append(SignedQuantity(branch.value(formula.value)))
        return condition != FALSE

    def _missed_equations(self, branch: Branch, formula: Claim) -> Iterator[tuple[Term, Element]]:
        """The terms and values of the equations that no step solves, and that fail here in general position."""
        for atom in atoms(formula):
            if atom.relation == "=" and (
                atom.value in branch.doubted or not self._solved.issuperset(factors_of(atom.value))
            ):
                with suppress(ZeroDivisionError):
                    if element := branch.value(atom.value):
                        yield atom.value, element


def _has_equation(formula: Claim) -> bool:
    return any(atom.relation == "=" for atom in atoms(formula))


def _is_empty(branch: Branch, work: float) -> bool:
    try:
        with branch.tower.budget.limited(work):
            found = search(branch, TRUE, {})
    except OverBudget:
        return False
    if isinstance(found, Empty):
        rely_on_order(branch, found.bounds)
    return isinstance(found, Empty)


def rely_on_order(branch: Branch, bounds: Sequence[Element] = ()) -> None:
    """Enter the walls of an argument from the real figures in general position, which used some weak inequalities."""
    if branch.lineage:
        here = branch.fork()
        walls = [Wall("merge", here, (element,), cause) for element, cause in branch.merges]
        branch.subfamily.walls += [*walls, *(Wall("bound", here, (element,)) for element in bounds)]


def rely_on_signs(branch: Branch) -> None:
    """Enter the walls of an identity. It has none, unless a sign in it was read off the branch's conditions."""
    if branch.has_read_signs:
        rely_on_order(branch)
