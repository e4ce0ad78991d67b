"""Puts a figure on a grid: its points on lattice points, as far as the spec allows and it still looks good."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from msgspec.structs import replace

from pipeline.algebra.arithmetic import Lanes
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.model.build import lower
from pipeline.model.motions import moved
from pipeline.model.objects import Point, Polygon
from pipeline.model.pieces import PLANE, Piece, problem_of
from pipeline.sample.arrangement import PieceArrangement
from pipeline.sample.batch_eval import BatchValues
from pipeline.sample.following import followed
from pipeline.sample.population import FALSE_CLAIM
from pipeline.sample.random_stream import RandomStream
from pipeline.sample.search import search_for
from pipeline.solve.solution import solve_system
from pipeline.support.diagnostics import SpecError

_LANES = 1024
# The work that planning a group of pieces by itself may take.
PLANNING_WORK = 20_000
# In steps of the lattice: the sizes that a piece alone is tried at, how far points stray, and what counts as on it.
_SMALLEST, _LARGEST, _STRAYING, _ON_LATTICE = 3.6, 6.4, 0.7, 1e-6
# What a point off the lattice costs: a vertex or a declared point, and any other.
_VERTEX_OFF, _POINT_OFF = 10, 1.5
# What a right angle, or a pair of equal sides, costs that the spec does not ask for.
_BY_CHANCE = 3
_MOST_POINTS = 40
# In steps: too little to be seen, and enough to break a relation that holds by chance.
_SHAKE = 1e-3


@np.errstate(all="ignore")
def put_on_lattice(arrangement: PieceArrangement, group: Sequence[Piece], seed: int) -> None:
    """Move a group of pieces to the best figure found near it. It stays as it is if there is none."""
    problem = replace(problem_of(arrangement.system.problem, group), uses_coordinates=True)
    with suppress(OverBudget, SpecError):
        system = lower(problem)
        system = replace(system, pieces=tuple(replace(piece, turn=PLANE) for piece in system.pieces))
        solution = solve_system(system, budget=Budget(PLANNING_WORK))
        params = {param.variable: np.array([arrangement.values[param.variable]]) for param in problem.params}
        random = RandomStream(seed)
        targets, size_penalty = _targets(arrangement, group, random)
        batch = followed(solution, params, targets, _LANES)
        # The rater takes an exact relation for one that the spec implies, but on a lattice many arise by chance.
        shake = _SHAKE * max(piece.lattice for piece in group)
        shaken = {term: value + shake * random.normal(_LANES) for term, value in targets.items()}
        rater = search_for(solution, {}, seed).rater
        general = followed(solution, params, shaken, _LANES)
        looks = rater.rated(general).penalty
        penalty = np.maximum(looks, rater.rated(batch).penalty) + size_penalty
        declared = {unknown.name for unknown in problem.unknowns}
        for piece in (piece for piece in group if piece.lattice):
            vertices = {vertex for shape in piece.figures if isinstance(shape, Polygon) for vertex in shape.vertices}
            for polygon in (shape for shape in piece.figures if isinstance(shape, Polygon)):
                exact, kept = (_regularities(each.places(polygon.vertices[:_MOST_POINTS])) for each in (batch, general))
                penalty += _BY_CHANCE * np.maximum(exact - kept, 0)
            points = [figure for figure in piece.figures if isinstance(figure, Point)][:_MOST_POINTS]
            for point, place in zip(points, batch.places(points) / piece.lattice, strict=True):
                weight = _VERTEX_OFF if point in vertices or problem.name_of(point) in declared else _POINT_OFF
                penalty += weight * (abs(place - place.round()) > _ON_LATTICE)
        # Rounding makes ties of copies, so that a processor's last bits decide nothing.
        if penalty[best := int(penalty.astype(np.float32).argmin())] < FALSE_CLAIM:
            unknowns = solution.system.variables
            arrangement.values.update(zip(unknowns, batch.table(unknowns)[:, best].tolist(), strict=True))


def _regularities(ring: Any) -> Any:
    """How many right angles and pairs of equal sides the polygon has in each lane."""
    sides = np.roll(ring, -1, axis=0) - ring
    first, second = np.triu_indices(len(sides), 1)
    are_right = abs((sides / np.roll(sides, 1, axis=0)).real) < _ON_LATTICE
    return are_right.sum(axis=0) + (abs(abs(sides[first] / sides[second]) - 1) < _ON_LATTICE).sum(axis=0)


def _targets(arrangement: PieceArrangement, group: Sequence[Piece], random: RandomStream) -> tuple[BatchValues, Lanes]:
    """Lattice points near the pieces' own, at several sizes and on several sides, and what each lane costs for that."""
    values, step = arrangement.values, max(piece.lattice for piece in group)
    hinted = {hint.name for hint in arrangement.system.hints}
    is_alone = sum(piece.panel == group[0].panel for piece in arrangement.pieces) == 1
    room = min((high - low for piece in group for low, high in filter(None, piece.ranges)), default=np.inf)
    steps = _SMALLEST + (_LARGEST - _SMALLEST) * random.uniform(_LANES)
    zoom = min(step * (1 if is_alone else 0.8), room / (1.5 * _LARGEST)) * steps / (arrangement.size(group[0]) or 1)
    targets, size_penalty = BatchValues(), 0.1 * abs(steps - (_SMALLEST + _LARGEST) / 2)
    turns: dict[int, Any] = {PLANE: 1}
    for piece in group:
        turn = turns.setdefault(piece.turn, _other_bases(arrangement, piece, random))
        factor = np.ones(_LANES) * turn * (1 if piece.zoom == PLANE else zoom)
        start = next((u for u in piece.unknowns if u.kind in ("point", "circle")), None)
        first = complex(*(values[term] for term in start.position)) if start else 0
        # A free piece has its first point on the lattice, and far from the origin, which is nothing to it yet.
        shift = 0 if piece.pinned else 100 * step * (1 + 1j) - first * factor
        targets |= moved(piece.unknowns, values, shift, factor)
        straying = _STRAYING * random.uniform(_LANES)
        for unknown in piece.unknowns:
            if unknown.kind in ("point", "circle") and unknown.name not in hinted and piece.lattice:
                for term in unknown.terms:
                    noise = straying * random.normal(_LANES) * (piece.pinned or unknown is not start)
                    targets[term] = (targets[term] / piece.lattice + noise).round() * piece.lattice
    return targets, size_penalty


def _other_bases(arrangement: PieceArrangement, piece: Piece, random: RandomStream) -> Any:
    """Turns that leave most lanes as they are, and stand the piece's first polygon on any side in the others."""
    polygon = next((figure for figure in piece.figures if isinstance(figure, Polygon)), None)
    if polygon is None or piece.turn == PLANE:
        return np.ones(_LANES)
    ring = arrangement.batch().places(polygon.vertices)[:, 0]
    sides = (np.roll(ring, -1) - ring).take(random.below(len(ring), _LANES))
    return np.where(random.uniform(_LANES) < 0.75, 1, abs(sides) / sides)
