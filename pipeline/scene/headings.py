"""The word before an area or a perimeter, in the language of the figure."""

from typing import Any

from msgspec.structs import replace

from pipeline.model.sketch import Caption, Heading, Sketch

_HEADINGS: dict[Heading, dict[str, str]] = {
    "area": {"en": "Area", "zh": "面积"},
    "perimeter": {"en": "Perimeter", "zh": "周长"},
    "circumference": {"en": "Circumference", "zh": "周长"},
}


def headed_text(caption: Caption, lang: str) -> str:
    """The caption's text, after its heading if it has one."""
    return f"{_HEADINGS[caption.heading][lang]} {caption.text}" if caption.heading else caption.text


def with_headings_in(lang: str, sketch: Sketch[float]) -> Sketch[float]:
    """The sketch with each heading written into its caption's text."""
    if not any(caption.heading for caption in sketch.captions):
        return sketch

    def headed(item: Any) -> Any:
        if not item.caption:
            return item
        return replace(item, caption=replace(item.caption, text=headed_text(item.caption, lang), heading=None))

    return replace(sketch, shapes=tuple(map(headed, sketch.shapes)), markings=tuple(map(headed, sketch.markings)))
