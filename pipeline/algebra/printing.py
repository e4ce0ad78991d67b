"""Polynomials as text, LaTeX and SymPy expressions. `names` are free text, one for each generator in order."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from pipeline.algebra.logic import Relation

Polynomial = fmpz_mpoly | fmpq_mpoly

# The relation once its sides are swapped, or negated.
MIRRORED: dict[Relation, Relation] = {"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi "
    "omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_LATEX_ESCAPES = {"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim "} | {c: "\\" + c for c in "#$%&_{} "}


def ordered_terms(polynomial: Polynomial) -> list[tuple[tuple[int, ...], fmpq]]:
    """Exponents and coefficients as they are printed: by falling degree, then with earlier variables first."""
    terms = [(tuple(map(int, powers)), fmpq(a)) for powers, a in polynomial.terms()]
    return sorted(terms, key=lambda term: (sum(term[0]), term[0]), reverse=True)


def polynomial_text(polynomial: Polynomial, names: Sequence[str] | None = None, times: str = "*") -> str:
    """Such as `u^3 + 2*u*C.x - 16`."""
    return _written(polynomial, names or polynomial.context().names(), "{}^{}".format, str, times)


def polynomial_latex(polynomial: Polynomial, names: Sequence[str] | None = None) -> str:
    symbols = [name_latex(name) for name in names or polynomial.context().names()]
    return _written(polynomial, symbols, _power_latex, rational_latex, " ")


def polynomial_sympy(polynomial: Polynomial, names: Sequence[str] | None = None) -> Any:
    """In plain symbols, with no assumptions."""
    import sympy

    symbols = [sympy.Symbol(name) for name in names or polynomial.context().names()]
    return sympy.Add(
        *(
            sympy.Rational(int(a.p), int(a.q)) * sympy.Mul(*(x**k for x, k in zip(symbols, powers, strict=True)))
            for powers, a in ordered_terms(polynomial)
        )
    )


def rational_latex(value: fmpq) -> str:
    return str(value) if value.q == 1 else rf"{'-' if value < 0 else ''}\frac{{{abs(value.p)}}}{{{value.q}}}"


def name_latex(name: str) -> str:
    """`C.x` is x with the subscript C, `u1` is u with the subscript 1, and `alpha` is the letter."""
    owner, _, part = name.rpartition(".")
    if owner and part:
        return f"{_word_latex(part)}_{{{name_latex(owner)}}}"
    if match := re.fullmatch(r"([^\W\d_]+)(?:_?(\d+)|_([^\W_]+))?('*)", name):
        stem, digits, word, primes = match.groups()
        subscript = digits or (word and _word_latex(word))
        return _word_latex(stem) + (f"_{{{subscript}}}" if subscript else "") + primes
    return _word_latex(name)


def _word_latex(word: str) -> str:
    if len(word) == 1 and (match := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(word, ""))):
        letter = match[2].replace("LAMDA", "LAMBDA")
        letter = letter.lower() if match[1] == "SMALL" else letter.capitalize()
        word = letter if letter in _GREEK.split() else word
    if word in _GREEK.split():
        return "\\" + word
    if len(word) == 1 and word.isalnum():
        return word
    return rf"\mathit{{{''.join(_LATEX_ESCAPES.get(c, c) for c in word)}}}"


def _power_latex(symbol: str, power: int) -> str:
    return f"{{{symbol}}}^{{{power}}}" if symbol.endswith("'") else f"{symbol}^{{{power}}}"


def _written(
    polynomial: Polynomial,
    names: Sequence[str],
    power: Callable[[str, int], str],
    number: Callable[[fmpq], str],
    times: str,
) -> str:
    text = ""
    for powers, a in ordered_terms(polynomial):
        factors = [name if k == 1 else power(name, k) for name, k in zip(names, powers, strict=True) if k]
        if abs(a) != 1 or not factors:
            factors.insert(0, number(abs(a)))
        sign = (" - " if a < 0 else " + ") if text else ("-" if a < 0 else "")
        text += sign + times.join(factors)
    return text or "0"
