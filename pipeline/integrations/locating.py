"""Where a spec stands in a document's files, for hosts that hand over its text but not its place."""

from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from pipeline.integrations.embedding import Snippet


def shortened(path: Path) -> Path:
    """The path as messages give it: from the working folder, if it is inside that."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


@cache
def lines_of(path: Path) -> list[str]:
    """The lines of a file as it was when first read; none if it cannot be."""
    try:
        return path.read_text("utf-8-sig", "replace").split("\n") if path.is_file() else []
    except OSError:
        return []


def occurrences(text: str, paths: Iterable[Path], opening: str) -> Iterator[Snippet]:
    """The text at each place where the files have it, below a line with one of the `opening` characters.

    Blank space does not count, since hosts change it, and neither do the marks of a Markdown quotation.
    """
    wanted = text.split("\n")
    squeezed = list(map(_squeezed, wanted))
    first = next((number for number, line in enumerate(squeezed) if line), 0)
    for path in paths:
        lines, found = lines_of(path), _squeezed_lines(path)
        for start in range(1, len(found)):
            is_equal = found[start] == squeezed[0] and found[start : start + len(squeezed)] == squeezed
            if is_equal and any(mark in lines[start - 1] for mark in opening):
                indent = len(lines[start + first].rstrip()) - len(wanted[first].rstrip())
                yield Snippet(text, str(path), start + 1, max(0, indent))


@cache
def _squeezed_lines(path: Path) -> list[str]:
    return list(map(_squeezed, lines_of(path)))


def _squeezed(line: str) -> str:
    return "".join(line.split()).lstrip(">")
