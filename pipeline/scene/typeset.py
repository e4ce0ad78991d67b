"""Text to outlines: upright and literal outside `$…$`, LaTeX within."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from msgspec import Struct

from pipeline.scene.fonts import EM
from pipeline.scene.geometry import Box
from pipeline.scene.glyph_box import GlyphBox, overlaid
from pipeline.scene.installed_fonts import font_to_install
from pipeline.scene.scene import Glyph
from pipeline.scene.shaping import INSET, shaped
from pipeline.scene.tex.layout import lay_out
from pipeline.scene.tex.parser import BadLatex, UnknownLatex, parse
from pipeline.scene.typeface import SERIF, Typeface, typeface

_FORMULA = re.compile(r"(?<!\\)\$\$?((?:\\.|[^$\\])+)\$\$?", re.DOTALL)
# A formula, or outside one `\\`, `\newline`, or `\n` where that does not spell a command of LaTeX.
_FORMULA_OR_BREAK = re.compile(
    r"(\\\$|\$\$?(?:\\.|[^$\\])+\$\$?)|\\\\|\\newline\b|\\n(?!(?:u|e|eq|eg|ot|otin|abla|ode|ewcommand)\b)", re.DOTALL
)
_VARIABLE = r"(?<![^\W\d_])[a-zα-ω](?![^\W\d_²³])"
_OPERAND = rf"(?:[\d(√]|\.\d|{_VARIABLE})"
# A hyphen before an operand, between two with spaces, or without spaces where one of them is more than a number.
_MINUS = (
    rf"(?P<before>^|[\s(\[=≈<>≤≥,;/×·]|{_VARIABLE}[²³]?|[)°])-(?={_OPERAND})"
    rf"|(?P<number>\d)-(?=[\d.]*(?:{_VARIABLE}|[(√]))"
    rf"|(?P<spaced>(?:[\d)°²³]|{_VARIABLE}) )-(?= {_OPERAND})"
)
_ROOT = re.compile(r"√(\d+(?:\.\d+)?)")
# In ems: from one baseline to the next, and the least gap between the ink of two lines.
_LEADING, _LINE_GAP = 1.2, 0.15
_MOST_NAMED = 8


class TypesetText(Struct, frozen=True):
    """Glyphs whose first baseline starts at the origin. `box` is their ink, if they have any."""

    glyphs: tuple[Glyph, ...]
    box: Box | None
    advance: float
    warnings: tuple[str, ...]


def split_text(text: str) -> list[tuple[bool, str]]:
    """The runs of a text, each with whether it is mathematics. `\\$` and a `$` with no partner are dollar signs."""
    runs = _FORMULA.split(unicodedata.normalize("NFC", text))
    return [(bool(i % 2), run if i % 2 else run.replace("\\$", "$")) for i, run in enumerate(runs) if run]


def with_line_breaks(label: str) -> str:
    """A label's text with a newline for each `\\n` or `\\\\` that is typed outside its formulas."""
    return _FORMULA_OR_BREAK.sub(lambda found: found[1].replace("\n", " ") if found[1] else "\n", label)


def printed_lines(text: str) -> list[list[tuple[bool, str]]]:
    """The runs of each line, as from `split_text`. In words a hyphen that is meant as a minus sign has become one,
    and the root of a number has become a formula.
    """
    lines = text.strip("\n").split("\n")
    return [
        [part for run in split_text(line.strip() if len(lines) > 1 else line) for part in _refined(*run)]
        for line in lines
    ]


def _refined(is_formula: bool, run: str) -> list[tuple[bool, str]]:
    if is_formula:
        return [(True, run)]
    words = "".join(" " if each.isspace() and unicodedata.category(each) != "Zs" else each for each in run)
    words = words.replace(INSET, "")
    # Twice, since one match takes up the letter that the next must see, as in `-x-1`.
    for _ in range(2 if "-" in words else 0):
        words = re.sub(_MINUS, lambda found: found[0][:-1] + "−", words)
    return [(bool(i % 2), rf"\sqrt{{{part}}}" if i % 2 else part) for i, part in enumerate(_ROOT.split(words)) if part]


def plain_text(text: str) -> str:
    """The text as plain Unicode, such as `2√3 cm`. A formula that cannot be read stays as typed."""

    def written(latex: str) -> str:
        from pipeline.scene.tex.plain import plain_formula

        try:
            try:
                return plain_formula(parse(latex))
            except UnknownLatex:
                from pipeline.scene.tex.fallback import lay_out_by_ziamath

                return lay_out_by_ziamath(latex, typeface(SERIF)).text
        except BadLatex:
            return latex

    lines = ("".join(written(run) if is_formula else run for is_formula, run in line) for line in printed_lines(text))
    return "\n".join(" ".join(line.split()) for line in lines)


@lru_cache(maxsize=8192)
def typeset(text: str, size: float, face: Typeface) -> TypesetText:
    """The glyphs of a text at a size in points, in a typeface. Several lines are centred on each other.

    No text makes it fail: what cannot be set is shown as typed, or as an empty box, with a warning.
    """
    warnings: list[str] = []
    lines = []
    for runs in printed_lines(text):
        formulas = [_formula(run, face, warnings) for is_formula, run in runs if is_formula]
        lines.append(shaped("".join(INSET if is_formula else run for is_formula, run in runs), face, insets=formulas))
    whole = _stacked(lines)
    if whole.missing:
        warnings.append(_missing_warning(list(dict.fromkeys(whole.missing))))
    glyphs = tuple(Glyph(glyph.outline, at * size, scale * size / EM) for glyph, at, scale in whole.glyphs)
    box = whole.ink and Box(*(side * size for side in whole.ink))
    return TypesetText(glyphs, box, whole.width * size, tuple(dict.fromkeys(warnings)))


def _formula(latex: str, face: Typeface, warnings: list[str]) -> GlyphBox:
    try:
        try:
            return lay_out(parse(latex), face)
        except UnknownLatex:
            from pipeline.scene.tex.fallback import lay_out_by_ziamath

            box, _, is_whole = lay_out_by_ziamath(latex, face)
    except BadLatex as error:
        warnings.append(f"cannot typeset `${latex}$`: {error}; it is shown as typed")
        return shaped(" ".join(latex.split()), face)
    if not is_whole:
        warnings.append("frames and strokes through a formula are not drawn")
    return box


def _stacked(lines: list[GlyphBox]) -> GlyphBox:
    width = max(line.width for line in lines)
    parts = [(lines[0], complex(width - lines[0].width) / 2)]
    for line in lines[1:]:
        above, origin = parts[-1]
        y = origin.imag + max(_LEADING, above.depth + _LINE_GAP + line.height)
        parts.append((line, complex((width - line.width) / 2, y)))
    return overlaid(parts, width)


def _missing_warning(characters: list[str]) -> str:
    first = characters[0]
    shown = "".join(filter(str.isprintable, characters[:_MOST_NAMED]))
    named = f"U+{ord(first):04X}{' and others' * (len(characters) > 1)}"
    return f"no font has {f'`{shown}` ({named})' if shown else named}, so a box is drawn; {font_to_install(first)}"
