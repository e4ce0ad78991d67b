"""What a sheet calls the objects whose names are not on its figure."""

from collections.abc import Collection, Sequence

from pipeline.documents.phrasebook import Phrasebook
from pipeline.maths.sentences import Sentence
from pipeline.maths.tree import Expr, Identifier, Symbols
from pipeline.model.kinds import KIND_NAMES
from pipeline.model.objects import Circle, Closed, SpatialObject
from pipeline.model.problem import Problem
from pipeline.model.wording.formulas import word_called
from pipeline.spec import tree

ROUND_SOLIDS = ("cylinder", "cone", "frustum", "sphere", "hemisphere")


def object_nouns(
    problem: Problem, labelled: Collection[str], shaded: Sequence[tree.Expression], phrasebook: Phrasebook
) -> dict[str, str | Expr]:
    """By name: "the circle" if there is just one, "the window" for the name `window`, or in Chinese ⊙O."""
    shapes = (name for name, value in problem.objects.items() if isinstance(value, Closed | SpatialObject))
    kinds = {name: _kind(name, problem, shaded) for name in shapes}
    centres = {name: problem.name_of(value.center) for name, value in problem.objects.items() if type(value) is Circle}
    nouns: dict[str, str | Expr] = {}
    for name, kind in kinds.items():
        centre, is_chinese = centres.get(name), phrasebook.language.code == "zh"
        if name in labelled:
            continue
        if is_chinese and centre and centre in labelled and list(centres.values()).count(centre) == 1:
            nouns[name] = Symbols(("⊙", Identifier(centre)))
        elif is_chinese and len(name) > 1 and name.isalpha() and not name.isascii():
            nouns[name] = name
        elif not is_chinese and len(name) > 2 and name.isalpha() and name.islower():
            nouns[name] = f"the {name}"
        elif list(kinds.values()).count(kind) == 1:
            nouns[name] = phrasebook.say(f"the {kind}")
    return nouns


def _kind(name: str, problem: Problem, shaded: Sequence[tree.Expression]) -> str:
    value, made = problem.objects[name], problem.definitions.get(name)
    kind = word_called(made) if made and word_called(made) in ROUND_SOLIDS else KIND_NAMES[type(value)]
    if kind in ("circle", "arc", "sector", "plane", *ROUND_SOLIDS):
        return kind
    if isinstance(value, SpatialObject):
        return "solid"
    return "shaded region" if [getattr(each, "text", None) for each in shaded] == [name] else "shape"


def with_nouns(sentence: Sentence, nouns: dict[str, str | Expr]) -> Sentence:
    """The sentence with the nouns in place of those names."""
    runs: list[str | Expr] = []
    for run in sentence:
        if isinstance(run, Identifier) and run.name in nouns:
            run = nouns[run.name]
        if isinstance(run, str) and runs and isinstance(runs[-1], str):
            runs[-1] += run
        else:
            runs.append(run)
    return tuple(filter(None, runs))
