"""The statements that only change the picture: draw, hide, shade, mark, text, and those that label."""

from collections.abc import Iterator

from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.errors import error
from pipeline.model.evaluator import Evaluator
from pipeline.model.graph_labels import formula_text
from pipeline.model.kinds import kind_of
from pipeline.model.measurand import Measurand, single_corner
from pipeline.model.naming import name_as_latex
from pipeline.model.objects import (
    ANYWHERE,
    Angle,
    Arc,
    Circle,
    Closed,
    Condition,
    Curve,
    Geometry,
    Graph,
    Line,
    Locus,
    Outline,
    Polygon,
    Region,
    Segment,
    SpatialObject,
    Value,
    Vector,
    segment_between,
)
from pipeline.model.outlines import cut_off_by
from pipeline.model.requests import (
    DrawRequest,
    HideAll,
    HideFigure,
    HideMeasurand,
    InkKind,
    LastingMention,
    MarkRequest,
    ShowAgain,
    ShowCaption,
    ShowMark,
    ShowMentioned,
    ShowShaded,
    ShowStyled,
    ShowText,
    ShowValue,
)
from pipeline.model.sketch import COLOUR_NAMES, STYLE_WORDS, Style
from pipeline.model.vocabulary.incidence import two_points
from pipeline.model.vocabulary.order import inside
from pipeline.spec import tree
from pipeline.spec.keywords import SIDES
from pipeline.spec.tokens import HEX_COLOUR
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean

_KINDS: dict[str, tuple[InkKind, ...]] = {
    **dict.fromkeys(["names", "letters", "labels"], ("names",)),
    "dots": ("dots",),
    "points": ("names", "dots"),
    "marks": ("marks",),
    "values": ("values",),
    "helpers": ("helpers",),
    "axes": ("axes",),
}
_MARKED = "mark an angle, a segment, a radius, lines that are parallel, or a condition such as `AB = CD`"
# The place in an angle that a text points to is this share of the way along its arms.
_INTO_ANGLE = 7
_PLAIN = Style()


def requests_of(
    statement: tree.Draw | tree.Label | tree.Mark | tree.FreeText, evaluator: Evaluator
) -> list[DrawRequest]:
    """What the statement asks of the picture. Raises `SpecError`."""
    context = evaluator.context
    context.use = "drawn"
    try:
        style = style_of(statement.styles) if statement.styles else _PLAIN
        match statement:
            case tree.Label():
                found = [each for target in statement.targets for each in _label(statement, target, style, evaluator)]
            case tree.Draw():
                found = list(_drawing(statement, style, evaluator))
            case tree.Mark():
                found = list(_marks(statement, style, evaluator))
            case tree.FreeText():
                found = [_text(statement, style, evaluator)]
    finally:
        context.use = "imposed"
    return found + [each for each in context.mentions if isinstance(each, LastingMention)]


def _drawing(statement: tree.Draw, style: Style, evaluator: Evaluator) -> Iterator[DrawRequest]:
    nodes = []
    for node in statement.objects:
        name = _name(node) or ""
        if statement.verb == "hide" and name.lower() in _KINDS and name not in evaluator.later:
            yield from map(HideAll, _KINDS[name.lower()])
        else:
            nodes.append(node)
    for node, value in zip(nodes, evaluator.values(nodes), strict=True):
        measurand = _marked(node, value, evaluator) if isinstance(value, Angle) else evaluator.measurands.of(node)
        if statement.verb == "shade":
            yield ShowShaded(_area(node, value, evaluator), style)
            if isinstance(value, Region) and (parts := tuple(_combined_in(node, evaluator))):
                yield ShowMentioned(parts, "given")
            if isinstance(node, tree.Call) and node.function.text.lower() in ("under", "between"):
                sides = (each for each in evaluator.context.mentions if isinstance(each, Line | Graph))
                yield ShowMentioned(tuple(sides), "helper")
        elif measurand and statement.verb == "hide":
            yield HideMeasurand(measurand)
        elif measurand:
            yield from (ShowMentioned(measurand.strokes, "given"), ShowAgain(measurand))
            if measurand.kind in ("angle", "radius", "diameter"):
                yield ShowValue(measurand, "mark", statement.span, style=style)
        elif statement.verb == "hide":
            yield HideFigure(_name(node), _figure(node, value))
        else:
            if "hatched" in style.words:
                yield ShowShaded(_area(node, value, evaluator), style)
            if "hatched" not in style.words or not isinstance(value, Region):
                yield ShowStyled(_name(node), _figure(node, value), replace(style, words=style.words - {"hatched"}))


def _label(statement: tree.Label, node: tree.Expression, style: Style, evaluator: Evaluator) -> Iterator[DrawRequest]:
    verb, text, span, mentions = statement.verb, statement.text, statement.span, evaluator.context.mentions
    first = len(mentions)
    value, name = evaluator.value(node), _name(node)
    is_naming = verb == "label" and text is None and name is not None and statement.rounding is None
    if isinstance(value, (Term, Angle)):
        measurand = evaluator.measurands.of(node)
        if verb in ("label", "measure"):
            # The strokes that it stands on, and the square of a distance from a line.
            made = (each for each in mentions[first:] if isinstance(each, Line | Arc | Polygon | Outline | MarkRequest))
            yield ShowMentioned(tuple(made), "given")
    elif verb == "label" and (is_naming or statement.rounding is None) and not _has_length(value, text, name):
        yield _caption(statement, node, value, style, evaluator)
        if style.words:
            yield ShowStyled(name, _figure(node, value), Style(style.words))
        return
    else:
        measurand, value = _size_of(value, evaluator)
    if measurand is None and verb == "measure" and isinstance(value, Term | Angle):
        yield ShowText(
            text or "", None, statement.side or "below", span, style.colour, None, node.id, statement.rounding
        )
        return
    if measurand is None or (verb == "brace" and measurand.kind != "length") or not isinstance(value, Term | Angle):
        raise _unmeasured(statement, node, value)
    if measurand.kind == "length" and verb in ("label", "measure"):
        figure = evaluator.found[node.id]
        segment = figure if isinstance(figure, Segment) else segment_between(*measurand.points)
        yield ShowStyled(name if segment is figure else None, segment, Style(style.words), brings_back=False)
    elif measurand.kind == "angle":
        yield ShowMentioned(measurand.strokes, "given")
    if is_naming and name:
        yield ShowValue(measurand, "name", span, f"${name_as_latex(name)}$")
    yield ShowValue(
        measurand, verb, span, text, None if is_naming else value, name, statement.side, style, statement.rounding
    )


def _has_length(value: Value, text: str | None, name: str | None) -> bool:
    """Whether the object's label speaks of its length, and is not just its name."""
    if isinstance(value, Vector):
        return text is None and name is None
    return isinstance(value, Segment) and (text is not None or name is None)


def _size_of(value: Value, evaluator: Evaluator) -> tuple[Measurand | None, Value]:
    """What is meant by the size of an object, and that size."""
    if isinstance(value, Segment):
        return Measurand("length", (value.origin, value.end)), value.direction.length
    if isinstance(value, Circle) and not isinstance(value, Arc):
        return Measurand("diameter", figure=value), 2 * value.radius
    return None, value


def _unmeasured(statement: tree.Label, node: tree.Expression, value: Value) -> SpecError:
    written = node.span.text
    if statement.verb == "label" and isinstance(value, Term | Angle):
        hint = f'write `measure {written}` for its value, or `text "…" below`'
        return error(f"`{written}` is no one length, angle or area of the figure", node.span, hint)
    if statement.verb == "brace":
        return error(f"a brace spans a length, but `{written}` is {kind_of(value)}", node.span, "write `brace AB`")
    word = "length" if isinstance(value, Arc) else "area"
    example = f"{word}({written})" if isinstance(value, Closed | Region | Curve) else "AB"
    message = f"`{statement.verb}` needs a length, an angle or an area here, but `{written}` is {kind_of(value)}"
    return error(message, node.span, f"write `{statement.verb} {example}`")


def _caption(
    statement: tree.Label, node: tree.Expression, value: Value, style: Style, evaluator: Evaluator
) -> ShowCaption | ShowText:
    figure, name, text = _figure(node, value), _name(node), statement.text
    if text is None and (isinstance(figure, Graph) or (type(figure) is Line and name is None)):
        text = formula_text(node, evaluator.definitions)
    exact = figure if text is None and isinstance(figure, Locus) else None
    if text is None and name is None and exact is None:
        raise error("this has no name to write, so the label needs a text", statement.span, 'add one, as in "$a$"')
    if isinstance(node, tree.Pair) and text is not None:
        return ShowText(text, figure, statement.side, statement.span, style.colour)
    return ShowCaption(name, figure, text, statement.side, statement.span, exact, style.colour)


def _marks(statement: tree.Mark, style: Style, evaluator: Evaluator) -> Iterator[DrawRequest]:
    """The marks, after the strokes that they stand on."""
    nodes, span, text = statement.objects, statement.span, statement.text
    values = evaluator.values(nodes)
    if all(isinstance(value, Condition) for value in values):
        groups = _marks_of_conditions(statement, evaluator)
        yield ShowMentioned(tuple(each for each in evaluator.context.mentions if isinstance(each, Line)), "given")
    else:
        groups = [[]]
        for node, value in zip(nodes, values, strict=True):
            if (measurand := _marked(node, value, evaluator)) is None:
                raise error(f"`{node.span.text}` cannot be marked", node.span, _MARKED)
            groups[0].append(measurand)
            if len({"length" if each.kind == "radius" else each.kind for each in groups[0]}) > 1:
                raise error("things marked together must be of one kind", node.span, "mark them on separate lines")
    for group in groups:
        kind = group[0].kind
        if "arrow" in style.words and kind in ("length", "right_angle"):
            raise error(
                "only the mark of an angle takes an arrow", span, "for an arrow on a segment, write `draw AB arrow`"
            )
        yield ShowMentioned(tuple(stroke for each in group for stroke in each.strokes), "given")
        is_written = text is not None and kind not in ("parallel", "right_angle")
        if len(group) > 1 or not is_written:
            yield ShowMark(tuple(group), span, style, None if is_written else text)
        if is_written:
            yield from (ShowValue(each, "mark", span, text, style=style) for each in group)


def _marks_of_conditions(statement: tree.Mark, evaluator: Evaluator) -> list[list[Measurand]]:
    """The marks that the conditions would have if they were stated."""
    parts = (part for node in statement.objects for part in tree.parts_of(node))
    is_plain = not any(isinstance(part, tree.Logic) and part.operator != "and" for part in parts)
    mentions = evaluator.context.mentions
    if any(isinstance(each, ShowValue) and each.measurand.kind != "radius" for each in mentions):
        hint = "state it on a line by itself, and its value is written; or give a `label` a text"
        raise error("a value is no mark", statement.span, hint)
    requests = [each for each in mentions if isinstance(each, MarkRequest)]
    if not (requests and is_plain):
        raise error("there is no mark for this condition", statement.span, _MARKED)
    return [[Measurand(request.kind, points) for points in request.places] for request in requests]


def _marked(node: tree.Expression, value: Value, evaluator: Evaluator) -> Measurand | None:
    if isinstance(value, Line):
        return Measurand("length" if isinstance(value, Segment) else "parallel", two_points(value))
    if isinstance(value, Angle) and (corner := single_corner(value)) and not value.directed:
        return Measurand("angle", corner)
    found = evaluator.measurands.of(node)
    return found if found and found.kind in ("angle", "length", "radius", "diameter") else None


def _text(statement: tree.FreeText, style: Style, evaluator: Evaluator) -> ShowText:
    def place(node: tree.Expression | None, is_inside: bool = False) -> Geometry | None:
        if node is None:
            return None
        value = evaluator.value(node)
        if isinstance(value, Angle) and (corner := single_corner(value)):
            u, v = corner[0] - corner[1], corner[2] - corner[1]
            return corner[1] + (u * v.length + v * u.length) / ((u.length + v.length) * _INTO_ANGLE)
        if not isinstance(value, Geometry):
            hint = "name a point, a shape or an angle, or give coordinates"
            raise error(f"`{node.span.text}` is {kind_of(value)}, which is no place for a text", node.span, hint)
        return _area(node, value, evaluator) if is_inside else value

    if style.words:
        raise error(f"a text cannot be `{min(style.words)}`", statement.span, "it takes a colour")
    at = place(statement.at, statement.side == "inside")
    return ShowText(statement.text, at, statement.side, statement.span, style.colour, place(statement.to))


def _name(node: tree.Expression) -> str | None:
    return node.text if isinstance(node, tree.Name) else None


def _figure(node: tree.Expression, value: Value) -> Geometry:
    if not isinstance(value, Geometry):
        hint = "use `mark` for what a condition says" if isinstance(value, Condition) else ""
        raise error(f"`{node.span.text}` is {kind_of(value)}, which cannot be drawn", node.span, hint)
    return value


def _combined_in(node: tree.Expression, evaluator: Evaluator) -> Iterator[Closed | Curve]:
    """The shapes that an expression combines. A region has no edge of its own, so they must be drawn."""
    if isinstance(node, tree.Call) and node.id in evaluator.applications:
        word, values = evaluator.applications[node.id]
        if word.predicate in ("minus", "overlap", "union"):
            for part, value in zip(node.arguments, values, strict=True):
                yield from (value,) if isinstance(value, Closed | Curve) else _combined_in(part, evaluator)


def _area(node: tree.Expression, value: Value, evaluator: Evaluator) -> Geometry:
    if isinstance(value, Curve) and not isinstance(value, Locus):
        return Region(inside(evaluator.context, ANYWHERE, value))
    if isinstance(value, Arc) and value.extent == "half":
        return cut_off_by(value)
    if not isinstance(value, Closed | Region | Locus | SpatialObject):
        hint = "write `shade under f from 1 to 3`, or `between(f, g)`" if isinstance(value, Graph) else ""
        raise error(f"`{node.span.text}` is {kind_of(value)}, which has no inside", node.span, hint)
    return value


def style_of(words: tuple[tree.Name, ...]) -> Style:
    """The style that the words come to. Raises `SpecError` for those that are none."""
    plain, colour, problems = set(), None, []
    for word in words:
        text = word.text.lower()
        if text in STYLE_WORDS:
            plain.add(text)
        elif text in COLOUR_NAMES or HEX_COLOUR.fullmatch(text):
            colour = text
        else:
            hint = f'a style is one of {", ".join(STYLE_WORDS)}, a colour name or "#rrggbb"'
            hint = did_you_mean(text, STYLE_WORDS + COLOUR_NAMES + SIDES) or hint
            problems.append(Diagnostic(f"`{word.text}` is not a style", word.span, hint))
    if problems:
        raise SpecError(*problems)
    return Style(frozenset(plain), colour)
