"""What people write on paper, spelt out for the grammar: `2x`, `360/7 deg` and `angle ABC`."""

import re
import unicodedata
from collections.abc import Container, Iterator
from fractions import Fraction
from itertools import takewhile

from pipeline.spec.keywords import INFIX_WORDS, JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.shapes import SOLIDS, vertices_in
from pipeline.spec.tokens import OPERAND_STARTS, Token, adjacent, span_of
from pipeline.spec.units import UNITS
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source

_FIGURES = (
    "plane",
    "sphere",
    "angle",
    "triangle",
    "polygon",
    "segment",
    "line",
    "ray",
    "circle",
    "arc",
    "sector",
    "semicircle",
)
_SIZED_PARTS = ("arc", "sector", "segment")
_TO_DIAMETER = ("on", "with", "the", "diameter")
_TWO_WORDS = {
    ("surface", "area"): "surface_area",
    ("lateral", "area"): "lateral_area",
    ("slant", "height"): "slant_height",
}
_MEASURES = (
    *("area", "perimeter", "length", "radius", "circumference", "diameter", "volume", "midpoint", "height"),
    *_TWO_WORDS.values(),
)
_LONGEST_FRACTION = 8
_SEXAGESIMAL = r"([0-9]{1,3}) ° ([0-9]{1,2}) '(?: ([0-9]{1,2}(?:\.[0-9]{1,6})?) (?:″|' '))?"


def expand_shorthand(source: Source, tokens: list[Token], declared: Container[str]) -> list[Token]:
    """`tokens` with the signs and brackets that go without saying. Raises SpecError where there are two readings."""
    result: list[Token] = []
    tokens = list(_respelt(tokens, declared))
    for index, token in enumerate(tokens):
        if token.type == "NAME" and token.value not in declared and index + 1 < len(tokens):
            if (
                token.value == "to"
                and result
                and result[-1].type == "NAME"
                and result[-1] in ("parallel", "perpendicular")
            ):
                continue
            if _names_a_figure(token, tokens[index + 1]) and (index or token.lower() not in STATEMENT_WORDS):
                token = token.changed("FIGURE", token.lower())
            elif token == "under" and tokens[index + 1].type == "NAME" and tokens[index + 1].value in declared:
                token = token.changed("FIGURE", "under")
        if index and _is_next_factor(tokens[index - 1], token, declared):
            result.append(token.changed("STAR", "*"))
        result.append(token)
        if token.type != "NUMBER":
            continue
        _refuse_doubtful_exponent(source, token, declared)
        if index + 1 == len(tokens):
            break
        following = tokens[index + 1]
        before = [earlier.type for earlier in result[-4:-1]]
        if following.type == "DEG" or (following.type == "NAME" and JOINING_WORDS.get(following.lower()) == "DEG"):
            if before[-2:] == ["NUMBER", "SLASH"] and not _binds_tightly(result, -4):
                result.insert(-3, result[-3].changed("LPAR", "("))
                result.append(token.changed("RPAR", ")"))
        elif (
            (adjacent(token, following) or _is_letter(following, declared))
            and _is_factor(following)
            and not is_unit(tokens, index + 1, declared)
        ):
            if _binds_tightly(result, -2):
                span = span_of(source, token, following)
                hint = f"write `*` after `{token}`, and brackets around what belongs together"
                raise SpecError(Diagnostic(f"`{span.text}` can be read in two ways here", span, hint))
            result.append(following.changed("STAR", "*"))
    return result


def _respelt(tokens: list[Token], declared: Container[str]) -> Iterator[Token]:
    """The tokens with one for each of `3 1/2`, `||`, `m∠`, `major arc` and `the area of`, and with a sign in `πr`."""
    index, tokens = 0, _with_words_joined(tokens, declared)
    while index < len(tokens):
        if (token := tokens[index]).type not in ("NAME", "NUMBER", "STRAY", "BAR"):
            yield token
            index += 1
            continue
        ahead = tokens[index + 1 : index + 4]
        kinds, skipped = [each.type for each in ahead], 0
        is_free = token.type == "NAME" and token.value not in declared
        if kinds == ["DEG", "NUMBER", "STRAY"] and (angle := _sexagesimal(tokens[index : index + 7])):
            skipped, size = angle
            yield token.changed("NUMBER", str(size))
            token = tokens[index + skipped].changed("DEG", "°")
        elif token.type == "NUMBER" and token.isdecimal() and (fraction := _fraction_in(ahead)):
            skipped, size = fraction
            token = token.changed("NUMBER", str(int(token) + size))
            token.end = ahead[skipped - 1].end
        elif token.type == "STRAY" and (fraction := _fraction_in([token])):
            token = token.changed("NUMBER", str(fraction[1]))
        elif token.type == "BAR" and kinds[:1] == ["BAR"] and sum(each.type == "BAR" for each in tokens) == 2:
            token, skipped = token.changed("INFIX", "parallel"), 1
        elif is_free and kinds[:1] == ["FIGURE"] and token == "m" and adjacent(token, ahead[0]):
            token, skipped = ahead[0], 1
        elif is_free and token == "the" and kinds[:2] == ["NAME", "NAME"] and _needs_no_article(*ahead[:2]):
            index += 1
            continue
        elif is_free and token.lower() in ("minor", "major") and kinds[:2] == ["NAME"] * 2 and ahead[0] in _SIZED_PARTS:
            token, skipped = token.changed("FIGURE", f"{token.lower()}_{ahead[0]}"), 1
        elif is_free and token.lower() == "semicircle":
            skipped = len(list(takewhile(lambda each: each in _TO_DIAMETER and each.type == "NAME", ahead)))
        elif is_free and token.lower() in _MEASURES and kinds[:2] == ["NAME", "NAME"] and ahead[0] == "of":
            token, skipped = token.changed("FIGURE", token.lower()), 1
        elif is_free and token[0] == "π" and token[1:] in declared and index and not _binds_tightly(tokens[:index], -1):
            yield from (token.changed("NAME", "π"), token.changed("STAR", "*"))
            token = token.changed("NAME", token[1:])
        yield token
        index += 1 + skipped


def _with_words_joined(tokens: list[Token], declared: Container[str]) -> list[Token]:
    """The tokens with one for `surface area` and its like, and without the noun in `of the pyramid SABCD`."""
    if "of" not in tokens and "area" not in tokens and "height" not in tokens:
        return tokens
    joined = tokens[:1]
    for token in tokens[1:]:
        if (word := _TWO_WORDS.get((joined[-1], token))) and token.type == "NAME" and joined[-1] not in declared:
            joined[-1] = joined[-1].changed("NAME", word)
            joined[-1].end = token.end
        elif token.type == "NAME" and joined[-1] in SOLIDS and len(vertices_in(token)) > 3 and "of" in joined[-3:-1]:
            joined[-1 - (joined[-2] == "the") :] = [token]
        else:
            joined.append(token)
    return joined


def _needs_no_article(first: Token, second: Token) -> bool:
    return second == "of" or first in (*_FIGURES, "minor", "major")


def _fraction_in(tokens: list[Token]) -> tuple[int, Fraction] | None:
    """The proper fraction that the tokens start with, as `½` or `1/2`, and how many they are."""
    if tokens and tokens[0].type == "STRAY" and "⁄" in (spelt := unicodedata.normalize("NFKC", tokens[0])):
        return (1, Fraction(spelt.replace("⁄", "/"))) if spelt[-1].isdecimal() else None
    if [each.type for each in tokens] == ["NUMBER", "SLASH", "NUMBER"] and all(map(adjacent, tokens, tokens[1:])):
        above, _, below = tokens
        if (above + below).isdecimal() and len(above + below) < _LONGEST_FRACTION and 0 < int(above) < int(below):
            return 3, Fraction(int(above), int(below))
    return None


def _sexagesimal(tokens: list[Token]) -> tuple[int, Fraction] | None:
    """The angle that the tokens start with, as `12°20'` or `12°20'30″`, and how many of them follow the first."""
    found = re.match(_SEXAGESIMAL, " ".join("?" if token.type == "STRING" else token for token in tokens))
    if found is None:
        return None
    degrees, minutes, seconds = (Fraction(part or 0) for part in found.groups())
    return (found[0].count(" "), degrees + minutes / 60 + seconds / 3600) if max(minutes, seconds) < 60 else None


def _is_letter(token: Token, declared: Container[str]) -> bool:
    return token.type == "NAME" and len(token) == 1 and token.islower() and token in declared and token not in UNITS


def is_unit(tokens: list[Token], index: int, declared: Container[str]) -> bool:
    """Whether the word at `index` is a unit, if the grammar has a place for one there."""
    word, following = tokens[index], tokens[index + 1 : index + 2]
    if word.type != "NAME" or word.value not in UNITS or word.value in declared:
        return False
    if following and following[0].type == "LPAR" and adjacent(word, following[0]):
        return False
    return word != "in" or not _starts_object(tokens[index + 1 : index + 3], declared)


def _starts_object(tokens: list[Token], declared: Container[str]) -> bool:
    """Whether the tokens start an object or a range, as in `P in k`, and not a keyword, a side or a style."""
    if not tokens or tokens[0].type != "NAME":
        return bool(tokens) and tokens[0].type in (OPERAND_STARTS - {"STRING"}) | {"LSQB"}
    word = tokens[0]
    if word.lower() in JOINING_WORDS | INFIX_WORDS:
        return False
    return word.value in declared or not word.islower() or tokens[-1].type == "LPAR"


def _names_a_figure(word: Token, points: Token) -> bool:
    if points.type != "NAME" or word.lower() not in _FIGURES + _MEASURES:
        return False
    return len(vertices_in(points)) > 1 or (word.lower() == "angle" and points[0].isupper())


def _is_next_factor(before: Token, token: Token, declared: Container[str]) -> bool:
    """Whether a sign goes without saying, as in `x√3`, `(x + 1)(x + 2)` and `(3/2)x`."""
    if not adjacent(before, token):
        return False
    if before.type == "RPAR":
        is_name = token.type == "NAME" and token.lower() not in JOINING_WORDS | INFIX_WORDS
        return token.type in ("LPAR", "ROOT") or (is_name and (token.value in declared or token in ("pi", "π")))
    return token.type == "ROOT" and before.type == "NAME" and before.value in declared


def _is_factor(token: Token) -> bool:
    return token.type in ("LPAR", "ROOT", "FIGURE") or (token.type == "NAME" and token.lower() not in JOINING_WORDS)


def _binds_tightly(tokens: list[Token], index: int) -> bool:
    """Whether the operator at `index`, counted from the end and past any signs, claims just the next number."""
    while -index <= len(tokens) and tokens[index].type in ("MINUS", "PLUS"):
        index -= 1
    return -index <= len(tokens) and tokens[index].type in ("SLASH", "CARET", "ROOT")


def _refuse_doubtful_exponent(source: Source, number: Token, declared: Container[str]) -> None:
    """Raise `SpecError` for `2e-3` if there is a number called e, since it might mean 2*e - 3."""
    digits, letter, rest = number.partition("e")
    if rest.startswith(("+", "-")) and letter in declared:
        hint = f"write `{digits}*e {rest[0]} {rest[1:]}` or `{digits}*10^{rest.lstrip('+')}`"
        raise SpecError(Diagnostic(f"`{number}` can be read in two ways here", span_of(source, number), hint))
