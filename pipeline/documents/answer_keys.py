"""The answers of a figure as a key has them, and the blanks in which a pupil writes them."""

from collections.abc import Mapping, Sequence
from typing import Any

from pipeline.documents.measures import Measurer, is_same
from pipeline.documents.pupil_wording import PupilWording, is_formula
from pipeline.documents.texts import unit_in
from pipeline.drawing import Drawing
from pipeline.maths import tree as maths
from pipeline.maths.layout import LayoutText, layout_text
from pipeline.maths.sentences import Sentence, capitalised
from pipeline.maths.tree import Expr, RelationSign, subformulas
from pipeline.model.objects import Angle
from pipeline.reason.answers import Answer
from pipeline.reason.written_values import (
    ANGLE_ROUNDING,
    USUAL_ROUNDING,
    approximately,
    as_fraction,
    unit_factor,
    written_value,
)
from pipeline.spec.tree import Label, Rounding

# An exact answer with more digits than this is given as a decimal only.
_MOST_DIGITS = 12
_MOST_PLACES = 4

# What follows a measure in its answer, such as "= 2√2" and "≈ 2.83".
Forms = Sequence[tuple[RelationSign, Expr]]


def roundings(drawing: Drawing) -> list[Rounding | None]:
    """How each answer is to be rounded: as its `find` says, or in the usual way if it has no short exact form."""
    found = []
    for answer in drawing.answers:
        usual = ANGLE_ROUNDING if isinstance(answer.question.value, Angle) else USUAL_ROUNDING
        found.append(answer.question.rounding or (None if all(map(_is_tidy, answer.exact, answer.values)) else usual))
    return found


def _is_tidy(exact: Expr | None, value: float) -> bool:
    """Whether the exact form is short or, with none, the value seems to be a short decimal."""
    if exact is None:
        return is_same(value, round(value, 2))
    numerals = (part for part in subformulas(exact) if isinstance(part, maths.Numeral))
    return sum(len(each.digits.replace(".", "")) for each in numerals) <= _MOST_DIGITS


def blanks(drawing: Drawing, wording: PupilWording) -> list[dict[str, Any]]:
    """For each question, the `label` before the line for its answer and the `unit` after it."""
    found = []
    for question, answer in zip(wording.questions, drawing.answers, strict=True):
        subject = wording.subject(question)
        if is_formula(subject):
            label = layout_text((*subject, " ="))
        else:
            name = capitalised(subject) if len(wording.questions) > 1 else wording.phrasebook.sentence("answer")
            label = wording.phrasebook.text("blank", name)
        found.append({"label": label, "unit": _symbol(answer, wording)})
    return found


def _units(answer: Answer, wording: PupilWording) -> tuple[str, int] | None:
    """The answer's unit and its power. A spec that states none may have one in all the labels of its lengths."""
    labels = (each for each in wording.spec.statements if isinstance(each, Label))
    written = {unit_in(each.text) for each in labels if each.text} - {None}
    unit = answer.question.unit or wording.problem.unit or (written.pop() if len(written) == 1 else None)
    return (unit, answer.question.dimension) if unit and answer.question.dimension else None


def _symbol(answer: Answer, wording: PupilWording) -> str:
    unit, power = _units(answer, wording) or ("", 1)
    return answer.unit or unit + {2: "²", 3: "³"}.get(power, "")


def drawn_values(drawing: Drawing, wording: PupilWording) -> list[int]:
    """For each question, the number of the value that it has in the figure, among those that the givens allow."""
    measurer, unit, found = Measurer(drawing.realization), wording.problem.unit, []
    for question, answer in zip(wording.questions, drawing.answers, strict=True):
        drawn = measurer.drawn(question.target) * float(unit_factor(answer.question, unit))
        found.append(min((abs(value - drawn), number) for number, value in enumerate(answer.values))[1])
    return found


def key_lines(drawing: Drawing, wording: PupilWording, worked: Mapping[int, Forms]) -> list[LayoutText]:
    """Each question's answer, for the figure as it is drawn.

    `worked` are the answers that worked solutions reach, which serve where algebra has no exact value.
    """
    lines = []
    rows = zip(wording.questions, drawing.answers, drawn_values(drawing, wording), roundings(drawing), strict=True)
    for place, (question, answer, number, rounding) in enumerate(rows):
        forms = worked.get(place) if answer.exact[number] is None and not rounding else None
        signs, values = zip(*(forms or _forms(answer, number, rounding, _units(answer, wording))), strict=True)
        value = maths.RelationChain(values, signs[1:]) if values[1:] else values[0]
        subject = wording.subject(question)
        if is_formula(subject):
            assert isinstance(subject[0], Expr)
            line: Sentence = (maths.RelationChain((subject[0], *values), signs),)
        elif len(wording.questions) == 1:
            line = (value if signs[0] == "=" else approximately(value),)
        else:
            line = wording.phrasebook.sentence("is" if signs[0] == "=" else "is about", capitalised(subject), value)
        lines.append(layout_text(line))
    return lines


def _forms(answer: Answer, number: int, rounding: Rounding | None, units: tuple[str, int] | None) -> Forms:
    """The exact value if it is short, and a decimal unless that is one."""
    value, exact, is_angle = answer.values[number], answer.exact[number], isinstance(answer.question.value, Angle)
    fraction = as_fraction(exact)
    if not rounding and fraction is not None and not 10**_MOST_PLACES % fraction.denominator:
        exact = maths.decimal(float(fraction)) if fraction.denominator > 1 else exact
    written, is_exact = written_value(value, exact, is_angle, units, rounding, answer.question.is_bearing)
    if not is_exact:
        return [("~=", written)]
    is_decimal = not any(isinstance(part, maths.Radical | maths.Pi | maths.Quotient) for part in subformulas(written))
    if rounding or is_decimal:
        return [("=", written)]
    return [("=", written), ("~=", written_value(value, None, is_angle, units, None, answer.question.is_bearing)[0])]
