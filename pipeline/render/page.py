"""One self-contained HTML file."""

from jinja2 import Environment, FileSystemLoader

from pipeline.render.svg import render_svg
from pipeline.resources import bundled
from pipeline.scene.scene import Scene


def render_page(scene: Scene) -> bytes:
    templates = Environment(loader=FileSystemLoader(bundled("templates")), autoescape=True)
    return templates.get_template("page.html").render(scene=scene, still=render_svg(scene).decode()).encode()
