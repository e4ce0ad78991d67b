"""A plan worked out exactly by SymPy, with the equations that a pupil would write on the way."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import sympy

from pipeline.deduce.constants import short_fraction
from pipeline.deduce.diagram import is_close
from pipeline.deduce.exact import as_tree, from_tree
from pipeline.deduce.mensuration.figure import MeasuredFigure
from pipeline.deduce.mensuration.formulas import Formula, FormulaStep, Size, sizes_in
from pipeline.deduce.mensuration.planning import FormulaPlan, Use, is_ambiguous
from pipeline.deduce.objects import NotDeducible
from pipeline.deduce.quadratics import limit_between, quadratic_working
from pipeline.maths import tree
from pipeline.maths.tree import Expr

# An imaginary part below this share of a number is rounding.
_REAL = 1e-12


class FormulaSolver:
    """Works out one plan. Raises `NotDeducible` where a value cannot be written.

    `bounds` are what it takes to choose the figure's root: each size with whether it is above a limit, and the limit.
    """

    def __init__(self, figure: MeasuredFigure, plan: FormulaPlan) -> None:
        self.figure, self.plan = figure, plan
        self.bounds: list[tuple[Size, bool, Fraction]] = []
        self._exact: dict[Size, Any] = {}
        self._steps: dict[Size, FormulaStep] = {}
        # The parameter and each function value that stays as it is are symbols, with their formulas and values.
        self._leaves: dict[Any, Expr] = {}
        self._floats: dict[Any, float] = {}
        self._inverses: dict[Any, tuple[str, Any]] = {}
        if parameter := plan.parameter:
            is_positive = parameter.kind != "number" or any(
                f.right == parameter and isinstance(f.left, Size) and f.left.kind != "number"
                for f in figure.formulas.values()
            )
            self._exact[parameter] = self._symbol(parameter, figure.values[parameter], is_positive)

    def _symbol(self, leaf: Expr, value: float, is_positive: bool) -> Any:
        known = next((symbol for symbol in self._floats if self._leaves[symbol] == leaf), None)
        name = f"{'z' if isinstance(leaf, Size) else 'c'}{len(self._leaves)}"
        symbol = known or sympy.Symbol(name, real=True, positive=is_positive or None)
        self._leaves[symbol], self._floats[symbol] = leaf, value
        return symbol

    def steps(self) -> list[FormulaStep]:
        try:
            found = list(map(self._step, self.plan.uses))
        except (NotImplementedError, sympy.PolynomialError, TypeError, ValueError, ArithmeticError) as error:
            raise NotDeducible from error
        if sizes_in(found[-1].value):
            raise NotDeducible
        return found

    def _step(self, use: Use) -> FormulaStep:
        formula, size, _ = use
        is_closing = size == self.plan.parameter
        cites = tuple(self._steps[each] for each in formula.sizes if each in self._steps and each != size)
        unknown = self._exact[size] if is_closing else sympy.Dummy()
        self._leaves[unknown] = size
        shown = formula.function_of(size) or size
        if isinstance(shown, tree.FunctionCall) and shown.arguments[0] not in (size, tree.InDegrees(size)):
            raise NotDeducible
        sides = [sympy.expand(self._symbolic(each, shown, unknown)) for each in (formula.left, formula.right)]
        value, written, working, rejected = self._root(sides, unknown, shown, size)
        if isinstance(shown, tree.FunctionCall):
            working += (tree.related(shown, "=", written),)
            value = self._angle(shown.function, value, formula, size)
            written = self._written(value)
        self._exact[size] = value
        self._steps[size] = step = FormulaStep(formula, size, written, cites, working, rejected)
        return step

    def _symbolic(self, expr: Expr, shown: Expr, unknown: Any) -> Any:
        def leaf(part: Expr) -> Any:
            if part == shown:
                return unknown
            if isinstance(part, tree.FunctionCall):
                return self._function(part.function, from_tree(part.arguments[0], leaf))
            return self._exact[part] if isinstance(part, Size) else None

        return from_tree(expr, leaf)

    def _function(self, name: str, degrees: Any) -> Any:
        """The sine, cosine or tangent: in surds if a pupil knows it so, and else as it stands."""
        function = getattr(sympy, name)
        if degrees.is_Integer and not (degrees % 30 and degrees % 45):
            return function(degrees * sympy.pi / 180)
        if degrees in self._inverses:
            inverse, ratio = self._inverses[degrees]
            return _tidy(function(getattr(sympy, f"a{inverse}")(ratio)))
        value = getattr(math, name)(math.radians(self._float(degrees)))
        amount = self._written(degrees)
        call = tree.applied(name, tree.InDegrees(amount) if degrees.is_Rational else amount)
        return self._symbol(call, value, value > 0)

    def _angle(self, name: str, ratio: Any, formula: Formula, size: Size) -> Any:
        degrees, whole = self.figure.values[size], short_fraction(self.figure.values[size])
        # A whole angle whose cosine is made of other cosines would come out of nowhere.
        if self._is_general(ratio) or (whole is not None and ratio.free_symbols):
            raise NotDeducible
        if size.kind != "expression" and is_ambiguous(formula, size) and not is_close(degrees, 90):
            self.bounds.append((size, degrees > 90, Fraction(90)))
        if whole is not None:
            return sympy.Rational(whole)
        is_beyond = degrees > 90 and name != "cos"
        ratio = -ratio if is_beyond and name == "tan" else ratio
        call = tree.applied(f"arc{name}", self._written(ratio))
        symbol = self._symbol(call, 180 - degrees if is_beyond else degrees, True)
        self._inverses[symbol] = name, ratio
        return 180 - symbol if is_beyond else symbol

    def _is_general(self, number: Any) -> bool:
        """Whether it is in terms of the parameter."""
        return any(isinstance(self._leaves[symbol], Size) for symbol in number.free_symbols)

    def _float(self, number: Any, moved: dict[Any, float] | None = None) -> float:
        """Its value, or NaN if that is not real."""
        found = complex(sympy.sympify(number).xreplace(self._floats | (moved or {})))
        return found.real if abs(found.imag) <= _REAL * abs(found) else math.nan

    def _written(self, number: Any) -> Expr:
        return as_tree(number, self._leaves)

    def _root(
        self, sides: list[Any], unknown: Any, shown: Expr, size: Size
    ) -> tuple[Any, Expr, tuple[Expr, ...], tuple[Expr, ...]]:
        """The figure's root, as a number and as it is written; the working; and the roots that are no sizes."""
        zero = sides[0] - sides[1]
        if not zero.is_polynomial(unknown):
            zero = sympy.expand(sympy.numer(sympy.together(zero)))
        terms = [_tidy(each) for each in sympy.Poly(zero, unknown).all_coeffs()]
        # What to divide by, and which root to take, must not turn on the parameter.
        if (terms[0].is_Add and self._is_general(terms[0])) or (any(terms[1:-1]) and any(map(self._is_general, terms))):
            raise NotDeducible
        while len(terms) > 2 and terms[-1] == 0 and size.kind != "number":
            terms.pop()
        if self._float(terms[0]) < 0:
            terms = [-each for each in terms]
        degree, rest = len(terms) - 1, _tidy(-terms[-1] / terms[0])
        working: list[Expr] = []
        is_pure = not any(terms[1:-1])
        if (
            degree == 1
            and shown == size
            and size.kind == "number"
            and all(side.is_polynomial(unknown) for side in sides)
        ):
            working.append(tree.related(self._written(sides[0]), "=", self._written(sides[1])))
        if is_pure and terms[0] != 1 and shown == size and sympy.denom(terms[0]) == 1:
            working.append(tree.related(self._written(terms[0]) * shown**degree, "=", self._written(-terms[-1])))
        if degree == 1:
            return rest, self._written(rest), tuple(working), ()
        if is_pure and degree in (2, 3):
            working.append(tree.related(shown**degree, "=", self._written(rest)))
            root = _tidy(sympy.real_root(rest, 3) if degree == 3 and rest.is_Rational else sympy.root(rest, degree))
            roots = [root, -root][: 4 - degree]
        else:
            if degree == 2 and all(each.is_Rational for each in terms):
                working += quadratic_working(shown, [Fraction(each.p, each.q) for each in terms])
            else:
                powers = (
                    self._written(c) * shown**n if n else self._written(c) for n, c in enumerate(terms[::-1]) if c
                )
                working.append(tree.related(tree.sum_of(reversed([*powers])), "=", tree.ZERO))
            found = sympy.roots(terms, cubics=False, quartics=False)
            if sum(found.values()) < degree:
                raise NotDeducible
            roots = [_tidy(each) for each in found if not math.isnan(self._float(each))]
        root, others = self._chosen(roots, unknown, size)
        is_awkward = is_pure and any(p.exp.q == 3 or (p.exp.q > 1 and p.has(sympy.pi)) for p in root.atoms(sympy.Pow))
        written = tree.Radical(self._written(rest), degree) if is_awkward else self._written(root)  # type: ignore[arg-type]
        return root, written, tuple(working), () if is_pure else tuple(map(self._written, others))

    def _chosen(self, roots: list[Any], unknown: Any, size: Size) -> tuple[Any, list[Any]]:
        """The root that the figure has, and those that no figure could. Any other is ruled out by a bound."""
        value = self.figure.values[size]
        root = min(roots, key=lambda each: abs(self._float(each) - value))
        impossible = []
        for other in (each for each in roots if each is not root):
            there = self._float(other)
            if all(each > 0 for each in self._sizes_at(size, unknown, there)):
                self.bounds.append((size, value > there, limit_between(value, there)))
            else:
                impossible.append(other)
        return root, impossible

    def _sizes_at(self, size: Size, unknown: Any, value: float) -> Iterator[float]:
        if size.kind != "number":
            yield value
        for each, exact in self._exact.items():
            if each.kind not in ("number", "expression") and exact.has(unknown):
                yield self._float(exact, {unknown: value})


def _tidy(number: Any) -> Any:
    """Multiplied out, with no root in a divisor and none within another where that can be done."""
    if number.is_Rational:
        return number
    number = number.replace(
        lambda part: part.is_Pow and part.base.is_Add,
        lambda part: sympy.factor_terms(sympy.expand(part.base)) ** part.exp,
    )
    if number.free_symbols or number.has(sympy.pi):
        return (
            sympy.expand(sympy.cancel(number))
            if sympy.denom(number).free_symbols
            else sympy.expand(number, power_base=False, deep=False)
        )
    return sympy.expand(sympy.radsimp(sympy.sqrtdenest(number)))
