"""GeoGebra's operators, on numbers, angles, points, vectors, complex numbers and conditions."""

import math
import operator
from contextlib import suppress

from msgspec.structs import replace

from pipeline.importers.dynamic.builder import DraftBuilder, Objects
from pipeline.importers.dynamic.commands import expression, fit
from pipeline.importers.dynamic.space import cross
from pipeline.importers.dynamic.stored import LARGEST_NUMBER, UNKNOWN, Stored
from pipeline.importers.dynamic.values import (
    NOTHING,
    ORIGIN,
    VARYING,
    ImportedObject,
    Undefined,
    Untranslatable,
    compound,
    constant,
    converted,
    degrees_in,
    derived,
    formatted,
    in_degrees,
    vector,
)

ORDERS = ("<", "<=", ">", ">=")
_RELATIONS = {"==": "AreEqual", "=": "AreEqual", "∥": "AreParallel", "⊥": "ArePerpendicular", "∈": "IsOnPath"}
_JOINS = {"∧": "and", "∨": "or", "→": "implies"}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}
_PLACED = ("point", "vector")
_HIGHEST_COMPLEX_POWER = 64
# A simple factor is at most this, and a whole number of such parts.
_SIMPLE_FACTOR = 12
# A longer operand gets a name before it is written several times.
_SHORT_TEXT = 40


def finite(number: float) -> Stored:
    return Stored(number=number) if abs(number) < LARGEST_NUMBER else UNKNOWN


def operation(builder: DraftBuilder, sign: str, *operands: ImportedObject) -> ImportedObject:
    """The result of an operator. Arithmetic on lists goes item by item."""
    builder.spend()
    if any(each is NOTHING for each in operands):
        raise Undefined("it does not exist as the figure stands")
    if sign in _OPERATORS and (lists := [each.parts for each in operands if each.kind == "list"]):
        if any(item.kind == "list" for items in lists for item in items):
            raise Untranslatable("arithmetic on matrices has no counterpart here")
        rows = (
            [each.parts[i] if each.kind == "list" else each for each in operands] for i in range(min(map(len, lists)))
        )
        return compound("list", (operation(builder, sign, *row) for row in rows))
    if len(operands) == 1:
        return _unary(builder, sign, operands[0])
    left, right = operands
    if sign in _OPERATORS or sign == "⊗":
        is_placed = left.kind in _PLACED or right.kind in _PLACED
        value = _of_points(builder, sign, left, right) if is_placed else _scalar(sign, left, right)
    else:
        value = _condition(builder, sign, operands)
    if value is None:
        raise Untranslatable(f"`{left.kind} {sign} {right.kind}` has no counterpart here")
    return value


def _condition(builder: DraftBuilder, sign: str, operands: Objects) -> ImportedObject | None:
    if sign == "∈" and fit(operands, "point polygon"):
        return expression("IsInRegion", operands)
    if sign in ("==", "!=") and (both := fit(operands, "condition condition")):
        same = formatted("condition", "(({0} implies {1}) and ({1} implies {0}))", *both)
        return same if sign == "==" else _unary(builder, "¬", same)
    if sign in _RELATIONS:
        return expression(_RELATIONS[sign], operands)
    if sign == "!=":
        return _unary(builder, "¬", expression("AreEqual", operands))
    if sign in _JOINS and fit(operands, "condition condition"):
        return formatted("condition", f"({{}} {_JOINS[sign]} {{}})", *operands)
    if sign in ORDERS and (both := fit(operands, "angle angle" if _are_angular(operands) else "number number")):
        return formatted("condition", f"({{}} {sign} {{}})", *both)
    return None


def _are_angular(operands: Objects) -> bool:
    return any(each.kind == "angle" for each in operands) and not any(VARYING in each.sources for each in operands)


def _unary(builder: DraftBuilder, sign: str, operand: ImportedObject) -> ImportedObject:
    if sign == "¬" and operand.kind == "condition":
        return formatted("condition", "(not {})", operand)
    if sign == "°" and (amount := converted(operand, "number")):
        return formatted("number", "({}*pi/180)", amount) if VARYING in amount.sources else in_degrees(amount)
    if sign == "+":
        return operand
    if sign == "-" and operand.amount:
        return in_degrees(_unary(builder, sign, operand.amount))
    if sign == "-" and operand.kind in ("number", "angle", "point"):
        stored = Stored(number=None if operand.stored.number is None else -operand.stored.number)
        return replace(formatted(operand.kind, "(-{})", operand), stored=stored, is_complex=operand.is_complex)
    if sign == "-":
        return operation(builder, "*", constant(-1), operand)
    raise Untranslatable(f"`{sign}` cannot be applied to this {operand.kind}")


def _joined(kind: str, sign: str, left: ImportedObject, right: ImportedObject) -> ImportedObject:
    value = derived(kind, f"({left} {sign} {right})", left, right)
    with suppress(ArithmeticError, ValueError):
        if left.stored.number is not None and right.stored.number is not None:
            return replace(value, stored=finite(_OPERATORS[sign](left.stored.number, right.stored.number)))
    return value


def _scalar(sign: str, left: ImportedObject, right: ImportedObject) -> ImportedObject | None:
    """Arithmetic on numbers and angles. To GeoGebra an angle is a number of radians."""
    if sign == "⊗":
        return None
    if _are_angular([left, right]) and (value := _angular(sign, left, right)):
        return value
    both = fit([left, right], "number number")
    return _joined("number", sign, *both) if both else None


def _angular(sign: str, left: ImportedObject, right: ImportedObject) -> ImportedObject | None:
    if sign in "+-" and (both := fit([left, right], "angle angle")):
        total = _joined("angle", sign, *both)
        first, second = (each.amount for each in both)
        return replace(total, amount=_joined("number", sign, first, second)) if first and second else total
    if left.kind == right.kind:
        if sign != "/":
            return None
        is_one = right.stored.number == math.radians(1) and not right.sources
        return degrees_in(left) if is_one else _joined("number", sign, degrees_in(left), degrees_in(right))
    angle, other = (left, right) if left.kind == "angle" else (right, left)
    if not (sign == "*" or (sign == "/" and angle is left)) or not (factor := converted(other, "number")):
        return None
    scaled = _joined("number", sign, degrees_in(angle), factor)
    # The language takes an angle of the figure only a few times, or a simple share of it.
    times = factor.stored.number
    is_simple = not factor.sources and times and times * _SIMPLE_FACTOR % 1 == 0 and abs(times) <= _SIMPLE_FACTOR
    return _joined("angle", sign, angle, factor) if is_simple and not angle.amount else in_degrees(scaled)


def _dot(builder: DraftBuilder, left: ImportedObject, right: ImportedObject) -> ImportedObject:
    axes = "xyz" if builder.is_spatial else "xy"
    return formatted("number", f"({' + '.join(f'{{0}}.{axis}*{{1}}.{axis}' for axis in axes)})", left, right)


def _of_points(builder: DraftBuilder, sign: str, left: ImportedObject, right: ImportedObject) -> ImportedObject | None:
    if (left.kind, sign, right.kind) == ("point", "+", "vector"):
        return replace(expression("Translate", [left, right]), is_complex=left.is_complex)
    placed = [each for each in (left, right) if each.kind in _PLACED]
    is_complex = any(each.is_complex for each in placed)
    a, b = (each if each.kind in _PLACED else converted(each, "number") for each in (left, right))
    if a is None or b is None:
        return None
    if sign == "⊗" and len(placed) == 2:
        is_level = not builder.is_spatial or all(builder.known(each).stored.position is None for each in placed)
        return formatted("number", "({0}.x*{1}.y - {0}.y*{1}.x)", a, b) if is_level else cross(a, b)
    if sign == "^" and b.kind == "number":
        return _complex_power(builder, a, b) if is_complex else _dot(builder, a, a) if b.stored.number == 2 else None
    if sign == "*" and len(placed) == 2 and not is_complex:
        return _dot(builder, a, b)
    if sign in "^⊗":
        return None
    if (sign == "*" and len(placed) == 2) or (sign == "/" and b.kind in _PLACED):
        value, is_complex = _complex_product(builder, a, _reciprocal(builder, b) if sign == "/" else b), True
    else:
        if sign in "+-":
            spread = "({0}, 0)" if is_complex else "({0}, {0})"
            a, b = (formatted("point", spread, each) if each.kind == "number" else each for each in (a, b))
        value = derived("point", f"({a} {sign} {b})", a, b)
    is_point = any(each.kind == "point" for each in placed)
    return replace(value if is_point else vector(ORIGIN, value), is_complex=is_complex)


def shortened(builder: DraftBuilder, value: ImportedObject) -> ImportedObject:
    """The number or point under a hidden name, if it is long."""
    if len(value.text) <= _SHORT_TEXT:
        return value
    return (
        builder.with_name("P", replace(value, kind="point")) if value.kind in _PLACED else builder.with_name("n", value)
    )


def _reciprocal(builder: DraftBuilder, z: ImportedObject) -> ImportedObject:
    return formatted("point", "(({0}.x, -{0}.y)/({0}.x^2 + {0}.y^2))", shortened(builder, z))


def _complex_product(builder: DraftBuilder, z: ImportedObject, w: ImportedObject) -> ImportedObject:
    if z.kind == "number":
        return formatted("point", "({}*{})", z, w)
    template = "({0}.x*{1}.x - {0}.y*{1}.y, {0}.x*{1}.y + {0}.y*{1}.x)"
    return formatted("point", template, shortened(builder, z), shortened(builder, w))


def _complex_power(builder: DraftBuilder, z: ImportedObject, exponent: ImportedObject) -> ImportedObject:
    count = builder.number(exponent)
    if count % 1 or not 0 < abs(count) <= _HIGHEST_COMPLEX_POWER:
        raise Untranslatable(f"the exponent of a complex number must be whole, and at most {_HIGHEST_COMPLEX_POWER}")
    power = z = shortened(builder, z if count > 0 else _reciprocal(builder, z))
    for digit in f"{int(abs(count)):b}"[1:]:
        power = shortened(builder, power)
        power = _complex_product(builder, power, power)
        power = _complex_product(builder, power, z) if digit == "1" else power
    return replace(builder.held(power, "its exponent", exponent), is_complex=True)
