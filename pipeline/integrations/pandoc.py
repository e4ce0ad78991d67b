"""The figures of a Pandoc or Quarto document: the work behind `figwright.lua`.

The filter sends one JSON request. It has no JSON reader, so the answer is strings, each with its length before it: for
each block those of `_fields`, and then the player's style sheet and script if any figure is live.
"""

import re
from collections import Counter
from collections.abc import Iterable
from html import escape
from pathlib import Path

from msgspec import DecodeError, Struct, json
from msgspec.structs import replace

from pipeline.catalog.messages import diagnostics_of
from pipeline.integrations.embedder import Embedder
from pipeline.integrations.embedding import LIVE, Embedded, Snippet, as_html, merged_settings
from pipeline.integrations.locating import occurrences, shortened
from pipeline.integrations.tool_files import FILES
from pipeline.render.html_text import plain_text
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.resources import bundled

_PROTOCOL = 1
# Pandoc's writers that make one web page, and those that want some other image than a PNG.
_PAGES = ("html", "html4", "html5", "revealjs", "slidy", "slideous", "s5", "dzslides")
_IMAGE_FORMATS = {
    **dict.fromkeys(("latex", "beamer", "context", "pdf"), "pdf"),
    **dict.fromkeys(("typst", "epub", "epub2", "epub3", "chunkedhtml"), "svg"),
}
_MEDIA_TYPES = {"html": "text/html", "pdf": "application/pdf", "svg": "image/svg+xml", "png": "image/png"}
_QUARTO_NAMES = {"fig-cap": "caption", "fig-alt": "alt"}
_OPTION_LINE = re.compile(r"""^#\| *([\w-]+): *(["']?)(.*)\2 *$""", re.MULTILINE)


class _Block(Struct, frozen=True):
    text: str
    identifier: str
    attributes: list[tuple[str, str]]


class _Request(Struct, frozen=True):
    protocol: int
    writer: str
    files: list[str]
    defaults: list[tuple[str, str]]
    blocks: list[_Block]


class _Options(Struct, frozen=True):
    """A block's options: the `settings` of its drawing, and those that concern its place in the document.

    `share` is a width such as `50%`, and `passed_on` are the attributes that Quarto reads.
    """

    settings: dict[str, str]
    identifier: str
    caption: str
    alt: str
    file: str
    is_live: bool
    share: str
    passed_on: dict[str, str]


def answer_filter(message: bytes) -> tuple[bytes, list[Diagnostic]]:
    """The answer to the filter's request, and the problems of all figures. Raises `SpecError` for a wrong request."""
    request = _decoded_request(message)
    files = [shortened(Path(name)) for name in request.files]
    strings: list[str | bytes] = []
    problems: list[Diagnostic] = []
    live: list[Embedded] = []
    seen = Counter[str]()
    with Embedder() as embedder:
        for number, block in enumerate(request.blocks, 1):
            snippet = _located(block, files, seen[block.text], number)
            seen[block.text] += 1
            options = _options(block, request.defaults)
            is_live = request.writer in _PAGES and options.is_live
            image_format = "svg" if request.writer in _PAGES else _IMAGE_FORMATS.get(request.writer, "png")
            figure = _figure(snippet, options, LIVE if is_live else image_format, embedder)
            problems += figure.problems
            live += [figure] if is_live else []
            strings += _fields(figure, options, "html" if request.writer in _PAGES else image_format)
    strings.append(_player(live) if live else "")
    encoded = (each.encode() if isinstance(each, str) else each for each in strings)
    return b"".join(len(each).to_bytes(4) + each for each in encoded), problems


def _decoded_request(message: bytes) -> _Request:
    try:
        request = json.decode(message, type=_Request)
    except DecodeError:
        request = None
    if request is None or request.protocol != _PROTOCOL:
        hint = "run `figwright setup pandoc` for this version's filter, and pass that to `pandoc --lua-filter`"
        raise SpecError(Diagnostic("this is no request from this version of figwright.lua", hint=hint))
    return request


def _located(block: _Block, files: list[Path], earlier: int, number: int) -> Snippet:
    """The block at its place, which Pandoc does not keep. It has as many `earlier` ones with the same text."""
    # An empty block has no line to look for, so its closing fence stands in.
    texts = [block.text] if block.text.strip() else ["```", "~~~"]
    found = [each for text in texts for each in occurrences(text, files, opening="`~")]
    if len(found) > earlier:
        return replace(found[earlier], text=block.text)
    return Snippet(block.text, str((files[0].parent if files else Path()) / f"<figure {number}>"))


def _options(block: _Block, defaults: Iterable[tuple[str, str]]) -> _Options:
    written = [(key, value) for key, _, value in _OPTION_LINE.findall(block.text)]
    given = merged_settings((_QUARTO_NAMES.get(k, k), v) for k, v in (*defaults, *block.attributes, *written))
    if inches := given.pop("fig-width", ""):
        given["width"] = f"{inches}in"
    return _Options(
        identifier=given.pop("label", block.identifier),
        caption=given.pop("caption", ""),
        alt=given.pop("alt", ""),
        file=given.pop("file", ""),
        is_live=given.pop("live", "").lower() not in ("false", "no"),
        share=given.pop("width") if re.fullmatch(r"\d+(\.\d+)?%", given.get("width", "")) else "",
        passed_on={key: given.pop(key) for key in list(given) if key.startswith("fig-")},
        settings=given,
    )


def _figure(snippet: Snippet, options: _Options, format_name: str, embedder: Embedder) -> Embedded:
    folder = Path(snippet.path).parent
    if options.file:
        try:
            if _OPTION_LINE.sub("", snippet.text).strip():
                raise SpecError(Diagnostic("this block has both a `file` and a spec of its own"))
            snippet = replace(Snippet.of_file(folder / options.file), origin=snippet.place)
        except (SpecError, OSError) as error:
            return Embedded(None, diagnostics_of(error, Path(snippet.place)))
    return embedder.embed(snippet, options.settings, format_name, folder)


def _fields(figure: Embedded, options: _Options, suffix: str) -> list[str | bytes]:
    content: str | bytes = figure.content or b""
    if suffix == "html" and figure.content:
        content = _element(figure.content, figure.width, options)
    width = options.share or f"{figure.width / 72:.4f}in"
    alt = options.alt or plain_text(figure.description)
    attributes = [str(len(options.passed_on)), *(each for pair in options.passed_on.items() for each in pair)]
    return [suffix, _MEDIA_TYPES[suffix], content, width, options.identifier, options.caption, alt, *attributes]


def _element(content: bytes, width: float, options: _Options) -> str:
    label = f' role="group" aria-label="{escape(options.alt)}"' if options.alt else ""
    if options.is_live:
        size = f"--fw-share:{options.share}" if options.share else f"--fw-width:{width:.1f}pt"
        return f'<div class="figwright-live"{label} style="{size}">{content.decode()}</div>'
    share = f"width:{options.share};margin-inline:auto;" if options.share else ""
    return f'<div class="figwright-still"{label} style="{share}text-align:center">{as_html(content)}</div>'


def _player(figures: list[Embedded]) -> str:
    """The style sheet and the script that all live figures of a page share."""
    from pipeline.export.player.script import player_script

    styles = "".join(path.read_text("utf-8") for path in (bundled("templates") / "page.css", FILES / "live.css"))
    script = player_script(frozenset(module for figure in figures for module in figure.player_modules))
    return f"<style>\n{styles}</style>\n<script>{script}</script>"
