"""The claims of one spec under a time limit. What was found before the limit is kept."""

from __future__ import annotations

import time
from functools import cached_property
from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import replace

from pipeline.commands.spec_request import FIRST_CALL_SECONDS, SHORTEST_CALL_SECONDS, SpecRequest
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.workers.guard import Crashed, Guard, TimedOut

if TYPE_CHECKING:
    from pipeline.model.system import System
    from pipeline.reason.claims import ClaimChecker, Judgement


class ProveRequest(SpecRequest, frozen=True):
    """One spec whose claims are to be proved. With `draws`, counterexamples are drawn."""

    draws: bool = False


class ClaimOutcome(Struct, frozen=True):
    """One claim: its JSON, its place as `file:line:column`, and its counterexample as SVG."""

    data: dict[str, Any]
    place: str
    picture: bytes | None = None
    warning: Diagnostic | None = None


def prove_all(
    request: ProveRequest, guard: Guard | None, timeout: float | None
) -> tuple[list[ClaimOutcome], list[Diagnostic]]:
    """An outcome for each claim, and warnings. Raises `SpecError` if the spec is wrong or has no figure.

    Each claim gets the quick check before any is proved, so that it has a verdict to fall back on.
    """
    claims = _SpecClaims(request)
    if guard is None or timeout is None:
        unjudged, warnings = claims.unjudged()
        return [claims.outcome(number, prove=True) for number in range(len(unjudged))], warnings
    outcomes, warnings = guard.call_method(_SpecClaims.unjudged, claims, timeout=max(timeout, FIRST_CALL_SECONDS))
    deadline = time.monotonic() + timeout
    for prove in (False, True):
        for number, before in enumerate(outcomes):
            # A proof may do without conditions that the quick check could not afford to drop.
            if before.data["verdict"] == "refuted" or (
                before.data["verdict"] == "proved" and not before.data["conditions"]
            ):
                continue
            try:
                left = max(deadline - time.monotonic(), SHORTEST_CALL_SECONDS)
                outcomes[number] = guard.call_method(_SpecClaims.outcome, claims, number, prove, timeout=left)
            except (TimedOut, Crashed) as error:
                problem = replace(error.problems[0], severity="warning")
                if isinstance(error, TimedOut):
                    message = f"no proof was found in {timeout:g} s"
                    hint = "allow more time with `--timeout`"
                    done = number if prove else 0
                    return [*outcomes[:done], *map(_timed_out, outcomes[done:])], [
                        *warnings,
                        replace(problem, message=message, hint=hint),
                    ]
                warnings.append(problem)
    return outcomes, warnings


def _timed_out(outcome: ClaimOutcome) -> ClaimOutcome:
    """The outcome of a claim that there was no time to prove. One with a counterexample has a better reason."""
    from pipeline.reason.reasons import reason

    if "reason" not in outcome.data or outcome.data["counterexample"]:
        return outcome
    return replace(outcome, data=outcome.data | {"reason": reason(outcome.data["verdict"], "timeout")})


class _SpecClaims(Struct, frozen=True, dict=True):
    """The claims of one spec. The worker keeps this from one claim to the next, so the spec is solved once."""

    request: ProveRequest

    def unjudged(self) -> tuple[list[ClaimOutcome], list[Diagnostic]]:
        """The outcome `unknown` for each claim, and the spec's warnings."""
        from pipeline.reason.claims import Judgement

        outcomes = [_outcome_of(Judgement(theorem, "unknown")) for theorem in self._system.theorems]
        return outcomes, list(self._system.spec.warnings)

    def outcome(self, number: int, prove: bool) -> ClaimOutcome:
        """The outcome of one claim: by proof, or else by the quick check."""
        checker = self._checker
        judgement = checker.judgement(checker.solution.system.theorems[number], prove)
        outcome = _outcome_of(judgement)
        try:
            return replace(outcome, picture=self._picture(judgement))
        except SpecError as error:
            return replace(outcome, warning=replace(error.problems[0], severity="warning"))

    @cached_property
    def _system(self) -> System:
        from pipeline.realize.realize import whole_system

        return whole_system(self.request.system(), self.request.options.seed)

    @cached_property
    def _checker(self) -> ClaimChecker:
        from pipeline.realize.realize import realize
        from pipeline.reason.claims import ClaimChecker

        checker = ClaimChecker(realize(self._system, self.request.options.seed))
        checker.check_redundant_conditions()
        return checker

    def _picture(self, judgement: Judgement) -> bytes | None:
        if judgement.counterexample is None or not self.request.draws:
            return None
        from pipeline.drawing import Drawing
        from pipeline.render.svg import render_svg
        from pipeline.scene.compose import compose

        # A mark states a fact, and one that a claim implied may be false here.
        sketch = judgement.counterexample.sketch
        sketch = replace(sketch, markings=tuple(mark for mark in sketch.markings if not mark.implied))
        return render_svg(compose(sketch, Drawing(self._checker.realization, self.request.options).layout))


def _outcome_of(judgement: Judgement) -> ClaimOutcome:
    return ClaimOutcome(judgement.as_json(), str(judgement.theorem.span))
