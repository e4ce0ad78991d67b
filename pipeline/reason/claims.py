"""Verdicts on a spec's claims."""

from dataclasses import dataclass
from typing import Any

from pipeline.model.system import Theorem
from pipeline.sample.realize import Realization
from pipeline.spec.problems import Problem


@dataclass(frozen=True)
class Judgement:
    """`problem` is what a build should say about the claim; an error keeps the figure from being written."""

    theorem: Theorem
    verdict: str
    problem: Problem | None = None

    def as_json(self) -> dict[str, Any]:
        line, text = self.theorem.span.line, self.theorem.text
        return {"line": line, "text": text, "verdict": self.verdict, "conditions": [], "counterexample": None}


def judge_claims(realization: Realization, prove: bool) -> list[Judgement]:
    return [Judgement(theorem, "unknown") for theorem in realization.solution.system.theorems]
