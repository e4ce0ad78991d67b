import json
import re
import subprocess
import sys
from functools import cache, partial
from html import escape
from xml.etree.ElementTree import fromstring

import pytest
import typst
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from pipeline.commands.cli import app
from pipeline.documents.authored_text import authored
from pipeline.documents.chapter import make_chapter as chapter
from pipeline.documents.phrasebook import Phrasebook
from pipeline.drawing import Drawing
from pipeline.formats.document import book
from pipeline.formats.table import Renderer, render
from pipeline.maths.layout import layout_text
from pipeline.maths.mathml import typeset
from pipeline.maths.sentences import plain
from pipeline.model.elaborator import elaborate
from pipeline.model.wording import Verbalizer
from pipeline.options import Options
from pipeline.spec.limits import MAX_NESTING
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from tests.export.player.browsing import Tab, chromium
from tests.programs import need, need_chinese_font

LADDER = """title "A ladder"
param u = 3 in [1, 4]
A = (u, 0)
point B
B.x = 0 and B.y > 0 and dist(A, B) = 5
M = midpoint(A, B)
prove dist((0, 0), M) = 5/2
"""
RIGHT = 'title "Pythagoras"\ntriangle A, B, C\nangle(A, C, B) = 90°\nprove dist(A, B)^2 = dist(B, C)^2 + dist(C, A)^2'
STRETCH = "A = (4, 0); point P; on(P, segment((0, 1), (0, 3))); M = midpoint(A, P); L = locus(M, P);"
NOT_WORDS = ("svg", "live", "modules", "kind", "key", "verdict")
NODE_KINDS = ("row", "number", "sign", "operator", "function", "text", "fenced", "fraction", "root", "script")
MARKUP = "<script>alert(1)</script> #panic() *b* {{ 7*7 }} @x"


@cache
def drawing(text, **options):
    return Drawing.of(parse(text), Options(**options))


@cache
def renderer(text):
    """It works out the chapter once, for all formats and tests."""
    return Renderer(drawing(text))


def text_of(pdf):
    found = subprocess.run([need("pdftotext"), "-", "-"], input=pdf, capture_output=True, check=True)
    return " ".join(found.stdout.decode().split())


def test_a_report_has_its_parts_in_order_as_text_and_no_bitmap():
    pdf = renderer(LADDER).render("doc.pdf").content
    parts = (
        "A ladder.*Let .* be a number.*Proved.*logic.*algebra.*Triangular sets.*Solution formulas.*Cells.*by the param"
    )
    assert re.search(parts, text_of(pdf))
    assert b"/Subtype/Image" not in pdf.replace(b" ", b"")


def test_the_controls_are_translated_and_the_authors_words_are_not():
    live = chapter(drawing('title "Reset"\nA = (0, 0)\nB = (1, 0)', lang="zh"))["figure"]["live"]
    assert re.findall(r">(Reset|复原)</(div|button)>", live) == [("Reset", "div"), ("复原", "button")]


def test_a_chapter_is_plain_data():
    assert json.loads(json.dumps(renderer(LADDER).chapter)) == renderer(LADDER).chapter


def test_another_process_writes_the_same_bytes(tmp_path):
    (tmp_path / "ladder.geom").write_text(LADDER, "utf-8")
    command = [sys.executable, "-m", "pipeline", "build", "ladder.geom", "-f", "doc.pdf,doc.html", "-o", "out"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name in ("doc.pdf", "doc.html"):
        assert (tmp_path / "out" / f"ladder.{name}").read_bytes() == renderer(LADDER).render(name).content


def test_an_authors_text_stays_text():
    formulas = (
        r"$\text{#panic()} \frac{\overline{AB}}{\sqrt[3]{x'}} \left(\vec v\right) 60^\circ {} \href{x}{y}$ $\frac{$"
    )
    made = renderer(f'title "{MARKUP}"\ncaption "{formulas}"\npoint A, B\nstep "{MARKUP}"')
    assert text_of(made.render("doc.pdf").content).count(MARKUP) == 2
    page = made.render("doc.html").content.decode()
    assert escape(MARKUP) in page
    assert "<script>alert" not in page


def test_a_claim_that_fails_on_another_branch_shows_its_counterexample():
    text = "triangle A, B, C\npoint D\ndist(A, D) = dist(A, B)\non(D, line(A, C))\nprove same_side(C, D, line(A, B))"
    (section,) = (each for each in chapter(drawing(text))["sections"] if each["key"] == "verdict")
    assert section["blocks"][0]["verdict"] == "partial"
    assert section["blocks"][-1]["kind"] == "picture"


def test_there_is_no_report_of_a_false_claim():
    with pytest.raises(SpecError, match="false"):
        chapter(drawing("triangle A, B, C\nprove dist(A, B) = 2*dist(A, C) + 2*dist(B, C)"))


def test_a_chinese_pdf_has_its_characters():
    need_chinese_font()
    assert "已证明" in text_of(render(drawing(RIGHT, lang="zh"), "doc.pdf"))


def words_of(data):
    """The strings of a chapter that are set as words, with the names of functions in its formulas."""
    match data:
        case dict():
            return [word for key, part in data.items() if key not in NOT_WORDS for word in words_of(part)]
        case ["variable" | "word", str()]:
            return []
        case [str(kind), *parts] if kind in NODE_KINDS:
            return words_of(parts)
        case list():
            return [word for part in data for word in words_of(part)]
    return [data] if isinstance(data, str) else []


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        (STRETCH + "prove on((2, 1), L)", "整条曲线"),
        ("A = (0, 1); point P on circle((0, 0), 1); P.y*(P.y + 1) >= 0; prove P.y >= 0", "不垂直于横轴"),
        ("param t = 1; point P; P.x = 1; t*P.y = 0; prove P.y = 0", "非退化条件"),
        ("point A, B, C, D, P; collinear(A, B, P); collinear(C, D, P); prove AP ∥ AB", "不重合"),
    ],
)
def test_no_english_is_left_in_a_chinese_report(text, condition):
    made = chapter(drawing('title "题"\n' + text.replace(";", "\n"), lang="zh"))
    assert condition in " ".join(words_of(made))
    assert not re.findall("[a-z]{2,}", " ".join(words_of([made["statement"], made["figure"], made["sections"]])))


@pytest.mark.parametrize("level", ["2*({})", "1 - ({})", "-({})", "sqrt({})", "({})^1", "1/({})", "abs({})"])
def test_an_expression_as_deep_as_a_spec_allows_is_worded_and_laid_out(level):
    expression = "t"
    for _ in range(MAX_NESTING - 2):
        expression = level.format(expression)
    statement = Verbalizer(elaborate(parse(f"param t = 1\nprove 1 < {expression}"))).statement()
    assert len(plain(statement)) > MAX_NESTING < len(json.dumps(layout_text(statement)))


def test_both_languages_take_the_same_values():
    english, chinese = ({key: text.count("{") for key, text in Phrasebook(lang).words.items()} for lang in ("en", "zh"))
    assert english == chinese != {}


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text("ab1_'.()^*/-+ √<>&$\\{}", max_size=14))
def test_any_latex_gives_well_formed_markup(text):
    assert fromstring(f"<p>{typeset(authored(f'${text}$'))}</p>").tag == "p"


def test_a_character_that_no_font_has_is_named(monkeypatch):
    bundled_only = partial(typst.Fonts, include_system_fonts=False)
    monkeypatch.setattr(typst, "Fonts", lambda include_system_fonts, font_paths: bundled_only(font_paths=font_paths))
    with pytest.raises(SpecError, match=r"no font here has, such as 圆\n.*fonts-noto-cjk"):
        render(drawing('title "é 圆"\npoint A'), "doc.pdf")


def two_chapters(format_name):
    chapters = [("motion/ladder", renderer(LADDER).chapter), ("school/right", renderer(RIGHT).chapter)]
    return book(chapters, "first_course", format_name, Options())


def test_a_books_contents_give_the_right_pages():
    pdf = subprocess.run([need("pdftotext"), "-layout", "-", "-"], input=two_chapters("doc.pdf"), capture_output=True)
    pages = pdf.stdout.decode().split("\f")
    assert re.search("First course.*Motion.*School", pages[0], re.DOTALL)
    for title in ("A ladder", "Pythagoras"):
        assert title in pages[int(re.search(rf"{title}[ .]*(\d+)", pages[0])[1]) - 1].splitlines()[0]


def test_each_figure_of_a_book_is_live_and_the_page_fits_a_phone(tmp_path):
    with chromium(need("chromium")) as browser:
        tab = Tab(browser, tmp_path)
        page = tab.show(two_chapters("doc.html"))
        page.set_viewport_size({"width": 380, "height": 700})
        moved = "(figure) => (figure.figwright.set('u', 4), figure.figwright.configuration().points.B)"
        assert page.eval_on_selector(".figwright", moved) == pytest.approx([0, 3])
        assert page.locator(".fw-running").count() == 2
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        assert tab.complaints == []


def with_templates(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    return replace(drawing("point A, B"), options=Options(templates=str(folder)))


def test_own_templates_replace_ours_file_by_file(tmp_path):
    style = "#let (quiet, rule, doubt-colour, verdict-colours) = (gray, none, red, (:))\n"
    style += "#let style(data, body) = [Our school #body]"
    made = with_templates(tmp_path, {"document.css": "main { color: teal }", "document_style.typ": style})
    assert b"color: teal" in render(made, "doc.html")
    assert text_of(render(made, "doc.pdf")).startswith("Our school")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("document.html", "\n{% if %}", r"document\.html:2: "),
        ("document.html", "\n\n{{ nothing }}", r"document\.html:3: .*nothing"),
        ("document.html", "{{ title.__class__.__mro__ }}", "unsafe"),
        ("document.typ", "\n#nothing", r"document\.typ:2:\d+: .*nothing"),
        ("document.typ", '#read("../elsewhere.txt")', "cannot be used"),
        ("document.typ", '// #import "@local/mine:1.0.0"', "package"),
    ],
)
def test_a_wrong_template_is_an_error_with_its_place(tmp_path, name, text, message):
    with pytest.raises(SpecError, match=message) as caught:
        render(with_templates(tmp_path, {name: text}), "doc.html" if name.endswith("html") else "doc.pdf")
    assert str(tmp_path) in str(caught.value)


def test_a_lessons_report_opens_with_its_steps_and_states_its_sliders_later():
    lines = 'param opening = 3 in [1, 4];step "Take a point on each axis.";A = (opening, 0);B = (0, 2);O = (0, 0)'
    made = chapter(drawing(f"{lines};prove ∠AOB = 90°".replace(";", "\n")))
    assert made["statement"][0].startswith("Take a point on each axis. Then")
    assert [each["key"] for each in made["sections"]][:3] == ["steps", "statement", "verdict"]
    assert "opening" in json.dumps(made["sections"][1]) and "opening" not in json.dumps(made["statement"])


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], "Let ABC be a triangle with ∠ACB = 90°. Then AB² = BC² + CA².\n"),
        (["--lang", "zh"], "设ABC是三角形，满足∠ACB = 90°。则AB² = BC² + CA²。\n"),
        (["--as", "logic"], "∀A, B, C: ¬collinear(A, B, C) ∧ ∠ACB = 90° ⇒ AB² = BC² + CA²\n"),
        (["--as", "algebra"], "Claim\n  C.x^2 + C.y^2 - C.x = 0\n"),
    ],
)
def test_describe(tmp_path, flags, expected):
    (tmp_path / "right.geom").write_text(RIGHT, "utf-8")
    result = CliRunner().invoke(app, ["describe", str(tmp_path / "right.geom"), "--timeout", "0", *flags])
    assert result.stdout.endswith(expected)
