"""A figure as a GeoGebra file."""

from pipeline.drawing import Drawing
from pipeline.export.geogebra.archive import render_ggb
from pipeline.formats.table import Rendered
from pipeline.support.diagnostics import Diagnostic, SpecError


def ggb(drawing: Drawing) -> Rendered:
    if drawing.system.sketch.is_spatial:
        hint = "write `html` for a page on which the solid can be turned"
        raise SpecError(Diagnostic("a figure in space cannot be written as a GeoGebra file", hint=hint))
    content, notes = render_ggb(drawing.frames[0], drawing.scene, drawing.program)
    messages = (f"{drawing.system.spec.source.path} in GeoGebra: {note}" for note in notes)
    return Rendered(content, tuple(Diagnostic(message, severity="warning") for message in messages))
