"""What a reader of the page can move, and what is measured as they do."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from markupsafe import Markup
from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term, atan2, sqrt
from pipeline.export.player.program import Data, ProgramExport
from pipeline.model.declarations import Param
from pipeline.model.dimensions import Dimensions
from pipeline.model.objects import Angle, Point
from pipeline.model.readouts import usual_places
from pipeline.model.sketch import Marking, Shape
from pipeline.model.system import System
from pipeline.render.html_text import name_text
from pipeline.solve.configuration import Configuration
from pipeline.spec import tree
from pipeline.support.source import Span

ValueRange = tuple[float, float]

_MOST_MEASURES = 12
# A typical size under this is zero but for rounding, and says nothing of the decimals wanted.
_ZERO_SIZE = 1e-12
# In steps or in units of a decimal place: what doubles may lose in a quotient.
_NEARLY_WHOLE = 1e-6


class Slider(Struct, frozen=True):
    """A control that sets one free value, from `low` to `high`, and by a `step` unless that is 0."""

    name: str
    variable: Term
    low: float
    high: float
    unit: str = ""
    step: float = 0
    caption: str = ""

    @property
    def places(self) -> int:
        """How many decimals its value is shown with."""
        span = self.high - self.low
        usual = 1 if self.unit else _places_for(span if span < 10 else span / 10)
        if not self.step:
            return usual
        exact = (n for n in range(usual + 3) if all(_is_whole(x * 10**n) for x in (self.low, self.step)))
        return next(exact, usual)


class Measurement(Struct, frozen=True):
    """A live readout of a term, shown from a stage on. `names` are its own name, or those of its points."""

    label: Markup
    names: tuple[str, ...]
    term: Term
    unit: str
    places: int
    stage: int
    is_claim: bool = False


def handles(export: ProgramExport) -> list[Data]:
    """The draggable objects: a `point` or centre, the `rim` of a circle, or a `line`.

    A handle moves its own `free` values, or failing those the gauge, as its `anchor`. Its object is solved in `stages`.
    The `yielding` values are those of later points on paths, which give way to keep a condition true.
    """
    # A hidden point can be dragged where a stroke shows where it is.
    strokes = (each for each in export.system.sketch.shapes if each.kind != "point" and not each.hidden)
    corners = {pair for each in strokes for pair in zip(each.values[::2], each.values[1::2], strict=False)}
    return [
        handle | {"item": number, "name": shape.name}
        for number, shape in enumerate(export.system.sketch.shapes)
        if shape.name and (not shape.hidden or shape.caption or shape.values in corners)
        for handle in _handles_of(shape, export)
    ]


def _handles_of(shape: Shape[Term], export: ProgramExport) -> Iterator[Data]:
    system = export.system
    inputs = export.program.inputs
    gauge = export.system.gauge
    own = [i for i, given in enumerate(inputs) if given.owner == shape.name]
    anchor = gauge.anchors.index(shape.name) if shape.name in gauge.anchors else None
    variables = {v for unknown in system.unknowns if unknown.name == shape.name for v in unknown.variables}
    stages = [k for k, stage in enumerate(export.program.stages) if variables.intersection(stage.step.unknowns)]
    owners = Counter(given.owner for given in inputs)
    later = [(i, given) for i, given in enumerate(inputs) if i > max(own, default=-1) and given.locate is not None]
    gliding = [i for i, given in later if owners[given.owner] == 1 and given.owner not in gauge.anchors]

    def handle(kind: str, free: Sequence[int]) -> Data:
        return {"kind": kind, "free": free, "anchor": anchor, "stages": stages, "yielding": gliding}

    radius = [i for i in own if inputs[i].kind == "length"]
    centre = [i for i in own if i not in radius]
    if anchor is not None:
        yield handle("point", [])
        if radius or (shape.kind == "circle" and len(gauge.anchors) == 1 and gauge.zoom.op == "var"):
            yield handle("rim", radius)
    elif shape.kind == "circle" and own:
        yield handle("point", centre if len(centre) == 2 else own)
        yield handle("rim", radius or own)
    elif own:
        yield handle(shape.kind, own)
    elif shape.kind == "point" and (params := _params_placing(shape, export)):
        yield handle("point", params)


def _params_placing(point: Shape[Term], export: ProgramExport) -> list[int]:
    """The params of a point such as (u, 0), which is written in them alone and in no other point."""
    params = {param.variable for param in export.system.params}
    place = export.system.points[point.name or ""]
    earlier = list(export.system.points.values())
    earlier = earlier[: earlier.index(place)]
    if not place.variables <= params or any(not other.variables.isdisjoint(place.variables) for other in earlier):
        return []
    return [i for i, given in enumerate(export.free) if given.variable in place.variables]


def sliders(export: ProgramExport, frames: Sequence[Configuration], ranges: Mapping[str, ValueRange]) -> list[Slider]:
    """A slider for each param and each free `number`. `ranges` has a param's exact range, with all else held."""
    system = export.system
    inputs = export.program.inputs
    found = []
    statements = {each.name.text: each for each in system.problem.statements if isinstance(each, tree.DeclareParam)}
    for param in system.params:
        taken = [frame.values[param.variable] for frame in frames]
        low, high = _extent(param, taken[0], system.size, len(inputs) == 1, ranges.get(param.name))
        slider = Slider(param.name, param.variable, min(low, *taken), max(high, *taken), "°" * param.is_angle)
        found.append(_as_stated(slider, statements[param.name], param, system) if param.name in statements else slider)
    for given in inputs:
        if isinstance(system.objects.get(given.owner), Term) and given.kind == "number":
            found.append(Slider(given.owner, given.variable, *_around(frames[0].values[given.variable], system.size)))
    return [slider for slider in found if slider.low < slider.high]


def _as_stated(slider: Slider, statement: tree.DeclareParam, param: Param, system: System) -> Slider:
    """The slider with its caption, and with its ends a whole number of steps from the param's own value."""
    slider = replace(slider, caption=statement.caption or "")
    if statement.step is None:
        return slider
    value = system.problem.values[statement.step.id]
    term = value.offset if isinstance(value, Angle) else value
    assert isinstance(term, Term)
    step, start = (evaluate(each, {}, FLOATS) for each in (term, param.start))
    below, above = (math.floor(gap / step + _NEARLY_WHOLE) for gap in (start - slider.low, slider.high - start))
    low, high = (float(f"{start + count * step:.14g}") for count in (-below, above))
    return replace(slider, low=low, high=high, step=step)


def _is_whole(x: float) -> bool:
    return abs(x - round(x)) < _NEARLY_WHOLE * min(1, abs(x)) or not x


def _places_for(typical: float) -> int:
    """As many decimals as give a value of this size three figures, so that the digits keep their places."""
    size = abs(typical) if _ZERO_SIZE < abs(typical) < math.inf else 1
    return min(max(2 - math.floor(math.log10(size)), 1), 14)


def _around(value: float, size: float) -> ValueRange:
    reach = abs(value) or size
    return value - reach, value + reach


def _extent(param: Param, value: float, size: float, alone: bool, exact: ValueRange | None) -> ValueRange:
    """The range of a param's slider.

    An exact range is final only if the param is `alone`: otherwise it changes as other things are moved.
    """
    if param.range:
        low, high = (evaluate(limit, {}, FLOATS) for limit in param.range)
    else:
        low, high = (min(0, value), max(360, value)) if param.is_angle else _around(value, size)
    if exact is None:
        return low, high
    least, most = (end if math.isfinite(end) else guess for end, guess in zip(exact, (low, high), strict=True))
    return (least, most) if alone else (min(low, least), max(high, most))


def stage_at(span: Span, system: System) -> int:
    """How many `step` statements come before this place in the spec."""
    return sum(
        isinstance(s, tree.Text) and s.kind == "step" and s.span.start < span.start for s in system.spec.statements
    )


def measures(first: Configuration) -> list[Measurement]:
    """The named numbers and angles, then the lengths and angles that a claim or a `mark` speaks of.

    There are none if they could give an answer away, or would be read off a picture that is not to scale.
    """
    system = first.system
    if system.questions or system.problem.not_to_scale:
        return []
    params = {param.name for param in system.params}
    definitions = (each for each in system.spec.statements if isinstance(each, tree.Declare | tree.Define))
    stages = {name.text: stage_at(statement.span, system) for statement in definitions for name in statement.names}
    problem, found = system.problem, []
    dimensions = Dimensions(problem.values, problem.applications, problem.definitions)
    for name, term in system.placed.items():
        if isinstance(term, Term) and name not in params:
            form = ("°", 1) if isinstance(system.objects[name], Angle) else ("", _places_for(first.values[term]))
            if name in problem.definitions and dimensions.of(problem.definitions[name]) == 1:
                form = _form_of_lengths(system)
            found.append(Measurement(name_text(name), (name,), term, *form, stages.get(name, 0)))
    names = {s.values: s.name for s in reversed(system.sketch.shapes) if s.kind == "point" and s.name and s.caption}
    marked = (m for m in system.sketch.markings if m.role == "claim" or not m.implied)
    found += filter(None, (_measure_of(marking, names, system) for marking in marked))
    return list({measure.names: measure for measure in found}.values())[:_MOST_MEASURES]


def _form_of_lengths(system: System) -> tuple[str, int]:
    """Their unit and their places, which are those of a `measure`, so that all can be added up."""
    return f" {system.problem.unit or ''}".rstrip(), usual_places(system.size, 1, False)


def _measure_of(marking: Marking[Term], names: dict[tuple[Term, ...], str], system: System) -> Measurement | None:
    size = 3 if system.problem.is_spatial else 2
    places = [marking.values[i : i + size] for i in range(0, len(marking.values), size)]
    if marking.kind not in ("length", "angle") or not all(place in names for place in places):
        return None
    if not marking.implied and marking.caption and (marking.kind == "length" or marking.caption.is_live):
        # Its label says all that the author wants said.
        return None
    letters = tuple(names[place] for place in places)
    label = Markup().join(map(name_text, letters))
    points = list(map(point_at, places))
    when = marking.stage, marking.role == "claim"
    if marking.kind == "length":
        return Measurement(label, letters, (points[1] - points[0]).length, *_form_of_lengths(system), *when)
    first, second = points[0] - points[1], points[2] - points[1]
    sine = abs(first.cross(second)) if size == 2 else sqrt(abs(first.norm2 * second.norm2 - first.dot(second) ** 2))
    return Measurement("∠" + label, letters, atan2(sine, first.dot(second)), "°", 1, *when)


def point_at(place: Sequence[Term]) -> Point:
    """The point, of the plane or of space, that has these coordinates."""
    if len(place) == 2:
        return Point(*place)
    from pipeline.model.space.objects import SpacePoint

    return SpacePoint(*place)
