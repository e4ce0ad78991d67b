"""Data that saves work, filed under a digest of all that it was made from. It may be deleted or damaged at any time."""

import json
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from pipeline.support.files import write_atomically
from pipeline.support.font_files import fonts_state
from pipeline.support.resources import bundled

NAME = ".figwright-cache"

# These keep the folder out of git and out of backups (https://bford.info/cachedir/).
_MARKERS = {".gitignore": b"*\n", "CACHEDIR.TAG": b"Signature: 8a477f597d28d172789f06886806bc55\n"}
_OUTPUT_LIBRARIES = re.compile(
    r"(figwright|cairocffi|contourpy|jinja2|latex2mathml|msgspec|numpy|pillow|pycairo|python_flint|rjsmin|svgwrite|sympy"
    r"|typst|uharfbuzz|ziafont|ziamath)-.*\.dist-info",
    re.IGNORECASE,
)


def digest(*parts: object) -> str:
    """The SHA-256 of plain JSON values."""
    return sha256(json.dumps(parts).encode()).hexdigest()


def files_below(folder: Path) -> Iterator[tuple[str, Path]]:
    """Each file with its name below the folder, in a fixed order. Hidden ones and compiled Python are left out."""
    return ((name, Path(entry)) for name, entry in _entries_below(folder))


def _entries_below(folder: os.PathLike[str], prefix: str = "") -> Iterator[tuple[str, os.DirEntry[str]]]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith(".") or entry.name == "__pycache__":
            continue
        if entry.is_file():
            yield prefix + entry.name, entry
        elif entry.is_dir(follow_symlinks=False):
            yield from _entries_below(entry, f"{prefix}{entry.name}/")


def files_digest(files: Iterable[tuple[str, os.PathLike[str]]]) -> str:
    """A digest of the files' names and contents."""
    whole = sha256()
    for name, path in files:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            content = file.read()
        whole.update(b"%b %d " % (os.fsencode(name), len(content)))
        whole.update(content)
    return whole.hexdigest()


@cache
def code_digest() -> str:
    """A digest of figwright's own code and templates."""
    # Making a `Path` of each file would take as long as reading it.
    code = ((name, entry) for name, entry in _entries_below(Path(__file__).parents[1]) if name.endswith(".py"))
    return files_digest([*code, *_entries_below(bundled("templates"))])


@cache
def product_digest() -> str:
    """A digest of the code, and of the versions of figwright, Python and the libraries that shape an output."""
    # The folders' names tell the versions, at a fraction of the cost of `importlib.metadata`.
    installed: list[str] = []
    for folder in sys.path:
        with suppress(OSError):
            installed += os.listdir(folder or ".")  # noqa: PTH208
    return digest(code_digest(), sys.version_info[:2], sorted(set(filter(_OUTPUT_LIBRARIES.fullmatch, installed))))


class Cache:
    """The cache of one output folder. No method raises: what cannot be read is absent, and what cannot be stored is
    dropped. One that is not `wanted` seems empty, and is left as it is.
    """

    def __init__(self, output: Path, wanted: bool = True) -> None:
        self._root = output / NAME
        self._folder = self._root / product_digest()[:16]
        self._used: set[str] = set()
        self._fonts: dict[str, str] = {}
        self._is_ours = not (self._root.is_symlink() or self._folder.is_symlink())
        self._is_usable = wanted and self._is_ours

    def prepare(self) -> None:
        """Make the folder, and drop what another version of figwright left in it."""
        with suppress(OSError):
            # The folder also holds the lock, so it is marked in any case.
            for name, content in _MARKERS.items() if self._is_ours else ():
                if not (self._root / name).exists():
                    write_atomically(self._root / name, content)
            if not self._is_usable:
                return
            self._folder.mkdir(exist_ok=True)
            for path in self._root.iterdir():
                if path.is_dir() and path != self._folder:
                    from shutil import rmtree

                    rmtree(path, ignore_errors=True)

    def get(self, key: str) -> bytes | None:
        self._used.add(key)
        if not self._is_usable:
            return None
        try:
            # zlib's checksum tells damage, and the key tells a file that is in the wrong place.
            content = zlib.decompress((self._folder / key).read_bytes())
        except (OSError, zlib.error):
            return None
        return content[len(key) :] if content.startswith(key.encode()) else None

    def put(self, key: str, content: bytes) -> None:
        self._used.add(key)
        if self._is_usable:
            with suppress(OSError):
                _store(f"{self._folder}/{key}", zlib.compress(key.encode() + content, 1))

    def fonts_digest(self, font: str) -> str:
        """A digest of the files that text in a theme's font may draw on, as they were when first asked for."""
        if font not in self._fonts:
            self._fonts[font] = digest(fonts_state(font))
        return self._fonts[font]

    def retain(self, key: str) -> None:
        """Count the entry as used, so that `drop_unused` leaves it."""
        self._used.add(key)

    def drop_unused(self) -> None:
        """Remove all that was not got, put or retained through this object."""
        with suppress(OSError):
            for entry in os.scandir(self._folder) if self._is_usable else ():
                if entry.name not in self._used:
                    Path(entry).unlink()


def _store(path: str, content: bytes) -> None:
    """Write an entry. A new one is written in place, since one that is cut short fails its checksum."""
    try:
        with open(path, "xb") as file:  # noqa: PTH123
            file.write(content)
    except FileExistsError:
        write_atomically(Path(path), content)
