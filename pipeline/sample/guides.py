"""The free choices of a run: made afresh, or as small changes to earlier candidates."""

from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import BATCHES, Lanes, evaluate
from pipeline.algebra.terms import Term, variable
from pipeline.model.objects import Circle, Point
from pipeline.model.system import System
from pipeline.sample.lanes import Values
from pipeline.solve.steps import TARGET, Input, Step
from pipeline.spec import tree

# How each lane means to place the figure, as complex numbers: world = shift + factor * gauge.
# They are kept among the values so that they follow their lane when it is copied.
_SHIFT, _FACTOR = variable("(trial shift)"), variable("(trial factor)")
_RECENT_POINTS = 8


def located(given: Input, target: Any, values: Values) -> Lanes:
    """The input's value that brings its point nearest to the target."""
    assert given.locate is not None
    known = {v: values[v] for v in given.locate.variables - TARGET.variables}
    found: Lanes = evaluate(given.locate, known | {TARGET.x: target.real, TARGET.y: target.imag}, BATCHES)
    return found


def _step_keys(system: System) -> dict[Term, int]:
    """A number for each unknown that does not change when a `draw` brings further, nameless ones."""
    styling = {s.span for s in system.spec.statements if isinstance(s, tree.Draw | tree.Label | tree.Mark)}
    ordered = sorted(system.unknowns, key=lambda unknown: unknown.span in styling)
    return {term: key for key, term in enumerate(term for unknown in ordered for term in unknown.variables)}


class _Streams:
    """Random numbers for each step by itself, so that a step which only a `draw` needs disturbs no other."""

    def __init__(self, system: System, random: np.random.Generator) -> None:
        self.salt, self.keys = int(random.integers(2**32)), _step_keys(system)

    def of(self, step: Step) -> np.random.Generator:
        return np.random.default_rng([self.salt, self.keys[step.unknowns[0]]])


class Explorer:
    """Scatters free objects over the figure so far, or puts them where `near` says."""

    def __init__(self, system: System, examples: Mapping[Term, Lanes], random: np.random.Generator, lanes: int) -> None:
        self.system, self.examples, self.random, self.lanes = system, examples, random, lanes
        self.streams = _Streams(system, random)
        self.hints = {hint.name: complex(*hint.place) for hint in system.hints}
        self.owners = {v: unknown for unknown in system.unknowns for v in unknown.variables}
        # Half the lanes take the hints as they are. The others stray, in case that is not allowed.
        self.straying = (random.random(lanes) < 0.5) * 10 ** random.uniform(-3, 0, lanes)

    def first_values(self) -> Values:
        """Where the lanes put the gauge's anchors, which turns hints into gauge coordinates."""
        gauge, objects = self.system.gauge, self.system.objects
        places = np.array([z for name, z in self.hints.items() if not isinstance(objects[name], Term)] or [0j])
        spread = np.abs(places - places.mean()).max() or self.system.size
        first, second = (
            self.hints[name] + 0 * noise if name in self.hints else places.mean() + spread * noise
            for name, noise in zip((*gauge.anchors, "", ""), (self._scatter(), self._scatter()), strict=False)
        )
        factor = second - first if len(gauge.anchors) == 2 else 1 + 0 * first
        return {
            _SHIFT: first * bool(gauge.anchors),
            _FACTOR: factor if gauge.zoom.op == "var" else factor / abs(factor),
        }

    def _scatter(self) -> Any:
        return self.random.normal(size=self.lanes) + 1j * self.random.normal(size=self.lanes)

    def _hinted_place(self, name: str, values: Values) -> Any:
        return (self.hints[name] - values[_SHIFT]) / values[_FACTOR]

    def draw(self, given: Input, values: Values) -> Lanes:
        random, lanes, size = self.random, self.lanes, self.system.size
        if given.owner in self.hints and given.locate is not None:
            return located(
                given, self._hinted_place(given.owner, values) + size * self.straying * self._scatter(), values
            )
        if given.owner in self.hints and given.kind == "number":
            hint = self.hints[given.owner].real
            return hint + (abs(hint) or size) * self.straying * random.normal(size=lanes)
        if given.kind == "turn":
            return np.tan(random.uniform(-np.pi / 2, np.pi / 2, lanes))
        centre, extent = self._figure_so_far(values)
        wide = np.where(random.random(lanes) < 0.75, 1, 10 ** random.normal(size=lanes))
        if given.locate is not None:
            return located(given, centre + 0.7 * extent * wide * self._scatter(), values)
        if given.kind == "length":
            return np.asarray(extent * wide * random.uniform(0.1, 1.2, lanes))
        return np.asarray(np.where(random.random(lanes) < 0.5, extent, 1) * wide * random.normal(0.4, 1, lanes))

    def _figure_so_far(self, values: Values) -> tuple[Any, Any]:
        """The middle and the width of the first few points and circles that have been placed."""
        places, radii = [], [0.0]
        for value in self.system.objects.values():
            point = value.center if isinstance(value, Circle) else value
            if isinstance(point, Point) and all(v in values for v in point.variables):
                places.append(self._known(point.x, values) + 1j * self._known(point.y, values) + np.zeros(self.lanes))
                if isinstance(value, Circle) and all(v in values for v in value.radius.variables):
                    radii.append(self._known(value.radius, values))
            if len(places) == _RECENT_POINTS:
                break
        centre = np.mean(places, axis=0) if places else np.zeros(self.lanes, complex)
        extent = 2 * np.maximum.reduce(np.broadcast_arrays(*radii, *(abs(place - centre) for place in places)))
        return centre, np.where((extent > 0) & (self.random.random(self.lanes) < 0.8), extent, self.system.size)

    def _known(self, term: Term, values: Values) -> Any:
        return values[term] if term in values else evaluate(term, {v: values[v] for v in term.variables}, BATCHES)

    def start(self, step: Step, values: Values) -> Lanes:
        random = self.streams.of(step)
        picked = random.integers(len(self.examples[step.unknowns[0]]), size=self.lanes)
        centres = np.array([self.examples[unknown][picked] for unknown in step.unknowns])
        spread = self.system.size * 10 ** random.uniform(-2, 0.3, self.lanes)
        starts = centres + spread * random.normal(size=centres.shape)
        for row, wanted in self._wanted(step, values).items():
            starts[row] = np.where(self.straying > 0, starts[row], wanted)
        return np.asarray(starts)

    def _wanted(self, step: Step, values: Values) -> dict[int, Any]:
        """The hinted values of a step's unknowns, by position."""
        wanted = {}
        for row, unknown in enumerate(step.unknowns):
            owner = self.owners[unknown]
            position = owner.terms.index(unknown)
            if owner.name in self.hints and owner.kind == "number":
                wanted[row] = self.hints[owner.name].real
            elif owner.name in self.hints and position < 2:
                place = self._hinted_place(owner.name, values)
                wanted[row] = place.imag if position else place.real
        return wanted

    def reluctance(self, step: Step, candidates: Lanes, values: Values) -> Lanes:
        chance = self.streams.of(step).random(candidates.shape[1:])
        if wanted := self._wanted(step, values):
            gaps = sum((candidates[row] - place) ** 2 for row, place in wanted.items())
            return np.where(self.straying > 0, chance, _ranked(gaps))
        return chance


def _ranked(gaps: Any) -> Lanes:
    return np.asarray(gaps / (np.fmax.reduce(gaps, axis=0) + np.finfo(float).tiny))


class Mutator:
    """Moves some inputs of each lane's parent a little, and mostly keeps to the parent's branch.

    `parents` and `others` give the variables, lane by lane. A move is random, or along the difference of the two,
    which follows a narrow valley. In some lanes the `feet`, points that should be level with the base, are put there.
    """

    def __init__(
        self,
        system: System,
        parents: Values,
        others: Values,
        random: np.random.Generator,
        lanes: int,
        reach: float,
        feet: Set[str],
    ) -> None:
        self.system, self.parents, self.others, self.random, self.lanes = system, parents, others, random, lanes
        self.streams = _Streams(system, random)
        self.hinted = {hint.name for hint in system.hints}
        self.stride = reach * 10 ** random.uniform(-1.3, 0, lanes)
        self.share = random.choice([0.25, 0.6, 1.0], lanes)
        self.along = np.where(random.random(lanes) < 0.3, random.normal(0, 0.7, lanes), 0)
        self.restless = random.random(lanes) < 0.15
        self.strays = random.random(lanes) < 0.25
        self.feet, self.levels = feet - self.hinted, np.arange(lanes) % 3 == 0

    def draw(self, given: Input, values: Values) -> Lanes:
        moved = self._moved(given, values)
        if given.owner in self.feet and (given.kind == "turn" or given.variable.label.endswith(".y")):
            # A hair off, so that nothing becomes exactly true that the spec does not imply.
            target = self.system.size * np.complex128(1e3 + 0.1j if given.kind == "turn" else 2e-4j)
            return np.where(self.levels, located(given, target, values), moved)
        return moved

    def _moved(self, given: Input, values: Values) -> Lanes:
        before, other = self.parents[given.variable], self.others[given.variable]
        moves = self.random.random(self.lanes) < self.share
        if given.owner in self.hinted:
            moves &= self.strays
        noise = moves * self.stride * self.random.normal(size=self.lanes)
        if given.kind == "turn":
            return np.asarray(
                np.where(self.along != 0, before + self.along * (other - before), np.tan(np.arctan(before) + noise))
            )
        if given.kind in ("length", "number"):
            unit = np.abs(before) + np.abs(other)
        elif given.kind == "share":
            origin, size = located(given, np.complex128(0), values), self.system.size
            unit = np.hypot(*(located(given, np.complex128(size * z), values) - origin for z in (1, 1j)))
        else:
            unit = np.abs(before - other) + self.system.size
        return np.asarray(before + np.where(self.along != 0, self.along * (other - before), noise * unit))

    def start(self, step: Step, values: Values) -> Lanes:
        return np.array([self.parents[unknown] for unknown in step.unknowns])

    def reluctance(self, step: Step, candidates: Lanes, values: Values) -> Lanes:
        gaps = ((candidates - self.start(step, values)[:, None, :]) ** 2).sum(axis=0)
        random = self.streams.of(step)
        switches = self.restless & (random.random(self.lanes) < 0.4)
        return np.where(switches, random.random(gaps.shape), _ranked(gaps))
