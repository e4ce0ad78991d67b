"""A spec's algebra for a reader: the system, its triangular sets, and the formulas for their roots."""

from collections.abc import Iterable, Iterator

from pipeline.algebra.root_conditions import formula_definitions, phi_expr, root_formula, root_name
from pipeline.documents import blocks
from pipeline.documents.blocks import SectionBlock
from pipeline.documents.folding import displayed
from pipeline.documents.phrasebook import Phrasebook
from pipeline.documents.translation import anchor_places, translate
from pipeline.maths import tree
from pipeline.maths.layout import LayoutText, layout_text
from pipeline.maths.sentences import Sentence
from pipeline.maths.text import ascii_text
from pipeline.maths.tree import Expr, Identifier, related, subformulas
from pipeline.model.objects import Circle
from pipeline.model.wording import Verbalizer
from pipeline.solve.notation import DIRECTION_FUNCTION, Notation
from pipeline.solve.solution import Solution
from pipeline.solve.steps import HIGHEST_RADICAL_DEGREE, Step, TriangularSet

_MOST_SETS = 4
_MOST_DEFINITIONS = 24


class AlgebraSections:
    """The blocks of a report's sections on algebra.

    They are to be asked for in their order here, since each uses the names that those before it made.
    """

    def __init__(self, solution: Solution, verbalizer: Verbalizer, phrasebook: Phrasebook) -> None:
        self.solution = solution
        self.phrasebook = phrasebook
        self.notation = Notation(solution.system)
        self.given, self.claimed = translate(solution.system, verbalizer, self.notation)
        self.steps = [step for step in solution.plan.steps if step.equations]
        self._numbers = {each.span: f"({number})" for number, each in enumerate(self.given, 1)}
        self.line_labels = {span.line: label for span, label in self._numbers.items()}

    def system(self) -> Iterator[SectionBlock]:
        """The choice of coordinates, and each statement beside its polynomials."""
        phrasebook = self.phrasebook
        places = anchor_places(self.solution.system, self.notation)
        free = [self.notation.symbol(given.variable) for given in self.solution.program.inputs]
        sentences = [phrasebook.sentence("frame", phrasebook.listed(places))] if places else []
        sentences.append(
            phrasebook.sentence("parameters", phrasebook.listed(free)) if free else phrasebook.sentence("no parameters")
        )
        sentences += self._legend()
        rows: list[list[list[LayoutText]]] = [
            [
                [[self._numbers.get(each.span, phrasebook.say("claim"))]],
                [layout_text((formula,)) for formula in each.geometry],
                self._lines(each.polynomials),
            ]
            for each in self.given + self.claimed
        ]
        yield blocks.paragraph(phrasebook.paragraph(sentences + [phrasebook.sentence("tacit")] * bool(rows)))
        if rows:
            yield blocks.table(["", phrasebook.say("geometry"), phrasebook.say("algebra")], rows)
        yield from self._where()

    def _legend(self) -> Iterator[Sentence]:
        """What the symbols stand for that are no coordinates of named points."""
        phrasebook, solution, name = self.phrasebook, self.solution, self.notation.symbol
        owned = set(solution.system.variables)
        owned |= {param.variable for param in solution.system.params}
        nameless = [unknown for unknown in solution.system.unknowns if unknown.is_auxiliary]
        symbols = {
            "gliders": [name(given.variable) for given in solution.program.inputs if given.variable not in owned],
            "cotangents": [name(v) for each in nameless if each.kind == "number" for v in each.variables],
            "auxiliaries": [name(v) for each in nameless if each.kind != "number" for v in each.variables],
        }
        if any(isinstance(value, Circle) for value in solution.system.objects.values()):
            yield phrasebook.sentence("circles")
        for key, names in symbols.items():
            if names:
                yield phrasebook.sentence(
                    key, phrasebook.listed(sorted(names, key=ascii_text)), is_plural=len(names) > 1
                )

    def triangular_sets(self) -> Iterator[SectionBlock]:
        """Each step of the solution, with its triangular sets."""
        if self.steps:
            yield blocks.paragraph(self.phrasebook.text("about sets"))
        for number, step in enumerate(self.steps, 1):
            yield from self._step(number, step)

    def _step(self, number: int, step: Step) -> Iterator[SectionBlock]:
        phrasebook, triangular_sets = self.phrasebook, step.triangular_sets
        unknowns = phrasebook.listed(map(self.notation.symbol, step.unknowns))
        spans = {equation.constraint.span for equation in step.equations}
        sources = [(label,) for span, label in self._numbers.items() if span in spans]
        yield blocks.subheading(phrasebook.text("step", number, unknowns))
        sentences = [phrasebook.sentence("from", phrasebook.language.listed(sources))] if sources else []
        if not triangular_sets:
            sentences.append(phrasebook.sentence("too large"))
        elif (degree := max(triangular_set.degree for triangular_set in triangular_sets)) == 1:
            sentences.append(phrasebook.sentence("linear"))
        else:
            sentences.append(phrasebook.sentence("by radicals" if step.by_radicals else "by isolation", degree))
        sentences += [phrasebook.sentence("several sets", len(triangular_sets))] if len(triangular_sets) > 1 else []
        for first, second in step.deflated + step.kept_apart:
            sentences.append(phrasebook.sentence("left out", related(Identifier(first), "=", Identifier(second))))
        yield blocks.paragraph(phrasebook.paragraph(sentences), leads=bool(triangular_sets))
        if shown := triangular_sets[:_MOST_SETS]:
            labels = [
                phrasebook.say("set", place + 1) if len(triangular_sets) > 1 else "" for place in range(len(shown))
            ]
            yield blocks.formulas(*map(self._triangular_set, shown), labels=labels)
        if len(triangular_sets) > _MOST_SETS:
            yield blocks.paragraph(phrasebook.text("more", len(triangular_sets) - _MOST_SETS))
        yield from self._where()

    def _triangular_set(self, triangular_set: TriangularSet) -> list[LayoutText]:
        notation = self.notation
        lines = list(map(notation.row, triangular_set.rows))
        if triangular_set.separator is not None:
            lines.insert(
                0,
                related(notation.symbol(triangular_set.rows[0].unknown), "=", notation.expr(triangular_set.separator)),
            )
        proviso = notation.proviso(triangular_set)
        return self._lines(lines) + (
            [[self.phrasebook.say("provided"), *displayed(proviso, self.phrasebook)]] if proviso else []
        )

    def solution_formulas(self) -> Iterator[SectionBlock]:
        """The formulas for the roots, for each degree from 2 to 4 that occurs."""
        degrees = {row.degree for step in self.steps for row in step.rows}
        for degree in sorted(degree for degree in degrees if 1 < degree <= HIGHEST_RADICAL_DEGREE):
            polynomial, *helpers = (related(name, "=", meaning) for name, meaning in formula_definitions(degree))
            yield blocks.subheading(self.phrasebook.text("degree", degree))
            yield blocks.paragraph(self.phrasebook.text("about roots", polynomial), leads=True)
            roots = [related(root_name(slot), "=", root_formula(degree, slot)) for slot in range(degree)]
            rows = ([self._lines([root]), self._lines([phi_expr(degree, slot)])] for slot, root in enumerate(roots))
            yield blocks.table([self.phrasebook.say("root"), self.phrasebook.say("root condition")], rows)
            yield blocks.paragraph(
                self.phrasebook.text("where" if degree == 2 else "where with cube roots"), leads=True
            )
            yield blocks.definitions(self._lines(helpers))

    def _where(self) -> Iterator[SectionBlock]:
        if definitions := self.notation.definitions():
            yield blocks.paragraph(self.phrasebook.text("where"), leads=True)
            yield blocks.definitions(self._lines(definitions[:_MOST_DEFINITIONS]))
        parts = (part for definition in definitions for part in subformulas(definition))
        if any(isinstance(part, tree.FunctionCall) and part.function == DIRECTION_FUNCTION for part in parts):
            vector = (Identifier("x"), Identifier("y"))
            direction = tree.FunctionCall(DIRECTION_FUNCTION, vector)
            yield blocks.paragraph(self.phrasebook.text("arg", direction, tree.Brackets(vector)))
        if len(definitions) > _MOST_DEFINITIONS:
            yield blocks.paragraph(self.phrasebook.text("more", len(definitions) - _MOST_DEFINITIONS))

    def _lines(self, lines: Iterable[Expr]) -> list[LayoutText]:
        return [displayed(line, self.phrasebook) for line in lines]
