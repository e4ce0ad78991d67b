"""The part of a figure that moves, as small square systems that are solved one after another."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from flint import acb, acb_mat, arb_mat

from pipeline.algebra.arithmetic import BALLS, COMPLEX_BALLS, evaluate, run
from pipeline.algebra.calculus import split, substitute
from pipeline.algebra.logic import Atom
from pipeline.algebra.newton import NewtonSystem
from pipeline.algebra.terms import ZERO, Term, topological_order, variable
from pipeline.model.system import Constraint
from pipeline.motion.drivers import Driver
from pipeline.motion.equation_selection import select_equations
from pipeline.motion.taylor import EITHER_SIGN, Ball
from pipeline.solve.block_triangular import Subsystem, block_triangular_order
from pipeline.solve.certification import Balls
from pipeline.solve.program import Code
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Equation

# A ball for each control and each unknown that moves.
State = dict[Term, Ball]

_NEWTON_STEPS = 24
# Newton's method converges quadratically, so the error after a tiny step is far under this share of that step.
_ERROR_AFTER_STEP = 2.0**-20


class MechanismBlock(NewtonSystem):
    """One square system of a mechanism.

    `prepare` computes `reads`. `residual_code` and `jacobian_code` are the two parts of `code`.
    """

    def __init__(self, group: Subsystem, mechanism: "Mechanism", done: set[Term]) -> None:
        super().__init__([equation.term for equation in group.equations], group.unknowns)
        self.prepare = tuple(term for term in mechanism.compile(self.reads) if term not in done)
        self.residual_code = split(self.residuals, self.unknowns)[1]
        self.jacobian_code = split(self.jacobian, self.unknowns)[1]
        done.update(self.prepare)


class Mechanism:
    """The equations of all that moves, in `blocks`.

    Each square root or absolute value that moves is an unknown too, one of `roots`, with an equation of its own. So
    every choice of branch is a root of some block, and a critical point is where a block's Jacobian is singular or a
    divisor is zero. `constants` holds the values of all that stands still. Raises `SingularMechanism`.
    """

    def __init__(self, solution: Solution, drivers: Sequence[Driver], balls: Balls) -> None:
        self.solution = solution
        self.size = solution.system.size
        self._span = drivers[0].animation.span
        values = {term: ball for term, ball in balls.items() if term.op == "var"}
        unknowns, equations = select_equations(solution, drivers, values)
        self.moving = {control for driver in drivers for control in driver.controls}
        moving_equations = []
        for group in self._groups(unknowns, equations):
            if any(not self.moving.isdisjoint(equation.term.variables) for equation in group.equations):
                self.moving.update(group.unknowns)
                moving_equations += [equation.term for equation in group.equations]
        self.roots: dict[Term, Term] = {}
        equations = self._without_roots(moving_equations, values)
        self.unknowns = [*(v for v in unknowns if v in self.moving), *self.roots]
        self.moving.update(self.roots)
        self.start: State = {v: values[v] for v in self.unknowns}
        self.constants = {v: ball for v, ball in values.items() if v.op == "var" and v not in self.moving}
        done: set[Term] = set()
        self.blocks = [MechanismBlock(group, self, done) for group in self._groups(self.unknowns, equations)]

    def _groups(self, unknowns: Sequence[Term], terms: Sequence[Term]) -> list[Subsystem]:
        equations = [Equation(term, Constraint(Atom(term, "="), self._span)) for term in terms]
        return block_triangular_order(unknowns, set(unknowns), equations, {})

    def _without_roots(self, equations: Sequence[Term], values: Balls) -> list[Term]:
        replaced: dict[Term, Term] = {}
        definitions = []
        for term in topological_order(equations, lambda term: self.moving.isdisjoint(term.variables)):
            if term.op not in ("sqrt", "abs"):
                continue
            inner = substitute(term.args[0], replaced)
            value = evaluate(term, values, BALLS)
            if value.contains(0):
                replaced[term] = ZERO
            else:
                root = replaced[term] = variable(f"(root {len(replaced)})")
                self.roots[root] = term
                values[root] = value
                definitions.append(root * root - (inner if term.op == "sqrt" else inner * inner))
        return [*definitions, *(substitute(equation, replaced) for equation in equations)]

    def compile(self, terms: Iterable[Term]) -> Code:
        """What computes the terms from a state and `constants`, which gains whatever that needs."""

        def is_given(term: Term) -> bool:
            if self.moving.isdisjoint(term.variables):
                evaluate(term, self.constants, BALLS)
                return True
            return term.op == "var"

        return tuple(topological_order(terms, is_given))

    def solve(self, controls: State, guess: Mapping[Term, Ball], bits: int = 72) -> State | None:
        """The state at these controls by Newton's method, or None if no step falls below 2^-bits.

        The radii of the result are estimates of its error.
        """
        is_complex = any(type(value) is acb for value in controls.values())
        matrix: Any = acb_mat if is_complex else arb_mat
        arithmetic = COMPLEX_BALLS if is_complex else BALLS
        values = self.constants | controls
        small = 2.0**-bits
        for block in self.blocks:
            run(block.prepare, values, arithmetic)
            count = len(block.unknowns)
            place = [guess[unknown].mid() for unknown in block.unknowns]
            for _ in range(_NEWTON_STEPS):
                values.update(zip(block.unknowns, place, strict=True))
                run(block.code, values, arithmetic)
                try:
                    slopes = matrix(count, count, [values[term].mid() for term in block.jacobian])
                    moves = slopes.solve(matrix(count, 1, [values[term] for term in block.residuals])).entries()
                except ZeroDivisionError:
                    return None
                place = [(x - move).mid() for x, move in zip(place, moves, strict=True)]
                if all(abs(m.mid()) < small * (abs(x) + self.size) for x, m in zip(place, moves, strict=True)):
                    break
            else:
                return None
            for unknown, x, move in zip(block.unknowns, place, moves, strict=True):
                values[unknown] = x + EITHER_SIGN * (2 * move.rad() + abs(move.mid()) * _ERROR_AFTER_STEP)
        return controls | {unknown: values[unknown] for unknown in self.unknowns}
