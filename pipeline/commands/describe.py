"""`figwright describe`: a spec read back in words, as logic or as algebra."""

from pathlib import Path

import click

from pipeline.catalog.messages import print_diagnostics
from pipeline.commands.common import (
    LANGUAGE,
    reporting,
    spec_argument,
    timeout_option,
)
from pipeline.support.diagnostics import Diagnostic


@click.command()
@spec_argument
@click.option(
    "--as",
    "form",
    type=click.Choice(["words", "logic", "algebra"]),
    default="words",
    show_default=True,
    help="How to say it.",
)
@click.option("--lang", type=LANGUAGE, default="en", show_default=True, help="The language of the words.")
@timeout_option
def describe(spec: Path, form: str, lang: str, timeout: float) -> None:
    """Print what a spec says: as a textbook's statement, as a formula of logic, or as polynomials."""
    from pipeline.workers.guard import guarded

    with reporting(spec):
        text, warnings = guarded(_read_back, spec, form, lang, timeout=timeout or None)
    print_diagnostics(warnings)
    print(text)


def _read_back(path: Path, form: str, lang: str) -> tuple[str, tuple[Diagnostic, ...]]:
    from pipeline.documents.translation import as_algebra
    from pipeline.importers import load
    from pipeline.maths.sentences import plain
    from pipeline.model.build import build_system
    from pipeline.model.wording import Verbalizer

    spec = load(path)
    system = build_system(spec)
    if system.loci.awaited:
        from pipeline.realize.realize import whole_system

        # What is said of a locus can be read only once its equation is found.
        system = whole_system(system, seed=0)
    verbalizer = Verbalizer(system.problem, lang)
    if form == "algebra":
        return as_algebra(system, verbalizer), spec.warnings
    return plain(verbalizer.logic() if form == "logic" else verbalizer.statement()), spec.warnings
