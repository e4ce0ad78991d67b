"""Which panel each request belongs to."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from msgspec.structs import astuple, replace

from pipeline.model.figure_keys import figure_key
from pipeline.model.motions import skeleton_of
from pipeline.model.objects import Geometry, Point, Value
from pipeline.model.panels import AxesRequest, GridRequest, PanelRequest
from pipeline.model.problem import figures_in
from pipeline.model.requests import (
    DrawRequest,
    HideAll,
    MarkRequest,
    Mention,
    NextStep,
    ShowMark,
    ShowMentioned,
    ShowNamed,
    ShowShaded,
    ShowStyled,
    requests_by_panel,
)
from pipeline.spec import tree


def by_panel(
    requests: Sequence[DrawRequest], statements: Sequence[tree.Statement], objects: Mapping[str, Value]
) -> list[DrawRequest]:
    """The requests in runs that each start with a `PanelRequest`, and each have all the steps before their own.

    What stands before the first panel is a picture of its own, unless it draws nothing or all the panels build on it:
    it is then part of each. What speaks only of an earlier panel's objects goes there, unless it asks to draw them.
    """
    first, *runs = requests_by_panel(requests)
    if not figures_in(first) or _is_common(statements, objects):
        runs = [
            [run[0], *(each for each in first if n == 0 or not isinstance(each, NextStep)), *run[1:]]
            for n, run in enumerate(runs)
        ]
    else:
        shared = [each for each in first if isinstance(each, HideAll | AxesRequest | GridRequest)]
        runs = [[PanelRequest(), *first], *([run[0], *shared, *run[1:]] for run in runs)]
    router = _Router()
    for request in (request for run in runs for request in run):
        router.add(request)
    return [request for run in router.runs for request in run]


def _is_common(statements: Sequence[tree.Statement], objects: Mapping[str, Value]) -> bool:
    """Whether there are several panels, and each uses an object from before the first."""
    names: list[set[str]] = [set()]
    for statement in statements:
        if isinstance(statement, tree.Panel):
            names.append(set())
        names[-1].update(name for name in _names_in(statement) if isinstance(objects.get(name), Geometry))
    return len(names) > 2 and all(names[0] & own for own in names[1:])


def _names_in(part: object) -> Iterator[str]:
    if isinstance(part, tree.Name):
        yield part.text
    elif isinstance(part, tree.Node | tuple):
        for each in part if isinstance(part, tuple) else astuple(part):
            yield from _names_in(each)


class _Router:
    def __init__(self) -> None:
        self.runs: list[list[DrawRequest]] = []
        self._steps: list[DrawRequest] = []
        # The named objects that each panel shows.
        self._shown: list[dict[Hashable, ShowNamed]] = []
        self._named: dict[Hashable, ShowNamed] = {}
        self._groups = 0

    def add(self, request: DrawRequest) -> None:
        match request:
            case PanelRequest():
                self.runs.append([request, *self._steps])
                self._shown.append({})
            case NextStep():
                for run in (self._steps, *self.runs):
                    run.append(request)
            case ShowNamed():
                self._show(request)
            case ShowMentioned(mentions):
                homes: dict[int, list[Mention]] = {}
                for mention in mentions:
                    for part in self._split(mention) if isinstance(mention, MarkRequest) else [mention]:
                        homes.setdefault(self._home(part), []).append(part)
                for home, own in homes.items():
                    self.runs[home].append(replace(request, mentions=tuple(own)))
            case ShowMark(measurands) if len({self._home(each) for each in measurands}) > 1:
                self._groups -= 1
                for each in measurands:
                    self.runs[self._home(each)].append(replace(request, measurands=(each,), group=self._groups))
            case ShowStyled(brings_back=True) | ShowShaded():
                for key in self._keys(request.figure):
                    if key not in self._shown[-1]:
                        self._show(self._named[key])
                self.runs[-1].append(request)
            case _:
                self.runs[self._home(request)].append(request)

    def _show(self, request: ShowNamed) -> None:
        key = figure_key(request.figure)
        self._shown[-1][key] = self._named[key] = request
        self.runs[-1].append(request)

    def _split(self, request: MarkRequest) -> list[Mention]:
        if len({self._home(place) for place in request.places}) < 2:
            return [request]
        self._groups -= 1
        return [replace(request, places=(place,), group=self._groups) for place in request.places]

    def _keys(self, value: object) -> list[Hashable]:
        """Those of the named objects that the value is, or is made of."""
        figure = getattr(value, "figure", value)
        parts = [figure] if isinstance(figure, Geometry) and not isinstance(figure, Point) else []
        return [key for key in map(figure_key, [*skeleton_of(value), *parts]) if key in self._named]

    def _home(self, value: object) -> int:
        """The last panel that shows all the named objects in the value, or else the present one."""
        keys = self._keys(value)
        homes = (n for n in reversed(range(len(self.runs))) if all(key in self._shown[n] for key in keys))
        return next(homes, len(self.runs) - 1)
