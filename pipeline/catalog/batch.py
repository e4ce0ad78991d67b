"""Builds many specs, writes their files and tells how it went."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from pipeline.catalog.building import Built, Order, build_one
from pipeline.catalog.discovery import discover
from pipeline.catalog.files import write_atomically
from pipeline.catalog.messages import problems_of, tell
from pipeline.catalog.workers import Done, run_jobs
from pipeline.options import Options
from pipeline.spec.problems import Problem


def build_all(
    paths: Sequence[Path],
    output: Path,
    formats: tuple[str, ...],
    options: Options,
    *,
    all_solutions: bool,
    workers: int,
    timeout: float | None,
) -> bool:
    """Whether every spec was built. One that fails does not stop the others."""
    started = time.perf_counter()
    jobs = discover(paths, output, formats)
    orders = [Order(job, formats, options, all_solutions, strict_values=len(jobs) == 1) for job in jobs]
    unused, failures = {name for name, _ in options.values}, 0
    with (
        _progress_bar(len(orders)) as advance,
        closing(run_jobs(build_one, orders, workers=workers, timeout=timeout)) as outcomes,
    ):
        for outcome in outcomes:
            source = outcome.job.job.source
            if isinstance(outcome, Done):
                unused -= set(outcome.result.params)
                failures += tell(_write(outcome.result, output, source))
            else:
                failures += tell(problems_of(outcome.error, source))
            advance()
    if unused and not failures:
        tell(Problem(f"no spec has a param `{name}` to set") for name in sorted(unused))
    summary = f"Built {len(jobs) - failures} of {len(jobs)} into {output} in {time.perf_counter() - started:.1f} s"
    print(summary, file=sys.stderr)
    return not (failures or unused)


def _write(built: Built, output: Path, source: Path) -> tuple[Problem, ...]:
    try:
        for name, content in built.files.items():
            write_atomically(output / name, content)
    except Exception as error:
        return (*built.problems, *problems_of(error, source))
    return built.problems


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[], None]]:
    if total < 2 or not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True, soft_wrap=True), transient=True) as bar:
        task = bar.add_task("Building", total=total)
        yield lambda: bar.advance(task)
