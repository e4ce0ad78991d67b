"""The end of a worked solution: the exact value, and then as the question wants it."""

from fractions import Fraction

from pipeline.deduce.wording import Answer
from pipeline.maths import tree
from pipeline.maths.tree import Expr
from pipeline.model.declarations import Question
from pipeline.model.objects import Angle
from pipeline.reason.written_values import as_fraction, unit_factor, written_value

# A fraction that is a decimal with no more places is given as that too.
_PLACES = 4


def with_degrees(amount: Expr) -> Expr:
    """The angle with a degree sign on each term that is a plain number: 180° − arcsin(4/5)."""
    inverses = [e for e in tree.subformulas(amount) if isinstance(e, tree.FunctionCall) and e.function[:3] == "arc"]
    if isinstance(amount, tree.Negative):
        return -with_degrees(amount.operand)
    if not inverses:
        return tree.InDegrees(amount)
    return tree.sum_of(map(with_degrees, amount.terms)) if isinstance(amount, tree.Sum) else amount


def _with_decimal(part: Expr) -> Expr:
    """4.2tan(24°) for 21tan(24°)/5."""
    match part:
        case tree.Quotient(tree.Product((tree.Numeral(above, 0), tree.FunctionCall() as call)), tree.Numeral(below, 0)):
            if round(factor := Fraction(above) / Fraction(below), _PLACES) == factor:
                return tree.decimal(float(factor), ".15g") * call
    return part


def final_answer(
    exact: Expr, value: float, question: Question, spec_unit: str | None
) -> tuple[float, str | None, Answer]:
    """The value in the unit that is asked for, that unit, and the answer from its equals sign on.

    `exact` and `value` are in the spec's unit, and an angle has no degree sign yet.
    """
    power, is_angle = question.dimension or 0, isinstance(question.value, Angle)
    unit = (question.unit or spec_unit) if power and not is_angle else None
    factor = unit_factor(question, spec_unit) if unit else Fraction(1)
    fraction, exact = as_fraction(exact), tree.rewritten(exact, _with_decimal) if unit else exact
    converted = None if fraction is None else tree.rational(fraction * factor)
    asked = value * float(factor) if fraction is None else float(fraction * factor)
    rounded, is_exact = written_value(
        asked, converted, is_angle, (unit, power) if unit else None, question.rounding, question.is_bearing
    )
    last: Answer = (("=" if is_exact else "~=", rounded),)
    if spec_unit and factor != 1:
        # The working is in the spec's unit, so the conversion is shown.
        shown, is_exact = written_value(value, None if fraction is None else exact, False, (spec_unit, power), None)
        worked: Answer = (("=", exact),) * (fraction is None)
        return asked, unit, (*worked, ("=" if is_exact else "~=", shown), *last)
    if not is_exact:
        return asked, unit, (("=", with_degrees(exact) if is_angle else exact), *last)
    if not question.rounding and round(asked, _PLACES) != asked:
        last += (("~=", written_value(asked, None, is_angle, (unit, power) if unit else None, None)[0]),)
    elif not unit and not question.rounding and asked != round(asked):
        last += (("=", tree.InDegrees(tree.decimal(asked)) if is_angle else tree.decimal(asked)),)
    return asked, unit, last
