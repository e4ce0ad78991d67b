"""The words for panels, axes, number lines, grids and scales."""

from collections.abc import Iterator, Mapping

from msgspec.structs import replace

from pipeline.maths.sentences import Sentence, capitalised
from pipeline.maths.tree import Expr, Identifier
from pipeline.model.naming import lettered
from pipeline.model.wording.formulas import word_called
from pipeline.model.wording.phrases import Phrases
from pipeline.spec import tree

_SETTINGS = (tree.Axes, tree.Grid, tree.Interval, tree.Scale)


def panel_specs(spec: tree.Spec) -> list[tree.Spec]:
    """The part of the spec before its first `panel`, and then that of each panel."""
    runs: list[list[tree.Statement]] = [[]]
    for statement in spec.statements:
        if isinstance(statement, tree.Panel):
            runs.append([])
        runs[-1].append(statement)
    return [replace(spec, statements=tuple(run)) for run in runs]


def heading(panel: tree.Panel, number: int, phrases: Phrases) -> Sentence:
    """What stands before the sentences about a panel: its caption if that is plain text, or else its number."""
    caption = (panel.caption or "").strip()
    if not caption or "$" in caption or "\\" in caption:
        return phrases.language.say("panel", str(number))
    return (caption,) if caption[-1] in ").:）" else phrases.language.say("caption", caption)


def setting(spec: tree.Spec, phrases: Phrases) -> Iterator[Sentence]:
    """A sentence for each statement about what the figure is drawn on."""
    say, expr = phrases.language.say, phrases.formulas.expr
    for statement in (each for each in spec.statements if type(each) in _SETTINGS):
        match statement:
            case tree.Axes(_, kind, axes):
                ranges = [
                    say(
                        "range" if kind == "number line" else "axis range",
                        *map(expr, axis.range),
                        Identifier(axis.name),
                    )
                    for axis in axes
                    if axis.range
                ]
                said = say(f"{kind} with", phrases.language.listed(ranges)) if ranges else say(kind)
            case tree.Grid(_, step):
                said = say("grid with", expr(step)) if step else say("grid")
            case tree.Interval(_, low, high, (has_low, has_high)):
                ends = expr(low) if low else "−∞", ", ", expr(high) if high else "∞"
                said = say("interval", ("(["[has_low], *ends, ")]"[has_high]))
            case tree.Scale(_, (paper, true)):
                said = say("scale", expr(paper), expr(true))
            case _:
                continue
        yield capitalised(say("sentence", said))


def round_shapes(spec: tree.Spec, phrases: Phrases) -> Iterator[Sentence]:
    """A sentence for the sectors and semicircles that are drawn with no name, of which no condition would tell."""
    drawn = (each for s in spec.statements if isinstance(s, tree.Draw) and s.verb == "draw" for each in s.objects)
    shapes = [phrases.noun_phrase(each) for each in drawn if word_called(each).startswith(("sector", "semicircle"))]
    if shapes:
        say = phrases.language.say
        yield capitalised(say("sentence", say("draw", phrases.language.listed(shapes))))


def with_letters(sentence: Sentence, letters: Mapping[str, str | None]) -> Sentence:
    """The sentence with each name as the figure shows it."""
    return tuple(lettered(run, letters) if isinstance(run, Expr) else run for run in sentence)
