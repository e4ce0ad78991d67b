"""A spec as a core and additions to it, in the order in which `IncrementalSearch` takes them."""

from collections import defaultdict
from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.objects import Geometry, Point, Polygon
from pipeline.model.sketch import Sketch
from pipeline.model.system import System
from pipeline.solve.program import compile_program
from pipeline.solve.solution import Solution
from pipeline.support.source import Span

# Beyond so many statements only a small part of a figure is rated at all. Beyond so many additions, the rest are one.
_MOST_STATEMENTS, _MOST_INCREMENTS = 150, 24
# Fewer objects have no shape to speak of.
_LEAST_CORE = 3


class Increment(Struct, frozen=True):
    """Some statements by their ids, and the numbers of their steps and constraints. `system` has only their objects."""

    statements: frozenset[int]
    steps: frozenset[int]
    constraints: frozenset[int]
    system: System


def increments_of(solution: Solution) -> list[Increment]:
    """The core, and then the core with more and more of the other statements. Empty if there is only a core.

    The core is the first shape and all that the claims, the stated values and the hints depend on.
    """
    system, problem = solution.system, solution.system.problem
    if len(problem.contributions) > _MOST_STATEMENTS or system.movers or system.guides or problem.rankings:
        return []
    needs = _uses(system)
    taken: set[Span] = set()

    def take(spans: Iterable[Span]) -> None:
        pending = list(spans)
        while pending:
            if (span := pending.pop()) not in taken:
                taken.add(span)
                pending += needs[span]

    hinted = {hint.name for hint in system.hints}
    core = [each.span for each in system.theorems] + [each.span for each in system.params]
    core += [each.span for each in problem.contributions if each.states_value or hinted.intersection(each.names)]
    stated = (each for each in problem.contributions if not (each.is_definition or each.is_styling))
    core += [each.span for each in stated if any(isinstance(figure, Polygon) for figure in each.figures)][:1]
    owners = {unknown.span for unknown in system.unknowns} | {constraint.span for constraint in system.constraints}
    additions = [each.span for each in problem.contributions if each.names or each.figures or each.span in owners]
    take(core)
    # Most often the names alone show that the core is all.
    if taken.issuperset(additions):
        return []
    _add_needs_of_plan(needs, solution)
    taken.clear()
    take(core)
    stages: list[frozenset[Span]] = []
    for span in additions:
        if span in taken:
            continue
        has_core = bool(stages) or _count_objects(system, taken) >= _LEAST_CORE
        if has_core and len(stages) < _MOST_INCREMENTS:
            stages.append(frozenset(taken))
        take([span])
    return [_increment(solution, spans) for spans in (*stages, frozenset(taken))] if stages else []


def _count_objects(system: System, spans: set[Span]) -> int:
    names = (name for each in system.problem.contributions if each.span in spans for name in each.names)
    return sum(isinstance(system.objects.get(name), Geometry) for name in names)


def _declaring(system: System) -> dict[str, Span]:
    return {name: each.span for each in system.problem.contributions for name in each.names}


def _uses(system: System) -> defaultdict[Span, set[Span]]:
    """The statements that declare the names in each one. All that a loop makes of one line count as one."""
    uses, declaring = defaultdict[Span, set[Span]](set), _declaring(system)
    for each in system.problem.contributions:
        uses[each.span].update(declaring[name] for name in each.uses if name in declaring)
    return uses


def _add_needs_of_plan(needs: defaultdict[Span, set[Span]], solution: Solution) -> None:
    """Adds the statements that each one is solved with, or that put conditions on its objects."""
    system, declaring = solution.system, _declaring(solution.system)
    owner = {variable: unknown.span for unknown in system.unknowns for variable in unknown.variables}
    level = {variable: number for number, step in enumerate(solution.plan.steps) for variable in step.unknowns}
    for step in solution.plan.steps:
        terms = (*step.unknowns, *step.reads, *(equation.term for equation in step.equations))
        read = {owner[variable] for term in terms for variable in term.variables if variable in owner}
        read.update(declaring[name] for pair in step.kept_apart for name in pair)
        for unknown in step.unknowns:
            needs[owner[unknown]] |= read | {equation.constraint.span for equation in step.equations}
    conditions = {each.span for each in system.problem.contributions if not (each.names or each.is_styling)}
    last: dict[Span, Term] = {}
    for constraint in system.constraints:
        span, variables = constraint.span, [variable for variable in constraint.variables if variable in level]
        needs[span].update(owner[variable] for variable in variables)
        if variables and span in conditions:
            last[span] = max([*variables, last.get(span, variables[0])], key=level.__getitem__)
    for span, variable in last.items():
        # A condition goes with the last object that it bears on.
        needs[owner[variable]].add(span)


def _increment(solution: Solution, spans: frozenset[Span]) -> Increment:
    system, problem = solution.system, solution.system.problem
    own = [each for each in problem.contributions if each.span in spans]
    names = {name for each in own for name in each.names}
    figures = dict.fromkeys(system.gauge.fixed(tuple(figure for each in own for figure in each.figures)))
    unknowns = tuple(unknown for unknown in system.unknowns if unknown.span in spans)
    variables = {variable for unknown in unknowns for variable in unknown.variables}
    left_out = set(system.variables) - variables
    later = {each.span for each in problem.contributions} - spans
    constraints = [
        number
        for number, constraint in enumerate(system.constraints)
        if constraint.span not in later and left_out.isdisjoint(constraint.variables)
    ]
    strokes, dots = set(system.strokes), set(system.dots)
    view = replace(
        system,
        unknowns=unknowns,
        constraints=tuple(system.constraints[number] for number in constraints),
        objects={name: value for name, value in system.objects.items() if name in names},
        strokes=tuple(each for each in figures if not isinstance(each, Point) and each in strokes),
        dots=tuple(each for each in figures if isinstance(each, Point) and each in dots),
        placed={},
        sketch=Sketch(()),
    )
    steps = (number for number, step in enumerate(solution.plan.steps) if variables.issuperset(step.unknowns))
    return Increment(frozenset(each.statement for each in own), frozenset(steps), frozenset(constraints), view)


def restricted(solution: Solution, increment: Increment, known: Increment | None = None) -> Solution:
    """The solution of an increment. Its program leaves out what is `known`, and takes those variables as given."""
    system, steps = increment.system, increment.steps
    if known:
        added = sorted(increment.constraints - known.constraints)
        constraints = tuple(solution.system.constraints[number] for number in added)
        system, steps = replace(system, constraints=constraints, hints=(), theorems=()), steps - known.steps
    plan = replace(solution.plan, steps=tuple(solution.plan.steps[number] for number in sorted(steps)))
    return Solution(system, plan, compile_program(system, plan.steps))
