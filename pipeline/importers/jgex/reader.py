"""A file's problems, and one problem as a spec: `a b c = triangle a b c; m = midpoint m a b ? cong m a m b`."""

import math
import re
from fractions import Fraction

from msgspec import Struct

from pipeline.importers.draft import Draft, SourceDocument, error, pair
from pipeline.importers.jgex.constructions import CONSTRUCTIONS, GOALS, JgexConstruction
from pipeline.importers.relocation import filled
from pipeline.spec.spec_builder import SpecBuilder
from pipeline.spec.tree import Spec, Statement
from pipeline.support.diagnostics import SpecError, did_you_mean
from pipeline.support.source import Span

_NUMBER = r"[-+]?\d{1,30}(?:\.\d{1,30})?"
_ANGLE = re.compile(rf"(?P<degrees>{_NUMBER})[o°]?|(?P<halves>[-+]?\d{{0,30}})pi(?:/(?P<parts>[1-9]\d{{0,30}}))?")
_RATIO = re.compile(rf"{_NUMBER}(?:/[1-9]\d{{0,30}})?")
_CIRCLE = re.compile(r"\bcircle\(\{(\w+)\}, \{(\w+)\}\)")
_WORD = re.compile(r"\S+")
# What stands between separators, without the space around it.
_PARTS, _CLAUSES, _SIDES, _CALLS, _GOALS = (
    re.compile(rf"[^{separators}\s](?:[^{separators}]*[^{separators}\s])?")
    for separators in ("?", ";|", "=", ",", ";,")
)

_PROBLEM_START = re.compile(r"[^=#]*+=\s*+(\w++)(?=\s*+[;?]|\s++\w|\s*+$)")

_Piece = re.Match[str]
# A construction, with the text for each of its parameters.
_Call = tuple[JgexConstruction, dict[str, str]]


class JgexProblem(Struct, frozen=True):
    """One problem of a file: the line that names it, if there is one, and the line that states it."""

    name: Span | None
    body: Span


def is_jgex(document: SourceDocument) -> bool:
    """Whether some line starts like a problem. In our own language a bracket would follow the word."""
    starts = (_PROBLEM_START.match(line) for line in re.split(r"[\r\n]", document.text))
    return any(start[1] in CONSTRUCTIONS for start in starts if start)


def problems(document: SourceDocument) -> list[JgexProblem]:
    """The file's problems. Raises `SpecError` if a name is not followed by one."""
    found = []
    name = None
    for line in re.finditer(r"[^\s#][^\r\n]*|#[^\r\n]*", document.text):
        span = document.span(line.start(), line.start() + len(line.group().rstrip()))
        if line.group().startswith("#"):
            continue
        if "=" in line.group():
            found.append(JgexProblem(name, span))
            name = None
        elif name is None:
            name = span
        else:
            raise _no_problem(span)
    if name is not None or not found:
        raise _no_problem(name or document.span(0, 0))
    return found


def _no_problem(span: Span) -> SpecError:
    hint = "after a line with its name, a problem reads `a b c = triangle a b c; m = midpoint m a b ? cong m a m b`"
    return error("a JGEX problem is expected here", span, hint)


def read(document: SourceDocument, problem: JgexProblem) -> Spec:
    """The problem as a spec. Raises `SpecError` with all its errors."""
    return _Reader(document).read(problem.body)


class _Reader:
    def __init__(self, document: SourceDocument) -> None:
        self.document = document
        self.draft = Draft(document)
        self.statements: list[Statement] = []
        self.labels: list[Statement] = []
        self.points: dict[str, str] = {}
        # The first point known on each circle, by its centre and any point on it, so that it is one object.
        self.first_on: dict[tuple[str, str], str] = {}

    def read(self, body: Span) -> Spec:
        setting, *goals = _PARTS.finditer(self.document.text, body.start, body.end)
        for clause in _split(setting, _CLAUSES):
            with self.draft.reading(self._span(clause)):
                self._clause(clause)
        for goal in (goal for part in goals for goal in _split(part, _GOALS)):
            with self.draft.reading(self._span(goal)):
                self._goal(goal)
        if self.draft.errors or not self.statements:
            raise self.draft.nothing_to_draw()
        builder = SpecBuilder(self.document.source)
        for statement in self.statements + self.labels:
            builder.add(statement, 0)
        return builder.spec()

    def _span(self, piece: _Piece) -> Span:
        return self.document.span(*piece.span())

    def _error(self, message: str, piece: _Piece, hint: str = "") -> SpecError:
        return error(message, self._span(piece), hint)

    def _clause(self, clause: _Piece) -> None:
        sides = _split(clause, _SIDES)
        if len(sides) != 2:
            hint = "write `m = midpoint m a b`"
            raise self._error("a clause names new points, then `=`, then constructions", clause, hint)
        written = _split(sides[0], _WORD)
        new = [self._new_point(word) for word in written]
        calls = [self._construction(call, new) for call in _split(sides[1], _CALLS)]
        if len(calls) == 1 and calls[0][0].statements:
            self._add(calls[0][1], *calls[0][0].statements)
        else:
            self._constrain(new, calls, sides[1])
        self._note_circles(calls)
        for word, name in zip(written, new, strict=True):
            if "@" in word[0]:
                self._add({"X": name}, f"near {{X}} {pair(_coordinates(self._span(word)))}")

    def _new_point(self, word: _Piece) -> str:
        written = word[0].partition("@")[0]
        if written in self.points:
            raise self._error(f"the point `{written}` is made twice", word)
        name = self.points[written] = self.draft.new_name(written)
        if name.islower() and name.upper() not in self.points:
            self.labels.append(self._statement('label {X} "{text}"', {"X": name, "text": f"${_in_capitals(name)}$"}))
        return name

    def _constrain(self, new: list[str], calls: list[_Call], piece: _Piece) -> None:
        calls = [call for call in calls if call[0] is not CONSTRUCTIONS["free"]]
        if len(new) != 1 or any(construction.statements for construction, _ in calls):
            raise self._error("only constructions that put one point on a line or curve can be joined by `,`", piece)
        paths = [self._with_known_circles(each.path, values) for each, values in calls if each.path]
        if len(paths) == len(calls) == 2:
            (first, ours), (second, theirs) = paths
            if first.format_map(ours) != second.format_map(theirs):
                both = ours | {f"{field}2": value for field, value in theirs.items()}
                self._add(both, f"{{X}} = intersect({first}, {second.replace('}', '2}')})")
                return
        self._add({"X": new[0]}, "point {X}")
        for construction, values in calls:
            self._add(values, construction.condition or f"on({{X}}, {construction.path})")

    def _note_circles(self, calls: list[_Call]) -> None:
        for construction, values in calls:
            if construction is CONSTRUCTIONS["on_circle"]:
                centre, known = values["o"], values["a"]
                self.first_on[centre, values["X"]] = self.first_on.get((centre, known), known)
            elif construction is CONSTRUCTIONS["circle"]:
                self.first_on.update({(values["X"], values[other]): values["a"] for other in "bc"})
            elif construction is CONSTRUCTIONS["incenter2"] or construction is CONSTRUCTIONS["excenter2"]:
                self.first_on.update({(values["I"], values[other]): values["X"] for other in "YZ"})

    def _with_known_circles(self, template: str, values: dict[str, str]) -> tuple[str, dict[str, str]]:
        """The template and values, with each circle given by the first point known on it."""
        for centre, point in _CIRCLE.findall(template) if "circle" in template else ():
            if first := self.first_on.get((values[centre], values[point])):
                start = f"circle({{{centre}}}, "
                template = template.replace(f"{start}{{{point}}})", f"{start}{{{centre}{point}}})")
                values = values | {centre + point: first}
        return template, values

    def _add(self, values: dict[str, str], *templates: str) -> None:
        for template in templates:
            # An amount is no name, so it is part of what is parsed.
            for field in _AMOUNTS.keys() & values.keys():
                template = template.replace(f"{{{field}}}", values[field])
            self.statements.append(self._statement(*self._with_known_circles(template, values)))

    def _statement(self, template: str, values: dict[str, str]) -> Statement:
        statement = filled(template, values, self.draft.at)
        self.draft.count(statement.span.text)
        return statement

    def _construction(self, call: _Piece, new: list[str]) -> _Call:
        """A call's construction and its values. The new points may stand in their places, or first, or be left out."""
        word, *arguments = _split(call, _WORD)
        if (construction := CONSTRUCTIONS.get(word[0])) is None:
            raise self._error(f"`{word[0]}` is not a JGEX construction", word, did_you_mean(word[0], CONSTRUCTIONS))
        outputs, inputs = construction.outputs, construction.inputs
        made = [name for argument in arguments if (name := self.points.get(argument[0], "")) in new]
        given = [argument for argument in arguments if self.points.get(argument[0]) not in new]
        if len(new) != len(outputs):
            message = f"`{word[0]}` makes {len(outputs)} of the points, but {len(new)} are named"
        elif len(given) != len(inputs) or (made and sorted(made) != sorted(new)):
            message = f"these are not the arguments that `{word[0]}` takes"
        else:
            return construction, dict(zip(outputs, made or new, strict=True)) | self._values(inputs, given)
        hint = f"write `{' '.join(outputs)} = {word[0]} {' '.join(construction.parameters)}`".lower()
        raise self._error(message, call, hint)

    def _values(self, parameters: list[str], arguments: list[_Piece]) -> dict[str, str]:
        return {
            name: _AMOUNTS[name](self._span(word)) if name in _AMOUNTS else self._point(word)
            for name, word in zip(parameters, arguments, strict=True)
        }

    def _point(self, word: _Piece) -> str:
        if word[0] not in self.points:
            raise self._error(f"the point `{word[0]}` is not made by any clause before this", word)
        return self.points[word[0]]

    def _goal(self, piece: _Piece) -> None:
        word, *arguments = _split(piece, _WORD)
        if (goal := GOALS.get(word[0])) is None:
            raise self._error(f"`{word[0]}` is not a JGEX goal", word, did_you_mean(word[0], GOALS))
        parameters = [name for name in goal.parameters if name != "more"]
        arguments, more = arguments[: len(parameters)], arguments[len(parameters) :]
        # AlphaGeometry writes a ratio as two whole numbers.
        denominator = more.pop() if parameters[-1] == "number" and len(more) == 1 else None
        if len(arguments) < len(parameters) or (more and "more" not in goal.parameters):
            hint = f"write `{word[0]} {' '.join(parameters)}`"
            raise self._error(f"these are not the arguments that `{word[0]}` takes", piece, hint)
        further = [f"p{number}" for number in range(len(more))]
        values = self._values(parameters + further, arguments + more)
        if denominator:
            values["number"] += f"/{_bracketed(_ratio(self._span(denominator)))}"
        if goal.condition:
            self._add(values, "prove " + goal.condition.replace("{more}", "".join(f", {{{p}}}" for p in further)))
        else:
            self._add(values | {"X": self.draft.new_name("answer")}, f"{{X}} = {goal.statements[0]}")


def _split(whole: _Piece, piece: re.Pattern[str]) -> list[_Piece]:
    return list(piece.finditer(whole.string, *whole.span()))


def _bracketed(number: str) -> str:
    return number if number.isdecimal() else f"({number})"


def _in_capitals(name: str) -> str:
    """The name as a label. All after the first letter is a subscript, so that `pa` does not read as a segment."""
    subscript = name[1:].replace("'", "").replace("_", "").upper()
    return name[0].upper() + (f"_{{{subscript}}}" if subscript else "") + "'" * name.count("'")


def _coordinates(span: Span) -> complex:
    try:
        x, y = map(float, span.text.partition("@")[2].split("_"))
    except ValueError:
        x = y = math.nan
    if not math.isfinite(x + y):
        raise error("these coordinates cannot be read", span, "write them as in `a@1.5_-2`")
    return complex(x, y)


def _angle(span: Span) -> str:
    found = _ANGLE.fullmatch(span.text)
    if found is None:
        raise error(f"`{span.text}` is not an angle", span, "write `60`, `60o` or `1pi/3`")
    if found["degrees"]:
        return f"{found['degrees']}°"
    halves = found["halves"] if found["halves"].strip("+-") else f"{found['halves']}1"
    return _bracketed(str(Fraction(180 * int(halves), int(found["parts"] or 1)))) + "°"


def _ratio(span: Span) -> str:
    if not _RATIO.fullmatch(span.text):
        raise error(f"`{span.text}` is not a number", span, "write `2`, `0.5` or `1/2`")
    return span.text.removesuffix("/1")


_AMOUNTS = {"angle": _angle, "number": _ratio}
