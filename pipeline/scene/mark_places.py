"""The free place for a small mark: the spot on its stroke for a tick or a chevron, and the quadrant for a square."""

from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import TypeVar

from pipeline.scene.geometry import LOOSE_PAGE_TOLERANCE, PAGE_TOLERANCE, RIM_SLACK, Box, dot, unit
from pipeline.scene.ink_length import Piece, Straight, length_within, pieces_of
from pipeline.scene.mark_classes import ClassifiedMark
from pipeline.scene.mark_index import MarkIndex
from pipeline.scene.page_frame import PageFrame

T = TypeVar("T")

# The fractions of a segment that are tried, with their costs, from its middle outwards. A tick tries the nearer ones.
_SPOTS = [(0.32 * abs(step), 0.5 + 0.04 * step) for step in sorted(range(-10, 11), key=abs)]
_TICK_SPOTS = _SPOTS[:17]
_QUADRANTS = ((-1, -1), (-1, 1), (1, -1), (1, 1))
# A place must be cheaper by this to displace an earlier one, so that rounding noise decides no tie.
_LEAST_GAIN = 1e-4


def _cheapest(candidates: Iterable[tuple[float, T]], crowding: Callable[[T, float], float]) -> tuple[float, T]:
    """The least cost and its candidate. They come with their base costs, in order, and `crowding` adds to those.

    It is also told what it would take to lose, and may stop counting there.
    """
    least, best = inf, None
    for base, candidate in candidates:
        if base > least - _LEAST_GAIN:
            break
        if (cost := base + crowding(candidate, least - base)) < least - _LEAST_GAIN:
            least, best = cost, candidate
    assert best is not None
    return least, best


def _count_near(points: Sequence[complex], centre: complex, radius: float) -> int:
    return sum([abs(point - centre) < radius + RIM_SLACK for point in points]) if points else 0


def free_spot(
    a: complex, b: complex, room: float, frame: PageFrame, index: MarkIndex, *, is_chevron: bool = False
) -> float:
    """The fraction nearest to one half at which the segment has no point, crossing or other mark within the `room`."""
    size, middle, heading = index.size, (a + b) / 2, unit(b - a)
    spots = _SPOTS if is_chevron else _TICK_SPOTS
    half_way = (spots[-1][1] - 0.5) * (b - a)
    # A chevron has the whole line to choose from, so it keeps well clear, also of where a circle touches.
    dot_room, mark_room = (room + 1.5 * size, max(4 * size, room + 1)) if is_chevron else (room + 2, room + 1)
    dots = [frame.dots.points[k] for k in frame.dots.on_line(a, heading, dot_room + RIM_SLACK)]
    contacts = frame.circles[1].on_line(a, heading, PAGE_TOLERANCE).values() if is_chevron else ()
    stops = dots + [a + along * heading for along in contacts]
    marks = pieces_of(index.mark_ink(Box.around([middle - half_way, middle + half_way]).grown(mark_room)))
    strokes = [
        each for each in index.stroke_pieces(middle, abs(half_way) + room) if _comes_near(each, a, heading, room)
    ]

    def crowding(fraction: float, limit: float) -> float:
        spot = a + fraction * (b - a)
        cost = 8.0 * _count_near(dots, spot, room + 2) + (is_chevron and 2 * _count_near(stops, spot, dot_room))
        if cost < limit:
            cost += 0.3 * length_within(strokes, spot, room)
        if marks and cost < limit:
            # The texts of the angles at a crossing are yet to come.
            cost += length_within(marks, spot, room + 1) + (is_chevron and 0.125 * length_within(marks, spot, 4 * size))
        return cost

    return _cheapest(spots, crowding)[1]


def _comes_near(piece: Piece, start: complex, heading: complex, reach: float) -> bool:
    """Whether the piece may come so near to the line, and does not lie on it."""
    aside = abs(((piece.centre - start) / heading).imag)
    across = piece.radius * (abs((piece.heading / heading).imag) if isinstance(piece, Straight) else 1)
    return aside - across < reach and aside + across > LOOSE_PAGE_TOLERANCE


def free_quadrant(mark: ClassifiedMark, corner: complex, index: MarkIndex) -> tuple[float, tuple[int, int], float]:
    """The quadrant of a right angle that has both its arms drawn, lies in a polygon and is empty.

    Returns its cost, its signs along the two lines, and how much is drawn of its shorter arm.
    """
    (p, q, r, s), frame, size = mark.points, mark.frame, index.size
    first, second = unit(q - p), unit(s - r)
    to_middle = frame.window.centre - corner
    inwards = unit(to_middle) if abs(to_middle) > PAGE_TOLERANCE else 1

    def arms(start: complex, end: complex, heading: complex) -> dict[int, tuple[float, float]]:
        """For each way along a line, how far it is drawn and what an arm costs there."""
        forwards, backwards = index.drawn_from(corner, heading, frame)
        leaning = 0.1 * dot(inwards, heading)
        return {
            1: (forwards, 10 * (forwards < 0.8 * size) - 0.4 * (dot(end - corner, heading) > 1) - leaning),
            -1: (backwards, 10 * (backwards < 0.8 * size) - 0.4 * (dot(corner - start, heading) > 1) + leaning),
        }

    along, across = arms(p, q, first), arms(r, s, second)
    marks = pieces_of(index.mark_ink(Box.about(corner, 1.5 * size)))
    strokes = index.stroke_pieces(corner, 1.5 * size)
    dots = [frame.dots.points[k] for k in frame.dots.near(corner, 2 * size)]

    def crowding(signs: tuple[int, int], _: float) -> float:
        diagonal = size * (signs[0] * first + signs[1] * second)
        cost = 0.8 * length_within(marks, corner + 0.5 * diagonal, 0.75 * size)
        cost += 0.25 * length_within(strokes, corner + 0.6 * diagonal, 0.55 * size)
        cost += 1.5 * _count_near(dots, corner + 0.7 * diagonal, 0.8 * size)
        return cost + 2 * (not frame.is_in_polygon(corner + diagonal / 2))

    cost, (i, j) = _cheapest(sorted([(round(along[i][1] + across[j][1], 6), (i, j)) for i, j in _QUADRANTS]), crowding)
    return cost, (i, j), min(along[i][0], across[j][0])
