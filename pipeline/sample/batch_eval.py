"""Runs a program on many candidates at once, one in each lane of an array."""

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from typing import Any, Protocol, Self

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from pipeline.algebra.arithmetic import BATCHES, Lanes, evaluate_all, run
from pipeline.algebra.logic import All, Atom, Formula
from pipeline.algebra.terms import Term
from pipeline.model.objects import Point
from pipeline.solve.program import Program, SignTest, Stage, passes, tested_terms
from pipeline.solve.steps import Input, Step, roots_of

BatchValues = dict[Term, Any]

_FEWEST_ALIVE = 0.25
_POLISHING_STEPS = 3
_SEARCHING_STEPS = 30
# What a strict inequality that fails exactly at zero counts for, so that it is still a violation.
_LEAST_VIOLATION = 1e-13


class Sampler(Protocol):
    """Makes the free choices of a run, for all lanes at once. `values` holds what the run has computed so far."""

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        """A value for the input in each lane."""

    def start(self, step: Step, values: BatchValues) -> Lanes:
        """Where Newton's method begins on a step that has no triangular set, as [unknown, lane]."""

    def rank_roots(self, step: Step, candidates: Lanes, values: BatchValues) -> Lanes:
        """For a step's roots [unknown, root, lane], ranks [root, lane] from 0 to 1.

        The least that is allowed is taken.
        """


class Batch(Struct):
    """The values of a program's terms, with a lane for each candidate.

    `violation` is 0 where all constraints hold, and otherwise grows with how badly they fail.

    Read it under `numpy.errstate(all="ignore")`.
    """

    values: BatchValues
    violation: Lanes

    @classmethod
    def of(cls, *figures: Mapping[Term, float]) -> Self:
        """The batch with a lane for each figure. They all give the same terms."""
        return cls({term: np.array([each[term] for each in figures]) for term in figures[0]}, np.zeros(len(figures)))

    @property
    def lanes(self) -> int:
        return len(self.violation)

    def value(self, term: Term) -> Any:
        return self.table([term])[0]

    def table(self, terms: Sequence[Term]) -> Lanes:
        """The values of the terms, as [term, lane]."""
        values = self.values
        table = np.empty((len(terms), self.lanes))
        if not all(map(values.__contains__, terms)):
            evaluate_all(terms, values, BATCHES)
        for row, term in enumerate(terms):
            table[row] = values[term]
        return table

    def meets(self, check: Formula[SignTest]) -> NDArray[np.bool_]:
        """In which lanes the check holds."""
        evaluate_all(tested_terms(check), self.values, BATCHES)
        return np.asarray(passes(check, self.values))

    def places(self, points: Collection[Point]) -> Any:
        """The points as complex numbers, [point, lane]."""
        places = np.empty((len(points), self.lanes), complex)
        table = self.table([p.x for p in points] + [p.y for p in points])
        places.real, places.imag = table[: len(points)], table[len(points) :]
        return places


class _Refilled(BatchValues):
    """Values whose lanes have been replaced by copies of others.

    Each catches up only when it is next read, so a refill costs no more as the figure grows.
    """

    def __init__(self) -> None:
        self._behind: dict[Term, tuple[Any, int]] = {}
        self._refills: list[Any] = []
        # Entry k says which lanes the present ones were k + 1 refills ago.
        self._ancestors: list[Any] = []

    def refill(self, values: BatchValues, chosen: Any) -> None:
        """Replaces the lanes by the `chosen` ones. After the first time, `values` is this very object."""
        self._behind.update({term: (value, len(self._refills)) for term, value in values.items()})
        self._refills.append(chosen)
        self._ancestors = [chosen]
        self.clear()

    def __contains__(self, term: object) -> bool:
        return super().__contains__(term) or term in self._behind

    def __missing__(self, term: Term) -> Any:
        value, refills = self._behind.pop(term)
        while len(self._ancestors) < len(self._refills) - refills:
            self._ancestors.append(self._refills[-1 - len(self._ancestors)][self._ancestors[-1]])
        self[term] = value = value[self._ancestors[len(self._refills) - refills - 1]] if value.size > 1 else value
        return value


def run_batch(program: Program, values: BatchValues, lanes: int, sampler: Sampler, size: float, refill: bool) -> Batch:
    """Runs the program in all lanes, with the sampler's choices.

    `values` holds the params. With `refill`, when most lanes have failed they restart as copies of the others.
    """
    violation = np.zeros(lanes)
    refilled = _Refilled()
    with np.errstate(all="ignore"):
        for number, stage in enumerate(program.stages):
            step = stage.step
            if step.input:
                values[step.input.variable] = sampler.draw(step.input, values)
            run(stage.prepare, values, BATCHES)
            if step.equations:
                _choose(stage, _candidates(step, values, lanes, sampler, size), values, sampler)
            run(stage.verify, values, BATCHES)
            missed = _violation(stage.check, values)
            for term in program.spent.get(number, ()):
                values.pop(term, None)
            if missed is None:
                continue
            violation = violation + missed
            if refill and 0 < len(alive := (violation == 0).nonzero()[0]) < _FEWEST_ALIVE * lanes:
                chosen = np.resize(alive, lanes)
                refilled.refill(values, chosen)
                values = refilled
                violation = violation[chosen]
    return Batch(values, violation)


def _candidates(step: Step, values: BatchValues, lanes: int, sampler: Sampler, size: float) -> Lanes:
    """The step's roots, as [unknown, candidate, lane]."""
    if not step.triangular_sets:
        assert step.newton is not None
        return step.newton.iterate(values, sampler.start(step, values), _SEARCHING_STEPS, size)[:, None, :]
    return triangular_set_candidates(step, values, lanes, size)


def triangular_set_candidates(step: Step, values: BatchValues, lanes: int, size: float) -> Lanes:
    """The roots of all the step's triangular sets, [unknown, candidate, lane]."""
    roots = [root for _, root in roots_of(step.triangular_sets, step.unknowns, values, BATCHES)]
    candidates = np.empty((len(step.unknowns), len(roots), lanes))
    for j, root in enumerate(roots):
        for i, value in enumerate(root):
            candidates[i, j] = value
    if step.newton:
        known = {term: np.tile(np.broadcast_to(values[term], lanes), len(roots)) for term in step.newton.reads}
        rough = candidates.reshape(len(step.unknowns), -1)
        polished = step.newton.iterate(known, rough, _POLISHING_STEPS, size)
        candidates = np.where(np.isnan(polished), rough, polished).reshape(candidates.shape)
    return candidates


def _choose(stage: Stage, candidates: Lanes, values: BatchValues, sampler: Sampler) -> None:
    _, count, lanes = candidates.shape
    chosen = candidates[:, 0]
    if count > 1:
        values.update(zip(stage.step.unknowns, candidates, strict=True))
        run(stage.verify, values, BATCHES)
        rank = sampler.rank_roots(stage.step, candidates, values)
        if (violation := _violation(stage.check, values)) is not None:
            rank = np.where(violation > 0, 2 + violation, rank)
        best = np.where(np.isfinite(np.add.reduce(candidates)), rank, np.inf).argmin(axis=0)
        chosen = candidates.reshape(len(candidates), -1).take(best * lanes + np.arange(lanes), axis=1)
    values.update(zip(stage.step.unknowns, chosen, strict=True))


def _violation(check: Formula[SignTest], values: BatchValues) -> Any:
    """How badly the check fails in each lane. None if it holds in all, as most do."""
    if isinstance(check, Atom):
        passed = passes(check, values)
        if np.count_nonzero(passed) == passed.size:
            return None
        miss = np.fmin(abs(values[check.value.value] / values[check.value.magnitude]), 1)
        return (miss + _LEAST_VIOLATION) * ~passed
    missed = [miss for part in check.parts if (miss := _violation(part, values)) is not None]
    if isinstance(check, All):
        return reduce(np.add, missed) if missed else None
    if len(missed) < len(check.parts):
        return None
    return reduce(np.minimum, missed) if missed else np.float64(1)
