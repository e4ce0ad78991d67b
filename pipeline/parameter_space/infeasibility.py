"""Proofs that constraints have no real solution.

The plan that draws a figure follows its largest family, by charts that miss a few points, and so proves nothing as it
stands. Here it only suggests an order of elimination. Its steps use equations that every solution meets, each block is
decomposed again at every sample, and the cells cover all values of the variables that are left free.
"""

from __future__ import annotations

from collections.abc import Mapping

from flint import acb

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.logic import atoms
from pipeline.algebra.terms import Term, topological_order
from pipeline.model.system import System
from pipeline.parameter_space.cell_counts import CellCounter, free_step, with_steps
from pipeline.parameter_space.sides import disjoint_cases
from pipeline.parameter_space.sign_changes import squares
from pipeline.solve.block_triangular import Subsystem
from pipeline.solve.blocks import Block
from pipeline.solve.plan import PlanChoices
from pipeline.solve.solution import Solution, solve_system
from pipeline.solve.steps import Step

_MOST_FREE = 4


def has_no_solution(system: System, held: Mapping[Term, Term], budget: Budget | None = None) -> bool:
    """Whether it is proved that no values of the unknowns, and of the params not `held`, meet the constraints.

    The `budget` is charged for the plan.
    """
    try:
        cases = disjoint_cases(system)
    except OverBudget:
        return False
    return not system.is_transcendental and all(_case_has_no_solution(case, held, budget) for case in cases)


def _case_has_no_solution(system: System, held: Mapping[Term, Term], budget: Budget | None) -> bool:
    planned = solve_system(system, PlanChoices(deflate=False), budget)
    if _is_empty(_without_charts(planned), held):
        return True
    variables = system.variables
    used = {variable for constraint in system.constraints for variable in constraint.variables}
    if len(used - held.keys()) > _MOST_FREE or not any(step.equations for step in planned.plan.steps):
        return False
    return _is_empty(with_steps(planned, map(free_step, variables), {}), held)


def _is_empty(solution: Solution, held: Mapping[Term, Term]) -> bool:
    counter = CellCounter(solution, held, proving=True)
    found = (counter.generic() if _is_open(solution.system) else None) or counter.complete(follow_families=False)
    return found is not None and not found.has_figure and not any(count.assumed for count in found.counts)


def _is_open(system: System) -> bool:
    """Whether the solutions form an open set, which is empty if it meets no open cell."""
    tests = [atom for constraint in system.constraints for atom in atoms(constraint.formula)]
    nodes = topological_order(atom.value for atom in tests)
    # A directed angle jumps, and the boundary of a root's domain is closed.
    continuous = all(node.args[0].op == "abs" for node in nodes if node.op == "atan2")
    defined = all(not node.variables or squares(node.args[0]) for node in nodes if node.op == "sqrt")
    return continuous and defined and all(atom.relation in ("<", ">", "!=") for atom in tests)


def _without_charts(solution: Solution) -> Solution:
    """The solution with one free coordinate for each glider, whose equation is solved for the other."""
    steps = []
    blocks = dict(solution.plan.blocks)
    for step in solution.plan.steps:
        if not (step.input and step.equations):
            steps.append(step)
            continue
        (equation,) = step.equations
        free, bound = step.unknowns
        block = blocks[Subsystem((bound,), step.equations)] = Block([bound], [equation], [], solution.system.size)
        example = solution.plan.examples[-1]
        with precision(256):
            known = (v for v in equation.term.variables if v is not bound)
            found = block.decomposition_at({variable: acb(example[variable]) for variable in known})
        boundaries = block.boundaries
        steps += [
            free_step(free),
            Step((bound,), None, step.equations, found[0].triangular_sets if found else (), None, boundaries),
        ]
    return with_steps(solution, steps, blocks)
