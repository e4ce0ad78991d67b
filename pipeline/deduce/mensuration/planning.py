"""Which formulas lead to a size, and in which order. It is decided in floats, with no algebra.

Each formula gives one size from known ones. Where that stalls, one size becomes a parameter: the others are worked out
in terms of it, until a formula is left over that fixes it, or it cancels from what is asked.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import count
from typing import NamedTuple

from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import IN_PASSING, Formula, Size, evaluated, sizes_in
from pipeline.maths import tree

# The imaginary step that gives a derivative, and the share of the largest below which one is zero.
_NUDGE, _FLAT = 1e-30, 1e-7
# What a reader pays for a point that is added, a formula that is rearranged, and a sine that leaves two angles.
_PER_POINT, _REARRANGED, _AMBIGUOUS = 0.2, 0.05, 2
_MOST_PARAMETERS = 12


class Use(NamedTuple):
    """A formula, solved for a size. If it `is_general`, the value is in terms of the parameter."""

    formula: Formula
    size: Size
    is_general: bool = False


class FormulaPlan(NamedTuple):
    """The uses that give a size, each after those that it needs. `slope` is how the size grows with the parameter."""

    uses: tuple[Use, ...]
    cost: float = 0
    parameter: Size | None = None
    slope: float = 0
    is_general: bool = False


def is_ambiguous(formula: Formula, size: Size) -> bool:
    """Whether it gives an angle by a sine that an obtuse angle would have too."""
    call = formula.function_of(size)
    return bool(call and call.function == "sin" and all(f.kind != "right" for f in formula.facts))


def is_roundabout(plan: FormulaPlan, needs_no_trigonometry: bool) -> bool:
    """Whether it finds an angle by trigonometry only to take a sine of it again, or where none is needed."""
    inverted = [place for place, use in enumerate(plan.uses) if use.formula.function_of(use.size)]
    later = (use.formula for place in inverted for use in plan.uses[place + 1 :])
    return bool(inverted and needs_no_trigonometry) or any(f.function_of(size) for f in later for size in f.sizes)


class FormulaPlanner:
    """Finds the cheapest way from a figure's givens to a size."""

    def __init__(self, figure: MeasuredFigure) -> None:
        self.figure, self._order = figure, count()
        self._with: dict[Size, list[Formula]] = defaultdict(list)
        for formula in figure.formulas.values():
            for size in formula.sizes:
                self._with[size].append(formula)
        self._gradients: dict[Formula, dict[Size, float]] = {}

    def plan(self, wanted: Size) -> FormulaPlan | None:
        """The cheapest plan that gives the size, if there is any."""
        given = (self._use(each, each.sizes[0], {}) for each in self.figure.formulas.values() if len(each.sizes) == 1)
        known = self._spread({}, filter(None, given))
        if wanted in known:
            return known[wanted]
        unknown = [size for size in (wanted, *self.figure.values) if size not in known and self._with[size]]
        candidates = sorted((each for each in dict.fromkeys(unknown) if _rank(each) < 3), key=_rank)
        plans = (plan for size in candidates[:_MOST_PARAMETERS] for plan in self._by_parameter(size, wanted, known))
        return min(plans, key=lambda plan: round(plan.cost + 2 * _rank(plan.parameter), 6), default=None)

    def _by_parameter(self, parameter: Size, wanted: Size, known: dict[Size, FormulaPlan]) -> Iterator[FormulaPlan]:
        general = self._spread(known, [(parameter, FormulaPlan((), 0, parameter, 1, True))])
        if wanted not in general:
            return
        if abs(general[wanted].slope) < _FLAT:
            yield general[wanted]._replace(parameter=parameter)
        closing = []
        for formula in dict.fromkeys(each for size in general if size not in known for each in self._with[size]):
            if all(size in general for size in formula.sizes) and not formula.alike:
                terms = [slope * general[size].slope for size, slope in self._gradient(formula).items()]
                is_algebraic = not any(general[size].slope and formula.function_of(size) for size in formula.sizes)
                if is_algebraic and abs(sum(terms)) > _FLAT * max(map(abs, self._gradient(formula).values())):
                    closing.append(self._joined(Use(formula, parameter), [general[size] for size in formula.sizes]))
        if closing:
            fixed = min(closing, key=lambda plan: round(plan.cost, 6))
            if found := self._spread(known, [(parameter, fixed)]).get(wanted):
                yield found._replace(parameter=parameter)

    def _spread(
        self, known: Mapping[Size, FormulaPlan], starts: Iterable[tuple[Size, FormulaPlan]]
    ) -> dict[Size, FormulaPlan]:
        """All that follows from the known sizes and the new ones, from the cheapest."""
        found = dict(known)
        pending = [(round(plan.cost, 6), next(self._order), size, plan) for size, plan in starts]
        heapq.heapify(pending)
        while pending:
            *_, size, plan = heapq.heappop(pending)
            if size not in found:
                found[size] = plan
                for formula in self._with[size]:
                    missing = [each for each in formula.sizes if each not in found]
                    if len(missing) == 1 and (new := self._use(formula, missing[0], found)):
                        heapq.heappush(pending, (round(new[1].cost, 6), next(self._order), *new))
        return found

    def _use(self, formula: Formula, size: Size, known: Mapping[Size, FormulaPlan]) -> tuple[Size, FormulaPlan] | None:
        others = {each: known[each] for each in formula.sizes if each != size}
        is_general = any(plan.is_general for plan in others.values())
        if size in formula.alike or any(isinstance(e, tree.Radical) and size in sizes_in(e) for e in formula.parts):
            return None
        slope = 0.0
        if formula.left != size or is_general:
            gradient = self._gradient(formula)
            if abs(gradient[size]) <= _FLAT * max(map(abs, gradient.values())):
                return None
            slope = -sum(gradient[each] * plan.slope for each, plan in others.items()) / gradient[size]
            slope *= abs(slope) > _FLAT
        slopes = {size: slope} | {each: plan.slope for each, plan in others.items()}
        if any(slopes[each] and formula.function_of(each) for each in slopes):
            return None
        if any(abs(slopes[each] - slopes[formula.alike[0]]) > _FLAT for each in formula.alike):
            return None
        plan = self._joined(Use(formula, size, is_general), others.values())
        return size, plan._replace(slope=slope, is_general=is_general)

    def _joined(self, last: Use, before: Iterable[FormulaPlan]) -> FormulaPlan:
        uses = (*dict.fromkeys(use for plan in before for use in plan.uses), last)
        added = {point for use in uses for point in use.formula.points if not self.figure.sites[point].name}
        return FormulaPlan(uses, sum(map(_cost, uses)) + _PER_POINT * len(added))

    def _gradient(self, formula: Formula) -> dict[Size, float]:
        """How one side less the other grows with each size, for a change in proportion to that."""
        if formula not in self._gradients:
            values: dict[Size, complex] = {size: self.figure.values[size] for size in formula.sizes}
            self._gradients[formula] = found = {}
            for size, value in values.items():
                nudged = values | {size: value + 1j * _NUDGE * (abs(value) or 1)}
                found[size] = (evaluated(formula.left, nudged) - evaluated(formula.right, nudged)).imag / _NUDGE
        return self._gradients[formula]


def _cost(use: Use) -> float:
    formula, size, _ = use
    if formula.left == size:
        return formula.cost
    cost = formula.cost + _REARRANGED + (formula.cost < IN_PASSING)
    return cost + _AMBIGUOUS if is_ambiguous(formula, size) else cost


def _rank(size: Size | None) -> int:
    """How natural a parameter it is: a number of the spec is best, and an area or an angle is none."""
    kind = size.kind if size else ""
    return 0 if kind == "number" else 1 if kind in ("length", "radius", "height", "edge", "width") else 3
