"""From a sketch to a scene: frame it, choose a scale, plan strokes and marks, place labels, and crop to the ink."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, cast

from msgspec import Struct
from msgspec.structs import replace

from pipeline.model.panels import TrueScale
from pipeline.model.sketch import Sketch
from pipeline.scene.anchors import anchors
from pipeline.scene.axes import OVERRUN, backdrop_ink
from pipeline.scene.captions import typesetting_warnings, with_present_text
from pipeline.scene.framing import Framing
from pipeline.scene.geometry import Box, PageMap, as_points
from pipeline.scene.headings import with_headings_in
from pipeline.scene.labels import place_labels
from pipeline.scene.mark_classes import mark_warnings
from pipeline.scene.mark_ink import mark_ink
from pipeline.scene.notes import scale_note, scale_text
from pipeline.scene.page_frame import PageFrame, exists, subsample
from pipeline.scene.page_plan import PagePlan, page_plan
from pipeline.scene.panel_rows import column_widths, in_rows
from pipeline.scene.path import bounds
from pipeline.scene.pictures import Picture, is_left_out, panel_sketch, pictures_of, standing_boxes, stretched
from pipeline.scene.scene import Drawable, Origin, PanelView, PlacedLabel, Scene
from pipeline.scene.shape_ink import shape_ink
from pipeline.scene.strokes import plan_shapes
from pipeline.scene.theme import THEMES, Theme
from pipeline.support.diagnostics import Diagnostic, SpecError

if TYPE_CHECKING:
    from pipeline.model.space.sketch import SpatialSketch

_POINTS_PER = {"pt": 1, "bp": 1, "px": 0.75, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}
_NARROWEST, _WIDEST = 28, 14_400
_SMALLEST_TRUE = 8


class Layout(Struct, frozen=True):
    """The user's choices of how a figure is laid out.

    `width` is that of the whole page, in points. Without it the theme's size holds, and grows for a crowd.
    """

    theme: Theme = THEMES["textbook"]
    width: float | None = None
    axes: bool = False
    grid: bool = False
    lang: str = "en"


_PLAIN = Layout()


def parse_length(text: str) -> float:
    """A page width such as `8cm`, in points. A bare number is points."""
    found = re.fullmatch(r"\s*([0-9]+\.?[0-9]*|\.[0-9]+)\s*([a-z]*)\s*", text.lower())
    if not found or (found[2] or "pt") not in _POINTS_PER:
        hint = f"write a number and one of {', '.join(_POINTS_PER)}, such as 8cm"
        raise SpecError(Diagnostic(f"`{text}` is not a length", hint=hint))
    length = float(found[1]) * _POINTS_PER[found[2] or "pt"]
    if not _NARROWEST <= length <= _WIDEST:
        raise SpecError(Diagnostic(f"a figure cannot be {text.strip()} wide", hint="use a width from 1cm to 500cm"))
    return length


def compose(sketch: Sketch[float], layout: Layout = _PLAIN, motion: Sequence[Sketch[float]] = ()) -> Scene:
    """The scene of `sketch`, on a page that also holds the other frames of its `motion`.

    The same input gives the same scene, and so does the same figure in other units.
    """
    sketch, *motion = (with_headings_in(layout.lang, each) for each in (sketch, *motion))
    if sketch.is_spatial:
        from pipeline.scene.solids import compose_spatial

        return compose_spatial([sketch, *motion], layout)
    pictures = pictures_of([sketch, *motion], layout.axes, layout.grid)
    plan = page_plan(pictures, layout.theme, layout.width)
    if sketch.scale:
        return _at_true_size(plan, layout, sketch.scale)
    if layout.width is None:
        return _cropped(*_draft(plan, layout, plan.scales[0]), None)
    return _fitted_to_width(plan, layout, layout.width)


def redraw(scene: Scene, sketch: Sketch[float]) -> Scene:
    """The scene at other values of its sketch. The page and every decision stay, so that nothing flickers."""
    sketch = with_headings_in(scene.lang, sketch)
    if scene.view_plan and sketch.is_spatial:
        from pipeline.projection import project

        sketch = project(cast("SpatialSketch[float]", sketch), scene.view_plan)
    drawables, labels = list(scene.drawables), list(scene.labels)
    for number, view in enumerate(scene.views):
        frame = PageFrame(
            stretched(panel_sketch(sketch, number), view.page_map.stretch), view.page_map.even, view.window
        )
        own = [k for k, drawable in enumerate(drawables) if _is_in(drawable.origin, sketch, number)]
        inked = _with_ink([drawables[k] for k in own], frame)
        for k, drawable in zip(own, inked, strict=True):
            drawables[k] = drawable
        own = [k for k, label in enumerate(labels) if _is_in(label.origin, sketch, number)]
        for k, label in zip(own, _reanchored([labels[k] for k in own], inked, frame), strict=True):
            labels[k] = with_present_text(label, frame, scene.theme)
    return replace(scene, drawables=tuple(drawables), labels=tuple(labels))


def _is_in(origin: Origin, sketch: Sketch[float], panel: int) -> bool:
    """Whether it is a shape or a marking of this panel."""
    items = sketch.shapes if origin.table == "shape" else sketch.markings
    return origin.table != "axes" and items[origin.number].panel == panel


def _with_ink(drawables: Sequence[Drawable], frame: PageFrame) -> list[Drawable]:
    plans = {d.origin.number: d.plan for d in drawables if d.origin.table == "shape"}

    def inked(drawable: Drawable) -> Drawable:
        match drawable.origin.table:
            case "shape":
                return replace(drawable, ink=shape_ink(drawable, frame, plans))
            case "marking":
                return replace(drawable, ink=mark_ink(drawable, frame))
        return drawable

    return list(map(inked, drawables))


def _reanchored(labels: Sequence[PlacedLabel], drawables: Sequence[Drawable], frame: PageFrame) -> list[PlacedLabel]:
    """The labels, each moved with its object to where that is in this frame."""
    owners = {drawable.origin: drawable for drawable in drawables}

    def reanchored(label: PlacedLabel) -> PlacedLabel:
        for anchor, heading in anchors(owners[label.origin], frame, [label.along]):
            return replace(label, anchor=anchor, heading=heading, visible=True)
        return replace(label, visible=False)

    return [label if label.origin.table == "axes" else reanchored(label) for label in labels]


class _PanelDraft(NamedTuple):
    """A picture about the page's origin, with its drawables in each frame and the boxes of its labels and other ink."""

    view: PanelView
    inked: list[list[Drawable]]
    labels: list[PlacedLabel]
    label_boxes: list[Box]
    ink: Box
    warnings: list[Diagnostic]


def _draft(plan: PagePlan, layout: Layout, scale: float) -> tuple[Scene, Box]:
    """The scene about the page's origin with its first picture at this scale, and the box of its ink in all frames."""
    theme, pictures = layout.theme, plan.pictures
    sketch = pictures[0].framing.frames[0]
    frames = [
        _frames(each, scale * (own / plan.scales[0]), theme) for each, own in zip(pictures, plan.scales, strict=True)
    ]
    shapes = [
        _with_ink(
            [d for d in plan_shapes(own, theme, each.framing.clipped) if not is_left_out(own[0].item(d.origin))], own[0]
        )
        for each, own in zip(pictures, frames, strict=True)
    ]
    marks: list[list[Drawable]] = [[] for _ in frames]
    if frames[0][0].sketch.markings:
        from pipeline.scene.marks import plan_marks

        marks = plan_marks(frames, shapes, theme)
    drafts = [_panel_draft(n, picture, frames[n], shapes[n] + marks[n], theme) for n, picture in enumerate(pictures)]
    captions: list[PlacedLabel] = []
    if len(pictures) > 1 or pictures[0].caption:
        figures = [own[0].page_map.box_to_page(box) for box, own in zip(standing_boxes(pictures), frames, strict=True)]
        texts = [each.caption for each in pictures]
        shifts, captions = in_rows(figures, [draft.ink for draft in drafts], texts, plan.columns, theme)
        drafts = list(map(_moved, drafts, shifts))
    labels = [label for draft in drafts for label in draft.labels] + captions
    ink = Box.union([*(draft.ink for draft in drafts), *(label.box for label in captions)])
    if note := scale_text(sketch, layout.lang):
        every = [drawable for draft in drafts for each in draft.inked for drawable in each]
        boxes = [*(box for draft in drafts for box in draft.label_boxes), *(label.box for label in captions)]
        labels.append(scale_note(note, every, boxes, ink, theme))
        ink = Box.union([ink, labels[-1].box])
    warnings = [warning for draft in drafts for warning in draft.warnings]
    drawables = tuple(drawable for draft in drafts for drawable in draft.inked[0])
    views, texts_of_page = tuple(draft.view for draft in drafts), (sketch.title, sketch.caption, sketch.description)
    scene = Scene(
        0,
        0,
        *views[0],
        theme,
        drawables,
        tuple(labels),
        *texts_of_page,
        tuple(dict.fromkeys(warnings)),
        later_panels=views[1:],
        lang=layout.lang,
    )
    return scene, ink.grown(theme.margin + 0.01)


def _frames(picture: Picture, scale: float, theme: Theme) -> list[PageFrame]:
    framing, backdrop = picture.framing, picture.backdrop
    page_map = PageMap(framing.content.centre, scale)
    window = content = page_map.box_to_page(framing.content)
    if backdrop is None:
        # Lines need some width to read as lines; anything else is cropped to its ink in the end.
        has_lines = any(shape.kind == "line" and not shape.implied for shape in framing.frames[0].shapes)
        window = content.squared(0.9 if has_lines and content.height > content.width else 0.3).grown(
            min(1.7 * theme.font_size, 0.15 * content.extent)
        )
    elif backdrop.is_number_line:
        window = content.grown(OVERRUN * theme.font_size)
    return [PageFrame(sketch, page_map, window) for sketch in framing.frames]


def _panel_draft(
    number: int, picture: Picture, frames: Sequence[PageFrame], drawables: list[Drawable], theme: Theme
) -> _PanelDraft:
    first, stretch = frames[0], picture.stretch
    origin = first.page_map.origin
    page_map = PageMap(complex(origin.real, origin.imag / stretch), first.page_map.scale, stretch)
    behind, numbers = (
        backdrop_ink(picture.backdrop, page_map, number, theme, first.dots) if picture.backdrop else ([], [])
    )
    drawables = behind + drawables
    inked = [drawables, *(_with_ink(drawables, frame) for frame in frames[1:])]
    labels = place_labels(subsample(frames, 6), subsample(inked, 6), theme, numbers)
    # Labels are placed by their objects in the first frame that shows those.
    labelled = [labels] if len(frames) == 1 else list(map(partial(_reanchored, labels), inked, frames))
    label_boxes = [label.box for each in labelled for label in each if label.visible]
    label_boxes += _label_boxes_between(labels, picture.framing, first.page_map)
    boxes = label_boxes + [box for each in inked for drawable in each for box in _ink_boxes(drawable)]
    warnings = [
        *typesetting_warnings(first, theme),
        *mark_warnings(frames, drawables),
        *_empty_curve_warnings(first.sketch, inked),
        *(picture.backdrop.warnings if picture.backdrop else ()),
    ]
    box = Box.union(boxes) if boxes else first.page_map.box_to_page(picture.framing.content)
    return _PanelDraft(PanelView(page_map, first.window), inked, labelled[0], label_boxes, box, warnings)


def _ink_boxes(drawable: Drawable) -> Iterator[Box]:
    ink = drawable.ink
    if ink.stroke:
        yield bounds(ink.stroke).grown(drawable.pen.width / 2)
    if ink.area and ink.area is not ink.stroke:
        yield bounds(ink.area)
    if ink.solid:
        yield bounds(ink.solid)


def _moved(draft: _PanelDraft, by: complex) -> _PanelDraft:
    return draft._replace(
        view=draft.view.moved(by),
        inked=[[replace(drawable, ink=drawable.ink.moved(by)) for drawable in each] for each in draft.inked],
        labels=[replace(label, anchor=label.anchor + by) for label in draft.labels],
        label_boxes=[box.moved(by) for box in draft.label_boxes],
        ink=draft.ink.moved(by),
    )


def _label_boxes_between(labels: Sequence[PlacedLabel], framing: Framing, page_map: PageMap) -> list[Box]:
    """Where the labels of points go in the frames that were not drafted."""
    return [
        label.box.moved(page_map.to_page(as_points(point.values)[0]) - label.anchor)
        for label in labels
        if label.origin.table == "shape"
        for sketch in framing.between
        if (point := sketch.shapes[label.origin.number]).kind == "point" and exists(point)
    ]


def _empty_curve_warnings(sketch: Sketch[float], inked: Sequence[Sequence[Drawable]]) -> list[Diagnostic]:
    warnings = []
    for versions in zip(*inked, strict=True):
        drawable = versions[0]
        if drawable.kind in ("curve", "region", "composite") and not any(
            d.ink.stroke or d.ink.area or d.ink.solid or d.ink.guide for d in versions
        ):
            shape = sketch.shapes[drawable.origin.number]
            span = shape.locus.key[0] if shape.locus else shape.caption and shape.caption.span
            noun = "combination" if drawable.kind == "composite" else drawable.kind
            which = f"the {noun} `{drawable.name}`" if drawable.name else f"a {noun}"
            warnings.append(Diagnostic(f"found nothing of {which} to draw", span, severity="warning"))
    return warnings


def _at_true_size(plan: PagePlan, layout: Layout, scale: TrueScale) -> Scene:
    """The scene at the scale that its spec states. A greater width only adds margin."""
    extent = max(picture.framing.content.extent for picture in plan.pictures) * scale.points
    if not _SMALLEST_TRUE <= extent <= _WIDEST:
        message = f"at this scale the figure would be {extent / _POINTS_PER['cm']:.3g} cm across"
        raise SpecError(Diagnostic(message, scale.span, "choose a scale at which it is from 0.3 cm to 500 cm"))
    scene, ink = _draft(plan, layout, scale.points)
    if layout.width is not None and ink.width > layout.width:
        message = f"at its scale the figure is {ink.width:.0f}pt wide, and not the {layout.width:.0f}pt asked for"
        scene = replace(scene, warnings=(*scene.warnings, Diagnostic(message, scale.span, severity="warning")))
    return _cropped(scene, ink, max(layout.width or 0, ink.width))


def _fitted_to_width(plan: PagePlan, layout: Layout, width: float) -> Scene:
    """The scene on a page of the given width.

    Text keeps its size, so the scale that fills the width is found by trying. A little slack becomes margin.
    """
    boxes = [(each.framing.content, own / plan.scales[0]) for each, own in zip(plan.pictures, plan.scales, strict=True)]
    across = sum(column_widths([box.width * share for box, share in boxes], plan.columns))
    span = max(across, 0.55 * max(box.height * share for box, share in boxes))
    scale = max(width - 2 * layout.theme.margin - 2 * layout.theme.font_size, 0.3 * width) / span
    drafts = []
    for attempt in range(7):
        drafts.append(_draft(plan, layout, scale))
        slack = width - drafts[-1][1].width
        if 0 <= slack < 1 + attempt or (slack > 0 and across < span):
            break
        scale = max(scale + (slack - 0.5 - attempt / 2) / span, scale / 2)
    if fitting := [draft for draft in drafts if draft[1].width <= width]:
        return _cropped(*max(fitting, key=lambda draft: draft[0].page_map.scale), width)
    scene, ink = min(drafts, key=lambda draft: draft[1].width)
    message = f"the labels do not fit in a width of {width:.0f}pt; the figure is {ink.width:.0f}pt wide"
    warning = Diagnostic(message, hint="ask for more width, or a theme with a smaller font_size", severity="warning")
    return _cropped(replace(scene, warnings=(*scene.warnings, warning)), ink, None)


def _cropped(scene: Scene, ink: Box, width: float | None) -> Scene:
    width = ink.width if width is None else width
    corner = complex(ink.centre.real - width / 2, ink.ymin)
    first, *others = (view.moved(-corner) for view in scene.views)
    return replace(
        scene,
        width=round(width, 2),
        height=round(ink.height, 2),
        page_map=first.page_map,
        window=first.window,
        later_panels=tuple(others),
        drawables=tuple(replace(d, ink=d.ink.moved(-corner)) for d in scene.drawables),
        labels=tuple(replace(label, anchor=label.anchor - corner) for label in scene.labels),
    )
