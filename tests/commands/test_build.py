import json
import re
import sys

import click
import pytest

from pipeline.commands.cli import app
from pipeline.scene.theme import THEMES
from tests.commands.run import figwright, files_in, run_python, write

TRIANGLE = "triangle A, B, C"
CROSSING = "param d = 4; X = intersect(circle((0, 0), 3), circle((d, 0), 2))"


def first_frame(path):
    return json.loads(path.read_text("utf-8"))["frames"][0]


def test_a_folder_keeps_its_layout_and_a_bad_spec_does_not_stop_the_rest(tmp_path):
    write(
        tmp_path,
        {"in/a/b.geom": TRIANGLE, "in/bad.geom": "point A;on(A, k)", "in/c.geom": CROSSING, "d.geom": TRIANGLE},
    )
    done = figwright("build", "in", "d.geom", "-f", "svg,html", "-j", "2", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert "bad.geom:2:7: error: `k` is not declared" in done.stderr
    assert files_in(tmp_path / "output") == ["a/b.html", "a/b.svg", "c.html", "c.svg", "d.html", "d.svg", "index.html"]


def test_a_failed_build_leaves_the_earlier_figure(tmp_path):
    write(tmp_path, {"a.geom": TRIANGLE + ";collinear(A, B, C)", "output/a.svg": "earlier"})
    assert figwright("build", "a.geom", "-f", "svg", cwd=tmp_path).returncode == 1
    assert (tmp_path / "output/a.svg").read_text() == "earlier"


def test_set_takes_exact_expressions(tmp_path):
    write(tmp_path, {"a.geom": CROSSING})
    assert figwright("build", "a.geom", "-f", "json", "--set", "d=sqrt(5)", cwd=tmp_path).returncode == 0
    x, y = first_frame(tmp_path / "output/a.json")["points"]["X"]
    assert (x, abs(y)) == pytest.approx((5**0.5, 2))


def test_set_reaches_the_specs_that_have_the_param_and_must_reach_one(tmp_path):
    write(tmp_path, {"in/a.geom": CROSSING, "in/b.geom": TRIANGLE})
    assert figwright("build", "in", "-f", "json", "--set", "d=3", cwd=tmp_path).returncode == 0
    assert first_frame(tmp_path / "output/a.json")["numbers"] == {"d": 3}
    for path in ("in", "in/a.geom"):
        done = figwright("build", path, "-f", "json", "--set", "e=3", cwd=tmp_path)
        assert done.returncode == 1
        assert "param `e`" in done.stderr


def test_all_solutions_writes_a_figure_for_each(tmp_path):
    write(tmp_path, {"a.geom": CROSSING})
    figwright("build", "a.geom", "-f", "json", "--all-solutions", cwd=tmp_path)
    heights = [first_frame(tmp_path / "output" / name)["points"]["X"][1] for name in files_in(tmp_path / "output")]
    assert files_in(tmp_path / "output") == ["a-1.json", "a-2.json"]
    assert heights[0] == -heights[1] != 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.geom"], "does not exist"),
        (["a.geom", "-f", "svgg"], "did you mean `svg`?"),
        (["a.geom", "--set", "d"], "NAME=VALUE"),
        (["a.geom", "--theme", "drak"], "did you mean `dark`?"),
        (["a.geom", "--width", "wide"], "not a length"),
        (["a.geom", "--timeout", "nan"], "not a number"),
        (["a.geom", "-j", "0"], "at least one worker"),
        (["a.geom", "--check", "--prune"], "a check removes nothing"),
        ([], "set `paths` in figwright.toml"),
    ],
)
def test_wrong_usage_exits_with_2(tmp_path, arguments, words):
    write(tmp_path, {"a.geom": TRIANGLE})
    done = figwright("build", *arguments, cwd=tmp_path)
    assert done.returncode == 2
    assert words in done.stderr


def test_an_empty_spec_is_an_error(tmp_path):
    write(tmp_path, {"a.geom": "# nothing yet"})
    assert "a.geom:1:1: error: this spec has nothing in it" in figwright("build", "a.geom", cwd=tmp_path).stderr


def test_an_output_folder_that_cannot_be_made_is_a_message(tmp_path):
    write(tmp_path, {"a.geom": TRIANGLE, "taken": "a file"})
    done = figwright("build", "a.geom", "-f", "svg", "-o", "taken", cwd=tmp_path)
    assert done.returncode == 1
    assert "taken" in done.stderr


def test_a_plain_build_imports_no_library_that_it_can_do_without(tmp_path):
    write(tmp_path, {"a.geom": CROSSING + ";prove dist(X, (0, 0)) = 3"})
    program = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import figwright.__main__ as m; m.main()"
    )
    # The first build fills the user's cache.
    for _ in range(2):
        arguments = [tmp_path / "a.geom", "-o", tmp_path, "-f", "svg", "--force", "--timeout", "0"]
        modules = run_python("-c", program, "build", *arguments).split()
    libraries = {name.partition(".")[0] for name in modules if name[0] != "_"} - sys.stdlib_module_names
    ours = {"figwright", "pipeline"}
    assert libraries - ours - {"cython_runtime", "typing_extensions"} == {"click", "flint", "msgspec", "numpy"}
    assert {"numpy._typing._char_codes", "flint.functions.showgood"}.isdisjoint(modules) or sys.platform == "win32"
    stages = {name.split(".")[1] for name in modules if name.startswith("pipeline.")}
    assert stages.isdisjoint(
        {"deduce", "documents", "export", "linear", "loci", "motion", "parameter_space", "projection"}
    )


def test_a_worksheet_with_no_document_among_the_formats_is_warned_of(tmp_path):
    write(tmp_path, {"a.geom": TRIANGLE})
    done = figwright("build", "a.geom", "-f", "svg", "--worksheet", "2", cwd=tmp_path)
    assert done.returncode == 0 and "warning: --worksheet changes only documents" in done.stderr


def test_the_help_has_no_jargon_and_describes_every_argument_and_theme():
    context = click.Context(app)
    commands = {name: app.get_command(context, name) for name in app.list_commands(context)}
    texts = {name: command.get_help(click.Context(command)) for name, command in commands.items()}
    assert all(param.help for command in commands.values() for param in command.params)
    assert not re.search("RANGE|INTEGER|FLOAT|x[<>]=", " ".join(texts.values()))
    assert all(name in texts["build"] for name in THEMES)
