"""The construction and its picture, as `geogebra.xml` in a zip archive."""

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from pipeline.export.geogebra.claims import add_claims
from pipeline.export.geogebra.construction import GeoGebraConstruction
from pipeline.export.geogebra.items import Item, Unwritable, colour
from pipeline.export.geogebra.labels import add_label
from pipeline.export.geogebra.marks import add_mark
from pipeline.export.geogebra.picture import SceneTerms
from pipeline.export.geogebra.shading import add_fill
from pipeline.export.geogebra.strokes import add_dot, add_stroke
from pipeline.export.geogebra.texts import quoted, verbatim
from pipeline.export.geogebra.view import HEIGHT, add_captions, add_view, font_size, view_of
from pipeline.render.canvas import printable
from pipeline.scene.scene import Scene
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import Program
from pipeline.spec.tree import Switch

# In pixels.
_NOTE_SIZE, _NOTE_SPACING = 14, 20
# GeoGebra's `labelMode`.
_NAME_AND_VALUE = "1"


def render_ggb(configuration: Configuration, scene: Scene, program: Program) -> tuple[bytes, list[str]]:
    """The file, and a clause for each thing that is fixed in it or left out. The same figure gives the same bytes."""
    freedoms = len(program.inputs) + len(configuration.system.gauge.variables)
    construction, view = GeoGebraConstruction(configuration, freedoms), view_of(scene)
    picture = SceneTerms(construction, configuration, scene)
    _draw(picture)
    claims = add_claims(construction, view.extent + abs(view.centre))
    construction.fix_what_is_held()
    if picture.sketch.panels or picture.sketch.scale:
        construction.left_out += add_captions(construction.listing, picture.sketch, scene)
    notes = [f"some objects are fixed, to keep: {text}" for text in dict.fromkeys(construction.unkept)]
    notes += [f"left out: {text}" for text in dict.fromkeys(construction.left_out)]
    _add_notes(construction, scene, claims, notes)
    root = Element("geogebra", format="5.0", version="5.0.0.0", app="classic")
    add_view(root, scene, picture.sketch.panels)
    written = SubElement(root, "construction", title=printable(picture.sketch.title), author="", date="")
    for item in construction.listing.items:
        _add_item(written, item)
    indent(root, "\t")
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        entry = zipfile.ZipInfo("geogebra.xml")
        entry.create_system = 0
        archive.writestr(entry, tostring(root, "utf-8", xml_declaration=True), zipfile.ZIP_DEFLATED)
    return content.getvalue(), [*notes, *(f"left out: {what}" for what in _never_written(picture))]


def _never_written(picture: SceneTerms) -> list[str]:
    """What the figure has that no file holds. Only the author is told: a reader of the file does not miss it."""
    system, curves = picture.configuration.system, (each for each in picture.scene.drawables if each.kind == "curve")
    present = {
        "the steps": picture.sketch.steps,
        "the animation": system.animations,
        "the switches": any(isinstance(each, Switch) for each in system.problem.statements),
        "the dots and arrowheads of a graph or a locus": any(each.ink.solid for each in curves),
    }
    return [what for what, is_present in present.items() if is_present]


def _draw(picture: SceneTerms) -> None:
    """Show all that the scene shows, and note what cannot be."""

    @contextmanager
    def or_left_out(what: str) -> Iterator[None]:
        try:
            yield
        except Unwritable:
            picture.construction.left_out.append(what)

    drawables = {each.origin: each for each in picture.scene.drawables if each.origin.table != "axes"}
    for origin, drawable in drawables.items():
        noun = drawable.kind.replace("_", " ")
        if origin.table == "marking":
            with or_left_out(f"a mark ({noun})"):
                add_mark(picture, drawable)
            continue
        shape = picture.sketch.shapes[origin.number]
        if shape.hidden and not shape.caption:
            continue
        what = f"the {noun} {drawable.name}" if drawable.name else f"a nameless {noun}"
        with or_left_out(what):
            (add_dot if drawable.kind == "point" else add_stroke)(picture, drawable)
        with or_left_out(f"the shading of {what}"):
            add_fill(picture, drawable)
    for label in picture.scene.labels:
        if label.visible and label.origin in drawables:
            with or_left_out(f"the label {label.text}"):
                add_label(picture, label, drawables[label.origin])


def _add_notes(
    construction: GeoGebraConstruction, scene: Scene, claims: Mapping[str, str], notes: Sequence[str]
) -> None:
    """Add text at the foot of the view: that it is not to scale, whether each claim holds, and the `notes`."""
    own = (each for each in scene.labels if each.origin.table == "axes" and each.name == "note")
    rows = [quoted(each.text) for each in own if construction.problem.not_to_scale]
    rows += [f"{verbatim(f'{text}: ')} + ({truth})" for text, truth in claims.items()]
    rows += [verbatim(note[0].upper() + note[1:]) for note in notes]
    font = {"serif": "false", "sizeM": f"{_NOTE_SIZE / font_size(scene):.3f}", "size": "0", "style": "0"}
    for number, row in enumerate(reversed(rows), 1):
        item = construction.listing.add("note", "text", row)
        item.details["show"], item.details["font"] = {"object": "true", "label": "false"}, font
        item.details["objColor"] = colour(scene.theme.paint("helper").day) | {"alpha": "0"}
        item.details["absoluteScreenLocation"] = {"x": "10", "y": str(HEIGHT - _NOTE_SPACING * number)}


def _add_item(parent: Element, item: Item) -> None:
    if item.command:
        command = SubElement(parent, "command", name=item.command)
        SubElement(command, "input", {f"a{i}": text for i, text in enumerate(item.inputs)})
        SubElement(command, "output", {f"a{i}": label for i, label in enumerate((item.label, *item.sides))})
    elif item.expression:
        kind = {"type": item.kind} if item.kind in ("point", "line", "conic", "implicitpoly") else {}
        SubElement(parent, "expression", {"label": item.label, "exp": item.expression} | kind)
    is_slider = str("slider" in item.details).lower()
    details = {"show": {"object": is_slider, "label": is_slider}} | item.details
    if "slider" in details:
        details["labelMode"] = {"val": _NAME_AND_VALUE}
    if item.name is None and item.kind != "boolean":
        details["auxiliary"] = {"val": "true"}
    element = SubElement(parent, "element", type=item.kind, label=item.label)
    # Without its style, or after a slider whose ends are not yet read, an angle's value is brought into 0°…360°.
    for tag in sorted(details, key=lambda tag: (tag != "angleStyle", tag != "value")):
        SubElement(element, tag, details[tag])
    for side in item.sides:
        _add_item(parent, Item(side, "segment"))
