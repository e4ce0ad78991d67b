"""A spec with its meaning worked out: the one value that the algebra, the wording, the drawing and exports read."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct, field

from pipeline.algebra.terms import Term
from pipeline.model.declarations import Animation, Contribution, Guide, Hint, KnownLocus, Param, Question, Unknown
from pipeline.model.facts import Fact
from pipeline.model.objects import Geometry, Locus, LocusKey, Point, Stroke, Value, identity_of
from pipeline.model.requests import DrawRequest, ShowCaption, ShowMentioned, ShowNamed, ShowShaded, ShowStyled, ShowText
from pipeline.model.vocabulary.table import Word
from pipeline.spec import tree
from pipeline.support.source import Span

if TYPE_CHECKING:
    from pipeline.model.space.sketch import View

_WITH_FIGURE = (ShowNamed, ShowCaption, ShowStyled, ShowShaded)


class Application(NamedTuple):
    """A call as it was understood: the entry of the vocabulary, and the values that it was given."""

    word: Word
    arguments: tuple[Value, ...]


class Problem(Struct, frozen=True, eq=False, dict=True):
    """The objects and facts of a spec, in its own coordinates.

    `spec` has its shorthand spelt out and its nodes numbered. By those ids, `values` holds what each expression stands
    for and `applications` how each call was understood. `choices` are the statements that bring in unknowns.
    All lengths are in the `unit`, if the spec gives one.
    `presumed` are the equations that are needed by what is only drawn or asked about.
    `strokes` and the nameless `dots` are all that the facts speak of, however they are styled. The claims speak of
    those that are `claimed`.
    The `deferred` statements were left out, since they need the equations of loci that are `awaited` but not `known`.
    If coordinates serve only to put points above or beside each other, `rankings` are the statements that do so.
    `known_numbers` are the values that unknown numbers have been shown to have.
    The problem of a picture that is `not_to_scale` has `guides` in place of the facts that state values.
    """

    spec: tree.Spec
    objects: dict[str, Value]
    declared: dict[str, Span]
    values: dict[int, Value]
    applications: dict[int, Application]
    choices: frozenset[int]
    facts: tuple[Fact, ...]
    params: tuple[Param, ...]
    unknowns: tuple[Unknown, ...]
    uses_coordinates: bool
    unit: str | None
    definitions: dict[str, tree.Expression]
    strokes: tuple[Stroke, ...]
    dots: tuple[Point, ...]
    claimed: tuple[Stroke, ...]
    contributions: tuple[Contribution, ...]
    requests: tuple[DrawRequest, ...]
    hints: tuple[Hint, ...]
    animations: tuple[Animation, ...]
    loci: tuple[Locus, ...]
    known: Mapping[LocusKey, KnownLocus]
    awaited: tuple[Locus, ...]
    deferred: frozenset[int]
    questions: tuple[Question, ...]
    not_to_scale: Span | None
    presumed: tuple[Fact, ...] = ()
    rankings: frozenset[Span] = frozenset()
    is_spatial: bool = False
    view: "View[Term] | None" = None
    guides: tuple[Guide, ...] | None = None
    known_numbers: Mapping[Term, Term] = field(default_factory=dict)

    @cached_property
    def statements(self) -> tuple[tree.Statement, ...]:
        """Those that were not deferred."""
        return tuple(statement for statement in self.spec.statements if statement.id not in self.deferred)

    def facts_of(self, statement: tree.Statement) -> list[Fact]:
        return self._by_statement.get(statement.id, [])

    @cached_property
    def _by_statement(self) -> dict[int, list[Fact]]:
        found: dict[int, list[Fact]] = {}
        for fact in self.facts:
            found.setdefault(fact.statement, []).append(fact)
        return found

    def name_of(self, value: Value) -> str | None:
        """The first name that the spec gives the object."""
        return self._names.get(identity_of(value))

    @cached_property
    def _names(self) -> dict[Value, str]:
        return {identity_of(value): name for name, value in reversed(self.objects.items())}

    @cached_property
    def incidences(self) -> list[tuple[Point, Stroke]]:
        """Each point with a shape that a hypothesis puts it on."""
        pairs = (fact.objects for fact in self.facts if fact.predicate == "on" and fact.is_hypothesis)
        return [(point, shape) for point, shape in pairs if isinstance(point, Point) and isinstance(shape, Stroke)]

    def points_on(self, shape: Stroke) -> list[str]:
        """The names of the points that are on the shape by a condition, or by the way either was made."""
        return list(self._points_on.get(identity_of(shape), ()))

    @cached_property
    def _points_on(self) -> dict[Value, dict[str, None]]:
        found: dict[Value, dict[str, None]] = {}
        for point, shape in self.incidences:
            if name := self.name_of(point):
                found.setdefault(identity_of(shape), {})[name] = None
        return found

    def rank(self, terms: Iterable[Term]) -> int:
        """That of the latest unknown in the terms; -1 if they have none."""
        return max((self._ranks.get(variable, -1) for term in terms for variable in term.variables), default=-1)

    @cached_property
    def _ranks(self) -> dict[Term, int]:
        return {variable: unknown.rank for unknown in self.unknowns for variable in unknown.terms}

    @cached_property
    def figures(self) -> list[Geometry]:
        """All that is named, mentioned or asked for, whether or not it is then hidden."""
        return figures_in(self.requests)

    @cached_property
    def description(self) -> str:
        """The figure's text alternative. Only a problem that gets drawn is worded."""
        from pipeline.model.wording import Verbalizer

        return Verbalizer(self).description()


def figures_in(requests: Iterable[DrawRequest]) -> list[Geometry]:
    """All that the requests name, mention or ask for."""
    found: list[Geometry] = []
    for request in requests:
        if isinstance(request, ShowMentioned):
            found += [each for each in request.mentions if isinstance(each, Geometry)]
        elif isinstance(request, _WITH_FIGURE):
            found.append(request.figure)
        elif isinstance(request, ShowText):
            found += filter(None, (request.figure, request.target))
    return list(dict.fromkeys(found))
