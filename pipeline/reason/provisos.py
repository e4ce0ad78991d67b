"""The conditions that come with a verdict, as data. `proviso_wording` says them in each language."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pipeline.maths.tree import Expr

CurveKind = Literal["line", "circle"]
# `slope(AB)` in a formula.
SLOPE_FUNCTION = "slope"


class PointPair(Struct, frozen=True):
    """AB, as a segment or as a line."""

    first: str
    second: str


class CurveThrough(Struct, frozen=True):
    """The line through two named points, or the circle through three."""

    kind: CurveKind
    points: tuple[str, ...]


class CircleAbout(Struct, frozen=True):
    """The circle with a named centre, through a named point."""

    centre: str
    point: str


class NamedCurve(Struct, frozen=True):
    """A line or circle that has a name in the spec."""

    kind: CurveKind
    name: str


class CentreOf(Struct, frozen=True):
    """The centre of a named circle."""

    circle: str


class StatedCurve(Struct, frozen=True):
    """The line or circle on which a `line` of the spec puts a point. That point may have no name."""

    kind: CurveKind
    line: int
    point: str | None


class SpecLines(Struct, frozen=True):
    """The equations on some lines of the spec."""

    numbers: tuple[int, ...]


class LongPolynomial(Struct, frozen=True):
    """A polynomial that is too long to show, and so is described by its degree and variables."""

    polynomial: Expr
    degree: int
    variables: tuple[Expr, ...]


class AnchorPlace(Struct, frozen=True):
    """The coordinates that the gauge gives a named object."""

    name: str
    coordinates: tuple[Expr, ...]


ProvisoCurve = CurveThrough | CircleAbout | NamedCurve | StatedCurve
# A string is an object's name, and None a point that has none.
ProvisoObject = str | None | CentreOf | PointPair | ProvisoCurve | SpecLines | LongPolynomial | Expr

ProvisoPredicate = Literal[
    "collinear",  # three points
    "coincide",  # two points, or two curves
    "equal",  # two pairs, in length
    "perpendicular",  # two pairs
    "parallel",  # two pairs, or two lines
    "vertical",  # a pair
    "tangent",  # two curves, and the point at which
    "degenerate",  # one curve or two, either of which; with none, an object of the claim
    "zero",  # a formula or a long polynomial
    "merge",  # lines of the spec and the objects that they fix, for which two solutions meet
    "loose",  # the same, which have more freedom than in general position
    "exist",  # none: the objects that the claim brings in
    "coincidence",  # none: some condition of the spec holds by coincidence, or only just
    "whole curve",  # none: a locus in the claim stands for all of its equation's curve
]


class Proviso(Struct, frozen=True):
    """That a predicate holds of some objects or, unless it `is_asserted`, that it does not.

    `frame` has the coordinates that it speaks of, where those are the gauge's choice. One that `is_plain` is short
    and needs no coordinates.
    """

    predicate: ProvisoPredicate
    objects: tuple[ProvisoObject, ...] = ()
    is_asserted: bool = True
    frame: tuple[AnchorPlace, ...] = ()
    is_plain: bool = True

    def negated(self) -> "Proviso":
        return replace(self, is_asserted=not self.is_asserted)


NOT_DEGENERATE = Proviso("degenerate").negated()


def are_distinct(first: ProvisoObject, second: ProvisoObject) -> Proviso:
    """The condition that two points differ."""
    return Proviso("coincide", (first, second), is_asserted=False)
