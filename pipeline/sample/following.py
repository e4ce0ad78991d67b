"""Runs a program towards given values of its unknowns, to find the inputs that give a figure which is known already."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.sample.batch_eval import Batch, BatchValues, run_batch
from pipeline.sample.samplers import nearest_input, scaled_to_one
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Input, Step


@np.errstate(all="ignore")
def followed(solution: Solution, params: BatchValues, targets: Mapping[Term, Any], lanes: int) -> Batch:
    """The figures whose free objects are at the targets, or as near as their paths go, on the nearest branches."""
    follower = _Follower(solution, targets, lanes)
    return run_batch(solution.program, dict(params), lanes, follower, solution.system.size, False)


class _Follower:
    """A `Sampler` that aims at the targets. An unknown that has none is aimed at its value in a witness."""

    def __init__(self, solution: Solution, targets: Mapping[Term, Any], lanes: int) -> None:
        known = {**solution.plan.examples[0], **targets}
        self.targets: dict[Term, Lanes] = {term: np.zeros(lanes) + value for term, value in known.items()}
        self.stages = {stage.step.input: stage for stage in solution.program.stages}
        self.lanes, self.size = lanes, solution.system.size

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        stage = self.stages[given]
        if given.variable in stage.step.unknowns:
            return self.targets[given.variable]
        x, y = self.start(stage.step, values)
        return nearest_input(stage, x + 1j * y, values, self.lanes, self.size)

    def start(self, step: Step, values: BatchValues) -> Lanes:
        return np.array([self.targets[unknown] for unknown in step.unknowns])

    def rank_roots(self, step: Step, candidates: Lanes, values: BatchValues) -> Lanes:
        return scaled_to_one(np.add.reduce((candidates - self.start(step, values)[:, None, :]) ** 2))
