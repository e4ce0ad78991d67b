"""What a `find` asks for in one figure, and the error if the givens do not fix that."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term, as_term
from pipeline.model.angles import measure
from pipeline.model.objects import Angle
from pipeline.model.system import System
from pipeline.realize.realize import Realization
from pipeline.sample.search import Instance
from pipeline.solve.certification import certify
from pipeline.support.diagnostics import Diagnostic

# Two values that an error shows must differ by this share.
_PLAINLY_OTHER = 1e-2
_MOST_POINTS_TOLD, _MOST_MOVED = 8, 256


def asked_term(system: System, number: int) -> Term:
    """What a question asks for, in the spec's own coordinates."""
    question = system.questions[number]
    if isinstance(question.value, Angle):
        return measure(question.value)
    return question.value * system.gauge.zoom ** system.gauge.powers.get(question.text, 0)


def asked_value(figure: Realization, number: int) -> float:
    """What a question comes to in one figure, in floats."""
    values = {term: value for term, value in figure.instance.configuration.values.items() if term.op == "var"}
    return evaluate(asked_term(figure.solution.system, number), values, FLOATS)


def is_new(value: float, known: Iterable[float], tolerance: float) -> bool:
    """Whether the value differs from all the known ones by more than that share."""
    return not any(math.isclose(value, other, rel_tol=tolerance, abs_tol=tolerance**2) for other in known)


def not_fixed(figure: Realization, drawn: Realization, number: int) -> Diagnostic:
    """The error for a question whose value varies round a figure. It shows two figures that differ, if it can."""
    system = figure.solution.system
    question, value = system.questions[number], asked_value(figure, number)
    others = chain((replace(figure, instance=each) for each in _variations(figure) if each), [drawn])
    other = next((each for each in others if is_new(asked_value(each, number), [value], _PLAINLY_OTHER)), None)
    hint = "add a condition, or write `measure` to show the value in this figure"
    if system.gauge.zoom.variables & asked_term(system, number).variables:
        hint = "no length is given, so the figure may have any size; state one"
    notes = tuple((question.span, _told(each, number)) for each in (figure, other) if each)
    return Diagnostic(f"the givens do not fix `{question.text}`", question.span, hint, notes)


def _variations(figure: Realization) -> Iterator[Instance | None]:
    """Other instances of the same solution: larger, and with each free choice moved, by less and less."""
    solution, instance = figure.solution, figure.instance
    values = instance.configuration.values
    free = [*solution.system.gauge.zoom.variables, *(given.variable for given in solution.program.inputs)]
    for share in (0.5, -0.3, 0.1, -0.1, 0.02, -0.02):
        for variable in islice(free, _MOST_MOVED):
            moved = as_term(Fraction(values[variable] + share * (abs(values[variable]) or 1)))
            inputs = {**instance.inputs, variable: moved}
            configuration = certify(solution, inputs, values)
            yield Instance(inputs, configuration) if configuration else None


def _told(figure: Realization, number: int) -> str:
    question, found = figure.solution.system.questions[number], figure.instance.configuration.as_json()
    points = list(found["points"].items())
    parts = [f"{name} = ({', '.join(f'{x:.4g}' for x in place)})" for name, place in points[:_MOST_POINTS_TOLD]]
    parts += ["…"] * (len(points) > _MOST_POINTS_TOLD)
    where = f" where {', '.join(parts)}" if parts else " in one case"
    return f"it is {asked_value(figure, number):.4g}{'°' * isinstance(question.value, Angle)}{where}"
