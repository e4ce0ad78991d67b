"""The solver's one-line formulas made fit for a page: long ones folded, and their words in the reader's language."""

import re

from pipeline.documents.mathematics import Text, line_formula
from pipeline.documents.phrasebook import Phrasebook

_MOST_TERMS, _FIRST_TERMS = 20, 8
_LONGEST = 700
_LONG_SUM = re.compile(rf"(?<![^\s(])[^\s()]+(?: [-+] [^\s()]+){{{_MOST_TERMS},}}")
_LONG_NUMBER = re.compile(r"(?<![\w.])\d{25,}")
_SUMMARY = re.compile(r"<(\d+) terms of degree (\d+)>")
_WORDS = re.compile(r"( (?:and|or|if|else) |^true$|^false$)")


def displayed(line: str, book: Phrasebook) -> Text:
    """Whatever is left out is replaced by a remark that says how much."""

    def shorter_sum(found: re.Match[str]) -> str:
        pieces = found[0].split(" ")
        remark = book.say("more terms", len(pieces) // 2 - _FIRST_TERMS)
        return " ".join([*pieces[: 2 * _FIRST_TERMS - 1], f"+ ⟨{remark}⟩", *pieces[-2:]])

    line = _SUMMARY.sub(lambda found: f"⟨{book.say('terms of degree', *found.groups())}⟩", line)
    line = line.replace("<a long polynomial>", f"⟨{book.say('long polynomial')}⟩")
    line = line.replace("distinct_real_roots", f"⟨{book.say('distinct real roots')}⟩")
    line = _LONG_NUMBER.sub(lambda found: f"⟨{book.say('long number', len(found[0]))}⟩", line)
    pieces = _WORDS.split(_LONG_SUM.sub(shorter_sum, line))
    text: Text = []
    for place, piece in enumerate(pieces):
        if place % 2 == 0:
            text += [line_formula(piece, stacked=True)] if piece else []
        elif sum(map(len, pieces[:place])) > _LONGEST:
            return [*text, book.say("more conditions", len(pieces[place:]) // 2)]
        else:
            text.append(book.say(piece.strip()))
    return text
