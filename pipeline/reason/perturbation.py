"""The drawn figure with its inputs moved a little at random, so that nothing holds there by coincidence."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from math import copysign, lcm
from random import Random

from flint import arb

from pipeline.algebra.arithmetic import BALLS, FLOATS, ball_sign, evaluate, evaluate_all, precision
from pipeline.algebra.logic import is_true
from pipeline.algebra.terms import Term, as_term, topological_order
from pipeline.model.relations import Claim, apart, terms_of
from pipeline.realize.realize import Realization
from pipeline.reason.reference import BITS, Reference, terms_in_play
from pipeline.solve.certification import Balls, Imprecise, at_enough_precision, certified_balls

# The relative moves that are tried in turn, until one leaves a figure.
_PERTURBATIONS = (2.0**-9, 2.0**-9, 2.0**-14, 2.0**-14, 2.0**-20, 2.0**-20)
SLIGHTEST_MOVE = _PERTURBATIONS[-1]
# The relative error of a drawn figure that has only floats. Less could refute a true claim; more, miss a false one.
_FLOAT_ERROR = 1e-9
# Multiples of 360° / n have cosines of a low degree up to this n.
_HIGHEST_EASY_ORDER = 30


class PerturbedFigure(Reference):
    """A figure near the drawn one and in general position. Unless it `has_room` to move, it is the drawn one itself.

    Its inputs move by at `most` that share. Neither figure is certified before it is asked about.
    """

    def __init__(self, realization: Realization, most: float = 1) -> None:
        self.solution, self.instance = realization.solution, realization.instance
        self.system, self.is_figure, self._most = self.solution.system, True, most
        self._floats, self._rationals = {}, {}
        self._kept_apart: dict[tuple[str, str], bool] = {}

    @cached_property
    def _moved(self) -> Balls | None:
        random = Random(0)
        perturbed = (self._certified(random, amount) for amount in _PERTURBATIONS if amount <= self._most)
        return next((balls for balls in perturbed if balls is not None), None)

    @cached_property
    def has_room(self) -> bool:  # type: ignore[override]
        return self._moved is not None

    @cached_property
    def dimension(self) -> int:  # type: ignore[override]
        return len(self.solution.program.inputs) if self.has_room else 0

    @cached_property
    def _balls(self) -> Balls:  # type: ignore[override]
        return self._drawn if self._moved is None else self._moved

    @cached_property
    def _drawn(self) -> Balls:
        if not self.solution.program.inputs and self._moved is not None:
            return self._moved
        balls = self._certified(Random(0), 0)
        return self._from_floats(self.instance.configuration.values) if balls is None else balls

    def _from_floats(self, terms: Iterable[Term]) -> Balls:
        """The variables among the terms, as drawn and with their errors."""
        drawn = self.instance.configuration.values
        return {v: arb(drawn[v], _FLOAT_ERROR * abs(drawn[v])) for v in terms if v.op == "var"}

    def _certified(self, random: Random, amount: float) -> Balls | None:
        inputs = dict(self.instance.inputs)
        drawn = self.instance.configuration.values
        ranges = {param.variable: param.range for param in self.system.params}
        for given in self.solution.program.inputs if amount else ():
            value = drawn[given.variable]
            shift = random.uniform(-amount, amount) * (abs(value) + min(1, self.system.size) / 8)
            if limits := ranges.get(given.variable):
                shift = copysign(shift, evaluate((limits[0] + limits[1]) / 2, {}, FLOATS) - value)
            inputs[given.variable] = as_term(Fraction(value) + Fraction(shift))
        try:
            return at_enough_precision(lambda: certified_balls(self.solution, inputs, drawn))
        except Imprecise:
            return None

    def is_constant(self, term: Term) -> bool:
        """Whether the term has the value here that it has as drawn, as far as balls can tell."""
        with precision(BITS):
            return bool(evaluate(term, self._drawn, BALLS).overlaps(self.ball(term)))

    def holds_as_drawn(self, claim: Claim) -> bool:
        """Whether the claim holds in the drawn figure itself, as far as balls can tell."""
        with precision(BITS):
            return is_true(claim, lambda term: ball_sign(evaluate(term, self._drawn, BALLS)))

    def seeming_zeros(self, claim: Claim) -> list[Term]:
        """The claim's terms that the drawn floats cannot tell from zero, if it is true where they are; or else none."""
        terms = terms_of(claim)
        balls = self._from_floats({variable for term in terms for variable in term.variables})
        with precision(BITS):
            evaluate_all(terms, balls, BALLS)
        is_met = is_true(claim, lambda term: ball_sign(balls[term]))
        return [term for term in terms if is_met and not ball_sign(balls[term])]

    def keeps_apart(self, first: str, second: str) -> bool:
        """Whether the language takes two named points to differ: they do here, and the later one had a choice."""
        if (first, second) not in self._kept_apart:
            self._kept_apart[first, second] = self._had_a_choice(first, second)
        return self._kept_apart[first, second]

    def _had_a_choice(self, first: str, second: str) -> bool:
        solved = (step for step in self.solution.plan.steps if step.triangular_sets)
        pairs = (set(pair) for step in solved for pair in (*step.deflated, *step.kept_apart))
        return {first, second} in pairs or self.can_move_apart(first, second)

    def can_move_apart(self, first: str, second: str) -> bool:
        points, steps = self.system.points, self.solution.plan.steps
        ours, theirs = points[first].variables, points[second].variables
        last = next((step for step in steps[::-1] if not (ours | theirs).isdisjoint(step.unknowns)), None)
        later = {u.name for u in self.system.unknowns if last and not set(u.terms).isdisjoint(last.unknowns)}
        is_free = last is not None and last.input is not None and not later.isdisjoint((first, second))
        # A point that is defined from the free one moves with it, and may meet it: the orthocentre of a right triangle.
        is_free &= ours.isdisjoint(theirs)
        is_free |= {first, second} == set(self.system.gauge.anchors)
        return is_free and self.satisfies(apart(points[first], points[second]))

    @cached_property
    def has_awkward_angle(self) -> bool:
        """Whether the spec or a claim has a fixed angle such as 29°, whose cosine brings a field of high degree."""
        nodes = topological_order(terms_in_play(self.system))
        angles = (node.args[0] for node in nodes if node.op == "cos" and node.args[0].op == "const")
        return lcm(*((angle.value / 360).denominator for angle in angles)) > _HIGHEST_EASY_ORDER

    @property
    def placement(self) -> Mapping[Term, float]:
        return self.instance.configuration.values
