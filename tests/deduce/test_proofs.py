"""Proofs of theorems, each replayed by the algebraic prover; and none of what is false."""

import re

import pytest

from pipeline.deduce.chains import calculation
from pipeline.deduce.layout import as_lines
from pipeline.deduce.sparse import cheapest_combination
from pipeline.deduce.statements import MeasuredQuantity, equal, polynomial
from tests.deduce.explained import assert_replays, explained, explainer, reasons

FEET = "acute triangle ABC; D = foot(A, BC); E = foot(B, CA); F = foot(C, AB)"
CEVIANS = "triangle ABC; point P inside ABC; D = intersect(AP, BC); E = intersect(BP, CA); F = intersect(CP, AB)"
CENTRES = "triangle ABC; O = circumcenter(ABC); G = centroid(ABC); H = orthocenter(ABC)"
SIMSON = "triangle ABC; point P on circumcircle(ABC); D = foot(P, BC); E = foot(P, CA); F = foot(P, AB)"
VARIGNON = "quadrilateral ABCD; K = midpoint(AB); L = midpoint(BC); M = midpoint(CD); N = midpoint(DA)"
TOUCHING = "triangle ABC; w = incircle(ABC); D = intersect(w, BC); E = intersect(w, CA)"
THEOREMS = [
    (FEET, "∠ADE = ∠ADF", "∠ADE = ∠ADB"),
    (FEET, "directed_angle(DE, DA) = directed_angle(DA, DF)", "directed_angle(DE, DA) = directed_angle(DF, DA)"),
    (CEVIANS, "BD*CE*AF = DC*EA*FB", "BD*CE*AF = DC*EA*AB"),
    (CENTRES, "collinear(O, G, H) and HG = 2*GO", "collinear(O, G, A)"),
    (SIMSON, "collinear(D, E, F)", "DE = EF"),
    (VARIGNON, "parallelogram(K, L, M, N)", "rhombus(K, L, M, N)"),
    (TOUCHING, "CD = CE", "BD = CE"),
    ("triangle ABC; square BCDE outside ABC; square CAFG outside ABC", "AD ⊥ BG", "AE ⊥ BG"),
]


@pytest.mark.parametrize(("givens", "claim", "mutant"), THEOREMS)
def test_a_theorem_is_proved_and_its_mutant_is_not(givens, claim, mutant):
    source = explainer(f"{givens}; prove {claim}; prove {mutant}")
    data = source.directly(0).as_json()
    assert_replays(givens, data)
    assert len(data["steps"]) <= 14
    assert source.directly(1).proof is None


def test_what_is_true_only_of_the_drawn_figure_gets_no_proof():
    source = explainer("triangle ABC; near A (0, 3); near B (-2, 0); near C (2, 0); prove AB = AC")
    places = [site.place for site in source.setting.sites]
    assert abs(places[0] - places[1]) == pytest.approx(abs(places[0] - places[2]))
    assert source.directly(0).proof is None


@pytest.mark.parametrize(
    "text",
    [
        "A = (0, 0); B = (2, 0); C = (2, 2); point D; near D (0, 2); prove D on circumcircle(ABCD)",
        "A = (0, 0); B = (2, 0); C = (2, 2); point D; near D (0, 2); AD = 2 or AD = 3; prove AD = 2",
    ],
)
def test_what_a_claim_or_an_alternative_says_is_no_hypothesis(text):
    assert explained(text).proof is None


def test_only_what_the_spec_does_not_imply_is_assumed():
    for givens, is_implied in ((FEET, True), (FEET.replace("acute ", ""), False)):
        source = explainer(f"{givens}; prove directed_angle(DE, DA) = directed_angle(DA, DF)")
        found = source.directly(0)
        assert found.proof.assumes
        assert (not source.tidied(found).proof.assumes) == is_implied


def test_ratios_of_areas_prove_ceva():
    data = explained(f"{CEVIANS}; prove BD*CE*AF = DC*EA*FB").as_json()
    assert data["method"] == "area" and "common side" in reasons(data)


def test_a_theorem_does_not_cite_itself():
    assert "congruence" in reasons(explained("triangle ABC; AB = AC; prove ∠ABC = ∠ACB").as_json())
    data = explained("right triangle ABC; prove AB^2 + BC^2 = AC^2", attempts=10).as_json()
    assert "similar" in reasons(data) and "Pythagoras" not in reasons(data)
    assert_replays("right triangle ABC", data)


@pytest.mark.parametrize(
    ("givens", "claim", "itself"),
    [
        ("triangle ABC; M = midpoint(BC); N = midpoint(CA); G = intersect(AM, BN)", "AG = 2*GM", "centroid"),
        ("parallelogram ABCD; O = intersect(AC, BD)", "AO = OC", "diagonals"),
        (FEET, "concurrent(line(AD), line(BE), line(CF))", "altitudes"),
    ],
)
def test_nor_does_it_cite_itself_in_other_words(givens, claim, itself):
    data = explained(f"{givens}; prove {claim}").as_json()
    assert data["steps"] and itself not in reasons(data)


def test_a_chase_is_a_calculation_with_one_substitution_in_each_link():
    found = explained("triangle ABC; AB = AC; point D; between(B, A, D); prove ∠CAD = 2*∠ABC")
    assert as_lines(found.writer("en"), in_columns=False)[-1].startswith(
        "1. ∠CAD = ∠BCA + ∠ABC (exterior angle of triangle CBA) = 2∠ABC (base"
    )
    a, b, c, d = (polynomial(MeasuredQuantity("angle", name=name)) for name in "abcd")
    start, lines = calculation(equal(a, d), [equal(b + c, 180), equal(a * 2, b), equal(c + d * 2, 180)])
    assert start == a * 2 and [number for number, _ in lines] == [1, 0, 2]
    assert not any((ours - theirs).terms for (_, ours), theirs in zip(lines, [b, c * -1 + 180, d * 2], strict=True))
    assert calculation(equal(a, d + 1), [equal(a, b), equal(b, d)]) is None


def test_a_fraction_of_an_equation_costs_as_much_as_all_of_it():
    assert cheapest_combination({"a": 1, "b": -1}, [{"a": 4, "b": -4}, {"a": 1, "b": -1}], [1.5, 1]) == {1: 1}


def test_a_trapezium_with_equal_legs_needs_no_trigonometry():
    data = explained("trapezoid ABCD; AD = BC; CD < AB; M = midpoint(AB); prove MC = MD").as_json()
    assert "equal legs" in reasons(data) and "sine" not in reasons(data)


def test_an_auxiliary_point_is_added_and_defined():
    givens = "triangle ABC; M = midpoint(AC); D = foot(A, angle_bisector(A, B, C))"
    assert explained(f"{givens}; prove DM ∥ BC").proof is None
    found = explained(f"{givens}; prove DM ∥ BC", attempts=40)
    data = found.as_json()
    assert len(data["auxiliary"]) == 1
    assert_replays(givens, data)
    assert as_lines(found.writer("en"), in_columns=False)[0].startswith("Let ")


def test_both_layouts_in_both_languages():
    found = explained("circle k; point A, B, C, D on k in order; P = intersect(AC, BD); prove ABP ∼ DCP")
    prose, columns = (as_lines(found.writer("en"), layout) for layout in (False, True))
    assert prose[-1].endswith("so △ABP ∼ △DCP (AA similarity).")
    assert columns[-1].split() == ["1.", "△ABP", "∼", "△DCP", "AA", "similarity"]
    assert "同弧所对的圆周角相等" in as_lines(found.writer("zh"), False)[-1]


def test_a_named_centre_does_not_let_a_circle_theorem_cite_itself():
    data = explained("circle k with centre O; A, B, C and D lie on k in that order; prove ∠ACB = ∠ADB").as_json()
    assert "at the centre" in reasons(data) and "same segment" not in reasons(data)


def test_a_test_for_parallels_says_which_angles_are_equal():
    data = explained("parallelogram ABCD; E = midpoint(AB); F = midpoint(CD); prove DE ∥ BF").as_json()
    assert data["steps"][-1]["text"].count("∠") == 2


def test_the_angle_at_the_centre_is_proved_by_a_diameter():
    givens = "circle k with centre O; point A, B, C on k; same_side(O, C, AB)"
    data = explained(f"{givens}; prove ∠AOB = 2∠ACB").as_json()
    assert data["auxiliary"] == ["X = reflect(C, O)"] and reasons(data).count("exterior angle") == 2
    assert_replays(givens, data)


def test_angles_of_similar_triangles_have_the_letters_of_those_triangles():
    data = explained("triangle ABC; M = midpoint(AB); N = midpoint(AC); prove MN ∥ BC").as_json()
    (said,) = (step["text"] for step in data["steps"] if "angles of similar triangles" in step["text"])
    assert sorted(sorted(name) for name in re.findall(r"∠(\w+)", said)) == [list("ABC"), list("AMN")]
