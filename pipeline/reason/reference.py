"""Numbers for a system's variables. They steer a proof, and are no part of one."""

from collections.abc import Mapping, Set
from random import Random

from flint import arb, fmpq

from pipeline.algebra.arithmetic import BALLS, FLOATS, ball_sign, evaluate, precision, run
from pipeline.algebra.calculus import split
from pipeline.algebra.logic import is_true
from pipeline.algebra.terms import Term
from pipeline.model.objects import Point
from pipeline.model.relations import Claim, terms_of
from pipeline.model.system import System

BITS = 256
_ROUNDING_BITS = 44
# A point seems to meet an equation if it misses by this share of what a far point does. It is checked exactly later.
_ON_CURVE = 1e-10


class Reference:
    """A figure in general position near the drawn one or, with no `balls`, arbitrary values that are no figure.

    `dimension` is that of the drawn figure's family, in gauge coordinates; no more is known of one that has no room.
    """

    has_room = False

    def __init__(self, system: System, balls: dict[Term, arb] | None = None, dimension: int = 0) -> None:
        self.system, self.dimension, self.is_figure = system, dimension, balls is not None
        if balls is None:
            random = Random(0)
            balls = {variable: arb(random.uniform(0.2, 1) * system.size) for variable in variables_of(system)}
        self._balls = balls
        self._floats: dict[Term, float] = {}
        self._rationals: dict[Term, fmpq] = {}

    def ball(self, term: Term) -> arb:
        with precision(BITS):
            return evaluate(term, self._balls, BALLS)

    def value(self, term: Term) -> float:
        if term not in self._floats:
            self._floats[term] = float(self.ball(term))
        return self._floats[term]

    def rational(self, term: Term) -> fmpq:
        """A short fraction close to the term's value."""
        if term not in self._rationals:
            self._rationals[term] = rounded(self.ball(term), _ROUNDING_BITS)
        return self._rationals[term]

    def satisfies(self, claim: Claim) -> bool:
        """Whether the claim holds here, as far as balls can tell: an equation that passes is not certain."""
        return is_true(claim, lambda term: ball_sign(self.ball(term)))

    def holds_as_drawn(self, claim: Claim) -> bool:
        """Whether the claim holds in the drawn figure itself, as far as balls can tell. With no figure, it does."""
        return not self.is_figure or self.satisfies(claim)

    def keeps_apart(self, first: str, second: str) -> bool:
        """Whether the language takes two named points to differ."""
        return False

    def can_move_apart(self, first: str, second: str) -> bool:
        """Whether two named points differ here and the later one is free to move, so that they never have to meet."""
        return False

    @property
    def placement(self) -> Mapping[Term, float]:
        """Values of the gauge's variables, for a counterexample."""
        return {variable: float(value.value) for variable, value in self.system.gauge.identity.items()}

    def points_on(self, equation: Term, point: Point, known: Set[Term]) -> list[str]:
        """The named points, made of `known` variables, that seem to meet an equation in the unknown `point`."""
        reads, code = split([equation], (point.x, point.y))
        values = {term: self.value(term) for term in reads}

        def miss(x: float, y: float) -> float:
            values[point.x], values[point.y] = x, y
            run(code, values, FLOATS)
            return abs(values[equation])

        found = []
        step = self.system.size
        for name, other in self.system.points.items():
            if other.variables <= known:
                x, y = self.value(other.x), self.value(other.y)
                if miss(x, y) < _ON_CURVE * miss(x + 0.37 * step, y + 0.59 * step):
                    found.append(name)
        return found


def variables_of(system: System) -> list[Term]:
    """The variables of the params, and then those of the unknowns."""
    return [*(param.variable for param in system.params), *(v for u in system.unknowns for v in u.variables)]


def formulas_of(system: System) -> list[Claim]:
    """The constraints and the claims."""
    return [*(each.formula for each in system.constraints), *(each.whole for each in system.theorems)]


def terms_in_play(system: System) -> list[Term]:
    """The terms that a proof may need: those of the formulas, and the coordinates of the named points."""
    places = (term for point in system.points.values() for term in point.coordinates)
    return [*(term for formula in formulas_of(system) for term in terms_of(formula)), *places]


def rounded(value: arb, bits: int) -> fmpq:
    """The value to so many significant bits; 0 for NaN."""
    if not value.is_finite() or value.contains(0):
        return fmpq(0)
    mantissa, exponent = value.mid().man_exp()
    excess = max(0, int(mantissa.bit_length()) - bits)
    return fmpq(mantissa >> excess) * fmpq(2) ** int(exponent + excess)
