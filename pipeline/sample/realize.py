"""From a spec to its solution and one good configuration, or a clear answer that there is none."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain

from pipeline import progress
from pipeline.model.build import build_system
from pipeline.sample.search import Instance, Search
from pipeline.solve.solution import Solution, other_solutions, solve_system
from pipeline.spec.problems import Problem, SpecError
from pipeline.spec.tree import Spec

_MOST_SURVEYED = 3


@dataclass(frozen=True)
class Realization:
    solution: Solution
    instance: Instance
    warnings: tuple[Problem, ...] = ()


def realize(spec: Spec, seed: int = 0) -> Realization:
    """Raises `SpecError` if the spec is wrong or no configuration is found."""
    progress.report("reading the spec")
    found = find_figure(solve_system(build_system(spec)), seed)
    if isinstance(found, Realization):
        return found
    raise SpecError(found())


def find_figure(first: Solution, seed: int) -> Realization | Callable[[], Problem]:
    """A figure at the params' starting values; or else what works out, at some cost, why there is none."""
    params = {param.variable: param.start for param in first.system.params}
    tried = []
    for solution in chain([first], other_solutions(first)):
        progress.report("looking for a configuration")
        if instance := Search(solution, params, seed).best():
            return Realization(solution, instance)
        tried.append(solution)

    from pipeline.sample.from_cells import instance_in
    from pipeline.sample.no_figure import explain
    from pipeline.solve.cells.survey import Surveyor

    progress.report("looking for a configuration cell by cell")
    surveys = []
    for solution in tried[:_MOST_SURVEYED]:
        surveys.append(survey := Surveyor(solution, params).best())
        if survey and (instance := instance_in(survey, solution, params, seed)):
            return Realization(solution, instance)
    return partial(explain, first, seed, surveys[0], len(tried))
