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


@np.errstate(all="ignore")
def penalties(solution: Solution, positions: Sequence[Mapping[Term, float]], seed: int) -> Lanes:
    """The aesthetic cost of each position, which gives all the variables.

    Unlike the search, this does not favour a level base.
    """
    gauge = solution.system.gauge
    batch = Batch.of(*({term: value for term, value in each.items() if term.op == "var"} for each in positions))
    if solution.system.problem.is_spatial:
        from pipeline.sample.space.search import SpatialRater

        return SpatialRater(solution, [], seed).rated(batch).penalty.clip(0, _WORST)
    (factor,) = batch.places([unit_vector(gauge.spin) * gauge.zoom])
    return np.asarray(AestheticCost(solution, seed).penalties(batch, factor)[0].clip(0, _WORST))
