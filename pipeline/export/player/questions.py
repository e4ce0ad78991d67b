"""A `find` as a question on a page: its words, and what the player needs to judge a typed answer."""

from collections.abc import Sequence

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.export.player.controls import stage_at
from pipeline.export.player.program import Data, ProgramExport
from pipeline.model.objects import Angle
from pipeline.model.wording import Verbalizer
from pipeline.reason.answers import Answer
from pipeline.reason.questions import asked_term
from pipeline.reason.written_values import ANGLE_ROUNDING, USUAL_ROUNDING, unit_factor


def question_data(
    answers: Sequence[Answer], proofs: Sequence[Data | None], verbalizer: Verbalizer, export: ProgramExport
) -> tuple[list[Data], list[Data]]:
    """For each question that has an answer, what the template shows; and what the script needs.

    The `values` are for the `params` as stated. For others the answer is `factor` times the register `at`, which a
    figure that is not to scale lacks.
    """
    system, shown, judged = export.system, [], []
    places = ((export.place_of(param.variable), param.start) for param in system.params)
    params = [(place, evaluate(start, {}, FLOATS)) for place, start in places if place is not None]
    for number, (answer, words, proof) in enumerate(zip(answers, verbalizer.questions(), proofs, strict=True)):
        if not answer.values:
            continue
        question, stage = answer.question, stage_at(answer.question.span, system)
        shown.append({"words": words, "stage": stage, "unit": answer.unit, "written": answer.written, "proof": proof})
        rounding = question.rounding or (ANGLE_ROUNDING if isinstance(question.value, Angle) else USUAL_ROUNDING)
        is_live = params and not system.problem.not_to_scale
        judged.append(
            {
                "values": answer.values,
                "unit": answer.unit or "",
                "digits": rounding.digits,
                "significant": rounding.is_significant,
                "isRounded": question.rounding is not None,
                "params": params,
                "at": export.register(asked_term(system, number)) if is_live else None,
                "factor": float(unit_factor(question, system.problem.unit)),
            }
        )
    return shown, judged
