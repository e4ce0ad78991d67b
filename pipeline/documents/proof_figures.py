"""A figure with the points that its proofs add, and dashed segments for those that they speak of."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from pipeline.deduce.explain import Explanation
from pipeline.deduce.highlights import highlight_of
from pipeline.deduce.proofs import ReadableProof
from pipeline.model.naming import label_text
from pipeline.model.sketch import Caption, Shape, Sketch, Style

_DASHED = Style(frozenset({"dashed"}))
# As a share of the figure: a picture whose points are further than this from the proof's is another figure.
_SAME_PLACE = 1e-6


def with_constructions(sketch: Sketch[float], explanations: Sequence[Explanation]) -> Sketch[float]:
    """The sketch with what the proofs need. A proof is passed over unless the picture is similar to its figure."""
    added: dict[str | tuple[float, ...], Shape[float]] = {}
    for explanation in explanations:
        if explanation.proof and (places := _places(explanation.proof, sketch)):
            shapes = {shape.name or shape.values: shape for shape in _shapes(explanation, places)}
            # Two proofs may give one letter to different points.
            if all(added.get(key, shape) == shape for key, shape in shapes.items()):
                added |= shapes
    return replace(sketch, shapes=(*sketch.shapes, *added.values()))


def _places(proof: ReadableProof, sketch: Sketch[float]) -> list[complex]:
    """Where the proof's points are in the picture."""
    if sketch.is_spatial or any(shape.panel for shape in sketch.shapes):
        return []
    drawn = {shape.name: complex(*shape.values) for shape in sketch.shapes if shape.kind == "point" and shape.name}
    pairs = [(site.place, drawn[site.name]) for site in proof.setting.sites if site.name in drawn]
    if not pairs:
        return []
    start, image = pairs[0]
    end, end_image = max(pairs, key=lambda pair: abs(pair[0] - start))
    if end == start:
        return []
    factor = (end_image - image) / (end - start)
    if any(abs(image + factor * (place - start) - own) > _SAME_PLACE * abs(end_image - image) for place, own in pairs):
        return []
    return [image + factor * (site.place - start) for site in proof.setting.sites]


def _shapes(explanation: Explanation, places: Sequence[complex]) -> Iterator[Shape[float]]:
    proof, notation = explanation.proof, explanation.writer("en").notation
    assert proof
    for point in proof.auxiliary:
        text = label_text(notation.joined((point,)))
        yield Shape("point", (places[point].real, places[point].imag), text, "helper", caption=Caption(text, text))
    for ends in (ends for step in proof.steps for ends in highlight_of(step).segments):
        values = tuple(part for end in ends for part in (places[end].real, places[end].imag))
        yield Shape("segment", values, role="helper", style=_DASHED, implied=True)
