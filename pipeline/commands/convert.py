"""`figwright convert`: another tool's file as a readable spec, or a figure as a GeoGebra file."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.exceptions import Exit

from pipeline.catalog.messages import diagnostics_of, print_diagnostics
from pipeline.commands.common import (
    FILE,
    PATH,
    reporting,
    timeout_option,
)
from pipeline.formats.table import Renderer
from pipeline.options import Options
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Span

if TYPE_CHECKING:
    from pipeline.model.problem import Problem


@click.command()
@click.argument("file", type=FILE, help="The file of another tool; or a spec, to write as GeoGebra's.")
@click.option(
    "--output", "-o", type=PATH, help="A .geom or .ggb file, or a folder of specs.  [default: standard output]"
)
@timeout_option
def convert(file: Path, output: Path | None, timeout: float) -> None:
    """Write a GeoGebra, Intergeo, JGEX, GeoCode or GEOTHER file as a spec."""
    from pipeline.support.files import write_atomically
    from pipeline.workers.guard import guarded

    with reporting(file):
        targets = _targets(file, output)
    failed = False
    for part, target in targets.items():
        try:
            is_geogebra = target is not None and target.suffix.lower() == ".ggb"
            content, warnings = guarded(_converted, file, part, is_geogebra, timeout=timeout or None)
            print_diagnostics(warnings)
            if target is not None:
                write_atomically(target, content)
        except Exception as error:
            failed |= print_diagnostics(diagnostics_of(error, file))
            continue
        if target is None:
            click.echo(content, nl=False)
    raise Exit(int(failed))


def _targets(file: Path, output: Path | None) -> Mapping[str | None, Path | None]:
    """Where each problem of the file goes, by its name. None is a file's only problem, and standard output."""
    from pipeline.importers import parts

    names = parts(file)
    is_file = output is not None and output.suffix.lower() in (".geom", ".ggb") and not output.is_dir()
    if names and (output is None or is_file):
        hint = "give a folder with `-o`, and each becomes a spec in it"
        raise SpecError(Diagnostic(f"{file} holds {len(names)} problems", hint=hint, names_file=True))
    if output is None:
        return {None: None}
    targets: dict[str | None, Path] = {name: output / f"{name}.geom" for name in names}
    targets = targets or {None: output / f"{file.stem}.geom" if output.is_dir() else output}
    if any(target.exists() and target.samefile(file) for target in targets.values()):
        message = f"{file} is the input, and would be written over"
        raise SpecError(Diagnostic(message, hint="choose another output", names_file=True))
    return targets


def _converted(file: Path, part: str | None, is_geogebra: bool) -> tuple[bytes, tuple[Diagnostic, ...]]:
    from pipeline.importers import load

    spec = load(file, part)
    if is_geogebra:
        from pipeline.drawing import Drawing

        rendered = Renderer(Drawing.of(spec, Options())).render("ggb")
        return rendered.content, (*spec.warnings, *rendered.warnings)
    from pipeline.model.elaborator import elaborate
    from pipeline.spec.printing import as_lettered, statement_text

    # What the model would refuse is an error now, and not in the spec that is written.
    false_questions = _false_questions(elaborate(spec))
    letters = dict(spec.letters)
    lines = (
        "# Not true: " * (s.span in false_questions) + statement_text(as_lettered(s, letters)) for s in spec.statements
    )
    notes = (
        Diagnostic("this claim is not true, so it becomes a comment", span, severity="warning")
        for span in false_questions
    )
    return "".join(f"{line}\n" for line in lines).encode(), (*spec.warnings, *notes)


def _false_questions(problem: "Problem") -> list[Span]:
    """The questions that are false in the figure. As claims they would stop its build."""
    if not any(fact.role == "asked" for fact in problem.facts):
        return []
    from pipeline.model.build import lower
    from pipeline.realize.realize import realize
    from pipeline.reason.claims import ClaimChecker

    checker = ClaimChecker(realize(lower(problem)))
    return [
        theorem.span
        for theorem in checker.solution.system.theorems
        if not checker.perturbed.holds_as_drawn(theorem.whole) or checker.judgement(theorem, False).verdict == "refuted"
    ]
