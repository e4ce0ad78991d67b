"""The path of a free point that is to be wherever a condition holds."""

from collections.abc import Mapping, Sequence

from pipeline.algebra.budget import TERM_PRODUCT, OverBudget
from pipeline.algebra.calculus import NotPolynomial, substitute
from pipeline.algebra.newton import NewtonSystem
from pipeline.algebra.ring import Polynomial, Ring
from pipeline.algebra.terms import ONE, Term, topological_order, variable, variables_of
from pipeline.model.objects import Locus
from pipeline.model.system import Constraint
from pipeline.parameter_space.resultants import IteratedResultant, NotAlgebraic, has_one_solution
from pipeline.solve.certification import Exact
from pipeline.solve.plan import equations_in
from pipeline.solve.steps import Equation, Input, Row, Step, TriangularSet
from pipeline.support.diagnostics import Diagnostic, SpecError

_WORK = 20_000_000 * TERM_PRODUCT
_GENERAL_WORK = 4_000_000 * TERM_PRODUCT
# Each square root doubles the degree, and floats are soon no match for that.
_MOST_ROOTS = 4
# A line sweeps the plane, at a slant that no component of a figure is likely to have.
_ACROSS = variable("(across)")
_ALONG = variable("(along)")
# Its direction is (-_SIN, _COS)/_SCALE, which is about a unit vector.
_COS, _SIN, _SCALE = 29, 12, 32


def step_along(
    locus: Locus, own: Sequence[Input], steps: Sequence[Step], asked: Sequence[Constraint], inputs: Mapping[Term, Exact]
) -> Step:
    """A step that puts the point on curves that hold all its places. The condition then picks among the candidates.

    `own` are the point's coordinates, and `steps` the others that the condition reads.
    """
    span = locus.key[0]
    x, y = (given.variable for given in own)
    equations = tuple(Equation(term, each) for each in asked for term in equations_in(each.formula))
    if not equations:
        raise SpecError(Diagnostic("this condition mixes curves and areas", span, "make a locus of each part"))
    sweep_input = Input(_ACROSS, "coordinate", locus.mover)
    try:
        symbols, curves = _curves(x, y, steps, equations, inputs)
    except (OverBudget, NotAlgebraic):
        return Step((x, y), sweep_input, equations, newton=_searching(locus, x, y, steps, equations[0].term))
    if not curves:
        message = f"this condition does not hold `{locus.mover}` to a curve: it is true or false all over an area"
        raise SpecError(Diagnostic(message, span, "to check a claim, use `prove`"))
    ring = Ring([_ALONG, _ACROSS, *symbols])
    along, across, *others = ring.context.gens()
    place = (
        Row(x, ((_SIN * _ALONG - _COS * _ACROSS) / _SCALE, ONE)),
        Row(y, (-(_COS * _ALONG + _SIN * _ACROSS) / _SCALE, ONE)),
    )
    triangular_sets = []
    for curve in curves:
        top = max(m[0] + m[1] for m in curve.monoms())
        shrunk = curve.context().from_dict({m: a * _SCALE ** (top - m[0] - m[1]) for m, a in curve.terms()})
        turned = shrunk.compose(_COS * across - _SIN * along, _COS * along + _SIN * across, *others, ctx=ring.context)
        triangular_sets.append(TriangularSet((Row(_ALONG, ring.coefficient_terms(turned, _ALONG)), *place)))
    return Step((x, y), sweep_input, equations, tuple(triangular_sets))


def _curves(
    x: Term, y: Term, steps: Sequence[Step], equations: Sequence[Equation], inputs: Mapping[Term, Exact]
) -> tuple[list[Term], list[Polynomial]]:
    """Polynomials in x, y and some symbols: the inputs that have no value here, and unknowns that stay."""
    moving = _following(x, y, steps)
    held = {v: value for v, value in inputs.items() if isinstance(value, Term) and v not in moving}
    steps = [step for step in steps if held or not moving.isdisjoint(step.unknowns)]
    rows = [row for step in steps for row in step.rows]
    terms = [*(term for row in rows for term in row.coefficients), *(equation.term for equation in equations)]
    read = variables_of(terms)
    symbols = sorted(read - moving - held.keys() - {row.unknown for row in rows}, key=lambda v: v.label)
    roots = (node for node in topological_order(terms) if node.op == "sqrt")
    if sum(not moving.isdisjoint(root.variables) for root in roots) > _MOST_ROOTS:
        raise OverBudget
    resultants = IteratedResultant([x, y, *symbols], held, steps, terms, _GENERAL_WORK if symbols else _WORK)
    for equation in equations:
        factors = resultants.zeros(resultants.quotient(equation.term)[0]).factors
        if curves := [factors[text] for text in sorted(factors) if max(factors[text].degrees()[:2]) > 0]:
            return symbols, curves
    return symbols, []


def _following(x: Term, y: Term, steps: Sequence[Step]) -> set[Term]:
    moving = {x, y}
    for step in steps:
        if any(not moving.isdisjoint(equation.term.variables) for equation in step.equations):
            moving.update(step.unknowns)
    return moving


def _searching(locus: Locus, x: Term, y: Term, steps: Sequence[Step], term: Term) -> NewtonSystem:
    """The system by which Newton's method finds the places. What follows from the point must be explicit."""
    for step in reversed(steps):
        if has_one_solution(step):
            for row in reversed(step.triangular_sets[0].rows):
                term = substitute(term, {row.unknown: -row.coefficients[0] / row.coefficients[1]})
    too_hard = SpecError(Diagnostic("this condition is too tangled to find where it holds", locus.key[0]))
    if not term.variables.isdisjoint(_following(x, y, steps) - {x, y}):
        raise too_hard
    across = (_COS * x + _SIN * y) * _SCALE - (_COS**2 + _SIN**2) * _ACROSS
    try:
        return NewtonSystem([term, across], [x, y])
    except NotPolynomial:
        raise too_hard from None
