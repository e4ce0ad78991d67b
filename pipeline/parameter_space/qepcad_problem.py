"""The question for which parameters a figure exists, in polynomials alone, as QEPCAD reads it."""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import chain

from flint import fmpq, fmpz_poly

from pipeline.algebra.budget import TERM_PRODUCT, Budget, OverBudget
from pipeline.algebra.cad.numbers import sign_of
from pipeline.algebra.calculus import substitute
from pipeline.algebra.logic import ALLOWED_SIGNS, All, Atom, Formula, Some, all_of, atoms, map_values, negation, some_of
from pipeline.algebra.qepcad import qepcad_input
from pipeline.algebra.ring import Polynomial, Ring, polynomial_in, symbols_of
from pipeline.algebra.terms import POLYNOMIAL_OPS, Term, as_term, cos, sin, split_factor, topological_order
from pipeline.model.objects import Point
from pipeline.model.relations import Claim, apart, nonzero, not_negative, positive, zero
from pipeline.parameter_space.resultants import HIGHEST_COSINE_ORDER, cosine_order, has_one_solution
from pipeline.solve.notation import namer
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Step
from pipeline.support.diagnostics import Diagnostic, SpecError

_WORK = 50_000_000 * TERM_PRODUCT
_MOST_CORNERS = 8


class _Unwritable(Exception):
    """Polynomials cannot state something. The argument says what."""


def qepcad_problem(solution: Solution) -> str:
    """The input for QEPCAD B that asks for which parameters a figure exists.

    The free variables are the parameters, in order. Raises `SpecError` if polynomials cannot state the problem.
    """
    parts: list[Claim] = []
    known: dict[Term, Term] = {}
    for stage in solution.program.stages:
        step = stage.step
        claims = [(constraint.formula, constraint.span) for constraint in stage.constraints]
        if _is_polynomial(step):
            for row in step.triangular_sets[0].rows:
                known[row.unknown] = substitute(-row.coefficients[0] / row.coefficients[1], known)
        elif step.deflated or (step.input and step.equations):
            claims.append((_chosen_by_plan(step, solution), step.equations[0].constraint.span))
        for claim, span in claims:
            try:
                parts.append(_algebraic(map_values(claim, lambda term: substitute(term, known))))
            except _Unwritable as error:
                raise SpecError(Diagnostic(f"QEPCAD cannot be told of {error}", span)) from None
    formula = all_of(*parts)
    free = [given.variable for given in solution.program.inputs]
    nodes = topological_order(atom.value for atom in atoms(formula))
    steps = solution.plan.steps
    rows = [row.unknown for step in steps for row in step.rows]
    ranked = (sorted(step.unknowns, key=lambda v: rows.index(v) if v in rows else 0) for step in steps)
    level = {variable: i for i, variable in enumerate(chain.from_iterable(ranked))}
    bound = [node for node in nodes if node.op in ("var", "sqrt", "abs", "cos") and node not in free]
    bound.sort(key=lambda node: (max((level.get(v, 0) for v in node.variables), default=-1), node.op != "var"))
    ring = Ring([*free, *bound], budget=Budget(_WORK))
    name = namer(solution.system)

    def polynomial(term: Term) -> Polynomial:
        numerator, denominator = ring.quotient(term)
        return numerator if denominator.is_constant() else ring.budget.times(numerator, denominator)

    def written(part: Claim) -> Formula[Polynomial]:
        if not isinstance(part, Atom):
            inner = tuple(map(written, part.parts))
            return All(tuple(each for each in inner if each != All(()))) if isinstance(part, All) else Some(inner)
        value = ring.polynomial(part.value) if part.relation in ("=", "!=") else polynomial(part.value)
        if value.is_constant():
            return All(()) if sign_of(fmpq(sum(value.coeffs()))) in ALLOWED_SIGNS[part.relation] else Some(())
        return Atom(value, part.relation)

    try:
        names = [name(symbol) if symbol.op == "var" else symbol.op for symbol in ring.symbols]
        return qepcad_input(names[: len(free)], names[len(free) :], written(formula), solution.system.sketch.title)
    except OverBudget:
        raise SpecError(Diagnostic("the polynomials of this spec are too long to write out")) from None


def _chosen_by_plan(step: Step, solution: Solution) -> Claim:
    """How a gliding point depends on its parameter, and that a root at a known point counts only if it is double."""
    triangular_sets = []
    for triangular_set in step.triangular_sets:
        separated = {triangular_set.rows[0].unknown: triangular_set.separator} if triangular_set.separator else {}
        triangular_sets.append(
            zero(*(substitute(polynomial_in(row.unknown, row.coefficients), separated) for row in triangular_set.rows))
        )
    points = solution.system.points
    distinct = [all_of(*(apart(points[a], points[b]) for a, b in step.deflated))] if step.deflated else []
    return some_of(*distinct, *triangular_sets)


def _is_polynomial(step: Step) -> bool:
    """Whether the step's unknowns are polynomials in what is known, and so can be left out at no cost."""
    return has_one_solution(step) and all(row.coefficients[1].op == "const" for row in step.triangular_sets[0].rows)


def _algebraic(formula: Claim) -> Claim:
    """Each atom with what defines its roots and cosines, since it is false where one of them has no value."""
    if not isinstance(formula, Atom):
        return (all_of if isinstance(formula, All) else some_of)(*map(_algebraic, formula.parts))
    if formula.value.op == "sign_of":
        return _algebraic(_of_angles(formula))
    if formula.relation == "=" and (squared := _squared(split_factor(formula.value)[1])):
        return _algebraic(squared)
    return all_of(*map(_definition, topological_order([formula.value])), formula)


def _squared(term: Term) -> Claim | None:
    """That a root plus something is zero, without the root."""
    if term.op in ("add", "sub"):
        first = term.args[0]
        second = term.args[1] * (1 if term.op == "add" else -1)
        for root, rest in ((first, second), (second, first)):
            factor, symbol = split_factor(root)
            if (
                symbol.op == "sqrt"
                and symbol.variables
                and all(node.op != "sqrt" for node in topological_order([rest]))
            ):
                return all_of(zero(root * root - rest * rest), not_negative(-rest * factor))
    return None


def _definition(node: Term) -> Claim:
    if node.op in POLYNOMIAL_OPS or node.op in ("var", "named"):
        return all_of()
    if node.op == "div":
        return nonzero(node.args[1])
    if node.op in ("sqrt", "abs"):
        # A product of the root with itself would be folded away.
        square = node.args[0] if node.op == "sqrt" else node.args[0] ** 2
        return all_of(not_negative(node), zero((node + 1) * (node - 1) + 1 - square))
    if node.op != "cos" or node.args[0].op != "const":
        raise _Unwritable("π" if node.op == "pi" else "an angle's size in degrees")
    degrees = node.args[0].value
    if (order := cosine_order(degrees)) > HIGHEST_COSINE_ORDER:
        raise _Unwritable(f"the cosine of {float(degrees)}°, whose degree is too high")
    minimal = polynomial_in(2 * node, [as_term(int(a)) for a in fmpz_poly.cos_minpoly(order).coeffs()])
    # Its conjugates are the cosines of other multiples of 360°/order, none of them as near as this.
    slack = Fraction(1, order * order)
    near = round(Fraction(math.cos(math.radians(degrees))) / slack) * slack
    return all_of(zero(minimal), positive(node - near + slack, near + slack - node))


def _of_angles(atom: Atom[Term]) -> Claim:
    """The sign of a sum of angles, or of 90° less its size."""
    measure = atom.value.args[0]
    sizes = [symbol for symbol in symbols_of([measure]) if symbol.op == "abs"]
    if sizes:
        offset, _ = _linear(measure, sizes)
        size = offset - measure
        inner = substitute(size, {sizes[0]: sizes[0].args[0]})
        within = all_of(_is_negative(inner - offset), _is_negative(-inner - offset))
        return within if atom.relation in (">", ">=") else negation(within)
    is_negative, is_positive = _is_negative(measure), _is_negative(-measure)
    return {"<": is_negative, ">": is_positive, ">=": negation(is_negative), "<=": negation(is_positive)}[atom.relation]


def _linear(term: Term, symbols: list[Term]) -> tuple[Fraction, list[Fraction]]:
    """The constant and the symbols' coefficients."""
    ring = Ring(symbols)
    numerator, denominator = ring.quotient(term)
    terms = {powers: Fraction(int(a), int(denominator.leading_coefficient())) for powers, a in numerator.terms()}
    units = [tuple(int(i == j) for j in range(len(symbols))) for i in range(len(symbols))]
    return terms.get((0,) * max(1, len(symbols)), Fraction(0)), [terms.get(unit, Fraction(0)) for unit in units]


def _is_negative(angle: Term) -> Claim:
    """The condition that a sum of angles is negative.

    Corner by corner, follows the number of half turns so far: its parity is the half-plane of the direction.
    """
    corners = symbols_of([angle])
    if any(corner.op != "atan2" for corner in corners):
        raise _Unwritable("an angle's size in degrees")
    offset, multiples = _linear(angle, corners)
    if sum(map(abs, multiples)) > _MOST_CORNERS:
        raise _Unwritable(f"a sum of more than {_MOST_CORNERS} angles")
    direction = Point(cos(offset), sin(offset))
    half_turns: dict[int, Claim] = {math.floor(offset / 180): all_of()}
    for corner, multiple in zip(corners, multiples, strict=True):
        sense = 1 if multiple > 0 else -1
        for _ in range(int(abs(multiple))):
            direction = direction.times(Point(corner.args[1], corner.args[0] * sense))
            upper = some_of(positive(direction.y), all_of(zero(direction.y), positive(direction.x)))
            half_turns = {
                count: all_of(
                    negation(upper) if count % 2 else upper,
                    some_of(*(half_turns[before] for before in (count, count - sense) if before in half_turns)),
                )
                for count in sorted({*half_turns, *(before + sense for before in half_turns)})
            }
    return some_of(*(formula for count, formula in half_turns.items() if count < 0))
