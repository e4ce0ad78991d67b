"""`figwright solve`: the algebra of one spec."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click
from msgspec.structs import replace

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
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.strict_json import to_json

if TYPE_CHECKING:
    from pipeline.loci.reports import CurveProperties
    from pipeline.model.system import System
    from pipeline.realize.realize import Realization
    from pipeline.reports.solution import SolveReport

_MOST_LISTED = 1024


class _Answer(NamedTuple):
    text: str
    warnings: tuple[Diagnostic, ...]
    picture: bytes = b""


@click.command()
@spec_argument
@json_flag
@click.option(
    "--conditions",
    type=click.Choice(["text", "latex", "sympy"]),
    default="text",
    show_default=True,
    help="How to write the conditions on the parameters.",
)
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="FILE.svg",
    help="Draw the parameters, coloured by the number of solutions.",
)
@click.option("--qepcad", is_flag=True, help="Print the problem as input for QEPCAD instead.")
@seed_option
@values_option
@timeout_option
def solve(
    spec: Path,
    as_json: bool,
    conditions: str,
    plot: Path | None,
    qepcad: bool,
    seed: int,
    values: ValuePairs,
    timeout: float,
) -> None:
    """Print a spec's algebra: its system, triangular sets, real solutions, and the parameters that allow them."""
    from pipeline.support.files import write_atomically
    from pipeline.workers.guard import guarded

    if qepcad and (as_json or plot):
        raise click.BadParameter("it cannot go with --json or --plot", param_hint="--qepcad")
    if plot and plot.suffix.lower() != ".svg":
        raise click.BadParameter("the picture is SVG, so its name must end in .svg", param_hint="--plot")
    form = "json" if as_json else conditions
    if qepcad:
        form = "qepcad"
    options = Options(seed, values)
    with reporting(spec):
        answer = guarded(_describe, spec, options, form, bool(plot), timeout=timeout or None)
        if plot:
            write_atomically(plot, answer.picture)
    print_diagnostics(answer.warnings)
    print(answer.text, end="")


def _describe(path: Path, options: Options, form: str, plot: bool) -> _Answer:
    from pipeline.importers import load
    from pipeline.model.build import build_system
    from pipeline.model.cases import without_foreign_choices
    from pipeline.realize.realize import whole_system
    from pipeline.reports import solution as report
    from pipeline.solve.solution import solve_system
    from pipeline.spec.overrides import with_values

    spec = load(path)
    progress.report("reading the spec")
    system = whole_system(build_system(with_values(spec, dict(options.values))), options.seed)
    system = without_foreign_choices(system)
    if form == "qepcad":
        from pipeline.parameter_space.qepcad_problem import qepcad_problem

        return _Answer(qepcad_problem(solve_system(system)), spec.warnings)
    found, curves, warnings = report_of(system, options)
    if form == "json":
        data = report.as_json(found) | {"curves": {name: facts.as_json() for name, facts in curves.items()}}
        text = to_json(data) + "\n"
    else:
        text = report.as_text(found, form)
        text += "".join("\n" + "\n".join(facts.as_text(name)) + "\n" for name, facts in curves.items())
    return _Answer(text, (*spec.warnings, *warnings), _picture(found) if plot else b"")


def report_of(
    system: System, options: Options
) -> tuple[SolveReport, dict[str, CurveProperties], tuple[Diagnostic, ...]]:
    """What `solve` prints: the report, the curves and the warnings.

    That the params' own values allow no figure is only a warning, if other values do.
    """
    from pipeline.algebra.arithmetic import FLOATS, evaluate
    from pipeline.parameter_space.families import Families
    from pipeline.parameter_space.listing import FigureCount, figure_count, figures_at
    from pipeline.parameter_space.root_classification import classify_roots
    from pipeline.realize.realize import Realization, find_figure
    from pipeline.reports.solution import SolveReport
    from pipeline.verify.checks import check_figures

    found = find_figure(system, options.seed)
    if isinstance(found, Realization):
        progress.report("listing all solutions")
        families, inputs, values = Families(found.solution), found.instance.inputs, found.instance.configuration.values
        solutions = [instance.configuration for _, instance in figures_at(families, inputs, _MOST_LISTED)]
        check_figures(solutions)
        count = figure_count(families, inputs, len(solutions))
        report = SolveReport(found.solution, values, solutions, count, classify_roots(families, values, count.number))
        curves, warnings = _curves(found)
        return report, curves, (*found.warnings, *warnings)
    if (first := found.first) and first.system.params:
        values = first.plan.examples[0] | {p.variable: evaluate(p.start, {}, FLOATS) for p in first.system.params}
        classification = classify_roots(Families(first), values, 0)
        if any(cell.solutions != 0 for cell in classification.cells):
            starts = {param.variable: param.start for param in first.system.params}
            is_rigid = len(starts) == len(classification.names)
            count = figure_count(Families(first), starts, 0) if is_rigid else FigureCount(0, False)
            report = SolveReport(first, values, (), count, classification)
            return report, {}, (replace(found.explain(), severity="warning"),)
    raise SpecError(found.explain())


def _curves(found: Realization) -> tuple[dict[str, CurveProperties], list[Diagnostic]]:
    from pipeline.loci.reports import LocusOverTime, curve_properties

    solution = found.solution
    instance = found.instance
    loci = {
        locus: LocusOverTime(solution, instance, locus, instance.configuration) for locus in solution.system.loci.placed
    }
    warnings = [problem for over_time in loci.values() for problem in over_time.warnings]
    return curve_properties(solution, instance, instance.configuration, loci), warnings


def _picture(found: SolveReport) -> bytes:
    from pipeline.parameter_space.chart import chart_of
    from pipeline.reports.parameters import render_parameters

    return render_parameters(chart_of(found.solution, found.classification, found.values))
