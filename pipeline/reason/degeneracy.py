"""The conditions of a theorem: words for the walls on which it was not shown.

A wall that is too small to count is tried all the same, within a budget. If the claim is true all over it, or the spec
has no figure there, it needs no mention.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import combinations

from msgspec.structs import replace

from pipeline.algebra.logic import Atom, conjuncts
from pipeline.algebra.terms import Term
from pipeline.model.relations import Claim
from pipeline.reason.branch import Branch
from pipeline.reason.decomposition import Decomposition, key_of
from pipeline.reason.hypotheses import MOST_BRANCHES, allowance
from pipeline.reason.proviso_finder import ProvisoFinder
from pipeline.reason.proviso_wording import in_english
from pipeline.reason.provisos import NOT_DEGENERATE, Proviso, are_distinct
from pipeline.reason.quantities import GIVING_UP, Unsupported
from pipeline.reason.transversality import StepIntersection
from pipeline.reason.wall_factors import Pin
from pipeline.reason.walls import Lineage, Subfamily, Wall, WallKind

# In characters of English.
_LONGEST_HINT = 120
_NO_COINCIDENCE = Proviso("coincidence").negated()
# The share of the budget that one wall may take.
_SHARE_OF_ONE = 0.25
_LEAST_FOR_WORDS = 300_000


class Conditions:
    """Finds the conditions that a decomposition leaves, with `work` to spend on walls that may need none.

    `is_true_on` says whether the claim holds on a whole branch in general position, and enters the walls of that.
    `kinds` are those of the walls that were left.
    """

    def __init__(self, decomposition: Decomposition, is_true_on: Callable[[Branch], bool], work: float) -> None:
        self.decomposition, self.factors, self.is_true_on = decomposition, decomposition.factors, is_true_on
        self.budget, self.work, self._left = decomposition.enumerator.budget, work, work
        self._covered: frozenset[Hashable] = frozenset()
        self._left_for_words = work + _LEAST_FOR_WORDS
        self.kinds: set[WallKind] = set()
        self._failed: set[Hashable] = set()
        self._is_open: dict[Subfamily, bool] = {}
        self._found: dict[Proviso, None] = {}
        # The terms that listed conditions say are not zero.
        self._granted: dict[Term, None] = {}

    def everywhere(self, subfamily: Subfamily) -> tuple[Proviso, ...]:
        """Those under which the claim is true in every figure. Raises `Unsupported` if one has no words."""
        self._gather(subfamily, {subfamily})
        return _plainest(self._found)

    def on_drawn_branch(self, drawn: Branch) -> tuple[Proviso, ...]:
        """Those under which a figure is on the drawn branch, and the claim true of it."""
        for wall in drawn.subfamily.walls:
            if wall.branch.drawn is not None and wall.kind not in ("check", "side"):
                pins = self._pins(wall)
                pins = pins and [pin for pin in pins if not self._is_void(pin)]
                self._found |= dict.fromkeys(self._words(wall, pins) if pins != [] else ())
        return _plainest(self._found)

    def is_strict_on(self, drawn: Branch) -> bool:
        """Whether the strict parts of the claim are never zero on the drawn branch, other sides of an `or` apart."""
        for wall in drawn.subfamily.walls:
            if wall.kind == "strict" and wall.branch.drawn is not None:
                pins = self._pins(wall)
                if pins is None or not all(self._is_settled(pin, ignoring="side") for pin in pins):
                    return False
        return True

    @contextmanager
    def _allowance(self, questions: int) -> Iterator[None]:
        """An `allowance`, until there have been so many that all further questions get the cautious answer."""
        with allowance(self.budget, questions):
            start = self.budget.spent
            self.budget.limit = min(self.budget.limit, start + self._left_for_words)
            try:
                yield
            finally:
                self._left_for_words -= self.budget.spent - start

    def _pins(self, wall: Wall) -> list[Pin] | None:
        with self._allowance(4):
            return self.decomposition.pins(wall)
        return None

    def _is_void(self, pin: Pin) -> bool:
        with self._allowance(2):
            return self.factors.is_void(pin)
        return False

    def _gather(self, subfamily: Subfamily, seen: set[Subfamily]) -> None:
        entered = self.decomposition.entered
        # What the claim's own objects need comes first, since other walls may matter only where that fails.
        for wall in sorted(subfamily.walls, key=lambda wall: wall.kind != "needed"):
            if self._is_granted(wall):
                continue
            pins = self._pins(wall)
            large = [pin for pin in pins or () if pin in entered and self._has_figures(entered[pin])]
            for inner in (entered[pin] for pin in large if entered[pin] not in seen):
                self._gather(inner, seen | {inner})
            small = [
                pin for pin in pins or () if pin not in large and (pin not in entered or self._leaves_any(entered[pin]))
            ]
            # Words for the whole wall would rule out a family in which the claim is true.
            general = [] if large or not (small or pins is None) else self._step_words(wall)
            if general and self._found.keys() >= set(general):
                continue
            left = [pin for pin in small if not self._is_settled(pin)]
            if (left or pins is None) and not large and self._distinct_points(wall):
                self._granted[wall.terms[0]] = None
                self._failed.clear()
            if left or pins is None:
                self.kinds.add(wall.kind)
                self._found |= dict.fromkeys(self._factor_words(left) if large else self._words(wall, left or None))
        for branch, proviso in subfamily.deferred:
            if proviso not in self._found and not self._settles(partial(self._resumed, branch), branch):
                if proviso is None:
                    raise Unsupported
                self._found[proviso] = None

    def _has_figures(self, subfamily: Subfamily) -> bool:
        inner = (own for pin, own in self.decomposition.entered.items() if pin.lineage.subfamily is subfamily)
        return subfamily.has_figures or any(self._has_figures(own) for own in inner if own is not subfamily)

    def _leaves_any(self, subfamily: Subfamily) -> bool:
        """Whether some figures of a subfamily that was entered are still to be decided."""
        if subfamily not in self._is_open:
            entered = self.decomposition.entered
            self._is_open[subfamily] = True
            self._is_open[subfamily] = bool(subfamily.deferred) or any(
                (pins := self._pins(wall)) is None
                or any(p not in entered or self._leaves_any(entered[p]) for p in pins)
                for wall in subfamily.walls
            )
        return self._is_open[subfamily]

    def _resumed(self, branch: Branch, lineage: Lineage, inner: Decomposition) -> Iterator[Branch]:
        start = branch.fork()
        start.lineage = lineage
        return inner.enumerator.onwards([start])

    def _is_settled(self, pin: Pin, ignoring: WallKind | None = None) -> bool:
        key = key_of(pin, 0)
        if key not in self._covered and key not in self._failed:
            if not pin.is_rational and self._is_void(pin):
                return True
            if self._settles(lambda lineage, inner: inner.on_pin(pin, lineage), pin.wall.branch, ignoring):
                self._covered |= {key}
            else:
                self._failed.add(key)
        return key in self._covered

    def _settles(
        self,
        start: Callable[[Lineage, Decomposition], Iterator[Branch]],
        branch: Branch,
        ignoring: WallKind | None = None,
    ) -> bool:
        """Whether the claim is shown true in all figures of some branches that the conditions so far allow."""
        assert branch.lineage is not None
        budget, inner = self.budget, Decomposition(self.factors, self.decomposition.bounds, self._covered)
        inner.is_ignored = lambda wall: wall.kind == ignoring or self._is_granted(wall)
        lineage = replace(branch.lineage, subfamily=Subfamily(), least=0, keeps_apart=False)
        limit, spent = budget.limit, budget.spent
        budget.limit = spent + min(self._left, self.work * _SHARE_OF_ONE)
        try:
            with suppress(*GIVING_UP):
                found = inner.branches(lineage.subfamily, start(lineage, inner))
                if all(self._is_ruled_out(each) or self.is_true_on(each) for each in found) and inner.is_complete:
                    self._covered |= inner.subfamilies.keys()
                    return True
            return False
        finally:
            self._left -= budget.spent - spent
            budget.limit, budget.spent = limit, spent

    def _is_granted(self, wall: Wall) -> bool:
        return wall.kind == "needed" and not self._granted.keys().isdisjoint(wall.terms)

    def _is_ruled_out(self, branch: Branch) -> bool:
        """Whether a condition that is listed already fails all over the branch."""
        with suppress(Unsupported, ZeroDivisionError):
            return any(not any(branch.values(term)) for term in self._granted)
        return False

    def _distinct_points(self, wall: Wall) -> Proviso | None:
        """That two named points differ, if the wall is just where they do not."""
        points = self.decomposition.enumerator.system.points
        pairs = combinations(points, 2) if wall.kind == "needed" and len(wall.terms) == 1 else ()
        return next(
            (are_distinct(a, b) for a, b in pairs if (points[a] - points[b]).norm2 is wall.terms[0]),
            None,
        )

    def _step_words(self, wall: Wall) -> list[Proviso]:
        """That the wall's lines and circles are as in general position, if it has such."""
        construction = self.decomposition.enumerator.construction
        found = wall.cause and StepIntersection(construction, wall.cause).proviso(wall.kind)
        return [found] if found else []

    def _words(self, wall: Wall, pins: Sequence[Pin] | None) -> list[Proviso]:
        """Conditions that rule out some pins of a wall; with None, all of it."""
        if found := self._step_words(wall):
            return found
        if proviso := self._distinct_points(wall):
            return [proviso]
        with self._allowance(2):
            for term, element in zip(wall.terms, wall.elements, strict=False):
                if proviso := ProvisoFinder(self._best_known(wall.branch)).of_term(term, element):
                    return [proviso.negated()]
        found = self._factor_words(pins) if pins else []
        if found and all(proviso.is_plain for proviso in found):
            return found
        if wall.cause:
            return [StepIntersection(self.decomposition.enumerator.construction, wall.cause).general_proviso(wall.kind)]
        return [NOT_DEGENERATE] if wall.kind == "needed" else found or [_NO_COINCIDENCE]

    def _factor_words(self, pins: Sequence[Pin]) -> list[Proviso]:
        with self._allowance(2 * len(pins)):
            finders = {branch: ProvisoFinder(self._best_known(branch)) for branch in {pin.wall.branch for pin in pins}}
            return [finders[pin.wall.branch].of_pin(pin.slot, pin.factor).negated() for pin in pins]
        return [_NO_COINCIDENCE]

    def _best_known(self, branch: Branch) -> Branch:
        return next((test.branch for test in self.factors.tests(branch)), branch)


def _plainest(found: dict[Proviso, None]) -> tuple[Proviso, ...]:
    """The conditions in order, without those that another plainly implies."""
    triples = [set(each.objects) for each in found if each.predicate == "collinear"]
    return tuple(p for p in found if p.predicate != "coincide" or not any(set(p.objects) <= own for own in triples))


def necessary_for(claim: Claim, branches: Sequence[Branch]) -> tuple[Proviso, ...]:
    """Conditions one of which is true wherever the claim holds, if found. It is false on these branches in general."""
    equations = [part.value for part in conjuncts(claim) if isinstance(part, Atom) and part.relation == "="]
    if not equations or not 0 < len(branches) <= MOST_BRANCHES:
        return ()
    with allowance(branches[0].tower.budget, 6):
        found: list[Proviso] = []
        for branch in branches:
            missed = [element for term in equations for element in branch.values(term) if element]
            if not missed:
                return ()
            found += ProvisoFinder(branch).of_zeros(missed[0])
        return tuple(dict.fromkeys(found)) if all(len(text) <= _LONGEST_HINT for text in in_english(found)) else ()
    return ()
