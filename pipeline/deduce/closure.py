"""All that follows from some hypotheses by the rules that a figure shows, round by round."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, permutations

from pipeline.deduce.diagram import Diagram, is_close
from pipeline.deduce.matching import Candidate, Matcher
from pipeline.deduce.proofs import Hypothesis
from pipeline.deduce.rules import RULES, Rule
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Relation,
    Renaming,
    SideCondition,
    SizeEquation,
    Statement,
    rotations,
)
from pipeline.deduce.tables import PRIME, TABLES, LinearTable, TableName, TableView, Vector, views_of

_GIVEN_COST = 0.3


class Derivation:
    """A statement that was reached at a `time`, with a guess at what its proof will `cost`.

    It is the `template` for the points `at`. It is a `hypothesis`, or follows by a `rule`, or by algebra from what it
    `needs`, or else is a combination of earlier findings in some table. `source` is the relation that it unfolds.
    """

    def __init__(self, template: Statement, at: Renaming, cost: float, rule: Rule | None = None) -> None:
        self.template, self.at, self.cost, self.rule = template, at, cost, rule
        self.time = 0
        self.hypothesis: Hypothesis | None = None
        self.source: Derivation | None = None
        self.needs: Sequence[Statement | Derivation] = ()
        self.sides: tuple[SideCondition, ...] = ()

    @cached_property
    def statement(self) -> Statement:
        return self.template.renamed(self.at) if self.rule else self.template


@cache
def _compiled(rule: Rule) -> tuple[list[tuple[TableView, ...]], list[tuple[TableView, ...]]]:
    return list(map(views_of, rule.premises)), list(map(views_of, rule.conclusions))


def signature(vector: Vector) -> Hashable:
    """The same for a vector and its negative."""
    return frozenset((frozenset(vector.items()), frozenset([(key, -value) for key, value in vector.items()])))


class PointSets:
    """Lines or circles as sets of points. Two that share `enough` points are one."""

    def __init__(self, enough: int) -> None:
        self.enough, self.sets, self.findings = enough, list[set[int]](), list[Derivation]()

    def contains(self, points: Iterable[int]) -> bool:
        wanted = set(points)
        return len(wanted) <= self.enough or any(wanted <= each for each in self.sets)

    def add(self, points: Iterable[int]) -> None:
        merged = set(points)
        while overlapping := [each for each in self.sets if len(each & merged) >= self.enough]:
            self.sets = [each for each in self.sets if each not in overlapping]
            merged = merged.union(*overlapping)
        self.sets.append(merged)


class Closure:
    """The findings so far. `work` counts the instances that were tested, and the rules that are `banned` never apply.

    Lines that the hypotheses give have one variable for their direction, so their points cost nothing to cite.
    """

    def __init__(
        self, diagram: Diagram, hypotheses: Sequence[Hypothesis], banned: frozenset[str] = frozenset()
    ) -> None:
        self.diagram, self.matcher, self.banned = diagram, Matcher(diagram), banned
        self.identity = diagram.points
        self.tables = {name: LinearTable() for name in TABLES}
        self.columns: dict[TableName, list[tuple[Vector, Derivation]]] = {name: [] for name in TABLES}
        self.relations: dict[Hashable, list[Derivation]] = defaultdict(list)
        self.lines, self.circles, self.given_lines = PointSets(2), PointSets(3), PointSets(2)
        # The equations that no table of sums holds, and every quantity but plain lengths and angles.
        self.nonlinear: list[Derivation] = []
        self.others: dict[MeasuredQuantity, None] = {}
        self.time = self.round = self.work = 0
        self._costs: dict[Hashable, float] = {}
        self._waiting: list[tuple[Rule, Points, TableName | None, Vector]] = []
        self._unfolding: list[tuple[Derivation, Rule, Points]] = []
        # A triangle that is congruent to itself is isosceles, and is better called that.
        is_mirrored = not banned.isdisjoint(("base_angles", "base_angles_converse"))
        self._pairs = [(a, b) for a, b in self.matcher.similar_pairs() if is_mirrored or set(a) != set(b)]
        self._similar: set[tuple[Points, Points]] = set()

        count = len(diagram.points)
        self.pair = [[min(a, b) * count + max(a, b) for b in range(count)] for a in range(count)]
        self.direction = [list(row) for row in self.pair]
        for each in hypotheses:
            if isinstance(each.statement, Relation) and each.statement.kind == "collinear":
                self.given_lines.add(each.statement.points)
        for line in map(sorted, self.given_lines.sets):
            for a, b in permutations(line, 2):
                self.direction[a][b] = self.pair[line[0]][line[1]]
        given = [Derivation(each.statement, self.identity, _GIVEN_COST) for each in hypotheses]
        for finding, each in zip(given, hypotheses, strict=True):
            finding.hypothesis = each
        self.enter(given)

    @property
    def chase_cost(self) -> float:
        """A guess at what it costs to prove something that the tables give in this round."""
        return 1.2 + 0.8 * self.round

    def vector(self, view: TableView, at: Renaming) -> Vector:
        found: Vector = {}
        for factor, term in view.terms:
            key: Hashable
            if not isinstance(term, MeasuredQuantity):
                key = self.direction[at[term[0]]][at[term[1]]]
            elif term.kind == "length":
                key = self.pair[at[term.points[0]]][at[term.points[1]]]
            elif term.kind == "angle" and term.points:
                a, v, c = at[term.points[0]], at[term.points[1]], at[term.points[2]]
                factor *= self.diagram.turns[a][v][c]
                start, key = self.direction[v][a], self.direction[v][c]
                found[start] = found.get(start, 0) - factor
            else:
                key = MeasuredQuantity(term.kind, tuple([at[p] for p in term.points]), term.name).key
            found[key] = found.get(key, 0) + factor
        return {key: factor for key, factor in found.items() if factor}

    def cost_in(self, table: TableName, statement: Statement) -> float:
        """A guess at what it costs to prove a statement that the table gives."""
        views = [view for view in views_of(statement) if view.table == table]
        key = (table, signature(self.vector(views[0], self.identity))) if views else None
        return self._costs.get(key, self.chase_cost)

    def knows(self, statement: Statement) -> bool:
        """Whether a statement that is true of the figure has been reached."""
        if isinstance(statement, Relation) and statement.kind not in ("parallel", "perpendicular"):
            return self._has(statement.kind, statement.points)
        return any(self.tables[view.table].spans(self.vector(view, self.identity)) for view in views_of(statement))

    def _has(self, kind: str, points: Points) -> bool:
        if kind in ("collinear", "concyclic"):
            return (self.lines if kind == "collinear" else self.circles).contains(points)
        return Relation(kind, points).key in self.relations  # type: ignore[arg-type]

    def compare(self, first: Points, second: Points) -> None:
        """Let these two triangles be found similar or congruent, though they have the same vertices."""
        self._pairs.append((first, second))

    def offer(self, candidates: Iterable[Candidate]) -> None:
        """Let these instances apply from now on, where the figure meets their side conditions."""
        shows = self.diagram.shows
        for name, at in candidates:
            rule = RULES[name]
            self.work += 1
            if name not in self.banned and all(shows(s.kind, [at[p] for p in s.points]) for s in rule.sides):
                self._waiting.append((rule, at, None, {}))

    def advance(self) -> bool:
        """Apply each instance whose premises are known, and return whether anything new came of it."""
        self.round += 1
        waiting, self._waiting = self._waiting, []
        found = []
        self.work += len(waiting) // 8
        for entry in waiting:
            rule, at, table, vector = entry
            if table and not self.tables[table].spans(vector):
                self._waiting.append(entry)
            else:
                found += self._applied(rule, at)
        for name, at in self._similarities():
            found += self._applied(RULES[name], at, is_certain=True)
        return self.enter(found)

    def _applied(self, rule: Rule, at: Points, is_certain: bool = False) -> list[Derivation]:
        """The conclusions, if the premises are known; if not, the instance waits for the first that is missing."""
        self.work += 1
        if rule.name in self.banned:
            return []
        cost = rule.cost
        for premise, views in zip(rule.premises, _compiled(rule)[0], strict=True):
            if isinstance(premise, SizeEquation) or premise.kind in ("parallel", "perpendicular"):
                table, vector = views[0].table, self.vector(views[0], at)
                if not self.tables[table].spans(vector):
                    self._waiting.append((rule, at, table, vector))
                    return []
                cost += min(self._costs.get((table, signature(vector)), self.chase_cost), 2 * self.chase_cost) * bool(
                    vector
                )
            elif self._has(premise.kind, points := tuple([at[p] for p in premise.points])):
                cost += self._cost_of(Relation(premise.kind, points))
            else:
                self._waiting.append((rule, at, None, {}))
                return []
        # The tables have no constants, so only the figure tells 90° from any other known angle.
        if not is_certain and not all(self._is_true(premise, at) for premise in rule.premises):
            return []
        return [Derivation(each, at, cost, rule) for each in rule.conclusions]

    def _is_true(self, premise: Statement, at: Points) -> bool:
        if isinstance(premise, Relation):
            return premise.kind not in ("parallel", "perpendicular") or self.diagram.is_true(premise.renamed(at))
        return self.diagram.is_balanced(premise, at)

    def _cost_of(self, relation: Relation) -> float:
        if relation.kind == "collinear" and self.given_lines.contains(relation.points):
            return 0
        if relation.kind in ("collinear", "concyclic"):
            wanted = set(relation.points)
            findings = (self.lines if relation.kind == "collinear" else self.circles).findings
            if (known := self._costs.get(relation.key)) is None:
                near = sorted((len(wanted.difference(each.statement.points)), each.cost) for each in findings)
                known = near[0][1] if near and not near[0][0] else sum(cost for _, cost in near[:2])
                self._costs[relation.key] = known
            return known
        return min(each.cost for each in self.relations[relation.key])

    def enter(self, findings: Iterable[Derivation]) -> bool:
        """Take these as known from the next moment on, with what they unfold to. Returns whether any was new."""
        is_new = False
        while findings:
            self.time += 1
            fresh = sorted((each for each in findings if not self._is_stale(each)), key=lambda each: each.cost)
            for finding in fresh:
                is_new |= self._enter(finding)
            unfolding, self._unfolding = self._unfolding, []
            findings = []
            for source, rule, at in unfolding:
                for each in rule.conclusions if rule.name not in self.banned else ():
                    findings.append(finding := Derivation(each, at, source.cost + rule.cost, rule))
                    finding.source = source
        return is_new

    def _is_stale(self, finding: Derivation) -> bool:
        template = finding.template
        if not finding.rule or isinstance(template, SizeEquation) or template.kind in ("parallel", "perpendicular"):
            return False
        return self._has(template.kind, finding.statement.points)

    def _enter(self, finding: Derivation) -> bool:
        finding.time = self.time
        self.work += 1
        template, rule, is_new = finding.template, finding.rule, False
        if rule:
            views = next(v for c, v in zip(rule.conclusions, _compiled(rule)[1], strict=True) if c is template)
        else:
            views = views_of(template)
        for view in views:
            if vector := self.vector(view, finding.at):
                self.columns[view.table].append((vector, finding))
                key = view.table, signature(vector)
                self._costs[key] = min(finding.cost, self._costs.get(key, finding.cost))
                is_new |= self.tables[view.table].add(vector)
                self.others.update([(each, None) for each in vector if isinstance(each, MeasuredQuantity)])
        if isinstance(template, SizeEquation):
            if not any(view.table in ("angles", "sums") for view in views):
                self.nonlinear.append(finding)
                if not views:
                    equation = template.renamed(finding.at) if rule else template
                    self.others.update((q.key, None) for q in equation.quantities if q.kind not in ("length", "angle"))
                    return True
            return is_new
        relation = finding.statement
        assert isinstance(relation, Relation)
        if relation.kind in ("collinear", "concyclic"):
            sets = self.lines if relation.kind == "collinear" else self.circles
            sets.findings.append(finding)
            if not sets.contains(relation.points):
                sets.add(relation.points)
                return True
        elif relation.kind not in ("parallel", "perpendicular"):
            alike = self.relations[relation.key]
            alike.append(finding)
            if len(alike) == 1:
                self._unfold(finding, relation)
                return True
        return is_new

    def _unfold(self, finding: Derivation, relation: Relation) -> None:
        kind, p = relation.kind, relation.points
        orders = [p]
        if kind in ("orthocenter", "incenter", "centroid"):
            orders = [(p[0], *turned) for turned in rotations(p[1:])]
        elif kind == "excenter":
            orders.append((*p[:2], p[3], p[2]))
        elif kind in ("equilateral", "square", "rectangle", "rhombus", "parallelogram"):
            orders = rotations(p)
        self._unfolding += [(finding, rule, at) for rule in RULES.values() if rule.unfolds == kind for at in orders]
        if kind == "parallelogram" and (m := self.matcher.meeting(p[0], p[2], p[1], p[3])) is not None:
            self.offer((f"parallelogram_{how}", (*at, m)) for at in orders[:2] for how in ("diagonals", "centre"))
        if kind == "centroid":
            halved = {frozenset(ends): m for m, *ends in self.matcher.midpoints}
            self.offer(("centroid", (*at, halved[base])) for at in orders if (base := frozenset(at[2:])) in halved)

    def _similarities(self) -> Iterator[Candidate]:
        """The criteria by which pairs of triangles have just become similar or congruent."""
        directions, logs = self.tables["angles"].sample, self.tables["ratios"].sample
        diagram = self.diagram

        @cache
        def measures(t: Points) -> tuple[list[int], list[int]]:
            """The residues of the angle at each vertex, and of the side opposite."""
            turn = diagram.turns[t[0]][t[1]][t[2]]
            along = [directions[self.direction[t[i - 2]][t[i - 1]]] * turn for i in range(3)]
            sides = [logs[self.pair[t[i - 2]][t[i - 1]]] for i in range(3)]
            return [(along[i - 1] - along[i - 2]) % PRIME for i in range(3)], sides

        left = []
        self.work += len(self._pairs) // 4
        for pair in self._pairs:
            (ours, our_sides), (theirs, their_sides) = map(measures, pair)
            angles = [a == b for a, b in zip(ours, theirs, strict=True)]
            scales = [(a - b) % PRIME for a, b in zip(our_sides, their_sides, strict=True)]
            first, second = pair
            same_size = is_close(diagram.lengths[first[0]][first[1]], diagram.lengths[second[0]][second[1]])
            found = list(self._congruences(pair, angles, [not scale for scale in scales])) if same_size else []
            if not found:
                if pair not in self._similar and (found := list(self._likenesses(pair, angles, scales))):
                    self._similar.add(pair)
                if same_size or pair not in self._similar:
                    left.append(pair)
            for name, order in found:
                yield name, tuple([t[i] for t in pair for i in order])
        self._pairs = left

    def _congruences(self, pair: Sequence[Points], angles: list[bool], sides: list[bool]) -> Iterator[Candidate]:
        if not any(sides):
            return
        if all(sides):
            yield "congruent_sss", (0, 1, 2)
        for a, b, c in permutations(range(3)):
            if angles[a] and b < c and sides[b] and sides[c]:
                yield "congruent_sas", (a, b, c)
            if angles[a] and angles[b] and a < b and sides[c]:
                yield "congruent_asa", (a, b, c)
            if angles[a] and angles[b] and sides[a]:
                yield "congruent_aas", (a, b, c)
            if angles[a] and sides[a] and sides[c] and self._is_right(*(pair[0][i] for i in (b, a, c))):
                yield "congruent_rhs", (a, b, c)

    def _is_right(self, a: int, v: int, c: int) -> bool:
        sample = self.tables["angles"].sample
        return (
            is_close(self.diagram.angles[a][v][c], 90) and sample[self.direction[v][a]] == sample[self.direction[v][c]]
        )

    def _likenesses(self, pair: Sequence[Points], angles: list[bool], scales: list[int]) -> Iterator[Candidate]:
        if all(angles):
            yield from (("similar_aa", (a, b, 3 - a - b)) for a, b in combinations(range(3), 2))
        if scales[0] == scales[1] == scales[2]:
            yield "similar_sss", (0, 1, 2)
        for a, b, c in permutations(range(3)) if any(angles) else ():
            if angles[a] and b < c and scales[b] == scales[c]:
                yield "similar_sas", (a, b, c)
            ends = [pair[0][i] for i in (a, b, b, c)]
            if angles[a] and scales[a] == scales[c] and self.diagram.shows("shorter", ends):
                yield "similar_ssa", (a, b, c)
