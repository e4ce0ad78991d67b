"""An element's stroke, colour and fill, in the style words of our language."""

from contextlib import suppress

from pipeline.importers.dynamic.values import Untranslatable
from pipeline.importers.geogebra.elements import number_in
from pipeline.importers.geogebra.expressions import Expressions
from pipeline.importers.markup import XmlElement
from pipeline.support.diagnostics import SpecError

_DASHES = {"10": "dashed", "15": "dashed", "20": "dotted", "30": "dashed"}
_THICK = 7
_LIGHTEST_OWN_GREY = 120
# A colour whose channels differ by less than this is a grey.
_GREY_SPREAD = 10


def stroke_words(element: XmlElement, expressions: Expressions) -> list[str]:
    """The style words for the element's stroke."""
    style = element.attributes_of("lineStyle")
    heads = [
        element.attributes_of(end).get("val", "").startswith(("arrow", "crows")) for end in ("startStyle", "endStyle")
    ]
    words = [
        _DASHES.get(style.get("type", ""), ""),
        "thick" if number_in(style, "thickness") >= _THICK else "",
        "arrows" if all(heads) else "arrow" if heads[1] else "",
        colour_of(element, expressions),
    ]
    return [word for word in words if word]


def colour_of(element: XmlElement, expressions: Expressions) -> str:
    """The element's colour as a style word. GeoGebra's own blacks and dark greys are left to the theme."""
    colour = element.find("objColor")
    if colour is None:
        return ""
    channels = [number_in(colour.attributes, channel) for channel in "rgb"]
    if "dynamicr" in colour.attributes and colour.attributes.get("colorSpace", "0") == "0":
        with suppress(Untranslatable, SpecError):
            shares = [
                expressions.builder.number(expressions.value(colour.formula(f"dynamic{each}"), {})) for each in "rgb"
            ]
            # GeoGebra folds all numbers into the range from 0 to 1.
            channels = [255 * (1 - abs(share % 2 - 1)) for share in shares]
    is_grey = max(channels) - min(channels) < _GREY_SPREAD and max(channels) <= _LIGHTEST_OWN_GREY
    if is_grey or not all(0 <= each <= 255 for each in channels):
        return ""
    return '"#{:02x}{:02x}{:02x}"'.format(*map(round, channels))


def is_hatched(element: XmlElement) -> bool:
    return element.attributes_of("objColor").get("fillType", "0") != "0"


def is_filled(element: XmlElement) -> bool:
    return is_hatched(element) or number_in(element.attributes_of("objColor"), "alpha") > 0
