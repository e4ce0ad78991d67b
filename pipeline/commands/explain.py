"""`figwright explain`: a proof that a person can read for each claim, and a worked solution for each question."""

from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click
from click.exceptions import Exit

from pipeline.catalog.messages import diagnostics_of, print_diagnostics
from pipeline.commands.common import (
    LANGUAGE,
    LAYOUT,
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


@click.command()
@specs_argument
@json_flag
@click.option("--layout", type=LAYOUT, default="prose", show_default=True, help="Sentences, or two columns.")
@click.option("--lang", type=LANGUAGE, default="en", show_default=True, help="The language of the words.")
@seed_option
@values_option
@timeout_option
def explain(
    paths: tuple[Path, ...], as_json: bool, layout: str, lang: str, seed: int, values: ValuePairs, timeout: float
) -> None:
    """Prove each claim and solve each `find`, step by step. The exit status is 1 if a claim is refuted."""
    from pipeline.catalog.discovery import discover
    from pipeline.commands.explaining import ExplainRequest, explain_all
    from pipeline.workers.guard import Guard

    options = Options(seed, values, lang=lang)
    proofs: list[dict[str, Any]] = []
    failed = False
    with reporting(), Guard() if timeout else nullcontext() as guard:
        jobs = discover(paths, Path("output"), [])
        is_single = len(jobs) == 1
        for job in jobs:
            try:
                request = ExplainRequest(job, options, is_single, in_columns=layout == "columns")
                outcomes, problems = explain_all(request, guard, timeout or None)
            except Exception as error:
                failed |= print_diagnostics(diagnostics_of(error, job.source))
                continue
            if is_single and not outcomes:
                hint = "add a line `prove CONDITION` or `find VALUE`"
                problems.append(Diagnostic(f"{job.source} claims and asks nothing", hint=hint, severity="warning"))
            failed |= print_diagnostics(problems)
            for outcome in outcomes:
                failed |= outcome.data.get("verdict") == "refuted"
                proofs.append(outcome.data if is_single else {"spec": job.stem, **outcome.data})
                if not as_json:
                    print("\n  ".join([outcome.heading, *outcome.lines]), flush=True)
    if as_json and (proofs or not failed):
        print(to_json({"proofs": proofs}))
    raise Exit(int(failed))
