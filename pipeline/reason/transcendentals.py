"""π and cosines as elements of a branch's tower."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING

from flint import arb, fmpq

from pipeline.algebra.arithmetic import BALLS, precision
from pipeline.algebra.half_angle import rotated
from pipeline.algebra.logic import Atom, some_of
from pipeline.algebra.terms import PI, Term, cos, sin, topological_order
from pipeline.algebra.towers.cosines import angle_denominators, common_order, cosine, linear_angle, with_cosines
from pipeline.algebra.towers.field import Element, Tower
from pipeline.reason.quantities import SignedQuantity, Unsupported
from pipeline.reason.reference import rounded

if TYPE_CHECKING:
    from pipeline.reason.branch import Branch

# π is known to a branch by rational bounds this close, and the tangent at the end of a range by this denominator.
_PI_BITS, _BOUND_DENOMINATOR = 300, 2**16


class Transcendentals:
    """What all branches of a construction share for the π and the cosines among its `nodes`.

    `base` is the tower that they start from, which has the cosines of fixed angles.
    """

    def __init__(self, nodes: Sequence[Term], rationals: Tower) -> None:
        self._order, self._has_pi, self._denominators = common_order(nodes), PI in nodes, angle_denominators(nodes)
        self.base, self._twice_cosine = (
            with_cosines(rationals, self._order) if self._order > 1 else (rationals, rationals.number(2))
        )

    def enter(self, branch: Branch) -> None:
        """Bring in the parameters that stand for π and for the cosines of params, so that they come before others."""
        if self._has_pi:
            pi_on(branch)
        for variable, parts in self._denominators.items():
            branch.half_tangents[variable] = parts, _half_tangent(branch, variable, 2 * parts)

    def cosine(self, branch: Branch, angle: Term) -> Element:
        """The cosine of an angle that is linear in the params. Raises `Unsupported` for any other."""
        found = linear_angle(angle)
        if found is None or any(variable not in self._denominators for variable in found[1]):
            raise Unsupported
        offset, multiples = found
        x = self._constant_cosine(branch, offset)
        if not multiples:
            return x
        y = self._constant_cosine(branch, 90 - offset)
        for variable, multiple in multiples.items():
            parts, tangent = branch.half_tangents[variable]
            x, y = rotated(x, y, tangent, int(multiple * parts))
        return x

    def _constant_cosine(self, branch: Branch, degrees: Fraction) -> Element:
        term = cos(degrees)
        if (degrees * self._order / 360).denominator == 1:
            return cosine(degrees, self._order, self._twice_cosine)
        if any(node.op == "cos" for node in topological_order([term])):
            raise Unsupported
        return branch.value(term)


def pi_on(branch: Branch) -> Element:
    """π as a parameter. Being transcendental, it obeys no more algebra than one."""
    for slot, meaning in branch.parameters.items():
        if meaning is PI:
            return branch.tower.symbol(slot)
    pi = branch.parameter(PI)
    if not branch.sampled:
        near, margin = Fraction(int(rational_pi().p), int(rational_pi().q)), Fraction(16, 2**_PI_BITS)
        branch.conditions.append(Atom(SignedQuantity(pi - branch.tower.number(near - margin)), ">"))
        branch.conditions.append(Atom(SignedQuantity(pi - branch.tower.number(near + margin)), "<"))
    return pi


def _half_tangent(branch: Branch, variable: Term, divisor: int) -> Element:
    """tan(variable / divisor), kept within rational bounds that enclose the param's range."""
    limits = next((param.range for param in branch.reference.system.params if param.variable is variable), None)
    ends = [end.value / divisor for end in limits or () if end.op == "const"]
    turns = [floor((end + 90) / 180) for end in ends if end % 180 != 90]
    is_bounded = len(turns) == 2 and ends[1] - ends[0] < 180
    passes_pole = not is_bounded or turns[0] != turns[1]
    tangent = branch.parameter(sin(variable / divisor) / cos(variable / divisor), projective=passes_pole)
    bounds = []
    for end, side in zip(ends, (1, -1), strict=True) if is_bounded and not branch.sampled else ():
        is_rational = end % 45 == 0
        bound = ((end + 90) % 180 - 90) / 45 if is_rational else _tangent_bound(end, side)
        bounds.append(Atom(SignedQuantity((tangent - branch.tower.number(bound)) * side, is_rational), ">"))
    branch.conditions += [some_of(*bounds)] if bounds and passes_pole else bounds
    return tangent


def rational_pi() -> fmpq:
    """The fraction that stands for π at a place."""
    with precision(2 * _PI_BITS):
        return rounded(arb.pi(), _PI_BITS)


def _tangent_bound(degrees: Fraction, side: int) -> Fraction:
    """A short fraction just below the tangent if `side` is 1, and just above it if that is -1."""
    with precision(_PI_BITS):
        scaled = (BALLS.const(degrees) / 180).tan_pi() * side * _BOUND_DENOMINATOR
        return Fraction(side * (floor(float(scaled.lower())) - 1), _BOUND_DENOMINATOR)
