"""The ink of a mark, from its plan and one frame's values."""

from cmath import isfinite, phase, rect
from collections.abc import Sequence
from math import copysign, pi, tau

from pipeline.model.sketch import Marking
from pipeline.scene.arrowheads import with_arrows
from pipeline.scene.geometry import ANGLE_TOLERANCE, PAGE_TOLERANCE, line_intersection, unit
from pipeline.scene.page_frame import PageFrame, exists
from pipeline.scene.path import CLOSE, ArcCommand, Path, PathCommand, arc_path, circle, polygon, polyline
from pipeline.scene.scene import Drawable, DrawPlan, Ink
from pipeline.scene.spatial import PointSet

# In radians. Angles that overlap by less, or are apart by less, are adjacent.
OVERLAP_TOLERANCE = 1e-6
# In points. A shorter arc would be a blot, and is not drawn.
SHORTEST_ARC = 0.05

# The proportions of marks. Lengths are in units of the plan's radius, and spacings in units of its gap.
# A complex number is a vector, with its real part along the thing that it is a multiple of.
TICK_STYLES = 3
RING_RADIUS = 0.3
CROSS_ARM = 0.6 + 0.6j
WIDE_TICK_SPACING = 2.2
DIMENSION_BAR = 0.45
DIMENSION_HEAD = 0.75
DIMENSION_BARB = 1 + 0.3j
BRACE_RADIUS = 0.6
CHEVRON_TIP = 0.3
CHEVRON_ARM = 0.6 + 0.42j
OPEN_CHEVRON_SPACING = 1.5
SOLID_CHEVRON_SPACING = 2


def angle_span(a: complex, vertex: complex, c: complex) -> tuple[float, float]:
    """The direction of the first arm, and the turn of at most π to the second. A straight angle opens to its left."""
    sweep = phase(unit(c - vertex) / unit(a - vertex))
    return phase(a - vertex), pi if abs(sweep) > pi - ANGLE_TOLERANCE else sweep


def marked_span(marking: Marking[float], points: Sequence[complex], sign: int = 1) -> tuple[float, float]:
    """As `angle_span`, for an angle that may have a sense. One between lines is on their far side if `sign` is -1."""
    start, sweep = angle_span(*points)
    # The page's y runs downwards, so its angles turn the other way.
    sense = -marking.values[6] if len(marking.values) > 6 else 0
    if marking.between_lines:
        return start + pi * (sign < 0), sweep % pi - pi if sense else sweep - pi * round(sweep / pi)
    return start, sweep + copysign(tau, sense) if sweep * sense < 0 and abs(sweep) > ANGLE_TOLERANCE else sweep


def radius_ends(marking: Marking[float], plan: DrawPlan, frame: PageFrame) -> list[complex]:
    """The two ends of the radius or diameter that a mark stands on."""
    (centre,) = frame.points(marking)
    heading = unit(frame.at(plan.through[0]) - centre) if plan.through else rect(1, plan.heading)
    reach = marking.values[2] * frame.page_map.scale * (heading if isfinite(heading) else 1)
    return [centre - reach * (marking.kind == "diameter"), centre + reach]


def angular_overlap(first: tuple[float, float], second: tuple[float, float]) -> float:
    """By how much two angles at one vertex overlap: 0 if they are adjacent, negative if they are apart."""
    apart = abs((first[0] + first[1] / 2 - second[0] - second[1] / 2 + pi) % tau - pi)
    return (abs(first[1]) + abs(second[1])) / 2 - apart


def mark_ink(drawable: Drawable, frame: PageFrame) -> Ink:
    """The ink of a mark in this frame, which is empty where the mark degenerates."""
    marking: Marking[float] = frame.sketch.markings[drawable.origin.number]
    if not exists(marking):
        return Ink()
    if marking.foreshortening:
        from pipeline.scene.projected_ink import foreshortened_ink

        return foreshortened_ink(drawable, marking, frame)
    points = frame.points(marking)
    plan = drawable.plan
    if marking.kind == "right_angle":
        corner = line_intersection(*points)
        if corner is None or not frame.window.contains(corner):
            return Ink()
        first, second = unit(points[1] - points[0]), unit(points[3] - points[2])
        return _square(corner, plan.signs[0] * first, plan.signs[1] * second, plan.radius)
    if marking.kind == "note":
        return Ink()
    if marking.kind == "north":
        return with_arrows(Ink(polyline(points[0], points[0] - 1j * plan.radius)), plan, frame.dots)
    if marking.kind in ("radius", "diameter"):
        return _radius(radius_ends(marking, plan, frame), plan, frame.dots)
    if abs(points[0] - points[1]) < PAGE_TOLERANCE or abs(points[-1] - points[-2]) < PAGE_TOLERANCE:
        return Ink()
    if marking.kind == "angle":
        return _angle(points[1], *marked_span(marking, points, plan.signs[0]), plan)
    a, b = points
    if plan.aside:
        return (_brace if plan.brace else _dimension)(a, b, plan)
    return (_ticks if marking.kind == "length" else _chevrons)(a + plan.along * (b - a), unit(b - a), plan)


def _square(corner: complex, first: complex, second: complex, side: float) -> Ink:
    points = corner + side * first, corner + side * (first + second), corner + side * second
    return Ink(polyline(*points), polygon(corner, *points))


def _angle(vertex: complex, start: float, sweep: float, plan: DrawPlan) -> Ink:
    if plan.square:
        return _square(vertex, rect(1, start), rect(1, start + sweep), plan.radius)
    if abs(sweep) * plan.radius < SHORTEST_ARC or not plan.count:
        return Ink()
    arcs = [ArcCommand(vertex, plan.radius + k * plan.gap, start, sweep) for k in range(plan.count)]
    outer = with_arrows(Ink(arc_path(arcs[-1])), plan, PointSet([]))
    stroke: Path = (*(step for arc in arcs[:-1] for step in arc_path(arc)), *outer.stroke)
    for length, direction in zip(plan.arms, (start, start + sweep), strict=True):
        stroke += polyline(vertex, vertex + rect(length, direction)) if length else ()
    for shift in _centred(plan.variant, plan.gap / plan.radius):
        outwards = rect(1, start + sweep / 2 + shift)
        stroke += polyline(
            vertex + outwards * (plan.radius - plan.gap), vertex + outwards * (arcs[-1].radius + plan.gap)
        )
    return Ink(stroke, (*polyline(vertex, arcs[-1].at(0)), arcs[-1], CLOSE), outer.solid)


def _ticks(middle: complex, heading: complex, plan: DrawPlan) -> Ink:
    half = 0.5j * plan.radius * heading
    style = plan.variant % TICK_STYLES
    stroke: list[PathCommand | ArcCommand] = []
    for shift in _centred(plan.count, plan.gap * (WIDE_TICK_SPACING if style else 1)):
        at = middle + shift * heading
        if style == 1:
            stroke += circle(at, RING_RADIUS * plan.radius)
        else:
            for arm in (half * CROSS_ARM, half * CROSS_ARM.conjugate()) if style else (half,):
                stroke += polyline(at - arm, at + arm)
    return Ink(tuple(stroke))


def _radius(ends: Sequence[complex], plan: DrawPlan, dots: PointSet) -> Ink:
    a, b = ends
    line = with_arrows(Ink(() if plan.through else polyline(a, b)), plan, dots)
    ticks = _ticks(a + plan.along * (b - a), unit(b - a), plan).stroke
    return Ink(line.stroke + ticks, solid=line.solid + (circle(a, plan.centre_dot) if plan.centre_dot else ()))


def _dimension(a: complex, b: complex, plan: DrawPlan) -> Ink:
    heading = unit(b - a)
    outwards = 1j * heading * copysign(1, plan.aside)
    beyond = plan.overshoot or DIMENSION_BAR * plan.radius
    before = max(abs(plan.aside) - plan.overshoot, beyond) if plan.overshoot else beyond
    a, b = (end + plan.aside * 1j * heading for end in (a, b))
    head = heading * min(DIMENSION_HEAD * plan.radius, abs(b - a) / 3)
    bars = [polyline(end - before * outwards, end + beyond * outwards) for end in (a, b)]
    barbs = DIMENSION_BARB, DIMENSION_BARB.conjugate()
    heads = [polygon(tip, *(tip + back * barb for barb in barbs)) for tip, back in ((a, head), (b, -head))]
    return Ink(polyline(a + head / 2, b - head / 2) + bars[0] + bars[1], solid=heads[0] + heads[1])


def _brace(a: complex, b: complex, plan: DrawPlan) -> Ink:
    """Two halves, each a quarter circle from its end, a straight run, and a quarter circle to the tip."""
    heading = unit(b - a)
    outwards = 1j * heading * copysign(1, plan.aside)
    radius = min(BRACE_RADIUS * plan.radius, abs(b - a) / 4)
    middle = (a + b) / 2 + abs(plan.aside) * outwards
    stroke: Path = ()
    for end, inwards in ((a, heading), (b, -heading)):
        turn = phase(inwards / outwards)
        first = ArcCommand(end + abs(plan.aside) * outwards + radius * inwards, radius, phase(-inwards), turn)
        last = ArcCommand(middle + radius * (2 * outwards - inwards), radius, phase(-outwards), -turn)
        stroke += (*arc_path(first), PathCommand("L", (last.at(0),)), last)
    return Ink(stroke)


def _chevrons(middle: complex, heading: complex, plan: DrawPlan) -> Ink:
    reach = plan.signs[0] * heading * plan.radius
    solid = plan.variant % 2
    spacing = SOLID_CHEVRON_SPACING if solid else OPEN_CHEVRON_SPACING
    tips = [middle + CHEVRON_TIP * reach + shift * heading for shift in _centred(plan.count, plan.gap * spacing)]
    shape = polygon if solid else polyline
    path = tuple(
        s for tip in tips for s in shape(tip - reach * CHEVRON_ARM, tip, tip - reach * CHEVRON_ARM.conjugate())
    )
    return Ink(solid=path) if solid else Ink(path)


def _centred(count: int, gap: float) -> list[float]:
    return [(k - (count - 1) / 2) * gap for k in range(count)]
