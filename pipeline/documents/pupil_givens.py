"""What is given, as a teacher would say it beside the figure.

Unlike a `Verbalizer`, it leaves to the figure which points there are and how they are arranged.
"""

from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import groupby

from msgspec.structs import replace

from pipeline.documents.expressions import called, equation, names_in, with_statements
from pipeline.documents.object_nouns import ROUND_SOLIDS
from pipeline.documents.school_phrases import SchoolPhrases
from pipeline.maths.sentences import Sentence, series
from pipeline.maths.tree import Expr, Identifier, Symbols, joined
from pipeline.model.objects import Point
from pipeline.model.wording.adjectives import described
from pipeline.model.wording.formulas import word_called
from pipeline.model.wording.layout import heading, panel_specs, setting
from pipeline.model.wording.phrases import conjuncts
from pipeline.model.wording.statement import Definitions, Introduction, StatementPlan, Suppositions
from pipeline.spec import tree

_ARRANGEMENTS = ("same_side", "opposite_sides", "clockwise", "counterclockwise")
_MOST_EQUATIONS = 4

_Part = Introduction | Definitions | Suppositions


def _without_equal_radii(statements: Sequence[tree.Statement]) -> list[tree.Statement]:
    """The statements without OA = OB, where another gives the radius of the sector OAB."""
    conditions = (each.condition for each in statements if isinstance(each, tree.Require))
    radii = (part for each in conditions for part in tree.parts_of(each) if word_called(part) == "radius")
    sectors = (
        tree.children_of(part) for each in radii for part in tree.children_of(each) if word_called(part) == "sector"
    )
    equalities = [equation(called("dist", *each[:2]), called("dist", *each[::2])) for each in sectors if len(each) == 3]
    return [each for each in statements if not (isinstance(each, tree.Require) and each.condition in equalities)]


class GivensWriter:
    """Writes the sentences. What speaks of `hidden` names is left to the figure.

    The objects that have `nouns` will be called by those.
    """

    def __init__(
        self, school: SchoolPhrases, hidden: Set[str], nouns: Mapping[str, str | Expr], omits_coordinates: bool
    ) -> None:
        self.school, self.hidden, self.nouns, self.omits_coordinates = school, hidden, nouns, omits_coordinates
        self.problem, self.phrases, self.language = school.problem, school.phrases, school.language
        self.say = school.phrasebook.sentence
        self.has_claims = any(isinstance(each, tree.Prove) for each in self.problem.statements)
        self._shown: list[Sentence] = []

    def sentences(self, spec: tree.Spec) -> list[Sentence]:
        first, *panels = panel_specs(spec)
        said = list(self._sentences(first, opens=True))
        for number, panel in enumerate(panels, 1):
            assert isinstance(panel.statements[0], tree.Panel)
            if own := list(self._sentences(panel, opens=False)):
                said += [heading(panel.statements[0], number, self.phrases), *own]
        return said

    def _sentences(self, spec: tree.Spec, opens: bool) -> Iterator[Sentence]:
        self._shown = []
        spec = with_statements(spec, _without_equal_radii(spec.statements))
        groups = self._groups(with_statements(spec, (each for s in spec.statements for each in self._told(s))))
        if shown := self._shown + self._hidden_arcs(spec):
            yield self.language.say("sentence", self.say("figure shows", self.language.listed(shown)))
        for number, group in enumerate(groups):
            words = series("，", group) if self.school.is_chinese else self.language.all_of(group)
            is_first = opens and not (number or shown)
            yield self.language.say("sentence", self.say("in the figure", words) if is_first else words)
        layout = (each for each in spec.statements if isinstance(each, tree.Scale | tree.Interval))
        yield from setting(with_statements(spec, layout), self.phrases)

    def _hidden_arcs(self, spec: tree.Spec) -> list[Sentence]:
        """No mark says that an arc is half a circle."""
        roots = [each.value for each in spec.statements if isinstance(each, tree.Define)]
        roots += [node for each in spec.statements if isinstance(each, tree.Draw) for node in each.objects]
        arcs = {part for root in roots for part in tree.parts_of(root) if word_called(part).startswith("semicircle")}
        hidden = [arc for arc in arcs if names_in(arc) & self.hidden]
        return [self.say("a semicircle", is_plural=len(hidden) > 1)] if hidden else []

    def _told(self, statement: tree.Statement) -> Iterator[tree.Statement]:
        """The statement without what the figure says better."""
        if isinstance(statement, tree.Require):
            parts = (part for part in conjuncts(statement.condition) if not self._has_omitted_coordinates(part))
            yield from (replace(statement, condition=part) for part in parts if not self._is_arrangement(part))
        elif not (isinstance(statement, tree.Define) and self._has_omitted_coordinates(statement.value)):
            yield statement

    def _has_omitted_coordinates(self, node: tree.Expression) -> bool:
        parts = tree.parts_of(node) if self.omits_coordinates else ()
        return any(isinstance(part, tree.Pair) or word_called(part) == "point" for part in parts)

    def _is_arrangement(self, node: tree.Expression) -> bool:
        """A claim may need an inequality, but a question has its figure to scale."""
        if isinstance(node, tree.Comparison) and "=" not in node.relations:
            is_placing = any(isinstance(each, tree.Attribute) and each.name.text in "xyz" for each in node.operands)
            is_needed = self.school.has_axes if is_placing else self.has_claims or self.problem.not_to_scale
            return not is_needed and (is_placing or all(map(names_in, node.operands)))
        is_denial = isinstance(node, tree.Logic) and node.operator == "not"
        return word_called(node) in _ARRANGEMENTS or (is_denial and not self.has_claims)

    def _groups(self, spec: tree.Spec) -> list[list[Sentence]]:
        """The clauses, by sentence. Chinese has them all in one."""
        merged: list[list[Sentence]] = []
        for shape, run in groupby(StatementPlan(spec, self.phrases).parts, self._bare_shape):
            parts = list(run)
            if shape and parts[1:]:
                parts = [Suppositions([(p.opening or p.conditions)[0] for p in parts if isinstance(p, Introduction)])]
            for group in filter(None, map(self._group, parts)):
                both = (merged[-1] if merged else []) + group
                are_equations = len(both) <= _MOST_EQUATIONS and all(len(clause) == 1 for clause in both)
                if self.school.is_chinese or are_equations:
                    merged[-1:] = [both]
                else:
                    merged.append(group)
        return merged

    def _bare_shape(self, part: _Part) -> str:
        """The word of a shape of which no more is said, so that three squares can be brought in at once."""
        if not isinstance(part, Introduction) or part.adjectives or part.is_ordered or part.path:
            return ""
        said = [*part.opening, *part.conditions]
        is_bare = len(said) == 1 and part.kind == "point" and len(names_in(*said) - self.hidden) > 2
        return word_called(said[0]) if is_bare else ""

    def _clauses(self, conditions: Sequence[tree.Expression]) -> list[Sentence]:
        return self.school.clauses([node for node in conditions if not names_in(node) & self.hidden])

    def _group(self, part: _Part) -> list[Sentence]:
        if isinstance(part, Definitions):
            return self._definitions(part.statements)
        return self._clauses(part.conditions) if isinstance(part, Suppositions) else self._introduction(part)

    def _definitions(self, run: Sequence[tree.Define]) -> list[Sentence]:
        is_hidden = bool(names_in(*(node for each in run for node in (*each.names, each.value))) & self.hidden)
        if run[1:] and (is_hidden or any(each.names[0].text in self.nouns for each in run)):
            return [said for each in run for said in self._definitions([each])]
        name, value = run[0].names[0].text, run[0].value
        word, parts = word_called(value), tree.children_of(value)
        if name in self.nouns and word in ROUND_SOLIDS:
            self._shown.append(self.say(f"a {word}") if is_hidden else self.phrases.noun_phrase(value))
            return []
        if is_hidden:
            return []
        if name in self.nouns and self.school.formulas.sole_centre(value):
            key = "circle through" if isinstance(self.problem.values[parts[1].id], Point) else "circle of radius"
            centre, size = map(self.phrases.noun_phrase, parts)
            is_named = isinstance(self.nouns[name], Expr)
            return [self.say(f"named {key}" if is_named else key, Identifier(name), centre, size)]
        # The name ⊙O says what O is.
        if word in ("center", "centre") and isinstance(self.nouns.get(getattr(parts[0], "text", "")), Expr):
            return []
        return [self.school.definition(run)]

    def _introduction(self, part: Introduction) -> list[Sentence]:
        names = self.language.listed([(joined(*each),) for each in part.subjects])
        opening, conditions = [*part.opening, *part.adjectives], part.conditions
        if {name for subject in part.subjects for name in subject} & self.hidden:
            self._shown += self._nameless(part)
            return self._clauses([*opening, *conditions])
        if part.kind == "triangle" and all(word_called(each) in ("right", "isosceles") for each in opening):
            conditions = [*opening, *conditions]
            heads = self._triangles(part, conditions)
        elif part.adjectives:
            heads = [self.say("is", names, described(part.subjects[0], opening, self.phrases))]
        else:
            heads = self._clauses(opening)
            heads[-1:] = [self.say("in that order", each) if part.is_ordered else each for each in heads[-1:]]
        clauses = self._clauses(conditions)
        is_shape = len(part.subjects[0]) > 2 and len(heads) == 1 and not self.school.is_chinese
        if is_shape and clauses and all(len(clause) == 1 for clause in clauses):
            return [self.language.say("with", heads[0], self.language.all_of(clauses))]
        return heads + clauses

    def _triangles(self, part: Introduction, conditions: Sequence[tree.Expression]) -> list[Sentence]:
        words = list(map(word_called, conditions))
        if words[:1] in (["similar"], ["congruent"]):
            return []
        if self.school.is_chinese:
            return [self.say("within", self.language.listed([(Symbols(("△", joined(*s))),) for s in part.subjects]))]
        names = self.language.listed([(joined(*each),) for each in part.subjects])
        noun = self.say("an isosceles triangle" if "isosceles" in words[:2] else "a triangle", is_plural=len(names) > 1)
        return [self.say("are" if len(names) > 1 else "is", names, noun)]

    def _nameless(self, part: Introduction) -> list[Sentence]:
        """Such as "a rectangle", for a shape whose letters are hidden. A triangle's marks say what it is."""
        if not part.opening or part.kind == "triangle" or len(part.subjects[0]) < 3:
            return []
        noun = self.school.noun_of(part.opening[0])
        if part.adjectives:
            noun = str(described(part.subjects[0], [*part.opening, *part.adjectives], self.phrases)[0])
        return [self.say("one", noun)] if noun and "right" not in map(word_called, part.adjectives) else []
