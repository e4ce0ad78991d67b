"""The statements of a problem, read by their plain meanings at one configuration."""

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import combinations, pairwise, starmap
from typing import Any

from flint import acb, arb, fmpq

from pipeline import plain
from pipeline.algebra.terms import Term
from pipeline.model.objects import Angle, Condition, Point, Region, terms_in
from pipeline.model.operators import LARGEST_EXPONENT
from pipeline.model.vertex_names import corners_of
from pipeline.plain import TRUE, UNDECIDED, PlainAngle, SuchThat, Truth, every, same, some
from pipeline.solve.configuration import Configuration
from pipeline.spec import tree
from pipeline.spec.units import METRES
from pipeline.verify.objects import FigureObjects, NoNumbers

_CONSTANTS = {"pi": arb.pi, "π": arb.pi, "e": arb.const_e}
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_ORDERS: dict[str, Callable[[arb, arb], Truth]] = {
    "<": plain.less,
    "<=": plain.at_most,
    ">": lambda a, b: plain.less(b, a),
    ">=": lambda a, b: plain.at_most(b, a),
}


class Interpreter:
    """Gives the truth of each statement of a configuration's problem, at the current precision.

    A name stands for the figure's own object, so each statement is judged by itself and errors do not pile up.
    What has no plain meaning is `UNDECIDED`.
    """

    objects_type = FigureObjects

    def __init__(self, configuration: Configuration, in_motion: bool = False) -> None:
        self._problem = configuration.system.problem
        self._objects = self.objects_type(configuration, in_motion)
        self._names: dict[str, Any] = {}
        # What the expressions read so far need in order to exist.
        self._needs = TRUE
        self._is_denied = False
        # Inside a curve, a region or a locus: the names of the moving place, and the figure's variables that it hides.
        self._bound: dict[str, Any] = {}
        self._hidden: frozenset[Term] = frozenset()
        self._statement: tree.Statement | None = None

    def hypotheses(self) -> Iterator[tuple[tree.Statement, Truth]]:
        """Each statement that is no claim, with its truth."""
        for statement in self._problem.statements:
            if not isinstance(statement, tree.Prove):
                yield statement, self._truth(statement)

    def claim(self, proof: tree.Prove) -> Truth:
        """The truth of one claim."""
        values = self._problem.values
        for statement in self._problem.statements:
            # A configuration does not hold all of these, so they are known by their definitions.
            if isinstance(statement, tree.Define) and isinstance(values[statement.value.id], Angle | Region):
                self._truth(statement)
        return self._truth(proof)

    def _truth(self, statement: tree.Statement) -> Truth:
        self._statement = statement
        return self._with_needs(self._stated, statement)

    def _stated(self, statement: tree.Statement) -> Truth:
        match statement:
            case tree.Require(condition=condition) | tree.Prove(condition=condition):
                return self._condition(condition)
            case tree.Define(names=names):
                return self._defined([name.text for name in names], statement.value)
            case tree.Declare(kind="triangle", names=names):
                return plain.is_triangle(*map(self._value, names))
            case tree.Declare(kind="circle", names=names):
                return every(plain.positive(self._value(name).radius) for name in names)
            case tree.DeclareParam(name=name, range=(low, high)):
                return plain.at_most(*(_size(self._value(node)) for node in (low, name, high)))
            case tree.Animate(name=name, along=path) if path:
                return plain.on(self._value(name), self._value(path))
        return TRUE

    def _with_needs(self, judge: Callable[[Any], Truth], node: tree.Node) -> Truth:
        """The node's truth, which is false where its objects do not exist."""
        outer, self._needs = self._needs, TRUE
        try:
            return judge(node) & self._needs
        except NoNumbers:
            return UNDECIDED & self._needs
        finally:
            self._needs = outer

    def _defined(self, names: list[str], node: tree.Expression) -> Truth:
        meant = self._call(node) if isinstance(node, tree.Call) else self._value(node)
        if isinstance(meant, plain.PlainRegion):
            self._names[names[0]] = meant
            return TRUE
        if isinstance(meant, PlainAngle):
            self._names[names[0]] = meant
            return UNDECIDED if meant.at_jump else same(meant, PlainAngle(self._objects.named(names[0])))
        found = list(map(self._named, names))
        if len(names) > 1 and corners_of(value := self._problem.values[node.id]):
            shape = self._objects.nameless(value) if isinstance(meant, SuchThat) else meant
            corners = shape.vertices if isinstance(shape, plain.PlainPolygon) else shape.ends
            return every(map(same, corners, found)) & (meant.test(shape) if isinstance(meant, SuchThat) else TRUE)
        if isinstance(meant, SuchThat):
            return every(map(meant.test, found)) & every(~same(*pair) for pair in combinations(found, 2))
        return TRUE if isinstance(meant, plain.PlainCurve) else every(same(meant, each) for each in found)

    def _named(self, name: str) -> Any:
        value = self._problem.objects[name]
        if self._hidden and any(term.variables & self._hidden for term in terms_in(value)):
            raise NoNumbers
        if name not in self._names:
            found = self._objects.named(name)
            self._names[name] = PlainAngle(found, value.directed, value.directed) if isinstance(value, Angle) else found
        return self._names[name]

    def _condition(self, node: tree.Expression) -> Truth:
        try:
            match node:
                case tree.Comparison() if any(guide.node == node.id for guide in self._problem.guides or ()):
                    return UNDECIDED
                case tree.Comparison(_, (tree.Ratio(), tree.Ratio(), *_) as ratios, ("=", *_)):
                    terms = (list(map(self._value, tree.children_of(ratio))) for ratio in ratios)
                    return every(starmap(_in_proportion, pairwise(terms)))
                case tree.Comparison(_, operands, relations):
                    return every(map(_compared, relations, pairwise(map(self._value, operands))))
                case tree.Logic():
                    return self._logic(node)
            assert isinstance(node, tree.Call)
            meant = self._call(node)
            return some(map(meant.test, self._brought_in())) if isinstance(meant, SuchThat) else meant
        except NoNumbers:
            return UNDECIDED

    def _logic(self, node: tree.Logic) -> Truth:
        # Each side of an `or` or an `implies` answers for its own objects, except under a `not`.
        side = self._condition if self._is_denied else lambda operand: self._with_needs(self._condition, operand)
        if node.operator == "and":
            return every(map(self._condition, node.operands))
        if node.operator == "or":
            return some(map(side, node.operands))
        with self._denying():
            first = (self._condition if node.operator == "not" else side)(node.operands[0])
        return ~first if node.operator == "not" else ~first | side(node.operands[1])

    @contextmanager
    def _denying(self) -> Iterator[None]:
        outer, self._is_denied = self._is_denied, True
        try:
            yield
        finally:
            self._is_denied = outer

    def _brought_in(self) -> list[acb]:
        """The nameless points that the statement's words chose."""
        span = self._statement and self._statement.span
        own = (u for u in self._problem.unknowns if u.span == span and u.is_auxiliary and u.kind == "point")
        if not (points := [self._objects.nameless(Point(*unknown.terms)) for unknown in own]):
            raise NoNumbers
        return points

    def _value(self, node: tree.Expression) -> Any:
        match node:
            case tree.Name(_, name):
                if name in self._bound:
                    return self._bound[name]
                # The constant's name may be given to an object further on.
                declared = self._problem.declared.get(name)
                is_constant = name in _CONSTANTS and (declared is None or declared.start > node.span.start)
                return _CONSTANTS[name]() if is_constant else self._named(name)
            case tree.Call():
                meant = self._call(node)
                if not isinstance(meant, SuchThat):
                    return meant
                if self._bound:
                    raise NoNumbers
                found = self._objects.nameless(self._problem.values[node.id])
                self._needs &= meant.test(found)
                return found
            case tree.Number(_, value):
                return arb(fmpq(value.numerator, value.denominator))
            case tree.Degrees(_, amount):
                return PlainAngle(self._value(amount))
            case tree.Quantity(_, amount, "rad"):
                return PlainAngle(self._value(amount) * 180 / arb.pi())
            case tree.Quantity(_, amount, unit, power):
                factor = (METRES[unit] / METRES[self._problem.unit or unit]) ** power
                return self._value(amount) * fmpq(factor.numerator, factor.denominator)
            case tree.Ratio(_, terms):
                return self._calculated("/", *map(self._value, terms))
            case tree.Attribute(_, target, tree.Name(_, part)):
                attribute = {"x": "real", "y": "imag", "centre": "center"}.get(part, part)
                return getattr(self._value(target), attribute)
            case tree.Pair(_, x, y):
                return acb(self._value(x), self._value(y))
            case tree.Negate(_, operand):
                return -self._value(operand)
        assert isinstance(node, tree.BinaryOperation)
        return self._calculated(node.operator, self._value(node.left), self._value(node.right))

    def _calculated(self, sign: str, left: Any, right: Any) -> Any:
        if sign == "/":
            self._needs &= ~plain.zero(right)
        if sign in "+-" and PlainAngle in (type(left), type(right)):
            left, right = (PlainAngle(_size(each)) if isinstance(each, arb) else each for each in (left, right))
        if sign != "^":
            return _OPERATORS[sign](left, right)
        if not (2 * right).is_integer() or abs(right) > LARGEST_EXPONENT:
            return plain.real_power(left, right)
        halves = round(float(2 * right))
        if halves % 2:
            self._needs &= plain.at_most(0, left)
            left, halves = plain.square_root(left), 2 * halves
        if halves < 0:
            self._needs &= ~plain.zero(left)
        return plain.power(left, halves // 2)

    def _call(self, node: tree.Call) -> Any:
        word, given = self._problem.applications[node.id]
        if (meaning := word.plain) is None:
            if isinstance(self._problem.values[node.id], Condition):
                raise NoNumbers
            return SuchThat(lambda _: UNDECIDED)
        arguments = [self._argument(each, node, word.binds_coordinates) for each in node.arguments]
        if len(given) > len(arguments):
            arguments = list(arguments[0].vertices)
        if meaning.exists:
            self._needs &= meaning.exists(*arguments)
        meant = meaning.value(*arguments)
        is_region = isinstance(meant, SuchThat) and isinstance(self._problem.values[node.id], Region)
        return meant.region or meant if is_region else meant

    def _argument(self, node: tree.Expression, call: tree.Call, binds_coordinates: bool) -> Any:
        """The argument's value. A condition is one of a place: that of x and y, or of the call's first argument."""
        if not isinstance(self._problem.values[node.id], Condition):
            return self._value(node)
        mover, moved = call.arguments[0], self._problem.values[call.arguments[0].id]

        def truth_at(place: acb) -> Truth:
            outer = self._bound, self._hidden, self._needs
            if binds_coordinates:
                self._bound = {"x": place.real, "y": place.imag}
            elif isinstance(mover, tree.Name) and isinstance(moved, Point):
                self._bound, self._hidden = {mover.text: place}, moved.variables
            else:
                return UNDECIDED
            # Where its objects do not exist they are NaN, and the place is neither in nor out.
            with self._denying():
                try:
                    return self._condition(node)
                finally:
                    self._bound, self._hidden, self._needs = outer

        return truth_at


def _size(value: arb | PlainAngle) -> arb:
    return value.size if isinstance(value, PlainAngle) else value


def _in_proportion(ours: list[Any], theirs: list[Any]) -> Truth:
    pairs = combinations(zip(map(_size, ours), map(_size, theirs), strict=True), 2)
    return every(same(a * d, b * c) for (a, b), (c, d) in pairs)


def _compared(relation: str, pair: tuple[Any, Any]) -> Truth:
    if relation in _ORDERS:
        return _ORDERS[relation](*map(_size, pair))
    left, right = pair
    if isinstance(left, PlainAngle) or isinstance(right, PlainAngle):
        # Zero needs no unit.
        left, right = (PlainAngle(each) if isinstance(each, arb) else each for each in pair)
    return same(left, right) if relation == "=" else ~same(left, right)
