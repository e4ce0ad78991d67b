"""Loci and envelopes, by GeoGebra's `Locus` or by an equation.

Its `LocusEquation` and `Envelope` are of no use here: they are undefined unless its prover knows every step.
"""

from collections.abc import Iterable
from typing import NamedTuple

from pipeline.algebra.calculus import NotPolynomial, derivative
from pipeline.algebra.logic import Atom
from pipeline.algebra.terms import ONE, Term, sqrt, total, variables_of
from pipeline.export.geogebra.construction import GeoGebraConstruction
from pipeline.export.geogebra.intersections import curve_through, zero_curve
from pipeline.export.geogebra.items import Definition, Unwritable, command, kind_of
from pipeline.export.geogebra.paths import moved_variables
from pipeline.model.declarations import Unknown
from pipeline.model.objects import Circle, Graph, Line, Locus, Point, Value, terms_in
from pipeline.model.relations import always_zero, terms_of


class LiveLocus(NamedTuple):
    """The kind and the definition of each object that shows a locus, and whether they show all of it."""

    parts: tuple[tuple[str, Definition], ...] = ()
    is_whole: bool = False


def shaping_variables(construction: GeoGebraConstruction, locus: Locus) -> set[Term]:
    """The variables that the shape of the locus follows from."""
    mover = _mover_of(construction, locus)
    own = moved_variables(mover)
    sources = construction.paths.sources(variables_of(_terms(locus)))
    moving = (variable for each in construction.paths.followers(mover, _terms(locus)) for variable in each.variables)
    return sources - own - set(moving)


def live_locus(construction: GeoGebraConstruction, locus: Locus) -> LiveLocus:
    """As much of the locus as GeoGebra can work out for itself, which may be nothing."""
    mover = _mover_of(construction, locus)
    own = moved_variables(mover)
    followers = construction.paths.followers(mover, _terms(locus))
    if not own.isdisjoint(construction.held()) or any(len(construction.paths.of[each]) < 2 for each in followers):
        return LiveLocus()
    try:
        if locus.condition is not None:
            return LiveLocus() if followers else _by_equation(construction, locus)
        if isinstance(mover, Unknown) and (
            len(construction.paths.of[mover]) != 1 or construction.paths.higher_curve(mover)
        ):
            return LiveLocus()
        if isinstance(locus.tracer, Point):
            tracers = [locus.tracer]
        elif followers:
            return LiveLocus()
        else:
            tracers = _contacts(locus.tracer, _velocities(construction, mover), construction.problem.objects.values())
        moving = [each for each in tracers if not own.isdisjoint(construction.paths.sources(each.variables))]
        label = construction.label_of(locus.mover)
        parts = tuple(("locus", command("Locus", _tracer_label(construction, each, label), label)) for each in moving)
    except (Unwritable, NotPolynomial):
        return LiveLocus()
    param = construction.params.get(locus.mover)
    runs_out = param is not None and not (param.range or param.is_angle)
    has_branches = any(Point(*each.terms) in construction.intersections.branching for each in followers)
    return LiveLocus(parts, bool(parts) and not (runs_out or has_branches))


def _terms(locus: Locus) -> list[Term]:
    return [*terms_in(locus.tracer), *(terms_of(locus.condition) if locus.condition is not None else ())]


def _mover_of(construction: GeoGebraConstruction, locus: Locus) -> Unknown | Term:
    param = construction.params.get(locus.mover)
    return param.variable if param else construction.unknowns[locus.mover]


def _by_equation(construction: GeoGebraConstruction, locus: Locus) -> LiveLocus:
    """The curve on which a free point meets a condition that is one polynomial equation."""
    point, unknown = construction.problem.objects[locus.mover], construction.unknowns[locus.mover]
    if not (isinstance(point, Point) and point == locus.tracer and isinstance(locus.condition, Atom)):
        return LiveLocus()
    curve = None if construction.paths.of[unknown] else zero_curve(locus.condition.value, point)
    return LiveLocus(((kind_of(curve), construction.formulas.definition(curve)),), True) if curve else LiveLocus()


def _tracer_label(construction: GeoGebraConstruction, tracer: Point, mover: str) -> str:
    """The label of a point at the tracer's place. `Locus` takes neither a formula nor the mover itself."""
    text = construction.formulas.point(tracer)
    if text != mover and construction.formulas.label_of(tracer):
        return text
    return construction.listing.add("P", "point", f"{text} + (0, 0)" if text == mover else text).label


def _velocities(construction: GeoGebraConstruction, mover: Unknown | Term) -> dict[Term, Term]:
    """How fast each of the mover's variables changes, at some pace along its path."""
    if isinstance(mover, Term):
        return {mover: ONE}
    point, path = Point(*mover.terms), construction.paths.of[mover][0].stroke
    curve = path if isinstance(path, Graph) else curve_through(path, point)
    if curve is None:
        raise Unwritable
    return dict(zip(point.coordinates, curve.gradient(point).normal.coordinates, strict=True))


def _contacts(member: Line | Circle, velocities: dict[Term, Term], objects: Iterable[Value]) -> list[Point]:
    """Where a moving line or circle touches its envelope: the points that are also on its next position."""

    def rate(term: Term) -> Term:
        return total(derivative(term, variable) * speed for variable, speed in velocities.items())

    def motion(point: Point) -> Point:
        return Point(rate(point.x), rate(point.y))

    if isinstance(member, Line):
        along = member.direction
        turning = motion(along).cross(along)
        return [] if always_zero(turning) else [member.origin + along * (along.cross(motion(member.origin)) / turning)]
    drift = motion(member.center)
    if always_zero(drift.norm2):
        return []
    for pivot in (each for each in objects if isinstance(each, Point) and each.variables.isdisjoint(velocities)):
        # A point that every circle passes through is one of the two, and traces nothing.
        if always_zero(member.power(pivot)):
            return [Line(member.center, drift).foot(pivot) * 2 - pivot]
    ahead = -member.radius * rate(member.radius) / drift.norm2
    aside = sqrt(member.radius**2 / drift.norm2 - ahead**2)
    return [member.center + drift * ahead + drift.normal * (aside * sign) for sign in (1, -1)]
