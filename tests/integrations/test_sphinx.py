import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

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


def sphinx(folder, builder):
    command = [sys.executable, "-m", "sphinx", "-M", builder, ".", "_build", "-W", "-q"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=120)


def images(project):
    html = (project / "_build/html/index.html").read_text("utf-8")
    paths = re.findall(r'<img [^>]*src="(_images/[^"]+)"', html)
    return html, [ElementTree.parse(project / "_build/html" / path).getroot() for path in paths]


def test_html_follows_a_named_file_and_latex_gets_pdf(project):
    need_cairo()
    done = sphinx(project, "html")
    assert done.returncode == 0, done.stderr
    html, (triangle, point) = images(project)
    assert (triangle.get("width"), point.find("{*}title").text) == ("144pt", "First")
    assert "Any <em>triangle</em>" in html

    (project / "point.geom").write_text('point P\ntitle "Second"')
    assert sphinx(project, "html").returncode == 0
    assert images(project)[1][1].find("{*}title").text == "Second"

    assert sphinx(project, "latex").returncode == 0
    (tex,) = (project / "_build/latex").glob("*.tex")
    names = re.findall(r"includegraphics\S*\{\{(.*?)\}\.pdf", tex.read_text("utf-8"))
    assert [(project / f"_build/latex/{name}.pdf").read_bytes()[:4] for name in names] == [b"%PDF"] * 2


def test_an_error_points_into_the_page(project):
    (project / "index.rst").write_text(PAGE.replace("triangle A, B, C", "point A\n   on(A, k)"))
    done = sphinx(project, "html")
    assert done.returncode != 0
    assert "index.rst:10:10: error: `k` is not declared" in done.stderr
    assert "Traceback" not in done.stderr
