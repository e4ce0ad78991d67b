"""Terms made from other terms: substitution, derivatives, degrees and the scale of rounding errors."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from operator import add, sub
from typing import cast

from pipeline.algebra.piecewise import FUNCTIONS
from pipeline.algebra.terms import (
    ONE,
    PI,
    POLYNOMIAL_OPS,
    ZERO,
    Term,
    as_term,
    log,
    rebuilt,
    signed_power,
    sin,
    split_factor,
    topological_order,
)

Monomial = tuple[int, int]
Bivariate = dict[Monomial, Term]
# A polynomial in some variables: the coefficient of each monomial, by its exponents.
Expansion = dict[tuple[int, ...], Term]


HIGHEST_BIVARIATE_DEGREE = 40
# x², xy, y², x, y and 1.
CONIC_MONOMIALS = (2, 0), (1, 1), (0, 2), (1, 0), (0, 1), (0, 0)


class NotPolynomial(Exception):
    """The variables stand under a root or another operation that no polynomial can express."""


class DegreeTooHigh(Exception):
    """A polynomial would pass the highest degree that is allowed."""


def substitute(term: Term, replacements: Mapping[Term, Term]) -> Term:
    """The term with each key of `replacements` replaced by its value, and simplified again.

    >>> from pipeline.algebra.terms import variable
    >>> x, y = variable("x"), variable("y")
    >>> substitute(x * y + 1, {x: ZERO})
    1
    """
    new = dict(replacements)
    touched = frozenset().union(*(old.variables for old in replacements))
    for node in topological_order([term], lambda t: t in new or touched.isdisjoint(t.variables)):
        new[node] = rebuilt(node, tuple(new.get(arg, arg) for arg in node.args))
    return new.get(term, term)


def derivative(term: Term, variable: Term) -> Term:
    """The derivative. Raises `NotPolynomial` for a term of which only the sign has a meaning.

    >>> from pipeline.algebra.terms import variable
    >>> x, y = variable("x"), variable("y")
    >>> derivative(x * x * y, x) is 2 * x * y
    True
    """
    slopes = {variable: ONE}
    for node in topological_order([term], lambda t: t is variable or variable not in t.variables):
        a, b = node.args[0], node.args[-1]
        da, db = slopes.get(a, ZERO), slopes.get(b, ZERO)
        match node.op:
            case "add":
                slopes[node] = da + db
            case "sub":
                slopes[node] = da - db
            case "mul":
                slopes[node] = da * b + a * db
            case "div":
                slopes[node] = (da - node * db) / b
            case "sqrt":
                slopes[node] = da / (2 * node)
            case "abs":
                slopes[node] = da * a / node
            case "named":
                slopes[node] = da
            case "cos":
                slopes[node] = -da * sin(a) * PI / 180
            case "atan2":
                height = abs(a)
                slopes[node] = (b * da * a / height - height * db) / (a * a + b * b) * 180 / PI
            case "exp":
                slopes[node] = da * node
            case "log":
                slopes[node] = da / a
            case "pow":
                slopes[node] = da * b * signed_power(abs(a), b - 1) + db * node * log(abs(a))
            case _:
                raise NotPolynomial(node.op)
    return slopes.get(term, ZERO)


def is_affine(term: Term) -> bool:
    """Whether the term is a sum of constants and of rational multiples of variables."""
    nodes = topological_order([term], lambda node: not node.variables)
    return all(node.op in ("var", "add", "sub", "named") or node.is_scaled for node in nodes)


def degrees(terms: Iterable[Term], of_variable: Callable[[Term], int]) -> dict[Term, float | None]:
    """The degree of homogeneity of the terms and their parts, or None for one that is not homogeneous.

    It is the k such that scaling each variable by λ^degree scales the term by λ^k. Only halving makes fractions of it,
    so floats hold it exactly.
    """
    found: dict[Term, float | None] = {}
    for node in topological_order(terms):
        if node.args:
            a, b = found[node.args[0]], found[node.args[-1]]
            found[node] = None if a is None or b is None else _combined_degree(node, a, b)
        else:
            found[node] = of_variable(node) if node.op == "var" else 0
    return found


def _combined_degree(node: Term, a: float, b: float) -> float | None:
    match node.op:
        case "add" | "sub":
            return a if a == b else None
        case "mul":
            return a + b
        case "div":
            return a - b
        case "sqrt":
            return a / 2
        case "atan2":
            return 0 if a == b or ZERO in node.args else None
        case "cos" | "exp" | "log" | "pow":
            return 0 if a == b == 0 else None
        case "tuple":
            return max(a, b)
        case "piecewise":
            return a * FUNCTIONS[node.label].degree
        case _:
            return a


def magnitude(term: Term, floor: Callable[[Term], Term]) -> Term:
    """How far the term moves, to first order, when each symbol in it moves by its own size plus its `floor`.

    A computed value that is tiny beside its magnitude cannot be told from zero.
    """
    sizes: dict[Term, Term] = {}

    def is_symbol(node: Term) -> bool:
        return node.op not in POLYNOMIAL_OPS and node.op != "abs"

    def size(node: Term) -> Term:
        if node.op == "sign_of":
            return as_term(180)
        return abs(node) + floor(node) if is_symbol(node) else sizes[node]

    for node in topological_order([term], is_symbol):
        factor, rest = split_factor(node)
        a, b = (node.args[0], node.args[-1]) if node.args else (node, node)
        if node.op == "const":
            sizes[node] = abs(node)
        elif rest is not node:
            sizes[node] = abs(factor) * size(rest)
        elif node.op == "mul":
            sizes[node] = abs(a) * size(b) + abs(b) * size(a)
        else:
            sizes[node] = size(a) if node.op == "abs" else size(a) + size(b)
    return size(term)


def as_bivariate(term: Term, x: Term, y: Term) -> tuple[Bivariate, Bivariate]:
    """The term as a quotient of two polynomials in x and y, whose coefficients are free of both."""
    return cast(tuple[Bivariate, Bivariate], expanded_in(term, (x, y), HIGHEST_BIVARIATE_DEGREE))


def expanded_in(term: Term, variables: Sequence[Term], highest: int) -> tuple[Expansion, Expansion]:
    """The term as a quotient of two polynomials in the variables. Raises `NotPolynomial` or `DegreeTooHigh`."""
    constant = (0,) * len(variables)
    one = {constant: ONE}
    parts = {each: ({tuple(int(each is other) for other in variables): ONE}, one) for each in variables}

    def part(node: Term) -> tuple[Expansion, Expansion]:
        return parts.get(node) or ({constant: node}, one)

    def times(first: Expansion, second: Expansion) -> Expansion:
        if first is one or second is one:
            return second if first is one else first
        if max(map(sum, first), default=0) + max(map(sum, second), default=0) > highest:
            raise DegreeTooHigh
        product: Expansion = {}
        for left, a in first.items():
            for right, b in second.items():
                monomial = tuple(map(add, left, right))
                product[monomial] = product[monomial] + a * b if monomial in product else a * b
        return product

    for node in topological_order([term], lambda t: t in parts or t.variables.isdisjoint(variables)):
        (a, b), (c, d) = part(node.args[0]), part(node.args[-1])
        if node.op in ("add", "sub"):
            left, right, denominator = (a, c, b) if b == d else (times(a, d), times(c, b), times(b, d))
            combine = add if node.op == "add" else sub
            parts[node] = left | {m: combine(left.get(m, ZERO), each) for m, each in right.items()}, denominator
        elif node.op in ("mul", "div"):
            parts[node] = (times(a, c), times(b, d)) if node.op == "mul" else (times(a, d), times(b, c))
        elif node.op == "named":
            parts[node] = a, b
        else:
            raise NotPolynomial(node.op)
    numerator, denominator = part(term)
    return {m: c for m, c in sorted(numerator.items()) if c is not ZERO}, denominator


def split(terms: Sequence[Term], unknowns: Collection[Term]) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """What must be at hand to compute the terms for given values of the unknowns, and the code that then does so."""
    reads: list[Term] = []

    def is_given(term: Term) -> bool:
        if term.variables.isdisjoint(unknowns):
            reads.append(term)
            return True
        return term.op == "var"

    code = topological_order(terms, is_given)
    return tuple(reads), tuple(code)
