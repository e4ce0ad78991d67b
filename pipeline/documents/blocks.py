"""The pieces that a chapter's sections are made of. Each is a JSON object with a `kind`."""

from collections.abc import Iterable, Sequence
from typing import Any

from pipeline.documents.mathematics import Text

Block = dict[str, Any]


def section(key: str, title: str, blocks: Iterable[Block]) -> dict[str, Any]:
    return {"key": key, "title": title, "blocks": list(blocks)}


def paragraph(text: Text, leads: bool = False) -> Block:
    """One that `leads` to the next block stays on its page."""
    return {"kind": "paragraph", "text": text, "leads": leads}


def subheading(text: Text) -> Block:
    return {"kind": "subheading", "text": text}


def bullets(items: Iterable[Text], numbered: bool = False) -> Block:
    return {"kind": "list", "numbered": numbered, "entries": list(items)}


def formulas(*groups: Iterable[Text], labels: Sequence[str] = ("",)) -> Block:
    """The lines of a group are displayed one under another. Groups may stand side by side."""
    entries = [{"label": label, "lines": list(lines)} for label, lines in zip(labels, groups, strict=True)]
    return {"kind": "formulas", "entries": entries}


def definitions(lines: Iterable[Text]) -> Block:
    return {"kind": "definitions", "lines": list(lines)}


def table(head: Sequence[str], rows: Iterable[Sequence[Sequence[Text]]]) -> Block:
    """Each cell is a list of lines. The last column takes the room that is left."""
    return {"kind": "table", "head": list(head), "rows": [list(map(list, row)) for row in rows]}


def picture(svg: bytes, caption: Text, description: str) -> Block:
    return {"kind": "picture", "svg": svg.decode(), "caption": caption, "description": description}
