"""Words that make conics, curves and regions."""

from itertools import combinations

from pipeline import plain
from pipeline.algebra.logic import Atom, all_of
from pipeline.algebra.terms import Term
from pipeline.model.context import Context, Refused
from pipeline.model.objects import ANYWHERE, Condition, Curve, Line, Point, Region, turn
from pipeline.model.regions import without_roots
from pipeline.model.relations import apart, nonzero, positive
from pipeline.model.similarities import curve_of
from pipeline.model.vocabulary.table import means, word


def conic_determinants(curve: Curve, wanted: str) -> tuple[Term, Term]:
    """The determinants of a conic's quadratic part and of its whole matrix."""
    if curve.degree != 2:
        raise Refused(f"only a conic has {wanted}, and this curve is of degree {curve.degree}")
    a, b, c, d, e, f = curve.conic_coefficients
    b, d, e = b / 2, d / 2, e / 2
    return a * c - b * b, f * (a * c - b * b) - a * e * e + 2 * b * d * e - c * d * d


def _with_foci(first: Point, second: Point, semi_axis: Term) -> Curve:
    near, far = (ANYWHERE - first).norm2, (ANYWHERE - second).norm2
    axis2 = 4 * semi_axis * semi_axis
    return curve_of(4 * axis2 * far - (axis2 + far - near) ** 2)


@word(
    "ellipse",
    "the ellipse with foci {0} and {1} and semi-major axis {2}",
    "以{0}、{1}为焦点、半长轴为{2}的椭圆",
    chinese_name="椭圆",
)
@means(plain.ellipse, exists=lambda f, g, semi_axis: plain.less(abs(f - g), 2 * semi_axis))
def ellipse(context: Context, first: Point, second: Point, semi_axis: Term) -> Curve:
    longer = positive(semi_axis, 4 * semi_axis**2 - (first - second).norm2)
    context.need(longer, "the semi-major axis must be more than half the distance between the foci")
    return _with_foci(first, second, semi_axis)


@word("ellipse", "the ellipse with foci {0} and {1} through {2}", "以{0}、{1}为焦点且过{2}的椭圆", chinese_name="椭圆")
@means(
    lambda f, g, point: plain.ellipse(f, g, (abs(point - f) + abs(point - g)) / 2),
    exists=lambda f, g, point: plain.less(abs(f - g), abs(point - f) + abs(point - g)),
)
def ellipse_through(context: Context, first: Point, second: Point, point: Point) -> Curve:
    semi_axis = ((point - first).length + (point - second).length) / 2
    return context.through(ellipse(context, first, second, semi_axis), point)


@word(
    "hyperbola",
    "the hyperbola with foci {0} and {1} and semi-major axis {2}",
    "以{0}、{1}为焦点、实半轴为{2}的双曲线",
    chinese_name="双曲线",
)
@means(plain.hyperbola, exists=lambda f, g, semi_axis: plain.less(0, 2 * semi_axis, abs(f - g)))
def hyperbola(context: Context, first: Point, second: Point, semi_axis: Term) -> Curve:
    shorter = positive(semi_axis, (first - second).norm2 - 4 * semi_axis**2)
    context.need(shorter, "the semi-major axis must be between 0 and half the distance between the foci")
    return _with_foci(first, second, semi_axis)


@word(
    "hyperbola",
    "the hyperbola with foci {0} and {1} through {2}",
    "以{0}、{1}为焦点且过{2}的双曲线",
    chinese_name="双曲线",
)
@means(
    lambda f, g, point: plain.hyperbola(f, g, abs(abs(point - f) - abs(point - g)) / 2),
    exists=lambda f, g, point: plain.less(0, abs(abs(point - f) - abs(point - g)), abs(f - g)),
)
def hyperbola_through(context: Context, first: Point, second: Point, point: Point) -> Curve:
    semi_axis = abs((point - first).length - (point - second).length) / 2
    return context.through(hyperbola(context, first, second, semi_axis), point)


@word(
    "parabola", "the parabola with focus {0} and directrix {1}", "以{0}为焦点、{1}为准线的抛物线", chinese_name="抛物线"
)
@means(plain.parabola, exists=lambda focus, directrix: ~plain.zero(plain.height(focus, directrix)))
def parabola(context: Context, focus: Point, directrix: Line) -> Curve:
    context.need(nonzero(directrix.side(focus)), "the focus must not be on the directrix")
    return curve_of((ANYWHERE - focus).norm2 * directrix.norm**2 - directrix.side(ANYWHERE) ** 2)


@word("conic", "the conic through {all}", "过{all}的二次曲线", chinese_name="二次曲线")
@means(plain.passing_through, exists=plain.fix_a_conic)
def conic(context: Context, a: Point, b: Point, c: Point, d: Point, e: Point) -> Curve:
    def line_pairs(point: Point) -> Point:
        return Point(turn(a, b, point) * turn(c, d, point), turn(a, c, point) * turn(b, d, point))

    determined = all_of(positive(line_pairs(e).norm2), *(apart(p, q) for p, q in combinations((a, b, c, d), 2)))
    context.need(determined, "the five points must be distinct, with no four collinear")
    return context.through(curve_of(line_pairs(ANYWHERE).cross(line_pairs(e))), a, b, c, d, e)


@word("curve", "the curve[|s] {0}", "曲线{0}", chinese_name="曲线", binds_coordinates=True)
@means(plain.traced_by)
def curve(_: Context, equation: Condition) -> Curve:
    if not (isinstance(equation.formula, Atom) and equation.formula.relation == "="):
        hint = "for inequalities use `region`, and for a function `graph`"
        raise Refused("a curve is given by one equation in x and y", hint)
    return curve_of(equation.formula.value)


@word("region", "the region where {0}", "满足{0}的区域", chinese_name="区域", binds_coordinates=True)
@means(plain.PlainRegion)
def region(_: Context, condition: Condition) -> Region:
    return Region(without_roots(condition.formula))
