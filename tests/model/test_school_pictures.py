"""What the figures of school books need in the picture, and must not have in it."""

import math

import pytest

import pipeline
from pipeline.maths.sentences import plain
from pipeline.model.build import build_system
from pipeline.model.elaborator import elaborate
from pipeline.model.wording import Verbalizer
from pipeline.realize.realize import realize
from pipeline.reason.answers import answers_of
from pipeline.scene.path import flatten
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from tests.picture import picture


def sketch(text):
    return build_system(parse(text)).sketch


def notes(text):
    return [each.caption.text.replace(" ", "") for each in sketch(text).markings if each.kind == "note"]


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("AB = 2CD\nAB + BC = 12", ["$AB=2CD$", "$AB+BC=12$"]),
        ("AB : BC = 2 : 3", ["$AB:BC=2:3$"]),
        ("AB = BC\nCD = 4\nAB > CD", []),
        ("AB = 2CD or AB = 3CD", []),
        ("AB = 2CD\nprove AB > CD", []),
        ("AB = 2CD\nhide names", []),
        ("AB = 2CD\nhide values", []),
        ('AB = 2CD\nlabel AB "$2x$", CD "$x$"', []),
    ],
)
def test_a_relation_that_no_mark_shows_stands_below_an_exercise(lines, expected):
    assert notes("quadrilateral ABCD\n" + lines) == expected


def test_a_hidden_sector_takes_its_angle_and_radii_along():
    text = "point O, A\ns = sector(O, A, 70°)\nhide s"
    assert {shape.kind for shape in sketch(text).shapes} == {"point"}
    assert not sketch(text).markings
    assert sketch(text + "\ndraw s").markings


def test_a_named_region_is_tinted_once():
    (region,) = sketch("r = region(x^2 + y^2 < 1)\nshade r red").shapes
    assert region.style.colour == "red"


def test_a_semicircle_on_a_side_has_the_ink_of_the_sides():
    assert [shape.is_edge for shape in sketch("square ABCD\nsemicircle BC").shapes if shape.kind == "arc"] == [True]


def test_a_diagonal_is_not_half_given_and_half_helper():
    def given_segments(text):
        return sum(shape.kind == "segment" and shape.role == "given" for shape in sketch(text).shapes)

    text = "quadrilateral ABCD\nE = intersect(AC, BD)\n"
    assert given_segments(text + "AE = 3") == given_segments(text) + 2


def test_a_point_beside_a_number_line_is_on_it():
    points = pipeline.solve(pipeline.parse("number line from 2 to 5\npoint P, Q")).configuration["points"]
    assert [2 <= x <= 5 and y == 0 for x, y in points.values()] == [True, True]


@pytest.mark.parametrize("order", ["k and w", "w and k"])
def test_between_two_circles_is_their_ring(order):
    text = f"point O\nk = circle(O, 3)\nw = circle(O, 5)\nshade between {order}\nsize = area(between(k, w))"
    assert pipeline.solve(pipeline.parse(text)).configuration["numbers"]["size"] == pytest.approx(16 * math.pi)


def test_impossible_numbers_bring_the_advice_to_give_up_the_scale():
    with pytest.raises(SpecError, match="add the line `not to scale`"):
        pipeline.solve(pipeline.parse("triangle ABC\nAB = 2\nBC = 3\nAC = 6"))


@pytest.mark.parametrize(("text", "said"), [("sector OAB", "sector"), ("f(x) = log(2, x)", "log₂")])
def test_a_description_leaves_nothing_out(text, said):
    assert said in Verbalizer(elaborate(parse(text))).description()


@pytest.mark.parametrize("seed", range(4))
def test_a_trapezium_on_a_grid_is_neither_right_nor_isosceles_by_chance(seed):
    points = pipeline.solve(pipeline.parse("grid\ntrapezium ABCD"), seed=seed).configuration["points"]
    a, b, c, d = (complex(*points[name]) for name in "ABCD")
    assert min(abs((leg / (b - a)).real) for leg in (d - a, c - b)) > 0.01
    assert abs(abs(d - a) - abs(c - b)) > 0.01


def test_a_figure_that_is_all_in_one_line_is_no_second_answer():
    text = "SMO is a straight line\nSKD is a straight line\nMK ∥ OD\nSO = 6, SD = 10, SM = 4.8\nfind SK"
    assert [answer.values for answer in answers_of(realize(build_system(parse(text))), 0)] == [pytest.approx((8,))]


def test_hiding_its_ends_does_not_lengthen_a_perpendicular():
    def open_strokes(text):
        scene = picture(text).drawing.scene
        runs = (run for drawable in scene.drawables for run in flatten(drawable.ink.stroke))
        return sum(abs(run[-1] - run[0]) > 1e-6 for run in runs)

    text = "triangle ABC; point P on AB; point Q on AC; PQ ⊥ AB; draw PQ"
    assert open_strokes(text + "; hide points") == open_strokes(text)


def test_a_line_keeps_the_name_that_was_asked_for_when_points_are_hidden():
    assert picture("point A, B; l = line(A, B); label l; hide points").texts == ["l"]


def test_a_helper_line_does_not_run_on_to_the_next_triangle():
    shown = picture("triangle ABC; triangle PQR; similar(ABC, PQR); M = foot(A, BC); N = foot(P, QR)")
    left, right = sorted(([shown.points[name] for name in names] for names in ("BC", "QR")), key=lambda e: e[0].real)
    assert shown.strokes_at(sum(left) / 2)
    assert not shown.strokes_at((max(left, key=lambda p: p.real) + min(right, key=lambda p: p.real)) / 2)


def test_a_question_is_answered_beside_a_panel_with_a_param():
    text = "panel\nsquare ABCD\nAB = 3\nfind area(ABCD)\npanel\nparam u = 2\nsquare ABCD\nAB = u\nfind area(ABCD)"
    answers = answers_of(realize(build_system(parse(text))), 0)
    assert [answer.values for answer in answers] == [pytest.approx((9,)), pytest.approx((4,))]


def test_a_claim_has_the_letters_of_its_panel():
    (claim,) = Verbalizer(elaborate(parse("panel\nsquare ABCD\npanel\nsquare ABCD\nprove AC = BD"))).claims()
    assert plain(claim) == "AC = BD"


CIRCLE = "circle k with centre O and radius 5 cm; point P; "
TANGENTS = CIRCLE + "PA and PB are tangents to k; OP = 13 cm; find PA"


@pytest.mark.parametrize(
    ("text", "end", "bare"),
    [
        (TANGENTS, "A", "B"),
        (TANGENTS + "; draw OB", "B", "A"),
        (TANGENTS + "; hide OA", "B", "A"),
        (CIRCLE + "point B on k; A = intersect(tangent_line(P, k), k)", "A", "B"),
    ],
)
def test_a_stated_radius_is_written_on_the_one_to_a_point_of_contact(text, end, bare):
    found = picture(text)
    assert found.joins("O" + end) and not found.joins("O" + bare)
    middle = (found.points["O"] + found.points[end]) / 2
    assert abs(found.at("5 cm") - middle) < 2


@pytest.mark.parametrize("hidden", ["values", "k"])
def test_a_radius_that_is_not_written_is_not_drawn_to_a_point_of_contact(hidden):
    assert "A" in (found := picture(f"{TANGENTS}; hide {hidden}")).letters and not found.joins("OA")


def test_a_stated_radius_that_is_left_out_for_their_number_brings_a_warning():
    found = picture("; ".join(f"k{n} = circle(({60 * (n % 6)}, {60 * (n // 6)}), {n + 1} cm)" for n in range(26)))
    assert set(found.values) == {f"{n} cm" for n in range(1, 25)}
    assert [line for line, _ in found.warnings] == [25]


def test_only_the_noun_of_a_polygon_gives_way_to_its_plotted_vertices():
    dart = "A = (0, 0)\nB = (4, 0)\nC = (1, 1)\nD = (0, 4)\n"
    stated = {"polygon ABCD": "concave", "convex polygon ABCD": "convex", "convex(A, B, C, D)": "convex"}
    for line, predicate in stated.items():
        assert elaborate(parse(dart + line)).facts[-1].predicate == predicate
