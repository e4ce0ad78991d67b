"""A figure laid out on a page. Lengths are in points, and places are complex numbers x + yi with y downwards."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import astuple, replace

from pipeline.model.sketch import MarkKind, Role, ShapeKind
from pipeline.scene.geometry import Box, PageMap
from pipeline.scene.path import Path, moved
from pipeline.scene.theme import Paint, Theme
from pipeline.support.diagnostics import Diagnostic

if TYPE_CHECKING:
    from pipeline.projection import ViewPlan


class Origin(NamedTuple):
    """What a drawable or label shows: `sketch.shapes[number]`, `sketch.markings[number]`, or part of the axes."""

    table: Literal["shape", "marking", "axes"]
    number: int


class Vertex(Struct, frozen=True, gc=False):
    """The point whose coordinates are `sketch.shapes[shape].values[2 * corner : 2 * corner + 2]`."""

    shape: int
    corner: int = 0


class Pen(Struct, frozen=True):
    """How a drawable is stroked and filled. Caps and joins are round. `dash` alternates ink and gap."""

    paint: Paint
    width: float
    dash: tuple[float, ...] = ()
    fill: Paint | None = None
    fill_opacity: float = 1


class DrawPlan(Struct, frozen=True):
    """What was decided for a drawable. With the sketch's values, at any moment of a motion, it fixes the ink.

    through: a line or ray runs `overshoot` past the outermost of these; with none it crosses the scene's window.
        A radius or diameter that is drawn already ends there.
    touches: circles that it is a tangent of. It goes on for a `run` past each point of contact.
    covered_by: shapes that are drawn instead of this one wherever they lie along it.
    erased_by: hidden segments, along which a polygon's sides are left out.
    clipped: a large circle, drawn only within the window.
    arrow: the length of the arrowhead at the stroke's end, or 0. It stops short of a dot there.
    tail: the stroke has a head at its start too.
    hatch: how far apart the lines are that fill a shaded shape, or 0.
    radius: of a point's dot or an angle's innermost arc; the side of a square; the length of a tick, a chevron
        or a north line.
    count, gap: how many arcs, ticks or chevrons, and how far apart.
    variant: tells classes apart once counts run out: so many ticks across an angle's arcs; for a length,
        0 ticks, 1 rings, 2 crosses, then ticks again; for parallels, solid chevrons when odd.
    along: where a tick, a chevron or a dimension line's text sits, as a fraction of the way from its first point.
    signs: a right angle's arms, along (1) or against (-1) each of its lines; the first also turns a chevron,
        and an angle between lines.
    square: an angle that is drawn as a right angle.
    aside: unless 0, a length has a dimension line, moved from its segment by `aside * 1j * heading`.
        It is a `brace` instead, or has extension lines that run `overshoot` past it.
    clearance: how far a length's text stands off, for the ticks on it.
    heading: the direction of a radius or diameter that the mark draws itself, and centre_dot the radius of its dot.
    arms: how far an angle between lines draws each arm itself.
    """

    through: tuple[Vertex, ...] = ()
    overshoot: float = 0
    covered_by: tuple[int, ...] = ()
    clipped: bool = False
    arrow: float = 0
    radius: float = 0
    count: int = 0
    gap: float = 0
    variant: int = 0
    along: float = 0.5
    signs: tuple[int, int] = (1, 1)
    square: bool = False
    aside: float = 0
    erased_by: tuple[int, ...] = ()
    tail: bool = False
    hatch: float = 0
    brace: bool = False
    clearance: float = 0
    heading: float = 0
    centre_dot: float = 0
    arms: tuple[float, float] = (0, 0)
    touches: tuple[int, ...] = ()
    run: float = 0


class Ink(Struct, frozen=True):
    """The paths that a drawable puts on the page.

    `area` is tinted with the pen's fill (even-odd), `stroke` is stroked, `solid` is filled with the pen's paint.
    `samples` are a curve's polylines, every vertex on the curve. A hidden shape has only a `guide`, which is not
    painted but holds its label.
    """

    stroke: Path = ()
    area: Path = ()
    solid: Path = ()
    samples: tuple[tuple[complex, ...], ...] = ()
    guide: Path = ()

    def moved(self, by: complex) -> Ink:
        stroke, area, solid, samples, guide = astuple(self)
        return Ink(
            stroke and moved(stroke, by),
            area and moved(area, by),
            solid and moved(solid, by),
            samples and tuple([tuple([p + by for p in run]) for run in samples]),
            guide and moved(guide, by),
        )


class Drawable(Struct, frozen=True):
    """A shape, mark or axis on the page, with its pen, its plan and its ink.

    Its ink is empty while its object does not exist, or is wholly covered.
    """

    kind: ShapeKind | MarkKind | Literal["grid", "axis"]
    origin: Origin
    pen: Pen
    plan: DrawPlan = DrawPlan()
    role: Role = "given"
    stage: int = 0
    name: str | None = None
    ink: Ink = Ink()
    panel: int = 0


class Glyph(NamedTuple):
    """An outline in font units, y downwards, to be scaled and then moved to `at`."""

    outline: Path
    at: complex
    scale: float


class PlacedLabel(Struct, frozen=True):
    """Text whose ink is centred on `anchor + offset * heading`.

    A point is its own anchor, with heading 1. An angle's anchor is its vertex, heading along the bisector. A length,
    segment, ray or line has it `along` the way from its first point to its second (for a ray or line, between the
    drawn ends), heading that way. Any other stroke has it `along` its length, heading forwards. A polygon or region
    has it in the middle, with heading 1.

    `glyphs` and `parts` are measured from the centre, and `half` reaches from there to the ink's lower right corner.
    `parts` holds the ink box of each name in a shared label such as `A = X`, the label's own name first.
    A label that is not `visible` belongs to an object that does not exist now.
    A leader starts `inset` from the anchor, along the heading.
    """

    name: str
    text: str
    origin: Origin
    glyphs: tuple[Glyph, ...]
    parts: tuple[tuple[str, Box], ...]
    half: complex
    paint: Paint
    size: float
    stage: int = 0
    anchor: complex = 0j
    heading: complex = 1 + 0j
    offset: complex = 0j
    along: float = 0.5
    halo: bool = False
    leader: bool = False
    visible: bool = True
    inset: float = 0

    @property
    def centre(self) -> complex:
        return self.anchor + self.offset * self.heading

    @property
    def box(self) -> Box:
        return Box.centred(self.centre, self.half)

    @property
    def outline(self) -> Path:
        """All the glyphs where they stand on the page, to be filled by the non-zero rule."""
        return tuple(
            step for glyph in self.glyphs for step in moved(glyph.outline, self.centre + glyph.at, glyph.scale)
        )


class PanelView(NamedTuple):
    """Where a panel is on the page."""

    page_map: PageMap
    window: Box

    def moved(self, by: complex) -> PanelView:
        return PanelView(replace(self.page_map, origin=self.page_map.to_world(-by)), self.window.moved(by))


class Scene(Struct, frozen=True):
    """A figure on its page, ready for any format.

    `drawables` are in painting order. Whatever has no end of its own is cut off at `window`.
    That and the `page_map` are those of the first panel.
    That of a spatial figure has the `view_plan` that shows it, and where that puts the named points of the first frame.
    """

    width: float
    height: float
    page_map: PageMap
    window: Box
    theme: Theme
    drawables: tuple[Drawable, ...]
    labels: tuple[PlacedLabel, ...]
    title: str = ""
    caption: str = ""
    description: str = ""
    warnings: tuple[Diagnostic, ...] = ()
    view_plan: ViewPlan | None = None
    projected_points: Mapping[str, Sequence[float]] | None = None
    later_panels: tuple[PanelView, ...] = ()
    lang: str = "en"

    @property
    def views(self) -> tuple[PanelView, ...]:
        return PanelView(self.page_map, self.window), *self.later_panels

    @property
    def view(self) -> Box:
        """The page in the spec's coordinates."""
        return self.page_map.box_to_world(Box(0, 0, self.width, self.height))

    def label_boxes(self) -> list[tuple[str, Box]]:
        """Each name with the box of its ink in the spec's coordinates. The numbers on the axes are left out."""
        return [
            (name, self.page_map.box_to_world(box.moved(label.centre)))
            for label in self.labels
            if label.visible and label.origin.table != "axes"
            for name, box in label.parts
        ]

    def curve_paths(self) -> dict[str, list[list[complex]]]:
        """The polylines of each named curve, in the spec's coordinates."""
        return {
            drawable.name: [
                list(map(self.views[drawable.panel].page_map.to_world, run)) for run in drawable.ink.samples
            ]
            for drawable in self.drawables
            if drawable.kind == "curve" and drawable.name
        }
