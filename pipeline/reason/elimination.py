"""Solves one step's equations over a branch's tower, by Wu's method with a split wherever something factors.

Every complex solution, for parameters in general position, lies on a branch that is yielded. What is taken not to be
zero on the way, such as an equation's content, is noted.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.budget import OverBudget
from pipeline.algebra.calculus import CONIC_MONOMIALS
from pipeline.algebra.resultants import resultant
from pipeline.algebra.ring import Exponents, Polynomial, by_monomial, coefficients, degree
from pipeline.algebra.terms import Term
from pipeline.algebra.towers.extensions import POSITIVE_ROOT, irreducible_factors, square_root, with_root
from pipeline.algebra.towers.field import Element, Tower, horner, slots_of
from pipeline.algebra.towers.places import NotReal, Place, is_constant
from pipeline.model.objects import Point
from pipeline.reason.branch import Branch, without_poles
from pipeline.reason.quantities import Unsupported


class KnownPoint(Struct, frozen=True):
    """A known point that may meet all the equations. It is checked before it is used."""

    point: Point
    x: Element
    y: Element


class Notes(Struct):
    """What the solving of one system took for granted.

    No set in `nonzero` is all zero; if one is, there may be more solutions. The parameter of a point on a line is
    finite unless a set in `spans` is. Other parameters give every solution unless a set in `charts` is.
    """

    nonzero: list[tuple[Element, ...]] = field(default_factory=list)
    spans: list[tuple[Element, ...]] = field(default_factory=list)
    charts: list[tuple[Element, ...]] = field(default_factory=list)


def in_tower_of(branch: Branch, sets: Sequence[tuple[Element, ...]]) -> Iterator[tuple[Element, ...]]:
    """The sets that may vanish, as norms in the tower that the branch had before a step."""
    for elements in sets:
        norms = tuple(_norm(element, branch) for element in elements if element)
        if all(branch.tower.variables_in(norm.numerator, norm.denominator) for norm in norms):
            if not all(branch.tower.variables_in(norm.numerator) <= branch.parameters.keys() for norm in norms):
                raise Unsupported
            yield norms


def _norm(element: Element, branch: Branch) -> Element:
    polynomial, tower = element.numerator, element.tower
    for generator in tower.generators[len(branch.tower.generators) :][::-1]:
        polynomial = tower.norm_step(polynomial, generator) if degree(polynomial, generator.slot) > 0 else polynomial
    return Element(branch.tower, polynomial, element.denominator)


class TowerSystem(Struct, frozen=True):
    """Equations in the pending unknowns of a branch.

    `equations` are zero and `initials` are not. Each of `deferred` is solved for its slot once all else is known.

    `point` is the unknown, if that is a point. Once it `is_closing`, what was noted bounds its solutions.
    `divided` are the equations of each round of pseudo-division on the way here.
    """

    branch: Branch
    equations: tuple[Element, ...]
    point: Point | None = None
    known_points: Sequence[KnownPoint] = ()
    initials: tuple[Element, ...] = ()
    deferred: tuple[tuple[int, Element], ...] = ()
    notes: Notes = field(default_factory=Notes)
    is_closing: bool = False
    divided: tuple[list[Polynomial], ...] = ()

    @property
    def unknowns(self) -> list[int]:
        """The slots of the pending unknowns that no deferred equation is kept for."""
        deferred_slots = {slot for slot, _ in self.deferred}
        return [slot for slot in self.branch.pending if slot not in deferred_slots]

    def forked(self, equations: Sequence[Element]) -> TowerSystem:
        """A system with these equations, on a copy of the branch."""
        return replace(self, branch=self.branch.fork(), equations=tuple(equations))

    def assume_nonzero(self, *elements: Element) -> None:
        """Note that the elements are taken not to be all zero."""
        if not self.is_closing:
            self.notes.nonzero.append(elements)

    def bound(self, slot: int, value: Element) -> TowerSystem:
        """The system with a value for an unknown. It changes the branch."""
        self.branch.bind(slot, value)
        return replace(
            self,
            equations=tuple(equation.substituted(slot, value) for equation in self.equations),
            initials=tuple(without_poles(list(self.initials), slot, value)),
            deferred=tuple((own, equation.substituted(slot, value)) for own, equation in self.deferred),
        )


class _Equation:
    """A polynomial in the unknowns with its content taken out."""

    def __init__(self, system: TowerSystem, element: Element) -> None:
        tower, self.unknowns = system.branch.tower, system.unknowns
        tower.budget.spend(20 + len(element.numerator))
        parts = by_monomial(element.numerator, self.unknowns)
        content = reduce(lambda a, b: tower.gcd(b, a), sorted(parts.values(), key=len))
        system.assume_nonzero(tower.whole(content))
        is_whole = not system.branch.is_pending(tower.whole(element.denominator))
        self.content = tower.fraction(content, element.denominator) if is_whole else tower.whole(content)
        self.parts: dict[Exponents, Polynomial] = {monomial: c / content for monomial, c in parts.items()}
        self.polynomial = element.numerator / content
        self.element = tower.whole(self.polynomial)
        self.leading = max(self.parts, key=lambda monomial: (sum(monomial), monomial))
        self.degree = sum(self.leading)
        self.slots = [slot for slot in self.unknowns if degree(self.polynomial, slot) > 0]

    @property
    def roundness(self) -> Polynomial | None:
        """The a of a circle a(x² + y²) + bx + cy + d; None for any other equation."""
        is_round = self.degree == 2 and (1, 1) not in self.parts and self.parts.keys() >= {(2, 0), (0, 2)}
        return self.parts[2, 0] if is_round and self.parts[2, 0] == self.parts[0, 2] else None


def solutions(system: TowerSystem) -> Iterator[Branch]:
    """A branch for each solution, or family of conjugate ones. It uses up the system's own branch."""
    if not all(system.initials):
        return
    equations = sorted(
        (_Equation(system, e) for e in system.equations if e), key=lambda e: (e.degree, len(e.polynomial))
    )
    if not equations and not system.branch.pending:
        yield system.branch
    elif not equations or equations[0].degree:
        for simpler in _simpler(system, equations):
            yield from solutions(simpler)


def _simpler(system: TowerSystem, equations: list[_Equation]) -> Iterator[TowerSystem]:
    if not equations:
        yield _without_equations(system)
        return

    def others(equation: _Equation) -> list[Element]:
        return [each.element for each in equations if each is not equation]

    first = equations[0]
    if len(equations) == 1:
        system.assume_nonzero(*map(system.branch.tower.whole, first.parts.values()))
    if len(equations) == 1 and (parametrised := _parametrised(system, first)):
        yield parametrised
    elif first.degree == 1:
        slot = min(first.slots[::-1], key=lambda s: len(coefficients(first.polynomial, s)[1]))
        constant, slope = first.element.coefficients(slot)
        if len(equations) == len(system.unknowns) == 2 and (roundness := equations[1].roundness) is not None:
            # A line and a circle have only so many points in common, whichever coordinate is solved for.
            system.assume_nonzero(*map(system.branch.tower.whole, first.parts.values()))
            system.assume_nonzero(system.branch.tower.whole(roundness))
            system = replace(system, is_closing=True)
        elif len(equations) > 1:
            system.assume_nonzero(*((slope, constant) if len(first.slots) == 1 else (slope,)))
        yield replace(system, equations=tuple(others(first))).bound(slot, -constant / slope)
    elif pair := next(((a, b) for a, b in combinations(equations, 2) if a.leading == b.leading), None):
        a, b = pair
        whole = system.branch.tower.whole
        lower = b.element * whole(a.parts[a.leading]) - a.element * whole(b.parts[b.leading])
        yield replace(system, equations=(lower, *others(b)))
    elif single := next((equation for equation in equations if len(equation.slots) == 1), None):
        system.assume_nonzero(*single.element.coefficients(single.slots[0]))
        yield from _roots(replace(system, equations=tuple(others(single))), single.slots[0], single.element)
    else:
        for equation in equations:
            if parts := _factored(system.forked(others(equation)), equation):
                yield from parts
                return
        yield from _eliminated(system, equations)


def _without_equations(system: TowerSystem) -> TowerSystem:
    """The system with an unknown made a parameter or, if none is left, with the last deferred equation."""
    if system.unknowns:
        slot = system.unknowns[0]
        return system.bound(slot, system.branch.parameter(system.branch.pending[slot]))
    return replace(system, equations=(system.deferred[-1][1],), deferred=system.deferred[:-1], is_closing=True)


def _parametrised(system: TowerSystem, curve: _Equation) -> TowerSystem | None:
    """A rational parameter for a point on a line through two known points, or on a proper conic through one."""
    branch, point = system.branch, system.point
    if point is None or list(branch.pending.values()) != [point.x, point.y] or system.deferred or curve.degree > 2:
        return None
    x, y = branch.pending
    on_it = (
        known for known in system.known_points if not curve.element.substituted(x, known.x).substituted(y, known.y)
    )
    start = next(on_it, None)
    if start is None:
        return None
    offset = point - start.point
    if curve.degree == 1:
        end = next((known for known in on_it if known.x - start.x or known.y - start.y), None)
        if end is None:
            return None
        way = end.point - start.point
        share = branch.parameter(offset.dot(way) / way.norm2)
        across, up = (branch.tower.whole(curve.parts.get(each, curve.polynomial * 0)) for each in ((1, 0), (0, 1)))
        system.notes.spans.append((((end.y - start.y) / across if across else (end.x - start.x) / up) / curve.content,))
        dx, dy = (end.x - start.x) * share, (end.y - start.y) * share
    else:
        zero = curve.polynomial * 0
        monomials = CONIC_MONOMIALS[:5]
        a, b, c, d, e = (branch.tower.whole(curve.parts.get(monomial, zero)) for monomial in monomials)
        d, e = a * start.x * 2 + b * start.y + d, b * start.x + c * start.y * 2 + e
        if not (determinant := a * e * e - b * d * e + c * d * d):
            return None
        system.notes.charts.append((determinant * curve.content * curve.content * curve.content,))
        slope = branch.parameter(offset.y / offset.x, projective=True)
        dx = -(d + e * slope) / horner([a, b, c], slope)
        dy = dx * slope
    return replace(system, equations=()).bound(x, start.x + dx).bound(y, start.y + dy)


def _roots(system: TowerSystem, slot: int, equation: Element) -> Iterator[TowerSystem]:
    """A system for each root of an equation in one unknown."""
    polynomial = equation.coefficients(slot)
    for known in _known_values(system, system.branch.pending[slot]):
        if len(polynomial) > 2 and not horner(polynomial, known):
            yield system.forked(system.equations).bound(slot, known)
            for i in range(len(polynomial) - 2, 0, -1):
                polynomial[i] = polynomial[i] + polynomial[i + 1] * known
            del polynomial[0]
    if len(polynomial) <= 3:
        yield from _low_roots(system, slot, polynomial)
        return
    tower = system.branch.tower
    for factor, _ in tower.factors(horner(polynomial, tower.symbol(slot)).numerator)[1]:
        if degree(factor, slot) > 2 and (reparametrised := _reparametrised(system, slot, factor)):
            yield reparametrised
        elif degree(factor, slot) > 0:
            over_rationals = tower.whole(factor).coefficients(slot)
            for part in irreducible_factors(tower, over_rationals) if len(over_rationals) > 3 else [over_rationals]:
                yield from _low_roots(system, slot, part) if len(part) <= 3 else [_any_root(system, slot, part)]


def _known_values(system: TowerSystem, unknown: Term) -> list[Element]:
    if system.point is None or unknown not in (system.point.x, system.point.y):
        return []
    return [known_point.x if unknown is system.point.x else known_point.y for known_point in system.known_points]


def _low_roots(system: TowerSystem, slot: int, polynomial: list[Element]) -> Iterator[TowerSystem]:
    if len(polynomial) == 2:
        yield system.forked(system.equations).bound(slot, -polynomial[0] / polynomial[1])
        return
    c, b, a = polynomial
    discriminant = b * b - a * c * 4
    for part, root in _square_roots(system, discriminant, discriminant):
        yield part.bound(slot, (root - b) / (a * 2))


def _square_roots(system: TowerSystem, square: Element, discriminant: Element) -> Iterator[tuple[TowerSystem, Element]]:
    """The square roots, each with the system that has it.

    A new generator stands for both roots at once, unless it is a constant, whose sign is worth knowing.
    Where the `discriminant` is zero, the solution is real whatever the root is.
    """
    before = system.branch.tower
    tower, root = square_root(before, square, None)
    one_for_both = tower is not before
    if one_for_both and not system.branch.sampled and not tower.variables_in(tower.generators[-1].relation):
        tower, root = square_root(before, square, POSITIVE_ROOT)
        one_for_both = False
    may_be_imaginary = one_for_both or (tower is not before and not _is_positive_constant(tower))
    for signed in (root,) if one_for_both or not root else (root, -root):
        part = system.forked(system.equations)
        (part.branch.discriminants if may_be_imaginary else part.branch.crossings).append(discriminant)
        part.branch.grow(tower)
        yield part, signed


def _is_positive_constant(tower: Tower) -> bool:
    """Whether the latest generator is the root of a positive number."""
    radicand = tower.generators[-1].radicand
    with suppress(NotReal):
        return (
            radicand is not None
            and is_constant(tower, radicand)
            and Place(tower, {}, {}).sign(tower.whole(radicand)) > 0
        )
    return False


def _any_root(system: TowerSystem, slot: int, irreducible: list[Element]) -> TowerSystem:
    part = system.forked(system.equations)
    tower, root = with_root(part.branch.tower, irreducible)
    part.branch.grow(tower)
    part.branch.discriminants.append(horner([c * power for power, c in enumerate(irreducible)][1:], root))
    return part.bound(slot, root)


def _reparametrised(system: TowerSystem, slot: int, irreducible: Polynomial) -> TowerSystem | None:
    """The system with the unknown as a parameter, in place of one in which an equation of high degree is linear.

    So a trisected angle is given by its third, and the tower stays as it is.
    """
    branch, tower = system.branch, system.branch.tower
    if tower.generators_in(irreducible):
        return None
    fixed = set().union(*(slots_of(generator.relation) for generator in tower.generators))
    for old, meaning in branch.parameters.items():
        is_param = any(meaning is param.variable for param in branch.reference.system.params)
        if degree(irreducible, old) == 1 and old not in fixed and meaning.op == "var" and not is_param:
            part = replace(system.forked(system.equations), known_points=())
            constant, slope = tower.whole(irreducible).coefficients(old)
            part.branch.parameters[slot] = part.branch.pending.pop(slot)
            if branch.lineage:
                part.notes.charts.append(
                    (tower.whole(resultant(slope.numerator, constant.numerator, slot, tower.budget)),)
                )
            return part.bound(old, -constant / slope)
    return None


def _factored(rest: TowerSystem, equation: _Equation) -> list[TowerSystem]:
    """A system for each factor, over the rationals or with one square root more; none if there is only one."""
    tower = rest.branch.tower

    def varying(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        return [(f, power) for f, power in tower.factors(polynomial)[1] if not slots_of(f).isdisjoint(equation.slots)]

    factors = varying(equation.polynomial)
    if sum(power for _, power in factors) > 1:
        return [rest.forked((tower.whole(factor), *rest.equations)) for factor, _ in factors]
    for slot in equation.slots:
        if degree(equation.polynomial, slot) != 2:
            continue
        c, b, a = equation.element.coefficients(slot)
        discriminant = b * b - a * c * 4
        outside = tower.context.constant(1)
        factors = varying(discriminant.numerator) if discriminant else []
        if rest.branch.is_pending(a) or any(power % 2 for _, power in factors):
            continue
        for factor, power in factors:
            outside *= factor ** (power // 2)
        line = a * tower.symbol(slot) * 2 + b
        scale = tower.whole(outside)
        roots = list(_square_roots(rest, tower.whole(discriminant.numerator / outside**2), discriminant))
        if len(roots[0][0].branch.discriminants) == len(rest.branch.discriminants) or outside.is_one():
            return [replace(part, equations=(line - root * scale, *rest.equations)) for part, root in roots]
        # Where the two factors cross, a solution is real even if the root is not.
        apart = (
            replace(p, equations=(line - root * scale, *rest.equations), initials=(*p.initials, scale))
            for p, root in roots
        )
        return [*apart, rest.forked((line, scale, *rest.equations))]
    return []


def _eliminated(system: TowerSystem, equations: list[_Equation]) -> Iterator[TowerSystem]:
    """One round of pseudo-division, and the case in which the divisor's initial is zero."""
    tower, polynomials = system.branch.tower, [equation.polynomial for equation in equations]
    if polynomials in system.divided:
        # Rounds in different unknowns can undo each other, and would use up any budget.
        raise OverBudget
    system = replace(system, divided=(*system.divided, polynomials))
    pivot, slot = min(
        ((equation, slot) for equation in equations for slot in equation.slots[::-1]),
        key=lambda pair: (degree(pair[0].polynomial, pair[1]), pair[0].degree),
    )
    power = degree(pivot.polynomial, slot)
    symbol = tower.context.gen(slot)
    initial = tower.whole(pivot.polynomial // symbol**power)
    others = [equation.element for equation in equations if equation is not pivot]
    remainders = []
    for remainder in others:
        while remainder and (excess := degree(remainder.numerator, slot) - power) >= 0:
            lead = tower.whole(remainder.numerator // symbol ** (power + excess) * symbol**excess)
            remainder = remainder * initial - lead * pivot.element
        remainders.append(remainder)
    if not system.branch.is_pending(initial):
        system.assume_nonzero(initial)
    general = replace(system.forked(remainders), initials=(*system.initials, initial))
    if any(remainder.depends_on(slot) for remainder in remainders):
        yield replace(general, equations=(pivot.element, *remainders))
    else:
        yield replace(general, deferred=(*system.deferred, (slot, pivot.element)))
    if system.branch.is_pending(initial):
        yield system.forked((initial, tower.whole(pivot.polynomial % symbol**power), *others))
