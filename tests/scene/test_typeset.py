import subprocess
import sys
from math import isfinite
from random import Random

import pytest

from pipeline.render import html_text
from pipeline.scene import typeset as typesetting
from pipeline.scene.typeface import typeface
from pipeline.scene.typeset import plain_text, split_text, with_line_breaks
from tests.commands.run import ROOT


def typeset(text, size, font="serif"):
    return typesetting.typeset(text, size, typeface(font))


def outlines(text, font="serif"):
    return [glyph.outline for glyph in typeset(text, 10, font).glyphs]


def test_dollars():
    assert split_text(r"area $a^2$ costs \$5 or $6") == [(False, "area "), (True, "a^2"), (False, " costs $5 or $6")]


@pytest.mark.parametrize("text", ["$A_{1}'$", r"$\frac{\sqrt3}{2}$", "Точка", "$Ж_1$", "é", "e\u0301", "$60°+x$", "א"])
def test_text_has_ink_and_no_warning(text):
    setting = typeset(text, 10)
    assert setting.box.height > 4
    assert not setting.warnings


def test_text_outside_dollars_is_literal():
    assert len(typeset(r"\alpha_<b>", 10).glyphs) == 10


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (r"$\nosuch$", "not a known command"),
        (r"$\frac{1$", "braces"),
        ("$x^$", "cannot typeset"),
        (r"$\def\a{\a\a}\a$", "not allowed"),
        ("\u0378", "U+0378"),
        ("$\u0378+1$", "U+0378"),
        ("a\x00\ud800", "U+0000"),
        ("$" + "{" * 500 + "x" + "}" * 500 + "$", "too deeply"),
        (r"$\boxed{x}$", "not drawn"),
    ],
)
def test_trouble_is_a_warning_and_never_a_blank(text, warning):
    setting = typeset(text, 10)
    assert warning in setting.warnings[0]
    assert setting.box.height > 4


@pytest.mark.parametrize("name", ["A", "h", r"\alpha", r"\Omega", r"\varphi", "AB", "2x", r"\mathbb{R}", r"\mathbf{v}"])
def test_we_pick_the_letters_that_ziamath_does(name):
    assert outlines(f"${name}$") == outlines(rf"$\color{{black}}{name}$") != []


def test_a_long_brace_is_drawn():
    assert typeset(r"$\underbrace{a+b+c+d}$", 10).box.ymax > typeset("$a+b+c+d$", 10).box.ymax + 2


@pytest.mark.parametrize("font", ["serif", "sans-serif"])
def test_any_string_of_tokens_is_set_or_warned_of(font):
    tokens = r"""{ } { } ^ _ ' x 1 - | ( ] & \\ \frac \sqrt [ \left \right . \text \vec \overline \widehat \, \! \big
        \begin{pmatrix} \end{pmatrix} \not \overset \rm \mathbf \displaystyle √ ² ~ $ $ א \sin \n \binom \ """
    random = Random(1)
    for _ in range(400):
        text = with_line_breaks("$" + " ".join(random.choices(tokens.split(), k=random.randint(1, 7))) + "$")
        setting = typeset(text, 10, font)
        assert setting.box is None or all(map(isfinite, setting.box))
        assert isinstance(plain_text(text), str)


@pytest.mark.parametrize(
    "printed", ["−3 cm", "(−3, −1)", "(2x−5)°", "x − 3", "180−2x", "180°−x", "y = −x", "−x−1", "a−b", "5 − 2", "x²−4"]
)
def test_a_hyphen_for_a_minus_is_set_as_one(printed):
    assert outlines(printed.replace("−", "-")) == outlines(printed)


@pytest.mark.parametrize("text", ["x-axis", "3-4-5", "n-gon", "A-B", "3-D", "well - done", "2-sided"])
def test_a_hyphen_stays_one(text):
    assert plain_text(text) == text


def test_spaces_of_every_width():
    thin, narrow, usual, unbroken = (typeset(f"5{space}0", 10) for space in "\u2009\u202f \u00a0")
    assert typeset("50", 10).advance < min(thin.advance, narrow.advance) <= max(thin.advance, narrow.advance) < 12.3
    assert usual == unbroken and not narrow.warnings and len(narrow.glyphs) == 2


@pytest.mark.parametrize(
    ("typed", "broken"),
    [
        (r"a\nb", "a\nb"),
        (r"area\nof it", "area\nof it"),
        (r"a\\b", "a\nb"),
        (r"$a$\\$b$", "$a$\n$b$"),
        (r"\$5\n\$6", "\\$5\n\\$6"),
        (r"$\nu \ne a\\b$", None),
        (r"\nu", None),
        (r"A\B", None),
    ],
)
def test_line_breaks(typed, broken):
    assert with_line_breaks(typed) == (broken or typed)


def test_lines_are_centred_and_clear_of_each_other():
    top, *bottom = typeset("H \n HHH", 10).glyphs
    assert top.at.real == pytest.approx(bottom[1].at.real) and bottom[1].at.imag - top.at.imag == pytest.approx(12)
    tall = r"$\dfrac12$"
    assert typeset(f"{tall}\n{tall}", 10).box.height > 2 * typeset(tall, 10).box.height
    assert plain_text("5 cm \n $x^2$") == "5 cm\nx²"


def test_right_to_left_words_run_so_and_their_numbers_do_not():
    alef, bet, one, two, x = (outlines(each)[0] for each in ("א", "ב", "1", "2", "$x$"))
    assert outlines("אב 12") == [one, two, bet, alef]
    assert outlines("א $x$ ב") == [bet, x, alef]
    assert outlines("H אב") == [*outlines("H"), bet, alef]


def test_arabic_letters_join():
    assert not set(outlines("سم")) & {*outlines("س"), *outlines("م")}


def test_sans_serif_mathematics_has_sans_serif_letters_that_slant():
    (upright,), (slanted,) = outlines("H", "sans-serif"), outlines("$H$", "sans-serif")
    assert len(upright) == len(slanted) < len(outlines("$H$")[0]) and upright != slanted
    assert outlines("$5$", "sans-serif") == outlines("5", "sans-serif") != outlines("5")


def test_school_labels_load_no_ziamath_and_look_for_no_font():
    code = r"""
import sys
from pipeline.scene import typeface
from pipeline.scene.typeset import typeset
from tests.scene.school_labels import FORMULAS
typeface.fonts_state = None
for text in ("$ω$", "côté 5 cm²", *(f"${each}$" for each in FORMULAS)):
    assert typeset(text, 10, typeface.typeface("serif")).glyphs
assert not {"ziamath", "latex2mathml"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=ROOT)


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        (r"$5\,\mathrm{cm}$", "5 cm"),
        (r"$37^\circ$", "37°"),
        ("$2x+3$", "2x + 3"),
        (r"$2\sqrt{3}$", "2√3"),
        (r"$(3x - 62)^{\circ}$", "(3x − 62)°"),
        ("$A(-3,-1)$", "A(−3, −1)"),
        (r"$-\frac32$", "−3/2"),
        (r"$2\frac{1}{2}$ in", "2 1/2 in"),
        (r"$\frac{x+1}{2y}$", "(x + 1)/(2y)"),
        (r"$\frac12 x$", "(1/2)x"),
        (r"$\sqrt[3]{x+1}$", "∛(x + 1)"),
        (r"$12\text{ cm}^2$", "12 cm²"),
        ("$A_{1}'$", "A₁′"),
        ("$h_a$", "h_a"),
        ("$2^{x+1}$", "2^(x+1)"),
        (r"$\approx 5{,}30$", "≈ 5,30"),
        (r"$\sin\alpha$", "sin α"),
        (r"$\begin{pmatrix}1\\-2\end{pmatrix}$", "(1; −2)"),
        (r"$\frac{1$", r"\frac{1"),
    ],
)
def test_plain_text(text, plain):
    assert plain_text(text) == plain


def test_a_title_without_markup_keeps_the_sense_of_its_formulas():
    assert html_text.plain_text(r"Is $\frac{1}{2}\alpha = 30^\circ$ - or not?") == "Is (1/2)α = 30° - or not?"
