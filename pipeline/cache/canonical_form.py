"""The immutable values of the stages as bytes that are the same in every process, to compare and never to read back."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import chain
from typing import Any

from msgspec import msgpack
from msgspec.structs import astuple

from pipeline.algebra.terms import Term
from pipeline.cache.serialization import SCALARS, NotSerializable, fraction_text, tag_of
from pipeline.support.source import Span


def canonical_form(value: object, describe_span: Callable[[Span], object]) -> tuple[bytes, list[Term | Span]]:
    """The value's bytes, and the terms and spans in it. Those of values with the same bytes correspond in this order.

    Of a span, only its description counts. Raises `NotSerializable`.
    """
    numbers: dict[Term | Span, tuple[int]] = {}
    leaves: list[Term | Span] = []

    def plain(tag: str, parts: Iterable[Any]) -> list[Any]:
        row: list[Any] = [tag]
        for part in parts:
            kind = type(part)
            if kind in SCALARS:
                row.append(part)
            elif kind is Term or isinstance(part, Span):
                if (number := numbers.get(part)) is None:
                    number = numbers[part] = (len(leaves),)
                    leaves.append(part)
                row.append(number)
            else:
                row.append(plain(*_parts_of(part, kind)))
        return row

    rows: list[object] = [plain("", [value])]
    # The list grows meanwhile. Terms nest too deeply for recursion.
    for leaf in leaves:
        if not isinstance(leaf, Term):
            rows.append(describe_span(leaf))
        elif leaf.op == "const":
            rows.append(fraction_text(leaf.value))
        else:
            rows += leaf.symbol, plain(leaf.op, leaf.args)
    return msgpack.encode(rows), leaves


def _parts_of(value: Any, kind: type) -> tuple[str, Iterable[Any]]:
    if kind is tuple or kind is list:
        return "sequence", value
    if kind is frozenset:
        return "set", sorted(value, key=repr)
    if tag := tag_of(kind):
        return tag, astuple(value)
    if kind is dict:
        return "dict", chain.from_iterable(value.items())
    if kind is Fraction:
        return "fraction", [fraction_text(value)]
    if isinstance(value, float | complex):
        return kind.__name__, map(float, (value.real, value.imag))
    raise NotSerializable(kind.__name__)
