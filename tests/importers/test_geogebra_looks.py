"""What is in the picture of a GeoGebra file, and the limits on reading one."""

import json
import math

import pytest
from msgspec.structs import replace

from pipeline import SpecError, importers
from pipeline.drawing import Drawing
from pipeline.formats.table import render
from pipeline.options import Options
from pipeline.spec.printing import spec_text
from tests.geometry import close, drawing, named
from tests.importers.files import (
    command,
    drawn,
    element,
    expression,
    figure_of,
    ggb,
    macro,
    point,
    warnings_of,
    with_tools,
    written,
)

FREE = (point("A", 0j), point("B", 4 + 1j), point("C", 1 + 3j))
HIDDEN = '<show object="false" label="false"/>'


def labelled(mode):
    return f'<show object="true" label="true"/><labelMode val="{mode}"/>'


def picture(folder, *items):
    """The kinds of the strokes, and the texts."""
    sketch = drawn(ggb(folder, *FREE, *items)).frames[0].sketch
    strokes = sorted(shape.kind for shape in sketch.shapes if not shape.hidden and shape.kind != "point")
    captions = (each.caption for each in (*sketch.shapes, *sketch.markings) if each.caption)
    texts = {caption.text.replace(r"\mathord{.}", ".") for caption in captions}
    return strokes, texts - {"$A$", "$B$", "$C$", ""}


@pytest.mark.parametrize(
    ("definition", "kind"),
    [
        ("Point[Circle[A, 3]]", "point"),
        ("Point[OrthogonalLine[C, Segment[A, B]]]", "point"),
        ("Intersect[Circle[A, B], Line[B, Midpoint[A, C]], 1]", "point"),
        ("ClosestPoint[Ellipse[A, B, 3], C]", "point"),
        ("Center[Incircle[A, B, C]]", "point"),
        ("Distance[A, B]", "numeric"),
    ],
)
def test_what_only_a_definition_speaks_of_is_not_drawn(tmp_path, definition, kind):
    assert picture(tmp_path, expression("X", definition), element(kind, "X", '<show label="false"/>')) == ([], set())


@pytest.mark.parametrize(
    ("mode", "texts"),
    [
        (0, {"$s$", "$α$"}),
        (1, {"$s$ = $4.12$", r"$α$ = $302.47^\circ$"}),
        (2, {"$4.12$", r"$302.47^\circ$"}),
    ],
)
def test_names_and_values_are_shown(tmp_path, mode, texts):
    items = [command("Segment", "A|B", "s"), element("segment", "s", labelled(mode))]
    items += [command("Angle", "C|A|B", "α"), element("angle", "α", labelled(mode))]
    assert picture(tmp_path, *items) == (["segment"], texts)


@pytest.mark.parametrize(
    ("condition", "is_shown"), [("box", False), ("¬box", True), ("x(B) > 3 ∧ box ≟ false", True), ("A ≟ B", False)]
)
def test_a_condition_shows_or_hides(tmp_path, condition, is_shown):
    items = [command("Circle", "A|B", "k"), element("conic", "k", f'<condition showObject="{condition}"/>')]
    strokes, _ = picture(tmp_path, *items, element("boolean", "box", '<value val="false"/>'))
    assert strokes == ["circle"] * is_shown


def test_a_hidden_segment_leaves_its_twin(tmp_path):
    items = [command("Segment", "A|B", "s"), element("segment", "s", labelled(2))]
    items += [command("Segment", "B|A", "twin"), element("segment", "twin", HIDDEN)]
    assert picture(tmp_path, *items) == (["segment"], {"$4.12$"})


@pytest.mark.parametrize(
    ("text", "details", "expected"),
    [
        ("$5 for $6 {1 + 1} <b>", "", r"\$5 for \$6 {1 + 1} <b>"),
        ("include \\n", "", r"include $\backslash$n"),
        (r"\frac{1}{2}", '<isLaTeX val="true"/>', r"$\frac{1}{2}$"),
    ],
)
def test_a_text_stays_text(tmp_path, text, details, expected):
    items = [expression("text1", f'"{text}"'), element("text", "text1", '<startPoint exp="C"/>', details)]
    assert picture(tmp_path, *items) == ([], {expected})


def test_a_sequence_is_drawn_item_by_item(tmp_path):
    items = [command("Sequence", "If[k ≠ 2, Circle[A, k]]|k|1|4", "rings"), element("list", "rings")]
    assert picture(tmp_path, *items) == (["circle"] * 3, set())


def test_a_function_in_pieces(tmp_path):
    items = [expression("f", "f(x) = If[x < 0, -x, x < 2, x², 4]"), element("function", "f")]
    assert picture(tmp_path, *items) == (["curve"] * 3, set())


def test_a_point_of_a_function_moves_a_locus(tmp_path):
    items = [expression("f", "f(x) = x²"), element("function", "f"), command("Point", "f", "P"), point("P", 1 + 1j)]
    found = drawn(ggb(tmp_path, *FREE, *items, command("Locus", "Midpoint[P, C]|P", "L"), element("locus", "L")))
    assert (found.warnings, "L" in found.curves) == ((), True)


def test_an_angle_slider_is_a_number_over_its_whole_range(tmp_path):
    slider = element("angle", "α", '<value val="1"/><slider min="-360°" max="720°"/>')
    spec = importers.load(ggb(tmp_path, slider, expression("P", "(α, 2α / °)"), element("point", "P")))
    figure = named(Drawing.of(spec, Options(values=(("α", "700°"),))).frames[0])
    assert figure.P == close(math.radians(700) + 1400j)


def test_a_number_that_is_named_like_a_side_is_no_condition(tmp_path):
    figure = figure_of(ggb(tmp_path, *FREE, expression("AB", "2 x(C)"), element("numeric", "AB")))
    assert (figure.B, figure.AB_2) == close((4 + 1j, 2))


def test_a_point_that_is_not_where_it_was_stored_is_never_silent(tmp_path):
    path = ggb(tmp_path, *FREE, command("Midpoint", "A|B", "M"), point("M", 3j))
    assert warnings_of(path) == ["by its definition `M` is (2, 0.5), but the file stored (0, 3)"]
    spec = importers.load(ggb(tmp_path, *FREE))
    # As if the solver had taken another place.
    moved = replace(spec, places=(*spec.places[:2], replace(spec.places[2], coordinates=(1, 4, 0))))
    (warning,) = Drawing.of(moved, Options()).warnings
    assert warning.message == "`C` is drawn at (1, 3), but the file stored it at (1, 4)"


def test_a_case_is_kept_as_it_stands_and_no_claim_rests_on_it(tmp_path):
    items = [*FREE, command("If", "x(B) > 0|A|C", "X"), point("X", 0j)]
    assert warnings_of(ggb(tmp_path, *items)) == ["`X` keeps to one case of its `If`, whatever `B` becomes"]
    with pytest.raises(SpecError, match="depends on `X`"):
        importers.load(ggb(tmp_path, *items, command("Prove", "X ≟ A", "q")))


@pytest.mark.parametrize(
    "items",
    [
        [point("A", 0j, HIDDEN)],
        [element("numeric", "t", '<value val="1"/><slider min="0" max="2"/>'), element("image", "photo")],
        [point("A", 0j, HIDDEN), command("Spline", "A", "s"), element("curvecartesian", "s")],
    ],
)
def test_a_file_with_nothing_to_draw_is_an_error(tmp_path, items):
    with pytest.raises(SpecError, match="nothing in this file to draw"):
        importers.load(ggb(tmp_path, *items))


@pytest.mark.parametrize(
    ("definition", "reason"),
    [
        ("Sequence[(k, 0), k, 1, 1E9]", "at most 1,000 items"),
        ("Sequence[Sequence[Sequence[k, k, 1, 99], j, 1, 99], i, 1, 99]", "steps to work out"),
        ("Again[A]", "at most 10 deep"),
    ],
)
def test_limits(tmp_path, monkeypatch, definition, reason):
    monkeypatch.setattr("pipeline.importers.dynamic.builder.MAX_STEPS", 3000)
    again = macro("Again", "A", "B", point("A", 0j), command("Again", "A", "B"), element("point", "B"))
    (warning,) = warnings_of(with_tools(ggb(tmp_path, *FREE, expression("X", definition), element("list", "X")), again))
    assert warning.startswith("`X` is left out") and reason in warning


def test_the_view_is_kept(tmp_path):
    view = '<euclidianView><size width="400" height="300"/><coordSystem xZero="100" yZero="200" scale="50"/>'
    view += '<evSettings axes="true" grid="true"/><axis id="0" show="true" label="t"/></euclidianView>'
    view += '<euclidianView3D><coordSystem xAngle="20" zAngle="-60"/></euclidianView3D>'

    def lines(*items):
        text = f"<geogebra>{view}<construction>{''.join(items)}</construction></geogebra>"
        return set(spec_text(importers.load(written(tmp_path, "f.xml", text))).splitlines())

    function = expression("f", "f(x) = x²"), element("function", "f")
    assert {'axes x from -2 to 6 "t", y from -2 to 4', "grid"} <= lines(*function)
    assert "view orthographic 30°, 20°" in lines(element("point3d", "A", '<coords x="1" y="2" z="3" w="1"/>'))


def test_our_own_formulas_for_arcs_and_sectors_read_back(tmp_path):
    first = drawing("circle k; point A, B on k; u = angle(major_arc(k, A, B)); v = area(sector(k, A, B))")
    (tmp_path / "f.ggb").write_bytes(render(first, "ggb"))
    before, after = named(first.frames[0]), figure_of(tmp_path / "f.ggb")
    assert (warnings_of(tmp_path / "f.ggb"), (after.u, after.v)) == ([], pytest.approx((before.u, before.v)))


def test_a_reflex_angle_in_space_keeps_its_size_but_not_its_mark(tmp_path):
    above = element("point3d", "D", '<coords x="1" y="1" z="1" w="1"/>')
    found = drawn(ggb(tmp_path, *FREE, above, command("Angle", "C|A|B", "α"), element("angle", "α")))
    assert found.frames[0].as_json()["numbers"]["α"] == pytest.approx(302.47, abs=0.01)
    assert ["reflex angle is not marked" in warning.message for warning in found.warnings] == [True]


def inked(folder, *items):
    return json.loads(render(drawn(ggb(folder, *items)), "json"))["drawn"]


@pytest.mark.parametrize(
    "eraser",
    [
        (command("Angle", "B|M|C", "α"), element("angle", "α")),
        (command("Segment", "M|B", "s"), element("segment", "s", HIDDEN)),
        (command("Segment", "B|A", "s"), element("segment", "s", HIDDEN)),
    ],
)
def test_nothing_hidden_erases_a_side_of_a_polygon_in_a_list(tmp_path, eraser):
    items = [expression("l", "{Polygon[A, B, C]}"), element("list", "l")]
    items += [command("Midpoint", "A|B", "M"), element("point", "M")]
    ends = [each["ends"] for each in inked(tmp_path, *FREE, *items, *eraser)["segments"]]
    assert any(math.dist(a, (3, 0.75)) + math.dist((3, 0.75), b) == pytest.approx(math.dist(a, b)) for a, b in ends)


def test_an_angle_leaves_the_edge_that_is_its_arm(tmp_path):
    apex = element("point3d", "S", '<coords x="2" y="1" z="4" w="1"/>')
    solid = [*FREE, apex, command("Pyramid", "A|B|C|S", "p"), element("polyhedron", "p")]
    marked = inked(tmp_path, *solid, command("Angle", "A|B|S", "α"), element("angle3d", "α"))
    for ends in ("AB", "BS"):
        wanted = [pytest.approx(place) for place in sorted(marked["points"][name] for name in ends)]
        assert wanted in [sorted(each["ends"]) for each in marked["segments"]]


def test_a_distance_is_not_named_on_a_coloured_segment(tmp_path):
    items = [command("Segment", "A|B", "s"), element("segment", "s", '<objColor r="200" g="0" b="0"/>')]
    assert picture(tmp_path, *items, command("Distance", "A|B", "d"), element("numeric", "d"))[1] == set()


def test_a_bare_area_says_what_it_is(tmp_path):
    found = inked(tmp_path, *FREE, command("Polygon", "A|B|C", "p"), element("polygon", "p", labelled(2)))
    assert "Area = 5.5" in [each["text"] for each in found["texts"]]


@pytest.mark.parametrize(
    ("condition", "dashes"),
    [("y > x + 1", [True]), ("¬(x < 2)", [False]), ("0 < y ≤ 2 ∧ x ≥ 1 ∧ x(B) > 0", [False, False, True])],
)
def test_a_boundary_is_dashed_if_its_inequality_is_strict(tmp_path, condition, dashes):
    found = inked(tmp_path, *FREE, expression("a", f"a(x, y) = {condition}"), element("functionnvar", "a"))
    assert sorted(each["dashed"] for each in found["segments"]) == dashes


def test_a_formula_comes_with_the_values_of_its_sliders(tmp_path):
    slider = element("numeric", "m", '<value val="0.25"/><slider min="0" max="1"/>')
    found = inked(tmp_path, slider, expression("f", "f(x) = m x"), element("function", "f", labelled(1)))
    assert {"f(x) = mx", "m = 0.25"} <= {each["text"] for each in found["texts"]}


def test_a_long_text_starts_at_its_point(tmp_path):
    items = [expression("t", '"The angles add up to two right angles"'), element("text", "t", '<startPoint exp="C"/>')]
    (left, bottom, *_) = max(inked(tmp_path, *FREE, *items)["texts"], key=lambda each: len(each["text"]))["box"]
    assert 0.95 < left < 1.3 and bottom > 2.9


@pytest.mark.parametrize(
    ("definition", "details", "text"),
    [
        ("f(t) = t² + 1", labelled(1), "$f(t) = t^{2} + 1$"),
        ("f(x) = (x + 1) / 2", labelled(2), r"$\frac{x + 1}{2}$"),
        ("f(x) = 2x", labelled(9) + '<caption val="Cost"/>', "Cost = $2x$"),
        ("y = 2^x", labelled(1), "$f$: $y = 2^{x}$"),
    ],
)
def test_a_function_has_the_label_that_the_file_shows(tmp_path, definition, details, text):
    assert picture(tmp_path, expression("f", definition), element("function", "f", details))[1] == {text}


def test_a_formula_that_cannot_be_printed_is_never_silent(tmp_path):
    items = [expression("f", "f(x) = x(B) x"), element("function", "f", labelled(1))]
    assert picture(tmp_path, *items)[1] == {"$f$"}
    assert ["formula cannot be printed" in each for each in warnings_of(ggb(tmp_path, *FREE, *items))] == [True]


def pyramid(hidden, colour=""):
    """A pyramid on a polygon, with its faces and edges."""
    parts = {"polygon3d": ["faceABS", "faceBCS", "faceACS"], "segment3d": ["edgeAS", "edgeBS", "edgeCS"]}
    items = [*FREE, element("point3d", "S", '<coords x="2" y="1" z="4" w="1"/>')]
    items += [command("Polygon", "A|B|C", "q|c|a|b"), element("polygon", "q")]
    items += [element("segment", side, HIDDEN * (side == hidden)) for side in "cab"]
    items += [command("Pyramid", "q|S", "|".join(["p", *parts["polygon3d"], *parts["segment3d"]]))]
    items += [element("polyhedron", "p", colour)]
    return items + [element(kind, each, HIDDEN * (each == hidden), colour) for kind in parts for each in parts[kind]]


@pytest.mark.parametrize("colour", ["", '<objColor r="200" g="0" b="0" alpha="0.1"/>'])
@pytest.mark.parametrize(("hidden", "ends"), [("edgeBS", "BS"), ("c", "AB")])
def test_a_hidden_edge_of_a_solid_is_not_drawn(tmp_path, hidden, ends, colour):
    found = inked(tmp_path, *pyramid(hidden, colour))
    names = {tuple(round(x, 3) for x in place): name for name, place in found["points"].items()}
    edges = {frozenset(names[tuple(round(x, 3) for x in end)] for end in each["ends"]) for each in found["segments"]}
    assert edges == {frozenset(each) for each in ("AB", "BC", "CA", "AS", "BS", "CS")} - {frozenset(ends)}


def test_a_hidden_face_that_is_shaded_with_its_solid_is_never_silent(tmp_path):
    assert warnings_of(ggb(tmp_path, *pyramid("faceABS"))) == []
    shaded = pyramid("faceABS", '<objColor r="200" g="0" b="0" alpha="0.1"/>')
    assert warnings_of(ggb(tmp_path, *shaded)) == ["`faceABS` is hidden in the file, but is drawn as part of `p`"]
