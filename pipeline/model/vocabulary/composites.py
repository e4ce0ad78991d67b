"""Words for closed shapes that have arcs, and for shapes that are made of others."""

from collections.abc import Sequence

from pipeline import plain
from pipeline.algebra.logic import all_of, some_of
from pipeline.algebra.terms import Term
from pipeline.model.context import Context, Refused
from pipeline.model.objects import (
    ANYWHERE,
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Closed,
    Combination,
    Edge,
    Operator,
    Outline,
    Point,
    Region,
    Sector,
    segment_between,
    unnamed,
)
from pipeline.model.outlines import backwards, cut_off_by, edges_of, ends_of, sector_of, simple_parts
from pipeline.model.relations import always_zero, nonzero, positive
from pipeline.model.vocabulary.arcs import arc_between, is_known_diameter, major_arc, minor_arc, swept_arc
from pipeline.model.vocabulary.circles import circle_through
from pipeline.model.vocabulary.incidence import is_known_on
from pipeline.model.vocabulary.numbers import maximum, minimum
from pipeline.model.vocabulary.order import Area, inside, outside
from pipeline.model.vocabulary.table import means, word

# The edges of a combination are crossed in pairs, and its parts may lie inside each other.
MOST_EDGES, MOST_PARTS = 400, 100


@word("sector minor_sector", "the sector of {0} between {1} and {2}", "{0}中{1}与{2}之间的扇形", chinese_name="扇形")
@means(plain.sector_towards, exists=plain.has_sector)
def sector(context: Context, circle: Circle, a: Point, b: Point) -> Sector:
    """The smaller of the two, between the radii that point to the two points."""
    whole = Circle(circle.center, circle.radius)
    start, stop = (_towards(context, circle, point) for point in (a, b))
    if (start, stop) == (a, b) and is_known_diameter(context, whole, a, b):
        return sector_of(minor_arc(context, circle, a, b))
    return sector_of(arc_between(context, whole, start, stop, "minor"))


@word(
    "major_sector",
    "the major sector of {0} between {1} and {2}",
    "{0}中{1}与{2}之间的较大扇形",
    chinese_name="较大扇形",
)
@means(plain.major_sector_towards, exists=lambda circle, a, b: plain.is_triangle(circle.center, a, b))
def major_sector(context: Context, circle: Circle, a: Point, b: Point) -> Sector:
    start, stop = (_towards(context, circle, point) for point in (a, b))
    return sector_of(arc_between(context, Circle(circle.center, circle.radius), start, stop, "major"))


def _towards(context: Context, circle: Circle, point: Point) -> Point:
    if is_known_on(context, point, circle):
        return point
    spoke = point - circle.center
    context.need(nonzero(spoke.norm2), "a radius cannot point to the centre")
    return circle.center + spoke * (circle.radius / spoke.length)


@word(
    "sector minor_sector",
    "the sector[|s] {joined} // the sector about {0} from {1} to {2}",
    "扇形{joined}",
    chinese_name="扇形",
)
@means(
    lambda center, a, b: plain.sector_towards(plain.circle_about(center, a), a, b),
    exists=lambda center, a, b: plain.is_chord(plain.circle_about(center, a), a, b),
)
def sector_about(context: Context, center: Point, a: Point, b: Point) -> Sector:
    """The centre comes first. The two radii must be equal."""
    return sector_of(minor_arc(context, _circle_about(context, center, a), a, b))


@word(
    "major_sector",
    "the major sector[|s] {joined} // the major sector about {0} from {1} to {2}",
    "较大扇形{joined}",
    chinese_name="较大扇形",
)
@means(
    lambda center, a, b: plain.major_sector_towards(plain.circle_about(center, a), a, b),
    exists=lambda center, a, b: plain.has_major_arc(plain.circle_about(center, a), a, b),
)
def major_sector_about(context: Context, center: Point, a: Point, b: Point) -> Sector:
    return sector_of(major_arc(context, _circle_about(context, center, a), a, b))


def _circle_about(context: Context, center: Point, point: Point) -> Circle:
    """The circle through the point: a named one if there is one, so that its arc is not drawn a second time."""
    circles = (each for each in context.names.values() if type(each) is Circle)
    known = (each for each in circles if unnamed(each.center) == unnamed(center) and is_known_on(context, point, each))
    return next(known, None) or circle_through(context, center, point)


@word("sector", "the sector about {0} from {1} through {2}", "以{0}为圆心、从{1}起转过{2}的扇形", chinese_name="扇形")
@means(lambda *given: plain.sector(plain.swept_arc(*given)), exists=plain.can_sweep)
def swept_sector(context: Context, center: Point, start: Point, angle: Angle) -> Sector:
    """Counterclockwise, through an angle between 0° and 360°."""
    return sector_of(swept_arc(context, center, start, angle))


@word("sector", "the sector[|s] on {0}", "{0}所对的扇形", chinese_name="扇形")
@means(plain.sector)
def sector_on_arc(_: Context, arc: Arc) -> Sector:
    return sector_of(arc)


@word(
    "circular_segment minor_segment",
    "the segment of {0} cut off by the chord from {1} to {2}",
    "{0}中{1}与{2}之间的弓形",
    chinese_name="弓形",
)
@means(lambda *given: plain.of_arc(plain.circular_segment, plain.shorter_arc(*given)), exists=plain.is_chord)
def circular_segment(context: Context, circle: Circle, a: Point, b: Point) -> CircularSegment:
    """The smaller of the two."""
    return cut_off_by(minor_arc(context, circle, a, b))


@word(
    "major_segment",
    "the major segment of {0} cut off by the chord from {1} to {2}",
    "{0}中{1}与{2}之间的较大弓形",
    chinese_name="较大弓形",
)
@means(lambda *given: plain.circular_segment(plain.major_arc(*given)), exists=plain.has_major_arc)
def major_segment(context: Context, circle: Circle, a: Point, b: Point) -> CircularSegment:
    return cut_off_by(major_arc(context, circle, a, b))


@word(
    "circular_segment",
    "the segment[|s] between {0} and [its chord|their chords]",
    "{0}与其弦围成的弓形",
    chinese_name="弓形",
)
@means(plain.circular_segment)
def segment_on_arc(_: Context, arc: Arc) -> CircularSegment:
    return cut_off_by(arc)


@word("outline", "the shape whose outline runs along {all}", "依次沿{all}围成的图形", chinese_name="图形")
@means(plain.outline_along)
def outline(_: Context, first: Point | Edge, second: Point | Edge, *more: Point | Edge) -> Outline:
    """The pieces come in order, each in either direction. A point is a corner, joined straight to its neighbours."""
    pieces = (first, second, *more)
    edges, gap = _chained(pieces)
    if gap is not None and not isinstance(first, Point):
        edges, gap = min((edges, gap), _chained((backwards(first), *pieces[1:])), key=_shortfall)
    if gap is not None:
        where = f"its pieces {gap} and {gap + 1}" if gap else "its last piece and its first"
        raise Refused(
            f"this outline has a gap between {where}",
            "each piece must share a named end with the next; a bare point is joined straight",
        )
    if len(edges) < 3 and not any(isinstance(edge, Arc) for edge in edges):
        raise Refused("this outline encloses nothing", "give it three corners, or an arc")
    return Outline(tuple(edges))


def _shortfall(chain: tuple[list[Edge], int | None]) -> tuple[bool, int]:
    return chain[1] is not None, -len(chain[0])


def _chained(pieces: Sequence[Point | Edge]) -> tuple[list[Edge], int | None]:
    """The edges head to tail, with the first piece as it is given, and the position of any that does not join on."""
    edges: list[Edge] = []
    first, here = _tips(pieces[0])
    for place, piece in enumerate(pieces):
        (start, stop), following = _tips(piece), _tips(pieces[(place + 1) % len(pieces)])
        if place and not _is_same(here, start):
            leads_back = _touches(start, following) and not _touches(stop, following)
            if not isinstance(piece, Point) and (_is_same(here, stop) or leads_back):
                piece, start, stop = backwards(piece), stop, start
            if not _is_same(here, start):
                if not isinstance(piece, Point) and not isinstance(pieces[place - 1], Point):
                    return edges, place
                edges.append(segment_between(here, start))
        edges += [] if isinstance(piece, Point) else [piece]
        here = stop
    if _is_same(here, first):
        return edges, None
    if isinstance(pieces[0], Point) or isinstance(pieces[-1], Point):
        return [*edges, segment_between(here, first)], None
    return edges, 0


def _tips(piece: Point | Edge) -> tuple[Point, Point]:
    return (piece, piece) if isinstance(piece, Point) else ends_of(piece)


def _touches(point: Point, tips: Sequence[Point]) -> bool:
    return any(_is_same(point, tip) for tip in tips)


def _is_same(a: Point, b: Point) -> bool:
    return unnamed(a) == unnamed(b) or always_zero((a - b).norm2)


@word("minus", "the part of {0} that is outside {rest}", "{0}中去掉{rest}后余下的部分", chinese_name="差")
@means(lambda *parts: plain.combined("minus", *parts))
def minus(context: Context, whole: Area, part: Area, *more: Area) -> Combination | Region:
    """Written `p minus k`. An arc stands for the shape between it and its chord."""
    return _combined(context, "minus", whole, part, *more)


@word("overlap", "the part common to {all}", "{all}的公共部分", chinese_name="公共部分")
@means(lambda *parts: plain.combined("and", *parts))
def overlap(context: Context, first: Area, second: Area, *more: Area) -> Combination | Region:
    """Written `k and w`."""
    return _combined(context, "and", first, second, *more)


@word("union", "the union of {all}", "{all}合成的图形", chinese_name="并")
@means(lambda *parts: plain.combined("or", *parts))
def union(context: Context, first: Area, second: Area, *more: Area) -> Combination | Region:
    """Written `k or w`."""
    return _combined(context, "or", first, second, *more)


def _combined(context: Context, operator: Operator, *areas: Area) -> Combination | Region:
    first, *others = parts = [cut_off_by(area) if isinstance(area, Arc) else area for area in areas]
    closed = [part for part in parts if isinstance(part, Closed)]
    if len(closed) < len(parts):
        test = outside if operator == "minus" else inside
        tests = inside(context, ANYWHERE, first), *(test(context, ANYWHERE, part) for part in others)
        return Region((some_of if operator == "or" else all_of)(*tests))
    if isinstance(first, Combination) and first.operator == operator:
        closed[:1] = first.parts
    combination = Combination(operator, tuple(closed))
    counts = [len(edges_of(part)) for part in simple_parts(combination)]
    if len(counts) > MOST_PARTS or sum(counts) > MOST_EDGES:
        raise Refused(f"at most {MOST_PARTS} shapes, with {MOST_EDGES} edges in all, can be combined")
    return combination


@word(
    "annulus",
    "the ring about {0} between the radii {1} and {2}",
    "以{0}为圆心、半径为{1}和{2}的圆环",
    chinese_name="圆环",
)
@means(plain.annulus, exists=lambda _, r, s: plain.less(0, r, s) | plain.less(0, s, r))
def annulus(context: Context, center: Point, first: Term, second: Term) -> Combination:
    """The radii may come in either order."""
    context.need(all_of(positive(first, second), nonzero(first - second)), "the radii must be positive, and differ")
    outer, inner = (Circle(center, pick(context, first, second)) for pick in (maximum, minimum))
    return Combination("minus", (outer, inner))
