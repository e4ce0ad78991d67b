"""One goal in one setting: the closure, a tier of theorems at a time, and then the shortest proof that it holds."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, product

from msgspec.structs import replace

from pipeline.deduce.assumptions import assumptions_of
from pipeline.deduce.calculation import solved_equations
from pipeline.deduce.checker import StepRefused, check
from pipeline.deduce.closure import Closure, Derivation
from pipeline.deduce.constants import guessed, has_open
from pipeline.deduce.diagram import Diagram
from pipeline.deduce.matching import Candidate
from pipeline.deduce.proofs import Goal, Inference, Link, ReadableProof, Setting, auxiliary_of, in_order
from pipeline.deduce.rules import CENTROID, COROLLARIES, MEDIANS
from pipeline.deduce.statements import (
    TRIGONOMETRIC,
    MeasuredQuantity,
    Relation,
    SizeEquation,
    Statement,
    equal,
)
from pipeline.deduce.steps import DEFINITION, steps_of
from pipeline.deduce.tracing import Tracer, Untraceable, weight
from pipeline.deduce.transfer import Transfers

_TRACINGS = 3
# A proof this short is not worth a second tracing, or a look for one by areas.
_SHORT = 3


class ProofSearch:
    """The closure of a setting's hypotheses, which grows as goals need it. Only with numbers does it `calculate`."""

    def __init__(self, setting: Setting, goal: Goal | None = None, banned: frozenset[str] = frozenset()) -> None:
        self.setting = setting
        self.diagram = Diagram([site.place for site in setting.sites], setting.numbers)
        self.closure = Closure(self.diagram, setting.hypotheses, banned)
        self.transfers = Transfers(self.closure)
        said: list[Statement] = [each.statement for each in setting.hypotheses]
        if goal:
            said += [*goal.statements, equal(goal.wanted or 0, goal.divisor or 0)]
        for claim in goal.statements if goal else ():
            if isinstance(claim, Relation) and claim.kind in ("similar", "congruent") and len(set(claim.points)) == 3:
                self.closure.compare(claim.points[:3], claim.points[3:])
        mentioned = [q for each in said if isinstance(each, SizeEquation) for q in each.quantities]
        self.closure.others.update((q.key, None) for q in mentioned if not (q.points and q.kind in ("length", "angle")))
        has_sizes = any(isinstance(each, SizeEquation) and (q := each.valued) and q.kind != "angle" for each in said)
        self.calculates = has_sizes or bool(goal and goal.is_question) or any(q.kind == "number" for q in mentioned)
        self._tiers = self._tiers_for(mentioned)
        self.tier = 0
        self._costs: dict[Derivation, float] = {}

    def _tiers_for(self, mentioned: Sequence[MeasuredQuantity]) -> Iterator[Iterable[Candidate]]:
        matcher = self.closure.matcher
        has_areas = any(quantity.kind == "area" for quantity in mentioned)
        has_functions = any(quantity.kind in TRIGONOMETRIC for quantity in mentioned)
        areas = chain(matcher.area_formulas(mentioned), matcher.area_ratios()) if has_areas else ()
        functions = chain(matcher.right_trigonometry(), matcher.equal_functions(mentioned))
        yield chain(matcher.elementary(), matcher.searched("elementary"), areas, functions if has_functions else ())
        if self.calculates:
            yield functions
        yield chain(matcher.metric(), matcher.searched("metric"), () if has_areas else matcher.area_ratios())
        yield chain(
            matcher.searched("trigonometric"), matcher.sines(), matcher.cosines(has_areas) if self.calculates else ()
        )

    def widen(self) -> bool:
        """Let the next tier of theorems apply, if there is one."""
        candidates = next(self._tiers, None)
        self.tier += candidates is not None
        self.closure.offer(candidates or ())
        return candidates is not None

    def advance(self) -> bool:
        """One round. Returns whether anything new came of it."""
        is_new = self.closure.advance() | self.transfers.run()
        if self.calculates and self.closure.enter(list(solved_equations(self.transfers))):
            self.transfers.run()
            return True
        return is_new

    def run(self, is_done: Callable[[], bool], most_tiers: int = 4) -> bool:
        """Advance until that is so, or nothing more follows. Returns whether it is so."""
        if not self.tier:
            self.widen()
            self.transfers.run()
        while not is_done():
            if not self.advance() and not (self.tier < most_tiers and self.widen()):
                return False
        return True

    def answer(self, goal: Goal) -> SizeEquation:
        """What the figure shows of a question: the value, or the multiple of the divisor."""
        assert goal.wanted is not None
        values = self.diagram.term_values(goal.wanted)
        if goal.divisor is not None:
            return equal(goal.wanted, guessed(sum(values) / self.diagram.value(goal.divisor)) * goal.divisor)
        return equal(goal.wanted, guessed(sum(values), max(map(abs, values), default=0)))

    def reaches(self, goal: Goal) -> bool:
        if goal.wanted is None:
            return all(map(self.closure.knows, goal.statements)) or self._is_calculated(goal.statements)
        answer = self.answer(goal)
        return self.closure.knows(answer) or self._is_calculated([answer])

    def _is_calculated(self, statements: Iterable[Statement]) -> bool:
        """Whether each is known, or is an equation all of whose quantities have values."""
        transfers = self.transfers
        return all(
            self.closure.knows(each)
            or (
                isinstance(each, SizeEquation)
                and all(
                    q.key in transfers.values or (q.kind == "angle" and q.points and transfers.is_known_angle(q))
                    for q in each.quantities
                )
            )
            for each in statements
        )

    def is_plausible(self, goal: Goal) -> bool:
        """Whether the goal can be said, and the figure shows it."""
        if goal.divisor is not None:
            is_defined = self.diagram.is_proper(goal.divisor) and not self.diagram.is_true(equal(goal.divisor, 0))
            return is_defined and self.diagram.is_proper(answer := self.answer(goal)) and not has_open(answer)
        if goal.wanted is not None:
            return self.diagram.is_proper(goal.wanted)
        is_said = bool(goal.statements) and all(map(self.diagram.is_proper, goal.statements))
        return is_said and all(map(self.diagram.is_true, (*goal.statements, *goal.sides)))

    def proof(self, goal: Goal, tracings: int = _TRACINGS) -> ReadableProof | None:
        """The shortest of a few proofs of a goal that has been reached, each of which has passed the checker."""
        found: list[tuple[float, ReadableProof]] = []
        for _ in range(tracings):
            before = dict(self._costs)
            with suppress(Untraceable, StepRefused):
                last = self.inferences(goal)
                check(self.setting, last)
                proof = self._written(goal, last)
                found.append((len(proof.steps) + weight(last), proof))
                if len(proof.steps) <= _SHORT:
                    break
            if before == self._costs:
                break
        return min(found, key=lambda each: each[0])[1] if found else None

    def inferences(self, goal: Goal) -> list[Inference]:
        """Those of the goal's statements, not yet checked. Raises `Untraceable`."""
        tracer, last = Tracer(self.closure, self.setting.drawn, self._costs), []
        for statement in goal.statements if goal.wanted is None else [self.answer(goal)]:
            if self.closure.knows(statement):
                last.append(tracer.prove(statement))
            else:
                assert isinstance(statement, SizeEquation)
                values = [tracer.prove(self.transfers.value_of(quantity)) for quantity in statement.quantities]
                last.append(tracer.concluded(statement, values))
        return last

    def _written(self, goal: Goal, last: list[Inference]) -> ReadableProof:
        inferences = in_order(last)
        steps = steps_of(last, goal.is_question)
        assumes = assumptions_of(self.setting, [*(side for each in inferences for side in each.sides), *goal.sides])
        by_areas = not goal.is_question and any(each.rule and each.rule.is_about_areas for each in inferences)
        auxiliary = auxiliary_of(self.setting, steps, assumes)
        return ReadableProof(self.setting, goal, steps, auxiliary, assumes, "area" if by_areas else "deduction")


def deduced(setting: Setting, goal: Goal) -> tuple[ReadableProof | None, ProofSearch | None]:
    """A proof with no points but the setting's; or else the search that was exhausted, if more points might help."""
    if not setting.sites:
        return None, None
    if goal.is_question:
        setting = replace(setting, hypotheses=setting.hypotheses + setting.params)
    banned: frozenset[str] = frozenset()
    spare: tuple[ReadableProof, ProofSearch] | None = None
    while True:
        search = ProofSearch(setting, goal, banned)
        if not search.is_plausible(goal):
            return None, None
        proof = search.proof(goal) if search.run(lambda: search.reaches(goal)) else None  # noqa: B023
        if not proof:
            return spare or (None, search)
        theorems = _only_theorem(proof)
        if not theorems or (banned and not _is_word_for_word(proof, theorems[0])):
            return proof, search
        # What only comes close to being the theorem may cite it, if there is no other way.
        spare = spare or (None if _is_word_for_word(proof, theorems[0]) else (proof, search))
        for rule in (link.rule for link in theorems if link.rule):
            banned |= {rule.name, *COROLLARIES.get(rule.name, "").split()}


def radii_of(setting: Setting) -> list[tuple[int, int]]:
    """The centre and the end of each radius that is known to equal another."""
    found: set[tuple[int, int]] = set()
    for each in setting.hypotheses:
        if each.ground == "radii" and isinstance(each.statement, SizeEquation):
            for first, second in combinations((set(q.points) for q in each.statement.quantities), 2):
                found.update(product(first & second, first ^ second))
    return sorted(found)


def _only_theorem(proof: ReadableProof) -> list[Link]:
    """The uses of the one theorem that a proof consists of, if the claim is that theorem and no exercise in it."""
    links = [link for step in proof.steps for link in step.links]
    theorems = [link for link in links if link.rule and link.rule.cost > DEFINITION]
    rules = [link.rule for link in theorems if link.rule]
    if proof.goal.is_question or not (len(rules) == 1 or rules == [MEDIANS, CENTROID]):
        return []
    givens = [each.statement for link in links for each in link.hypotheses]
    has_values = any(isinstance(e, SizeEquation) and e.valued and (e.right - 90).terms for e in givens)
    used = {point for link in links for point in (*link.at, *link.statement.points)}.union(*(e.points for e in givens))
    # A circle is hardly ever drawn without its centre.
    used.update(centre for centre, _ in radii_of(proof.setting))
    is_bare = all(number in used for number, site in enumerate(proof.setting.sites) if site.name)
    is_exercise = has_values or rules[0].compares_triangles
    return theorems if is_bare and (not is_exercise or _is_word_for_word(proof, theorems[0])) else []


def _is_word_for_word(proof: ReadableProof, theorem: Link) -> bool:
    named = {number for number, site in enumerate(proof.setting.sites) if site.name}
    return named <= set(theorem.at) and theorem.statement.key == proof.goal.statements[0].key
