"""The values of a problem's terms in the drawn figure, whose coordinates are GeoGebra's too."""

import math
from functools import partial

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term
from pipeline.export.geogebra.items import Measure
from pipeline.model.objects import Circle, Line, Point, terms_in
from pipeline.solve.configuration import Configuration


def problem_measure(configuration: Configuration) -> Measure:
    """The value of any term of the problem. A number that a word brought in measures NaN."""
    system, solved = configuration.system, solved_measure(configuration)
    values = {param.variable: solved(param.variable) for param in system.params}
    for unknown in system.problem.unknowns:
        match unknown.kind, system.placed.get(unknown.name):
            case "point", _:
                terms = terms_in(system.gauge.placed(system.gauge.fixed(Point(*unknown.terms))))
            case "line", Line(origin, direction):
                unit = direction / direction.length
                terms = [unit.x, unit.y, unit.cross(origin)]
            case _, Circle() | Term() as value:
                terms = terms_in(value)
            case _:
                values.update(dict.fromkeys(unknown.terms, math.nan))
                continue
        values.update(zip(unknown.terms, map(solved, terms), strict=True))
    return partial(evaluate, values=values, arithmetic=FLOATS)


def solved_measure(configuration: Configuration) -> Measure:
    """The value of any term of the system, which is in gauge coordinates."""
    return partial(evaluate, values=dict(configuration.values), arithmetic=FLOATS)
