"""The commands for other tools: `figwright setup`, `latex`, `pandoc` and `lsp`."""

import sys
from pathlib import Path
from typing import Literal

import click
from click.exceptions import Exit

from pipeline.catalog.messages import print_diagnostics
from pipeline.commands.common import (
    PATH,
    reporting,
)


@click.command()
@click.argument("tool", type=click.Choice(["latex", "pandoc", "textmate"]), help="`pandoc` is for Quarto too.")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    show_default=True,
    help="The folder to write into.",
)
def setup(tool: Literal["latex", "pandoc", "textmate"], output: Path) -> None:
    """Write the LaTeX package with its latexmk rule, the Pandoc filter, or the TextMate grammar."""
    from pipeline.integrations.tool_files import write_tool_files

    with reporting():
        for path in write_tool_files(tool, output):
            print(f"wrote {path}")


@click.command()
@click.argument("job", type=PATH, help="The document's name, after LaTeX's output folder if it has one.")
def latex(job: Path) -> None:
    """Draw the figures that the last run of LaTeX asked for, as latexmk does."""
    from pipeline.integrations.latex import SPECS_SUFFIX, draw_figures

    specs = job.with_suffix(SPECS_SUFFIX) if job.suffix in (".tex", SPECS_SUFFIX) else Path(f"{job}{SPECS_SUFFIX}")
    if not specs.is_file():
        raise click.BadParameter(f"there is no {specs}; run LaTeX first, on a document that has a figwright figure")
    with reporting(specs):
        report = draw_figures(specs)
    failed = print_diagnostics(report.problems)
    print(f"figwright: {report.drawn} of {report.figures} figures were new or changed", file=sys.stderr)
    raise Exit(int(failed))


@click.command()
def pandoc() -> None:
    """Draw the figures that the Pandoc filter asks for on standard input. The filter runs this."""
    from pipeline.integrations.pandoc import answer_filter

    if sys.stdin.isatty():
        raise click.BadParameter("run `figwright setup pandoc`, and then `pandoc --lua-filter figwright.lua`")
    with reporting():
        answer, problems = answer_filter(sys.stdin.buffer.read())
    if print_diagnostics(problems):
        raise Exit(1)
    sys.stdout.buffer.write(answer)


@click.command()
@click.option("--stdio", is_flag=True, expose_value=False, help="Changes nothing; some editors pass it.")
def lsp() -> None:
    """Run a language server on standard input and output."""
    from pipeline.integrations.editors.server import serve

    raise Exit(serve())
