"""Replays a calculation in a figure that is known in balls. It shares only the data of the steps with the search.

Sizes are measured from the coordinates of their points, or by the terms that the algebra has for them.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, pairwise

from flint import arb

from pipeline.algebra.terms import Term
from pipeline.deduce.balls import ball_of
from pipeline.deduce.mensuration.formulas import FormulaStep, Measure, ShapeFact, Size
from pipeline.maths import tree
from pipeline.model.objects import Point

# A ball that is wider than this share of the numbers that it comes from shows nothing.
_WIDEST = 1e-6
_Vector = list[arb]


def _minus(u: _Vector, v: _Vector) -> _Vector:
    return [a - b for a, b in zip(u, v, strict=True)]


def _dot(u: _Vector, v: _Vector) -> arb:
    return sum((a * b for a, b in zip(u, v, strict=True)), arb(0))


def _cross(u: _Vector, v: _Vector) -> _Vector:
    return [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)]


def _are_equal(first: arb, second: arb, scale: arb | int = 0) -> bool:
    gap = first - second
    return gap.contains(0) and bool(gap.rad() <= (abs(first) + abs(second) + scale).mid() * _WIDEST)


class CalculationChecker:
    """Judges steps about these points and sizes. `ball` gives the value of a term."""

    def __init__(self, points: Sequence[Point], measures: Mapping[Size, Measure], ball: Callable[[Term], arb]) -> None:
        self._points, self._measures, self._ball = points, measures, ball

    def accepts(self, steps: Sequence[FormulaStep], parameter: Size | None) -> bool:
        """Whether each step rests on earlier ones only, and its facts, formula, working and value are all true."""
        for number, step in enumerate(steps):
            formula = step.formula
            cited = {step.size, parameter, *(each.size for each in step.cites)}
            equations = [(formula.left, formula.right), (step.size, step.value), *combinations(formula.alike, 2)]
            equations += [each.operands for each in step.working if isinstance(each, tree.RelationChain)]  # type: ignore[misc]
            if not (
                cited.issuperset(formula.sizes)
                and all(any(each is earlier for earlier in steps[:number]) for each in step.cites)
                and all(self._holds(each) for fact in formula.facts for each in fact.with_grounds())
                and all(_are_equal(self._value(a), self._value(b), b == tree.ZERO) for a, b in equations)
            ):
                return False
        return bool(steps)

    def _places(self, points: Sequence[int]) -> list[_Vector]:
        return [[*map(self._ball, self._points[point].coordinates), arb(0)][:3] for point in points]

    def _holds(self, fact: ShapeFact) -> bool:
        z = self._places(fact.points)
        u, v = _minus(z[1], z[0]), _minus(z[-1], z[-2])
        if fact.kind == "convex":
            turns = [_cross(_minus(b, a), _minus(c, b)) for a, b, c in combinations(z, 3)]
            return all(_dot(turns[0], each) > 0 for each in turns)
        if fact.kind == "rectilinear":
            squares = [(_dot(u, w) ** 2, _dot(u, u) * _dot(w, w)) for w in map(_minus, z, [*z[1:], z[0]])]
            return all(_are_equal(along, whole) or _are_equal(along, arb(0), whole) for along, whole in squares)
        if fact.kind in ("parallel", "between"):
            is_forwards = fact.kind == "parallel" or _dot(u, v) > 0
            return bool(is_forwards) and _are_equal(_dot(u, v) ** 2, _dot(u, u) * _dot(v, v))
        others = [_minus(each, z[2]) for each in z[3:]] if fact.kind == "normal" else [v]
        return all(_are_equal(_dot(u, w), arb(0), (_dot(u, u) * _dot(w, w)).sqrt()) for w in others)

    def _size(self, size: Size) -> arb:
        if not size.points:
            return self._ball(self._measures[size].term)
        z = self._places(size.points)
        sides = [_dot(step, step).sqrt() for step in map(_minus, z, [*z[1:], z[0]])]
        if size.kind == "length":
            return sides[0]
        if size.kind == "angle":
            return (_dot(_minus(z[0], z[1]), _minus(z[2], z[1])) / (sides[0] * sides[1])).acos() * 180 / arb.pi()
        if size.kind == "area":
            fan = [_cross(_minus(a, z[0]), _minus(b, z[0])) for a, b in pairwise(z[1:])]
            total = [sum(column, arb(0)) for column in zip(*fan, strict=True)]
            return _dot(total, total).sqrt() / 2
        return sum(sides, arb(0)) / (2 if size.kind == "semiperimeter" else 1)

    def _value(self, expr: tree.Expr) -> arb:
        return ball_of(expr, lambda part: self._size(part) if isinstance(part, Size) else arb.nan())
