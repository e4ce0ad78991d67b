"""Chooses the equations that govern a motion, and the free quantities that stand still during it.

The plan's own charts do not serve: a moving point would pass their poles, and may not be an input at all. So the
drivers' equations come first, and each further equation or hold is kept if it adds to the rank of the Jacobian.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np
from flint import arb

from pipeline.algebra.arithmetic import BALLS, Lanes, evaluate, run
from pipeline.algebra.calculus import split
from pipeline.algebra.terms import Term, total, variables_of
from pipeline.model.objects import terms_in
from pipeline.motion.drivers import Driver
from pipeline.motion.schedule import control_lines
from pipeline.solve.certification import Balls
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Step

# At the precision of a motion, central differences with this step are good to about its square.
_DIFFERENCE_STEP = arb(2) ** -80
# A derivative under this is the error of the differences, which scaling would otherwise blow up.
_ZERO_DERIVATIVE = 2.0**-130
# A unit row that is farther than this from those before adds to the rank. Any less, and rounding would make a
# redundant equation look new; much more, and a needed one would be dropped near a singular position.
_RANK_TOLERANCE = 1e-9

Direction = Mapping[Term, arb]


class SingularMechanism(Exception):
    """The figure is rigid or singular here, so that the drivers do not determine one way for it to move."""


def select_equations(solution: Solution, drivers: Sequence[Driver], values: Balls) -> tuple[list[Term], list[Term]]:
    """A square system for the motion: its unknowns, and terms that vanish.

    It adds the controls to `values`. Raises `SingularMechanism`.
    """
    slopes: list[Direction] = []
    for driver in drivers:
        lines = control_lines(driver, driver.position, Fraction(1), Fraction(0))
        values.update({control: value for control, (value, _) in lines.items() if control not in values})
        slopes.append({control: slope for control, (_, slope) in lines.items()})
    movers = {driver.animation.name for driver in drivers}
    anchored = _anchored(solution, drivers)
    variables = list[Term]()
    equations = [term for driver in drivers for term in driver.equations]
    for step in (stage.step for stage in solution.program.stages):
        is_driven = step.input is not None and (step.input.owner in movers or anchored.issuperset(step.unknowns))
        unknowns, terms = _equations_of(step, is_driven, values)
        variables += unknowns
        equations += terms

    rows = _jacobian(equations, [*slopes, *({variable: arb(1)} for variable in variables)], values)
    row_space = _RowSpace()
    units = np.eye(rows.shape[1])
    kept = [term for term, row in zip(equations, rows, strict=True) if row_space.add_if_independent(row)]
    if not all(map(row_space.add_if_independent, units[: len(slopes)])):
        raise SingularMechanism
    column = {variable: len(slopes) + i for i, variable in enumerate(variables)}
    inputs = sorted(solution.program.inputs, key=lambda given: given.owner in movers)
    to_hold = [*(variable for variable in variables if variable in anchored), *(given.variable for given in inputs)]
    held = {
        variable for variable in to_hold if variable in column and row_space.add_if_independent(units[column[variable]])
    }
    unknowns = [variable for variable in variables if variable not in held]
    if len(unknowns) != len(kept):
        raise SingularMechanism
    return unknowns, kept


def _anchored(solution: Solution, drivers: Sequence[Driver]) -> set[Term]:
    """The variables of the paths, if the plan lets a mover roam and has its path follow. They are held first."""
    paths = {driver.animation.name: path for driver in drivers if (path := driver.animation.along)}
    if sum(given.owner in paths for given in solution.program.inputs) <= len(paths):
        return set()
    return set(variables_of(term for path in paths.values() for term in terms_in(path)))


def _equations_of(step: Step, is_driven: bool, values: Balls) -> tuple[list[Term], list[Term]]:
    """The step's own equations where they have a simple root, and otherwise the triangular set that holds here."""
    terms = [equation.term for equation in step.equations]
    if is_driven or not step.triangular_sets:
        return list(step.unknowns), terms
    if not step.input and all(
        map(_RowSpace().add_if_independent, _jacobian(terms, [{v: arb(1)} for v in step.unknowns], values))
    ):
        return list(step.unknowns), terms
    for triangular_set in step.triangular_sets:
        if triangular_set.separator is not None:
            values[triangular_set.rows[0].unknown] = evaluate(triangular_set.separator, values, BALLS)
        rows = [
            total(c * row.unknown**power for power, c in enumerate(row.coefficients)) for row in triangular_set.rows
        ]
        if all(evaluate(term, {v: values[v] for v in term.variables}, BALLS).contains(0) for term in rows):
            return list(dict.fromkeys([*step.sets, *(row.unknown for row in triangular_set.rows)])), rows
    raise SingularMechanism


def _jacobian(terms: Sequence[Term], directions: Sequence[Direction], values: Balls) -> Lanes:
    """The Jacobian by central differences, with the rows and columns scaled alike."""
    table = np.zeros((len(terms), len(directions)))
    known = {v: b for v, b in values.items() if v.op == "var"}
    for j, direction in enumerate(directions):
        touched = [i for i, term in enumerate(terms) if not term.variables.isdisjoint(direction)]
        reads, code = split([terms[i] for i in touched], direction)
        given = {term: evaluate(term, known, BALLS) for term in reads}
        ahead, behind = (
            given | {v: known[v] + d * way for v, d in direction.items()}
            for way in (_DIFFERENCE_STEP, -_DIFFERENCE_STEP)
        )
        run(code, ahead, BALLS)
        run(code, behind, BALLS)
        table[touched, j] = [float((ahead[terms[i]] - behind[terms[i]]) / _DIFFERENCE_STEP) for i in touched]
    if not np.isfinite(table).all():
        raise SingularMechanism
    table[abs(table) < _ZERO_DERIVATIVE] = 0
    for axis in (1, 0, 1):
        lengths = np.linalg.norm(table, axis=axis, keepdims=True)
        table /= np.where(lengths > 0, lengths, 1)
    return table


class _RowSpace:
    """An orthonormal basis that grows by Gram–Schmidt."""

    def __init__(self) -> None:
        self._basis: list[Lanes] = []

    def add_if_independent(self, row: Iterable[float]) -> bool:
        """Adds the row if it is independent of those before, and returns whether it was."""
        rest = np.array(row)
        basis = np.array(self._basis)
        for _ in range(2 if self._basis else 0):
            rest = rest - (basis @ rest) @ basis
        length = np.linalg.norm(rest)
        if length > _RANK_TOLERANCE:
            self._basis.append(rest / length)
        return bool(length > _RANK_TOLERANCE)
