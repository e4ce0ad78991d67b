"""The text that a figure shows for the value that a spec gives a length, an angle or an area."""

from collections.abc import Mapping

from pipeline.algebra.terms import Term
from pipeline.maths import tree as maths
from pipeline.maths.tree import Expr
from pipeline.model.arithmetic_formulas import ArithmeticFormulas
from pipeline.model.naming import label_text, lettered, stated_angle, stated_length
from pipeline.model.objects import Angle, Value
from pipeline.spec import tree

# A longer expression would bury the figure.
_MOST_NODES = 24


class _NotPlain(Exception):
    """The expression speaks of the figure, or is too long to be written on it."""


def stated_text(
    node: tree.Expression, value: Value, definitions: Mapping[str, tree.Expression], letters: Mapping[str, str | None]
) -> str | None:
    """The label for a value, in the unit and the unknowns that it was written with; None if it is no plain value.

    `definitions` are those of the names so far. A number that has no unit is worked out if that makes it simpler.
    """
    amount = value.offset if isinstance(value, Angle) and not value.parts else value
    if not isinstance(amount, Term):
        return None
    simple = stated_angle if isinstance(value, Angle) else stated_length
    writer = _AsWritten(definitions)
    try:
        written = writer.expr(node)
    except _NotPlain:
        return None if writer.has_unit else simple(amount)
    if letters and (shown := lettered(written, letters)) != written:
        return label_text(shown)
    is_literal = isinstance(node.amount if isinstance(node, tree.Degrees) else node, tree.Number)
    is_in_degrees = amount.variables and isinstance(value, Angle) and writer.has_degrees
    is_as_written = writer.has_unit or is_literal or is_in_degrees
    return label_text(written) if is_as_written else simple(amount) or label_text(written)


def written_text(node: tree.Expression) -> str | None:
    """The label that shows plain arithmetic just as it is written; None for anything else."""
    try:
        return label_text(_AsWritten({}).expr(node))
    except _NotPlain:
        return None


class _AsWritten(ArithmeticFormulas):
    def __init__(self, definitions: Mapping[str, tree.Expression]) -> None:
        self._definitions, self._nodes = definitions, 0
        self.has_unit = self.has_degrees = False

    def expr(self, node: tree.Expression, least: int = maths.Precedence.IMPLICATION) -> Expr:
        self._nodes += 1
        self.has_unit |= isinstance(node, tree.Quantity)
        self.has_degrees |= isinstance(node, tree.Degrees)
        if self._nodes > _MOST_NODES:
            raise _NotPlain
        return super().expr(node, least)

    def other(self, node: tree.Expression) -> Expr:
        match node:
            case tree.Name(_, name) if name in self._definitions:
                return self.expr(self._definitions[name])
            case tree.Name(_, name):
                return maths.PI if name in ("pi", "π") else maths.Identifier(name)
            case tree.Call(_, tree.Name(_, word), (radicand,)) if word.lower() == "sqrt":
                return maths.Radical(self.expr(radicand))
        raise _NotPlain
