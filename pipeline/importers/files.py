"""Other tools' files as text, within fixed limits. Nothing is extracted to disk."""

import re
from contextlib import suppress
from pathlib import Path

from pipeline.importers.draft import SourceDocument, error
from pipeline.spec import decoding

MAX_TEXT_BYTES = 20_000_000
MAX_ARCHIVE_BYTES = 100_000_000
MAX_ARCHIVE_ENTRIES = 10_000

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")


def read_text(path: Path) -> SourceDocument:
    return as_document(path, read_bytes(path))


def read_member(path: Path, member: str) -> SourceDocument:
    """One file of a zip archive, under the archive's own name."""
    document = find_member(path, member)
    if document is None:
        raise error(f"this archive holds no `{member}`", SourceDocument(str(path), "").span(0, 0))
    return document


def find_member(path: Path, member: str) -> SourceDocument | None:
    """As `read_member`, but None if the archive has no such file."""
    import io
    import zipfile
    import zlib

    data = read_bytes(path, MAX_ARCHIVE_BYTES)
    start = SourceDocument(str(path), "").span(0, 0)
    if len(data) > MAX_ARCHIVE_BYTES:
        raise error(f"this archive is too large: the limit is {MAX_ARCHIVE_BYTES:,} bytes", start)
    # Counted before the directory is read, since that is where the memory would go.
    if data.count(b"PK\x01\x02") > MAX_ARCHIVE_ENTRIES:
        raise error(f"this archive holds too many files: the limit is {MAX_ARCHIVE_ENTRIES:,}", start)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            found = [entry for entry in archive.infolist() if f"/{entry.filename}".endswith(f"/{member}")]
            if not found:
                return None
            entry = min(found, key=lambda entry: len(entry.filename))
            # zipfile bounds what one read expands to only for these two methods.
            if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise error(f"`{member}` is compressed by a method other than deflate", start, "save the file again")
            with archive.open(entry) as file:
                return as_document(path, file.read(MAX_TEXT_BYTES + 1), f"`{member}`")
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as wrong:
        raise error(f"this file cannot be read as a zip archive: {wrong}", start) from None


def read_bytes(path: Path, limit: int = MAX_TEXT_BYTES) -> bytes:
    """The file's bytes, up to one more than the limit. Raises `SpecError` if it cannot be read."""
    return decoding.read_file(path, limit + 1)


def as_document(path: Path, data: bytes, subject: str = "this file") -> SourceDocument:
    """The data as text. Raises `SpecError`, which calls it `subject`, if it is too large or no text."""
    start = SourceDocument(str(path), "").span(0, 0)
    if len(data) > MAX_TEXT_BYTES:
        raise error(f"{subject} is too large: the limit is {MAX_TEXT_BYTES:,} bytes", start)
    text = decoded(data, str(path))
    if "\0" in text:
        raise error(f"{subject} is not text", start)
    return SourceDocument(str(path), text)


def decoded(data: bytes, path: str) -> str:
    """The text, in the encoding that its XML declares, or else as a spec would be read. Raises `SpecError`."""
    if declared := _DECLARED_ENCODING.match(data):
        from pipeline.spec.code_pages import codec_of

        with suppress(UnicodeError, LookupError):
            return data.decode(codec_of(declared[1].decode()))
    return decoding.decoded(data, path).text
