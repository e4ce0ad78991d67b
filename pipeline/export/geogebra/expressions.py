"""A spec's expressions in GeoGebra's words: by its commands where it has them, and otherwise as formulas."""

from collections.abc import Callable, Sequence

from pipeline.algebra.terms import Term
from pipeline.export.geogebra import commands
from pipeline.export.geogebra.formulas import FormulaWriter
from pipeline.export.geogebra.items import (
    NEVER_REFLEX,
    Command,
    Definition,
    Listing,
    Measure,
    are_in_line,
    command,
    filled,
    kind_of,
)
from pipeline.model.objects import (
    ANYWHERE,
    Curve,
    Graph,
    Line,
    Point,
    Ray,
    Region,
    Segment,
    Value,
    joining,
    turn,
)
from pipeline.model.problem import Problem
from pipeline.model.vocabulary import graphs, lines, maps, numbers, points
from pipeline.model.vocabulary.incidence import two_points
from pipeline.spec import tree
from pipeline.spec.printing import expression_text

_ATTRIBUTES: dict[str, Definition] = {
    "x": "x({0})",
    "y": "y({0})",
    "radius": command("Radius"),
    "center": command("Center"),
    "centre": command("Center"),
}


class Translator:
    """Writes a problem's expressions for GeoGebra. `label` gives a name's label once its object is written.

    Each method raises `Unwritable` if the expression needs something that the file cannot hold.
    """

    def __init__(
        self,
        problem: Problem,
        label: Callable[[str], str],
        formulas: FormulaWriter,
        listing: Listing,
        measure: Measure,
    ) -> None:
        self._problem, self._label, self._formulas = problem, label, formulas
        self._listing, self._measure = listing, measure

    def definition(self, node: tree.Expression, value: Value | None = None) -> Definition:
        """The expression in GeoGebra's syntax. `value` is the node's, where the caller knows it."""
        match node:
            case tree.Number():
                return f"({text})" if "/" in (text := expression_text(node)) else text
            case tree.Name(_, name):
                is_named = name in self._problem.objects and self._value(node) == self._problem.objects[name]
                return self._label(name) if is_named else self._formulas.definition(self._value(node))
            case tree.Degrees():
                return f"({self.definition(node.amount)})°"
            case tree.Quantity() | tree.Ratio() | tree.Comparison() | tree.Logic():
                return self._formulas.definition(self._value(node))
            case tree.Pair():
                return f"({self.definition(node.x)}, {self.definition(node.y)})"
            case tree.Negate():
                return f"(-{self.definition(node.operand)})"
            case tree.BinaryOperation():
                return f"({self.definition(node.left)} {node.operator} {self.definition(node.right)})"
            case tree.Attribute():
                return filled(_ATTRIBUTES[node.name.text], [self.definition(node.target)])
        value = value or self._value(node)
        return self._command(node, value) or self._formulas.definition(value)

    def argument(self, value: Value, node: tree.Expression | None = None) -> str:
        """The value as a command's input, where an equation cannot stand. Without its `node` it is a formula."""
        made = self.definition(node, value) if node else self._formulas.definition(value)
        if not isinstance(value, Curve | Graph | Region) or isinstance(node, tree.Name) or isinstance(made, Command):
            return str(made)
        return self._listing.add("c", kind_of(value), made).label

    def has_command(self, call: tree.Call) -> bool:
        """Whether the call is written by the command for its word, or is an intersection."""
        word, arguments = self._problem.applications[call.id]
        if word.meaning is points.centroid and are_in_line(arguments, self._measure):
            return False
        return word.meaning is points.intersect or commands.template_for(word.meaning, arguments) is not None

    def _value(self, node: tree.Expression) -> Value:
        return self._problem.values[node.id]

    def _command(self, call: tree.Call, value: Value) -> Definition | None:
        word, arguments = self._problem.applications[call.id]
        meaning = word.meaning
        if meaning is points.intersect:
            # Any other common point is an unknown of its own, or a point of contact with a formula.
            return command("Intersect", *self._arguments(call)) if all(map(commands.is_straight, arguments)) else None
        if meaning is lines.tangent_line and isinstance(value, Line) and commands.is_conic(arguments[1]):
            point, conic = self._arguments(call)
            return command(
                "Polar", point if value.origin == arguments[0] else self._formulas.point(value.origin), conic
            )
        if isinstance(value, Graph):
            return self._function(call) if word.predicate == "graph" else None
        if meaning is lines.tangent_line and isinstance(value, Line) and isinstance(arguments[1], Graph):
            is_at_point = value.origin == arguments[0] and arguments[1].is_upright
            return command("Tangent", *self._arguments(call)) if is_at_point else None
        if meaning is graphs.value_at and isinstance(arguments[1], Term):
            return "{}({})".format(*self._arguments(call))
        if meaning is numbers.angle:
            return self._angle(arguments, self._arguments(call))
        # GeoGebra's inverse of a line or circle is a conic even where it is straight.
        if meaning is maps.invert and isinstance(value, Line):
            return None
        template = commands.template_for(meaning, arguments)
        if template is None or not self.has_command(call):
            return None
        return filled(template, self._arguments(call))

    def _arguments(self, call: tree.Call) -> list[str]:
        word, values = self._problem.applications[call.id]
        if len(values) != len(call.arguments):
            # One polygon stands for its vertices.
            return list(map(self.argument, values))
        return [
            self.argument(joining(*two_points(value)))
            if word.meaning in commands.ON_WHOLE_LINES and isinstance(value, Segment | Ray)
            else self.argument(value, node)
            for value, node in zip(values, call.arguments, strict=True)
        ]

    def _function(self, call: tree.Call) -> str | None:
        """A graph's formula as it was written, if that is plainly `y = …`."""
        match call.arguments:
            case (tree.Comparison(_, (tree.Name(_, "y"), formula)), *ends):
                graph, height = self._value(call), self._value(formula)
                if isinstance(graph, Graph) and isinstance(height, Term) and ANYWHERE.y not in height.variables:
                    text, limits = str(self.definition(formula)), map(self._formulas.number, graph.limits)
                    return "If[{} ≤ x ≤ {}, {}]".format(*limits, text) if ends else text
        return None

    def _angle(self, corner: Sequence[Value], texts: list[str]) -> str:
        """The label of a new angle. Only an object of its own can be kept under 180° when its arms cross."""
        a, vertex, c = (each for each in corner if isinstance(each, Point))
        arms = texts if self._measure(turn(vertex, a, c)) >= 0 else reversed(texts)
        angle = self._listing.add("angle", "angle", command("Angle", *arms))
        angle.details["angleStyle"] = {"val": NEVER_REFLEX}
        return angle.label
