import re
from xml.etree import ElementTree

import pytest
from sphinx.cmd.build import build_main

from tests.programs import need_cairo

PAGE = """Lesson
======

.. figwright::
   :width: 2in
   :caption: Any *triangle*
   :name: any

   triangle A, B, C

.. figwright:: point.geom

See :ref:`any`.
"""


@pytest.fixture
def project(tmp_path):
    (tmp_path / "conf.py").write_text('extensions = ["pipeline.integrations.sphinx"]\n')
    (tmp_path / "index.rst").write_text(PAGE)
    (tmp_path / "point.geom").write_text('point P\ntitle "First"')
    return tmp_path


@pytest.fixture
def sphinx(project, capsys):
    """Gives a builder's exit status and warnings. Sphinx is slow to import, so it runs in this process."""

    def build(builder):
        folders = project / "_build/doctrees", project, project / "_build" / builder
        status = build_main(["-W", "-q", "-b", builder, "-d", *map(str, folders)])
        return status, capsys.readouterr().err

    return build


def images(project):
    html = (project / "_build/html/index.html").read_text("utf-8")
    paths = re.findall(r'<img [^>]*src="(_images/[^"]+)"', html)
    return html, [ElementTree.parse(project / "_build/html" / path).getroot() for path in paths]


def test_html_follows_a_named_file_and_latex_gets_pdf(project, sphinx):
    need_cairo()
    assert sphinx("html") == (0, "")
    html, (triangle, point) = images(project)
    assert (triangle.get("width"), point.find("{*}title").text) == ("144pt", "First")
    assert "Any <em>triangle</em>" in html

    (project / "point.geom").write_text('point P\ntitle "Second"')
    assert sphinx("html") == (0, "")
    assert images(project)[1][1].find("{*}title").text == "Second"

    assert sphinx("latex") == (0, "")
    (tex,) = (project / "_build/latex").glob("*.tex")
    names = re.findall(r"includegraphics\S*\{\{(.*?)\}\.pdf", tex.read_text("utf-8"))
    assert [(project / f"_build/latex/{name}.pdf").read_bytes()[:4] for name in names] == [b"%PDF"] * 2


def test_an_error_points_into_the_page(project, sphinx):
    (project / "index.rst").write_text(PAGE.replace("triangle A, B, C", "point A\n   on(A, k)"))
    status, warnings = sphinx("html")
    assert status != 0
    assert "index.rst:10:10: error: `k` is not declared" in warnings
    assert "Traceback" not in warnings
