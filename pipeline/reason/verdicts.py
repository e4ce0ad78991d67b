"""What can be said of a claim."""

from dataclasses import dataclass
from typing import Literal

from pipeline.solve.configuration import Configuration

Verdict = Literal["proved", "partial", "probable", "refuted", "unknown"]


@dataclass(frozen=True)
class Finding:
    """`conditions` are those of non-degeneracy. A false claim can hold only if one of `only_if` does."""

    verdict: Verdict
    conditions: tuple[str, ...] = ()
    counterexample: Configuration | None = None
    only_if: tuple[str, ...] = ()
