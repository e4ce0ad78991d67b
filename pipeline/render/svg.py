"""SVG with no fonts, bitmaps, scripts or clip paths."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from hashlib import sha256
from itertools import groupby
from math import ceil, floor, pi
from operator import itemgetter

from pipeline.render.canvas import format_number, paint_scene, printable
from pipeline.render.dark_mode import DarkModeStyles
from pipeline.scene.path import ArcCommand, Path, as_circle
from pipeline.scene.scene import Pen, PlacedLabel, Scene
from pipeline.scene.theme import Paint

SvgAttributes = dict[str, str]

DEFAULT_TITLE = "Geometry figure"
# In radians. An arc near a half turn has a centre that rounding its ends would throw far off, so it is cut up.
LONGEST_ARC = 0.7 * pi
# Added before rounding down. It is just over a half, so that noise in the last bits decides no tie.
_HALF_UP = 0.50001
_NAMESPACES = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
# Stands for the figure's digest in an id, until that is known.
_ID_PREFIX = "\0"


def render_svg(scene: Scene) -> bytes:
    """The scene as an SVG file.

    Ids are made from a digest of the figure, so that different figures can be inlined in one page.
    """
    canvas = _SvgCanvas(scene)
    paint_scene(scene, canvas)
    width, height = format_number(scene.width), format_number(scene.height)
    description = printable(" ".join(filter(None, (scene.caption, scene.description))))
    lines = [
        f'<svg height="{height}pt" viewBox="0 0 {width} {height}" width="{width}pt" {_NAMESPACES} role="img">',
        f"<title>{_escaped(printable(scene.title)) or DEFAULT_TITLE}</title>",
        *([f"<desc>{_escaped(description)}</desc>"] if description else []),
        canvas.markup(),
        "</svg>\n",
    ]
    return "\n".join(lines).encode()


def _escaped(text: str) -> str:
    # `html.escape` does the same, but importing it loads the whole table of entities.
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def path_data(path: Path, places: int = 2) -> str:
    """The `d` attribute, in relative steps between rounded points, so that rounding never accumulates."""
    words: list[str] = []
    scale = 10**places
    x = y = 0
    start = (0, 0)
    for verb, points in _commands(path, places):
        numbers, x0, y0 = [], x, y
        for point in points:
            x, y = floor(point.real * scale + _HALF_UP), floor(point.imag * scale + _HALF_UP)
            numbers.append(f"{(x - x0) / scale:.14g} {(y - y0) / scale:.14g}")
        words.append(verb + " ".join(numbers))
        if verb == "m":
            start = x, y
        elif verb == "z":
            x, y = start
    return "".join(words)


def _commands(path: Path, places: int) -> Iterator[tuple[str, Sequence[complex]]]:
    """Each relative command up to its points, and those."""
    for step in path:
        if isinstance(step, ArcCommand):
            pieces = max(1, ceil(abs(step.sweep) / LONGEST_ARC))
            radius = format_number(step.radius, places)
            for piece in range(1, pieces + 1):
                yield f"a{radius} {radius} 0 0 {int(step.sweep > 0)} ", [step.at(piece / pieces)]
        else:
            yield step.verb.lower(), step.points


def _hundredths(value: float) -> str:
    return f"{floor(value * 100 + _HALF_UP) / 100:.14g}"


@lru_cache(maxsize=512)
def _glyph_data(outline: Path) -> str:
    return path_data(outline, 0)


@lru_cache(maxsize=64)
def _scaling(scale: float) -> str:
    text = format_number(scale, 6)
    return f"{text} 0 0 {text}"


def _written(attributes: SvgAttributes) -> str:
    """Attributes as they stand in a tag. They are numbers and checked colours, never the user's text."""
    return " ".join([f'{key}="{value}"' for key, value in attributes.items()])


def pen_attributes(pen: Pen, styles: DarkModeStyles) -> SvgAttributes:
    """The attributes that stroke an element with the pen."""
    dashes = {"stroke-dasharray": ",".join(map(format_number, pen.dash))} if pen.dash else {}
    return {**styles.attributes("stroke", pen.paint), "stroke-width": format_number(pen.width), **dashes}


class _SvgCanvas:
    """Gathers each element, as its tag without the brackets, with the attributes of its style."""

    def __init__(self, scene: Scene) -> None:
        self.styles = DarkModeStyles(scene.theme.follow_dark_mode)
        self.painted: list[tuple[str, str]] = []
        self.pens: dict[Pen, str] = {}
        self.fills: dict[tuple[Paint, float], str] = {}
        # Outlines are shared objects, and far cheaper to tell apart by identity than by value.
        self.uses = Counter([id(glyph.outline) for label in scene.labels if label.visible for glyph in label.glyphs])
        self.shared: dict[int, str] = {}
        self.definitions: list[str] = []

    def stroke(self, path: Path, pen: Pen) -> None:
        if pen not in self.pens:
            self.pens[pen] = _written(pen_attributes(pen, self.styles))
        self.painted.append((self.pens[pen], _shape(path)))

    def fill(self, path: Path, paint: Paint, opacity: float = 1) -> None:
        self.painted.append((self._fill(paint, opacity), _shape(path)))

    def halo(self, label: PlacedLabel, pen: Pen) -> None:
        self.stroke(label.outline, pen)

    def text(self, label: PlacedLabel) -> None:
        style, centre = self._fill(label.paint, 1), label.centre
        for outline, at, scale in label.glyphs:
            at += centre
            transform = f'transform="matrix({_scaling(scale)} {_hundredths(at.real)} {_hundredths(at.imag)})"'
            if self.uses[id(outline)] == 1:
                self.painted.append((style, f'path d="{_glyph_data(outline)}" {transform}'))
            else:
                self.painted.append((style, f'use {transform} xlink:href="#{self._shared_id(outline)}"'))

    def _fill(self, paint: Paint, opacity: float) -> str:
        if (paint, opacity) not in self.fills:
            tint = {"fill-opacity": format_number(opacity), "fill-rule": "evenodd"} if opacity < 1 else {}
            self.fills[paint, opacity] = _written(self.styles.attributes("fill", paint) | tint)
        return self.fills[paint, opacity]

    def _shared_id(self, outline: Path) -> str:
        if id(outline) not in self.shared:
            self.shared[id(outline)] = name = f"{_ID_PREFIX}{len(self.shared):x}"
            self.definitions.append(f'<path d="{_glyph_data(outline)}" id="{name}"/>')
        return self.shared[id(outline)]

    def markup(self) -> str:
        """The definitions and the ink, with neighbours of one style under a group."""
        lines = self.definitions
        if sheet := self.styles.sheet():
            lines = [*lines, f'<style type="text/css">{sheet}</style>']
        lines = ["<defs>", *lines, "</defs>"] if lines else []
        lines.append('<g fill="none" stroke-linecap="round" stroke-linejoin="round">')
        for style, run in groupby(self.painted, itemgetter(0)):
            (_, first), *others = run
            if others:
                lines += [f"<g {style}>", f"<{first}/>", *[f"<{element}/>" for _, element in others], "</g>"]
            else:
                lines.append(f"<{first} {style}/>")
        text = "\n".join([*lines, "</g>"])
        return text.replace(_ID_PREFIX, f"f{sha256(text.encode()).hexdigest()[:10]}") if self.shared else text


def _shape(path: Path) -> str:
    if whole := as_circle(path):
        x, y, radius = map(_hundredths, (whole.centre.real, whole.centre.imag, whole.radius))
        return f'circle cx="{x}" cy="{y}" r="{radius}"'
    return f'path d="{path_data(path)}"'
