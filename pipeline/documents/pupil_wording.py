"""A spec as a teacher would set it beside its figure: what is given, and what is to be proved or found."""

from collections.abc import Sequence
from itertools import groupby

from msgspec.structs import replace

from pipeline.documents.expressions import names_in
from pipeline.documents.measures import measure_key, measures_of
from pipeline.documents.object_nouns import object_nouns, with_nouns
from pipeline.documents.phrasebook import Phrasebook
from pipeline.documents.pupil_givens import GivensWriter
from pipeline.documents.school_phrases import SchoolPhrases
from pipeline.documents.texts import unknown_in
from pipeline.maths import tree as maths
from pipeline.maths.sentences import Sentence, capitalised, series
from pipeline.maths.tree import Identifier
from pipeline.model.objects import Angle, Point
from pipeline.model.panels import AxesRequest, GridRequest
from pipeline.model.system import System
from pipeline.model.wording.formulas import word_called
from pipeline.model.wording.layout import with_letters
from pipeline.model.wording.phrases import conjuncts, with_rounding
from pipeline.spec import tree


class PupilWording:
    """Words one figure for a pupil. It `omits_coordinates` if they only serve to place the figure.

    `hidden` are the names that a pupil cannot know: those of points with no letter, and of what is made from them.
    """

    def __init__(self, system: System, phrasebook: Phrasebook, omits_coordinates: bool = False) -> None:
        self.problem, self.phrasebook, self.omits_coordinates = system.problem, phrasebook, omits_coordinates
        self.language, statements = phrasebook.language, self.problem.statements
        self.spec = replace(self.problem.spec, statements=statements)
        self.questions = [each for each in statements if isinstance(each, tree.Find)]
        self.claims = [each for each in statements if isinstance(each, tree.Prove)]
        self.shaded = [node for s in statements if isinstance(s, tree.Draw) and s.verb == "shade" for node in s.objects]
        labelled = {shape.caption.name for shape in system.sketch.shapes if shape.caption}
        self.nouns = object_nouns(self.problem, labelled, self.shaded, phrasebook)
        self.school = SchoolPhrases(self.problem, phrasebook, has_axes(system), self.nouns)
        self.points = [name for name, value in self.problem.objects.items() if isinstance(value, Point)]
        self.hidden = set(self.points) - labelled
        for each in statements:
            if isinstance(each, tree.Define) and names_in(each.value) & self.hidden:
                self.hidden |= names_in(*each.names) - labelled - self.nouns.keys()
        self.unknowns = {
            measure_key(node): text
            for each in statements
            if isinstance(each, tree.Label | tree.Mark) and (text := unknown_in(each.text)) and text != "?"
            for node in measures_of(each, self.problem)
        }

    @property
    def needs_letters(self) -> bool:
        """Whether a claim or a question cannot be put without letters that the figure hides."""
        subjects = [self.subject(each) for each in self.questions]
        is_unclear = () in subjects or len(set(subjects)) < len({each.target for each in self.questions})
        return is_unclear or bool(names_in(*(each.condition for each in self.claims)) & self.hidden)

    def givens(self) -> list[Sentence]:
        """The sentences that say what is given."""
        sentences = GivensWriter(self.school, self.hidden, self.nouns, self.omits_coordinates).sentences(self.spec)
        ending = self.language.say("sentence", "")[-1]
        return [capitalised(self._as_shown(each)) if each[-1] == ending else each for each in sentences]

    def claim(self, statement: tree.Prove) -> Sentence:
        """The claim as a clause."""
        return self._as_shown(self.language.all_of(self.school.clauses(list(conjuncts(statement.condition)))))

    def tasks(self, roundings: Sequence[tree.Rounding | None]) -> list[Sentence]:
        """The sentences that say what to prove and find. `roundings` are those of the questions."""
        say = self.phrasebook.sentence
        claims = [self.claim(each) for each in self.claims if not each.is_question]
        if claims[1:]:
            claims = [series(self.phrasebook.say("next part"), (say("part", n, c) for n, c in enumerate(claims, 1)))]
        said = [say("prove", each) for each in claims]
        said += [capitalised(self.language.say("question", self.claim(c))) for c in self.claims if c.is_question]
        return said + self.questions_asked(roundings)

    def questions_asked(self, roundings: Sequence[tree.Rounding | None]) -> list[Sentence]:
        """The sentences that say what to find."""
        say, said = self.phrasebook.sentence, []
        pairs = zip(self.questions, roundings, strict=True)
        for (rounding, unit), group in groupby(pairs, lambda pair: (pair[1], pair[0].unit)):
            asked = self._asked([question for question, _ in group])
            asked = say("in unit", asked, unit) if unit else asked
            said.append(say("find", with_rounding(asked, rounding, self.language)))
        return said

    def _asked(self, questions: Sequence[tree.Find]) -> Sentence:
        """Such as "the lengths of AB and CD"."""
        phrases = []
        for key, run in groupby(questions, self._kind_of_size):
            subjects = list(map(self.subject, run))
            listed = self.language.listed(subjects)
            phrases += [self.phrasebook.sentence(key, listed, is_plural=len(subjects) > 1)] if key else subjects
        return self.language.listed(phrases)

    def _kind_of_size(self, question: tree.Find) -> str | None:
        """The key of the words that go with what is asked, if that is a formula."""
        node = question.target
        if not is_formula(self.subject(question)):
            return None
        if measure_key(node) in self.unknowns:
            return "value of"
        if isinstance(self.problem.values[node.id], Angle):
            return "size of"
        return "length of" if word_called(node) in ("dist", "distance") else "value of"

    def subject(self, question: tree.Find) -> Sentence:
        """What is asked for: a formula or a noun phrase. It is empty if that takes letters which are hidden."""
        node, say = question.target, self.phrasebook.sentence
        is_angle = isinstance(self.problem.values[node.id], Angle)
        if text := self.unknowns.get(measure_key(node)):
            letter, rest = Identifier(text.split()[0].rstrip("°")), "°" * text.endswith("°")
            return say("angle marked", maths.InDegrees(letter)) if rest else (letter,)
        word, parts = word_called(node), tree.children_of(node)
        if word in ("area", "perimeter") and len(self.shaded) == 1 and self._is_shaded(parts):
            return say(f"{word} of", self.phrasebook.say("the shaded region"))
        if not names_in(node) & self.hidden:
            return self._as_shown(self.school.noun_phrase(node))
        if word in ("area", "perimeter", "volume", "surface_area") and names_in(node) >= set(self.points):
            return say(f"{word} of", self.phrasebook.say("the solid" if self.problem.is_spatial else "the shape"))
        if word in ("dist", "distance") or is_angle:
            return say("angle marked" if is_angle else "length marked", self.phrasebook.say("question mark"))
        return ()

    def _is_shaded(self, parts: Sequence[tree.Expression]) -> bool:
        (shaded,) = self.shaded
        if len(parts) > 1:
            return bool(names_in(*parts) & self.hidden) and tuple(parts) == tree.children_of(shaded)
        return self.problem.values.get(parts[0].id) == self.problem.values.get(shaded.id)

    def _as_shown(self, sentence: Sentence) -> Sentence:
        """The sentence with each object called as the figure allows."""
        return with_letters(with_nouns(sentence, self.nouns), dict(self.spec.letters))


def is_formula(sentence: Sentence) -> bool:
    return len(sentence) == 1 and isinstance(sentence[0], maths.Expr)


def has_axes(system: System) -> bool:
    """Whether the figure shows axes or a grid."""
    return any(isinstance(request, AxesRequest | GridRequest) for request in system.problem.requests)
