"""What each candidate of a search costs: by its constraints first, then its claims, its hints and its looks."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import BATCHES, CompiledTerms, Lanes
from pipeline.algebra.logic import Formula, atoms, conjuncts
from pipeline.algebra.terms import Term, is_rational
from pipeline.model.declarations import Hint
from pipeline.sample.aesthetic_cost import AestheticCost
from pipeline.sample.batch_eval import Batch
from pipeline.sample.hints import miss_of, spread_of
from pipeline.sample.placing import Placement, Placer
from pipeline.sample.population import FALSE_CLAIM, NOT_ALLOWED, Population
from pipeline.sample.samplers import located
from pipeline.solve.program import SignTest, SignTests, at_fixed_scales
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Input

# Violations are ranked by their logarithms, down to about this.
_LEAST_RANKED = 1e-15
# What a miss by the figure's whole width costs, by the number of coordinates that the hinted point is free in.
_MISSED_HINT = (300, 3e3, 3e4)
# In widths of the figure. A greater miss must not come to cost as much as a false claim.
_FARTHEST = 300
# Hints that can all be met to this share of the figure's width, as those of a pinned figure can, win over any looks.
_MET, _NOT_ALL_MET = 2e-3, 1e3
# The hints of another tool's file are exact. A miss by more than rounding, as a share of the width, costs so much.
AS_STORED, NOT_AS_STORED = 1e-9, 1e3
# What a miss by one radian costs, or by a factor of e. Much more would draw the slivers that the stated values make.
_MISSED_GUIDE = 30


class Rater:
    """Gives each candidate of a batch its penalty. `variables` are those that a population keeps.

    Its parts are made when they are first needed.
    """

    def __init__(self, solution: Solution, variables: list[Term], seed: int) -> None:
        self.solution, self.system, self.variables, self.seed = solution, solution.system, variables, seed
        self._routine: CompiledTerms | None = None

    @cached_property
    def looks(self) -> AestheticCost:
        return AestheticCost(self.solution, self.seed)

    @cached_property
    def placer(self) -> Placer:
        return Placer(self.solution)

    @cached_property
    def _claims(self) -> list[Formula[SignTest]]:
        """What a figure must meet to show the claims, as far as figures may differ in that."""
        theorems = [each for each in self.system.theorems if not each.is_question]
        claims = (t.whole if may_differ(t.formula, self.solution) else t.exists for t in theorems)
        return [SignTests(self.system).of(claim) for claim in claims if conjuncts(claim)]

    @cached_property
    def _inputs(self) -> dict[str, list[Input]]:
        inputs: dict[str, list[Input]] = {}
        for given in self.solution.program.inputs:
            inputs.setdefault(given.owner, []).append(given)
        return inputs

    def fix_scales(self, scale: Callable[[SignTest], float]) -> None:
        """Give the claims' tests constant magnitudes, to go with a program `with_fixed_scales`."""
        self._claims = [at_fixed_scales(claim, scale) for claim in self._claims]
        self._routine = None

    def rated(self, batch: Batch, only_best: bool = False) -> Population:
        """The batch as a population, in the order of its lanes.

        With `only_best`, lanes that are plainly not among the best may get too high a penalty.
        """
        is_allowed = batch.violation == 0
        allowed = np.count_nonzero(is_allowed)
        placing, (penalty, flaws) = np.zeros((2, batch.lanes), complex), np.zeros((2, batch.lanes))
        if allowed:
            if self._routine:
                self._routine.run(batch.values, BATCHES)
            staged = len(batch.values)
            penalty += NOT_ALLOWED * ~is_allowed + self._missed_guides(batch)
            for claim in self._claims:
                penalty += FALSE_CLAIM * ~batch.meets(claim)
            looks, flaws = self._place_and_rate(batch, placing, penalty, only_best)
            penalty = np.fmin(penalty + looks, NOT_ALLOWED / 2)
            # What the first rating had to compute, later ones run as one piece of code.
            self._routine = self._routine or CompiledTerms(list(batch.values)[staged:])
        if allowed < batch.lanes:
            penalty = np.where(is_allowed, penalty, NOT_ALLOWED * (2 + np.log1p(batch.violation / _LEAST_RANKED)))
        return Population(batch.table(self.variables), placing, penalty, flaws)

    def _place_and_rate(self, batch: Batch, placing: Any, penalty: Lanes, only_best: bool) -> Any:
        """Fills in a population's `placing`, adds to its `penalty` for that, and returns the `penalties` for looks."""
        placement = self.placer.placement(batch)
        placing[0], placing[1] = placement.shift, placement.factor
        if self.system.hints:
            penalty += self._missed_hints(batch, placement)
        return self._looks(batch, placement, penalty if only_best else None)

    def _missed_guides(self, batch: Batch) -> Any:
        guides = [guide for guide in self.system.guides if not np.isnan(guide.target)]
        misses = [np.radians(batch.value(each.measure) - each.target) for each in guides if not each.dimension]
        logs = [np.log(batch.value(each.measure)) / each.dimension - each.target for each in guides if each.dimension]
        misses += [log - sum(logs) / len(logs) for log in logs]
        return _MISSED_GUIDE * sum(miss * miss for miss in misses)

    def _looks(self, batch: Batch, placement: Placement, handicap: Lanes | None) -> Any:
        handicap = None if handicap is None else handicap + placement.penalty
        penalties = self.looks.penalties(batch, placement.factor, handicap)
        penalties[0] += placement.penalty
        return penalties

    def _missed_hints(self, batch: Batch, placement: Placement) -> Any:
        system, size = self.system, abs(placement.factor) * self.system.size
        width = np.maximum(size, spread_of(system.hints))
        total, are_met = 0, True
        for hint in system.hints:
            own = self._inputs.get(hint.name, [])
            miss = miss_of(hint, system, batch, placement.shift, placement.factor)
            are_met &= miss < _MET * (1 if hint.is_number else width)
            if system.spec.places:
                total += NOT_AS_STORED * (miss > AS_STORED * width)
            freedom = 1 if hint.is_number else self._freedom(hint, own)
            share = miss if hint.is_number else miss / size
            # A hint that is far from all the branches must still tell them apart.
            total += _MISSED_HINT[freedom] * (np.arctan(share) if freedom else np.minimum(share, _FARTHEST))
            # Along a path the distance to a hint hardly changes at its least, so the looks would shift the point.
            for given in () if hint.is_number or hint.toward else own:
                if given.locate is not None and given.pieces == 1 and (given.kind != "coordinate" or freedom == 1):
                    best = located(given, (complex(*hint.place) - placement.shift) / placement.factor, batch.values)
                    unit = system.size if given.kind == "coordinate" else 1
                    miss = abs(np.sin(np.arctan(best / unit) - np.arctan(batch.value(given.variable) / unit)))
                    total += _MISSED_HINT[0] * np.fmin(1e4 * miss, 1)
        return total + _NOT_ALL_MET * np.logical_not(are_met)

    def _freedom(self, hint: Hint, own: list[Input]) -> int:
        """In how many of the coordinates that the hint gives its object is free, up to two."""
        count = sum(bool(given.locate is not None or hint.radius or hint.toward) for given in own)
        return 2 if hint.name in self.system.gauge.anchors else min(count, 2)


def may_differ(claim: Formula[Term], solution: Solution) -> bool:
    """Whether a claim can be true of some figures in general position and false of others."""
    steps = [step for step in solution.plan.steps if step.equations]
    if any(atom.relation != "=" for atom in atoms(claim)) or any(
        [f.count for f in s.triangular_sets] != [1] for s in steps
    ):
        return True
    return not is_rational([*(atom.value for atom in atoms(claim)), *(term for step in steps for term in step.reads)])
