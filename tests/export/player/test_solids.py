"""Spatial figures in the player: turned by the reader, and against Python's drawing."""

import re
from math import degrees

import numpy as np
import pytest
from msgspec.structs import replace

from pipeline.export.player.script import player_script
from pipeline.formats.table import render
from pipeline.model.space.sketch import View
from pipeline.scene.compose import redraw
from pipeline.scene.geometry import inside
from pipeline.scene.path import flatten, resample
from pipeline.support.diagnostics import SpecError
from tests.export.player.browsing import drawing_of, lesson_of
from tests.export.player.test_library import checked_in_balls, farthest

CUBE = "cube ABCDEFGH with AB = 2"
SPECS = {
    "marks": """cuboid ABCDEFGH with AB = 4, BC = 3, CG = 2
        dimension BC; mark ∠ACG; label ∠GAC; mark AB, HG; draw HB arrow""",
    "section and hull": """param t = 0.3 in [0.2, 0.8]; cube ABCDEFGH; P = A + t*(G - A)
        shade section(ABCDEFGH, perpendicular_plane(P, AG)) hatched; shade polyhedron(B, D, E, G, P, midpoint(BD))""",
    "conic": """param m = 0.3 in [0, 3]; c = cone((0, 0, 0), (0, 0, 5), 3); h = hemisphere(c.base); shade h
        shade section(c, plane((0, 0, 2), (0, 1, 2), (1, 0, 2 - m))); view perspective""",
    "row and nets": "a = cube(2); f = frustum(2, 1, 2); s = sphere(1); shade f; draw net(f); draw net(a)",
    "folding": "param t = 0.7 in [0, 0.9]; regular prism ABCDEF; draw net(ABCDEF, t) filled; hide ABCDEF",
    "planes": 'plane p, q; point A on p; point B on q; l = line(A, B); label p "p"; k = circle(A, 1, p)',
    "concave": "concave prism ABCDEFGH; shade ABCDEFGH; view oblique 30°, 0.6",
}

# The inks at the start, and after the sliders have moved and the figure has been turned.
EXERCISE = """() => {
    const figure = new Figure(data);
    const view = new views.spatial(document.createElement("div"), data, figure.start, () => {});
    const record = () => {
        view.draw(figure.state, 0, 0);
        const { values } = figure.state;
        const [right, , out] = view.picture.cameraFor(view.turn, 0).axes;
        return {
            free: data.program.free.map(({ at }) => values[at]),
            roots: data.program.stages.map(({ unknowns }) => unknowns.map((at) => values[at])),
            angles: [Math.atan2(right[1], right[0]), Math.asin(out[2])],
            inks: view.scene.inks.map(({ stroke = [], area = [] }) => [stroke.map(flattened), area.map(flattened)]),
        };
    };
    const records = [record()];
    for (const [share, right, up] of [[0.5, 0.9, 0.2], [0.85, 2.3, -1.1]]) {
        document.querySelectorAll(".fw-slider input").forEach(({ min, max }, k) =>
            figure.slide(data.sliders[k].free, Number(min) + share * (max - min)));
        view.turnBy(right, up);
        records.push(record());
    }
    return records;
}"""


def turned(drawing, record):
    """Python's drawables in the state and the view of the record, and how far the player shifts its page."""
    scene, plan = drawing.scene, drawing.scene.view_plan
    view = View("orthographic", tuple(map(degrees, record["angles"])))
    upright = replace(plan, camera=replace(plan.camera, shear=0j))
    centre = np.array([plan.camera.centre])
    was, now = (
        scene.page_map.to_page(plan.size * c.places(centre)[0]) for c in (plan.camera, upright.camera_for(view))
    )
    sketch = replace(checked_in_balls(drawing, record).sketch, view=view)
    return redraw(replace(scene, view_plan=upright), sketch).drawables, was - now


def covered(probes, rings):
    return np.logical_xor.reduce([probes != probes, *(inside(probes, ring) for ring in rings)])


@pytest.mark.parametrize("name", SPECS)
def test_the_player_projects_as_python_does(tab, name):
    tab.open(re.sub(r"; |\n +", "\n", SPECS[name]))
    tab.expose()
    scene, records = tab.drawing.scene, tab.page.evaluate(EXERCISE)
    assert (records[0]["free"] != records[-1]["free"]) == ("param" in SPECS[name])
    count = sum(each.origin.table == "shape" for each in scene.drawables)
    probes = np.random.default_rng(0).uniform(0, 1, (1500, 2)) @ (scene.width, 1j * scene.height)
    for record in records:
        drawables, shift = (scene.drawables, 0) if record is records[0] else turned(tab.drawing, record)
        assert any(each.pen.dash and each.ink.stroke for each in drawables)
        for each in drawables:
            ink = record["inks"][each.origin.number + count * (each.origin.table == "marking")]
            stroke, area = ([[complex(*p) - shift for p in run] for run in path] for path in ink)
            where = record["angles"], each.kind, each.origin
            assert bool(stroke) == bool(each.ink.stroke), where
            if stroke and not (each.plan.hatch and shift):
                assert farthest(resample(each.ink.stroke, 8), stroke) < 0.25, where
                assert farthest(np.concatenate(stroke), flatten(each.ink.stroke)) < 0.25, where
            if each.pen.fill:
                assert (covered(probes, area) != covered(probes, flatten(each.ink.area))).sum() < 3, where


def dashes(page):
    return page.evaluate(
        "[...document.querySelectorAll('[stroke-dasharray]')].map((e) => e.getAttribute('d')).join('')"
    )


def test_mouse_and_keys_turn_a_solid_and_reset_turns_it_back(tab):
    page = tab.open(CUBE)
    seen, points = [dashes(page)], tab.call("configuration")["points"]
    assert page.is_visible("text=Drag to turn the figure.") and len(points["G"]) == 3
    tab.drag(1 + 1j, 1.5 + 1.1j)
    tab.wait_frames(2)
    seen.append(dashes(page))
    page.keyboard.press("ArrowLeft")
    tab.wait_frames(2)
    seen.append(dashes(page))
    assert len(set(seen)) == 3 and all(each.count("M") == 3 for each in seen)
    assert tab.call("configuration")["points"] == points
    page.click("text=Reset")
    assert dashes(page) == seen[0]


def test_a_finger_turns_a_solid(new_tab):
    tab = new_tab(has_touch=True)
    before = dashes(tab.open(CUBE))
    x, y = tab.on_screen(1 + 1j)
    tab.touch(*([(x + along, y)] for along in (0, 40, 90)))
    tab.wait_frames(3)
    assert dashes(tab.page) != before


def test_an_animation_sweeps_a_plane_through_a_cube(tab):
    cut = "shade section(ABCDEFGH, perpendicular_plane(A + t*(G - A), AG))"
    page, sides = tab.open(f"param t = 0.2\n{CUBE}\n{cut}\nanimate t from 0.2 to 0.8 frames 5"), []
    for time in (0, 0.5):
        tab.call("seek", time)
        sides.append(page.get_attribute("[fill-rule=evenodd]", "d").count("L") + 1)
    assert sides == [3, 6]


def test_only_a_spatial_figure_gets_the_script():
    assert "touchAction" in player_script(lesson_of(CUBE).modules)
    assert "touchAction" not in player_script(lesson_of("square ABCD").modules)


def test_geogebra_is_refused():
    with pytest.raises(SpecError, match="cannot be written as a GeoGebra file"):
        render(drawing_of(CUBE), "ggb")


SIZES_WHILE_SLIDING = """() => {
    const figure = new Figure(data);
    return [0.2, 1 / 3, 0.5].map((t) => {
        figure.slide(data.sliders[0].free, t);
        return ["a", "p", "v", "w"].map((name) => figure.state.values[data.objects.numbers[name]]);
    });
}"""


def test_the_sizes_of_a_section_and_a_hull_follow_a_slider(tab):
    lines = [CUBE, "param t = 0.3 in [0.1, 0.9]", "P = fraction_along(AG, t)", "T = polyhedron(A, B, C, D, P)"]
    lines += ["s = section(ABCDEFGH, perpendicular_plane(P, AG))", "a = area(s)", "p = perimeter(s)"]
    tab.open("\n".join([*lines, "v = volume(T)", "w = surface_area(T)"]))
    tab.expose()
    small, through_vertices, hexagon = tab.page.evaluate(SIZES_WHILE_SLIDING)
    assert small[:3] == pytest.approx([0.72 * 3**0.5, 3.6 * 2**0.5, 1.6 / 3])
    assert through_vertices[:2] == pytest.approx([2 * 3**0.5, 6 * 2**0.5])
    assert hexagon == pytest.approx([3 * 3**0.5, 6 * 2**0.5, 4 / 3, 4 + 4 * 2**0.5])


def test_a_mirror_image_is_no_other_solution(tab):
    assert not tab.open(CUBE).is_visible("text=/Solution . of/")
    assert tab.open(f"{CUBE}\npoint P on line(A, E)\nEP = 1").is_visible("text=/Solution . of 2/")
