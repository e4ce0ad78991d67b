"""A spec that stands inside another document, and its settings as authors write them there."""

import re
import shlex
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from pipeline.cache.store import files_digest
from pipeline.catalog.messages import diagnostics_of
from pipeline.catalog.records import options_digest
from pipeline.catalog.settings import FILE_NAMES, SettingsResolver
from pipeline.formats.table import Rendered, Renderer
from pipeline.options import Options
from pipeline.spec.decoding import decoded
from pipeline.spec.dependencies import included_files
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean
from pipeline.support.isolation import isolated
from pipeline.workers.guard import guarded

if TYPE_CHECKING:
    from pipeline.drawing import Drawing

LANGUAGES = ("figwright", "geom")
# A format of embedded figures only: the lesson page's `figure` element, without its style sheet and script.
LIVE = "live"


class Snippet(Struct, frozen=True):
    """A spec within a document.

    `text` starts at `line` of the document `path`, and was indented there by `indent` columns. An error
    with no place of its own is put at the `origin`, a file and line, or else on the line above the text.
    """

    text: str
    path: str
    line: int = 1
    indent: int = 0
    origin: str = ""

    @property
    def place(self) -> str:
        """Where an error with no place of its own is put."""
        return self.origin or f"{self.path}:{max(1, self.line - 1)}"

    @classmethod
    def of_file(cls, path: Path) -> "Snippet":
        """A whole file. Raises `SpecError` or `OSError`."""
        return cls(decoded(path.read_bytes(), str(path))[0], str(path))


class FigureJob(Struct, frozen=True):
    """All that a snippet's figure is drawn from.

    The spec must have the `required` params. `inputs_digest` covers the options, and the other files that are read.
    """

    snippet: Snippet
    format_name: str
    options: Options
    required: tuple[str, ...]
    max_width: str | None
    timeout: float
    inputs_digest: str


class Embedded(Struct, frozen=True):
    """A snippet's figure in one format. `content` is None if there is an error among the `problems`.

    `width` is in points, `font` is the theme's, and a live figure needs the optional `player_modules`.
    """

    content: bytes | None
    problems: tuple[Diagnostic, ...]
    description: str = ""
    width: float = 0
    font: str = ""
    player_modules: frozenset[str] = frozenset()


def _switch(text: str) -> bool:
    return {"": True, "true": True, "yes": True, "false": False, "no": False}[text.lower()]


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise ValueError
    return int(text)


def _font_size(text: str) -> float:
    size = float(text.removesuffix("pt"))
    if not 1 <= size <= 200:
        raise ValueError
    return size


def _values(text: str) -> tuple[tuple[str, str], ...]:
    pairs = (each.split("=") for each in re.split(r";|,(?=[^,=]*=)", text))
    return tuple((name.strip(), value.strip()) for name, value in pairs)


SETTINGS: dict[str, tuple[Callable[[str], Any], str]] = {
    "theme": (str, ""),
    "width": (str, ""),
    "max-width": (str, ""),
    "font-size": (_font_size, "from 1pt to 200pt"),
    "seed": (_seed, "a whole number"),
    "set": (_values, "NAME=VALUE, with `;` between several"),
    **dict.fromkeys(("axes", "grid", "prove"), (_switch, "true or false")),
}


def settings_in(line: str) -> dict[str, str]:
    """The settings in words such as `width=6cm axes`, which may also be written as flags: `--width 6cm --axes`."""
    lexer = shlex.shlex(line, posix=True)
    lexer.whitespace_split = True
    lexer.commenters = ""
    lexer.escape = ""
    try:
        words = list(lexer)
    except ValueError:
        raise SpecError(Diagnostic(f"a quote is not closed in `{line.strip()}`")) from None
    pairs = []
    while words:
        word = words.pop(0)
        key, equals, value = word.lstrip("-").partition("=")
        if word.startswith("--") and not equals and words and key in SETTINGS and SETTINGS[key][0] is not _switch:
            value = words.pop(0)
        pairs.append((key, value))
    return merged_settings(pairs)


def merged_settings(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    """The settings by name. A later one wins, but each `set` adds to those before it."""
    found: dict[str, str] = {}
    for key, value in pairs:
        found[key] = f"{found[key]};{value}" if key == "set" and key in found else value
    return found


def embed(snippet: Snippet, settings: Mapping[str, str] | str, format_name: str, folder: Path = Path()) -> Embedded:
    """Draw a snippet. It never raises: errors are among the result's problems.

    The `settings` win over those of the settings files above `folder`, as flags do. The spec is built in another
    process under the time limit, so that no figure can hang or crash its host.
    """
    try:
        return _embed_cached(figure_job(snippet, settings, format_name, folder))
    except Exception as error:
        return failed(snippet, error)


def failed(snippet: Snippet, error: Exception) -> Embedded:
    """The result for a snippet that could not be drawn."""
    return Embedded(None, tuple(_within(snippet, problem) for problem in diagnostics_of(error, Path(snippet.place))))


def _within(snippet: Snippet, problem: Diagnostic) -> Diagnostic:
    """The problem, at the start of the snippet if it is about the whole spec and so at the start of the document."""
    span = problem.span
    if span is None or span.source.path != snippet.path or span.line >= snippet.line:
        return problem
    return replace(problem, span=span.source.span(snippet.line - 1, snippet.line - 1))


def figure_job(snippet: Snippet, settings: Mapping[str, str] | str, format_name: str, folder: Path) -> FigureJob:
    """The job for a snippet, with the settings as `embed` takes them. Raises `SpecError`."""
    flags = _flags(settings_in(settings) if isinstance(settings, str) else settings, folder)
    max_width = flags.pop("max_width", None)
    found = SettingsResolver(flags).for_folder(folder)
    required = tuple(dict(flags.get("values", ())))
    included = ((str(path), path) for path in included_files(Path(snippet.path), snippet.text) if path.is_file())
    inputs = options_digest(found.options) + files_digest(included)
    return FigureJob(snippet, format_name, found.options, required, max_width, found.timeout, inputs)


def files_read(snippet: Snippet, settings: Mapping[str, str], folder: Path) -> list[Path]:
    """The other files that a snippet's figure depends on: its includes, settings files and theme."""
    paths = [each / name for each in (folder, *folder.resolve().parents) for name in FILE_NAMES]
    with suppress(SpecError, OSError):
        paths.append(Path(SettingsResolver({}).for_folder(folder).options.theme))
    paths.append(folder / settings.get("theme", ""))
    return [*included_files(Path(snippet.path), snippet.text), *(path for path in paths if path.is_file())]


def as_html(svg: bytes) -> str:
    """An SVG figure as an element that shrinks with its column."""
    return svg.decode().strip().replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)


def _flags(settings: Mapping[str, str], folder: Path) -> dict[str, Any]:
    flags = {}
    for key, text in settings.items():
        if key not in SETTINGS:
            hint = did_you_mean(key, SETTINGS) or f"choose from {', '.join(SETTINGS)}"
            raise SpecError(Diagnostic(f"`{key}` is not a setting of a figure", hint=hint))
        convert, wanted = SETTINGS[key]
        try:
            flags["values" if key == "set" else key.replace("-", "_")] = convert(text)
        except (ValueError, KeyError):
            raise SpecError(Diagnostic(f"`{key}` must be {wanted}, not `{text}`")) from None
    if Path(flags.get("theme", "")).suffix:
        flags["theme"] = str(folder / flags["theme"])
    return flags


@lru_cache(maxsize=1024)
def _embed_cached(job: FigureJob) -> Embedded:
    """The figure, remembered because a site's live preview converts every page again at each save."""
    # Loaded once here, and not in each forked process.
    import_module("pipeline.drawing")
    return guarded(run_job, job, timeout=job.timeout or None)


def drawing_for(job: FigureJob) -> "Drawing":
    """The job's spec, solved. Raises `SpecError`."""
    from pipeline.drawing import Drawing
    from pipeline.scene.compose import parse_length
    from pipeline.spec.overrides import values_for
    from pipeline.spec.parser import parse

    snippet = job.snippet
    # Blank space stands for what comes before, so that messages point into the document.
    lines = [" " * snippet.indent + line for line in snippet.text.split("\n")]
    spec = parse("\n" * (snippet.line - 1) + "\n".join(lines), snippet.path)
    drawing = Drawing.of(spec, replace(job.options, values=values_for(spec, job.options.values, job.required)))
    if job.max_width and not job.options.width and drawing.scene.width > parse_length(job.max_width):
        return Drawing(drawing.source, replace(drawing.options, width=job.max_width))
    return drawing


@isolated()
def run_job(job: FigureJob) -> Embedded:
    """Draw the job's figure in this process. Raises `SpecError`."""
    drawing = drawing_for(job)
    modules = frozenset[str]()
    if job.format_name == LIVE:
        from pipeline.export.player.lesson import render_figure
        from pipeline.formats.page import lesson_for_pupils

        drawing.check_claims()
        lesson = lesson_for_pupils(drawing)
        rendered, modules = Rendered(render_figure(lesson).encode()), lesson.modules
    else:
        is_animated = job.format_name == "svg" and drawing.motion
        rendered = Renderer(drawing).render("anim.svg" if is_animated else job.format_name)
    scene = drawing.scene
    problems = tuple(_within(job.snippet, problem) for problem in (*drawing.warnings, *rendered.warnings))
    return Embedded(rendered.content, problems, scene.description, scene.width, scene.theme.font, modules)
