"""Errors and warnings as data, and the one way they are written out."""

import re
from collections.abc import Iterable
from typing import Literal
from unicodedata import combining, east_asian_width

from msgspec import Struct

from pipeline.support.source import Span

_EXCERPT_COLUMNS = 120


class Diagnostic(Struct, frozen=True):
    """An error or a warning for the author.

    `related` points at further places, each with its own remark. `names_file` says that the message, which then needs
    no span, has the path of its spec in it.
    """

    message: str
    span: Span | None = None
    hint: str = ""
    related: tuple[tuple[Span, str], ...] = ()
    severity: Literal["error", "warning"] = "error"
    names_file: bool = False

    def __str__(self) -> str:
        lines = _with_excerpt(self.span, f"{self.severity}: {self.message}")
        expansions = [(each.span, each.remark) for each in self.span.expansions] if self.span else []
        for span, remark in (*expansions, *self.related):
            lines += _with_excerpt(span, f"note: {remark}")
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(lines)


class SpecError(Exception):
    """A spec is wrong or has no figure. `problems` holds every error found in it."""

    def __init__(self, *problems: Diagnostic) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint that names the known word nearest to `word`, or nothing."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7)
    return f"did you mean `{by_folded[close[0]]}`?" if close else ""


def _with_excerpt(span: Span | None, message: str) -> list[str]:
    if span is None:
        return [message]
    before, after = _line_around(span)
    marked = after[: span.end - span.start]
    return [f"{span}: {message}", f"    {before}{after}", f"    {' ' * _width(before)}{'^' * max(1, _width(marked))}"]


def _line_around(span: Span) -> tuple[str, str]:
    """The span's first line, split where the span starts, cut short if it is long, and safe for a terminal."""
    text = span.source.text
    before = text[max(0, span.start - span.column + 1) : span.start]
    after = re.split(r"[\r\n]", text[span.start : span.start + _EXCERPT_COLUMNS + 1])[0]
    if len(before) > _EXCERPT_COLUMNS:
        before = "…" + before[-_EXCERPT_COLUMNS // 2 :]
    if len(after) > _EXCERPT_COLUMNS:
        after = after[:_EXCERPT_COLUMNS] + "…"
    return _visible(before), _visible(after)


def _visible(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _width(text: str) -> int:
    """The text's width in terminal cells: none for an accent, two for a wide character."""
    return sum(0 if combining(character) else 1 + (east_asian_width(character) in "WF") for character in text)
