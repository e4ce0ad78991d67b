"""The scale of each picture of a figure, and how many stand in a row."""

from collections.abc import Iterator, Sequence
from math import sqrt
from typing import NamedTuple

from pipeline.model.sketch import CROWD
from pipeline.scene.framing import Framing
from pipeline.scene.geometry import as_points
from pipeline.scene.page_frame import exists, subsample
from pipeline.scene.panel_rows import PANEL_GAP, columns_for
from pipeline.scene.pictures import Picture
from pipeline.scene.text_room import scale_for_values
from pipeline.scene.theme import Theme

# Points nearer than this share of the figure's size are in one place, and need no room from each other.
_COINCIDENT = 1e-5
# As shares of the theme's size: each of one, two and more panels; a row of them; a number line.
_PANEL_SIZES, _ROW_WIDTH, _NUMBER_LINE = (1, 0.7, 0.5), 2.05, 1.35
_MOST_ENLARGED = 1.4
_MOST_MEASURED = 200


class PagePlan(NamedTuple):
    """The pictures, each with its natural scale, and how many stand in a row."""

    pictures: Sequence[Picture]
    scales: Sequence[float]
    columns: int


def page_plan(pictures: Sequence[Picture], theme: Theme, width: float | None) -> PagePlan:
    """The plan for a page of this width. Panels have one scale, unless they have a number line or two scales."""
    whole = pictures[0].framing.frames[0]
    size = theme.size * _PANEL_SIZES[min(len(pictures), len(_PANEL_SIZES)) - 1]
    scales = [whole.scale.points if whole.scale else _scale_of(picture, theme, size) for picture in pictures]
    is_own = [bool(each.backdrop and (each.backdrop.is_number_line or each.stretch != 1)) for each in pictures]
    if len(pictures) > 1 and (shared := [scale for scale, own in zip(scales, is_own, strict=True) if not own]):
        # A small panel beside a large one still needs room for its labels.
        common = min(sqrt(min(shared) * max(shared)), _MOST_ENLARGED * min(shared))
        scales = [scale if own else common for scale, own in zip(scales, is_own, strict=True)]
    beside = (PANEL_GAP + 2) * theme.font_size
    widths = [each.framing.content.width * scale + beside for each, scale in zip(pictures, scales, strict=True)]
    room = _ROW_WIDTH * theme.size if width is None else width * (1 if whole.scale else _MOST_ENLARGED)
    return PagePlan(pictures, scales, columns_for(widths, room + PANEL_GAP * theme.font_size))


def _scale_of(picture: Picture, theme: Theme, size: float) -> float:
    content, backdrop = picture.framing.content, picture.backdrop
    if backdrop and backdrop.is_number_line and content.height < content.width / 2:
        return _NUMBER_LINE * theme.size / content.width
    if backdrop and backdrop.axes:
        # There is to be room for a number at each tick.
        ticks = max(backdrop.box.width / backdrop.ticks[0], backdrop.box.height / backdrop.ticks[1])
        size = max(size, min(1.35 * size, 1.4 * theme.font_size * ticks))
    return _natural_scale(picture.framing, theme, size)


def _natural_scale(framing: Framing, theme: Theme, usual: float) -> float:
    """The usual size, enlarged until most labelled points have room beside their neighbours, and small things show."""
    content = framing.content
    shapes = framing.frames[0].shapes
    points = [complex(*s.values) for s in shapes if s.kind == "point" and s.caption and exists(s)]
    size = usual
    aspect = max(0.2, min(content.width, content.height) / content.extent)
    if len(points) > 2:
        nearest = sorted(_nearest_distances(points, content.extent))
        wanted = (2.3 if len(points) > CROWD else 1.7) * theme.font_size * content.extent / nearest[len(nearest) // 4]
        size = max(size, min(wanted, 1.6 * size), 3.6 * theme.font_size * sqrt(len(points) / aspect))
    angles = (as_points(m.values) for m in framing.frames[0].markings if m.kind == "angle" and exists(m))
    if len(points) > CROWD and (arms := sorted(min(abs(a - b), abs(c - b)) for a, b, c, *_ in angles)):
        short = max(arms[len(arms) // 4] / content.extent, _COINCIDENT)
        size = max(size, min(4 * theme.font_size / short, 1.6 * usual))
    if radii := [s.values[2] / content.extent for s in shapes if s.kind == "circle" and exists(s) and s.values[2]]:
        size = max(size, min(1.6 * theme.font_size / min(radii), 1.5 * usual))
    if aspect < 0.45 and content.width > content.height:
        size = max(size, 1.2 * usual)
    return scale_for_values(framing.frames[0], theme, size / content.extent)


def _nearest_distances(points: list[complex], extent: float) -> Iterator[float]:
    """For some of the points, how far it is to the nearest in another place, up to the figure's extent."""
    least = _COINCIDENT * extent
    for point in subsample(points, _MOST_MEASURED):
        nearest = extent
        for other in points:
            if least < (distance := abs(other - point)) < nearest:
                nearest = distance
        yield nearest
