"""A spec as algebra: unknowns, sign conditions on terms, and what is wanted of the result."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Literal

from msgspec import Struct

from pipeline.algebra.logic import Formula, all_of, atoms
from pipeline.algebra.terms import PI, Term, topological_order, transcendental_parts, variables_of
from pipeline.model.declarations import Animation, Guide, Hint, KnownLocus, Param, Question, Unknown
from pipeline.model.gauge import Gauge
from pipeline.model.objects import Locus, LocusKey, Point, Stroke, Value
from pipeline.model.pieces import Piece
from pipeline.model.problem import Problem
from pipeline.model.relations import TRUE, terms_of
from pipeline.model.sketch import Sketch
from pipeline.spec.tree import Spec
from pipeline.support.source import Span

# A constraint is part of the spec; follows from that unless objects coincide; only tells apart objects that were named
# together, which may pass through each other in motion; or fixes the gauge. The spec does not imply the last two kinds,
# which hold an object still for the sake of a locus, or single out the special figure that was found.
ConstraintKind = Literal["condition", "consequence", "distinctness", "gauge", "held", "special"]


class Constraint(Struct, frozen=True, dict=True):
    """A formula that must hold, and is no conjunction. `reason` explains one that the author did not state."""

    formula: Formula[Term]
    span: Span
    reason: str = ""
    kind: ConstraintKind = "condition"

    @cached_property
    def variables(self) -> frozenset[Term]:
        return variables_of(terms_of(self.formula))


class Theorem(Struct, frozen=True):
    """What a `prove` statement claims. `text` is its condition as written.

    It is true of a figure in which both `exists` and `formula` hold. The first keeps its objects from degenerating.
    """

    formula: Formula[Term]
    text: str
    span: Span
    is_question: bool = False
    exists: Formula[Term] = TRUE

    @property
    def whole(self) -> Formula[Term]:
        return all_of(self.exists, self.formula)


class Loci(Struct, frozen=True):
    """A system's loci.

    `placed` are those that are named or drawn, in the spec's own coordinates. `constrained_points` are points held to a
    locus.

    While any are `awaited`, the system lacks the `deferred` statements, which need their equations.
    """

    movers: frozenset[str]
    placed: tuple[Locus, ...]
    constrained_points: tuple[tuple[Point, Locus], ...]
    known: Mapping[LocusKey, KnownLocus]
    awaited: tuple[Locus, ...]
    deferred: frozenset[Span]


class System(Struct, frozen=True, dict=True):
    """A problem as algebra, with its gauge fixed.

    `objects` are the named values and `strokes`, `dots` and `claimed` are the problem's. These are
    in gauge coordinates; `placed` and `sketch` are in the spec's own.
    The `constraints` are the `stated` ones, unless this is one case of the problem.

    `unknowns` are in the order in which they would rather be free. `size` is a typical length.
    A figure that is one piece, with nothing behind it, has no `pieces`.
    """

    problem: Problem
    params: tuple[Param, ...]
    unknowns: tuple[Unknown, ...]
    constraints: tuple[Constraint, ...]
    stated: tuple[Constraint, ...]
    theorems: tuple[Theorem, ...]
    objects: dict[str, Value]
    strokes: tuple[Stroke, ...]
    placed: dict[str, Value]
    sketch: Sketch[Term]
    gauge: Gauge
    size: float
    hints: tuple[Hint, ...]
    animations: tuple[Animation, ...]
    loci: Loci
    questions: tuple[Question, ...]
    guides: tuple[Guide, ...]
    pieces: tuple[Piece, ...] = ()
    dots: tuple[Point, ...] = ()
    claimed: tuple[Stroke, ...] = ()

    @property
    def spec(self) -> Spec:
        return self.problem.spec

    @property
    def variables(self) -> list[Term]:
        """Those of the unknowns, in their order."""
        return [variable for unknown in self.unknowns for variable in unknown.variables]

    @property
    def is_held(self) -> bool:
        """Whether it has conditions that the spec does not imply, so that it is only one case of the spec."""
        return any(constraint.kind in ("held", "special") for constraint in self.constraints)

    @cached_property
    def is_transcendental(self) -> bool:
        """Whether a condition is not algebraic. The figure is still certified, but algebra proves nothing of it."""
        return not self.is_algebraic(constraint.formula for constraint in self.constraints)

    def is_algebraic(self, formulas: Iterable[Formula[Term]]) -> bool:
        """Whether the formulas are so, counting the cosine of a param in degrees as a quotient of polynomials."""
        params = {param.variable for param in self.params}
        parts = transcendental_parts(atom.value for formula in formulas for atom in atoms(formula))
        # A number of radians brings π into the angle.
        is_in_degrees = (part.op == "cos" and PI not in topological_order(part.args) for part in parts)
        return all(is_in_degrees) and all(part.variables <= params for part in parts)

    @property
    def movers(self) -> frozenset[str]:
        """The names of the objects that must keep a freedom."""
        return self.loci.movers | {animation.name for animation in self.animations}

    @cached_property
    def points(self) -> dict[str, Point]:
        return {name: value for name, value in self.objects.items() if isinstance(value, Point)}
