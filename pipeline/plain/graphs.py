"""Functions of a real number, their graphs, and the regions that those bound."""

from collections.abc import Callable
from functools import partial

from flint import acb, arb

from pipeline.plain.constructions import QUARTER_TURN, meet
from pipeline.plain.curves import points_of_graph
from pipeline.plain.objects import PlainAngle, PlainCircle, PlainGraph, PlainLine, PlainRegion, SuchThat
from pipeline.plain.relations import within_ends
from pipeline.plain.truth import SEEMS_TRUE, TRUE, UNDECIDED, Truth, at_most, every, less, positive, zero

PlainAbscissa = arb | acb | PlainAngle

# An exponent is taken for a fraction if it may be one with an odd denominator below this.
_ODD_ROOTS = 100
_SECANT_WIDTH = 2.0**-12


def radians(size: arb | PlainAngle) -> arb:
    return size.size * arb.pi() / 180 if isinstance(size, PlainAngle) else size


def abscissa(place: PlainAbscissa) -> arb:
    return place.size if isinstance(place, PlainAngle) else place.real


def real_power(base: arb, exponent: arb) -> arb:
    """The power of a positive number, or the real one of a negative number where the exponent's denominator is odd."""
    if base.contains(0):
        return arb(0, 1) * abs(base).upper() ** exponent if exponent > 0 else arb.nan()
    if base > 0:
        return base**exponent
    numerators = ((exponent * odd).unique_fmpz() for odd in range(1, _ODD_ROOTS, 2))
    numerator = next((each for each in numerators if each is not None), None)
    return arb.nan() if numerator is None else (-base) ** exponent * (-1 if numerator % 2 else 1)


def graph(holds: Callable[[acb], Truth], *limits: PlainAbscissa) -> SuchThat:
    """The graph whose points meet the condition within the limits, and whose slopes are those of its chords."""

    def passes(found: PlainGraph) -> Truth:
        points = points_of_graph(found, *map(abscissa, limits))
        within = (at_most(abscissa(limits[0]), point.real, abscissa(limits[1])) for point in points if limits)
        slopes = (_has_slope_of_chord(found.height, found.slope, point.real) for point in points)
        return SEEMS_TRUE & every(map(holds, points)) & every(within) & every(slopes) if points else UNDECIDED

    return SuchThat(passes)


def line_of(holds: Callable[[acb], Truth]) -> SuchThat:
    return SuchThat(lambda found: every(holds(found.origin + found.direction * step) for step in (-1, 0, 2)))


def circle_of(holds: Callable[[acb], Truth]) -> SuchThat:
    def is_it(found: PlainCircle) -> Truth:
        rim = (found.center + found.radius * acb(1j * turn).exp() for turn in range(5))
        return positive(found.radius) & every(map(holds, rim))

    return SuchThat(is_it)


def derivative(function: PlainGraph) -> SuchThat:
    """The graph whose heights are the slopes of the function's chords, by the mean value theorem."""

    def agrees(found: PlainGraph, x: arb) -> Truth:
        return _has_slope_of_chord(partial(value_at, function), partial(value_at, found), x)

    return SuchThat(lambda found: SEEMS_TRUE & every(agrees(found, point.real) for point in points_of_graph(function)))


def _has_slope_of_chord(height: Callable[[arb], arb], slope: Callable[[arb], arb], x: arb) -> Truth:
    """Whether the mean value theorem holds just after x. It says nothing at a corner or a gap."""
    chord = (height(x + _SECANT_WIDTH) - height(x)) / _SECANT_WIDTH
    gap = chord - slope(x.union(x + _SECANT_WIDTH))
    return zero(gap) if gap.is_finite() else TRUE


def _above(shape: PlainGraph | PlainLine, x: arb) -> tuple[arb, Truth]:
    """The y at which an upright line meets the shape, and whether it does."""
    upright = PlainLine(acb(x), QUARTER_TURN)
    if isinstance(shape, PlainLine):
        point = meet(shape, upright)
        return point.imag, within_ends(point, shape)
    argument = shape.place(acb(x)).real
    return shape.at(argument).imag, shape.has_value(argument)


def is_function(shape: PlainGraph | PlainLine) -> Truth:
    return ~zero(shape.direction.real) if isinstance(shape, PlainLine) else TRUE


def value_at(function: PlainGraph, place: PlainAbscissa) -> arb:
    return _above(function, abscissa(place))[0]


def has_value_at(function: PlainGraph, place: PlainAbscissa) -> Truth:
    return _above(function, abscissa(place))[1]


def region_between(first: PlainGraph, second: PlainGraph | PlainLine, *ends: PlainAbscissa) -> PlainRegion:
    def is_between(value: arb, a: arb, b: arb) -> Truth:
        return less(a, value, b) | less(b, value, a)

    def contains(point: acb) -> Truth:
        (ours, we_exist), (theirs, they_exist) = (_above(shape, point.real) for shape in (first, second))
        within = is_between(point.real, *map(abscissa, ends)) if ends else TRUE
        return we_exist & they_exist & within & is_between(point.imag, ours, theirs)

    return PlainRegion(contains)


def region_under(function: PlainGraph, *ends: PlainAbscissa) -> PlainRegion:
    return region_between(function, PlainLine(acb(0), acb(1)), *ends)
