"""Exact tests at random values of the parameters. They can make a claim probable, and never prove one."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from random import Random

import numpy as np
from flint import nmod

from pipeline.algebra.arithmetic import BATCHES, evaluate
from pipeline.algebra.cells import Budget
from pipeline.algebra.finite_field import PRIME, NoResidue, Residues
from pipeline.algebra.logic import All, Atom, Formula, all_of, atoms, some_of
from pipeline.algebra.terms import Term
from pipeline.model.relations import TRUE, Claim
from pipeline.reason.branch import FALSE, Branch
from pipeline.reason.nearby import Nearby
from pipeline.reason.prover import GIVING_UP
from pipeline.reason.walk import Walk
from pipeline.sample.guides import Explorer
from pipeline.sample.lanes import run_lanes
from pipeline.solve.program import Tests, passes
from pipeline.solve.solution import Solution
from pipeline.solve.steps import roots_of

_RESIDUE_RUNS = 12
_LANES = 256


def vanish_nearby(nearby: Nearby, terms: Sequence[Term], work: float) -> list[bool] | None:
    """Whether each term is exactly zero on the drawn branch, at random parameters. None if that is too much work."""
    if _vanish_in_residues(nearby.solution, terms):
        return [True] * len(terms)
    # With symbols for its parameters, the walk can trade a cubic for one of them, which is far cheaper.
    sampled = all(form.degree <= 2 for step in nearby.solution.plan.steps for form in step.forms)

    def vanishing(branch: Branch) -> list[bool]:
        return [branch.condition(Atom(term, "=")) != FALSE for term in terms]

    with suppress(*GIVING_UP):
        for branch in Walk(nearby, Budget(work), sampled, only_home=True).branches():
            for _, found in branch.cases(vanishing, only_home=True):
                return found
    return None


def fails_on_every_branch(nearby: Nearby, claim: Claim, work: float) -> bool:
    """Whether the claim's equations fail at one choice of parameters, for all roots and signs, allowed or not."""
    truth = partial(Branch.condition, claim=equations_of(claim))
    with suppress(*GIVING_UP):
        branches = Walk(nearby, Budget(work), sampled=True, reads_signs=False).branches()
        return all(found == FALSE for branch in branches for _, found in branch.cases(truth, only_home=False))
    return False


def equations_of(claim: Claim) -> Claim:
    """The claim with all else granted."""
    if isinstance(claim, Atom):
        return claim if claim.relation == "=" else TRUE
    return (all_of if isinstance(claim, All) else some_of)(*map(equations_of, claim.parts))


def _vanish_in_residues(solution: Solution, terms: Sequence[Term]) -> bool:
    """Whether the terms are zero modulo a prime on every branch, if there are only a few."""
    if not all(step.forms for step in solution.plan.steps if step.equations):
        return False
    random, runs_left = Random(0), _RESIDUE_RUNS
    while runs_left > 0:
        residues, has_solution = Residues(), False
        inputs = {given.variable: nmod(random.randrange(PRIME), PRIME) for given in solution.program.inputs}
        with suppress(NoResidue):
            for _ in residues.runs():
                runs_left -= 1
                values = _solved(solution, dict(inputs), residues)
                if runs_left < 0 or (values and any(evaluate(term, values, residues) for term in terms)):
                    return False
                has_solution |= values is not None
            return has_solution
    return False


def _solved(solution: Solution, values: dict[Term, nmod], residues: Residues) -> dict[Term, nmod] | None:
    """None if the choices made do not meet the equations."""
    for step in solution.plan.steps:
        if step.equations:
            form = step.forms[residues.choose(len(step.forms))]
            for term in form.reads:
                evaluate(term, values, residues)
            roots = [root for _, root in islice(roots_of([form], step.unknowns, values, residues), _RESIDUE_RUNS + 1)]
            values.update(zip(step.unknowns, roots[residues.choose(len(roots))], strict=True))
            if any(evaluate(equation.term, values, residues) for equation in step.equations):
                return None
    return values


def seems_regional(nearby: Nearby, claim: Claim) -> bool:
    """Whether, in floats, some scattered figure meets the claim's equations and breaks its inequalities."""
    solution, system = nearby.solution, nearby.system
    if all(atom.relation in ("=", "!=") for atom in atoms(claim)):
        return False
    random, drawn = np.random.default_rng(0), nearby.instance.configuration.values
    examples = {v: np.array([drawn[v]]) for step in solution.plan.steps for v in step.sets}
    guide = Explorer(system, examples, random, _LANES)
    params = {p.variable: drawn[p.variable] + _strays(random) * (1 + abs(drawn[p.variable])) for p in system.params}
    batch = run_lanes(solution.program, {**params, **guide.first_values()}, _LANES, guide, system.size, True)

    def passing(formula: Formula[Term]) -> np.ndarray:
        check = Tests(system).of(formula)
        tested = (term for atom in atoms(check) for term in (atom.value.value, atom.value.magnitude))
        return np.asarray(passes(check, {term: evaluate(term, batch.values, BATCHES) for term in tested}))

    with np.errstate(all="ignore"):
        return bool(np.any((batch.shortfall == 0) & passing(equations_of(claim)) & ~passing(claim)))


def _strays(random: np.random.Generator) -> np.ndarray:
    return random.normal(size=_LANES) * 10 ** random.uniform(-2, 0.5, _LANES)
