"""Words from coordinate geometry that need no coordinates."""

from pipeline import plain
from pipeline.algebra.terms import Term
from pipeline.model.context import Context
from pipeline.model.objects import Circle, CircularSegment, Curve, Point, Polygon, Sector
from pipeline.model.outlines import twice_signed_area
from pipeline.model.relations import nonzero
from pipeline.model.vocabulary.curves import conic_determinants
from pipeline.model.vocabulary.table import means, word


@word("signed_area", "the signed area of {joined}", "{figure}的有向面积", chinese_name="有向面积", dimension=2)
@means(plain.signed_area)
def signed_area(context: Context, a: Point, b: Point, c: Point, *more: Point) -> Term:
    """Positive where the points run counterclockwise."""
    polygon = Polygon((a, b, c, *more))
    context.show(polygon)
    return twice_signed_area(polygon.vertices) / 2


@word("center", "the centre[|s] of {0}", "{0}的中心", chinese_name="中心")
@means(plain.center, exists=plain.has_center)
def center(context: Context, shape: Circle | Sector | CircularSegment | Curve) -> Point:
    if isinstance(shape, Sector | CircularSegment):
        return shape.arc.center
    if isinstance(shape, Circle):
        return shape.center
    quadratic, _ = conic_determinants(shape, "a centre")
    context.need(nonzero(quadratic), "a parabola has no centre")
    a, b, c, d, e, _ = shape.conic_coefficients
    return Point(b * e - 2 * c * d, b * d - 2 * a * e) / (4 * quadratic)
