"""Statements in our language, with their spans moved to the place in another tool's file that they translate."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from msgspec.structs import astuple, replace

from pipeline.spec import tree
from pipeline.spec.parser import parse
from pipeline.support.diagnostics import SpecError
from pipeline.support.source import Span

# A field such as `{a}` is parsed as the name `_a_`, which is as long.
_FIELDS_AS_NAMES = str.maketrans("{}", "__")


class _Translated(Span, frozen=True):
    """A span in the user's file whose `text` is that of its translation."""

    translation: str

    @property
    def text(self) -> str:
        return self.translation


def relocated(statement: tree.Statement, origin: Span) -> tree.Statement:
    """The statement at `origin`."""
    return _copy(statement, origin, lambda span: span.text, {})


def filled(template: str, values: Mapping[str, str], origin: Span) -> tree.Statement:
    """The statement at `origin` that a template gives, such as `{X} = midpoint({a}, {b})`. Raises `SpecError`.

    Each field is a whole name or a whole text. A template is parsed once, and its tree is copied for each use.
    """
    statement = _parsed(template)
    if isinstance(statement, tree.Unreadable):
        raise SpecError(replace(statement.problem, span=origin))
    fields = {f"_{field}_": value for field, value in values.items()}
    return _copy(statement, origin, lambda span: template[span.start : span.end].format_map(values), fields)


@lru_cache(maxsize=1024)
def _parsed(template: str) -> tree.Statement:
    return parse(template.translate(_FIELDS_AS_NAMES)).statements[-1]


def _copy(
    statement: tree.Statement, origin: Span, text_at: Callable[[Span], str], fields: Mapping[str, str]
) -> tree.Statement:
    place = origin.source, origin.start, origin.end, origin.line, origin.column

    def copied(part: Any) -> Any:
        kind = type(part)
        if kind is tree.Name:
            name = fields.get(part.text)
            return tree.Name(_Translated(*place, name or text_at(part.span)), name or part.text)
        if kind is tree.Call:
            arguments = tuple(map(copied, part.arguments))
            return tree.Call(_Translated(*place, text_at(part.span)), copied(part.function), arguments)
        if kind is tuple:
            return tuple(map(copied, part))
        if not isinstance(part, tree.Node):
            return fields.get(part, part) if kind is str else part
        return kind(_Translated(*place, text_at(part.span)), *map(copied, astuple(part)[1:-1]))

    copy: tree.Statement = copied(statement)
    return copy
