"""The labels that a sketch asks for, typeset."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from msgspec.structs import replace

from pipeline.maths.decimal_comma import localised_label
from pipeline.model.sketch import Caption, Marking
from pipeline.scene.geometry import Box, grid_key
from pipeline.scene.label_candidates import LabelRequest, request_for
from pipeline.scene.page_frame import PageFrame, SketchItem, exists, is_bare_guide, subsample
from pipeline.scene.scene import Drawable, Glyph, Origin, PlacedLabel
from pipeline.scene.theme import Paint, Theme
from pipeline.scene.typeface import Typeface, typeface
from pipeline.scene.typeset import TypesetText, typeset, with_line_breaks
from pipeline.support.diagnostics import Diagnostic

# The size of every label but those of points, as a share of theirs.
MARK_TEXT_SCALE = 0.88
# Points in one place share a label, so many at a time.
_MOST_NAMES = 6


def make_label(
    texts: Sequence[tuple[str, str]], origin: Origin, paint: Paint, size: float, theme: Theme, stage: int = 0
) -> PlacedLabel | None:
    """One label of the named texts, side by side with `=` between them. None if they have no ink."""
    printed = [(name, _printed(text, theme.decimal_comma)) for name, text in texts]
    return literal_label(printed, origin, paint, size, theme, stage)


def literal_label(
    texts: Sequence[tuple[str, str]], origin: Origin, paint: Paint, size: float, theme: Theme, stage: int = 0
) -> PlacedLabel | None:
    """As `make_label`, for texts in which a backslash breaks no line."""
    text, glyphs, parts, half = _side_by_side(tuple(texts), size, typeface(theme.font))
    return PlacedLabel(parts[0][0], text, origin, glyphs, parts, half, paint, size, stage) if parts else None


@lru_cache(maxsize=1024)
def _side_by_side(
    texts: tuple[tuple[str, str], ...], size: float, face: Typeface
) -> tuple[str, tuple[Glyph, ...], tuple[tuple[str, Box], ...], complex]:
    """The `text`, `glyphs`, `parts` and `half` of a label."""
    glyphs: list[Glyph] = []
    parts: list[tuple[str, Box]] = []
    shown: list[str] = []
    x = 0.0
    for name, text in texts:
        line = typeset(text, size, face)
        if not line.box:
            continue
        boxes = []
        for piece in [typeset(" = ", size, face)] * bool(parts) + [line]:
            glyphs += [glyph._replace(at=glyph.at + x) for glyph in piece.glyphs]
            boxes += [piece.box.moved(x)] if piece.box else []
            x += piece.advance
        parts.append((name, Box.union(boxes)))
        shown.append(text)
    if not parts:
        return "", (), (), 0j
    whole = Box.union(box for _, box in parts)
    centred = tuple(glyph._replace(at=glyph.at - whole.centre) for glyph in glyphs)
    return " = ".join(shown), centred, tuple((name, box.moved(-whole.centre)) for name, box in parts), whole.half


def text_box(text: str, size: float, theme: Theme) -> Box | None:
    """The box of the ink that a label with this text would have, measured from the start of its baseline."""
    return typeset_label(text, size, theme).box


@lru_cache(maxsize=1024)
def _printed(text: str, decimal_comma: bool) -> str:
    return with_line_breaks(localised_label(text, decimal_comma))


def typeset_label(text: str, size: float, theme: Theme) -> TypesetText:
    """The text as a label prints it."""
    return typeset(_printed(text, theme.decimal_comma), size, typeface(theme.font))


def typesetting_warnings(frame: PageFrame, theme: Theme) -> list[Diagnostic]:
    """A warning for each caption that cannot be typeset as written."""
    items: list[SketchItem] = [*frame.sketch.shapes, *frame.sketch.markings]
    return [
        Diagnostic(message, item.caption.span, severity="warning")
        for item in items
        if item.caption
        for message in typeset_label(item.caption.text, _text_size(item, theme), theme).warnings
    ]


def label_requests(
    frames: Sequence[PageFrame], inked: Sequence[Sequence[Drawable]], theme: Theme
) -> list[LabelRequest]:
    """A request for each caption whose object exists in some frame. Points in one place share one.

    `inked[k]` are the drawables as they are on `frames[k]`.
    """
    sampled = subsample(frames, 4)
    captioned = [
        (drawable.origin, k, item)
        for k, drawable in enumerate(inked[0])
        if drawable.origin.table != "axes" and (item := frames[0].item(drawable.origin)).caption
    ]
    sharing: dict[object, list[tuple[int, Caption]]] = {}
    for origin, k, item in sorted(captioned):
        assert item.caption
        sharing.setdefault(_position_key(origin, sampled) if _is_point(item) else k, []).append((k, item.caption))
    found = []
    groups = sharing.values()
    for members in [group[k : k + _MOST_NAMES] for group in groups for k in range(0, len(group), _MOST_NAMES)]:
        k, caption = members[0]
        caption = next((each for _, each in members if each.side), caption) if len(members) > 1 else caption
        texts = [(each.name, each.text) for _, each in members]
        drawable = inked[0][k]
        item = frames[0].item(drawable.origin)
        paint, size = _text_paint(item, drawable, theme), _text_size(item, theme)
        label = make_label(texts, drawable.origin, paint, size, theme, drawable.stage)
        for number, frame in enumerate(frames):
            if label and (request := request_for(label, inked[number][k], caption, number, frame, inked[number])):
                found.append(request)
                break
    return found


def with_present_text(label: PlacedLabel, frame: PageFrame, theme: Theme) -> PlacedLabel:
    """The label with its text in this frame, which changes if it is a live one."""
    caption = frame.item(label.origin).caption if label.origin.table != "axes" else None
    if not (caption and caption.is_live and label.visible):
        return label
    now = make_label([(caption.name, caption.text)], label.origin, label.paint, label.size, theme)
    return replace(label, text=now.text, glyphs=now.glyphs, parts=now.parts, half=now.half) if now else label


def _is_point(item: SketchItem) -> bool:
    """Whether it is a point of the figure, and not just the place of a text."""
    return item.kind == "point" and not is_bare_guide(item)


def _text_size(item: SketchItem, theme: Theme) -> float:
    return theme.font_size * (1 if _is_point(item) else MARK_TEXT_SCALE)


def _text_paint(item: SketchItem, drawable: Drawable, theme: Theme) -> Paint:
    if item.caption and item.caption.colour:
        return theme.paint(item.caption.colour)
    is_plain = item.kind == "point" or isinstance(item, Marking) or item.hidden
    return theme.paint("ink") if is_plain else drawable.pen.paint.mixed(theme.paint("ink"), 0.15)


def _position_key(point: Origin, frames: Sequence[PageFrame]) -> object:
    """A key that is equal for points that coincide in all the frames."""
    cells = [grid_key(frame.points(item)[0]) if exists(item := frame.item(point)) else None for frame in frames]
    return tuple(cells) if any(cells) else point
