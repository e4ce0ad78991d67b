"""What a theme or a setting changes in every format: the decimal comma, dots, filled angles and the size of text."""

import json
import re
import subprocess
from io import BytesIO
from zipfile import ZipFile

import pytest

from pipeline.documents.authored_text import authored
from pipeline.drawing import Drawing
from pipeline.formats.table import render
from pipeline.maths import tree
from pipeline.maths.decimal_comma import localised_layout
from pipeline.maths.layout import layout
from pipeline.options import Options
from pipeline.render.html_text import rich_text
from pipeline.reports import parameters
from pipeline.spec.parser import parse
from tests.commands.run import figwright, write
from tests.export.player.browsing import chromium
from tests.programs import need

DECIMALS = """title "Table $1.5$ and (7.5, 1)"
param u = 1.25
A = (0.5, -1)
triangle A, B, C
AB = 2.5
AC = u
angle(B, A, C) = 37.5°
label BC "$1.75$ or 1.75"
"""


def drawing_of(text, **options):
    return Drawing.of(parse(text), Options(**options))


def themed(tmp_path, settings):
    (tmp_path / "house.toml").write_text(settings)
    return str(tmp_path / "house.toml")


def drawn(drawing):
    return json.loads(render(drawing, "json"))["drawn"]


def texts(drawing):
    return {text["text"] for text in drawn(drawing)["texts"]}


def test_the_comma_changes_our_numbers_and_no_others():
    point, comma = (drawing_of(DECIMALS, axes=True, decimal_comma=each) for each in (None, True))
    assert {"2.5", "37.5°", "1.75 or 1.75"} <= texts(point) and not any("," in text for text in texts(point))
    assert {"2,5", "37,5°", "1.75 or 1.75"} <= texts(comma)
    assert [text for text in texts(comma) if "." in text] == ["1.75 or 1.75"]
    assert json.loads(render(comma, "json"))["frames"] == json.loads(render(point, "json"))["frames"]
    assert b"{$2{,}5$}" in render(comma, "tikz") and b"{$2.5$}" in render(point, "tikz")


def test_geogebra_gets_plain_captions():
    spec = 'A = (0, 0)\nB = (3, 0)\nlabel A "two\\nlines"'
    with ZipFile(BytesIO(render(drawing_of(spec, decimal_comma=True), "ggb"))) as archive:
        assert '"two lines"' in archive.read("geogebra.xml").decode()


def test_the_comma_on_the_axes():
    assert "0,4" in texts(drawing_of("A = (0, 0)\nB = (1, 1)", axes=True, decimal_comma=True))


@pytest.mark.parametrize("worksheet", [None, 2])
def test_the_comma_in_documents(worksheet):
    drawing = drawing_of(DECIMALS, decimal_comma=True, worksheet=worksheet)
    numbers = set(re.findall(r"<mn>(.*?)</mn>", render(drawing, "doc.html").decode()))
    assert "2,5" in numbers and {each for each in numbers if "." in each} == {"1.5"}
    page = subprocess.check_output([need("pdftotext"), "-", "-"], input=render(drawing, "doc.pdf")).decode()
    assert "2,5" in page and "(0,5;−1)" in page.replace(" ", "") and "(7.5, 1)" in page


def test_the_comma_in_the_picture_of_the_parameters(monkeypatch):
    written = []
    monkeypatch.setattr(parameters._Picture, "_write", lambda self, text, *place: written.append(text))
    spec = "param d = 0.4\nX = intersect(circle((0, 0), 0.3), circle((d, 0), 0.2))"
    render(drawing_of(spec, decimal_comma=True), "doc.html")
    assert any(text.startswith("0,") for text in written) and not any("." in text for text in written)


def test_only_pairs_and_lists_of_numbers_get_semicolons():
    def signs(expr):
        return "".join(re.findall("'([,;])'", str(localised_layout({"formula": layout(expr)}))))

    x, half = tree.Identifier("x"), tree.rational(1) / 2
    assert signs(tree.Brackets((x, x))) == signs(tree.Brackets((half, x))) == ";"
    assert signs(tree.applied("dist", x, x)) == ","
    assert signs(tree.applied("max", x, tree.decimal(2.5))) == ";"


def test_the_comma_on_the_lesson_page(tmp_path):
    (tmp_path / "a.html").write_bytes(render(drawing_of(DECIMALS, decimal_comma=True), "html"))
    with chromium(need("chromium")) as browser:
        page = browser.new_page()
        page.goto((tmp_path / "a.html").as_uri())
        page.wait_for_function("document.querySelector('.fw-slider .fw-value').textContent")
        assert page.inner_text(".fw-slider .fw-value").startswith("1,25")


def test_the_flag_wins_over_the_settings_and_they_over_the_theme(tmp_path):
    write(tmp_path, {"a.geom": "point A, B;AB = 2.5", "house.toml": "decimal_comma = true"})

    def printed(*flags):
        assert figwright("build", "a.geom", "-f", "json", "--theme", "house.toml", *flags, cwd=tmp_path).returncode == 0
        return {text["text"] for text in json.loads((tmp_path / "output/a.json").read_bytes())["drawn"]["texts"]}

    assert "2,5" in printed()
    write(tmp_path, {"figwright.toml": "decimal-comma = false"})
    assert "2.5" in printed()
    assert "2,5" in printed("--decimal-comma")


def test_signs_in_the_formulas_of_pages_and_documents_are_spaced_as_on_figures():
    formula = "$(-3, -1) - 3{,}5$"
    assert re.findall(r"<mo( lspace)?[^>]*>[−,]", rich_text(formula)) == [" lspace", "", " lspace", "", " lspace"]
    kinds = [node[0] for node in authored(formula)[0][1:] if node[1] in "−,"]
    assert kinds == ["sign", "operator", "sign", "operator", "sign"]


def test_a_value_has_one_size_however_it_is_asked_for():
    scene = drawing_of('triangle ABC\nAB = 5\nlabel BC "5"\nangle(B, A, C) = 50°\nlabel angle(A, B, C) "x"').scene
    sizes = {label.text: label.size for label in scene.labels}
    assert sizes["$5$"] == sizes["5"] == sizes[r"$50^\circ$"] == sizes["x"] < sizes["$A$"] == sizes["$B$"]


def test_without_vertex_dots_only_the_points_that_need_one_have_it(tmp_path):
    spec = "triangle ABC\nM = midpoint(A, B)\nO = circumcenter(A, B, C)\ndraw C red"
    plain, bare = drawing_of(spec), drawing_of(spec, theme=themed(tmp_path, "vertex_dots = false"))
    found = drawn(bare)
    dotted = [
        name for name, at in found["points"].items() if any(dot == pytest.approx(at, abs=1e-9) for dot in found["dots"])
    ]
    assert dotted == ["C", "M", "O"] and texts(bare) == texts(plain)
    assert render(plain, "svg").count(b"<circle") - render(bare, "svg").count(b"<circle") == 2
    assert rb"\coordinate (A)" in render(bare, "tikz")


def test_angles_need_not_be_filled(tmp_path):
    spec = "triangle ABC\nangle(B, A, C) = 50°\nAB perpendicular BC"
    filled, bare = drawing_of(spec), drawing_of(spec, theme=themed(tmp_path, "filled_angles = false"))
    assert b"fill-opacity" in render(filled, "svg") and b"fill-opacity" not in render(bare, "svg")
    assert drawn(bare)["marks"] == drawn(filled)["marks"] != []
