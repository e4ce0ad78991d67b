"""The free choices of a run, made afresh."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import BATCHES, Lanes, evaluate, run
from pipeline.algebra.calculus import split
from pipeline.algebra.terms import ZERO, Term, variable
from pipeline.model.declarations import Unknown
from pipeline.model.objects import ORIGIN, Circle, Point
from pipeline.model.system import System
from pipeline.sample.batch_eval import Batch, BatchValues, triangular_set_candidates
from pipeline.sample.hints import hinted_terms, residuals
from pipeline.sample.random_stream import RandomStream
from pipeline.solve.program import Stage
from pipeline.solve.solution import Solution
from pipeline.solve.steps import TARGET, Input, Step
from pipeline.spec import tree

# How each lane means to place the figure, as complex numbers: world = shift + factor * gauge.
# They are kept among the values so that they follow their lane when it is copied.
_SHIFT, _FACTOR = variable("(trial shift)"), variable("(trial factor)")
_FIRST_POINTS = 8
_MIRRORED_EVERY = 3
# In sides of the model: how far most targets stray from it, and how much further the outliers go.
_NEAR_MODEL, _FAR_FROM_MODEL = 0.17, 0.04
# The share of lanes in which a point on a path is aimed by the model. The path may pass nowhere near that.
_AIMED_ON_PATH = 0.5
# Keeps gaps that are all zero from being divided by zero.
_LEAST_GAP = 1e-300
# Stands for the tangent of a quarter turn.
_STEEPEST = 1e15


def located(given: Input, target: Any, values: BatchValues) -> Lanes:
    """The input's value that brings its point nearest to the target. `values` keeps what is computed."""
    assert given.locate is not None
    reads, code = split([given.locate], TARGET.variables)
    known = {term: evaluate(term, values, BATCHES) for term in reads}
    known[TARGET.x], known[TARGET.y] = target.real, target.imag
    run(code, known, BATCHES)
    return known[given.locate]


def nearest_input(stage: Stage, target: Any, values: BatchValues, lanes: int, size: float) -> Lanes:
    """As `located`, on whichever piece of the path comes nearest."""
    given = stage.step.input
    assert given is not None
    options = [located(each, target, values) for each in given.on_each_piece]
    options = [np.nan_to_num(each, nan=_STEEPEST, posinf=_STEEPEST, neginf=_STEEPEST) for each in options]
    if len(options) == 1:
        return options[0]
    gaps = []
    for piece, option in enumerate(options):
        values[given.variable] = option
        run(stage.prepare, values, BATCHES)
        found = triangular_set_candidates(stage.step, values, lanes, size)[:, piece]
        gaps.append(np.nan_to_num(abs(found[0] + 1j * found[1] - target), nan=np.inf))
    return np.asarray(np.choose(np.argmin(gaps, axis=0), options))


def mirrored_terms(unknowns: Iterable[Unknown]) -> set[Term]:
    """The terms of plane unknowns that change sign when the figure is reflected in the x axis."""
    odd = {"point": (1,), "circle": (1,), "line": (1, 2), "number": ()}
    return {unknown.terms[k] for unknown in unknowns for k in odd[unknown.kind]}


def step_keys(system: System) -> dict[Term, int]:
    """A number for each unknown that does not change when a `draw` brings further, nameless ones."""
    styling = {s.span for s in system.spec.statements if isinstance(s, tree.Appearance)}
    ordered = sorted(system.unknowns, key=lambda unknown: unknown.span in styling)
    return {term: key for key, term in enumerate(term for unknown in ordered for term in unknown.variables)}


class RandomSampler:
    """Scatters free objects over the figure so far, or puts them where `near` says.

    `model` gives some points the places that they have in a well-shaped figure, up to similarity. Once two of those
    are placed, the others are scattered about where that puts them.
    """

    def __init__(self, solution: Solution, random: RandomStream, lanes: int, model: Mapping[Point, complex]) -> None:
        system = solution.system
        self.system, self.random, self.lanes = system, random, lanes
        self._examples, self._model = solution.plan.examples, model
        self._input_counts = Counter(given.owner for given in solution.program.inputs)
        self._targets: dict[str, Any] = {}
        self._salt, self._keys = random.seed(), step_keys(system)
        self.hints = {hint.name: hint for hint in system.hints}
        self._stages = {stage.step.input: stage for stage in solution.program.stages} if self.hints else {}
        # Hints on objects that are made from the unknowns, which can still choose among their roots.
        names = {unknown.name for unknown in system.unknowns}
        self._derived = [(hint, hinted_terms(hint, system)) for hint in system.hints if hint.name not in names]
        self.owners = {v: unknown for unknown in system.unknowns for v in unknown.variables}

    @cached_property
    def straying(self) -> Lanes:
        """How far each lane strays from the hints, in case they are not allowed. Half take them as they are."""
        random = RandomStream(self._salt - 1)
        return (random.uniform(self.lanes) < 0.5) * 10 ** (-3 * random.uniform(self.lanes))

    def first_values(self) -> BatchValues:
        """Where the lanes put the gauge's anchors, which turns hints into gauge coordinates."""
        if not self.hints:
            return {}
        gauge = self.system.gauge
        hints = {name: complex(*hint.place) for name, hint in self.hints.items() if not hint.is_number}
        places = np.array(list(hints.values()) or [0j])
        spread = np.abs(places - places.mean()).max() or self.system.size
        first, second = (
            hints[name] + 0 * noise if name in hints else places.mean() + spread * noise
            for name, noise in zip((*gauge.anchors, "", ""), (self._scatter(), self._scatter()), strict=False)
        )
        factor = second - first if len(gauge.anchors) == 2 else 1 + 0 * first
        if len(gauge.anchors) == 1 and gauge.anchors[0] in hints:
            factor *= self.hints[gauge.anchors[0]].radius or 1
        return {
            _SHIFT: first * bool(gauge.anchors),
            _FACTOR: factor if gauge.zoom.op == "var" else factor / abs(factor),
        }

    def _stream_of(self, step: Step) -> RandomStream:
        """Random numbers for each step by itself, so that a step which only a `draw` needs disturbs no other."""
        return RandomStream(self._salt + self._keys[step.unknowns[0]])

    def _scatter(self) -> Any:
        return self.random.even_places(self.lanes)

    def _hinted(self, owner: Unknown, values: BatchValues) -> list[Any]:
        """What the hint asks of the first few of an unknown's terms, in gauge coordinates."""
        hint, shift, factor = self.hints[owner.name], values[_SHIFT], values[_FACTOR]
        if hint.is_number:
            return [hint.place[0] / abs(factor) ** self.system.gauge.powers.get(owner.name, 0)]
        place = (complex(*hint.place) - shift) / factor
        if hint.toward is None:
            return [place.real, place.imag, *([hint.radius / abs(factor)] if hint.radius else [])]
        along = (complex(*hint.toward) - shift) / factor - place
        heading = along / abs(along)
        cos, sin = (
            (values[term] for term in owner.position)
            if all(map(values.__contains__, owner.position))
            else (heading.real, heading.imag)
        )
        return [heading.real, heading.imag, ((place + along / 2) * (cos - 1j * sin)).imag]

    def _at_hint(self, given: Input, values: BatchValues) -> Lanes | None:
        """The input's value by its owner's hint. None if that says nothing of it."""
        stage, size = self._stages[given], self.system.size
        owner = self.owners[stage.step.unknowns[0]]
        if owner.name not in self.hints:
            return None
        wanted = self._hinted(owner, values)
        if given.locate is not None:
            strayed = (1 if owner.kind == "line" else size) * self.straying * self._scatter()
            return nearest_input(stage, wanted[0] + 1j * wanted[1] + strayed, values, self.lanes, size)
        value = dict(zip(owner.terms, wanted, strict=False)).get(given.variable)
        if value is None:
            return None
        scale = np.where(value == 0, size, abs(value))
        return np.asarray(value + scale * self.straying * self.random.normal(self.lanes))

    def draw(self, given: Input, values: BatchValues) -> Lanes:
        random, lanes = self.random, self.lanes
        if given.owner in self.hints and (hinted := self._at_hint(given, values)) is not None:
            return hinted
        if given.kind == "turn":
            anywhere = np.tan(np.pi * (random.even(lanes) - 0.5))
            if given.locate is None or (target := self._by_model(given, values)) is None:
                return np.asarray(anywhere)
            return np.where(random.uniform(lanes) < _AIMED_ON_PATH, located(given, target, values), anywhere)
        if given.locate is not None:
            return located(given, self._target(given, values), values)
        _, extent = self._figure_so_far(values)
        wide = self._wide()
        if given.kind == "length":
            return np.asarray(extent * wide * (0.1 + 1.1 * random.uniform(lanes)))
        return np.asarray(np.where(random.uniform(lanes) < 0.5, extent, 1) * wide * (0.4 + random.normal(lanes)))

    def _wide(self) -> Any:
        """Factors that are 1 in most lanes, and of any size in the others."""
        return np.exp(np.log(10) * self.random.normal(self.lanes) * (self.random.uniform(self.lanes) > 0.75))

    def _target(self, given: Input, values: BatchValues) -> Any:
        """Where the input's owner is aimed in each lane. Both coordinates of a free point get the same target."""
        if given.owner in self._targets:
            return self._targets.pop(given.owner)
        is_free = self._input_counts[given.owner] > 1
        target = self._by_model(given, values)
        if target is None or not is_free:
            centre, extent = self._figure_so_far(values)
            anywhere = centre + 0.7 * extent * self._wide() * self._scatter()
            is_aimed = self.random.uniform(self.lanes) < _AIMED_ON_PATH
            target = anywhere if target is None else np.where(is_aimed, target, anywhere)
        if is_free:
            self._targets[given.owner] = target
        return target

    def _by_model(self, given: Input, values: BatchValues) -> Any:
        """Targets for a point of the model. None for any other, or if fewer than two are placed."""
        point = self.system.objects.get(given.owner)
        if not isinstance(point, Point) or point not in self._model:
            return None
        placed = list(islice((each for each in self._model if all(map(values.__contains__, each.variables))), 2))
        if len(placed) < 2:
            return None
        first, second = Batch(values, np.zeros(self.lanes)).places(placed)
        origin, unit, own = (self._model[each] for each in (*placed, point))
        noise = self._scatter()
        spread = _NEAR_MODEL + _FAR_FROM_MODEL * abs(noise) ** 2
        return first + (second - first) * ((own - origin) / (unit - origin) + spread * noise)

    def _figure_so_far(self, values: BatchValues) -> tuple[Any, Any]:
        """The middle and the width of the first few points and circles that have been placed."""
        batch, points, radii = Batch(values, np.zeros(self.lanes)), list[Point](), [ZERO]
        for value in islice(self.system.objects.values(), 8 * _FIRST_POINTS):
            point = value.center if isinstance(value, Circle) else value
            if isinstance(point, Point) and all(map(values.__contains__, point.variables)):
                points.append(point)
                if isinstance(value, Circle) and all(map(values.__contains__, value.radius.variables)):
                    radii.append(value.radius)
            if len(points) == _FIRST_POINTS:
                break
        places = batch.places(points or [ORIGIN])
        centre = np.add.reduce(places) * (1 / len(places))
        extent = 2 * np.maximum.reduce(np.concatenate([batch.table(radii), abs(places - centre)]))
        return centre, np.where((extent > 0) & (self.random.uniform(self.lanes) < 0.8), extent, self.system.size)

    def start(self, step: Step, values: BatchValues) -> Lanes:
        random = self._stream_of(step)
        examples = np.array([[example[unknown] for example in self._examples] for unknown in step.unknowns])
        centres = examples.take(random.below(len(self._examples), self.lanes), axis=1)
        if not (self.system.problem.uses_coordinates or self.system.problem.is_spatial):
            # The examples may all turn one way, and the figure read better as its mirror image.
            odd = mirrored_terms(map(self.owners.__getitem__, step.unknowns))
            centres[[unknown in odd for unknown in step.unknowns], ::_MIRRORED_EVERY] *= -1
        spread = self.system.size * 10 ** (0.3 - 2.3 * random.uniform(self.lanes))
        starts = centres + spread * random.normal(*centres.shape)
        for row, wanted in self._wanted(step, values).items():
            starts[row] = np.where(self.straying > 0, starts[row], wanted)
        return np.asarray(starts)

    def _wanted(self, step: Step, values: BatchValues) -> dict[int, Any]:
        """The hinted values of a step's unknowns, by position."""
        wanted = {}
        for row, unknown in enumerate(step.unknowns):
            owner = self.owners[unknown]
            if owner.name in self.hints:
                hinted, position = self._hinted(owner, values), owner.terms.index(unknown)
                if position < len(hinted):
                    wanted[row] = hinted[position]
        return wanted

    def _derived_gaps(self, step: Step, values: BatchValues) -> Iterator[Any]:
        """The squared misses [root, lane] of the hints on what this step's roots complete."""
        for hint, terms in self._derived:
            variables = frozenset[Term]().union(*(term.variables for term in terms))
            if not variables.isdisjoint(step.unknowns) and all(map(values.__contains__, variables)):
                known = {variable: values[variable] for variable in variables}
                found = [evaluate(term, known, BATCHES) for term in terms]
                misses = residuals(hint, self.system, found, values[_SHIFT], values[_FACTOR])
                yield (misses * misses).sum(axis=0)

    def rank_roots(self, step: Step, candidates: Lanes, values: BatchValues) -> Lanes:
        chance = self._stream_of(step).uniform(*candidates.shape[1:])
        if not self.hints:
            return chance
        gaps = [(candidates[row] - place) ** 2 for row, place in self._wanted(step, values).items()]
        if gaps := gaps or list(self._derived_gaps(step, values)):
            return np.where(self.straying > 0, chance, np.fmin(scaled_to_one(sum(gaps)), 1))
        return chance


def scaled_to_one(gaps: Any) -> Lanes:
    """Each lane's gaps, scaled to run up to 1."""
    return np.asarray(gaps / (np.fmax.reduce(gaps, axis=0) + _LEAST_GAP))
