"""The coincidences that a figure shows, as whole classes."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, pairwise

from msgspec import Struct

from pipeline.deduce.constants import guessed, has_open, short_fraction
from pipeline.deduce.diagram import TOGETHER, circumcentre, crossing, foot, is_close, runs
from pipeline.deduce.notation import StatementNotation
from pipeline.deduce.proofs import AuxiliaryPoint, Site
from pipeline.deduce.search import ProofSearch
from pipeline.deduce.statements import Points, Polynomial, Relation, SizeEquation, Statement, angle, equal, length

# In sizes of the figure. Lines that meet farther away look parallel, and their meeting has lost its digits.
_FARTHEST = 20


class Conjecture(Struct, frozen=True):
    """A condition of the language that the figure shows, and the `statements` that say the same to a proof.

    They may be about a `new` point. `interest` ranks it before anything is known of its proof.
    """

    condition: str
    statements: tuple[Statement, ...]
    interest: float
    new: Site | None = None


class Survey:
    """Lists the conjectures about a figure's named points."""

    def __init__(self, search: ProofSearch) -> None:
        self.search, self.diagram, self.notation = search, search.diagram, StatementNotation(search.setting)
        self.named = [point for point, name in enumerate(self.notation.names) if name]
        self.lines = self._among_named(self.diagram.lines, 2)
        self.size = max(map(max, self.diagram.lengths), default=0)

    def _among_named(self, sets: Sequence[Points], least: int) -> list[Points]:
        return [kept for each in sets if len(kept := tuple(p for p in each if p in self.named)) >= least]

    @cached_property
    def drawn(self) -> list[Points]:
        return [
            line for line in self.lines if len(line) > 2 or any(set(e) <= set(line) for e in self.search.setting.drawn)
        ]

    def _call(self, word: str, points: Points) -> str:
        return f"{word}({', '.join(self.notation.names[point] for point in points)})"

    def _of_lines(self, word: str, lines: Sequence[Points]) -> str:
        return f"{word}({', '.join(self._call('line', (line[0], line[-1])) for line in lines)})"

    def conjectures(self) -> Iterator[Conjecture]:
        for line in self.lines:
            if len(line) > 2:
                parts = tuple(Relation("collinear", (*line[:2], point)) for point in line[2:])
                yield Conjecture(self._call("collinear", line), parts, 4 + len(line))
        for circle in self._among_named(self.diagram.circles, 4):
            parts = tuple(Relation("concyclic", (*circle[:3], point)) for point in circle[3:])
            yield Conjecture(self._call("concyclic", circle), parts, 1.5 * len(circle))
        for subject in (self._directions, self._concurrences, self._tangencies, self._lengths, self._angles):
            yield from subject()

    def _directions(self) -> Iterator[Conjecture]:
        families = runs(self.lines, self.diagram.slope, least=1)
        for first, *others in families:
            if others:
                parts = tuple(Relation("parallel", first[:2] + other[:2]) for other in others)
                yield Conjecture(self._of_lines("parallel", [first, *others]), parts, 3.5 + len(others) / 2)
        for ours, theirs in combinations(families, 2):
            ties = [Relation("perpendicular", a[:2] + b[:2]) for a in ours for b in theirs]
            # If any two are known to be perpendicular, the rest is said by the parallels.
            if self.diagram.is_true(ties[0]) and not any(map(self.search.closure.knows, ties)):
                yield Conjecture(self._of_lines("perpendicular", [ours[0], theirs[0]]), (ties[0],), 4.5)

    def _concurrences(self) -> Iterator[Conjecture]:
        z, crossings = self.diagram.places, []
        for first, second in combinations(self.lines, 2):
            place = (
                crossing(z[first[0]], z[first[-1]], z[second[0]], z[second[-1]])
                if set(first).isdisjoint(second)
                else None
            )
            if place is not None and abs(place - z[0]) < _FARTHEST * self.size:
                crossings.append((place, first, second))
        for run in runs(crossings, lambda each: (each[0].real + math.e * each[0].imag) / self.size, least=3):
            place, first, second = run[0]
            lines = list(
                dict.fromkeys(line for at, *pair in run if abs(at - place) < TOGETHER * self.size for line in pair)
            )
            there = next((point for point, at in enumerate(z) if abs(at - place) < TOGETHER * self.size), None)
            new = Site(place, construction=AuxiliaryPoint("meet", first[:2] + second[:2])) if there is None else None
            point = len(z) if there is None else there
            parts = tuple(Relation("collinear", (*line[:2], point)) for line in lines[2 * bool(new) :])
            if len(lines) > 2:
                drawn = sum(line in self.drawn for line in lines)
                yield Conjecture(self._of_lines("concurrent", lines), parts, 2 + len(lines) / 2 + drawn / 2, new)

    def _tangencies(self) -> Iterator[Conjecture]:
        z, closure = self.diagram.places, self.search.closure
        rings = [tuple(ring) for o, ring in closure.matcher.rings if len(ring) > 2]
        sets = self._among_named([*self.diagram.circles, *rings], 3)
        circles = [each for each in dict.fromkeys(sets) if not any(set(each) < set(other) for other in sets)]
        centres = {each: circumcentre(*(z[point] for point in each[:3])) for each in circles}
        radii = {each: abs(centres[each] - z[each[0]]) for each in circles}
        for circle, centre in centres.items():
            o = next((point for point, at in enumerate(z) if abs(at - centre) < TOGETHER * self.size), None)
            for line in self.lines:
                if is_close(abs(foot(centre, z[line[0]], z[line[1]]) - centre), radii[circle]):
                    parts: list[Statement] = []
                    for touch in set(line).intersection(circle) if o is not None else ():
                        assert o is not None
                        radius = length(o, touch)
                        parts = [equal(length(o, p), radius) for p in circle[:3] if p != touch]
                        parts.append(Relation("perpendicular", (o, touch, *line[:2])))
                    touching = f"{self._call('line', line[:2])}, {self._call('circumcircle', circle[:3])}"
                    yield Conjecture(f"tangent({touching})", tuple(parts), 6)
        for ours, theirs in combinations(circles, 2):
            gap, r, s = abs(centres[ours] - centres[theirs]), radii[ours], radii[theirs]
            if gap > TOGETHER * self.size and (is_close(gap, r + s) or is_close(gap, abs(r - s))):
                yield Conjecture(
                    f"tangent({', '.join(self._call('circumcircle', e[:3]) for e in (ours, theirs))})", (), 8
                )

    def _equal(self, sizes: Sequence[Polynomial], is_angle: bool, interest: float) -> Iterator[Conjecture]:
        """That the sizes are equal, and the constant that they are if it is a simple one."""
        value = self.diagram.value(sizes[0])
        is_simple = (
            (whole := short_fraction(value * 2)) is not None and whole.denominator == 1
            if is_angle
            else self.search.calculates
        )
        if is_simple and not has_open(equal(0, guessed(value))):
            sizes, interest = [*sizes, guessed(value)], interest + 1
        if len(sizes) > 1:
            parts: tuple[SizeEquation, ...] = tuple(equal(a, b) for a, b in pairwise(sizes))
            condition = " = ".join(self.notation.expression(size, is_angle) for size in sizes)
            yield Conjecture(condition, parts, interest + min(len(sizes), 6) / 4)

    def _lengths(self) -> Iterator[Conjecture]:
        lengths = self.diagram.lengths
        for run in runs(combinations(self.named, 2), lambda ends: math.log(lengths[ends[0]][ends[1]]), least=1):
            yield from self._equal([length(*ends) for ends in run], False, 3 if len(run) > 1 else 1)

    def _angles(self) -> Iterator[Conjecture]:
        """Of the angles between drawn lines, one for each two lines. Right ones are left to the perpendiculars."""
        angles, corners = self.diagram.angles, []
        for first, second in combinations(self.drawn, 2):
            for v in set(first).intersection(second):
                names = [(a, v, c) for a in first for c in second if a != v != c]
                corners.append(min(names, key=lambda t: angles[t[0]][v][t[2]] > 90))
        for run in runs(corners, lambda t: angles[t[0]][t[1]][t[2]] / 180, least=1):
            if not is_close(angles[run[0][0]][run[0][1]][run[0][2]], 90):
                yield from self._equal([angle(*corner) for corner in run], True, 1.5)
