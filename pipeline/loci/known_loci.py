"""Solves a spec that builds on its own loci: each in turn is found from the statements that do not need it."""

from collections.abc import Callable
from fractions import Fraction

from msgspec.structs import replace

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.budget import TERM_PRODUCT
from pipeline.algebra.calculus import substitute
from pipeline.algebra.ring import polynomial_in
from pipeline.algebra.terms import ONE, Term, as_term
from pipeline.loci.analysis import PRECISION, LocusAnalysis
from pipeline.loci.components import Component, rows_at
from pipeline.loci.program import refusal
from pipeline.model.build import lower
from pipeline.model.declarations import KnownLocus
from pipeline.model.elaborator import elaborate
from pipeline.model.objects import ANYWHERE, Curve
from pipeline.model.relations import zero
from pipeline.model.similarities import curve_of
from pipeline.model.system import Constraint, System
from pipeline.sample.search import Instance
from pipeline.solve.certification import certify
from pipeline.solve.solution import Solution
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError

_GENERAL_WORK = 1_500_000 * TERM_PRODUCT
_LONGEST_GENERAL = 600
_NUDGE = Fraction(1, 10**7)


def with_loci_known(system: System, figure_of: Callable[[System], tuple[Solution, Instance]]) -> System:
    """The whole system. Raises `SpecError` if a locus that is built on has no equation."""
    holds: list[Constraint] = []
    while system.loci.awaited:
        progress.report("finding the equation of a locus")
        solution, instance = figure_of(system)
        analysis = _first_ready(solution, instance)
        components = _in_general(analysis)
        if not components:
            components = analysis.exact_components
            with precision(PRECISION):
                holds += _holding(analysis)
        if not components:
            hint = "it can be drawn, but no point, tangent or other locus can be built on it"
            raise refusal(analysis.locus, "no equation was found for this locus, and a later statement needs one", hint)
        curve = _union(components)
        known = {**system.loci.known, analysis.locus.key: KnownLocus(curve, system.loci.deferred)}
        system = lower(elaborate(system.spec, known))
        # The equation's large coefficients say nothing of the figure's size.
        system = replace(system, constraints=(*holds, *system.constraints), size=solution.system.size)
    return system


def _first_ready(solution: Solution, instance: Instance) -> LocusAnalysis:
    """The analysis of the first awaited locus that can be found. A mover's path may be a later locus."""
    refusals = []
    for locus in solution.system.loci.awaited:
        try:
            return LocusAnalysis(solution, instance, locus)
        except SpecError as refused:
            refusals.append(refused)
    raise refusals[0]


def _in_general(analysis: LocusAnalysis) -> list[Component]:
    """The components with the free objects and params as symbols, if that is cheap.

    The witness must not have their round values.
    """
    solution, instance = analysis.solution, analysis.instance
    values = instance.configuration.values
    free = analysis.locus_program.inputs
    if not free:
        return analysis.exact_components
    nudged = {v: as_term(Fraction(values[v]) + _NUDGE * Fraction(k**0.5)) for k, v in enumerate(free, 2)}
    inputs = {**instance.inputs, **nudged}
    if (configuration := certify(solution, inputs, values)) is None:
        return []
    found = LocusAnalysis(solution, Instance(inputs, configuration), analysis.locus, _GENERAL_WORK).components({})
    return found if sum(len(component.polynomial) for component in found) <= _LONGEST_GENERAL else []


def _holding(analysis: LocusAnalysis) -> list[Constraint]:
    """Constraints that tie the free objects and params to the values that the equation was found for."""
    held, inputs = [], analysis.instance.inputs
    gliding = {
        step.input.variable: step for step in analysis.solution.plan.steps if step.input and step.triangular_sets
    }
    for free in analysis.locus_program.inputs:
        if not isinstance(value := inputs[free], Term):
            raise refusal(analysis.locus, "this locus has no equation in general, and its figure no rational values")
        if free in gliding:
            # A glider's input is no variable of the system, so its coordinates are tied.
            for row in rows_at(gliding[free], analysis.figure):
                held.append(substitute(polynomial_in(row.unknown, row.coefficients), {free: value}))
        else:
            held.append(free - value)
    reason = "held still, so that a locus has an equation"
    return [Constraint(zero(term), analysis.locus.key[0], reason, "held") for term in held]


def _union(components: list[Component]) -> Curve:
    product = ONE
    for component in components:
        product *= component.curve.at(ANYWHERE)
    return curve_of(product)


def held_warnings(system: System) -> tuple[Diagnostic, ...]:
    message = "the equation of this locus is too large in general, so the objects that shape it are held still"
    hint = "claims then speak of these values only; give the objects coordinates to choose others"
    spans = dict.fromkeys(each.span for each in system.constraints if each.kind == "held")
    return tuple(Diagnostic(message, span, hint, severity="warning") for span in spans)
