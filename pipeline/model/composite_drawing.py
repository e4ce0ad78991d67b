"""How outlines and combinations enter a sketch, so that no edge of theirs is drawn twice."""

from collections.abc import Callable, Hashable, Iterator, Sequence

from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.figure_keys import figure_key, segment_key
from pipeline.model.objects import (
    Arc,
    Circle,
    Combination,
    Geometry,
    Outline,
    Polygon,
    Segment,
    unnamed,
)
from pipeline.model.sketch import Shape, Style

Entry = tuple[Geometry, Shape[Term]]


def with_edges(entries: Sequence[Entry], is_hidden: Callable[[Hashable], bool]) -> list[Entry]:
    """The entries, with the edges of each outline as strokes of their own. A combination strokes what is left.

    `is_hidden` tells by its key whether a stroke has been hidden.
    """
    kinds = {type(figure) for figure, _ in entries}
    found = _with_semicircles_as_edges(entries) if Arc in kinds else list(entries)
    if not any(issubclass(kind, (Outline, Combination)) for kind in kinds):
        return found
    inked = [(i, figure, shape) for i, (figure, shape) in enumerate(found) if not (shape.shaded or shape.hidden)]
    places = {_circle_key(each) if type(each) is Circle else figure_key(each): place for place, each, _ in inked}
    sides = {figure_key(side) for _, figure, _ in inked if isinstance(figure, Polygon) for side in figure.sides}
    for edge, shape in _outline_edges(inked):
        key = figure_key(edge)
        if key in places:
            figure, own = found[places[key]]
            role = shape.role if own.role == "helper" else own.role
            style, implied = shape.style.merged(own.style), own.implied and shape.implied
            # An arc of a circle that is drawn keeps that circle's ink.
            is_edge = _circle_key(edge) not in places
            found[places[key]] = figure, replace(own, role=role, style=style, implied=implied, is_edge=is_edge)
        elif not is_hidden(key) and (shape.style != Style() or not (key in sides or _circle_key(edge) in places)):
            places[key] = len(found)
            found.append((edge, shape))

    def is_own(edge: Segment | Circle, style: Style) -> bool:
        key = figure_key(edge)
        is_drawn = key in sides or key in places or _circle_key(edge) in places
        return (_stroke_style(style) != Style() or not is_drawn) and not (isinstance(edge, Segment) and is_hidden(key))

    from pipeline.model.rings import rings_of

    for place, figure, shape in inked:
        if isinstance(figure, Combination):
            own_edges = (number for number, edge in enumerate(rings_of(figure).edges) if is_own(edge, shape.style))
            found[place] = figure, replace(shape, stroked=frozenset(own_edges))
    return found


def _with_semicircles_as_edges(entries: Sequence[Entry]) -> list[Entry]:
    """The entries, in which a semicircle on a polygon's side has the ink of the sides."""
    found = list(entries)
    halves = [(i, each) for i, (each, _) in enumerate(found) if isinstance(each, Arc) and each.extent == "half"]
    sides = {
        figure_key(side) for each, _ in (found if halves else ()) if isinstance(each, Polygon) for side in each.sides
    }
    for place, arc in halves:
        if segment_key(arc.start, arc.stop) in sides:
            found[place] = arc, replace(found[place][1], is_edge=True)
    return found


def _outline_edges(inked: Sequence[tuple[int, Geometry, Shape[Term]]]) -> Iterator[tuple[Segment | Arc, Shape[Term]]]:
    for _, figure, shape in inked:
        if isinstance(figure, Outline):
            own = replace(shape, name=None, caption=None, is_edge=True, style=_stroke_style(shape.style))
            yield from ((edge, own) for edge in figure.edges)


def _stroke_style(style: Style) -> Style:
    return replace(style, words=style.words - {"filled", "hatched"})


def _circle_key(edge: Geometry) -> Hashable:
    """The key of the whole circle that a curved edge is part of."""
    return Circle(unnamed(edge.center), edge.radius) if isinstance(edge, Circle) else None


def as_composite(shape: Shape[Term], figure: Outline | Combination) -> Shape[Term]:
    """The shape with the figure's kind and values."""
    from pipeline.model.rings import rings_of

    rings = rings_of(figure)
    values = tuple(term for point in rings.points for term in point.coordinates)
    return replace(shape, kind="composite", values=values, rings=rings.counts, formula=rings.formula)
