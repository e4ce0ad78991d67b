"""Where the equations of a step become dependent or touch, for one equation and for two lines or circles."""

from collections.abc import Sequence
from itertools import combinations

from pipeline.algebra.ring import by_monomial, degree
from pipeline.algebra.towers.field import Element
from pipeline.reason.elimination import KnownPoint, TowerSystem

# a(x² + y²) + bx + cy + d: a circle or, where a is zero, a line.
_Circle = tuple[Element, ...]
CIRCLE_MONOMIALS = ((2, 0), (1, 0), (0, 1), (0, 0))


class StepEquations:
    """The equations of a step, by their coefficients. It must be made before the system is solved."""

    def __init__(self, system: TowerSystem) -> None:
        tower, slots = system.branch.tower, list(system.branch.pending)
        self._coefficients = []
        for equation in system.equations if len(system.equations) <= 2 else ():
            is_whole = all(degree(equation.denominator, slot) <= 0 for slot in slots)
            divisor = equation.denominator if is_whole else tower.context.constant(1)
            parts = by_monomial(equation.numerator, slots) if equation else {}
            self._coefficients.append({monomial: tower.fraction(c, divisor) for monomial, c in parts.items()})
        zero = tower.number(0)
        self._circles = [
            tuple(own.get(monomial, zero) for monomial in CIRCLE_MONOMIALS)
            for own in self._coefficients
            if own and own.keys() <= {*CIRCLE_MONOMIALS, (0, 2)} and not own.get((2, 0), zero) - own.get((0, 2), zero)
        ]
        self._are_circles = 0 < len(self._circles) == len(system.equations)

    def excess(self, points: Sequence[KnownPoint]) -> list[tuple[int | None, tuple[Element, ...]]] | None:
        """Sets of elements, one of which is all zero wherever the solutions are more than usual.

        Each has the number of the equation that vanishes there, or None where the curves coincide. The `points` may
        be on a curve. The result is None for other kinds of equations.
        """
        if not self._are_circles:
            return (
                [(0, tuple(own.values())[::-1]) for own in self._coefficients if own]
                if len(self._coefficients) == 1
                else None
            )
        found: list[tuple[int | None, tuple[Element, ...]]] = []
        for number, circle in enumerate(self._circles):
            found.append((number, (*circle, _inner(circle, circle)) if not circle[0] else circle))
        if len(self._circles) == 2:
            f, g = self._circles
            minors = [f[i] * g[j] - f[j] * g[i] for i, j in combinations(range(4), 2)]
            if not any(minors):
                return None
            values = ((_at(f, point), _at(g, point)) for point in points)
            found.append((None, (*(ours or theirs for ours, theirs in values if not (ours and theirs)), *minors)))
        return found

    def tangency(self) -> Element | None:
        """An element that is zero wherever a solution is not simple; None for other kinds of equations."""
        if not self._are_circles:
            return None
        f, g = self._circles[0], self._circles[-1]
        return (_inner(f, f) if f is g else _inner(f, f) * _inner(g, g) - _inner(f, g) * _inner(f, g)) or None


def _inner(f: _Circle, g: _Circle) -> Element:
    """The product of the gradients at a common point."""
    return f[1] * g[1] + f[2] * g[2] - (f[0] * g[3] + g[0] * f[3]) * 2


def _at(circle: _Circle, point: KnownPoint) -> Element:
    a, b, c, d = circle
    return (a * point.x + b) * point.x + (a * point.y + c) * point.y + d
