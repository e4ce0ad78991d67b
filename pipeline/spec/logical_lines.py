"""Where statements begin and end: one a line, and a line goes on while a bracket is open."""

from collections import deque
from collections.abc import Iterator

from pipeline.spec.keywords import JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.limits import MAX_STATEMENT_TOKENS
from pipeline.spec.tokens import NESTING, OPERAND_ENDS, Token, token_lines, too_long
from pipeline.support.source import Source


def statement_tokens(source: Source) -> Iterator[list[Token]]:
    """The tokens of each statement. A bracket that is never closed takes only the lines indented under it."""
    lines = ((line, _bracket_balance(line)) for line in token_lines(source))
    put_back: deque[tuple[list[Token], int]] = deque()
    never_closed: set[int] = set()

    def take() -> tuple[list[Token], int] | None:
        return put_back.popleft() if put_back else next(lines, None)

    while first := take():
        tokens, depth = first
        if depth <= 0 or tokens[-1].type == "OPEN_STRING":
            yield tokens
            continue
        group = [first]
        size = len(tokens)
        while depth > 0 and size <= MAX_STATEMENT_TOKENS and (following := take()):
            line, opened = following
            given_up = tokens[0].line in never_closed and not _indented(line[0], tokens[0])
            if given_up or _starts_statement(line, group[-1][0][-1], tokens[0]):
                put_back.appendleft(following)
                break
            group.append(following)
            depth += opened
            size += len(line)
        if size > MAX_STATEMENT_TOKENS:
            raise too_long(source, tokens[0])
        if depth > 0:
            kept = next((i for i in range(1, len(group)) if not _indented(group[i][0][0], tokens[0])), len(group))
            never_closed.update(_left_open(group[kept:]))
            put_back.extendleft(reversed(group[kept:]))
            del group[kept:]
        yield [token for line, _ in group for token in line]


def _left_open(lines: list[tuple[list[Token], int]]) -> Iterator[int]:
    """The numbers of the lines whose brackets the later ones do not close, so that none is searched for twice."""
    closable = 0
    for line, opened in reversed(lines):
        if opened > closable:
            yield line[0].line
        closable = max(0, closable - opened)


def _bracket_balance(line: list[Token]) -> int:
    return sum([NESTING[token.type] for token in line if token.type in NESTING])


def _indented(token: Token, start: Token) -> bool:
    return token.column > start.column


def _is_plain_word(token: Token) -> bool:
    return token.type == "NAME" and token.lower() not in JOINING_WORDS and token.lower() != "not"


def _starts_statement(line: list[Token], previous: Token, start: Token) -> bool:
    """Whether `line` cannot go on from the token before it, and looks like a statement of its own."""
    if not _is_plain_word(line[0]):
        return False
    if line[0].lower() in STATEMENT_WORDS and len(line) > 1 and (line[1].type == "STRING" or _is_plain_word(line[1])):
        return True
    complete = _is_plain_word(previous) if previous.type == "NAME" else previous.type in OPERAND_ENDS
    return complete and not _indented(line[0], start)
