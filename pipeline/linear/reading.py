"""A problem's facts as premises. What is not linear is passed over, which only leaves less to deduce from."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, permutations

from pipeline.algebra.logic import OPPOSITE, All, Atom, Relation, all_of, conjuncts, negation, some_of
from pipeline.algebra.terms import Term, split_factor
from pipeline.linear.forms import LinearCondition, LinearForm, combination, compared, form_of, from_fraction, unknown
from pipeline.linear.premises import Carrier, CircleKey, Length, Pair, Premises, Rotation, angle_at, length, opening
from pipeline.linear.theorems import are_parallel
from pipeline.model.angles import angle_between
from pipeline.model.facts import WELL_DEFINED, Fact
from pipeline.model.objects import Angle, Circle, Corner, Line, Point, Segment, Value, turn, unnamed
from pipeline.model.problem import Problem
from pipeline.model.relations import Claim, apart, nonzero
from pipeline.model.vocabulary.table import Word
from pipeline.spec import tree

# The words whose own terms or needs hold the distances between their points.
_MEASURING = ("dist", "length", "perimeter", "angle", "angle_bisector", "line", "segment", "ray", "circle")
_NEEDING_NOTHING = ("dist", "midpoint", "parallel", "perpendicular", "right", "acute", "obtuse", "isosceles")
_RELATIONS: dict[str, Relation] = {relation: relation for relation in OPPOSITE} | {"congruent": "="}


class FactReader:
    """Numbers a problem's points, and says facts in linear conditions. All that is read goes into `premises`."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.premises = problem, Premises()
        self._numbers: dict[object, int] = {}
        self._lengths: dict[Term, tuple[Point, Point]] = {}
        self._lines: dict[Corner, tuple[Line, Line]] = {}
        # The conditions that say no more than that two points differ.
        self.gaps: dict[Claim, tuple[Point, Point]] = {}
        for word, arguments in problem.applications.values():
            points = [p for each in arguments for p in _points_of(each)]
            if word.predicate in _MEASURING:
                for a, b in combinations(points, 2):
                    self.know_length(a, b)
            elif (
                word.predicate == "directed_angle"
                and isinstance(first := arguments[0], Line)
                and isinstance(second := arguments[1], Line)
            ):
                self._lines[angle_between(first, second).parts[0][1]] = first, second

    def know_length(self, a: Point, b: Point) -> None:
        """From now on, recognise the distance between the points in terms."""
        distance = (b - a).length
        if distance.variables:
            self._lengths[split_factor(distance)[1]] = a, b
            self.gaps |= dict.fromkeys((apart(a, b), nonzero((a - b).norm2), nonzero(distance)), (a, b))

    def number(self, thing: object) -> int:
        """The number of a point, or of anything else that needs one."""
        return self._numbers.setdefault(unnamed(thing) if isinstance(thing, Point) else thing, len(self._numbers))

    def join(self, a: Point, b: Point) -> Pair:
        """The numbers of two points, whose direction is to count."""
        self.premises.joined.append(pair := (self.number(a), self.number(b)))
        return pair

    def carrier(self, line: Line) -> Carrier:
        if line.end is not None:
            return Carrier(self.join(line.origin, line.end))
        self.premises.carriers.append(
            found := Carrier((self.number(line.origin),), self.number(("along", line.direction)))
        )
        return found

    def circle(self, circle: Circle) -> CircleKey:
        found = CircleKey(self.number(circle.center), ("radius", circle.radius))
        self.premises.conditions.append(compared(unknown(found.radius), "=", self.term(circle.radius)))
        return found

    def angle(self, a: Point, vertex: Point, c: Point) -> LinearForm:
        return opening(self.join(vertex, a), self.join(vertex, c))

    def term(self, term: Term) -> LinearForm:
        form = form_of(term)
        parts = []
        for key, coefficient in form.coefficients.items():
            if isinstance(key, Term) and (ends := self._lengths.get(key)):
                scale = from_fraction(1 / split_factor((ends[1] - ends[0]).length)[0])
                parts.append((coefficient * scale, length(*self.join(*ends))))
            else:
                parts.append((coefficient, unknown(key)))
        return combination(parts, form.constant)

    def measure(self, value: Value) -> LinearForm | None:
        """An angle in degrees, a number, or a segment's length."""
        match value:
            case Term():
                return self.term(value)
            case Segment():
                return length(*self.join(value.origin, value.end))
            case Angle(parts, offset):
                corners = [(from_fraction(k), found) for k, corner in parts if (found := self._corner(corner))]
                is_readable = not value.directed or (offset.op == "const" and all(k.denominator == 1 for k, _ in parts))
                return combination(corners) + self.term(offset) if is_readable and len(corners) == len(parts) else None
        return None

    def _corner(self, corner: Corner) -> LinearForm | None:
        if not corner.directed:
            return self.angle(*corner.points) if corner.points else None
        lines = self._lines.get(corner)
        return unknown(Rotation(*(self.carrier(line).along for line in lines))) if lines else None

    def condition(self, fact: Fact, is_true: bool = True) -> LinearCondition:
        """A condition that holds wherever the fact does or, unless it `is_true`, wherever it does not."""
        if not fact.parts:
            found = self._equivalent(fact)
            return All(()) if found is None else found if is_true else negation(found)
        if fact.predicate not in ("not", "or", "implies") or self.needs_within(fact) is None:
            return All(())
        # The operands of each connective as those of an `or`: by whether each is asserted.
        senses = {"not": [False], "implies": [False, True]}.get(fact.predicate, [True] * len(fact.parts))
        sides = [
            (all_of if sense == is_true else some_of)(*(self.condition(each, sense == is_true) for each in part))
            for part, sense in zip(fact.parts, senses, strict=True)
        ]
        return some_of(*sides) if is_true else all_of(*sides)

    def needs_within(self, fact: Fact) -> list[tuple[Point, Point]] | None:
        """The points that the operands of a connective need to differ; None if they may need anything else.

        No fact says what those need, since each side of an `or` has that to itself.
        """
        needs: list[tuple[Point, Point]] = []
        for part in tree.parts_of(self._expressions[fact.node]) if fact.parts else ():
            match part, self.problem.applications.get(part.id):
                case tree.BinaryOperation(operator="/" | "^", right=tree.Number(value=value)), _ if (
                    value.denominator == 1
                ):
                    continue
                case tree.BinaryOperation(operator="/" | "^") | tree.Ratio(), _:
                    return None
                case _, (Word(predicate="angle"), (Point() as a, Point() as vertex, Point() as c)):
                    needs += [(vertex, a), (vertex, c)]
                case _, (Word(predicate="line" | "segment"), (Point() as a, Point() as b)):
                    needs.append((a, b))
                case _, (Word(predicate=name), _) if name not in _NEEDING_NOTHING:
                    return None
        return needs

    @cached_property
    def _expressions(self) -> dict[int, tree.Expression]:
        conditions = (each.condition for each in self.problem.statements if isinstance(each, tree.Require | tree.Prove))
        return {part.id: part for condition in conditions for part in tree.parts_of(condition)}

    def _equivalent(self, fact: Fact) -> LinearCondition | None:
        match fact.predicate, fact.objects:
            case relation, (Term() | Angle() as left, Term() | Angle() as right) if relation in _RELATIONS:
                return self._comparison(fact, left, right)
            case "congruent", (Segment() as first, Segment() as second):
                return compared(
                    length(*self.join(first.origin, first.end)), "=", length(*self.join(second.origin, second.end))
                )
            case "congruent", (Circle() as one, Circle() as other):
                return compared(self.term(one.radius), "=", self.term(other.radius))
            case "parallel" | "perpendicular", lines:
                along = [self.carrier(line).along for line in lines if isinstance(line, Line)]
                angles = [opening(along[0], other) for other in along[1:]]
                return all_of(
                    *(are_parallel(a) if fact.predicate == "parallel" else compared(a, "=", 90) for a in angles)
                )
            case "right" | "acute" | "obtuse", (Angle() as angle,) if not angle.directed and (
                size := self.measure(angle)
            ):
                low = 0 if fact.predicate == "acute" else 90
                within = all_of(compared(size, ">", low), compared(size, "<", low + 90))
                return compared(size, "=", 90) if fact.predicate == "right" else within
            case "acute" | "obtuse" | "isosceles" | "equilateral", (Point() as a, Point() as b, Point() as c):
                return self._triangle(fact.predicate, a, b, c)
        return None

    def _comparison(self, fact: Fact, left: Term | Angle, right: Term | Angle) -> LinearCondition | None:
        relation = _RELATIONS[fact.predicate]
        if _is_ratio(fact) and isinstance(left, Term) and isinstance(right, Term):
            ratio, number = (left, right) if right.op == "const" else (right, left)
            factor, quotient = split_factor(ratio)
            left, right = quotient.args[0] * factor, quotient.args[1] * number
        if isinstance(left, Angle) and isinstance(right, Angle):
            left, right = left - right, Angle()
        if any(isinstance(side, Angle) and side.directed for side in (left, right)) and relation not in ("=", "!="):
            return None
        ours, theirs = self.measure(left), self.measure(right)
        return compared(ours, relation, theirs) if ours and theirs else None

    def _triangle(self, shape: str, *vertices: Point) -> LinearCondition:
        (a, b), (_, c), _ = (self.join(*pair) for pair in combinations(vertices, 2))
        angles = [angle_at(b, a, c), angle_at(a, b, c), angle_at(a, c, b)]
        proper = [Atom(angle, ">") for angle in angles]
        sides = [Atom(length(*pair), ">") for pair in combinations((a, b, c), 2)]
        if shape == "acute":
            return all_of(*sides, *(compared(angle, "<", 90) for angle in angles))
        if shape == "obtuse":
            return all_of(*sides, *proper, some_of(*(compared(angle, ">", 90) for angle in angles)))
        others = [length(a, c), length(b, c)] if shape == "equilateral" else [length(a, c)]
        return all_of(*sides, *proper, *(compared(length(a, b), "=", other) for other in others))

    def state(self, fact: Fact) -> None:
        """Enter what a fact says in linear conditions, and what it needs."""
        condition = self.condition(fact)
        self.premises.conditions.append(condition)
        for part in conjuncts(condition):
            if (
                isinstance(part, Atom)
                and part.relation == "="
                and len(part.value.coefficients) == 1
                and part.value.constant
            ):
                self.premises.distinct += [key.ends for key in part.value.coefficients if isinstance(key, Length)]
        if fact.predicate == WELL_DEFINED:
            self._need(fact)

    def _need(self, fact: Fact) -> None:
        for part in conjuncts(fact.formula):
            if ends := self.gaps.get(part):
                self.premises.distinct.append((self.number(ends[0]), self.number(ends[1])))
            elif corners := self.triangle_of(part, fact.node):
                a, b, c = map(self.number, corners)
                self.premises.alike.append([(a, b, c)])

    def triangle_of(self, need: Claim, node: int) -> Sequence[Point] | None:
        """The three points of which a need of this node says that they are not collinear."""
        if node in self.problem.applications:
            points = [point for each in self.problem.applications[node].arguments for point in _points_of(each)]
        else:
            span = next((each.span for each in self.problem.statements if each.id == node), None)
            points = [Point(*u.terms) for u in self.problem.unknowns if u.kind == "point" and u.span == span]
        return next((each for each in permutations(points[:3], 3) if nonzero(turn(*each)) == need), None)


def _points_of(value: Value) -> Sequence[Point]:
    if isinstance(value, Line):
        return (value.origin, value.end) if value.end else ()
    return (value,) if isinstance(value, Point) else getattr(value, "vertices", ())


def _is_ratio(fact: Fact) -> bool:
    """Whether it equates a quotient with a rational number. That is linear where the divisor is not zero."""
    shapes = {split_factor(side)[1].op for side in fact.objects if isinstance(side, Term)}
    return fact.predicate == "=" and shapes == {"div", "const"}
