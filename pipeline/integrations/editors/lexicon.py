"""Every word of the language with its category, gathered from the tables of the grammar and the vocabulary."""

from typing import Literal, get_args

from pipeline.model.sketch import COLOUR_NAMES, STYLE_WORDS
from pipeline.model.space.vocabulary import SPATIAL_WORDS
from pipeline.model.vocabulary import WORDS, Word
from pipeline.spec.keywords import BLOCK_WORDS, CLAUSE_WORDS, INFIX_WORDS, JOINING_WORDS, SIDES, STATEMENT_WORDS
from pipeline.spec.shapes import ADJECTIVES, NOUNS, SOLIDS
from pipeline.spec.tree import ViewKind

Category = Literal["statement", "shape", "operator", "style", "function"]


def lexicon() -> dict[Category, list[str]]:
    """The words of each category. One that is in several belongs to the first, unless it is called."""
    return {
        "statement": [*STATEMENT_WORDS, *CLAUSE_WORDS, *BLOCK_WORDS, "return", "let", "space", "view"],
        "operator": [*JOINING_WORDS, *INFIX_WORDS, "not", "at", "with"],
        "shape": [*NOUNS, *sorted(SOLIDS), *ADJECTIVES],
        "style": [*STYLE_WORDS, *COLOUR_NAMES, *SIDES, *get_args(ViewKind)],
        "function": list(dict.fromkeys([*WORDS, *SPATIAL_WORDS])),
    }


def entries_of(name: str) -> list[Word]:
    """The ways to call a word, those of the plane first."""
    return [*WORDS.get(name, ()), *(each for each in SPATIAL_WORDS.get(name, ()) if each.is_spatial)]
