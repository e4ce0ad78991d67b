"""What follows from a problem's facts by linear relations among angles, lengths and numbers.

No figure is looked at, so an answer holds of every figure of the spec. No answer means nothing.
"""

from collections.abc import Callable, Container, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import combinations

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.logic import All, Atom, all_of, conjuncts, some_of
from pipeline.algebra.terms import Term
from pipeline.linear.arrangement import Arrangement, Contradiction, pair_of
from pipeline.linear.encoding import Encoding
from pipeline.linear.forms import LinearCondition, LinearForm, compared, constant_term
from pipeline.linear.premises import Pair, Premises, together
from pipeline.linear.words import WordReader
from pipeline.model.facts import WELL_DEFINED, Fact
from pipeline.model.objects import Angle, Point, Segment
from pipeline.model.problem import Problem
from pipeline.model.relations import TRUE
from pipeline.spec import tree
from pipeline.support.source import Span

# In the units of `Budget`, for each question.
LINEAR_WORK = 400_000
_MOST_VALUES = 4
# A point of the solver with a longer denominator is next to a strict bound, so its value is no isolated one.
_LONGEST_DENOMINATOR = 2**30
_HYPOTHESES = (tree.Declare, tree.DeclareParam, tree.Define, tree.Require, tree.Animate)
_ALWAYS: LinearCondition = All(())


class Deduction:
    """An answer's grounds.

    A claim is judged only where the pairs of points `assumed` to differ do. Elsewhere it has no meaning.
    """

    def __init__(self, spans: Callable[[], tuple[Span, ...]], assumed: Sequence[tuple[Point, Point]] = ()) -> None:
        self._spans, self.assumed = spans, tuple(assumed)

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """The statements that it rests on, of which none was found to be needless. Each costs another deduction."""
        return self._spans()

    @property
    def lines(self) -> list[int]:
        return sorted({span.line for span in self.spans})


class LinearRelations:
    """Answers questions about one problem, each within a budget of `work`. It has no answers in space.

    >>> from pipeline.model.elaborator import elaborate
    >>> from pipeline.spec.parser import parse
    >>> problem = elaborate(parse("triangle ABC\\nAB = AC\\n∠BAC = 29°\\nbase = ∠ABC"))
    >>> values, deduction = LinearRelations(problem).values(problem.objects["base"])
    >>> values, deduction.lines
    ([151/2], [2, 3])
    """

    def __init__(self, problem: Problem, work: float = LINEAR_WORK) -> None:
        self.problem, self.work, self._reader = problem, work, WordReader(problem)
        given = (each for each in problem.statements if isinstance(each, _HYPOTHESES) and not problem.is_spatial)
        self._given = [(statement, self._premises_of(statement)) for statement in given]

    def contradiction(self) -> Deduction | None:
        """The grounds on which the spec has no figure, whatever its params are."""
        return None if self.problem.is_spatial else self._deduction(Premises(), _ALWAYS)

    def are_in_conflict(self, lines: Container[int], same: Iterable[tuple[Point, Point]] = ()) -> bool:
        """Whether the statements on these lines cannot hold together, with the points of each pair the `same`.

        Statements that hold by construction always count.
        """
        facts_of = self.problem.facts_of
        kept = (
            premises
            for statement, premises in self._given
            if statement.span.use.line in lines or all(fact.formula is TRUE for fact in facts_of(statement))
        )
        own = Premises(same=[(self._reader.number(a), self._reader.number(b)) for a, b in same])
        return not self.problem.is_spatial and self._refutes([*kept, own], _ALWAYS)

    def proof(self, statement: tree.Prove, is_true: bool = True) -> Deduction | None:
        """The grounds on which a claim is true in every figure or, unless it `is_true`, false in every one."""
        reader = self._reader
        claimed = [fact for fact in self.problem.facts_of(statement) if not fact.is_hypothesis]
        needs = self._needs(claimed)
        if needs is None or statement.id in self.problem.choices or self.problem.is_spatial:
            return None
        own = self._premises_of(statement)
        parts = (reader.condition(fact, not is_true) for fact in claimed if fact.predicate != WELL_DEFINED)
        denial = some_of(*parts) if is_true else all_of(*parts)
        own.distinct += [reader.join(*ends) for ends in needs]
        if denial == _ALWAYS or not (found := self._deduction(own, denial)):
            return None
        found.assumed = tuple(ends for ends in dict.fromkeys(needs) if not self._differ(*ends))
        return found

    def values(self, quantity: Angle | Term | Segment) -> tuple[list[Term], Deduction] | None:
        """A few values, one of which an angle (in degrees), a number or a segment's length has in every figure.

        Linear relations do not rule out any of them, but the rest of the spec may. With none there is no figure.
        """
        if self.problem.is_spatial:
            return None
        reader = self._reader
        own = reader.premises = Premises()
        if (isinstance(quantity, Angle) and quantity.directed) or (form := reader.measure(quantity)) is None:
            return None
        if isinstance(quantity, Angle):
            own.distinct += own.joined
        with suppress(OverBudget):
            candidates, denial = _values(together([*(each for _, each in self._given), own]), form, self.work)
            return list(filter(None, map(constant_term, candidates))), Deduction(partial(self._grounds, own, denial))
        return None

    def turns(
        self, triples: Iterable[tuple[Point, Point, Point]]
    ) -> dict[tuple[Point, Point, Point], tuple[Hashable, int]]:
        """A class and a sign for those of the triples that are never collinear.

        In every figure those of one class and sign turn the same way. In the class None, 1 is counterclockwise.
        """
        with suppress(OverBudget, Contradiction):
            premises = together(premises for _, premises in self._given)
            ends = _ends(Arrangement(premises, Budget(self.work)))
            premises.distinct += [pair for pair in ends if self._deduction(Premises(same=[pair]), _ALWAYS)]
            arrangement = Arrangement(premises, Budget(self.work))
            strict, _, (positive, sense) = arrangement.turn_classes()
            found = {each: arrangement.turn(*arrangement.points(map(self._reader.number, each))) for each in triples}
            return {
                triple: (None, sign * sense) if own == positive else (own, sign)
                for triple, (own, sign) in found.items()
                if own in strict
            }
        return {}

    def _premises_of(self, statement: tree.Statement) -> Premises:
        reader = self._reader
        premises = reader.premises = Premises()
        facts = [fact for fact in self.problem.facts_of(statement) if fact.is_hypothesis]
        for fact in facts:
            reader.state(fact)
        if isinstance(statement, tree.Declare) and statement.kind == "triangle":
            a, b, c = (reader.number(self.problem.objects[name.text]) for name in statement.names)
            premises.joined += [(a, b), (b, c), (c, a)]
        # A word's object exists where the facts that it declares hold. A rotation declares none, and always exists.
        nodes = [fact.node for fact in facts if fact.role == "implied" and fact.objects]
        for node in dict.fromkeys([*nodes, *self._rotations(statement)]):
            if node in self.problem.applications:
                reader.define(node)
        return premises

    def _rotations(self, statement: tree.Statement) -> list[int]:
        parts = tree.parts_of(statement.value) if isinstance(statement, tree.Define) else ()
        calls = ((part.id, self.problem.applications.get(part.id)) for part in parts)
        return [node for node, call in calls if call and call.word.predicate == "rotate"]

    def _needs(self, claimed: Iterable[Fact]) -> list[tuple[Point, Point]] | None:
        """The points that a claim needs to differ; None if it needs anything else."""
        needs: list[tuple[Point, Point] | None] = []
        for fact in claimed:
            if fact.predicate == WELL_DEFINED:
                needs += map(self._reader.gaps.get, conjuncts(fact.formula))
            elif (within := self._reader.needs_within(fact)) is None:
                return None
            else:
                needs += within
        return None if None in needs else list(filter(None, needs))

    def _differ(self, a: Point, b: Point) -> bool:
        one = Premises(same=[(self._reader.number(a), self._reader.number(b))])
        return self._deduction(one, _ALWAYS) is not None

    def _deduction(self, own: Premises, denial: LinearCondition) -> Deduction | None:
        is_refuted = self._refutes([*(premises for _, premises in self._given), own], denial)
        return Deduction(partial(self._grounds, own, denial)) if is_refuted else None

    def _refutes(self, premises: Iterable[Premises], condition: LinearCondition) -> bool:
        with suppress(OverBudget):
            return _is_refuted(together(premises), condition, Budget(self.work))
        return False

    def _grounds(self, own: Premises, denial: LinearCondition) -> tuple[Span, ...]:
        """The statements that are left when each is dropped that the refutation can do without, the latest first."""
        needed = self._given
        for entry in self._given[::-1]:
            fewer = [other for other in needed if other is not entry]
            if self._refutes([*(premises for _, premises in fewer), own], denial):
                needed = fewer
        return tuple(dict.fromkeys(statement.span for statement, _ in needed))


def _values(premises: Premises, form: LinearForm, work: float) -> tuple[list[LinearForm], LinearCondition]:
    """The form's values, and the refuted condition that it has another. Raises `OverBudget` unless they are few."""
    budget, pairs, found = Budget(work), list[Pair](), list[LinearForm]()
    with suppress(Contradiction):
        arrangement = Arrangement(premises, budget)
        pairs = _undecided(arrangement)
        found = _candidates(Encoding(_kept_apart(arrangement, pairs), Atom(form, "=")), form)
    denial = all_of(*(compared(form, "!=", each) for each in found))
    if pairs and not _is_refuted_where_together(premises, pairs, denial, Budget(work)):
        raise OverBudget
    return found, denial


def _candidates(encoding: Encoding, form: LinearForm) -> list[LinearForm]:
    """The form's values in one arrangement. Raises `OverBudget` unless they are few."""
    solver, encoded = encoding.solver, encoding.form(form)
    if encoded is None:
        raise OverBudget
    if constant_term(reduced := solver.reduced(encoded)) is not None:
        return [reduced]
    found: list[LinearForm] = []
    while solver.is_satisfiable(all_of(*(compared(reduced, "!=", each) for each in found))):
        found.append(LinearForm(constant=solver.value(reduced)))
        if len(found) > _MOST_VALUES or found[-1].constant.denominator > _LONGEST_DENOMINATOR:
            raise OverBudget
    return sorted(found, key=lambda each: each.constant)


def _ends(arrangement: Arrangement) -> list[Pair]:
    """Each point of a closed segment or ray with an end that it may or may not be at."""
    premises = arrangement.premises
    parts = (pair for a, middle, b in premises.ordered for pair in ((a, middle), (middle, b)))
    rays = ((origin, point) for origin, _, point in premises.on_ray)
    pairs = dict.fromkeys(pair_of(*arrangement.points(pair)) for pair in (*parts, *rays))
    return [(a, b) for a, b in pairs if a != b and (a, b) not in arrangement.distinct]


def _undecided(arrangement: Arrangement) -> list[Pair]:
    """The pairs of points that may or may not coincide, and whose direction would count."""
    joined = (pair_of(*arrangement.points(pair)) for pair in arrangement.premises.joined)
    pairs = dict.fromkeys((*_ends(arrangement), *joined))
    # Two points of a line may be the base of a triangle.
    for points, _ in arrangement.carriers:
        apexes = {point: set(arrangement.neighbours(point)) - points for point in points}
        pairs |= {(a, b): None for a, b in combinations(sorted(points), 2) if apexes[a] & apexes[b]}
    return [(a, b) for a, b in pairs if a != b and (a, b) not in arrangement.distinct]


def _kept_apart(arrangement: Arrangement, pairs: list[Pair]) -> Arrangement:
    apart = Premises(distinct=pairs)
    return Arrangement(together([arrangement.premises, apart]), arrangement.budget) if pairs else arrangement


def _is_unsatisfiable(arrangement: Callable[[], Arrangement], condition: LinearCondition) -> bool:
    with suppress(Contradiction):
        encoding = Encoding(arrangement(), condition)
        return not encoding.solver.is_satisfiable(encoding.goal)
    return True


def _is_refuted(premises: Premises, condition: LinearCondition, budget: Budget) -> bool:
    """Whether the condition is seen to fail in every figure, by cases on which points coincide."""
    try:
        arrangement = Arrangement(premises, budget)
    except Contradiction:
        return True
    pairs = _undecided(arrangement)
    # With all points apart most is known, so a condition that is not refuted is soonest seen there.
    if not _is_unsatisfiable(partial(_kept_apart, arrangement, pairs), condition):
        return False
    return not pairs or _is_refuted_where_together(premises, pairs, condition, budget)


def _is_refuted_where_together(
    premises: Premises, pairs: list[Pair], condition: LinearCondition, budget: Budget
) -> bool:
    """Whether the condition is seen to fail wherever the points of one of the pairs coincide."""
    if _is_unsatisfiable(partial(Arrangement, premises, budget), condition):
        return True
    cases = (Premises(same=[pair], distinct=pairs[:number]) for number, pair in enumerate(pairs))
    return all(_is_refuted(together([premises, case]), condition, budget) for case in cases)
