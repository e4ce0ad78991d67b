"""Applies commands in order. Where a command has several answers, the one that the file stored is taken."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from msgspec.structs import replace

from pipeline.importers.draft import Draft, error, truncate
from pipeline.importers.dynamic.choices import Choices
from pipeline.importers.dynamic.commands import expression, fit
from pipeline.importers.dynamic.stored import AGREEMENT, UNKNOWN, Stored, Triple
from pipeline.importers.dynamic.values import (
    COMPOUNDS,
    FIGURES,
    NOTHING,
    VARYING,
    ImportedObject,
    Target,
    Undefined,
    Untranslatable,
    as_stored,
    coordinates_text,
    derived,
)
from pipeline.spec.shapes import split_points
from pipeline.spec.tree import StoredPlace

if TYPE_CHECKING:
    from pipeline.importers.dynamic.preview import DraftPreview

MAX_OBJECTS = 3000
# The work that one definition may come to, with its sequences and tools written out, and that of a whole file.
MAX_STEPS, MAX_FILE_STEPS = 100_000, 1_000_000
_STEPS_A_PREVIEW = 10
_MOST_ATTEMPTS = 32
# In place of a command, this says that the parts of a compound have names of their own, and are no other objects.
_NAMED_PARTS = "named parts"
_NAMED_KINDS = (*FIGURES, "number", "angle")
# Where a search for a point starts, if the file does not say: on a spiral, so that no start is special.
_STARTS = [Stored(cmath.rect(0.3 * 1.2**turn, 2.4 * turn + 0.1)) for turn in range(24)]

Objects = Sequence[ImportedObject]
Targets = Sequence[Target]
# It is given the builder, the targets and the arguments. With None, it leaves the command to the next.
Procedure = Callable[..., Objects | ImportedObject | None]
P = TypeVar("P", bound=Procedure)


class Procedures(dict[str, list[tuple[str, Procedure]]]):
    """By command, the ways to translate it that need a builder, each with the kinds of its parameters."""

    def of(self, commands: str, *signatures: str) -> Callable[[P], P]:
        """A decorator that enters a procedure. The signature `...` takes any arguments."""

        def enter(procedure: P) -> P:
            for command in commands.split():
                self.setdefault(command, []).extend((signature, procedure) for signature in signatures)
            return procedure

        return enter


class DraftBuilder:
    """Translates commands into the statements of a draft.

    With a `preview`, the file's numbers are trusted: each object is worked out, and is checked against them.
    Without one, two points that were stored alike are one only if the commands show it.

    `named` are the objects that the draft defines, and `hidden` those that only serve others. `places` are the points
    that are where they were stored. `subject` is the label of what is being read, which `is_checked` if the file has
    its numbers.
    """

    def __init__(self, draft: Draft, procedures: Sequence[Procedures], preview: DraftPreview | None = None) -> None:
        self.draft = draft
        self.preview = preview
        self.is_spatial = bool(preview and preview.is_spatial)
        self._procedures = procedures
        self.subject = ""
        self.is_checked = False
        self.choices = Choices()
        self.named: dict[str, ImportedObject] = {}
        self.hidden: dict[str, ImportedObject] = {}
        self.places: dict[str, StoredPlace] = {}
        self.incidences: dict[tuple[str, str], None] = {}
        # What can be dragged, and whether it is a point that is free in the plane.
        self.movable: dict[str, bool] = {}
        # What was fixed as it stood, for want of a definition.
        self._fixed: dict[str, None] = {}
        self._misplaced: dict[str, None] = {}
        self._steps = self._file_steps = 0

    def run(self, command: str, arguments: Objects, targets: Targets) -> list[ImportedObject]:
        """A value for each target, from the first on; with no target, all the values. Raises `Untranslatable`."""
        values = self._values(command, arguments, targets)
        values = list(map(self.bind, targets, values)) if targets else list(values)
        if command in ("Point", "Intersect"):
            self.incidences |= {(point.text, path.text): None for point in values for path in arguments}
        elif command in ("Line", "Segment", "Ray", "OrthogonalLine", "Circle", "Conic"):
            has_centre = command == "Circle" and len(arguments) == 2
            self.incidences |= {(point.text, values[0].text): None for point in arguments[has_centre:]}
        return values

    def value(self, command: str, *arguments: ImportedObject) -> ImportedObject:
        """The command's first value, with no name."""
        found = next(iter(self.run(command, arguments, [Target()])), NOTHING)
        if found is NOTHING:
            raise Undefined("it does not exist as the figure stands")
        return found

    def _values(self, command: str, arguments: Objects, targets: Targets) -> Objects:
        for signature, procedure in (each for table in self._procedures for each in table.get(command, [])):
            fitted = arguments if signature == "..." else fit(arguments, signature)
            if fitted is not None and (values := procedure(self, targets, *fitted)) is not None:
                return [values] if isinstance(values, ImportedObject) else values
        return [expression(command, arguments)]

    def begin(self, subject: str, is_checked: bool = False) -> None:
        """Start on the next object of the file."""
        self.subject, self.is_checked, self._steps = subject, is_checked, 0

    def spend(self, steps: int = 1) -> None:
        """Count work. Raises `Untranslatable` once there has been too much."""
        self._steps += steps
        self._file_steps += steps
        if self._steps > MAX_STEPS:
            raise Untranslatable(f"it takes more than {MAX_STEPS:,} steps to work out")
        if self._file_steps > MAX_FILE_STEPS:
            raise Untranslatable(f"the file takes more than {MAX_FILE_STEPS:,} steps to work out")

    def checkpoint(self) -> Callable[[], None]:
        """A function that takes back all that is made from now on."""
        tables: list[dict[Any, Any]] = [self.named, self.hidden, self.places, self.incidences, self.movable]
        tables += [self._fixed, self._misplaced]
        lengths = list(map(len, tables))
        others = [each.checkpoint() for each in (self.draft, self.preview) if each]

        def restore() -> None:
            for table, length in zip(tables, lengths, strict=True):
                truncate(table, length)
            for restore_other in others:
                restore_other()

        return restore

    def attempt(self, make: Callable[[], list[ImportedObject]]) -> list[ImportedObject]:
        """What `make` gives with the first `choices` that put all where it was stored, or else with the first of all.

        If it fails, nothing of it stays.
        """
        restore, misplaced = self.checkpoint(), len(self._misplaced)
        self.choices = Choices()
        for attempt in range(1, _MOST_ATTEMPTS + 2):
            failure = None
            try:
                values = make()
            except Exception as wrong:
                restore()
                if not isinstance(wrong, Untranslatable):
                    raise
                failure = wrong
            is_right = failure is None and len(self._misplaced) == misplaced
            if is_right or self.choices.is_final or (not (has_more := self.choices.advance()) and attempt == 1):
                break
            restore()
            if not has_more or attempt == _MOST_ATTEMPTS:
                self.choices = Choices(is_final=True)
        self.choices = Choices()
        if failure:
            raise failure
        return values

    def known(self, value: ImportedObject) -> ImportedObject:
        """The value with its numbers, where they can be had."""
        has_text = value.kind in (*_NAMED_KINDS, "vector", "condition") and VARYING not in value.sources
        if value.stored != UNKNOWN or not (self.preview and has_text):
            return value
        self.spend(_STEPS_A_PREVIEW)
        return replace(value, stored=self.preview.stored(value.text))

    def number(self, value: ImportedObject) -> float:
        """A number as the figure stands."""
        if (number := self.known(value).stored.number) is None:
            raise Untranslatable(f"the value of `{value}` is not known")
        return number

    def position(self, point: ImportedObject) -> Triple:
        """A point or a vector as the figure stands."""
        if (coordinates := self.known(point).stored.coordinates) is None:
            raise Untranslatable(f"the place of `{point}` is not known")
        return coordinates

    def place(self, point: ImportedObject) -> complex:
        return complex(*self.position(point)[:2])

    def is_true(self, condition: ImportedObject) -> bool:
        """Whether a condition holds as the figure stands."""
        if condition.kind != "condition" or (truth := self.known(condition).stored.truth) is None:
            raise Untranslatable("it is not known whether its condition holds")
        return truth

    def matched(self, targets: Targets, candidates: Objects) -> Objects:
        """For each target, the candidate that is where it was stored. Otherwise their order is a first guess."""
        left, found = list(candidates), []
        for target in targets:
            if not (left and target.stored.exists):
                found.append(NOTHING)
            elif target.stored == UNKNOWN or len(left) == 1:
                found.append(left.pop(self.choices.pick(len(left))))
            else:
                gaps = [self.known(each).stored.gap(target.stored) for each in left]
                found.append(left.pop(gaps.index(min(gaps))))
        return found if targets else left

    def bind(self, target: Target, value: ImportedObject) -> ImportedObject:
        """The value under the target's name, which is defined here unless it has been."""
        name = target.name
        if not (name or target.label) or not target.stored.exists or value is NOTHING:
            return value
        if name and value.kind in COMPOUNDS:
            items = (
                Target(self.draft.new_name(f"{name}_{i}")) if _has_ink(each) else Target()
                for i, each in enumerate(value.parts, 1)
            )
            parts = tuple(map(self.bind, items, value.parts))
            return replace(
                value, parts=parts, command=_NAMED_PARTS, sources=value.sources.union(*(each.sources for each in parts))
            )
        if name is None or value.kind not in _NAMED_KINDS:
            return replace(value, stored=self._checked(target, self.known(value).stored))
        if len(self.named) == MAX_OBJECTS:
            raise error(f"this figure is too large: the limit is {MAX_OBJECTS:,} objects", self.draft.at)
        ours = value.stored
        if value.text != name:
            if value.kind == "number" and self._would_state_length(name, value):
                name = self.draft.new_name(name)
            self.draft.add(f"{name} = {value}")
            ours = self.preview.define(name, value.text) if self.preview else UNKNOWN
        stored = self._checked(target, ours)
        # An inversion may turn a line into a circle or back.
        if value.command == "Mirror" and value.kind in ("line", "circle") and stored != UNKNOWN:
            value = replace(value, kind="line" if ours.line or stored.line else "circle")
        named = self.named[name] = replace(value, text=name, stored=stored, sources=value.sources | {name})
        if self.preview and target.label and value.kind == "point" and stored is target.stored and stored.coordinates:
            self.places[name] = StoredPlace(name, stored.coordinates, self.draft.at)
        return named

    def _would_state_length(self, name: str, value: ImportedObject) -> bool:
        """Whether `AB = …` would be read as a condition on two points."""
        ends = split_points(name, lambda part: part in self.named and self.named[part].kind == "point")
        return len(ends) == 2 and value.text not in (f"dist({', '.join(ends)})", f"dist({', '.join(ends[::-1])})")

    def _checked(self, target: Target, ours: Stored) -> Stored:
        """The numbers to go on with: the file's, unless the definition gives others. That brings a warning."""
        if not self.preview or ours.gap(target.stored) <= AGREEMENT:
            return ours if target.stored == UNKNOWN else target.stored
        if target.label:
            self._misplaced[target.label] = None
            here, there = _described(ours), _described(target.stored)
            where = f"is {here}, but the file stored {there}" if here else "is not where the file stored it"
            self.draft.warn(f"by its definition `{target.label}` {where}")
        return ours

    def fall_back(self, target: Target, reason: Untranslatable) -> ImportedObject | None:
        """Keep an object where it stood if the file says where, or else leave it out; with a warning either way."""
        value, label = as_stored(target), target.label or target.name
        if value and label:
            restore = self.checkpoint()
            try:
                value = self.bind(target, replace(value, sources=frozenset([label])))
                self._fixed[label] = None
            except Untranslatable:
                restore()
                value = None
        fate = "is left out" if value is None else "is fixed as the file stored it"
        self.draft.warn(f"{f'`{label}`' if label else 'this'} {fate}, because {reason}")
        return value if label else None

    def keeps(self, what: str, *deciders: ImportedObject) -> bool:
        """Warn that the subject keeps `what` although a drag can change the deciders; False if none can."""
        movers = sorted(name for each in deciders for name in each.sources if name in self.movable)
        if movers:
            self.draft.warn(f"`{self.subject}` keeps {what}, whatever `{movers[0]}` becomes")
        return bool(movers)

    def held(self, value: ImportedObject, what: str, *deciders: ImportedObject) -> ImportedObject:
        """A value that is right only as the deciders stand. No claim or locus may depend on it, if they can move."""
        sources = value.sources.union(*(each.sources for each in deciders))
        if self.keeps(what, *deciders):
            # The space keeps this value apart from the subject itself, which may not rest on it in the end.
            source = f"{self.subject} "
            self._fixed[source] = None
            sources |= {source}
        return value if value is NOTHING else replace(value, sources=sources)

    def need_exact(self, *values: ImportedObject) -> None:
        """Raise `Untranslatable` if a value depends on an object that was fixed for want of a definition."""
        if fixed := sorted(name for value in values for name in value.sources if name in self._fixed):
            raise Untranslatable(f"it depends on `{fixed[0].strip()}`, whose definition was lost")

    def hide(self, value: ImportedObject) -> ImportedObject:
        """Keep an object out of the picture."""
        if value.text not in self.hidden and value.kind in FIGURES:
            self.hidden[value.text] = value
            self.draft.style(f"hide {value}")
        return value

    def hide_all(self, value: ImportedObject) -> None:
        """Keep an object out of the picture if it has a name, and likewise the parts of a compound."""
        if value.text in self.named:
            self.hide(value)
        for part in value.parts if value.command == _NAMED_PARTS else ():
            self.hide_all(part)

    def param(self, name: str, text: str, number: float, is_angle: bool) -> None:
        """Declare a param, with the `text` of its value and range."""
        self.draft.add(f"param {name} = {text}")
        self.movable[name] = False
        if self.preview:
            self.preview.param(name, number, is_angle)

    def helper(self, stem: str, place: complex | Stored | None = None) -> Target:
        """A hidden point that the file has no name for."""
        name = self.hide(ImportedObject("point", self.draft.new_name(stem))).text
        return Target(name, "point", place if isinstance(place, Stored) else Stored(place))

    def with_name(self, stem: str, value: ImportedObject) -> ImportedObject:
        """The value under a hidden name, so that what is made of it stays short."""
        if value.text in self.named or value.kind not in _NAMED_KINDS or VARYING in value.sources:
            return value
        return self.hide(self.bind(Target(self.draft.new_name(stem)), value))

    def unseen(self, path: ImportedObject) -> ImportedObject:
        """The path as a condition may speak of it without drawing it, or what it is made of."""
        if path.text in self.named or not self.preview:
            return path
        return self.with_name("c", path) if path.text.count("(") > 1 else self.hide(path)

    def solutions(self, conditions: Iterable[str], starts: Sequence[Stored] = _STARTS) -> list[Stored]:
        """The places that are found for a point, from the starts. It stands as `{}` in the conditions."""
        if not self.preview:
            return []
        self.spend(_STEPS_A_PREVIEW * len(starts))
        restore, found = self.checkpoint(), list[Stored]()
        name = self.draft.new_name("P")
        for place in self.preview.places(name, [each.format(name) for each in conditions], starts):
            found += [place] * all(place.gap(other) > AGREEMENT for other in found)
        restore()
        return found

    def free_point(self, target: Target, *paths: ImportedObject, condition: str = "on({}, {})") -> ImportedObject:
        """Declare a point near where it was stored, with the `condition` for each of the paths."""
        target = target if target.name else self.helper("P", target.stored)
        paths = tuple(map(self.unseen, paths))
        conditions = [condition.format(target.name, path) for path in paths]
        if self.is_spatial and not paths and target.stored.position is None:
            conditions = [f"{target.name}.z = 0"]
        self.draft.add(f"point {target.name}", *conditions)
        self.movable[str(target.name)] = not paths
        return self.solved_point(target, conditions, *paths)

    def solved_point(self, target: Target, conditions: Sequence[str], *paths: ImportedObject) -> ImportedObject:
        """Enter a point that the draft has declared, as near to where it was stored as the conditions allow."""
        name, stored = str(target.name), target.stored
        if self.preview:
            turn = len(self.named) % len(_STARTS)
            starts = [stored] if stored.coordinates else _STARTS[turn:] + _STARTS[:turn]
            if (found := next(self.preview.places(name, conditions, starts), None)) is None:
                raise Undefined("no such point is near where the file stored it")
            stored = stored if stored.coordinates and found.gap(stored) <= AGREEMENT else found
        if stored.coordinates:
            self.draft.add(f"near {name} {coordinates_text(stored)}")
        return self.bind(target, replace(derived("point", name, *paths), stored=stored))

    def stated_point(self, place: Stored, conditions: Sequence[str], *paths: ImportedObject) -> ImportedObject:
        """A hidden point at the place, which the conditions leave no freedom. It stands as `{}` in them."""
        target = self.helper("P", place)
        filled = [each.format(target.name) for each in conditions]
        self.draft.add(f"point {target.name}", *filled)
        return self.solved_point(target, filled, *paths)


def _has_ink(value: ImportedObject) -> bool:
    return value.kind in (*FIGURES, *COMPOUNDS)


def _described(stored: Stored) -> str:
    if stored.truth is not None:
        return str(stored.truth).lower()
    numbers = stored.position or (stored.coordinates or ())[:2]
    if numbers and stored.number is None:
        return f"({', '.join(f'{round(each, 9) + 0:.6g}' for each in numbers)})"
    return "" if numbers or stored.number is None else f"{stored.number:.6g}"
