"""Which lines are at right angles or parallel, and which are normal to a plane, each by its shortest argument."""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, count

from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import Reason, ShapeFact
from pipeline.deduce.statements import Points

_IN_PLANE = Reason("{} lies in plane {}", "{}在平面{}内")
_TO_TWO = Reason("it is perpendicular to two crossing lines of that plane", "线面垂直的判定定理")
_AS_PARALLEL = Reason("parallel lines have the same perpendiculars", "平行线中一条垂直，另一条也垂直")
_Line = frozenset[int]


def statement_count(fact: ShapeFact) -> int:
    """How many statements a reader gets with it."""
    return 1 + sum(map(statement_count, fact.grounds))


class Perpendiculars:
    """The closure of a figure's facts. `faces` are the polygons by which planes are best named."""

    def __init__(self, figure: MeasuredFigure, faces: Sequence[Points]) -> None:
        self.figure, self.changes = figure, figure.changes
        self._all = {figure.line(pair) for pair in combinations(range(len(figure.terms)), 2)}
        self._names = {figure.plane(ring): ring for ring in reversed(faces)}
        self._known: dict[Hashable, ShapeFact] = {}
        self._parallels: dict[_Line, dict[_Line, ShapeFact]] = defaultdict(dict)
        self._across: dict[_Line, dict[_Line, ShapeFact]] = defaultdict(dict)
        self._normals: dict[_Line, dict[_Line, ShapeFact]] = defaultdict(dict)
        for fact in (each for each in figure.facts.values() if each.kind == "parallel"):
            first, second = self._subjects(fact)
            self._parallels[first].setdefault(second, fact)
            self._parallels[second].setdefault(first, fact)
        order = count()
        pending = [(1, next(order), each) for each in figure.facts.values() if each.kind != "parallel"]
        while pending:
            *_, fact = heapq.heappop(pending)
            if (key := (fact.kind == "normal", frozenset(self._subjects(fact)))) not in self._known:
                self._known[key] = fact
                for each in self._from_normal(fact) if fact.kind == "normal" else self._from_perpendicular(fact):
                    heapq.heappush(pending, (statement_count(each), next(order), each))

    def _subjects(self, fact: ShapeFact) -> tuple[_Line, _Line]:
        """Its two lines, or its line and its plane."""
        figure, p = self.figure, fact.points
        return figure.line(p[:2]), figure.plane(p[2:]) if fact.kind == "normal" else figure.line(p[-2:])

    def _from_normal(self, fact: ShapeFact) -> Iterator[ShapeFact]:
        line, plane = self._subjects(fact)
        self._normals[line][plane] = fact
        for ends in sorted(_ends(each) for each in self._all if each <= plane):
            yield ShapeFact("perpendicular", fact.points[:2] + ends, _IN_PLANE.of(ends, fact.points[2:]), (fact,))
        for other, tie in self._parallels[line].items():
            yield ShapeFact("normal", _ends(other) + fact.points[2:], _AS_PARALLEL, (fact, tie))

    def _from_perpendicular(self, fact: ShapeFact) -> Iterator[ShapeFact]:
        lines = self._subjects(fact)
        for ours, theirs in (lines, lines[::-1]):
            for other, tie in self._parallels[theirs].items():
                yield ShapeFact("perpendicular", _ends(ours) + _ends(other), _AS_PARALLEL, (fact, tie))
            is_covered = any(theirs <= plane for plane in self._normals[ours])
            for other, earlier in () if is_covered else self._across[ours].items():
                if len(common := other & theirs) == 1:
                    ring = (*common, min(other - common), min(theirs - common))
                    if plane := self.figure.plane(ring):
                        yield ShapeFact("normal", _ends(ours) + self._names.get(plane, ring), _TO_TWO, (earlier, fact))
            self._across[ours][theirs] = fact

    def perpendicular(self, first: Points, second: Points) -> ShapeFact | None:
        fact = self._across[self.figure.line(first)].get(self.figure.line(second))
        return fact and fact._replace(kind="perpendicular", points=first + second)

    def right(self, a: int, vertex: int, c: int) -> ShapeFact | None:
        fact = self.perpendicular((vertex, a), (vertex, c))
        return fact and fact._replace(kind="right", points=(a, vertex, c))

    def parallel(self, first: Points, second: Points) -> ShapeFact | None:
        fact = self._parallels[self.figure.line(first)].get(self.figure.line(second))
        return fact and fact._replace(points=first + second)

    def parallels(self, ends: Points) -> list[tuple[_Line, ShapeFact | None]]:
        """The line itself, and those that are parallel to it."""
        line = self.figure.line(ends)
        return [(line, None), *self._parallels[line].items()]

    def foot(self, top: int, ring: Points) -> tuple[int, ShapeFact] | None:
        """The point that is known to be the foot of the perpendicular from another to a plane."""
        plane = self.figure.plane(ring)
        for below in sorted(plane - {top}):
            if fact := self._normals[self.figure.line((top, below))].get(plane):
                return below, fact
        return None

    def right_angles(self) -> Iterator[ShapeFact]:
        for first, others in list(self._across.items()):
            for second in others:
                for vertex in first & second if _ends(first) < _ends(second) else ():
                    arms = ((a, c) for a in sorted(first) for c in sorted(second) if a != vertex != c)
                    yield from filter(None, (self.right(min(ends), vertex, max(ends)) for ends in arms))


def _ends(line: _Line) -> Points:
    return tuple(sorted(line))[:2]
