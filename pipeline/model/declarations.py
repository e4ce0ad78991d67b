"""What a spec declares besides its conditions: unknowns, params, hints and motions."""

from typing import Literal

from msgspec import Struct

from pipeline.algebra.terms import Term
from pipeline.model.objects import Angle, Curve, Point, Stroke
from pipeline.spec.tree import Rounding
from pipeline.support.source import Span

UnknownKind = Literal["point", "line", "circle", "number"]


class Unknown(Struct, frozen=True):
    """An object that the conditions determine as far as they go.

    `terms` are x, y for a point; cos, sin, offset for a line; x, y, r for a circle. In space a point
    and a circle or sphere have z too; a line has a direction and its point nearest the origin, and a plane, which is
    of the kind "line", a normal and an offset. In a `System`, those that the gauge fixes are constants.
    One that a word brought in has a `stem`, from which a name to print is made. A claim needs to hold for only
    one value of an unknown that `is_existential`.
    """

    name: str
    kind: UnknownKind
    terms: tuple[Term, ...]
    rank: int
    span: Span
    stem: str = ""
    is_existential: bool = False

    @property
    def is_auxiliary(self) -> bool:
        """Whether it has no name in the spec."""
        return bool(self.stem)

    @property
    def position(self) -> tuple[Term, ...]:
        """The terms that are solved for together where they can be: coordinates, or a line's direction."""
        return self.terms if self.kind == "point" else self.terms[:-1]

    @property
    def variables(self) -> tuple[Term, ...]:
        return tuple(term for term in self.terms if term.op == "var")


class Param(Struct, frozen=True):
    """A `param`. Its start and range are constant terms; those of an angle are in degrees."""

    name: str
    variable: Term
    start: Term
    range: tuple[Term, Term] | None
    is_angle: bool
    span: Span


class Contribution(Struct, frozen=True):
    """What one statement adds to the figure: the `names` that it declares, and the strokes and dots that it speaks of.

    It `uses` the names that it reads. It may be a definition, a styling, or a condition that `states_value`.
    """

    statement: int
    span: Span
    names: tuple[str, ...]
    uses: frozenset[str]
    figures: tuple[Point | Stroke, ...]
    is_definition: bool
    is_styling: bool
    states_value: bool


class Hint(Struct, frozen=True):
    """A `near` statement: a place in the spec's own coordinates, or one value for a number or an angle.

    A circle's place is its centre, and it may have a `radius`. A line runs from its place `toward` another.
    """

    name: str
    place: tuple[float, ...]
    radius: float | None = None
    toward: tuple[float, ...] | None = None
    span: Span | None = None

    @property
    def is_number(self) -> bool:
        return len(self.place) == 1


class Animation(Struct, frozen=True):
    """An `animate` statement: a param runs over `range`, or a point runs `along` a path."""

    name: str
    range: tuple[Term, Term] | None
    along: Stroke | None
    frames: int | None
    repeat: Literal["loop", "bounce", "once"] | None
    span: Span


class Question(Struct, frozen=True):
    """A `find` statement. `dimension` is the value's power of length, if that is known.

    `node` is the id of what is asked for, and `unit` the one that the answer is wanted in.
    """

    value: Term | Angle
    text: str
    span: Span
    node: int
    dimension: int | None
    unit: str | None
    rounding: Rounding | None
    is_bearing: bool = False


class Guide(Struct, frozen=True):
    """A value that a figure which is not to scale should be near: a size with this power of length, or for 0 an angle.

    A size's `target` is the logarithm of a length, give or take one constant; it is NaN if it is not known.
    `node` is the id of the comparison that states it.
    """

    measure: Term
    target: float
    dimension: int
    node: int


class KnownLocus(Struct, frozen=True):
    """The curve that a locus lies on. The statements in `later` were not read to find it, and have no say in it."""

    curve: Curve
    later: frozenset[Span]
