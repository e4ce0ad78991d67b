"""The text above a figure on a sheet: the author's own if that states the problem, and else ours."""

import re
from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from pipeline.documents.answer_keys import roundings
from pipeline.documents.authored_text import authored
from pipeline.documents.expressions import with_letters_shown
from pipeline.documents.givens import lifted_numbers
from pipeline.documents.measures import measure_key, measures_of
from pipeline.documents.phrasebook import Phrasebook
from pipeline.documents.pupil_wording import PupilWording, has_axes
from pipeline.documents.texts import numbers_in, tasks_in
from pipeline.drawing import Drawing
from pipeline.maths.layout import LayoutText
from pipeline.maths.sentences import Sentence, capitalised, plain
from pipeline.model.system import System
from pipeline.render.html_text import plain_text
from pipeline.spec import tree


class ProblemText(Struct, frozen=True):
    """A `statement`, and the same as `plain` text. The `remark` is a caption that is no part of it."""

    statement: LayoutText
    plain: str
    remark: LayoutText


def worded(drawing: Drawing, phrasebook: Phrasebook, omits_coordinates: bool = False) -> tuple[Drawing, PupilWording]:
    """The wording of a figure, and the figure, which gets back its letters if a claim or question needs them."""
    system = drawing.realization.solution.system
    omits_coordinates = (
        system.problem.uses_coordinates
        and not (has_axes(system) or drawing.options.axes)
        and (omits_coordinates or _has_values(system))
    )
    wording = PupilWording(system, phrasebook, omits_coordinates)
    if wording.needs_letters:
        drawing = lettered(drawing)
        wording = PupilWording(drawing.realization.solution.system, phrasebook, omits_coordinates)
        wording.hidden = set()
    return drawing, wording


def lettered(drawing: Drawing) -> Drawing:
    """The drawing with the letters that its spec hides."""
    system = drawing.realization.solution.system
    spec = with_letters_shown(system.spec, system.points)
    return drawing if spec == system.spec else Drawing.of(spec, replace(drawing.options, values=()))


def _has_values(system: System) -> bool:
    """Whether the figure's data are sizes that are written on it."""
    problem = system.problem
    asked = {measure_key(each.target) for each in problem.statements if isinstance(each, tree.Find)}
    labels = (each for each in problem.statements if isinstance(each, tree.Label))
    values = (each for each in labels if each.text is None or numbers_in(each.text))
    return any(measure_key(node) not in asked for each in values for node in measures_of(each, problem))


def problem_text(drawing: Drawing, wording: PupilWording, caption: str, other_task: Sentence = ()) -> ProblemText:
    """What is given and what to do. The `other_task` is set if the spec has no claim or question."""
    phrasebook, own_tasks = wording.phrasebook, tasks_in(caption)
    tasks = wording.tasks(roundings(drawing)) or [other_task] * bool(other_task)
    if _states_problem(caption, wording):
        return _joined([caption, *([] if own_tasks else tasks)], phrasebook, "")
    # With no coordinates given, the author's own steps say best how the figure is made.
    givens = [] if wording.omits_coordinates and drawing.system.sketch.steps else wording.givens()
    return _joined([*givens, *(tasks or own_tasks)], phrasebook, "" if own_tasks else caption)


def summary(drawing: Drawing, wording: PupilWording) -> LayoutText:
    """The statement with its claims asserted, as a report opens."""
    phrasebook, say, sketch = wording.phrasebook, wording.language.say, drawing.system.sketch
    parts: list[str | Sentence] = [*(sketch.steps if wording.omits_coordinates and sketch.steps else wording.givens())]
    if claims := [wording.claim(each) for each in wording.claims if not each.is_question]:
        parts.append(capitalised(say("sentence", say("then", wording.language.all_of(claims)))))
    return _joined([*parts, *wording.questions_asked(roundings(drawing))], phrasebook, "").statement


def _states_problem(caption: str, wording: PupilWording) -> bool:
    """Whether it has all the spec's numbers; or sets a task, and has some of them or names every lettered point."""
    stated, numbers = {given.value for given in lifted_numbers(wording.problem)[1]}, set(numbers_in(caption))
    if not tasks_in(caption):
        return len(stated) > 1 and stated <= numbers
    capitals = "".join(re.findall(r"[A-Z](?![a-z])['′]*", plain_text(caption)))
    return bool(stated & numbers) or all(name[0] in capitals for name in set(wording.points) - wording.hidden)


def _joined(parts: Sequence[str | Sentence], phrasebook: Phrasebook, remark: str) -> ProblemText:
    space = phrasebook.language.phrases["space"]
    text: LayoutText = []
    for part in parts:
        for run in (
            *[space] * bool(text),
            *(authored(part) if isinstance(part, str) else phrasebook.paragraph([part])),
        ):
            if isinstance(run, str) and text and isinstance(text[-1], str):
                text[-1] += run
            else:
                text.append(run)
    said = space.join(plain_text(part) if isinstance(part, str) else plain(part) for part in parts)
    return ProblemText(text, said, authored(remark))
