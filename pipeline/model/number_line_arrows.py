"""Arrows on a number line, which are raised above it so that each can be seen."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import inf, isfinite

from msgspec.structs import replace

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import ZERO, as_term
from pipeline.model.objects import Point, Vector, unnamed
from pipeline.model.panels import AxesRequest
from pipeline.model.requests import DrawRequest, HideFigure, ShowCaption, ShowNamed, ShowStyled, ShowText

# Each level is this share of the number line's length above the last, which leaves room for a label between them.
_RISE = Fraction(1, 13)
_OF_FIGURE = ShowNamed | ShowStyled | ShowCaption | ShowText | HideFigure


def with_arrows_raised(requests: Sequence[DrawRequest]) -> list[DrawRequest]:
    """One panel's requests. An arrow along a number line goes on the lowest level where it covers no earlier one."""
    axes = next((each for each in reversed(requests) if isinstance(each, AxesRequest)), None)
    keys = [_key(each) for each in requests] if axes and axes.kind == "number line" else []
    spans = {key: _span(*key) for key in keys if key}
    if not (axes and spans):
        return list(requests)
    ends = axes.x.range or [end for span in spans.values() for end in span if isfinite(end)] or [0]
    rise = _RISE * Fraction(max(ends) - min(ends) or 6)
    placed: list[tuple[float, float, int]] = []
    raised = {}
    for (start, stop), (least, most) in spans.items():
        up = Point(ZERO, as_term((1 + stacked(placed, least, most)) * rise))
        raised[start, stop] = Vector(start + up, stop - start, stop + up)
    return [_moved(each, raised[key]) if key else each for each, key in zip(requests, keys, strict=True)]


def stacked(placed: list[tuple[float, float, int]], least: float, most: float) -> int:
    """The lowest level, from 0, on which a stretch covers none of those `placed`. It is added to them."""
    taken = {level for low, high, level in placed if max(low, least) < min(high, most)}
    placed.append((least, most, level := next(level for level in count() if level not in taken)))
    return level


def _key(request: DrawRequest) -> tuple[Point, Point] | None:
    """The ends of the arrow that the request is about, if that lies on the line."""
    if not (isinstance(request, _OF_FIGURE) and isinstance(arrow := request.figure, Vector)):
        return None
    start, stop = unnamed(arrow.origin), unnamed(arrow.end)
    return (start, stop) if start.y is stop.y is ZERO else None


def _span(start: Point, stop: Point) -> tuple[float, float]:
    """An arrow whose ends are not fixed may cover any other."""
    if start.variables or stop.variables:
        return -inf, inf
    low, high = sorted(float(evaluate(end.x, {}, FLOATS)) for end in (start, stop))
    return low, high


def _moved(request: DrawRequest, arrow: Vector) -> DrawRequest:
    if isinstance(request, ShowCaption):
        return replace(request, figure=arrow, side=request.side or "above")
    return replace(request, figure=arrow)
