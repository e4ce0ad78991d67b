"""Solutions by formulas, against answers that were worked out apart from them."""

import re
from math import acos, atan, degrees, pi, radians, sin, sqrt, tan
from operator import mul
from random import Random

import pytest
from msgspec.structs import replace

from pipeline.deduce.explain import Explanation
from pipeline.deduce.implied import judged
from pipeline.deduce.layout import as_lines
from pipeline.deduce.mensuration.checker import CalculationChecker
from pipeline.deduce.mensuration.formulas import ShapeFact
from pipeline.deduce.mensuration.solution import calculated
from pipeline.maths.sentences import plain
from pipeline.spec.parser import parse
from tests.deduce.explained import explained, explainer

BOX = "cuboid ABCDEFGH with AB = 12 cm, BC = 9 cm, CG = 8 cm"
PYRAMID = "regular pyramid SABCD with AB = 8 cm, SA = 9 cm"
PRISM = "prism ABCDEF; ∠BAC = 90°; AB = 3; AC = 4; AD = 10"
ELL = "ABCDEF goes right 10 cm, up 3 cm, left 6 cm, up 5 cm, left, down"
CASES = [
    (BOX, "AG", 17, "Pythagoras' theorem in triangle ACG"),
    (BOX, "angle(AG, ABCD)", degrees(atan(8 / 15)), "tangent in right triangle ACG"),
    (BOX, "volume(ABCDEFGH) in mm³", 864_000, "volume of a cuboid"),
    ("b = cuboid(4 m, 2 m, 3.5 m)", "surface_area(b)", 58, "surface area of a cuboid"),
    ("number x; b = cuboid(x, x + 1, 3); volume(b) = 60", "x", 4, "(x − 4)·(x + 5) = 0"),
    ("cube ABCDEFGH; AG = 6 cm", "volume(ABCDEFGH)", 24 * sqrt(3), "volume of a cube"),
    ("cube ABCDEFGH", "dihedral(E-BD-A)", degrees(atan(sqrt(2))), "BD ⊥ plane"),
    ("cube ABCDEFGH", "angle(EB, FC)", 60, "equilateral"),
    ("cube ABCDEFGH with AB = 2", "dist(A, plane BDE)", 2 / sqrt(3), "volume of a pyramid"),
    ("cuboid ABCDEFGH; AB = 4; BC = 3; angle(AG, ABCD) = 35°", "CG", 5 * tan(radians(35)), "projection"),
    (PRISM, "surface_area(ABCDEF)", 132, "lateral area of a right prism"),
    (PRISM, "volume(ABCDEF)", 60, "volume of a prism"),
    (PYRAMID, "volume(SABCD)", 448 / 3, "volume of a pyramid"),
    (PYRAMID, "slant_height(SABCD)", sqrt(65), "Pythagoras' theorem in triangle BMS"),
    ("square pyramid SABCD; AB = 6 m; volume(SABCD) = 48 m³", "height(SABCD)", 4, "12h = 48"),
    ("regular tetrahedron DABC; M = midpoint(BC)", "∠AMD", degrees(acos(1 / 3)), "Let "),
    ("regular frustum ABCDEFGH; AB = 10; EF = 4; AE = 6", "volume(ABCDEFGH)", 156 * sqrt(2), "volume of a frustum"),
    ("c = cylinder(3 cm, 8 cm)", "surface_area(c)", 66 * pi, "surface area of a cylinder"),
    ("cylinder c; radius(c) = 5 cm; volume(c) = 500 cm³", "c.height", 20 / pi, "volume of a cylinder"),
    ("cone c with radius 3 and slant height 5", "volume(c)", 12 * pi, "volume of a cone"),
    ("f = frustum(15 cm, 10 cm, 12 cm)", "lateral_area(f)", 325 * pi, "curved surface area of a frustum"),
    ("sphere s; volume(s) = 100 cm³", "radius(s)", (75 / pi) ** (1 / 3), "volume of a sphere"),
    ("c = cone(3, 9); h = hemisphere(c.base)", "volume(c) + volume(h)", 45 * pi, "volume of a hemisphere"),
    ("c = cylinder(3 cm, 10 cm); t = cone(c.top, 4 cm)", "volume(c) + volume(t)", 102 * pi, "volume of a cone"),
    ("cylinder c; t = cone(c.top, 4); t.radius = 3; c.height = 2", "volume(t) : volume(c)", 2 / 3, "of a cylinder"),
    ("point H, S; c = cone(H, S, 4); HS = 8; s = circumsphere(c)", "s.radius", 5, "sphere's centre"),
    ("triangle ABC; AB = AC = 13; BC = 10", "area(ABC)", 60, "half the base times the height"),
    ("triangle ABC; AB = 7; BC = 8; CA = 9", "area(ABC)", 12 * sqrt(5), "Heron"),
    ("triangle ABC; ∠A = 40°; ∠B = 75°; BC = 8 m", "AB", 8 * sin(radians(65)) / sin(radians(40)), "sine rule"),
    ("isosceles trapezoid ABCD; AB = 14; CD = 6; AD = 5", "area(ABCD)", 30, "area of a trapezium"),
    ("regular hexagon ABCDEF; AB = 4", "area(ABCDEF)", 24 * sqrt(3), "equilateral"),
    ("circle k; area(k) = 50 cm²", "circumference(k)", sqrt(200 * pi), "circumference of a circle"),
    ("point O, A, B; OA = OB = 6; ∠AOB = 60°; s = sector(O, A, B)", "area(s)", 6 * pi, "area of a sector"),
    ("point A, B; AB = 10; s = semicircle(A, B)", "area(s)", 12.5 * pi, "AB is a diameter"),
    ("square ABCD with AB = 4 m; s = sector(A, B, D)", "area(ABCD minus s)", 16 - 4 * pi, "the whole less"),
    ("cube ABCDEFGH with AB = 3 cm", "volume(EABCD)", 9, "AE ⊥ plane"),
    ("B is 8 km from H on a bearing of 030°; C is 3 km from B on a bearing of 150°", "HC", 7, "from the bearings"),
    (ELL, "area(ABCDEF)", 50, "EF = AB − CD"),
    (ELL, "perimeter(ABCDEF)", 36, "AF = BC + DE"),
    (ELL, "DF", sqrt(41), "Pythagoras"),
    ("ABCDEFGH goes right 10, up 6, left 3, down 2, left 4, up 2, left, down", "area(ABCDEFGH)", 52, "cut out"),
    ("ABCDEFGH goes right 10, up, left, up, left, up, left, down 7", "perimeter(ABCDEFGH)", 34, "counts twice"),
    ("ABCDEFG goes right 4, right 6, up 3, left 7, up 5, left, down", "area(ABCDEFG)", 45, "rectangles"),
    ("number x; ABCDEF goes right 10, up 3, left 6, up x, left, down; area(ABCDEF) = 50", "x", 5, "rectangles"),
    ("A = (0, 0); B = (6, 0); C = (6, 2); D = (2, 2); E = (2, 5); F = (0, 5)", "area(ABCDEF)", 18, "rectangles"),
]


@pytest.mark.parametrize(("givens", "question", "answer", "words"), CASES)
def test_a_question_is_answered_by_named_formulas_whose_steps_are_true(givens, question, answer, words):
    found = explained(f"{givens}; find {question}")
    data = found.as_json()
    assert data["values"] == [pytest.approx(answer)]
    assert words in " ".join(as_lines(found.writer("en"), in_columns=False))
    # The statements go through the language and the algebra, which share nothing with the formulas.
    claims = [f"prove {step['statement']}" for step in data["steps"]]
    checker = judged(parse(givens.replace(";", "\n")), [*data["auxiliary"], *data["assumes"], *claims], seed=0)
    assert [checker.perturbed.holds_as_drawn(each.whole) for each in checker.solution.system.theorems] == [True] * len(
        claims
    )
    assert all(step["reason"] and max(step["from"], default=-1) < n for n, step in enumerate(data["steps"]))
    reasons = [plain(row.reason) for step in found.writer("zh").steps() for row in step.rows]
    assert all(reasons) and not re.search("[a-z]{3}", " ".join(reasons))


@pytest.mark.parametrize("seed", range(3))
def test_the_area_of_a_bar_chart_is_that_of_its_bars(seed):
    random = Random(seed)
    widths, heights = random.choices(range(1, 5), k=4), random.choices(range(1, 5), k=4)
    steps = []
    for width, before, height in zip(widths, [0, *heights], heights, strict=False):
        steps += [f"{'up' if height > before else 'down'} {abs(height - before)}"] * (height != before)
        steps.append(f"right {width}")
    name = "ABCDEFGHIJ"[: len(steps) + 2]
    found = explained(f"{name} goes {', '.join(steps)}, down, left; find area({name})")
    assert found.value == sum(map(mul, widths, heights))


def test_sides_whose_directions_are_read_off_the_figure_leave_other_answers_open():
    source = explainer(f"{ELL}; find AF")
    assert source.may_have_other_values(source.directly(0))


def test_a_solution_reads_as_a_textbook_has_it():
    found = explained("c = cylinder(3 cm, 8 cm); find volume(c)")
    assert as_lines(found.writer("en"), in_columns=False) == [
        "Let V be the volume of c, r its radius and h its height.",
        "1. V = π·r²·h (volume of a cylinder). With r = 3 and h = 8 (given), we get V = π·3²·8 = 72π ≈ 226.2 cm³.",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "cuboid ABCDEFGH with AB = 3, BC = 4; find AG",
        "cube ABCDEFGH; find volume(ABCDEFGH)",
        "ABCDEF goes right 10, up, left, up, left, down 7; find area(ABCDEF)",
        "square pyramid SABCD with AB = 8, SA = 9; find volume(SABCD)",
        "oblique prism ABCDEF; AB = 3; AC = 4; BC = 5; AD = 10; find volume(ABCDEF)",
    ],
)
def test_what_the_givens_do_not_fix_has_no_solution(text):
    assert explained(text).proof is None


@pytest.mark.parametrize(
    "text",
    [
        # The cosine is least at the figure's AP, and so seems not to depend on it.
        "circle k; O = center(k); A on k; point P; OA = 3; OP = 6; tangent(line(P, A), k); find ∠OPA",
        # The other root is AB, which no bound on BD rules out.
        "equilateral triangle ABC; point E, D; between(B, A, E); between(B, D, C); AE = 2; EC = ED; find BD",
    ],
)
def test_a_parameter_that_only_seems_to_cancel_gives_no_solution(text):
    source = explainer(text)
    assert calculated(source.realization, Explanation(source.setting.goals[0]), 0, {}) is None


def test_the_angle_that_a_sine_leaves_open_is_listed():
    assert len(explained("triangle ABC; ∠A = 30°; BC = 5; AB = 8; find ∠C").as_json()["assumes"]) == 1


def test_the_checker_refuses_a_step_with_any_part_wrong(monkeypatch):
    verdicts, accepts = [], CalculationChecker.accepts

    def with_mutants(checker, steps, parameter):
        *earlier, last = steps
        formula = last.formula
        (right,) = formula.facts
        mutants = [
            replace(last, value=last.value + 1),
            replace(last, cites=last.cites[:1]),
            replace(last, working=(replace(last.working[0], operands=(last.size, last.value * 2)),)),
            replace(last, formula=replace(formula, right=formula.right + 1)),
            replace(last, formula=replace(formula, facts=(ShapeFact("right", right.points[1:] + right.points[:1]),))),
        ]
        verdicts.extend(accepts(checker, [*earlier, each], parameter) for each in mutants)
        verdicts.append(accepts(checker, [last], parameter))
        return accepts(checker, steps, parameter)

    monkeypatch.setattr(CalculationChecker, "accepts", with_mutants)
    assert explained(f"{BOX}; find AG").proof and verdicts == [False] * 6
    monkeypatch.setattr(CalculationChecker, "accepts", lambda *_: False)
    assert explained(f"{BOX}; find AG").proof is None
