import re
import subprocess
from functools import cache
from html import escape

import pytest

from pipeline.documents.chapter import make_chapter
from pipeline.formats.table import render
from tests.documents.sheets import drawing, flat, pages, pages_of
from tests.programs import need, need_chinese_font

THALES = 'title "Thales";circle k with centre O;AB is a diameter of k;C lies on k;prove ∠ACB = 90°'
ISOSCELES = "isosceles triangle ABC;∠BAC = 40°;find ∠ABC"


@cache
def handout(lines, **options):
    return make_chapter(drawing(lines, **options), is_handout=True)


def test_a_school_fact_has_one_page_with_its_proof_and_no_algebra():
    (page,) = pages(THALES)
    assert re.search("Thales In the figure, .*Prove that ∠ACB = 90°. Proof .*Reason.*∠ACB = 90°", page)
    assert not re.search("Let |Triangular|Cells|Name", page)


def test_a_blank_handout_has_a_name_line_and_no_proof_on_letter_paper():
    pdf = render(drawing(THALES, blank=True, paper="letter"), "handout.pdf")
    assert b"(letter)" in subprocess.run([need("pdfinfo"), "-"], input=pdf, capture_output=True).stdout
    (page,) = pages_of(pdf)
    assert "Name" in page and page.endswith("Proof")


def test_an_answer_is_printed_only_if_a_solution_is_asked_for():
    (page,) = pages(ISOSCELES)
    assert page.endswith("Working ∠ABC = °") and "70" not in page
    assert "70" not in str(handout(ISOSCELES) | {"figure": None})
    assert "70" in str(handout(ISOSCELES, explain="prose")["sections"])


def test_the_figure_gains_the_segment_that_the_proof_draws():
    dashed = [handout(THALES, blank=blank)["figure"]["svg"].count("dasharray") for blank in (True, False)]
    assert dashed[0] < dashed[1]


@pytest.mark.parametrize(
    ("lines", "lang", "statement"),
    [
        (ISOSCELES, "zh", "如图，在△ABC中，AB=AC，∠BAC=40°。求∠ABC的度数。"),
        (
            "circle k with centre O;A and B lie on k;OA = 2;AB = 3;find ∠AOB",
            "zh",
            "如图，A、B都在⊙O上，OA=2，AB=3。求∠AOB的度数（保留1位小数）。",
        ),
        (
            "regular pyramid SABCD;AB = 2;SA = 3;find volume(SABCD)",
            "zh",
            "如图，在正四棱锥S-ABCD中，AB=2，SA=3。求SABCD的体积。",
        ),
        (
            "sector OAB with radius 6;∠AOB = 60°;find length(arc AB)",
            "en",
            "In the figure, OAB is a sector of radius 6 and ∠AOB=60°. Find the length of the minor arc AB.",
        ),
        (
            "c = cone(3, 4);find volume(c) to 2 places",
            "en",
            "The figure shows a cone of radius 3 and height 4. Find the volume of the cone, to 2 decimal places.",
        ),
        (
            'triangle ABC;BC is produced to D;∠A = 50°;∠B = 60°;mark ∠ACD "$x$"',
            "en",
            "In the figure, ABC is a triangle. BC is extended to D. ∠CAB=50° and ∠ABC=60°. Find the value of x.",
        ),
        (
            "rectangle ABCD;AB = 4;BC = 3;find AC;hide points",
            "en",
            "The figure shows a rectangle. Find the length marked “?”.",
        ),
        (
            "param side = 4;square ABCD;AB = 2*side;find AC;find BD;hide points",
            "en",
            "In the figure, ABCD is a square with AB=8. Find the lengths of AC and BD.",
        ),
        (
            'caption "A field is 4 m by 3 m. How long is its diagonal?";rectangle ABCD;AB = 4 m;BC = 3 m;find AC',
            "en",
            "A field is 4 m by 3 m. How long is its diagonal?",
        ),
        ('step "Mark the axes.";O = (0, 0);A = (2, 0);B = (0, 1);prove ∠AOB = 90°', "en", "Prove that ∠AOB=90°."),
        (
            'step "Mark two points.";A = (3, 0);B = (0, 4);prove AB = 5',
            "en",
            "In the figure, A=(3,0) and B=(0,4). Prove that AB=5.",
        ),
    ],
)
def test_the_statement_is_a_teachers(lines, lang, statement):
    assert flat(handout(lines, lang=lang, blank=True)["statement"]) == statement


def test_a_chinese_handout_has_no_english():
    need_chinese_font()
    (page,) = pages(THALES.replace("Thales", "圆周角"), lang="zh")
    assert "求证" in page and "理由" in page and not re.search("[a-z]{2}", page)


def test_a_chinese_figure_says_what_an_area_is_in_chinese():
    need_chinese_font()
    texts = [label.text for label in drawing("square ABCD;area(ABCD) = 9", lang="zh").scene.labels]
    assert next(text for text in texts if "9" in text).startswith("面积")


def test_a_proof_that_only_names_a_theorem_is_left_to_the_pupil():
    lines = "circle k with centre O;A, B, C and D lie on k in that order;M = midpoint(AB);prove ∠ABC + ∠ADC = 180°"
    assert handout(lines, explain="prose")["sections"] and handout(lines, explain="prose")["working"] == ""
    assert (handout(lines)["sections"], handout(lines)["working"]) == ([], "Proof")


def test_an_authors_text_stays_text():
    markup = "<script>alert(1)</script> #panic() *b* {{ 7*7 }}"
    lines = f'title "{markup}";caption "{markup}";point A, B;step "{markup}"'
    assert pages(lines)[0].count(markup) == 3
    page = render(drawing(lines), "handout.html").decode()
    assert escape(markup) in page and "<script" not in page
