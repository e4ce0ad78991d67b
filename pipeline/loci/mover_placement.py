"""Chooses where the mover of a locus stands in the picture. The search knows nothing of the curve that it traces."""

from contextlib import suppress
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from pipeline.algebra.arithmetic import FLOATS, Lanes, evaluate_all
from pipeline.algebra.terms import Term, as_term
from pipeline.loci.analysis import LocusAnalysis
from pipeline.loci.polylines import TINY
from pipeline.model.objects import Point
from pipeline.sample.position_cost import penalties
from pipeline.sample.search import Instance
from pipeline.solve.certification import certify
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import SignTests, passes, tested_terms
from pipeline.solve.solution import Solution
from pipeline.support.diagnostics import SpecError

Samples = NDArray[np.intp]

_POSES = 32
# A point is at a dead point below this share of its usual speed.
_DEAD_POINT_SPEED = 0.25
# The weight of the logarithm of slowness beside the aesthetic cost, and the speed that keeps that logarithm finite.
_SLOWNESS = 2
_LEAST_SPEED = 1e-9
# A point whose usual speed is less than this share of the figure's counts as fixed.
_MOVING = 0.02
# Among poses that look about as good, a draughtsman takes one in the upper right of the curve: this way, by this much.
_FAVOURED = 0.6 + 0.8j
_FAVOUR = 0.3


def with_movers_placed(solution: Solution, instance: Instance, seed: int) -> Instance:
    """The figure with each mover in general position, and a point whose places are asked for at one of them.

    What the author has placed, by a hint or as a param, stays.
    """
    system = solution.system
    for locus in () if system.loci.awaited else system.loci.placed:
        # A mover without the right freedom is refused when its locus is drawn.
        with suppress(SpecError):
            analysis = LocusAnalysis(solution, instance, locus, is_rough=True)
            if _may_be_moved(analysis) and analysis.runs:
                instance = _PoseCandidates(analysis).best(seed) or instance
    return instance


def _may_be_moved(analysis: LocusAnalysis) -> bool:
    system, locus_program = analysis.solution.system, analysis.locus_program
    hinted = {hint.name for hint in system.hints}
    if analysis.locus.condition is not None:
        is_led = analysis.locus.mover in hinted | {animation.name for animation in system.animations}
        return not is_led and len(system.loci.placed) == 1 and not system.loci.known
    following = {name for name, point in system.points.items() if not locus_program.moving.isdisjoint(point.variables)}
    return locus_program.sweep_input.kind != "param" and hinted.isdisjoint({analysis.locus.mover, *following})


class _PoseCandidates:
    """The samples of all an analysis's runs, one after another."""

    def __init__(self, analysis: LocusAnalysis) -> None:
        self.analysis, locus_program, runs = analysis, analysis.locus_program, analysis.runs
        named = (p for p in analysis.solution.system.placed.values() if isinstance(p, Point))
        points = dict.fromkeys(
            [locus_program.point, *(p for p in named if not locus_program.moving.isdisjoint(p.variables))]
        )
        tracks = [analysis.sweep.places_along(run, list(points)) for run in runs]
        self.traced = np.concatenate([run.points for run in runs])
        self.fractions = np.concatenate([run.fractions for run in runs])
        self.states = np.hstack([run.states for run in runs])
        # [point, sample]: how far each point that moves goes from one sample to the next.
        self.steps = np.nan_to_num(np.hstack([abs(np.gradient(track, axis=1)) for track in tracks]), posinf=0)

    def best(self, seed: int) -> Instance | None:
        """The best-looking pose that the spec allows and that keeps its claims. None if the figure should stay."""
        solution = self.analysis.solution
        instance = self.analysis.instance
        samples = self._spread()
        if not len(samples):
            return None
        scores = (
            -_FAVOUR
            * ((self.traced[samples] - self.traced[samples].mean()) / _FAVOURED).real
            / self.analysis.extent.size
        )
        if self.analysis.locus.condition is None:
            speed = self._relative_speed(samples)
            if speed[self._present()] > _DEAD_POINT_SPEED:
                return None
            scores -= _SLOWNESS * np.log(speed[samples] + _LEAST_SPEED)
        poses = list(map(self._pose, samples))
        positions = [{**instance.configuration.values, **pose} for pose in poses]
        for index in np.argsort(scores + penalties(solution, positions, seed), kind="stable"):
            moved = {v: as_term(Fraction(value)) for v, value in poses[index].items() if v in instance.inputs}
            inputs = {**instance.inputs, **moved}
            if (configuration := certify(solution, inputs, positions[index])) and _claims_hold(configuration):
                return Instance(inputs, configuration)
        return None

    def _pose(self, sample: int) -> dict[Term, float]:
        """The values of the sweep input and of the unknowns that follow it."""
        locus_program = self.analysis.locus_program
        sweep_input = float(self.analysis.sweep.chart.value(self.fractions[sample]))
        pose = dict(zip(locus_program.unknowns, self.states[:, sample].tolist(), strict=True))
        return pose | {locus_program.sweep_input.variable: sweep_input}

    def _spread(self) -> Samples:
        """Samples at even distances along the part of the curve that the picture holds."""
        if not self.analysis.trace.landmarks:
            return np.array([], int)
        low, high = self.analysis.trace.landmarks
        is_shown = abs(self.traced - (low + high) / 2) <= 0.51 * abs(high - low)
        travelled = np.cumsum(self.steps[0] * is_shown)
        return np.unique(np.searchsorted(travelled, travelled[-1] * (np.arange(_POSES) + 0.4142) / _POSES))

    def _relative_speed(self, typical: Samples) -> Lanes:
        """At each sample, the speed of the point that is slowest beside its usual speed.

        Speeds are shares of the whole figure's, so it does not matter how the sweep input runs. The result is zero
        where a point turns back, as at a cusp, or when a ladder lies flat.
        """
        speeds = self.steps / (np.linalg.norm(self.steps, axis=0) + TINY)
        usual = np.median(speeds[:, typical], axis=1)
        moves = usual > _MOVING
        return np.asarray((speeds[moves] / usual[moves, None]).min(axis=0, initial=1))

    def _present(self) -> int:
        """The sample that is nearest to the figure as it stands."""
        locus_program = self.analysis.locus_program
        values = self.analysis.instance.configuration.values
        gaps = abs(self.fractions - self.analysis.sweep.chart.fraction(values[locus_program.sweep_input.variable]))
        for unknown, states in zip(locus_program.unknowns, self.states, strict=True):
            if unknown in values:
                gaps += abs(states - values[unknown]) / locus_program.solution.system.size
        return int(gaps.argmin())


def _claims_hold(configuration: Configuration) -> bool:
    system = configuration.system
    values = dict(configuration.values)
    claims = [SignTests(system).of(theorem.formula) for theorem in system.theorems if not theorem.is_question]
    evaluate_all((term for claim in claims for term in tested_terms(claim)), values, FLOATS)
    return all(passes(claim, values) for claim in claims)
