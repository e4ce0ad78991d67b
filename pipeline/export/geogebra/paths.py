"""Each equation of a spec as a path for a point, since GeoGebra only puts a point on one or two paths."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from random import Random

from msgspec import Struct

from pipeline.algebra import logic
from pipeline.algebra.calculus import NotPolynomial, derivative, substitute
from pipeline.algebra.terms import ONE, ZERO, Term, split_factor, topological_order, variables_of
from pipeline.export.geogebra.intersections import can_intersect, curve_through, line_of, zero_curve
from pipeline.export.geogebra.items import Measure, place_of
from pipeline.model import angles
from pipeline.model.declarations import Unknown
from pipeline.model.facts import Fact
from pipeline.model.objects import (
    Angle,
    Arc,
    Curve,
    Locus,
    Outline,
    Point,
    Ray,
    Segment,
    Stroke,
    Value,
    joining,
    segment_between,
    terms_in,
)
from pipeline.model.problem import Problem
from pipeline.model.relations import Claim, always_zero
from pipeline.model.system import Constraint
from pipeline.model.vocabulary import circles, incidence, order, points
from pipeline.model.wording.phrases import conjuncts
from pipeline.spec import tree

# Paths that meet at a smaller sine than this do not determine a point.
_LEAST_SLANT = 1e-6
# Two curves are one if their coefficients differ by a smaller share of the largest, which is rounding error.
_SAME_CURVE = 1e-9
# How many other orders of construction are tried, for at most so many points. Each costs a pass over the statements.
_ORDERS, _MOST_REORDERED = 16, 16


class PointPath(Struct, frozen=True):
    """A stroke that a point is put on. If the spec speaks of it, it is written as `template` of the `nodes`."""

    stroke: Stroke
    nodes: tuple[tree.Expression, ...] = ()
    template: str = "{}"


def best_paths(problem: Problem, measure: Measure, freedoms: int) -> "PointPaths":
    """The paths with the points made in the spec's order, unless only some other order keeps every equation."""
    as_declared = PointPaths(problem, measure, freedoms)
    defined = {name.text for each in problem.statements if isinstance(each, tree.Define) for name in each.names}
    free = [each for each in problem.unknowns if each.kind == "point" and not (each.stem or each.name in defined)]
    # The point that moves a locus must stay the one to drag.
    has_locus = any(isinstance(figure, Locus) for figure in problem.figures)
    if as_declared.unkept and len(free) <= _MOST_REORDERED and not has_locus:
        random = Random(0)
        for first in dict.fromkeys(_construction_order(free, as_declared.equations, random) for _ in range(_ORDERS)):
            if not (paths := PointPaths(problem, measure, freedoms, first)).unkept:
                return paths
    return as_declared


def _construction_order(
    free: Sequence[Unknown], equations: Sequence[frozenset[Term]], random: Random
) -> tuple[Unknown, ...]:
    """An order of construction, found from its end: a point that few of the remaining equations speak of comes last."""
    left, made = list(free), list[Unknown]()
    while left:
        counts = {point: sum(not each.isdisjoint(point.variables) for each in equations) for point in left}
        last = min(left, key=lambda point: counts[point] + 2 * random.random())
        left.remove(last)
        made.insert(0, last)
        equations = [each for each in equations if each.isdisjoint(last.variables)]
    return tuple(made)


class PointPaths:
    """The paths `of` each unknown point, and the `unkept` equations, which no point is left to keep.

    Inequalities have chosen the figure, and are passed over. `freedoms` is how many the solved figure has. The points
    `first` are made before all else, in that order. An equation that no point keeps may give a named number its
    formula, in `numbers`. `equations` has the variables of each equation.
    """

    def __init__(self, problem: Problem, measure: Measure, freedoms: int, first: Sequence[Unknown] = ()) -> None:
        self.numbers: dict[Unknown, Term] = {}
        self.equations: list[frozenset[Term]] = []
        self.of: defaultdict[Unknown, list[PointPath]] = defaultdict(list)
        self.unkept: list[Constraint] = []
        self._problem, self._measure = problem, measure
        unknowns = problem.unknowns
        self._owners = {variable: unknown for unknown in unknowns for variable in unknown.variables}
        self._points = {Point(*unknown.terms): unknown for unknown in unknowns if unknown.kind == "point"}
        self._order = {unknown: (unknown.rank, place) for place, unknown in enumerate(unknowns)}
        self._order |= {unknown: (place - len(first), 0) for place, unknown in enumerate(first)}
        self._is_reordered = bool(first)
        self._kept: set[Claim] = set()
        # For each path of a point, or equation of an unknown that a word brought in, the variables in it.
        self._needs: defaultdict[Unknown | None, list[frozenset[Term]]] = defaultdict(list)
        # A declaration's only equation makes a line's direction a unit vector.
        for statement in (each for each in problem.statements if not isinstance(each, tree.Declare)):
            self._read(statement)
            hypotheses = (fact for fact in problem.facts_of(statement) if fact.is_hypothesis)
            for fact, part in ((each, part) for each in hypotheses for part in logic.conjuncts(each.formula)):
                if any(atom.relation == "=" for atom in logic.atoms(part)):
                    equation = Constraint(part, statement.span)
                    self.equations.append(frozenset(equation.variables))
                    if not (self._keep(part) or self._solve_for_number(fact)):
                        self.unkept.append(equation)
        if self.unkept and self._are_implied(self.unkept, freedoms):
            self.unkept = []

    def sources(self, variables: Iterable[Term]) -> set[Term]:
        """The variables, and all that they follow from."""
        found: set[Term] = set()
        pending = list(variables)
        while pending:
            if (variable := pending.pop()) not in found:
                found.add(variable)
                pending += frozenset().union(*self._needs[self._owners.get(variable)])
        return found

    def higher_curve(self, unknown: Unknown) -> Curve | None:
        """The point's only path, if that is a curve beyond the conics."""
        strokes = [path.stroke for path in self.of[unknown]]
        return strokes[0] if len(strokes) == 1 and isinstance(strokes[0], Curve) and strokes[0].degree > 2 else None

    def followers(self, mover: Unknown | Term, terms: Iterable[Term]) -> list[Unknown]:
        """The other unknowns, among the sources of the terms, that move with a point or a param's variable."""
        moved = moved_variables(mover)
        sources = self.sources(variables_of(terms))
        others = (each for each in self._order if each != mover and not sources.isdisjoint(each.variables))
        return [each for each in others if not moved.isdisjoint(self.sources(each.variables))]

    def _are_implied(self, equations: Iterable[Constraint], freedoms: int) -> bool:
        """Whether the paths alone leave no more freedoms than the figure has, so that the equations follow."""
        params = {param.variable for param in self._problem.params}
        kept = (len(self.of[each] if each.kind == "point" else self._needs[each]) for each in self._order)
        # A line's direction is a unit vector.
        left = len(params) + sum(len(each.variables) - (each.kind == "line") for each in self._order) - sum(kept)
        # An equation may follow at only this value of a param.
        sources = self.sources(variable for each in equations for variable in each.variables)
        return left == freedoms and params.isdisjoint(sources)

    def _read(self, statement: tree.Statement) -> None:
        """Takes the paths that the statement names."""
        names = self._problem.objects
        match statement:
            case tree.Require(_, condition):
                formulas = {fact.node: fact.formula for fact in self._problem.facts_of(statement)}
                for part in conjuncts(condition):
                    if isinstance(part, tree.Call) and self._put_as_stated(part):
                        self._kept.update(logic.conjuncts(formulas[part.id]))
            case tree.Animate(name=name, along=tree.Node() as along):
                self._put_on_each(names[name.text], [along], [self._problem.values[along.id]])
            case tree.Define(_, defined, tree.Call() as call):
                word, strokes = self._problem.applications[call.id]
                for name in defined if word.meaning is points.intersect else ():
                    self._put_on_each(names[name.text], call.arguments, strokes)

    def _put_on_each(self, point: Value, nodes: Sequence[tree.Expression], strokes: Sequence[Value]) -> None:
        for node, stroke in zip(nodes, strokes, strict=True):
            if isinstance(point, Point) and isinstance(stroke, Stroke) and self._put(point, PointPath(stroke, (node,))):
                self._kept.update(logic.conjuncts(incidence.lies_on(point, stroke)))

    def _put_as_stated(self, call: tree.Call) -> bool:
        word, values = self._problem.applications[call.id]
        nodes = call.arguments
        match values:
            case (Point() as point, stroke) if word.meaning is incidence.on and isinstance(stroke, Stroke):
                return self._put(point, PointPath(stroke, nodes[1:]))
            case (Point() as a, Point() as point, Point() as b) if word.meaning is order.between and len(nodes) == 3:
                start, last = sorted((a, b), key=self._rank)
                path = PointPath(segment_between(a, b), nodes[::2], "Segment[{}, {}]")
                if not (self._is_reordered and self._rank(point) < self._rank(last)) and self._put(point, path):
                    return True
                return self._put(last, PointPath(Ray(point, point - start)))
        if word.meaning not in (incidence.collinear, incidence.concyclic) or len(nodes) != len(values):
            return False
        node_of = {value: node for value, node in zip(values, nodes, strict=True) if isinstance(value, Point)}
        count = 2 if word.meaning is incidence.collinear else 3
        ordered = sorted(node_of, key=self._rank)
        first, rest = ordered[:count], ordered[count:]
        if not rest:
            return False
        stroke = joining(*first) if count == 2 else circles.circle_through_three(*first)
        path = PointPath(
            stroke, tuple(map(node_of.__getitem__, first)), "Line[{}, {}]" if count == 2 else "Circle[{}, {}, {}]"
        )
        return all(self._put(point, path) for point in rest)

    def _rank(self, point: Point) -> float:
        """That of the latest unknown that the point depends on."""
        ranks = (self._order[self._owners[each]][0] for each in point.variables if each in self._owners)
        return max(ranks, default=-math.inf)

    def _put(self, point: Point, path: PointPath) -> bool:
        unknown = self._points.get(point)
        if unknown is None or isinstance(path.stroke, Outline):
            return False
        if isinstance(path.stroke, Locus):
            # GeoGebra's locus is a polyline, so a point on it is only near the curve.
            path = PointPath(Curve(path.stroke.coefficients))
        paths = self.of[unknown]
        if path.stroke in (each.stroke for each in paths):
            return True
        variables = variables_of(terms_in(path.stroke))
        if not point.variables.isdisjoint(self.sources(variables)):
            return False
        differences = [self._difference(each.stroke, path.stroke, point) for each in paths]
        same = next((k for k, terms in enumerate(differences) if all(self._size(t) < _SAME_CURVE for t in terms)), None)
        if same is not None:
            # If it takes other conditions to make them one, this one may still say something.
            if not all(map(always_zero, differences[same])):
                return False
            if not isinstance(paths[same].stroke, Segment | Ray | Arc):
                paths[same] = path
        elif not paths or (len(paths) == 1 and can_intersect(paths[0].stroke, path.stroke)):
            paths.append(path)
        else:
            return False
        self._needs[unknown].append(variables)
        return True

    def _difference(self, first: Stroke, second: Stroke, point: Point) -> list[Term]:
        """Those of the coefficients of the curves that the two lie on, each scaled so that one of them is 1."""
        a, b = curve_through(first, point), curve_through(second, point)
        if a is None or b is None:
            return [ONE]
        ours, theirs = dict(a.coefficients), dict(b.coefficients)
        pairs = [(ours.get(monomial, ZERO), theirs.get(monomial, ZERO)) for monomial in ours | theirs]
        p, q = max(pairs, key=lambda pair: self._size(pair[0]))
        return [ONE] if p is ZERO or q is ZERO else [c / p - d / q for c, d in pairs]

    def _keep(self, equation: Claim) -> bool:
        """Puts the latest point that can be on the curve where the equation holds."""
        if equation in self._kept:
            return True
        if not isinstance(equation, logic.Atom):
            return False
        term = _without_root(self._vanishing_factor(equation.value))
        unknowns = {self._owners[variable] for variable in term.variables if variable in self._owners}
        latest_first = sorted(unknowns, key=self._order.__getitem__, reverse=True)
        if latest_first and self._awaits_definition(latest_first[0]):
            self._needs[latest_first[0]].append(term.variables)
        elif not any(self._put_where_zero(unknown, term) for unknown in latest_first):
            return False
        self._kept.add(equation)
        return True

    def _solve_for_number(self, fact: Fact) -> bool:
        """Keeps an equation of two numbers or angles by a formula for one of its named numbers."""
        match fact.predicate, fact.objects:
            case "=", (Term() as left, Term() as right):
                term = left - right
            case "=", (Angle() as one, Angle() as other) if not (one.directed or other.directed):
                term = angles.measure(one - other)
            case _:
                return False
        return any(self._solve_for(unknown, term) for unknown in self._order if unknown.terms[0] in term.variables)

    def _solve_for(self, unknown: Unknown, term: Term) -> bool:
        """Gives a named number the value at which the term is zero, if it has a constant factor there, as in `2x°`."""
        if unknown.kind != "number" or unknown.name not in self._problem.objects or self._needs[unknown]:
            return False
        (variable,) = unknown.terms
        try:
            others, slope = term.variables - {variable}, derivative(term, variable)
        except NotPolynomial:
            return False
        if slope.variables or not self._size(slope) or variable in self.sources(others):
            return False
        self.numbers[unknown] = -substitute(term, {variable: ZERO}) / slope
        self._needs[unknown].append(others)
        return True

    def _awaits_definition(self, unknown: Unknown) -> bool:
        """Whether it is a word's own number, short of equations. Being unwritten, it matters only to its users."""
        is_hidden = unknown.kind != "point" and unknown.name not in self._problem.objects
        return is_hidden and len(self._needs[unknown]) < len(unknown.variables)

    def _put_where_zero(self, unknown: Unknown, term: Term) -> bool:
        if unknown.kind != "point" or len(self.of[unknown]) == 2:
            return False
        point = Point(*unknown.terms)
        if curve := zero_curve(term, point):
            return self._determines(curve, point) and self._put(point, PointPath(curve))
        return self._put_on_one_side(point, term)

    def _put_on_one_side(self, point: Point, term: Term) -> bool:
        """Puts the point where an equation holds that is linear on its side of a line, as that of an angle is."""
        bars = [t for t in topological_order([term]) if t.op == "abs" and not t.variables.isdisjoint(point.variables)]
        if len(bars) != 1:
            return False
        side = bars[0].args[0] * (1 if self._measure(bars[0].args[0]) > 0 else -1)
        curve, edge = zero_curve(substitute(term, {bars[0]: side}), point), zero_curve(side, point)
        if not (curve and edge and curve.degree == edge.degree == 1 and self._determines(curve, point)):
            return False
        line, border = line_of(curve), line_of(edge)
        slant = border.direction.cross(line.direction)
        if always_zero(slant):
            return self._put(point, PointPath(curve))
        start = line.origin - line.direction * (border.side(line.origin) / slant)
        inwards = line.direction * edge.gradient(point).dot(line.direction)
        return self._put(point, PointPath(Ray(start, inwards / inwards.length)))

    def _vanishing_factor(self, term: Term) -> Term:
        while term.op == "mul":
            term = min((each for each in term.args if each.variables), key=self._size, default=term.args[1])
        return term

    def _size(self, term: Term) -> float:
        return abs(self._measure(term))

    def _determines(self, curve: Curve, point: Point) -> bool:
        """Whether the curve takes a freedom from the point. It does not if it repeats what is known."""
        normal = self._direction(curve.gradient(point))
        earlier = [curve_through(path.stroke, point) for path in self.of[self._points[point]]]
        others = [self._direction(each.gradient(point)) if each else 0j for each in earlier]
        return abs(normal) > 0 and all(abs((normal * other.conjugate()).imag) > _LEAST_SLANT for other in others)

    def _direction(self, vector: Point) -> complex:
        drawn = place_of(vector, self._measure)
        return drawn and drawn / abs(drawn)


def moved_variables(mover: Unknown | Term) -> set[Term]:
    """The variables of a moving point, or a param's own."""
    return set(mover.variables) if isinstance(mover, Unknown) else {mover}


def _without_root(term: Term) -> Term:
    """A length that is equal to something, by the squares of both."""
    if term.op in ("add", "sub") and any(split_factor(side)[1].op == "sqrt" for side in term.args):
        return term.args[0] ** 2 - term.args[1] ** 2
    return term
