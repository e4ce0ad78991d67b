"""Which entry of a word a call means, by the kinds of its arguments."""

from pipeline.model.context import Refused
from pipeline.model.errors import error
from pipeline.model.kinds import kind_of, with_article
from pipeline.model.objects import Condition, Point, Polygon, Region, Value
from pipeline.model.vocabulary import WORDS, Word
from pipeline.model.vocabulary.table import kind_names
from pipeline.spec import tree
from pipeline.spec.shapes import NOUNS
from pipeline.support.diagnostics import SpecError


def check_spelling(word: Word, arguments: list[Value], naming: str | None) -> None:
    """Refuse a synonym that promises more than its word gives: a number of vertices, or several tangents."""
    if word.predicate == "polygon" and (count := NOUNS[word.name]) not in (None, len(arguments)):
        raise Refused(f"this {word.name} needs {count} vertices", "for any number, write `polygon`")
    if word.name.endswith("tangents") and naming is None:
        raise Refused("each of these tangents needs a name", f"write `s, t = {word.name}(…)`")


def choose_overload(node: tree.Call, words: list[Word], arguments: list[Value]) -> tuple[Word, list[Value]]:
    """The entry that the arguments fit. One polygon may stand for its vertices."""
    for word in words:
        if word.accepts(arguments):
            return word, arguments
    if len(arguments) == 1 and isinstance(arguments[0], Polygon):
        for word in words:
            if word.accepts(arguments[0].vertices):
                return word, list(arguments[0].vertices)
    raise _mismatch(node, words, arguments)


def _mismatch(node: tree.Call, words: list[Word], arguments: list[Value]) -> SpecError:
    name, hint = node.function.text, "write " + " or ".join(f"`{word.signature}`" for word in words)
    counted = [word for word in words if word.takes(len(arguments))]
    if name.lower() == "angle" and len(arguments) == 1 and isinstance(arguments[0], Point):
        hint = f"name its arms too, as in `∠P{node.arguments[0].span.text}Q`, unless just one shape has that vertex"
        return error("it is not clear which angle this is", node.span, hint)
    if not counted:
        count = f"{len(arguments)} argument{'' if len(arguments) == 1 else 's'}"
        return error(f"`{name}` cannot take {count}", node.span, hint)
    position = max(word.fitting(arguments) for word in counted)
    nearest = [word for word in counted if word.fitting(arguments) == position]
    wanted = dict.fromkeys(with_article(kind) for word in nearest for kind in kind_names(word.kind_at(position)))
    wrong = node.arguments[position]
    if isinstance(arguments[position], Region) and (size := words[0].predicate) in ("area", "perimeter"):
        hint = f"`{name}` takes a polygon, a circle, an ellipse, an outline or a combination of shapes"
        return error(f"the {size} of a region such as `{wrong.span.text}` is not worked out", wrong.span, hint)
    if any(word.fitting(arguments) == len(word.kinds) for word in WORDS.get(f"{name}_line", [])):
        hint = f"for the line through a point, write `{name}_line`"
    elif isinstance(arguments[position], Condition) and "a polygon" in wanted:
        hint = "for the shape itself, write `polygon(A, B, C, D)` or just `ABCD`"
    message = f"`{name}` needs {' or '.join(wanted)} here, but `{wrong.span.text}` is {kind_of(arguments[position])}"
    return error(message, wrong.span, hint)
