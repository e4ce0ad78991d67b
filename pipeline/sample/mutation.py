"""The free choices of a run, as small changes to earlier candidates."""

from collections.abc import Sequence, Set
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.terms import Term
from pipeline.sample.batch_eval import BatchValues
from pipeline.sample.random_stream import RandomStream
from pipeline.sample.samplers import located, scaled_to_one, step_keys
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Input, Step

# The chance of each input to move, one of these in each lane.
_SHARES = np.array([0.3, 0.7, 1.0])
# The shares of lanes that move along the difference from another parent, that take their unmoved inputs from it, that
# may move a hinted object, and that may switch branches.
_ALONG, _CROSSED, _MOVED_FROM_HINT, _SWITCHING = 0.2, 0.25, 0.25, 0.15
# Where a base point is aimed, in units of the figure's size: far along the base for a turn, and otherwise at its
# level. Both are slightly off, so that nothing becomes exactly true that the spec does not imply.
_ALONG_BASE = 1e3 + 0.1j
_LEVEL_WITH_BASE = 2e-4j


class Mutator:
    """A `Sampler` that moves some inputs of each lane's parent a little, and mostly keeps to the parent's branch.

    A move is random, or along the difference from another parent, which follows a narrow valley. In some lanes the
    `base_points`, which should be level with the base, are put there. `variables` are the rows of a population.
    """

    def __init__(self, solution: Solution, variables: Sequence[Term], random: RandomStream, base_points: Set[str]):
        system = solution.system
        inputs = [given for given in solution.program.inputs if given.kind != "param"]
        hinted = {hint.name for hint in system.hints}
        self._size = system.size
        self._rows = {variable: row for row, variable in enumerate(variables)}
        self._random = random
        self._keys = step_keys(system)
        self._base_points = base_points - hinted
        self._heights = {each.terms[1] for each in system.unknowns if each.name in self._base_points}
        self._numbers = {given.variable: number for number, given in enumerate(inputs)}
        self._input_rows = np.array([self._rows[given.variable] for given in inputs], int)
        self._hinted = [number for number, given in enumerate(inputs) if given.owner in hinted]
        self._share_units: dict[Input, Any] = {}

    @np.errstate(all="ignore")
    def begin(self, candidates: Lanes, lanes: int, reach: float) -> None:
        """Prepare for a run, with parents among the `candidates` [variable, candidate], which are best first."""
        random = self._random
        shape = (len(self._input_rows), lanes)
        first, shrink, kind, switch_chance, hint_chance = random.uniform(5, lanes)
        count = candidates.shape[1]
        self._parents: Lanes = candidates.take((count * first * first).astype(int), axis=1)
        self._before = self._parents.take(self._input_rows, axis=0)
        self._others = candidates.take(self._input_rows, axis=0).take(random.below(count, lanes), axis=1)
        moves = random.uniform(*shape) < _SHARES.take(random.below(len(_SHARES), lanes))
        if self._hinted:
            moves[self._hinted] &= hint_chance < _MOVED_FROM_HINT
        is_along, is_crossed = kind < _ALONG, (kind > 1 - _CROSSED) & ~moves
        self._noise = random.normal(*shape) * (moves & ~is_along) * (reach * np.exp(-2 * shrink))
        along = self._before + (self._others - self._before) * (is_along * 0.7 * random.normal(lanes))
        self._centres = np.where(is_crossed, self._others, along)
        self._may_switch, self._salt = switch_chance < _SWITCHING, random.seed()

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        moved: Lanes = self._moved(given, values)
        if given.owner in self._base_points and (given.kind == "turn" or given.variable in self._heights):
            target = self._size * np.complex128(_ALONG_BASE if given.kind == "turn" else _LEVEL_WITH_BASE)
            return np.where(np.arange(len(moved)) % 3 == 0, located(given, target, values), moved)
        return moved

    def _moved(self, given: Input, values: BatchValues) -> Any:
        number = self._numbers[given.variable]
        centre, noise = self._centres[number], self._noise[number]
        if given.kind == "turn":
            return np.tan(np.arctan(centre) + noise)
        if given.kind == "share":
            return centre + noise * self._share_unit(given, values)
        before, other = self._before[number], self._others[number]
        is_place = given.kind == "coordinate"
        return centre + noise * (abs(before - other) + self._size if is_place else abs(before) + abs(other))

    def _share_unit(self, given: Input, values: BatchValues) -> Any:
        """The change in a share that typically moves its point by the size of the figure."""
        if given not in self._share_units:
            origin, right, up = located(given, self._size * np.array([[0], [1], [1j]]), values)
            units = np.hypot(right - origin, up - origin)
            if not len(units := np.sort(units[np.isfinite(units)])):
                return 1
            self._share_units[given] = units[len(units) // 2]
        return self._share_units[given]

    def start(self, step: Step, values: BatchValues) -> Lanes:
        return self._parents.take([self._rows[unknown] for unknown in step.unknowns], axis=0)

    def rank_roots(self, step: Step, candidates: Lanes, values: BatchValues) -> Lanes:
        misses = candidates - self.start(step, values)[:, None, :]
        count, lanes = misses.shape[1:]
        # Each step has a stream of its own, so that one which only a `draw` needs disturbs no other.
        chances = RandomStream(self._salt + self._keys[step.unknowns[0]]).uniform(count + 1, lanes)
        switches = self._may_switch & (chances[0] < 0.4)
        return np.where(switches, chances[1:], scaled_to_one(np.add.reduce(misses * misses)))
