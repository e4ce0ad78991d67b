"""The area and the perimeter of a combination, by Green's theorem along its boundary.

Which edges cross depends on the figure, so each is a piecewise function. Its arguments are whole numbers that say how
the rings are combined, and then the coordinates of their points.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from math import isfinite
from typing import NamedTuple

from pipeline.algebra.logic import All, Atom, Formula, Some
from pipeline.algebra.piecewise import FUNCTIONS, LocalFormula, PiecewiseFunction, piecewise
from pipeline.algebra.terms import PI, Term, as_term, atan2, sqrt, total
from pipeline.model.objects import Circle, Combination, Line, Point, joining
from pipeline.model.overlay import POINTS_PER_EDGE, BoundaryPiece, Meeting, Overlay
from pipeline.model.rings import rings_of

# Places nearer than this share of the shape are taken to be one: far above the rounding of a crossing.
SAME_PLACE = 1e-10
_NAMES = {1: "perimeter", 2: "area"}
_OUTSIDE, _INSIDE, _ALL, _SOME = range(4)


class Encoded(NamedTuple):
    """What the arguments of a piecewise size stand for."""

    counts: list[int]
    formula: Formula[int]
    coordinates: Sequence[Term]


def combined_size(shape: Combination, dimension: int) -> Term:
    """The perimeter for dimension 1, and the area for 2."""
    rings = rings_of(shape)
    header = map(as_term, (len(rings.counts), *rings.counts, *_in_prefix_order(rings.formula)))
    return piecewise(_NAMES[dimension], [*header, *(term for point in rings.points for term in point.coordinates)])


def _in_prefix_order(formula: Formula[int]) -> Iterator[int]:
    if isinstance(formula, Atom):
        yield from (_INSIDE if formula.relation == ">" else _OUTSIDE, formula.value)
    else:
        yield from (_ALL if isinstance(formula, All) else _SOME, len(formula.parts))
        for part in formula.parts:
            yield from _in_prefix_order(part)


def decoded(arguments: Sequence[Term]) -> Encoded:
    rest = iter(arguments)

    def number() -> int:
        return int(next(rest).value)

    def formula() -> Formula[int]:
        code, value = number(), number()
        if code in (_INSIDE, _OUTSIDE):
            return Atom(value, ">" if code == _INSIDE else "<=")
        return (All if code == _ALL else Some)(tuple(formula() for _ in range(value)))

    return Encoded([number() for _ in range(number())], formula(), list(rest))


def _piece(dimension: int, arguments: Sequence[Term], values: Sequence[float]) -> LocalFormula | None:
    counts, formula, coordinates = decoded(arguments)
    values = values[-len(coordinates) :]
    if not all(map(isfinite, values)):
        return None
    overlay = Overlay(list(map(complex, values[::2], values[1::2])), counts, formula, SAME_PLACE)
    if not overlay.is_closed:
        return None
    exact = _InTerms(overlay, list(map(Point, coordinates[::2], coordinates[1::2])))
    gap = total(exact.gaps())
    if dimension == 1:
        return LocalFormula(total(map(exact.length, overlay.pieces)), gap)
    return LocalFormula(
        total(map(exact.swept, overlay.pieces)), gap * int(1 + sum(e.length for e in overlay.edges) ** 2)
    )


class _InTerms:
    """An overlay's edges and nodes, as formulas in the points that it was made from."""

    def __init__(self, overlay: Overlay, points: Sequence[Point]) -> None:
        self._overlay, self._starts = overlay, points[::POINTS_PER_EDGE]
        self._carriers: list[Line | Circle] = [
            Circle(centre, (start - centre).length) if edge.sweep else joining(start, centre)
            for edge, start, centre in zip(overlay.edges, self._starts, points[2::POINTS_PER_EDGE], strict=True)
        ]
        # A vertex or a contact has a simpler formula than a crossing.
        self._nodes = [self._place(min(node.ways, key=lambda way: abs(way.root))) for node in overlay.nodes]

    def _place(self, meeting: Meeting) -> Point:
        if meeting.first == meeting.second:
            return self._starts[meeting.first]
        first, second = self._carriers[meeting.first], self._carriers[meeting.second]
        if isinstance(second, Line):
            assert isinstance(first, Line)
            return first.crossing(second)
        if isinstance(first, Line):
            along, foot = first.direction, first.foot(second.center)
        else:
            between = first.center - second.center
            along = between.normal
            foot = second.center + between * (1 + (second.radius**2 - first.radius**2) / between.norm2) / 2
        return foot + along * (meeting.root * sqrt(-second.power(foot) / along.norm2)) if meeting.root else foot

    def gaps(self) -> Iterator[Term]:
        """The squares of the lengths that were too small to tell from zero."""
        for node, point in zip(self._overlay.nodes, self._nodes, strict=True):
            yield from ((self._place(way) - point).norm2 for way in node.ways if not way.root)
            for carrier in map(self._carriers.__getitem__, node.edges):
                if isinstance(carrier, Line):
                    yield carrier.side(point) ** 2 / carrier.direction.norm2
                else:
                    yield carrier.power(point) ** 2 / carrier.radius**2
        edges = self._overlay.edges
        for first, second in self._overlay.concentric:
            one, other = self._carriers[first], self._carriers[second]
            assert isinstance(one, Circle) and isinstance(other, Circle)
            yield (one.center - other.center).norm2
            if abs(edges[first].radius - edges[second].radius) <= 2 * self._overlay.tolerance:
                yield (one.radius**2 - other.radius**2) ** 2 / one.radius**2

    def length(self, piece: BoundaryPiece) -> Term:
        carrier = self._carriers[piece.edges[0]]
        if isinstance(carrier, Line):
            return (self._nodes[piece.stop or 0] - self._nodes[piece.start or 0]).length
        return carrier.radius * self._radians(piece, carrier)

    def swept(self, piece: BoundaryPiece) -> Term:
        """The signed area that the piece sweeps out, as seen from the first point."""
        carrier, eye = self._carriers[piece.edges[0]], self._starts[0]
        start, stop = (eye if end is None else self._nodes[end] for end in (piece.start, piece.stop))
        if isinstance(carrier, Line):
            return (start - eye).cross(stop - eye) / 2
        turned = self._radians(piece, carrier) * (1 if piece.shape.sweep > 0 else -1)
        return ((carrier.center - eye).cross(stop - start) + carrier.radius**2 * turned) / 2

    def _radians(self, piece: BoundaryPiece, circle: Circle) -> Term:
        if piece.start is None or piece.stop is None or piece.start == piece.stop:
            return 2 * PI
        u, v = (self._nodes[end] - circle.center for end in (piece.start, piece.stop))
        # By the half angle, whose formula holds all the way from 0° to 360°.
        return PI * atan2((u - v).norm2 / 2, u.cross(v) if piece.shape.sweep > 0 else v.cross(u)) / 90


FUNCTIONS.update({name: PiecewiseFunction(partial(_piece, power), power) for power, name in _NAMES.items()})
