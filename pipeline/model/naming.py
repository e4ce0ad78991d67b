"""The texts of labels that show a name or a stated value, with their LaTeX between dollar signs."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from pipeline.algebra.terms import ONE, ZERO, Term, split_factor
from pipeline.maths.decimal_comma import localisable_latex
from pipeline.maths.latex import label_latex
from pipeline.maths.tree import Expr, Identifier, InDegrees, Joined, Numeral, Quotient, Radical, rational, rewritten

_LONGEST_NUMBER = 10**7


def label_text(expr: Expr) -> str:
    """The formula as a label's text, whose decimal mark is left for the theme to choose."""
    return f"${localisable_latex(expr)}$"


@lru_cache(maxsize=256)
def name_as_latex(name: str) -> str:
    """The name for a label: `A1'` as `A_{1}'`, `H_a` as `H_{a}`, `omega` as `\\omega`."""
    return label_latex(Identifier(name))


def stated_length(length: Term) -> str | None:
    """The label for a length, if that is simple to write."""
    simple = _simple(length)
    return label_text(simple) if simple else None


def stated_angle(degrees: Term) -> str | None:
    """The label for an angle, if that is simple to write."""
    simple = _simple(degrees)
    if simple is None:
        return None
    return label_text(InDegrees(simple) if degrees.op == "const" else simple)


def stated_bearing(degrees: Term) -> str | None:
    """The label for a fixed bearing, if that is a decimal."""
    simple = Numeral("0") if degrees is ZERO else _simple(degrees)
    return label_text(InDegrees(as_bearing(simple))) if isinstance(simple, Numeral) else None


def as_bearing(number: Numeral) -> Numeral:
    """The number with three digits before its point."""
    whole, point, part = number.digits.partition(".")
    return Numeral(whole.zfill(3) + point + part)


def _simple(term: Term) -> Expr | None:
    """A rational number, or a multiple of a named number or of the root of a whole one."""
    factor, rest = split_factor(term)
    if factor <= 0 or max(factor.numerator, factor.denominator) > _LONGEST_NUMBER:
        return None
    if rest is ONE:
        return _number(factor)
    if rest.op == "sqrt" and rest.args[0].op == "const":
        multiple = factor.numerator * Radical(rational(rest.args[0].value, has_slash=True))
    elif rest.op == "var" and not rest.symbol.part:
        multiple = factor.numerator * Identifier(rest.label)
    else:
        return None
    return multiple if factor.denominator == 1 else Quotient(multiple, rational(factor.denominator), has_slash=True)


def _number(value: Fraction) -> Expr:
    if _LONGEST_NUMBER % value.denominator:
        return rational(value, has_slash=True)
    return Numeral(f"{Decimal(value.numerator) / value.denominator:f}")


def lettered(formula: Expr, letters: Mapping[str, str | None]) -> Expr:
    """The formula with each name as the figure shows it, which differs for one that a later panel uses again."""

    def shown(part: Expr) -> Expr:
        if isinstance(part, Identifier):
            owner, dot, field = part.name.partition(".")
            return Identifier((letters.get(owner) or owner) + dot + field)
        return Joined(tuple(letters.get(name) or name for name in part.names)) if isinstance(part, Joined) else part

    return rewritten(formula, shown) if letters else formula
