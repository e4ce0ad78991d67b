"""The value of a formula as a ball, for the checkers. The search has its own, in floats."""

from collections.abc import Callable

from flint import arb

from pipeline.maths import tree


def ball_of(expr: tree.Expr | None, leaf: Callable[[tree.Expr], arb] = lambda _: arb.nan()) -> arb:
    """The value, with angles in degrees. `leaf` gives that of each part which is no number or operation."""

    def value(part: tree.Expr) -> arb:
        match part:
            case tree.Numeral(digits, 0):
                return arb(digits)
            case tree.Pi():
                return arb.pi()
            case tree.Negative(operand):
                return -value(operand)
            case tree.InDegrees(inner) | tree.Brackets((inner,)):
                return value(inner)
            case tree.Sum(terms):
                return sum(map(value, terms), arb(0))
            case tree.Product((first, *others)):
                return value(first) * value(tree.Product(tuple(others)) if others else tree.ONE)
            case tree.Quotient(numerator, denominator):
                return value(numerator) / value(denominator)
            case tree.Power(base, tree.Numeral(digits)):
                return value(tree.Product((base,) * int(digits)))
            case tree.Radical(radicand, index):
                return value(radicand).root(index)
            case tree.FunctionCall(name, (argument,)):
                return function_ball(name, value(argument))
        return leaf(part)

    return arb.nan() if expr is None else value(expr)


def function_ball(name: str, number: arb) -> arb:
    """A trigonometric function or its inverse, in degrees."""
    degree = arb.pi() / 180
    found: arb = getattr(number, "a" + name[3:])() / degree if name[:3] == "arc" else getattr(number * degree, name)()
    return found
