"""The part of a solved figure that moves with a locus's mover, as a program of its own with one input."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import NotPolynomial, derivative, substitute
from pipeline.algebra.logic import conjuncts
from pipeline.algebra.terms import ONE, ZERO, Term, cos, schedule, sin, variable
from pipeline.model.motions import unit_vector
from pipeline.model.objects import Locus, Point, terms_in
from pipeline.model.relations import TRUE
from pipeline.model.system import Constraint, System
from pipeline.model.vocabulary.incidence import within_ends
from pipeline.sample.loci.envelopes import contact_of
from pipeline.sample.loci.places import step_along
from pipeline.solve.balls import Exact
from pipeline.solve.program import compile_program
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Equation, Form, Input, Row, Step
from pipeline.spec.problems import Problem, SpecError

# The place of the locus, in the spec's own coordinates, as equations speak of it.
PLACE = Point(variable("(locus.x)"), variable("(locus.y)"))
_HALF_TANGENT = variable("(half tangent)")


@dataclass(frozen=True)
class Turning:
    """A param that is an angle. All its `cosines` are rational in `variable`, the tangent of 180° × param / period."""

    variable: Term
    period: Fraction
    cosines: Mapping[Term, Term]


@dataclass(frozen=True)
class Journey:
    """`solution` holds the steps that move with `clock`, and `steady` those of the figure that they read.

    `needed` are the moving steps that `point` follows from. `ties` are zero where `PLACE` is the point; they are
    empty if no algebraic term says so.
    """

    locus: Locus
    solution: Solution
    clock: Input
    steady: tuple[Step, ...]
    needed: tuple[Step, ...]
    point: Point
    ties: tuple[Term, ...]
    turning: Turning | None

    @property
    def steps(self) -> list[Step]:
        return [stage.step for stage in self.solution.program.stages]

    @property
    def unknowns(self) -> list[Term]:
        return [unknown for step in self.steps for unknown in step.unknowns]

    @cached_property
    def terms(self) -> list[Term]:
        """All that the journey computes from."""
        code = (term for stage in self.solution.program.stages for term in (*stage.prepare, *stage.verify))
        return [*code, *(term for step in self.steps for term in terms_of_step(step)), *terms_in(self.point)]

    @cached_property
    def held(self) -> list[Term]:
        """The variables that it reads from the figure."""
        own = {self.clock.variable, *self.unknowns}
        own |= {row.unknown for step in self.steps for form in step.forms for row in form.rows}
        return sorted(variables_in(self.terms) - own, key=lambda term: term.label)

    @property
    def inputs(self) -> list[Term]:
        """The figure's free values that the locus depends on, the gauge's too."""
        read = {*self.held, *variables_in(term for step in self.steady for term in (*terms_of_step(step), *step.sets))}
        system = self.solution.system
        free = [
            *(param.variable for param in system.params),
            *(s.input.variable for s in self.solution.plan.steps if s.input),
        ]
        return [v for v in (*free, *system.gauge.variables) if v in read]

    @property
    def mover_variables(self) -> tuple[Term, ...]:
        own = (u.variables for u in self.solution.system.unknowns if u.name == self.locus.mover)
        return next(own, (self.clock.variable,))


def terms_of_step(step: Step) -> list[Term]:
    rows = (term for form in step.forms for row in form.rows for term in row.coefficients)
    return [*(equation.term for equation in step.equations), *rows, *step.boundaries]


def variables_in(terms: Iterable[Term]) -> frozenset[Term]:
    return frozenset().union(*(term.variables for term in terms))


def upstream(steps: Sequence[Step], terms: Iterable[Term]) -> list[Step]:
    """The steps, in their order, that the terms' values follow from."""
    wanted, found = set(variables_in(terms)), list[Step]()
    for step in reversed(steps):
        if not wanted.isdisjoint(step.sets):
            found.insert(0, step)
            wanted |= variables_in(terms_of_step(step))
    return found


def refusal(locus: Locus, message: str, hint: str = "") -> SpecError:
    return SpecError(Problem(message, locus.key[0], hint))


def plan_journey(solution: Solution, locus: Locus, inputs: Mapping[Term, Exact]) -> Journey:
    """Raises `SpecError` if the mover has not the freedom that the locus needs."""
    system, steps = solution.system, list(solution.plan.steps)
    own = _freedoms(solution, locus)
    asked = [Constraint(part, locus.key[0]) for part in conjuncts(locus.condition)] if locus.condition else []
    aims = [*terms_in(locus.tracer), *(v for each in asked for v in sorted(each.variables, key=lambda v: v.label))]
    needed = upstream(steps, aims)
    moving, constraints = _moving(system, locus, steps, needed, own)
    clock, constraints = own[0], constraints + asked
    if asked:
        free = [step for step in moving if step.input in own]
        along = step_along(locus, own, [step for step in needed if step not in free], asked, inputs)
        assert along.input is not None
        moving, clock = [along, *(step for step in moving if step not in free)], along.input
        needed = [along, *needed]
    needed = [step for step in moving if step in needed]
    if variables_in(aims).isdisjoint({clock.variable, *(v for step in needed for v in step.unknowns)}):
        raise refusal(locus, f"this does not move with `{locus.mover}`, so it traces no curve")
    every = [*aims, *(term for step in moving for term in terms_of_step(step))]
    turning = _turning(clock.variable, every) if clock.kind == "param" else None
    if isinstance(locus.tracer, Point):
        point, ties = locus.tracer, tuple(terms_in(PLACE - locus.tracer))
    else:
        try:
            point, ties, last = contact_of(locus, PLACE, needed, clock, turning.cosines if turning else {})
        except NotPolynomial:
            raise refusal(locus, f"an envelope needs a family that is algebraic in `{locus.mover}`") from None
        moving += last
        constraints += [Constraint(part, locus.key[0]) for part in conjuncts(within_ends(point, locus.tracer))]
    if turning:
        moving.insert(0, _turning_step(locus, clock.variable, turning))
    part = replace(system, constraints=tuple(constraints))
    program = replace(compile_program(part, moving), inputs=(clock,), finish=())
    read = [*aims, *(term for step in moving for term in terms_of_step(step))]
    read += [v for each in constraints for v in each.variables]
    own_variables = {v for step in moving for v in step.sets}
    steady = tuple(step for step in upstream(steps, read) if own_variables.isdisjoint(step.sets))
    return Journey(locus, Solution(part, solution.plan, program), clock, steady, tuple(needed), point, ties, turning)


def _freedoms(solution: Solution, locus: Locus) -> list[Input]:
    name = locus.mover
    own = [given for given in solution.program.inputs if given.owner == name]
    if locus.condition is not None and len(own) != 2:
        hint = "put all that is asked of it into the condition, joined with `and`"
        raise refusal(locus, f"`{name}` must be free in the plane, but other statements hold it", hint)
    if not own:
        raise refusal(locus, f"`{name}` cannot move: the conditions fix it", "leave it one freedom")
    if locus.condition is None and len(own) > 1:
        hint = f"hold it to a path, as in `on({name}, …)`"
        raise refusal(locus, f"`{name}` can move in more than one way, so what it traces is no curve", hint)
    return own


def _moving(
    system: System, locus: Locus, steps: Sequence[Step], needed: Sequence[Step], own: Sequence[Input]
) -> tuple[list[Step], list[Constraint]]:
    """The steps and constraints that change with the mover.

    What is built on the locus has no say in it. Nor has an object that could follow the mover in more than one way.
    """
    known = system.loci.known.get(locus.key)
    later = known.later if known else frozenset()
    changing, dropped, moving = {given.variable for given in own}, set[Term](), []
    for step in steps:
        reads = variables_in(terms_of_step(step))
        is_later = any(equation.constraint.span in later for equation in step.equations)
        if step.input in own or not changing.isdisjoint(reads) or not dropped.isdisjoint(reads):
            if step in needed or not (is_later or step.input not in (None, *own) or not dropped.isdisjoint(reads)):
                moving.append(step)
                changing.update(step.unknowns)
            else:
                dropped.update(step.sets)
    stated = {equation.constraint.span for step in moving for equation in step.equations}
    constraints = [
        each
        for each in system.constraints
        if not changing.isdisjoint(each.variables)
        and dropped.isdisjoint(each.variables)
        and (each.span not in later or each.span in stated)
    ]
    return moving, constraints


def _turning(param: Term, terms: Sequence[Term]) -> Turning | None:
    """None unless the param stands only in cosines, of rational multiples of itself."""
    cosines = [node for node in schedule(terms) if node.op == "cos" and param in node.variables]
    try:
        slopes = [derivative(node.args[0], param) for node in cosines]
    except NotPolynomial:
        return None
    if not cosines or any(slope.op != "const" or slope is ZERO for slope in slopes):
        return None
    rates = [slope.value for slope in slopes]
    unit = Fraction(math.gcd(*(r.numerator for r in rates)), math.lcm(*(r.denominator for r in rates)))
    rational = {}
    for node, rate in zip(cosines, rates, strict=True):
        phase = substitute(node.args[0], {param: ZERO})
        turned = Point(cos(phase), sin(phase))
        for _ in range(abs(int(rate / unit))):
            turned = turned.times(unit_vector(_HALF_TANGENT if rate > 0 else -_HALF_TANGENT))
        rational[node] = turned.x
    if any(param in substitute(term, rational).variables for term in terms):
        return None
    return Turning(_HALF_TANGENT, 360 / unit, rational)


def _turning_step(locus: Locus, param: Term, turning: Turning) -> Step:
    half = param * (180 / turning.period)
    tangent = sin(half) / cos(half)
    form = Form((Row(turning.variable, (-tangent, ONE)),))
    equation = Equation(turning.variable - tangent, Constraint(TRUE, locus.key[0]))
    return Step((turning.variable,), equations=(equation,), forms=(form,))


def range_of(journey: Journey) -> tuple[Term, Term] | None:
    """The values that a param runs over, if they are bounded."""
    stated = next((p.range for p in journey.solution.system.params if p.variable is journey.clock.variable), None)
    if journey.turning and (not stated or evaluate(stated[1] - stated[0], {}, FLOATS) > journey.turning.period):
        start = stated[0] if stated else ZERO
        return start, start + journey.turning.period
    return stated
