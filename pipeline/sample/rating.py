"""How good a figure looks in each of the positions that its movers take it to."""

from collections.abc import Mapping, Sequence

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.model.similarities import unit_vector
from pipeline.sample.aesthetic_cost import AestheticCost
from pipeline.sample.batch_eval import Batch
from pipeline.solve.solution import Solution

_WORST = 1e6


def penalties(solution: Solution, positions: Sequence[Mapping[Term, float]], seed: int) -> Lanes:
    """The aesthetic cost of each position, which gives all the variables.

    Unlike the search, this does not favour a level base.
    """
    gauge = solution.system.gauge
    count = len(positions)
    lanes = {v: np.array([position[v] for position in positions]) for v in positions[0] if v.op == "var"}
    batch = Batch(lanes, np.zeros(count))
    if solution.system.problem.is_spatial:
        from pipeline.sample.space.search import SpatialRater

        with np.errstate(all="ignore"):
            return SpatialRater(solution, [], seed).rated(batch).penalty.clip(0, _WORST)
    with np.errstate(all="ignore"):
        (factor,) = batch.places([unit_vector(gauge.spin) * gauge.zoom])
        found = AestheticCost(solution, seed).penalties(batch, factor)[0]
    return np.asarray(found.clip(0, _WORST))
