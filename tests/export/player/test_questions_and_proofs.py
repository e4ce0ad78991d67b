"""Questions that the pupil answers, and the steps of proofs, which light up the figure."""

import re

import pytest

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.deduce.auxiliary import _proposals, extended
from pipeline.deduce.highlights import places_of
from pipeline.deduce.proofs import ReadableProof
from pipeline.deduce.reading import read
from pipeline.deduce.search import ProofSearch
from tests.export.player.browsing import drawing_of

ISOSCELES = "isosceles triangle ABC\n∠BAC = 40°\nx = ∠ABC\nfind x"
LEGS = "right triangle ABC\nAB = 2 cm\nBC = 4 cm\n"
VERDICTS = {
    LEGS + "find AC": {
        "Right": ["2√5", "sqrt(20) cm", "AC = 4.47", "4,472cm", "２*5^(1/2)", "10/sqrt5", "2 x root 5", "4.47 cm."],
        "Close": ["4.5", "4.48", "4"],
        "Not": ["4.6", "-4.47", "2√6", "9/2", "20"],
        "Type": ["", "four", "4.47 m", "2(", "alert(1)", "<b>", "1/0", "4 47"],
    },
    LEGS + "find area(circumcircle(ABC)) in mm² to 2 figures": {
        "Right": ["1600", "500π", "500 pi mm^2", "1571 mm²", "1570.8mm2", "1,600", "1 600 mm2"],
        "Not": ["16", "1700", "5π"],
    },
    "number t\nA = (t, 0)\nB = (0, 0)\n4t^2 = 49\nfind t": {
        "Right. That is one of 2": ["3½", "-3 1/2", "−3.5", "7/2", "4 - 1/2", "3.5°"],
        "Not": ["3.6", "2"],
    },
    "not to scale\ntriangle ABC\n∠A = 3°\n∠B = 4°\nfind ∠C": {
        "Right": ["173", "173°", "173 deg"],
        "Not": ["172", "60"],
    },
}
ANSWER = """(texts) => texts.map((text) => {
    document.querySelector(".fw-question input").value = text;
    document.querySelector(".fw-check").click();
    return document.querySelector(".fw-verdict").textContent;
})"""


@pytest.mark.parametrize("spec", VERDICTS, ids=["surd", "rounded", "two values", "not to scale"])
def test_a_typed_answer_is_judged(tab, spec):
    page = tab.open(spec)
    for verdict, texts in VERDICTS[spec].items():
        said = dict(zip(texts, page.evaluate(ANSWER, texts), strict=True))
        assert {text: words for text, words in said.items() if not words.startswith(verdict)} == {}


def test_the_solution_comes_a_step_at_a_time_and_nothing_gives_it_away(tab):
    page = tab.open(ISOSCELES)
    assert "70" not in page.inner_text("body") and "Find x." in page.inner_text(".fw-question")
    page.get_by_role("textbox").press_sequentially("70-0")
    page.keyboard.press("Enter")
    assert page.inner_text(".fw-verdict") == "Right." and tab.call("state") == ""
    count = page.locator(".fw-proof li").count()
    for shown in range(count):
        assert page.locator(".fw-proof li:visible").count() == shown and not page.is_visible(".fw-answer")
        page.get_by_role("button", name="Show a step").press("Enter")
        assert page.get_attribute(".fw-lit-lines", "d")
    assert count and page.inner_text(".fw-answer") == "Answer: 70°" and not page.is_visible("text=Show a step")


def test_a_slider_makes_another_question(tab):
    page = tab.open("param a = 3 in [1, 9]\nright triangle ABC\nAB = a\nBC = 12\nfind AC")
    page.click("text=Show a step")
    tab.call("set", "a", 5)
    assert [words[:3] for words in page.evaluate(ANSWER, ["13", "12.4"])] == ["Rig", "Not"]
    assert not page.is_visible(".fw-proof")
    page.click("text=Show the answer")
    assert page.inner_text(".fw-answer").strip() == "Answer: ≈ 13.0"
    page.click("text=Reset")
    assert page.is_visible(".fw-proof") and page.evaluate(ANSWER, ["12.4"]) == ["Right."]


def test_a_solid_asks_too(tab):
    page = tab.open("cube ABCDEFGH with AB = 2\nfind AG", lang="zh")
    assert page.evaluate(ANSWER, ["2√3"]) == ["正确。"]
    page.click("text=显示答案")
    assert page.inner_text(".fw-answer") == "答案： 2√3"


def test_a_question_says_how_to_round_and_names_an_angle_in_space_in_words(tab):
    page = tab.open("cube ABCDEFGH with AB = 2\nfind angle(AG, ABCD) to 2 places")
    assert page.inner_text(".fw-asked") == "Find the angle between AG and ABCD, to 2 decimal places."


PROOF = "triangle ABC\nM = midpoint(AC)\nD = foot(A, angle_bisector(A, B, C))\nprove DM ∥ BC"


def test_a_step_lights_up_its_objects_and_they_follow_a_drag(tab):
    tab.open(PROOF, explain="prose")
    lines, names = tab.page.locator(".fw-lit-lines"), tab.page.locator(".fw-lit-name")
    last = tab.page.locator(".fw-proof button").last
    assert not lines.get_attribute("d") and names.count() == 0
    last.click()
    before = lines.get_attribute("d")
    assert before and names.count() == 1
    tab.call("move", "A", *(x + 0.05 for x in tab.call("configuration")["points"]["A"]))
    assert lines.get_attribute("d") not in ("", before)
    last.click()
    assert not lines.get_attribute("d") and names.count() == 0


def test_a_step_lights_up_each_panel_in_its_place_and_names_hidden_points(tab):
    spec = (
        'panel "a"\ntriangle ABC\nAB = 6\nBC = 5\nCA = 4\npanel "b"\ntriangle PQR\nPQR ∼ ABC\nPQ = 9\nfind QR\nhide R'
    )
    page = tab.open(spec)
    while page.is_visible(".fw-next"):
        page.click(".fw-next")
    points, (_, second) = tab.points(), tab.drawing.scene.views
    ends = [
        complex(*map(float, each))
        for each in re.findall(r"[ML]([-\d.]+) ([-\d.]+)", page.get_attribute(".fw-lit-lines", "d"))
    ]
    assert all(min(abs(end - second.page_map.to_page(points[name])) for end in ends) < 0.01 for name in "QR")
    assert page.locator(".fw-lit-name").all_text_contents() == ["R"]


def test_the_steps_and_the_controls_can_be_in_chinese(tab):
    page = tab.open(PROOF, explain="prose", lang="zh")
    assert page.get_attribute("html", "lang") == "zh-Hans"
    assert page.inner_text(".fw-proof").startswith("证明") and "平行" in page.inner_text(".fw-claim")
    named = page.eval_on_selector_all("[aria-label], [title]", "all => all.map((each) => each.ariaLabel ?? each.title)")
    assert not re.search("[a-z]{3}", " ".join([page.inner_text(".fw-side"), *named]))


def test_each_kind_of_added_point_has_the_terms_of_its_place():
    text = "triangle ABC\nO = circumcenter(ABC)\nD = foot(A, BC)\nE = foot(B, AC)\nF = foot(C, AB)\nprove AD = BE"
    figure = drawing_of(text).realization.instance.configuration
    setting, known = read(figure)
    proposed = _proposals(ProofSearch(setting), setting.goals[0])
    sites = {site.construction.word: site for each in proposed for site in each.sites}
    assert len(sites) >= 8
    proof = ReadableProof(extended(setting, list(sites.values())), setting.goals[0], (), (), (), "deduction")
    for site, point in zip(proof.setting.sites, places_of(proof, known), strict=True):
        x, y = (evaluate(each, dict(figure.values), FLOATS) for each in figure.system.gauge.fixed(point).coordinates)
        assert complex(x, y) == pytest.approx(site.place)
