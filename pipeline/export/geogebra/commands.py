"""GeoGebra's commands for the words that have one, by the internal names that its files hold.

A command reads better than a formula, and GeoGebra's prover may understand it. No word needs one.
"""

from collections.abc import Callable, Sequence

from pipeline.export.geogebra.items import Definition, command, kind_of
from pipeline.model.objects import (
    Arc,
    Combination,
    Locus,
    Outline,
    Region,
    Value,
)
from pipeline.model.vocabulary import (
    analytic,
    arcs,
    circles,
    curves,
    functions,
    lines,
    maps,
    numbers,
    points,
    polygons,
    shapes,
)

WordFunction = Callable[..., object]

_OUTER_BISECTOR = command("OrthogonalLine", "{1}", "AngularBisector[{0}, {1}, {2}]")
_EXCENTRE = command("Intersect", "AngularBisector[{1}, {0}, {2}]", _OUTER_BISECTOR)
_ALTITUDE = command("OrthogonalLine", "{0}", "Line[{1}, {2}]")

# {0}, {1}… are the arguments. A command with no inputs takes them all.
_TEMPLATES: dict[WordFunction, Definition] = {
    points.midpoint: command("Midpoint"),
    points.midpoint_of_segment: command("Midpoint", "{0}"),
    points.foot: command("Intersect", "OrthogonalLine[{0}, {1}]", "{1}"),
    points.centroid: command("Intersect", "Line[{0}, Midpoint[{1}, {2}]]", "Line[{1}, Midpoint[{0}, {2}]]"),
    points.circumcenter: command("Intersect", "LineBisector[{0}, {1}]", "LineBisector[{0}, {2}]"),
    points.orthocenter: command("Intersect", _ALTITUDE, "OrthogonalLine[{1}, Line[{0}, {2}]]"),
    points.incenter: command("Intersect", "AngularBisector[{1}, {0}, {2}]", "AngularBisector[{0}, {1}, {2}]"),
    points.excenter: _EXCENTRE,
    analytic.center: command("Center", "{0}"),
    lines.line: command("Line"),
    lines.segment: command("Segment"),
    lines.ray: command("Ray"),
    lines.parallel_line: command("Line"),
    lines.perpendicular_line: command("OrthogonalLine"),
    lines.perpendicular_bisector: command("LineBisector"),
    lines.bisector_of_segment: command("LineBisector", "{0}"),
    lines.altitude: command("OrthogonalLine"),
    lines.altitude_of_triangle: _ALTITUDE,
    lines.median: command("Segment", "{0}", "Midpoint[{1}]"),
    lines.median_of_triangle: command("Segment", "{0}", "Midpoint[{1}, {2}]"),
    lines.angle_bisector: command("AngularBisector"),
    lines.external_bisector: _OUTER_BISECTOR,
    lines.polar: command("Polar"),
    circles.circle_of_radius: command("Circle"),
    circles.circle_through: command("Circle"),
    circles.circumcircle: command("Circle"),
    circles.incircle: command("Incircle"),
    circles.excircle: command("Circle", _EXCENTRE, command("Distance", _EXCENTRE, "Line[{1}, {2}]")),
    arcs.arc: command("CircumcircleArc"),
    arcs.arc_length: command("Length", "{0}"),
    circles.diameter_of: "(2 * Radius[{0}])",
    circles.circle_on_diameter: command("Circle", "Midpoint[{0}, {1}]", "{0}"),
    numbers.circumference: command("Perimeter", "{0}"),
    lines.chord: command("Segment", "{1}", "{2}"),
    polygons.polygon_circumcircle: command("Circle", "{0}", "{1}", "{2}"),
    curves.ellipse: command("Ellipse"),
    curves.ellipse_through: command("Ellipse"),
    curves.hyperbola: command("Hyperbola"),
    curves.hyperbola_through: command("Hyperbola"),
    curves.parabola: command("Parabola"),
    curves.conic: command("Conic"),
    maps.reflect: command("Mirror"),
    maps.invert: command("Mirror"),
    maps.rotate: command("Rotate", "{0}", "{2}", "{1}"),
    maps.dilate: command("Dilate", "{0}", "{2}", "{1}"),
    maps.translate: command("Translate", "{0}", "Vector[{1}, {2}]"),
    maps.translate_by: command("Translate", "{0}", "Vector[{1}]"),
    numbers.distance: command("Distance"),
    numbers.distance_to_line: command("Distance"),
    numbers.distance_from_line: command("Distance", "{1}", "{0}"),
    numbers.length: command("Length", "{0}"),
    numbers.radius: command("Radius", "{0}"),
    numbers.perimeter: command("Perimeter", "{0}"),
    numbers.area: command("Area", "{0}"),
    numbers.area_of_points: command("Area"),
    numbers.square_root: "sqrt({0})",
    numbers.absolute_value: "abs({0})",
    numbers.sine: "sin({0})",
    numbers.cosine: "cos({0})",
    numbers.tangent: "tan({0})",
    functions.exponential: "exp({0})",
    functions.natural_logarithm: "ln({0})",
    functions.common_logarithm: "lg({0})",
    functions.logarithm: "log({0}, {1})",
    functions.sine_of_radians: "sin({0})",
    functions.cosine_of_radians: "cos({0})",
    functions.tangent_of_radians: "tan({0})",
    functions.secant: "sec({0})",
    functions.cosecant: "cosec({0})",
    functions.cotangent: "cot({0})",
    functions.arcsine: "asin({0})",
    functions.arccosine: "acos({0})",
    functions.arctangent: "atan({0})",
    shapes.triangle: command("Polygon"),
    shapes.polygon: command("Polygon"),
}
# These words reach the whole line, where GeoGebra would stop at the ends of a segment or ray.
ON_WHOLE_LINES = (points.foot, numbers.distance_to_line, numbers.distance_from_line)


_MAPS = (maps.reflect, maps.invert, maps.rotate, maps.dilate, maps.translate, maps.translate_by)


def template_for(meaning: WordFunction, arguments: Sequence[Value]) -> Definition | None:
    """GeoGebra's command for a word, with fields for its arguments; None if none means the same for these."""
    if any(isinstance(argument, Locus | Region | Outline | Combination) for argument in arguments):
        return None
    match arguments:
        case [_, _, _, _, *_] if meaning is points.centroid:
            return None
        case [Arc()] if meaning in (numbers.perimeter, numbers.area):
            return None
        # The image of anything with ends or corners comes with new points, whose labels GeoGebra chooses.
        case [figure, *_] if meaning in _MAPS and kind_of(figure) not in ("point", "line", "conic"):
            return None
    return _TEMPLATES.get(meaning)


def is_straight(path: Value) -> bool:
    return kind_of(path) in ("line", "segment", "ray")


def is_conic(path: Value) -> bool:
    return kind_of(path) in ("conic", "conicpart") and not isinstance(path, Outline)
