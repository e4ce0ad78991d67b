"""An exact test that terms are zero on the drawn branch, by running the plan modulo a prime at random inputs.

A residue has no sign, so each choice of roots, or *conjugate*, is run in turn. What is zero over the reals is zero for
one of them, and what is not is zero with a chance of about its degree in 2⁶². If the terms are zero on some conjugates
only, all are run again in complex balls. A ball holds zero wherever the value is zero; so if no more balls hold it
than residues are zero, each that holds it is exactly zero, that of the drawn branch among them.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import chain, count
from math import lcm
from random import Random
from typing import Any, Literal, NamedTuple

from flint import acb, arb, fmpz, nmod, nmod_poly
from flint.utils.flint_exceptions import DomainError

from pipeline.algebra.arithmetic import BALLS, COMPLEX_BALLS, ball_sign, balls_overlap, precision, run
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.terms import ONE, ZERO, Term, as_term, topological_order
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.reference import BITS
from pipeline.solve.steps import Row, Step, TriangularSet, roots_of

# The primes are 1 modulo this, which makes squares of -1 and of all numbers up to 16.
_SMALL_FACTORS = 720_720
# Cosines are of multiples of 360° / n, for an n up to this. More would leave too few primes of 62 bits.
_HIGHEST_ORDER = 2**24
# In operations, the test may cost so many runs of one conjugate, and so much more. Beyond that a tower is quicker.
_MOST_RUNS, _SPARE_WORK = 12, 30_000
# A root costs as much as so many operations, for each degree.
_ROOT_WORK = 10
# How a conjugate ends. One that meets a division by zero ends with the number of that stage instead.
_VANISHES, _DIFFERS, _NO_SOLUTION = -1, -2, -3


class _NoVerdict(Exception):
    """The test cannot be made."""


class _NotSplit(Exception):
    """A root is not in this prime field. Another may have it."""


def where_zero(figure: PerturbedFigure, terms: Sequence[Term]) -> Literal["every branch", "drawn branch"] | None:
    """Where all the terms are shown to be zero, at random inputs. None proves nothing."""
    with suppress(_NoVerdict, OverBudget), precision(BITS):
        program = _Program(figure, terms)
        exact = program.outcomes_in_residues()
        if _VANISHES in exact and exact.keys() <= {_VANISHES, _NO_SOLUTION}:
            return "drawn branch" if program.has_read_figure else "every branch"
        if _VANISHES in exact and program.outcomes_in_balls() == exact:
            return "drawn branch"
    return None


class _Stage(NamedTuple):
    """Code of + - × ÷ alone, and then a row whose unknown takes each root. That may be an `abs` or a `sqrt`."""

    code: list[Term]
    row: Row

    @property
    def work(self) -> int:
        return len(self.code) + _ROOT_WORK * self.row.degree


class _Program:
    """What the terms need of the plan, with the drawn branch's triangular sets and signs of absolute values."""

    def __init__(self, figure: PerturbedFigure, terms: Sequence[Term]) -> None:
        self.figure, self.terms, self.has_read_figure = figure, terms, False
        self.equations: list[Term] = []
        self.stages: list[_Stage] = []
        # The inputs and constants, which are the same on all conjugates.
        self.leaves: list[Term] = []
        self._done: set[Term] = set()
        self._code: list[Term] = []
        rows: list[Row] = []
        needed = set[Term]().union(*(term.variables for term in terms))
        for step in reversed(figure.solution.plan.steps):
            if step.equations and not needed.isdisjoint(step.unknowns):
                own, equations = self._drawn_set(step).rows, [equation.term for equation in step.equations]
                rows += reversed(own)
                self.equations += equations
                needed.update(*(each.variables for each in chain(equations, *(row.coefficients for row in own))))
        for row in reversed(rows):
            self._add_row(row)
        self._add_code([*self.equations, *terms])

    def _ball(self, term: Term) -> arb:
        self.has_read_figure = True
        return self.figure.ball(term)

    def _drawn_set(self, step: Step) -> TriangularSet:
        if len(step.triangular_sets) == 1:
            return step.triangular_sets[0]
        ball = self._ball
        for each in step.triangular_sets:
            for _, root in roots_of([each], step.unknowns, {term: ball(term) for term in each.reads}, BALLS):
                if all(z.is_finite() for z in root) and balls_overlap(root, list(map(ball, step.unknowns))):
                    return each
        raise _NoVerdict

    def _add_row(self, row: Row) -> None:
        self._add_code(row.coefficients)
        self.stages.append(_Stage(self._code, row))
        self._code = []
        self._done.add(row.unknown)

    def _add_code(self, terms: Sequence[Term]) -> None:
        done = self._done
        for term in topological_order(terms, done.__contains__):
            op = term.op
            if term in done:
                continue
            if op in ("mul", "add", "sub", "div", "named"):
                self._code.append(term)
            elif op in ("var", "const", "pi") or (op == "cos" and term.args[0].op == "const"):
                self.leaves.append(term)
            elif op == "abs" and (sign := ball_sign(self._ball(term.args[0]))) in (1, -1):
                self._add_row(Row(term, (term.args[0], as_term(-sign))))
            elif op in ("abs", "sqrt"):
                (inner,) = term.args
                self._add_row(Row(term, (inner if op == "sqrt" else inner * inner, ZERO, -ONE)))
            else:
                raise _NoVerdict
            done.add(term)

    def outcomes_in_residues(self) -> Counter[int]:
        """How many conjugates end in each way, modulo the first prime that has all the roots."""
        budget, work = Budget(_SPARE_WORK), len(self._code)
        budget.limit += _MOST_RUNS * (work + sum(stage.work for stage in self.stages))
        for stage in reversed(self.stages):
            work = stage.work + stage.row.degree * work
        budget.require(work)
        order = lcm(*((leaf.args[0].value / 360).denominator for leaf in self.leaves if leaf.op == "cos"))
        if order > _HIGHEST_ORDER:
            raise _NoVerdict
        random = Random(0)
        for attempt in count():
            field = _Residues(*_prime_field(order, attempt), order, random)
            budget.spend(len(self.leaves))
            with suppress(_NotSplit):
                return Counter(self._outcomes(field, {leaf: field.leaf(leaf) for leaf in self.leaves}, budget))
        raise AssertionError

    def outcomes_in_balls(self) -> Counter[int]:
        """The same at the figure's inputs, where a ball that holds zero is zero; none if the drawn branch is not so."""
        ball, found, as_drawn = self._ball, Counter[int](), set[int]()
        values = {leaf: acb(ball(leaf)) for leaf in self.leaves}
        # A set's first unknown may be a linear form in the others, which the figure does not keep.
        known = {unknown for step in self.figure.solution.plan.steps for unknown in step.unknowns}
        roots = [row.unknown for _, row in self.stages if row.unknown.args or row.unknown in known]
        drawn = [acb(ball(root)) for root in roots]
        for outcome in self._outcomes(_ComplexBalls(), values, Budget()):
            found[outcome] += 1
            if outcome < 0 and balls_overlap([values[root] for root in roots], drawn):
                as_drawn.add(outcome)
        return found if as_drawn == {_VANISHES} else Counter()

    def _outcomes(self, field: Any, values: dict[Term, Any], budget: Budget) -> Iterator[int]:
        """How each conjugate ends, while `values` holds it."""
        stages = self.stages
        pending: list[tuple[int, Any]] = [(0, None)]
        while pending:
            number, root = pending.pop()
            if number:
                values[stages[number - 1].row.unknown] = root
            try:
                if number < len(stages):
                    code, row = stage = stages[number]
                    budget.spend(stage.work)
                    run(code, values, field)
                    pending += [(number + 1, each) for each in _roots([values[c] for c in row.coefficients], field)]
                    continue
                budget.spend(len(self._code))
                run(self._code, values, field)
            except ZeroDivisionError:
                yield number
                continue
            solves, vanishes = (all(field.is_zero(values[t]) for t in each) for each in (self.equations, self.terms))
            yield _NO_SOLUTION if not solves else _VANISHES if vanishes else _DIFFERS


def _roots(lowest_first: list[Any], field: Any) -> list[Any]:
    """As many roots as the degree. Raises ZeroDivisionError if the initial is zero."""
    if len(lowest_first) == 2:
        return [field.div(-lowest_first[0], lowest_first[1])]
    *lower, _ = monic = [field.div(each, lowest_first[-1]) for each in lowest_first]
    if len(lower) > 2:
        return list(field.roots(monic))
    middle = lower[1] / -2
    reach = field.sqrt(middle * middle - lower[0])
    return [middle + reach, middle - reach]


@cache
def _prime_field(order: int, attempt: int) -> tuple[int, nmod]:
    """One of a series of primes, with a primitive root of unity of that order."""
    step = lcm(order, _SMALL_FACTORS)
    start = _prime_field(order, attempt - 1)[0] - step if attempt else 2**62 // step * step + 1
    prime = next(each for each in count(start, -step) if fmpz(each).is_prime())
    powers = (nmod(base, prime) ** (prime // order) for base in count(2))
    return prime, next(each for each in powers if all(each ** (order // int(p)) - 1 for p, _ in fmpz(order).factor()))


class _Residues(NamedTuple):
    """The integers modulo a prime, in which `unit` is the turn by 360° / order."""

    prime: int
    unit: nmod
    order: int
    random: Random

    def leaf(self, term: Term) -> nmod:
        if term.op == "const":
            numerator, denominator = term.value.as_integer_ratio()
            if not denominator % self.prime:
                raise _NotSplit
            return nmod(numerator, self.prime) / denominator
        if term.op == "cos":
            turn = self.unit ** int(term.args[0].value * self.order / 360 % self.order)
            return (turn + 1 / turn) / 2
        # Being transcendental, π obeys no more algebra than an input.
        return nmod(self.random.getrandbits(64), self.prime)

    def is_zero(self, a: nmod) -> bool:
        return not a

    def div(self, a: nmod, b: nmod) -> nmod:
        return a / b

    def sqrt(self, a: nmod) -> nmod:
        try:
            return a.sqrt()
        except DomainError:
            raise _NotSplit from None

    def roots(self, monic: list[nmod]) -> list[nmod]:
        found = [root for root, times in nmod_poly(monic, self.prime).roots() for _ in range(times)]
        if len(found) < len(monic) - 1:
            raise _NotSplit
        return found


class _ComplexBalls:
    """Complex balls that always hold the true value."""

    def is_zero(self, a: acb) -> bool:
        return a.contains(0)

    def div(self, a: acb, b: acb) -> acb:
        if b.contains(0):
            raise ZeroDivisionError
        return a / b

    def sqrt(self, a: acb) -> acb:
        """Either root. A ball across the branch cut would hold both."""
        return (-a).sqrt() * acb(0, 1) if a.real < 0 else a.sqrt()

    def roots(self, monic: list[acb]) -> list[acb]:
        if len(found := COMPLEX_BALLS.roots(monic)) < len(monic) - 1:
            raise _NoVerdict
        return found
