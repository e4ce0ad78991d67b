"""What the words of the language say of incidence, order and shape, beyond one linear condition."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, permutations

from pipeline.algebra.logic import some_of
from pipeline.linear.forms import LinearForm, Rational, compared, from_fraction, quotient, unknown
from pipeline.linear.premises import Carrier, CircleKey, Rotation, Triple, angle_at, length, opening
from pipeline.linear.reading import FactReader
from pipeline.model.facts import Fact
from pipeline.model.objects import Angle, Circle, Line, Point, Polygon, Ray, Segment, Value

_PARALLELOGRAMS = ("parallelogram", "rectangle", "rhombus", "square")
_CONVEX = (*_PARALLELOGRAMS, "convex", "regular", "equilateral", "isosceles", "trapezoid", "kite", "acute", "obtuse")
# Beyond so many vertices the triples of a polygon would use up the budget.
_MOST_VERTICES = 12


class WordReader(FactReader):
    """Reads all that facts and definitions say."""

    def state(self, fact: Fact) -> None:
        super().state(fact)
        premises = self.premises
        points = [self.number(each) for each in fact.objects if isinstance(each, Point)]
        match fact.predicate, fact.objects:
            case "=", (Point(), Point()):
                premises.same.append((points[0], points[1]))
            case "!=", (Point(), Point()):
                premises.distinct.append((points[0], points[1]))
            case "on", (Point(), shape):
                self._put_on(points[0], shape)
            case "between", _:
                self._put_between(*points)
            case "collinear", _:
                premises.carriers.append(Carrier(tuple(points)))
            case "concyclic", _:
                premises.on_circle += [
                    (point, CircleKey(self.number(("centre", fact.node)), ("node", fact.node))) for point in points
                ]
            case "diameter", (*ends, Circle() as circle):
                self._diameter(points or self.carrier(_line(ends[0])).points, self.circle(circle))
            case "parallel" | "perpendicular", (first, *others):
                pairs = premises.parallel if fact.predicate == "parallel" else premises.perpendicular
                pairs += [(self.carrier(_line(first)), self.carrier(_line(other))) for other in others]
            case ("tangent", (Line() as line, Circle() as circle)) | ("tangent", (Circle() as circle, Line() as line)):
                premises.tangent.append((self.carrier(line), self.circle(circle)))
            case "tangent" | "tangent_externally" | "tangent_internally", (Circle() as one, Circle() as other):
                self._touch(fact.predicate, one, other)
            case "counterclockwise" | "clockwise", _:
                a, b, c = points
                premises.counterclockwise.append((a, b, c) if fact.predicate == "counterclockwise" else (a, c, b))
            case "same_side" | "opposite_sides", (_, _, Line(end=Point()) as line):
                a, b = self.carrier(line).points
                premises.alike.append(
                    [(a, b, points[0]), (a, b, points[1]) if fact.predicate == "same_side" else (b, a, points[1])]
                )
            case "inside", (Point(), Polygon((_, _, _) as vertices)):
                self._put_inside(points[0], *map(self.number, vertices))
            case "inside", (Point(), Polygon(vertices)) if len(vertices) <= _MOST_VERTICES:
                premises.inside.append((*points, *map(self.number, vertices)))
            case "similar" | "congruent", (Polygon() as ours, Polygon() as theirs):
                self._similar(ours, theirs, fact.predicate == "congruent")
            case shape, (Point(), *_) if shape in _CONVEX and len(points) <= _MOST_VERTICES:
                self._polygon(shape, points)

    def define(self, node: int) -> None:
        """Enter what is true of the object that a call makes. The spec must imply that it exists."""
        word, arguments = self.problem.applications[node]
        value, points = self.problem.values[node], [self.number(each) for each in arguments if isinstance(each, Point)]
        made = value.center if isinstance(value, Circle) else value
        match word.predicate, arguments:
            case "angle_bisector" | "external_bisector", _:
                self._bisector(_line(value), word.predicate == "angle_bisector", *points)
            case "incenter" | "incircle", (_, _, _):
                self._put_inside(centre := self.number(made), *points)
                for a, vertex, c in _corners(points):
                    self._halve(a, vertex, c, centre)
            case "excenter" | "excircle", _:
                self._excentre(self.number(made), *points)
            case "circumcenter", _:
                self.premises.on_circle += [(point, CircleKey(self.number(made), ("node", node))) for point in points]
            case "rotate", (Point(), Point(), Angle((), degrees)) if degrees.op == "const":
                self._rotation(points[0], points[1], self.number(made), degrees.value)

    def _equal(self, left: LinearForm, right: LinearForm | Rational) -> None:
        self.premises.conditions.append(compared(left, "=", right))

    def _put_on(self, point: int, shape: Value) -> None:
        if isinstance(shape, Circle):
            self.premises.on_circle.append((point, self.circle(shape)))
        elif isinstance(shape, Line):
            line = self.carrier(shape)
            self.premises.carriers.append(line._replace(points=(*line.points, point)))
            if isinstance(shape, Segment):
                self.premises.ordered.append((line.points[0], point, line.points[1]))
            elif isinstance(shape, Ray) and shape.end:
                self.premises.on_ray.append((line.points[0], line.points[1], point))

    def _put_between(self, a: int, middle: int, b: int) -> None:
        self.premises.ordered.append((a, middle, b))
        self.premises.distinct += [(a, middle), (middle, b)]

    def _put_inside(self, point: int, a: int, b: int, c: int) -> None:
        self.premises.alike.append([(a, b, c), (a, b, point), (b, c, point), (c, a, point)])
        self.premises.joined += [(a, b), (b, c), (c, a)]

    def _diameter(self, ends: Sequence[int], circle: CircleKey) -> None:
        self.premises.on_circle += [(end, circle) for end in ends]
        self._put_between(ends[0], circle.centre, ends[1])

    def _touch(self, how: str, first: Circle, second: Circle) -> None:
        gap, r, s = length(*self.join(first.center, second.center)), self.term(first.radius), self.term(second.radius)
        outer, inner = [r + s], [r - s, s - r]
        reaches = {"tangent_externally": outer, "tangent_internally": inner}.get(how, outer + inner)
        self.premises.conditions.append(some_of(*(compared(gap, "=", reach) for reach in reaches)))

    def _similar(self, first: Polygon, second: Polygon, is_congruent: bool) -> None:
        rings = [list(map(self.number, polygon.vertices)) for polygon in (first, second)]
        for ours, theirs in zip(*map(_corners, rings), strict=True):
            self.premises.joined += [ours[:2], theirs[:2]]
            self.premises.distinct += [ours[:2], theirs[:2]]
            self._equal(angle_at(*ours), angle_at(*theirs))
            if is_congruent:
                self._equal(length(*ours[:2]), length(*theirs[:2]))

    def _polygon(self, shape: str, ring: list[int]) -> None:
        self.premises.alike.append(list(combinations(ring, 3)))
        self.premises.joined += [corner[:2] for corner in _corners(ring)]
        count = len(ring)
        if shape in ("regular", "equilateral", "square"):
            for i, j, k in (each for each in permutations(range(count), 3) if each[0] < each[2]):
                sides = k - i if not i < j < k else count - (k - i)
                self._equal(angle_at(ring[i], ring[j], ring[k]), quotient(180 * sides, count))
        if shape in ("regular", "equilateral", "square", "rhombus"):
            for a, vertex, c in _corners(ring):
                self._equal(length(a, vertex), length(vertex, c))
        if count == 4:
            self._quadrilateral(shape, *ring)

    def _quadrilateral(self, shape: str, a: int, b: int, c: int, d: int) -> None:
        if shape in (*_PARALLELOGRAMS, "regular", "trapezoid", "isosceles"):
            self.premises.same_direction.append(((a, b), (d, c)))
        if shape in (*_PARALLELOGRAMS, "regular"):
            self.premises.same_direction.append(((a, d), (b, c)))
            self.premises.diagonals.append(((a, c), (b, d)))
            self._equal(length(a, b), length(d, c))
        if shape in (*_PARALLELOGRAMS, "isosceles"):
            self._equal(length(a, d), length(b, c))
        if shape in ("rectangle", "square", "isosceles"):
            self._equal(angle_at(d, a, b), angle_at(a, b, c))
            self._equal(angle_at(c, a, b), angle_at(a, b, d))
            self._equal(length(a, c), length(b, d))
        if shape == "kite":
            self._equal(length(a, b), length(a, d))
            self._equal(length(c, b), length(c, d))
            self._equal(angle_at(a, b, c), angle_at(a, d, c))
            self._equal(angle_at(b, a, c), angle_at(d, a, c))

    def _bisector(self, line: Line, is_inner: bool, a: int, vertex: int, c: int) -> None:
        along = self.carrier(line).along
        inner = along if is_inner else self.number(("inner", line))
        if not is_inner:
            self._equal(opening(inner, along), 90)
        for end in (a, c):
            self.premises.joined.append((vertex, end))
            self.premises.distinct.append((vertex, end))
            self._equal(opening((vertex, end), inner) * 2, angle_at(a, vertex, c))

    def _halve(self, a: int, vertex: int, c: int, point: int) -> None:
        self.premises.joined.append((vertex, point))
        for end in (a, c):
            self._equal(angle_at(end, vertex, point) * 2, angle_at(a, vertex, c))

    def _excentre(self, centre: int, a: int, b: int, c: int) -> None:
        self.premises.alike.append([(a, b, c), (a, b, centre), (c, b, centre), (c, a, centre)])
        self.premises.joined += [(a, b), (b, c), (c, a), (b, centre), (c, centre)]
        self._halve(b, a, c, centre)
        for vertex, other in ((b, c), (c, b)):
            self._equal(angle_at(other, vertex, centre) * 2 + angle_at(a, vertex, other), 180)

    def _rotation(self, point: int, centre: int, image: int, degrees: Fraction) -> None:
        self.premises.joined += [(centre, point), (centre, image), (point, image)]
        self._equal(length(centre, point), length(centre, image))
        self._equal(angle_at(point, centre, image), from_fraction(abs((degrees + 180) % 360 - 180)))
        self._equal(unknown(Rotation((centre, point), (centre, image))), from_fraction(degrees))


def _corners(ring: Sequence[int]) -> list[Triple]:
    return [(ring[i - 2], ring[i - 1], ring[i]) for i in range(len(ring))]


def _line(value: Value) -> Line:
    assert isinstance(value, Line)
    return value
