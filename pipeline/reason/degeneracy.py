"""The conditions under which a claim that is true in general position is true.

Where each step's equations meet transversally, the implicit function theorem makes a figure a limit of figures in
general position, and an equation or a weak inequality passes to the limit. So the denominators, initials and walls
that the proof met on its way need no mention. What is listed is transversality, the claim's own strict parts, and
what was assumed in order to set a branch aside; each only if the spec's strict conditions do not imply it.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from itertools import product

from flint import arb_mat

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.calculus import DegreeTooHigh, NotPolynomial, as_bivariate, derivative
from pipeline.algebra.cells import OverBudget
from pipeline.algebra.logic import Atom, conjuncts
from pipeline.algebra.terms import ONE, ZERO, Term, total
from pipeline.algebra.towers.field import Element
from pipeline.model.objects import Point
from pipeline.model.relations import Claim
from pipeline.reason.branch import Branch
from pipeline.reason.phrases import Phrases
from pipeline.reason.quantities import Unsupported
from pipeline.reason.walk import Walk, factors_of, point_of
from pipeline.solve.steps import Step

# Each question is allowed this much work. One that needs more gets the cautious answer.
_WORK = 150_000
_MOST_BRANCHES = 16
_LARGEST_DETERMINANT = 3

# a(x² + y²) + bx + cy + d
_Circle = tuple[Term, Term, Term, Term]


@contextmanager
def _allowance(branch: Branch, questions: int = 1) -> Iterator[None]:
    """The block may be left early."""
    budget = branch.tower.budget
    limit, spent = budget.limit, budget.spent
    budget.limit = spent + _WORK * questions
    try:
        with suppress(OverBudget, Unsupported, ZeroDivisionError):
            yield
    finally:
        budget.limit, budget.spent = limit, spent


def _readers(walk: Walk, branches: Sequence[Branch]) -> list[Phrases] | None:
    """The branches with the spec's conditions read; None if that is too much."""
    with _allowance(branches[0], 8):
        if len(branches) <= _MOST_BRANCHES:
            return [Phrases(part) for branch in branches for part in walk.allowed_parts(branch.fork())] or None
    return None


def _sign_carrier(term: Term) -> Term:
    return term.args[1] if term.op == "sign_of" else term


def _is_implied(readers: list[Phrases] | None, term: Term) -> bool:
    if term.op == "const" or readers is None:
        return term.op == "const" and term is not ZERO
    branch = readers[0].branch
    if any(_states_nonzero(constraint.formula, term) for constraint in branch.nearby.system.constraints):
        return True
    with _allowance(branch):
        return all(reader.nonzero.covers(e) for reader in readers for e in _values(reader.branch, term))
    return False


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
    readers = _readers(walk, [branch]) if terms else None
    return all(_is_implied(readers, _sign_carrier(term)) for term in terms)


def conditions_for(
    walk: Walk, branches: Sequence[Branch], sides: Sequence[Term], excluded: Sequence[tuple[Branch, Element]]
) -> tuple[str, ...]:
    """`sides` are the terms that the claim says are not zero."""
    if not any(branch.parameters for branch in branches):
        return ()
    excluded = list(excluded)
    readers = _readers(walk, branches)
    found = list(_transversality(walk, readers))
    for term in map(_sign_carrier, sides):
        found += [] if _is_implied(readers, term) else _side_condition(readers, term)
    for branch, element in {(repr(e), *b.parameters.values()): (b, e) for b, e in excluded}.values():
        found += _not_zero(branch, element)
    return tuple(dict.fromkeys(found))


def _side_condition(readers: list[Phrases] | None, term: Term) -> list[str]:
    if readers:
        with _allowance(readers[0].branch, 2):
            elements = [(reader, e) for reader in readers for e in _values(reader.branch, term) if e]
            if elements and (phrase := elements[0][0].of_term(term, elements[0][1])):
                return [phrase.nonzero]
            if all(reader.branch.projective.isdisjoint(reader.branch.parameters) for reader in readers):
                return [phrase.nonzero for reader, e in elements for phrase in reader.of_zeros(e)]
    return ["the objects that the claim speaks of do not degenerate"]


def _not_zero(branch: Branch, element: Element) -> list[str]:
    with _allowance(branch, 2):
        return [phrase.nonzero for phrase in Phrases(branch).of_zeros(element)]
    return ["no condition of the spec holds by coincidence, or with no room to spare"]


def _transversality(walk: Walk, readers: list[Phrases] | None) -> Iterator[str]:
    known = {param.variable for param in walk.system.params}
    lines: list[int] = []
    is_singular = False
    for step in walk.steps:
        point = point_of(walk.system, step)
        for terms in product(*(factors_of(equation.term) for equation in step.equations)) if step.equations else ():
            circles = [circle for term in terms if point and (circle := _as_circle(term, point))]
            measure = _crossing(circles) if len(circles) == len(terms) else _determinant(terms, step.unknowns)
            if measure is not None and _is_implied(readers, measure):
                continue
            if point and measure is not None and len(circles) == len(terms):
                yield _crossing_in_words(walk, step, point, terms, circles, known, measure)
            else:
                lines += [equation.constraint.span.line for equation in step.equations]
                is_singular |= _is_singular(walk, terms, step)
        known |= set(step.unknowns)
    if lines:
        numbers = sorted(set(lines))
        where = f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"
        if is_singular:
            yield f"the solution of the equations on {where} is a limit of those in general position"
        else:
            yield f"the solution of the equations on {where} is simple: no other merges with it"


def _as_circle(term: Term, point: Point) -> _Circle | None:
    """If the equation is a circle's or, with a = 0, a line's."""
    try:
        above, _ = as_bivariate(term, point.x, point.y)
    except (DegreeTooHigh, NotPolynomial):
        return None
    a, b, c, d, e = (above.pop(monomial, ZERO) for monomial in ((2, 0), (1, 0), (0, 1), (0, 0), (0, 2)))
    return (a, b, c, d) if a is e and not above else None


def _crossing(circles: list[_Circle]) -> Term:
    """Zero just where the curves have no common direction to cross in: it is free of the point itself."""

    def inner(f: _Circle, g: _Circle) -> Term:
        """The product of the gradients at a common point."""
        return f[1] * g[1] + f[2] * g[2] - 2 * (f[0] * g[3] + g[0] * f[3])

    f, g = circles[0], circles[-1]
    if len(circles) == 1:
        return inner(f, f)
    return f[1] * g[2] - f[2] * g[1] if f[0] is g[0] is ZERO else inner(f, f) * inner(g, g) - inner(f, g) ** 2


def _determinant(terms: Sequence[Term], unknowns: Sequence[Term]) -> Term | None:
    """Of a small linear system."""
    if len(terms) != len(unknowns) or len(terms) > _LARGEST_DETERMINANT:
        return None
    rows = [[derivative(term, unknown) for unknown in unknowns] for term in terms]
    if any(not entry.variables.isdisjoint(unknowns) for row in rows for entry in row):
        return None

    def expanded(rows: list[list[Term]]) -> Term:
        minors = ([row[:i] + row[i + 1 :] for row in rows[1:]] for i in range(len(rows)))
        return total((-1) ** i * rows[0][i] * expanded(minor) for i, minor in enumerate(minors)) if rows else ONE

    return expanded(rows)


def _is_singular(walk: Walk, terms: Sequence[Term], step: Step) -> bool:
    """Whether the drawn solution is a multiple one all along."""
    if not all(walk.nearby.ball(term).contains(0) for term in terms):
        return False
    slopes = arb_mat([[walk.nearby.ball(derivative(term, unknown)) for unknown in step.unknowns] for term in terms])
    with precision(128):
        return bool((slopes * slopes.transpose()).det().contains(0))


def _crossing_in_words(
    walk: Walk, step: Step, point: Point, terms: Sequence[Term], circles: list[_Circle], known: set[Term], measure: Term
) -> str:
    name = next((name for name, other in walk.system.points.items() if other == point), "a point")
    curves = []
    for term, circle, equation in zip(terms, circles, step.equations, strict=True):
        kind, needed = ("line", 2) if circle[0] is ZERO else ("circle", 3)
        names = walk.nearby.points_on(term, point, known)[:needed]
        source = f"the {kind} that line {equation.constraint.span.line} puts {name} on"
        curves.append(f"the {kind} {''.join(names)}" if len(names) == needed else source)
    if len(curves) == 1:
        return f"{curves[0]} does not degenerate"
    both = f"the two {kind}s that fix {name}" if curves[0] == curves[1] else " and ".join(curves)
    if walk.nearby.ball(measure).contains(0):
        return f"{both} are distinct"
    return f"{both} are not parallel" if circles[0][0] is circles[1][0] is ZERO else f"{both} do not touch at {name}"


def necessary_for(claim: Claim, branches: Sequence[Branch]) -> tuple[str, ...]:
    """For a claim that is false on these branches: statements one of which is true wherever it holds, if found."""
    equations = [part.value for part in conjuncts(claim) if isinstance(part, Atom) and part.relation == "="]
    if not equations or len(branches) > _MOST_BRANCHES:
        return ()
    with _allowance(branches[0], 6):
        found: list[str] = []
        for branch in branches:
            missed = [element for term in equations for element in _values(branch, term) if element]
            if not missed:
                return ()
            found += [phrase.zero for phrase in Phrases(branch).of_zeros(missed[0])]
        return tuple(dict.fromkeys(found))
    return ()
