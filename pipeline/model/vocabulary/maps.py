"""Words that map any object."""

from pipeline import plain
from pipeline.algebra.logic import negation
from pipeline.algebra.terms import ONE, ZERO, Term
from pipeline.model.angles import direction
from pipeline.model.context import Context, Refused
from pipeline.model.objects import (
    ANYWHERE,
    ORIGIN,
    Angle,
    Arc,
    Circle,
    Combination,
    Curve,
    Geometry,
    Graph,
    Line,
    Outline,
    Point,
    Ray,
    Region,
    Segment,
    segment_between,
)
from pipeline.model.relations import nonzero
from pipeline.model.similarities import Similarity, curve_of, spiral
from pipeline.model.vocabulary.arcs import arc
from pipeline.model.vocabulary.incidence import is_known_on, two_points, within_ends
from pipeline.model.vocabulary.order import inside
from pipeline.model.vocabulary.table import means, word

_NO_TURN = Point(ONE, ZERO)


@word("reflect", "the reflection[|s] of {0} in {1}", "{0}关于{1}对称的像", chinese_name="对称")
@means(plain.reflected)
def reflect(context: Context, figure: Geometry, mirror: Point | Line) -> Geometry:
    image = _reflection(mirror)(figure)
    if isinstance(figure, Point) and isinstance(image, Point):
        middle = mirror if isinstance(mirror, Point) else mirror.foot(figure)
        context.show(segment_between(figure, image))
        context.mark("length", (figure, middle), (middle, image))
        context.imply("on", middle, segment_between(figure, image))
        context.imply("congruent", segment_between(figure, middle), segment_between(middle, image))
        if isinstance(mirror, Line):
            context.imply("perpendicular", segment_between(figure, image), mirror)
            context.mark("right_angle", (middle, figure, *two_points(mirror)))
    return image


def _reflection(mirror: Point | Line) -> Similarity:
    if isinstance(mirror, Point):
        return spiral(mirror, mirror, _NO_TURN, -ONE)
    along = mirror.direction

    def flipped(vector: Point) -> Point:
        return along * (2 * (vector.dot(along) / along.norm2)) - vector

    return Similarity(mirror.origin, mirror.origin, flipped, flipped)


@word(
    "rotate",
    "the image[|s] of {0} under rotation about {1} through {2}",
    "{0}绕{1}旋转{2}所得的像",
    chinese_name="旋转",
)
@means(
    lambda figure, center, angle: plain.scaled(figure, center, plain.turned(angle)),
    exists=lambda _, __, angle: plain.has_size(angle),
)
def rotate(context: Context, figure: Geometry, center: Point, angle: Angle) -> Geometry:
    """Counterclockwise."""
    return spiral(center, center, direction(context, angle))(figure)


@word(
    "translate",
    "the image[|s] of {0} under the translation from {1} to {2}",
    "{0}沿{1}到{2}的向量平移所得的像",
    chinese_name="平移",
)
@means(lambda figure, start, end: plain.shifted(figure, end - start))
def translate(_: Context, figure: Geometry, start: Point, end: Point) -> Geometry:
    return spiral(start, end, _NO_TURN)(figure)


@word("translate", "the image[|s] of {0} under translation by {1}", "{0}沿向量{1}平移所得的像", chinese_name="平移")
@means(plain.shifted)
def translate_by(context: Context, figure: Geometry, vector: Point) -> Geometry:
    context.uses_coordinates = True
    return translate(context, figure, ORIGIN, vector)


@word(
    "dilate enlarge homothety",
    "the image[|s] of {0} under dilation about {1} with ratio {2}",
    "{0}以{1}为中心、{2}为比的位似像",
    chinese_name="位似像",
)
@means(plain.scaled, exists=lambda figure, _, factor: plain.is_point(figure) | ~plain.zero(factor))
def dilate(context: Context, figure: Geometry, center: Point, factor: Term) -> Geometry:
    if not isinstance(figure, Point):
        context.need(nonzero(factor), "a factor of 0 leaves only a point")
    return spiral(center, center, _NO_TURN, factor)(figure)


@word("invert", "the inverse[|s] of {0:full} in {1}", "{0:full}关于{1}的反演像", chinese_name="反演像")
@means(plain.inverted, exists=plain.has_inverse)
def invert(context: Context, figure: Geometry, mirror: Circle) -> Geometry:
    match figure:
        case Point():
            return _inverse(context, figure, mirror)
        case Segment() | Arc():
            return _invert_piece(context, figure, mirror)
        case Line() if not isinstance(figure, Ray):
            return _invert_line(context, figure, mirror)
        case Circle():
            return _invert_circle(context, figure, mirror)
        case Curve():
            return _invert_curve(context, figure, mirror)
        case Graph():
            raise Refused("a graph cannot be inverted", "invert a `curve`; for the inverse function, reflect in y = x")
        case Region() | Outline() | Combination():
            return Region(inside(context, _inverse(context, ANYWHERE, mirror), figure))
    raise Refused("the inverse of a ray or a polygon is no single shape", "invert a line, or each side by itself")


def _inverse(context: Context, point: Point, mirror: Circle) -> Point:
    context.need_apart(point, mirror.center, "the centre of an inversion has no image")
    return mirror.center + (point - mirror.center) * (mirror.radius**2 / (point - mirror.center).norm2)


def _invert_piece(context: Context, piece: Segment | Arc, mirror: Circle) -> Segment | Arc:
    if isinstance(piece, Segment):
        points = piece.origin, (piece.origin + piece.end) / 2, piece.end
    else:
        points = piece.start, piece.through, piece.stop
    start, through, stop = (_inverse(context, point, mirror) for point in points)
    if is_known_on(context, mirror.center, piece):
        context.need(negation(within_ends(mirror.center, piece)), "the centre of an inversion has no image")
        return segment_between(start, stop)
    return arc(context, start, through, stop)


def _invert_line(context: Context, line: Line, mirror: Circle) -> Line | Circle:
    if is_known_on(context, mirror.center, line):
        return line
    context.need(nonzero(line.side(mirror.center)), "for a line through the centre, say so with `on` first")
    radius = line.direction.normal * (mirror.radius**2 / (-2 * line.side(mirror.center)))
    return Circle(mirror.center + radius, radius.length)


def _invert_circle(context: Context, circle: Circle, mirror: Circle) -> Line | Circle:
    offset, power = circle.center - mirror.center, circle.power(mirror.center)
    if is_known_on(context, mirror.center, circle):
        return Line(mirror.center + offset * (mirror.radius**2 / (2 * offset.norm2)), offset.normal)
    context.need(nonzero(power), "for a circle through the centre, say so with `on` first")
    factor = mirror.radius**2 / power
    return Circle(mirror.center + offset * factor, abs(factor) * circle.radius)


def _invert_curve(context: Context, curve: Curve, mirror: Circle) -> Curve:
    centred = curve_of(curve.at(ANYWHERE + mirror.center))
    offset = ANYWHERE - mirror.center
    kept = [(m, c) for m, c in centred.coefficients if m != (0, 0) or not is_known_on(context, mirror.center, curve)]
    value = ZERO
    for (i, j), c in kept:
        value += c * mirror.radius ** (2 * (i + j)) * offset.x**i * offset.y**j * offset.norm2 ** (curve.degree - i - j)
    return curve_of(value)
