import re
import subprocess
import sys
from xml.etree import ElementTree

import markdown
import pytest

PAGE = """---
title: Lesson
---
# Lesson

```figwright width=6cm
triangle A, B, C
title "<b>bold</b> & *plain*"
```

!!! note

    ~~~geom
    point P
    ~~~

````text
```figwright
quoted, and so no spec
```
````
"""


def mkdocs(folder, page):
    (folder / "docs").mkdir()
    (folder / "docs/index.md").write_text(page, "utf-8")
    (folder / "mkdocs.yml").write_text("site_name: Lessons\nmarkdown_extensions: [admonition, figwright]\n")
    command = [sys.executable, "-m", "mkdocs", "build", "--strict"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=120)


def figures(html):
    return list(map(ElementTree.fromstring, re.findall(r'<figure class="figwright">(.*?)</figure>', html, re.DOTALL)))


def convert(text, **settings):
    return markdown.markdown(text, extensions=["fenced_code", "figwright"], extension_configs={"figwright": settings})


def test_a_mkdocs_site(tmp_path):
    done = mkdocs(tmp_path, PAGE)
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "site/index.html").read_text("utf-8")
    first, _ = figures(html)
    assert float(first.get("width").removesuffix("pt")) == pytest.approx(6 / 2.54 * 72, abs=0.01)
    assert first.find("{*}title").text == "<b>bold</b> & *plain*"
    assert re.search(r'<div class="admonition note">\s*<p[^>]*>Note</p>\s*<figure', html)
    assert "```figwright\nquoted, and so no spec" in html


def test_a_strict_site_fails_at_the_place_in_the_page(tmp_path):
    done = mkdocs(tmp_path, PAGE.replace("point P", "on(P, k)"))
    assert done.returncode != 0
    assert "index.md:14:8: error: `P` is not declared" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_fence_wins_over_the_defaults_and_a_motion_plays():
    spec = "param u = 1\nA = (0, 0)\nB = (2, u)\nanimate u from 1 to 2 frames 60"
    still, moving = figures(convert(f"```geom\npoint A\n```\n\n```geom width=2in\n{spec}\n```", defaults="width=3in"))
    assert (still.get("width"), moving.get("width")) == ("216pt", "144pt")
    assert any("animate" in element.tag for element in moving.iter())


@pytest.mark.parametrize(
    ("settings", "words"),
    [("widht=3cm", "did you mean `width`?"), ("seed=x", "a whole number"), ("set=<u>=1", "no param `&lt;u&gt;`")],
)
def test_a_wrong_setting_is_shown_in_place_of_the_figure(settings, words):
    html = convert(f"```figwright {settings}\npoint A\n```")
    assert html.startswith('<pre class="figwright-error">')
    assert words in html
