"""A spec as a textbook would state it. Each unknown is brought in where it is first needed, with its conditions."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.algebra.terms import Term
from pipeline.maths.sentences import Sentence, alternative, capitalised, plain
from pipeline.maths.text import unicode_text
from pipeline.maths.tree import Expr, Identifier, joined, related
from pipeline.model.objects import Angle, Arc
from pipeline.model.vertex_names import is_spelt_out, names_corners
from pipeline.model.wording.clauses import Clause, relative_clause, together
from pipeline.model.wording.formulas import run_together, word_called
from pipeline.model.wording.languages import ENGLISH
from pipeline.model.wording.phrases import MOST_MERGED, Phrases, conjuncts
from pipeline.spec import tree
from pipeline.spec.tree import parts_of

# Two definitions share a sentence up to this `_width`.
_LONGEST_PAIR = 150
_spread_text = replace(unicode_text, beside=" ", superscripts={})
# How much one sentence holds, where a condition in symbols counts 1 and one in words 2.
_ROOM = 7
# Wordings that can bring their subject in: "P lies on k" as "let P be a point on k", and "ABCD is a square".
_PLACING = re.compile(r"\{(\d)\} (?:\[lies\|lie\]|lies) (.*)")
_SHAPING = re.compile(r"\{joined\} \[?is an?\b.*")


class Introduction(Struct):
    """Objects of one kind, each a name or a triangle's three. The `opening` conditions say what they are,
    with the `adjectives`.
    """

    kind: str
    subjects: list[tuple[str, ...]]
    opening: list[tree.Expression] = field(default_factory=list)
    conditions: list[tree.Expression] = field(default_factory=list)
    path: tree.Expression | None = None
    is_ordered: bool = False
    adjectives: list[tree.Expression] = field(default_factory=list)


class Definitions(Struct):
    """Like definitions, which share a sentence."""

    statements: list[tree.Define]


class Suppositions(Struct):
    """Conditions on objects that have been brought in, and the paths that points move along."""

    conditions: list[tree.Expression]
    motions: list[tuple[str, tree.Expression]] = field(default_factory=list)


_Part = Introduction | Definitions | Suppositions


def hypotheses(spec: tree.Spec, phrases: Phrases) -> list[Sentence]:
    """The sentences that say what is given."""
    language = phrases.language
    clauses: list[Sentence] = []
    phrases = Phrases(phrases.formulas, language, running=True)
    parts = StatementPlan(spec, phrases).parts
    can_pair = False
    for place, part in enumerate(parts):
        if isinstance(part, Suppositions):
            follows = place > 0 and isinstance(parts[place - 1], Suppositions)
            said = phrases.each_clause(part.conditions)
            for name, path in part.motions:
                said.append(Clause(language.say("moves", Identifier(name), phrases.noun_phrase(path, full=True))))
            clauses.append(language.say("suppose also" if follows else "suppose", together(said, language)))
            can_pair = False
            continue
        text = _introduced(part, phrases) if isinstance(part, Introduction) else defined(part.statements, phrases)
        if can_pair and _width(clauses[-1] + text) <= _LONGEST_PAIR:
            clauses[-1] = language.say("two lets", clauses[-1], text)
            can_pair = False
        else:
            clauses.append(language.say("let", text))
            can_pair = not (isinstance(part, Introduction) and part.conditions)
    return [capitalised(language.say("sentence", clause)) for clause in clauses]


def conclusions(spec: tree.Spec, phrases: Phrases) -> list[Sentence]:
    """The sentences that say what is claimed, and then what is asked."""
    language = phrases.language
    proofs = [s for s in spec.statements if isinstance(s, tree.Prove)]
    claims = [part for proof in proofs if not proof.is_question for part in conjuncts(proof.condition)]
    groups = [claims[start : start + 3] for start in range(0, len(claims), 3)]
    opening = "then if" if claims and isinstance(claims[0], tree.Logic) and claims[0].operator == "implies" else "then"
    told = [language.say("also" if i else opening, phrases.clauses(group)) for i, group in enumerate(groups)]
    asked = [language.say("question", phrases.clause(proof.condition).words) for proof in proofs if proof.is_question]
    if sought := [phrases.noun_phrase(each.target) for each in spec.statements if isinstance(each, tree.Find)]:
        told.append(language.say("find", language.listed(sought)))
    return list(map(capitalised, [*(language.say("sentence", clause) for clause in told), *asked]))


def _width(sentence: Sentence) -> int:
    """Roughly the room that it takes, in letters. Mathematics is wider than words, and has a margin on each side."""
    return len(plain(sentence, _spread_text)) + 2 * sum(isinstance(run, Expr) for run in sentence)


def _names_in(node: tree.Expression) -> set[str]:
    return {part.text for part in parts_of(node) if isinstance(part, tree.Name)}


def _goes_without_saying(statement: tree.Statement, following: tree.Statement | None) -> bool:
    """Whether it only says that the base of the solid which the same line declares is convex."""
    if not (isinstance(statement, tree.Require) and isinstance(following, tree.Require)):
        return False
    is_base = word_called(statement.condition) == "convex" and statement.span == following.span
    return is_base and word_called(following.condition).endswith(("prism", "pyramid", "frustum"))


class StatementPlan:
    """Decides what is said together, which is the same in every language."""

    def __init__(self, spec: tree.Spec, phrases: Phrases) -> None:
        self.phrases = Phrases(phrases.formulas, ENGLISH)
        self.parts: list[_Part] = []
        self._pending: dict[str, str] = {}
        self._required: list[tree.Expression] = []
        for statement, following in zip_longest(spec.statements, spec.statements[1:]):
            if not _goes_without_saying(statement, following):
                self._read(statement)
        self._introduce(list(self._pending))

    def _read(self, statement: tree.Statement) -> None:
        match statement:
            case tree.Declare(_, "triangle", names):
                self._add(Introduction("triangle", [tuple(name.text for name in names)]))
            case tree.Declare(_, kind, names):
                self._pending |= {name.text: kind for name in names}
            case tree.DeclareParam(span, name, _, limits):
                noun = "angle" if isinstance(self.phrases.formulas.problem.objects[name.text], Angle) else "number"
                bounds = [tree.Comparison(span, (limits[0], name, limits[1]), ("<=", "<="))] if limits else []
                self._add(Introduction(noun, [(name.text,)], conditions=[*bounds]))
            case tree.Define() if not is_spelt_out(statement):
                self._define(statement)
            case tree.Require(_, condition):
                for part in conjuncts(condition):
                    self._require(part)
            case tree.Animate(name=name, along=path) if path is not None:
                self._move(name, path)

    def _move(self, point: tree.Name, path: tree.Expression) -> None:
        self._introduce(self._new_in(path))
        if self._pending.pop(point.text, None):
            self.parts.append(Introduction("point", [(point.text,)], path=path))
        elif tree.Call(point.span, tree.Name(point.span, "on"), (point, path)) not in self._required:
            self.parts.append(Suppositions([], [(point.text, path)]))

    def _new_in(self, node: tree.Expression) -> list[str]:
        names = _names_in(node) if self._pending else ()
        return [name for name in self._pending if name in names]

    def _introduce(self, names: Sequence[str]) -> None:
        for name in names:
            self._add(Introduction(self._pending.pop(name), [(name,)]))

    def _add(self, new: Introduction) -> None:
        last = self.parts[-1] if self.parts else None
        if (
            isinstance(last, Introduction)
            and last.kind == new.kind
            and not (last.path or last.adjectives or last.is_ordered)
            and self._is_like(last, new)
        ):
            last.subjects += new.subjects
            last.opening += new.opening
            last.conditions += new.conditions
        else:
            self.parts.append(new)

    def _is_like(self, last: Introduction, new: Introduction) -> bool:
        if not last.opening or not new.opening:
            return not last.opening and not new.opening and bool(last.conditions) == bool(new.conditions)
        told = {name for subject in last.subjects for name in subject}
        is_plain = not last.conditions and len(last.opening) == len(last.subjects)
        return (
            is_plain
            and self.phrases.can_join(last.opening, new.opening[0])
            and told.isdisjoint(_names_in(new.opening[0]))
        )

    def _define(self, statement: tree.Define) -> None:
        self._introduce(self._new_in(statement.value))
        last = self.parts[-1] if self.parts else None
        if isinstance(last, Definitions) and self._goes_with(last.statements, statement):
            last.statements.append(statement)
        else:
            self.parts.append(Definitions([statement]))

    def _goes_with(self, run: Sequence[tree.Define], new: tree.Define) -> bool:
        if len(run) >= MOST_MERGED or len(new.names) > 1 or len(run[0].names) > 1:
            return False
        equations = _is_equation(new, self.phrases), _is_equation(run[0], self.phrases)
        if any(equations):
            return all(equations)
        return (
            not any(map(self.phrases.formulas.is_a_choice, (run[0], new)))
            and self.phrases.can_join([each.value for each in run], new.value)
            and _names_in(new.value).isdisjoint(each.names[0].text for each in run)
        )

    def _require(self, condition: tree.Expression) -> None:
        self._required.append(condition)
        new, subject = self._new_in(condition), self._subject(condition)
        last = self.parts[-1] if self.parts else None
        if subject and all(self._pending.get(name) == "point" for name in subject):
            self._introduce([name for name in new if name not in subject])
            for name in subject:
                del self._pending[name]
            self._add(Introduction("point", [subject], [condition]))
        elif new:
            self._introduce(new)
            assert isinstance(self.parts[-1], Introduction)
            self.parts[-1].conditions.append(condition)
        elif isinstance(last, Introduction) and self._orders(last, condition):
            last.is_ordered = True
        elif isinstance(last, Introduction) and self._describes(last, condition):
            last.adjectives.append(condition)
        elif isinstance(last, Introduction) and self._opens(last, subject, condition):
            last.opening.append(condition)
        elif last and not isinstance(last, Definitions) and self._has_room(last, condition):
            last.conditions.append(condition)
        else:
            self.parts.append(Suppositions([condition]))

    def _orders(self, last: Introduction, condition: tree.Expression) -> bool:
        """As in "points on k, in this order"."""
        word, arguments = self.phrases.word_of(condition), self.phrases.arguments(condition)
        if word is None or word.predicate != "in_order" or last.conditions:
            return False
        placed = [tuple(self.phrases.arguments(each)) for each in last.opening if word_called(each) == "on"]
        return placed == [(point, arguments[0]) for point in arguments[1:]]

    def _describes(self, last: Introduction, condition: tree.Expression) -> bool:
        """As the second adjective does in "an acute scalene triangle"."""
        from pipeline.model.wording.adjectives import can_describe

        is_open = len(last.subjects) == 1 and not last.conditions and (bool(last.opening) or last.kind == "triangle")
        return is_open and can_describe(last.subjects[0], last.opening, last.adjectives, condition, self.phrases)

    def _opens(self, last: Introduction, subject: tuple[str, ...], condition: tree.Expression) -> bool:
        """As in "an acute triangle", or "a point on both l and k"."""
        if list(map(set, last.subjects)) != [set(subject)] or last.conditions or last.adjectives or last.path:
            return False
        return self.phrases.can_join(last.opening, condition) if last.opening else last.kind == "triangle"

    def _has_room(self, last: Introduction | Suppositions, condition: tree.Expression) -> bool:
        if isinstance(last, Introduction):
            told = {name for subject in last.subjects for name in subject}
            if told.isdisjoint(_names_in(condition)):
                return False
        is_symbolic = self.phrases.formulas.is_symbolic
        return sum(1 if is_symbolic(each) else 2 for each in (*last.conditions, condition)) <= _ROOM

    def _subject(self, condition: tree.Expression) -> tuple[str, ...]:
        """The points that the condition could bring in."""
        if not self.phrases.word_of(condition):
            return ()
        wording, arguments = self.phrases.wording(condition), self.phrases.arguments(condition)
        if placing := _PLACING.fullmatch(wording):
            point = arguments[int(placing[1])]
            arguments = [point] if sum(part == point for part in parts_of(condition)) == 1 else []
        elif not _SHAPING.fullmatch(wording):
            return ()
        names = tuple(argument.text for argument in arguments if isinstance(argument, tree.Name))
        return names if len(set(names)) == len(arguments) else ()


def _introduced(part: Introduction, phrases: Phrases) -> Sentence:
    language = phrases.language
    names = language.listed([(joined(*subject),) for subject in part.subjects])
    if part.path:
        text = language.say("be", names, language.say("moving", phrases.noun_phrase(part.path, full=True)))
    elif part.adjectives:
        from pipeline.model.wording.adjectives import described

        text = language.say("be", names, described(part.subjects[0], [*part.opening, *part.adjectives], phrases))
    elif part.opening:
        wording = phrases.wording(part.opening[0])
        if language is ENGLISH:
            wording = _after_let(wording)
        elif len(part.subjects[0]) == 1:
            wording = "点" + wording
        text = phrases.merged(part.opening, wording, is_clause=True)
        text = language.say("in order", text) if part.is_ordered else text
    else:
        kind = "point in space" if part.kind == "point" and phrases.formulas.problem.is_spatial else part.kind
        text = language.say("be", names, alternative(language.nouns[kind], len(part.subjects) > 1))
    if not part.conditions:
        return text
    clauses = phrases.each_clause(part.conditions)
    if relative := relative_clause(names, clauses, language):
        return (*text, " ", *relative)
    are_symbols = all(map(phrases.formulas.is_symbolic, part.conditions))
    link = "with" if are_symbols and part.kind != "point" and not (part.opening or part.adjectives) else "such that"
    return language.say(link, text, together(clauses, language))


def _after_let(wording: str) -> str:
    if placing := _PLACING.fullmatch(wording):
        return f"{{{placing[1]}}} be [a point|points] {placing[2]}"
    return re.sub(r"(?<=[ \[|])(is|are)\b", "be", wording)


def _is_equation(statement: tree.Define, phrases: Phrases) -> bool:
    """Whether it reads best as "let r = 2AB"."""
    value, formulas = statement.value, phrases.formulas
    if not isinstance(value, (tree.Call, tree.Attribute)) or word_called(value) == "point":
        return True
    return isinstance(formulas.problem.objects[statement.names[0].text], (Term, Angle)) and formulas.is_symbolic(value)


def defined(run: Sequence[tree.Define], phrases: Phrases) -> Sentence:
    """What follows "let" for a run of like definitions: "M be the midpoint of BC"."""
    language, first = phrases.language, run[0]
    if len(first.names) == 1 and _is_equation(first, phrases):
        expr = phrases.formulas.expr
        return language.listed([(related(expr(each.names[0]), "=", expr(each.value)),) for each in run])
    names = [(Identifier(name.text),) for each in run for name in each.names]
    if names_corners(first, phrases.formulas.problem.values):
        noun_phrase = phrases.noun_phrase(first.value, full=True)
        if isinstance(phrases.formulas.problem.values[first.value.id], Arc):
            return language.say("be ends", language.listed(names), noun_phrase)
        return language.say("be", run_together(first.names), noun_phrase)
    if not phrases.word_of(first.value):
        return language.say("be", language.listed(names), phrases.noun_phrase(first.value))
    wording = phrases.wording(first.value)
    known_intersection = phrases.formulas.known_intersection(first) if len(names) == 1 else None
    if len(first.names) == 1 and phrases.formulas.is_a_choice(first) and not known_intersection:
        wording = re.sub(r"^the (?=([aeiou])?)", lambda found: "an " if found[1] else "a ", wording)
    calls = [each.value for each in run]
    if known_intersection:
        # As in "the intersection, other than A, of …".
        noun, of, rest = wording.partition(" of ")
        said = language.say("other", phrases.merged(calls, noun), Identifier(known_intersection))
        said += phrases.merged(calls, of + rest) if of else ()
    else:
        said = phrases.merged(calls, wording, names=len(names))
    return language.say("be each" if len(run) > 1 else "be", language.listed(names), said)
