"""Names of points run together, as in `AB = 2*CD` and `foot(A, BC)`, spelt out as the calls that they stand for."""

from collections.abc import Container
from fractions import Fraction
from typing import TypeGuard, get_args

from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.circle_parts import ARCS, PARTS, CircleParts
from pipeline.model.context import Context
from pipeline.model.objects import Circle, Geometry, Graph, Point, Segment
from pipeline.model.relations import Claim
from pipeline.model.vocabulary import WORDS, Word
from pipeline.model.vocabulary.incidence import on
from pipeline.model.vocabulary.order import Area, in_order
from pipeline.spec import tree
from pipeline.spec.shapes import ADJECTIVES, NOUNS, split_points, vertices_in

# The first argument of these is a segment, which may be given as its two ends.
_OF_A_SEGMENT = ("semicircle_inside", "semicircle_outside", "fraction_along", "distance_along", "divide")


class JoinedNames:
    """Spells out the joined names of each statement, given the names declared before it.

    A name that is declared is never taken apart. A `poisoned` name may be a point's, so it counts as one.
    """

    words = WORDS

    def __init__(self, context: Context, poisoned: Container[str]) -> None:
        self._names, self._poisoned = context.names, poisoned
        self._circle_parts = CircleParts(context)
        # For each vertex of a declared shape, its two neighbours in each such shape.
        self._corners: dict[str, dict[frozenset[str], tuple[str, str]]] = {}
        self._concave: dict[str, tuple[str, ...]] = {}
        self._in_graph = False
        # The vertices of the latest cyclic polygon.
        self._concyclic: tuple[tree.Expression, ...] = ()

    def spelt_out(self, statement: tree.Statement) -> tree.Statement:
        match statement:
            case tree.Require() | tree.Prove():
                self._note_corners(statement)
                return replace(statement, condition=self._spelt(statement.condition))
            case tree.Label():
                return replace(statement, targets=tuple([self._spelt(each, "segment") for each in statement.targets]))
            case tree.Define():
                return self._definition(statement)
            case tree.Declare():
                self._note_corners(statement)
            case tree.Draw(_, "draw", (tree.Logic(_, "and", operands),)) if all(
                len(self._points(each)) == 2 for each in operands
            ):
                return self.spelt_out(replace(statement, objects=operands))
            case tree.Draw(_, "shade", objects):
                return replace(statement, objects=tuple(self._spelt(_as_area(each), "segment") for each in objects))
            case tree.Draw(objects=objects) | tree.Mark(objects=objects):
                return replace(statement, objects=tuple(self._spelt(each, "segment") for each in objects))
            case tree.Find(target=target):
                return replace(statement, target=self._spelt(target))
            case tree.FreeText(at=at, to=to):
                return replace(statement, at=at and self._spelt(at, "segment"), to=to and self._spelt(to, "segment"))
            case tree.Animate(along=path) if path is not None:
                return replace(statement, along=self._spelt(path, "segment"))
        return statement

    def _definition(self, statement: tree.Define) -> tree.Statement:
        (name, *others), value = statement.names, statement.value
        if not others and self._states_length(name, value):
            return self.spelt_out(tree.Require(statement.span, tree.Comparison(statement.span, (name, value), ("=",))))
        # `l = AB` could mean a line as well as a length.
        if isinstance(value, tree.Name) and len(self._points(value)) < 3:
            return statement
        return replace(statement, value=self._spelt(value))

    def _note_corners(self, statement: tree.Declare | tree.Require | tree.Prove) -> None:
        ring: tuple[tree.Expression, ...]
        if isinstance(statement, tree.Declare) and statement.kind == "triangle":
            ring, word = statement.names, "triangle"
        elif isinstance(statement, tree.Require) and isinstance(call := statement.condition, tree.Call):
            ring, word = call.arguments, call.function.text
        else:
            return
        if word not in NOUNS and word not in ADJECTIVES:
            return
        self._concyclic = ring if word == "cyclic" and len(ring) > 2 else self._concyclic
        texts = [vertex.text for vertex in ring if isinstance(vertex, tree.Name)]
        for i in range(len(texts) if len(texts) == len(ring) > 2 else 0):
            ends = texts[i - 1], texts[(i + 1) % len(texts)]
            self._corners.setdefault(texts[i], {})[frozenset(ends)] = ends
            if word == "concave" and "interior" in self.words:
                self._concave[texts[i]] = tuple(texts)

    def _corner(self, node: tree.Call, vertex: tree.Name, may_be_reflex: bool) -> tree.Call:
        """`∠A`, where just one declared shape has the vertex A."""
        (before, after), *others = self._corners[vertex.text].values()
        if others:
            return node
        if may_be_reflex and (ring := self._concave.get(vertex.text)):
            points = tuple(tree.Name(vertex.span, text) for text in ring)
            polygon = tree.Call(vertex.span, tree.Name(vertex.span, "polygon"), points)
            return tree.Call(node.span, replace(node.function, text="interior"), (polygon, vertex))
        return replace(node, arguments=(tree.Name(vertex.span, before), vertex, tree.Name(vertex.span, after)))

    def _points(self, node: tree.Expression) -> tuple[tree.Expression, ...]:
        """The points, each with a capital letter, that a name is made of, if it is so in just one way."""
        if isinstance(node, tree.JoinedName):
            return tuple(map(self._spelt, node.points))
        if not isinstance(node, tree.Name) or node.text in self._names or node.text in self._poisoned:
            return ()
        parts = split_points(node.text, self._is_point) if node.text[0].isupper() else ()
        return tuple([tree.Name(node.span, part) for part in parts])

    def _is_point(self, name: str) -> bool:
        if name in self._poisoned:
            return name[0].isupper() and vertices_in(name) == [name]
        return name[0].isupper() and isinstance(self._names.get(name), Point)

    def _states_length(self, name: tree.Name, value: tree.Expression) -> bool:
        """Whether `AB = …` is a condition, as `AB = 5` is. `AB = line(A, B)` and `AB = dist(A, B)` define a name."""
        ends = self._points(name)
        if len(ends) != 2 or not self._is_number(value):
            return False
        return not any(
            isinstance(part, tree.Call) and part.arguments in (ends, ends[::-1]) for part in tree.parts_of(value)
        )

    def _is_number(self, node: tree.Expression) -> bool:
        match node:
            case tree.Name(_, text):
                is_constant = text in ("pi", "π") or (text == "e" and text not in self._names)
                return isinstance(self._names.get(text), Term) or is_constant or len(self._points(node)) == 2
            case tree.Call(_, function):
                return self._is_graph(function) or any(
                    word.result is Term for word in self.words.get(function.text.lower(), [])
                )
            case tree.Attribute(_, _, name):
                return name.text in ("x", "y", "radius")
            case tree.Negate(_, operand):
                return self._is_number(operand)
            case tree.BinaryOperation(_, _, left, right):
                return self._is_number(left) and self._is_number(right)
        return isinstance(node, tree.Number | tree.Quantity | tree.Ratio)

    def _is_shape(self, node: tree.Expression) -> bool:
        """Whether it is no condition, and may have an inside."""
        match node:
            case tree.Name(_, text):
                return isinstance(self._names.get(text), Area) or text in self._poisoned or len(self._points(node)) > 2
            case tree.Call(_, function, arguments):
                words = self.words.get(function.text.lower(), [])
                words = [word for word in words if word.takes(len(arguments))] or words
                if any(word.result == Claim for word in words):
                    return False
                kinds = [get_args(word.result) or (word.result,) for word in words]
                return any(isinstance(kind, type) and issubclass(kind, Area) for each in kinds for kind in each)
            case tree.Logic(_, "and" | "or", operands):
                return all(map(self._is_shape, operands))
            case tree.BinaryOperation(_, "-", left, right):
                return self._is_shape(right) and self._is_shape(left)
        return len(self._points(node)) > 2

    def _spelt(self, node: tree.Expression, pair_word: str = "dist") -> tree.Expression:
        match node:
            case tree.Name():
                return node if type(node) is tree.Name and node.text in self._names else self._name(node, pair_word)
            case tree.Call():
                return self._application(node)
            case tree.Number():
                return node
            case tree.Comparison():
                return replace(node, operands=_with_arcs_measured(tuple(map(self._spelt, node.operands))))
            case tree.Degrees() | tree.Quantity():
                return replace(node, amount=self._spelt(node.amount))
            case tree.BinaryOperation(span, "^", tree.Call(whole, factor, (base,)), exponent) if (
                self._is_factor(factor) and whole.start == factor.span.start
            ):
                return tree.BinaryOperation(span, "*", factor, self._spelt(replace(node, left=base, right=exponent)))
            case tree.BinaryOperation(span, "-", left, right) if self._is_shape(node):
                return self._call(tree.Call(span, tree.Name(span, "minus"), (left, right)))
            case tree.Logic(span, "and" | "or" as operator, operands) if all(map(self._is_shape, operands)):
                function = tree.Name(span, "overlap" if operator == "and" else "union")
                return tree.Call(span, function, tuple(map(self._spelt, operands)))
            case tree.Logic(operands=operands):
                return replace(node, operands=tuple(self._spelt(each, pair_word) for each in operands))
            case tree.BinaryOperation(span, operator, left, right):
                return tree.BinaryOperation(span, operator, self._spelt(left), self._spelt(right))
            case tree.Ratio(span, terms):
                return tree.Ratio(span, tuple(map(self._spelt, terms)))
            case tree.Pair(span, x, y):
                return tree.Pair(span, self._spelt(x), self._spelt(y))
            case tree.Negate(span, operand):
                return tree.Negate(span, self._spelt(operand))
            case tree.Attribute(span, target, name):
                return tree.Attribute(span, self._spelt(target), name)

    def _name(self, node: tree.Name, pair_word: str) -> tree.Expression:
        """What a name that is not declared stands for; itself if nothing."""
        span, text = node.span, node.text
        if points := self._points(node):
            return tree.Call(span, tree.Name(span, {2: pair_word, 3: "triangle"}.get(len(points), "polygon")), points)
        if text == "circle" and len(circles := self._circles()) == 1:
            return replace(node, text=circles[0])
        if text == "circle" and self._concyclic and not circles:
            return tree.Call(span, tree.Name(span, "circumcircle"), self._concyclic[:3])
        if text == "origin":
            return tree.Pair(span, tree.Number(span, Fraction(0)), tree.Number(span, Fraction(0)))
        if text.endswith("'") and self._is_graph(node):
            return tree.Call(span, tree.Name(span, "derivative"), (self._spelt(replace(node, text=text[:-1])),))
        return node

    def _application(self, node: tree.Call) -> tree.Expression:
        """A name with brackets after it: the value of a graph, a product, or the call of a word."""
        span, function, arguments = node.span, node.function, node.arguments
        if self._is_graph(function):
            return tree.Call(
                span, tree.Name(function.span, "value_at"), tuple(map(self._spelt, (function, *arguments)))
            )
        if len(arguments) == 1 and self._is_factor(function):
            return tree.BinaryOperation(span, "*", function, self._spelt(arguments[0]))
        outer, self._in_graph = self._in_graph, self._in_graph or function.text.lower() == "graph"
        call, self._in_graph = self._call(node), outer
        return call

    def _circles(self) -> list[str]:
        """The names that `the circle` may mean."""
        return [name for name, each in self._names.items() if type(each) is Circle]

    def _is_graph(self, function: tree.Name) -> bool:
        """Whether a call is the value of a graph, as `f(2)` is. What cannot be read may have been one."""
        text = function.text
        if isinstance(self._names.get(text) or self._names.get(text.rstrip("'")), Graph):
            return True
        return text in self._poisoned and text.islower() and text not in self.words

    def _is_factor(self, function: tree.Name) -> bool:
        """Whether a call is a product, as `a(x - 1)` is in a graph."""
        return self._in_graph and isinstance(self._names.get(function.text), Term)

    def _call(self, node: tree.Call, may_be_reflex: bool = True) -> tree.Call:
        name, arguments = node.function.text.lower(), node.arguments
        first = arguments[0] if arguments else None
        if name == "angle" and len(arguments) == 1 and type(first) is tree.Name and first.text in self._corners:
            return self._corner(node, first, may_be_reflex)
        if name.endswith("bisector") and len(arguments) == 1 and _calls(first, "angle"):
            # `bisector(∠ABC)` is `bisector(A, B, C)`.
            arguments = self._call(first, may_be_reflex=False).arguments
        elif name == "minus" and _calls(first, "minus"):
            return self._call(replace(node, arguments=(*first.arguments, *arguments[1:])))
        elif name == "between" and len(arguments) == 2 and all(map(self._is_shape, arguments)):
            either, both = (tree.Logic(node.span, word, arguments) for word in ("or", "and"))
            return self._call(tree.Call(node.span, replace(node.function, text="minus"), (either, both)))
        elif name == "segment" and len(arguments) == 3 and self._names_circle(arguments[0]):
            return self._call(replace(node, function=replace(node.function, text="circular_segment")))
        if name in PARTS:
            joined = self._points(arguments[0]) if len(arguments) == 1 else ()
            names = [each for each in joined or arguments if isinstance(each, tree.Name) and self._is_point(each.text)]
            if len(names) == len(joined or arguments):
                arguments = self._circle_parts.arguments(name, names, bool(joined))
        if name in _OF_A_SEGMENT and len(arguments) == 3:
            arguments = (tree.Call(node.span, tree.Name(node.span, "segment"), arguments[:2]), arguments[2])
        if len(arguments) == 1 and (points := self._points(arguments[0])):
            if name == "abs" and len(points) == 2:
                return tree.Call(node.span, tree.Name(node.span, "dist"), points)
            words = self.words.get(name, [])
            if any(word.takes(len(points)) and all(kind is Point for kind in word.kinds) for word in words):
                return tree.Call(node.span, node.function, points)
        spelt = list(arguments)
        for place, each in enumerate(arguments):
            if type(each) is not tree.Name or each.text not in self._names:
                is_joined = isinstance(each, tree.Name)
                pair_word = _pair_word(self.words.get(name, []), len(arguments), place) if is_joined else "dist"
                spelt[place] = self._spelt(each, pair_word)
        return tree.Call(node.span, node.function, tuple(spelt))

    def _names_circle(self, node: tree.Expression) -> bool:
        return isinstance(node, tree.Name) and type(self._names.get(node.text)) is Circle


def _calls(node: tree.Expression | None, word: str) -> TypeGuard[tree.Call]:
    return isinstance(node, tree.Call) and node.function.text == word


def _as_area(node: tree.Expression) -> tree.Expression:
    """What is shaded, where `segment AB` can only be that of a circle."""
    if _calls(node, "segment") and len(node.arguments) == 1:
        return replace(node, function=replace(node.function, text="minor_segment"))
    return node


def _with_arcs_measured(sides: tuple[tree.Expression, ...]) -> tuple[tree.Expression, ...]:
    """The sides of a comparison, in which an arc is its angle beside degrees and its length beside a unit."""
    kinds = set(map(type, sides))
    word = "angle" if tree.Degrees in kinds else "length" if tree.Quantity in kinds else None
    return tuple(
        tree.Call(side.span, tree.Name(side.span, word), (side,))
        if word and isinstance(side, tree.Call) and side.function.text.lower() in ARCS
        else side
        for side in sides
    )


def _pair_word(words: list[Word], count: int, place: int) -> str:
    """What two points stand for as one of so many arguments. A point "on AB" is on the segment, as on a side."""
    words = [word for word in words if word.takes(count)]
    kinds = [word.kind_at(place) for word in words]
    if Term in kinds:
        return "dist"
    takes_segment = any(Segment in (kind, *get_args(kind)) or kind == Geometry for kind in kinds)
    return "segment" if takes_segment or any(word.meaning in (on, in_order) for word in words) else "line"
