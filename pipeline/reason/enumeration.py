"""Follows a construction in exact arithmetic, and splits it into the branches that the spec may allow."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, islice

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.ring import Polynomial
from pipeline.algebra.terms import Term
from pipeline.algebra.towers.extensions import irreducible_factors
from pipeline.algebra.towers.field import Tower
from pipeline.algebra.towers.places import NotReal, Place, root_choices
from pipeline.model.objects import Point
from pipeline.reason.absorption import Absorber
from pipeline.reason.branch import Branch
from pipeline.reason.charts import by_base_angles, pinned_system
from pipeline.reason.construction import Construction, factor_choices, point_of
from pipeline.reason.dependence import StepEquations
from pipeline.reason.elimination import KnownPoint, TowerSystem, in_tower_of, solutions
from pipeline.reason.provisos import are_distinct
from pipeline.reason.quantities import Unsupported
from pipeline.reason.reference import BITS
from pipeline.reason.walls import Cause, Lineage, Wall, WallOrigin
from pipeline.solve.steps import Step

# A branch is the drawn one if it puts the unknowns this near, beside the figure's size. Less would lose it to the
# rounding of the parameters, and more could take a near root for it.
_SAME_PLACE = 1e-7
_PRUNING_WORK = 400_000
_DISTINCTNESS_WORK = 60_000
_MOST_POINTS_ON_A_CURVE = 2


class BranchEnumerator(Struct, dict=True):
    """The branches of a construction, found step by step and depth first.

    With `only_drawn` it keeps to the drawn branch. For `sampled`, `reads_signs` and `extra_terms`, see `Branch`.
    A branch that has a lineage enters there the walls that it passes over.
    """

    construction: Construction
    budget: Budget
    sampled: bool = False
    only_drawn: bool = False
    reads_signs: bool = True
    extra_terms: tuple[Term, ...] = ()

    def __post_init__(self) -> None:
        self.reference, self.system, self.steps = (
            self.construction.reference,
            self.construction.system,
            self.construction.steps,
        )
        self.absorber = Absorber(self.construction, self.only_drawn)
        self._names_on: dict[Step, list[list[str]]] = {}

    def branches(self, lineage: Lineage | None = None) -> Iterator[Branch]:
        """The branches, on one of which lies every configuration in general position. The drawn branch comes first.

        Raises `OverBudget` or `Unsupported`.
        """
        root = Branch(
            self.construction, self.budget, self.extra_terms, sampled=self.sampled, reads_signs=self.reads_signs
        )
        root.lineage = lineage
        return self.onwards([root])

    def onwards(self, branches: Iterable[Branch]) -> Iterator[Branch]:
        """The whole branches that some branches lead to."""
        path = [iter(branches)]
        while path:
            branch = next(path[-1], None)
            if branch is None:
                path.pop()
            elif branch.level == len(self.steps):
                yield branch
            else:
                path.append(self._after_step(branch))

    def pinned(self, origin: WallOrigin, slot: int, factor: Polynomial | None, lineage: Lineage) -> Iterator[Branch]:
        """The whole branches on which a polynomial in the parameters is zero, or else the parameter is infinite.

        `slot` is that of the polynomial's latest parameter, and `origin` the origin of that.
        """
        step = self.steps[origin.branch.level]
        system = pinned_system(origin, slot, factor)
        system.branch.lineage = lineage
        again = origin.system and system.forked(system.equations)
        try:
            found = self._solved(system, Cause(step, ()) if origin.system else None, None)
        except ZeroDivisionError:
            # A denominator has no generators, so each root of the factor puts a point at infinity if one does.
            # But if the factor splits in the tower, a root of one part may be a zero of the numerator too.
            if origin.system or (factor is not None and _splits(origin.branch.tower, factor, slot)):
                raise Unsupported from None
            return
        before = origin.system.branch if origin.system else origin.branch
        charts = (*origin.charts, *(Wall("chart", before, own) for own in in_tower_of(before, system.notes.charts)))
        yield from self.onwards(self._allowed(self._arrived(found, step, again, charts), step, is_alone=False))

    def _after_step(self, branch: Branch) -> Iterator[Branch]:
        """The branches after a step.

        Each is worked out only when it is asked for, so that the drawn branch gets the budget first.
        """
        step = self.steps[branch.level]
        if not step.equations:
            yield from self._allowed(self._arrived(self._freed(branch, step), step), step, is_alone=True)
            return
        parent, has_drawn = branch.fork(), False
        for terms, system, is_alone in self._tower_systems(branch, step):
            again = system.forked(system.equations)
            found, charts = self._with_walls(parent, system, Cause(step, terms))
            for each in found:
                each.drawn = None if has_drawn else each.drawn
            found = self._arrived(found, step, again, charts)
            has_drawn |= any(each.drawn is not None for each in found)
            yield from self._allowed(self._apart(found, step), step, is_alone and len(found) == 1)

    def _freed(self, branch: Branch, step: Step) -> list[Branch]:
        if base := self.construction.bases.get(step):
            cases = branch.cases(partial(by_base_angles, Point(*step.unknowns), *base), self.only_drawn)
            return [part for part, is_defined in cases if is_defined]
        for unknown in step.unknowns:
            branch.variables[unknown] = branch.parameter(unknown)
        if not branch.level:
            branch.transcendentals.enter(branch)
        return [branch]

    def _with_walls(self, parent: Branch, system: TowerSystem, cause: Cause) -> tuple[list[Branch], tuple[Wall, ...]]:
        """The solutions of a step's system, and the walls on which a parameter that it brings in fails."""
        lineage, level = parent.lineage, parent.level
        if lineage is None:
            drawn = (each for each in solutions(system) if self._drawn_roots(each, cause.step) is not None)
            return list(islice(drawn, 1) if self.only_drawn else solutions(system)), ()
        before = parent if system.branch.tower is parent.tower else system.branch.before_step(parent)
        equations, is_watched = StepEquations(system), level >= lineage.horizon or level in lineage.excess
        excess = equations.excess(self._points_on_curves(system.branch, cause.step)) if is_watched else []
        found = self._solved(system, cause, equations)
        notes = system.notes
        are_curves = excess is not None
        if excess is None:
            excess = [(None, each) for each in in_tower_of(before, notes.nonzero)]
        walls = [
            Wall("excess", before, own, Cause(cause.step, cause.terms, number, are_curves and number is None))
            for number, own in excess
        ]
        if lineage.is_dead:
            lineage.subfamily.dead_ends += walls
        else:
            lineage.subfamily.walls += [
                *walls,
                *(Wall("chart", before, span, cause) for span in in_tower_of(before, notes.spans)),
            ]
        usual = parent.dimension + len(cause.step.unknowns) - len(cause.step.equations)
        for each in (each for each in found if each.dimension > usual):
            each.lineage = replace(lineage, excess=lineage.excess | {level})
        kept = [each for each in found if each.dimension > usual or level not in lineage.excess]
        return kept, tuple(Wall("chart", before, own, cause) for own in in_tower_of(before, notes.charts))

    def _solved(self, system: TowerSystem, cause: Cause | None, equations: StepEquations | None) -> list[Branch]:
        """The solutions, each with the elements at whose zeros it may cease to be real or to keep its signs."""
        start = system.branch
        if cause and any(start.is_pending(start.tower.whole(each.denominator)) for each in system.equations):
            start.doubted |= {equation.term for equation in cause.step.equations}
        found = list(solutions(system))
        for each in found:
            each.forget_free_radicals()
            if not all(each.discriminants):
                raise Unsupported
            tangency = equations.tangency() if equations and each.discriminants else None
            each.merges += [(element, cause) for element in ([tangency] if tangency else each.discriminants)]
            each.merges += [(element, None) for element in each.unsure_signs if element]
            each.discriminants, each.unsure_signs = [], []
        return found

    def _arrived(
        self, found: list[Branch], step: Step, system: TowerSystem | None = None, charts: tuple[Wall, ...] = ()
    ) -> list[Branch]:
        """The branches with the step taken, the drawn one first."""
        has_drawn = False
        for each in found:
            if new := [meaning for meaning in each.parameters.values() if each.lineage and meaning not in each.origins]:
                has_root = system is not None and each.tower.generators != system.branch.tower.generators
                origin = WallOrigin(each.fork(), system if has_root else None, charts)
                for branch in (each, origin.branch):
                    branch.origins |= dict.fromkeys(new, origin)
            if step.equations or (each.lineage and each.lineage.kinds):
                each.drawn = None if has_drawn else self._drawn_roots(each, step)
            each.end_step()
            has_drawn |= each.drawn is not None
        return sorted((each for each in found if each.drawn is not None or not self.only_drawn), key=_is_not_drawn)

    def _allowed(self, found: list[Branch], step: Step, is_alone: bool) -> Iterator[Branch]:
        """The parts of the branches that may have figures. The spec is read early only where that may save work."""
        for each in found:
            lineage = each.lineage
            is_special = bool(lineage and lineage.kinds)
            is_likely = (
                (each.drawn is not None or is_alone) and not is_special and step not in self.construction.checked
            )
            if is_likely or not self.reads_signs or (lineage and lineage.is_dead):
                parts: Iterable[Branch] = [each]
            else:
                parts = self.absorber.allowed_parts(each, 0 if is_alone else _PRUNING_WORK)
            yield from (part for part in parts if not self._is_deferred(part, step))

    def _is_deferred(self, branch: Branch, step: Step) -> bool:
        """Whether the branch is too small to count, or has two points together that the language keeps apart."""
        lineage, construction = branch.lineage, self.construction
        if lineage is None or lineage.is_dead:
            return False
        lack = lineage.least - branch.dimension - construction.freedom(branch.level)
        if lack > 0 and lack > construction.most_excess(branch.level):
            lineage.subfamily.deferred.append((branch, None))
            return True
        if lineage.kinds and lineage.keeps_apart and (pair := self._coinciding(branch, step)):
            lineage.subfamily.deferred.append((branch, are_distinct(*pair)))
            return True
        return False

    def _coinciding(self, branch: Branch, step: Step) -> tuple[str, str] | None:
        known = {
            name: point for name, point in self.system.points.items() if point.variables <= branch.variables.keys()
        }
        # Where two solutions merge the points have to meet, and to a strict inequality even those figures count.
        is_strict = branch.lineage and "strict" in branch.lineage.kinds
        are_apart = self.reference.can_move_apart if is_strict else self.reference.keeps_apart
        for (first, p), (second, q) in combinations(known.items(), 2):
            is_new = not (p.variables | q.variables).isdisjoint(step.unknowns)
            if is_new and are_apart(first, second) and not self._where_nonzero(branch, p - q):
                return first, second
        return None

    def _tower_systems(self, branch: Branch, step: Step) -> Iterator[tuple[tuple[Term, ...], TowerSystem, bool]]:
        """A system for each choice of the equations' factors and of the signs in them, and whether it is alone."""
        point = point_of(self.system, step)
        known_points = [self.system.points[name] for name in self._names_on_all(step)]
        for unknown in (point.x, point.y) if point else step.unknowns:
            branch.variables[unknown] = branch.unknown(unknown)
        choices = factor_choices(step)
        as_drawn = [terms for terms in choices if all(self.reference.ball(term).contains(0) for term in terms)]
        for terms in as_drawn + [terms for terms in choices if terms not in as_drawn and not self.only_drawn]:
            start = branch.fork()
            start.drawn = start.drawn if terms in as_drawn else None
            for part, tower_system in start.cases(partial(_tower_system, terms, point, known_points), self.only_drawn):
                if tower_system:
                    yield terms, tower_system, part is start and len(choices) == 1

    def _names_on_each(self, step: Step) -> list[list[str]]:
        """For each equation of a point's step, the earlier named points that seem to meet it."""
        if step not in self._names_on:
            point = point_of(self.system, step)
            known = {variable for earlier in self.steps[: self.steps.index(step)] for variable in earlier.unknowns}
            self._names_on[step] = [
                self.reference.points_on(e.term, point, known) if point else [] for e in step.equations
            ]
        return self._names_on[step]

    def _names_on_all(self, step: Step) -> list[str]:
        first, *others = self._names_on_each(step)
        return [name for name in first if all(name in names for names in others)]

    def _points_on_curves(self, branch: Branch, step: Step) -> list[KnownPoint]:
        names = (name for own in self._names_on_each(step) for name in own[:_MOST_POINTS_ON_A_CURVE])
        found = []
        for point in (self.system.points[name] for name in dict.fromkeys(names) if len(step.equations) == 2):
            with suppress(ZeroDivisionError, Unsupported):
                x, y = (branch.values(term) for term in point.coordinates)
                found += [KnownPoint(point, x[0], y[0])] if len(x) == len(y) == 1 else []
        return found

    def _drawn_roots(self, branch: Branch, step: Step) -> dict[int, int] | None:
        """The roots that put the step's unknowns where they are in the reference, with the signs assumed."""
        if branch.drawn is None:
            return None
        size = self.system.size
        for roots in root_choices(branch.tower.generators, branch.drawn):
            place = Place(branch.tower, branch.point, roots)
            with suppress(NotReal), precision(BITS):
                misses = ((place.ball(branch.variables[u]) - self.reference.ball(u), u) for u in step.unknowns)
                is_there = all(abs(miss) < _SAME_PLACE * (abs(self.reference.value(u)) + size) for miss, u in misses)
                # Two branches may differ in nothing but the sign of a square root.
                if is_there and not any(place.ball(element) < 0 for element in branch.assumed):
                    return roots
        return None

    def _apart(self, branches: list[Branch], step: Step) -> list[Branch]:
        """The branches without those on which the step's point is always at another named one, and need not be."""
        points = self.system.points
        gaps = [points[first] - points[second] for first, second in (*step.deflated, *step.kept_apart)]
        is_planned = self.construction.is_planned
        if not is_planned and (point := point_of(self.system, step)):
            others = (point - points[name] for name in self._names_on_all(step) if point in points.values())
            gaps = [gap for gap in others if not self.reference.ball(gap.norm2).contains(0)]
        for gap in (gap for gap in gaps if branches and gap.variables <= branches[0].variables.keys()):
            apart = [part for branch in branches for part in self._where_nonzero(branch, gap)]
            is_usual = is_planned and not any(branch.lineage and branch.lineage.kinds for branch in branches)
            branches = apart if apart or is_usual else branches
        return branches

    def _where_nonzero(self, branch: Branch, gap: Point) -> list[Branch]:
        """The parts on which the gap is not zero; if those are hard to find, the whole, which is only more to prove."""
        with self.budget.limited(_DISTINCTNESS_WORK), suppress(OverBudget):
            cases = branch.fork().cases(partial(_is_nonzero, gap), self.only_drawn)
            return [part for part, distinct in cases if distinct]
        return [branch]


def _splits(tower: Tower, factor: Polynomial, slot: int) -> bool:
    """Whether a polynomial that is irreducible over the rationals has more factors in the tower."""
    polynomial = tower.whole(factor).coefficients(slot)
    return bool(tower.generators) and len(polynomial) > 2 and len(irreducible_factors(tower, polynomial)) > 1


def _is_not_drawn(branch: Branch) -> bool:
    return branch.drawn is None


def _tower_system(
    terms: tuple[Term, ...], point: Point | None, known_points: Sequence[Point], branch: Branch
) -> TowerSystem | None:
    """The system of the terms; None if one is undefined all over the branch."""
    try:
        equations = [branch.value(term) for term in terms]
    except ZeroDivisionError:
        return None
    known = []
    for known_point in known_points:
        with suppress(ZeroDivisionError):
            known.append(KnownPoint(known_point, branch.value(known_point.x), branch.value(known_point.y)))
    radical_equations = branch.radical_equations
    branch.radical_equations = []
    return TowerSystem(branch, (*equations, *radical_equations), point, known)


def _is_nonzero(vector: Point, branch: Branch) -> bool:
    try:
        return any(map(branch.value, vector.coordinates))
    except ZeroDivisionError:
        return False
