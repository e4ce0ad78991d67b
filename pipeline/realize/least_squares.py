"""Reaches a real solution of a system from many random starts, by damped least squares.

It asks nothing of the order of the unknowns or of the equations. What it finds is a guide, and is never drawn as it is.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, islice
from typing import Any

import numpy as np

from pipeline.algebra.arithmetic import FLOATS, Lanes, evaluate
from pipeline.algebra.calculus import derivative
from pipeline.algebra.jacobian import Jacobian
from pipeline.algebra.logic import All, Atom, Formula, Some, atoms
from pipeline.algebra.terms import ONE, Term, as_term, rebuilt, split_factor, topological_order, transcendental_parts
from pipeline.model.system import System

FloatValues = dict[Term, float]

MOST_VARIABLES = 80
_LANES, _STEPS = 32, 60
# Inequalities are first asked to hold by this share of the figure's size. After some steps it shrinks with each.
_FIRST_MARGIN, _STEPS_AT_FULL_MARGIN, _SHRINKING = 0.1, 20, 0.6
_INEQUALITY_WEIGHT, _LONGEST_STEP = 10, 2
_DAMPING, _LEAST_DAMPING = 0.08, 1e-13
# An equation that changes more slowly than this is not scaled up, since it may be an identity and all its value noise.
_LEAST_SLOPE = 0.5
# Distances, as shares of the size. An equation is met within the first, which a double root still reaches. A strict
# inequality must hold by the second: at less, a figure that is collapsing would pass, and at more, a thin one fail.
MET, STRICT = 1e-8, 1e-5
# So many degrees count as much as the figure's size.
_DEGREES = 60
# A step this short has converged.
_SETTLED = 1e-12
# A solution whose inequalities all hold by this share of the size is typical, and no better one is waited for.
_ROOMY = 0.03
# From this near, a start is all but sure to meet the equations.
_NEARLY_MET = 1e-3
# A start that still misses by this share once the margins are gone has stalled.
_STALLED = 0.01
# Named points closer than this share of the size are taken to have been forced together.
_TOGETHER = 1e-4


class LeastSquares:
    """Solves a system's constraints in floats, with the params at their starting values and named points apart."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.variables = system.variables
        self.params = {param.variable: evaluate(param.start, {}, FLOATS) for param in system.params}
        formulas = [constraint.formula for constraint in system.constraints]
        named = [system.points[u.name] for u in system.unknowns if u.kind == "point" and u.name in system.points]
        self._pairs = np.triu_indices(len(named), 1)
        conditions = list(dict.fromkeys(atom for formula in formulas for atom in atoms(formula)))
        self._rows = {atom: row for row, atom in enumerate(conditions)}
        self._axes = 2 + system.problem.is_spatial
        coordinates = [point.coordinates[axis] for axis in range(self._axes) for point in named]
        self._jacobian = Jacobian([*_scale_free(conditions, system), *coordinates], self.variables, self.params)
        relations = np.array([*(atom.relation for atom in conditions), *[">="] * len(self._pairs[0])], object)
        self._is_equation, self._is_inequation = relations == "=", relations == "!="
        self._is_strict = np.isin(relations, ["<", ">", "!="])
        self._sign = np.where(np.isin(relations, ["<", "<="]), -1.0, 1.0)
        self._is_conjunct = np.arange(len(relations)) >= len(conditions)
        self._is_conjunct[[self._rows[formula] for formula in formulas if isinstance(formula, Atom)]] = True
        self._compound = [formula for formula in formulas if not isinstance(formula, Atom)]
        cosines = (part for part in transcendental_parts(atom.value for atom in conditions) if part.op == "cos")
        in_degrees = {variable for part in cosines for variable in part.variables if _is_plain_multiple(part, variable)}
        self._units = np.array([_DEGREES / system.size if variable in in_degrees else 1 for variable in self.variables])
        self._is_hopeless = not self.variables or Some(()) in formulas

    def solutions(
        self, seed: int, hurry: bool = False, one_will_do: bool = False, batches: int = 1
    ) -> list[FloatValues]:
        """What so many batches of starts reach, the least degenerate first. In a `hurry`, it stops at the first.

        If `one_will_do`, it stops at the first typical one, and so misses other branches.
        """
        lanes = batches * _LANES
        columns = dict(self._scattered(np.random.default_rng(seed), lanes))
        starts = np.array([columns[variable] for variable in self.variables]).reshape(-1, lanes).T
        return self._solved(starts, _FIRST_MARGIN, hurry, one_will_do)

    def near(self, place: Mapping[Term, float]) -> FloatValues | None:
        """The solution that a place close to one leads to."""
        return next(iter(self._solved(self._lane(place), 0, hurry=False)), None)

    @np.errstate(all="ignore")
    def slacks(self, place: Mapping[Term, float]) -> dict[Atom[Term], float]:
        """For each atom that a solution relies on, how far it is from an equality, as a share of the size."""
        distances, _ = self._distances(self._lane(place))
        is_used = self._used(self._misses(self._excess(distances, 0)))[0]
        return {atom: float(abs(distances[0, row])) for atom, row in self._rows.items() if is_used[row]}

    def size_at(self, place: Mapping[Term, float]) -> float:
        return float(self._sizes(self._lane(place))[0, 0])

    def _lane(self, place: Mapping[Term, float]) -> Lanes:
        return np.asarray(np.array([[place[variable] for variable in self.variables]]) / self._units)

    @np.errstate(all="ignore")
    def _solved(self, places: Lanes, first_margin: float, hurry: bool, one_will_do: bool = False) -> list[FloatValues]:
        found: list[tuple[float, Any]] = []
        for step in range(0 if self._is_hopeless else _STEPS):
            margin = first_margin * _SHRINKING ** max(step - _STEPS_AT_FULL_MARGIN, 0)
            distances, normals = self._distances(places)
            misses = self._misses(self._excess(distances, margin))
            is_used = self._used(misses)
            # Once the equations are nearly met with room to spare, margins would only keep them from converging.
            is_near = self._holds(distances, is_used, margin / 8, margin / 2)[:, None]
            moves = self._moves(normals, np.where(is_used & (self._is_equation | ~is_near), misses, 0), is_used)
            has_ended = hurry | (np.linalg.norm(moves, axis=1) < _SETTLED) | (step == _STEPS - 1)
            is_done = has_ended & self._holds(distances, is_used, MET, np.where(self._is_strict, STRICT, -MET))
            if is_done.any():
                found += zip(self._clearance(distances, is_used)[is_done], places[is_done], strict=True)
                is_typical = max(clearance for clearance, _ in found) > _ROOMY
                if hurry or len(found) >= _LANES // 4 or (one_will_do and is_typical):
                    break
            if margin < STRICT:
                has_stalled = abs(misses * is_used).max(axis=1, initial=0) > _STALLED
                is_done |= bool(found) | (has_stalled & (hurry or one_will_do))
            if one_will_do and margin == first_margin:
                # A start that meets every equation with room to spare will settle, so the others need not go on.
                is_sure = self._holds(distances, is_used, _NEARLY_MET, _ROOMY)
                is_done |= is_sure.any() & ~is_sure
            if is_done.all():
                break
            places = (places - self._sizes(places) * moves)[~is_done]
        found.sort(key=lambda pair: -pair[0])
        return [
            dict(zip(self.variables, (place * self._units).tolist(), strict=True)) | self.params for _, place in found
        ]

    def _sizes(self, places: Lanes) -> Any:
        """A typical length in each lane. The spec's own says too little where lengths are given through numbers."""
        return np.maximum(self.system.size, 0.7 * np.sqrt(np.mean(places**2, axis=1, keepdims=True)))

    def _with_gaps(self, values: Lanes, slopes: Lanes) -> tuple[Lanes, Lanes]:
        """The atoms' rows, and the distances between the named points in place of their coordinates."""
        atoms, (first, second) = len(self._rows), self._pairs
        places = values[:, atoms:].reshape(len(values), self._axes, -1)
        steps = places.take(first, axis=2) - places.take(second, axis=2)
        gaps = np.sqrt(np.add.reduce(steps * steps, axis=1))
        # A free point's coordinates are variables or constants, so one lane has their slopes for all.
        moving = slopes[0, atoms:].reshape(self._axes, -1, slopes.shape[2])
        rates = np.einsum("lap,apv->lpv", steps / gaps[:, None], moving[:, first] - moving[:, second])
        return np.concatenate([values[:, :atoms], gaps], axis=1), np.concatenate([slopes[:, :atoms], rates], axis=1)

    def _distances(self, places: Lanes) -> tuple[Lanes, Lanes]:
        """How far inside each atom a place is, to first order and as a share of the size, and the gradient of that."""
        values, slopes = self._with_gaps(*self._jacobian.at(places * self._units))
        slopes *= self._units
        sizes = self._sizes(places)
        signs = np.where(self._is_inequation & (values < 0), -1.0, self._sign)
        lengths = np.sqrt(np.einsum("ijk,ijk->ij", slopes, slopes))
        scales = signs / np.where(self._is_equation, np.maximum(lengths, _LEAST_SLOPE / sizes), lengths)
        distances = np.nan_to_num(values * scales / sizes, posinf=1, neginf=-1).clip(-1, 1)
        normals = slopes * scales[..., None]
        normals[~np.isfinite(lengths * scales)] = 0
        return np.where(np.isfinite(values), distances, -1), normals

    def _excess(self, distances: Lanes, margin: float) -> Lanes:
        margins = np.where(self._is_strict, max(margin, 2 * STRICT), margin if margin > STRICT else 0)
        return np.asarray(distances - margins * ~self._is_equation)

    def _misses(self, excess: Lanes) -> Lanes:
        return np.where(self._is_equation, excess, np.minimum(excess, 0))

    def _moves(self, normals: Lanes, misses: Lanes, is_used: Any) -> Lanes:
        """Levenberg–Marquardt steps. The damping falls with the miss, so that redundant equations cost no speed."""
        damping = _DAMPING * np.einsum("ij,ij->i", misses, misses) + _LEAST_DAMPING
        weights = is_used * np.where(self._is_equation, 1, _INEQUALITY_WEIGHT * (misses != 0))
        weighted = normals.transpose(0, 2, 1) * weights[:, None]
        matrices = weighted @ normals + damping[:, None, None] * np.eye(normals.shape[2])
        moves = np.linalg.solve(matrices, weighted @ misses[..., None])[..., 0]
        return np.asarray(moves * np.fmin(1, _LONGEST_STEP / np.linalg.norm(moves, axis=1))[:, None])

    def _used(self, misses: Lanes) -> Any:
        """Which atoms count in each lane: of an `or`, those of the side that is missed by least."""
        is_used = np.repeat(self._is_conjunct[None], len(misses), axis=0)
        for formula in self._compound:
            for row, lanes in self._nearest_sides(formula, misses**2)[1]:
                is_used[:, row] |= lanes
        return is_used

    def _nearest_sides(self, formula: Formula[Term], squares: Lanes) -> tuple[Any, list[tuple[int, Any]]]:
        if isinstance(formula, Atom):
            return squares[:, self._rows[formula]], [(self._rows[formula], np.True_)]
        parts = [self._nearest_sides(part, squares) for part in formula.parts]
        costs = np.array([cost for cost, _ in parts])
        if isinstance(formula, All):
            return costs.sum(axis=0), [pair for _, rows in parts for pair in rows]
        best = costs.argmin(axis=0)
        return costs.min(axis=0), [(row, on & (best == i)) for i, (_, rows) in enumerate(parts) for row, on in rows]

    def _holds(self, distances: Lanes, is_used: Any, within: float, beyond: Any) -> Any:
        """Whether a lane's equations are met `within` one distance, and its inequalities `beyond` another."""
        return (np.where(self._is_equation, abs(distances) < within, distances > beyond) | ~is_used).all(axis=1)

    def _clearance(self, distances: Lanes, is_used: Any) -> Any:
        """The least slack of an inequality, less one for each pair of named points that coincide."""
        slacks = np.where(is_used & ~self._is_equation & (distances > _TOGETHER), distances, 1)
        return slacks.min(axis=1, initial=1) - (distances[:, len(self._rows) :] < _TOGETHER).sum(axis=1)

    def _scattered(self, random: "np.random.Generator", lanes: int) -> Iterator[tuple[Term, Any]]:
        spread = self.system.size * random.uniform(0.4, 1.2, lanes)
        for unknown in self.system.unknowns:
            draws = random.standard_normal((len(unknown.terms), lanes))
            if unknown.kind == "number":
                # It may be a length, a ratio, or of no size that the figure tells.
                draws *= np.choose(random.integers(3, size=lanes), [spread, 1, 10 ** random.uniform(0, 2, lanes)])
            elif unknown.kind == "line":
                axes = self._axes
                draws[:axes] /= reduce(np.hypot, draws[:axes])
                draws[axes:] *= spread
            else:
                draws *= spread
                draws[len(unknown.position) :] = spread
            yield from zip(unknown.terms, draws, strict=True)


def _scale_free(conditions: Sequence[Atom[Term]], system: System) -> list[Term]:
    """The atoms' terms, each equation divided by the lengths that it is made of.

    An equation between angles would otherwise be met most quickly by shrinking their arms to nothing.
    """
    unit, sizes = as_term(Fraction(system.size)), dict[Term, Term]()
    points = [type(system.gauge.shift)(*u.position) for u in system.unknowns if u.kind in ("point", "circle")]
    for a, b in combinations(dict.fromkeys([*points, *islice(system.points.values(), MOST_VARIABLES // 2)]), 2):
        for gap in filter(lambda gap: gap.variables, (a - b).coordinates):
            sizes.setdefault(split_factor(gap)[1], (a - b).length)
    equations = [atom.value for atom in conditions if atom.relation == "=" and not _is_linear(atom.value)]
    for node in topological_order(equations, sizes.__contains__):
        parts = tuple(sizes[arg] for arg in node.args)
        if not node.variables:
            sizes[node] = abs(node)
        elif node.op in ("add", "sub"):
            sizes[node] = parts[0] + parts[1]
        else:
            sizes[node] = (
                rebuilt(node, parts) if node.op in ("mul", "abs", "sqrt") else ONE if node.op == "cos" else unit
            )
    return [atom.value / (sizes[atom.value] if atom.value in equations else unit) for atom in conditions]


def _is_plain_multiple(cosine: Term, variable: Term) -> bool:
    """Whether the variable is a number of degrees in the cosine, as it is not in one of radians."""
    return not variable.symbol.part and derivative(cosine.args[0], variable).op == "const"


def _is_linear(term: Term) -> bool:
    """Whether it is so in variables and named terms. Such an equation may well make the very gaps in it zero."""
    nodes = topological_order([term], lambda node: node.op == "named" or not node.variables)
    return all(node.op in ("var", "add", "sub") or node.is_scaled for node in nodes)
