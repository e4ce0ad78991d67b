"""Uses each library that the main job does not, through the installed figwright, in the current folder."""

import json
import subprocess
import sys
from pathlib import Path

import markdown
from distributed import LocalCluster
from IPython.core.interactiveshell import InteractiveShell
from pygments.lexers import get_lexer_for_filename
from sphinx.cmd.build import build_main

import figwright
from pipeline.commands.cli import app
from pipeline.commands.watching import changes

SPEC = 'title "Où $\\frac{a}{2}$"\nparam u = 1\nc = curve(x^2 + y^4 = u)\nA = (0, 0)\nlabel A "$\\sqrt{x}$ à"\n'
LSP_MESSAGES = [
    json.dumps({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}),
    json.dumps({"jsonrpc": "2.0", "id": 2, "method": "shutdown"}),
]
LSP_SESSION = "".join(f"Content-Length: {len(each)}\r\n\r\n{each}" for each in LSP_MESSAGES).encode()


def run(*arguments):
    assert not app(list(arguments), standalone_mode=False), arguments


Path("in").mkdir()
Path("in/curve.geom").write_text(SPEC, "utf-8")
Path("in/moving.geom").write_text("param u = 1\nA = (0, 0)\nB = (u, 1)\nanimate u from 1 to 2 frames 3")
run("--help")
run("--show-completion")
run("build", "in", "-j", "2", "--lang", "en", "-f", "svg,png,gif,tikz,json,html,ggb,doc.html,doc.pdf")
run("solve", "in/moving.geom")
assert figwright.to_sympy(figwright.load("in/moving.geom")).parameters
with LocalCluster(n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None) as cluster:
    run("build", "in", "-o", "remote", "-f", "svg", "--scheduler", cluster.scheduler_address)
assert Path("remote/curve.svg").read_bytes() == Path("output/curve.svg").read_bytes()

# The progress bar is only for a terminal.
sys.stderr.isatty = lambda: True
run("build", "in", "--force", "-f", "svg")
next(changes({Path("in")}, recursive=True))

subprocess.run([sys.executable, "-m", "figwright", "lsp"], input=LSP_SESSION, check=True)
assert get_lexer_for_filename("a.geom").name == "figwright"
assert "<svg" in markdown.markdown("```figwright\npoint A\n```", extensions=["figwright"])
Path("conf.py").write_text('extensions = ["figwright.sphinx"]')
Path("index.rst").write_text("Title\n=====\n\n.. figwright::\n\n   point A\n")
assert build_main(["-q", "-W", ".", "site"]) == 0
shell = InteractiveShell.instance()
shell.run_line_magic("load_ext", "figwright.magic")
shell.run_cell("%%figwright\npoint A").raise_error()
