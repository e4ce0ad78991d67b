"""All the figures of a spec, as families that have the inputs of the plan that is drawn.

A plan may be for one side of an `or`, for a special figure, or for a system with the objects that a claim or a drawing
brings in. It keeps the gauge's anchors apart, and named points where it can. A statement about all figures needs more.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from msgspec.structs import replace

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.cad.decomposition import Coverage
from pipeline.algebra.logic import Some
from pipeline.algebra.terms import ZERO, Term, as_term
from pipeline.model.cases import with_anchors_together, without_foreign_choices
from pipeline.model.declarations import Param
from pipeline.model.system import System
from pipeline.parameter_space.cell_counts import free_step, planned, with_steps
from pipeline.parameter_space.infeasibility import has_no_solution
from pipeline.parameter_space.sides import disjoint_cases
from pipeline.solve.notation import namer
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Step
from pipeline.support.diagnostics import SpecError

_PROOF_WORK = 20_000


class Families:
    """Plans that share out the figures of a spec. Each has the `inputs` of the `drawn` one, and may have more.

    The figures at some inputs are those of the `members`. If these have none, they are those of the `last_resorts`, in
    which named points coincide. Unless `is_whole`, some could not be planned, and the one member is the drawn plan.

    With `keeps_choices`, a figure must have the objects that claims and drawings bring in.
    """

    def __init__(self, drawn: Solution, keeps_choices: bool = False) -> None:
        self.drawn = drawn
        self.inputs = tuple(given.variable for given in drawn.program.inputs)
        self._keeps_choices = keeps_choices
        # Only then does a figure with another gauge have a place among the cells.
        self._is_rigid = len(self.inputs) == len(drawn.system.params)
        self.members, self.is_whole = [drawn], False
        with suppress(OverBudget):
            self.members, self.is_whole = list(self._members()), True

    @property
    def is_one(self) -> bool:
        """Whether the drawn plan is the only member."""
        return len(self.members) == 1 and self.members[0] is self.drawn

    @cached_property
    def last_resorts(self) -> list[Solution]:
        """Raises `OverBudget`. With free objects there are none: points that can differ somewhere are taken to."""
        if not self._is_rigid:
            return []
        deflated = (m for m in self.members if any(step.deflated or step.kept_apart for step in m.plan.steps))
        found = [planned(member.system, deflate=False) for member in deflated]
        for system, are_named in self._with_anchors_together():
            found += [planned(case, deflate=False) for case in _cases(system)] if are_named else []
        return found

    @cached_property
    def coverage(self) -> Coverage:
        """The most that can be said of the members' cells."""
        if not self.is_whole or any(constraint.kind == "held" for constraint in self.drawn.system.constraints):
            return "local"
        together = None if self._is_rigid else with_anchors_together(self._stated)
        if together is None or (_are_named(self._stated) and not together.params):
            return "complete"
        with suppress(OverBudget, SpecError):
            if with_anchors_together(together) is None and has_no_solution(together, {}, Budget(_PROOF_WORK)):
                return "complete"
        with suppress(OverBudget):
            most = max(member.degrees_of_freedom for member in self.members)
            if all(planned(case).degrees_of_freedom < most for case in disjoint_cases(together)):
                return "generic"
        return "local"

    @cached_property
    def _stated(self) -> System:
        """The spec's own system, in the gauge of the drawn one."""
        drawn = self.drawn.system
        system = drawn if self._keeps_choices else without_foreign_choices(drawn)
        if system is not drawn:
            if system.gauge != drawn.gauge and not self._is_rigid:
                raise OverBudget
            return system
        constraints = (*(each for each in drawn.constraints if each.kind == "held"), *drawn.stated)
        if set(constraints) == set(drawn.constraints):
            return drawn
        names = {unknown.name for unknown in drawn.problem.unknowns}
        return replace(drawn, constraints=constraints, unknowns=tuple(u for u in drawn.unknowns if u.name in names))

    def _members(self) -> Iterator[Solution]:
        drawn, stated = self.drawn, self._stated
        is_reduced = stated.problem is drawn.system.problem and stated is not drawn.system
        for case in _cases(stated, drawn.system if is_reduced else None):
            yield drawn if case is drawn.system else self._with_inputs(case)
        for system, are_named in self._with_anchors_together() if self._is_rigid else ():
            yield from () if are_named else map(planned, _cases(system))

    def _with_anchors_together(self) -> Iterator[tuple[System, bool]]:
        """Each system that a gauge leaves out, and whether two named points coincide in it."""
        system, are_named = self._stated, False
        while together := with_anchors_together(system):
            system, are_named = together, are_named or _are_named(system)
            yield system, are_named

    def _with_inputs(self, system: System) -> Solution:
        """A plan for the system in which the inputs of the drawn plan are free, and mean the same."""
        steps = [step for step in self.drawn.plan.steps if step.input]
        free = [variable for step in steps if not step.equations for variable in step.unknowns]
        if not set(free) <= set(system.variables):
            raise OverBudget
        found = planned(self._as_params(system, free))
        found = with_steps(replace(found, system=system), (*map(free_step, free), *found.plan.steps), found.plan.blocks)
        gliders = {_chart_of(step) for step in found.plan.steps if step.input}
        if not gliders.issuperset(_chart_of(step) for step in steps if step.equations):
            raise OverBudget
        return found

    def _as_params(self, system: System, variables: list[Term]) -> System:
        example, name = self.drawn.plan.examples[0], namer(system)
        owners = {variable: unknown for unknown in system.unknowns for variable in unknown.variables}
        params = (Param(name(v), v, as_term(Fraction(example[v])), None, False, owners[v].span) for v in variables)
        # The planner passes over a constant among an unknown's terms, as it does those that the gauge fixes.
        known = dict.fromkeys(variables, ZERO)
        unknowns = (replace(u, terms=tuple(known.get(term, term) for term in u.terms)) for u in system.unknowns)
        return replace(system, params=(*system.params, *params), unknowns=tuple(unknowns))


def _cases(system: System, reduced: System | None = None) -> list[System]:
    """The system's disjoint cases, with each `or` split of which the `reduced` system has only one side."""
    alternatives = (each for each in system.constraints if isinstance(each.formula, Some))
    found = disjoint_cases(system, [each for each in alternatives if reduced and each not in reduced.constraints])
    auxiliary = {variable for unknown in system.unknowns if unknown.is_auxiliary for variable in unknown.variables}
    split = set(system.constraints).difference(found[0].constraints)
    # Sides that differ only in a nameless unknown would count one figure twice.
    if any(not constraint.variables.isdisjoint(auxiliary) for constraint in split):
        raise OverBudget
    return found


def _are_named(system: System) -> bool:
    """Whether the gauge's anchors are both named points, and not centres."""
    return all(name in system.points for name in system.gauge.anchors)


def _chart_of(step: Step) -> object:
    return step.input and step.input.variable, step.triangular_sets
