"""Words to glyphs: a font for each character, and the order of scripts that run from right to left."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from pipeline.scene.fonts import EM, MISSING, Font, FontGlyph
from pipeline.scene.glyph_box import GlyphBox, glyph_box, in_a_row
from pipeline.scene.installed_fonts import region_of
from pipeline.scene.typeface import Typeface

if TYPE_CHECKING:
    from pipeline.scene.tex.tree import Variant

# Stands in a text for a box that is set already.
INSET = "\ufffc"
# Fonts make these large and centre them like operators. Beside the names of points they should stand like a capital.
_SHAPES = "△□◻▭▱"
_CAPITAL_HEIGHT = 0.68
_DIRECTIONS = {"L": "L", "R": "R", "AL": "R", "EN": "1", "AN": "1", "CS": ",", "ES": "%", "ET": "%", "NSM": "^"}


def shaped(
    text: str, face: Typeface, size: float = 1, variant: Variant = "rm", insets: Sequence[GlyphBox] = ()
) -> GlyphBox:
    """The text on one line. The `insets` take the places of the characters `INSET`, in turn."""
    text = "".join(face.styled(character, variant) for character in text)
    waiting = list(insets)[::-1]
    runs: list[tuple[int, GlyphBox]] = []
    keys = zip(_levels(text), _fonts(text, face, variant), strict=True)
    for (level, font), members in groupby(zip(keys, text, strict=True), key=lambda pair: pair[0]):
        run = "".join(character for _, character in members)
        if font is None:
            runs += [(level, waiting.pop() if each == INSET and waiting else _missing(each, size)) for each in run]
            continue
        for piece in filter(None, re.split(f"([{_SHAPES}])", run)):
            glyphs = font.shape(piece, right_to_left=level == 1, in_script=size < 1)
            boxes = (
                _on_baseline(glyph, size) if piece in _SHAPES else glyph_box(glyph, size, at) for glyph, at in glyphs
            )
            runs.append((level, in_a_row(boxes)))
    for least in (2, 1):
        stretches = [(turns, list(each)) for turns, each in groupby(runs, key=lambda run: run[0] >= least)]
        runs = [run for turns, each in stretches for run in (each[::-1] if turns else each)]
    return in_a_row(box for _, box in runs)


def _fonts(text: str, face: Typeface, variant: Variant) -> list[Font | None]:
    region = "Chinese" if text.isascii() else region_of(text)
    fonts: list[Font | None] = []
    for character in text:
        before = fonts[-1] if fonts else None
        category = unicodedata.category(character)
        if character == INSET:
            fonts.append(None)
        elif category in ("Zs", "Cf") or "\ufe00" <= character <= "\ufe0f":
            # HarfBuzz makes any space from the plain one, and hides what is never seen. A joiner must stay in its word.
            fonts.append(before if before and category != "Zs" else face.regular)
        elif before and category.startswith("M") and before.has(character):
            fonts.append(before)
        else:
            fonts.append(face.font_for(character, variant, region) if category not in ("Cc", "Cs") else None)
    return fonts


def _levels(text: str) -> list[int]:
    """Each character's level, by the core of Unicode's bidirectional algorithm. Level 1 runs from right to left."""
    kinds = "".join("1" if each == INSET else _DIRECTIONS.get(unicodedata.bidirectional(each), " ") for each in text)
    if "R" not in kinds:
        return [0] * len(text)
    base = "R" if re.match("[^L]*R", kinds) else "L"
    # A mark goes with its letter, and a number takes its separators and signs along.
    kinds = re.sub(r"([^^])\^+", lambda run: run[1] * len(run[0]), kinds)
    kinds = re.sub(r"%*1(?:[1%]|,1)*", lambda run: "1" * len(run[0]), kinds)
    kinds = re.sub(r"L[^R]*", lambda run: run[0].replace("1", "L"), base + kinds + base)
    kinds = re.sub(r"(?<=L)[^LR1]+(?=L)", lambda run: "L" * len(run[0]), kinds)
    kinds = re.sub(r"(?<=[R1])[^LR1]+(?=[R1])", lambda run: "R" * len(run[0]), kinds)
    levels = {"L": 2 if base == "R" else 0, "R": 1, "1": 2}
    return [levels.get(kind, levels[base]) for kind in kinds[1:-1]]


def _missing(character: str, size: float) -> GlyphBox:
    box = glyph_box(MISSING, size)
    return GlyphBox(box.glyphs, box.width, character)


def _on_baseline(glyph: FontGlyph, size: float) -> GlyphBox:
    scale = min(1, _CAPITAL_HEIGHT * EM / glyph.box.height) if glyph.outline else 1
    return glyph_box(glyph, size * scale, -1j * glyph.box.ymax)
