"""What + - * / ^ and the comparisons mean for each kind of value."""

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.logic import Relation, all_of, negation, some_of
from pipeline.algebra.terms import ZERO, Term, cos, signed_power, sin, split_factor, sqrt, transcendental_parts
from pipeline.model.angles import compare_angles
from pipeline.model.context import Context, Refused
from pipeline.model.kinds import kind_of
from pipeline.model.objects import Angle, Arc, Circle, Line, Point, SpatialObject, Value, is_in_coordinates
from pipeline.model.relations import FALSE, TRUE, Claim, coincide, compare, nonzero, not_negative, positive, zero

LARGEST_EXPONENT = 64
MOST_BITS = 20_000


def calculate(context: Context, operator: str, left: Value, right: Value) -> Value:
    if operator == "/" and isinstance(right, Term):
        if right.op == "const" and not right.value:
            raise Refused("this divides by zero")
        context.need(nonzero(right), "a divisor must not be zero")
    if operator == "*" and isinstance(left, Term):
        left, right = right, left
    if operator in "+-":
        left, right = in_degrees(context, left, right)
    match operator, left, right:
        case "^", Term() as base, Term() as exponent:
            return _power(context, base, exponent)
        case _, Term() as a, Term() as b:
            return _bounded(
                a + b if operator == "+" else a - b if operator == "-" else a * b if operator == "*" else a / b
            )
        case "+" | "-", Angle() as first, Angle() as second:
            return first + second if operator == "+" else first - second
        case "*" | "/", Angle() as angle, Term() as factor:
            return _multiple(angle, factor if operator == "*" else 1 / factor)
        case "+" | "-", Point() as p, Point() as q:
            context.uses_coordinates = True
            return p + q if operator == "+" else p - q
        case "*" | "/", Point() as p, Term() as factor:
            context.uses_coordinates = True
            return p * factor if operator == "*" else p / factor
    raise Refused(f"`{operator}` cannot join {kind_of(left)} and {kind_of(right)}", _degree_hint(left, right))


def in_degrees(context: Context, left: Value, right: Value) -> tuple[Value, Value]:
    """The two values. Beside an angle, an expression in unknown numbers such as `2x + 10` is so many degrees."""

    def converted(value: Value, other: Value) -> Value:
        is_plain = isinstance(value, Term) and isinstance(other, Angle) and context.is_in_numbers(value)
        return Angle(offset=value) if is_plain and isinstance(value, Term) else value

    return converted(left, right), converted(right, left)


def _bounded(term: Term) -> Term:
    if _bits(term) > MOST_BITS:
        raise Refused(f"this number has more than {MOST_BITS} bits")
    return term


def _bits(term: Term) -> int:
    factor, _ = split_factor(term)
    return max(factor.numerator.bit_length(), factor.denominator.bit_length())


def _power(context: Context, base: Term, exponent: Term) -> Term:
    if base.op == "exp" or exponent.op != "const" or exponent.value.denominator > 2:
        return _real_power(context, base, exponent)
    power = exponent.value.numerator
    if abs(power) > MOST_BITS // _bits(base) or (abs(power) > LARGEST_EXPONENT and base.op != "const"):
        raise Refused("this exponent is too large")
    if exponent.value.denominator == 2:
        context.need(not_negative(base), "a square root needs a number that is not negative")
        base = sqrt(base)
    if power < 0:
        context.need(nonzero(base), "a divisor must not be zero")
    return base**power


def _real_power(context: Context, base: Term, exponent: Term) -> Term:
    """The power of a positive base; also an odd root of a negative one, and its power by a param that is whole."""
    if base.op == "exp" or (not base.variables and evaluate(base, {}, FLOATS) > 0):
        return signed_power(base, exponent)
    if is_in_coordinates(exponent) or context.rank([exponent]) >= 0:
        context.restrict(positive(base), "a power whose exponent varies needs a positive base")
        return signed_power(base, exponent)
    odd, even = signed_power(base, exponent), signed_power(abs(base), exponent)
    if not exponent.variables and evaluate(exponent, {}, FLOATS) > 0:
        exists = TRUE
    else:
        exists = some_of(nonzero(base), positive(exponent)) if exponent.variables else nonzero(base)
    context.restrict(exists, "a divisor must not be zero")
    if exponent.op == "const" and exponent.value.denominator % 2:
        return odd if exponent.value.numerator % 2 else even
    is_whole = zero(sin(180 * exponent)) if exponent.variables else FALSE
    context.restrict(some_of(not_negative(base), is_whole), "this power needs a base that is not negative")
    return (even + odd + (even - odd) * cos(180 * exponent)) / 2 if exponent.variables else odd


def _multiple(angle: Angle, factor: Term) -> Angle:
    if factor.op == "const":
        return angle * factor.value
    if angle.parts:
        raise Refused("an angle of the figure can be multiplied only by a fixed rational number")
    return Angle(offset=angle.offset * factor)


def relate(context: Context, left: Value, relation: Relation, right: Value) -> Claim:
    if isinstance(left, Angle) or isinstance(right, Angle):
        # Zero needs no unit.
        left, right = (Angle() if side is ZERO else side for side in (left, right))
    match left, right:
        case Term() as a, Term() as b:
            return compare(a, relation, b)
        case Angle() as first, Angle() as second:
            return compare_angles(context, first, relation, second)
    same = _same(left, right) if relation in ("=", "!=") else None
    if same is None:
        hint = _degree_hint(left, right) or "compare numbers, such as `dist(A, B)` or `k.radius`"
        raise Refused(f"`{relation}` cannot compare {kind_of(left)} with {kind_of(right)}", hint)
    return same if relation == "=" else negation(same)


def _same(left: Value, right: Value) -> Claim | None:
    if isinstance(left, Point) and isinstance(right, Point):
        return coincide(left, right)
    if type(left) is type(right) and (
        isinstance(left, SpatialObject) or (type(left) is Line and type(left.origin) is not Point)
    ):
        from pipeline.model.space.conditions import are_same

        return are_same(left, right)
    if type(left) is Line and type(right) is Line:
        return zero(left.direction.cross(right.direction), right.side(left.origin))
    if isinstance(left, Circle) and isinstance(right, Circle) and Arc not in (type(left), type(right)):
        return all_of(coincide(left.center, right.center), compare(left.radius, "=", right.radius))
    return None


def _degree_hint(left: Value, right: Value) -> str:
    if isinstance(left, Angle) and isinstance(right, Angle):
        return "to state a ratio of angles, multiply: `angle(A, B, C) = 2*angle(D, E, F)`"
    if any(part.op == "atan2" for part in transcendental_parts(side for side in (left, right) if type(side) is Term)):
        return "`asin`, `acos` and `atan` give radians: of an angle, state its `sin`, `cos` or `tan`"
    match left, right:
        case (Angle(parts=()), Term() as number) | (Term() as number, Angle(parts=())) if number.op != "const":
            return "a coordinate or a number has no degree sign: write `30` for `30°`; to make it an angle, write `x°`"
        case (Angle(), Term()) | (Term(), Angle()):
            return "write an angle with its unit, as in `60deg`, `60°` or `pi/3 rad`"
    return ""
