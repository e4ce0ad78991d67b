"""The output folder during one build: what it holds, what it should hold, and what may be written or removed."""

import errno
import os
import re
import sys
import time
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from typing import IO, Literal

from msgspec import Struct

from pipeline.cache import store as cache
from pipeline.catalog import manifest
from pipeline.catalog.discovery import Job, RealPaths, folded_name
from pipeline.catalog.manifest import ManifestEntry
from pipeline.catalog.messages import print_diagnostics
from pipeline.formats.table import format_of
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.files import TEMPORARY_FILES, write_atomically

_LOCK_POLL_SECONDS = 0.05
# The end of the stem of what `figwright prove -o` draws.
_COUNTEREXAMPLE = re.compile(r"\.counterexample-\d+$")


class Change(Struct, frozen=True):
    """How a file differs from what a build would leave. `after` is its new content, if that was asked for."""

    kind: Literal["stale", "missing", "orphaned"]
    name: str
    after: bytes | None = None


def content_digest(content: bytes) -> str:
    """The SHA-256 of an output. In a text, CRLF counts as LF, since git may convert line ends as it checks out."""
    if b"\r\n" in content and b"\0" not in content:
        with suppress(UnicodeDecodeError):
            content = content.decode().replace("\r\n", "\n").encode()
    return sha256(content).hexdigest()


class OutputFolder:
    """The output folder of one build, with its manifest.

    Files are named by their path below the folder, with `/`. `entries` is the manifest as it should now be.
    """

    def __init__(self, folder: Path, jobs: Sequence[Job]) -> None:
        self.folder = folder
        self._root = os.path.realpath(folder)
        self._real = RealPaths()
        self._relative_paths: dict[Path, str | None] = {}
        self._sources = {folded_name(self._real(source)) for source in {job.source for job in jobs}}
        self._owners: dict[str, Job | None] = {}
        try:
            self._stored = manifest.read_manifest(folder / manifest.NAME)
        except manifest.DamagedManifest:
            print_diagnostics(
                [Diagnostic(f"{folder / manifest.NAME} is damaged; a build starts it afresh", severity="warning")]
            )
            self._stored = {}
        self.entries = dict(self._stored)

    def digest_of(self, name: str) -> str | None:
        """The `content_digest` of the file as it is now, or None if it cannot be read."""
        try:
            # Not through `Path`, which would cost as much as the digest.
            with open(f"{self._root}/{name}", "rb", buffering=0) as file:  # noqa: PTH123
                return content_digest(file.read())
        except OSError:
            return None

    def is_claimed(self, name: str) -> bool:
        return folded_name(name) in self._owners

    def is_source(self, path: Path) -> bool:
        return folded_name(self._real.of_folders(path)) in self._sources

    def claim(self, name: str, job: Job | None) -> None:
        """Take the name for a job, or for the whole build. Raises `SpecError` if it is another's."""
        owner = self._owners.setdefault(folded_name(name), job)
        if owner != job:
            other = owner.source if owner else "the catalog"
            raise SpecError(Diagnostic(f"{self.folder / name} is also written for {other}", hint="rename one of them"))

    def record(self, name: str, digest: str, job: Job | None) -> None:
        """Enter a file that is in place in the manifest."""
        self.entries[name] = ManifestEntry(self._relative_path(job.source) if job else None, digest)

    def write(self, name: str, content: bytes) -> None:
        """Write a file. Raises `SpecError` rather than write outside the folder or over a source."""
        path = self.folder / name
        if not self._may_touch(path):
            raise SpecError(Diagnostic(f"{path} is an input or lies outside {self.folder}, so it is not written"))
        write_atomically(path, content)

    def save_manifest(self) -> None:
        if self.entries != self._stored:
            write_atomically(self.folder / manifest.NAME, manifest.manifest_bytes(self.entries))

    def orphans(self, paths: Sequence[Path], built: Mapping[Job, Collection[str]]) -> list[str]:
        """The files of the manifest that the specs in `paths` no longer give. `built` has each job's formats, or none
        if it failed. A file of any other format, or of a spec that was not asked for, is no orphan.
        """
        names = [name for name, entry in self.entries.items() if entry.source and not self.is_claimed(name)]
        if not names:
            return []
        folders = [os.path.realpath(path) for path in paths if path.is_dir()]
        jobs_of: dict[str | None, list[Job]] = {}
        for job in built:
            jobs_of.setdefault(self._relative_path(job.source), []).append(job)

        def is_orphan(name: str, relative: str) -> bool:
            source = Path(os.path.normpath(Path(self._root, relative)))
            if relative not in jobs_of:
                return bool(folders) and not os.path.lexists(source)
            # Built by itself, a spec has another place than with its folder.
            is_in_view = any(map(source.is_relative_to, folders)) or any(_is_of(name, job) for job in jobs_of[relative])
            return is_in_view and all(format_of(name) in built[job] for job in jobs_of[relative])

        return sorted(name for name in names if (relative := self.entries[name].source) and is_orphan(name, relative))

    def untracked(self, formats: Collection[str], built: Mapping[Job, Collection[str]]) -> list[str]:
        """Where there is no manifest to go by, the files of these formats that no spec accounts for."""
        if self._stored or not self.folder.is_dir():
            return []
        unbuilt = {job.stem for job, done in built.items() if not done}

        def is_untracked(name: str, path: Path) -> bool:
            kind = format_of(name)
            if kind not in formats or self.is_claimed(name) or self.is_source(path):
                return False
            stem = name.removesuffix(f".{kind}")
            return unbuilt.isdisjoint((stem, stem.rpartition("-")[0])) and not _COUNTEREXAMPLE.search(stem)

        return [name for name, path in cache.files_below(self.folder) if is_untracked(name, path)]

    def prune(self, name: str) -> bool:
        """Remove an orphan if it is still as it was written, with the folders that this empties. Says if it is gone."""
        path = self.folder / name
        if os.path.lexists(path):
            if not self._may_touch(path) or self.digest_of(name) != self.entries[name].sha256:
                return False
            path.unlink()
            with suppress(OSError):
                for parent in Path(name).parents[:-1]:
                    (self.folder / parent).rmdir()
        del self.entries[name]
        return True

    def remove_temporary_files(self, jobs: Sequence[Job]) -> None:
        """Remove the temporary files that a killed build left."""
        for name in {"", *(job.stem.rpartition("/")[0] for job in jobs)}:
            with suppress(OSError):
                for temporary in (self.folder / name).glob(TEMPORARY_FILES):
                    temporary.unlink()

    def _may_touch(self, path: Path) -> bool:
        return self._real.of_folders(path).startswith(self._root.rstrip(os.sep) + os.sep) and not self.is_source(path)

    def _relative_path(self, source: Path) -> str | None:
        if source not in self._relative_paths:
            try:
                relative = os.path.relpath(self._real.of_folders(source), self._root)
                self._relative_paths[source] = relative.replace(os.sep, "/")
            except ValueError:  # another drive
                self._relative_paths[source] = None
        return self._relative_paths[source]


def _is_of(name: str, job: Job) -> bool:
    own = job.stem.rpartition("/")[0] if job.part else job.stem
    return name.startswith((f"{own}.", f"{own}-", f"{own}/"))


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait until no other build is at work in the folder. The system frees the lock however its holder ends.

    Where no lock can be had, as in a folder that is read-only, the build goes on without.
    """
    path = folder / cache.NAME / "lock"
    try:
        file = None if path.parent.is_symlink() or path.is_symlink() else _opened(path)
    except OSError:
        file = None
    try:
        if file and _is_held(file):
            print(f"Waiting for another build into {folder}", file=sys.stderr)
            while _is_held(file):
                time.sleep(_LOCK_POLL_SECONDS)
        yield
    finally:
        if file:
            file.close()


def _opened(path: Path) -> IO[bytes]:
    path.parent.mkdir(exist_ok=True)
    return path.open("ab")


def _is_held(file: IO[bytes]) -> bool:
    """Whether another process holds the lock. If none does, it is taken."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            # Unlike `flock`, this is not handed down to the workers.
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in (errno.EACCES, errno.EAGAIN)
    return False
