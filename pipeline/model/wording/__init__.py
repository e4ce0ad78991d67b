"""A spec read back: as a statement in English or Chinese, and as a formula of logic."""

from msgspec.structs import replace

from pipeline.maths.sentences import Sentence, plain
from pipeline.maths.tree import Expr
from pipeline.model.problem import Problem
from pipeline.model.wording.formulas import FormulaBuilder
from pipeline.model.wording.languages import LANGUAGES
from pipeline.model.wording.layout import heading, panel_specs, round_shapes, setting, with_letters
from pipeline.model.wording.logic import asserted_by, logic_formula
from pipeline.model.wording.phrases import Phrases, with_rounding
from pipeline.model.wording.statement import conclusions, hypotheses
from pipeline.spec import tree

_MOST_SENTENCES = 30
_MOST_STATEMENTS = 300


class Verbalizer:
    """Says what a problem states, in one of `LANGUAGES`."""

    def __init__(self, problem: Problem, lang: str = "en") -> None:
        self.spec = replace(problem.spec, statements=problem.statements)
        self.formulas = FormulaBuilder(problem)
        self.phrases = Phrases(self.formulas, LANGUAGES[lang])

    def statement(self) -> Sentence:
        """The hypotheses and then the claims, as a textbook would state them."""
        return self.phrases.language.paragraph(self._sentences(self.spec) + self._closing())

    def description(self) -> str:
        """The statement as a figure's text alternative: plain, and cut short if it is very long."""
        told = replace(self.spec, statements=self.spec.statements[:_MOST_STATEMENTS])
        given = self._sentences(told)
        if len(given) > _MOST_SENTENCES or len(self.spec.statements) > _MOST_STATEMENTS:
            given[_MOST_SENTENCES:] = [("…",)]
        return " ".join(map(plain, given + self._closing()[:_MOST_SENTENCES]))

    def _sentences(self, spec: tree.Spec) -> list[Sentence]:
        """What is given, and then each panel with its own claims and questions."""
        phrases, letters = self.phrases, dict(spec.letters)
        # Often half the statements are labels, of which nothing is said.
        spec = replace(spec, statements=tuple([each for each in spec.statements if type(each) is not tree.Label]))
        first, *panels = panel_specs(spec)
        said = [*_given(first, phrases), *(conclusions(first, phrases) if panels else ())]
        for number, part in enumerate(panels, 1):
            assert isinstance(part.statements[0], tree.Panel)
            said.append(heading(part.statements[0], number, phrases))
            own = [*_given(part, phrases), *conclusions(part, phrases)]
            said += [with_letters(sentence, letters) for sentence in own]
        return said

    def _closing(self) -> list[Sentence]:
        has_panels = tree.Panel in map(type, self.spec.statements)
        return [] if has_panels else conclusions(self.spec, self.phrases)

    def claims(self) -> list[Sentence]:
        """A clause for each `prove` statement."""
        clauses = (self.phrases.clause(s.condition) for s in self.spec.statements if isinstance(s, tree.Prove))
        return [with_letters(clause.words, dict(self.spec.letters)) for clause in clauses]

    def questions(self) -> list[Sentence]:
        """A noun phrase for what each `find` statement asks for, with its rounding."""
        finds = (each for each in self.spec.statements if isinstance(each, tree.Find))
        sought = (with_rounding(self.phrases.noun_phrase(s.target), s.rounding, self.phrases.language) for s in finds)
        return [with_letters(each, dict(self.spec.letters)) for each in sought]

    def logic(self) -> Sentence:
        """The formula of logic, in pieces between which a line may break."""
        return logic_formula(self.spec, self.formulas)

    def asserted_by(self, statement: tree.Statement) -> list[Expr]:
        """The statement's share of the logic formula's premise."""
        return list(asserted_by(statement, self.formulas))


def _given(spec: tree.Spec, phrases: Phrases) -> list[Sentence]:
    return [*setting(spec, phrases), *hypotheses(spec, phrases), *round_shapes(spec, phrases)]
