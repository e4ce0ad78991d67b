"""The order in which a proof takes the unknowns, and the equations that it solves for each."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, combinations, product

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.calculus import DegreeTooHigh, NotPolynomial, as_bivariate
from pipeline.algebra.logic import Atom
from pipeline.algebra.terms import ZERO, Term, split_factor, topological_order
from pipeline.model.cases import has_sides
from pipeline.model.declarations import Unknown
from pipeline.model.objects import Point, turn
from pipeline.model.relations import terms_of
from pipeline.model.system import System
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.reference import Reference, formulas_of
from pipeline.solve.plan import equations_of
from pipeline.solve.steps import Equation, Step

# The order of an equation that is no polynomial in a step's unknowns.
_LAST = 100


class Construction(Struct, frozen=True, eq=False, dict=True):
    """Steps that give every variable of the reference's system, the params first.

    An equation that no step solves is a *check*. The steps in `checked` have some that are likely to fail in general
    position. A step in `bases` gives a free point by the angles that it makes with two earlier ones.
    In `turns`, the arguments of some absolute values have a class and a sign: those of a class have one sign, up to
    that, in every figure. The class None is positive.
    """

    reference: Reference
    steps: tuple[Step, ...]
    checked: frozenset[Step] = frozenset()
    bases: Mapping[Step, tuple[Point, Point]] = field(default_factory=dict)
    turns: Mapping[Term, tuple[Hashable, int]] = field(default_factory=dict)
    is_planned: bool = False

    @property
    def system(self) -> System:
        return self.reference.system

    @cached_property
    def has_sides(self) -> bool:
        """Whether the spec has an `or` with an equation in it."""
        return has_sides(self.system.constraints)

    @property
    def solves_under_roots(self) -> bool:
        """Whether a step has one of its unknowns under a square root."""
        return any(
            node.op == "sqrt" and not node.variables.isdisjoint(step.unknowns)
            for step in self.steps
            for node in topological_order(equation.term for equation in step.equations)
        )

    def freedom(self, level: int) -> int:
        """How many parameters the steps from this one on add in general position."""
        return sum(len(step.unknowns) - len(step.equations) for step in self.steps[level:])

    def most_excess(self, level: int) -> int:
        """A bound on how many more they can add where their equations become dependent."""
        return self._most_excess[level]

    @cached_property
    def _most_excess(self) -> list[int]:
        return [*accumulate(map(self.excess_of, self.steps[::-1]), initial=0)][::-1]

    def excess_of(self, step: Step) -> int:
        """The same for one step."""
        return max((len(terms) - self._least_rank(terms, step.unknowns) for terms in factor_choices(step)), default=0)

    def _least_rank(self, terms: Sequence[Term], unknowns: Sequence[Term]) -> int:
        """How much of the unknowns' freedom the equations take away in any figure."""
        kinds = {self._curve_kind(term, *unknowns) for term in terms} if len(unknowns) == 2 else set()
        if kinds == {"line", "circle"}:
            return 2
        # Each equation counts that cannot vanish in an unknown which those before it do not have.
        rank, used = 0, set[Term]()
        for term in sorted(terms, key=lambda term: len(term.variables.intersection(unknowns))):
            if any(self._is_proper(term, unknown) for unknown in unknowns if unknown not in used):
                rank, used = rank + 1, used | term.variables
        return max(rank, "line" in kinds)

    def _is_proper(self, term: Term, unknown: Term) -> bool:
        with suppress(DegreeTooHigh, NotPolynomial):
            return any(power and self._is_nonzero(c) for (power, _), c in as_bivariate(term, unknown, ZERO)[0].items())
        return False

    def _curve_kind(self, term: Term, x: Term, y: Term) -> str:
        """What the equation's curve is in every figure: "line" or "circle"; empty if it is neither."""
        with suppress(DegreeTooHigh, NotPolynomial):
            curve = as_bivariate(term, x, y)[0]
            a, b, c = (curve.get(monomial, ZERO) for monomial in ((2, 0), (1, 0), (0, 1)))
            if all(sum(monomial) < 2 for monomial in curve):
                return "line" if any(map(self._is_nonzero, (b, c, Point(b, c).norm2))) else ""
            is_round = curve.keys() <= {(2, 0), (0, 2), (1, 0), (0, 1), (0, 0)} and curve.get((0, 2)) is a
            return "circle" if is_round and self._is_nonzero(a) else ""
        return ""

    def is_smooth(self, term: Term) -> bool:
        """Whether the spec plainly keeps all that is under a root or in an absolute value in the term from zero."""
        kinks = (node for node in topological_order([term]) if node.op in ("sqrt", "abs") and node.variables)
        return all(map(self._is_nonzero, kinks))

    def _is_nonzero(self, term: Term) -> bool:
        return self.stated_nonzero.issuperset(factors_of(term))

    @cached_property
    def stated_nonzero(self) -> frozenset[Term]:
        """The terms that the spec plainly keeps from being zero."""
        stated = (each.formula for each in self.system.constraints if isinstance(each.formula, Atom))
        terms = [*(atom.value for atom in stated if atom.relation in ("<", ">", "!=")), *self.turns]
        return frozenset(factor for term in terms for factor in factors_of(term))


def factors_of(term: Term) -> list[Term]:
    """Terms one of which is zero wherever this one is, read off its shape."""
    if term.op in ("mul", "div", "named", "abs", "sqrt"):
        parts = term.args if term.op == "mul" else term.args[:1]
        return list(dict.fromkeys(factor for part in parts for factor in factors_of(part)))
    return [] if term.op == "const" and term.value else [term]


def factor_choices(step: Step) -> list[tuple[Term, ...]]:
    """Each way to take one factor of every equation of a step."""
    return list(product(*(factors_of(equation.term) for equation in step.equations))) if step.equations else []


def point_of(system: System, step: Step) -> Point | None:
    """The point of the plane that a step finds, if it finds one and nothing else."""
    pairs = (u.terms for u in system.unknowns if u.kind == "point" and set(u.terms) == set(step.unknowns))
    if system.problem.is_spatial:
        return None
    return next((Point(*terms) for terms in pairs), None)


def _params(system: System) -> Step:
    return Step(tuple(param.variable for param in system.params))


def planned(figure: PerturbedFigure) -> Construction:
    """The steps of the figure's plan."""
    return Construction(figure, (_params(figure.system), *figure.solution.plan.steps), is_planned=True)


def one_by_one(reference: Reference) -> Construction:
    """A step for each object in turn, with the simplest of the equations in which it is the latest.

    One that has the object under a square root is left as a check.
    """
    system = reference.system
    owner = {variable: number for number, unknown in enumerate(system.unknowns) for variable in unknown.variables}
    due: dict[int, list[Equation]] = {}
    for equation in equations_of(system):
        due.setdefault(max((owner.get(v, -1) for v in equation.term.variables), default=-1), []).append(equation)
    steps = [_params(system)]
    checked = set(steps) if -1 in due else set()
    for number, unknown in enumerate(system.unknowns):
        own = sorted(due.get(number, []), key=lambda equation: _order(equation, unknown))
        solved = [equation for equation in own if _order(equation, unknown)[1] < _LAST][: len(unknown.variables)]
        steps += (
            [Step(unknown.variables, equations=tuple(solved))] if solved else [Step((v,)) for v in unknown.variables]
        )
        checked |= {steps[-1]} if len(own) > len(solved) else set()
    return Construction(reference, tuple(steps), frozenset(checked))


def _order(equation: Equation, unknown: Unknown) -> tuple[bool, int]:
    """How hard the equation is to solve for the object: by its degree, with a root in the object as the hardest."""
    degrees: dict[Term, int] = {}
    for node in topological_order([equation.term], lambda term: term.variables.isdisjoint(unknown.terms)):
        parts = [degrees.get(arg, 0) for arg in node.args] or [1]
        degrees[node] = _LAST if node.op == "sqrt" else sum(parts) if node.op in ("mul", "div") else max(parts)
    return equation.constraint.kind == "consequence", max(degrees.get(f, 0) for f in [*factors_of(equation.term), ZERO])


def by_half_angles(construction: Construction) -> Construction | None:
    """The construction with the free apex of each triangle given by the tangents of half the base angles.

    That makes the three sides rational in each other. None if no triangle's sides are square roots in the spec.
    """
    system = construction.system
    if system.problem.is_spatial:
        return None
    nodes = set(topological_order(term for formula in formulas_of(system) for term in terms_of(formula)))
    steps, checked, bases = list(construction.steps), construction.checked, {}
    for apex in (Point(*u.terms) for u in system.unknowns if u.kind == "point"):
        free = [step for step in steps if not step.equations and step.unknowns in ((apex.x,), (apex.y,))]
        if len(free) == 2:
            place = steps.index(free[0])
            known = {variable for step in steps[:place] for variable in step.unknowns}
            earlier = [point for point in system.points.values() if point.variables <= known]
            if base := next(_bases(construction, apex, earlier, nodes), None):
                steps = [*steps[:place], Step(apex.coordinates), *(s for s in steps[place:] if s not in free)]
                bases[steps[place]] = base
                checked |= {steps[place]} if checked & set(free) else set()
    return replace(construction, steps=tuple(steps), checked=checked, bases=bases) if bases else None


def _bases(
    construction: Construction, apex: Point, earlier: Sequence[Point], nodes: set[Term]
) -> Iterator[tuple[Point, Point]]:
    for a, b in combinations(earlier, 2):
        areas = (turn(a, b, apex), turn(b, apex, a), turn(apex, a, b))
        is_triangle = any(construction.stated_nonzero.issuperset(factors_of(area)) for area in areas)
        if is_triangle and any(split_factor((apex - end).length)[1] in nodes for end in (a, b)):
            yield a, b
