"""What a worker does with one spec: everything but writing the files."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from typing import TYPE_CHECKING, Any

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.catalog.discovery import Job
from pipeline.catalog.messages import Notice, diagnostics_of
from pipeline.formats.table import DOCUMENTS, HANDOUTS, Renderer
from pipeline.options import Options
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError

if TYPE_CHECKING:
    from pipeline.drawing import Drawing
    from pipeline.model.system import System

# The collector counts objects, and is set to wait for many. A drawing's cycles are few, but hold large arrays.
_BUILDS_A_COLLECTION = 50
_builds = count(1)


class BuildRequest(Struct, frozen=True):
    """One spec for a worker to build, with its formats and options.

    Of the options' values, those for params that the spec lacks are passed over, unless they are `required`.
    `cached_solution` is what an earlier build found, perhaps for another problem. `memory` is a limit in megabytes.
    Unless the request `uses_cache`, nothing is prepared for a later build.
    """

    job: Job
    formats: tuple[str, ...]
    options: Options
    all_solutions: bool = False
    required: tuple[str, ...] = ()
    cached_solution: bytes | None = None
    memory: int | None = None
    uses_cache: bool = True


class Summary(Struct, frozen=True):
    """What the gallery and the book tell of a spec, as plain JSON. `claims` are texts with their verdicts.

    If its text needed fonts of this machine, `fonts` has the theme's font and a digest of the files that were searched.
    """

    title: str = ""
    description: str = ""
    params: list[str] = field(default_factory=list)
    claims: list[list[str]] = field(default_factory=list)
    chapters: dict[str, dict[str, Any]] = field(default_factory=dict)
    fonts: list[str] = field(default_factory=list)
    handouts: dict[str, dict[str, Any]] = field(default_factory=dict)


class BuildOutput(Struct, frozen=True):
    """What a worker made of one spec.

    `files` are by format, then by their path below the output folder. What failed is missing, with an error to say why.
    `cached_solution` is for a later request, if the spec was solved.
    """

    files: dict[str, dict[str, bytes]]
    notices: tuple[Notice, ...]
    summary: Summary = field(default_factory=Summary)
    cached_solution: bytes | None = None
    was_solved: bool = True


def build_one(request: BuildRequest) -> BuildOutput:
    """Read, solve and render one spec. Raises `SpecError` if it is wrong or has no figure."""
    from pipeline.importers import load
    from pipeline.model.build import build_system
    from pipeline.spec.overrides import param_names, values_for, with_values

    if next(_builds) % _BUILDS_A_COLLECTION == 0:
        gc.collect(1)
    with _memory_limit(request.memory):
        progress.report("reading the spec")
        spec = load(request.job.source, request.job.part)
        if spec.words and not spec.statements:
            note = Diagnostic("this file has only definitions, so it makes no figure", severity="warning")
            return BuildOutput({}, (Notice.of(note, request.job.source),))
        options = replace(request.options, values=values_for(spec, request.options.values, request.required))
        spec = with_values(spec, dict(options.values))
        request = replace(request, options=options)
        system = build_system(spec)
        built = (
            _build_through_cache(request, system)
            if request.uses_cache
            else _rendered(request, _solved(request, system))
        )
    return replace(built, summary=replace(built.summary, params=param_names(spec)))


def _build_through_cache(request: BuildRequest, system: System) -> BuildOutput:
    from pipeline.cache.solution_cache import SolutionCache
    from pipeline.drawing import NotCached

    cache = SolutionCache(system, request.options, request.all_solutions)
    if request.cached_solution and (drawings := cache.load(request.cached_solution)):
        with suppress(NotCached):
            return replace(_rendered(request, drawings), was_solved=False)
    drawings = _solved(request, system)
    built = _rendered(request, drawings)
    return replace(built, cached_solution=cache.dump(drawings))


def _solved(request: BuildRequest, system: System) -> list[Drawing]:
    from pipeline.drawing import Drawing

    drawing = Drawing.of_system(system, request.options)
    return (drawing.alternatives() or [drawing]) if request.all_solutions else [drawing]


def _rendered(request: BuildRequest, drawings: list[Drawing]) -> BuildOutput:
    chosen, problems = _alternatives(request.job.stem, drawings) if request.all_solutions else ({}, [])
    chosen = chosen or {request.job.stem: drawings[0]}
    files: dict[str, dict[str, bytes]] = {name: {} for name in request.formats}
    chapters, handouts = dict[str, Any](), dict[str, Any]()
    for stem, drawing in chosen.items():
        problems += drawing.warnings
        renderer = Renderer(drawing)
        for name in request.formats:
            try:
                rendered = renderer.render(name)
            except SpecError as error:
                problems += diagnostics_of(error, request.job.source)
                continue
            files[name][f"{stem}.{name}"] = rendered.content
            problems += rendered.warnings
            if name in DOCUMENTS:
                (handouts if name in HANDOUTS else chapters)[stem] = renderer.chapter_for(name)
    first = next(iter(chosen.values()))
    claims = [[claim.theorem.text, claim.verdict] for claim in first.claims]
    texts = first.scene.title, first.scene.description
    summary = Summary(*texts, claims=claims, chapters=chapters, fonts=_fonts_of(first), handouts=handouts)
    return BuildOutput(
        files, tuple(dict.fromkeys(Notice.of(problem, request.job.source) for problem in problems)), summary
    )


def _fonts_of(drawing: Drawing) -> list[str]:
    from pipeline.scene.typeface import typeface

    sketch, scene = drawing.system.sketch, drawing.scene
    texts = [*sketch.steps, *(caption.text for caption in sketch.captions), *(label.text for label in scene.labels)]
    files = typeface(scene.theme.font).files_behind("".join(texts))
    if files is None:
        return []
    from pipeline.cache.store import digest

    return [scene.theme.font, digest(files)]


def _alternatives(stem: str, drawings: list[Drawing]) -> tuple[dict[str, Drawing], list[Diagnostic]]:
    """The drawings in which no claim is false, each under its number among all, and a warning for each other one.

    Raises `SpecError` if none is left.
    """
    chosen = {}
    errors = []
    warnings = []
    for number, drawing in enumerate(drawings, 1):
        if false_claims := drawing.false_claims:
            errors += false_claims
            message = f"solution {number} of {len(drawings)} is skipped, because this claim is false in it"
            warnings.append(Diagnostic(message, false_claims[0].span, severity="warning"))
        else:
            chosen[f"{stem}-{number}"] = drawing
    if not chosen:
        raise SpecError(*dict.fromkeys(errors))
    return chosen, warnings


@contextmanager
def _memory_limit(megabytes: int | None) -> Iterator[None]:
    """Limit this process's memory within the block. Only Linux counts all that a process allocates, so only there."""
    if sys.platform != "linux" or megabytes is None:
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    limit = min(megabytes << 20, sys.maxsize if soft == resource.RLIM_INFINITY else soft)
    resource.setrlimit(resource.RLIMIT_DATA, (limit, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))
