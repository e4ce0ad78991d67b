"""Glyphs in a box, the thing that text and formulas are built from. Lengths are in ems, and y runs downwards."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct

from pipeline.scene.fonts import EM, FontGlyph
from pipeline.scene.geometry import Box
from pipeline.scene.path import PathCommand, rectangle


class BoxedGlyph(NamedTuple):
    """A glyph whose origin is `at`, at `size` times the size of the type."""

    glyph: FontGlyph
    at: complex
    size: float


class GlyphBox(Struct, frozen=True, dict=True):
    """Glyphs on a baseline that starts at the origin and is `width` long. `missing` are characters that no font has."""

    glyphs: tuple[BoxedGlyph, ...] = ()
    width: float = 0
    missing: str = ""

    @cached_property
    def ink(self) -> Box | None:
        corners = [at + corner * size / EM for glyph, at, size in self.glyphs for corner in glyph.box.corners]
        return Box.around(corners) if corners else None

    @property
    def height(self) -> float:
        """How far the ink reaches above the baseline."""
        return max(0, -self.ink.ymin) if self.ink else 0

    @property
    def depth(self) -> float:
        """How far the ink reaches below the baseline."""
        return max(0, self.ink.ymax) if self.ink else 0


def glyph_box(glyph: FontGlyph, size: float, offset: complex = 0) -> GlyphBox:
    """One glyph, moved by `offset` of its own units."""
    return GlyphBox((BoxedGlyph(glyph, offset * size / EM, size),) if glyph.outline else (), glyph.advance * size / EM)


def overlaid(parts: Iterable[tuple[GlyphBox, complex]], width: float) -> GlyphBox:
    """One box of several, each with its origin at the given place."""
    glyphs: list[BoxedGlyph] = []
    missing = ""
    for box, origin in parts:
        glyphs += [BoxedGlyph(glyph, at + origin, size) for glyph, at, size in box.glyphs]
        missing += box.missing
    return GlyphBox(tuple(glyphs), width, missing)


def in_a_row(boxes: Iterable[GlyphBox]) -> GlyphBox:
    """The boxes side by side on one baseline."""
    parts, x = [], 0.0
    for box in boxes:
        parts.append((box, x))
        x += box.width
    return overlaid(parts, x)


def rule(width: float, thickness: float) -> GlyphBox:
    """A bar that hangs from the baseline."""
    box = Box(0, 0, width * EM, thickness * EM)
    # Fonts wind their outlines this way too, so where the two overlap the non-zero rule leaves no hole.
    return glyph_box(FontGlyph(rectangle(box), box, width * EM), 1)


def stretched(glyph: FontGlyph, wider: float, taller: float) -> FontGlyph:
    """The glyph scaled about its origin, by different factors along and across the baseline."""

    def scaled(point: complex) -> complex:
        return complex(point.real * wider, point.imag * taller)

    steps = (step for step in glyph.outline if isinstance(step, PathCommand))
    outline = tuple(PathCommand(step.verb, tuple(map(scaled, step.points))) for step in steps)
    return FontGlyph(outline, Box.around(map(scaled, glyph.box.corners)), glyph.advance * wider)
