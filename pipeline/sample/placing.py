"""Where a figure goes on the page, as far as its spec leaves that open: by its hints, or upright on its base."""

from cmath import phase
from collections.abc import Sequence, Set
from itertools import pairwise, permutations
from math import tan
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.logic import Formula, conjuncts
from pipeline.algebra.terms import ONE, ZERO, Term
from pipeline.model.motions import moved
from pipeline.model.objects import (
    ORIGIN,
    Arc,
    Circle,
    Curve,
    Geometry,
    Line,
    Point,
    Polygon,
    Segment,
    joining,
    segment_between,
    terms_in,
    turn,
)
from pipeline.model.pieces import Piece
from pipeline.model.relations import always_zero, zero
from pipeline.model.system import Constraint, System
from pipeline.sample.batch_eval import Batch
from pipeline.sample.conics import axes_of
from pipeline.sample.polygons import rolled
from pipeline.solve.program import SignTests
from pipeline.solve.solution import Solution

# By the number of coordinates that a hinted point is free in. The free points decide the fit, if there are enough.
_FIT_WEIGHTS = (1e-14, 1e-7, 1.0)
_MOST_POINTS, _MOST_TRIED = 40, 8
# Sides whose lengths or directions differ by less are alike by the spec, not by chance.
_ALIKE = 1e-9
# A figure that is balanced about its base, up to this share, is not turned over for its rounding.
_OFF_BASE = 1e-7
# What it costs to be left at a slant, where other candidates may be turned upright. It outweighs a reversed base.
_NOT_TURNED = 6


class Placement(Struct, frozen=True):
    """The map z -> shift + factor * z from gauge coordinates, lane by lane.

    `awkwardness` is a penalty for a base that reads backwards, or that is tilted where the figure cannot be turned.
    """

    shift: Any
    factor: Any
    awkwardness: Any = 0

    def __call__(self, place: Any) -> Any:
        return self.shift + self.factor * place


class Placer:
    """Puts each candidate on the page: by the hints, or upright on its base."""

    def __init__(self, solution: Solution) -> None:
        self.system = system = solution.system
        self.base = _base(system)
        self.hangs = _is_first_of_parallels(self.base, system)
        self._standing_side: int | None = None
        self._preferred_side: int | None = None
        # With no two points the gauge has no spin, though the spec ignores it. The solution itself is then turned.
        # So is one whose points are only said to be above or beside each other, where that stays true.
        rankings = system.problem.rankings
        is_held = (system.problem.uses_coordinates and not rankings) or system.hints or system.movers or system.pieces
        self._rankings = [each for each in system.constraints if each.span in rankings] if rankings else []
        self.turns_unknowns = system.gauge.spin.op != "var" and not is_held
        self.points = list(system.points.values())[:_MOST_POINTS] or [ORIGIN]
        self.weights = self.points + [s.center for s in system.strokes if isinstance(s, Circle)][:_MOST_POINTS]
        free = [given.owner for given in solution.program.inputs if given.locate is not None]
        # A circle that is the only anchor has the radius 1 in the gauge.
        self._radius = next((hint.radius for hint in system.hints if system.gauge.anchors == (hint.name,)), None)
        self.hints: list[tuple[Point, complex, int]] = []
        for hint in system.hints:
            value = system.objects[hint.name]
            if isinstance(value, Point | Circle):
                freedom = 2 if hint.name in system.gauge.anchors else free.count(hint.name)
                self.hints.append((value if isinstance(value, Point) else value.center, complex(*hint.place), freedom))

    def placement(self, batch: Batch) -> Placement:
        gauge, lanes = self.system.gauge, batch.lanes
        factor, is_backwards = self.upright(batch)
        if self._rankings and self.turns_unknowns and isinstance(self.base, Line):
            # The spec may want the figure on the other side of its base line.
            is_over = ~self._keeps_rankings(batch, factor) & self._keeps_rankings(batch, -factor)
            factor, is_backwards = np.where(is_over, -factor, factor), is_backwards ^ is_over
        awkwardness = 5 * is_backwards
        if gauge.spin.op != "var" and (self._rankings or not self.turns_unknowns):
            tilt = 5 * np.sqrt(abs(np.angle(factor)))
            # Two points that coordinates bear on are level if that comes easily, and otherwise at any slant.
            may_slant = isinstance(self.base, Line) and self.base.end and not gauge.anchors
            tilt = np.minimum(tilt, 2) if may_slant else tilt
            may_turn = self.turns_unknowns and self._keeps_rankings(batch, factor)
            awkwardness = awkwardness + np.where(may_turn, 0, tilt + _NOT_TURNED * self.turns_unknowns)
            factor = np.where(may_turn, factor, np.ones(lanes, complex))
        if not (gauge.anchors and self.hints):
            return Placement(np.zeros(lanes, complex), factor, awkwardness)
        weights = np.array([_FIT_WEIGHTS[freedom] for *_, freedom in self.hints])
        weights /= weights.sum()
        wanted = np.array([place for _, place, _ in self.hints])
        found = batch.places([point for point, *_ in self.hints])
        middle, centre = weights @ wanted, weights @ found
        if np.ptp(wanted.real) + np.ptp(wanted.imag) > 0:
            fit = (weights * (wanted - middle)) @ np.conj(found - centre) / (weights @ abs(found - centre) ** 2)
            turn = fit / abs(fit) if gauge.spin.op == "var" else 1
            factor = np.where(abs(fit) > 0, turn * (abs(fit) if gauge.zoom.op == "var" else 1), factor)
        elif gauge.zoom.op == "var" and self._radius:
            factor = factor * self._radius
        return Placement(middle - factor * centre, factor, awkwardness)

    def _keeps_rankings(self, batch: Batch, factor: Any) -> Any:
        """The lanes in which what is said to be higher, or further right, is still so once the figure is turned."""
        unknowns, tests = self.system.unknowns, SignTests(self.system)
        terms = [term for unknown in unknowns for term in unknown.terms]
        terms += [variable for each in self._rankings for variable in each.variables]
        values = dict(zip(terms, batch.table(terms), strict=True))
        turned = Batch(values | moved(unknowns, values, 0, factor), batch.violation)
        return np.logical_and.reduce([turned.meets(tests.of(each.formula)) for each in self._rankings])

    def prefer_base(self, statements: Set[int]) -> bool:
        """Whether these statements are the first to put a line square or parallel to just one side of the triangle.

        If so, that side is its base from now on, unless another has a better claim.
        """
        base, gauge = self.base, self.system.gauge
        if (
            self._preferred_side is not None
            or self.hints
            or not (isinstance(base, Polygon) and len(base.vertices) == 3)
        ):
            return False
        facts = (fact for fact in self.system.problem.facts if fact.statement in statements)
        lines = (line for fact in facts if fact.predicate in ("perpendicular", "parallel") for line in fact.objects)
        ends = [set(gauge.fixed((line.origin, line.end))) for line in lines if isinstance(line, Line) and line.end]
        sides = [number for number, side in enumerate(base.sides) if {side.origin, side.end} in ends]
        if len(sides) == 1:
            self._preferred_side, self._standing_side = sides[0], None
        return len(sides) == 1

    def gauge_values(self, shift: complex, factor: complex) -> dict[Term, float]:
        """The values of the gauge's variables for one lane of a placement."""
        gauge = self.system.gauge
        values = {
            gauge.shift.x: shift.real,
            gauge.shift.y: shift.imag,
            gauge.spin: tan(phase(factor) / 2),
            gauge.zoom: abs(factor),
        }
        return {variable: values[variable] for variable in gauge.variables}

    def upright(self, batch: Batch) -> tuple[Any, Any]:
        """The turn that stands the figure on its base, and where the base then reads from right to left."""
        is_backwards: Any = False
        match self.base:
            case Curve():
                axes, points = axes_of(self.base, batch.value), batch.places(self.points)
                base = np.where(axes.is_parabola, -1j * axes.heading, axes.heading)
                if len(points) > 1:
                    base = np.where(~axes.is_parabola & (((points[1] - points[0]) / base).real < 0), -base, base)
                    # Which half of a central conic holds the points is a matter of mirror images.
                    is_backwards = ~axes.is_parabola & (((points.mean(axis=0) - axes.centre) / base).imag < 0)
            case Polygon(vertices):
                ring = batch.places(vertices)
                start, base = self._triangle_footing(ring, batch) if len(ring) == 3 else _footing(ring)
                base = np.where((np.add.reduce(ring - start) * base.conj()).imag < 0, -base, base)
            case Line(origin, direction, end):
                places = batch.places([direction, origin, *self.weights])
                base, weights = places[0], places[2:] - places[1]
                weights = -weights if self.hangs else weights
                is_under = (weights.sum(axis=0) * np.conj(base)).imag < -_OFF_BASE * abs(weights * base).sum(axis=0)
                base, is_backwards = np.where(is_under, -base, base), is_under & (end is not None)
        length = abs(base)
        return np.where(length > 0, base.conj() * (1 / length), 1), is_backwards

    def _triangle_footing(self, ring: Any, batch: Batch) -> tuple[Any, Any]:
        """The start and vector of the side that a triangle stands on.

        Once a side has been chosen in all the allowed lanes of a batch, the spec is taken to imply it.
        """
        if (side := self._standing_side) is not None:
            return ring[side], ring[side - 2] - ring[side]
        chosen, lanes = _odd_side(ring, batch.places(self.points), self._preferred_side), np.arange(batch.lanes)
        if len(found := set(chosen[batch.violation == 0].tolist())) == 1:
            self._standing_side = found.pop()
        return ring[chosen, lanes], ring[chosen - 2, lanes] - ring[chosen, lanes]


def view_of(solution: Solution, pieces: Sequence[Piece], in_gauge: bool = True) -> Solution:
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


def _base(system: System) -> Polygon | Curve | Line:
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


def _is_first_of_parallels(base: Polygon | Curve | Line, system: System) -> bool:
    """Whether the base is stated to be parallel to another line. Books then put it on top, to be read first."""
    facts = (fact for fact in system.problem.facts if fact.predicate == "parallel" and fact.is_hypothesis)
    lines = [line for fact in facts for line in fact.objects if isinstance(line, Line)][:_MOST_TRIED]
    if not (lines and isinstance(base, Line)) or any(isinstance(stroke, Circle) for stroke in system.strokes):
        return False
    own = {base.origin, base.end or base.direction}
    stated = {c.formula for c in system.constraints}
    return any(
        own == {line.origin, line.end or line.direction}
        or (line.end and line.origin in own and _is_in_line((*own, line.end), stated))
        for line in system.gauge.fixed(tuple(lines))
    )


def _is_in_line(points: Sequence[Point], stated: Set[Formula[Term]]) -> bool:
    return len(points) == 3 and any(zero(turn(*order)) in stated for order in permutations(points))


def _segment_along(inner: Point, end: Point, system: System) -> Segment | None:
    """The segment from or to `end` on which the spec puts `inner`."""
    stated = {c.formula for c in system.constraints}
    segments = (s for s in system.strokes if isinstance(s, Segment) and end in (s.origin, s.end))
    return next((s for s in segments if zero(turn(s.origin, s.end, inner)) in stated), None)


def _is_radius(centre: Point, end: Point, system: System) -> bool:
    """Whether the spec puts `end` on a circle about `centre`, by the way it makes the circle or by a condition."""
    stated = {c.formula for c in system.constraints}
    return any(
        isinstance(circle, Circle)
        and all(map(always_zero, terms_in(circle.center - centre)))
        and (zero(circle.power(end)) in stated or always_zero(circle.power(end)))
        for circle in system.strokes[:_MOST_POINTS]
    )


def _odd_side(ring: Any, points: Any, preferred: int | None) -> Any:
    """The side that a triangle stands on.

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


def _footing(ring: Any) -> tuple[Any, Any]:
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
