"""The values of a journey's clock between which every branch is smooth and every condition keeps its truth."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from flint import arb, fmpz_poly

from pipeline.algebra.logic import atoms
from pipeline.algebra.ring import OverBudget, Polynomial
from pipeline.algebra.terms import Term, schedule
from pipeline.sample.loci.journey import Journey, terms_of_step
from pipeline.solve.balls import Exact
from pipeline.solve.cells.pushing import NotAlgebraic, Pushdown

_WORK = 6_000_000
_HIGHEST_DEGREE = 120


def critical_values(journey: Journey, inputs: Mapping[Term, Exact]) -> list[arb]:
    """As many as the budget allows, and some that are harmless; as balls at the current precision.

    For a clock that is an angle they are values of its half tangent.
    """
    turning, clock = journey.turning, journey.clock.variable
    steps = [*journey.steady, *(step for step in journey.steps if not (turning and turning.variable in step.unknowns))]
    own = {clock, *journey.unknowns}
    held = {v: value for v, value in inputs.items() if isinstance(value, Term) and v not in own}
    terms = [*journey.terms, *(term for step in steps for term in terms_of_step(step))]
    found: dict[str, Polynomial] = {}
    with suppress(OverBudget, NotAlgebraic):
        held |= turning.cosines if turning else {}
        pushdown = Pushdown([turning.variable if turning else clock], held, steps, terms, _WORK)
        for term in dict.fromkeys(_watched(journey)):
            if not term.variables.isdisjoint(own):
                with suppress(NotAlgebraic):
                    found |= pushdown.zeros(pushdown.quotient(term)[0]).factors
        for form in (form for step in journey.steps for form in step.forms):
            for position, row in enumerate(form.rows):
                if row.degree > 1:
                    with suppress(NotAlgebraic):
                        polynomial, index = pushdown.row(row), pushdown.ring.index[row.unknown]
                        discriminant = pushdown.resultant(polynomial, polynomial.derivative(index), index)
                        found |= pushdown.zeros(discriminant, form.rows[:position]).factors
    return [root for p in found.values() if p.total_degree() <= _HIGHEST_DEGREE for root in real_roots(p, 0)]


def _watched(journey: Journey) -> Iterator[Term]:
    for constraint in journey.solution.system.constraints:
        for atom in atoms(constraint.formula):
            boundaries = [node.args[1] for node in schedule([atom.value]) if node.op == "sign_of"]
            yield from boundaries or [atom.value] * (atom.relation != "=")
    rows = [row for step in journey.steps for form in step.forms for row in form.rows]
    yield from (row.coefficients[-1] for row in rows)
    for node in schedule([journey.point.x, journey.point.y, *(term for row in rows for term in row.coefficients)]):
        if node.op in ("div", "sqrt", "abs"):
            yield node.args[-1]
    yield from (term for step in journey.steps for term in step.boundaries)


def real_roots(polynomial: Polynomial, index: int) -> list[arb]:
    """Of a polynomial in one of its generators."""
    coefficients = [0] * (int(polynomial.degrees()[index]) + 1)
    for powers, coefficient in polynomial.terms():
        coefficients[powers[index]] = int(coefficient)
    return real_zeros(fmpz_poly(coefficients))


def real_zeros(polynomial: fmpz_poly) -> list[arb]:
    found: list[Any] = polynomial.complex_roots()
    return [root.real for root, _ in found if root.imag.is_zero()]
