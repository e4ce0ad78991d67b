"""`figwright discover`: what is true of a figure and was not stated."""

from pathlib import Path
from typing import Any

import click

from pipeline.catalog.messages import print_diagnostics
from pipeline.commands.common import (
    json_flag,
    reporting,
    seed_option,
    spec_argument,
    timeout_option,
    values_option,
)
from pipeline.options import Options, ValuePairs
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.strict_json import to_json


@click.command()
@spec_argument
@json_flag
@seed_option
@values_option
@timeout_option
def discover(spec: Path, as_json: bool, seed: int, values: ValuePairs, timeout: float) -> None:
    """Find and prove what a spec does not state: points on a line or circle, equal lengths, and the like."""
    from pipeline.workers.guard import guarded

    options = Options(seed, values)
    with reporting(spec):
        facts, warnings = guarded(_discovered, spec, options, timeout=timeout or None)
    print_diagnostics(warnings)
    if as_json:
        print(to_json({"facts": facts}))
        return
    for fact in facts:
        steps = f", in {fact['steps']} step{'s' * (fact['steps'] > 1)}" if fact["steps"] else ""
        print(f"{fact['statement']}: {fact['verdict']}{steps}")
    if not facts:
        print("Nothing was found beyond what the spec states.")


def _discovered(path: Path, options: Options) -> tuple[list[dict[str, Any]], tuple[Diagnostic, ...]]:
    from msgspec.structs import asdict

    from pipeline.deduce.diagram import MOST_POINTS
    from pipeline.deduce.discovery import discoveries
    from pipeline.deduce.reading import setting_of
    from pipeline.importers import load
    from pipeline.model.build import build_system
    from pipeline.realize.realize import realize
    from pipeline.spec.overrides import with_values

    system = build_system(with_values(load(path), dict(options.values)))
    if system.problem.is_spatial or len(system.points) > MOST_POINTS:
        raise SpecError(Diagnostic(f"facts are sought only in plane figures of at most {MOST_POINTS} points"))
    figure = realize(system, options.seed)
    facts = discoveries(figure, setting_of(figure.instance.configuration), options.seed)
    return list(map(asdict, facts)), system.spec.warnings
