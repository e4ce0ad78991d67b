"""One spec as a sheet for pupils: plain JSON data, like a chapter of the full report but with none of its algebra."""

from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from pipeline.deduce.explain import Explainer, Explanation
from pipeline.documents import blocks
from pipeline.documents.answer_keys import blanks
from pipeline.documents.authored_text import authored
from pipeline.documents.exercise_plans import asked_by_labels
from pipeline.documents.expressions import extended, names_in, without_motion, without_params
from pipeline.documents.givens import has_worded_params
from pipeline.documents.measures import Measurer
from pipeline.documents.phrasebook import Phrasebook
from pipeline.documents.problem_text import lettered, problem_text, worded
from pipeline.documents.proof_figures import with_constructions
from pipeline.documents.proofs import proof_blocks
from pipeline.documents.pupil_wording import PupilWording
from pipeline.documents.texts import tasks_in
from pipeline.drawing import Drawing
from pipeline.maths.sentences import capitalised
from pipeline.model.system import System
from pipeline.render.svg import render_svg
from pipeline.scene.compose import compose
from pipeline.spec import tree
from pipeline.support.diagnostics import SpecError


def handout(drawing: Drawing, phrasebook: Phrasebook) -> dict[str, Any]:
    """The keys of a chapter that make it a handout."""
    options, sketch = drawing.options, drawing.system.sketch
    drawing, wording = set_for_pupils(drawing, phrasebook)
    text = problem_text(drawing, wording, sketch.caption)
    goals = [each for each in wording.spec.statements if isinstance(each, tree.Prove | tree.Find)]
    if printed := _printed(drawing, goals):
        # A proof speaks of points by their letters, and is for the figure that it was found in.
        with_letters = lettered(drawing)
        printed = printed if with_letters is drawing else _printed(with_letters, goals)
        drawing = with_letters
    left = [goal for goal in goals if goal not in printed]
    headings = [
        capitalised(wording.claim(goal) if isinstance(goal, tree.Prove) else wording.subject(goal)) if goals[1:] else ()
        for goal in printed
    ]
    proofs = proof_blocks(list(printed.values()), headings, phrasebook, options.explain or "columns")
    steps = [blocks.bullets(map(authored, sketch.steps), numbered=True)] if sketch.steps else []
    title = "proof" if all(isinstance(goal, tree.Prove) for goal in printed) else "solution"
    sections = [blocks.section("steps", phrasebook.say("steps section"), steps)]
    sections.append(blocks.section("proofs", phrasebook.say(title), proofs))
    is_proof = bool(left) and all(isinstance(goal, tree.Prove) for goal in left) and not printed
    has_room = left or options.blank or (tasks_in(sketch.caption) and not goals)
    open_blanks = zip(wording.questions, blanks(drawing, wording), strict=True)
    scene = compose(with_constructions(drawing.frames[0].sketch, list(printed.values())), drawing.layout)
    return {
        "statement": text.statement,
        "remark": text.remark,
        "figure": {
            "svg": render_svg(scene).decode(),
            "description": text.plain,
            "is_true_size": sketch.scale is not None,
            "size": [scene.width, scene.height],
        },
        "sections": [section for section in sections if section["blocks"]],
        "working": phrasebook.say("proof" if is_proof else "working") if has_room else "",
        "blanks": [blank for question, blank in open_blanks if question in left],
    }


def set_for_pupils(drawing: Drawing, phrasebook: Phrasebook) -> tuple[Drawing, PupilWording]:
    """The figure standing still, with a `find` for each unknown that it marks, and its wording."""
    system, options = drawing.realization.solution.system, replace(drawing.options, values=(), prove=False)
    spec = without_params(system.spec) if system.questions or has_worded_params(system) else without_motion(system.spec)
    if spec != system.spec:
        drawing = Drawing.of(spec, options)
    if not (system.questions or system.theorems or drawing.system.params):
        with suppress(SpecError):
            if asked := asked_by_labels(Measurer(drawing.realization), with_values=False):
                asking = Drawing.of(extended(spec, asked), options)
                drawing = asking if asking.answers else drawing
    is_lesson = bool(system.sketch.steps) or (has_worded_params(system) and bool(system.sketch.caption))
    return worded(drawing, phrasebook, is_lesson and not system.questions and not _claims_a_size(system))


def _claims_a_size(system: System) -> bool:
    """Whether a claim has a coordinate or a plain number for a side, so that it cannot do without the coordinates."""
    claims = (each.condition for each in system.spec.statements if isinstance(each, tree.Prove))
    return any(
        (isinstance(part, tree.Attribute) and part.name.text in ("x", "y", "z"))
        or (isinstance(part, tree.Comparison) and any(map(_is_size, part.operands)))
        for claim in claims
        for part in tree.parts_of(claim)
    )


def _is_size(node: tree.Expression) -> bool:
    return not names_in(node) and not isinstance(node, tree.Degrees)


def _printed(drawing: Drawing, goals: list[tree.Prove | tree.Find]) -> dict[tree.Prove | tree.Find, Explanation]:
    """The readable proofs; and the worked solutions, which give answers away, only if the options ask for them."""
    options = drawing.options
    wanted = [goal for goal in goals if options.explain or isinstance(goal, tree.Prove)]
    if options.blank or not wanted:
        return {}
    pairs = zip(goals, Explainer(drawing.realization, options.seed).explanations(), strict=True)
    found = {goal: explanation for goal, explanation in pairs if explanation.proof and goal in wanted}
    return {goal: each for goal, each in found.items() if options.explain or not _is_citation(each)}


def _is_citation(explanation: Explanation) -> bool:
    """Whether the proof only names a theorem, which may be the very one that is to be proved."""
    return [len(step.rows) for step in explanation.writer("en").steps()] == [1]
