"""Reads a line that the grammar refused as a sentence of a school book, by the patterns in `prose_rules.py`."""

import re
from collections.abc import Callable, Collection, Container, Iterator, Sequence
from functools import cache
from itertools import chain, count
from typing import NamedTuple

from pipeline.spec import tree
from pipeline.spec.prose_rules import PHRASES, SENTENCES, SYNONYMS
from pipeline.spec.shapes import vertices_in
from pipeline.spec.spec_builder import names_declared_by
from pipeline.spec.tokens import NESTING, Token, split_at, token_at, token_lines
from pipeline.support.source import Source

Reader = Callable[[list[Token], Collection[str], Container[str]], list[tree.Statement]]
_Bindings = dict[str, list[Token]]

# Matching backtracks, so it is kept to lines and to chains of rules of a sentence's length.
_MOST_TOKENS = 60
_MOST_REWRITES = 30
_RUNS = ("x", "y", "z")
_VERTICES = re.compile(r"(?:[A-Z][_\d]*'*)+")


class _Slot(NamedTuple):
    """One part of a pattern: any of the `words`, or else whatever its `name` stands for."""

    words: frozenset[str]
    name: str
    is_optional: bool


class _Rule(NamedTuple):
    slots: tuple[_Slot, ...]
    result: str
    is_phrase: bool


class _WithNew(Collection[str]):
    """Some names, and those that the sentence has declared so far."""

    def __init__(self, known: Container[str], new: set[str]) -> None:
        self._known, self._new = known, new

    def __contains__(self, name: object) -> bool:
        return name in self._new or name in self._known

    def __iter__(self) -> Iterator[str]:
        return iter(self._new)

    def __len__(self) -> int:
        return len(self._new)


def read_prose(
    source: Source, tokens: list[Token], declared: Collection[str], taken: Container[str], read: Reader
) -> list[tree.Statement] | None:
    """The statements that the sentence stands for, with a declaration of each new point; None if it is not known.

    `read` reads a statement by the grammar.
    """
    if len(tokens) > _MOST_TOKENS:
        return None
    is_claim = tokens[0].lower() == "prove" and tokens[0].value not in declared
    words = _normalised(tokens[is_claim + (is_claim and tokens[1:2] == ["that"]) :], declared)
    reader = _ProseReader(source, declared, taken, read)
    statements = reader.statements(words) if words else None
    if not (statements and is_claim):
        return statements
    conditions = [each for each in statements if not isinstance(each, tree.Draw)]
    claims: list[tree.Statement] = [tree.Prove(c.span, c.condition) for c in conditions if isinstance(c, tree.Require)]
    return claims if len(claims) == len(conditions) else None


def _normalised(tokens: list[Token], declared: Container[str]) -> list[Token]:
    """The tokens with no articles or full stop, and with one spelling of each word."""
    result: list[Token] = []
    for index, token in enumerate(tokens):
        is_last = index + 1 == len(tokens)
        is_word = token.type == "NAME" and token.value not in declared and token[1:].islower()
        is_article = (
            token == "a" and not is_last and tokens[index + 1].type == "NAME" and tokens[index + 1][1:].islower()
        )
        if is_article and (not result or result[-1] in ("is", "on", "draw", "in", "to")):
            continue
        if not ((is_word and token.lower() in ("the", "an")) or (is_last and token.type == "DOT")):
            result.append(token.changed("NAME", SYNONYMS.get(token.lower(), token.lower())) if is_word else token)
    return result


class _ProseReader:
    def __init__(self, source: Source, declared: Collection[str], taken: Container[str], read: Reader) -> None:
        self._source, self._read, self._new, self._rewrites = source, read, set[str](), 0
        self._known, self._tried = declared, set[tuple[Token, ...]]()
        self._declared, self._taken = _WithNew(declared, self._new), _WithNew(taken, self._new)

    def statements(self, tokens: list[Token]) -> list[tree.Statement] | None:
        """What the tokens say, by the first rule whose result can be read, or else as they are."""
        # A rule may give back what it was given.
        if (key := tuple(tokens)) in self._tried:
            return None
        self._tried.add(key)
        new = set(self._new)
        for lines in self._rewritings(tokens):
            self._rewrites += 1
            if self._rewrites > _MOST_REWRITES:
                return None
            found: list[tree.Statement] = []
            for line in lines:
                if not (read := line and (self._formal(line) or self.statements(line))):
                    break
                found += read
            else:
                return found
            self._new &= new
        return self._formal(tokens)

    def _formal(self, tokens: list[Token]) -> list[tree.Statement] | None:
        """The statements by the grammar, after the points that they use and do not declare."""
        read = self._read(tokens, self._declared, self._taken)
        # In `AB is long`, the last word is no value.
        last = tokens[-1]
        is_adjective = tokens[-2:-1] == ["="] and last.type == "NAME" and last[2:].islower() and last != "origin"
        if isinstance(read[0], tree.Unreadable) or (is_adjective and last.value not in self._declared):
            return None
        own = {name for statement in read for name in names_declared_by(statement)}
        used = (point for token in tokens if token.value not in self._declared for point in _points(token))
        new = {point.value: point for point in used if point.value not in self._declared}
        # `A'B'C' = …` names three points.
        new = {
            name: point
            for name, point in new.items()
            if not any(name in other and name in vertices_in(other) for other in chain(own, self._known))
        }
        self._new.update(own, new)
        if not new:
            return read
        names = tuple(tree.Name(self._source.span(point.start, point.end), name) for name, point in new.items())
        return [tree.Declare(read[0].span, "point", names), *read]

    def _rewritings(self, tokens: list[Token]) -> Iterator[list[list[Token]]]:
        present = set(tokens)
        for rule in _rules():
            if any(slot.words and not slot.is_optional and present.isdisjoint(slot.words) for slot in rule.slots):
                continue
            for start in range(len(tokens) if rule.is_phrase else 1):
                for end, bound in _matches(rule.slots, tokens, start, {}):
                    if not self._are_as_wanted(bound):
                        break
                    if end == len(tokens) or (rule.is_phrase and _may_stop(rule, tokens[end])):
                        lines = self._filled(rule.result, bound, tokens[start], tokens[end - 1])
                        yield [[*tokens[:start], *line, *tokens[end:]] for line in lines]
                        break

    def _are_as_wanted(self, bound: _Bindings) -> bool:
        """Whether a `c` is declared, and a `U` or a `V` is not."""
        return all((bound[name][0] in self._declared) == (name == "c") for name in ("c", "U", "V") if name in bound)

    def _filled(self, result: str, bound: _Bindings, first: Token, last: Token) -> Iterator[list[Token]]:
        """The statements of a result. Its own words have the place of all that they stand for."""

        def placed(kind: str, value: str) -> Token:
            return token_at(kind, value, first.start, last.end, first.line, first.column)

        def expanded(token: Token, shift: int) -> list[Token]:
            if token in bound and token != "ps":
                return bound[token]
            if token == "ps":
                return [each for point in points for each in (placed("COMMA", ","), point)][1:]
            if token in ("P1", "P2", "P3", "FIRST", "SECOND"):
                return [points[shift + int(token[1]) - 1 if token[0] == "P" else token == "SECOND"]]
            if _VERTICES.fullmatch(token):
                return [placed("NAME", "".join(bound[letter][0] for letter in token))]
            return [placed(token.type, token.value)]

        points, lines = bound.get("ps", []), _result_tokens(result)
        if "k" not in bound and any("k" in line for line in lines):
            bound = {**bound, "k": [placed("NAME", self._unused_name())]}
        for line in lines:
            width = sum(name in line for name in ("P1", "P2", "P3"))
            if len(points) < max(width, 2 * ("SECOND" in line)):
                yield []
                return
            for shift in range(len(points) - width + 1 if width else 1):
                is_attribute = [index > 0 and line[index - 1] == "." for index in range(len(line))]
                yield [
                    each
                    for token, is_kept in zip(line, is_attribute, strict=True)
                    for each in ([placed("NAME", token)] if is_kept else expanded(token, shift))
                ]

    def _unused_name(self) -> str:
        names = (f"k{number}" if number else "k" for number in count())
        # A `near` may speak of the name that is made here, as `pin` has it do.
        text = re.sub(r"(?im)(?:^|(?<=\r))[ \t]*near[ \t]+\w+", "", self._source.text)
        return next(n for n in names if n not in self._declared and not re.search(rf"\b{n}\b", text))


def _may_stop(rule: _Rule, following: Token) -> bool:
    if rule.slots[-1].name not in _RUNS:
        return True
    # A line may be given by its equation.
    is_relation = following.type in ("EQUALS", "RELATION") and "line" not in rule.slots[-2].words
    return is_relation or following == "is"


def _points(token: Token) -> list[Token]:
    """The points that a name is made of, if it is made of capitals."""
    is_points = token.type == "NAME" and _VERTICES.fullmatch(token)
    return [token.changed("NAME", name) for name in vertices_in(token)] if is_points else []


def _matches(slots: Sequence[_Slot], tokens: list[Token], at: int, bound: _Bindings) -> Iterator[tuple[int, _Bindings]]:
    """Each place at which the slots may end if they start `at` this one, with what their names then stand for."""
    if not slots:
        yield at, bound
        return
    slot = slots[0]
    for end, found in _fillings(slot, tokens, at) if at < len(tokens) else ():
        if all(bound.get(name, run) == run for name, run in found.items()):
            yield from _matches(slots[1:], tokens, end, bound | found)
    if slot.is_optional:
        yield from _matches(slots[1:], tokens, at, bound | {slot.name: []} if slot.name else bound)


def _fillings(slot: _Slot, tokens: list[Token], at: int) -> Iterator[tuple[int, _Bindings]]:
    token, name = tokens[at], slot.name
    if slot.words:
        if token in slot.words and token.type != "STRING":
            yield at + 1, {name: [token.changed("NAME", token)]} if name else {}
    elif name in _RUNS:
        depth = 0
        for end in range(at, len(tokens)):
            depth += NESTING.get(tokens[end].type, 0)
            if depth < 0 or (depth == 0 and tokens[end].type == "COMMA" and tokens[at - 1].type == "COMMA"):
                return
            if depth == 0:
                yield end + 1, {name: tokens[at : end + 1]}
    elif name == "ps":
        points: list[Token] = []
        while at < len(tokens) and (more := _points(tokens[at])):
            points = points + more
            yield at + 1, {name: points}
            if tokens[at + 1 : at + 2] not in ([","], ["and"]):
                return
            at += 2
    elif name in ("k", "c"):
        if token.type == "NAME" and token not in ("with", "of", "and", "is", "centre"):
            yield at + 1, {name: [token]}
    elif len(points := _points(token)) == len(name):
        yield at + 1, {letter: [point] for letter, point in zip(name, points, strict=True)} | {name: [token]}


@cache
def _rules() -> list[_Rule]:
    return [
        _Rule(tuple(map(_slot, pattern.split())), result, table is PHRASES)
        for table in (SENTENCES, PHRASES)
        for pattern, result in table.items()
    ]


def _slot(text: str) -> _Slot:
    is_optional, text = text.startswith("["), text.strip("[]")
    if text in (*_RUNS, "k", "c", "ps") or text.isupper():
        return _Slot(frozenset(), text, is_optional)
    return _Slot(frozenset(text.removesuffix("=w").split("|")), "w" * text.endswith("=w"), is_optional)


@cache
def _result_tokens(result: str) -> list[list[Token]]:
    return split_at(next(token_lines(Source("", result)), []), "SEMICOLON")
