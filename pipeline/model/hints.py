"""What a `near` statement asks for. Its coordinates are only read, so they do not tie the figure to axes."""

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term
from pipeline.model.declarations import Hint
from pipeline.model.errors import error
from pipeline.model.evaluator import Evaluator
from pipeline.model.kinds import kind_of
from pipeline.model.objects import Angle, Circle, Line, Point
from pipeline.spec import tree
from pipeline.support.diagnostics import did_you_mean


def hint_of(statement: tree.Near, evaluator: Evaluator) -> Hint:
    """The hint for an object of the plane. Raises `SpecError`."""
    name, span = statement.name.text, statement.span
    if_gone = did_you_mean(name, evaluator.names) if name not in evaluator.names else ""
    target = evaluator.lookup(statement.name, if_gone or "if the object is gone, delete this line too")

    def number(node: tree.Expression, is_angle: bool = False) -> float:
        return evaluate(evaluator.constant(node, is_angle), {}, FLOATS)

    def place(pair: tree.Pair) -> tuple[float, float]:
        return number(pair.x), number(pair.y)

    match target, statement.place:
        case Term() | Angle(), value:
            return Hint(name, (number(value, isinstance(target, Angle)),), span=span)
        case Point() | Circle(), tree.Pair() as pair:
            return Hint(name, place(pair), span=span)
        case Circle(), tree.Call(_, word, (tree.Pair() as centre, size)) if word.text.lower() == "circle":
            if (radius := number(size)) <= 0:
                raise error("a radius must be positive", size.span)
            return Hint(name, place(centre), radius, span=span)
        case Line(), tree.Call(_, word, (tree.Pair() as start, tree.Pair() as end)) if word.text.lower() == "line":
            if place(start) == place(end):
                raise error("the two points of a line must differ", end.span)
            return Hint(name, place(start), toward=place(end), span=span)
        case Point(), wrong:
            raise error("a place is needed here", wrong.span, f"write `near {name} (1, 2)`")
        case Circle(), wrong:
            hint = f"write `near {name} (1, 2)` for its centre, or `near {name} circle((1, 2), 3)`"
            raise error("a place or a circle is needed here", wrong.span, hint)
        case Line(), wrong:
            raise error(
                "a line through two places is needed here", wrong.span, f"write `near {name} line((0, 0), (1, 2))`"
            )
    raise error(f"`near` cannot place {kind_of(target)}", statement.name.span, "place a point of it instead")
