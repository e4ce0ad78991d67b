"""Statements that are a word and some clauses, such as `text "…" below ABC` and `axes x from -2 to 6`."""

from collections.abc import Callable, Container, Iterator
from itertools import pairwise, takewhile
from typing import Literal

from pipeline.spec import tree
from pipeline.spec.keywords import SIDES
from pipeline.spec.tokens import CLOSING, OPENING, OPERAND_ENDS, Token, is_word, span_of, split_at, top_level
from pipeline.spec.tree_builder import side_of, styles_of
from pipeline.spec.units import METRES, UNITS
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source

_EXAMPLES = {
    "find": "find x` or `find BC to 1 place",
    "text": 'text "…" at (2, -1)`, `text "…" below ABC` or `text "…" to P',
    "axes": 'axes x from -2 to 6 step 2 "$t$", y from 0 to 10',
    "number": "number line from -3 to 5",
    "grid": "grid` or `grid 0.5",
    "interval": "interval (1, 3]` or `interval x >= 2",
    "panel": 'panel "(a)"',
    "scale": "scale 1:50",
}
_INFINITE = ("∞", "inf", "infinity", "oo")


def statement_of_clauses(
    source: Source, tokens: list[Token], expression: Callable[[list[Token]], tree.Expression], declared: Container[str]
) -> list[tree.Statement]:
    """The statements that the tokens make. Raises `SpecError`."""
    reader = _ClauseReader(source, tokens, expression, declared)
    span, rest = reader.span, tokens[1:]
    match tokens[0].lower():
        case "find":
            return list(reader.questions(rest))
        case "text":
            return [reader.free_text(rest)]
        case "axes":
            return [tree.Axes(span, "axes", tuple(reader.axes(rest, ("x", "y"))))]
        case "number":
            return [tree.Axes(span, "number line", tuple(reader.axes(rest[1:], ("x",))))]
        case "grid":
            step, styles = reader.before_styles(rest[bool(rest) and is_word(rest[0], "step") :], may_be_empty=True)
            return [tree.Grid(span, expression(step) if step else None, styles)]
        case "interval":
            return list(reader.intervals(rest))
        case "panel":
            text = reader.text(rest) if rest else None
            reader.refuse(rest[1:])
            return [tree.Panel(span, text)]
        case "scale":
            ratio = reader.value(rest, tokens[0])
            if not isinstance(ratio, tree.Ratio) or len(ratio.terms) != 2:
                raise reader.error("a scale is a ratio of two lengths", rest)
            return [tree.Scale(span, (ratio.terms[0], ratio.terms[1]))]
    return [tree.Scale(span, None)]


class _ClauseReader:
    def __init__(
        self,
        source: Source,
        tokens: list[Token],
        expression: Callable[[list[Token]], tree.Expression],
        declared: Container[str],
    ) -> None:
        self.source, self.word, self.expression, self.declared = source, tokens[0], expression, declared
        self.span = span_of(source, tokens[0], tokens[-1])

    def error(self, message: str, tokens: list[Token]) -> SpecError:
        span = span_of(self.source, tokens[0], tokens[-1]) if tokens else self.span
        return SpecError(Diagnostic(message, span, f"write it like `{_EXAMPLES[self.word.lower()]}`"))

    def refuse(self, tokens: list[Token]) -> None:
        if tokens:
            raise self.error(f"`{span_of(self.source, tokens[0]).text}` does not belong here", tokens[:1])

    def value(self, tokens: list[Token], after: Token) -> tree.Expression:
        if not tokens:
            raise self.error(f"expected a name or a value after `{after}`", [after])
        return self.expression(tokens)

    def text(self, tokens: list[Token]) -> str:
        if tokens and tokens[0].type == "OPEN_STRING":
            raise self.error("this text has no closing quote", tokens[:1])
        if not tokens or tokens[0].type != "STRING":
            raise self.error(f"expected text in double quotes after `{self.word}`", tokens[:1])
        return str(tokens[0].value)

    def clauses(self, tokens: list[Token], *words: str) -> Iterator[tuple[Token, list[Token]]]:
        """Each of the words that is there, with the tokens that follow it."""
        starts = [i for i in top_level(tokens) if is_word(tokens[i], *words) and tokens[i].value not in self.declared]
        self.refuse(tokens[: starts[0]] if starts else tokens)
        for start, end in pairwise([*starts, len(tokens)]):
            yield tokens[start], tokens[start + 1 : end]

    def before_styles(self, tokens: list[Token], may_be_empty: bool) -> tuple[list[Token], tuple[tree.Name, ...]]:
        """The tokens of a value, and the styles after it. Those are words that are not declared, and not units."""

        def is_style(index: int) -> bool:
            token = tokens[index]
            is_plain = token.type == "NAME" and token.islower() and token.value not in self.declared
            is_free = tokens[index - 1].type in OPERAND_ENDS if index else may_be_empty
            is_value = token.value in UNITS or token.value in ("pi", "π")
            return is_free and (token.type == "STRING" or (is_plain and not is_value))

        end = len(tokens) - len(list(takewhile(is_style, reversed(range(len(tokens))))))
        return tokens[:end], styles_of(self.source, tokens[end:])

    def questions(self, tokens: list[Token]) -> Iterator[tree.Find]:
        rounding, unit = None, None
        for _ in range(2):
            power = 2 if tokens[-2:-1] == ["^"] else int(bool(tokens) and tokens[-1].type == "SUPERSCRIPT")
            asked = tokens[-2 - power : len(tokens) - power]
            if tokens and tokens[-1].type == "ROUNDING":
                rounding, tokens = tokens[-1].value, tokens[:-1]
            elif len(asked) == 2 and is_word(asked[0], "in") and UNITS.get(asked[1].value, "?")[0] in METRES:
                unit, tokens = UNITS[asked[1].value][0], tokens[: -2 - power]
        for part in split_at(tokens, "COMMA", "and"):
            yield tree.Find(self.span, self.value(part, self.word), rounding, unit)

    def free_text(self, tokens: list[Token]) -> tree.FreeText:
        text, at, to, is_inside = self.text(tokens), None, None, False
        sides, styles = list[Token](), list[tree.Name]()
        for word, rest in self.clauses(tokens[1:], "at", "to", "near", "inside", *SIDES):
            is_side = is_word(word, *SIDES)
            place, more = self.before_styles(rest[bool(rest) and is_word(rest[0], "of") :], may_be_empty=is_side)
            sides += [word] * is_side
            styles += more
            is_inside |= is_word(word, "inside")
            if is_word(word, "to"):
                to = self.value(place, word)
            elif place or not is_side:
                if at is not None:
                    raise self.error("this text has a place already", [word, *place])
                at = self.value(place, word)
        side = "inside" if is_inside else side_of(self.source, sides) or (None if at or to else "below")
        return tree.FreeText(self.span, text, at, side, to, tuple(styles))

    def axes(self, tokens: list[Token], names: tuple[Literal["x", "y"], ...]) -> Iterator[tree.Axis]:
        """A part that names no axis is said of all of them."""
        cuts = [i for i in top_level(tokens) if i and is_word(tokens[i], *names) and tokens[i - 1].type in OPERAND_ENDS]
        for start, end in pairwise([0, *cuts, len(tokens)]):
            for part in filter(None, split_at(tokens[start:end], "COMMA")):
                named = [name for name in names if is_word(part[0], name)]
                yield from (self._axis(name, part[len(named) :], part) for name in named or names)

    def _axis(self, name: Literal["x", "y"], tokens: list[Token], part: list[Token]) -> tree.Axis:
        label = next((str(token.value) for token in tokens if token.type == "STRING"), None)
        clauses = self.clauses([token for token in tokens if token.type != "STRING"], "from", "to", "step", "by")
        given = {word.lower(): self.value(rest, word) for word, rest in clauses}
        if ("from" in given) != ("to" in given):
            raise self.error("a range needs both `from` and `to`", part)
        limits = (given["from"], given["to"]) if "from" in given else None
        step = given.get("step") or given.get("by")
        return tree.Axis(span_of(self.source, part[0], part[-1]), name, limits, step, label)

    def intervals(self, tokens: list[Token]) -> Iterator[tree.Interval]:
        tokens, styles = self.before_styles(tokens, may_be_empty=False)
        for part in split_at(tokens, "COMMA", "or"):
            is_bracketed = len(part) > 2 and part[0].type in OPENING and part[-1].type in CLOSING
            if is_bracketed and len(ends := split_at(part[1:-1], "COMMA")) == 2:
                low, high = (None if end and end[-1] in _INFINITE else self.value(end, part[0]) for end in ends)
                yield tree.Interval(
                    self.span, low, high, (part[0] == "[" and bool(low), part[-1] == "]" and bool(high)), styles
                )
            else:
                yield self._solutions(self.value(part, self.word), part, styles)

    def _solutions(self, node: tree.Expression, part: list[Token], styles: tuple[tree.Name, ...]) -> tree.Interval:
        """The interval that a chain such as `-1 < x <= 3` gives. Its variable is the name that is not declared."""
        if isinstance(node, tree.Comparison) and len(node.operands) <= 3:
            operands, relations = list(node.operands), [*node.relations]
            if all(relation in (">", ">=") for relation in relations):
                operands.reverse()
                relations = ["<" if relation == ">" else "<=" for relation in reversed(relations)]
            names = [
                i for i, each in enumerate(operands) if isinstance(each, tree.Name) and each.text not in ("pi", "π")
            ]
            at = min(names, key=lambda i: operands[i].span.text in self.declared, default=None)
            if at is not None and (len(operands) == 2 or at == 1) and set(relations) <= {"<", "<="}:
                low, high = operands[at - 1] if at else None, next(iter(operands[at + 1 :]), None)
                is_closed = bool(low) and relations[0] == "<=", bool(high) and relations[-1] == "<="
                return tree.Interval(self.span, low, high, is_closed, styles)
        raise self.error("this is no interval", part)
