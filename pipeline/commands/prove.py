"""`figwright prove`: a verdict for each claim."""

from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.exceptions import Exit

from pipeline.catalog.messages import diagnostics_of, print_diagnostics
from pipeline.commands.common import (
    PATH,
    json_flag,
    reporting,
    seed_option,
    specs_argument,
    timeout_option,
    values_option,
)
from pipeline.options import Options, ValuePairs
from pipeline.support.diagnostics import Diagnostic
from pipeline.support.strict_json import to_json

if TYPE_CHECKING:
    from pipeline.catalog.discovery import Job
    from pipeline.commands.proving import ClaimOutcome


@click.command()
@specs_argument
@json_flag
@click.option("--output", "-o", type=PATH, help="Draw counterexamples in this folder.")
@seed_option
@values_option
@timeout_option
def prove(
    paths: tuple[Path, ...], as_json: bool, output: Path | None, seed: int, values: ValuePairs, timeout: float
) -> None:
    """Prove or refute each `prove` statement. The exit status is 1 if a claim is refuted or a spec is wrong."""
    from pipeline.catalog.discovery import discover
    from pipeline.commands.proving import ProveRequest, prove_all
    from pipeline.workers.guard import Guard

    options = Options(seed, values)
    claims: list[dict[str, Any]] = []
    failed = False
    with reporting(), Guard() if timeout else nullcontext() as guard:
        jobs = discover(paths, output or Path("output"), ["counterexample.svg"] if output else [])
        is_single = len(jobs) == 1
        for job in jobs:
            try:
                outcomes, warnings = prove_all(
                    ProveRequest(job, options, is_single, draws=bool(output)), guard, timeout or None
                )
            except Exception as error:
                failed |= print_diagnostics(diagnostics_of(error, job.source))
                continue
            print_diagnostics([*warnings, *(outcome.warning for outcome in outcomes if outcome.warning)])
            if is_single and not outcomes:
                hint = "add a line `prove CONDITION`"
                print_diagnostics([Diagnostic(f"{job.source} claims nothing", hint=hint, severity="warning")])
            for outcome in outcomes:
                failed |= outcome.data["verdict"] == "refuted"
                written = _write_picture(outcome, job, output) if output else None
                claims.append(outcome.data if is_single else {"spec": job.stem, **outcome.data})
                if not as_json:
                    print(_described(outcome, written), flush=True)
    if as_json and (claims or not failed):
        print(to_json({"claims": claims}))
    raise Exit(int(failed))


def _write_picture(outcome: "ClaimOutcome", job: "Job", folder: Path) -> Path | None:
    from pipeline.support.files import write_atomically

    if outcome.picture is None:
        return None
    path = job.output(folder, f"counterexample-{outcome.data['line']}.svg")
    write_atomically(path, outcome.picture)
    return path


def _described(outcome: "ClaimOutcome", picture: Path | None) -> str:
    data = outcome.data
    lines = [data["reason"]] if "reason" in data else []
    lines += [f"provided that {condition}" for condition in data["conditions"]]
    if "only_if" in data:
        lines.append(f"it can hold only if {' or '.join(data['only_if'])}")
    if figure := data["counterexample"]:
        places = [f"{name} = ({', '.join(f'{x:.6g}' for x in place)})" for name, place in figure["points"].items()]
        places += [f"{name} = {value:.6g}" for name, value in figure["numbers"].items()]
        lines.append(f"false for {', '.join(places)}" if places else "false as it stands")
    lines += [f"drawn in {picture}"] if picture else []
    heading = f"{outcome.place}: {data['verdict']}: {' '.join(data['text'].split())}"
    return "\n".join([heading, *(f"  {line}" for line in lines)])
