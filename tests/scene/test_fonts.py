"""Fonts of the machine: for the scripts that ours lack, and for a theme that names one."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pipeline.drawing import Drawing
from pipeline.formats.table import FORMATS, Renderer, render
from pipeline.options import Options
from pipeline.render.timeline import stages_of
from pipeline.scene.fonts import MISSING, Font, bundled_serif
from pipeline.scene.theme import load_theme
from pipeline.scene.typeface import forget_changed_fonts, typeface
from pipeline.scene.typeset import typeset
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from tests.commands.run import figwright, write
from tests.programs import need, need_cairo, need_chinese_font, need_font

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="hides the fonts by the variables that Linux has")
CHINESE = 'step "第一步"\nA = (0, 0)\nB = (3, 1)\nlabel A "顶点"'


def file_of(pattern):
    return Path(subprocess.check_output([need("fc-match"), "--format=%{file}", pattern], text=True))


def without_fonts(folder):
    """The environment of a machine whose only fonts are those in `folder/fonts`."""
    (folder / "fonts").mkdir()
    return dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_DATA_DIRS", "FONTCONFIG_PATH"), str(folder))


@pytest.mark.parametrize("font", ["serif", "sans-serif"])
@pytest.mark.parametrize("text", ["顶点", "三角形の辺", "삼각형", r"$\text{面积}=5$", "$甲_1$", "（图１）"])
def test_east_asian_text_has_its_glyphs(text, font):
    need_chinese_font()
    setting = typeset(text, 10, typeface(font))
    shapes = [glyph.outline for glyph in setting.glyphs]
    assert not setting.warnings and MISSING.outline not in shapes and len(set(shapes)) == len(shapes) > 1


def test_han_characters_take_the_forms_of_their_language():
    need_chinese_font()
    chinese, japanese = (typeset(text, 10, typeface("serif")).glyphs[0].outline for text in ("直角", "直角の"))
    assert chinese != japanese


@on_linux
def test_every_format_has_the_glyphs_once_a_font_is_installed(tmp_path, monkeypatch):
    need_chinese_font()
    need_cairo()
    font = file_of(":lang=zh-cn")
    names = [name for name in FORMATS if name not in ("ggb", "doc.pdf", "handout.pdf")]
    with monkeypatch.context() as patch:
        for name, value in without_fonts(tmp_path).items():
            patch.setenv(name, value)
        bare = Drawing.of(parse(CHINESE), Options())
        boxes = [render(bare, name) for name in names]
        (warning,) = bare.warnings
        assert "`顶点`" in warning.message and "fonts-noto-cjk" in warning.message and warning.span.line == 4
        (tmp_path / "fonts" / "broken.ttf").write_text("no font")
        (tmp_path / "fonts" / font.name).symlink_to(font)
        supplied = Drawing.of(parse(CHINESE), Options())
        assert not supplied.warnings
        assert all(render(supplied, name) != before for name, before in zip(names, boxes, strict=True))
    forget_changed_fonts()


@on_linux
def test_the_cache_sees_a_new_font_and_spares_other_specs(tmp_path):
    need_chinese_font()
    font = file_of(":lang=zh-cn")
    machine = without_fonts(tmp_path)
    write(tmp_path, {"in/a.geom": CHINESE, "in/b.geom": 'A = (0, 0);B = (3, 1);label A "é"'})

    def build(*flags):
        return figwright("build", "in", "-f", "svg,doc.html", "-j", "1", *flags, cwd=tmp_path, **machine)

    assert "fonts-noto-cjk" in build().stderr
    assert build("--check").returncode == 0
    (tmp_path / "fonts" / font.name).symlink_to(font)
    checked = build("--check")
    told = checked.stdout + checked.stderr
    assert checked.returncode == 1 and "a.svg" in told and "book.doc.html" in told and "b.svg" not in told
    assert "warning" not in build().stderr
    assert build("--check").returncode == 0


@pytest.mark.parametrize("words", ["作线段的垂直平分线，它与圆交于两点。", "Draw the bisector of $AB$, then stop. "])
def test_a_long_step_is_wrapped_whole(words):
    need_chinese_font()
    drawing = Drawing.of(parse(f'step "{words * 5}"\nA = (0, 0)\nB = (3, 1)'), Options())
    (scene,) = stages_of(drawing.scene, drawing.frames[0].sketch).scenes
    lines = [label for label in scene.labels if label.origin.table == "axes"]
    assert len(lines) > 2 and all(0 < line.box.xmin < line.box.xmax < scene.width for line in lines)
    assert (" " * (" " in words)).join(line.text for line in lines) == (words * 5).strip()
    assert not any(line.text[0] in "，。," for line in lines)


def test_a_box_in_the_text_of_a_step_brings_a_warning():
    drawing = Drawing.of(parse('step "a"\nA = (0, 0)\nstep "\u0378"\nB = (3, 1)'), Options())
    (warning,) = Renderer(drawing).render("anim.svg").warnings
    assert "U+0378" in warning.message


def test_a_theme_names_an_installed_family_and_gets_its_italic(tmp_path):
    need_font("Latin Modern Roman")
    (tmp_path / "t.toml").write_text('font = "latin modern roman"')
    face = typeface(load_theme(str(tmp_path / "t.toml")).font)
    upright, italic = (typeset(text, 10, face).glyphs[0].outline for text in ("a", "$a$"))
    # A true italic a has another shape, and not just a slant.
    assert len(upright) != len(italic) and not face.is_sans
    assert not typeset(r"$\angle A \perp \sqrt{\alpha}$", 10, face).warnings


def test_a_theme_names_a_file_and_the_cache_follows_it(tmp_path):
    write(tmp_path, {"style/t.toml": 'font = "house.ttf"', "a.geom": "A = (0, 0);B = (3, 1)", "style/house.ttf": "?"})
    with pytest.raises(SpecError, match="not a TrueType or OpenType font"):
        load_theme(str(tmp_path / "style/t.toml"))
    pictures = []
    for family in ("DejaVu Sans", "DejaVu Serif"):
        shutil.copyfile(need_font(family), tmp_path / "style/house.ttf")
        assert figwright("build", "a.geom", "-f", "svg", "--theme", "style/t.toml", cwd=tmp_path).returncode == 0
        pictures.append((tmp_path / "output/a.svg").read_bytes())
    assert pictures[0] != pictures[1]


def test_cached_glyphs_are_those_of_harfbuzz_and_damage_is_repaired(tmp_path, monkeypatch):
    def answers(font):
        shaped = [font.shape(text, in_script=small) for text in ("𝐴", "AV 1.5°", "a longer text") for small in (0, 1)]
        return repr([shaped, font.sizes("√", True), font.has("a"), font.has("中")])

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    afresh = bundled_serif.__wrapped__
    expected = answers(Font(lambda: bundled_serif().face))
    assert answers(afresh()) == answers(afresh()) == expected
    files = list(tmp_path.glob("figwright/glyphs-*/*"))
    assert files
    for file in files:
        file.write_bytes(file.read_bytes()[:-1])
    assert answers(afresh()) == expected
