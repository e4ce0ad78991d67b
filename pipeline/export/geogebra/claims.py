"""A spec's claims: as `Prove` where GeoGebra's prover decides them, and otherwise as truth values that follow a drag.

That prover takes fixed points for free ones, knows no inequalities, cannot tell two common points apart, and keeps a
file from opening if it meets a formula. So it gets only equations among objects that free points determine uniquely.
"""

import math
from fractions import Fraction
from itertools import pairwise

from flint import arb

from pipeline.algebra.arithmetic import BALLS, evaluate
from pipeline.algebra.logic import map_values
from pipeline.algebra.terms import Term, as_term, topological_order
from pipeline.export.geogebra.commands import WordFunction
from pipeline.export.geogebra.construction import GeoGebraConstruction
from pipeline.export.geogebra.formulas import condition_text
from pipeline.export.geogebra.items import Command, Definition, Unwritable, command, kind_of
from pipeline.model.objects import Angle, Condition
from pipeline.model.vocabulary import circles, incidence, lines, maps, numbers, points, shapes
from pipeline.model.wording.phrases import conjuncts
from pipeline.spec import tree

# Each statement's command, and how many of the first arguments it takes with each further one.
_STATEMENTS = {
    incidence.on: ("{} ∈ {}", 1),
    incidence.collinear: ("AreCollinear[{}, {}, {}]", 2),
    incidence.concyclic: ("AreConcyclic[{}, {}, {}, {}]", 3),
    incidence.concurrent: ("AreConcurrent[{}, {}, {}]", 2),
    incidence.parallel: ("AreParallel[{}, {}]", 1),
    incidence.perpendicular: ("ArePerpendicular[{}, {}]", 1),
    shapes.congruent_segments: ("AreCongruent[{}, {}]", 1),
    shapes.isosceles: ("AreCongruent[Segment[{0}, {1}], Segment[{0}, {2}]]", 2),
    shapes.parallelogram: ("AreEqual[Midpoint[{0}, {2}], Midpoint[{1}, {3}]]", 3),
}
# The words whose commands the prover knows, with about as many points as it brings in for each.
_POINTS_OF: dict[WordFunction, int] = {
    **dict.fromkeys([lines.line, lines.segment, circles.circle_through], 0),
    **dict.fromkeys([points.midpoint, points.midpoint_of_segment, points.intersect, lines.parallel_line], 1),
    **dict.fromkeys([lines.median_of_triangle, circles.circumcircle, circles.circle_on_diameter], 1),
    **dict.fromkeys([lines.perpendicular_line, lines.altitude, lines.altitude_of_triangle, maps.reflect], 2),
    **dict.fromkeys([lines.perpendicular_bisector, lines.bisector_of_segment], 2),
    **dict.fromkeys([points.foot, points.centroid], 3),
    **dict.fromkeys([points.circumcenter, points.orthocenter], 5),
}
# The most points for each number of freedoms, of which a free point has two. With more, the prover may run out of
# time, which holds up the opening of the file and leaves the algebra engine dead until GeoGebra is started again.
_MOST_POINTS = {6: 30, 7: 13, 8: 8}
_RIGHT_ANGLE = Angle(offset=as_term(90))
# What GeoGebra takes for zero, whatever the size of the figure.
_GEOGEBRA_ZERO = 1e-8
# How far its coordinates may be off, as a share of the figure's size. It allows for a long construction.
_COORDINATE_ERROR = 1e-10
# Our own value of a term that is zero is at least so many times smaller than that allows.
_MARGIN = 100


def add_claims(construction: GeoGebraConstruction, size: float) -> dict[str, str]:
    """Add the claims, and return each one's truth by its text. The figure's coordinates are up to about `size`."""
    problem, truths = construction.problem, {}
    for proof in (each for each in problem.statements if isinstance(each, tree.Prove)):
        claim = problem.values[proof.condition.id]
        assert isinstance(claim, Condition)
        try:
            if problem.not_to_scale:
                raise Unwritable
            truth = _truth_value(construction, claim, size)
        except Unwritable:
            construction.left_out.append(proof.span.text)
            continue
        proofs = _ProverInput(construction).commands(proof.condition)
        definitions: list[Definition] = [*proofs] or [truth]
        labels = [construction.listing.add("claim", "boolean", each).label for each in definitions]
        verdict = " ∧ ".join(labels)
        # A proof is undefined until GeoGebra has loaded its algebra engine.
        is_decided = " ∧ ".join(f"Defined[{label}]" for label in labels)
        truths[proof.condition.span.text] = f"If[{is_decided}, {verdict}, {truth}]" if proofs else verdict
    return truths


def _truth_value(construction: GeoGebraConstruction, claim: Condition, size: float) -> str:
    """The claim as a formula, with each term scaled so that its rounding error is what GeoGebra takes for zero."""

    def is_read_off(term: Term) -> bool:
        return term.op in ("var", "named")

    def scaled(term: Term) -> Term:
        inputs = {arg for node in topological_order([term], is_read_off) for arg in node.args} | {term}
        balls = {
            each: arb(construction.measure(each), _COORDINATE_ERROR * size) for each in inputs if is_read_off(each)
        }
        error, value = float(evaluate(term, balls, BALLS).rad()), abs(construction.measure(term))
        if not value < error / _MARGIN:
            # It is not zero. Near a jump, as of an angle, the ball says nothing of its error.
            error = min(value / _MARGIN, error)
        return term * Fraction(10) ** round(math.log10(_GEOGEBRA_ZERO / error)) if 0 < error < math.inf else term

    return condition_text(map_values(claim.formula, scaled), construction.formulas.number)


class _ProverInput:
    """One claim on its way to GeoGebra's prover."""

    def __init__(self, construction: GeoGebraConstruction) -> None:
        self._construction, self._problem = construction, construction.problem
        self._points = self._freedoms = 0
        self._names: set[str] = set()

    def commands(self, claim: tree.Expression) -> list[Command]:
        """A `Prove` for each equation in the claim; none if the prover cannot be trusted with it."""
        statements = [self._statements(part) for part in conjuncts(claim)]
        flat = [each for part in statements for each in part]
        if self._construction.unkept or not all(statements):
            return []
        if not all(self._is_known(node) for _, nodes in flat for node in nodes):
            return []
        if not any(self._freedoms <= freedoms and self._points <= most for freedoms, most in _MOST_POINTS.items()):
            return []
        written = self._construction.translator.definition
        return [command("Prove", template.format(*map(written, nodes))) for template, nodes in flat]

    def _statements(self, part: tree.Expression) -> list[tuple[str, tuple[tree.Expression, ...]]]:
        """Each command that the part comes to, with its arguments."""
        if isinstance(part, tree.Comparison) and set(part.relations) == {"="}:
            corner = self._arguments_of(part.operands[0], numbers.angle)
            if corner and [self._problem.values[each.id] for each in part.operands[1:]] == [_RIGHT_ANGLE]:
                return [("ArePerpendicular[Line[{1}, {0}], Line[{1}, {2}]]", corner)]
            ends = [self._arguments_of(each, numbers.distance) for each in part.operands]
            template = "AreCongruent[Segment[{}, {}], Segment[{}, {}]]"
            return [(template, first + second) for first, second in pairwise(ends)] if all(ends) else []
        for meaning, (template, shared) in _STATEMENTS.items():
            if nodes := self._arguments_of(part, meaning):
                return [(template, (*nodes[:shared], node)) for node in nodes[shared:]]
        return []

    def _arguments_of(self, node: tree.Expression, meaning: object) -> tuple[tree.Expression, ...]:
        """Those of a call of this word; none for any other node, or if one polygon stands for its vertices."""
        if not isinstance(node, tree.Call) or node.id not in self._problem.applications:
            return ()
        word, values = self._problem.applications[node.id]
        return node.arguments if word.meaning is meaning and len(values) == len(node.arguments) else ()

    def _is_known(self, node: tree.Expression) -> bool:
        """Whether the prover knows all that the node's object is made from. Its points are counted."""
        if isinstance(node, tree.Name):
            return self._problem.values[node.id] == self._problem.objects.get(node.text) and self._is_known_name(
                node.text
            )
        meaning = next((each for each in _POINTS_OF if self._arguments_of(node, each)), None)
        if meaning is None or not isinstance(node, tree.Call):
            return False
        kinds = {kind_of(self._problem.values[each.id]) for each in node.arguments}
        self._points += _POINTS_OF[meaning]
        # The whole line of a segment is written by its ends, which are plain only where the call names them.
        if meaning is points.foot and "segment" in kinds and not self._arguments_of(node.arguments[1], lines.segment):
            return False
        is_command = self._construction.translator.has_command(node)
        return is_command and kinds <= {"point", "line", "segment"} and all(map(self._is_known, node.arguments))

    def _is_known_name(self, name: str) -> bool:
        if name in self._names:
            return True
        self._names.add(name)
        construction = self._construction
        if unknown := construction.unknowns.get(name):
            paths = construction.paths.of[unknown]
            kinds = [kind_of(path.stroke) for path in paths]
            self._points += bool(paths)
            # A free line or circle hangs on two free points.
            self._freedoms += 2 - len(paths) if unknown.kind == "point" else 4
            is_unique = kinds == ["conic"] or set(kinds) <= {"line", "segment"}
            nodes = (node for path in paths for node in path.nodes)
            is_stated = unknown.kind != "number" and all(path.nodes for path in paths)
            return is_unique and is_stated and all(map(self._is_known, nodes))
        definition = construction.definitions.get(name)
        return definition is not None and len(definition.names) == 1 and self._is_known(definition.value)
