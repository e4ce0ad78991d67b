"""The items of a `<construction>`, whether a file's own or a tool's, as objects."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from pipeline.importers.draft import decimal
from pipeline.importers.dynamic.builder import Objects, Targets
from pipeline.importers.dynamic.commands import expression
from pipeline.importers.dynamic.directions import whole
from pipeline.importers.dynamic.stored import AGREEMENT
from pipeline.importers.dynamic.values import (
    NOTHING,
    ImportedObject,
    Target,
    Untranslatable,
    as_stored,
    constant,
    converted,
    degrees,
    formatted,
    vector,
)
from pipeline.importers.formulas import ForeignExpression
from pipeline.importers.geogebra.angles import within_turn
from pipeline.importers.geogebra.elements import in_order, is_set, kind_of, number_in
from pipeline.importers.geogebra.expressions import COORDINATES, Expressions, internal_name
from pipeline.importers.markup import XmlElement
from pipeline.support.diagnostics import SpecError

_REFLEX_BY_STYLE = {"1": False, "2": True}
_UNBOUNDED_STYLE = "3"


def command_name(command: XmlElement) -> str:
    return internal_name(command.attributes.get("name", ""))


def labels_of(item: XmlElement, tag: str = "output") -> list[str]:
    """The labels that an item defines, or those in its child of another tag."""
    if item.tag in ("element", "expression"):
        return [item.attributes.get("label", "")]
    labels = item.attributes_of(tag)
    return [labels[key] for key in in_order(labels)]


class ItemReader:
    """Makes the objects of one construction. Each method raises `Untranslatable` if it cannot.

    `elements` are by label, as are the `variables` of functions. `equations` are the labels of what is given by one,
    and `playing` the names of the sliders that are animated.
    """

    def __init__(self, expressions: Expressions, construction: XmlElement) -> None:
        self.expressions = expressions
        self.builder = expressions.builder
        self.objects = expressions.objects
        self.elements = {e.attributes.get("label", ""): e for e in construction.children if e.tag == "element"}
        self.variables: dict[str, str] = {}
        self.equations: set[str] = set()
        self.playing: set[str] = set()

    def target(self, label: str, name: str | None) -> Target:
        """The target for a label, with no stored numbers."""
        if (element := self.elements.get(label)) is None:
            return Target(name)
        is_never_reflex = element.attributes_of("allowReflexAngle").get("val") == "false"
        reflex = False if is_never_reflex else _REFLEX_BY_STYLE.get(element.attributes_of("angleStyle").get("val", ""))
        return Target(name, kind_of(element), reflex=reflex)

    def make(self, item: XmlElement, targets: Targets) -> list[ImportedObject]:
        """The objects of a `<command>`, an `<expression>` or a free `<element>`."""
        if item.tag == "command":
            values = self._command(item, targets)
        else:
            values = [self._free(item, targets[0]) if item.tag == "element" else self._defined(item, targets[0])]
        return [self._in_style(label, value) for label, value in zip(labels_of(item), values, strict=False)]

    def _in_style(self, label: str, value: ImportedObject) -> ImportedObject:
        style = self.elements[label].attributes_of("coordStyle").get("style") if label in self.elements else None
        return replace(value, is_complex=style == "complex") if style and value is not NOTHING else value

    def inputs(self, command: XmlElement) -> list[ForeignExpression]:
        """A command's arguments. A label need not be one that an expression could hold."""
        if (inputs := command.find("input")) is None:
            return []
        given = [(key, inputs.attributes[key]) for key in in_order(inputs.attributes)]
        return [
            ForeignExpression("name", text, inputs.span) if text in self.objects else inputs.formula(key)
            for key, text in given
        ]

    def _command(self, command: XmlElement, targets: Targets) -> Objects:
        inputs, scope = self.inputs(command), {}
        if command_name(command) == "Intersect":
            scope = {each.text: line for each in inputs if each.form == "name" and (line := self._extended(each.text))}
        call = ForeignExpression("call", command.attributes.get("name") or "?", command.span, tuple(inputs))
        return self.expressions.call(call, scope, targets)

    def _extended(self, label: str) -> ImportedObject | None:
        """The whole line or circle of a part of one, if the author allowed intersections beyond its ends."""
        if (
            label not in self.objects
            or label not in self.elements
            or not is_set(self.elements[label], "outlyingIntersections")
        ):
            return None
        path = self.objects[label]
        return whole(path) if path.kind in ("segment", "ray") else converted(path, "circle")

    def _free(self, element: XmlElement, target: Target) -> ImportedObject:
        is_movable = bool(target.label) and not is_set(element, "fixed")
        if target.kind == "point" and is_movable:
            return self.builder.free_point(target)
        if (value := as_stored(target)) is None:
            raise Untranslatable(f"a free {target.kind} has no counterpart here")
        if value.kind in ("number", "angle") and target.label and target.name:
            return self._slider(element, target, value)
        start = self.objects.get(element.attributes_of("startPoint").get("exp", ""))
        if value.kind == "vector" and start and start.kind == "point":
            value = vector(start, expression("Translate", [start, value]))
        return self.builder.bind(target, value)

    def _slider(self, element: XmlElement, target: Target, value: ImportedObject) -> ImportedObject:
        name, is_angle, size = str(target.name), value.kind == "angle", self.builder.number(value)
        written = degrees if is_angle else decimal
        low, high = (self._limit(element, end) for end in ("min", "max"))
        is_bounded = low <= size <= high and low < high
        limits = f" in [{written(low)}, {written(high)}]" if is_bounded else ""
        self.builder.param(name, f"{value}{limits}", size, is_angle)
        if is_bounded and element.attributes_of("animation").get("playing") == "true":
            self.builder.draft.style(f"animate {name} from {written(low)} to {written(high)}")
            self.playing.add(name)
        param = ImportedObject(value.kind, name, stored=value.stored, sources=frozenset([name]))
        if is_angle:
            # The language has no number for an angle. Within an eighth of a turn, its tangent gives one.
            middle, reach = ((low + high) / 2, (high - low) / 2) if is_bounded else (size, math.tau)
            centre, shrink = constant(round(math.degrees(middle))), constant(math.ceil(4 * reach / math.pi) + 1)
            amount = formatted("number", "({1} + {2}*atan(tan(({0} - ({1})°)/{2}))*180/pi)", param, centre, shrink)
            param = replace(param, amount=replace(amount, command="degrees", arguments=(param,)))
        return self.builder.bind(target, param)

    def _limit(self, element: XmlElement, end: str) -> float:
        slider = element.find("slider")
        if slider is None or math.isfinite(number := number_in(slider.attributes, end)):
            return number if slider else math.nan
        try:
            return self.builder.number(self.expressions.value(slider.formula(end), {}))
        except (Untranslatable, SpecError):
            return math.nan

    def _defined(self, item: XmlElement, target: Target) -> ImportedObject:
        formula, label = item.formula("exp"), item.attributes.get("label", "")
        element = self.elements.get(label)
        kind = target.kind or item.attributes.get("type", "")
        if formula.form == "operation" and formula.text == "=":
            head, body = formula.parts
            if head.form == "call" and head.text == label:
                return self._function(label, target, [part.text for part in head.parts], body)
            if head.form == "name" and head.text == "X" and kind == "line":
                return self.builder.bind(target, self._parametric_line(body))
            self.equations.add(label)
        value = self.expressions.object(formula, {}, replace(target, kind=kind))
        if kind == "function" and value.kind == "number":
            value = formatted("graph", "graph(y = {})", value)
        elif kind == "point" and value.kind == "vector":
            value = replace(value, kind="point", parts=())
        elif kind == "angle" and value.kind in ("number", "angle") and element:
            value = self._as_angle(element, target, converted(value, kind) or value)
        elif kind in ("number", "vector") and not value.parts:
            value = converted(value, kind) or value
        # A free object is often saved as an expression in constants.
        is_free = value.kind == kind and (kind == "point" or bool(element and element.find("slider")))
        if is_free and target.label and not value.sources and not (element and is_set(element, "fixed")):
            stored = self.builder.known(value).stored
            if stored.position and not any(len(part.parts) == 3 for part in formula.walk() if part.form == "pair"):
                stored = replace(stored, position=None)
            target = (
                target
                if target.stored.coordinates or target.stored.number is not None
                else replace(target, stored=stored)
            )
            return replace(self._free(element or item, replace(target, kind=kind)), is_complex=value.is_complex)
        return self.builder.bind(target, value)

    def _as_angle(self, element: XmlElement, target: Target, angle: ImportedObject) -> ImportedObject:
        angle = self.builder.known(angle)
        is_as_stored = target.stored.number is not None and angle.stored.gap(target.stored) <= AGREEMENT
        if is_as_stored or element.attributes_of("angleStyle").get("val", _UNBOUNDED_STYLE) == _UNBOUNDED_STYLE:
            return angle
        return within_turn(self.builder, angle, target.reflex)

    def _function(
        self, label: str, target: Target, variables: Sequence[str], body: ForeignExpression
    ) -> ImportedObject:
        if (
            len(variables) > 1
            and self.expressions.value(body, dict.fromkeys(variables, COORDINATES["x"])).kind != "condition"
        ):
            self.expressions.formulas[label] = variables, body
            return ImportedObject("surface", "")
        self.variables[label] = ", ".join(variables)
        return self.builder.bind(target, self.expressions.function(variables, body, {}))

    def _parametric_line(self, body: ForeignExpression) -> ImportedObject:
        """The line `X = A + λ v`, through its points for 0 and 1."""
        names = {part.text for part in body.walk() if part.form == "name" and part.text not in self.objects}
        ends = [self.expressions.value(body, dict.fromkeys(names, constant(at))) for at in (0, 1)]
        return expression(
            "Line", [replace(end, kind="point", parts=()) if end.kind == "vector" else end for end in ends]
        )
