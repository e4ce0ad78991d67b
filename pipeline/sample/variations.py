"""A figure beside its variations: each has one free value nudged, or another root at one step."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.model.declarations import Hint
from pipeline.model.objects import ORIGIN, RIGHT, Circle, Line, Point
from pipeline.sample.batch_eval import Batch, BatchValues, run_batch
from pipeline.sample.hints import hinted_terms, residuals
from pipeline.sample.samplers import scaled_to_one
from pipeline.solve.configuration import Configuration
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Input, Step

# Far above rounding, and small enough to keep to the branch. It is a share of the value's own scale.
NUDGE = 1e-5


class Snapshot:
    """One configuration, from which any term of its system can be evaluated."""

    def __init__(self, configuration: Configuration) -> None:
        self.system = configuration.system
        self.batch = Batch.of(configuration.values)
        self.shift, one = (self.place(point) for point in (ORIGIN, RIGHT))
        self.factor = one - self.shift

    def place(self, point: Point) -> complex:
        """Where a point in gauge coordinates is in the spec's own."""
        return complex(self.batch.places([self.system.gauge.placed(point)])[0, 0])

    @cached_property
    def box(self) -> tuple[complex, float]:
        """The middle and the width of the named points, or if they have no width, of the circles too."""
        objects = self.system.objects.values()
        points = [self.place(each) for each in objects if isinstance(each, Point)]
        rims = [
            self.place(each.center + RIGHT * each.radius * side)
            for each in objects
            if isinstance(each, Circle)
            for side in (-1, 1)
        ]
        feet = [self.place(each.origin) for each in objects if isinstance(each, Line)]
        for found in (points, points + rims, points + rims + feet):
            places = np.array([z for z in found if np.isfinite(z)] or [0j])
            low, high = complex(places.real.min(), places.imag.min()), complex(places.real.max(), places.imag.max())
            if (width := max((high - low).real, (high - low).imag)) > NUDGE * self.system.size * abs(self.factor):
                return (low + high) / 2, width
        return low, self.system.size * abs(self.factor)

    def residuals(self, hint: Hint, batch: Batch | None = None) -> Any:
        """The hint's misses [part, lane] as shares of the figure's width, here or in a batch that is placed alike."""
        found = (batch or self.batch).table(hinted_terms(hint, self.system))
        return residuals(hint, self.system, found, self.shift, self.factor) / (1 if hint.is_number else self.box[1])

    def miss(self, hint: Hint) -> float:
        return float(np.linalg.norm(self.residuals(hint)))


class Variations:
    """A `Sampler` and its `batch`. Lane 0 is the figure; `nudges` and `roots` give the lanes of its variations."""

    @np.errstate(all="ignore")
    def __init__(self, solution: Solution, figure: Configuration, nudged: Iterable[Input] = ()) -> None:
        self._values, self._size = figure.values, solution.system.size
        self.nudges = {given: lane for lane, given in enumerate(nudged, 1)}
        self.roots: dict[Step, range] = {}
        self._lanes = 1 + len(self.nudges)
        for step in (stage.step for stage in solution.program.stages):
            if (count := sum(each.count for each in step.triangular_sets)) > 1:
                self.roots[step] = range(self._lanes, self._lanes + count)
                self._lanes += count
        params = {given.variable: self.draw(given, {}) for given in solution.program.inputs if given.kind == "param"}
        self.batch = run_batch(solution.program, params, self._lanes, self, self._size, False)

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        value = self._values[given.variable]
        lanes = np.full(self._lanes, value)
        if given in self.nudges:
            scale = abs(value) + (self._size if given.kind in ("coordinate", "length") else 1)
            is_turn = given.kind == "turn"
            lanes[self.nudges[given]] = np.tan(np.arctan(value) + NUDGE) if is_turn else value + NUDGE * scale
        return lanes

    def start(self, step: Step, values: BatchValues) -> Lanes:
        return np.array([np.full(self._lanes, self._values[unknown]) for unknown in step.unknowns])

    def rank_roots(self, step: Step, candidates: Lanes, values: BatchValues) -> Lanes:
        ranks = (1 + scaled_to_one(np.add.reduce((candidates - self.start(step, values)[:, None, :]) ** 2))) / 2
        for root, lane in zip(range(len(ranks)), self.roots[step], strict=False):
            ranks[root, lane] = 0
        return ranks
