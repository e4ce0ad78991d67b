"""The phrases that are one token to the grammar: `in order`, and roundings such as `to 2 decimal places`."""

import re

from pipeline.spec.limits import MAX_ROUNDING
from pipeline.spec.tokens import Token, span_of
from pipeline.spec.tree import Rounding
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

_NEAREST = {"whole number": 0, "integer": 0, "degree": 0, "unit": 0, "tenth": 1, "hundredth": 2, "thousandth": 3}
_IN_PHRASES = ("NAME", "COMMA", "DOT")
# Over the tokens with spaces between them, and `#` for a whole number.
_PHRASE = rf"""(?x)(?<![^ ])(?:
      (?P<order>(?:,\ )?in\ (?:that\ |this\ )?order$)
    | to\ \#\ (?:(?:decimal\ )?places?|decimals?|dp|d\ \.\ p(?:\ \.)?
        | (?P<significant>(?:significant\ |sig\ )?(?:figures?|figs?|digits?)|sf|s\ \.\ f(?:\ \.)?))
    | to\ (?:the\ )?nearest\ (?P<nearest>{"|".join(map(re.escape, _NEAREST))})
    )(?![^ ])"""


def with_phrases_joined(source: Source, tokens: list[Token]) -> list[Token]:
    """The tokens with one for each of `in order` and `to 2 decimal places`."""
    words = " ".join(
        "#" if t.type == "NUMBER" and t.isdecimal() else t if t.type in _IN_PHRASES else "?" for t in tokens
    )
    joined = list(tokens)
    for found in reversed(list(re.finditer(_PHRASE, words))):
        start = words.count(" ", 0, found.start())
        run = tokens[start : start + found[0].count(" ") + 1]
        token = run[0].changed("IN_ORDER" if found["order"] else "ROUNDING", found[0])
        token.end = run[-1].end
        if not found["order"]:
            token.value = _rounding(found, run, span_of(source, token))
        joined[start : start + len(run)] = [token]
    return joined


def _rounding(found: re.Match[str], run: list[Token], span: Span) -> Rounding:
    if found["nearest"]:
        return Rounding(_NEAREST[found["nearest"]])
    is_significant = bool(found["significant"])
    if len(run[1]) > 2 or not is_significant <= int(run[1]) <= MAX_ROUNDING:
        raise SpecError(
            Diagnostic(f"a value can be given to between {is_significant:d} and {MAX_ROUNDING} digits", span)
        )
    return Rounding(int(run[1]), is_significant)
