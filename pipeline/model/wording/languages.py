"""The grammar that joins the vocabulary's wordings into sentences, for each language."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from pipeline.maths.sentences import Sentence, filled, series
from pipeline.maths.tree import Expr
from pipeline.model.vocabulary.table import Noun, Wording


class Language(Struct, frozen=True):
    """The fixed words of one language, and its ways to join things and clauses.

    `phrases` are patterns with fields, and `nouns` have their [singular|plural] like a `Wording`.
    The first of `denials` that matches a clause's wording is the substitution that negates it. With no match, the
    whole clause is said to be untrue.
    """

    code: str
    phrases: dict[str, str]
    nouns: dict[str, str]
    polygons: dict[int, str]
    denials: tuple[tuple[str, str], ...]

    def say(self, key: str, *parts: Sentence | Expr | str) -> Sentence:
        """The phrase with the parts in its fields."""
        return filled(self.phrases[key], *parts)

    def wording(self, wording: Wording | Noun) -> str:
        return wording.chinese if self.code == "zh" else wording.english

    def polygon(self, vertices: int) -> str:
        """The noun for a polygon with so many vertices."""
        return self.polygons.get(vertices) or self.phrases["polygon"].format(vertices)

    def listed(self, parts: Sequence[Sentence]) -> Sentence:
        """A list of things: "A, B and C"."""
        if len(parts) == 1:
            return parts[0]
        are_symbols = all(len(part) == 1 and isinstance(part[0], Expr) for part in parts)
        return self._series(parts, "comma", "and symbol" if are_symbols else "and")

    def all_of(self, clauses: Sequence[Sentence]) -> Sentence:
        """The clauses joined by "and". A comma goes before that if they have commas or "and" of their own."""
        if len(clauses) == 1:
            return clauses[0]
        has_lists = any("," in run or " and " in run for clause in clauses for run in clause if isinstance(run, str))
        return self._series(clauses, "pause", "pause and" if has_lists else "and clause")

    def _series(self, parts: Sequence[Sentence], between: str, last: str) -> Sentence:
        return (*series(self.phrases[between], parts[:-1]), self.phrases[last], *parts[-1])

    def paragraph(self, sentences: Iterable[Sentence]) -> Sentence:
        """The sentences one after another."""
        return series(self.phrases["space"], sentences)


# The arguments that open a clause. Only the verb straight after them is the main one.
_SUBJECT = r"^(\{[^}]*\}(?:(?: and |与)\{[^}]*\})*)"

ENGLISH = Language(
    "en",
    {
        "comma": ", ",
        "and": " and ",
        "and symbol": " and ",
        "and clause": " and ",
        "pause": ", ",
        "pause and": ", and ",
        "or": " or ",
        "either": "either {}",
        "both": "both {}",
        "bracket": "({})",
        "not": "it is not true that {}",
        "if": "if {}, then {}",
        "iff": "{} if and only if {}",
        "right at": "{} with a right angle at {}",
        "apex": "{} with apex {}",
        "in order": "{} in this order",
        "half circle": "a half of {0} from {1} to {2}",
        "be ends": "{} be the ends of {}",
        "let": "let {}",
        "two lets": "{}, and let {}",
        "be": "{} be {}",
        "be each": "{} be {}",
        "each": "{} respectively",
        "subjects in turn": "{}",
        "all subjects": "{}",
        "such that": "{} such that {}",
        "with": "{} with {}",
        "suppose": "suppose that {}",
        "suppose also": "suppose also that {}",
        "then": "then {}",
        "then if": "it follows that {}",
        "other": "{}, other than {},",
        "also": "moreover, {}",
        "sentence": "{}.",
        "find": "find {}",
        "draw": "draw {0}",
        "question": "is it true that {}?",
        "space": " ",
        "=": "{} is {}",
        "!=": "{} is not equal to {}",
        "<": "{} is less than {}",
        "<=": "{} is at most {}",
        ">": "{} is greater than {}",
        ">=": "{} is at least {}",
        "center": "the centre of {}",
        "radius": "the radius of {}",
        "x": "the {1}-coordinate of {0}",
        "y": "the {1}-coordinate of {0}",
        "z": "the {1}-coordinate of {0}",
        "height": "the height of {}",
        "base": "the base of {}",
        "top": "the top of {}",
        "apex of": "the apex of {}",
        "axis": "the axis of {}",
        "sphere center": "the centre of {}",
        "named": "the {} {}",
        "to places": "{}, to {} decimal place[|s]",
        "to figures": "{}, to {} significant figure[|s]",
        "to the nearest": "{}, to the nearest {}",
        "to a whole number": "{}, to the nearest whole number",
        "figure": "{1}",
        "segment of": "the segment joining {}",
        "polygon of": "the {} whose vertices are {}",
        "angle of": "the angle at {1} between {0} and {2}",
        "polygon": "{}-gon",
        "known circle": "the circle about {}",
        "moving": "a point that moves along {}",
        "moves": "{} moves along {}",
        "panel": "Panel {}:",
        "caption": "{}:",
        "axes": "the figure has coordinate axes",
        "axes with": "the figure has coordinate axes, with {}",
        "axis range": "{2} from {0} to {1}",
        "number line": "the figure has a number line",
        "number line with": "a number line runs {}",
        "range": "from {0} to {1}",
        "grid": "the figure is on a grid",
        "grid with": "the figure is on a grid of squares with side {}",
        "interval": "the interval {} is marked",
        "scale": "the scale is {} : {}",
    },
    {
        "point": "[a |]point[|s]",
        "line": "[a |]line[|s]",
        "circle": "[a |]circle[|s]",
        "number": "[a |]number[|s]",
        "angle": "[an |]angle[|s]",
        "triangle": "[a |]triangle[|s]",
        "point in space": "[a |]point[|s] in space",
        **{noun: f"[a |]{noun}[|s]" for noun in ("plane", "sphere", "cylinder", "cone", "hemisphere")},
    },
    {
        3: "triangle",
        4: "quadrilateral",
        5: "pentagon",
        6: "hexagon",
        7: "heptagon",
        8: "octagon",
        9: "nonagon",
        10: "decagon",
        12: "dodecagon",
    },
    (
        (rf"{_SUBJECT} (is|are) ", r"\1 \2 not "),
        (rf"{_SUBJECT} have ", r"\1 do not have "),
        (rf"{_SUBJECT} (lie|touch)e?s ", r"\1 does not \2 "),
    ),
)

CHINESE = Language(
    "zh",
    {
        "comma": "、",
        "and": "和",
        "and symbol": "、",
        "and clause": "，且",
        "pause": "，",
        "pause and": "，且",
        "or": "，或",
        "either": "{}",
        "both": "{}",
        "bracket": "（{}）",
        "not": "“{}”不成立",
        "if": "若{}，则{}",
        "iff": "{}当且仅当{}",
        "right at": "以{1}为直角顶点的{0}",
        "apex": "以{1}为顶点的{0}",
        "in order": "{}（依次排列）",
        "half circle": "{0}上从{1}到{2}的半圆",
        "be ends": "{}是{}的两端",
        "let": "设{}",
        "two lets": "{}，{}",
        "be": "{}是{}",
        "be each": "{}分别是{}",
        "each": "{}",
        "subjects in turn": "{}分别",
        "all subjects": "{}都",
        "such that": "{}，满足{}",
        "with": "{}，满足{}",
        "suppose": "已知{}",
        "suppose also": "又知{}",
        "then": "则{}",
        "then if": "那么，{}",
        "other": "{}（异于{}）",
        "also": "并且{}",
        "sentence": "{}。",
        "find": "求{}",
        "draw": "作{0}",
        "question": "是否一定有{}？",
        "space": "",
        "=": "{}为{}",
        "!=": "{}不等于{}",
        "<": "{}小于{}",
        "<=": "{}不大于{}",
        ">": "{}大于{}",
        ">=": "{}不小于{}",
        "center": "{}的圆心",
        "radius": "{}的半径",
        "x": "{}的横坐标",
        "y": "{}的纵坐标",
        "z": "{}的竖坐标",
        "height": "{}的高",
        "base": "{}的底面",
        "top": "{}的上底面",
        "apex of": "{}的顶点",
        "axis": "{}的轴",
        "sphere center": "{}的球心",
        "named": "{}{}",
        "to places": "{}（保留{}位小数）",
        "to figures": "{}（保留{}位有效数字）",
        "to the nearest": "{}（精确到{}）",
        "to a whole number": "{}（结果保留整数）",
        "figure": "{}{}",
        "segment of": "连接{}的线段",
        "polygon of": "以{1}为顶点的{0}",
        "angle of": "{0}与{2}在{1}处所张的角",
        "polygon": "{}边形",
        "known circle": "圆{}",
        "moving": "{}上的动点",
        "moves": "{}沿{}运动",
        "panel": "图{}：",
        "caption": "{}：",
        "axes": "图中有平面直角坐标系",
        "axes with": "图中有平面直角坐标系，{}",
        "axis range": "{2}从{0}到{1}",
        "number line": "图中有一条数轴",
        "number line with": "图中的数轴{}",
        "range": "从{0}到{1}",
        "grid": "图形画在方格纸上",
        "grid with": "图形画在边长为{}的方格纸上",
        "interval": "图中标出了区间{}",
        "scale": "比例尺为{} : {}",
    },
    {
        "point": "平面上的点",
        "line": "直线",
        "circle": "圆",
        "number": "实数",
        "angle": "角",
        "triangle": "三角形",
        "point in space": "空间中的点",
        **{"plane": "平面", "sphere": "球", "cylinder": "圆柱", "cone": "圆锥", "hemisphere": "半球"},
    },
    {
        3: "三角形",
        4: "四边形",
        5: "五边形",
        6: "六边形",
        7: "七边形",
        8: "八边形",
        9: "九边形",
        10: "十边形",
        12: "十二边形",
    },
    ((rf"{_SUBJECT}(?=在|是|共|相|[内外]切|互相|垂直|全等|等|按|内含|外离)", r"\1不"),),
)

LANGUAGES = {language.code: language for language in (ENGLISH, CHINESE)}
