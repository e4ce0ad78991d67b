"""A seeded search for good configurations: scatter many candidates, then breed from the best."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
from msgspec import Struct

from pipeline.algebra.arithmetic import BATCHES, Lanes, evaluate, run
from pipeline.algebra.logic import atoms
from pipeline.algebra.terms import Term, as_term
from pipeline.model.objects import ORIGIN, Point
from pipeline.sample.guides import Explorer, Mutator, located
from pipeline.sample.lanes import Batch, Values, run_lanes
from pipeline.sample.looks import Looks
from pipeline.sample.placing import Placement, Placer, Places
from pipeline.solve.balls import Exact, settle
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import Tests, passes
from pipeline.solve.solution import Solution

_LANES = 256
_KEPT = 16
_SCATTERS = 8
_RESCUES = 40
# Generation by generation, how far a child strays and how far apart the survivors stay.
_SCHEDULE = ((0.6, 0.25), (0.5, 0.2), (0.4, 0.15), (0.3, 0.1), (0.25, 0.03), (0.15, 0), (0.1, 0), (0.05, 0), (0.02, 0))
# With few inputs the first scatter has already seen every arrangement.
_SHORT_SCHEDULE, _FEW_INPUTS = ((0.4, 0.1), (0.15, 0), (0.04, 0)), 4
_OUTLINED = 12
_MOST_POLISHES, _WORTHWHILE = 8, 0.03
_CHECKED = 6

_NOT_ALLOWED = 1e9
_FALSE_CLAIM = 1e6
# What a miss by the figure's whole width costs, by the number of coordinates that the hinted point is free in.
_MISSED_HINT = (300, 3e3, 3e4)


class Instance(Struct, frozen=True):
    """A configuration that has been checked against the spec, and the exact inputs that give it."""

    inputs: Mapping[Term, Exact]
    configuration: Configuration


class _Population(Struct, frozen=True):
    """Each variable, the gauge's too, lane by lane; best first. `outline` [point, lane] tells arrangements apart."""

    values: dict[Term, Lanes]
    penalty: Lanes
    outline: Any

    @property
    def has_figure(self) -> bool:
        return bool(self.penalty[0] < _NOT_ALLOWED)

    def joined(self, other: "_Population | None", spacing: float) -> "_Population":
        """The best of both. One within `spacing` of a better one is passed over, so that rival arrangements live."""
        values, penalty, outline = self.values, self.penalty, self.outline
        if other:
            values = {variable: np.concatenate([other.values[variable], lanes]) for variable, lanes in values.items()}
            penalty, outline = np.concatenate([other.penalty, penalty]), np.hstack([other.outline, outline])
        # Rounding makes ties of mirror images and copies, so that the last bit of a sum decides nothing.
        scores = np.float32(np.log1p(penalty)) if penalty.min() < _NOT_ALLOWED else penalty
        waiting, best = np.unique(scores, return_index=True)[1], list[int]()
        while spacing and len(waiting) and len(best) < _KEPT and penalty[waiting[0]] < _FALSE_CLAIM:
            best.append(waiting[0])
            apart = abs(outline[:, waiting[1:]] - outline[:, waiting[:1]]).max(axis=0, initial=0)
            waiting = waiting[1:][apart > spacing]
        best = best or waiting[:_KEPT].tolist()
        return _Population(
            {variable: lanes[best] for variable, lanes in values.items()}, penalty[best], outline[:, best]
        )


class Search:
    """`params` gives each param's variable a constant term."""

    def __init__(self, solution: Solution, params: Mapping[Term, Term], seed: int) -> None:
        self.solution, self.system, self.params = solution, solution.system, params
        self.random = np.random.default_rng(seed)
        self.looks, self.placer = Looks(solution, seed), Placer(solution)
        self.landmarks = self.placer.weights[:_OUTLINED] or [ORIGIN]
        self.variables = [variable for stage in solution.program.stages for variable in stage.step.sets]
        self.claims = [Tests(self.system).of(each.formula) for each in self.system.theorems if not each.is_question]
        self.is_free = any(stage.step.input for stage in solution.program.stages)
        self._rating_code: list[Term] = []
        examples = solution.plan.examples
        self.examples = {v: np.array([example[v] for example in examples]) for v in self.variables}

    def best(self) -> Instance | None:
        """None if no allowed configuration was found, which does not show that there is none."""
        population = self._scatter(None)
        for _ in range(_SCATTERS):
            if population.penalty[0] >= _FALSE_CLAIM:
                population = self._scatter(population)
        if self.is_free and not population.has_figure:
            population = self._rescued(population)
        return (population.has_figure and self._checked(self._refined(population))) or self._from_examples()

    def best_around(self, start: Mapping[Term, float]) -> Instance | None:
        """Improve on one allowed configuration, given by its variables."""
        population = self._breed({v: np.array([start[v]]) for v in self.variables}, None, 0)
        return self._checked(self._refined(population)) if population.has_figure else None

    def _rescued(self, population: _Population) -> _Population:
        """Where the allowed region is thin, close in on it from the candidates that miss by least."""
        population = self._breed(self.examples, population, 0.1)
        for generation in range(_RESCUES):
            if population.has_figure:
                break
            population = self._breed(population.values, population, 0.5 ** (generation % 20))
        return population

    def _refined(self, population: _Population) -> _Population:
        schedule = _SHORT_SCHEDULE if len(self.solution.program.inputs) - len(self.params) <= _FEW_INPUTS else _SCHEDULE
        for reach, spacing in schedule if self.is_free else schedule[-1:]:
            before, population = population, self._breed(population.values, population, reach, spacing)
        # Most figures have settled by now. One that has to line things up goes on while that pays.
        for generation in range(_MOST_POLISHES * self.is_free):
            if before.penalty[0] - population.penalty[0] < _WORTHWHILE:
                break
            before = population
            for reach in (0.2, 0.02):
                population = self._breed(population.values, population, reach * 0.7**generation)
        return population

    def _from_examples(self) -> Instance | None:
        """Balls can tell apart what floats cannot, such as features of size 1 a million units from the origin."""
        gauge = self.system.gauge
        unmoved = {variable: float(variable is gauge.zoom) for variable in gauge.variables}
        return next(filter(None, (self._instance(example | unmoved) for example in self.solution.plan.examples)), None)

    def _param_values(self) -> Values:
        return {variable: evaluate(value, {}, BATCHES) for variable, value in self.params.items()}

    def _scatter(self, population: _Population | None) -> _Population:
        guide = Explorer(self.system, self.examples, self.random, _LANES)
        values = self._param_values() | guide.first_values()
        batch = run_lanes(self.solution.program, values, _LANES, guide, self.system.size, True)
        return self._rated(batch).joined(population, _SCHEDULE[0][1])

    def _breed(
        self, parents: Mapping[Term, Lanes], population: _Population | None, reach: float, spacing: float = 0
    ) -> _Population:
        count = len(next(iter(parents.values()), [0]))
        first = (count * self.random.random(_LANES) ** 2).astype(int)
        second = self.random.integers(count, size=_LANES)
        chosen = [{variable: parents[variable][lanes] for variable in self.variables} for lanes in (first, second)]
        guide = Mutator(self.system, chosen[0], chosen[1], self.random, _LANES, reach, self.looks.polygons.feet)
        batch = run_lanes(self.solution.program, self._param_values(), _LANES, guide, self.system.size, False)
        return self._rated(batch).joined(population, spacing)

    def _rated(self, batch: Batch) -> _Population:
        @cache
        def value(term: Term) -> Any:
            found = evaluate(term, batch.values, BATCHES)
            return found if found.size == _LANES else np.full(_LANES, found)

        @cache
        def at(point: Point) -> Any:
            return value(point.x) + 1j * value(point.y)

        with np.errstate(all="ignore"):
            run(self._rating_code, batch.values, BATCHES)
            staged = len(batch.values)
            placement = self.placer.placement(at, value, _LANES)
            penalty = self.looks.penalty(at, value, placement, _LANES) + np.nan_to_num(placement.awkwardness)
            penalty += self._missed_hints(at, value, placement, batch.values)
            for claim in self.claims:
                tested = (term for atom in atoms(claim) for term in (atom.value.value, atom.value.magnitude))
                penalty += _FALSE_CLAIM * np.logical_not(passes(claim, {term: value(term) for term in tested}))
            penalty = np.where(
                batch.shortfall == 0,
                np.fmin(penalty, _NOT_ALLOWED / 2),
                _NOT_ALLOWED * (2 + np.log1p(1e15 * batch.shortfall)),
            )
            values = {variable: value(variable) for variable in self.variables}
            outline = placement(np.array([at(point) for point in self.landmarks]))
            outline -= outline.mean(axis=0)
            outline = np.nan_to_num(outline / (2 * abs(outline).max(axis=0)))
            # What the first rating had to compute, later ones run as one piece of code.
            self._rating_code += islice(batch.values, staged, None)
            return _Population(values | self.placer.gauge_values(placement), penalty, outline)

    def _missed_hints(self, at: Places, value: Callable[[Term], Any], placement: Placement, values: Values) -> Any:
        total = 0
        for point, place, freedom in self.placer.hints:
            miss = abs(placement(at(point)) - place) / (abs(placement.factor) * self.system.size)
            total += _MISSED_HINT[freedom] * np.arctan(miss)
        for hint in self.system.hints:
            if isinstance(number := self.system.objects[hint.name], Term):
                total += _MISSED_HINT[1] * np.arctan(abs(value(number) - hint.place[0]) / (abs(hint.place[0]) or 1))
                continue
            # Along a path the distance to a hint hardly changes at its least, so the looks would shift the point.
            for given in self.solution.program.inputs:
                if given.owner == hint.name and given.kind in ("share", "turn"):
                    best = located(given, (complex(*hint.place) - placement.shift) / placement.factor, values)
                    miss = abs(np.sin(np.arctan(best) - np.arctan(value(given.variable))))
                    total += _MISSED_HINT[0] * np.fmin(1e4 * miss, 1)
        return total

    def _checked(self, population: _Population) -> Instance | None:
        return next(filter(None, map(self._instance, self._leading(population))), None)

    def _leading(self, population: _Population) -> Iterator[dict[Term, float]]:
        for lane in np.flatnonzero(population.penalty < _NOT_ALLOWED)[:_CHECKED]:
            yield {variable: float(lanes[lane]) for variable, lanes in population.values.items()}

    def _instance(self, values: dict[Term, float]) -> Instance | None:
        free = [given.variable for given in self.solution.program.inputs if given.kind != "param"]
        inputs = {v: as_term(Fraction(values[v])) for v in (*free, *self.system.gauge.variables)} | dict(self.params)
        configuration = settle(self.solution, inputs, values)
        return Instance(inputs, configuration) if configuration else None
