"""The data of a proof: what was given, each inference, and the steps that a reader sees."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from msgspec import Struct

from pipeline.deduce.rules import Ground, Rule
from pipeline.deduce.statements import Points, Polynomial, Relation, SideCondition, SizeEquation, Statement

ConstructionWord = Literal[
    "expression", "centre", "contact", "midpoint", "foot", "meet", "opposite", "mirror", "circumcentre",
    "on_circumcircle", "on_circle", "circles",
]  # fmt: skip


class Hypothesis(Struct, frozen=True):
    """A statement that the spec makes on that `line`, or that holds of an added point if there is none.

    `sides` are what it takes to say a directed angle in plain ones.
    """

    statement: Statement
    line: int | None
    ground: Ground = "given"
    sides: tuple[Relation, ...] = ()


class AuxiliaryPoint(Struct, frozen=True):
    """How a point that the spec does not name is made: by a word for `points`, or as the spec's own expression.

    That is the `source`, or else the source is the circle or circles that the word is about.
    """

    word: ConstructionWord
    points: Points = ()
    source: str = ""


class Site(Struct, frozen=True):
    """A point of the figure. It has a `name` in the spec, and perhaps a `label` for it, or else a `construction`."""

    place: complex
    name: str = ""
    label: str = ""
    construction: AuxiliaryPoint | None = None


class Goal(Struct, frozen=True):
    """A `prove` or a `find`, with its text as written and in the language's long form.

    A claim is all its `statements`, where the `sides` hold; a question asks for the value of `wanted`, over the
    `divisor` if that is a sum. One that cannot be said in these terms has neither.
    """

    line: int
    text: str
    source: str
    is_question: bool
    statements: tuple[Statement, ...] = ()
    sides: tuple[Relation, ...] = ()
    wanted: Polynomial | None = None
    divisor: Polynomial | None = None


class Setting(Struct, frozen=True):
    """All that deduction knows of a spec.

    `orders` are the conditions of order that it states, `drawn` the segments that it speaks of, and `taken` its names.
    `params` are the present values, which hold for a question only. All lengths are in the `unit`, if there is one.
    """

    sites: tuple[Site, ...]
    numbers: Mapping[str, float]
    hypotheses: tuple[Hypothesis, ...]
    goals: tuple[Goal, ...] = ()
    orders: tuple[Relation, ...] = ()
    drawn: tuple[Points, ...] = ()
    taken: frozenset[str] = frozenset()
    params: tuple[Hypothesis, ...] = ()
    unit: str | None = None


class Inference(Struct, frozen=True, eq=False):
    """A statement with its grounds.

    It is a `hypothesis`; or a conclusion of the `rule` for the points `at`, whose premises are the `parents`; or else
    it follows from the parents by algebra, or because two points fix a line and three a circle.
    `sides` are the conditions that it reads off the figure.
    """

    statement: Statement
    parents: tuple[Inference, ...] = ()
    rule: Rule | None = None
    at: Points = ()
    hypothesis: Hypothesis | None = None
    sides: tuple[SideCondition, ...] = ()


def in_order(last: Iterable[Inference]) -> list[Inference]:
    """These inferences and all that they rest on, each after its parents."""
    found: dict[Inference, None] = {}

    def visit(inference: Inference) -> None:
        if inference not in found:
            for parent in inference.parents:
                visit(parent)
            found[inference] = None

    for each in last:
        visit(each)
    return list(found)


class Link(Struct, frozen=True):
    """A statement as a reader sees it: by a `rule` for the points `at`, or else just cited, or by algebra.

    `steps` are the numbers of the earlier steps that it cites.
    """

    statement: Statement
    rule: Rule | None
    at: Points
    steps: tuple[int, ...]
    hypotheses: tuple[Hypothesis, ...]


class ProofStep(Struct, frozen=True):
    """A numbered statement, which is that of the last link. The links before it are its grounds.

    In the area method a step may begin with an `aim`, which is enough for the claim. It and the steps after it then
    work out the aim's left side.
    """

    links: tuple[Link, ...]
    aim: SizeEquation | None = None

    @property
    def statement(self) -> Statement:
        return self.links[-1].statement

    @property
    def earlier(self) -> list[int]:
        return sorted({step for link in self.links for step in link.steps})

    @property
    def lines(self) -> list[int]:
        return sorted({each.line for link in self.links for each in link.hypotheses if each.line is not None})


def auxiliary_of(setting: Setting, steps: Sequence[ProofStep], assumes: Sequence[SideCondition]) -> Points:
    """The points with no name that a proof speaks of, and those that they are made from."""
    links = [link for step in steps for link in step.links]
    mentioned = [link.statement for link in links] + [
        each.statement for link in links for each in link.hypotheses if each.ground != "radii"
    ]
    used = {point for each in (*mentioned, *assumes) for point in each.points}
    return unnamed_among(setting.sites, used.union(*(link.at for link in links)))


def unnamed_among(sites: Sequence[Site], points: Iterable[int]) -> Points:
    """Those with no name, of the points and of all that they are made from."""
    used = set(points)
    for point in reversed(range(len(sites))):
        if point in used and (construction := sites[point].construction):
            used.update(construction.points)
    return tuple(sorted(point for point in used if not sites[point].name))


class ReadableProof(Struct, frozen=True):
    """A checked proof or worked solution, whose points are the `sites` of its setting.

    It holds for the figures in which its points are distinct and all that it `assumes` is true.
    """

    setting: Setting
    goal: Goal
    steps: tuple[ProofStep, ...]
    auxiliary: Points
    assumes: tuple[SideCondition, ...]
    method: Literal["deduction", "area"]
