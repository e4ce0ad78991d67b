"""All the figures of a document, drawn by one worker and kept in the user's cache from one run to the next."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Self

from msgspec import DecodeError, msgpack

from pipeline.cache.store import Cache, digest
from pipeline.integrations.embedding import Embedded, FigureJob, Snippet, failed, figure_job, run_job
from pipeline.support.user_cache import user_cache
from pipeline.workers.guard import Guard


class Embedder:
    """A context manager that draws snippets. `drawn` counts those that were not in the cache."""

    def __init__(self) -> None:
        self.drawn = 0
        self._guard: Guard | None = None
        folder = user_cache()
        self._cache = Cache(folder or Path(), wanted=folder is not None)
        if folder:
            self._cache.prepare()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._guard:
            self._guard.close()

    def embed(self, snippet: Snippet, settings: Mapping[str, str], format_name: str, folder: Path) -> Embedded:
        """As `embedding.embed`."""
        try:
            return self._figure(figure_job(snippet, settings, format_name, folder))
        except Exception as error:
            return failed(snippet, error)

    def _figure(self, job: FigureJob) -> Embedded:
        snippet = job.snippet
        # A figure is the same wherever its spec stands, but its warnings are not.
        anywhere = digest(snippet.text, job.format_name, job.required, job.max_width, job.inputs_digest)
        here = digest(anywhere, snippet.path, snippet.line, snippet.indent)
        if figure := self._kept(anywhere) or self._kept(here):
            return figure
        self.drawn += 1
        self._guard = self._guard or Guard()
        figure = self._guard.call(run_job, job, timeout=job.timeout or None)
        entry = msgpack.encode((figure, self._cache.fonts_digest(figure.font)))
        self._cache.put(here if figure.problems else anywhere, entry)
        return figure

    def _kept(self, key: str) -> Embedded | None:
        with suppress(DecodeError):
            figure, fonts = msgpack.decode(self._cache.get(key) or b"", type=tuple[Embedded, str])
            if fonts == self._cache.fonts_digest(figure.font):
                return figure
        return None
