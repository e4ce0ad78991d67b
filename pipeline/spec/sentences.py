"""Lines that say several things, or have words to spare, as the statements that they plainly mean."""

from collections.abc import Container

from pipeline.spec.shapes import ADJECTIVES, NOUNS, SOLIDS, vertices_in
from pipeline.spec.tokens import Token, is_word, split_at, top_level

_KINDS = ("point", "line", "circle", "number")
_DECLARING = {*_KINDS, *NOUNS, *ADJECTIVES}
_BEFORE_CONDITIONS = {"such", "with", "where"}
_RELATING = ("EQUALS", "RELATION", "INFIX")


def plain_statements(tokens: list[Token], declared: Container[str]) -> list[list[Token]]:
    """The tokens of each statement in a line such as `triangle ABC with AB = 5, BC = 6.` or `let P = (1, 2)`."""
    if len(tokens) < 2 or tokens[0].value in declared:
        return _listed(tokens)
    if tokens[-1].type == "DOT":
        tokens = tokens[:-1]
    for token in tokens[1 : 2 + (tokens[0] in NOUNS)]:
        if is_word(token, "goes") and "goes" not in declared:
            from pipeline.spec.walks import steps_of

            return steps_of(tokens, declared)
    head = tokens[0].lower()
    if "(" in tokens[1:3] and tokens[start := int(head in ("points", "plot"))].isupper():
        parts = split_at(tokens[start:], "COMMA", "and")
        if all(map(_places_a_point, parts)):
            return [_as_definition(part) for part in parts]
    if len(tokens) < 2 or tokens[0].type != "NAME" or tokens[1].type != "NAME":
        return _listed(tokens)
    if head in ("let", "given") and tokens[2:]:
        return plain_statements(tokens[1:], declared)
    if head == "angle" and all(token.islower() for token in tokens[1::2]) and set(tokens[2::2]) <= {","}:
        return [[tokens[0].changed("NAME", "number"), *tokens[1:]]]
    if head not in _DECLARING and SOLIDS.isdisjoint(map(str.lower, tokens[:3])):
        return _listed(tokens)
    for index in () if _BEFORE_CONDITIONS.isdisjoint(map(str.lower, tokens)) else top_level(tokens):
        words = 2 if tokens[index : index + 2] == ["such", "that"] else is_word(tokens[index], "with", "where")
        if index > 1 and words and tokens[index - 1].type != "COMMA" and _relates(rest := tokens[index + words :]):
            return [tokens[:index], *_listed(rest)]
    following = tokens[2] if len(tokens) > 3 and head in _KINDS and tokens[1].value not in declared else None
    if following and (following.type == "EQUALS" or (head == "point" and is_word(following, "at"))):
        return [[tokens[1], following.changed("EQUALS", "="), *tokens[3:]]]
    if following and following.type == "LPAR" and head == "point":
        return [_as_definition(part) if part[1:] else [tokens[0], *part] for part in split_at(tokens[1:], "COMMA")]
    if following and following.type == "RELATION" and head == "number":
        return [tokens[:2], tokens[1:]]
    return [tokens]


def _as_definition(tokens: list[Token]) -> list[Token]:
    """`A(1, 2)` as `A = (1, 2)`."""
    return [tokens[0], tokens[1].changed("EQUALS", "="), *tokens[1:]]


def _places_a_point(tokens: list[Token]) -> bool:
    """Whether they are the likes of `A(1, 2)`."""
    is_call = len(tokens) > 5 and tokens[1].type == "LPAR" and list(top_level(tokens)) == [0, 1, len(tokens) - 1]
    is_point = is_call and tokens[0].isupper() and vertices_in(tokens[0]) == [tokens[0]] and tokens[0].type == "NAME"
    return is_point and len(split_at(tokens[2:-1], "COMMA")) == 2


def _relates(tokens: list[Token]) -> bool:
    return any(tokens[index].type in _RELATING for index in top_level(tokens))


def _listed(tokens: list[Token]) -> list[list[Token]]:
    """Each of the conditions in `AB = 5, BC = 6`, or else the whole."""
    if len(tokens) < 2 or (tokens[0].type == "NAME" and tokens[1].type not in _RELATING):
        return [tokens]
    if len([token for token in tokens if token.type in _RELATING]) < 2:
        return [tokens]
    parts = split_at(tokens, "COMMA")
    return parts if all(map(_relates, parts)) else [tokens]
