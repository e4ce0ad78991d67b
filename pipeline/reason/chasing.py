"""Verdicts and exact values from linear relations among angles and lengths, which need no polynomial."""

from collections.abc import Hashable
from itertools import combinations, permutations

from pipeline.algebra.terms import Term, split_factor, topological_order
from pipeline.linear.deduction import LinearRelations
from pipeline.model.objects import Angle, Corner, Point, segment_between, turn
from pipeline.model.relations import terms_of
from pipeline.model.system import System, Theorem
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.provisos import are_distinct
from pipeline.reason.verdicts import Finding
from pipeline.spec import tree


def chased(perturbed: PerturbedFigure, theorem: Theorem) -> Finding | None:
    """The finding for a claim that linear relations settle.

    It is `partial` if they take points to differ that might coincide in a whole family of figures.
    """
    problem = perturbed.system.problem
    statement = next(each for each in problem.statements if isinstance(each, tree.Prove) and each.span == theorem.span)
    relations = LinearRelations(problem)
    if not perturbed.holds_as_drawn(theorem.whole):
        is_false = relations.proof(statement, is_true=False) is not None
        return Finding("refuted", counterexample=perturbed.instance.configuration) if is_false else None
    if (deduction := relations.proof(statement)) is None:
        return None
    pairs = [(problem.name_of(a), problem.name_of(b)) for a, b in deduction.assumed]
    order = list(problem.objects)
    named = [sorted((a, b), key=order.index) for a, b in pairs if a and b]
    if len(named) < len(pairs):
        return None
    conditions = tuple(dict.fromkeys(are_distinct(a, b) for a, b in named))
    return Finding(
        "proved" if all(perturbed.keeps_apart(a, b) for a, b in named) else "partial", conditions, gap="open family"
    )


def chased_values(system: System, quantity: Angle | Term) -> list[Term]:
    """A few values, one of which an angle or a distance in gauge coordinates has in each figure; or else none."""
    problem, fixed = system.problem, system.gauge.fixed
    own = {fixed(value): value for value in problem.values.values() if isinstance(value, Point)}
    own |= {system.points[name]: value for name, value in problem.objects.items() if isinstance(value, Point)}
    relations = LinearRelations(problem)
    if isinstance(quantity, Term):
        ends = next(((own[a], own[b]) for a, b in combinations(own, 2) if (b - a).length is quantity), None)
        found = ends and relations.values(segment_between(*ends))
    else:
        parts = []
        for multiple, corner in quantity.parts:
            if corner.points is None or not own.keys() >= set(corner.points):
                return []
            a, vertex, c = (own[point] for point in corner.points)
            parts.append((multiple, Corner(corner.dot, corner.cross, corner.directed, (a, vertex, c))))
        found = relations.values(Angle(tuple(parts), quantity.offset))
    return found[0] if found else []


def turn_signs(system: System) -> dict[Term, tuple[Hashable, int]]:
    """For the absolute values of the signed areas in the spec's angles and triangles: a class, and a sign in that.

    The spec's order conditions give all of a class one sign, up to their own, and keep them from being zero.
    """
    problem = system.problem
    if problem.is_spatial:
        return {}
    calls = (arguments for _, arguments in problem.applications.values() if len(arguments) == 3)
    triples = [
        (a, b, c)
        for a, b, c in dict.fromkeys(calls)
        if isinstance(a, Point) and isinstance(b, Point) and isinstance(c, Point)
    ]
    nodes = set(topological_order(term for fact in problem.facts for term in terms_of(fact.formula)))
    areas = {
        area: (a, b, c)
        for each in triples
        for a, b, c in permutations(each)
        if split_factor(abs(area := turn(a, b, c)))[1] in nodes
    }
    found = {}
    turns = LinearRelations(problem).turns(areas.values()) if areas else {}
    for area, triple in areas.items():
        factor, rest = split_factor(system.gauge.fixed(area))
        if triple in turns and abs(rest).op == "abs" and abs(rest) is not rest:
            own, sign = turns[triple]
            found[abs(rest)] = own, sign if factor > 0 else -sign
    return found
