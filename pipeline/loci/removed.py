"""What the equations of a locus allow, or resultants add, that is no part of it."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from msgspec import Struct

from pipeline.algebra.arithmetic import BALLS, evaluate
from pipeline.algebra.terms import Term, as_term
from pipeline.loci.components import Component, degenerate_components
from pipeline.loci.equation import written
from pipeline.loci.program import LocusProgram
from pipeline.model.objects import Point
from pipeline.solve.certification import Balls

# A guess this near a limit is the critical position. Less would miss a limit that is neared as a square root is, and
# more could take a near fraction for an irrational position.
_SAME = 2.0**-100
# A larger coordinate is on its way to infinity.
_LARGEST_POSITION = 1e12


class RemovedFactor(Struct, frozen=True):
    """A factor that is left out of the equation."""

    equation: str
    reason: str


def removed_factors(
    locus_program: LocusProgram, components: Sequence[Component], limits: Sequence[Balls], given: Mapping[Term, Term]
) -> list[RemovedFactor]:
    """The factors that are left out of the equation, each with its reason.

    `limits` are configurations next to the mover's critical positions. Use it at high precision.
    """
    mover = locus_program.locus.mover
    # The locus's own components are entered with no reason, so that they are never reported.
    reasons = {written([component]).text: "" for component in components}
    for position, values in _critical_positions(locus_program, limits if components else ()).items():
        held = {**given, **dict(zip(locus_program.mover_variables, position, strict=True))}
        reason = f"degenerate: swept from the single position {mover} = {_place(locus_program, values)}"
        for component in degenerate_components(locus_program, values, held):
            reasons.setdefault(written([component]).text, reason)
    for ring in (component.ring for component in components):
        for factor in (factor for factor in ring.discarded if max(factor.degrees()[2:]) <= 0):
            reason = f"added by elimination: no real motion of {mover} traces it"
            reasons.setdefault(written([Component(ring, factor)]).text, reason)
    return [RemovedFactor(equation, reason) for equation, reason in reasons.items() if reason]


def _critical_positions(locus_program: LocusProgram, limits: Sequence[Balls]) -> dict[tuple[Term, ...], Balls]:
    """The mover's critical positions that can be given exactly, each with a configuration next to it."""
    positions: dict[tuple[Term, ...], Balls] = {}
    if locus_program.locus.condition is None and not locus_program.half_angle:
        for values in limits:
            if position := next(
                (guess for guess in _guesses(locus_program, values) if _is_at(locus_program, values, guess)), None
            ):
                positions.setdefault(position, values)
    return positions


def _guesses(locus_program: LocusProgram, values: Balls) -> Iterator[tuple[Term, ...]]:
    """Exact positions: a rational one, and the figure's own points."""
    balls = [values[variable] for variable in locus_program.mover_variables]
    if all(abs(ball) < _LARGEST_POSITION for ball in balls):
        yield tuple(as_term(Fraction(float(ball)).limit_denominator(10**6)) for ball in balls)
    for point in locus_program.solution.system.points.values() if len(balls) == 2 else ():
        if point.variables <= set(locus_program.held):
            yield point.x, point.y


def _is_at(locus_program: LocusProgram, values: Balls, position: Sequence[Term]) -> bool:
    gaps = (variable - term for variable, term in zip(locus_program.mover_variables, position, strict=True))
    return all(abs(evaluate(gap, values, BALLS)) < _SAME for gap in gaps)


def _place(locus_program: LocusProgram, values: Balls) -> str:
    mover = locus_program.solution.system.placed[locus_program.locus.mover]
    terms = (mover.x, mover.y) if isinstance(mover, Point) else locus_program.mover_variables
    parts = [f"{round(float(evaluate(term, values, BALLS)), 12) + 0.0:.6g}" for term in terms]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"
