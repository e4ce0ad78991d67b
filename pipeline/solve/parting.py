"""Keeps named points distinct: drops the roots at which two of them always coincide, where other roots remain."""

from collections.abc import Mapping
from itertools import combinations

from msgspec.structs import replace

from pipeline.algebra.calculus import substitute
from pipeline.algebra.terms import Term
from pipeline.model.objects import Point
from pipeline.solve.steps import Form, Row, Step
from pipeline.solve.witnesses import Child


def part_points(step: Step, children: list[Child], points: Mapping[str, Point]) -> tuple[Step, list[Child]]:
    """Such a root is divided out where it can be, so that the second point where a line meets a circle is rational."""
    seen = [pair for child in children if not child.parent.special for pair in child.coincidences]
    for pair in dict.fromkeys(seen + ([] if step.forms else _neighbours(step, points))):
        remaining = [child for child in children if not {pair, pair[::-1]} & set(child.coincidences)]
        if all(child.parent.special or child.degenerate for child in remaining):
            continue
        quotients = _quotients(step, pair, children, points)
        if quotients is None:
            step = replace(step, kept_apart=(*step.kept_apart, pair))
        else:
            step = replace(step, forms=tuple(quotients.values()), parted=(*step.parted, pair))
            remaining = [replace(child, form=quotients.get(child.form) if child.form else None) for child in remaining]
        children = remaining
    return step, children


def _neighbours(step: Step, points: Mapping[str, Point]) -> list[tuple[str, str]]:
    """Each point of a step with each earlier one in its equations: a search may miss the root at which they meet."""
    variables = frozenset().union(*(equation.term.variables for equation in step.equations))
    names = [name for name, point in points.items() if point.variables <= variables]
    return [(b, a) for a, b in combinations(names, 2) if not points[b].variables.isdisjoint(step.unknowns)]


def _quotients(
    step: Step, pair: tuple[str, str], children: list[Child], points: Mapping[str, Point]
) -> dict[Form, Form] | None:
    """What is left of each form without the root; None if some form has it on only some branches."""
    left: dict[Form, Form] = {}
    for form in step.forms:
        own = [child for child in children if child.form == form]
        meeting = {id(child.parent) for child in own if pair in child.coincidences}
        if not meeting:
            left[form] = form
        elif meeting != {id(child.parent) for child in own}:
            return None
        elif form.count > 1:
            root = _leading_value(form, points[pair[0]], points[pair[1]])
            if root is None:
                return None
            left[form] = _divided(form, root)
    return left or None


def _leading_value(form: Form, point: Point, other: Point) -> Term | None:
    """The value of the form's first unknown where the points coincide, if that alone tells the root from the others."""
    unknowns = {row.unknown for row in form.rows}
    place = {ours: theirs for ours, theirs in ((point.x, other.x), (point.y, other.y)) if ours in unknowns}
    value = substitute(form.separator or form.rows[0].unknown, place)
    return value if form.count == form.rows[0].degree and value.variables.isdisjoint(unknowns) else None


def _divided(form: Form, root: Term) -> Form:
    first = form.rows[0]
    quotient = [first.coefficients[-1]]
    for coefficient in first.coefficients[-2:0:-1]:
        quotient.append(coefficient + root * quotient[-1])
    return Form((Row(first.unknown, tuple(reversed(quotient))), *form.rows[1:]), form.separator)
