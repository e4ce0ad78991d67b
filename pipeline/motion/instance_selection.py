"""Chooses the instance to animate: one whose whole motion is possible, keeps the claims true, and looks good."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import islice

import numpy as np
from msgspec import Struct

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term, as_term
from pipeline.model.system import System
from pipeline.motion.drivers import drivers_of
from pipeline.motion.equation_selection import SingularMechanism
from pipeline.motion.trajectory import Trajectory
from pipeline.realize.realize import Realization, realize, whole_system
from pipeline.sample.position_cost import penalties
from pipeline.sample.search import Instance, search_for
from pipeline.sample.variations import Snapshot
from pipeline.solve.certification import Exact, Imprecise, all_configurations, certify
from pipeline.solve.configuration import Configuration
from pipeline.solve.solution import Solution, solve_system
from pipeline.support.diagnostics import SpecError

# A range often starts at a special value. The search is made just after it, and the figure traced back.
_JUST_AFTER = Fraction(1, 1013)
_ELSEWHERE = [Fraction(k, 16) - _JUST_AFTER for k in (8, 4, 12, 16, 2, 6, 10, 14)]
_SEEDS = 3
_SPREADS = [0.3 + 0.05 * k for k in range(16)]
_BRANCHES = 4
_RATED_TIMES = 9
_COMPARED = 3
# In operations on Taylor models: how much may go into finding a better-looking motion, and a more complete one.
_WORK_FOR_APPEARANCE = 4_000
_WORK_FOR_COVERAGE = 40_000
# Lets an instance that meets its hints exactly have alternatives that do so but for rounding.
_HINT_SLACK = 1e-9
# Figures whose values differ by less than this share of the largest are one picture.
_ALIKE = 1e-7


class ScoredTrajectory(Struct, frozen=True):
    """A trajectory, with whether the claims hold along it and its mean aesthetic cost."""

    trajectory: Trajectory
    claims_hold: bool
    penalty: float

    @property
    def rank(self) -> tuple[bool, float, float]:
        """The sort key; least is best. Coverage counts in rough steps, so that appearance decides between like ones."""
        return (
            not self.claims_hold,
            -1 if self.trajectory.is_complete else -round(self.trajectory.coverage * 0.9, 1),
            self.penalty,
        )


def select_trajectory(solution: Solution, still: Instance, seed: int, keep: bool) -> ScoredTrajectory | None:
    """The best of a few trajectories, or with `keep` that of the still figure itself. None if nothing moves."""
    candidates: list[ScoredTrajectory] = []
    work = 0
    for instance in [still] if keep else _instances(solution, still, seed):
        if trajectory := _trajectory_of(solution, instance):
            candidates.append(_scored(trajectory, seed))
            work += _work(trajectory)
            good = sum(each.claims_hold and each.trajectory.is_complete for each in candidates)
            if good == _COMPARED or work > (_WORK_FOR_APPEARANCE if good else _WORK_FOR_COVERAGE):
                break
    return min(candidates, key=lambda scored: scored.rank, default=None)


def _work(trajectory: Trajectory) -> int:
    """About how many operations on Taylor models the tracking took."""
    blocks = trajectory.checker.mechanism.blocks
    per_step = sum(len(block.prepare) + len(block.code) + 4 * len(block.unknowns) ** 3 for block in blocks)
    return per_step * sum(path.tracker.tries for path in trajectory.paths)


def _instances(solution: Solution, still: Instance, seed: int) -> Iterator[Instance]:
    """The search's own choice, and then its alternatives that meet the hints as well.

    Hints speak of the first frame. A figure with none is better shaped and turned in the middle of its motion.
    """
    system = solution.system
    own = {param.variable: param.start for param in system.params}
    choices = [list(_param_choices(system, own))]
    if not system.hints and solution.degrees_of_freedom > len(own) and _ranges(system):
        choices.insert(0, [_params_at(system, own, Fraction(1, 2) - _JUST_AFTER)])
    for alternatives in choices:
        for params in alternatives:
            is_still = all(still.inputs[variable] is value for variable, value in params.items())
            first = still if is_still else search_for(solution, params, seed).best()
            if first:
                first, at = _at_start(solution, first, params, seed) or (first, params)
                yield first
                allowed = _hint_miss(first.configuration) * 1.05 + _HINT_SLACK
                others = _alternatives(solution, first, at, seed)
                yield from (other for other in others if _hint_miss(other.configuration) < allowed)
                break


def _at_start(
    solution: Solution, later: Instance, params: Mapping[Term, Term], seed: int
) -> tuple[Instance, Mapping[Term, Term]] | None:
    """The figure and the params much closer to the start of the ranges, if the hints plainly speak of that."""
    system = solution.system
    if not _ranges(system) or (miss := _hint_miss(later.configuration)) < _HINT_SLACK:
        return None
    start = _params_at(system, params, _JUST_AFTER**2)
    found = search_for(solution, start, seed).best()
    return (found, start) if found and _hint_miss(found.configuration) < miss / 2 else None


def _alternatives(solution: Solution, first: Instance, params: Mapping[Term, Term], seed: int) -> Iterator[Instance]:
    """The choices of other seeds, other branches, and at last other proportions at random, which may look worse."""
    system = solution.system
    values = first.configuration.values
    hinted = {hint.name for hint in system.hints}
    free = [given for given in solution.program.inputs if given.kind != "param" and given.owner not in hinted]
    is_free = len(free) > sum(each.along is not None and each.name not in hinted for each in system.animations)
    if is_free:
        yield from filter(None, (search_for(solution, params, seed + k).best() for k in range(1, _SEEDS)))
    with suppress(Imprecise):
        branches = all_configurations(solution, first.inputs, _BRANCHES + 1)
        others = (each for each in branches if not look_alike(each, first.configuration))
        yield from (Instance(first.inputs, each) for each in islice(others, _BRANCHES))
    random = np.random.default_rng(seed)
    for spread in _SPREADS if is_free else ():
        scaled = {given.variable: values[given.variable] * random.lognormal(0, spread) for given in free}
        inputs = _with_inputs(first, scaled)
        if configuration := certify(solution, inputs, values):
            yield Instance(inputs, configuration)


def _with_inputs(instance: Instance, changed: Mapping[Term, float]) -> dict[Term, Exact]:
    return {**instance.inputs, **{variable: as_term(Fraction(value)) for variable, value in changed.items()}}


def _ranges(system: System) -> dict[Term, tuple[Term, Term]]:
    variables = {param.name: param.variable for param in system.params}
    return {variables[each.name]: each.range for each in system.animations if each.range}


def _params_at(system: System, own: Mapping[Term, Term], time: Fraction) -> dict[Term, Term]:
    return {**own, **{variable: low + (high - low) * time for variable, (low, high) in _ranges(system).items()}}


def _param_choices(system: System, own: Mapping[Term, Term]) -> Iterator[Mapping[Term, Term]]:
    """Values of the params within the ranges, starting with those of the first frame."""
    yield _params_at(system, own, _JUST_AFTER)
    if ranges := _ranges(system):
        shares = [evaluate((own[v] - low) / (high - low), {}, FLOATS) for v, (low, high) in ranges.items()]
        if all(0 <= share <= 1 for share in shares):
            yield own
        yield from (_params_at(system, own, time) for time in _ELSEWHERE)


def realize_in_motion(system: System, seed: int) -> Realization:
    """As `realize`, but an animated param may start at a value that has no figure, if its range holds one."""
    try:
        return realize(system, seed)
    except SpecError:
        if any(animation.range for animation in system.animations):
            solution = solve_system(whole_system(system, seed))
            own = {param.variable: param.start for param in solution.system.params}
            for params in _param_choices(solution.system, own):
                if instance := search_for(solution, params, seed).best():
                    return Realization(solution, instance)
        raise


def _trajectory_of(solution: Solution, instance: Instance) -> Trajectory | None:
    """The instance's trajectory, or None if it cannot move.

    An instance may stand just on a critical point. Its moving points and params are then nudged off it.
    """
    system = solution.system
    values = instance.configuration.values
    movers = {animation.name for animation in system.animations}
    driven = [given.variable for given in solution.program.inputs if given.owner in movers]
    phases = [driver.position for driver in drivers_of(system, values)]
    # An input that is zero but for rounding must move as far as one that is zero.
    scales = {variable: max(abs(values[variable]), min(system.size, 1)) for variable in driven}
    for nudge in (0, _JUST_AFTER, -_JUST_AFTER):
        inputs = _with_inputs(instance, {v: values[v] + nudge * scales[v] for v in driven if nudge})
        configuration = certify(solution, inputs, values) if nudge else instance.configuration
        if configuration:
            with suppress(SingularMechanism):
                return Trajectory(
                    solution, Instance(inputs, configuration), drivers_of(system, configuration.values), phases
                )
    return None


def _scored(trajectory: Trajectory, seed: int) -> ScoredTrajectory:
    mechanism = trajectory.checker.mechanism
    # Off the round times, at which a figure is often in a special position.
    times = (
        trajectory.first + (trajectory.last - trajectory.first) * ((k + 0.4817) / _RATED_TIMES)
        for k in range(_RATED_TIMES)
    )
    states = [state for time in times if (state := trajectory.state_at(time.mid()))] or [trajectory.ahead.start]
    constants = {v: ball for v, ball in mechanism.constants.items() if v.op == "var"}
    positions = [{v: float(ball) for v, ball in (state | constants).items()} for state in states]
    penalty = float(np.log1p(penalties(mechanism.solution, positions, seed)).mean())
    return ScoredTrajectory(trajectory, all(map(trajectory.checker.claims_hold, states)), penalty)


def _hint_miss(configuration: Configuration) -> float:
    if not configuration.system.hints or configuration.system.problem.is_spatial:
        return 0
    snapshot = Snapshot(configuration)
    return sum(snapshot.miss(hint) * (1 if hint.is_number else snapshot.box[1]) for hint in configuration.system.hints)


def look_alike(first: Configuration, second: Configuration) -> bool:
    """Whether the two are drawn alike."""
    terms = first.system.sketch.values()
    a, b = (np.array([each.values[term] for term in terms]) for each in (first, second))
    return bool(np.allclose(a, b, rtol=0, atol=_ALIKE * np.nanmax(abs(a), initial=0), equal_nan=True))
