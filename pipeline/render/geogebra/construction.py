"""A spec's objects as GeoGebra's, each after those it is made from."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from pipeline.importers.draft import decimal, pair
from pipeline.importers.dynamic.stored import Stored, passes_through, pole
from pipeline.render.geogebra.expressions import Translator, unwritable, word_of
from pipeline.spec import tree
from pipeline.spec.printing import expression_text

_ORDER_WORDS = {"inside", "outside", "same_side", "opposite_sides", "counterclockwise", "anticlockwise", "clockwise"}
_ORDER_WORDS |= {"acute", "obtuse", "convex"}
_RESERVED = ("x", "y", "z", "xAxis", "yAxis", "zAxis")
_NOT_CONSTRUCTIVE = "GeoGebra builds each object from earlier ones: define it, or put a point `on` one or two paths"


@dataclass
class Item:
    """One object. It is free, or made by a `command` from `inputs`, or equal to an `expression`.

    `details` are the children of its element, by tag. `name` is the spec's, if it has one.
    """

    label: str
    kind: str
    name: str | None = None
    command: str = ""
    inputs: tuple[str, ...] = ()
    expression: str = ""
    details: dict[str, dict[str, str]] = field(default_factory=dict)


class Construction:
    """Raises `SpecError` at the first statement that is no step of a construction.

    Inequalities have chosen the configuration, and are not kept.
    """

    def __init__(self, spec: tree.Spec, configuration: Mapping[str, Mapping[str, Any]]) -> None:
        self.configuration = configuration
        self.places = {name: complex(*xy) for name, xy in configuration["points"].items()}
        self.items: list[Item] = []
        self.labels: dict[str, str] = {}
        self._statements = {name.text: statement for statement in spec.statements for name in _names_in(statement)}
        self._definitions = {name: s.value for name, s in self._statements.items() if isinstance(s, tree.Define)}
        self._translator = Translator(self._label_of, self._definitions, self.places)
        self._paths: dict[str, list[tree.Expression]] = {}
        self._entered: set[str] = set()
        self._taken = {*self._statements, *_RESERVED}
        self._coordinates: tuple[str, ...] = ()
        for statement in spec.statements:
            if isinstance(statement, tree.Require):
                self._require(statement.condition)
            elif isinstance(statement, tree.Animate) and statement.along is not None:
                self._put_on(statement.name, statement.along)
        for statement in spec.statements:
            for name in _names_in(statement):
                self._label_of(name)
        for statement in spec.statements:
            if isinstance(statement, tree.Prove):
                self.add("claim", "boolean", "Prove", self._translator.text(statement.condition))

    def add(self, stem: str, kind: str, command: str, *inputs: str) -> Item:
        """Add an object that the spec has no name for."""
        self.items.append(Item(self.new_label(stem), kind, None, command, inputs))
        return self.items[-1]

    def new_label(self, stem: str) -> str:
        label = next(label for number in count(1) if (label := f"{stem}{number}") not in self._taken)
        self._taken.add(label)
        return label

    def _require(self, condition: tree.Expression) -> None:
        match condition, word_of(condition):
            case tree.Logic(_, "and", operands), _:
                for operand in operands:
                    self._require(operand)
            case tree.Call(_, _, (point, path)), "on":
                self._put_on(point, path)
            case tree.Call(span, _, (a, point, b)), "between":
                self._put_on(point, tree.Call(span, tree.Name(span, "segment"), (a, b)))
            case tree.Call(span, _, points), "collinear" | "concyclic" | "cyclic" as word:
                order = {name: position for position, name in enumerate(self._statements)}
                ordered = sorted(
                    points, key=lambda each: order.get(each.text, -1) if isinstance(each, tree.Name) else -1
                )
                shape, given = ("line", 2) if word == "collinear" else ("circle", 3)
                for point in ordered[given:]:
                    self._put_on(point, tree.Call(span, tree.Name(span, shape), tuple(ordered[:given])))
            case _ if not _is_inequality(condition):
                raise unwritable(condition, _NOT_CONSTRUCTIVE)

    def _put_on(self, point: tree.Expression, path: tree.Expression) -> None:
        if not (isinstance(point, tree.Name) and isinstance(self._statements.get(point.text), tree.Declare)):
            raise unwritable(path, _NOT_CONSTRUCTIVE)
        paths = self._paths.setdefault(point.text, [])
        paths += [] if path in paths else [path]
        if len(paths) > 2:
            raise unwritable(path, _NOT_CONSTRUCTIVE)

    def _label_of(self, name: tree.Name) -> str:
        text = name.text
        if text in self._coordinates or text not in self._statements:
            return "pi" if text == "π" else text
        if text not in self.labels:
            if text in self._entered:
                raise unwritable(name, "it would have to be made from itself")
            self._entered.add(text)
            label = self.new_label(text) if text in _RESERVED else re.sub(r"_([^']{2,})", r"_{\1}", text, count=1)
            outer, self._coordinates = self._coordinates, ()
            self.items.append(self._item(Item(label, "", text), self._statements[text]))
            self.labels[text], self._coordinates = label, outer
        return self.labels[text]

    def _item(self, item: Item, statement: tree.Statement) -> Item:
        name, translator = str(item.name), self._translator
        self._describe(item, name)
        if isinstance(statement, tree.Param):
            return self._slider(item, statement)
        value = self._definitions.get(name)
        if value is None and item.kind != "point":
            return self._free(item)
        paths = self._paths.get(name, [])
        if isinstance(value, tree.Call) and word_of(value) in ("intersect", "intersection"):
            paths, value = list(value.arguments), None
        if value is None:
            item.command, item.inputs = ("", "Point", "Intersect")[len(paths)], tuple(map(translator.text, paths))
            if len(paths) == 2 and not all(map(translator.is_straight, paths)):
                item.inputs += (pair(self.places[name]),)
        elif isinstance(value, tree.Call) and word_of(value) == "curve":
            self._equation(item, value.arguments[0])
        elif isinstance(value, tree.Call) and word_of(value) == "tangent_line":
            item.command, item.inputs = "Polar", self._contact(name, value)
        else:
            self._define(item, value)
        return item

    def _free(self, item: Item) -> Item:
        """A free circle or line hangs on two hidden points, and a free number stays as it is."""
        if circle := self.configuration["circles"].get(str(item.name)):
            item.command, first, step = "Circle", complex(*circle["center"]), circle["radius"]
        elif line := self.configuration["lines"].get(str(item.name)):
            normal = complex(*line[:2])
            item.command, first, step = "Line", -line[2] * normal, 1j * normal
        else:
            return item
        for place in (first, first + step):
            handle = self.add("P", "point", "")
            handle.details["coords"] = {"x": decimal(place.real), "y": decimal(place.imag), "z": "1"}
            item.inputs += (handle.label,)
        return item

    def _define(self, item: Item, value: tree.Expression) -> None:
        text = self._translator.text(value)
        if command := re.match(r"(\w+)\[", text):
            item.command, item.inputs = command[1], tuple(_inputs(text))
        else:
            item.expression = text
        kinds = {"segment": "segment", "ray": "ray", "arc": "conicpart", "angle": "angle", "locus": "locus"}
        item.kind = kinds.get(self._translator.made_by(value), item.kind)
        if item.command in ("LocusEquation", "Envelope"):
            item.kind = "implicitpoly"
        if item.kind == "angle":
            item.details["value"] = {"val": decimal(math.radians(self.configuration["numbers"][str(item.name)]))}

    def _equation(self, item: Item, equation: tree.Expression) -> None:
        if not isinstance(equation, tree.Comparison):
            raise unwritable(equation)
        self._coordinates = ("x", "y")
        item.expression = " = ".join(map(self._translator.text, equation.operands))

    def _contact(self, name: str, tangent: tree.Call) -> tuple[str, str]:
        """A tangent is the polar of its point of contact."""
        point, conic = tangent.arguments
        stored = self._conic(conic.text) if isinstance(conic, tree.Name) else Stored()
        contact = pole(stored, Stored(line=tuple(self.configuration["lines"][name])))
        if contact is None or not isinstance(point, tree.Name):
            raise unwritable(tangent, "give the point and the circle or conic names")
        first, second = self._label_of(point), self._translator.text(conic)
        if passes_through(stored, self.places[point.text]):
            return first, second
        return f"Intersect[Polar[{first}, {second}], {second}, {pair(contact)}]", second

    def _slider(self, item: Item, param: tree.Param) -> Item:
        is_angle = isinstance(
            param.start.operand if isinstance(param.start, tree.Negate) else param.start, tree.Degrees
        )
        value = self.configuration["numbers"][param.name.text]
        item.kind = "angle" if is_angle else "numeric"
        item.details["value"] = {"val": decimal(math.radians(value) if is_angle else value)}
        reach = max(360 if is_angle else 5, 2 * abs(value))
        ends = [f"{decimal(end)}{'°' if is_angle else ''}" for end in (-reach, reach)]
        low, high = (expression_text(end) for end in param.range) if param.range else ends
        row = 40 * (1 + sum("slider" in each.details for each in self.items))
        place = {"absoluteScreenLocation": "true", "width": "200", "x": "30", "y": str(row), "horizontal": "true"}
        item.details["slider"] = {"min": low, "max": high} | place
        return item

    def _describe(self, item: Item, name: str) -> None:
        """Its kind, and where it stands."""
        found = self.configuration
        if name in self.places or name in found["lines"]:
            item.kind = "point" if name in self.places else "line"
            numbers = [*found["points"][name], 1] if name in self.places else found["lines"][name]
            item.details["coords"] = dict(zip("xyz", map(decimal, numbers), strict=True))
        elif matrix := self._conic(name).matrix:
            (a, b, d), (_, c, e), (_, _, f) = matrix
            item.kind = "conic"
            item.details["matrix"] = {f"A{i}": decimal(entry) for i, entry in enumerate((a, c, f, b, d, e))}
        elif name in found["numbers"]:
            item.kind, item.details["value"] = "numeric", {"val": decimal(found["numbers"][name])}
        else:
            item.kind = "polygon" if name in found.get("polygons", {}) else "implicitpoly"

    def _conic(self, name: str) -> Stored:
        if circle := self.configuration["circles"].get(name):
            (x, y), radius = circle["center"], circle["radius"]
            return Stored(matrix=((1, 0, -x), (0, 1, -y), (-x, -y, x * x + y * y - radius * radius)))
        terms = {(i, j): c for i, j, c in self.configuration.get("curves", {}).get(name, [])}
        if max(map(sum, terms), default=0) != 2:
            return Stored()
        a, c, f = (terms.get(monomial, 0) for monomial in ((2, 0), (0, 2), (0, 0)))
        b, d, e = (terms.get(monomial, 0) / 2 for monomial in ((1, 1), (1, 0), (0, 1)))
        return Stored(matrix=((a, b, d), (b, c, e), (d, e, f)))


def _names_in(statement: tree.Statement) -> tuple[tree.Name, ...]:
    if isinstance(statement, tree.Declare | tree.Define):
        return statement.names
    return (statement.name,) if isinstance(statement, tree.Param) else ()


def _is_inequality(condition: tree.Expression) -> bool:
    if isinstance(condition, tree.Logic):
        return condition.operator == "not" or all(map(_is_inequality, condition.operands))
    if isinstance(condition, tree.Comparison):
        return "=" not in condition.relations
    return word_of(condition) in _ORDER_WORDS


def _inputs(call: str) -> Iterator[str]:
    """The arguments of `Command[…]`."""
    depth, start = 0, call.index("[") + 1
    for position, sign in enumerate(call):
        depth += (sign in "([") - (sign in ")]")
        if (sign, depth) in ((",", 1), ("]", 0)):
            yield call[start:position].strip()
            start = position + 1
