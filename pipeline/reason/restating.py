"""The drawn figure as a figure of the spec as it was written, whatever order and case the search for it took."""

from copy import copy
from typing import TYPE_CHECKING, cast

from msgspec.structs import replace

from pipeline.algebra.terms import ONE, Term
from pipeline.model.build import lower
from pipeline.model.cases import without_foreign_choices
from pipeline.model.declarations import Unknown
from pipeline.model.elaborator import elaborate
from pipeline.model.objects import ORIGIN, Point
from pipeline.model.relations import Claim, apart, terms_of
from pipeline.model.substitution import Substitution
from pipeline.model.system import System, Theorem
from pipeline.reason.construction import Construction
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.reference import Reference, variables_of
from pipeline.solve.plan import equations_in

if TYPE_CHECKING:
    from pipeline.model.space.gauge import SpatialGauge


class RestatedFigure(Reference):
    """A figure in another system of its spec. `terms` give that system's variables in those of the figure's own."""

    def __init__(self, figure: PerturbedFigure, system: System, terms: dict[Term, Term]) -> None:
        motions = figure.system.gauge.dimension() - system.gauge.dimension()
        balls = {variable: figure.ball(term) for variable, term in terms.items()}
        super().__init__(system, balls, max(figure.dimension + motions, 0) if figure.has_room else 0)
        self.has_room, self._figure, self._in_figure = figure.has_room, figure, Substitution(terms)

    def holds_as_drawn(self, claim: Claim) -> bool:
        return self._figure.holds_as_drawn(self._in_figure(claim))

    def keeps_apart(self, first: str, second: str) -> bool:
        return self._figure.keeps_apart(first, second)

    def can_move_apart(self, first: str, second: str) -> bool:
        return self._figure.can_move_apart(first, second)


def in_system(figure: PerturbedFigure, system: System) -> Reference:
    """The figure as one of a system with the same gauge and fewer conditions."""
    if (system.constraints, system.unknowns) == (figure.system.constraints, figure.system.unknowns):
        return figure
    return RestatedFigure(figure, system, {variable: variable for variable in variables_of(system)})


def is_as_stated(system: System, theorem: Theorem) -> bool:
    """Whether the system has just the figures that the theorem speaks of, or is held still for a locus."""
    is_whole = system.constraints == system.stated or any(each.kind == "held" for each in system.constraints)
    return is_whole and without_foreign_choices(system, theorem) is system


def restated(figure: PerturbedFigure, theorem: Theorem) -> Reference | None:
    """The figure in the spec's own order and gauge, with no more conditions than the theorem is stated under.

    None if the claim's own unknowns cannot be told from those of other statements.
    """
    old = figure.system
    if old.loci.known:
        return in_system(figure, replace(old, constraints=old.stated))
    problem = replace(elaborate(old.spec), known_numbers=old.problem.known_numbers)
    system, places = lower(problem), {u.name: u.position for u in old.unknowns}
    if len(anchors := system.gauge.anchors) == 2 and not figure.holds_as_drawn(
        apart(*(type(old.gauge.shift)(*places[name]) for name in anchors))
    ):
        system = lower(problem, most_anchors=1)
    system = without_foreign_choices(system, theorem)
    if (system.constraints, system.unknowns) == (old.constraints, old.unknowns):
        return figure
    by_name, by_place = {u.name: u for u in old.unknowns}, _by_place(old)
    same = {u.name: by_name.get(u.name) for u in system.unknowns} | {
        u.name: by_place.get(place) for place, u in _by_place(system).items()
    }
    sources = {name: unknown.terms for name, unknown in same.items() if unknown}
    if len(sources) < len(same):
        return None
    terms = {param.variable: param.variable for param in system.params}
    for unknown, moved in zip(system.unknowns, _in_gauge(system, sources), strict=True):
        terms |= {own: term for own, term in zip(unknown.terms, moved, strict=True) if own.op == "var"}
    return RestatedFigure(figure, system, terms)


def _by_place(system: System) -> dict[tuple[object, ...], Unknown]:
    """The auxiliary unknowns by statement and order. Their names change when a statement is left out."""
    found: dict[tuple[object, ...], Unknown] = {}
    for unknown in sorted((u for u in system.unknowns if u.is_auxiliary), key=lambda u: (len(u.name), u.name)):
        found[unknown.span, unknown.stem, sum(place[:2] == (unknown.span, unknown.stem) for place in found)] = unknown
    return found


def _in_gauge(system: System, sources: dict[str, tuple[Term, ...]]) -> list[tuple[Term, ...]]:
    """The terms of each unknown, after the similarity that takes the system's anchors to their places."""
    gauge = system.gauge
    if system.problem.is_spatial:
        return cast("SpatialGauge", gauge).moved(system.unknowns, sources)
    origin, *others = [Point(*sources[name][:2]) for name in gauge.anchors] or [ORIGIN]
    way = others[0] - origin if others else Point(ONE, ORIGIN.y)
    scale = ONE if gauge.zoom is ONE else way.length if others else sources[gauge.anchors[0]][-1]
    back = way.conjugate / way.length
    moved: list[tuple[Term, ...]] = []
    for unknown in system.unknowns:
        old = sources[unknown.name]
        if unknown.kind == "number":
            moved.append((old[0] / scale ** gauge.powers.get(unknown.name, 0),))
        elif unknown.kind == "line":
            direction = Point(*old[:2])
            moved.append((*direction.times(back).coordinates, (old[2] - direction.cross(origin)) / scale))
        else:
            place = (Point(*old[:2]) - origin).times(back) / scale
            moved.append((*place.coordinates, *(radius / scale for radius in old[2:])))
    return moved


def without_idle_objects(construction: Construction, theorem: Theorem) -> Construction | None:
    """The construction without the objects that the claim does not depend on; None if it has none."""
    system, steps = construction.system, list(construction.steps)
    unknowns, constraints = list(system.unknowns), list(system.constraints)
    claimed = {variable for term in terms_of(theorem.whole) for variable in term.variables}
    for unknown in system.unknowns[::-1]:
        own = [each for each in constraints if not each.variables.isdisjoint(unknown.terms)]
        taken = [step for step in steps if not set(step.unknowns).isdisjoint(unknown.terms)]
        is_alone = all(
            set(step.unknowns) <= set(unknown.terms) and len(step.equations) == len(step.unknowns) for step in taken
        )
        solved = [equation.constraint for step in steps if step not in taken for equation in step.equations]
        is_defined = all(each.span == unknown.span or equations_in(each.formula) for each in own)
        if (
            own
            and is_alone
            and is_defined
            and claimed.isdisjoint(unknown.terms)
            and not any(each in solved for each in own)
        ):
            unknowns.remove(unknown)
            constraints = [each for each in constraints if each not in own]
            steps = [step for step in steps if step not in taken]
    if len(unknowns) == len(system.unknowns):
        return None
    known = {variable for step in steps for variable in step.unknowns}
    objects = {
        name: each
        for name, each in system.objects.items()
        if name not in system.points or system.points[name].variables <= known
    }
    reference = copy(construction.reference)
    reference.system = replace(system, unknowns=tuple(unknowns), constraints=tuple(constraints), objects=objects)
    return replace(construction, reference=reference, steps=tuple(steps))
