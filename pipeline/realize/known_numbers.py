"""Unknown numbers that linear relations among angles and lengths fix before any polynomial is solved."""

from msgspec.structs import replace

from pipeline.linear.deduction import LinearRelations
from pipeline.model.build import lower
from pipeline.model.system import System


def with_numbers_known(system: System) -> System:
    """The system with each unknown number that can have only one value replaced by that.

    An angle of (3x − 62)° is then a fixed one, whose equation is a polynomial.
    """
    problem = system.problem
    if system.constraints != system.stated:
        return system
    relations, known = LinearRelations(problem), {}
    for unknown in problem.unknowns:
        is_number = unknown.kind == "number" and not unknown.is_auxiliary
        if is_number and (found := relations.values(unknown.terms[0])) and len(found[0]) == 1:
            known[unknown.terms[0]] = found[0][0]
    return lower(replace(problem, known_numbers=known)) if known else system
