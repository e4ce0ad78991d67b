"""The numbers that a shape of the sketch takes from the object that it shows."""

from msgspec.structs import replace

from pipeline.algebra.calculus import Bivariate, as_bivariate
from pipeline.algebra.logic import map_values
from pipeline.algebra.terms import Term
from pipeline.model.composite_drawing import as_composite
from pipeline.model.objects import (
    ANYWHERE,
    ORIGIN,
    RIGHT,
    UP,
    Arc,
    Circle,
    Closed,
    Combination,
    Curve,
    Geometry,
    Graph,
    Line,
    Locus,
    Outline,
    Point,
    Polygon,
    Ray,
    Region,
    Segment,
    SpatialObject,
    other_variables,
)
from pipeline.model.regions import is_algebraic_in_coordinates
from pipeline.model.relations import terms_of
from pipeline.model.similarities import Similarity
from pipeline.model.sketch import Shape, ShapeKind


def coordinates_of(*points: Point) -> tuple[Term, ...]:
    """The coordinates of the points, in one row."""
    return tuple([term for point in points for term in point.coordinates])


def with_figure(shape: Shape[Term], figure: Geometry, place: Similarity, size: Term) -> Shape[Term]:
    """The shape with the kind and the values of the figure, moved by `place`.

    A free line gets two points that are `size` apart.
    """
    if isinstance(figure, Point):
        return replace(shape, kind="point", values=place.point(figure).coordinates)
    if not isinstance(figure, Line):
        return _with_placed(shape, place(figure))
    kind: ShapeKind = "segment" if isinstance(figure, Segment) else "ray" if isinstance(figure, Ray) else "line"
    start = place.point(figure.origin)
    if figure.end:
        end = place.point(figure.end)
    else:
        direction = place.forward(figure.direction)
        end = start + direction * (size / direction.length)
    return replace(shape, kind=kind, values=start.coordinates + end.coordinates)


def _with_placed(shape: Shape[Term], figure: Closed | Curve | Graph | Region | SpatialObject) -> Shape[Term]:
    match figure:
        case Arc(_, _, start, through, stop):
            return replace(shape, kind="arc", values=coordinates_of(start, through, stop))
        case Circle(center, radius):
            return replace(shape, kind="circle", values=(*coordinates_of(center), radius))
        case Polygon(vertices):
            return replace(shape, kind="polygon", values=coordinates_of(*vertices))
        case Outline() | Combination():
            return as_composite(shape, figure)
        case SpatialObject():
            from pipeline.model.space.drawing import filled

            return filled(shape, figure)
        case Locus():
            return replace(shape, kind="curve", locus=figure)
        case Curve(coefficients):
            return _with_polynomials(replace(shape, kind="curve"), [dict(coefficients)])
        case Graph():
            return _with_plot(replace(shape, kind="curve"), figure)
    if not is_algebraic_in_coordinates(figure.formula):
        return _with_plot(replace(shape, kind="region", shaded=True), figure)
    positions = {term: i for i, term in enumerate(dict.fromkeys(terms_of(figure.formula)))}
    region = replace(shape, kind="region", shaded=True, formula=map_values(figure.formula, positions.__getitem__))
    return _with_polynomials(region, [as_bivariate(term, ANYWHERE.x, ANYWHERE.y)[0] for term in positions])


def _with_plot(shape: Shape[Term], plot: Graph | Region) -> Shape[Term]:
    origin, across, up = (plot.origin, plot.across, plot.up) if isinstance(plot, Graph) else (ORIGIN, RIGHT, UP)
    return replace(
        shape, values=(*coordinates_of(origin, origin + across, origin + up), *other_variables(plot)), plot=plot
    )


def _with_polynomials(shape: Shape[Term], polynomials: list[Bivariate]) -> Shape[Term]:
    values = tuple(c for polynomial in polynomials for c in polynomial.values())
    return replace(shape, values=values, monomials=tuple(map(tuple, polynomials)))
