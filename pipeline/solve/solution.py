"""A solved system, and the other readings of a spec to fall back on when one has no figure."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.budget import Budget
from pipeline.algebra.logic import Some, conjuncts
from pipeline.model.build import lower
from pipeline.model.system import Constraint, System
from pipeline.solve.block_triangular import Subsystem
from pipeline.solve.plan import Plan, PlanChoices, equations_in, make_plan
from pipeline.solve.program import Program, compile_program
from pipeline.solve.steps import Step

if TYPE_CHECKING:
    from pipeline.solve.blocks import Block

_MOST_OVERRULED = 4
_MOST_CASES = 16


class Solution(Struct, frozen=True):
    """A system with its plan and the program compiled from that."""

    system: System
    plan: Plan
    program: Program

    @property
    def degrees_of_freedom(self) -> int:
        """The number of free quantities, counting the motions of the whole figure and each param."""
        return len(self.program.inputs) + self.system.gauge.dimension(next(iter(self.plan.examples), None))

    def block_of(self, step: Step) -> Block | None:
        """The block that a step solves; None for a step with an input."""
        return self.plan.blocks.get(Subsystem(step.unknowns, step.equations))


def solve_system(system: System, choices: PlanChoices | None = None, budget: Budget | None = None) -> Solution:
    """The system with a plan. Raises `OverBudget` if making that costs more than the budget has left."""
    plan = make_plan(system, choices or PlanChoices(), budget or Budget())
    return Solution(system, plan, compile_program(system, plan.steps))


def other_solutions(first: Solution, budget: Budget) -> Iterator[Solution]:
    """Plans for the smaller families of configurations, which the first passed over for the largest."""
    system = first.system
    for number in first.plan.doubtful[:_MOST_OVERRULED]:
        yield solve_system(system, PlanChoices(overruled=frozenset({number})), budget)
    yield from solutions_by_sides(system, budget)
    if any(step.deflated or step.kept_apart for step in first.plan.steps):
        yield solve_system(system, PlanChoices(deflate=False), budget)
    if len(system.gauge.anchors) == 2:
        yield solve_system(lower(system.problem, most_anchors=1), budget=budget)


def solutions_by_sides(system: System, budget: Budget) -> Iterator[Solution]:
    """Plans for the first few ways to take one side of each `or` that has an equation in it."""
    return (solve_system(case, budget=budget) for case in islice(_cases(system), _MOST_CASES))


def _cases(system: System) -> Iterator[System]:
    """The system with each `or` that has an equation in it replaced by one of its sides."""
    options = [_sides(constraint) for constraint in system.constraints]
    if any(len(sides) > 1 for sides in options):
        for chosen in product(*options):
            yield replace(system, constraints=tuple(constraint for side in chosen for constraint in side))


def _sides(constraint: Constraint) -> list[list[Constraint]]:
    formula = constraint.formula
    if isinstance(formula, Some) and any(map(equations_in, formula.parts)):
        return [[replace(constraint, formula=part) for part in conjuncts(side)] for side in formula.parts]
    return [[constraint]]
