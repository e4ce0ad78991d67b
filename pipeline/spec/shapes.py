"""Declarations such as `square ABCD` and `acute triangle A, B, C`, as the points and conditions that they stand for."""

import re
from collections.abc import Callable, Container, Sequence

from pipeline.spec import tree
from pipeline.spec.tokens import Token, is_word, span_of
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

_POLYGONS = {
    **{"quadrilateral": 4, "pentagon": 5, "hexagon": 6, "heptagon": 7, "octagon": 8},
    **{"nonagon": 9, "decagon": 10, "dodecagon": 12, "polygon": None},
}
_QUADRILATERALS = ("square", "rectangle", "rhombus", "parallelogram", "trapezoid", "trapezium", "kite")
NOUNS = {"triangle": 3} | _POLYGONS | dict.fromkeys(_QUADRILATERALS, 4)

# The nouns of space, and all the words that make a spec spatial.
_SPATIAL_NOUNS = {
    *("plane", "sphere", "hemisphere", "cylinder", "cone", "frustum"),
    *("cube", "cuboid", "parallelepiped", "prism", "pyramid", "tetrahedron"),
}
SOLIDS = frozenset({*_SPATIAL_NOUNS, "box", "hexahedron", "octahedron", "dodecahedron", "icosahedron"})
SPATIAL_ONLY = {
    *_SPATIAL_NOUNS,
    *("point", "polyhedron", "hull", "solid", "circumsphere", "insphere", "oblique_prism", "right_pyramid"),
    *("regular_prism", "regular_pyramid", "regular_frustum", "regular_tetrahedron", "regular_octahedron"),
    *("regular_dodecahedron", "regular_icosahedron", "coplanar", "skew", "dihedral", "volume", "surface_area"),
    *("parallel_plane", "perpendicular_plane", "bisecting_plane", "tangent_plane"),
}

# The nouns that each adjective goes with. The adjectives and the `_QUADRILATERALS` are words of the vocabulary.
ADJECTIVES = {
    "acute": ["triangle"],
    "obtuse": ["triangle"],
    "equilateral": ["triangle"],
    "scalene": ["triangle"],
    "isosceles": ["triangle", "trapezoid", "trapezium"],
    "right": ["triangle", "trapezoid", "trapezium"],
    "regular": ["triangle", *_POLYGONS],
    "convex": [*_POLYGONS],
    "concave": [*_POLYGONS],
    "cyclic": [*_POLYGONS, "trapezoid", "trapezium", "kite"],
    "tangential": [*_POLYGONS, "trapezoid", "trapezium"],
}
# These leave it to the noun to say what the shape is.
_ADDED = {"cyclic", "tangential", "right"}
_PLACES = ("on", "inside", "outside", "at")

_LONGEST_JOINED = 64
_VERTEX = re.compile(r"[A-Z](?:(?:_m?\d+)+|\d*)'*")


def shape_declaration(
    source: Source, tokens: list[Token], declared: Container[str], expression: Callable[[list[Token]], tree.Expression]
) -> list[tree.Statement] | None:
    """The statements that adjectives, a noun and its vertices stand for, or None for any other tokens.

    Vertices that exist already are used again. After them may come a place, which is read by `expression`.
    """
    head = tokens[0].lower()
    if head in ("sector", "semicircle") and tokens[0].value not in declared:
        return _round_declaration(source, tokens, declared, expression)
    if (head not in ADJECTIVES and head not in NOUNS) or tokens[1:2] == ["("]:
        return None
    whole, tokens = span_of(source, tokens[0], tokens[-1]), _without_angled(tokens)
    at = next((i for i, token in enumerate(tokens) if token.lower() not in ADJECTIVES), 0)
    end = next((i for i in range(at + 2, len(tokens) - 1, 2) if is_word(tokens[i], *_PLACES)), len(tokens))
    noun, listed, place = tokens[at].lower(), tokens[at + 1 : end], tokens[end:]
    if noun not in NOUNS or any(word.type != "NAME" for word in tokens[: at + 1]):
        return None
    if [token.type for token in listed] != ["NAME", *["COMMA", "NAME"] * (len(listed) // 2)]:
        return None
    list_span = span_of(source, listed[0], listed[-1])
    vertices = tuple(tree.Name(span_of(source, token), token.value) for token in listed[::2])
    if len(listed) == 1:
        vertices = tuple(tree.Name(list_span, text) for text in vertices_in(listed[0]))
    _check_vertices(noun, vertices, whole)
    words = {adjective.lower(): adjective for adjective in tokens[:at]}
    for word, token in words.items():
        if noun not in ADJECTIVES[word]:
            hint = f"write `{word} {ADJECTIVES[word][0]}`, or state the condition on a line of its own"
            raise SpecError(Diagnostic(f"`{word}` does not go with `{noun}`", span_of(source, token), hint))
    new = tuple(vertex for vertex in vertices if vertex.text not in declared)
    is_new_triangle = noun == "triangle" and new == vertices
    if not is_new_triangle and words.keys() <= _ADDED:
        words = {noun if noun in _QUADRILATERALS else "convex": tokens[at]} | words
    statements: list[tree.Statement] = []
    if new:
        statements.append(tree.Declare(list_span if words else whole, "triangle" if is_new_triangle else "point", new))
    other = expression(place[1:]) if place else None
    if other and place[0].lower() == "at" and ("right" not in words or other not in vertices):
        hint = "`at` names the vertex of a right angle, as in `right triangle ABC at C`"
        raise SpecError(Diagnostic("this is no vertex with a right angle", other.span, hint))
    for word, token in words.items():
        span = span_of(source, token, listed[-1])
        arguments: tuple[tree.Expression, ...] = vertices
        if word == "right":
            given = vertices.index(other) if other and place[0].lower() == "at" else None
            corner = int(noun == "triangle" and "isosceles" not in words) if given is None else given
            arms = tuple(vertices[(corner + i) % len(vertices)] for i in (-1, 0, 1))
            arguments = (tree.Call(span, tree.Name(span, "angle"), arms),)
        elif word == "isosceles" and noun == "triangle" and other and place[0].lower() == "at":
            arguments = tuple(sorted(vertices, key=lambda vertex: vertex != other))
        call = tree.Call(span, tree.Name(span_of(source, token), word), arguments)
        statements.append(tree.Require(span, call, "noun" if token is tokens[at] else "adjective"))
    if other and place[0].lower() != "at":
        span, word_name = span_of(source, listed[0], place[-1]), tree.Name(span_of(source, place[0]), place[0].lower())
        shape = tree.Call(list_span, tree.Name(list_span, "polygon"), vertices)
        statements += [_stated(span, word_name, each, other) for each in (new if word_name.text == "on" else [shape])]
    return statements


def _round_declaration(
    source: Source, tokens: list[Token], declared: Container[str], expression: Callable[[list[Token]], tree.Expression]
) -> list[tree.Statement] | None:
    """The statements that `sector OAB` or `semicircle on AB` stands for: any new points, and the drawing of it."""
    is_sector, whole = tokens[0].lower() == "sector", span_of(source, tokens[0], tokens[-1])
    listed = next((token for token in tokens[1:] if token.type != "NAME" or not token.islower()), tokens[0])
    points = tuple(tree.Name(span_of(source, listed), text) for text in vertices_in(listed))
    if listed.type != "NAME" or len(points) != (3 if is_sector else 2):
        return None
    shape, statements = expression(tokens), list[tree.Statement]()
    if not isinstance(shape, tree.Call):
        return None
    points = centre_first(points) if is_sector else points
    if new := tuple(point for point in points if point.text not in declared):
        statements.append(tree.Declare(whole, "point", new))
    if is_sector and new:
        radii = tuple(tree.Call(whole, tree.Name(whole, "dist"), (points[0], end)) for end in points[1:])
        statements.append(tree.Require(whole, tree.Comparison(whole, radii, ("=",))))
    diameter = [tree.Call(whole, tree.Name(whole, "segment"), points)] if new and not is_sector else []
    return [*statements, tree.Draw(whole, "draw", (shape, *diameter), ())]


def centre_first(sector: Sequence[tree.Name]) -> tuple[tree.Name, ...]:
    """The three points in a sector's name, from its centre. That is the first, unless the middle one is an O."""
    first, middle, last = sector
    return (middle, first, last) if middle.text[0] == "O" != first.text[0] else (first, middle, last)


def _without_angled(tokens: list[Token]) -> list[Token]:
    """The tokens with `right` for `right-angled`, and so for `acute` and `obtuse`."""
    for index, token in enumerate(tokens[:8]):
        if index and is_word(token, "angled"):
            return tokens[: index - (tokens[index - 1].type == "MINUS")] + tokens[index + 1 :]
    return tokens


def _stated(span: Span, word: tree.Name, *arguments: tree.Expression) -> tree.Require:
    return tree.Require(span, tree.Call(span, word, arguments))


def split_points(text: str, is_point: Callable[[str], bool]) -> tuple[str, ...]:
    """The names of points that the text is made of, if it is so in just one way."""
    if len(text) > _LONGEST_JOINED:
        return ()
    # Up to two ways to read the text as far as each place.
    readings: list[list[tuple[str, ...]]] = [[()]]
    for end in range(1, len(text) + 1):
        starts = [start for start in range(end) if readings[start] and is_point(text[start:end])]
        readings.append([(*before, text[start:end]) for start in starts for before in readings[start]][:2])
    return readings[-1][0] if len(readings[-1]) == 1 else ()


def vertices_in(name: str) -> list[str]:
    """`AB'C1` as `A`, `B'` and `C1`. A name that is not made of such parts is one vertex."""
    parts = _VERTEX.findall(name)
    return parts if "".join(parts) == name else [name]


def _check_vertices(noun: str, vertices: tuple[tree.Name, ...], span: Span) -> None:
    count = NOUNS[noun]
    if len(vertices) != count if count else len(vertices) < 3:
        hint = f"write `{noun} {', '.join('ABCDEFGHIJKL'[: count or 5])}`"
        raise SpecError(Diagnostic(f"this {noun} needs {count or 'at least 3'} vertices", span, hint))
    if len(set(vertices)) < len(vertices):
        raise SpecError(Diagnostic(f"this {noun} has the same vertex twice", span))
