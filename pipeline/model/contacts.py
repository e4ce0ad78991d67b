"""The points of contact of circles whose radii are written. A textbook writes the value on the radius to one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from pipeline.model.context import Context
from pipeline.model.objects import Circle, Line, Point, Value, identity_of, unnamed
from pipeline.model.requests import DrawRequest, RimPoints, ShowMentioned, ShowValue


def rim_points(context: Context, requests: Iterable[DrawRequest]) -> Iterator[RimPoints]:
    """The points of each such circle that touches a line at one of them, unless it has a diameter."""
    facts = [fact for fact in context.facts if fact.predicate in ("tangent", "on") and fact.is_hypothesis]
    if not any(fact.predicate == "tangent" for fact in facts):
        return
    on_circles: dict[Value, list[Point]] = defaultdict(list)
    lines_through: dict[Point, list[Line]] = defaultdict(list)
    for point, shape in (fact.objects for fact in facts if fact.predicate == "on"):
        if isinstance(point, Point) and isinstance(shape, Line):
            lines_through[unnamed(point)].append(shape)
        elif isinstance(point, Point):
            on_circles[identity_of(shape)].append(unnamed(point))
    for circle in _with_written_radii(requests):
        rim = on_circles[identity_of(circle)]
        contacts = tuple(p for p in rim if any(context.are_tangent(line, circle) for line in lines_through[p]))
        chords = (each for each in context.incidences.get(circle.center, ()) if isinstance(each, Line))
        if contacts and not any(unnamed(end) in rim for chord in chords for end in (chord.origin, chord.end) if end):
            yield RimPoints(circle, tuple(rim), contacts)


def _with_written_radii(requests: Iterable[DrawRequest]) -> Iterable[Circle]:
    parts = (part for each in requests for part in (each.mentions if isinstance(each, ShowMentioned) else [each]))
    radii = (part.measurand for part in parts if isinstance(part, ShowValue) and part.measurand.kind == "radius")
    return dict.fromkeys(radius.figure for radius in radii if type(radius.figure) is Circle)
