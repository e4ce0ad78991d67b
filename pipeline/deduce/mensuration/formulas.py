"""The data of a calculation: sizes, the formulas among them, the facts that those rest on, and the steps."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Literal, NamedTuple

from msgspec import Struct

from pipeline.algebra.terms import Term
from pipeline.deduce.rules import RULES
from pipeline.deduce.statements import TRIGONOMETRIC, Points
from pipeline.maths import tree
from pipeline.maths.tree import Expr

# A formula that costs less is cited in passing, and gets no step of its own.
IN_PASSING = 0.35


class Size(Expr, frozen=True):
    """A leaf of a formula.

    It is the `length`, `angle`, `area`, `perimeter` or `semiperimeter` of some points, or else a size of the object
    that the language calls `owner`, which has a `Measure`.
    """

    kind: str
    points: Points = ()
    owner: str = ""


class Measure(Struct, frozen=True):
    """What a size with no points is: its `term` in the problem, its `source` in the language, its power of length.

    A reader sees the first of the `letters` that is free, after being told that it is a size of the `subject`. With
    no letters, the subject itself is shown. `noun` is what it is called, if not by its kind.
    """

    term: Term
    source: str
    power: int
    subject: str
    letters: str = ""
    is_angle: bool = False
    noun: str = ""


class Reason(NamedTuple):
    """Why something holds. A given has its `line` of the spec.

    Each `{}` stands for one of the `groups` of points, and `{:ring}` for one that is a polygon, as in a `Rule`.
    """

    english: str
    chinese: str
    groups: tuple[Points, ...] = ()
    line: int | None = None

    def of(self, *groups: Points, line: int | None = None) -> Reason:
        return Reason(self.english, self.chinese, groups, line)


def rule_reason(name: str) -> Reason:
    """The wording of a rule of deduction, with a `{}` for each group of its letters."""
    english, chinese = (re.sub(r"{\w+", "{", each) for each in (RULES[name].english, RULES[name].chinese))
    return Reason(english, chinese)


GIVEN, CONSTRUCTION = Reason("given", "已知"), Reason("by construction", "由作图")


class ShapeFact(NamedTuple):
    """What a formula needs of the shape of the figure.

    It is a right angle; two perpendicular or parallel lines; a line that is `normal` to the plane of the other points;
    a `rectilinear` polygon, which the formula's own reason speaks for; or a condition of order, which has no reason.
    """

    kind: Literal["right", "perpendicular", "parallel", "normal", "rectilinear", "between", "convex"]
    points: Points
    reason: Reason | None = None
    grounds: tuple[ShapeFact, ...] = ()

    def with_grounds(self) -> Iterator[ShapeFact]:
        """All that it rests on, and then itself."""
        for each in self.grounds:
            yield from each.with_grounds()
        yield self


class Formula(Struct, frozen=True, eq=False, dict=True):
    """An equation among sizes, with angles in degrees. It holds where the `alike` sizes have one value."""

    left: Expr
    right: Expr
    reason: Reason
    cost: float = 1
    facts: tuple[ShapeFact, ...] = ()
    alike: tuple[Size, ...] = ()

    @cached_property
    def sizes(self) -> list[Size]:
        return list(dict.fromkeys([*sizes_in(self.left), *sizes_in(self.right), *self.alike]))

    @cached_property
    def parts(self) -> list[Expr]:
        return [*tree.subformulas(self.left), *tree.subformulas(self.right)]

    @cached_property
    def points(self) -> set[int]:
        facts = (each for fact in self.facts for each in fact.with_grounds())
        groups = [*(size.points for size in self.sizes), *(each.points for each in facts), *self.reason.groups]
        return {point for group in groups for point in group}

    def function_of(self, size: Size) -> tree.FunctionCall | None:
        """The sine, cosine or tangent through which the formula has an angle."""
        calls = (each for each in self.parts if isinstance(each, tree.FunctionCall))
        return next((each for each in calls if size in sizes_in(each)), None)

    def is_cited_for(self, size: Size) -> bool:
        """Whether it gives that size too plainly to need a step."""
        return self.cost < IN_PASSING and self.left == size and size not in sizes_in(self.right)


class FormulaStep(Struct, frozen=True):
    """One use of a formula, which gives the `size` its exact `value` from the steps that it `cites`.

    The value may be in terms of the calculation's parameter. `working` are the equations on the way from the formula
    with the numbers put in. The `rejected` roots would leave some size with no meaning.
    """

    formula: Formula
    size: Size
    value: Expr
    cites: tuple[FormulaStep, ...] = ()
    working: tuple[Expr, ...] = ()
    rejected: tuple[Expr, ...] = ()


def sizes_in(expr: Expr) -> list[Size]:
    return [each for each in tree.subformulas(expr) if isinstance(each, Size)]


def in_degrees(amount: int) -> Expr:
    """The angle of so many degrees."""
    return tree.InDegrees(tree.rational(amount))


def times(*factors: Expr | int) -> Expr:
    """The product, with whole numbers as numerals."""
    return tree.product_of(tree.rational(each) if isinstance(each, int) else each for each in factors)


def evaluated(expr: Expr, values: Mapping[Size, complex]) -> complex:
    """The value of a formula. It is complex so that a tiny imaginary part can give a derivative."""
    match expr:
        case Size():
            return values[expr]
        case tree.Numeral(digits):
            return float(digits)
        case tree.Pi():
            return math.pi
        case tree.Negative(operand):
            return -evaluated(operand, values)
        case tree.InDegrees(amount):
            return evaluated(amount, values)
        case tree.Sum(terms):
            return sum(evaluated(each, values) for each in terms)
        case tree.Product(factors):
            return math.prod(evaluated(each, values) for each in factors)
        case tree.Quotient(numerator, denominator):
            return evaluated(numerator, values) / evaluated(denominator, values)
        case tree.Power(base, tree.Numeral(digits)):
            return evaluated(base, values) ** int(digits)
        case tree.Radical(radicand, index):
            return complex(evaluated(radicand, values) ** (1 / index))
        case tree.FunctionCall(name, (argument,)) if name in TRIGONOMETRIC:
            return complex(getattr(cmath, name)(evaluated(argument, values) * math.pi / 180))
    raise TypeError(expr)
