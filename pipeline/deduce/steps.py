"""Inferences as the numbered steps that a reader sees: no bookkeeping, and few facts in each."""

from collections import Counter
from collections.abc import Sequence

from pipeline.deduce.proofs import Hypothesis, Inference, Link, ProofStep, in_order
from pipeline.deduce.rules import ON_DIAMETER, SAME_RAY
from pipeline.deduce.statements import Relation, SizeEquation

MOST_CITED = 6
# A rule that costs less only spells out what a word means.
DEFINITION = 0.55
# A pupil gets one theorem in each step, unless that makes more steps than this.
_FEW_STEPS = 10


def steps_of(last: Sequence[Inference], is_for_pupils: bool) -> tuple[ProofStep, ...]:
    """The steps that end with these inferences."""
    outline = _Outline(last)
    steps = outline.steps()
    if is_for_pupils:
        outline.one_theorem_each()
        if len(spaced := outline.steps()) <= _FEW_STEPS:
            return spaced
    return steps


def _is_incidence(hypothesis: Hypothesis) -> bool:
    statement = hypothesis.statement
    return isinstance(statement, Relation) and statement.kind == "collinear" and hypothesis.ground != "contact"


def _names_its_angles(source: Inference, premise: Inference, theorem: Inference) -> bool:
    """Whether a theorem's premise, which only renames equal angles of like triangles, keeps those triangles' letters.

    A calculation needs the names that it works with, and a test for other triangles has letters of its own.
    """
    if not (source.rule and source.rule.compares_triangles and theorem.rule) or theorem.rule.compares_triangles:
        return False
    ours, theirs = premise.statement, source.statement
    is_of_angles = isinstance(ours, SizeEquation) and all(each.kind == "angle" for each in ours.quantities)
    return is_of_angles and isinstance(theirs, SizeEquation) and ours.key != theirs.key


class _Outline:
    """Which inferences are seen at all, and which of those get numbers.

    The `core` of an inference is the one that it only restates. It is None for what the figure plainly shows.
    """

    def __init__(self, last: Sequence[Inference]) -> None:
        self.last, self.order = last, in_order(last)
        self.core: dict[Inference, Inference | None] = {}
        # The parents that are seen, and the derived lines that a new name of an angle or a line needs.
        self.grounds: dict[Inference, list[Inference]] = {}
        self.tacit: dict[Inference, list[Inference]] = {}
        for each in self.order:
            self._classify(each)
        self.shown = {core: each for each in last if (core := self.core[each])}
        uses = Counter(
            self.core[parent] for each in self.order if self.core[each] is each for parent in self.grounds[each]
        )
        self.numbered = set(self.shown)
        for each in self.order:
            if self.core[each] is each and not each.hypothesis and self._needs_number(each, uses[each]):
                self.numbered.add(each)

    def _classify(self, inference: Inference) -> None:
        rule, hypothesis = inference.rule, inference.hypothesis
        parents = [each for each in inference.parents if self.core[each]]
        tacit = [line for each in inference.parents if not self.core[each] for line in self.tacit[each]]
        is_plain = not (rule and rule.english)
        if rule is SAME_RAY:
            parents, tacit = [], [*tacit, *parents]
        self.grounds[inference], self.tacit[inference] = parents, tacit
        if hypothesis:
            self.core[inference] = None if _is_incidence(hypothesis) else inference
        elif (
            is_plain and len({self.core[each] for each in parents}) < 2 and not self._is_calculation(inference, parents)
        ):
            self.core[inference] = self.core[parents[0]] if parents else None
            tacit += self.tacit[parents[0]] if parents and self.core[parents[0]] is not parents[0] else []
        else:
            self.core[inference] = inference

    def _is_calculation(self, inference: Inference, parents: list[Inference]) -> bool:
        """Whether it solves its one parent, as 2x + 3 = 7 is solved, or gets a line from parallels."""
        if inference.rule or len(parents) != 1:
            return False
        ours, theirs = inference.statement, parents[0].statement
        if isinstance(ours, Relation) or isinstance(theirs, Relation):
            return isinstance(ours, Relation) and isinstance(theirs, Relation) and ours.kind != theirs.kind
        return bool(ours.valued) and not theirs.valued

    def _is_cited(self, inference: Inference) -> bool:
        """Whether a few words refer to it: it has a number, is given, or spells out something that is."""
        core = self.core[inference]
        if core is None or core.hypothesis or core in self.numbered:
            return True
        return bool(core.rule and core.rule.cost < DEFINITION) and all(map(self._is_cited, self.grounds[core]))

    def _needs_number(self, inference: Inference, uses: int) -> bool:
        rule, grounds = inference.rule, self.grounds[inference]
        if not (rule and rule.english):
            # Points that are given on one circle need no step to say so.
            return not (
                isinstance(inference.statement, Relation)
                and inference.statement.kind == "concyclic"
                and all(map(self._is_cited, grounds))
            )
        if not all(map(self._is_cited, grounds)):
            return True
        if rule.cost < DEFINITION and rule is not ON_DIAMETER:
            return False
        is_result = isinstance(inference.statement, Relation) and inference.statement.kind not in (
            "parallel",
            "perpendicular",
        )
        return is_result or (uses > 1 and bool(grounds))

    def one_theorem_each(self) -> None:
        for each in [each for each in self.order if each in self.numbered]:
            cores = [
                core for parent in self.grounds[each] if (core := self.core[parent]) and not self._is_cited(parent)
            ]
            # A bare sum of angles says too little to be a step.
            kept = [core for core in cores if not self.grounds[core]] or ([] if each.rule else cores[-1:])
            self.numbered.update(core for core in cores if core not in kept)

    def steps(self) -> tuple[ProofStep, ...]:
        while True:
            numbers: dict[Inference, int] = {}
            steps = []
            for each in self.order:
                if each in self.numbered:
                    steps.append(step := self._step(each, numbers))
                    numbers[each] = len(numbers)
                    spare = [
                        c
                        for p in self.grounds[each]
                        if (c := self.core[p]) and c not in self.numbered and not c.hypothesis
                    ]
                    if len(step.earlier) + len(step.lines) > MOST_CITED and spare:
                        self.numbered.add(max(spare, key=lambda core: len(self._cited(core))))
                        break
            else:
                for each in self.last:
                    if not self.core[each]:
                        given = tuple(e.hypothesis for e in in_order([each]) if e.hypothesis)
                        steps.append(ProofStep((Link(each.statement, None, (), (), given),)))
                return tuple(steps)

    def _cited(self, inference: Inference) -> list[Inference]:
        """The steps and hypotheses that a mention of the inference comes down to."""
        core = self.core[inference]
        found = [each for line in self.tacit[inference] for each in self._cited(line)]
        if core is None or core.hypothesis or core in self.numbered:
            return [*filter(None, [core]), *(found if core is not inference else [])]
        own = [*self.grounds[core], *(self.tacit[core] if core is not inference else [])]
        return [*(each for parent in own for each in self._cited(parent)), *found]

    def _link(
        self, shown: Inference, by: Inference | None, cited: list[Inference], numbers: dict[Inference, int]
    ) -> Link:
        rule = by.rule if by and by.rule and by.rule.english else None
        steps = tuple(sorted({numbers[each] for each in cited if each in numbers}))
        given = tuple(dict.fromkeys(each.hypothesis for each in cited if each.hypothesis and each not in numbers))
        return Link(shown.statement, rule, by.at if by and rule else (), steps, given)

    def _step(self, core: Inference, numbers: dict[Inference, int]) -> ProofStep:
        shown, links = self.shown.get(core, core), []
        own = [each for line in (*self.tacit[core], *self.tacit[shown]) for each in self._cited(line)]
        own += [core] * bool(core.hypothesis)
        said = [each for each in core.parents if self.core[each] or not isinstance(each.statement, Relation)]
        is_short = bool(core.rule) and len(said) == 1 and self._is_cited(said[0])
        if is_short and core.rule and core.rule.is_converse and (premise := self.core[said[0]]):
            # "Alternate angles are equal" must say which, unless a step or a given does.
            is_short = bool(premise.hypothesis) or premise in self.numbered
        for parent in core.parents:
            inner = self.core[parent]
            if inner and (is_short or self._is_understood(core, parent)):
                own += self._cited(parent)
            elif inner or (core.rule and not isinstance(parent.statement, Relation)):
                by = inner if inner not in self.numbered else None
                links.append(
                    self._link(
                        by if by and _names_its_angles(by, parent, core) else parent, by, self._cited(parent), numbers
                    )
                )
        return ProofStep((*links, self._link(shown, core, own, numbers)))

    def _is_understood(self, core: Inference, parent: Inference) -> bool:
        """Whether the premise of a theorem goes without saying again: that points are on a circle or a line."""
        statement, inner = parent.statement, self.core[parent]
        if isinstance(statement, Relation):
            return (statement.kind in ("collinear", "concyclic") and self._is_cited(parent)) or (
                statement.kind == "concyclic" and not (inner and inner.rule)
            )
        is_radius = inner and inner.hypothesis and inner.hypothesis.ground == "radii"
        return bool(is_radius and core.rule and not core.rule.compares_triangles)
