"""What tells the slots of `roots` apart, and their formulas as text.

Conditions are on the signs of named quantities at the root x. For degrees 3 and 4 they are the Φⱼ of Zhao, Wang, Hong
and Aubry, and f is monic; for a quadratic f is as given.
"""

from __future__ import annotations

from typing import Literal

from pipeline.algebra.logic import All, Atom, Formula, Relation, Some, all_of, some_of

Quantity = Literal["f'", "f''", "f'''", "p1", "p4"]


def phi_condition(degree: int, slot: int) -> Formula[Quantity]:
    """What a real root satisfies just if it is the one in `slot`, counted from 0. Degrees 1 to 4."""
    return _CONDITIONS[degree][slot]


def phi_text(degree: int, slot: int) -> str:
    return _text(phi_condition(degree, slot))


def root_formula(degree: int, slot: int) -> str:
    """The slot's root in radicals, in the names that `formula_definitions` explains."""
    return _FORMULAS[degree][slot]


def formula_definitions(degree: int) -> list[tuple[str, str]]:
    """Names and their meanings, each using only earlier ones. `cbrt` takes the root nearest the real axis."""
    return list(_DEFINITIONS[degree])


def _text(formula: Formula[Quantity]) -> str:
    if isinstance(formula, Atom):
        return f"{formula.value} {formula.relation} 0"
    parts = [_text(part) if isinstance(part, Atom) else f"({_text(part)})" for part in formula.parts]
    return (" or " if isinstance(formula, Some) else " and ").join(parts) or "true"


def _is(quantity: Quantity, relation: Relation) -> Formula[Quantity]:
    return Atom(quantity, relation)


def _outer_cubic(strict: Relation, weak: Relation) -> Formula[Quantity]:
    return some_of(all_of(_is("f'", ">"), _is("f''", strict)), all_of(_is("f'", "="), _is("f''", weak)))


def _quartic(slope: Relation, bend: Formula[Quantity], skew: Relation, pair_slope: Relation) -> Formula[Quantity]:
    return some_of(
        all_of(_is("p1", ">="), _is("f'", slope), bend),
        all_of(_is("p1", "<"), _is("p4", skew), _is("f'", pair_slope)),
    )


# The paper lets a double root at which f‴ vanishes satisfy all four Φ, though x₁ and x₂ are then not real. Making
# f‴ strict where f″ is positive mends that.
_RIGHT = some_of(all_of(_is("f''", ">="), _is("f'''", ">")), all_of(_is("f''", "="), _is("f'''", "=")))

_CONDITIONS: dict[int, tuple[Formula[Quantity], ...]] = {
    1: (All(()),),
    2: (_is("f'", ">="), _is("f'", "<=")),
    3: (_outer_cubic(">", ">="), some_of(_is("f'", "<="), _is("f''", "=")), _outer_cubic("<", "<=")),
    4: (
        _quartic(">=", _RIGHT, ">", ">"),
        _quartic("<=", some_of(_is("f''", "<="), _is("f'''", ">")), "<=", ">"),
        _quartic(">=", some_of(_is("f''", "<="), _is("f'''", "<=")), ">", "<"),
        _quartic("<=", all_of(_is("f''", ">="), _is("f'''", "<=")), "<=", "<"),
    ),
}

_FORMULAS = {
    1: ("-a0/a1",),
    2: ("(-a1 + sqrt(p1))/(2*a2)", "(-a1 - sqrt(p1))/(2*a2)"),
    3: ("(-a2 + w*c1 + w^2*c2)/3", "(-a2 + c1 + c2)/3", "(-a2 + w^2*c1 + w*c2)/3"),
    4: (
        "(-a3 + k1 + k2 + sigma*k3)/4",
        "(-a3 + k1 - k2 - sigma*k3)/4",
        "(-a3 - k1 + k2 - sigma*k3)/4",
        "(-a3 - k1 - k2 + sigma*k3)/4",
    ),
}

_UNITY = ("w", "(-1 + sqrt(-3))/2")
_DISCRIMINANT = [("p1", "(4*p0^3 - p2^2)/27"), ("s", "sqrt(-3*p1)")]
_DEFINITIONS = {
    1: [("f", "a1*x + a0")],
    2: [("f", "a2*x^2 + a1*x + a0"), ("p1", "a1^2 - 4*a2*a0")],
    3: [
        ("f", "x^3 + a2*x^2 + a1*x + a0"),
        _UNITY,
        ("p0", "a2^2 - 3*a1"),
        ("p2", "9*a2*a1 - 27*a0 - 2*a2^3"),
        *_DISCRIMINANT,
        ("c1", "w^(-sign(p2))*cbrt((p2 + 3*s)/2)"),
        ("c2", "w^sign(p2)*cbrt((p2 - 3*s)/2)"),
    ],
    4: [
        ("f", "x^4 + a3*x^3 + a2*x^2 + a1*x + a0"),
        _UNITY,
        ("p0", "a2^2 - 3*a3*a1 + 12*a0"),
        ("p2", "9*a3*a2*a1 - 27*a3^2*a0 - 2*a2^3 + 72*a2*a0 - 27*a1^2"),
        ("p3", "3*a3^2 - 8*a2"),
        ("p4", "4*a2*a3 - 8*a1 - a3^3"),
        *_DISCRIMINANT,
        ("tau", "sign(p2) if p1 >= 0 else 0"),
        ("t1", "w^(-tau)*cbrt((p2 + 3*s)/2)"),
        ("t2", "w^tau*cbrt((p2 - 3*s)/2)"),
        ("k1", "sqrt((p3 - 4*w^2*t1 - 4*w*t2)/3)"),
        ("k2", "sqrt((p3 - 4*t1 - 4*t2)/3)"),
        ("k3", "sqrt((p3 - 4*w*t1 - 4*w^2*t2)/3)"),
        ("sigma", "1 if (p4 > 0) == (distinct_real_roots > 1) else -1"),
    ],
}
