"""A combination of directions as a chase in plain angles, with a named theorem for each link."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cache, partial
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

from pipeline.deduce.closure import PointSets
from pipeline.deduce.grouping import Form, Part, form_of, grouped, terms_of
from pipeline.deduce.identities import FigureArrangement
from pipeline.deduce.proofs import Inference
from pipeline.deduce.rules import ANGLE_SUM, RULES, SAME_RAY, Rule
from pipeline.deduce.sparse import cheapest_combination
from pipeline.deduce.statements import MeasuredQuantity, Points, Relation, SizeEquation, Statement, equal, polynomial
from pipeline.deduce.tables import views_of

if TYPE_CHECKING:
    from pipeline.deduce.tracing import Source, Tracer

_MOST_WAYS = 6
_LINES = ("collinear", "parallel", "perpendicular")


class _Column(NamedTuple):
    form: Form
    cost: float
    make: Callable[[], Inference]


@cache
def _angle_terms(rule: Rule, as_premise: bool) -> list[tuple[int, MeasuredQuantity]]:
    equation = next(
        each for each in (rule.premises if as_premise else rule.conclusions) if isinstance(each, SizeEquation)
    )
    return terms_of(views_of(equation)[0])


def _is_about_lines(statement: Statement) -> bool:
    return isinstance(statement, Relation) and statement.kind in _LINES


def segments_of(statement: Statement) -> list[Points]:
    """The arms of its angles, or the lines that it relates."""
    if isinstance(statement, SizeEquation):
        return [(q.points[1], end) for q in statement.quantities if q.points for end in q.points[::2]]
    p = statement.points
    return list(combinations(p, 2)) if statement.kind == "collinear" else [p[:2], p[2:]]


class AngleChase:
    """Finds the links, and has the tracer prove what each rests on."""

    def __init__(self, tracer: Tracer) -> None:
        self.tracer, self.closure, self.diagram = tracer, tracer.closure, tracer.diagram

    def inference(self, statement: Statement, sources: list[Source], before: float) -> Inference | None:
        """The statement from the sources, of which it is a combination in the table of directions."""
        if isinstance(statement, Relation) and all(_is_about_lines(each.statement) for each in sources):
            return self.tracer.by_directions(statement, sources, before)
        known = PointSets(2)
        for line in self.closure.given_lines.sets:
            known.add(line)
        for each in sources:
            if isinstance(each.statement, Relation) and each.statement.kind == "collinear":
                known.add(each.statement.points)
                self.tracer.derive(each)
        segments = [s for each in (statement, *(each.statement for each in sources)) for s in segments_of(each)]
        points = list(dict.fromkeys(point for segment in segments for point in segment))
        near = [
            segment for segment in self.tracer.drawn if len(self.diagram.points) < 10 or set(segment) <= set(points)
        ]
        for attempt in range(3):
            more = [*near, *combinations(points, 2)] if attempt else near
            # Two parallels with a common point are one line, which no source may say.
            for finding in self.closure.lines.findings if attempt == 2 else ():
                known.add(finding.statement.points if finding.time < before else ())
            arrangement = FigureArrangement(self.diagram, known.sets, [*segments, *more])
            usual = {arrangement.line(*segment) for segment in (*segments, *self.tracer.drawn)}
            columns = list(self._plain_columns(arrangement, usual, sources, before))
            options = []
            for target, rule, at in self._ways(statement, arrangement)[: _MOST_WAYS * 2**attempt]:
                self.closure.work += len(columns) // 4
                form = form_of(terms_of(next(v for v in views_of(target) if v.table == "angles")), arrangement.key)
                used = cheapest_combination(form, [c.form for c in columns], [c.cost for c in columns])
                if used is not None:
                    cost = sum(columns[j].cost for j in used) + (rule.cost if rule else 0)
                    options.append((cost, [columns[j] for j in used], form, target, rule, at))
            if options:
                _, chosen, form, target, rule, at = min(options, key=lambda option: option[0])
                found = self._plain_chase(target, form, chosen, arrangement, before)
                if not rule:
                    return found
                return self.tracer.by_directions(
                    statement, [self.tracer.by_rule(rule, at, None, before, [found])], before
                )
        return None

    def _ways(
        self, statement: Statement, arrangement: FigureArrangement
    ) -> list[tuple[SizeEquation, Rule | None, Points]]:
        """Equations among plain angles that give the statement, each with the rule by which it does."""
        if isinstance(statement, SizeEquation):
            return [(statement, None, ())]
        p = statement.points
        if statement.kind == "collinear":
            candidates = list(arrangement.straightening(p))
        else:
            lines = arrangement.line(*p[:2]), arrangement.line(*p[2:])
            candidates = [
                (f"{name}_converse", at) for name, at in arrangement.across(*lines, statement.kind == "parallel")
            ]
        ways: list[tuple[SizeEquation, Rule | None, Points]] = []
        for rule, at in sorted(self._fitting(candidates), key=lambda way: "co_interior" in way[0].name):
            premise = rule.premises[0].renamed(at)
            assert isinstance(premise, SizeEquation)
            ways.append((premise, rule, at))
        return ways

    def _fitting(self, candidates: Iterable[tuple[str, Points]]) -> Iterator[tuple[Rule, Points]]:
        shows = self.diagram.shows
        for name, at in candidates:
            rule = RULES[name]
            if name not in self.closure.banned and all(shows(s.kind, [at[p] for p in s.points]) for s in rule.sides):
                yield rule, at

    def _plain_columns(
        self, arrangement: FigureArrangement, usual: set[Points], sources: list[Source], before: float
    ) -> Iterator[_Column]:
        """The equations among the arrangement's angles: the findings that lie in it, and its own identities."""

        def column(rule: Rule, at: Points, *paths: list[Source]) -> _Column:
            terms = _angle_terms(rule, False)
            # A line that neither the figure nor the argument has would have to be drawn in.
            unusual = {arrangement.line(at[q.points[1]], at[end]) for _, q in terms for end in q.points[::2]} - usual
            form = form_of(terms, lambda q: arrangement.key(q, at))
            cost = sum(sum(map(self.tracer.cost, path)) + len(path) - 1 for path in paths)

            def make() -> Inference:
                first = [
                    self.tracer.by_directions(p.renamed(at), path, before)
                    for p, path in zip(rule.premises, paths, strict=False)
                ]
                return self.tracer.by_rule(rule, at, None, before, first)

            return _Column(form, rule.cost + len(unusual) + cost, make)

        yield from (column(rule, at) for rule, at in self._fitting(arrangement.identities()))
        closure = self.closure
        present = {closure.direction[a][b] for line in arrangement.lines for a, b in combinations(line, 2)}
        others = [
            each
            for vector, each in self.tracer.available("angles", before)
            if all(key in present or not isinstance(key, int) for key in vector)
        ]
        budget = sum(map(self.tracer.cost, sources)) + 2
        ties = []
        for each in dict.fromkeys([*sources, *(each for each in others if self.tracer.cost(each) <= budget)]):
            statement = each.statement
            if isinstance(statement, SizeEquation):
                terms = terms_of(next(view for view in views_of(statement) if view.table == "angles"))
                yield _Column(
                    form_of(terms, arrangement.key), self.tracer.cost(each), partial(self.tracer.derive, each)
                )
            elif statement.kind != "collinear":
                ties.append(each)
        related = list(self._related_lines(arrangement, ties))
        for first, second, is_parallel, path in related:
            yield from (column(*each, path) for each in self._fitting(arrangement.across(first, second, is_parallel)))
        for (a, b, is_parallel, path), (c, d, is_too, other) in combinations(related, 2):
            for ours, theirs in (
                (((a, c), (b, d)), ((a, d), (b, c))) if is_parallel == is_too and len({a, b, c, d}) == 4 else ()
            ):
                yield from (
                    column(*each, path, other) for each in self._fitting(arrangement.arms(ours, theirs, is_parallel))
                )

    def _related_lines(
        self, arrangement: FigureArrangement, ties: list[Source]
    ) -> Iterator[tuple[Points, Points, bool, list[Source]]]:
        """Each two lines that the ties make parallel or else perpendicular, with the ties that do."""
        neighbours: dict[Points, list[tuple[Points, Source]]] = {}
        for tie in sorted(ties, key=self.tracer.cost):
            first, second = (arrangement.line(*ends) for ends in segments_of(tie.statement))
            neighbours.setdefault(first, []).append((second, tie))
            neighbours.setdefault(second, []).append((first, tie))
        for start in neighbours:
            paths: dict[Points, list[Source]] = {start: []}
            pending = deque([start])
            while pending:
                for line, tie in neighbours[here := pending.popleft()]:
                    if line not in paths:
                        paths[line] = [*paths[here], tie]
                        pending.append(line)
                        is_parallel = self.diagram.shows("parallel", (*start[:2], *line[:2]))
                        if start < line and not (is_parallel and self.diagram.shows("collinear", start + line)):
                            yield start, line, is_parallel, paths[line]

    def _plain_chase(
        self, target: SizeEquation, form: Form, columns: list[_Column], arrangement: FigureArrangement, before: float
    ) -> Inference:
        inferences = [column.make() for column in columns]
        names: dict[Hashable, MeasuredQuantity] = {}
        # An angle keeps the name that the goal has for it, or a hypothesis, or else a triangle.
        ranked = sorted(inferences, key=lambda e: (not e.hypothesis, e.rule is not ANGLE_SUM))
        for statement in (target, *(each.statement for each in ranked)):
            assert isinstance(statement, SizeEquation)
            for quantity in statement.quantities:
                names.setdefault(arrangement.key(quantity), quantity)

        def renamings(equation: SizeEquation) -> tuple[SizeEquation, list[Inference]]:
            new = {q.key: names[arrangement.key(q)] for q in equation.quantities}
            links = [link for old, name in new.items() for link in self._same_angle(old, name, before)]
            values = {old: polynomial(name) for old, name in new.items()}
            return equal(equation.left.replaced(values), equation.right.replaced(values)), links

        parts = []
        for column, inference in zip(columns, inferences, strict=True):
            assert isinstance(inference.statement, SizeEquation)
            renamed, links = renamings(inference.statement)
            parts.append(Part(column.form, self.tracer.concluded(renamed, [inference, *links])))
        parents = grouped(form, parts, partial(self.tracer.intermediate, "angles", names)) if form else []
        return self.tracer.concluded(target, [*parents, *renamings(target)[1]])

    def _same_angle(self, old: MeasuredQuantity, new: MeasuredQuantity, before: float) -> Iterator[Inference]:
        """The equations that lead from one name of an angle to another, an arm at a time."""
        if old.key == new.key:
            return
        (a, v, c), (p, _, q) = old.points, new.points
        if self.diagram.turns[a][v][c] != self.diagram.turns[p][v][q]:
            p, q = q, p
        for ours, theirs, other in ((a, p, c), (c, q, p)):
            if ours != theirs:
                near, far = sorted((ours, theirs), key=self.diagram.lengths[v].__getitem__)
                yield self.tracer.by_rule(SAME_RAY, (v, near, far, other), None, before)
