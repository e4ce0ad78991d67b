"""The formats of one picture. Each imports its renderer only when it is used."""

from pipeline.drawing import Drawing


def svg(drawing: Drawing) -> bytes:
    from pipeline.render.svg import render_svg

    return render_svg(drawing.scene)


def pdf(drawing: Drawing) -> bytes:
    from pipeline.render.pdf import render_pdf

    return render_pdf(drawing.scene)


def png(drawing: Drawing) -> bytes:
    from pipeline.render.png import render_png

    return render_png(drawing.scene, drawing.options.dpi)


def tikz(drawing: Drawing) -> bytes:
    from pipeline.render.tikz import render_tikz

    return render_tikz(drawing.scene)


def json(drawing: Drawing) -> bytes:
    from pipeline.render.data import render_json

    frames, claims = [frame.as_json() for frame in drawing.frames], [claim.as_json() for claim in drawing.claims]
    curves = {name: facts.as_json() for name, facts in drawing.curves.items()}
    return render_json(drawing.scene, frames, claims, curves)
