"""Users' text as HTML. Mathematics becomes MathML, and nothing else in a text ever becomes markup."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, TypeVar

from markupsafe import Markup, escape
from msgspec.structs import replace

from pipeline.maths.decimal_comma import with_decimal_comma
from pipeline.maths.names import GREEK, name_parts
from pipeline.maths.sentences import Sentence
from pipeline.maths.text import unicode_text
from pipeline.render.canvas import printable
from pipeline.scene import typeset
from pipeline.scene.tex.fallback import load_ziamath
from pipeline.scene.tex.parser import DEFINITION, balanced
from pipeline.scene.tex.symbols import class_of
from pipeline.scene.tex.tree import TEXT, TexSpace, TexSymbol, gaps
from pipeline.scene.typeset import split_text

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

T = TypeVar("T")

_TAGS = frozenset(
    {"math", "mi", "mn", "mo", "ms", "mtext", "mspace", "mrow", "mfrac", "msqrt", "mroot", "mstyle", "mpadded"}
    | {"mphantom", "msub", "msup", "msubsup", "munder", "mover", "munderover", "mtable", "mtr", "mtd"}
)
_ATTRIBUTES = frozenset(
    {"mathvariant", "stretchy", "fence", "form", "accent", "accentunder", "lspace", "rspace", "width", "minsize"}
    | {"maxsize", "linethickness", "displaystyle", "scriptlevel", "movablelimits"}
)
# Importing ziamath teaches these to latex2mathml, for the whole process.
_ZIAMATH_OPERATOR = re.compile(r"\\(?:arg|tg|ctg|cotg|arctg|arcctg|sh|ch|th|cth)(?![A-Za-z])")


def rich_text(text: str) -> Markup:
    """An author's text as HTML."""
    runs = split_text(printable(text))
    return Markup().join(from_latex(run, _markup) if is_formula else run for is_formula, run in runs)


def plain_text(text: str) -> str:
    """An author's text for places that take no markup, such as the browser's tab."""
    runs = split_text(printable(text))
    return "".join(typeset.plain_text(f"${run}$") if is_formula else run for is_formula, run in runs)


def name_text(name: str) -> Markup:
    """An object's name as a label would have it, if that is a letter with a subscript or primes, and else as typed."""
    stem, subscript, primes, owner = name_parts(name)
    if owner:
        return name_text(owner) + name.removeprefix(owner)
    letter = GREEK.get(stem, stem)
    if len(letter) > 1:
        return escape(name)
    below = Markup("<sub>{}</sub>").format(GREEK.get(subscript, subscript)) if subscript else ""
    return Markup("<var>{}</var>{}{}").format(letter, "′" * primes, below)


def prose(sentence: Sentence, decimal_comma: bool = False) -> Markup:
    """A sentence that we worded, with the names in its formulas set as names."""
    printer = replace(unicode_text, name=lambda name: str(name_text(name)), escape=lambda text: str(escape(text)))
    printer = with_decimal_comma(printer) if decimal_comma else printer
    # The printer joins plain strings, since adding one to a `Markup` would escape it a second time.
    return Markup().join(run if isinstance(run, str) else Markup(printer(run)) for run in sentence)


def from_latex(latex: str, build: "Callable[[Element], T]") -> T | str:
    """What `build` makes of the formula's MathML. What cannot be converted stays as typed."""
    from latex2mathml.converter import convert_to_element

    if not balanced(latex) or DEFINITION.search(latex):
        return latex
    if _ZIAMATH_OPERATOR.search(latex):
        load_ziamath()
    try:
        return build(_with_tight_signs(convert_to_element(latex)))
    except Exception:  # latex2mathml raises errors of every kind on bad input
        return latex


def _with_tight_signs(formula: "Element") -> "Element":
    """The formula with no space round a sign that TeX gives none: the minus of (−3, −1), or the comma of 3{,}5."""
    from html import unescape

    for row in (element for element in formula.iter() if element.tag in ("math", "mrow", "msqrt", "mstyle", "mtd")):
        signs = [unescape(child.text or "") if child.tag == "mo" else "" for child in row]
        items = [
            TexSpace(0)
            if child.tag == "mspace"
            else TexSymbol(sign, atom_class=class_of(sign) if len(sign) == 1 else "ord")
            for child, sign in zip(row, signs, strict=True)
        ]
        for child, item, (before, after) in zip(row, items, pairwise([*gaps(items, TEXT), 0]), strict=True):
            if (item.atom_class == "bin" and not (before and after)) or (item.atom_class == "punct" and len(row) == 1):
                child.attrib |= {"lspace": "0", "rspace": "0"}
    return formula


def _markup(element: "Element") -> Markup:
    """The element as HTML. Only known tags and attributes pass, since `\\href` and `\\style` can ask for others."""
    from html import unescape

    tag = element.tag if element.tag in _TAGS else "mrow"
    kept = {name: value for name, value in element.attrib.items() if name in _ATTRIBUTES}
    text = re.sub(r"&#x[0-9A-Fa-f]+;", lambda entity: unescape(entity[0]), element.text or "")
    if text in ("∠", "△", "°", "|"):
        # As operators these would be set with space around them.
        tag, kept = "mi", {"mathvariant": "normal"}
    attributes = Markup().join(Markup(' {}="{}"').format(*pair) for pair in kept.items())
    return Markup("<{0}{1}>{2}{3}</{0}>").format(tag, attributes, text, Markup().join(map(_markup, element)))
