"""Reads a spatial spec: as a plane one is read, but with the words and the unknowns of space."""

from collections.abc import Callable
from operator import add, mul, sub, truediv

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.ring import Ring, symbols_of
from pipeline.algebra.terms import ONE, Term
from pipeline.model.context import Refused
from pipeline.model.declarations import Hint
from pipeline.model.directions import with_coordinates
from pipeline.model.elaborator import Elaborator
from pipeline.model.errors import error
from pipeline.model.evaluator import Evaluator
from pipeline.model.joined_names import JoinedNames
from pipeline.model.kinds import kind_of
from pipeline.model.objects import Angle, Line, Point, Segment, Stroke, Value
from pipeline.model.params import check_movable
from pipeline.model.problem import Problem
from pipeline.model.relations import positive, zero
from pipeline.model.space.conditions import lies_on
from pipeline.model.space.context import SpatialContext
from pipeline.model.space.measuring import write_sizes
from pipeline.model.space.objects import Plane, SpaceCircle, SpacePoint, Sphere
from pipeline.model.space.shorthand import written_out
from pipeline.model.space.sketch import View
from pipeline.model.space.vocabulary import SPATIAL_WORDS, round
from pipeline.model.vocabulary import WORDS, Word
from pipeline.spec import tree
from pipeline.support.diagnostics import SpecError, did_you_mean

_SIDE = "say on which side of a plane a point is, with `same_side` or `opposite_sides`"
# For each word of the plane that means nothing in space, what to write instead.
_MEANINGLESS = {
    **dict.fromkeys(["clockwise", "counterclockwise"], _SIDE),
    "directed_angle": "write `angle(l, m)`, or `dihedral(C, AB, D)`",
    "reflex": "write `angle(A, B, C)`, which is at most 180°",
    "bearing": "write `angle(l, m)` with a line that points north",
    "signed_area": "write `area`",
    "perpendicular_bisector": "write `bisecting_plane(A, B)`",
    "tangent_line": "write `tangent_plane(P, s)`, or state `tangent(l, s)` of a line",
    "radical_axis": "write `plane(intersect(s, t))`",
    "circle_on_diameter": "write `sphere(midpoint(A, B), A)`, or `circle(O, r, p)` with a plane",
    "semicircle": "write `hemisphere(O, P)`",
    **dict.fromkeys(["ellipse", "hyperbola", "parabola"], "write `section(c, p)` of a cone or a cylinder"),
    **dict.fromkeys(["curve", "region", "graph", "line_of"], "write `plane(A, B, C)` or `sphere(O, r)`"),
    "regular_polygon": "declare it, as in `regular hexagon ABCDEF`",
}
# The same for calls that lack what space needs, by the word and the number of its arguments.
_INCOMPLETE = {
    ("point", 2): ("`point` takes three coordinates", "for a point of the plane, write `(x, y)`"),
    ("circle", 2): (
        "a centre and a radius fix no circle in space",
        "write `circle(O, r, p)` with a plane, or `sphere`",
    ),
    ("rotate", 3): ("nothing turns about a point in space", "give an axis, as in `rotate(P, AB, 90°)`"),
    ("same_side", 3): ("a line has no sides in space", "give a plane, as in `same_side(P, Q, plane(A, B, C))`"),
    ("opposite_sides", 3): ("a line has no sides in space", "give a plane, as in `opposite_sides(P, Q, ABC)`"),
}
_TAKING_SOLIDS = (
    "section",
    "net",
    "volume",
    "surface_area",
    "lateral_area",
    "height",
    "slant_height",
    "insphere",
    "circumsphere",
)
_PLANE_ONLY = {tree.Axes: "axes", tree.Grid: "grid", tree.Interval: "interval", tree.Panel: "panel"}
_ARITHMETIC: dict[str, Callable[[Term, Term], Term]] = {"+": add, "-": sub, "*": mul, "/": truediv}
_VIEW_VALUES = {"oblique": (Angle, Term), "orthographic": (Angle, Angle), "perspective": (Angle, Angle)}


class SpatialEvaluator(Evaluator):
    context: SpatialContext
    words = SPATIAL_WORDS

    def _value(self, node: tree.Expression, naming: str | None) -> Value:
        if isinstance(node, tree.Pair):
            raise error("a point in space has three coordinates", node.span, "write `(x, y, z)`")
        used_coordinates, value = self.context.uses_coordinates, super()._value(node, naming)
        self.found[node.id] = value
        if isinstance(node, tree.BinaryOperation) and isinstance(value, Point) and self._is_affine(node):
            self.context.uses_coordinates = used_coordinates
        return value

    def _is_affine(self, node: tree.Expression) -> bool:
        """Whether it adds named points with weights that sum to 1, and so does not depend on where the origin is."""
        if any(isinstance(part, tree.Call | tree.Attribute) for part in tree.parts_of(node)):
            return False
        excess = self._weight(node) - 1
        return Ring(symbols_of([excess])).polynomial(excess).is_zero()

    def _weight(self, node: tree.Expression) -> Term:
        """The value of the arithmetic with 1 for each point."""
        if isinstance(value := self.found[node.id], Term):
            return value
        match node:
            case tree.BinaryOperation(_, operator, left, right):
                return _ARITHMETIC[operator](self._weight(left), self._weight(right))
            case tree.Negate(_, operand):
                return -self._weight(operand)
        return ONE

    def _words(self, function: tree.Name) -> list[Word]:
        name = function.text.lower()
        if name in WORDS and name not in self.words:
            if hint := _MEANINGLESS.get(WORDS[name][0].predicate):
                raise error(f"`{function.text}` has no meaning in space", function.span, hint)
            hint = did_you_mean(name, self.words) or "state it with distances and angles"
            raise error(f"`{function.text}` is a word of the plane, and this spec is spatial", function.span, hint)
        return super()._words(function)

    def _call(self, node: tree.Call, naming: str | None) -> Value:
        try:
            value = super()._call(node, naming)
        except SpecError:
            known = _INCOMPLETE.get((node.function.text.lower(), len(node.arguments)))
            if known and all(each.id in self.found for each in node.arguments):
                raise error(known[0], node.span, known[1]) from None
            raise
        write_sizes(self.context, self.measurands, node, value)
        return value


class _SpatialNames(JoinedNames):
    """Also reads the vertices of a declared solid as that solid, with or without a dash as in `S-ABC`."""

    words = SPATIAL_WORDS

    def __init__(self, context: SpatialContext, poisoned: set[str]) -> None:
        super().__init__(context, poisoned)
        self._solids = context.solids

    def spelt_out(self, statement: tree.Statement) -> tree.Statement:
        if isinstance(statement, tree.Near):
            return replace(statement, place=self._spelt(statement.place))
        return super().spelt_out(statement)

    def _vertices(self, node: tree.Expression) -> tuple[tree.Expression, ...]:
        if not (isinstance(node, tree.BinaryOperation) and node.operator == "-"):
            return self._points(node)
        is_apex = isinstance(node.left, tree.Name) and self._is_point(node.left.text)
        left, right = (node.left,) if is_apex else self._points(node.left), self._points(node.right)
        return (*left, *right) if len(right) > 2 and len(left) in (1, len(right)) else ()

    def _solid(self, node: tree.Expression, is_wanted: bool) -> tree.Expression | None:
        vertices = self._vertices(node)
        values = frozenset(self._names.get(each.text) for each in vertices if isinstance(each, tree.Name))
        if len(vertices) > 3 and (is_wanted or values in self._solids):
            return tree.Call(node.span, tree.Name(node.span, "solid"), vertices)
        return None

    def _spelt(self, node: tree.Expression, pair_word: str = "dist") -> tree.Expression:
        return self._solid(node, False) or super()._spelt(node, pair_word)

    def _is_shape(self, node: tree.Expression) -> bool:
        return False

    def _is_number(self, node: tree.Expression) -> bool:
        return (isinstance(node, tree.Attribute) and node.name.text in ("z", "height")) or super()._is_number(node)

    def _call(self, node: tree.Call, may_be_reflex: bool = True) -> tree.Call:
        name, arguments = node.function.text.lower(), node.arguments
        if name in _TAKING_SOLIDS and arguments and (solid := self._solid(arguments[0], True)):
            return replace(node, arguments=(solid, *map(self._spelt, arguments[1:])))
        if name == "dihedral" and len(arguments) == 1 and (parts := _dashed(arguments[0])):
            return self._call(replace(node, arguments=parts))
        return super()._call(node, may_be_reflex)


def _dashed(node: tree.Expression) -> tuple[tree.Expression, ...]:
    """The three parts of `C-AB-D`."""
    match node:
        case tree.BinaryOperation(_, "-", tree.BinaryOperation(_, "-", first, edge), last):
            return first, edge, last
    return ()


class SpatialElaborator(Elaborator):
    context: SpatialContext
    context_type, evaluator_type, names_type = SpatialContext, SpatialEvaluator, _SpatialNames
    piecewise_refusal = (
        "the size of a section or a hull can be labelled or found, but nothing can be stated of it",
        "name its vertices, and state it of their polygon or solid",
    )
    view: View[Term] | None = None

    def problem(self) -> Problem:
        return replace(super().problem(), is_spatial=True, view=self.view, rankings=frozenset())

    def _written_out(self, statement: tree.Statement) -> list[tree.Statement]:
        parts = written_out(statement, self.context, self.evaluator)
        for name in (name for part in parts if isinstance(part, tree.Define) for name in part.names):
            self.declared.setdefault(name.text, name.span)
        return [each for part in parts for each in with_coordinates(part, is_spatial=True)]

    def _read(self, statement: tree.Statement) -> None:
        is_bare_axes = isinstance(statement, tree.Axes) and statement.kind == "axes" and not statement.axes
        if not is_bare_axes and (word := _PLANE_ONLY.get(type(statement))):
            hint = "write `axes` alone, which draws three with no numbers" if word == "axes" else ""
            raise error(
                f"{'this ' * bool(hint)}`{word}` is for plane figures, and this spec is spatial", statement.span, hint
            )
        if isinstance(statement, tree.Scale) and statement.ratio:
            raise error("the picture of a solid has no true scale", statement.span)
        if not isinstance(statement, tree.Space):
            super()._read(statement)
        elif statement.view:
            self.view = View(statement.view, self._view_values(statement))

    def _view_values(self, statement: tree.Space) -> tuple[Term, ...]:
        kinds, found = _VIEW_VALUES.get(statement.view or "", ()), []
        if len(statement.values) > len(kinds):
            raise error(f"this view takes {'at most two values' if kinds else 'no values'}", statement.span)
        for node, kind in zip(statement.values, kinds, strict=False):
            with self.evaluator.used_as("drawn"):
                value: Term | Angle = self.evaluator.of_kind(node, kind, "write it like `view orthographic 30°, 20°`")
            found.append(value.offset if isinstance(value, Angle) else value)
            if self.context.rank(found) >= 0 or (isinstance(value, Angle) and value.parts):
                raise error("a view cannot depend on the figure", node.span, "give a number, or a `param`")
        return tuple(found)

    def _unknown(self, name: str, kind: str) -> Value:
        context = self.context
        match kind:
            case "point" | "triangle":
                return SpacePoint(*context.declare(name, "point", "xyz"))
            case "line":
                terms = context.declare(name, "line", ["dx", "dy", "dz", "x", "y", "z"])
                direction, origin = SpacePoint(*terms[:3]), SpacePoint(*terms[3:])
                context.impose(zero(direction.norm2 - 1, direction.dot(origin)), "the direction of a line")
                return Line(origin, direction)
            case "plane":
                return self._plane(context.declare(name, "line", ["a", "b", "c", "offset"]))
            case "sphere" | "circle":
                x, y, z, radius = terms = context.declare(name, "circle", ["x", "y", "z", "radius"])
                context.impose(positive(radius), "a radius must be positive")
                if kind == "sphere":
                    return Sphere(SpacePoint(x, y, z), radius)
                plane = self._plane(context.auxiliary("p", "line", ["a", "b", "c", "offset"], terms))
                context.impose(zero(plane.side(SpacePoint(x, y, z))), "a circle lies in a plane through its centre")
                return SpaceCircle(SpacePoint(x, y, z), radius, plane)
            case "cylinder" | "cone":
                make = round.cylinder_of_sizes if kind == "cylinder" else round.cone_of_sizes
                return make(context, *(context.auxiliary(stem, "number", [""], ())[0] for stem in "rh"))
            case "hemisphere":
                return round.hemisphere_of_radius(context, *context.auxiliary("r", "number", [""], ()))
        return super()._unknown(name, kind)

    def _plane(self, terms: tuple[Term, ...]) -> Plane:
        normal = SpacePoint(*terms[:3])
        self.context.impose(zero(normal.norm2 - 1), "the normal of a plane")
        return Plane(normal * terms[3], normal, offset=terms[3])

    def _near(self, statement: tree.Near) -> None:
        target = self.evaluator.lookup(statement.name)
        if isinstance(target, Term | Angle):
            return super()._near(statement)
        if not isinstance(target, Point | Sphere):
            raise error(f"`near` cannot place {kind_of(target)}", statement.name.span, "place a point of it instead")
        place = self.evaluator.of_kind(statement.place, Point, f"write `near {statement.name.text} (1, 2, 0)`")
        if place.variables:
            raise error("a fixed place is needed here", statement.place.span)
        self.hints[statement.name.text] = Hint(
            statement.name.text, tuple(evaluate(term, {}, FLOATS) for term in place.coordinates)
        )
        return None

    def _path(self, mover: tree.Name, along: tree.Expression) -> Stroke:
        point, path = self.evaluator.of_kind(mover, Point), self.evaluator.value(along)
        if not isinstance(path, Segment):
            hint = "animate a `param`, as in `P = rotate(A, OS, t)`"
            raise Refused(f"in space a point moves only along a segment, and this is {kind_of(path)}", hint)
        check_movable(mover, self.context)
        if path not in self.context.incidences[point]:
            self.context.facts.append(
                self.context.fact("on", (point, path), "given", lies_on(self.context, point, path))
            )
        self.context.show(path)
        self.collector.show_mentions("given")
        return path
