"""Our expressions in GeoGebra's words, by the internal command names that its files hold."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pipeline.importers.draft import error
from pipeline.spec import tree
from pipeline.spec.printing import expression_text
from pipeline.spec.problems import SpecError

_OUTER_B = "OrthogonalLine[{1}, AngularBisector[{0}, {1}, {2}]]"
_EXCENTRE = f"Intersect[AngularBisector[{{1}}, {{0}}, {{2}}], {_OUTER_B}]"

# By word and number of arguments; 0 stands for any number, which {all} lists.
_WORDS = {
    ("midpoint", 0): "Midpoint[{all}]",
    ("foot", 2): "Intersect[OrthogonalLine[{0}, {1}], {1}]",
    ("centroid", 3): "Centroid[Polygon[{all}]]",
    ("circumcenter", 3): "Center[Circle[{all}]]",
    ("orthocenter", 3): "Intersect[OrthogonalLine[{0}, Line[{1}, {2}]], OrthogonalLine[{1}, Line[{0}, {2}]]]",
    ("incenter", 3): "Intersect[AngularBisector[{1}, {0}, {2}], AngularBisector[{all}]]",
    ("excenter", 3): _EXCENTRE,
    ("center", 1): "Center[{0}]",
    ("intersect", 2): "Intersect[{all}]",
    ("intersection", 2): "Intersect[{all}]",
    ("line", 2): "Line[{all}]",
    ("segment", 2): "Segment[{all}]",
    ("ray", 2): "Ray[{all}]",
    ("parallel_line", 2): "Line[{all}]",
    ("perpendicular_line", 2): "OrthogonalLine[{all}]",
    ("perpendicular_bisector", 0): "LineBisector[{all}]",
    ("angle_bisector", 3): "AngularBisector[{all}]",
    ("external_bisector", 3): _OUTER_B,
    ("polar", 2): "Polar[{all}]",
    ("circle", 0): "Circle[{all}]",
    ("circumcircle", 3): "Circle[{all}]",
    ("incircle", 3): "Incircle[{all}]",
    ("excircle", 3): f"Circle[{_EXCENTRE}, Distance[{_EXCENTRE}, Line[{{1}}, {{2}}]]]",
    ("arc", 3): "CircumcircleArc[{all}]",
    ("ellipse", 3): "Ellipse[{all}]",
    ("hyperbola", 3): "Hyperbola[{all}]",
    ("parabola", 2): "Parabola[{all}]",
    ("conic", 5): "Conic[{all}]",
    ("triangle", 3): "Polygon[{all}]",
    ("polygon", 0): "Polygon[{all}]",
    ("reflect", 2): "Mirror[{all}]",
    ("invert", 2): "Mirror[{all}]",
    ("rotate", 3): "Rotate[{0}, {2}, {1}]",
    ("dilate", 3): "Dilate[{0}, {2}, {1}]",
    ("translate", 2): "Translate[{0}, Vector[{1}]]",
    ("translate", 3): "Translate[{0}, Vector[{1}, {2}]]",
    ("dist", 2): "Distance[{all}]",
    ("distance", 2): "Distance[{all}]",
    ("length", 1): "Length[{0}]",
    ("perimeter", 1): "Perimeter[{0}]",
    ("area", 0): "Area[{all}]",
    ("locus", 2): "Locus[{all}]",
    ("envelope", 2): "Envelope[{all}]",
    **{(name, 1): f"{name}({{0}})" for name in ("sqrt", "abs", "sin", "cos", "tan")},
    ("on", 2): "({0} ∈ {1})",
    ("collinear", 3): "AreCollinear[{all}]",
    ("concyclic", 4): "AreConcyclic[{all}]",
    ("cyclic", 4): "AreConcyclic[{all}]",
    ("concurrent", 3): "AreConcurrent[{all}]",
    ("parallel", 2): "AreParallel[{all}]",
    ("perpendicular", 2): "ArePerpendicular[{all}]",
    ("congruent", 2): "AreCongruent[{all}]",
    ("tangent", 2): "IsTangent[{all}]",
    ("isosceles", 3): "(Distance[{0}, {1}] ≟ Distance[{0}, {2}])",
    ("equilateral", 3): "((Distance[{0}, {1}] ≟ Distance[{0}, {2}]) ∧ (Distance[{0}, {1}] ≟ Distance[{1}, {2}]))",
    ("parallelogram", 4): "(Midpoint[{0}, {2}] ≟ Midpoint[{1}, {3}])",
}
# These say something of each further argument, together with the first so many.
_EXTENDING = {"collinear": 2, "concyclic": 3, "cyclic": 3, "concurrent": 2, "parallel": 1}
_STRAIGHT = {"line", "segment", "ray", "parallel_line", "perpendicular_line", "perpendicular_bisector", "polar"}
_STRAIGHT |= {"angle_bisector", "external_bisector", "tangent_line"}
_SIMILARITIES = ("reflect", "rotate", "translate", "dilate")
_SIGNS = {"=": "≟", "!=": "≠", "<=": "≤", ">=": "≥", "and": "∧", "or": "∨", "implies": "→"}


def word_of(node: tree.Expression) -> str:
    return node.function.text.lower().replace("centre", "center") if isinstance(node, tree.Call) else ""


def unwritable(node: tree.Node, hint: str = "") -> SpecError:
    return error(f"`{node.span.text}` cannot be written as a GeoGebra construction", node.span, hint)


@dataclass(frozen=True)
class Translator:
    """`label` gives a name's label, once its object is written. `places` are those of the named points."""

    label: Callable[[tree.Name], str]
    definitions: Mapping[str, tree.Expression]
    places: Mapping[str, complex]

    def text(self, node: tree.Expression) -> str:
        """Raises `SpecError` at what GeoGebra has no words for."""
        match node:
            case tree.Number():
                return expression_text(node)
            case tree.Name():
                return self.label(node)
            case tree.Degrees():
                return f"({self.text(node.amount)})°"
            case tree.Pair():
                return f"({self.text(node.x)}, {self.text(node.y)})"
            case tree.Negate():
                return f"(-{self.text(node.operand)})"
            case tree.Arithmetic():
                return f"({self.text(node.left)} {node.operator} {self.text(node.right)})"
            case tree.Attribute():
                template = {"x": "x({})", "y": "y({})", "radius": "Radius[{}]"}.get(node.name.text, "Center[{}]")
                return template.format(self.text(node.target))
            case tree.Comparison():
                links = zip(node.operands, node.relations, node.operands[1:], strict=False)
                return _all([self._related(*link) for link in links])
            case tree.Logic(operator="not"):
                return f"(¬{self.text(node.operands[0])})"
            case tree.Logic():
                return "(" + f" {_SIGNS[node.operator]} ".join(map(self.text, node.operands)) + ")"
        return self._call(node)

    def _related(self, left: tree.Expression, relation: str, right: tree.Expression) -> str:
        if relation == "=" and word_of(left) == word_of(right) == "directed_angle":
            turns = (", ".join(map(self.text, side.arguments)) for side in (left, right) if isinstance(side, tree.Call))
            return "(sin(Angle[{}] - Angle[{}]) ≟ 0)".format(*turns)
        return f"({self.text(left)} {_SIGNS.get(relation, relation)} {self.text(right)})"

    def resolved(self, node: tree.Expression) -> tree.Expression:
        while isinstance(node, tree.Name) and node.text in self.definitions:
            node = self.definitions[node.text]
        return node

    def made_by(self, node: tree.Expression) -> str:
        """The word that made an object, before any map that keeps its kind."""
        while isinstance(node := self.resolved(node), tree.Call) and word_of(node) in _SIMILARITIES:
            node = node.arguments[0]
        return word_of(node)

    def is_straight(self, node: tree.Expression) -> bool:
        return self.made_by(node) in _STRAIGHT

    def _call(self, call: tree.Call) -> str:
        word, arguments = word_of(call), list(call.arguments)
        first, last = self.resolved(arguments[0]), self.resolved(arguments[-1])
        if len(arguments) == 1 and isinstance(first, tree.Call) and (word, 3) in _WORDS:
            arguments = list(first.arguments)
        texts = list(map(self.text, arguments))
        if word in ("foot", "dist", "distance") and isinstance(last, tree.Call) and word_of(last) in ("segment", "ray"):
            # Ours reach the whole line, where GeoGebra's stop at its ends.
            texts[-1] = f"Line[{', '.join(map(self.text, last.arguments))}]"
        if word == "angle":
            return f"Angle[{', '.join(texts if self._turns_left(call) else reversed(texts))}]"
        if word in ("intersect", "intersection") and not all(map(self.is_straight, arguments)):
            raise unwritable(call, "give this point a name, so that the file can say which one it is")
        if word == "locus" and not isinstance(arguments[1], tree.Name):
            return f"LocusEquation[{texts[1]}, {texts[0]}]"
        if word == "tangent" and sum(map(self.is_straight, arguments)) != 1:
            radii = [f"Radius[{text}]" for text in texts]
            apart = f"Distance[Center[{texts[0]}], Center[{texts[1]}]]"
            return f"(({apart} ≟ {radii[0]} + {radii[1]}) ∨ ({apart} ≟ abs({radii[0]} - {radii[1]})))"
        if word == "tangent" and self.is_straight(arguments[1]):
            texts.reverse()
        kept = _EXTENDING.get(word, len(texts) - 1)
        template = _WORDS.get((word, kept + 1)) or _WORDS.get((word, 0))
        if template is None:
            raise unwritable(call)
        lists = [[*texts[:kept], text] for text in texts[kept:]]
        return _all([template.format(*each, all=", ".join(each)) for each in lists])

    def _turns_left(self, angle: tree.Call) -> bool:
        """GeoGebra's angles run counterclockwise, so ours is written in the order that is under 180° now."""
        places = [self.places.get(each.text) if isinstance(each, tree.Name) else None for each in angle.arguments]
        match places:
            case [complex() as a, complex() as vertex, complex() as c]:
                return ((c - vertex) * (a - vertex).conjugate()).imag >= 0
        raise unwritable(angle, "give its three points names")


def _all(conditions: list[str]) -> str:
    return conditions[0] if len(conditions) == 1 else f"({' ∧ '.join(conditions)})"
