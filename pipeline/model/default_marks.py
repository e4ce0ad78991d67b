"""The marks of a sketch, and the one text that each length, angle and area gets."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import count, pairwise

from msgspec import Struct
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.model.figure_keys import ends_key, figure_key, segment_key
from pipeline.model.hiding import UNASKED, Hiding
from pipeline.model.measurand import Measurand
from pipeline.model.objects import Angle, Arc, Circle, Point, unnamed
from pipeline.model.readout_texts import heading_of
from pipeline.model.requests import AngleMention, AngleShare, MarkRequest, ShowMark, ShowValue
from pipeline.model.sketch import Caption, Heading, Marking, Role, Style
from pipeline.support.diagnostics import Diagnostic

_VERBS = ("label", "measure", "dimension", "brace", "mark")


class Occasion(Struct, frozen=True):
    """When a request was made, and by what. `defined` are the names of the definition that made it."""

    stage: int
    role: Role = "given"
    asked_at: int = UNASKED
    defined: tuple[str, ...] = ()


class PendingMark(Struct, frozen=True):
    """A marking that is yet without its values, and what it stands on.

    On an area, a perimeter or an arc only its caption counts. A live caption shows the `reading`.
    """

    measurand: Measurand
    marking: Marking[Term]
    defined: tuple[str, ...] = ()
    asked_at: int = UNASKED
    reading: Term | Angle | None = None


class MarkBuilder:
    """Gathers the requests for marks and values, and settles them once all are known."""

    def __init__(self, hiding: Hiding, earlier: "MarkBuilder | None") -> None:
        self.warnings: list[Diagnostic] = []
        self._hiding = hiding
        self._marks: list[PendingMark] = []
        self._values: dict[Hashable, list[tuple[ShowValue, Occasion]]] = {}
        self._shares: dict[Hashable, list[tuple[Point, ...]]] = {}
        self._groups: Iterator[int] = earlier._groups if earlier else count()
        self._texts: Iterator[int] = earlier._texts if earlier else count(1)
        self._shared: list[Measurand] = []
        self._mentioned: dict[Hashable, tuple[AngleMention, Occasion]] = {}

    def imply(self, request: MarkRequest, occasion: Occasion) -> None:
        measurands = [Measurand(request.kind, points) for points in request.places]
        self._add(measurands, None, occasion, request.group, request.incidental)

    def ask(self, request: ShowMark, occasion: Occasion) -> None:
        self._add(request.measurands, request, occasion, request.group)

    def write(self, request: ShowValue, occasion: Occasion) -> None:
        self._values.setdefault(request.measurand.key, []).append((request, occasion))

    def mention(self, request: AngleMention, occasion: Occasion) -> None:
        a, vertex, c = request.measurand.points
        self._mentioned.setdefault((unnamed(vertex), ends_key(a, c)), (request, occasion))

    def share(self, request: AngleShare, occasion: Occasion) -> None:
        """Mark equal shares of one angle as equal, and so the gap between its two outer thirds."""
        part, (a, vertex, c) = request.part, request.whole
        parts = self._shares.setdefault((unnamed(vertex), ends_key(a, c), request.ratio), [])
        if parts:
            places = [parts[0], part]
            inner = [end for first, _, last in places for end in (first, last) if end not in (a, c)]
            if request.ratio == 3 and len(inner) == 2 and parts[0][1] == part[1] == vertex:
                places.append((inner[0], vertex, inner[1]))
            self.imply(MarkRequest("angle", tuple(places)), occasion)
            self._shared.append(Measurand("angle", request.whole))
        parts.append(part)

    def _add(
        self,
        measurands: Sequence[Measurand],
        request: ShowMark | None,
        occasion: Occasion,
        group: int | None,
        incidental: bool = False,
    ) -> None:
        is_class = len(measurands) > 1 or measurands[0].kind in ("length", "parallel")
        group = group or (next(self._groups) if is_class else None)
        for measurand in measurands:
            marking = _marking(measurand, occasion.role, not request, occasion.stage, group, incidental)
            if request:
                caption = Caption(self._name(), request.text, span=request.span) if request.text else None
                marking = replace(marking, caption=caption, span=request.span, style=request.style)
            self._marks.append(PendingMark(measurand, marking, occasion.defined, occasion.asked_at))

    def _name(self) -> str:
        return f"mark {next(self._texts)}"

    def finish(self) -> list[PendingMark]:
        """The marks that are not hidden."""
        if self._mentioned:
            self._mark_mentioned()
        hides = self._hiding.is_used
        found = [mark for mark in self._marks if not hides or self._shows_mark(mark)]
        for entries in self._values.values():
            shown = [entry for entry in entries if not hides or self._shows_value(*entry)]
            if any(request.value is not None for request, _ in shown):
                # A verb with no text writes what is stated, though that was hidden.
                shown = [entry for entry in entries if entry[0].source in ("given", "question") or entry in shown]
            if mark := shown and self._settled(shown):
                found.append(mark)
        return found

    def _mark_mentioned(self) -> None:
        written = (entries[0][0].measurand for entries in self._values.values())
        for measurand in (*written, *self._shared, *(mark.measurand for mark in self._marks)):
            if measurand.kind in ("angle", "right_angle"):
                a, vertex, c = measurand.points[-3:]
                self._mentioned.pop((unnamed(vertex), ends_key(a, c)), None)
        for request, occasion in self._mentioned.values():
            self._add([request.measurand], None, occasion, None)

    def _is_hidden(self, measurand: Measurand, asked_at: int) -> bool:
        """Whether it is hidden itself, or else, unless it was asked for, a stroke that it stands on."""
        hides, points = self._hiding.hides, measurand.points
        if hides(measurand.key, asked_at):
            return True
        if measurand.kind in ("area", "perimeter", "arc") and measurand.figure is not None:
            return asked_at == UNASKED and hides(figure_key(measurand.figure))
        return asked_at == UNASKED and any(hides(segment_key(*ends)) for ends in pairwise(points))

    def _shows_mark(self, mark: PendingMark) -> bool:
        hiding, key = self._hiding, mark.measurand.key
        if mark.marking.role == "helper" and hiding.hides_all("helpers", key):
            return False
        return not (hiding.hides_all("marks", key, mark.asked_at) or self._is_hidden(mark.measurand, mark.asked_at))

    def _shows_value(self, request: ShowValue, occasion: Occasion) -> bool:
        hiding, key, source = self._hiding, request.measurand.key, request.source
        if source in ("dimension", "brace"):
            # These stand on no stroke.
            return not hiding.hides(("value", key), occasion.asked_at)
        if source == "name" and occasion.role == "helper" and hiding.hides_all("helpers", ("name", key)):
            return False
        is_value = source in ("given", "claim") or (request.text is None and request.value is not None)
        if is_value and hiding.hides_all("values", key, occasion.asked_at):
            return False
        return not self._is_hidden(request.measurand, occasion.asked_at)

    def _settled(self, entries: Sequence[tuple[ShowValue, Occasion]]) -> PendingMark | None:
        """The one mark of a measurand, unless nothing is to be drawn."""
        asked = [entry for entry in entries if entry[0].source in _VERBS]
        if all(each.source == "question" and each.measurand.kind in ("area", "perimeter") for each, _ in entries):
            return None
        (request, occasion), text = self._choice(entries, asked)
        measurand, requests = (asked or entries)[-1][0].measurand, [each for each, _ in asked]
        style = Style()
        for each in requests:
            style = style.merged(each.style)
        caption = self._caption(request, text, requests, style.colour)
        spans = [each.source for each in requests if each.source in ("dimension", "brace")]
        if not (caption or spans or any(each.source == "mark" for each in requests)):
            return None
        role: Role = "claim" if request.source == "claim" else "given"
        marking = replace(_marking(measurand, role, not asked, occasion.stage), caption=caption, style=style)
        last = max((each.asked_at for _, each in asked), default=UNASKED)
        is_numbered = (
            request.source == "label" and (text or "").strip("$").isdigit() and style == Style(colour=style.colour)
        )
        if spans or measurand.variety == "overall":
            marking = replace(marking, form="brace" if spans[-1:] == ["brace"] else "dimension")
        elif measurand.kind == "angle" and self._hiding.hides_all("marks", measurand.key, last):
            marking = replace(marking, form="text")
        elif measurand.kind == "angle" and is_numbered:
            marking = replace(marking, form="number")
        reading = request.value if caption and caption.is_live else None
        is_asked = any(each.source == "question" for each, _ in entries)
        return PendingMark(measurand, replace(marking, span=request.span, is_asked=is_asked), reading=reading)

    def _choice(
        self, entries: Sequence[tuple[ShowValue, Occasion]], asked: Sequence[tuple[ShowValue, Occasion]]
    ) -> tuple[tuple[ShowValue, Occasion], str | None]:
        """The request that settles what is written, and the text; None if that is to be worked out.

        The author's own text comes first. What is stated is written as stated, and what is asked for never.
        """

        def texts(*sources: str) -> list[tuple[ShowValue, Occasion]]:
            return [entry for entry in entries if entry[0].source in sources and entry[0].text is not None]

        given, names, questions = texts("given"), texts("name"), texts("question")
        asked = [entry for entry in asked if not (questions and entry[0].source == "measure")]
        if own := [entry for entry in asked if entry[0].text is not None or entry[0].source == "measure"]:
            return own[-1], own[-1][0].text
        wanting = [entry for entry in asked if entry[0].value is not None]
        if wanting and not questions and (wanting[-1][0].rounding or not given):
            return wanting[-1], None
        for request, _ in entries:
            if request.source == "given" and request.text is None:
                message = "this value is too involved to be written on the figure"
                hint = 'give it a text, as in `label AB "…"`, or `hide values`'
                self.warnings.append(Diagnostic(message, request.span, hint, severity="warning"))
        values = given or (texts("claim") if not questions else [])
        if parts := names[:1] + values or questions[:1]:
            return (values or parts)[0], " = ".join(dict.fromkeys(request.text or "" for request, _ in parts))
        return entries[-1], ""

    def _caption(
        self, request: ShowValue, text: str | None, asked: Sequence[ShowValue], colour: str | None
    ) -> Caption | None:
        measurand, is_live = request.measurand, request.source == "measure"
        if text == "" and not is_live:
            return None
        heading = None
        if is_live and text:
            text = heading_of(text)
        elif text is None or request.source not in ("name", *_VERBS):
            is_named = bool(text and " = " in text)
            heading = None if is_named else _heading(measurand)
            text = ("= " if heading else "") + (text or "")
        is_exact = request.source in _VERBS and request.text is None and not is_live and request.value is not None
        return Caption(
            name=next((each.name for each in asked if each.name), None) or self._name(),
            text=text,
            side=next((each.side for each in reversed(asked) if each.side), None),
            span=request.span,
            exact=request.value if is_exact else None,
            dimension=measurand.dimension,
            rounding=request.rounding,
            is_bearing=measurand.variety == "bearing",
            is_live=is_live,
            heading=heading,
            colour=colour,
        )


def _marking(
    measurand: Measurand, role: Role, implied: bool, stage: int, group: int | None = None, incidental: bool = False
) -> Marking[Term]:
    kind = measurand.kind
    return Marking(
        "length" if kind in ("area", "perimeter", "arc") else kind,
        (),
        group,
        role,
        implied=implied,
        stage=stage,
        between_lines=measurand.variety == "lines",
        incidental=incidental,
    )


def _heading(measurand: Measurand) -> Heading | None:
    if measurand.kind == "perimeter":
        is_round = isinstance(measurand.figure, Circle) and not isinstance(measurand.figure, Arc)
        return "circumference" if is_round else "perimeter"
    return "area" if measurand.kind == "area" else None
