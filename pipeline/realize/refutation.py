"""Proofs that some lines of a spec cannot hold together."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property, partial

from msgspec.structs import replace

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.calculus import degrees, substitute
from pipeline.algebra.logic import map_values
from pipeline.algebra.terms import ZERO, Term
from pipeline.linear.deduction import LinearRelations
from pipeline.model.build import lower
from pipeline.model.objects import Point
from pipeline.model.relations import terms_of, zero
from pipeline.model.system import Constraint, System
from pipeline.solve.solution import Solution
from pipeline.support.diagnostics import SpecError

Lines = frozenset[int]

# A proof is quick with so many free quantities, if its plans take no more work than this.
_MOST_FREE, _QUICK_WORK = 1, 20_000


class Refuter:
    """Proves that sets of a system's `lines` conflict. The plans that it makes for that are charged to `work`."""

    def __init__(self, system: System) -> None:
        self.system, self.work = system, Budget()
        self.lines = frozenset(c.span.use.line for c in system.constraints if not is_implicit(c, system))
        self._relations = LinearRelations(system.problem)
        self._linear: dict[Lines, bool] = {}
        self._at_starts: dict[Lines, bool] = {}

    def is_impossible(self, solution: Solution | None = None) -> bool:
        """Whether a quick proof shows that the system has no figure at the params' starting values.

        Algebra is tried only if a `solution` shows that a figure would have next to no freedom.
        """
        is_rigid = solution is not None and len(solution.program.inputs) - len(self.system.params) <= _MOST_FREE
        return self._has_linear_contradiction or (is_rigid and self._has_quick_proof)

    @cached_property
    def _has_linear_contradiction(self) -> bool:
        return self._relations.contradiction() is not None

    @cached_property
    def _has_quick_proof(self) -> bool:
        with suppress(OverBudget, SpecError), self.work.limited(_QUICK_WORK):
            return self.is_conflict(self.lines)
        return False

    def is_linear_conflict(self, lines: Lines) -> bool:
        """Whether linear relations show that the lines contradict each other. That costs little."""
        if lines not in self._linear:
            is_within_consistent = any(lines < other for other, conflicts in self._linear.items() if not conflicts)
            self._linear[lines] = not is_within_consistent and self._relations.are_in_conflict(lines)
        return self._linear[lines]

    def is_conflict(self, lines: Lines) -> bool:
        """Whether the lines are proved to conflict, with the params at their starting values."""
        if lines not in self._at_starts:
            self._at_starts[lines] = self._is_proved(lines, {p.variable: p.start for p in self.system.params})
        return self._at_starts[lines]

    def is_known_conflict(self, lines: Lines) -> bool:
        """Whether `is_conflict` has already said so."""
        return self._at_starts.get(lines, False)

    def is_always_conflict(self, lines: Lines) -> bool:
        """Whether the lines are proved to conflict, whatever the params are."""
        return self._is_proved(lines, {}) if self.system.params else self.is_conflict(lines)

    def _is_proved(self, lines: Lines, held: Mapping[Term, Term]) -> bool:
        if self.is_linear_conflict(lines):
            return True
        if not self._has_no_solution(_at_unit_scale(only_lines(self.system, lines)), held):
            return False
        # The gauge leaves out the figures in which its two anchors coincide.
        if len(self.system.gauge.anchors) < 2 or self._keep_anchors_apart(lines):
            return True
        loose = only_lines(self._with_one_anchor, lines)
        (second,) = (unknown for unknown in loose.unknowns if unknown.name == self.system.gauge.anchors[1])
        at_origin = partial(substitute, replacements=dict.fromkeys(second.position, ZERO))
        together = tuple(replace(c, formula=map_values(c.formula, at_origin)) for c in loose.constraints)
        return self._has_no_solution(replace(loose, constraints=together), held)

    def _has_no_solution(self, system: System, held: Mapping[Term, Term]) -> bool:
        from pipeline.parameter_space.infeasibility import has_no_solution

        # A variable that is held needs no cells.
        used = {variable for constraint in system.constraints for variable in constraint.variables}
        unused = {variable: ZERO for variable in system.variables if variable not in used}
        return has_no_solution(system, {**held, **unused}, self.work)

    def _keep_anchors_apart(self, lines: Lines) -> bool:
        problem = self.system.problem
        if problem.is_spatial:
            return False
        first, second = (Point(*each.position) for each in problem.unknowns if each.name in self.system.gauge.anchors)
        return self._relations.are_in_conflict(lines, same=[(first, second)])

    @cached_property
    def _with_one_anchor(self) -> System:
        return lower(self.system.problem, most_anchors=1)


def only_lines(system: System, lines: Lines) -> System:
    """The system with no conditions but those of some lines, and those that are implicit."""
    kept = (c for c in system.constraints if c.span.use.line in lines or is_implicit(c, system))
    return replace(system, constraints=tuple(kept), theorems=(), hints=())


def _at_unit_scale(system: System) -> System:
    """The system with its anchors 1 apart, if the lines that set its scale are gone."""
    if (length := system.gauge.positive) is None:
        return system
    lengths = {v for unknown in system.unknowns if unknown.kind in ("point", "circle") for v in unknown.variables}
    terms = [term for constraint in system.constraints for term in terms_of(constraint.formula)]
    found = degrees(terms, lengths.__contains__)
    if any(found[term] is None for term in terms):
        return system
    unit = Constraint(zero(length - 1), system.problem.declared[system.gauge.anchors[1]], "any scale serves", "gauge")
    return replace(system, constraints=(unit, *system.constraints))


def is_implicit(constraint: Constraint, system: System) -> bool:
    """Whether it only makes a declared line or circle one, or is the gauge's. No author can remove such a line."""
    if constraint.kind == "gauge":
        return True
    declared = (
        u for u in system.unknowns if u.kind in ("line", "circle") and u.span.use.line == constraint.span.use.line
    )
    is_about_one = any(constraint.variables <= set(unknown.variables) for unknown in declared)
    return bool(constraint.reason and constraint.variables) and is_about_one
