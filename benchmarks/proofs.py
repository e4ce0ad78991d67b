"""How long the bundled theorems take to prove, and what the quick check adds to a build."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import TypeVar

from pipeline.model.build import build_system
from pipeline.realize.realize import realize
from pipeline.reason.claims import judge_claims
from pipeline.spec.reading import load
from pipeline.support.resources import bundled

T = TypeVar("T")


def timed(work: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    result = work()
    return result, time.process_time() - start


def main() -> None:
    print("| Spec | Claims | Verdicts | Figure (s) | Proof (s) | Quick check (ms) |")
    print("| --- | ---: | --- | ---: | ---: | ---: |")
    checks, proofs = [], []
    for path in sorted((bundled("specs") / "theorems").glob("*.geom")):
        realization, figure = timed(partial(realize, build_system(load(path))))
        if not realization.solution.system.theorems:
            continue
        judgements, proof = timed(partial(judge_claims, realization, True))
        _, check = timed(partial(judge_claims, realization, False))
        verdicts = ", ".join(sorted({judgement.verdict for judgement in judgements}))
        print(f"| {path.stem} | {len(judgements)} | {verdicts} | {figure:.2f} | {proof:.2f} | {1000 * check:.0f} |")
        checks.append(check)
        proofs.append(proof)
    print(f"| median | | | | {median(proofs):.2f} | {1000 * median(checks):.0f} |")


if __name__ == "__main__":
    main()
