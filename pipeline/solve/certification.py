"""Runs a program in ball arithmetic, to check a configuration or to find all of them.

Every strict inequality that passes is certain. An equation passes where its value's ball holds zero and is narrower
than 2^-100 of its magnitude.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext
from functools import partial
from itertools import islice
from typing import TypeVar

import numpy as np
from flint import acb, arb, ctx

from pipeline.algebra.arithmetic import BALLS, ball_sign, balls_overlap, evaluate, evaluate_all, precision, run
from pipeline.algebra.logic import is_true
from pipeline.algebra.terms import Term
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import SignTest, Stage, output_terms, signature_terms
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Step, roots_of

T = TypeVar("T")
Balls = dict[Term, arb]
RealRoot = tuple[arb, ...]
# A constant term, or a function that gives a ball at flint's current precision.
Exact = Term | Callable[[], arb]

_PRECISIONS = (256, 1024, 4096, 16384, 65536)
# Balls widen by some bits at each step of a chain. A value that no later step reads is cut to this, to save memory.
_SPENT_BITS = 1024
# A long program gets the precision that its widening so far suggests, with this margin, up to the most.
_MARGIN, _MOST_BITS = 1.3, 2**18
_NARROW_BITS = 100
_NARROW = 2.0**-_NARROW_BITS
_SEARCH_LANES = 1024
_SEARCH_ROUNDS = 8


class Imprecise(Exception):
    """A ball is too wide to decide anything by. If a long program met it, `share` is how far that had got."""

    share: float | None = None


def at_enough_precision(work: Callable[[], T]) -> T:
    """The result of `work` at the first precision that decides it. Raises `Imprecise` if none will do."""
    bits = _PRECISIONS[0]
    while True:
        try:
            with precision(bits):
                return work()
        except Imprecise as failure:
            if failure.share and _SPENT_BITS < bits < _MOST_BITS:
                bits = min(max(round(_MARGIN * bits / failure.share), 2 * bits), _MOST_BITS)
            elif not (bits := next((more for more in _PRECISIONS if more > bits), 0)):
                raise


def certify(solution: Solution, inputs: Mapping[Term, Exact], near: Mapping[Term, float]) -> Configuration | None:
    """The configuration nearest to an approximate one, if it meets every constraint.

    `inputs` gives the program's inputs and the gauge's variables, and `near` the unknowns.
    """

    def work() -> Configuration | None:
        values = certified_balls(solution, inputs, near)
        return None if values is None else rounded(solution, values)

    try:
        return at_enough_precision(work)
    except Imprecise:
        return None


def certified_balls(solution: Solution, inputs: Mapping[Term, Exact], near: Mapping[Term, float]) -> Balls | None:
    """As `certify`, at the current precision, and giving the balls of all that the stages computed."""
    values, program = _given(inputs), solution.program
    is_long = ctx.prec > _SPENT_BITS and bool(program.spent)
    for number, stage in enumerate(program.stages):
        try:
            with precision(_useful_bits(stage, values)) if is_long else nullcontext():
                if not _passes_near(solution, stage, values, near):
                    return None
        except Imprecise as failure:
            failure.share = (number + 1) / len(program.stages) if is_long else None
            raise
        if is_long:
            with precision(_SPENT_BITS):
                values.update({term: +values[term] for term in program.spent.get(number, ()) if term in values})
    return values


def _useful_bits(stage: Stage, values: Balls) -> int:
    """The precision beyond which nothing that the stage reads has digits to give."""
    read = {variable for term in stage.prepare for variable in term.variables}
    accuracy = max((values[variable].rel_accuracy_bits() for variable in read), default=ctx.prec)
    return int(min(max(accuracy, 0) + _SPENT_BITS, ctx.prec))


def _passes_near(solution: Solution, stage: Stage, values: Balls, near: Mapping[Term, float]) -> bool:
    """Whether the stage has a root that passes its check. The nearest such is written into `values`."""
    run(stage.prepare, values, BALLS)
    if not stage.step.equations:
        return _admits(stage, tuple(map(values.__getitem__, stage.step.unknowns)), values)
    start = [near[unknown] for unknown in stage.step.unknowns]
    for afresh in (False, True):
        roots = _roots(solution, stage.step, values, afresh, [start])
        roots.sort(key=lambda root: sum(abs(float(z) - x) for z, x in zip(root, start, strict=True)))
        if any(_admits(stage, root, values) for root in roots):
            return True
    return False


def all_configurations(solution: Solution, inputs: Mapping[Term, Exact], most: int) -> list[Configuration]:
    """Each configuration at these inputs once, up to `most`. A step with no triangular set is only searched."""

    def work() -> list[Configuration]:
        return [rounded(solution, values) for values in islice(branches(solution, inputs, afresh=True), most)]

    return at_enough_precision(work)


def branches(solution: Solution, inputs: Mapping[Term, Exact], afresh: bool) -> Iterator[Balls]:
    """The configurations that differ in a named object, at the current precision. Each is valid until the next.

    The steps' own triangular sets serve for inputs in general position. For special ones, decompose each block
    `afresh`.
    """
    stages, values = solution.program.stages, _given(inputs)
    identifying = signature_terms(solution.system)
    seen: list[list[arb]] = []

    def admitted(stage: Stage) -> Iterator[RealRoot]:
        run(stage.prepare, values, BALLS)
        return filter(partial(_admits, stage, values=values), _roots(solution, stage.step, values, afresh, None))

    path = [admitted(stages[0])]
    while path:
        if next(path[-1], None) is None:
            path.pop()
        elif len(path) < len(stages):
            path.append(admitted(stages[len(path)]))
        elif identifying is None:
            yield values
        else:
            signature = _signature(identifying, values)
            if not any(balls_overlap(signature, other) for other in seen):
                seen.append(signature)
                yield values


def rounded(solution: Solution, values: Balls) -> Configuration:
    system = solution.system
    run(solution.program.finish, values, BALLS)
    wanted = [*system.sketch.values(), *(term for value in system.placed.values() for term in output_terms(value))]
    wanted += [variable for stage in solution.program.stages for variable in stage.step.sets]
    wanted += [*system.gauge.variables, *(param.variable for param in system.params)]
    floats = {}
    for term in dict.fromkeys(wanted):
        ball = values[term]
        if ball.rel_accuracy_bits() > _NARROW_BITS and ball.is_finite():
            floats[term] = float(ball)
        elif ball.is_finite() and not ball.rad() <= _NARROW * (abs(ball.mid()) + system.size):
            raise Imprecise
        else:
            floats[term] = float("nan") if not ball.is_finite() else 0.0 if ball.contains(0) else float(ball)
    return Configuration(system, floats)


def _given(inputs: Mapping[Term, Exact]) -> Balls:
    return {v: evaluate(value, {}, BALLS) if isinstance(value, Term) else value() for v, value in inputs.items()}


def _admits(stage: Stage, root: RealRoot, values: Balls) -> bool:
    """Whether a root passes the stage's check. It writes the root, and what follows from it, into `values`."""
    values.update(zip(stage.step.unknowns, root, strict=True))
    run(stage.verify, values, BALLS)

    def sign(test: SignTest) -> int:
        value = values[test.value]
        found = ball_sign(value)
        if found == 0 and value.rad() > _NARROW * (abs(values[test.magnitude].mid()) + _NARROW):
            raise Imprecise
        return found

    return is_true(stage.check, sign)


def _roots(
    solution: Solution, step: Step, values: Balls, afresh: bool, starts: list[list[float]] | None
) -> list[RealRoot]:
    if not step.equations:
        return [tuple(values[unknown] for unknown in step.unknowns)]
    if not step.triangular_sets:
        return _searched(solution, step, values, starts)
    triangular_sets, known = step.triangular_sets, values
    block = solution.block_of(step) if afresh else None
    if block:
        # Not `values` itself: it holds what other branches computed.
        known = {v: values[v] for equation in step.equations for v in equation.term.variables - set(step.unknowns)}
        found = block.decomposition_at({variable: acb(value) for variable, value in known.items()})
        triangular_sets = found[0].triangular_sets if found else triangular_sets
        evaluate_all((term for triangular_set in triangular_sets for term in triangular_set.reads), known, BALLS)
    roots: list[RealRoot] = []
    for _, root in roots_of(triangular_sets, step.unknowns, known, BALLS):
        if all(z.is_finite() for z in root) and not any(balls_overlap(root, other) for other in roots):
            roots.append(root)
    for pair in step.deflated if block else ():
        roots = [root for root in roots if not _coincide(solution, pair, step, root, values)] or roots
    return roots


def _coincide(solution: Solution, pair: tuple[str, str], step: Step, root: RealRoot, values: Balls) -> bool:
    gap = solution.system.points[pair[0]] - solution.system.points[pair[1]]
    known = {v: values[v] for v in gap.variables - set(step.unknowns)} | dict(zip(step.unknowns, root, strict=True))
    return all(evaluate(term, known, BALLS).contains(0) for term in gap.coordinates)


def _searched(solution: Solution, step: Step, values: Balls, starts: list[list[float]] | None) -> list[RealRoot]:
    """Certified roots from the given starts, or from random ones until a round of them finds nothing new."""
    from pipeline.algebra.newton import distinct

    newton, size = step.newton, solution.system.size
    assert newton is not None
    if starts is None:
        known = {term: float(values[term]) for term in newton.reads}
        random = np.random.default_rng(0)
        examples = np.array([[example[v] for v in step.unknowns] for example in solution.plan.examples]).T
        places: list[np.ndarray] = []
        for _ in range(_SEARCH_ROUNDS):
            centres = examples[:, random.integers(examples.shape[1], size=_SEARCH_LANES)]
            noise = random.normal(size=centres.shape) * size * 10 ** random.uniform(-1.5, 0.5, _SEARCH_LANES)
            before, ends = len(places), newton.iterate(known, centres + noise, 40, size)
            ends = newton.simple_roots(known, ends[:, np.isfinite(ends).all(axis=0)])
            places = distinct(np.column_stack([*places, ends]), size)
            if len(places) == before:
                break
        starts = sorted(list(map(float, place)) for place in places)
    certified = (newton.certify(values, start, size, real=True) for start in starts)
    return [tuple(root) for root in certified if root]


def _signature(terms: list[Term], values: Balls) -> list[arb]:
    known = {variable: value for variable, value in values.items() if variable.op == "var"}
    return [evaluate(term, known, BALLS) for term in terms]
