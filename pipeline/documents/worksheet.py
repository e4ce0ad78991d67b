"""Exercises on a spec's variants, with their answers."""

import math
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

from pipeline.algebra.arithmetic import FLOATS, evaluate
from pipeline.algebra.terms import Term
from pipeline.documents.latex import latex_formula
from pipeline.documents.mathematics import Text, marked
from pipeline.documents.phrasebook import Phrasebook
from pipeline.documents.retelling import retell
from pipeline.documents.variants import Variant, variants
from pipeline.drawing import Drawing
from pipeline.model.angles import measure
from pipeline.model.objects import Angle, Circle, Point
from pipeline.model.system import System
from pipeline.model.wording import plain
from pipeline.model.wording.formulas import parts_of
from pipeline.reason.exact_values import angle_latex, number_latex
from pipeline.reason.nearby import Nearby
from pipeline.spec import tree
from pipeline.spec.parser import parse
from pipeline.spec.printing import expression_text
from pipeline.spec.problems import SpecError

_MOST_ASKED, _MOST_TRIED = 3, 24
_LONGEST_EXACT = 70
_MEASURES = ("dist", "distance", "length", "angle", "area", "perimeter")


def exercises(drawing: Drawing, count: int, book: Phrasebook) -> list[dict[str, Any]]:
    wanted = list(islice(dict.fromkeys(_measures(drawing.realization.solution.system)), _MOST_TRIED))
    return [_exercise(variant, wanted, book) for variant in variants(drawing, count)]


def _measures(system: System) -> Iterator[str]:
    """What might be asked for, the most telling first: named numbers, what is claimed or marked, then the rest."""
    params = {param.name for param in system.params}
    yield from (n for n, value in system.objects.items() if isinstance(value, Term | Angle) and n not in params)
    claims = [statement.condition for statement in system.spec.statements if isinstance(statement, tree.Prove)]
    marks = [
        each for statement in system.spec.statements if isinstance(statement, tree.Mark) for each in statement.objects
    ]
    parts = [part for node in claims + marks for part in parts_of(node)]
    for part in parts:
        if isinstance(part, tree.Call) and part.function.text in (*_MEASURES, "segment"):
            is_segment = part.function.text == "segment"
            yield f"dist({', '.join(map(expression_text, part.arguments))})" if is_segment else expression_text(part)
    named = dict.fromkeys(part.text for part in parts if isinstance(part, tree.Name))
    points = [name for name in named if name in system.points]
    yield from (f"dist({a}, {b})" for a, b in pairwise(points))
    latest = [name for name in (*named, *reversed(system.objects)) if name in system.objects]
    for name in latest:
        if isinstance(system.objects[name], Circle):
            yield f"{name}.radius"
        elif isinstance(point := system.objects[name], Point) and not system.gauge.anchors and point.variables:
            yield from (f"{name}.x", f"{name}.y")
    names = list(system.points)
    yield from (f"dist({a}, {b})" for i, b in reversed(list(enumerate(names))) for a in names[: min(i, 2)])
    if len(names) > 2:
        yield from (f"angle({', '.join(names[:3])})", f"area({', '.join(names[:3])})")


def _exercise(variant: Variant, wanted: list[str], book: Phrasebook) -> dict[str, Any]:
    sheet = _Sheet(variant, book)
    data = [sheet.equation(line) for line in variant.data]
    answers = list(islice(filter(None, map(sheet.answer, wanted)), _MOST_ASKED))
    sentences = [book.say("given", book.language.all_of(data))]
    sentences += [book.say("find", book.language.listed([asked for asked, _ in answers]))] if answers else []
    question = book.joined(sentences)
    return {
        "question": marked(question),
        "svg": variant.svg.decode(),
        "description": plain(question),
        "answers": [answer for _, answer in answers],
    }


class _Sheet:
    """Measures one variant."""

    def __init__(self, variant: Variant, book: Phrasebook) -> None:
        self.realization = variant.drawing.realization
        self.system, self.nearby = self.realization.solution.system, Nearby(self.realization)
        self.retelling = retell(self.system, book.language.code)
        # In the gauge of the solved figure, and drawing nothing.
        self.reader = self.retelling.formulas.reader
        self.reader.names, self.reader.context.use = dict(self.system.objects), "drawn"
        self.known = {_key(node) for statement in self.system.spec.statements for node in _stated(statement)}

    def _read(self, text: str) -> tree.Expression:
        (statement,) = parse(f"draw {text}", text).statements
        assert isinstance(statement, tree.Draw)
        return statement.objects[0]

    def equation(self, line: str) -> str:
        left, right = map(self._read, line.split(" = "))
        self.reader.value(left)
        return self.retelling.phrases.clause(tree.Comparison(left.span, (left, right), ("=",)))

    def answer(self, text: str) -> tuple[str, Text] | None:
        """What to ask, and its value. None for what is given, or does not follow from what is given."""
        node = self._read(text)
        if _key(node) in self.known:
            return None
        self.known.add(_key(node))
        try:
            value = self.reader.value(node)
        except SpecError:
            return None
        if not isinstance(value, Term | Angle) or (isinstance(value, Term) and self.system.gauge.zoom.variables):
            return None
        term, unit = (measure(value), "°") if isinstance(value, Angle) else (value, "")
        drawn = evaluate(term, dict(self.realization.instance.configuration.values), FLOATS)
        if not math.isclose(drawn, self.nearby.value(term), rel_tol=1e-8, abs_tol=1e-9):
            return None
        exact = (
            angle_latex(self.realization, value) if isinstance(value, Angle) else number_latex(self.realization, term)
        )
        answer = marked(f"${self.retelling.formulas.text(node)}$")
        if exact and len(exact) <= _LONGEST_EXACT:
            answer += [" = ", latex_formula(exact)]
        if len(answer) == 1 or "\\" in str(exact).removesuffix(r"^\circ"):
            answer += [" ≈ ", *marked(f"${drawn:#.4g}".rstrip(".") + f"{unit}$")]
        return self.retelling.phrases.thing(node), answer


def _stated(statement: tree.Statement) -> Iterator[tree.Expression]:
    """The expressions to which the statement gives a plain number."""

    def is_number(node: tree.Expression) -> bool:
        return not any(isinstance(part, tree.Name) for part in parts_of(node))

    if isinstance(statement, tree.Define) and is_number(statement.value):
        yield from statement.names
    for part in parts_of(statement.condition) if isinstance(statement, tree.Require) else ():
        if isinstance(part, tree.Comparison) and set(part.relations) == {"="} and any(map(is_number, part.operands)):
            yield from part.operands


def _key(node: tree.Expression) -> tuple[str, ...]:
    """The same for AB as for BA."""
    if not isinstance(node, tree.Call):
        return (expression_text(node),)
    arguments = tuple(map(expression_text, node.arguments))
    return node.function.text, *min(arguments, arguments[::-1])
