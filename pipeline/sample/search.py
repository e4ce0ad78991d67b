"""A seeded search for good configurations: scatter many candidates, then breed from the best."""

from collections.abc import Iterator, Mapping, Set
from fractions import Fraction
from functools import cached_property
from math import inf, isfinite, prod

import numpy as np
from msgspec import Struct

from pipeline.algebra.arithmetic import BATCHES, Lanes, evaluate
from pipeline.algebra.logic import atoms
from pipeline.algebra.terms import Term, as_term
from pipeline.model.motions import moved
from pipeline.sample.batch_eval import Batch, BatchValues, run_batch
from pipeline.sample.following import followed
from pipeline.sample.increments import increments_of
from pipeline.sample.mutation import Mutator
from pipeline.sample.population import FALSE_CLAIM, NOT_ALLOWED, Population
from pipeline.sample.random_stream import RandomStream
from pipeline.sample.rater import Rater
from pipeline.sample.samplers import RandomSampler, mirrored_terms
from pipeline.solve.certification import Exact, certify
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import SignTest, with_fixed_scales
from pipeline.solve.solution import Solution

LANES, _MANY_LANES = 256, 1024
# With so few free inputs, half the lanes are enough for a generation.
_FEW_INPUTS = 2
# With so many lanes for each branch, the chance that a scatter misses a given one is about 1e-7.
_LANES_A_BRANCH = 16
_FURTHER_SCATTERS = 2
# The search for any figure ends after so many rounds, or when the last few took less than a tenth off the violation.
_FEASIBILITY_ROUNDS, _PATIENCE, _PROGRESS = 40, 6, 0.1
# The reach of a generation is how far its children stray. It narrows by a ratio each time, from the widest at most,
# and is the `_LAST_REACH` in the last of those that are planned.
_WIDEST_REACH, _LAST_REACH, _REACH_RATIO = 0.6, 0.16, 1.7
_MOST_PLANNED, _MOST_UNPLANNED = 7, 4
# A figure is good if less than this share of its penalty is left to gain, and it has less than this for flaws.
_SETTLED, _FLAWED = 0.02, 0.25
# For a figure that needs fine steps: its generations by the number of free inputs, and then up to so many polishes,
# for as long as they gain so much.
_FINE_GENERATIONS = (1, 1, 2, 5, 6, 7, 8, 9, 10)
_MOST_POLISHES, _WORTHWHILE = 10, 0.08
_CHECKED = 6


def _reach(left: int) -> float:
    """The reach of a generation that so many planned ones follow. The count is negative for an unplanned one."""
    return min(_LAST_REACH * _REACH_RATIO**left, _WIDEST_REACH)


class Instance(Struct, frozen=True):
    """A configuration that has been checked against the spec, and the exact inputs that give it."""

    inputs: Mapping[Term, Exact]
    configuration: Configuration


class Search:
    """An evolutionary search for a good configuration. `params` gives each param's variable a constant term."""

    rater_type = Rater

    def __init__(self, solution: Solution, params: Mapping[Term, Term], seed: int) -> None:
        self.solution, self.system, self.params, self.seed = solution, solution.system, params, seed
        self.random = RandomStream(seed)
        self.variables = [variable for stage in solution.program.stages for variable in stage.step.sets]
        self.freedom = sum(given.kind != "param" for given in solution.program.inputs)
        self._param_values: BatchValues = {variable: evaluate(value, {}, BATCHES) for variable, value in params.items()}
        self._program = solution.program
        # The least penalty so far, with its batch and lane.
        self._incumbent: tuple[float, Batch, int] | None = None

    @cached_property
    def rater(self) -> Rater:
        return self.rater_type(self.solution, self.variables, self.seed)

    @cached_property
    def _mutator(self) -> Mutator:
        return Mutator(self.solution, self.variables, self.random, self.rater.looks.polygons.base_points)

    def _sampler(self, lanes: int, is_aimed: bool) -> RandomSampler:
        """What scatters candidates. If it `is_aimed`, most have a main polygon of a fair shape."""
        return RandomSampler(self.solution, self.random, lanes, self.rater.looks.polygons.model if is_aimed else {})

    @property
    def _needs_fine_steps(self) -> bool:
        return bool(self.system.hints or self.rater.looks.polygons.detached)

    def best(self) -> Instance | None:
        """The best instance found. None if none is allowed, which does not show that there is none."""
        population = self._explored()
        if not population.has_figure:
            population = self._made_feasible(population)
            # A region that no scatter met is most often there only by rounding, and not worth refining.
            if not self._checked(population):
                return self.at_examples()
        return self._best_from(self._with_mirror_images(population)) or self.at_examples()

    def best_candidate(self) -> tuple[dict[Term, float], complex, complex] | None:
        """The variables of the best candidate, not yet certified, with the shift and the factor that place it."""
        if not (population := self._made_feasible(self._explored())).has_figure:
            return None
        population = self._refined(self._with_mirror_images(population))
        shift, factor = population.placing[:2, 0].tolist()
        return self._named(population.values[:, 0]), shift, factor

    @cached_property
    def _branches(self) -> float:
        """The most figures that one choice of the inputs can have; infinite if only Newton's method finds them."""
        steps = (stage.step for stage in self.solution.program.stages if stage.step.equations)
        return prod(float(sum(each.count for each in step.triangular_sets)) or inf for step in steps)

    @property
    def _is_exhaustive(self) -> bool:
        """Whether the spec has so few figures that one scatter meets them all."""
        return not (self.freedom or self.system.hints) and self._branches * _LANES_A_BRANCH <= 2 * LANES

    @property
    def _has_narrow_regions(self) -> bool:
        """Whether stated lengths or inequalities may leave the good figures where a first scatter is thin."""
        stated = (atom for each in self.system.constraints if not each.reason for atom in atoms(each.formula))
        return self.system.gauge.zoom.op != "var" or any(atom.relation not in ("=", "!=") for atom in stated)

    def _explored(self) -> Population:
        if self._is_exhaustive:
            return self._scatter(None, int(self._branches) * _LANES_A_BRANCH, is_aimed=False)
        population = self._scatter(None, LANES, is_aimed=True)
        if population.has_figure and self.freedom > 1 and self._has_narrow_regions:
            population = self._scatter(population, 2 * LANES, is_aimed=False)
        for further in range(_FURTHER_SCATTERS):
            # Where there is no figure and inputs are free, `_made_feasible` does better than a third scatter.
            if population.penalty[0] >= FALSE_CLAIM and (population.has_figure or not (further and self.freedom)):
                population = self._scatter(population, _MANY_LANES, is_aimed=False)
        return population

    @np.errstate(all="ignore")
    def _with_mirror_images(self, population: Population) -> Population:
        """Where figures are hard to find, all those found may run clockwise. Their mirror images need no finding."""
        if self.system.problem.uses_coordinates or not (
            self.rater.placer.hangs or self.rater.looks.polygons.is_clockwise(self._batch_of(population))
        ):
            return population
        return self._with_negated(mirrored_terms(self.system.unknowns), population)

    def _with_negated(self, terms: Set[Term], population: Population) -> Population:
        """The best of the candidates and of their copies in which these terms have the other sign."""
        targets = {v: -row if v in terms else row for v, row in zip(self.variables, population.values, strict=True)}
        return self._best_of(followed(self.solution, self._param_values, targets, len(population.penalty)), population)

    def best_around(self, start: Mapping[Term, float]) -> Instance | None:
        """Improve on one allowed configuration, given by its variables."""
        return self._best_from(self._best_of(self._children(self._table(start), 0), None))

    def _table(self, *configurations: Mapping[Term, float]) -> Lanes:
        rows = [[each[variable] for each in configurations] for variable in self.variables]
        return np.array(rows).reshape(len(rows), len(configurations))

    def _batch_of(self, population: Population) -> Batch:
        values = self._param_values | dict(zip(self.variables, population.values, strict=True))
        return Batch(values, np.zeros(len(population.penalty)))

    def _named(self, column: Lanes) -> dict[Term, float]:
        return dict(zip(self.variables, column.tolist(), strict=True))

    def _best_from(self, population: Population) -> Instance | None:
        if not population.has_figure:
            return None
        refined = self._refined(population)
        return self._checked(refined) or (None if refined is population else self._checked(population))

    def _fix_scales(self) -> None:
        """Shorten the program by taking the scales of rounding errors from the best candidate so far."""
        assert self._incumbent is not None
        _, batch, lane = self._incumbent

        def scale(test: SignTest) -> float:
            magnitude = batch.values[test.magnitude]
            return float(magnitude.item(lane if magnitude.size > 1 else 0))

        self._program = with_fixed_scales(self._program, scale)
        self.rater.fix_scales(scale)
        self._incumbent = None

    def _made_feasible(self, population: Population) -> Population:
        """Where the allowed region is thin, close in on it from the candidates that miss by least."""
        if population.has_figure or not self.freedom:
            return population
        population = self._best_of(self._children(self._table(*self.solution.plan.examples), 0.1), population)
        # The logarithms of the least violation, but for a constant.
        misses = []
        for generation in range(_FEASIBILITY_ROUNDS):
            misses.append(population.penalty[0] / NOT_ALLOWED)
            if population.has_figure or (generation >= _PATIENCE and misses[-1 - _PATIENCE] - misses[-1] < _PROGRESS):
                break
            population = self._breed(population, 0.5 ** (generation % 20))
        return population

    def _refined(self, population: Population) -> Population:
        """The population, bred until its best figure is good. One that stays flawed gets one wide generation more."""
        if self._is_exhaustive:
            return population
        if self._needs_fine_steps:
            return self._finely_refined(population)
        if not self.freedom:
            # Children switch branches. Newton's method would only find their parents again.
            return self._breed(population, 0) if isfinite(self._branches) else population
        planned, may_widen = min(max(self.freedom - 1, 1), _MOST_PLANNED), True
        if self.freedom > _FEW_INPUTS:
            self._fix_scales()
        for left in reversed(range(-_MOST_UNPLANNED, planned)):
            reach = _reach(left)
            if population.left_to_gain(self.freedom) < _SETTLED * (1 + population.penalty[0]):
                if population.flaws[0] < _FLAWED or not may_widen:
                    break
                reach, may_widen = _WIDEST_REACH, False
            population = self._breed(population, reach, LANES if self.freedom > _FEW_INPUTS else LANES // 2)
        return population

    def _finely_refined(self, population: Population) -> Population:
        """As `_refined`, for a figure that has to meet hints or line things up."""
        self._fix_scales()
        for left in reversed(range(_FINE_GENERATIONS[min(self.freedom, len(_FINE_GENERATIONS) - 1)])):
            population = self._breed(population, _reach(left))
        for polish in range(_MOST_POLISHES if self.freedom else 0):
            before = population.penalty[0]
            for reach in (_LAST_REACH, _LAST_REACH / 8):
                population = self._breed(population, reach * 0.75**polish)
            if before - population.penalty[0] < _WORTHWHILE:
                break
        return population

    def at_examples(self) -> Instance | None:
        """A witness as the instance. Balls tell apart what floats cannot, such as unit features far from 0."""
        return next(filter(None, map(self._unmoved, self.solution.plan.examples)), None)

    def scattered(self, lanes: int) -> Batch:
        """Those of so many random candidates that meet the spec in floats, unrated and where they were solved."""
        batch = self._random_batch(lanes, refill=False, is_aimed=False)
        table = batch.table(self.variables)[:, batch.violation == 0]
        unmoved = {variable: evaluate(value, {}, BATCHES) for variable, value in self.system.gauge.identity.items()}
        values = dict(zip(self.variables, table, strict=True))
        return Batch(self._param_values | unmoved | values, np.zeros(table.shape[1]))

    def instance_in(self, batch: Batch, lane: int) -> Instance | None:
        """One of the `scattered` candidates, if it can be certified."""
        return self._unmoved(self._named(batch.table(self.variables)[:, lane]))

    def _unmoved(self, values: Mapping[Term, float]) -> Instance | None:
        unmoved = {variable: float(value.value) for variable, value in self.system.gauge.identity.items()}
        return self._instance({**values, **unmoved})

    @np.errstate(all="ignore")
    def _random_batch(self, lanes: int, refill: bool, is_aimed: bool) -> Batch:
        sampler = self._sampler(lanes, is_aimed)
        values = self._param_values | sampler.first_values()
        return run_batch(self._program, values, lanes, sampler, self.system.size, refill)

    def _children(self, parents: Lanes, reach: float, lanes: int = LANES) -> Batch:
        self._mutator.begin(parents, lanes, reach)
        return run_batch(self._program, dict(self._param_values), lanes, self._mutator, self.system.size, False)

    def _scatter(self, population: Population | None, lanes: int, is_aimed: bool) -> Population:
        return self._best_of(self._random_batch(lanes, refill=True, is_aimed=is_aimed), population)

    def _breed(self, population: Population, reach: float, lanes: int = LANES) -> Population:
        return self._best_of(self._children(population.values, reach, lanes), population)

    @np.errstate(all="ignore")
    def _best_of(self, batch: Batch, earlier: Population | None) -> Population:
        # With no free input, most lanes are copies, and those of one branch would be all the best.
        population = self.rater.rated(batch, only_best=self.freedom > 0)
        if self._program is self.solution.program:
            lane = int(population.penalty.argmin())
            if self._incumbent is None or population.penalty[lane] < self._incumbent[0]:
                self._incumbent = population.penalty[lane], batch, lane
        return population.best_with(earlier)

    def _checked(self, population: Population) -> Instance | None:
        return next(filter(None, map(self._instance, self._leading(population))), None)

    def _best_lanes(self, population: Population) -> list[int]:
        return list(np.flatnonzero(population.penalty < NOT_ALLOWED)[:_CHECKED])

    def _leading(self, population: Population) -> Iterator[dict[Term, float]]:
        for lane in self._best_lanes(population):
            values = self._named(population.values[:, lane])
            yield self._placed(values, *population.placing[:2, lane].tolist())

    def _placed(self, values: dict[Term, float], shift: complex, factor: complex) -> dict[Term, float]:
        """The values, with those of the gauge that map the figure by z -> shift + factor * z."""
        placer, unknowns = self.rater.placer, self.system.unknowns
        if placer.turns_unknowns and factor != 1:
            fixed = {term: float(term.value) for unknown in unknowns for term in unknown.terms if term.op == "const"}
            turned = followed(self.solution, self._param_values, moved(unknowns, fixed | values, 0, factor), 1)
            if not turned.violation[0]:
                values = self._named(turned.table(self.variables)[:, 0])
            factor = 1
        return values | placer.gauge_values(shift, factor)

    def _instance(self, values: dict[Term, float]) -> Instance | None:
        free = [given.variable for given in self.solution.program.inputs if given.kind != "param"]
        free += self.system.gauge.variables
        if not all(isfinite(values[variable]) for variable in free):
            return None
        inputs = {variable: as_term(Fraction(values[variable])) for variable in free} | dict(self.params)
        configuration = certify(self.solution, inputs, values)
        return Instance(inputs, configuration) if configuration else None


def search_for(solution: Solution, params: Mapping[Term, Term], seed: int) -> Search:
    """The search for a figure that will be shown.

    Unlike a plain `Search`, it arranges the pieces, and an object that is added to the spec leaves the others alone.
    """
    if solution.system.problem.is_spatial:
        from pipeline.sample.space.search import SpatialSearch

        return SpatialSearch(solution, params, seed)
    if solution.system.problem.loci:
        return Search(solution, params, seed)
    if not solution.system.pieces:
        if not (solution.plan.steps and (increments := increments_of(solution))):
            return Search(solution, params, seed)
        from pipeline.sample.incremental import IncrementalSearch

        return IncrementalSearch(solution, params, seed, increments)
    from pipeline.sample.piecewise import PiecewiseSearch

    return PiecewiseSearch(solution, params, seed)
