"""The marks of a scene: arcs and squares in angles, ticks, chevrons, radii, dimension lines and north lines."""

from cmath import rect

from msgspec.structs import replace

from pipeline.export.geogebra.items import COUNTERCLOCKWISE, NEVER_REFLEX, command
from pipeline.export.geogebra.picture import MARKS, SceneTerms, between, number_text, place_text
from pipeline.export.geogebra.strokes import add_segment, set_ends, size_dot
from pipeline.scene.geometry import dot
from pipeline.scene.mark_ink import marked_span
from pipeline.scene.scene import Drawable

# The first of GeoGebra's `decoration`s of each kind. The next two have two and three of the same.
_TICK, _CHEVRON, _ARC, _TICKED_ARC = 1, 4, 0, 3
_COUNTERCLOCKWISE_ARROW, _CLOCKWISE_ARROW = 6, 7
# It draws a right angle's square with this diagonal for each pixel of the side.
_DIAGONAL = 2**0.5
# Ticks stand at the middle of a segment, so they get one of their own: twice this share of the marked one.
_CARRIER = 0.004
_TICK_THICKNESS = 4


def add_mark(picture: SceneTerms, drawable: Drawable) -> None:
    """Show a mark, without its text."""
    if not (drawable.ink.stroke or drawable.ink.solid):
        return
    plan = drawable.plan
    match drawable.kind:
        case "angle":
            _add_angle(picture, drawable)
        case "right_angle":
            p, q, r, s = picture.corner_texts(drawable.origin)
            a, b, c, d = picture.frame(drawable.origin).points(picture.sketch.markings[drawable.origin.number])
            lines = [
                f"Line[{', '.join(ends[::sign])}]" for ends, sign in zip(([p, q], [r, s]), plan.signs, strict=True)
            ]
            # The page's y runs downwards.
            turn = -((b - a).conjugate() * (d - c)).imag * plan.signs[0] * plan.signs[1]
            _add_arc(picture, drawable, lines if turn > 0 else lines[::-1], NEVER_REFLEX, 0)
        case "north":
            (foot,) = picture.corner_texts(drawable.origin)
            length = number_text(_in_units(picture, drawable, plan.radius))
            add_segment(picture, drawable, foot, f"{foot} + (0, {length})", MARKS)
        case _:
            _add_on_segment(picture, drawable)


def ends_of_mark(picture: SceneTerms, drawable: Drawable) -> list[str]:
    """The two points of a straight shape, or that a length, a radius, a diameter or a mark of parallels has."""
    plan = drawable.plan
    if drawable.kind not in ("radius", "diameter"):
        return picture.corner_texts(drawable.origin)
    (centre,) = picture.corner_texts(drawable.origin)
    radius = picture.construction.formulas.number(picture.live(drawable.origin).values[2])
    heading = f"Vector[{place_text(rect(1, -plan.heading))}]"
    if plan.through:
        heading = f"UnitVector[Vector[{centre}, {picture.vertex_text(plan.through[0])}]]"
    start = f"({centre} - {radius} * {heading})" if drawable.kind == "diameter" else centre
    return [start, f"({centre} + {radius} * {heading})"]


def arms_of(picture: SceneTerms, drawable: Drawable) -> tuple[list[str], float]:
    """An angle's point on its first arm, its vertex and its point on the second, and its counterclockwise sweep."""
    marking = picture.sketch.markings[drawable.origin.number]
    places = picture.frame(drawable.origin).points(marking)
    start, sweep = marked_span(marking, places, drawable.plan.signs[0])
    a, vertex, c = picture.corner_texts(drawable.origin)
    # An angle between lines may be marked beyond the vertex.
    first, second = (
        text if dot(place - places[1], rect(1, heading)) > 0 else f"Mirror[{text}, {vertex}]"
        for text, place, heading in ((a, places[0], start), (c, places[2], start + sweep))
    )
    return [first, vertex, second], -sweep


def _add_angle(picture: SceneTerms, drawable: Drawable) -> None:
    plan, marking = drawable.plan, picture.sketch.markings[drawable.origin.number]
    points, sweep = arms_of(picture, drawable)
    decoration = (_TICKED_ARC if plan.variant else _ARC) + max(plan.count, 1) - 1
    if plan.arrow:
        decoration = _COUNTERCLOCKWISE_ARROW if sweep > 0 else _CLOCKWISE_ARROW
    style = COUNTERCLOCKWISE if len(marking.values) > 6 else NEVER_REFLEX
    _add_arc(picture, drawable, points if sweep > 0 else points[::-1], style, decoration)
    for length, end in zip(plan.arms, points[::2], strict=True):
        if length:
            step = f"{number_text(_in_units(picture, drawable, length))} * UnitVector[Vector[{points[1]}, {end}]]"
            picture.add("segment", command("Segment", points[1], f"{points[1]} + {step}"), drawable.pen, MARKS)


def _add_arc(picture: SceneTerms, drawable: Drawable, inputs: list[str], style: str, decoration: int) -> None:
    is_square = drawable.plan.square or drawable.kind == "right_angle"
    item = picture.add("angle", command("Angle", *inputs), drawable.pen, MARKS)
    size = drawable.plan.radius * picture.zoom(drawable.origin) * (_DIAGONAL if is_square else 1)
    item.details["angleStyle"] = {"val": style}
    item.details["arcSize"] = {"val": str(max(round(size), 1))}
    item.details["emphasizeRightAngle"] = {"val": str(is_square).lower()}
    if decoration and not is_square:
        item.details["decoration"] = {"type": str(decoration)}


def _add_on_segment(picture: SceneTerms, drawable: Drawable) -> None:
    plan = drawable.plan
    start, stop = ends_of_mark(picture, drawable)
    if plan.aside:
        left = -_in_units(picture, drawable, plan.aside)
        beside = command("Segment", between(start, stop, 0, left), between(start, stop, 1, left))
        line = picture.add("segment", beside, drawable.pen, MARKS)
        set_ends(line, "line" if plan.brace else "arrow")
        return
    if drawable.kind in ("radius", "diameter") and not plan.through:
        add_segment(picture, drawable, start, stop, MARKS)
    if plan.centre_dot:
        size_dot(picture.add("point", start, drawable.pen, MARKS), plan.centre_dot)
    if plan.count:
        step = _CARRIER * (plan.signs[0] if drawable.kind == "parallel" else 1)
        ends = (between(start, stop, plan.along + way * step) for way in (-1, 1))
        carrier = picture.add("segment", command("Segment", *ends), replace(drawable.pen, dash=()), MARKS)
        carrier.details["decoration"] = {
            "type": str((_CHEVRON if drawable.kind == "parallel" else _TICK) + plan.count - 1)
        }
        # GeoGebra has three kinds of each, so the further ones differ in weight.
        carrier.details["lineStyle"]["thickness"] = str(_TICK_THICKNESS * (1 + plan.variant))


def _in_units(picture: SceneTerms, drawable: Drawable, length: float) -> float:
    """A length on the page, in the spec's units."""
    return length / picture.frame(drawable.origin).page_map.scale
