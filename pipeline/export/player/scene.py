"""A `Scene` as plain data: the decisions from which the player redraws it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from msgspec.structs import asdict, astuple

from pipeline.algebra.terms import Term
from pipeline.export.player.program import Data, ProgramExport, formula_data
from pipeline.model.sketch import Marking, Shape, Sketch
from pipeline.render.canvas import leader_pen
from pipeline.render.svg import path_data
from pipeline.scene.captions import MARK_TEXT_SCALE
from pipeline.scene.headings import headed_text
from pipeline.scene.path import moved
from pipeline.scene.scene import Drawable, Ink, Origin, PlacedLabel, Scene

if TYPE_CHECKING:
    from pipeline.loci.program import LocusProgram
    from pipeline.model.objects import Locus


def scene_data(
    scene: Scene, sketch: Sketch[Term], export: ProgramExport, loci: Mapping[Locus, LocusProgram | None]
) -> Data:
    """The scene for the player.

    `items` are the sketch's shapes, then its markings. `drawn` lists the drawables in painting order.
    """
    theme = scene.theme
    drawables = {drawable.origin: drawable for drawable in scene.drawables}
    origins = [Origin("shape", n) for n in range(len(sketch.shapes))]
    origins += [Origin("marking", n) for n in range(len(sketch.markings))]
    items: list[Shape[Term] | Marking[Term]] = [*sketch.shapes, *sketch.markings]
    return {
        "width": scene.width,
        "height": scene.height,
        "origin": _pair(scene.page_map.origin),
        "scale": scene.page_map.scale,
        "stretch": scene.page_map.stretch,
        "window": scene.window,
        "panels": [
            {"origin": _pair(each.origin), "scale": each.scale, "stretch": each.stretch, "window": window}
            for each, window in (scene.views if sketch.panels else ())
        ],
        "items": [
            _item(item, drawables.get(origin), export, loci) for item, origin in zip(items, origins, strict=True)
        ],
        "drawn": [_item_number(d.origin, sketch) for d in scene.drawables if d.origin.table != "axes"],
        "axes": [{"pen": asdict(d.pen), "ink": _ink(d.ink)} for d in scene.drawables if d.origin.table == "axes"],
        "labels": [
            _label(label, sketch) | _live(label, sketch, export, scene)
            for label in scene.labels
            if label.origin.table != "axes"
        ],
        "numerals": [_label(label, sketch) for label in scene.labels if label.origin.table == "axes"],
        "decimalMark": "," if theme.decimal_comma else ".",
        "textSize": theme.font_size * MARK_TEXT_SCALE,
        "paper": theme.paint("paper"),
        "leader": asdict(leader_pen(theme)),
    }


def _pair(z: complex) -> tuple[float, float]:
    return z.real, z.imag


def _item_number(origin: Origin, sketch: Sketch[Term]) -> int:
    return origin.number + (len(sketch.shapes) if origin.table == "marking" else 0)


def _item(
    item: Shape[Term] | Marking[Term],
    drawable: Drawable | None,
    export: ProgramExport,
    loci: Mapping[Locus, LocusProgram | None],
) -> Data:
    data: Data = {"kind": item.kind, "values": list(map(export.register, item.values)), "step": item.stage}
    if item.panel:
        data["panel"] = item.panel
    if drawable:
        data |= {"step": drawable.stage, "role": drawable.role, "pen": asdict(drawable.pen)}
        data["plan"] = asdict(drawable.plan) | {"through": list(map(astuple, drawable.plan.through))}
    if isinstance(item, Marking):
        data["betweenLines"] = item.between_lines
    else:
        data |= {
            "shaded": item.shaded,
            "hidden": item.hidden,
            "dot": not item.hidden or bool(item.name and item.caption),
        }
        if drawable and item.kind in ("curve", "region"):
            # Traced more finely than the player could, and shown for as long as the shape stays as it is.
            data |= {"monomials": item.monomials, "still": _ink(drawable.ink)}
        if item.locus:
            from pipeline.export.player.loci import locus_data

            data |= locus_data(item.locus, loci[item.locus], export) | {
                "states": bool(item.caption and item.caption.exact)
            }
        if item.plot:
            from pipeline.export.player.plots import plot_data

            data["plot"] = plot_data(item.plot, export)
        if item.kind == "composite":
            data |= {"rings": item.rings, "stroked": sorted(item.stroked)}
        if item.formula is not None:
            data["formula"] = formula_data(item.formula, lambda atom: {"value": atom.value})
    return data


def _ink(ink: Ink) -> Data:
    return {"stroke": path_data(ink.stroke), "area": path_data(ink.area), "solid": path_data(ink.solid)}


def _label(label: PlacedLabel, sketch: Sketch[Term]) -> Data:
    outline = tuple(step for glyph in label.glyphs for step in moved(glyph.outline, glyph.at, glyph.scale))
    return {
        "item": _item_number(label.origin, sketch),
        "outline": path_data(outline),
        **{name: _pair(getattr(label, name)) for name in ("anchor", "heading", "offset", "half", "centre")},
        **{name: getattr(label, name) for name in ("along", "paint", "size", "halo", "leader", "inset", "visible")},
    }


def _live(label: PlacedLabel, sketch: Sketch[Term], export: ProgramExport, scene: Scene) -> Data:
    caption = (sketch.shapes if label.origin.table == "shape" else sketch.markings)[label.origin.number].caption
    if caption and caption.is_live:
        from pipeline.export.player.readouts import live_data

        readout = next(each for each in sketch.readouts if each.name == caption.name)
        return {"live": live_data(label, headed_text(caption, scene.lang), readout, export, scene.theme)}
    return {}
