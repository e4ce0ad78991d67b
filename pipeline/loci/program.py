"""The part of a solved figure that moves with a locus's mover, as a program of its own with one input."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import NotPolynomial, substitute
from pipeline.algebra.half_angle import HALF_TANGENT, HalfAngleSubstitution, half_angle_substitution
from pipeline.algebra.logic import conjuncts
from pipeline.algebra.terms import ONE, ZERO, Term, variable, variables_of
from pipeline.loci.condition_curves import step_along
from pipeline.loci.envelopes import CONTACT_OFFSET, contact_of
from pipeline.model.objects import Locus, Point, terms_in
from pipeline.model.relations import TRUE, Claim
from pipeline.model.system import Constraint, System
from pipeline.model.vocabulary.incidence import within_ends
from pipeline.solve.certification import Exact
from pipeline.solve.program import compile_program
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Equation, Input, Row, Step, TriangularSet
from pipeline.support.diagnostics import Diagnostic, SpecError

# The place of the locus, in the spec's own coordinates, as equations speak of it.
PLACE = Point(variable("(locus.x)"), variable("(locus.y)"))
# A cosine that goes round more often in one period is beyond both elimination and the sweep's samples.
_HIGHEST_MULTIPLE = 4096


class LocusProgram(Struct, frozen=True, dict=True):
    """The program that traces a locus.

    `solution` holds the steps that move with `sweep_input`, and `fixed` those of the figure that they read.

    `needed` are the moving steps that `point` follows from. `place_equations` are zero where `PLACE` is the point; they
    are empty if no algebraic term says so.
    """

    locus: Locus
    solution: Solution
    sweep_input: Input
    fixed: tuple[Step, ...]
    needed: tuple[Step, ...]
    point: Point
    place_equations: tuple[Term, ...]
    half_angle: HalfAngleSubstitution | None

    @property
    def steps(self) -> list[Step]:
        return [stage.step for stage in self.solution.program.stages]

    @property
    def unknowns(self) -> list[Term]:
        return [unknown for step in self.steps for unknown in step.unknowns]

    @property
    def finite(self) -> list[Term]:
        """The variables that are finite wherever the figure exists. Any other sweep input only charts its path."""
        own = [v for v in self.unknowns if v is not CONTACT_OFFSET and v is not HALF_TANGENT]
        return [*own, self.sweep_input.variable] if self.sweep_input.kind == "param" else own

    @cached_property
    def moving(self) -> frozenset[Term]:
        """The variables that change during the sweep."""
        return frozenset({self.sweep_input.variable, *self.unknowns})

    @cached_property
    def terms(self) -> list[Term]:
        """All the terms that it computes from."""
        code = (term for stage in self.solution.program.stages for term in (*stage.prepare, *stage.verify))
        return [*code, *terms_of_steps(self.steps), *terms_in(self.point)]

    @cached_property
    def held(self) -> list[Term]:
        """The variables that it reads from the figure."""
        in_rows = {row.unknown for step in self.steps for row in step.rows}
        return sorted(variables_of(self.terms) - self.moving - in_rows, key=lambda term: term.label)

    def constants(self, inputs: Mapping[Term, Exact]) -> dict[Term, Term]:
        """Those of a figure's inputs that stay as they are, and that a term gives exactly."""
        return {v: value for v, value in inputs.items() if isinstance(value, Term) and v not in self.moving}

    @property
    def inputs(self) -> list[Term]:
        """The figure's free values that the locus depends on, the gauge's too."""
        read = {*self.held, *variables_of(terms_of_steps(self.fixed)), *(v for step in self.fixed for v in step.sets)}
        system = self.solution.system
        free = [
            *(param.variable for param in system.params),
            *(s.input.variable for s in self.solution.plan.steps if s.input),
        ]
        return [v for v in (*free, *system.gauge.variables) if v in read]

    @property
    def range(self) -> tuple[Term, Term] | None:
        """The values that a param runs over, if they are bounded. An angle goes round once at most."""
        stated = next((p.range for p in self.solution.system.params if p.variable is self.sweep_input.variable), None)
        if self.half_angle and (not stated or evaluate(stated[1] - stated[0], {}, FLOATS) > self.half_angle.period):
            start = stated[0] if stated else ZERO
            return start, start + self.half_angle.period
        return stated

    @property
    def mover_variables(self) -> tuple[Term, ...]:
        """The variables that give the mover its position."""
        own = (u.variables for u in self.solution.system.unknowns if u.name == self.locus.mover)
        return next(own, (self.sweep_input.variable,))


def terms_of_steps(steps: Iterable[Step]) -> list[Term]:
    found: list[Term] = []
    for step in steps:
        rows = (term for row in step.rows for term in row.coefficients)
        found += [*(equation.term for equation in step.equations), *rows, *step.boundaries]
    return found


def upstream(steps: Sequence[Step], terms: Iterable[Term]) -> list[Step]:
    """The steps, in their order, that the terms' values follow from."""
    wanted = set(variables_of(terms))
    found = list[Step]()
    for step in reversed(steps):
        if not wanted.isdisjoint(step.sets):
            found.insert(0, step)
            wanted |= variables_of(terms_of_steps([step]))
    return found


def refusal(locus: Locus, message: str, hint: str = "") -> SpecError:
    """An error at the locus's place in the spec."""
    return SpecError(Diagnostic(message, locus.key[0], hint))


def plan_locus(solution: Solution, locus: Locus, inputs: Mapping[Term, Exact]) -> LocusProgram:
    """The program that traces the locus. Raises `SpecError` if the mover has not the freedom that the locus needs."""
    system, steps = solution.system, solution.plan.steps
    own = _freedoms(solution, locus)
    asked = constraints_of(locus, locus.condition) if locus.condition else []
    targets = [*terms_in(locus.tracer), *(v for each in asked for v in sorted(each.variables, key=lambda v: v.label))]
    needed = upstream(steps, targets)
    moving, constraints = _moving(system, locus, steps, needed, own)
    sweep_input = own[0]
    constraints = constraints + asked
    if asked:
        # The point's two freedoms give way to one step, which runs it along the places of the condition.
        free = [step for step in moving if step.input in own]
        along = step_along(locus, own, [step for step in needed if step not in free], asked, inputs)
        assert along.input is not None
        moving = [along, *(step for step in moving if step not in free)]
        sweep_input = along.input
        needed = [along, *needed]
    needed = [step for step in moving if step in needed]
    if variables_of(targets).isdisjoint({sweep_input.variable, *(v for step in needed for v in step.unknowns)}):
        raise refusal(locus, f"this does not move with `{locus.mover}`, so it traces no curve")
    half_angle = _substitution_for(sweep_input, [*targets, *terms_of_steps(moving)])
    if isinstance(locus.tracer, Point):
        point = locus.tracer
        place_equations = tuple(terms_in(PLACE - locus.tracer))
    else:
        try:
            point, place_equations, last = contact_of(
                locus, PLACE, needed, sweep_input, half_angle.cosines if half_angle else {}
            )
        except NotPolynomial:
            raise refusal(locus, f"an envelope needs a family that is algebraic in `{locus.mover}`") from None
        moving += last
        constraints += constraints_of(locus, within_ends(point, locus.tracer))
    if half_angle:
        moving.insert(0, _half_tangent_step(half_angle.half_tangent, locus))
    part = replace(system, constraints=tuple(constraints))
    program = replace(compile_program(part, moving), inputs=(sweep_input,), finish=())
    read = [*targets, *terms_of_steps(moving), *(v for each in constraints for v in each.variables)]
    changed = {v for step in moving for v in step.sets}
    fixed = tuple(step for step in upstream(steps, read) if changed.isdisjoint(step.sets))
    return LocusProgram(
        locus,
        Solution(part, solution.plan, program),
        sweep_input,
        fixed,
        tuple(needed),
        point,
        place_equations,
        half_angle,
    )


def _substitution_for(sweep_input: Input, terms: Sequence[Term]) -> HalfAngleSubstitution | None:
    """None unless the input is a param that stands only in cosines, of rational multiples of itself."""
    if sweep_input.kind != "param":
        return None
    try:
        found = half_angle_substitution(sweep_input.variable, terms, {}, _HIGHEST_MULTIPLE)
    except NotPolynomial:
        return None
    if found is None or any(sweep_input.variable in substitute(term, found.cosines).variables for term in terms):
        return None
    return found


def _half_tangent_step(tangent: Term, locus: Locus) -> Step:
    """The step that gives `HALF_TANGENT` its value."""
    triangular_set = TriangularSet((Row(HALF_TANGENT, (-tangent, ONE)),))
    equation = Equation(HALF_TANGENT - tangent, Constraint(TRUE, locus.key[0]))
    return Step((HALF_TANGENT,), equations=(equation,), triangular_sets=(triangular_set,))


def constraints_of(locus: Locus, condition: Claim) -> list[Constraint]:
    return [Constraint(part, locus.key[0]) for part in conjuncts(condition)]


def _freedoms(solution: Solution, locus: Locus) -> list[Input]:
    name = locus.mover
    own = [given for given in solution.program.inputs if given.owner == name]
    if locus.condition is not None and len(own) != 2:
        hint = "put all that is asked of it into the condition, joined with `and`"
        raise refusal(locus, f"`{name}` must be free in the plane, but other statements hold it", hint)
    if not own:
        raise refusal(locus, f"`{name}` cannot move: the conditions fix it", "leave it one freedom")
    if locus.condition is None and len(own) > 1:
        if name in solution.system.points:
            hint = f"hold it to a path that is made without it, as in `on({name}, …)`"
        else:
            hint = "leave it one freedom, by conditions with objects that are declared before it"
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
    changing = {given.variable for given in own}
    dropped = set[Term]()
    moving = []
    for step in steps:
        reads = variables_of(terms_of_steps([step]))
        is_later = any(equation.constraint.span in later for equation in step.equations)
        reads_dropped = not dropped.isdisjoint(reads)
        has_other_freedom = step.input not in (None, *own)
        if step.input in own or not changing.isdisjoint(reads) or reads_dropped:
            if step in needed or not (is_later or has_other_freedom or reads_dropped):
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
