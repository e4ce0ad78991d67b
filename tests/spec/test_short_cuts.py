"""What the reader does only for speed gives what the long way does."""

import random

from msgspec.structs import astuple

from pipeline.spec import statements, tree
from pipeline.spec.parser import parse
from pipeline.spec.simple_statements import simple_statement
from pipeline.spec.tokens import token_lines
from pipeline.support.source import Source

HEADS = ["", "", "", "point ", "Line ", "draw ", "hide ", "prove ", "mark ", "near ", "not ", '"draw" ']
NAMES = ["A", "B'", "AB", "dist", "line", "draw", "to", "and", "Not", "on", "of", "m", "deg", "angle", "πr", "r", "e"]
NUMBERS = ["2", "0.50", ".5", "30°", "1e-3", "2 deg"]


def with_spans(part):
    if isinstance(part, tree.Node):
        return type(part), *map(with_spans, astuple(part))
    return tuple(map(with_spans, part)) if type(part) is tuple else part


def test_a_simple_statement_is_read_as_by_the_grammar(monkeypatch):
    rng, taken = random.Random(0), []

    def listed(depth):
        items = (rng.choice(NUMBERS if rng.random() < 0.2 else NAMES) for _ in range(rng.choice([1, 1, 2, 3])))
        called = (f"{each}({listed(depth - 1)})" if depth and rng.random() < 0.5 else each for each in items)
        return rng.choice([", ", ", ", ","]).join(called)

    def counted(*arguments):
        taken.append(simple_statement(*arguments))
        return taken[-1]

    lines = [rng.choice(HEADS) + " = ".join(listed(2) for _ in range(rng.choice([1, 1, 2]))) for _ in range(300)]
    texts = [rng.choice(["", "number r, e, draw, to\n"]) + line for line in lines]
    monkeypatch.setattr(statements, "simple_statement", counted)
    short = [with_spans(parse(text).statements) for text in texts]
    monkeypatch.setattr(statements, "simple_statement", lambda *_: None)
    assert short == [with_spans(parse(text).statements) for text in texts]
    assert {type(each) for each in taken} >= {tree.Declare, tree.Draw, tree.Prove, tree.Require, type(None)}


def test_a_text_in_latin_1_has_the_tokens_that_it_has_in_any_other():
    def tokens(text):
        return [(token.type, token.value, token.start) for line in token_lines(Source("", text)) for token in line]

    characters = [chr(code) for code in range(256) if chr(code) not in "\r\n"]
    text = "\n".join(f"{each}a{each} 1{each}{each}" for each in characters[1:])
    assert len(tokens(text)) > len(characters)
    assert tokens(text) == tokens(f"{text}\n# ∠")
