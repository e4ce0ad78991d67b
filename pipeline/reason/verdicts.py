"""What can be said of a claim."""

from typing import Literal

from msgspec import Struct

from pipeline.solve.configuration import Configuration

Verdict = Literal["proved", "partial", "probable", "refuted", "unknown"]


class Finding(Struct, frozen=True):
    """`conditions` are those of non-degeneracy. A false claim can hold only if one of `only_if` does.

    A claim that `may_fail_on_locus` fails with a point on the curve of a locus, perhaps on a part that is not reached.
    """

    verdict: Verdict
    conditions: tuple[str, ...] = ()
    counterexample: Configuration | None = None
    only_if: tuple[str, ...] = ()
    is_drawn_false: bool = False
    may_fail_on_locus: bool = False
