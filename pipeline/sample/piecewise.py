"""The search for a figure in several pieces: each group is solved as if alone, and the pieces are then arranged."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import FLOATS, Lanes, evaluate
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.terms import Term
from pipeline.model.build import lower
from pipeline.model.motions import skeleton_of
from pipeline.model.objects import Circle, Point
from pipeline.model.pieces import PLANE, Piece, problem_of
from pipeline.sample.aesthetic_cost import AestheticCost
from pipeline.sample.arrangement import PieceArrangement, Values, in_gauge, in_spec_coordinates, with_only
from pipeline.sample.batch_eval import Batch
from pipeline.sample.following import followed
from pipeline.sample.lattice import PLANNING_WORK, put_on_lattice
from pipeline.sample.placing import BACKWARDS, Placement, Placer
from pipeline.sample.rater import Rater
from pipeline.sample.search import Instance, Search, search_for
from pipeline.solve.solution import Solution, solve_system
from pipeline.support.diagnostics import SpecError

_MOST_POINTS = 40
# What it costs for a piece to be e times the size of the first, and for a point to be out of the axes' ranges.
_UNEVEN, _OUT_OF_RANGE = 8, 30
# A figure that is followed to within this share of its size is the one that was meant.
_SAME_FIGURE = 1e-6


class PiecewiseRater(Rater):
    """Rates each piece that can be moved as it would look by itself, and those that are pinned together."""

    def __init__(self, solution: Solution, variables: list[Term], seed: int) -> None:
        pieces = solution.system.pieces
        self._pinned = [piece for piece in pieces if piece.pinned]
        free = [piece for piece in pieces if not piece.pinned]
        super().__init__(with_only(solution, self._pinned or free[:1]), variables, seed)
        views = [with_only(solution, [piece]) for piece in free]
        self._free = [(p, AestheticCost(view, seed), Placer(view)) for p, view in zip(free, views, strict=True)]
        fixed = solution.system.gauge.fixed
        self._skeletons = {piece: fixed(tuple(dict.fromkeys(skeleton_of(piece.figures)))) for piece in pieces}

    def _looks(self, batch: Batch, placement: Placement, handicap: Lanes | None) -> Any:
        penalties = super()._looks(batch, placement, None) if self._pinned else np.zeros((2, batch.lanes))
        penalty, turns, sizes = penalties[0], {PLANE: placement.factor}, {}
        for piece in self._pinned:
            penalty += self._out_of_range(piece, batch, placement)
        if self._pinned:
            sizes[PLANE] = self._size(self._pinned[0], batch)
        for piece, looks, placer in self._free:
            if piece.turn == PLANE:
                penalty += placer.placement(batch).penalty
            elif piece.turn not in turns:
                turns[piece.turn], is_backwards = placer.upright(batch)
                penalty += BACKWARDS * is_backwards
            size = self._size(piece, batch)
            uneven = np.nan_to_num(np.log(size / sizes.setdefault(piece.zoom, size)), posinf=0, neginf=0)
            penalty += _UNEVEN * np.minimum(uneven**2, abs(uneven))
            penalties += looks.penalties(batch, turns[piece.turn])
        return penalties

    def _size(self, piece: Piece, batch: Batch) -> Any:
        parts = self._skeletons[piece][:_MOST_POINTS]
        if not parts:
            return 0
        places = batch.places([part if isinstance(part, Point) else part.center for part in parts])
        radii = batch.table([part.radius for part in parts if isinstance(part, Circle)])
        return np.concatenate([abs(places - places.mean(axis=0)), radii]).max(axis=0)

    def _out_of_range(self, piece: Piece, batch: Batch, placement: Placement) -> Any:
        points = [part for part in self._skeletons[piece] if isinstance(part, Point) and part.variables][:_MOST_POINTS]
        places, penalty = placement(batch.places(points)), 0
        for limits, values in zip(piece.ranges, (places.real, places.imag), strict=True):
            if limits:
                beyond = abs(values - (limits[0] + limits[1]) / 2) / (limits[1] - limits[0]) - 0.42
                penalty += (_OUT_OF_RANGE * ((beyond > 0.08) + np.arctan(np.fmax(beyond, 0)))).sum(axis=0)
        return penalty


class PiecewiseSearch(Search):
    """A `Search` whose figures have their pieces arranged."""

    rater_type = PiecewiseRater

    def __init__(self, solution: Solution, params: Mapping[Term, Term], seed: int) -> None:
        self.groups: dict[int, list[Piece]] = {}
        for piece in solution.system.pieces:
            self.groups.setdefault(piece.group, []).append(piece)
        super().__init__(solution, params, seed)

    def best(self) -> Instance | None:
        system = self.system
        # The groups are those of the problem, so a system with other conditions is searched as a whole.
        is_the_problem = system.constraints == system.stated and system.params == system.problem.params
        if len(self.groups) > 1 and is_the_problem and (values := self._solved_apart()):
            return self._arranged(values) or super().best()
        return super().best()

    def _solved_apart(self) -> Values | None:
        values = {variable: evaluate(value, {}, FLOATS) for variable, value in self.params.items()}
        # Pieces of one kind in one picture get other seeds, and so other shapes.
        earlier = Counter[object]()
        for group in self.groups.values():
            kind = group[0].panel, [unknown.kind for unknown in group[0].unknowns].count("point")
            try:
                solution = solve_system(lower(problem_of(self.system.problem, group)), budget=Budget(PLANNING_WORK))
            except (OverBudget, SpecError):
                return None
            if not (instance := search_for(solution, self.params, self.seed + earlier[kind]).best()):
                return None
            values |= in_spec_coordinates(solution.system, instance.configuration.values)
            earlier[kind] += 1
        return values

    def _instance(self, values: dict[Term, float]) -> Instance | None:
        found = super()._instance(values)
        return found and (self._arranged(in_spec_coordinates(self.system, found.configuration.values)) or found)

    @np.errstate(all="ignore")
    def _arranged(self, values: Values) -> Instance | None:
        arrangement = PieceArrangement(self.solution, values)
        arrangement.stand_up()
        arrangement.even_sizes()
        for group in self.groups.values():
            if any(piece.lattice and piece.unknowns for piece in group):
                put_on_lattice(arrangement, group, self.seed)
        arrangement.set_apart()
        targets, shift, factor = in_gauge(self.system, arrangement.values)
        batch = followed(self.solution, self._param_values, targets, 1)
        found = self._named(batch.table(self.variables)[:, 0])
        misses = [abs(found[variable] - targets[variable]) for variable in found if variable in targets]
        if not max(misses, default=0) <= _SAME_FIGURE * max(map(abs, targets.values()), default=0):
            return None
        return super()._instance(found | self.rater.placer.gauge_values(shift, factor))
