"""Brings an output folder up to date with many specs, or tells how it is not."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.cache.store import Cache, digest
from pipeline.catalog import gallery
from pipeline.catalog.building import BuildOutput, BuildRequest, build_one
from pipeline.catalog.discovery import Job, discover
from pipeline.catalog.messages import Notice, notices_of, print_diagnostics
from pipeline.catalog.output import Change, OutputFolder, content_digest, locked
from pipeline.catalog.records import BuildRecord, CacheSlot, SourceContent, options_digest
from pipeline.catalog.results import BuildReport, BuildResult
from pipeline.catalog.settings import Settings, SettingsResolver, WrongSettings
from pipeline.formats.table import DOCUMENTS, HANDOUTS, format_of
from pipeline.options import Options
from pipeline.support.diagnostics import Diagnostic, SpecError

if TYPE_CHECKING:
    from pipeline.workers.guard import Guard

BOOK = "book"
# New workers take about as long to warm up as a warm one takes over so many specs.
_MOST_FOR_WARM_WORKER = 8


class BatchRequest(Struct, frozen=True):
    """What one `figwright build` is asked to do.

    A `check` changes no output; with `keep_changes` it holds on to what it would have written. A `warm_worker`
    builds when there are only a few specs to build.
    """

    paths: tuple[Path, ...]
    flags: Mapping[str, Any] = field(default_factory=dict)
    check: bool = False
    keep_changes: bool = False
    force: bool = False
    prune: bool = False
    scheduler: str | None = None
    cache: bool = True
    warm_worker: "Guard | None" = None


def build_all(batch: BatchRequest) -> BuildReport:
    """Build the specs of a batch, and report how each went.

    A spec that fails does not stop the others. Problems are printed as they come, and are in the report too. Raises
    `SpecError` for what stops the whole build before it starts.
    """
    configured = SettingsResolver(batch.flags)
    has_folder = any(path.is_dir() for path in batch.paths)

    @cache
    def settings_of(job: Job) -> Settings:
        own = configured.for_folder(job.source.parent)
        is_mixed = has_folder and own.options.worksheet and not set(HANDOUTS).isdisjoint(own.formats)
        return replace(own, options=replace(own.options, is_mixed=True)) if is_mixed else own

    settings = configured.for_build(batch.paths)
    jobs = discover(batch.paths, settings.output, lambda job: settings_of(job).formats)
    flagged = tuple(dict(configured.flags.get("values", ())))
    required = flagged if len(jobs) == 1 else ()
    memory = settings.memory or None
    requests = [
        BuildRequest(job, own.formats, own.options, own.all_solutions, required, memory=memory, uses_cache=batch.cache)
        for job, own in zip(jobs, map(settings_of, jobs), strict=True)
    ]
    if not batch.check:
        settings.output.mkdir(parents=True, exist_ok=True)
    with locked(settings.output):
        return _BatchBuilder(batch, settings, requests).run(flagged)


class _BatchBuilder:
    def __init__(self, batch: BatchRequest, settings: Settings, requests: list[BuildRequest]) -> None:
        self._batch = batch
        self._settings = settings
        self._requests = requests
        self._jobs = [request.job for request in requests]
        self._folders = [path for path in batch.paths if path.is_dir()]
        self._output = OutputFolder(settings.output, self._jobs)
        self._cache = Cache(settings.output, batch.cache)
        self._options_key = cache(options_digest)
        content_of = cache(SourceContent)
        self._slots = {
            each.job: CacheSlot(self._cache, each, content_of(each.job.source), self._options_key(each.options))
            for each in requests
        }
        self._results: dict[Job, BuildResult] = {}
        self._report = BuildReport(settings.output)

    def run(self, flagged: Sequence[str]) -> BuildReport:
        if self._settings.output.is_dir():
            self._cache.prepare()
        if not self._batch.check:
            self._output.remove_temporary_files(self._jobs)
        if self._batch.flags.get("worksheet") and all(set(DOCUMENTS).isdisjoint(e.formats) for e in self._requests):
            message = "--worksheet changes only documents, and none is among the formats"
            self._notify(Diagnostic(message, hint="add `-f handout.pdf` or `-f handout.html`", severity="warning"))
        try:
            self._build([rest for request in self._requests if (rest := self._remaining(request))])
            self._report.results += (self._results[job] for job in self._jobs)
            if not self._report.failures:
                params = {name for result in self._report.results for name in result.summary.params}
                self._notify(
                    *(Diagnostic(f"no spec has a param `{name}` to set") for name in flagged if name not in params)
                )
            self._make_books()
            self._find_orphans()
            self._make_gallery()
        finally:
            if not self._batch.check:
                with self._notifying_errors():
                    self._output.save_manifest()
        return self._report

    def _remaining(self, request: BuildRequest) -> BuildRequest | None:
        """The request, cut down to the formats whose files are not in place already; None if all are."""
        job = request.job
        record = None if self._batch.force else self._slots[job].record()
        if record is None:
            return request
        in_place = {
            kind: files
            for kind in request.formats
            if (files := record.files.get(kind)) and all(self._output.digest_of(name) == files[name] for name in files)
        }
        try:
            for name, content in (pair for files in in_place.values() for pair in files.items()):
                self._output.claim(name, job)
                self._output.record(name, content, job)
        except SpecError:
            return request
        if len(in_place) < len(request.formats):
            return replace(request, formats=tuple(kind for kind in request.formats if kind not in in_place))
        self._finish(BuildResult(job, "fresh", record.notices, record.summary, _stems(in_place)))
        return None

    def _build(self, requests: list[BuildRequest]) -> None:
        if not requests:
            return
        from pipeline.workers.pool import Done, run_in, run_jobs

        for options in {request.options: None for request in requests}:
            _check_style(options)
        force = self._batch.force
        timeout = self._settings.timeout or None
        # Made one by one, so that memory holds only those that are being worked on.
        with_solutions = (
            replace(request, cached_solution=None if force else self._slots[request.job].cached_solution())
            for request in requests
        )
        if self._batch.scheduler:
            from pipeline.catalog.cluster import build_on_cluster

            outcomes = build_on_cluster(self._batch.scheduler, with_solutions, timeout)
        elif self._batch.warm_worker and (len(requests) <= _MOST_FOR_WARM_WORKER or self._settings.jobs == 1):
            outcomes = run_in(self._batch.warm_worker, build_one, with_solutions, timeout)
        else:
            outcomes = run_jobs(build_one, with_solutions, workers=self._settings.jobs, timeout=timeout)
        with _progress_bar(len(requests)) as advance, closing(outcomes):
            for outcome in outcomes:
                job = outcome.job.job
                if isinstance(outcome, Done):
                    self._finish(self._received(job, outcome.result))
                else:
                    self._finish(BuildResult(job, "solved", notices_of(outcome.error, job.source)))
                advance()

    def _received(self, job: Job, built: BuildOutput) -> BuildResult:
        """Cache what a worker built, and write or compare its files."""
        files = {kind: {name: content_digest(each[name]) for name in each} for kind, each in built.files.items()}
        result = BuildResult(
            job, "solved" if built.was_solved else "redrawn", built.notices, built.summary, _stems(files)
        )
        slot = self._slots[job]
        record = None
        if not result.failed:
            earlier = (None if self._batch.force else slot.record()) or BuildRecord()
            summary = replace(
                built.summary,
                chapters=built.summary.chapters or earlier.summary.chapters,
                handouts=built.summary.handouts or earlier.summary.handouts,
            )
            record = BuildRecord(earlier.files | files, built.notices, summary)
            result = replace(result, summary=summary)
        if self._batch.cache:
            slot.store(record, built.cached_solution)
        try:
            changes = [self._write_or_compare(name, each[name], job) for each in built.files.values() for name in each]
        except (SpecError, OSError) as error:
            return replace(result, notices=(*result.notices, *notices_of(error, job.source)))
        return replace(result, changes=tuple(filter(None, changes)))

    def _write_or_compare(self, name: str, content: bytes, job: Job | None) -> Change | None:
        """Put the file in place; or in a check, tell how it is not. One that is right already is left untouched."""
        self._output.claim(name, job)
        before = self._output.digest_of(name)
        after = content_digest(content)
        if before != after:
            if self._batch.check:
                return Change("stale" if before else "missing", name, content if self._batch.keep_changes else None)
            self._output.write(name, content)
        self._output.record(name, after, job)
        return None

    def _finish(self, result: BuildResult) -> None:
        self._results[result.job] = result
        print_diagnostics(result.notices)

    def _make_books(self) -> None:
        for kind in DOCUMENTS if self._folders else ():
            jobs = [request.job for request in self._requests if kind in request.formats]
            name = f"{BOOK}.{kind}"
            if not jobs or not self._is_free(name, "book"):
                continue
            self._output.claim(name, None)
            if not any(self._results[job].failed for job in jobs):
                from pipeline.formats.document import book

                summaries = [self._results[job].summary for job in jobs]
                parts = (each.handouts if kind in HANDOUTS else each.chapters for each in summaries)
                chapters = [pair for part in parts for pair in part.items()]
                make = partial(book, chapters, self._title, kind, self._settings.options)
                sources = [(self._slots[job].key, self._results[job].summary.fonts) for job in jobs]
                inputs = [self._options_key(self._settings.options), sources]
                self._make_aggregate(name, inputs, make)

    def _make_gallery(self) -> None:
        is_wanted = bool(self._folders) if self._settings.gallery is None else self._settings.gallery
        if not is_wanted or self._batch.check or not self._is_free(gallery.NAME, "gallery"):
            return
        if gallery.is_foreign(self._settings.output / gallery.NAME):
            message = f"{self._settings.output / gallery.NAME} is not figwright's, so no gallery is written"
            self._notify(Diagnostic(message, hint="remove it, or pass `--no-gallery`", severity="warning"))
            return
        results = self._report.results
        names = sorted(self._output.entries.keys() - {gallery.NAME})
        inputs = [names, [(self._slots[result.job].key, result.errors) for result in results]]
        self._make_aggregate(gallery.NAME, inputs, partial(gallery.render_gallery, self._title, results, names, BOOK))

    def _is_free(self, name: str, what: str) -> bool:
        if is_taken := self._output.is_claimed(name):
            self._notify(
                Diagnostic(f"no {what} is written, because a spec's output is called {name}", severity="warning")
            )
        return not is_taken

    def _make_aggregate(self, name: str, inputs: object, make: Callable[[], bytes]) -> None:
        """Make a file of all the specs, such as the gallery, unless it is in place for these `inputs`."""
        key = digest(name, self._title, inputs)
        before = self._output.digest_of(name)
        if before and not self._batch.force and self._cache.get(key) == before.encode():
            self._output.record(name, before, None)
            return
        with self._notifying_errors():
            content = make()
            self._cache.put(key, content_digest(content).encode())
            self._report.changes += filter(None, [self._write_or_compare(name, content, None)])

    def _find_orphans(self) -> None:
        output = self._output
        built = {
            request.job: () if self._results[request.job].failed else request.formats for request in self._requests
        }
        orphans = output.orphans(self._batch.paths, built)
        if self._batch.check:
            formats = {kind for request in self._requests for kind in request.formats}
            orphans += (name for name in output.untracked(formats, built) if self._folders and name != gallery.NAME)
            present = (name for name in orphans if format_of(name) in formats and (output.folder / name).exists())
            self._report.changes += (Change("orphaned", name) for name in present)
        elif self._batch.prune:
            self._prune(orphans)

    def _prune(self, orphans: list[str]) -> None:
        for name in orphans:
            with self._notifying_errors():
                if self._output.prune(name):
                    self._report.pruned.append(name)
                else:
                    message = f"{self._output.folder / name} is an orphan, but not as it was written, so it is kept"
                    self._notify(Diagnostic(message, severity="warning"))
        if self._folders:
            for slot in self._slots.values():
                slot.retain()
            self._cache.drop_unused()

    @property
    def _title(self) -> str:
        return ", ".join(sorted({folder.resolve().name for folder in self._folders})) or "Figures"

    def _notify(self, *problems: Diagnostic) -> None:
        print_diagnostics(problems)
        self._report.notices += map(Notice.of, problems)

    @contextmanager
    def _notifying_errors(self) -> Iterator[None]:
        try:
            yield
        except (SpecError, OSError) as error:
            print_diagnostics(notices := notices_of(error))
            self._report.notices += notices


def _stems(files: dict[str, dict[str, str]]) -> tuple[str, ...]:
    return tuple({name.removesuffix(f".{kind}"): None for kind, names in files.items() for name in names})


def _check_style(options: Options) -> None:
    """Raise `WrongSettings` for a wrong theme or width, so that it is reported once and not for each spec."""
    if (options.theme, options.width) == (Options().theme, None):
        return
    from pipeline.scene.compose import parse_length
    from pipeline.scene.theme import load_theme

    try:
        load_theme(options.theme)
        if options.width is not None:
            parse_length(options.width)
    except SpecError as error:
        raise WrongSettings(*error.problems) from None


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[], None]]:
    if total < 2 or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True, soft_wrap=True), transient=True) as bar:
        task = bar.add_task("Building", total=total)
        yield lambda: bar.advance(task)
