"""SVG that moves by SMIL, with no script. A viewer that knows no animation shows the timeline's poster."""

from collections.abc import Iterator, Sequence
from hashlib import sha256
from itertools import accumulate
from xml.etree.ElementTree import Element, SubElement, tostring

from pipeline.render.canvas import format_number, halo_pen, leader, leader_pen, printable
from pipeline.render.dark_mode import DarkModeStyles
from pipeline.render.keyframes import CIRCLE, PLACE, KeyframeRun, Pose, pose_of, runs_of
from pipeline.render.svg import DEFAULT_TITLE, SvgAttributes, path_data, pen_attributes
from pipeline.render.timeline import Timeline
from pipeline.scene.geometry import Box
from pipeline.scene.path import Path, rectangle
from pipeline.scene.scene import Pen, PlacedLabel

_NAMESPACES = {"xmlns": "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink"}
_NUMBERS = {"M": 2, "L": 2, "C": 6, "Z": 0}


def render_animated_svg(timeline: Timeline) -> bytes:
    """The timeline as one SVG file."""
    scene = timeline.scenes[timeline.poster]
    width, height = format_number(scene.width), format_number(scene.height)
    size = {"width": f"{width}pt", "height": f"{height}pt", "viewBox": f"0 0 {width} {height}"}
    root = Element("svg", {**_NAMESPACES, **size, "role": "img"})
    SubElement(root, "title").text = printable(scene.title) or DEFAULT_TITLE
    if description := printable(f"{scene.caption} {scene.description}"):
        SubElement(root, "desc").text = description
    writer = _SmilWriter(timeline)
    figure = SubElement(root, "g", {"fill": "none", "stroke-linecap": "round", "stroke-linejoin": "round"})
    figure.extend(writer.elements())
    # Ids are made from a digest, so that different figures can be inlined in one page.
    digest = sha256(tostring(root)).hexdigest()[:10]
    definitions = SubElement(root, "defs")
    for count, (outline, uses) in enumerate(writer.glyphs.items()):
        SubElement(definitions, "path", id=f"a{digest}{count:x}", d=path_data(outline, 0))
        for use in uses:
            use.set("xlink:href", f"#a{digest}{count:x}")
    if sheet := writer.styles.sheet():
        SubElement(root, "style").text = sheet
    return tostring(root, encoding="unicode").replace(" />", "/>").replace("><", ">\n<").encode() + b"\n"


class _SmilWriter:
    """Makes the animated elements of a timeline."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.theme = timeline.scenes[0].theme
        *starts, self.seconds = accumulate((seconds for _, seconds in timeline.shots), initial=0.0)
        self.times = [start / self.seconds for start in starts]
        self.poster = [scene for scene, _ in timeline.shots].index(timeline.poster)
        self.styles = DarkModeStyles(self.theme.follow_dark_mode)
        self.glyphs: dict[Path, list[Element]] = {}

    def elements(self) -> Iterator[Element]:
        """The elements, in the order in which a still scene is painted."""
        scenes = self.timeline.scenes
        theme = self.theme
        if not theme.transparent:
            page = path_data(rectangle(Box(0, 0, scenes[0].width, scenes[0].height)))
            yield Element("path", {"d": page, **self.styles.attributes("fill", theme.paint("paper"))})
        drawn = [(each[0], [d.ink for d in each]) for each in zip(*(s.drawables for s in scenes), strict=True)]
        labels = list(zip(*(scene.labels for scene in scenes), strict=True))
        for drawable, inks in drawn:
            if tint := drawable.pen.fill:
                style = {"fill-opacity": format_number(drawable.pen.fill_opacity), "fill-rule": "evenodd"}
                yield from self._shape([ink.area for ink in inks], self.styles.attributes("fill", tint) | style)
        for drawable, inks in drawn:
            yield from self._shape([ink.stroke for ink in inks], self._pen(drawable.pen))
            if drawable.kind != "point":
                yield from self._shape([ink.solid for ink in inks], self.styles.attributes("fill", drawable.pen.paint))
        for versions in (versions for versions in labels if versions[0].leader):
            yield from self._shape(list(map(leader, versions)), self._pen(leader_pen(theme)))
        for versions in (versions for versions in labels if versions[0].halo):
            # The pen is scaled along with the glyphs.
            size = versions[0].size / max(glyph.scale for glyph in versions[0].glyphs)
            yield from self._label(versions, self._pen(halo_pen(theme, size)))
        for drawable, inks in drawn:
            if drawable.kind == "point":
                yield from self._shape([ink.solid for ink in inks], self.styles.attributes("fill", drawable.pen.paint))
        for versions in labels:
            yield from self._label(versions, self.styles.attributes("fill", versions[0].paint))

    def _runs(self, poses: Sequence[Pose | None]) -> Iterator[KeyframeRun]:
        return runs_of([poses[scene] for scene, _ in self.timeline.shots], self.timeline.smooth)

    def _shape(self, paths: Sequence[Path], style: SvgAttributes) -> list[Element]:
        elements = []
        for run in self._runs([pose_of(path) for path in paths]):
            element = Element("circle" if run.poses[0].kind == CIRCLE else "path")
            if element.tag == "circle":
                for i, name in enumerate(("cx", "cy", "r")):
                    self._set_values(element, name, run, [format_number(pose.numbers[i]) for pose in run.poses])
            else:
                places = 2 if len(set(run.poses)) == 1 else 1
                self._set_values(element, "d", run, [_path_data(pose, places) for pose in run.poses])
            elements.append(self._shown_during(element, run))
        return _styled(elements, style)

    def _label(self, versions: Sequence[PlacedLabel], style: SvgAttributes) -> list[Element]:
        # A live label is a new element whenever its text changes.
        poses = [Pose(f"{PLACE} {v.text}", (v.centre.real, v.centre.imag)) if v.visible else None for v in versions]
        elements = []
        for run in self._runs(poses):
            element = Element("g")
            for glyph in versions[self.timeline.shots[run.shots[0]][0]].glyphs:
                scale = format_number(glyph.scale, 6)
                at = glyph.at
                transform = f"matrix({scale} 0 0 {scale} {format_number(at.real)} {format_number(at.imag)})"
                self.glyphs.setdefault(glyph.outline, []).append(SubElement(element, "use", transform=transform))
            self._set_values(
                element, "transform", run, [" ".join(map(format_number, pose.numbers)) for pose in run.poses]
            )
            elements.append(self._shown_during(element, run))
        return _styled(elements, style)

    def _set_values(self, element: Element, name: str, run: KeyframeRun, values: list[str]) -> None:
        """Sets an attribute to its value in the poster, and animates it if it changes during the run."""
        still = values[max(0, sum(shot <= self.poster for shot in run.shots) - 1)]
        element.set(name, f"translate({still})" if name == "transform" else still)
        if len(set(values)) > 1:
            keys = dict(zip((self.times[shot] for shot in run.shots), values, strict=True))
            self._animate(element, name, {0.0: values[0], 1.0: values[-1]} | keys, self.timeline.smooth)

    def _shown_during(self, element: Element, run: KeyframeRun) -> Element:
        """The element, hidden outside its run."""
        first = run.shots[0]
        after = run.shots[-1] + 1
        if first or after < len(self.times):
            keys = {0.0: "hidden", self._switch_time(first): "visible"}
            keys |= {self._switch_time(after): "hidden"} if after < len(self.times) else {}
            self._animate(element, "visibility", keys, False)
            if not first <= self.poster < after:
                element.set("visibility", "hidden")
        return element

    def _switch_time(self, shot: int) -> float:
        """When the shot takes over from the one before."""
        return (self.times[shot - 1] + self.times[shot]) / 2 if self.timeline.smooth and shot else self.times[shot]

    def _animate(self, element: Element, name: str, keys: dict[float, str], smooth: bool) -> None:
        times = sorted(keys)
        attributes = {
            "attributeName": name,
            "dur": f"{format_number(self.seconds, 3)}s",
            "keyTimes": ";".join(format_number(time, 4) for time in times),
            "values": ";".join(keys[time] for time in times),
        }
        attributes |= {"repeatCount": "indefinite"} if self.timeline.repeats else {"fill": "freeze"}
        attributes |= {} if smooth else {"calcMode": "discrete"}
        if name == "transform":
            SubElement(element, "animateTransform", attributes, type="translate")
        else:
            SubElement(element, "animate", attributes)

    def _pen(self, pen: Pen) -> SvgAttributes:
        return pen_attributes(pen, self.styles)


def _styled(elements: list[Element], style: SvgAttributes) -> list[Element]:
    if len(elements) > 1:
        group = Element("g", style)
        group.extend(elements)
        return [group]
    for element in elements:
        element.attrib.update(style)
    return elements


def _path_data(pose: Pose, places: int) -> str:
    numbers = (format_number(value, places) for value in pose.numbers)
    return "".join(verb + " ".join(next(numbers) for _ in range(_NUMBERS[verb])) for verb in pose.kind)
