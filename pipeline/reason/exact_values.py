"""Values that are the same all over a figure's family, written exactly."""

from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import isfinite

from msgspec import Struct

from pipeline.algebra.budget import Budget
from pipeline.algebra.logic import Atom, atoms
from pipeline.algebra.terms import PI, ZERO, Term, as_term, transcendental_parts
from pipeline.algebra.towers.constructible import Constructibles
from pipeline.algebra.towers.field import Element
from pipeline.algebra.towers.places import NotReal
from pipeline.maths import tree
from pipeline.maths.latex import label_latex
from pipeline.maths.tree import Expr, InDegrees, decimal, rational
from pipeline.model.angles import compare_angles, measure
from pipeline.model.context import Context, Refused
from pipeline.model.objects import Angle
from pipeline.model.relations import Claim, compare
from pipeline.realize.realize import Realization
from pipeline.reason.arc_values import without_arcs
from pipeline.reason.branch import Branch
from pipeline.reason.construction import planned
from pipeline.reason.enumeration import BranchEnumerator
from pipeline.reason.perturbation import PerturbedFigure
from pipeline.reason.quantities import GIVING_UP

WORK = 1_000_000
# In characters of LaTeX.
_LONGEST = 120
_LARGEST_DENOMINATOR = 10**4


def exact_number(realization: Realization, term: Term, work: int = WORK) -> Expr | None:
    """The value of a term in gauge coordinates, such as 2√3 or 72 + 9π/2.

    None unless it is proved constant on the drawn branch, and is short to write.
    """
    perturbed = PerturbedFigure(realization)
    if any(part.op in ("atan2", "piecewise") for part in transcendental_parts([term])):
        if (algebraic := without_arcs(term, _OnDrawnBranch(perturbed))) is None:
            return None
        term = algebraic
    guess = _rational(perturbed, term)
    if guess is not None and any(_is_stated(perturbed, each) for each in _equations(term, as_term(guess))):
        return rational(guess)
    if guess is not None and perturbed.has_awkward_angle and _is_chased(perturbed, term, guess):
        return rational(guess)
    found = _on_drawn_branch(perturbed, term, work)
    with suppress(*GIVING_UP, NotReal, ZeroDivisionError):
        expr = _in_radicals(*found) if found else None
        return expr if expr and len(label_latex(expr)) <= _LONGEST else None
    return None


def exact_angle(realization: Realization, angle: Angle, work: int = WORK) -> Expr | None:
    """The angle's value, such as 22.5°, if it is proved to be a rational number of degrees on the drawn branch."""
    degrees = _proved_degrees(PerturbedFigure(realization), angle, work)
    return None if degrees is None else InDegrees(degrees_expr(degrees))


def degrees_expr(degrees: Fraction) -> Expr:
    """A number of degrees with no degree sign: a decimal if it has at most three places, and else a fraction."""
    return decimal(float(degrees), ".10g") if (degrees * 1000).denominator == 1 else rational(degrees)


class _OnDrawnBranch(Struct, frozen=True):
    """The `Prover` that the values of arcs need."""

    perturbed: PerturbedFigure

    def value(self, term: Term) -> float:
        return self.perturbed.value(term)

    def seeming(self, term: Term) -> Fraction | None:
        return _rational(self.perturbed, term)

    def is_zero(self, term: Term) -> bool:
        if term is ZERO or not self.perturbed.ball(term).contains(0):
            return term is ZERO
        found = _on_drawn_branch(self.perturbed, term)
        return found is not None and not found[1]

    def degrees(self, angle: Angle) -> Fraction | None:
        with suppress(Refused):
            return _proved_degrees(self.perturbed, angle)
        return None


def _proved_degrees(perturbed: PerturbedFigure, angle: Angle, work: int = WORK) -> Fraction | None:
    if (degrees := _rational(perturbed, measure(angle))) is None:
        return None
    # The angle is that many degrees modulo 180° where its sine is zero, and the ball has settled the rest.
    context = Context(perturbed.system.spec.source.span(0, 0), use="claimed")
    parts = atoms(compare_angles(context, angle, "=", Angle(offset=as_term(degrees))))
    sines = [atom.value for atom in parts if atom.relation == "=" and not _is_stated(perturbed, atom)]
    is_chased = sines and perturbed.has_awkward_angle and _is_chased(perturbed, angle, degrees)
    if not is_chased and any((found := _on_drawn_branch(perturbed, sine, work)) is None or found[1] for sine in sines):
        return None
    return degrees


def _is_chased(perturbed: PerturbedFigure, quantity: Angle | Term, seen: Fraction) -> bool:
    """Whether linear relations leave the quantity a few values only, and the one that it is `seen` to have is one."""
    from pipeline.reason.chasing import chased_values

    values = chased_values(perturbed.system, quantity)
    return [value for value in values if perturbed.ball(value - seen).contains(0)] == [as_term(seen)]


def _rational(perturbed: PerturbedFigure, term: Term) -> Fraction | None:
    """A short fraction that the term seems to be."""
    if not isfinite(value := perturbed.value(term)):
        return None
    guess = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    return guess if perturbed.ball(term - guess).contains(0) else None


def _equations(term: Term, value: Term) -> list[Claim]:
    """The forms that a statement of the term's value may have."""
    # A distance is compared by its square, and the gauge may since have made it an absolute value.
    squared = [compare(term.args[0] ** 2, "=", value**2)] if term.op == "abs" else []
    return [compare(term, "=", value), *squared]


def _is_stated(perturbed: PerturbedFigure, equation: Claim) -> bool:
    """Whether the spec states it. Then it needs no proof, which an angle such as 36.87° would put out of reach."""
    if not isinstance(equation, Atom):
        return False
    either_way = equation, Atom(-equation.value, "=")
    return any(constraint.formula in either_way for constraint in perturbed.system.constraints)


def _on_drawn_branch(perturbed: PerturbedFigure, term: Term, work: int = WORK) -> tuple[Branch, Element] | None:
    with suppress(*GIVING_UP, ZeroDivisionError):
        for branch in BranchEnumerator(
            planned(perturbed), Budget(work), only_drawn=True, extra_terms=(term,)
        ).branches():
            return next(branch.cases(partial(Branch.value, term=term), only_drawn=True))
    return None


def _in_radicals(branch: Branch, value: Element) -> Expr | None:
    """The value as a + bπ or a/π, with a and b in square roots."""
    tower = branch.tower
    slot = next((slot for slot, meaning in branch.parameters.items() if meaning is PI), None)
    if slot is None or not value.depends_on(slot):
        return _constant_in_radicals(branch, value)
    pi = tower.symbol(slot)
    if not (value * pi).depends_on(slot):
        above = _constant_in_radicals(branch, value * pi)
        return above and _with_pi(above, -1)
    plain = value.substituted(slot, tower.number(0))
    multiple = _constant_in_radicals(branch, (value - plain) / pi)
    rest = _constant_in_radicals(branch, plain) if plain else None
    if multiple is None or not plain:
        return multiple and _with_pi(multiple, 1)
    # A book writes 4π − 8, and 16 − 4π.
    curved = _with_pi(multiple, 1)
    return rest and (curved + rest if isinstance(rest, tree.Negative) else rest + curved)


def _with_pi(number: Expr, power: int) -> Expr:
    """The number times or over π, as one fraction: 9π/2."""
    if isinstance(number, tree.Negative):
        return -_with_pi(number.operand, power)
    above, below = (number.numerator, number.denominator) if isinstance(number, tree.Quotient) else (number, tree.ONE)
    above, below = (above * tree.PI, below) if power > 0 else (above, below * tree.PI)
    return above if below == tree.ONE else above / below


def _constant_in_radicals(branch: Branch, value: Element) -> Expr | None:
    tower = branch.tower
    if tower.variables_in(value.numerator, value.denominator):
        return None
    numbers = Constructibles(tower.budget)
    number = numbers.copy_of(Element(tower, value.numerator, value.denominator), branch.drawn or {})
    return None if number is None else numbers.expr(number)
