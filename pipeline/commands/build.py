"""`figwright build`: many specs to files."""

import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.exceptions import Exit

from pipeline.catalog.settings import SettingsResolver, format_names
from pipeline.commands.common import (
    LANGUAGE,
    LAYOUT,
    PATH,
    NumberRange,
    reporting,
    timeout_setting,
    values_option,
)
from pipeline.formats.table import FORMATS
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.files import write_atomically

if TYPE_CHECKING:
    from pipeline.catalog.batch import BatchRequest
    from pipeline.catalog.results import BuildReport


def _format_choices(_: click.Context, __: click.Parameter, typed: str) -> list[str]:
    done, comma, last = typed.rpartition(",")
    return [f"{done}{comma}{name}" for name in FORMATS if name.startswith(last) and name not in done.split(",")]


def _theme_choices(_: click.Context, __: click.Parameter, typed: str) -> list[str]:
    from pipeline.scene.theme import THEMES

    return [name for name in (*THEMES, *(path.name for path in Path().glob("*.toml"))) if name.startswith(typed)]


def _format_names(_: click.Context, __: click.Parameter, lists: tuple[str, ...]) -> tuple[str, ...] | None:
    try:
        return format_names(lists) or None
    except ValueError as error:
        raise click.BadParameter(str(error)) from None


@click.command()
@click.argument(
    "paths",
    nargs=-1,
    type=click.Path(exists=True, path_type=Path),
    metavar="[PATH]...",
    help="Specs, or folders of them.",
)
@click.option("--output", "-o", type=PATH, help="The folder to write into.  [default: output]")
@click.option(
    "--format",
    "-f",
    "formats",
    multiple=True,
    callback=_format_names,
    shell_complete=_format_choices,
    metavar="LIST",
    help=f"Any of {', '.join(FORMATS)}.  [default: svg,pdf,html]",
)
@click.option("--jobs", "-j", type=int, metavar="N", help="Worker processes.  [default: one a core]")
@click.option("--seed", type=NumberRange(0, is_whole=True), help="Another seed gives another instance.")
@values_option
@click.option("--all-solutions/--one-solution", default=None, help="Write NAME-1, NAME-2, … for each.")
@click.option(
    "--theme",
    metavar="NAME",
    shell_complete=_theme_choices,
    help="textbook, auto, print, dark, slides, or a TOML file.",
)
@click.option("--width", metavar="LENGTH", help="Such as 8cm or 3in. Text keeps its size.")
@click.option("--axes/--no-axes", default=None, help="Draw coordinate axes.")
@click.option("--grid/--no-grid", default=None, help="Draw a grid.")
@click.option("--decimal-comma/--no-decimal-comma", default=None, help="Print 2,5 for 2.5.  [default: as the theme]")
@click.option("--dpi", type=NumberRange(10, 2400), help="Resolution of PNG.  [default: 300]")
@click.option("--prove/--no-prove", default=None, help="Prove the claims, and not only check them.")
@click.option("--lang", type=LANGUAGE, help="The language of documents and notes.")
@click.option(
    "--template",
    "templates",
    type=click.Path(exists=True, file_okay=False),
    metavar="DIR",
    help="Your own document templates.",
)
@click.option("--worksheet", type=NumberRange(1, is_whole=True), metavar="N", help="Documents with N variants.")
@click.option(
    "--versions",
    type=NumberRange(1, 26, is_whole=True),
    metavar="N",
    help="Of a worksheet.  [default: 2 for a mixed one]",
)
@click.option("--paper", type=click.Choice(["a4", "letter"]), help="Of documents.  [default: a4]")
@click.option("--blank/--no-blank", default=None, help="Handouts with space in place of their proofs.")
@click.option("--explain", type=LAYOUT, help="Readable proofs in documents and pages, in this layout.")
@click.option("--gallery/--no-gallery", default=None, help="Write index.html.  [default: for a folder]")
@timeout_setting
@click.option(
    "--memory",
    type=NumberRange(0, is_whole=True),
    metavar="MB",
    help="For each worker; 0 for no limit.  [default: 4096]",
)
@click.option("--force", is_flag=True, help="Solve and draw everything, whatever the cache holds.")
@click.option("--no-cache", is_flag=True, help="Neither read the cache nor write to it.")
@click.option("--prune", is_flag=True, help="Remove files we wrote that no spec gives now.")
@click.option("--check", is_flag=True, help="Write no figures; exit with 1 if any is out of date.")
@click.option("--diff", type=PATH, metavar="FILE", help="With --check: a before-and-after page.")
@click.option("--junit", type=PATH, metavar="FILE", help="Write a JUnit XML report.")
@click.option("--github", is_flag=True, help="Print annotations for GitHub Actions.")
@click.option("--watch", is_flag=True, help="Build on each save, and serve a live preview.")
@click.option("--port", type=NumberRange(0, 65535, is_whole=True), metavar="N", help="The preview's port.")
@click.option("--scheduler", metavar="ADDRESS", help="Build on this Dask cluster.")
def build(
    paths: tuple[Path, ...],
    force: bool,
    no_cache: bool,
    prune: bool,
    check: bool,
    diff: Path | None,
    junit: Path | None,
    github: bool,
    watch: bool,
    port: int | None,
    scheduler: str | None,
    **settings: Any,
) -> None:
    """Solve specs and write their figures. Only what has changed is built again.

    Flags win over the settings in figwright.toml, or in [tool.figwright] of pyproject.toml.
    """
    from pipeline.catalog.batch import BatchRequest

    for is_wrong, flag, message in [
        (settings["jobs"] == 0, "--jobs", "at least one worker is needed"),
        (check and prune, "--prune", "a check removes nothing"),
        (check and watch, "--watch", "a check writes nothing to preview"),
        (diff and not check, "--diff", "it goes with --check"),
        (port is not None and not watch, "--port", "it goes with --watch"),
    ]:
        if is_wrong:
            raise click.BadParameter(message, param_hint=flag)
    # A flag that is not given leaves the say to the settings files.
    flags = {name: value for name, value in settings.items() if value is not None}
    with reporting():
        sources = tuple(paths or SettingsResolver(flags).for_folder(Path()).paths)
    if not sources:
        raise click.BadParameter("name a spec or a folder, or set `paths` in figwright.toml", param_hint="PATH...")
    request = BatchRequest(sources, flags, check, bool(diff), force, prune, scheduler, cache=not no_cache)
    run = partial(_run, diff=diff, junit=junit, github=github)
    with reporting():
        if watch:
            from pipeline.commands.watching import watch_and_build

            with suppress(KeyboardInterrupt):
                watch_and_build(request, run, port)
        is_clean = watch or run(request).is_clean
    raise Exit(0 if is_clean else 1)


def _run(request: "BatchRequest", diff: Path | None, junit: Path | None, github: bool) -> "BuildReport":
    from pipeline.catalog.batch import build_all

    started = time.perf_counter()
    report = build_all(request)
    for change in report.all_changes:
        print(f"{change.kind}: {report.output / change.name}")
    for name in report.pruned:
        print(f"removed: {report.output / name}")
    if diff or junit or github:
        _publish(report, diff, junit, github)
    print(_summary(report, request.check, time.perf_counter() - started), file=sys.stderr)
    return report


def _publish(report: "BuildReport", diff: Path | None, junit: Path | None, github: bool) -> None:
    from pipeline.catalog.reports import changes_page, github_annotations, junit_xml

    for line in github_annotations(report) if github else ():
        print(line)
    for path, make in [(diff, changes_page), (junit, junit_xml)]:
        if path:
            if path.exists() and any(r.job.source.exists() and path.samefile(r.job.source) for r in report.results):
                raise SpecError(Diagnostic(f"{path} is an input, and would be written over"))
            write_atomically(path, make(report))


def _summary(report: "BuildReport", is_check: bool, seconds: float) -> str:
    total = len(report.results)
    done = f"{total - report.failures} of {total}"
    if is_check:
        count = len(report.all_changes)
        found = f"{count} file{'s' * (count > 1)} out of date" if count else "no file is out of date"
        return f"Checked {done} against {report.output} in {seconds:.1f} s: {found}"
    works = [result.work for result in report.results if not result.failed]
    saved = [(works.count("fresh"), "unchanged"), (works.count("redrawn"), "redrawn without solving")]
    remark = ", ".join(f"{count} {words}" for count, words in saved if count)
    return f"Built {done} into {report.output} in {seconds:.1f} s" + (f" ({remark})" if remark else "")
