"""The ink of coordinate axes, number lines and grids, with their numbers."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor, log10, pi

from msgspec.structs import replace

from pipeline.maths.decimal_comma import DECIMAL_MARK
from pipeline.model.panels import AxisRequest, Notation
from pipeline.scene.arrowheads import with_arrows
from pipeline.scene.backdrop import ON_STEP, Backdrop, round_step
from pipeline.scene.captions import make_label
from pipeline.scene.geometry import PAGE_TOLERANCE, Box, PageMap
from pipeline.scene.path import polyline
from pipeline.scene.scene import Drawable, DrawPlan, Ink, Origin, Pen, PlacedLabel
from pipeline.scene.spatial import PointSet
from pipeline.scene.strokes import dashes
from pipeline.scene.theme import Theme

# In units of the type size: how far an axis runs past its range, and the size of its numbers and of its name.
OVERRUN, _NUMBER_SIZE, _NAME_SIZE = 1.3, 0.75, 0.88
# A name that is wider than this is a title, and stands beside its axis.
_WIDEST_NAME = 2.2
_LARGEST_DENOMINATOR = 1000


def backdrop_ink(
    backdrop: Backdrop, page_map: PageMap, panel: int, theme: Theme, dots: PointSet
) -> tuple[list[Drawable], list[PlacedLabel]]:
    """The grid and the axes, and their labels. An axis that would miss the box runs along its lower or left edge."""
    drawables = [_grid(backdrop, page_map, Origin("axes", 3 * panel), theme)] if backdrop.grid else []
    labels: list[PlacedLabel] = []
    if backdrop.axes:
        for side, axis in enumerate((backdrop.axes.x, backdrop.axes.y)[: 2 - backdrop.is_number_line]):
            drawable, own = _AxisInk(backdrop, side, axis, page_map, Origin("axes", 3 * panel + 1 + side), theme).drawn(
                dots
            )
            drawables.append(drawable)
            labels += own
    return drawables, labels


def _multiples(low: float, high: float, step: float) -> range:
    return range(ceil(low / step - ON_STEP), floor(high / step + ON_STEP) + 1)


def _grid(backdrop: Backdrop, page_map: PageMap, origin: Origin, theme: Theme) -> Drawable:
    assert backdrop.grid is not None
    box, (across, up), grid = backdrop.box, backdrop.cells, backdrop.grid
    lines = [(k * across + 1j * box.ymin, k * across + 1j * box.ymax) for k in _multiples(box.xmin, box.xmax, across)]
    lines += [(box.xmin + 1j * k * up, box.xmax + 1j * k * up) for k in _multiples(box.ymin, box.ymax, up)]
    ink = Ink(tuple(step for line in lines for step in polyline(*map(page_map.to_page, line))))
    paint, width = theme.paint("grid"), 0.8 * theme.helper_width
    if grid.colour:
        paint = theme.paint(grid.colour).mixed(theme.paint("paper"), 0.75 if "faint" in grid.words else 0.5)
    elif grid.span and "faint" not in grid.words:
        # Its squares are to be counted, on a photocopy too.
        paint = paint.mixed(theme.paint("helper"), 0.8 if "dotted" in grid.words else 0.35)
    width *= 1.8 if grid.words & {"thick", "dotted"} else 0.6 if "thin" in grid.words else 1
    return Drawable("grid", origin, Pen(paint, width, dashes(grid.words, width, theme)), role="helper", ink=ink)


class _AxisInk:
    """One axis: that of x if `side` is 0, and that of y if it is 1."""

    def __init__(
        self, backdrop: Backdrop, side: int, axis: AxisRequest, page_map: PageMap, origin: Origin, theme: Theme
    ) -> None:
        self.backdrop, self.side, self.axis, self.page_map = backdrop, side, axis, page_map
        self.origin, self.theme, self.name = origin, theme, "xy"[side]
        box = backdrop.box
        self.low, self.high = box[side::2]
        self.crossing = complex(*(0 if box[k] <= 0 <= box[k + 2] else box[k] for k in (0, 1)))
        # On the page: the way that it runs, and the side that its numbers are on.
        self.forwards, self.outwards = ((1 + 0j, 1j), (-1j, -1 + 0j))[side]
        self.tick = self.outwards * theme.mark_size * (0.55 if backdrop.is_number_line else 0.33)

    def at(self, value: float) -> complex:
        place = complex(self.crossing.real, value) if self.side else complex(value, self.crossing.imag)
        return self.page_map.to_page(place)

    def drawn(self, dots: PointSet) -> tuple[Drawable, list[PlacedLabel]]:
        theme, is_line, step = self.theme, self.backdrop.is_number_line, self.backdrop.ticks[self.side]
        overrun = self.forwards * OVERRUN * theme.font_size
        start, end = self.at(self.low), self.at(self.high) + overrun
        is_corner = abs(start - self.page_map.to_page(self.crossing)) < PAGE_TOLERANCE
        start -= overrun * (1 if is_line else 0 if is_corner or self.backdrop.grid else 0.4)
        plan = DrawPlan(arrow=0.9 * theme.mark_size, tail=is_line)
        ink = with_arrows(Ink(polyline(start, end)), plan, dots)
        stops = _multiples(self.low, self.high, step)
        ticks = (part for k in stops for part in polyline(self.at(k * step) - self.tick, self.at(k * step) + self.tick))
        pen = Pen(theme.paint("ink"), theme.given_width * 0.85 if is_line else theme.helper_width)
        ink = replace(ink, stroke=(*ticks, *ink.stroke))
        numbers = list(self._numbers(stops, step))
        labels = [*self._title(end, numbers), *numbers]
        return Drawable("axis", self.origin, pen, plan, "helper", name=self.name, ink=ink), labels

    def _label(self, name: str, text: str, size: float) -> PlacedLabel | None:
        theme = self.theme
        return make_label(
            [(f"{self.name} axis {name}", text)], self.origin, theme.paint("ink"), size * theme.font_size, theme
        )

    def _numbers(self, stops: range, step: float) -> Iterator[PlacedLabel]:
        """The numbers of all the ticks, or of every second, fifth or tenth, as there is room."""
        size, is_line = self.theme.font_size, self.backdrop.is_number_line
        labels = {}
        for k in stops:
            text = _number(k, step, self.axis.notation)
            if label := self._label(text, f"${text}$", _NAME_SIZE if is_line else _NUMBER_SIZE):
                labels[k] = label
        if not labels:
            return
        longest = max(label.box.height if self.side else label.box.width for label in labels.values())
        every = max(round(round_step((longest + 0.3 * size) / abs(self.at(step) - self.at(0)))), 1)
        tallest = max(label.half.imag for label in labels.values())
        for k, label in labels.items():
            offset = self.tick + self.outwards * ((label.half.real if self.side else tallest) + 0.22 * size)
            if k == 0 and not (is_line or self.crossing):
                # One zero serves both axes.
                offset -= (label.half.real + 0.25 * size) * (self.backdrop.box.xmin < 0 or self.backdrop.box.ymin < 0)
            if k % every == 0 and not (k == 0 and self.side and not self.crossing):
                yield replace(label, anchor=self.at(k * step), offset=offset, halo=self.backdrop.grid is not None)

    def _title(self, tip: complex, numbers: list[PlacedLabel]) -> Iterator[PlacedLabel]:
        size, text = self.theme.font_size, self.axis.label
        text = text if text is not None else "" if self.backdrop.is_number_line else f"${self.name}$"
        if label := self._label(self.name, text, _NAME_SIZE):
            half, is_title = label.half, label.box.width > _WIDEST_NAME * size
            if is_title and not self.side and self.backdrop.box.ymin >= 0:
                foot = Box.union([Box.about(tip + self.tick, 0), *(number.box for number in numbers)]).ymax
                centre = complex((self.at(self.low) + self.at(self.high)).real / 2, foot + 0.45 * size + half.imag)
            else:
                centre = tip + self.forwards * ((half.imag if self.side else half.real) + 0.3 * size)
                centre += max(half.real - 2 * size, 0) * self.side
            yield replace(label, anchor=centre)


def _number(count: int, step: float, notation: Notation | None) -> str:
    """So many steps, in LaTeX."""
    if count == 0:
        return "0"
    unit = step / pi if notation == "pi" else step
    ratio = Fraction(unit).limit_denominator(_LARGEST_DENOMINATOR)
    if notation in ("pi", "fractions") and abs(ratio - unit) < ON_STEP * unit:
        value = abs(count) * ratio
        top = (
            f"{value.numerator}"
            if notation == "fractions"
            else rf"{value.numerator}\pi".removeprefix("1" * (value.numerator == 1))
        )
        return "-" * (count < 0) + (top if value.denominator == 1 else rf"\frac{{{top}}}{{{value.denominator}}}")
    power = floor(log10(step) + ON_STEP)
    if not -4 <= power <= 5:
        return rf"{count * step / 10.0**power:.12g}{{\cdot}}10^{{{power}}}".replace(".", DECIMAL_MARK)
    digits = f"{count * step:.{max(3 - power, 1)}f}".rstrip("0").rstrip(".")
    return digits.replace(".", DECIMAL_MARK) + r"^\circ" * (notation == "degrees")
