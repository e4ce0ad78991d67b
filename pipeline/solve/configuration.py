"""One configuration of a figure, in floats and in the spec's own coordinates."""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from flint import arb
from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import DegreeTooHigh, NotPolynomial, as_bivariate
from pipeline.algebra.terms import Term
from pipeline.model.objects import ANYWHERE, Circle, Curve, Graph, Line, Locus, Point, Polygon
from pipeline.model.readout_texts import present_texts
from pipeline.model.relations import TRUE
from pipeline.model.sketch import Sketch, Trace
from pipeline.model.system import System


class Configuration(Struct, frozen=True):
    """One figure of a system, in floats.

    `values` holds the variables, the gauge's too, and every term of the system's sketch and placed objects.
    A drawing adds the `traces` of its loci, and by their names the `texts` of captions that state exact values.
    Until it has been checked, a counterexample keeps the `balls` that its values were rounded from.
    """

    system: System
    values: Mapping[Term, float]
    traces: Mapping[Locus, Trace] = field(default_factory=dict)
    texts: Mapping[str, str] = field(default_factory=dict)
    balls: Mapping[Term, arb] = field(default_factory=dict)

    @property
    def sketch(self) -> Sketch[float]:
        sketch = replace(self.system.sketch.map(self.values.__getitem__), description=self.system.problem.description)
        readings = present_texts(sketch.readouts)
        if not (self.traces or self.texts or readings):
            return sketch

        def completed(item: Any) -> Any:
            if getattr(item, "locus", None) in self.traces:
                item = replace(item, trace=self.traces[item.locus])
            if (caption := item.caption) and (caption.name in self.texts or caption.name in readings):
                text = self.texts.get(caption.name) or caption.text + readings[caption.name]
                return replace(item, caption=replace(caption, text=text))
            return item

        return replace(
            sketch, shapes=tuple(map(completed, sketch.shapes)), markings=tuple(map(completed, sketch.markings))
        )

    def as_json(self) -> dict[str, dict[str, Any]]:
        """Every named object. A line [a, b, c] is ax + by + c = 0 with a² + b² = 1."""
        if self.system.problem.is_spatial:
            from pipeline.solve.spatial_json import spatial_json

            return spatial_json(self.system.placed, self.values)
        found: dict[str, dict[str, Any]] = {"points": {}, "lines": {}, "circles": {}, "numbers": {}}
        for name, value in self.system.placed.items():
            match value:
                case Term():
                    found["numbers"][name] = self.values[value]
                case Point():
                    found["points"][name] = self._place(value)
                case Line():
                    found["lines"][name] = self._equation(value)
                case Circle(center, radius):
                    found["circles"][name] = {"center": self._place(center), "radius": self.values[radius]}
                case Polygon(vertices):
                    found.setdefault("polygons", {})[name] = list(map(self._place, vertices))
                case Curve(coefficients) if coefficients:
                    found.setdefault("curves", {})[name] = [[i, j, self.values[c]] for (i, j), c in coefficients]
                case Graph() if equation := self._polynomial(value):
                    found.setdefault("curves", {})[name] = equation
        return found

    def _polynomial(self, graph: Graph) -> list[list[float]]:
        """The terms [i, j, c] of the equation of a graph; none unless it is the whole graph of a polynomial."""
        with suppress(NotPolynomial, DegreeTooHigh):
            coefficients, divisor = as_bivariate(graph.at(ANYWHERE), ANYWHERE.x, ANYWHERE.y)
            if list(divisor) == [(0, 0)] and graph.domain == TRUE:
                values = dict(self.values)
                return [[i, j, evaluate(c / divisor[0, 0], values, FLOATS)] for (i, j), c in coefficients.items()]
        return []

    def _place(self, point: Point) -> list[float]:
        return [self.values[point.x], self.values[point.y]]

    def _equation(self, line: Line) -> list[float]:
        (x, y), (dx, dy) = self._place(line.origin), self._place(line.direction)
        length = math.hypot(dx, dy) or math.nan
        return [value / length + 0.0 for value in (dy, -dx, dx * y - dy * x)]
