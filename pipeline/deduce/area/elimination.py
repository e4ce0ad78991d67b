"""A proof by the area method: one formula, rewritten a point at a time until it is a number."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from pipeline.deduce.area.checker import is_theorem, replays
from pipeline.deduce.area.constructions import PointConstruction, claimed_tie, constructions_of, enter
from pipeline.deduce.area.lemmas import Lemma, Lemmas, size_of
from pipeline.deduce.area.quantities import NOTHING, SignedQuantities
from pipeline.deduce.assumptions import assumptions_of
from pipeline.deduce.constants import short_fraction
from pipeline.deduce.diagram import Diagram
from pipeline.deduce.proofs import Goal, Link, ProofStep, ReadableProof, Setting, auxiliary_of
from pipeline.deduce.rules import Rule
from pipeline.deduce.statements import (
    MeasuredQuantity,
    Points,
    Polynomial,
    Relation,
    SizeEquation,
    Statement,
    equal,
    length,
    polynomial,
)
from pipeline.deduce.steps import MOST_CITED

# Nobody follows a formula of a greater `size_of`, or more steps for one claim.
_LARGEST, _MOST_STEPS = 48, 12
_FEW_LEMMAS, _MOST_LEMMAS = 4, 6
# How many of the shortest lemmas for a quantity are tried in the formula.
_CHOICES = 6


def _reason(letters: str, english: str, chinese: str) -> Rule:
    return Rule("area_method", letters, (), (), (), english, chinese, 1)


_MEETING = _reason("YABCD", "{Y} is where {AB} meets {CD}", "{Y}是{AB}与{CD}的交点")
_ON_LINE = _reason("YAB", "{Y} is on {AB}", "{Y}在{AB}上")
_CENTROID = _reason("GABC", "{G} is the centroid of triangle {ABC:ring}", "{G}是△{ABC:ring}的重心")
_ORTHOCENTRE = _reason("HABC", "{H} is the orthocentre of triangle {ABC:ring}", "{H}是△{ABC:ring}的垂心")
_PARALLELOGRAM = _reason("ABCD", "{ABCD} is a parallelogram", "{ABCD}是平行四边形")
_NAMED = {"centroid": _CENTROID, "orthocenter": _ORTHOCENTRE} | dict.fromkeys(
    ("parallelogram", "rectangle", "rhombus", "square"), _PARALLELOGRAM
)
_AS_STATED = _reason("", "", "")
_IDENTITY = _reason("", "true of any such points", "恒等式")
_ELIMINATING = _reason("Y", "eliminating {all}", "消去{all}")
_COLLECTING = _reason("", "collecting terms", "整理")
_CONCLUSIONS = {
    "collinear": _reason("", "their triangle has no area", "三点所成三角形的面积为0"),
    "parallel": _reason("", "their cross product is 0", "叉积为0"),
    "perpendicular": _reason("", "their dot product is 0", "数量积为0"),
    "product": _reason("", "dropping the signs", "取绝对值"),
    "sum": _reason("", "with the signs of the figure", "按图确定符号"),
    "squares": _reason("", "rearranging", "整理"),
}


class _TooLong(Exception):
    """The elimination grew past reading, or came to an end short of a number."""


class _Claim(NamedTuple):
    """A statement as a formula that is to be zero, where the `sides` hold, and the reason that leads back from it."""

    statement: Statement
    subject: Polynomial
    target: Polynomial
    conclusion: str
    sides: tuple[Relation, ...] = ()


def area_proof(setting: Setting, goal: Goal) -> ReadableProof | None:
    """A checked proof by elimination, if the points can be constructed with lines and it stays short enough to read.

    A question gets one if its answer is a rational number that no size of the figure enters.
    """
    if not setting.sites:
        return None
    diagram = Diagram([site.place for site in setting.sites], setting.numbers)
    statements = goal.statements
    if goal.wanted is not None and diagram.is_proper(goal.wanted):
        divisor = goal.divisor or polynomial(1)
        value = short_fraction(diagram.value(goal.wanted) / diagram.value(divisor))
        statements = (equal(goal.wanted, divisor * value),) if value else ()
    if not statements or not all(
        diagram.is_proper(each) and diagram.is_true(each) for each in (*statements, *goal.sides)
    ):
        return None
    constructions = constructions_of(setting, diagram)
    needed = {point for each in statements for point in each.points}
    for each in reversed(constructions):
        needed |= each.parents if each.point in needed else set()
    order = [each.point for each in constructions]
    constructions = [each for each in constructions if each.point in needed]
    hypotheses = [hypothesis for each in constructions for hypothesis in each.hypotheses]
    if not is_theorem(setting, order, hypotheses, statements):
        return None
    known = SignedQuantities(diagram)
    for each in constructions:
        enter(each, known)
    claims = [_claim(each, known) for each in statements]
    lemmas, steps = Lemmas(known, constructions), list[ProofStep]()
    sides = [*(side for each in constructions for side in each.sides), *goal.sides]
    for claim in claims:
        found = [e for is_strict in (False, True) if claim and (e := _eliminated(claim, lemmas, is_strict, len(steps)))]
        if not (claim and found):
            return None
        steps += min(found, key=lambda chain: sum(_length(link.statement) for step in chain for link in step.links))
        sides += claim.sides
    lines = [Relation("collinear", tuple(sorted(each))) for each in known.lines.sets]
    if not replays(setting, order, hypotheses, lines, statements, steps, sides):
        return None
    assumes = assumptions_of(setting, sides)
    return ReadableProof(setting, goal, tuple(steps), auxiliary_of(setting, steps, assumes), assumes, "area")


def _length(statement: Statement) -> int:
    return size_of(statement.left) + size_of(statement.right) if isinstance(statement, SizeEquation) else 0


def _claim(statement: Statement, known: SignedQuantities) -> _Claim | None:
    p, plain = statement.points, SignedQuantities(known.diagram)
    if tie := claimed_tie(statement):
        subject = (plain.cross if tie[0] == "parallel" else plain.dot)(*tie[1])
        return _Claim(statement, subject, NOTHING, tie[0]) if subject.terms else None
    if isinstance(statement, SizeEquation):
        equation = statement
    elif statement.kind == "collinear" and len(set(p)) == len(p) == 3:
        return _Claim(statement, polynomial(known.area(*p).quantities[0]), NOTHING, "collinear")
    elif statement.kind == "midpoint" and p[0] in known.line(*p[1:]):
        equation = equal(length(p[1], p[0]), length(p[0], p[2]))
    else:
        return None
    signed, sides = known.signed(equation, is_known=True) or (known.squared(equation), ())
    if not signed:
        return None
    left, right = signed.left, signed.right
    if len(left.terms) == len(right.terms) == 1:
        # Two products that are equal with their signs are equal without them, however the points lie.
        return _Claim(statement, *_as_quotient(left - right), "product")
    if right.quantities:
        left, right = left - right, NOTHING
    return _Claim(statement, left, right, "sum" if sides else "squares", sides)


def _as_quotient(zero: Polynomial) -> tuple[Polynomial, Polynomial]:
    """For two terms whose sum is to be zero: the quotient of their quantities, and the number that it is to be."""
    if len(zero.terms) != 2:
        return zero, NOTHING
    (m, first), (n, second) = sorted(zero.terms, key=lambda term: not term[1])
    return Polynomial(((Fraction(1), first),)) / Polynomial(((Fraction(1), second),)), polynomial(-n / m)


def _eliminated(claim: _Claim, lemmas: Lemmas, is_strict: bool, first: int) -> list[ProofStep] | None:
    try:
        return _Chain(claim, lemmas, is_strict, first).finished()
    except _TooLong:
        return None


class _Chain:
    """The steps for one claim, numbered from `first`. Each says that the `subject` has a `value`.

    That is to come to the `target`. When the value has a factor to spare, what is left of it becomes the subject.
    Unless it `is_strict`, an earlier point may be eliminated from a quantity before the last one.
    """

    def __init__(self, claim: _Claim, lemmas: Lemmas, is_strict: bool, first: int) -> None:
        self.claim, self.lemmas, self.known, self.is_strict, self.first = claim, lemmas, lemmas.known, is_strict, first
        self.subject, self.value, self.target = claim.subject, claim.subject, claim.target
        self.steps: list[ProofStep] = []
        # The last step about each subject.
        self.ends: list[int] = []
        self.origin: int | None = None

    def finished(self) -> list[ProofStep]:
        while (zero := self.value - self.target).terms:
            if len(self.steps) >= _MOST_STEPS or size_of(zero) > _LARGEST or not zero.quantities:
                raise _TooLong
            y, lemmas = self._move(self._cleared(zero))
            while lemmas and (self.value - self.target).terms:
                lemmas = self._step(y, lemmas)
        if not self.steps or len(self.ends) > MOST_CITED:
            raise _TooLong
        last = Link(self.claim.statement, _CONCLUSIONS[self.claim.conclusion], (), tuple(self.ends), ())
        return [*self.steps, ProofStep((last,))]

    def _cleared(self, zero: Polynomial) -> Polynomial:
        """Without divisors, and without the common factors that are not zero."""
        kept = [(q, power) for _, each in zero.content.terms for q, power in each if self.known.vanishes(q)]
        return zero.primitive * Polynomial(((Fraction(1), tuple(kept)),))

    def _after(self, zero: Polynomial, lemmas: Sequence[Lemma]) -> Polynomial:
        for each in lemmas:
            zero = self._cleared(zero.replaced({each.quantity: each.value}))
        return zero

    def _move(self, zero: Polynomial) -> tuple[int | None, list[Lemma]]:
        """The lemmas that eliminate the last point which can be; or else those that relate what is free."""
        rank, without = self.lemmas.rank, self.lemmas.without
        for y in sorted({p for q in zero.quantities for p in q.points}, key=lambda p: -rank[p]):
            chosen = []
            for quantity in [q for q in zero.quantities if y in q.points and without(q, y)]:
                if quantity not in zero.quantities:
                    continue
                options = without(quantity, y)[:_CHOICES]
                if not self.is_strict and len(options[0].value.terms) > 1:
                    others = (e for p in dict.fromkeys(quantity.points) if p != y for e in without(quantity, p))
                    options = [each for each in others if len(each.value.terms) < 2][:_CHOICES] or options
                chosen.append(min(options, key=lambda each: size_of(self._after(zero, [each]))))
                if size_of(zero := self._after(zero, chosen[-1:])) > 2 * _LARGEST:
                    raise _TooLong
            if chosen:
                return y, chosen
        moves = [(origin, lemmas) for origin, lemmas in self._identities(zero) if lemmas]
        if not moves:
            raise _TooLong
        sizes = [size_of(self._after(zero, lemmas)) for _, lemmas in moves]
        # Segments go first, unless something else is the end of it: they may bring back points to eliminate.
        origin, lemmas = moves[sizes.index(min(sizes)) if moves[0][0] is not None or not min(sizes) else 0]
        self.origin = self.origin if origin is None else origin
        return None, lemmas

    def _identities(self, zero: Polynomial) -> Iterator[tuple[int | None, list[Lemma]]]:
        """Ways to put the quantities in independent ones, each with the origin that it takes for areas."""
        lemmas, rank = self.lemmas, self.lemmas.rank.__getitem__
        starts = {q: min(self.known.line(*q.points), key=rank) for q in zero.quantities if q.kind == "directed"}
        yield None, [lemmas.from_origin(q, o) for q, o in starts.items() if o not in q.points]
        others = [q for q in zero.quantities if q.kind != "directed"]
        points = sorted({p for q in others for p in q.points}, key=rank)
        for o in points if self.origin is None else [self.origin]:
            moved = [each for q in others if q not in (each := lemmas.from_origin(q, o)).value.quantities]
            yield o, moved
            frames = [(o, *two) for two in combinations(points, 2) if self.known.diagram.shows("triangle", (o, *two))]
            if frames and not moved:
                spare = [(q, set(q.points) - set(frames[0])) for q in others]
                found = (lemmas.in_coordinates(q, max(rest, key=rank), frames[0]) for q, rest in spare if rest)
                yield o, [each for each in found if each.quantity not in each.value.quantities]

    def _subjects(self) -> Iterator[tuple[Polynomial, Polynomial, Polynomial]]:
        """The subject, its value and its target, for each way to go on. The best to read is first."""
        zero = self.value - self.target
        cleared, present = self._cleared(zero), (self.subject, self.value, self.target)
        shared = [q for q in zero.quantities if all(q in dict(monomial) for _, monomial in zero.terms)]
        is_tidy = not shared or len(zero.quantities) == 1
        if is_tidy or not self.steps:
            yield present
        if len(cleared.terms) == 2 and not any(map(self.known.vanishes, cleared.quantities)):
            quotient, number = _as_quotient(cleared)
            yield quotient, quotient, number
        yield cleared, cleared, NOTHING

    def _step(self, y: int | None, lemmas: list[Lemma]) -> list[Lemma]:
        """Apply as many of the lemmas as one step can hold, and return the others."""
        for count in range(min(len(lemmas), _MOST_LEMMAS), 0, -1):
            for subject, value, target in self._subjects():
                if not (applied := _applied(value, lemmas[:count])):
                    continue
                is_same = bool(self.steps) and subject is self.subject
                rule, at = (_COLLECTING, ()) if y is None else (_ELIMINATING, (y,))
                result = Link(equal(subject, applied[0]), rule, at, tuple(self.ends[-1:] * is_same), ())
                step = ProofStep((*_rows(value, applied[1]), result), None if is_same else equal(subject, target))
                if len(step.earlier) + len(step.lines) > MOST_CITED:
                    continue
                if applied[1]:
                    if is_same and (both := _joined(self.steps[-1], step)):
                        self.steps.pop()
                        step = both
                    self.ends[len(self.ends) - is_same :] = [self.first + len(self.steps)]
                    self.steps.append(step)
                    self.subject, self.value, self.target = subject, applied[0], target
                elif count == len(lemmas) and len(lemmas) == 1:
                    raise _TooLong
                return lemmas[count:]
        raise _TooLong


def _applied(value: Polynomial, lemmas: Sequence[Lemma]) -> tuple[Polynomial, list[Lemma]] | None:
    """The value after the lemmas, with those that it took; or None if one would put a sum in a divisor."""
    used: list[Lemma] = []
    for lemma in lemmas:
        powers = [power for _, monomial in value.terms for q, power in monomial if q == lemma.quantity]
        is_back = any(each.quantity in lemma.value.quantities for each in used)
        if powers and (is_back or (min(powers) < 0 and len(lemma.value.terms) != 1)):
            return None
        if powers:
            value = value.replaced({lemma.quantity: lemma.value})
            used.append(lemma)
    return value, used


def _joined(first: ProofStep, second: ProofStep) -> ProofStep | None:
    """Two steps as one, if a reader can do without the value between them: a product, or one that is not worked on."""
    (*ours, middle), (*theirs, result) = first.links, second.links

    def quantities(links: Sequence[Link], side: str) -> set[MeasuredQuantity]:
        return {q for each in links for q in getattr(each.statement, side).quantities}

    assert isinstance(middle.statement, SizeEquation)
    is_plain = len(middle.statement.right.terms) == 1 or quantities(ours, "right").isdisjoint(
        quantities(theirs, "left")
    )
    is_back = not quantities(ours, "left").isdisjoint(quantities(theirs, "left") | quantities(theirs, "right"))
    if is_back or not is_plain or len(ours + theirs) > _FEW_LEMMAS or middle.rule is not result.rule:
        return None
    last = Link(result.statement, result.rule, middle.at + result.at, middle.steps, ())
    both = ProofStep((*ours, *theirs, last), first.aim)
    return both if len(both.earlier) + len(both.lines) <= MOST_CITED else None


def _rows(value: Polynomial, lemmas: list[Lemma]) -> Iterator[Link]:
    """A link for each lemma. Two share one where the value has only their quotient, and that is simpler."""
    brought = {q for each in lemmas for q in each.value.quantities}
    left = list(lemmas)
    while left:
        lemma = left.pop(0)
        statement, cited = equal(lemma.quantity, lemma.value), lemma.hypotheses
        for other in left:
            pair = [lemma, other]
            powers = [[dict(monomial).get(each.quantity, 0) for each in pair] for _, monomial in value.terms]
            if other.by != lemma.by or any(map(sum, powers)) or not brought.isdisjoint(e.quantity for e in pair):
                continue
            top, bottom = pair if max(powers)[0] > 0 else pair[::-1]
            is_divisor = len(bottom.value.terms) == 1
            if is_divisor and set(top.value.quantities) & set(bottom.value.quantities):
                statement = equal(polynomial(top.quantity) / bottom.quantity, top.value / bottom.value)
                cited += other.hypotheses
                left.remove(other)
                break
        yield Link(statement, *_how_made(lemma.by), (), tuple(dict.fromkeys(cited)))


def _how_made(made: PointConstruction | None) -> tuple[Rule, Points]:
    """The words for a construction, beyond its hypotheses that a reason spells out anyway."""
    if not made:
        return _IDENTITY, ()
    first = made.hypotheses[0].statement
    if isinstance(first, Relation) and first.kind in _NAMED:
        return _NAMED[first.kind], first.points
    joins = [point for each in made.loci if each.is_join for point in each.ends]
    return (_AS_STATED, _ON_LINE, _MEETING)[len(joins) // 2], (made.point, *joins) if joins else ()
