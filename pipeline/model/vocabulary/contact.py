"""Words for tangency."""

from pipeline import plain
from pipeline.algebra.logic import all_of, some_of
from pipeline.model.context import Context, Refused
from pipeline.model.objects import Circle, Curve, Graph, Line, Point, segment_between, terms_in
from pipeline.model.relations import Claim, apart, nonzero, positive, zero
from pipeline.model.vocabulary.incidence import lies_on, within_ends
from pipeline.model.vocabulary.points import radical_foot
from pipeline.model.vocabulary.table import means, word

Smooth = Line | Circle | Curve | Graph


@word("tangent", "{0} [is|are] tangent to {1}", "{0}与{1}相切", chinese_name="相切")
@means(plain.tangent)
def tangent(context: Context, first: Smooth, second: Smooth) -> Claim:
    if isinstance(second, Line):
        first, second = second, first
    context.show(first)
    is_known = context.use == "imposed" and context.are_tangent(first, second)
    if context.use == "imposed":
        context.note_tangency(first, second)
    match first, second:
        case Line(), Line():
            raise Refused("two lines cannot be tangent", "one of the two must be a circle or a curve")
        case Line() as line, Circle() as circle if is_known:
            contact = line.foot(circle.center)
            context.show(segment_between(line.origin, contact))
            return all_of(within_ends(contact, line), within_ends(contact, circle))
        case Line() as line, Circle() as circle:
            return _line_touches_circle(context, line, circle)
        case Line() as line, Curve() as conic if conic.degree == 2:
            return _line_touches_conic(line, conic)
        case Circle() as a, Circle() as b:
            return some_of(tangent_externally(context, a, b), tangent_internally(context, a, b))
    return _touch_somewhere(context, first, second)


@word("tangent_externally", "{0} [touches|touch] {1} externally", "{0}与{1}外切", chinese_name="外切")
@means(plain.tangent_externally)
def tangent_externally(context: Context, first: Circle, second: Circle) -> Claim:
    return _circles_touch(context, first, second, 1)


@word("tangent_internally", "{0} [touches|touch] {1} internally", "{0}与{1}内切", chinese_name="内切")
@means(plain.tangent_internally)
def tangent_internally(context: Context, first: Circle, second: Circle) -> Claim:
    """Either may be inside the other."""
    return all_of(_circles_touch(context, first, second, -1), apart(first.center, second.center))


def _circles_touch(context: Context, first: Circle, second: Circle, sign: int) -> Claim:
    between, reach = second.center - first.center, first.radius + sign * second.radius
    contact = first.center + between * (first.radius / reach)
    context.show(first, second)
    if context.use == "imposed":
        context.note_tangency(first, second)
    if context.use == "claimed":
        # The foot of the radical axis is the contact of either kind, and `tangent` leaves the kind open.
        context.show(radical_foot(first, second))
    return all_of(zero(between.norm2 - reach**2), within_ends(contact, first), within_ends(contact, second))


def _line_touches_circle(context: Context, line: Line, circle: Circle) -> Claim:
    contact = line.foot(circle.center)
    context.show(segment_between(line.origin, contact))
    for point in filter(None, (line.origin, line.end) if line.offset is None else ()):
        if circle in context.incidences[point]:
            # The line then meets the circle there twice over, which says only that the radius is perpendicular.
            return all_of(zero((point - circle.center).dot(line.direction)), within_ends(point, circle))
    # With the line's length as a root the equation factors, one factor for each side of the line.
    offset, reach = line.side(circle.center), circle.radius * line.norm
    return all_of(zero((offset - reach) * (offset + reach)), within_ends(contact, line), within_ends(contact, circle))


def _line_touches_conic(line: Line, conic: Curve) -> Claim:
    a = Curve(tuple((monomial, c) for monomial, c in conic.coefficients if sum(monomial) == 2)).at(line.direction)
    b, c = conic.gradient(line.origin).dot(line.direction), conic.at(line.origin)
    contact = line.origin - line.direction * (b / (2 * a))
    return all_of(zero(b * b - 4 * a * c), nonzero(a), within_ends(contact, line))


def _touch_somewhere(context: Context, first: Smooth, second: Smooth) -> Claim:
    if context.use == "negated":
        raise Refused("`not tangent` can be said of circles, and of a line and a conic, but not of other curves")
    contact = context.some_point([*terms_in(first), *terms_in(second)])
    u, v = _normal(first, contact), _normal(second, contact)
    context.impose(all_of(lies_on(contact, first), lies_on(contact, second)))
    return all_of(zero(u.cross(v)), positive(u.norm2, v.norm2))


def _normal(shape: Smooth, point: Point) -> Point:
    if isinstance(shape, Line):
        return shape.direction.normal
    return point - shape.center if isinstance(shape, Circle) else shape.gradient(point)
