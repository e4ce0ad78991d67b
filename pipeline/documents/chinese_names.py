"""The words of the language that stand in formulas, such as area(ABC), under their Chinese names."""

from typing import Any

from pipeline.maths.decimal_comma import AuthoredNode
from pipeline.model.problem import Problem
from pipeline.model.vocabulary import WORDS


def with_chinese_names(data: dict[str, Any], problem: Problem) -> dict[str, Any]:
    """Plain data with those names in each formula that it holds. Functions of numbers, such as cos, keep theirs."""
    used = [word for word, _ in problem.applications.values()]
    words = (*(overloads[0] for overloads in WORDS.values()), *used)
    names = {word.name.replace("_", "-"): name for word in words if (name := word.wording.chinese_name)}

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
