"""Decides which variables are free, and which equations add nothing.

Equations are added one at a time, in the order of the objects they speak of. One that already holds at the witnesses
is redundant, or picks among branches. Any other takes away the latest free variable that it depends on, which is read
off a derivative along the solutions so far: counting alone can see neither.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from math import prod
from typing import TYPE_CHECKING

from flint import acb
from msgspec import Struct

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import Budget
from pipeline.algebra.calculus import is_affine
from pipeline.algebra.logic import All, Atom, Formula
from pipeline.algebra.terms import ONE, Term
from pipeline.model.declarations import Unknown
from pipeline.model.system import System
from pipeline.solve.block_triangular import NotSquare, Subsystem, block_triangular_order
from pipeline.solve.step_builder import NoSolution, StepBuilder
from pipeline.solve.steps import Equation, Step
from pipeline.solve.witnesses import PRECISION, Witness, is_zero
from pipeline.support.diagnostics import Diagnostic, SpecError

if TYPE_CHECKING:
    from pipeline.solve.blocks import Block

_ATTEMPTS = 3
# The relative step of a difference quotient: too small to change branch, and far above the witnesses' rounding.
_NUDGE = 2.0**-60
_OFF_BRANCH = 10


class PlanChoices(Struct, frozen=True):
    """Where a plan could have gone another way.

    An equation that holds on some branches is taken to pick those, if they look the more promising; for the equations
    numbered in `overruled`, the other reading is taken. With `deflate`, named points are kept distinct.
    """

    overruled: frozenset[int] = frozenset()
    deflate: bool = True


class Plan(Struct, frozen=True):
    """The steps that solve a system, and what became of the equations that are in none.

    `redundant` equations hold on every branch that was seen, and `selecting` ones on some. No freedom was left to meet
    the `unmet` ones, so they can hold only by coincidence. `doubtful` numbers what `PlanChoices` can overrule.
    `examples` are the real parts of the witnesses' variables: good places for a search to start.
    """

    steps: tuple[Step, ...]
    blocks: dict[Subsystem, Block]
    redundant: tuple[Equation, ...]
    selecting: tuple[Equation, ...]
    unmet: tuple[Equation, ...]
    doubtful: tuple[int, ...]
    examples: tuple[dict[Term, float], ...]


def equations_in(formula: Formula[Term]) -> list[Term]:
    """Terms that vanish wherever the formula holds: as many as the least demanding alternative has."""
    if isinstance(formula, Atom):
        return [formula.value] if formula.relation == "=" else []
    parts = [equations_in(part) for part in formula.parts]
    if isinstance(formula, All):
        return [term for part in parts for term in part]
    return [prod(dict.fromkeys(terms), start=ONE) for terms in zip(*parts, strict=False)]


def equations_of(system: System) -> list[Equation]:
    return [Equation(term, each) for each in system.constraints for term in equations_in(each.formula)]


def siblings_of(system: System) -> dict[Term, list[Term]]:
    """For each coordinate, the other coordinates of its object."""
    positions = (unknown.position for unknown in system.unknowns)
    return {term: [other for other in position if other is not term] for position in positions for term in position}


def make_plan(system: System, choices: PlanChoices, budget: Budget) -> Plan:
    """The plan for a system. Raises `SpecError` in the rare case that a search loses the roots that it had found."""
    try:
        with precision(PRECISION):
            return _Planner(system, choices, budget).plan()
    except NoSolution as lost:
        hint = "a `near` hint, or conditions that fix one object after another, may help"
        raise SpecError(
            Diagnostic("no configuration was found: these conditions are too tangled", lost.span, hint)
        ) from None


def _affine_first(equations: list[tuple[int, Equation]], needed: int) -> list[tuple[int, Equation]]:
    """The affine equations first, if they are enough. That a midpoint is between its ends is then seen to follow."""
    affine = [each for each in equations if is_affine(each[1].term)]
    return [*affine, *(each for each in equations if each not in affine)] if len(affine) >= needed else equations


class _Planner:
    def __init__(self, system: System, choices: PlanChoices, budget: Budget) -> None:
        self.system, self.choices = system, choices
        self.builder = StepBuilder(system, choices.deflate, budget)
        self.position = {v: i for i, v in enumerate(system.variables)}
        self.siblings = siblings_of(system)
        self.movers = system.movers
        self.dependent: set[Term] = set()
        self.sorts: dict[str, list[Equation]] = {"redundant": [], "selecting": [], "unmet": []}
        self.doubtful: list[int] = []

    def plan(self) -> Plan:
        due: dict[Unknown | None, list[tuple[int, Equation]]] = {}
        last: list[tuple[int, Equation]] = []
        for number, equation in enumerate(equations_of(self.system)):
            if equation.constraint.kind == "consequence":
                last.append((number, equation))
            else:
                due.setdefault(self._owner(equation), []).append((number, equation))
        for unknown in (None, *self.system.unknowns):
            own = due.get(unknown, [])
            if unknown and len(unknown.variables) < len(own):
                own = _affine_first(own, len(unknown.variables))
            if unknown and self._determine(unknown, [equation for _, equation in own]):
                own = own[len(unknown.variables) :]
            elif unknown and len(own) == 1 and self._put_on_curve(unknown, own[0][1]):
                own = []
            elif unknown:
                self.builder.take([Subsystem((variable,), ()) for variable in unknown.variables], must=True)
            for number, equation in own:
                self._add(number, equation)
        for number, equation in last:
            self._add(number, equation)
        redundant, selecting, unmet = (tuple(self.sorts[sort]) for sort in ("redundant", "selecting", "unmet"))
        witnesses = sorted(self.builder.pool.witnesses, key=lambda witness: (witness.violations, not witness.special))
        examples = tuple({v: complex(witness.values[v]).real for v in self.builder.level} for witness in witnesses)
        return Plan(
            tuple(self.builder.steps), self.builder.blocks, redundant, selecting, unmet, tuple(self.doubtful), examples
        )

    def _determine(self, unknown: Unknown, equations: list[Equation]) -> bool:
        """Fix an object by its first equations, all at once, and say whether that worked. For most it does."""
        builder, variables, start = self.builder, unknown.variables, len(self.builder.steps)
        if len(equations) < len(variables) or unknown.name in self.movers:
            return False
        with suppress(NotSquare, NoSolution):
            subsystems = block_triangular_order(variables, set(variables), equations[: len(variables)], self.siblings)
            builder.take(subsystems)
            if not any(
                builder.blocks[subsystem].is_hard or builder.blocks[subsystem].met_a_family for subsystem in subsystems
            ):
                self.dependent.update(variables)
                return True
        builder.go_back(start)
        return False

    def _put_on_curve(self, unknown: Unknown, equation: Equation) -> bool:
        """Make a glider of a plane point that is plainly on a line or a conic, and say whether it is."""
        if unknown.kind != "point" or not len(unknown.variables) == len(unknown.terms) == 2:
            return False
        x, y = unknown.variables
        if y in equation.term.variables and self.builder.glide(x, Subsystem((y,), (equation,))):
            self.dependent.add(y)
            return True
        return False

    def _add(self, number: int, equation: Equation) -> None:
        pool = self.builder.pool
        holding = [witness for witness in pool.generic if is_zero(witness.value(equation.term))]
        if len(holding) == len(pool.generic):
            self.sorts["redundant"].append(equation)
            return
        selects = any(witness is best for witness in holding for best in pool.best)
        if holding:
            self.doubtful.append(number)
            selects ^= number in self.choices.overruled
        if selects or not self._impose(equation):
            self.sorts["selecting" if holding else "unmet"].append(equation)
            self.builder.watch(Atom(equation.term, "="), equation.term.variables)
            for witness in self.builder.pool.witnesses:
                witness.violations += 0 if is_zero(witness.value(equation.term)) else _OFF_BRANCH

    def _impose(self, equation: Equation) -> bool:
        builder, attempts = self.builder, 0
        for variable, level in self._free_variables(equation):
            if attempts == _ATTEMPTS:
                break
            if not self._moves(equation, level):
                continue
            attempts += 1
            start = self._before_free_siblings(variable, level)
            tail = builder.steps[start:]
            variables = sorted((v for step in tail for v in step.unknowns), key=self.position.__getitem__)
            equations = [known for step in tail for known in step.equations]
            builder.remember(variables)
            try:
                builder.go_back(start)
                builder.take(
                    block_triangular_order(
                        variables, self.dependent | {variable}, [*equations, equation], self.siblings
                    )
                )
            except (NoSolution, NotSquare):
                # An equation may move with a variable only because a gliding point is measured from it.
                builder.go_back(start)
                builder.take(block_triangular_order(variables, self.dependent, equations, self.siblings), must=True)
            else:
                self.dependent.add(variable)
                return True
        return False

    def _before_free_siblings(self, variable: Term, level: int) -> int:
        """The first of the steps just before that set the variable's siblings, which may now join its step."""
        alone = [(sibling,) for sibling in self.siblings.get(variable, ())]
        while level and self.builder.steps[level - 1].unknowns in alone:
            level -= 1
        return level

    def _free_variables(self, equation: Equation) -> Iterator[tuple[Term, int]]:
        """Those that the equation may depend on, with their steps, the latest first."""
        owner = self._owner(equation)
        # Nearly always the equation's latest object has a freedom left, and there is no need to look far.
        own = [v for v in reversed(owner.variables if owner else ()) if v not in self.dependent and not self._drives(v)]
        yield from ((variable, self.builder.level[variable]) for variable in own)
        others = sorted(self._upstream(equation) - set(own), key=lambda v: (self._drives(v), -self.position[v]))
        yield from ((variable, self.builder.level[variable]) for variable in others)

    def _drives(self, variable: Term) -> bool:
        """Whether it is the last freedom of an animated point, which is given up only if nothing else can be."""
        owner = self.builder.owner[variable]
        return owner.name in self.movers and self.dependent.issuperset(set(owner.variables) - {variable})

    def _owner(self, equation: Equation) -> Unknown | None:
        """The latest object that the equation speaks of."""
        unknowns = [variable for variable in equation.term.variables if variable in self.position]
        return self.builder.owner[max(unknowns, key=self.position.__getitem__)] if unknowns else None

    def _upstream(self, equation: Equation) -> set[Term]:
        builder = self.builder
        pending, seen, free = [builder.level[v] for v in equation.term.variables], {-1}, set[Term]()
        while pending:
            level = pending.pop()
            if level not in seen:
                seen.add(level)
                step = builder.steps[level]
                free.update(variable for variable in step.unknowns if variable not in self.dependent)
                pending += [builder.level[v] for known in step.equations for v in known.term.variables]
        return free

    def _moves(self, equation: Equation, level: int) -> bool:
        """Whether the equation's value changes with the input of a step."""
        pool = self.builder.pool
        missing = [w for w in sorted(pool.generic, key=lambda w: w.violations) if not is_zero(w.value(equation.term))]
        return any(self._changes(equation.term, level, witness) for witness in missing[:3])

    def _changes(self, term: Term, level: int, witness: Witness) -> bool:
        builder = self.builder
        given = builder.steps[level].input
        assert given is not None
        changed = {given.variable: witness.values[given.variable] * (1 + acb(_NUDGE))}
        for step in builder.steps[level:]:
            if step.equations and any(not read.variables.isdisjoint(changed) for read in step.reads):
                before = [witness.values[unknown] for unknown in step.unknowns]
                roots = builder.roots_near(step, witness, changed)
                if not roots:
                    return False
                root = min(roots, key=lambda r: sum(abs(complex(a - b)) for a, b in zip(r, before, strict=True)))
                changed.update(zip(step.unknowns, root, strict=True))
        return not (builder.values_near([term], witness, changed)[term] - witness.value(term)).contains(0)
