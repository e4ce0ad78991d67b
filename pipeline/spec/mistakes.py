"""Why a statement did not parse, in the author's terms."""

from collections.abc import Collection

from lark import Token

from pipeline.spec.problems import Problem
from pipeline.spec.source import Source
from pipeline.spec.tokens import span_of


def explain(
    source: Source, tokens: list[Token], index: int, expected: Collection[str], declared: Collection[str]
) -> Problem:
    """The likeliest cause of the parser's stopping at `tokens[index]`, or at the end."""
    if index == len(tokens):
        return Problem("this statement is not finished", span_of(source, tokens[-1]))
    return Problem(f"`{tokens[index]}` does not belong here", span_of(source, tokens[index]))
