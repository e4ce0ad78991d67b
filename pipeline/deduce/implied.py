"""A proof without the assumptions that the algebraic prover shows the spec to imply."""

from contextlib import suppress

from msgspec.structs import replace

from pipeline.deduce.notation import StatementNotation
from pipeline.deduce.proofs import ReadableProof
from pipeline.model.build import build_system
from pipeline.model.system import System
from pipeline.realize.realize import realize
from pipeline.reason.claims import ClaimChecker, Judgement
from pipeline.spec import tree
from pipeline.spec.parser import parse
from pipeline.spec.printing import statement_text
from pipeline.support.diagnostics import SpecError

_GIVENS = (tree.Declare, tree.DeclareParam, tree.Define, tree.Require, tree.Near)
# Beyond this many points only the quick check is tried: a full proof of an inequality may take a minute.
_FEW_POINTS = 7


def system_with(spec: tree.Spec, lines: list[str]) -> System:
    """The system of the spec's givens with more lines of the language. Raises `SpecError`."""
    text = "\n".join([*(statement_text(each) for each in spec.statements if isinstance(each, _GIVENS)), *lines])
    return build_system(parse(text))


def judged(spec: tree.Spec, lines: list[str], seed: int) -> ClaimChecker:
    """The checker of the claims among those lines. Raises `SpecError`."""
    return ClaimChecker(realize(system_with(spec, lines), seed))


def without_implied(proof: ReadableProof, spec: tree.Spec, seed: int) -> ReadableProof:
    """The proof with only those assumptions that are not shown to hold in every figure of the spec."""
    if not proof.assumes:
        return proof
    notation = StatementNotation(proof.setting, proof.auxiliary)
    lines = [
        *map(notation.definition, proof.auxiliary),
        *(f"prove {notation.condition(each)}" for each in proof.assumes),
    ]
    with suppress(SpecError):
        checker = judged(spec, lines, seed)
        open_ones = []
        for assumption, theorem in zip(proof.assumes, checker.solution.system.theorems, strict=True):
            judgement = checker.judgement(theorem, prove=False)
            if judgement.verdict == "probable" and len(proof.setting.sites) <= _FEW_POINTS:
                judgement = checker.judgement(theorem, prove=True)
            open_ones += [assumption] * (not _is_certain(judgement))
        return replace(proof, assumes=tuple(open_ones))
    return proof


def _is_certain(judgement: Judgement) -> bool:
    return judgement.verdict == "proved" and not judgement.conditions
