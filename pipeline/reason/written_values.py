"""A value of the figure as it is written: exactly where that is short, and else rounded."""

import math
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

from pipeline.algebra.terms import Term
from pipeline.maths import tree
from pipeline.maths.latex import label_latex
from pipeline.maths.tree import Expr
from pipeline.model.arithmetic_formulas import with_unit
from pipeline.model.declarations import Question
from pipeline.model.naming import as_bearing
from pipeline.model.objects import Angle
from pipeline.realize.realize import Realization
from pipeline.reason.exact_values import WORK, exact_angle, exact_number
from pipeline.spec.limits import MAX_ROUNDING
from pipeline.spec.tree import Rounding
from pipeline.spec.units import METRES

ANGLE_ROUNDING, USUAL_ROUNDING = Rounding(1), Rounding(3, True)
# In characters of LaTeX: beside a unit, a longer exact value is rounded.
_LONGEST_MEASURE = 24
_MOST_PLACES = 4


def exact_value(realization: Realization, value: Term | Angle, work: int = WORK) -> Expr | None:
    """The exact value of a number, or of an angle with no degree sign, if that is proved and is short to write."""
    if isinstance(value, Term) and value.op == "const":
        return tree.rational(value.value)
    if realization.solution.system.is_transcendental:
        return None
    found = (
        exact_angle(realization, value, work) if isinstance(value, Angle) else exact_number(realization, value, work)
    )
    return found.amount if isinstance(found, tree.InDegrees) else found


def written_value(
    value: float,
    exact: Expr | None,
    is_angle: bool,
    unit: tuple[str, int] | None,
    rounding: Rounding | None,
    is_bearing: bool = False,
) -> tuple[Expr, bool]:
    """The value with its degree sign or its unit and power, and whether that is the value exactly.

    A bearing has three digits before its point, and so is a decimal if it is a fraction.
    """
    fraction = as_fraction(exact)
    if (
        rounding is None
        and fraction is not None
        and (unit or is_bearing)
        and 10**_MOST_PLACES % fraction.denominator == 0
    ):
        exact = _rounded(fraction, Rounding(_MOST_PLACES), trims=True)[0]
    if rounding or exact is None or (unit and len(label_latex(exact)) > _LONGEST_MEASURE):
        whole_digits = len(str(int(abs(value)))) if math.isfinite(value) else 0
        figures = min(max(USUAL_ROUNDING.digits, whole_digits + 1), MAX_ROUNDING)
        usual = ANGLE_ROUNDING if is_angle else Rounding(figures, True)
        amount, shown = _rounded(Fraction(value) if fraction is None else fraction, rounding or usual, trims=False)
        is_exact = shown == fraction
    else:
        amount, is_exact = exact, True
    if is_bearing and isinstance(amount, tree.Numeral):
        amount = as_bearing(amount)
    return tree.InDegrees(amount) if is_angle else with_unit(amount, *unit) if unit else amount, is_exact


def unit_factor(question: Question, spec_unit: str | None) -> Fraction:
    """What turns the value of a question from the spec's unit into the one that is wanted."""
    if not (spec_unit and question.unit and question.dimension):
        return Fraction(1)
    return (METRES[spec_unit] / METRES[question.unit]) ** question.dimension


def approximately(expr: Expr) -> Expr:
    """The value with ≈ before it."""
    return tree.Symbols(("≈ ", expr))


def as_fraction(expr: Expr | None) -> Fraction | None:
    """The number that a numeral, or a quotient of two, stands for."""
    match expr:
        case tree.Numeral(digits, exponent):
            return Fraction(digits) * Fraction(10) ** exponent
        case tree.Negative(operand) if (size := as_fraction(operand)) is not None:
            return -size
        case tree.Quotient(above, below) if (top := as_fraction(above)) and (bottom := as_fraction(below)):
            return top / bottom
    return None


def _rounded(value: Fraction, rounding: Rounding, trims: bool) -> tuple[Expr, Fraction]:
    """The numeral and its value. A half goes up, as at school."""
    with localcontext(prec=400, rounding=ROUND_HALF_UP) as context:
        number = abs(Decimal(value.numerator) / value.denominator)
        places = rounding.digits
        if rounding.is_significant:
            context.prec = rounding.digits
            number = +number
            context.prec, places = 400, rounding.digits - 1 - number.adjusted()
        number = number.quantize(Decimal(1).scaleb(-max(places, 0)))
        numeral = tree.Numeral(f"{number.normalize() if trims else number:f}")
    return (-numeral, -Fraction(number)) if value < 0 and number else (numeral, Fraction(number))
