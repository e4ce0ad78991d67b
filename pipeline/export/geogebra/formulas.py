"""Any value as a formula in the coordinates of earlier objects, from the same terms that the solver is given."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from pipeline.algebra.logic import All, Atom
from pipeline.algebra.terms import Term, topological_order
from pipeline.export.geogebra.items import Definition, Item, Listing, Measure, Unwritable, command, place_of
from pipeline.importers.draft import decimal, pair
from pipeline.model.angles import measure
from pipeline.model.declarations import Unknown
from pipeline.model.objects import (
    ANYWHERE,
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
    Sector,
    Segment,
    SpatialObject,
    Value,
)
from pipeline.model.relations import TRUE, Claim, always_zero
from pipeline.model.substitution import Substitution

# An object of the file: the spec's name for it, or an unknown that a word brought in.
Owner = str | Unknown

_SIGNS = {"=": "≟", "!=": "≠", "<=": "≤", ">=": "≥"}
# A longer part becomes a hidden number, since a construction written out in full grows exponentially.
_LONGEST_PART = 80
_OPERATIONS = {
    "add": "({} + {})",
    "sub": "({} - {})",
    "mul": "({} * {})",
    "div": "({} / {})",
    "sqrt": "sqrt({})",
    "abs": "abs({})",
    "pi": "pi",
    "cos": "cos(({})°)",
    "atan2": "(atan2({}, {}) / °)",
    "exp": "exp({})",
    "log": "ln({})",
    "pow": "(sgn({0}) * abs({0})^{1})",
    "named": "{}",
    "sign_of": "{}",
}
# A parametric curve needs ends, and a name for its parameter that no object is likely to have.
_PARAMETER, _PARAMETER_RANGE = "t_{0}", ("-20", "20")
# Added to a place before it is rounded, so that 0 and rounding error have the same digits.
_OFF_ROUND = math.pi + math.e * 1j
_COORDINATES = ("x({label})", "y({label})")
_CENTRE_AND_RADIUS = ("x(Center[{label}])", "y(Center[{label}])", "Radius[{label}]")
# A free line's cosine, sine and offset, by the two points that it hangs on.
_DIRECTION_AND_OFFSET = tuple(
    f"(({part}) / Distance[{{0}}, {{1}}])"
    for part in ("x({1}) - x({0})", "y({1}) - y({0})", "x({1}) * y({0}) - y({1}) * x({0})")
)


class _Symbol(NamedTuple):
    """How a term is read off its `owner`, whose label and inputs fill the `template`."""

    owner: Owner
    template: str


class FormulaWriter:
    """Writes values as formulas in the objects of the file.

    `item_of` writes an object if need be, and gives None for the one that is being defined.
    Each method raises `Unwritable` if the value needs something that the file cannot hold.
    """

    def __init__(
        self,
        objects: Mapping[Owner, Value],
        item_of: Callable[[Owner], Item | None],
        listing: Listing,
        measure: Measure,
    ) -> None:
        self._item_of, self._listing, self._measure = item_of, listing, measure
        self._labels_by_place: dict[str, list[tuple[Point, str]]] = {}
        self._texts = {ANYWHERE.x: "x", ANYWHERE.y: "y"}
        self._points: dict[Point, Owner] = {}
        self._symbols: dict[Term, _Symbol] = {}
        for owner, value in objects.items():
            if isinstance(value, Point):
                self._points.setdefault(value, owner)
            for term, template in _readings(value):
                if term.op in ("var", "named"):
                    self._symbols.setdefault(term, _Symbol(owner, template))

    def definition(self, value: Value) -> Definition:
        return _written_by(value, self.number, self.point)

    def point(self, point: Point) -> str:
        return self.label_of(point) or f"({self.number(point.x)}, {self.number(point.y)})"

    def label_of(self, point: Point) -> str | None:
        """The label of an object of the file that is always at this point, if there is one."""
        if point in self._points and (item := self._item_of(self._points[point])):
            return item.label
        near = self._labels_by_place.get(self._place_key(point), ())
        return next((label for other, label in near if all(map(always_zero, (point - other).coordinates))), None)

    def remember(self, point: Point, label: str) -> None:
        """Let a point that has been written stand for any other formula of it."""
        self._labels_by_place.setdefault(self._place_key(point), []).append((point, label))

    def _place_key(self, point: Point) -> str:
        return f"{place_of(point, self._measure) + _OFF_ROUND:.7g}"

    def number(self, term: Term) -> str:
        """The term as a formula. A long part of it becomes a hidden number of the file."""
        for node in topological_order([term], lambda node: self._known(node) is not None):
            if node.op in ("var", "tuple", "piecewise"):
                raise Unwritable
            text = _constant(node) if node.op == "const" else self._operation(node)
            if len(text) > _LONGEST_PART and node.variables.isdisjoint(ANYWHERE.variables):
                text = self._listing.add("n", "numeric", text).label
            self._texts[node] = text
        return str(self._known(term))

    def _operation(self, term: Term) -> str:
        is_square = term.op == "mul" and term.args[0] is term.args[1]
        return ("({}^2)" if is_square else _OPERATIONS[term.op]).format(*map(self._known, term.args))

    def _known(self, term: Term) -> str | None:
        if (symbol := self._symbols.get(term)) and (item := self._item_of(symbol.owner)):
            return symbol.template.format(*item.inputs, label=item.label)
        return self._texts.get(term)


def _readings(value: Value) -> Iterable[tuple[Term, str]]:
    match value:
        case Term():
            return [(value, "{label}")]
        case Angle((), offset):
            return [(offset, "({label} / °)")]
        case Point(x, y):
            return zip((x, y), _COORDINATES, strict=True)
        case Circle(center, radius):
            return zip((center.x, center.y, radius), _CENTRE_AND_RADIUS, strict=True)
        case Line(direction=direction, offset=Term() as offset):
            return zip((direction.x, direction.y, offset), _DIRECTION_AND_OFFSET, strict=True)
    return []


def _constant(term: Term) -> str:
    return str(term.value) if term.value.denominator == 1 and term.value >= 0 else f"({term.value})"


def fixed_definition(value: Value, measure: Measure) -> Definition:
    """The value's definition as it stands, with a decimal for all that does not vary with x and y."""
    texts = {ANYWHERE.x: "x", ANYWHERE.y: "y"}

    def is_known(term: Term) -> bool:
        return term in texts or term.variables.isdisjoint(ANYWHERE.variables)

    def number(term: Term) -> str:
        for node in topological_order([term], is_known):
            if node.op not in _OPERATIONS:
                raise Unwritable
            texts[node] = _OPERATIONS[node.op].format(*map(number, node.args))
        return texts.get(term) or f"({decimal(measure(term))})"

    return _written_by(value, number, lambda point: pair(place_of(point, measure)))


def _written_by(value: Value, number: Callable[[Term], str], point: Callable[[Point], str]) -> Definition:
    """The value's definition, given how its numbers and points are written."""
    match value:
        case Term():
            return number(value)
        case Angle():
            return f"({number(measure(value))})°"
        case Point():
            return point(value)
        case Line(origin, direction, end):
            name = "Segment" if isinstance(value, Segment) else "Ray" if isinstance(value, Ray) else "Line"
            return command(name, point(origin), point(end or origin + direction))
        case Arc(_, _, start, through, stop):
            return command("CircumcircleArc", point(start), point(through), point(stop))
        case Circle(center, radius):
            return command("Circle", point(center), number(radius))
        case Polygon(vertices):
            return command("Polygon", *map(point, vertices))
        case Sector(arc=arc):
            return command("CircumcircleSector", point(arc.start), point(arc.through), point(arc.stop))
        case CircularSegment(arc=arc):
            return _written_by(arc, number, point)
        case Locus() | Outline() | Combination() | SpatialObject():
            raise Unwritable
        case Curve(coefficients):
            summands = (_summand(number(c), i, j) for (i, j), c in reversed(coefficients))
            return " + ".join(summands) + " = 0"
        case Graph():
            return _graph(value, number)
    return condition_text(value.formula, number)


def _graph(graph: Graph, number: Callable[[Term], str]) -> Definition:
    """A function of x, or a parametric curve if the graph has been turned."""
    argument = graph.place(ANYWHERE).x if graph.is_upright else ANYWHERE.x
    point, domain = graph.point_at(argument), Substitution({ANYWHERE.x: argument})(graph.domain)
    height = number(point.y) if domain == TRUE else f"If[{condition_text(domain, number)}, {number(point.y)}]"
    if graph.is_upright:
        return height
    x, y = (re.sub(r"\bx\b(?!\()", _PARAMETER, text) for text in (number(point.x), height))
    low, high = map(number, graph.limits) if graph.limits else _PARAMETER_RANGE
    return command("CurveCartesian", x, y, _PARAMETER, low, high)


def _summand(coefficient: str, i: int, j: int) -> str:
    powers = [base if power == 1 else f"{base}^{power}" for base, power in (("x", i), ("y", j)) if power]
    return " * ".join(powers if powers and coefficient == "1" else [coefficient, *powers])


def condition_text(claim: Claim, number: Callable[[Term], str]) -> str:
    if isinstance(claim, Atom):
        return f"({number(claim.value)} {_SIGNS.get(claim.relation, claim.relation)} 0)"
    sign, empty = ("∧", "0 ≟ 0") if isinstance(claim, All) else ("∨", "0 ≠ 0")
    return "(" + (f" {sign} ".join(condition_text(part, number) for part in claim.parts) or empty) + ")"
