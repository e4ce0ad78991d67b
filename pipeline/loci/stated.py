"""The equation of a curve that a spec gives outright, such as a conic."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from math import isfinite, prod

from flint import arb

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import TERM_PRODUCT, Budget, OverBudget
from pipeline.algebra.terms import Term, as_term
from pipeline.loci.components import Component, rationalised, rows_at
from pipeline.loci.elimination import Eliminator
from pipeline.loci.equation import Coefficients, CurveEquation, in_decimals, written
from pipeline.loci.program import PLACE, upstream
from pipeline.model.objects import Curve
from pipeline.sample.search import Instance
from pipeline.solve.certification import Imprecise, certified_balls
from pipeline.solve.configuration import Configuration
from pipeline.solve.solution import Solution

_PRECISION = 2048
_WORK = 5_000_000 * TERM_PRODUCT
_LONGEST = 10**9
# The relative error of a coefficient in floats. Less would call a circle an ellipse, and more an ellipse a circle.
_FLOAT_ERROR = 1e-12
# A figure from rounded inputs is the frame's if it is this near. Less would give decimals where there is an exact
# equation, and more the equation of another figure.
_SAME_FIGURE = 1e-7


def stated_equation(solution: Solution, instance: Instance, frame: Configuration, curve: Curve) -> CurveEquation | None:
    """The curve's square-free equation, in decimals if its data are long or not rational; None if it does not exist."""
    values = frame.values
    if not all(isfinite(values[c]) for _, c in curve.coefficients):
        return None
    with precision(_PRECISION), suppress(OverBudget, Imprecise):
        if exact := _exact_equation(solution, instance, values, curve.at(PLACE)):
            return exact
    numeric: Coefficients = {
        powers: arb(values[c], _FLOAT_ERROR * abs(values[c])) for powers, c in curve.coefficients if values[c]
    }
    return in_decimals(numeric) if any(map(any, numeric)) else None


def _exact_equation(
    solution: Solution, instance: Instance, values: Mapping[Term, float], term: Term
) -> CurveEquation | None:
    """The equation `term` = 0, if short rational inputs give the frame that has these values."""
    own = instance.configuration.values
    steps = upstream(solution.plan.steps, [term])
    read = term.variables | {v for step in steps for v in step.sets}
    moved = (v for v in instance.inputs if v in read and values[v] != own[v] and isfinite(values[v]))
    inputs = {**instance.inputs, **{v: as_term(Fraction(values[v]).limit_denominator(_LONGEST)) for v in moved}}
    # Values that were chosen at random would give integers of hundreds of digits.
    if not all(isinstance(t, Term) and t.value.denominator <= _LONGEST for v, t in inputs.items() if v in read):
        return None
    figure = certified_balls(solution, inputs, {**own, **{v: values[v] for v in read & values.keys()}})
    if figure is None or not all(
        abs(figure[v] - values[v]) < _SAME_FIGURE * (1 + abs(values[v])) for v in read & figure.keys()
    ):
        return None
    given = {v: value for v, value in inputs.items() if isinstance(value, Term)}
    rows = [row for step in steps for row in rows_at(step, figure)]
    ring = Eliminator([PLACE.x, PLACE.y], [term], frozenset(), given, rows, figure, Budget(_WORK))
    factors = list(filter(ring.is_curve, ring.factors(ring.reduced(ring.polynomial(term)))))
    if not factors:
        return None
    return written([Component(ring, rationalised(ring, ring.reduced(prod(factors, start=ring.one))))])
