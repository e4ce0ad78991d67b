import zlib
from fractions import Fraction
from pathlib import Path

import pytest
from msgspec.structs import replace

from pipeline.algebra.logic import All, Atom, Some
from pipeline.algebra.terms import variable
from pipeline.cache import store as cache
from pipeline.cache.canonical_form import canonical_form
from pipeline.cache.serialization import NotSerializable, deserialize
from pipeline.catalog import batch
from pipeline.catalog.building import BuildRequest, build_one
from pipeline.catalog.discovery import Job
from pipeline.formats import still
from pipeline.formats.table import Rendered
from pipeline.options import Options
from tests.catalog.folders import CROSSING, POINT, contents, put, work

MEDIAN = """triangle A, B, C;M = midpoint(B, C);draw segment(A, M) dashed;label M "m";title "Median"
prove dist(B, M) = dist(M, C)"""
MOVING = "param u = 1;A = (0, 0);point B;dist(A, B) = 3;B.y = u;animate u from 0 to 2 frames 4"
FALLBACK = "point A, B, C;A = B;dist(A, C) = 1"
LOCUS = "O = (0, 0);point P;on(P, circle(O, 2));M = midpoint(P, (3, 0));L = locus(M, P)"
PEELED = "point C, A, B, D;between(A, B, D);angle(C, A, B) = 40°;angle(C, B, D) = 120°"
CUBIC = "point P;P.x^3 + P.y = 3;P.y^3 - P.x = 1;O = (0, 0)"


def cached_files():
    return [path for path in Path("output", cache.NAME).glob("*/*") if path.is_file()]


def test_only_what_changed_is_built_or_touched(build):
    put({"in/a.geom": POINT, "in/b.geom": POINT, "in/c.geom": POINT, "in/d.geom": POINT})
    build()
    inode = Path("output/a.svg").stat().st_ino
    put({"in/b.geom": CROSSING, "output/c.svg": "scribbled"})
    Path("output/d.svg").unlink()
    assert work(build()) == {"a": "fresh", "b": "solved", "c": "redrawn", "d": "redrawn"}
    built = contents()
    assert set(work(build(force=True)).values()) == {"solved"}
    assert (contents(), Path("output/a.svg").stat().st_ino) == (built, inode)


def test_warnings_and_errors_are_told_each_time(build, capsys):
    put({"in/a.geom": POINT + ";draw segment(A, B) #ff0000", "in/b.geom": "on(A, k)"})
    build()
    first = capsys.readouterr().err
    assert "warning" in first
    assert build().failures == 1
    assert capsys.readouterr().err == first


@pytest.mark.parametrize("spec", [MEDIAN, MOVING, CROSSING, FALLBACK, CUBIC, PEELED])
def test_another_style_is_not_solved_again_and_gives_the_bytes_of_a_fresh_build(build, spec):
    put({"in/a.geom": spec})
    build(formats=("html", "json"))
    style = {"formats": ("html", "svg", "json", "tikz", "anim.svg"), "theme": "dark", "width": "6cm", "axes": True}
    assert work(build(**style)) == {"a": "redrawn"}
    assert build(output=Path("fresh"), **style).is_clean
    assert contents() == contents("fresh")


@pytest.mark.parametrize(
    ("spec", "first", "then"),
    [(CROSSING, "svg", "html"), (MEDIAN, "svg", "html"), (LOCUS, "svg", "json"), (LOCUS, "html", "html")],
)
def test_a_result_that_was_not_cached_has_the_spec_solved(build, spec, first, then):
    put({"in/a.geom": spec})
    build(formats=(first,))
    assert work(build(formats=(then,), theme="dark")) == {"a": "solved"}
    assert build(formats=(then,), theme="dark", output=Path("fresh")).is_clean
    assert contents()[f"a.{then}"] == contents("fresh")[f"a.{then}"]


def test_a_locus_is_not_traced_again_for_a_picture(build):
    put({"in/a.geom": LOCUS})
    build()
    assert work(build(theme="dark")) == {"a": "redrawn"}
    assert build(theme="dark", output=Path("fresh")).is_clean
    assert "a.svg" in contents()
    assert contents() == contents("fresh")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("dashed", "thick red", "redrawn"),
        ('"m"', '"$M_a$" below', "redrawn"),
        ('"Median"', '"Another" # and a remark', "redrawn"),
        ("M = mid", "dist(A, B) = dist(A, C);M = mid", "solved"),
        ("draw segment(A, M)", "draw circle(A, dist(A, M))", "solved"),
    ],
)
def test_an_edit_gives_the_bytes_of_a_fresh_build(build, old, new, expected):
    formats = ("svg", "html", "json")
    put({"in/a.geom": MEDIAN})
    build(formats=formats)
    put({"in/a.geom": MEDIAN.replace(old, new)})
    assert work(build(formats=formats)) == {"a": expected}
    assert build(formats=formats, output=Path("fresh")).is_clean
    assert contents() == contents("fresh")


def test_a_solid_is_built_again_with_another_view(build):
    for view in ("", "view orthographic 9°, 24°"):
        put({"in/a.geom": f"cube ABCDEFGH;{view}"})
        assert build().is_clean
    assert build(output=Path("fresh")).is_clean and contents() == contents("fresh")


@pytest.mark.parametrize("flag", [{"seed": 1}, {"values": (("d", "3"),)}, {"prove": True}, {"all_solutions": True}])
def test_what_bears_on_the_solution_solves_again(build, flag):
    put({"in/a.geom": CROSSING})
    build()
    assert work(build(**flag)) == {"a": "solved"}
    assert work(build(**flag, theme="print")) == {"a": "redrawn"}


def test_a_renamed_spec_is_not_solved_again(build):
    put({"in/a.geom": CROSSING})
    build()
    Path("in/a.geom").rename("in/b.geom")
    assert work(build()) == {"b": "redrawn"}


def test_the_content_of_a_theme_counts(build):
    put({"in/a.geom": POINT, "t.toml": 'base = "print"'})
    build(theme="t.toml")
    put({"t.toml": 'base = "dark"'})
    assert work(build(theme="t.toml")) == {"a": "redrawn"}


def test_other_code_uses_nothing_and_drops_the_old_cache(build, monkeypatch):
    put({"in/a.geom": POINT})
    build()
    old = cached_files()
    assert old
    monkeypatch.setattr(cache, "product_digest", lambda: "other")
    assert work(build()) == {"a": "solved"}
    assert not any(path.exists() for path in old)


def test_the_code_digest_covers_the_templates(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "bundled", lambda _: tmp_path)
    before = cache.code_digest.__wrapped__()
    (tmp_path / "page.html").touch()
    assert cache.code_digest.__wrapped__() != before


@pytest.mark.parametrize(
    "damage",
    [
        lambda path, content: b"",
        lambda path, content: content[:-3],
        lambda path, content: content[:20] + bytes([content[20] ^ 1]) + content[21:],
        lambda path, content: zlib.compress(path.name.encode() + b"[1, 2]"),
    ],
)
def test_a_damaged_cache_is_rebuilt_in_silence(build, capsys, damage):
    put({"in/a.geom": CROSSING})
    build()
    built = contents()
    for path in cached_files():
        path.write_bytes(damage(path, path.read_bytes()))
    assert work(build()) == {"a": "solved"}
    assert work(build()) == {"a": "fresh"}
    assert (contents(), capsys.readouterr().err) == (built, "")


def test_a_build_needs_no_cache(build):
    put({"in/a.geom": POINT, f"output/{cache.NAME}": "a file is in the way"})
    assert build().is_clean
    assert "a.svg" in contents()


def test_unpacking_calls_nothing_foreign():
    for tag in ("os:system", "pathlib:Path", "pipeline.cache.store:Cache", "pipeline.cache.store:zlib"):
        with pytest.raises(NotSerializable):
            deserialize([[tag, "x"]])


def test_a_format_that_needs_more_than_was_kept_has_the_spec_solved(build, monkeypatch):
    put({"a.geom": CROSSING})
    request = BuildRequest(Job(Path("a.geom"), "a"), ("svg",), Options())
    cached_solution = build_one(request).cached_solution
    assert cached_solution
    monkeypatch.setattr(still, "svg", lambda drawing: Rendered(b"%d" % len(drawing.realization.solution.plan.steps)))
    assert build_one(replace(request, cached_solution=cached_solution)).was_solved


def test_a_spec_saved_during_its_build_is_not_mistaken_for_the_earlier_text(build, monkeypatch):
    def saved_first(request):
        put({"in/a.geom": CROSSING})
        return build_one(request)

    put({"in/a.geom": POINT})
    with monkeypatch.context() as patch:
        patch.setattr(batch, "build_one", saved_first)
        build()
    put({"in/a.geom": POINT})
    assert work(build()) == {"a": "solved"}


def test_prune_also_drops_what_the_cache_no_longer_needs(build):
    put({"in/a.geom": POINT})
    build()
    count = len(cached_files())
    assert count
    put({"in/a.geom": CROSSING})
    build()
    build(prune=True)
    assert len(cached_files()) == count
    assert work(build(theme="dark")) == {"a": "redrawn"}


def test_without_the_cache_it_is_neither_read_nor_written(build):
    put({"in/a.geom": CROSSING})
    build(cache=False)
    assert not cached_files()
    built = contents()
    assert work(build()) == {"a": "solved"}
    cached_solution = {path: path.read_bytes() for path in cached_files()}
    assert work(build(cache=False, prune=True)) == {"a": "solved"}
    assert (contents(), {path: path.read_bytes() for path in cached_files()}) == (built, cached_solution)


def test_what_a_format_cannot_keep_is_told(build, capsys):
    put({"in/a.geom": "line l\ncircle k\ntangent(l, k)"})
    build(formats=("ggb",))
    assert "warning: in/a.geom in GeoGebra: some objects are fixed" in capsys.readouterr().err


def test_values_that_differ_have_different_canonical_forms():
    x, y = variable("x"), variable("y")
    atoms = Atom(x, ">"), Atom(y, ">")
    values = [
        *(x - y, y - x, x + y, x - 1, x - 2, (x, y), (y, x), (x, x), ((x,), y), ((x, y),), {x: y}, (0,), ((0,),), x),
        *(All(atoms), Some(atoms), Fraction(1, 2), "1/2", 0.5, 0.5j, frozenset("ab"), ("a", "b"), 1, True, None),
    ]
    forms = [canonical_form(value, str)[0] for value in values]
    assert len(set(forms)) == len(values)
    assert canonical_form([x - y], str) == canonical_form([x - y], str)
