"""From a closure's findings to the inferences of one proof, with few facts for each."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, takewhile

from pipeline.deduce.angle_chasing import AngleChase, segments_of
from pipeline.deduce.closure import Closure, Derivation, PointSets, signature
from pipeline.deduce.constants import guessed, has_open
from pipeline.deduce.grouping import Form, Part, form_of, grouped, terms_of
from pipeline.deduce.proofs import Inference, in_order
from pipeline.deduce.rules import SAME_RAY, Rule
from pipeline.deduce.sparse import cheapest_combination
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Relation,
    SideCondition,
    SizeEquation,
    Statement,
    equal,
    polynomial,
)
from pipeline.deduce.tables import TABLES, TableName, TableView, Vector, views_of

# What it costs to cite something that the proof has already.
_CITED = 0.35
Source = Derivation | Inference


class Untraceable(Exception):
    """No inferences were found for something that the tables give."""


def weight(inferences: Iterable[Inference]) -> float:
    """How much there is to read in these and all that they rest on."""
    return sum(
        each.rule.cost if each.rule else 0.1 if each.hypothesis else 0.4 * max(0, _shown(each) - 1)
        for each in in_order(inferences)
    )


def _shown(inference: Inference) -> int:
    return sum(each.rule is not SAME_RAY and not _is_line(each) for each in inference.parents)


def _is_line(inference: Inference) -> bool:
    return isinstance(inference.statement, Relation) and inference.statement.kind == "collinear"


class Tracer:
    """Builds inferences backwards from a goal, choosing the cheapest grounds for each.

    `costs` corrects the closure's guesses. It is filled in on the way, so a second tracer can do better.
    """

    def __init__(self, closure: Closure, drawn: Sequence[Points], costs: dict[Derivation, float]) -> None:
        self.closure, self.diagram, self.drawn, self.costs = closure, closure.diagram, drawn, costs
        self._proved: dict[Hashable, Inference] = {}
        self._derived: dict[Derivation, Inference] = {}
        self._columns: dict[TableName, list[tuple[Vector, Inference]]] = {name: [] for name in TABLES}
        self._sets: dict[str, list[Inference]] = {"collinear": [], "concyclic": []}

    def prove(self, statement: Statement, before: float = math.inf) -> Inference:
        """An inference of the statement from what was found before that time."""
        if (key := statement.key) not in self._proved:
            self._keep(key, self._traced(statement, before))
        found = self._proved[key]
        if found.statement == statement or has_open(statement):
            return found
        # As it is wanted here: with its sides, or its points, in another order.
        return Inference(statement, (found,))

    def _keep(self, key: Hashable, inference: Inference) -> Inference:
        if key not in self._proved:
            self._proved[key], statement = inference, inference.statement
            if isinstance(statement, Relation) and statement.kind in self._sets:
                self._sets[statement.kind].append(inference)
            for view in views_of(statement):
                if vector := self.closure.vector(view, self.closure.identity):
                    self._columns[view.table].append((vector, inference))
        return inference

    def _traced(self, statement: Statement, before: float) -> Inference:
        if isinstance(statement, SizeEquation) or statement.kind in ("parallel", "perpendicular"):
            return self._chased(statement, before)
        if statement.kind in ("collinear", "concyclic"):
            return self._covered(statement, before)
        earlier = [each for each in self.closure.relations.get(statement.key, ()) if each.time < before]
        if not earlier:
            raise Untraceable
        return self.derive(min(earlier, key=self.cost))

    def cost(self, source: Source) -> float:
        if isinstance(source, Inference) or source in self._derived:
            return _CITED
        if source.source and source.rule:
            origin = source.source
            known = origin.statement.key in self._proved if self._derived else False
            if known:
                return _CITED + source.rule.cost
            return source.rule.cost + min(map(self.cost, self.closure.relations[origin.statement.key]))
        return self.costs.get(source, source.cost)

    def derive(self, source: Source) -> Inference:
        if isinstance(source, Inference):
            return source
        if source not in self._derived:
            statement, time = source.statement, source.time
            if source.hypothesis:
                found = Inference(statement, hypothesis=source.hypothesis, sides=source.hypothesis.sides)
            elif source.rule:
                found = self.by_rule(source.rule, tuple(source.at), statement, time)
            elif source.needs:
                needs = [self.derive(n) if isinstance(n, Derivation) else self.prove(n, time) for n in source.needs]
                found = self.concluded(statement, needs, source.sides)
            else:
                found = self._proved.get(statement.key) or self._chased(statement, time)
            self._derived[source] = self._keep(statement.key, found)
            if not source.hypothesis:
                self.costs[source] = weight([found])
        return self._derived[source]

    def by_rule(
        self, rule: Rule, at: Points, statement: Statement | None, before: float, first: Sequence[Inference] = ()
    ) -> Inference:
        """The statement, or the rule's one conclusion. The `first` of its premises may have been proved already."""
        premises = [each.renamed(at) for each in rule.premises[len(first) :]]
        parents = (*first, *(self.prove(each, before) for each in premises))
        sides = tuple(each.renamed(at) for each in rule.sides)
        return Inference(statement or rule.conclusions[0].renamed(at), parents, rule, at, sides=sides)

    def concluded(
        self, statement: Statement, parents: Sequence[Inference], sides: tuple[SideCondition, ...] = ()
    ) -> Inference:
        """The statement by algebra, with the exact form of its constant worked out if that was open."""
        if isinstance(statement, SizeEquation) and has_open(statement):
            from pipeline.deduce.exact import with_exact_constant

            equations = [each.statement for each in parents if isinstance(each.statement, SizeEquation)]
            if not (exact := with_exact_constant(statement, equations, self.diagram)):
                raise Untraceable
            statement = exact
        if len(parents) == 1 and parents[0].statement == statement:
            return parents[0]
        return Inference(statement, tuple(dict.fromkeys(parents)), sides=sides)

    def _covered(self, relation: Relation, before: float) -> Inference:
        """That points are on one line or circle, from the fewest sets that overlap enough."""
        sets = self.closure.lines if relation.kind == "collinear" else self.closure.circles
        wanted = set(relation.points)
        if len(wanted) <= sets.enough:
            return Inference(relation)
        whole = next((each for each in sets.sets if wanted <= each), set())
        sources: list[Source] = [*self._sets[relation.kind], *(each for each in sets.findings if each.time < before)]
        sources = [each for each in sources if whole.issuperset(each.statement.points)]
        if relation.kind == "collinear" and self.closure.given_lines.contains(wanted):
            sources = [each for each in sources if isinstance(each, Derivation) and each.hypothesis]
        sources.sort(key=lambda each: (self.cost(each), -len(wanted.intersection(each.statement.points))))

        def cover(chosen: Sequence[Source]) -> bool:
            merged = PointSets(sets.enough)
            for each in chosen:
                merged.add(each.statement.points)
            return merged.contains(wanted)

        count = next((count for count in range(1, len(sources) + 1) if cover(sources[:count])), 0)
        chosen = sources[:count]
        for each in chosen[::-1]:
            if cover(rest := [other for other in chosen if other is not each]):
                chosen = rest
        direct = [each for each in sources if wanted <= set(each.statement.points)][:1]
        if direct and self.cost(direct[0]) <= sum(map(self.cost, chosen)):
            chosen = direct
        if not chosen:
            raise Untraceable
        return self.concluded(relation, list(map(self.derive, chosen)))

    def available(self, table: TableName, before: float) -> Iterator[tuple[Vector, Source]]:
        yield from self._columns[table]
        yield from takewhile(lambda column: column[1].time < before, self.closure.columns[table])

    def _combination(self, table: TableName, target: Vector, before: float) -> tuple[float, list[Source]] | None:
        """The cheapest findings and inferences of which the target is a combination, with their cost."""
        best: dict[Hashable, tuple[float, Vector, Source]] = {}
        for vector, source in self.available(table, before):
            cost, key = self.cost(source) + 0.05 * len(vector), signature(vector)
            if key not in best or cost < best[key][0]:
                best[key] = cost, vector, source
        columns = list(best.values())
        self.closure.work += len(columns) // 4
        used = cheapest_combination(target, [c[1] for c in columns], [c[0] for c in columns])
        return None if used is None else (sum(columns[j][0] for j in used), [columns[j][2] for j in used])

    def _chased(self, statement: Statement, before: float) -> Inference:
        if isinstance(statement, SizeEquation) and not (statement.left - statement.right).terms:
            return Inference(statement)
        closure, options = self.closure, []
        views = list(views_of(statement))
        if isinstance(statement, Relation) and statement.kind == "collinear":
            a, b, c = statement.points
            views.append(TableView("angles", ((1, (a, c)), (-1, (b, c)))))
        for view in views:
            vector = closure.vector(view, closure.identity)
            if closure.tables[view.table].spans(vector) and (found := self._combination(view.table, vector, before)):
                options.append((*found, view))
        if not options:
            raise Untraceable
        _, sources, view = min(options, key=lambda option: option[0])
        if view.table == "angles":
            if not (chased := AngleChase(self).inference(statement, sources, before)):
                raise Untraceable
            return chased
        parts = []
        for inference in map(self.derive, sources):
            (own,) = (each for each in views_of(inference.statement) if each.table == view.table)
            parts.append(Part(form_of(terms_of(own), lambda q: q.key), inference))
        conclude = partial(self.intermediate, view.table, {})
        parents = grouped(form_of(terms_of(view), lambda q: q.key), parts, conclude)
        return self.concluded(statement, parents, _proper(view.table, parents))

    def intermediate(
        self, table: TableName, names: dict[Hashable, MeasuredQuantity], form: Form, parents: list[Inference]
    ) -> Inference:
        """The equation with this linear form, and the constant that the figure has."""
        least = min(map(abs, form.values()))
        shares = {key: Fraction(value / least).limit_denominator(1000) for key, value in form.items()}
        scale = math.lcm(*(share.denominator for share in shares.values()))
        terms = [(int(share * scale), names.get(key, key)) for key, share in shares.items()]
        sign = 1 if 2 * sum(factor > 0 for factor, _ in terms) >= len(terms) else -1
        sides = [polynomial(int(table == "ratios"))] * 2
        for factor, quantity in terms:
            assert isinstance(quantity, MeasuredQuantity)
            side, size = factor * sign < 0, polynomial(quantity)
            if table == "ratios":
                sides[side] *= size ** abs(factor)
            else:
                sides[side] += size ** (2 if table == "squares" and len(terms) > 1 else 1) * abs(factor)
        (left, right), value = sides, self.diagram.value
        if table == "ratios":
            statement = equal(left, guessed(value(left) / value(right)) * right)
        else:
            statement = equal(left, right + guessed(value(left) - value(right), abs(value(left))))
            if right.terms and value(left) < value(right):
                statement = equal(right, left + guessed(value(right) - value(left), abs(value(left))))
        if known := self._proved.get(statement.key):
            return known if has_open(statement) else self.concluded(statement, [known])
        return self._keep(statement.key, self.concluded(statement, parents, _proper(table, parents)))

    def by_directions(self, statement: Statement, sources: Sequence[Source], before: float) -> Inference:
        """A statement about lines, from others that say which are parallel, perpendicular or the same."""
        if known := self._proved.get(statement.key):
            return self.concluded(statement, [known])
        parents = list(map(self.derive, sources))
        if len(parents) == 1 and parents[0].statement.key == statement.key:
            return self.concluded(statement, parents)
        given = self.closure.given_lines.sets
        segments = [set(s) for each in (statement, *(p.statement for p in parents)) for s in segments_of(each)]
        lines = [line for line in given if any(segment <= line for segment in segments)]
        derived = [
            each for each in self._sets["collinear"] if not self.closure.given_lines.contains(each.statement.points)
        ]
        parents += [self.prove(Relation("collinear", tuple(sorted(line))), before) for line in lines]
        # A line that was merged to make the arrangement may be needed to match two of its names.
        if not _ties_up(statement, parents):
            needed = [each for each in derived if each.statement.key != statement.key]
            needed += [self.prove(Relation("collinear", tuple(sorted(line))), before) for line in given]
            for each in list(needed):
                if _ties_up(statement, [*parents, *(rest := [other for other in needed if other is not each])]):
                    needed = rest
            parents += needed
        return self._keep(statement.key, self.concluded(statement, parents))


def _ties_up(statement: Statement, parents: Sequence[Inference]) -> bool:
    """Whether the parents link the lines of the statement."""
    lines, classes = PointSets(2), PointSets(1)
    for each in parents:
        if _is_line(each):
            lines.add(each.statement.points)

    def number(segment: Points) -> int:
        return hash(next((frozenset(line) for line in lines.sets if line.issuperset(segment)), frozenset(segment)))

    for each in parents:
        classes.add(map(number, segments_of(each.statement)))
    return any(classes.contains(map(number, pair)) for pair in combinations(segments_of(statement), 2))


def _proper(table: TableName, parents: Iterable[Inference]) -> tuple[SideCondition, ...]:
    """That the areas and sines which a product of ratios cancels are not zero."""
    equations = [each.statement for each in parents if isinstance(each.statement, SizeEquation) and table == "ratios"]
    sizes = (q for each in equations for q in each.quantities if q.kind in ("area", "sin") and len(q.points) == 3)
    return tuple(dict.fromkeys(Relation("triangle", q.key.points) for q in sizes))
