from fractions import Fraction

import pytest
from msgspec.structs import asdict

from pipeline.spec import tree
from pipeline.spec.keywords import JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.parser import parse


def outline(node):
    """A tree in prefix notation, written with no help from the printer."""
    match node:
        case tree.Name():
            return node.text
        case tree.Number():
            return str(node.value)
        case tree.Node():
            parts = [outline(part) for name, part in asdict(node).items() if name not in ("span", "id", "is_question")]
            if isinstance(node, tree.BinaryOperation | tree.Logic | tree.Call):
                return f"({' '.join(parts)})"
            return f"({type(node).__name__} {' '.join(parts)})"
        case tuple():
            return f"[{' '.join(map(outline, node))}]"
    return "_" if node is None else str(node)


def kinds(text):
    return [type(statement).__name__ for statement in parse(text).statements]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("point A1, H_a, B', ω", "(Declare point [A1 H_a B' ω])"),
        ("triangle A, B, C", "(Declare triangle [A B C])"),
        ("param u = 1.5", "(DeclareParam u 3/2 _ _ _)"),
        ("param u = 0.1 in [-1, 2]", "(DeclareParam u 1/10 [(Negate 1) 2] _ _)"),
        ("A = (0, 3/2)", "(Define [A] (Pair 0 (/ 3 2)))"),
        ("X, Y = intersect(a, b)", "(Define [X Y] (intersect [a b]))"),
        ("L = locus(P, P.x < 1)", "(Define [L] (locus [P (Comparison [(Attribute P x) 1] [<])]))"),
        ("triangle(A, B, C)", "(Require (triangle [A B C]) condition)"),
        ("prove (a) = b", "(Prove (Comparison [a b] [=]))"),
        ("near A (1, 2)", "(Near A (Pair 1 2))"),
        ("near t -3", "(Near t (Negate 3))"),
        ("animate u from 0 to 1", "(Animate u [0 1] _ _ _)"),
        ("animate P along circle(O, 1) frames 30 bounce", "(Animate P _ (circle [O 1]) 30 bounce)"),
        ('draw a, line(A, B) dashed "#ff0000"', "(Draw draw [a (line [A B])] [dashed #ff0000])"),
        ("shade k red", "(Draw shade [k] [red])"),
        ("hide (0, 1)", "(Draw hide [(Pair 0 1)] [])"),
        ('label A "$A\'$" left below', "(Label label [A] $A'$ below left [] _)"),
        ("label segment(A, B) above", "(Label label [(segment [A B])] _ above [] _)"),
        ('label left right "x"', "(Label label [left] x right [] _)"),
        (r'mark a, b "$\alpha$"', r"(Mark [a b] $\alpha$ [])"),
        (r'step "a \"#1\" \n" # why', r'(Text step a "#1" \n)'),
    ],
)
def test_statements(text, expected):
    assert outline(parse(text).statements) == f"[{expected}]"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b - c*d/f", "(- (- a b) (/ (* c d) f))"),
        ("-a^b^c", "(Negate (^ a (^ b c)))"),
        ("2^-3*4", "(* (^ 2 (Negate 3)) 4)"),
        ("0 < t ≤ 1 ≠ u == v ≥ w", "(Comparison [0 t 1 u v w] [< <= != = >=])"),
        ("not a = b and c or d", "(or [(and [(not [(Comparison [a b] [=])]) c]) d])"),
        ("a implies b implies c", "(implies [a (implies [b c])])"),
        ("60deg + 1.5°", "(+ (Degrees 60) (Degrees 3/2))"),
        ("360/7 deg", "(Degrees (/ 360 7))"),
        ("2*360/7°", "(* 2 (Degrees (/ 360 7)))"),
        ("360°/7", "(/ (Degrees 360) 7)"),
        ("a/7°", "(/ a (Degrees 7))"),
        ("(a + 1)°", "(Degrees (+ a 1))"),
        ("circle(O, r).center.x", "(Attribute (Attribute (circle [O r]) center) x)"),
        ("2x^2 + 3(y)", "(+ (* 2 (^ x 2)) (* 3 y))"),
        (".5 + 1e-3", "(+ 1/2 1/1000)"),
    ],
)
def test_expressions(text, expected):
    assert outline(parse(f"prove {text}").statements) == f"[(Prove {expected})]"


def test_numbers_are_exact():
    assert parse("a = 0.1000000000000000000001").statements[0].value.value == Fraction(10**21 + 1, 10**22)


def test_only_a_new_name_is_defined():
    text = "point M\nM = A\nN = A\nN = B\nparam u = 1\nu = 2\nP.x = 1\nQ = 1 = R"
    assert kinds(text) == ["Declare", "Require", "Define", "Require", "DeclareParam", "Require", "Require", "Require"]


@pytest.mark.parametrize("word", [*STATEMENT_WORDS, *JOINING_WORDS, "E", "I", "x", "left", "red", "Line"])
def test_any_keyword_may_name_an_object(word):
    text = """@ = 1
number @, b
@ - 1 > 2*@
@.x = f(@)
@, b = intersect(@, @)
param @ = @ in [@, @]
animate @ from @ to @ frames 2
near @ @
draw @, @ thick
label @ "a" left
prove @ < 1 and @ > 0"""
    expected = outline(parse(text.replace("@", "ж")).statements)
    assert "Unreadable" not in expected
    assert outline(parse(text.replace("@", word)).statements) == expected.replace("ж", word)


def test_a_line_goes_on_while_a_bracket_is_open():
    broken = "p = polygon(A,  # first\n\nB,\n   C\n)\nprove (a\nand b\nor\nnot c)"
    assert parse(broken) == parse("p = polygon(A, B, C)\nprove a and b or not c")


def test_spans_cover_what_was_written():
    statement = parse("# note\n  d = (a + b)*dist(A,\n   B)  # end", "f.geom").statements[0]
    product = statement.value
    assert statement.span.text == "d = (a + b)*dist(A,\n   B)"
    assert (str(statement.span), product.left.span.text) == ("f.geom:2:3", "(a + b)")
    assert str(product.right.arguments[1].span) == "f.geom:3:4"


@pytest.mark.parametrize(
    "unclosed", ["M = midpoint(A, B", "M = midpoint(A,", "M = f(g(A,\n    B,\n    C)", 'M = f("a)']
)
@pytest.mark.parametrize("later", ["N = f(A B)", "N = f(A))", "point N O"])
def test_an_unclosed_bracket_does_not_hide_the_rest(unclosed, later):
    text = f"{unclosed}\ncollinear(A, B, C)\n{later}\nprove on(M, l)"
    assert kinds(text) == ["Unreadable", "Require", "Unreadable", "Prove"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("point A B", ("A", "B")),
        ("piont A, B", ("A", "B")),
        ("X, Y = intersect(a", ("X", "Y")),
        ("param u = 1,5", ("u",)),
        ("draw a,", ()),
        ("collinear(A, B", ()),
    ],
)
def test_an_unreadable_statement_keeps_the_names_it_meant_to_declare(text, names):
    assert parse(text).statements[0].names == names
