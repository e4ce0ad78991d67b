"""Which motions of the whole figure a spec ignores, and how large its figure is."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, product, takewhile

from msgspec import Struct, field

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import degrees
from pipeline.algebra.logic import conjuncts
from pipeline.algebra.terms import ONE, ZERO, Term, variable
from pipeline.model.declarations import Unknown
from pipeline.model.motions import moved
from pipeline.model.objects import (
    ANYWHERE,
    ORIGIN,
    Closed,
    Curve,
    Geometry,
    Graph,
    Line,
    Point,
    SpatialObject,
    terms_in,
)
from pipeline.model.problem import Problem
from pipeline.model.relations import TRUE, terms_of, zero
from pipeline.model.similarities import Similarity, spiral, unit_vector
from pipeline.model.substitution import Substitution

_MOST_GUESSES = 32


class Gauge(Struct, frozen=True, dict=True):
    """The motions of the whole figure that the spec ignores, and that are therefore fixed for solving.

    The `anchors` are unknown points or centres: the first is put at the origin, the second on the positive x axis,
    at (1, 0) if the scale is fixed too. That gives some variables the `values`, and may make one `positive`.
    The figure is then put in its place by z -> shift + zoom * e^(i angle) * z, where `spin` is tan(angle / 2). Each
    of these is a variable if its motion is fixed, and otherwise a constant. Each named number, and each that is asked
    for, grows with the zoom to its entry of `powers`.
    The planner and the prover know a gauge only by its `anchors`, its `variables` and its methods.
    """

    anchors: tuple[str, ...] = ()
    shift: Point = ORIGIN
    spin: Term = ZERO
    zoom: Term = ONE
    values: dict[Term, Term] = field(default_factory=dict)
    positive: Term | None = None
    powers: dict[str, int] = field(default_factory=dict)
    not_negative: Term | None = None

    @property
    def variables(self) -> tuple[Term, ...]:
        """Those that put the figure in its place. No constraint holds them."""
        return tuple(term for term in (*self.shift.coordinates, self.spin, self.zoom) if term.op == "var")

    @property
    def anchored(self) -> tuple[str, ...]:
        """The names of all the objects that it gives some coordinates."""
        return self.anchors

    def dimension(self, example: Mapping[Term, float] | None = None) -> int:
        """How many motions it fixes, in general or for figures like the `example`."""
        return len(self.variables)

    @property
    def identity(self) -> dict[Term, Term]:
        """The values of the `variables` that leave the figure where it was solved."""
        return {variable: ONE if variable is self.zoom else ZERO for variable in self.variables}

    @cached_property
    def fixed(self) -> Substitution:
        """The map from values of the problem to gauge coordinates."""
        return Substitution(self.values)

    @cached_property
    def placed(self) -> Similarity:
        """The map from gauge coordinates to the spec's own."""
        return spiral(ORIGIN, self.shift, unit_vector(self.spin), self.zoom)

    def in_gauge(self, unknowns: Sequence[Unknown], values: Mapping[Term, float]) -> dict[Term, float]:
        """The values of a problem's variables, once its figure is moved to where this gauge has it."""
        places = {u.name: complex(*map(values.__getitem__, u.position)) for u in unknowns if u.name in self.anchors}
        origin, *others = (places[name] for name in self.anchors) if places else (0j,)
        turn = others[0] - origin if others else 1
        anchored = (term for unknown in unknowns if unknown.name in self.anchors for term in unknown.terms)
        unit = next((term for term in anchored if self.values.get(term) is ONE), None)
        scale = 1 if unit is None else abs(turn) if others else values[unit]
        factor = abs(turn) / (turn * scale)
        found = dict(values) | moved(unknowns, values, -origin * factor, factor, self.powers)
        return {variable: value for variable, value in found.items() if variable not in self.values}


def at_true_size(term: Term, problem: Problem, gauge: Gauge) -> Term:
    """A number of the problem as it is in the placed figure, in the gauge's variables."""
    lengths = _length_variables(problem.unknowns) | {
        unknown.terms[0] for unknown in problem.unknowns if unknown.kind == "number" and gauge.powers.get(unknown.name)
    }
    return gauge.fixed(Substitution({length: length * gauge.zoom for length in lengths})(term))


def choose_gauge(problem: Problem, most_anchors: int) -> Gauge:
    """The gauge that fixes as much as the problem allows, on no more than so many anchors."""
    anchors = _anchors(problem, most_anchors)
    if not anchors:
        return Gauge(values=dict(problem.known_numbers))
    values = dict.fromkeys(anchors[0].position, ZERO) | dict(problem.known_numbers)
    length = anchors[0].terms[-1] if anchors[0].kind == "circle" else None
    if len(anchors) == 2:
        length, *across = anchors[1].position
        values |= dict.fromkeys(across, ZERO)
    powers = None if length is None else _scaling_powers(problem)
    if length is not None and powers is not None:
        values[length] = ONE
    return Gauge(
        anchors=tuple(anchor.name for anchor in anchors),
        shift=Point(variable("(shift.x)"), variable("(shift.y)")),
        spin=variable("(spin)") if len(anchors) == 2 else ZERO,
        zoom=ONE if powers is None else variable("(zoom)"),
        values=values,
        positive=length if len(anchors) == 2 and powers is None else None,
        powers=powers or {},
    )


def _anchors(problem: Problem, most: int) -> list[Unknown]:
    movers = {animation.name for animation in problem.animations} | {locus.mover for locus in problem.loci}
    # What is declared after a moving point may follow it, and so cannot be held still.
    steady = takewhile(lambda unknown: unknown.name not in movers, problem.unknowns)
    placed = (u for u in steady if u.kind in ("point", "circle") and not u.is_auxiliary)
    first = next(placed, None)
    # Hints then give the very coordinates that a locus's equation is wanted for.
    if first is None or problem.uses_coordinates or (problem.loci and problem.hints):
        return []
    stated = {part for fact in problem.facts if fact.is_hypothesis for part in conjuncts(fact.formula)}
    gaps = ((unknown, unknown.terms[0] - first.terms[0]) for unknown in placed)
    elsewhere = (unknown for unknown, gap in gaps if stated.isdisjoint((zero(gap), zero(-gap))))
    # It takes two places to say how a figure is turned and scaled. With fewer, lines and sizes are met by solving.
    places = {hint.name for hint in problem.hints if not (hint.is_number or hint.toward)}
    if len(places) < 2 and any(hint.toward or hint.radius or (hint.is_number and places) for hint in problem.hints):
        return [first] if first.name in places else []
    return [first, *islice(elsewhere, most - 1)]


def _scaling_powers(problem: Problem) -> dict[str, int] | None:
    """If the spec holds at every scale, the degree in lengths of each named number."""
    figures = problem.figures
    lengths = {term for figure in figures for term in _lengths(figure)} - {ZERO}
    numbers = {name: value for name, value in problem.objects.items() if isinstance(value, Term)}
    numbers |= {each.text: each.value for each in problem.questions if isinstance(each.value, Term)}
    others = [*_condition_terms(problem), *(figure.at(ANYWHERE) for figure in figures if isinstance(figure, Curve))]
    for length_variables in _guesses(problem):
        found = degrees([*lengths, *numbers.values(), *others], length_variables.__contains__)
        powers = {name: degree for name, term in numbers.items() if (degree := found[term]) is not None}
        if (
            all(found[term] == 1 for term in lengths)
            and all(found[term] is not None for term in others)
            and len(powers) == len(numbers)
            and all(power % 1 == 0 for power in powers.values())
        ):
            return {name: int(power) for name, power in powers.items()}
    return None


def _guesses(problem: Problem) -> Iterator[set[Term]]:
    """Sets of the variables that are lengths. A `number` may be one, or may be a ratio."""
    unknowns = problem.unknowns
    numbers = [u.terms[0] for u in unknowns if u.kind == "number" and not u.is_auxiliary]
    numbers = [number for number in numbers if number not in problem.known_numbers]
    for choice in islice(product((False, True), repeat=len(numbers)), _MOST_GUESSES):
        yield _length_variables(unknowns) | {number for number, chosen in zip(numbers, choice, strict=True) if chosen}


def _length_variables(unknowns: Sequence[Unknown]) -> set[Term]:
    # A line's or a plane's direction comes first, and is no length.
    own = (u.terms[min(len(u.terms) - 1, 3) :] if u.kind == "line" else u.terms for u in unknowns if u.kind != "number")
    return {ANYWHERE.x, ANYWHERE.y, *(term for terms in own for term in terms)}


def _lengths(figure: Geometry) -> Sequence[Term]:
    if isinstance(figure, Point):
        return figure.coordinates
    if isinstance(figure, Line):
        return figure.origin.coordinates + (figure.end.coordinates if figure.end else ())
    if isinstance(figure, SpatialObject):
        return figure.lengths
    return terms_in(figure) if isinstance(figure, Closed) else ()


def _condition_terms(problem: Problem) -> list[Term]:
    return [term for fact in problem.facts if fact.formula is not TRUE for term in terms_of(fact.formula)]


def typical_length(problem: Problem) -> float:
    """The greatest length that the spec's numbers set, as coordinates, radii or in conditions; 1 if they set none."""
    starts = {param.variable: evaluate(param.start, {}, FLOATS) for param in problem.params}
    starts |= {number: evaluate(value, {}, FLOATS) for number, value in problem.known_numbers.items()}
    stated = set(starts)
    lengths = [term for figure in problem.figures for term in _lengths(figure)]
    curves = [figure.at(ANYWHERE) for figure in problem.figures if isinstance(figure, Curve)]
    found = degrees([*_condition_terms(problem), *curves], _length_variables(problem.unknowns).__contains__)
    candidates = [(term, 1.0) for term in lengths if term.variables <= stated]
    for term in found:
        if term.op in ("add", "sub"):
            for number, other in (term.args, term.args[::-1]):
                if number.variables <= stated and (degree := found[other]):
                    candidates.append((number, degree))
    sizes = [abs(evaluate(term, starts, FLOATS)) ** (1 / degree) for term, degree in candidates if degree > 0]
    for graph in (figure for figure in problem.figures if isinstance(figure, Graph)):
        from pipeline.model.graph_views import view_of

        sizes += map(abs, (view_of(graph, starts) or ())[:2])
    return max((size for size in sizes if 0 < size < math.inf), default=1.0)
