"""All the solutions of a program at one exact value of its inputs, each with the formulas that give it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import product

from flint import acb, arb
from msgspec import Struct, field

from pipeline.algebra.arithmetic import COMPLEX_BALLS, balls_overlap, evaluate, precision
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.cad.numbers import RealAlgebraic
from pipeline.algebra.logic import All, Atom, is_true, may_be_true
from pipeline.algebra.terms import Term, variables_of
from pipeline.model.objects import Point
from pipeline.parameter_space.exact import MOST_BITS, AlgebraicPoint, NeedsPrecision, ZeroTesting
from pipeline.solve.blocks import Block, TriangularDecomposition
from pipeline.solve.program import Stage, signature_terms
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Step, TriangularSet, roots_of

InputValue = Term | RealAlgebraic | Callable[[], arb]
# A step's triangular set, by its number, and a slot for each of its rows. None is a root that no set of the step gives.
Choice = tuple[int, tuple[int, ...]] | None
Representation = tuple[Choice, ...]
# For some steps, triangular sets that serve where their own do not.
SpecialSets = Mapping[Step, tuple[TriangularSet, ...]]

_DECOMPOSING_COST, _CHECKING_COST = 1500, 50
_FIRST_BITS = 384
_MOST_UNPROVED_BITS = 1 << 13


class MissedRoot(Exception):
    """A step has a root that its own triangular sets miss, and that these give.

    Its own serve the branches that the plan followed, and may rest on a term such as |t| - t being zero.
    """

    def __init__(self, step: Step, triangular_sets: tuple[TriangularSet, ...]) -> None:
        self.step, self.triangular_sets = step, triangular_sets


class SolutionCount(Struct):
    """The solutions at one value of the inputs.

    `solutions` gives the variables of each isolated solution. With `family`, some step may have infinitely many
    complex roots that were not looked at. With `assumed`, a zero that should have been proved was not.

    `representations` have a choice for each step with equations. `decisive` are the terms that fresh
    decompositions and gliders took to vanish or not to. The `unforeseen` sets are those that fresh decompositions gave
    beside the known ones, though with no new root here.
    """

    solutions: list[dict[Term, float]] = field(default_factory=list)
    representations: dict[Representation, None] = field(default_factory=dict)
    family: bool = False
    assumed: bool = False
    unforeseen: dict[tuple[Step, TriangularSet], None] = field(default_factory=dict)
    decisive: dict[Term, None] = field(default_factory=dict)


def count_at(
    solution: Solution,
    inputs: Mapping[Term, InputValue],
    budget: Budget,
    *,
    afresh: bool,
    proving: bool,
    most: int = 1 << 30,
    special: SpecialSets | None = None,
) -> SolutionCount:
    """The solutions at these inputs, up to `most` of them.

    The steps' own triangular sets serve in general position; elsewhere decompose `afresh`. Raises `OverBudget`.

    If `special` is given, raises `MissedRoot` for a root that neither a step's own sets give nor those.
    """
    bits = _FIRST_BITS
    while bits <= (MOST_BITS if proving else _MOST_UNPROVED_BITS):
        try:
            with precision(bits):
                return _Counter(solution, ZeroTesting(budget, proving), afresh, special).count(inputs, most)
        except NeedsPrecision as need:
            bits = need.bits
    raise OverBudget


class _Counter:
    def __init__(
        self, solution: Solution, zero_testing: ZeroTesting, afresh: bool, special: SpecialSets | None
    ) -> None:
        self.solution = solution
        self.zero_testing = zero_testing
        self.afresh = afresh
        self.special = special
        self.found = SolutionCount()

    def count(self, inputs: Mapping[Term, InputValue], most: int) -> SolutionCount:
        start = AlgebraicPoint(self.zero_testing)
        for variable, value in inputs.items():
            if isinstance(value, Term):
                start = start.extended(variable, start.ball(value), value)
            elif isinstance(value, RealAlgebraic):
                start = start.extended(variable, value.ball(), value)
            else:
                start = start.extended(variable, value(), None)
        stages = self.solution.program.stages
        signature = self._signature_terms()
        seen: list[AlgebraicPoint] = []
        pending: list[tuple[int, AlgebraicPoint, tuple[list[Choice], ...]]] = [(0, start, ())]
        while pending and len(self.found.solutions) < most:
            level, point, choices = pending.pop()
            if level < len(stages):
                solved = bool(stages[level].step.equations)
                roots = self._admitted(stages[level], point)
                pending += [(level + 1, root, (*choices, ways) if solved else choices) for ways, root in roots[::-1]]
                continue
            self.found.representations.update(dict.fromkeys(product(*choices)))
            if signature is None or not any(_same(point, other, signature) for other in seen):
                seen.append(point)
                self.found.solutions.append({variable: float(point.balls[variable]) for variable in point.definitions})
        self.found.assumed = self.zero_testing.assumed
        return self.found

    def _signature_terms(self) -> list[Term] | None:
        """Those of `signature_terms` that the program gives values to."""
        system = self.solution.system
        if (terms := signature_terms(system)) is None:
            return None
        known = {variable for stage in self.solution.program.stages for variable in stage.step.sets}
        known.update(param.variable for param in system.params)
        return [term for term in terms if term.variables <= known]

    def _admitted(self, stage: Stage, point: AlgebraicPoint) -> list[tuple[list[Choice], AlgebraicPoint]]:
        roots = self._roots(stage, point) if stage.step.equations else [([], point)]
        check = All(tuple(constraint.formula for constraint in stage.constraints))
        # Balls alone refuse most roots, which saves proving their zeros.
        possible = ((ways, root) for ways, root in roots if may_be_true(check, root.ball_sign))
        return [(ways, root) for ways, root in possible if is_true(check, root.sign)]

    def _roots(self, stage: Stage, point: AlgebraicPoint) -> list[tuple[list[Choice], AlgebraicPoint]]:
        step = stage.step
        for term in step.reads:
            point.ball(term)
        own: list[tuple[Choice, AlgebraicPoint]] = [
            ((number, slots), root)
            for number, triangular_set in enumerate(step.triangular_sets)
            for slots, root in _solve(triangular_set, point)
        ]
        block = self.solution.block_of(step)
        if block is None:
            self._check_glider(step, point)
            return self._distinct(step, own)
        if step.triangular_sets and not self.afresh and self.special is None:
            return self._distinct(step, own)
        fresh, complex_roots = self._decomposed(block, step, point)
        if self.special is not None:
            self._check_triangular_sets(stage, point, fresh, complex_roots)
        if step.triangular_sets and not self.afresh and step not in (self.special or ()):
            return self._distinct(step, own)
        roots = self._distinct(
            step, [(None, root) for each in fresh.triangular_sets for _, root in _solve(each, point)]
        )
        for gap in self._gaps(step.deflated):
            if not all(_vanishes(gap.coordinates, step, point, root) for root in complex_roots):
                roots = [(ways, root) for ways, root in roots if any(map(root.sign, gap.coordinates))]
        return [([way for way, r in own if _same(r, root, step.unknowns)] or [None], root) for _, root in roots]

    def _decomposed(
        self, block: Block, step: Step, point: AlgebraicPoint
    ) -> tuple[TriangularDecomposition, list[tuple[acb, ...]]]:
        """The block's decomposition at the point, and its complex roots."""
        self.zero_testing.budget.spend(_DECOMPOSING_COST if self.afresh else _CHECKING_COST)
        found = block.decomposition_at(_known(step, point))
        if found is None:
            raise OverBudget
        fresh, roots = found
        if any(point.sign(term) not in (0, 2) for term in fresh.vanishing):
            raise NeedsPrecision
        self.found.decisive.update(dict.fromkeys(fresh.assumed_nonzero + fresh.vanishing))
        self.found.family |= fresh.underdetermined
        return fresh, [root for _, root in roots]

    def _check_glider(self, step: Step, point: AlgebraicPoint) -> None:
        """Note a family where a glider's parameter does not cover its path, as where a circle becomes a line."""
        self.found.decisive.update(dict.fromkeys(step.assumed_nonzero))
        is_other_curve = any(point.ball_sign(term) in (-1, 1) for term in step.vanishing)
        self.found.family |= is_other_curve or any(point.sign(term) == 0 for term in step.assumed_nonzero)

    def _gaps(self, pairs: Iterable[tuple[str, str]]) -> list[Point]:
        points = self.solution.system.points
        return [points[first] - points[second] for first, second in pairs]

    def _check_triangular_sets(
        self, stage: Stage, point: AlgebraicPoint, fresh: TriangularDecomposition, roots: list[tuple[acb, ...]]
    ) -> None:
        step = stage.step
        foreseen = (*step.triangular_sets, *(self.special or {}).get(step, ()))
        others = tuple(each for each in (*fresh.triangular_sets, *fresh.idle) if each not in foreseen)
        if not others:
            return
        self.found.unforeseen.update(dict.fromkeys((step, each) for each in others))
        values = {term: acb(point.ball(term)) for each in foreseen for term in each.reads}
        own = (root for _, root in roots_of(foreseen, step.unknowns, values, COMPLEX_BALLS))
        finite = [root for root in own if all(z.is_finite() for z in root)]
        # The plan leaves out degenerate roots on purpose, and those at which named points coincide.
        formulas = (constraint.formula for constraint in stage.constraints)
        strict = (each.value for each in formulas if isinstance(each, Atom) and each.relation in ("<", ">", "!="))
        excuses: list[tuple[Term, ...]] = [(term,) for term in strict if term.op != "sign_of"]
        excuses += [gap.coordinates for gap in self._gaps((*step.deflated, *step.kept_apart))]
        for root in roots:
            is_foreseen = any(balls_overlap(root, other) for other in finite)
            if not is_foreseen and not any(_vanishes(terms, step, point, root) for terms in excuses):
                raise MissedRoot(step, others)

    def _distinct(
        self, step: Step, roots: list[tuple[Choice, AlgebraicPoint]]
    ) -> list[tuple[list[Choice], AlgebraicPoint]]:
        kept: list[tuple[list[Choice], AlgebraicPoint]] = []
        for way, root in roots:
            twin = next((ways for ways, other in kept if other is root or _equal(root, other, step.unknowns)), None)
            if twin is None:
                kept.append(([way], root))
            else:
                twin.append(way)
        return kept


def _known(step: Step, point: AlgebraicPoint) -> dict[Term, acb]:
    variables = variables_of(equation.term for equation in step.equations) - set(step.unknowns)
    return {variable: acb(point.balls[variable]) for variable in variables}


def _vanishes(terms: tuple[Term, ...], step: Step, point: AlgebraicPoint, root: tuple[acb, ...]) -> bool:
    """Whether all the terms are zero at this complex root of the step."""
    values = {variable: acb(point.balls[variable]) for variable in point.definitions}
    values.update(zip(step.unknowns, root, strict=True))
    return all(evaluate(term, values, COMPLEX_BALLS).contains(0) for term in terms)


def _solve(
    triangular_set: TriangularSet, point: AlgebraicPoint, position: int = 0
) -> Iterator[tuple[tuple[int, ...], AlgebraicPoint]]:
    if position == len(triangular_set.rows):
        yield (), point
        return
    for slots, root in point.roots(triangular_set.rows[position]):
        for later, whole in _solve(triangular_set, root, position + 1):
            yield from (((slot, *later), whole) for slot in slots)


def _same(first: AlgebraicPoint, second: AlgebraicPoint, terms: tuple[Term, ...] | list[Term]) -> bool:
    return all(first.ball(term).overlaps(second.ball(term)) for term in terms)


def _equal(first: AlgebraicPoint, second: AlgebraicPoint, unknowns: tuple[Term, ...]) -> bool:
    """Whether two roots of one step are the same; exactly, if zeros are being proved."""
    return _same(first, second, unknowns) and all(first.equals(second, unknown) for unknown in unknowns)
