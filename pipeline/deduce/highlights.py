"""What each step of a proof is about, for a page that lights it up. Added points are terms, so they move too."""

from collections.abc import Sequence
from itertools import combinations

from msgspec import Struct

from pipeline.deduce.proofs import AuxiliaryPoint, ProofStep, ReadableProof
from pipeline.deduce.statements import MeasuredQuantity, Points, SizeEquation, Statement
from pipeline.model.objects import Point, joining
from pipeline.model.vocabulary.points import equidistant_point

_AREAS = ("area", "signed_area")


class Highlight(Struct, frozen=True):
    """Segments by their ends, angles by three points, and circles by three points on them."""

    segments: list[Points]
    angles: list[Points]
    circles: list[Points]


def highlight_of(step: ProofStep) -> Highlight:
    """That of the step's statement, with the segments and circles of its grounds."""
    statements = [link.statement for link in step.links]
    result = step.statement
    angles = [q.points for each in statements[-1 if isinstance(result, SizeEquation) else 0 :] for q in _angles(each)]
    circles = [
        each.points[:3] for each in statements if not isinstance(each, SizeEquation) and each.kind == "concyclic"
    ]
    segments = {min(ends, ends[::-1]): None for each in statements for ends in _segments(each)}
    return Highlight(list(segments), list(dict.fromkeys(angles)), circles)


def _angles(statement: Statement) -> list[MeasuredQuantity]:
    quantities = statement.quantities if isinstance(statement, SizeEquation) else []
    return [each for each in quantities if len(each.points) == 3 and each.kind not in _AREAS]


def _ring(points: Points) -> list[Points]:
    return [(points[i - 1], points[i]) for i in range(len(points))]


def _segments(statement: Statement) -> list[Points]:
    if isinstance(statement, SizeEquation):
        sides = ((_ring(q.points), q.kind) for q in statement.quantities if q.points)
        return [ends for ring, kind in sides for ends in ring[kind not in _AREAS :: 1 + (kind == "dot")]]
    p = statement.points
    match statement.kind:
        case "parallel" | "perpendicular":
            return [p[:2], p[2:]]
        case "similar" | "congruent":
            return _ring(p[:3]) + _ring(p[3:])
        case "collinear" | "midpoint":
            return list(combinations(p, 2))
        case "centroid" | "orthocenter" | "incenter" | "excenter":
            return _ring(p[1:])
    return [] if statement.kind == "concyclic" else _ring(p)


def places_of(proof: ReadableProof, known: Sequence[Point]) -> list[Point]:
    """The terms of all the proof's points, given those of the points that the spec brings."""
    found = list(known)
    for site in proof.setting.sites[len(known) :]:
        assert site.construction
        found.append(_constructed(site.construction, found))
    return found


def _constructed(made: AuxiliaryPoint, places: Sequence[Point]) -> Point:
    a, b, *more = (places[point] for point in made.points)
    match made.word:
        case "midpoint":
            return (a + b) / 2
        case "opposite":
            return b * 2 - a
        case "foot":
            return joining(b, more[0]).foot(a)
        case "mirror":
            return joining(b, more[0]).foot(a) * 2 - a
        case "meet":
            other = joining(*more)
            return a + (b - a) * (other.side(a) / (b - a).cross(other.direction))
        case "circumcentre":
            return equidistant_point(a, b, more[0])
        case "circles":
            return joining(equidistant_point(a, b, more[0]), equidistant_point(a, *more[1:])).foot(a) * 2 - a
    centre = more[0] if made.word == "on_circle" else equidistant_point(a, *more)
    return joining(a, b).foot(centre) * 2 - a
