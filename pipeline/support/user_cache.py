"""The user's cache: what any build may need, and would be slow to work out each time."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from zlib import crc32

from pipeline.support.files import write_atomically


def user_cache() -> Path | None:
    """A folder that only this user can write to, made if need be; None if there can be none."""
    try:
        base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
        folder = (Path(base) if Path(base).is_absolute() else Path.home() / ".cache") / "figwright"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return None
    is_private = sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & 0o022)
    return folder if is_private else None


def cached_bytes(folder: Path | None, name: str, make: Callable[[], bytes]) -> bytes:
    """What `make` returns, read from a file of the folder if it is whole there, or else written to that."""
    if folder is None:
        return make()
    with suppress(OSError), open(f"{folder}/{name}", "rb", buffering=0) as file:  # noqa: PTH123
        checksum, _, content = file.read().partition(b" ")
        if checksum == b"%x" % crc32(content):
            return content
    content = make()
    with suppress(OSError):
        write_atomically(folder / name, b"%x %b" % (crc32(content), content))
    return content
