"""Plans at one real solution that is known in floats.

The ranks of the Jacobian there say which variables are free and which equations add nothing, so nothing is tried and
taken back. The steps are made as for any plan, and their roots are exact: the floats only say which one to follow.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from flint import acb

from pipeline.algebra.arithmetic import COMPLEX_BALLS, evaluate, precision
from pipeline.algebra.budget import Budget, OverBudget
from pipeline.algebra.jacobian import Subspace, tangent_space, unit_gradients
from pipeline.algebra.terms import Term
from pipeline.model.system import System
from pipeline.solve.block_triangular import block_triangular_order
from pipeline.solve.blocks import Block, Root, Values
from pipeline.solve.plan import Plan, equations_of, siblings_of
from pipeline.solve.step_builder import NoSolution, StepBuilder
from pipeline.solve.steps import TARGET, Input, Step
from pipeline.solve.witnesses import PRECISION, Extension, Witness

# A block with more unknowns, or that costs more, is left to Newton's method.
_MOST_ELIMINATED, _BLOCK_WORK = 4, 25_000
# The params move by this share, so that nothing special to their starting values is planned for.
_PARAM_NUDGE = 2.0**-12 * 1.2345678


def plan_at(system: System, guide: Mapping[Term, float]) -> Plan:
    """A plan for the family of figures that `guide` belongs to. Raises `NoSolution` or `NotSquare` if it is
    singular."""
    variables = system.variables
    position = {variable: i for i, variable in enumerate(variables)}
    equations = sorted(
        equations_of(system), key=lambda e: max((position.get(v, -1) for v in e.term.variables), default=-1)
    )
    gradients = unit_gradients([equation.term for equation in equations], variables, guide)
    span = Subspace(len(variables))
    solved = [equation for equation, gradient in zip(equations, gradients, strict=True) if span.add(gradient)]
    tangents = tangent_space(gradients[[equation in solved for equation in equations]])
    moving = [v for unknown in system.unknowns if unknown.name in system.movers for v in unknown.variables[:1]]
    motions = Subspace(tangents.shape[1])
    free = {variable for variable in (*moving, *variables) if motions.add(tangents[position[variable]])}
    subsystems = block_triangular_order(variables, set(variables) - free, solved, siblings_of(system))
    with precision(PRECISION):
        for nudge in (_PARAM_NUDGE, 0) if system.params else (0,):
            builder = _GuidedBuilder(system, guide, nudge)
            try:
                builder.take(subsystems)
                break
            except NoSolution:
                if not nudge:
                    raise
        witness = builder.pool.witnesses[0]
        example = {variable: complex(witness.values[variable]).real for variable in builder.level}
    redundant = tuple(equation for equation in equations if equation not in solved)
    return Plan(tuple(builder.steps), builder.blocks, redundant, (), (), (), (example,))


class _GuidedBuilder(StepBuilder):
    """Carries a single witness, which it keeps at the guide."""

    def __init__(self, system: System, guide: Mapping[Term, float], nudge: float) -> None:
        self.guide, self._nudge = guide, nudge
        super().__init__(system, True, Budget())

    def _first_witnesses(self) -> list[Witness]:
        starts = {param.variable: evaluate(param.start, {}, COMPLEX_BALLS) for param in self.system.params}
        shares = (self._nudge * (1 + number**0.5) for number in range(len(starts)))
        return [Witness({v: x + (abs(x) + 1) * share for (v, x), share in zip(starts.items(), shares, strict=True)})]

    def _place_of(self, variables: Sequence[Term]) -> Values:
        return {variable: acb(self.guide[variable]) for variable in variables}

    def _draws(self, step: Step, given: Input) -> Iterable[tuple[Witness, acb]]:
        (witness,) = self.pool.witnesses
        if not step.equations or given.locate is None:
            return [(witness, acb(self.guide[given.variable]))]
        target = dict(zip(TARGET.coordinates, self._place_of(step.unknowns).values(), strict=True))
        return [(witness, acb(complex(evaluate(given.locate, witness.values | target, COMPLEX_BALLS)).real))]

    def _block_roots(self, block: Block) -> list[list[Root]]:
        values = self.pool.witnesses[0].values
        if len(block.unknowns) <= _MOST_ELIMINATED:
            with suppress(OverBudget):
                if found := block.decomposition_at(values, Budget(_BLOCK_WORK)):
                    return [found[1]]
        block.is_hard = True
        known = {term: evaluate(term, values, COMPLEX_BALLS) for term in block.newton.reads}
        root = block.newton.certify(known, [self.guide[v] for v in block.unknowns], self.system.size, real=False)
        return [[(None, tuple(root))] if root else []]

    def _adopt(self, step: Step, extensions: list[Extension]) -> None:
        def miss(extension: Extension) -> float:
            return sum(abs(complex(extension.values[v]) - self.guide[v]) for v in step.unknowns)

        super()._adopt(step, sorted(extensions, key=miss)[:1])
