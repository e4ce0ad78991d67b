"""Sentences such as `AB is vertical` as comparisons of coordinates, which differ between the plane and space."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, TypeGuard, cast

from pipeline.spec import tree

# The words that those sentences are read as. For the plane and for space: how each coordinate of a point compares with
# that of the point before it. Up is y in the plane and z in space; north is y in both.
_COMPARISONS = {
    "runs_horizontally": ("y=", "z="),
    "runs_vertically": ("x=", "x= y="),
    "runs_up": ("y>", "z>"),
    "runs_down": ("y<", "z<"),
    "runs_right": ("x>", "x>"),
    "runs_left": ("x<", "x<"),
    "runs_north": ("x= y>", "x= z= y>"),
    "runs_south": ("x= y<", "x= z= y<"),
    "runs_east": ("y= x>", "y= z= x>"),
    "runs_west": ("y= x<", "y= z= x<"),
}


def with_coordinates(statement: tree.Statement, is_spatial: bool) -> list[tree.Statement]:
    """The comparisons that a statement or a claim about a direction stands for; any other statement as it is."""
    if isinstance(statement, (tree.Require, tree.Prove)):
        call = statement.condition
        if isinstance(call, tree.Call) and call.function.text in _COMPARISONS:
            return [type(statement)(statement.span, each) for each in _comparisons(call, is_spatial)] or [statement]
    return [statement]


def only_ranks(condition: tree.Expression) -> bool:
    """Whether it only says that one named point is higher than another, or further right."""
    if not (isinstance(condition, tree.Comparison) and condition.relations in (("<",), (">",))):
        return False
    return [each.name.text for each in condition.operands if _is_coordinate(each)] in (["x", "x"], ["y", "y"])


def _is_coordinate(node: tree.Expression) -> TypeGuard[tree.Attribute]:
    return isinstance(node, tree.Attribute) and isinstance(node.target, tree.Name)


def _comparisons(call: tree.Call, is_spatial: bool) -> Iterator[tree.Comparison]:
    span = call.span
    for points in pairwise(call.arguments):
        for part in _COMPARISONS[call.function.text][is_spatial].split():
            axis, relation = tree.Name(span, part[0]), cast(Literal["=", "<", ">"], part[1])
            first, second = (tree.Attribute(span, point, axis) for point in points)
            yield tree.Comparison(span, (first, second) if relation == "=" else (second, first), (relation,))
