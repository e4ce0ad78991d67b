"""The headers of `for` and `define`, and the lines that belong to them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from msgspec import Struct

from pipeline.spec.tokens import Token, is_word, span_of, split_at, top_level
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source

Line = list[Token]

_EXAMPLES = {
    "for": "write it like `for k in 1..6: draw rotate(ABC, O, 60k°)`, or indent the lines to repeat under it",
    "define": "write it like `define touch(A, B, C) = foot(incenter(A, B, C), BC)`, or end in `:` and indent its lines",
}


class LoopVariable(Struct, frozen=True):
    """One variable of a loop. It takes the `listed` values, or else those from `first` to `last` by `step`."""

    name: Token
    listed: list[Line]
    first: Line
    last: Line
    step: Line


class Definition(Struct, frozen=True):
    """A word of the author's. Its `result` is what follows `=` or `return`."""

    source: Source
    name: Token
    parameters: list[Token]
    body: list[Line]
    result: Line


def with_bodies(lines: Iterable[Line]) -> Iterator[tuple[Line, list[Line]]]:
    """Each line, with those indented under it if it opens a block."""
    header, body = None, list[Line]()
    for line in lines:
        if header and line[0].column > header[0].column:
            body.append(line)
            continue
        if header:
            yield header, body
        header, body = (line if _opens_block(line) else None), []
        if not header:
            yield line, []
    if header:
        yield header, body


def _opens_block(line: Line) -> bool:
    if not is_word(line[0], "for", "define") or len(line) < 3 or line[1].type != "NAME":
        return False
    is_whole = any(line[i].type in ("COLON", "EQUALS" if is_word(line[0], "define") else "") for i in top_level(line))
    return line[-1].type == "COLON" or not is_whole


def _error(source: Source, message: str, header: Line, tokens: Line) -> SpecError:
    tokens = tokens or header[-1:]
    return SpecError(Diagnostic(message, span_of(source, tokens[0], tokens[-1]), _EXAMPLES[header[0].lower()]))


def _header_and_body(source: Source, line: Line, below: list[Line]) -> tuple[Line, list[Line]]:
    colon = next((i for i in top_level(line) if line[i].type == "COLON"), len(line))
    body = [line[colon + 1 :], *below] if line[colon + 1 :] else below
    if not body:
        raise _error(source, f"there are no lines in this `{line[0].lower()}`", line, line)
    return line[:colon], body


def loop_of(source: Source, line: Line, below: list[Line]) -> tuple[Line, list[LoopVariable], list[Line]]:
    """The header, variables and body of a `for`. Raises `SpecError`."""
    header, body = _header_and_body(source, line, below)
    parts = split_at(header[1:], "COMMA")
    starts = [i for i, part in enumerate(parts) if len(part) > 2 and (is_word(part[1], "in", "from") or part[1] == "=")]
    if starts[:1] != [0] or not all(parts) or any(parts[i][0].type != "NAME" for i in starts):
        raise _error(source, "a loop needs a name and its values", line, header)
    runs = ([parts[i][2:], *parts[i + 1 : j]] for i, j in pairwise([*starts, len(parts)]))
    return header, [_variable(source, header, parts[i][0], run) for i, run in zip(starts, runs, strict=True)], body


def _variable(source: Source, header: Line, variable: Token, values: list[Line]) -> LoopVariable:
    tokens = values[0]
    cuts = [i for i in top_level(tokens) if tokens[i].type == "RANGE" or is_word(tokens[i], "to", "step", "by")]
    if len(values) > 1 and not any(token.type == "RANGE" for value in values for token in value):
        return LoopVariable(variable, values, [], [], [])
    pieces = [tokens[i + 1 : j] for i, j in pairwise([-1, *cuts, len(tokens)])]
    is_range = [is_word(tokens[i], "step", "by") for i in cuts] in ([False], [False, True])
    if len(values) > 1 or not is_range or not all(pieces):
        raise _error(source, "these are no values for a loop", header, [token for value in values for token in value])
    return LoopVariable(variable, [], pieces[0], pieces[1], pieces[2] if len(pieces) > 2 else [])


def definition_of(source: Source, line: Line, below: list[Line]) -> Definition:
    """The word that a `define` makes. Raises `SpecError`."""
    close = next((i for i in top_level(line) if line[i].type == "RPAR"), 0)
    listed = line[3:close]
    is_list = [token.type for token in listed] == ["NAME", "COMMA"] * (len(listed) // 2) + ["NAME"] * bool(listed)
    if not close or [token.type for token in line[1:3]] != ["NAME", "LPAR"] or not is_list:
        raise _error(source, "a definition needs a word, and names for its arguments in brackets", line, line[1:])
    if repeated := [token for i, token in enumerate(listed[::2]) if token in listed[: 2 * i]]:
        raise _error(source, f"two arguments are called `{repeated[0]}`", line, repeated[:1])
    rest = line[close + 1 :]
    if rest[:1] == ["="]:
        if not rest[1:]:
            raise _error(source, "expected a name or a value after `=`", line, rest)
        return Definition(source, line[1], listed[::2], [], rest[1:])
    if rest and rest[0].type != "COLON":
        raise _error(source, "expected `=` or `:` here", line, rest[:1])
    _, body = _header_and_body(source, line, below)
    returns = is_word(body[-1][0], "return") and len(body[-1]) > 1
    return Definition(source, line[1], listed[::2], body[: -1 if returns else None], body[-1][1:] if returns else [])
