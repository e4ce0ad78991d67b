"""What GeoGebra's one view can show of a figure's panels, axes and grid."""

from collections.abc import Sequence
from itertools import combinations
from xml.etree.ElementTree import Element, SubElement

from pipeline.export.geogebra.items import Listing, colour
from pipeline.export.geogebra.texts import half_size, quoted, shown_text
from pipeline.importers.draft import decimal
from pipeline.model.panels import AxesRequest, PanelRequest
from pipeline.model.sketch import Sketch
from pipeline.render.canvas import printable
from pipeline.scene.framing import framing_of
from pipeline.scene.geometry import Box
from pipeline.scene.path import flatten
from pipeline.scene.pictures import panel_sketch
from pipeline.scene.scene import Scene

WIDTH, HEIGHT = 900, 640
# As a share of a panel's size: panels that are nearer touch, but for rounding.
_TOUCHING = 1e-9
# GeoGebra's `gridType` and `rightAngleStyle`.
_NO_MINOR_GRID, _SQUARE = "0", "1"


def view_of(scene: Scene) -> Box:
    """The part of the plane that holds every panel."""
    if not scene.later_panels:
        return scene.view
    box = Box.union(page_map.box_to_world(window) for page_map, window in scene.views)
    return box.grown(0.08 * box.extent)


def pixels_per_unit(scene: Scene) -> float:
    """The view's scale along x."""
    view = view_of(scene)
    return 0.9 * min(WIDTH / view.width, HEIGHT / (view.height * scene.page_map.stretch))


def font_size(scene: Scene) -> int:
    """In pixels. Labels keep their places on the page, so they grow with it, though not to their full size."""
    return min(max(round(0.8 * scene.theme.font_size * pixels_per_unit(scene) / scene.page_map.scale), 12), 24)


def add_view(root: Element, scene: Scene, panels: Sequence[PanelRequest]) -> None:
    """Add the window and its view, with the first axes and the first grid that the scene has."""
    _add_window(SubElement(root, "gui"), scene)
    view, stretch, scale = view_of(scene), scene.page_map.stretch, pixels_per_unit(scene)
    x, y = WIDTH / 2 - scale * view.centre.real, HEIGHT / 2 + scale * stretch * view.centre.imag
    axes = next((panel.axes for panel in panels if panel.axes), None)
    axes = axes or (AxesRequest() if any(each.kind == "axis" for each in scene.drawables) else None)
    grid = next((each for each in scene.drawables if each.kind == "grid"), None)
    pane = SubElement(root, "euclidianView")
    SubElement(pane, "size", width=str(WIDTH), height=str(HEIGHT))
    scales = {"scale": decimal(scale), "yscale": decimal(scale * stretch)}
    SubElement(pane, "coordSystem", {"xZero": decimal(x), "yZero": decimal(y)} | scales)
    settings = {"axes": str(bool(axes)).lower(), "grid": str(bool(grid)).lower()}
    SubElement(pane, "evSettings", settings, gridType=_NO_MINOR_GRID, rightAngleStyle=_SQUARE)
    SubElement(pane, "bgColor", colour(scene.theme.paint("paper").day))
    SubElement(pane, "axesColor", colour(scene.theme.paint("ink").day))
    for number, axis in enumerate((axes.x, axes.y) if axes else ()):
        is_line = axes is not None and axes.kind == "number line"
        label = printable(shown_text(axis.label)) if axis.label is not None else "" if is_line else "xy"[number]
        shown = {"id": str(number), "show": str(not (is_line and number)).lower(), "label": label, "unitLabel": ""}
        step = {"tickDistance": decimal(axis.step)} if axis.step else {}
        SubElement(pane, "axis", shown | {"tickStyle": "1", "showNumbers": "true"} | step)
    if grid:
        # Each panel has three numbers: for its grid and its two axes.
        page_map = scene.views[grid.origin.number // 3].page_map
        lines = [list(map(page_map.to_world, run)) for run in flatten(grid.ink.stroke)]
        xs, ys = [a.real for a, b in lines if a.real == b.real], [a.imag for a, b in lines if a.imag == b.imag]
        if len(xs) > 1 and len(ys) > 1:
            SubElement(pane, "grid", distX=f"{xs[1] - xs[0]:.10g}", distY=f"{ys[1] - ys[0]:.10g}")


def _add_window(gui: Element, scene: Scene) -> None:
    """Lay out the window with the graphics view alone, which then has the size that the figure was fitted to."""
    SubElement(gui, "window", width=str(WIDTH), height=str(HEIGHT))
    layout = SubElement(SubElement(gui, "perspectives"), "perspective", id="tmp")
    SubElement(SubElement(layout, "panes"), "pane", location="", divider="0.25", orientation="1")
    views = SubElement(layout, "views")
    for number, is_visible, location, size in (("1", "true", "1", WIDTH), ("2", "false", "3", WIDTH // 3)):
        place = {"location": location, "size": str(size), "window": "100,100,600,400"}
        SubElement(views, "view", place, id=number, visible=is_visible, inframe="false", stylebar="false")
    SubElement(layout, "toolbar", show="true", position="1", help="false")
    SubElement(layout, "input", show="true", cmd="true", top="algebra")
    SubElement(gui, "font", size=str(font_size(scene)))


def add_captions(listing: Listing, sketch: Sketch[float], scene: Scene) -> list[str]:
    """Add each panel's caption below it, and return what the file cannot hold of the layout."""
    boxes = [framing_of([panel_sketch(sketch, number)]).content for number in range(len(sketch.panels))]
    left_out = [sketch.scale.span.text] if sketch.scale else []
    if any(first.grown(_TOUCHING * first.extent).meets(second) for first, second in combinations(boxes, 2)):
        return [*left_out, "the panels, whose objects share one place in the plane"]
    for panel, box in zip(sketch.panels, boxes, strict=True):
        if panel.caption:
            item = listing.add("caption", "text", quoted(panel.caption))
            foot = box.ymin - 0.2 * max(each.height for each in boxes)
            item.details["show"] = {"object": "true", "label": "false"}
            item.details["objColor"] = colour(scene.theme.paint("ink").day) | {"alpha": "0"}
            item.details["labelOffset"] = {"x": str(-round(half_size(panel.caption).real * font_size(scene))), "y": "0"}
            item.details["startPoint"] = {"x": decimal(box.centre.real), "y": decimal(foot), "z": "1"}
    return left_out
