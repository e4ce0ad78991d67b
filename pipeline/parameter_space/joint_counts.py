"""The number of figures on each cell, over all the families of a spec."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from flint import fmpz_mpoly_ctx

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.cad.decomposition import EVERYWHERE, Coverage, decompose
from pipeline.algebra.ring import Polynomial
from pipeline.algebra.terms import Term
from pipeline.parameter_space.cell_counts import OUT_OF_REACH, CellCounter, CellCounts, Perturbation
from pipeline.parameter_space.counting import InputValue, SolutionCount, count_at
from pipeline.parameter_space.families import Families
from pipeline.solve.solution import Solution

_COUNTING_WORK = 10_000_000
# What planning again at one sample is charged.
_PINNING_COST = 100_000


def count_cells(families: Families, counter: CellCounter) -> CellCounts | None:
    """The counts with the best coverage in reach, if any is. The `counter` is that of the drawn plan."""
    if families.coverage == "local":
        return None
    with suppress(*OUT_OF_REACH):
        found = _joint(families, counter, [])
        if 0 in found.totals and families.last_resorts:
            return _joint(families, counter, families.last_resorts)
        return found
    return None


def size_at(
    solutions: Sequence[Solution], place: Mapping[Term, InputValue], budget: Budget, proving: bool
) -> int | None:
    """How many figures the families have at the place; None for infinitely many. Raises one of `OUT_OF_REACH`."""
    sizes = [_size_of(solution, place, budget, proving) for solution in solutions]
    return None if None in sizes else sum(filter(None, sizes))


def _size_of(solution: Solution, place: Mapping[Term, InputValue], budget: Budget, proving: bool) -> int | None:
    if all(given.variable in place for given in solution.program.inputs):
        count = count_at(solution, place, budget, afresh=True, proving=proving)
        if count.assumed:
            raise OverBudget
        if not count.family:
            return len(count.solutions)
    budget.spend(_PINNING_COST)
    return CellCounter(solution, {}).size_at(place)


def _joint(families: Families, counter: CellCounter, last_resorts: list[Solution]) -> CellCounts:
    """The cells that refine those of each family."""
    if families.is_one and not last_resorts:
        return _reached(counter.best() if families.coverage == "complete" else counter.generic())
    own = [_cells_of(solution, counter) for solution in (*families.members, *last_resorts)]
    is_complete = {families.coverage, *(each.decomposition.coverage for each in own)} == {"complete"}
    coverage: Coverage = "complete" if is_complete else "generic"
    border = list({str(p): p for each in own for p in _bounding_polynomials(each, counter.inputs)}.values())
    cells = decompose(border, counter.names, aim=coverage, order=counter.order)
    if cells is None:
        raise OverBudget
    is_complete = cells.coverage == "complete"
    places = [counter.place_of(cell, None if is_complete else Perturbation(border, EVERYWHERE)) for cell in cells.cells]
    budget, counts, totals = Budget(_COUNTING_WORK), [], []
    for place in places:
        total = size_at(families.members, place, budget, is_complete)
        totals.append(size_at(last_resorts, place, budget, is_complete) if total == 0 else total)
        counts.append(_formulas_at(families, place, totals[-1], budget))
    return CellCounts(counter.inputs, cells, places, counts, totals, EVERYWHERE)


def _cells_of(solution: Solution, counter: CellCounter) -> CellCounts:
    """A family's own cells. With further inputs it needs them all: a thin cell may lie over an open one."""
    if len(solution.program.inputs) == len(counter.solution.program.inputs):
        return _reached(CellCounter(solution, counter.held).best())
    return _reached(CellCounter(solution, counter.held, first=counter.inputs).complete())


def _reached(cell_counts: CellCounts | None) -> CellCounts:
    if cell_counts is None:
        raise OverBudget
    return cell_counts


def _bounding_polynomials(cell_counts: CellCounts, inputs: Sequence[Term]) -> Iterator[Polynomial]:
    """The polynomials that bound the cells in these inputs, which are the first to be lifted."""
    ring = fmpz_mpoly_ctx.get(("x", max(1, len(inputs))), "lex")
    positions = [cell_counts.inputs.index(variable) for variable in inputs]
    cells = cell_counts.decomposition.cells
    sections = (s for cell in cells for extent in cell.extents[: len(inputs)] for s in extent[:2] if s)
    for factor in dict.fromkeys(section.roots[0][0] for section in sections):
        terms = cells[0].ordering.to_caller_order(factor.polynomial).terms()
        yield ring.from_dict({tuple(powers[i] for i in positions): c for powers, c in terms})


def _formulas_at(
    families: Families, place: Mapping[Term, InputValue], total: int | None, budget: Budget
) -> SolutionCount:
    """The drawn plan's solutions at the place. Any other figure is one that none of its triangular sets gives."""
    if total == 0 or not any(member is families.drawn for member in families.members):
        return SolutionCount()
    count = count_at(families.drawn, place, budget, afresh=True, proving=False)
    if len(count.solutions) != total:
        count.representations[tuple(None for step in families.drawn.plan.steps if step.equations)] = None
    return count
