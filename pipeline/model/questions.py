"""The `find` statement."""

from pipeline.algebra.terms import Term
from pipeline.model.declarations import Question
from pipeline.model.errors import error
from pipeline.model.evaluator import Evaluator
from pipeline.model.kinds import kind_of
from pipeline.model.objects import Angle
from pipeline.model.requests import ShowValue
from pipeline.model.sketch import QUESTION_MARK
from pipeline.spec import tree


def question_of(statement: tree.Find, evaluator: Evaluator) -> Question:
    """The question, with what it is about added to the context's mentions."""
    node, context = statement.target, evaluator.context
    with evaluator.used_as("drawn"):
        value = evaluator.value(node)
    if not isinstance(value, Term | Angle):
        hint = "ask for a number or an angle, such as `find P.x` or `find area(ABC)`; for a condition, write `prove`"
        raise error(f"`{node.span.text}` is {kind_of(value)}, which has no value to find", node.span, hint)
    power = evaluator.dimensions.of(node)
    dimension = int(power) if power is not None and power.denominator == 1 else None
    if statement.unit and not (dimension and context.unit):
        what = "this is no length or area" if context.unit else "no length has a unit so far"
        raise error(f"the answer cannot be in `{statement.unit}`: {what}", statement.span)
    if measurand := evaluator.measurands.of(node):
        context.show(ShowValue(measurand, "question", statement.span, QUESTION_MARK))
    text, is_bearing = node.span.use.text, measurand is not None and measurand.variety == "bearing"
    return Question(value, text, statement.span, node.id, dimension, statement.unit, statement.rounding, is_bearing)
