"""Limits, folders of mixed files, and the `convert` command."""

import json

import pytest
from click.testing import CliRunner

import pipeline
from pipeline import SpecError, importers
from pipeline.catalog.discovery import discover
from pipeline.commands.cli import app
from pipeline.importers import files, markup
from tests.geometry import close
from tests.importers.files import command, element, expression, figure_of, ggb, point, warnings_of, written, zipped

PROBLEMS = "set/one.gex\na b = segment; m = midpoint a b\n\n../One\na b c = triangle\nbad\na = fre\n"


def run(*arguments):
    return CliRunner().invoke(app, [*map(str, arguments), "--timeout", "0"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><geogebra>&b;</geogebra>', "never expanded"),
        ("<a>" * (markup.MAX_DEPTH + 1), "nested too deeply"),
        ("<geogebra>\n<é></geogebra>", r"f\.xml:2:6: .*mismatched tag"),
        ("<svg/>", "starts no format"),
        ("<geogebra/>", "no <construction>"),
        ("<construction/>", "nothing in this file to draw"),
        ("", "not well-formed"),
    ],
)
def test_bad_xml(tmp_path, text, message):
    with pytest.raises(SpecError, match=message):
        pipeline.load(written(tmp_path, "f.xml", text))


def test_bad_archives(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_TEXT_BYTES", 1000)
    for path, message in [
        (written(tmp_path, "a.ggb", "plain text"), "cannot be read as a zip archive"),
        (zipped(tmp_path / "b.ggb", "other.xml", ""), "holds no `geogebra.xml`"),
        (zipped(tmp_path / "c.ggb", "geogebra.xml", " " * 2000), "too large"),
    ]:
        with pytest.raises(SpecError, match=message):
            importers.load(path)


def test_deep_and_swelling_expressions_are_refused(tmp_path):
    deep = [expression("n", "(" * 500 + "1" + ")" * 500), element("numeric", "n")]
    assert "nested too deeply" in warnings_of(ggb(tmp_path, point("A", 0j), *deep))[0]
    doubling = [expression(f"f{i + 1}", f"f{i + 1}(x, y) = f{i}(f{i}(x, y), y)") for i in range(6)]
    assert (
        "longer than"
        in warnings_of(ggb(tmp_path, point("A", 0j), expression("f0", "f0(x, y) = x x + y"), *doubling))[0]
    )


def test_a_text_file_in_our_own_language_stays_ours(tmp_path):
    assert figure_of(written(tmp_path, "a.txt", "A = (0, 0)\nM = midpoint(A, (2, 4))\n")).M == close(1 + 2j)


def test_a_folder_build_takes_other_files_but_not_its_own_outputs(tmp_path):
    (tmp_path / "out").mkdir()
    for folder in (tmp_path, tmp_path / "out"):
        ggb(folder, point("A", 0j))
    for name, text in [
        ("many.jgex", PROBLEMS),
        ("notes.txt", PROBLEMS),
        ("pom.xml", "<project/>"),
        ("c.xml", "<?xml version='1.0'?><!-- note --><construction/>"),
        ("twin.jgex", "a = free"),
        ("twin.geom", "point A"),
    ]:
        written(tmp_path, name, text)
    jobs = discover([tmp_path], tmp_path / "out", ["ggb"])
    assert [job.stem for job in jobs] == ["c", "figure", "many/One-2", "many/bad", "many/one", "twin"]
    assert jobs[-1].source.suffix == ".geom"


def test_many_problems_make_a_folder_and_a_wrong_one_stops_no_other(tmp_path):
    path = written(tmp_path, "many.txt", PROBLEMS)
    for arguments, folder, suffix in [(["build", "-f", "json", "-j", "1"], "many/", "json"), (["convert"], "", "geom")]:
        result = run(*arguments, path, "-o", tmp_path / suffix)
        assert (result.exit_code, "many.txt:7:5" in result.stderr) == (1, True)
        assert {p.name for p in (tmp_path / suffix / folder).iterdir()} == {f"one.{suffix}", f"One-2.{suffix}"}
    assert "holds 3 problems" in run("convert", path).stderr


def test_a_converted_file_gives_the_same_figure(tmp_path):
    items = [point("A", 1j), point("B", 3 + 0j), command("Point", "Circle[A, B]", "P"), point("P", -3 + 2j)]
    path = ggb(tmp_path, *items)
    spec = written(tmp_path, "spec.geom", run("convert", path).stdout)
    assert run("build", path, spec, "-f", "json", "-j", "1", "-o", tmp_path).exit_code == 0
    first, second = (json.loads((tmp_path / f"{stem}.json").read_text()) for stem in ("figure", "spec"))
    assert first == second
    assert "would be written over" in run("convert", path, "-o", path).stderr


def test_a_question_that_is_false_neither_stops_nor_moves_the_figure(tmp_path):
    items = [
        point("A", 0j),
        point("B", 2 + 0j),
        command("Intersect", "Circle[A, B]|Line[A, B]|1", "X"),
        point("X", -2 + 0j),
    ]
    items += [command("Intersect", "Circle[A, B]|OrthogonalLine[A, Line[A, B]]|1", "Y"), point("Y", 2j)]
    items += [command("Prove", claim, "") for claim in ("Y ≟ Rotate[B, -90°, A]", "X ≟ Y", "A ≟ Midpoint[X, B]")]
    path = ggb(tmp_path, *items)
    converted = run("convert", path).stdout
    assert [line.startswith("#") for line in converted.splitlines() if "prove" in line] == [True, True, False]
    spec = written(tmp_path, "spec.geom", converted)
    assert run("build", path, spec, "-f", "json", "-j", "1", "-o", tmp_path).exit_code == 0
    for stem in ("figure", "spec"):
        assert json.loads((tmp_path / f"{stem}.json").read_text())["frames"][0]["points"]["Y"] == close([0, 2])
    assert run("prove", path).exit_code == 1


def test_a_code_page_is_read_or_named_as_the_cause(tmp_path):
    path, problem = tmp_path / "a.jgex", "\na b c = triangle a b c\n"
    path.write_bytes(f"三角形{problem}内切圆{problem}".encode("gbk"))
    assert importers.parts(path) == ["三角形", "内切圆"]
    path.write_bytes("médiane à ".encode() + b"\xe9" + problem.encode())
    with pytest.raises(SpecError, match=r"a\.jgex:1:11: error: this character is not valid UTF-8"):
        importers.load(path)
