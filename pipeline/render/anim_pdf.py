"""PDF with a frame a page, for slides."""

from collections.abc import Iterable
from io import BytesIO

from pipeline.render.cairo_canvas import CairoCanvas, load_cairo
from pipeline.render.canvas import paint_scene, printable
from pipeline.scene.scene import Scene


def render_pages(first: Scene, others: Iterable[Scene]) -> bytes:
    """All pages have the size of the first. The file holds no date."""
    cairo, file = load_cairo(), BytesIO()
    surface = cairo.PDFSurface(file, first.width, first.height)
    surface.restrict_to_version(cairo.PDF_VERSION_1_4)
    surface.set_metadata(cairo.PDF_METADATA_CREATE_DATE, "")
    surface.set_metadata(cairo.PDF_METADATA_CREATOR, "figwright")
    surface.set_metadata(cairo.PDF_METADATA_TITLE, printable(first.title))
    surface.set_metadata(cairo.PDF_METADATA_SUBJECT, printable(first.caption or first.description))
    canvas = CairoCanvas(surface)
    paint_scene(first, canvas)
    for scene in others:
        surface.show_page()
        paint_scene(scene, canvas)
    surface.finish()
    return file.getvalue()
