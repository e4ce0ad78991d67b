"""`figwright pin`: writes a spec's figure into its text."""

from pathlib import Path

import click
from click.exceptions import Exit

from pipeline.catalog.messages import diagnostics_of, print_diagnostics
from pipeline.catalog.settings import SettingsResolver
from pipeline.commands.common import (
    NumberRange,
    reporting,
    specs_argument,
    timeout_setting,
    values_option,
)
from pipeline.options import ValuePairs
from pipeline.support.diagnostics import SpecError
from pipeline.support.files import replace_if_unchanged


@click.command()
@specs_argument
@click.option("--seed", type=NumberRange(0, is_whole=True), help="Pin the instance of this seed.")
@values_option
@timeout_setting
def pin(paths: tuple[Path, ...], seed: int | None, values: ValuePairs, timeout: float | None) -> None:
    """Write each spec's figure into it as `near` lines, so that no edit, seed or later release moves it."""
    from pipeline.catalog.discovery import SUFFIX, discover
    from pipeline.pinning.pinning import pinned
    from pipeline.workers.guard import Guard

    flags = dict(values)
    resolver = SettingsResolver({k: v for k, v in {"seed": seed, "timeout": timeout}.items() if v is not None})
    with reporting():
        found = dict.fromkeys(job.source for job in discover(paths, Path("output"), []))
        specs = {p: resolver.for_folder(p.parent) for p in found if p in paths or p.suffix.lower() == SUFFIX}
    failed = False
    with reporting(), Guard() as guard:
        for path, settings in specs.items():
            try:
                result = guard.call(
                    pinned, path, settings.options, flags, len(specs) == 1, timeout=settings.timeout or None
                )
                replace_if_unchanged(path, result.before, result.after)
            except Exception as error:
                failed |= print_diagnostics(diagnostics_of(error, path))
                continue
            print_diagnostics(diagnostics_of(SpecError(*result.warnings), path))
            print(f"{'unchanged' if result.after == result.before else 'pinned'}: {path}", flush=True)
    raise Exit(int(failed))
