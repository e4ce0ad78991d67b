"""The tree node that each rule of the grammar builds."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from msgspec.structs import replace

from pipeline.spec import tree
from pipeline.spec.keywords import HORIZONTAL_SIDES, SIDES
from pipeline.spec.limits import MAX_DIGITS, MAX_FRAMES, MAX_NESTING
from pipeline.spec.tokens import HEX_COLOUR, Token, is_word, span_of
from pipeline.spec.units import UNITS
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

# The words that may be told on which side of a shape their object lies.
_SIDED_WORDS = ("semicircle", "arc")


def too_deep(span: Span) -> SpecError:
    """The error for an expression that is nested too deeply."""
    message = f"this expression is nested too deeply: the limit is {MAX_NESTING} brackets or operations in a row"
    return SpecError(Diagnostic(message, span, "give parts of it names of their own, as in `s = a + b`"))


def _value(digits: str, span: Span) -> Fraction:
    mantissa, _, exponent = digits.lower().partition("e")
    if len(digits) > MAX_DIGITS or len(mantissa) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise SpecError(Diagnostic(f"this number is too long: the limit is {MAX_DIGITS} digits", span))
    return Fraction(int(digits)) if digits.isdecimal() else Fraction(digits)


def side_of(source: Source, words: Iterable[Token]) -> str | None:
    """The side or corner that the words, all of `SIDES`, come to."""
    chosen: dict[bool, str] = {}
    for token in words:
        word = token.lower()
        if (word in HORIZONTAL_SIDES) in chosen:
            message = f"a label cannot be both `{chosen[word in HORIZONTAL_SIDES]}` and `{word}`"
            raise SpecError(
                Diagnostic(message, span_of(source, token), "give one side, or a corner such as `below left`")
            )
        chosen[word in HORIZONTAL_SIDES] = word
    return " ".join(word for _, word in sorted(chosen.items())) or None


def _groups(parts: tuple[Any, ...]) -> Iterator[tuple[tuple[tree.Expression, ...], tuple[Token, ...]]]:
    """The runs of a list such as `a, b red, c blue`, each with the words after it."""
    objects: list[tree.Expression] = []
    for node, words in parts[::2]:
        objects.append(node)
        if words or node is parts[-1][0]:
            yield tuple(objects), words
            objects = []


def _text_among(source: Source, words: tuple[Token, ...]) -> tuple[str | None, list[Token]]:
    """The text, and the other words. A colour in quotes is the text only if there is no other."""
    strings = [word for word in words if word.type == "STRING"]
    texts = [word for word in strings if not HEX_COLOUR.fullmatch(word)] or strings[:1]
    if len(texts) > 1:
        hint = 'give each object its own, as in `label AB "a", BC "b"`'
        raise SpecError(Diagnostic("this is a second text for the same objects", span_of(source, texts[1]), hint))
    return texts[0].value if texts else None, [word for word in words if not (texts and word is texts[0])]


def styles_of(source: Source, words: Iterable[Token]) -> tuple[tree.Name, ...]:
    """The words as styles, which are checked later."""
    for word in (words := list(words)):
        if word.type == "ROUNDING":
            hint = "it goes with `label`, `measure`, `dimension` and `find`"
            raise SpecError(Diagnostic("there is no value to round here", span_of(source, word), hint))
    return tuple(tree.Name(span_of(source, word), word.value) for word in words)


def _is_plain_amount(node: tree.Expression) -> bool:
    """Whether it has no unit in it, and nothing that may have one."""
    return not any(
        isinstance(part, tree.Quantity | tree.Attribute)
        or (isinstance(part, tree.Name) and part.text[0].isupper())
        or (isinstance(part, tree.Call) and part.function.text != "sqrt")
        for part in tree.parts_of(node)
    )


def _is_sided(node: tree.Expression, word: Token) -> bool:
    return isinstance(node, tree.Call) and node.function.text.lower() in _SIDED_WORDS and word in ("inside", "outside")


_Expression = tree.Expression
_Range = tuple[_Expression, _Expression]


class TreeBuilder:
    """Builds the tree of the statement at a span, with a method for each rule of the grammar that takes its parts."""

    def __init__(self, statement: Span) -> None:
        self._statement, self._source = statement, statement.source
        # How deeply each node is nested, by its `id`.
        self._heights: dict[int, int] = {}

    def _span(self, first: Token | tree.Node, last: Token | tree.Node | None = None) -> Span:
        start = first.span if isinstance(first, tree.Node) else first
        end = (start if last is None else last.span if isinstance(last, tree.Node) else last).end
        return Span(self._source, start.start, end, start.line, start.column)

    def _depth_checked(self, node: _Expression, *children: _Expression, levels: int = 1) -> _Expression:
        """Return `node`, once it is known not to be nested too deeply."""
        heights = self._heights
        height = heights[id(node)] = levels + max([0] + [heights.get(id(child), 0) for child in children])
        if height > MAX_NESTING:
            raise too_deep(node.span)
        return node

    def _leaf(self, node: _Expression) -> _Expression:
        # A node that was dropped may have had the same id.
        self._heights[id(node)] = 0
        return node

    def declare(self, kind: Token, names: list[tree.Name]) -> tree.Declare:
        return tree.Declare(self._statement, kind.value, tuple(names))

    def declare_placed(
        self, kind: Token, names: list[tree.Name], word: Token, other: _Expression, in_order: Token | None
    ) -> list[tree.Statement]:
        """`point A, B on k` is a declaration and a condition for each name."""
        calls = [self.infix(name, word, other) for name in names]
        if in_order:
            span = self._span(names[0], in_order)
            calls.append(tree.Call(span, tree.Name(self._span(in_order), "in_order"), (other, *names)))
        declaration = tree.Declare(self._span(kind, names[-1]), kind.value, tuple(names))
        return [declaration, *(tree.Require(call.span, call) for call in calls)]

    def param(
        self, _: Token, name: tree.Name, __: Token, start: _Expression, limits: _Range | None
    ) -> tree.DeclareParam:
        return tree.DeclareParam(self._statement, name, start, limits)

    def define(self, first: tree.Name, _: Token, rest: list[tree.Name], __: Token, value: _Expression) -> tree.Define:
        return tree.Define(self._statement, (first, *rest), value)

    def require(self, condition: _Expression) -> tree.Require:
        return tree.Require(self._statement, condition)

    def prove(self, _: Token, condition: _Expression) -> tree.Prove:
        return tree.Prove(self._statement, condition)

    def near(self, _: Token, name: Token, place: _Expression) -> tree.Near:
        return tree.Near(self._statement, tree.Name(self._span(name), name.value), place)

    def animate_range(self, *parts: Any) -> tree.Animate:
        _, name, _, start, _, stop, frames, repeat = parts
        return tree.Animate(self._statement, name, (start, stop), None, frames, repeat and repeat.value)

    def animate_along(self, *parts: Any) -> tree.Animate:
        _, name, _, path, frames, repeat = parts
        return tree.Animate(self._statement, name, None, path, frames, repeat and repeat.value)

    def draw(self, verb: Token, *parts: Any) -> list[tree.Statement]:
        return [
            tree.Draw(self._statement, verb.value, nodes, styles_of(self._source, words))
            for nodes, words in _groups(parts)
        ]

    def label(self, verb: Token, *parts: Any) -> list[tree.Statement]:
        labels: list[tree.Statement] = []
        for nodes, words in _groups(parts):
            text, others = _text_among(self._source, words)
            side = side_of(self._source, (word for word in others if is_word(word, *SIDES)))
            rounding = next((word.value for word in others if word.type == "ROUNDING"), None)
            styles = styles_of(
                self._source, (word for word in others if word.type != "ROUNDING" and not is_word(word, *SIDES))
            )
            labels.append(tree.Label(self._statement, verb.value, nodes, text, side, styles, rounding))
        return labels

    def mark(self, _: Token, *parts: Any) -> list[tree.Statement]:
        groups = ((nodes, *_text_among(self._source, words)) for nodes, words in _groups(parts))
        return [
            tree.Mark(self._statement, nodes, text, styles_of(self._source, words)) for nodes, text, words in groups
        ]

    def text(self, kind: Token, text: Token) -> tree.Text:
        return tree.Text(self._statement, kind.value, text.value)

    def first(self, item: _Expression) -> list[_Expression]:
        return [item]

    def following(self, items: list[_Expression], _: Token, item: _Expression) -> list[_Expression]:
        items.append(item)
        return items

    def first_name(self, token: Token) -> list[_Expression]:
        return [self.name(token)]

    def following_name(self, items: list[_Expression], comma: Token, token: Token) -> list[_Expression]:
        return self.following(items, comma, self.name(token))

    def interval(self, *parts: Any) -> _Range:
        _, _, low, _, high, _ = parts
        return low, high

    def frames(self, _: Token, number: Token) -> int:
        count = _value(number.value, self._span(number))
        if count.denominator != 1 or not 2 <= count <= MAX_FRAMES:
            message = f"the number of frames must be a whole number from 2 to {MAX_FRAMES:,}"
            raise SpecError(Diagnostic(message, self._span(number)))
        return int(count)

    def styles(self, *words: Token) -> tuple[Token, ...]:
        return words

    def styled(self, node: _Expression, words: tuple[Token, ...]) -> tuple[_Expression, tuple[Token, ...]]:
        return node, words

    def unit(self, *parts: Token) -> tuple[Token, ...]:
        return parts

    def quantity(self, amount: _Expression, parts: tuple[Token, ...]) -> _Expression:
        """A unit takes the whole of `1/2 m` and `2x cm`, but only the divisor of `AB / 2 cm`."""
        if isinstance(amount, tree.BinaryOperation) and amount.operator in "*/" and not _is_plain_amount(amount.left):
            is_bracketed = amount.span.end != amount.right.span.end
            if not is_bracketed:
                right = self.quantity(amount.right, parts)
                return self._depth_checked(
                    replace(amount, span=self._span(amount, right), right=right), amount.left, right
                )
        symbol, power = UNITS[parts[0].value]
        if len(parts) > 1:
            if power > 1 or parts[-1].value not in ("2", "3"):
                raise SpecError(Diagnostic("a unit can only be squared or cubed", self._span(parts[0], parts[-1])))
            power = int(parts[-1].value)
        return self._depth_checked(tree.Quantity(self._span(amount, parts[-1]), amount, symbol, power), amount)

    def ratio(self, *parts: Any) -> _Expression:
        return self._depth_checked(tree.Ratio(self._span(parts[0], parts[-1]), parts[::2]), *parts[::2])

    def iff(self, left: _Expression, _: Token, right: _Expression) -> _Expression:
        span = self._span(left, right)
        both = tuple(tree.Logic(span, "implies", pair) for pair in ((left, right), (right, left)))
        return self._depth_checked(tree.Logic(span, "and", both), left, right, levels=2)

    def restricted(self, graph: _Expression, word: Token, low: _Expression, _: Token, high: _Expression) -> _Expression:
        if not isinstance(graph, tree.Call):
            hint = "write it like `graph(y = 2^x) from -2 to 3`"
            raise SpecError(Diagnostic("only a graph runs from one value to another", self._span(word), hint))
        call = tree.Call(self._span(graph, high), graph.function, (*graph.arguments, low, high))
        return self._depth_checked(call, graph, low, high)

    def placed_value(self, name: _Expression, sign: Token, *placed: Any) -> _Expression:
        if not _is_sided(*placed[:2]):
            hint = "give each condition a line of its own, or join them with `and`"
            raise SpecError(
                Diagnostic(f"`{self._span(placed[1]).text}` does not belong here", self._span(placed[1]), hint)
            )
        return self.chain(name, sign, self.infix(*placed))

    def logic(self, *parts: Any) -> _Expression:
        return self._depth_checked(tree.Logic(self._span(parts[0], parts[-1]), parts[1].value, parts[::2]), *parts[::2])

    def logical_not(self, word: Token, operand: _Expression) -> _Expression:
        return self._depth_checked(tree.Logic(self._span(word, operand), "not", (operand,)), operand)

    def chain(self, *parts: Any) -> _Expression:
        relations = tuple(sign.value for sign in parts[1::2])
        return self._depth_checked(tree.Comparison(self._span(parts[0], parts[-1]), parts[::2], relations), *parts[::2])

    def infix(self, left: _Expression, word: Token, right: _Expression) -> _Expression:
        if isinstance(left, tree.Call) and _is_sided(left, word):
            function = replace(left.function, text=f"{left.function.text}_{word}")
            return self._depth_checked(
                tree.Call(self._span(left, right), function, (*left.arguments, right)), left, right
            )
        return self._depth_checked(
            tree.Call(self._span(left, right), tree.Name(self._span(word), word.value), (left, right)), left, right
        )

    def prefix(self, sign: Token, name: _Expression) -> _Expression:
        return self._depth_checked(
            tree.Call(self._span(sign, name), tree.Name(self._span(sign), sign.value), (name,)), name
        )

    def magnitude(self, opening: Token, inner: _Expression, close: Token) -> _Expression:
        return self._depth_checked(
            tree.Call(self._span(opening, close), tree.Name(self._span(opening), "abs"), (inner,)), inner
        )

    def arithmetic(self, left: _Expression, sign: Token, right: _Expression) -> _Expression:
        return self._depth_checked(tree.BinaryOperation(self._span(left, right), sign.value, left, right), left, right)

    def negate(self, sign: Token, operand: _Expression) -> _Expression:
        return self._depth_checked(tree.Negate(self._span(sign, operand), operand), operand)

    def positive(self, sign: Token, operand: _Expression) -> _Expression:
        return self._depth_checked(replace(operand, span=self._span(sign, operand)), operand)

    def root(self, sign: Token, operand: _Expression) -> _Expression:
        return self._depth_checked(
            tree.Call(self._span(sign, operand), tree.Name(self._span(sign), "sqrt"), (operand,)), operand
        )

    def number(self, token: Token) -> _Expression:
        span = self._span(token)
        return self._leaf(tree.Number(span, _value(token.value, span)))

    def name(self, token: Token) -> _Expression:
        return self._leaf(tree.Name(self._span(token), token.value))

    def call(self, function: tree.Name, _: Token, given: list[_Expression] | None, close: Token) -> _Expression:
        arguments = tuple(given or ())
        return self._depth_checked(tree.Call(self._span(function, close), function, arguments), *arguments)

    def group(self, opening: Token, inner: _Expression, close: Token) -> _Expression:
        return self._depth_checked(replace(inner, span=self._span(opening, close)), inner, levels=0)

    def pair(self, opening: Token, x: _Expression, _: Token, y: _Expression, close: Token) -> _Expression:
        return self._depth_checked(tree.Pair(self._span(opening, close), x, y), x, y)

    def triple(self, *parts: Any) -> _Expression:
        """A point of space is a call of `point`."""
        span = self._span(parts[0], parts[-1])
        return self._depth_checked(tree.Call(span, tree.Name(self._span(parts[0]), "point"), parts[1::2]), *parts[1::2])

    def attribute(self, target: _Expression, _: Token, name: tree.Name) -> _Expression:
        return self._depth_checked(tree.Attribute(self._span(target, name), target, name), target)

    def degrees(self, amount: _Expression, sign: Token) -> _Expression:
        return self._depth_checked(tree.Degrees(self._span(amount, sign), amount), amount)

    def superscript(self, base: _Expression, digits: Token) -> _Expression:
        span = self._span(digits)
        size = tree.Number(span, _value(digits.value.lstrip("-"), span))
        exponent = tree.Negate(span, size) if digits.value.startswith("-") else size
        return self._depth_checked(tree.BinaryOperation(self._span(base, digits), "^", base, exponent), base)
