"""A Python-Markdown extension, called `figwright`: a fenced `figwright` or `geom` block becomes its figure."""

import logging
import re
from collections.abc import Iterator
from html import escape
from itertools import takewhile
from pathlib import Path
from typing import Any

from markdown import Extension, Markdown
from markdown.preprocessors import Preprocessor

from pipeline.integrations.embedding import LANGUAGES, Snippet, as_html, embed
from pipeline.integrations.locating import shortened

# MkDocs shows what is logged below its own name, and with `--strict` fails on it. Elsewhere it goes to standard error.
_log = logging.getLogger("mkdocs.extensions.figwright")

_OPENING = re.compile(r"(?P<margin>[ >]*)(?P<fence>`{3,}(?!.*`)|~{3,}) *\{? *\.?(?P<language>[\w-]*)(?P<rest>.*)")
# After white space is normalised (30), and before other fences are taken (25).
_PRIORITY = 28


class FigwrightExtension(Extension):
    """The extension. Its one setting, `defaults`, holds settings for every figure."""

    def __init__(self, **settings: Any) -> None:
        self.config = {"defaults": ["", "Settings for every figure, such as `width=8cm theme=print`"]}
        super().__init__(**settings)

    def extendMarkdown(self, md: Markdown) -> None:
        md.preprocessors.register(_Fences(md, self.getConfig("defaults")), "figwright", _PRIORITY)


class _Fences(Preprocessor):
    def __init__(self, md: Markdown, defaults: str) -> None:
        super().__init__(md)
        self._defaults = defaults

    def run(self, lines: list[str]) -> list[str]:
        return list(self._converted(lines))

    def _converted(self, lines: list[str]) -> Iterator[str]:
        """The lines, with our fences replaced. Others are passed over whole, since they may quote one of ours."""
        start = 0
        while start < len(lines):
            opening = _OPENING.match(lines[start])
            end = _closing_line(lines, start, opening) if opening else start
            if opening and end > start and opening["language"].lower() in LANGUAGES:
                margin = opening["margin"]
                text = "\n".join(line[len(margin) :] for line in lines[start + 1 : end])
                html = self._figure(text, start + 2, len(margin), opening["rest"].strip(" {}"))
                yield from (margin.rstrip(), margin + self.md.htmlStash.store(html), margin.rstrip())
            else:
                yield from lines[start : end + 1]
            start = end + 1

    def _figure(self, text: str, line: int, indent: int, settings: str) -> str:
        page = self._page()
        snippet = Snippet(text, str(page or "<markdown>"), line + _front_matter_lines(page), indent)
        figure = embed(snippet, f"{self._defaults} {settings}", "svg", page.parent if page else Path())
        for problem in figure.problems:
            _log.warning("%s", problem)
        if figure.content is None:
            messages = escape("\n".join(map(str, figure.problems)))
            return f'<pre class="figwright-error">{messages}</pre>'
        return f'<figure class="figwright">{as_html(figure.content)}</figure>'

    def _page(self) -> Path | None:
        """The page's file, if known. Python-Markdown has none, but the processor that MkDocs adds for links does."""
        if "relpath" not in self.md.treeprocessors:
            return None
        path = getattr(getattr(self.md.treeprocessors["relpath"], "file", None), "abs_src_path", None)
        return None if path is None else shortened(Path(path))


def _closing_line(lines: list[str], start: int, opening: re.Match[str]) -> int:
    """The index of the line that closes the fence, or `start` if none does."""
    margin = opening["margin"]
    fence = opening["fence"]
    closing = re.compile(rf"{re.escape(margin)} {{0,3}}{fence}{fence[0]}* *")
    inside = takewhile(lambda n: lines[n].startswith(margin) or not lines[n].strip(" >"), range(start + 1, len(lines)))
    return next((number for number in inside if closing.fullmatch(lines[number])), start)


def _front_matter_lines(page: Path | None) -> int:
    """How many lines MkDocs took off the top of the page."""
    if page is None or not page.is_file():
        return 0
    from mkdocs.utils.meta import get_data

    whole = page.read_text("utf-8-sig", "replace")
    return whole.count("\n") - get_data(whole)[0].count("\n")
