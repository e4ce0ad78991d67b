"""Arithmetic on angles. Sums and multiples are complex products, and a test on the winding makes them true ones."""

from collections.abc import Callable
from fractions import Fraction
from math import gcd, lcm

from pipeline.algebra.logic import Relation, all_of, negation, some_of
from pipeline.algebra.terms import ONE, ZERO, Term, as_term, atan2, cos, sign_of, sin, total
from pipeline.model.context import Context, Refused
from pipeline.model.objects import Angle, Corner, Line, Point
from pipeline.model.relations import Claim, nonzero, not_negative, positive, signed, zero

MOST_MULTIPLES = 64


def angle_between(first: Line, second: Line) -> Angle:
    """The directed angle from one line to another: counterclockwise, and modulo 180°."""
    u, v = first.direction, second.direction
    return Angle(((Fraction(1), Corner(u.dot(v), u.cross(v), directed=True, points=_corner_points(first, second))),))


def _corner_points(first: Line, second: Line) -> tuple[Point, Point, Point] | None:
    """The angle that two lines show, where both were drawn from one point."""
    if first.end is None or second.end is None:
        return None
    for vertex, a in ((first.origin, first.end), (first.end, first.origin)):
        if vertex in (second.origin, second.end):
            return a, vertex, second.end if vertex == second.origin else second.origin
    return None


def measure(angle: Angle) -> Term:
    """The angle in degrees. It is no algebraic term, so it serves for output and signs, and never in an equation."""
    return total(k * _corner_degrees(corner) for k, corner in angle.parts) + angle.offset


def _corner_degrees(corner: Corner) -> Term:
    if corner.directed:
        return atan2(corner.cross * corner.cross, corner.dot * corner.cross)
    if corner.full:
        # Its half is under 180°.
        return 2 * atan2(abs(Point(corner.dot, corner.cross).length - corner.dot), corner.cross)
    return atan2(corner.cross, corner.dot)


def compare_angles(context: Context, left: Angle, relation: Relation, right: Angle) -> Claim:
    difference = left - right
    if relation == "!=":
        return negation(_is_zero(context, difference, split=False))
    if relation == "=":
        return _is_zero(context, difference, split=context.use == "imposed")
    return _by_cases_at_jumps(_in_whole_multiples(difference), lambda angle: _has_sign(angle, relation))


def _by_cases_at_jumps(angle: Angle, test: Callable[[Angle], Claim], start: int = 0) -> Claim:
    """A test of the angle's measure, in which a full corner of 0° is left out: balls cannot tell that from 360°."""
    for number, (_, corner) in enumerate(angle.parts[start:], start):
        if corner.full:
            is_zero = all_of(zero(corner.cross), positive(corner.dot))
            rest = Angle(angle.parts[:number] + angle.parts[number + 1 :], angle.offset)
            return some_of(
                all_of(is_zero, _by_cases_at_jumps(rest, test, number)),
                all_of(negation(is_zero), _by_cases_at_jumps(angle, test, number + 1)),
            )
    return test(angle)


def _has_sign(whole: Angle, relation: Relation) -> Claim:
    if not whole.parts:
        return signed(whole.offset, relation)
    sine = _pair(whole).y
    if _within_half_turn(whole):
        return signed(sine, relation)
    # A directed angle jumps from 180° to 0° where its lines are parallel, and a full one from 360°.
    for _, corner in whole.parts:
        sine = sine * corner.cross if corner.directed or corner.full else sine
    return signed(sign_of(measure(whole), sine), relation)


def _is_zero(context: Context, angle: Angle, split: bool) -> Claim:
    whole = _in_whole_multiples(angle)
    if not whole.parts:
        return zero(whole.offset)
    if split and len(whole.parts) > 1:
        parts = ((k, _through_unknown(context, whole, k, corner)) for k, corner in whole.parts)
        whole = Angle(tuple(parts), whole.offset)
    level = zero(_pair(whole).y)
    if whole.directed or _within_half_turn(whole):
        return level
    if len(whole.parts) == 1 and whole.parts[0][1].full:
        # Its measure cannot be tested at 0°, where it jumps.
        size, corner = whole.offset * -whole.parts[0][0], whole.parts[0][1]
        if corner.unsigned and size.op == "const" and 0 < size.value < 360 and size.value != 180:
            # Only the inequality then has the polygon's other vertices in it, which keeps the blocks small.
            plain = Angle(((Fraction(1), corner.unsigned),), as_term(-min(size.value, 360 - size.value)))
            return all_of(_is_zero(context, plain, split), positive(corner.cross * (180 - size)))
        return all_of(level, positive(_pair(whole).x, 360 - size), not_negative(size))
    if whole.offset is ZERO and sorted(k for k, _ in whole.parts) == [-1, 1] and any(c.full for _, c in whole.parts):
        # Likewise. Two angles under 360° are equal if they point the same way.
        return all_of(level, positive(_pair(whole).x))
    # Where the sine is zero the angle is a multiple of 180°, so this test has room to spare and never changes.
    return all_of(level, _by_cases_at_jumps(whole, _is_near_zero))


def _is_near_zero(angle: Angle) -> Claim:
    room = 90 - abs(measure(angle))
    return positive(sign_of(room, ONE) if angle.parts else room)


def _through_unknown(context: Context, equation: Angle, k: Fraction, corner: Corner) -> Corner:
    """A corner that counts k times in an equation, through an unknown of its own if that loses no figure.

    A trisector is then one cubic and a straight line.
    """
    if abs(k) == 1 or corner.full or not (corner.dot.variables or corner.cross.variables):
        return corner
    if not _is_never_flat(context, corner) and not _keeps_from_flat(context, equation, corner):
        return corner
    (cotangent,) = context.auxiliary("cot", "number", [""], (corner.dot, corner.cross))
    context.impose(zero(cotangent * corner.cross - corner.dot), "the cotangent of an angle")
    return Corner(cotangent, ONE, corner.directed)


def _is_never_flat(context: Context, corner: Corner) -> bool:
    return corner.points is not None and context.in_general_position(*corner.points)


def _keeps_from_flat(context: Context, equation: Angle, corner: Corner) -> bool:
    """Whether the equation makes a multiple of the corner equal to one other angle, which is never flat."""
    match [(abs(k), other) for k, other in equation.parts if other != corner]:
        case [(1, other)]:
            return equation.offset is ZERO and _is_never_flat(context, other)
    return False


def _in_whole_multiples(angle: Angle) -> Angle:
    """A positive multiple of the angle in which each corner counts a whole number of times."""
    multiples = [k for k, _ in angle.parts]
    if multiples and not angle.directed:
        angle *= Fraction(lcm(*(k.denominator for k in multiples)), gcd(*(k.numerator for k in multiples)))
    if any(k.denominator != 1 for k, _ in angle.parts):
        raise Refused("a directed angle is known only modulo 180°, so it cannot be divided", "multiply the other side")
    if sum(abs(k) for k, _ in angle.parts) > MOST_MULTIPLES:
        raise Refused(f"the multiples of the angles here come to more than {MOST_MULTIPLES}")
    return angle


def _within_half_turn(angle: Angle) -> bool:
    """Whether the angle is always strictly between -180° and 180°, where it has the sign of its sine."""
    if angle.offset.op != "const" or angle.directed or any(corner.full for _, corner in angle.parts):
        return False
    low = angle.offset.value + 180 * sum(k for k, _ in angle.parts if k < 0)
    high = angle.offset.value + 180 * sum(k for k, _ in angle.parts if k > 0)
    return low > -180 and high < 180


def _pair(angle: Angle) -> Point:
    """A vector in the direction of an angle in whole multiples."""
    product = Point(cos(angle.offset), sin(angle.offset))
    for k, corner in angle.parts:
        factor = Point(corner.dot, corner.cross if k > 0 else -corner.cross)
        for _ in range(abs(k.numerator)):
            product = product.times(factor)
    return product


def direction(context: Context, angle: Angle) -> Point:
    """The cosine and sine of the angle."""
    parts = []
    for k, corner in angle.parts:
        is_never_flat = _is_never_flat(context, corner) or corner.directed
        if corner.directed:
            context.need(nonzero(corner.cross), "the directed angle of parallel lines may be taken for 0° or for 180°")
            corner = Corner(corner.dot * corner.cross, corner.cross * corner.cross)
        if k.denominator != 1:
            corner = _share(context, corner, k.denominator, is_never_flat)
        parts.append((Fraction(k.numerator), corner))
    if sum(abs(k) for k, _ in parts) > MOST_MULTIPLES:
        raise Refused(f"the multiples of the angles here come to more than {MOST_MULTIPLES}")
    length = ONE
    for k, corner in parts:
        length *= Point(corner.dot, corner.cross).length ** abs(k.numerator)
    return _pair(Angle(tuple(parts), angle.offset)) / length


def _share(context: Context, corner: Corner, count: int, is_never_flat: bool) -> Corner:
    """The corner that goes so many times into the given one, through an unknown of its own."""
    (unknown,) = context.auxiliary("cot" if is_never_flat else "tan", "number", [""], (corner.dot, corner.cross))
    # No cotangent gives 0°. The tangent of half the share covers all from there to 90°.
    share = Corner(unknown, ONE) if is_never_flat else Corner(1 - unknown * unknown, 2 * unknown)
    equal = _is_zero(context, Angle(((Fraction(count), share), (Fraction(-1), corner))), split=False)
    context.impose(equal if is_never_flat else all_of(equal, not_negative(unknown)), "a share of an angle")
    return share
