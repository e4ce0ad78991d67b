"""What a spec's statements ask of the picture, in their order. `default_drawing.py` makes the `Sketch` of it."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.measurand import Measurand
from pipeline.model.objects import (
    Angle,
    Circle,
    Combination,
    Geometry,
    Line,
    Locus,
    Point,
    Polygon,
    SpatialObject,
    Stroke,
)
from pipeline.model.panels import AxesRequest, GridRequest, PanelRequest, TrueScale
from pipeline.model.sketch import MarkKind, Role, Style
from pipeline.spec.tree import Rounding
from pipeline.support.source import Span

InkKind = Literal["names", "dots", "marks", "values", "helpers", "axes"]
# What the spec names, states, claims or asks for, and then the verbs with which it writes on the figure.
ValueSource = Literal["name", "given", "claim", "question", "label", "measure", "dimension", "brace", "mark"]


class MarkRequest(Struct, frozen=True):
    """Marks of one kind. Each entry of `places` holds a mark's points; several entries are equal things.

    No line is produced to meet an `incidental` one.
    Equal things in different panels have a request each, with one negative `group`.
    """

    kind: MarkKind
    places: tuple[tuple[Point, ...], ...]
    incidental: bool = False
    group: int | None = None


class AngleShare(Struct, frozen=True):
    """An angle that goes `ratio` times into the `whole`. It is marked once another does so too."""

    part: tuple[Point, Point, Point]
    whole: tuple[Point, Point, Point]
    ratio: Fraction


class ShowValue(Struct, frozen=True):
    """A text for a length, an angle or an area. All those for one measurand come to one label.

    With no `text`, a verb writes what is stated, or else the `value`; a given one is too long to be written.
    """

    measurand: Measurand
    source: ValueSource
    span: Span
    text: str | None = None
    value: Term | Angle | None = None
    name: str | None = None
    side: str | None = None
    style: Style = Style()
    rounding: Rounding | None = None


class Extensions(Struct, frozen=True):
    """Sides produced to touch a circle. They are drawn with it even if it has no name."""

    circle: Circle
    lines: tuple[Line, ...]


class RimPoints(Struct, frozen=True):
    """The `points` that are known to be on a circle, with no names. At the `contacts` among them it touches a line."""

    circle: Circle
    points: tuple[Point, ...]
    contacts: tuple[Point, ...]


class AngleMention(Struct, frozen=True):
    """An angle that a statement speaks of. It gets an arc of its own unless something else marks it."""

    measurand: Measurand


class AreaMention(Struct, frozen=True):
    """A polygon whose area is spoken of. In a claim it is tinted."""

    polygon: Polygon


class ConstructionMention(Struct, frozen=True):
    """A mention that only shows how a nameless object was made. It is `of_point` if it directly fixes a point."""

    mention: "Mention"
    of_point: bool = False


_MarkMention = MarkRequest | AngleShare | AngleMention | ShowValue
# What a word speaks of.
Mention = Point | SpatialObject | Stroke | Combination | AreaMention | Extensions | ConstructionMention | _MarkMention
# The mentions that count as they are, though the object that they come from has no name.
LastingMention = ShowValue | Extensions


class ShowNamed(Struct, frozen=True):
    """An object that has just been given a name. Its label is that of the `letter`."""

    name: str
    figure: Geometry
    letter: str


class ShowMentioned(Struct, frozen=True):
    """What one statement speaks of. If that is a definition, `defined` are its names."""

    mentions: tuple[Mention, ...]
    role: Role
    defined: tuple[str, ...] = ()


class ShowStyled(Struct, frozen=True):
    """An object of a `draw` statement, which `brings_back` its hidden marks and value too, or one that is labelled."""

    name: str | None
    figure: Geometry
    style: Style
    brings_back: bool = True


class ShowShaded(Struct, frozen=True):
    """An object of a `shade` statement."""

    figure: Geometry
    style: Style


class ShowCaption(Struct, frozen=True):
    """The label of an object. With no `text`, it writes the `exact` equation, or else the object's name."""

    name: str | None
    figure: Geometry
    text: str | None
    side: str | None
    span: Span
    exact: Locus | None = None
    colour: str | None = None


class ShowText(Struct, frozen=True):
    """A text at a `figure`, which is not drawn for it, or on a side of the whole picture. It may point to a `target`.

    With a `reading`, it is the formula of the expression with that id, and then its present value.
    """

    text: str
    figure: Geometry | None
    side: str | None
    span: Span
    colour: str | None = None
    target: Geometry | None = None
    reading: int | None = None
    rounding: Rounding | None = None


class ShowRelation(Struct, frozen=True):
    """A stated equation between `sizes`. It is written if the `points` that it names have their letters."""

    text: str
    points: tuple[str, ...]
    sizes: tuple[Measurand, ...]
    span: Span


class ShowMark(Struct, frozen=True):
    """A `mark` statement. Several measurands are equal, or parallel. Only parallels and squares have a `text`."""

    measurands: tuple[Measurand, ...]
    span: Span
    style: Style = Style()
    text: str | None = None
    group: int | None = None


class ShowAgain(Struct, frozen=True):
    """A length or an angle of a `draw` statement, whose marks and value come back if they were hidden."""

    measurand: Measurand


class HideFigure(Struct, frozen=True):
    """An object of a `hide` statement."""

    name: str | None
    figure: Geometry


class HideMeasurand(Struct, frozen=True):
    """A length, an angle or an area of a `hide` statement, which loses its mark and its text."""

    measurand: Measurand


class HideAll(Struct, frozen=True):
    """A statement such as `hide dots`."""

    kind: InkKind


class NextStep(Struct, frozen=True):
    """The start of a lesson's next stage."""

    text: str


ShowRequest = ShowNamed | ShowMentioned | ShowStyled | ShowShaded | ShowCaption | ShowText | ShowValue | ShowMark
HideRequest = HideFigure | HideMeasurand | HideAll
LayoutRequest = PanelRequest | AxesRequest | GridRequest | TrueScale
DrawRequest = ShowRequest | Extensions | RimPoints | ShowAgain | ShowRelation | HideRequest | NextStep | LayoutRequest


def requests_by_panel(requests: Iterable[DrawRequest]) -> list[list[DrawRequest]]:
    """The requests before the first `panel`, and then those of each panel, starting with that."""
    runs: list[list[DrawRequest]] = [[]]
    for request in requests:
        if type(request) is PanelRequest:
            runs.append([])
        runs[-1].append(request)
    return runs


def panels_of(requests: Iterable[DrawRequest]) -> list[PanelRequest]:
    """A panel for each of `requests_by_panel`, with its axes and grid."""
    panels = [PanelRequest()]
    for request in requests:
        if type(request) is PanelRequest:
            panels.append(request)
        elif type(request) is AxesRequest:
            panels[-1] = replace(panels[-1], axes=request.over(panels[-1].axes))
        elif type(request) is GridRequest:
            panels[-1] = replace(panels[-1], grid=request)
    return panels
