"""The syntax tree. Nodes compare by content, wherever they stand in the text."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Literal

from msgspec import Struct
from msgspec.structs import astuple

from pipeline.support.diagnostics import Diagnostic
from pipeline.support.source import Source, Span

DeclaredKind = Literal[
    "point", "line", "circle", "number", "triangle", "plane", "sphere", "cylinder", "cone", "hemisphere"
]
ViewKind = Literal["oblique", "isometric", "orthographic", "perspective"]
WrittenRelation = Literal["=", "!=", "<", "<=", ">", ">="]


class _Numbered(Struct, frozen=True, kw_only=True):
    id: int = -1


class Node(_Numbered, frozen=True):
    """A statement or an expression. Its `id` is its identity in a `Problem`, and is -1 until it is elaborated."""

    span: Span

    def _content(self) -> tuple[object, ...]:
        # The keyword-only id comes last.
        return astuple(self)[1:-1]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())


class Number(Node, frozen=True):
    """A literal number. It is never negative: a minus sign is a `Negate`."""

    value: Fraction


class Degrees(Node, frozen=True):
    amount: Expression


class Quantity(Node, frozen=True):
    """An amount of a unit of length, or of its square or cube. `unit` is the symbol, however it was spelt."""

    amount: Expression
    unit: str
    power: int = 1


class Name(Node, frozen=True):
    text: str


class JoinedName(Name, frozen=True):
    """Points run together, of which some stand for other names or for the arguments of a `define`."""

    points: tuple[Expression, ...]


class Call(Node, frozen=True):
    function: Name
    arguments: tuple[Expression, ...]


class Attribute(Node, frozen=True):
    target: Expression
    name: Name


class Pair(Node, frozen=True):
    x: Expression
    y: Expression


class Negate(Node, frozen=True):
    operand: Expression


class BinaryOperation(Node, frozen=True):
    operator: Literal["+", "-", "*", "/", "^"]
    left: Expression
    right: Expression


class Ratio(Node, frozen=True):
    """Two or more terms with colons between them."""

    terms: tuple[Expression, ...]


class Comparison(Node, frozen=True):
    """A chain such as `0 < t <= 1`: one operand more than there are relations."""

    operands: tuple[Expression, ...]
    relations: tuple[WrittenRelation, ...]


class Logic(Node, frozen=True):
    """Conditions joined by a connective. `not` has one operand, `implies` two, `and` and `or` two or more."""

    operator: Literal["and", "or", "not", "implies"]
    operands: tuple[Expression, ...]


Expression = (
    Number | Degrees | Quantity | Name | Call | Attribute | Pair | Negate | BinaryOperation | Ratio | Comparison | Logic
)
Limits = tuple[Expression, Expression]


class Rounding(Struct, frozen=True):
    """How many decimal places, or significant figures, a value is given to."""

    digits: int
    is_significant: bool = False


class Declare(Node, frozen=True):
    kind: DeclaredKind
    names: tuple[Name, ...]


class DeclareParam(Node, frozen=True):
    """A `param`. The `step` and the `caption` are those of its slider."""

    name: Name
    start: Expression
    range: tuple[Expression, Expression] | None
    step: Expression | None = None
    caption: str | None = None


class Define(Node, frozen=True):
    """`M = …` where M is new, or `X, Y = …`. With a name already declared, `M = …` is a `Require`."""

    names: tuple[Name, ...]
    value: Expression


class Require(Node, frozen=True):
    """A condition. By its `form`, it may be what an adjective or the noun of `cyclic polygon ABCD` stands for."""

    condition: Expression
    form: Literal["condition", "adjective", "noun"] = "condition"

    def _content(self) -> tuple[object, ...]:
        return (self.condition,)


class Prove(Node, frozen=True):
    """A claim. A question, which only another tool's file asks, may be false without stopping or moving the figure."""

    condition: Expression
    is_question: bool = False

    def _content(self) -> tuple[object, ...]:
        return (self.condition,)


class Find(Node, frozen=True):
    """A question. `unit` is the one that the answer is wanted in."""

    target: Expression
    rounding: Rounding | None = None
    unit: str | None = None


class Near(Node, frozen=True):
    name: Name
    place: Expression


class Animate(Node, frozen=True):
    """An `animate` statement. Either `range` (from, to) or `along` is given."""

    name: Name
    range: tuple[Expression, Expression] | None
    along: Expression | None
    frames: int | None
    repeat: Literal["loop", "bounce", "once"] | None


class Draw(Node, frozen=True):
    """A `draw`, `hide` or `shade` statement.

    `styles` holds style words and colour names, unchecked, and `#rrggbb` colours without their quotes.
    """

    verb: Literal["draw", "hide", "shade"]
    objects: tuple[Expression, ...]
    styles: tuple[Name, ...]


class Switch(Draw, frozen=True):
    """A `switch` statement: a `draw` whose objects a lesson page shows and hides by a checkbox with this text."""

    text: str
    is_on: bool = True


class Label(Node, frozen=True):
    """A statement that writes on its targets. `side` is `above`, `below`, `left`, `right` or two of them."""

    verb: Literal["label", "measure", "dimension", "brace"]
    targets: tuple[Expression, ...]
    text: str | None = None
    side: str | None = None
    styles: tuple[Name, ...] = ()
    rounding: Rounding | None = None


class Mark(Node, frozen=True):
    objects: tuple[Expression, ...]
    text: str | None
    styles: tuple[Name, ...] = ()


class FreeText(Node, frozen=True):
    """A `text` statement. It is `at` an object, on its `side` (`inside` too) if there is one, and may point `to` one.

    With a side and no object, it is on that side of the whole picture.
    """

    text: str
    at: Expression | None
    side: str | None
    to: Expression | None
    styles: tuple[Name, ...] = ()


class Axis(Node, frozen=True):
    """What is said of one axis: its range, the distance between its ticks, and its label."""

    name: Literal["x", "y"]
    range: Limits | None = None
    step: Expression | None = None
    label: str | None = None


class Axes(Node, frozen=True):
    """An `axes` statement, or a `number line`, which has the x axis alone."""

    kind: Literal["axes", "number line"]
    axes: tuple[Axis, ...] = ()


class Grid(Node, frozen=True):
    step: Expression | None
    styles: tuple[Name, ...] = ()


class Interval(Node, frozen=True):
    """A stretch of a number line. An end that is None is at infinity."""

    low: Expression | None
    high: Expression | None
    is_closed: tuple[bool, bool]
    styles: tuple[Name, ...] = ()


class Panel(Node, frozen=True):
    """The start of another picture."""

    caption: str | None


class Scale(Node, frozen=True):
    """`scale 1:50`, as a length on paper and the true one; None for `not to scale`."""

    ratio: Limits | None


class Space(Node, frozen=True):
    """The statement `space`; or a `view`, with the angles and the number that it gives."""

    view: ViewKind | None = None
    values: tuple[Expression, ...] = ()


class Text(Node, frozen=True):
    kind: Literal["title", "caption", "step"]
    text: str


class Unreadable(Node, frozen=True):
    """A statement that did not parse. It may have declared any of `names`, so later uses of them are not blamed."""

    problem: Diagnostic
    names: tuple[str, ...]


Layout = Axes | Grid | Interval | Panel | Scale
# The statements that only change the picture.
Appearance = Draw | Label | Mark | FreeText | Axes | Grid | Interval | Panel
Statement = (
    Declare
    | DeclareParam
    | Define
    | Require
    | Prove
    | Find
    | Near
    | Animate
    | Appearance
    | Scale
    | Space
    | Text
    | Unreadable
)


class StoredPlace(Struct, frozen=True):
    """Where another tool's file has a point."""

    name: str
    coordinates: tuple[float, ...]
    span: Span


class Spec(Struct, frozen=True):
    """A parsed spec, with its loops, definitions and includes expanded. It equals any with the same statements.

    A name that was made unique has the one to show for it in `letters`, or None if it is a definition's own.
    `words` are those that it defines, and `includes` the files that it read. The warning of an `encoding_guess` also
    goes with any errors, since a wrong guess may be their cause. An imported figure is checked against its `places`.
    """

    source: Source
    statements: tuple[Statement, ...]
    warnings: tuple[Diagnostic, ...] = ()
    letters: tuple[tuple[str, str | None], ...] = ()
    words: tuple[str, ...] = ()
    includes: tuple[Source, ...] = ()
    encoding_guess: Diagnostic | None = None
    places: tuple[StoredPlace, ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spec) and self.statements == other.statements

    def __hash__(self) -> int:
        return hash(self.statements)


def children_of(node: Expression) -> tuple[Expression, ...]:
    """The expressions that a node is made of, in the order of the text."""
    match node:
        case Call():
            return node.arguments
        case Number():
            return ()
        case Comparison(operands=inner) | Logic(operands=inner):
            return inner
        case BinaryOperation(left=first, right=second) | Pair(x=first, y=second):
            return first, second
        case Degrees(amount=only) | Quantity(amount=only) | Attribute(target=only) | Negate(operand=only):
            return (only,)
        case Ratio(terms=inner) | JoinedName(points=inner):
            return inner
    return ()


def parts_of(node: Expression) -> Iterator[Expression]:
    """The node and all that is in it, in the order of the text."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        if type(node) is not Name:
            pending += reversed(children_of(node))
