import math
import re

import pytest
from click.testing import CliRunner
from msgspec.structs import replace

from pipeline.commands.cli import app
from pipeline.documents.variants import variants
from pipeline.formats.table import Renderer, render
from pipeline.support.diagnostics import SpecError
from tests.documents.sheets import drawing, exercises, flat, numbers, pages, pages_of

MARKED = 'isosceles triangle ABC;∠BAC = 40°;mark ∠ABC "$x$"'
CYLINDER = "c = cylinder(3 cm, 8 cm);find volume(c)"
FOLD = "rectangle ABCD;AB = 8;BC = 6;point E on BC;F = reflect(B, AE);F on AC;label BE"
PYTHAGORAS = "triangle ABC;∠ACB = 90°;prove AB^2 = BC^2 + CA^2"


def texts_on(variant):
    return [label.text.strip("$") for label in variant.drawing.scene.labels]


@pytest.mark.parametrize(
    ("lines", "asked", "oracle"),
    [
        (MARKED, "the value of x", lambda apex: (180 - apex) / 2),
        (FOLD, "the length of BE", lambda a, b: a * b / (a + math.hypot(a, b))),
        (PYTHAGORAS, "the length of AB", lambda _, a, b: math.hypot(a, b)),
        (CYLINDER, "the volume of the cylinder", lambda r, h: r * r * h),
        (
            "right triangle ABC;AB = 15;BC = 20;D = foot(B, AC);find BD",
            "the length of BD",
            lambda _, a, b: a * b / math.hypot(a, b),
        ),
        # One given follows from the others, and an angle has an unknown.
        ("triangle ABC;AB = 3;BC = 4;CA = 5;∠B = 90°;find area(ABC)", "the area of ABC", lambda a, b, *_: a * b / 2),
        (
            "isosceles triangle ABC;∠A = 50°;number x;∠B = (2x + 5)°",
            "the value of x",
            lambda a, k, c: (90 - a / 2 - c) / k,
        ),
    ],
)
def test_the_answers_are_right_whole_and_all_different(lines, asked, oracle):
    answers = set()
    for exercise in exercises(lines):
        ((answer, *_),) = (numbers(flat(line)) for line in exercise["answers"])
        assert exercise["description"].endswith(f"Find {asked}.")
        assert answer == pytest.approx(oracle(*numbers(exercise["description"]))) == round(answer)
        answers.add(answer)
    assert len(answers) == 3


def test_a_given_that_the_answer_does_not_depend_on_stays():
    stated = [numbers(each["description"]) for each in exercises(f"{MARKED};AB = 7", 2)]
    assert [side for _, side in stated] == [7, 7] and stated[0] != stated[1]


def test_a_variant_stands_as_the_authors_figure_does():
    lines = "right triangle ABC at C;BC is horizontal;AB = 2.5 m;BC = 0.7 m;find AC"
    figures = [drawing(lines), *(variant.drawing for variant in variants(drawing(lines), 3))]
    places = [figure.frames[0].as_json()["points"] for figure in figures]
    assert len(places) == 4 and len({(at["A"][1] > at["C"][1], at["B"][0] > at["C"][0]) for at in places}) == 1


def test_no_label_shows_the_answer():
    (variant,) = variants(drawing('rectangle ABCD;AB = 4;BC = 3;find AC;label AC "5";label BD;measure ∠BAC'), 1)
    sides = [float(text) for text in texts_on(variant) if text.isdigit()]
    assert len(sides) == 2 and math.hypot(*sides) not in sides and "?" in texts_on(variant)


def test_the_key_has_units_and_worked_solutions_on_pages_of_its_own():
    assert all(re.search(r"π\s?cm3≈[\d.]+\s?cm3$", flat(each["answers"][0])) for each in exercises(CYLINDER))
    sheet, key = pages(MARKED, "doc.pdf", worksheet=2)
    assert "Name" in sheet and len(re.findall("x ?= °", sheet)) == 2 and "base angles" not in sheet
    assert key.startswith("Answer key") and key.count("base angles") == 2


def test_numbers_in_the_authors_texts_follow_the_givens():
    lines = 'A = (0, 0);B = (7, 0);C = (7, 3);draw ABC;label AB "7 m";label BC "3 m";find area(ABC)'
    (variant,) = variants(drawing(lines), 1)
    width, height = variant.drawing.frames[0].as_json()["points"]["C"]
    assert (width, height) != (7, 3) and {f"{width:g} m", f"{height:g} m"} <= set(texts_on(variant))
    caption = 'caption "A tin has radius 3 cm and is 8 cm tall. Find its volume to 3 significant figures."'
    (exercise,) = exercises(f"{caption};{CYLINDER} to 3 figures", 1)
    radius, height, figures = numbers(exercise["description"])
    assert exercise["description"].startswith("A tin") and (radius, height) != (3, 8) and figures == 3
    assert numbers(flat(exercise["answers"][0]))[0] == pytest.approx(math.pi * radius**2 * height, rel=0.005)


def test_a_text_that_could_become_false_is_an_error_with_its_place():
    with pytest.raises(SpecError, match=r":4:1: .*could be false"):
        exercises('square ABCD;AB = 3;find AC;text "Area = 9" inside ABCD', 1)


def test_params_keep_to_their_ranges_and_units_stay_as_written():
    lines = "param u = 3 in [1, 4];rectangle ABCD;AB = u cm;BC = 50 mm;find area(ABCD)"
    stated = [re.search(r"AB = (\S+) cm and BC = 50 mm", each["description"])[1] for each in exercises(lines, 5)]
    assert len(set(stated)) == 5 and all(1 <= float(each) <= 4 for each in stated)


def test_a_free_point_in_space_is_given_by_three_coordinates():
    (exercise,) = exercises("A = (0, 0, 0);point B;draw AB", 1)
    place = [float(each) for each in re.findall(r"B\.[xyz] = −?([\d.]+\d|\d)", exercise["description"])]
    assert len(place) == 3 and numbers(flat(exercise["answers"][0]))[-1] == pytest.approx(math.hypot(*place), rel=0.005)


def test_a_figure_with_nothing_to_vary_gives_one_exercise():
    with pytest.raises(SpecError, match="only 1 of 2"):
        exercises("regular pentagon ABCDE;find ∠ABC", 2)


def test_a_folder_makes_one_mixed_sheet_in_two_versions(tmp_path):
    (tmp_path / "revision").mkdir()
    for name, lines in (("a", MARKED), ("b", CYLINDER)):
        (tmp_path / "revision" / f"{name}.geom").write_text(lines.replace(";", "\n"), "utf-8")
    flags = ["-f", "handout.pdf,handout.html", "--worksheet", "1", "-j", "1", "--timeout", "0", "-o", str(tmp_path)]
    assert CliRunner().invoke(app, ["build", str(tmp_path / "revision"), *flags]).exit_code == 0
    first, second, key = pages_of((tmp_path / "book.handout.pdf").read_bytes())
    for page, letter in ((first, "A"), (second, "B")):
        assert re.match(f"Revision Version {letter} Name .* 1. .*isosceles.* 2. .*cylinder", page)
    apexes = [float(re.search(r"BAC = (\d+)", page)[1]) for page in (first, second)]
    assert apexes[0] != apexes[1]
    assert re.search("Version A 1. x = {:g}°.*Version B 1. x = {:g}°".format(*(90 - a / 2 for a in apexes)), key)
    assert (tmp_path / "book.handout.html").read_text("utf-8").count("<details") == 2
    assert "Version" not in pages_of((tmp_path / "a.handout.pdf").read_bytes())[0]


def test_a_stored_template_gets_the_keys_that_it_knows(tmp_path):
    keys = "{{ e.question|typeset }}{{ e.svg|length }}{{ e.description }}{{ e.is_true_size }}{{ e.solution|length }}"
    loops = "{% for c in chapters %}{{ c.statement|typeset }}{% for e in c.exercises %}"
    ending = "{{ e.answers[0]|typeset }}<hr>{% endfor %}{% endfor %}{{ words.given }}{{ words.exercises }}"
    (tmp_path / "document.html").write_text(loops + keys + ending, "utf-8")
    style = "#let (quiet, rule, doubt-colour, verdict-colours) = (gray, none, red, (:))\n"
    (tmp_path / "document_style.typ").write_text(style + "#let style(data, body) = [Our school #body]", "utf-8")
    made = drawing(CYLINDER)
    made = replace(made, options=replace(made.options, templates=str(tmp_path), worksheet=1, versions=2))
    renderer = Renderer(made)
    assert renderer.render("doc.html").content.count(b"<hr>") == 2
    assert "cylinder" in " ".join(pages_of(renderer.render("doc.pdf").content))
    handout = replace(made, options=replace(made.options, worksheet=None))
    assert pages_of(render(handout, "handout.pdf"))[0].startswith("Our school")
