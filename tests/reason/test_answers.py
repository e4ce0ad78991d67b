"""`find`, rounded labels, angles in an unknown, and figures that are not to scale, against school trigonometry."""

import math
import random
import re

import pytest

import pipeline
from pipeline.reason import elimination
from tests.geometry import angle, close, drawing, figure, named


def answers(text):
    return [answer.as_json() for answer in drawing(text).answers]


def texts(text):
    return [label.text for label in drawing(text).scene.labels]


@pytest.mark.parametrize("seed", range(8))
def test_two_sides_and_an_angle_give_every_third_side(seed):
    r = random.Random(seed)
    c, a, degrees = r.randint(6, 9), r.randint(6, 10), r.choice([20, 30, 35])
    along, across = c * math.cos(math.radians(degrees)), c * math.sin(math.radians(degrees))
    sides = [b for sign in (-1, 1) if (b := along + sign * math.sqrt(a * a - across * across)) > 1e-9]
    (found,) = answers(f"triangle ABC;AB = {c};BC = {a};∠BAC = {degrees}°;find AC")
    assert found["values"] == close(sides)


@pytest.mark.parametrize(
    ("text", "values", "written"),
    [
        ("triangle ABC;number x;∠BAC = x°;∠ACB = (x + 17)°;∠ABC = (3x - 62)°;find x", [45], ["45"]),
        (
            "triangle ABC;number x;AB = 3;BC = 4;CA = 6;∠ABC = x;find x",
            [math.degrees(math.acos(-11 / 24))],
            ["≈ 117.3"],
        ),
        ("triangle ABC;number x;∠BAC = (x^2)°;∠ACB = (4x)°;∠ABC = 135°;find x", [5], None),
        ("circle k;point A, B, C on k;O = k.center;∠AOB = 80°;find ∠ACB", [40, 140], ["40°", "140°"]),
        ("circle k;point A, B, C on k;O = k.center;∠AOB = 2°;find ∠ACB", [1, 179], ["1°", "179°"]),
        ("triangle ABC;∠B = 80°;BC = 1;point D on ray CB;CD < 1.01;find ∠ABD", [80, 100], None),
        ("triangle ABC;AB = 2AC;find AB - 2AC", [0], ["0"]),
        ("concave quadrilateral ABCD;∠A = 30°;∠B = 40°;∠D = 50°;find ∠C", [240], ["240°"]),
        ("concave quadrilateral ABCD;∠C = 240°;AB = AD;CB = CD;∠B = 30°;find ∠A", [60], ["60°"]),
        ("square ABCD;AB = 4;point P on AB;find area(PCD)", [8], ["8"]),
        ("equilateral triangle ABC;D = foot(A, BC);find AD : AB", [0.75**0.5], ["√3/2"]),
        ("param a = 3;triangle ABC;AB = a;BC = 4;∠ABC = 90°;find AC", [5], ["5"]),
        ("triangle ABC;AB = 1.2 m;BC = 50 cm;∠ABC = 90°;find area(ABC) in cm²", [3000], ["3000 cm²"]),
        ("point A, B;AB = 1 mi;find AB in km", [1.609344], None),
        ("point A, B;AB = 2.25;find AB to 1 place", [2.25], ["≈ 2.3"]),
        ("number x;x = 2 or x = 7;point A;find x", [2, 7], ["2", "7"]),
        ("not to scale;triangle ABC;AB = 20;∠ABC = 90°;∠BAC = 3°;find BC", [20 * math.tan(math.pi / 60)], ["≈ 1.05"]),
        ("point A;B is 2 from A on a bearing of 230°;find bearing(B, A)", [50], ["050°"]),
        ("A = (0, 0);B = (1, 2);find bearing(A, B) to 0 places", [math.degrees(math.atan(0.5))], ["≈ 027°"]),
    ],
)
def test_the_values_that_the_givens_allow(text, values, written):
    (found,) = answers(text)
    assert found["values"] == close(values)
    assert written in (None, found["written"])


@pytest.mark.parametrize(
    "text",
    [
        "triangle ABC;AB = 8;BC = 7;find AC",
        "equilateral triangle ABC;find AB",
        "number x;x = 2 or x > 7;point A;near x 2;find x",
        "number x;0 < x < 10;find max(x, 9)",
        "point A, B;AB = 4;point P on line AB;PA < 4.1;PB < 4.1;find PA + PB",
        "square ABCD;AB = 2;point P;PA = 1;find area(ABCD minus circle(P, 1/3))",
    ],
)
def test_what_is_not_fixed_is_an_error_with_two_figures(text):
    with pytest.raises(pipeline.SpecError) as raised:
        _ = drawing(text).frames
    (problem,) = raised.value.problems
    assert "do not fix" in problem.message
    assert len({re.match(r"it is (\S+)", note)[1] for _, note in problem.related}) == 2


@pytest.mark.parametrize("line", ["draw intersect(l, k)", "prove intersect(l, k) on k", "find intersect(l, k).y"])
def test_an_object_that_another_line_only_speaks_of_rules_out_no_answer(line):
    *others, found = answers(f"k = circle((0, 0), 1);number h;h^2 = 2h;l = line(y = h);{line};find h")
    assert (found["values"], found["complete"]) == ([0, 2], True)
    assert [each["values"] for each in others] == [[0]] * line.startswith("find")


def test_an_answer_is_kept_off_the_figure():
    assert sorted(texts("triangle ABC;AB = 3;BC = 4;∠ABC = 90°;find AC")) == ["$3$", "$4$", "$A$", "$B$", "$C$", "?"]


@pytest.mark.parametrize(
    ("label", "digits"), [("BC", "5.30"), ("BC to 1 place", "5.3"), ("∠ABC", "45.4"), ("BC to 5 figures", "5.2987")]
)
def test_a_constant_with_no_short_form_is_rounded(label, digits):
    (text,) = (each for each in texts(f"triangle ABC;AB = 7;AC = 5;∠BAC = 49°;label {label}") if "approx" in each)
    assert "".join(re.findall(r"[\d.]", text)) == digits


def test_values_that_contradict_each_other_are_drawn_with_a_warning():
    found = drawing("not to scale;triangle ABC;AB = 2;BC = 3;CA = 40;find ∠ABC;prove AB > BC")
    f = named(found.frames[0])
    assert min(angle(f.A, f.B, f.C), angle(f.B, f.C, f.A), angle(f.C, f.A, f.B)) > 15
    assert abs(f.A - f.B) < abs(f.C - f.A) > abs(f.B - f.C)
    assert [(each.severity, "impossible" in each.message) for each in found.warnings] == [("warning", True)]
    assert (found.answers[0].values, found.claims[0].verdict) == ((), "unknown")


def test_all_else_holds_exactly_in_a_figure_that_is_not_to_scale():
    f = named(drawing("not to scale;triangle ABC;∠ABC = 90°;∠BAC = 2°;point M on AC;AM = 2MC;AB = 9").frames[0])
    assert [angle(f.A, f.B, f.C), abs(f.A - f.M) / abs(f.M - f.C)] == close([90, 2])
    assert 15 < angle(f.B, f.A, f.C) < 35


def test_an_unknown_may_be_a_length_and_an_angle():
    f = figure("triangle ABC;number x;AB = x;BC = 10;∠ABC = (10x)°;∠BCA = 30°")
    assert [abs(f.A - f.B), angle(f.A, f.B, f.C)] == close([f.x, 10 * f.x])


def test_an_elimination_that_goes_round_in_a_circle_is_given_up(monkeypatch):
    rounds, eliminated = [], elimination._eliminated
    monkeypatch.setattr(elimination, "_eliminated", lambda *given: rounds.append(1) or eliminated(*given))
    (answer,) = drawing(
        "point D, B, E, H, A; circle k; number x; between(D, B, E); between(D, H, A);"
        "on(B, k); on(H, k); on(A, k); on(E, k); counterclockwise(B, H, A); counterclockwise(B, A, E);"
        "AH = x + 2; BE = 3x; DB = x; DH = 8; find x"
    ).answers
    assert answer.values == pytest.approx([1 + 21**0.5])
    assert len(rounds) < 200
