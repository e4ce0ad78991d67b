"""Decomposes the space of a program's inputs, and counts the solutions on each cell."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from random import Random
from typing import NamedTuple

from flint import fmpq
from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.budget import TERM_PRODUCT, Budget, OverBudget
from pipeline.algebra.cad.cell import Cell
from pipeline.algebra.cad.decomposition import EVERYWHERE, Coverage, CylindricalDecomposition, decompose
from pipeline.algebra.cad.factors import over_rationals
from pipeline.algebra.cad.number_terms import constant, equals_number
from pipeline.algebra.cad.numbers import RealAlgebraic, log2
from pipeline.algebra.logic import Formula, Some, atoms, conjuncts
from pipeline.algebra.ring import Polynomial
from pipeline.algebra.terms import Term
from pipeline.model.declarations import Unknown
from pipeline.model.relations import zero
from pipeline.model.system import Constraint, System
from pipeline.parameter_space.border_polynomials import BorderPolynomials
from pipeline.parameter_space.counting import InputValue, MissedRoot, SolutionCount, count_at
from pipeline.parameter_space.resultants import NotAlgebraic
from pipeline.solve.block_triangular import Subsystem
from pipeline.solve.blocks import Block
from pipeline.solve.notation import namer, primitive
from pipeline.solve.plan import PlanChoices
from pipeline.solve.program import compile_program
from pipeline.solve.solution import Solution, solve_system
from pipeline.solve.steps import Input, Step, TriangularSet
from pipeline.support.diagnostics import SpecError

OUT_OF_REACH = (OverBudget, NotAlgebraic, MissedRoot)


class _Work(NamedTuple):
    """The limits on the three stages. That for the border polynomials is in products of two terms."""

    eliminating: float
    decomposing: float
    counting: float


# For all cells, by the number of inputs that matter. Beyond two they are seldom in reach, and are given up soon.
_COMPLETE = (_Work(2e8, 1e7, 1e7), _Work(2e8, 1e7, 1e7), _Work(1.5e7, 6e5, 1e6), _Work(2e6, 1.5e5, 3e5))
_GENERIC = _Work(6e7, 1.2e6, 2e6)
_GENERIC_BEYOND_THREE = _Work(3e7, 4e5, 5e5)
# An author waits for the proof that there is no figure, and has the likely conflict without it.
_ELIMINATING_IN_PROOFS = 2e7
_MOST_ROUNDS, _MOST_SPECIAL_ROUNDS = 12, 4
_PLANNING_WORK = 100_000
_STEP_COST = 200
_PERTURBATION_BITS = 24


class CellCounts(Struct, frozen=True):
    """The number of solutions on each cell of a decomposition.

    `counts` has an entry for each of the decomposition's cells, which was found at its entry of `places`.

    `totals` are the numbers of solutions; None is infinitely many. There is none outside `region`.
    """

    inputs: tuple[Term, ...]
    decomposition: CylindricalDecomposition
    places: list[dict[Term, InputValue]]
    counts: list[SolutionCount]
    totals: list[int | None]
    region: Formula[Polynomial]

    @property
    def has_figure(self) -> bool:
        return any(total != 0 for total in self.totals)


class CellCounter:
    """The solutions of a program, counted cell by cell.

    The inputs that are `held` keep their values. Those named in `first` come first in the cylindrical order.

    With `proving`, zeros are proved on open cells too. The counts are those of this one system, if each of its
    solutions meets the steps' equations: see `Families`.
    """

    def __init__(
        self, solution: Solution, held: Mapping[Term, Term], first: Sequence[Term] = (), proving: bool = False
    ) -> None:
        self.solution, self.held, self.proving = solution, held, proving
        self.inputs = tuple(given.variable for given in solution.program.inputs if given.variable not in held)
        name = namer(solution.system)
        self.names = [name(variable) for variable in self.inputs]
        self.order = [name(v) for v in dict.fromkeys([*first, *self.inputs])] if first else None
        used = {
            v for stage in solution.program.stages for constraint in stage.constraints for v in constraint.variables
        }
        used.update(step.input.variable for step in solution.plan.steps if step.input and step.equations)
        self._size = len(used.intersection(self.inputs))
        self._generic_work = _GENERIC if self._size <= 3 else _GENERIC_BEYOND_THREE
        # These two are for all cells, and for the open ones alone.
        self._special: dict[bool, dict[Step, tuple[TriangularSet, ...]]] = {True: {}, False: {}}
        self._problems: dict[bool, tuple[list[Polynomial], Formula[Polynomial]]] = {}
        self._open_cells_for: dict[int, CylindricalDecomposition | None] = {}

    def best(self) -> CellCounts | None:
        """The counts with the best coverage in reach, if any is.

        The open cells are found first, since their number tells whether all cells are worth trying for.
        """
        if self._size > 1:
            cells = self._open_cells()
            if cells is None or self._counting_cost(cells) > _COMPLETE[min(self._size, 3)].counting / 4:
                return self.generic()
        return self.complete() or self.generic()

    def complete(self, follow_families: bool = True) -> CellCounts | None:
        """All cells, with every zero proved; None if that is out of reach."""
        return self._with_special_sets(True, partial(self._complete, follow_families))

    def generic(self) -> CellCounts | None:
        """The open cells; None if they are out of reach."""
        return self._with_special_sets(False, self._generic)

    def _with_special_sets(self, with_sections: bool, attempt: Callable[[], CellCounts | None]) -> CellCounts | None:
        """The attempt's result, once the cells have been cut for each triangular set that was met on them."""
        special = self._special[with_sections]
        for _ in range(_MOST_SPECIAL_ROUNDS):
            try:
                return attempt()
            except MissedRoot as missed:
                special[missed.step] = (*special.get(missed.step, ()), *missed.triangular_sets)
                self._problems.pop(with_sections, None)
            except OUT_OF_REACH:
                break
        return None

    def _complete(self, follow_families: bool) -> CellCounts | None:
        work = _COMPLETE[min(self._size, 3)]
        budget = Budget(work.counting)
        border = self._prepare(True, work)
        while (cells := self._decomposed(True, "complete", work)) and cells.coverage == "complete":
            budget.spend(work.counting / _MOST_ROUNDS)
            budget.require(self._counting_cost(cells))
            places = [self.place_of(cell) for cell in cells.cells]
            counts = self._proved_counts(cells, places, border, budget)
            if counts is None:
                continue
            if any(count.family for count in counts) and not (follow_families and places[0]):
                return None
            sizes = zip(counts, places, strict=True)
            totals = [self.size_at(place) if c.family else len(c.solutions) for c, place in sizes]
            return CellCounts(self.inputs, cells, places, counts, totals, self._problems[True][1])
        return None

    def _proved_counts(
        self,
        cells: CylindricalDecomposition,
        places: list[dict[Term, InputValue]],
        border: BorderPolynomials | None,
        budget: Budget,
    ) -> list[SolutionCount] | None:
        """The count on each cell, with every zero proved.

        None if the cells must be cut again: a block's decomposition at a sample relied on a term that may vanish
        elsewhere in its cell, as the distance between the centres of two equal circles does.
        """
        counts = [SolutionCount() for _ in places]
        polynomials, special = self._problems[True][0], self._special[True]
        perturbation, harmless = Perturbation(*self._problems[True]), set[tuple[Step, TriangularSet]]()
        counted = partial(count_at, self.solution, budget=budget)
        for i in sorted(range(len(places)), key=lambda i: -cells.cells[i].dimension):
            cell = cells.cells[i]
            if cell.outside:
                continue
            is_section = 0 < cell.dimension < len(self.inputs)
            if cell.dimension and not is_section:
                # At a sample, a root that the sets miss may by chance be one that they give.
                beside = counted(self.place_of(cell, perturbation), afresh=False, proving=False, special=special)
                harmless.update(beside.unforeseen)
            counts[i] = count = counted(places[i], afresh=True, proving=True, special=special if is_section else None)
            if doubtful := [pair for pair in count.unforeseen if pair not in harmless]:
                raise MissedRoot(doubtful[0][0], tuple(each for step, each in doubtful if step is doubtful[0][0]))
            if border and cell.dimension:
                missing = [p for p in border.polynomials_of(count.decisive) if p not in polynomials]
                if missing:
                    polynomials += missing
                    return None
            if count.assumed or (count.family and cell.dimension):
                raise OverBudget
        return counts

    def _generic(self) -> CellCounts | None:
        """Each open cell is counted just beside its sample, which as a simple fraction may be a coincidence."""
        if (cells := self._open_cells()) is None:
            return None
        budget = Budget(self._generic_work.counting)
        perturbation = Perturbation(*self._problems[False])
        budget.require(self._counting_cost(cells))
        count = partial(count_at, self.solution, afresh=False, proving=self.proving, special=self._special[False])
        places = [self.place_of(cell, None if cell.outside else perturbation) for cell in cells.cells]
        counts = []
        for cell, place in zip(cells.cells, places, strict=True):
            counts.append(SolutionCount() if cell.outside else count(place, budget))
            if counts[-1].family:
                return None
        totals: list[int | None] = [len(each.solutions) for each in counts]
        return CellCounts(self.inputs, cells, places, counts, totals, self._problems[False][1])

    def around(self, point: Mapping[str, float], solutions: int) -> CylindricalDecomposition | None:
        """The one cell that holds the point, which has so many solutions. It serves as far as `best` got."""
        work = _GENERIC_BEYOND_THREE.decomposing
        self._open_cells()
        for with_sections, (polynomials, region) in self._problems.items():
            with suppress(*OUT_OF_REACH):
                found = decompose(polynomials, self.names, region=region, around=point, work=work, aim="local")
                if found and self._is_typical(found.cells[0], with_sections, solutions):
                    return found
        return None

    def _is_typical(self, cell: Cell, with_sections: bool, solutions: int) -> bool:
        """Whether the cell has so many solutions, and its sample is no exception that the polynomials do not show."""
        polynomials, region = self._problems[with_sections]
        is_open = all(cell.sign(p) for p in (*polynomials, *(atom.value for atom in atoms(region))))
        if not is_open and not with_sections:
            return False
        place = self.place_of(cell, Perturbation(polynomials, region) if is_open else None)
        budget, special = Budget(self._generic_work.counting), self._special[with_sections]
        count = count_at(self.solution, place, budget, afresh=not is_open, proving=False, special=special)
        return len(count.solutions) == solutions and not count.family

    def _open_cells(self) -> CylindricalDecomposition | None:
        """The open cells for the triangular sets that are known so far."""
        known = sum(map(len, self._special[False].values()))
        if known not in self._open_cells_for:
            self._open_cells_for[known] = None
            with suppress(*OUT_OF_REACH):
                self._prepare(False, self._generic_work)
                self._open_cells_for[known] = self._decomposed(False, "generic", self._generic_work)
        return self._open_cells_for[known]

    def _counting_cost(self, cells: CylindricalDecomposition) -> int:
        """About the least work that counting on the cells could take."""
        return sum(not cell.outside for cell in cells.cells) * _STEP_COST * len(self.solution.plan.steps)

    def _prepare(self, with_sections: bool, work: _Work) -> BorderPolynomials | None:
        """Finds the polynomials and the region to decompose."""
        if self.solution.system.is_transcendental:
            raise NotAlgebraic
        if not self.inputs:
            self._problems[with_sections] = [], EVERYWHERE
            return None
        products = min(work.eliminating, _ELIMINATING_IN_PROOFS) if self.proving else work.eliminating
        special, plan = self._special[with_sections], self.solution.plan
        steps = (_for_border(step, special.get(step, ())) for step in plan.steps)
        solution = with_steps(self.solution, steps, plan.blocks)
        border = BorderPolynomials(solution, self.inputs, self.held, with_sections, products * TERM_PRODUCT)
        region = border.region()
        self._problems[with_sections] = [] if region == Some(()) else border.polynomials(), region
        return border

    def _decomposed(self, with_sections: bool, aim: Coverage, work: _Work) -> CylindricalDecomposition | None:
        polynomials, region = self._problems[with_sections]
        return decompose(polynomials, self.names, region=region, work=work.decomposing, aim=aim, order=self.order)

    def place_of(self, cell: Cell, perturbation: Perturbation | None = None) -> dict[Term, InputValue]:
        """The values of all the inputs at the cell's sample, or just beside it."""
        samples = [cell.sample[name] for name in self.names]
        values: Sequence[InputValue] = [x if x.rational is None else constant(x.rational) for x in samples]
        if perturbation:
            values = perturbation.of([x.low for x in samples])
        return {**self.held, **dict(zip(self.inputs, values, strict=True))}

    def size_at(self, place: Mapping[Term, InputValue]) -> int | None:
        """The number of real solutions where these values may leave some freedom; None for infinitely many.

        It plans again with the values pinned, which brings that freedom out. Raises one of `OUT_OF_REACH`.
        """
        system = self.solution.system
        params = [Unknown(param.name, "number", (param.variable,), -1, param.span) for param in system.params]
        unknowns = (*params, *system.unknowns)
        spans = {variable: unknown.span for unknown in unknowns for variable in unknown.variables}
        if not spans.keys() >= place.keys() or any(map(callable, place.values())):
            raise NotAlgebraic
        pins = [Constraint(pin, spans[v], "pinned") for v, value in place.items() for pin in _pins(v, value)]
        narrowed = replace(system, params=(), unknowns=unknowns, constraints=(*pins, *system.constraints))
        counter = CellCounter(planned(narrowed), {})
        found = counter.complete(follow_families=False) or counter.generic()
        if found is None:
            raise OverBudget
        if any(cell.dimension and total for cell, total in zip(found.decomposition.cells, found.totals, strict=True)):
            return None
        if found.decomposition.coverage != "complete":
            raise OverBudget
        return sum(total or 0 for total in found.totals)


class Perturbation:
    """Moves a point to one in general position, by too little for any of the polynomials to reach zero."""

    def __init__(self, polynomials: list[Polynomial], region: Formula[Polynomial]) -> None:
        every = [*polynomials, *(atom.value for atom in atoms(region))]
        self._bounds = [
            (over_rationals(p), int(p.total_degree()), sum(abs(a) for a in p.coeffs()))
            for p in every
            if not p.is_constant()
        ]
        self._random = Random(0)

    def of(self, point: list[fmpq]) -> list[Term]:
        reach = max((abs(x).ceil() for x in point), default=0) + 1
        step = fmpq(1, 256)
        for polynomial, degree, length in self._bounds:
            # The divisor bounds the sum of the partial derivatives within 1 of the point.
            step = min(step, abs(polynomial(*point)) / (length * degree * reach ** (degree - 1)) or step)
        scale = fmpq(1, 2 ** (_PERTURBATION_BITS + 2 - log2(step)))
        return [constant(x + scale * self._random.randrange(1, 2**_PERTURBATION_BITS, 2)) for x in point]


def planned(system: System, deflate: bool = True) -> Solution:
    """The system with a plan. Raises `OverBudget` if none can be made."""
    try:
        return solve_system(system, PlanChoices(deflate=deflate), Budget(_PLANNING_WORK))
    except SpecError:
        raise OverBudget from None


def free_step(variable: Term) -> Step:
    return Step((variable,), Input(variable, "number", variable.label))


def with_steps(solution: Solution, steps: Iterable[Step], blocks: dict[Subsystem, Block]) -> Solution:
    plan = replace(solution.plan, steps=tuple(steps), blocks=blocks)
    return Solution(solution.system, plan, compile_program(solution.system, plan.steps))


def _for_border(step: Step, special: tuple[TriangularSet, ...]) -> Step:
    """The step with these sets too, and without the factors common to a row, which would cut cells for nothing."""
    if step.input:
        return step
    sets = (replace(each, rows=tuple(map(primitive, each.rows))) for each in (*step.triangular_sets, *special))
    return replace(step, triangular_sets=tuple(sets))


def _pins(variable: Term, value: InputValue) -> tuple[Formula[Term], ...]:
    if isinstance(value, Term):
        return (zero(variable - value),)
    assert isinstance(value, RealAlgebraic)
    return conjuncts(equals_number(variable, value))
