"""A traced motion as plain data: for each frame, the free values that change and the roots that were taken."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term
from pipeline.sample.motion.animate import Motion
from pipeline.solve.configuration import Configuration
from pipeline.solve.export import Data, Export
from pipeline.solve.solution import Solution
from pipeline.solve.steps import TARGET, Input

# The roots only say which branch is meant: the player solves for them again.
_ROOT_DIGITS = 9
_HALF_TURN = 1e16


def with_gliders_located(solution: Solution, frames: Sequence[Configuration]) -> list[Configuration]:
    """The tracer moves a point by knobs of its own. The player needs the program's input that puts it there."""
    points = solution.system.points

    def moves(owner: str) -> bool:
        return any(len({frame.values[v] for frame in frames}) > 1 for v in points[owner].variables)

    def located(given: Input, frame: Configuration) -> float:
        assert given.locate is not None
        point = points[given.owner]
        known: dict[Term, float] = {v: frame.values[v] for v in given.locate.variables - TARGET.variables}
        known |= {TARGET.x: frame.values[point.x], TARGET.y: frame.values[point.y]}
        value = evaluate(given.locate, known, FLOATS)
        if math.isfinite(value):
            return value
        return _HALF_TURN if given.kind == "turn" else frame.values[given.variable]

    inputs = solution.program.inputs
    gliders = [g for g in inputs if g.kind in ("share", "turn") and g.owner in points and moves(g.owner)]
    return [replace(f, values={**f.values, **{g.variable: located(g, f) for g in gliders}}) for f in frames]


def motion_data(motion: Motion, frames: Sequence[Configuration], export: Export) -> Data:
    """`drivers` are the places in `free` of the values that change."""
    table = np.array([export.free_values(frame.values) for frame in frames])
    turns = [given.kind == "turn" for given in export.free]
    table[:, turns] = np.unwrap(table[:, turns], axis=0)
    drivers = np.flatnonzero(np.ptp(table, axis=0) > 1e-12 * abs(table).max(axis=0))
    return {
        "repeat": motion.repeat,
        "closed": motion.closed,
        "seconds": motion.seconds,
        "drivers": drivers.tolist(),
        "frames": [
            {
                "free": row[drivers].tolist(),
                "roots": [[float(f"{x:.{_ROOT_DIGITS}g}") for x in root] for root in export.roots(frame.values)],
            }
            for row, frame in zip(table, frames, strict=True)
        ],
    }
