"""The construction, the strokes that the figure implies and their looks, as `geogebra.xml` in a zip archive."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pipeline.importers.draft import decimal
from pipeline.model.naming import name_as_latex
from pipeline.model.sketch import Shape, Sketch
from pipeline.render.geogebra.construction import Construction, Item
from pipeline.spec.tree import Spec

_WIDTH, _HEIGHT = 900, 640
_CLOSE = 1e-9


def render_ggb(
    spec: Spec, configuration: Mapping[str, Mapping[str, Any]], sketch: Sketch[float], view: Sequence[float]
) -> bytes:
    """Raises `SpecError` if the spec is not constructive. The same figure gives the same bytes."""
    construction = Construction(spec, configuration)
    named = {shape.name: shape for shape in reversed(sketch.shapes) if shape.name}
    for item in construction.items:
        _dress(item, named.get(item.name or ""))
    for shape in sketch.shapes:
        if not (shape.name or shape.shaded):
            for item in _strokes(construction, shape, _CLOSE * (view[2] - view[0])):
                _dress(item, shape)
    root = Element("geogebra", format="5.0", version="5.0.0.0", app="classic")
    _add_view(root, view)
    written = SubElement(root, "construction", title=_legal(sketch.title), author="", date="")
    for item in construction.items:
        _add_item(written, item)
    indent(root, "\t")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        entry = zipfile.ZipInfo("geogebra.xml")
        entry.create_system = 0
        archive.writestr(entry, tostring(root, "utf-8", xml_declaration=True), zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _strokes(construction: Construction, shape: Shape[float], close: float) -> list[Item]:
    """A nameless stroke, by the named points that lie on it."""
    places = {construction.labels[name]: place for name, place in construction.places.items()}
    given = [complex(x, y) for x, y in zip(shape.values[::2], shape.values[1::2], strict=False)]
    at = [next((label for label, place in places.items() if abs(place - each) <= close), "") for each in given]
    if shape.kind == "polygon" and all(at):
        return [construction.add("s", "segment", "Segment", at[i - 1], at[i]) for i in range(len(at))]
    if shape.kind == "circle":
        on = {place: label for label, place in places.items() if abs(abs(place - given[0]) - shape.values[2]) <= close}
        points = [at[0], *on.values()][:2] if at[0] else list(on.values())[:3]
        return [construction.add("c", "conic", "Circle", *points)] if len(points) == (2 if at[0] else 3) else []
    if shape.kind == "arc" and all(at):
        return [construction.add("c", "conicpart", "CircumcircleArc", *at)]
    if shape.kind in ("segment", "ray") and all(at) and at[0] != at[1]:
        return [construction.add("s", shape.kind, shape.kind.title(), *at)]
    if shape.kind == "line" and given[0] != given[1]:
        heading = (given[1] - given[0]) / abs(given[1] - given[0])
        offsets = {label: (place - given[0]) / heading for label, place in places.items()}
        along = sorted((offset.real, label) for label, offset in offsets.items() if abs(offset.imag) <= close)
        if along and along[-1][0] - along[0][0] > close:
            kind = "segment" if shape.implied else "line"
            return [construction.add("s", kind, kind.title(), along[0][1], along[-1][1])]
    return []


def _dress(item: Item, shape: Shape[float] | None) -> None:
    from PIL.ImageColor import getrgb

    caption = shape.caption.text if shape and shape.caption else ""
    is_slider = "slider" in item.details
    shown = {"object": shape is not None or is_slider, "label": bool(caption) or is_slider}
    colour = getrgb((shape and shape.style.colour) or "black")
    item.details["show"] = {key: str(value).lower() for key, value in shown.items()}
    item.details["objColor"] = dict(zip("rgb", map(str, colour), strict=False)) | {"alpha": "0"}
    item.details["labelMode"] = {"val": "1" if is_slider else "0"}
    if caption and not (item.name == item.label and caption == f"${name_as_latex(item.label)}$"):
        item.details["labelMode"], item.details["caption"] = {"val": "3"}, {"val": _legal(caption)}
    if shape and item.kind != "point":
        words = shape.style.words
        thickness = "8" if "thick" in words else "2" if "thin" in words else "4"
        dashes = "15" if "dashed" in words else "20" if "dotted" in words else "0"
        item.details["lineStyle"] = {"thickness": thickness, "type": dashes}


def _legal(text: str) -> str:
    """XML cannot hold control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _add_view(root: Element, view: Sequence[float]) -> None:
    left, bottom, right, top = view
    scale = 0.9 * min(_WIDTH / (right - left), _HEIGHT / (top - bottom))
    x, y = _WIDTH / 2 - scale * (left + right) / 2, _HEIGHT / 2 + scale * (bottom + top) / 2
    pane = SubElement(root, "euclidianView")
    SubElement(pane, "size", width=str(_WIDTH), height=str(_HEIGHT))
    SubElement(pane, "coordSystem", xZero=decimal(x), yZero=decimal(y), scale=decimal(scale), yscale=decimal(scale))
    SubElement(pane, "evSettings", axes="false", grid="false")


def _add_item(parent: Element, item: Item) -> None:
    if item.command:
        command = SubElement(parent, "command", name=item.command)
        SubElement(command, "input", {f"a{i}": text for i, text in enumerate(item.inputs)})
        SubElement(command, "output", a0=item.label)
    elif item.expression:
        kind = {"type": item.kind} if item.kind in ("point", "line", "conic", "implicitpoly") else {}
        SubElement(parent, "expression", {"label": item.label, "exp": item.expression} | kind)
    element = SubElement(parent, "element", type=item.kind, label=item.label)
    for tag, attributes in item.details.items():
        SubElement(element, tag, attributes)
