"""The axes that a graph brings with it."""

from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from pipeline.model.objects import ORIGIN, RIGHT, UP, Graph, Line, Value
from pipeline.model.panels import AxesRequest, AxisRequest, Notation, PanelRequest
from pipeline.model.problem import figures_in
from pipeline.model.requests import DrawRequest, HideAll, HideFigure, requests_by_panel
from pipeline.spec import tree

_PERIODIC = {"sin", "cos", "tan", "sec", "csc", "cosec", "cot"}
# A helper line for `the x-axis` would be painted over the axis itself.
_NOT_TWICE = [HideFigure(None, Line(ORIGIN, across.normal)) for across in (RIGHT, UP)]


def with_axes_for_graphs(
    requests: Sequence[DrawRequest], statements: Sequence[tree.Statement], values: Mapping[int, Value]
) -> list[DrawRequest]:
    """The requests, with axes for each panel that has a graph. What an `axes` statement says wins."""
    calls = {values.get(call.id): call for call in _graph_calls(statements)}
    found: list[DrawRequest] = []
    for run in requests_by_panel(requests):
        graphs = [figure for figure in figures_in(run) if isinstance(figure, Graph)]
        if graphs and HideAll("axes") not in run:
            axis = _axis([calls[graph] for graph in graphs if graph in calls])
            if axis.notation == "pi" and any(
                isinstance(each, AxesRequest) and (each.x.range or each.x.step) for each in run
            ):
                axis = replace(axis, notation=None)
            start = int(isinstance(run[0], PanelRequest))
            run[start:start] = [AxesRequest(x=axis), *_NOT_TWICE]
        found += run
    return found


def _graph_calls(statements: Sequence[tree.Statement]) -> Iterator[tree.Call]:
    for statement in statements:
        match statement:
            case tree.Define(value=node):
                nodes: Sequence[tree.Expression] = [node]
            case tree.Draw(objects=nodes) | tree.Label(targets=nodes):
                pass
            case _:
                continue
        parts = (part for node in nodes for part in tree.parts_of(node))
        yield from (part for part in parts if isinstance(part, tree.Call) and part.function.text.lower() == "graph")


def _axis(calls: Sequence[tree.Call]) -> AxisRequest:
    """The x axis, with the graphs' own letter and notation where they agree."""
    names = (part for call in calls for part in tree.parts_of(call.arguments[0]) if isinstance(part, tree.Name))
    letters = {name.span.text.strip("( )") for name in names if name.text == "x"}
    notations = set(filter(None, map(_notation, calls)))
    label = f"${min(letters)}$" if len(letters) == 1 and letters != {"x"} and len(min(letters)) == 1 else None
    return AxisRequest(label=label, notation=notations.pop() if len(notations) == 1 else None)


def _notation(call: tree.Call) -> Notation | None:
    """Degrees if x is in those. Multiples of π if the range is, or for a wave that has neither a range nor a π."""
    formula = list(tree.parts_of(call.arguments[0]))
    ends = [part for end in call.arguments[1:] for part in tree.parts_of(end)]
    ends += [
        part
        for bound in formula
        if isinstance(bound, tree.Comparison) and "=" not in bound.relations
        for part in tree.parts_of(bound)
    ]
    angles = (part for each in formula if isinstance(each, tree.Degrees) for part in tree.parts_of(each))
    if _has_name(list(angles), "x") or any(isinstance(part, tree.Degrees) for part in ends):
        return "degrees"
    is_wave = any(isinstance(part, tree.Call) and part.function.text.lower() in _PERIODIC for part in formula)
    is_in_pi = _has_name(ends, "pi", "π") if ends else is_wave and not _has_name(formula, "pi", "π")
    return "pi" if is_in_pi else None


def _has_name(parts: Sequence[tree.Expression], *names: str) -> bool:
    return any(isinstance(part, tree.Name) and part.text in names for part in parts)
