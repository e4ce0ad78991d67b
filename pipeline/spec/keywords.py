"""The words that the syntax knows. None is reserved: each is a keyword only where it cannot be a name."""

from collections.abc import Container

from pipeline.spec.tokens import OPERAND_STARTS, Token

STATEMENT_WORDS = (
    dict.fromkeys(["point", "line", "circle", "number", "triangle"], "KIND")
    | dict.fromkeys(["draw", "hide", "shade"], "VERB")
    | dict.fromkeys(["title", "caption", "step"], "TEXT")
    | {word: word.upper() for word in ["param", "prove", "near", "animate", "mark"]}
    | dict.fromkeys(["label", "measure", "dimension", "brace"], "LABEL")
)
# The statements that are made of clauses, and those that stand for other statements. They are read without the grammar.
CLAUSE_WORDS = ("find", "text", "axes", "grid", "interval", "panel", "scale")
BLOCK_WORDS = ("for", "define", "include")
JOINING_WORDS = (
    {word: word.upper() for word in ["and", "or", "implies", "in", "from", "to", "along", "frames"]}
    | dict.fromkeys(["loop", "bounce", "once"], "REPEAT")
    | dict.fromkeys(["deg", "degree", "degrees"], "DEG")
)
INFIX_WORDS = dict.fromkeys(["on", "inside", "outside", "parallel", "perpendicular"], "INFIX")
INFIX_WORDS |= {"iff": "IFF", "minus": "WITHOUT"}
HORIZONTAL_SIDES = ("left", "right")
SIDES = ("above", "below", *HORIZONTAL_SIDES)


def starts_with(tokens: list[Token], words: Container[str], declared: Container[str]) -> bool:
    """Whether the statement opens with one of the words, and that is no name of the spec's."""
    if tokens[0].type != "NAME" or tokens[0].lower() not in words:
        return False
    if len(tokens) == 1:
        return tokens[0].value not in declared
    if tokens[0].value in declared:
        return tokens[1].type == "STRING" or (tokens[1].type == "NAME" and keyword_at(tokens, 1, declared) is None)
    return tokens[1].type not in ("EQUALS", "COMMA")


def keyword_at(tokens: list[Token], index: int, declared: Container[str]) -> str | None:
    """The keyword that the word at `index` is, if the grammar has a place for one there."""
    word = tokens[index].lower()
    if word != "not" and (index > 0 or word not in STATEMENT_WORDS):
        return JOINING_WORDS.get(word) or INFIX_WORDS.get(word)
    keyword = STATEMENT_WORDS.get(word, "NOT")
    is_object = tokens[index].value in declared
    if index + 1 == len(tokens):
        return keyword if index == 0 and not is_object else None
    following = tokens[index + 1]
    if following.type == "LPAR":
        return None if keyword == "KIND" else keyword
    if following.type in ("MINUS", "PLUS") or (following.type == "NAME" and following.lower() in JOINING_WORDS):
        return None if is_object and not _is_only_a_name(tokens, index + 1) else keyword
    return keyword if following.type in OPERAND_STARTS or following.type in ("OPEN_STRING", "STRAY") else None


def _is_only_a_name(tokens: list[Token], index: int) -> bool:
    """Whether a word such as `to` must be an object's name, because no operator is spelt like it."""
    return tokens[index].type == "NAME" and JOINING_WORDS[tokens[index].lower()] not in ("AND", "OR", "IMPLIES", "DEG")
