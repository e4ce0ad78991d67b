"""The objects of a construction: how each is written in our language, and where the file stored it."""

from __future__ import annotations

import math
from collections.abc import Iterable

from msgspec import Struct
from msgspec.structs import replace

from pipeline.importers.draft import decimal, pair
from pipeline.importers.dynamic.stored import UNKNOWN, Stored, Triple

LINES = ("line", "segment", "ray")
ARCS = ("arc", "sector")
CONICS = ("circle", *ARCS, "conic")
# Kinds that are only their `parts`: a list's items, a polyline's segments, the graphs of a function's pieces.
COMPOUNDS = ("list", "polyline", "piecewise")
SPATIAL = ("plane", "sphere", "polyhedron", "solid", "section")
PATHS = (*LINES, *CONICS, "curve", "graph", "polygon", "locus")
FIGURES = ("point", *PATHS, "region", *SPATIAL)
# Among a value's sources, this says that it varies with the coordinates. No object can have the name.
VARYING = "(x, y)"
_LONGEST_TEXT = 20_000
# Decimal places that a stored angle keeps in degrees. Later ones hold only the error of converting from radians.
_DEGREE_PLACES = 10
# A number of radians is meant as so many degrees if it has no more places than this.
_ROUND_DEGREE_PLACES = 6


class Untranslatable(Exception):
    """Something has no counterpart in our language. The message completes "… because"."""


class Undefined(Untranslatable):
    """Something does not exist as the figure stands."""


class ImportedObject(Struct, frozen=True, dict=True):
    """An object of another tool, with its `text` in our language.

    `parts` are the two points of a line or vector, the foci, the vertices, an angle's points, an arc's ends (and then
    a sector's arc), or the items of a compound. The `text` of a text is the text itself.

    `sources` are the names of all that it depends on, its own too. An object that was made by one `command` of the
    table has that, and its `arguments`. An angle that is a plain number of degrees has that as its `amount`.
    """

    kind: str
    text: str
    parts: tuple[ImportedObject, ...] = ()
    stored: Stored = UNKNOWN
    sources: frozenset[str] = frozenset()
    command: str = ""
    arguments: tuple[ImportedObject, ...] = ()
    amount: ImportedObject | None = None
    is_complex: bool = False

    def __post_init__(self) -> None:
        if len(self.text) > _LONGEST_TEXT:
            raise Untranslatable(f"it is longer than {_LONGEST_TEXT:,} characters once it is written out")

    def __format__(self, _: str) -> str:
        return self.text

    @property
    def start(self) -> ImportedObject:
        return self._ends()[0]

    @property
    def end(self) -> ImportedObject:
        return self._ends()[1]

    def _ends(self) -> tuple[ImportedObject, ...]:
        if len(self.parts) < 2:
            raise Untranslatable(f"the points that determine `{self.text}` are not known")
        return self.parts


class Target(Struct, frozen=True):
    """An output of a command. One that is nested in another command, or has no label, has no `name`.

    One that has a `label` in the file and no name is written out wherever it is used. An angle may be set to be
    always `reflex`, or never.
    """

    name: str | None = None
    kind: str = ""
    stored: Stored = UNKNOWN
    label: str = ""
    reflex: bool | None = None


# Stands for an output or an item that does not exist as the figure stands.
NOTHING = ImportedObject("undefined", "")


def derived(kind: str, text: str, *arguments: ImportedObject, parts: tuple[ImportedObject, ...] = ()) -> ImportedObject:
    """An object that depends on all that its arguments do."""
    return ImportedObject(kind, text, parts, sources=frozenset().union(*(argument.sources for argument in arguments)))


def formatted(kind: str, template: str, *arguments: ImportedObject) -> ImportedObject:
    """The object whose text is the template, filled with the arguments."""
    return derived(kind, template.format(*arguments), *arguments)


def compound(kind: str, items: Iterable[ImportedObject]) -> ImportedObject:
    parts = tuple(items)
    return derived(kind, f"a {kind}", *parts, parts=parts)


def constant(number: float) -> ImportedObject:
    text = decimal(number)
    return ImportedObject("number", f"({text})" if number < 0 else text, stored=Stored(number=number))


def truth_value(is_true: bool) -> ImportedObject:
    return ImportedObject("condition", f"(0 = {int(not is_true)})", stored=Stored(truth=is_true))


def fixed_point(place: complex) -> ImportedObject:
    return ImportedObject("point", pair(place), stored=Stored(place))


def coordinates_text(stored: Stored) -> str:
    """Where a point was stored, in our language."""
    return pair(stored.place or 0j) if stored.position is None else f"({', '.join(map(decimal, stored.position))})"


ORIGIN = fixed_point(0j)


def vector(start: ImportedObject, end: ImportedObject) -> ImportedObject:
    return derived("vector", f"({end} - {start})", start, end, parts=(start, end))


def degrees(radians: float) -> str:
    """The angle as text in degrees, rounded so that the stored sixth of a turn is 60° exactly."""
    return f"({decimal(round(math.degrees(radians), _DEGREE_PLACES))})°"


def in_degrees(amount: ImportedObject) -> ImportedObject:
    """The angle of so many degrees."""
    if amount.command == "degrees":
        return amount.arguments[0]
    number = amount.stored.number
    stored = UNKNOWN if number is None else Stored(number=math.radians(number))
    return replace(formatted("angle", "({})°", amount), stored=stored, amount=amount)


def degrees_in(angle: ImportedObject) -> ImportedObject:
    """An angle's number of degrees. One of the figure stays within the half turn in which it stands."""
    size = angle.stored.number
    if angle.amount:
        amount = angle.amount
    elif size is None:
        raise Untranslatable(f"the size of `{angle}` is not known")
    elif not angle.sources:
        amount = constant(round(math.degrees(size), _DEGREE_PLACES))
    else:
        half_turns = math.floor(size / math.pi)
        start, sign = 180 * (half_turns + half_turns % 2), "+-"[half_turns % 2]
        amount = formatted("number", f"({start} {sign} acos(cos({{}}))*180/pi)", angle)
    stored = UNKNOWN if size is None else Stored(number=math.degrees(size))
    return replace(amount, stored=stored, sources=angle.sources, command="degrees", arguments=(angle,))


def _from_radians(number: ImportedObject) -> ImportedObject:
    if number.command == "radians":
        return number.arguments[0]
    angle = in_degrees(formatted("number", "({}*180/pi)", number))
    if (size := number.stored.number) is None:
        return angle
    amount = round(math.degrees(size), _DEGREE_PLACES)
    if not number.sources and amount == round(amount, _ROUND_DEGREE_PLACES):
        return in_degrees(constant(amount))
    return replace(angle, stored=Stored(number=size))


_FAMILIES = {
    "line": LINES,
    "conic": ("circle", "conic"),
    "curve": ("circle", "conic", "curve"),
    "path": (*PATHS, "polyline", "piecewise"),
    "figure": FIGURES,
    "function": ("graph", "piecewise"),
}
_SIZES = {"segment": "length", "arc": "length", "polygon": "area", "sector": "area", "section": "area"}
_SIZES |= {"polyhedron": "volume", "solid": "volume"}


def converted(value: ImportedObject, kind: str) -> ImportedObject | None:
    """The value as a parameter of this kind takes it, if it does: a segment may stand for its length."""
    if kind == "any" or value.kind in _FAMILIES.get(kind, (kind,)):
        return value
    match value.kind, kind:
        case shape, "number" if shape in _SIZES:
            return formatted(kind, f"{_SIZES[shape]}({{}})", value)
        case "polyline", "number":
            return derived(kind, f"({' + '.join(f'length({side})' for side in value.parts)})", value)
        case "angle", "number":
            radians = formatted(kind, "({}*pi/180)", degrees_in(value))
            return replace(radians, stored=value.stored, command="radians", arguments=(value,))
        case "number" | "segment", "angle":
            return _from_radians(converted(value, "number") or value)
        case "arc" | "sector", "circle" | "conic" | "curve":
            return replace(formatted("circle", "circle({0}.center, {0}.radius)", value), stored=value.stored)
        case "vector", "line":
            return derived(kind, f"line({value.start}, {value.end})", value, parts=value.parts)
        case "point", "vector":
            return replace(vector(ORIGIN, value), stored=value.stored)
    return None


def as_stored(target: Target) -> ImportedObject | None:
    """An object with no dependencies, just where the file stored it."""
    stored = target.stored
    if target.kind in ("point", "vector") and stored.coordinates:
        return converted(ImportedObject("point", coordinates_text(stored), stored=stored), target.kind)
    if target.kind == "condition" and stored.truth is not None:
        return truth_value(stored.truth)
    if target.kind == "sphere" and stored.number:
        return ImportedObject("sphere", f"sphere({coordinates_text(stored)}, {decimal(stored.number)})")
    if target.kind == "plane" and stored.plane:
        return plane_of(*map(constant, stored.plane))
    if target.kind == "line" and stored.line:
        a, b, c = (f"({decimal(each)})" for each in stored.line)
        is_steep = abs(stored.line[0]) > abs(stored.line[1])
        ends = f"(-{c}/{a}, 0), (-({b} + {c})/{a}, 1)" if is_steep else f"(0, -{c}/{b}), (1, -({a} + {c})/{b})"
        return ImportedObject("line", f"line({ends})")
    if target.kind in ("circle", "conic") and stored.matrix:
        return _conic(stored.matrix)
    if target.kind in ("number", "angle") and stored.number is not None:
        is_angle = target.kind == "angle"
        return (
            in_degrees(constant(round(math.degrees(stored.number), _DEGREE_PLACES)))
            if is_angle
            else constant(stored.number)
        )
    return None


def plane_of(*coefficients: ImportedObject) -> ImportedObject:
    """The plane ax + by + cz + d = 0."""
    normal = "({0}, {1}, {2})"
    foot = f"{normal}*(-{{3}}/({{0}}^2 + {{1}}^2 + {{2}}^2))"
    return formatted("plane", f"perpendicular_plane({foot}, line((0, 0, 0), {normal}))", *coefficients)


def _conic(matrix: tuple[Triple, Triple, Triple]) -> ImportedObject | None:
    (a, b, d), (_, c, e), (_, _, f) = matrix
    if a == c != 0 == b and 0 < (square := (d * d + e * e - f * a) / a / a) < math.inf:
        return ImportedObject("circle", f"circle({pair(complex(-d / a, -e / a))}, sqrt({decimal(square)}))")
    terms = zip((a, 2 * b, c, 2 * d, 2 * e, f), ("*x^2", "*x*y", "*y^2", "*x", "*y", ""), strict=True)
    text = " + ".join(decimal(factor) + monomial for factor, monomial in terms if factor).replace("+ -", "- ")
    return ImportedObject("conic", f"curve({text} = 0)") if a or b or c else None
