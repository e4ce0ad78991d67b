"""The syntax tree. Nodes compare by content, wherever they stand in the text."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from pipeline.spec.problems import Problem
from pipeline.spec.source import Source, Span

Relation = Literal["=", "!=", "<", "<=", ">", ">="]


@dataclass(frozen=True)
class Node:
    span: Span = field(compare=False, repr=False)


@dataclass(frozen=True)
class Number(Node):
    """Never negative: a minus sign is a `Negate`."""

    value: Fraction


@dataclass(frozen=True)
class Degrees(Node):
    amount: Expression


@dataclass(frozen=True)
class Name(Node):
    text: str


@dataclass(frozen=True)
class Call(Node):
    function: Name
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Attribute(Node):
    target: Expression
    name: Name


@dataclass(frozen=True)
class Pair(Node):
    x: Expression
    y: Expression


@dataclass(frozen=True)
class Negate(Node):
    operand: Expression


@dataclass(frozen=True)
class Arithmetic(Node):
    operator: Literal["+", "-", "*", "/", "^"]
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Comparison(Node):
    """A chain such as `0 < t <= 1`: one operand more than there are relations."""

    operands: tuple[Expression, ...]
    relations: tuple[Relation, ...]


@dataclass(frozen=True)
class Logic(Node):
    """`not` has one operand, `implies` two, `and` and `or` two or more."""

    operator: Literal["and", "or", "not", "implies"]
    operands: tuple[Expression, ...]


Expression = Number | Degrees | Name | Call | Attribute | Pair | Negate | Arithmetic | Comparison | Logic


@dataclass(frozen=True)
class Declare(Node):
    kind: Literal["point", "line", "circle", "number", "triangle"]
    names: tuple[Name, ...]


@dataclass(frozen=True)
class Param(Node):
    name: Name
    start: Expression
    range: tuple[Expression, Expression] | None


@dataclass(frozen=True)
class Define(Node):
    """`M = …` where M is new, or `X, Y = …`. With a name already declared, `M = …` is a `Require`."""

    names: tuple[Name, ...]
    value: Expression


@dataclass(frozen=True)
class Require(Node):
    condition: Expression


@dataclass(frozen=True)
class Prove(Node):
    """A question, which only another tool's file asks, may be false without stopping or moving the figure."""

    condition: Expression
    is_question: bool = field(default=False, compare=False)


@dataclass(frozen=True)
class Near(Node):
    name: Name
    place: Expression


@dataclass(frozen=True)
class Animate(Node):
    """Either `range` (from, to) or `along` is given."""

    name: Name
    range: tuple[Expression, Expression] | None
    along: Expression | None
    frames: int | None
    repeat: Literal["loop", "bounce", "once"] | None


@dataclass(frozen=True)
class Draw(Node):
    """`styles` holds style words and colour names, unchecked, and `#rrggbb` colours without their quotes."""

    verb: Literal["draw", "hide", "shade"]
    objects: tuple[Expression, ...]
    styles: tuple[Name, ...]


@dataclass(frozen=True)
class Label(Node):
    """`side` is `above`, `below`, `left`, `right`, or a vertical and a horizontal one joined by a space."""

    target: Expression
    text: str | None
    side: str | None


@dataclass(frozen=True)
class Mark(Node):
    objects: tuple[Expression, ...]
    text: str | None


@dataclass(frozen=True)
class Text(Node):
    kind: Literal["title", "caption", "step"]
    text: str


@dataclass(frozen=True)
class Unreadable(Node):
    """A statement that did not parse. It may have declared any of `names`, so later uses of them are not blamed."""

    problem: Problem
    names: tuple[str, ...]


Statement = Declare | Param | Define | Require | Prove | Near | Animate | Draw | Label | Mark | Text | Unreadable


@dataclass(frozen=True)
class Spec:
    source: Source = field(compare=False)
    statements: tuple[Statement, ...]
    warnings: tuple[Problem, ...] = field(default=(), compare=False)
