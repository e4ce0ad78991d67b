"""From a `Problem` to its `System`: fixes the gauge, and turns facts into constraints and requests into a sketch."""

from collections.abc import Iterator
from fractions import Fraction

from msgspec.structs import replace

from pipeline.algebra.logic import all_of, conjuncts
from pipeline.algebra.terms import ONE, Term, as_term
from pipeline.model.angles import measure
from pipeline.model.declarations import Unknown
from pipeline.model.default_drawing import default_sketch
from pipeline.model.elaborator import elaborate
from pipeline.model.facts import CONSEQUENCE, WELL_DEFINED
from pipeline.model.gauge import Gauge, choose_gauge, typical_length
from pipeline.model.objects import Angle, Geometry, Locus, Point, Value, terms_in
from pipeline.model.panels import AxesRequest, GridRequest
from pipeline.model.pieces import pieces_of
from pipeline.model.problem import Problem
from pipeline.model.relations import TRUE, is_nondegeneracy, not_negative, positive
from pipeline.model.sketch import Sketch
from pipeline.model.stroke_names import strokes_to_name
from pipeline.model.system import Constraint, ConstraintKind, Loci, System, Theorem
from pipeline.spec import tree
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError

_IMPLIED_KINDS: dict[str, ConstraintKind] = {"!=": "distinctness", CONSEQUENCE: "consequence"}


def build_system(spec: tree.Spec) -> System:
    """The system of a spec. Raises `SpecError` with all its errors."""
    progress.report("reading the spec")
    return lower(elaborate(spec))


def lower(problem: Problem, most_anchors: int = 2) -> System:
    """The problem as algebra. With fewer than two anchors, less of the gauge is fixed."""
    backdrops = (request for request in problem.requests if isinstance(request, AxesRequest | GridRequest))
    if not (problem.objects or problem.figures or problem.deferred or any(backdrops)):
        start = problem.spec.source.span(0, 0)
        if problem.spec.words:
            raise SpecError(Diagnostic("this file has only definitions, so it makes no figure", start))
        raise SpecError(Diagnostic("this spec has nothing in it to draw", start, "start with `triangle A, B, C`"))
    gauge = choose_gauge(problem, most_anchors)
    if problem.is_spatial:
        from pipeline.model.space.gauge import in_space

        gauge = in_space(gauge, problem)
    size = typical_length(problem) if gauge.zoom is ONE else 1.0
    objects = {name: gauge.fixed(value) for name, value in problem.objects.items()}
    constraints = tuple(_constraints(problem, gauge))
    return System(
        problem=problem,
        params=problem.params,
        unknowns=gauge.fixed(_in_order(problem)),
        constraints=constraints,
        stated=constraints,
        theorems=tuple(_theorems(problem, gauge)),
        objects=objects,
        strokes=tuple(dict.fromkeys(gauge.fixed(problem.strokes))),
        dots=gauge.fixed(problem.dots),
        claimed=gauge.fixed(problem.claimed),
        placed={name: _placed(name, value, gauge) for name, value in objects.items()},
        sketch=_sketch(problem, gauge, size),
        gauge=gauge,
        size=size,
        hints=problem.hints,
        animations=gauge.fixed(problem.animations),
        loci=_loci(problem, gauge),
        questions=gauge.fixed(problem.questions),
        guides=gauge.fixed(problem.guides or ()),
        pieces=() if problem.is_spatial else pieces_of(problem),
    )


def _constraints(problem: Problem, gauge: Gauge) -> Iterator[Constraint]:
    for fact in problem.facts:
        if fact.formula is not TRUE and fact.is_hypothesis:
            kind = _IMPLIED_KINDS.get(fact.predicate, "condition") if fact.role == "implied" else "condition"
            for part in conjuncts(gauge.fixed(fact.formula)):
                yield Constraint(part, fact.span, fact.reason, kind)
    if gauge.positive:
        span = problem.declared[gauge.anchors[1]]
        yield Constraint(positive(gauge.positive), span, "the figure is turned so", "gauge")
    if gauge.not_negative:
        span = problem.declared[gauge.anchored[-1]]
        yield Constraint(not_negative(gauge.not_negative), span, "the figure is turned so", "gauge")


def _theorems(problem: Problem, gauge: Gauge) -> Iterator[Theorem]:
    proofs = (statement for statement in problem.statements if isinstance(statement, tree.Prove))
    for proof in proofs:
        claimed = [fact for fact in problem.facts_of(proof) if not fact.is_hypothesis]
        needs = (part for fact in claimed if fact.predicate == WELL_DEFINED for part in conjuncts(fact.formula))
        provisos = dict.fromkeys(filter(is_nondegeneracy, needs))
        claim = all_of(*(part for fact in claimed for part in conjuncts(fact.formula) if part not in provisos))
        formula, exists = gauge.fixed((claim, all_of(*provisos)))
        yield Theorem(formula, proof.condition.span.use.text, proof.span, proof.is_question, exists)


def _sketch(problem: Problem, gauge: Gauge, size: float) -> Sketch[Term]:
    requests, length = gauge.fixed(problem.requests), as_term(Fraction(size)) * gauge.zoom
    sketch, readings = default_sketch(requests, gauge.placed, length, strokes_to_name(problem))
    if readings:
        from pipeline.model.readouts import with_readouts

        sketch = with_readouts(sketch, readings, problem, gauge, size)
    if problem.is_spatial:
        from pipeline.model.space.drawing import as_spatial

        sketch = as_spatial(sketch, problem, gauge)
    texts: dict[str, list[str]] = {"title": [], "caption": [], "step": []}
    for statement in problem.statements:
        if isinstance(statement, tree.Text):
            texts[statement.kind].append(statement.text)
    title, caption = " ".join(texts["title"]), " ".join(texts["caption"])
    return replace(sketch, title=title, caption=caption, steps=tuple(texts["step"]), to_scale=problem.guides is None)


def _in_order(problem: Problem) -> tuple[Unknown, ...]:
    """The unknowns by rank, but the mover of a locus comes after its path, which must stay while it moves."""
    late = {}
    for name in (locus.mover for locus in problem.loci if locus.condition is None):
        if isinstance(mover := problem.objects.get(name), Point):
            paths = (terms_in(path) for point, path in problem.incidences if point == mover)
            free = (terms for terms in paths if all(mover.variables.isdisjoint(term.variables) for term in terms))
            late[name] = max(map(problem.rank, free), default=-1) + 0.5
    return tuple(sorted(problem.unknowns, key=lambda unknown: max(unknown.rank, late.get(unknown.name, -1))))


def _loci(problem: Problem, gauge: Gauge) -> Loci:
    loci = [figure for figure in (*problem.objects.values(), *problem.figures) if isinstance(figure, Locus)]
    incidences = problem.incidences if problem.known else ()
    constrained_points = (
        (point, shape) for point, shape in incidences if isinstance(shape, Locus) and shape.coefficients
    )
    return Loci(
        movers=frozenset(locus.mover for locus in problem.loci),
        placed=tuple(dict.fromkeys(gauge.placed(gauge.fixed(locus)) for locus in loci)),
        constrained_points=tuple(dict.fromkeys(constrained_points)),
        known=problem.known,
        awaited=problem.awaited,
        deferred=frozenset(each.span for each in problem.spec.statements if each.id in problem.deferred),
    )


def _placed(name: str, value: Value, gauge: Gauge) -> Value:
    if isinstance(value, Term):
        return value * gauge.zoom ** gauge.powers.get(name, 0)
    if isinstance(value, Angle):
        return measure(value)
    return gauge.placed(value) if isinstance(value, Geometry) else value
