"""Errors and warnings as data, and the one way they are written out."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

from pipeline.spec.source import Span


@dataclass(frozen=True)
class Problem:
    """One thing to tell the author. `related` points at further places, each with its own remark."""

    message: str
    span: Span | None = None
    hint: str = ""
    related: tuple[tuple[Span, str], ...] = ()
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        lines = _pointed(self.span, f"{self.severity}: {self.message}")
        for span, remark in self.related:
            lines += _pointed(span, f"note: {remark}")
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(lines)


class SpecError(Exception):
    """A spec is wrong or has no figure. `problems` holds every error found in it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A hint that names the known word nearest to `word`, or nothing."""
    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7)
    return f"did you mean `{by_folded[close[0]]}`?" if close else ""


def _pointed(span: Span | None, message: str) -> list[str]:
    if span is None:
        return [message]
    line = span.source.text.split("\n")[span.line - 1].rstrip("\r").replace("\t", " ")
    width = max(1, min(span.end - span.start, len(line) - span.column + 1))
    return [f"{span}: {message}", f"    {line}", f"    {' ' * (span.column - 1)}{'^' * width}"]
