"""The pieces of a figure: the parts that share no point, and that its conditions allow to be moved apart."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import floor, log10

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.declarations import Unknown
from pipeline.model.motions import SLIDE, TURN, ZOOM, MotionTest, TrialMotion
from pipeline.model.objects import Curve, Geometry, Line, Point, Ray, Region, Segment, variables_in
from pipeline.model.panels import AxesRequest, AxisRequest, PanelRequest, Range
from pipeline.model.problem import Problem, figures_in
from pipeline.model.relations import TRUE
from pipeline.model.requests import DrawRequest, ShowStyled, panels_of, requests_by_panel
from pipeline.model.sketch import Style
from pipeline.spec import tree

# Among the parts of a figure, the plane itself: what is tied to it cannot move.
PLANE = -1
_MOST_LATTICE_STEPS = 30


class Piece(Struct, frozen=True):
    """A part of a figure that moves as one. Its `unknowns` and `figures` are in the problem's coordinates.

    Coordinates or hints hold a `pinned` one where it is. Pieces with the same `turn` can be turned only together, and
    those with the same `zoom` enlarged only together; not at all if that is `PLANE`. Those of one `group` have
    conditions in common, and so must be solved together.
    Its points should be on the `lattice` of this step, if that is not 0, and within the `ranges` of x and y.
    """

    panel: int
    unknowns: tuple[Unknown, ...]
    figures: tuple[Geometry, ...]
    pinned: bool
    turn: int
    zoom: int
    group: int
    lattice: float
    ranges: tuple[Range | None, Range | None]


class Partition:
    """Sets of whole numbers that are joined step by step: a union-find. The least member stands for its set."""

    def __init__(self) -> None:
        self._parents: dict[int, int] = {}

    def __getitem__(self, member: int) -> int:
        root = member
        while root in self._parents:
            root = self._parents[root]
        while member != root:
            self._parents[member], member = root, self._parents[member]
        return root

    def join(self, members: Iterable[int]) -> None:
        if len(roots := {self[member] for member in members}) > 1:
            least, *others = sorted(roots)
            self._parents.update(dict.fromkeys(others, least))


def pieces_of(problem: Problem) -> tuple[Piece, ...]:
    """The pieces in the order of the text. None at all if the figure is one piece, with no axes and no grid."""
    panels = panels_of(problem.requests)
    is_plain = len(panels) == 1 and not (panels[0].axes or panels[0].grid)
    if is_plain and (problem.loci or not problem.unknowns):
        return ()
    parts = _Parts(problem)
    if is_plain and len(parts.bodies()) < 2:
        return ()
    parts.join_what_cannot_part()
    if is_plain and len(parts.bodies()) < 2:
        return ()
    parts.attach_loose_parts()
    pieces = tuple(parts.pieces(panels))
    return () if is_plain and len(pieces) < 2 else pieces


def problem_of(problem: Problem, group: Sequence[Piece]) -> Problem:
    """The part of the problem that one group of pieces is, with none of its styles."""
    variables = {term for piece in group for unknown in piece.unknowns for term in unknown.terms}
    # A param that is held at its value is a known number that is no unknown.
    held = problem.known_numbers.keys() - {term for unknown in problem.unknowns for term in unknown.terms}
    allowed = variables | held | {param.variable for param in problem.params}
    figures = {figure for piece in group for figure in piece.figures}
    objects = {
        name: value
        for name, value in problem.objects.items()
        if (value in figures if isinstance(value, Geometry) else variables_in(value) <= allowed)
    }
    facts = tuple(fact for fact in problem.facts if variables_in((fact.formula, fact.objects)) <= allowed)
    claimed = {fact.statement for fact in facts if not variables.isdisjoint(variables_in(fact.formula))}
    claims = (each for each in problem.statements if isinstance(each, tree.Prove) and each.id in claimed)
    requests: list[DrawRequest] = []
    for piece in group:
        requests += [PanelRequest(), *(ShowStyled(None, figure, Style()) for figure in piece.figures)]
        if piece.pinned and any(piece.ranges):
            requests.append(AxesRequest("axes", AxisRequest(piece.ranges[0]), AxisRequest(piece.ranges[1])))
    return replace(
        problem,
        spec=replace(problem.spec, statements=tuple(claims)),
        objects=objects,
        facts=facts,
        unknowns=tuple(unknown for unknown in problem.unknowns if variables.issuperset(unknown.terms)),
        uses_coordinates=problem.uses_coordinates and any(piece.turn == PLANE for piece in group),
        strokes=tuple(stroke for stroke in problem.strokes if stroke in figures),
        dots=tuple(dot for dot in problem.dots if dot in figures),
        requests=tuple(requests[1:]),
        hints=tuple(hint for hint in problem.hints if hint.name in objects),
        animations=tuple(animation for animation in problem.animations if animation.name in objects),
        questions=(),
        guides=problem.guides and tuple(guide for guide in problem.guides if guide.measure.variables <= allowed),
        known_numbers={number: value for number, value in problem.known_numbers.items() if number in allowed},
    )


class _Parts:
    """The unknowns, numbered in order, and after them the fixed objects of each panel, as sets that move together."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.unknowns = problem, problem.unknowns
        self.owners = {term: number for number, unknown in enumerate(self.unknowns) for term in unknown.terms}
        self.together = Partition()
        self._placed: dict[frozenset[Term], list[int]] = {}
        # Each object with a part that it is in, and with its panel.
        self.figures: list[tuple[Geometry, int, int]] = []
        runs = requests_by_panel(problem.requests)
        for panel, requests in enumerate(runs):
            for figure in figures_in(requests) if len(runs) > 1 else problem.figures:
                self.figures.append((figure, self._joined(variables_in(figure), panel), panel))

    def _joined(self, variables: frozenset[Term], panel: int) -> int:
        """A part of the figure with these variables, once all its parts are one set."""
        if (parts := self._placed.get(variables)) is None:
            self.together.join(parts := self._placed_among(variables))
        return parts[0] if parts else self._ground(panel)

    @cached_property
    def test(self) -> MotionTest:
        return MotionTest(self.problem)

    def _ground(self, panel: int) -> int:
        return len(self.unknowns) + panel

    def _owners_in(self, value: object) -> list[int]:
        return sorted({self.owners[term] for term in variables_in(value) if term in self.owners})

    def _placed_in(self, value: object) -> list[int]:
        return self._placed_among(variables_in(value))

    def _placed_among(self, variables: frozenset[Term]) -> list[int]:
        """The unknowns that have some of the variables, and are no numbers."""
        if (found := self._placed.get(variables)) is None:
            owners = {self.owners[term] for term in variables if term in self.owners}
            found = self._placed[variables] = sorted([each for each in owners if self.unknowns[each].kind != "number"])
        return found

    def _panels(self) -> dict[int, int]:
        """The panel in which each set first shows, in the order in which they do."""
        found: dict[int, int] = {}
        for _, part, panel in self.figures:
            found.setdefault(self.together[part], panel)
        return found

    def bodies(self, with_segments: bool = True) -> set[int]:
        """The sets that are something to look at by themselves, unlike a lone point or line."""
        strokes = set(self.problem.strokes) if with_segments else set()

        def is_body(figure: Geometry) -> bool:
            if isinstance(figure, Line):
                return isinstance(figure, (Segment, Ray)) and figure in strokes
            if isinstance(figure, (Point, Region, Curve)):
                return figure in strokes and bool(self._placed_in(figure))
            return True

        return {self.together[part] for part in {part for figure, part, _ in self.figures if is_body(figure)}}

    def join_what_cannot_part(self) -> None:
        """Join what a condition holds together, and pin what coordinates or hints hold."""
        problem = self.problem
        held = [self._placed_in(problem.objects[hint.name]) for hint in problem.hints]
        held += [[number] for number, unknown in enumerate(self.unknowns) if problem.loci and unknown.kind != "number"]
        for tie in self._ties(SLIDE):
            if tie[0] == PLANE:
                held.append(tie[1:])
            else:
                # At once, so that further conditions on these parts need no test.
                self.together.join(tie)
        panels = self._panels() if held else {}
        for pair in [(part, self._ground(panels.get(self.together[part], 0))) for parts in held for part in parts]:
            self.together.join(pair)

    def attach_loose_parts(self) -> None:
        """Give each part that is no body to the one before it."""
        # Segments that must be parallel or square to something are seen with it.
        turning = {part for tie in self._ties(TURN) for part in tie}
        bodies = (self.bodies() - turning) | self.bodies(with_segments=False)
        panels = self._panels()
        hosts: dict[int, int] = {}
        for part in sorted(panels, key=lambda part: part not in bodies):
            hosts.setdefault(panels[part], part)
        for part, panel in panels.items():
            hosts[panel] = part if part in bodies else hosts[panel]
            self.together.join((part, hosts[panel]))
        shown = self._panels()
        for number, unknown in enumerate(self.unknowns):
            if unknown.kind != "number" and shown and self.together[number] not in shown:
                self.together.join((number, next(iter(shown))))

    def _ties(self, motion: TrialMotion) -> Iterator[list[int]]:
        """Sets of parts that this motion can only move together, with `PLANE` first if it cannot move them at all."""
        # With no coordinates, what is said of one part holds wherever that is, and however it is turned.
        is_absolute = self.problem.uses_coordinates or motion is ZOOM
        for fact in (fact for fact in self.problem.facts if fact.formula is not TRUE):
            members: dict[int, list[Unknown]] = defaultdict(list)
            for number in self._placed_in(fact.formula):
                members[self.together[number]].append(self.unknowns[number])
            if len(members) > 1 or is_absolute:
                tied = [part for part, own in members.items() if not self.test.keeps(fact.formula, own, motion)]
                everything = [unknown for part in tied for unknown in members[part]]
                if tied:
                    yield tied if self.test.keeps(fact.formula, everything, motion) else [PLANE, *tied]
        for figure, part, _ in self.figures if is_absolute else ():
            own = [self.unknowns[number] for number in self._placed_in(figure)]
            is_exempt = isinstance(figure, Curve) and not self.problem.uses_coordinates
            if own and not is_exempt and not self.test.carries(figure, own, motion):
                yield [PLANE, self.together[part]]

    def pieces(self, panels: Sequence[PanelRequest]) -> Iterator[Piece]:
        shown = self._panels()
        pinned = {self.together[self._ground(panel)] for panel in range(len(panels))}
        turns, zooms, groups = Partition(), Partition(), self._groups(shown)
        for partition, motion in ((turns, TURN), (zooms, ZOOM)):
            for tie in ([PLANE, *pinned], *self._ties(motion)):
                partition.join(tie)
        # The lengths of a figure that is not to scale still guide the sizes of its pieces.
        lengths = tuple(guide.measure for guide in self.problem.guides or () if guide.dimension)
        zooms.join(self.together[number] for number in self._placed_in(lengths))
        unknowns, figures = defaultdict(list), defaultdict(list)
        for figure, part, _ in self.figures:
            figures[self.together[part]].append(figure)
        leaders = {groups[part]: part for part in reversed(shown)}
        for number, unknown in enumerate(self.unknowns):
            is_number = unknown.kind == "number"
            unknowns[leaders.get(groups[number]) if is_number else self.together[number]].append(unknown)
        for part, panel in shown.items():
            axes, grid = panels[panel].axes, panels[panel].grid
            is_on_lattice = grid or (axes and axes.kind == "axes" and part not in pinned)
            yield Piece(
                panel,
                tuple(unknowns[part]),
                tuple(dict.fromkeys(figures[part])),
                pinned=part in pinned,
                turn=turns[part],
                zoom=zooms[part],
                group=groups[part],
                lattice=_lattice_step(panels[panel]) if is_on_lattice else 0,
                ranges=(axes.x.range, axes.y.range) if axes else (None, None),
            )

    def _groups(self, shown: dict[int, int]) -> Partition:
        """The sets that share a condition, a claim or a number. A number that bears on none goes with the first."""
        groups, by_statement = Partition(), defaultdict[object, list[int]](list)
        for fact in self.problem.facts:
            by_statement[fact.formula if fact.is_hypothesis else fact.statement] += self._owners_in(fact.formula)
        for guide in self.problem.guides or ():
            by_statement["lengths" if guide.dimension else guide] += self._owners_in(guide.measure)
        linked = [*by_statement.values(), *([part, *self._owners_in(figure)] for figure, part, _ in self.figures)]
        for numbers in linked:
            groups.join(self.together[number] for number in numbers)
        reached = {groups[part] for part in shown}
        idle = [number for number in range(len(self.unknowns)) if groups[self.together[number]] not in reached]
        groups.join([*list(shown)[:1], *idle])
        return groups


def _lattice_step(panel: PanelRequest) -> float:
    """The grid's step. Failing that it is 1, or a power of ten that suits the range of x."""
    axis = panel.axes.x if panel.axes else AxisRequest()
    if panel.grid and panel.grid.step:
        return panel.grid.step
    length = axis.range[1] - axis.range[0] if axis.range else _MOST_LATTICE_STEPS / 2
    return 10.0 ** -floor(log10(_MOST_LATTICE_STEPS / length))
