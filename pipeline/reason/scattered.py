"""The search for figures that break a claim, among many that are scattered at random in floats."""

from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.logic import Atom, Formula, all_of, conjuncts
from pipeline.algebra.terms import Term, as_term
from pipeline.model.declarations import Param
from pipeline.model.relations import TRUE, Claim
from pipeline.realize.realize import Realization
from pipeline.reason.implications import equational_part, has_order
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.sample.batch_eval import Batch, run_batch
from pipeline.sample.random_stream import RandomStream
from pipeline.sample.rater import may_differ
from pipeline.sample.samplers import RandomSampler
from pipeline.sample.search import search_for
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import SignTests

_LANES, _MANY_LANES = 256, 2048
# How many values of the params share the lanes, and at how many of them a figure is looked for.
_VALUES, _MOST_SUSPECTS = 32, 2
# As a share of a range. At the very end a figure is often degenerate, and rounding would make every claim suspect.
_NEAR_END = 1e-3


def failure_at_other_params(perturbed: PerturbedFigure, claim: Claim) -> Configuration | None:
    """A figure that breaks the claim, at values of the params for which no scattered figure meets it."""
    solution, system = perturbed.solution, perturbed.system
    if not may_differ(claim, solution):
        return None
    random, drawn = RandomStream(0), perturbed.instance.configuration.values
    values = {param.variable: _spread_over(param, drawn[param.variable], random) for param in system.params}
    batch = _scattered(perturbed, {v: np.repeat(each, _LANES // _VALUES) for v, each in values.items()}, random)
    with np.errstate(all="ignore"):
        allowed = (batch.violation == 0).reshape(_VALUES, -1)
        passing = allowed & np.broadcast_to(batch.meets(SignTests(system).of(claim)), _LANES).reshape(_VALUES, -1)
    for row in np.flatnonzero(allowed.any(axis=1) & ~passing.any(axis=1))[:_MOST_SUSPECTS]:
        # The search favours the figures in which the claims hold.
        params = {variable: as_term(Fraction(each[row])) for variable, each in values.items()}
        if (instance := search_for(solution, params, 0).best()) and not PerturbedFigure(
            Realization(solution, instance)
        ).holds_as_drawn(claim):
            return instance.configuration
    return None


def failure_elsewhere(perturbed: PerturbedFigure, claim: Claim) -> Configuration | None:
    """A scattered figure that meets the claim's equations and breaks its inequalities, at the params' values."""
    if not has_order(claim):
        return None
    return scattered_failure(perturbed, claim, equational_part(claim))


def scattered_failure(perturbed: PerturbedFigure, claim: Claim, granted: Claim = TRUE) -> Configuration | None:
    """A scattered figure, on any branch, that meets what is granted and breaks the claim, at the params' values."""
    solution = perturbed.solution
    if not solution.program.inputs:
        return None
    search = search_for(solution, {param.variable: param.start for param in perturbed.system.params}, 0)
    batch, tests = search.scattered(_MANY_LANES), SignTests(perturbed.system)
    if not batch.lanes:
        return None
    with np.errstate(all="ignore"):
        is_failing = batch.meets(tests.of(granted)) & ~batch.meets(tests.of(claim))
    for lane in np.flatnonzero(np.broadcast_to(is_failing, batch.lanes))[:_MOST_SUSPECTS].tolist():
        instance = search.instance_in(batch, lane)
        if instance and not PerturbedFigure(Realization(solution, instance)).holds_as_drawn(claim):
            return instance.configuration
    return None


def _spread_over(param: Param, drawn: float, random: RandomStream) -> np.ndarray:
    """Values from all over a param's range, close to its ends too; with no range, from far and near."""
    if param.range is None:
        return np.asarray(drawn + _random_offsets(random, _VALUES) * 2 * (1 + abs(drawn)))
    low, high = (evaluate(end, {}, FLOATS) for end in param.range)
    shares = np.linspace(_NEAR_END, 1 - _NEAR_END, _VALUES)
    return np.asarray(low + (high - low) * shares[random.order(_VALUES)])


def _scattered(
    perturbed: PerturbedFigure, params: dict[Term, np.ndarray], random: RandomStream, refills: bool = False
) -> Batch:
    solution, system, drawn = perturbed.solution, perturbed.system, perturbed.instance.configuration.values
    sampler = RandomSampler(replace(solution, plan=replace(solution.plan, examples=(drawn,))), random, _LANES, {})
    return run_batch(solution.program, {**params, **sampler.first_values()}, _LANES, sampler, system.size, refills)


def seems_regional(perturbed: PerturbedFigure, claim: Claim) -> bool:
    """Whether, in floats, some scattered figure meets the claim's equations and breaks its inequalities."""
    system = perturbed.system
    random = RandomStream(0)
    drawn = perturbed.instance.configuration.values
    offsets = {p.variable: _random_offsets(random, _LANES) * (1 + abs(drawn[p.variable])) for p in system.params}
    batch = _scattered(perturbed, {v: drawn[v] + offset for v, offset in offsets.items()}, random, refills=True)

    def passing(formula: Formula[Term]) -> np.ndarray:
        return batch.meets(SignTests(system).of(formula))

    with np.errstate(all="ignore"):
        # The equations are the larger terms, and seldom need to be looked at.
        orders = [part for part in conjuncts(claim) if not isinstance(part, Atom) or part.relation != "="]
        failing = (batch.violation == 0) & ~passing(all_of(*orders))
        return bool(np.any(failing) and np.any(failing & passing(equational_part(claim))))


def _random_offsets(random: RandomStream, count: int) -> np.ndarray:
    return random.normal(count) * 10 ** (0.5 - 2.5 * random.uniform(count))
