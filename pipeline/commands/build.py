"""`figwright build`: many specs to files."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from pipeline.commands.common import DEFAULT_TIMEOUT, Seed, Timeout, Values, reporting, value_pairs
from pipeline.formats import FORMATS
from pipeline.options import Options
from pipeline.spec.problems import SpecError, did_you_mean


def build(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Specs, or folders of them.", exists=True)],
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write into.")] = Path("output"),
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", "-f", metavar="LIST", help=f"Any of {', '.join(FORMATS)}.  [default: svg,pdf,html]"),
    ] = None,
    jobs: Annotated[int, typer.Option("--jobs", "-j", help="Worker processes; -1 for one a processor.")] = -1,
    seed: Seed = 0,
    values: Values = None,
    all_solutions: Annotated[bool, typer.Option("--all-solutions", help="Write NAME-1, NAME-2, … for each.")] = False,
    theme: Annotated[str, typer.Option(help="textbook, print, dark, slides, or a TOML file.")] = "textbook",
    width: Annotated[str | None, typer.Option(help="Such as 8cm or 3in. Text keeps its size.")] = None,
    axes: Annotated[bool, typer.Option("--axes", help="Draw coordinate axes.")] = False,
    grid: Annotated[bool, typer.Option("--grid", help="Draw a grid.")] = False,
    dpi: Annotated[float, typer.Option(min=10, max=2400, help="Resolution of PNG.")] = 300,
    prove: Annotated[bool, typer.Option("--prove", help="Prove the claims, and not only check them.")] = False,
    lang: Annotated[Literal["en", "zh"], typer.Option(help="The language of documents.")] = "en",
    template: Annotated[
        Path | None, typer.Option(metavar="DIR", exists=True, file_okay=False, help="Your own document templates.")
    ] = None,
    worksheet: Annotated[int | None, typer.Option(min=1, metavar="N", help="Documents with N variants.")] = None,
    timeout: Timeout = DEFAULT_TIMEOUT,
) -> None:
    """Solve specs and write their figures."""
    from pipeline.catalog.batch import build_all

    names = _format_names(formats or ["svg,pdf,html"])
    if jobs == 0:
        raise typer.BadParameter("at least one worker is needed", param_hint="--jobs")
    templates = str(template) if template else None
    options = Options(seed, value_pairs(values), theme, width, axes, grid, dpi, prove, lang, templates, worksheet)
    _check_looks(options)
    with reporting():
        done = build_all(
            paths, output, names, options, all_solutions=all_solutions, workers=jobs, timeout=timeout or None
        )
    raise typer.Exit(0 if done else 1)


def _format_names(lists: list[str]) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(name.strip().lower().lstrip(".") for each in lists for name in each.split(",")))
    for name in names:
        if name not in FORMATS:
            hint = did_you_mean(name, FORMATS) or f"choose from {', '.join(FORMATS)}"
            raise typer.BadParameter(f"`{name}` is not a format; {hint}", param_hint="--format")
    return names


def _check_looks(options: Options) -> None:
    """A wrong theme or width is told once, and not for each spec."""
    from pipeline.scene.compose import parse_length
    from pipeline.scene.theme import load_theme

    try:
        load_theme(options.theme)
        if options.width is not None:
            parse_length(options.width)
    except SpecError as error:
        print(error, file=sys.stderr)
        raise typer.Exit(2) from None
