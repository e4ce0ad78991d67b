"""Warnings and errors on standard error."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from pipeline.spec.problems import Problem, SpecError


def problems_of(error: Exception, source: Path | None = None) -> tuple[Problem, ...]:
    """Whatever went wrong, as problems that name the file."""
    if isinstance(error, SpecError):
        problems = error.problems
    elif isinstance(error, OSError):
        problems = (Problem(f"{error.filename or source}: {error.strerror or error}"),)
    else:
        hint = "this is a fault in figwright, not in your spec; please report it with the spec"
        problems = (Problem(f"figwright failed with {type(error).__name__}: {error}", hint=hint),)
    return tuple(_naming(problem, source) for problem in problems)


def _naming(problem: Problem, source: Path | None) -> Problem:
    if problem.span or source is None or str(source) in problem.message:
        return problem
    return replace(problem, message=f"{source}: {problem.message}")


def tell(problems: Iterable[Problem]) -> bool:
    """Print the problems, and say whether any is an error."""
    failed = False
    for problem in problems:
        print(problem, file=sys.stderr)
        failed |= problem.severity == "error"
    return failed
