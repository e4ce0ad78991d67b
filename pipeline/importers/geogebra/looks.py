"""How the objects look in GeoGebra: which are shown, with what strokes, fills, marks, labels and texts."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise

from pipeline.importers.draft import decimal, pair, without_braces
from pipeline.importers.dynamic.commands import expression
from pipeline.importers.dynamic.stored import STORED_TOLERANCE, Triple
from pipeline.importers.dynamic.values import (
    COMPOUNDS,
    FIGURES,
    NOTHING,
    ORIGIN,
    SPATIAL,
    ImportedObject,
    Untranslatable,
    vector,
)
from pipeline.importers.geogebra.definitions import ItemReader
from pipeline.importers.geogebra.elements import is_set, is_switched_on, kind_of, number_in
from pipeline.importers.geogebra.styles import colour_of, is_filled, is_hatched, stroke_words
from pipeline.importers.geogebra.texts import as_label
from pipeline.importers.geogebra.view import Window
from pipeline.importers.markup import XmlElement
from pipeline.maths import tree as maths
from pipeline.maths.latex import label_latex
from pipeline.model.naming import name_as_latex
from pipeline.support.diagnostics import SpecError

_CAPTION_MODES, _VALUE_MODES, _VALUE_ALONE = ("3", "9"), ("1", "2", "9"), "2"
_OPEN_DOT = "2"
# The bits of `<show ev>`.
_NOT_IN_FIRST_VIEW, _IN_SECOND_VIEW, _NOT_IN_SPACE = 1, 2, 8
_CHEVRONS, _ARROWED_ARCS = ("4", "5", "6"), ("6", "7")
_MEASURES = {"segment": "{}", "angle": "{}", "arc": "length({})", "polygon": "area({})", "sector": "area({})"}
_FILLED = {"arc": "circular_segment({})", **dict.fromkeys(["polygon", "sector", "circle", "conic", *SPATIAL], "{}")}


class Looks:
    """Adds the statements that make the picture look as the file does. `drawn` are the kinds that are shown."""

    def __init__(self, definitions: ItemReader, window: Window) -> None:
        self._definitions = definitions
        self._expressions = definitions.expressions
        self._builder = definitions.builder
        self._draft = definitions.builder.draft
        self._window = window
        self.drawn: set[str] = set()
        self._sides: set[frozenset[str]] = set()
        self._segments: list[ImportedObject] = []
        self._arms: list[ImportedObject] = []
        # The sides that are drawn only as part of a solid or of a list's polygon, with their style words.
        self._edges: dict[frozenset[str], tuple[ImportedObject, list[str]]] = {}
        # By their ends, whether the file shows any of its segments. If it lists a solid's edges, only those draw them.
        self._is_side_shown: dict[frozenset[str], bool] = {}
        self._lists_edges = False
        self._decorated: dict[tuple[str, str], list[ImportedObject]] = {}
        self._measured: set[str] = set()
        self._label = ""

    def is_shown(self, element: XmlElement) -> bool:
        """Whether the element is in the picture as the file stands, by its switch or its condition."""
        label, views = element.attributes.get("label", ""), number_in(element.attributes_of("show"), "ev")
        views = int(views) if math.isfinite(views) else 0
        is_shown = is_switched_on(element)
        if (condition := element.find("condition")) and condition.attributes.get("showObject"):
            try:
                test = self._expressions.value(condition.formula("showObject"), {})
                is_shown = self._builder.is_true(test)
                self._note_still(label, "stays shown" if is_shown else "stays hidden", test)
            except (Untranslatable, SpecError):
                self._draft.warn(f"the condition for showing `{label}` cannot be read, so it is ignored")
        if self._builder.is_spatial:
            return is_shown and not views & _NOT_IN_SPACE
        if is_shown and views & _NOT_IN_FIRST_VIEW and views & _IN_SECOND_VIEW:
            self._draft.warn(f"`{label}` is hidden, because it is only in the second graphics view")
        return is_shown and not views & _NOT_IN_FIRST_VIEW

    def _note_still(self, label: str, what: str, value: ImportedObject) -> None:
        if playing := sorted(value.sources & self._definitions.playing):
            self._draft.warn(f"`{label}` {what} while `{playing[0]}` is animated")

    def add(self, element: XmlElement, value: ImportedObject, whole: XmlElement | None = None) -> None:
        """Add the looks of an object. A face or an edge has the solid that it belongs to as its `whole`."""
        self._label = element.attributes.get("label", "")
        self._builder.begin(self._label)
        is_shown = self.is_shown(element)
        if value.kind == "segment" and value.parts:
            self._is_side_shown[_ends(value)] = is_shown or self._is_side_shown.get(_ends(value), False)
            self._lists_edges |= whole is not None
        if not is_shown:
            if whole is None:
                self._builder.hide_all(value)
            elif self.is_shown(whole):
                self._hide_part(value, whole)
            return
        if value is NOTHING:
            return
        is_as_whole = whole and self.is_shown(whole) and self._words(whole) == self._words(element)
        try:
            if not is_as_whole:
                self._draw(element, value)
            if value.kind not in ("list", "text", "condition", "surface") and (value.kind != "number" or value.parts):
                self._add_label(element, value)
        except (Untranslatable, SpecError) as reason:
            cause = reason.problems[0].message if isinstance(reason, SpecError) else reason
            self._draft.warn(f"`{self._label}` is not shown as in the file, because {cause}")

    def _hide_part(self, part: ImportedObject, whole: XmlElement) -> None:
        """Hide an edge of a solid that is shown. Any other part stays, with a warning if it has ink."""
        if part.kind == "segment":
            self._builder.hide(part)
        elif part.kind != "polygon" or is_filled(whole):
            solid = whole.attributes.get("label", "")
            self._draft.warn(f"`{self._label}` is hidden in the file, but is drawn as part of `{solid}`")

    def finish(self) -> None:
        """Add what goes by several objects."""
        draft, builder = self._draft, self._builder
        for (kind, decoration), group in sorted(self._decorated.items(), key=lambda entry: entry[0]):
            texts = ", ".join(each.text for each in group)
            if kind == "angle" or decoration not in _CHEVRONS:
                draft.style(f"mark {texts}")
            else:
                draft.style(f"mark parallel({texts})" if group[1:] else f"mark {expression('Line', group[0].parts)}")
                builder.hide(expression("Line", group[0].parts))
        # A mark would bring the arms of its angle with it.
        for arm in self._arms:
            if _ends(arm) not in self._sides:
                builder.hide(arm)
        # Hiding a segment takes away whatever joins the same two points.
        hidden = {_ends(each) for each in builder.hidden.values() if each.kind == "segment"}
        draft.style(*(f"draw {each}" for each in self._segments if _ends(each) in hidden))
        draft.style(*self._erased_edges())

    def _erased_edges(self) -> Iterator[str]:
        """The statements that draw an edge again, where a hidden segment that lies along it would erase it."""
        if not self._edges:
            return
        hidden = (each for each in self._builder.hidden.values() if each.kind == "segment")
        erasers = [places for each in hidden if (places := self._end_positions(each))]
        for edge, words in self._edges.values():
            if self._lists_edges and not self._is_side_shown.get(_ends(edge), True):
                continue
            if (ends := self._end_positions(edge)) and any(_is_along(each, ends) for each in erasers):
                yield " ".join([f"draw {edge}", *words])

    def _end_positions(self, segment: ImportedObject) -> list[Triple]:
        try:
            return list(map(self._builder.position, segment.parts))
        except Untranslatable:
            return []

    def _words(self, element: XmlElement) -> list[str]:
        return stroke_words(element, self._expressions)

    def _colour(self, element: XmlElement) -> str:
        return colour_of(element, self._expressions)

    def _say(self, *words: str) -> None:
        statement = " ".join(filter(None, words))
        if self._builder.preview:
            self._builder.preview.check(statement)
        self._draft.style(statement)

    def _draw(self, element: XmlElement, value: ImportedObject, is_item: bool = False) -> None:
        self._builder.spend()
        kind, colour = value.kind, self._colour(element)
        decoration = element.attributes_of("decoration").get("type", "0")
        if kind in COMPOUNDS:
            for item in value.parts:
                self._draw(element, item, True)
        elif kind == "text":
            self._text(element, value)
        elif kind == "vector":
            arrow = expression("Segment", (value if is_item else self._anchored(element, value)).parts)
            self._say(f"draw {arrow} arrow", *self._words(element))
            self.drawn.add(kind)
        elif kind == "angle" and value.parts:
            if self._builder.is_spatial and self._builder.number(value) > math.pi:
                raise Untranslatable("a reflex angle is not marked in space")
            self._say(f"mark {value}", "arrow" * (decoration in _ARROWED_ARCS), colour)
            self._arms += [expression("Segment", [value.parts[1], end]) for end in value.parts[::2]]
            self.drawn.add(kind)
        elif kind == "number" and value.parts:
            self._say(f"shade {value.parts[0]}", colour)
        elif kind in FIGURES:
            self._figure(element, value, is_item)
        elif kind == "surface" and self._builder.is_spatial:
            raise Untranslatable("the graph of a function of several variables has no counterpart here")
        elif (
            kind == "number"
            and not is_item
            and element.find("show")
            and element.find("lineStyle")
            and not element.find("slider")
        ):
            self._draft.warn(f"only the value of `{self._label}` is read, and not what GeoGebra draws for it")
        elif kind == "condition" and element.find("checkbox") and element.find("show"):
            self._draft.warn(f"the check box `{self._label}` is not drawn; the figure is as it was set")
        if kind in ("segment", "angle") and value.parts and decoration not in ("0", *_ARROWED_ARCS * (kind == "angle")):
            self._decorated.setdefault((kind, decoration), []).append(value)

    def _figure(self, element: XmlElement, value: ImportedObject, is_item: bool) -> None:
        kind, words = value.kind, self._words(element)
        self.drawn.add(kind)
        if kind == "point" and element.attributes_of("pointStyle").get("val") == _OPEN_DOT:
            words.append("open")
        if words or value.text not in self._builder.named:
            self._say(f"draw {value}", *words)
        if kind in _FILLED and is_filled(element):
            self._say(f"shade {_FILLED[kind].format(value)}", "hatched" * is_hatched(element), self._colour(element))
        if kind == "segment":
            self._segments.append(value)
        if kind in ("segment", "polygon"):
            self._sides.update(frozenset((a.text, b.text)) for a, b in pairwise([*value.parts, value.start]))
        for face in value.arguments if kind == "polyhedron" else [value] * (kind == "polygon" and is_item):
            for edge in (expression("Segment", list(ends)) for ends in pairwise([*face.parts, face.start])):
                self._edges.setdefault(_ends(edge), (edge, words))
        if kind == "region":
            for is_strict, boundaries in enumerate(value.arguments):
                for boundary in boundaries.parts:
                    self._say(f"draw {boundary}", "dashed" * is_strict, self._colour(element))
        if is_item and kind in ("point", "line", "circle"):
            self._draft.unlabelled.setdefault(kind, []).append(value.text)

    def _anchored(self, element: XmlElement, way: ImportedObject) -> ImportedObject:
        """The vector from the point that it is drawn at."""
        start = self._start(element) or (way.start if way.command == "Vector" else ORIGIN)
        return way if start.text == way.start.text else vector(start, expression("Translate", [start, way]))

    def _start(self, element: XmlElement) -> ImportedObject | None:
        if (start := element.find("startPoint")) is None or start.attributes.get("absolute") == "true":
            return None
        if written := start.attributes.get("exp"):
            found = self._definitions.objects.get(written) or self._expressions.value(start.formula("exp"), {})
            return found if found.kind == "point" else None
        x, y, z, w = (number_in({"z": "1"} | start.attributes, axis) for axis in "xyzw")
        numbers = (x / w, y / w, z / w) if math.isfinite(w) and w else (x / z, y / z) if z else (math.nan,)
        return ImportedObject("point", f"({', '.join(map(decimal, numbers))})") if math.isfinite(sum(numbers)) else None

    def _text(self, element: XmlElement, value: ImportedObject) -> None:
        is_latex = is_set(element, "isLaTeX")
        if not (text := as_label(value.text, is_latex)).strip():
            return
        self._note_still(self._label, "keeps its text", value)
        start = element.find("startPoint")
        fixed = (
            start if start and start.attributes.get("absolute") == "true" else element.find("absoluteScreenLocation")
        )
        offset = self._window.step(_pixel(element.attributes_of("labelOffset")))
        anchor = value.parts[0] if value.parts else self._start(element)
        if fixed or anchor is None:
            place = self._window.place(_pixel(fixed.attributes)) if fixed else offset
            where = "" if self._builder.is_spatial else pair(_rounded(place))
        else:
            where = f"({anchor} + {pair(_rounded(offset))})" if offset and not self._builder.is_spatial else anchor.text
        # A formula hangs from its point, and any other text stands on it.
        side = "below" if not where else "below right" if is_latex else "above right"
        self._say(f"text {self._draft.quoted(text)}", side, where, self._colour(element))

    def _add_label(self, element: XmlElement, value: ImportedObject) -> None:
        kind, mode = value.kind, element.attributes_of("labelMode").get("val", "0")
        if kind == "angle" and not value.parts:
            return
        if element.attributes_of("show").get("label", str(kind_of(element) == "point").lower()) != "true":
            if kind in ("point", "line", "circle", "plane") and value.text in self._builder.named:
                self._draft.unlabelled.setdefault(kind, []).append(value.text)
            return
        caption = element.attributes_of("caption").get("val") if mode in _CAPTION_MODES else None
        name = without_braces(self._label)
        heading = self._caption(caption, value) if caption else f"${name_as_latex(name)}$" * (mode != _VALUE_ALONE)
        bearer = self._bearer(element, value)
        if mode not in _VALUE_MODES:
            is_own = not caption and bearer.text == name and kind not in ("locus", "graph", "angle")
            if not (is_own and kind == "point"):
                self._say(f"label {bearer}", "" if is_own else self._draft.quoted(heading))
        elif kind == "graph":
            self._add_formula(value, heading, bool(caption))
        elif kind == "locus":
            self._say(f"label {bearer}")
        else:
            self._add_value(element, value, heading)

    def _add_formula(self, graph: ImportedObject, heading: str, is_caption: bool) -> None:
        """Label a graph with its heading and its formula, as in f(t) = t² or f: y = x²."""
        equation = self._builder.preview and self._builder.preview.equation(graph.text)
        if not isinstance(equation, maths.RelationChain):
            self._say(f"label {graph}", self._draft.quoted(heading))
            raise Untranslatable("its formula cannot be printed")
        variable = maths.Identifier(self._definitions.variables.get(self._label, "x"))
        is_function = self._label not in self._definitions.equations
        shown = equation.operands[-1] if is_function else equation
        formula = label_latex(maths.rewritten(shown, lambda part: variable if part == maths.Identifier("x") else part))
        if heading and is_function and not is_caption:
            text = f"${name_as_latex(without_braces(self._label))}({label_latex(variable)}) = {formula}$"
        else:
            text = _headed(heading, f"${formula}$", not is_function)
        self._say(f"label {graph}", self._draft.quoted(text))
        # The formula has the letters of its sliders, where GeoGebra writes their values.
        for name in sorted(graph.sources & self._builder.movable.keys() - self._measured):
            if self._builder.named.get(name, graph).kind != "point":
                self._measured.add(name)
                self._say(f"measure {name}", self._draft.quoted(f"${name_as_latex(name)}$"))

    def _add_value(self, element: XmlElement, value: ImportedObject, heading: str) -> None:
        kind, bearer = value.kind, self._bearer(element, value)
        shown = self._expressions.numbers.value(self._builder, value)
        if kind in _MEASURES and not (kind == "angle" and self._expressions.numbers.in_radians):
            is_still = value.sources.isdisjoint(self._definitions.playing)
            places = len(shown.rstrip("°").partition(".")[2]) if is_still else self._expressions.numbers.digits
            colour = self._colour(element) if kind == "angle" else ""
            measure = _MEASURES[kind].format(value)
            # An area may come to stand outside its shape, where a bare number would be taken for a length.
            text = self._draft.quoted(heading) if heading or not measure.startswith("area") else ""
            self._say(f"measure {measure}", text, colour, f"to {places} places")
        else:
            self._note_still(self._label, "keeps its label", value)
            text = self._draft.quoted(_headed(heading, shown, kind in ("line", "circle", "conic")))
            self._say(
                f"text {text} inside {bearer} {self._colour(element)}" if kind == "number" else f"label {bearer} {text}"
            )

    def _bearer(self, element: XmlElement, value: ImportedObject) -> ImportedObject:
        """The stroke or shape that an object's label stands by."""
        if value.kind == "vector":
            return expression("Segment", self._anchored(element, value).parts)
        return value.parts[len(value.parts) // 2] if value.kind in (*COMPOUNDS, "number") and value.parts else value

    def _caption(self, caption: str, value: ImportedObject) -> str:
        def filled(placeholder: re.Match[str]) -> str:
            letter = placeholder[1]
            if letter in "n%":
                return self._label if letter == "n" else "%"
            part = value if letter == "v" else self._builder.value(letter, value)
            return self._expressions.numbers.value(self._builder, part)

        text = re.sub(r"%([nvxyz%])", filled, caption)
        return text if text.count("$") > 1 else as_label(" ".join(text.splitlines()), False)


def _headed(heading: str, value: str, is_equation: bool) -> str:
    return f"{heading}{': ' if is_equation else ' = '}{value}" if heading else value


def _ends(segment: ImportedObject) -> frozenset[str]:
    return frozenset(each.text for each in segment.parts)


def _is_along(places: list[Triple], ends: list[Triple]) -> bool:
    """Whether all the places are on the line through the two ends."""
    length = math.dist(*ends)
    sides = (sorted([length, *(math.dist(place, end) for end in ends)]) for place in places)
    return all(a + b - c <= STORED_TOLERANCE * c for a, b, c in sides)


def _pixel(attributes: dict[str, str]) -> complex:
    x, y = (number_in(attributes, axis) for axis in "xy")
    return complex(x, y) if math.isfinite(x + y) else 0j


def _rounded(place: complex) -> complex:
    return complex(float(f"{place.real:.4g}"), float(f"{place.imag:.4g}"))
