"""The conditions under which a claim that is true in general position is true.

Where each step's equations meet transversally, the implicit function theorem makes a figure a limit of figures in
general position, and an equation or a weak inequality passes to the limit. So the denominators, initials and walls
that the proof met on its way need no mention. What is listed is transversality, the claim's own strict parts, and
what was assumed in order to set a branch aside; each only if the spec's strict conditions do not imply it.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from itertools import product

from pipeline.algebra.cells.budget import Budget, OverBudget
from pipeline.algebra.logic import Atom, conjuncts
from pipeline.algebra.terms import ZERO, Term
from pipeline.algebra.towers.field import Element, slots_of
from pipeline.algebra.towers.places import Place, root_choices
from pipeline.model.relations import Claim
from pipeline.reason.branch import Branch
from pipeline.reason.counterexamples import counterexample
from pipeline.reason.crossings import Crossing
from pipeline.reason.phrases import Phrase, Phrases
from pipeline.reason.quantities import Quantity, Unsupported
from pipeline.reason.regions import Exclusion
from pipeline.reason.walk import Walk, factors_of
from pipeline.solve.configuration import Configuration

# Each question is allowed this much work. One that needs more gets the cautious answer.
_WORK = 150_000
_MOST_BRANCHES = 16
_LONGEST_HINT = 120
_VAGUE = "the objects that the claim speaks of do not degenerate"


@contextmanager
def _allowance(budget: Budget, questions: int = 1) -> Iterator[None]:
    """The block may be left early."""
    limit, spent = budget.limit, budget.spent
    budget.limit = spent + _WORK * questions
    try:
        with suppress(OverBudget, Unsupported, ZeroDivisionError):
            yield
    finally:
        budget.limit, budget.spent = limit, spent


class _Reading:
    """Some branches with the spec's conditions read, once that is needed."""

    def __init__(self, walk: Walk, branches: Sequence[Branch]) -> None:
        self.walk, self.branches = walk, branches

    @cached_property
    def readers(self) -> list[Phrases]:
        """Empty if it is too much work."""
        with _allowance(self.walk.budget, 4):
            if len(self.branches) <= _MOST_BRANCHES:
                return [Phrases(part) for branch in self.branches for part in self.walk.informed(branch)]
        return []

    def implies_nonzero(self, term: Term) -> bool:
        if term.op == "const":
            return term is not ZERO
        if any(_states_nonzero(constraint.formula, term) for constraint in self.walk.system.constraints):
            return True
        readers = self.readers
        with _allowance(self.walk.budget, 2):
            return bool(readers) and all(r.nonzero.covers(e) for r in readers for e in _values(r.branch, term))
        return False


def _sign_carrier(term: Term) -> Term:
    return term.args[1] if term.op == "sign_of" else term


def _states_nonzero(formula: Claim, term: Term) -> bool:
    if not isinstance(formula, Atom) or formula.relation not in ("<", ">", "!="):
        return False
    return set(factors_of(term)) <= set(factors_of(formula.value))


def _values(branch: Branch, term: Term) -> list[Element]:
    cases = list(branch.fork().cases(partial(Branch.value, term=term), only_home=False))
    if any(part.tower.generators != branch.tower.generators for part, _ in cases):
        raise Unsupported
    return [element for _, element in cases]


def is_never_zero(walk: Walk, branch: Branch, terms: Sequence[Term]) -> bool:
    reading = _Reading(walk, [branch])
    return all(reading.implies_nonzero(_sign_carrier(term)) for term in terms)


def transversal(walk: Walk, branch: Branch) -> Branch:
    """The drawn branch without the figures in which two roots of a quadratic step merge, as its conditions will say."""
    narrower, known = branch.fork(), frozenset(param.variable for param in walk.system.params)
    for step in walk.steps:
        for terms in product(*(factors_of(equation.term) for equation in step.equations)) if step.equations else ():
            crossing = Crossing(walk.nearby, step, terms, known)
            is_drawn = all(walk.nearby.ball(term).contains(0) for term in terms)
            if is_drawn and crossing.is_quadratic and crossing.measure is not None:
                with _allowance(walk.budget):
                    narrower.nonzero += [Quantity(value) for value in _values(branch, crossing.measure) if value]
        known |= set(step.unknowns)
    return narrower


def special_counterexample(walk: Walk, branch: Branch, claim: Claim) -> Configuration | None:
    """A figure with rational parameters in which a strict part of the claim is exactly zero."""
    strict = [part.value for part in conjuncts(claim) if isinstance(part, Atom) and part.relation in ("<", ">", "!=")]
    readers = _Reading(walk, [branch]).readers
    with _allowance(walk.budget, 4):
        for reader, term in product(readers, strict):
            part = reader.branch
            for element in _values(part, term) if term.op != "sign_of" else ():
                plain = [f for f, _ in part.tower.factors(element.above)[1] if not part.tower.generators_in(f)]
                for point in (point for factor in plain for point in reader.nonzero.rational_zeros(factor)):
                    for roots in root_choices(part.tower.generators, {}):
                        if figure := counterexample(part, Place(part.tower, point, roots), claim, is_special=True):
                            return figure
    return None


def conditions_for(walk: Walk, branches: Sequence[Branch], sides: Sequence[Term], everywhere: bool) -> tuple[str, ...]:
    """`sides` are the terms that the claim says are not zero. Unless `everywhere`, only the drawn branch counts."""
    if not walk.nearby.solution.program.inputs and not any(branch.parameters for branch in branches):
        return ()
    found, reading = list(_transversality(walk, everywhere)), _Reading(walk, branches)
    for term in map(_sign_carrier, sides):
        phrases = [] if reading.implies_nonzero(term) else _phrases_for(reading, term)
        found += [_VAGUE] if phrases is None else [phrase.nonzero for phrase in phrases]
    relevant = (each for each in walk.excluded if everywhere or each.branch in branches)
    for exclusion in {(repr(e.element), e.is_bound, *e.branch.parameters.values()): e for e in relevant}.values():
        found += _not_zero(exclusion)
    return tuple(dict.fromkeys(found))


def _phrases_for(reading: _Reading, term: Term, in_words: bool = False) -> list[Phrase] | None:
    """Phrases one of which is zero wherever the term is, if they can be found; perhaps only `in_words`."""
    readers = reading.readers
    with _allowance(reading.walk.budget, 2):
        elements = [(reader, e) for reader in readers for e in _values(reader.branch, term)]
        if not all(e for _, e in elements):
            return None
        if elements and (phrase := elements[0][0].of_term(term, elements[0][1])):
            return [phrase]
        if elements and all(reader.nonzero.is_finite(e) for reader, e in elements):
            found: list[Phrase] = []
            for reader, element in elements:
                found += reader.of_zeros(element)
                if in_words and not all(phrase.is_geometric for phrase in found):
                    return None
            return found
    return None


def _not_zero(exclusion: Exclusion) -> list[str]:
    branch, element = exclusion.known or exclusion.branch, exclusion.element
    with _allowance(branch.tower.budget, 2):
        phrases = Phrases(branch)
        factors = phrases.nonzero.doubtful_factors(element.above * element.below, thorough=False)
        # Half-spaces with a common inner point: what is on their edge is a limit of what is inside.
        is_flat = (
            len(factors) == 1 and factors[0].total_degree() == 1 and branch.projective.isdisjoint(slots_of(factors[0]))
        )
        sign = Quantity(element).product
        if exclusion.is_bound and is_flat and sign and sign.factors == {str(factors[0])}:
            return []
        return [phrase.nonzero for phrase in phrases.of_zeros(element)]
    return ["no condition of the spec holds by coincidence, or with no room to spare"]


def _transversality(walk: Walk, everywhere: bool) -> Iterator[str]:
    known = {param.variable for param in walk.system.params}
    unworded: list[Crossing] = []
    for step in walk.steps:
        # Only what is known before the step counts: where it degenerates, later values are not what the tower says.
        reading = _Reading(walk, [b for b in walk.parents[step] if everywhere or b.home is not None])
        for terms in product(*(factors_of(equation.term) for equation in step.equations)) if step.equations else ():
            crossing = Crossing(walk.nearby, step, terms, frozenset(known))
            if crossing.measure is not None and reading.implies_nonzero(crossing.measure):
                continue
            if words := crossing.in_words():
                yield words
                continue
            phrases = None if crossing.measure is None else _phrases_for(reading, crossing.measure, in_words=True)
            if phrases:
                yield from (phrase.nonzero for phrase in phrases)
            else:
                unworded.append(crossing)
        known |= set(step.unknowns)
    if unworded:
        lines = sorted({equation.constraint.span.line for each in unworded for equation in each.step.equations})
        solution = f"the solution of the equations on line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}"
        if any(each.is_multiple() for each in unworded):
            yield f"{solution} is a limit of those in general position"
        else:
            yield f"{solution} is simple: no other merges with it"


def necessary_for(claim: Claim, branches: Sequence[Branch]) -> tuple[str, ...]:
    """For a claim that is false on these branches: statements one of which is true wherever it holds, if found."""
    equations = [part.value for part in conjuncts(claim) if isinstance(part, Atom) and part.relation == "="]
    if not equations or len(branches) > _MOST_BRANCHES:
        return ()
    with _allowance(branches[0].tower.budget, 6):
        found: list[str] = []
        for branch in branches:
            missed = [element for term in equations for element in _values(branch, term) if element]
            if not missed:
                return ()
            found += [phrase.zero for phrase in Phrases(branch).of_zeros(missed[0])]
        return tuple(dict.fromkeys(found)) if all(len(text) <= _LONGEST_HINT for text in found) else ()
    return ()
