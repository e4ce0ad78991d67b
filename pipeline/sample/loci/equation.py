"""A curve's equation in the spec's own coordinates: written out, named, and searched for isolated points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, product
from math import prod
from operator import mul

import numpy as np
from flint import arb, fmpq, fmpq_poly, fmpz_mpoly_ctx

from pipeline.algebra.arithmetic import precision
from pipeline.algebra.ring import Polynomial, by_monomial, coefficients
from pipeline.sample.loci.components import Component
from pipeline.sample.loci.critical import real_roots, real_zeros
from pipeline.sample.loci.elimination import X, Y, is_plain_root

Coefficients = Mapping[tuple[int, ...], arb]
_HIGHEST_SEARCHED = 16


@dataclass(frozen=True)
class Written:
    """`text` is the left side of `… = 0`, and `latex` the whole equation. Unless `is_exact`, they have decimals.

    `kind` names a line, a circle or a conic.
    """

    text: str
    latex: str
    kind: str | None
    is_exact: bool


def written(components: Sequence[Component]) -> Written:
    """The equation of their union."""
    numeric = reduce(_times, map(_numeric, components))
    roots = list(dict.fromkeys(s for c in components for s in c.ring.used(c.polynomial) if c.ring.index[s] > Y))
    if not all(map(is_plain_root, roots)):
        return in_decimals(numeric)
    context = fmpz_mpoly_ctx.get(("v", len(roots) + 2), "lex")
    (x, y, *generators), radicands = context.gens(), [int(root.args[0].value) for root in roots]
    images, whole = dict(zip(roots, generators, strict=True)), context.constant(1)
    for each in components:
        symbols = [*each.ring.symbols, *each.ring.symbols[:1] * each.ring.context.nvars()]
        others = (images.get(symbol, x) for symbol in symbols[2 : each.ring.context.nvars()])
        whole *= each.polynomial.compose(x, y, *others, ctx=context)
    for index, radicand in enumerate(radicands, 2):
        parts = enumerate(coefficients(whole, index))
        whole = sum((c * radicand ** (k // 2) * context.gen(index) ** (k % 2) for k, c in parts), whole * 0)
    terms = [
        (powers[:2], int(a), prod(r for r, k in zip(radicands, powers[2:], strict=True) if k))
        for powers, a in whole.primitive()[1].terms()
    ]
    return _spelt(terms, _kind(numeric), True)


def in_decimals(numeric: Coefficients) -> Written:
    leading = numeric[max(numeric, key=lambda powers: (sum(powers), powers))]
    return _spelt([(powers, float(c / leading), 1) for powers, c in numeric.items()], _kind(numeric), False)


def _spelt(terms: Sequence[tuple[tuple[int, ...], float, int]], kind: str | None, is_exact: bool) -> Written:
    """Each term is its powers of x and y, a number, and what stands under a root beside that."""
    terms = sorted(terms, key=lambda term: (-sum(term[0]), -term[0][0], term[2]))
    text = latex = ""
    for powers, number, radicand in terms:
        sign = (" + " if (number > 0) == (terms[0][1] > 0) else " - ") if text else ""
        present = [(name, k) for name, k in zip("xy", powers, strict=True) if k]
        plain = [f"sqrt({radicand})"] * (radicand > 1) + [name + f"^{k}" * (k > 1) for name, k in present]
        typeset = [rf"\sqrt{{{radicand}}}"] * (radicand > 1) + [name + f"^{{{k}}}" * (k > 1) for name, k in present]
        if abs(number) != 1 or not plain:
            plain.insert(0, str(abs(number)))
            rounded = np.format_float_positional(abs(number), 4, fractional=False, trim="-") if not is_exact else ""
            typeset.insert(0, rounded or plain[0])
        text, latex = text + sign + "*".join(plain), latex + sign + "".join(typeset)
    return Written(text, latex + (" = 0" if is_exact else r" \approx 0"), kind, is_exact)


def _numeric(component: Component) -> Coefficients:
    parts = by_monomial(component.polynomial, (X, Y))
    return {powers: value for powers, c in parts.items() if not (value := component.ring.value(c)).contains(0)}


def _times(first: Coefficients, second: Coefficients) -> Coefficients:
    found: dict[tuple[int, ...], arb] = {}
    for (i, j), a in first.items():
        for (k, m), b in second.items():
            found[i + k, j + m] = found.get((i + k, j + m), arb(0)) + a * b
    return {powers: c for powers, c in found.items() if not c.contains(0)}


def _kind(numeric: Coefficients) -> str | None:
    top = max(map(sum, numeric))
    if top != 2:
        return "line" if top == 1 else None
    a, b, c, d, e, f = (numeric.get(m, arb(0)) for m in ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)))
    discriminant = b * b - 4 * a * c
    if (b * d * e - a * e * e - c * d * d - f * discriminant).contains(0):
        return None if discriminant < 0 else "pair of lines"
    if b.contains(0) and (a - c).contains(0):
        return "circle"
    return "ellipse" if discriminant < 0 else "hyperbola" if discriminant > 0 else "parabola"


def isolated_points(component: Component) -> Iterator[tuple[arb, arb]]:
    """The real points of the curve with no other near them. They are among its singular points."""
    if component.norm is None or not 2 <= component.norm.total_degree() <= _HIGHEST_SEARCHED:
        return
    context = fmpz_mpoly_ctx.get(("v", 2), "lex")
    f = context.from_dict({powers[:2]: a for powers, a in component.norm.terms()})
    slopes = f.derivative(X), f.derivative(Y)
    if min(f.degrees()) < 1:
        return
    xs, ys = (
        real_roots(reduce(Polynomial.gcd, (f.resultant(slope, 1 - axis) for slope in slopes)), axis) for axis in (X, Y)
    )
    for x, y in product(xs, ys):
        singular = all(_at(g, x, y).contains(0) for g in (f, *slopes))
        if singular and component.holds(x, y) and not any(_leaves(f, (x, y), axis) for axis in (X, Y)):
            yield x, y


def _at(polynomial: Polynomial, x: arb, y: arb) -> arb:
    xs, ys = (
        list(accumulate([z] * top, mul, initial=arb(1))) for z, top in zip((x, y), polynomial.degrees(), strict=True)
    )
    return sum((a * xs[i] * ys[j] for (i, j), a in polynomial.terms()), arb(0))


def _leaves(f: Polynomial, place: tuple[arb, arb], axis: int) -> bool:
    """Whether the curve crosses either of two opposite sides of a tiny box about the place."""
    middle = fmpq(*float(place[axis]).as_integer_ratio())
    step = fmpq(*(2.0**-30 * (abs(float(middle)) or 1)).as_integer_ratio())
    for side in (middle - step, middle + step):
        cut = [fmpq(0)] * (int(f.degrees()[1 - axis]) + 1)
        for powers, a in f.terms():
            cut[powers[1 - axis]] += a * side ** int(powers[axis])
        with precision(80):
            roots = real_zeros(fmpq_poly(cut).numer())
        if any(abs(root - place[1 - axis]) < 1000 * step for root in roots):
            return True
    return False
