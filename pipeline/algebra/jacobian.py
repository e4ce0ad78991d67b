"""Values and derivatives of terms at many places at once, in floats, and the ranks of those derivatives."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import BatchArithmetic, Lanes, run
from pipeline.algebra.terms import Term, topological_order

# The imaginary step of a derivative. Nothing is subtracted, so it can be far below rounding error.
_COMPLEX_STEP = 1e-40
# A unit gradient this near the span of others is taken to lie in it. Much smaller, and rounding at the guide would
# count as rank; much larger, and the honest conditions of a thin figure would be dropped.
RANK_TOLERANCE = 1e-5
# A gradient this small beside the largest belongs to an identity, and is noise.
_NOISE = 1e-11


class _ComplexStep(BatchArithmetic):
    """Lanes whose imaginary parts carry a derivative. A root or a logarithm goes on to negative numbers."""

    def sqrt(self, a: Any) -> Any:
        root = np.sqrt(abs(a.real))
        return root + 1j * (np.sign(a.real) * a.imag / (2 * root + _COMPLEX_STEP))

    def abs(self, a: Any) -> Any:
        return np.where(a.real < 0, -a, a)

    def log(self, a: Any) -> Any:
        return np.log(self.abs(a))

    def atan2(self, y: Any, x: Any) -> Any:
        y = self.abs(y)
        rate = (x.real * y.imag - y.real * x.imag) / (x.real**2 + y.real**2)
        return np.degrees(np.arctan2(y.real, x.real)) + 1j * np.degrees(rate)


class Jacobian:
    """Some terms as functions of some variables. The `known` values serve for all the other variables.

    >>> from pipeline.algebra.terms import variable
    >>> x, y = variable("x"), variable("y")
    >>> values, slopes = Jacobian([x * x * y], [x, y], {}).at(np.array([[3.0, 2.0]]))
    >>> values.tolist(), slopes.round(9).tolist()
    ([[18.0]], [[[12.0, 9.0]]])
    """

    def __init__(self, terms: Sequence[Term], variables: Sequence[Term], known: Mapping[Term, float]) -> None:
        self.terms, self.variables = terms, variables
        self._known: dict[Term, Any] = {variable: np.float64(value) for variable, value in known.items()}
        code = [term for term in topological_order(terms) if term.op != "var"]
        moving = frozenset(variables)
        with np.errstate(all="ignore"):
            run((term for term in code if moving.isdisjoint(term.variables)), self._known, _ComplexStep())
        self._code = [term for term in code if not moving.isdisjoint(term.variables)]
        self._steps = 1j * _COMPLEX_STEP * np.eye(len(variables))[:, None, :]

    def at(self, places: Lanes) -> tuple[Lanes, Lanes]:
        """For places [lane, variable], the values [lane, term] and the derivatives [lane, term, variable]."""
        lanes, size = places.shape
        stepped = places.T[:, :, None] + self._steps
        values = self._known | dict(zip(self.variables, stepped, strict=True))
        with np.errstate(all="ignore"):
            run(self._code, values, _ComplexStep())
        table = np.empty((lanes, len(self.terms), size), complex)
        for row, term in enumerate(self.terms):
            table[:, row] = values[term]
        return table[:, :, 0].real, table.imag / _COMPLEX_STEP


class Subspace:
    """The span of the vectors added so far."""

    def __init__(self, dimension: int) -> None:
        self._basis = np.zeros((0, dimension))

    def __len__(self) -> int:
        return len(self._basis)

    def add(self, vector: Any) -> bool:
        """Add a vector of about unit length, and say whether it was outside the span."""
        basis = self._basis
        vector = vector - basis.dot(vector).dot(basis)
        if not (length := vector.dot(vector) ** 0.5) > RANK_TOLERANCE:
            return False
        # A second pass removes what rounding left of the span.
        self._basis = np.concatenate([basis, [(vector - basis.dot(vector).dot(basis)) / length]])
        return True

    def copy(self) -> "Subspace":
        twin = Subspace(0)
        twin._basis = self._basis
        return twin


def unit_gradients(terms: Sequence[Term], variables: Sequence[Term], place: Mapping[Term, float]) -> Any:
    """The directions in which the terms change at a place, [term, variable]; zero for one that does not change."""
    jacobian = Jacobian(terms, variables, {term: value for term, value in place.items() if term not in variables})
    here = np.array([place[variable] for variable in variables])
    # Beside the place, where only an identity has no slope.
    beside = here + np.random.default_rng(0).normal(size=here.shape) * (np.abs(here).max() or 1) / 16
    _, slopes = jacobian.at(np.array([here, beside]))
    lengths = np.linalg.norm(slopes, axis=2)
    is_flat = ~(lengths[0] > RANK_TOLERANCE * lengths[1]) | (lengths[1] < _NOISE * np.nanmax(lengths, initial=0))
    with np.errstate(all="ignore"):
        return np.where(is_flat[:, None], 0, slopes[0] / lengths[0][:, None])


def tangent_space(gradients: Any) -> Any:
    """An orthonormal basis of the motions that change no equation to first order, [variable, motion]."""
    _, values, directions = np.linalg.svd(np.vstack([gradients, np.zeros(gradients.shape[1])]))
    return directions[np.count_nonzero(values > RANK_TOLERANCE) :].T
