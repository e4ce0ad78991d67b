"""Files to specs, in whichever encoding an editor saved them."""

import codecs
import os
import re
from dataclasses import replace
from pathlib import Path

from pipeline.spec.limits import MAX_CHARACTERS
from pipeline.spec.parser import parse
from pipeline.spec.problems import Problem, SpecError
from pipeline.spec.source import Source
from pipeline.spec.tree import Spec

_MAX_BYTES = 4 * (MAX_CHARACTERS + 1)
_SAVE_AS_TEXT = "save it as plain text in UTF-8"
# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
    codecs.BOM_UTF8: "UTF-8",
}
_OTHER_FORMATS = {
    b"{\\rtf": "a rich text document",
    b"PK\x03\x04": "a zip archive or an office document",
    b"%PDF-": "a PDF document",
}
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")


def load(path: str | os.PathLike[str]) -> Spec:
    """Read and parse a file. Raises SpecError if it cannot be read as text; syntax errors stay in the tree."""
    name = os.fspath(path)
    try:
        with Path(path).open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise SpecError(Problem(f"cannot read {name}: {reason}")) from None
    return parse_bytes(data, name)


def parse_bytes(data: bytes, path: str) -> Spec:
    """Parse a file's content: Unicode as marked, else UTF-8 or UTF-16, else Windows-1252 with a warning."""
    start = Source(path, "").span(0, 0)
    if len(data) > _MAX_BYTES:
        raise SpecError(Problem(f"this spec is too large: the limit is {MAX_CHARACTERS:,} characters", start))
    for signature, description in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise SpecError(Problem(f"this file is {description}, not a spec", start, _SAVE_AS_TEXT))
    encoding = _encoding(data)
    try:
        text = data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        if b"\0" in data and not data.startswith(tuple(_BYTE_ORDER_MARKS)):
            raise SpecError(Problem("this file is not text", start, _SAVE_AS_TEXT)) from None
        offset = len(data[: error.start].decode(encoding).removeprefix("\ufeff"))
        place = Source(path, data.decode(encoding, "replace").removeprefix("\ufeff")).span(offset, offset + 1)
        raise SpecError(Problem(f"this character is not valid {encoding}", place, _SAVE_AS_TEXT)) from None
    if "\0" in text:
        raise SpecError(Problem("this file is not text", start, _SAVE_AS_TEXT))
    spec = parse(text, path)
    if encoding == "Windows-1252" and (guessed := _NOT_ASCII.search(text)):
        message = f"this file is not UTF-8, so it was read as Windows-1252, in which this is `{guessed.group()}`"
        warning = Problem(message, spec.source.span(*guessed.span()), _SAVE_AS_TEXT, severity="warning")
        return replace(spec, warnings=(warning, *spec.warnings))
    return spec


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Specs are largely ASCII, which in UTF-16 leaves every other byte zero.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if 8 * abs(even - odd) > len(data):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    # A file that is partly UTF-8 is damaged UTF-8: a code page would garble the sound part.
    return "UTF-8" if data.isascii() or not data.decode("utf-8", "ignore").isascii() else "Windows-1252"
