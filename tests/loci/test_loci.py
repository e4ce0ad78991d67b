"""Loci against equations from the literature, and against what can be worked out by hand."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pytest
import sympy

from pipeline.drawing import Drawing
from pipeline.formats.table import render
from pipeline.loci import critical, known_loci
from pipeline.loci.analysis import LocusAnalysis
from pipeline.options import Options
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from pipeline.support.resources import bundled

LIMACON = "O = (0, 2); point P, Q; on(P, circle((0, 0), 2)); collinear(O, P, Q); dist(P, Q) = 1; L = locus(Q, P)"
HALF = "point P; on(P, segment((0, 0), (4, 0))); M = midpoint(P, (0, 2)); L = locus(M, P)"
SECOND_PEDAL = (
    "262144*(x^2 + y^2)^6 - 1472512*x^10 - 7759872*x^8*y^2 - 16314368*x^6*y^4 - 17108992*x^4*y^6 - 8951808*x^2*y^8"
    " - 1869824*y^10 - 1010556*x^8 + 2991888*x^6*y^2 + 13457944*x^4*y^4 + 13898000*x^2*y^6 + 4442500*y^8"
    " - 164025*x^6 - 1366875*x^4*y^2 - 3796875*x^2*y^4 - 3515625*y^6"
)
OFFSET = (
    "729*x^8 + 216*x^7 + 729*x^6*y^2 - 2900*x^6 - 1458*x^5*y^2 - 2376*x^5 - 2619*x^4*y^2 + 3870*x^4 - 1458*x^3*y^4"
    " - 4892*x^3*y^2 + 4072*x^3 + 729*x^2*y^4 - 297*x^2*y^2 - 1188*x^2 - 4158*x*y^4 + 5814*x*y^2 - 1656*x + 729*y^6"
    " - 1685*y^4 + 427*y^2 + 529"
)
x, y = sympy.symbols("x y")


def drawing_of(text, seed=0):
    path = bundled("specs") / "curves" / f"{text}.geom"
    return Drawing.of(parse(text.replace(";", "\n") if ";" in text else path.read_text("utf-8")), Options(seed))


def curves_of(text, seed=0):
    return json.loads(render(drawing_of(text, seed), "json"))["curves"]


def places(curve):
    return np.array([complex(*place) for path in curve["paths"] for place in path])


def polynomial(text):
    return sympy.Poly(sympy.sympify(text.replace("^", "**")), x, y, extension=True)


def same_curve(first, second):
    return polynomial(first).monic().as_expr().equals(polynomial(second).monic().as_expr())


def distances_from(equation, points):
    f = polynomial(equation).as_expr()
    value, fx, fy = (sympy.lambdify((x, y), g)(points.real, points.imag) for g in (f, f.diff(x), f.diff(y)))
    return abs(value) / (np.hypot(fx, fy) + 1e-6)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("limacon", "x^4 + 2*x^2*y^2 + y^4 - 9*x^2 - 9*y^2 + 4*y + 12"),
        ("conchoid", "(y - 1)^2*(x^2 + y^2) - 4*y^2"),
        ("cardioid", "(x^2 + y^2 - 1)^2 - 4*((x - 1)^2 + y^2)"),
        ("cissoid", "x^3 - y^2*(2 - x)"),
        ("strophoid", "y^2*(1 - x) - x^2*(1 + x)"),
        ("deltoid", "x^4 + 2*x^2*y^2 + 10*x^2*y - x^2 + y^4 - 6*y^3 + 12*y^2 - 8*y"),
        ("nephroid", "4*(x^2 + y^2 - 1)^3 - 27*y^2"),
        ("pedal", "4*(x^2 + y^2)^2 - 25*x^2 - 9*y^2"),
        ("second-pedal", SECOND_PEDAL),
        ("offset", OFFSET),
        ("folium", "x^3 + y^3 - 3*x*y"),
        ("apollonius", "(x - 4)^2 + y^2 - 4"),
        ("point A, B; A.y = 0; B.x = 0; dist(A, B) = 1; E = envelope(segment(A, B), A)", "(x^2+y^2-1)^3 + 27*x^2*y^2"),
        (
            "param t = 9deg; O = (0, 0); L = locus(midpoint(rotate((4, 0), O, t), rotate((2, 0), O, -t)), t)",
            "x^2+9*y^2-9",
        ),
        ("line l; on((0, 0), l); L = locus(foot((2, 0), l), l)", "x^2 + y^2 - 2*x"),
        ("point C; L = locus(C, dist((-3, 0), C) + dist((3, 0), C) = 10)", "16*x^2 + 25*y^2 - 400"),
        ("point C; L = locus(C, C.x = 1 or C.y = 2)", "(x - 1)*(y - 2)"),
        (LIMACON.replace("(0, 2)", "(1, sqrt(3))"), "(x^2 + y^2)^2 - 9*x^2 - 9*y^2 + 2*x + 2*sqrt(3)*y + 12"),
        (f"{HALF}; K = reflect(L, line((0, 0), (1, 1)))", "x - 1"),
    ],
)
def test_the_equation_is_the_known_one_and_the_paths_lie_on_it(text, expected):
    *_, curve = curves_of(text).values()
    assert curve["exact"]
    assert same_curve(curve["equation"], expected)
    assert distances_from(expected, places(curve)).max() < 1e-3


@pytest.mark.parametrize(
    ("text", "factor", "position"),
    [
        ("limacon", "x^2 + y^2 - 4*y + 3", "P = (0, 2)"),
        ("deltoid", "x + y - 1", "D = (1, 0)"),
        ("offset", "x^2 + y^2 - 1", "P = (0, 0)"),
        (LIMACON.replace("(0, 2)", "(1, sqrt(3))"), "(x - 1)^2 + (y - sqrt(3))^2 - 1", "P = (1, 1.73205)"),
    ],
)
def test_a_degenerate_component_is_reported_with_its_position(text, factor, position):
    *_, curve = curves_of(text).values()
    (removed,) = (each for each in curve["removed"] if "degenerate" in each["reason"])
    assert same_curve(removed["equation"], factor)
    assert position in removed["reason"]


@pytest.mark.parametrize(
    ("text", "excluded", "holes"),
    [
        (
            "point A, B; on(A, curve(x*y = 1)); B.x = A.x; on(B, circle((0, 0), 1)); L = locus(B, A)",
            [[0, -1], [0, 1]],
            2,
        ),
        ("pedal", [[0, 0]], 0),
        ("limacon", [], 0),
        ("param t = 1; L = locus(((1 - t^2)/(1 + t^2), 2*t/(1 + t^2)), t)", [[-1, 0]], 1),
        ("point C; L = locus(C, perpendicular(line((0, 0), C), line((2, 0), C)))", [[0, 0], [2, 0]], 2),
        # The place that t = 1 misses is reached at t = -1.
        ("param t = 0 in [-2, 2]; t != 1; L = locus((t^2, 0), t)", [], 0),
        # An open end is drawn open, but is no isolated gap.
        (f"{HALF}; P.x < 3", [], 1),
        # This isolated point is in the locus.
        ("point C; L = locus(C, C.y^2 = C.x^2*(C.x - 1))", [], 0),
    ],
)
def test_points_that_only_the_closure_adds(text, excluded, holes):
    drawing = drawing_of(text)
    assert drawing.curves["L"].as_json()["excluded"] == excluded
    (trace,) = drawing.frames[0].traces.values()
    assert len(trace.holes) == holes


def test_only_the_part_that_is_reached_is_drawn():
    reached = places(curves_of(HALF)["L"]).real
    assert (reached.min(), reached.max()) == pytest.approx((0, 2), abs=1e-14)
    arcs = places(curves_of("point C; L = locus(C, angle((-1, 0), C, (1, 0)) = 135deg)")["L"])
    assert abs(arcs.imag).max() == pytest.approx(2**0.5 - 1, abs=1e-4)
    assert arcs.imag.min() < 0 < arcs.imag.max()
    sliver = places(curves_of(f"{HALF}; 1.2345 < P.x < 1.2346")["L"]).real
    assert (sliver.min(), sliver.max()) == pytest.approx((0.61725, 0.6173))


def test_poles_stay_open_and_cusps_sharp():
    paths = curves_of("param t = 1; L = locus((t, 1/(t - 1/3)), t)")["L"]["paths"]
    assert sorted(sorted({place[1] > 0 for place in path}) for path in paths) == [[False], [True]]
    deltoid = places(curves_of("deltoid")["E"])
    for cusp in (2j, 27**0.5 / 4 - 0.25j, -(27**0.5) / 4 - 0.25j):
        assert abs(deltoid - cusp).min() < 1e-4


def test_rounding_near_a_degenerate_position_does_not_break_the_path():
    (path,) = curves_of("param a = 1/2; " + LIMACON.replace("= 1;", "= a;"))["L"]["paths"]
    assert path[0] == path[-1]


@pytest.mark.parametrize("seed", range(3))
def test_a_free_figure_gets_a_short_equation_in_its_own_coordinates(seed):
    text = "triangle A, B, C; k = circle(A, B, C); point P; on(P, k); H = orthocenter(A, B, P); L = locus(H, P)"
    out = json.loads(render(drawing_of(text, seed), "json"))
    curve, points = out["curves"]["L"], out["frames"][0]["points"]
    assert curve["kind"] == "circle"
    assert len(curve["equation"]) < 60
    assert distances_from(curve["equation"], np.array([complex(*points[name]) for name in "ABH"])).max() < 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_a_point_on_a_locus_keeps_to_the_part_that_is_reached(seed):
    drawing = drawing_of(f"point X; {HALF}; on(X, L); K = locus(reflect(X, (0, 0)), X)", seed)
    out = json.loads(render(drawing, "json"))
    assert -1e-3 < out["frames"][0]["points"]["X"][0] < 2.001
    assert np.ptp(places(out["curves"]["K"]).real) == pytest.approx(2, abs=0.01)


def test_a_locus_follows_its_free_objects_and_does_not_hold_them():
    text = "point A, O, P, X; on(P, circle(O, 1)); L = locus(midpoint(A, P), P); on(X, L)"
    drawing = drawing_of(f"{text}; prove dist(X, midpoint(A, O)) = 1/2")
    assert drawing.realization.solution.degrees_of_freedom == 6
    assert not drawing.warnings
    assert (
        drawing_of("point A, B, C; L = locus(C, dist(A, C) = dist(B, C))").realization.solution.degrees_of_freedom == 6
    )


def test_nothing_is_proved_of_a_figure_that_is_held_still(monkeypatch):
    monkeypatch.setattr(known_loci, "_GENERAL_WORK", 0)
    text = "point A, P, X; near A (3, 1); on(P, circle((0, 0), 1)); L = locus(midpoint(A, P), P); on(X, L)"
    drawing = Drawing.of(parse(f"{text}; prove A.x > 0".replace(";", "\n")), Options(prove=True))
    assert [claim.verdict for claim in drawing.claims] == ["probable"]
    assert any("held still" in warning.message for warning in drawing.warnings)


def test_prove_judges_claims_about_a_locus(tmp_path):
    spec = tmp_path / "claim.geom"
    spec.write_text(f"{LIMACON}; prove on(reflect(Q, P), L)".replace("; ", "\n"), "utf-8")
    told = subprocess.run([sys.executable, "-m", "pipeline", "prove", spec], capture_output=True, text=True, check=True)
    assert "proved: on(reflect(Q, P), L)" in told.stdout


def test_a_path_that_is_itself_free_has_its_envelope():
    text = "point F, P; line l; on(P, l); L = envelope(perpendicular_bisector(F, P), P)"
    assert curves_of(text)["L"]["kind"] == "parabola"


def test_each_frame_has_its_own_locus():
    text = "param r = 1; point P; on(P, circle((0, 0), r)); L = locus(midpoint(P, (0, 0)), P)"
    for radius, frame in zip((1, 2, 3), drawing_of(f"{text}; animate r from 1 to 3 frames 3").frames, strict=True):
        (trace,) = frame.traces.values()
        assert abs(np.concatenate(trace.paths)) == pytest.approx(radius / 2)


def test_past_its_budgets_the_curve_is_still_traced(monkeypatch):
    monkeypatch.setattr(critical, "_WORK", 0)
    found = drawing_of(HALF).realization
    analysis = LocusAnalysis(found.solution, found.instance, *found.solution.system.loci.placed, work=0)
    assert analysis.equation is None
    assert np.ptp(np.concatenate(analysis.trace.paths).real) == pytest.approx(2, abs=1e-8)


def test_a_curve_is_kept_when_only_its_norm_is_past_the_budget():
    linkage = "A = (0, 0); point B on circle(A, 1); point C; BC = 4; dist(C, (4, 0)) = 3"
    curve = curves_of(f"{linkage}; L = locus(rotate(C, B, 20deg), B)")["L"]
    assert polynomial(curve["equation"]).total_degree() == 6
    assert distances_from(curve["equation"], places(curve)).max() < 1e-3


def test_a_curve_with_no_equation_is_drawn_and_says_so():
    foci = [0, 2, 2j, 3 + 3j, 1 + 4j, -1 + 1j, 4 + 1j, -2 + 3j]
    total = " + ".join(f"dist(C, ({z.real:g}, {z.imag:g}))" for z in map(complex, foci))
    drawing = drawing_of(f"point C; L = locus(C, {total} = 23)")
    (warning,) = drawing.warnings
    assert "no equation" in warning.message
    curve = json.loads(render(drawing, "json"))["curves"]["L"]
    assert curve["equation"] is None
    assert abs(places(curve)[:, None] - foci).sum(axis=1) == pytest.approx(23)


def test_inequalities_alone_give_a_region():
    scene = drawing_of("point C; L = locus(C, dist(C, (0, 0)) < 2)").scene
    assert [each.kind for each in scene.drawables if each.name == "L" and each.ink.area] == ["region"]


def test_stated_curves_have_square_free_equations():
    curves = curves_of("e = ellipse((-3, 0), (3, 0), 5); c = curve((x - y)^2*(x + 1/2) = 0)")
    assert (curves["e"]["equation"], curves["e"]["kind"]) == ("16*x^2 + 25*y^2 - 400", "ellipse")
    assert same_curve(curves["c"]["equation"], "(x - y)*(2*x + 1)")


def test_labels_with_no_text_state_equations_and_exact_values():
    assert "circle: $x^{2} + y^{2} - 8x + 12 = 0$" in [label.text for label in drawing_of("apollonius").scene.labels]
    text = "triangle A, B, C; dist(A, B) = 2; dist(B, C) = 2; angle(A, B, C) = 120deg"
    scene = drawing_of(f"{text}; label segment(A, C); label dist(A, B); label angle(B, A, C)").scene
    texts = [label.text for label in scene.labels]
    assert {r"$2\sqrt{3}$", r"$30^\circ$"} <= set(texts)
    assert texts.count("$2$") == 2


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("point A, P; L = locus(midpoint(A, P), P)", 2, "more than one way"),
        ("point A, P; on(P, circle(A, 1)); L = locus(A, P)", 3, "does not move"),
        ("point A, B; L = locus(A, midpoint(A, B))", 2, "follows from other objects"),
        ("point P; P.x = 1; P.y = 1; L = locus(P, P)", 4, "cannot move"),
        ("point C; C.y = 0; L = locus(C, C.x = 1)", 3, "must be free"),
        ("point A, C; L = locus(C, dist(A, C) = 2*dist(A, midpoint(A, C)))", 2, "all over an area"),
        ("param t = 1 in [0, 9]; L = locus((t, sin(t*57deg)), t); point X; on(X, L)", 2, "no equation"),
        ("triangle A, B, C; label segment(A, B)", 2, "not the same in every figure"),
        ("triangle A, B, C; label angle(A, B, C)", 2, "not the same in every figure"),
    ],
)
def test_what_cannot_be_done_is_refused_at_its_line(text, line, message):
    with pytest.raises(SpecError) as refusal:
        render(drawing_of(text), "svg")
    (problem,) = refusal.value.problems
    assert problem.span.line == line
    assert message in problem.message


def test_a_line_with_too_much_freedom_is_told_what_gives_it_less():
    rest = "on(A, l); L = locus(foot((0, 0), l), l)"
    with pytest.raises(SpecError) as refusal:
        curves_of(f"line l; point A; {rest}")
    assert "declared before it" in refusal.value.problems[0].hint
    assert curves_of(f"point A; line l; {rest}")["L"]["kind"] == "circle"


def test_solve_warns_of_a_curve_with_no_equation(tmp_path):
    spec = tmp_path / "wave.geom"
    spec.write_text("param t = 1 in [0, 9]\nL = locus((t, sin(t*57deg)), t)", "utf-8")
    command = [sys.executable, "-m", "pipeline", "solve", "--json", spec]
    told = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(told.stdout)["curves"]["L"]["equation"] is None
    assert "wave.geom:2:1: warning" in told.stderr


def test_solve_tells_the_equation_and_what_was_removed(tmp_path):
    spec = shutil.copy(bundled("specs") / "curves" / "limacon.geom", tmp_path)
    told = subprocess.run([sys.executable, "-m", "pipeline", "solve", spec], capture_output=True, text=True, check=True)
    assert "Curve L: x^4 + 2*x^2*y^2" in told.stdout
    assert "Removed x^2 + y^2 - 4*y + 3 = 0 (degenerate" in told.stdout
