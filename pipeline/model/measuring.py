"""Which part of the figure an expression is the size of."""

from collections.abc import Mapping

from msgspec import Struct, field

from pipeline.algebra.terms import ONE, ZERO, Term
from pipeline.model.measurand import Measurand, corner_measurand
from pipeline.model.objects import (
    Angle,
    Arc,
    Circle,
    CircularSegment,
    Geometry,
    Line,
    Point,
    Polygon,
    Sector,
    Segment,
    SpatialObject,
    Value,
)
from pipeline.model.outlines import cut_off_by, neighbours, twice_signed_area
from pipeline.model.problem import Application
from pipeline.spec import tree


class Measurands(Struct, frozen=True):
    """The measurands of expressions that have been evaluated. The mappings are those of a `Problem`."""

    values: Mapping[int, Value]
    applications: Mapping[int, Application]
    definitions: Mapping[str, tree.Expression]
    _known: dict[int, Measurand | None] = field(default_factory=dict)

    def of(self, node: tree.Expression) -> Measurand | None:
        """What the expression measures; None if it is no one length, angle or area of the figure."""
        if node.id not in self._known:
            value = self.values[node.id]
            self._known[node.id] = self._found(node, value) if isinstance(value, (Term, Angle)) else None
        return self._known[node.id]

    def _found(self, node: tree.Expression, value: Term | Angle) -> Measurand | None:
        if isinstance(value, Angle) and (arc := self.arc_of(node)):
            return Measurand("arc", figure=arc, variety="arc")
        if isinstance(value, Angle) and (corner := corner_measurand(value)):
            return corner
        match node:
            case tree.Name(_, name) if name in self.definitions:
                return self.of(self.definitions[name])
            case tree.Attribute(_, target, name) if isinstance(shape := self.values[target.id], SpatialObject):
                from pipeline.model.space.measuring import of_attribute

                return of_attribute(shape, name.text)
            case tree.Attribute(_, target, tree.Name(_, "radius")):
                return radius_of(self.values[target.id])
            case tree.BinaryOperation(_, "*", tree.Number(_, 2), half):
                found = self.of(half)
                return Measurand("diameter", figure=found.figure) if found and found.kind == "radius" else None
            case tree.BinaryOperation(_, "+") if self._is_of_heights(node):
                from pipeline.model.space.measuring import end_to_end

                return end_to_end([self.of(each) for each in _summands(node)])
            case tree.Call():
                word, arguments = self.applications[node.id]
                if word.is_spatial:
                    from pipeline.model.space.measuring import of_word

                    return of_word(word.predicate, arguments)
                return _of_word(word.predicate, arguments)
        return None

    def _is_of_heights(self, node: tree.Expression) -> bool:
        """Whether it is the height of a solid, or a sum of such."""
        if isinstance(node, tree.BinaryOperation):
            return node.operator == "+" and self._is_of_heights(node.right) and self._is_of_heights(node.left)
        return node.id in self.applications and self.applications[node.id].word.predicate == "height"

    def arc_of(self, node: tree.Expression) -> Arc | None:
        """The arc in `angle(arc)`."""
        word, arguments = self.applications.get(node.id, (None, ()))
        return arguments[0] if word and word.predicate == "angle" and isinstance(arguments[0], Arc) else None


def radius_of(circle: Value) -> Measurand:
    """The radius of a circle. That of an arc runs to its start."""
    circle = circle.arc if isinstance(circle, Sector | CircularSegment) else circle
    assert isinstance(circle, Circle)
    if isinstance(circle, Arc):
        return Measurand("length", (circle.center, circle.start))
    return Measurand("radius", figure=circle)


def _of_word(word: str, arguments: tuple[Value, ...]) -> Measurand | None:
    match word, arguments:
        case ("dist", (Point() as a, Point() as b)) | ("length", (Segment(origin=a, end=b),)):
            return Measurand("length", (a, b))
        case "dist", (Point() as point, Line() as line) | (Line() as line, Point() as point):
            return Measurand("length", (point, line.foot(point)))
        case "length", (Arc() as arc,):
            return Measurand("arc", figure=arc)
        case "area" | "perimeter", (Arc() as arc,):
            return _of_word(word, (cut_off_by(arc),))
        case "circumference", _:
            return _of_word("perimeter", arguments)
        case "radius", (circle,):
            return radius_of(circle)
        case "diameter", (Circle() as circle,):
            return Measurand("diameter", figure=circle)
        case "area" | "perimeter" | "length", (first, *others) if isinstance(first, Geometry):
            corners = tuple(each for each in arguments if isinstance(each, Point))
            return Measurand("area" if word == "area" else "perimeter", figure=Polygon(corners) if others else first)
        case "bearing", (Point() as start, Point() as end):
            north = start + Point(ZERO, (end - start).length)
            return Measurand("angle", (north, start, end), sense=-ONE, variety="bearing")
        case "interior", (Polygon() as polygon, Point() as vertex):
            before, after = neighbours(polygon, vertex)
            sense = twice_signed_area(polygon.vertices)
            return Measurand("angle", (after, vertex, before), sense=sense, variety="interior")
        case "directed_angle" | "angle", (Line() as first, Line() as second):
            vertex = first.crossing(second)
            points = vertex + first.direction, vertex, vertex + second.direction
            return Measurand("angle", points, sense=ONE if word == "directed_angle" else None, variety="lines")
    return None


def _summands(node: tree.Expression) -> list[tree.Expression]:
    if isinstance(node, tree.BinaryOperation) and node.operator == "+":
        return _summands(node.left) + _summands(node.right)
    return [node]
