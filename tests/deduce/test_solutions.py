"""Worked solutions, against answers that were worked out apart from them."""

import math

import pytest

from pipeline.deduce.explain import exact_answer
from pipeline.deduce.layout import as_lines
from pipeline.reason.answers import answers_of
from tests.deduce.explained import assert_replays, explained, explainer, reasons

CIRCLE = "circle k; O = center(k); point A, B, C on k"
RIGHT = "triangle ABC; ∠ABC = 90°"
CASES = [
    ("triangle ABC; AB = AC; ∠BAC = 40°", "∠ABC", 70, "isosceles"),
    ("triangle ABC; number x; ∠BAC = x°; ∠ACB = (x + 17)°; ∠ABC = (3x - 62)°", "x", 45, "angle sum"),
    ("trapezoid ABCD; ∠BAC = 35°", "∠ACD", 35, "alternate"),
    (f"{CIRCLE}; acute(A, B, C); ∠ACB = 50°", "∠OAB", 40, "centre"),
    (f"{RIGHT}; AC = 13 m; AB = 5 m", "BC in cm", 1200, "Pythagoras"),
    (f"{RIGHT}; number x; AB = x; BC = x + 7; AC = x + 8", "x", 5, "Pythagoras"),
    (f"{RIGHT}; ∠BAC = 37°; AB = 10 m", "BC", 10 * math.tan(math.radians(37)), "tangent"),
    (f"{RIGHT}; AB = 4; BC = 3", "∠BAC", math.degrees(math.atan(3 / 4)), "tangent"),
    (f"{RIGHT}; AB = 1; BC = 2", "perimeter(ABC)", 3 + math.sqrt(5), "Pythagoras"),
    ("triangle ABC; AB = 5; AC = 8; ∠BAC = 60°", "BC", 7, "cosine rule"),
    ("triangle ABC; AB = 6; ∠BAC = 30°; ∠ACB = 45°", "BC", 3 * math.sqrt(2), "sine rule"),
    ("triangle ABC; point D on AB; point E on AC; DE ∥ BC; AD = 2; DB = 3; DE = 4", "BC", 10, "intercept"),
    ("rhombus ABCD; AC = 6; BD = 8", "area(ABCD)", 24, "diagonals"),
    (f"{CIRCLE}; AB = 6; BC = 8; diameter(A, C, k)", "area(k)", 25 * math.pi, "semicircle"),
]


@pytest.mark.parametrize(("givens", "question", "answer", "theorem"), CASES)
def test_a_question_is_answered_by_a_named_theorem(givens, question, answer, theorem):
    data = explained(f"{givens}; find {question}").as_json()
    assert data["values"] == [pytest.approx(answer)]
    assert theorem in reasons(data) + " ".join(step["text"] for step in data["steps"])
    assert len(data["steps"]) <= 5
    assert_replays(givens, data)


def last_line(text):
    return as_lines(explained(text).writer("en"), in_columns=False)[-1]


def test_a_quadratic_is_solved_in_view():
    assert "x² − 2x − 15 = 0, that is (x − 5)·(x + 3) = 0, so x = 5 (" in last_line(f"{CASES[5][0]}; find x")


def test_an_answer_is_exact_and_then_rounded_in_its_unit():
    assert last_line(f"{RIGHT}; AB = 2 cm; BC = 2 cm; find AC to 1 place").endswith("AC = 2√2 ≈ 2.8 cm.")


def test_a_change_of_unit_is_shown():
    assert last_line(f"{RIGHT}; AB = 3 cm; BC = 4 cm; find AC in mm").endswith("AC = 5 cm = 50 mm.")


def test_a_choice_between_two_roots_is_listed():
    givens = f"{RIGHT}; AC = 5; AB + BC = 7"
    data = explained(f"{givens}; find AB").as_json()
    assert round(data["values"][0]) in (3, 4) and len(data["assumes"]) == 1
    assert_replays(givens, data)


def test_what_the_givens_do_not_fix_has_no_solution():
    assert explained("triangle ABC; AB = 3; BC = 4; find AC").proof is None


def test_a_linear_equation_is_solved_in_view():
    givens = "triangle ABC; number x; ∠A = (2x + 10)°; ∠B = (3x)°; ∠C = (x + 20)°"
    assert last_line(f"{givens}; find x").endswith("6x + 30 = 180, that is 6x = 150, so x = 25.")


def test_a_quadratic_with_no_factors_is_solved_by_the_formula():
    assert "x = (−2 ± √68)/2, so x = √17 − 1" in last_line(f"{RIGHT}; number x; AB = x; BC = x + 2; AC = 6; find x")


def test_a_rhombus_has_its_diagonals_cited_and_not_derived():
    (step,) = explained("rhombus ABCD; AC = 10; BD = 24; find AB").as_json()["steps"]
    assert "∠AOB = 90° (diagonals of rhombus ABCD)" in step["text"]


def test_an_answer_that_is_hard_to_eliminate_is_exact_by_its_worked_solution():
    chords = "circle k; A, C, B and D lie on k in that order; AB and CD intersect at P; AP = 4; PB = 9; CP = 3"
    (answer,) = answers_of(explainer(f"{chords}; find PD").realization, 0, exact_answer)
    assert answer.as_json()["written"] == ["12"]


def solution(text):
    return " ".join(as_lines(explained(text).writer("en"), in_columns=False))


NESTED = "triangle ABC; D and E are on AB and AC; DE ∥ BC; AD = 4; DE = 6; find BC"


def test_decimals_stay_decimals_and_a_fraction_of_a_fraction_is_bracketed():
    assert "6.5/4 = BC/6" in solution(f"{NESTED}; DB = 2.5")
    assert "(13/3)/4 = BC/6" in solution(f"{NESTED}; DB = 1/3")


def test_an_angle_keeps_one_name_and_its_value_passes_through_an_equality():
    lines = "; ".join(f"{each} is a straight line" for each in ("APB", "CQD", "EPQF"))
    text = solution(f"{lines}; AB ∥ CD; same_side(A, C, EF); ∠EPB = (3x + 10)°; ∠CQP = (2x + 20)°; find x")
    assert "5x = 150" in text and ("BPQ" in text) != ("BPF" in text)


def test_the_angle_of_a_regular_polygon_is_not_called_given():
    assert "108° (each angle of a regular" in solution("regular pentagon ABCDE; AB is produced to F; find ∠CBF")


@pytest.mark.parametrize(("size", "answer"), [("area", 12 * math.pi), ("perimeter", 12 + 4 * math.pi)])
def test_the_stated_radius_of_a_sector_is_used(size, answer):
    assert explained(f"sector OAB with radius 6; ∠AOB = 120°; find {size}(sector OAB)").value == pytest.approx(answer)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("triangle ABC; M = midpoint(AB); N = midpoint(AC); find perimeter(AMN) : perimeter(ABC)", 1 / 2),
        ("triangle ABC; M = midpoint(BC); find area(ABM) / (area(ABC) + area(ACM))", 1 / 3),
        ("triangle ABC; M = midpoint(BC); find BM : BC", 1 / 2),
    ],
)
def test_a_ratio_of_sizes_that_are_not_fixed(text, value):
    data = explained(text).as_json()
    assert data["values"] == pytest.approx([value])
    assert_replays(text, data)
