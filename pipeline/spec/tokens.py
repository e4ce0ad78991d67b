"""Text to tokens, a line at a time. Typographic spellings are read in place, so columns stay the author's."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from pipeline.spec.limits import MAX_STATEMENT_TOKENS
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

OPENING = {"LPAR": ")", "LSQB": "]"}
CLOSING = {"RPAR": "(", "RSQB": "["}
# How each type of token changes the depth in brackets.
NESTING = dict.fromkeys(OPENING, 1) | dict.fromkeys(CLOSING, -1)
OPERAND_STARTS = frozenset({"NAME", "NUMBER", "STRING", "LPAR", "ROOT", "FIGURE", "BAR"})
OPERAND_ENDS = frozenset({"NAME", "NUMBER", "STRING", "RPAR", "RSQB", "DEG", "SUPERSCRIPT", "UNIT"})

_SYMBOLS = {
    "(": "LPAR",
    ")": "RPAR",
    "[": "LSQB",
    "]": "RSQB",
    ",": "COMMA",
    ".": "DOT",
    "+": "PLUS",
    "-": "MINUS",
    "*": "STAR",
    "/": "SLASH",
    "^": "CARET",
    "°": "DEG",
    "√": "ROOT",
    "=": "EQUALS",
    ";": "SEMICOLON",
    "|": "BAR",
    ":": "COLON",
    "..": "RANGE",
    "∞": "INFINITY",
} | dict.fromkeys(["!=", "<", "<=", ">", ">="], "RELATION")
_SYMBOLS |= dict.fromkeys(["angle", "triangle"], "FIGURE")
_SYMBOLS |= dict.fromkeys(["perpendicular", "parallel", "similar", "congruent", "on"], "INFIX")

_SYNONYMS = {"==": "=", "**": "^", "<>": "!=", "=\u0338": "!=", "≠": "!=", "...": "..", "…": ".."}
_SYNONYMS |= dict.fromkeys("≤⩽≦", "<=") | dict.fromkeys("≥⩾≧", ">=")
_SYNONYMS |= {"∠": "angle", "△": "triangle", "⊥": "perpendicular", "∥": "parallel"}
_SYNONYMS |= {"∼": "similar", "~": "similar", "≅": "congruent", "∈": "on"}

# One character for one, so that offsets survive. Strings are cut from the untranslated text.
_LOOKALIKES = {
    "-": "−–—‐‑‒﹣",
    "*": "×·⋅∙∗",
    "/": "÷∕⁄",
    "°": "º˚",
    "'": "′’‘ʹʼ´",
    ",": "、",
    ":": "∶",
    ".": "。",
    "μ": "\u00b5",
    "△": "∆",
    "⊥": "⟂",
    "∥": "‖",
    "∼": "∽",
    "≅": "≌",
    " ": "\u200b\u200e\u200f\u2060\ufeff",
}
PLAIN_CHARACTERS = {0xFF01 + offset: chr(0x21 + offset) for offset in range(94) if offset != 1}
PLAIN_CHARACTERS |= {ord("₀") + digit: str(digit) for digit in range(10)}
PLAIN_CHARACTERS |= {ord(odd): plain for plain, odd_ones in _LOOKALIKES.items() for odd in odd_ones}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FRACTIONS = "¼-¾⅐-⅞"
_CURLY = "“”„‟«»＂"
_ACCENTS = "\u0300-\u036f\u0900-\u0dff\u0e31-\u0e4e\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\u3099\u309a"
NAME_CHARACTER = rf"(?:[^\W{_RAISED}{_FRACTIONS}]|['″‴{_ACCENTS}])"
# In the order in which they are tried. The syntax highlighters are made from them, so Oniguruma must read them too.
TOKEN_PATTERNS = {
    "NAME": rf"[^\W\d{_RAISED}{_FRACTIONS}]{NAME_CHARACTER}*+",
    "NUMBER": r"(?:\d++(?:\.\d++)?|\.\d++)(?:[eE][-+]?\d++)?",
    "SYMBOL": r"[=!<>]=|\*\*|<>|=\u0338|\.\.\.?|[-+*/^()\[\],.:…∞;=<>°√≠≤⩽≦≥⩾≧|∠△⊥∥∼~≅∈]",
    "STRING": (
        r'"(?:\\"|[^"])*+"|“(?:[^“”]|“[^“”]*+”)*+”|„[^„“”]*+[“”]|«[^«»]*+»'
        rf'|["{_CURLY}](?:\\"|[^"{_CURLY}])*+["{_CURLY}]'
    ),
    "OPEN_STRING": rf'["{_CURLY}].*',
    "SUPERSCRIPT": rf"⁻?[{_RAISED}]++",
    "COMMENT": r"#.*|$",
    "STRAY": r'\\"|.',
}
HEX_COLOUR = re.compile("#[0-9a-fA-F]{6}")
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n|$)")


class Token(str):
    """A token with its place in the text. It is equal to its `value`, and the parser reads only its `type`."""

    __slots__ = ("column", "end", "line", "start", "type", "value")

    type: str
    value: Any
    start: int
    end: int
    line: int
    column: int

    def changed(self, kind: str, value: str) -> "Token":
        """Another token in the same place."""
        return token_at(kind, value, self.start, self.end, self.line, self.column)


def token_at(kind: str, value: str, start: int, end: int, line: int, column: int) -> Token:
    token = Token(value)
    token.type = kind
    token.value = value
    token.start = start
    token.end = end
    token.line = line
    token.column = column
    return token


def span_of(source: Source, first: Token, last: Token | None = None) -> Span:
    """The text from `first` to `last`, both included."""
    return Span(source, first.start, (first if last is None else last).end, first.line, first.column)


def adjacent(left: Token, right: Token) -> bool:
    """Whether there is no space between the tokens."""
    return left.end == right.start


def top_level(tokens: Sequence[Token]) -> Iterator[int]:
    """The places of the tokens that are outside all brackets, the outermost brackets included."""
    depth = 0
    for index, token in enumerate(tokens):
        depth -= token.type in CLOSING
        if depth <= 0:
            yield index
        depth += token.type in OPENING


def split_at(tokens: list[Token], kind: str, *words: str) -> list[list[Token]]:
    """The runs of tokens between those of this type, or these words, that are outside all brackets."""
    cuts = [index for index in top_level(tokens) if tokens[index].type == kind or is_word(tokens[index], *words)]
    return [tokens[start + 1 : end] for start, end in pairwise([-1, *cuts, len(tokens)])]


def is_word(token: Token, *words: str) -> bool:
    return token.type == "NAME" and token.lower() in words


def token_lines(source: Source) -> Iterator[list[Token]]:
    """The tokens of each line that has any. Every word is a NAME here; what belongs to no token is a STRAY."""
    text = source.text
    pattern = _token_pattern("\0" not in text and len(text.encode("latin-1", "ignore")) == len(text))
    for number, line in enumerate(_LINE.finditer(text), 1):
        tokens = _tokens(source, pattern, line.group().rstrip("\r\n"), line.start(), number)
        while tokens and tokens[-1].type == "SEMICOLON":
            tokens.pop()
        if tokens:
            yield tokens


def too_long(source: Source, first: Token) -> SpecError:
    """The error for a statement of too many tokens, which starts at `first`."""
    message = f"this statement is too long: the limit is {MAX_STATEMENT_TOKENS:,} names, numbers and signs"
    return SpecError(Diagnostic(message, span_of(source, first), "split it into several statements"))


@cache
def _token_pattern(is_latin: bool) -> re.Pattern[str]:
    """The pattern of one token. For a text in Latin-1 it has NUL for every other character, to compile faster."""
    pattern = r"\s*+(?:{})".format("|".join(f"(?P<{kind}>{each})" for kind, each in TOKEN_PATTERNS.items()))
    return re.compile("".join(each if each <= "\xff" or not is_latin else "\0" for each in pattern))


def _tokens(source: Source, pattern: re.Pattern[str], line: str, offset: int, number: int) -> list[Token]:
    tokens: list[Token] = []
    for match in pattern.finditer(line if line.isascii() else line.translate(PLAIN_CHARACTERS)):
        kind = match.lastgroup or "COMMENT"
        value = match[kind]
        start, end = match.span(kind)
        if kind == "SYMBOL":
            value = _SYNONYMS.get(value, value)
            kind = _SYMBOLS[value]
        elif kind == "NAME":
            if not value.isascii():
                value = unicodedata.normalize("NFC", value).replace("″", "''").replace("‴", "'''")
        elif kind == "COMMENT":
            break
        elif kind == "STRING":
            value = line[start + 1 : end - 1].replace('\\"', '"')
        elif kind == "SUPERSCRIPT":
            value = unicodedata.normalize("NFKC", value).replace("−", "-")
        tokens.append(token_at(kind, value, offset + start, offset + end, number, start + 1))
        if len(tokens) > MAX_STATEMENT_TOKENS:
            raise too_long(source, tokens[0])
    return tokens
