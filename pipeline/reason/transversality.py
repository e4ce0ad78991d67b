"""Words for the walls of a step: that its curves do not coincide, touch or degenerate."""

from functools import cached_property
from itertools import combinations

from msgspec import Struct

from pipeline.algebra.calculus import DegreeTooHigh, NotPolynomial, as_bivariate
from pipeline.algebra.terms import ZERO, Term
from pipeline.model.objects import Circle, Line, Point
from pipeline.model.vocabulary.incidence import value_at
from pipeline.reason.construction import Construction, factors_of, point_of
from pipeline.reason.dependence import CIRCLE_MONOMIALS
from pipeline.reason.provisos import (
    CircleAbout,
    CurveKind,
    CurveThrough,
    NamedCurve,
    Proviso,
    ProvisoCurve,
    SpecLines,
    StatedCurve,
    are_distinct,
)
from pipeline.reason.walls import Cause, WallKind

# a(x² + y²) + bx + cy + d: a circle or, where a is zero, a line.
_Circle = tuple[Term, ...]


class StepIntersection(Struct, frozen=True, dict=True):
    """Where the curves or surfaces of one step's equations meet."""

    construction: Construction
    cause: Cause

    @cached_property
    def _point(self) -> Point | None:
        return point_of(self.construction.system, self.cause.step)

    @cached_property
    def _known(self) -> set[Term]:
        steps = self.construction.steps
        return {variable for step in steps[: steps.index(self.cause.step)] for variable in step.unknowns}

    @cached_property
    def _circles(self) -> list[_Circle]:
        """The equations as lines and circles, if all are such."""
        try:
            curves = (
                [as_bivariate(term, *self._point.coordinates)[0] for term in self.cause.terms] if self._point else []
            )
        except (DegreeTooHigh, NotPolynomial):
            return []
        are_round = all(
            own.keys() <= {*CIRCLE_MONOMIALS, (0, 2)} and own.get((2, 0)) is own.get((0, 2)) for own in curves
        )
        return [tuple(own.get(monomial, ZERO) for monomial in CIRCLE_MONOMIALS) for own in curves] if are_round else []

    @cached_property
    def _point_name(self) -> str | None:
        return next((name for name, other in self.construction.system.points.items() if other == self._point), None)

    def proviso(self, kind: WallKind) -> Proviso | None:
        """That a figure is not on the wall, for lines and circles that the figure has names for."""
        numbers = range(len(self._circles)) if self.cause.vanishing is None else [self.cause.vanishing]
        if kind == "chart" or not self._circles:
            return None
        if kind == "excess" and len(numbers) == 1 and (ends := self._distinct_ends(numbers[0])):
            return ends
        curves = [curve for number in numbers if (curve := self._named_curve(number))]
        return self._of_curves(kind, curves) if len(set(curves)) == len(numbers) == 2 else None

    def general_proviso(self, kind: WallKind) -> Proviso:
        """The same for any step, by the lines of the spec."""
        step = self.cause.step
        if self._circles and kind != "chart":
            numbers = range(len(self._circles)) if self.cause.vanishing is None else [self.cause.vanishing]
            named = [self._named_curve(number) for number in numbers] if len(numbers) == 2 else [None]
            is_told_apart = len(set(named)) == len(named)
            curves = (
                (own if is_told_apart else None) or self._stated_curve(n) for n, own in zip(numbers, named, strict=True)
            )
            return self._of_curves(kind, list(curves))
        owners = (u for u in self.construction.system.unknowns if not set(u.terms).isdisjoint(step.unknowns))
        names = tuple(owner.name for owner in owners if not owner.is_auxiliary)
        lines = SpecLines(tuple(sorted({equation.constraint.span.line for equation in step.equations})))
        return Proviso("merge" if kind == "merge" else "loose", (lines, *names)).negated()

    def _of_curves(self, kind: WallKind, curves: list[ProvisoCurve]) -> Proviso:
        if len(curves) == 2 and kind == "merge":
            return Proviso("tangent", (*curves, self._point_name)).negated()
        is_pair = len(curves) == 2 and self._kind(0) == self._kind(1)
        return Proviso("coincide" if is_pair else "degenerate", tuple(curves)).negated()

    def _distinct_ends(self, number: int) -> Proviso | None:
        """That two points differ, for the line through them."""
        a, b, c, _ = self._circles[number]
        points, names = self.construction.system.points, self._named_points(number)
        for ends in combinations(names, 2) if a is ZERO else ():
            if self._is_zero((points[ends[0]] - points[ends[1]]).norm2 - Point(b, c).norm2):
                return are_distinct(*ends)
        return None

    def _is_zero(self, term: Term) -> bool:
        return bool(self.construction.reference.ball(term).contains(0))

    def _named_points(self, number: int) -> list[str]:
        """The earlier named points on a curve, no two of which are at one place."""
        assert self._point is not None
        points, found = self.construction.system.points, list[str]()
        for name in self.construction.reference.points_on(self.cause.terms[number], self._point, self._known):
            found += [] if any(self._is_zero((points[name] - points[other]).norm2) for other in found) else [name]
        return found

    def _kind(self, number: int) -> CurveKind:
        return "line" if self._circles[number][0] is ZERO else "circle"

    def _named_curve(self, number: int) -> ProvisoCurve | None:
        assert self._point is not None
        system, term = self.construction.system, self.cause.terms[number]
        for name, shape in system.objects.items():
            if (
                type(shape) in (Line, Circle)
                and isinstance(shape, Line | Circle)
                and term in factors_of(value_at(self._point, shape))
            ):
                return NamedCurve(self._kind(number), name)
        a, b, c, _ = self._circles[number]
        needed = 2 if a is ZERO else 3
        names = self._named_points(number)[:needed]
        if len(names) == needed:
            return CurveThrough(self._kind(number), tuple(names))
        if a is not ZERO and names:
            centre = Point(b, c) / (-2 * a)
            for other, point in system.points.items():
                if point.variables <= self._known and self._is_zero((point - centre).norm2):
                    return CircleAbout(other, names[0])
        return None

    def _stated_curve(self, number: int) -> StatedCurve:
        line = self.cause.step.equations[number].constraint.span.line
        return StatedCurve(self._kind(number), line, self._point_name)
