"""The lesson page."""

from pipeline.drawing import Drawing
from pipeline.render.page import Lesson, render_page


def html(drawing: Drawing) -> bytes:
    realization = drawing.realization

    def exact_range(name: str) -> tuple[float, float] | None:
        from pipeline.sample.ranges import allowed_range

        return allowed_range(realization, name)

    return render_page(Lesson(realization.solution, drawing.scene, drawing.frames, drawing.motion, exact_range))
