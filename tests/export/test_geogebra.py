"""Written `.ggb` files, judged by GeoGebra itself."""

import cmath
import io
import json
import math

import pytest
from PIL import Image

from pipeline.drawing import Drawing
from pipeline.formats.table import Renderer, render
from pipeline.options import Options
from pipeline.spec.parser import parse
from tests.export.geogebra_checks import SPECS, faults
from tests.export.geogebra_files import commands_in, dragged, fixed_in, notes_in, root_of
from tests.geometry import close, drawing, meet, named, side

WORDS = """triangle A, B, C; acute(A, B, C); param u = 0.3 in [0, 1]; param a = 40°
H_ab = foot(C, segment(A, B)); I = incenter(A, B, C); J = excenter(A, B, C); H = orthocenter(A, B, C)
point P; k = circle(A, B, C); on(P, k); X, Y = intersect(k, line(I, H))
Q = rotate(dilate(B, A, u), C, a); x = translate(A, B, C); hide x; draw k dashed red; label Q "end"
"""
LIVE = {
    "words": WORDS + "t = tangent_line(J, k); prove on(X, k)",
    "point on a line": "O = (0, 0); A = (-1, 0); l = perpendicular_line(O, line(A, O)); point M on l; near M (0, 2)",
    "point on a parabola": "F = (0, 1); p = parabola(F, line((0, -1), (1, -1))); point P on p; near P (-2, 1)",
    "sliders": "param t = -40° in [-65°, 65°]; param b = 400°; param n = -3; P = rotate((n, 0), (0, 0), t + b)",
    "one circle twice": "A = (0, 0); point P; dist(A, P) = 1.5; animate P along circle(A, 1.5) frames 8",
    "one line twice": "point S, T; point A, B on ST; between(S, A, B)",
    "locus by a condition": "A = (0, 0); B = (3, 0); point C; near C (4, 2); L = locus(C, AC = 2*BC); label L",
    "envelope by a slider": "param t = 1 in [0, 4]; l = line((t, 0), (0, 4 - t)); E = envelope(l, t)",
    "claim of a branch": "F = (-5, 0); G = (5, 0); point P on hyperbola(F, G, 3); P.x > 0; prove PF - PG = 6",
    "claim at a large scale": "triangle ABC; AB = 2000; prove concyclic(A, B, C, reflect(orthocenter(ABC), AB))",
    "claim of a third": "triangle ABC; X = rotate(B, A, ∠BAC/3); prove ∠BAC = 3*∠BAX",
    "free circles": "circle k, w; line l; s = external_tangent(k, w); F = intersect(l, s)",
    "polygons": "p = triangle((0, 0), (3, 0), (1, 2)); q = rotate(p, (4, 4), 50°); D, E, F = q; a = circle(D, E)",
    "two cubics": "point P; P.x^3 + P.y = 3; P.y^3 - P.x = 1; O = (0, 0)",
    "another order of points": "right triangle ABC at C; AC = 3; BC = 4",
    "an angle with a letter": "triangle ABC; AB = AC; ∠A = 40°; BC is produced to D; ∠ACD = (2x + 10)°; find x",
    "an equation that follows": "square ABCD; shade ABCD minus sector(A, B, D)",
}
BUNDLED = [
    "centres/gergonne-point",
    "conics/elliptic-curve",
    "curves/cardioid",
    "lessons/four-bar-linkage",
    "olympiad/imo-2014-4",
    "school/harbour-bearings",
    "school/parabola-and-line",
    "school/parts-of-a-circle",
    "school/two-tangents",
]


def opened(app, spec):
    figure = drawing(spec)
    app.load(render(figure, "ggb"))
    assert app.dialogs() == []
    return figure


def shown_texts(app):
    objects = app.objects().items()
    return {app.call("getValueString", label) for label, each in objects if each.kind == "text" and each.visible}


def pixel_of(app, place):
    view = json.loads(app.call("getViewProperties", 1))
    return (place.real - view["xMin"]) / view["invXscale"], view["height"] - (place.imag - view["yMin"]) / view[
        "invYscale"
    ]


def colours_at(app, *places):
    picture = Image.open(io.BytesIO(app.picture())).convert("RGB")
    return [picture.getpixel(tuple(map(round, pixel_of(app, place)))) for place in places]


def is_inked(app, *places):
    return [min(colour) < 240 for colour in colours_at(app, *places)]


# Those that need no app come first, since it keeps a processor busy for as long as it runs.
def test_our_own_reader_gets_the_objects_back(tmp_path):
    first = drawing(WORDS)
    before, after = named(first.frames[0]), dragged(tmp_path, root_of(first))
    for name in ["A", "B", "C", "H_ab", "I", "J", "H", "P", "X", "Y", "Q", "u", "a"]:
        assert getattr(after, name) == pytest.approx(getattr(before, name), abs=1e-7)


def test_the_file_holds_a_construction_and_its_looks():
    root = root_of(drawing(WORDS))
    made = commands_in(root)
    elements = {element.get("label"): element for element in root.iter("element")}
    assert (made["P"], "A" in made) == (("Point", "k"), False)
    assert ("Segment", "A", "B") in made.values()
    assert (elements["k"].find("objColor").get("r"), elements["k"].find("lineStyle").get("type")) == ("204", "15")
    assert (elements["x1"].find("show").get("object"), elements["Q"].find("caption").get("val")) == ("false", "end")


@pytest.mark.parametrize(
    ("condition", "fixed"),
    [
        ("∠ABC + ∠BCA = 3*∠CAB", "A B C"),
        ("circle k; tangent(k, line(A, B))", "A B P1 P2"),
        ("X = centroid(A, B, rotate(B, A, angle(B, A, C)/3), (0, 0))", "A B C X"),
        ("point X; on(X, circle(A, B)); on(X, line(A, C)); dist(X, B) = dist(A, B)", "A B C"),
        ("L = locus(Z, AZ = BZ and AZ < AB)", "A B"),
    ],
)
def test_what_no_construction_keeps_is_fixed_and_said(condition, fixed):
    root = root_of(drawing(f"triangle A, B, C; point Z; {condition}"))
    assert fixed_in(root) == set(fixed.split())
    assert notes_in(root) == [f"Some objects are fixed, to keep: {condition.rpartition('; ')[2]}"]


@pytest.mark.parametrize(
    ("spec", "missing"),
    [
        ("shade region(x^3 + y^3 < 1 and x > 0 and y > 0)", "the shading of a nameless region"),
        ("w = circle((0, 0), 2) and circle((3, 0), 2); draw w red", "the trimming of a combination's edges"),
        ("triangle ABC; AB = 240; ∠A = 3°; ∠B = 90°; not to scale; prove ∠C = 87°", "prove ∠C = 87°"),
    ],
)
def test_what_is_left_out_is_said(spec, missing):
    assert notes_in(root_of(drawing(spec))) == [f"Left out: {missing}"]


@pytest.mark.parametrize(
    ("spec", "missing"),
    [
        ('step "One."; point A; step "Two."; point B', ["the steps"]),
        ("param t = 1; A = (t, 0); B = (0, 1); animate t from 1 to 2 frames 4", ["the animation"]),
        ('square ABCD; switch "More" AC', ["the switches"]),
        ("f(x) = sin(x)/x", ["the dots and arrowheads of a graph or a locus"]),
        ("f(x) = sin(x); point P on f", []),
    ],
)
def test_what_no_file_holds_brings_a_warning(spec, missing):
    warnings = Renderer(drawing(spec)).render("ggb").warnings
    assert [each.message for each in warnings] == [f"<spec> in GeoGebra: left out: {what}" for what in missing]


def test_a_point_may_be_called_note():
    root = root_of(drawing("point note; triangle ABC; ∠A = 3°; not to scale"))
    assert len(root.findall(".//absoluteScreenLocation")) == 1


def test_what_is_given_by_constants_cannot_be_dragged():
    root = root_of(drawing("A = (0, 0); r = 2; k = circle((1, 1), r); point P; M = midpoint(A, P)"))
    assert (fixed_in(root), notes_in(root)) == ({"A", "r", "k"}, [])


@pytest.mark.parametrize("spec", LIVE.values(), ids=LIVE)
def test_it_opens_as_drawn_and_a_drag_keeps_its_conditions(geogebra, spec):
    figure = drawing(spec)
    assert faults(geogebra, figure) == []
    assert notes_in(root_of(figure)) == []


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bundled_spec_has_no_fault(geogebra, name):
    spec = parse((SPECS / f"{name}.geom").read_text(encoding="utf-8"))
    assert faults(geogebra, Drawing.of(spec, Options())) == []


def test_the_checks_find_a_wrong_file(geogebra):
    spec = "A = (0, 0); point B, C; near B (2, 0); near C (0, 2)"
    wanted = drawing(f"{spec}; AB = AC")
    b, c = (getattr(named(wanted.frames[0]), name) for name in "BC")
    geogebra.clear()
    geogebra.run(
        "A = Intersect(xAxis, yAxis)", f"B = ({b.real:.12f}, {b.imag:.12f})", f"C = ({c.real:.12f}, {c.imag:.12f})"
    )
    assert faults(geogebra, wanted, geogebra.save()) == ["after a drag, `AB = AC` is broken"]


def test_its_prover_proves_what_it_is_given(geogebra):
    # It decides this one by exact trials, with no time limit that a busy machine could miss.
    claim = "collinear(circumcenter(A, B, C), centroid(A, B, C), orthocenter(A, B, C))"
    root = root_of(opened(geogebra, f"triangle ABC; prove {claim}"))
    proof = geogebra.objects()["claim1"]
    assert (commands_in(root)["claim1"][0], proof.defined, proof.value) == ("Prove", True, 1)
    assert shown_texts(geogebra) == {f"{claim}: true"}


def test_a_truth_value_turns_false_with_its_claim(geogebra):
    opened(geogebra, "A = (0, 0); B = (4, 0); point C; C.x > 3; prove AC > BC")
    assert shown_texts(geogebra) == {"AC > BC: true"}
    geogebra.drag("C", 1 + 1j)
    assert shown_texts(geogebra) == {"AC > BC: false"}


def test_common_points_stay_apart_in_a_long_drag(geogebra):
    spec = "triangle ABC; k = circle(A, B, C); M = intersect(line(A, incenter(A, B, C)), k)"
    opened(geogebra, f"{spec}; P, Q = intersect(k, circle(A, B))")
    start = geogebra.points()
    for name in "ABC":
        geogebra.drag(name, 9 - 2 * start[name].conjugate())
    a, b, c, m, p, q = (geogebra.points()[name] for name in "ABCMPQ")
    assert (abs(m - b), abs(p - a), abs(q - a)) == close((abs(m - c), abs(a - b), abs(a - b)))
    assert side(b, c, m) * side(b, c, a) < 0 and abs(p - q) > 0.1


def test_a_stated_angle_outlasts_any_drag(geogebra):
    opened(geogebra, "triangle ABC; ∠ABC = 50°")
    start = geogebra.points()
    for name, place in [("A", 3 + 2j), ("C", start["B"] + 5j), ("C", start["B"] - 5j), ("C", start["B"] - 5)]:
        geogebra.drag(name, place)
        a, b, c = (geogebra.points()[name] for name in "ABC")
        assert abs(c - b) < 1e-9 or math.degrees(abs(cmath.phase((c - b) / (a - b)))) == close(50)
    assert a == close(3 + 2j)


def test_words_with_no_command_follow_a_drag(geogebra):
    spec = "point A, B, C, D; G = centroid(A, B, C, D); M = midpoint(arc(A, B, C)); line l"
    opened(
        geogebra,
        f"{spec}; s = signed_area(A, B, foot(C, l)); X = intersect(radical_axis(circle(A, B), circle(C, D)), l)",
    )
    for name, place in {"A": -0.2 + 0.1j, "C": 0.4 + 1.3j, "P1": 0.1 - 1j, "P2": 2 - 0.7j}.items():
        geogebra.drag(name, place)
    a, b, c, d, g, m, x, p, q = (geogebra.points()[name] for name in [*"ABCDGMX", "P1", "P2"])
    powers = [abs(x - centre) ** 2 - abs(rim - centre) ** 2 for centre, rim in [(a, b), (c, d)]]
    assert (a, g, abs(m - a), powers[0]) == close((-0.2 + 0.1j, (a + b + c + d) / 4, abs(m - c), powers[1]))
    assert geogebra.objects()["s"].value == close(side(a, b, meet(p, q, c, c + 1j * (q - p))) / 2)


def test_the_mouse_moves_a_point_along_a_cubic(geogebra):
    opened(geogebra, "c = curve(y^2 = x^3 + 1); point P on c; near P (1, 1.4)")
    start, mouse = geogebra.points()["P"], geogebra.page.mouse
    assert is_inked(geogebra, start) == [True]
    mouse.move(*pixel_of(geogebra, start))
    mouse.down()
    for step in range(1, 9):
        # GeoGebra passes over moves that come at once after the press.
        geogebra.page.wait_for_timeout(40)
        mouse.move(*pixel_of(geogebra, start + (0.1 + 1.2j - start) * step / 8))
    mouse.up()
    end = geogebra.points()["P"]
    assert end.real < 0.5 and end.imag**2 == close(end.real**3 + 1)


def test_labels_values_and_hidden_objects_are_the_scenes(geogebra):
    spec = "A = (0, 0); B = (4, 0); point C; BC = 3; M = midpoint(A, B); hide M; measure AC to 3 places"
    opened(geogebra, spec + '; label AB "50% of $x^2$"; mark ∠BAC "$\\alpha$"')
    geogebra.drag("C", 4 + 3 * cmath.rect(1, 1))
    assert shown_texts(geogebra) == {"3", "50% of x²", "α", f"{abs(4 + 3 * cmath.rect(1, 1)):.3f}"}
    shown = {label: each.kind for label, each in geogebra.objects().items() if each.visible}
    assert [label for label, kind in shown.items() if kind == "point"] == ["A", "B", "C"]
    assert list(shown.values()).count("angle") == 1 and "circle" not in shown.values()


def test_a_combination_is_shaded_and_follows_a_drag(geogebra):
    opened(geogebra, "square ABCD; shade ABCD minus sector(A, B, D)")
    geogebra.drag("B", geogebra.points()["B"] * 0.8 + geogebra.points()["D"] * 0.1 + geogebra.points()["A"] * 0.1)
    a, c = geogebra.points()["A"], geogebra.points()["C"]
    assert is_inked(geogebra, *(a + share * (c - a) for share in (0.4, 0.85, 1.07))) == [False, True, False]


def test_an_envelope_is_drawn_where_it_is(geogebra):
    opened(geogebra, "param t = 0.5 in [0, 4]; E = envelope(line((t, 0), (0, 4 - t)), t)")
    # It is √x + √y = 2.
    assert is_inked(geogebra, 1 + 1j, 2.25 + 0.25j, 1.5 + 1.5j) == [True, True, False]


def test_a_graph_with_a_number_that_has_no_formula_is_fixed(geogebra):
    opened(geogebra, "A = (0, 0); B = (4, 0); C = (0, 3); r = ABC minus circle(A, 1); f(x) = area(r) * sin(x)")
    assert geogebra.call("getValue", "f(1)") == close((6 - math.pi / 4) * math.sin(1))
