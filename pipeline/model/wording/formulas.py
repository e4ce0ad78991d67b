"""A spec's expressions as formulas in a textbook's notation: ∠BAC = 3∠BAF."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import islice, repeat, takewhile

from msgspec import Struct

from pipeline.algebra.terms import Term
from pipeline.maths import tree as maths
from pipeline.maths.sentences import series
from pipeline.maths.tree import Expr, Precedence
from pipeline.model.arithmetic_formulas import ArithmeticFormulas
from pipeline.model.objects import Angle, Circle, Line, Point, Polygon, variables_in
from pipeline.model.problem import Problem
from pipeline.model.relations import always_zero
from pipeline.model.vocabulary import Word
from pipeline.model.vocabulary.circles import circle_of_radius, circle_through
from pipeline.model.vocabulary.incidence import value_at
from pipeline.model.vocabulary.points import intersect
from pipeline.spec import tree

_FIELD = re.compile(r"\{(\w+)(?::([^}]*))?\}")
_SQUARE_ROOT = "√{0}"
_MOST_TRIED = 20
_CENTRED = (circle_of_radius, circle_through)


class Pattern(Struct, frozen=True):
    """A wording or a notation taken apart: its `fields`, each a name and an option, and the `words` around them."""

    words: tuple[str, ...]
    fields: tuple[tuple[str, str], ...]


@cache
def pattern_of(wording: str) -> Pattern:
    return Pattern(tuple(_FIELD.split(wording)[::3]), tuple(_FIELD.findall(wording)))


def word_called(node: tree.Expression) -> str:
    """The word that the node calls, as the vocabulary spells it, which ignores case. Empty for what is no call."""
    return node.function.text.lower() if isinstance(node, tree.Call) else ""


def equivalents(node: tree.Expression) -> tuple[tree.Expression, ...]:
    """The two sides of an `iff`, which the tree has as two implications. Anything else has none."""
    match node:
        case tree.Logic(_, "and", (tree.Logic(_, "implies", sides), tree.Logic(_, "implies", converse))):
            return sides if sides == converse[::-1] else ()
    return ()


def is_segment(node: tree.Expression) -> bool:
    return word_called(node) in ("segment", "chord", "side", "diagonal")


def _lists_vertices(call: tree.Call, problem: Problem) -> bool:
    word, values = problem.applications[call.id]
    return word.predicate in ("triangle", "polygon") and isinstance(values[0], Point)


def are_names(nodes: Sequence[tree.Expression]) -> bool:
    return all(map(isinstance, nodes, repeat(tree.Name)))


def run_together(nodes: Sequence[tree.Expression]) -> Expr:
    """The names of points, as in ABC."""
    return maths.joined(*[node.text for node in nodes if isinstance(node, tree.Name)])


class FormulaBuilder(ArithmeticFormulas):
    """Makes formulas of the expressions of a problem."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._point_names = {value: name for name, value in problem.objects.items() if isinstance(value, Point)}
        circles = {values for word, values in problem.applications.values() if word.meaning in _CENTRED}
        self._circles_about = Counter(values[0] for values in circles)
        self._symbolic_calls: dict[int, bool] = {}

    def is_a_choice(self, statement: tree.Define) -> bool:
        """Whether the value is one of several that answer to its words, such as where a line meets a circle."""
        return statement.id in self.problem.choices

    def known_intersection(self, statement: tree.Define) -> str | None:
        """The earlier point at which a circle is known to meet the line or circle that it is cut with here."""
        word, shapes = self.problem.applications.get(statement.value.id, (None, ()))
        if not word or word.meaning is not intersect or not self.is_a_choice(statement):
            return None
        first, second = shapes
        if not isinstance(first, Line | Circle) or not isinstance(second, Line | Circle):
            return None
        made = self.problem.objects[statement.names[0].text]
        for point in islice(takewhile(made.__ne__, self._point_names), _MOST_TRIED):
            name = self.problem.name_of(point)
            unstated = [shape for shape in (first, second) if name not in self.problem.points_on(shape)]
            if all(_may_be_on(point, shape) for shape in unstated) and all(
                always_zero(value_at(point, shape)) for shape in unstated
            ):
                return self._point_names[point]
        return None

    def sole_centre(self, node: tree.Expression) -> str | None:
        """For a circle given by its centre, the name of that, unless the spec makes another circle about it."""
        word, values = self.problem.applications.get(node.id, (None, ()))
        if isinstance(node, tree.Call) and word and word.meaning in _CENTRED and self._circles_about[values[0]] == 1:
            return self._point_names.get(values[0]) if isinstance(values[0], Point) else None
        return None

    def entry(self, call: tree.Call) -> tuple[Word | None, Sequence[tree.Expression]]:
        """The call's entry in the vocabulary, and its arguments.

        A polygon that stands for its vertices is replaced by them. If they have no names, there is no entry.
        """
        word, values = self.problem.applications.get(call.id, (None, ()))
        if len(call.arguments) != 1 or len(values) < 3:
            return word, call.arguments
        match call.arguments[0]:
            case tree.Call(_, _, vertices) as inner if _lists_vertices(inner, self.problem):
                return (word, vertices) if len(vertices) == len(values) else (None, call.arguments)
            case tree.Name(_, name) if isinstance(shape := self.problem.objects.get(name), Polygon):
                if all(vertex in self._point_names for vertex in shape.vertices):
                    return word, [tree.Name(call.span, self._point_names[vertex]) for vertex in shape.vertices]
        return None, call.arguments

    def has_notation(self, call: tree.Call) -> bool:
        """Whether the call can be written in its word's symbols. Only names can be run together."""
        word, arguments = self.entry(call)
        notation = word.wording.notation if word else ""
        return bool(notation) and ("{joined}" not in notation or are_names(arguments))

    def is_symbolic(self, node: tree.Expression) -> bool:
        """Whether a textbook would write it in symbols in the middle of a sentence."""
        if isinstance(node, tree.Name):
            return True
        if isinstance(node, tree.Call):
            if node.id not in self._symbolic_calls:
                is_symbolic = self._has_symbol(node) and all(map(self.is_symbolic, node.arguments))
                self._symbolic_calls[node.id] = is_symbolic
            return self._symbolic_calls[node.id]
        if isinstance(node, tree.Attribute):
            return node.name.text in ("x", "y", "z") and isinstance(node.target, tree.Name)
        return all(map(self.is_symbolic, tree.children_of(node)))

    def _has_symbol(self, call: tree.Call) -> bool:
        word = self.entry(call)[0]
        if word is None or not self.has_notation(call):
            return False
        return "{joined}" in word.wording.notation or word.result in (Term, Angle) or word.predicate == "point"

    def other(self, node: tree.Expression) -> Expr:
        match node:
            case tree.Name():
                return (
                    maths.PI if node.text == "pi" and "pi" not in self.problem.objects else maths.Identifier(node.text)
                )
            case tree.Call():
                return self._call(node)
            case tree.Comparison(_, operands, relations):
                return maths.RelationChain(tuple([self.expr(each, Precedence.SUM) for each in operands]), relations)
            case tree.Attribute(_, tree.Name(_, owner), name):
                return maths.Identifier(f"{owner}.{name.text}")
            case tree.Attribute(_, target, name):
                return maths.applied(name.text, self.expr(target))
            case tree.Pair(_, x, y):
                return maths.Brackets((self.expr(x), self.expr(y)))
            case tree.Logic() if sides := equivalents(node):
                left, right = (self.expr(each, Precedence.RELATION) for each in sides)
                return maths.Symbols((left, " ⇔ ", right), Precedence.IMPLICATION.value)
            case tree.Logic(_, operator, operands):
                if operator == "not":
                    return negation(self.expr(operands[0], Precedence.PREFIX))
                return maths.Connective(operator, tuple([self.expr(each, Precedence.RELATION) for each in operands]))
        raise TypeError(f"{type(node).__name__} is arithmetic")

    def _call(self, call: tree.Call) -> Expr:
        word, arguments = self.entry(call)
        if word is None or not self.has_notation(call):
            return self.in_full(call)
        notation = word.wording.notation
        if notation == _SQUARE_ROOT:
            return maths.Radical(self.expr(arguments[0], Precedence.POWER))
        if word.predicate == "log" and len(arguments) == 2:
            return maths.FunctionCall("log", (self.expr(arguments[1]),), self.expr(arguments[0]))
        pattern, precedence = pattern_of(notation), _precedence_of(notation)
        parts: list[str | Expr] = [pattern.words[0]]
        for (name, option), words in zip(pattern.fields, pattern.words[1:], strict=True):
            if name == "joined":
                parts.append(run_together(arguments))
            elif name == "all":
                parts += series(option or ", ", [(self.expr(argument, Precedence.SUM),) for argument in arguments])
            elif option:
                parts.append(self.in_full(arguments[int(name)]))
            else:
                least = Precedence.POWER if precedence == Precedence.PREFIX else Precedence.SUM
                parts.append(self.expr(arguments[int(name)], least))
            parts.append(words)
        first, *others = filter(None, parts)
        return first if isinstance(first, Expr) and not others else maths.Symbols((first, *others), precedence.value)

    def in_full(self, node: tree.Expression) -> Expr:
        """A call by its word, where `AB` would not tell a line from a segment."""
        if not isinstance(node, tree.Call):
            return self.expr(node)
        return maths.applied(node.function.text, *map(self._argument, node.arguments))

    def _argument(self, node: tree.Expression) -> Expr:
        return self.in_full(node) if is_segment(node) else self.expr(node)


def _may_be_on(point: Point, shape: Line | Circle) -> bool:
    """False for an unknown point that has no part in the shape, and so is not on it by the way that was made."""
    return point.x.op != "var" or point.x in variables_in(shape)


def negation(condition: Expr) -> Expr:
    """The condition with ¬ before it."""
    return maths.Symbols(("¬", condition), Precedence.PREFIX.value)


@cache
def _precedence_of(notation: str) -> Precedence:
    if re.fullmatch(r"[^{]+\{0\}", notation):
        return Precedence.PREFIX
    return Precedence.RELATION if re.match(r"\{(\d|all)[^}]*\}(?![(′])", notation) else Precedence.ATOM
