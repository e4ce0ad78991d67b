"""School marks, texts, composites and graphs in the player, against Python's drawing."""

import math

import numpy as np
import pytest

from pipeline.model.readout_texts import present_text
from pipeline.model.sketch import Readout
from pipeline.scene.compose import redraw
from pipeline.scene.path import flatten, resample
from pipeline.spec.tree import Rounding
from tests.export.player.test_lessons import pixels_unlike_still
from tests.export.player.test_library import EXERCISE, assert_same_strokes, checked_in_balls, farthest

SPECS = {
    "dimensions": 'triangle ABC\nH = foot(C, AB)\ndimension AH "p", AB "c"\nbrace BC "a"\nhide AC\nhide A, B',
    "radii": 'point O, P\nk = circle(O, 3 cm)\nw = circle(P, 2)\nlabel 2w.radius "d"\npoint Q on w\ndraw PQ',
    "angles": 'concave quadrilateral ABCD\nmark interior(ABCD, A), reflex(A, B, C) arrow\nlabel ∠BCD "1"\nline l\n'
    'label directed_angle(l, AB) "t"\nlabel bearing(D, B) "b"',
    "arrows": "point A, B, C\nv = vector(A, B)\ndraw line(A, C), ray(B, C) arrow\ndraw arc(A, B, C) arrows",
    "texts": 'triangle ABC\nk = incircle(ABC)\nshade ABC hatched\ntext "in" to k\ntext "T" below ABC\ntext "N" above\n'
    'text "I" inside k\nhide names',
    "panels": 'panel "(a)"\ntriangle ABC\ndraw line(A, B)\npanel "(b)"\ngrid\ntriangle ABC\ndraw line(A, B)',
    "two scales": "axes x from 0 to 5, y from 0 to 400\npoint A, B\ndraw line(A, B)",
    "outline": "rectangle ABCD\nshade outline(AB, BC, semicircle(C, D), DA)",
    "combination": "triangle ABC\nr = ABC minus circle(A, midpoint(AB))\nshade r\nmeasure area(r)",
}
# Where a hatch line grazes an arc, its end depends on how the arc is flattened. So this is compared only in pixels.
HATCHED = "point O, P\nshade circle(O, P) and circle(P, O) hatched"
GRAPHS = """param a = 1 in [0.5, 2]
f(x) = a tan(x/2) from -4 to 4
g(x) = a sin(x)/x
h(x) = ln(x + a) for x <= 3
point P on g
shade under g from 1 to 2"""
LIVE = "triangle ABC\nAB = 4 cm\nmeasure BC, ∠BAC, area(ABC), AC/AB"


def redrawn(tab, spec):
    """The player's record and Python's sketch, at the start and after wild drags."""
    tab.open(spec)
    tab.expose()
    first, *_, last = tab.page.evaluate(EXERCISE)
    assert first["free"] != last["free"]
    return (first, tab.drawing.frames[0].sketch), (last, checked_in_balls(tab.drawing, last).sketch)


@pytest.mark.parametrize("name", SPECS)
def test_the_player_redraws_as_python_does(tab, name):
    for record, sketch in redrawn(tab, SPECS[name]):
        assert_same_strokes(redraw(tab.drawing.scene, sketch), sketch, record)


@pytest.mark.parametrize("spec", [*SPECS.values(), HATCHED, LIVE], ids=[*SPECS, "hatched", "live"])
def test_the_live_picture_at_rest_is_the_still_one(tab, spec):
    # Two ways to round the same long arc differ in a few pixels.
    assert pixels_unlike_still(tab, spec) < 40


def test_a_measure_follows_a_drag(tab):
    page = tab.open(LIVE)

    def outlines():
        return page.eval_on_selector_all(".fw-label", "all => all.map((label) => label.getAttribute('d'))")

    before, corner = outlines(), tab.points()["C"]
    tab.drag(corner, corner + 0.7 - 0.4j)
    assert sum(old != new for old, new in zip(before, outlines(), strict=True)) == 4


def test_the_digits_are_those_of_python(tab):
    tab.open(LIVE)
    tab.expose()
    for value in (0.0, 5.2987, -0.004, -12.3456, 65.04, 99.996, 12345.678):
        for rounding in (Rounding(0), Rounding(2), Rounding(1, True), Rounding(3, True)):
            for leading in (1, 3):
                form = {"digits": rounding.digits, "significant": rounding.is_significant, "leading": leading}
                digits = tab.page.evaluate("([value, form]) => digitsOf(value, form)", [value, form])
                wanted = present_text(Readout("", (value,), rounding, is_bearing=leading == 3))
                assert f"${digits}$" == wanted.replace(r"\mathord{.}", ".")


def test_the_player_redraws_graphs_as_python_does(tab):
    for record, sketch in redrawn(tab, GRAPHS):
        curves = [each for each in redraw(tab.drawing.scene, sketch).drawables if each.kind == "curve"]
        assert len(curves) == 3
        for curve in curves:
            theirs = [[complex(*p) for p in run] for run in record["strokes"][curve.origin.number]]
            assert farthest(resample(curve.ink.stroke, 8), theirs) < 1
            assert farthest(np.concatenate(theirs), flatten(curve.ink.stroke)) < 1


def test_a_dragged_point_stays_on_its_graph(tab):
    tab.open("f(x) = sin x from 0 to 6\npoint P on f")
    tab.drag(tab.points()["P"], complex(4, math.sin(4)))
    moved = tab.points()["P"]
    assert moved.real == pytest.approx(4, abs=0.05)
    assert moved.imag == pytest.approx(math.sin(moved.real), abs=1e-9)
