"""Similarities of the plane, applied to any object."""

from collections.abc import Callable
from typing import TypeVar, cast

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.calculus import NotPolynomial, as_bivariate, substitute
from pipeline.algebra.half_angle import circle_point
from pipeline.algebra.logic import map_values
from pipeline.algebra.terms import ONE, Term
from pipeline.model.context import Refused
from pipeline.model.objects import (
    ANYWHERE,
    Arc,
    Circle,
    Combination,
    Curve,
    Geometry,
    Graph,
    Line,
    Locus,
    Outline,
    Point,
    Polygon,
    Region,
    SpatialObject,
    Stroke,
)
from pipeline.model.relations import Claim

F = TypeVar("F", bound=Geometry)


class Similarity(Struct, frozen=True, eq=False):
    """A similarity of the plane, as a function on objects.

    Takes `source` to `target`, and vectors through `forward`. Lengths grow by `ratio`.
    """

    source: Point
    target: Point
    forward: Callable[[Point], Point]
    backward: Callable[[Point], Point]
    ratio: Term = ONE
    _points: dict[Point, Point] = field(default_factory=dict)

    def __call__(self, figure: F) -> F:
        return cast(F, self.point(figure) if isinstance(figure, Point) else self._image(figure))

    def point(self, point: Point) -> Point:
        if (image := self._points.get(point)) is None:
            image = self._points[point] = self.target + self.forward(point - self.source)
        return image

    def _image(self, figure: Stroke | Combination | Region | SpatialObject) -> Geometry:
        match figure:
            case Line(origin, direction, end):
                return type(figure)(self(origin), self.forward(direction), None if end is None else self(end))
            case Arc(center, radius, start, through, stop, extent):
                return Arc(self(center), radius * self.ratio, self(start), self(through), self(stop), extent)
            case Circle(center, radius):
                return Circle(self(center), radius * self.ratio)
            case Polygon(vertices):
                return Polygon(tuple(map(self, vertices)))
            case SpatialObject():
                return figure.mapped(self)
            case Graph(origin=origin, across=across, up=up):
                return replace(figure, origin=self(origin), across=self.forward(across), up=self.forward(up))
            case Outline(edges):
                return type(figure)(tuple([self(edge) for edge in edges]))
            case Combination(operator, parts):
                return Combination(operator, tuple([self(part) for part in parts]))
        before = self.source + self.backward(ANYWHERE - self.target)
        if isinstance(figure, Locus):
            coefficients = figure.coefficients and curve_of(figure.at(before)).coefficients
            return replace(figure, coefficients=coefficients, tracer=self(figure.tracer))
        return curve_of(figure.at(before)) if isinstance(figure, Curve) else Region(region_at(figure, before))


def spiral(source: Point, target: Point, unit: Point, factor: Term = ONE) -> Similarity:
    """The similarity that takes `source` to `target`, turns by the unit complex number and scales by `factor`."""
    forward, backward = unit * factor, unit.conjugate / factor
    return Similarity(source, target, forward.times, backward.times, abs(factor))


def unit_vector(half_tangent: Term) -> Point:
    """The point of the unit circle at the angle whose half has this tangent."""
    x, y, denominator = circle_point(half_tangent)
    return Point(x, y) / denominator


def curve_of(value: Term) -> Curve:
    """The curve on which a term in `ANYWHERE` is zero."""
    try:
        coefficients, _ = as_bivariate(value, ANYWHERE.x, ANYWHERE.y)
    except NotPolynomial:
        hint = "for a function use `graph`, or else square away `sqrt` and `abs`"
        raise Refused("a curve's equation must be a polynomial in x and y", hint) from None
    if not any(i or j for i, j in coefficients):
        raise Refused("this is no curve: its equation holds neither x nor y")
    return Curve(tuple(coefficients.items()))


def region_at(region: Region, point: Point) -> Claim:
    return map_values(region.formula, lambda term: substitute(term, {ANYWHERE.x: point.x, ANYWHERE.y: point.y}))
