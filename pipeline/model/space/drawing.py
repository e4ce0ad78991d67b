"""The shapes of space in a sketch."""

from msgspec.structs import asdict, replace

from pipeline.algebra.terms import Term
from pipeline.model.gauge import Gauge
from pipeline.model.kinds import noun_of
from pipeline.model.objects import SpatialObject
from pipeline.model.problem import Problem
from pipeline.model.sketch import Shape, Sketch
from pipeline.model.space.objects import SPACE_ORIGIN, Net, Polyhedron, Section, Sphere, flat
from pipeline.model.space.sketch import SpatialShape, SpatialSketch


def filled(shape: Shape[Term], figure: SpatialObject) -> SpatialShape[Term]:
    """The shape with the figure's kind and values."""
    solid = figure.solid if isinstance(figure, Section | Net) else figure
    return replace(
        SpatialShape[Term](**asdict(shape)),
        kind=noun_of(figure),
        values=figure.terms,
        faces=solid.faces if isinstance(solid, Polyhedron) else (),
        solid_kind=None if solid is figure else noun_of(solid),
    )


def radius_values(figure: SpatialObject) -> tuple[Term, ...]:
    """The values of the marking for a radius or a diameter."""
    return flat(figure.center, SPACE_ORIGIN, figure.radius) if isinstance(figure, Sphere) else figure.terms


def as_spatial(sketch: Sketch[Term], problem: Problem, gauge: Gauge) -> SpatialSketch[Term]:
    """The sketch of a spatial problem, from what the default drawing made of it."""
    shapes = tuple(SpatialShape[Term](**asdict(shape)) for shape in sketch.shapes)
    has_coordinates = any(word.predicate == "point" for word, _ in problem.applications.values())
    view = gauge.fixed(problem.view)
    return replace(SpatialSketch[Term](**asdict(sketch)), shapes=shapes, view=view, has_coordinates=has_coordinates)
