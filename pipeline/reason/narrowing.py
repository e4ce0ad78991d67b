"""Smaller families of a spec's figures, which general position does not reach: each is solved as a spec of its own."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from pipeline.algebra.logic import Some, atoms, conjuncts
from pipeline.model.relations import Claim, apart
from pipeline.model.system import Constraint, System, Theorem, Unknown
from pipeline.reason.nearby import Nearby
from pipeline.sample.realize import Realization
from pipeline.sample.search import Search
from pipeline.solve.solution import solve_system
from pipeline.spec.problems import SpecError


def assuming(system: System, hypothesis: Claim, theorem: Theorem) -> System:
    """The system with the hypothesis imposed and `theorem` its only claim. Params give way to the hypothesis."""
    freed = [param for param in system.params if not param.is_angle]
    numbers = (Unknown(param.name, "number", (param.variable,), -1, param.span) for param in freed)
    return replace(
        system,
        params=tuple(param for param in system.params if param.is_angle),
        unknowns=(*numbers, *system.unknowns),
        constraints=(*system.constraints, *(Constraint(part, theorem.span) for part in conjuncts(hypothesis))),
        theorems=(theorem,),
        animations=(),
        loci=replace(system.loci, movers=frozenset()),
    )


def alternatives(constraints: Sequence[Constraint]) -> list[Constraint]:
    """Those with an `or` that does more than keep two things apart."""
    return [c for c in constraints if isinstance(c.formula, Some) and any(a.relation != "!=" for a in atoms(c.formula))]


def has_thin_side(system: System) -> bool:
    """Whether a side of some `or` has more equations than another, so that general position may pass it over."""
    choices = (each.formula.parts for each in alternatives(system.constraints) if isinstance(each.formula, Some))
    return any(len({sum(atom.relation == "=" for atom in atoms(side)) for side in sides}) > 1 for sides in choices)


def figure_of(system: System, outer: Nearby) -> Nearby | None:
    """None if none is found, or if points coincide in it that the `outer` figure has apart."""
    try:
        solution = solve_system(system)
        instance = Search(solution, {param.variable: param.start for param in system.params}, 0).best()
    except SpecError:
        return None
    if instance is None:
        return None
    found = Nearby(Realization(solution, instance))
    gaps = (apart(a, b) for a, b in combinations(system.points.values(), 2))
    return found if all(found.satisfies(gap) or not outer.satisfies(gap) for gap in gaps) else None
