"""An author's text, with LaTeX between dollar signs, as a `LayoutText`."""

from html import unescape
from typing import TYPE_CHECKING

from pipeline.maths.decimal_comma import AuthoredNode
from pipeline.maths.layout import LayoutNode, LayoutText
from pipeline.render.canvas import printable
from pipeline.render.html_text import from_latex
from pipeline.scene.typeset import split_text

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_SIGNS = frozenset("∠∡△°|()[]{}/′″‴!.")
_ACCENTS = {"―": "¯", "‾": "¯", "¯": "¯", "→": "→", "^": "^", "~": "~", "˙": "˙", "⏜": "⏜", "⌢": "⏜"}


def authored(text: str) -> LayoutText:
    """The text laid out. A formula that cannot be read is shown as typed."""
    return [from_latex(run, _authored_row) if is_formula else run for is_formula, run in split_text(printable(text))]


def _authored_row(element: "Element") -> LayoutNode:
    return AuthoredNode(_row(element))


def _row(element: "Element") -> LayoutNode:
    row: LayoutNode = ["row"]
    for node in map(_node, element):
        row += node[1:] if node[0] == "row" else [node]
    return row


def _node(element: "Element") -> LayoutNode:
    text = unescape(element.text or "")
    if not len(element):
        return ["sign", text] if element.get("lspace") == "0" else _leaf(element.tag, text)
    if element.tag == "mrow" and len(element) > 2 and element[0].get("fence") and element[-1].get("fence"):
        opening, *inner, closing = _row(element)[1:]
        return ["fenced", opening[1], closing[1], ["row", *inner]]
    if element.tag in ("mrow", "msqrt"):
        return ["root", _row(element), None] if element.tag == "msqrt" else _row(element)
    match element.tag, *map(_node, element):
        case "mfrac", numerator, denominator:
            return ["fraction", numerator, denominator]
        case "mroot", body, index:
            return ["root", body, index]
        case "mover", base, above if str(above[-1]) in _ACCENTS:
            return ["accent", base, _ACCENTS[above[-1]]]
        case "msup", base, _ if unescape("".join(element[1].itertext())) == "∘":
            return ["row", base, ["sign", "°"]]
        case "msup" | "mover", base, above:
            return ["script", base, None, above]
        case "msub" | "munder", base, below:
            return ["script", base, below, None]
        case "msubsup" | "munderover", base, below, above:
            return ["script", base, below, above]
    return _row(element)


def _leaf(tag: str, text: str) -> LayoutNode:
    if not text:
        return ["space"] if tag == "mspace" else ["row"]
    if tag in ("mn", "mtext"):
        return ["number" if tag == "mn" else "text", text]
    if text[0] in _SIGNS:
        return ["sign", text]
    if len(text) > 1:
        return ["function", text]
    if text.isalpha():
        return ["variable", text]
    return ["operator" if tag == "mo" else "sign", text]
