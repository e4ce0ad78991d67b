"""An LALR(1) parser that is fed one token at a time.

Lark works out its tables, which are kept in the user's cache: importing Lark takes as long as drawing a figure.
"""

from collections.abc import Collection
from typing import Any
from zlib import crc32

from msgspec import Struct, json

from pipeline.spec.tokens import Token
from pipeline.support.user_cache import cached_bytes, user_cache

END = "$END"
_FORMAT = 1


class ParserRule(Struct, frozen=True, array_like=True):
    """A rule that reduces `size` symbols to `origin`, by the builder's `method` or else to a plain list.

    `layout` has, for each part that the method gets, the symbol's place and whether it is a list to splice in; the
    place is None for an optional part that is absent. If it `passes_one`, a single part stands for itself.
    """

    origin: str
    size: int
    method: str | None
    passes_one: bool
    layout: list[tuple[int | None, bool]] | None


class ParserTables(Struct, frozen=True):
    """For each state and symbol, the state to shift to, or the complement (`~`) of the rule to reduce by."""

    actions: list[dict[str, int]]
    rules: list[ParserRule]
    start: int
    end: int


class UnexpectedToken(Exception):
    """The grammar has no place for a token, but would have for one of the `expected` types."""

    def __init__(self, expected: set[str]) -> None:
        self.expected = expected


class Parser:
    """One parse. The `builder` has a method for each rule, which takes the rule's parts."""

    def __init__(self, tables: ParserTables, builder: object) -> None:
        self._tables, self._builder = tables, builder
        self._states, self._values = [tables.start], list[Any]()

    @property
    def choices(self) -> Collection[str]:
        """The types of token that may come next."""
        return self._tables.actions[self._states[-1]]

    def feed(self, token: Token) -> Any:
        """Take a token, and after `END` return what was built. Raises `UnexpectedToken`."""
        actions, rules, kind = self._tables.actions, self._tables.rules, token.type
        states, values = self._states, self._values
        while (action := actions[states[-1]].get(kind)) is not None:
            if action >= 0:
                states.append(action)
                values.append(token)
                return None
            rule = rules[~action]
            if rule.size == 1 and rule.passes_one and not rule.layout:
                states[-1] = actions[states[-2]][rule.origin]
            else:
                start = len(values) - rule.size
                values[start:] = [self._reduced(rule, values[start:])]
                states[start + 1 :] = [actions[states[start]][rule.origin]]
            if states[-1] == self._tables.end and kind == END:
                return values[-1]
        raise UnexpectedToken({symbol for symbol in self.choices if symbol.isupper()})

    def _reduced(self, rule: ParserRule, parts: list[Any]) -> Any:
        if rule.layout:
            symbols, parts = parts, []
            for place, is_list in rule.layout:
                parts += [None] if place is None else symbols[place] if is_list else [symbols[place]]
        if rule.method is None:
            return parts
        return parts[0] if rule.passes_one and len(parts) == 1 else getattr(self._builder, rule.method)(*parts)


def tables_for(grammar: str) -> ParserTables:
    """The tables of a grammar in Lark's notation, from the user's cache if they are whole there."""
    name = f"parser-{crc32(f'{_FORMAT}{grammar}'.encode()):08x}"
    return json.decode(cached_bytes(user_cache(), name, lambda: json.encode(_worked_out(grammar))), type=ParserTables)


def _worked_out(grammar: str) -> ParserTables:
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    parser = Lark(grammar, parser="lalr", lexer="basic")
    table: Any = parser.parse_interactive("").parser_state.parse_conf
    numbers = {rule: number for number, rule in enumerate(parser.rules)}
    actions = [
        {str(symbol): target if action is Shift else ~numbers[target] for symbol, (action, target) in row.items()}
        for row in map(table.states.__getitem__, range(len(table.states)))
    ]
    return ParserTables(actions, list(map(_rule_of, parser.rules)), table.start_state, table.end_state)


def _rule_of(rule: Any) -> ParserRule:
    # Lark names the rules that it makes for repetitions with an underscore.
    origin, size = str(rule.origin.name), len(rule.expansion)
    symbols = ((place, symbol.name.startswith("_")) for place, symbol in enumerate(rule.expansion))
    layout: list[tuple[int | None, bool]] = [
        (None, False) if is_absent else next(symbols) for is_absent in rule.options.empty_indices or [False] * size
    ]
    return ParserRule(
        origin,
        size,
        None if origin.startswith("_") else str(rule.alias or origin),
        bool(rule.options.expand1 and not rule.alias),
        layout if any(place is None or is_list for place, is_list in layout) else None,
    )
