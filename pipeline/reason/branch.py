"""One case of a construction: every variable as an element of a tower, and the signs that were assumed on the way."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from copy import copy
from fractions import Fraction
from typing import TypeVar, cast

from flint import fmpq

from pipeline.algebra.budget import Budget
from pipeline.algebra.logic import Atom, atoms, conjuncts, map_values
from pipeline.algebra.terms import PI, Term, split_factor, topological_order
from pipeline.algebra.towers.extensions import POSITIVE_ROOT, square_root
from pipeline.algebra.towers.field import Element, Tower
from pipeline.algebra.towers.places import NotReal, Place
from pipeline.reason.construction import Construction
from pipeline.reason.quantities import SignedQuantity, SignTable, TowerCondition, Unsupported
from pipeline.reason.reference import formulas_of, terms_in_play
from pipeline.reason.transcendentals import Transcendentals, pi_on, rational_pi
from pipeline.reason.walls import Cause, Lineage, Subfamily, WallOrigin

T = TypeVar("T")

# For π, half tangents and the square roots that a step makes unknowns.
_SPARE_SLOTS = 4


class _Undecided(Exception):
    """`term` is the absolute value of `element`, whose sign is not known."""

    def __init__(self, term: Term, element: Element) -> None:
        self.term, self.element = term, element


class Branch:
    """One case of a construction, for parameters in general position.

    The tower's variables are the `parameters` and, during a step, its `pending` unknowns; each maps a slot to the term
    it stands for. With `sampled`, parameters get their perturbed values instead. `drawn` says which root each generator
    is in the drawn figure, and is None if that lies on another branch. Unless it `reads_signs`, every absolute value
    goes both ways. `extra_terms` are those that will be asked for and are no part of the spec.

    The `conditions` hold in general position, and the `nonzero` quantities are so in special figures too. The spec's
    constraints that these take in are `absorbed`, by number. During a step, the square root of something pending is
    one more unknown, whose equation is `radical_equations`; it is `assumed` positive, as are absolute values of such
    things. Those of them that the spec may allow to be zero are `unsure_signs`, and the `discriminants` are those of
    the roots taken. After the step both are kept as `merges`. At the zeros of `crossings` a rational root meets
    another. The `realities` are the conditions that roots are real.

    A step solves only the numerators of its equations; if that may give false roots, the equations are `doubted`.
    `level` counts the steps taken. With a `lineage`, the branch keeps the `origins` of its parameters.
    """

    def __init__(
        self,
        construction: Construction,
        budget: Budget,
        extra_terms: Sequence[Term],
        *,
        sampled: bool,
        reads_signs: bool,
    ) -> None:
        system, steps = construction.system, construction.steps
        self.reference, self.sampled, self.reads_signs = construction.reference, sampled, reads_signs
        self._turns = construction.turns
        formulas, nodes = formulas_of(system), topological_order([*terms_in_play(system), *extra_terms])
        widest = max((len(step.unknowns) for step in steps), default=0)
        slots = construction.freedom(0) + len(system.params) + widest + _SPARE_SLOTS
        self.transcendentals = Transcendentals(nodes, Tower.over(slots, budget))
        self.tower = self.transcendentals.base
        self._not_negative = {split_factor(a.value)[1] for f in formulas for a in atoms(f) if a.relation == ">="}
        always = (part for f in formulas for part in conjuncts(f) if isinstance(part, Atom) and part.relation == ">=")
        self._optional_radicands = self._not_negative - {split_factor(part.value)[1] for part in always}
        self.variables: dict[Term, Element] = {}
        self.parameters: dict[int, Term] = {}
        self.pending: dict[int, Term] = {}
        # The slots of parameters that are infinite in some figures, such as slopes.
        self.projective: frozenset[int] = frozenset()
        # For each angle param u that has a cosine: d and tan(u / 2d).
        self.half_tangents: dict[Term, tuple[int, Element]] = {}
        self.conditions: list[TowerCondition] = []
        self.nonzero: list[SignedQuantity] = []
        self.radical_equations: list[Element] = []
        self.assumed: list[Element] = []
        self.absorbed: frozenset[int] = frozenset()
        self.drawn: dict[int, int] | None = {} if self.reference.is_figure else None
        self.level = 0
        self.lineage: Lineage | None = None
        self.origins: dict[Term, WallOrigin] = {}
        self.discriminants: list[Element] = []
        self.crossings: list[Element] = []
        self.unsure_signs: list[Element] = []
        self.merges: list[tuple[Element, Cause | None]] = []
        self.realities: list[TowerCondition] = []
        self.has_read_signs = False
        self.doubted: frozenset[Term] = frozenset()
        self._released: int | None = None
        self._turn_signs: dict[Hashable, int] = {None: 1}
        self._values: dict[Term, Element] = {}

    def fork(self) -> Branch:
        """A copy that can be changed on its own."""
        other = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, dict | list):
                setattr(other, name, copy(value))
        return other

    def detached(self) -> Branch:
        """A copy that enters no walls."""
        other = self.fork()
        other.lineage = None
        return other

    def before_step(self, parent: Branch) -> Branch:
        """The branch that a step started from, with the roots and signs that this one has taken for its equations."""
        other = parent.fork()
        other.tower, other.conditions = self.tower, list(self.conditions)
        other._values = {
            term: value for term, value in self._values.items() if term.variables <= parent.variables.keys()
        }
        return other

    @property
    def subfamily(self) -> Subfamily:
        """Where it enters its walls. It must have a lineage."""
        assert self.lineage is not None
        return self.lineage.subfamily

    @property
    def dimension(self) -> int:
        """The number of parameters that can vary. An angle param is counted by the tangent of its half."""
        return sum(meaning is not PI and meaning not in self.half_tangents for meaning in self.parameters.values())

    @property
    def point(self) -> dict[int, fmpq]:
        """The parameters of the perturbed figure."""
        return {
            s: rational_pi() if term is PI else self.reference.rational(term) for s, term in self.parameters.items()
        }

    def grow(self, tower: Tower) -> None:
        """Go on in a larger tower, whose generators must be real."""
        for generator in tower.generators[len(self.tower.generators) :]:
            if generator.radicand is None:
                self.conditions.append(Atom(SignedQuantity(tower.symbol(generator.slot)), "!="))
            else:
                self.conditions.append(Atom(SignedQuantity(tower.whole(generator.radicand)), ">"))
            self.realities.append(self.conditions[-1])
        self.tower = tower

    def _free_slot(self) -> int:
        for slot in self.tower.variable_slots:
            if slot not in self.parameters and slot not in self.pending:
                return slot
        raise Unsupported

    def parameter(self, meaning: Term, projective: bool = False) -> Element:
        """A new parameter that stands for the term; if the branch is `sampled`, its perturbed value."""
        if self.sampled:
            value = self.reference.rational(meaning)
            return self.tower.number(Fraction(int(value.p), int(value.q)))
        slot = self._free_slot()
        self.parameters[slot] = meaning
        self.projective |= {slot} if projective else set()
        return self.tower.symbol(slot)

    def unknown(self, meaning: Term) -> Element:
        """A new pending unknown that stands for the term."""
        slot = self._free_slot()
        self.pending[slot] = meaning
        return self.tower.symbol(slot)

    def is_pending(self, element: Element) -> bool:
        return any(map(element.depends_on, self.pending))

    def release(self, slot: int) -> None:
        """Make a parameter that no generator depends on an unknown again. Those after it get a new origin."""
        later = list(self.parameters.values())[list(self.parameters).index(slot) :]
        self.origins = {meaning: origin for meaning, origin in self.origins.items() if meaning not in later}
        self.pending[slot], self._released = self.parameters.pop(slot), slot

    def bind(self, slot: int, value: Element) -> None:
        """Give a value to an unknown, or to a parameter that no generator depends on.

        Raises ZeroDivisionError if that puts a point at infinity.
        """
        self.substitute(slot, value)
        (self.pending if slot in self.pending else self.parameters).pop(slot)
        self.projective -= {slot}
        self._released = None if slot == self._released else self._released

    def substitute(self, slot: int, value: Element) -> None:
        """Put a value for a symbol in all that the branch knows."""
        self.variables = {term: element.substituted(slot, value) for term, element in self.variables.items()}
        self._values = {term: element for term, element in self._values.items() if not element.depends_on(slot)}
        self.assumed, self.unsure_signs, self.discriminants = (
            list(without_poles(each, slot, value)) for each in (self.assumed, self.unsure_signs, self.discriminants)
        )
        self.crossings = [new for new in without_poles(self.crossings, slot, value) if new]
        if slot in self.pending and slot != self._released:
            return
        self.half_tangents = {u: (d, t.substituted(slot, value)) for u, (d, t) in self.half_tangents.items()}
        self.merges = [(new, cause) for old, cause in self.merges for new in without_poles([old], slot, value) if new]
        self.nonzero = [new for old in self.nonzero if (new := old.substituted(slot, value))]
        # To forget a condition only makes the branch larger, and those of the spec are read again.
        conditions = [map_values(condition, lambda q: q.substituted(slot, value)) for condition in self.conditions]
        self.conditions = [cast(TowerCondition, c) for c in conditions if all(atom.value for atom in atoms(c))]
        self.absorbed = self.absorbed if len(self.conditions) == len(conditions) else frozenset()

    def forget_free_radicals(self) -> None:
        """Drop the parameters that stand for square roots. Their equations were lost at a pole."""
        fixed = self.tower.variables_in(*(generator.relation for generator in self.tower.generators))
        for slot, meaning in list(self.parameters.items()):
            if (
                meaning.op == "sqrt"
                and slot not in fixed
                and not any(e.depends_on(slot) for e in self.variables.values())
            ):
                self.assumed = [element for element in self.assumed if not element.depends_on(slot)]
                self.bind(slot, self.tower.number(1))

    def end_step(self) -> None:
        """Turn the signs that were assumed during the step into conditions."""
        self.conditions += [Atom(SignedQuantity(element), ">") for element in self.assumed if element]
        self.assumed = []
        self.level += 1

    def cases(self, compute: Callable[[Branch], T], only_drawn: bool) -> Iterator[tuple[Branch, T]]:
        """The result of `compute` on this branch, or on its parts where it needs signs that are not known.

        The drawn one comes first.
        """
        stack = [self]
        while stack:
            branch = stack.pop()
            try:
                result = compute(branch)
            except _Undecided as undecided:
                parts = branch._parts(undecided.term, undecided.element)
                stack += [part for part in parts[::-1] if part.drawn is not None or not only_drawn]
            else:
                yield branch, result

    def _parts(self, term: Term, element: Element) -> list[Branch]:
        first = 1 if self.drawn is None else self._sign_as_drawn(term, element)
        parts = [self.fork(), self.fork()]
        parts[1].drawn = None
        for part, sign in zip(parts, (first, -first), strict=True):
            part._assume(term, element, sign)
        return parts

    def _assume(self, node: Term, element: Element, sign: int) -> Element:
        """The absolute value `node` of an element, which is taken to have this sign."""
        signed = self._values[node] = element * sign
        if turn := self._turns.get(node):
            self._turn_signs[turn[0]] = sign * turn[1]
        if self.is_pending(element):
            self.assumed.append(signed)
            self.unsure_signs += [] if turn else [signed]
        else:
            self.conditions.append(Atom(quantity := SignedQuantity(signed), ">"))
            self.nonzero += [quantity] if turn else []
        return signed

    def _sign_as_drawn(self, term: Term, element: Element) -> int:
        if self.is_pending(element):
            return -1 if self.reference.ball(term.args[0]) < 0 else 1
        try:
            return Place(self.tower, self.point, self.drawn or {}).sign(element) or 1
        except NotReal:
            return 1

    def value(self, term: Term) -> Element:
        """The term as an element of the tower.

        Use it inside `cases`. Raises ZeroDivisionError if the term is undefined all over the branch.
        """
        values = self._values
        for node in (
            topological_order([term], lambda t: t in values or t.op in ("var", "cos")) if term not in values else ()
        ):
            values[node] = self._computed(node, [self._leaf(arg) for arg in node.args])
        return self._leaf(term)

    def values(self, term: Term) -> list[Element]:
        """The term's value for each choice of the signs that it takes.

        Raises `Unsupported` if it needs a larger tower.
        """
        cases = list(self.fork().cases(lambda branch: branch.value(term), only_drawn=False))
        if any(part.tower.generators != self.tower.generators for part, _ in cases):
            raise Unsupported
        return [element for _, element in cases]

    def known(self, term: Term) -> Element | None:
        """The term's value, if it has been computed."""
        return self.variables.get(term, self._values.get(term))

    def is_known_zero(self, term: Term) -> bool:
        known = self.known(term)
        return known is not None and not known

    def _leaf(self, term: Term) -> Element:
        if term.op == "var":
            return self.variables[term]
        if term not in self._values:
            self._values[term] = self.transcendentals.cosine(self, term.args[0])
        return self._values[term]

    def _computed(self, node: Term, args: list[Element]) -> Element:
        match node.op:
            case "const":
                return self.tower.number(node.value)
            case "add":
                return args[0] + args[1]
            case "sub":
                return args[0] - args[1]
            case "mul":
                return args[0] * args[1]
            case "div":
                return args[0] / args[1]
            case "named":
                return args[0]
            case "abs":
                return self._absolute(node, args[0])
            case "sqrt":
                return self._root(node, args[0])
            case "pi":
                return pi_on(self)
        raise Unsupported

    def _absolute(self, node: Term, element: Element) -> Element:
        if not element:
            return element
        if (turn := self._turns.get(node)) and turn[0] in self._turn_signs:
            return self._assume(node, element, self._turn_signs[turn[0]] * turn[1])
        known, quantity = self.reads_signs and not self.is_pending(element), SignedQuantity(element)
        if known and (sign := SignTable(self.conditions).sign(quantity)):
            self.has_read_signs |= bool(quantity.product and quantity.product.factors)
            return self._assume(node, element, sign) if turn else element * sign
        raise _Undecided(node, element)

    def _root(self, node: Term, square: Element) -> Element:
        if self.is_pending(square):
            root = self.unknown(node)
            self.radical_equations.append(root * root - square)
            self.assumed.append(root)
            self.unsure_signs.append(root)
            return root
        tower, root = square_root(self.tower, square, POSITIVE_ROOT)
        is_new = tower is not self.tower
        if is_new and split_factor(node.args[0])[1] in self._optional_radicands:
            # Only one side of an `or` needs this root. To take it would lose the figures in which it is not real.
            raise Unsupported
        if is_new and split_factor(node.args[0])[1] in self._not_negative:
            # It may be zero with no positive values nearby, as t²(t - 1) is at 0.
            self.conditions.append(Atom(SignedQuantity(square, closed=True, is_radicand=True), ">"))
            self.tower = tower
        else:
            self.grow(tower)
        # Conjugates are zero together, so where only that matters the sign of a new root does not.
        return root if is_new and not self.reads_signs else self._absolute(node, root)


def without_poles(elements: list[Element], slot: int, value: Element) -> Iterator[Element]:
    """The elements with a value put in, but for those that have a pole there.

    Clearing a denominator of its generators can add a pole that is none of the term's. To leave the element out only
    weakens what is known.
    """
    for element in elements:
        try:
            yield element.substituted(slot, value)
        except ZeroDivisionError:
            continue
