"""A figure as a GeoGebra file."""

from pipeline.drawing import Drawing
from pipeline.render.geogebra.archive import render_ggb


def ggb(drawing: Drawing) -> bytes:
    return render_ggb(drawing.frames[0], drawing.scene.view)
