"""Random high-precision configurations of the equations planned so far, on all their branches.

An identity is taken to hold where it holds at a witness. The free values have 53 random bits and zero means zero to
some 70 digits, so a wrong decision is very unlikely, though not impossible.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING

from flint import acb, arb
from msgspec import Struct, field

from pipeline.algebra.arithmetic import COMPLEX_BALLS, CompiledTerms, ball_sign, evaluate, is_real, run
from pipeline.algebra.calculus import split
from pipeline.algebra.logic import Atom, Formula, is_true
from pipeline.algebra.terms import Term
from pipeline.model.objects import Point
from pipeline.model.relations import terms_of
from pipeline.solve.steps import TARGET, Input, TriangularSet

if TYPE_CHECKING:
    from pipeline.solve.blocks import Values

PRECISION = 384
POOL_SIZE = 10
# Ball arithmetic overstates errors more with each step of a long construction; the true ones stay below this.
_TRUSTED_BITS = 256
_NOT_REAL = 3
# After so many steps a witness is large, and is copied only to keep a few alive.
_MANY_STEPS, _FEWEST_WITNESSES = 100, 3
# Places are told apart by their cells, so many to the figure's size. The offset keeps round numbers off the edges.
_CELLS, _OFFSET = 1e12, 0.5 + 0.5j

_ZERO = acb(0)

GridCell = tuple[float, ...]


class Witness(Struct):
    """A complex solution of the steps so far.

    `violations` counts the conditions that fail here. The params of a `special` witness have their stated values.
    `places` finds the named points by where they are.
    """

    values: Values
    special: bool = False
    violations: int = 0
    places: dict[GridCell, str] = field(default_factory=dict)

    def value(self, term: Term) -> acb:
        return evaluate(term, self.values, COMPLEX_BALLS)


class Extension(Struct):
    """A witness carried one step further. `coincidences` pairs new points with named ones at the same place.

    A `degenerate` one is on the very edge of a strict condition.
    """

    parent: Witness
    values: Values
    triangular_set: TriangularSet | None
    violations: int
    places: dict[GridCell, str]
    coincidences: list[tuple[str, str]]
    degenerate: bool


class ExtensionRater:
    """Judges the candidates of a step by the conditions and named points that its variables complete."""

    def __init__(
        self,
        variables: Sequence[Term],
        conditions: Sequence[Formula[Term]],
        points: dict[str, Point],
        size: float,
        lenient: bool = False,
    ):
        self.variables, self.conditions, self.points, self.size = variables, conditions, points, size
        self.strict = [
            c.value for c in conditions if isinstance(c, Atom) and c.relation in ("!=", "<", ">") and not lenient
        ]
        terms = [term for condition in conditions for term in terms_of(condition)]
        self.reads, code = split(terms + [t for point in points.values() for t in point.coordinates], variables)
        self._code, self._catching_up, self._grain = code, CompiledTerms(self.reads), _CELLS / size

    def extension(self, parent: Witness, root: Sequence[acb], triangular_set: TriangularSet | None = None) -> Extension:
        known = parent.values
        self._run(self._catching_up.code_for(known), known)
        values = {term: known[term] for term in self.reads}
        violations = parent.violations
        for variable, value in zip(self.variables, root, strict=True):
            values[variable] = self._tightened(value)
            if not is_real(value):
                violations = parent.violations + _NOT_REAL
        self._run(self._code, values)
        for condition in self.conditions:
            violations += not is_true(condition, lambda term: _sign(values[term]))
        places: dict[GridCell, str] = {}
        coincidences = []
        for name, point in self.points.items():
            cells = [complex(values[term]) * self._grain + _OFFSET for term in point.coordinates]
            place = tuple([part // 1 for cell in cells for part in (cell.real, cell.imag)])
            if other := parent.places.get(place) or places.get(place):
                coincidences.append((name, other))
            else:
                places[place] = name
        is_degenerate = any(map(is_zero, map(values.__getitem__, self.strict)))
        return Extension(parent, values, triangular_set, violations, places, coincidences, is_degenerate)

    def _run(self, code: Sequence[Term], values: Values) -> None:
        """Run the code, tightening the ball of each named coordinate before anything builds on it."""
        start = 0
        for end, term in enumerate(code):
            if term.op == "named":
                run(code[start:end], values, COMPLEX_BALLS)
                values[term], start = self._tightened(values[term.args[0]]), end + 1
        run(code[start:], values, COMPLEX_BALLS)

    def _tightened(self, value: acb) -> acb:
        is_tight = value.rel_accuracy_bits() > _TRUSTED_BITS
        if (is_tight and value.imag.is_zero()) or value.is_exact() or not value.is_finite():
            return value
        error = arb(0, (abs(complex(value)) + self.size) * 2.0**-_TRUSTED_BITS)
        real = value.real.mid() + error if value.real.rad() > error.rad() else value.real
        return acb(real) if is_real(value) else acb(real, value.imag.mid() + error)


def is_zero(value: acb) -> bool:
    return value.contains(_ZERO) and value.is_finite()


def _sign(value: acb) -> int:
    return ball_sign(value.real) if is_real(value) else 2


class WitnessPool:
    """The witnesses with the fewest violations. It can go back to how it was before any step.

    At least so many values of each input are `drawn`. Steps with several roots fill the rest of the pool.
    """

    def __init__(self, witnesses: list[Witness], random: Random, size: float, drawn: int) -> None:
        self.witnesses, self.random, self.size, self.drawn = witnesses, random, size, drawn
        self._history: list[list[tuple[Witness, int, int, int]]] = []

    @property
    def generic(self) -> list[Witness]:
        return [witness for witness in self.witnesses if not witness.special]

    @property
    def best(self) -> list[Witness]:
        fewest = min((witness.violations for witness in self.generic), default=0)
        return [witness for witness in self.generic if witness.violations == fewest]

    def draws(self, given: Input) -> Iterator[tuple[Witness, acb]]:
        """Random values of an input, one or more for each witness."""
        draw, each = self._drawer(given), -(-self.drawn // len(self.generic))
        for witness in self.witnesses:
            for _ in range(1 if witness.special else each):
                yield witness, acb(draw(witness))

    def _drawer(self, given: Input) -> Callable[[Witness], float]:
        uniform, size, locate = self.random.uniform, self.size, given.locate
        if given.kind == "turn":
            return lambda _: uniform(-1, 1) / uniform(-1, 1)
        if given.kind == "length":
            return lambda _: size * uniform(0, 1)
        if given.kind == "number" or locate is None:
            return lambda _: self.random.choice((1, size)) * uniform(-1, 2)
        reads, code = split([locate], TARGET.variables)

        def located(witness: Witness) -> float:
            values = {term: witness.value(term) for term in reads}
            values[TARGET.x], values[TARGET.y] = acb(size * uniform(-0.5, 1.3)), acb(size * uniform(-1, 1))
            run(code, values, COMPLEX_BALLS)
            return complex(values[locate]).real if values[locate].is_finite() else uniform(0, 1)

        return located

    def adopt(self, extensions: list[Extension]) -> None:
        self._history.append([(w, len(w.values), len(w.places), w.violations) for w in self.witnesses])
        self.random.shuffle(extensions)
        extensions.sort(key=lambda extension: extension.violations)
        if len(self._history) > _MANY_STEPS:
            extensions = _with_few_copies(extensions)
        kept = [extension for extension in extensions if not extension.parent.special][:POOL_SIZE]
        kept += [extension for extension in extensions if extension.parent.special][: POOL_SIZE // 2]
        # A parent's last extension takes over its tables, which keeps a long construction linear in time.
        heirs = {id(extension.parent): extension for extension in kept}
        self.witnesses = []
        for extension in kept:
            parent = extension.parent
            witness = (
                parent
                if heirs[id(parent)] is extension
                else Witness(dict(parent.values), parent.special, 0, dict(parent.places))
            )
            witness.values.update(extension.values)
            witness.places.update(extension.places)
            witness.violations = extension.violations
            self.witnesses.append(witness)

    def go_back(self, steps: int) -> None:
        """Return to how it was when this many steps had been adopted."""
        if steps < len(self._history):
            self.witnesses = [witness for witness, *_ in self._history[steps]]
            for witness, values, places, violations in self._history[steps]:
                witness.violations = violations
                _shorten(witness.values.popitem, len(witness.values) - values)
                _shorten(witness.places.popitem, len(witness.places) - places)
            del self._history[steps:]


def _with_few_copies(extensions: list[Extension]) -> list[Extension]:
    """Each parent's best extension, from a list that has the best first."""
    firsts = {id(extension.parent): extension for extension in reversed(extensions)}
    seconds = [extension for extension in extensions if firsts[id(extension.parent)] is not extension]
    kept = [*firsts.values(), *seconds[: max(_FEWEST_WITNESSES - len(firsts), 0)]]
    return sorted(kept, key=lambda extension: extension.violations)


def _shorten(pop: Callable[[], object], count: int) -> None:
    for _ in range(count):
        pop()
