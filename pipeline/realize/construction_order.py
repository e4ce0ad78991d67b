"""Finds an order of the objects in which each can be constructed from those before it, as far as there is one."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import substitute
from pipeline.algebra.jacobian import Subspace, tangent_space, unit_gradients
from pipeline.algebra.terms import Term
from pipeline.model.build import lower
from pipeline.model.declarations import Unknown
from pipeline.model.facts import CONSEQUENCE
from pipeline.model.problem import Problem
from pipeline.model.relations import terms_of
from pipeline.model.system import System
from pipeline.realize.least_squares import MOST_VARIABLES, FloatValues
from pipeline.realize.peeling import peeling_order
from pipeline.solve.plan import equations_in

_MOST_STARTS = 16


def may_be_reordered(system: System) -> bool:
    """The spec's own order stays where it says what moves, or where the system is not simply its problem's."""
    return not system.movers and system.constraints == system.stated and system.params == system.problem.params


def peeled(system: System) -> System:
    """A system with no params in the order that peeling finds, if that is nearer to a construction than its own."""
    problem = system.problem
    if not may_be_reordered(system) or len(system.variables) > MOST_VARIABLES:
        return system
    facts = (fact for fact in problem.facts if fact.is_hypothesis and fact.predicate != CONSEQUENCE)
    terms = (substitute(term, problem.known_numbers) for fact in facts for term in equations_in(fact.formula))
    known = [unknown for unknown in problem.unknowns if unknown.terms[0] in problem.known_numbers]
    unknowns = sorted((each for each in problem.unknowns if each not in known), key=lambda each: each.rank)
    order = peeling_order(unknowns, [term for term in dict.fromkeys(terms) if term.variables])
    return in_order(system, [*known, *order]) if order else system


def reordered(system: System, place: Mapping[Term, float]) -> tuple[System, FloatValues]:
    """The system with its unknowns in the best order found, and the same figure in its new gauge."""
    problem = system.problem
    values = {variable: evaluate(value, {}, FLOATS) for variable, value in system.gauge.values.items()} | dict(place)
    other = in_order(system, _Ordering(problem, values).best())
    return other, other.gauge.in_gauge(problem.unknowns, values)


def most_constrained_first(system: System) -> System:
    """The system with its unknowns by the number of facts that speak of them. The spec's order has no say in it."""
    problem = system.problem
    said = [
        {v for term in terms_of(fact.formula) for v in term.variables}
        for fact in problem.facts
        if fact.role != "implied"
    ]
    counts = {unknown: sum(not each.isdisjoint(unknown.terms) for each in said) for unknown in problem.unknowns}
    return in_order(system, sorted(counts, key=lambda u: (u.is_auxiliary, -counts[u], u.name)))


def in_order(system: System, order: list[Unknown]) -> System:
    """The system lowered again, with its problem's unknowns in this order."""
    unknowns = tuple(replace(unknown, rank=rank) for rank, unknown in enumerate(order))
    return lower(replace(system.problem, unknowns=unknowns), len(system.gauge.anchors) or 2)


class _Ordering:
    """Orders the unknowns greedily, by the ranks of the Jacobian at one figure."""

    def __init__(self, problem: Problem, values: Mapping[Term, float]) -> None:
        self.unknowns = problem.unknowns
        variables = [variable for unknown in self.unknowns for variable in unknown.terms]
        owners = np.array([number for number, unknown in enumerate(self.unknowns) for _ in unknown.terms])
        self.columns = [np.flatnonzero(owners == number) for number in range(len(self.unknowns))]
        terms = [term for fact in problem.facts if fact.is_hypothesis for term in equations_in(fact.formula)]
        self.gradients = unit_gradients(terms, variables, values)
        self.tangents = tangent_space(self.gradients)
        self.needs = [{n for n, u in enumerate(self.unknowns) if not t.variables.isdisjoint(u.terms)} for t in terms]

    def best(self) -> list[Unknown]:
        """The order with the fewest objects that have to wait for later ones. The spec's own wins a tie."""
        anchors = [n for n, u in enumerate(self.unknowns) if u.kind in ("point", "circle") and not u.is_auxiliary]
        pairs: list[tuple[int, ...]] = list(combinations(anchors, 2))
        pairs[1:] = sorted(pairs[1:], key=lambda pair: -sum(1 / len(n) for n in self.needs if n.issuperset(pair)))
        found = []
        for start in pairs[:_MOST_STARTS] or [()]:
            found.append(self._greedy(start))
            if not found[-1][0]:
                break
        return [self.unknowns[number] for number in min(found, key=lambda each: each[0])[1]]

    def _greedy(self, start: tuple[int, ...]) -> tuple[int, list[int]]:
        """How many equations are still owed, summed over the steps, and the order."""
        order, owed, cost = list[int](), 0, 0
        motions, solved = Subspace(self.tangents.shape[1]), Subspace(self.gradients.shape[1])
        while len(order) < len(self.unknowns):
            left = [number for number in range(len(self.unknowns)) if number not in order]
            trials = {}
            for number in start[len(order) : len(order) + 1] or left:
                trials[number] = self._added(number, {*order, number}, motions, solved)
            # What follows from the placed objects comes first; of the rest, what most equations will soon speak of.
            chosen = min(trials, key=lambda n: (trials[n][0], len(trials[n][1]), -self._links(n, order)))
            lacking, motions, solved = trials[chosen]
            order.append(chosen)
            owed += lacking
            cost += owed
        return cost, order

    def _added(
        self, number: int, placed: set[int], motions: Subspace, solved: Subspace
    ) -> tuple[int, Subspace, Subspace]:
        """How many equations an object lacks if it comes next, and the two spans with it."""
        motions, solved = motions.copy(), solved.copy()
        free = sum(motions.add(self.tangents[column]) for column in self.columns[number])
        rows = (row for row, needs in enumerate(self.needs) if number in needs and needs <= placed)
        fixed = sum(solved.add(self.gradients[row]) for row in rows)
        return len(self.columns[number]) - free - fixed, motions, solved

    def _links(self, number: int, order: list[int]) -> float:
        return sum(4.0 ** -len(needs.difference(order)) for needs in self.needs if number in needs)
