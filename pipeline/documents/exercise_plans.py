"""What the exercises of a spec give and what they ask. A spec may allow several plans, and the best comes first."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise, takewhile

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.documents.expressions import (
    MADE_UP,
    called,
    equation,
    extended,
    named,
    with_statements,
    without_motion,
    without_params,
)
from pipeline.documents.givens import Given, has_worded_params, lifted_numbers, made_up_name, param_given, round_step
from pipeline.documents.measures import Measurer, is_measure_call, is_same, measure_key, measures_of
from pipeline.documents.texts import unknown_in
from pipeline.drawing import Drawing
from pipeline.model.build import build_system
from pipeline.model.declarations import Unknown
from pipeline.model.elaborator import elaborate
from pipeline.model.objects import Angle, Circle, Point
from pipeline.model.system import System
from pipeline.model.wording.formulas import is_segment, word_called
from pipeline.model.wording.phrases import conjuncts
from pipeline.realize.realize import realize, whole_system
from pipeline.solve.solution import Solution, solve_system
from pipeline.spec import tree
from pipeline.support.diagnostics import SpecError

_MOST_ASKED = 3
_MOST_TRIED = 24
_MOST_CANDIDATES = 5
# The longest length that is given to a figure of any size.
_USUAL_LENGTH = 10


class ExercisePlan(Struct, frozen=True):
    """A spec with a `find` for each measure that is asked and a param for each of the `givens`.

    `measurer` has its figure at the givens' own values. If the author did not ask these questions, it `is_made_up`.
    """

    spec: tree.Spec
    givens: list[Given]
    measurer: Measurer
    is_made_up: bool

    @property
    def asked(self) -> list[tree.Find]:
        return [each for each in self.spec.statements if isinstance(each, tree.Find)]


def exercise_plans(drawing: Drawing) -> Iterator[ExercisePlan]:
    """The plans. Each set of questions comes first with only the params to vary, and then with every number."""
    for plan in _Planner(drawing).plans():
        if plan.givens:
            yield plan
        spec, more = lifted_numbers(elaborate(plan.spec))
        if more or not plan.givens:
            yield replace(plan, spec=spec, givens=[*plan.givens, *more])


def asked_by_labels(measurer: Measurer, with_values: bool) -> list[tree.Find]:
    """A question for each size that follows from the spec and is marked with a letter.

    `with_values`, so too for each that is labelled with its value, and for each named number.
    """
    problem, found = measurer.system.problem, list[tree.Find]()
    for statement in (each for each in problem.statements if isinstance(each, tree.Label | tree.Mark)):
        if unknown_in(statement.text) or (with_values and _is_value(statement) and statement.text is None):
            rounding = statement.rounding if isinstance(statement, tree.Label) else None
            found += [tree.Find(statement.span, node, rounding) for node in measures_of(statement, problem)]
    if with_values and not found:
        found = [tree.Find(MADE_UP, node) for node in _named_numbers(measurer.system)]
    return _answerable(found, measurer, _MOST_TRIED)


def _answerable(questions: Iterable[tree.Find], measurer: Measurer, most: int) -> list[tree.Find]:
    distinct = {measure_key(each.target): each for each in islice(questions, _MOST_TRIED)}.values()
    fair = (each for each in distinct if not measurer.is_stated(each.target) and measurer.is_fixed(each.target))
    return list(islice(fair, most))


def _unlike(questions: Sequence[tree.Find], measurer: Measurer, givens: Sequence[Given]) -> list[tree.Find]:
    """The first few whose answers are not those of the others, or among the givens."""
    known, kept = [given.value for given in givens], list[tree.Find]()
    for question in questions:
        value = measurer.drawn(question.target)
        if len(kept) < _MOST_ASKED and not any(is_same(value, other) for other in known):
            known.append(value)
            kept.append(question)
    return kept


class _Planner:
    def __init__(self, drawing: Drawing) -> None:
        self.system, self.seed = drawing.realization.solution.system, drawing.options.seed
        statements = without_motion(self.system.spec).statements
        self.claims = [each.condition for each in statements if isinstance(each, tree.Prove) and not each.is_question]
        # A claim's marks would give answers away, and other numbers may make it false.
        self.spec = with_statements(
            self.system.spec, (s for s in statements if not isinstance(s, tree.Prove | tree.Text))
        )
        self.params = list(map(param_given, self.system.params))
        is_same = not (self.system.params or self.system.animations)
        self.measurer = Measurer(drawing.realization) if is_same else self._measurer(self.spec)

    def _measurer(self, spec: tree.Spec) -> Measurer:
        return Measurer(realize(build_system(without_params(spec)), self.seed))

    def plans(self) -> Iterator[ExercisePlan]:
        if self.system.questions:
            yield ExercisePlan(self.spec, self.params, self.measurer, False)
            return
        labelled = asked_by_labels(self.measurer, with_values=True)
        # In a lesson with a claim, a letter on an angle is notation and no question.
        if labelled and not (self.claims and has_worded_params(self.system)):
            yield ExercisePlan(extended(self.spec, labelled), self.params, self.measurer, False)
        if not self.claims and (asked := _answerable(self._shaded_areas(), self.measurer, _MOST_ASKED)):
            yield ExercisePlan(extended(self.spec, asked), self.params, self.measurer, True)
        marks = [each for each in self.spec.statements if isinstance(each, tree.Label | tree.Mark)]
        sizes = (node for each in marks for node in measures_of(each, self.system.problem))
        marked = [node for node in sizes if not self.measurer.is_fixed(node)]
        # These would stand where the given values are to.
        texts = [each for each in marks if measures_of(each, self.system.problem) and (each.text or _is_value(each))]
        bare = with_statements(self.spec, (each for each in self.spec.statements if each not in texts))
        with suppress(SpecError):
            yield from self._from_claim(bare)
        spec, givens = self._with_freedoms_taken(bare, self._freedoms_in_order())
        measurer = self._measurer(spec) if givens else self.measurer
        for wanted in ([*_named_numbers(self.system), *self._claimed(), *marked], _other_measures(self.system)):
            if asked := _unlike(
                _answerable((tree.Find(MADE_UP, node) for node in wanted), measurer, _MOST_TRIED), measurer, givens
            ):
                yield ExercisePlan(extended(spec, asked), [*self.params, *givens], measurer, True)
        yield ExercisePlan(spec, [*self.params, *givens], measurer, True)

    def _shaded_areas(self) -> Iterator[tree.Find]:
        shades = (each for each in self.spec.statements if isinstance(each, tree.Draw) and each.verb == "shade")
        return (tree.Find(MADE_UP, called("area", node)) for each in shades for node in each.objects)

    def _from_claim(self, spec: tree.Spec) -> Iterator[ExercisePlan]:
        """A use of the first claim that is an equation: all its measures but one are given."""
        for claim in (part for each in self.claims for part in conjuncts(each)):
            if not (isinstance(claim, tree.Comparison) and claim.relations == ("=",)):
                continue
            measures = {measure_key(part): part for part in tree.parts_of(claim) if is_measure_call(part)}
            if len(measures) < 2:
                continue
            wanted, *others = measures.values()
            if (wanted, *others) == claim.operands:
                if not self.measurer.is_angle(wanted):
                    continue
                others = [_third_angle(wanted, others[0]) or others[0]]
            spec, givens = self._with_freedoms_taken(spec, [[node] for node in others])
            measurer = self._measurer(spec) if givens else self.measurer
            unstated = tuple(node for node in others if not measurer.is_stated(node))
            if asked := _answerable([tree.Find(MADE_UP, wanted)], measurer, 1):
                shown = [tree.Label(MADE_UP, "label", (node,)) for node in unstated if measurer.is_fixed(node)]
                yield ExercisePlan(extended(spec, [*shown, *asked]), [*self.params, *givens], measurer, True)
            return

    def _claimed(self) -> Iterator[tree.Expression]:
        """Measures of what the claims speak of."""
        parts = [part for node in self.claims for part in tree.parts_of(node)]
        calls = [part for part in parts if isinstance(part, tree.Call) and (_has_ends(part) or is_measure_call(part))]
        yield from (called("dist", *call.arguments) if _has_ends(call) else call for call in calls)
        if not calls:
            names, system = dict.fromkeys(part.text for part in parts if isinstance(part, tree.Name)), self.system
            yield from (named(name, "radius") for name in names if isinstance(system.objects.get(name), Circle))
            yield from (_distance(a, b) for a, b in pairwise(name for name in names if name in system.points))

    def _freedoms_in_order(self) -> list[list[tree.Expression]]:
        """For each freedom of the figure, the measures that might take it up."""
        solution = self.measurer.figure.solution
        system = solution.system
        wanted = Counter(given.owner for given in solution.program.inputs)
        wanted.update(system.gauge.anchors[-1:] if system.gauge.zoom.variables else ())
        return [
            list(islice(_placing(unknown, system), _MOST_CANDIDATES))
            for unknown in system.unknowns
            if unknown.name not in system.loci.movers
            for _ in range(wanted[unknown.name])
        ]

    def _with_freedoms_taken(
        self, spec: tree.Spec, choices: Sequence[Sequence[tree.Expression]]
    ) -> tuple[tree.Spec, list[Given]]:
        """The spec with a given for the first measure of each choice that leaves it one freedom less."""
        measurer, givens, tried = self.measurer, list[Given](), set[tree.Expression]()
        left = _freedoms(measurer.figure.solution)
        lengths = [measurer.drawn(nodes[0]) for nodes in choices if nodes and not measurer.is_angle(nodes[0])]
        size = max(map(abs, lengths), default=1) or 1
        zoom = _USUAL_LENGTH / size if measurer.system.gauge.zoom.variables else 1
        for nodes in choices:
            for node in (each for each in nodes if each not in tried and left):
                tried.add(node)
                given = self._given(node, made_up_name(self.system.problem, f"stated{len(givens)}"), size, zoom)
                amount: tree.Expression = named(given.name)
                if self.system.problem.unit and word_called(node) == "dist":
                    amount = tree.Quantity(MADE_UP, amount, self.system.problem.unit)
                trial = extended(spec, [given.declaration, tree.Require(MADE_UP, equation(node, amount))])
                with suppress(SpecError):
                    solved = solve_system(whole_system(build_system(without_params(trial)), self.seed))
                    if (fewer := _freedoms(solved)) < left:
                        spec, left = trial, fewer
                        givens.append(given)
                        break
        return spec, givens

    def _given(self, node: tree.Expression, name: str, size: float, zoom: float) -> Given:
        value, step = self.measurer.drawn(node), round_step(size * zoom / 6)
        if not math.isfinite(value):
            value = size
        if self.measurer.is_angle(node):
            return Given(name, "angle", round(value, 2), 5, has_degrees=True)
        power = 2 if word_called(node) == "area" else 1
        value = float(f"{value * zoom**power:.4g}")
        if value <= 0 or (isinstance(node, tree.Attribute) and node.name.text in "xyz"):
            return Given(name, "number", value, step, (value - size * zoom / 2, value + size * zoom / 2))
        return Given(name, "size", value, step, power=power)


def _has_ends(call: tree.Call) -> bool:
    return is_segment(call) or (word_called(call) == "line" and len(call.arguments) == 2)


def _is_value(statement: tree.Label | tree.Mark) -> bool:
    return isinstance(statement, tree.Label) and statement.verb in ("label", "measure")


def _third_angle(first: tree.Expression, second: tree.Expression) -> tree.Expression | None:
    """The other angle of the triangle that has these two."""
    ours, theirs = tree.children_of(first), tree.children_of(second)
    if len(ours) != 3 or set(ours) != set(theirs):
        return None
    return called("angle", ours[1], next(each for each in ours if each not in (ours[1], theirs[1])), theirs[1])


def _freedoms(solution: Solution) -> int:
    return len(solution.program.inputs) + bool(solution.system.gauge.zoom.variables)


def _distance(first: str, second: str) -> tree.Expression:
    return called("dist", named(first), named(second))


def _named_numbers(system: System) -> list[tree.Expression]:
    params = {param.name for param in system.params}
    return [named(n) for n, value in system.objects.items() if isinstance(value, Term | Angle) and n not in params]


def _placing(unknown: Unknown, system: System) -> Iterator[tree.Expression]:
    """The measures that would help to fix an object: its radius, coordinates, and distances from earlier ones."""
    name, path = unknown.name, [unknown.name]
    if unknown.is_auxiliary or unknown.kind == "line":
        return
    if unknown.kind == "number":
        yield named(name)
        return
    if unknown.kind == "circle":
        yield named(name, "radius")
        path.append("center")
    if not system.gauge.anchors:
        yield from (named(*path, axis) for axis in "xyz"[: 2 + system.problem.is_spatial])
    earlier = {v for other in system.unknowns if other.rank < unknown.rank for v in other.variables}
    for other, point in system.points.items():
        if other != name and point.variables <= earlier - set(unknown.variables):
            yield called("dist", named(other), named(*path))
    for other in takewhile(name.__ne__, system.objects):
        if isinstance(system.objects[other], Circle):
            yield called("dist", named(other, "center"), named(*path))


def _other_measures(system: System) -> Iterator[tree.Expression]:
    """Radii, coordinates and distances, of the last objects first, since a spec leads up to those."""
    for name, value in reversed(system.objects.items()):
        if isinstance(value, Circle) and value.radius.variables:
            yield named(name, "radius")
        elif isinstance(value, Point) and not system.gauge.anchors and value.variables:
            yield from (named(name, "x"), named(name, "y"))
    names = list(system.points)
    yield from (_distance(a, b) for i, b in reversed(list(enumerate(names))) for a in names[: min(i, 2)])
    if len(names) > 2:
        yield from (called(word, *map(named, names[:3])) for word in ("angle", "area"))
