"""The table of the words of space. A plane word is in it only where it has been given its meaning there."""

from collections.abc import Callable
from functools import partial, wraps
from types import UnionType
from typing import Any, get_args

from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.objects import Angle
from pipeline.model.vocabulary import WORDS
from pipeline.model.vocabulary.table import Meaning, Word, means, shape_word, word
from pipeline.plain import Truth


def _is_of_numbers(entry: Word) -> bool:
    kinds = (each for kind in entry.kinds for each in (get_args(kind) if isinstance(kind, UnionType) else [kind]))
    return all(kind in (Term, Angle) for kind in kinds) and entry.predicate != "regular_polygon"


SPATIAL_WORDS = {name: own for name, entries in WORDS.items() if (own := list(filter(_is_of_numbers, entries)))}
spatial = partial(word, table=SPATIAL_WORDS)
solid_word = partial(shape_word, subject="{joined}", table=SPATIAL_WORDS)


def _entries(plane_word: Callable[..., Any]) -> list[Word]:
    return [entry for entries in WORDS.values() for entry in entries if entry.meaning is plane_word]


def like(plane_word: Callable[..., Any]) -> Callable[[Meaning], Meaning]:
    """Enter a function as a word of space, with the names and the wording of a word of the plane."""
    entries = _entries(plane_word)
    names = dict.fromkeys([entries[0].predicate, *(entry.name.replace("centre", "center") for entry in entries)])
    wording, dimension = entries[0].wording, entries[0].dimension
    return spatial(
        " ".join(names),
        wording.english,
        wording.chinese,
        wording.notation,
        chinese_name=wording.chinese_name,
        noun=wording.noun,
        dimension=dimension,
        strokes=entries[0].strokes,
    )


def reuse(
    plane_word: Callable[..., Any], value: Callable[..., Any], exists: Callable[..., Truth] | None = None
) -> None:
    """Enter a word of the plane whose algebra knows no dimension, with its plain meaning in space."""

    @means(value, exists)
    @wraps(plane_word)
    def in_space(*arguments: Any) -> Any:
        return plane_word(*arguments)

    for entry in _entries(plane_word):
        SPATIAL_WORDS.setdefault(entry.name, []).append(replace(entry, meaning=in_space, is_spatial=True))
