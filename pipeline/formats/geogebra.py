"""A constructive figure as a GeoGebra file."""

from pipeline.drawing import Drawing


def ggb(drawing: Drawing) -> bytes:
    from pipeline.render.geogebra.archive import render_ggb

    first = drawing.frames[0]
    return render_ggb(first.system.spec, first.as_json(), first.sketch, drawing.scene.view)
