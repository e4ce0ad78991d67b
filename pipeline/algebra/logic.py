"""Boolean combinations of sign conditions on values of any type."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Generic, Literal, TypeVar

from msgspec import Struct

T = TypeVar("T")
U = TypeVar("U")

Relation = Literal["=", "!=", "<", "<=", ">", ">="]

ALLOWED_SIGNS: dict[Relation, tuple[int, ...]] = {
    "=": (0,),
    "!=": (-1, 1),
    "<": (-1,),
    "<=": (-1, 0),
    ">": (1,),
    ">=": (0, 1),
}
OPPOSITE: dict[Relation, Relation] = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


class Atom(Struct, Generic[T], frozen=True):
    """The condition `value relation 0`."""

    value: T
    relation: Relation


class All(Struct, Generic[T], frozen=True):
    """A conjunction."""

    parts: tuple[Formula[T], ...]


class Some(Struct, Generic[T], frozen=True):
    """A disjunction."""

    parts: tuple[Formula[T], ...]


Formula = Atom[T] | All[T] | Some[T]


def all_of(*parts: Formula[T]) -> Formula[T]:
    """The conjunction, flattened. With no parts it is true."""
    flat = tuple(dict.fromkeys(p for part in parts for p in conjuncts(part)))
    if Some(()) in flat:
        return Some(())
    return flat[0] if len(flat) == 1 else All(flat)


def some_of(*parts: Formula[T]) -> Formula[T]:
    """The disjunction, flattened. With no parts it is false."""
    flat = tuple(dict.fromkeys(p for part in parts for p in (part.parts if isinstance(part, Some) else (part,))))
    if All(()) in flat:
        return All(())
    return flat[0] if len(flat) == 1 else Some(flat)


def negation(formula: Formula[T]) -> Formula[T]:
    """The opposite formula, with the negation moved into its atoms.

    >>> negation(all_of(Atom("x", ">"), Atom("y", "=")))
    Some(parts=(Atom(value='x', relation='<='), Atom(value='y', relation='!=')))
    """
    if isinstance(formula, Atom):
        return Atom(formula.value, OPPOSITE[formula.relation])
    join = some_of if isinstance(formula, All) else all_of
    return join(*(negation(part) for part in formula.parts))


def conjuncts(formula: Formula[T]) -> tuple[Formula[T], ...]:
    return formula.parts if isinstance(formula, All) else (formula,)


def atoms(formula: Formula[T]) -> Iterator[Atom[T]]:
    if isinstance(formula, Atom):
        yield formula
    else:
        for part in formula.parts:
            yield from atoms(part)


def map_values(formula: Formula[T], convert: Callable[[T], U]) -> Formula[U]:
    """The same formula with each atom's value converted."""
    if isinstance(formula, Atom):
        return Atom(convert(formula.value), formula.relation)
    parts = tuple(map_values(part, convert) for part in formula.parts)
    return All(parts) if isinstance(formula, All) else Some(parts)


def is_true(formula: Formula[T], sign: Callable[[T], int]) -> bool:
    """Whether the formula holds, given the `sign` of each value.

    >>> signs = {"x": -1, "y": 0}
    >>> is_true(some_of(Atom("x", ">"), Atom("y", ">=")), signs.__getitem__)
    True
    """
    if isinstance(formula, Atom):
        return sign(formula.value) in ALLOWED_SIGNS[formula.relation]
    join = all if isinstance(formula, All) else any
    return join(is_true(part, sign) for part in formula.parts)


def may_be_true(formula: Formula[T], sign: Callable[[T], int]) -> bool:
    """As `is_true`, but a sign of 0 meets every relation, as that of a ball which holds zero may."""
    if isinstance(formula, Atom):
        return sign(formula.value) in (0, *ALLOWED_SIGNS[formula.relation])
    join = all if isinstance(formula, All) else any
    return join(may_be_true(part, sign) for part in formula.parts)
