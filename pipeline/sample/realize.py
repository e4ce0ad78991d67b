"""From a spec to its solution and one good configuration, or a clear answer that there is none."""

from dataclasses import dataclass
from itertools import chain

from pipeline import progress
from pipeline.model.build import build_system
from pipeline.sample.search import Instance, Search
from pipeline.solve.solution import Solution, other_solutions, solve_system
from pipeline.spec.problems import Problem, SpecError
from pipeline.spec.tree import Spec


@dataclass(frozen=True)
class Realization:
    solution: Solution
    instance: Instance
    warnings: tuple[Problem, ...] = ()


def realize(spec: Spec, seed: int = 0) -> Realization:
    """Raises `SpecError` if the spec is wrong or no configuration is found."""
    progress.report("reading the spec")
    first = solve_system(build_system(spec))
    for solution in chain([first], other_solutions(first)):
        progress.report("looking for a configuration")
        params = {param.variable: param.start for param in solution.system.params}
        if instance := Search(solution, params, seed).best():
            return Realization(solution, instance)
    raise SpecError(Problem("no configuration was found", spec.statements[-1].span))
