"""The linear conditions that plane geometry puts on the angles and lengths of an arrangement."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations, product

from pipeline.algebra.logic import All, Atom, Relation, Some, all_of, atoms, some_of
from pipeline.linear.arrangement import Arrangement, pair_of
from pipeline.linear.forms import LinearCondition, LinearForm, compared, unknown
from pipeline.linear.premises import Direction, Length, Pair, Rotation, Triple, angle_at, length, opening

_RELATIONS: tuple[Relation, ...] = ("<", "=", ">")


def angle_conditions(arrangement: Arrangement) -> Iterator[LinearCondition]:
    """Angle sums, parallels, and the angles of circles."""
    for a, b, c in arrangement.triangles():
        yield compared(angle_at(b, a, c) + angle_at(a, b, c) + angle_at(a, c, b), "=", 180)
    for points, free in arrangement.carriers:
        along: list[Direction] = [*combinations(sorted(points), 2), *(direction for _, direction in sorted(free))]
        directions = {found[0]: each for each in along if (found := arrangement.direction(each))}
        yield from (are_parallel(opening(*pair)) for pair in combinations(directions.values(), 2))
    for circle, members in arrangement.circles.items():
        yield from _circle_angles(arrangement, circle.centre, members)
    yield from _tangents(arrangement)


def are_parallel(angle: LinearForm) -> LinearCondition:
    return Some((Atom(angle, "="), compared(angle, "=", 180)))


def _circle_angles(arrangement: Arrangement, centre: int, members: list[int]) -> Iterator[LinearCondition]:
    for a, b in combinations(members, 2):
        yield compared(angle_at(centre, a, b), "=", angle_at(centre, b, a))
        seen_from = [p for p in members if pair_of(p, a) in arrangement.edges and pair_of(p, b) in arrangement.edges]
        inscribed = [unknown(Rotation((point, a), (point, b))) for point in seen_from]
        # These follow from the isosceles triangles, but only after cases on where the centre is.
        yield from (compared(first, "=", second) for first, second in combinations(inscribed, 2))


def _tangents(arrangement: Arrangement) -> Iterator[LinearCondition]:
    """A tangent is at right angles to its radius, and two from one point are mirror images."""
    premises = arrangement.premises
    for circle, members in arrangement.circles.items():
        centre = circle.centre
        touching = [
            line for line, own in premises.tangent if own._replace(centre=arrangement.point(own.centre)) == circle
        ]
        contacts = [(line, point) for line in touching for point in members if point in arrangement.carrier_of(line)]
        yield from (compared(opening((centre, point), line.along), "=", 90) for line, point in contacts)
        for lines in premises.perpendicular:
            for radial, line in (lines, lines[::-1]):
                if centre in (through := arrangement.carrier_of(radial)):
                    contacts += [(line, point) for point in members if point in through & arrangement.carrier_of(line)]
        for (first, s), (second, t) in combinations(contacts, 2):
            for apex in sorted(arrangement.carrier_of(first) & arrangement.carrier_of(second)):
                yield compared(length(apex, s), "=", length(apex, t))
                yield compared(angle_at(s, apex, centre), "=", angle_at(t, apex, centre))
                spread = angle_at(s, apex, t)
                yield some_of(compared(spread + angle_at(s, centre, t), "=", 180), Atom(spread, "="))


def length_conditions(arrangement: Arrangement, goal: LinearCondition) -> Iterator[LinearCondition]:
    """Sums along lines, radii, the triangle inequality, and the order of a triangle's sides and angles."""
    premises = arrangement.premises
    for circle, members in arrangement.circles.items():
        yield from (compared(length(circle.centre, point), "=", unknown(circle.radius)) for point in members)
    measured = _measured(arrangement, [*premises.conditions, goal])
    if not measured:
        return
    yield from (_adds_up(*triple) for triple in (*premises.ordered, *arrangement.between))
    for diagonals in premises.diagonals:
        ends = [set(arrangement.points(pair)) for pair in diagonals]
        lines = [[points for points, _ in arrangement.carriers if pair <= points] for pair in ends]
        for middle in (point for first, second in product(*lines) for point in sorted(first & second)):
            yield from (compared(length(end, middle) * 2, "=", length(*pair)) for pair in diagonals for end in pair)
    yield from _medians(arrangement, measured)
    measured |= {pair_of(circle.centre, point) for circle, members in arrangement.circles.items() for point in members}
    for points, _ in arrangement.carriers:
        if measured & (pairs := set(combinations(sorted(points), 2))):
            measured |= pairs
            unordered = (triple for triple in combinations(sorted(points), 3) if not arrangement.in_order(*triple))
            yield from (some_of(*(_adds_up(*each) for each in _cyclic_orders(triple))) for triple in unordered)
    for triple in combinations(sorted({point for pair in measured for point in pair}), 3):
        arrangement.budget.spend(2)
        if measured.issuperset(combinations(triple, 2)) and not arrangement.in_order(*triple):
            yield from (_triangle_inequality(*each) for each in _cyclic_orders(triple))
    # A length that is asked about may be reached through others, of which nothing is stated.
    is_asked = bool(_measured(arrangement, [goal]))
    for b, apex, c in (each for triple in arrangement.triangles() for each in _cyclic_orders(triple)):
        if is_asked or {pair_of(apex, b), pair_of(apex, c)} <= measured:
            sides, angles = length(apex, b) - length(apex, c), angle_at(apex, c, b) - angle_at(apex, b, c)
            alike = (All((Atom(sides, relation), Atom(angles, relation))) for relation in _RELATIONS)
            yield Some((*alike, compared(angle_at(b, apex, c), "=", 180)))


def _medians(arrangement: Arrangement, measured: set[Pair]) -> Iterator[LinearCondition]:
    """A median is at right angles to its side just if the triangle is isosceles."""
    for a, middle, b in arrangement.between:
        for apex in arrangement.neighbours(middle) if {pair_of(a, middle), pair_of(middle, b)} <= measured else ():
            tilt, legs = angle_at(a, middle, apex) - 90, length(apex, a) - length(apex, b)
            upright = all_of(
                Atom(tilt, "="), Atom(legs, "="), compared(angle_at(apex, a, b), "=", angle_at(apex, b, a))
            )
            leaning = (all_of(Atom(tilt, side), Atom(legs, side)) for side in _RELATIONS[::2])
            yield some_of(*leaning, upright, compared(length(a, middle), "!=", length(middle, b)))


def _measured(arrangement: Arrangement, conditions: Iterable[LinearCondition]) -> set[Pair]:
    keys: Iterable[Hashable] = (key for each in conditions for atom in atoms(each) for key in atom.value.coefficients)
    return {pair_of(*arrangement.points(key.ends)) for key in keys if isinstance(key, Length)}


def _cyclic_orders(triple: tuple[int, ...]) -> list[Triple]:
    a, b, c = triple
    return [(a, b, c), (b, c, a), (c, a, b)]


def _adds_up(a: int, middle: int, b: int) -> LinearCondition:
    return compared(length(a, middle) + length(middle, b), "=", length(a, b))


def _triangle_inequality(a: int, middle: int, b: int) -> LinearCondition:
    detour, angle = length(a, middle) + length(middle, b) - length(a, b), angle_at(a, middle, b)
    beyond_straight = angle - 180
    straight = All((Atom(detour, "="), Atom(beyond_straight, "=")))
    bent = All((Atom(detour, ">"), Atom(beyond_straight, "<")))
    return All((Atom(detour, ">="), Some((bent, straight))))
