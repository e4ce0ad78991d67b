"""The lesson page."""

from pipeline.drawing import Drawing
from pipeline.render.page import render_page


def html(drawing: Drawing) -> bytes:
    return render_page(drawing.scene)
