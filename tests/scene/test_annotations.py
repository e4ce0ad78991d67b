"""Texts, dimension lines, braces, styled marks, arrows and hatching, judged from the JSON and the SVG."""

from cmath import phase
from math import degrees

import pytest
from msgspec.structs import replace

from pipeline.drawing import Drawing
from pipeline.options import Options
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from tests.layout_checks import drawing_of, struck_labels
from tests.picture import picture

BOX = "A = (0, 0); B = (6, 0); C = (6, 4); D = (0, 4); draw ABCD"
CORNER = "O = (0, 0); A = (4, 0); B = (2, 2sqrt(3)); draw OA, OB"


def test_a_text_at_a_place_is_centred_there_and_has_no_dot():
    for line in ('text "(a)" at (3, -1)', 'label (3, -1) "(a)"'):
        found = picture(f"{BOX}; {line}")
        assert (found.at("(a)"), len(found.dots)) == (pytest.approx(3 - 1j, abs=0.01), 4)


@pytest.mark.parametrize("line", ['text "lawn" {} ABCD', 'label ABCD "lawn" {}', 'text "lawn" {}'])
@pytest.mark.parametrize(("side", "edge"), [("below", 3), ("above", 3 + 4j), ("left", 2j), ("right", 6 + 2j)])
def test_a_text_stands_outside_the_middle_of_a_side(line, side, edge):
    found = picture(f"{BOX}; {line.format(side)}")
    beyond = (found.at("lawn") - edge) / (edge - (3 + 2j))
    assert 0.1 < beyond.real < 0.6
    assert beyond.imag == pytest.approx(0, abs=0.01)


def test_captions_in_a_row_share_a_baseline():
    shapes = "p = polygon((0, 0), (4, 0), (4, 3)); q = polygon((6, 1), (7, 0), (8, 1))"
    found = picture(
        f'{shapes}; label p "rim" below; label q "now" below; text "Kilt" below polygon((9, 0), (12, 0), (9, 1))'
    )
    bottoms = [found.box(text)[1] for text in ("rim", "now", "Kilt")]
    assert max(bottoms) - min(bottoms) < 0.015
    numbered = picture(f'{shapes}; label p "(a)" below; label q "(i)" below')
    assert numbered.box("(a)")[1] == pytest.approx(numbered.box("(i)")[1], abs=0.01)


def test_a_text_inside_a_circle():
    left, bottom, right, top = picture('k = circle((0, 0), 2); text "pond" inside k').box("pond")
    assert left < 0 < right
    assert bottom < 0 < top


@pytest.mark.parametrize(
    ("target", "miss"), [("P", lambda end: abs(end - 2 - 2j)), ("k", lambda end: abs(abs(end) - 5))]
)
def test_a_call_out_has_a_leader_to_its_target(target, miss):
    spec = "k = circle((0, 0), 5); P = (2, 2); hide names"
    found = picture(f'{spec}; text "here" to {target}')
    (leader,) = (ends for stroke, _, ends in found.paths if stroke and len(ends) == 2)
    near, far = sorted(leader, key=lambda end: abs(end - found.at("here")))
    assert abs(found.at("here")) > 5
    assert abs(near - found.at("here")) < 0.8
    assert miss(far) < 0.2


def test_a_call_out_to_a_circle_keeps_away_from_its_contacts():
    found = picture('A = (0, 0); B = (4, 0); C = (0, 3); draw ABC; k = incircle(ABC); text "here" to k')
    end = min(
        (end for stroke, _, ends in found.paths if stroke and len(ends) == 2 for end in ends),
        key=lambda end: abs(end - 1 - 1j),
    )
    assert abs(end - 1 - 1j) == pytest.approx(1, abs=0.05)
    assert min(abs(end - contact) for contact in (1, 1j, 1.6 + 1.8j)) > 0.4


def test_dimension_lines_are_outside_and_stacked_where_they_nest():
    found = picture(f'{BOX}; E = (2, 0); dimension AB, AE, BC; dimension EB "rest"')
    part, whole, rest, height = sorted(found.marks("dimension"), key=lambda place: place.real)
    assert [part.real, whole.real, rest.real, height.imag] == pytest.approx([1, 3, 4, 2])
    assert found.at("6").imag < whole.imag < found.at("2").imag < part.imag < 0
    assert part.imag == pytest.approx(rest.imag)
    assert 6 < height.real < found.at("4").real


def test_a_length_with_a_point_in_between_gets_a_dimension_line():
    found = picture(f"{BOX}; E = (4, 0); draw DE; label AB, AE; hide points")
    (line,) = found.marks("dimension")
    assert (line.real, found.at("4").real) == pytest.approx((3, 2), abs=0.01)
    assert found.at("6").imag < line.imag < found.at("4").imag


@pytest.mark.parametrize(("words", "sign"), [("", -1), ("above", 1)])
def test_a_brace_points_to_its_text(words, sign):
    found = picture(f'{BOX}; brace AB "width" {words}')
    (tip,) = found.marks("brace")
    assert (tip.real, found.at("width").real) == pytest.approx((3, 3), abs=0.01)
    assert 0 < sign * tip.imag < sign * found.at("width").imag < 1.5


def test_a_label_takes_a_list_a_colour_and_a_side():
    found = picture(f'{BOX}; label AB, CD "$w$" red above')
    heights = sorted(each["box"][1] for each in found.drawn["texts"] if each["text"] == "w")
    assert heights == pytest.approx([0.15, 4.15], abs=0.15)
    assert len(found.filled("red")) == 2


@pytest.mark.parametrize(("angle", "tip"), [("∠AOB", 60), ("∠BOA", 0)])
def test_the_arrow_of_an_angle_ends_on_its_second_arm(angle, tip):
    found = picture(f"{CORNER}; mark {angle} red arrow")
    (head,) = found.filled("red")
    assert degrees(phase(head[0])) == pytest.approx(tip, abs=1)
    assert (len(found.stroked("red")), found.degrees) == (1, [pytest.approx(60)])


def test_a_condition_is_marked_in_a_colour_and_warned_of_if_it_is_false():
    found = picture(f"{BOX}; mark AB ∥ DC red; mark AD = BC blue; mark AB ⊥ BC")
    assert found.kinds == ["parallel", "parallel", "right_angle", "tick", "tick"]
    assert sorted(round(ends[1].imag) for ends in found.stroked("red")) == [0, 4]
    assert sorted(round(ends[0].real) for ends in found.stroked("blue")) == [0, 6]
    assert not found.warnings
    assert [line for line, _ in picture(f"{BOX}; mark AB = BC; mark AC ⊥ BD").warnings] == [6, 7]


def test_numbered_angles_have_no_arcs_and_each_number_is_in_its_angle():
    labels = "; ".join(f'label ∠{a}O{b} "{n}"' for n, (a, b) in enumerate(["AB", "BC", "CD", "DA"]))
    found = picture(f"{CORNER}; C = (-4, 0); D = (-2, -2sqrt(3)); {labels}")
    assert not found.kinds
    for n, (low, high) in enumerate([(0, 60), (60, 180), (180, 240), (240, 360)]):
        assert low + 10 < degrees(phase(found.at(str(n)))) % 360 < high - 10


def test_neighbouring_arcs_have_different_radii():
    found = picture(f"{CORNER}; C = (-2, 2sqrt(3)); label ∠AOB, ∠BOC")
    first, second = sorted(abs(ends[0]) for ends in found.stroked("mark"))
    assert second > 1.15 * first


def test_arcs_that_overlap_are_further_apart_than_those_of_one_mark():
    found = picture("acute triangle ABC; point P, Q on BC; ∠PAB = ∠BCA; ∠CAQ = ∠ABC")
    radii = ({round(abs(end - found.points["A"]), 3) for end in ends} for ends in found.stroked("mark"))
    single, double = (sorted(each) for each in sorted(radii, key=min)[:2])
    assert double[0] - single[-1] > 3 * (double[-1] - double[0]) > 0


def test_the_text_of_a_parted_angle_is_in_its_middle():
    found = picture(f"{CORNER}; label ∠AOB; draw segment(O, (3, sqrt(3)))")
    assert degrees(phase(found.at("60°"))) == pytest.approx(30, abs=1)


@pytest.mark.parametrize(("figure", "heads"), [("line(A, B)", 2), ("ray(A, B)", 1), ("AB", 1)])
def test_an_arrow_has_a_head_at_each_open_end(figure, heads):
    found = picture(f"A = (0, 0); B = (3, 1); draw {figure} arrow")
    assert [each["heads"] for each in found.drawn["segments"]] == [heads]


def test_a_vector_is_an_arrow_with_its_name():
    found = picture("A = (0, 0); B = (3, 1); v = vector(A, B); hide points; draw v red")
    (head,) = (ends for ends in found.filled("red") if abs(ends[0] - 3 - 1j) < 0.05)
    assert all(abs(corner) <= abs(head[0]) for corner in head)
    assert len(found.texts) == 1


def test_hatching_is_parallel_strokes_from_edge_to_edge():
    found = picture("k = circle((0, 0), 2); shade k hatched")
    ends = max((ends for stroke, _, ends in found.paths if stroke), key=len)
    assert len(ends) > 30
    assert list(map(abs, ends)) == pytest.approx([2] * len(ends), abs=0.02)
    assert len({round(degrees(phase(b - a)) % 180) for a, b in zip(ends[::2], ends[1::2], strict=True)}) == 1


def test_a_shaded_polygon_has_its_outline():
    assert picture("A = (0, 0); B = (4, 0); C = (1, 3); shade ABC blue").joins("CA")


def test_a_reflex_angle_goes_the_long_way_round():
    found = picture("point A, O, B; reflex(A, O, B) = 250°")
    a, b, text = ((place - found.points["O"]) for place in (found.points["A"], found.points["B"], found.at("250°")))
    assert (abs(degrees(phase(a / b))), found.degrees) == (pytest.approx(110), [pytest.approx(250)])
    assert abs(degrees(phase(text / (a / abs(a) + b / abs(b))))) > 120


@pytest.mark.parametrize("order", ["ABCD", "DCBA"])
def test_an_interior_angle_may_be_reflex(order):
    dart = f"A = (0, 0); B = (2, 2); C = (4, 0); D = (2, 6); p = polygon({order})"
    found = picture(f"{dart}; label interior(p, B)")
    assert found.degrees == [pytest.approx(270)]
    assert found.at("270°").imag > 2
    assert picture(f"{dart}; find interior(p, B)").data["answers"][0]["values"] == [pytest.approx(270)]


@pytest.mark.parametrize(("size", "text"), [(65, "065°"), (90, "090°"), (300, "300°")])
def test_a_bearing_turns_clockwise_from_a_north_line(size, text):
    found = picture(f"point A, B; bearing(A, B) = {size}°")
    a, b = found.points["A"], found.points["B"]
    assert degrees(phase(1j / (b - a))) % 360 == pytest.approx(size)
    assert (found.values, found.degrees) == ([text, "N"], [pytest.approx(size)])
    assert degrees(phase(found.at("N") - a)) == pytest.approx(90, abs=2)
    assert [each["heads"] for each in found.strokes_at(a + 0.5j * (found.at("N") - a).imag)] == [1]


def test_turning_a_shape_against_another_takes_no_ink():
    found = picture("triangle ABC; triangle DEF; DE ⊥ AB")
    assert (len(found.drawn["segments"]), found.kinds) == (6, [])


@pytest.mark.parametrize("line", ["k = excircle(ABC)", "draw excircle(ABC)", "prove tangent(BC, excircle(ABC))"])
def test_the_sides_are_produced_to_an_excircle(line):
    # The sides are 3, 4 and 5, so it touches them 6 from A.
    found = picture(f"A = (0, 0); B = (4, 0); C = (0, 3); draw ABC; {line}")
    assert [[each["role"] for each in found.strokes_at(place)] for place in (5.9, 5.9j)] == [["helper"]] * 2


def test_no_side_is_produced_to_an_excircle_that_is_not_drawn():
    found = picture("A = (0, 0); B = (4, 0); C = (0, 3); draw ABC; J = excircle(ABC).center")
    assert (found.joins("AB"), found.strokes_at(5)) == (True, [])


def test_a_tangent_runs_past_a_contact_that_is_no_point():
    spec = "k = circle((0, 0), 2); A = (-4, 0); B = (-4, 3); point X; X.y = -3; X.x > 0"
    found = picture(f"{spec}; tangent(parallel_line(X, AB), k)")
    assert found.strokes_at(2 + 0.3j)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('brace ∠ABC "x"', "a brace spans a length"),
        ("dimension ABCD", "needs a length, an angle or an area"),
        ("label AB + BC", "is no one length, angle or area"),
        ("mark AB arrow", "only the mark of an angle takes an arrow"),
        ("mark AB, ∠ABC", "must be of one kind"),
        ("mark AB = 6", "a value is no mark"),
        ('text "x" at (1, 1) dashed', "a text cannot be `dashed`"),
        ("shade line(A, B)", "has no inside"),
    ],
)
def test_what_cannot_be_shown_is_an_error_on_its_line(line, message):
    with pytest.raises(SpecError, match=message) as caught:
        picture(f"{BOX}; {line}")
    assert caught.value.problems[0].span.line == 6


@pytest.mark.parametrize("more", ["", "\nPR and QS intersect at O"])
def test_the_values_of_crossing_diagonals_stand_each_by_its_own(more):
    drawing = Drawing.of(parse(f"rhombus PQRS\nPR = 16 cm\nQS = 12 cm{more}"), Options())
    scene, points = drawing.scene, drawing.frames[0].as_json()["points"]
    p, q, r, s = (scene.page_map.to_page(complex(*points[name])) for name in "PQRS")
    for digits, own, other in (("16", (p, r), (q, s)), ("12", (q, s), (p, r))):
        (label,) = (each for each in scene.labels if digits in each.text)
        ours, theirs = (abs(((label.centre - a) / (b - a)).imag * (b - a)) for a, b in (own, other))
        assert theirs > 1.5 * ours


@pytest.mark.parametrize(("radius", "height", "tip"), [(3, 10, 4), (2, 10, 4)])
def test_the_heights_of_narrow_solids_are_written_clear_of_their_edges(radius, height, tip):
    scene = drawing_of(f"c = cylinder({radius} cm, {height} cm)\nt = cone(c.top, {tip} cm)\nfind volume(t)").scene
    heights = [label for label in scene.labels if not label.text.strip("$").startswith(str(radius))]
    assert len(heights) == 2
    assert not struck_labels(replace(scene, labels=heights), margin=0.08)
