"""Definitions that name the vertices of a polygon, or the ends of a segment or arc: `D, E, F = reflect(ABC, l)`."""

from collections.abc import Container, Mapping

from pipeline.model.objects import Arc, Point, Polygon, Segment, Value
from pipeline.model.outlines import ends_of
from pipeline.spec import tree
from pipeline.spec.shapes import vertices_in


def corners_of(value: Value) -> tuple[Point, ...]:
    """The points that several names are given to. Only a polygon, a segment and an arc have any."""
    if isinstance(value, Polygon):
        return value.vertices
    return ends_of(value) if isinstance(value, Segment | Arc) else ()


def names_corners(statement: tree.Define, values: Mapping[int, Value]) -> bool:
    """Whether the names are those of the value's corners, and not of several such values."""
    return len(statement.names) > 1 and bool(corners_of(values[statement.value.id]))


def spelt_vertices(
    statement: tree.Define, names: Mapping[str, Value], taken: Container[str], named: Container[Value]
) -> tree.Define | None:
    """After `DEF = …`, the statement `D, E, F = DEF`. None if a name is `taken`, or all vertices are `named`."""
    name, *others = statement.names
    if others or len(name.text) < 2 or name.text not in names:
        return None
    corners, letters = corners_of(names[name.text]), vertices_in(name.text)
    is_new = not any(letter in taken for letter in letters) and not all(each in named for each in corners)
    if is_new and len(corners) == len(letters) == len(set(letters)):
        return tree.Define(statement.span, tuple(tree.Name(name.span, letter) for letter in letters), name)
    return None


def is_spelt_out(statement: tree.Define) -> bool:
    """Whether it only takes a name such as `DEF` apart."""
    letters = [name.text for name in statement.names]
    return len(letters) > 1 and isinstance(statement.value, tree.Name) and statement.value.text == "".join(letters)
