import io
import zipfile
from xml.etree import ElementTree

import pytest

from pipeline import SpecError, importers
from tests.geometry import close, drawing, named, off
from tests.importers.files import figure_of

SPEC = """triangle A, B, C; acute(A, B, C); param u = 0.3 in [0, 1]; param a = 40°
H_ab = foot(C, segment(A, B)); I = incenter(A, B, C); J = excenter(A, B, C); H = orthocenter(A, B, C)
point P; k = circle(A, B, C); on(P, k); X, Y = intersect(k, line(I, H)); t = tangent_line(J, k)
Q = rotate(dilate(B, A, u), C, a); x = translate(A, B, C); hide x; draw k dashed red; label Q "end"
prove on(X, k)"""


def test_a_written_file_reads_back_as_the_same_figure(tmp_path):
    first = drawing(SPEC)
    (tmp_path / "f.ggb").write_bytes(first.render("ggb"))
    before, after = named(first.frames[0]), figure_of(tmp_path / "f.ggb")
    assert importers.load(tmp_path / "f.ggb").warnings == ()
    for name in ["A", "B", "C", "H_ab", "I", "J", "H", "P", "X", "Y", "Q", "u", "a"]:
        assert getattr(after, name) == pytest.approx(getattr(before, name), abs=1e-7)
    assert after.x1 == close(before.x)
    assert off(after.t, 0) == pytest.approx(off(before.t, 0))


def test_the_file_holds_a_construction_and_its_looks():
    root = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(drawing(SPEC).render("ggb"))).read("geogebra.xml"))
    made = {c.find("output").get("a0"): (c.get("name"), *c.find("input").attrib.values()) for c in root.iter("command")}
    elements = {element.get("label"): element for element in root.iter("element")}
    assert (made["P"], "A" in made, made["claim1"][0]) == (("Point", "k"), False, "Prove")
    assert ("Segment", "A", "B") in made.values()
    assert (elements["k"].find("objColor").get("r"), elements["k"].find("lineStyle").get("type")) == ("255", "15")
    assert (elements["x1"].find("show").get("object"), elements["Q"].find("caption").get("val")) == ("false", "end")


def test_a_condition_that_is_no_construction_is_named():
    with pytest.raises(SpecError, match=r":2:2: error: `dist\(A, B\) = dist\(A, C\)` cannot be written"):
        drawing("triangle A, B, C; dist(A, B) = dist(A, C)").render("ggb")


def test_a_free_circle_and_a_free_line_keep_their_places(tmp_path):
    first = drawing("circle k; line l; point P; on(P, k); F = foot(P, l)")
    (tmp_path / "f.ggb").write_bytes(first.render("ggb"))
    before, after = named(first.frames[0]), figure_of(tmp_path / "f.ggb")
    assert (*after.k, after.P, after.F) == close((*before.k, before.P, before.F))
