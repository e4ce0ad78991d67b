"""Sign conditions on a tower's elements, and what follows from their factors alone."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.arithmetic import BALLS, evaluate, precision
from pipeline.algebra.budget import OverBudget
from pipeline.algebra.cad.definite import definite
from pipeline.algebra.logic import All, Atom, Formula, Some, conjuncts
from pipeline.algebra.ring import Polynomial
from pipeline.algebra.terms import Term, topological_order
from pipeline.algebra.towers.field import Element, Tower
from pipeline.algebra.towers.places import NotReal, Place, is_constant

_MOST_TERMS_TO_FACTOR = 120
_ANGLE_BITS = 192
# In degrees: a multiple of 180° in so narrow a ball about zero is zero. Less only leaves more places too special.
_ZERO_ANGLE = 2.0**-60


class Unsupported(Exception):
    """Exact algebra has no way to treat this."""


GIVING_UP = (OverBudget, Unsupported, RecursionError)


class TooSpecial(Exception):
    """A quantity is zero at this place, or too near it to tell."""


class SignProduct(Struct, frozen=True):
    """The sign of a quantity, as `sign` times the signs of some irreducible polynomials, known by their text."""

    sign: int
    factors: frozenset[str]

    def times(self, other: SignProduct) -> SignProduct:
        return SignProduct(self.sign * other.sign, self.factors ^ other.factors)


class SignedQuantity(Struct, frozen=True, eq=False, dict=True):
    """Something with a sign: an element that is not zero, or else a `measure` of angles.

    A measure is a term in the `arms`, and its sign can change only where `element` or an arm is zero. A quantity is
    `closed` if the spec allows it to be zero as well as to have the sign asked of it. One that `is_radicand` has a
    say in every conclusion, since the tower is real only where it is positive.
    """

    element: Element
    closed: bool = False
    measure: Term | None = None
    arms: tuple[tuple[Term, Element], ...] = ()
    is_radicand: bool = False

    @cached_property
    def polynomials(self) -> list[Polynomial]:
        return [p for e in (self.element, *(arm for _, arm in self.arms)) if e for p in (e.numerator, e.denominator)]

    @cached_property
    def size(self) -> int:
        """A guess at how much harder the quantity makes a decomposition."""
        spread = 1 << len(self._tower.generators_in(*self.polynomials))
        return spread * sum(len(p) for p in self.polynomials)

    @cached_property
    def _tower(self) -> Tower:
        towers = (e.tower for e in (self.element, *(arm for _, arm in self.arms)))
        return max(towers, key=lambda tower: len(tower.generators))

    @cached_property
    def boundaries(self) -> list[Polynomial]:
        """Polynomials in the parameters. Off their zeros the sign is locally constant, for each choice of roots."""
        tower = self._tower
        slopes = [g.relation.derivative(g.slot) for g in tower.generators_in(*self.polynomials)]
        return [boundary for p in (*self.polynomials, *slopes) for boundary in tower.norm_factors(p)]

    @cached_property
    def product(self) -> SignProduct | None:
        """The sign as a product, wherever the quantity is defined and not zero; None if it is not factored."""
        if self.measure is not None or sum(map(len, self.polynomials)) > _MOST_TERMS_TO_FACTOR:
            return None
        found = SignProduct(1, frozenset())
        for polynomial in self.polynomials:
            content, factors = self._tower.factors(polynomial)
            found = found.times(SignProduct(1 if content > 0 else -1, frozenset()))
            for factor, power in factors:
                if power % 2:
                    sign = _evident_sign(self._tower, factor)
                    found = found.times(SignProduct(sign or 1, frozenset() if sign else frozenset({str(factor)})))
        return found

    def substituted(self, slot: int, value: Element) -> SignedQuantity | None:
        """The quantity with a value for a parameter; None if it then has no sign."""
        if not any(e.depends_on(slot) for e in (self.element, *(arm for _, arm in self.arms))):
            return self
        try:
            arms = tuple((term, arm.substituted(slot, value)) for term, arm in self.arms)
            element = self.element.substituted(slot, value)
        except ZeroDivisionError:
            return None
        return replace(self, element=element, arms=arms) if element or not self.element else None

    @cached_property
    def _reads(self) -> tuple[list[int], list[int]]:
        """The slots of the parameters and of the unsettled generators that it depends on."""
        generators = self._tower.generators_in(*self.polynomials)
        return sorted(self._tower.variables_in(*self.polynomials)), [g.slot for g in generators if g.root is None]

    def sign_at(self, place: Place) -> int:
        """The sign at a place. Raises `NotReal` or `TooSpecial`."""
        # Branches share their earlier quantities, and try the same places.
        parameters, generators = self._reads
        self._tower.budget.spend(4)
        key = (*(place.keys[slot] for slot in parameters), *(place.roots[slot] for slot in generators))
        if key not in self._signs:
            try:
                self._signs[key] = self._sign_at(place)
            except (NotReal, TooSpecial) as error:
                self._signs[key] = type(error)
        if isinstance(sign := self._signs[key], int):
            return sign
        raise sign

    @cached_property
    def _signs(self) -> dict[tuple[object, ...], int | type[Exception]]:
        return {}

    def _sign_at(self, place: Place) -> int:
        if self.measure is None:
            if sign := place.sign(self.element):
                return sign
            raise TooSpecial
        with precision(_ANGLE_BITS):
            values = {term: place.ball(arm) for term, arm in self.arms}
            # Where a sine has the wrong sign there is no figure, and the measure is not bound to keep its promise.
            if any(
                n.op == "atan2" and values[n.args[0]] < 0
                for n in topological_order([self.measure], values.__contains__)
            ):
                raise NotReal
            degrees = evaluate(self.measure, values, BALLS)
        if degrees > 0 or degrees < 0:
            return 1 if degrees > 0 else -1
        # An angle whose sine is identically zero is a multiple of 180°.
        if not self.element and degrees.rad() < _ZERO_ANGLE:
            return 0
        raise TooSpecial


TowerCondition = Formula[SignedQuantity]
TRUE: TowerCondition = All(())
FALSE: TowerCondition = Some(())


def _evident_sign(tower: Tower, factor: Polynomial) -> int:
    """The sign that an irreducible polynomial has wherever it is real and not zero; 0 if none is evident."""
    if is_constant(tower, factor):
        try:
            return Place(tower, {}, {}).sign(tower.whole(factor))
        except NotReal:
            return 0
    used = tower.generators_in(factor)
    if used and used[-1].radicand is not None and used[-1].root and factor == tower.context.gen(used[-1].slot):
        return 1
    found = definite(factor, tower.budget)
    return found.sign if found else 0


class SignTable:
    """Products of signs that are known to be positive: linear algebra over the field of two elements."""

    def __init__(self, conditions: Iterable[TowerCondition]) -> None:
        self._rows: list[tuple[str, SignProduct]] = []
        self.contradictory = False
        for atom in (part for condition in conditions for part in conjuncts(condition)):
            if isinstance(atom, Atom) and atom.relation in ("<", ">") and not atom.value.closed and atom.value.product:
                left = self._reduced(
                    atom.value.product.times(SignProduct(1 if atom.relation == ">" else -1, frozenset()))
                )
                if left.factors:
                    self._rows.append((min(left.factors), left))
                elif left.sign < 0:
                    self.contradictory = True

    def _reduced(self, product: SignProduct) -> SignProduct:
        for pivot, row in self._rows:
            if pivot in product.factors:
                product = product.times(row)
        return product

    def sign(self, quantity: SignedQuantity) -> int:
        """The sign that follows for the quantity, or 0 if none does."""
        left = quantity.product and self._reduced(quantity.product)
        return left.sign if left and not left.factors else 0
