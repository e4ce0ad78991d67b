"""Conditions and definitions in a schoolbook's words, where those are not the vocabulary's."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from msgspec.structs import replace

from pipeline.documents.phrasebook import Phrasebook
from pipeline.maths import tree as maths
from pipeline.maths.sentences import Sentence, plain
from pipeline.maths.tree import Expr, Identifier, Symbols, related
from pipeline.model.naming import as_bearing
from pipeline.model.objects import Arc, Circle, Point, Polygon
from pipeline.model.problem import Problem
from pipeline.model.vocabulary.arcs import major_arc, minor_arc
from pipeline.model.vocabulary.table import Noun, SolidName
from pipeline.model.wording.formulas import FormulaBuilder, run_together, word_called
from pipeline.model.wording.languages import Language
from pipeline.model.wording.phrases import Phrases
from pipeline.model.wording.statement import defined
from pipeline.spec import tree

# Chinese textbooks write these in symbols.
_SIGNS = {"parallel": " ∥ ", "perpendicular": " ⊥ "}
_NUMERALS = dict(enumerate("三四五六七八九十", 3))


class _ShortPhrases(Phrases):
    """Calls an arc by its ends, where the figure has one circle through them. Some objects have `nouns`."""

    def __init__(
        self, formulas: FormulaBuilder, phrasebook: Phrasebook, language: Language, nouns: Mapping[str, str | Expr]
    ) -> None:
        super().__init__(formulas, language)
        self.phrasebook, self.nouns = phrasebook, nouns

    def noun_phrase(self, node: tree.Expression, full: bool = False) -> Sentence:
        arc, ends = self.formulas.problem.values.get(node.id), tree.children_of(node)[1:]
        word = self.word_of(node)
        if word and word.meaning in (minor_arc, major_arc) and isinstance(arc, Arc) and arc.extent != "half":
            centres = {each.center for each in self.formulas.problem.values.values() if isinstance(each, Circle)}
            if len(centres) == 1 and all(isinstance(end, tree.Name) for end in ends):
                return self.phrasebook.sentence(f"{arc.extent} arc", run_together(ends))
        if full and isinstance(node, tree.Name) and node.text in self.nouns:
            return (self.nouns[node.text],)
        return super().noun_phrase(node, full)


class SchoolPhrases:
    """Says single statements of a problem in the indicative. Unless the figure `has_axes`, x and y are directions.

    An object that has one of the `nouns` is "the circle" where it would be "the circle k".
    """

    def __init__(
        self, problem: Problem, phrasebook: Phrasebook, has_axes: bool, nouns: Mapping[str, str | Expr]
    ) -> None:
        self.problem, self.phrasebook, self.has_axes = problem, phrasebook, has_axes
        self.language, self.is_chinese = phrasebook.language, phrasebook.language.code == "zh"
        self.formulas = FormulaBuilder(problem)
        self.phrases = _ShortPhrases(self.formulas, phrasebook, self.language, nouns)

    def clauses(self, conditions: Sequence[tree.Expression]) -> list[Sentence]:
        """A clause for each condition, or for each run of like ones."""
        said: list[Sentence] = []
        for is_special, run in groupby(conditions, lambda node: bool(self._special(node))):
            nodes = list(run)
            said += map(self._special, nodes) if is_special else (c.words for c in self.phrases.each_clause(nodes))
        return said

    def definition(self, run: Sequence[tree.Define]) -> Sentence:
        """Like definitions as one clause: "M is the midpoint of BC"."""
        first, words = run[0], self.phrasebook.words
        parts = tree.children_of(first.value)
        if word_called(first.value) == "foot" and len(run) == 1 and isinstance(parts[0], tree.Name):
            start, foot = Identifier(parts[0].text), Identifier(first.names[0].text)
            return self.phrasebook.sentence("foot", start, self._operand(parts[1]), foot)
        if self.is_chinese:
            return defined(run, self.phrases)
        verbs = {"be": words["are" if first.names[1:] else "is"], "be each": words["are"], "be ends": words["ends"]}
        if len(first.names) > 2:
            verbs["be"] = words["is"]
        language = replace(self.language, phrases=self.language.phrases | verbs)
        return defined(run, _ShortPhrases(self.formulas, self.phrasebook, language, self.phrases.nouns))

    def noun_phrase(self, node: tree.Expression) -> Sentence:
        if isinstance(node, tree.BinaryOperation) and node.operator in "+-" and not self.formulas.is_symbolic(node):
            parts = self.noun_phrase(node.left), self.noun_phrase(node.right)
            return self.phrasebook.sentence("sum" if node.operator == "+" else "difference", *parts)
        return self.phrases.noun_phrase(node)

    def noun_of(self, shaping: tree.Expression) -> str:
        """What a condition such as `rectangle(A, B, C, D)` says its points are: "a rectangle"."""
        noun = self._noun(shaping)
        return plain(self.phrases.merged([shaping], self.language.wording(noun))) if noun else ""

    def _noun(self, node: tree.Expression) -> Noun | None:
        word = self.phrases.word_of(node)
        return word.wording.noun if word else None

    def _special(self, node: tree.Expression) -> Sentence:
        if isinstance(node, tree.Comparison):
            return self._equation(*node.operands) if node.relations == ("=",) else ()
        word, parts, expr = word_called(node), tree.children_of(node), self.formulas.expr
        names = [part.text for part in parts if isinstance(part, tree.Name)]
        are_points = len(names) == len(parts) and all(isinstance(self.problem.objects.get(n), Point) for n in names)
        if word == "isosceles" and are_points and len(parts) == 3:
            return (related(run_together(parts[:2]), "=", run_together(parts[::2])),)
        if word == "right" and self.formulas.is_symbolic(parts[0]):
            return (related(expr(parts[0]), "=", maths.InDegrees(maths.rational(90))),)
        if word == "between" and are_points and len(parts) == 3:
            return self._betweenness(names)
        if word == "on" and word_called(parts[1]) == "segment" and self.formulas.is_symbolic(parts[1]):
            return self.phrasebook.sentence("lies on", self.noun_phrase(parts[0]), expr(parts[1]))
        if word in _SIGNS and len(parts) == 2 and (self.is_chinese or self._is_face(parts[1])):
            first, second = map(self._operand, parts)
            if not self.is_chinese:
                return self.phrasebook.sentence(word, first, second)
            is_formula = len(first + second) == 2
            return (
                (Symbols((first[0], _SIGNS[word], second[0])),)
                if is_formula
                else (*first, Symbols((_SIGNS[word],)), *second)
            )
        if self.is_chinese and are_points and (noun := self._noun(node)) and noun.solid:
            return self._chinese_solid(noun.solid, names)
        return ()

    def _equation(self, left: tree.Expression, right: tree.Expression) -> Sentence:
        match left, right:
            case tree.Attribute(_, tree.Name() as p, axis), tree.Attribute(_, tree.Name() as q, other) if (
                axis == other and axis.text in ("x", "y") and not (self.has_axes or self.problem.is_spatial)
            ):
                return self.phrasebook.sentence("vertical" if axis.text == "x" else "horizontal", run_together((p, q)))
            case tree.Call(_, _, (shape,)), _ if word_called(left) == "radius" and word_called(shape) == "sector":
                if all(isinstance(each, tree.Name) for each in tree.children_of(shape)):
                    return self.phrasebook.sentence(
                        "sector of radius", run_together(tree.children_of(shape)), self.noun_phrase(right)
                    )
            case _, tree.Degrees(_, amount) if word_called(left) == "bearing":
                if isinstance(digits := self.formulas.expr(amount), maths.Numeral):
                    return self.language.say("=", self.noun_phrase(left), maths.InDegrees(as_bearing(digits)))
        return ()

    def _betweenness(self, names: Sequence[str]) -> Sentence:
        """It is said of the point that is declared last, if one is."""
        start, middle, end = names
        lines = [self.problem.declared[name].use.line for name in names]
        last = names[lines.index(max(lines))] if lines.count(max(lines)) == 1 else None
        if last == middle or (last is None and lines[1] > min(lines)):
            return self.phrasebook.sentence("lies on", Identifier(middle), maths.joined(start, end))
        if last is None:
            return self.phrasebook.sentence("straight", maths.joined(*names))
        return self.phrasebook.sentence(
            "extended", maths.joined(end if last == start else start, middle), Identifier(last)
        )

    def _is_face(self, node: tree.Expression) -> bool:
        """Whether it is a polygon that stands for its plane."""
        is_polygon = isinstance(self.problem.values[node.id], Polygon) and word_called(node) in ("polygon", "triangle")
        return self.problem.is_spatial and is_polygon

    def _operand(self, node: tree.Expression) -> Sentence:
        if self._is_face(node):
            return self.phrasebook.sentence("plane of", run_together(tree.children_of(node)))
        return self.noun_phrase(node)

    def _chinese_solid(self, solid: SolidName, names: Sequence[str]) -> Sentence:
        """As in 在正四棱锥S-ABCD中."""
        split = 1 if solid.has_apex else len(names) // 2
        noun = solid.chinese.format(_NUMERALS.get(len(names) - split, ""))
        letters = Symbols((maths.joined(*names[:split]), maths.Words("-"), maths.joined(*names[split:])))
        return self.phrasebook.sentence("within", (noun, letters))
