"""Colours, weights and sizes: the built-in themes, and the choice of a theme by its name or file."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from pipeline.scene.typeface import SERIF
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean


class Paint(NamedTuple):
    """A colour as `#rrggbb`, and the one that stands for it where a figure follows the page into dark mode."""

    day: str
    night: str

    def mixed(self, other: Paint, share: float) -> Paint:
        """This paint, blended with `share` of the other."""

        def mix(a: str, b: str) -> str:
            channels = zip(bytes.fromhex(a[1:]), bytes.fromhex(b[1:]), strict=True)
            return "#" + bytes(round(x + (y - x) * share) for x, y in channels).hex()

        return Paint(mix(self.day, other.day), mix(self.night, other.night))


# The hues follow Okabe and Ito's palette for colour-blind readers, darkened where a thin line needs it.
_PALETTE = {
    "paper": Paint("#ffffff", "#15181d"),
    "ink": Paint("#1a1a1a", "#e8eaed"),
    "curve": Paint("#0066a6", "#6cb8ee"),
    "helper": Paint("#6b7480", "#98a2b0"),
    "claim": Paint("#d55000", "#ff9552"),
    "mark": Paint("#00795a", "#4fcfa5"),
    "shade": Paint("#2b8fd0", "#56b4e9"),
    "grid": Paint("#e1e5ea", "#2b313a"),
    "black": Paint("#000000", "#ffffff"),
    "white": Paint("#ffffff", "#15181d"),
    "gray": Paint("#808080", "#9a9a9a"),
    "red": Paint("#cc2a1e", "#ff7a6e"),
    "orange": Paint("#e08a00", "#f5b041"),
    "yellow": Paint("#d9bd00", "#f0e442"),
    "green": Paint("#00875f", "#45cf9f"),
    "teal": Paint("#00808a", "#40c4cc"),
    "cyan": Paint("#22a5dc", "#7fd8f7"),
    "blue": Paint("#0066b8", "#6cb0f5"),
    "purple": Paint("#7b3fa0", "#c39bea"),
    "violet": Paint("#6a4fd0", "#ab9bff"),
    "magenta": Paint("#c0288c", "#f57cc9"),
    "pink": Paint("#dd7fab", "#f7b0cf"),
    "brown": Paint("#8a5528", "#cf9c6e"),
}


class Theme(Struct, frozen=True, dict=True):
    """The sizes, weights and colours of a figure.

    Lengths are in points. `size` is the longer side of an uncrowded figure when no width is asked for.
    `font` is "serif", "sans-serif", an installed family or the path of a file.
    """

    name: str = "textbook"
    size: float = 220
    margin: float = 4
    font_size: float = 11
    point_radius: float = 1.7
    given_width: float = 0.9
    helper_width: float = 0.55
    claim_width: float = 1.3
    mark_width: float = 0.6
    mark_size: float = 6
    fill_opacity: float = 0.18
    transparent: bool = False
    follow_dark_mode: bool = False
    font: str = SERIF
    vertex_dots: bool = True
    filled_angles: bool = True
    decimal_comma: bool = False
    colours: tuple[tuple[str, Paint], ...] = tuple(_PALETTE.items())

    def paint(self, colour: str) -> Paint:
        """The paint for a part of the figure, a colour name, or `#rrggbb`."""
        return Paint(colour.lower(), colour.lower()) if colour[0] == "#" else self._paints[colour]

    @cached_property
    def _paints(self) -> dict[str, Paint]:
        paints = dict(self.colours)
        return paints | {"grey": paints["gray"]}


def _in_grey(name: str, paint: Paint) -> Paint:
    def grey(colour: str) -> str:
        red, green, blue = bytes.fromhex(colour[1:])
        return "#" + f"{round(0.3 * red + 0.59 * green + 0.11 * blue):02x}" * 3

    return _PALETTE["black"] if name in ("ink", "curve", "claim", "mark") else Paint(*map(grey, paint))


THEMES = {
    theme.name: theme
    for theme in (
        Theme(),
        Theme("auto", follow_dark_mode=True, transparent=True),
        Theme(
            "print",
            given_width=0.8,
            helper_width=0.45,
            claim_width=1.6,
            mark_width=0.5,
            colours=tuple((name, _in_grey(name, paint)) for name, paint in _PALETTE.items()),
        ),
        Theme("dark", fill_opacity=0.24, colours=tuple((n, Paint(p.night, p.night)) for n, p in _PALETTE.items())),
        Theme(
            "slides",
            size=340,
            margin=8,
            font_size=19,
            point_radius=3.2,
            given_width=1.9,
            helper_width=1.2,
            claim_width=2.8,
            mark_width=1.3,
            mark_size=10,
        ),
    )
}


def load_theme(name_or_toml_path: str) -> Theme:
    """A built-in theme, or the one in a TOML file. Every fault in a file is reported, each with its place."""
    if name_or_toml_path in THEMES:
        return THEMES[name_or_toml_path]
    path = Path(name_or_toml_path)
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        if path.suffix:
            reason = error.strerror if isinstance(error, OSError) else error
            raise SpecError(Diagnostic(f"cannot read the theme {path}: {reason}")) from None
        hint = did_you_mean(name_or_toml_path, THEMES) or f"use one of {', '.join(THEMES)}, or a TOML file"
        raise SpecError(Diagnostic(f"there is no theme `{name_or_toml_path}`", hint=hint)) from None
    from pipeline.scene.theme_file import ThemeFile
    from pipeline.spec.decoding import toml_source

    return replace(ThemeFile(toml_source(data, str(path))).read(), name=path.stem)
