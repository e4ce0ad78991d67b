"""Warnings for a `near` that cannot change what is seen, or that is missed by far."""

from collections.abc import Iterator

import numpy as np

from pipeline.model.declarations import Hint
from pipeline.model.requests import panels_of
from pipeline.model.system import System
from pipeline.sample.hints import hinted_terms
from pipeline.sample.variations import NUDGE, Snapshot, Variations
from pipeline.solve.configuration import Configuration
from pipeline.solve.solution import Solution
from pipeline.solve.steps import Input
from pipeline.spec import tree
from pipeline.support.diagnostics import Diagnostic

# A miss by this share of the figure's width, or of a number, is plain to see.
_FAR = 0.25
# An object that a variation moves by less than this share has only been rounded otherwise.
_UNMOVED = 1e-3 * NUDGE


def _warning(hint: Hint, message: str, advice: str) -> Diagnostic:
    return Diagnostic(message, hint.span, advice, severity="warning")


def _written(system: System) -> list[Hint]:
    """The hints that an author wrote, and no importer."""
    spans = ((hint, hint.span) for hint in system.hints)
    return [hint for hint, span in spans if span and span.source.text[span.start : span.end].lower().startswith("near")]


def _letter(hint: Hint, system: System) -> str:
    return dict(system.spec.letters).get(hint.name) or hint.name


def idle_hints(system: System, shows_coordinates: bool) -> Iterator[Diagnostic]:
    """A warning for each `near` that a later one overrules, and for one that can only shift the whole picture."""
    last = {hint.name: hint.span for hint in _written(system)}
    for each in system.spec.statements:
        # One in a loop, a definition or another file may serve other objects too.
        if not isinstance(each, tree.Near) or each.span.expansions:
            continue
        if (later := last.get(each.name.text)) and later != each.span:
            related = ((later, "this one counts"),)
            yield Diagnostic("a later `near` overrules this one", each.span, "remove one of them", related, "warning")
    if not shows_coordinates and (hint := _lone_hint(system)):
        name = _letter(hint, system)
        others = [other for other in system.points if other != hint.name and other not in dict(system.spec.letters)]
        more = f"also place {' and '.join(f'`{other}`' for other in others[:2]) or 'other objects'} with `near`"
        advice = f"the picture is framed wherever it lies, so {more}; `figwright pin` writes such lines for you to edit"
        yield _warning(hint, f"by itself, `near {name}` only shifts the whole figure, which cannot be seen", advice)


def _lone_hint(system: System) -> Hint | None:
    """The only hint that names a place, if nothing else in the spec does."""
    problem, anchors = system.problem, system.gauge.anchors
    placed = [hint for hint in system.hints if not hint.is_number]
    if len(placed) != 1 or placed[0] not in _written(system) or problem.uses_coordinates or problem.loci:
        return None
    hint = placed[0]
    sets_size = hint.radius is not None and (system.gauge.zoom.op != "var" or bool(system.sketch.readouts))
    # That is all there is to pin in a figure of one object.
    is_whole = sum(each.kind != "number" for each in problem.unknowns) == len(anchors) == 1 and not any(hint.place)
    is_framed = any(panel.axes or panel.grid for panel in panels_of(problem.requests))
    return None if hint.toward or sets_size or is_whole or is_framed else hint


@np.errstate(all="ignore")
def missed_hints(solution: Solution, figure: Configuration) -> list[Diagnostic]:
    """A warning for each `near` whose object has no freedom left, or is kept far from where it could be.

    A point at the nearest place on its path, or on the nearest branch, has done as it was asked.
    """
    system, snapshot = solution.system, Snapshot(figure)
    inputs = solution.program.inputs
    free = {given.owner for given in inputs if given.kind != "param"} | set(system.gauge.anchors)
    open_hints = [hint for hint in _written(system) if hint.name not in free or snapshot.miss(hint) > _FAR]
    if not open_hints:
        return []
    hints, animated = {hint.name: hint for hint in system.hints}, {each.name for each in system.animations}

    def is_held(given: Input) -> bool:
        hint = hints.get(given.owner)
        return given.kind == "param" or bool(hint and (given.kind != "length" or hint.radius or hint.toward))

    own = {hint.name for hint in open_hints}
    variations = Variations(solution, figure, (g for g in inputs if g.owner in own | animated or not is_held(g)))
    roots = [lane for lanes in variations.roots.values() for lane in lanes]
    has_unlisted_roots = any(step.equations and not step.triangular_sets for step in solution.plan.steps)
    holders = sum(hint.name in free and not hint.is_number for hint in system.hints)
    is_placed = holders >= len(system.gauge.anchors)
    warnings = []
    for hint in open_hints:
        found = snapshot.residuals(hint, variations.batch)
        miss, moves = found[:, 0], np.nan_to_num(found - found[:, :1], posinf=0, neginf=0)
        has_moved = np.linalg.norm(moves, axis=0) > _UNMOVED
        nudges = {given: lane for given, lane in variations.nudges.items() if has_moved[lane]}
        # A hint speaks of the first frame, and this figure may be of another moment.
        if not np.isfinite(miss).all() or any(given.owner in animated for given in nudges):
            continue
        ways = [lane for g, lane in nudges.items() if not is_held(g) or (g.owner == hint.name and g.kind != "param")]
        branches = [lane for lane in roots if np.linalg.norm(moves[:, lane]) > NUDGE]
        moves_all = not hint.is_number and (hint.name in system.gauge.anchors or not is_placed)
        name, distance = _letter(hint, system), float(np.linalg.norm(miss))
        may_branch = has_unlisted_roots and any(term.variables for term in hinted_terms(hint, system))
        if not (ways or branches or moves_all or may_branch):
            warnings.append(
                _warning(hint, f"`near` cannot move `{name}`: it is fixed already", _how_to_move(hint, system))
            )
            continue
        # The part of the miss that the object's freedoms could take away, if nothing stood in their way.
        avoidable = distance if moves_all else 0.0
        if ways and not moves_all:
            directions = moves[:, ways] / np.linalg.norm(moves[:, ways], axis=0)
            avoidable = float(np.linalg.norm(directions @ np.linalg.lstsq(directions, miss, rcond=1e-2)[0]))
        nearest = min((float(np.linalg.norm(found[:, lane])) for lane in branches), default=distance)
        if max(avoidable, distance - nearest) > _FAR:
            advice = "a condition, a claim or another `near` keeps it away: change that, or ask for what they allow"
            advice += "; if `figwright pin` wrote the `near` lines, delete them and pin again"
            warnings.append(_warning(hint, f"`{name}` is far from this{_where(hint, snapshot)}", advice))
    return warnings


def _how_to_move(hint: Hint, system: System) -> str:
    if any(param.name == hint.name for param in system.params):
        return f"a param keeps its value: change it where it is declared, or with `--set {hint.name}=…`"
    return "the conditions and any other `near` leave it no choice: place the objects that it follows from"


def _where(hint: Hint, snapshot: Snapshot) -> str:
    if hint.toward or hint.radius:
        return ""
    misses = snapshot.residuals(hint)[:, 0] * ((abs(hint.place[0]) or 1) if hint.is_number else snapshot.box[1])
    digits = 2 - int(np.floor(np.log10(abs(misses).max())))
    values = ", ".join(f"{round(value, digits) + 0:g}" for value in (misses + hint.place).tolist())
    return f": it is {values}" if hint.is_number else f": it is at ({values})"
