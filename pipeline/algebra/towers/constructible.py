"""Constant terms as exact real numbers, and those as LaTeX."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from flint import fmpq

from pipeline.algebra.cells.budget import Budget
from pipeline.algebra.printing import rational_latex
from pipeline.algebra.ring import Polynomial, coefficients, degree
from pipeline.algebra.terms import Term, schedule, split_factor
from pipeline.algebra.towers.extensions import POSITIVE_ROOT, square_root
from pipeline.algebra.towers.field import Element, Tower, horner
from pipeline.algebra.towers.places import Place, Roots

LinearAngle = tuple[Fraction, dict[Term, Fraction]]


class Constructibles:
    """Real numbers made from the rationals by + - × ÷ and square roots, in one tower that grows as it must.

    Two numbers are equal just when their difference is falsy.
    """

    def __init__(self, budget: Budget | None = None) -> None:
        self.tower = Tower.over(0, budget or Budget())

    def const(self, value: Fraction) -> Element:
        return self.tower.number(value)

    def sign(self, number: Element) -> int:
        return Place(self.tower, {}, {}).sign(number)

    def abs(self, number: Element) -> Element:
        return number * self.sign(number)

    def sqrt(self, number: Element) -> Element:
        """Raises ValueError for a negative number."""
        if self.sign(number) < 0:
            raise ValueError("a negative number has no square root")
        self.tower, root = square_root(self.tower, number, POSITIVE_ROOT)
        return self.abs(root)

    def quadratic_roots(self, c: Element, b: Element, a: Element) -> list[Element]:
        """The real roots of ax² + bx + c."""
        discriminant = b * b - a * c * 4
        if self.sign(discriminant) < 0:
            return []
        root = self.sqrt(discriminant)
        return [(signed - b) / (a * 2) for signed in (root, -root)]

    def latex(self, number: Element) -> str:
        """Such as `2\\sqrt{3}` or `\\frac{1 + \\sqrt{5}}{2}`."""
        below = int(number.below.leading_coefficient())
        if number.above.is_constant():
            return rational_latex(fmpq(sum(number.above.coeffs()), below))
        above = self._sum_latex(number.above)
        if below == 1:
            return above
        if len(number.above) == 1 and above.startswith("-"):
            return rf"-\frac{{{above[1:]}}}{{{below}}}"
        return rf"\frac{{{above}}}{{{below}}}"

    def _sum_latex(self, polynomial: Polynomial) -> str:
        parts = []
        for powers, coefficient in list(polynomial.terms())[::-1]:
            radicands = [g.radicand for g in self.tower.generators if powers[g.slot] and g.radicand is not None]
            whole, plain = int(coefficient), 1
            for radicand in (int(r.leading_coefficient()) for r in radicands if r.is_constant()):
                shared = int(fmpq(plain).p.gcd(radicand))
                whole, plain = whole * shared, plain * radicand // shared**2
            insides = [str(plain)] * (plain > 1) + [self._sum_latex(r) for r in radicands if not r.is_constant()]
            roots = "".join(rf"\sqrt{{{inside}}}" for inside in insides)
            parts.append((whole < 0, (str(abs(whole)) if abs(whole) != 1 or not roots else "") + roots))
        parts.sort(key=lambda part: part[0])
        text = "".join((" - " if negative else " + ") + body for negative, body in parts)
        return ("-" if parts[0][0] else "") + text[3:]

    def copy_of(self, number: Element, roots: Roots) -> Element | None:
        """A constant of another tower, by square roots; None if no way to that is seen."""
        tower = number.tower
        used = tower.generators_in(number.above)
        if any(generator.radicand is None for generator in used) or len(used) > 1:
            found = self._by_minimal_polynomial(number, roots)
            if found is not None or any(generator.radicand is None for generator in used):
                return found
        images: dict[int, Element] = {}

        def image(polynomial: Polynomial) -> Element:
            slot = next((g.slot for g in used[::-1] if degree(polynomial, g.slot) > 0), None)
            if slot is None:
                return self.const(Fraction(int(sum(polynomial.coeffs()))))
            return horner([image(c) for c in coefficients(polynomial, slot)], images[slot])

        for generator in used:
            assert generator.radicand is not None
            index = roots[generator.slot] if generator.root is None else generator.root
            images[generator.slot] = self.sqrt(image(generator.radicand)) * (1 if index == POSITIVE_ROOT else -1)
        return image(number.above) / image(number.below)

    def _by_minimal_polynomial(self, number: Element, roots: Roots) -> Element | None:
        """For a number that is quadratic over the rationals, or the square root of such a one."""
        tower, place = number.tower, Place(number.tower, {}, roots)
        for squared, value in enumerate((number, number * number)):
            # The slot of a generator that is yet to come serves as the variable.
            norm = (tower.symbol(0) - value).above
            for generator in tower.generators_in(norm)[::-1]:
                norm = tower.norm_step(norm, generator)
            (minimal, _), *_ = tower.factors(norm)[1]
            known = [int(sum(c.coeffs())) for c in coefficients(minimal, 0)]
            if len(known) <= 3 and (not squared or number.tower.generators_in(number.above)[-1].radicand is None):
                given = [self.const(Fraction(c)) for c in known]
                if len(known) == 2:
                    found = -given[0] / given[1]
                else:
                    found = self.quadratic_roots(*given)[place.sign(value * (2 * known[2]) + known[1]) < 0]
                return self.sqrt(found) * place.sign(number) if squared else found
        return None


def linear_angle(term: Term) -> LinearAngle | None:
    """The term as a rational number plus rational multiples of variables, if it is one."""
    found: dict[Term, LinearAngle] = {}
    for node in schedule([term]):
        factor, rest = split_factor(node)
        if node.op in ("const", "var"):
            found[node] = (node.value, {}) if node.op == "const" else (Fraction(0), {node: Fraction(1)})
        elif node.op in ("add", "sub"):
            (a, ours), (b, theirs), sign = *(found[arg] for arg in node.args), 1 if node.op == "add" else -1
            found[node] = a + sign * b, {v: ours.get(v, Fraction(0)) + sign * theirs.get(v, 0) for v in ours | theirs}
        elif node.op == "named":
            found[node] = found[node.args[0]]
        elif rest is not node:
            found[node] = factor * found[rest][0], {v: factor * k for v, k in found[rest][1].items()}
        else:
            return None
    return found[term]


def cosine_order(nodes: Iterable[Term]) -> int:
    """An n such that the cosines among the nodes that square roots do not give are of multiples of 360° / n.

    It is 1 if there are none.
    """
    order = 1
    for node in nodes:
        if node.op == "cos" and (angle := linear_angle(node.args[0])):
            offset, multiples = angle
            for degrees in (offset, 90 - offset) if multiples else (offset,):
                if degrees % 30 and degrees % 45:
                    order = lcm(order, (degrees / 360).denominator)
    return order
