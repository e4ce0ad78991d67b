"""Trees back to canonical text. Parsing what is printed gives an equal tree, for every tree the parser can make."""

import re
from collections.abc import Iterable, Mapping
from enum import IntEnum
from fractions import Fraction
from typing import Any

from msgspec.structs import astuple

from pipeline.spec import tree
from pipeline.spec.keywords import JOINING_WORDS, STATEMENT_WORDS
from pipeline.spec.limits import MAX_DIGITS


class _Precedence(IntEnum):
    IMPLIES = 0
    OR = 1
    AND = 2
    NOT = 3
    COMPARISON = 4
    RATIO = 5
    SUM = 6
    QUANTITY = 7
    PRODUCT = 8
    SIGN = 9
    POWER = 10
    ATOM = 11


_WORD = re.compile(r"[^\W\d][\w']*")
_LEADING_WORD = re.compile(r"(?P<word>\w+)(?P<next>$|[ (])")


def spec_text(spec: tree.Spec) -> str:
    """One statement a line. Comments and blank lines are not in the tree, so they are not kept."""
    return "".join(f"{statement_text(statement)}\n" for statement in spec.statements)


def statement_text(statement: tree.Statement) -> str:
    """The statement's line. An `Unreadable` one is printed as its author wrote it."""
    match statement:
        case tree.Declare():
            return f"{statement.kind} {_names(statement.names)}"
        case tree.DeclareParam():
            limits = statement.range and f"in [{_listed(statement.range)}]"
            slider = _clause("step", statement.step), _quoted(statement.caption)
            return _joined("param", statement.name.text, "=", _value(statement.start), limits, *slider)
        case tree.Define():
            return f"{_names(statement.names)} = {_value(statement.value)}"
        case tree.Require():
            return _condition_line(statement.condition)
        case tree.Prove():
            return f"prove {expression_text(statement.condition)}"
        case tree.Near():
            return f"near {statement.name.text} {_value(statement.place)}"
        case tree.Animate():
            return _joined(
                f"animate {statement.name.text}",
                statement.range and f"from {_value(statement.range[0])} to {_value(statement.range[1])}",
                None if statement.along is None else f"along {_value(statement.along)}",
                None if statement.frames is None else f"frames {statement.frames}",
                statement.repeat,
            )
        case tree.Switch(_, _, objects, styles, text, is_on):
            return _joined("switch", _quoted(text), _listed(objects), _styles(styles), None if is_on else "off")
        case tree.Draw():
            return _joined(statement.verb, _listed(statement.objects), _styles(statement.styles))
        case tree.Label(_, verb, targets, text, side, styles, rounding):
            return _joined(verb, _listed(targets), _quoted(text), side, _styles(styles), _rounding(rounding))
        case tree.Mark():
            return _joined("mark", _listed(statement.objects), _quoted(statement.text), _styles(statement.styles))
        case tree.Find(_, target, rounding, unit):
            return _joined(
                "find", _bracketed_below(target, _Precedence.RATIO), unit and f"in {unit}", _rounding(rounding)
            )
        case tree.FreeText(_, text, at, side, to, styles):
            place = _joined(_clause(side or "at", at) or side, _clause("to", to))
            return _joined("text", _quoted(text), place, _styles(styles))
        case tree.Axes(_, kind, axes):
            return _joined(kind, ", ".join(map(_axis, axes)))
        case tree.Grid(_, step, styles):
            return _joined("grid", _clause("", step), _styles(styles))
        case tree.Interval(_, low, high, (has_low, has_high), styles):
            ends = f"{_value(low) if low else '-∞'}, {_value(high) if high else '∞'}"
            return _joined("interval", f"{'(['[has_low]}{ends}{')]'[has_high]}", _styles(styles))
        case tree.Panel():
            return _joined("panel", _quoted(statement.caption))
        case tree.Scale(_, ratio):
            return f"scale {' : '.join(map(_value, ratio))}" if ratio else "not to scale"
        case tree.Space(_, view, values):
            return _joined("view", view, _listed(values)) if view else "space"
        case tree.Text():
            return _joined(statement.kind, _quoted(statement.text))
        case tree.Unreadable():
            return statement.span.text


def as_lettered(part: Any, letters: Mapping[str, str | None]) -> Any:
    """The node with each name that a panel used again as it was written, so that it reads back with its letter."""
    if isinstance(part, tree.JoinedName):
        return tree.Name(part.span, "".join(expression_text(as_lettered(each, letters)) for each in part.points))
    if isinstance(part, tree.Name):
        letter = letters.get(part.text)
        return tree.Name(part.span, letter) if letter and part.text.startswith(letter) else part
    if isinstance(part, tree.Node):
        return type(part)(part.span, *as_lettered(astuple(part)[1:-1], letters))
    return tuple(as_lettered(each, letters) for each in part) if type(part) is tuple else part


def expression_text(expression: tree.Expression) -> str:
    """The expression, with only the brackets that it needs. A number with no finite decimal becomes a quotient."""
    return _bracketed_below(expression, _Precedence.IMPLIES)


def _bracketed_below(expression: tree.Expression, min_precedence: int) -> str:
    text, precedence = _printed(expression)
    return text if precedence >= min_precedence else f"({text})"


def _printed(node: tree.Expression) -> tuple[str, _Precedence]:
    match node:
        case tree.Number():
            text = _number(node.value)
            return text, _Precedence.PRODUCT if "/" in text else _Precedence.ATOM
        case tree.Name():
            return f"({node.text})" if node.text.lower() == "not" else node.text, _Precedence.ATOM
        case tree.Degrees():
            return f"{_bracketed_below(node.amount, _Precedence.ATOM)}°", _Precedence.ATOM
        case tree.Quantity(_, amount, unit, power):
            is_plain = isinstance(amount, tree.Number)
            text = _bracketed_below(amount, _Precedence.PRODUCT if is_plain else _Precedence.SIGN)
            return f"{text} {unit}{' ²³'[power - 1].strip()}", _Precedence.QUANTITY
        case tree.Ratio():
            return " : ".join(map(_value, node.terms)), _Precedence.RATIO
        case tree.Call():
            return f"{node.function.text}({', '.join(map(expression_text, node.arguments))})", _Precedence.ATOM
        case tree.Attribute():
            return f"{_bracketed_below(node.target, _Precedence.ATOM)}.{node.name.text}", _Precedence.ATOM
        case tree.Pair():
            return f"({expression_text(node.x)}, {expression_text(node.y)})", _Precedence.ATOM
        case tree.Negate():
            return f"-{_bracketed_below(node.operand, _Precedence.SIGN)}", _Precedence.SIGN
        case tree.BinaryOperation():
            return _arithmetic(node)
        case tree.Comparison():
            links = zip(node.relations, node.operands[1:], strict=True)
            rest = [f"{relation} {_bracketed_below(operand, _Precedence.RATIO)}" for relation, operand in links]
            return _joined(_bracketed_below(node.operands[0], _Precedence.RATIO), *rest), _Precedence.COMPARISON
        case tree.Logic(operator="not"):
            return f"not {_bracketed_below(node.operands[0], _Precedence.NOT)}", _Precedence.NOT
        case tree.Logic(operator="implies"):
            premise, conclusion = node.operands
            return (
                f"{_bracketed_below(premise, _Precedence.OR)} implies {expression_text(conclusion)}",
                _Precedence.IMPLIES,
            )
        case tree.Logic():
            precedence = _Precedence.AND if node.operator == "and" else _Precedence.OR
            return f" {node.operator} ".join(
                [_bracketed_below(operand, precedence + 1) for operand in node.operands]
            ), precedence


def _arithmetic(node: tree.BinaryOperation) -> tuple[str, _Precedence]:
    if node.operator == "^":
        return (
            f"{_bracketed_below(node.left, _Precedence.ATOM)}^{_bracketed_below(node.right, _Precedence.SIGN)}",
            _Precedence.POWER,
        )
    if node.operator in "+-":
        left, right = _bracketed_below(node.left, _Precedence.SUM), _bracketed_below(node.right, _Precedence.QUANTITY)
        return f"{left} {node.operator} {right}", _Precedence.SUM
    left, right = _bracketed_below(node.left, _Precedence.PRODUCT), _bracketed_below(node.right, _Precedence.SIGN)
    if node.operator == "/" and left[-1].isdecimal() and re.match(r"[\d.]+°", right):
        right = f"({right})"  # 360/7° would mean (360/7)°
    return f"{left}{node.operator}{right}", _Precedence.PRODUCT


def _number(value: Fraction) -> str:
    if value.denominator == 1:
        return str(value.numerator)
    places = min(value.denominator.bit_length(), MAX_DIGITS)
    scaled, remainder = divmod(value.numerator * 10**places, value.denominator)
    if remainder:
        return str(value)
    digits = str(scaled).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _condition_line(condition: tree.Expression) -> str:
    """The condition as a line, in brackets if it starts with a name such as `step` that is also a keyword."""
    text = expression_text(condition)
    start = _LEADING_WORD.match(text)
    keyword = start and STATEMENT_WORDS.get(start["word"].lower())
    is_shape = start and keyword == "KIND" and start["next"] == "("
    return f"({text})" if keyword and not is_shape else text


def _value(expression: tree.Expression) -> str:
    return _bracketed_below(expression, _Precedence.SUM)


def _names(names: Iterable[tree.Name]) -> str:
    return ", ".join(name.text for name in names)


def _listed(expressions: Iterable[tree.Expression]) -> str:
    return ", ".join(map(_value, expressions))


def _joined(*parts: str | None) -> str:
    return " ".join(part for part in parts if part)


def _axis(axis: tree.Axis) -> str:
    limits = axis.range and f"from {_value(axis.range[0])} to {_value(axis.range[1])}"
    return _joined(axis.name, limits, _clause("step", axis.step), _quoted(axis.label))


def _rounding(rounding: tree.Rounding | None) -> str | None:
    return f"to {rounding.digits} {'figures' if rounding.is_significant else 'places'}" if rounding else None


def _clause(word: str, value: tree.Expression | None) -> str | None:
    return _joined(word, _value(value)) if value else None


def _styles(styles: Iterable[tree.Name]) -> str:
    return _joined(*(_style(style.text) for style in styles))


def _style(word: str) -> str | None:
    return word if _WORD.fullmatch(word) and word.lower() not in JOINING_WORDS else _quoted(word)


def _quoted(text: str | None) -> str | None:
    """The text as a string. That can hold no line break and cannot end in a backslash, so those gain a space."""
    if text is None:
        return None
    line = re.sub(r"\r\n?|\n", " ", text).replace('"', '\\"')
    return f'"{line} "' if line.endswith("\\") else f'"{line}"'
