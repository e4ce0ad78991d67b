"""Drags and slides, judged by plain geometry."""

import cmath
import math
from random import Random

import pytest

from pipeline.support.resources import bundled

TRIANGLE = "triangle A, B, C\nnear A (0, 0)\nnear B (4, 0)\nnear C (1, 3)\n"
DISC = "k = circle((0, 0), 2)\ndraw circle((0, 0), 4)\npoint P\nnear P (1, 0)\ninside(P, k)\n"
CROSSING = "X = intersect(circle((0, 0), 1), line((0, {0} - t^2), (1, {0} - t^2)))\nnear X (1, 0)\n"


def move(tab, name, place):
    tab.call("move", name, place.real, place.imag)
    return tab.points()


def angle(a, vertex, c):
    return abs(cmath.phase((c - vertex) / (a - vertex)))


@pytest.mark.parametrize("name", "ABC")
def test_a_free_point_goes_to_the_pointer_and_the_others_stay(tab, name):
    tab.open(TRIANGLE + "point D\nbetween(B, D, C)\npoint E\nnear E (3, 3)\nM = midpoint(A, D)")
    before = tab.points()
    tab.drag(before[name], before[name] + 0.4 + 0.2j)
    after = tab.points()
    assert abs(after[name] - before[name] - 0.4 - 0.2j) < 0.02
    assert all(abs(after[other] - before[other]) < 1e-9 for other in "ABCE" if other != name)
    share = [(p["D"] - p["B"]) / (p["C"] - p["B"]) for p in (before, after)]
    assert share[1] == pytest.approx(share[0])


def test_a_rigid_figure_is_carried_by_its_first_point_and_turned_by_its_second(tab):
    tab.open("triangle A, B, C\ndist(A, B) = 3\ndist(B, C) = 4\ndist(C, A) = 5")
    before = tab.points()
    carried = move(tab, "A", before["A"] + 1j)
    assert [carried[name] - before[name] for name in "ABC"] == pytest.approx([1j] * 3)
    turned = move(tab, "B", carried["A"] + 5 * cmath.exp(2j))
    assert turned["A"] == pytest.approx(carried["A"])
    assert turned["B"] == pytest.approx(turned["A"] + 3 * cmath.exp(2j), abs=1e-3)


def test_a_triangle_can_be_turned_over(tab):
    tab.open(TRIANGLE + "I = incenter(A, B, C)")
    assert move(tab, "C", 2 - 2j)["C"] == pytest.approx(2 - 2j)


def test_a_point_slides_along_the_edge_of_its_region(tab):
    tab.open(DISC)
    for turn in (0.3, 1.2, 2.6, 4.0, 3.9, 5.5):
        place = move(tab, "P", cmath.rect(3.5, turn))["P"]
        assert abs(place) < 2
        assert abs(place - cmath.rect(2, turn)) < 0.04
    assert move(tab, "P", 0.5j)["P"] == pytest.approx(0.5j)


def test_a_point_slides_round_an_obstacle_and_into_a_corner(tab):
    tab.open("k = circle((0, 0), 1)\npoint P\nnear P (-2, 0.4)\noutside(P, k)\nP.x < 3 and P.y < 2\ndraw (3, 2)")
    assert move(tab, "P", 2 + 0j)["P"] == pytest.approx(2, abs=1e-3)
    assert move(tab, "P", 9 + 1j)["P"] == pytest.approx(3 + 1j, abs=0.03)
    assert move(tab, "P", 9 + 5j)["P"] == pytest.approx(3 + 2j, abs=0.03)


def test_a_point_slides_along_the_edge_where_solutions_end(tab):
    tab.open("O = (0, 0)\npoint P, Q\nnear P (2, 1)\ndist(O, Q) = 2\ndist(P, Q) = 1")
    side = math.copysign(1, (tab.points()["Q"] / tab.points()["P"]).imag)
    for turn in (0.2, 1.5, 2.5):
        now = move(tab, "P", cmath.rect(4, turn))
        assert abs(now["P"] - cmath.rect(3, turn)) < 0.04
        assert abs(now["P"] - now["Q"]) == pytest.approx(1)
        assert side * (now["Q"] / now["P"]).imag > 0


def test_wild_drags_keep_a_triangle_acute_and_its_other_corners_still(tab):
    tab.open(TRIANGLE + "acute(A, B, C) and acute(B, C, A) and acute(C, A, B)")
    random, now, travelled = Random(3), tab.points(), 0
    for _ in range(25):
        name, before = random.choice("ABC"), now
        now = move(tab, name, complex(random.uniform(-2, 6), random.uniform(-2, 5)))
        a, b, c = (now[corner] for corner in "ABC")
        assert max(angle(a, b, c), angle(b, c, a), angle(c, a, b)) < math.pi / 2
        assert all(abs(now[other] - before[other]) < 1e-9 for other in "ABC" if other != name)
        travelled += abs(now[name] - before[name])
    assert travelled > 10


def test_fast_turns_of_a_crank_never_swap_the_elbow(tab):
    tab.open("O = (0, 0)\npoint P, Q\non(P, circle(O, 2))\ndist(Q, O) = 3\ndist(Q, P) = 1.02")
    start = tab.points()
    for turn in range(1, 12):
        now = move(tab, "P", cmath.rect(2.2, 2.4 * turn))
        assert now["P"] == pytest.approx(cmath.rect(2, 2.4 * turn), abs=1e-3)
        assert now["Q"] / now["P"] == pytest.approx(start["Q"] / start["P"])


def test_a_point_goes_round_the_folds_of_a_quartic(tab):
    tab.open("c = curve(x^4 + y^4 = 1)\npoint P\non(P, c)\nnear P (0.3, 1)")
    for step in range(1, 20):
        way = cmath.rect(1, 1.3 + 0.5 * step)
        wanted = way / (way.real**4 + way.imag**4) ** 0.25
        assert move(tab, "P", wanted)["P"] == pytest.approx(wanted, abs=0.01)


def test_a_point_goes_round_the_corners_of_a_polygon(tab):
    tab.open("t = polygon((0, 0), (4, 0), (4, 3), (0, 3))\npoint P\non(P, t)\nnear P (2, 0)")
    for wanted in (3 + 0j, 4 + 1j, 3 + 3j, 1 + 3j, 2j, 1 + 0j, 1j):
        assert move(tab, "P", wanted)["P"] == pytest.approx(wanted, abs=0.01)


def test_a_point_on_a_polygon_goes_straight_to_another_side(tab):
    tab.open("p = polygon((0, 0), (5, 0), (6, 3), (1, 4))\npoint P on p\nnear P (2, 0)")
    for wanted in (0.5 + 2j, 5.5 + 1.5j, 1 + 0j, 3.5 + 3.5j):
        tab.drag(tab.points()["P"], wanted)
        assert tab.points()["P"] == pytest.approx(wanted, abs=0.02)
    assert move(tab, "P", 2 + 1j)["P"] == pytest.approx(2, abs=0.01)
    assert move(tab, "P", 0.5 + 4.5j)["P"] == pytest.approx(1 + 4j, abs=0.02)


@pytest.mark.parametrize(
    ("spec", "held", "moved"),
    [
        ("triangle ABC\npoint E", "AB", "AB"),
        ("triangle ABC\npoint E", "BC", "BC"),
        (TRIANGLE + "point E\nnear E (4, 3)", "ABC", "ABC"),
        ("square ABCD\npoint E outside ABCD", "CD", "ABCD"),
        ("triangle ABC\nAB = 3\nBC = 4\nCA = 5", "ABC", "ABC"),
        ("A = (0, 0)\npoint B, C\nnear B (4, 0)\nnear C (1, 3)\ndraw ABC", "ABC", ""),
    ],
)
def test_a_side_or_a_whole_shape_goes_with_the_pointer(tab, spec, held, moved):
    tab.open(spec)
    before, unit = tab.points(), tab.unit()
    start, shift = sum(before[name] for name in held) / len(held), (16 + 9j) / unit
    tab.drag(start, start + shift / 2, start + shift)
    shifts = {name: place - before[name] for name, place in tab.points().items()}
    assert shifts == pytest.approx({name: shift * (name in moved) for name in before}, abs=1.5 / unit)


def test_a_circle_through_a_point_is_carried_by_its_rim(tab):
    tab.open("point O, P, Q\nnear O (0, 0)\nnear P (2, 0)\nnear Q (4, 3)\nk = circle(O, P)")
    tab.drag(2j, 0.3 + 2.2j)
    assert tab.points() == pytest.approx({"O": 0.3 + 0.2j, "P": 2.3 + 0.2j, "Q": 4 + 3j}, abs=0.02)


def test_a_glider_pushes_a_later_one_that_is_in_its_way(tab):
    tab.open(
        "s = segment((0, 0), (9, 0))\npoint P, Q\non(P, s) and on(Q, s)\nQ.x > P.x + 1\nnear P (1, 0)\nnear Q (4, 0)"
    )
    now = move(tab, "P", 6 + 0j)
    assert (now["P"], now["Q"]) == pytest.approx((6, 7), abs=0.1)


def test_a_free_circle_is_moved_by_its_centre_and_sized_by_its_rim(tab):
    tab.open("circle k\npoint P\noutside(P, k)\nT = intersect(k, segment(k.center, P))")
    before, p = tab.call("configuration")["circles"]["k"], tab.points()["P"]
    centre, radius = complex(*before["center"]), before["radius"]
    away = (centre - p) / abs(centre - p)
    tab.drag(centre + 1j * away * radius, centre + 0.7j * away * radius)
    tab.drag(centre, centre + 0.2 * radius * away)
    after = tab.call("configuration")["circles"]["k"]
    assert after["radius"] == pytest.approx(0.7 * radius, rel=0.02)
    assert abs(complex(*after["center"]) - centre - 0.2 * radius * away) < 0.02 * radius
    assert tab.points()["P"] == pytest.approx(p)


def test_a_free_line_is_dragged_and_stays_when_other_things_are(tab):
    tab.open("point A, B\nline l\nF = foot(A, l)\nG = foot(B, l)")
    before = tab.points()
    heading = (before["G"] - before["F"]) / abs(before["G"] - before["F"])
    now = move(tab, "A", before["A"] + 0.1 + 0.2j)
    assert [((now[name] - before["F"]) / heading).imag for name in "FG"] == pytest.approx([0, 0], abs=1e-9)
    target = (now["F"] + now["G"]) / 2 + 0.1j * heading
    now = move(tab, "l", target)
    assert ((target - now["F"]) / (now["G"] - now["F"])).imag == pytest.approx(0, abs=1e-6)


def test_a_point_written_in_a_param_moves_it(tab):
    tab.open("param u = 2 in [1, 3]\nA = (0, 1)\nB = (u, 0)\ndraw segment(A, B)")
    assert move(tab, "B", 1.4 + 1j)["B"] == pytest.approx(1.4, abs=1e-4)
    assert tab.page.inner_text(".fw-slider .fw-value") == "1.40"


@pytest.mark.parametrize("stops", [[1], [0, 1], [-0.1, 0.1, 1], [1e-7, 1]])
def test_roots_that_nearly_meet_are_not_swapped_and_roots_that_cross_are(tab, stops):
    for height, side in (("0.999999", 1), ("1", -1)):
        tab.open("param t = -1 in [-1, 1]\n" + CROSSING.format(height))
        for stop in stops:
            tab.call("set", "t", stop)
        assert tab.points()["X"] == pytest.approx(side, abs=1e-5)


@pytest.mark.parametrize("stops", [[1], [0, 1], [0, -0.5, 0, 0, 1]])
def test_a_slider_passes_an_instant_at_which_the_figure_collapses(tab, stops):
    tab.open("param t = -1 in [-1, 1]\nO = (0, 0)\nQ = (t, 0)\nM = intersect(circle(O, Q), circle(Q, O))")
    start = tab.points()["M"]
    for stop in stops:
        tab.call("set", "t", stop)
    assert tab.points()["M"] == pytest.approx(-start)


def test_a_slider_stops_at_the_exact_boundary_and_comes_back_on_the_same_branch(tab):
    tab.open("param d = 3 in [2, 8]\nX = intersect(circle((0, 0), 3), circle((d, 0), 2))")
    start = tab.points()["X"]
    assert float(tab.page.get_attribute(".fw-slider input", "max")) == 5
    tab.call("set", "d", 7)
    assert tab.call("configuration")["numbers"]["d"] == pytest.approx(5, abs=1e-9)
    tab.call("set", "d", 3)
    assert tab.points()["X"] == pytest.approx(start)


def test_a_slider_stops_where_an_inequality_would_force_a_jump(tab):
    tab.open("param t = 1\nnumber r\n(r - t)*(r - t - 3) = 0\nr > 0 and r < 3\nP = (r, t)\nO = (0, 0)")
    tab.call("set", "t", -1)
    assert tab.points()["P"] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("by_newton", [False, True])
def test_steps_beyond_the_formulas_follow_their_root(tab, by_newton):
    tab.open("param t = 1 in [-3, 3]\nnumber r, s\nr^7 + s = t\ns^3 + s = r\nP = (r, s)")
    tab.expose()
    r, s = tab.page.evaluate(
        """(byNewton) => {
            for (const stage of data.program.stages) if (byNewton && stage.newton) stage.triangularSets.length = 0;
            if (byNewton && !data.program.stages.some((stage) => stage.newton)) return null;
            const figure = new Figure(data);
            figure.slide(0, -2.5);
            return figure.configuration().points.P;
        }""",
        by_newton,
    )
    assert (r**7 + s, s**3 + s) == pytest.approx((-2.5, r), abs=1e-12)


@pytest.mark.parametrize(("name", "point"), [("thebault", "B"), ("steiner", "A")])
def test_a_point_is_never_lost_in_a_degenerate_corner(tab, name, point):
    tab.open((bundled("specs") / "theorems" / f"{name}.geom").read_text("utf-8"))
    random, start, view = Random(5), tab.points()[point], tab.drawing.scene.view
    tab.drag(start, start + 0.03 * view.extent)
    assert abs(tab.points()[point] - start) > 0.02 * view.extent
    tab.drag(tab.points()[point], start)
    for _ in range(3):
        stops = [complex(random.uniform(view.xmin, view.xmax), random.uniform(view.ymin, view.ymax)) for _ in range(6)]
        tab.drag(start, *stops, start)
        assert abs(tab.points()[point] - start) < 0.01 * view.extent


def test_touch_drags_a_handle_without_scrolling(new_tab):
    tab = new_tab(viewport={"width": 375, "height": 400}, has_touch=True, is_mobile=True)
    page, before = tab.open(TRIANGLE + 'caption "' + "Long enough to scroll. " * 3 + '"'), tab.points()
    places = [tab.on_screen(before["A"] + shift) for shift in (0, 0.3j, 0.5 + 0.8j)]
    tab.touch(*([(x + 12, y)] for x, y in places))
    assert tab.points()["A"] == pytest.approx(before["A"] + 0.5 + 0.8j, abs=0.03)
    assert page.evaluate("[scrollY, document.documentElement.scrollWidth]") == [0, 375]


def test_the_keyboard_reaches_and_moves_every_handle(tab):
    page, before = tab.open(TRIANGLE), tab.points()
    for key in ("Tab", "Tab", "ArrowRight", "Tab", "Shift+ArrowUp", "Tab", "ArrowDown"):
        page.keyboard.press(key)
    step, after = 3 / tab.drawing.scene.page_map.scale, tab.points()
    assert [after[name] - before[name] for name in "ABC"] == pytest.approx([step, 5j * step, -1j * step], abs=1e-6)
    assert page.text_content(".fw-status").startswith("C is at 1.00, 2.9")
