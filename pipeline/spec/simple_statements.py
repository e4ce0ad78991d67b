"""A short cut past the grammar, for statements that are only names, numbers and calls. Most statements are.

It gives the very tree that the grammar would, and leaves to it all that may be shorthand or a mistake.
"""

from collections.abc import Container
from fractions import Fraction
from typing import Any

from pipeline.spec import tree
from pipeline.spec.keywords import STATEMENT_WORDS
from pipeline.spec.limits import MAX_DIGITS, MAX_NESTING
from pipeline.spec.tokens import Token, adjacent, span_of
from pipeline.support.source import Source, Span


def simple_statement(span: Span, tokens: list[Token], declared: Container[str]) -> tree.Statement | None:
    """The likes of `point A, B`, `draw f(A), k`, `f(A, g(B, 2))` and `prove f(A) = 30°`; None for any other."""
    word: Any = tokens[0].lower()
    keyword = STATEMENT_WORDS.get(word)
    if len(tokens) > MAX_NESTING or (keyword and (tokens[0].type != "NAME" or tokens[0].value in declared)):
        return None
    source, kinds = span.source, [*[token.type for token in tokens], "END"]
    nodes, end = _listed(source, tokens, kinds, 1 if keyword else 0)
    if len(nodes) == 1 and kinds[end] == "EQUALS" and keyword in (None, "PROVE"):
        values, end = _listed(source, tokens, kinds, end + 1)
        whole = span_of(source, tokens[1 if keyword else 0], tokens[-1])
        nodes = [tree.Comparison(whole, (nodes[0], values[0]), ("=",))] if len(values) == 1 else []
    if not nodes or kinds[end] != "END":
        return None
    if keyword == "KIND" and "LPAR" not in kinds and "NUMBER" not in kinds:
        return tree.Declare(span, word, tuple(nodes))
    if keyword == "VERB":
        return tree.Draw(span, word, tuple(nodes), ())
    if keyword in (None, "PROVE") and len(nodes) == 1:
        return (tree.Prove if keyword else tree.Require)(span, nodes[0])
    return None


def _listed(source: Source, tokens: list[Token], kinds: list[str], at: int) -> tuple[list[Any], int]:
    """The operands from `at` on that have commas between them, and the place after them. If one is not simple, none."""
    nodes: list[tree.Expression] = []
    while kinds[at] != "END":
        token, following = tokens[at], kinds[at + 1]
        span = Span(source, token.start, token.end, token.line, token.column)
        node: tree.Expression
        if kinds[at] == "NAME" and token.isascii() and token.lower() != "not":
            node = tree.Name(span, token.value)
            if following == "LPAR":
                arguments, at = _listed(source, tokens, kinds, at + 2)
                if not arguments or kinds[at] != "RPAR":
                    break
                node = tree.Call(span_of(source, token, tokens[at]), node, tuple(arguments))
        elif kinds[at] == "NUMBER" and len(token) < MAX_DIGITS and token.replace(".", "").isdecimal():
            # The comma before it may be a decimal one.
            if nodes and adjacent(tokens[at - 1], token):
                break
            node = tree.Number(span, Fraction(int(token)) if token.isdecimal() else Fraction(token))
            if following == "DEG":
                at += 1
                node = tree.Degrees(span_of(source, token, tokens[at]), node)
        else:
            break
        nodes.append(node)
        if kinds[at + 1] != "COMMA":
            return nodes, at + 1
        at += 2
    return [], at
