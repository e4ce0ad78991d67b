"""The theorems that a proof may cite. The tests prove each one with the algebraic prover.

A new one is one call of `_rule` with a `tier`. The figure is then searched for its instances, so it needs nothing
elsewhere. Nor does one that only spells out a relation, such as a square. The others have quicker searches of their own
in `matching`.

A rule's points are distinct wherever it speaks of the line or the angle that they make.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Literal

from msgspec import Struct

from pipeline.deduce.statements import (
    MeasuredQuantity,
    Polynomial,
    QuantityKind,
    Relation,
    RelationKind,
    SizeEquation,
    Statement,
    equal,
    polynomial,
)

# When a search begins to try a rule: at once, once school geometry is exhausted, or last.
Tier = Literal["elementary", "metric", "trigonometric"]
# Why a hypothesis holds: it is stated, it is how an object was made, or it is what a circle, a tangent or a
# regular polygon is.
Ground = Literal["given", "construction", "radii", "tangent", "contact", "regular"]


class Rule(Struct, frozen=True, eq=False, dict=True):
    """A theorem about the points 0, 1, 2…, which its wording calls by their `letters`.

    `sides` are its conditions of order. One with no wording is too plain to be said. In a wording, {ABC:ring} is a
    polygon, whose name may start at any vertex. `cost` weighs it against the others, where there is a choice.
    Premises that hold on its `understood` grounds go without saying.
    """

    name: str
    letters: str
    premises: tuple[Statement, ...]
    sides: tuple[Relation, ...]
    conclusions: tuple[Statement, ...]
    english: str
    chinese: str
    cost: float
    tier: Tier | None = None
    is_converse: bool = False
    understood: tuple[Ground, ...] = ()

    @cached_property
    def is_about_areas(self) -> bool:
        equations = (each for each in (*self.premises, *self.conclusions) if isinstance(each, SizeEquation))
        return any(quantity.kind == "area" for each in equations for quantity in each.quantities)

    @cached_property
    def compares_triangles(self) -> bool:
        """Whether it is a test for similar or congruent triangles, or gives their sides or angles."""
        kinds = {each.kind for each in (*self.premises, *self.conclusions) if isinstance(each, Relation)}
        return not (kinds.isdisjoint(("similar", "congruent")) or self.is_about_areas)

    @cached_property
    def unfolds(self) -> RelationKind | None:
        """The named shape, centre or likeness that it spells out, if that is its one premise and has all its points."""
        match self.premises, self.sides:
            case (Relation(kind, points),), () if len(set(points)) == len(self.letters) and not self.is_about_areas:
                return None if kind in ("collinear", "concyclic", "parallel", "perpendicular") else kind
        return None


RULES: dict[str, Rule] = {}


def _rule(
    heading: str,
    premises: Sequence[Statement],
    sides: Sequence[Relation],
    conclusions: Sequence[Statement],
    english: str = "",
    chinese: str = "",
    cost: float = 1,
    tier: Tier | None = None,
    *,
    is_converse: bool = False,
    understood: tuple[Ground, ...] = (),
) -> Rule:
    name, letters = heading.split()
    to = {ord(letter): place for place, letter in enumerate(letters)}
    given, following = (tuple(each.renamed(to) for each in part) for part in (premises, conclusions))
    order = tuple(each.renamed(to) for each in sides)
    cost = cost if english else 0.1
    RULES[name] = Rule(name, letters, given, order, following, english, chinese, cost, tier, is_converse, understood)
    return RULES[name]


_converse = partial(_rule, is_converse=True)


def _of(kind: QuantityKind, letters: str) -> Polynomial:
    return polynomial(MeasuredQuantity(kind, tuple(map(ord, letters))))


def _m(letters: str) -> Polynomial:
    """The measure of the segment with two letters, or of the angle with three."""
    return _of("length" if len(letters) == 2 else "angle", letters)


def _area(letters: str) -> Polynomial:
    return _of("area", letters)


def _is(kind: RelationKind, letters: str) -> Relation:
    return Relation(kind, tuple(map(ord, letters)))


def _same(first: str, *others: str) -> list[SizeEquation]:
    return [equal(_m(first), _m(other)) for other in others]


def _total(degrees: int, *angles: str) -> SizeEquation:
    return equal(sum(map(_m, angles), Polynomial()), degrees)


def _ratio(a: str, b: str, c: str, d: str) -> SizeEquation:
    return equal(_m(a) / _m(b), _m(c) / _m(d))


def _twice(whole: str, half: str) -> SizeEquation:
    return equal(_m(whole), _m(half) * 2)


def _both_ways(
    heading: str, premise: Statement, sides: Sequence[Relation], conclusion: Statement, *wordings: str
) -> tuple[Rule, Rule]:
    """A rule and its converse, with the English and Chinese of each."""
    name, letters = heading.split()
    english, chinese, *converse = wordings or ("",) * 4
    return (
        _rule(heading, [premise], sides, [conclusion], english, chinese),
        _converse(f"{name}_converse {letters}", [conclusion], sides, [premise], converse[0], converse[1]),
    )


_ABC, _DEF = _is("triangle", "ABC"), _is("triangle", "DEF")
_HALF = Fraction(1, 2)

# fmt: off
# Angles at points, in polygons and on parallels.
SAME_RAY = _rule("same_ray VABX", [_is("collinear", "VAB")], [_is("between", "VAB")], _same("AVX", "BVX"))
_both_ways("right_angle AVB", _is("perpendicular", "AVVB"), [], _total(90, "AVB"))
_rule("adjacent AVBC", [], [_is("within", "BAVC")], [equal(_m("AVB") + _m("BVC"), _m("AVC"))],
      "adjacent angles", "角的和差", 0.6)
_rule("round_point AVBC", [], [_is("inside", "VABC")], [_total(360, "AVB", "BVC", "CVA")],
      "angles round the point {V}", "周角为360°")
_rule("straight AVBC", [_is("collinear", "AVC")], [_is("between", "AVC")], [_total(180, "AVB", "BVC")],
      "angles on a straight line", "邻补角互补", 0.7)
_converse("straight_converse AVBC", [_total(180, "AVB", "BVC")], [_is("opposite_sides", "ACVB")],
          [_is("collinear", "AVC")],
          "adjacent angles that make 180°", "相邻两角之和为180°")
_converse("same_ray_converse AVBC", _same("AVB", "CVB"), [_is("same_side", "ACVB")], [_is("collinear", "VAC")],
          "equal angles with {VB} on one side of it", "在{VB}同侧与它成等角")
_rule("vertical AVBCD", [_is("collinear", "AVC"), _is("collinear", "BVD")],
      [_is("between", "AVC"), _is("between", "BVD")], _same("AVB", "CVD"),
      "vertically opposite angles", "对顶角相等", 0.7)
ANGLE_SUM = _rule("angle_sum ABC", [], [], [_total(180, "BAC", "ABC", "ACB")],
                  "angle sum of triangle {ABC:ring}", "△{ABC:ring}的内角和")
_rule("exterior ABCD", [_is("collinear", "BCD")], [_is("between", "BCD")], [equal(_m("ACD"), _m("BAC") + _m("ABC"))],
      "exterior angle of triangle {ABC:ring}", "△{ABC:ring}的外角", 1.1)
_rule("quadrilateral ABCD", [], [_is("convex", "ABCD")], [_total(360, "DAB", "ABC", "BCD", "CDA")],
      "angle sum of quadrilateral {ABCD:ring}", "四边形{ABCD:ring}的内角和", 1.4)
_both_ways("alternate ABCD", _is("parallel", "ABCD"), [_is("opposite_sides", "ADBC")], equal(_m("ABC"), _m("BCD")),
           "alternate angles", "两直线平行，内错角相等", "alternate angles are equal", "内错角相等，两直线平行")
_both_ways("co_interior ABCD", _is("parallel", "ABCD"), [_is("same_side", "ADBC")], _total(180, "ABC", "BCD"),
           "co-interior angles", "两直线平行，同旁内角互补",
           "co-interior angles make 180°", "同旁内角互补，两直线平行")
_rule("corresponding ABCDE", [_is("parallel", "ABCD"), _is("collinear", "EBC")],
      [_is("between", "EBC"), _is("same_side", "ADBC")], _same("ABE", "DCB"),
      "corresponding angles", "两直线平行，同位角相等")
_converse("corresponding_converse ABCDE", [*_same("ABE", "DCB"), _is("collinear", "EBC")],
          [_is("between", "EBC"), _is("same_side", "ADBC")], [_is("parallel", "ABCD")],
          "corresponding angles are equal", "同位角相等，两直线平行")
_CROSSING = ("the right triangle that {AB} and {CD} make with {BC}", "{AB}、{CD}与{BC}围成直角三角形")
_THIRD = ("the third angle of the triangle that they make with {BC}", "它们与{BC}所围三角形的第三个角是直角")
_both_ways("crossing ABCD", _is("perpendicular", "ABCD"), [_is("same_side", "ADBC"), _is("acute", "ABC")],
           _total(90, "ABC", "BCD"), *_CROSSING, *_THIRD)
_both_ways("crossing_behind ABCD", _is("perpendicular", "ABCD"), [_is("same_side", "ADBC"), _is("obtuse", "ABC")],
           _total(270, "ABC", "BCD"), *_CROSSING, *_THIRD)
_both_ways("crossing_aside ABCD", _is("perpendicular", "ABCD"), [_is("opposite_sides", "ADBC"), _is("obtuse", "ABC")],
           equal(_m("ABC"), _m("BCD") + 90), *_CROSSING, *_THIRD)
for _kind, _chinese in (("parallel", "平行"), ("perpendicular", "垂直")):
    _arms = [_is(_kind, "BAED"), _is(_kind, "BCEF")]  # type: ignore[arg-type]
    _said = (f"angles with {_kind} arms", f"两边分别{_chinese}的角")
    _rule(f"{_kind}_arms ABCDEF", _arms, [_is("same_turn", "ABCDEF")], _same("ABC", "DEF"), *_said, 1.5)
    _rule(f"{_kind}_arms_across ABCDEF", _arms, [_is("opposite_turn", "ABCDEF")], [_total(180, "ABC", "DEF")],
          *_said, 1.8)

# Segments.
_rule("segments ABC", [_is("collinear", "ABC")], [_is("between", "ABC")], [equal(_m("AC"), _m("AB") + _m("BC"))],
      "{B} lies on {AC}", "{B}在线段{AC}上", 0.5)
_rule("halves MAB", [_is("midpoint", "MAB")], [], [*_same("AM", "MB"), _twice("AB", "AM"), _twice("AB", "MB")],
      "{M} is the midpoint of {AB}", "{M}是{AB}的中点", 0.3)
_rule("midpoint_on_line MAB", [_is("midpoint", "MAB")], [], [_is("collinear", "AMB")])
_rule("midpoint MAB", [*_same("AM", "MB"), _is("collinear", "AMB")], [], [_is("midpoint", "MAB")])
_rule("midline ABCMN", [_is("midpoint", "MAB"), _is("midpoint", "NAC")], [_ABC],
      [_is("parallel", "MNBC"), _twice("BC", "MN")], "midline of triangle {ABC:ring}", "△{ABC:ring}的中位线")
_converse("midline_converse ABCMN", [_is("midpoint", "MAB"), _is("parallel", "MNBC"), _is("collinear", "ANC")], [_ABC],
          [_is("midpoint", "NAC")],
          "converse of the midline theorem in triangle {ABC:ring}", "△{ABC:ring}中位线定理的逆定理")
_rule("intercept OABCD", [_is("parallel", "ABCD"), _is("collinear", "OAC"), _is("collinear", "OBD")],
      [_is("triangle", "OAB")],
      [_ratio("OA", "OC", "OB", "OD"), _ratio("OA", "OC", "AB", "CD"), _ratio("OB", "OD", "AB", "CD"),
       _ratio("OA", "AC", "OB", "BD"), _ratio("OC", "AC", "OD", "BD")],
      "intercept theorem", "平行线分线段成比例")
_converse("intercept_converse OABCD",
          [_ratio("OA", "AC", "OB", "BD"), _is("collinear", "OAC"), _is("collinear", "OBD")],
          [_is("between", "OAC"), _is("between", "OBD")], [_is("parallel", "ABCD")],
          "converse of the intercept theorem", "平行线分线段成比例的逆定理")
_rule("three_parallels ABCDEF",
      [_is("parallel", "ADBE"), _is("parallel", "BECF"), _is("collinear", "ABC"), _is("collinear", "DEF")],
      [_is("triangle", "ABE")], [_ratio("AB", "BC", "DE", "EF"), _ratio("AB", "AC", "DE", "DF")],
      "three parallels cut two lines in the same ratio", "平行线分线段成比例")
_converse("three_parallels_converse ABCDEF",
          [_is("parallel", "ADCF"), _ratio("AB", "BC", "DE", "EF"), _is("collinear", "ABC"), _is("collinear", "DEF")],
          [_is("between", "ABC"), _is("between", "DEF")], [_is("parallel", "BEAD")],
          "a line that divides the legs of a trapezium in the same ratio", "分梯形两腰成比例的直线平行于底")
_rule("trapezium_midline ABCDMN", [_is("parallel", "ABCD"), _is("midpoint", "MAD"), _is("midpoint", "NBC")],
      [_is("convex", "ABCD")], [equal(_m("MN") * 2, _m("AB") + _m("CD")), _is("parallel", "MNAB")],
      "midline of trapezium {ABCD}", "梯形{ABCD:ring}的中位线")
_rule("menelaus ABCDEF", [_is("collinear", each) for each in ("BCD", "CAE", "ABF", "DEF")], [_ABC],
      [equal(_m("BD") * _m("CE") * _m("AF"), _m("DC") * _m("EA") * _m("FB"))],
      "Menelaus' theorem for triangle {ABC:ring} and the line {DEF}", "对△{ABC:ring}与截线{DEF}用梅涅劳斯定理", 2)
for _name, _orders in (("menelaus_converse", ("BCD", "CEA", "AFB")), ("menelaus_outside", ("BCD", "ACE", "ABF"))):
    _converse(f"{_name} ABCDEF",
              [equal(_m("BD") * _m("CE") * _m("AF"), _m("DC") * _m("EA") * _m("FB")),
               *(_is("collinear", order) for order in _orders)],
              [_ABC, *(_is("between", order) for order in _orders)], [_is("collinear", "DEF")],
              "converse of Menelaus' theorem for triangle {ABC:ring}", "对△{ABC:ring}用梅涅劳斯定理的逆定理", 2)

# Triangles.
_rule("base_angles ABC", _same("AB", "AC"), [], _same("ABC", "ACB"),
      "base angles of isosceles triangle {ABC:ring}", "等腰△{ABC:ring}的底角相等")
_converse("base_angles_converse ABC", _same("ABC", "ACB"), [_ABC], _same("AB", "AC"),
          "triangle {ABC:ring} has equal base angles", "△{ABC:ring}中等角对等边")
_rule("equidistant ABPQ", [*_same("PA", "PB"), *_same("QA", "QB")], [], [_is("perpendicular", "PQAB")],
      "{PQ} is the perpendicular bisector of {AB}", "{PQ}是{AB}的垂直平分线")
_rule("perpendicular_bisector ABPQ", [*_same("QA", "QB"), _is("perpendicular", "PQAB")], [], _same("PA", "PB"),
      "{PQ} is the perpendicular bisector of {AB}", "{PQ}是{AB}的垂直平分线")
_rule("isosceles_altitude ABPM", [*_same("PA", "PB"), _total(90, "PMA"), _is("collinear", "AMB")], [],
      [_is("midpoint", "MAB")], "the altitude of isosceles triangle {PAB:ring} bisects its base",
      "等腰△{PAB:ring}三线合一", 0.9)
_rule("axis ABPQ", [*_same("PA", "PB"), *_same("QA", "QB")], [], [*_same("APQ", "BPQ")],
      "{PQ} is the axis of isosceles triangle {PAB:ring}", "{PQ}是等腰△{PAB:ring}的对称轴")
PYTHAGORAS = _both_ways("pythagoras ABC", _total(90, "ABC"), [], equal(_m("AB") ** 2 + _m("BC") ** 2, _m("AC") ** 2),
                        "Pythagoras' theorem in triangle {ABC:ring}", "在△{ABC:ring}中用勾股定理",
                        "converse of Pythagoras' theorem", "勾股定理的逆定理")
_both_ways("diagonals ABCD", _is("perpendicular", "ABCD"), [],
           equal(_m("AC") ** 2 + _m("BD") ** 2, _m("AD") ** 2 + _m("BC") ** 2),
           "Pythagoras' theorem on the perpendiculars {AB} and {CD}", "定差幂线定理",
           "equal differences of squares", "定差幂线定理")
_rule("median_length ABCM", [_is("midpoint", "MBC")], [],
      [equal(_m("AB") ** 2 + _m("AC") ** 2, _m("AM") ** 2 * 2 + _m("BM") ** 2 * 2)],
      "Apollonius' theorem for the median {AM}", "中线{AM}的长度公式", 2)
_ALTITUDE: list[Statement] = [_total(90, "ABC"), _total(90, "ADB"), _is("collinear", "ADC")]
_rule("altitude_angles ABCD", _ALTITUDE, [], _same("BAD", "CBD"),
      "both make 90° with angle {ABD}", "同角的余角相等", 1.2)
_rule("altitude_lengths ABCD", _ALTITUDE, [],
      [equal(_m("BD") ** 2, _m("AD") * _m("DC")), equal(_m("AB") ** 2, _m("AD") * _m("AC"))],
      "altitude to the hypotenuse of triangle {ABC:ring}", "射影定理", 1.5)
_rule("projections ABCD",
      [equal(_m("AB") ** 2, _m("AD") * _m("AC")), equal(_m("BC") ** 2, _m("DC") * _m("AC")), _is("collinear", "ADC")],
      [_is("between", "ADC")], [equal(_m("AB") ** 2 + _m("BC") ** 2, _m("AC") ** 2)],
      "adding, since {AD} and {DC} make {AC}", "两式相加，{AD}与{DC}之和为{AC}", 3)
_rule("altitude_area ABCD", _ALTITUDE, [], [equal(_m("BD") * _m("AC"), _m("AB") * _m("BC"))],
      "twice the area of triangle {ABC:ring}, in two ways", "用两种方法计算△{ABC:ring}的面积", 1.2)
_rule("thirty ABC", [_total(90, "ABC"), _total(30, "BAC")], [], [_twice("AC", "BC")],
      "the side opposite 30° is half the hypotenuse", "30°角所对的直角边等于斜边的一半")
_converse("thirty_converse ABC", [_total(90, "ABC"), _twice("AC", "BC")], [], [_total(30, "BAC")],
          "a side that is half the hypotenuse is opposite 30°", "等于斜边一半的直角边所对的角是30°")
for _name, _angles, _order, _english, _chinese in (
    ("bisector", equal(_m("BAD"), _m("DAC")), "BDC", "angle bisector theorem", "角平分线定理"),
    ("outer_bisector", _total(180, "BAD", "DAC"), "BCD", "exterior angle bisector theorem", "外角平分线定理"),
):
    _on, _divided = _is("collinear", "BDC"), _ratio("BD", "DC", "AB", "AC")
    _rule(f"{_name} ABCD", [_angles, _on], [_ABC], [_divided], _english, _chinese)
    _converse(f"{_name}_converse ABCD", [_divided, _on], [_ABC, _is("between", _order)], [_angles],
              f"converse of the {_english}", f"{_chinese}的逆定理")
_rule("altitudes ABCH", [_is("perpendicular", "AHBC"), _is("perpendicular", "BHCA")], [],
      [_is("perpendicular", "CHAB")], "the altitudes of triangle {ABC:ring} meet at {H}", "△{ABC:ring}的三条高交于{H}")
_rule("bisectors ABCI", [*_same("BAI", "IAC"), *_same("ABI", "IBC")], [_ABC], _same("ACI", "ICB"),
      "the angle bisectors of triangle {ABC:ring} meet at {I}", "△{ABC:ring}的三条角平分线交于{I}")
MEDIANS = _rule("medians ABCMNG",
                [_is("midpoint", "MBC"), _is("midpoint", "NCA"), _is("collinear", "AGM"), _is("collinear", "BGN")],
                [_ABC], [_is("centroid", "GABC")], "two medians meet at {G}", "两条中线交于{G}")
CENTROID = _rule("centroid GABCM", [_is("centroid", "GABC"), _is("midpoint", "MBC")], [],
                 [_is("collinear", "AGM"), _twice("AG", "GM"), equal(_m("AM"), _m("GM") * 3)],
                 "the centroid divides a median 2 : 1", "重心分中线为2∶1")
_rule("orthocenter HABC", [_is("orthocenter", "HABC")], [], [_is("perpendicular", "AHBC")],
      "{H} is the orthocentre", "{H}是垂心", 0.3)
_rule("incenter IABC", [_is("incenter", "IABC")], [],
      [*_same("BAI", "IAC"), _twice("BAC", "BAI"), _twice("BAC", "IAC")],
      "{I} is the incentre", "{I}是内心", 0.3)
_rule("excenter IABC", [_is("excenter", "IABC")], [], [*_same("BAI", "IAC"), _total(180, "ABI", "IBC")],
      "{I} is an excentre", "{I}是旁心", 0.3)

_SIMILAR, _CONGRUENT = _is("similar", "ABCDEF"), _is("congruent", "ABCDEF")
_AT_A, _AT_B, _AT_C = *_same("BAC", "EDF"), *_same("ABC", "DEF"), *_same("ACB", "DFE")
_AB, _BC, _CA = *_same("AB", "DE"), *_same("BC", "EF"), *_same("AC", "DF")
_RIGHT = [_total(90, "BAC"), _total(90, "EDF")]
_ROUND_A, _ROUND_B = _ratio("AB", "DE", "AC", "DF"), _ratio("AB", "DE", "BC", "EF")
_rule("similar_aa ABCDEF", [_AT_A, _AT_B], [_ABC], [_SIMILAR], "AA similarity", "两角分别相等")
_rule("similar_sas ABCDEF", [_AT_A, _ROUND_A], [], [_SIMILAR],
      "SAS similarity", "两边成比例且夹角相等")
_rule("similar_sss ABCDEF", [_ROUND_A, _ROUND_B], [], [_SIMILAR], "SSS similarity", "三边成比例")
_rule("similar_ssa ABCDEF", [_AT_A, _ROUND_B], [_is("shorter", "ABBC")], [_SIMILAR],
      "two sides in proportion, and an equal angle opposite the longer", "两边成比例且其中大边的对角相等", 2)
_rule("congruent_sas ABCDEF", [_AB, _AT_A, _CA], [], [_CONGRUENT], "SAS congruence", "边角边")
_rule("congruent_asa ABCDEF", [_AT_A, _AB, _AT_B], [_ABC], [_CONGRUENT], "ASA congruence", "角边角")
_rule("congruent_aas ABCDEF", [_AT_A, _AT_B, _BC], [_ABC], [_CONGRUENT], "AAS congruence", "角角边")
_rule("congruent_sss ABCDEF", [_AB, _BC, _CA], [], [_CONGRUENT], "SSS congruence", "边边边")
_rule("congruent_rhs ABCDEF", [*_RIGHT, _BC, _AB], [], [_CONGRUENT],
      "RHS congruence", "斜边、直角边")
_rule("similar_angles ABCDEF", [_SIMILAR], [], [_AT_A, _AT_B, _AT_C],
      "angles of similar triangles", "相似三角形的对应角相等", 0.5)
_rule("similar_sides ABCDEF", [_SIMILAR], [], [_ROUND_A, _ROUND_B, _ratio("AC", "DF", "BC", "EF")],
      "sides of similar triangles", "相似三角形的对应边成比例", 0.5)
_rule("congruent_angles ABCDEF", [_CONGRUENT], [], [_AT_A, _AT_B, _AT_C],
      "angles of congruent triangles", "全等三角形的对应角相等", 0.5)
_rule("congruent_sides ABCDEF", [_CONGRUENT], [], [_AB, _BC, _CA],
      "sides of congruent triangles", "全等三角形的对应边相等", 0.5)

# Named shapes.
_PARALLELOGRAM, _RECTANGLE, _RHOMBUS = (_is(kind, "ABCD") for kind in ("parallelogram", "rectangle", "rhombus"))
_CROSS = [_is("collinear", "AMC"), _is("collinear", "BMD")]
_rule("equilateral ABC", [_is("equilateral", "ABC")], [], [*_same("AB", "AC"), _total(60, "BAC")],
      "triangle {ABC:ring} is equilateral", "△{ABC:ring}是等边三角形", 0.3)
_rule("parallelogram_sides ABCD", [_PARALLELOGRAM], [], [_is("parallel", "ABDC"), *_same("AB", "DC")],
      "opposite sides of parallelogram {ABCD:ring}", "平行四边形{ABCD:ring}的对边", 0.4)
_rule("parallelogram_angles ABCD", [_PARALLELOGRAM], [], _same("ABC", "ADC"),
      "opposite angles of parallelogram {ABCD:ring}", "平行四边形{ABCD:ring}的对角相等")
_rule("parallelogram_diagonals ABCDM", [_PARALLELOGRAM, *_CROSS], [], [_is("midpoint", "MAC")],
      "the diagonals of {ABCD} bisect each other", "{ABCD}的对角线互相平分")
_rule("parallelogram_centre ABCDM", [_PARALLELOGRAM, _is("midpoint", "MBD")], [], [_is("midpoint", "MAC")],
      "the diagonals of {ABCD} bisect each other", "{ABCD}的对角线互相平分")
_rule("parallelogram_by_parallels ABCD", [_is("parallel", "ABDC"), _is("parallel", "ADBC")], [_ABC], [_PARALLELOGRAM],
      "opposite sides are parallel", "两组对边分别平行")
_rule("parallelogram_by_sides ABCD", [_is("parallel", "ABDC"), *_same("AB", "DC")], [_is("convex", "ABCD")],
      [_PARALLELOGRAM], "two sides are parallel and equal", "一组对边平行且相等")
_rule("parallelogram_by_diagonals ABCDM", [_is("midpoint", "MAC"), _is("midpoint", "MBD")], [_ABC], [_PARALLELOGRAM],
      "the diagonals bisect each other", "对角线互相平分")
_rule("square_is ABCD", [_is("square", "ABCD")], [], [_RECTANGLE, _RHOMBUS])
_rule("rectangle_is ABCD", [_RECTANGLE], [], [_PARALLELOGRAM])
_rule("rhombus_is ABCD", [_RHOMBUS], [], [_PARALLELOGRAM])
_rule("square_diagonal ABCD", [_is("square", "ABCD")], [], [_total(45, "BAC"), _total(45, "DAC")],
      "diagonal of square {ABCD:ring}", "正方形{ABCD:ring}的对角线")
_rule("rectangle_angle ABCD", [_RECTANGLE], [], [_total(90, "ABC")], "angle of a rectangle", "矩形的角是直角", 0.3)
_rule("rectangle_diagonals ABCD", [_RECTANGLE], [], _same("AC", "BD"),
      "diagonals of rectangle {ABCD:ring}", "矩形{ABCD:ring}的对角线相等")
_rule("rhombus_sides ABCD", [_RHOMBUS], [], _same("AB", "BC"), "all four sides are equal", "四边相等", 0.3)
_rule("rhombus_diagonals ABCD", [_RHOMBUS], [], [_is("perpendicular", "ACBD"), *_same("BAC", "DAC")],
      "diagonals of rhombus {ABCD:ring}", "菱形{ABCD:ring}的对角线")
_rule("kite ABCD", [_is("kite", "ABCD")], [],
      [*_same("AB", "AD"), *_same("CB", "CD"), *_same("ABC", "ADC"), _is("perpendicular", "ACBD")],
      "{ABCD} is a kite", "{ABCD}是筝形", 0.5)
_rule("isosceles_trapezoid ABCD", [_is("isosceles_trapezoid", "ABCD")], [],
      [_is("parallel", "ABDC"), *_same("AD", "BC"), *_same("DAB", "ABC"), *_same("ADC", "BCD"), *_same("AC", "BD")],
      "{ABCD} is an isosceles trapezium", "{ABCD}是等腰梯形", 0.5)
_TRAPEZIUM = [_is("convex", "ABCD"), _is("shorter", "DCAB")]
_rule("equal_legs ABCD", [_is("parallel", "ABDC"), *_same("AD", "BC")], _TRAPEZIUM,
      [_is("isosceles_trapezoid", "ABCD")], "a trapezium with equal legs", "两腰相等的梯形")
_rule("equal_diagonals ABCD", [_is("parallel", "ABDC"), *_same("AC", "BD")], _TRAPEZIUM,
      [_is("isosceles_trapezoid", "ABCD")], "a trapezium with equal diagonals", "对角线相等的梯形")

# Circles.
_CYCLIC, _RADII = _is("concyclic", "ABCD"), _same("OA", "OB", "OC")
_both_ways("inscribed ABCD", _CYCLIC, [_is("same_side", "CDAB")], equal(_m("ACB"), _m("ADB")),
           "angles in the same segment", "同弧所对的圆周角相等",
           "{AB} subtends equal angles at {C} and {D}", "{C}、{D}在{AB}同侧且张角相等")
_both_ways("cyclic ABCD", _CYCLIC, [_is("opposite_sides", "CDAB")], _total(180, "ACB", "ADB"),
           "opposite angles of cyclic quadrilateral {ACBD:ring}", "圆内接四边形{ACBD:ring}的对角互补",
           "opposite angles of {ACBD} make 180°", "四边形{ACBD:ring}的对角互补")
ON_DIAMETER = _rule("on_diameter ABCD", [_total(90, "ACB"), _total(90, "ADB")], [], [_CYCLIC],
                    "they lie on the circle with diameter {AB}", "都在以{AB}为直径的圆上", 0.5)
_rule("on_circle OABCD", _same("OA", "OB", "OC", "OD"), [], [_CYCLIC],
      "they are equally far from {O}", "到{O}的距离相等")
_rule("radius OABCD", [_CYCLIC, *_RADII], [_ABC], _same("OD", "OA"),
      "{O} is the centre of the circle {ABC}", "{O}是圆{ABC}的圆心")
_of_circle = partial(_rule, understood=("radii",))
_of_tangent = partial(_rule, understood=("radii", "tangent"))
_CENTRAL = ("the angle at the centre is twice that at the circumference", "圆心角等于同弧所对圆周角的两倍")
_of_circle("central OABC", _RADII, [_is("same_side", "OCAB")], [_twice("AOB", "ACB")], *_CENTRAL)
_of_circle("central_reflex OABC", _RADII, [_is("opposite_sides", "OCAB")], [equal(_m("AOB") + _m("ACB") * 2, 360)],
           *_CENTRAL)
_converse("central_converse OABC", [*_same("OA", "OB"), _twice("AOB", "ACB")], [_is("same_side", "OCAB")],
          _same("OC", "OA"), "converse of the theorem of the angle at the centre", "圆周角定理的逆定理", 2,
          understood=("radii",))
_of_circle("semicircle OABC", [*_RADII, _is("collinear", "AOB")], [], [_total(90, "ACB")],
           "angle in a semicircle", "直径所对的圆周角是直角", 0.8)
_rule("hypotenuse OABC", [_total(90, "ACB"), _is("midpoint", "OAB")], [],
      [*_same("OC", "OA", "OB"), _twice("AB", "OC")],
      "median to the hypotenuse of triangle {ABC:ring}", "Rt△{ABC:ring}斜边上的中线等于斜边的一半")
_of_circle("diameter OABC", [*_RADII, _total(90, "ACB")], [], [_is("midpoint", "OAB")],
           "a right angle stands on a diameter", "90°的圆周角所对的弦是直径")
_of_tangent("tangent_chord OABCT", [*_RADII, _total(90, "OAT")], [_is("opposite_sides", "TCAB")], _same("TAB", "ACB"),
            "angle between tangent and chord", "弦切角等于它所夹弧所对的圆周角")
_of_tangent("tangents OABP", [*_same("OA", "OB"), _total(90, "OAP"), _total(90, "OBP")], [],
            [*_same("PA", "PB"), *_same("APO", "BPO")], "tangents from {P}", "切线长定理")
_rule("equal_chords ABCDEF", [_is("concyclic", "ABCDEF"), _AT_C], [_ABC], [_AB],
      "equal angles in a circle stand on equal chords", "同圆中相等的圆周角所对的弦相等")
_rule("equal_chords_across ABCDEF", [_is("concyclic", "ABCDEF"), _total(180, "ACB", "DFE")], [_ABC], [_AB],
      "supplementary angles in a circle stand on equal chords", "同圆中互补的圆周角所对的弦相等")
_converse("equal_chords_converse ABCDEF", [_is("concyclic", "ABCDEF"), _AB],
          [_ABC, _is("acute", "ACB"), _is("acute", "DFE")],
          [_AT_C], "equal chords subtend equal angles", "同圆中等弦所对的圆周角相等", 1.5)
_SECANTS, _POWER = [_is("collinear", "PAB"), _is("collinear", "PCD")], equal(_m("PA") * _m("PB"), _m("PC") * _m("PD"))
_rule("chords PABCD", [_CYCLIC, *_SECANTS], [_is("triangle", "PAC"), _is("between", "APB")], [_POWER],
      "intersecting chords", "相交弦定理")
_rule("secants PABCD", [_CYCLIC, *_SECANTS], [_is("triangle", "PAC")], [_POWER], "secants from {P}", "割线定理", 1.1)
for _name, _ends in (("chords", ("APB", "CPD")), ("secants", ("PAB", "PCD"))):
    _converse(f"{_name}_converse PABCD", [_POWER, *_SECANTS],
              [_is("triangle", "PAC"), *(_is("between", order) for order in _ends)], [_CYCLIC],
              "converse of the power of the point {P}", "圆幂定理的逆定理")
_of_circle("tangent_secant OTABP", [*_same("OT", "OA", "OB"), _total(90, "OTP"), _is("collinear", "PAB")], [],
           [equal(_m("PT") ** 2, _m("PA") * _m("PB"))], "tangent and secant from {P}", "切割线定理")
_rule("ptolemy ABCD", [_CYCLIC], [_is("convex", "ABCD")],
      [equal(_m("AC") * _m("BD"), _m("AB") * _m("CD") + _m("AD") * _m("BC"))], "Ptolemy's theorem", "托勒密定理", 2)

# Trigonometry.
for _kind, _over, _under, _english, _chinese in (
    ("sin", "BC", "AC", "sine", "正弦"), ("cos", "AB", "AC", "cosine", "余弦"), ("tan", "BC", "AB", "tangent", "正切"),
):
    _function: QuantityKind = _kind  # type: ignore[assignment]
    _rule(f"{_kind} ABC", [_total(90, "ABC")], [], [equal(_of(_function, "BAC"), _m(_over) / _m(_under))],
          f"{_english} in right triangle {{ABC:ring}}", f"Rt△{{ABC:ring}}中的{_chinese}")
    _rule(f"equal_{_kind} ABCDEF", _same("ABC", "DEF"), [], [equal(_of(_function, "ABC"), _of(_function, "DEF"))])
_SINES = equal(_of("sin", "ABC"), _of("sin", "DEF"))
_rule("supplementary_sin ABCDEF", [_total(180, "ABC", "DEF")], [], [_SINES])
_ACUTE, _OBTUSE = ([_is(kind, "ABC"), _is(kind, "DEF")] for kind in ("acute", "obtuse"))
_rule("sines_acute ABCDEF", [_SINES], _ACUTE, [_AT_B], "acute angles with equal sines", "正弦相等的锐角相等")
_rule("sines_obtuse ABCDEF", [_SINES], _OBTUSE, [_AT_B], "obtuse angles with equal sines", "正弦相等的钝角相等")
_rule("sines_mixed ABCDEF", [_SINES], [_ACUTE[0], _OBTUSE[1]], [_total(180, "ABC", "DEF")],
      "an acute and an obtuse angle with equal sines", "正弦相等的锐角与钝角互补")
_rule("sine_rule ABC", [], [_ABC], [equal(_m("AB") / _of("sin", "ACB"), _m("AC") / _of("sin", "ABC"))],
      "sine rule in triangle {ABC:ring}", "在△{ABC:ring}中用正弦定理", 1.5, "trigonometric")
_rule("cosine_rule ABC", [], [],
      [equal(_m("BC") ** 2, _m("AB") ** 2 + _m("AC") ** 2 - _m("AB") * _m("AC") * _of("cos", "BAC") * 2)],
      "cosine rule in triangle {ABC:ring}", "在△{ABC:ring}中用余弦定理", 2)

# Areas.
_HEIGHT = [_is("perpendicular", "PHAB"), _is("collinear", "ABH")]
_rule("area_right ABC", [_total(90, "ABC")], [], [equal(_area("ABC"), _m("AB") * _m("BC") * _HALF)],
      "area of a right triangle", "直角三角形的面积")
_rule("area_height ABPH", _HEIGHT, [], [equal(_area("ABP"), _m("AB") * _m("PH") * _HALF)],
      "half the base times the height", "三角形的面积等于底乘高的一半")
_rule("area_sine ABC", [], [], [equal(_area("ABC"), _m("AB") * _m("AC") * _of("sin", "BAC") * _HALF)],
      "area from two sides and the angle between them", "两边及其夹角求面积", 1.5)
_rule("area_rectangle ABCD", [_RECTANGLE], [], [equal(_area("ABCD"), _m("AB") * _m("BC"))],
      "area of a rectangle", "矩形的面积", 0.5)
_rule("area_parallelogram ABCDPH", [_PARALLELOGRAM, *_HEIGHT, _is("collinear", "CDP")], [],
      [equal(_area("ABCD"), _m("AB") * _m("PH"))], "base times height", "平行四边形的面积等于底乘高")
_rule("area_trapezium ABCDPH", [_is("parallel", "ABCD"), *_HEIGHT, _is("collinear", "CDP")], [_is("convex", "ABCD")],
      [equal(_area("ABCD"), (_m("AB") + _m("CD")) * _m("PH") * _HALF)], "area of a trapezium", "梯形的面积", 1.2)
_rule("area_diagonals ABCD", [_is("perpendicular", "ACBD")], [_is("convex", "ABCD")],
      [equal(_area("ABCD"), _m("AC") * _m("BD") * _HALF)],
      "half the product of perpendicular diagonals", "对角线互相垂直，面积等于其乘积的一半")
_rule("area_halved ABCD", [_PARALLELOGRAM], [], [equal(_area("ABCD"), _area("ABC") * 2)],
      "a diagonal halves a parallelogram", "对角线平分平行四边形")
_rule("area_parts ABCD", [], [_is("opposite_sides", "BDAC")], [equal(_area("ABCD"), _area("ABC") + _area("ACD"))],
      "{AC} cuts {ABCD} in two", "{AC}把{ABCD}分成两部分")
_rule("area_cut ABCD", [_is("collinear", "BDC")], [_is("between", "BDC")],
      [equal(_area("ABC"), _area("ABD") + _area("ADC"))],
      "{AD} cuts triangle {ABC:ring} in two", "{AD}把△{ABC:ring}分成两部分")
_rule("area_bases ABCD", [_is("collinear", "BDC")], [_ABC],
      [equal(_area("ABD") / _area("ADC"), _m("BD") / _m("DC"))], "triangles of the same height", "等高三角形")
_rule("area_common_side ABPQM", [_is("collinear", "ABM"), _is("collinear", "PQM")], [_is("triangle", "ABQ")],
      [equal(_m("PM") / _m("QM"), _area("ABP") / _area("ABQ"))],
      "triangles on the common side {AB}", "以{AB}为公共边的三角形", 0.9)
_rule("area_parallel ABPQ", [_is("parallel", "ABPQ")], [], [equal(_area("ABP"), _area("ABQ"))],
      "triangles on one base between parallels", "同底等高的三角形")
_rule("area_similar ABCDEF", [_SIMILAR], [_ABC], [equal(_area("ABC") / _area("DEF"), _m("AB") ** 2 / _m("DE") ** 2)],
      "areas of similar triangles", "相似三角形的面积比等于相似比的平方")
# fmt: on

# The rules that are a theorem in other words, that are proved from it, or that would leave nothing of its proof.
COROLLARIES = {
    "pythagoras": "diagonals median_length cosine_rule altitude_lengths",
    "pythagoras_converse": "diagonals_converse cosine_rule",
    "angle_sum": "exterior quadrilateral",
    "base_angles": "axis isosceles_altitude central central_reflex",
    "central": "inscribed cyclic central_reflex tangent_chord semicircle",
    "semicircle": "central central_reflex hypotenuse",
    "midline": "midline_converse trapezium_midline centroid",
    "chords": "secants",
    "menelaus": "menelaus_converse menelaus_outside",
    "altitudes": "orthocenter",
    "parallelogram_diagonals": "parallelogram_centre",
}
