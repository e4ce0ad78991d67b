"""The statements of space: `space`, `view`, and declarations such as `cube ABCDEFGH` and `plane p`."""

from collections.abc import Callable, Container
from typing import cast, get_args

from pipeline.spec import tree
from pipeline.spec.keywords import INFIX_WORDS
from pipeline.spec.shapes import ADJECTIVES, vertices_in
from pipeline.spec.tokens import Token, is_word, span_of, split_at
from pipeline.support.diagnostics import Diagnostic, SpecError, did_you_mean
from pipeline.support.source import Source, Span

_KINDS = ("plane", "sphere", "cylinder", "cone", "hemisphere")
_SYNONYMS = {"box": "cuboid", "hexahedron": "cube"}
# For each noun: how many vertices it has, if that is fixed, and the adjectives that it takes.
_SOLIDS: dict[str, tuple[int | None, tuple[str, ...]]] = {
    "cube": (8, ("regular",)),
    "cuboid": (8, ()),
    "parallelepiped": (8, ("oblique", "right", "rectangular")),
    "prism": (None, ("right", "oblique", "regular")),
    "pyramid": (None, ("right", "oblique", "regular")),
    "frustum": (None, ("regular",)),
    "tetrahedron": (4, ("regular",)),
    "octahedron": (6, ("regular",)),
    "icosahedron": (12, ("regular",)),
    "dodecahedron": (20, ("regular",)),
}
# The adjectives of a base: its number of vertices, and the word that gives its shape.
_BASES: dict[str, tuple[int | None, str]] = {
    **{"triangular": (3, "convex"), "quadrilateral": (4, "convex"), "quadrangular": (4, "convex")},
    **{"pentagonal": (5, "convex"), "hexagonal": (6, "convex"), "octagonal": (8, "convex")},
    **{"square": (4, "square"), "rectangular": (4, "rectangle"), "trapezoidal": (4, "trapezoid")},
    **{"convex": (None, "convex"), "concave": (None, "concave")},
}
_ADJECTIVES = {*ADJECTIVES, *_BASES, "oblique"}
_LETTERS = "ABCDEFGHIJKLMNOPQRST"

Expression = Callable[[list[Token]], tree.Expression]


def spatial_statement(
    source: Source, tokens: list[Token], declared: Container[str], expression: Expression
) -> list[tree.Statement] | None:
    """The statements that the tokens stand for, or None if they are none of these. Raises `SpecError`."""
    span, head = span_of(source, tokens[0], tokens[-1]), tokens[0].lower()
    if head == "space":
        return None if tokens[1:] else [tree.Space(span)]
    if head == "view":
        return _view(source, tokens, expression) if tokens[1:2] and tokens[1].type == "NAME" else None
    words = [token for token in tokens if token.type != "MINUS" and not is_word(token, "based")]
    at = next((i for i, token in enumerate(words) if token.lower() in (*_KINDS, *_SOLIDS, *_SYNONYMS)), len(words))
    listed = [token for token in words[at + 1 :] if token.type != "COMMA"]
    if not listed or words[at].value in declared or any(token.lower() not in _ADJECTIVES for token in words[:at]):
        return None
    noun = _SYNONYMS.get(words[at].lower(), words[at].lower())
    if noun in _KINDS:
        return None if at else _objects(source, tokens, declared, expression)
    if any(token.type != "NAME" for token in listed):
        return None
    has_commas = any(token.type == "COMMA" for token in words)
    names = [(token, text) for token in listed for text in ([token.value] if has_commas else vertices_in(token))]
    vertices = tuple(tree.Name(span_of(source, token), text) for token, text in names)
    adjectives = {token.lower(): span_of(source, token) for token in words[:at]}
    return _solid(span, noun, adjectives, vertices, declared)


def _view(source: Source, tokens: list[Token], expression: Expression) -> list[tree.Statement]:
    kinds, kind = get_args(tree.ViewKind), tokens[1].lower()
    if kind not in kinds:
        hint = did_you_mean(kind, kinds) or f"a view is one of {', '.join(kinds)}"
        raise SpecError(Diagnostic(f"`{tokens[1]}` is not a view", span_of(source, tokens[1]), hint))
    span, parts = span_of(source, tokens[0], tokens[-1]), split_at(tokens[2:], "COMMA") if tokens[2:] else []
    if not all(parts):
        raise SpecError(Diagnostic("a value is missing here", span, "write it like `view orthographic 30°, 20°`"))
    return [tree.Space(span, cast(tree.ViewKind, kind), tuple(map(expression, parts)))]


def _objects(
    source: Source, tokens: list[Token], declared: Container[str], expression: Expression
) -> list[tree.Statement] | None:
    """`plane p, q` or `sphere s inside t`; or `plane ABC`, which draws the plane through points that exist."""
    end = next((i for i in range(2, len(tokens), 2) if tokens[i].type != "COMMA"), len(tokens))
    names, place, letters = tokens[1:end:2], tokens[end:], vertices_in(tokens[1])
    if end % 2 or any(name.type != "NAME" for name in names):
        return None
    span = span_of(source, tokens[0], names[-1])
    if len(letters) > 2 and all(letter in declared for letter in letters):
        return None if tokens[2:] else [tree.Draw(span, "draw", (expression(tokens),), ())]
    if place and (place[0].type != "INFIX" and place[0].lower() not in INFIX_WORDS):
        return None
    kind = cast(tree.DeclaredKind, tokens[0].lower())
    declaration = tree.Declare(span, kind, tuple(tree.Name(span_of(source, name), name.value) for name in names))
    conditions = (expression([name, *place]) for name in names if place)
    return [declaration, *(tree.Require(condition.span, condition) for condition in conditions)]


def _solid(
    span: Span, noun: str, adjectives: dict[str, Span], vertices: tuple[tree.Name, ...], declared: Container[str]
) -> list[tree.Statement]:
    count, allowed = _SOLIDS[noun]
    for adjective, place in adjectives.items():
        if adjective not in allowed and (count or adjective not in _BASES):
            raise SpecError(
                Diagnostic(f"`{adjective}` does not go with `{noun}`", place, "state it on a line of its own")
            )
    kinds = [each for each in ("regular", "oblique", "right") if each in adjectives]
    if "oblique" in kinds and len(kinds) > 1:
        raise SpecError(Diagnostic(f"this {noun} cannot be both oblique and upright", adjectives["oblique"]))
    if noun.endswith("hedron") and count != 4 and not kinds:
        hint = f"write `regular {noun}`; for any other, `draw polyhedron(A, B, …)`"
        raise SpecError(Diagnostic(f"this does not say which {noun} is meant", span, hint))
    has_apex = noun in ("pyramid", "tetrahedron")
    base = vertices[1:] if has_apex else vertices[: len(vertices) // 2]
    bases = [_BASES[each] for each in adjectives if each in _BASES and not count]
    sides = next((sides for sides, _ in bases if sides), None)
    _check_vertices(span, noun, vertices, count or (sides and (sides + 1 if has_apex else 2 * sides)))
    # The base comes first, so that the figure is solved standing on it.
    ordered = (*vertices[1:], vertices[0]) if has_apex or count in (6, 12) else vertices
    new = tuple(vertex for vertex in ordered if vertex.text not in declared)
    shapes = [word for _, word in bases if word != "convex"]
    if not count and not shapes and "regular" not in kinds and len(base) > 3 and set(base) <= set(new):
        shapes = ["convex"]
    word = _word(noun, kinds[0] if kinds else "", "rectangular" in adjectives)
    calls = [(shape, base) for shape in shapes if word != "regular_" + noun or shape != "square"] + [(word, vertices)]
    if word == "prism" and noun == "parallelepiped":
        calls.insert(0, ("parallelogram", base))
    stated = (tree.Require(span, tree.Call(span, tree.Name(span, name), points)) for name, points in calls)
    return [*([tree.Declare(span, "point", new)] if new else []), *stated]


def _word(noun: str, kind: str, is_rectangular: bool) -> str:
    """The word of the vocabulary for a noun and the adjective that says how it stands."""
    if noun == "parallelepiped":
        return "cuboid" if is_rectangular else "prism" if kind == "right" else noun
    is_usual = not kind or noun == "cube" or (kind, noun) in (("right", "prism"), ("oblique", "pyramid"))
    return noun if is_usual else f"{kind}_{noun}"


def _check_vertices(span: Span, noun: str, vertices: tuple[tree.Name, ...], count: int | None) -> None:
    found = len(vertices)
    if count and found != count:
        hint = f"write `{'regular ' * (count in (12, 20) or noun == 'octahedron')}{noun} {_LETTERS[:count]}`"
        raise SpecError(Diagnostic(f"this {noun} needs {count} vertices", span, hint))
    if noun == "pyramid" and found < 4:
        raise SpecError(
            Diagnostic("a pyramid needs at least 4 vertices", span, "write `pyramid SABCD`, the apex first")
        )
    if noun in ("prism", "frustum") and (found < 6 or found % 2):
        hint = f"write `{noun} ABCDEF`: the base, and then the top in matching order"
        raise SpecError(Diagnostic(f"a {noun} needs an even number of vertices, and at least 6", span, hint))
    if len(set(vertices)) < found:
        raise SpecError(Diagnostic(f"this {noun} has the same vertex twice", span))
