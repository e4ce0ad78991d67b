"""The words of a worked solution: those of a proof, with one name for each thing."""

from collections.abc import Mapping

from pipeline.deduce.notation import StatementNotation, is_about_angles
from pipeline.deduce.proofs import ReadableProof
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Polynomial,
    Relation,
    SizeEquation,
    polynomial,
)
from pipeline.deduce.wording import Answer, Writer
from pipeline.maths import tree

# A solution writes a fraction as a decimal only if it has no more places than this.
DECIMAL_PLACES = 3


class _OneSpelling(StatementNotation):
    """Writes each length, angle and area as the question has it, or else the givens, or else as it first came.

    Values are decimals where the spec has units or decimals, and so are angles.
    """

    def __init__(self, proof: ReadableProof) -> None:
        super().__init__(proof.setting, proof.auxiliary)
        given = (each.statement for each in proof.setting.hypotheses if each.ground == "given")
        statements = (*given, *(link.statement for step in proof.steps for link in step.links))
        quantities = [*(proof.goal.wanted.quantities if proof.goal.wanted else ())]
        quantities += [q for each in statements if isinstance(each, SizeEquation) for q in each.quantities]
        relations = (each.statement for each in proof.setting.hypotheses if isinstance(each.statement, Relation))
        self._lines = [each.points for each in relations if each.kind == "collinear"]
        said = [link.statement for step in proof.steps for link in step.links]
        equations = [each for each in said if isinstance(each, SizeEquation)]
        # A step that is about two names of one angle needs both.
        if any(len({self._key(q) for q in e.quantities}) < len(set(map(_key, e.quantities))) for e in equations):
            self._lines = []
        self._spelt = {self._key(quantity): quantity.points for quantity in reversed(quantities)}
        stated = (each.statement for each in proof.setting.hypotheses if each.line is not None)
        values = (each.right for each in stated if isinstance(each, SizeEquation) and each.valued)
        self._has_decimals = bool(proof.setting.unit) or any(_with_decimal(each) != each for each in values)

    def _key(self, quantity: MeasuredQuantity) -> tuple[bool, Points]:
        """The same for all names of an angle whose arms are on stated lines."""
        is_area, points = _key(quantity)
        if is_area or len(points) != 3:
            return is_area, points
        first, last = sorted(self._first_on_ray(points[1], end) for end in points[::2])
        return is_area, (first, points[1], last)

    def _first_on_ray(self, vertex: int, end: int) -> int:
        z = [site.place for site in self.setting.sites]
        on_line = {end}.union(*(line for line in self._lines if vertex in line and end in line))
        return min(p for p in on_line if ((z[p] - z[vertex]) / (z[end] - z[vertex])).real > 0)

    def size(self, quantity: MeasuredQuantity) -> tree.Expr:
        return super().size(quantity._replace(points=self._spelt.get(self._key(quantity), quantity.points)))

    def sides(
        self, equation: SizeEquation, values: Mapping[MeasuredQuantity, tree.Expr] | None = None
    ) -> tuple[tree.Expr, tree.Expr]:
        if equation.valued and (self._has_decimals or is_about_angles(equation)):
            equation = SizeEquation(_with_decimal(equation.left), _with_decimal(equation.right))
        return super().sides(equation, values)


def _key(quantity: MeasuredQuantity) -> tuple[bool, Points]:
    """The same for an angle and its sine."""
    return quantity.kind == "area", quantity.key.points


def _with_decimal(side: Polynomial) -> Polynomial:
    """A side that is a fraction as a short decimal, if it is one."""
    match side.terms:
        case ((value, ()),) if value.denominator > 1 and round(value, DECIMAL_PLACES) == value:
            return polynomial(MeasuredQuantity("constant", value=float(abs(value)))) * (1 if value > 0 else -1)
    return side


class SolutionWriter(Writer):
    """Words a solution that was deduced."""

    def __init__(self, proof: ReadableProof, lang: str = "en", answer: Answer = ()) -> None:
        super().__init__(proof, lang, answer)
        self.notation = _OneSpelling(proof)

    def _polygon(self, ring: Points) -> tree.Expr:
        return self.notation.polygon(ring)
