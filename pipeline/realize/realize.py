"""From a spec to its solution and one good configuration, or a clear answer that there is none."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.model.build import lower
from pipeline.model.cases import has_sides
from pipeline.model.system import System
from pipeline.sample.search import Instance, search_for
from pipeline.solve.plan import equations_in
from pipeline.solve.solution import Solution, other_solutions, solutions_by_sides, solve_system
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.verify.checks import is_clearly_false

if TYPE_CHECKING:
    from pipeline.realize.refutation import Refuter

# The work that planning in the system's own order may take: at first, and once least squares have found nothing.
_FIRST_WORK, _WORK_A_VARIABLE, _LAST_WORK = 14_000, 300, 60_000


class Realization(Struct, frozen=True):
    """A solved system with the instance that was chosen for its figure, or with a `picture` that is not to scale."""

    solution: Solution
    instance: Instance
    warnings: tuple[Diagnostic, ...] = ()
    picture: "Realization | None" = None


class NoFigure(Struct, frozen=True):
    """A search that failed: its `first` solution if one could be made, and what works out, at some cost, why."""

    first: Solution | None
    explain: Callable[[], Diagnostic]


def realize(system: System, seed: int = 0) -> Realization:
    """The system solved, with a good figure. Raises `SpecError` if none is found."""
    found = find_figure(_in_easiest_order(whole_system(system, seed)), seed)
    if isinstance(found, NoFigure):
        raise SpecError(found.explain())
    return found


def _in_easiest_order(system: System) -> System:
    """The system in an order of construction, if it is an exercise that only lists what is true.

    Params, hints, claims, coordinates and grids all lean on which objects are free, so with those the order stays.
    """
    problem = system.problem
    if system.params or system.hints or problem.uses_coordinates or problem.is_spatial:
        return system
    if any(piece.lattice for piece in system.pieces) or not all(each.is_question for each in system.theorems):
        return system
    if not any(fact.role == "given" and equations_in(fact.formula) for fact in problem.facts):
        return system
    from pipeline.realize.construction_order import peeled

    return peeled(system)


def whole_system(system: System, seed: int) -> System:
    """The system with no statement deferred, and algebraic if that is easily had.

    One that builds on its own loci is solved in parts, to find them.
    """
    if system.is_transcendental and not system.loci.awaited:
        from pipeline.realize.known_numbers import with_numbers_known

        return with_numbers_known(system)
    if not system.loci.awaited:
        return system
    from pipeline.loci.known_loci import with_loci_known

    def figure_of(part: System) -> tuple[Solution, Instance]:
        found = find_figure(part, seed)
        if isinstance(found, NoFigure):
            raise SpecError(found.explain())
        return found.solution, found.instance

    return with_loci_known(system, figure_of)


def find_figure(system: System, seed: int) -> Realization | NoFigure:
    """A figure at the params' starting values, by each method in turn from the cheapest."""
    params = {param.variable: param.start for param in system.params}
    tried: list[Solution] = []

    @cache
    def refuter() -> "Refuter":
        from pipeline.realize.refutation import Refuter

        return Refuter(system)

    for solution in _solutions(system, tried, refuter):
        progress.report("looking for a configuration")
        if instance := search_for(solution, params, seed).best():
            return _realized(*_with_claims_true(solution, instance, seed), seed)

    from pipeline.parameter_space.cell_counts import CellCounter
    from pipeline.realize.from_cells import instance_in
    from pipeline.realize.no_figure import explain
    from pipeline.realize.refutation import Refuter

    first = next(iter(tried), None)
    if system.problem.known_numbers:
        # The lines that conflict are those of the spec, with none of its numbers known.
        stated = Refuter(lower(replace(system.problem, known_numbers={})))
        return NoFigure(first, partial(explain, stated, None, seed, None))
    if refuter().is_impossible(first):
        return NoFigure(first, partial(explain, refuter(), first, seed, None))
    progress.report("looking for a configuration cell by cell")
    cell_counts = CellCounter(first, params).best() if first else None
    if first and cell_counts and (instance := instance_in(cell_counts, first, params, seed)):
        return _realized(first, instance, seed)
    return NoFigure(first, partial(explain, refuter(), first, seed, cell_counts))


def _solutions(system: System, tried: list[Solution], refuter: Callable[[], "Refuter"]) -> Iterator[Solution]:
    """The plans to search by. The first that is made in the system's own order is also put in `tried`."""
    variables = len(system.variables)
    with suppress(OverBudget, SpecError):
        tried.append(solve_system(system, budget=Budget(_FIRST_WORK + _WORK_A_VARIABLE * variables)))
        yield tried[0]
    if tried and refuter().is_impossible():
        return

    from pipeline.realize.least_squares import MOST_VARIABLES
    from pipeline.realize.real_witness import guided_solutions

    progress.report("looking for a configuration by least squares")
    yield from guided_solutions(system, lambda: refuter().is_impossible(*tried))
    if refuter().is_impossible(*tried):
        return

    budget = Budget(_LAST_WORK) if variables <= MOST_VARIABLES else Budget()
    with suppress(OverBudget, SpecError):
        if not tried:
            tried.append(solve_system(system, budget=budget))
            yield tried[0]
        yield from other_solutions(tried[0], budget)


def _with_claims_true(solution: Solution, instance: Instance, seed: int) -> tuple[Solution, Instance]:
    """The figure; or, if it breaks a claim, one on another side of an `or` that does not. A plan may see only one."""
    system = solution.system

    def breaks_a_claim(found: Instance) -> bool:
        claims = (each for each in system.theorems if not each.is_question)
        return any(is_clearly_false(claim, found.configuration) for claim in claims)

    if has_sides(system.stated) and breaks_a_claim(instance):
        params = {param.variable: param.start for param in system.params}
        with suppress(OverBudget, SpecError):
            for other in solutions_by_sides(replace(system, constraints=system.stated), Budget(_FIRST_WORK)):
                if (found := search_for(other, params, seed).best()) and not breaks_a_claim(found):
                    return other, found
    return solution, instance


def _realized(solution: Solution, instance: Instance, seed: int) -> Realization:
    if not solution.system.loci.movers:
        return Realization(solution, instance)

    from pipeline.loci.fitting import fit_for_loci
    from pipeline.loci.known_loci import held_warnings

    return Realization(solution, fit_for_loci(solution, instance, seed), held_warnings(solution.system))
