"""The equation of a graph, with the figure's numbers in it."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import isfinite

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate, evaluate_all
from pipeline.algebra.calculus import DegreeTooHigh, substitute
from pipeline.algebra.piecewise import piecewise_parts
from pipeline.algebra.terms import PI, Term, as_term, split_factor, topological_order
from pipeline.loci.equation import CurveEquation
from pipeline.loci.stated import stated_equation
from pipeline.maths import tree as maths
from pipeline.maths.tree import Expr, applied
from pipeline.model.context import Refused
from pipeline.model.objects import ANYWHERE, Graph
from pipeline.model.similarities import curve_of
from pipeline.sample.search import Instance
from pipeline.solve.configuration import Configuration
from pipeline.solve.solution import Solution

_RIGHT_ANGLE = as_term(90)
# Written out, shared terms can double with each step. One that would have more parts than this has no equation.
_MOST_PARTS = 2000


def graph_equation(solution: Solution, instance: Instance, frame: Configuration, graph: Graph) -> CurveEquation | None:
    """The curve's equation if the function is rational, and otherwise its formula, with decimals for what varies."""
    term = graph.at(ANYWHERE)
    with suppress(Refused, DegreeTooHigh):
        curve, values = curve_of(term), dict(frame.values)
        if not any(c.is_transcendental for _, c in curve.coefficients):
            evaluate_all((c for _, c in curve.coefficients), values, FLOATS)
            return stated_equation(solution, instance, replace(frame, values=values), curve)
    exact = {p.variable: p.start for p in frame.system.params if not frame.system.animations}
    term = substitute(term, exact)
    # The size of a combination has no formula, so it is written as its value.
    rounded = [*(term.variables - ANYWHERE.variables), *piecewise_parts([term])]
    if any(not part.variables.isdisjoint(ANYWHERE.variables) for part in rounded):
        return None
    values = dict(frame.values)
    numbers = {part: evaluate(part, values, FLOATS) for part in rounded}
    if not all(map(isfinite, numbers.values())):
        return None
    sizes: dict[Term, int] = {}
    for node in topological_order([term]):
        sizes[node] = 1 + sum(sizes[arg] for arg in node.args)
    if sizes[term] > _MOST_PARTS:
        return None
    leaves: dict[Term, Expr] = {ANYWHERE.x: maths.Identifier("x"), ANYWHERE.y: maths.Identifier("y"), PI: maths.PI}
    leaves |= {part: maths.decimal(number) for part, number in numbers.items()}

    def written(node: Term) -> Expr:
        return leaves.get(node) or _operation(node, written)

    formula = written(term)
    if isinstance(formula, maths.Negative):
        formula = formula.operand
    return CurveEquation(formula, maths.related(formula, "=", maths.ZERO), None, not numbers)


def _operation(node: Term, written: Callable[[Term], Expr]) -> Expr:
    """The term's last operation, with angles in radians."""
    if node.op == "const":
        return maths.rational(node.value)
    if node.op == "cos":
        return _cosine(node.args[0], written)
    parts = list(map(written, node.args))
    a, b = parts[0], parts[-1]
    match node.op:
        case "add":
            return a + b
        case "sub":
            return a - b
        case "mul":
            return a**2 if node.args[0] is node.args[1] else a * b
        case "div":
            return a / b
        case "sqrt":
            return maths.Radical(a)
        case "exp" | "log" | "abs":
            return applied("ln" if node.op == "log" else node.op, a)
        case "pow":
            is_positive = node.args[0].op == "abs" or (node.args[0].op == "const" and node.args[0].value > 0)
            return a**b if is_positive else applied("sgn", a) * applied("abs", a) ** b
        case "atan2":
            return 180 * applied("atan2", a, b) / maths.PI
    return a


def _cosine(degrees: Term, written: Callable[[Term], Expr]) -> Expr:
    def radians(angle: Term) -> Expr:
        factor, rest = split_factor(angle * Fraction(1, 180))
        return written(factor * rest.args[0] if rest.op == "div" and rest.args[1] is PI else factor * rest * PI)

    factor, rest = split_factor(degrees)
    if abs(factor) == 1 and rest.op in ("add", "sub") and _RIGHT_ANGLE in rest.args:
        sine = applied("sin", radians(rest.args[rest.args[0] is _RIGHT_ANGLE]))
        return sine if rest.op == "sub" else -sine
    return applied("cos", radians(degrees))
