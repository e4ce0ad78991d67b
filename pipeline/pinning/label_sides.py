"""Gives labels their sides, by editing a `label` statement or adding one."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Literal

from msgspec.structs import astuple, replace

from pipeline.model.objects import Circle
from pipeline.model.sketch import Caption
from pipeline.model.system import System
from pipeline.pinning.rewriting import Edit, added_lines, edited
from pipeline.spec import tree
from pipeline.spec.keywords import SIDES
from pipeline.spec.printing import as_lettered, statement_text
from pipeline.spec.tokens import is_word, token_lines
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Source, Span

Side = Literal["above", "below", "left", "right", "above left", "above right", "below left", "below right"]

_MOST_TRIED = 24


def with_label_sides(
    text: str, sides: Mapping[str, Side], system_of: Callable[[str], System]
) -> tuple[str, list[Diagnostic]]:
    """The text with the captions of these names on their sides, and a warning for each that no statement can move.

    A label can come from many kinds of statement. So each way of naming it is tried, and the first is kept that
    changes its side and nothing else in the sketch.
    """
    system, warnings = system_of(text), []
    numbers = {caption.name: number for number, caption in enumerate(system.sketch.captions)}
    for name, side in sides.items():
        caption = system.sketch.captions[numbers[name]] if name in numbers else None
        if caption and (changed := _with_side(system, numbers[name], side, system_of)):
            system = changed
        else:
            message = f"the label {caption.text if caption else name} is left where it was: no `label` line can move it"
            warnings.append(Diagnostic(message, caption.span if caption else None, severity="warning"))
    return system.spec.source.text, warnings


def _with_side(system: System, number: int, side: Side, system_of: Callable[[str], System]) -> System | None:
    wanted = system.sketch.captions
    caption = wanted[number]
    for edit in islice(dict.fromkeys(_candidates(system, caption, side)), _MOST_TRIED):
        with suppress(SpecError, IndexError):
            changed = system_of(edited(system.spec.source.text, [edit]))
            # A value that has a `label` line takes the colour of its stroke.
            wanted[number] = replace(
                caption, side=side, colour=caption.colour or changed.sketch.captions[number].colour
            )
            if _looks(changed, changed.sketch.captions) == _looks(system, wanted):
                return changed
    return None


def _looks(system: System, captions: list[Caption]) -> list[object]:
    """All that two sketches with these captions must share to be drawn alike."""
    sketch = system.sketch
    texts = [(each.text, each.side, each.colour, each.rounding, each.exact is None) for each in captions]
    shapes = [(each.kind, each.role, each.hidden, each.style, each.stage) for each in sketch.shapes]
    return [texts, sorted(map(repr, shapes)), sorted((each.kind, each.stage) for each in sketch.markings)]


def _candidates(system: System, caption: Caption, side: Side) -> Iterator[Edit]:
    """Edits that may give the caption its side. Those that add no line come first."""
    problem = system.problem
    spec, letters = problem.spec, dict(problem.spec.letters)
    span = caption.span or problem.declared.get(caption.name)
    if span is None:
        return
    statements = [each for each in spec.statements if each.span.source == span.source and _overlap(each.span, span)]
    # A later line may have given it a side without becoming its source.
    sided = (each for each in reversed(spec.statements) if isinstance(each, tree.Label) and each.side)
    for each in (*statements, *(each for each in sided if each.side == caption.side)):
        if isinstance(each, tree.Label) and len(each.targets) == 1 and not each.span.expansions:
            yield _side_edit(each, side)
    labels = [
        replace(each, targets=(target,), side=side)
        for each in statements
        if isinstance(each, tree.Label)
        for target in each.targets
    ]
    targets: list[tree.Expression] = [tree.Name(span, caption.name)] if caption.name in problem.declared else []
    targets += (part for each in statements for field in astuple(each) for part in _expressions_in(field))
    labels += (tree.Label(span, "label", (target,), side=side) for target in targets)
    circles = (
        name.text
        for each in statements
        if isinstance(each, tree.Define)
        for name in each.names
        if isinstance(problem.objects.get(name.text), Circle)
    )
    for name in circles:
        for size in ("radius", "diameter"):
            yield from added_lines(spec, [(span, f"label {letters.get(name) or name}.{size} {side}")])
    for label in labels:
        lines = [statement_text(as_lettered(label, letters)), statement_text(label)]
        if label.text is None and not (label.styles or label.rounding):
            # As the author spelt it, such as `AB` for `dist(A, B)`.
            lines.insert(0, f"{label.verb} {' '.join(label.targets[0].span.text.split())} {side}")
        for line in lines:
            yield from added_lines(spec, [(span, line)])


def _overlap(first: Span, second: Span) -> bool:
    return first.start < second.end and second.start < first.end


def _expressions_in(field: object) -> Iterator[tree.Expression]:
    for each in field if isinstance(field, tuple) else [field]:
        if isinstance(each, tree.Expression):
            parts = tree.parts_of(each)
            yield from (part for part in parts if isinstance(part, tree.Name | tree.Call | tree.Attribute))


def _side_edit(statement: tree.Label, side: Side) -> Edit:
    """Puts the side in place of the old one, or else at the end of the statement."""
    start, end = statement.targets[0].span.end, statement.span.end
    rest = statement.span.source.text[start:end]
    words = []
    with suppress(SpecError):
        words = [token for line in token_lines(Source("", rest)) for token in line if is_word(token, *SIDES)]
    if not words:
        return Edit(end, end, f" {side}")
    between = re.sub(rf"(?i)\s+(?:{'|'.join(SIDES)})$", "", rest[words[0].end : words[-1].end])
    return Edit(start + words[0].start, start + words[-1].end, side + between)
