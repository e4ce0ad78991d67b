"""A spec's expressions in words. Like calls are said once where they can be."""

import re
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from pipeline.algebra.logic import OPPOSITE
from pipeline.maths.sentences import Sentence, alternative, filled, series
from pipeline.maths.tree import Identifier, Symbols
from pipeline.model.kinds import KIND_NAMES, noun_of
from pipeline.model.objects import Circle, Line
from pipeline.model.vocabulary import Word
from pipeline.model.vocabulary.arcs import minor_arc
from pipeline.model.wording.clauses import Clause, clause_of, interleaved, together
from pipeline.model.wording.formulas import FormulaBuilder, are_names, equivalents, is_segment, pattern_of, run_together
from pipeline.model.wording.languages import Language
from pipeline.spec import tree

# A reader cannot pair off longer lists.
MOST_MERGED = 6
# The kinds that are called "the line l" in full.
_TITLED = (Circle, Line)
_EITHER_ORDER = "{0} [and|with] {1}"


def conjuncts(node: tree.Expression) -> Iterator[tree.Expression]:
    """The parts that `and` joins, at any depth. An `iff` is one."""
    if isinstance(node, tree.Logic) and node.operator == "and" and not equivalents(node):
        for operand in node.operands:
            yield from conjuncts(operand)
    else:
        yield node


class Phrases:
    """Words expressions in one language, as noun phrases and clauses.

    In a `running` text, a nameless circle that has been described is then called by its centre.
    """

    def __init__(self, formulas: FormulaBuilder, language: Language, running: bool = False) -> None:
        self.formulas, self.language = formulas, language
        self._described: set[tree.Expression] | None = set() if running else None

    def noun_phrase(self, node: tree.Expression, full: bool = False) -> Sentence:
        """A noun phrase. In `full`, a line is "the line AB" rather than "AB"."""
        if type(node) is tree.Name and not full:
            return (self.formulas.other(node),)
        if self._described is not None and (centre := self.formulas.sole_centre(node)):
            if node in self._described:
                return self.language.say("known circle", Identifier(centre))
            self._described.add(node)
        match node:
            case tree.Name(_, name) if full and (
                (kind := type(self.formulas.problem.objects.get(name))) in _TITLED
                or KIND_NAMES.get(kind) in ("plane", "sphere")
            ):
                noun = alternative(self.language.nouns[KIND_NAMES[kind]], False).removeprefix("a ")
                return self.language.say("named", noun, Identifier(name))
            case tree.Call() if self.word_of(node) and (full or not self.formulas.is_symbolic(node)):
                return self.merged([node])
            case tree.Call(_, tree.Name(_, "angle"), (_, _)) if self.formulas.problem.is_spatial:
                # School books have no sign for the angle between a line and a plane.
                return self.merged([node])
            case tree.Attribute(_, target, name) if not self.formulas.is_symbolic(node):
                key = {"centre": "center", "apex": "apex of"}.get(name.text, name.text)
                if key == "center" and noun_of(self.formulas.problem.values[target.id]) == "sphere":
                    key = "sphere center"
                return self.language.say(key, self.noun_phrase(target), Identifier(name.text))
            case tree.Comparison() | tree.Logic():
                return self.clause(node).words
        return (self.formulas.expr(node),)

    def noun_phrases(self, nodes: Sequence[tree.Expression], full: bool = False) -> Sentence:
        """A list of noun phrases, such as "the midpoints of AB, BC and CA"."""
        if len(nodes) == 1:
            return self.noun_phrase(nodes[0], full)
        parts = []
        for run in self.runs(nodes):
            is_worded = len(run) > 1 and (full or not self.formulas.is_symbolic(run[0]))
            parts += [self.merged(run)] if is_worded else [self.noun_phrase(node, full) for node in run]
        return self.language.listed(parts)

    def clause(self, node: tree.Expression) -> Clause:
        """That the condition holds."""
        language = self.language
        match node:
            case tree.Call() if self.word_of(node):
                return clause_of(*self._merged_parts([node]))
            case tree.Comparison(_, (left, right), (relation,)) if self._is_compared_in_words(left, right):
                return clause_of(
                    language.phrases[relation].split("{}"), [self.noun_phrase(left), self.noun_phrase(right)]
                )
            case tree.Logic() if sides := equivalents(node):
                return Clause(language.say("iff", *(self._enclosed(side).words for side in sides)))
            case tree.Logic(_, "and"):
                return Clause(self.clauses(list(conjuncts(node))))
            case tree.Logic(_, "or", operands):
                cases = [self._enclosed(operand).words for operand in operands]
                return Clause(language.say("either", series(language.phrases["or"], cases)))
            case tree.Logic(_, "implies", (premise, conclusion)):
                return Clause(language.say("if", self.clause(premise).words, self._enclosed(conclusion).words))
            case tree.Logic(_, "not", (operand,)):
                return self._denied(operand)
        return Clause((self.formulas.expr(node),))

    def _is_compared_in_words(self, *sides: tree.Expression) -> bool:
        """Whether some side needs words, and no such side is arithmetic."""
        worded = [side for side in sides if not self.formulas.is_symbolic(side)]
        return bool(worded) and not any(isinstance(side, tree.BinaryOperation) for side in worded)

    def clauses(self, nodes: Sequence[tree.Expression]) -> Sentence:
        """That all of them hold."""
        return together(self.each_clause(nodes), self.language)

    def each_clause(self, nodes: Sequence[tree.Expression]) -> list[Clause]:
        """A clause for each condition, or for each run of like ones."""
        runs = self.runs(_chained(nodes))
        parts = []
        for run in runs:
            if len(run) > 1:
                parts.append(clause_of(*self._merged_parts(run, is_clause=True)))
            else:
                parts.append(self.clause(run[0]) if run is runs[-1] else self._enclosed(run[0]))
        return parts

    def _enclosed(self, node: tree.Expression) -> Clause:
        is_compound = isinstance(node, tree.Logic) and node.operator != "not"
        return Clause(self.language.say("bracket", self.clause(node).words)) if is_compound else self.clause(node)

    def _denied(self, node: tree.Expression) -> Clause:
        if isinstance(node, tree.Comparison) and len(node.relations) == 1:
            return self.clause(replace(node, relations=(OPPOSITE[node.relations[0]],)))
        if isinstance(node, tree.Call) and self.word_of(node):
            wording = alternative(self.wording(node), False)
            for verb, denial in self.language.denials:
                if re.search(verb, wording):
                    return clause_of(*self._merged_parts([node], re.sub(verb, denial, wording, count=1)))
        return Clause(self.language.say("not", self._enclosed(node).words))

    def word_of(self, node: tree.Expression) -> Word | None:
        """The entry of the vocabulary that words the node, if it is a call and has one."""
        return self.formulas.entry(node)[0] if isinstance(node, tree.Call) else None

    def arguments(self, node: tree.Expression) -> Sequence[tree.Expression]:
        return self.formulas.entry(node)[1] if isinstance(node, tree.Call) else ()

    def wording(self, call: tree.Expression) -> str:
        """The pattern that says the call in this language."""
        word = self.word_of(call)
        assert word is not None
        usual, _, nameless = self.language.wording(word.wording).partition(" // ")
        if word.meaning is minor_arc and getattr(self.formulas.problem.values[call.id], "extent", None) == "half":
            return self.language.phrases["half circle"]
        return nameless if nameless and not are_names(self.arguments(call)) else usual

    def runs(self, nodes: Sequence[tree.Expression]) -> list[list[tree.Expression]]:
        """Neighbours that can be said at once."""
        runs: list[list[tree.Expression]] = []
        for node in nodes:
            if runs and self.can_join(runs[-1], node):
                runs[-1].append(node)
            else:
                runs.append([node])
        return runs

    def can_join(self, run: Sequence[tree.Expression], node: tree.Expression) -> bool:
        """Whether the node can be said at once with the calls of the run."""
        word = self.word_of(node)
        if not word or "[" not in word.wording.english or not (first := self.word_of(run[0])):
            return False
        if word.wording != first.wording:
            return False
        rows = [self.arguments(call) for call in (*run, node)]
        if len(rows) > MOST_MERGED or node in run or len(set(map(len, rows))) > 1:
            return False
        if not re.search(r"\{\d", word.wording.english) or "{joined}" in word.wording.english:
            return all(map(are_names, rows))
        varying = [column for column in zip(*rows, strict=True) if len(set(column)) > 1]
        if len(varying) == 1 and len(rows) == 2 and word.wording.english.startswith("{0}"):
            return True
        # "A, A and B" is harder to follow than two phrases, and so is a list of long phrases.
        are_distinct = all(len(set(column)) == len(column) for column in varying)
        return are_distinct and all(self.formulas.is_symbolic(each) for column in varying for each in column)

    def merged(
        self, calls: Sequence[tree.Expression], wording: str = "", is_clause: bool = False, names: int = 0
    ) -> Sentence:
        """One of `runs`, in its word's wording or another. `names` counts those that are being given to the calls."""
        return interleaved(*self._merged_parts(calls, wording, is_clause, names))

    def _merged_parts(
        self, calls: Sequence[tree.Expression], wording: str = "", is_clause: bool = False, names: int = 0
    ) -> tuple[Sequence[str], list[Sentence]]:
        """The words of the wording, and what fills its fields."""
        language, wording = self.language, wording or self.wording(calls[0])
        rows = [self.arguments(call) for call in calls]
        word = self.word_of(calls[0])
        is_symmetric = word is not None and _EITHER_ORDER in word.wording.english
        has_ends = is_symmetric and any(is_segment(argument) for row in rows for argument in row)
        if is_symmetric and len(calls) == 1:
            # After a long phrase, a short one would seem to be part of it.
            rows = [sorted(rows[0], key=lambda argument: not self.formulas.is_symbolic(argument))]
            wording = wording.replace(_EITHER_ORDER, "{all}")
        filled = [self._filled(name, rows, option == "full" or has_ends) for name, option in pattern_of(wording).fields]
        fields = [text for text, _ in filled]
        varying = [place for place, (_, varies) in enumerate(filled) if varies]
        is_plural = 0 in varying if is_clause else max(len(calls), names) > 1
        if len(varying) > 1 or (varying and names):
            fields[varying[-1]] = language.say("each", fields[varying[-1]])
        elif is_clause and len(calls) == 2 and not is_plural and varying:
            fields[varying[0]] = language.say("both", fields[varying[0]])
        if is_clause and is_plural:
            fields[0] = language.say("subjects in turn" if len(varying) > 1 else "all subjects", fields[0])
        return pattern_of(alternative(wording, is_plural)).words, fields

    def _filled(self, name: str, rows: Sequence[Sequence[tree.Expression]], full: bool) -> tuple[Sentence, bool]:
        """A field of a wording for the arguments of all the calls, and whether it differs among them."""
        if len(rows) == 1:
            (row,) = rows
            return self.noun_phrase(row[int(name)], full) if name.isdigit() else self._field(name, row, full), False
        if name.isdigit():
            column = list(dict.fromkeys(row[int(name)] for row in rows))
            return self.noun_phrases(column, full), len(column) > 1
        texts = list(dict.fromkeys(self._field(name, row, full) for row in rows))
        return self.language.listed(texts), len(texts) > 1

    def _field(self, name: str, points: Sequence[tree.Expression], full: bool) -> Sentence:
        language = self.language
        if name == "all":
            return self.noun_phrases(points, full)
        if name == "rest":
            return self.noun_phrases(points[1:], full)
        noun = language.polygon(len(points))
        if name == "polygon":
            return (noun,)
        if not are_names(points):
            if name == "angle":
                return language.say("angle of", *map(self.noun_phrase, points))
            listed = self.noun_phrases(points)
            return language.say("segment of", listed) if len(points) == 2 else language.say("polygon of", noun, listed)
        joined = run_together(points)
        if name == "figure":
            return (Symbols(("△", joined)),) if len(points) == 3 else language.say("figure", noun, joined)
        return (Symbols(("∠", joined)) if name == "angle" else joined,)


def with_rounding(asked: Sentence, rounding: tree.Rounding | None, language: Language) -> Sentence:
    """What is asked for, and then how it is to be rounded."""
    if not rounding:
        return asked
    digits = rounding.digits
    if not rounding.is_significant and digits <= 0:
        key, digits = ("to the nearest", 10**-digits) if digits else ("to a whole number", 0)
    else:
        key = "to figures" if rounding.is_significant else "to places"
    return filled(alternative(language.phrases[key], digits > 1), asked, digits)


def _chained(nodes: Sequence[tree.Expression]) -> list[tree.Expression]:
    """`a = b` followed by `a = c` becomes `a = b = c`."""
    chained: list[tree.Expression] = []
    for node in nodes:
        last = chained[-1] if chained else None
        if isinstance(last, tree.Comparison) and isinstance(node, tree.Comparison):
            new = [operand for operand in node.operands if operand not in last.operands]
            if {*last.relations, *node.relations} == {"="} and len(new) == len(node.operands) - 1:
                chained[-1] = replace(last, operands=(*last.operands, *new), relations=last.relations + node.relations)
                continue
        chained.append(node)
    return chained
