"""What `near` places, and when it warns."""

import math

import pytest

from pipeline.drawing import Drawing
from pipeline.options import Options
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError


def drawn(text, **options):
    return Drawing.of(parse(text.replace("; ", "\n")), Options(**options))


def figure(text, seed=0):
    return drawn(text, seed=seed).frames[0].as_json()


@pytest.mark.parametrize("before", ["", "point Z; ", "triangle XYZ; "])
def test_a_free_circle_and_a_free_line_are_where_their_hints_say(before):
    found = figure(f"{before}circle k; line m; near k circle((1, 2), 30); near m line((0, 1), (-3, 5))")
    assert [*found["circles"]["k"]["center"], found["circles"]["k"]["radius"]] == pytest.approx([1, 2, 30])
    a, b, c = found["lines"]["m"]
    assert [b + c, -3 * a + 5 * b + c] == pytest.approx([0, 0], abs=1e-9)


def test_hints_do_not_count_as_coordinates():
    text = "point A, B; circle k; line l; near k circle((1, 2), 3); near l line((0, 0), (1, 1))"
    assert not drawn(text).system.problem.uses_coordinates


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("ends", ["(5, 0), (0, {})", "(0, {}), (5, 0)"])
def test_a_line_hint_chooses_a_tangent_whichever_way_it_runs(side, ends):
    found = figure(f"k = circle((0, 0), 3); t = tangent_line((5, 0), k); near t line({ends.format(3 * side)})")
    _, b, c = found["lines"]["t"]
    assert -c / b == pytest.approx(3.75 * side)


def test_a_number_that_is_a_length_is_placed_in_the_specs_own_scale():
    found = figure("point A, B; number r; k = circle(A, r); near A (0, 0); near B (10, 0); near r 4")
    assert found["circles"]["k"]["radius"] == pytest.approx(4)


def test_an_angle_goes_near_its_hint():
    a, b, c = (complex(*place) for place in figure("triangle ABC; α = ∠BAC; near α 110°")["points"].values())
    turn = (c - a) / (b - a)
    assert abs(math.degrees(math.atan2(turn.imag, turn.real))) == pytest.approx(110, abs=1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("line l; near l (1, 2)", "a line through two places"),
        ("line l; near l line((1, 2), (1, 2))", "must differ"),
        ("circle k; near k circle((1, 2), 0)", "must be positive"),
        ("circle k; near k 3", "a place or a circle"),
        ("point A; circle k; near k circle(A, 2)", "a place or a circle"),
        ("triangle ABC; α = ∠BAC; near α (1, 2)", "a fixed angle"),
    ],
)
def test_a_hint_of_the_wrong_form_is_an_error(text, message):
    with pytest.raises(SpecError, match=message):
        drawn(text)


_CROSSING = "k = circle((0, 0), 2); w = circle((3, 0), 2); X = intersect(k, w)"
_PLACED = "triangle ABC; near A (0, 0); near B (4, 0); near C (1, 3)"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("triangle ABC; near C (1, 3)", "only shifts"),
        ("triangle ABC; H = orthocenter(ABC); near H (1, 3)", "only shifts"),
        ("point O; k = circle(O, 3); near O (1, 3)", "only shifts"),
        ("circle k; point P on k; near k circle((1, 1), 3)", "only shifts"),
        ("A = (0, 0); B = (1, 0); near B (1, 3)", "fixed already"),
        (f"{_PLACED}; M = midpoint(AB); near M (2, 1)", "fixed already"),
        (f"{_CROSSING}; X.y > 0; near X (1, -1)", "fixed already"),
        ("param u = 2; A = (u, 0); near u 3", "fixed already"),
        ("A = (0, 0); B = (4, 0); point C; C.y > 1; near C (2.5, -5)", "far from this: it is at (2."),
        ("A = (0, 0); B = (4, 0); point P on AB; near P (9, 0)", "far from this"),
        ("number r; 1 < r < 2; k = circle((0, 0), r); near r 9", "far from this: it is 2"),
        (f"{_CROSSING}; point Y; Y = X; Y.y > 0; near X (1, -1)", "`X`"),
    ],
)
def test_a_hint_that_does_nothing_or_is_missed_brings_one_warning(text, message):
    (warning,) = drawn(text).warnings
    assert message in warning.message
    assert warning.hint
    assert (warning.severity, warning.span.line) == ("warning", text.count("; ") + 1)


def test_a_hint_that_is_overruled_brings_a_warning():
    (warning,) = drawn(f"{_PLACED}; near C (2, 3)").warnings
    assert (warning.span.line, warning.related[0][0].line) == (4, 5)


@pytest.mark.parametrize(
    "text",
    [
        _PLACED,
        "triangle ABC; near A (0, 0); near B (0, 4)",
        "triangle ABC; H = orthocenter(ABC); near A (0, 0); near B (4, 0); near H (1, 1)",
        f"{_CROSSING}; near X (0, -100)",
        f"{_CROSSING}; M = midpoint(X, (0, 0)); near M (0, -100)",
        "k = circle((0, 0), 1); point P on k; near P (50, 50)",
        "A = (0, 0); B = (4, 0); point C; near C (1, 3)",
        f"{_PLACED}; square BCDE; near D (9, 9)",
        "triangle ABC; number x; ∠BAC = x°; near x 50",
        "triangle ABC; line l; near l line((0, 0), (1, 1))",
        "triangle ABC; grid; near C (1, 3)",
    ],
)
def test_a_hint_that_does_its_job_brings_none(text):
    assert drawn(text).warnings == ()


def test_a_lone_hint_can_be_seen_on_axes():
    assert drawn("triangle ABC; near C (1, 3)", axes=True).warnings == ()
