"""The instances of rules that one figure shows. No others can take part in a proof."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import combinations, permutations, product

from pipeline.deduce.diagram import TOLERANCE, Diagram, is_close, runs
from pipeline.deduce.rules import RULES, Rule, Tier
from pipeline.deduce.statements import MeasuredQuantity, Points, rotations

# A rule's name and its points. It need not apply: its side conditions and premises are tested afterwards.
Candidate = tuple[str, Points]
# In degrees: two angles this near are worth a closer look as the halves of one.
_HALVED = 1e-6


def _each(names: str, *points: int) -> Iterator[Candidate]:
    return ((name, points) for name in names.split())


class Matcher:
    """Lists candidates by subject. Runs of equal lengths, directions and shapes are the only ones worth having."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.line_of = {pair: line for line in diagram.lines for pair in permutations(line, 2)}
        self.long_lines = [line for line in diagram.lines if len(line) > 2]

    def meeting(self, a: int, b: int, c: int, d: int) -> int | None:
        """The point of the figure where the lines AB and CD cross."""
        common = set(self.line_of.get((a, b), ())).intersection(self.line_of.get((c, d), ()))
        return common.pop() if len(common) == 1 else None

    @cached_property
    def triangles(self) -> list[Points]:
        turns = self.diagram.turns
        return [(a, b, c) for a, b, c in combinations(self.diagram.points, 3) if turns[a][b][c]]

    @cached_property
    def rings(self) -> list[tuple[int, list[int]]]:
        """Each point with two or more that are equally far from it."""
        points = self.diagram.points
        logs = [{p: math.log(row[p]) for p in points if p != o} for o, row in enumerate(self.diagram.lengths)]
        return [(o, run) for o in points for run in runs(logs[o], logs[o].__getitem__)]

    @cached_property
    def midpoints(self) -> list[Points]:
        turns = self.diagram.turns
        return [(m, a, b) for m, run in self.rings for a, b in combinations(run, 2) if not turns[a][m][b]]

    @cached_property
    def parallels(self) -> list[list[Points]]:
        return runs(self.diagram.lines, self.diagram.slope)

    @cached_property
    def perpendiculars(self) -> list[tuple[Points, Points]]:
        slope = self.diagram.slope
        crossing = runs(self.diagram.lines, lambda line: slope(line) % (math.pi / 2))
        return [(a, b) for run in crossing for a, b in combinations(run, 2) if abs(slope(a) - slope(b)) > 1]

    @cached_property
    def right_angles(self) -> list[Points]:
        return [
            (a, v, c)
            for first, second in self.perpendiculars
            for v in set(first).intersection(second)
            for a, c in product(first, second)
            if a != v != c
        ]

    @cached_property
    def cevians(self) -> list[Points]:
        """Each (A, B, C, D) with D on the line BC of a triangle."""
        return [
            (a, b, c, d)
            for line in self.long_lines
            for a in self.diagram.points
            if a not in line
            for b, c in combinations(line, 2)
            for d in line
            if b != d != c
        ]

    def similar_pairs(self) -> list[tuple[Points, Points]]:
        """Each two triangles of one shape, with their vertices in corresponding order."""
        angles = self.diagram.angles

        def corners(t: Points) -> list[float]:
            return [angles[t[i - 1]][t[i]][t[i - 2]] / 180 for i in range(3)]

        ordered = {}
        for triangle in self.triangles:
            sizes = sorted(zip(corners(triangle), triangle, strict=True))
            ordered[tuple(vertex for _, vertex in sizes)] = [size for size, _ in sizes]
        pairs = []
        for alike in runs(ordered, lambda t: ordered[t][0] + ordered[t][1] * math.e, least=1):
            sizes_of = ordered[alike[0]]
            orders = [
                order
                for order in permutations(range(3))
                if all(abs(sizes_of[i] - sizes_of[j]) <= TOLERANCE for i, j in enumerate(order))
            ]
            for first, second in [*combinations(alike, 2), *((each, each) for each in alike if len(orders) > 1)]:
                pairs += [(first, t) for order in orders if (t := tuple(second[i] for i in order)) != first]
        return pairs

    def searched(self, tier: Tier) -> Iterator[Candidate]:
        """The instances of the rules that name this tier, by trying every point for each letter in turn."""
        for rule in (each for each in RULES.values() if each.tier == tier):
            seen: set[Hashable] = set()
            for at in self._completions(rule, ()):
                key = tuple(frozenset(e.renamed(at).key for e in part) for part in (rule.premises, rule.conclusions))
                if key not in seen:
                    seen.add(key)
                    yield rule.name, at

    def _completions(self, rule: Rule, start: Points) -> Iterator[Points]:
        """The ways to give the other letters distinct points. Each statement is tested once it has all its own."""
        if len(start) == len(rule.letters):
            yield start
            return
        due = [each for each in (*rule.sides, *rule.premises, *rule.conclusions) if max(each.points) == len(start)]
        for at in ((*start, point) for point in self.diagram.points if point not in start):
            if all(self.diagram.is_proper(said := each.renamed(at)) and self.diagram.is_true(said) for each in due):
                yield from self._completions(rule, at)

    def elementary(self) -> Iterator[Candidate]:
        """The theorems of school geometry, but for those on similar and congruent triangles."""
        for line in self.long_lines:
            yield from (("segments", triple) for triple in combinations(line, 3))
        for a, v, c in self.right_angles:
            yield from _each("pythagoras pythagoras_converse", a, v, c)
            for d in self.line_of[a, c]:
                if a != d != c and is_close(self.diagram.angles[a][d][v], 90):
                    yield from _each("altitude_angles altitude_lengths altitude_area projections", a, v, c, d)
                    yield from _each("altitude_angles altitude_lengths", c, v, a, d)
            for p, q in ((a, c), (c, a)):
                if is_close(self.diagram.angles[v][p][q], 30):
                    yield from _each("thirty thirty_converse", p, v, q)
        for subject in (self._midlines, self._isosceles, self._parallels, self._circles, self._centres):
            yield from subject()

    def _midlines(self) -> Iterator[Candidate]:
        shows = self.diagram.shows
        yield from (("midpoint", each) for each in self.midpoints)
        for (m, *first), (n, *second) in combinations(self.midpoints, 2):
            if m == n:
                yield "parallelogram_by_diagonals", (first[0], second[0], first[1], second[1], m)
            for (a, b), (d, c) in product((first, first[::-1]), (second, second[::-1])):
                if a == d and shows("triangle", (a, b, c)):
                    yield from _each("midline midline_converse", a, b, c, m, n)
                    yield "midline_converse", (a, c, b, n, m)
                    if (g := self.meeting(b, n, c, m)) is not None:
                        yield "medians", (b, c, a, n, m, g)
                elif a < b and shows("parallel", (a, d, c, b)):
                    yield "trapezium_midline", (a, d, c, b, m, n)

    def _isosceles(self) -> Iterator[Candidate]:
        turns, angles = self.diagram.turns, self.diagram.angles
        apexes = defaultdict(list)
        for o, run in self.rings:
            for a, b in combinations(run, 2):
                apexes[a, b].append(o)
                if turns[a][o][b]:
                    yield from _each("base_angles base_angles_converse", o, a, b)
        for (a, b), found in apexes.items():
            for p, q in permutations(found, 2):
                yield "perpendicular_bisector", (a, b, p, q)
                if turns[a][p][b]:
                    yield "axis", (a, b, p, q)
                if not turns[a][q][b]:
                    yield "isosceles_altitude", (a, b, p, q)
                if p < q:
                    yield "equidistant", (a, b, p, q)
                if is_close(angles[q][a][p], 90):
                    yield "tangents", (q, a, b, p)

    def _parallels(self) -> Iterator[Candidate]:
        lengths = self.diagram.lengths
        for family in self.parallels:
            for first, second in combinations(family, 2):
                for (a, b), (c, d) in product(combinations(first, 2), permutations(second, 2)):
                    if is_close(lengths[a][c], lengths[b][d]) and is_close(lengths[a][d], lengths[b][c]):
                        ring = (a, b, d, c) if lengths[a][b] > lengths[c][d] else (d, c, a, b)
                        yield from _each("equal_legs equal_diagonals", *ring)
                    if (o := self.meeting(a, c, b, d)) is not None:
                        yield from _each("intercept intercept_converse", o, a, b, c, d)
                        yield "intercept_converse", (o, c, d, a, b)
                    elif is_close(lengths[a][b], lengths[c][d]) and self.diagram.shows("convex", (a, b, d, c)):
                        yield from _each("parallelogram_by_parallels parallelogram_by_sides", a, b, d, c)
            if len(family) > 2:
                yield from self._transversals(family)

    def _transversals(self, family: list[Points]) -> Iterator[Candidate]:
        level = {point: number for number, line in enumerate(family) for point in line}
        cuts = [{level[p]: p for p in line if p in level} for line in self.long_lines]
        for ours, theirs in combinations([cut for cut in cuts if len(cut) > 2], 2):
            for three in combinations(
                [number for number in ours if ours[number] != theirs.get(number, ours[number])], 3
            ):
                at = (*(ours[number] for number in three), *(theirs[number] for number in three))
                yield from _each("three_parallels three_parallels_converse", *at)

    def _circles(self) -> Iterator[Candidate]:
        angles = self.diagram.angles
        for circle in self.diagram.circles:
            for four in combinations(circle, 4):
                for a, b in combinations(four, 2):
                    c, d = (p for p in four if a != p != b)
                    yield from _each("inscribed inscribed_converse cyclic cyclic_converse", a, b, c, d)
                    if is_close(angles[a][c][b], 90):
                        yield "on_diameter", (a, b, c, d)
                    if a == four[0] and (p := self.meeting(a, b, c, d)) is not None:
                        yield from self._power(p, a, b, c, d)
            yield from self._chords(circle)
        for o, run in self.rings:
            if len(run) > 2:
                yield from self._round(o, run)

    def _power(self, p: int, *ends: int) -> Iterator[Candidate]:
        far = self.diagram.lengths[p].__getitem__
        at = (p, *sorted(ends[:2], key=far), *sorted(ends[2:], key=far))
        is_inside = self.diagram.shows("between", (ends[0], p, ends[1]))
        return _each("chords chords_converse" if is_inside else "secants secants_converse", *at)

    def _chords(self, circle: Points) -> Iterator[Candidate]:
        lengths, angles = self.diagram.lengths, self.diagram.angles
        for run in runs(combinations(circle, 2), lambda chord: math.log(lengths[chord[0]][chord[1]])):
            for (a, b), (d, e) in combinations(run, 2):
                seen = [(c, f) for c, f in product(circle, repeat=2) if c not in (a, b) and f not in (d, e)]
                # Other points give the same by one more inscribed angle.
                for c, f in [(c, f) for c, f in seen if c == f][:3] + [
                    (c, f) for c, f in seen if c in (d, e) and f in (a, b)
                ]:
                    is_equal = is_close(angles[a][c][b], angles[d][f][e])
                    yield from _each(
                        "equal_chords equal_chords_converse" if is_equal else "equal_chords_across", a, b, c, d, e, f
                    )

    def _round(self, o: int, ring: list[int]) -> Iterator[Candidate]:
        turns, angles = self.diagram.turns, self.diagram.angles
        for a, b in combinations(ring, 2):
            names = "central central_reflex central_converse" if turns[a][o][b] else "semicircle hypotenuse diameter"
            for c in ring:
                if a != c != b:
                    yield from _each(names, o, a, b, c)
        for four in combinations(ring, 4):
            for turned in rotations(four):
                yield from _each("on_circle radius", o, *turned)
        for t, p in product(ring, self.diagram.points):
            if is_close(angles[o][t][p], 90):
                for a, b in permutations([each for each in ring if each != t], 2):
                    yield "tangent_chord", (o, t, a, b, p)
                    if a < b and not turns[p][a][b]:
                        yield "tangent_secant", (o, t, a, b, p)

    def _centres(self) -> Iterator[Candidate]:
        diagram = self.diagram
        lengths, angles, turns = diagram.lengths, diagram.angles, diagram.turns
        for a, b, c, d in self.cevians:
            if is_close(lengths[b][d] * lengths[a][c], lengths[d][c] * lengths[a][b]):
                if angles[b][d][c] > 90:
                    yield from _each("bisector bisector_converse", a, b, c, d)
                else:
                    ends = (b, c) if lengths[d][b] > lengths[d][c] else (c, b)
                    yield from _each("outer_bisector outer_bisector_converse", a, *ends, d)
        for first, second in self.perpendiculars:
            for (a, h), (b, c) in product(permutations(first, 2), permutations(second, 2)):
                if turns[a][b][h] and turns[a][c][h] and diagram.shows("perpendicular", (b, h, c, a)):
                    yield from (("altitudes", at) for at in ((a, b, c, h), (b, a, h, c)) if at[0] < at[1])
        for i in diagram.points:
            halved = [t for t in self.triangles if abs(angles[t[1]][t[0]][i] - angles[i][t[0]][t[2]]) < _HALVED]
            for a, b, c in halved:
                if i not in (a, b, c) and is_close(angles[a][b][i], angles[i][b][c]) and turns[a][b][i]:
                    yield from (("bisectors", (*turned, i)) for turned in rotations((a, b, c)))

    def metric(self) -> Iterator[Candidate]:
        """Theorems on squares and products of lengths that a school course may not have."""
        for first, second in self.perpendiculars:
            for ends, others in product(combinations(first, 2), combinations(second, 2)):
                if len({*ends, *others}) == 4:
                    yield from _each("diagonals diagonals_converse", *ends, *others)
        for m, b, c in self.midpoints:
            yield from (("median_length", (a, b, c, m)) for a in self.diagram.points if self.diagram.turns[a][b][c])
        for (a, b, c), cuts in self._cut_triangles():
            for d, e, f in cuts:
                if not self.diagram.turns[d][e][f]:
                    yield "menelaus", (a, b, c, d, e, f)
                    for order in permutations(((a, d), (b, e), (c, f))):
                        vertices, feet = zip(*order, strict=True)
                        yield from _each("menelaus_converse menelaus_outside", *vertices, *feet)

    def _cut_triangles(self) -> Iterator[tuple[Points, Iterable[Points]]]:
        for a, b, c in self.triangles:
            sides = [[p for p in self.line_of[ends] if p not in ends] for ends in ((b, c), (c, a), (a, b))]
            if all(sides):
                yield (a, b, c), product(*sides)

    def area_ratios(self) -> Iterator[Candidate]:
        """The lemmas of the area method."""
        for a, b, c, d in self.cevians:
            yield from _each("area_bases area_cut", a, b, c, d)
        for first, second in permutations(self.long_lines, 2):
            for m in set(first).intersection(second):
                ours, theirs = ([p for p in line if p != m] for line in (first, second))
                for ends, others in product(combinations(ours, 2), combinations(theirs, 2)):
                    yield "area_common_side", (*ends, *others, m)
        for family in self.parallels:
            for first, second in permutations(family, 2):
                for ends, others in product(combinations(first, 2), combinations(second, 2)):
                    yield "area_parallel", (*ends, *others)

    def area_formulas(self, mentioned: Iterable[MeasuredQuantity]) -> Iterator[Candidate]:
        """The areas of all triangles, and of the quadrilaterals that the spec speaks of."""
        yield from (("area_right", each) for each in self.right_angles)
        heights = [each for a, h, p in self.right_angles for each in ((a, h, p), (p, h, a))]
        for base, h, p in heights:
            line = self.line_of[base, h]
            if base == next(each for each in line if each != h):
                yield from (("area_height", (a, b, p, h)) for a, b in combinations(line, 2) if a != h != b)
        for ring in (q.points for q in mentioned if q.kind == "area" and len(q.points) == 4):
            for a, b, c, d in rotations(ring):
                yield from _each("area_rectangle area_diagonals area_halved area_parts", a, b, c, d)
                for p, h in product(self.line_of[c, d], self.line_of[a, b]):
                    if self.diagram.shows("perpendicular", (p, h, a, b)):
                        yield from _each("area_parallelogram area_trapezium", a, b, c, d, p, h)
        yield from (("area_similar", first + second) for first, second in self.similar_pairs())

    def right_trigonometry(self) -> Iterator[Candidate]:
        for a, v, c in self.right_angles:
            yield from _each("sin cos tan", a, v, c)
            yield from _each("sin cos tan", c, v, a)

    def equal_functions(self, mentioned: Iterable[MeasuredQuantity]) -> Iterator[Candidate]:
        """That a sine, cosine or tangent which the spec speaks of is that of each equal angle."""
        angles = self.diagram.angles
        for kind, (a, v, c) in ((q.kind, q.points) for q in mentioned if q.kind in ("sin", "cos", "tan")):
            for d, w, f in (turned for triangle in self.triangles for turned in rotations(triangle)):
                if is_close(angles[a][v][c], angles[d][w][f]) and (w, {d, f}) != (v, {a, c}):
                    yield f"equal_{kind}", (a, v, c, d, w, f)

    def sines(self) -> Iterator[Candidate]:
        """Which sines are equal."""
        angles = self.diagram.angles
        corners = [turned for triangle in self.triangles for turned in rotations(triangle)]
        for run in runs(corners, lambda t: abs(angles[t[0]][t[1]][t[2]] - 90) / 90):
            # The names of one angle are linked to the first of them, and those to each other.
            named: dict[frozenset[Points], list[Points]] = defaultdict(list)
            for a, v, c in run:
                named[frozenset((self.line_of[v, a], self.line_of[v, c]))].append((a, v, c))
            pairs = [(names[0], other) for names in named.values() for other in names[1:]]
            for first, second in (*pairs, *combinations([names[0] for names in named.values()], 2)):
                is_equal = is_close(angles[first[0]][first[1]][first[2]], angles[second[0]][second[1]][second[2]])
                yield from _each(
                    "equal_sin sines_acute sines_obtuse" if is_equal else "supplementary_sin sines_mixed",
                    *first,
                    *second,
                )
                yield "sines_mixed", second + first

    def cosines(self, with_areas: bool) -> Iterator[Candidate]:
        names = "cosine_rule area_sine" if with_areas else "cosine_rule"
        for triangle in self.triangles:
            for turned in rotations(triangle):
                yield from _each(names, *turned)
        for circle in self.diagram.circles:
            yield from (("ptolemy", ring) for a, *others in combinations(circle, 4) for ring in _rings(a, others))


def _rings(first: int, others: list[int]) -> list[Points]:
    return [(first, *turned) for turned in rotations(tuple(others))]
