"""Finds a figure that the first plan misses: least squares reach a real solution, and the plan is made there."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.calculus import NotPolynomial, derivative
from pipeline.algebra.jacobian import RANK_TOLERANCE, Jacobian, Subspace, tangent_space, unit_gradients
from pipeline.algebra.logic import Atom, Some, atoms, conjuncts
from pipeline.algebra.terms import as_term, total, variable
from pipeline.model.declarations import Unknown
from pipeline.model.relations import zero
from pipeline.model.system import Constraint, System
from pipeline.realize.construction_order import may_be_reordered, most_constrained_first, reordered
from pipeline.realize.least_squares import MOST_VARIABLES, STRICT, FloatValues, LeastSquares
from pipeline.solve.block_triangular import NotSquare
from pipeline.solve.guided import plan_at
from pipeline.solve.plan import equations_in, equations_of
from pipeline.solve.program import compile_program
from pipeline.solve.solution import Solution, solve_system
from pipeline.solve.step_builder import NoSolution
from pipeline.support.diagnostics import SpecError

_PLAN_WORK = 20_000
# The batches of starts in each round. Several at once cost less than one after another.
_ROUNDS = (1, 2, 3)
_TRIED_A_ROUND, _MOST_TRIED = 2, 4
# Least squares stop about this far from a singular solution, so a singular value below it may be one that vanishes.
_SINGULAR = 3e-3
# How far a solution is moved along its family, as a share of the size.
_WANDER = 0.02


def guided_solutions(system: System, is_impossible: Callable[[], bool] = lambda: False) -> Iterator[Solution]:
    """Solutions whose plans are made at real figures. None at all shows nothing, but makes a figure unlikely.

    If the first round does not serve and the system `is_impossible`, there are no more.
    """
    if len(system.variables) > MOST_VARIABLES:
        return
    solver, tried = LeastSquares(system), 0
    for seed, batches in enumerate(_ROUNDS):
        for place in solver.solutions(seed, one_will_do=True, batches=batches)[:_TRIED_A_ROUND]:
            yield from filter(None, [solution_at(system, place)])
            if (tried := tried + 1) == _MOST_TRIED:
                return
        if seed == 0:
            if is_impossible():
                return
            yield from _planned_in_other_orders(system)


def solution_at(system: System, place: FloatValues) -> Solution | None:
    """The solution whose plan is made at a real figure, if one can be."""
    with suppress(NoSolution, NotSquare, NotPolynomial):
        case, guide = _regular(*reordered(system, place)) if may_be_reordered(system) else _regular(system, place)
        plan = plan_at(case, guide)
        return Solution(case, plan, compile_program(case, plan.steps))
    return None


def _planned_in_other_orders(system: System) -> Iterator[Solution]:
    """Ordinary plans: with the objects that most is said of first, and in the order that suits the equations alone.

    Least squares stall where many points must keep an order along lines, which a search by such a plan soon meets.
    """
    if not may_be_reordered(system):
        return
    with suppress(OverBudget, SpecError):
        yield solve_system(most_constrained_first(system), budget=Budget(_PLAN_WORK))
    equations = tuple(each for each in system.constraints if equations_in(each.formula) or each.reason)
    for place in LeastSquares(replace(system, constraints=equations)).solutions(0, one_will_do=True)[:1]:
        with suppress(OverBudget, SpecError):
            yield solve_system(reordered(system, place)[0], budget=Budget(_PLAN_WORK))


def _regular(system: System, place: FloatValues) -> tuple[System, FloatValues]:
    """The case of the system that a solution lies in, with equations of which it is a regular and typical solution."""
    system = _case_at(system, place)
    if moved := _wandered(system, place):
        return system, moved
    system, place = _deflated(system, place)
    return system, _wandered(system, place) or place


def _case_at(system: System, place: FloatValues) -> System:
    """The system with each `or` of equations reduced to its true side, and each tight inequality made an equation."""
    slacks, constraints = LeastSquares(system).slacks(place), list[Constraint]()
    pending = list(reversed(system.constraints))
    while pending:
        constraint = pending.pop()
        formula = constraint.formula
        if isinstance(formula, Some) and any(atom.relation == "=" for atom in atoms(formula)):
            side = max(formula.parts, key=lambda part: np.mean([atom in slacks for atom in atoms(part)]))
            pending += [replace(constraint, formula=part) for part in reversed(conjuncts(side))]
            continue
        constraints.append(constraint)
        if isinstance(formula, Atom) and formula.relation in ("<=", ">=") and slacks.get(formula, 1) < STRICT:
            boundary = formula.value.args[1] if formula.value.op == "sign_of" else formula.value
            constraints.append(Constraint(zero(boundary), constraint.span, "it holds with no room to spare", "special"))
    return system if tuple(constraints) == system.constraints else replace(system, constraints=tuple(constraints))


def _wandered(system: System, place: FloatValues) -> FloatValues | None:
    """The solution moved a little along its family, to where nothing holds by chance. None if it is singular."""
    solver = LeastSquares(system)
    if (here := solver.near(place)) is None:
        return None
    gradients = unit_gradients([each.term for each in equations_of(system)], solver.variables, here)
    values = np.linalg.svd(gradients, compute_uv=False) if gradients.size else np.ones(1)
    tangents, start = tangent_space(gradients), np.array([here[v] for v in solver.variables])
    if not tangents.size:
        return here if values.min(initial=1, where=values > RANK_TOLERANCE) > _SINGULAR / 8 else None
    room = min((slack for atom, slack in solver.slacks(here).items() if slack > STRICT), default=1)
    step = tangents @ np.random.default_rng(0).normal(size=tangents.shape[1])
    step *= min(_WANDER, room / 4) * solver.size_at(here) / np.linalg.norm(step)
    moved = solver.near(here | dict(zip(solver.variables, (start + step).tolist(), strict=True)))
    if moved is None:
        return None
    # At a singular solution, some motions that are free to first order are taken back.
    taken_back = np.linalg.norm(np.array([moved[v] for v in solver.variables]) - start - step)
    return moved if taken_back < np.linalg.norm(step) / 10 else None


def _deflated(system: System, place: FloatValues) -> tuple[System, FloatValues]:
    """The system with equations that say that the Jacobian is singular, of which a double root is a simple one.

    Their new unknowns are the multipliers of a combination of the gradients that vanishes.
    """
    variables = system.variables
    equations = equations_of(system)
    terms = [equation.term for equation in equations]
    gradients = unit_gradients(terms, variables, place)
    _, slopes = Jacobian(terms, variables, place).at(np.array([[place[each] for each in variables]]))
    lengths = np.where(gradients.any(axis=1), np.linalg.norm(slopes[0], axis=1), 1)
    left, values, _ = np.linalg.svd(gradients)
    kernel = left[:, np.count_nonzero(values > _SINGULAR) :]
    if not kernel.size:
        return system, place
    weights = kernel @ np.random.default_rng(0).uniform(0.5, 1, kernel.shape[1]) / lengths
    span, held = equations[-1].constraint.span, Subspace(kernel.shape[1])
    multipliers, unknowns, guide = {}, list(system.unknowns), dict(place)
    for row in np.argsort(-np.linalg.norm(kernel, axis=1), kind="stable").tolist():
        scale = as_term(Fraction(1 / lengths[row]))
        if len(held) < kernel.shape[1] and held.add(kernel[row]):
            multipliers[row] = as_term(Fraction(weights[row]))
        else:
            unknown = variable(f"λ#{row}")
            unknowns.append(Unknown(f"λ#{row}", "number", (unknown,), len(unknowns), span, "λ"))
            multipliers[row], guide[unknown] = unknown * scale, weights[row] * lengths[row]
    sums = (total(k * derivative(terms[row], each) for row, k in multipliers.items()) for each in variables)
    singular = (Constraint(part, span, "the figure is a double solution", "special") for part in conjuncts(zero(*sums)))
    deflated = replace(system, unknowns=tuple(unknowns), constraints=(*system.constraints, *singular))
    return deflated, LeastSquares(deflated).near(guide) or guide
