"""From a `Spec` to its `System`."""

from fractions import Fraction

from pipeline.algebra.terms import ONE, Term, as_term, variable
from pipeline.model.angles import measure
from pipeline.model.gauge import Fixing, fix_gauge, typical_length
from pipeline.model.motions import Similarity, spiral, unit_vector
from pipeline.model.objects import ORIGIN, Angle, Figure, Value
from pipeline.model.relations import positive
from pipeline.model.sketch import Sketch
from pipeline.model.statements import Reading
from pipeline.model.system import Constraint, System
from pipeline.model.wording import description
from pipeline.spec.problems import Problem, SpecError
from pipeline.spec.tree import Spec


def build_system(spec: Spec, most_anchors: int = 2) -> System:
    """Raises `SpecError` with all the spec's errors. With fewer than two anchors, less of the gauge is fixed."""
    reading = Reading(spec, {})
    if not reading.reader.names and not reading.canvas.figures:
        raise SpecError(
            Problem("this spec has nothing in it to draw", spec.source.span(0, 0), "start with `triangle A, B, C`")
        )
    fixing = fix_gauge(reading, most_anchors)
    gauge = fixing.gauge
    size = typical_length(reading) if gauge.zoom is ONE else 1.0
    if fixing.values:
        reading = Reading(spec, fixing.values)
    constraints = reading.context.constraints
    if fixing.positive:
        span = reading.declared[gauge.anchors[1]]
        constraints.append(Constraint(positive(variable(fixing.positive)), span, "the figure is turned so"))
    place = spiral(ORIGIN, gauge.shift, unit_vector(gauge.spin), gauge.zoom)
    objects = reading.reader.names
    shapes, markings = reading.canvas.finish(place, as_term(Fraction(size)) * gauge.zoom)
    title, caption = (" ".join(reading.texts[kind]) for kind in ("title", "caption"))
    return System(
        spec=spec,
        params=tuple(reading.params),
        unknowns=tuple(sorted(reading.context.unknowns, key=lambda unknown: unknown.rank)),
        constraints=tuple(constraints),
        theorems=tuple(reading.theorems),
        objects=objects,
        strokes=tuple(reading.strokes),
        placed={name: _placed(name, value, place, fixing) for name, value in objects.items()},
        sketch=Sketch(
            shapes, markings, title, caption, description(spec, reading.reader), tuple(reading.texts["step"])
        ),
        gauge=gauge,
        size=size,
        hints=tuple(reading.hints.values()),
        animations=tuple(reading.animations),
    )


def _placed(name: str, value: Value, place: Similarity, fixing: Fixing) -> Value:
    if isinstance(value, Term):
        return value * fixing.gauge.zoom ** fixing.powers.get(name, 0)
    if isinstance(value, Angle):
        return measure(value)
    return place(value) if isinstance(value, Figure) else value
