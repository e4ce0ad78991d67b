"""What the words of the vocabulary may ask for while a spec is read."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import Literal, TypeVar

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.logic import Atom, all_of, conjuncts
from pipeline.algebra.terms import Term, variable
from pipeline.model.declarations import KnownLocus, Unknown, UnknownKind
from pipeline.model.facts import CONSEQUENCE, DEFINITION, WELL_DEFINED, Fact, FactRole
from pipeline.model.objects import (
    Circle,
    Line,
    Locus,
    LocusKey,
    Point,
    Stroke,
    Value,
    identity_of,
    is_in_coordinates,
    unnamed,
)
from pipeline.model.relations import TRUE, Claim, apart, nonzero, terms_of
from pipeline.model.requests import MarkRequest, Mention
from pipeline.model.sketch import MarkKind
from pipeline.spec import tree
from pipeline.support.source import Span

# How the expression being read is used: imposed as it stands, as one side of an `or`, under a `not`, as a claim,
# or only for a drawing.
Use = Literal["imposed", "alternative", "negated", "claimed", "drawn"]
S = TypeVar("S", bound=Stroke)


class Refused(Exception):
    """A word cannot do what is asked of it. The evaluator adds the place."""

    def __init__(self, message: str, hint: str = "") -> None:
        super().__init__(message)
        self.message, self.hint = message, hint


class Unavailable(Exception):
    """A statement needs what is not there, and is passed over in silence.

    That is a name whose own statement was wrong or passed over, or the equation of a locus that is not yet known.
    """


class IsSpatial(Exception):
    """The spec that is being read as a plane one has something of space in it, and must be read again."""


class Context(Struct):
    """What a word is given besides its arguments: where it is used, and where it enters unknowns, facts and mentions.

    `span` and `statement` are those of the statement being read, and `node` is the id of the call.
    `incidences` are the shapes that each point is known to lie on. `awaited` are the `loci` whose equations are needed
    but not `known`. `unit` is the first that the spec gave, in which all its lengths are.
    `letters` are those of a `Spec`.
    `domain` gathers what x and y must meet for the comparison being read to have a meaning.
    `names` and `strokes` are those of the statements before the one that it is `reading`. `stated_on` has each
    `on(P, k)` of the whole spec, under both names.
    """

    span: Span
    known: Mapping[LocusKey, KnownLocus] = field(default_factory=dict)
    statement: int = -1
    node: int = -1
    use: Use = "imposed"
    naming: str | None = None
    uses_coordinates: bool = False
    # The statements that only put one point higher or further right. They do not set `uses_coordinates`.
    rankings: set[Span] = field(default_factory=set)
    unit: str | None = None
    letters: Mapping[str, str | None] = field(default_factory=dict)
    in_graph: bool = False
    domain: list[Claim] = field(default_factory=list)
    unknowns: list[Unknown] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    loci: list[Locus] = field(default_factory=list)
    awaited: list[Locus] = field(default_factory=list)
    incidences: defaultdict[Value, set[Value]] = field(default_factory=lambda: defaultdict(set))
    presumed: list[Fact] = field(default_factory=list)
    reading: tree.Statement | None = None
    names: dict[str, Value] = field(default_factory=dict)
    strokes: dict[Stroke, None] = field(default_factory=dict)
    stated_on: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    semicircle_sides: dict[tuple[Point, Point], Term] = field(default_factory=dict)
    _in_general_position: defaultdict[Point, set[frozenset[Point]]] = field(default_factory=lambda: defaultdict(set))
    _tangencies: set[frozenset[Hashable]] = field(default_factory=set)
    _ranks: dict[Term, int] = field(default_factory=dict)
    _places: dict[Term, int] = field(default_factory=dict)

    def declare(self, name: str, kind: UnknownKind, fields: Iterable[str], rank: int | None = None) -> tuple[Term, ...]:
        """New unknowns. Those of a lower rank are the first to be left free."""
        terms = tuple(variable(name, part) for part in fields)
        rank = len(self.unknowns) if rank is None else rank
        self._places.update(dict.fromkeys(terms, len(self.unknowns)))
        self.unknowns.append(Unknown(name, kind, terms, rank, self.span))
        self._ranks.update(dict.fromkeys(terms, rank))
        return terms

    def auxiliary(self, stem: str, kind: UnknownKind, fields: Iterable[str], after: Iterable[Term]) -> tuple[Term, ...]:
        """Unknowns with no name in the spec, solved for as soon as the terms they come `after` are known."""
        terms = self.declare(f"{stem}#{len(self.unknowns)}", kind, fields, self.rank(after))
        self.unknowns[-1] = replace(self.unknowns[-1], stem=stem)
        return terms

    def some_point(self, after: Iterable[Term]) -> Point:
        """A nameless point of which a condition says that there is one, such as a point of contact."""
        point = Point(*self.auxiliary("T", "point", "xy", after))
        self.unknowns[-1] = replace(self.unknowns[-1], is_existential=True)
        return point

    def new_point(self, after: Iterable[Term]) -> Point:
        """The unknown point that a word returns. It takes the name being defined, if there is one."""
        if self.naming is None:
            return Point(*self.auxiliary("P", "point", "xy", after))
        return Point(*self.declare(self.naming, "point", "xy"))

    def rank(self, terms: Iterable[Term]) -> int:
        """That of the latest unknown in the terms; -1 if they have none."""
        return max([self._ranks.get(v, -1) for term in terms for v in term.variables], default=-1)

    def is_in_numbers(self, term: Term) -> bool:
        """Whether the term has unknowns, and all of them are named numbers."""
        own = [self.unknowns[self._places[variable]] for variable in term.variables if variable in self._places]
        return bool(own) and all(unknown.kind == "number" and not unknown.is_auxiliary for unknown in own)

    def earliest_first(self, points: Iterable[Point]) -> list[Point]:
        return sorted(points, key=lambda point: self.rank(point.coordinates))

    def impose(self, claim: Claim, reason: str = "") -> None:
        """Require what makes the word's object what it is. A `reason` explains it to the author."""
        self.facts.append(self.fact(DEFINITION, (), "implied", claim, reason))

    def with_consequences(self, claim: Claim, consequences: Claim) -> Claim:
        """A condition with equations that follow from it unless some objects coincide. They are solved last."""
        if self.use != "imposed":
            return all_of(claim, consequences)
        self.facts.append(self.fact(CONSEQUENCE, (), "implied", consequences, "whichever of the objects coincide"))
        return claim

    def imply(self, predicate: str, *objects: Value) -> None:
        """Declare a condition of the language that follows from the word's own algebra. Nothing is imposed."""
        if predicate == "tangent":
            self.note_tangency(*objects)
        if self.use != "drawn":
            self.facts.append(self.fact(predicate, objects, "implied", TRUE))

    def note_tangency(self, *shapes: Value) -> None:
        """Record that two shapes touch in every figure."""
        self._tangencies.add(frozenset(map(_carrier, shapes)))

    def are_tangent(self, *shapes: Value) -> bool:
        """Whether two shapes, or their whole lines or circles, are known to touch."""
        return bool(self._tangencies) and frozenset(map(_carrier, shapes)) in self._tangencies

    def through(self, shape: S, *points: Point) -> S:
        """Declare that a shape passes through the points, and return it."""
        for point in points:
            self.imply("on", point, shape)
        return shape

    def fact(self, predicate: str, objects: tuple[Value, ...], role: FactRole, claim: Claim, reason: str = "") -> Fact:
        """A fact of the expression being read."""
        return Fact(predicate, objects, role, claim, self.node, self.statement, self.span, reason)

    def need(self, claim: Claim, reason: str) -> None:
        """Require what the object needs to exist.

        In a claim, or in one side of an `or`, it becomes part of that alone. Of what is only drawn or asked about,
        the equations are `presumed`: they are checked, and not imposed.
        """
        if any(map(is_in_coordinates, terms_of(claim))):
            self.domain += [claim] * self.in_graph
        elif self.use != "drawn":
            self.facts.append(self.fact(WELL_DEFINED, (), "implied", claim, reason))
        elif equations := [each for each in conjuncts(claim) if isinstance(each, Atom) and each.relation == "="]:
            self.presumed.append(self.fact(WELL_DEFINED, (), "implied", all_of(*equations), reason))

    def restrict(self, claim: Claim, reason: str) -> None:
        """As `need`, but a claim about x and y narrows a region too, and not only a graph."""
        if any(map(is_in_coordinates, terms_of(claim))):
            self.domain.append(claim)
        else:
            self.need(claim, reason)

    def within_domain(self, claim: Claim) -> Claim:
        """The comparison that has just been read, with what that needs of x and y."""
        needs, self.domain = self.domain, []
        return all_of(claim, *needs) if needs else claim

    def need_apart(self, a: Point, b: Point, reason: str) -> None:
        """Require that two points differ."""
        if self.use == "imposed":
            self.need(apart(a, b), reason)
            self.note_general_position(a, b)
        elif not self.in_general_position(a, b):
            self.need(nonzero((a - b).norm2), reason)

    def need_triangle(self, a: Point, b: Point, c: Point) -> None:
        """Require that three points are not collinear."""
        if self.use == "imposed" or not self.in_general_position(a, b, c):
            self.need(nonzero((b - a).independence(c - a)), "the three points must not be collinear")
            self.note_general_position(a, b, c)

    def note_general_position(self, *points: Point) -> None:
        """Record that the condition being read, if it is imposed, keeps the points distinct with no three collinear."""
        if self.use == "imposed":
            together = frozenset(points)
            for point in points:
                self._in_general_position[point].add(together)

    def in_general_position(self, *points: Point) -> bool:
        """Whether the conditions so far are known to keep the points distinct, with no three collinear."""
        fewest = min((self._in_general_position[point] for point in points), key=len)
        return len(set(points)) == len(points) and any(together.issuperset(points) for together in fewest)

    def await_equations(self, values: Iterable[Value]) -> None:
        """Require the equation of each locus among the values. Raises `Unavailable` if one is not yet known."""
        for locus in [value for value in values if type(value) is Locus]:
            # Its coefficients are terms in the spec's own coordinates, which a gauge would change.
            self.uses_coordinates = True
            if not locus.coefficients:
                self.awaited.append(locus)
                raise Unavailable

    def show(self, *mentions: Mention) -> None:
        """Put what the word speaks of in the default drawing."""
        self.mentions += mentions

    def mark(self, kind: MarkKind, *places: tuple[Point, ...]) -> None:
        """Put a mark in the default drawing. It states a fact, so none is made for a condition that may be false."""
        if self.use not in ("alternative", "negated"):
            self.mentions.append(MarkRequest(kind, places))


def _carrier(shape: Value) -> Hashable:
    """A key for the whole line or circle that a shape is part of."""
    if isinstance(shape, Line) and shape.end is not None:
        return frozenset((unnamed(shape.origin), unnamed(shape.end)))
    return identity_of(Circle(shape.center, shape.radius)) if isinstance(shape, Circle) else shape
