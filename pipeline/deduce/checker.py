"""Replays a proof from the facts that each inference cites.

It shares the statements and the rules with the search, and nothing else.
Numbers are balls of 256 bits, and one counts as zero if it is within 10⁻⁴⁰ of that.
"""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import combinations

from flint import arb, ctx, fmpq

from pipeline.deduce.balls import ball_of, function_ball
from pipeline.deduce.proofs import Hypothesis, Inference, Setting, in_order
from pipeline.deduce.rules import RULES
from pipeline.deduce.statements import (
    Bound,
    MeasuredQuantity,
    Polynomial,
    Relation,
    SideCondition,
    SizeEquation,
    Statement,
)

_BITS, _ZERO = 256, 1e-40
# An angle or a share below this is too small to read off a figure.
_UNREADABLE = 1e-9
# In radians: how far from 180° floats may put the angle at a point that is between two others.
_STRAIGHT = 1e-6
_Monomial = frozenset[tuple[MeasuredQuantity, int]]
_Sum = dict[_Monomial, arb]
_ONE: _Monomial = frozenset()


class StepRefused(Exception):
    """An inference does not follow from what it cites."""

    def __init__(self, inference: Inference) -> None:
        super().__init__(inference.statement)
        self.inference = inference


def check(setting: Setting, last: Iterable[Inference]) -> None:
    """Raises `StepRefused` unless each inference follows from its parents, and the figure meets its side conditions."""
    hypotheses, places = set(setting.hypotheses), [site.place for site in setting.sites]
    with ctx.workprec(_BITS):
        for each in in_order(last):
            is_in_order = all(is_shown(side, places) for side in each.sides if isinstance(side, Relation))
            if not (is_in_order and _is_well_formed(each.statement) and _follows(each, hypotheses)):
                raise StepRefused(each)


def _follows(inference: Inference, hypotheses: set[Hypothesis]) -> bool:
    statement, rule, given = inference.statement, inference.rule, inference.hypothesis
    cited = [parent.statement for parent in inference.parents]
    if given:
        return given in hypotheses and given.statement == statement and set(given.sides) <= set(inference.sides)
    if rule:
        at = inference.at
        return (
            RULES.get(rule.name) is rule
            and all(map(_has_distinct_points, cited if not rule.is_about_areas else ()))
            and [each.renamed(at).key for each in rule.premises] == [each.key for each in cited]
            and {each.renamed(at) for each in rule.sides} <= set(inference.sides)
            and any(each.renamed(at) == statement for each in rule.conclusions)
        )
    if any(each.key == statement.key for each in cited):
        return True
    if isinstance(statement, Relation):
        return _by_incidence(statement, [each for each in cited if isinstance(each, Relation)])
    equations = [each for each in cited if isinstance(each, SizeEquation)]
    with suppress(ZeroDivisionError):
        zeros, goal = [_zero(each) for each in equations], _zero(statement)
        sides = inference.sides
        return (
            _by_function(statement, equations, sides)
            or _by_ratios(goal, zeros, sides)
            or _by_elimination(goal, zeros, sides)
        )
    return False


def _has_distinct_points(premise: Statement) -> bool:
    """Whether a premise about a line, or four points of a circle, names no point twice."""
    is_set = isinstance(premise, Relation) and premise.kind in ("collinear", "concyclic") and len(premise.points) < 5
    return not is_set or len(set(premise.points)) == len(premise.points)


def _is_well_formed(statement: Statement) -> bool:
    if isinstance(statement, SizeEquation):
        groups = [quantity.points for quantity in statement.quantities]
    elif statement.kind in ("parallel", "perpendicular", "similar", "congruent"):
        half = len(statement.points) // 2
        groups = [statement.points[:half], statement.points[half:]]
    else:
        groups = [] if statement.kind in ("collinear", "concyclic") else [statement.points]
    return all(len(set(group)) == len(group) for group in groups)


def is_shown(side: Relation, places: Sequence[complex]) -> bool:
    """Whether the figure meets a condition of order."""
    z = [places[point] for point in side.points]

    def corner(a: int, v: int, c: int) -> complex:
        product = (z[c] - z[v]) * (z[a] - z[v]).conjugate()
        return product / abs(product) if product else 0j

    def agree(*corners: complex) -> bool:
        return all(each.imag > _UNREADABLE for each in corners) or all(each.imag < -_UNREADABLE for each in corners)

    match side.kind:
        case "triangle":
            return agree(corner(0, 1, 2))
        case "between":
            return abs(corner(0, 1, 2) + 1) < _STRAIGHT
        case "same_side" | "opposite_sides":
            return agree(corner(3, 2, 0), corner(3, 2, 1) * (1 if side.kind == "same_side" else -1))
        case "within":
            return agree(corner(1, 2, 0), corner(0, 2, 3), corner(1, 2, 3))
        case "inside":
            return agree(corner(1, 0, 2), corner(2, 0, 3), corner(3, 0, 1))
        case "convex":
            return agree(*(corner(*three) for three in combinations(range(len(z)), 3)))
        case "acute" | "obtuse":
            return corner(0, 1, 2).real * (1 if side.kind == "acute" else -1) > _UNREADABLE
        case "same_turn" | "opposite_turn":
            return agree(corner(0, 1, 2), corner(3, 4, 5) * (1 if side.kind == "same_turn" else -1))
        case "counterclockwise":
            return corner(1, 0, 2).imag > _UNREADABLE
    return side.kind == "shorter" and abs(z[0] - z[1]) < abs(z[2] - z[3]) * (1 - _UNREADABLE)


def _merged(sets: Iterable[Iterable[int]], enough: int) -> list[frozenset[int]]:
    found = [frozenset(each) for each in sets]
    while pair := next(((a, b) for a, b in combinations(found, 2) if len(a & b) >= enough), None):
        found = [each for each in found if each not in pair] + [pair[0] | pair[1]]
    return found


def _by_incidence(goal: Relation, cited: Sequence[Relation]) -> bool:
    """Two points fix a line and three a circle; lines at right angles to a third, or along it, are parallel."""
    wanted = frozenset(goal.points)
    if goal.kind in ("collinear", "concyclic"):
        enough = 2 if goal.kind == "collinear" else 3
        sets = _merged((each.points for each in cited if each.kind == goal.kind), enough)
        if len(wanted) <= enough or any(wanted <= each for each in sets):
            return True
    lines = _merged((each.points for each in cited if each.kind == "collinear"), 2)

    def line(ends: Sequence[int]) -> frozenset[int]:
        return next((each for each in lines if each.issuperset(ends)), frozenset(ends))

    ties = [
        (line(e.points[:2]), line(e.points[2:]), e.kind == "perpendicular")
        for e in cited
        if e.kind in ("parallel", "perpendicular")
    ]

    def is_tied(first: Sequence[int], second: Sequence[int], is_across: bool) -> bool:
        reached = {(line(first), False)}
        for _ in ties:
            reached |= {
                (q, turned != across)
                for a, b, across in ties
                for p, q in ((a, b), (b, a))
                for at, turned in reached
                if at == p
            }
        return (line(second), is_across) in reached

    if goal.kind == "collinear":
        return len(wanted) == 3 and any(is_tied(a, b, False) for a, b in combinations(combinations(wanted, 2), 2))
    return goal.kind in ("parallel", "perpendicular") and is_tied(
        goal.points[:2], goal.points[2:], goal.kind == "perpendicular"
    )


def _is_zero(number: arb) -> bool:
    return bool(abs(number) < _ZERO)


def _total(terms: Iterable[tuple[Iterable[tuple[MeasuredQuantity, int]], arb]]) -> _Sum:
    found: _Sum = {}
    for factors, number in terms:
        powers: dict[MeasuredQuantity, int] = {}
        for quantity, power in factors:
            powers[quantity] = powers.get(quantity, 0) + power
        key = frozenset(each for each in powers.items() if each[1])
        found[key] = found.get(key, 0) + number
    return {key: number for key, number in found.items() if not _is_zero(number)}


def _read(formula: Polynomial) -> _Sum:
    terms = []
    for factor, monomial in formula.terms:
        number = arb(fmpq(factor.numerator, factor.denominator))
        for quantity, power in monomial:
            number *= ball_of(quantity.exact) ** power if quantity.kind == "constant" else 1
        terms.append(([(q.key, power) for q, power in monomial if q.kind != "constant"], number))
    return _total(terms)


def _zero(equation: SizeEquation) -> _Sum:
    """One side less the other, with no divisors."""
    found = _total([*_read(equation.left).items(), *((m, -c) for m, c in _read(equation.right).items())])
    divisors: dict[MeasuredQuantity, int] = {}
    for quantity, power in (factor for monomial in found for factor in monomial):
        divisors[quantity] = max(divisors.get(quantity, 0), -power)
    return _total(([*monomial, *divisors.items()], number) for monomial, number in found.items())


def _by_function(goal: SizeEquation, cited: Sequence[SizeEquation], sides: Sequence[SideCondition]) -> bool:
    """The sine, cosine or tangent of a known angle; or the one angle that has it."""
    if len(cited) != 1 or not (wanted := goal.valued) or not (known := cited[0].valued):
        return False
    (corner, size), (function, value) = sorted([(wanted, goal), (known, cited[0])], key=lambda e: e[0].kind != "angle")
    if corner.kind != "angle" or function.kind not in ("sin", "cos", "tan") or corner.key.points != function.key.points:
        return False
    degrees = _read(size.right).get(_ONE, arb(0))
    if not (0 < degrees < 180 and _is_zero(function_ball(function.kind, degrees) - _read(value.right).get(_ONE, 0))):
        return False
    kind = Relation("acute" if degrees < 90 else "obtuse", corner.points).key
    return (
        wanted is function or function.kind != "sin" or _is_zero(degrees - 90) or kind in [side.key for side in sides]
    )


def _is_positive(quantity: MeasuredQuantity, sides: Sequence[SideCondition]) -> bool:
    if quantity.kind in ("area", "sin") and len(quantity.points) == 3:
        return Relation("triangle", quantity.points).key in [side.key for side in sides]
    return quantity.kind in ("length", "radius")


def _in_span(goal: dict[Hashable, arb], rows: list[dict[Hashable, arb]], constant: Hashable) -> bool:
    rows = [*rows, goal]
    while len(rows) > 1:
        first, *rows = rows
        if (pivot := next((key for key in first if key != constant), None)) is not None:
            for place, row in enumerate(rows):
                share = row.get(pivot, 0) / first[pivot]
                less = {key: row.get(key, 0) - share * first.get(key, 0) for key in (*row, *first)}
                rows[place] = {key: number for key, number in less.items() if not _is_zero(number)}
    return not rows[0]


def _by_ratios(goal: _Sum, zeros: Sequence[_Sum], sides: Sequence[SideCondition]) -> bool:
    """By multiplying powers of equations that each have one positive term on either side."""
    pairs = [zero for zero in (goal, *zeros) if len(zero) == 2 and min(zero.values()) < 0 < max(zero.values())]
    mentioned = [{quantity for monomial in zero for quantity, _ in monomial} for zero in pairs]
    positive = {q for each in mentioned for q in each if _is_positive(q, sides)}
    if not pairs or pairs[0] is not goal:
        return False
    for _ in pairs:
        # What is equated with positive numbers is positive.
        for zero, quantities in zip(pairs[1:], mentioned[1:], strict=True):
            if len(rest := quantities - positive) == 1 and sum(n for m in zero for q, n in m if q in rest) == 1:
                positive |= rest

    def logarithm(zero: _Sum) -> dict[Hashable, arb]:
        (ours, a), (theirs, b) = zero.items()
        (powers,) = _total([([*ours, *((q, -n) for q, n in theirs)], arb(1))])
        found: dict[Hashable, arb] = {quantity: arb(power) for quantity, power in powers}
        return found | ({} if _is_zero(a + b) else {_ONE: (-a / b).log()})

    rows = [
        logarithm(zero) for zero, quantities in zip(pairs[1:], mentioned[1:], strict=True) if quantities <= positive
    ]
    return mentioned[0] <= positive and _in_span(logarithm(goal), rows, _ONE)


def _times(first: _Sum, second: _Sum) -> _Sum:
    return _total(([*m, *n], c * d) for m, c in first.items() for n, d in second.items())


def _substituted(zero: _Sum, quantity: MeasuredQuantity, value: _Sum) -> _Sum:
    terms: list[tuple[_Monomial, arb]] = []
    for monomial, number in zero.items():
        term = {frozenset(each for each in monomial if each[0] != quantity): number}
        for _ in range(dict(monomial).get(quantity, 0)):
            term = _times(term, value)
        terms += term.items()
    return _total(terms)


def _degree(zero: _Sum) -> int:
    return max((sum(power for _, power in monomial) for monomial in zero), default=0)


def _by_elimination(goal: _Sum, zeros: list[_Sum], sides: Sequence[SideCondition]) -> bool:
    """By substituting from the linear equations, and then adding multiples of the others or solving a quadratic."""
    quantities = {quantity for zero in (goal, *zeros) for monomial in zero for quantity, _ in monomial}
    values: dict[MeasuredQuantity, _Sum] = {quantity: {frozenset([(quantity, 1)]): arb(1)} for quantity in quantities}
    goals = [goal]
    if (
        len(goal) == 2
        and min(goal.values()) < 0 < max(goal.values())
        and all(_is_positive(q, sides) for m in goal for q, _ in m)
    ):
        goals.append(_total(([*m, *m], c * abs(c)) for m, c in goal.items()))
    while linear := next((zero for zero in zeros if _degree(zero) == 1), None):
        pivot = next(monomial for monomial in linear if monomial)
        ((quantity, _),) = pivot
        value = {monomial: -number / linear[pivot] for monomial, number in linear.items() if monomial != pivot}
        zeros = [_substituted(zero, quantity, value) for zero in zeros if zero is not linear]
        goals = [_substituted(each, quantity, value) for each in goals]
        values = {key: _substituted(each, quantity, value) for key, each in values.items()}
    if any(_in_span(dict(each.items()), [dict(zero.items()) for zero in zeros], _ONE) for each in goals):
        return True
    unknowns = [monomial for monomial in goals[0] if monomial]
    if len(unknowns) != 1 or _degree(goals[0]) != 1:
        return False
    ((unknown, _),) = unknowns[0]
    root, square = -goals[0].get(_ONE, arb(0)) / goals[0][unknowns[0]], frozenset([(unknown, 2)])
    for zero in zeros:
        if (
            square in zero
            and zero.keys() <= {_ONE, unknowns[0], square}
            and not _substituted(zero, unknown, {_ONE: root})
        ):
            other = -zero.get(unknowns[0], arb(0)) / zero[square] - root
            there = {
                q: at.get(_ONE, arb(0))
                for q, each in values.items()
                if not _degree(at := _substituted(each, unknown, {_ONE: other}))
            }
            return _is_zero(other - root) or any(_is_excluded(q, size, sides) for q, size in there.items())
    return False


def _is_excluded(quantity: MeasuredQuantity, size: arb, sides: Sequence[SideCondition]) -> bool:
    for bound in sides:
        if isinstance(bound, Bound) and bound.quantity.key == quantity:
            limit = arb(fmpq(bound.limit.numerator, bound.limit.denominator))
            return bool(size < limit if bound.is_above else size > limit)
    return bool(
        size < _ZERO if quantity.kind in ("length", "radius") else quantity.kind in ("area", "sin") and size < 0
    )
