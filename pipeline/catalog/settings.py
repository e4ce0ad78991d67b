"""The settings of a build: flags, over `figwright.toml` or `[tool.figwright]` in the folders above each spec."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import Struct, field

from pipeline.formats.table import FORMATS
from pipeline.options import Options
from pipeline.spec.decoding import toml_source
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean
from pipeline.support.source import Source, Span
from pipeline.support.toml_tables import toml_table

FILE_NAMES = ("figwright.toml", "pyproject.toml")
# Beyond any real use, and still within a 64-bit integer.
_LARGEST_SETTING = 1e18


class WrongSettings(SpecError):
    """A flag or a settings file is at fault, and no spec."""


class Settings(Struct, frozen=True):
    """All the settings of a build.

    The first three may differ from spec to spec. A `timeout` or `memory` of 0 is no limit.
    """

    options: Options = field(default_factory=Options)
    formats: tuple[str, ...] = ("svg", "pdf", "html")
    all_solutions: bool = False
    paths: tuple[Path, ...] = ()
    output: Path = Path("output")
    jobs: int = -1
    timeout: float = 120
    memory: int = 4096
    gallery: bool | None = None


class _Rule(NamedTuple):
    wanted: str
    allows: Callable[[Any], bool]


def _number(low: float, high: float = _LARGEST_SETTING, whole: bool = True) -> Callable[[Any], bool]:
    return lambda value: type(value) in ((int,) if whole else (int, float)) and low <= value <= high


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and "\0" not in value


def _are_texts(value: Any) -> bool:
    return _is_text(value) or (isinstance(value, list) and bool(value) and all(map(_is_text, value)))


def _are_values(table: Any) -> bool:
    return isinstance(table, dict) and all(type(value) in (int, float, str) for value in table.values())


_RULES = {
    **dict.fromkeys(
        ("all-solutions", "axes", "grid", "prove", "gallery", "decimal-comma", "blank"),
        _Rule("true or false", lambda v: isinstance(v, bool)),
    ),
    **dict.fromkeys(("theme", "width", "template", "output"), _Rule("a text in quotes", _is_text)),
    **dict.fromkeys(("formats", "paths"), _Rule("a list of texts in quotes", _are_texts)),
    **dict.fromkeys(("seed", "memory"), _Rule("a whole number, 0 or more", _number(0))),
    "worksheet": _Rule("a whole number, 1 or more", _number(1)),
    "versions": _Rule("a whole number from 1 to 26", _number(1, 26)),
    "paper": _Rule('"a4" or "letter"', lambda value: value in ("a4", "letter")),
    "jobs": _Rule("a number of workers, or -1", lambda value: _number(-1)(value) and value != 0),
    "timeout": _Rule("a number of seconds", _number(0, whole=False)),
    "dpi": _Rule("a number from 10 to 2400", _number(10, 2400, whole=False)),
    "lang": _Rule('"en" or "zh"', lambda value: value in ("en", "zh")),
    "explain": _Rule('"prose" or "columns"', lambda value: value in ("prose", "columns")),
    "set": _Rule("a table of params, such as { u = 1.2 }", _are_values),
}
_FIELDS = {"all-solutions": "all_solutions", "template": "templates", "set": "values", "decimal-comma": "decimal_comma"}


class _Layer(NamedTuple):
    """Values, by the fields of `Settings` and `Options`, for the specs below a folder."""

    folder: Path
    values: dict[str, Any]


def format_names(lists: Iterable[str]) -> tuple[str, ...]:
    """The formats in texts such as `svg,pdf`. Raises ValueError, with a message for the user."""
    names = tuple(dict.fromkeys(name.strip().lower().lstrip(".") for each in lists for name in each.split(",")))
    for name in names:
        if name not in FORMATS:
            hint = did_you_mean(name, FORMATS) or f"choose from {', '.join(FORMATS)}"
            raise ValueError(f"`{name}` is not a format; {hint}")
    return names


class SettingsResolver:
    """Finds the settings of folders, and reads each settings file once.

    `flags` win over the files, and are by the fields of `Settings` and `Options`.
    """

    def __init__(self, flags: Mapping[str, Any]) -> None:
        self.flags = flags
        self._layers: dict[Path, list[_Layer]] = {}
        self._settings: dict[Path, Settings] = {}

    def for_build(self, paths: Iterable[Path]) -> Settings:
        """The settings of the folder that holds all the paths."""
        folders = [os.path.abspath(path if path.is_dir() else path.parent) for path in paths]  # noqa: PTH100
        try:
            return self.for_folder(Path(os.path.commonpath(folders)))
        except ValueError:
            return self.for_folder(Path())

    def for_folder(self, folder: Path) -> Settings:
        """The settings of the specs in a folder. Raises `SpecError`.

        A folder with no settings file above it has those of the current folder.
        """
        if folder not in self._settings:
            merged: dict[str, Any] = {}
            for values in [*(self._above(folder) or self._above(Path())), self.flags]:
                params = dict(merged.get("values", ())) | dict(values.get("values", ()))
                merged |= {**values, "values": tuple(params.items())}
            options = Options(**{name: merged.pop(name) for name in Options.__struct_fields__ if name in merged})
            self._settings[folder] = Settings(options, **merged)
        return self._settings[folder]

    def _above(self, folder: Path) -> list[dict[str, Any]]:
        """The values set above a folder, up to the top of the repository if there is one; the nearest last."""
        folder = Path(os.path.abspath(folder))  # noqa: PTH100
        layers = list[_Layer]()
        for each in (folder, *folder.parents):
            if each not in self._layers:
                self._layers[each] = _layers_in(each)
            layers[:0] = (layer for layer in self._layers[each] if folder.is_relative_to(layer.folder))
            if (each / ".git").exists():
                break
        return [layer.values for layer in sorted(layers, key=lambda layer: len(layer.folder.parts))]


def _layers_in(folder: Path) -> list[_Layer]:
    for name in FILE_NAMES:
        if (folder / name).is_file():
            path = _relative_to_cwd(folder / name)
            data = path.read_bytes()
            if name != "pyproject.toml" or b"tool.figwright" in data:
                return _SettingsFile(toml_source(data, str(path)), folder).layers()
    return []


def _relative_to_cwd(path: Path) -> Path:
    """The path from the current folder, where the system has one."""
    try:
        return Path(os.path.relpath(path))
    except ValueError:
        return path


class _SettingsFile:
    def __init__(self, source: Source, folder: Path) -> None:
        self._source = source
        self._folder = folder
        self._problems: list[Diagnostic] = []

    def layers(self) -> list[_Layer]:
        """The file's own settings and those of its `folders`. Raises `SpecError` with all its errors."""
        table = self._table()
        folders = table.pop("folders", {})
        layers = [_Layer(self._folder, dict(self._values(table)))]
        for name, inner in folders.items() if isinstance(folders, dict) else [("folders", None)]:
            folder = Path(os.path.normpath(self._folder / name))
            if not isinstance(inner, dict):
                self._add_error(
                    name, "a table of settings is needed here", 'write `[folders."some/folder"]` above them'
                )
            elif not (folder.is_dir() and folder.is_relative_to(self._folder)):
                self._add_error(name, f"there is no folder `{name}` below this file")
            else:
                layers.append(_Layer(folder, dict(self._values(inner))))
        if self._problems:
            raise WrongSettings(*self._problems)
        return layers

    def _table(self) -> dict[str, Any]:
        try:
            table = toml_table(self._source)
        except SpecError as error:
            raise WrongSettings(*error.problems) from None
        if "tool" in table or self._source.path.endswith("pyproject.toml"):
            tool = table.get("tool")
            own = tool.get("figwright") if isinstance(tool, dict) else None
            return own if isinstance(own, dict) else {}
        return table

    def _values(self, table: dict[str, Any]) -> Iterator[tuple[str, Any]]:
        for written, value in table.items():
            key = written.replace("_", "-")
            if key not in _RULES:
                hint = did_you_mean(key, _RULES) or f"the settings are: {', '.join(sorted(_RULES))}"
                self._add_error(written, f"`{written}` is not a setting", hint)
            elif not _RULES[key].allows(value):
                self._add_error(written, f"`{written}` must be {_RULES[key].wanted}")
            else:
                try:
                    yield _FIELDS.get(key, key), self._converted(key, value)
                except ValueError as error:
                    self._add_error(written, str(error))

    def _converted(self, key: str, value: Any) -> Any:
        texts = [value] if isinstance(value, str) else value
        match key:
            case "formats":
                return format_names(texts)
            case "paths":
                return tuple(_relative_to_cwd(self._folder / text) for text in texts)
            case "output":
                return _relative_to_cwd(self._folder / value)
            case "template" if not (self._folder / value).is_dir():
                raise ValueError(f"there is no folder `{value}` beside this file")
            case "template" | "theme" if Path(value).suffix or key == "template":
                return str(_relative_to_cwd(self._folder / value))
            case "set":
                return tuple((name, str(each)) for name, each in value.items())
            case "dpi":
                return float(value)
        return value

    def _add_error(self, key: str, message: str, hint: str = "") -> None:
        self._problems.append(Diagnostic(message, self._place(key), hint))

    def _place(self, key: str) -> Span:
        text = self._source.text
        start = max(0, text.find("[tool.figwright"))
        found = re.compile(rf"""(?<![\w-])({re.escape(key)})["']?\s*[=\].]""").search(text, start)
        return self._source.span(*(found.span(1) if found else (0, 0)))
