"""Where a figure goes on the page, as far as its spec leaves that open: by its hints, or upright on its base."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from pipeline.algebra.terms import ONE, ZERO, Term
from pipeline.model.objects import Circle, Line, Point, Polygon
from pipeline.solve.solution import Solution

# A point's place in each lane, as complex numbers.
Places = Callable[[Point], Any]

# By the number of coordinates that a hinted point is free in. The free points decide the fit, if there are enough.
_FIT_WEIGHTS = (1e-14, 1e-7, 1.0)


@dataclass(frozen=True)
class Placement:
    """The map z -> shift + factor * z from gauge coordinates, lane by lane."""

    shift: Any
    factor: Any

    def __call__(self, place: Any) -> Any:
        return self.shift + self.factor * place


class Placer:
    def __init__(self, solution: Solution) -> None:
        self.system = system = solution.system
        free = [given.owner for given in solution.program.inputs if given.locate is not None]
        self.hints: list[tuple[Point, complex, int]] = []
        for hint in system.hints:
            value = system.objects[hint.name]
            if isinstance(value, Point | Circle):
                freedom = 2 if hint.name in system.gauge.anchors else free.count(hint.name)
                self.hints.append((value if isinstance(value, Point) else value.center, complex(*hint.place), freedom))

    def placement(self, at: Places, lanes: int) -> Placement:
        gauge = self.system.gauge
        factor = self._upright(at) if gauge.spin.op == "var" else np.ones(lanes, complex)
        if not (gauge.anchors and self.hints):
            return Placement(np.zeros(lanes, complex), factor)
        weights = np.array([_FIT_WEIGHTS[freedom] for *_, freedom in self.hints])
        weights /= weights.sum()
        wanted = np.array([place for _, place, _ in self.hints])
        found = np.array([at(point) for point, *_ in self.hints])
        middle, centre = weights @ wanted, weights @ found
        if np.ptp(wanted.real) + np.ptp(wanted.imag) > 0:
            fit = (weights * (wanted - middle)) @ np.conj(found - centre) / (weights @ abs(found - centre) ** 2)
            turn = fit / abs(fit) if gauge.spin.op == "var" else 1
            factor = np.where(abs(fit) > 0, turn * (abs(fit) if gauge.zoom.op == "var" else 1), factor)
        return Placement(middle - factor * centre, factor)

    def gauge_values(self, placement: Placement) -> dict[Term, Any]:
        gauge, shift, factor = self.system.gauge, placement.shift, placement.factor
        values = {
            gauge.shift.x: shift.real,
            gauge.shift.y: shift.imag,
            gauge.spin: np.tan(np.angle(factor) / 2),
            gauge.zoom: abs(factor),
        }
        return {variable: values[variable] for variable in gauge.variables}

    def _upright(self, at: Places) -> Any:
        """The turn that makes the base horizontal: the first polygon stands on it, or it is the first line."""
        strokes = self.system.strokes
        polygon = next((stroke for stroke in strokes if isinstance(stroke, Polygon)), None)
        if polygon is None:
            line = next((stroke for stroke in strokes if isinstance(stroke, Line)), None)
            base = at(line.direction) if line else at(Point(ONE, ZERO))
        else:
            vertices = [at(vertex) for vertex in polygon.vertices]
            start, base = vertices[0], vertices[1] - vertices[0]
            if len(vertices) == 3:
                start, base = _odd_side(*vertices)
            base = np.where(((np.mean(vertices, axis=0) - start) / base).imag < 0, -base, base)
        return np.where(abs(base) > 0, np.conj(base) / abs(base), 1)


def _odd_side(a: Any, b: Any, c: Any) -> tuple[Any, Any]:
    """An isosceles triangle stands on its base, and any other on its first side."""

    def equal(u: Any, v: Any) -> Any:
        return abs(abs(u) - abs(v)) < 1e-9 * abs(u)

    on_bc, on_ca = (equal(b - a, c - a) & ~equal(b - a, c - b)), (equal(a - b, c - b) & ~equal(b - a, c - a))
    return np.where(on_bc, b, np.where(on_ca, c, a)), np.where(on_bc, c - b, np.where(on_ca, a - c, b - a))
