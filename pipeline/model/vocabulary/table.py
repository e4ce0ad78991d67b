"""The one table of words. An entry is a function: its annotations are the signature, its body the algebra and the
default drawing, and its decorators the wording and the plain meaning."""

from collections.abc import Callable, Sequence
from inspect import CO_VARARGS
from types import UnionType
from typing import Any, TypeVar, get_args

from msgspec import Struct

from pipeline.model.kinds import KIND_NAMES
from pipeline.model.objects import Geometry, Value
from pipeline.model.relations import Claim
from pipeline.model.requests import Mention
from pipeline.plain import Truth

Meaning = TypeVar("Meaning", bound=Callable[..., Value | Claim])
Kind = type | UnionType
Strokes = Callable[..., Sequence[Mention]]


class SolidName(Struct, frozen=True):
    """How a Chinese textbook names a solid with its letters, as in 正四棱锥S-ABCD.

    `{}` stands for the number of sides of its base. The letters are those of an apex and the base, or of two faces.
    """

    chinese: str
    has_apex: bool = False


class Noun(Struct, frozen=True):
    """What a condition says that its points are, such as "a kite". It may have the fields of a `Wording`."""

    english: str
    chinese: str
    solid: SolidName | None = None


class Wording(Struct, frozen=True):
    """How a word is said: a noun phrase for an object, a clause for a condition.

    {0}, {1}… stand for the arguments, {all} for their list and {rest} for all but the first. With `:full`, a line
    is "the line AB" and not "AB".
    Points are run together by {joined} ("ABC"), {figure} ("△ABC") and {angle} ("∠ABC"), and {polygon} is the noun
    for that many vertices. What follows " // " is said instead where some of the points have no name. English
    with a [singular|plural] in it may be said once for several calls.

    `notation` is for formulas, where {all:, } has its own separator. Without one the call is written as it is typed,
    and in a Chinese document under its `chinese_name`, if it has one.
    """

    english: str
    chinese: str
    notation: str
    chinese_name: str
    noun: Noun | None


class PlainMeaning(Struct, frozen=True):
    """What a word means in numbers: functions of its arguments, which are objects of `pipeline.plain`.

    `value` gives an object, a `Truth` or a `SuchThat`, and `exists` whether there is one.
    A condition among the arguments is a function from a point to a `Truth`.
    """

    value: Callable[..., Any]
    exists: Callable[..., Truth] | None


_PLAIN_MEANINGS: dict[Callable[..., Value | Claim], PlainMeaning] = {}


class Word(Struct, frozen=True, eq=False):
    """One way to call a name. `predicate` is the first of its synonyms, and `more` the kind of further arguments.

    The arguments of a word that `binds_coordinates` may speak of x and y. Those of one that
    `supposes` are not stated to be true. A number's `dimension` is its power of length, if that is not its argument's.
    Where a point that it makes has no letter, the `strokes` of that point and the arguments show which one it is.
    """

    name: str
    predicate: str
    kinds: tuple[Kind, ...]
    more: Kind | None
    meaning: Callable[..., Value | Claim]
    wording: Wording
    binds_coordinates: bool
    supposes: bool
    dimension: int | None
    is_spatial: bool = False
    strokes: Strokes | None = None

    def takes(self, count: int) -> bool:
        return count == len(self.kinds) or (count > len(self.kinds) and self.more is not None)

    def kind_at(self, position: int) -> Kind:
        return self.kinds[position] if position < len(self.kinds) or self.more is None else self.more

    def accepts(self, arguments: Sequence[Value]) -> bool:
        extra = len(arguments) - len(self.kinds)
        kinds = self.kinds + (self.more,) * extra if self.more else self.kinds
        return len(kinds) == len(arguments) and all(map(isinstance, arguments, kinds))

    def fitting(self, arguments: Sequence[Value]) -> int:
        """How many of the first arguments are of the right kind."""
        for position, argument in enumerate(arguments):
            if not isinstance(argument, self.kind_at(position)):
                return position
        return len(arguments)

    @property
    def plain(self) -> PlainMeaning | None:
        """What figures are checked against. A word that has none is not checked."""
        return _PLAIN_MEANINGS.get(self.meaning)

    @property
    def result(self) -> Kind:
        kind: Kind = self.meaning.__annotations__["return"]
        return kind

    @property
    def signature(self) -> str:
        kinds = [" or ".join(kind_names(kind)) for kind in self.kinds]
        return f"{self.name}({', '.join([*kinds, '…'] if self.more else kinds)})"


WORDS: dict[str, list[Word]] = {}


def kind_names(kind: Kind) -> list[str]:
    if isinstance(kind, type):
        return [KIND_NAMES[kind]]
    return ["object"] if kind == Geometry else [KIND_NAMES[member] for member in get_args(kind)]


def word(
    names: str,
    english: str,
    chinese: str,
    notation: str = "",
    *,
    chinese_name: str = "",
    noun: Noun | None = None,
    binds_coordinates: bool = False,
    supposes: bool = False,
    dimension: int | None = None,
    strokes: Strokes | None = None,
    table: dict[str, list[Word]] = WORDS,
) -> Callable[[Meaning], Meaning]:
    """Enter a function under each of the space-separated names. Its first parameter is the `Context`."""
    wording = Wording(english, chinese, notation, chinese_name, noun)

    def enter(meaning: Meaning) -> Meaning:
        kinds = [kind for name, kind in meaning.__annotations__.items() if name != "return"][1:]
        more = kinds.pop() if meaning.__code__.co_flags & CO_VARARGS else None
        for name in names.split():
            for spelling in {name: None, name.replace("center", "centre"): None}:
                entry = Word(
                    spelling,
                    names.split()[0],
                    tuple(kinds),
                    more,
                    meaning,
                    wording,
                    binds_coordinates,
                    supposes,
                    dimension,
                    table is not WORDS,
                    strokes,
                )
                table.setdefault(spelling, []).append(entry)
        return meaning

    return enter


def shape_word(
    names: str,
    singular: str,
    plural: str,
    chinese: str,
    *,
    subject: str = "{figure}",
    chinese_name: str = "",
    solid: SolidName | None = None,
    table: dict[str, list[Word]] = WORDS,
) -> Callable[[Meaning], Meaning]:
    """Enter a condition that is worded by its nouns, as "ABCD is a kite". `subject` opens the Chinese clause.

    One with no `plural` is said of one shape at a time.
    """
    english = f"{{joined}} [is {singular}|are {plural}]" if plural else f"{{joined}} is {singular}"
    noun = Noun(singular, chinese, solid)
    return word(names, english, f"{subject}是{chinese}", chinese_name=chinese_name or chinese, noun=noun, table=table)


def means(value: Callable[..., Any], exists: Callable[..., Truth] | None = None) -> Callable[[Meaning], Meaning]:
    """Give a word its `PlainMeaning`. Write it from the definition, and never from the word's algebra."""

    def enter(meaning: Meaning) -> Meaning:
        _PLAIN_MEANINGS[meaning] = PlainMeaning(value, exists)
        return meaning

    return enter
