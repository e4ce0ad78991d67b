"""Why a statement did not parse, in the author's terms."""

import unicodedata
from collections.abc import Collection, Sequence

from msgspec import Struct

from pipeline.spec.decimal_commas import decimal_comma_at
from pipeline.spec.keywords import BLOCK_WORDS, CLAUSE_WORDS, JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.shapes import ADJECTIVES, NOUNS
from pipeline.spec.tokens import CLOSING, OPENING, OPERAND_ENDS, OPERAND_STARTS, PLAIN_CHARACTERS, Token, span_of
from pipeline.support.diagnostics import Diagnostic, did_you_mean
from pipeline.support.source import Source, Span

_EXAMPLES = {
    "point": "point A, B",
    "line": "line l",
    "circle": "circle k",
    "number": "number r",
    "triangle": "triangle A, B, C",
    "param": "param u = 1.5 in [1, 2]",
    "prove": "prove collinear(A, B, C)",
    "near": "near A (1, 2)",
    "animate": "animate u from 0 to 1` or `animate P along k frames 60 loop",
    "draw": "draw a, b dashed red",
    "hide": "hide a, b",
    "shade": "shade k red",
    "label": 'label A "$P$" below left',
    "mark": 'mark angle(A, B, C) "$\\alpha$"',
    "measure": "measure BC to 1 place",
    "dimension": 'dimension AB "6 ft"',
    "brace": 'brace AB "$d$"',
    "title": 'title "Two circles"',
    "caption": 'caption "The circles touch at $T$."',
    "step": 'step "Join the centres."',
}

_WORDS_WITHIN = {
    None: ["and", "or", "implies"],
    "prove": ["and", "or", "implies"],
    "param": ["in"],
    "animate": ["from", "to", "along", "frames", "loop", "bounce", "once"],
}

_INSTEAD_OF_SIGN = {
    "'`": 'text goes in double quotes, "like this"; a prime goes straight after a name, as in `A\'`',
    "$\\": 'mathematical text goes in double quotes, as in "$\\alpha$"',
    "&∧": "join conditions with `and`",
    "∨": "join conditions with `or`",
    "!¬~": "deny a condition with `not`; `!=` means not equal",
    "⇒→⟹": "write `implies`",
    "{}": "use round brackets; a set of points is written like `L = locus(P, PA = PB)`",
    "%": "a comment starts with `#`; write a percentage as a fraction",
    "⇔↔⟺": "write `iff`",
    "≈": "state an exact value; with the line `not to scale`, values that do not quite agree are allowed",
    "?": "ask with `find`, as in `find BC`",
    "∡∢": "write `angle(A, B, C)` or `directed_angle(l, m)`",
    "≡": "write `congruent(s, t)`",
    "⊙": "write `k = circle(O, A)`",
    "±": "write both cases, joined with `or`",
    "\ufffd": "a character was lost when the file was converted: type it again, and save as UTF-8",
}
_INSTEAD_OF_PAIR = {
    "=<": "write `<=`",
    "=>": "write `>=`, or `implies`",
    ":=": "write a definition as `M = midpoint(A, B)`",
    "//": "a comment starts with `#`; for lines, write `AB parallel CD`",
    "||": "for lines, write `AB parallel CD`; join conditions with `or`",
}
_TO_MEASURE = "`label AB` or `label angle(A, B, C)` writes the exact value on the figure"
_TO_TRACE = {
    "locus": "write `L = locus(M, P)` for the path of M as P moves, or with a condition `L = locus(P, PA = PB)`",
    "envelope": "write `E = envelope(s, P)` for the curve that s touches as P moves",
}
_AFTER_A_LOCUS = ("of", "as", "when", "while", "where", "such", "with", "|")
_INSTEAD_OF_START = {
    **dict.fromkeys(["extend", "produce"], "declare `point D`, and state `between(A, B, D)`"),
    "if": "a condition on a figure is `… implies …`; to repeat for some values only, use `for k in 0..6 step 2`",
    **dict.fromkeys(["diagram", "figure"], 'write `not to scale`, or `title "…"`'),
    "show": f"write `draw` for an object and `prove` for a claim; {_TO_MEASURE}",
    **dict.fromkeys(["calculate", "compute", "solve", "determine", "ask"], "write it like `find x` or `find BC`"),
    **dict.fromkeys(["repeat", "foreach", "loop", "while"], "write it like `for k in 1..6: draw rotate(ABC, O, 60k°)`"),
    **dict.fromkeys(["def", "function", "macro"], "write it like `define half(A, B) = midpoint(A, B)`"),
    **dict.fromkeys(["import", "use", "load"], 'write it like `include "words.geom"`'),
    **dict.fromkeys(["write", "note", "annotate"], 'write it like `text "…" below ABC`'),
    **dict.fromkeys(["fill", "hatch", "colour", "color"], "write it like `shade ABC red` or `shade k hatched`"),
    "return": "`return` stands on the last line of a `define`",
    **_TO_TRACE,
    **dict.fromkeys(["trace", "track"], _TO_TRACE["locus"]),
    **dict.fromkeys(["move", "slide", "drag", "vary"], f"write it like `{_EXAMPLES['animate']}`"),
    **dict.fromkeys(["slider", "parameter"], f"write it like `{_EXAMPLES['param']}`"),
    **dict.fromkeys(["plot", "graph"], "write it like `f = graph(y = x^2)`"),
    **dict.fromkeys(
        ["rotate", "reflect", "translate"], "name the image, as in `Q = rotate(P, O, 60°)` or `Q = reflect(P, l)`"
    ),
    **dict.fromkeys(["segment", "ray", "connect", "join"], "write `draw segment(A, B)` or `draw ray(A, B)`"),
    **dict.fromkeys(
        [*NOUNS, *ADJECTIVES], "declare a shape like `square ABCD` or `right triangle ABC with AB = 3, BC = 4`"
    ),
}
_INSTEAD_OF_PROSE = {
    "between": "write `between(B, D, C)` for D between B and C, or `point D on BC`",
    "bisects": "write `∠BAD = ∠DAC` for an angle, or `M = midpoint(B, C)` for a segment",
    "goes": "give a step for each side, as in `ABCD goes right 5, up 3, left, down left 4`",
    **dict.fromkeys(["centre", "center", "radius"], "write `k = circle(O, 3)` or `k = circle(O, A)`"),
    **dict.fromkeys(["unit", "units"], 'a bare number needs no unit; to show the word, write `label AB "5 units"`'),
    **dict.fromkeys(["tangent", "touches"], "write `tangent(l, k)`"),
}
_AS_A_CALL = "a word comes before its arguments, as in `collinear(A, B, C)` and `M = midpoint(A, B)`"
_HOW_TO_START = (
    "start with a word such as `point`, `draw` or `prove`, or write a condition such as `parallel(l, m)` "
    "or a definition such as `M = midpoint(A, B)`"
)


class _ParseFailure(Struct, frozen=True):
    """Where the parser stopped: at `token`, or at the end of the statement if that is None."""

    source: Source
    read: Sequence[Token]
    token: Token | None
    unread: Sequence[Token]
    expected: Collection[str]
    declared: Collection[str]

    @property
    def kind(self) -> str:
        return "$END" if self.token is None else self.token.type

    @property
    def previous_kind(self) -> str:
        return self.read[-1].type if self.read else ""

    @property
    def keyword(self) -> str | None:
        # An expression by itself is read as a claim with no word.
        return self.read[0].value or None if self.read and self.read[0].type in STATEMENT_WORDS.values() else None

    @property
    def at_preposition(self) -> bool:
        words = ("at", "in", "through", "with", "between", "tangent", "such", "where")
        return self.token is not None and self.token.lower() in words

    @property
    def span(self) -> Span:
        if self.token is not None:
            return span_of(self.source, self.token)
        last = span_of(self.source, self.read[-1])
        return Span(self.source, last.end, last.end, last.line, last.column + last.end - last.start)

    def open_brackets(self) -> list[Token]:
        brackets = []
        for token in self.read:
            if token.type in OPENING:
                brackets.append(token)
            elif token.type in CLOSING:
                brackets.pop()
        return brackets

    def quoted(self, token: Token) -> str:
        text = span_of(self.source, token).text
        return f"`{text}`" if len(text) <= 40 else f"`{text[:39]}…`"

    def misplaced(self, hint: str) -> Diagnostic:
        """The error that the token has no place here."""
        assert self.token is not None
        return Diagnostic(f"{self.quoted(self.token)} does not belong here", self.span, hint)


def explain(
    source: Source, tokens: list[Token], index: int, expected: Collection[str], declared: Collection[str]
) -> Diagnostic:
    """The likeliest cause of the parser's stopping at `tokens[index]`, or at the end."""
    token = tokens[index] if index < len(tokens) else None
    failure = _ParseFailure(source, tokens[:index], token, tokens[index + 1 :], expected, declared)
    diagnoses = (
        _in_prose,
        _unsupported_sign,
        _comma_in_number,
        _unknown_statement,
        _brackets,
        _locus_in_words,
        _misspelt_word,
        _missing_sign,
    )
    for diagnose in diagnoses:
        if problem := diagnose(failure):
            return problem
    return _unexpected(failure)


def _in_prose(failure: _ParseFailure) -> Diagnostic | None:
    """The commonest sentences of school books, each with what to write for it."""
    if failure.token is None:
        return None
    hint = None if failure.token.value in failure.declared else _INSTEAD_OF_PROSE.get(failure.token.lower())
    if failure.kind == "NUMBER" and failure.previous_kind in ("DEG", "UNIT"):
        hint = "add the parts, as in `5 ft + 3 in`; minutes need their sign, as in `35°20'`"
    elif failure.read and failure.read[0].type == "LABEL" and failure.kind in ("NUMBER", "EQUALS"):
        hint = 'state a value as `AB = 5 cm`; a text goes in double quotes, as in `label AB "5 cm"`'
    return failure.misplaced(hint) if hint else None


def _unsupported_sign(failure: _ParseFailure) -> Diagnostic | None:
    if failure.token is None:
        return None
    if failure.kind == "OPEN_STRING":
        hint = 'end it with `"` on the same line'
        if '\\"' in failure.token:
            hint += '; `\\"` is a quote inside the text, and does not end it'
        return Diagnostic("this text has no closing quote", failure.span, hint)
    if failure.kind == "SEMICOLON":
        hint = "separate things with commas" if failure.open_brackets() else "put each statement on a line of its own"
        return Diagnostic("`;` cannot be used here", failure.span, hint)
    if failure.kind == "STRAY" or (failure.kind == "INFIX" and _instead_of(failure.span.text[0])):
        written = failure.span.text[0]
        hint = _instead_of(written.translate(PLAIN_CHARACTERS))
        return Diagnostic(f"{_described(written)} cannot be used here", failure.span, hint)
    if failure.previous_kind == "INFIX" and failure.read[-1] == "similar" and failure.kind == "EQUALS":
        span = span_of(failure.source, failure.read[-1], failure.token)
        hint = "write `≅` or `congruent(s, t)`; `!=` means not equal"
        return Diagnostic(f"`{span.text}` cannot be used here", span, hint)
    for pair in ([*failure.read[-1:], failure.token], [failure.token, *failure.unread[:1]]):
        if (text := "".join(pair)) in _INSTEAD_OF_PAIR:
            return Diagnostic(f"`{text}` cannot be used here", span_of(failure.source, *pair), _INSTEAD_OF_PAIR[text])
    return None


def _described(character: str) -> str:
    if character.isascii() and character.isprintable():
        return f"`{character}`"
    name = f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".rstrip()
    return f"`{character}` ({name})" if character.isprintable() else f"an invisible character ({name})"


def _instead_of(character: str) -> str:
    return next((hint for signs, hint in _INSTEAD_OF_SIGN.items() if character in signs), "")


def _comma_in_number(failure: _ParseFailure) -> Diagnostic | None:
    if failure.token is None or failure.kind != "COMMA":
        return None
    tokens = [*failure.read, failure.token, *failure.unread[:1]]
    brackets = failure.open_brackets()
    since = (brackets[-1] if brackets else failure.token).start
    for index, token in enumerate(tokens):
        if token.start >= since and (problem := decimal_comma_at(failure.source, tokens, index)):
            return problem
    return None


def _unknown_statement(failure: _ParseFailure) -> Diagnostic | None:
    if len(failure.read) != 1 or failure.previous_kind != "NAME" or failure.kind not in OPERAND_STARTS:
        return None
    word = failure.read[0]
    if word.value in failure.declared:
        return None
    is_sentence = word[0].isupper() and str(failure.token).islower()
    hint = _INSTEAD_OF_START.get(word.lower()) or (
        _AS_A_CALL
        if is_sentence
        else did_you_mean(word.value, [*STATEMENT_WORDS, *CLAUSE_WORDS, *BLOCK_WORDS, *NOUNS]) or _HOW_TO_START
    )
    return Diagnostic(f"a statement cannot start with {failure.quoted(word)}", span_of(failure.source, word), hint)


def _brackets(failure: _ParseFailure) -> Diagnostic | None:
    brackets = failure.open_brackets()
    if not brackets:
        if failure.kind in CLOSING:
            message = f"this `{failure.token}` has no `{CLOSING[failure.kind]}` before it"
            return Diagnostic(message, failure.span, "remove it, or add the opening bracket")
        return None
    opening = brackets[-1]
    wanted = OPENING[opening.type]
    if failure.token is None:
        return Diagnostic(
            f"this `{opening}` is never closed", span_of(failure.source, opening), f"add the missing `{wanted}`"
        )
    if failure.kind in CLOSING and failure.token.value != wanted:
        opened = ((span_of(failure.source, opening), "opened here"),)
        return Diagnostic(f"`{opening}` is closed by `{failure.token}`", failure.span, f"write `{wanted}`", opened)
    if failure.kind == "COMMA" and opening.type == "LPAR" and failure.previous_kind in OPERAND_ENDS:
        hint = (
            "write a point as `(x, y)` or `(x, y, z)`; a longer list needs a word before it, as in `polygon(A, B, C)`"
        )
        return Diagnostic("a point has at most three coordinates", failure.span, hint)
    return None


def _locus_in_words(failure: _ParseFailure) -> Diagnostic | None:
    if failure.token is None or failure.token.lower() not in _AFTER_A_LOCUS:
        return None
    hint = next(
        (_TO_TRACE[token] for token in failure.read if token in _TO_TRACE and token not in failure.declared), None
    )
    return failure.misplaced(hint) if hint else None


def _misspelt_word(failure: _ParseFailure) -> Diagnostic | None:
    if failure.token is None or failure.kind != "NAME" or failure.token.value in failure.declared:
        return None
    possible = [
        word
        for word in [*_WORDS_WITHIN.get(failure.keyword, []), "deg", "degrees"]
        if JOINING_WORDS[word] in failure.expected
    ]
    hint = did_you_mean(failure.token.value, possible)
    return failure.misplaced(hint) if hint else None


def _missing_sign(failure: _ParseFailure) -> Diagnostic | None:
    if (
        failure.token is None
        or failure.kind not in OPERAND_STARTS - {"STRING"}
        or failure.previous_kind not in OPERAND_ENDS
    ):
        return None
    between = f"between {failure.quoted(failure.read[-1])} and {failure.quoted(failure.token)}"
    if failure.read[0].type == "KIND" and failure.kind == "NAME" and not failure.at_preposition:
        return Diagnostic(f"a comma is missing {between}", failure.span, _example(failure))
    if failure.open_brackets():
        return Diagnostic(f"a comma or a sign is missing {between}", failure.span, "to multiply, write `*`")
    if failure.keyword in (None, "prove"):
        if (
            failure.kind == "NAME"
            and failure.token.islower()
            and len(failure.token) > 1
            and failure.token not in failure.declared
        ):
            return failure.misplaced(_AS_A_CALL)
        hint = "to multiply, write `*`; join conditions with `and`"
        return Diagnostic(f"a sign is missing {between}", failure.span, hint)
    return None


def _example(failure: _ParseFailure) -> str:
    if failure.keyword is None:
        return ""
    hint = f"write it like `{_EXAMPLES[failure.keyword]}`"
    if failure.read[0].type == "KIND" and failure.kind in ("EQUALS", "LPAR"):
        return f"to say what it is, leave out `{failure.keyword}`, as in `A = (0, 1)` or `l = line(A, B)`"
    if failure.read[0].type == "KIND" and failure.at_preposition:
        return f"{hint}, and give each condition a line of its own, as in `on(P, k)`"
    return hint


def _wanted(failure: _ParseFailure) -> str:
    """What has to come next, if that can be said in a few words."""
    expected = set(failure.expected)
    if {"NAME", "NUMBER"} <= expected:
        return "a name or a value"
    return {
        frozenset({"NAME"}): "a name",
        frozenset({"NUMBER"}): "a number",
        frozenset({"STRING"}): "text in double quotes",
        frozenset({"LSQB"}): "a range in square brackets",
    }.get(frozenset(expected), "")


def _unexpected(failure: _ParseFailure) -> Diagnostic:
    hint = _example(failure)
    if failure.kind == "STRING" and not hint:
        hint = "text belongs after `title`, `caption`, `step`, `text`, `label` or `mark`"
    elif failure.kind == "LSQB" and not hint:
        hint = "use round brackets; square ones are for an index, as in `P[3]`, and the range of a `param`"
    elif failure.kind == "COMMA" and failure.keyword in (None, "prove"):
        hint = f"join conditions with `and`; {_AS_A_CALL}"
    elif failure.token is None and not hint:
        hint = "a statement goes on to the next line only while a bracket is open"
    if failure.read and (wanted := _wanted(failure)):
        found = "" if failure.token is None else f", not {failure.quoted(failure.token)}"
        return Diagnostic(f"expected {wanted} after {failure.quoted(failure.read[-1])}{found}", failure.span, hint)
    if failure.token is None:
        return Diagnostic("this statement is not finished", failure.span, hint)
    if not failure.read:
        return Diagnostic(f"a statement cannot start with {failure.quoted(failure.token)}", failure.span, hint)
    return failure.misplaced(hint)
