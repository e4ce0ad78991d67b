import re
from pathlib import Path

import pytest

from pipeline.algebra.terms import Term
from pipeline.importers import load
from pipeline.maths.sentences import plain
from pipeline.maths.text import TextPrinter
from pipeline.model.build import build_system
from pipeline.model.elaborator import elaborate
from pipeline.model.objects import Angle
from pipeline.model.vocabulary import WORDS
from pipeline.model.wording import Verbalizer
from pipeline.model.wording.formulas import pattern_of
from pipeline.model.wording.languages import CHINESE, ENGLISH
from pipeline.spec.parser import parse
from pipeline.spec.tree import Panel
from pipeline.support.resources import bundled

ABC = "triangle A, B, C\n"


def retold(text, lang="en"):
    spec = parse(text)
    return Verbalizer(elaborate(spec), lang)


SIMSON = ABC + (
    "k = circle(A, B, C)\npoint P\non(P, k)\n"
    "D = foot(P, line(B, C))\nE = foot(P, line(C, A))\nF = foot(P, line(A, B))\nprove collinear(D, E, F)"
)


def test_a_theorem_reads_as_in_a_textbook():
    assert plain(retold(SIMSON).statement()) == (
        "Let ABC be a triangle, and let k be the circumcircle of ABC. Let P be a point on the circle k, and let D, E "
        "and F be the feet of the perpendiculars from P to BC, CA and AB respectively. Then D, E and F are collinear."
    )
    assert plain(retold(SIMSON, "zh").statement()) == (
        "设ABC是三角形，k是△ABC的外接圆。设点P在圆k上，D、E、F分别是P在BC、CA、AB上的射影。则D、E、F共线。"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ABC + "acute(A, B, C)", "Let ABC be an acute triangle."),
        ("point A, B, C, D\nsquare(A, B, C, D)", "Let ABCD be a square."),
        ("point A, B, C, D, E\nregular(A, B, C, D, E)", "Let ABCDE be a regular pentagon."),
        (ABC + "dist(A, B) = dist(A, C)\ndist(A, B) = 2*sqrt(3)", "a triangle with AB = AC = 2√3."),
        (ABC + "point P\non(P, line(A, B))\non(P, circle(C, A))", "a point on both the line AB and the circle with"),
        (ABC + "M = intersect(angle_bisector(B, A, C), circle(A, B, C))", "the intersection, other than A, of"),
        (ABC + "M = intersect(circle(C, 1), line(A, B))", "an intersection of AB and the circle"),
        (ABC + "point D\nM = intersect(segment(A, B), segment(C, D))", "of the segments AB and CD"),
        (ABC + "T = triangle(A, B, C)\nI = incenter(T)", "the incentre of ABC"),
        (ABC + "k = circle(midpoint(A, B), midpoint(B, C), midpoint(C, A))", "through the midpoints of AB, BC and CA"),
        (ABC + "point P\nnot on(P, line(A, B))", "that does not lie on the line AB"),
        (ABC + "prove not (acute(A, B, C) and isosceles(A, B, C))", "it is not true that (ABC is an acute triangle"),
        (ABC + "not dist(A, B) < 1", "AB ≥ 1"),
        (ABC + "point P, Q\non(P, circle(A, B))\nM = midpoint(A, P)\non(Q, circle(A, B))", "on the circle about A."),
        (ABC + "prove area(A, B, C) > 0", "Then the area of ABC is greater than 0."),
        ("param u = 1 in [0, 2]\nA = (u - (1 - u), -(u + 1)^2/(2*u))", "A = (u − (1 − u), −(u + 1)²/(2u))"),
        (ABC + "prove area(A, B, C) > 0 and area(A, B, C) < 9", "the area of ABC is greater than 0 and is less than 9"),
        ("param u = 1\nnumber rod\n-2*u = 2*rod + 2*u^2/u^23", "−2u = 2·rod + 2u²/u^23"),
        ("circle k\npoint P\non(P, k)\nanimate P along k", "Let k be a circle, and let P be a point on the circle k."),
    ],
)
def test_wording(text, expected):
    assert expected in plain(retold(text).statement())


def test_chinese_denies_a_clause_at_its_verb():
    assert "P不在直线AB上" in plain(retold(ABC + "point P\nnot on(P, line(A, B))", "zh").statement())


def test_the_logic_formula_keeps_brackets_ends_and_choices():
    text = (
        ABC + "X, Y = intersect(circle(C, 2), segment(A, B))\nacute(A, B, C) or dist(A, B) = 1\nprove on(X, line(A, B))"
    )
    meeting = "intersect(circle(C, 2), segment(A, B))"
    assert plain(retold(text).logic()) == (
        f"∀A, B, C, X, Y: ¬collinear(A, B, C) ∧ X ∈ {meeting} ∧ Y ∈ {meeting} ∧ X ≠ Y"
        " ∧ (acute(A, B, C) ∨ AB = 1) ⇒ X ∈ line(A, B)"
    )


def test_a_system_has_the_statement_and_each_claim_in_words():
    system = build_system(parse(SIMSON + "\nprove dist(A, B) > 0.5 or dist(A, B) < 1"))
    assert system.problem.description.startswith("Let ABC be a triangle")
    assert [plain(each) for each in Verbalizer(system.problem).claims()] == [
        "D, E and F are collinear",
        "either AB > 0.5 or AB < 1",
    ]


def test_a_very_long_description_keeps_its_claim():
    steps = "".join(f"P{i + 1} = midpoint(P{i}, A)\n" for i in range(150))
    description = retold(f"point A, P0\n{steps}prove collinear(A, P0, P3)").description()
    assert "P149" not in description
    assert description.endswith("… Then A, P0 and P3 are collinear.")


def test_an_imported_problem_is_stated_too(tmp_path):
    path = tmp_path / "midline.jgex"
    path.write_text("a b c = triangle a b c; m = midpoint m a b; n = midpoint n a c ? para m n b c\n")
    assert "let m and n be the midpoints of ab and ac respectively" in elaborate(load(path)).description


def test_each_wording_names_all_its_arguments_in_both_languages():
    assert ENGLISH.phrases.keys() == CHINESE.phrases.keys()
    for word in (word for words in WORDS.values() for word in words):
        for wording in (*word.wording.english.split(" // "), *word.wording.chinese.split(" // ")):
            fields = {name for name, _ in pattern_of(wording).fields}
            assert fields & {"all", "rest", "joined", "figure", "angle"} or len(fields) == len(word.kinds), word.name


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_every_bundled_spec_mentions_all_its_objects_and_leaves_no_markup(lang):
    paths = sorted(Path(bundled("specs")).rglob("*.geom"))
    assert len(paths) > 50
    for path in paths:
        spec = load(path)
        problem = elaborate(spec)
        if not problem.deferred:
            text = Verbalizer(problem, lang).statement()
            words = re.sub(r"[(\[]_, _[)\]]", "_", plain(text, lambda _: "_"))
            for caption in (each.caption for each in spec.statements if isinstance(each, Panel) and each.caption):
                words = words.replace(caption, "_")
            letters = {dict(spec.letters).get(name, name) for name in problem.objects} - {None}
            symbols = " ".join(TextPrinter(beside=" ")(run) for run in text if not isinstance(run, str))
            assert letters <= set(re.findall(r"[^\W\d][\w']*", symbols)), path
            assert not re.search(r"[][{}|]|//|  " + "|[a-z]" * (lang == "zh"), words), path


@pytest.mark.parametrize(
    ("text", "english", "chinese"),
    [
        ("acute scalene triangle ABC", "an acute scalene triangle", "锐角不等边三角形"),
        ("right isosceles triangle ABC", "a right isosceles triangle with a right angle at A", "等腰直角三角形"),
        ("tangential quadrilateral ABCD", "a tangential quadrilateral", "圆外切四边形"),
        (ABC + "prove AB = AC iff ∠B = ∠C", "AB = AC if and only if ∠ABC = ∠BCA", "当且仅当"),
        ("square ABCD\ns = semicircle(C, D) outside ABCD", "the semicircle on CD outside ABCD", "外侧的半圆"),
        ("circle k, w\nr = k minus w", "the part of k that is outside w", "k中去掉w后余下的部分"),
        (ABC + "line l\nD, E, F = reflect(ABC, l)", "DEF be the reflection of △ABC in l", "DEF是"),
        ("circle k\npoint A, B, C, D on k in order", "on the circle k in this order", "依次"),
    ],
)
def test_shapes_are_said_as_in_a_school_book(text, english, chinese):
    assert english in plain(retold(text).statement())
    assert chinese in plain(retold(text, "zh").statement())


def test_a_word_of_geometry_has_a_chinese_name_for_formulas():
    from pipeline.model.space.vocabulary import SPATIAL_WORDS

    entries = [word for table in (WORDS, SPATIAL_WORDS) for words in table.values() for word in words]
    kinds = ((word, {*word.kinds, word.result}) for word in entries if word.predicate not in ("sec", "csc", "cot"))
    names = {(word.name, word.wording.chinese_name) for word, of in kinds if not of <= {Term, Angle}}
    assert ("altitude", "高线") in names
    assert [each for each in names if not re.fullmatch("[一-鿿]+", each[1])] == []
