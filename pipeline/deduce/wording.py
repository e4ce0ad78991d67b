"""A proof in English or Chinese: rows of a statement and its reason, and prose made from those."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise

from msgspec import Struct

from pipeline.deduce.chains import calculation
from pipeline.deduce.notation import StatementNotation
from pipeline.deduce.proofs import Hypothesis, Link, ProofStep, ReadableProof
from pipeline.deduce.quadratics import has_two_roots, quadratic_working
from pipeline.deduce.statements import (
    SIGNED,
    Bound,
    MeasuredQuantity,
    Monomial,
    Points,
    Polynomial,
    Relation,
    SizeEquation,
    Statement,
    equal,
    polynomial,
)
from pipeline.deduce.steps import DEFINITION
from pipeline.maths import tree
from pipeline.maths.sentences import Sentence, capitalised, filled, plain, series
from pipeline.maths.tree import Expr

# In a pattern, {01} stands for those of the points run together, and {all} for a list of them.
_PHRASES = {
    "collinear": ("{all} are collinear", "{all}共线"),
    "concyclic": ("{all} are concyclic", "{all}共圆"),
    "midpoint": ("{0} is the midpoint of {12}", "{0}是{12}的中点"),
    "centroid": ("{0} is the centroid of triangle {123}", "{0}是△{123}的重心"),
    "orthocenter": ("{0} is the orthocentre of triangle {123}", "{0}是△{123}的垂心"),
    "incenter": ("{0} is the incentre of triangle {123}", "{0}是△{123}的内心"),
    "excenter": ("{0} is an excentre of triangle {123}", "{0}是△{123}的旁心"),
    "parallelogram": ("{0123} is a parallelogram", "{0123}是平行四边形"),
    "rectangle": ("{0123} is a rectangle", "{0123}是矩形"),
    "rhombus": ("{0123} is a rhombus", "{0123}是菱形"),
    "square": ("{0123} is a square", "{0123}是正方形"),
    "kite": ("{0123} is a kite", "{0123}是筝形"),
    "equilateral": ("triangle {012} is equilateral", "△{012}是等边三角形"),
    "isosceles_trapezoid": ("{0123} is an isosceles trapezium", "{0123}是等腰梯形"),
    "triangle": ("{all} are not collinear", "{all}不共线"),
    "between": ("{1} is between {0} and {2}", "{1}在{0}与{2}之间"),
    "same_side": ("{0} and {1} are on the same side of {23}", "{0}、{1}在{23}的同侧"),
    "opposite_sides": ("{0} and {1} are on opposite sides of {23}", "{0}、{1}在{23}的两侧"),
    "within": ("{0} is inside angle {123}", "{0}在∠{123}内"),
    "inside": ("{0} is inside triangle {123}", "{0}在△{123}内"),
    "convex": ("{0123} is convex", "{0123}是凸四边形"),
    "acute": ("angle {012} is acute", "∠{012}是锐角"),
    "obtuse": ("angle {012} is obtuse", "∠{012}是钝角"),
    "same_turn": ("{012} and {345} turn the same way", "{012}与{345}转向相同"),
    "opposite_turn": ("{012} and {345} turn opposite ways", "{012}与{345}转向相反"),
    "counterclockwise": ("{all} are in counterclockwise order", "{all}按逆时针方向排列"),
    "shorter": ("{01} is shorter than {23}", "{01}比{23}短"),
}
_ADDED = {
    "midpoint": ("the midpoint of {01}", "{01}的中点"),
    "foot": ("the foot of the perpendicular from {0} to {12}", "{0}到{12}的垂足"),
    "meet": ("the point where {01} meets {23}", "{01}与{23}的交点"),
    "opposite": ("the reflection of {0} in {1}", "{0}关于{1}的对称点"),
    "mirror": ("the reflection of {0} in {12}", "{0}关于{12}的对称点"),
    "circumcentre": ("the circumcentre of triangle {012}", "△{012}的外心"),
    "on_circumcircle": ("the point where {01} meets the circle {023} again", "{01}与圆{023}的另一交点"),
    "on_circle": (
        "the point where {01} meets the circle about {2} through {0} again",
        "{01}与以{2}为圆心、过{0}的圆的另一交点",
    ),
    "circles": ("the point where the circles {012} and {034} meet again", "圆{012}与圆{034}的另一交点"),
    "centre": ("the centre of {source}", "{source}的圆心"),
    "contact": ("the point of contact of {source}", "{source}的切点"),
    "expression": ("{source}", "{source}"),
}
_WORDS = {
    "given": ("given", "已知"),
    "construction": ("by construction", "由作图"),
    "radii": ("radii", "半径相等"),
    "tangent": ("a tangent is perpendicular to the radius", "切线垂直于过切点的半径"),
    "contact": ("the line of centres passes through the point of contact", "连心线过切点"),
    "regular": ("regular polygon", "正多边形的性质"),
    "regular angle": ("each angle of a regular polygon is (n − 2)·180°/n", "正n边形的内角为(n − 2)·180°/n"),
    "common": ("common", "公共"),
    "algebra": ("by calculation", "计算"),
    "substitution": ("by substitution", "等量代换"),
    "lines": ("lines parallel or perpendicular to the same line", "与同一直线平行或垂直"),
    "one line": ("two points fix a line", "两点确定一条直线"),
    "one circle": ("three points fix a circle", "三点确定一个圆"),
    "parts": ("all its parts have been shown", "综上"),
    "dividing": ("dividing", "两边相除"),
    "step": ("step {}", "第{}步"),
    "steps": ("steps {}", "第{}步"),
    "let": ("Let {} be {}.", "设{}为{}。"),
    "assumes": ("As in the figure, {}.", "如图，{}。"),
    "signed_area": (
        "[{012}] is an area with a sign, so that [{021}] = −[{012}]",
        "[{012}]表示有向面积，[{021}] = −[{012}]",
    ),
    "directed": ("segments are directed, so that {10} = −{01}", "线段均为有向线段，{10} = −{01}"),
    "dot": ("dot({01}, {23}) is the dot product of those vectors", "dot({01}, {23})表示这两个向量的数量积"),
    "signs": ("Here {}.", "以下{}。"),
    "divisors": (
        "In general no divisor is 0, and the other figures follow by continuity.",
        "一般位置下各分母不为0，其余情形由连续性得到。",
    ),
    "aim": ("It is enough to show that {}. Now ", "只需证{}。"),
    "to show": ("to be shown", "待证"),
    "left side": ("LHS", "左边"),
    "because": ("{} ({})", "{}（{}）"),
    "so": ("{}, so {}.", "因为{}，所以{}。"),
    "sentence": ("{}.", "{}。"),
    "list": (", ", "、"),
    "clauses": (", ", "，"),
    "and": (" and ", "，"),
    "reasons": ("; ", "；"),
    "root": ("the other root does not fit the figure", "另一根不合题意，舍去"),
    "then": (", that is ", "，即"),
    "hence": ("From {}, we get {}, so {}.", "因为{}，代入得{}，所以{}。"),
}
_SIGNS = {"parallel": " ∥ ", "perpendicular": " ⊥ ", "similar": " ∼ △", "congruent": " ≅ △"}

# What follows the quantity in an answer: "= 2√2", and "≈ 2.8 cm".
Answer = tuple[tuple[tree.RelationSign, Expr], ...]


class WordedStep(Struct, frozen=True):
    """A statement and its reason, either of which a row of two columns has room for."""

    statement: Sentence
    reason: Sentence


class WrittenStep(Struct, frozen=True):
    """A step as `rows`, of which the last is its statement, and as one sentence of `prose`.

    `reason` names its theorems.
    """

    rows: tuple[WordedStep, ...]
    prose: Sentence
    reason: Sentence


class Writer:
    """Words one proof. `answer` is the value as an answer key has it, with its unit and rounding."""

    def __init__(self, proof: ReadableProof, lang: str = "en", answer: Answer = ()) -> None:
        self.proof, self.language, self.answer = proof, int(lang == "zh"), answer
        self.notation = StatementNotation(proof.setting, proof.auxiliary)

    def word(self, key: str) -> str:
        return _WORDS[key][self.language]

    def _filled(self, pattern: str, points: Points, letters: str = "0123456789", source: str = "") -> Sentence:
        runs: list[str | Expr] = []
        for place, piece in enumerate(re.split(r"[{}]", pattern)):
            if not place % 2 or piece == "source":
                runs += filter(None, [source if place % 2 else piece])
            elif piece == "all":
                runs += series(self.word("list"), [(self.notation.joined((p,)),) for p in dict.fromkeys(points)])
            else:
                group, _, option = piece.partition(":")
                named = self._polygon if option == "ring" else self.notation.joined
                runs.append(named(tuple(points[letters.index(letter)] for letter in group)))
        return tuple(runs)

    def _polygon(self, ring: Points) -> Expr:
        return self.notation.joined(ring)

    def statement(self, statement: Statement | Bound) -> Sentence:
        notation, p = self.notation, statement.points
        if isinstance(statement, Bound):
            sign: tree.RelationSign = ">" if statement.is_above else "<"
            return (tree.related(notation.size(statement.quantity), sign, tree.rational(statement.limit)),)
        if isinstance(statement, SizeEquation):
            return (tree.RelationChain(notation.sides(statement), ("=",)),)
        if statement.kind in _SIGNS:
            half = len(p) // 2
            parts = ("△", notation.joined(p[:half]), _SIGNS[statement.kind], notation.joined(p[half:]))
            return (tree.Symbols(parts[half == 2 :], tree.Precedence.RELATION.value),)
        return self._filled(_PHRASES[statement.kind][self.language], p)

    def opening(self) -> list[Sentence]:
        """A sentence for each added point, and one for all that is read off the figure."""
        found = []
        for point in self.proof.auxiliary:
            made = self.proof.setting.sites[point].construction
            assert made
            what = self._filled(_ADDED[made.word][self.language], made.points, source=made.source)
            found.append(filled(self.word("let"), self.notation.joined((point,)), what))
        found += self._conventions()
        if assumes := self.proof.assumes:
            found.append(filled(self.word("assumes"), series(self.word("reasons"), map(self.statement, assumes))))
        return found

    def _conventions(self) -> list[Sentence]:
        """What the signed quantities of the area method mean, each by its first example."""
        equations = (link.statement for step in self.proof.steps for link in step.links)
        sides = [side for each in equations if isinstance(each, SizeEquation) for side in (each.left, each.right)]
        factors = [(q, power) for side in sides for _, m in side.terms for q, power in m if q.kind in SIGNED]
        examples: dict[str, Points] = {}
        for quantity, _ in sorted(factors, key=lambda each: (len(each[0].points), SIGNED.index(each[0].kind))):
            if quantity.points[:2] != quantity.points[2:]:
                examples.setdefault(quantity.kind, quantity.points)
        said = [self._filled(self.word(kind), examples[kind]) for kind in SIGNED if kind in examples]
        found = [filled(self.word("signs"), series(self.word("reasons"), said))] if said else []
        has_divisors = any(power < 0 and quantity.kind != "directed" for quantity, power in factors)
        return found + [(self.word("divisors"),)] * has_divisors

    def steps(self) -> list[WrittenStep]:
        goal, steps = self.proof.goal, self.proof.steps
        found = [self._aimed(step, self._step(step, step is steps[-1] and not goal.divisor)) for step in steps]
        if goal.divisor:
            row = WordedStep(self._answered(tree.Symbols((tree.Words(goal.text),))), (self.word("dividing"),))
        elif len(goal.statements) > 1:
            row = WordedStep((goal.text,), (self.word("parts"),))
        else:
            return found
        return [*found, WrittenStep((row,), filled(self.word("sentence"), self._because(row)), row.reason)]

    def _answered(self, asked: Expr) -> Sentence:
        return (tree.RelationChain((asked, *(value for _, value in self.answer)), tuple(s for s, _ in self.answer)),)

    def _aimed(self, step: ProofStep, written: WrittenStep) -> WrittenStep:
        if not step.aim:
            return written
        aim = WordedStep(self.statement(step.aim), (self.word("to show"),))
        return WrittenStep(
            (aim, *written.rows), filled(self.word("aim"), aim.statement) + written.prose, written.reason
        )

    def _theorem(self, link: Link) -> Sentence:
        rule = link.rule
        return self._filled((rule.english, rule.chinese)[self.language], link.at, rule.letters) if rule else ()

    def _hypothesis(self, hypothesis: Hypothesis, link: Link) -> Sentence:
        """How a link refers to a hypothesis: by its ground, or by saying it if the link says something else."""
        statement, rule = hypothesis.statement, link.rule
        is_restated = isinstance(statement, Relation) and isinstance(link.statement, SizeEquation)
        if rule and hypothesis.ground in rule.understood:
            return ()
        if hypothesis.ground == "regular" and isinstance(statement, SizeEquation) and statement.valued:
            return (self.word("regular angle"),)
        if hypothesis.ground == "regular" and rule and rule.cost < DEFINITION:
            return ()
        if not (rule or is_restated) or hypothesis.ground not in ("given", "construction"):
            return (self.word(hypothesis.ground),)
        is_named = isinstance(statement, Relation) and statement.kind not in (*_SIGNS, "midpoint")
        return () if rule and (is_named or rule.cost < 0.5) else self.statement(statement)

    def _reason(self, link: Link) -> Sentence:
        numbers = self.word("list").join(str(step + 1) for step in link.steps)
        steps = filled(self.word("steps" if len(link.steps) > 1 else "step"), numbers) if numbers else ()
        parts = dict.fromkeys([self._theorem(link), *(self._hypothesis(each, link) for each in link.hypotheses), steps])
        return series(self.word("reasons"), filter(None, parts))

    def _because(self, row: WordedStep) -> Sentence:
        return filled(self.word("because"), row.statement, row.reason) if row.reason else row.statement

    def _listed(self, rows: Sequence[WordedStep]) -> Sentence:
        # Neighbours with one reason share it.
        runs = [(why, [row.statement for row in run]) for why, run in groupby(rows, key=lambda row: row.reason)]
        clauses = [self._because(WordedStep(self._series(said), why)) for why, said in runs]
        return self._series(clauses) if len(runs) == len(rows) else series(self.word("clauses"), clauses)

    def _series(self, clauses: Sequence[Sentence]) -> Sentence:
        return series(self.word("and"), filter(None, [series(self.word("clauses"), clauses[:-1]), clauses[-1]]))

    def _step(self, step: ProofStep, is_last: bool) -> WrittenStep:
        *grounds, result = step.links
        rows = [
            WordedStep(self.statement(link.statement), self._reason(link) or (self.word("common"),)) for link in grounds
        ]
        said = self.statement(result.statement)
        if grounds and isinstance(equation := result.statement, SizeEquation) and _is_signed(equation):
            said = (tree.related(tree.Words(self.word("left side")), "=", self.notation.sides(equation)[1]),)
            if [link.statement for link in grounds] == [equation]:
                why = series(self.word("reasons"), [self._reason(grounds[0]), self._reason(result)])
                row = WordedStep(said, why)
                return WrittenStep((row,), filled(self.word("sentence"), self._because(row)), self._theorem(result))
        if is_last and self.answer and isinstance(result.statement, SizeEquation):
            said = self._answered(self.notation.sides(result.statement)[0])
        last, how = WordedStep(said, self._reason(result)), (self.word(self._method(step)),)
        theorems = [self._theorem(link) for link in (result, *grounds)] if not result.rule else [self._theorem(result)]
        reason = series(self.word("reasons"), dict.fromkeys(filter(None, theorems))) or how
        if not grounds:
            if not result.rule and len(result.steps) > 1 and isinstance(result.statement, Relation):
                last = WordedStep(said, series(self.word("reasons"), [how, last.reason]))
            prose = filled(self.word("sentence"), self._because(last))
            return WrittenStep((WordedStep(said, last.reason or how),), capitalised(prose), reason)
        chain = [] if result.rule else self._chain(result.statement, grounds, rows)
        if chain := chain or self._calculation(result, grounds, rows):
            prose = self._chained(chain, last, is_last or self.proof.goal.is_question)
            return WrittenStep((*chain, WordedStep(said, last.reason or how)), prose, reason)
        working = [] if result.rule else self._working(grounds, result.statement)
        # A line of working that only repeats the next one says nothing.
        ahead = pairwise([*working, self.statement(result.statement)])
        working = [line for line, following in ahead if _terms_in(line) != _terms_in(following)]
        if any(has_two_roots(line[0]) for line in working[-1:]):
            last = WordedStep(said, series(self.word("reasons"), filter(None, [(self.word("root"),), last.reason])))
        if working:
            shown = series(self.word("then"), working)
            prose = filled(self.word("hence"), self._listed(rows), shown, self._because(last))
        else:
            prose = filled(self.word("so"), self._listed(rows), self._because(last))
        middle = [
            WordedStep(each, (self.word("algebra" if place else "substitution"),)) for place, each in enumerate(working)
        ]
        return WrittenStep((*rows, *middle, WordedStep(said, last.reason or how)), capitalised(prose), reason)

    def _method(self, step: ProofStep) -> str:
        statement, result = step.statement, step.links[-1]
        if len(step.links) == 1 and result.hypotheses:
            return result.hypotheses[0].ground
        if isinstance(statement, SizeEquation):
            return "algebra" if statement.valued else "substitution"
        if statement.kind == "concyclic":
            return "one circle"
        return "one line" if len(step.links) == 1 else "lines"

    def _chain(self, goal: Statement, grounds: Sequence[Link], rows: Sequence[WordedStep]) -> list[WordedStep]:
        """The grounds as a chain of equalities from one side of the goal to the other, if they are one."""
        equations = [each.statement for each in grounds if isinstance(each.statement, SizeEquation)]
        if not isinstance(goal, SizeEquation) or len(equations) < max(2, len(grounds)):
            return []
        here, left, chain = goal.left, dict(enumerate(equations)), list[WordedStep]()
        while left:
            ways = [
                (i, way) for i, e in left.items() for way in (e, equal(e.right, e.left)) if _is_same(way.left, here)
            ]
            if not ways:
                return []
            place, way = ways[0]
            start, end = self.notation.sides(way)
            link = tree.Symbols(("= ", end)) if chain else tree.related(start, "=", end)
            chain.append(WordedStep((link,), rows[place].reason))
            here = way.right
            del left[place]
        return chain if _is_same(here, goal.right) else []

    def _calculation(self, result: Link, grounds: Sequence[Link], rows: Sequence[WordedStep]) -> list[WordedStep]:
        """The grounds of a proof's step as substitutions that turn one side of its result into the other."""
        goal, equations = result.statement, [e.statement for e in grounds if isinstance(e.statement, SizeEquation)]
        if result.rule or self.proof.goal.is_question or len(equations) < max(2, len(grounds)):
            return []
        if not isinstance(goal, SizeEquation) or not (found := calculation(goal, equations)):
            return []
        start, lines = found
        chain: list[WordedStep] = []
        for number, line in lines:
            first, end = self.notation.sides(SizeEquation(start, line))
            link = tree.Symbols(("= ", end)) if chain else tree.related(first, "=", end)
            # A given value would vanish in the arithmetic.
            cited = grounds[number]
            is_stated = all(e.ground == "given" and isinstance(e.statement, SizeEquation) for e in cited.hypotheses)
            is_given = cited.hypotheses and is_stated and not (cited.rule or cited.steps)
            is_value = is_given and equations[number].valued and not _is_same(line, equations[number].right)
            chain.append(WordedStep((link,), rows[number].statement if is_value else rows[number].reason))
        return chain

    def _chained(self, chain: Sequence[WordedStep], last: WordedStep, is_repeated: bool) -> Sentence:
        """The chain and its result. Unless that `is_repeated`, it is left out where it only joins the two ends."""
        links = series(" ", map(self._because, chain))
        match chain[0].statement, chain[-1].statement, last.statement:
            case (tree.RelationChain((start, _)),), (tree.Symbols((_, end)),), (tree.RelationChain(ends),):
                is_repeated |= [*map(without_dots, ends)] != [without_dots(start), without_dots(end)]
        if not (is_repeated or last.reason):
            return filled(self.word("sentence"), links)
        return filled(self.word("so"), links, self._because(last))

    def _working(self, grounds: Sequence[Link], goal: Statement) -> list[Sentence]:
        """The one equation that is solved, with the others put into it; and then tidied, if that helps."""
        equations = [each.statement for each in grounds if isinstance(each.statement, SizeEquation)]
        if not isinstance(goal, SizeEquation) or not (unknown := goal.valued) or len(equations) < 2:
            return []
        values, main = dict[MeasuredQuantity, SizeEquation](), []
        for equation in equations:
            for way in (equation, equal(equation.right, equation.left)):
                quantity = equal(way.left, 0).valued
                if (
                    quantity
                    and quantity.key not in (unknown.key, *values)
                    and {q.key for q in way.right.quantities} <= {unknown.key}
                ):
                    values[quantity.key] = way
                    break
            else:
                main.append(equation)
        # What only equals something with a value has that value.
        for equation in tuple(main):
            for way in (equation, equal(equation.right, equation.left)):
                new, old = equal(way.left, 0).valued, equal(way.right, 0).valued
                if main[1:] and new and old and old.key in values and new.key not in (unknown.key, *values):
                    values[new.key] = equal(new, values[old.key].right)
                    main.remove(equation)
        if len(main) != 1 or any(q.key not in (unknown.key, *values) for q in main[0].quantities):
            return []
        (equation,) = main
        if all(equal(side, 0).valued for side in (equation.left, equation.right)) and all(
            e.valued for e in values.values()
        ):
            return []
        shown = {key: self.notation.sides(way)[1] for key, way in values.items()}
        found: list[Sentence] = [
            (tree.rewritten(tree.RelationChain(self.notation.sides(equation, shown), ("=",)), _dotted),)
        ]
        return found + self._tidied(equation, unknown, {key: way.right for key, way in values.items()})

    def _tidied(
        self, equation: SizeEquation, unknown: MeasuredQuantity, values: Mapping[MeasuredQuantity, Polynomial]
    ) -> list[Sentence]:
        """The equation multiplied out and solved in view, if there is more to it than arithmetic."""
        powers = dict.fromkeys((q, n) for _, m in (equation.left - equation.right).terms for q, n in m if n < 0)
        cleared = [equation.left, equation.right]
        for quantity, power in powers:
            cleared = [side * polynomial(quantity) ** -power for side in cleared]
        left, right = (Polynomial(tuple(sorted(side.replaced(values).terms, key=_falling))) for side in cleared)
        terms = sorted((left - right).terms, key=_falling)
        if len(terms) < 2 or any(q.kind == "constant" for _, monomial in terms for q, _ in monomial):
            return []
        by_power = {-_falling(term): term[0] for term in terms}
        if max(by_power) == 2 and 1 in by_power:
            coefficients = [by_power.get(power, Fraction(0)) for power in (2, 1, 0)]
            return [(each,) for each in quadratic_working(self.notation.size(unknown), coefficients)]
        sign = 1 if terms[0][0] > 0 else -1
        gathered = equal(Polynomial(tuple(terms[:1])) * sign, Polynomial(tuple(terms[1:])) * -sign)
        found = [equal(left, right)] * any(each.quantities for each in values.values())
        found += [gathered] * (not gathered.valued and (bool(found) or max(by_power) == 2))
        return list(map(self.statement, found))


def _is_signed(equation: SizeEquation) -> bool:
    return any(quantity.kind in SIGNED for quantity in equation.quantities)


def without_dots(formula: str | Expr) -> str:
    """The same text for formulas that differ only in the dots of their products."""
    return plain((formula,)).replace("·", "")


def _terms_in(line: Sentence) -> set[str]:
    return set(map(without_dots, line[0].operands if isinstance(line[0], tree.RelationChain) else line))


def _dotted(expr: Expr) -> Expr:
    """A number that stands for a length keeps its dot before another length."""
    is_before_length = isinstance(expr, tree.Product) and isinstance(expr.factors[1], tree.Joined)
    return tree.Product(expr.factors, has_dots=True) if isinstance(expr, tree.Product) and is_before_length else expr


def _is_same(first: Polynomial, second: Polynomial) -> bool:
    return not (first - second).terms


def _falling(term: tuple[Fraction, Monomial]) -> int:
    """The key that sorts terms from the highest degree."""
    return -sum(power for _, power in term[1])
