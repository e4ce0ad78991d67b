"""Sentences of school books come to the statements that an author would have written for them."""

import pytest

import pipeline
from pipeline.model.elaborator import elaborate
from pipeline.spec import tree
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError

GIVEN = "triangle ABC\npoint O\nc = circle(O, A)\nline l\n"


@pytest.mark.parametrize(
    ("sentence", "formal"),
    [
        ("circle k with centre O and radius 5 cm", "k = circle(O, 5 cm)"),
        ("Draw a circle of radius 3, center P.", "point P; k = circle(P, 3)"),
        ("w is the circle with centre (1, 2) passing through A", "w = circle((1, 2), A)"),
        ("circle w, centre P", "circle w; P = center(w)"),
        ("w = circle with diameter AB", "w = circle_on_diameter(A, B); draw AB"),
        ("circle w through A, B and C", "w = circumcircle(A, B, C)"),
        ("points P, Q and R on c", "point P, Q, R on c"),
        ("B and P lie on c", "B on c; point P; P on c"),
        ("ABP is a straight line", "point P; between(A, B, P)"),
        ("P, A, B, Q are collinear in that order", "point P; between(P, A, B); point Q; between(A, B, Q)"),
        ("BC is produced to D such that CD = 3", "point D; between(B, C, D); CD = 3"),
        ("AB and CO intersect at P", "P = intersect(segment AB, segment CO); draw AB, CO"),
        ("AB and CO produced meet at P", "P = intersect(AB, CO); draw AB, CO"),
        ("l meets c at P and Q", "P, Q = intersect(l, c)"),
        ("SAT is a tangent to c at A", "A on c; point S; tangent(line(S, A), c); point T; between(S, A, T)"),
        (
            "PS and PT are tangents to c",
            "point S; S on c; point P; tangent(PS, c); draw PS; point T; T on c; tangent(PT, c); draw PT",
        ),
        ("CA and CB are tangents to c", "tangent(CA, c); tangent(CB, c)"),
        ("ABC ~ ABO", "similar(ABC, ABO)"),
        ("AP is a diameter of c", "point P; diameter(A, P, c)"),
        ("AD bisects ∠BAC", "point D; angle(B, A, D) = angle(D, A, C); acute(angle(B, A, D))"),
        ("M is the midpoint of BC", "M = midpoint(BC)"),
        ("M and N are the midpoints of AB and AC", "M = midpoint(AB); N = midpoint(AC)"),
        ("sector POQ with radius 4", "sector POQ; radius(sector POQ) = 4"),
        ("c touches AB, BC and l", "tangent(c, AB); tangent(c, BC); tangent(c, l)"),
        ("P is on AB and Q is on AC", "point P; P on AB; point Q; Q on AC"),
        ("P on AB", "point P; P on AB"),
        ("△ABC ≅ △XYZ", "triangle ABC; triangle XYZ; congruent(ABC, XYZ)"),
        ("altitude CD is drawn to side AB", "D = foot(C, AB); draw CD"),
        ("circle I is inscribed in ABC", "k = incircle(ABC); I = center(k)"),
        ("H = foot of the perpendicular from A to BC", "H = foot(A, BC)"),
        ("BH is an altitude of triangle ABC", "H = foot(B, CA); draw BH"),
        ("B is 5 km due east of A", "runs_east(A, B); dist(A, B) = 5 km"),
        ("w is inscribed in ABC", "w = incircle(ABC)"),
        ("c circumscribes ABC", "c = circumcircle(ABC)"),
        ("ABC is inscribed in c", "A on c; B on c; C on c; draw polygon(A, B, C)"),
        ("quadrilateral ABCD circumscribes c", "quadrilateral ABCD; c = incircle(A, B, C, D)"),
        (
            "c is inscribed in triangle ABC",
            "triangle ABC; tangent(c, segment AB); tangent(c, segment BC); tangent(c, segment CA)",
        ),
        ("the bearing of B from A is 080°", "bearing(A, B) = 80°"),
        ("work out the size of angle ABC", "find angle ABC"),
        ("square PQRS of side 4", "square PQRS; dist(P, Q) = 4"),
        ("PQRS is an isosceles trapezium", "isosceles trapezium PQRS"),
        ("PQR is right-angled at R", "right triangle PQR at R"),
        ("AB // CO", "AB ∥ CO"),
        ("t = rotate ABC 90° clockwise about O", "t = rotate(ABC, O, -(90°))"),
        ("t = rotate(ABC, O, 90° clockwise)", "t = rotate(ABC, O, -(90°))"),
        ("t is the reflection of ABC in the line y = x", "t = reflect(ABC, y = x)"),
        ("prove that AB is parallel to CO", "prove parallel(AB, CO)"),
        ("P(1, 2), Q(-3, 0)", "P = (1, 2); Q = (-3, 0)"),
        ("m = line(x + y = 4)", "m = line_of(x + y = 4)"),
    ],
)
def test_a_sentence_is_its_formal_statements(sentence, formal):
    read = parse(GIVEN + sentence)
    assert read == parse(GIVEN + formal.replace("; ", "\n"))
    elaborate(read)


@pytest.mark.parametrize(
    "line", ["BD bisects ∠BAC", "AB is a straight line", "prove P is the midpoint of AB", "A is", "is " * 50]
)
def test_what_no_rule_makes_sense_of_stays_an_error_in_its_place(line):
    last = parse(GIVEN + line).statements[-1]
    assert isinstance(last, tree.Unreadable)
    assert last.problem.span.line == 5


def test_a_circle_with_no_name_takes_none_that_the_spec_uses():
    problem = elaborate(parse("circle with centre O and radius 2\nP is on the circle\nk = 3"))
    assert problem.objects.keys() == {"O", "k1", "P", "k"}


def test_the_circle_of_a_cyclic_polygon_needs_no_name():
    text = "cyclic quadrilateral ABCD\nthe tangents at A and D meet at P"
    points = {name: complex(*at) for name, at in pipeline.solve(pipeline.parse(text)).configuration["points"].items()}
    assert abs(points["P"] - points["A"]) == pytest.approx(abs(points["P"] - points["D"]))


def test_sentences_work_in_loops_and_on_the_vertices_of_an_image():
    text = "triangle ABC\nA'B'C' = translate(ABC, (5, 0))\nfor i in 1..2: M[i] is on B'C'"
    assert {"M_1", "M_2"} < elaborate(parse(text)).objects.keys()


def test_a_letter_that_is_asked_for_needs_no_declaration():
    text = "triangle ABC\n∠A = 3x\n∠B = 2x\n∠C = x"
    assert pipeline.solve(pipeline.parse(text + "\nfind x")).configuration["numbers"]["x"] == pytest.approx(30)
    with pytest.raises(SpecError, match="`x` is not declared"):
        pipeline.parse(text)


def test_a_circle_can_be_given_by_its_equation():
    circle = pipeline.solve(pipeline.parse("k = circle(2x^2 + 2y^2 - 12x + 8y = 24)")).configuration["circles"]["k"]
    assert [*circle["center"], circle["radius"]] == pytest.approx([3, -2, 5])
    with pytest.raises(SpecError, match="no equation of a circle"):
        pipeline.parse("k = circle(x^2 + 2y^2 = 1)")


@pytest.mark.parametrize("equation", ["y = 2^x", "x^2 + y^2 = sin(x)", "y = sqrt(x)"])
def test_an_equation_that_is_no_polynomial_is_no_circle(equation):
    with pytest.raises(pipeline.SpecError, match="no equation of a circle"):
        pipeline.parse(f"k = circle({equation})")
