"""Decides a claim on each branch of the construction, and draws the verdict from that."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import combinations
from math import inf

from msgspec import Struct, field

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.logic import atoms, negation
from pipeline.algebra.towers.places import Place, Roots, root_choices
from pipeline.model.system import Theorem
from pipeline.reason.absorption import rely_on_order, rely_on_signs
from pipeline.reason.branch import Branch
from pipeline.reason.claim_walls import enter_claim_walls
from pipeline.reason.construction import Construction
from pipeline.reason.counterexamples import counterexample, is_legible
from pipeline.reason.decomposition import Decomposition
from pipeline.reason.degeneracy import Conditions, necessary_for
from pipeline.reason.enumeration import BranchEnumerator
from pipeline.reason.excess import ExcessBounds
from pipeline.reason.hypotheses import is_never_zero, strict_terms
from pipeline.reason.provisos import NOT_DEGENERATE, Proviso, are_distinct
from pipeline.reason.quantities import FALSE, GIVING_UP, TRUE, TowerCondition, Unsupported
from pipeline.reason.refutation import all_fail_somewhere
from pipeline.reason.regions import Empty, meets, random_points, search
from pipeline.reason.truth import truth_of
from pipeline.reason.verdicts import Finding, Gap
from pipeline.reason.wall_factors import WallFactors
from pipeline.reason.walls import Lineage, Subfamily
from pipeline.solve.configuration import Configuration

_SEARCH_ROUNDS = 4
# Of a proof's budget: what it may spend besides on making its conditions fewer.
_CONDITIONS_SHARE = 0.25
# Of the same: what it may spend on special families once the claim is known to be false somewhere.
_SHARE_AFTER_FAILURE = 0.02


class _Case(Struct):
    """A branch, the claim's `truth` on it, and whether an equation of the claim is an identity there."""

    branch: Branch
    truth: TowerCondition
    has_identity: bool

    @property
    def drawn_roots(self) -> Roots:
        return self.branch.drawn or {}

    @property
    def lineage(self) -> Lineage:
        assert self.branch.lineage is not None
        return self.branch.lineage

    @property
    def is_borderline(self) -> bool:
        """Whether it is a case in which a strict part of the claim may be an equality."""
        return "strict" in self.lineage.kinds


class _Failure(Struct, frozen=True):
    case: _Case
    place: Place
    configuration: Configuration


class Proof(Struct, dict=True):
    """One attempt at one theorem, within a budget of `work`.

    It stops after a `trial` of less work, unless by then it has decided the drawn branch.
    """

    construction: Construction
    theorem: Theorem
    work: float
    trial: float = inf
    true: list[_Case] = field(default_factory=list)
    failing: list[_Case] = field(default_factory=list)
    undecided: list[_Case] = field(default_factory=list)
    failure: _Failure | None = None

    def __post_init__(self) -> None:
        self.reference, self.claim = self.construction.reference, self.theorem.whole
        self.enumerator = BranchEnumerator(self.construction, Budget(min(self.work, self.trial)))
        self.decomposition = Decomposition(
            WallFactors(self.enumerator), ExcessBounds(self.construction, self.enumerator.budget)
        )
        self._root = Subfamily()
        self.is_cut_short = False

    def finding(self) -> Finding:
        """The verdict, which is never `probable`, with its conditions or its counterexample."""
        drawn: _Case | None = None
        gap: Gap = "budget"
        budget = self.enumerator.budget
        try:
            first = self.enumerator.branches(Lineage(self._root, self.reference.dimension))
            for whole in self.decomposition.branches(self._root, first):
                if (
                    self.failure
                    and whole.lineage
                    and whole.lineage.subfamily is not self.failure.case.lineage.subfamily
                    and self._fails_on_border()
                ):
                    break
                for case in self._cases(whole):
                    if self._decide(case, drawn is not None):
                        drawn = case
                        budget.limit = self.work
                    is_beside = drawn and self.failure and not self.failure.case.is_borderline
                    if drawn and is_beside and self._is_other_branch(drawn, drawn.drawn_roots):
                        return self._on_drawn_branch(drawn, "false branch")
                if self.failure and not self.failure.case.is_borderline:
                    self.decomposition.special_work = self.work * _SHARE_AFTER_FAILURE
            gap = "unsupported" if not self.decomposition.is_complete else gap
        except GIVING_UP as error:
            gap = "unsupported" if isinstance(error, Unsupported) else "budget"
            self.is_cut_short = gap == "budget" and drawn is None and self.trial < self.work
        budget.limit = self.work
        return self._with_failure(drawn) if self.failure else self._without_failure(drawn, gap)

    @property
    def has_conditions_of_steps(self) -> bool:
        """Whether some condition of the finding is more than what the claim's own objects need."""
        return bool(self._conditions.kinds - {"needed"})

    def _without_failure(self, drawn: _Case | None, gap: Gap) -> Finding:
        decomposition = self.decomposition
        is_seen = self.reference.holds_as_drawn(self.claim) and (self.true or not self.reference.is_figure)
        if decomposition.is_complete and not self.undecided and is_seen:
            with suppress(Unsupported):
                return Finding("proved", self._conditions.everywhere(self._root))
            if not self.reference.is_figure:
                # All that is left is too small to count, and whoever asked has words for it.
                return Finding("proved", (NOT_DEGENERATE,))
        if drawn is None:
            return Finding("unknown", gap=gap)
        is_usual = [case for case in self.undecided if set(case.lineage.kinds) <= {"check", "side"}]
        return self._on_drawn_branch(
            drawn, "open family" if decomposition.has_all_branches and not is_usual else "open branch"
        )

    def _with_failure(self, drawn: _Case | None) -> Finding:
        assert self.failure is not None
        figure = self.failure.configuration
        with suppress(*GIVING_UP):
            if self.failure.case.is_borderline:
                if self._fails_on_border():
                    return Finding("refuted", (), figure)
                if drawn:
                    return self._on_drawn_branch(drawn, "false branch")
            elif self.decomposition.has_all_branches and not self._has_true_branch():
                if not self._all_fail_together():
                    return self._on_drawn_piece()
                branches = [case.branch for case in self.failing] if self.decomposition.is_complete else []
                return Finding("refuted", (), figure, necessary_for(self.claim, branches))
        return Finding("unknown", (), figure, gap="false somewhere")

    @cached_property
    def _conditions(self) -> Conditions:
        return Conditions(self.decomposition, self._is_true_on, self.work * _CONDITIONS_SHARE)

    def _cases(self, whole: Branch) -> Iterator[_Case]:
        """The branch's parts with the claim's truth. The spec is read only where the claim is no identity."""
        for branch, truth in whole.cases(partial(truth_of, self.claim), only_drawn=False):
            for part in (
                [branch]
                if truth == TRUE and not self.construction.has_sides
                else self.enumerator.absorber.allowed_parts(branch)
            ):
                yield _Case(part, truth, self._has_identity(part))

    def _has_identity(self, branch: Branch) -> bool:
        return any(atom.relation == "=" and branch.is_known_zero(atom.value) for atom in atoms(self.theorem.formula))

    def _decide(self, case: _Case, has_drawn: bool) -> bool:
        """Sort the case, and say whether it holds the drawn branch and the claim is true all over that."""
        branch, reference = case.branch, self.reference
        # Order says nothing of a figure on a branch that is larger than its family.
        is_typical = case.truth == TRUE or (reference.has_room and branch.dimension == reference.dimension)
        is_drawn = branch.drawn is not None and not has_drawn and is_typical and not case.is_borderline
        if case.truth == FALSE and self._is_degenerate(case):
            is_small = case.is_borderline and branch.dimension < reference.dimension
            case.lineage.subfamily.deferred.append((branch, None if is_small else self._lacking(branch)))
            return False
        if case.truth == FALSE and self.failure and not self.true:
            self.failing.append(case)
            return False
        found = self._counterexample(case, {})
        if isinstance(found, Empty):
            self._rely_on(case, found)
            if case.truth != FALSE:
                self.true.append(case)
                case.lineage.subfamily.has_figures |= not case.is_borderline
            return is_drawn and case.truth != FALSE
        self.failing.append(case)
        self.undecided += [] if found else [case]
        self.failure = self.failure or found
        if not (is_drawn and case.drawn_roots and case.truth != FALSE):
            return False
        if isinstance(found := self._counterexample(case, case.drawn_roots), Empty):
            self._rely_on(case, found)
        return isinstance(found, Empty)

    def _is_degenerate(self, case: _Case) -> bool:
        """Whether an object of the claim does not exist in the case, which is for a condition to say.

        However large it is, such a family holds no counterexample, unless the drawn figure lacks the object too.
        """
        branch, reference, exists = case.branch, self.reference, self.theorem.exists
        is_small = case.is_borderline and branch.dimension < reference.dimension
        if not (is_small or (branch.drawn is None and reference.is_figure and reference.satisfies(exists))):
            return False
        cases = branch.detached().cases(partial(truth_of, exists), only_drawn=False)
        return all(truth == FALSE for _, truth in cases)

    def _lacking(self, branch: Branch) -> Proviso:
        """The condition that rules out a branch on which an object of the claim does not exist."""
        points, needs = self.reference.system.points, {atom.value for atom in atoms(self.theorem.exists)}
        for a, b in combinations(points, 2):
            if (gap := (points[a] - points[b]).norm2) in needs and branch.is_known_zero(gap):
                return are_distinct(a, b)
        return NOT_DEGENERATE

    def _rely_on(self, case: _Case, proof: Empty) -> None:
        """Enter the walls of a case in which the claim has no counterexample in general position."""
        if case.truth == TRUE:
            rely_on_signs(case.branch)
        else:
            rely_on_order(case.branch, proof.bounds)
        if case.truth != FALSE:
            enter_claim_walls(case.branch, self.theorem.exists, "needed")
            enter_claim_walls(case.branch, self.theorem.formula, "needed" if case.has_identity else "strict")

    def _is_true_on(self, whole: Branch) -> bool:
        for case in self._cases(whole):
            found = Empty() if case.truth == TRUE else search(case.branch, negation(case.truth), {})
            if not isinstance(found, Empty):
                return False
            self._rely_on(case, found)
        return True

    def _counterexample(self, case: _Case, roots: Roots) -> _Failure | Empty | None:
        """A figure of the case that breaks the claim, or a proof that there is none; None if neither is found."""
        if case.truth == TRUE:
            return Empty()
        figures: list[Configuration | None] = []

        def accept(place: Place) -> bool:
            figures.append(counterexample(case.branch, place, self.claim))
            return figures[-1] is not None

        try:
            found = search(case.branch, negation(case.truth), roots, accept, _SEARCH_ROUNDS)
        except OverBudget:
            return None
        if isinstance(found, Empty):
            return found
        assert figures[-1] is not None
        failure = _Failure(case, found, figures[-1])
        return failure if self.failure or roots or is_legible(failure.configuration) else self._clearer(failure)

    def _clearer(self, failure: _Failure) -> _Failure:
        """A legible counterexample if one is found. The search flattens a figure to make a false claim look true."""
        case = failure.case
        conditions = [*case.branch.conditions, negation(case.truth)]
        with suppress(OverBudget):
            for point in random_points(case.branch, _SEARCH_ROUNDS, afresh=True):
                place = Place(case.branch.tower, point, failure.place.roots)
                figure = counterexample(case.branch, place, self.claim) if meets(conditions, place) else None
                if figure and is_legible(figure):
                    return _Failure(case, place, figure)
        return failure

    def _fails_on_border(self) -> bool:
        """Whether the claim fails in all the figures at some place on a wall, and no branch is clear of such walls."""
        assert self.failure is not None
        subfamily, strict = self.failure.case.lineage.subfamily, strict_terms(self.theorem.formula)
        beside = (case for case in self.true if case.lineage.subfamily is subfamily)
        if not self.failure.case.is_borderline or any(self._is_other_branch(case, {}) for case in beside):
            return False
        usual = [case for case in self.true if not case.is_borderline]
        return len(usual) == 1 or not any(
            case.has_identity or is_never_zero(self.enumerator, case.branch, strict, but_merges=False) for case in usual
        )

    def _is_other_branch(self, case: _Case, roots: Roots) -> bool:
        """Whether a case in which the claim holds is another branch than the failure's, and not just another region.

        For an inequality that takes both to exist at the same parameters.
        """
        assert self.failure is not None
        ours, theirs = case.branch.parameters, self.failure.case.branch.parameters
        if case.has_identity or any(theirs.get(slot, meaning) is not meaning for slot, meaning in ours.items()):
            return True
        if case.lineage.subfamily is not self.failure.case.lineage.subfamily:
            return True
        point = self.failure.place.point
        return any(
            meets(part.conditions, Place(part.tower, {**part.point, **point}, choice))
            for part in self.enumerator.absorber.allowed_parts(case.branch.detached())
            for choice in root_choices(part.tower.generators, roots)
        )

    def _has_true_branch(self) -> bool:
        """Whether some branch may exist on which the claim never fails."""
        for case in (*self.true, *(case for case in self.failing if case.truth != FALSE)):
            for roots in root_choices(case.branch.tower.generators, {}) if not case.is_borderline else ():
                if self._is_other_branch(case, roots) and not isinstance(self._counterexample(case, roots), _Failure):
                    parts = self.enumerator.absorber.allowed_parts(case.branch.detached())
                    if not all(isinstance(search(part, TRUE, roots), Empty) for part in parts):
                        return True
        return False

    def _all_fail_together(self) -> bool:
        assert self.failure is not None
        if all(case.truth == FALSE for case in self.failing):
            return True
        first = self.failure.case
        others = [
            case
            for case in self.failing
            if case is not first and case.branch.parameters == first.branch.parameters
            if case.lineage.subfamily is first.lineage.subfamily
        ]
        return all_fail_somewhere([(case.branch, case.truth) for case in (first, *others)], self.failure.place.point)

    def _on_drawn_piece(self) -> Finding:
        """The finding `partial`, if no inequality of the claim changes sign on the drawn figure's component."""
        assert self.failure is not None
        drawn = next((case.branch for case in self.failing if case.branch.drawn is not None), None)
        if drawn and self.reference.satisfies(self.claim) and self.reference.holds_as_drawn(self.claim):
            signed = [atom.value for atom in atoms(self.theorem.formula) if not drawn.is_known_zero(atom.value)]
            if is_never_zero(self.enumerator, drawn, signed, but_merges=True):
                rely_on_order(drawn)
                enter_claim_walls(drawn, self.claim, "needed")
                conditions = self._conditions.on_drawn_branch(drawn)
                return Finding("partial", conditions, self.failure.configuration, gap="false branch")
        return Finding("unknown", (), self.failure.configuration, gap="false somewhere")

    def _on_drawn_branch(self, drawn: _Case, gap: Gap) -> Finding:
        """The finding for a claim that is true in general position on the drawn branch."""
        figure = self.failure.configuration if self.failure else None
        if not self.reference.holds_as_drawn(self.claim) or not self.reference.satisfies(self.claim):
            return Finding("unknown", (), figure, gap="false somewhere" if figure else "budget")
        # An inequality that fails only where its two sides are equal is false, and not merely degenerate there.
        strict = [] if drawn.has_identity else strict_terms(self.theorem.formula)
        is_clear = is_never_zero(self.enumerator, drawn.branch, strict, but_merges=True)
        if not is_clear and not self._conditions.is_strict_on(drawn.branch):
            return Finding("unknown", (), figure, gap="false somewhere" if figure else "equality")
        if self.failure and self.failure.case.lineage.subfamily is not drawn.lineage.subfamily:
            gap = "false family"
        return Finding("partial", self._conditions.on_drawn_branch(drawn.branch), figure, gap=gap)
