"""A polygon whose vertices all have given coordinates is what they make it, though its noun alone means convex."""

from collections.abc import Mapping

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.model.objects import Point, Value, turn
from pipeline.spec import tree


def as_plotted(statement: tree.Require, names: Mapping[str, Value]) -> tree.Require:
    """What the noun of `polygon ABCD` states: that it is concave, if its vertices are fixed and it turns both ways."""
    call = statement.condition
    if isinstance(call, tree.Call) and call.function.text == "convex":
        values = (names.get(each.text) for each in call.arguments if isinstance(each, tree.Name))
        ring = [each for each in values if isinstance(each, Point) and not each.variables]
        if len(ring) == len(call.arguments) > 3:
            turns = [evaluate(turn(ring[i - 2], ring[i - 1], ring[i]), {}, FLOATS) for i in range(len(ring))]
            if min(turns) < 0 < max(turns):
                return replace(statement, condition=replace(call, function=replace(call.function, text="concave")))
    return statement
