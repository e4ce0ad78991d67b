"""The immutable values of the stages as plain JSON, and back.

A value is a table of rows. Each row is a tag and then its parts, and a part is a JSON scalar or `[n]` for an earlier
row. Unpacking makes only terms, containers and this package's frozen structs: nothing in a table is run.
"""

import sys
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from msgspec.structs import astuple

from pipeline.algebra.newton import NewtonSystem
from pipeline.algebra.terms import Term, node, schedule
from pipeline.spec.source import Span

Row = list[Any]

_SCALARS = (type(None), bool, int, float, str)
_NUMBERS: dict[str, type] = {kind.__name__: kind for kind in (complex, np.float64, np.complex128)}
_SEQUENCES = {kind.__name__: kind for kind in (tuple, list, frozenset)}


class Unpackable(Exception):
    """A value has a part that is not plain data."""


class Packer:
    """`values[n]` is what row n stands for. A span is packed only if there is a `describe_span`, or it is `shared`.

    The `shared` values take the first numbers and get no rows: whoever unpacks must have their like.
    """

    def __init__(self, shared: Sequence[Any] = (), describe_span: Callable[[Span], Row] | None = None) -> None:
        self.rows: list[Row] = []
        self.values = list(shared)
        self._numbers = {_identity(value): number for number, value in enumerate(shared)}
        self._describe_span = describe_span

    def pack(self, value: Any) -> Any:
        """The part that stands for `value`. Of what is packed last, the last row is the whole."""
        if type(value) in _SCALARS:
            return value
        if (identity := _identity(value)) not in self._numbers:
            # Terms nest too deeply for recursion.
            for each in schedule([value], self._has) if isinstance(value, Term) else [value]:
                self.rows.append(self._row(each))
                self._numbers[_identity(each)] = len(self.values)
                self.values.append(each)
        return [self._numbers[identity]]

    def _has(self, term: Term) -> bool:
        return id(term) in self._numbers

    def _row(self, value: Any) -> Row:
        kind = type(value)
        if kind is Term:
            return ["term", value.op, value.label, _fraction_text(value.value), *map(self.pack, value.args)]
        if kind is Fraction:
            return ["fraction", _fraction_text(value)]
        if kind in _NUMBERS.values():
            return [kind.__name__, value.real, value.imag] if isinstance(value, complex) else [kind.__name__, value]
        if kind is NewtonSystem:
            return ["newton", self.pack(value.residuals), self.pack(value.unknowns)]
        if kind is dict:
            return ["dict", *(self.pack(part) for pair in value.items() for part in pair)]
        if kind in _SEQUENCES.values():
            return [kind.__name__, *map(self.pack, sorted(value, key=repr) if kind is frozenset else value)]
        if isinstance(value, Span):
            if self._describe_span:
                return ["span", *self._describe_span(value)]
        elif _is_record(kind):
            return [f"{kind.__module__}:{kind.__name__}", *map(self.pack, astuple(value))]
        raise Unpackable(kind.__name__)


def unpack(rows: Sequence[Row], shared: Sequence[Any] = ()) -> Any:
    """The value of the last row."""
    values = list(shared)
    for tag, *parts in rows:
        values.append(_made(tag, [values[part[0]] if isinstance(part, list) else part for part in parts]))
    return values[-1]


def _made(tag: str, parts: list[Any]) -> Any:
    if tag == "term":
        return node(parts[0], tuple(parts[3:]), parts[1], _fraction(parts[2]))
    if tag == "fraction":
        return _fraction(parts[0])
    if tag in _NUMBERS:
        return _NUMBERS[tag](complex(*parts) if len(parts) == 2 else parts[0])
    if tag == "newton":
        return NewtonSystem(*parts)
    if tag == "dict":
        return dict(zip(parts[::2], parts[1::2], strict=True))
    if tag in _SEQUENCES:
        return _SEQUENCES[tag](parts)
    module, _, name = tag.partition(":")
    kind: Any = getattr(sys.modules.get(module), name, None)
    if not _is_record(kind):
        raise Unpackable(tag)
    return kind(**dict(zip(kind.__struct_fields__, parts, strict=True)))


def _is_record(kind: Any) -> bool:
    is_frozen = getattr(getattr(kind, "__struct_config__", None), "frozen", False)
    return is_frozen and isinstance(kind, type) and kind.__module__.startswith("pipeline.")


def _identity(value: Any) -> Hashable:
    return value if isinstance(value, Span) else id(value)


def _fraction_text(value: Fraction) -> str:
    """Hexadecimal, since Python refuses to write very long integers in decimal."""
    return f"{value.numerator:x}/{value.denominator:x}"


def _fraction(text: str) -> Fraction:
    numerator, denominator = text.split("/")
    return Fraction(int(numerator, 16), int(denominator, 16))
