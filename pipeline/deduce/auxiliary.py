"""The search for auxiliary points: add a few, close, keep those that told something new, and repeat."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, permutations, product
from random import Random
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from pipeline.deduce.diagram import MOST_POINTS, circumcentre, crossing, foot
from pipeline.deduce.proofs import AuxiliaryPoint, ConstructionWord, Goal, Hypothesis, ReadableProof, Setting, Site
from pipeline.deduce.search import ProofSearch, radii_of
from pipeline.deduce.statements import Points, Statement, equal, length, relation

_AT_A_TIME, _MOST_KEPT, _MOST_ATTEMPTS = 4, 6, 400
# In shares of the figure's size: on a line or circle, too near a point to be drawn, and too far away to be.
_ON, _NEAR, _FAR = 1e-9, 1e-3, 12
# How likely each kind of point is to help, where it lies on nothing but what defines it.
_PRIORS: dict[ConstructionWord, float] = {
    "midpoint": 1, "foot": 0.6, "meet": 0.3, "opposite": 0.15, "mirror": 0.1, "circumcentre": 0.1,
    "on_circumcircle": 0.6, "on_circle": 0.6, "circles": 0.5,
}  # fmt: skip


class Proposal(NamedTuple):
    """A place, as a site for each word that makes it. Each gives other facts, and the likeliest to help is first."""

    sites: list[Site]
    weight: float


def with_auxiliary_points(exhausted: ProofSearch, goal: Goal, is_over: Callable[[], bool]) -> ReadableProof | None:
    """A proof with added points, if one is found before the search `is_over`. The attempts are always the same."""
    base, random = exhausted.setting, Random(0)
    setting, count = base, len(base.sites)
    first = proposals = _proposals(exhausted, goal)
    known = _knowledge(exhausted, count)
    for attempt in range(_MOST_ATTEMPTS):
        room = min(_AT_A_TIME + attempt % 3, MOST_POINTS - len(setting.sites))
        if is_over() or not proposals or room < 1:
            return None
        sites = _drawn_from(proposals, room, random, is_greedy=attempt == 0)
        trial = _closed(extended(setting, sites), goal, exhausted, tiers=1 if attempt % 4 < 3 else 2)
        if trial.reaches(goal):
            if proof := _shortened(trial, goal, exhausted, first, is_over):
                return proof
        elif (learnt := _knowledge(trial, count)) > known and len(setting.sites) < count + _MOST_KEPT:
            for site in sites:
                fewer = [each for each in sites if each is not site]
                if fewer and not is_over():
                    again = _closed(extended(setting, fewer), goal, exhausted, trial.tier)
                    if _knowledge(again, count) >= learnt:
                        sites, trial = fewer, again
            setting, known, proposals = trial.setting, learnt, _proposals(trial, goal)
        elif attempt % 40 == 39:
            setting, proposals, known = base, first, _knowledge(exhausted, count)
    return None


def with_a_diameter(search: ProofSearch, goal: Goal) -> Iterator[ReadableProof]:
    """The proofs that come of extending one radius to a diameter, as books do for the theorems of the circle."""
    # Chords that the claim does not need would draw the chase away from the diameter.
    radii = radii_of(search.setting)
    setting = replace(search.setting, drawn=tuple(radii))
    for centre, end in radii:
        place = 2 * setting.sites[centre].place - setting.sites[end].place
        if all(abs(place - site.place) > _NEAR * abs(place - setting.sites[end].place) for site in setting.sites):
            site = Site(place, construction=AuxiliaryPoint("opposite", (end, centre)))
            trial = _closed(extended(setting, [site]), goal, search, tiers=1)
            if trial.reaches(goal) and (proof := trial.proof(goal)):
                yield replace(proof, setting=replace(proof.setting, drawn=search.setting.drawn))


def _closed(setting: Setting, goal: Goal, like: ProofSearch, tiers: int) -> ProofSearch:
    search = ProofSearch(setting, goal, like.closure.banned)
    search.run(lambda: search.reaches(goal), tiers + search.calculates)
    return search


def _knowledge(search: ProofSearch, count: int) -> int:
    """How much is known of the first points: the more, the fewer of their directions and lengths are independent."""
    closure, pairs = search.closure, list(combinations(range(count), 2))
    free = 0
    for table, keys in ((closure.tables["angles"], closure.direction), (closure.tables["ratios"], closure.pair)):
        free += table.rank_of([keys[a][b] for a, b in pairs])
    return -free


def _shortened(
    search: ProofSearch, goal: Goal, like: ProofSearch, proposals: Sequence[Proposal], is_over: Callable[[], bool]
) -> ReadableProof | None:
    """The search's proof, without each added point that it can do without, and with the others made in the best way."""
    proof, count = search.proof(goal, tracings=2), len(like.setting.sites)
    tried: set[tuple[complex, Site | None]] = set()
    while proof and not is_over():
        sites = proof.setting.sites
        added = [point for point in proof.auxiliary if point >= count]
        needed = {p for point in added for p in _made_from(sites[point])}
        changes: list[tuple[int, Site | None]] = [(p, None) for p in reversed(added) if p not in needed]
        for point, each in product(added, proposals):
            changes += [(point, other) for other in each.sites if sites[point] in each.sites and other != sites[point]]
        if not (change := next((each for each in changes if (sites[each[0]].place, each[1]) not in tried), None)):
            break
        point, other = change
        tried.add((sites[point].place, other))
        kept = [*range(count), *(p for p in added if p != point or other)]
        moved = [other if p == point and other else _moved(sites[p], kept) for p in kept[count:]]
        trial = _closed(extended(like.setting, moved), goal, like, search.tier)
        shorter = trial.proof(goal, tracings=2) if trial.reaches(goal) else None
        if shorter and len(shorter.steps) <= len(proof.steps) + (-1 if other else 2):
            proof = shorter
    return proof


def _made_from(site: Site) -> Points:
    return site.construction.points if site.construction else ()


def _moved(site: Site, kept: list[int]) -> Site:
    assert site.construction
    return replace(site, construction=replace(site.construction, points=tuple(map(kept.index, _made_from(site)))))


def extended(setting: Setting, sites: Sequence[Site]) -> Setting:
    """The setting with more points, and what their constructions say of them."""
    stated = [
        Hypothesis(statement, None, "construction")
        for point, site in enumerate(sites, len(setting.sites))
        if site.construction
        for statement in _definition(point, site.construction)
    ]
    return replace(setting, sites=(*setting.sites, *sites), hypotheses=(*setting.hypotheses, *stated))


def _definition(x: int, made: AuxiliaryPoint) -> list[Statement]:
    match made.word, made.points:
        case "midpoint", (a, b):
            return [relation("midpoint", x, a, b), relation("collinear", a, x, b)]
        case "opposite", (a, m):
            return [relation("midpoint", m, a, x), relation("collinear", a, m, x)]
        case "foot", (p, a, b):
            return [relation("collinear", a, b, x), relation("perpendicular", p, x, a, b)]
        case "meet", (a, b, c, d):
            return [relation("collinear", a, b, x), relation("collinear", c, d, x)]
        case "mirror", (p, a, b):
            return [*(equal(length(end, p), length(end, x)) for end in (a, b)), relation("perpendicular", p, x, a, b)]
        case "circumcentre", three:
            return [equal(length(x, a), length(x, b)) for a, b in combinations(three, 2)]
        case "on_circumcircle", (a, b, c, d):
            return [relation("collinear", a, b, x), relation("concyclic", a, c, d, x)]
        case "on_circle", (a, b, o):
            return [relation("collinear", a, b, x), equal(length(o, x), length(o, a))]
    a, b, c, d, e = made.points
    return [relation("concyclic", a, b, c, x), relation("concyclic", a, d, e, x)]


def _drawn_from(proposals: Sequence[Proposal], count: int, random: Random, is_greedy: bool) -> list[Site]:
    """So many of the proposals, by their weights."""
    keys = [math.log(each.weight) - (0 if is_greedy else math.log(-math.log(random.random()))) for each in proposals]
    chosen = (proposals[i].sites for i in sorted(range(len(keys)), key=lambda i: -keys[i])[:count])
    return [sites[0] if is_greedy or random.random() < 0.5 else random.choice(sites) for sites in chosen]


def _proposals(search: ProofSearch, goal: Goal) -> list[Proposal]:
    """Points that might help, one for each place. Those on more lines and circles than they need be weigh more."""
    z, diagram = search.diagram.places, search.diagram
    size = max(map(max, diagram.lengths))
    wanted = {point for each in goal.statements for point in each.points}
    wanted.update(equal(goal.wanted or 0, goal.divisor or 0).points)
    drawn = {search.closure.matcher.line_of[a, b] for a, b in search.setting.drawn}
    main = [line for line in diagram.lines if len(line) > 2 or line in drawn or wanted.issuperset(line)]
    rings = [(o, ring) for o, ring in search.closure.matcher.rings if len(ring) > 2 or _is_radius(search, o, ring)]
    circles = [(z[o], abs(z[o] - z[ring[0]]), o, tuple(ring)) for o, ring in rings]
    for circle in diagram.circles:
        if not any(set(circle) <= set(ring) for _, ring in rings):
            centre = circumcentre(*(z[point] for point in circle[:3]))
            circles.append((centre, abs(centre - z[circle[0]]), -1, circle))
    found = list(_constructions(search, main, circles))
    places = np.array([place for place, *_ in found])
    starts, ends = (np.array([z[line[end]] for line in diagram.lines]) for end in (0, -1))
    along = (ends - starts) / np.abs(ends - starts)
    passing = (np.abs(((places[:, None] - starts) / along).imag) < _ON * size).sum(axis=1)
    for centre, radius, *_ in circles:
        passing += np.abs(np.abs(places - centre) - radius) < _ON * size
    gaps = np.abs(places[:, None] - np.array(z)).min(axis=1)
    alike: dict[tuple[int, int], list[tuple[float, Site]]] = {}
    for (place, word, points, needs, is_main), count, gap in zip(found, passing.tolist(), gaps.tolist(), strict=True):
        if _NEAR * size < gap < _FAR * size and (is_main or count > needs):
            weight = _PRIORS[word] * (1 if is_main else 0.3) * 6 ** min(count - needs, 2)
            weight *= 1.5 ** len(wanted.intersection(points))
            cell = round(place.real / size * 1e7 + 0.321), round(place.imag / size * 1e7 + 0.321)
            alike.setdefault(cell, []).append((weight, Site(place, construction=AuxiliaryPoint(word, points))))
    proposals = []
    for sites in alike.values():
        sites.sort(key=lambda each: each[0])
        by_word = {site.construction.word: site for _, site in sites if site.construction}
        ways = [site for _, site in reversed(sites) if site in by_word.values()]
        proposals.append(Proposal(ways, sites[-1][0] * len(ways)))
    return proposals


def _is_radius(search: ProofSearch, o: int, ring: Sequence[int]) -> bool:
    return any(
        each.ground == "radii" and {o, *ring} == set(each.statement.points) for each in search.setting.hypotheses
    )


def _constructions(
    search: ProofSearch, main: Sequence[Points], circles: Sequence[tuple[complex, float, int, Points]]
) -> Iterator[tuple[complex, ConstructionWord, Points, int, bool]]:
    """Each place with its construction, the lines and circles that this puts it on, and whether it uses main lines."""
    diagram, line_of = search.diagram, search.closure.matcher.line_of
    z, is_main = diagram.places, set(main).__contains__
    for a, b in permutations(diagram.points, 2):
        yield 2 * z[b] - z[a], "opposite", (a, b), 1, is_main(line_of[a, b])
        if a < b:
            on_circle = any({a, b} <= set(circle[3]) for circle in circles)
            yield (z[a] + z[b]) / 2, "midpoint", (a, b), 1, is_main(line_of[a, b]) or on_circle
    for line in diagram.lines:
        a, b = line[0], line[-1]
        for p in (
            diagram.points if is_main(line) else [o for _, _, o, ring in circles if o >= 0 and {a, b} <= set(ring)]
        ):
            if p not in line:
                below = foot(z[p], z[a], z[b])
                yield below, "foot", (p, a, b), 1, True
                yield 2 * below - z[p], "mirror", (p, a, b), 0, is_main(line)
    for first, second in combinations(diagram.lines, 2):
        ends = (first[0], first[-1], second[0], second[-1])
        if set(first).isdisjoint(second) and (place := crossing(*(z[end] for end in ends))) is not None:
            yield place, "meet", ends, 2, is_main(first) and is_main(second)
    for three in search.closure.matcher.triangles:
        is_drawn = all(is_main(line_of[pair]) for pair in combinations(three, 2))
        is_cyclic = any(set(three) <= set(circle[3]) for circle in circles)
        yield circumcentre(*(z[p] for p in three)), "circumcentre", three, 0, is_drawn or is_cyclic
    for centre, _, o, ring in circles:
        for line in diagram.lines:
            if len(common := set(line).intersection(ring)) == 1:
                a = common.pop()
                b, others = next(p for p in line if p != a), [p for p in ring if p != a][:2]
                place = 2 * foot(centre, z[a], z[b]) - z[a]
                if o >= 0:
                    yield place, "on_circle", (a, o if o in line else b, o), 2, is_main(line) or o in line
                else:
                    yield place, "on_circumcircle", (a, b, *others), 2, is_main(line)
    for (centre, _, _, ring), (other, _, _, theirs) in combinations([each for each in circles if len(each[3]) > 2], 2):
        if len(common := set(ring).intersection(theirs)) == 1 and centre != other:
            a = common.pop()
            rest = [p for each in (ring, theirs) for p in [q for q in each if q != a][:2]]
            yield 2 * foot(z[a], centre, other) - z[a], "circles", (a, *rest), 2, True
