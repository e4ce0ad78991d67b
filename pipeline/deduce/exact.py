"""The exact form of a constant that is no fraction and no square root of one, worked out by SymPy."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import sympy

from pipeline.deduce.constants import constant, is_open, root_of
from pipeline.deduce.diagram import Diagram, is_close
from pipeline.deduce.statements import TRIGONOMETRIC, MeasuredQuantity, Polynomial, SizeEquation, equal, polynomial
from pipeline.maths import tree
from pipeline.maths.tree import Expr

# A root is the figure's if it is off by less than this share of the value, or of a small number if that is more.
_SAME_ROOT, _SMALL = 1e-6, 1e-3
_OPEN = sympy.Dummy("c")
# Angles are in degrees. SymPy is not told what these functions are, so that sin 36° stays as a pupil would leave it.
_FUNCTIONS = {name: sympy.Function(f"{name}_degrees") for name in (*TRIGONOMETRIC, "arcsin", "arccos", "arctan")}
_NAMES = {function: name for name, function in _FUNCTIONS.items()}


def with_exact_constant(
    equation: SizeEquation, grounds: Sequence[SizeEquation], diagram: Diagram
) -> SizeEquation | None:
    """The equation with its one open constant as the grounds give it, or None if that cannot be written."""
    (unknown,) = {q for side in (equation.left, equation.right) for _, m in side.terms for q, _ in m if is_open(q)}
    try:
        exact = _function_value(equation, grounds) or _solved(equation, grounds, diagram, unknown.value)
    except (NotImplementedError, TypeError):
        return None
    if exact is None:
        return None
    value = {unknown: _as_polynomial(exact, unknown.value)}
    return equal(equation.left.replaced(value), equation.right.replaced(value))


def _function_value(equation: SizeEquation, grounds: Sequence[SizeEquation]) -> Any:
    """The sine, cosine or tangent of a known angle, or the angle from one of those."""
    wanted, known = equation.valued, grounds[0].valued if len(grounds) == 1 else None
    if (
        not (wanted and known)
        or {wanted.kind, known.kind} - set(TRIGONOMETRIC) != {"angle"}
        or wanted.kind == known.kind
    ):
        return None
    amount = _symbolic(grounds[0].right, {})
    if wanted.kind == "angle":
        return _FUNCTIONS[f"arc{known.kind}"](amount)
    return _FUNCTIONS[wanted.kind](amount)


def _solved(equation: SizeEquation, grounds: Sequence[SizeEquation], diagram: Diagram, value: float) -> Any:
    symbols: dict[MeasuredQuantity, Any] = {}
    zeros = [_symbolic(each.left - each.right, symbols) for each in (equation, *grounds)]
    # Each function value is one more constant, and a positive symbol is quicker to solve with.
    opaque = {call: sympy.Dummy() for zero in zeros for call in zero.atoms(*_NAMES)}
    numbers = {symbol: _number(call) for call, symbol in opaque.items()}
    numbers |= {symbol: diagram.size(quantity) for quantity, symbol in symbols.items()}
    zeros = [sympy.numer(sympy.together(zero.xreplace(opaque))) for zero in zeros]
    unknowns = [*symbols.values(), _OPEN]
    numbers[_OPEN] = value
    while zeros := [zero for zero in map(sympy.expand, zeros) if zero.has(*unknowns)]:
        options = [
            (sympy.degree(z, x), x is _OPEN, sympy.count_ops(z), i, j)
            for i, z in enumerate(zeros)
            for j, x in enumerate(unknowns)
            if z.has(x) and z.is_polynomial(x)
        ]
        if not options:
            return None
        alone = [o for o in options if o[1] and not zeros[o[3]].has(*symbols.values())]
        *_, i, j = min(alone or options, key=lambda o: (o[1], o[0], o[2]))
        zero, unknown = zeros.pop(i), unknowns[j]
        roots = [
            r
            for r in sympy.solve(zero, unknown, check=False, simplify=False)
            if _is_near(r.xreplace(numbers), numbers[unknown])
        ]
        if not roots:
            continue
        if unknown is _OPEN:
            found = sympy.cancel(roots[0]) if opaque or roots[0].has(*symbols.values()) else roots[0]
            if found.has(*symbols.values()):
                return None
            tidy = found if opaque else sympy.expand(sympy.radsimp(sympy.sqrtdenest(found)))
            return tidy.xreplace({symbol: call for call, symbol in opaque.items()})
        zeros = [_without_factors(each.xreplace({unknown: roots[0]})) for each in zeros]
    return None


def _without_factors(zero: Any) -> Any:
    """The numerator, less any quantity that divides all its terms."""
    factors = sympy.Mul.make_args(sympy.factor_terms(sympy.expand(sympy.numer(sympy.together(zero)))))
    return (
        sympy.Mul(*(each for each in factors if not each.as_base_exp()[0].is_Symbol))
        if len(factors) > 1
        else factors[0]
    )


def _is_near(number: Any, value: float) -> bool:
    found = complex(number)
    return abs(found - value) <= _SAME_ROOT * max(abs(value), _SMALL)


def _number(expression: Any) -> float:
    degree = sympy.pi / 180
    for name, function in _FUNCTIONS.items():
        real = getattr(sympy, name.replace("arc", "a"))
        is_inverse = name.startswith("arc")
        expression = expression.replace(
            function, lambda x, f=real, inverse=is_inverse: f(x) / degree if inverse else f(x * degree)
        )
    return float(expression)


def _symbolic(formula: Polynomial, symbols: dict[MeasuredQuantity, Any]) -> Any:
    def factor(quantity: MeasuredQuantity) -> Any:
        if quantity.kind == "constant":
            return from_tree(quantity.exact) if quantity.exact else _OPEN
        return symbols.setdefault(quantity.key, sympy.Dummy())

    return sympy.Add(*(sympy.Rational(c) * sympy.Mul(*(factor(q) ** n for q, n in m)) for c, m in formula.terms))


def from_tree(expr: Expr, leaf: Callable[[Expr], Any] = lambda _: None) -> Any:
    """The formula in SymPy. `leaf` has the first say on each part of it."""
    if (own := leaf(expr)) is not None:
        return own
    read = partial(from_tree, leaf=leaf)
    match expr:
        case tree.Numeral(digits):
            return sympy.Rational(digits)
        case tree.Pi():
            return sympy.pi
        case tree.Negative(operand):
            return -read(operand)
        case tree.InDegrees(amount):
            return read(amount)
        case tree.Sum(terms):
            return sympy.Add(*map(read, terms))
        case tree.Product(factors):
            return sympy.Mul(*map(read, factors))
        case tree.Quotient(numerator, denominator):
            return read(numerator) / read(denominator)
        case tree.Power(base, exponent):
            return read(base) ** read(exponent)
        case tree.Radical(radicand, index):
            return sympy.root(read(radicand), index)
        case tree.FunctionCall(name, (argument,)):
            return _FUNCTIONS[name](read(argument))
    raise NotImplementedError


def as_tree(number: Any, leaves: Mapping[Any, Expr] | None = None) -> Expr:
    """SymPy's number as a formula, with the `leaves` for its symbols. Raises `NotImplementedError`."""
    written = partial(as_tree, leaves=leaves)
    if leaves and number in leaves:
        return leaves[number]
    if number.is_Rational:
        return tree.rational(Fraction(number.p, number.q))
    if number is sympy.pi:
        return tree.PI
    if number.is_Add:
        terms = sorted(number.as_ordered_terms(), key=lambda term: term.could_extract_minus_sign())
        return tree.sum_of(map(written, terms))
    over, under = sympy.fraction(number)
    if under != 1:
        return written(over) / written(under)
    if number.is_Mul:
        return tree.product_of(map(written, number.as_ordered_factors()))
    if number.is_Pow and number.exp.is_Rational and number.exp.q <= 3:
        base = written(number.base)
        return (base if number.exp.q == 1 else tree.Radical(base, number.exp.q)) ** int(number.exp.p)
    if (name := _NAMES.get(number.func)) is None:
        raise NotImplementedError
    argument = written(number.args[0])
    return tree.applied(
        name, argument if name.startswith("arc") or number.args[0].has(*_NAMES) else tree.InDegrees(argument)
    )


def _as_polynomial(number: Any, value: float) -> Polynomial:
    """The number as a constant. A fraction, or the root of one, that was too long to guess takes its usual form."""
    if number.is_Rational:
        return polynomial(Fraction(number.p, number.q))
    if (square := number**2).is_Rational and is_close(float(square), value**2):
        return root_of(Fraction(square.p, square.q)) * (1 if value > 0 else -1)
    if not is_close(_number(number), value) and number.func is _FUNCTIONS["arcsin"]:
        number = 180 - number
    elif not is_close(_number(number), value) and number.func is _FUNCTIONS["arctan"]:
        number = 180 - number.func(-number.args[0])
    return constant(value, as_tree(number))
