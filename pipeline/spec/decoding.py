"""Bytes to text and back, in whichever encoding an editor saved them."""

import codecs
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

SAVE_AS_TEXT = "save it as plain text in UTF-8"
# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
    codecs.BOM_UTF8: "UTF-8",
}
# As in Python and Emacs, a comment in one of the first two lines.
_DECLARATION = rb"(?i)(?:[^\r\n]*(?:\r\n?|\n))??[ \t]*#[^\r\n]*?coding[:=][ \t]*([\w.-]+)"
_STRING_OR_COMMENT = r'(["“][^"”\r\n]*["”])|#[^\r\n]*'
_NOT_ASCII = r"[^\x00-\x7f]+"
_LONGEST_QUOTE = 12


class Decoded(NamedTuple):
    """A file's text, and the `codec` that it was read with. If that was a guess, the `warning` says so."""

    text: str
    codec: str
    warning: Diagnostic | None = None


def first_bytes(path: Path, most: int) -> bytes:
    """The file's first bytes, read piece by piece: one read of `most` would set that much memory aside for any file."""
    data = bytearray()
    with path.open("rb") as file:
        while piece := file.read(min(1 << 16, most - len(data))):
            data += piece
    return bytes(data)


def read_file(path: str | os.PathLike[str], most: int) -> bytes:
    """As `first_bytes`, but raises `SpecError` if the file cannot be read."""
    try:
        return first_bytes(Path(path), most)
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise SpecError(Diagnostic(f"cannot read {os.fspath(path)}: {reason}", names_file=True)) from None


def decoded(data: bytes, path: str) -> Decoded:
    """The text: Unicode as marked, else UTF-8 or UTF-16, else in the code page that it declares or reads best in.

    Raises `SpecError` if it is no text, is damaged, or reads as well in several code pages.
    """
    start = Source(path, "").span(0, 0)
    encoding = _unicode_encoding(data)
    if b"\0" in data and encoding in (None, "UTF-8"):
        raise SpecError(Diagnostic("this file is not text", start, SAVE_AS_TEXT))
    encoding = encoding or _declared_encoding(data, path)
    found = _strictly(data, encoding, path) if encoding else _guessed(data, path)
    if "\0" in found.text:
        raise SpecError(Diagnostic("this file is not text", start, SAVE_AS_TEXT))
    return found


def toml_source(data: bytes, path: str) -> Source:
    """The text of a theme or of settings, with the line ends and spaces that TOML takes. Raises `SpecError`."""
    text, codec, guess = decoded(data, path)
    # No warning is shown for these files, and a wrong guess could name another folder.
    if guess and codec != "cp1252" and not _without_comments(text).isascii():
        raise SpecError(Diagnostic("this file is not UTF-8, and does not name its encoding", guess.span, guess.hint))
    text = re.sub(r"""("[^"\n]*"|'[^'\n]*')|[\xa0\u3000]""", lambda found: found[1] or " ", text)
    return Source(path, re.sub(r"\r\n?", "\n", text))


def encoded_like(text: str, original: bytes) -> bytes:
    """A file's new text, with its encoding and its byte order mark. Raises `SpecError` if it would not read back."""
    codec = decoded(original, "").codec
    try:
        if _unicode_encoding(original):
            return ("\ufeff" * original.startswith(tuple(_BYTE_ORDER_MARKS)) + text).encode(codec)
        # Some code pages have two codes for one character, so the lines that stay keep their bytes.
        old = {line.decode(codec): line for line in original.splitlines()}
        data = b"".join(old.get(part) or part.encode(codec) for part in re.split(r"([\r\n])", text))
    except UnicodeEncodeError as error:
        message = f"`{error.object[error.start]}` cannot be written in this file's encoding"
        raise SpecError(Diagnostic(message, hint=SAVE_AS_TEXT)) from None
    with suppress(SpecError):
        if _without_comments(decoded(data, "").text) == _without_comments(text):
            return data
    raise SpecError(Diagnostic("with the new lines, this file's encoding could not be told", hint=SAVE_AS_TEXT))


def _unicode_encoding(data: bytes) -> str | None:
    """The encoding that a byte order mark names, or the one of Unicode's that the bytes are in."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    # Specs are largely ASCII, which in UTF-16 leaves every other byte zero.
    even, odd = (data[::2].count(0), data[1::2].count(0)) if 0 in data else (0, 0)
    if 8 * abs(even - odd) > len(data):
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "UTF-8"


def _declared_encoding(data: bytes, path: str) -> str | None:
    if not (declared := re.match(_DECLARATION, data)):
        return None
    name = declared[1].decode()
    # The declaration itself was read as ASCII, so the encoding must agree with that.
    with suppress(LookupError, UnicodeError):
        if b"# \\u0041 +AEE-".decode(name) == "# \\u0041 +AEE-":
            return name
    place = Source(path, data.decode("ascii", "replace")).span(*declared.span(1))
    raise SpecError(Diagnostic(f"`{name}` is no encoding that this file can be in", place, SAVE_AS_TEXT))


def _strictly(data: bytes, encoding: str, path: str, hint: str = SAVE_AS_TEXT) -> Decoded:
    codec = encoding
    if not encoding.startswith("UTF-"):
        from pipeline.spec.code_pages import codec_of

        codec = codec_of(encoding)
    try:
        return Decoded(data.decode(codec).removeprefix("\ufeff"), codec)
    except UnicodeDecodeError as error:
        offset = len(data[: error.start].decode(codec, "replace").removeprefix("\ufeff"))
        place = Source(path, data.decode(codec, "replace").removeprefix("\ufeff")).span(offset, offset + 1)
        raise SpecError(Diagnostic(f"this character is not valid {encoding}", place, hint)) from None


def _guessed(data: bytes, path: str) -> Decoded:
    from pipeline.spec.code_pages import likely_code_pages

    names = likely_code_pages(data) or ["Windows-1252"]
    example = next((name for name in names if name != "UTF-8"), "GBK")
    hint = f"{SAVE_AS_TEXT}, or name its encoding in the first line, as in `# encoding: {example}`"
    # A code page would garble the sound part of damaged UTF-8. And earlier releases read only Windows-1252.
    names = next(([name] for name in ("UTF-8", "Windows-1252") if name in names), names)
    readings = {name: _strictly(data, name, path, hint) for name in names}
    text, codec, _ = readings[names[0]]
    quotes = {name: _first_beyond_ascii(Source(path, each.text)) for name, each in readings.items()}
    if len({_without_comments(each.text) for each in readings.values()}) > 1:
        choices = " or ".join(f"`{span.text}` in {name}" for name, span in quotes.items())
        message = f"this file is not UTF-8, and its encoding cannot be told: this is {choices}"
        raise SpecError(Diagnostic(message, quotes[names[0]], hint))
    message = f"this file is not UTF-8, so it was read as {names[0]}, in which this is `{quotes[names[0]].text}`"
    return Decoded(text, codec, Diagnostic(message, quotes[names[0]], hint, severity="warning"))


def _first_beyond_ascii(source: Source) -> Span:
    start, end = found.span() if (found := re.search(_NOT_ASCII, source.text)) else (0, 0)
    return source.span(start, min(end, start + _LONGEST_QUOTE))


def _without_comments(text: str) -> str:
    return re.sub(_STRING_OR_COMMENT, r"\1", text)
