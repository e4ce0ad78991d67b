"""The statements that let a figure move: `param` and `animate`."""

from collections.abc import Sequence

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term, variable
from pipeline.model.context import Context
from pipeline.model.declarations import Animation, Param
from pipeline.model.errors import error
from pipeline.model.evaluator import Evaluator
from pipeline.model.kinds import kind_of
from pipeline.model.objects import Angle, Outline, Point, Stroke
from pipeline.model.relations import not_negative
from pipeline.model.vocabulary.incidence import on
from pipeline.spec import tree


def param_of(statement: tree.DeclareParam, evaluator: Evaluator) -> Param:
    """The param, whose range is imposed. Raises `SpecError`."""
    name, value = statement.name.text, variable(statement.name.text)
    is_angle = isinstance(evaluator.value(statement.start), Angle)
    start, limits = evaluator.constant(statement.start, is_angle), _limits(statement.range, is_angle, evaluator)
    if limits:
        low, here, high = (evaluate(term, {}, FLOATS) for term in (limits[0], start, limits[1]))
        if not low <= here <= high:
            raise error(f"the starting value of `{name}` is outside its range", statement.start.span)
        evaluator.context.impose(not_negative(value - limits[0], limits[1] - value), f"the range of `{name}`")
    if statement.step and not evaluate(evaluator.constant(statement.step, is_angle), {}, FLOATS) > 0:
        raise error("a slider's step must be positive", statement.step.span)
    return Param(name, value, start, limits, is_angle, statement.span)


def _limits(nodes: tree.Limits | None, is_angle: bool, evaluator: Evaluator) -> tuple[Term, Term] | None:
    return nodes and (evaluator.constant(nodes[0], is_angle), evaluator.constant(nodes[1], is_angle))


def animation_of(
    statement: tree.Animate, path: Stroke | None, params: Sequence[Param], evaluator: Evaluator
) -> Animation:
    """The motion of a point along its path, or else of one of the params. Raises `SpecError`."""
    name, limits = statement.name.text, None
    if path is None:
        param = next((param for param in params if param.name == name), None)
        if param is None:
            is_point = isinstance(evaluator.lookup(statement.name), Point)
            hint = f"write `animate {name} along …`" if is_point else f"declare `param {name} = …`"
            raise error(f"only a `param` runs from one value to another, and `{name}` is none", statement.span, hint)
        limits = _limits(statement.range, param.is_angle, evaluator)
    return Animation(name, limits, path, statement.frames, statement.repeat, statement.span)


def imposed_path(mover: tree.Name, along: tree.Expression, evaluator: Evaluator) -> Stroke:
    """The path of a point of the plane, which is put on it. Raises `SpecError`."""
    context, point, path = evaluator.context, evaluator.of_kind(mover, Point), evaluator.value(along)
    check_movable(mover, context)
    if isinstance(path, Outline) or not isinstance(path, Stroke):
        hint = "move it along one of the edges" if isinstance(path, Outline) else ""
        raise error(f"a point cannot move along {kind_of(path)}", along.span, hint)
    context.await_equations([path])
    context.facts.append(context.fact("on", (point, path), "given", on(context, point, path)))
    return path


def check_movable(mover: tree.Name, context: Context) -> None:
    if not any(unknown.name == mover.text for unknown in context.unknowns):
        message = f"`{mover.text}` follows from other objects, so it cannot be moved"
        raise error(message, mover.span, "animate a point that is declared with `point`")
