"""Which marks say something new, and which of them stand for equal things."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from math import pi

from pipeline.model.sketch import Marking
from pipeline.scene.geometry import cell, cross, crossing, unit
from pipeline.scene.mark_ink import opening
from pipeline.scene.scene import Origin
from pipeline.scene.sheet import Sheet, showing, spread


@dataclass
class Mark:
    """A marking, with its points on the first sheet that shows it. `square` is an angle that is always right."""

    number: int
    marking: Marking[float]
    sheet: Sheet
    points: list[complex]
    square: bool
    groups: set[int] = field(default_factory=set)


def mark_classes(sheets: Sequence[Sheet]) -> list[list[Mark]]:
    """Each thing once, in classes of equal things. Groups that share a thing are one class."""
    marks = _distinct(sheets)
    leaders: dict[tuple[str, int], tuple[str, int]] = {}

    def leader(kind: str, group: int) -> tuple[str, int]:
        key = kind, group
        while leaders.setdefault(key, key) != key:
            key = leaders[key]
        return key

    for mark in marks:
        for group in mark.groups:
            leaders[leader(mark.marking.kind, group)] = leader(mark.marking.kind, min(mark.groups))
    classes: dict[Hashable, list[Mark]] = {}
    for mark in marks:
        alone = not mark.groups or mark.square
        classes.setdefault(mark.number if alone else leader(mark.marking.kind, min(mark.groups)), []).append(mark)
    return list(classes.values())


def _distinct(sheets: Sequence[Sheet]) -> list[Mark]:
    """Of several marks on one thing, the one that was asked for, or has a caption, is kept."""
    markings = sheets[0].sketch.markings
    kept: dict[Hashable, Mark] = {}
    for number in sorted(range(len(markings)), key=lambda n: (markings[n].implied, markings[n].caption is None)):
        seen = spread(showing(sheets, Origin("marking", number)), 4)
        if not seen:
            continue
        views = [sheet.points(sheet.sketch.markings[number]) for sheet in seen]
        marking = markings[number]
        square = marking.kind == "angle" and all(abs(abs(opening(*view)[1]) - pi / 2) < 1e-7 for view in views)
        key = marking.kind, tuple(_identity(marking.kind, view) for view in views)
        mark = kept.setdefault(key, Mark(number, marking, seen[0], views[0], square))
        if marking.group is not None:
            mark.groups.add(marking.group)
    return sorted(kept.values(), key=lambda mark: (mark.marking.implied, mark.number))


def _identity(kind: str, points: Sequence[complex]) -> Hashable:
    a, b = points[:2]
    if kind == "angle":
        return cell(b), frozenset(cell(unit(end - b), 1e-4) for end in (a, points[2]))
    if kind == "right_angle":
        return cell(crossing(*points) or 0j), cell(unit(b - a) ** 4, 1e-4)
    if kind == "parallel":
        return cell(1j * unit(b - a) * cross(unit(b - a), a)), cell(unit(b - a) ** 2, 1e-4)
    return frozenset((cell(a), cell(b)))
