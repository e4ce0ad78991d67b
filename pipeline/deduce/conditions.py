"""The conditions of a spec as statements: what follows from each, and what each follows from."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, pairwise

from pipeline.deduce.objects import NotDeducible, Objects
from pipeline.deduce.statements import (
    Points,
    Relation,
    RelationKind,
    Statement,
    angle,
    equal,
    length,
    relation,
    rotations,
)
from pipeline.model.objects import Angle, Circle, Line, Point, Polygon, Segment
from pipeline.spec import tree

SHAPES: dict[str, RelationKind] = {
    kind: kind for kind in ("parallelogram", "rectangle", "rhombus", "square", "kite", "equilateral")
}
# A statement, and the conditions of order under which it says what the spec does.
_Reading = tuple[list[Statement], tuple[Relation, ...]]


class ConditionReader(Objects):
    """Reads comparisons and words. What it cannot say raises `NotDeducible`."""

    def defining(self, node: tree.Expression, point: int) -> list[Statement]:
        """What makes a point the one that a word gives."""
        if node.id not in self.problem.applications:
            raise NotDeducible
        word, arguments = self.problem.applications[node.id]
        match word.predicate, arguments:
            case "midpoint", (Segment() as segment,):
                return [relation("midpoint", point, *self.ends(segment))]
            case ("midpoint" as kind, (_, _)) | (
                "centroid" | "orthocenter" | "incenter" | "excenter" as kind,
                (_, _, _),
            ):
                return [relation(kind, point, *self.points(*arguments))]
            case "circumcenter", (_, _, _):
                a, *others = self.points(*arguments)
                return [equal(length(point, a), length(point, other)) for other in others]
            case "foot", (top, line):
                ends = self.ends(line)
                return [relation("collinear", *ends, point), relation("perpendicular", *self.points(top), point, *ends)]
        raise NotDeducible

    def rational(self, node: tree.Expression) -> Fraction:
        terms = self.formula(node).terms
        if any(monomial for _, monomial in terms):
            raise NotDeducible
        return terms[0][0] if terms else Fraction(0)

    def readings(self, node: tree.Expression, is_goal: bool) -> Iterator[_Reading]:
        """What follows from a condition; or, if it `is_goal`, what it follows from."""
        if isinstance(node, tree.Comparison):
            for sign, (left, right) in zip(node.relations, pairwise(node.operands), strict=True):
                if sign == "=":
                    yield self._equality(left, right, is_goal)
                elif is_goal:
                    raise NotDeducible
        elif isinstance(node, tree.Call) and node.id in self.problem.applications:
            yield self._claim(node) if is_goal else (self._condition(node), ())
        else:
            raise NotDeducible

    def _equality(self, left: tree.Expression, right: tree.Expression, is_goal: bool) -> _Reading:
        if isinstance(left, tree.Ratio) and isinstance(right, tree.Ratio):
            (a, *ours), (b, *theirs) = ([self.formula(term) for term in side.terms] for side in (left, right))
            pairs = zip(ours, theirs, strict=True)
            return [
                equal(a / p, b / q) if len(p.terms) == len(q.terms) == 1 else equal(a * q, b * p) for p, q in pairs
            ], ()
        values = [self.problem.values.get(side.id) for side in (left, right)]
        if any(isinstance(value, Angle) and value.directed for value in values):
            return self._directed(left, right)
        if isinstance(values[0], Point) and is_goal:
            name, word = (left, right) if isinstance(left, tree.Name) else (right, left)
            return self.defining(word, *self.points(self.problem.values[name.id])), ()
        equation = equal(self.formula(left), self.formula(right))
        corner = equation.valued
        if corner and corner.kind == "angle" and corner.points and equation.right == equal(0, 180).right:
            return [Relation("collinear", corner.points)], (Relation("between", corner.points),) * is_goal
        return [equation], ()

    def _directed(self, left: tree.Expression, right: tree.Expression) -> _Reading:
        """An equation modulo 180° between two directed angles, or one and a number, in the figure's plain angles."""
        if not isinstance(left, tree.Call):
            left, right = right, left
        first, turn = self._corner(left)
        if isinstance(right, tree.Call):
            second, other = self._corner(right)
            equation = (
                equal(angle(*first), angle(*second)) if turn == other else equal(angle(*first) + angle(*second), 180)
            )
            return [equation], (Relation("same_turn" if turn == other else "opposite_turn", first + second),)
        degrees = self.rational(right) * turn % 180
        return [equal(angle(*first), degrees)], (Relation("counterclockwise", first[::-turn]),) * (degrees != 90)

    def _corner(self, node: tree.Expression) -> tuple[Points, int]:
        """Three points that show a directed angle, and 1 if it runs counterclockwise between them, or else -1."""
        word, lines = self.problem.applications.get(node.id, (None, ()))
        if not word or word.predicate != "directed_angle":
            raise NotDeducible
        v = self.meeting(*lines)
        a, c = (next(end for end in self.ends(line) if end != v) for line in lines)
        start, vertex, stop = (self.sites[point].place for point in (a, v, c))
        return (a, v, c), 1 if ((stop - vertex) / (start - vertex)).imag > 0 else -1

    def _either_way(self, node: tree.Call) -> list[Statement]:
        """Statements that say just what the word does."""
        word, arguments = self.problem.applications[node.id]
        match word.predicate, arguments:
            case "collinear" | "concyclic" as kind, _:
                p, fixed = self.points(*arguments), 2 if kind == "collinear" else 3
                return [Relation(kind, (*p[:fixed], more)) for more in p[fixed:]]
            case "parallel" | "perpendicular" as kind, (first, *others):
                return [Relation(kind, self.ends(first) + self.ends(other)) for other in others]
            case "concurrent", (first, second, *others) if all(type(each) is Line for each in arguments):
                common = self.meeting(first, second)
                return [relation("collinear", *self.ends(other), common) for other in others]
            case "right", (Angle(),):
                return [equal(self.formula(node.arguments[0]), 90)]
            case "congruent", (Segment() as first, Segment() as second):
                return [equal(length(*self.ends(first)), length(*self.ends(second)))]
            case "congruent", (Angle(), Angle()):
                return [equal(*map(self.formula, node.arguments))]
            case "congruent", (Circle() as one, Circle() as other):
                return [equal(self.radius(one), self.radius(other))]
            case "similar" | "congruent" as kind, (Polygon() as ours, Polygon() as theirs):
                corners = zip(*(combinations(self.points(each), 3) for each in (ours, theirs)), strict=True)
                return [Relation(kind, a + b) for a, b in corners]
            case "isosceles", (_, _, _):
                a, b, c = self.points(*arguments)
                return [equal(length(a, b), length(a, c))]
        raise NotDeducible

    def _condition(self, node: tree.Call) -> list[Statement]:
        word, arguments = self.problem.applications[node.id]
        match word.predicate, arguments:
            case "between", _:
                return [Relation("collinear", self.points(*arguments))]
            case "diameter", (*ends, Circle() as circle):
                return [
                    relation("midpoint", self.centre(circle), *(self.points(*ends) if ends[1:] else self.ends(ends[0])))
                ]
            case "trapezoid", _:
                a, b, c, d = self.points(*arguments)
                return [relation("parallel", a, b, d, c)]
            case "isosceles", (_, _, _, _):
                return [Relation("isosceles_trapezoid", self.points(*arguments))]
            case "regular", _:
                return regular(self.points(*arguments))
            case shape, _ if shape in SHAPES:
                return [Relation(SHAPES[shape], self.points(*arguments))]
        return self._either_way(node)

    def _claim(self, node: tree.Call) -> _Reading:
        word, arguments = self.problem.applications[node.id]
        match word.predicate, arguments:
            case "on", (Point() as point, Line() as line) if type(line) in (Line, Segment):
                (a, b), p = self.ends(line), self.point(point)
                return [relation("collinear", a, p, b)], (relation("between", a, p, b),) * isinstance(line, Segment)
            case "on", (Point() as point, Circle() as circle) if type(circle) is Circle:
                p, on = self.point(point), tuple(self.members(circle))
                if len(on) > 2 and p not in on[:3]:
                    return [relation("concyclic", *on[:3], p)], ()
                radius = length(self.centre(circle), on[0]) if on else self.radius(circle)
                return [equal(length(self.centre(circle), p), radius)], ()
            case "tangent", (Line() as line, Circle() as circle) | (Circle() as circle, Line() as line) if (
                type(circle) is Circle and type(line) is Line
            ):
                for touch in self.members(line).keys() & self.members(circle):
                    return [relation("perpendicular", self.centre(circle), touch, *self.ends(line))], ()
                return [equal(length(self.centre(circle), self.foot(circle.center, line)), self.radius(circle))], ()
            case "equilateral", _:
                a, b, c = self.points(*arguments)
                return [equal(length(a, b), length(a, c)), equal(length(a, b), length(b, c))], ()
            case "parallelogram" | "rectangle" | "rhombus" | "square" as shape, _:
                a, b, c, d = self.points(*arguments)
                right = [equal(angle(a, b, c), 90)] * (shape in ("rectangle", "square"))
                even = [equal(length(a, b), length(b, c))] * (shape in ("rhombus", "square"))
                return [relation("parallelogram", a, b, c, d), *right, *even], ()
        return self._either_way(node), ()


def regular(ring: Points) -> list[Statement]:
    if len(ring) < 5:
        return [Relation("equilateral" if len(ring) == 3 else "square", ring)]
    corners = [turned[:3] for turned in rotations(ring)]
    degrees = Fraction(180 * (len(ring) - 2), len(ring))
    sides = [equal(length(a, b), length(b, c)) for a, b, c in corners]
    return [Relation("concyclic", ring), *sides, *(equal(angle(*corner), degrees) for corner in corners)]
