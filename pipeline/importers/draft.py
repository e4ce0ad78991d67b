"""A spec in the making: statements in our own language, each tied to the place in the file that it came from."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import Any

from msgspec.structs import replace

from pipeline.importers.relocation import relocated
from pipeline.spec import tree
from pipeline.spec.limits import MAX_CHARACTERS, MAX_ERRORS
from pipeline.spec.parser import parse
from pipeline.spec.printing import spec_text, statement_text
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

_GROUPING = re.compile(r"(?<!\w)\(")
_OBJECTS_A_LINE = 12


class SourceDocument:
    """The text of another tool's file, with its lines indexed."""

    def __init__(self, path: str, text: str) -> None:
        self.source = Source(path, text)
        self.text = text

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self.text))]

    def span(self, start: int, end: int) -> Span:
        line = bisect_right(self.line_starts, start)
        return Span(self.source, start, end, line, start - self.line_starts[line - 1] + 1)


def error(message: str, span: Span, hint: str = "") -> SpecError:
    return SpecError(Diagnostic(message, span, hint))


def decimal(value: float) -> str:
    """The shortest decimal that reads back as the same float."""
    return f"{Decimal(repr(value + 0.0)).normalize():f}"


def pair(place: complex) -> str:
    """A place as coordinates in our language."""
    return f"({decimal(place.real)}, {decimal(place.imag)})"


def without_braces(label: str) -> str:
    """`A_{12}` as `A_12`."""
    return label.replace("{", "").replace("}", "")


def truncate(entries: dict[Any, Any], length: int) -> None:
    """Forget the latest entries."""
    while len(entries) > length:
        entries.popitem()


class Draft:
    """The statements, warnings and errors of a spec that is being translated.

    `at` is the place that new statements are attributed to.
    """

    def __init__(self, document: SourceDocument) -> None:
        self.document = document
        self.at = document.span(0, 0)
        self._statements: list[tuple[str, Span]] = []
        self._styling: list[tuple[str, Span]] = []
        # By kind, the objects that are shown without their names.
        self.unlabelled: dict[str, list[str]] = {}
        self._warnings: dict[Diagnostic, None] = {}
        self.errors: list[Diagnostic] = []
        self._names: dict[str, None] = {}
        self._size = 0

    def add(self, *statements: str) -> None:
        """Add statements of geometry."""
        self._statements += map(self._located, statements)

    def style(self, *statements: str) -> None:
        """Add statements that come after all the geometry."""
        self._styling += map(self._located, statements)

    def _located(self, statement: str) -> tuple[str, Span]:
        self.count(statement)
        return statement, self.at

    def count(self, statement: str) -> None:
        """Count a statement towards the limit on a spec's size. Raises `SpecError` past it."""
        self._size += len(statement) + 1
        if self._size > MAX_CHARACTERS:
            raise error(f"this figure is too large: the limit is {MAX_CHARACTERS:,} characters as a spec", self.at)

    def quoted(self, text: str) -> str:
        """A string of the spec language, whatever the text holds."""
        return statement_text(tree.Text(self.at, "title", text)).removeprefix("title ")

    def new_name(self, wanted: str) -> str:
        """The nearest unused name that the language allows: `A_{12}` becomes `A_12`."""
        stem = without_braces(unicodedata.normalize("NFKC", wanted.replace("′", "'")))
        if not stem.isalpha():
            stem = "".join(letter if letter.isalpha() or letter in "0123456789'" else "_" for letter in stem)
        if not stem[:1].isalpha() or stem.lower() == "not":
            stem = f"p{stem}"
        name = stem
        for number in count(2):
            if name not in self._names:
                break
            name = f"{stem}_{number}"
        self._names[name] = None
        return name

    def warn(self, message: str, hint: str = "") -> None:
        self._warnings[Diagnostic(message, self.at, hint, severity="warning")] = None

    def checkpoint(self) -> Callable[[], None]:
        """A function that takes back the statements, names and warnings that are added from now on."""
        statements, styling, names = len(self._statements), len(self._styling), len(self._names)
        warnings, size = len(self._warnings), self._size

        def restore() -> None:
            del self._statements[statements:], self._styling[styling:]
            truncate(self._names, names)
            truncate(self._warnings, warnings)
            self._size = size

        return restore

    def nothing_to_draw(self) -> SpecError:
        """The error for a file with no figure, after the errors and warnings that tell why."""
        nothing = Diagnostic("there is nothing in this file to draw", self.document.span(0, 0))
        return SpecError(*(self.errors or (*self._warnings, nothing)))

    @contextmanager
    def reading(self, span: Span) -> Iterator[None]:
        """Attribute the block's statements to `span`. An error in it is kept for the end, so that it hides no other."""
        self.at = span
        try:
            yield
        except SpecError as failure:
            self.errors += failure.problems
            if len(self.errors) >= MAX_ERRORS or self._size > MAX_CHARACTERS:
                raise SpecError(*self.errors) from None

    def finish(self, hides_first: bool = False) -> tree.Spec:
        """The spec. Raises `SpecError` with all the errors met.

        A `hide` wins over the other styling, unless it `hides_first`.
        """
        if self.errors or not self._statements:
            raise self.nothing_to_draw()
        for names in self.unlabelled.values():
            for start in range(0, len(names), _OBJECTS_A_LINE):
                self.style(f'label {", ".join(names[start : start + _OBJECTS_A_LINE])} ""')
        lines = self._statements + self._styling
        text = "".join(f"{line}\n" for line, _ in lines)
        # Printed and read again, so that messages quote it without the readers' many brackets.
        parsed = parse(spec_text(parse(text)) if _GROUPING.search(text) else text).statements
        statements = tuple(relocated(statement, lines[statement.span.line - 1][1]) for statement in parsed)
        if problems := [replace(s.problem, span=s.span) for s in statements if isinstance(s, tree.Unreadable)]:
            raise SpecError(*problems)
        geometry, styling = statements[: len(self._statements)], statements[len(self._statements) :]
        merged = sorted(_merged_by_style(styling), key=lambda each: _is_hiding(each) != hides_first)
        return tree.Spec(self.document.source, (*geometry, *merged), tuple(self._warnings))


def _is_hiding(statement: tree.Statement) -> bool:
    return isinstance(statement, tree.Draw) and statement.verb == "hide"


def _merged_by_style(styling: Sequence[tree.Statement]) -> Iterator[tree.Statement]:
    """The statements, with objects of one style on one line."""
    alike: dict[tuple[str, tuple[tree.Name, ...]], list[tree.Draw]] = {}
    for statement in styling:
        if isinstance(statement, tree.Draw):
            alike.setdefault((statement.verb, statement.styles), []).append(statement)
        else:
            yield statement
    for group in alike.values():
        for start in range(0, len(group), _OBJECTS_A_LINE):
            objects = (each for statement in group[start : start + _OBJECTS_A_LINE] for each in statement.objects)
            yield replace(group[start], objects=tuple(objects))
