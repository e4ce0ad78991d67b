"""The `figwright` command."""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from pipeline.commands.build import build
from pipeline.commands.convert import convert
from pipeline.commands.describe import describe
from pipeline.commands.examples import examples
from pipeline.commands.prove import prove
from pipeline.commands.solve import solve

app = typer.Typer(
    help="Geometry figures from what is true of them.",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for command in (build, solve, prove, describe, convert, examples):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"figwright {version('figwright')}")
        raise typer.Exit


@app.callback()
def _common(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # Each worker is a process of its own, and starting threads for small matrices only costs time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Solving makes many small objects and few cycles, so the collector need not look so often.
    gc.set_threshold(50_000, 20, 50)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="figwright")
