"""Gives each node of a statement an id of its own."""

from collections.abc import Iterator
from typing import Any, TypeVar

from msgspec.structs import astuple

from pipeline.spec.tree import Name, Node

N = TypeVar("N", bound=Node)


def with_ids(node: N, ids: Iterator[int]) -> N:
    """A copy in which the node and all its parts take the next ids, in the order of the text."""
    own = next(ids)
    return type(node)(*_parts_with_ids(astuple(node)[:-1], ids), id=own)


def _parts_with_ids(parts: tuple[Any, ...], ids: Iterator[int]) -> list[Any]:
    found = list(parts)
    for place, part in enumerate(parts):
        if type(part) is Name:
            found[place] = Name(part.span, part.text, id=next(ids))
        elif type(part) is tuple:
            found[place] = tuple(_parts_with_ids(part, ids))
        elif isinstance(part, Node):
            found[place] = with_ids(part, ids)
    return found
