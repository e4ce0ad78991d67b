"""A user's theme, read from TOML."""

from __future__ import annotations

import re
from pathlib import Path

from msgspec.structs import replace

from pipeline.scene.theme import THEMES, Theme
from pipeline.scene.typeface import SANS, SERIF, typeface
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean
from pipeline.support.font_files import is_font_file
from pipeline.support.source import Source
from pipeline.support.toml_tables import toml_table

_RANGES = {"size": (20, 5000), "margin": (0, 500), "font_size": (2, 200), "fill_opacity": (0, 1), "mark_size": (1, 100)}
_WEIGHT_RANGE = (0.05, 50)
# The field of a `Paint` that each table sets.
_COLOUR_TABLES = {"colours": "day", "colors": "day", "dark_colours": "night", "dark_colors": "night"}


class ThemeFile:
    """Reads a theme's TOML, and gathers its faults."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.diagnostics: list[Diagnostic] = []

    def read(self) -> Theme:
        table = toml_table(self.source)
        base = table.pop("base", "textbook")
        if not (isinstance(base, str) and base in THEMES):
            self._fault("base", f"there is no theme `{base}`", f"use one of {', '.join(THEMES)}")
            base = "textbook"
        theme = THEMES[base]
        settings = [name for name in Theme.__struct_fields__ if name not in ("name", "colours")]
        for key, value in sorted(table.items(), key=lambda item: _COLOUR_TABLES.get(item[0]) == "night"):
            if key in _COLOUR_TABLES:
                theme = self._recolour(theme, key, value)
            elif key not in settings:
                self._fault(key, f"a theme has no setting `{key}`", did_you_mean(key, [*settings, *_COLOUR_TABLES]))
            elif key == "font":
                theme = self._with_font(theme, value)
            elif self._accepts(key, value):
                theme = replace(theme, **{key: value})
        if self.diagnostics:
            raise SpecError(*self.diagnostics)
        return theme

    def _accepts(self, key: str, value: object) -> bool:
        least, most = _RANGES.get(key, _WEIGHT_RANGE)
        if isinstance(getattr(Theme(), key), bool):
            wanted = "true or false"
            good = isinstance(value, bool)
        else:
            wanted = f"a number from {least} to {most}"
            good = isinstance(value, int | float) and not isinstance(value, bool) and least <= value <= most
        if not good:
            self._fault(key, f"`{key}` must be {wanted}")
        return good

    def _with_font(self, theme: Theme, font: object) -> Theme:
        if not (isinstance(font, str) and font.strip() and font.isprintable()):
            self._fault("font", '`font` must be a text in quotes, such as "sans-serif"')
            return theme
        if is_font_file(font):
            font = str(Path(self.source.path).parent / font)
        elif font.lower() in (SERIF, SANS, "sans", "sans serif"):
            font = SERIF if font.lower() == SERIF else SANS
        try:
            typeface(font)
        except SpecError as error:
            self._fault("font", error.problems[0].message, error.problems[0].hint)
        return replace(theme, font=font)

    def _recolour(self, theme: Theme, table: str, entries: object) -> Theme:
        if not isinstance(entries, dict):
            self._fault(table, f"`{table}` must be a table", f'write [{table}], then lines such as claim = "#cc0000"')
            return theme
        colours = dict(theme.colours)
        for key, value in entries.items():
            name = "gray" if key == "grey" else key
            if name not in colours:
                self._fault(key, f"a theme has no colour `{key}`", did_you_mean(key, colours), table)
            elif not (isinstance(value, str) and re.fullmatch(r"#[0-9a-fA-F]{6}", value)):
                self._fault(key, f'`{key}` must be a colour such as "#0066a6"', table=table)
            else:
                colours[name] = colours[name]._replace(**{_COLOUR_TABLES[table]: value.lower()})
        return replace(theme, colours=tuple(colours.items()))

    def _fault(self, key: str, message: str, hint: str = "", table: str = "") -> None:
        """Notes a fault at a key.

        tomllib keeps no places, so the key is looked for in the text, after its table's heading.
        """

        def find(word: str, start: int) -> tuple[int, int]:
            pattern = re.compile(rf"^[^#\n]*?(?<![\w-])({re.escape(word)})[\"']?\s*[=\].]", re.MULTILINE)
            found = pattern.search(self.source.text, self.source.text.rfind("\n", 0, start) + 1)
            return found.span(1) if found else (start, start + 1)

        self.diagnostics.append(
            Diagnostic(message, self.source.span(*find(key, find(table, 0)[0] if table else 0)), hint)
        )
