"""Finds a place on a branch where some sign conditions hold, or proves that there is none in general position.

First the signs of factors are compared, and then random places are tried. After that the parameter space is decomposed
for a few of the conditions; a sample that meets those and breaks another adds that one. So the cells are those of the
conditions that matter, which are seldom many.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from random import Random

from flint import arb, fmpq
from msgspec import Struct

from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.logic import Atom, atoms, conjuncts, is_true
from pipeline.algebra.ring import Polynomial
from pipeline.algebra.terms import PI
from pipeline.algebra.towers.field import Element, projected, slots_of
from pipeline.algebra.towers.places import NotReal, Place, Roots, root_choices
from pipeline.reason.branch import Branch
from pipeline.reason.quantities import FALSE, SignedQuantity, SignTable, TooSpecial, TowerCondition
from pipeline.reason.reference import rounded

# How far from the drawn figure each random place is, in units of the figure's size.
_SPREADS = (0, 0.1, 0.3, 0.3, 0.6, 0.6, 1, 1, 1, 2, 2, 4)
_ROOT_CHOICES_TRIED = 16
_SAMPLES_A_ROUND = 6
_PERTURBATION_BITS = (4, 8, 12, 20, 40, 120)
_MOST_CELLS = 5000
_WORK_PER_CELL = 150


class Empty(Struct, frozen=True):
    """A proof that no place in general position meets the conditions.

    The spec allows its `bounds` to be zero, and the proof says nothing of the figures in which one is.
    """

    bounds: tuple[Element, ...] = ()


def search(
    branch: Branch,
    wanted: TowerCondition,
    roots: Roots,
    accept: Callable[[Place], bool] = lambda _: True,
    rounds: int = 1,
) -> Place | Empty:
    """An accepted place that meets the branch's conditions and `wanted`, with the given `roots`.

    `rounds` is how often the random places are drawn. Raises `OverBudget` if the search finds out neither.
    """
    conditions = sorted((*branch.conditions, *conjuncts(wanted)), key=_size)
    if FALSE in conditions:
        return Empty()
    if SignTable(conditions).contradictory:
        return _empty(branch, [])
    return _Search(branch, conditions, roots, accept).run(rounds)


def _empty(branch: Branch, reasons: Sequence[TowerCondition]) -> Empty:
    radicands = (c for c in branch.conditions if isinstance(c, Atom) and c.value.is_radicand and c not in reasons)
    closed = ((c, a.value) for c in (*reasons, *radicands) for a in atoms(c) if a.value.closed and a.value.element)
    return Empty(tuple(quantity.element for c, quantity in closed if not _is_half_space(branch, c, quantity)))


def _is_half_space(branch: Branch, condition: TowerCondition, quantity: SignedQuantity) -> bool:
    """Whether the condition is a half-space with the reference's parameters inside.

    What is on the edge of such half-spaces is a limit of what is inside them all.
    """
    element = quantity.element
    if not isinstance(condition, Atom) or quantity.measure or branch.tower.generators_in(*quantity.polynomials):
        return False
    is_flat = element.denominator.is_constant() and element.numerator.total_degree() == 1
    is_finite = branch.projective.isdisjoint(slots_of(element.numerator))
    return is_flat and is_finite and bool(_truth(condition, Place(branch.tower, branch.point, {})))


def meets(conditions: Sequence[TowerCondition], place: Place) -> bool:
    """Whether all the conditions are seen to hold at the place."""
    return all(_truth(condition, place) for condition in conditions)


def _size(condition: TowerCondition) -> int:
    return sum(atom.value.size for atom in atoms(condition))


def _truth(condition: TowerCondition, place: Place) -> bool | None:
    """Whether the condition holds; None at a place that is too special."""
    try:
        return is_true(condition, lambda quantity: quantity.sign_at(place))
    except NotReal:
        return False
    except TooSpecial:
        return None


@cache
def _noise(number: int, slot: int) -> float:
    return Random(1000 * number + slot).gauss(0, 1)


class _Search:
    def __init__(
        self, branch: Branch, conditions: list[TowerCondition], roots: Roots, accept: Callable[[Place], bool]
    ) -> None:
        self.branch, self.tower = branch, branch.tower
        self.conditions, self.roots, self.accept = conditions, roots, accept
        self.random = Random(0)
        self.chosen: list[TowerCondition] = []

    def run(self, rounds: int) -> Place | Empty:
        places: list[Place] = []
        for point in random_points(self.branch, rounds):
            for roots in islice(root_choices(self.tower.generators, self.roots), _ROOT_CHOICES_TRIED):
                places.append(Place(self.tower, point, roots))
                if meets(self.conditions, places[-1]) and self.accept(places[-1]):
                    return places[-1]
        places = places[:: 1 + len(places) // len(_SPREADS)]
        while places:
            if found := self._choose_against(places):
                return found
            places = list(islice(self._samples(), _SAMPLES_A_ROUND))
        return _empty(self.branch, self.chosen)

    def _choose_against(self, places: list[Place]) -> Place | None:
        """Choose the smallest conditions that the places break, or give a place that breaks none and is accepted."""
        before = len(self.chosen)
        candidates = [c for c in self.conditions if c not in self.chosen]
        for place in places:
            if meets(self.chosen[before:], place):
                if broken := next((condition for condition in candidates if not _truth(condition, place)), None):
                    self.chosen.append(broken)
                elif accepted := next(filter(self.accept, self._around(place)), None):
                    return accepted
        if len(self.chosen) == before:
            raise OverBudget
        return None

    def _around(self, place: Place) -> Iterator[Place]:
        """The place, and then less special neighbours. A cell's sample is a round number, where points may coincide."""
        if meets(self.conditions, place):
            yield place
        for bits in _PERTURBATION_BITS:
            point = {
                slot: value + rounded(arb(_noise(bits, slot)), 8) / 2**bits
                for slot, value in place.point.items()
                if self.branch.parameters[slot] is not PI
            }
            if meets(self.conditions, moved := Place(self.tower, {**place.point, **point}, place.roots)):
                yield moved

    def _samples(self) -> Iterator[Place]:
        """A place in each open cell, for each choice of roots, where the chosen conditions hold."""
        quantities = [atom.value for condition in self.chosen for atom in atoms(condition)]
        generators = self.tower.generators_in(*(p for quantity in quantities for p in quantity.polynomials))
        *_, elsewhere = islice(random_points(self.branch, 1), 2)
        for cell in cell_points(
            [boundary for quantity in quantities for boundary in quantity.boundaries], self.tower.budget
        ):
            for roots in root_choices(generators, self.roots):
                others = {g.slot: self.random.randrange(g.degree) for g in self.tower.generators if g.root is None}
                place = Place(self.tower, elsewhere | cell, others | roots)
                # A place that is too special to tell is kept, so that another condition must rule it out.
                if all(_truth(condition, place) is not False for condition in self.chosen):
                    yield place


def random_points(branch: Branch, rounds: int, afresh: bool = False) -> Iterator[dict[int, fmpq]]:
    """Random values of the parameters, around the perturbed ones or, `afresh`, around zero.

    All branches with these parameters get the same.
    """
    centre = {s: fmpq(0) if afresh and branch.parameters[s] is not PI else x for s, x in branch.point.items()}
    for number in range(len(_SPREADS) * rounds if centre else 1):
        point = dict(centre)
        spread = _SPREADS[number % len(_SPREADS)]
        for slot, meaning in branch.parameters.items():
            if spread and meaning is not PI:
                scale = branch.reference.system.size if meaning.op == "var" else 1
                reach = spread * (abs(float(point[slot])) + scale)
                point[slot] += rounded(arb(_noise(number, slot) * reach), 16)
        yield point


def cell_points(boundaries: list[Polynomial], budget: Budget) -> list[dict[int, fmpq]]:
    """A rational point in each open cell, in the parameters that the boundaries hold."""
    boundaries = list({str(boundary): boundary for boundary in boundaries}.values())
    slots = sorted(set().union(*map(slots_of, boundaries)))
    if not slots:
        return [{}]
    from pipeline.algebra.cad.decomposition import decompose

    names = [f"v{slot}" for slot in slots]
    polynomials = [projected(boundary, slots) for boundary in boundaries]
    work = (budget.limit - budget.spent) / 3
    found = decompose(polynomials, names, work=work, most_cells=_MOST_CELLS, aim="generic")
    budget.spend(_WORK_PER_CELL * len(found.cells) if found else work)
    if found is None:
        raise OverBudget
    return [{slot: cell.sample[f"v{slot}"].low for slot in slots} for cell in found.cells]
