"""What a spec asks to have drawn.

The model fills a sketch with terms; evaluating it at a configuration gives the same sketch in floats, in the spec's
own coordinates with y upwards. That is all the drawing stages see. A value is NaN where its object does not exist.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, Literal, NamedTuple, TypeVar, cast

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.calculus import Monomial
from pipeline.algebra.logic import Formula
from pipeline.algebra.terms import Term
from pipeline.model.objects import Angle, Graph, Locus, Region
from pipeline.model.panels import PanelRequest, TrueScale
from pipeline.spec.tree import Rounding
from pipeline.support.diagnostics import Diagnostic
from pipeline.support.source import Span

T = TypeVar("T")
U = TypeVar("U")

ShapeKind = Literal["point", "segment", "ray", "line", "circle", "arc", "polygon", "curve", "region", "composite"]
MarkKind = Literal["angle", "right_angle", "length", "radius", "diameter", "parallel", "north", "note"]
MarkForm = Literal["usual", "dimension", "brace", "number", "text"]
Role = Literal["given", "helper", "claim"]
Heading = Literal["area", "perimeter", "circumference"]

# What is written on a thing that is asked for, unless it has another text.
QUESTION_MARK = "?"

STYLE_WORDS = ("dashed", "dotted", "thick", "thin", "faint", "filled", "hatched", "arrow", "arrows", "open", "closed")
# With so many points, a figure needs its room for them, and large circles are cut to arcs.
CROWD = 6

COLOUR_NAMES = (
    *("black", "white", "gray", "grey", "red", "orange", "yellow", "green", "teal", "cyan"),
    *("blue", "purple", "violet", "magenta", "pink", "brown"),
)


class Style(Struct, frozen=True):
    """How the author asked for a shape to look.

    `words` are from STYLE_WORDS; `colour` is one of COLOUR_NAMES or `#rrggbb`.
    """

    words: frozenset[str] = frozenset()
    colour: str | None = None

    def merged(self, later: Style) -> Style:
        return Style(self.words | later.words, later.colour or self.colour)


class Caption(Struct, frozen=True):
    """Text beside a shape or mark, with `$…$` around mathematics.

    `name` is unique in the sketch: the object's own, or one made up for a mark or an unnamed shape.

    One with an `exact` number or angle (in gauge coordinates) or locus gets that value or equation after its `text`,
    once the figure is solved. The value's `dimension` is its power of length: 1 for a length, 2 for an area, 0 for an
    angle or a ratio. `rounding` is the one that was asked for. A bearing has three digits before its point.
    One that `is_live` gets the present value of the `Readout` of its name instead. A value whose place does not say
    what it is has a `heading`, which the scene writes in its own language before the text: "Area" and "= 16".

    Its `side` may also be `inside` a shape, or `at` a point. A call-out has a leader to the shape whose caption it
    `points_to`, which may be itself.
    """

    name: str
    text: str
    side: str | None = None
    span: Span | None = None
    exact: Term | Angle | Locus | None = None
    dimension: int = 0
    rounding: Rounding | None = None
    is_bearing: bool = False
    is_live: bool = False
    colour: str | None = None
    points_to: str | None = None
    heading: Heading | None = None


class Trace(Struct, frozen=True, eq=False):
    """The part of a locus that is reached, with places as complex numbers.

    `paths` are polylines with every vertex on it; an unbounded one runs far beyond any view. `holes` are limits that
    are not reached, and `dots` points reached in isolation. A picture should show all of the `landmarks`.
    """

    paths: tuple[tuple[complex, ...], ...] = ()
    holes: tuple[complex, ...] = ()
    dots: tuple[complex, ...] = ()
    landmarks: tuple[complex, ...] = ()


class Projected(NamedTuple):
    """The ink of a plane shape that shows a spatial one, with places as complex numbers.

    A run of the `stroke` is two ends, three points of a circular arc, or the 3n + 1 of a Bézier spline. `area` has
    polygons, to be filled by the even-odd rule with `tone` times the usual opacity. `edges` are all the straight
    strokes of the spatial shape, seen or not. A stroke that `is_behind` something is lighter.
    """

    stroke: tuple[tuple[complex, ...], ...]
    area: tuple[tuple[complex, ...], ...] = ()
    edges: tuple[tuple[complex, ...], ...] = ()
    tone: float = 1
    is_behind: bool = False


class Foreshortening(NamedTuple):
    """How a mark in space is seen: `along` and `across` are what the axes of its own plane become.

    `measure` is what it marks in space: a length, an angle in radians, the cosine of what should be a right angle, or
    a number that parallels share.
    """

    measure: complex
    along: complex
    across: complex


class Shape(Struct, Generic[T], frozen=True):
    """One thing to draw. `values` are, by kind:

    point: x, y. segment, ray, line: two distinct points, a ray starting at the first.
    circle: centre and radius. arc: three points, from the first through the second to the third.
    polygon: its vertices. curve: the coefficients of `monomials[0]`, each (i, j) standing for x^i y^j.
    region: the coefficients of all of `monomials` in turn; `formula` refers to those polynomials by index.
    composite: the points of an `Overlay`, with its `rings` and `formula`. Only the `stroked` edges are its to draw.
    A curve that is a `locus` has no values. It gets its `trace` once the figure is solved.
    A curve or region with a `plot` is drawn by evaluating that. Its values are the points that stand for (0, 0), (1, 0)
    and (0, 1) in it, and then its `other_variables`.

    An `implied` shape was not named or asked for, but a condition speaks of it. An implied line is wanted only as far
    as the figure's points on it reach, and an implied stroke that another stroke covers is not wanted at all.
    A `shaded` shape is a fill with no outline. `stage` counts the `step` statements before it.
    An arc that `is_edge` of an outline has the ink of the straight edges.
    A `hidden` shape has no ink: it carries its caption, or is a point that lines still reach to. A hidden segment that
    `erases` takes the sides of polygons with it, where it lies on them.
    One that is `projected` has its ink in that. Its values are its ends, or any number of points round it.
    """

    kind: ShapeKind
    values: tuple[T, ...]
    name: str | None = None
    role: Role = "given"
    style: Style = Style()
    caption: Caption | None = None
    implied: bool = False
    shaded: bool = False
    stage: int = 0
    monomials: tuple[tuple[Monomial, ...], ...] = ()
    formula: Formula[int] | None = None
    locus: Locus | None = None
    trace: Trace | None = None
    hidden: bool = False
    erases: bool = False
    panel: int = 0
    plot: Graph | Region | None = None
    is_edge: bool = False
    rings: tuple[int, ...] = ()
    stroked: frozenset[int] = frozenset()
    projected: Projected | None = None


class Marking(Struct, Generic[T], frozen=True):
    """A mark. `values` are, by kind:

    angle: points A, B, C with the vertex at B, and perhaps a sense: it then turns from A to C, counterclockwise if that
    is positive, and may be reflex. right_angle: two points of one line, then two of the other.
    length: the ends of a segment. radius, diameter: a circle's centre and radius. parallel: two points of a line.
    north: the point that a north line starts from. note: none, since its caption stands beside the whole picture.

    Marks of one kind with the same `group` stand for equal or parallel things. A length with no group has no ticks,
    only its caption. An `implied` mark follows from a condition and may be left out where it would crowd the figure,
    but its caption never is.

    An angle `between_lines` is known only modulo 180°, and is the acute one unless it has a sense. By its `form`, an
    angle that only has a `number` has no arc unless it needs one, and one that is only `text` never has.
    Lines are produced to meet at a right angle unless it is `incidental`.
    The size of what `is_asked` for by a `find` must not be shown by any other mark.
    """

    kind: MarkKind
    values: tuple[T, ...]
    group: int | None = None
    role: Role = "given"
    caption: Caption | None = None
    implied: bool = False
    stage: int = 0
    span: Span | None = None
    style: Style = Style()
    form: MarkForm = "usual"
    between_lines: bool = False
    incidental: bool = False
    panel: int = 0
    is_asked: bool = False
    foreshortening: Foreshortening | None = None


class Readout(Struct, Generic[T], frozen=True):
    """The one value that the live caption of this `name` shows: in degrees, or in the `unit` to its `dimension`."""

    name: str
    values: tuple[T, ...]
    rounding: Rounding
    dimension: int = 0
    unit: str | None = None
    is_angle: bool = False
    is_bearing: bool = False


class Sketch(Struct, Generic[T], frozen=True):
    """All that a figure shows, in terms or in floats.

    `steps[i]` is the text of stage i + 1. `description` says in plain words what an evaluated sketch shows.
    One that is not `to_scale` has a note that says so. `warnings` are about what it cannot show.
    Each shape and marking has the number of its `panel`. One picture with nothing behind it has no `panels`.
    """

    shapes: tuple[Shape[T], ...]
    markings: tuple[Marking[T], ...] = ()
    title: str = ""
    caption: str = ""
    description: str = ""
    steps: tuple[str, ...] = ()
    to_scale: bool = True
    readouts: tuple[Readout[T], ...] = ()
    warnings: tuple[Diagnostic, ...] = ()
    panels: tuple[PanelRequest, ...] = ()
    scale: TrueScale | None = None

    @property
    def is_spatial(self) -> bool:
        """Whether it is a `SpatialSketch`, which must be projected before it is drawn."""
        return False

    @property
    def captions(self) -> list[Caption]:
        found = [shape.caption for shape in self.shapes] + [marking.caption for marking in self.markings]
        return [caption for caption in found if caption]

    def values(self) -> list[T]:
        items: list[Shape[T] | Marking[T] | Readout[T]] = [*self.shapes, *self.markings, *self.readouts]
        return [value for item in items for value in item.values]

    def map(self, convert: Callable[[T], U]) -> Sketch[U]:
        def converted(item: Any) -> Any:
            return replace(item, values=tuple(map(convert, item.values)))

        shapes, markings, readouts = (
            tuple(map(converted, each)) for each in (self.shapes, self.markings, self.readouts)
        )
        return cast("Sketch[U]", replace(self, shapes=shapes, markings=markings, readouts=readouts))
