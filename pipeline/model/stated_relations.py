"""Equations between sizes that no mark or value can show, such as `AB = 2CD`, as notes below the figure."""

from collections.abc import Iterator, Mapping, Sequence

from pipeline.algebra.terms import Term
from pipeline.maths import tree as maths
from pipeline.maths.tree import Expr, Precedence
from pipeline.model.arithmetic_formulas import ArithmeticFormulas
from pipeline.model.measurand import Measurand
from pipeline.model.measuring import Measurands
from pipeline.model.naming import label_text, lettered
from pipeline.model.objects import Angle, Point, Value
from pipeline.model.requests import ShowRelation
from pipeline.spec import tree

# A longer formula would be wider than the figure.
_MOST_NODES = 32


class _NotOfSizes(Exception):
    """The expression speaks of more than lengths, angles, areas and numbers."""


def is_exercise(statements: Sequence[tree.Statement]) -> bool:
    """Whether the picture has to carry all the givens. A theorem or a motion has them in its text."""
    kinds = set(map(type, statements))
    return tree.Find in kinds or kinds.isdisjoint((tree.Prove, tree.Animate, tree.DeclareParam))


def relations_in(
    condition: tree.Expression, measurands: Measurands, letters: Mapping[str, str | None]
) -> Iterator[ShowRelation]:
    """A request for each such equation that the condition states outright."""
    if isinstance(condition, tree.Logic) and condition.operator == "and":
        for operand in condition.operands:
            yield from relations_in(operand, measurands, letters)
    if not isinstance(condition, tree.Comparison) or set(condition.relations) != {"="}:
        return
    sides = ((side, _size(side, measurands)) for side in condition.operands)
    # Marks and values show an equation whose sides are each one length, one angle, or no size at all.
    if all(size.kind in ("length", "angle") if size else not _has_size(side, measurands) for side, size in sides):
        return
    parts = list(tree.parts_of(condition))
    sizes = [size for part in parts if isinstance(part, tree.Call | tree.Name) and (size := _size(part, measurands))]
    if len(parts) > _MOST_NODES or len(sizes) < 2:
        return
    names = [part.text for part in parts if isinstance(part, tree.Name)]
    if any(letters.get(name, name) is None for name in names):
        return
    try:
        formula = maths.RelationChain(
            tuple(map(_InSymbols(measurands.values).expr, condition.operands)), condition.relations
        )
    except _NotOfSizes:
        return
    points = tuple(p.text for p in parts if isinstance(p, tree.Name) and isinstance(measurands.values[p.id], Point))
    yield ShowRelation(label_text(lettered(formula, letters)), points, tuple(sizes), condition.span)


def _size(node: tree.Expression, measurands: Measurands) -> Measurand | None:
    return measurands.of(node) if isinstance(measurands.values.get(node.id), Term | Angle) else None


def _has_size(node: tree.Expression, measurands: Measurands) -> bool:
    return any(_size(part, measurands) for part in tree.parts_of(node))


class _InSymbols(ArithmeticFormulas):
    def __init__(self, values: Mapping[int, Value]) -> None:
        self._values = values

    def other(self, node: tree.Expression) -> Expr:
        match node:
            case tree.Name(_, name):
                return maths.PI if name in ("pi", "π") else maths.Identifier(name)
            case tree.Call(_, tree.Name(_, "sqrt"), (radicand,)):
                return maths.Radical(self.expr(radicand))
            case tree.Call(_, tree.Name(_, word), arguments) if all(isinstance(a, tree.Name) for a in arguments):
                points = maths.joined(*(each.text for each in arguments if isinstance(each, tree.Name)))
                points_only = all(isinstance(self._values[each.id], Point) for each in arguments)
                if word == "area":
                    return maths.applied(word, points)
                if (word, len(arguments)) == ("dist", 2) and points_only:
                    return points
                if (word, len(arguments)) == ("angle", 3):
                    return maths.Symbols(("∠", points), Precedence.PREFIX.value)
        raise _NotOfSizes
