"""A calculation in English or Chinese: each formula by its name, then with the numbers put in, and then solved."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from string import Formatter, ascii_lowercase

from msgspec import Struct

from pipeline.deduce.final_answers import with_degrees
from pipeline.deduce.mensuration.formulas import FormulaStep, Measure, Reason, ShapeFact, Size, sizes_in
from pipeline.deduce.proofs import ReadableProof
from pipeline.deduce.solution_wording import DECIMAL_PLACES
from pipeline.deduce.wording import Answer, WordedStep, Writer, WrittenStep, without_dots
from pipeline.maths import tree
from pipeline.maths.sentences import Sentence, filled, series
from pipeline.maths.tree import Expr
from pipeline.reason.written_values import as_fraction

_NOUNS = {
    "radius": ("radius", "半径"),
    "curved surface area": ("curved surface area", "侧面积"),
    "face height": ("slant height", "斜高"),
    "top radius": ("top radius", "上底面半径"),
    "diameter": ("diameter", "直径"),
    "height": ("height", "高"),
    "slant_height": ("slant height", "母线长"),
    "edge": ("edge", "棱长"),
    "length": ("length", "长"),
    "width": ("width", "宽"),
    "perimeter": ("perimeter", "周长"),
    "circumference": ("circumference", "周长"),
    "area": ("area", "面积"),
    "lateral_area": ("lateral area", "侧面积"),
    "surface_area": ("surface area", "表面积"),
    "volume": ("volume", "体积"),
}
_WORDS = {
    "first letter": ("{0} be the {1} of {2}", "{2}的{1}为{0}"),
    "letter": ("{0} its {1}", "{1}为{0}"),
    "parameter": ("Let {}.", "设{}。"),
    "centre": ("Let {} be the centre of {}.", "设{}为{}的中心。"),
    "plane": ("plane ", "平面"),
    "with": ("With {}, we get {}.", "代入{}，得{}。"),
    "space": (" ", ""),
    "thus": (", so ", "，所以"),
    "rejected": ("{} would leave a size that is not positive", "{}不合题意，舍去"),
}


class Calculation(Struct, frozen=True):
    """The checked steps that are `numbered` for the reader. The others that they cite are said in passing.

    The last of those ends with the `conclusion`: the steps that only give its size another name.
    """

    numbered: tuple[FormulaStep, ...]
    conclusion: tuple[FormulaStep, ...]
    measures: Mapping[Size, Measure]
    parameter: Size | None

    def number_of(self, step: FormulaStep) -> int | None:
        return next((number for number, each in enumerate(self.numbered) if each is step), None)

    def cited(self, step: FormulaStep) -> Iterator[FormulaStep]:
        """What a step takes its numbers from: numbered steps, and those in passing after what they cite in turn."""
        for each in step.cites:
            yield from () if self.number_of(each) is not None else self.cited(each)
            yield each

    def is_angle(self, size: Size) -> bool:
        return self.measures[size].is_angle if size.owner else size.kind == "angle"


class CalculationWriter(Writer):
    """Words a calculation. The proof has its points and what it assumes."""

    def __init__(self, proof: ReadableProof, calculation: Calculation, lang: str, answer: Answer) -> None:
        super().__init__(proof, lang, answer)
        self.calculation = calculation
        steps = [
            *calculation.conclusion,
            *(e for step in calculation.numbered for e in (step, *calculation.cited(step))),
        ]
        sizes = list(dict.fromkeys(size for step in steps for size in step.formula.sizes))
        self._letters = self._lettered([size for size in sizes if size.owner and calculation.measures[size].letters])
        self._spare = [
            each for each in "xs" + ascii_lowercase if self._is_free(each) and each not in self._letters.values()
        ]
        self._parameter = calculation.parameter if calculation.parameter and calculation.parameter.points else None

    def _is_free(self, name: str) -> bool:
        return name not in self.proof.setting.taken and name not in self.notation.labels

    def _lettered(self, sizes: Sequence[Size]) -> dict[Size, str]:
        """A letter for each. With several objects, it has the object's number."""
        measures, found = self.calculation.measures, dict[Size, str]()
        shared = [size for size in sizes if any(each.kind == size.kind and each != size for each in sizes)]
        subjects = list(dict.fromkeys(measures[size].subject for size in (*shared, *sizes)))
        for size in sizes:
            letters, number = measures[size].letters, subjects.index(measures[size].subject) + 1
            names = [*letters * (size not in shared), *(f"{letters[0]}{n}" for n in range(number, number + 99))]
            found[size] = next(name for name in names if self._is_free(name) and name not in found.values())
        return found

    def word(self, key: str) -> str:
        return _WORDS[key][self.language] if key in _WORDS else super().word(key)

    def opening(self) -> list[Sentence]:
        found, measures = super().opening(), self.calculation.measures
        for place, point in enumerate(self.proof.auxiliary):
            if (made := self.proof.setting.sites[point].construction) and made.word == "centre":
                found[place] = filled(self.word("centre"), self.notation.joined((point,)), made.source)
        for subject in dict.fromkeys(measures[size].subject for size in self._letters):
            own = [size for size in self._letters if measures[size].subject == subject]
            nouns = [_NOUNS[measures[size].noun or size.kind][self.language] for size in own]
            parts = [
                filled(self.word("letter" if place else "first letter"), self._size(size), noun, subject)
                for place, (size, noun) in enumerate(zip(own, nouns, strict=True))
            ]
            found.append(filled(self.word("parameter"), self._series(parts)))
        if self._parameter:
            letter = tree.related(self._size(self._parameter), "=", self._value(self._parameter))
            found.append(filled(self.word("parameter"), letter))
        return found

    def _size(self, size: Size) -> Expr:
        if size.owner:
            subject = self.calculation.measures[size].subject
            name = self._letters.get(size) or (subject if size.kind == "number" else "")
            return tree.Identifier(name) if name else tree.Symbols((tree.Words(subject),), self._level(subject))
        joined = self.notation.joined(size.points)
        if size.kind in ("length", "angle"):
            return joined if size.kind == "length" else tree.Symbols(("∠", joined))
        return tree.Identifier(self._spare[1]) if size.kind == "semiperimeter" else tree.applied(size.kind, joined)

    def _level(self, text: str) -> int:
        return tree.Precedence.SUM.value if text.count("(") != 1 else tree.Precedence.ATOM.value

    def _shown(self, expr: Expr, values: Mapping[Size, Expr] | None = None) -> Expr:
        """The formula with its sizes by name, but for those that have `values`."""

        def rule(part: Expr) -> Expr:
            match part:
                case Size():
                    return (values or {}).get(part) or self._size(part)
                case tree.FunctionCall(name, (tree.Symbols() as corner,)) if corner.parts[0] == "∠":
                    return tree.Symbols((tree.Words(f"{name} "), corner), tree.Precedence.PREFIX.value)
                case tree.Product(
                    (_, tree.FunctionCall("area" | "perimeter") | tree.Symbols((tree.Words(),)), *_) as factors
                ):
                    return tree.Product(factors, has_dots=True)
                case tree.Quotient(tree.Quotient() as above, below):
                    return tree.Brackets((above,)) / below
                case tree.Product((first, *others)) if values:
                    has_dots = not isinstance(others[0], tree.Pi | tree.Radical | tree.Sum | tree.Identifier)
                    inner = (tree.Brackets((e,)) if isinstance(e, tree.Quotient) else e for e in others)
                    return tree.Product((first, *inner), has_dots)
            return part

        return tree.rewritten(expr, rule)

    def _value(self, value: Expr) -> Expr:
        """A value in terms of the parameter's letter, with a short decimal for a fraction of a unit."""
        fraction = as_fraction(value)
        if fraction and self.proof.setting.unit and fraction % 1 and round(fraction, DECIMAL_PLACES) == fraction:
            return tree.decimal(float(fraction), ".15g")
        letter = tree.Identifier(self._spare[0])
        return self._shown(tree.rewritten(value, lambda part: letter if part == self._parameter else part))

    def _result(self, step: FormulaStep) -> Expr:
        value = self._value(step.value)
        return with_degrees(value) if self.calculation.is_angle(step.size) else value

    def _said(self, reason: Reason | None) -> Sentence:
        if not reason:
            return ()
        pattern = (reason.english, reason.chinese)[self.language]
        options = (option for _, name, option, _ in Formatter().parse(pattern) if name is not None)
        names = (self.notation.polygon if option == "ring" else self.notation.joined for option in options)
        return filled(pattern, *(named(group) for named, group in zip(names, reason.groups, strict=False)))

    def _fact(self, fact: ShapeFact) -> WordedStep:
        joined, p = self.notation.joined, fact.points
        said: Sentence
        if fact.kind == "right":
            said = (tree.related(tree.Symbols(("∠", joined(p))), "=", with_degrees(tree.rational(90))),)
        else:
            plane = (tree.Words(self.word("plane")),) * (fact.kind == "normal")
            parts = (joined(p[:2]), " ∥ " if fact.kind == "parallel" else " ⊥ ", *plane, joined(p[2:]))
            said = (tree.Symbols(parts, tree.Precedence.RELATION.value),)
        return WordedStep(said, self._said(fact.reason))

    def _facts(self, step: FormulaStep) -> list[WordedStep]:
        facts = (each for fact in step.formula.facts for each in fact.with_grounds())
        return [self._fact(each) for each in facts if each.reason and each.kind != "rectilinear"]

    def _citation(self, step: FormulaStep) -> list[WordedStep]:
        """The rows that give a size its value: those of what it takes in passing, and last its own."""
        names, reasons, rows = [self._size(step.size)], list[Sentence](), list[WordedStep]()
        value = self._result(step)
        while (number := self.calculation.number_of(step)) is None:
            rows += self._facts(step)
            reasons.append(self._said(step.formula.reason))
            names += [self._shown(step.formula.right)] * bool(step.cites)
            if not (step.cites and isinstance(step.formula.right, Size)):
                rows += [row for each in step.cites for row in self._citation(each)]
                break
            (step,) = step.cites
        else:
            reasons.append(filled(self.word("step"), number + 1))
        return [*rows, WordedStep(_chain(*names, value), series(self.word("reasons"), dict.fromkeys(reasons)))]

    def steps(self) -> list[WrittenStep]:
        return [self._written(step, step is self.calculation.numbered[-1]) for step in self.calculation.numbered]

    def _stated(self, step: FormulaStep) -> list[WordedStep]:
        """The facts that a formula rests on, and then the formula."""
        left, right = self._shown(step.formula.left), self._shown(step.formula.right)
        return [*self._facts(step), WordedStep(_chain(left, right), self._said(step.formula.reason))]

    def _sentence(self, rows: Sequence[WordedStep]) -> Sentence:
        """The last row, as what follows from the others."""
        if rows[1:]:
            return filled(self.word("so"), self._listed(rows[:-1]), self._because(rows[-1]))
        return filled(self.word("sentence"), self._because(rows[0]))

    def _written(self, step: FormulaStep, is_last: bool) -> WrittenStep:
        renamings = self.calculation.conclusion[::-1] if is_last else ()
        rows: list[WordedStep] = []

        def unsaid(more: Iterable[WordedStep]) -> list[WordedStep]:
            rows.extend(found := [row for row in dict.fromkeys(more) if row not in rows])
            return found

        # That the answer has another name by a given is said by the answer itself.
        named = (self._stated(each) for each in renamings if each.formula.facts or each.formula.reason.line is None)
        sentences = [self._sentence(unsaid(each)) for each in named]
        *facts, formula = self._stated(step)
        names = [self._size(each.size) for each in (*renamings[:1], step)]
        *working, result = self._worked(step, names, self.answer if is_last else ())
        reason = formula.reason or (self.word("substitution"),)
        citations = [row for each in step.cites for row in self._citation(each)]
        if step.formula.left == step.size and not any(each.size in sizes_in(step.formula.right) for each in step.cites):
            sentences.append(self._sentence(unsaid([*facts, *citations, WordedStep(result, reason)])))
            return WrittenStep(tuple(rows), series(self.word("space"), sentences), reason)
        stated = unsaid([*facts, formula]) if formula.reason else []
        cited = unsaid(citations)
        rejected = (
            filled(self.word("rejected"), _chain(self._value(step.size), self._value(e))) for e in step.rejected
        )
        last = WordedStep(result, series(self.word("reasons"), rejected))
        ending = series(self.word("thus"), filter(None, [series(self.word("then"), working), self._because(last)]))
        if cited:
            sentences += [self._sentence(stated)] if stated else []
            sentences.append(filled(self.word("with"), self._listed(cited), ending))
        else:
            sentences.append(filled(self.word("so"), self._listed(stated), ending))
        for place, line in enumerate((*working, result)):
            how = (self.word("algebra" if place or not cited else "substitution"),)
            rows.append(WordedStep(line, (line is result and last.reason) or how))
        return WrittenStep(tuple(rows), series(self.word("space"), sentences), reason)

    def _worked(self, step: FormulaStep, names: list[Expr], answer: Answer) -> list[Sentence]:
        """The formula with the numbers put in, the equations that follow from it, and last the value."""
        formula = step.formula
        values = {each.size: self._result(each) for each in step.cites}
        if self._parameter and self._parameter not in values:
            values[self._parameter] = self._value(self._parameter)
        left, right = (self._shown(side, values) for side in (formula.left, formula.right))
        answer = answer or (("=", self._result(step)),)
        is_explicit = formula.left == step.size and step.size not in sizes_in(formula.right) and not step.working
        if is_explicit:
            operands = [
                *names,
                *[right] * (without_dots(right) not in map(without_dots, (self._result(step), answer[0][1]))),
            ]
            return [_chain(*operands, answer=answer)]
        if step.size == self._parameter:
            names = [*names, self._value(step.size)]
        lines = [tree.related(left, "=", right)]
        for line in map(self._line, step.working):
            if not (
                lines and isinstance(line, tree.RelationChain) and isinstance(last := lines[-1], tree.RelationChain)
            ):
                lines.append(line)
            elif (
                without_dots(line.operands[0])
                == without_dots(last.operands[0])
                != without_dots(line.operands[1])
                != without_dots(last.operands[-1])
            ):
                lines[-1] = _chain(*last.operands, line.operands[1])[0]
            elif set(map(without_dots, line.operands)) != set(map(without_dots, last.operands)):
                lines.append(line)
        is_restated = not (step.cites or self._parameter)
        return [*((line,) for line in lines[is_restated:]), _chain(*names, answer=answer)]

    def _line(self, equation: Expr) -> Expr:
        if isinstance(equation, tree.RelationChain):
            return tree.RelationChain(tuple(map(self._value, equation.operands)), equation.signs)
        return self._value(equation)


def _chain(first: Expr, *others: Expr, answer: Answer = ()) -> tuple[Expr]:
    """Equal formulas in a row, and then the answer."""
    links: list[tuple[tree.RelationSign, Expr]] = [("=", each) for each in others]
    links += answer
    return (tree.RelationChain((first, *(each for _, each in links)), tuple(sign for sign, _ in links)),)
