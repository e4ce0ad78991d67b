"""Stands each piece of a figure on its base, gives the pieces comparable sizes, and sets them apart in rows."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from math import ceil, exp, log, sqrt
from statistics import fmean

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.logic import conjuncts
from pipeline.algebra.terms import ZERO, Term, as_term
from pipeline.model.motions import moved, skeleton_of
from pipeline.model.objects import Arc, Circle, Curve, Geometry, Point, Polygon
from pipeline.model.pieces import PLANE, Piece
from pipeline.model.system import Constraint, System
from pipeline.sample.aesthetic_cost import COMPASS
from pipeline.sample.batch_eval import Batch
from pipeline.sample.conics import axes_of
from pipeline.sample.placing import Placer
from pipeline.solve.solution import Solution

Values = dict[Term, float]

# A piece this many times as wide as another is high looks about as large.
_WIDE = 1.9
# Shares of the typical size: the gap between neighbours, which holds two labels; and the height of a flat piece.
_GAP, _FLAT = 0.55, 0.05
_MOST_IN_ONE_ROW = 4
# Pieces of one shape get these sizes in turn, so that they do not look congruent. Shapes whose sides differ by less
# than `_SAME_SHAPE` of the longest look the same.
_UNLIKE_SIZES, _SAME_SHAPE = (1, 0.75, 1.2, 0.87), 0.08


class PieceArrangement:
    """The values of a problem's variables, while its pieces are moved into place."""

    def __init__(self, solution: Solution, values: Mapping[Term, float]) -> None:
        self.solution, self.system, self.values = solution, solution.system, dict(values)
        self.pieces = self.system.pieces

    def move(self, piece: Piece, shift: complex, factor: complex) -> None:
        self.values |= moved(piece.unknowns, self.values, shift, factor)

    def batch(self) -> Batch:
        return Batch.of(self.values)

    def corners(self, piece: Piece) -> tuple[complex, complex]:
        """The lower left and upper right corners of the box around the piece."""
        places = np.array([0j, *_extremes(piece, self.batch())])
        places = places[np.isfinite(places)]
        places = places[len(places) > 1 :]
        return complex(places.real.min(), places.imag.min()), complex(places.real.max(), places.imag.max())

    def size(self, piece: Piece) -> float:
        low, high = self.corners(piece)
        return max((high - low).imag, (high - low).real / _WIDE)

    def stand_up(self) -> None:
        """Turn each piece so that it is level. Of those that turn together, the first decides."""
        factors: dict[int, complex] = {PLANE: 1}
        for piece in self.pieces:
            if piece.turn not in factors:
                alone = with_only(self.solution, [piece], in_gauge=False)
                factors[piece.turn] = complex(Placer(alone).upright(self.batch())[0][0])
            self.move(piece, 0, factors[piece.turn])

    def even_sizes(self) -> None:
        """Bring the pieces whose size is free to that of the others."""
        sizes = [self.size(piece) for piece in self.pieces]
        stated = [size for piece, size in zip(self.pieces, sizes, strict=True) if piece.zoom == PLANE and size]
        usual = exp(fmean(map(log, stated))) if stated else 1
        factors: dict[int, float] = {PLANE: 1}
        shapes = [self._shape(piece) for piece in self.pieces]
        for number, piece in enumerate(self.pieces):
            if piece.zoom not in factors:
                own = [size for other, size in zip(self.pieces, sizes, strict=True) if other.zoom == piece.zoom]
                rivals = (
                    shape
                    for k, (other, shape) in enumerate(zip(self.pieces, shapes, strict=True))
                    if (other.panel == piece.panel or other.group == piece.group)
                    and (k < number or other.zoom == PLANE)
                )
                alike = sum(_look_alike(shapes[number], shape) for shape in rivals)
                factors[piece.zoom] = usual * _UNLIKE_SIZES[alike % len(_UNLIKE_SIZES)] / (fmean(own) or 1)
            self.move(piece, 0, factors[piece.zoom])

    def _shape(self, piece: Piece) -> Sequence[float]:
        """The sides and diagonals of the first polygon, in order of size and as shares of the longest."""
        main = next((figure for figure in piece.figures if isinstance(figure, Polygon | Circle)), None)
        if not isinstance(main, Polygon):
            # All circles have one shape, and so have all segments.
            return [1] if main else [1, 1] if len(set(skeleton_of(piece.figures))) == 2 else []
        ring = self.batch().places(main.vertices)[:, 0]
        lengths = np.sort(abs(np.concatenate([ring - np.roll(ring, 1), ring - np.roll(ring, 2)])))
        return list(lengths / lengths[-1])

    def set_apart(self) -> None:
        """Put each panel's pieces in rows. Panels that nothing holds go side by side, for formats with no panels."""
        right = max((self.corners(piece)[1].real for piece in self.pieces if piece.pinned), default=None)
        for _, run in groupby(self.pieces, lambda piece: piece.panel):
            pieces = list(run)
            boxes = [self.corners(piece) for piece in pieces]
            gap = _GAP * fmean(map(self.size, pieces))
            step = pieces[0].lattice or max(piece.lattice for piece in pieces)
            gap = max(gap, 2 * step) if step else gap
            places = _in_rows([high - low for low, high in boxes], gap)
            shifts = [place - low for place, (low, _) in zip(places, boxes, strict=True)]
            far = [high + shift for shift, (_, high) in zip(shifts, boxes, strict=True)]
            whole = complex(max(z.real for z in far), max(z.imag for z in far))
            if held := [shift for piece, shift in zip(pieces, shifts, strict=True) if piece.pinned]:
                offset = -held[0]
            elif step:
                offset = _corner_within(pieces[0], whole, step)
            else:
                offset = complex(0 if right is None else right + 2 * gap)
                right = (offset + whole).real
            for piece, shift in zip(pieces, shifts, strict=True):
                if not piece.pinned:
                    self.move(piece, _rounded(shift + offset, step), 1)


def _look_alike(first: Sequence[float], second: Sequence[float]) -> bool:
    return 0 < len(first) == len(second) and all(abs(a - b) < _SAME_SHAPE for a, b in zip(first, second, strict=True))


def _extremes(piece: Piece, batch: Batch) -> Iterator[complex]:
    parts = dict.fromkeys(skeleton_of(piece.figures))
    yield from batch.places([part for part in parts if isinstance(part, Point)])[:, 0]
    for circle in (part for part in parts if isinstance(part, Circle)):
        rim = batch.places([circle.center])[0] + batch.value(circle.radius) * COMPASS
        if isinstance(circle, Arc):
            start, through, stop = batch.places([circle.start, circle.through, circle.stop])[:, 0]
            sides = ((np.append(rim, through) - start) / (stop - start)).imag
            rim = [start, stop, *rim[sides[:-1] * sides[-1] > 0]]
        yield from rim
    for conic in (figure for figure in piece.figures if isinstance(figure, Curve) and figure.coefficients):
        if conic.degree == 2 and (axes := axes_of(conic, batch.value)).minor[0] > 0 and not axes.is_parabola[0]:
            along, across = axes.heading[0] * np.sqrt([axes.major[0], axes.minor[0]]) * [1, 1j]
            reach = complex(np.hypot(along.real, across.real), np.hypot(along.imag, across.imag))
            yield from (axes.centre[0] - reach, axes.centre[0] + reach)


def _in_rows(extents: Sequence[complex], gap: float) -> list[complex]:
    """The lower left corner of each box, in centred rows from the top. Flat boxes are stacked instead."""
    count = len(extents)
    most = _MOST_IN_ONE_ROW if count <= _MOST_IN_ONE_ROW else ceil(sqrt(1.3 * count))
    if all(extent.imag <= _FLAT * extent.real for extent in extents):
        most, gap = 1, gap * 0.7
    across = ceil(count / ceil(count / most))
    rows = [extents[start : start + across] for start in range(0, count, across)]
    widths = [sum(extent.real + gap for extent in row) for row in rows]
    places, bottom = [], 0.0
    for row, width in zip(rows, widths, strict=True):
        left, bottom = (max(widths) - width) / 2 * (across > 1), bottom - max(extent.imag for extent in row) - gap
        for extent in row:
            places.append(complex(left, bottom))
            left += extent.real + gap
    return [place - 1j * bottom for place in places]


def _corner_within(piece: Piece, extent: complex, step: float) -> complex:
    """Where a box goes on axes: a step off them in the first quadrant, or else in the middle of their ranges."""
    corner = []
    for limits, length in zip(piece.ranges, (extent.real, extent.imag), strict=True):
        fits = limits is None or (limits[0] <= 0 and limits[1] >= length + 2 * step)
        corner.append(step if limits is None or fits else (limits[0] + limits[1] - length) / 2)
    return complex(*corner)


def _rounded(shift: complex, step: float) -> complex:
    return complex(round(shift.real / step), round(shift.imag / step)) * step if step else shift


def in_spec_coordinates(system: System, values: Mapping[Term, float]) -> Values:
    """The values of the params and of the problem's variables, from those of the system's and of its gauge's."""
    gauge = system.gauge
    batch = Batch.of(values)
    known = {**values, **{term: float(batch.value(value)[0]) for term, value in gauge.values.items()}}
    origin, one = batch.places([gauge.placed(Point(as_term(x), ZERO)) for x in (0, 1)])[:, 0].tolist()
    params = {param.variable: values[param.variable] for param in system.params}
    return params | moved(system.problem.unknowns, known, origin, one - origin, gauge.powers)


def in_gauge(system: System, values: Mapping[Term, float]) -> tuple[Values, complex, complex]:
    """The inverse of `in_spec_coordinates`, with the shift and the factor that the gauge's variables must stand for."""
    gauge, unknowns = system.gauge, system.problem.unknowns
    anchors = [unknown for name in gauge.anchors for unknown in unknowns if unknown.name == name]
    origin, *others = [complex(*map(values.__getitem__, anchor.position)) for anchor in anchors] or [0j]
    factor = others[0] - origin if others else values[anchors[0].terms[-1]] if gauge.zoom.variables else 1
    return gauge.in_gauge(unknowns, values), origin, factor


def with_only(solution: Solution, pieces: Sequence[Piece], in_gauge: bool = True) -> Solution:
    """The solution as if only these pieces were drawn, to rate them or stand them up by themselves.

    Unless it is `in_gauge`, its objects are those of the problem.
    """
    system, problem = solution.system, solution.system.problem
    figures = {figure for piece in pieces for figure in piece.figures}
    names = [name for name, value in problem.objects.items() if value in figures or not isinstance(value, Geometry)]
    objects = {name: (system if in_gauge else problem).objects[name] for name in names}
    strokes = tuple(stroke for stroke in problem.strokes if stroke in figures)
    view = replace(
        system,
        objects=objects,
        strokes=tuple(dict.fromkeys(system.gauge.fixed(strokes))) if in_gauge else strokes,
        dots=(),
        hints=tuple(hint for hint in system.hints if hint.name in objects),
        animations=tuple(animation for animation in system.animations if animation.name in objects),
    )
    if not in_gauge:
        stated = (part for fact in problem.facts if fact.is_hypothesis for part in conjuncts(fact.formula))
        view = replace(view, constraints=tuple(Constraint(part, problem.spec.source.span(0, 0)) for part in stated))
    return replace(solution, system=view)
