"""Reads a state of the mechanism: whether the spec allows it, and the configuration that it stands for."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from flint import arb

from pipeline.algebra.arithmetic import BALLS, FLOATS, ball_sign, evaluate, run
from pipeline.algebra.logic import Formula, atoms, may_be_true
from pipeline.algebra.terms import Term, topological_order
from pipeline.model.objects import Line
from pipeline.model.system import Constraint
from pipeline.motion.continuation import ContinuationStep
from pipeline.motion.mechanism import Mechanism, State
from pipeline.motion.taylor import TaylorArithmetic, as_model
from pipeline.solve.certification import Balls
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import output_terms
from pipeline.solve.steps import TARGET

_EVEN_PROBES = 8
# The tangent of half a half turn, as near as floats come.
_HALF_TURN = math.tan(math.pi / 2)
# A coefficient under this share of the largest is dropped: as the leading one it would spoil the other zeros.
_NEGLIGIBLE_COEFFICIENT = 1e-18


class StateChecker:
    """Tests the states of a mechanism against the spec, and turns them into configurations.

    Strict conditions are read as their closures here, so that a motion may touch or cross one for an instant.
    """

    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        program = mechanism.solution.program
        self.system = system = mechanism.solution.system
        self.constraints = [
            constraint
            for stage in program.stages
            for constraint in stage.constraints
            if not mechanism.moving.isdisjoint(constraint.variables)
        ]
        self._atoms = [atom for constraint in self.constraints for atom in atoms(constraint.formula)]
        self._check = mechanism.compile(atom.value for atom in self._atoms)
        self._claims = mechanism.compile(a.value for theorem in system.theorems for a in atoms(theorem.formula))
        self._watched = _boundaries(atom.value for atom in self._atoms if atom.relation not in ("=", "!="))
        self._watch = mechanism.compile(self._watched)
        gliding = (stage.step for stage in program.stages if not mechanism.moving.isdisjoint(stage.step.unknowns))
        self._glider_inputs = [s.input for s in gliding if s.input and s.input.variable not in mechanism.moving]
        known = (mechanism.constants.keys() | mechanism.moving) - {given.variable for given in self._glider_inputs}
        wanted = [*system.sketch.values(), *(term for value in system.placed.values() for term in output_terms(value))]
        wanted += [variable for stage in program.stages for variable in stage.step.sets if variable in known]
        self.outputs = list(dict.fromkeys([*wanted, *system.gauge.variables, *(p.variable for p in system.params)]))
        self._finish = mechanism.compile(self.outputs)

    def _run(self, code: Sequence[Term], state: State) -> Balls:
        values = self.mechanism.constants | state
        run(code, values, BALLS)
        return values

    def violated(self, state: State) -> Constraint | None:
        """The first constraint that fails in the state, if any does."""
        values = self._run(self._check, state)
        return next((each for each in self.constraints if not _closure_holds(each.formula, values)), None)

    def claims_hold(self, state: State) -> bool:
        values = self._run(self._claims, state)
        return all(_closure_holds(theorem.formula, values) for theorem in self.system.theorems)

    def is_strict_between(self, inside: State, outside: State) -> bool:
        """Whether a strict inequality changes its sign."""
        first, second = self._run(self._check, inside), self._run(self._check, outside)
        strict = (atom.value for atom in self._atoms if atom.relation in ("<", ">"))
        return any(ball_sign(first[term]) != ball_sign(second[term]) for term in strict)

    def probes(self, step: ContinuationStep) -> list[float]:
        """Shares of the step at which to test the conditions: one wherever an inequality may have another sign."""
        values: dict[Term, Any] = self.mechanism.constants | step.models
        run(self._watch, values, TaylorArithmetic())
        cuts, dips = set[float](), set[float]()
        for model in (as_model(values[term]) for term in self._watched):
            if not model.range.is_finite():
                cuts.update(np.linspace(0, 1, _EVEN_PROBES + 1).tolist())
            elif model.range.contains(0) and len(series := [float(c) for c in reversed(model.series)]) > 1:
                cuts.update([0, 1], _zeros(series))
                dips.update(_zeros(np.polyder(series)))
        ordered = np.array(sorted(cuts))
        return sorted({*dips, *(0.382 * ordered[:-1] + 0.618 * ordered[1:]).tolist()})

    def balls(self, state: State) -> list[arb]:
        """The values of `outputs`."""
        values = self._run(self._finish, state)
        return [values[term] for term in self.outputs]

    def configuration(self, balls: Sequence[arb]) -> Configuration:
        values = {term: _rounded(ball) for term, ball in zip(self.outputs, balls, strict=True)}
        return Configuration(self.system, values | self.program_inputs(values))

    def program_inputs(self, values: Mapping[Term, float]) -> dict[Term, float]:
        """The program's inputs for the moving points, which the mechanism does without."""
        found: dict[Term, float] = {}
        for given in self._glider_inputs:
            assert given.locate is not None
            point = self.system.points[given.owner]
            known = {v: values[v] for v in given.locate.variables - TARGET.variables}
            value = evaluate(given.locate, known | {TARGET.x: values[point.x], TARGET.y: values[point.y]}, FLOATS)
            found[given.variable] = _HALF_TURN if math.isnan(value) and given.kind == "turn" else value
        return found


def degenerate_lines(frame: Configuration) -> int:
    """How many lines have lost their direction, as one through two points does when they meet."""
    values = frame.values
    named = sum(
        type(line) is Line and not any(values[term] for term in line.direction.coordinates)
        for line in frame.system.placed.values()
    )
    ends = ([values[term] for term in s.values] for s in frame.system.sketch.shapes if s.kind in ("line", "ray"))
    return named + sum(points[: len(points) // 2] == points[len(points) // 2 :] for points in ends)


def _rounded(ball: arb) -> float:
    if not ball.is_finite():
        return math.nan
    return 0.0 if ball.contains(0) else float(ball)


def _closure_holds(formula: Formula[Term], values: Balls) -> bool:
    return may_be_true(formula, lambda term: ball_sign(values[term]))


def _boundaries(terms: Iterable[Term]) -> list[Term]:
    """Algebraic terms, one of which is zero wherever one of the given terms changes its sign."""
    found = []
    for term in terms:
        found += [part.args[1] for part in topological_order([term]) if part.op == "sign_of"] or [term]
    return list(dict.fromkeys(found))


def _zeros(series: Any) -> list[float]:
    """The real zeros between 0 and 1. The highest power comes first."""
    series = np.where(np.abs(series) > _NEGLIGIBLE_COEFFICIENT * np.abs(series).max(), series, 0)
    return [float(z.real) for z in np.roots(series) if z.imag == 0 and 0 < z.real < 1]
