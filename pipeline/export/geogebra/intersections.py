"""A common point of two paths, written so that a drag does not take it to another."""

from collections.abc import Sequence

from pipeline.algebra.calculus import DegreeTooHigh, NotPolynomial, as_bivariate
from pipeline.algebra.terms import ZERO, Term
from pipeline.export.geogebra.commands import is_conic, is_straight
from pipeline.export.geogebra.formulas import FormulaWriter
from pipeline.export.geogebra.items import Command, Measure, command, kind_of, place_of
from pipeline.importers.draft import pair
from pipeline.model.objects import ORIGIN, Circle, Curve, Line, Outline, Point, Polygon, Stroke
from pipeline.model.relations import always_zero
from pipeline.model.vocabulary.incidence import value_at

# A difference under this share of the sizes compared is rounding error.
_ROUNDING = 1e-7


def can_intersect(first: Stroke, second: Stroke) -> bool:
    """Whether GeoGebra finds all their common points, or for a function the one near a given place."""
    kinds = {kind_of(path) for path in (first, second) if not is_straight(path)}
    return kinds <= {"function"} or kinds <= {"conic", "conicpart", "polygon"} or kinds <= {"conic", "implicitpoly"}


class Intersections:
    """Writes common points. Those that could as well have been another of the same paths are `branching`."""

    def __init__(self, formulas: FormulaWriter, measure: Measure) -> None:
        self.branching: set[Point] = set()
        self._formulas, self._measure = formulas, measure
        self._earlier: list[tuple[Point, complex]] = []

    def remember(self, point: Point) -> None:
        """Note a point that has been written, so that a later one can be "the other" common point."""
        self._earlier.append((point, place_of(point, self._measure)))

    def definition(self, point: Point, paths: Sequence[Stroke], texts: Sequence[str]) -> Command:
        """The definition of the point, given the `texts` of its two paths."""
        if all(map(is_straight, paths)):
            return command("Intersect", *texts)
        if guide := self._guide(point, paths):
            return command("Intersect", *texts, self._formulas.point(guide))
        self.branching.add(point)
        start = pair(place_of(point, self._measure))
        if {"polygon", "implicitpoly"}.isdisjoint(map(kind_of, paths)):
            return command("Intersect", *texts, start)
        return command("ClosestPoint", f"{{{command('Intersect', *texts)}}}", start)

    def _guide(self, point: Point, paths: Sequence[Stroke]) -> Point | None:
        """A point that is always nearer to this common point than to the other, if there are just two."""
        if (chord := self._common_chord(point, paths)) is None:
            return None
        middle, along = chord
        here, centre, heading = (place_of(each, self._measure) for each in (point, middle, along))
        if not abs(heading) > 0:
            return None
        there = centre - (here - centre).conjugate() * heading / heading.conjugate()
        reach = _ROUNDING * abs(here - centre)
        other = next((each for each, place in self._earlier if abs(place - there) < reach < abs(place - here)), None)
        if other is None or other in self.branching:
            self.branching.add(point)
        if other:
            return middle * 2 - other
        return middle + along if ((here - centre) / heading).real > 0 else middle - along

    def _common_chord(self, point: Point, paths: Sequence[Stroke]) -> tuple[Point, Point] | None:
        """A point that is as far from one common point as from the other, and the direction of their line."""
        first, second = sorted(paths, key=is_straight)
        if not is_conic(first):
            return None
        centre = self._centre(first)
        if isinstance(second, Line) or (isinstance(second, Curve) and second.degree == 1):
            line = second if isinstance(second, Line) else line_of(second)
            return (centre, line.direction) if centre else self._chord_of_conic(line, curve_through(first, point))
        other = self._centre(second)
        return (centre, (other - centre).normal) if centre and other else None

    def _chord_of_conic(self, line: Line, conic: Curve | None) -> tuple[Point, Point] | None:
        if conic is None:
            return None
        xx, xy, yy, *_ = conic.conic_coefficients
        along = line.direction / line.norm
        lead = xx * along.x**2 + xy * along.x * along.y + yy * along.y**2
        # Along an asymptote or a parabola's axis, there is only one common point.
        if not abs(self._measure(lead)) > _ROUNDING * max(abs(self._measure(each)) for each in (xx, xy, yy)):
            return None
        middle = line.origin - along * (conic.gradient(line.origin).dot(along) / (2 * lead))
        return middle, along * (lead / abs(lead))

    def _centre(self, path: Stroke) -> Point | None:
        """The centre of a circle, also of one that is known by its equation."""
        if isinstance(path, Circle):
            return path.center
        if not isinstance(path, Curve) or path.degree != 2:
            return None
        xx, xy, yy, x, y, _ = path.conic_coefficients
        return Point(x, y) / (-2 * xx) if always_zero(xy) and always_zero(xx - yy) else None


def line_of(curve: Curve) -> Line:
    """The line that has this equation of the first degree."""
    normal = curve.gradient(ORIGIN)
    return Line(normal * (-dict(curve.coefficients).get((0, 0), ZERO) / normal.norm2), normal.normal)


def curve_through(stroke: Stroke, point: Point) -> Curve | None:
    """The whole curve that the stroke lies on, if it is a polynomial's. `point` is any unknown that it is free of."""
    return None if isinstance(stroke, Polygon | Outline) else zero_curve(value_at(point, stroke), point)


def zero_curve(term: Term, point: Point) -> Curve | None:
    """Where the point makes the term zero, if that is a polynomial's curve."""
    try:
        coefficients, _ = as_bivariate(term, point.x, point.y)
    except (NotPolynomial, DegreeTooHigh):
        return None
    kept = tuple((monomial, c) for monomial, c in coefficients.items() if not always_zero(c))
    return Curve(kept) if any(sum(monomial) for monomial, _ in kept) else None
