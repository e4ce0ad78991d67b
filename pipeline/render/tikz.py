"""TikZ for a person to edit: named coordinates and colours, and labels in the document's own type."""

import re
import unicodedata
from math import copysign, degrees, pi, tau

from pipeline.render.canvas import format_number, paint_scene, printable
from pipeline.render.tex_text import to_latex
from pipeline.scene.geometry import ANGLE_TOLERANCE, PAGE_TOLERANCE, grid_key, unit
from pipeline.scene.path import ArcCommand, Path, as_circle, replay
from pipeline.scene.scene import Pen, PlacedLabel, Scene
from pipeline.scene.spatial import PointSet
from pipeline.scene.theme import Paint
from pipeline.scene.typeface import SERIF

_POINTS_PER_CM = 72 / 2.54
_OPENING = r"""% Compile this file as it is, or \input it in a document that loads tikz, amsmath and amssymb.
\ifdefined\tikzpicture\else
  \documentclass{standalone}\usepackage{lmodern,tikz,amsmath,amssymb}
  \def\figwrightfinish{\end{document}}\begin{document}%
\fi"""
_CLOSING = r"\csname figwrightfinish\endcsname"


def render_tikz(scene: Scene) -> bytes:
    """The scene as a TikZ picture.

    Coordinates are centimetres on the page. Text that pdfLaTeX might not set, and all text in a font that
    the theme chose, is drawn as outlines.
    """
    canvas = _TikzCanvas(scene)
    paint_scene(scene, canvas, paper=scene.theme.paint("paper").day != "#ffffff")
    size = format_number(scene.theme.font_size), format_number(1.2 * scene.theme.font_size)
    options = r"line cap=round, line join=round, inner sep=0, font=\fontsize{{{}}}{{{}}}\selectfont".format(*size)
    body = [
        *(rf"\definecolor{{{name}}}{{HTML}}{{{colour[1:].upper()}}}" for colour, name in canvas.colours.items()),
        rf"\useasboundingbox (0, 0) rectangle {canvas.coordinate(scene.width)};",
        *(rf"\coordinate ({name}) at {canvas.coordinate(at)};" for name, at in canvas.points.items()),
        *canvas.commands,
    ]
    lines = [
        *(_comment(text) for text in (scene.title, scene.caption) if text),
        _OPENING,
        rf"\begin{{tikzpicture}}[{options}]",
        *(f"  {line}" for line in body),
        r"\end{tikzpicture}%",
        _CLOSING,
    ]
    return "\n".join(lines).encode() + b"\n"


def _comment(text: str) -> str:
    # To TeX `^^M` is a line break, which would end the comment.
    return "% " + re.sub(r"\^(?=\^)", "^ ", printable(text)).replace("\\", "\\ ")


def _centimetres(points: float) -> str:
    return format_number(points / _POINTS_PER_CM, 3)


def _plain_name(name: str) -> str:
    """A name that TikZ accepts for a coordinate: `ω` becomes `omega`."""
    spelled = (c if c.isascii() else unicodedata.name(c, "p").split()[-1].lower() for c in name)
    return re.sub(r"[^A-Za-z0-9_']", "", "".join(spelled)) or "point"


class _TikzCanvas:
    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.commands: list[str] = []
        self.colours: dict[str, str] = {}
        self.words: list[str] = []
        self.points: dict[str, complex] = {}
        self.names: dict[tuple[int, int], str] = {}
        for drawable in sorted(scene.drawables, key=lambda drawable: drawable.origin):
            if drawable.kind == "point" and drawable.name and (dot := as_circle(drawable.ink.solid)):
                name = _plain_name(drawable.name)
                while name in self.points:
                    name += "x"
                self.points[name] = dot.centre
                self.names.setdefault(grid_key(dot.centre), name)
        self._point_names, self._point_set = list(self.points), PointSet(list(self.points.values()))

    def stroke(self, path: Path, pen: Pen) -> None:
        options = [self._colour(pen.paint), f"line width={format_number(pen.width)}bp"]
        if pen.dash:
            options.append("dash pattern=on {}bp off {}bp".format(*map(format_number, pen.dash)))
        if stretched := self._stretched(path):
            before, first, last, after = stretched
            overshoots = (("<", before), (">", after))
            options += [f"shorten {end}={format_number(-length)}bp" for end, length in overshoots if length > 0]
            self.commands.append(rf"\draw[{', '.join(options)}] ({first}) -- ({last});")
        else:
            self.commands.append(rf"\draw[{', '.join(options)}] {self._path(path)};")

    def fill(self, path: Path, paint: Paint, opacity: float = 1) -> None:
        options = self._colour(paint) + (f", opacity={format_number(opacity)}, even odd rule" if opacity < 1 else "")
        self.commands.append(rf"\fill[{options}] {self._path(path)};")

    def halo(self, label: PlacedLabel, pen: Pen) -> None:
        """Clears the label's box and not its outline, since TeX's letters are not the scene's."""
        low, high = map(self.coordinate, label.box.grown(pen.width / 4).corners)
        self.commands.append(rf"\fill[{self._colour(pen.paint)}, rounded corners=1bp] {low} rectangle {high};")

    def text(self, label: PlacedLabel) -> None:
        latex = to_latex(label.text) if self.scene.theme.font == SERIF else None
        if latex is None:
            self.commands.append(_comment(f"The label {label.text}, as outlines"))
            self.fill(label.outline, label.paint)
            return
        options = [f"text={self._colour(label.paint)}"]
        if "\n" in label.text:
            options.append("align=center")
        if label.size != self.scene.theme.font_size:
            options.append(f"scale={format_number(label.size / self.scene.theme.font_size)}")
        # TeX's letters are wider than the scene's, so a label beside its object is held by its near side.
        held = label.centre
        aside = (label.centre - label.anchor).real
        if abs(aside) > 0.8 * label.half.real:
            options.append(f"anchor={'west' if aside > 0 else 'east'}")
            held -= copysign(label.half.real + 0.03 * label.size, aside)
        at = self.coordinate(held)
        if name := self.names.get(grid_key(label.anchor)):
            shift = (held - label.anchor).conjugate()
            at = f"([shift={{({format_number(shift.real, 1)}bp, {format_number(shift.imag, 1)}bp)}}]{name})"
        self.commands.append(rf"\node[{', '.join(options)}] at {at} {{{latex}}};")

    def move(self, to: complex) -> None:
        self.words.append(self._place(to))

    def line(self, to: complex) -> None:
        self.words.append(f"-- {self._place(to)}")

    def curve(self, first: complex, second: complex, to: complex) -> None:
        self.words.append(f".. controls {self.coordinate(first)} and {self.coordinate(second)} .. {self._place(to)}")

    def arc(self, arc: ArcCommand) -> None:
        # Rounding error decides whether an arc from the left starts at π or at −π. Both are written as 180°.
        first = arc.start - tau if arc.start > pi - ANGLE_TOLERANCE else arc.start
        start, end = (format_number(-degrees(angle), 3) for angle in (first, first + arc.sweep))
        self.words.append(f"arc[start angle={start}, end angle={end}, radius={_centimetres(arc.radius)}]")

    def close(self) -> None:
        self.words.append("-- cycle")

    def coordinate(self, p: complex) -> str:
        return f"({_centimetres(p.real)}, {_centimetres(self.scene.height - p.imag)})"

    def _place(self, p: complex) -> str:
        return f"({self.names[grid_key(p)]})" if grid_key(p) in self.names else self.coordinate(p)

    def _path(self, path: Path) -> str:
        if whole := as_circle(path):
            return f"{self._place(whole.centre)} circle[radius={_centimetres(whole.radius)}]"
        self.words = []
        replay(path, self)
        rows, row = [], ""
        for word in self.words:
            if len(row) + len(word) > 100:
                rows.append(row)
                row = ""
            row += f" {word}"
        return "\n   ".join([*rows, row]).strip()

    def _stretched(self, path: Path) -> tuple[float, str, str, float] | None:
        """A straight stroke as its outermost named points and how far it runs past each, so that it follows them."""
        if len(path) != 2 or isinstance(path[0], ArcCommand) or isinstance(path[1], ArcCommand) or path[1].verb != "L":
            return None
        a, b = path[0].points[0], path[1].points[0]
        if a == b or (grid_key(a) in self.names and grid_key(b) in self.names):
            return None
        length = abs(b - a)
        names, along = self._point_names, self._point_set.on_line(a, unit(b - a), PAGE_TOLERANCE)
        on = sorted((round(t, 2), names[k]) for k, t in along.items() if -PAGE_TOLERANCE < t < length + PAGE_TOLERANCE)
        if not on or on[-1][0] - on[0][0] < 0.2 * length:
            return None
        return on[0][0], on[0][1], on[-1][1], round(length - on[-1][0], 1)

    def _colour(self, paint: Paint) -> str:
        if paint.day not in self.colours:
            name = next((name for name, known in self.scene.theme.colours if known.day == paint.day), paint.day[1:])
            self.colours[paint.day] = f"fw{name}"
        return self.colours[paint.day]
