from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.spec import tree
from pipeline.spec.keywords import JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.parser import parse
from pipeline.spec.printing import expression_text, spec_text, statement_text
from pipeline.support.source import Source

NOWHERE = Source("", "").span(0, 0)


def node(kind, *parts):
    parts = [part if isinstance(part, st.SearchStrategy) else st.just(part) for part in parts]
    return st.builds(partial(kind, NOWHERE), *parts)


def several(items, least=1):
    return st.lists(items, min_size=least, max_size=3).map(tuple)


def one_of(words):
    return st.sampled_from(words.split())


names = node(tree.Name, one_of("A B' u e ω H_a E1 left") | st.sampled_from([*STATEMENT_WORDS, *JOINING_WORDS, "not"]))
functions = node(tree.Name, one_of("dist line circle triangle on"))
numbers = node(tree.Number, st.builds(Fraction, st.integers(0, 10**6), st.sampled_from([1, 1, 8, 10, 10**9])))
strings = st.text(st.sampled_from('a #"\\$“”−²é'), max_size=6).filter(lambda text: not text.endswith("\\"))


def compound(inner):
    chains = several(inner, 2).flatmap(
        lambda operands: node(tree.Comparison, operands, st.tuples(*[one_of("= != < <= > >=")] * (len(operands) - 1)))
    )
    return st.one_of(
        node(tree.BinaryOperation, one_of("+ - * / ^"), inner, inner),
        node(tree.Degrees, inner),
        node(tree.Negate, inner),
        node(tree.Quantity, inner, one_of("cm in"), st.integers(1, 3)),
        node(tree.Ratio, several(inner, 2)),
        node(tree.Call, functions, several(inner, 0)),
        node(tree.Attribute, inner, names),
        node(tree.Pair, inner, inner),
        node(tree.Logic, one_of("and or"), several(inner, 2)),
        node(tree.Logic, "not", st.tuples(inner)),
        node(tree.Logic, "implies", st.tuples(inner, inner)),
        chains,
    )


expressions = st.recursive(names | numbers, compound, max_leaves=6)
ranges = st.tuples(expressions, expressions)
timing = (st.none() | st.integers(2, 500), st.none() | one_of("loop bounce once"))
styles = several(node(tree.Name, one_of("dashed red #00ff00 to")), 0)
sides = st.sampled_from([None, "above", "left", "below right"])
roundings = st.none() | st.builds(tree.Rounding, st.integers(1, 5), st.booleans())
statements = st.one_of(
    node(tree.Declare, one_of("point line circle number"), several(names)),
    node(tree.Declare, "triangle", st.lists(names, min_size=3, max_size=3, unique=True).map(tuple)),
    node(tree.DeclareParam, names, expressions, st.none() | ranges),
    node(tree.Define, several(names), expressions),
    node(tree.Require, expressions),
    node(tree.Prove, expressions),
    node(tree.Near, names, expressions),
    node(tree.Animate, names, ranges, None, *timing),
    node(tree.Animate, names, None, expressions, *timing),
    node(tree.Draw, one_of("draw hide shade"), several(expressions), styles),
    node(
        tree.Label,
        one_of("label measure dimension brace"),
        several(expressions),
        st.none() | strings,
        sides,
        (),
        roundings,
    ),
    node(tree.Find, expressions, roundings, st.none() | one_of("cm in")),
    node(tree.Panel, st.none() | strings),
    node(tree.Scale, st.none() | ranges),
    node(tree.Mark, several(expressions), st.none() | strings),
    node(tree.Text, one_of("title caption step"), strings),
)


@settings(max_examples=1000, derandomize=True, deadline=None, database=None)
@given(statements)
def test_parsing_undoes_printing(statement):
    match statement:
        case tree.Require(condition=tree.Comparison(operands=(tree.Name() as name, _))):
            before = (tree.Declare(NOWHERE, "number", (name,)),)
        case _:
            before = ()
    spec = tree.Spec(NOWHERE.source, (*before, statement))
    assert parse(spec_text(spec)) == spec


@pytest.mark.parametrize(
    ("typed", "canonical"),
    [
        ("POINT A,B;", "point A, B"),
        ("a=((1+2))*3-(4-5)+(6*7)", "a = (1 + 2)*3 - (4 - 5) + 6*7"),
        ("a = (-x)² + -(x^2) + (2^3)^4", "a = (-x)^2 + -x^2 + (2^3)^4"),
        ("a = 360/7 deg + 360/(7deg) + 0.250", "a = (360/7)° + 360/(7°) + 0.25"),
        ("a = 360/(7°^2)", "a = 360/(7°^2)"),
        ("label A left below “x”", 'label A "x" below left'),
        ("piont  A", "piont  A"),
    ],
)
def test_canonical_text(typed, canonical):
    assert statement_text(parse(typed).statements[0]) == canonical


def test_trees_the_parser_cannot_make_still_print_as_valid_text():
    third = tree.Number(NOWHERE, Fraction(1, 3))
    assert expression_text(tree.BinaryOperation(NOWHERE, "^", third, third)) == "(1/3)^(1/3)"
    assert statement_text(tree.Text(NOWHERE, "title", "a\nb\\")) == 'title "a b\\ "'


def test_a_side_after_inches_is_no_object():
    (label,) = parse("label x in above").statements
    assert (label.targets[0].unit, label.side) == ("in", "above")
