"""Playback, steps, readouts, appearance and embedding."""

import gzip
import io
import json
import re
import subprocess
from collections import Counter

import numpy as np
import pytest
from PIL import Image
from rjsmin import jsmin

from pipeline.export.player.constants import shared_constants
from pipeline.export.player.lesson import render_page
from pipeline.export.player.mangling import with_short_names
from pipeline.export.player.script import DRAG_MODULES, joined_modules, player_script
from pipeline.export.player.space import spatial_constants
from pipeline.formats.table import render
from pipeline.maths.tree import joined, related
from pipeline.render.html_text import name_text, prose, rich_text
from pipeline.scene import mark_ink
from pipeline.support.resources import bundled
from tests.export.player.browsing import API, drawing_of, lesson_of
from tests.programs import need

LINKAGE = """
O = (0, 0)
k = circle(O, 1)
point R, P, Q
near R (3, 0)
on(P, k)
dist(P, Q) = 3 and dist(Q, R) = 2
animate P along k
"""
LESSON = r"""
title "The midline $MN$"
caption "It is $\frac{1}{2}$ of the base."
step "A triangle."
triangle A, B, C
step "Two midpoints."
M = midpoint(A, C)
N = midpoint(B, C)
d = area(triangle(M, N, C))
step "The claim."
prove parallel(line(M, N), line(A, B))
"""
CONIC = """
param a = 2 in [1.2, 2]
F = (-1, 0)
G = (1, 0)
e = ellipse(F, G, a)
shade region(x^2 + y^2 < a^2/4 and y > 0.1)
"""


def points_of(configuration):
    return {name: complex(*place) for name, place in configuration.as_json()["points"].items()}


def pixels(locator):
    return np.asarray(Image.open(io.BytesIO(locator.screenshot())).convert("L"), float)


def test_a_wrong_argument_is_refused_and_changes_nothing(tab):
    tab.open(LINKAGE)
    before = tab.points()
    for call in ("seek(NaN)", "showStep('last')", "move('P', NaN, 0)", "set('none', 1)"):
        assert tab.page.evaluate(f"() => {{ try {{ {API}.{call} }} catch (e) {{ return e.name }} }}") == "RangeError"
    assert tab.points() == before


def test_scrubbing_lands_on_the_traced_frames(tab):
    tab.open(LINKAGE)
    frames = tab.drawing.frames
    for number in (90, 3, len(frames) - 1, 41):
        tab.page.locator(".fw-scrub").evaluate(
            "(input, t) => { input.value = t; input.dispatchEvent(new Event('input')); }", number / (len(frames) - 1)
        )
        assert tab.points() == pytest.approx(points_of(frames[number]), abs=1e-9)


def test_playback_carries_on_after_a_drag_and_reset_undoes_it(tab):
    tab.open(LINKAGE)
    start = tab.points()
    tab.call("move", "R", 3.1, 0.3)
    for time in (0.3, 0.9, 0.5):
        tab.call("seek", time)
        now = tab.points()
        assert now["R"] == pytest.approx(3.1 + 0.3j)
        assert now["P"] == pytest.approx(start["P"] * np.exp(2j * np.pi * time))
        assert (abs(now["P"] - now["Q"]), abs(now["Q"] - now["R"])) == pytest.approx((3, 2))
        assert np.prod([((p["Q"] - p["P"]) / (p["R"] - p["P"])).imag for p in (start, now)]) > 0
    tab.page.click("text=Reset")
    assert tab.points() == start


@pytest.mark.parametrize("path", ["polygon((0, 0), (4, 0), (4, 3), (0, 3))", "curve(x^4 + y^4 = 16)"])
def test_playback_goes_round_corners_and_folds_before_and_after_a_drag(tab, path):
    tab.open(f"point P, R\nnear R (2, 1)\nanimate P along {path} frames 61\nM = midpoint(P, R)")
    for dragged in (False, True):
        if dragged:
            tab.call("move", "R", 1, 1)
        for number in (20, 55, 31):
            tab.call("seek", number / 60)
            assert tab.points()["P"] == pytest.approx(points_of(tab.drawing.frames[number])["P"], abs=0.02)
    assert tab.points()["R"] == pytest.approx(1 + 1j)


def test_it_plays_by_itself_and_traces_unless_motion_is_reduced(tab, new_tab):
    tab.open(LINKAGE)
    tab.wait_frames(5)
    assert tab.points() == pytest.approx(points_of(tab.drawing.frames[0]))

    lively = new_tab()
    page = lively.open(LINKAGE)
    page.click("text=Trace")
    page.get_by_label("Trace Q").click()
    page.wait_for_selector(".fw-trace[d*='L']", state="attached")
    page.get_by_label("Pause").click()
    paused = lively.points()
    lively.wait_frames(3)
    assert lively.points() == paused != tab.points()


def test_steps_reveal_the_figure_its_measures_and_its_claim(tab):
    page = tab.open(LESSON)

    def shown():
        labels = page.locator(".fw-label:visible").count()
        step = page.inner_text(".fw-steps li:visible").splitlines()[-1].strip()
        return step, labels, page.is_visible(".fw-measures li"), page.is_visible(".fw-claim")

    assert shown() == ("A triangle.", 3, False, False)
    page.get_by_label("Next step").click()
    assert shown() == ("Two midpoints.", 5, True, False)
    page.get_by_label("Next step").click()
    assert shown() == ("The claim.", 5, True, True)

    start = tab.points()
    tab.drag(start["B"], (start["A"] + 3 * start["B"]) / 4)
    now = tab.points()
    area = abs(((now["M"] - now["C"]).conjugate() * (now["N"] - now["C"])).imag) / 2
    assert float(page.inner_text(".fw-measures .fw-value")) == pytest.approx(area, rel=0.01)
    page.click(".fw-claim button")
    assert page.eval_on_selector(".fw-aside", "(part) => getComputedStyle(part).opacity") == "0.22"


def test_the_switch_visits_every_solution_and_says_where_the_claim_fails(tab):
    page = tab.open("A = (0, 0)\nB = (3, 0)\npoint C\ndist(A, C) = 2 and dist(B, C) = 2\nprove C.y > 0")
    seen = []
    for _ in range(3):
        seen.append((tab.points()["C"].imag, page.is_visible(".fw-fails")))
        page.click("text=/Solution . of 2/")
    assert [height for height, _ in seen] == pytest.approx([1.75**0.5, -(1.75**0.5), 1.75**0.5])
    assert [fails for _, fails in seen] == [False, True, False]


@pytest.mark.parametrize("spec", [LINKAGE, CONIC, LESSON.replace("step", "#")], ids=["linkage", "conic", "marks"])
def test_the_live_picture_at_rest_is_the_still_one(tab, spec):
    assert pixels_unlike_still(tab, spec, axes=spec is CONIC) < 10


def pixels_unlike_still(tab, spec, **options):
    drawing = drawing_of(spec, **options)
    page, scene = tab.page, drawing.scene
    # Without handles, which letters stand clear of; and large enough for no letter to need enlarging.
    html = render_page(lesson_of(spec, **options)).replace(b'"handles":[', b'"handles":[],"unused":[')
    tab.show(html.replace(b"</head>", b"<style>.fw-stage { width: 3000px !important; height: 3000px }</style></head>"))
    tab.wait_frames(2)
    resize = """(svg, [width, height]) => {
        svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
        svg.style.cssText = `position: fixed; left: 0; top: 0; background: white; width: ${2 * width}px;
            height: ${2 * height}px; max-height: none; min-height: 0; z-index: 1`;
    }"""
    page.eval_on_selector(".fw-stage svg", resize, [scene.width, scene.height])
    live = pixels(page.locator(".fw-stage svg"))
    tab.show(b"<!doctype html>" + render(drawing, "svg"))
    page.eval_on_selector("svg", resize, [scene.width, scene.height])
    return (abs(pixels(page.locator("svg")) - live)[:-1, :-1] > 80).sum()


def test_curves_and_regions_are_redrawn_on_their_equations(tab):
    tab.open(CONIC)
    tab.expose()
    strokes = tab.page.evaluate(
        """() => {
            const figure = new Figure(data);
            const view = new View(document.createElement("div"), data, figure.start);
            figure.slide(0, 1.5);
            const inks = view.inksOn(figure.frameAt());
            const of = (kind, part) => inks[data.scene.items.findIndex((item) => item.kind === kind)][part];
            return [of("curve", "stroke"), of("region", "area")].map((path) => path.map(flattened));
        }"""
    )
    (ellipse,), (cap,) = (
        [np.array([tab.drawing.scene.page_map.to_world(complex(*p)) for p in run]) for run in runs] for runs in strokes
    )
    assert ellipse[0] == ellipse[-1]
    assert abs(ellipse - 1) + abs(ellipse + 1) == pytest.approx(3, abs=1e-3)
    assert np.minimum(abs(abs(cap) - 0.75), abs(cap.imag - 0.1)).max() < 2e-3
    assert abs(cap - complex((0.75**2 - 0.01) ** 0.5, 0.1)).min() < 5e-3


def test_a_label_glides_out_of_the_way_and_back(new_tab):
    tab = new_tab()
    page = tab.open("A = (0, 0)\npoint B\nnear B (0, -2)\ndraw segment(A, B), circle(A, 3)\nlabel A above")
    label = page.locator(".fw-label").first
    home = label.get_attribute("transform")
    places = page.evaluate(
        f"""async () => {{
            const where = () => document.querySelector(".fw-label").transform.baseVal[0].matrix;
            const places = [[where().e, where().f]];
            {API}.move("B", 0.01, 2);
            for (let frame = 0; frame < 40; frame++) {{
                await new Promise(requestAnimationFrame);
                places.push([where().e, where().f]);
            }}
            return places;
        }}"""
    )
    path = np.array(places) @ [1, 1j]
    line_x = tab.drawing.scene.page_map.to_page(0j).real
    assert abs(path[-1].real - line_x) > tab.drawing.scene.labels[0].half.real
    assert abs(np.diff(path)).max() < 0.7 * abs(path[-1] - path[0])
    tab.call("move", "B", 0, -2)
    page.wait_for_selector(f".fw-label[transform='{home}']")


def test_without_scripts_there_is_the_still_figure_and_every_step(new_tab):
    page = new_tab(java_script_enabled=False).open(LESSON)
    assert page.get_by_role("img").is_visible()
    assert page.locator(".fw-steps li:visible").count() == 3
    assert page.locator("figcaption mfrac").is_visible()
    assert not page.is_visible("text=Reset")


@pytest.mark.parametrize("scripts", [True, False])
def test_dark_mode_has_light_ink_on_dark_paper(new_tab, scripts):
    page = new_tab(color_scheme="dark", java_script_enabled=scripts).open(LESSON)
    picture = pixels(page.locator(".fw-stage"))
    assert np.median(picture) < 40
    assert (picture > 200).sum() > 500


def test_a_screen_reader_gets_the_description(tab):
    assert "M and N be the midpoints" in tab.open(LESSON).get_by_role("img").get_attribute("aria-label")


def test_snippets_and_a_frame_share_a_page_and_move_separately(tab):
    pages = [render(drawing_of(spec), "html") for spec in (LESSON, LINKAGE, LESSON)]
    snippets = [re.search(rb"<!-- figwright: begin -->.*<!-- figwright: end -->", page, re.DOTALL)[0] for page in pages]
    frame = f'<iframe src="{tab.write(pages[1]).name}" width="500" height="600"></iframe>'.encode()
    page = tab.show(b'<!doctype html><meta charset="utf-8"><button id="own">Mine</button>' + b"".join(snippets) + frame)
    read = "(figures) => figures.map((figure) => figure.figwright.configuration().points)"
    before = page.eval_on_selector_all(".figwright", read)
    tab.call("move", "C", 0.3, 0.9)
    after = page.eval_on_selector_all(".figwright", read)
    assert after[0]["C"] == pytest.approx([0.3, 0.9])
    assert after[1:] == before[1:]
    assert page.frames[1].eval_on_selector_all(".figwright", read) == [before[1]]
    assert page.eval_on_selector("#own", "(button) => getComputedStyle(button).borderRadius") == "0px"


def test_text_stays_text(tab):
    nasty = r"</script><img src=x> &amp; {{ 1 }} <!-- $\href{https://example.org}{a<b}$ $\text{<b>}$ $\frac{$"
    page = tab.open(f'title "{nasty}"\ncaption "{nasty}"\nstep "{nasty}"\npoint A, B\nlabel A "</script>"')
    assert page.inner_text("figcaption").startswith("</script><img src=x> &amp; {{ 1 }} <!--")
    assert page.locator("img, b, [href*=example]").count() == 0
    assert page.is_visible("text=Reset")


def test_mathematics_and_names_are_typeset():
    assert rich_text(r"a < $x^2$") == "a &lt; <math><mrow><msup><mi>x</mi><mn>2</mn></msup></mrow></math>"
    assert name_text("omega_1'") == "<var>ω</var>′<sub>1</sub>"
    assert prose((related(joined("A", "a") ** 2, "<", joined("P.x")), " is a <b>")) == (
        "<var>A</var><var>a</var>² &lt; <var>P</var>.x is a &lt;b&gt;"
    )


def test_the_player_is_small_and_its_modules_do_not_clash():
    # A composite figure with a question and live values, and an animated locus with its equation.
    school = {"combinations.js", "hatching.js", "questions.js", "proof.js", "readouts.js", "switches.js"}
    curves = {"loci.js", "equations.js", "contours.js", "playback.js"}
    for parts in (school, curves):
        script = player_script(DRAG_MODULES | parts)
        assert len(gzip.compress(script.encode())) < 32_000
    assert not re.search(r"</script|<!--|\beval\b|new Function", script)
    sources = "".join(path.read_text("utf-8") for path in (bundled("templates") / "player").glob("*.js"))
    names = Counter(re.findall(r"^(?:export )?(?:const|function|class) (\w+)", sources, re.MULTILINE))
    assert set(names.values()) == {1}, names.most_common(3)


def test_short_names_change_no_result(tab):
    source = """(() => {
        const width = 3, { PI: half, abs } = Math, [first, ...others] = [1, 2, 3];
        class Box { static width = width; get half() { return half / 2; } abs(first = Infinity) { return first; } }
        function made(size, { depth = width } = {}) { return { size, depth, first: size ? depth : first, ...others }; }
        const scaled = (size) => `${size * size / width} width ${"size".replace(/size[/]?/g, size)}`;
        switch (width) { case 3: { const size = made(2); others.push(size.size); } }
        for (const size of others) if (size) { made(size); }
        return [made(1), made(0, { depth: 5 }), Box.width, new Box().half, new Box().abs() > 9, scaled(6), abs(-1)];
    })()"""
    short = with_short_names(jsmin(source))
    assert "scaled" not in short and "made" not in short
    assert tab.page.evaluate(short) == tab.page.evaluate(source)


def test_no_short_name_is_undefined():
    # As one would be if a module used a global of the browser whose name another gives to a variable.
    whole = player_script(frozenset(path.name for path in (bundled("templates") / "player").glob("*.js")))
    root = bundled("templates").parent
    command = [need(str(root / "node_modules/.bin/eslint")), "--stdin", "--format", "json"]
    (report,) = json.loads(subprocess.run(command, input=whole.encode(), capture_output=True, cwd=root).stdout)
    assert [each["message"] for each in report["messages"] if each["ruleId"] in ("no-undef", None)] == []


def test_the_player_takes_every_shared_constant_from_python(monkeypatch):
    sources = "".join(path.read_text("utf-8") for path in (bundled("templates") / "player").glob("*.js"))
    imports = re.findall(r'import \{([^}]*)\} from "./constants.js"', sources)
    assert set(re.findall(r"\w+", " ".join(imports))) == (shared_constants() | spatial_constants()).keys()
    assert shared_constants().keys().isdisjoint(re.findall(r"\w+", joined_modules(frozenset())))
    monkeypatch.setattr(mark_ink, "CHEVRON_ARM", 0.125 + 0.875j)
    assert "[0.125,0.875]" in joined_modules(frozenset())


def test_roots_match_those_the_polynomials_were_made_from(tab):
    tab.open("point A")
    tab.expose()
    random = np.random.default_rng(5)
    cases = []
    for real, pairs in [(1, 0), (2, 0), (0, 1), (3, 0), (1, 1), (4, 0), (2, 1), (0, 2), (5, 0), (3, 2)] * 30:
        roots = np.sort(random.choice(np.arange(-12, 13), real, replace=False)) * 10.0 ** random.integers(-2, 3)
        others = random.normal(size=pairs) + 1j * random.uniform(0.5, 2, pairs)
        cases.append((roots, np.poly([*roots, *others, *others.conj()]).real[::-1].tolist()))
    cases += [([1, 2], [-2, 5, -4, 1]), ([-1, 1], [-1, 0, 0, 0, 1]), ([2], [-8, 0, 0, 1]), ([3], [-3, 1, 0])]
    found = tab.page.evaluate("(all) => all.map(realRoots)", [coefficients for _, coefficients in cases])
    for (roots, _), theirs in zip(cases, found, strict=True):
        assert sorted(set(theirs)) == pytest.approx(roots, rel=1e-9, abs=1e-12)
