"""Adjusts a figure for the sake of its loci."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from pipeline.algebra.arithmetic import FLOATS, Lanes, evaluate
from pipeline.algebra.terms import as_term
from pipeline.model.motions import unit_vector
from pipeline.model.objects import Locus, Point
from pipeline.model.system import Hint
from pipeline.sample.loci.journey import refusal
from pipeline.sample.loci.polylines import Points
from pipeline.sample.loci.study import Study
from pipeline.sample.search import Instance, Search
from pipeline.solve.balls import settle
from pipeline.solve.configuration import Configuration
from pipeline.solve.solution import Solution

_RELOCATIONS = 4
_EXAMPLES = 24


def fit_for_loci(solution: Solution, instance: Instance, seed: int) -> Instance:
    """A figure like this one, whose free values are short and whose points on loci are on parts that are reached.

    Raises `SpecError` if there is none.
    """
    system = solution.system
    params = {param.variable: param.start for param in system.params}
    names, hints = {point: name for name, point in system.points.items()}, {hint.name: hint for hint in system.hints}
    for attempt in range(_RELOCATIONS + 1):
        instance = shortened(solution, instance)
        astray = [(p, study) for p, study in _riders(solution, instance) if not study.reaches(_at(p, instance))[0]]
        if not astray:
            return _with_example(solution, instance)
        for point, study in astray:
            if point in names and study.trace.paths:
                path = max(study.trace.paths, key=len)
                place = path[int(len(path) * ((0.4 + 0.618 * attempt) % 1))]
                hints[names[point]] = Hint(names[point], (place.real, place.imag))
        hinted = replace(solution, system=replace(system, hints=tuple(hints.values())))
        if found := Search(hinted, params, seed + attempt).best():
            instance = Instance(found.inputs, replace(found.configuration, system=system))
    point, study = astray[0]
    which = f"`{names[point]}`" if point in names else "a point"
    raise refusal(study.locus, f"no figure was found with {which} on the part of this locus that is reached")


def _riders(solution: Solution, instance: Instance) -> list[tuple[Point, Study]]:
    riders = solution.system.loci.riders
    studies: dict[Locus, Study] = {locus: Study(solution, instance, locus) for _, locus in riders}
    return [(point, studies[locus]) for point, locus in riders]


def _at(point: Point, instance: Instance) -> Points:
    values = dict(instance.configuration.values)
    return np.array([complex(evaluate(point.x, values, FLOATS), evaluate(point.y, values, FLOATS))])


def shortened(solution: Solution, instance: Instance) -> Instance:
    """With free values rounded to few digits, so that equations are short. What a hint places hardly moves."""
    system, values = solution.system, instance.configuration.values
    hinted, gauge = {hint.name for hint in system.hints}, system.gauge
    size = values.get(gauge.zoom, system.size)
    reaches = {v: size if v in gauge.shift.variables or v is gauge.zoom else 0.05 for v in gauge.variables}
    for given in solution.program.inputs:
        if given.kind != "param" and (given.owner not in system.loci.movers or given.owner in hinted):
            reach = system.size if given.kind in ("coordinate", "length") else 0.5
            reaches[given.variable] = reach * (1e-4 if given.owner in hinted else 1)
    for share in (0.1, 0.02, 1e-3, 1e-5):
        rounded = {v: as_term(_short(values[v], share * reach)) for v, reach in reaches.items()}
        inputs = {**instance.inputs, **rounded}
        if (configuration := settle(solution, inputs, values)) and _is_like(configuration, instance.configuration):
            return Instance(inputs, configuration)
    return instance


def _is_like(new: Configuration, old: Configuration) -> bool:
    """Whether no two points have come much closer together."""

    def gaps(configuration: Configuration) -> Lanes:
        places = np.array([complex(*place) for place in configuration.as_json()["points"].values()])
        return np.asarray(abs(places[:, None] - places))

    return not (gaps(new) < 0.75 * gaps(old) - 1e-9 * old.system.size).any()


def _short(value: float, spacing: float) -> Fraction:
    """The nearest multiple of a round number that is at most `spacing`."""
    decade = Fraction(10) ** math.floor(math.log10(spacing))
    step = next(decade * k for k in (5, Fraction(5, 2), 1) if decade * k <= spacing * 1.001)
    return round(Fraction(value) / step) * step


def _with_example(solution: Solution, instance: Instance) -> Instance:
    """A free point whose places are asked for is shown at one of them, well clear of the other points."""
    system, (locus, *others) = solution.system, solution.system.loci.placed or (None,)
    is_led = {hint.name for hint in system.hints} | {animation.name for animation in system.animations}
    if locus is None or others or locus.condition is None or locus.mover in is_led or system.loci.known:
        return instance
    study = Study(solution, instance, locus)
    if not study.trace.paths:
        return instance
    (low, high), places = study.trace.landmarks, np.concatenate(study.trace.paths)
    places = places[abs(places - (low + high) / 2) <= 0.51 * abs(high - low)]
    places = places[:: max(1, len(places) // _EXAMPLES)]
    (x, y), gauge = study.journey.mover_variables, system.gauge
    shift, factor = (_at(each, instance)[0] for each in (gauge.shift, unit_vector(gauge.spin) * gauge.zoom))
    figures = []
    # Above and to the left comes first, as a draughtsman would have it.
    for place in sorted(((places - shift) / factor).tolist(), key=lambda z: -(z * factor * (0.8 - 0.6j)).imag):
        inputs = {**instance.inputs, x: as_term(Fraction(place.real)), y: as_term(Fraction(place.imag))}
        if configuration := settle(solution, inputs, instance.configuration.values):
            figures.append(Instance(inputs, configuration))

    def clearance(figure: Instance) -> float:
        points = np.array([_at(point, figure)[0] for point in system.points.values()]) * factor
        gaps = abs(points[:, None] - points) + abs(high - low) * np.eye(len(points))
        return min(float(gaps.min()), 0.12 * abs(high - low))

    return max(figures, key=clearance, default=instance)
