"""The labels of a scene. A point carries its own; any other is a text that is tied to what it speaks of."""

import re
from cmath import isfinite

from pipeline.algebra.terms import Term
from pipeline.export.geogebra.items import Details, Item, Unwritable, colour, command, place_of
from pipeline.export.geogebra.loci import shaping_variables
from pipeline.export.geogebra.marks import arms_of, ends_of_mark
from pipeline.export.geogebra.picture import MARKS, TEXTS, SceneTerms, between, number_text, place_text
from pipeline.export.geogebra.texts import half_size, quoted, shown_text
from pipeline.export.geogebra.view import font_size
from pipeline.importers.draft import decimal
from pipeline.model.angles import measure
from pipeline.model.naming import name_as_latex
from pipeline.model.objects import Angle, Locus
from pipeline.model.readout_texts import MOST_PLACES, readout_text
from pipeline.model.sketch import Caption
from pipeline.render.canvas import printable
from pipeline.scene.geometry import unit
from pipeline.scene.headings import headed_text
from pipeline.scene.mark_ink import radius_ends
from pipeline.scene.scene import Drawable, Pen, PlacedLabel

# GeoGebra's `labelMode`.
_NAME, _CAPTION = "0", "3"
# It starts a point's label so many pixels to the right, and two point sizes above.
_POINT_LABEL_SHIFT = 4
# In radians. A wider angle is too near to straight for the sum of its arms to show its bisector.
_WIDEST = 2.6
_STRAIGHT = ("segment", "ray", "line", "length", "parallel", "radius", "diameter")


def add_label(picture: SceneTerms, label: PlacedLabel, drawable: Drawable) -> None:
    """Show the label of a shape or a mark."""
    item, caption = picture.items.get(label.origin), picture.live(label.origin).caption
    # In a caption, `%` and `$` would be read as commands.
    is_plain = not (label.leader or (caption and caption.is_live) or re.search(r"[%$]", shown_text(label.text)))
    if item and item.kind == "point" and is_plain:
        _label_point(picture, label, item)
        return
    anchor, place = _anchor(picture, label, drawable)
    words, details = quoted(label.text), Details()
    if caption and caption.is_live:
        words, details = _present_value(picture, caption) or (words, details)
    elif caption and isinstance(caption.exact, Locus):
        details = _while_unchanged(picture, caption.exact)
    text = picture.construction.listing.add("text", "text", words)
    text.details = details | {"show": {"object": "true", "label": "false"}, "layer": {"val": str(TEXTS)}}
    text.details |= {"objColor": colour(label.paint.day) | {"alpha": "0"}, "startPoint": {"exp": anchor}}
    _offset(picture, label, text, (label.centre - place) * picture.zoom(label.origin))
    if label.leader:
        tip = label.anchor + label.inset * label.heading
        way = label.centre - tip
        share = max(abs(way.real) / label.half.real, abs(way.imag) / label.half.imag, 1)
        origin = picture.to_world(label.origin, place)
        ends = (picture.to_world(label.origin, end) - origin for end in (tip, label.centre - way / share))
        line = command("Segment", *(f"{anchor} + Vector[{place_text(end)}]" for end in ends))
        picture.add("segment", line, Pen(label.paint, picture.scene.theme.helper_width), MARKS)


def _label_point(picture: SceneTerms, label: PlacedLabel, item: Item) -> None:
    is_name = (
        item.name is not None and label.text == f"${name_as_latex(item.name)}$" and shown_text(label.text) == item.label
    )
    item.details["show"]["label"] = "true"
    item.details["labelMode"] = {"val": _NAME if is_name else _CAPTION}
    if not is_name:
        item.details["caption"] = {"val": printable(shown_text(label.text))}
    usual = complex(_POINT_LABEL_SHIFT, -2 * int(item.details["pointSize"]["val"]))
    nearer = max(font_size(picture.scene) / label.size, 0.9 * picture.zoom(label.origin))
    _offset(picture, label, item, (label.centre - label.anchor) * nearer - usual)


def _offset(picture: SceneTerms, label: PlacedLabel, item: Item, centre: complex) -> None:
    """Have the text centred so many pixels from where GeoGebra would start its first baseline."""
    text = printable(label.text) if item.kind == "point" else label.text
    half = half_size(text) * font_size(picture.scene)
    # Its letters may be wider than the room that ours took.
    excess = max(half.real - label.half.real * picture.zoom(label.origin), 0)
    start = centre - half + excess * unit(label.centre - label.anchor).real
    item.details["labelOffset"] = {"x": str(round(start.real)), "y": str(round(start.imag))}


def _anchor(picture: SceneTerms, label: PlacedLabel, drawable: Drawable) -> tuple[str, complex]:
    """A point near the label that follows its object, and where that is on the page."""
    origin, frame = label.origin, picture.frame(label.origin)
    places, kind = frame.points(frame.item(origin)), drawable.kind
    if kind in ("point", "north"):
        return picture.corner_texts(origin)[0], places[0]
    if kind == "angle":
        return _on_bisector(picture, label, drawable)
    if kind in _STRAIGHT and picture.scene.page_map.stretch == 1:
        return _beside_line(picture, label, drawable), label.centre
    if kind == "circle":
        (centre,), radius = picture.corner_texts(origin), picture.live(origin).values[2]
        spoke = place_text(unit(label.anchor - places[0]).conjugate())
        rim = places[0] + unit(label.anchor - places[0]) * frame.item(origin).values[2] * frame.page_map.scale
        return f"{centre} + {picture.construction.formulas.number(radius)} * Vector[{spoke}]", rim
    if kind in ("polygon", "arc", "composite", "right_angle", "segment", "length"):
        corners = picture.corner_texts(origin)
        return f"({' + '.join(corners)}) / {len(corners)}", sum(places) / len(places)
    fixed, item = place_text(picture.to_world(origin, label.anchor)), picture.items.get(origin)
    return (f"ClosestPoint[{item.label}, {fixed}]" if item and item.kind == "conic" else fixed), label.anchor


def _on_bisector(picture: SceneTerms, label: PlacedLabel, drawable: Drawable) -> tuple[str, complex]:
    (a, vertex, c), sweep = arms_of(picture, drawable)
    first, second = (f"UnitVector[Vector[{vertex}, {end}]]" for end in ((a, c) if sweep > 0 else (c, a)))
    is_wide = abs(sweep) > _WIDEST
    heading = f"UnitOrthogonalVector[{first} - {second}]" if is_wide else f"UnitVector[{first} + {second}]"
    reach = number_text(label.offset.real / picture.frame(label.origin).page_map.scale)
    return f"{vertex} + ({reach}) * {heading}", label.anchor + label.offset.real * label.heading


def _beside_line(picture: SceneTerms, label: PlacedLabel, drawable: Drawable) -> str:
    origin, frame = label.origin, picture.frame(label.origin)
    if drawable.kind in ("radius", "diameter"):
        a, b = radius_ends(picture.sketch.markings[origin.number], drawable.plan, frame)
    elif drawable.kind in ("ray", "line"):
        # The second point of a free line is anywhere on it, and need not be the scene's.
        a, b = (frame.page_map.to_page(place_of(p, picture.construction.measure)) for p in picture.corners(origin))
    else:
        a, b = frame.points(frame.item(origin))
    local = (label.centre - a) / (b - a)
    if not isfinite(local):
        return place_text(picture.to_world(origin, label.centre))
    start, stop = ends_of_mark(picture, drawable)
    return between(start, stop, local.real, -local.imag * abs(b - a) / frame.page_map.scale)


def _while_unchanged(picture: SceneTerms, locus: Locus) -> Details:
    """The details that hide a locus's equation once a drag has changed the curve."""
    construction = picture.construction
    variables = sorted(construction.draggable(shaping_variables(construction, locus)), key=lambda each: each.label)
    same = [f"({construction.formulas.number(each)} ≟ {decimal(construction.measure(each))})" for each in variables]
    return {"condition": {"showObject": " ∧ ".join(same)}} if same else {}


def _present_value(picture: SceneTerms, caption: Caption) -> tuple[str, Details] | None:
    """The text that shows a value as it changes, and how it is rounded. One that has no formula is held instead."""
    construction, reading = picture.construction, picture.readings[caption.name]
    value = construction.problem.values[reading] if isinstance(reading, int) else reading
    assert isinstance(value, Term | Angle)
    term = measure(value) if isinstance(value, Angle) else value
    try:
        number = construction.formulas.number(term)
    except Unwritable:
        if draggable := construction.draggable(term.variables):
            construction.hold(draggable, caption.span.text if caption.span else "a measured value")
        return None
    readout = next(each for each in picture.sketch.readouts if each.name == caption.name)
    unread = next(each for each in picture.configuration.system.sketch.captions if each.name == caption.name)
    before, _, after = quoted(headed_text(unread, picture.scene.lang) + readout_text(readout, "0")).rpartition("0")
    rounding = "significantfigures" if readout.rounding.is_significant else "decimals"
    return f'{before}" + ({number}) + "{after}', {rounding: {"val": str(min(readout.rounding.digits, MOST_PLACES))}}
