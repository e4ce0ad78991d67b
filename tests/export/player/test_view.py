"""The layout of a page, its dark mode, and zooming, panning and following."""

import re

import pytest

from pipeline.formats.table import render
from pipeline.render.dark_mode import DARK_SITE, LIGHT_SITE
from pipeline.support.resources import bundled
from tests.export.player.browsing import drawing_of
from tests.export.player.test_dragging import TRIANGLE

CIRCLE = """
title "Angles on the same arc"
caption "Wherever $P$ is on the arc, its angle is half the angle at the centre."
param half = 55° in [25°, 65°]
step "A chord."
O = (0, 0)
k = circle(O, 2)
A = rotate((0, -2), O, -half)
B = rotate((0, -2), O, half)
P = (0, 2)
prove ∠AOB = 2∠APB
"""
SQUARE = "param r = 2 in [1, 8]\nA = (0, 0)\nB = (r, 0)\nsquare ABCD\nC.y > 0"
PHONE = {"viewport": {"width": 375, "height": 600}, "has_touch": True, "is_mobile": True, "reduced_motion": "reduce"}
LONG = 'caption "' + "Long enough to scroll. " * 20 + '"'


def letter_size(tab):
    """That of the font of the points' letters, in pixels."""
    tab.wait_frames(2)
    return (
        tab.page.eval_on_selector(".fw-label", "(label) => label.getScreenCTM().a") * tab.drawing.scene.theme.font_size
    )


def test_on_a_laptop_the_figure_has_the_room_and_the_controls_are_beside_it(new_tab):
    tab = new_tab(viewport={"width": 1366, "height": 680}, reduced_motion="reduce")
    page = tab.open(CIRCLE)
    assert 4 * tab.unit() > 0.75 * 680
    assert page.locator(".fw-label").first.bounding_box()["height"] >= 14
    parts = [each.bounding_box() for each in page.locator(".fw-title, figcaption, .fw-side").all()]
    title, side, caption = parts
    assert all(part["x"] >= tab.box()[2] for part in parts)
    assert title["y"] + title["height"] <= caption["y"] and caption["y"] + caption["height"] <= side["y"] + 1
    assert page.evaluate("document.documentElement.scrollHeight") == 680

    before = tab.unit()
    page.mouse.move(*tab.on_screen(1 + 1j))
    page.mouse.wheel(0, -100)
    page.wait_for_url("**#view=*")
    assert tab.unit() > 1.2 * before


def test_letters_stay_readable_on_a_phone_and_at_any_zoom(new_tab):
    tab = new_tab(**PHONE)
    page = tab.open(CIRCLE, width="25cm")
    sizes, unit = [letter_size(tab)], tab.unit()
    for label in ("Zoom out", "Zoom in", "Zoom in", "Zoom in"):
        page.get_by_label(label).click()
        sizes.append(letter_size(tab))
    assert sizes == pytest.approx([14 / 0.88] * 5, rel=0.01)
    assert tab.unit() == pytest.approx(unit * 1.3**2, rel=0.01)
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_the_wheel_scrolls_a_long_page_and_zooms_with_ctrl(tab):
    tab.drawing = drawing_of(TRIANGLE)
    page = tab.show(render(tab.drawing, "html").replace(b"</main>", b'</main><p style="height: 2000px">'))
    unit, place = tab.unit(), tab.on_screen(3 + 2j)
    page.mouse.move(*place)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    page.wait_for_url("**#view=*")
    zoomed = tab.unit()
    assert zoomed > 1.2 * unit and tab.on_screen(3 + 2j) == pytest.approx(place, abs=1)
    page.mouse.wheel(0, 100)
    page.wait_for_function("scrollY > 0")
    assert tab.unit() == pytest.approx(zoomed)


def test_two_fingers_zoom_and_one_scrolls(new_tab):
    tab = new_tab(**PHONE)
    page = tab.open(TRIANGLE + LONG)
    page.locator(".fw-stage").scroll_into_view_if_needed()
    (x, y), unit, points = tab.on_screen(3.5 + 2.5j), tab.unit(), tab.points()
    tab.touch(*([(x - gap, y), (x + gap, y)] for gap in (20, 30, 40)))
    assert tab.unit() == pytest.approx(2 * unit, rel=0.02)
    assert tab.on_screen(3.5 + 2.5j) == pytest.approx([x, y], abs=2)
    scrolled = page.evaluate("scrollY")
    tab.touch(*([(x, y - up)] for up in (0, 30, 60)))
    assert page.evaluate("scrollY") > scrolled and tab.points() == points


def test_mouse_and_keys_pan_zoom_and_fit(tab):
    page = tab.open(TRIANGLE)
    home, unit = tab.on_screen(0), tab.unit()
    tab.drag(4 + 3j, 3.5 + 3j)
    assert tab.on_screen(0) == pytest.approx([home[0] - unit / 2, home[1]], abs=1)
    page.keyboard.press("ArrowDown")
    assert tab.on_screen(0)[1] == pytest.approx(home[1] - 40, abs=1)
    page.keyboard.press("+")
    assert tab.unit() == pytest.approx(1.3 * unit)
    page.keyboard.press("0")
    assert tab.unit() == pytest.approx(unit) and tab.on_screen(0) == pytest.approx(home)


def test_a_line_runs_across_the_view_that_the_reader_chose(tab):
    page = tab.open("A = (0, 0)\nB = (3, 1)\ndraw line(A, B), curve(y = x^2/9 - 1)")
    for _ in range(4):
        page.keyboard.press("-")
    tab.wait_frames(2)
    left, _, right, _ = tab.box()
    assert max(each.bounding_box()["width"] for each in page.locator("[stroke-width]").all()) >= right - left


def test_an_embedded_figure_fills_the_screen_on_request(tab):
    tab.drawing = drawing_of(CIRCLE)
    page = tab.show(render(tab.drawing, "html").replace(b'<main class="fw-page">', b'<main style="width: 400px">'))
    small = tab.unit()
    page.get_by_label("Full screen").click()
    page.wait_for_function("document.fullscreenElement?.clientWidth > 800")
    assert tab.unit() > 1.3 * small
    page.get_by_label("Full screen").click()
    page.wait_for_function("!document.fullscreenElement")
    assert "#" not in page.url


def test_the_view_holds_a_sliders_whole_range_once_it_is_moved(tab):
    page = tab.open(SQUARE)
    first = tab.unit()
    tab.call("set", "r", 2.5)
    assert tab.shows(0, 8 + 8j) and letter_size(tab) >= 14
    held = tab.unit()
    tab.call("set", "r", 8)
    assert tab.shows(*tab.points().values()) and tab.unit() > 0.9 * held
    page.click("text=Reset")
    assert tab.unit() == pytest.approx(first)


def test_the_view_follows_a_figure_that_leaves_it_and_comes_back(tab):
    tab.open(TRIANGLE + "D = A + 2(C - A)\nE = A + 2(B - A)")
    first = tab.unit()
    tab.drag(1 + 3j, 1 + 5.5j)
    assert tab.shows(*tab.points().values()) and tab.unit() < first
    tab.drag(tab.points()["C"], 1 + 3j)
    assert tab.unit() == pytest.approx(first)


def test_the_view_does_not_chase_a_point_on_its_way_to_infinity(tab):
    tab.open(TRIANGLE + "point D\nnear D (3, 2)\nX = intersect(AB, CD)")
    first = tab.unit()
    tab.call("move", "D", 3, 2.999)
    assert abs(tab.points()["X"]) > 1000 and tab.unit() > 0.9 * first


# Material for MkDocs, Furo, Quarto, and a site that only has its colours.
SITES = {
    "light": ['data-md-color-scheme="default"', 'data-theme="light"', 'class="quarto-light"', 'style="color: #333"'],
    "dark": ['data-md-color-scheme="slate"', 'data-theme="dark"', 'class="quarto-dark"', 'style="color: #ddde"'],
}


def is_light(colour):
    numbers = [float(each) for each in re.findall(r"[\d.]+", colour)]
    assert len(numbers) == 3
    return sum(numbers) / (1 if colour.startswith("color") else 255) > 1.5


@pytest.mark.parametrize("system", SITES)
def test_the_ink_follows_the_site_and_else_the_system(new_tab, system):
    tab, drawing = new_tab(color_scheme=system), drawing_of('step "a"\ntriangle ABC\nstep "b"', theme="auto")
    still, moving = (render(drawing, name).decode() for name in ("svg", "anim.svg"))
    lesson = re.search(
        "<!-- figwright: begin -->.*<!-- figwright: end -->", render(drawing, "html").decode(), re.DOTALL
    )[0]
    inks = "all => all.map((svg) => getComputedStyle(svg.querySelector('[stroke-width]')).stroke)"
    parts = [
        (mode, f"<div {site}>{still}{moving}{lesson * ('style' not in site)}</div>")
        for mode in SITES
        for site in SITES[mode]
    ]
    page = tab.show(f'<!doctype html><meta charset="utf-8">{"".join(part for _, part in parts)}'.encode())
    for site, (mode, _) in zip(page.locator("body > div").all(), parts, strict=True):
        colours = site.locator(":scope > svg, .fw-stage > svg").evaluate_all(inks)
        assert len(colours) >= 2 and {is_light(colour) for colour in colours} == {mode == "dark"}

    alone = tab.folder / "alone.svg"
    alone.write_text(still, "utf-8")
    tab.files.append(alone.as_uri())
    page.goto(alone.as_uri())
    assert is_light(*page.eval_on_selector_all("svg", inks)) == (system == "dark")


def test_pages_and_pictures_know_the_same_switches():
    sheet = (bundled("templates") / "page.css").read_text("utf-8")
    assert LIGHT_SITE in sheet and DARK_SITE in sheet
