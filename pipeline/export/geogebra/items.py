"""GeoGebra's objects as its files hold them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count

from msgspec import Struct, field

from pipeline.algebra.terms import Term
from pipeline.importers.draft import decimal
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Combination,
    Curve,
    Graph,
    Line,
    Locus,
    Outline,
    Point,
    Polygon,
    Ray,
    Region,
    Sector,
    Segment,
    Value,
    Vector,
)

# A term's value in the figure as it is drawn.
Measure = Callable[[Term], float]
# The attributes of each child of an object's element, by its tag.
Details = dict[str, dict[str, str]]

# GeoGebra's `angleStyle`.
COUNTERCLOCKWISE, NEVER_REFLEX, UNBOUNDED = "0", "1", "3"
# Three points are in line if their triangle's height is under this share of its size.
_FLAT = 1e-6
_RESERVED = ("x", "y", "z", "xAxis", "yAxis", "zAxis", "pi", "π")
_KINDS: dict[type, str] = {
    Term: "numeric",
    Angle: "angle",
    Point: "point",
    Line: "line",
    Segment: "segment",
    Vector: "segment",
    Ray: "ray",
    Circle: "conic",
    Arc: "conicpart",
    **dict.fromkeys([Sector, CircularSegment], "conicpart"),
    **dict.fromkeys([Polygon, Outline, Combination], "polygon"),
    Locus: "locus",
    Region: "functionnvar",
}


class Unwritable(Exception):
    """GeoGebra cannot make this from the objects before it."""


class Command(Struct, frozen=True):
    """A call of one of GeoGebra's commands. As a string, it can be part of an expression or another's input."""

    name: str
    inputs: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.name}[{', '.join(self.inputs)}]"


# What makes an object: a command, or an expression.
Definition = Command | str


def command(name: str, *inputs: Definition) -> Command:
    return Command(name, tuple(map(str, inputs)))


def filled(template: Definition, arguments: Iterable[Definition]) -> Definition:
    """The template with the arguments in its fields {0}, {1}…. A command with no inputs takes them all."""
    texts = tuple(map(str, arguments))
    if isinstance(template, str):
        return template.format(*texts)
    return Command(template.name, tuple(each.format(*texts) for each in template.inputs) or texts)


class Item(Struct):
    """One object. It is free, or made by a `command` from `inputs`, or equal to an `expression`.

    `name` is the spec's, if it has one. A polygon's command also makes its `sides`.
    """

    label: str
    kind: str
    name: str | None = None
    command: str = ""
    inputs: tuple[str, ...] = ()
    expression: str = ""
    details: Details = field(default_factory=dict)
    sides: tuple[str, ...] = ()

    def define(self, definition: Definition) -> None:
        if self.kind == "function":
            self.expression = f"{self.label}(x) = {definition}"
        elif self.kind == "functionnvar":
            self.expression = f"{self.label}(x, y) = {definition}"
        elif isinstance(definition, Command):
            self.command, self.inputs = definition.name, definition.inputs
        else:
            self.expression = definition

    def store(self, value: Value, measure: Measure) -> None:
        """Record a point's place or a number's value. An angle is given as its number of degrees.

        A line or conic is left to its definition: stored in another scale, it would displace the points on it.
        """
        if isinstance(value, Term):
            number = measure(value)
            self.details["value"] = {"val": decimal(math.radians(number) if self.kind == "angle" else number)}
        elif isinstance(value, Point):
            self.details["coords"] = {"x": decimal(measure(value.x)), "y": decimal(measure(value.y)), "z": "1"}


class Listing:
    """The `items` of a file, each after those it is made from. No new label is one of the spec's `names`."""

    def __init__(self, names: Iterable[str]) -> None:
        self.items: list[Item] = []
        self._names = set(names)
        self._numbers: defaultdict[str, Iterator[int]] = defaultdict(lambda: count(1))

    def label_for(self, name: str) -> str:
        return self.new_label(name) if name in _RESERVED else re.sub(r"_([^']{2,})", r"_{\1}", name, count=1)

    def new_label(self, stem: str) -> str:
        return next(label for number in self._numbers[stem] if (label := f"{stem}{number}") not in self._names)

    def add(self, stem: str, kind: str, definition: Definition = "") -> Item:
        """An object that the spec has no name for."""
        item = Item(self.new_label(stem), kind)
        item.define(definition)
        self.append(item)
        return item

    def append(self, item: Item) -> None:
        if item.command == "Polygon":
            # Left to GeoGebra, their labels could be those of later objects.
            item.sides = tuple(self.new_label("side") for _ in item.inputs)
        self.items.append(item)


def colour(code: str) -> dict[str, str]:
    """The attributes for `#rrggbb`."""
    return dict(zip("rgb", map(str, bytes.fromhex(code[1:])), strict=True))


def place_of(point: Point, measure: Measure) -> complex:
    return complex(measure(point.x), measure(point.y))


def are_in_line(points: Sequence[Value], measure: Measure) -> bool:
    """Whether the first three are, as the figure stands."""
    a, b, c, *_ = (place_of(each, measure) for each in points if isinstance(each, Point))
    return abs(((b - a).conjugate() * (c - a)).imag) <= _FLAT * (abs(b - a) + abs(c - a)) ** 2


def kind_of(value: Value) -> str:
    if type(value) is Curve:
        return {1: "line", 2: "conic"}.get(value.degree, "implicitpoly")
    if isinstance(value, Graph):
        return "function" if value.is_upright else "curvecartesian"
    return _KINDS[type(value)]
