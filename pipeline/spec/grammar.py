"""The grammar of one statement, and the tree node that each of its rules builds."""

import sys
from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from functools import cache
from typing import Any
from zlib import crc32

from lark import Lark
from lark import __version__ as lark_version
from lark.lexer import Lexer
from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.resources import user_cache
from pipeline.spec import tree
from pipeline.spec.limits import MAX_DIGITS, MAX_FRAMES, MAX_NESTING
from pipeline.spec.problems import Problem, SpecError, did_you_mean
from pipeline.spec.source import Source, Span
from pipeline.spec.tokens import Token, span_of

GRAMMAR = """
?start: KIND names                                          -> declare
      | KIND names INFIX sum                                -> declare_placed
      | PARAM name EQUALS sum [interval]                    -> param
      | name COMMA names EQUALS sum                         -> define
      | condition                                           -> require
      | PROVE condition                                     -> prove
      // NAME, since after a `name` LALR would let `near t to` take `to` for a keyword.
      | NEAR NAME sum                                       -> near
      | ANIMATE name FROM sum TO sum [frames] [REPEAT]      -> animate_range
      | ANIMATE name ALONG sum [frames] [REPEAT]            -> animate_along
      | VERB objects styles                                 -> draw
      | LABEL sum sides [STRING sides]                      -> label
      | MARK objects [STRING]                               -> mark
      | TEXT STRING                                         -> text

names: name -> first | names COMMA name -> following
objects: sum -> first | objects COMMA sum -> following
arguments: condition -> first | arguments COMMA condition -> following
         // A short cut past all the levels of operators, for a name that is a whole argument.
         | LONE_NAME -> first_name | arguments COMMA LONE_NAME -> following_name
interval: IN LSQB sum COMMA sum RSQB
frames: FRAMES NUMBER
styles: (NAME | STRING)*
sides: NAME*

?condition: disjunction | disjunction IMPLIES condition -> logic
?disjunction: conjunction | conjunction (OR conjunction)+ -> logic
?conjunction: negation | negation (AND negation)+ -> logic
?negation: comparison | NOT negation -> denial
?comparison: sum | sum ((EQUALS | RELATION) sum)+ -> chain | sum INFIX sum -> infix
?sum: product | sum (PLUS | MINUS) product -> arithmetic
?product: signed | product (STAR | SLASH) signed -> arithmetic
?signed: power | MINUS signed -> negate | PLUS signed -> positive
?power: atom | atom CARET signed -> arithmetic | ROOT power -> root
?atom: name
     | NUMBER                                   -> number
     | name LPAR [arguments] RPAR               -> call
     | LPAR condition RPAR                      -> group
     | LPAR condition COMMA condition RPAR      -> pair
     | FIGURE name                              -> prefix
     | BAR sum BAR                              -> magnitude
     | atom DOT name                            -> attribute
     | atom DEG                                 -> degrees
     | atom SUPERSCRIPT                         -> raised
name: NAME

%declare KIND PARAM PROVE NEAR ANIMATE VERB LABEL MARK TEXT IN FROM TO ALONG FRAMES REPEAT AND OR NOT IMPLIES
%declare NAME NUMBER STRING SUPERSCRIPT LPAR RPAR LSQB RSQB COMMA DOT DEG ROOT PLUS MINUS STAR SLASH CARET
%declare LONE_NAME EQUALS RELATION INFIX FIGURE BAR
"""

STATEMENT_WORDS = (
    dict.fromkeys(["point", "line", "circle", "number", "triangle"], "KIND")
    | dict.fromkeys(["draw", "hide", "shade"], "VERB")
    | dict.fromkeys(["title", "caption", "step"], "TEXT")
    | {word: word.upper() for word in ["param", "prove", "near", "animate", "label", "mark"]}
)
JOINING_WORDS = (
    {word: word.upper() for word in ["and", "or", "implies", "in", "from", "to", "along", "frames"]}
    | dict.fromkeys(["loop", "bounce", "once"], "REPEAT")
    | dict.fromkeys(["deg", "degree", "degrees"], "DEG")
)
INFIX_WORDS = dict.fromkeys(["on", "inside", "outside", "parallel", "perpendicular"], "INFIX")
_VERTICAL = ("above", "below")
_HORIZONTAL = ("left", "right")


class Reading(Struct):
    """The statement being read. Lark's callbacks take no context, so they find it in `reading`."""

    source: Source
    span: Span
    heights: dict[int, int] = field(default_factory=dict)


reading: ContextVar[Reading] = ContextVar("reading")


def too_deep(span: Span) -> SpecError:
    message = f"this expression is nested too deeply: the limit is {MAX_NESTING} brackets or operations in a row"
    return SpecError(Problem(message, span, "give parts of it names of their own, as in `s = a + b`"))


def _span(first: Token | tree.Node, last: Token | tree.Node | None = None) -> Span:
    if last is None:
        last = first
    end = last.span.end if isinstance(last, tree.Node) else last.end
    start = first.span if isinstance(first, tree.Node) else span_of(reading.get().source, first)
    return start if start.end == end else Span(start.source, start.start, end, start.line, start.column)


def _whole() -> Span:
    return reading.get().span


def _over(node: tree.Expression, *children: tree.Expression, levels: int = 1) -> tree.Expression:
    """Return `node`, once it is known not to stand too high above its leaves."""
    heights = reading.get().heights
    height = heights[id(node)] = levels + max([heights.get(id(child), 0) for child in children], default=0)
    if height > MAX_NESTING:
        raise too_deep(node.span)
    return node


def _leaf(node: tree.Expression) -> tree.Expression:
    # A node that was dropped may have had the same id.
    reading.get().heights[id(node)] = 0
    return node


def _value(digits: str, span: Span) -> Fraction:
    mantissa, _, exponent = digits.lower().partition("e")
    if len(digits) > MAX_DIGITS or len(mantissa) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise SpecError(Problem(f"this number is too long: the limit is {MAX_DIGITS} digits", span))
    return Fraction(int(digits)) if digits.isdecimal() else Fraction(digits)


def _side(words: tuple[Token, ...]) -> str | None:
    chosen: dict[bool, str] = {}
    for token in words:
        word = token.value.lower()
        if word not in _VERTICAL + _HORIZONTAL:
            hint = did_you_mean(word, _VERTICAL + _HORIZONTAL)
            hint = hint or "a side is `above`, `below`, `left` or `right`; the label's text goes in double quotes"
            raise SpecError(Problem(f"`{token}` is not a side", _span(token), hint))
        if (word in _HORIZONTAL) in chosen:
            message = f"a label cannot be both `{chosen[word in _HORIZONTAL]}` and `{word}`"
            raise SpecError(Problem(message, _span(token), "give one side, or a corner such as `below left`"))
        chosen[word in _HORIZONTAL] = word
    return " ".join(word for _, word in sorted(chosen.items())) or None


_Expression = tree.Expression
_Range = tuple[_Expression, _Expression]


class _Builder:
    """A method for each rule, which takes the rule's parts."""

    def declare(self, kind: Token, names: list[tree.Name]) -> tree.Declare:
        return tree.Declare(_whole(), kind.value, tuple(names))

    def declare_placed(
        self, kind: Token, names: list[tree.Name], word: Token, other: _Expression
    ) -> list[tree.Statement]:
        """`point A, B on k` is a declaration and a condition for each name."""
        calls = [self.infix(name, word, other) for name in names]
        declaration = tree.Declare(_span(kind, names[-1]), kind.value, tuple(names))
        return [declaration, *(tree.Require(call.span, call) for call in calls)]

    def param(self, _: Token, name: tree.Name, __: Token, start: _Expression, limits: _Range | None) -> tree.Param:
        return tree.Param(_whole(), name, start, limits)

    def define(self, first: tree.Name, _: Token, rest: list[tree.Name], __: Token, value: _Expression) -> tree.Define:
        return tree.Define(_whole(), (first, *rest), value)

    def require(self, condition: _Expression) -> tree.Require:
        return tree.Require(_whole(), condition)

    def prove(self, _: Token, condition: _Expression) -> tree.Prove:
        return tree.Prove(_whole(), condition)

    def near(self, _: Token, name: Token, place: _Expression) -> tree.Near:
        return tree.Near(_whole(), tree.Name(_span(name), name.value), place)

    def animate_range(self, *parts: Any) -> tree.Animate:
        _, name, _, start, _, stop, frames, repeat = parts
        return tree.Animate(_whole(), name, (start, stop), None, frames, repeat and repeat.value)

    def animate_along(self, *parts: Any) -> tree.Animate:
        _, name, _, path, frames, repeat = parts
        return tree.Animate(_whole(), name, None, path, frames, repeat and repeat.value)

    def draw(self, verb: Token, objects: list[_Expression], styles: tuple[tree.Name, ...]) -> tree.Draw:
        return tree.Draw(_whole(), verb.value, tuple(objects), styles)

    def label(self, *parts: Any) -> tree.Label:
        _, target, before, text, after = parts
        return tree.Label(_whole(), target, None if text is None else text.value, _side(before + (after or ())))

    def mark(self, _: Token, objects: list[_Expression], text: Token | None) -> tree.Mark:
        return tree.Mark(_whole(), tuple(objects), None if text is None else text.value)

    def text(self, kind: Token, text: Token) -> tree.Text:
        return tree.Text(_whole(), kind.value, text.value)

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
        count = _value(number.value, _span(number))
        if count.denominator != 1 or not 2 <= count <= MAX_FRAMES:
            message = f"the number of frames must be a whole number from 2 to {MAX_FRAMES:,}"
            raise SpecError(Problem(message, _span(number)))
        return int(count)

    def styles(self, *words: Token) -> tuple[tree.Name, ...]:
        return tuple(tree.Name(_span(word), word.value) for word in words)

    def sides(self, *words: Token) -> tuple[Token, ...]:
        return words

    def logic(self, *parts: Any) -> _Expression:
        return _over(tree.Logic(_span(parts[0], parts[-1]), parts[1].value, parts[::2]), *parts[::2])

    def denial(self, word: Token, operand: _Expression) -> _Expression:
        return _over(tree.Logic(_span(word, operand), "not", (operand,)), operand)

    def chain(self, *parts: Any) -> _Expression:
        relations = tuple(sign.value for sign in parts[1::2])
        return _over(tree.Comparison(_span(parts[0], parts[-1]), parts[::2], relations), *parts[::2])

    def infix(self, left: _Expression, word: Token, right: _Expression) -> _Expression:
        return _over(tree.Call(_span(left, right), tree.Name(_span(word), word.value), (left, right)), left, right)

    def prefix(self, sign: Token, name: tree.Name) -> _Expression:
        return _over(tree.Call(_span(sign, name), tree.Name(_span(sign), sign.value), (name,)), name)

    def magnitude(self, opening: Token, inner: _Expression, close: Token) -> _Expression:
        return _over(tree.Call(_span(opening, close), tree.Name(_span(opening), "abs"), (inner,)), inner)

    def arithmetic(self, left: _Expression, sign: Token, right: _Expression) -> _Expression:
        return _over(tree.Arithmetic(_span(left, right), sign.value, left, right), left, right)

    def negate(self, sign: Token, operand: _Expression) -> _Expression:
        return _over(tree.Negate(_span(sign, operand), operand), operand)

    def positive(self, sign: Token, operand: _Expression) -> _Expression:
        return _over(replace(operand, span=_span(sign, operand)), operand)

    def root(self, sign: Token, operand: _Expression) -> _Expression:
        return _over(tree.Call(_span(sign, operand), tree.Name(_span(sign), "sqrt"), (operand,)), operand)

    def number(self, token: Token) -> _Expression:
        span = _span(token)
        return _leaf(tree.Number(span, _value(token.value, span)))

    def name(self, token: Token) -> _Expression:
        return _leaf(tree.Name(_span(token), token.value))

    def call(self, function: tree.Name, _: Token, given: list[_Expression] | None, close: Token) -> _Expression:
        arguments = tuple(given or ())
        return _over(tree.Call(_span(function, close), function, arguments), *arguments)

    def group(self, opening: Token, inner: _Expression, close: Token) -> _Expression:
        return _over(replace(inner, span=_span(opening, close)), inner, levels=0)

    def pair(self, opening: Token, x: _Expression, _: Token, y: _Expression, close: Token) -> _Expression:
        return _over(tree.Pair(_span(opening, close), x, y), x, y)

    def attribute(self, target: _Expression, _: Token, name: tree.Name) -> _Expression:
        return _over(tree.Attribute(_span(target, name), target, name), target)

    def degrees(self, amount: _Expression, sign: Token) -> _Expression:
        return _over(tree.Degrees(_span(amount, sign), amount), amount)

    def raised(self, base: _Expression, digits: Token) -> _Expression:
        span = _span(digits)
        size = tree.Number(span, _value(digits.value.lstrip("-"), span))
        exponent = tree.Negate(span, size) if digits.value.startswith("-") else size
        return _over(tree.Arithmetic(_span(base, digits), "^", base, exponent), base)


class _Callbacks:
    """The builder as Lark calls it, with a rule's parts in one list."""

    def __getattr__(self, rule: str) -> Callable[[list[Any]], Any]:
        build = getattr(_Builder(), rule)
        return lambda parts: build(*parts)


class _NoLexer(Lexer):
    """Tokens are fed to the parser one by one, since whether a word is a keyword depends on the parser's state."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, *_: object) -> Any:
        return iter(())


def _tables_file() -> str | bool:
    """Where Lark may keep its tables, which take longer to work out than a figure takes to draw."""
    folder = user_cache()
    return str(folder / f"parser-{crc32(f'{GRAMMAR}{lark_version}{sys.version}'.encode()):08x}") if folder else False


@cache
def statement_parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", lexer=_NoLexer, transformer=_Callbacks(), cache=_tables_file())
