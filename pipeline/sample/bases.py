"""What a figure stands on, as a book would choose it."""

from collections.abc import Sequence, Set
from itertools import pairwise, permutations
from typing import Any

import numpy as np

from pipeline.algebra.logic import Formula
from pipeline.algebra.terms import ONE, ZERO, Term
from pipeline.model.objects import (
    ORIGIN,
    Arc,
    Circle,
    Curve,
    Line,
    Point,
    Polygon,
    Segment,
    joining,
    segment_between,
    terms_in,
    turn,
)
from pipeline.model.relations import always_zero, zero
from pipeline.model.system import System
from pipeline.sample.polygons import rolled

_MOST_STROKES, _MOST_TRIED = 40, 8
# Sides whose lengths or directions differ by less are alike by the spec, not by chance.
_ALIKE = 1e-9


def base_of(system: System) -> Polygon | Curve | Line:
    """What the figure stands on: its first polygon, semicircle, conic, sector or free line, or else two points."""
    for stroke in system.strokes:
        if isinstance(stroke, Polygon):
            return stroke
        if isinstance(stroke, Arc) and stroke.extent == "half":
            return joining(stroke.start, stroke.stop)
    for stroke in system.strokes:
        if isinstance(stroke, Curve) and stroke.degree == 2:
            return stroke
    for arc in (stroke for stroke in system.strokes if isinstance(stroke, Arc) and stroke.extent in ("minor", None)):
        # A sector stands on a radius.
        radius, other = segment_between(arc.center, arc.start), {arc.center, arc.stop}
        joined = ({stroke.origin, stroke.end} for stroke in system.strokes if isinstance(stroke, Segment))
        if radius in system.strokes and other in joined:
            return radius
    # In the order of the spec, which need not be that of the plan.
    names = {unknown.name for unknown in system.unknowns if unknown.kind != "number"}
    declared = [value for name, value in system.objects.items() if name in names]
    if line := next((each for each in declared if isinstance(each, Line)), None):
        return line
    for first, second in pairwise(declared[:_MOST_TRIED]):
        ends = [each.center if isinstance(each, Circle) else each for each in (first, second)]
        # A circle stands on a chord rather than on a radius.
        if isinstance(ends[0], Point) and isinstance(ends[1], Point) and not _is_radius(ends[0], ends[1], system):
            return _segment_along(ends[0], ends[1], system) or joining(ends[0], ends[1])
    return next((stroke for stroke in system.strokes if isinstance(stroke, Line)), Line(ORIGIN, Point(ONE, ZERO)))


def is_first_of_parallels(base: Polygon | Curve | Line, system: System) -> bool:
    """Whether the base is stated to be parallel to another line. Books then put it on top, to be read first."""
    facts = (fact for fact in system.problem.facts if fact.predicate == "parallel" and fact.is_hypothesis)
    lines = [line for fact in facts for line in fact.objects if isinstance(line, Line)][:_MOST_TRIED]
    if not (lines and isinstance(base, Line)) or any(isinstance(stroke, Circle) for stroke in system.strokes):
        return False
    own = {base.origin, base.end or base.direction}
    stated = _stated(system)
    return any(
        own == {line.origin, line.end or line.direction}
        or (line.end and line.origin in own and _is_in_line((*own, line.end), stated))
        for line in system.gauge.fixed(tuple(lines))
    )


def _stated(system: System) -> set[Formula[Term]]:
    return {constraint.formula for constraint in system.constraints}


def _is_in_line(points: Sequence[Point], stated: Set[Formula[Term]]) -> bool:
    return len(points) == 3 and any(zero(turn(*order)) in stated for order in permutations(points))


def _segment_along(inner: Point, end: Point, system: System) -> Segment | None:
    """The segment from or to `end` on which the spec puts `inner`."""
    stated = _stated(system)
    segments = (s for s in system.strokes if isinstance(s, Segment) and end in (s.origin, s.end))
    return next((s for s in segments if zero(turn(s.origin, s.end, inner)) in stated), None)


def _is_radius(centre: Point, end: Point, system: System) -> bool:
    """Whether the spec puts `end` on a circle about `centre`, by the way it makes the circle or by a condition."""
    stated = _stated(system)
    return any(
        isinstance(circle, Circle)
        and all(map(always_zero, terms_in(circle.center - centre)))
        and (zero(circle.power(end)) in stated or always_zero(circle.power(end)))
        for circle in system.strokes[:_MOST_STROKES]
    )


def triangle_base(ring: Any, points: Any, preferred: int | None) -> Any:
    """The number of the side that a triangle stands on, in each lane.

    It differs from two that are alike, in length or else in how many points lie on it. Failing that it is the
    `preferred` one, or the first.
    """
    sides = rolled(ring, -1) - ring
    counts = (abs(((points[:, None] - ring) * (1 / sides)).imag) < _ALIKE).sum(axis=0)
    odd = np.zeros(sides.shape)
    odd[preferred or 0] = 0.5
    for weight, measure in ((2, np.log(abs(sides))), (1, counts)):
        as_next = abs(measure - rolled(measure, -1)) < _ALIKE
        odd += weight * (rolled(as_next, -1) & ~as_next)
    return odd.argmax(axis=0)


def polygon_base(ring: Any) -> tuple[Any, Any]:
    """The start and vector of a polygon's base.

    A trapezium stands on its longer parallel side, a kite on a tip, and any other polygon on its first side.
    """
    sides = rolled(ring, -1) - ring
    start, base = ring[0], sides[0]
    if len(ring) == 4:
        lengths, last = abs(sides), rolled(sides, 1)
        to_opposite, is_as_last = sides / rolled(sides, 2), abs(lengths / abs(last) - 1) < _ALIKE
        is_longer_parallel = (abs(to_opposite.imag) < _ALIKE) & (abs(to_opposite) > 1 + _ALIKE)
        is_tip = is_as_last & rolled(is_as_last, 2) & (lengths / rolled(lengths, -1) > 1 + _ALIKE)
        for k in (is_longer_parallel | is_tip).any(axis=1).nonzero()[0]:
            start = np.where(is_longer_parallel[k] | is_tip[k], ring[k], start)
            base = np.where(is_longer_parallel[k], sides[k], np.where(is_tip[k], sides[k] + last[k], base))
    return start, base
