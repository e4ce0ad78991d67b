"""Statements as formulas: as a textbook has them, or as conditions of the language."""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from pipeline.deduce.diagram import crossing
from pipeline.deduce.proofs import AuxiliaryPoint, ConstructionWord, Setting
from pipeline.deduce.statements import (
    SIGNED,
    Bound,
    MeasuredQuantity,
    Monomial,
    Points,
    Polynomial,
    Relation,
    SizeEquation,
    Statement,
    least_rotation,
)
from pipeline.maths import tree
from pipeline.maths.text import ascii_text
from pipeline.maths.tree import Expr

_NEW_NAMES = {"centre": "O", "circumcentre": "O", "midpoint": "MN", "foot": "HK", "contact": "T"}
_SPARE_NAMES = "XYZWUVPQRSTKLJGFE"
_CONSTRUCTIONS: dict[ConstructionWord, str] = {
    "expression": "{source}",
    "centre": "center({source})",
    "contact": "intersect({source})",
    "midpoint": "midpoint({0}, {1})",
    "foot": "foot({0}, line({1}, {2}))",
    "meet": "intersect(line({0}, {1}), line({2}, {3}))",
    "opposite": "reflect({0}, {1})",
    "mirror": "reflect({0}, line({1}, {2}))",
    "circumcentre": "circumcenter({0}, {1}, {2})",
    "on_circumcircle": "intersect(line({0}, {1}), circumcircle({0}, {2}, {3}))",
    "on_circle": "intersect(line({0}, {1}), circle({2}, {0}))",
    "circles": "intersect(circumcircle({0}, {1}, {2}), circumcircle({0}, {3}, {4}))",
}
_CONDITIONS = {
    "parallel": "parallel(line({0}, {1}), line({2}, {3}))",
    "perpendicular": "perpendicular(line({0}, {1}), line({2}, {3}))",
    "similar": "similar(triangle({0}, {1}, {2}), triangle({3}, {4}, {5}))",
    "congruent": "congruent(triangle({0}, {1}, {2}), triangle({3}, {4}, {5}))",
    "isosceles_trapezoid": "isosceles({0}, {1}, {2}, {3})",
    "triangle": "not collinear({0}, {1}, {2})",
    "same_side": "same_side({0}, {1}, line({2}, {3}))",
    "opposite_sides": "opposite_sides({0}, {1}, line({2}, {3}))",
    "within": "same_side({0}, {3}, line({2}, {1})) and same_side({0}, {1}, line({2}, {3}))",
    "inside": "inside({0}, triangle({1}, {2}, {3}))",
    "acute": "acute(angle({0}, {1}, {2}))",
    "obtuse": "obtuse(angle({0}, {1}, {2}))",
    "same_turn": "signed_area({0}, {1}, {2})*signed_area({3}, {4}, {5}) > 0",
    "opposite_turn": "signed_area({0}, {1}, {2})*signed_area({3}, {4}, {5}) < 0",
    "shorter": "dist({0}, {1}) < dist({2}, {3})",
}
_DIMENSIONS = {"length": 1, "radius": 1, "area": 2}
_CENTRES = ("midpoint", "centroid", "orthocenter", "incenter", "excenter")


def formula_of(formula: Polynomial, size: Callable[[MeasuredQuantity], Expr], in_degrees: bool = False) -> Expr:
    """The polynomial, with each quantity as `size` gives it. `in_degrees`, what is no angle gets the degree sign."""
    if len(formula.terms) > 1 and any(quantity.kind in SIGNED for quantity in formula.quantities):
        return _factored(formula, size)
    angles = [term for term in formula.terms if not in_degrees or any(q.kind == "angle" for q, _ in term[1])]
    parts = [_term(*term, size) for term in angles]
    if rest := [_term(*term, size) for term in formula.terms if term not in angles]:
        amount = tree.sum_of(rest)
        degrees = -tree.InDegrees(amount.operand) if isinstance(amount, tree.Negative) else tree.InDegrees(amount)
        parts.insert(len(parts) if angles and formula.terms[0] in angles else 0, degrees)
    return tree.sum_of(parts) if parts or not in_degrees else tree.InDegrees(tree.ZERO)


def _factored(formula: Polynomial, size: Callable[[MeasuredQuantity], Expr]) -> Expr:
    """A sum with its common factor outside. Divisors that not all its terms have stay with those that do."""
    ((number, monomial),) = formula.content.terms
    common = tuple((q, n) for q, n in monomial if n > 0 or all((q, n) in each for _, each in formula.terms))
    if all(factor < 0 for factor, _ in formula.terms):
        number = -number
    rest = sorted((formula / Polynomial(((number, common),))).terms, key=lambda term: term[0] < 0)
    return _term(number, common, size, tree.sum_of(_term(*term, size) for term in rest))


def _term(
    factor: Fraction, monomial: Monomial, size: Callable[[MeasuredQuantity], Expr], rest: Expr = tree.ONE
) -> Expr:
    ordered = sorted(monomial, key=lambda each: each[0].kind != "constant")
    bases = [(q.exact or tree.decimal(q.value) if q.kind == "constant" else size(q), power) for q, power in ordered]
    over = tree.product_of([tree.rational(factor.numerator), *(base**n for base, n in bases if n > 0), rest])
    under = tree.product_of([tree.rational(factor.denominator), *(base**-n for base, n in bases if n < 0)])
    return over if under == tree.ONE else over / under


def is_about_angles(equation: SizeEquation) -> bool:
    """Whether its sides are angles: no angle in it is multiplied by a size."""
    monomials = [m for _, m in equation.left.terms + equation.right.terms if any(q.kind == "angle" for q, _ in m)]
    return bool(monomials) and all(len(monomial) == 1 for monomial in monomials)


def _is_inverse(expr: Expr) -> bool:
    return isinstance(expr, tree.FunctionCall) and expr.function.startswith("arc")


class StatementNotation:
    """Writes about the points of one setting. Those that are `added` get names which the spec does not use."""

    def __init__(self, setting: Setting, added: Sequence[int] = ()) -> None:
        self.setting = setting
        self.names = [site.name for site in setting.sites]
        self.labels = [site.label or site.name for site in setting.sites]
        for point in added:
            construction = setting.sites[point].construction
            assert construction
            letters = _NEW_NAMES.get(construction.word, "") + _SPARE_NAMES
            spare = (
                f"{letter}{suffix or ''}"
                for suffix in range(len(self.names) + len(setting.taken))
                for letter in letters
            )
            self.names[point] = self.labels[point] = next(
                n for n in spare if n not in setting.taken and n not in self.labels
            )

    def joined(self, points: Points) -> Expr:
        return tree.joined(*(self.labels[point] for point in points))

    def polygon(self, ring: Points) -> Expr:
        """A polygon's name from its first letter in the alphabet, as an author would have it."""
        return tree.joined(*least_rotation([self.labels[point] for point in ring]))

    def size(self, quantity: MeasuredQuantity) -> Expr:
        kind, points = quantity.kind, quantity.points
        if not points:
            return tree.Identifier(quantity.name)
        if kind in ("length", "directed"):
            return self.joined(points)
        if kind == "signed_area":
            return tree.Symbols(("[", self.joined(points), "]"))
        if kind == "dot":
            first, second = self.joined(points[:2]), self.joined(points[2:])
            return first**2 if first == second else tree.applied("dot", first, second)
        if kind == "area":
            return tree.applied("area", self.joined(points))
        corner = tree.Symbols(("∠", self.joined(points)))
        return (
            corner if kind == "angle" else tree.Symbols((tree.Words(f"{kind} "), corner), tree.Precedence.PREFIX.value)
        )

    def sides(self, equation: SizeEquation, values: Mapping[MeasuredQuantity, Expr] | None = None) -> tuple[Expr, Expr]:
        """The two sides as a textbook has them, with any `values` in place of their quantities."""

        def size(quantity: MeasuredQuantity) -> Expr:
            return (values or {}).get(quantity.key) or self.size(quantity)

        def tidied(expr: Expr) -> Expr:
            is_angle = isinstance(expr, tree.InDegrees) and _is_inverse(expr.amount)
            return expr.amount if isinstance(expr, tree.InDegrees) and is_angle else expr

        left, right = (formula_of(side, size, is_about_angles(equation)) for side in (equation.left, equation.right))
        return tree.rewritten(left, tidied), tree.rewritten(right, tidied)

    def condition(self, statement: Statement | Bound) -> str:
        """The statement in the language."""
        if isinstance(statement, Bound):
            return (
                f"{ascii_text(self._source(statement.quantity))} {'>' if statement.is_above else '<'} {statement.limit}"
            )
        if isinstance(statement, Relation):
            names = [self.names[point] for point in statement.points]
            if statement.kind in _CENTRES:
                return f"{names[0]} = {statement.kind}({', '.join(names[1:])})"
            pattern = _CONDITIONS.get(statement.kind)
            return pattern.format(*names) if pattern else f"{statement.kind}({', '.join(dict.fromkeys(names))})"
        if any(quantity.kind in SIGNED for quantity in statement.quantities):
            sizes = {quantity: self._signed_source(quantity, statement) for quantity in statement.quantities}
            return " = ".join(ascii_text(formula_of(e, sizes.__getitem__)) for e in (statement.left, statement.right))
        is_angle = is_about_angles(statement)
        return f"{self.expression(statement.left, is_angle)} = {self.right_side(statement, is_angle)}"

    def right_side(self, equation: SizeEquation, in_degrees: bool) -> str:
        """An irrational length or area has the spec's unit, since the language takes 2 tan 24° for a plain number."""
        text, (left, right) = self.expression(equation.right, in_degrees), (equation.left, equation.right)
        if not self.setting.unit or right.quantities or not left.terms or not any(m for _, m in right.terms):
            return text
        power = sum(_DIMENSIONS.get(quantity.kind, 0) * exponent for quantity, exponent in left.terms[0][1])
        return f"({text}) {self.setting.unit}{'²' * (power - 1)}" if power in (1, 2) else text

    def expression(self, formula: Polynomial, in_degrees: bool) -> str:
        def in_language(expr: Expr) -> Expr:
            if isinstance(expr, tree.FunctionCall) and expr.function in ("sin", "cos", "tan"):
                (argument,) = expr.arguments
                is_angle = isinstance(argument, tree.InDegrees | tree.Symbols)
                return expr if is_angle else tree.applied(expr.function, tree.InDegrees(argument))
            return tree.Brackets((expr * 180 / tree.PI,)) if _is_inverse(expr) else expr

        return ascii_text(tree.rewritten(formula_of(formula, self._source, in_degrees), in_language))

    def _source(self, quantity: MeasuredQuantity) -> Expr:
        kind, names = quantity.kind, [self.names[point] for point in quantity.points]
        if not names:
            return tree.Symbols((quantity.name,))
        together = "".join(names)
        is_short = (
            re.fullmatch("[A-Z]+", together) and len(together) == len(names) and together not in self.setting.taken
        )
        if kind in ("length", "area"):
            word = "dist" if kind == "length" else "area"
            return tree.Symbols((together if is_short and kind == "length" else f"{word}({', '.join(names)})",))
        corner = tree.Symbols((f"∠{together}" if is_short else f"angle({', '.join(names)})",))
        return corner if kind == "angle" else tree.applied(kind, corner)

    def _signed_source(self, quantity: MeasuredQuantity, equation: SizeEquation) -> Expr:
        """In the language a dot product is said in squares, and a directed segment by an area or a dot product."""
        p, z = quantity.points, [site.place for site in self.setting.sites]
        if quantity.kind == "dot":
            a, b, c, d = (
                self._source(MeasuredQuantity("length", ends)) ** 2 if len(set(ends)) > 1 else None
                for ends in ((p[0], p[3]), (p[1], p[2]), (p[0], p[2]), (p[1], p[3]))
            )
            squares = [*filter(None, (a, b)), *(-each for each in (c, d) if each)]
            return a if a and p[:2] == p[2:] else tree.Brackets((tree.sum_of(squares) / 2,))
        if quantity.kind == "directed":

            def is_across(a: int, b: int) -> bool:
                return a != b and crossing(z[a], z[b], z[p[0]], z[p[1]]) is not None

            ours = [q.points for q in equation.quantities if q.kind == "directed" and not is_across(*q.points)]
            start, named = ours[0][0], (point for point, name in enumerate(self.names) if name)
            if (apex := next((point for point in named if is_across(start, point)), None)) is None:
                return self._signed_source(MeasuredQuantity("dot", ours[0] + p), equation)
            # All of one direction are measured by one transversal. On one line, that leaves triangles.
            is_one_line = not any(is_across(start, ends[0]) for ends in ours)
            ring = (*p, apex) if is_one_line else (p[0], start, p[1], apex)
            p = tuple(point for place, point in enumerate(ring) if point != ring[place - 1])
        return tree.Symbols((f"signed_area({', '.join(self.names[point] for point in p)})",))

    def definition(self, point: int) -> str:
        """The line of the language that makes an added point."""
        construction = self.setting.sites[point].construction
        assert isinstance(construction, AuxiliaryPoint)
        names = [self.names[each] for each in construction.points]
        return f"{self.names[point]} = {_CONSTRUCTIONS[construction.word].format(*names, source=construction.source)}"
