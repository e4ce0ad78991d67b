"""The words of the language that stand in formulas, such as area(ABC), under their Chinese names."""

import re
from typing import Any

from pipeline.algebra.terms import Term
from pipeline.maths.decimal_comma import AuthoredNode
from pipeline.model.objects import Angle
from pipeline.model.problem import Problem
from pipeline.model.vocabulary import WORDS

# A Chinese wording ends with its noun or its verb, or has its noun before the letters: "{all}共线", "直线{joined}".
_HEAD = re.compile(r"([^{}的是（）、，]+)(?:（[^（）]*）|\{\w+\})?$")
# By predicate, the words of which that part would mislead.
_NAMES = {
    **{"on": "位于", "convex": "凸", "concave": "凹", "regular": "正多边形", "regular_polygon": "正多边形"},
    **{"polygon": "多边形", "triangle": "三角形", "tangential": "有内切圆", "perpendicular": "垂直", "reflex": "优角"},
    **{"diameter": "直径", "reflect": "对称", "rotate": "旋转", "translate": "平移", "minus": "差", "union": "并"},
    **{"parallel_line": "平行线", "perpendicular_line": "垂线", "fraction_along": "分点", "curve": "曲线"},
}


def with_chinese_names(data: dict[str, Any], problem: Problem) -> dict[str, Any]:
    """Plain data with those names in each formula that it holds. Functions of numbers, such as cos, keep theirs."""
    used = [word for word, _ in problem.applications.values()]
    names = {}
    for word in [*(overloads[0] for overloads in WORDS.values()), *used]:
        head = _HEAD.search(word.wording.chinese.partition(" // ")[0])
        is_of_numbers = {*word.kinds, word.result} <= {Term, Angle}
        if (name := _NAMES.get(word.predicate) or (head and head[1])) and not is_of_numbers:
            names[word.name.replace("_", "-")] = name

    def renamed(part: Any) -> Any:
        match part:
            case dict():
                return {key: renamed(value) for key, value in part.items()}
            case AuthoredNode():
                return part
            case ["function", str(name)]:
                return ["function", names.get(name.lower(), name)]
            case list():
                return list(map(renamed, part))
        return part

    return {key: renamed(value) for key, value in data.items()}
