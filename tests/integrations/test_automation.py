"""The pre-commit hooks, the workflow and shell completion."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from pre_commit.clientlib import load_manifest

from pipeline.commands.cli import app
from tests.commands.run import ROOT, figwright, write
from tests.programs import need


def test_the_hooks_under_pre_commit(tmp_path):
    load_manifest(str(ROOT / ".pre-commit-hooks.yaml"))
    # As local hooks they run this installation, where pre-commit would download another.
    hooks = [hook | {"language": "system"} for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())]
    write(tmp_path, {"specs/a.geom": "point A", "figwright.toml": 'paths = ["specs"];formats = ["svg"]'})
    (tmp_path / ".pre-commit-config.yaml").write_text(yaml.dump({"repos": [{"repo": "local", "hooks": hooks[::-1]}]}))
    variables = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    variables["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{variables['PATH']}"
    variables["PRE_COMMIT_HOME"] = str(tmp_path / ".git/pre-commit")

    def run(*command):
        return subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True, timeout=120)

    run(need("git"), "init")
    run("git", "add", ".")
    assert "missing: output/a.svg" in run(sys.executable, "-m", "pre_commit", "run").stdout
    run("git", "add", ".")
    assert run(sys.executable, "-m", "pre_commit", "run", "figwright-check").returncode == 0
    tracked = run("git", "ls-files", "output").stdout.split()
    assert tracked == ["output/.figwright-manifest.json", "output/a.svg", "output/index.html"]


def test_the_workflows_command_leaves_the_report_that_it_uploads(tmp_path):
    steps = yaml.safe_load((ROOT / ".github/workflows/figures.yml").read_text())["jobs"]["check"]["steps"]
    (command,) = (step["run"] for step in steps if step.get("run", "").startswith("figwright"))
    write(tmp_path, {"specs/a.geom": "point A"})
    done = figwright(*shlex.split(command)[1:], cwd=tmp_path)
    assert done.returncode == 1
    assert "::error title=figwright,file=specs/a.geom::output/a.svg is missing" in done.stdout
    assert sorted(os.listdir(tmp_path / steps[-1]["with"]["path"])) == ["changes.html", "junit.xml"]  # noqa: PTH208
    assert not (tmp_path / "output").exists()


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("bu", "build"), ("build --sch", "--scheduler"), ("build -f svg,t", "svg,tikz"), ("build --theme d", "dark")],
)
def test_completion(typed, offered):
    asked = {"COMP_WORDS": f"figwright {typed}", "COMP_CWORD": str(len(typed.split()))}
    assert completed("bash_complete", **asked) == f"plain,{offered}"
    # The scripts that earlier releases installed.
    assert completed("complete_bash", **asked) == offered
    line = {"_TYPER_COMPLETE_ARGS": f"figwright {typed}"}
    assert completed("complete_zsh", **line) == f"compadd -- {offered}"
    assert completed("complete_fish", **line) == offered
    assert completed("complete_powershell", **line) == f"{offered}:::"


def completed(instruction, **variables):
    variables["_FIGWRIGHT_COMPLETE"] = instruction
    return CliRunner().invoke(app, env=variables, prog_name="figwright").stdout.strip()


@pytest.mark.parametrize(
    ("shell", "files"),
    [
        ("bash", [".bash_completions/figwright.sh", ".bashrc"]),
        ("zsh", [".zfunc/_figwright", ".zshrc"]),
        ("fish", [".config/fish/completions/figwright.fish"]),
    ],
)
def test_completion_is_installed_once(tmp_path, monkeypatch, shell, files):
    monkeypatch.setattr("shellingham.detect_shell", lambda: (shell, shell))
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    contents = []
    for _ in range(2):
        assert CliRunner().invoke(app, ["--install-completion"]).exit_code == 0
        contents.append([(tmp_path / name).read_text() for name in files])
    assert contents[0] == contents[1]
    assert contents[0][0].strip() == CliRunner().invoke(app, ["--show-completion"]).stdout.strip()
    assert f"{shell}_complete" in contents[0][0]
