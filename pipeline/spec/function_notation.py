"""The formula of a graph as a school book has it, spelt out for the grammar: `f(x) = 2x(x - 1)`, `graph(sin 2x)`."""

import re
from collections.abc import Container, Iterator
from itertools import chain

from pipeline.spec.keywords import INFIX_WORDS, JOINING_WORDS
from pipeline.spec.tokens import Token, adjacent, is_word, span_of, top_level
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source

_OF_ANGLES = ("sin", "cos", "tan", "sec", "csc", "cosec", "cot")
_INVERSES = ("asin", "acos", "atan", "arcsin", "arccos", "arctan")
_FUNCTIONS = (*_OF_ANGLES, *_INVERSES, "exp", "ln", "log", "lg", "sqrt", "abs")
_CONSTANTS = ("e", "pi", "π")
_NUMBERS = ("x", "y", *_CONSTANTS)
_DOMAIN_WORDS = ("and", "for", "if", "when", "where")
# No word of the language is spelt like one of these.
_FUNCTION_NAME = re.compile(r"[^\W\d_](?:\d*|_\w+)'*")
_LOGARITHM = re.compile(r"log_?(\d+)|log_(\w+)")
_SIGNS = {"(": "LPAR", ")": "RPAR", "=": "EQUALS", "*": "STAR", ",": "COMMA", "°": "DEG"}


def with_graphs_spelt_out(
    source: Source, tokens: list[Token], declared: Container[str], taken: Container[str]
) -> list[Token]:
    """The tokens with each graph as `graph(y = …)`, and with the signs that its formula leaves out.

    Raises `SpecError` where there are two readings.
    """
    if opens_with_function(tokens) and tokens[0].value not in taken:
        name, tokens = tokens[0], _with_range(tokens, declared)
        end = next((i for i in top_level(tokens) if is_word(tokens[i], "from")), len(tokens))
        tokens = [name, sign_at("=", name), *call_of(name.changed("NAME", "graph"), tokens[:end]), *tokens[end:]]
    elif opens_with_function(tokens) and tokens[2].value not in declared and tokens[2] not in _CONSTANTS:
        hint = "give each piece of a function its own name, as in `g(x) = 2x for x > 1`"
        raise SpecError(Diagnostic(f"`{tokens[0]}` is declared twice", span_of(source, tokens[0]), hint))
    for start in reversed(range(2, len(tokens))):
        if is_word(tokens[start - 2], "graph", "line_of", "circle_of") and tokens[start - 1].type == "LPAR":
            end = start + argument_end(tokens[start:])
            in_degrees = any(token.type == "DEG" for token in tokens[end:] + _domain_of(tokens[start:end]))
            formula = _Formula(source, declared, in_degrees).spelt_out(tokens[start:end])
            tokens = [*tokens[:start], *formula, *tokens[end:]]
    return tokens


def _with_range(tokens: list[Token], declared: Container[str]) -> list[Token]:
    """A function's definition with `and` for the comma before its domain, and `from a to b` for `for x in [a, b]`."""
    cut = next((i for i in top_level(tokens) if tokens[i].type == "COMMA" or _opens_domain(tokens[i], declared)), None)
    if cut is None:
        return tokens
    rest = tokens[cut + 1 :]
    rest = rest[bool(rest) and _opens_domain(rest[0], declared) :]
    if rest[:2] == [tokens[2], "from"]:
        return [*tokens[:cut], *rest[1:]]
    if rest[:3] in ([tokens[2], "in", "["], [tokens[2], "on", "["]) and rest[-1] == "]":
        ends = [token.changed("NAME", "to") if token == "," else token for token in rest[3:-1]]
        return [*tokens[:cut], rest[1].changed("NAME", "from"), *ends]
    return [*tokens[:cut], tokens[cut].changed("NAME", "and"), *rest]


def _opens_domain(token: Token, declared: Container[str]) -> bool:
    return is_word(token, *_DOMAIN_WORDS) and token.value not in declared


def _domain_of(formula: list[Token]) -> list[Token]:
    return formula[next((i for i, token in enumerate(formula) if is_word(token, *_DOMAIN_WORDS)), len(formula)) :]


def is_in_formula(word: Token, declared: Container[str]) -> bool:
    """Whether a word can end a formula, as `x`, `pi` and `ax` can and a style cannot."""
    return (
        word.value in declared
        or len(word) < 3
        or word[-1] == "x"
        or word in ("deg", "degrees", "axis")
        or word[0].isupper()
    )


def call_of(word: Token, *arguments: list[Token], last: Token | None = None) -> list[Token]:
    """The tokens of a call, which ends where its `last` token does."""
    listed = list(chain.from_iterable([*argument, sign_at(",", argument[-1])] for argument in arguments))[:-1]
    return [word, sign_at("(", word), *listed, sign_at(")", last or listed[-1])]


def argument_end(tokens: list[Token]) -> int:
    """The place of the comma or bracket that ends the argument with which the tokens start, or their end."""
    depth = 0
    for index, token in enumerate(tokens):
        if not depth and token.type in ("COMMA", "RPAR"):
            return index
        depth += (token.type == "LPAR") - (token.type == "RPAR")
    return len(tokens)


def opens_with_function(tokens: list[Token]) -> bool:
    """Whether they start like `f(x) = …`."""
    if [token.type for token in tokens[:5]] != ["NAME", "LPAR", "NAME", "RPAR", "EQUALS"] or len(tokens) == 5:
        return False
    return bool(_FUNCTION_NAME.fullmatch(tokens[0])) and len(tokens[2]) == 1 and tokens[2].islower()


def sign_at(sign: str, place: Token) -> Token:
    """A sign that was not written, in the place of a token that was."""
    return place.changed(_SIGNS[sign], sign)


def closing_of(tokens: list[Token], opening: int) -> int:
    """The place of the bracket that closes this one, or the end."""
    return opening + next((i for i in top_level(tokens[opening:]) if i), len(tokens) - opening)


def _is_name(token: Token) -> bool:
    return token.type == "NAME" and token.lower() not in JOINING_WORDS | INFIX_WORDS and token != "not"


class _Formula:
    """Spells out one formula. If its range is `in_degrees`, so is x under a sine."""

    def __init__(self, source: Source, declared: Container[str], in_degrees: bool) -> None:
        self.source, self.declared, self.in_degrees = source, declared, in_degrees
        self.variable = "x"

    def spelt_out(self, tokens: list[Token]) -> list[Token]:
        if not tokens:
            return tokens
        if opens_with_function(tokens):
            self.variable, left = str(tokens[2]), tokens[0].changed("NAME", "y")
            left.end = tokens[3].end
            tokens = [left, *tokens[4:]]
        elif not any(tokens[i].type == "EQUALS" for i in top_level(tokens)) and "y" not in tokens:
            left = tokens[0].changed("NAME", "y")
            left.end = left.start
            tokens = [left, sign_at("=", left), *tokens]
        tokens = [t.changed("NAME", "and") if _opens_domain(t, self.declared) else t for t in tokens]
        if self.in_degrees:
            # The bounds of x are numbers, as x is.
            bounds = len(tokens) - len(_domain_of(tokens))
            tokens = tokens[:bounds] + [token for token in tokens[bounds:] if token.type != "DEG"]
        tokens = [part for index in range(len(tokens)) for part in self._letters(tokens, index)]
        for index in reversed(range(len(tokens))):
            if self._is_function(tokens[index]):
                tokens[index:] = self._called(tokens[index:])
        return list(self._with_products(tokens))

    def _is_function(self, token: Token) -> bool:
        is_word_of_ours = token.type == "NAME" and (token.lower() in _FUNCTIONS or _LOGARITHM.fullmatch(token))
        return bool(is_word_of_ours) and token.value not in self.declared

    def _letters(self, tokens: list[Token], index: int) -> Iterator[Token]:
        """The token, or the factors of a product such as `ax`. The function's variable is called x."""
        token = tokens[index]
        if not _is_name(token) or self._is_function(token):
            yield token
            return
        parts = [str(token)] if token.value in self.declared else re.findall(r"pi|.", token)
        is_called = tokens[index + 1 : index + 2] == ["("] and parts[-1] != self.variable
        if is_called or not all(part in (*_NUMBERS, self.variable) or part in self.declared for part in parts):
            yield token
            return
        start = token.start
        for part in parts:
            letter = token.changed("NAME", "x" if part == self.variable else part)
            if len(parts) > 1:
                letter.start, letter.end, letter.column = start, start + len(part), token.column + start - token.start
            start += len(part)
            yield letter

    def _called(self, tokens: list[Token]) -> list[Token]:
        """The tokens from a function's name on, with its call in full: `sin² 2x` is `sin(2x)²`."""
        name, start = tokens[0], 1
        if name.lower() in _OF_ANGLES and len(tokens) > 2:
            is_raised = tokens[1].type == "CARET" and tokens[2].type == "NUMBER"
            start += 2 if is_raised else tokens[1].type == "SUPERSCRIPT" and tokens[1].isdecimal()
        if not (end := self._argument_end(tokens, start)):
            return tokens
        argument = tokens[start:end]
        if argument[0].type != "LPAR":
            argument = call_of(argument[0], argument)[1:]
        if name.lower() in _OF_ANGLES:
            argument = self._with_degrees(argument)
        if based := _LOGARITHM.fullmatch(name):
            base = name.changed("NUMBER", based[1]) if based[1] else name.changed("NAME", based[2])
            name, argument = name.changed("NAME", "log"), [argument[0], base, sign_at(",", name), *argument[1:]]
            base.end = base.start
        return [name, *argument, *(argument[-1].changed(t.type, t.value) for t in tokens[1:start]), *tokens[end:]]

    def _argument_end(self, tokens: list[Token], start: int) -> int | None:
        """Where a function's argument ends. One with no brackets is a product with no space in it, or `|…|`."""
        if start == len(tokens):
            return None
        if tokens[start].type == "LPAR":
            return min(closing_of(tokens, start) + 1, len(tokens))
        if tokens[start].type == "BAR":
            return next((i + 1 for i in range(start + 1, len(tokens)) if tokens[i].type == "BAR"), None)
        end = start
        while end < len(tokens) and (tokens[end].type in ("NUMBER", "DEG") or self._is_number(tokens[end])):
            if end > start and not adjacent(tokens[end - 1], tokens[end]):
                break
            end += 1
        following = [token.type for token in tokens[end : end + 2]]
        if end > start and (following == ["SLASH", "NUMBER"] or following[:1] in (["CARET"], ["SUPERSCRIPT"])):
            raise self._doubtful(tokens[0], tokens[end], f"put brackets round what `{tokens[0]}` is taken of")
        return end if end > start else None

    def _is_number(self, token: Token) -> bool:
        return _is_name(token) and (token.value in _NUMBERS or token.value in self.declared)

    def _with_degrees(self, argument: list[Token]) -> list[Token]:
        """The argument with `x°` for x, if the range or some number in it is in degrees."""
        marked = {argument[i - 1].type for i, token in enumerate(argument) if token.type == "DEG"}
        if marked - {"NUMBER"} or not (marked or self.in_degrees):
            return argument
        return [part for token in argument for part in ([token, sign_at("°", token)] if token == "x" else [token])]

    def _with_products(self, tokens: list[Token]) -> Iterator[Token]:
        open_bars, has_closed = 0, False
        for index, token in enumerate(tokens):
            last = tokens[index - 1]
            ends = has_closed or _is_name(last) or last.type in ("NUMBER", "RPAR", "SUPERSCRIPT")
            has_closed = token.type == "BAR" and ends and open_bars > 0
            if token.type == "LPAR":
                starts = last.type != "NAME" or last.value in _NUMBERS
            else:
                starts = _is_name(token) or token.type == "ROOT" or (token.type == "BAR" and not has_closed)
            if index and ends and starts and not self._is_function(last):
                self._refuse_doubtful_product(tokens[max(index - 3, 0) : index], token)
                yield sign_at("*", token)
            open_bars += (token.type == "BAR") - 2 * has_closed
            yield token

    def _refuse_doubtful_product(self, before: list[Token], token: Token) -> None:
        """Raise `SpecError` for `1/2x` and `e^2x`. `1/2 x` and `x^2(x - 1)` have one reading."""
        if before[-1].type not in ("NAME", "NUMBER"):
            return
        if before[-2:-1] == ["-"]:
            before = [*before[:-2], before[-1]]
        if len(before) < 2 or before[-2].type not in ("SLASH", "CARET"):
            return
        is_apart = not adjacent(before[-1], token)
        if before[-2].type == "SLASH":
            is_clear = is_apart and before[-1].type == "NUMBER"
        else:
            is_clear = is_apart or before[0] == "x" or self._is_function(token) or before[0].type == "RPAR"
        if not is_clear:
            raise self._doubtful(before[-1], token, "put brackets round what belongs together")

    def _doubtful(self, first: Token, last: Token, hint: str) -> SpecError:
        span = span_of(self.source, first, last)
        return SpecError(Diagnostic(f"`{span.text}` can be read in two ways here", span, hint))
