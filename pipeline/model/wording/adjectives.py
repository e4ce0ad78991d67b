"""Several conditions on one polygon as one noun phrase: "an acute scalene triangle"."""

from collections.abc import Sequence

from pipeline.maths.sentences import Sentence
from pipeline.maths.tree import Identifier
from pipeline.model.kinds import with_article
from pipeline.model.wording.languages import ENGLISH
from pipeline.model.wording.phrases import Phrases
from pipeline.spec import tree

# In English and in Chinese, by predicate, and in the order in which English says them.
_ADJECTIVES = {
    "convex": ("convex", "凸"),
    "concave": ("concave", "凹"),
    "concyclic": ("cyclic", "圆内接"),
    "tangential": ("tangential", "圆外切"),
    "acute": ("acute", "锐角"),
    "obtuse": ("obtuse", "钝角"),
    "right": ("right", "直角"),
    "scalene": ("scalene", "不等边"),
    "isosceles": ("isosceles", "等腰"),
}
_NOUNS = {"trapezoid": ("trapezium", "梯形"), "kite": ("kite", "筝形")}


def can_describe(
    vertices: Sequence[str],
    opening: Sequence[tree.Expression],
    adjectives: Sequence[tree.Expression],
    new: tree.Expression,
    phrases: Phrases,
) -> bool:
    """Whether the new condition can go into the phrase that brings the polygon in."""
    said = [_predicate(vertices, each, phrases) for each in (*opening, *adjectives, new)]
    is_second = len(said) > 1 or said == ["right"]
    if "right" in said and len(vertices) > 3 and "trapezoid" not in said:
        return False
    return is_second and None not in said and len(set(said)) == len(said) and said[-1] not in _NOUNS


def described(vertices: Sequence[str], conditions: Sequence[tree.Expression], phrases: Phrases) -> Sentence:
    """The noun phrase for a polygon of which `can_describe` has allowed these conditions."""
    language = phrases.language
    column = int(language is not ENGLISH)
    said = {_predicate(vertices, each, phrases): each for each in conditions}
    # An isosceles quadrilateral is a trapezium, and one that has an incircle or a noun of its own is convex.
    kind = "trapezoid" if "isosceles" in said and len(vertices) == 4 else next((k for k in _NOUNS if k in said), None)
    noun = _NOUNS[kind][column] if kind else language.polygon(len(vertices))
    unsaid = {"convex"} if kind or said.keys() & {"tangential", "concyclic"} or len(vertices) == 3 else set()
    words = [both[column] for key, both in _ADJECTIVES.items() if key in said and key not in unsaid]
    if "right" in said:
        corner = _corner(said["right"], phrases)[1]
        key = "right at"
    elif "isosceles" in said and len(vertices) == 3:
        corner, key = _names(phrases.arguments(said["isosceles"]))[0], "apex"
    else:
        corner = key = ""
    if "right" in said and "isosceles" in said and column:
        words[-2:] = words[:-3:-1]
    phrase = "".join([*words, noun]) if column else with_article(" ".join([*words, noun]))
    return language.say(key, phrase, Identifier(corner)) if key else (phrase,)


def _predicate(vertices: Sequence[str], condition: tree.Expression, phrases: Phrases) -> str | None:
    """The word that the condition says of the whole polygon, if it has an adjective or a noun here."""
    word = phrases.word_of(condition)
    if word is None or word.predicate not in (*_ADJECTIVES, *_NOUNS):
        return None
    if word.predicate == "right":
        corners = [[vertices[i - 2], vertices[i - 1], vertices[i]] for i in range(len(vertices))]
        return "right" if _corner(condition, phrases) in corners else None
    names = _names(phrases.arguments(condition))
    is_same = sorted(names) == sorted(vertices) if len(vertices) == 3 else names == list(vertices)
    return word.predicate if is_same and len(vertices) > 2 else None


def _corner(right: tree.Expression, phrases: Phrases) -> list[str]:
    (angle,) = phrases.arguments(right)
    word = phrases.word_of(angle)
    return _names(phrases.arguments(angle)) if word and word.predicate == "angle" else []


def _names(nodes: Sequence[tree.Expression]) -> list[str]:
    return [node.text if isinstance(node, tree.Name) else "" for node in nodes]
