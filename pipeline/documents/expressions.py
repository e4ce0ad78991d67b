"""Expressions of the spec language that a sheet makes up, and specs rewritten with them."""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from msgspec.structs import replace

from pipeline.spec import tree
from pipeline.support.source import Source

# They stand in no file.
MADE_UP = Source("<worksheet>", "").span(0, 0)
_DECIMAL_PLACES = 9
# The fields of nodes that hold names which are not evaluated.
_NOT_EXPRESSIONS = ("span", "id", "function", "name", "names", "styles")
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_LETTERS = ("names", "letters", "labels", "points")

N = TypeVar("N", bound=tree.Node)


def named(name: str, *attributes: str) -> tree.Expression:
    """Such as `A`, or `k.center.x`."""
    node: tree.Expression = tree.Name(MADE_UP, name)
    for attribute in attributes:
        node = tree.Attribute(MADE_UP, node, tree.Name(MADE_UP, attribute))
    return node


def called(word: str, *arguments: tree.Expression) -> tree.Expression:
    """Such as `dist(A, B)`."""
    return tree.Call(MADE_UP, tree.Name(MADE_UP, word), arguments)


def literal(value: float | Fraction, is_angle: bool = False) -> tree.Expression:
    """The number, rounded so that a float's last digits do not show, in degrees if it `is_angle`."""
    rounded = round(Fraction(value), _DECIMAL_PLACES) if isinstance(value, float) else Fraction(value)
    size: tree.Expression = tree.Number(MADE_UP, abs(rounded))
    if is_angle:
        size = tree.Degrees(MADE_UP, size)
    return tree.Negate(MADE_UP, size) if rounded < 0 else size


def equation(left: tree.Expression, right: tree.Expression) -> tree.Comparison:
    return tree.Comparison(MADE_UP, (left, right), ("=",))


def names_in(*nodes: tree.Expression) -> set[str]:
    return {part.text for node in nodes for part in tree.parts_of(node) if isinstance(part, tree.Name)}


def with_parts(node: N, change: Callable[[Any], Any]) -> N:
    """The statement or expression with each node that it is directly made of changed."""

    def changed(part: Any) -> Any:
        if type(part) is tuple:
            return tuple(map(changed, part))
        return change(part) if isinstance(part, tree.Node) else part

    fields = (name for name in node.__struct_fields__ if name not in _NOT_EXPRESSIONS)
    return replace(node, **{name: changed(getattr(node, name)) for name in fields})


def with_statements(spec: tree.Spec, statements: Iterable[tree.Statement]) -> tree.Spec:
    return tree.Spec(spec.source, tuple(statements), letters=spec.letters)


def extended(spec: tree.Spec, more: Iterable[tree.Statement]) -> tree.Spec:
    """The spec with more statements at its end."""
    return with_statements(spec, [*spec.statements, *more])


def without_motion(spec: tree.Spec) -> tree.Spec:
    """The spec with no `animate`. A point that moved along a path lies on it."""
    statements: list[tree.Statement] = []
    for statement in spec.statements:
        if not isinstance(statement, tree.Animate):
            statements.append(statement)
        elif statement.along is not None:
            on_path = tree.Require(statement.span, called("on", statement.name, statement.along))
            statements += [on_path] * (on_path not in statements)
    return with_statements(spec, statements)


def without_params(spec: tree.Spec, values: Mapping[str, tree.Expression] | None = None) -> tree.Spec:
    """The still spec with a number in each param's place: one of the `values`, or else its starting value."""
    known: dict[str, tree.Expression] = {}

    def substituted(node: Any) -> Any:
        if type(node) is tree.Name:
            return known.get(node.text, node)
        changed = with_parts(node, substituted)
        return node if changed == node else _worked_out(changed)

    statements = []
    for statement in without_motion(spec).statements:
        if isinstance(statement, tree.DeclareParam):
            known[statement.name.text] = (values or {}).get(statement.name.text) or substituted(statement.start)
        else:
            statements.append(substituted(statement))
    return with_statements(spec, statements)


def _worked_out(node: tree.Node) -> tree.Node:
    """So that `2a` reads 14, and not 2·7."""
    match node:
        case tree.BinaryOperation(_, sign, tree.Number(_, left), tree.Number(_, right)) if sign in _ARITHMETIC:
            return literal(_ARITHMETIC[sign](left, right))
        case tree.Negate(_, tree.Negate(_, operand)):
            return operand
    return node


def with_letters_shown(spec: tree.Spec, points: Iterable[str]) -> tree.Spec:
    """The spec without what hides the letters of its points."""
    shown = {*points, *_LETTERS}
    statements: list[tree.Statement] = []
    for statement in spec.statements:
        if isinstance(statement, tree.Draw) and statement.verb == "hide":
            kept = tuple(each for each in statement.objects if not (isinstance(each, tree.Name) and each.text in shown))
            statements += [replace(statement, objects=kept)] * bool(kept)
        else:
            statements.append(statement)
    return with_statements(spec, statements)
