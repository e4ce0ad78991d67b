"""A proof knows a locus by its equation, whose curve may be larger. This keeps a verdict to what that can show."""

from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.loci.analysis import LocusAnalysis
from pipeline.model.facts import Fact
from pipeline.model.objects import Locus, Point
from pipeline.model.system import Theorem
from pipeline.reason.implications import equational_part
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.provisos import Proviso
from pipeline.reason.verdicts import Finding, Verdict
from pipeline.solve.configuration import Configuration
from pipeline.spec import tree

_WHOLE_CURVE = Proviso("whole curve")
# Values this close, as a share of the figure's size, give one locus. A larger share would take a counterexample on
# another locus for one on this; a smaller would reject the same values for their rounding.
_SAME_VALUE = 1e-9


def within_loci(perturbed: PerturbedFigure, theorem: Theorem, found: Finding) -> Finding:
    """The finding, weakened where it rests on a part of a curve that its locus may not reach.

    Which parts are reached is judged in floats, so that can only take a verdict away.
    """
    system, drawn = perturbed.system, perturbed.instance.configuration
    problem = system.problem
    proof = next(each for each in problem.statements if isinstance(each, tree.Prove) and each.span == theorem.span)
    parts = list(tree.parts_of(proof.condition))
    names_locus = any(isinstance(problem.values[part.id], Locus) for part in parts)
    has_denial = any(isinstance(part, tree.Logic) and part.operator in ("not", "implies") for part in parts)
    if names_locus and found.counterexample and has_denial:
        return Finding("unknown", gap="locus")
    if found.counterexample and not _constrained_points_are_reached(perturbed, found.counterexample):
        if not perturbed.holds_as_drawn(theorem.formula):
            return replace(found, counterexample=drawn)
        # An equation that fails close to the drawn figure fails on the part that is reached.
        if perturbed.satisfies(equational_part(theorem.formula)):
            verdict: Verdict = "partial" if found.verdict == "partial" else "unknown"
            found = Finding(verdict, found.conditions, gap="locus")
    is_astray = not all(
        _is_reached(perturbed, *pair, drawn) for pair in _claimed_incidences(perturbed, problem.facts_of(proof))
    )
    if is_astray and found.verdict != "refuted":
        return Finding("unknown", counterexample=drawn, gap="false as drawn")
    if names_locus and found.verdict in ("proved", "partial"):
        return replace(found, conditions=(*found.conditions, _WHOLE_CURVE))
    return found


def _claimed_incidences(perturbed: PerturbedFigure, facts: Sequence[Fact]) -> Iterator[tuple[Point, Locus]]:
    """Each `on(P, L)` that the claim needs, for a locus."""
    known = perturbed.instance.configuration.values.keys()
    for fact in facts:
        match fact.predicate, fact.objects:
            case "on", (Point() as point, Locus() as locus) if not fact.is_hypothesis and point.variables <= known:
                yield point, locus


def _constrained_points_are_reached(perturbed: PerturbedFigure, figure: Configuration) -> bool:
    return all(
        _is_reached(perturbed, point, locus, figure) for point, locus in perturbed.system.loci.constrained_points
    )


def _is_reached(perturbed: PerturbedFigure, point: Point, locus: Locus, figure: Configuration) -> bool:
    """Whether the point is on the reached part of the locus, and that is the same locus as in the drawn figure."""
    analysis, values = LocusAnalysis(perturbed.solution, perturbed.instance, locus), dict(figure.values)
    drawn, slack = perturbed.instance.configuration.values, _SAME_VALUE * perturbed.system.size
    if not all(v in values and abs(values[v] - drawn[v]) <= slack for v in analysis.locus_program.held):
        return False
    place = complex(evaluate(point.x, values, FLOATS), evaluate(point.y, values, FLOATS))
    return bool(analysis.reaches(np.array([place]))[0])
