import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pipeline.spec import limits, tree
from pipeline.spec.keywords import JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.parser import parse


def problems(text):
    return [each.problem for each in parse(text, "f.geom").statements if isinstance(each, tree.Unreadable)]


@pytest.mark.parametrize(
    ("text", "column", "message", "hint"),
    [
        ("piont A, B", 1, "a statement cannot start with `piont`", "did you mean `point`?"),
        ("animate u form 0 to 1", 11, "`form` does not belong here", "did you mean `from`?"),
        ("animate u from 0", 17, "this statement is not finished", "animate u from 0 to 1"),
        ("point A B", 9, "a comma is missing between `A` and `B`", "point A, B"),
        ("point A,", 9, "expected a name after `,`", "point A, B"),
        ("line l through P", 8, "`through` does not belong here", "on(P, k)"),
        ("trace M", 1, "a statement cannot start with `trace`", "L = locus(M, P)"),
        ("move P along k", 1, "a statement cannot start with `move`", "animate P along k"),
        ("slider t from 0 to 1", 1, "a statement cannot start with `slider`", "param u"),
        ("plot x^2", 1, "a statement cannot start with `plot`", "graph(y = x^2)"),
        ("E = envelope of s", 14, "`of` does not belong here", "E = envelope(s, P)"),
        ("L = locus(M as P moves)", 13, "`as` does not belong here", "L = locus(M, P)"),
        ("L = locus(P | PA = PB)", 13, "`|` does not belong here", "locus(P, PA = PB)"),
        ("M halves AB", 1, "a statement cannot start with `M`", "M = midpoint(A, B)"),
        ("A, B, C are aligned", 9, "`are` does not belong here", "collinear(A, B, C)"),
        ("square ABC", 1, "this square needs 4 vertices", "square A, B, C, D"),
        ("kite ABCA", 1, "this kite has the same vertex twice", ""),
        ("acute square ABCD", 1, "`acute` does not go with `square`", "acute triangle"),
        ("M = f(A, g(B)", 6, "this `(` is never closed", "add the missing `)`"),
        ("M = f(A))", 9, "this `)` has no `(` before it", "remove it"),
        ("M = f(A]", 8, "`(` is closed by `]`", "write `)`"),
        ("M = f(A B)", 9, "a comma or a sign is missing between `A` and `B`", "`*`"),
        ("a = 2 b", 7, "a sign is missing between `2` and `b`", "`*`"),
        ("a = 1 +", 8, "expected a name or a value after `+`", "while a bracket is open"),
        ("param u = 1,5", 11, "`1,5` looks like a decimal comma", "`1.5`"),
        ("A = (1,5, 2)", 6, "`1,5` looks like a decimal comma", "`1.5`"),
        ("k = circle(O, 2,5)", 15, "`2,5` looks like a decimal comma", "`2.5`"),
        ("A = (1, 5, 2, 4)", 13, "a point has at most three coordinates", "(x, y)"),
        ("param u = 1 in (1, 2)", 16, "expected a range in square brackets after `in`, not `(`", "[1, 2]"),
        ('title "Two circles', 7, "this text has no closing quote", "on the same line"),
        ("title Circles", 7, "expected text in double quotes after `title`, not `Circles`", 'title "'),
        ("title 'Circles'", 7, "`'` cannot be used here", "double quotes"),
        ("label A left right", 14, "a label cannot be both `left` and `right`", "below left"),
        ("a =< b", 3, "`=<` cannot be used here", "`<=`"),
        ("// note", 1, "`//` cannot be used here", "`#`"),
        ("a && b", 3, "`&` cannot be used here", "`and`"),
        ("a; b", 2, "`;` cannot be used here", "a line of its own"),
        ("∡ABC = 3", 1, "`∡` (U+2221 measured angle) cannot be used here", "angle(A, B, C)"),
        ("a = \x1b", 5, "an invisible character (U+001B) cannot be used here", ""),
        ("a = 1/2x", 7, "`2x` can be read in two ways here", "`*`"),
        ("a = b^-2x", 8, "`2x` can be read in two ways here", "`*`"),
        ("number e\na = 2e-3", 5, "`2e-3` can be read in two ways here", "`2*e - 3` or `2*10^-3`"),
    ],
)
def test_messages(text, column, message, hint):
    (problem,) = problems(text)
    assert (problem.span.column, problem.message) == (column, message)
    assert hint in problem.hint


def test_close_commas_alone_are_not_decimal():
    assert problems("A = (1,5)\nparam u = 1 in [0,5]\np = polygon((0,0), (1,0), (0,1))") == []


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_message_in_full(newline):
    (problem,) = problems(f"point A{newline}\tpiont B{newline}point C")
    assert str(problem).split("\n") == [
        "f.geom:2:2: error: a statement cannot start with `piont`",
        "     piont B",
        "     ^^^^^",
        "  hint: did you mean `point`?",
    ]


def test_the_caret_allows_for_wide_characters_and_accents():
    (problem,) = problems("point 点, e\u0301 B")
    assert str(problem).split("\n")[2] == "    " + " " * len("point xx, e ") + "^"


def test_a_long_line_is_cut_around_the_mistake():
    (problem,) = problems(f"point {'A, ' * 500}@{' B' * 500}")
    _, line, caret = str(problem).split("\n")
    assert len(line) < 200
    assert line[caret.index("^")] == "@"


def test_a_colour_without_quotes_is_a_warning():
    (warning,) = parse("draw a # red\ndraw b #ff0000").warnings
    assert (warning.span.line, warning.span.column, warning.severity) == (2, 8, "warning")
    assert warning.hint == 'put it in double quotes: `"#ff0000"`'


@pytest.mark.parametrize(("text", "hint"), [("line AB", "`draw line AB`"), ("ABC = 40°", "`angle ABC`")])
def test_a_new_name_that_looks_like_a_figure_is_a_warning(text, hint):
    (warning,) = parse(f"point A, B, C\n{text}").warnings
    assert hint in warning.hint
    assert parse(f"point A\n{text}").warnings == ()


PAST_A_LIMIT = {
    "brackets": ("a = " + "(" * 5000 + "1" + ")" * 5000, "nested too deeply"),
    "calls": ("a = " + "f(" * 5000, "nested too deeply"),
    "sum": ("a = " + "1+" * 5000 + "1", "nested too deeply"),
    "powers": ("a = " + "2^" * 5000 + "1", "nested too deeply"),
    "signs": ("a = " + "-" * 5000 + "1", "nested too deeply"),
    "nots": ("not " * 5000 + "a", "nested too deeply"),
    "attributes": ("a = b" + ".x" * 5000, "nested too deeply"),
    "bracketed sums": ("a = " + "(" * 50 + "1" + "+1+1+1+1)" * 50, "nested too deeply"),
    "digits": ("a = " + "9" * 5000, "number is too long"),
    "exponent": ("a = 1e999999999", "number is too long"),
    "raised digits": ("a = b" + "²" * 5000, "number is too long"),
    "frames": ("animate u from 0 to 1 frames 1000000", "from 2 to 10,000"),
    "part of a frame": ("animate u from 0 to 1 frames 2.5", "whole number"),
    "tokens": ("point " + "A," * limits.MAX_STATEMENT_TOKENS, "statement is too long"),
    "opening quotes": ("„" * 1_000_000, "statement is too long"),
    "escaped quotes": ('"“ \\' * 400_000, "statement is too long"),
    "characters": ("#" * (limits.MAX_CHARACTERS + 1), "too large"),
    "lines": ("a\n" * (limits.MAX_LINES + 1), "too large"),
    "named objects": ("point " + ", ".join(f"P{n}" for n in range(limits.MAX_OBJECTS + 1)), "too many objects"),
    "definitions": ("".join(f"P{n} = (0, 0)\n" for n in range(50_000)), "too many objects"),
    "unnamed objects": ("draw f(A), f(B), f(C)\n" * limits.MAX_OBJECTS, "too many objects"),
    "errors": ("f(\n" * 20_000, "too many errors"),
    "long errors": (("a = " + "1+" * 30_000 + "\n") * 30, "too many errors"),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_limits(case):
    text, message = PAST_A_LIMIT[case]
    assert message in problems(text)[-1].message


def test_large_real_specs_are_within_the_limits():
    names = [f"P{n}" for n in range(5000)]
    text = "".join(f"{name} = ({n}, 0.5)\n" for n, name in enumerate(names)) + f"draw polygon({', '.join(names)})\n"
    text += " and ".join(f"{name}.x > 0" for name in names[:1000]) + "\ns = " + "+".join(["1"] * limits.MAX_NESTING)
    assert problems(text) == []


FRAGMENTS = [
    *STATEMENT_WORDS,
    *JOINING_WORDS,
    *"()[],.;=<+-*/^°²√|∠⊥\"“”'#\\\n\r\t ",
    "not",
    "on",
    "kite",
    "A",
    "e",
    "1",
    "2.5",
    " ",
]


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(FRAGMENTS) | st.characters(), max_size=12), st.sampled_from(["", " "]))
def test_any_text_parses_and_its_errors_point_into_it(fragments, gap):
    spec = parse(gap.join(fragments) + "\npoint Z")
    assert spec.statements
    for statement in spec.statements:
        assert statement.span == spec.source.span(statement.span.start, statement.span.end)
        if isinstance(statement, tree.Unreadable):
            assert statement.span.start <= statement.problem.span.start <= statement.span.end
            assert "^" in str(statement.problem)


@pytest.mark.parametrize(("text", "hint"), [("~collinear(A, B, C)", "`not`"), ("ABC ~= DEF", "`congruent")])
def test_a_tilde_that_joins_nothing_has_a_hint(text, hint):
    assert hint in parse(text).statements[0].problem.hint


def test_a_tilde_joins_any_two_shapes():
    assert parse("s ~ reflect(t, l)") == parse("similar(s, reflect(t, l))")
