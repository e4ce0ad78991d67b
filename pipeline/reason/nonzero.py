"""Which elements the spec's own strict conditions keep from being zero, in special figures too."""

from pipeline.algebra.cells.definite import definite
from pipeline.algebra.ring import Polynomial, coefficients, degree
from pipeline.algebra.towers.field import Element, slots_of
from pipeline.reason.branch import Branch

_MOST_TERMS = 400


class Nonzero:
    """For a branch that has read the spec's conditions. A "no" from it proves nothing."""

    def __init__(self, branch: Branch) -> None:
        self.branch, self.tower = branch, branch.tower
        self._stated = [q.element for q in branch.nonzero if len(q.element.above) + len(q.element.below) < _MOST_TERMS]
        self._known: set[str] = set()
        waiting = [element for element in self._stated if self._is_finite(element)]
        # A numerator is not zero where its fraction and its denominator are not.
        while ready := [element for element in waiting if not self.doubtful_factors(element.below)]:
            self._known.update(str(factor) for element in ready for factor, _ in self.tower.factors(element.above)[1])
            waiting = [element for element in waiting if element not in ready]

    def _is_finite(self, element: Element) -> bool:
        """Whether the parameters that it holds have a value in every figure."""
        return self.branch.projective.isdisjoint(self.tower.variables_in(element.above, element.below))

    def covers(self, element: Element) -> bool:
        if not element or len(element.above) > _MOST_TERMS:
            return False
        if self._is_finite(element):
            return not self.doubtful_factors(element.above)
        return any(self.same_zeros(element, other) for other in self._stated if not self._is_finite(other))

    def same_zeros(self, element: Element, other: Element) -> bool:
        if not element or not other:
            return False
        ratio = element / other
        return self._is_finite(ratio) and not (self.doubtful_factors(ratio.above) or self.doubtful_factors(ratio.below))

    def doubtful_factors(self, polynomial: Polynomial) -> list[Polynomial]:
        """Irreducible polynomials in the parameters, one of which is zero wherever this one is."""
        found: dict[str, Polynomial] = {}
        for factor, _ in self.tower.factors(polynomial)[1]:
            used = self.tower.generators_in(factor)
            if str(factor) in self._known:
                continue
            if used:
                found.update((str(f), f) for f in self.doubtful_factors(self.tower.norm_step(factor, used[-1])))
            elif not self._strict_sign(factor):
                found[str(factor)] = factor
        return list(found.values())

    def _strict_sign(self, factor: Polynomial) -> int:
        """The one sign of an irreducible polynomial, such as x² + y² where y is not zero; or else 0."""
        found = definite(factor, self.tower.budget)
        if found is None or found.strict:
            return found.sign if found else 0
        for slot in sorted(slots_of(factor)):
            if degree(factor, slot) == 2:
                c, b, a = coefficients(factor, slot)
                # Having one sign, it can be zero only at a double root.
                if not self.doubtful_factors(a) and not self.doubtful_factors(b * b - 4 * a * c):
                    return found.sign
        return 0
