"""Quantifier-free conditions on the variables, to read."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz_mpoly
from msgspec import Struct

from pipeline.algebra.cad.factors import level_of
from pipeline.algebra.logic import All, Atom, Formula
from pipeline.algebra.printing import MIRRORED, formula_expr, ordered_terms, polynomial_expr, polynomial_sympy
from pipeline.maths.latex import paper_latex
from pipeline.maths.text import TextPrinter, ascii_text
from pipeline.maths.tree import ZERO, Expr, FunctionCall, Identifier, applied, rational, related

RationalLike = int | float | Fraction | fmpq

_SYMPY_RELATIONS = {"=": "Eq", "!=": "Ne", "<": "Lt", "<=": "Le", ">": "Gt", ">=": "Ge"}
_sympy_source = TextPrinter({"^": "**", "and": "&", "or": "|"}, name="Symbol({!r})".format)


def exact(value: RationalLike) -> fmpq:
    """The number as a rational. A float counts as the binary fraction that it is."""
    return value if isinstance(value, fmpq) else fmpq(*value.as_integer_ratio())


class IndexedRoot(Struct, frozen=True):
    """A variable minus the `index`-th distinct real root, from 1 upwards, of a polynomial in that variable.

    As in QEPCAD, every comparison with a root that does not exist is false.
    """

    polynomial: fmpz_mpoly
    variable: int
    index: int


_CellAtom = Atom[fmpz_mpoly | IndexedRoot]


class CellCondition(Struct, frozen=True):
    """A formula whose polynomials have one generator for each of `variables`."""

    variables: tuple[str, ...]
    formula: Formula[fmpz_mpoly | IndexedRoot]

    def __str__(self) -> str:
        return self.text()

    def expr(self) -> Expr:
        """The condition as a formula to print. A bound on one variable is solved for it, with the lesser side first."""
        return formula_expr(self.formula, self._atom_expr)

    def text(self) -> str:
        """The condition in ASCII: `1 < u and u^3 + 2*u^2 + 11*u - 16 <= 0`, or `y < root(y^3 - 3*y - x, y, 2)`."""
        return ascii_text(self.expr())

    def latex(self) -> str:
        return paper_latex(self.expr())

    def sympy(self) -> Any:
        """The condition in SymPy.

        A root of a univariate polynomial is a `CRootOf`; any other is the undefined function `root(p, x, k)`.
        """
        import sympy

        def convert(formula: Formula[fmpz_mpoly | IndexedRoot]) -> Any:
            if not isinstance(formula, Atom):
                return (sympy.And if isinstance(formula, All) else sympy.Or)(*map(convert, formula.parts))
            value, relation = formula.value, "==" if formula.relation == "=" else formula.relation
            if not isinstance(value, IndexedRoot):
                return sympy.Rel(polynomial_sympy(value, self.variables), 0, relation)
            x, p = sympy.Symbol(self.variables[value.variable]), polynomial_sympy(value.polynomial, self.variables)
            alone = p.free_symbols == {x}
            root = sympy.CRootOf(p, value.index - 1) if alone else sympy.Function("root")(p, x, value.index)
            return sympy.Rel(x, root, relation)

        return convert(self.formula)

    def sympy_text(self) -> str:
        """What `sympy.sympify` reads as `self.sympy()`."""
        return _sympy_source(formula_expr(self.formula, self._sympy_call))

    def _atom_expr(self, atom: _CellAtom) -> Expr:
        value, relation = atom.value, atom.relation
        bound: Expr
        if isinstance(value, IndexedRoot):
            x = Identifier(self.variables[value.variable])
            bound = FunctionCall("root", (polynomial_expr(value.polynomial, self.variables), x), rational(value.index))
        elif sum(value.degrees()) == 1:
            slope, *offset = (a for _, a in ordered_terms(value))
            x = Identifier(self.variables[level_of(value)])
            bound = rational(-sum(offset, fmpq(0)) / slope)
            relation = relation if slope > 0 else MIRRORED[relation]
        else:
            return related(polynomial_expr(value, self.variables), relation, ZERO)
        return related(bound, MIRRORED[relation], x) if relation in (">", ">=") else related(x, relation, bound)

    def _sympy_call(self, atom: _CellAtom) -> Expr:
        value, relation = atom.value, _SYMPY_RELATIONS[atom.relation]
        if not isinstance(value, IndexedRoot):
            return applied(relation, polynomial_expr(value, self.variables), ZERO)
        x = Identifier(self.variables[value.variable])
        p = polynomial_expr(value.polynomial, self.variables)
        if sum(degree > 0 for degree in value.polynomial.degrees()) == 1:
            return applied(relation, x, applied("CRootOf", p, rational(value.index - 1)))
        return applied(relation, x, applied("Function('root')", p, x, rational(value.index)))
