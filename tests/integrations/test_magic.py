from html import unescape
from xml.etree import ElementTree

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    config = Config({"HistoryManager": {"enabled": False}})
    started = InteractiveShell.instance(config=config, ipython_dir=str(tmp_path_factory.mktemp("ipython")))
    started.run_cell("%load_ext pipeline.integrations.magic").raise_error()
    yield started
    started.cleanup()
    InteractiveShell.clear_instance()


def shown(shell, cell):
    return shell.display_formatter.format(shell.run_cell(cell).result)[0]


def test_a_cell_shows_its_figure(shell):
    data = shown(shell, "%%figwright --width 2in --axes --set u=3\nparam u = 1\nA = (u, 1)\nB = (0, 2)")
    assert ElementTree.fromstring(data["image/svg+xml"]).get("width") == "144pt"


def test_a_live_cell_holds_the_page(shell):
    assert "<!doctype html>" in unescape(shown(shell, "%%figwright --live\ntriangle A, B, C")["text/html"])


def test_an_error_stops_the_run_with_no_traceback(shell, capsys):
    assert not shell.run_cell("%%figwright\npoint A\non(A, k)").success
    said = "".join(capsys.readouterr())
    assert "cell:3:7: error: `k` is not declared" in said
    assert "Traceback" not in said
