"""The values of a locus's sweep input between which every branch is smooth and every condition keeps its truth."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from flint import arb, fmpz_poly

from pipeline.algebra.budget import TERM_PRODUCT, OverBudget
from pipeline.algebra.cad.isolation import in_one_variable
from pipeline.algebra.half_angle import HALF_TANGENT
from pipeline.algebra.logic import atoms
from pipeline.algebra.ring import Polynomial
from pipeline.algebra.terms import Term, topological_order
from pipeline.loci.program import LocusProgram, terms_of_steps
from pipeline.parameter_space.resultants import IteratedResultant, NotAlgebraic
from pipeline.solve.certification import Exact

_WORK = 6_000_000 * TERM_PRODUCT
_HIGHEST_DEGREE = 120


def critical_values(locus_program: LocusProgram, inputs: Mapping[Term, Exact]) -> list[arb]:
    """The critical values, as balls at the current precision: as many as the budget allows, and some harmless ones.

    For a sweep input that is an angle they are values of its half tangent.
    """
    half_angle = locus_program.half_angle
    steps = [*locus_program.fixed, *(step for step in locus_program.steps if HALF_TANGENT not in step.unknowns)]
    held = {**locus_program.constants(inputs), **(half_angle.cosines if half_angle else {})}
    terms = [*locus_program.terms, *terms_of_steps(steps)]
    found: dict[str, Polynomial] = {}
    with suppress(OverBudget, NotAlgebraic):
        resultants = IteratedResultant(
            [HALF_TANGENT if half_angle else locus_program.sweep_input.variable], held, steps, terms, _WORK
        )
        for term in dict.fromkeys(_critical_terms(locus_program)):
            if not term.variables.isdisjoint(locus_program.moving):
                with suppress(NotAlgebraic):
                    found |= resultants.zeros(resultants.quotient(term)[0]).factors
        for triangular_set in (each for step in locus_program.steps for each in step.triangular_sets):
            for position, row in enumerate(triangular_set.rows):
                if row.degree > 1:
                    with suppress(NotAlgebraic):
                        polynomial = resultants.row(row)
                        index = resultants.ring.index[row.unknown]
                        discriminant = resultants.resultant(polynomial, polynomial.derivative(index), index)
                        found |= resultants.zeros(discriminant, triangular_set.rows[:position]).factors
    return [root for p in found.values() if p.total_degree() <= _HIGHEST_DEGREE for root in real_roots(p, 0)]


def _critical_terms(locus_program: LocusProgram) -> Iterator[Term]:
    """The terms at whose zeros a condition may change its truth, or a branch may end or escape."""
    for constraint in locus_program.solution.system.constraints:
        for atom in atoms(constraint.formula):
            if boundaries := [node.args[1] for node in topological_order([atom.value]) if node.op == "sign_of"]:
                yield from boundaries
            elif atom.relation != "=":
                yield atom.value
    rows = [row for step in locus_program.steps for row in step.rows]
    yield from (row.coefficients[-1] for row in rows)
    for node in topological_order(
        [locus_program.point.x, locus_program.point.y, *(term for row in rows for term in row.coefficients)]
    ):
        if node.op in ("div", "sqrt", "abs"):
            yield node.args[-1]
    yield from (term for step in locus_program.steps for term in step.boundaries)


def real_roots(polynomial: Polynomial, index: int) -> list[arb]:
    """The real roots of a polynomial that holds only this one of its generators."""
    return real_zeros(in_one_variable(polynomial, index))


def real_zeros(polynomial: fmpz_poly) -> list[arb]:
    found: list[Any] = polynomial.complex_roots()
    return [root.real for root, _ in found if root.imag.is_zero()]
