"""Files to specs, in whichever encoding an editor saved them."""

import os

from msgspec.structs import replace

from pipeline.spec.decoding import SAVE_AS_TEXT, decoded, read_file
from pipeline.spec.limits import MAX_CHARACTERS
from pipeline.spec.parser import parse
from pipeline.spec.tree import Spec
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source

_MAX_BYTES = 4 * (MAX_CHARACTERS + 1)
_OTHER_FORMATS = {
    b"{\\rtf": "a rich text document",
    b"PK\x03\x04": "a zip archive or an office document",
    b"%PDF-": "a PDF document",
}


def load(path: str | os.PathLike[str]) -> Spec:
    """Read and parse a file. Raises SpecError if it cannot be read as text; syntax errors stay in the tree."""
    return parse_bytes(read_file(path, _MAX_BYTES + 1), os.fspath(path))


def parse_bytes(data: bytes, path: str) -> Spec:
    """Parse a file's content. If its encoding had to be guessed, a warning says so."""
    start = Source(path, "").span(0, 0)
    if len(data) > _MAX_BYTES:
        raise SpecError(Diagnostic(f"this spec is too large: the limit is {MAX_CHARACTERS:,} characters", start))
    for signature, description in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise SpecError(Diagnostic(f"this file is {description}, not a spec", start, SAVE_AS_TEXT))
    text, _, warning = decoded(data, path)
    spec = parse(text, path)
    return replace(spec, warnings=(warning, *spec.warnings), encoding_guess=warning) if warning else spec
