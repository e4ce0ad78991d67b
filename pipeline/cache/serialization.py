"""The immutable values of the stages as plain data, and back.

A value is a table of rows. Each row is a tag and then its parts, and a part is a scalar or `[n]` for an earlier
row. Unpacking makes only terms, containers and this package's frozen structs: nothing in a table is run.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from importlib import import_module
from itertools import chain
from typing import Any

import numpy as np
from msgspec.structs import astuple

from pipeline.algebra.terms import Symbol, Term, as_term, node, topological_order
from pipeline.support.source import Span

SerializedRow = list[Any]

SCALARS = frozenset({type(None), bool, int, float, str})
_NUMBERS: dict[str, type] = {kind.__name__: kind for kind in (complex, np.float64, np.complex128)}
_SEQUENCE_TYPES = (tuple, list, frozenset)
_SEQUENCES = {kind.__name__: kind for kind in _SEQUENCE_TYPES}


class NotSerializable(Exception):
    """A value has a part that is not plain data."""


class Serializer:
    """Packs values into a table of `rows`, each value once. `values[n]` is what row n stands for.

    The `shared` values take the first numbers and get no rows: whoever unpacks must have their like. A span can be
    packed only as one of those.
    """

    def __init__(self, shared: Sequence[Any] = ()) -> None:
        self.rows: list[SerializedRow] = []
        self.values = list(shared)
        # Terms and spans are known by themselves, and all else by its id.
        self._parts: dict[Any, list[int]] = {
            value if isinstance(value, (Term, Span)) else id(value): [number] for number, value in enumerate(shared)
        }

    def pack(self, value: Any) -> Any:
        """The part that stands for `value`. Of what is packed last, the last row is the whole."""
        kind = type(value)
        if kind in SCALARS:
            return value
        if kind is Term:
            return self._parts.get(value) or self._pack_term(value)
        key = value if isinstance(value, Span) else id(value)
        if (part := self._parts.get(key)) is None:
            self.rows.append(self._row(value, kind))
            part = self._parts[key] = [len(self.values)]
            self.values.append(value)
        return part

    def _pack_term(self, term: Term) -> list[int]:
        parts = self._parts
        rows = self.rows
        values = self.values
        # Terms nest too deeply for recursion.
        for each in topological_order([term], parts.__contains__):
            label = (fraction_text(each.value), "") if each.op == "const" else each.symbol
            rows.append(["term", each.op, *label, *map(parts.__getitem__, each.args)])
            parts[each] = [len(values)]
            values.append(each)
        return parts[term]

    def _packed(self, values: Iterable[Any]) -> list[Any]:
        known = self._parts.get
        return [
            each if (kind := type(each)) in SCALARS else (kind is Term and known(each)) or self.pack(each)
            for each in values
        ]

    def _row(self, value: Any, kind: type) -> SerializedRow:
        if tag := tag_of(kind):
            parts = value if kind in _SEQUENCE_TYPES else astuple(value)
            if kind is frozenset:
                parts = sorted(parts, key=repr)
            return [tag, *self._packed(parts)]
        if kind is dict:
            return ["dict", *self._packed(chain.from_iterable(value.items()))]
        if kind is Fraction:
            return ["fraction", fraction_text(value)]
        if kind in _NUMBERS.values():
            return [kind.__name__, *map(float, (value.real, value.imag) if isinstance(value, complex) else [value])]
        from pipeline.algebra.newton import NewtonSystem

        if kind is NewtonSystem:
            return ["newton", self.pack(value.residuals), self.pack(value.unknowns)]
        raise NotSerializable(kind.__name__)


@cache
def tag_of(kind: type) -> str | None:
    """The tag of a sequence's or a struct's row, or None for any other type."""
    if kind in _SEQUENCE_TYPES:
        return kind.__name__
    return f"{kind.__module__}:{kind.__name__}" if _is_record(kind) and not issubclass(kind, Span) else None


def deserialize(rows: Sequence[SerializedRow], shared: Sequence[Any] = ()) -> Any:
    """The value of the last row."""
    values = list(shared)
    for tag, *parts in rows:
        values.append(_value_of(tag, [values[part[0]] if isinstance(part, list) else part for part in parts]))
    return values[-1]


def _value_of(tag: str, parts: list[Any]) -> Any:
    if tag == "term":
        op, owner, part, *args = parts
        return as_term(_fraction(owner)) if op == "const" else node(op, tuple(args), Symbol(owner, part))
    if tag == "fraction":
        return _fraction(parts[0])
    if tag in _NUMBERS:
        return _NUMBERS[tag](complex(*parts) if len(parts) == 2 else parts[0])
    if tag == "newton":
        from pipeline.algebra.newton import NewtonSystem

        return NewtonSystem(*parts)
    if tag == "dict":
        return dict(zip(parts[::2], parts[1::2], strict=True))
    if tag in _SEQUENCES:
        return _SEQUENCES[tag](parts)
    module, _, name = tag.partition(":")
    kind: Any = getattr(import_module(module), name, None) if module.startswith("pipeline.") else None
    if not _is_record(kind):
        raise NotSerializable(tag)
    return kind(**dict(zip(kind.__struct_fields__, parts, strict=True)))


def _is_record(kind: Any) -> bool:
    is_frozen = getattr(getattr(kind, "__struct_config__", None), "frozen", False)
    return is_frozen and isinstance(kind, type) and kind.__module__.startswith("pipeline.")


def fraction_text(value: Fraction) -> str:
    """The fraction in hexadecimal, since Python refuses to write very long integers in decimal."""
    return f"{value.numerator:x}/{value.denominator:x}"


def _fraction(text: str) -> Fraction:
    numerator, denominator = text.split("/")
    return Fraction(int(numerator, 16), int(denominator, 16))
