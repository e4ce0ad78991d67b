"""What to tell the author of a spec for which no figure was found."""

from __future__ import annotations

from collections.abc import Collection

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.model.cases import is_foreign_choice
from pipeline.model.requests import ShowMentioned, ShowValue
from pipeline.model.system import System
from pipeline.parameter_space.cell_counts import CellCounter, CellCounts
from pipeline.parameter_space.families import Families
from pipeline.parameter_space.joint_counts import count_cells
from pipeline.realize.conflict import ConflictFinder
from pipeline.realize.refutation import Refuter
from pipeline.solve.solution import Solution
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic
from pipeline.support.source import Span

_LONGEST_CONDITION = 240


def explain(refuter: Refuter, solution: Solution | None, seed: int, cell_counts: CellCounts | None) -> Diagnostic:
    """The error for a spec with no figure: the lines that conflict, or what was tried.

    `solution` is the system's first, if that could be made, and `cell_counts` its cells at the params' starting values.
    """
    progress.report("looking for the lines that conflict")
    system, conflicts = refuter.system, ConflictFinder(refuter, seed)
    lines = conflicts.smallest()
    values = ", ".join(f"{p.name} = {evaluate(p.start, {}, FLOATS):.12g}{'deg' * p.is_angle}" for p in system.params)
    hint = _other_values(solution) if solution else ""
    if not lines:
        tried = "a random search and least squares from many starts"
        if cell_counts:
            kind = "cell" if cell_counts.decomposition.coverage == "complete" else "open cell"
            tried += f", and an exact sample of every {kind} of the likeliest reading"
        message = (
            f"no configuration was found{f' for {values}' if values else ''}, though there may be one: tried {tried}"
        )
        *earlier, last = sorted(conflicts.suspects) or [1]
        if conflicts.suspects < conflicts.lines or earlier:
            hint = (
                hint or f"it seems that no figure meets {_numbered(earlier, last)}; a rounded number is taken as exact"
            )
        span = _place(system, last)[0] if conflicts.suspects else None
        hint = hint or "say where a point should be with `near`, or try another --seed"
        return Diagnostic(message, span, hint + _or_not_to_scale(system, conflicts.suspects))
    foreign = {each.span.use.line for each in system.problem.statements if is_foreign_choice(system.problem, each)}
    if speaking := lines & foreign:
        message = f"this speaks of an object that no figure{f' for {values}' if values else ''} has"
        given = tuple((_place(system, line)[0], "given this") for line in sorted(lines - {max(speaking)}))
        return Diagnostic(message, _place(system, max(speaking))[0], hint or "change or remove this line", given)
    always = not system.params or (not hint and refuter.is_always_conflict(lines))
    *earlier, last = sorted(lines)
    message = f"impossible{'' if always else f' for {values}'}: no figure meets {_numbered(earlier, last)}"
    span, reasons = _place(system, last)
    related = [(span, "with this" + _because(why)) for span, why in (_place(system, line) for line in earlier)]
    advice = "change or remove " + ("one of these lines" if earlier else "this line")
    if conflicts.suspects < lines:
        *others, latest = sorted(conflicts.suspects)
        advice += f"; it seems that no figure meets even {_numbered(others, latest)}"
    return Diagnostic(
        message + _because(reasons), span, hint or advice + _or_not_to_scale(system, lines), tuple(related)
    )


def _or_not_to_scale(system: System, lines: Collection[int]) -> str:
    """The advice to give up the scale, if a value that the figure would show is stated on one of the lines."""
    problem = system.problem
    mentions = (each for request in problem.requests if isinstance(request, ShowMentioned) for each in request.mentions)
    stated = (each.span.use.line for each in mentions if isinstance(each, ShowValue) and each.source == "given")
    if problem.not_to_scale or not any(line in lines for line in stated):
        return ""
    return "; to print these numbers all the same, add the line `not to scale`"


def _numbered(earlier: list[int], last: int) -> str:
    return f"lines {', '.join(map(str, earlier))} and {last} together" if earlier else f"line {last}"


def _place(system: System, line: int) -> tuple[Span, list[str]]:
    """Where the line's constraints are, and the reasons for them if it states none itself."""
    own = [constraint for constraint in system.constraints if constraint.span.use.line == line]
    stated = [constraint for constraint in own if not constraint.reason]
    spans = [constraint.span for constraint in stated or own]
    whole = spans[0].source.span(min(span.start for span in spans), max(span.end for span in spans))
    return whole, [] if stated else list(dict.fromkeys(constraint.reason for constraint in own))


def _because(reasons: list[str]) -> str:
    return f" ({'; '.join(reasons)})" if reasons else ""


def _other_values(solution: Solution) -> str:
    """For which values of the params there is a figure; nothing if none is known."""
    params = [param.variable for param in solution.system.params]
    progress.report("looking for values of the params that allow a figure")
    cell_counts = count_cells(Families(solution), CellCounter(solution, {}, first=params)) if params else None
    if cell_counts is None or not cell_counts.has_figure:
        return ""
    cells = cell_counts.decomposition.cells
    # The params come first in the cylindrical order, so cells with the same first spans lie over the same values.
    bases = [tuple(map(id, cell.extents[: len(params)])) for cell in cells]
    allowed = {base for base, total in zip(bases, cell_counts.totals, strict=True) if total != 0}
    condition = cell_counts.decomposition.condition([base in allowed for base in bases]).text()
    best = max(
        (cell for cell, total in zip(cells, cell_counts.totals, strict=True) if total != 0), key=lambda c: c.dimension
    )
    samples = [(param, best.sample[param.name]) for param in solution.system.params]
    example = " ".join(f"--set {param.name}={x.rational}" for param, x in samples)
    suggestion = f"try {example}" if all(x.rational is not None for _, x in samples) else ""
    if len(condition) > _LONGEST_CONDITION or allowed.issuperset(bases):
        return f"other values allow a figure; {suggestion or '`figwright solve` lists them'}"
    # A turn misses one point of its path.
    is_exact = all(given.kind != "turn" for given in solution.program.inputs)
    exceptions = "" if is_exact and cell_counts.decomposition.coverage == "complete" else ", but for special values"
    return f"there is a figure where {condition}{exceptions}" + (f"; {suggestion}" if suggestion else "")
