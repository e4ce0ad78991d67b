import cmath
import math

import pytest

from pipeline import SpecError, importers
from pipeline.importers.jgex.constructions import CONSTRUCTIONS, GOALS
from pipeline.model.elaborator import elaborate
from tests.geometry import angle, close, side, to_line
from tests.importers.files import drawn, figure_of, written

GIVEN = "a@0_0 b@4_0 c@1_3 = triangle a b c; d@5_2 = free d; e@-1_2 = free e; f@3_-3 = free; g@2_4 = free"


def turn(a, b, c, d):
    """A directed angle modulo 180°, as a point of the unit circle."""
    return cmath.exp(2j * cmath.phase((d - c) / (b - a)))


def holds(fact, f):
    word, *names = fact.split()
    p = [getattr(f, name) for name in names]
    sides = {
        "coll": lambda: (side(*p), 0),
        "para": lambda: (turn(*p), 1),
        "perp": lambda: (turn(*p), -1),
        "cong": lambda: (abs(p[0] - p[1]), abs(p[2] - p[3])),
        "eqangle": lambda: (turn(*p[:4]), turn(*p[4:])),
        "eqratio": lambda: (abs((p[0] - p[1]) / (p[2] - p[3])), abs((p[4] - p[5]) / (p[6] - p[7]))),
    }[word]()
    return sides[0] == pytest.approx(sides[1], abs=1e-8)


@pytest.mark.parametrize(
    ("clause", "facts"),
    [
        ("x = angle_bisector x a b c", "eqangle b a b x b x b c"),
        ("x = angle_mirror a b c", "eqangle b a b c b c b x"),
        ("x = on_aline x a b c d e, on_line x b c", "eqangle a x a b d c d e, coll x b c"),
        ("x = on_aline2 x a b c d e", "eqangle x a x b d c d e"),
        ("x = on_aline0 x a b c d e f g", "eqangle a b c d e f g x"),
        ("x = eqangle2 x a b c", "eqangle a b a x c x c b"),
        ("x = eqangle3 x a b d e f", "eqangle x a x b d e d f"),
        ("x = eqratio x a b c d e f g", "eqratio a b c d e f g x"),
        ("x = eqratio6 x a b c d e f", "eqratio a x b x c d e f"),
        ("x = on_dia x a b, on_bline x a b", "perp x a x b, cong x a x b"),
        ("x = on_pline x a b c, on_tline x d a b", "para x a b c, perp x d a b"),
        ("x = lc_tangent x a c, eqdistance x a b d", "perp a x a c, cong x a b d"),
        ("x = shift x b c d", "cong x b c d, cong x c b d"),
        ("x = intersection_cc x a b c", "cong a c a x, cong b c b x, perp c x a b"),
        ("x = intersection_lc x d a b", "coll x d b, cong a b a x"),
        ("x = intersection_lt x a b c d e", "coll x a b, perp x c d e"),
        ("x = intersection_tt x a b c d e f", "perp x a b c, perp x d e f"),
        ("x = parallelogram a b c x", "para a b c x, para a x b c"),
        ("x = parallelogram x a b c", "para a b c x, para a x b c"),
        ("x y = square a b x y", "perp a b b x, cong a b b x, para a b x y, para a y b x"),
        ("x = iso_trapezoid2 x a b c", "cong x b a c, cong x a b c, para a b c x"),
        ("x y z i = excenter2 a b c", "coll x b c, coll y c a, perp i z a b, cong i x i y, cong i y i z"),
        ("x y z i = ninepoints x y z i a b c", "cong x b x c, cong i x i y, cong i y i z"),
        ("x y = tangent x y d a e", "cong a x a e, perp d x a x, cong a y a e, perp d y a y"),
        ("x y = trisect x y a b c", "coll x a c, coll y a c, eqangle b a b x b x b y, eqangle b x b y b y b c"),
        ("x y z = 3peq x y z a b c", "coll z b c, coll x a b, coll y a c, coll x y z, cong z x z y"),
        ("x y z i = cc_tangent a e d b", "cong a x a e, cong d i d b, perp x a x y, perp y d y x, perp z a z i"),
        ("x y z i = cc_itangent a e d b", "cong a x a e, cong d y d b, perp x a x y, perp i d i z"),
        ("x = simtri x a b c d f", "eqangle a b a c d f d x, eqratio a b a c d f d x"),
        ("x y = contrir x y a b c d", "cong a b d x, cong b c x y, eqangle a b a c d y d x"),
        ("w x y z = iso_trapezoid w x y z", "para w x y z, cong w z x y, cong w y x z"),
    ],
)
def test_a_construction_has_its_defining_facts(tmp_path, clause, facts):
    f = figure_of(written(tmp_path, "p.jgex", f"name\n{GIVEN}; {clause}\n"))
    assert f.d == close(5 + 2j)
    assert [fact for fact in facts.split(",") if not holds(fact, f)] == []


def test_every_entry_of_the_tables_is_valid_in_our_language(tmp_path):
    def arguments(parameters):
        points = iter("abcdefga")
        return " ".join({"angle": "1pi/3", "number": "2/3", "more": ""}.get(p) or next(points) for p in parameters)

    for name, construction in CONSTRUCTIONS.items():
        new = " ".join(f"n{i}" for i in range(len(construction.outputs)))
        text = f"{GIVEN}; {new} = {name} {arguments(construction.inputs)}"
        assert "n0" in elaborate(importers.load(written(tmp_path, "p.jgex", text))).objects
    for name, goal in GOALS.items():
        problem = elaborate(
            importers.load(written(tmp_path, "p.jgex", f"{GIVEN} ? {name} {arguments(goal.parameters)}"))
        )
        assert any(fact.role in ("claimed", "asked") for fact in problem.facts) or "answer" in problem.objects


@pytest.mark.parametrize("amount", ["60", "60o", "1pi/3", "-120o"])
def test_a_stated_angle_turns_counterclockwise(tmp_path, amount):
    f = figure_of(written(tmp_path, "p.txt", f"n\na b = segment a b; x = s_angle a b x {amount}"))
    assert turn(f.b, f.a, f.b, f.x) == close(cmath.exp(2j * math.pi / 3))


def test_a_circle_touches_two_lines_and_a_circle(tmp_path):
    text = "a b d = triangle; o = circle a b d; c = midpoint b d | x y z i = 2l1c x y z i a b c o"
    f = figure_of(written(tmp_path, "p.jgex", text))
    radius = abs(f.i - f.z)
    assert (to_line(f.i, f.a, f.c), to_line(f.i, f.b, f.c)) == close((radius, radius))
    assert abs(f.i - f.o) + radius == close(abs(f.a - f.o))


def test_the_branch_drawn_is_one_on_which_the_goal_holds(tmp_path):
    start = "a b = segment; c = eq_triangle a b; d = on_circle a b, on_tline a a b"
    for goal, degrees in (("1pi/6", 30), ("5pi/6", 30)):
        f = figure_of(written(tmp_path, "p.jgex", f"{start} ? aconst a c a d {goal}"))
        assert angle(f.c, f.a, f.d) in (close(degrees), close(180 - degrees))
        assert turn(f.a, f.c, f.a, f.d) == close(cmath.exp(2j * math.pi * int(goal[0]) / 6))


def test_points_keep_their_names_and_are_labelled_in_capitals(tmp_path):
    shapes = drawn(written(tmp_path, "p.jgex", "a b1 pc = triangle")).frames[0].sketch.shapes
    assert {s.name: s.caption.text for s in shapes if s.name} == {"a": "$A$", "b1": "$B_{1}$", "pc": "$P_{C}$"}


def test_all_errors_point_into_the_file(tmp_path):
    path = written(tmp_path, "p.jgex", "name\na b = segment; m = midpont a b; n = midpoint a q; k = foot a ? cog a b\n")
    with pytest.raises(SpecError) as raised:
        importers.load(path)
    problems = raised.value.problems
    assert [(p.span.line, p.span.text) for p in problems] == [(2, "midpont"), (2, "q"), (2, "foot a"), (2, "cog")]
    assert "midpoint" in problems[0].hint
    assert f"{path}:2:20" in str(raised.value)


def test_an_impossible_clause_is_named_by_its_place(tmp_path):
    path = written(tmp_path, "p.jgex", "n\na b c = triangle; x = on_line a b, on_pline c a b")
    with pytest.raises(SpecError, match=r"p\.jgex:2:\d+: .*parallel lines do not meet"):
        drawn(path)


@pytest.mark.parametrize(
    ("space", "ending", "encoding"),
    [(" ", "\r", "utf-8"), ("\u00a0", "\n", "utf-8"), (" ", "\n", "utf-32"), (" ", "\r\n", "utf-16-le")],
)
def test_a_text_file_is_known_however_it_was_saved(tmp_path, space, ending, encoding):
    problem = "a b = segment a b; m = midpoint m a b".replace(" ", space)
    (tmp_path / "p.txt").write_bytes(f"name{ending}{problem}{ending}".encode(encoding))
    assert set(elaborate(importers.load(tmp_path / "p.txt")).objects) == {"a", "b", "m"}


def test_each_part_of_a_statement_quotes_its_translation(tmp_path):
    text = "o to = segment; b = on_circle o to; x1 = on_circle o b, on_line to b ? coll o to b x1"
    *_, crossing, claim, label = importers.load(written(tmp_path, "p.jgex", text)).statements[:-3]
    assert [each.span.text for each in crossing.value.arguments] == ["circle(o, to)", "line(to, b)"]
    assert (claim.span.text, label.span.text) == ("prove collinear(o, to, b, x1)", 'label o "$O$"')
    assert text[crossing.span.start : crossing.span.end] == "x1 = on_circle o b, on_line to b"
