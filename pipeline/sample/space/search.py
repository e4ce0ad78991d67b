"""The search of the plane, with the scattering, the rating and the placing of space."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.model.objects import Point
from pipeline.model.space.gauge import SpatialGauge
from pipeline.model.space.objects import Polyhedron, Revolved, Solid, SpacePoint, Sphere
from pipeline.model.system import System
from pipeline.sample.batch_eval import Batch, BatchValues
from pipeline.sample.following import followed
from pipeline.sample.mutation import Mutator
from pipeline.sample.population import Population
from pipeline.sample.random_stream import RandomStream
from pipeline.sample.rater import AS_STORED, NOT_AS_STORED, Rater
from pipeline.sample.samplers import RandomSampler
from pipeline.sample.search import LANES, Search
from pipeline.sample.space.looks import SpatialCost
from pipeline.sample.space.standing import Standing, half_tangents, lengths, places_of
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Input

# What a miss by the figure's whole width costs a hint, and what a base costs that reads clockwise.
_MISSED_HINT, _CLOCKWISE = 3e3, 30
# What a tilt of the first solid costs for each radian: too much for it to pay for taking points out of line.
_TILTED = 120
# The share of lanes in which a coordinate is lined up with that of the point before. It is off by the second, as a
# share of the size, so that nothing becomes exactly true that the spec does not imply.
_LINED_UP, _NOT_QUITE = 0.12, 2e-4


def _hinted(system: System) -> dict[Term, float]:
    """The values that hints ask of variables."""
    places = {hint.name: hint.place for hint in system.hints}
    return {term: x for u in system.unknowns for term, x in zip(u.terms, places.get(u.name, ()), strict=False)}


class SpatialRater(Rater):
    """Rates candidates as they would be stood up."""

    def __init__(self, solution: Solution, variables: list[Term], seed: int) -> None:
        super().__init__(solution, variables, seed)
        figures = self.system.gauge.fixed(tuple(self.system.problem.figures))
        self.has_several_solids = sum(isinstance(each, Solid) for each in figures) > 1
        self.standing, self._cost = Standing(figures, self.system.points), SpatialCost(self.system, figures)

    @property
    def may_tilt(self) -> bool:
        """Whether the figure has a solid to stand on, and coordinates that keep the gauge from standing it up."""
        return self.system.problem.uses_coordinates and isinstance(self.standing.base, Polyhedron | Revolved)

    def _place_and_rate(self, batch: Batch, placing: Any, penalty: Lanes, only_best: bool) -> Any:
        frame, is_clockwise = self.standing.frame(batch)
        penalty += _CLOCKWISE * is_clockwise + self._missed_places(batch)
        if self.may_tilt:
            penalty += _TILTED * lengths(frame[2] - np.eye(3)[2, :, None])
        if self.system.problem.uses_coordinates:
            frame = np.eye(3)[:, :, None] + 0 * frame
        return self._cost.penalties(batch, frame)

    def _missed_places(self, batch: Batch) -> Any:
        total: Any = 0
        moved: Any = 0
        for hint in self.system.hints:
            target = self.system.objects[hint.name]
            if isinstance(target, Point | Sphere):
                (place,) = places_of([target if isinstance(target, Point) else target.center], batch)
                miss = lengths(place - np.array(hint.place)[:, None]) / self.system.size
                total += np.arctan(miss)
                moved += bool(self.system.spec.places) * (miss > AS_STORED)
            elif isinstance(target, Term):
                total += np.arctan(abs(batch.value(target) - hint.place[0]) / (abs(hint.place[0]) or 1))
        return _MISSED_HINT * total + NOT_AS_STORED * moved


class _SpatialSampler(RandomSampler):
    """Scatters coordinates about the origin, or about what the hints ask."""

    def __init__(self, solution: Solution, random: RandomStream, lanes: int) -> None:
        super().__init__(replace(solution, system=replace(solution.system, hints=())), random, lanes, {})
        self._aims = _hinted(solution.system)

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        random, lanes, size = self.random, self.lanes, self.system.size
        if given.variable in self._aims:
            return self._aims[given.variable] + size * self.straying * random.normal(lanes)
        wide = np.where(random.uniform(lanes) < 0.8, 1, 10 ** random.normal(lanes))
        if given.kind == "length":
            return np.asarray(size * wide * (0.1 + 1.1 * random.uniform(lanes)))
        if given.kind == "coordinate":
            return np.asarray(size * wide * (0.4 + 0.6 * random.normal(lanes)))
        return np.asarray(np.where(random.uniform(lanes) < 0.4, size, 1) * wide * (0.4 + 0.5 * random.normal(lanes)))


class _SpatialMutator(Mutator):
    """Also lines points up along the axes, which is what stands a second solid upright."""

    def __init__(self, solution: Solution, variables: Sequence[Term], random: RandomStream, is_lining_up: bool):
        super().__init__(solution, variables, random, frozenset())
        points = [unknown.terms for unknown in solution.system.unknowns if unknown.kind == "point" and is_lining_up]
        pairs = zip(points[1:], points, strict=False)
        self._earlier = {ours: theirs for point, before in pairs for ours, theirs in zip(point, before, strict=True)}

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        moved, earlier = super().draw(given, values), self._earlier.get(given.variable)
        if earlier is None or (earlier.variables and earlier not in values):
            return moved
        lined_up = (values[earlier] if earlier.variables else float(earlier.value)) + _NOT_QUITE * self._size * (
            1 + self._random.uniform(1)
        ) / 2
        return np.where(self._random.uniform(len(moved)) < _LINED_UP, lined_up, moved)


class SpatialSearch(Search):
    rater: SpatialRater
    rater_type = SpatialRater

    @cached_property
    def _mutator(self) -> Mutator:
        return _SpatialMutator(self.solution, self.variables, self.random, self._needs_fine_steps)

    def _sampler(self, lanes: int, is_aimed: bool) -> RandomSampler:
        return _SpatialSampler(self.solution, self.random, lanes)

    @property
    def _needs_fine_steps(self) -> bool:
        return bool(self.system.hints or self.system.problem.uses_coordinates) or self.rater.has_several_solids

    def _with_mirror_images(self, population: Population) -> Population:
        if self.system.problem.uses_coordinates:
            return population
        # Each z is the third term of its unknown, or the sixth.
        return self._with_negated({term for each in self.system.unknowns for term in each.terms[2::3]}, population)

    @np.errstate(all="ignore")
    def _breed(self, population: Population, reach: float, lanes: int = LANES) -> Population:
        """Also tries the survivors turned upright, where the gauge cannot do that."""
        population = super()._breed(population, reach, lanes)
        if not (self.rater.may_tilt and population.has_figure and self.freedom):
            return population
        batch = self._batch_of(population)
        points = [SpacePoint(*each.terms[:3]) for each in self.system.unknowns if each.kind in ("point", "circle")]
        terms = [term for point in points for term in point.coordinates]
        places = self.rater.standing.stood_up(places_of(points, batch), batch)
        targets = dict(zip(self.variables, np.tile(population.values, 2), strict=True))
        targets.update(zip(terms, places.reshape(-1, 2 * batch.lanes), strict=True))
        return self._best_of(followed(self.solution, self._param_values, targets, 2 * batch.lanes), population)

    def _leading(self, population: Population) -> Iterator[dict[Term, float]]:
        gauge = self.system.gauge
        assert isinstance(gauge, SpatialGauge)
        with np.errstate(all="ignore"):
            frames, _ = self.rater.standing.frame(self._batch_of(population))
        for lane in self._best_lanes(population):
            turns = dict(zip((gauge.roll, gauge.tilt, gauge.spin), half_tangents(frames[:, :, lane]), strict=True))
            placing = {each: turns.get(each, float(value.value)) for each, value in gauge.identity.items()}
            yield self._named(population.values[:, lane]) | placing
