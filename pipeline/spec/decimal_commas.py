"""Commas that were likely meant as decimal points."""

from collections.abc import Sequence

from pipeline.spec.tokens import CLOSING, OPENING, Token, adjacent, span_of
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source


def decimal_comma_at(source: Source, tokens: Sequence[Token], index: int) -> Diagnostic | None:
    """The error for the token at `index`, if it is a comma with digits close on both sides."""
    if not 0 < index < len(tokens) - 1 or tokens[index].type != "COMMA" or tokens[index + 1].type != "NUMBER":
        return None
    whole, comma, fraction = tokens[index - 1 : index + 2]
    are_digits = whole.type == "NUMBER" and (whole + fraction).isdecimal()
    if not (are_digits and adjacent(whole, comma) and adjacent(comma, fraction)):
        return None
    hint = f"write `{whole}.{fraction}` with a point, or `{whole}, {fraction}` with a space if these are two numbers"
    return Diagnostic(f"`{whole},{fraction}` looks like a decimal comma", span_of(source, whole, fraction), hint)


def refuse_decimal_comma(source: Source, tokens: Sequence[Token]) -> None:
    """Raise `SpecError` for the likes of `circle(O, 1,5)`: one comma set close among spaced ones is no separator."""
    commas: list[list[int]] = [[]]
    for index, token in enumerate(tokens):
        if token.type == "COMMA":
            commas[-1].append(index)
        elif token.type in OPENING:
            commas.append([])
        elif token.type in CLOSING:
            for comma in (inside := commas.pop()):
                problem = decimal_comma_at(source, tokens, comma)
                if problem and not all(adjacent(tokens[each], tokens[each + 1]) for each in inside):
                    raise SpecError(problem)
