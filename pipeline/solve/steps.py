"""The steps of a solution: how a few unknowns follow from those before them."""

from __future__ import annotations

from collections.abc import Iterator, MutableMapping, Sequence
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING, Any, Literal

from msgspec import Struct

from pipeline.algebra.arithmetic import Arithmetic, run
from pipeline.algebra.calculus import split
from pipeline.algebra.terms import Term, variable
from pipeline.model.objects import Point
from pipeline.model.system import Constraint

if TYPE_CHECKING:
    from pipeline.algebra.newton import NewtonSystem

HIGHEST_RADICAL_DEGREE = 4
# The place, in gauge coordinates, that an input's `locate` aims at.
TARGET = Point(variable("(target.x)"), variable("(target.y)"))

InputKind = Literal["param", "coordinate", "share", "turn", "length", "number"]


class Input(Struct, frozen=True):
    """A free quantity, belonging to the object `owner`.

    A `share` says how far along a line a point is. A `turn` is the tangent of half an angle, and so passes through
    infinity once a revolution. `locate`, a term in `TARGET` and earlier values, is the value that brings a point
    nearest to the target, or about so. On a path of several `pieces` it serves only the first, and `others` the rest.
    """

    variable: Term
    kind: InputKind
    owner: str
    locate: Term | None = None
    others: tuple[Term, ...] = ()

    @property
    def pieces(self) -> int:
        return 1 + len(self.others)

    @property
    def on_each_piece(self) -> list[Input]:
        return [self, *(Input(self.variable, self.kind, self.owner, locate) for locate in self.others)]


class Equation(Struct, frozen=True):
    """`term` = 0, which `constraint` implies."""

    term: Term
    constraint: Constraint


class Row(Struct, frozen=True):
    """A polynomial in one unknown, lowest power first. Its coefficients may hold the unknowns of earlier rows."""

    unknown: Term
    coefficients: tuple[Term, ...]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1


class TriangularSet(Struct, frozen=True, dict=True):
    """A triangular set. If its first unknown is a linear form in the others, `separator` is that form."""

    rows: tuple[Row, ...]
    separator: Term | None = None

    @property
    def degree(self) -> int:
        return max(row.degree for row in self.rows)

    @property
    def count(self) -> int:
        return prod(row.degree for row in self.rows)

    @cached_property
    def _split(self) -> list[tuple[tuple[Term, ...], tuple[Term, ...]]]:
        unknowns = [row.unknown for row in self.rows]
        return [split(row.coefficients, unknowns) for row in self.rows]

    @cached_property
    def reads(self) -> list[Term]:
        """The terms, free of the triangular set's unknowns, that `solve` needs."""
        return list(dict.fromkeys(term for reads, _ in self._split for term in reads))

    def code(self, position: int) -> tuple[Term, ...]:
        """What computes the coefficients of a row from `reads` and the unknowns of the rows before it."""
        return self._split[position][1]

    def solve(
        self, values: MutableMapping[Term, Any], arithmetic: Arithmetic[Any], position: int = 0
    ) -> Iterator[tuple[int, ...]]:
        """Write each choice of roots into `values` in turn, and yield the slots chosen. A root may be NaN."""
        if position == len(self.rows):
            yield ()
            return
        row = self.rows[position]
        run(self.code(position), values, arithmetic)
        given = [values[term] for term in row.coefficients]
        roots = [arithmetic.div(-given[0], given[1])] if row.degree == 1 else arithmetic.roots(given)
        for slot, root in enumerate(roots):
            values[row.unknown] = root
            for later in self.solve(values, arithmetic, position + 1):
                yield (slot, *later)


class Step(Struct, frozen=True, eq=False, dict=True):
    """Gives values to `unknowns`, after taking one for its `input`, if it has one.

    With no equations, the one unknown is the input. Otherwise the candidates are the roots of the `triangular_sets`, to
    be polished by `newton` if that is given; with no triangular sets, `newton` alone finds them. A candidate counts
    only if the constraints hold there, the step's own equations among them: a triangular set knows nothing of the signs
    of roots, and some serve only special values.

    Which roots meet the equations can change only where one of `boundaries` is zero. The pairs of named points in
    `deflated` would coincide identically at a root that has been divided out, and those in `kept_apart` at one that is
    still there and must be refused.

    A glider's sets cover its path only where the terms of `vanishing` are zero and those of `assumed_nonzero` are not.
    """

    unknowns: tuple[Term, ...]
    input: Input | None = None
    equations: tuple[Equation, ...] = ()
    triangular_sets: tuple[TriangularSet, ...] = ()
    newton: NewtonSystem | None = None
    boundaries: tuple[Term, ...] = ()
    deflated: tuple[tuple[str, str], ...] = ()
    kept_apart: tuple[tuple[str, str], ...] = ()
    vanishing: tuple[Term, ...] = ()
    assumed_nonzero: tuple[Term, ...] = ()

    @property
    def sets(self) -> tuple[Term, ...]:
        """All the variables that get their values here."""
        given = (self.input.variable,) if self.input and self.input.variable not in self.unknowns else ()
        return (*given, *self.unknowns)

    @cached_property
    def reads(self) -> tuple[Term, ...]:
        """The terms in earlier variables and the input that the triangular sets and `newton` need."""
        terms = [term for triangular_set in self.triangular_sets for term in triangular_set.reads]
        return tuple(dict.fromkeys(terms + list(self.newton.reads if self.newton else ())))

    @property
    def rows(self) -> list[Row]:
        """The rows of all its triangular sets."""
        return [row for triangular_set in self.triangular_sets for row in triangular_set.rows]

    @property
    def by_radicals(self) -> bool:
        return bool(self.triangular_sets) and all(
            triangular_set.degree <= HIGHEST_RADICAL_DEGREE for triangular_set in self.triangular_sets
        )


def roots_of(
    triangular_sets: Sequence[TriangularSet],
    unknowns: Sequence[Term],
    values: MutableMapping[Term, Any],
    arithmetic: Arithmetic[Any],
) -> Iterator[tuple[TriangularSet, tuple[Any, ...]]]:
    """Each triangular set's candidates for the unknowns, from the values that it reads. Those stay as they are."""
    for triangular_set in triangular_sets:
        scratch = {term: values[term] for term in triangular_set.reads}
        for _ in triangular_set.solve(scratch, arithmetic):
            yield triangular_set, tuple(scratch[unknown] for unknown in unknowns)
