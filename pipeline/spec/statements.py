"""The tokens of one statement as trees, by whichever reader they call for. Each is imported when it is first needed."""

from collections.abc import Collection, Container
from functools import partial

from msgspec.structs import replace

from pipeline.spec import tree
from pipeline.spec.keywords import CLAUSE_WORDS, STATEMENT_WORDS, starts_with
from pipeline.spec.shapes import SOLIDS, shape_declaration, vertices_in
from pipeline.spec.simple_statements import simple_statement
from pipeline.spec.tokens import Token, is_word, span_of, split_at
from pipeline.support.diagnostics import SpecError
from pipeline.support.source import Source, Span

# The words of phrases that the grammar does not know, each with those of which one must stand beside it.
_OF_GRAPHS = {
    **{word: (word,) for word in ("graph", "line_of", "axis")},
    **dict.fromkeys("xy", ("=",)),
    "shade": ("under", "between", "x", "y"),
    "tangent": ("to", "of"),
}
# How many arguments each round solid has when it starts with points.
_ON_AN_AXIS = {"sphere": 2, "hemisphere": 2, "cylinder": 3, "cone": 3, "frustum": 4}


def read_statement(
    source: Source, tokens: list[Token], declared: Collection[str], taken: Container[str]
) -> list[tree.Statement]:
    """One statement, or a declaration and the conditions that came with it.

    The `declared` names may be used. Those that are not `taken` too may be given to something new.
    """
    read = _read_formal(source, tokens, declared, taken)
    if not (isinstance(read[0], tree.Unreadable) or _brings_in_points(tokens, declared)):
        return read
    from pipeline.spec.prose import read_prose

    return read_prose(source, tokens, declared, taken, partial(_read_formal, source)) or read


def _brings_in_points(tokens: list[Token], declared: Container[str]) -> bool:
    """Whether it is the likes of `P on AB`, `cone(O, S, 3)` or `△ABC ≅ △DEF`, of points that are new."""
    if len(tokens) < 3:
        return False
    call = tokens[2:] if tokens[1] == "=" else tokens
    if len(call) > 5 and call[0] in _ON_AN_AXIS and call[1].type == "LPAR" and call[0].value not in declared:
        arguments = split_at(call[2:-1], "COMMA")
        ends = (each[0] for each in arguments[: 1 if call[0] == "sphere" else 2] if len(each) == 1)
        return len(arguments) == _ON_AN_AXIS[call[0]] and any(e.isupper() and e.value not in declared for e in ends)
    if is_word(tokens[1], "on"):
        return tokens[0].isupper() and tokens[0].value not in declared
    is_pair = len(tokens) == 5 and tokens[0] == tokens[3] == "triangle" and tokens[2].type == "INFIX"
    return is_pair and any(not any(map(declared.__contains__, [t, *vertices_in(t)])) for t in tokens[1::3])


def _read_formal(
    source: Source, tokens: list[Token], declared: Collection[str], taken: Container[str]
) -> list[tree.Statement]:
    span = span_of(source, tokens[0], tokens[-1])
    try:
        read = _read(span, _with_phrases(source, tokens, declared, taken), declared, taken)
    except SpecError as error:
        return [tree.Unreadable(span, error.problems[0], _names_perhaps_declared(tokens, declared))]
    if isinstance(read[0], tree.Require) and (named := _naming(read[0].condition)) and named[0].text not in taken:
        return [tree.Define(span, (named[0],), named[1])]
    return read


def read_expression(source: Source, tokens: list[Token], declared: Collection[str]) -> tree.Expression:
    """The expression or condition that the tokens make, of which there are some. Raises `SpecError`."""
    start = tokens[0].changed("PROVE", "")
    start.end = start.start
    (claim,) = _parsed(span_of(source, tokens[0], tokens[-1]), [start, *tokens], declared)
    assert isinstance(claim, tree.Prove)
    return claim.condition


def _with_phrases(source: Source, tokens: list[Token], declared: Container[str], taken: Container[str]) -> list[Token]:
    """The tokens with what is said in words, of roundings and of graphs, in the grammar's terms."""
    if "to" in tokens or "order" in tokens:
        from pipeline.spec.joined_phrases import with_phrases_joined

        tokens = with_phrases_joined(source, tokens)
    if not _may_have_graphs(tokens, declared):
        return tokens
    from pipeline.spec.function_notation import with_graphs_spelt_out
    from pipeline.spec.graph_phrases import with_phrases_as_calls

    return with_graphs_spelt_out(source, with_phrases_as_calls(tokens, declared), declared, taken)


def _may_have_graphs(tokens: list[Token], declared: Container[str]) -> bool:
    if len(tokens) > 5 and tokens[1].type == "LPAR" and tokens[4].type == "EQUALS":
        return True
    if _OF_GRAPHS.keys().isdisjoint(tokens):
        return False
    words = (t for i, t in enumerate(tokens) if t in _OF_GRAPHS and t not in declared and tokens[i - 1].type != "DOT")
    return any(other in tokens for word in set(words) for other in _OF_GRAPHS[word])


def _read(span: Span, tokens: list[Token], declared: Collection[str], taken: Container[str]) -> list[tree.Statement]:
    source, head = span.source, tokens[0].lower()

    def expression(part: list[Token]) -> tree.Expression:
        return read_expression(source, part, declared)

    if (head == "switch" and starts_with(tokens, (head,), declared)) or (head == "param" and _has_slider_words(tokens)):
        from pipeline.spec.page_controls import control_statement

        return control_statement(source, tokens, partial(_parsed, span, declared=declared), expression, declared)
    if starts_with(tokens, CLAUSE_WORDS, declared) or (head in ("not", "number") and _opens_with_two_words(tokens)):
        from pipeline.spec.clauses import statement_of_clauses

        return statement_of_clauses(source, tokens, expression, declared)
    has_solid = not SOLIDS.isdisjoint(map(str.lower, tokens[:6]))
    if has_solid or (head in ("space", "view") and tokens[0].value not in declared):
        from pipeline.spec.solids import spatial_statement

        if found := spatial_statement(source, tokens, taken, expression):
            return found
    return shape_declaration(source, tokens, taken, expression) or _parsed(span, tokens, declared)


def _parsed(span: Span, tokens: list[Token], declared: Collection[str]) -> list[tree.Statement]:
    if statement := simple_statement(span, tokens, declared):
        return [statement]
    from pipeline.spec.grammar import parse_tokens

    return parse_tokens(span, tokens, declared)


def _has_slider_words(tokens: list[Token]) -> bool:
    return tokens[0].type == "NAME" and any(token.type == "STRING" or is_word(token, "step") for token in tokens[4:])


def _opens_with_two_words(tokens: list[Token]) -> bool:
    """Whether it is `not to scale` or `number line from …`. With no more, `number line` declares a number."""
    if is_word(tokens[0], "not"):
        return [token.lower() for token in tokens[1:]] in (["to", "scale"], ["drawn", "to", "scale"])
    return len(tokens) > 2 and is_word(tokens[0], "number") and is_word(tokens[1], "line") and tokens[2].type != "COMMA"


def _naming(condition: tree.Expression) -> tuple[tree.Name, tree.Expression] | None:
    """The two sides of `M = …`. In `r = k and w` the right side runs to the end."""
    match condition:
        case tree.Comparison(operands=(tree.Name() as name, value), relations=("=",)):
            return name, value
        case tree.Logic(span, "and" | "or", (first, *others)):
            named = _naming(first)
            if named and not any(isinstance(other, tree.Comparison) for other in others):
                whole = span.source.span(named[1].span.start, span.end)
                return named[0], replace(condition, span=whole, operands=(named[1], *others))
    return None


def _names_perhaps_declared(tokens: list[Token], declared: Container[str]) -> tuple[str, ...]:
    """The new names that a statement which did not parse seems meant to introduce."""
    head = tokens[0].lower()
    has_keyword = len(tokens) > 1 and tokens[1].type not in ("EQUALS", "COMMA")
    if has_keyword and (head in CLAUSE_WORDS or STATEMENT_WORDS.get(head, "KIND") not in ("KIND", "PARAM")):
        return ()
    # In `M is the midpoint of BC`, the first word is the name.
    names = [tokens[0].value] if has_keyword and tokens[1].lower() == "is" else []
    for token in tokens[has_keyword:]:
        if token.type == "EQUALS" or (token.type == "LPAR" and head not in STATEMENT_WORDS):
            break
        if token.type == "NAME" and token.value not in declared:
            names += [token.value, *(part for part in vertices_in(token.value) if part not in declared)]
    return tuple(dict.fromkeys(names))
