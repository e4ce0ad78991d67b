"""Turns subsystems into steps, one after another, carrying the witnesses along."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import zip_longest
from random import Random
from typing import TYPE_CHECKING

from flint import acb

from pipeline.algebra.arithmetic import COMPLEX_BALLS, FLOATS, evaluate, run
from pipeline.algebra.budget import TERM_PRODUCT, Budget, OverBudget
from pipeline.algebra.calculus import NotPolynomial, split
from pipeline.algebra.logic import Atom, Formula, atoms
from pipeline.algebra.terms import Term, is_rational
from pipeline.model.declarations import Param, Unknown
from pipeline.model.objects import Graph, Point, terms_in
from pipeline.model.system import System
from pipeline.solve.block_triangular import Subsystem
from pipeline.solve.steps import TARGET, Input, InputKind, Step, roots_of
from pipeline.solve.witnesses import POOL_SIZE, Extension, ExtensionRater, Witness, WitnessPool
from pipeline.support import progress
from pipeline.support.source import Span

if TYPE_CHECKING:
    from pipeline.solve.blocks import Block, Root, Values

_FEW_WITNESSES = 3
_GLIDER_WORK = 200_000 * TERM_PRODUCT


class NoSolution(Exception):
    """A step has no solution at any witness, but for degenerate ones."""

    def __init__(self, span: Span | None) -> None:
        self.span = span


class StepBuilder:
    """The steps of a plan so far, with the witnesses that meet them.

    `level` says at which step each variable is set; the params come before all steps.
    """

    def __init__(self, system: System, deflates: bool, budget: Budget) -> None:
        self.system, self.deflates, self.budget = system, deflates, budget
        self.steps: list[Step] = []
        self.level: dict[Term, int] = {param.variable: -1 for param in system.params}
        self.owner = {variable: unknown for unknown in system.unknowns for variable in unknown.variables}
        self.blocks: dict[Subsystem, Block] = {}
        self._conditions: defaultdict[Term, list[tuple[Formula[Term], frozenset[Term]]]] = defaultdict(list)
        self._turns = {name: turn for turn, name in enumerate(system.points)}
        # The names of the points that depend on each variable, and on none.
        self._points: defaultdict[Term | None, list[str]] = defaultdict(list)
        for name, point in system.points.items():
            for variable in point.variables or [None]:
                self._points[variable].append(name)
        for constraint in system.constraints:
            if all(atom.relation != "=" for atom in atoms(constraint.formula)):
                self.watch(constraint.formula, constraint.variables)
        self._graphs = [stroke for stroke in system.strokes if isinstance(stroke, Graph)]
        self._must = False
        self._before: list[Values] = []
        self._random, self._drawn = Random(0), _witnesses_needed(system)
        self.pool = self._first_pool()

    def _first_pool(self) -> WitnessPool:
        system = self.system
        witnesses = self._first_witnesses()
        rater = ExtensionRater(
            (), (), {n: p for n, p in system.points.items() if self._is_set(p.variables)}, system.size
        )
        for witness in witnesses:
            witness.places.update(rater.extension(witness, ()).places)
        return WitnessPool(witnesses, self._random, system.size, self._drawn)

    def _first_witnesses(self) -> list[Witness]:
        """Values of the params: near their starts, and at them."""
        params, size = self.system.params, self.system.size
        if not params:
            return [Witness({})]
        near = [{p.variable: acb(_near_start(p, size, self._random)) for p in params} for _ in range(self._drawn)]
        return [*map(Witness, near), Witness({p.variable: evaluate(p.start, {}, COMPLEX_BALLS) for p in params}, True)]

    def watch(self, condition: Formula[Term], variables: frozenset[Term]) -> None:
        """From now on, prefer the witnesses at which the condition holds."""
        for variable in variables:
            self._conditions[variable].append((condition, variables))

    def remember(self, variables: Sequence[Term]) -> None:
        """Keep the variables' values as starts: a search does best from where all equations but the newest held."""
        self._before = [{v: witness.values[v] for v in variables} for witness in self.pool.witnesses]

    def go_back(self, steps: int) -> None:
        for step in self.steps[steps:]:
            for variable in step.sets:
                del self.level[variable]
        del self.steps[steps:]
        self.pool.go_back(steps)

    def take(self, subsystems: Sequence[Subsystem], must: bool = False) -> None:
        """Add a step for each subsystem, or one for a point that glides. Raises `NoSolution`.

        If it `must` go on, degenerate witnesses will do: the spec is then impossible, which is for others to show.
        """
        skip, self._must = False, must
        for subsystem, following in zip_longest(subsystems, subsystems[1:]):
            if skip:
                skip = False
            elif subsystem.equations:
                self._solve(subsystem)
            elif following and (glider := self._glider(subsystem.unknowns[0], following)):
                self._draw(glider)
                skip = True
            else:
                self._draw(
                    Step(subsystem.unknowns, _free_input(self.owner[subsystem.unknowns[0]], subsystem.unknowns[0]))
                )

    def glide(self, free: Term, subsystem: Subsystem) -> bool:
        """Add the step of a point that glides, if there is one and no root was squared away to find it."""
        self._must, step = False, self._glider(free, subsystem)
        if step and not step.boundaries:
            with suppress(NoSolution):
                self._draw(step)
                return True
        return False

    def _is_set(self, variables: frozenset[Term], also: Sequence[Term] = ()) -> bool:
        return all(variable in self.level or variable in also for variable in variables)

    def _ready(self, variables: Sequence[Term]) -> list[Formula[Term]]:
        watched = dict.fromkeys(entry for variable in variables for entry in self._conditions[variable])
        return [condition for condition, needed in watched if self._is_set(needed, variables)]

    def _nonzero(self, variables: Sequence[Term]) -> list[Term]:
        return [c.value for c in self._ready(variables) if isinstance(c, Atom) and c.relation in ("!=", "<", ">")]

    def _rater(self, variables: Sequence[Term], equations: Iterable[Term]) -> ExtensionRater:
        names = dict.fromkeys(name for variable in variables for name in self._points[variable])
        points = {n: self.system.points[n] for n in names if self._is_set(self.system.points[n].variables, variables)}
        return ExtensionRater(
            variables,
            [*self._ready(variables), *(Atom(e, "=") for e in equations)],
            points,
            self.system.size,
            self._must,
        )

    def _adopt(self, step: Step, extensions: list[Extension]) -> None:
        extensions = [extension for extension in extensions if not extension.degenerate]
        if all(extension.parent.special for extension in extensions):
            raise NoSolution(step.equations[-1].constraint.span if step.equations else None)
        self.level.update(dict.fromkeys(step.sets, len(self.steps)))
        self.steps.append(step)
        self.pool.adopt(extensions)

    def _glider(self, free: Term, subsystem: Subsystem) -> Step | None:
        unknown = self.owner[free]
        pair = unknown.position
        if len(subsystem.equations) != 1 or len(pair) != 2 or {free, *subsystem.unknowns} != set(pair):
            return None
        (equation,) = subsystem.equations
        for graph in self._graphs:
            from pipeline.solve.gliders import graph_step

            if graph.at(Point(*pair)) is equation.term and all(t.variables.isdisjoint(pair) for t in terms_in(graph)):
                return graph_step(unknown.name, Point(*pair), equation, graph)
        if free not in equation.term.variables:
            return None
        others = equation.term.variables - set(pair)
        names = {name for variable in (None, *others) for name in self._points[variable]}
        points = (self.system.points[name] for name in sorted(names, key=self._turns.__getitem__))
        known = [point for point in points if point.variables <= others]
        from pipeline.solve.gliders import glider_step
        from pipeline.solve.polynomials import BlockPolynomials

        with suppress(OverBudget, NotPolynomial):
            polynomials = BlockPolynomials([equation.term], pair, self._nonzero(pair), _GLIDER_WORK)
            at = [witness.values for witness in self.pool.generic]
            known = known if unknown.kind != "line" else []
            return glider_step(unknown.name, Point(*pair), equation, polynomials, at, known, self._place_of(pair))
        return None

    def _place_of(self, variables: Sequence[Term]) -> Values | None:
        """Where the variables are meant to be, if that is known beforehand."""
        return None

    def _draw(self, step: Step) -> None:
        assert step.input is not None
        rater = self._rater(step.sets, (equation.term for equation in step.equations if step.boundaries))
        reads, code = split(step.reads, [step.input.variable])
        extensions: list[Extension] = []
        # Where some draws fail, the pool is filled with the better ones of twice as many as it holds.
        for _ in range(-(-2 * POOL_SIZE // max(self.pool.drawn, len(self.pool.generic)))):
            for witness, value in self._draws(step, step.input):
                values = {term: witness.value(term) for term in reads} | {step.input.variable: value}
                run(code, values, COMPLEX_BALLS)
                roots = self._roots(step, witness, values) if step.triangular_sets else [()]
                extensions += [rater.extension(witness, (value, *root)) for root in roots]
            if (
                not any(extension.violations or extension.degenerate for extension in extensions)
                and len(extensions) >= self.pool.drawn
            ):
                break
        self._adopt(step, extensions)

    def _draws(self, step: Step, given: Input) -> Iterable[tuple[Witness, acb]]:
        return self.pool.draws(given)

    def roots_near(self, step: Step, witness: Witness, changed: dict[Term, acb]) -> list[tuple[acb, ...]]:
        """The step's roots with some of the witness's variables changed."""
        return self._roots(step, witness, self.values_near(step.reads, witness, changed))

    def _roots(self, step: Step, witness: Witness, values: Values) -> list[tuple[acb, ...]]:
        if step.triangular_sets:
            roots = [root for _, root in roots_of(step.triangular_sets, step.unknowns, values, COMPLEX_BALLS)]
        else:
            assert step.newton is not None
            start = [witness.values[unknown].mid() for unknown in step.unknowns]
            roots = [tuple(step.newton.certify(values, start, self.system.size, real=False) or [acb("nan")])]
        return [root for root in roots if all(value.is_finite() for value in root)]

    def values_near(self, terms: Sequence[Term], witness: Witness, changed: dict[Term, acb]) -> dict[Term, acb]:
        reads, code = split(terms, changed)
        values = {term: witness.value(term) for term in reads} | changed
        run(code, values, COMPLEX_BALLS)
        return values

    def _solve(self, subsystem: Subsystem) -> None:
        from pipeline.solve.blocks import Block

        owners = map(self.owner.__getitem__, subsystem.unknowns)
        names = ", ".join(dict.fromkeys(owner.stem or owner.name for owner in owners))
        progress.report(f"solving for {names}", subsystem.equations[-1].constraint.span)
        if subsystem not in self.blocks:
            self.blocks[subsystem] = Block(
                subsystem.unknowns, subsystem.equations, self._nonzero(subsystem.unknowns), self.system.size
            )
        block = self.blocks[subsystem]
        step, extensions = self._step_for(subsystem, block)
        if block.drop_reducible_forms(step.triangular_sets):
            step, extensions = self._step_for(subsystem, block)
        self._adopt(step, extensions)

    def _step_for(self, subsystem: Subsystem, block: Block) -> tuple[Step, list[Extension]]:
        from pipeline.solve.deflation import deflate_coincidences

        boundaries = block.boundaries
        rater = self._rater(subsystem.unknowns, (equation.term for equation in subsystem.equations if boundaries))
        found = zip(self.pool.witnesses, self._block_roots(block), strict=True)
        extensions = [
            rater.extension(witness, root, triangular_set) for witness, roots in found for triangular_set, root in roots
        ]
        sources = (each.triangular_set for each in extensions if not each.degenerate)
        is_searched = any(each.triangular_set is None for each in extensions)
        sets = () if is_searched else tuple(dict.fromkeys(filter(None, sources)))
        polish = not sets or (len(subsystem.unknowns) > 1 and any(each.degree > 2 for each in sets))
        step = Step(subsystem.unknowns, None, subsystem.equations, sets, block.newton if polish else None, boundaries)
        return deflate_coincidences(step, extensions, self.system.points) if self.deflates else (step, extensions)

    def _block_roots(self, block: Block) -> list[list[Root]]:
        """The block's roots at each witness."""
        starts = [
            [complex(old[v]) for v in block.unknowns] for old in self._before if old.keys() >= set(block.unknowns)
        ]
        return block.roots_at([witness.values for witness in self.pool.witnesses], starts, self.budget)


def _witnesses_needed(system: System) -> int:
    """How many witnesses to draw: many, if what holds may differ from one region to another."""
    conditions = [(atom, each.reason) for each in system.constraints for atom in atoms(each.formula)]
    if system.params or any(atom.relation != "=" and not reason for atom, reason in conditions):
        return POOL_SIZE
    equations = [atom.value for atom, _ in conditions if atom.relation == "="]
    return _FEW_WITNESSES if is_rational(equations) else POOL_SIZE


def _near_start(param: Param, size: float, random: Random) -> float:
    start = evaluate(param.start, {}, FLOATS)
    if param.range and random.random() < 0.5:
        return random.uniform(*(evaluate(limit, {}, FLOATS) for limit in param.range))
    return start + (abs(start) or size) * random.uniform(-1, 1) * 10 ** random.uniform(-3, 0)


def _free_input(unknown: Unknown, variable: Term) -> Input:
    if unknown.kind in ("point", "circle") and variable in unknown.position:
        targets = dict(zip(unknown.position, TARGET.coordinates, strict=False))
        return Input(variable, "coordinate", unknown.name, targets.get(variable))
    kind: InputKind = "length" if unknown.kind == "circle" else "number"
    return Input(variable, kind, unknown.name)
