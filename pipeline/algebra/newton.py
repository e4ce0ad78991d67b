"""Newton's method on a square system of terms: many starts at once in floats, then a certificate in balls."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx
from numpy.typing import NDArray

from pipeline.algebra.arithmetic import BALLS, BATCHES, COMPLEX_BALLS, Arithmetic, run
from pipeline.algebra.calculus import derivative, split
from pipeline.algebra.terms import Term

# A step this short, beside the place and the reach, ends the iteration. Much less would be lost in rounding.
SETTLED_STEP = 1e-11
# Ends this near are one solution. Less would list a solution twice, and more would take two for one.
_SAME_SOLUTION = 1e3 * SETTLED_STEP
# Of a Jacobian with unit rows. A root that is this near to a double one cannot be told from it in doubles; with less,
# the points of a curve of solutions would pass.
_LEAST_SINGULAR_VALUE = 1e-9
_REFINEMENTS = 12


class NewtonSystem:
    """As many equations `residual = 0` as unknowns, with their Jacobian.

    `reads` are the terms, free of the unknowns, whose values each method needs.

    >>> from pipeline.algebra.arithmetic import evaluate
    >>> from pipeline.algebra.terms import variable
    >>> x, y = variable("x"), variable("y")
    >>> system = NewtonSystem([x * x + y * y - 25, x - y - 1], [x, y])
    >>> known = {term: evaluate(term, {}, BALLS) for term in system.reads}
    >>> [round(float(ball), 9) for ball in system.certify(known, [5.0, 2.0], reach=1.0, real=True)]
    [4.0, 3.0]
    """

    def __init__(self, residuals: Sequence[Term], unknowns: Sequence[Term]) -> None:
        self.unknowns, self.residuals = tuple(unknowns), tuple(residuals)
        self.jacobian = tuple(derivative(residual, unknown) for residual in residuals for unknown in unknowns)
        self.reads, self.code = split([*self.residuals, *self.jacobian], unknowns)

    def _at(self, known: Mapping[Term, Any], place: Any, arithmetic: Arithmetic[Any]) -> tuple[list[Any], list[Any]]:
        values = {term: known[term] for term in self.reads} | dict(zip(self.unknowns, place, strict=True))
        run(self.code, values, arithmetic)
        return [values[term] for term in self.residuals], [values[term] for term in self.jacobian]

    def linearised(self, known: Mapping[Term, Any], places: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The residuals [lane, equation] and Jacobians [lane, equation, unknown] at places [unknown, lane]."""
        residuals, jacobian = self._at(known, places, BATCHES)
        size, lanes = places.shape
        table = np.empty((size * (size + 1), lanes), places.dtype)
        for row, value in zip(table, residuals + jacobian, strict=True):
            row[:] = value
        return table[:size].T, table[size:].T.reshape(lanes, size, size)

    def iterate(self, known: Mapping[Term, Any], starts: NDArray[Any], steps: int, reach: float) -> NDArray[Any]:
        """Where each start [unknown, lane] settles, real or complex as it is; NaN if it does not.

        No step is longer than `reach`, which keeps a far start from being thrown farther.
        """
        ends = np.full_like(starts, np.nan)
        places = starts
        active = np.arange(starts.shape[1])
        given = {term: known[term] for term in self.reads}
        with np.errstate(all="ignore"):
            for _ in range(steps):
                residuals, jacobians = self.linearised(given, places)
                move = solve_each(jacobians, residuals).T
                length = np.linalg.norm(move, axis=0)
                places = places - move * np.fmin(1, reach / length)
                converged = length <= SETTLED_STEP * (reach + np.linalg.norm(places, axis=0))
                ends[:, active[converged]] = places[:, converged]
                running = np.isfinite(length) & ~converged
                if not running.any():
                    break
                if not running.all():
                    places, active = places[:, running], active[running]
                    given = {term: value[running] if np.size(value) > 1 else value for term, value in given.items()}
        return ends

    @np.errstate(all="ignore")
    def simple_roots(self, known: Mapping[Term, Any], ends: NDArray[Any]) -> NDArray[Any]:
        """Those ends [unknown, lane] of `iterate` at which the Jacobian is regular. No other can be certified."""
        _, jacobians = self.linearised(known, ends)
        jacobians = np.nan_to_num(jacobians / np.linalg.norm(jacobians, axis=2, keepdims=True))
        return ends[:, np.linalg.svd(jacobians, compute_uv=False)[:, -1] > _LEAST_SINGULAR_VALUE]

    def certify(self, known: Mapping[Term, Any], start: Sequence[Any], reach: float, real: bool) -> list[Any] | None:
        """Balls that hold exactly one solution, by Krawczyk's test, or None if there is no simple one near the start.

        `known` and the result are `arb` if `real`, and otherwise `acb`.
        """
        number: Any = arb if real else acb
        matrix: Any = arb_mat if real else acb_mat
        arithmetic: Arithmetic[Any] = BALLS if real else COMPLEX_BALLS
        size = len(self.unknowns)
        place = matrix(size, 1, [number(value) for value in start])
        try:
            for _ in range(_REFINEMENTS + ctx.prec.bit_length()):
                residuals, jacobian = self._at(known, place.entries(), arithmetic)
                inverse = matrix(size, size, jacobian).mid().inv().mid()
                move = inverse * matrix(size, 1, residuals)
                # Towards a root at exactly zero no rounding error builds up, so the move never comes to contain zero.
                if all(entry.contains(0) or abs(entry) < reach * arb(2) ** -ctx.prec for entry in move.entries()):
                    break
                place = (place - move).mid()
            else:
                return None
        except ZeroDivisionError:
            return None
        radius = arb(0, 1) * (
            16 * sum(abs(entry).upper() for entry in move.entries()) + reach * arb(2) ** (16 - ctx.prec)
        )
        spread = matrix(size, 1, [radius if real else acb(radius, radius)] * size)
        box = place + spread
        identity = matrix(size, size, [int(i == j) for i in range(size) for j in range(size)])
        slopes = matrix(size, size, self._at(known, box.entries(), arithmetic)[1])
        image = (place - move + (identity - inverse * slopes) * spread).entries()
        inside = all(b.contains_interior(k) and k.is_finite() for b, k in zip(box.entries(), image, strict=True))
        return list(image) if inside else None


def solve_each(matrices: NDArray[Any], sides: NDArray[Any]) -> NDArray[Any]:
    """The solution of each lane's linear system; NaN where it is singular."""
    with suppress(np.linalg.LinAlgError):
        return np.linalg.solve(matrices, sides[..., None])[..., 0]
    determinants = np.linalg.det(matrices)
    regular = np.isfinite(determinants) & (determinants != 0)
    safe = np.where(regular[:, None, None], matrices, np.eye(matrices.shape[1]))
    return np.where(regular[:, None], np.linalg.solve(safe, sides[..., None])[..., 0], np.nan)


def distinct(places: NDArray[Any], reach: float) -> list[NDArray[Any]]:
    """The different finite columns of places [unknown, lane]."""
    left = places[:, np.isfinite(places).all(axis=0)]
    found = []
    while left.shape[1]:
        found.append(left[:, 0])
        gaps = np.linalg.norm(left - left[:, :1], axis=0)
        left = left[:, gaps > _SAME_SOLUTION * (reach + np.linalg.norm(left[:, 0]))]
    return found
