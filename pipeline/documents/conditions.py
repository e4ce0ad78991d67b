"""The conditions of a verdict, which the prover words in plain English, with their mathematics marked or in Chinese."""

import re
from collections.abc import Collection, Mapping

from pipeline.documents.phrasebook import Phrasebook
from pipeline.model.wording.formulas import run_together

# These are applied in turn, once names and formulas are marked.
_CHINESE = (
    (r"^no condition of the spec holds by .*", "题设的各条件都不是碰巧成立，也不处于临界状态"),
    (r"^the objects that the claim speaks of", "结论涉及的对象"),
    (r"(?:on )?lines? ([\d, ]*\d)", r"第\1行"),
    (r"the solution of the equations (.*?)(?= is)", r"\1中方程的解"),
    (r" is a limit of those in general position", "是一般位置下的解的极限"),
    (r"the figure is not a repeated solution of the equations (.*)", r"图形不是\1中方程的重解"),
    (r" is not a repeated root of the equation (.*)", r"不是\1中方程的重根"),
    (r"the curve of (.*) is smooth at (.*)", r"\1中的曲线在\2处光滑"),
    (r"the two curves that fix (\S+) are smooth and not tangent at .*", r"确定\1的两条曲线在该点光滑且不相切"),
    (r"the (line|circle) that (\S+) puts (a point|\S+) on", r"\2中\3所在的the \1 "),
    (r"the circle about (\S+) through (\S+)", r"以\1为圆心且过\2的圆"),
    (r"the two lines that fix (a point|\S+)", r"确定\1的两条直线"),
    (r"the two circles that fix (a point|\S+)", r"确定\1的两个圆"),
    (r"a polynomial of degree (\d+) in (.*) is (not )?zero", r"关于\2的一个\1次多项式\3为零"),
    (r" are not tangent at (.*)", r"不在\1处相切"),
    (r", with (.*)", r"（取\1）"),
    (r" (?:is|are|do|does) (not )?", r"\1"),
)
_CHINESE_WORDS = {
    "not ": "不",
    "the line ": "直线",
    "the circle ": "圆",
    "a point": "某点",
    "collinear": "共线",
    " coincide": "重合",
    "distinct": "不重合",
    "perpendicular to ": "垂直于",
    "parallel to ": "平行于",
    "parallel": "平行",
    "degenerate": "退化",
    "vertical": "垂直于横轴",
    " and ": "与",
    " at ": "为",
    "$, $": "$、$",
}
_WORD = re.compile(r"[^\W\d][\w']*(?:\.\w+)?")
# Points may be called a, n and d, and these are still words.
_ENGLISH_WORDS = frozenset(re.findall("[a-z]{2,}", " ".join([*(pattern for pattern, _ in _CHINESE), *_CHINESE_WORDS])))


def condition_in(book: Phrasebook, condition: str, names: Collection[str], labels: Mapping[int, str]) -> str:
    """One of the prover's conditions in the book's language, with its mathematics between dollar signs."""

    def relabelled(found: re.Match[str]) -> str:
        lines = [labels.get(int(line)) for line in found[1].split(", ")]
        return found[0] if None in lines else ", ".join(map(str, lines))

    condition = re.sub(r"\b(?:on )?lines? (\d+(?:, \d+)*)", relabelled, condition)
    relation, link, rest = condition.partition(", with ")
    if re.search(" [=≠] ", relation):
        text = f"${_WORD.sub(lambda word: _split(word[0], names) or word[0], relation)}$"
        text += link + re.sub(r"(\S+) at (\([^)]*\))", r"$\1$ at $\2$", rest)
    else:
        text = _WORD.sub(lambda word: _marked_word(word, names), condition)
    if book.language.code == "zh":
        for pattern, replacement in _CHINESE:
            text = re.sub(pattern, replacement, text)
        text = re.sub("|".join(map(re.escape, _CHINESE_WORDS)), lambda word: _CHINESE_WORDS[word[0]], text)
    return text


def _marked_word(word: re.Match[str], names: Collection[str]) -> str:
    is_article = word[0] == "a" and word.string.startswith((" point", " polynomial", " limit", " repeated"), word.end())
    is_english = is_article or word[0] in _ENGLISH_WORDS
    run = word[0] if word[0].partition(".")[0] in names else _split(word[0], names)
    return f"${run}$" if run and not is_english else word[0]


def _split(word: str, names: Collection[str]) -> str | None:
    """Names that were run together, such as `A1B`, kept apart; None for any other word."""
    if word in names:
        return word
    for end in range(len(word) - 1, 0, -1):
        if word[:end] in names and (rest := _split(word[end:], names)):
            return run_together((word[:end], rest))
    return None
