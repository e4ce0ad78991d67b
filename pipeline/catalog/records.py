"""What the cache knows of each spec: the digests of the files it gave, and what solving it found."""

import json
from contextlib import suppress
from functools import cached_property
from hashlib import file_digest
from pathlib import Path

from msgspec import Struct, field
from msgspec.structs import asdict, astuple

from pipeline.cache.store import Cache, digest, files_below, files_digest
from pipeline.catalog.building import BuildRequest, Summary
from pipeline.catalog.messages import Notice
from pipeline.options import Options
from pipeline.spec.dependencies import included_files


class BuildRecord(Struct, frozen=True):
    """A build that had no error. `files` holds digests, by format and then by name."""

    files: dict[str, dict[str, str]] = field(default_factory=dict)
    notices: tuple[Notice, ...] = ()
    summary: Summary = field(default_factory=Summary)


def options_digest(options: Options) -> str:
    """A digest of the options, and of the files that they name."""
    theme = [("theme", Path(options.theme))] if Path(options.theme).is_file() else []
    templates = files_below(Path(options.templates)) if options.templates else ()
    return digest(asdict(options), files_digest([*theme, *templates]))


class SourceContent:
    """A source with the files that it includes, as they are now.

    Its `digest` is None if it cannot be read twice, or at all.
    """

    def __init__(self, source: Path) -> None:
        own = _file_digest(source)
        self._digests = {source: own} | {path: _file_digest(path) for path in included_files(source)}
        self.digest = own and digest(*self._digests.values())

    def has_changed(self) -> bool:
        return any(_file_digest(path) != before for path, before in self._digests.items())


def _file_digest(source: Path) -> str | None:
    with suppress(OSError):
        if source.is_file():
            with source.open("rb", buffering=0) as file:
                return file_digest(file, "sha256").hexdigest()
    return None


class CacheSlot:
    """The place in the cache of one request with this `content`. `options_key` is the digest of its options."""

    def __init__(self, cache: Cache, request: BuildRequest, content: SourceContent, options_key: str) -> None:
        self._cache = cache
        self._request = request
        job = request.job
        self._content = content
        self.key = digest(
            content.digest, str(job.source), job.stem, options_key, request.all_solutions, request.required
        )

    def record(self) -> BuildRecord | None:
        """The record of the last build of the same text with the same options and fonts, if there is one."""
        try:
            files, notices, summary = json.loads(self._cache.get(self.key) or b"")
            record = BuildRecord(files, tuple(Notice(*notice) for notice in notices), Summary(**summary))
            fonts = record.summary.fonts
            return None if fonts and fonts != [fonts[0], self._cache.fonts_digest(fonts[0])] else record
        except (ValueError, TypeError):
            return None

    def cached_solution(self) -> bytes | None:
        """What was found for a source of the same content, or else for the last one in this place."""
        by_content, by_place = self._solution_keys
        return self._cache.get(by_content) or self._cache.get((self._cache.get(by_place) or b"none").hex())

    def store(self, record: BuildRecord | None, cached_solution: bytes | None) -> None:
        """Keep a build's record and its solution, unless the source has changed meanwhile."""
        if self._content.digest is None or self._content.has_changed():
            # It was saved again meanwhile, so there is no telling which text the worker read.
            return
        by_content, by_place = self._solution_keys
        if cached_solution := cached_solution or self.cached_solution():
            self._cache.put(by_content, cached_solution)
            self._cache.put(by_place, bytes.fromhex(by_content))
        if record:
            data = [record.files, list(map(astuple, record.notices)), asdict(record.summary)]
            self._cache.put(self.key, json.dumps(data).encode())

    def retain(self) -> None:
        """Keep the solution from being pruned."""
        for key in self._solution_keys:
            self._cache.retain(key)

    @cached_property
    def _solution_keys(self) -> tuple[str, str]:
        job = self._request.job
        options = self._request.options
        solving = options.seed, options.values, options.prove, self._request.all_solutions
        return digest("solution", self._content.digest, job.part, solving), digest("latest", job.stem, solving)
