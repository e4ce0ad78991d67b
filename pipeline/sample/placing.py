"""Where a figure goes on the page, as far as its spec leaves that open: by its hints, or upright on its base."""

from cmath import phase
from collections.abc import Set
from math import tan
from typing import Any

import numpy as np
from msgspec import Struct

from pipeline.algebra.terms import Term
from pipeline.model.motions import moved
from pipeline.model.objects import ORIGIN, Circle, Curve, Line, Point, Polygon
from pipeline.sample.bases import base_of, is_first_of_parallels, polygon_base, triangle_base
from pipeline.sample.batch_eval import Batch
from pipeline.sample.conics import axes_of
from pipeline.solve.program import SignTests
from pipeline.solve.solution import Solution

# By the number of coordinates that a hinted point is free in. The free points decide the fit, if there are enough.
_FIT_WEIGHTS = (1e-14, 1e-7, 1.0)
_MOST_POINTS = 40
# A figure that is balanced about its base, up to this share, is not turned over for its rounding.
_OFF_BASE = 1e-7
# What a base costs that reads backwards, and what it costs to be left at a slant where other candidates may be turned.
BACKWARDS, _NOT_TURNED = 5, 6


class Placement(Struct, frozen=True):
    """The map z -> shift + factor * z from gauge coordinates, lane by lane.

    `penalty` is a penalty for a base that reads backwards, or that is tilted where the figure cannot be turned.
    """

    shift: Any
    factor: Any
    penalty: Any = 0

    def __call__(self, place: Any) -> Any:
        return self.shift + self.factor * place


class Placer:
    """Puts each candidate on the page: by the hints, or upright on its base."""

    def __init__(self, solution: Solution) -> None:
        self.system = system = solution.system
        self.base = base_of(system)
        self.hangs = is_first_of_parallels(self.base, system)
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
        penalty = BACKWARDS * is_backwards
        if gauge.spin.op != "var" and (self._rankings or not self.turns_unknowns):
            tilt = 5 * np.sqrt(abs(np.angle(factor)))
            # Two points that coordinates bear on are level if that comes easily, and otherwise at any slant.
            may_slant = isinstance(self.base, Line) and self.base.end and not gauge.anchors
            tilt = np.minimum(tilt, 2) if may_slant else tilt
            may_turn = self.turns_unknowns and self._keeps_rankings(batch, factor)
            penalty = penalty + np.where(may_turn, 0, tilt + _NOT_TURNED * self.turns_unknowns)
            factor = np.where(may_turn, factor, np.ones(lanes, complex))
        if not (gauge.anchors and self.hints):
            return Placement(np.zeros(lanes, complex), factor, penalty)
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
        return Placement(middle - factor * centre, factor, penalty)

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
                start, base = self._triangle_base(ring, batch) if len(ring) == 3 else polygon_base(ring)
                base = np.where((np.add.reduce(ring - start) * base.conj()).imag < 0, -base, base)
            case Line(origin, direction, end):
                places = batch.places([direction, origin, *self.weights])
                base, weights = places[0], places[2:] - places[1]
                weights = -weights if self.hangs else weights
                is_under = (weights.sum(axis=0) * np.conj(base)).imag < -_OFF_BASE * abs(weights * base).sum(axis=0)
                base, is_backwards = np.where(is_under, -base, base), is_under & (end is not None)
        length = abs(base)
        return np.where(length > 0, base.conj() * (1 / length), 1), is_backwards

    def _triangle_base(self, ring: Any, batch: Batch) -> tuple[Any, Any]:
        """The start and vector of the side that a triangle stands on.

        Once a side has been chosen in all the allowed lanes of a batch, the spec is taken to imply it.
        """
        if (side := self._standing_side) is not None:
            return ring[side], ring[side - 2] - ring[side]
        chosen, lanes = triangle_base(ring, batch.places(self.points), self._preferred_side), np.arange(batch.lanes)
        if len(found := set(chosen[batch.violation == 0].tolist())) == 1:
            self._standing_side = found.pop()
        return ring[chosen, lanes], ring[chosen - 2, lanes] - ring[chosen, lanes]
