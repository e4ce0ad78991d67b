"""Shell completion: Click's scripts, where each shell wants them, and answers to the scripts of earlier releases."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import click
from click.shell_completion import ShellComplete, get_completion_class, split_arg_string

from pipeline.commands.common import reporting
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.files import write_atomically

_PROGRAM, _VARIABLE = "figwright", "_FIGWRIGHT_COMPLETE"
# Below the home folder.
_SCRIPTS = {
    "bash": ".bash_completions/figwright.sh",
    "zsh": ".zfunc/_figwright",
    "fish": ".config/fish/completions/figwright.fish",
    **dict.fromkeys(("powershell", "pwsh"), ".config/powershell/figwright.ps1"),
}


def show_script(command: click.Command) -> None:
    with reporting():
        print(_script(command, _current_shell()))


def install_script(command: click.Command) -> None:
    """Write the script for the current shell, and have the shell read it as it starts."""
    with reporting():
        shell = _current_shell()
        path = Path.home() / _SCRIPTS[shell]
        write_atomically(path, _script(command, shell).encode())
        if shell == "bash":
            _add_line(Path.home() / ".bashrc", f"source {shlex.quote(str(path))}")
        elif shell == "zsh":
            _add_line(Path.home() / ".zshrc", "fpath+=~/.zfunc; autoload -Uz compinit; compinit")
        elif shell != "fish":
            asking = [shell, "-NoProfile", "-Command", "[Console]::OutputEncoding = [Text.Encoding]::UTF8; $PROFILE"]
            profile = subprocess.run(asking, check=True, capture_output=True, encoding="utf-8-sig").stdout.strip()
            _add_line(Path(profile), f'. "$HOME/{_SCRIPTS[shell]}"')
    print(f"Completion for {shell} is installed in {path}, and works from the next terminal on.")


def _current_shell() -> str:
    import shellingham

    try:
        shell: str = shellingham.detect_shell()[0]
    except shellingham.ShellDetectionFailure:
        shell = Path(os.environ.get("SHELL", "this shell")).name
    if shell not in _SCRIPTS:
        raise SpecError(Diagnostic(f"there is no completion for {shell}", hint="use bash, zsh, fish or PowerShell"))
    return shell


def _script(command: click.Command, shell: str) -> str:
    kind = get_completion_class("powershell" if shell == "pwsh" else shell)
    assert kind is not None
    return kind(command, {}, _PROGRAM, _VARIABLE).source()


def _add_line(path: Path, line: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not (path.exists() and os.fsencode(line) in path.read_bytes()):
        with path.open("ab") as file:
            file.write(os.fsencode(f"\n{line}\n"))


def answer_typer_script(command: click.Command, shell: str) -> None:
    """Print completions as the scripts expect them that earlier releases installed, through Typer."""
    if shell == "bash":
        words = [*split_arg_string(os.environ["COMP_WORDS"]), ""][: int(os.environ["COMP_CWORD"]) + 1]
    else:
        line = os.environ.get("_TYPER_COMPLETE_ARGS", "")
        is_new_word = line.endswith(" ") or os.environ.get("_TYPER_COMPLETE_WORD_TO_COMPLETE") == ""
        words = split_arg_string(line) + [""] * is_new_word
    items = ShellComplete(command, {}, _PROGRAM, _VARIABLE).get_completions(words[1:-1], words[-1])
    values = [item.value for item in items if item.type == "plain"]
    if shell == "zsh":
        print(shlex.join(["compadd", "--", *values]) if values else "_files")
    elif os.environ.get("_TYPER_COMPLETE_FISH_ACTION") == "is-args":
        sys.exit(0 if values else 1)
    else:
        print(*(value if shell in ("bash", "fish") else f"{value}::: " for value in values), sep="\n")
