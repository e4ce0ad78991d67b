"""Finds a text that holds a spec's figure, by writing hints and then solving what was written."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pipeline import importers
from pipeline.drawing import Drawing
from pipeline.model.declarations import Hint
from pipeline.model.system import System
from pipeline.options import Options
from pipeline.pinning.rewriting import Edit, edited, hint_edits, param_edits
from pipeline.pinning.selection import present_hints, selection_of
from pipeline.realize.realize import Realization
from pipeline.sample.variations import Snapshot
from pipeline.solve.configuration import Configuration
from pipeline.spec.decoding import decoded, encoded_like
from pipeline.spec.overrides import param_names, values_for
from pipeline.spec.parser import parse
from pipeline.spec.reading import load
from pipeline.support import progress
from pipeline.support.diagnostics import Diagnostic, SpecError
from pipeline.support.source import Span

# No object may move by more than this share of the figure's width: a fiftieth of a millimetre in a figure of 8 cm.
_HELD = 2.5e-4
# The shares of the width to which hints are rounded, in turn. A construction can magnify the rounding.
_PRECISIONS = (2e-4, 2e-5, 2e-7, 2e-11)
# A hint that the figure misses by less than this share is kept as the author wrote it.
_MET = 3 * _HELD
# The round values that keep a locus's equation short are found again only from hints that are this close.
_FOR_LOCI = 2e-7
# A dragged figure is found again to this share of its width, a few pixels. Its params have been rounded.
_AS_DRAGGED = 5e-3
_COMPARED_FRAMES = 7
# A motion that so many texts do not hold is not held by finer rounding either.
_MOST_FALLBACKS = 6


class Pinned(Struct, frozen=True):
    """A file's content `before` and `after`, and the warnings about what is not held."""

    before: bytes
    after: bytes
    warnings: tuple[Diagnostic, ...]


class _Drift(Struct, frozen=True, order=True):
    """The greatest move of any object, as a share of the figure's width, and the object's name."""

    share: float
    name: str


def pinned(path: Path, options: Options, flags: Mapping[str, str], are_required: bool) -> Pinned:
    """The file with its figure written in. Raises `SpecError` if the spec is wrong, or its figure cannot be held.

    `options` are the settings without the `flags`, which are values for params and are written in too.
    Unless they `are_required`, those for params that the spec lacks are passed over.
    """
    if importers.is_imported(path):
        hint = f"make a spec of it with `figwright convert {path} -o {path.with_suffix('.geom')}`, and pin that"
        raise SpecError(Diagnostic(f"{path} is another tool's file, and is not changed", hint=hint, names_file=True))
    spec, before = load(path), path.read_bytes()
    if decoded(before, str(path)).text != spec.source.text:
        raise SpecError(Diagnostic("the file changed while it was read"))
    flags = dict(values_for(spec, flags.items(), flags if are_required else ()))
    settings = dict(values_for(spec, options.values, ()))
    drawing = Drawing.of(spec, replace(options, values=tuple((settings | flags).items()), prove=False))
    if drawing.system.problem.is_spatial:
        raise SpecError(Diagnostic("a spatial figure cannot be pinned", hint="give its points coordinates instead"))
    drawing.check_claims()
    edits = param_edits(spec, flags)
    warnings = [
        _warning(f"`{name}` is set elsewhere, so this figure needs `--set {name}={flags[name]}` at each build")
        for name in param_names(spec)
        if name in flags and (name not in edits or settings.get(name, flags[name]) != flags[name])
    ]
    with np.errstate(all="ignore"):
        text, of_figure = _Pinner(drawing, drawing.system, list(edits.values())).text()
    return Pinned(before, encoded_like(text, before), (*warnings, *of_figure))


def text_holding(figure: Configuration, drawing: Drawing, edits: list[Edit]) -> tuple[str, list[Diagnostic]]:
    """The drawing's text, with the edits, pinned to another figure of its system. Raises `SpecError`.

    Of the `figure`, only the variables need values.
    """
    system, shown = drawing.system, _pictured(drawing)
    snapshot, source = Snapshot(figure), system.spec.source
    names = selection_of(replace(shown, instance=replace(shown.instance, configuration=figure))).names
    names |= {hint.name for hint in system.hints}
    wanted = list(present_hints(snapshot))
    # The figure is first solved for from exact hints, since nothing has checked it yet.
    hints = hint_edits(
        system.problem, (each for each in wanted if each.name in names), snapshot.box[1], _PRECISIONS[-1]
    )
    solved = Drawing.of(parse(edited(source.text, [*edits, *hints]), source.path), drawing.options)
    pinner = _Pinner(solved, system, edits)
    moving = pinner.moving()
    for hint in (each for each in wanted if not (each.is_number or each.name in moving)):
        if not pinner.frames[0].miss(hint) < _AS_DRAGGED:
            message = f"`near` cannot hold `{hint.name}` where it is now, so the spec is left as it was"
            raise SpecError(Diagnostic(message, system.problem.declared.get(hint.name)))
    return pinner.text()


def _warning(message: str, span: Span | None = None, hint: str = "") -> Diagnostic:
    return Diagnostic(message, span, hint, severity="warning")


def _compared(frames: Sequence[Configuration]) -> list[Configuration]:
    last = len(frames) - 1
    return [frames[k] for k in sorted({last * step // (_COMPARED_FRAMES - 1) for step in range(_COMPARED_FRAMES)})]


class _Pinner:
    """Writes the figure of a `drawing` into the text of a `system`, along with other `edits`."""

    def __init__(self, drawing: Drawing, system: System, edits: list[Edit]) -> None:
        self.drawing, self.system, self.edits = drawing, system, edits
        self.source = self.system.spec.source
        self.selection = selection_of(_pictured(drawing))
        self.frames = [Snapshot(frame) for frame in _compared(drawing.frames)]
        self.wanted = [list(present_hints(frame)) for frame in self.frames]

    def text(self) -> tuple[str, list[Diagnostic]]:
        """The first text that holds every frame; failing that, with a warning, one that holds all that stands still."""
        fallbacks: list[tuple[tuple[bool, bool], str, Drawing]] = []
        failures = []
        moving = self.moving()
        for text in dict.fromkeys(self._candidates()):
            progress.report("checking the pinned figure")
            # Two figures that are each within the tolerance of a third may be twice as far apart.
            tolerance = _HELD * (1 + (text == self.source.text))
            drifts, drawing = self._drifts(text, tolerance, moving)
            if drawing and max(drifts).share <= tolerance:
                return text, self._warnings(drawing)
            if drawing:
                fallbacks.append(((drifts[0].share > tolerance, text != self.source.text), text, drawing))
                if len(fallbacks) == _MOST_FALLBACKS:
                    break
            failures.append(max(drifts))
        if fallbacks:
            _, text, drawing = min(fallbacks, key=lambda fallback: fallback[0])
            message = "what stands still is pinned, but this motion may start elsewhere or cover another stretch"
            hint = "a point that runs along a segment or an arc has fixed ends"
            return text, [_warning(message, self.system.animations[0].span, hint), *self._warnings(drawing)]
        name = min(failures).name
        message = f"`near` cannot hold {f'`{name}`' if name else 'this figure'}, so the spec is left as it was"
        hint = "fix it by a condition, or by coordinates"
        raise SpecError(Diagnostic(message, self.system.problem.declared.get(name), hint))

    def moving(self) -> set[str]:
        """The names of the objects that are not the same in all frames."""
        return {hint.name for hint in self.wanted[0] if not all(frame.miss(hint) < _HELD for frame in self.frames[1:])}

    def _candidates(self) -> Iterator[str]:
        """Texts from the least changed to the most precise. The first keep the hints that are met already."""
        old = {hint.name: hint for hint in self.system.hints}
        names = self.selection.names | set(old)
        sources = [(0, names)]
        if movers := {each.name for each in self.system.animations if each.along and len(self.frames) > 1}:
            # A motion may start where the figure is degenerate, and a hint on a mover may change its start.
            middle = (len(self.frames) - 1) // 3 or 1
            sources += [(middle, names), (middle, names - (self.moving() | movers) - set(old))]
        precisions = [each for each in _PRECISIONS if each <= _FOR_LOCI or not self.system.loci.placed]
        for keeps, precision in ((True, precisions[0]), *((False, each) for each in precisions)):
            for number, chosen in sources:
                frame = self.frames[number]
                hints = [
                    hint
                    for hint in self.wanted[number]
                    if hint.name in chosen and not (keeps and _is_met(old.get(hint.name), hint, frame))
                ]
                edits = hint_edits(self.system.problem, hints, frame.box[1], precision)
                yield edited(self.source.text, [*self.edits, *edits])

    def _drifts(self, text: str, tolerance: float, moving: set[str]) -> tuple[list[_Drift], Drawing | None]:
        """The drift of each frame at two seeds, and the drawing unless something that stands still has moved."""
        options, drifts = self.drawing.options, [_Drift(0, "")] * len(self.frames)
        with suppress(SpecError):
            spec = parse(text, self.source.path)
            for seed in (options.seed + 1, options.seed):
                is_same = text == self.drawing.system.spec.source.text and seed == options.seed
                drawing = self.drawing if is_same else Drawing.of(spec, replace(options, seed=seed))
                still = _pictured(drawing).instance.configuration
                frames = _compared(drawing.motion.frames) if drawing.motion else [still]
                if len(frames) != len(self.frames):
                    return [_Drift(np.inf, "")], None
                for number, frame in enumerate(frames):
                    found = self._drifts_in(Snapshot(frame), number)
                    worst = max((each for each in found if each.name not in moving), default=_Drift(0, ""))
                    if worst.share > tolerance:
                        return [worst], None
                    drifts[number] = max([drifts[number], *found])
            return drifts, drawing
        return [_Drift(np.inf, "")], None

    def _drifts_in(self, frame: Snapshot, number: int) -> list[_Drift]:
        # A number that is 0 but for rounding has no share to go by.
        hints = (hint for hint in self.wanted[number] if not hint.is_number or abs(hint.place[0]) > _PRECISIONS[-1])
        return [
            _Drift(
                np.nan_to_num(frame.miss(hint), nan=np.inf) if hint.name in frame.system.objects else np.inf, hint.name
            )
            for hint in hints
        ]

    def _warnings(self, after: Drawing) -> list[Diagnostic]:
        hint = "give it a name, as in `X = intersect(a, b)` or `t = tangent_line(P, k)`, and pin again"
        message = "this has several solutions and no name, so it is not pinned"
        spans = dict.fromkeys(each.span for each in self.selection.nameless)
        warnings = [_warning(message, span, hint) for span in spans]
        if (texts := self.drawing.frames[0].texts) and texts != after.frames[0].texts:
            warnings.append(
                _warning("an exact value or equation in the figure reads otherwise with the rounded places")
            )
        return warnings


def _pictured(drawing: Drawing) -> Realization:
    """The realization that is drawn, which is another than the true one if the figure is not to scale."""
    return drawing.realization.picture or drawing.realization


def _is_met(old: Hint | None, new: Hint, frame: Snapshot) -> bool:
    """Whether a hint that is there says all that the new one would."""
    return old is not None and (old.radius is None) == (new.radius is None) and frame.miss(old) < _MET
