"""Terms written out as polynomials, with a short name for each root, quotient and long coefficient in them."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from itertools import count
from math import prod

from pipeline.algebra.budget import TERM_PRODUCT, Budget, OverBudget
from pipeline.algebra.logic import Atom, Formula
from pipeline.algebra.printing import MIRRORED, formula_expr, ordered_terms, polynomial_expr
from pipeline.algebra.ring import (
    Polynomial,
    Ring,
    coefficients,
    factored,
    irreducible_factors,
    polynomial_in,
    symbols_of,
)
from pipeline.algebra.terms import Symbol, Term
from pipeline.maths import tree
from pipeline.maths.text import ascii_text
from pipeline.maths.tree import Expr, Precedence, applied, bracketed, product_of, rational, related, sum_of
from pipeline.model.system import System
from pipeline.solve.steps import Row, TriangularSet

_WORK = 300_000 * TERM_PRODUCT
_MOST_TERMS = 40
_LONGEST_INLINE = 24
_STEMS = {"sqrt": "r", "abs": "m", "div": "q", "named": "c"}
# `arg(x, y)` is the direction of a vector, in degrees.
DIRECTION_FUNCTION = "arg"


def namer(system: System) -> Callable[[Term], str]:
    """The function that names a variable. An unknown with no name in the spec gets one that the spec does not use."""
    taken, names = set(system.objects), {}
    for unknown in system.unknowns:
        if unknown.is_auxiliary:
            names[unknown.name] = _unused(unknown.stem, taken)
    return lambda variable: str(Symbol(names.get(variable.symbol.owner, variable.symbol.owner), variable.symbol.part))


def _signed_power(term: Term, base: Expr, exponent: Expr) -> Expr:
    if term.op in ("abs", "sqrt") or (term.op == "const" and term.value > 0):
        return tree.Power(base, exponent)
    return tree.Brackets((applied("sgn", base) * tree.Power(applied("abs", base), exponent),))


def _unused(stem: str, taken: set[str]) -> str:
    name = next(f"{stem}{number}" for number in count(1) if f"{stem}{number}" not in taken)
    taken.add(name)
    return name


def primitive(row: Row) -> Row:
    """The row in whole numbers, without a factor that all its coefficients share. Closed forms leave those in."""
    ring = Ring(list(dict.fromkeys([row.unknown, *symbols_of(row.coefficients)])), budget=Budget(_WORK))
    try:
        parts = coefficients(ring.polynomial(polynomial_in(row.unknown, row.coefficients)), 0)
    except OverBudget:
        return row
    common = reduce(Polynomial.gcd, parts)
    return Row(row.unknown, tuple(ring.term(part / common) for part in parts))


class Notation:
    """Writes the terms of one system as formulas, and remembers the names that it makes up for their parts.

    In a monomial, constants come first, then roots and the like, then the objects in the order of the spec.
    """

    def __init__(self, system: System) -> None:
        self._variable_name = namer(system)
        self._taken = {*system.objects, *(self._variable_name(v) for u in system.unknowns for v in u.variables)}
        owners = [*system.objects, *(unknown.name for unknown in system.unknowns)]
        self._places = {name: place for place, name in enumerate(dict.fromkeys(owners))}
        self._symbols: dict[Term, Expr] = {}
        self._by_meaning: dict[Expr, Expr] = {}
        self._new_definitions: list[Expr] = []

    def symbol(self, term: Term) -> Expr:
        """What stands in a polynomial for a variable, a root or the like: a name, or a short formula."""
        if term not in self._symbols:
            self._symbols[term] = self._new_symbol(term)
        return self._symbols[term]

    def name(self, variable: Term) -> str:
        """The variable's symbol as text."""
        return ascii_text(self.symbol(variable))

    def _new_symbol(self, term: Term) -> Expr:
        if term.op == "var":
            return tree.Identifier(self._variable_name(term))
        if term.op == "pi":
            return tree.PI
        arguments = term.args[: 1 if term.op == "sign_of" else 2]
        if term.op == "abs" and self._split(arguments[0])[0] < 0:
            arguments = (-arguments[0],)
        parts = [self.expr(argument) for argument in arguments]
        match term.op:
            case "cos":
                return applied("cos", tree.InDegrees(parts[0]))
            case "atan2":
                return applied(DIRECTION_FUNCTION, parts[1], parts[0])
            case "exp" | "log":
                return applied("exp" if term.op == "exp" else "ln", parts[0])
            case "pow":
                return _signed_power(arguments[0], *parts)
            case "sign_of":
                return bracketed(parts[0], Precedence.NEGATIVE)
            case "div":
                numerator, denominator = map(_bracketed_unless_plain, parts)
                return self._defined(term, numerator / denominator)
            case "named":
                return self._defined(term, parts[0])
        meaning = tree.Radical(parts[0]) if term.op == "sqrt" else applied("abs", parts[0])
        return meaning if len(ascii_text(meaning)) <= _LONGEST_INLINE else self._defined(term, meaning)

    def _defined(self, term: Term, meaning: Expr) -> Expr:
        """A name for the term: its own, or else one that is made up for this meaning."""
        if term.label or meaning not in self._by_meaning:
            name = tree.Identifier(self._variable_name(term) or _unused(_STEMS[term.op], self._taken))
            self._by_meaning[meaning] = name
            self._new_definitions.append(related(name, "=", meaning))
        return self._by_meaning[meaning]

    def definitions(self) -> list[Expr]:
        """The equations that define the names made up since the last call, each after those that it uses."""
        new, self._new_definitions = self._new_definitions, []
        return new

    def expr(self, term: Term) -> Expr:
        """The term as a polynomial in symbols, factored where it has factors."""
        factor, rest = self._split(term)
        if factor == -1 and isinstance(rest, tree.Sum):
            return sum_of(-each for each in rest.terms)
        return rational(factor) * rest

    def _split(self, term: Term) -> tuple[Fraction, Expr]:
        """A rational number, and the rest."""
        ring = Ring(sorted(symbols_of([term]), key=self._order), budget=Budget(_WORK))
        try:
            numerator, denominator = ring.quotient(term)
        except OverBudget:
            return Fraction(1), tree.Placeholder("long polynomial")
        content, factors = factored(numerator)
        parts = []
        for factor, power in sorted(factors, key=lambda pair: (len(pair[0]), -pair[0].monoms()[0][0])):
            sign = 1 if ordered_terms(factor)[0][1] > 0 else -1
            content *= sign**power
            expanded = self._expanded(factor * sign, ring)
            needs_brackets = len(factor) > 1 and (len(factors) > 1 or power > 1)
            parts.append((tree.Brackets((expanded,)) if needs_brackets else expanded) ** int(power))
        return Fraction(content, int(denominator.leading_coefficient())), product_of(parts)

    def _order(self, symbol: Term) -> tuple[int, int, str]:
        owner, part = symbol.symbol
        place = self._places.get(owner, -1) if symbol.label else -1
        return place if symbol.variables else -2, part not in ("x", "y"), symbol.label

    def _expanded(self, polynomial: Polynomial, ring: Ring) -> Expr:
        if len(polynomial) > _MOST_TERMS:
            return tree.Placeholder("terms of degree", (len(polynomial), int(polynomial.total_degree())))
        # A symbol that is not used must not be given a name.
        used = ring.used(polynomial)
        return polynomial_expr(polynomial, [self.symbol(s) if s in used else tree.ONE for s in ring.symbols])

    def row(self, row: Row) -> Expr:
        """The row's equation, highest power first, with a positive number in front."""
        parts = [self._split(coefficient) for coefficient in primitive(row).coefficients]
        sign = -1 if parts[-1][0] < 0 else 1
        monomials = [
            rational(factor * sign) * rest * (self.symbol(row.unknown) ** power if power else 1)
            for power, (factor, rest) in enumerate(parts)
            if factor
        ]
        return related(sum_of(reversed(monomials)), "=", tree.ZERO)

    def proviso(self, triangular_set: TriangularSet) -> Expr | None:
        """That the set's initials are not zero, but for factors that have no real zero. None if nothing is left."""
        initials = (_with_real_zeros(primitive(row).coefficients[-1]) for row in triangular_set.rows)
        parts = dict.fromkeys(self.formula(Atom(term, "!=")) for term in initials if term.variables)
        return tree.Connective("and", tuple(parts)) if parts else None

    def formula(self, formula: Formula[Term]) -> Expr:
        """The formula, with each atom as a polynomial that is compared with 0."""
        return formula_expr(formula, self._atom)

    def _atom(self, atom: Atom[Term]) -> Expr:
        factor, rest = self._split(atom.value.args[0] if atom.value.op == "sign_of" else atom.value)
        left = rational(abs(factor)) if rest == tree.ONE else rest
        return related(left, MIRRORED[atom.relation] if factor < 0 else atom.relation, tree.ZERO)


def _bracketed_unless_plain(expr: Expr) -> Expr:
    return expr if isinstance(expr, tree.Identifier | tree.Numeral | tree.Pi) else tree.Brackets((expr,))


def _with_real_zeros(term: Term) -> Term:
    """The term without factors such as t² + 1."""
    from pipeline.algebra.cad.definite import definite

    ring = Ring(symbols_of([term]), budget=Budget(_WORK))
    try:
        factors = irreducible_factors(ring.polynomial(term))
    except OverBudget:
        return term
    kept = [f for f in factors if not ((proof := definite(f, Budget())) and proof.strict)]
    return term if len(kept) == len(factors) else ring.term(prod(kept, start=ring.one))
