"""The dots and strokes of a scene."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from pipeline.algebra.terms import Term
from pipeline.export.geogebra.items import Definition, Item, command, kind_of
from pipeline.export.geogebra.loci import live_locus, shaping_variables
from pipeline.export.geogebra.picture import (
    COVERED,
    POINTS,
    STROKE_LAYERS,
    SceneTerms,
    between,
    geometry_of,
    place_text,
    show,
)
from pipeline.export.geogebra.shading import composite_edges
from pipeline.model.objects import Geometry, Locus
from pipeline.model.overlay import Overlay, ring_edges
from pipeline.model.sketch import Shape
from pipeline.scene.composite_ink import SAME_ON_PAGE
from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, as_points
from pipeline.scene.path import flatten, polyline, resample
from pipeline.scene.scene import Drawable, Origin, Vertex
from pipeline.scene.shape_ink import edges

# GeoGebra's `pointStyle`, and its `pointSize` for each point of a dot's radius.
_RING, _SIZE_PER_POINT = "2", 2.3
_THINNEST_ARROW = 4
# In points of the page: how far apart the corners are of a polyline that stands for a curve.
_POLYLINE_STEP = 2
# An edge is whole if no more than this share of it is missing.
_TRIMMED = 1e-4


def add_dot(picture: SceneTerms, drawable: Drawable) -> None:
    """Show a point. One with a letter and no dot gets the smallest, since a hidden point has no label."""
    shape, construction = picture.shape(drawable.origin.number), picture.construction
    words, item = shape.style.words, construction.item_of(shape.name)
    if "hole" in words or (shape.hidden and not (item and shape.caption)):
        return
    item = item or picture.add("point", picture.corner_texts(drawable.origin)[0], drawable.pen, POINTS)
    show(item, drawable.pen, POINTS)
    size_dot(item, drawable.plan.radius)
    if words & {"open", "closed"} == {"open"}:
        item.details["pointStyle"] = {"val": _RING}
    picture.items[drawable.origin] = item


def size_dot(point: Item, radius: float) -> None:
    point.details["pointSize"] = {"val": str(max(1, round(_SIZE_PER_POINT * radius)))}


def add_stroke(picture: SceneTerms, drawable: Drawable) -> None:
    """Show the outline of any shape but a point."""
    shape, plan = picture.shape(drawable.origin.number), drawable.plan
    layer = COVERED if plan.covered_by else STROKE_LAYERS[drawable.role]
    named = picture.construction.item_of(shape.name)
    if shape.hidden or shape.shaded:
        return
    if plan.arrow and shape.kind == "segment":
        start, stop = picture.corner_texts(drawable.origin)
        add_segment(picture, drawable, start, stop, layer)
    elif named and shape.kind not in ("polygon", "composite"):
        show(named, drawable.pen, layer)
        picture.items[drawable.origin] = named
    elif shape.locus:
        items = [picture.add(*part, drawable.pen, layer) for part in _locus_parts(picture, drawable, shape.locus)]
        if items and shape.name:
            items[0].label, items[0].name = picture.construction.listing.label_for(shape.name), shape.name
    else:
        for part in _parts(picture, drawable, shape):
            picture.add(*part, drawable.pen, layer)


def add_segment(picture: SceneTerms, drawable: Drawable, start: str, stop: str, layer: int) -> None:
    """Add a segment with the drawable's pen and arrowheads."""
    plan = drawable.plan
    kind = "vector" if plan.arrow and not plan.tail else "segment"
    item = picture.add(kind, command(kind.title(), start, stop), drawable.pen, layer)
    if plan.arrow and plan.tail:
        set_ends(item, "arrow")


def set_ends(segment: Item, style: str) -> None:
    """Give a segment one of GeoGebra's end styles. Their size follows the thickness, so that is kept from being low."""
    segment.details |= {tag: {"val": style} for tag in ("startStyle", "endStyle")}
    line = segment.details["lineStyle"]
    line["thickness"] = str(max(int(line["thickness"]), _THINNEST_ARROW))


def _parts(picture: SceneTerms, drawable: Drawable, shape: Shape[Term]) -> list[tuple[str, Definition]]:
    """The kind and the definition of each piece of a nameless stroke."""
    plan, has_ink = drawable.plan, bool(drawable.ink.stroke or drawable.ink.solid)
    through = picture.live_vertices(plan.through)
    if shape.kind in ("line", "ray") and shape.implied and len(through) > 1:
        covers = (picture.sketch.shapes[number].style.words for number in plan.covered_by)
        shows_through = drawable.role == "claim" or any(words & {"dashed", "dotted"} for words in covers)
        if through == list(plan.through) and len(through) > 2 and not (shows_through or plan.overshoot or plan.touches):
            # It reaches all its points in whatever order a drag leaves them.
            frame = picture.frame(drawable.origin)
            a, b = frame.points(frame.item(drawable.origin))
            ordered = sorted(through, key=lambda vertex: ((frame.at(vertex) - a) / (b - a)).real)
            return [("polyline", command("PolyLine", *map(picture.vertex_text, ordered)))]
        return list(_inked_pieces(picture, drawable))
    if not has_ink and (plan.covered_by or shape.kind in ("polygon", "composite")):
        return []
    if shape.kind in ("polygon", "segment"):
        return list(_inked_pieces(picture, drawable))
    figures = _stroked_edges(picture, drawable, shape) if shape.kind == "composite" else [geometry_of(shape)]
    return [(kind_of(figure), picture.construction.formulas.definition(figure)) for figure in figures]


def _inked_pieces(picture: SceneTerms, drawable: Drawable) -> Iterator[tuple[str, Definition]]:
    """A segment for each straight piece that no other stroke covers, between the points that end it."""
    frame, plan, number = picture.frame(drawable.origin), drawable.plan, drawable.origin.number
    shapes = frame.sketch.shapes
    own = [Vertex(number, corner) for corner in range(len(frame.points(shapes[number])))]
    covers = [n for n in (*plan.covered_by, *plan.erased_by) if shapes[n].kind in ("segment", "polygon")]
    theirs = [Vertex(n, corner) for n in covers for corner in range(len(frame.points(shapes[n])))]
    covering = {Origin("shape", n) for n in plan.covered_by}
    reached = [vertex for each in picture.scene.drawables if each.origin in covering for vertex in each.plan.through]
    ends = picture.live_vertices(plan.through) or own
    vertices = picture.live_vertices([*ends, *theirs, *reached])

    def text(place: complex) -> str:
        nearest = min(vertices, key=lambda vertex: round(abs(frame.at(vertex) - place) / LOOSE_PAGE_TOLERANCE))
        if shapes[number].kind == "polygon" or abs(frame.at(nearest) - place) < LOOSE_PAGE_TOLERANCE:
            return picture.vertex_text(nearest)
        # It runs on past its outermost point.
        near, *_, far = sorted(ends, key=lambda v: abs(frame.at(v) - place))
        share = (place - frame.at(far)) / (frame.at(near) - frame.at(far))
        return between(picture.vertex_text(far), picture.vertex_text(near), share.real)

    pieces = edges(shapes[number], plan, frame) if not plan.covered_by else _straight_runs(drawable)
    for start, stop in (map(text, piece) for piece in pieces):
        if start != stop:
            yield "segment", command("Segment", start, stop)


def _straight_runs(drawable: Drawable) -> list[tuple[complex, complex]]:
    return [piece for run in flatten(drawable.ink.stroke) for piece in pairwise(run)]


def _stroked_edges(picture: SceneTerms, drawable: Drawable, composite: Shape[Term]) -> Iterator[Geometry]:
    """Each edge of a combination of which some part is its own to draw, whole."""
    assert composite.formula is not None
    places = as_points(picture.sketch.shapes[drawable.origin.number].values)
    pieces = [
        piece for loop in Overlay(places, composite.rings, composite.formula, SAME_ON_PAGE).loops() for piece in loop
    ]
    rings = (range(*ends) for ends in pairwise(accumulate(composite.rings, initial=0)))
    lengths = [edge.length for ring in rings for edge in ring_edges(places, ring)]
    for number, edge in enumerate(edge for ring in composite_edges(composite) for edge in ring):
        own = (piece for piece in pieces if number in piece.edges and composite.stroked.issuperset(piece.edges))
        if drawn := sum(piece.shape.length for piece in own):
            if drawn < (1 - _TRIMMED) * lengths[number]:
                picture.construction.left_out.append("the trimming of a combination's edges")
            yield edge


def _locus_parts(picture: SceneTerms, drawable: Drawable, locus: Locus) -> list[tuple[str, Definition]]:
    """What GeoGebra can work out of a locus, and for the rest the drawn curve as polylines that stay where they are."""
    construction, statement = picture.construction, locus.key[0].text
    parts, is_whole = live_locus(construction, locus)
    if is_whole:
        return list(parts)
    if draggable := construction.draggable(shaping_variables(construction, locus)):
        if parts:
            construction.left_out.append(f"what is not reached from this position, of {statement}")
            return list(parts)
        construction.hold(draggable, statement)
    lines = []
    for run in flatten(drawable.ink.stroke):
        corners = [*resample(polyline(*run), _POLYLINE_STEP).tolist(), run[-1]]
        places = (picture.to_world(drawable.origin, corner) for corner in corners)
        lines.append(command("PolyLine", f"{{{', '.join(map(place_text, places))}}}"))
    return [*parts, *(("polyline", line) for line in lines)]
