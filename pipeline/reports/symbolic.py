"""A solution as SymPy objects."""

import operator
from collections.abc import Callable
from typing import Any

import sympy
from msgspec import Struct

from pipeline.algebra.logic import All, Atom, Formula
from pipeline.algebra.ring import polynomial_in
from pipeline.algebra.terms import Term, topological_order
from pipeline.model.objects import Point
from pipeline.parameter_space.counting import Representation
from pipeline.parameter_space.families import Families
from pipeline.parameter_space.root_classification import classify_roots
from pipeline.solve.configuration import Configuration
from pipeline.solve.notation import namer, primitive
from pipeline.solve.solution import Solution

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "sqrt": sympy.sqrt,
    "abs": sympy.Abs,
    "pi": lambda: sympy.pi,
    "cos": lambda degrees: sympy.cos(degrees * sympy.pi / 180),
    "atan2": lambda y, x: sympy.atan2(y, x) * 180 / sympy.pi,
    "exp": sympy.exp,
    "log": sympy.log,
    "pow": lambda base, exponent: sympy.sign(base) * sympy.Abs(base) ** exponent,
    "named": lambda value: value,
    "sign_of": lambda measure, _: measure,
}
_RELATIONS = {"=": sympy.Eq, "!=": sympy.Ne, "<": sympy.Lt, "<=": sympy.Le, ">": sympy.Gt, ">=": sympy.Ge}


class Algebra(Struct, frozen=True):
    """A figure's algebra in SymPy, in the coordinates that `figwright solve` prints.

    `conditions` are the equations and inequalities. `triangular_sets` has, for each step, its alternatives, each a
    list of (unknown, polynomial). `points` gives coordinates in the symbols, and `values` the symbols in the figure.

    `exists` is the condition on the parameters for there to be a figure, as far as `coverage` goes; None if that is
    `local`. `representations` pair a choice for each step, (set, root of each polynomial) counted from 0, with the
    condition under which it is a real solution. A choice is None where only a special triangular set gives the root.
    """

    parameters: tuple[Any, ...]
    unknowns: tuple[Any, ...]
    conditions: tuple[Any, ...]
    triangular_sets: tuple[tuple[list[tuple[Any, Any]], ...], ...]
    points: dict[str, tuple[Any, Any]]
    values: dict[Any, float]
    coverage: str
    exists: Any
    representations: tuple[tuple[Representation, Any], ...]


def algebra_of(solution: Solution, configuration: Configuration) -> Algebra:
    """The solution in SymPy, with the values that its symbols have in one configuration."""
    converted: dict[Term, Any] = {}
    name = namer(solution.system)

    def expression(term: Term) -> Any:
        for node in topological_order([term], converted.__contains__):
            if node.op == "var":
                converted[node] = sympy.Symbol(name(node), real=True)
            elif node.op == "const":
                converted[node] = sympy.Rational(node.value.numerator, node.value.denominator)
            else:
                converted[node] = _OPERATIONS[node.op](*(converted[arg] for arg in node.args))
        return converted[term]

    def condition(formula: Formula[Term]) -> Any:
        if isinstance(formula, Atom):
            return _RELATIONS[formula.relation](expression(formula.value), 0)
        return (sympy.And if isinstance(formula, All) else sympy.Or)(*map(condition, formula.parts))

    def place(point: Point) -> tuple[Any, ...]:
        return tuple(map(expression, point.coordinates))

    parameters = [given.variable for given in solution.program.inputs]
    steps = [step for step in solution.plan.steps if step.equations]
    unknowns = [unknown for step in steps for unknown in step.unknowns]
    sets = tuple(
        tuple(
            [
                (expression(row.unknown), expression(polynomial_in(row.unknown, primitive(row).coefficients)))
                for row in triangular_set.rows
            ]
            for triangular_set in step.triangular_sets
        )
        for step in steps
    )
    classification = classify_roots(Families(solution), configuration.values, 1)
    real = {sympy.Symbol(name(variable)): expression(variable) for variable in parameters}
    return Algebra(
        parameters=tuple(map(expression, parameters)),
        unknowns=tuple(map(expression, unknowns)),
        conditions=tuple(dict.fromkeys(condition(constraint.formula) for constraint in solution.system.constraints)),
        triangular_sets=sets,
        points={label: place(point) for label, point in solution.system.points.items()},
        values={expression(variable): configuration.values[variable] for variable in parameters + unknowns},
        coverage=classification.coverage,
        exists=classification.exists and classification.exists.sympy().xreplace(real),
        representations=tuple(
            (representation, delta.sympy().xreplace(real)) for representation, delta in classification.representations
        ),
    )
