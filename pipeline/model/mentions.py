"""Which of a statement's mentions are drawn, and in which role."""

from collections.abc import Iterable, Sequence

from pipeline.algebra.logic import atoms
from pipeline.model.objects import Geometry, Line, Point, Polygon, SpatialObject, Value
from pipeline.model.relations import Claim, always_zero
from pipeline.model.requests import AngleMention, AreaMention, ConstructionMention, LastingMention, Mention


def as_construction(mentions: Iterable[Mention], result: Geometry) -> list[Mention]:
    """The mentions that were made on the way to a nameless object, and the dot of a point.

    A line keeps its marks, since without them a bisector is just a line.
    """

    def demoted(mention: Mention) -> Mention:
        if isinstance(mention, ConstructionMention):
            return ConstructionMention(mention.mention)
        if isinstance(mention, LastingMention) or isinstance(result, Line):
            return mention
        return ConstructionMention(mention, of_point=isinstance(result, Point))

    made = [demoted(mention) for mention in mentions if not isinstance(mention, AreaMention)]
    return [*made, ConstructionMention(result, of_point=True)] if isinstance(result, Point) else made


def split_by_role(mentions: Iterable[Mention], is_claim: bool) -> tuple[list[Mention], list[Mention]]:
    """The mentions that have the statement's role, and those that are helpers.

    A claim about a nameless point is one about the strokes that fix it.
    """
    own, helpers = list[Mention](), list[Mention]()
    for mention in mentions:
        if isinstance(mention, AreaMention) and not is_claim:
            continue
        if not isinstance(mention, ConstructionMention):
            own.append(mention)
        else:
            (own if is_claim and mention.of_point else helpers).append(mention.mention)
    return own, helpers


def in_all_sides(sides: Sequence[Sequence[Mention]]) -> list[Mention]:
    """The mentions of the sides of an `or`. An angle that only some speak of gets no arc, which would favour them."""
    return [
        each
        for side in sides
        for each in side
        if not isinstance(each, AngleMention) or all(each in other for other in sides)
    ]


def only_chooses_case(claim: Claim, arguments: Sequence[Value], mentions: Sequence[Mention]) -> bool:
    """Whether a given condition has no equation, and describes no shape or angle.

    An equation that a nameless point meets by the way it is made, as in `between(A, B, foot(P, AB))`, is none.
    """
    has_nameless = any(isinstance(each, ConstructionMention) for each in mentions)
    equations = [atom.value for atom in atoms(claim) if atom.relation == "="]
    return (
        len(equations) < len(list(atoms(claim)))
        and all(has_nameless and always_zero(equation) for equation in equations)
        and all(isinstance(each, Point | Line) for each in arguments)
        and not any(isinstance(each, Polygon | SpatialObject) for each in mentions)
    )
