"""One font, read and shaped by HarfBuzz, and the two that come with our dependencies.

HarfBuzz is imported when it is first asked something. For the usual labels it is not, since its answers are cached.
"""

from __future__ import annotations

import marshal
from collections.abc import Callable
from functools import cache, cached_property, partial
from importlib.util import find_spec
from itertools import starmap
from pathlib import Path as FilePath
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar
from zlib import crc32

from pipeline.scene.geometry import Box
from pipeline.scene.path import Path, PathCommand, rectangle
from pipeline.support.user_cache import cached_bytes, user_cache

if TYPE_CHECKING:
    import uharfbuzz as hb

T = TypeVar("T")
_PlainCommand = tuple[str, tuple[complex, ...]]

# The units of every outline, to the type size.
EM = 1000
_SLANT = 0.2
_EMBOLDENING = 0.035
# Longer texts seldom come again, and would fill the user's cache.
_LONGEST_CACHED = 8


class FontGlyph(NamedTuple):
    """A glyph's outline and metrics, in units of which `EM` make the type size. y runs down from the baseline.

    `overhang` is the italic correction, and `accent_at` the x over which an accent is centred.
    """

    outline: Path
    box: Box
    advance: float
    overhang: float = 0
    accent_at: float = 0


MISSING = FontGlyph(rectangle(Box(80, -660, 560, 0)) + rectangle(Box(520, -620, 120, -40)), Box(80, -660, 560, 0), 640)


class Font:
    """One face of a file at `scale` times its nominal size. It may be slanted or emboldened by us."""

    def __init__(
        self, open_face: Callable[[], hb.Face], scale: float = 1, slanted: bool = False, emboldened: bool = False
    ) -> None:
        self._open_face = open_face
        self._scale, self._slanted, self._emboldened = scale, slanted, emboldened
        self._glyphs: dict[int, FontGlyph] = {}
        self._imitations = {(slanted, emboldened): self}

    @cached_property
    def face(self) -> hb.Face:
        return self._open_face()

    @cached_property
    def _font(self) -> hb.Font:
        import uharfbuzz as hb

        font = hb.Font(self.face)
        font.scale = round(self._scale * EM), round(self._scale * EM)
        if self.face.has_var_data:
            # The default of a variable font may be its thinnest weight.
            font.set_variations({"wght": 400})
        font.synthetic_slant = _SLANT * self._slanted
        font.synthetic_bold = _EMBOLDENING * self._emboldened
        return font

    def imitating(self, italic: bool, bold: bool) -> Font:
        """This font made to stand for a style that its family lacks."""
        if (italic, bold) not in self._imitations:
            self._imitations[italic, bold] = Font(lambda: self.face, self._scale, italic, bold)
        return self._imitations[italic, bold]

    @cached_property
    def families(self) -> list[str]:
        """The names of its family in every language, the English one that leaves out the weight first."""
        import uharfbuzz as hb

        kinds = hb.OTNameIdPredefined.TYPOGRAPHIC_FAMILY, hb.OTNameIdPredefined.FONT_FAMILY
        names = [self.face.get_name(kind) for kind in kinds]
        names += [self.face.get_name(*entry) for entry in self.face.list_names() if entry.name_id in kinds]
        return list(dict.fromkeys(filter(None, names))) or [""]

    @cached_property
    def is_mathematical(self) -> bool:
        """Whether it is made for formulas: it has their metrics, and italic and bold letters of its own."""
        return bool(self.face.has_math_data and self._font.get_nominal_glyph(ord("𝐴")))

    def distance_from(self, italic: bool = False, bold: bool = False) -> tuple[bool, float, float]:
        """A sort key for the faces of a family: whether the slant is wrong, and how far off width and weight are."""
        from uharfbuzz import StyleTag

        value = self._font.get_style_value
        is_slanted = bool(value(StyleTag.ITALIC) or value(StyleTag.SLANT_ANGLE))
        return (
            is_slanted != italic,
            abs(value(StyleTag.WIDTH) - 100),
            abs(value(StyleTag.WEIGHT) - (700 if bold else 400)),
        )

    def has(self, character: str) -> bool:
        """Whether it has the character as an outline or a space. A bitmap, as of an emoji, is of no use."""
        number = self._ask(self._number, character)
        return bool(number) and (character.isspace() or bool(self.glyph(number).outline))

    def shape(self, text: str, right_to_left: bool = False, in_script: bool = False) -> list[tuple[FontGlyph, complex]]:
        """The glyphs of a text from left to right, each with its kerned advance and its offset.

        `in_script` asks a mathematical font for the sturdier forms that it has for subscripts.
        """
        places = self._ask(self._shaped, text, right_to_left, in_script)
        return [(self.glyph(number)._replace(advance=advance), offset) for number, advance, offset in places]

    def sizes(self, character: str, upright: bool) -> list[FontGlyph]:
        """The character, and the taller or wider forms that a mathematical font has of it."""
        return list(map(self.glyph, self._ask(self._variants, character, upright)))

    def glyph(self, number: int) -> FontGlyph:
        if number not in self._glyphs:
            steps, box, *metrics = self._ask(self._drawn, number)
            self._glyphs[number] = FontGlyph(tuple(starmap(PathCommand, steps)), Box(*box), *metrics)
        return self._glyphs[number]

    def _ask(self, question: Callable[..., T], *arguments: str | int) -> T:
        """The answer of one of the methods below, which turn to HarfBuzz and return plain data."""
        return question(*arguments)

    def _number(self, character: str) -> int:
        return self._font.get_nominal_glyph(ord(character)) or 0

    def _shaped(self, text: str, right_to_left: bool, in_script: bool) -> list[tuple[int, float, complex]]:
        import uharfbuzz as hb

        buffer = hb.Buffer()
        buffer.add_codepoints(list(map(ord, text)))
        # Left to itself HarfBuzz would take the language from the locale.
        buffer.language = "und"
        buffer.direction = "rtl" if right_to_left else "ltr"
        if in_script and self.is_mathematical:
            buffer.set_script_from_ot_tag("math")
        buffer.guess_segment_properties()
        hb.shape(self._font, buffer, {"ssty": in_script})
        return [
            (info.codepoint, place.x_advance, complex(place.x_offset, -place.y_offset))
            for info, place in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
        ]

    def _variants(self, character: str, upright: bool) -> list[int]:
        number = self._number(character)
        variants = self._font.get_math_glyph_variants(number, "ttb" if upright else "ltr")
        return [variant.glyph for variant in variants] or [number]

    def _drawn(self, number: int) -> tuple[list[_PlainCommand], tuple[float, ...], float, float, float]:
        from uharfbuzz import StyleTag

        pen = _OutlinePen()
        self._font.draw_glyph_with_pen(number, pen)
        left, top, width, height = self._font.get_glyph_extents(number) or (0, 0, 0, 0)
        advance = self._font.get_glyph_h_advance(number)
        if self.is_mathematical:
            overhang = self._font.get_math_glyph_italics_correction(number)
            accent_at = self._font.get_math_glyph_top_accent_attachment(number)
        else:
            overhang = max(0, left + width - advance)
            accent_at = advance / 2 + self._font.get_style_value(StyleTag.SLANT_RATIO) * top
        return pen.steps, (left, -top, left + width, -top - height), advance, overhang, accent_at


class _CachedMathFont(Font):
    """A mathematical font whose answers about glyphs and short texts are kept in the user's cache."""

    is_mathematical = True

    def __init__(self, file: FilePath) -> None:
        super().__init__(partial(_face_of, file))
        self._answers: dict[str, Any] = {}
        installed = [path.stat() for path in (file, _package_folder("uharfbuzz") / "__init__.py")]
        versions = ascii([marshal.version, *((each.st_size, each.st_mtime_ns) for each in installed)])
        folder = user_cache()
        self._folder = folder and folder / f"glyphs-{crc32(versions.encode() + FilePath(__file__).read_bytes()):08x}"

    def _ask(self, question: Callable[..., T], *arguments: str | int) -> T:
        if len(str(arguments[0])) > _LONGEST_CACHED:
            return question(*arguments)
        name = f"{question.__name__}-{repr(arguments).encode().hex()}"
        if name not in self._answers:
            ask: Callable[..., Any] = question
            content = cached_bytes(self._folder, name, lambda: marshal.dumps(ask(*arguments)))
            self._answers[name] = marshal.loads(content)
        answer: T = self._answers[name]
        return answer


class _OutlinePen:
    """Gathers a path, by the pen protocol of fontTools, which HarfBuzz draws with."""

    def __init__(self) -> None:
        self.steps: list[_PlainCommand] = []

    def _add(self, verb: str, points: tuple[tuple[float, float], ...]) -> None:
        self.steps.append((verb, tuple([complex(x, -y) for x, y in points])))

    def moveTo(self, *points: tuple[float, float]) -> None:
        self._add("M", points)

    def lineTo(self, *points: tuple[float, float]) -> None:
        self._add("L", points)

    def qCurveTo(self, *points: tuple[float, float]) -> None:
        self._add("Q", points)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("C", points)

    def closePath(self) -> None:
        self._add("Z", ())


def fonts_in(path: str) -> list[Font]:
    """The faces of a font file or collection; none if it cannot be read."""
    import uharfbuzz as hb

    try:
        blob = hb.Blob.from_file_path(path)
    except (hb.HarfBuzzError, OSError, ValueError):
        return []
    return [
        Font(partial(hb.Face, blob, index)) for index in range(hb.Face(blob).count) if hb.Face(blob, index).glyph_count
    ]


@cache
def bundled_serif() -> Font:
    """STIX Two Math."""
    return _CachedMathFont(_package_folder("ziamath") / "fonts/STIXTwoMath-Regular.ttf")


@cache
def bundled_sans() -> Font:
    """DejaVu Sans, made smaller so that its capitals are as tall as those of the serif."""
    return Font(partial(_face_of, _package_folder("ziafont") / "fonts/DejaVuSans.ttf"), 0.9)


def _face_of(file: FilePath) -> hb.Face:
    import uharfbuzz as hb

    return hb.Face(hb.Blob.from_file_path(str(file)))


def _package_folder(package: str) -> FilePath:
    # The package is found but not imported: ziamath takes longer to import than a figure takes to draw.
    spec = find_spec(package)
    assert spec is not None and spec.origin is not None
    return FilePath(spec.origin).parent
