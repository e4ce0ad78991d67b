"""Words for the graphs of functions, their values, and the regions that they bound."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from msgspec.structs import replace

from pipeline import plain
from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.calculus import NotPolynomial, as_bivariate, derivative, substitute
from pipeline.algebra.logic import Atom, all_of, conjuncts, some_of
from pipeline.algebra.terms import ZERO, Term, as_term, sqrt, topological_order
from pipeline.model.context import Context, Refused
from pipeline.model.objects import (
    ANYWHERE,
    ORIGIN,
    RIGHT,
    Angle,
    Circle,
    Condition,
    Graph,
    Line,
    Point,
    Region,
    is_in_coordinates,
    other_variables,
    segment_between,
)
from pipeline.model.regions import without_roots
from pipeline.model.relations import FALSE, TRUE, Claim, nonzero, not_negative, positive
from pipeline.model.substitution import Substitution
from pipeline.model.vocabulary.incidence import within_ends
from pipeline.model.vocabulary.table import means, word

# A place along the x axis. An angle stands for its number of degrees, and a point for its x.
Abscissa = Term | Angle | Point

_X, _Y = ANYWHERE.coordinates
_X_AXIS = Line(ORIGIN, RIGHT)


def _number(place: Abscissa) -> Term:
    if isinstance(place, Angle) and place.parts:
        raise Refused("an angle of the figure is no place on the x axis", "give a number of degrees, such as `90°`")
    return place.offset if isinstance(place, Angle) else place.x if isinstance(place, Point) else place


@word("graph", "the graph[|s] of {0}", "函数{0}的图象", chinese_name="图象", binds_coordinates=True)
@means(plain.graph)
def graph(_: Context, equation: Condition) -> Graph:
    """Inequalities that are joined to the equation by `and` narrow its domain."""
    parts = conjuncts(equation.formula)
    equations = [part for part in parts if isinstance(part, Atom) and part.relation == "="]
    if len(equations) != 1:
        raise Refused("a graph is given by one equation, such as `y = x^2`", "for inequalities use `region`")
    factor = derivative(equations[0].value, _Y)
    if factor is ZERO or _Y in factor.variables:
        raise Refused("this does not give y as a function of x", "for any other polynomial equation use `curve`")
    height = -substitute(equations[0].value, {_Y: ZERO}) / factor
    domain = all_of(*(part for part in parts if part is not equations[0]), nonzero(factor))
    return _with_ends(Graph(height, Substitution({_Y: height})(domain)))


def _with_ends(whole: Graph) -> Graph:
    """The graph with the limits and dots that the linear inequalities of its domain give it."""
    radicands = [node.args[0] for node in topological_order([whole.height]) if node.op in ("sqrt", "pow")]
    lower: list[Term] = []
    upper: list[Term] = []
    dots = []
    for bound in conjuncts(whole.domain):
        if not isinstance(bound, Atom) or bound.relation in ("=", "!="):
            continue
        slope = derivative(bound.value, _X)
        if slope.op == "const" and slope is not ZERO:
            end = -substitute(bound.value, {_X: ZERO}) / slope
            (lower if (slope.value > 0) == (">" in bound.relation) else upper).append(end)
            if "=" in bound.relation and all(substitute(each, {_X: end}) is not ZERO for each in radicands):
                dots.append(end)
    limits = (_tightest(lower, max), _tightest(upper, min))
    return replace(whole, limits=() if None in limits else limits, dots=tuple(dots))


def _tightest(bounds: list[Term], pick: Callable[..., Term]) -> Term | None:
    if len(bounds) > 1 and not any(bound.variables for bound in bounds):
        return pick(bounds, key=lambda bound: evaluate(bound, {}, FLOATS))
    return bounds[0] if len(bounds) == 1 else None


@word(
    "graph",
    "the graph[|s] of {0} from {1} to {2}",
    "函数{0}从{1}到{2}的图象",
    chinese_name="图象",
    binds_coordinates=True,
)
@means(plain.graph, exists=lambda _, low, high: plain.less(plain.abscissa(low), plain.abscissa(high)))
def graph_in_range(context: Context, equation: Condition, start: Abscissa, stop: Abscissa) -> Graph:
    """Written with `from` and `to`."""
    low, high = _number(start), _number(stop)
    if not ANYWHERE.variables.isdisjoint(low.variables | high.variables):
        raise Refused("the ends of a graph cannot depend on x or y")
    if not (high - low).variables and not evaluate(high - low, {}, FLOATS) > 0:
        raise Refused("a graph runs from a lesser x to a greater one")
    context.need(positive(high - low), "a graph runs from a lesser x to a greater one")
    whole = graph(context, equation)
    return replace(whole, domain=all_of(whole.domain, not_negative(_X - low, high - _X)), limits=(low, high))


@word("line_of", "the line[|s] {0}", "直线{0}", chinese_name="直线", binds_coordinates=True)
@means(plain.line_of)
def line_of(context: Context, equation: Condition) -> Line:
    """Written `line(y = 2x + 1)`, or just `x = 2` after `draw` and as an argument."""
    formula = equation.formula
    value = formula.value if isinstance(formula, Atom) and formula.relation == "=" else ZERO
    across = Point(derivative(value, _X), derivative(value, _Y))
    if across == ORIGIN or any(map(is_in_coordinates, across.coordinates)):
        raise Refused("this is no equation of a line", "for a function write `graph(y = …)`, and otherwise `curve(…)`")
    context.need(nonzero(across.norm2), "the equation of a line needs x or y")
    return Line(across * (-substitute(value, {_X: ZERO, _Y: ZERO}) / across.norm2), across.normal)


@word("circle_of", "the circle[|s] {0}", "圆{0}", chinese_name="圆", binds_coordinates=True)
@means(plain.circle_of)
def circle_of(context: Context, equation: Condition) -> Circle:
    """Written `circle(x^2 + y^2 = 25)`."""
    formula = equation.formula
    value = formula.value if isinstance(formula, Atom) and formula.relation == "=" else ZERO
    try:
        terms, divisor = as_bivariate(value, _X, _Y)
    except NotPolynomial:
        terms = divisor = {}
    square = terms.get((2, 0), ZERO)
    is_round = terms.keys() <= {(2, 0), (0, 2), (1, 0), (0, 1), (0, 0)} and terms.get((0, 2)) is square
    if not is_round or divisor.keys() != {(0, 0)}:
        raise Refused("this is no equation of a circle", "for any other polynomial equation write `curve(…)`")
    context.need(nonzero(square), "the equation of a circle needs x² and y²")
    centre = Point(terms.get((1, 0), ZERO), terms.get((0, 1), ZERO)) / (-2 * square)
    radius_squared = centre.norm2 - terms.get((0, 0), ZERO) / square
    context.need(positive(radius_squared), "a radius must be positive")
    return Circle(centre, sqrt(radius_squared))


@word("derivative", "the derivative[|s] of {0}", "{0}的导函数", "{0}′", chinese_name="导函数")
@means(plain.derivative)
def derived(context: Context, function: Graph) -> Graph:
    """Written `f'`."""
    height, exists = _above(context, function, _X)
    slope = derivative(height, _X)
    divisors = (node.args[1] for node in topological_order([slope]) if node.op == "div")
    limits = tuple(function.origin.x + function.across.x * limit for limit in function.limits)
    return Graph(slope, all_of(exists, *map(nonzero, filter(is_in_coordinates, divisors))), limits)


def _above(context: Context, shape: Graph | Line, x: Term) -> tuple[Term, Claim]:
    """The y of the shape's point with this x, and the condition that there is one."""
    if isinstance(shape, Line):
        context.need(nonzero(shape.direction.x), "an upright line is no function of x")
        point = shape.origin + shape.direction * ((x - shape.origin.x) / shape.direction.x)
        return point.y, within_ends(point, shape)
    if not shape.is_upright:
        raise Refused("this graph has been turned, so it gives y as no function of x", "use `intersect` with a line")
    argument = (x - shape.origin.x) / shape.across.x
    return shape.point_at(argument).y, Substitution({_X: argument})(shape.domain)


@word("value_at", "the value[|s] of {0} at {1}", "{0}在{1}处的值", "{0}({1})", chinese_name="值", dimension=0)
@means(plain.value_at, exists=plain.has_value_at)
def value_at(context: Context, function: Graph, place: Term | Angle) -> Term:
    """Written `f(2)`."""
    height, exists = _above(context, function, _number(place))
    if exists == FALSE:
        raise Refused("the function has no value here")
    context.restrict(exists, "the function must have a value there")
    return height


def _strip(context: Context, first: Graph, second: Graph | Line, *ends: Abscissa) -> Region:
    context.uses_coordinates = True
    (ours, we_exist), (theirs, they_exist) = (_above(context, shape, _X) for shape in (first, second))
    for end in ends:
        _show_edge(context, _number(end), first, second)
    within = _strictly_between(_X, *map(_number, ends)) if ends else TRUE
    return Region(without_roots(all_of(_strictly_between(_Y, ours, theirs), within, we_exist, they_exist)))


def _show_edge(context: Context, x: Term, *shapes: Graph | Line) -> None:
    """Draw the upright side of a region, if both shapes have a point there."""
    with suppress(ZeroDivisionError):
        (ours, we_exist), (theirs, they_exist) = (_above(context, shape, x) for shape in shapes)
        if FALSE not in (we_exist, they_exist) and ours is not theirs:
            context.show(segment_between(Point(x, ours), Point(x, theirs)))


def _strictly_between(value: Term, first: Term, second: Term) -> Claim:
    return some_of(positive(value - first, second - value), positive(value - second, first - value))


@word("under", "the region between {0} and the x-axis", "{0}与x轴之间的区域", chinese_name="区域")
@means(plain.region_under)
def under(context: Context, function: Graph) -> Region:
    return _strip(context, function, _X_AXIS)


@word(
    "under",
    "the region between {0} and the x-axis from {1} to {2}",
    "{0}与x轴之间从{1}到{2}的区域",
    chinese_name="区域",
)
@means(plain.region_under)
def under_in_range(context: Context, function: Graph, start: Abscissa, stop: Abscissa) -> Region:
    return _strip(context, function, _X_AXIS, start, stop)


@word("between", "the region between {0} and {1}", "{0}与{1}之间的区域", chinese_name="区域")
@means(plain.region_between, exists=lambda _, second, *__: plain.is_function(second))
def between_graphs(context: Context, first: Graph, second: Graph | Line) -> Region:
    """Wherever both have a value, if one has a range. Otherwise it is shaded from the first crossing to the last."""
    region = _strip(context, first, second)
    if any(isinstance(shape, Graph) and shape.limits for shape in (first, second)):
        return region
    (ours, we_exist), (theirs, they_exist) = (_above(context, shape, _X) for shape in (first, second))
    # The crossings are found in floats, which is good enough for ink alone.
    if context.use == "drawn" and not other_variables(region):
        from pipeline.algebra.real_functions import few_zeros

        if len(crossings := few_zeros(ours - theirs, all_of(we_exist, they_exist), _X)) > 1:
            low, high = (as_term(Fraction(f"{crossings[end]:.9g}")) for end in (0, -1))
            return Region(all_of(region.formula, positive(_X - low, high - _X)))
    raise Refused("the ends of this region are needed", "add `from -1 to 2`, or `from A to B` for two points")


@word("between", "the region between {0} and {1} from {2} to {3}", "{0}与{1}之间从{2}到{3}的区域", chinese_name="区域")
@means(plain.region_between, exists=lambda _, second, *__: plain.is_function(second))
def between_in_range(context: Context, first: Graph, second: Graph | Line, start: Abscissa, stop: Abscissa) -> Region:
    return _strip(context, first, second, start, stop)
