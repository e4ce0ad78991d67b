"""How large a figure must be for the values on it to fit."""

from pipeline.model.sketch import Sketch
from pipeline.scene.captions import MARK_TEXT_SCALE, text_box
from pipeline.scene.geometry import as_points, unit
from pipeline.scene.mark_ink import marked_span
from pipeline.scene.page_frame import exists
from pipeline.scene.theme import Theme

# A value that needs more enlargement than this stands beside its place, or at the end of a leader.
_MOST_ENLARGED = 1.5
# The share of its shorter arm within which an angle's text must end.
_OF_ARM = 0.8


def scale_for_values(sketch: Sketch[float], theme: Theme, scale: float) -> float:
    """The scale, enlarged within reason until each text is shorter than its length, or fits into its angle."""
    needs = [scale]
    for marking in sketch.markings:
        from pipeline.scene.angle_marks import room_for_text

        if marking.caption and marking.kind in ("angle", "length") and exists(marking) and not marking.between_lines:
            points = [point.conjugate() for point in as_points(marking.values)]
            arm = min(abs(points[0] - points[1]), abs(points[-1] - points[-2]))
            if arm and marking.kind == "angle":
                needs.append(sum(room_for_text(marking.caption, marked_span(marking, points), theme)) / (_OF_ARM * arm))
            elif arm and (box := text_box(marking.caption.text, MARK_TEXT_SCALE * theme.font_size, theme)):
                along = unit(points[1] - points[0])
                needs.append((abs(along.real) * box.width + abs(along.imag) * box.height + theme.font_size / 2) / arm)
    return max(need for need in needs if need <= _MOST_ENLARGED * scale)
