"""The statements that lay a figure out: `axes`, `number line`, `interval`, `grid`, `panel` and `scale`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf, isfinite

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import PI, ZERO, Term, as_term, topological_order
from pipeline.model.declarations import Param
from pipeline.model.errors import error
from pipeline.model.evaluator import Evaluator
from pipeline.model.number_line_arrows import stacked, with_arrows_raised
from pipeline.model.objects import RIGHT, Angle, Graph, Point, Ray, joining, segment_between
from pipeline.model.panel_requests import by_panel
from pipeline.model.panels import AxesRequest, AxisRequest, GridRequest, Notation, PanelRequest, Range, TrueScale
from pipeline.model.problem import figures_in
from pipeline.model.requests import DrawRequest, ShowStyled, requests_by_panel
from pipeline.model.sketch import Style
from pipeline.model.stated_values import written_text
from pipeline.model.styling import style_of
from pipeline.spec import tree
from pipeline.spec.limits import MAX_PANELS
from pipeline.spec.scopes import literal
from pipeline.spec.units import METRES

_POINTS_IN_A_METRE = 72 / METRES["in"]
# An interval that overlaps an earlier one is raised by this share of the number line's length.
_RISE = Fraction(1, 24)
# Ends nearer than this share of their size leave no digits to number an axis with.
_SHORTEST_RANGE = 1e-9


class LayoutReader:
    """Reads a spec's layout statements, in their order."""

    def __init__(self, evaluator: Evaluator, params: Sequence[Param]) -> None:
        self._evaluator, self._params = evaluator, params
        self._panels = 0
        # Those of the present panel, and those before the first, which each panel starts with.
        self._axes: AxesRequest | None = None
        self._common_axes: AxesRequest | None = None
        # Each interval of the present panel, as its ends and how many levels it is raised.
        self._intervals: list[tuple[float, float, int]] = []
        self._scale: tuple[tree.Scale, Fraction, tree.Expression] | None = None

    def requests(self, statement: tree.Layout) -> list[DrawRequest]:
        """What the statement asks of the picture. Raises `SpecError`."""
        match statement:
            case tree.Panel(span, caption):
                self._panels += 1
                if self._panels == MAX_PANELS + 1:
                    raise error(f"this spec has too many panels: the limit is {MAX_PANELS}", span, "split it")
                self._common_axes = self._axes if self._panels == 1 else self._common_axes
                self._axes, self._intervals = self._common_axes, []
                return [PanelRequest(caption, span)]
            case tree.Axes(span, kind, parts):
                found = {"x": AxisRequest(), "y": AxisRequest()}
                for part in parts:
                    found[part.name] = self._axis(part).over(found[part.name])
                self._axes = AxesRequest(kind, found["x"], found["y"], span)
                return [self._axes]
            case tree.Grid(span, step, styles):
                style = style_of(styles)
                if wrong := style.words - {"dashed", "dotted", "thick", "thin", "faint"}:
                    raise error(f"a grid cannot be `{min(wrong)}`", span)
                return [GridRequest(self._step(step) if step else None, style.words, style.colour, span)]
            case tree.Interval():
                return list(self._interval(statement))
        self._read_scale(statement)
        return []

    def finished(
        self, requests: Sequence[DrawRequest], statements: Sequence[tree.Statement], is_to_scale: bool
    ) -> list[DrawRequest]:
        """All the requests of the spec, each in its panel, and with the scale. Raises `SpecError`."""
        found = by_panel(requests, statements, self._evaluator.names) if self._panels else list(requests)
        found = [each for run in requests_by_panel(found) for each in _numbered_in_pi(with_arrows_raised(run))]
        if self._scale is None:
            return found
        statement, on_paper, true = self._scale
        if not is_to_scale:
            raise error("a figure that is not to scale cannot have a scale", statement.span, "leave out one of the two")
        unit = self._evaluator.context.unit
        true_unit = true.unit if isinstance(true, tree.Quantity) else None
        assert statement.ratio is not None
        has_paper_unit = isinstance(statement.ratio[0], tree.Quantity)
        if unit is None and (true_unit or not has_paper_unit):
            hint = "give the lengths a unit, as in `AB = 5 cm`, or write `scale 1 cm : 1`"
            raise error("a scale needs to know the unit of the figure's lengths", statement.span, hint)
        # The metres of paper for each unit of the spec.
        metres = on_paper / self._amount(true)
        if unit and (true_unit or not has_paper_unit):
            metres *= METRES[unit] / (METRES[true_unit] if true_unit else 1)
        is_reduced = unit is not None and (true_unit or not has_paper_unit) and metres != METRES[unit]
        text = " : ".join(" ".join(each.span.text.split()) for each in statement.ratio) if is_reduced else ""
        return [*found, TrueScale(float(metres * _POINTS_IN_A_METRE), statement.span, text)]

    def _read_scale(self, statement: tree.Scale) -> None:
        assert statement.ratio is not None
        paper, true = statement.ratio
        if self._scale:
            raise error("a figure has one scale, for all its panels", statement.span)
        if isinstance(true, tree.Quantity) and not isinstance(paper, tree.Quantity):
            raise error("the length on paper needs a unit too", paper.span, "write it like `scale 1 cm : 5 km`")
        self._amount(true)
        self._scale = (
            statement,
            self._amount(paper) * (METRES[paper.unit] if isinstance(paper, tree.Quantity) else 1),
            true,
        )

    def _amount(self, node: tree.Expression) -> Fraction:
        """One side of a scale, without its unit, which is not to become that of the spec."""
        if isinstance(node, tree.Quantity) and (node.unit not in METRES or node.power != 1):
            raise error("a scale is a ratio of two lengths", node.span)
        amount = node.amount if isinstance(node, tree.Quantity) else node
        if (value := self._fixed(amount)) <= 0:
            raise error("both sides of a scale must be positive", node.span)
        return Fraction(value)

    def _term(self, node: tree.Expression) -> Term | None:
        with self._evaluator.used_as("drawn"):
            value = self._evaluator.value(node)
        term = value.offset if isinstance(value, Angle) and not value.parts else value
        return term if isinstance(term, Term) else None

    def _fixed(self, node: tree.Expression) -> float:
        term = self._term(node)
        if term is None or term.variables or not isfinite(value := evaluate(term, {}, FLOATS)):
            raise error("a fixed number is needed here", node.span)
        return float(value)

    def _step(self, node: tree.Expression) -> float:
        if (step := self._fixed(node)) <= 0:
            raise error("a step must be positive", node.span)
        return step

    def _axis(self, node: tree.Axis) -> AxisRequest:
        limits: Range | None = node.range and (self._fixed(node.range[0]), self._fixed(node.range[1]))
        if limits and limits[1] - limits[0] <= _SHORTEST_RANGE * max(map(abs, limits)):
            raise error("a range goes from a smaller number to a greater one", node.span)
        step = self._step(node.step) if node.step else None
        values = [self._evaluator.found.get(each.id) for each in ([node.step] if node.step else node.range or ())]
        notation: Notation | None = None
        if any(isinstance(value, Angle) for value in values):
            notation = "degrees"
        elif PI in topological_order([value for value in values if isinstance(value, Term)]):
            notation = "pi"
        elif isinstance(node.step, tree.BinaryOperation) and node.step.operator == "/":
            notation = "fractions"
        return AxisRequest(limits, step, node.label, notation)

    def _interval(self, statement: tree.Interval) -> Iterator[DrawRequest]:
        self._evaluator.context.uses_coordinates = True
        if self._axes is None:
            self._axes = AxesRequest("number line", span=statement.span)
            yield self._axes
        low, high = (self._evaluator.of_kind(node, Term) if node else None for node in (statement.low, statement.high))
        starts = {param.variable: evaluate(param.start, {}, FLOATS) for param in self._params}
        # An end that is not known yet counts as being at infinity.
        least, most = (
            evaluate(end, dict(starts), FLOATS) if end is not None and end.variables <= set(starts) else far
            for end, far in ((low, -inf), (high, inf))
        )
        if least > most or (least == most and not all(statement.is_closed)):
            raise error("this interval is empty", statement.span, "write its lower end first")
        height = self._height(least, most)
        start, stop = (None if end is None else Point(end, height) for end in (low, high))
        asked = style_of(statement.styles)
        style = Style(asked.words if "thin" in asked.words else asked.words | {"thick"}, asked.colour or "blue")
        arrow = replace(style, words=style.words | {"arrow"})
        if start and stop:
            yield ShowStyled(None, segment_between(start, stop), style)
        elif end := start or stop:
            way = RIGHT * as_term(1 if start else -1)
            yield ShowStyled(None, Ray(end, way, end + way), arrow)
        else:
            yield ShowStyled(None, joining(Point(ZERO, height), Point(ZERO, height) + RIGHT), arrow)
        for end, is_closed in zip((start, stop), statement.is_closed, strict=True):
            if end:
                yield ShowStyled(None, end, Style(frozenset({"closed" if is_closed else "open"}), style.colour))

    def _height(self, least: float, most: float) -> Term:
        """How far above the line an interval is drawn, so that it covers no earlier one."""
        level = stacked(self._intervals, least, most)
        assert self._axes is not None
        ends = self._axes.x.range or [end for each in self._intervals for end in each[:2] if isfinite(end)] or [0]
        length = max(ends) - min(ends)
        return as_term(level * _RISE * Fraction(length if self._axes.x.range else 1.5 * length or 6))

    def on_number_line(self, statement: tree.Statement) -> list[tree.Statement]:
        """The statement, with the numbers that stand for points of a number line written as points."""
        if self._axes is None or self._axes.kind != "number line":
            return [statement]
        statement = self._with_arrow_ends(statement)
        # A usual dot would be lost on a tick.
        bold = (tree.Name(statement.span, "thick"),)
        match statement:
            case tree.Define(span, (name,), value) if name.text[0].isupper() and _is_on_line(
                place := self._as_point(value)
            ):
                above = tree.Label(span, "label", (name,), side="above")
                return [replace(statement, value=place), tree.Draw(span, "draw", (name,), bold), above]
            case tree.Declare(span, "point", names):
                placed = (tree.Require(span, each) for name in names for each in self._on_the_line(name))
                above = tree.Label(span, "label", names, side="above")
                return [statement, *placed, tree.Draw(span, "draw", names, bold), above]
            case tree.Draw(_, verb, objects, styles):
                objects = tuple(map(self._as_point, objects))
                is_dots = verb == "draw" and all(map(_is_on_line, objects))
                return [replace(statement, objects=objects, styles=styles + bold * is_dots)]
            case tree.FreeText(at=at, to=to):
                spot = at or to
                side = statement.side or ("above" if spot and self._as_point(spot) is not spot else None)
                return [replace(statement, at=at and self._as_point(at), to=to and self._as_point(to), side=side)]
            case tree.Label(verb="brace" | "dimension" | "measure", side=None):
                # The numbers are below.
                return [replace(statement, side="above")]
            case tree.Label(span, "label", (target,), text) if (point := self._as_point(target)) is not target:
                text = text or written_text(target)
                label = replace(statement, targets=(point,), text=text, side=statement.side or "above")
                return [tree.Draw(span, "draw", (point,), statement.styles + bold), label]
        return [statement]

    def _with_arrow_ends(self, statement: tree.Statement) -> tree.Statement:
        """The statement, with points for the numbers in `vector(0, 3)`."""

        def spelt(node: tree.Expression) -> tree.Expression:
            if isinstance(node, tree.Call) and node.function.text.lower() == "vector":
                return replace(node, arguments=tuple(map(self._as_point, node.arguments)))
            return node

        match statement:
            case tree.Define(value=value):
                return replace(statement, value=spelt(value))
            case tree.Draw(objects=objects):
                return replace(statement, objects=tuple(map(spelt, objects)))
            case tree.Label(targets=targets):
                return replace(statement, targets=tuple(map(spelt, targets)))
        return statement

    def _on_the_line(self, point: tree.Name) -> Iterator[tree.Comparison]:
        span = point.span
        x, y = (tree.Attribute(span, point, tree.Name(span, name)) for name in "xy")
        yield tree.Comparison(span, (y, literal(Fraction(0), span)), ("=",))
        if self._axes and self._axes.x.range:
            low, high = (literal(Fraction(repr(end)), span) for end in self._axes.x.range)
            yield tree.Comparison(span, (low, x, high), ("<=", "<="))

    def _as_point(self, node: tree.Expression) -> tree.Expression:
        def is_number(part: tree.Expression) -> bool:
            if isinstance(part, tree.Name):
                return isinstance(self._evaluator.names.get(part.text, part.text in ("pi", "π") and PI), Term)
            if isinstance(part, tree.Call):
                return part.function.text.lower() in ("sqrt", "abs")
            return isinstance(part, tree.Number | tree.Negate | tree.BinaryOperation)

        is_place = all(map(is_number, tree.parts_of(node)))
        return tree.Pair(node.span, node, tree.Number(node.span, Fraction(0))) if is_place else node


def _numbered_in_pi(requests: list[DrawRequest]) -> list[DrawRequest]:
    """One panel's requests. If π is in the limits of a graph, it is in the numbers of an x axis that is left open."""
    limits = [limit for figure in figures_in(requests) if isinstance(figure, Graph) for limit in figure.limits]
    is_stated = any(isinstance(each, AxesRequest) and (each.x.range or each.x.step) for each in requests)
    if is_stated or PI not in topological_order(limits):
        return requests
    return [
        replace(each, x=replace(each.x, notation="pi")) if isinstance(each, AxesRequest) else each for each in requests
    ]


def _is_on_line(node: tree.Expression) -> bool:
    return isinstance(node, tree.Pair) and isinstance(node.y, tree.Number) and not node.y.value
