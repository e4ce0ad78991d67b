"""A `Program` as plain data, for the interpreter in `templates/player/`.

Every term has a register. Code is a flat list, four numbers an instruction: the operation's place in `OPERATIONS`,
the register written, and the two that are read. Terms without variables are worked out here. The size of a
combination reads many, so it has their description in the place of the first.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.logic import All, Atom, Formula
from pipeline.algebra.newton import NewtonSystem
from pipeline.algebra.piecewise import arguments_of
from pipeline.algebra.terms import Term, topological_order
from pipeline.model.combined_sizes import decoded
from pipeline.solve.configuration import Configuration
from pipeline.solve.program import (
    EQUATION_TOLERANCE,
    ORDER_TOLERANCE,
    Program,
    SignTest,
    SignTests,
    Stage,
    tested_terms,
)
from pipeline.solve.steps import Input, Step, TriangularSet

T = TypeVar("T")
Data = dict[str, Any]

OPERATIONS = ("mul", "add", "sub", "div", "sqrt", "abs", "cos", "atan2", "exp", "log", "pow", "piecewise")
INSTRUCTION_SIZE = 4
_ALIASES = ("named", "sign_of", "tuple")


def formula_data(formula: Formula[T], describe: Callable[[Atom[T]], Data]) -> Data:
    """The formula as nested `all` and `some`, with each atom as `describe` gives it."""
    if isinstance(formula, Atom):
        return {"relation": formula.relation, **describe(formula)}
    return {"all" if isinstance(formula, All) else "some": [formula_data(part, describe) for part in formula.parts]}


def solved_for(step: Step) -> tuple[Term, ...]:
    """The step's unknowns, unless its one unknown is its input."""
    return step.unknowns if step.equations else ()


class ProgramExport:
    """Gives registers to a program's terms, and writes the program as data.

    Ask for the `register` of every wanted term, then for the `data`.

    `free` are the program's inputs and then the gauge's variables.
    """

    def __init__(self, program: Program, start: Configuration) -> None:
        self.system = start.system
        self.program = program
        self.start = start
        gauge = self.system.gauge
        placing = [Input(v, "turn" if v is gauge.spin else "number", "") for v in gauge.variables]
        self.free = [*self.program.inputs, *placing]
        self._registers: dict[Term, int] = {}
        self._wanted: list[Term] = []
        self._tests = SignTests(self.system)

    def register(self, term: Term) -> int:
        """Where the term's value is once the program has run."""
        self._wanted.append(term)
        return self.at(term)

    def check(self, formula: Formula[Term]) -> Data:
        """The formula as a test that can be made once the program has run."""
        check = self._tests.of(formula)
        self._wanted += tested_terms(check)
        return formula_data(check, self._test)

    def place_of(self, variable: Term) -> int | None:
        """The variable's index in `free`, if it is there."""
        return next((i for i, given in enumerate(self.free) if given.variable is variable), None)

    def free_values(self, values: Mapping[Term, float]) -> list[float]:
        """The values of `free`, with each `turn` as its angle."""
        return [2 * math.atan(values[g.variable]) if g.kind == "turn" else values[g.variable] for g in self.free]

    def roots(self, values: Mapping[Term, float]) -> list[list[float]]:
        """The values of each stage's unknowns."""
        return [[values[unknown] for unknown in solved_for(stage.step)] for stage in self.program.stages]

    def data(self, spans: Mapping[Term, float]) -> Data:
        """The whole program. `spans` says how far each param typically moves."""
        roots, starts = self.roots(self.start.values), self.free_values(self.start.values)
        stages = [self.stage(stage) | {"start": root} for stage, root in zip(self.program.stages, roots, strict=True)]
        done = {term for stage in self.program.stages for term in (*stage.prepare, *stage.verify)}
        finish = self.code(topological_order(self._wanted, done.__contains__))
        free = [
            {"at": self.at(given.variable), "kind": given.kind, "start": x, "scale": self._scale(given, x, spans)}
            for given, x in zip(self.free, starts, strict=True)
        ]
        known: dict[Term, float] = {}
        constants = [[at, evaluate(term, known, FLOATS)] for term, at in self._registers.items() if not term.variables]
        return {
            "registers": len(self._registers),
            "constants": constants,
            "size": self.system.size,
            "free": free,
            "gauge": self._gauge(),
            "stages": stages,
            "finish": finish,
        }

    def at(self, term: Term) -> int:
        """The term's register, for code that computes it by itself."""
        while term.op in _ALIASES:
            term = term.args[0]
        return self._registers.setdefault(term, len(self._registers))

    def _all_at(self, terms: Iterable[Term]) -> list[int]:
        return list(map(self.at, terms))

    def code(self, code: Iterable[Term]) -> list[int | Data]:
        """The instructions that compute these terms, in their order."""
        return [
            number
            for term in code
            if term.variables and term.op not in ("var", *_ALIASES)
            for number in (OPERATIONS.index(term.op), self.at(term), self._first_operand(term), self.at(term.args[-1]))
        ]

    def _first_operand(self, term: Term) -> int | Data:
        if term.op != "piecewise":
            return self.at(term.args[0])
        if self.system.problem.is_spatial:
            return {"name": term.label, "registers": self._all_at(arguments_of(term))}
        counts, formula, coordinates = decoded(arguments_of(term))
        rings = {"rings": counts, "formula": formula_data(formula, lambda atom: {"value": atom.value})}
        return {"name": term.label, "registers": self._all_at(coordinates), **rings}

    def _test(self, atom: Atom[SignTest]) -> Data:
        tolerance = EQUATION_TOLERANCE if atom.relation == "=" else ORDER_TOLERANCE
        test = atom.value
        return {"value": self.at(test.value), "magnitude": self.at(test.magnitude), "tolerance": tolerance}

    def stage(self, stage: Stage) -> Data:
        step = stage.step
        return {
            "input": self.place_of(step.input.variable) if step.input else None,
            "unknowns": self._all_at(solved_for(step)),
            "prepare": self.code(stage.prepare),
            "triangularSets": list(map(self._triangular_set, step.triangular_sets)),
            "newton": step.newton and self._newton(step.newton),
            "unique": not step.equations or sum(triangular_set.count for triangular_set in step.triangular_sets) == 1,
            "verify": self.code(stage.verify),
            "check": formula_data(stage.check, self._test),
        }

    def _triangular_set(self, triangular_set: TriangularSet) -> list[Data]:
        return [
            {
                "code": self.code(triangular_set.code(position)),
                "coefficients": self._all_at(row.coefficients),
                "unknown": self.at(row.unknown),
            }
            for position, row in enumerate(triangular_set.rows)
        ]

    def _newton(self, newton: NewtonSystem) -> Data:
        size = len(newton.unknowns)
        entries = self._all_at(newton.jacobian)
        jacobian = [entries[row : row + size] for row in range(0, len(entries), size)]
        return {"code": self.code(newton.code), "residuals": self._all_at(newton.residuals), "jacobian": jacobian}

    def _scale(self, given: Input, start: float, spans: Mapping[Term, float]) -> float:
        """A change that alters the figure thoroughly. It is 0 for the gauge, on which no stage depends."""
        if given.variable in self.system.gauge.variables:
            return 0
        if given.variable in spans:
            return spans[given.variable]
        if given.kind == "turn":
            return 1
        return max(abs(start), 1 if given.kind == "share" else self.system.size)

    def _gauge(self) -> Data:
        """Indices into `free`: of the gauge's parts, and of what must be held still when those change."""
        gauge, unknowns = self.system.gauge, self.system.unknowns
        places = {unknown.name: list(map(self.place_of, unknown.terms)) for unknown in unknowns}
        turns = {given.owner: i for i, given in enumerate(self.free) if given.kind == "turn"}
        placed = [places[unknown.name] for unknown in unknowns if unknown.kind in ("point", "circle")]
        return {
            "shift": [self.place_of(gauge.shift.x), self.place_of(gauge.shift.y)],
            "spin": self.place_of(gauge.spin),
            "zoom": self.place_of(gauge.zoom),
            "reach": places[gauge.anchors[1]][0] if len(gauge.anchors) == 2 else None,
            "points": [own[:2] for own in placed if None not in own[:2]],
            "radii": [own[2] for own in placed if own[2:] and own[2] is not None],
            "lines": [[turns[u.name], places[u.name][2]] for u in unknowns if u.kind == "line" and u.name in turns],
        }
